"""Whether a formula is 0 only on a thin set, or on a whole patch of what is assumed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, islice, permutations, starmap
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.pieces import innermost_choice
from symfuzz.algebra.analysis.quantifiers import has_open_choice
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.deciding.constants import truth
from symfuzz.algebra.floats.sampling import Point, eliminate, sample
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import analytic_where, branchings
from symfuzz.algebra.terms.polys import factors, generators, linear
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.verdicts.search import slivers

ZEROS_TRIED, MAX_NESTED, MAX_ORDERED = 6, 6, 8
NUDGE, REACH = sp.Rational(1, 10**60), sp.Rational(1, 10**20)


def thin(factor: Expr, vanishes: n.Condition, given: Assumptions) -> bool | None:
    """Whether no part of what is assumed has a patch of zeros of the factor; None if that is not known."""
    values = _unspecified_values(factor)
    if has_open_choice(factor) or any(isinstance(x, n.Rising) or n.contains(x, n.LastLevel) for x in values):
        return False  # an effect or a membership rests at 0, while an end moves freely
    if any(n.contains(x, n.Choice | n.MinOver) for x in values):
        return None
    assumed = n.both(*(_by_factors(c) for c in given.about(vanishes) if not n.contains(c, n.Found)))
    may_bend = any(branchings(factor)) or n.contains(sp.Tuple(factor, assumed), n.Choice)
    if n.contains(factor, n.Unspecified) and may_bend:  # a root or a choice may make a patch
        factor, vanishes, assumed = _with_free_values(factor, vanishes, assumed)
    whole, parts = Assumptions([assumed]), n.alternatives(assumed) or [n.conjuncts(assumed)]
    is_shown = True
    for part in parts:
        there = Assumptions(part)
        if there.possible(vanishes) is False or there.contradictory:
            continue
        zeros = _zeros(vanishes, there, n.symbols_of(n.both(assumed, vanishes)))
        patches = (_is_in_patch(zero, vanishes, whole) for zero in zeros)
        if there.possible(n.negate(vanishes)) is not True and not _witnessed(n.negate(vanishes), there):
            # A part that is all zeros is thin only as the edge of another, as in a == b or a < b.
            if len(parts) == 1 or set(patches) != {False}:
                return False
        elif not (_is_convex(part) and _is_polynomial(factor)) and not n.contains(factor, n.Unspecified):
            if any(patches) or (found := _has_no_patch(factor, there, vanishes)) is False:
                return False
            is_shown &= bool(found) and all(isinstance(condition, n.Relation) for condition in part)
    return is_shown or None


def _unspecified_values(formula: Basic) -> list[Expr]:
    """The outermost parts that come from an unspecified function."""
    if not n.contains(formula, n.Unspecified):
        return []
    if isinstance(formula, n.Unspecified | n.Binder):
        return [formula]
    return list(dict.fromkeys(value for part in formula.args for value in _unspecified_values(part)))


def _with_free_values(factor: Expr, vanishes: n.Condition, assumed: n.Condition) -> list[Any]:
    """The same formulas, with a symbol for each such value. Their signs and their order are kept."""
    values = _unspecified_values(whole := sp.Tuple(factor, vanishes, assumed))
    free = {value: n.unused(f"end{k}", whole) for k, value in enumerate(values)}
    orders = starmap(n.le, permutations([n.ZERO, *values[:MAX_ORDERED]], 2))
    assumed = n.both(assumed, *filter(NOTHING.holds, orders))
    return [substitute(part, free) for part in (factor, vanishes, assumed)]


def _is_polynomial(*formulas: Expr) -> bool:
    return all(g.is_Symbol or n.is_constant(g) for g in generators(*formulas))


def _is_convex(conditions: Iterable[n.Condition]) -> bool:
    """Whether they are linear. The points that `!=` takes out do not matter here."""
    for condition in conditions:
        if not isinstance(condition, n.Relation) or not _is_polynomial(side := condition.difference):
            return False
        slopes = (linear(side, symbol) for symbol in n.symbols_of(side))
        if not all(line is not None and n.is_constant(line[1]) for line in slopes):
            return False
    return True


def _has_no_patch(formula: Expr, there: Assumptions, vanishes: n.Condition, depth: int = 0) -> bool | None:
    """Each zero lies inside a smooth piece, or on a seam: where a choice turns or a radicand is 0."""
    if there.possible(n.both(vanishes, n.eq(formula, 0))) is False:
        return True
    if depth > MAX_NESTED:
        return None
    if (choice := innermost_choice(formula)) is not None:
        branches = n.guarded(choice)
        pieces = [(substitute(formula, {choice: value}), there & _opened(where)) for value, where in branches]
        seams = [relation.difference for _, where in branches for relation in n.relations(where)]
        found = [_has_no_patch(piece, inside, vanishes, depth + 1) for piece, inside in pieces]
    else:
        seams, found = list(branchings(formula)), [_is_thin_where_smooth(formula, there, vanishes)]
    if False in found:
        return False
    on_seams = (_has_no_patch(seam, there, vanishes, depth + 1) for seam in dict.fromkeys(seams))
    return (all(found) and all(on_seams)) or None


def _opened(condition: n.Condition) -> n.Condition:
    if isinstance(condition, n.Relation):
        return n.FALSE if isinstance(condition, n.Same) else n.both(condition, n.ne(*condition.args))
    return (n.both if isinstance(condition, n.Both) else n.either)(*map(_opened, condition.args))


def _is_thin_where_smooth(formula: Expr, there: Assumptions, vanishes: n.Condition) -> bool | None:
    """A power series that is 0 on a patch of a convex set is 0 on all of it, and has no slope there."""
    if formula == 0:
        return False if there.possible(vanishes) else None
    if (smooth := analytic_where(formula)) == n.FALSE or n.contains(formula, n.Binder):
        return None
    inside, zero = there & smooth, n.eq(formula, 0)
    if inside.possible(n.both(vanishes, zero)) is False:
        return True
    hull = Assumptions(c for c in inside.conditions if _is_convex([c]) and not isinstance(c, n.Differs))
    if hull.holds(smooth) and (hull.possible(n.negate(zero)) or _witnessed(n.negate(zero), hull)):
        return True
    tied = {s for c in there.conditions if isinstance(c, n.Same) for s in n.symbols_of(c)}
    flat = (n.eq(derivative(formula, s), 0) for s in n.in_order(n.symbols_of(formula) - tied))
    return inside.possible(n.both(vanishes, zero, *flat)) is False or None


def _by_factors(condition: n.Condition) -> n.Condition:
    if not isinstance(condition, n.Same) or factors(condition.difference)[0] == 0:
        return condition
    return n.either(*(n.eq(f, 0) for f, k in factors(condition.difference)[1] if k > 0))


def _witnessed(condition: n.Condition, given: Assumptions) -> bool:
    whole = n.both(given.condition, condition)
    if n.contains(whole, n.Unspecified):  # the solver's model treats these as free, and they nearly are
        return given.possible(condition) is not False
    cloud = sample(given & condition, n.symbols_of(whole))
    return any(truth(substitute(whole, cloud.point(k))) for k in range(min(cloud.size, 5)))


def _zeros(vanishes: n.Condition, given: Assumptions, symbols: frozenset[Symbol]) -> Iterator[Point]:
    whole = n.both(given.condition, vanishes)
    cloud = sample(given & vanishes, symbols)
    sampled = map(cloud.point, range(0, cloud.size, 1 + cloud.size // ZEROS_TRIED))
    found = chain(sampled, islice(slivers.points(given, vanishes, symbols), ZEROS_TRIED))
    yield from (point for point in found if truth(substitute(whole, point)))


def _is_in_patch(zero: Point, vanishes: n.Condition, given: Assumptions) -> bool | None:
    """Whether a zero has only zeros around it, among the points that are assumed."""
    whole, solved = n.both(given.condition, vanishes), eliminate(list(given.conditions))[1]
    if any(truth(substitute(whole, _nudged(zero, solved, step))) for step in (NUDGE, -NUDGE)):
        return True
    near = (n.both(n.lt(x - REACH, s), n.lt(s, x + REACH)) for s, x in zero.items())
    others = (given & n.both(*near)).satisfy(n.negate(vanishes)).possible
    return None if others is None else not others


def _nudged(point: Point, solved: Point, step: Expr) -> Point:
    """The point, moved in a direction that has nothing special about it."""
    free = enumerate(s for s in n.in_order(point) if s not in solved)
    moved = {s: point[s] + step * 10**4 / (10**4 + 7919 * (k + 1) ** 3) for k, s in free}
    return moved | {s: substitute(value, moved) for s, value in solved.items()}
