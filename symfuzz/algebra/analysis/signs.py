"""Showing that a smooth formula is not negative, where the solver's few facts about functions do not."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.identity import normal_form
from symfuzz.algebra.forms.neatness import weight
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import analytic_where, domain_of, with_plain_powers
from symfuzz.algebra.terms.polys import factors
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Unresolved

MAX_WEIGHT, MAX_VARIABLES = 1500, 3


def is_transcendental(expr: Expr) -> bool:
    parts = (part for part in n.subterms(expr) if n.symbols_of(part))
    return any(isinstance(p, sp.Function) or (p.is_Pow and not p.exp.is_Rational) for p in parts)


def is_nonnegative(expr: Expr, given: Assumptions, derivatives: int = 2, strictly: bool = False) -> bool:
    """Wherever it has a value. False means only "not shown"."""
    above = n.lt if strictly else n.le
    if n.contains(expr, n.Inert) or not is_transcendental(expr) or weight(expr) > MAX_WEIGHT:
        return not n.undefined(expr) and given.holds(above(0, expr))
    constant, parts = factors(normal_form(expr, given.signs))
    rest = constant
    for factor, k in parts:  # those of known sign go, which is most of what differentiating has added
        signs = given.evident_signs(factor)
        signs = signs if len(signs) == 1 or is_transcendental(factor) else given.signs(factor)
        rest *= min(signs) ** abs(k) if signs in ({1}, {-1}) else factor**k
    if given.holds(above(0, rest)):
        return True
    inside = (
        s
        for p in n.subterms(rest)
        if isinstance(p, sp.Function | sp.Pow)
        for s in n.in_order(n.symbols_of(p.args[0]))
    )
    variables = list(dict.fromkeys(inside))[:MAX_VARIABLES] if derivatives else []
    forms = dict.fromkeys([rest, expr])
    return any(
        _from_an_end(f, var, anchor, given, derivatives, strictly)
        for f in forms
        for var in variables
        for anchor in (n.ZERO, n.ONE)
    )


def _from_an_end(
    expr: Expr, var: Symbol, anchor: Expr, given: Assumptions, derivatives: int, strictly: bool
) -> bool:
    """By the mean value theorem: it is not negative at the anchor, and does not fall from there on."""
    with suppress(Unresolved):
        start, between = substitute(expr, {var: anchor}), n.unused("u", expr, given.condition)
        powers = (p for p in n.subterms(expr) if p.is_Pow and var in n.symbols_of(p.exp))
        continuous = n.both(with_plain_powers(domain_of(expr)), *(n.lt(0, p.base) for p in powers))
        if n.undefined(start) or not given.holds(n.both(continuous, substitute(continuous, {var: anchor}))):
            return False
        if not is_nonnegative(start, given, 0) or (strictly and not given.holds(n.ne(var, anchor))):
            return False
        slope, smooth = (substitute(x, {var: between}) for x in (derivative(expr, var), analytic_where(expr)))
        for side in (1, -1):
            way = given & n.both(n.lt(0, side * (between - anchor)), n.lt(0, side * (var - between)))
            if given.possible(n.lt(0, side * (var - anchor))) is not False:
                if not (way.holds(smooth) and is_nonnegative(side * slope, way, derivatives - 1, strictly)):
                    return False
        return True
    return False
