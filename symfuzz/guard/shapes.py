"""The shapes, from their definitions in the language reference."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import inf

from symfuzz.guard import functions
from symfuzz.guard.numbers import LOW_LEVEL, Band, Cut, Number, degree_on
from symfuzz.guard.reals import (
    ONE,
    TWO,
    ZERO,
    Real,
    decided,
    exact,
    greatest,
    inexact,
    infinity,
    order,
    running,
)
from symfuzz.guard.searches import Curve, crossing, grid, kinks, lowest
from symfuzz.guard.watch import CannotTell, NoValue, searching, watch

SHARES = [exact(Fraction(share)) for share in ("1/1000", "1/7", "1/2", "5/6", "1")]  # of a height
FARTHEST = 1e12


def in_order(*values: Real, strictly: bool = False) -> None:
    """What a shape needs of its parameters."""
    current = watch()
    for a, b in pairwise(values):
        if not current.searching:
            current.compared.append((a, b))
        sign = order(a, b)
        if sign == 1 or (strictly and sign == 0) or a.is_infinite or b.is_infinite:
            raise NoValue("a shape is not a fuzzy number")
        current.sampled |= sign is None


class Outline(Number):
    """The broken line through some points, from 0 up to one peak or plateau, and back to 0."""

    def __init__(self, *points: tuple[Real, Real]) -> None:
        super().__init__()
        in_order(*(x for x, _ in points))
        self.points, self.height = points, greatest(y for _, y in points)
        peak = max(range(len(points)), key=lambda k: points[k][1].near)
        self.sides = points[: peak + 1], points[peak:][::-1]
        for side in self.sides:
            in_order(ZERO, *(y for _, y in side), ONE)
            in_order(side[0][1], ZERO)
        in_order(ZERO, self.height, strictly=True)
        self.straight = all(len(side) == 1 for side in self._slopes)

    def ends(self, level: Real) -> Cut:
        lower, upper = (self._end(side, level) for side in self._slopes)
        return lower, upper

    @cached_property
    def _slopes(self) -> list[list[tuple[Real, Real, Real, Real]]]:
        """For each side, its rising pieces: the levels at their ends, where they start, and their run."""
        return [
            [
                (y0, y1, x0, (x1 - x0) / (y1 - y0))
                for (x0, y0), (x1, y1) in pairwise(side)
                if decided(order(y1, y0))
            ]
            for side in self.sides
        ]

    def _end(self, side: list[tuple[Real, Real, Real, Real]], level: Real) -> Real:
        k = next((k for k, piece in enumerate(side[:-1]) if decided(order(level, piece[1])) <= 0), -1)
        bottom, _, start, run = side[k]
        return start + run * (level - bottom)

    def degree(self, z: Real) -> Real:
        if not watch().searching:
            watch().compared += [(z, x) for x, _ in self.points]
        sides = [order(z, x) for x, _ in self.points]
        return super().degree(z) if None in sides else degree_on(self.points, z, sides)


def trap(a: Real, b: Real, c: Real, d: Real, height: Real = ONE) -> Number:
    return Outline((a, ZERO), (b, height), (c, height), (d, ZERO))


def tri(a: Real, b: Real, c: Real, height: Real = ONE) -> Number:
    return Outline((a, ZERO), (b, height), (c, ZERO))


def interval(a: Real, b: Real) -> Number:
    return trap(a, a, b, b)


def polygon(*points: list[Real]) -> Number:
    return Outline(*((x, y) for x, y in points))


class Gauss(Number):
    def __init__(self, m: Real, sigma: Real) -> None:
        super().__init__()
        in_order(ZERO, sigma, strictly=True)
        self.m, self.sigma = m, sigma

    def ends(self, level: Real) -> Cut:
        reach = infinity(1) if level.is_zero else self.sigma * functions.sqrt(-TWO * functions.log(level))
        return self.m - reach, self.m + reach

    def degree(self, z: Real) -> Real:
        away = (z - self.m) / self.sigma
        return functions.exp(-away * away / TWO)


class FromCuts(Number):
    def __init__(self, lower: Curve, upper: Curve, height: Real = ONE) -> None:
        super().__init__()
        self.curves, self.height = (lower, upper), height

    def nested(self) -> FromCuts:
        watch().sampled = True
        with searching():
            cuts = [self.cut(self.height * share) for share in SHARES]
            in_order(*(low for low, _ in cuts), *(high for _, high in reversed(cuts)))
        return self

    def ends(self, level: Real) -> Cut:
        lower, upper = (self._limit(end) if level.is_zero else end(level) for end in self.curves)
        return lower, upper

    def _limit(self, end: Curve) -> Real:
        """The value at level 0, if the formula has one that it tends to."""
        with suppress(NoValue):
            value = end(ZERO)
            if abs((value - end(self.height * LOW_LEVEL)).near) < 1e-6:
                return value
        raise CannotTell


def _outward(degree: Curve, start: float, side: int, level: Real, end: float = inf) -> Real:
    """How far from a start, to one side, a falling membership stays at or above a level."""

    def gap(away: Real) -> Real:
        there = degree(running(start + side * away.near) if start or side < 0 else away)
        return (ONE if there.is_zero else -there) if level.is_zero else level - there

    far = min(1.0, end)
    with searching():
        while far < end and gap(running(far)).sign() != 1:
            far = min(4 * far, end)
            if far > FARTHEST:
                raise CannotTell
    return crossing(gap, 0.0, far).widened(4e-16 * abs(start))


class LeftRight(Number):
    def __init__(self, m1: Real, m2: Real, left: Real, right: Real, L: Curve, R: Curve) -> None:  # noqa: N803
        super().__init__()
        for pair in ((m1, m2), (ZERO, left), (ZERO, right)):
            in_order(*pair)
        watch().sampled = True
        self.core, self.spreads, self.curves = (m1, m2), (left, right), (L, R)
        self.lasts = [self._last(curve) for curve in self.curves]

    def _last(self, curve: Curve) -> float:
        """Where a shape function first reaches 0, if it does. From there on it counts as 0."""
        with searching():
            if order(curve(ZERO), ONE) in (1, -1):
                raise NoValue("a shape function is not 1 at 0")
            earlier, before, previous = 0.0, 0.0, ONE
            for t in (1.3**k / 97 for k in range(80)):
                value = _or_zero(curve)(running(t))
                if value.sign() in (0, -1):
                    return crossing(
                        lambda x: ONE if (y := _or_zero(curve)(x)).is_zero else -y, before, t
                    ).near
                if order(value, previous) == 1:  # it must have touched 0
                    return lowest(curve, running(earlier), running(t))[1].near
                if value.sign() is None or value.near < 1e-40:
                    break
                earlier, before, previous = before, t, value
        return inf

    def ends(self, level: Real) -> Cut:
        below, above = (self._reach(k, level) for k in (0, 1))
        return self.core[0] - below, self.core[1] + above

    def _reach(self, k: int, level: Real) -> Real:
        spread, last = self.spreads[k], self.lasts[k]
        if spread.is_zero:
            return ZERO
        if not level.is_zero:
            return spread * _outward(_or_zero(self.curves[k]), 0.0, 1, level, last)
        if last == inf:
            raise CannotTell
        return spread * inexact(last, 1e-7 * last)


def _or_zero(curve: Curve) -> Curve:
    def extended(t: Real) -> Real:
        try:
            return curve(t)
        except NoValue:
            return ZERO

    return extended


class FromMembership(Number):
    def __init__(self, degree: Curve) -> None:
        super().__init__()
        watch().sampled = True
        self.curve = degree
        marks = [sign * x for x in watch().landmarks for sign in (1, -1)] + kinks(degree, -inf, inf)
        points = sorted({*grid(-inf, inf, 25), *marks})
        points = sorted({*points, *((a + b) / 2 for a, b in pairwise(points))})
        with searching():
            values = [self._tried(x) for x in points]
        best = max(range(1, len(points) - 1), key=lambda k: values[k].near)
        with searching():
            self.peak, self.height = points[best], values[best]
            with suppress(CannotTell):
                top, place = lowest(
                    lambda x: -degree(x), running(points[best - 1]), running(points[best + 1])
                )
                if order(-top, self.height) != -1 and not self.height.whole:
                    self.peak, self.height = place.near, -top
            if self.height.sign() != 1 or any(value.near > self.height.near + 1e-6 for value in values):
                raise CannotTell
            in_order(self.height, ONE)

    def _tried(self, x: float) -> Real:
        try:
            return self.curve(exact(Fraction(x).limit_denominator(10**9)))
        except CannotTell:
            return ZERO

    def ends(self, level: Real) -> Cut:
        if level.is_zero and not all(self.curve(running(side * FARTHEST)).is_zero for side in (-1, 1)):
            raise CannotTell
        below, above = (_outward(self.curve, self.peak, side, level) for side in (-1, 1))
        if level.is_zero and not (below.error + above.error < 1e-9):
            raise CannotTell
        return running(self.peak) - below, running(self.peak) + above

    def degree(self, z: Real) -> Real:
        return self.curve(z)


def iv(inner: Number, outer: Number) -> Band:
    watch().sampled = True
    in_order(inner.examined.height, outer.examined.height)
    for share in (LOW_LEVEL, *SHARES):
        (a, b), (low, high) = (layer.cut(inner.height * share) for layer in (inner, outer))
        in_order(low, a)
        in_order(b, high)
    return Band(inner, outer)


SHAPES: dict[str, Callable[..., Number | Band]] = {
    "tri": tri,
    "trap": trap,
    "interval": interval,
    "polygon": polygon,
    "gauss": Gauss,
    "lr": LeftRight,
}
