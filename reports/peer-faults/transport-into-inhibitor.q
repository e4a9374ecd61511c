EF true
