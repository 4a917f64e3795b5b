"""Conditions on two fuzzy numbers, and the difference that exists under one of them."""

from __future__ import annotations

from itertools import pairwise, starmap

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.minima import by_minima
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import analytic_where
from symfuzz.algebra.terms.polys import linear
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, Unresolved
from symfuzz.fuzzy.calculus import min_over
from symfuzz.fuzzy.cuts import LEVEL, Cuts
from symfuzz.fuzzy.number import Fuzzy, derived
from symfuzz.fuzzy.registry import builtin


def of_height(name: str, height: Expr, given: Assumptions, *numbers: Fuzzy) -> list[Cuts]:
    cuts = [number.cuts(given) for number in numbers]
    if not given.holds(needs := n.both(*(n.eq(x.height, height) for x in cuts))):
        wanted = "height 1" if height == 1 else "one height"
        raise DomainError(f"`{name}` needs numbers of {wanted}", "Change a height.", needs, partial=False)
    return cuts


def is_straight(*ends: Expr) -> bool:
    return all(not n.contains(end, n.Inert) and linear(end, LEVEL) is not None for end in ends)


@builtin("function")
def same(given: Assumptions, first: Fuzzy, second: Fuzzy) -> n.Condition:
    """The condition that two numbers with straight sides are the same fuzzy number."""
    a, b = (number.cuts(given & number.given) for number in (first, second))
    if not is_straight(a.lower, a.upper, b.lower, b.upper):
        raise Unresolved("`same` needs numbers with straight sides", "For a product, use cornerwise(…).")
    corners = ((x.height, *x.support(given), *x.core(given)) for x in (a, b))
    return n.both(*map(n.eq, *corners))


def _holds(condition: n.Condition, given: Assumptions) -> bool:
    return given.holds(condition) or by_minima(condition, given, _holds)


@builtin("function")
def subset(given: Assumptions, first: Fuzzy, second: Fuzzy) -> n.Condition:
    """The condition that the first membership is nowhere above the second."""
    given &= first.given & second.given
    a, b = first.cuts(given), second.cuts(given)
    if given.holds(n.lt(b.height, a.height)):
        return n.FALSE
    gaps = a.lower - b.lower, b.upper - a.upper
    if is_straight(*gaps):
        least = [substitute(gap, {LEVEL: level}) for gap in gaps for level in (n.ZERO, a.height)]
    elif given.holds(n.le(a.height, b.height)) and all(_holds(n.le(0, x), a.throughout(given)) for x in gaps):
        least = []
    elif a.bounded and b.bounded:
        t, top = n.private("t", "subset"), resolve(n.least(a.height, b.height), given)
        least = [min_over(given, substitute(gap, {LEVEL: t}), t, n.ZERO, top) for gap in gaps]
    else:
        raise Unresolved("`subset` could not be decided for an unbounded support")
    return n.both(n.le(a.height, b.height), *(n.le(0, gap) for gap in least))


def _gaps(name: str, first: Fuzzy, second: Fuzzy, given: Assumptions) -> tuple[Cuts, n.Condition]:
    """The cuts of the gH-difference, and the condition that they are nested."""
    a, b = of_height(name, first.cuts(given).height, given, first, second)
    lower, upper = sp.expand(a.lower - b.lower), sp.expand(a.upper - b.upper)
    levels = a.throughout(given)
    ends = (resolve(choice(lower, upper), levels) for choice in (n.least, n.greatest))
    cuts = Cuts(next(ends), next(ends), a.height, a.bounded and b.bounded)
    if is_straight(lower, upper):  # two lines that cross leave the cuts wider again above that level
        places = (lower, n.ZERO), (lower, a.height), (upper, a.height), (upper, n.ZERO)
        corners = [substitute(end, {LEVEL: level}) for end, level in places]
        return cuts, n.either(*(n.both(*starmap(n.le, pairwise(way))) for way in (corners, corners[::-1])))
    above = n.private("t", "gH")
    pairs = levels & n.both(n.lt(LEVEL, above), n.le(above, a.height))
    if cuts.bounded and all(
        pairs.holds(n.le(x, substitute(x, {LEVEL: above}))) for x in (cuts.lower, -cuts.upper)
    ):
        return cuts, n.TRUE
    raise Unresolved(f"`{name}` could not tell whether the differences of the cuts are nested")


@builtin("function")
def gh_exists(given: Assumptions, first: Fuzzy, second: Fuzzy) -> n.Condition:
    """The condition that the generalised Hukuhara difference exists."""
    return _gaps("gh_exists", first, second, given & first.given & second.given)[1]


@builtin()
def gh_difference(given: Assumptions, first: Fuzzy, second: Fuzzy) -> Fuzzy:
    """Stefanini's: its ends are the lesser and the greater of the differences of like ends."""
    cuts, nested = _gaps("gh_difference", first, second, given)
    if not given.holds(nested):
        raise DomainError("the differences of these cuts are not nested", "See gh_exists(A, B).", nested)
    return derived(cuts, (first.given & second.given).condition)


def slopes_of_ends(given: Assumptions, number: Fuzzy, var: Symbol, point: Expr) -> Fuzzy:
    """The derivatives of the two ends, which need not be in order: their gH-difference from 0 sorts them."""
    given &= number.given
    (cuts,) = of_height("diff", n.ONE, given, number)
    there = cuts.throughout(given) & n.eq(var, point)
    ends = cuts.lower, cuts.upper
    if not cuts.bounded or not is_straight(*ends) or not there.holds(n.both(*map(analytic_where, ends))):
        raise Unresolved(
            "a fuzzy derivative is found where the sides are straight, and smooth in the variable",
            "Assume the signs that make each end of the cuts one formula.",
        )
    return derived(Cuts(*(substitute(derivative(end, var), {var: point}) for end in ends)))
