"""Values for the whole parameters of a claim: the least ones, and those at which it seems to fail."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby, islice, permutations, product
from typing import NamedTuple

import numpy as np
import sympy as sp
from sympy import Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.constants import truth
from symfuzz.algebra.deciding.solver import satisfy
from symfuzz.algebra.floats.arrays import Floats
from symfuzz.algebra.floats.sampling import Point, sample
from symfuzz.algebra.terms.polys import linear
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.language.reading import Reading
from symfuzz.verdicts.claims import Claim
from symfuzz.verdicts.search.witness import fails

FAR, MAX_LEAST, MAX_SUSPECTS, MAX_DISTINCT = 1000, 20, 3, 6
MAX_ROWS, MAX_SLOW_ROWS, FEW_ROWS, MAX_SIZES = 4000, 200, 2, 4
FIRST_TYPED, LAST_TYPED = 11, 30
_BY_SIZE = np.array(sorted(range(-FAR, FAR + 1), key=lambda k: (abs(k), k < 0)))
_OPAQUE = n.Series | n.Member | n.Folded | n.Unspecified | n.Found


class Suspect(NamedTuple):
    values: Point
    is_sure: bool = False  # whether the solver found it, and not floats
    is_too_long: bool = False  # whether an assumption would have to be written out at length


def _on_counts(reading: Reading, counts: list[Symbol]) -> list[n.Condition]:
    conditions = reading.given.conditions
    return [c for c in conditions if n.symbols_of(c) <= set(counts) and not n.contains(c, n.Inert)]


def _allowed(count: Symbol, conditions: list[n.Condition]) -> list[int]:
    """What the conditions on this one count seem to allow, the least first."""
    own = n.both(*(c for c in conditions if n.symbols_of(c) == {count} and not n.is_whole(c)))
    lines = filter(None, (linear(relation.difference, count) for relation in n.relations(own)))
    edges = (edge for start, slope in lines if (edge := -start / slope).is_Rational and abs(edge) >= FAR)
    beyond = {int(edge) + k for edge in edges for k in range(-MAX_LEAST, MAX_LEAST)}
    seem = np.broadcast_to(Floats({count: _BY_SIZE.astype(float)})(own), _BY_SIZE.size)
    further = (
        k for k in sorted(beyond, key=abs) if abs(k) > FAR and truth(substitute(own, {count: sp.Integer(k)}))
    )
    return [*map(int, _BY_SIZE[seem]), *further]


def _rows(allowed: list[list[int]]) -> list[tuple[int, ...]]:
    room = max(3, int(MAX_ROWS ** (1 / len(allowed))))
    rows = product(*(values[:room] for values in allowed))
    return sorted(rows, key=lambda row: (max(map(abs, row)), sum(map(abs, row))))


def _points(rows: Iterable[tuple[int, ...]], counts: list[Symbol], own: list[n.Condition]) -> Iterator[Point]:
    """Those rows at which the conditions hold."""
    for row in rows:
        point = dict(zip(counts, map(sp.Integer, row), strict=True))
        if truth(substitute(n.both(*own), point)):
            yield point


def least_values(reading: Reading, counts: list[Symbol]) -> Iterator[Point]:
    """Those that the assumptions on them alone allow, the least first."""
    own = _on_counts(reading, counts)
    yield from _points(_rows([_allowed(count, own) for count in counts]), counts, own)


def distinct_values(reading: Reading, counts: list[Symbol]) -> list[Point]:
    """A few small ones in which the most counts differ. Among the least, several indices always coincide."""
    if len(counts) < 3:
        return []
    own = _on_counts(reading, counts)
    least = [_allowed(count, own) for count in counts]
    if not all(least):
        return []
    rows = (
        tuple(values[min(k, len(values) - 1)] for values, k in zip(least, places, strict=True))
        for places in islice(permutations(range(len(counts))), MAX_SLOW_ROWS)
    )
    found = list(_points(dict.fromkeys(rows), counts, own))
    found = found[:: max(1, len(found) // MAX_DISTINCT)][:MAX_DISTINCT]
    apart = (row for row in _rows(least) if len(set(row)) == len(row))
    for _, alike in islice(groupby(apart, key=max), MAX_SIZES):  # indices may leave room for a larger count
        points = _points(islice(alike, MAX_SLOW_ROWS), counts, own)
        found += islice((x for x in points if x not in found), 1)
    return found


def typed_values(claim: Claim, counts: list[Symbol]) -> list[Point]:
    """Those at and just past a number in a sum, where its range may end or a term turn."""
    parts = (part for goal in claim.goals for part in n.subterms(goal.condition))
    numbers = (x for part in parts if isinstance(part, n.Series) for x in part.atoms(sp.Rational))
    typed = sorted({k for x in numbers for k in (abs(x.p), x.q) if FIRST_TYPED <= k <= LAST_TYPED})
    rows = dict.fromkeys((k + step,) for k in typed[:FEW_ROWS] for step in range(3))
    return list(_points(rows, counts, _on_counts(claim.reading, counts))) if len(counts) == 1 else []


def suspect_values(claim: Claim, counts: list[Symbol]) -> Iterator[Suspect]:
    """Where the claim fails as it was read for all counts, the least first."""
    reading = claim.reading
    given = Assumptions(c for c in reading.given.conditions if not (n.is_whole(c) or n.contains(c, _OPAQUE)))
    needs = [
        *(n.implies(g.premise, g.condition) for g in claim.goals),
        *(o.statement for o in reading.obligations),
    ]
    goal = n.both(*(c for c in needs if not n.contains(c, _OPAQUE) and n.symbols_of(c) & set(counts)))
    if goal == n.TRUE:
        return
    yield from map(Suspect, _in_floats(goal, given, counts, _on_counts(reading, counts)))
    if (answer := satisfy([*given.conditions, n.negate(goal)], integers=frozenset(counts))).possible:
        row = {count: answer.model.get(count, n.ONE) for count in counts}
        # The solver was not told what is assumed of sums and members.
        untold = (n.symbols_of(c) for c in (*reading.assumed, *reading.added) if n.contains(c, _OPAQUE))
        far = {count for count, value in row.items() if abs(value) > MAX_LEAST}
        yield Suspect(row, is_sure=True, is_too_long=any(far & symbols for symbols in untold))


def _in_floats(
    goal: n.Condition, given: Assumptions, counts: list[Symbol], own: list[n.Condition]
) -> Iterator[Point]:
    cloud = sample(given, n.symbols_of(goal) | set(counts))
    if not cloud.size:
        return
    allowed = [_allowed(count, own) for count in counts]
    near = _rows(allowed)
    far = (
        (*row[:k], value, *row[k + 1 :])
        for row in near[:FEW_ROWS]
        for k, values in enumerate(allowed)
        for value in values
    )
    rows = np.array(list(dict.fromkeys([*near, *far])), float)
    rows = rows[:MAX_SLOW_ROWS] if n.contains(goal, n.Binder) else rows
    if not rows.size:
        return
    others = {s: np.resize(column, len(rows)) for s, column in cloud.columns.items()}
    floats = Floats(others | dict(zip(counts, rows.T, strict=True)))
    clearly, barely = (
        rows[np.broadcast_to(floats(given.condition) & fails(goal, floats, rounding), len(rows))]
        for rounding in (1e-9, 1e-14)
    )
    for row in clearly[:MAX_SUSPECTS] if clearly.size else barely[:1]:
        yield {count: sp.Integer(int(value)) for count, value in zip(counts, row, strict=True)}
