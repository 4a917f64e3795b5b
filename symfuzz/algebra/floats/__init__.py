"""Formulas in floats, to propose points. Nothing here proves or refutes."""
