EF p2 > 1
