EF p1 <= 0
