"""Concrete fuzzy numbers and effect functions to put in for the unspecified ones."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, pairwise
from random import Random
from typing import Any

import sympy as sp
from sympy import Basic, Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import size
from symfuzz.algebra.assumptions import NOTHING, optional
from symfuzz.algebra.deciding.solver import satisfy
from symfuzz.algebra.terms.polys import coefficients
from symfuzz.algebra.terms.substitution import substitute, transform
from symfuzz.fuzzy.cuts import LEVEL
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.fuzzy.registry import Formula
from symfuzz.fuzzy.shapes import interval, polygon, trap, tri

Instance = dict[str, Any]
Knots = list[tuple[Expr, Expr]]  # levels, each with the value there
MAX_SIZE = 300
_T = n.private("t", "effect")
_EDGE = sp.Rational(1, 1000)


def instances(unspecified: dict[str, str], start: int, stop: int) -> Iterator[Instance]:
    """A fixed series of instances, simple ones first."""
    random = Random(0)
    series = (
        {
            name: _number(random, turn)
            if kind == "any_fuzzy"
            else _function(random, turn, kind, len(unspecified))
            for name, kind in unspecified.items()
        }
        for turn in range(stop)
    )
    return islice(series, start, None)


def is_bent(instance: Instance) -> bool:
    return any(isinstance(value, Fuzzy) and value.operation == "polygon" for value in instance.values())


def _number(random: Random, turn: int) -> Fuzzy:
    reach = 3 if turn < 24 else 9
    low = random.choice([-reach, -reach, 0, 1])
    if turn % 5 == 4 and turn > 4 and random.random() < 0.6:
        return tri(NOTHING, *[sp.Integer(random.randint(-2, 2))] * 3)
    sign = random.choice([1, 1, -1])
    bent = turn > 9 and turn % 2 == 0
    count = 8 if bent else random.choice([3] * 4 + ([2, 4, 4] if turn > 3 else []))
    scale = random.choice([10, 10, 1, 1]) if turn > 14 else 1
    whole = range(low, reach + 3)  # an ordinary counterexample, with distinct corners, is tried first
    drawn = random.sample(whole, count) if turn < 9 else random.choices(whole[:-2], k=count)
    corners = sorted(sp.Rational(sign * k, scale) for k in drawn)
    if not bent:
        shape: Any = (interval, tri, trap)[count - 2]
        return shape(NOTHING, *corners)
    # Two points at one level make a plateau, and so a jump in the cuts.
    left, right = (sorted(sp.Rational(random.choice([1, 2, 5, 5, 8, 9]), 10) for _ in "ab") for _ in "lr")
    levels = [n.ZERO, *left, n.ONE, n.ONE, *right[::-1], n.ZERO]
    return polygon(NOTHING, *map(list, dict.fromkeys(zip(corners, levels, strict=True))))


def _function(random: Random, turn: int, kind: str, count: int) -> Formula:
    t = _T
    effects = [t, t**2, sp.sqrt(t), 1 - (1 - t) ** 2, t**6, 3 * t**2 - 2 * t**3, 1 - (1 - t) ** 6]
    effects += [n.least(2 * t, 1), n.greatest(2 * t - 1, 0), n.least(100 * t, 1), n.greatest(100 * t - 99, 0)]
    if kind == "any_weight":
        effects = [2 * t, n.ONE, 3 * t**2, n.HALF + t, 3 * sp.sqrt(t) / 2, 7 * t**6, 101 * t**100]
        effects += [n.greatest(8 * t - 4, 0), n.least(8 * t, 4) / 3]
    return Formula(effects[turn % len(effects)] if count == 1 else random.choice(effects), t)


def put_in(condition: n.Condition, instance: Instance) -> n.Condition:
    """A condition on the unspecified functions, as one on an instance of them."""

    def concrete(part: Basic) -> Basic:
        if not isinstance(part, n.Unspecified) or part.args[0].name not in instance:
            return part
        value, level = instance[part.args[0].name], part.args[1]
        if isinstance(value, Formula):
            return value(level)
        cuts = value.cuts(NOTHING)
        return substitute(cuts.upper if isinstance(part, n.UpperEnd) else cuts.lower, {LEVEL: level})

    return transform(condition, concrete)


def fitted(unspecified: dict[str, str], condition: n.Condition) -> Iterator[Instance]:
    """Instances with straight pieces, whose corners a solver chose so that the condition may hold."""
    if size(condition) > MAX_SIZE or "any_weight" in unspecified.values():
        return
    asked = {p.args[1] for p in n.subterms(condition) if isinstance(p, n.Unspecified)}
    named = {level for level in asked if level.is_Rational and 0 < level < 1}
    for inner in dict.fromkeys(map(frozenset, ((), named or {n.HALF}, named | {_EDGE, n.HALF, 1 - _EDGE}))):
        levels = sorted({n.ZERO, n.ONE, *inner})
        unknown = {name: _unknown_knots(name, kind, levels) for name, kind in unspecified.items()}
        chains = [[value for side in sides for _, value in side] for sides in unknown.values()]
        ordered = [n.le(a, b) for chain in chains for a, b in pairwise(chain)]
        with optional():
            model = satisfy([*ordered, *n.conjuncts(_with_knots(condition, unknown))]).model
            if model:
                yield {
                    name: from_knots([[(t, model.get(value, value)) for t, value in side] for side in sides])
                    for name, sides in unknown.items()
                }


def _unknown_knots(name: str, kind: str, levels: list[Expr]) -> list[Knots]:
    """The sides, in the order in which their values rise."""

    def side(stem: str) -> Knots:
        return [(level, n.private(f"{name} {stem}{k}", "corner")) for k, level in enumerate(levels)]

    if kind == "any_fuzzy":
        return [side("lower"), side("upper")[::-1]]
    return [[(n.ZERO, n.ZERO), *side("effect")[1:-1], (n.ONE, n.ONE)]]


def _lines(knots: Knots, t: Expr) -> list[tuple[Expr, Expr, Expr]]:
    """Each straight piece, with its start and end. The levels of the knots rise."""
    pairs = pairwise(knots)
    return [(x + (y - x) * (t - a) / (b - a), a, b) for (a, x), (b, y) in pairs]


def _through(knots: Knots, t: Expr) -> Expr:
    *first, (last, _, _) = _lines(knots, t)
    return n.cases([*((line, n.le(t, end)) for line, _, end in first), (last, n.TRUE)])


def _knots_of(function: Expr, unknown: dict[str, list[Knots]]) -> Knots:
    sides = unknown[function.args[0].name]
    return sides[1][::-1] if isinstance(function, n.UpperEnd) else sides[0]


def straightened(condition: n.Condition, unknown: dict[str, list[Knots]]) -> n.Condition:
    """With a broken line through its knots for each unspecified function."""

    def line(part: Basic) -> Basic:
        is_unknown = isinstance(part, n.Unspecified) and part.args[0].name in unknown
        return _through(_knots_of(part, unknown), part.args[1]) if is_unknown else part

    return transform(condition, line)


def _with_knots(condition: n.Condition, unknown: dict[str, list[Knots]]) -> n.Condition:
    def integrated(part: Basic) -> Basic:
        if not isinstance(part, n.Quadrature) or part.args[2:] != (0, 1):
            return part
        body, var = part.args[:2]
        functions = [p for p in n.subterms(body) if isinstance(p, n.Unspecified) and p.args[1] == var]
        if any(f.args[0].name not in unknown for f in functions):
            return part
        total = n.ZERO
        for pieces in zip(*(_lines(_knots_of(f, unknown), var) for f in functions), strict=True):
            there = substitute(body, {f: piece[0] for f, piece in zip(functions, pieces, strict=True)})
            if (terms := coefficients(there, var)) is None:
                return part
            _, start, end = pieces[0]
            total += sum(c * (end**k - start**k) / k for k, c in enumerate(terms, 1))
        return total if functions else part

    return straightened(transform(condition, integrated), unknown)


def _corners(knots: Knots) -> Knots:
    """Without the knots at which the line does not bend."""
    triples = zip(knots, knots[1:], knots[2:], strict=False)
    bends = [(b, y) for (a, x), (b, y), (c, z) in triples if (y - x) * (c - b) != (z - y) * (b - a)]
    return [knots[0], *bends, knots[-1]]


def from_knots(sides: list[Knots]) -> Fuzzy | Formula:
    if len(sides) == 1:
        return Formula(_through(_corners(sides[0]), _T), _T)
    knots = [knot for side in sides for knot in _corners(side)]
    if len(knots) > 4:
        return polygon(NOTHING, *([value, level] for level, value in dict.fromkeys(knots)))
    a, b, c, d = (value for _, value in knots)
    return tri(NOTHING, a, b, d) if b == c else trap(NOTHING, a, b, c, d)
