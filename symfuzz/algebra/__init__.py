"""Exact real algebra: assumptions, signs, roots, piecewise functions, integrals and enclosures."""
