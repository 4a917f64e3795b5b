"""Whether a relation holds between values that have errors."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from typing import Any

from symfuzz.guard.numbers import Band, Crisp, Number, is_through_zero
from symfuzz.guard.reals import ZERO, Real, exact, order
from symfuzz.guard.shapes import SHARES
from symfuzz.guard.watch import CannotTell, watch

SHARP = 1e-5  # the greatest error, relative to the values, at which a tie counts as agreement
SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}
_PROBES = [exact(Fraction(k, 7)) for k in (-40, -9, -2, 0, 1, 5, 17, 60)]


class Truth(IntEnum):
    """In this order, `and` is the least of its operands and `or` the greatest."""

    FALSE = 0
    UNSURE = 1
    SEEMS_TRUE = 2  # the sides are equal as far as their digits go, which is enough for the relation
    TRUE = 3

    def negated(self) -> Truth:
        return {Truth.FALSE: Truth.TRUE, Truth.TRUE: Truth.FALSE}.get(self, Truth.UNSURE)


@dataclass(frozen=True)
class Comparison:
    left: Any
    operator: str
    right: Any


class Chain(tuple[Comparison, ...]):
    """A relation as it was typed. Whether it is tested, ranked or softened depends on where it stands."""


def as_number(value: Any) -> Number:
    if isinstance(value, Real):
        return Crisp(value)
    if not isinstance(value, Number):
        raise CannotTell
    return value


def layers(value: Any) -> tuple[Number, Number]:
    return (value.inner, value.outer) if isinstance(value, Band) else (as_number(value),) * 2


def truth(value: Any) -> Truth:
    if isinstance(value, Truth):
        return value
    if not isinstance(value, Chain):
        raise CannotTell
    return all_of(related(link.left, link.operator, link.right) for link in value)


def all_of(truths: Any) -> Truth:
    """It stops at the first that is false, so that the last values compared are the ones at fault."""
    found = Truth.TRUE
    for answer in truths:
        if (found := min(found, answer)) is Truth.FALSE:
            break
    return found


def related(left: Any, operator: str, right: Any) -> Truth:
    if isinstance(left, Real) and isinstance(right, Real):
        return _reals(left, operator, right)
    if operator == "!=":
        return related(left, "==", right).negated()
    if isinstance(left, str) and isinstance(right, str):
        return Truth.TRUE if left == right else Truth.FALSE
    if isinstance(left, list) and isinstance(right, list):
        if len(left) != len(right):
            return Truth.FALSE
        return all_of(related(a, operator, b) for a, b in zip(left, right, strict=True))
    pairs = dict.fromkeys(zip(layers(left), layers(right), strict=True))
    return all_of(_same_number(a, b) for a, b in pairs)


def _reals(left: Real, operator: str, right: Real) -> Truth:
    current, sign = watch(), order(left, right)
    if not current.searching:
        current.compared.append((left, right))
    if sign is not None:
        return Truth.TRUE if sign in SIGNS[operator] else Truth.FALSE
    sharp = left.error + right.error <= SHARP * (1 + abs(left.near))
    return Truth.SEEMS_TRUE if sharp and 0 in SIGNS[operator] else Truth.UNSURE


def _same_number(a: Number, b: Number) -> Truth:
    """At a few levels, and at the points where a counterexample says that they differ."""
    quotient = is_through_zero(a) or is_through_zero(b)
    points = [*watch().probes, *(_PROBES if quotient else [])]
    found = all_of(_reals(a.degree(z), "==", b.degree(z)) for z in points)
    seen = bool(points)
    if not quotient and found:
        found = min(found, _reals(a.examined.height, "==", b.examined.height))
        for share in (*SHARES, ZERO):
            with suppress(CannotTell):
                if found:
                    cuts = (list(x.cut(x.height * share)) for x in (a, b))
                    answer = related(next(cuts), "==", next(cuts))
                    seen |= answer is not Truth.UNSURE
                    # At a flat peak and at level 0, an end is known to few digits.
                    found = (
                        found if answer is Truth.UNSURE and share.whole is not None else min(found, answer)
                    )
    return min(found, Truth.SEEMS_TRUE if seen else Truth.UNSURE)
