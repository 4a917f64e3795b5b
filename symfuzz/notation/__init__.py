"""Formulas as syntax trees, and the printers that write them as plain text, LaTeX and Typst."""
