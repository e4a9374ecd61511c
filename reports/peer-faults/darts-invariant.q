EF p0 <= 0
