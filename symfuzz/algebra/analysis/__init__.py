"""Functions of one variable: limits, zeros, pieces, inverses and extremes."""
