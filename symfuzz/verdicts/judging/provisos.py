"""Typed denominators that vanish only on a thin set, which a claim is then proved without."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.quantifiers import has_open_choice
from symfuzz.algebra.analysis.resolve import simplify_condition
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.constants import truth
from symfuzz.algebra.floats.sampling import Point, eliminate, sample
from symfuzz.algebra.terms.domains import branchings, domain_of
from symfuzz.algebra.terms.polys import as_fraction, factors, generators, linear
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.language.reading import Obligation
from symfuzz.verdicts.search import slivers

ZEROS_TRIED = 6
NUDGE, REACH = sp.Rational(1, 10**60), sp.Rational(1, 10**20)


def sort_out(obligations: list[Obligation], given: Assumptions) -> tuple[list[n.Condition], list[Obligation]]:
    """The provisos, and the obligations that remain to be proved under them."""
    provided: list[n.Condition] = []
    owed: dict[n.Condition, Obligation] = {}
    for obligation in obligations:
        here = given & n.both(*provided)
        found = _provisos(obligation, here) if obligation.kind == "denominator" else None
        if found is None:
            owed.setdefault(obligation.statement, obligation)
        else:
            provided += found
    return provided, list(owed.values())


def _provisos(obligation: Obligation, given: Assumptions) -> list[n.Condition] | None:
    """What rules out a zero of the denominator; None if it needs nothing or its zeros are not thin."""
    guard, condition = obligation.guard, obligation.condition
    zeros = [r for r in n.relations(condition) if isinstance(r, n.Differs)]
    if len(zeros) != 1 or n.is_constant(condition) or given.holds(obligation.statement):
        return None
    bottom = zeros[0].difference
    constant, parts = factors(as_fraction(bottom)[0])
    if constant == 0:
        return None
    found = []
    for factor in (f for f, k in parts if k > 0):
        needed = n.implies(n.both(guard, n.negate(condition)), n.ne(factor, 0))
        if not given.holds(needed):
            if not _thin(factor, n.both(guard, n.eq(factor, 0)), given):
                return None
            # 0^y divides by 0 only if y < 0, so that is all that a proviso may rule out.
            excused = (
                n.either(*(part for part in condition.args if part != zeros[0]))
                if condition != zeros[0]
                else n.FALSE
            )
            binds = n.both(
                _where_it_binds(factor, guard, needed, given), n.negate(simplify_condition(excused, given))
            )
            found.append(n.implies(binds, n.ne(factor, 0)))
    return found or None


def _where_it_binds(factor: Expr, guard: n.Condition, needed: n.Condition, given: Assumptions) -> n.Condition:
    """A proviso on 1/log(x) must not rule out x <= 0, where the claim fails for another reason."""
    domain = domain_of(factor)
    if given.holds(n.both(domain, n.implies(needed, n.ne(factor, 0)))):
        return n.TRUE
    return guard if given.holds(n.implies(guard, domain)) else n.both(guard, domain)


def _thin(factor: Expr, vanishes: n.Condition, given: Assumptions) -> bool:
    """Whether no part of what is assumed has a patch of zeros of the factor."""
    if has_open_choice(factor) or not all(map(_moves_freely, generators(factor))):
        return False
    assumed = n.both(*map(_by_factors, given.about(vanishes)))
    if n.contains(factor, n.Unspecified) and any(branchings(factor)):  # a root may make a patch
        factor, vanishes, assumed = _with_free_values(factor, vanishes, assumed)
    whole, parts = Assumptions([assumed]), n.alternatives(assumed) or [n.conjuncts(assumed)]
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
        elif not _has_no_patch(factor, part) and any(patches):
            return False
    return True


def _with_free_values(*parts: Basic) -> list[Any]:
    """The same formulas, with a symbol for each value that comes from an unspecified function."""
    whole = sp.Tuple(*parts)
    values = (p for p in n.subterms(whole) if isinstance(p, n.Unspecified | n.Binder))
    free = {p: n.unused(f"end{k}", whole) for k, p in enumerate(values) if n.contains(p, n.Unspecified)}
    return [substitute(part, free) for part in parts]


def _moves_freely(generator: Expr) -> bool:
    """An end of an unspecified number does. A membership, or an effect, may rest at 0."""
    if not n.contains(generator, n.Unspecified):
        return True
    return not isinstance(generator, n.Rising) and not n.contains(generator, n.Choice | n.LastLevel)


def _has_no_patch(factor: Expr, assumed: tuple[n.Condition, ...]) -> bool:
    """A polynomial that is 0 on a patch of a convex set is 0 on all of it."""
    if n.contains(factor, n.Unspecified):
        return True
    sides = [r.difference for condition in assumed for r in n.relations(condition)]
    if not all(g.is_Symbol or n.is_constant(g) for g in generators(factor, *sides)):
        return False
    slopes = (linear(side, symbol) for side in sides for symbol in n.symbols_of(side))
    return all(line is not None and n.is_constant(line[1]) for line in slopes)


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
