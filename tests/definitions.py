"""Fuzzy numbers as plain membership functions, and each index from its definition, in floats.

Nothing here knows a formula for a cut: cuts are found by bisection on the membership.
"""

import os
from dataclasses import dataclass

import numpy as np
import sympy as sp
from support import run_sheet

import symfuzz as sf
from symfuzz.algebra.deciding.constants import to_float
from symfuzz.algebra.interop.bridge import inward

SCALE = int(os.environ.get("SYMFUZZ_CASES", "1"))  # multiplies the number of random cases
LEVELS = (np.arange(6000) + 0.5) / 6000


def surprises(text):
    """The claims of a worksheet that are not as they expect, or, expecting nothing, are not proved."""
    file = run_sheet(text)
    assert file.errors == [] and len(file.claims) == text.count("claim ")
    return [(c.label, c.verdict, c.message) for c in file.claims if c.verdict != (c.expected or "proved")]


@dataclass
class Drawn:
    """A number for symfuzz, its membership in floats, and a point where that is greatest."""

    number: object
    membership: object
    peak: float

    @property
    def height(self):
        return float(self.membership(np.array([self.peak]))[0])

    def cut(self, levels):
        ends = []
        for far in (self.peak - 64, self.peak + 64):
            inside, outside = np.full(len(levels), float(self.peak)), np.full(len(levels), float(far))
            for _ in range(45):
                middle = (inside + outside) / 2
                within = self.membership(middle) >= levels
                inside, outside = np.where(within, middle, inside), np.where(within, outside, middle)
            ends.append(inside)
        return ends


def through(points):
    """The membership that runs straight between points, and takes the higher value at a jump."""
    points = [(float(x), float(y)) for x, y in points]

    def membership(xs):
        found = np.zeros(len(xs))
        for (x0, y0), (x1, y1) in zip(points, points[1:], strict=False):
            line = max(y0, y1) if x0 == x1 else y0 + (y1 - y0) * (xs - x0) / (x1 - x0)
            found = np.where((x0 <= xs) & (xs <= x1), np.maximum(found, line), found)
        return found

    return membership


def straight(random, height=None):
    """A trapezoid or a polygon on a few integers, so that ties, jumps and crisp numbers are common."""
    height = height or random.choice([1, 1, sp.Rational(1, 2), sp.Rational(3, 4)])
    reach = random.choice([0, 1, 2, 4, 4, 4])
    start, count = random.randint(-3, 1), random.choice([3, 3, 4, 4, 6, 7])
    xs = sorted(start + random.randint(0, reach) for _ in range(count))
    if count <= 4:
        ys, number = [0, *[height] * (count - 2), 0], (sf.tri if count == 3 else sf.trap)(*xs, height=height)
    else:
        shares = [sp.Rational(random.randint(0, 4), 4) for _ in range(count - 3)]
        ys = [height * share for share in (0, *sorted(shares[:2]), 1, *sorted(shares[2:], reverse=True), 0)]
        number = sf.polygon(*map(list, zip(xs, ys, strict=True)))
    return Drawn(number, through(zip(xs, ys, strict=True)), xs[ys.index(height)])


SHAPE_FUNCTIONS = [
    (lambda t: 1 - t, lambda t: 1 - t),
    (lambda t: 1 - t**2, lambda t: 1 - t**2),
    (lambda t: 1 - sp.sqrt(t), lambda t: 1 - np.sqrt(t)),
    (lambda t: (1 - t) ** 2, lambda t: (1 - t) ** 2 * (t < 1)),
    (lambda t: sp.exp(-t), lambda t: np.exp(-t)),
    (lambda t: sp.exp(-(t**2)), lambda t: np.exp(-(t**2))),
    (lambda t: sp.cos(sp.pi * t / 2), lambda t: np.cos(np.pi * t / 2) * (t < 1)),
    (lambda t: (1 - t) / (1 + t), lambda t: (1 - t) / (1 + t)),
]


def curved(random, functions=SHAPE_FUNCTIONS):
    """A number of the LR kind, whose spreads may be 0."""
    low = random.randint(-2, 2)
    high, spreads = low + random.choice([0, 0, 1]), [random.choice([0, 1, 1, 2]) for _ in "lr"]
    sides = [random.choice(functions) for _ in "lr"]

    def membership(xs):
        found = 1.0 * ((low <= xs) & (xs <= high))
        for gap, spread, (_, side) in zip((low - xs, xs - high), spreads, sides, strict=True):
            if spread:
                found = np.where(gap > 0, np.maximum(0, side(np.abs(gap) / spread)), found)
        return found

    return Drawn(sf.lr(low, high, *spreads, sides[0][0], sides[1][0]), membership, low)


def over_levels(lower, upper):
    """The indices that are averages over the levels, from the cuts at LEVELS times the height."""
    t, spread = LEVELS, upper - lower
    return {
        "expected_interval": [lower.mean(), upper.mean()],
        "signed_distance": (lower + upper).mean() / 2,
        "width": spread.mean(),
        "possibilistic_mean": (t * (lower + upper)).mean(),
        "graded_mean": (t * (lower + upper)).mean(),
        "ambiguity": (t * spread).mean(),
        "possibilistic_variance": (t * spread**2).mean() / 2,
    }


def floats(value):
    return [floats(item) for item in value] if isinstance(value, list) else to_float(inward(value, {}))
