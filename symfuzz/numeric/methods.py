"""Numeric cuts and memberships, and the three other methods that Gao compares with the closed form.

The nonlinear program and the simulation bound the membership from below only, so no verdict rests
on them.
"""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np

from symfuzz.algebra.floats.arrays import Array
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.numeric.levels import POINTWISE, as_float, cut, height, membership


def _require_numeric(number: Fuzzy) -> None:
    if (
        not isinstance(number, Fuzzy)
        or symbols_in(number)
        or any(p.operation == "any_fuzzy" for p in number.parts())
    ):
        raise SymfuzzError(
            "a numeric method needs a fuzzy number with no parameters", "Give its parameters values."
        )


def numeric_cut(number: Fuzzy, alpha: Any) -> tuple[Array, Array]:
    """The ends of the cuts at positive levels, in floats, from the definitions of the shapes.

    A level below 0 or above the height gives NaN.
    """
    _require_numeric(number)
    levels = np.asarray(alpha, dtype=float)
    missing = np.where((levels >= 0) & (levels <= height(number) * (1 + 1e-15)), 0.0, np.nan)
    low, high = cut(number, levels)
    return low + missing, high + missing


def numeric_membership(number: Fuzzy, z: Any) -> Array:
    """The membership in floats, by bisection on the level."""
    _require_numeric(number)
    return membership(number, z)


def stacked_cuts(number: Fuzzy, levels: int = 100) -> tuple[Array, Array, Array]:
    """Gao's drawing method: evenly spaced levels, and the lower and upper end at each."""
    _require_numeric(number)
    alphas = height(number) * np.arange(1, levels + 1) / levels
    return alphas, *cut(number, alphas)


def _as_function(number: Fuzzy) -> tuple[list[Fuzzy], Any]:
    """The shapes that vary, one for each occurrence unless constrained, and the crisp function."""
    shapes: list[Fuzzy] = []

    def build(node: Fuzzy, shared: dict[Fuzzy, int] | None) -> Any:
        if node.operation == "crisp":
            return lambda _: as_float(node.parameters[0])
        if not node.operands:
            index = len(shapes) if shared is None else shared.setdefault(node, len(shapes))
            shapes.extend([node] if index == len(shapes) else [])
            return lambda xs: xs[index]
        inner = {} if shared is None and node.operation == "constrained" else shared
        parts = [build(operand, inner) for operand in node.operands]
        return lambda xs: POINTWISE[node.operation](*(part(xs) for part in parts))

    return shapes, build(number, None)


def occurrences(number: Fuzzy) -> list[Fuzzy]:
    return _as_function(number)[0]


def simulation(number: Fuzzy, samples: int = 2000, seed: int = 0) -> tuple[Array, Array]:
    """Gao's simulation: random values of the operands, each result with their least membership."""
    _require_numeric(number)
    random = np.random.default_rng(seed)
    shapes, function = _as_function(number)
    draws = [random.uniform(*(end[0] for end in cut(s, np.array([1e-3]))), samples) for s in shapes]
    degrees = [membership(shape, x) for shape, x in zip(shapes, draws, strict=True)]
    with np.errstate(all="ignore"):
        return function(draws) + np.zeros(samples), np.min([np.ones(samples), *degrees], axis=0)


def nonlinear_program(number: Fuzzy, z: Any, starts: int = 6, seed: int = 0) -> Array:
    """Gao's program: the greatest level v with every operand in its cut at v and the result equal to z."""
    from scipy.optimize import minimize

    _require_numeric(number)
    random = np.random.default_rng(seed)
    shapes, function = _as_function(number)
    top = height(number)
    grid = np.geomspace(1e-9, 1e-3, 200)[:-1], np.linspace(1e-3, 1, 4000)
    levels = top * np.concatenate(grid)
    sides = [cut(shape, levels) for shape in shapes]

    with np.errstate(all="ignore"):
        scale = np.ptp(cut(number, np.array(top / 2)))  # of the equation, whose tolerance is absolute
    scale = scale if 0 < scale < np.inf else 1.0

    def result(y: Array) -> Any:
        """Each operand is a share of the way across its cut, so only the equation constrains."""
        ends = [[np.interp(y[0], levels, end) for end in side] for side in sides]
        return function([a + (b - a) * share for (a, b), share in zip(ends, y[1:], strict=True)])

    def solve(target: float) -> float:
        best, fine = 0.0, min(scale, 1 + abs(target))
        bounds = [(levels[0], top), *[(0, 1)] * len(shapes)]
        for _ in range(starts):
            y = np.array([top * random.uniform(0, 1), *random.integers(0, 2, len(shapes))])
            for unit in dict.fromkeys([scale, fine]):  # roughly, and then as closely as is asked
                equation = {"type": "eq", "fun": lambda y, unit=unit: (result(y) - target) / unit}
                y = minimize(lambda y: -y[0], y, method="SLSQP", bounds=bounds, constraints=[equation]).x
                if abs(result(y) - target) < 1e-6 * fine + 1e-14 * abs(target):
                    best = max(best, y[0])
                    break
        return best

    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        return np.vectorize(solve, otypes=[float])(z)
