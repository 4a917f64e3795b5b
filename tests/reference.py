"""Fuzzy arithmetic by brute force, in floats. Nothing here comes from the code under test.

An expression is a number, a `Shape`, or a tuple of an operation's name and its operands.
"""

import math
import operator
import os
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

import symfuzz as sf

SCALE = int(os.environ.get("SYMFUZZ_CASES", "1"))  # a longer hunt multiplies the number of seeds
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
FUNCTIONS = {"min": np.minimum, "max": np.maximum, "abs": np.abs, "sqrt": np.sqrt, "exp": np.exp}
FUNCTIONS |= {"log": np.log, "sin": np.sin, "cos": np.cos, "atan": np.arctan}
LEVELS = [Fraction(1, 50), Fraction(1, 7), Fraction(1, 3), Fraction(1, 2), Fraction(7, 9), Fraction(1)]


def seeds(count):
    return range(count * SCALE)


@dataclass(frozen=True, eq=False)
class Shape:
    """A trapezoid by its four corners, or a Gaussian by its mean and sigma."""

    parameters: tuple
    height: Fraction = Fraction(1)

    def cut(self, level):
        if len(self.parameters) == 2:
            mean, sigma = self.parameters
            reach = sigma * math.sqrt(-2 * math.log(level))
            return mean - reach, mean + reach
        a, b, c, d = self.parameters
        share = Fraction(level) / self.height
        return float(a + (b - a) * share), float(d - (d - c) * share)

    def __repr__(self):
        words = ", ".join(map(str, self.parameters)) + f", height={self.height}" * (self.height != 1)
        return f"{'gauss' if len(self.parameters) == 2 else 'trap'}({words})"


def trapezoid(random, low=-4, high=4):
    """Small integer corners, so that ties and zeros are common."""
    a, b, c, d = sorted(random.randint(low, high) for _ in range(4))
    return Shape((a, b, random.choice([b, c]), d))


def any_shape(random):
    draw = random.random()
    if draw < 0.15:
        return Shape((random.randint(-2, 3), random.randint(1, 2)))
    height = Fraction(random.randint(2, 4), 5) if draw < 0.3 else Fraction(1)
    return Shape(trapezoid(random, *random.choice([(-4, 4), (0, 5), (1, 6)])).parameters, height)


def tree(random, shapes, depth, functions=("abs", "min", "max")):
    if depth == 0:
        return random.choice(shapes)
    name = random.choice(["+", "-", "*", "*", "/", "^", random.choice(functions), random.choice(functions)])
    first = tree(random, shapes, depth - 1, functions)
    if name == "^":
        return name, first, random.choice([2, 2, 3])
    if name not in (*OPERATORS, "min", "max"):
        return name, first
    if random.random() < 0.2:
        return name, first, random.choice([-2, -1, 1, 3])
    return name, *random.sample([first, tree(random, shapes, random.randrange(depth), functions)], 2)


def shapes_in(expr):
    if isinstance(expr, tuple):
        return list(dict.fromkeys(shape for part in expr[1:] for shape in shapes_in(part)))
    return [expr] if isinstance(expr, Shape) else []


def height(expr):
    return min(shape.height for shape in shapes_in(expr))


def built(expr, made=None):
    """The same expression in symfuzz, each shape built once."""
    made = {} if made is None else made
    if isinstance(expr, tuple):
        function = OPERATORS.get(expr[0]) or getattr(sf, expr[0])
        return function(*(built(part, made) for part in expr[1:]))
    if isinstance(expr, Shape) and expr not in made:
        bell = len(expr.parameters) == 2
        made[expr] = sf.gauss(*expr.parameters) if bell else sf.trap(*expr.parameters, height=expr.height)
    return made.get(expr, expr)


def _apply(name, *values):
    with np.errstate(all="ignore"):
        return (OPERATORS.get(name) or FUNCTIONS[name])(*values)


def _points(low, high):
    """Points of an interval, among them every one at which an operation here can turn."""
    turns = [k * math.pi / 2 for k in range(-40, 41) if low < k * math.pi / 2 < high]
    return np.array([*np.linspace(low, high, 5), *turns, *(low + np.arange(0, min(7, high - low), 1e-3))])


def cut(expr, level):
    """The cut with every occurrence varying alone; NaN if an operand leaves its domain."""
    if not isinstance(expr, tuple):
        return expr.cut(level) if isinstance(expr, Shape) else (float(expr), float(expr))
    if expr[0] == "constrained":
        return _constrained(expr[1], level)
    cuts = [cut(part, level) for part in expr[1:]]
    if not np.isfinite(cuts).all() or (expr[0] == "/" and cuts[1][0] <= 0 <= cuts[1][1]):
        return math.nan, math.nan
    if expr[0] in ("sin", "cos"):
        values = _apply(expr[0], _points(*cuts[0]))
    else:
        values = _apply(expr[0], *np.meshgrid(*([a, b, min(max(0, a), b)] for a, b in cuts)))
    return values.min(), values.max()


def value(expr, point):
    if isinstance(expr, tuple):
        return _apply(expr[0], *(value(part, point) for part in expr[1:]))
    return point[expr] if isinstance(expr, Shape) else float(expr)


def _constrained(expr, level):
    """The extremes on a grid over the cuts, which closes in on its best point."""
    shapes = shapes_in(expr)
    box, ends = [shape.cut(level) for shape in shapes], []
    for sign in (1, -1):
        window, best = box, math.inf
        for count in [{1: 2001, 2: 161}.get(len(shapes), 25), *[21] * 8]:
            grid = np.meshgrid(*(np.linspace(a, b, count) for a, b in window))
            values = sign * value(expr, dict(zip(shapes, grid, strict=True)))
            best, at = np.minimum(best, values.min()), values.argmin()
            window = [
                (max(low, g.flat[at] - 2 * (b - a) / count), min(high, g.flat[at] + 2 * (b - a) / count))
                for g, (a, b), (low, high) in zip(grid, window, box, strict=True)
            ]
        ends.append(sign * best)
    return tuple(ends)


def _reaches(expr, z, level, slack):
    """Whether operands within their cuts give z. A quotient's divisor may contain 0."""
    low, high = cut(expr, level)
    if math.isnan(low) and expr[0] == "/":
        (a, b), (c, d) = cut(expr[1], level), cut(expr[2], level)
        parts = [(1e-30, d)] * bool(d > 0) + [(c, -1e-30)] * bool(c < 0)
        return any(min(z * p, z * q) <= b and a <= max(z * p, z * q) for p, q in parts)
    return low - slack <= z <= high + slack


def membership(expr, z):
    """The highest level at which z is reached, by bisection."""
    low, high, z = 0.0, float(height(expr)), float(z)
    for _ in range(18):
        middle = (low + high) / 2
        low, high = (middle, high) if _reaches(expr, z, middle, 1e-13 * abs(z)) else (low, middle)
    return low


def probes(expr):
    """Values near the ends of some cuts, but on none, where the membership could jump."""
    ends = [end for share in (Fraction(1, 3), Fraction(7, 9)) for end in cut(expr, share * height(expr))]
    near = [Fraction(f"{end + 0.0013:.4f}") for end in ends if abs(end) < 1e6]
    return [*near, *(Fraction(k, 13) for k in (-70, -15, -3, 2, 11, 29))]


def check(expr):
    """Assert that symfuzz has these cuts and this membership, or refuses an operand outside its domain."""
    number, levels = built(expr), [share * height(expr) for share in LEVELS]
    try:
        cuts = [[float(end) for end in sf.cut(number, level)] for level in levels]
    except sf.DomainError:
        assert expr[0] == "constrained" or np.isnan(cut(expr, 1e-200)).any(), expr
        if expr[0] != "/" or np.isnan([cut(part, 1e-200) for part in expr[1:]]).any():
            return
    else:
        assert np.allclose(cuts, [cut(expr, level) for level in levels], rtol=1e-5, atol=1e-5), expr
    # The membership can jump at a small integer. A grid would only come near the end of a cut there.
    points = probes(expr) + ([] if expr[0] == "constrained" else [-1, 0, 1, 2, 3])
    expected = [membership(expr, z) for z in points]
    assert np.allclose(sf.membership(number, np.array(points, dtype=float)), expected, atol=1e-3), expr
    assert np.allclose([float(sf.membership(number, z)) for z in points[:3]], expected[:3], atol=1e-4), expr
