"""Cuts, level by level, from the shapes' membership functions and interval arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import reduce

import numpy as np
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.functions import BY_NAME
from symfuzz.algebra.floats.arrays import Array, Floats
from symfuzz.fuzzy.cuts import LEVEL
from symfuzz.fuzzy.number import Fuzzy

POINTS_ON_LINE, POINTS_IN_BOX = 65, 400  # of the grid over the shapes that are held together
Ends = tuple[Array, Array]
Curve = Callable[[Array], Array]


class CannotTell(Exception):  # noqa: N818
    """The numeric methods have no answer for this number."""


POINTWISE: dict[str, Callable[..., Array]] = {
    "sum": lambda *xs: reduce(np.add, xs),
    "product": lambda *xs: reduce(np.multiply, xs),
    "min": lambda *xs: reduce(np.minimum, xs),
    "max": lambda *xs: reduce(np.maximum, xs),
    **{"reciprocal": lambda x: 1 / x, "power": np.power, "constrained": lambda x: x},
    **{name: record.floats for name, record in BY_NAME.items()},
}


def _reach(curve: Curve, peak: float, levels: Array, side: int) -> Array:
    """How far from the peak the membership stays at or above each level, by bisection."""
    far = np.full(levels.shape, 1e-6 * (1 + abs(peak)))
    for _ in range(40):
        if not (inside := curve(peak + side * far) >= levels).any():
            break
        far = np.where(inside, far * 8, far)
    near = np.zeros(levels.shape)
    for _ in range(52):
        middle = (near + far) / 2
        inside = curve(peak + side * middle) >= levels
        near, far = np.where(inside, middle, near), np.where(inside, far, middle)
    return peak + side * near


class Route:
    """Cuts and memberships in floats, with values for the parameters."""

    def __init__(self, values: Mapping[Symbol, float] | None = None) -> None:
        # Adding 0 turns -0 into 0, which matters to a division by a spread.
        self.values = {symbol: np.float64(value) + 0.0 for symbol, value in (values or {}).items()}
        self._peaks: dict[Fuzzy, tuple[float, float]] = {}

    def number(self, expr: Expr) -> float:
        return float(Floats(self.values)(expr)) + 0.0

    def function(self, expr: Expr, var: Symbol) -> Curve:
        return lambda x: Floats({**self.values, var: x})(expr) + 0 * np.nan_to_num(x)

    def _outline(self, shape: Fuzzy) -> tuple[Array, Array] | None:
        """The corners of a shape with straight sides."""
        if shape.operation == "polygon":
            xs, ys = zip(*(map(self.number, point) for point in shape.parameters), strict=True)
            return np.array(xs), np.array(ys)
        if shape.operation not in ("tri", "trap", "interval", "crisp"):
            return None
        values = [*map(self.number, shape.parameters)]
        height = values.pop() if shape.operation in ("tri", "trap") else 1.0
        xs = (values[0], values[(len(values) - 1) // 2], values[len(values) // 2], values[-1])
        return np.array(xs), np.array([0, height, height, 0])

    def _curve(self, shape: Fuzzy) -> Curve:
        """The membership of a shape, as it is defined."""
        if shape.operation == "from_membership":
            return self.function(*shape.parameters)
        if shape.operation == "gauss":
            m, sigma = map(self.number, shape.parameters)
            return lambda x: np.exp(-((x - m) ** 2) / (2 * sigma**2))
        if shape.operation != "lr":
            raise CannotTell
        m1, m2, left, right = map(self.number, shape.parameters[:4])
        below, above = map(self._until_zero, shape.parameters[4:])
        return lambda x: np.where(
            x < m1,
            below((m1 - x) / np.float64(left)),
            np.where(x > m2, above((x - m2) / np.float64(right)), 1.0),
        )

    def _until_zero(self, expr: Expr) -> Curve:
        curve = self.function(expr, next(s for s in n.symbols_of(expr) if s not in self.values))
        grid = np.concatenate([np.arange(0, 20, 1 / 512), np.geomspace(20, 1e9, 500)])
        values = curve(grid)
        over = ~(values > 0) | (np.diff(values, prepend=1) > 0)
        end = grid[over.argmax()] if over.any() else np.inf
        return lambda t: np.where(t < end, np.nan_to_num(curve(t)), 0.0)

    def _peak(self, shape: Fuzzy) -> tuple[float, float]:
        """Where a curved shape is highest, and how high."""
        if shape.operation != "from_membership":
            return self.number(shape.parameters[0]), 1.0
        if shape not in self._peaks:
            curve = self._curve(shape)
            named = [
                self.number(p) for p in n.subterms(shape.parameters[0]) if p.is_Atom and isinstance(p, Expr)
            ]
            grid = np.concatenate([np.sinh(np.linspace(-14, 14, 4001)), named, np.negative(named)])
            grid = np.unique(grid[np.isfinite(grid)])
            for _ in range(12):
                best = int(np.nan_to_num(curve(grid)).argmax())
                top = grid[best]
                grid = np.unique(
                    [*np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)], 41), top]
                )
            if not curve(top) > 1e-9:
                raise CannotTell
            self._peaks[shape] = top, float(curve(top))
        return self._peaks[shape]

    def height(self, number: Fuzzy) -> float:
        def of(shape: Fuzzy) -> float:
            outline = self._outline(shape)
            return (
                1.0
                if shape.operation == "from_cuts"
                else self._peak(shape)[1]
                if outline is None
                else outline[1].max()
            )

        if any(part.operation == "any_fuzzy" for part in number.parts()):
            raise CannotTell
        with np.errstate(all="ignore"):
            return min(of(part) for part in number.parts() if not part.operands)

    def _shape(self, shape: Fuzzy, levels: Array) -> Ends:
        if shape.operation == "from_cuts":
            lower, upper = (self.function(end, LEVEL)(levels) for end in shape.parameters)
            return lower, upper
        if (outline := self._outline(shape)) is None:
            curve, (peak, top) = self._curve(shape), self._peak(shape)
            levels = np.minimum(levels, top)
            return _reach(curve, peak, levels, -1), _reach(curve, peak, levels, 1)
        ends = []
        for xs, ys in (outline, (outline[0][::-1], outline[1][::-1])):
            k = np.clip(np.searchsorted(ys[: ys.argmax() + 1], levels), 1, ys.argmax())
            ends.append(xs[k - 1] + (xs[k] - xs[k - 1]) * (levels - ys[k - 1]) / (ys[k] - ys[k - 1]))
        return ends[0], ends[1]

    def cut(self, number: Fuzzy, levels: Array) -> Ends:
        """The ends of the cuts at positive levels; NaN where an operation is outside its domain."""
        levels, done = np.asarray(levels, dtype=float), {}
        with np.errstate(all="ignore"):
            for node in number.parts(lambda node: node.operation != "constrained"):
                if node.operation == "constrained":
                    done[node] = self._constrained(node, levels)
                elif node.operands:
                    done[node] = _operation(node.operation, [done[operand] for operand in node.operands])
                else:
                    done[node] = self._shape(node, levels)
        return done[number]

    def _constrained(self, number: Fuzzy, levels: Array) -> Ends:
        """A grid on the box of the cuts, closing in on its best points. It may fall short."""
        parts = number.parts()
        shapes = [part for part in parts if not part.operands and part.operation != "crisp"]
        if len(shapes) > 8:
            raise CannotTell
        box = [tuple(end[..., None] for end in self._shape(shape, levels)) for shape in shapes]
        axis = np.linspace(
            0,
            1,
            max(2, int((POINTS_IN_BOX if len(shapes) > 1 else POINTS_ON_LINE) ** (1 / max(1, len(shapes))))),
        )
        grid = [g.ravel() for g in np.meshgrid(*[axis] * len(shapes))]

        def extreme(sign: int) -> Array:
            window, best = box, np.full(levels.shape, np.inf)
            for _ in range(12):
                points = [a + (b - a) * g for (a, b), g in zip(window, grid, strict=True)]
                done = dict(zip(shapes, points, strict=True))
                for node in (part for part in parts if part not in done):
                    args = [done[operand] for operand in node.operands]
                    done[node] = POINTWISE[node.operation](*args) if args else self.number(node.parameters[0])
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

    def contains(self, number: Fuzzy, z: Array, levels: Array, slack: Array = 0.0) -> Array:
        """Whether each z is in the cut at its level. A quotient may have a divisor that contains 0."""
        low, high = self.cut(number, levels)
        inside = (low - slack <= z) & (z <= high + slack)
        if np.isnan(low).any():
            top, bottom = self._quotient(number, levels)
            tiny = np.full(np.shape(low), 1e-300)
            for sign in (1, -1):
                near, far = (sign * end for end in bottom[::sign])
                with np.errstate(all="ignore"):
                    a, b = _operation("product", [top, (sign / far, sign / np.maximum(near, tiny))])
                inside |= (
                    (far > 0)
                    & (a - slack <= z)
                    & (z <= b + slack)
                    & ((z != 0) | ((top[0] <= 0) & (top[1] >= 0)))
                )
        return inside

    def _quotient(self, number: Fuzzy, levels: Array) -> tuple[Ends, Ends]:
        one = np.ones(np.shape(levels))
        parts: list[list[Ends]] = [[(one, one)], [(one, one)]]
        stack = [number]
        while stack:
            node = stack.pop()
            if node.operation == "product":
                stack += node.operands
            else:
                below = node.operation == "reciprocal"
                parts[below].append(self.cut(node.operands[0] if below else node, levels))
        top, bottom = (_operation("product", part) for part in parts)
        if np.isnan(top[0]).any() or np.isnan(bottom[0]).any():
            raise CannotTell
        return top, bottom

    def membership(self, number: Fuzzy, z: Array) -> Array:
        """The highest level whose cut contains z, by bisection on the level."""
        z = np.asarray(z, dtype=float)
        low, high = np.zeros(z.shape), np.full(z.shape, self.height(number))
        top = self.contains(number, z, high, 1e-13 * np.abs(z))
        for _ in range(44):
            middle = (low + high) / 2
            inside = self.contains(number, z, middle, 1e-13 * np.abs(z))
            low, high = np.where(inside, middle, low), np.where(inside, high, middle)
        return np.where(top, self.height(number), low)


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
        points = [np.where(np.abs(p) < 1e-14, 0.0, p) for p in points]
    values = (
        [function(x, y) for x in points for y in operands[1]]
        if operands[1:]
        else [function(x) for x in points]
    )
    ends = reduce(np.minimum, values), reduce(np.maximum, values)
    if name == "reciprocal":
        pole = (low <= 0) & (high >= 0)
        return np.where(pole, np.nan, ends[0]), np.where(pole, np.nan, ends[1])
    return ends
