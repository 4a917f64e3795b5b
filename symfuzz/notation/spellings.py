"""How each real function and each binder is written. The readers and the printers all look here."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

# Each function that LaTeX writes before its argument, with the word that is printed for it.
FUNCTIONS = {
    **{name: name for name in ("exp", "sin", "cos", "tan", "erf", "sinh", "cosh", "tanh")},
    **{"log": "ln", "asin": "arcsin", "acos": "arccos", "atan": "arctan"},
}
ALIASES = {word: name for name, word in FUNCTIONS.items() if word != name}
NEED_BRACKETS = {*FUNCTIONS, *ALIASES, "sqrt", "abs"}  # in plain text, `sin x` would be a product
PROSE = {  # side by side with an operand, each of these would be taken for a parameter and multiplied
    *("if", "where", "when", "with", "given", "in", "mod", "for", "within", "and", "or", "not"),
    *("then", "whenever", "implies", "iff", "provided", "assuming", "unless"),
    *("expected", "expects", "proved", "refuted", "agrees", "undecided"),
}


@dataclass(frozen=True)
class Binder:
    """A call whose first argument is a formula in the variable that its second names."""

    range: Literal["open", "closed", "whole", "none"]  # which points between its two ends it uses
    several: bool = False  # whether it may have more than one variable, each with a range


BINDERS = {
    "integral": Binder("open"),
    "root_of": Binder("closed"),
    "last_level": Binder("closed"),
    "min_over": Binder("closed", several=True),
    "max_over": Binder("closed", several=True),
    "sum": Binder("whole"),
    "prod": Binder("whole"),
    "each": Binder("whole"),
    "limit": Binder("none"),
    "subs": Binder("none"),
    "from_membership": Binder("none"),
}
MAKE_NUMBERS = {  # the built-ins whose value is always a fuzzy or an interval-valued number
    *("tri", "trap", "interval", "gauss", "polygon", "lr", "iv", "from_cuts", "from_membership", "any_fuzzy"),
    *("constrained", "cornerwise", "nearest_trapezoid", "under", "gh_difference"),
}
