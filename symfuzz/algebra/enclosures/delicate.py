"""Keeping from SymPy the constants whose signs it would guess wrongly.

SymPy simplifies by the sign of a constant, which it takes from a few binary digits. It makes
log(erf(5)) and acos(1 - exp(-20)) exactly 0 that way. Sums and products it evaluates with care, but a
power of a sum forgets how many digits have cancelled. So such sums are hidden, and the values of
functions that it gets wrong.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import sympy as sp
from flint import arb
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.enclosure import enclose, precision
from symfuzz.algebra.enclosures.intervals import Undefined
from symfuzz.errors import Unresolved

LARGEST_GAMMA, LARGEST_INCOMPLETE = 5000, 200  # beyond these, SymPy would write the value out at length
_CANCELLED = 2.0**-100  # SymPy looks at up to 333 binary digits, which nested sums share
_HARMLESS = 1e-3  # the relative error of 16 binary digits, at which a value still counts as well known


def shielded(value: Expr) -> Expr:
    """A function's value or a power, as one that SymPy leaves alone if it would misjudge it."""
    if isinstance(value, sp.Function) and value.is_number and _is_misjudged(value):
        return n.Delicate(value)
    if value.is_Pow and value.is_number and _cancels(value.base):
        return n.Delicate(value.base) ** value.exp
    if value.is_Mul and value.is_number:  # SymPy takes a sign out of an odd function
        return sp.Mul(*map(shielded, value.args))
    return value


def applied(function: Callable[[Expr], Expr], value: Expr) -> Expr:
    """A function at a value that may be a constant."""
    return shielded(function(value))


@lru_cache(maxsize=4096)
def _cancels(constant: Expr) -> bool:
    """Whether it holds a sum whose terms all but cancel."""
    if any(map(_cancels, constant.args)):
        return True
    if not constant.is_Add:
        return False
    try:
        whole, *terms = (enclose(part, 256) for part in (constant, *constant.args))
    except (Undefined, Unresolved):
        return False
    return whole.finite and any(abs(whole.middle) < abs(term.middle) * _CANCELLED for term in terms)


@lru_cache(maxsize=4096)
def _is_misjudged(value: Expr) -> bool:
    if isinstance(
        value, sp.exp | sp.atan
    ):  # SymPy keeps track of the digits of these, but not of those lost before
        return _cancels(value)
    try:
        true = enclose(value, 256)
        if isinstance(value, sp.asin | sp.acos) and enclose(1 - value.args[0] ** 2, 256).middle < _HARMLESS:
            return True  # near 1 they lose half their digits, which shows only in a sum
        guesses = [value.evalf(digits) for digits in (1, 5)]
    except (Undefined, ValueError, OverflowError):
        return False
    if not all(guess.is_Float and guess != 0 for guess in guesses) or not true.finite:
        return all(guess.is_real for guess in guesses)
    with precision(256):
        ratios = (float(true.middle / arb(str(guess))) for guess in guesses)
        return not (abs(next(ratios) - 1) < 0.5 and abs(next(ratios) - 1) < _HARMLESS)


def gamma(s: Expr, x: Expr | None = None) -> Expr:
    """The Gamma function or, given x, the upper incomplete one, in a form that symfuzz can work with."""
    if x is None:
        return n.Delicate(sp.gamma(s, evaluate=False)) if s.is_Rational and s > LARGEST_GAMMA else sp.gamma(s)
    if s.is_Rational and (abs(s) > LARGEST_INCOMPLETE or (s.is_Integer and s <= 0)):  # no `expint`
        kept = sp.uppergamma(s, x, evaluate=False)
        return n.Delicate(kept) if kept.is_number else kept
    return shielded(sp.uppergamma(s, x))
