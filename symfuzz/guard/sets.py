"""Sets with several humps. Each cut is built as a list of disjoint intervals."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from itertools import product
from typing import Any

from symfuzz.guard.calculus import integral
from symfuzz.guard.numbers import LOW_LEVEL, Band, Cut, Number
from symfuzz.guard.reals import HALF, ONE, ZERO, Real, decided, greatest, least, order, total
from symfuzz.guard.relations import as_number
from symfuzz.guard.searches import last_within, only_zero
from symfuzz.guard.watch import CannotTell, NoValue, watch


@dataclass(frozen=True)
class Humps:
    is_union: bool
    parts: tuple[Number | Humps, ...]
    level: Real = ONE


def _made(is_union: bool, parts: tuple[Any, ...], level: Real = ONE) -> Humps:
    if order(level, ZERO) == -1 or order(level, ONE) == 1:
        raise NoValue("the level is outside [0, 1]")
    return Humps(is_union, tuple(x if isinstance(x, Humps) else as_number(x).examined for x in parts), level)


def _is_above(a: Real, b: Real) -> bool:
    watch().trail.append(above := bool(a.near > b.near))
    return above


def _intervals(whole: Number | Humps, alpha: Real) -> list[Cut]:
    if _is_above(alpha, whole.level if isinstance(whole, Humps) else whole.height):
        return []
    if isinstance(whole, Number):
        return [whole.cut(alpha)]
    parts = [_intervals(part, alpha) for part in whole.parts]
    return _merged([x for part in parts for x in part]) if whole.is_union else reduce(_shared, parts)


def _merged(intervals: list[Cut]) -> list[Cut]:
    found: list[Cut] = []
    ranks = sorted(range(len(intervals)), key=lambda k: intervals[k][0].near)
    watch().trail.append(tuple(ranks))
    for low, high in (intervals[k] for k in ranks):
        if found and not _is_above(low, found[-1][1]):
            found[-1] = found[-1][0], greatest([found[-1][1], high])
        else:
            found.append((low, high))
    return found


def _shared(first: list[Cut], second: list[Cut]) -> list[Cut]:
    pairs = ((greatest([a, c]), least([b, d])) for a, b in first for c, d in second)
    return [pair for pair in pairs if not _is_above(*pair)]


def _top(whole: Number | Humps) -> Real:
    """No level above this has a cut."""
    if isinstance(whole, Number):
        return whole.height
    return least([whole.level, (greatest if whole.is_union else least)(list(map(_top, whole.parts)))])


def _growth(whole: Number | Humps, primitive: Callable[[Real], Real]) -> Real:
    """The integral of the membership times the derivative of `primitive`."""
    watch().sampled = True
    return integral(
        lambda alpha: total([ZERO, *(primitive(b) - primitive(a) for a, b in _intervals(whole, alpha))]),
        ZERO,
        _top(whole),
    )


def _degree(whole: Number | Humps, z: Real) -> Real:
    if isinstance(whole, Number):
        return whole.degree(z)
    return least([whole.level, (greatest if whole.is_union else least)([_degree(x, z) for x in whole.parts])])


def _choices(whole: Number | Humps) -> list[Humps]:
    """Intersections of numbers, whose union is the set."""
    if isinstance(whole, Number):
        return [Humps(False, (whole,), whole.height)]
    parts = list(map(_choices, whole.parts))
    groups = [(x,) for part in parts for x in part] if whole.is_union else product(*parts)
    return [
        Humps(
            False,
            tuple(x for each in group for x in each.parts),
            least([whole.level, *(x.level for x in group)]),
        )
        for group in groups
    ]


def _height(whole: Humps) -> Real:
    def gap(choice: Humps, alpha: Real) -> Real:
        lows, highs = zip(*(as_number(x).cut(alpha) for x in choice.parts), strict=True)
        return greatest(lows) - least(highs)

    return greatest([last_within(partial(gap, x), ZERO, x.level) for x in _choices(whole)])


def _mass(whole: Number | Humps) -> Real:
    if not decided((mass := _growth(whole, lambda x: x)).sign()):
        raise NoValue("the set has no area")
    return mass


def _span(whole: Number | Humps) -> Cut:
    if not (intervals := _intervals(whole, _top(whole) * LOW_LEVEL)):
        raise CannotTell
    return least([low for low, _ in intervals]), greatest([high for _, high in intervals])


def bisector(value: Any) -> Real:
    whole = value if isinstance(value, Humps) else as_number(value).examined
    half, (low, high) = _mass(whole) * HALF, _span(whole)

    def excess(z: Real) -> Real:
        gap = _growth(whole, lambda x: least([x, z])) - half
        if isinstance(whole, Humps) and gap.sign() is None and len(_intervals(whole, LOW_LEVEL)) > 1:
            raise CannotTell  # a whole gap between two humps may halve the area
        return gap

    return only_zero(excess, low, high)


def _centroid(whole: Humps | Band) -> Any:
    if isinstance(whole, Humps):
        return _growth(whole, lambda x: x * x * HALF) / _mass(whole)
    _mass(whole.outer)

    def balanced(left: Number, right: Number) -> Real:
        def moment(z: Real) -> Real:
            below = _growth(left, lambda x: least([x - z, ZERO]) * (x - z))
            return below + _growth(right, lambda x: greatest([x - z, ZERO]) * (x - z))

        low, high = _span(whole.outer)
        return only_zero(moment, low, high)

    return [balanced(whole.outer, whole.inner), balanced(whole.inner, whole.outer)]


SETS: dict[str, Callable[..., Any]] = {
    "union": lambda *parts: _made(True, parts),
    "intersection": lambda *parts: _made(False, parts),
    "clip": lambda part, level: _made(True, (part,), level),
    "bisector": bisector,
}
ABOUT_SETS: dict[str, Callable[..., Any]] = {
    "membership": _degree,
    "height": _height,
    "area": lambda whole: _growth(whole, lambda x: x),
    "centroid": _centroid,
}
