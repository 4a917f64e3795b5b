"""Formulas as terms: substitution, polynomials, domains, derivatives and syntax."""
