EF p3 < 1
