"""The points where the two sides of a strict inequality touch, which no sample hits."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.analysis.pieces import split
from symfuzz.algebra.analysis.resolve import size
from symfuzz.algebra.analysis.zeros import zeros
from symfuzz.algebra.assumptions import NOTHING, Assumptions, optional
from symfuzz.algebra.deciding.constants import to_float
from symfuzz.algebra.enclosures.intervals import Undefined
from symfuzz.algebra.floats.arrays import Floats
from symfuzz.algebra.floats.sampling import Point, meets, sample
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import domain_of, with_plain_powers
from symfuzz.algebra.terms.substitution import substitute

MAX_SIZE, MAX_UNKNOWNS, SWEEPS = 60, 8, 2
REACH = 4  # how far from a start the turning points are sought
MARGIN = sp.Rational(1, 1000)  # from the edge of a domain, where zeros are hard to isolate
TOUCHING = 1e-9


def points(given: Assumptions, goal: n.Condition, symbols: frozenset[Symbol]) -> Iterator[Point]:
    """From the closest sample, each unknown in turn goes exactly to where the gap stops closing."""
    strict = (r for r in n.relations(goal) if n.is_strict(r))
    for gap in dict.fromkeys(relation.difference for relation in strict):
        if size(gap) > MAX_SIZE or n.contains(gap, n.Binder | n.Unspecified | n.Found):
            continue
        cloud = sample(given, symbols | n.symbols_of(gap))
        gap = substitute(gap, cloud.solved)
        if not cloud.size or not 0 < len(n.symbols_of(gap)) <= MAX_UNKNOWNS:
            continue
        widths = np.nan_to_num(np.abs(Floats(cloud.columns)(gap)), nan=np.inf)
        among_simple = widths[: 1 + cloud.size // 8].argmin()
        for start in dict.fromkeys((int(among_simple), int(widths.argmin()))):
            point = {s: x for s, x in cloud.point(start).items() if s not in cloud.solved}
            for var in n.in_order(n.symbols_of(gap)) * SWEEPS:
                point = _moved(gap, point, var, given, cloud.solved)
                if abs(to_float(substitute(gap, point))) < TOUCHING:
                    yield _completed(point, cloud.solved)
                    break


def _completed(point: Point, solved: Point) -> Point:
    return point | {symbol: substitute(formula, point) for symbol, formula in solved.items()}


def _recognised(zero: Expr) -> list[Expr]:
    """An implicit zero as a multiple of pi, a logarithm, a power of e or a root, if it seems a simple one."""
    value = to_float(zero)
    if not n.contains(zero, n.RootOf) or not abs(value) < 100:
        return [zero]
    forms = [
        (value / np.pi, lambda q: q * sp.pi),
        (np.exp(value), sp.log),
        (np.log(abs(value) or 1), sp.exp),
        (value**2, sp.sqrt),
        (value**2, lambda q: -sp.sqrt(q)),
    ]
    guesses = (make(sp.Rational(x).limit_denominator(100)) for x, make in forms)
    return [guess for guess in guesses if abs(to_float(guess) - value) < 1e-12][:1] or [zero]


def _moved(gap: Expr, point: Point, var: Symbol, given: Assumptions, solved: Point) -> Point:
    line = substitute(gap, {symbol: value for symbol, value in point.items() if symbol != var})
    options = [point[var]]
    with optional(Undefined, ValueError, OverflowError):
        centre = round(to_float(point[var]))
        if not n.contains(line, n.Choice | n.Binder) and not n.undefined(line):
            near = Stretch(var, n.exactly(centre - REACH), n.exactly(centre + REACH), NOTHING)
            for start, end, has_value in split(n.indicator(with_plain_powers(domain_of(line))), near):
                low, high = (
                    x if x in (near.low, near.high) else x + k * MARGIN for x, k in ((start, 1), (end, -1))
                )
                options += zeros(derivative(line, var), var, low, high) if has_value else []
    options = [x for option in options for x in _recognised(option)]
    moved = [point | {var: x} for x in options if meets(_completed(point | {var: x}, solved), given)]
    widths = [abs(to_float(substitute(line, {var: each[var]}))) for each in moved]
    ranked = [
        (round(w / TOUCHING), abs(to_float(p[var])), k)
        for k, (w, p) in enumerate(zip(widths, moved, strict=True))
        if w < 1e200
    ]
    return moved[min(ranked)[-1]] if ranked else point
