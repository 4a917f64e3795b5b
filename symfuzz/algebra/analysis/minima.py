"""The rule for least values that have no closed form."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.polys import generators, linear
from symfuzz.algebra.terms.substitution import substitute


def _box(least: Expr) -> tuple[tuple[Expr, Expr], ...]:
    return tuple((start, end) for _, start, end in least.ranges)


def _at(least: Expr, point: tuple[Expr, ...]) -> Expr:
    found: Expr = substitute(least.args[0], dict(zip(least.args[1::3], point, strict=True)))
    return found


def by_minima(
    goal: n.Condition, given: Assumptions, proves: Callable[[n.Condition, Assumptions], bool]
) -> bool:
    """A least value is above whatever all the values are above, and is below each of them.

    It may be an infimum that is not attained, so the rule shows no strict inequality.
    """
    if not n.contains(goal, n.MinOver) or n.is_constant(goal):
        return False
    if isinstance(goal, n.Same):
        return all(by_minima(n.le(*sides), given, proves) for sides in (goal.args, goal.args[::-1]))
    if not isinstance(goal, n.AtMost) or n.undefined(gap := -goal.difference):
        return False
    rising, falling, parts = [], [], generators(gap)
    for least in (g for g in parts if isinstance(g, n.MinOver)):
        if any(least in n.subterms(other) for other in parts if other != least):
            return False
        if (line := linear(gap, least)) is None or n.contains(line[1], n.MinOver):
            return False
        if given.holds(n.le(0, line[1])):
            rising.append(least)
        elif given.holds(n.le(line[1], 0)):
            falling.append(least)
        else:
            return False
    points: dict[Expr, tuple[Expr, ...]] = {}
    for least in rising:
        for k, (start, end) in enumerate(_box(least)):
            t = n.unused(f"t{len(points)}_{k}", goal, given.condition)
            points[least] = (*points.get(least, ()), t)
            given &= n.both(n.le(start, t), n.le(t, end))
    values = {least: _at(least, points[least]) for least in rising}
    for least in falling:
        shared = [points[other] for other in rising if _box(other) == _box(least)]
        values[least] = n.least(*(_at(least, point) for point in shared or product(*_box(least))))
    return bool(values) and proves(n.le(0, substitute(gap, values)), given)
