"""Searches along a line: where a function has kinks, where it passes 0, and where it is least."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from math import inf, sinh

from symfuzz.guard.reals import FLOAT_ROUNDING, ZERO, Real, decided, inexact, least, order, running
from symfuzz.guard.watch import CannotTell, NoValue, searching, watch

Curve = Callable[[Real], Real]
MAX_PIECES = 40
CLOSEST = 1e-9  # how near to an end, as a share of the range, a grid comes
NARROWEST = 1e-13  # the share of the range within which a kink is placed
GOLDEN = (5**0.5 - 1) / 2


def grid(low: float, high: float, count: int) -> list[float]:
    """Rising points inside a range, at no round numbers. A thorough look has more, and the landmarks."""
    current = watch()
    count *= 12 if current.thorough else 1
    shares = [CLOSEST, *((k + GOLDEN) / (count + 0.3) for k in range(count)), 1 - CLOSEST]
    if low == -inf and high == inf:
        points = [sinh(16 * (2 * share - 1) ** 3) for share in shares]
    elif low == -inf or high == inf:
        away = [sinh(16 * share**3) + share for share in shares]
        points = [high - x if low == -inf else low + x for x in away]
    else:
        points = [low + (high - low) * share for share in shares]
    if current.thorough:
        points += [sign * x for x in current.landmarks for sign in (1, -1)]
    return sorted({x for x in points if low < x < high})


def _course(curve: Curve, x: float) -> tuple[object, ...]:
    """The choices that evaluating at a point takes. Between two points with the same, it is smooth."""
    with searching():
        try:
            curve(running(x))
        except (NoValue, CannotTell) as fault:
            watch().trail.append(type(fault))
        return tuple(watch().trail)


USUAL_COUNT = 7


def kinks(curve: Curve, low: float, high: float) -> list[float]:
    """The points of a range at which a function passes from one formula to another."""
    points = grid(low, high, 7)
    if not points:
        return []
    _course(curve, points[0])  # what is evaluated only once makes its choices now
    found: list[float] = []
    courses = [(x, _course(curve, x)) for x in points]
    for (start, before), (end, after) in pairwise(courses):
        close = NARROWEST * (end - start) + 4 * FLOAT_ROUNDING * max(abs(start), abs(end))
        while before != after:
            beyond, there = end, after
            while beyond - start > close:
                middle = (start + beyond) / 2
                if (course := _course(curve, middle)) == before:
                    start = middle
                else:
                    beyond, there = middle, course
            if not found or beyond - found[-1] > 100 * close:
                found.append(beyond)
            if len(found) > MAX_PIECES:
                raise CannotTell
            start, before = beyond, there
    return found


def _tried(gap: Curve, x: float) -> tuple[int | None, float]:
    try:
        value = gap(running(x))
    except CannotTell:
        return None, 0.0
    return value.sign(), value.near


def crossing(gap: Curve, low: float, high: float) -> Real:
    """The one point of a finite range before which a function is at most 0, and after which above it."""
    ends, values, moved = [low, high], [0.0, 0.0], None
    close, is_closing = 1e-17 * (high - low), False
    with searching():
        for turn in range(1, 300):
            width = ends[1] - ends[0]
            least_step = close + 2 * FLOAT_ROUNDING * max(map(abs, ends))
            if width <= 2 * least_step:
                break
            # Anderson and Björck's method, with a bisection now and then in case it creeps.
            share = values[0] / (values[0] - values[1]) if all(values) and (turn % 4 or is_closing) else 0.5
            x = min(max(ends[0] + share * width, ends[0] + least_step), ends[1] - least_step)
            sign, value = _tried(gap, x)
            if sign is None:
                ends = [_first_sure(gap, x, end, 8 * least_step) for end in ends]
                break
            side = int(sign > 0)
            left = value / values[side] if values[side] else 1.0  # the share of the gap that remains
            is_closing = left < 0.3
            if side == moved:
                values[1 - side] *= 1 - left if left < 1 else 0.5
            ends[side], values[side], moved = x, value if abs(value) < inf else 0.0, side
    return inexact((ends[0] + ends[1]) / 2, ends[1] - ends[0])


def _first_sure(gap: Curve, start: float, end: float, step: float) -> float:
    """From a point where the sign is lost in the error, toward an end, until it is the end's."""
    direction = 1 if end > start else -1
    while step < abs(end - start):
        sign, _ = _tried(gap, start + direction * step)
        if sign is not None and (sign > 0) == (direction > 0):
            return start + direction * step
        step *= 30
    return end


def last_within(gap: Curve, low: Real, high: Real) -> Real:
    """The supremum of the points of a range at which a nondecreasing function is at most 0."""
    if low.is_infinite or high.is_infinite:
        raise CannotTell
    if order(low, high) != -1:
        return high
    margin = (high.near - low.near) * 1e-16
    try:
        with searching():
            at_end = gap(high).sign()
    except (NoValue, CannotTell):
        at_end = None
    watch().trail.append(at_end in (-1, 0))
    if at_end in (-1, 0):
        return high
    with searching():
        never = low.is_zero and _tried(gap, margin)[0] == 1
    watch().trail.append(never)
    if never:
        return low.widened(margin)
    return crossing(gap, low.near, high.near).widened(low.error + high.error)


def lowest(curve: Curve, low: Real, high: Real, count: int = USUAL_COUNT) -> tuple[Real, Real]:
    """The least value found on a closed range, and where. A narrow dip may be missed."""
    if order(low, high) != -1:
        return curve(low), low
    with searching():
        places = grid(low.near, high.near, count)
        if watch().thorough and count == USUAL_COUNT:  # a narrow dip has kinks, or lies between two
            breaks = sorted({low.near, *kinks(curve, low.near, high.near), high.near})
            near = (*breaks, *((a + b) / 2 for a, b in pairwise(breaks)))
            places = sorted({*places, *(x for x in near if low.near < x < high.near)})
        inner = [running(x) for x in places]
        points = [x for x in (low, *inner, high) if not x.is_infinite]
        values = [curve(x) for x in points]
        found = [(values[0], points[0]), (values[-1], points[-1])]
        dips = [
            k
            for k in range(1, len(points) - 1)
            if values[k].near <= min(values[k - 1].near, values[k + 1].near)
            and -1 in (order(values[k], values[k - 1]), order(values[k], values[k + 1]))
        ]
        for k in sorted(dips, key=lambda k: values[k].near)[: 6 if watch().thorough else 2]:
            found += [(values[k], points[k]), _descended(curve, points[k - 1].near, points[k + 1].near)]
        best = least(value for value, _ in found)
    place = min(range(len(found)), key=lambda k: found[k][0].near)
    watch().trail.append(min(place, 2))
    return best, found[place][1]


def _descended(curve: Curve, low: float, high: float) -> tuple[Real, Real]:
    """Golden section search. How far the values still differ at its end is their error."""
    points = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)]
    values = [curve(running(x)) for x in points]
    for _ in range(44):
        if values[0].near <= values[1].near:
            high, points = points[1], [points[1] - GOLDEN * (points[1] - low), points[0]]
            values = [curve(running(points[0])), values[0]]
        else:
            low, points = points[0], [points[1], points[0] + GOLDEN * (high - points[0])]
            values = [values[1], curve(running(points[1]))]
    spread = max(abs(curve(running(x)).near - values[0].near) for x in (low, high))
    return values[0].widened(2 * spread), running(points[0])


def only_zero(curve: Curve, low: Real, high: Real) -> Real:
    """The zero of a function in a closed range, if there is exactly one."""
    if decided(order(low, high)) >= 0:
        raise CannotTell
    breaks = kinks(curve, low.near, high.near)
    beside = [x + side * CLOSEST * (1 + abs(x)) for x in breaks for side in (-1, 1)]
    inner = sorted(x for x in {*grid(low.near, high.near, 15), *beside} if low.near < x < high.near)
    signs: list[tuple[Real, int | None]] = []
    with searching():
        for x in (x for x in (low, *map(running, inner), high) if not x.is_infinite):
            try:
                signs.append((x, curve(x).sign()))
            except NoValue:
                if x is not low and x is not high:
                    raise CannotTell from None
        zeros = [x for x, sign in signs if sign == 0]
        unsure = [x for x, sign in signs if sign is None]
        for (a, before), (b, after) in pairwise(signs):
            if before and after and before != after:
                zeros += _zero_between(curve if after > 0 else lambda x: -curve(x), a, b)
        if len(zeros) > 1:
            raise NoValue("there is more than one zero")
        if zeros:
            watch().sampled |= bool(unsure)  # a value too small for its error may be another zero
            return zeros[0]
        if unsure or low.is_infinite or high.is_infinite or len({sign for _, sign in signs}) > 1:
            raise CannotTell
        size = curve if signs[0][1] == 1 else lambda x: -curve(x)
        try:
            nearest = lowest(size, low, high)[0]
        except NoValue:
            raise CannotTell from None
    if nearest.sign() == 1 and nearest.near > 1e-6:
        raise NoValue("there is no zero")
    raise CannotTell


def _zero_between(rising: Curve, low: Real, high: Real) -> list[Real]:
    """A change of sign may also be a jump or a pole, or the point where a jump lands on 0."""
    found = crossing(rising, low.near, high.near)
    reach = max(8 * found.error, 1e-12 * (high.near - low.near))
    rise = rising(running(found.near + reach)) - rising(running(found.near - reach))
    if order(rise, ZERO) == 1 and rise.near > 1e-3 * (rising(high) - rising(low)).near:
        raise CannotTell
    return [found]
