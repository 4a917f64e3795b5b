"""Integrals and derivatives of functions that can only be evaluated."""

from __future__ import annotations

from fractions import Fraction
from itertools import count, pairwise
from math import cosh, exp, inf, log10, pi, sinh

from numpy.polynomial.legendre import leggauss

from symfuzz.guard.reals import (
    FINE,
    FINE_ROUNDING,
    FLOAT_ROUNDING,
    TWO,
    ZERO,
    Real,
    decided,
    exact,
    inexact,
    infinity,
    order,
    running,
)
from symfuzz.guard.searches import CLOSEST, Curve, kinks
from symfuzz.guard.watch import CannotTell, NoValue, searching, watch

ACCURACY = 1e-9  # of an integral, relative to the integral of its size
OFFSET = 0.0123  # keeps every node off the middle of the range, where a formula may be 0/0
TAIL = 50  # what lies beyond the last node is at most so many times its value by its distance
_GAUSS = [
    [((x + 1) / 2, w / 2) for x, w in zip(*(a.tolist() for a in leggauss(k)), strict=True)] for k in (3, 4)
]


def integral(curve: Curve, start: Real, end: Real) -> Real:
    """Piece by piece, between the kinks."""
    direction = decided(order(end, start))
    if direction <= 0:
        return -integral(curve, end, start) if direction else ZERO
    low, high = start.near, end.near
    if high - low < inf and high - low <= 1e-8 * max(abs(low), abs(high)):  # too short for floats
        raise CannotTell
    breaks = set(kinks(curve, low, high))
    watch().trail.append(len(breaks))
    if watch().thorough:  # a narrow spike stands at a constant of the formula
        breaks |= {sign * x for x in watch().landmarks for sign in (1, -1) if low < sign * x < high}
    if (low, high) == (-inf, inf) and not breaks:
        breaks = {0.0}
    with searching():
        parts = [_Panel(curve, a, b).summed() for a, b in pairwise([low, *sorted(breaks), high])]
    value, error, mass = (sum(part[k] for part in parts) for k in range(3))
    if not error <= 1e-3 * mass + 1e-12:
        raise CannotTell
    if not mass and high - low < inf:  # all of it may lie nearer to an end than any node
        error += CLOSEST * (high - low) * max(watch().landmarks, default=1.0)
    blur = sum(x.error + FLOAT_ROUNDING * abs(x.near) for x in (start, end) if not x.is_infinite)
    return inexact(float(value), error + (10 * blur / (high - low) + CLOSEST / 100) * mass)


class _Panel:
    """The tanh-sinh rule on a range without kinks. It bears singular and infinite ends."""

    def __init__(self, curve: Curve, low: float, high: float) -> None:
        self.curve, self.low, self.high = curve, low, high
        self.value = self.mass = self.noise = 0.0  # sums over the nodes so far
        self.reach = {1: inf, -1: inf}  # how far toward each end the nodes matter, or can be had
        self.tails = {1: 0.0, -1: 0.0}

    def summed(self, halvings: int = 0) -> tuple[float, float, float]:
        """The integral, its error, and the integral of the function's size."""
        thorough = watch().thorough
        if self.high - self.low < 1e-11 * max(abs(self.low), abs(self.high)):
            return 0.0, 0.0, 0.0
        if not thorough and (quick := self._if_polynomial()) is not None:
            return quick
        previous = inf
        for level in range(2, 8 if thorough else 6):
            step = 2.0**-level
            self._add_nodes(step, first=level == 2)
            change, previous = abs(self.value * step - previous), self.value * step
            if change <= (ACCURACY * self.mass + self.noise) * step and (level > 4 or not thorough):
                break
        else:
            if halvings < (5 if thorough else 2) and self.high - self.low < inf:
                middle = (self.low + self.high) / 2
                halves = (_Panel(self.curve, *ends) for ends in ((self.low, middle), (middle, self.high)))
                a, b = (half.summed(halvings + 1) for half in halves)
                return a[0] + b[0], a[1] + b[1], a[2] + b[2]
            change *= 10
        return previous, change + self.noise * step + sum(self.tails.values()), self.mass * step

    def _if_polynomial(self) -> tuple[float, float, float] | None:
        """Two of Gauss's rules, if they agree to the last digits, as they do on a cubic times a quadratic."""
        width, sums = self.high - self.low, []
        try:
            for rule in _GAUSS if width < inf else ():
                terms = [(self.curve(running(self.low + width * x)), weight * width) for x, weight in rule]
                sums.append(sum(value.near * weight for value, weight in terms))
        except (CannotTell, NoValue):
            return None
        if not sums:
            return None
        mass, noise = sum(abs(v.near) * w for v, w in terms), sum(v.error * w for v, w in terms)
        error = 2 * noise + 1e-14 * mass
        return (sums[1], error, mass) if abs(sums[1] - sums[0]) <= error < 1e-9 * mass else None

    def _add_nodes(self, step: float, first: bool) -> None:
        for side in (1, -1):
            for k in count(0 if first and side > 0 else 1, 1 if first else 2):
                if k * step >= self.reach[side] or not self._add_node(side, k * step, first):
                    self.reach[side] = min(self.reach[side], k * step)
                    break

    def _add_node(self, side: int, distance: float, first: bool) -> bool:
        """False once there is no use in going on toward this end."""
        place = OFFSET + side * distance
        u, v = (1 / (1 + exp(sign * pi * sinh(place))) for sign in (-1, 1))  # the shares from each end
        if self.high == inf:
            x, scale = self.low + u / v, v**-2
        elif self.low == -inf:
            x, scale = self.high - v / u, u**-2
        else:
            scale = self.high - self.low
            x = self.low + scale * u if u < v else self.high - scale * v
        try:
            if not self.low < x < self.high:
                raise CannotTell
            value = self.curve(running(x))
            if value.is_infinite:
                raise CannotTell
        except (CannotTell, NoValue) as fault:
            if distance < 1 or (isinstance(fault, NoValue) and min(u, v) > 1e-7):
                raise
            self.tails[side] *= 1 if first else 1e3
            return False
        weight = scale * pi * cosh(place) * u * v
        self.value += value.near * weight
        self.mass += abs(value.near) * weight
        self.noise += (value.error + FLOAT_ROUNDING * abs(value.near)) * weight
        if first:
            self.tails[side] = TAIL * abs(value.near) * scale * min(u, v)
        return not first or distance < 2.5 or (distance < 4.5 and self.tails[side] > 1e-12 * self.mass)


def slope(curve: Curve, x: Real) -> Real:
    """The derivative: the limit from both sides, or from the one on which the function has values."""
    if x.is_infinite:
        raise CannotTell
    if is_running := x.fine is None and not x.error:  # in a search, where floats would leave too few digits
        x = inexact(x.mpf)
    if (here := curve(x)).is_infinite:
        raise CannotTell
    noise = max(here.error / (1 + abs(here.near)), x.error, FINE_ROUNDING)
    sides = []
    watch().sampled = True
    with searching():
        if is_running and not watch().thorough and (quick := _if_smooth(curve, x, here)) is not None:
            return quick
        for side in (1, -1):
            try:
                sides.append(_one_sided(curve, x, here, side, noise))
            except NoValue:
                continue
    if not sides:
        raise CannotTell
    if any(side.is_infinite for side in sides) or order(sides[0], sides[-1]) in (1, -1):
        raise NoValue("it has a kink, a jump or no finite slope")
    return sides[0].widened(sides[-1].error)


def _if_smooth(curve: Curve, x: Real, here: Real) -> Real | None:
    """One short step to each side, if the two quotients agree to the digits that a search can use."""
    if here.error > 1e-40 * (1 + abs(here.near)):
        return None
    step = inexact(FINE.mpf(1e-22 * (abs(x.near) or 1)))
    try:
        ahead, behind = (curve(x + step) - here) / step, (here - curve(x - step)) / step
    except (CannotTell, NoValue):
        return None
    found = ahead.widened(abs((ahead - behind).near) + behind.error)
    return found if found.error <= 1e-14 * abs(found.near) else None


def _one_sided(curve: Curve, x: Real, here: Real, side: int, noise: float) -> Real:
    """Difference quotients over three steps, extrapolated twice. The two results must agree."""
    digits = round(-log10(noise) / 3) + (1 if watch().thorough else 0)
    digits += round(-log10(abs(x.near))) if 1e-100 < abs(x.near) < 0.01 and noise < 1e-30 else 0
    steps = [exact(Fraction(side, 10 ** max(digits, 2) * 2**k)) for k in range(3)]
    values = [curve(x + step) for step in steps]
    if any(0 < abs(mark - abs(x.near)) < abs(steps[0].near) for mark in watch().landmarks):
        raise CannotTell  # a kink may lie within the step
    rough = max(value.error / (1 + abs(value.near)) for value in values)
    if rough > 1e3 * noise:  # the function is exact only at the point itself
        return _one_sided(curve, x, here, side, rough)
    quotients = [(value - here) / step for value, step in zip(values, steps, strict=True)]
    if all(q.sign() and abs(q.near) > 1e3 for q in quotients) and all(
        b.near / a.near > 1.2 for a, b in pairwise(quotients)
    ):
        if noise > 1e-30:  # the steps are long, and may pass a jump that is not here
            raise CannotTell
        return infinity(quotients[0].near)
    first, second = (TWO * b - a for a, b in pairwise(quotients))
    found = second.widened(10 * abs((second - first).near))
    if found.error > 1e-4 * (1 + abs(found.near)):
        raise CannotTell
    return found
