EG p0 >= 0
