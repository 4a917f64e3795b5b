"""Sums and products over a range with symbolic ends, and conditions on every member of a family."""
