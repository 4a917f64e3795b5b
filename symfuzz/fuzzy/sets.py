"""Unions, intersections and clippings of fuzzy numbers, which may have several humps or none.

A cut of such a set is a union of intervals, so its area and moment follow by inclusion and exclusion.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import product

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.analysis.pieces import split
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.forms.regions import gathered
from symfuzz.errors import DomainError, SymfuzzError, Unresolved
from symfuzz.fuzzy.calculus import last_level, root_of
from symfuzz.fuzzy.cuts import LEVEL, Cuts
from symfuzz.fuzzy.indices import over_levels
from symfuzz.fuzzy.membership import membership
from symfuzz.fuzzy.number import Fuzzy, FuzzySet, IntervalValued, numbers_in
from symfuzz.fuzzy.registry import builtin, variant

MAX_OVERLAPS = 200
_PLACE = n.private("x", "sets")


def _joined(
    given: Assumptions, operation: str, sets: tuple[Fuzzy | FuzzySet, ...], level: Expr = n.ONE
) -> FuzzySet:
    if not sets:
        raise SymfuzzError(f"`{operation}` needs a set", f"Write {operation}(A, B).")
    for number in numbers_in(sets):
        number.cuts(given & number.given)  # a quotient through 0 has none
    return FuzzySet(operation, sets, level)


@builtin("function")
def union(given: Assumptions, *sets: Fuzzy | FuzzySet) -> FuzzySet:
    """The fuzzy set with the greatest of the memberships."""
    return _joined(given, "union", sets)


@builtin("function")
def intersection(given: Assumptions, *sets: Fuzzy | FuzzySet) -> FuzzySet:
    """The fuzzy set with the least of the memberships."""
    return _joined(given, "intersection", sets)


@builtin("function")
def clip(given: Assumptions, number: Fuzzy | FuzzySet, level: Expr) -> FuzzySet:
    """The fuzzy set whose membership is min(membership, level)."""
    if not given.holds(needs := n.both(n.le(0, level), n.le(level, 1))):
        raise DomainError(
            "the level of `clip` is outside [0, 1]", "Give a degree of membership.", needs, partial=False
        )
    return _joined(given, "union", (number,), level)


def _common(given: Assumptions, a: Cuts, b: Cuts) -> Cuts:
    """Its ends may cross: at those levels its cut is empty."""
    height = resolve(n.least(a.height, b.height), given)
    return Cuts(n.greatest(a.lower, b.lower), n.least(a.upper, b.upper), height, a.bounded and b.bounded)


def _humps(whole: Fuzzy | FuzzySet, given: Assumptions) -> list[Cuts]:
    if isinstance(whole, Fuzzy):
        return [whole.cuts(given)]
    parts = [_humps(operand, given) for operand in whole.operands]
    if whole.operation == "union":
        found = [hump for part in parts for hump in part]
    else:
        found = [reduce(lambda a, b: _common(given, a, b), chosen) for chosen in product(*parts)]
    return [replace(hump, height=resolve(n.least(hump.height, whole.level), given)) for hump in found]


def _may_overlap(hump: Cuts, given: Assumptions) -> bool:
    return not hump.throughout(given).holds(n.le(hump.upper, hump.lower))


def _stacked(whole: Fuzzy | FuzzySet, body: Callable[[Expr, Expr], Expr], given: Assumptions) -> Expr:
    """The integral over the levels of what is additive over intervals, and 0 for a single point."""
    terms: list[tuple[int, Cuts]] = []
    for hump in _humps(whole, given):
        new = [(1, hump), *((-sign, _common(given, hump, other)) for sign, other in terms)]
        terms += [term for term in new if _may_overlap(term[1], given)]
        if len(terms) > MAX_OVERLAPS:
            raise Unresolved("the parts of this set overlap in too many ways")
    total = n.ZERO
    for sign, hump in terms:
        inside = hump.throughout(given)
        upper = resolve(n.greatest(hump.lower, hump.upper), inside)
        total += sign * over_levels(resolve(body(hump.lower, upper), inside), n.ZERO, hump.height, given)
    return total


def _last_within(given: Assumptions, rising: Expr, var: Symbol, start: Expr, end: Expr) -> Expr:
    """The last point at which a formula that is known not to fall is at most 0; `start` if there is none."""
    if start == end:
        return start
    if n.symbols_of(sp.Tuple(rising, start, end)) <= {var} and not n.contains(rising, n.Unspecified):
        with suppress(Unresolved, DomainError):
            for low, high, formula in split(rising, Stretch(var, start, end, given)):
                piece = Stretch(var, low, high, given)
                if given.decide(n.lt(0, piece.at_end(formula))):
                    if not given.decide(n.lt(0, piece.at_start(formula))):
                        return root_of(given, formula, var, low, high)
                    return low
            return end
    return last_level(given, rising, var, start, end)


@variant("membership")
def degree(given: Assumptions, number: FuzzySet, z: Expr) -> Expr:
    """The membership follows from those of the parts."""
    parts = (
        membership(given, x, z) if isinstance(x, Fuzzy) else degree(given, x, z) for x in number.operands
    )
    joined = n.greatest(*parts) if number.operation == "union" else n.least(*parts)
    return resolve(n.least(joined, number.level), given)


@variant("height")
def _height(given: Assumptions, number: FuzzySet) -> Expr:
    """The height is the last level at which a cut is not empty."""
    tops = (
        _last_within(given, hump.lower - hump.upper, LEVEL, n.ZERO, hump.height)
        for hump in _humps(number, given)
    )
    return resolve(n.greatest(*tops), given)


@builtin()
def area(given: Assumptions, number: Fuzzy | FuzzySet) -> Expr:
    """The integral of the membership, which is that of the length of the cuts."""
    return gathered(_stacked(number, lambda lower, upper: upper - lower, given), given)


def _mass(name: str, number: Fuzzy | FuzzySet, given: Assumptions) -> Expr:
    mass = area(given, number)
    if mass in n.INFINITE or not given.holds(n.lt(0, mass)):
        needs = n.FALSE if mass in n.INFINITE else n.lt(0, mass)
        raise DomainError(f"`{name}` needs a set with a finite area above 0", "Check its parts.", needs)
    return mass


@variant("centroid")
def _centroid(given: Assumptions, number: FuzzySet) -> Expr:
    """The centroid is the moment over the area. Each is a stack of cuts, less their overlaps."""
    mass = _mass("centroid", number, given)
    if not all(hump.bounded for hump in _humps(number, given)):  # two infinite tails must not cancel
        _stacked(number, lambda lower, upper: upper**2 + lower**2, given)
    return gathered(_stacked(number, lambda lower, upper: upper**2 - lower**2, given) / (2 * mass), given)


def _span(name: str, number: Fuzzy | FuzzySet, given: Assumptions) -> tuple[Expr, Expr]:
    humps = _humps(number, given)
    if not all(hump.bounded for hump in humps):
        raise Unresolved(f"`{name}` is derived only for a bounded support")
    lows, highs = zip(*(hump.support(given) for hump in humps), strict=True)
    return resolve(n.least(*lows, *highs), given), resolve(n.greatest(*lows, *highs), given)


@builtin()
def bisector(given: Assumptions, number: Fuzzy | FuzzySet) -> Expr:
    """The middle of the points that halve the area."""
    half, (low, high) = _mass("bisector", number, given) / 2, _span("bisector", number, given)

    def last(side: int, start: Expr, end: Expr) -> Expr:
        """From one side, the last point that leaves no more than half behind it."""
        within = given & n.both(n.le(start, _PLACE), n.le(_PLACE, end))
        behind = _stacked(
            number, lambda a, b: side * (n.least(side * b, _PLACE) - n.least(side * a, _PLACE)), within
        )
        if isinstance(number, Fuzzy):
            return root_of(given, behind - half, _PLACE, start, end)
        return side * _last_within(given, behind - half, _PLACE, start, end)

    right = last(1, low, high)
    return right if isinstance(number, Fuzzy) else gathered((right + last(-1, -high, -low)) / 2, given)


@variant("centroid")
def _centroids(given: Assumptions, number: IntervalValued) -> list[Expr]:
    """Karnik and Mendel's: each end balances one membership on its left against the other on its right."""
    if given.holds(n.eq(*(ends := _span("centroid", number.outer, given)))):
        return list(ends)
    _mass("centroid", number.outer, given)
    low, high = ends
    within = given & n.both(n.le(low, _PLACE), n.le(_PLACE, high))

    def moment(layer: Fuzzy, side: Callable[..., Expr]) -> Expr:
        return _stacked(layer, lambda a, b: side(b - _PLACE, 0) ** 2 - side(a - _PLACE, 0) ** 2, within)

    layers = (number.outer, number.inner), (number.inner, number.outer)
    return [root_of(given, moment(a, n.least) + moment(b, n.greatest), _PLACE, low, high) for a, b in layers]
