"""Holding a derived value, as it is printed, against the value of the formula that was typed."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from symfuzz.guard.binders import Program
from symfuzz.guard.interpreter import Interpreter, Scope
from symfuzz.guard.numbers import LOW_LEVEL, Number, is_through_zero
from symfuzz.guard.reals import HALF, ONE, ZERO, Real, exact
from symfuzz.guard.relations import Truth, as_number, layers, related
from symfuzz.guard.shapes import SHARES
from symfuzz.guard.watch import CannotTell
from symfuzz.notation.tree import Node

_ACROSS_ZERO = [exact(Fraction(k, 7)) for k in (-700, -40, -9, -2, 0, 1, 5, 17, 60, 900)]


@dataclass(frozen=True)
class DerivedNumber:
    """Formulas in `level` for the ends of the cuts and in `variable` for the membership, as far as known."""

    level: str = ""
    ends: tuple[Node, ...] = ()
    variable: str = ""
    membership: Node | None = None
    height: Node | None = None
    support: tuple[Node, ...] = ()


@dataclass(frozen=True)
class DerivedLayers:
    inner: Derived
    outer: Derived


Derived = Node | DerivedNumber | DerivedLayers | list["Derived"] | None  # None is what has no formula


def comparisons(route: Interpreter, value: Any, derived: Derived) -> Iterator[Truth]:
    """Whether the two agree, in each respect that could be tried."""
    if isinstance(value, Program):
        yield Truth.SEEMS_TRUE if value.answer.status in ("optimal", "infeasible") else Truth.UNSURE
    elif isinstance(derived, list):
        yield Truth.TRUE if len(derived) == len(value) else Truth.FALSE
        for item, formula in zip(value, derived, strict=False):
            yield from comparisons(route, item, formula)
    elif isinstance(derived, DerivedLayers):
        for layer, formula in zip(layers(value), (derived.inner, derived.outer), strict=True):
            yield from comparisons(route, layer, formula)
    elif isinstance(derived, DerivedNumber):
        number = as_number(value)
        if derived.height and not is_through_zero(number):
            height = _same(number.examined.height, route, derived.height, Scope())
            yield Truth.TRUE if height is Truth.UNSURE else height
        found = [answer for answer in _of_number(route, number, derived) if answer is not Truth.UNSURE]
        yield min(found, default=Truth.UNSURE)
    elif derived is None:
        yield Truth.UNSURE
    else:
        yield related(value, "==", route.value(derived, Scope()))


def _of_number(route: Interpreter, number: Number, derived: DerivedNumber) -> Iterator[Truth]:
    points = list(_ACROSS_ZERO)
    if not is_through_zero(number):
        levels = [number.examined.height * share for share in SHARES]
        with suppress(CannotTell):
            for end, formula in zip(number.cut(ZERO), derived.support, strict=False):
                yield _same(end, route, formula, Scope())
        for level in levels if derived.ends else ():
            with suppress(CannotTell):
                for end, formula in zip(number.cut(level), derived.ends, strict=True):
                    yield _same(end, route, formula, Scope().binding({derived.level: level}))
        points = _telling_points(number, levels) if derived.membership else []
    for z in points if derived.membership else ():
        with suppress(CannotTell):
            assert derived.membership is not None
            yield _same(number.degree(z), route, derived.membership, Scope().binding({derived.variable: z}))


def _same(value: Real, route: Interpreter, formula: Node, scope: Scope) -> Truth:
    try:
        return related(value, "==", route.value(formula, scope))
    except CannotTell:
        return Truth.UNSURE


def _telling_points(number: Number, levels: list[Real]) -> list[Real]:
    """The ends of the support, of the core and of cuts between, and points inside and outside."""
    points: list[Real] = []
    for level in (ZERO, levels[1], levels[3], levels[4]):
        with suppress(CannotTell):
            points += [end for end in number.cut(level) if not end.is_infinite]
    with suppress(CannotTell):
        low, high = number.cut(number.height * LOW_LEVEL)
        points += [low - ONE, (low + high) * HALF, high + ONE]
    return points
