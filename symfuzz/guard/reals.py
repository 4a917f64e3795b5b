"""Real numbers that know their error: fractions while that lasts, and then mpmath's.

Only the points that a search runs over are plain floats, as there are so many of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from math import copysign, inf, isfinite, isnan
from operator import add, mul, sub, truediv
from typing import Any

import mpmath
from gmpy2 import mpq

from symfuzz.guard.watch import CannotTell, NoValue, watch

FINE = mpmath.MPContext()
FINE.dps = 50
FINE_ROUNDING, FLOAT_ROUNDING = 1e-48, 2.3e-16
LEAST_ERROR = 1e-300  # an error is a float, and must not underflow to 0
MAX_BITS = 4000  # of a fraction that is kept exact
MARGIN = 4  # errors are estimates, so a sign counts only at this many of them from 0


class Real:
    """`fine` is a fraction (and then exact), an mpf, or None if only the float `near` is known."""

    __slots__ = ("error", "fine", "is_exact", "is_zero", "near")

    def __init__(self, fine: Any, near: float, error: float = 0.0) -> None:
        self.fine, self.near, self.error = fine, near, error
        self.is_exact = type(fine) is mpq
        self.is_zero = self.is_exact and not fine

    def __repr__(self) -> str:
        return f"{self.near:.12g}"

    @property
    def is_infinite(self) -> bool:
        return self.fine is None and abs(self.near) == inf

    @property
    def whole(self) -> int | None:
        return int(self.fine) if self.is_exact and self.fine.denominator == 1 else None

    @property
    def fraction(self) -> Fraction:
        return Fraction(int(self.fine.numerator), int(self.fine.denominator))

    @property
    def mpf(self) -> Any:
        if self.is_exact:
            return FINE.mpf(int(self.fine.numerator)) / int(self.fine.denominator)
        return FINE.mpf(self.near) if self.fine is None else self.fine

    def sign(self) -> int | None:
        """None if the error leaves it open."""
        if self.is_exact:
            return int(self.fine > 0) - int(self.fine < 0)
        if abs(self.near) > MARGIN * self.error:
            return 1 if self.near > 0 else -1
        return None

    def widened(self, error: float) -> Real:
        if error == 0 or self.is_infinite:
            return self
        return Real(None if self.fine is None else self.mpf, self.near, self.error + error)

    def __neg__(self) -> Real:
        return Real(None if self.fine is None else -self.fine, -self.near, self.error)

    def __add__(self, other: Real) -> Real:
        if other.is_zero or self.is_zero:
            return self if other.is_zero else other
        return _combined(add, self, other, self.error + other.error, abs(self.near) + abs(other.near))

    def __sub__(self, other: Real) -> Real:
        if other.is_zero or self.is_zero:
            return self if other.is_zero else -other
        if other is self and not self.is_infinite:
            return ZERO
        return _combined(sub, self, other, self.error + other.error, abs(self.near) + abs(other.near))

    def __mul__(self, other: Real) -> Real:
        if self.is_zero or other.is_zero:
            if self.is_infinite or other.is_infinite:
                raise CannotTell
            return ZERO
        a, b = abs(self.near), abs(other.near)
        return _combined(mul, self, other, (a + self.error) * other.error + b * self.error, a * b)

    def __truediv__(self, other: Real) -> Real:
        if decided(other.sign()) == 0:
            raise NoValue("a denominator is 0")
        if self.is_zero or (other.is_infinite and not self.is_infinite):
            return ZERO
        room = abs(other.near) - other.error
        size = abs(self.near) / room if room else inf
        return _combined(truediv, self, other, (self.error + size * other.error) / (room or 1), size)


def _combined(operation: Callable[[Any, Any], Any], a: Real, b: Real, error: float, size: float) -> Real:
    """`error` is what the operands' errors lead to, and `size` what rounding is relative to."""
    if a.fine is None or b.fine is None:
        near = operation(a.near, b.near or LEAST_ERROR)
        if isfinite(near) and isfinite(error):
            return Real(None, near, error + 2 * FLOAT_ROUNDING * size + LEAST_ERROR)
        return _with_infinity(operation, a, b, near)
    if a.is_exact and b.is_exact:
        return exact(operation(a.fine, b.fine))
    return inexact(operation(a.mpf, b.mpf), error + FINE_ROUNDING * size)


def _with_infinity(operation: Callable[[Any, Any], Any], a: Real, b: Real, near: float) -> Real:
    unsigned = operation in (mul, truediv) and None in (a.sign(), b.sign())
    if not (a.is_infinite or b.is_infinite) or isnan(near) or unsigned:
        raise CannotTell
    return Real(None, near)


def exact(number: Fraction | mpq | int) -> Real:
    value = number if type(number) is mpq else mpq(number.numerator, number.denominator)
    try:
        found = Real(value, float(value))
    except OverflowError:
        found = Real(value, inf if value > 0 else -inf)
    is_ordinary = abs(found.near) < 1e100 and value.denominator.bit_length() < MAX_BITS // 4
    too_long = not is_ordinary and value.numerator.bit_length() + value.denominator.bit_length() > MAX_BITS
    return inexact(found.mpf) if too_long else found


def inexact(value: Any, error: float = 0.0) -> Real:
    """An mpf or a float, which was rounded once more."""
    near = float(value)
    if not isfinite(near + error):
        raise CannotTell
    if type(value) is float:
        return Real(None, near, error + FLOAT_ROUNDING * abs(near) + LEAST_ERROR)
    return Real(value, near, error + FINE_ROUNDING * abs(near) + LEAST_ERROR)


def running(value: float) -> Real:
    """A point of a search."""
    return Real(None, value) if value else ZERO


def infinity(sign: float) -> Real:
    return Real(None, copysign(inf, sign))


ZERO, ONE, TWO, HALF = (exact(Fraction(k, 2)) for k in (0, 2, 4, 1))
PI, E = inexact(+FINE.pi), inexact(+FINE.e)


def order(a: Real, b: Real) -> int | None:
    """The sign of a - b, or None if the errors leave it open."""
    gap, size = a.near - b.near, abs(a.near) + abs(b.near)
    if abs(gap) > MARGIN * (a.error + b.error + FLOAT_ROUNDING * size) + LEAST_ERROR:
        return 1 if gap > 0 else -1
    if a is b:
        return 0
    if a.is_exact and b.is_exact:
        return (a.fine > b.fine) - (a.fine < b.fine)
    if a.is_infinite or b.is_infinite:
        first, second = (x.near if x.is_infinite else 0 for x in (a, b))
        return (first > second) - (first < second)
    return (a - b).sign()


def decided(sign: int | None) -> int:
    """A sign on which the evaluation depends."""
    watch().trail.append(sign)
    if sign is None:
        raise CannotTell
    return sign


def _picked(a: Real, b: Real, wanted: int) -> Real:
    sign = order(b, a)
    second = sign is not None and sign * wanted > 0
    watch().trail.append(second)
    if sign is None:
        return a.widened(abs((a - b).near) + (a - b).error)
    return b if second else a


def least(values: Iterable[Real]) -> Real:
    return reduce(lambda a, b: _picked(a, b, -1), values)


def greatest(values: Iterable[Real]) -> Real:
    return reduce(lambda a, b: _picked(a, b, 1), values)


def total(values: Iterable[Real]) -> Real:
    return reduce(add, values, ZERO)


def solved(rows: list[list[Real]]) -> list[Real] | None:
    """The solution of square linear equations, each row ending in its right side; None if singular."""
    rows = list(rows)
    for k in range(len(rows)):
        pivots = [j for j in range(k, len(rows)) if rows[j][k].sign()]
        if not pivots:
            return None
        best = max(pivots, key=lambda j: abs(rows[j][k].near))
        pivot = [entry / rows[best][k] for entry in rows[best]]
        rows[best] = rows[k]
        rows = [[x - row[k] * p for x, p in zip(row, pivot, strict=True)] for row in rows]
        rows[k] = pivot
    return [row[-1] for row in rows]
