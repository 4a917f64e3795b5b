"""Integer programs. Their optima have no dual, so Z3 or a search tree must show that none is better."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from math import floor

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.constants import order, to_float
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Unresolved
from symfuzz.programs.highs import proposal
from symfuzz.programs.linear import solve_linear
from symfuzz.programs.problem import INFEASIBLE, Outcome, Problem
from symfuzz.programs.simplex import Row

MAX_IMPROVEMENTS, MAX_NODES = 200, 300
BY_Z3 = "Z3 shows that no integer point is better"


def linear_integer(
    problem: Problem, cost: tuple[Expr, ...], constant: Expr, rows: list[Row], given: Assumptions
) -> Outcome:
    """For rational data. HiGHS proposes a point, and Z3 is asked for a better one until there is none."""
    relaxed = replace(problem, integers=frozenset())
    whole = [var in problem.integers for var in problem.variables]

    def completed(values: list[Expr]) -> Outcome:
        """The outcome with these values of the integer variables."""
        units = (tuple(sp.Integer(j == k) for j in range(len(cost))) for k in range(len(cost)))
        fixed = [Row(unit, value, True) for unit, value, yes in zip(units, values, whole, strict=True) if yes]
        return solve_linear(relaxed, cost, constant, rows + fixed, given)

    proposed = proposal(cost, rows, whole)
    best = completed([sp.Integer(round(v)) for v in proposed.point]) if proposed else INFEASIBLE
    relaxation = solve_linear(relaxed, cost, constant, rows, given)
    unbounded = relaxation.status == "unbounded"
    for _ in range(MAX_IMPROVEMENTS):
        better = (n.le if best.status == "unattained" else n.lt)(best.value, problem.objective)
        if proposed and not proposed.finished and best.status == "optimal" and not unbounded:
            break  # what is too hard for HiGHS is far too hard for Z3
        answer = problem.has_point(n.TRUE if unbounded else better, given)
        if answer.possible is False:
            return best if best is INFEASIBLE else replace(best, unique=None, method=BY_Z3)
        if answer.possible is None:
            break
        if unbounded:  # with rational data, an unbounded relaxation leaves only infeasibility open
            return Outcome("unbounded", sp.oo, method="the objective grows along a ray of integer points")
        best = completed([answer.model.get(var, n.ZERO) for var in problem.variables])
    if best.status != "optimal" or unbounded:
        raise Unresolved("no best integer point was found, and none was ruled out")
    method = "branch and bound in floats; the point was checked exactly"
    return replace(best, proved=False, unique=None, method=method, ceiling=relaxation.value)


def by_improvement(problem: Problem, given: Assumptions) -> Outcome | None:
    """With integer variables alone: ask Z3 for ever better points, by steps that double and then halve."""
    best, step, ceiling = INFEASIBLE, n.ZERO, None
    for _ in range(MAX_IMPROVEMENTS):
        answer = problem.has_point(n.lt(best.value + step, problem.objective), given, effort=2)
        if answer.possible:
            point = problem.point_of(answer)
            best = Outcome("optimal", substitute(problem.objective, point), point, BY_Z3)
        elif step == 0:
            return best if answer.possible is False else None
        else:
            ceiling = best.value + step if answer.possible is False else best.value
        step = (
            2 * step + 1 if ceiling is None else sp.Integer(max(0, floor(to_float(ceiling - best.value) / 2)))
        )
    return None


def by_branching(problem: Problem, relax: Callable[[Problem], Outcome]) -> Outcome:
    """Branch and bound in exact numbers, over any relaxation that can be solved exactly."""
    best, pending = INFEASIBLE, [replace(problem, integers=frozenset())]
    for _ in range(MAX_NODES):
        if not pending:
            method = "branch and bound, each bound exact"
            return best if best is INFEASIBLE else replace(best, unique=None, method=method, curvature=())
        part = pending.pop()
        found = relax(part)
        if not found.proved or n.contains(found.value, n.Found):
            break
        if order(found.value, best.value) <= 0:
            continue
        if found.status != "optimal":
            break
        for var in n.in_order(problem.integers):
            nearest = sp.Integer(floor(to_float(found.point[var]) + 0.5))
            if side := order(found.point[var], nearest):
                sides = [n.le(nearest + 1, var), n.le(var, nearest)]
                sides = sides if side > 0 else [n.le(var, nearest - 1), n.le(nearest, var)]
                pending += [replace(part, constraints=(*part.constraints, bound)) for bound in sides]
                break
        else:
            best = found
    raise Unresolved("this integer program could not be solved", "Bound its variables more tightly.")
