"""Fuzzy numbers and the questions asked of them. Importing it registers every rule and built-in."""

from symfuzz.fuzzy import (
    arithmetic,
    calculus,
    comparisons,
    constrained,
    cornerwise,
    described,
    equilibrium,
    functions,
    indices,
    membership,
    questions,
    relations,
    series,
    sets,
    shapes,
    tnorms,
)

__all__ = [
    "arithmetic",
    "calculus",
    "comparisons",
    "constrained",
    "cornerwise",
    "described",
    "equilibrium",
    "functions",
    "indices",
    "membership",
    "questions",
    "relations",
    "series",
    "sets",
    "shapes",
    "tnorms",
]
