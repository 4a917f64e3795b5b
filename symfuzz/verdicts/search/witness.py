"""Counterexamples. Floats propose a point; the claim is then read afresh at it, and fails exactly."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.deciding.constants import between, constant_signs, order, to_float, truth
from symfuzz.algebra.floats.arrays import Array, Floats, on_array
from symfuzz.algebra.floats.sampling import Point, Sample, eliminate, rational, sample, ugliness
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, SymfuzzError
from symfuzz.fuzzy.cuts import LEVEL, VALUE
from symfuzz.fuzzy.membership import membership, membership_function
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.language.reading import FAULTS, UNCOMPUTED
from symfuzz.numeric.curves import window
from symfuzz.verdicts.claims import Claim, Goal, NoValue
from symfuzz.verdicts.proof.prover import Prover

TRIES = 5
UGLY = 60  # the cost of a value that is no short fraction
_SIMPLE = np.array(
    [*range(-12, 13), *(k / d for d in (2, 3, 4, 10) for k in range(-d, 3 * d) if k % d)], float
)


@dataclass
class Witness:
    """A confirmed failure. `sides` has the two values, with None for one that does not exist."""

    point: dict[Any, Any]
    sides: tuple[Any, ...]
    instance: Claim
    item: str = ""
    undefined: str | None = None  # the side that has no value
    fault: str | None = None
    z: Expr | None = None  # where two fuzzy numbers have the memberships in `sides`


def fails(condition: n.Condition, floats: Floats, rounding: float = 1e-9) -> Array:
    """Where a condition fails by more than rounding could explain."""
    if not isinstance(condition, n.Relation):
        parts = [fails(part, floats, rounding) for part in condition.args]
        fold = np.logical_or if isinstance(condition, n.Both) else np.logical_and
        return fold.reduce(np.broadcast_arrays(*parts)) if parts else np.bool_(condition == n.FALSE)
    left, right = map(floats, condition.args)
    with np.errstate(all="ignore"):
        gap, noise = left - right, np.nan_to_num(rounding * (np.abs(left) + np.abs(right) + 1e-3), posinf=0)
        if isinstance(condition, n.Same):
            return np.abs(gap) > noise
        if isinstance(condition, n.Differs):
            return np.abs(gap) <= noise / 1000
        return gap > noise if isinstance(condition, n.AtMost) else gap >= 0


def unknowns(claim: Claim, *more: sp.Basic) -> frozenset[Symbol]:
    return n.symbols_of(sp.Tuple(*claim.reading.parameters, claim.reading.given.condition, *more))


def searchable(given: Assumptions) -> Assumptions:
    """Without the facts about found numbers, which hold at every point."""
    kept = [c for c in given.conditions if not n.contains(c, n.Found)]
    return given if len(kept) == len(given.conditions) else Assumptions(kept)


def suspects(claim: Claim, goal: n.Condition, given: Assumptions) -> Iterator[Point]:
    """Points of the assumptions at which the goal seems to fail, ordinary and simple ones first."""
    given = searchable(given)
    cloud = sample(given, unknowns(claim, goal))
    failing = np.broadcast_to(fails(goal, Floats(cloud.columns)), cloud.size)
    apart = _corners_apart(claim)
    ordinary = failing & np.broadcast_to(Floats(cloud.columns)(apart), cloud.size)
    for index in np.flatnonzero(ordinary)[:2] if apart != n.TRUE else ():
        yield from simplified(cloud.point(index), goal, given & apart)
    for index in np.flatnonzero(failing)[:TRIES]:
        yield from simplified(cloud.point(index), goal, given)


def _corners_apart(claim: Claim) -> n.Condition:
    """That no two corners coincide. A reader could take a degenerate counterexample for a quibble."""
    needs = (c for c in claim.reading.given.conditions if isinstance(c, n.AtMost))
    corners = (c for c in needs if n.symbols_of(c) and n.symbols_of(c) <= claim.reading.in_shapes)
    return n.both(*(n.lt(*c.args) for c in corners if not n.contains(c, n.Inert) and not _is_height(c)))


def _is_height(condition: n.AtMost) -> bool:
    return bool(condition.args[1] == 1 and condition.args[0].is_Symbol)


def simplified(point: Point, goal: n.Condition, given: Assumptions) -> Iterator[Point]:
    """The point with each coordinate made as simple as it can be while the goal fails; then itself."""
    solved = eliminate(list(searchable(given).conditions))[1]
    values = {s: np.float64(to_float(point[s])) for s in n.in_order(point) if s not in solved}
    inside = n.both(*(c for c in searchable(given).conditions if not (solved and isinstance(c, n.Same))))
    changed: Point = {}
    for symbol in [*values, *values] if len(values) <= 16 else ():
        value = values[symbol]
        if not np.isfinite(value) or (cost := ugliness(np.array([value]))[0]) <= 2:
            continue
        rounded = np.array([float(f"{value:.{digits}g}") for digits in range(1, 14)])
        options = np.concatenate([_SIMPLE, rounded])
        costs = ugliness(options)
        if cost >= UGLY:  # all its roundings may be as ugly, and then the shortest is preferred
            costs[_SIMPLE.size :] += (np.arange(rounded.size) - rounded.size) / 2
        free = {**values, symbol: options}
        floats = Floats(free | {s: Floats(free)(formula) for s, formula in solved.items()})
        good = np.flatnonzero(fails(goal, floats) & floats(inside) & (costs < cost))
        if good.size:
            values[symbol] = options[good[costs[good].argmin()]]
            text = repr(float(values[symbol]))
            changed[symbol] = sp.Rational(text) if len(text) < 16 else rational(values[symbol])
    if changed:
        free = {s: changed.get(s, point[s]) for s in values}
        yield free | {s: substitute(formula, free) for s, formula in solved.items()}
    yield point


def completed(lead: Point, claim: Claim, goal: n.Condition, given: Assumptions) -> Point | None:
    """A solver's point, with values for the unknowns that had no bearing on it."""
    wanted = unknowns(claim, goal, given.condition)
    if wanted <= set(lead):
        return {s: lead[s] for s in wanted}
    rest = Assumptions(c for c in searchable(given).conditions if not n.symbols_of(c) <= set(lead))
    cloud: Sample = sample(Assumptions([substitute(rest.condition, lead)]), wanted - set(lead))
    return {s: v for s, v in (cloud.point(0) | lead).items() if s in wanted} if cloud.size else None


def confirm(claim: Claim, point: Point, given: Assumptions) -> Witness | None:
    """The failure of the claim at a point, if the point meets the assumptions and it does fail."""
    if truth(substitute(searchable(given).condition, point)) is not True:
        return None
    if not claim.has_whole_counts(whole := {**claim.evaluator.point, **point}):
        return None
    try:
        instance = claim.at(point)
        return _failure(instance, whole)
    except NoValue as missing:
        if not _certain(missing.error, point):
            return None
        left = missing.claim.values[:1] if not missing.left else []
        side = "left" if missing.left else "right"
        return Witness(
            whole, (*left, None, None)[:2], missing.claim, undefined=side, fault=missing.error.cause
        )
    except SymfuzzError:  # such as a power that is too large to write down at this point
        return None


def _certain(error: DomainError, point: Point) -> bool:
    return error.condition is not None and truth(substitute(error.condition, point)) is False


def _failure(instance: Claim, whole: dict[Any, Any]) -> Witness | None:
    point = instance.evaluator.values
    reading = instance.reading
    facts = Assumptions([substitute(reading.given.condition, point)])

    def value_of(condition: n.Condition) -> bool | None:
        there = substitute(condition, point)
        if not n.is_constant(there):
            return None
        return facts.settles(there) if n.contains(there, n.Found) else truth(there)

    if truth(searchable(facts).condition) is not True:
        return None
    for obligation in reading.obligations:
        met = value_of(obligation.statement)
        if obligation.kind == UNCOMPUTED and met is not True:
            return None
        if met is False:
            sides = [*instance.values, None, None][:2]
            sides[0 if obligation.left else 1] = None
            side = "left" if obligation.left else "right"
            kept = (substitute(s, point) if isinstance(s, Expr) else s for s in sides)
            return Witness(whole, tuple(kept), instance, undefined=side, fault=FAULTS[obligation.kind])
    for goal in instance.goals:
        if goal.unequal:
            if all(Prover().proves(g.condition, facts & g.premise, 2) for g in goal.unequal):
                return Witness(whole, goal.sides, instance, goal.item)
        elif value_of(goal.premise) and value_of(goal.condition) is False:
            sides = [substitute(s, point) if isinstance(s, Expr) else s for s in goal.sides]
            if goal.numbers:
                return _by_membership(instance, goal, sides, whole)
            if not any(isinstance(s, Expr) and n.undefined(s) for s in sides):
                return Witness(whole, tuple(sides), instance, goal.item)
    return None


def _by_membership(instance: Claim, goal: Goal, sides: list[Expr], whole: dict[Any, Any]) -> Witness | None:
    """Two numbers whose cuts differ have a point z at which their memberships do."""
    if goal.premise != n.TRUE:
        low, high = sorted((resolve(side, NOTHING) for side in sides), key=to_float)
        points = [between(low, high), low, high] if order(low, high) < 0 else [low, high]
    elif VALUE in n.symbols_of(goal.condition):
        points = [whole[VALUE]]
    else:
        points = [end for number in goal.numbers for end in number.cuts(NOTHING).core(NOTHING)]
    for z in [*_simple_points(goal.numbers), *points]:
        degrees = tuple(membership(NOTHING, number, z) for number in goal.numbers)
        if constant_signs(degrees[0] - degrees[1]) in ({1}, {-1}):
            point = {key: value for key, value in whole.items() if key not in (LEVEL, VALUE)}
            return Witness(point, degrees, instance, goal.item, z=z)
    return None


def _simple_points(numbers: tuple[Fuzzy, ...]) -> list[Expr]:
    """The simplest z at which two memberships seem to differ, if there is a simple one."""
    degrees = [membership_function(number, NOTHING) for number in numbers]
    if n.contains(sp.Tuple(*degrees), n.MinOver):
        return []
    points = np.concatenate([_SIMPLE, np.round(np.linspace(*window(numbers, NOTHING), 41))])
    left, right = (on_array(degree, VALUE, points) for degree in degrees)
    apart = np.flatnonzero(np.abs(left - right) > 1e-6)
    return [rational(points[apart[ugliness(points[apart]).argmin()]])] if apart.size else []
