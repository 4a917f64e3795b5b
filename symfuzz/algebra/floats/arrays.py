"""Formulas on arrays of floats. The tree is interpreted: no code is generated from it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import numpy as np
import sympy as sp
from sympy import Basic, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.deciding.constants import to_float
from symfuzz.algebra.enclosures.functions import BY_NODE
from symfuzz.algebra.floats.searches import find_last, find_least, find_root

Array = Any
CHUNK = 32_768  # large enough to hide the walk over the tree, and small enough for the cache
SMALL_CHUNK = 256  # for formulas that spread each point over a grid


def _fold(function: Callable[..., Array], empty: Any = None) -> Callable[..., Array]:
    return lambda *args: reduce(function, args) if args else empty


def _binomial(top: Array, bottom: Array) -> Array:
    from scipy import special

    return np.where((bottom < 0) | (bottom > top), 0.0, special.binom(top, bottom))


_FUNCTIONS: dict[type, Callable[..., Array]] = {
    **{sp.Add: _fold(np.add), sp.Mul: _fold(np.multiply), sp.Pow: np.power},
    **{node: record.floats for node, record in BY_NODE.items()},
    **{n.Least: _fold(np.minimum), n.Greatest: _fold(np.maximum), n.Binomial: _binomial},
    **{n.Less: np.less, n.AtMost: np.less_equal, n.Same: np.equal},
    **{n.Differs: lambda a, b: (a < b) | (a > b), n.Found: lambda x, *_: x},
    **{n.Both: _fold(np.logical_and, np.True_), n.Either: _fold(np.logical_or, np.False_)},
}


_SEARCHES: dict[type, Callable[..., Array]] = {
    n.RootOf: find_root,
    n.LastLevel: find_last,
    n.MinOver: find_least,
}


@lru_cache(maxsize=4096)
def _constant(value: Basic) -> Any:
    if n.undefined(value):
        return np.float64("nan")
    try:
        return np.float64(value.p / value.q if value.is_Rational else to_float(value))
    except OverflowError:
        return np.float64("inf" if value > 0 else "-inf")


class Floats:
    """Evaluates formulas at one array of points. What is undefined or unspecified is NaN."""

    def __init__(self, values: Mapping[Symbol, Array]) -> None:
        self.values = values
        self._done: dict[Basic, Array] = dict(values)

    def __call__(self, expr: Basic) -> Array:
        with np.errstate(all="ignore"):
            return self.value(expr)

    def value(self, expr: Basic) -> Array:
        found = self._done.get(expr)
        if found is None:
            found = self._done[expr] = self._compute(expr)
        return found

    def _compute(self, expr: Basic) -> Array:
        if (function := _FUNCTIONS.get(type(expr))) is not None:
            if expr.is_Pow and expr.exp is n.HALF:
                return np.sqrt(self.value(expr.base))
            return function(*map(self.value, expr.args))
        if isinstance(expr, n.Cases):
            found: Array = np.nan
            for value, condition in reversed(expr.branches):
                found = np.where(self.value(condition), self.value(value), found)
            return found
        if (
            expr.is_Symbol
            or isinstance(expr, n.Unspecified)
            or (isinstance(expr, n.Series) and not n.is_constant(expr))
        ):
            return np.float64("nan")
        if not isinstance(expr, n.Binder) or (n.is_constant(expr) and not isinstance(expr, n.Quadrature)):
            return _constant(expr)
        return self._integral(expr) if isinstance(expr, n.Quadrature) else self._search(expr)

    def _search(self, expr: n.Binder) -> Array:
        inner = (part for part in n.subterms(expr.args[0]) if isinstance(part, n.Binder))
        fixed = {part: self.value(part) for part in inner if n.symbols_of(part) <= n.symbols_of(expr)}

        def body(*point: Array) -> Array:
            bound = dict(zip(expr.args[1::3], point, strict=True))
            return Floats({**self.values, **fixed, **bound}).value(expr.args[0])

        return _SEARCHES[type(expr)](body, *((self.value(a), self.value(b)) for _, a, b in expr.ranges))

    def _spread(self) -> dict[Symbol, Array]:
        return {symbol: np.asarray(value)[..., None] for symbol, value in self.values.items()}

    def _integral(self, expr: n.Binder) -> Array:
        """The tanh-sinh rule, which bears singular ends. It is poor at kinks."""
        body, var, start, end = expr.args
        steps = np.arange(-192, 193) / 64
        unit = 1 / (1 + np.exp(-np.pi * np.sinh(steps)))
        weights = np.pi * np.cosh(steps) * unit * (1 - unit) / 64
        low, high = (np.asarray(self.value(limit))[..., None] for limit in (start, end))
        if start in n.INFINITE or end in n.INFINITE:
            low, high = np.arctan(low), np.arctan(high)
            points = np.tan(low + (high - low) * unit)
            weights = weights * (1 + points**2)
        else:
            points = low + (high - low) * unit
        values = Floats({**self._spread(), var: points}).value(body) * weights * (high - low)
        return np.where(np.isinf(values), 0.0, values).sum(axis=-1)


def on_array(expr: Basic, var: Symbol, points: Array) -> Array:
    """A formula in one variable at each of the points."""
    points = np.asarray(points, dtype=float)
    flat, result = points.ravel(), np.empty(points.size)
    chunk = SMALL_CHUNK if n.contains(expr, n.MinOver | n.Quadrature) else CHUNK
    with np.errstate(all="ignore"):
        for start in range(0, flat.size, chunk):
            _fill(expr, var, flat[start : start + chunk], result[start : start + chunk])
    return result.reshape(points.shape)


def _fill(expr: Basic, var: Symbol, points: Array, result: Array) -> None:
    """Each branch is evaluated only at the points that take it."""
    whole = Floats({var: points})
    if not isinstance(expr, n.Cases):
        result[:] = whole.value(expr)
        return
    last, condition = expr.branches[-1]
    filled = condition == n.TRUE and last.is_Rational
    result[:] = _constant(last) if filled else np.nan
    free = np.ones(points.size, dtype=bool)
    for value, condition in expr.branches[: -1 if filled else None]:
        taken = whole.value(condition) & free
        free ^= taken
        index = np.flatnonzero(taken)
        if index.size:
            result[index] = Floats({var: points[index]}).value(value)
    if filled:
        result[np.isnan(points)] = np.nan
