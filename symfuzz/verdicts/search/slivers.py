"""The points that sampling misses: slivers, single points and far tails.

All unknowns but one are fixed, and the line that remains is cut wherever a relation changes.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np
import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.pieces import innermost_choice
from symfuzz.algebra.analysis.resolve import size
from symfuzz.algebra.analysis.zeros import zeros
from symfuzz.algebra.assumptions import NOTHING, Assumptions, optional
from symfuzz.algebra.deciding.constants import between, order, rising, to_float, truth
from symfuzz.algebra.enclosures.enclosure import Encloser, precision
from symfuzz.algebra.enclosures.intervals import Undefined
from symfuzz.algebra.floats.arrays import Floats
from symfuzz.algebra.floats.sampling import Point, eliminate, sample
from symfuzz.algebra.terms.polys import generators
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.verdicts.search.witness import fails

MAX_LINES, MAX_CUT_LINES = 16, 2  # the second counts those that are cut at transcendental zeros
MAX_SIZE, MAX_BRANCHES, MAX_STRETCHES, MAX_BITS = 60, 12, 24, 200
FEW_POINTS = 5
NEAR = 8  # how far a search goes on a line that has too many zeros, or none that can be isolated
_STEPS = [sp.Integer(10) ** k for k in (3, 9, 40, 300)]


def points(
    given: Assumptions, wanted: n.Condition, symbols: frozenset[Symbol], unsure: bool = False
) -> Iterator[Point]:
    """Points of the assumptions at which a condition was shown to hold. There may be others.

    With `unsure`, also the edges at which it could not be told, as where an implicit value jumps.
    """
    conditions, solved = eliminate([*given.conditions, *n.conjuncts(wanted)])
    whole = n.both(*conditions)
    if whole == n.FALSE or n.contains(whole, n.Unspecified | n.Found | n.Quadrature | n.MinOver):
        return
    free = (symbols | n.symbols_of(whole)).union(*map(n.symbols_of, solved.values())) - set(solved)
    around = Assumptions(substitute(c, solved) for c in given.conditions)
    moving = sorted(n.in_order(n.symbols_of(whole)), key=lambda s: s not in n.symbols_of(wanted))
    lines = ((base, var) for base in _bases(around, free) for var in moving or [n.private("x")])
    seen = set()
    has_equation = any(isinstance(c, n.Same) for c in conditions)  # then only a cut can find a point
    most_cut = MAX_LINES if has_equation else MAX_CUT_LINES
    for base, var in islice(lines, MAX_LINES):
        fixed = {symbol: value for symbol, value in base.items() if symbol != var}
        with optional():
            if (line := substitute(whole, fixed)) not in seen and line != n.FALSE:
                seen.add(line)
                for value in islice(_along(line, var, len(seen) <= most_cut, unsure), 4):
                    point = fixed | ({var: value} if moving else {})
                    yield point | {s: substitute(formula, point) for s, formula in solved.items()}


def _is_rational(expr: sp.Basic) -> bool:
    sides = [side for r in n.relations(expr) for side in r.args] if isinstance(expr, n.Condition) else [expr]
    return all(g.is_Symbol or n.is_constant(g) for g in generators(*sides))


def _bases(given: Assumptions, symbols: frozenset[Symbol]) -> Iterator[Point]:
    """A simple point and two ordinary ones, of as many of the assumptions as sampling can meet."""
    easy = Assumptions(c for c in given.conditions if _is_rational(c) and not isinstance(c, n.Same))
    clouds = (cloud for part in (given, easy, NOTHING) if (cloud := sample(part, symbols)).size)
    for cloud in clouds:
        yield from map(cloud.point, dict.fromkeys((cloud.size // 3, 0, cloud.size * 4 // 5)))
        if cloud.size > FEW_POINTS:  # else it could not move along a curved equation
            return


def _along(condition: n.Condition, var: Symbol, thorough: bool, unsure: bool) -> Iterator[Expr]:
    """The values of the one unknown at which the condition holds, as far as they can be found."""
    formulas = list(dict.fromkeys(_switches(condition, var)))
    plain = n.both(*filter(_is_rational, n.conjuncts(condition)))
    coarse = _cuts([f for f in formulas if _is_rational(f)], var, -sp.oo, sp.oo)
    yield from (x for x in coarse if _holds(condition, var, x, exactly=True))
    if unsure and n.contains(condition, n.Binder):
        edges = (x for x in coarse if _holds(plain, var, x, exactly=True))
        yield from islice((x for x in edges if truth(substitute(condition, {var: x})) is None), 2)
    hard = [f for f in formulas if thorough and not _is_rational(f) and _is_cheap(f, var)]
    for low, high in islice(pairwise([-sp.oo, *coarse, sp.oo]), MAX_STRETCHES):
        if _holds(plain, var, _inside(low, high), exactly=True):
            crossing = [f for f in hard if not _seems_flat(f, var, low, high)]
            fine = sorted(_cuts(crossing, var, low, high), key=lambda x: abs(to_float(x)))[:MAX_STRETCHES]
            inner = [_inside(a, b) for a, b in pairwise([low, *rising(fine), high])]
            yield from (x for x in inner if _holds(condition, var, x))
            yield from (x for x in fine if _holds(condition, var, x, exactly=True))
            others = [*_on_grid(condition, var, low, high), *_toward_ends(low, high)]
            yield from (x for x in others if _holds(condition, var, x))


def _is_cheap(formula: Expr, var: Symbol) -> bool:
    implicit = (part for part in n.subterms(formula) if isinstance(part, n.Binder))
    return size(formula) <= MAX_SIZE and not any(var in n.symbols_of(part) for part in implicit)


def _switches(condition: n.Condition, var: Symbol) -> Iterator[Expr]:
    """Formulas without choices, at whose zeros alone the condition can start to hold."""
    for relation in n.relations(condition):
        pending, budget = [relation.difference], MAX_BRANCHES
        while pending and budget:
            formula = pending.pop()
            if var not in n.symbols_of(formula) or n.undefined(formula):
                continue
            if (choice := innermost_choice(formula)) is None:
                if not isinstance(relation, n.Differs) or _is_rational(formula):
                    yield formula
                continue
            budget -= 1
            for value, where in n.guarded(choice):
                yield from (r.difference for r in n.relations(where) if var in n.symbols_of(r))
                pending.append(substitute(formula, {choice: value}))


def _cuts(formulas: list[Expr], var: Symbol, low: Expr, high: Expr) -> list[Expr]:
    found: list[Expr] = []
    for formula in formulas:
        for start, end in _ranges(low, high):
            with optional(Undefined):
                found += zeros(formula, var, start, end)
                break
    return rising(found)


def _seems_flat(formula: Expr, var: Symbol, low: Expr, high: Expr) -> bool:
    """Whether the formula is 0 to many digits at two points. Isolating its zeros would not end."""
    middle = _inside(low, high)
    shares = (sp.Rational(k, 23) for k in (1, 6, 13, 20))
    spots = (
        middle + (30 * share) * (1 if end is sp.oo else -1)
        if end in n.INFINITE
        else middle + (end - middle) * share
        for share in shares
        for end in (low, high)
    )
    return sum(_enclosed(n.Same(formula, n.ZERO), var, x) is not False for x in spots) > 1


def _ranges(low: Expr, high: Expr) -> Iterator[tuple[Expr, Expr]]:
    yield low, high
    middle = _inside(low, high)
    near = rising([low, middle - NEAR])[-1], rising([high, middle + NEAR])[0]
    if near != (low, high):
        yield near


def _inside(low: Expr, high: Expr) -> Expr:
    """A point strictly between two others: a fraction, unless that would be too long to read."""
    bounded = [end for end in (low, high) if end not in n.INFINITE]
    if all(end.is_Rational or 1e-30 < abs(to_float(end)) < 1e30 for end in bounded):
        if (simple := between(low, high)).q.bit_length() < MAX_BITS:
            return simple
    if len(bounded) == 2:
        return (low + high) / 2
    (end,) = bounded
    return end + (1 if high is sp.oo else -1) * (1 + end * order(end, n.ZERO))


def _toward_ends(low: Expr, high: Expr) -> list[Expr]:
    middle = _inside(low, high)
    return [
        middle + step * (1 if end is sp.oo else -1) if end in n.INFINITE else end + (middle - end) / step
        for step in _STEPS
        for end in (low, high)
    ]


def _on_grid(condition: n.Condition, var: Symbol, low: Expr, high: Expr) -> list[Expr]:
    """A few short decimals at which floats say that the condition holds."""
    middle = to_float(_inside(low, high))
    start, end = max(to_float(low), middle - 1000), min(to_float(high), middle + 1000)
    if not np.isfinite(end - start):
        return []
    grid = np.linspace(start, end, 50 if n.contains(condition, n.Binder) else 200_000)
    good = grid[np.broadcast_to(fails(n.negate(condition), Floats({var: grid})), grid.shape)]
    nearest = good[np.abs(good).argsort()[:3][-1:]]
    return [sp.Rational(f"{x:.{digits}g}") for x in nearest for digits in (2, 4, 6, 15)]


def _enclosed(condition: n.Condition, var: Symbol, value: Expr) -> bool | None:
    with precision(256):
        try:
            return Encloser({var: Encloser({}).value(value)}).truth(condition)
        except Undefined:
            return False


def _holds(condition: n.Condition, var: Symbol, value: Expr, exactly: bool = False) -> bool:
    """By an enclosure or, `exactly`, by algebra too, which a point on a boundary needs."""
    answer = _enclosed(condition, var, value)
    return bool(truth(substitute(condition, {var: value})) if answer is None and exactly else answer)
