"""Whether a formula is 0 only on a thin set, or on a whole patch of what is assumed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, combinations, islice, permutations, starmap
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

ZEROS_TRIED, MAX_NESTED, MAX_ORDERED, MAX_CURVES = 6, 6, 8, 2
NUDGE, REACH = sp.Rational(1, 10**60), sp.Rational(1, 10**20)


def thin(factor: Expr, vanishes: n.Condition, given: Assumptions) -> bool | None:
    """Whether no part of what is assumed has a patch of zeros of the factor; None if that is not known."""
    values = _unspecified_values(factor)
    if has_open_choice(factor):
        return False if all(map(has_open_choice, n.symbols_of(factor))) else None
    if resting := [x for x in values if isinstance(x, n.Rising) or n.contains(x, n.LastLevel)]:
        # An effect or a membership rests at 0 or 1, while an end moves freely.
        return False if 0 in (factor.xreplace(dict.fromkeys(resting, x)) for x in (n.ZERO, n.ONE)) else None
    if any(map(_may_bend_within, values)):
        return None
    assumed = n.both(*(_by_factors(c) for c in given.about(vanishes) if not n.contains(c, n.Found)))
    if values and (n.contains(assumed, n.Choice) or not _is_polynomial(_with_free_values(factor)[0])):
        factor, vanishes, assumed = _with_free_values(factor, vanishes, assumed)
    parts = n.alternatives(assumed) or [n.conjuncts(assumed)]
    whole, is_shown = Assumptions([assumed]), True
    for part in parts:
        if (found := _is_thin_in(Assumptions(part), factor, vanishes, whole, len(parts) == 1)) is False:
            return False
        is_shown &= bool(found)
    return is_shown or None


def _is_thin_in(
    part: Assumptions, factor: Expr, vanishes: n.Condition, whole: Assumptions, is_alone: bool
) -> bool | None:
    if part.possible(vanishes) is False or part.contradictory:
        return True
    zeros = _zeros(vanishes, part, n.symbols_of(n.both(whole.condition, vanishes)))
    patches = (_is_in_patch(zero, vanishes, whole) for zero in zeros)
    if (varies := part.possible(n.ne(factor, 0))) is False:
        # A part that is all zeros is thin only as the edge of another, as in a == b or a < b.
        return not is_alone and set(patches) == {False}
    closed = n.both(*(c for c in part.conditions if not n.is_strict(c)))
    if n.contains(factor, n.Unspecified):  # it is a polynomial in values that are nearly free
        # Whether a lone part has a number that is no zero is asked of the whole claim, by instances.
        if not is_alone and n.contains(closed, n.Unspecified):
            return None
        free, vanishes, closed = _with_free_values(factor, vanishes, closed)
        return _is_convex(n.conjuncts(closed)) or thin(free, vanishes, Assumptions([closed])) or None
    if not (varies or _witnessed(n.ne(factor, 0), part)):
        return False if any(patches) else None
    if _is_convex(part.conditions) and _is_polynomial(factor):
        return True
    if any(patches) or (found := _has_no_patch(factor, part, vanishes)) is False:
        return False
    return (found and all(isinstance(condition, n.Relation) for condition in part.conditions)) or None


def _may_bend_within(value: Expr) -> bool:
    """Whether a choice, a root or a pole acts on an unspecified function inside an integral."""
    poles = (x.base for x in n.subterms(value) if x.is_Pow and x.exp.is_negative)
    is_bent = any(n.contains(x, n.Unspecified) for x in chain(branchings(value), poles))
    return is_bent or n.contains(value, n.Choice | n.MinOver)


def _unspecified_values(formula: Basic) -> list[Expr]:
    """The outermost parts that come from an unspecified function."""
    if not n.contains(formula, n.Unspecified):
        return []
    if isinstance(formula, n.Unspecified | n.Binder):
        return [formula]
    return list(dict.fromkeys(value for part in formula.args for value in _unspecified_values(part)))


def _with_free_values(
    factor: Expr, vanishes: n.Condition = n.TRUE, assumed: n.Condition = n.TRUE
) -> list[Any]:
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
    if curves := [c.difference for c in there.conditions if isinstance(c, n.Same) and not _is_convex([c])]:
        if (choice := next(filter(None, map(innermost_choice, curves)), None)) is not None:
            branches = (
                n.both(where, substitute(there.condition, {choice: x})) for x, where in n.guarded(choice)
            )
            return all(_has_no_patch(formula, Assumptions([x]), vanishes) for x in branches) or None
        conditions, solved = eliminate(list(there.conditions))
        if not solved:
            return _crosses(formula, curves, inside & vanishes)
        return _has_no_patch(
            substitute(formula, solved), Assumptions(conditions), substitute(vanishes, solved)
        )
    hull = Assumptions(c for c in inside.conditions if _is_convex([c]) and not isinstance(c, n.Differs))
    if hull.holds(smooth) and (hull.possible(n.negate(zero)) or _witnessed(n.negate(zero), hull)):
        return True
    tied = {s for c in there.conditions if isinstance(c, n.Same) for s in n.symbols_of(c)}
    flat = (n.eq(derivative(formula, s), 0) for s in n.in_order(n.symbols_of(formula) - tied))
    return inside.possible(n.both(vanishes, zero, *flat)) is False or None


def _crosses(formula: Expr, curves: list[Expr], given: Assumptions) -> bool | None:
    """Whether the zeros share no branch with the set on which these formulas are 0."""
    if not curves[1:] and all(g.is_Symbol for g in generators(formula, *curves)):
        own, other = ({f for f, k in factors(x)[1] if k > 0} for x in (formula, *curves))
        if factors(formula)[0] != 0 and own.isdisjoint({*other, *(-f for f in other)}):
            return True
    symbols = n.in_order(n.symbols_of(sp.Tuple(formula, *curves)))
    if len(curves) > MAX_CURVES or len(symbols) > MAX_ORDERED or n.contains(sp.Tuple(*curves), n.Inert):
        return None
    slopes = sp.Matrix([[derivative(x, s) for s in symbols] for x in (formula, *curves)])
    columns = combinations(range(len(symbols)), slopes.rows)
    minors = [slopes[:, list(chosen)].det(method="berkowitz") for chosen in columns]
    touches = n.both(n.eq(formula, 0), *(n.eq(minor, 0) for minor in minors))
    return (given.holds(n.both(*map(analytic_where, curves))) and given.possible(touches) is False) or None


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
