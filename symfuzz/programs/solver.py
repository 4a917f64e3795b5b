"""Solving a crisp program: split it into parts without choices, solve each, and keep the best."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from itertools import product

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.monotone import plain_domain
from symfuzz.algebra.assumptions import Assumptions, Fork, explore
from symfuzz.algebra.deciding.constants import estimate, to_float
from symfuzz.algebra.effort import Allowance, allowance, context_allowing
from symfuzz.algebra.enclosures.intervals import fraction
from symfuzz.algebra.forms.tidying import tidy
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import linear
from symfuzz.algebra.terms.substitution import rebuild, substitute
from symfuzz.errors import Unresolved
from symfuzz.programs.integer import by_branching, by_improvement, linear_integer
from symfuzz.programs.linear import affine, rows_of, solve_linear
from symfuzz.programs.parts import parts_of, settled
from symfuzz.programs.problem import INFEASIBLE, Outcome, Problem
from symfuzz.programs.quadratic import convex_quadratic
from symfuzz.programs.scaling import without_scale
from symfuzz.programs.search import NO_OPTIMUM_FOUND, search
from symfuzz.programs.simplex import is_rational
from symfuzz.programs.stationary import concave, in_one_variable

MAX_CASES, FEW_VARIABLES = 200, 3
Method = Callable[[Problem, Assumptions], Outcome | None]


def solve(problem: Problem, given: Assumptions) -> list[tuple[Outcome, n.Condition]]:
    """The outcome in each case that the parameters fall into."""
    allowed = allowance()
    outcomes, spent = _solved(problem, given, allowed.timeout)
    allowed.out_of_work += spent.out_of_work
    allowed.out_of_time += spent.out_of_time
    return outcomes


@lru_cache(maxsize=64)
def _solved(
    problem: Problem, given: Assumptions, timeout: float
) -> tuple[list[tuple[Outcome, n.Condition]], Allowance]:
    context = context_allowing(timeout)
    return context.run(_in_cases, problem, given), context.run(allowance)


def _in_cases(problem: Problem, given: Assumptions) -> list[tuple[Outcome, n.Condition]]:
    if len(problem.parameters) > 12:
        raise Unresolved(
            "the program has too many parameters to be solved in cases", "Give some of them values."
        )
    if problem.parameters:
        return explore(lambda case: _in_case(problem, case), given, MAX_CASES)
    try:
        return [(_in_case(problem, given), n.TRUE)]
    except Fork:
        raise Unresolved("two values of the objective could not be compared") from None


def _guarded(condition: n.Condition, known: Assumptions) -> n.Condition:
    """With what each relation needs beside it, so that every alternative can be solved alone."""
    if not isinstance(condition, n.Relation):
        return rebuild(condition, lambda part: _guarded(part, known))
    return n.both(*(c for c in n.conjuncts(domain_of(condition)) if not known.holds(c)), condition)


def _by_whole_variable(problem: Problem, whole: n.Condition, given: Assumptions) -> Outcome:
    """The outcome, with an integer variable for a formula that must be whole."""
    wave, var = whole.args[0].as_coeff_Mul()[1], n.private(f"k{len(problem.variables)}", "whole")
    value = sp.expand(wave.args[0] / sp.pi) + (n.HALF if isinstance(wave, sp.cos) else 0)
    constraints = tuple(n.eq(var, value) if c == whole else c for c in problem.constraints)
    constraints += n.conjuncts(domain_of(whole))
    found = _in_case(
        Problem(problem.objective, constraints, (*problem.variables, var), problem.integers | {var}), given
    )
    return replace(
        found, point={v: x for v, x in found.point.items() if v != var}, rivalled=found.rivalled - {var}
    )


def _in_case(problem: Problem, given: Assumptions) -> Outcome:
    if whole_formulas := [c for c in problem.constraints if n.is_whole(c) and problem.involves(c)]:
        return _by_whole_variable(problem, whole_formulas[0], given)
    lines = given & problem.always_valued
    defined = n.conjuncts(plain_domain(problem.formulas, lines, problem.variables))
    guarded = (_guarded(c, lines) if isinstance(c, n.Either) else c for c in problem.constraints)
    whole = replace(problem, constraints=(*guarded, *(c for c in defined if not lines.holds(c))))
    parts = parts_of(whole, given)
    straight = all(affine(p.objective, p.variables) and rows_of(p) is not None for p in parts)
    single = None if straight or problem.integers else _along_line(whole, given)
    outcomes = [single] if single else [_smooth(part, given) for part in parts]
    best = INFEASIBLE
    for outcome in outcomes:
        if _exceeds(outcome, best, given) or (
            outcome.status == "optimal" != best.status and not _exceeds(best, outcome, given)
        ):
            best = outcome
    rivals = [o for o in outcomes if o is not best and o is not INFEASIBLE and best.status != "unbounded"]
    inexact = problem.is_found_in(best.value)
    beaten = n.lt if inexact else n.le
    if not best.proved or any(
        not o.proved or not (given & o.facts & best.facts).holds(beaten(o.value, best.value)) for o in rivals
    ):
        ties = [o for o in rivals if o.point and abs(to_float(o.value - best.value)) < 1e-9]
        apart = {
            v
            for o in ties
            for v in best.point
            if v in o.point and abs(to_float(o.point[v] - best.point[v])) > 1e-6
        }
        ceilings: list[Expr] = [o.value if o.proved else o.ceiling for o in (best, *rivals)]
        ceiling = (
            max(ceilings) if all(c is not None and c.is_Rational for c in (*ceilings, best.value)) else None
        )
        rivalled = best.rivalled.union(apart, *(o.rivalled for o in ties))
        return _as_best_found(replace(best, rivalled=rivalled, ceiling=ceiling), problem)
    if best.status != "optimal":
        return replace(best, value=tidy(best.value, given))
    has_slacks = len(best.point) > len(problem.variables)  # which may vary at one optimum
    point = {var: tidy(best.point[var], given) for var in problem.variables}
    best = replace(best, point=point, value=tidy(best.value, given))
    if inexact or (best.unique and all((given & o.facts).holds(n.lt(o.value, best.value)) for o in rivals)):
        return best
    if best.unique is False and (single or not (rivals or has_slacks)):
        return best
    elsewhere = n.both(
        n.le(best.value, problem.objective), n.either(*(n.ne(var, x) for var, x in point.items()))
    )
    others = whole.has_point(
        elsewhere, given, straight and not problem.parameters, 4 if straight else 1
    ).possible
    return replace(best, unique=None if others is None else not others)


@lru_cache(maxsize=64)
def _tried(method: Method, problem: Problem, given: Assumptions) -> Outcome | None:
    """The outcome by a closed form. Without parameters, a search can take over where that fails."""
    try:
        return method(problem, given)
    except Unresolved:
        if problem.parameters:
            raise
        return None


def _along_line(problem: Problem, given: Assumptions) -> Outcome | None:
    if len(problem.variables) > 1:
        return None
    if (scaled := without_scale(problem, given)) is not None:
        found = _along_line(scaled.problem, given)
        return found and scaled.restored(found)
    return _tried(in_one_variable, problem, given)


def _as_best_found(best: Outcome, problem: Problem) -> Outcome:
    """An optimum that is not proved global must never count as exact, even if its point is."""
    if best.status != "optimal" or problem.parameters:
        raise Unresolved(NO_OPTIMUM_FOUND)

    def digits(value: Expr) -> Expr:
        return sp.Rational(fraction(estimate(value, 30).middle))

    value = problem.found(digits(best.value), None, False)
    point = {var: problem.found(digits(best.point[var]), var, False) for var in problem.variables}
    floor = best.value if best.floor is None else best.floor
    facts = n.both(n.le(floor, value), n.TRUE if best.ceiling is None else n.le(value, best.ceiling))
    return replace(best, value=value, point=point, proved=False, unique=None, facts=facts, floor=floor)


def _exceeds(a: Outcome, b: Outcome, given: Assumptions) -> bool:
    if n.contains(sp.Tuple(a.value, b.value), n.Found):
        return to_float(a.value) > to_float(b.value)
    return given.decide(n.lt(b.value, a.value))


def _smooth(part: Problem, given: Assumptions) -> Outcome:
    """The outcome of a program that has no choices left in it."""
    objective, rows = affine(part.objective, part.variables), rows_of(part)
    if objective is not None and rows is not None:
        if not part.integers:
            return solve_linear(part, *objective, rows, given)
        if is_rational(objective[0], rows) and objective[1].is_Rational:
            return linear_integer(part, *objective, rows, given)
    if part.integers:
        if part.parameters:
            raise Unresolved("an integer program is solved only for numbers", "Give its parameters values.")
        found = by_improvement(part, given) if part.integers == set(part.variables) else None
        return found or by_branching(part, lambda relaxed: _smooth(relaxed, given))
    found = _tried(convex_quadratic, part, given) if len(part.variables) > FEW_VARIABLES else None
    found = found or _eliminated(part, given) or _along_line(part, given) or _tried(concave, part, given)
    found = found or _tried(convex_quadratic, part, given)
    if found is not None:
        return found
    if part.parameters:
        raise Unresolved("no closed form was found for this program's optimum", "Give its parameters values.")
    return search(part)


def _eliminated(part: Problem, given: Assumptions) -> Outcome | None:
    """The outcome after an equation was solved for one variable, if one can be."""
    equations = [c for c in part.constraints if isinstance(c, n.Same) and len(part.variables) > 1]
    for equation, var in product(equations, reversed(part.variables)):
        line = linear(equation.difference, var)
        if line is None or part.involves(line[1]) or not given.holds(n.ne(line[1], 0)):
            continue
        fixed = {var: -line[0] / line[1]}
        others = substitute(n.both(*(c for c in part.constraints if c != equation)), fixed)
        rest = n.conjuncts(settled(others, part, given))
        if n.FALSE in rest:
            return INFEASIBLE
        remaining = tuple(v for v in part.variables if v != var)
        found = _smooth(Problem(substitute(part.objective, fixed), rest, remaining), given)
        if not found.point:
            return found
        moves = {var} if found.rivalled & n.symbols_of(fixed[var]) else set()
        point = found.point | {var: substitute(fixed[var], found.point)}
        return replace(found, point=point, rivalled=found.rivalled | moves, curvature=())
    return None
