"""Soft constraints and their arctangent stand-ins."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from symfuzz.guard import functions
from symfuzz.guard.reals import (
    HALF,
    ONE,
    PI,
    TWO,
    ZERO,
    Real,
    decided,
    exact,
    greatest,
    inexact,
    least,
    total,
)
from symfuzz.guard.relations import Comparison
from symfuzz.guard.watch import CannotTell, NoValue

EDGE = exact(Fraction(1, 20))


def _missed_by(inequality: Comparison, tolerance: Real) -> Real:
    if decided(tolerance.sign()) <= 0:
        raise NoValue("the tolerance is not positive")
    gap = inequality.left - inequality.right
    return (gap if "<" in inequality.operator else -gap) / tolerance


def soft(inequality: Comparison, tolerance: Real) -> Real:
    return least([ONE, greatest([ZERO, ONE - _missed_by(inequality, tolerance)])])


def _argument_of(degree: Real) -> Real:
    if decided(degree.sign()) <= 0 or decided((ONE - degree).sign()) <= 0:
        raise NoValue("an arctangent never reaches this degree")
    return functions.tan(PI * (degree - HALF))


def _degree(argument: Real) -> Real:
    return functions.atan(argument) / PI + HALF


def smooth(inequality: Comparison, tolerance: Real, edge: Real = EDGE) -> Real:
    return _degree(_argument_of(ONE - edge) * (ONE - TWO * _missed_by(inequality, tolerance)))


def arctan_fit(points: list[list[Real]], x: Real, degree: Real, center: Real | None = None) -> Real:
    powers = (0, *range(1 if center is None else 2, (degree.whole or 0) + 1, 2))
    center = center or ZERO
    data = tuple(((at - center).near, _argument_of(y).near) for at, y in points)
    terms = zip(_fitted(data, powers), powers, strict=True)
    return _degree(
        total(inexact(c, 1e-8 * abs(c) + 1e-12) * functions.power(x - center, exact(k)) for c, k in terms)
    )


@lru_cache(maxsize=64)
def _fitted(data: tuple[tuple[float, float], ...], powers: tuple[int, ...]) -> list[float]:
    """The coefficients with the least sum of absolute errors, all but the first of one sign."""
    from scipy.optimize import linprog

    rows, bounds = [], []
    for i, (at, target) in enumerate(data):
        for sign in (1, -1):
            rows.append([sign * at**k for k in powers] + [-float(j == i) for j in range(len(data))])
            bounds.append(sign * target)
    cost, free = [0] * len(powers) + [1] * len(data), [(None, None)]
    fits = [
        linprog(cost, rows, bounds, bounds=free + [signed] * (len(powers) - 1) + free * len(data))
        for signed in ((0, None), (None, 0))
    ]
    if not all(fit.success for fit in fits):
        raise CannotTell
    return [float(c) for c in min(fits, key=lambda fit: fit.fun).x[: len(powers)]]


SOFT: dict[str, Callable[..., Real]] = {"soft": soft, "smooth": smooth, "arctan_fit": arctan_fit}
