"""Cuts, level by level, from those of the shapes by interval arithmetic in floats."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

import numpy as np
from sympy import Expr

from symfuzz.algebra.assumptions import NOTHING
from symfuzz.algebra.enclosures.functions import BY_NAME
from symfuzz.algebra.floats.arrays import Array, Floats
from symfuzz.algebra.nodes import oriented
from symfuzz.errors import Unresolved
from symfuzz.fuzzy.cuts import LEVEL
from symfuzz.fuzzy.number import Fuzzy

POINTS_ON_LINE, POINTS_IN_BOX = 65, 400  # of the grid over the shapes that are held together
Ends = tuple[Array, Array]


class CannotTell(Unresolved):
    def __init__(self) -> None:
        super().__init__("the numeric methods have no answer for this number", "Use the exact functions.")


POINTWISE: dict[str, Callable[..., Array]] = {
    "sum": lambda *xs: reduce(np.add, xs),
    "product": lambda *xs: reduce(np.multiply, xs),
    "min": lambda *xs: reduce(np.minimum, xs),
    "max": lambda *xs: reduce(np.maximum, xs),
    **{"reciprocal": lambda x: 1 / x, "power": np.power, "constrained": lambda x: x},
    **{name: record.floats for name, record in BY_NAME.items()},
}


def as_float(expr: Expr) -> float:
    return float(Floats({})(expr)) + 0.0  # adding 0 turns -0 into 0, which matters to a division by a spread


def height(number: Fuzzy) -> float:
    return min(as_float(part.shape.height) for part in number.parts() if part.shape is not None)


def _shape(shape: Fuzzy, levels: Array) -> Ends:
    cuts = shape.cuts(NOTHING)
    floats = Floats({LEVEL: np.minimum(levels, as_float(cuts.height))})
    return floats(cuts.lower) + 0 * levels, floats(cuts.upper) + 0 * levels


def cut(number: Fuzzy, levels: Array) -> Ends:
    """The ends of the cuts at positive levels; NaN where an operation is outside its domain."""
    levels, done = np.asarray(levels, dtype=float), {}
    with np.errstate(all="ignore"):
        for node in number.parts(lambda node: node.operation != "constrained"):
            if node.operation == "constrained":
                done[node] = _constrained(node, levels)
            elif node.operands:
                done[node] = _operation(node.operation, [done[operand] for operand in node.operands])
            else:
                done[node] = _shape(node, levels)
    return done[number]


def _constrained(number: Fuzzy, levels: Array) -> Ends:
    """A grid on the box of the cuts, closing in on its best points. It may fall short."""
    parts = number.parts()
    shapes = [part for part in parts if not part.operands and part.operation != "crisp"]
    if len(shapes) > 8:
        raise CannotTell
    box = [tuple(end[..., None] for end in _shape(shape, levels)) for shape in shapes]
    budget = POINTS_IN_BOX if shapes[1:] else POINTS_ON_LINE
    axis = np.linspace(0, 1, max(2, int(budget ** (1 / max(1, len(shapes))))))
    grid = [g.ravel() for g in np.meshgrid(*[axis] * len(shapes))]

    def extreme(sign: int) -> Array:
        window, best = box, np.full(levels.shape, np.inf)
        for _ in range(12):
            points = [a + (b - a) * g for (a, b), g in zip(window, grid, strict=True)]
            done = dict(zip(shapes, points, strict=True))
            for node in (part for part in parts if part not in done):
                args = [done[operand] for operand in node.operands]
                done[node] = POINTWISE[node.operation](*args) if args else as_float(node.parameters[0])
            values = sign * done[number] + np.zeros((*levels.shape, 1))
            index, best = values.argmin(axis=-1)[..., None], np.minimum(best, values.min(axis=-1))
            centres = (np.take_along_axis(p, index, -1) for p in points)
            steps = ((b - a) * min(1.5 / (axis.size - 1), 0.4) for a, b in window)
            window = [
                (np.maximum(a, c - s), np.minimum(b, c + s))
                for (a, b), c, s in zip(box, centres, steps, strict=True)
            ]
        return sign * best

    return extreme(1), extreme(-1)


def _contains(number: Fuzzy, z: Array, levels: Array, slack: Array) -> Array:
    """Whether each z is in the cut at its level. A quotient may have a divisor that contains 0."""
    low, high = cut(number, levels)
    inside = (low - slack <= z) & (z <= high + slack)
    if np.isnan(low).any():
        top, bottom = _quotient(number, levels)
        tiny = np.full(np.shape(low), 1e-300)
        for sign in (1, -1):
            near, far = (sign * end for end in oriented(bottom, sign))
            with np.errstate(all="ignore"):
                a, b = _operation("product", [top, (sign / far, sign / np.maximum(near, tiny))])
            inside |= (
                (far > 0) & (a - slack <= z) & (z <= b + slack) & ((z != 0) | ((top[0] <= 0) & (top[1] >= 0)))
            )
    return inside


def _quotient(number: Fuzzy, levels: Array) -> tuple[Ends, Ends]:
    one = np.ones(np.shape(levels))
    parts: list[list[Ends]] = [[(one, one)], [(one, one)]]
    stack = [number]
    while stack:
        node = stack.pop()
        if node.operation == "product":
            stack += node.operands
        else:
            below = node.operation == "reciprocal"
            parts[below].append(cut(node.operands[0] if below else node, levels))
    top, bottom = (_operation("product", part) for part in parts)
    if np.isnan(top[0]).any() or np.isnan(bottom[0]).any():
        raise CannotTell
    return top, bottom


def membership(number: Fuzzy, z: Array) -> Array:
    """The highest level whose cut contains z, by bisection on the level."""
    z = np.asarray(z, dtype=float)
    low, high = np.zeros(z.shape), np.full(z.shape, height(number))
    slack = np.where(np.isfinite(z), 1e-13 * np.abs(z), 0.0)
    top = _contains(number, z, high, slack)
    for _ in range(44):
        middle = (low + high) / 2
        inside = _contains(number, z, middle, slack)
        low, high = np.where(inside, middle, low), np.where(inside, high, middle)
    return np.where(top, height(number), low)


def _operation(name: str, operands: list[Ends]) -> Ends:
    """The range of an operation: at the corners, and at the points inside where it turns."""
    function = POINTWISE[name]
    if len(operands) > 2:
        return reduce(lambda a, b: _operation(name, [a, b]), operands)
    low, high = operands[0]
    points = [low, high]
    graph = BY_NAME[name].graph if name in BY_NAME else ""
    if graph == "valley" or name == "power":
        points.append(np.clip(0, low, high))
    if graph == "wave":
        first = np.ceil(low / (np.pi / 2))
        points += [np.minimum((first + k) * np.pi / 2, high) for k in range(4)]
    if name in ("sqrt", "power"):  # rounding may take an end of 0 just below it
        points = [np.where((p < 0) & (p > -1e-14), 0.0, p) for p in points]
    values = (
        [function(x, y) for x in points for y in operands[1]]
        if operands[1:]
        else [function(x) for x in points]
    )
    ends = reduce(np.minimum, values), reduce(np.maximum, values)
    if name == "reciprocal" or graph == "tangent":
        turns = np.floor(low / np.pi + 0.5) != np.floor(high / np.pi + 0.5)
        pole = (low <= 0) & (high >= 0) if name == "reciprocal" else turns
        return np.where(pole, np.nan, ends[0]), np.where(pole, np.nan, ends[1])
    return ends
