EF not (p2 > 1 or p0 > 0 or p3 > 0)
