EF p1 >= 3
