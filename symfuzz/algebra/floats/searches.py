"""Roots and minima in floats, for a whole array of problems at once."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil, log
from typing import Any

import numpy as np

Array = Any
Ends = tuple[Array, Array]


def _real(value: Array) -> Array:
    """SymPy's plots pass every number as a complex one."""
    return np.where(np.imag(value) == 0, np.real(value), np.nan) if np.iscomplexobj(value) else value


def find_last(body: Callable[[Array], Array], ends: Ends) -> Array:
    """The last point of the range at which a nondecreasing function is at most 0."""
    low, high = map(_real, ends)
    with np.errstate(all="ignore"):
        undefined = np.isnan(_real(body((low + high) / 2)))
        for _ in range(56):
            middle = (low + high) / 2
            before = _real(body(middle)) <= 0
            low, high = np.where(before, middle, low), np.where(before, high, middle)
        return np.where(undefined, np.nan, low)[()]


def find_root(body: Callable[[Array], Array], ends: Ends) -> Array:
    """The one zero of a function in the range."""
    low, high = map(_real, ends)
    margin = (high - low) * 1e-13  # the ends themselves may be singular
    with np.errstate(all="ignore"):
        sign = np.where(_real(body(low + margin)) <= _real(body(high - margin)), 1.0, -1.0)
    return find_last(lambda point: sign * body(point), ends)


def find_least(body: Callable[..., Array], *ranges: Ends) -> Array:
    """The least value on a grid over the box, which closes in on its best point."""
    ranges = tuple((_real(low), _real(high)) for low, high in ranges)
    axis = np.linspace(0, 1, max(3, int(600 ** (1 / len(ranges)))))
    reach = min(2 / (axis.size - 1), 0.3)
    with np.errstate(all="ignore"):
        corner = body(*(np.asarray(low, dtype=float) for low, _ in ranges))
        shape = np.broadcast_shapes(np.shape(corner), *(np.shape(end) for ends in ranges for end in ends))
        grid = [g.reshape(-1, *[1] * len(shape)) for g in np.meshgrid(*[axis] * len(ranges))]
        box = list(ranges)
        for _ in range(ceil(log(1e-11) / log(2 * reach))):
            points = [a + (b - a) * g + np.zeros(shape) for (a, b), g in zip(box, grid, strict=True)]
            values = _real(body(*points)) + np.zeros(points[0].shape)
            best = np.argmin(values, axis=0)[None]
            centres = [np.take_along_axis(p, best, 0)[0] for p in points]
            box = [
                (np.maximum(low, c - (b - a) * reach), np.minimum(high, c + (b - a) * reach))
                for c, (a, b), (low, high) in zip(centres, box, ranges, strict=True)
            ]
    return values.min(axis=0)
