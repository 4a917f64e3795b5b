"""Solving a crisp program: split it into parts without choices, solve each, and keep the best."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import count

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions, explore
from symfuzz.algebra.constants import to_float
from symfuzz.algebra.domains import domain_of
from symfuzz.algebra.forms import neat
from symfuzz.algebra.pieces import innermost_choice
from symfuzz.algebra.polys import linear
from symfuzz.algebra.substitution import rebuild, substitute
from symfuzz.errors import Unresolved
from symfuzz.programs.linear import affine, rows_of, solve_linear
from symfuzz.programs.problem import INFEASIBLE, Outcome, Problem
from symfuzz.programs.search import search
from symfuzz.programs.stationary import concave, in_one_variable


@lru_cache(maxsize=64)
def solve(problem: Problem, given: Assumptions) -> list[tuple[Outcome, n.Condition]]:
    """The outcome in each case that the parameters fall into."""
    if len(problem.parameters) > 12:
        raise Unresolved(
            "the program has too many parameters to be solved in cases", "Give some of them values."
        )
    return explore(lambda case: _in_case(problem, case), given, 60)


def _in_case(problem: Problem, given: Assumptions) -> Outcome:
    defined = n.conjuncts(domain_of(sp.Tuple(problem.objective, *problem.constraints)))
    lines = given & n.both(*(c for c in problem.constraints if domain_of(c) == n.TRUE))
    whole = replace(problem, constraints=(*problem.constraints, *(c for c in defined if not lines.holds(c))))
    parts = _parts(whole, given)
    straight = all(affine(p.objective, p.variables) and rows_of(p) is not None for p in parts)
    if len(problem.variables) == 1 and not straight and not problem.integers:
        parts, outcomes = [whole], [in_one_variable(whole, given)]
    else:
        outcomes = [_attained(part, _smooth(part, given), given) for part in parts]
    best = INFEASIBLE
    for outcome in outcomes:
        if _exceeds(outcome, best, given) or (
            outcome.status == "optimal" != best.status and not _exceeds(best, outcome, given)
        ):
            best = outcome
    rivals = [o for o in outcomes if o is not best and o is not INFEASIBLE]
    if any(
        not o.proved or not (given & o.facts & best.facts).holds(n.le(o.value, best.value)) for o in rivals
    ):
        best = replace(best, proved=False)
    if best.status != "optimal":
        if not best.proved:
            raise Unresolved("the search found no optimum, and could not show that there is none")
        return best
    point = {var: neat(best.point[var], given) for var in problem.variables}
    best = replace(best, point=point, value=neat(best.value, given))
    if not best.proved or n.contains(best.value, n.Found):
        return replace(best, unique=None)
    if best.unique and all((given & o.facts).holds(n.lt(o.value, best.value)) for o in rivals):
        return best
    elsewhere = n.both(
        n.le(best.value, problem.objective), n.either(*(n.ne(var, x) for var, x in point.items()))
    )
    others = whole.has_point(elsewhere, given, straight and not problem.parameters).possible
    return replace(best, unique=None if others is None else not others)


def _exceeds(a: Outcome, b: Outcome, given: Assumptions) -> bool:
    if n.contains(sp.Tuple(a.value, b.value), n.Found):
        return to_float(a.value) > to_float(b.value)
    return given.decide(n.lt(b.value, a.value))


def _smooth(part: Problem, given: Assumptions) -> Outcome:
    objective, rows = affine(part.objective, part.variables), rows_of(part)
    if objective is not None and rows is not None:
        return solve_linear(part, *objective, rows, given)
    if part.integers:
        return _by_improvement(part, given)
    for equation, var in (
        (c, v) for c in part.constraints if isinstance(c, n.Same) for v in reversed(part.variables)
    ):
        line = linear(equation.difference, var)
        if (
            len(part.variables) > 1
            and line is not None
            and not part.involves(line[1])
            and given.holds(n.ne(line[1], 0))
        ):
            fixed = {var: -line[0] / line[1]}
            rest = n.conjuncts(
                _settled(
                    substitute(n.both(*(c for c in part.constraints if c != equation)), fixed), part, given
                )
            )
            smaller = Problem(
                substitute(part.objective, fixed), rest, tuple(v for v in part.variables if v != var)
            )
            found = INFEASIBLE if n.FALSE in rest else _smooth(smaller, given)
            return (
                replace(found, point=found.point | {var: substitute(fixed[var], found.point)})
                if found.point
                else found
            )
    if len(part.variables) == 1:
        return in_one_variable(part, given)
    if (found_ := concave(part, given)) is not None:
        return found_
    if part.parameters:
        raise Unresolved("no closed form was found for this program's optimum", "Give its parameters values.")
    return search(part)


def _by_improvement(problem: Problem, given: Assumptions) -> Outcome:
    """A nonlinear integer program: ask Z3 for ever better points, by steps that double."""
    best, step = INFEASIBLE, n.ZERO
    for _ in range(300 * (problem.integers == set(problem.variables) and not problem.parameters)):
        answer = problem.has_point(n.lt(best.value + step, problem.objective), given)
        if answer.possible:
            point = {var: answer.model.get(var, n.ZERO) for var in problem.variables}
            best = Outcome(
                "optimal",
                substitute(problem.objective, point),
                point,
                "Z3 shows that no integer point is better",
            )
            step = 2 * step + 1
        elif step != 0:
            step = n.ZERO
        elif answer.possible is False:
            return best
        else:
            break
    raise Unresolved(
        "this nonlinear integer program could not be solved",
        "Bound its variables, and make them all integers.",
    )


def _attained(part: Problem, found: Outcome, given: Assumptions) -> Outcome:
    """From the optimum over the closure to that over constraints of which some are strict."""
    strict = n.both(*(c for c in part.constraints if isinstance(c, n.Less)))
    if strict == n.TRUE or found is INFEASIBLE or n.contains(found.value, n.Found):
        return found
    if found.point and given.decide(substitute(strict, found.point)):
        return found
    inside = part.has_point(n.TRUE, given)
    if inside.possible is False:
        return INFEASIBLE
    if found.status != "optimal":
        return found
    answer = part.has_point(n.le(found.value, part.objective), given)
    if answer.possible is False and not part.parameters:
        if inside.possible and rows_of(part) is not None:
            return Outcome(
                "unattained", found.value, method="it is reached only where a strict constraint fails"
            )
    elif answer.possible and not part.parameters:
        return replace(
            found, point={var: answer.model.get(var, n.ZERO) for var in part.variables}, unique=None
        )
    raise Unresolved(
        "it could not be decided whether the supremum is attained",
        "Write the strict constraints with <= or >=.",
    )


def _settled(condition: n.Condition, problem: Problem, given: Assumptions) -> n.Condition:
    """The condition with its relations between parameters decided."""
    if not problem.involves(condition):
        return n.TRUE if given.decide(condition) else n.FALSE
    return (
        condition
        if isinstance(condition, n.Relation)
        else rebuild(condition, lambda c: _settled(c, problem, given))
    )


def _extreme_terms(expr: Expr) -> list[tuple[Expr, Expr]]:
    """The terms that are a rational multiple of a least or a greatest."""
    pairs = (term.as_coeff_Mul() for term in sp.Add.make_args(expr))
    return [(scale, choice) for scale, choice in pairs if isinstance(choice, n.Least | n.Greatest)]


def _parts(problem: Problem, given: Assumptions) -> list[Problem]:
    """Programs without choices whose feasible sets, projected, cover this one's."""
    extra: list[Symbol] = []
    serial = count()

    def variable() -> Symbol:
        extra.append(n.private(f"s{next(serial)}", 63))
        return extra[-1]

    def opened(condition: n.Condition) -> n.Condition:
        choice = innermost_choice(condition)
        if choice is None or not isinstance(condition, n.Relation):
            return condition if choice is None else rebuild(condition, opened)
        terms = _extreme_terms(condition.difference) if isinstance(condition, n.Less | n.AtMost) else []
        if not terms:
            return n.either(
                *(opened(n.both(where, substitute(condition, {choice: v}))) for v, where in n.guarded(choice))
            )
        (scale, choice), kind = terms[0], type(condition)
        rest = condition.difference - scale * choice
        if terms[1:]:  # a variable for this term keeps a sum of k terms from making 2^k rows
            bound = variable()
            return n.both(opened(n.le(scale * choice, bound)), opened(n.relate(kind, rest + bound, 0)))
        join = n.both if isinstance(choice, n.Greatest) == (scale > 0) else n.either
        return join(*(opened(n.relate(kind, rest + scale * value, 0)) for value in choice.args))

    def objectives(objective: Expr, where: n.Condition) -> list[tuple[Expr, n.Condition]]:
        choice = innermost_choice(objective)
        if choice is None:
            return [(objective, where)]
        if _extreme_terms(objective):
            level = variable()
            return [(level, n.both(where, n.le(level, objective)))]
        branches = [(value, n.both(where, guard)) for value, guard in n.guarded(choice)]
        live = [(v, w) for v, w in branches if problem.has_point(w, given).possible is not False]
        return [
            found
            for value, there in live
            for found in objectives(substitute(objective, {choice: value}), there)
        ]

    found: list[Problem] = []
    for objective, where in objectives(problem.objective, n.TRUE):
        condition = opened(n.both(problem.feasible, where))
        wide = replace(problem, variables=(*problem.variables, *extra))
        options = n.alternatives(_settled(condition, wide, given))
        if options is None or len(found) > 256:
            raise Unresolved("the program falls into too many pieces")
        for option in options:
            used = n.symbols_of(sp.Tuple(objective, *option))
            part = Problem(
                objective, option, (*problem.variables, *(v for v in extra if v in used)), problem.integers
            )
            if len(options) == 1 or part.has_point(n.TRUE, given).possible is not False:
                found.append(part)
    return found
