"""Holding what was derived against the numeric route."""

from __future__ import annotations

from typing import Any

import numpy as np
import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.constants import to_float
from symfuzz.algebra.floats import Array, Floats
from symfuzz.algebra.sampling import meets, rational, sample
from symfuzz.algebra.substitution import substitute
from symfuzz.errors import CrossCheckError
from symfuzz.fuzzy.number import Comparison, Fuzzy, numbers_in
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.fuzzy.registry import Formula
from symfuzz.numeric.indices import DEFINITIONS, estimates, stacks
from symfuzz.numeric.levels import POINTWISE, CannotTell, Route

POINTS = 3


def cross_check(name: str, args: tuple[Any, ...], answer: Any, given: Assumptions) -> bool | None:
    """True if the routes agree, False if the numeric one cannot tell, None if there is nothing to check.

    A disagreement raises CrossCheckError.
    """
    check = _CHECKS.get(name, _index if name in DEFINITIONS else None)
    if check is None:
        return None if name in ("maximize", "minimize", "vertices") else False
    symbols = symbols_in([args, answer]) - set(args[1:2] if name == "integral" else ())
    # A variable that only runs, such as z, is swept by the check itself.
    swept = {args[1]} - symbols_in([args[0], given.conditions]) if name == "membership" else set()
    fixed = symbols - swept
    given = Assumptions(given.about(sp.Tuple(*fixed)))
    cloud = sample(given, fixed, sweeps=4) if fixed else None
    picks = (
        np.unique(np.linspace(cloud.size // 3, cloud.size - 1, POINTS).astype(int))
        if cloud and cloud.size
        else []
    )
    checked = False
    for index in picks if cloud else [0]:
        values = {symbol: column[index] for symbol, column in cloud.columns.items()} if cloud else {}
        try:
            with np.errstate(all="ignore"):
                agreed = check(route := Route(values), name, args, answer)
            if not agreed and any(map(route.rounding_matters, numbers_in(args))):
                continue
        except CannotTell:
            continue
        if not agreed and (cloud is None or meets(cloud.point(index), given)):
            at = ", ".join(f"{symbol.name} = {value:g}" for symbol, value in values.items())
            raise CrossCheckError(
                f"the derived `{name}` disagrees with the numeric route{f' at {at}' * bool(at)}",
                "This is a bug in symfuzz, so no result is given. Please report it with this worksheet.",
            )
        checked = checked or agreed
    return checked


def _derived(route: Route, answer: Any) -> Array:
    values = np.array(
        [route.number(item) for item in answer] if isinstance(answer, list) else route.number(answer)
    )
    if np.isnan(values).any():
        raise CannotTell
    return values


def _may_fall_short(number: Any) -> bool:
    return any(part.operation == "constrained" for whole in numbers_in(number) for part in whole.parts())


def _within(route: Route, answer: Any, low: Array, high: Array, doubtful: bool = False) -> bool:
    """Whether the derived value is in a range. Floats may cancel, so a miss is looked at again exactly."""
    values = _derived(route, answer)
    if not np.isfinite([low, high]).all():
        raise CannotTell
    margin = 1e-7 * (1 + np.abs(low) + np.abs(high))
    if np.all((low - margin <= values) & (values <= high + margin)):
        return True
    point = {symbol: rational(float(value)) for symbol, value in route.values.items()}
    values = np.array(
        [to_float(substitute(item, point)) for item in (answer if isinstance(answer, list) else [answer])]
    )
    if np.all((low - margin <= values) & (values <= high + margin)):
        return True
    if doubtful or np.isnan(values).any():
        raise CannotTell
    return False


def _ends(route: Route, name: str, args: tuple[Any, ...], answer: Any) -> bool:
    number, top = args[0], route.height(args[0])
    level = route.number(args[1]) if args[1:] else 0.0 if name == "support" else top
    if not 0 <= level <= top * (1 + 1e-12):
        raise CannotTell
    # Rounding may put a level on the wrong side of a jump, and level 0 is a limit.
    near = np.array([1e-300, 1e-200] if level == 0 else [level * (1 - 1e-10), min(top, level * (1 + 1e-10))])
    ends = np.array(route.cut(number, near))[{"lower": slice(1), "upper": slice(1, 2)}.get(name, slice(2))]
    unsettled = level == 0 and not np.allclose(ends[:, 0], ends[:, 1], rtol=1e-9, atol=1e-12)
    if unsettled or not np.isfinite(ends).all():
        raise CannotTell
    if number.operation == "constrained" and name == "cut":
        low, high = _derived(route, answer)  # the grid's points are feasible, so they must be inside
        if ends[0].max() < low - 1e-6 * (1 + abs(low)) or ends[1].min() > high + 1e-6 * (1 + abs(high)):
            return False
    doubtful = _may_fall_short(number) or (level == 0 and _may_creep(number, _derived(route, answer)))
    margin = np.ptp(ends, axis=1) / 100  # a flat peak is found only to the square root of the precision
    return _within(route, answer, ends.min(axis=1) - margin, ends.max(axis=1) + margin, doubtful)


def _may_creep(number: Fuzzy, support: Array) -> bool:
    """Whether the cuts may still widen below the least level that a float can hold."""
    steady = {"tri", "trap", "interval", "polygon", "crisp", *POINTWISE} - {"log", "tan"}
    return not np.isfinite(support).all() or any(part.operation not in steady for part in number.parts())


def _height(route: Route, name: str, args: tuple[Any, ...], answer: Any) -> bool:
    top = route.height(args[0])
    return _within(route, answer, top, top, doubtful=True)


def _membership(route: Route, name: str, args: tuple[Any, ...], answer: Any) -> bool:
    """z must be in the cut just below its derived membership, and not in the one just above."""
    number, z = args
    top = route.height(number)
    if z.is_Symbol and z not in route.values:
        ends = np.concatenate(route.cut(number, top * np.array([0.003, 0.11, 0.29, 0.52, 0.71, 0.93])))
        ends = ends[np.isfinite(ends)] if np.isfinite(ends).all() else np.sinh(np.linspace(-4.1, 4.2, 24))
        span = np.ptp(ends) + 1e-3
        points = np.concatenate(
            [ends + 1e-5 * span, ends - 1e-5 * span, [ends.min() - span / 3, ends.max() + span / 3]]
        )
        degrees = Floats({**route.values, z: points})(answer) + 0 * points
    else:
        points, degrees = np.array([route.number(z)]), np.array([route.number(answer)])
    if np.isnan(degrees).any():
        raise CannotTell
    slack, step = 1e-9 * (1 + np.abs(points)), 1e-5
    below = route.contains(number, points, np.clip(degrees - step, step, top), slack) | (degrees < 2 * step)
    above = route.contains(number, points, np.clip(degrees + step, step, top), -slack) & (
        degrees < top - step
    )
    if (below & ~above).all() and (degrees <= top + step).all():
        return True
    if _may_fall_short(number) and not above.any():
        raise CannotTell
    wrong = int((~below | above).argmax())
    found = route.membership(number, points[wrong] + slack[wrong] * np.array([-1, 0, 1]))
    there = Route({**route.values, **({z: points[wrong]} if z.is_Symbol else {})})
    return _within(there, answer, found.min() - step, found.max() + step)


def _index(route: Route, name: str, args: tuple[Any, ...], answer: Any) -> bool:
    def numeric(arg: Any) -> Any:
        if isinstance(arg, Formula):
            return route.function(arg.expr, arg.var)
        return route.number(arg) if isinstance(arg, Expr) else arg

    rows = estimates(route, name, [*map(numeric, args)])
    rows = rows.ravel() if isinstance(args[0], Comparison) else rows
    low, high = rows.min(axis=0), rows.max(axis=0)
    spread = (0 if isinstance(args[0], Comparison) else 3) * (high - low) + 1e-6 * np.abs(high)
    if np.any(spread > 0.2 * (1 + np.abs(high))):
        raise CannotTell
    return _within(route, answer, low - spread, high + spread, _may_fall_short(args))


def _integral(route: Route, name: str, args: tuple[Any, ...], answer: Any) -> bool:
    body, var, start, end = args
    if start in n.INFINITE or end in n.INFINITE:
        value = route.number(n.Quadrature(body, var, start, end))
        return _within(route, answer, value - 1e-4 * abs(value), value + 1e-4 * abs(value), doubtful=True)
    low, high, t = route.number(start), route.number(end), np.linspace(0, 1, 20_001)
    edges = low + (high - low) * t**3 * (10 - 15 * t + 6 * t**2)
    values = route.function(body, var)((edges[1:] + edges[:-1]) / 2)
    total, error = np.sum(values * np.diff(edges)), np.sum(np.abs(np.diff(values) * np.diff(edges)[1:]))
    if not error < 0.01 * (1 + abs(total)):
        raise CannotTell
    return _within(route, answer, total - 3 * error - 1e-6, total + 3 * error + 1e-6)


def _nearest(route: Route, name: str, args: tuple[Any, ...], answer: Fuzzy) -> bool:
    """No small move of the corners that keeps their order and their sums may come nearer."""
    stack = stacks(route, args[0])[0]
    t = (stack.edges[1:] + stack.edges[:-1]) / (2 * stack.height)

    def gap(a: float, b: float, c: float, d: float) -> float:
        return stack.mean((a + (b - a) * t - stack.lower) ** 2 + (d + (c - d) * t - stack.upper) ** 2)

    corners = _derived(route, list(answer.parameters[:4]))
    size = 0.05 * (corners[3] - corners[0]) + 1e-3
    moves = size * np.array([[1, -1, 0, 0], [0, 0, 1, -1], [1, -1, -1, 1]])
    others = [corners + sign * move for move in moves for sign in (1, -1)]
    allowed = [other for other in others if (np.diff(other) >= -1e-12).all()]
    if (np.diff(corners) >= -1e-9).all() and all(
        gap(*other) >= gap(*corners) - 1e-2 * size**2 for other in allowed
    ):
        return True
    if _may_fall_short(args):
        raise CannotTell
    return False


_CHECKS = {
    **dict.fromkeys(("cut", "lower", "upper", "support", "core"), _ends),
    **dict.fromkeys(("possibility", "necessity"), _index),
    **{"height": _height, "membership": _membership, "integral": _integral, "nearest_trapezoid": _nearest},
}
