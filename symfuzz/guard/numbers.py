"""Fuzzy numbers as their cuts, one level at a time, and the extension principle on intervals."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import pairwise
from math import ceil, pi
from operator import mul

from symfuzz.guard import functions
from symfuzz.guard.reals import (
    HALF,
    ONE,
    PI,
    ZERO,
    Real,
    decided,
    exact,
    greatest,
    infinity,
    least,
    order,
    total,
)
from symfuzz.guard.searches import last_within, lowest
from symfuzz.guard.watch import CannotTell, NoValue, searching, watch

Cut = tuple[Real, Real]
LOW_LEVEL = exact(Fraction(1, 10**30))


class Number:
    """A fuzzy number. At level 0, `cut` gives the limit of the cuts."""

    height: Real = ONE
    operands: tuple[Number, ...] = ()
    straight = False  # whether each end of the cuts is known to be linear in the level

    def __init__(self) -> None:
        self._known: dict[object, tuple[Cut, int]] = {}

    def ends(self, level: Real) -> Cut:
        raise NotImplementedError

    def cut(self, level: Real) -> Cut:
        current = watch()
        key = level.near if level.fine is None and not level.error else level
        if (known := self._known.get(key)) is not None:
            current.trail.append(known[1])
            return known[0]
        current.step()
        start = len(current.trail)
        found = self.ends(level)
        self._known[key] = found, current.summed_up(start)
        return found

    @cached_property
    def examined(self) -> Number:
        """The number itself, unless an operation leaves its domain. The widest cuts show that."""
        if self.straight:
            return self
        with searching():
            try:
                self.cut(ZERO)
            except CannotTell:
                watch().sampled = True
            with suppress(CannotTell):
                self.cut(self.height * LOW_LEVEL)
        return self

    def degree(self, z: Real) -> Real:
        """The membership: the highest level whose cut contains z."""
        with suppress(CannotTell):
            low, high = self.examined.cut(ZERO)
            outside = order(z, low) == -1, order(z, high) == 1
            watch().trail.append(outside)
            if any(outside):
                return ZERO

        def beyond(level: Real) -> Real:
            low, high = self.cut(level)
            return greatest([low - z, z - high])

        found = last_within(beyond, ZERO, self.height)
        with suppress(CannotTell):  # the formulas that hold at that level are those of the membership
            beyond(found if found.sign() else self.height)
        return found


class Crisp(Number):
    straight = True

    def __init__(self, value: Real) -> None:
        super().__init__()
        if value.is_infinite:
            raise NoValue("fuzzy arithmetic needs finite operands")
        self.value = value

    def cut(self, level: Real) -> Cut:
        return self.value, self.value

    def degree(self, z: Real) -> Real:
        return ZERO if decided(order(z, self.value)) else ONE


class Operation(Number):
    """An operation in standard arithmetic, where each operand varies alone."""

    def __init__(self, name: str, *operands: Number) -> None:
        super().__init__()
        self.name, self.operands = name, operands
        self.height = least(operand.height for operand in operands)
        scaled = name == "product" and sum(not isinstance(x, Crisp) for x in operands) <= 1
        self.straight = (name == "sum" or scaled) and all(operand.straight for operand in operands)

    def ends(self, level: Real) -> Cut:
        return image(self.name, [operand.cut(level) for operand in self.operands], level.is_zero)

    def degree(self, z: Real) -> Real:
        if self.straight:
            (a, d), (b, c) = self.cut(ZERO), self.cut(self.height)
            if None not in (sides := [order(z, x) for x in (a, b, c, d)]):
                return degree_on([(a, ZERO), (b, self.height), (c, self.height), (d, ZERO)], z, sides)
        quotient = self.through_zero
        return super().degree(z) if quotient is None else _degree_of_quotient(*quotient, z)

    @cached_property
    def through_zero(self) -> tuple[Number, Number] | None:
        """The dividend and the divisor, if the divisor reaches across 0."""
        try:
            _ = self.examined
        except NoValue:
            tops, bottoms, stack = list[Number]([Crisp(ONE)]), list[Number](), list[Number]([self])
            while stack:
                part = stack.pop()
                name = part.name if isinstance(part, Operation) else ""
                if name == "product":
                    stack += part.operands
                elif name == "reciprocal":
                    bottoms += part.operands
                else:
                    tops.append(part)
            if not bottoms:
                raise
            return Operation("product", *tops).examined, Operation("product", *bottoms).examined
        return None


def is_through_zero(number: Number) -> bool:
    """Whether it is a quotient whose divisor reaches across 0."""
    return isinstance(number, Operation) and number.through_zero is not None


def degree_on(points: Sequence[tuple[Real, Real]], z: Real, sides: Sequence[int | None]) -> Real:
    """The height of a broken line at z, given on which side of each point z lies. At a jump, the greater."""
    watch().trail.append(tuple(sides))
    if 0 in sides:
        return greatest(y for (_, y), side in zip(points, sides, strict=True) if side == 0)
    for ((x0, y0), (x1, y1)), after in zip(pairwise(points), pairwise(sides), strict=True):
        if after == (1, -1):
            return y0 + (y1 - y0) * (z - x0) / (x1 - x0)
    return ZERO


def _degree_of_quotient(top: Number, bottom: Number, z: Real) -> Real:
    """The highest level at which some y other than 0 is in the divisor's cut, and z*y in the dividend's."""

    def beyond(level: Real) -> Real:
        (a, b), (low, high) = top.cut(level), bottom.cut(level)
        if decided(z.sign()) == 0:
            gap = greatest([a, -b])
        else:
            low, high = greatest([low, least([a / z, b / z])]), least([high, greatest([a / z, b / z])])
            gap = low - high
        return ONE if low.is_zero and high.is_zero else gap

    return last_within(beyond, ZERO, least([top.height, bottom.height]))


class Tied(Number):
    """Constrained arithmetic: the range of a formula while each shape keeps one value."""

    def __init__(self, formula: Number) -> None:
        super().__init__()
        self.operands, self.height = (formula,), formula.height

    @cached_property
    def _repeated(self) -> list[Number]:
        ways: dict[Number, Counter[Number]] = {}

        def shapes_in(part: Number) -> Counter[Number]:
            if part not in ways:
                own = Counter([part] if not part.operands and not isinstance(part, Crisp) else [])
                ways[part] = sum(map(shapes_in, part.operands), own)
            return ways[part]

        return [shape for shape, count in shapes_in(self).items() if count > 1]

    def ends(self, level: Real) -> Cut:
        watch().sampled = True
        box = [shape.cut(level) for shape in self._repeated]
        if any(end.is_infinite for ends in box for end in ends):
            raise CannotTell

        def extreme(side: int, values: list[Real]) -> Real:
            """The least lower end (side 0), or minus the greatest upper end (side 1)."""
            if len(values) < len(box):
                return lowest(lambda x: extreme(side, [*values, x]), *box[len(values)], count=3)[0]
            held = {shape: (x, x) for shape, x in zip(self._repeated, values, strict=True)}
            low, high = self._with(self, level, held)
            return -high if side else low

        try:
            return extreme(0, []), -extreme(1, [])
        except NoValue:
            if level.is_zero:  # a support may touch a pole that no other cut does
                raise CannotTell from None
            raise

    def _with(self, part: Number, level: Real, done: dict[Number, Cut]) -> Cut:
        if part not in done:
            watch().step()
            cuts = [self._with(operand, level, done) for operand in part.operands]
            if isinstance(part, Operation):
                done[part] = image(part.name, cuts, level.is_zero)
            else:
                done[part] = cuts[0] if cuts else part.cut(level)
        return done[part]


@dataclass(frozen=True)
class Band:
    """An interval-valued number."""

    inner: Number
    outer: Number


def image(name: str, cuts: list[Cut], limit: bool) -> Cut:
    """The range of an operation on intervals. As a `limit` of cuts, an end may touch a pole."""
    if name in ("sum", "min", "max"):
        fold = {"sum": total, "min": least, "max": greatest}[name]
        return fold(low for low, _ in cuts), fold(high for _, high in cuts)
    if name == "product":
        return reduce(lambda a, b: _at_corners(mul, a, b), cuts)
    if name == "power":
        return _power(cuts[0], cuts[1], limit)
    ((low, high),) = cuts
    if name == "reciprocal":
        return _reciprocal(low, high, limit)
    if name in functions.VALLEYS:
        of_size = functions.VALLEYS[name]
        return of_size(greatest([ZERO, low, -high])), of_size(greatest([-low, high]))
    function = functions.FUNCTIONS[name]
    if name in ("sin", "cos", "tan"):
        return _periodic(name, low, high)
    if name == "log" and limit and low.is_zero and not high.is_zero:
        return infinity(-1), function(high)
    if name in functions.RISING:
        if low.is_infinite and name in ("sqrt", "log"):
            raise NoValue("it is not a real number")
        return function(low), function(high)
    return function(high), function(low)


def _at_corners(function: Callable[[Real, Real], Real], a: Cut, b: Cut) -> Cut:
    values = [function(x, y) for x in dict.fromkeys(a) for y in dict.fromkeys(b)]
    return least(values), greatest(values)


def _reciprocal(low: Real, high: Real, limit: bool) -> Cut:
    signs = low.sign(), high.sign()
    if limit and signs in ((0, 1), (-1, 0)):
        return (ONE / high, infinity(1)) if low.is_zero else (infinity(-1), ONE / low)
    if signs[0] in (-1, 0) and signs[1] in (0, 1):
        raise NoValue("the divisor contains 0")
    return ONE / high, ONE / low


def _power(base: Cut, exponent: Cut, limit: bool) -> Cut:
    k = exponent[0].whole
    if limit and k == 0 and not (base[0].sign() == 1 or base[1].sign() == -1):  # 0^t jumps at t = 0
        raise CannotTell
    if k is not None and k == exponent[1].whole:
        base = _reciprocal(*base, limit) if k < 0 else base
        low, high = base if k % 2 else image("abs", [base], limit)
        return functions.power(low, exact(abs(k))), functions.power(high, exact(abs(k)))
    if base[0].sign() == -1:
        raise (
            NoValue("the base of a power is negative")
            if order(*exponent) or exponent[0].is_exact
            else CannotTell
        )
    if base[0].is_zero and exponent[0].sign() != 1:
        raise CannotTell if limit or exponent[0].sign() != -1 else NoValue("a denominator is 0")
    return _at_corners(functions.power, base, exponent)


def _periodic(name: str, low: Real, high: Real) -> Cut:
    """At the ends, and at the crests, troughs or poles between them."""
    if not high.near - low.near < 7:
        if name == "tan":
            raise NoValue("the operand of tan contains a pole")
        return -ONE, ONE
    shift = ZERO if name == "cos" else HALF
    first = ceil(low.near / pi - shift.near) - 1
    values = []
    for k in range(first, first + 5):
        turn = (exact(k) + shift) * PI
        sides = order(low, turn), order(turn, high)
        watch().trail.append(1 in sides)
        if name == "tan" and 1 not in sides:
            raise CannotTell if None in sides else NoValue("the operand of tan contains a pole")
        if 1 not in sides:
            values.append(exact((-1) ** (k % 2)).widened(low.error + high.error if None in sides else 0))
    values += map(functions.FUNCTIONS[name], (low, high))
    return least(values), greatest(values)
