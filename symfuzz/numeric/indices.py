"""Each index by quadrature from its definition.

A side is monotone, so sums over the lower and the upper level of each cell bracket its integral.
Every definition is evaluated on all such choices, and their spread is the error.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from symfuzz.algebra.floats import Array
from symfuzz.fuzzy.number import Comparison, Fuzzy, IntervalValued, as_fuzzy
from symfuzz.numeric.levels import CannotTell, Curve, Route

CELLS, FEWEST_CELLS = 20_000, 200


class Stack(NamedTuple):
    """A fuzzy number as a stack of slabs."""

    lower: Array
    upper: Array
    edges: Array

    @property
    def height(self) -> float:
        return float(self.edges[-1])

    def mean(self, values: Array, weight: Curve = lambda t: t) -> float:
        """The integral with respect to a weight, over the levels scaled to [0, 1]."""
        return float(np.sum(values * np.diff(weight(self.edges / self.height))))

    def by_level(self, values: Array) -> float:
        return self.mean(values, lambda t: t**2 / 2)


def _centre(s: Stack, effect: Curve) -> float:
    if s.upper[0] - s.lower[0] <= 1e-12 * (1 + abs(s.lower[0])):
        return float(s.lower[-1])
    mass = np.diff(effect(s.edges)) * (s.upper - s.lower)
    return float(np.sum(mass * (s.lower + s.upper) / 2) / mass.sum())


DEFINITIONS: dict[str, Callable[..., Any]] = {
    "expected_interval": lambda s: [s.mean(s.lower), s.mean(s.upper)],
    "signed_distance": lambda s: s.mean(s.lower + s.upper) / 2,
    "liou_wang": lambda s, k: s.mean(k * s.upper + (1 - k) * s.lower),
    "width": lambda s: s.mean(s.upper - s.lower),
    "possibilistic_mean": lambda s: s.by_level(s.lower + s.upper),
    "graded_mean": lambda s: s.by_level(s.lower + s.upper),
    "ambiguity": lambda s: s.by_level(s.upper - s.lower),
    "possibilistic_variance": lambda s: s.by_level((s.upper - s.lower) ** 2) / 2,
    "centroid": lambda s: _centre(s, lambda t: t),
    "equilibrium": _centre,
    "centroid_y": lambda s: s.height * s.by_level(s.upper - s.lower) / s.mean(s.upper - s.lower),
    "distance": lambda a, b: np.sqrt(a.height * a.mean((a.lower - b.lower) ** 2 + (a.upper - b.upper) ** 2)),
}


def stacks(route: Route, number: Fuzzy, start: float = 0.0, end: float | None = None) -> list[Stack]:
    parts = number.parts()
    kinds = {part.operation for part in parts}
    cost = 40 if "constrained" in kinds else 5 if kinds & {"from_membership", "gauss", "lr"} else 1
    t = np.linspace(0, 1, max(CELLS // max(cost, len(parts) // 10), FEWEST_CELLS) + 1)
    edges = (route.height(number) if end is None else end) - start
    edges = edges * t**3 * (10 - 15 * t + 6 * t**2)  # finer toward both ends, where sides may be steep
    lower, upper = route.cut(number, np.maximum(start + edges, edges[1] / 8))
    if not (np.isfinite(lower).all() and np.isfinite(upper).all()):
        raise CannotTell
    return [Stack(a, b, edges) for a, b in product((lower[1:], lower[:-1]), (upper[1:], upper[:-1]))]


def estimates(route: Route, name: str, args: list[Any]) -> Array:
    """Values that bracket the index, one row for each choice of sums."""
    if isinstance(args[0], Comparison):
        return np.array([_comparison(route, name, args[0], shift) for shift in (-1e-9, 1e-9)])[:, None] + [
            -2e-3,
            2e-3,
        ]
    if isinstance(args[0], IntervalValued):
        return _su(route, args[0])
    options = [stacks(route, arg) if isinstance(arg, Fuzzy) else [arg] for arg in args]
    with np.errstate(all="ignore"):
        return np.array([DEFINITIONS[name](*choice) for choice in product(*options)])


def _su(route: Route, number: IntervalValued) -> Array:
    low, high = route.height(number.inner), route.height(number.outer)

    def middles(layer: Fuzzy, start: float, end: float) -> Array:
        return np.array([s.mean(s.lower + s.upper) / 2 for s in stacks(route, layer, start, end)])

    below = (middles(number.inner, 0, low) + middles(number.outer, 0, low)) / 2
    return below + middles(number.outer, low, high) if high - low > 1e-12 else below


def _comparison(route: Route, name: str, comparison: Comparison, shift: float) -> float:
    """Dubois and Prade's suprema and infima, over points whose memberships are known."""
    sign = 1 if ">" in comparison.operator else -1
    tables = []
    for side, offset in ((comparison.left, shift), (comparison.right, 0.0)):
        number = as_fuzzy(side)
        levels = np.linspace(0, route.height(number), 2001)[1:]
        lower, upper = (sign * end for end in route.cut(number, levels)[::sign])
        offset *= 1 + np.abs(lower[-1])
        tables.append(
            (np.maximum.accumulate(lower) + offset, np.minimum.accumulate(upper) + offset, np.r_[0, levels])
        )
    xs = np.unique(np.concatenate([end for table in tables for end in table[:2]]))
    xs = np.unique([*xs, *(xs[1:] + xs[:-1]) / 2, xs[0] - 1, xs[-1] + 1])
    slack = 1e-12 * (1 + np.abs(xs))
    a, b = (
        levels[
            np.minimum(
                np.searchsorted(lower, xs + slack, "right"), np.searchsorted(-upper, slack - xs, "right")
            )
        ]
        for lower, upper, levels in tables
    )
    b_below, b_above = np.maximum.accumulate(b), np.maximum.accumulate(b[::-1])[::-1]
    if name == "possibility":
        return float(np.minimum(a, b_below if "=" in comparison.operator else 1 - b_above).max())
    return float(np.maximum(1 - a, b_below if "=" in comparison.operator else 1 - b_above).min())
