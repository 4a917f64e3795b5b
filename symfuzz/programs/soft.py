"""Soft constraints, and Kamyad's arctan stand-ins for memberships."""

from __future__ import annotations

from functools import lru_cache
from itertools import product

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions, explore
from symfuzz.algebra.forms.regions import as_cases
from symfuzz.algebra.terms.polys import cancel
from symfuzz.errors import DomainError, SymfuzzError
from symfuzz.fuzzy.cuts import relevant
from symfuzz.fuzzy.number import Comparison, numbers_in
from symfuzz.fuzzy.registry import builtin
from symfuzz.programs.simplex import Row, simplex

MAX_DEGREE = 25
EDGE = sp.Rational(1, 20)


def _excess(given: Assumptions, inequality: Comparison, tolerance: Expr) -> Expr:
    """By how many tolerances the inequality is broken."""
    if inequality.operator[0] not in "<>" or any(numbers_in(inequality)):
        raise SymfuzzError(
            "an inequality between real formulas is wanted here",
            "For an equation, take the min of its two inequalities.",
        )
    if not given.holds(n.lt(0, tolerance)):
        raise DomainError(
            "the tolerance must be positive",
            "Give one above 0, or assume that it is.",
            n.lt(0, tolerance),
            partial=False,
        )
    return (inequality.left - inequality.right) / (tolerance if "<" in inequality.operator else -tolerance)


@builtin("function")
def soft(given: Assumptions, inequality: Comparison, tolerance: Expr) -> Expr:
    """The degree to which an inequality is met: 1 where it holds, and 0 a tolerance beyond."""
    return n.least(1, n.greatest(0, 1 - _excess(given, inequality, tolerance)))


def _stretched(degree: Expr, given: Assumptions) -> Expr:
    """The argument at which the arctan stand-in takes a degree of membership."""
    if not given.holds(inside := n.both(n.lt(0, degree), n.lt(degree, 1))):
        raise DomainError(
            "an arctan membership never reaches 0 or 1",
            "Use degrees strictly between, such as 0.05.",
            inside,
            partial=False,
        )
    turn = degree - n.HALF
    if not turn.is_Rational or turn.q <= 4:
        return sp.tan(sp.pi * turn)
    return sp.sign(turn) * sp.tan(sp.pi * abs(turn), evaluate=False)  # SymPy would nest radicals


@builtin("function")
def smooth(given: Assumptions, inequality: Comparison, tolerance: Expr, *, edge: Expr = EDGE) -> Expr:
    """Kamyad's stand-in for `soft`: 1 - edge where the inequality is tight, and edge a tolerance beyond."""
    steepness = _stretched(1 - edge, given)
    return sp.atan(steepness * (1 - 2 * _excess(given, inequality, tolerance))) / sp.pi + n.HALF


@builtin("function")
def arctan_fit(
    given: Assumptions, points: list[list[Expr]], x: Expr, *, degree: Expr, center: Expr | None = None
) -> Expr:
    """Kamyad's fit atan(p(x))/pi + 1/2, with the least sum of absolute errors in p."""
    if not points or any(len(point) != 2 for point in points):
        raise SymfuzzError("`arctan_fit` needs a list of points [x, y]", "Write [[x1, y1], [x2, y2]].")
    if not degree.is_Integer or not 1 <= degree <= MAX_DEGREE:
        raise SymfuzzError(f"the degree must be a whole number from 1 to {MAX_DEGREE}", "Write degree=3.")
    powers = [0, *range(1 if center is None else 2, int(degree) + 1, 2)]
    origin = center or n.ZERO
    data = tuple((at - origin, _stretched(y, given)) for at, y in points)
    fits = _least_errors(data, tuple(powers), relevant(given, *(value for pair in data for value in pair)))
    forms = [(sp.Add(*(c * (x - origin) ** k for c, k in zip(cs, powers, strict=True))), w) for cs, w in fits]
    return sp.atan(as_cases(forms, given)) / sp.pi + n.HALF


@lru_cache(maxsize=64)
def _least_errors(
    points: tuple[tuple[Expr, Expr], ...], powers: tuple[int, ...], given: Assumptions
) -> list[tuple[list[Expr], n.Condition]]:
    """The coefficients of the powers, all but the first of one sign, with the least sum of errors."""
    size = len(powers) + len(points)  # the coefficients, then the absolute errors

    def unit(k: int, sign: int) -> tuple[Expr, ...]:
        return tuple(sp.Integer(sign if j == k else 0) for j in range(size))

    cost = (*[n.ZERO] * len(powers), *[-n.ONE] * len(points))
    errors = [
        Row((*(s * at**k for k in powers), *unit(len(powers) + i, -1)[len(powers) :]), s * target)
        for i, (at, target) in enumerate(points)
        for s in (1, -1)
    ]

    def fit(case: Assumptions) -> list[Expr]:
        families = [errors + [Row(unit(k, s), n.ZERO) for k in range(1, len(powers))] for s in (1, -1)]
        fits = [list(simplex(cost, rows, case)) for rows in families]
        totals = [cancel(sp.Add(*found[len(powers) :])) for found in fits]
        side = 0 if case.decide(n.le(*totals)) else 1
        best, as_good = fits[side], Row(tuple(-c for c in cost), totals[side])
        rivals = families if case.decide(n.eq(*totals)) else [families[side]]
        for rows, k, s in product(rivals, range(len(powers)), (1, -1)):
            other = simplex(unit(k, s), [*rows, as_good], case)
            if other == "unbounded" or (
                isinstance(other, list) and not case.decide(n.eq(cancel(other[k] - best[k]), 0))
            ):
                raise SymfuzzError(
                    "several fits have the same least error", "Lower the degree, or add points."
                )
        return best[: len(powers)]

    return explore(fit, given)
