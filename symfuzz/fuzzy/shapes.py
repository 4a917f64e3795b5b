"""Shapes whose cuts can be written down at once.

To add a shape, write a function like `gauss` here, and its definition in `guard/shapes.py`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count, pairwise
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.core.symbol import Str

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.pieces import Piece, joined, split
from symfuzz.algebra.assumptions import Assumptions, explore
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.forms.regions import union
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.polys import coefficients
from symfuzz.algebra.terms.substitution import plus, times
from symfuzz.errors import DomainError, SymfuzzError
from symfuzz.fuzzy.cuts import LEVEL, Cuts
from symfuzz.fuzzy.number import Fuzzy, IntervalValued, derived, wrapped
from symfuzz.fuzzy.registry import Formula, builtin

_serial = count(1)


def require(given: Assumptions, needs: list[n.Condition], cause: str, hint: str) -> n.Condition:
    """The conditions as one, unless they cannot hold."""
    whole = n.both(*needs)
    if given.possible(whole) is False:
        raise DomainError(cause, hint, n.FALSE)
    return whole


def require_height(given: Assumptions, height: Expr) -> n.Condition:
    needs = [n.lt(0, height), n.le(height, 1)]
    return require(given, needs, "the height is not in (0, 1]", "Give a height above 0 and at most 1.")


def finite(name: str, *parameters: Expr) -> None:
    if any(p in n.INFINITE or n.undefined(p) for p in parameters if not p.is_Rational):
        raise DomainError(f"`{name}` needs finite real parameters", "Give real numbers.", n.FALSE)


def _by_corners(given: Assumptions, name: str, corners: tuple[Expr, ...], height: Expr) -> Fuzzy:
    finite(name, *corners, height)
    ordered = n.both(*(n.le(a, b) for a, b in pairwise(corners)))
    if given.possible(ordered) is False:
        raise DomainError(
            f"the corners of `{name}` are not in order: {', '.join(map(show, corners))}",
            "Give them from left to right; equal corners are allowed.",
            n.FALSE,
        )
    tall = require_height(given, height)
    a, b, c, d = corners[0], corners[(len(corners) - 1) // 2], corners[len(corners) // 2], corners[-1]
    cuts = Cuts(plus(a, times((b - a) / height, LEVEL)), plus(d, -times((d - c) / height, LEVEL)), height)
    parameters = corners if name == "interval" else (*corners, height)
    return Fuzzy(name, parameters=parameters, shape=cuts, needs=n.both(ordered, tall))


@builtin("shape")
def tri(given: Assumptions, a: Expr, b: Expr, c: Expr, *, height: Expr = n.ONE) -> Fuzzy:
    """The triangular number with support [a, c] and its peak at b."""
    return _by_corners(given, "tri", (a, b, c), height)


@builtin("shape")
def trap(given: Assumptions, a: Expr, b: Expr, c: Expr, d: Expr, *, height: Expr = n.ONE) -> Fuzzy:
    """The trapezoidal number with support [a, d] and core [b, c]."""
    return _by_corners(given, "trap", (a, b, c, d), height)


@builtin("shape")
def interval(given: Assumptions, a: Expr, b: Expr) -> Fuzzy:
    """The interval [a, b], with membership 1 throughout."""
    return _by_corners(given, "interval", (a, b), n.ONE)


@builtin("shape")
def gauss(given: Assumptions, m: Expr, sigma: Expr) -> Fuzzy:
    """The number with membership exp(-(x - m)^2 / (2 sigma^2))."""
    finite("gauss", m, sigma)
    needs = require(given, [n.lt(0, sigma)], "the sigma of `gauss` is not positive", "Give a sigma above 0.")
    reach = sigma * sp.sqrt(2) * sp.sqrt(-sp.log(LEVEL))
    return Fuzzy("gauss", parameters=(m, sigma), shape=Cuts(m - reach, m + reach, bounded=False), needs=needs)


def where_valid(
    given: Assumptions, build: Callable[[Assumptions], Any]
) -> tuple[list[tuple[Any, n.Condition]], n.Condition]:
    """What `build` gives in each case in which it raises no DomainError, and the union of those."""

    def attempt(case: Assumptions) -> Any:
        try:
            return build(case)
        except DomainError as error:
            return error

    results = explore(attempt, given, 200)
    valid = [(result, where) for result, where in results if not isinstance(result, DomainError)]
    if not valid:
        raise DomainError(results[0][0].cause, results[0][0].hint, n.FALSE)
    return valid, n.TRUE if len(valid) == len(results) else union((where for _, where in valid), given)


def from_cases(
    given: Assumptions, name: str, parameters: tuple[Any, ...], build: Callable[[Assumptions], Cuts]
) -> Fuzzy:
    """A shape whose cuts, and whether it is one at all, may depend on its parameters."""
    valid, needs = where_valid(given, build)
    *earlier, (last, _) = valid
    lower, upper, height = (
        n.cases([*((getattr(cuts, part), where) for cuts, where in earlier), (getattr(last, part), n.TRUE)])
        for part in ("lower", "upper", "height")
    )
    shape = Cuts(lower, upper, height, all(cuts.bounded for cuts, _ in valid))
    return Fuzzy(name, parameters=parameters, shape=shape, needs=needs)


@builtin("shape")
def polygon(given: Assumptions, *points: list[Expr]) -> Fuzzy:
    """The number whose membership runs straight between points [x, y], from y = 0 back to y = 0."""
    if len(points) < 3 or any(len(point) != 2 for point in points):
        raise SymfuzzError(
            "`polygon` needs at least three points [x, y]", "Write polygon([0, 0], [1, 1], [2, 0])."
        )
    finite("polygon", *(value for point in points for value in point))
    ends = [n.eq(points[0][1], 0), n.eq(points[-1][1], 0)]
    needs = n.both(
        require(
            given,
            [n.le(a[0], b[0]) for a, b in pairwise(points)],
            "the points of `polygon` are not in order",
            "Give them from left to right.",
        ),
        require(
            given,
            [*ends, *(c for _, y in points for c in (n.le(0, y), n.le(y, 1)))],
            "a polygon must start and end at 0, and stay within [0, 1]",
            "Check the second coordinates.",
        ),
    )

    def side(case: Assumptions, path: tuple[list[Expr], ...]) -> list[Piece]:
        pieces, fallen = [], False
        for (x0, y0), (x1, y1) in pairwise(path):
            if not case.decide(n.lt(y0, y1)):
                fallen = fallen or case.decide(n.lt(y1, y0))
            elif fallen:
                raise DomainError(
                    "this polygon rises again after falling, so it is no fuzzy number", "Give it one peak."
                )
            else:
                pieces.append(Piece(y0, y1, x0 + (x1 - x0) * (LEVEL - y0) / (y1 - y0)))
        if not pieces:
            raise DomainError("this polygon is 0 everywhere", "Give it a point above 0.")
        return pieces

    def build(case: Assumptions) -> Cuts:
        left, right = side(case, points), side(case, points[::-1])
        return Cuts(joined(left, LEVEL), joined(right, LEVEL), left[-1].end)

    made = from_cases(given & needs, "polygon", points, build)
    return Fuzzy("polygon", parameters=points, shape=made.shape, needs=n.both(needs, made.needs))


@builtin("shape")
def iv(given: Assumptions, inner: Fuzzy, outer: Fuzzy) -> IntervalValued:
    """The interval-valued number with these lower and upper memberships."""
    small, large = inner.cuts(given), outer.cuts(given)
    cause = "the inner number of `iv` does not lie within the outer one"
    hint = "Give the lower membership first; it may nowhere exceed the upper."
    needs = [require(given, [n.le(small.height, large.height)], cause, hint)]
    given &= needs[0]
    for gap in (small.lower - large.lower, large.upper - small.upper):
        terms = None if n.contains(gap, n.Choice) else coefficients(gap, LEVEL)
        if terms is not None and len(terms) <= 2:  # a straight gap is least at an end
            ends = (Formula(gap, LEVEL)(level) for level in (n.ZERO, small.height))
            needs += [
                c
                for end in ends
                if not given.holds(c := n.le(0, end if end.is_Rational else neat(end, given)))
            ]
        elif not small.throughout(given).holds(n.le(0, gap)):

            def check(case: Assumptions, gap: Expr = gap) -> None:
                if any(
                    p.formula for p in split(n.cases([(1, n.lt(gap, 0)), (0, n.TRUE)]), small.levels(case))
                ):
                    raise DomainError(cause, hint)

            needs.append(where_valid(given, check)[1])
    whole = require(given, needs, cause, hint)
    if whole != n.TRUE:
        inner, outer = (wrapped(layer, whole) for layer in (inner, outer))
    return IntervalValued(inner, outer, whole)


def unspecified_number(name: str | n.Member) -> Fuzzy:
    label = Str(name) if isinstance(name, str) else name
    ends = n.LowerEnd(label, LEVEL), n.UpperEnd(label, LEVEL)
    return Fuzzy("any_fuzzy", parameters=(name,), shape=Cuts(*ends))


def cut_off(given: Assumptions, number: Fuzzy, height: Expr) -> Fuzzy:
    """A number of height 1 with its cuts up to a level only. Each number of that height is such a one."""
    if height == 1:
        return number
    cuts = replace(number.cuts(given), height=height)
    needs = require_height(given, height)
    if number.operation == "any_fuzzy":
        return Fuzzy("any_fuzzy", (), (*number.parameters, height), cuts, needs)
    if number.operation in ("tri", "trap", "interval"):
        (a, d), (b, c) = cuts.support(given), cuts.core(given)
        return trap(given, a, b, c, d, height=height)
    return derived(cuts, needs)


def unspecified_function(name: str, kind: str) -> Formula:
    t = n.private("t", "effect")
    return Formula((n.Weight if kind == "any_weight" else n.Effect)(Str(name), t), t)


@builtin("shape")
def any_fuzzy(given: Assumptions, *, height: Expr = n.ONE) -> Fuzzy:
    """An unspecified fuzzy number of this height and bounded support, for laws that hold of all."""
    return cut_off(given, unspecified_number(f"X{next(_serial)}"), height)


@builtin("function")
def any_effect(given: Assumptions) -> Formula:
    """An unspecified effect function: continuous and nondecreasing from (0, 0) to (1, 1)."""
    return unspecified_function(f"T{next(_serial)}", "any_effect")


@builtin("function")
def any_weight(given: Assumptions) -> Formula:
    """An unspecified weight on [0, 1]: continuous, nonnegative, nondecreasing, and with integral 1."""
    return unspecified_function(f"T{next(_serial)}", "any_weight")
