EF p2 <= 0
