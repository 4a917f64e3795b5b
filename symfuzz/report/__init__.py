"""Showing results: in the terminal, in notebooks, as plots, and as LaTeX and PDF reports."""
