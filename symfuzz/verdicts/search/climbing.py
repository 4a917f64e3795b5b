"""The point at which an inequality comes closest to failing, which may lie far from every sample."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from sympy import Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.floats.arrays import Array, Floats
from symfuzz.algebra.floats.sampling import Point, Sample, sample
from symfuzz.verdicts.search.witness import fails, simplified

MAX_UNKNOWNS, SWEEPS = 40, 4
_SIZES = np.geomspace(1e-3, 1e3, 61)
_STEPS = np.concatenate([[0.0], _SIZES, -_SIZES, np.arange(-100.0, 101.0, 2.0)])


def points(given: Assumptions, goal: n.Condition, symbols: frozenset[Symbol]) -> Iterator[Point]:
    """From the worst sample, each unknown in turn takes the step that makes the inequality worst."""
    if not isinstance(goal, n.Less | n.AtMost) or n.contains(goal, n.Unspecified | n.Found | n.MinOver):
        return
    cloud = sample(given, symbols)
    moving = [s for s in cloud.columns if s not in cloud.solved]
    if not cloud.size or not 0 < len(moving) <= MAX_UNKNOWNS:
        return
    inside = n.both(*(c for c in given.conditions if not (cloud.solved and isinstance(c, n.Same))))

    def at(values: dict[Symbol, Array]) -> Floats:
        return Floats(values | {s: Floats(values)(formula) for s, formula in cloud.solved.items()})

    def worst(values: dict[Symbol, Array]) -> dict[Symbol, Array]:
        floats = at(values)
        gaps = floats(goal.difference)
        gaps, *columns = np.broadcast_arrays(
            np.where(floats(inside) & np.isfinite(gaps), gaps, -np.inf), *values.values()
        )
        return {s: column[[gaps.argmax()]] for s, column in zip(values, columns, strict=True)}

    point = worst({s: cloud.columns[s] for s in moving})
    for symbol in moving * SWEEPS:
        point = worst(point | {symbol: point[symbol] + _STEPS})
    if np.all(fails(goal, at(point))):
        yield from simplified(Sample(point, cloud.solved, 1).point(0), goal, given)
