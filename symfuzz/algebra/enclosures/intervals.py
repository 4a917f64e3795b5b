"""Closed intervals with exact ends, every operation rounded outward by Arb.

Arb's own balls lose too much on wide ranges and know no infinite ends. An operation here encloses
the function's values where it is defined, and raises `Undefined` if that is nowhere.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import arb, fmpq

Ball = Any
INF, NEG_INF, NOUGHT = arb.pos_inf(), arb.neg_inf(), arb(0)


class Undefined(ArithmeticError):
    """The value is certainly no real number."""


def _down(ball: Ball) -> Ball:
    return ball.lower() if ball.is_finite() else ball if ball == INF else NEG_INF


def _up(ball: Ball) -> Ball:
    return ball.upper() if ball.is_finite() else ball if ball == NEG_INF else INF


def _times(a: Ball, b: Ball) -> Ball:
    return NOUGHT if a.is_zero() or b.is_zero() else a * b


def fraction(point: Ball) -> Fraction:
    """An exact finite end as a fraction."""
    mantissa, exponent = point.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def is_extreme(point: Ball) -> bool:
    """Whether a number, such as the level at which a narrow Gaussian reaches 0, is too long as a fraction."""
    return bool(point.is_finite() and point != 0 and not arb(2) ** -4000 < abs(point) < arb(2) ** 4000)


class Range(NamedTuple):
    low: Ball
    high: Ball

    @staticmethod
    def of(ball: Ball) -> Range:
        return Range(_down(ball), _up(ball))

    @staticmethod
    def rational(p: int, q: int = 1) -> Range:
        return Range.of(arb(fmpq(p, q)))

    @property
    def finite(self) -> bool:
        return bool(self.low.is_finite() and self.high.is_finite())

    @property
    def ball(self) -> Ball:
        return self.low.union(self.high)

    @property
    def middle(self) -> Ball:
        return ((self.low + self.high) / 2).mid()

    @property
    def width(self) -> Ball:
        return _up(self.high - self.low)

    @property
    def signs(self) -> frozenset[int]:
        """The signs that a number in the range can have."""
        possible = (self.low < 0, self.low <= 0 <= self.high, self.high > 0)
        return frozenset(sign for sign, can in zip((-1, 0, 1), possible, strict=True) if can)

    def hull(self, other: Range) -> Range:
        return Range(min(self.low, other.low), max(self.high, other.high))

    def plus(self, other: Range) -> Range:
        return Range(_down(self.low + other.low), _up(self.high + other.high))

    def minus(self, other: Range) -> Range:
        return Range(_down(self.low - other.high), _up(self.high - other.low))

    def times(self, other: Range) -> Range:
        if self.low > 0 and other.low > 0:
            return Range(_down(self.low * other.low), _up(self.high * other.high))
        if (not other.finite and self.signs == {0}) or (not self.finite and other.signs == {0}):
            return EVERYTHING  # it may be 0/0, whose sign says nothing of the values nearby
        corners = [_times(a, b) for a in self for b in other]
        return Range(min(map(_down, corners)), max(map(_up, corners)))

    def reciprocal(self) -> Range:
        if self.signs == {0}:
            raise Undefined
        if self.low < 0 < self.high:
            return EVERYTHING
        low = NEG_INF if self.high.is_zero() else _down(1 / self.high)
        return Range(low, INF if self.low.is_zero() else _up(1 / self.low))

    def rising(self, function: Callable[[Ball], Ball]) -> Range:
        return Range(_down(function(self.low)), _up(function(self.high)))

    def nonnegative(self) -> Range:
        if self.high < 0:
            raise Undefined
        return Range(max(self.low, NOUGHT), self.high)

    def integer_power(self, k: int) -> Range:
        if k < 0:
            return self.integer_power(-k).reciprocal()
        return (self if k % 2 else self.size()).rising(lambda x: x**k)

    def size(self) -> Range:
        least = NOUGHT if 0 in self.signs else _down(min(self.low.abs_lower(), self.high.abs_lower()))
        return Range(least, max(_up(abs(self.low)), _up(abs(self.high))))

    def root(self, q: int) -> Range:
        def root(x: Ball) -> Ball:
            return x if x.is_zero() or x == INF else x.root(q) if q < 2**30 else (x.log() / q).exp()

        return self.nonnegative().rising(root)

    def log(self) -> Range:
        if self.high <= 0:
            raise Undefined
        return self.nonnegative().rising(lambda x: NEG_INF if x.is_zero() else x.log())

    def wave(self, function: Callable[[Ball], Ball]) -> Range:
        value = Range.of(function(self.ball)) if self.finite else EVERYTHING
        return Range(max(value.low, arb(-1)), min(value.high, arb(1)))


EVERYTHING = Range(NEG_INF, INF)
