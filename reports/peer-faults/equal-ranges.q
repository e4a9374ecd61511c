EF p0 >= 1
