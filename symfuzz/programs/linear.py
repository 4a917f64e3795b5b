"""Linear and integer programs: HiGHS proposes, and exact arithmetic proves."""

from __future__ import annotations

from dataclasses import replace
from math import lcm
from typing import Any

import numpy as np
import sympy as sp
from flint import fmpq_mat
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.calculus import derivative
from symfuzz.algebra.polys import cancel, exact, flint
from symfuzz.algebra.substitution import substitute
from symfuzz.errors import Unresolved
from symfuzz.programs.problem import INFEASIBLE, Outcome, Problem
from symfuzz.programs.simplex import Row, is_rational, simplex


def affine(expr: Expr, variables: tuple[Symbol, ...]) -> tuple[tuple[Expr, ...], Expr] | None:
    """The coefficients and the constant term, if the formula is linear in the variables."""
    found: dict[Expr, list[Expr]] = {var: [] for var in (*variables, n.ONE)}
    for term in sp.Add.make_args(expr):
        scale, rest = term.as_coeff_Mul()
        if rest in found:
            found[rest].append(scale)
            continue
        inside = [var for var in n.symbols_of(term) if var in found]
        for var in inside:
            slope = None if n.contains(term, n.Inert) and _hides(term, var) else cancel(derivative(term, var))
            if slope is None or not n.symbols_of(slope).isdisjoint(inside):
                return None
            found[var].append(slope)
        found[n.ONE].append(substitute(cancel(term), dict.fromkeys(inside, 0)) if inside else term)
    *coefficients, constant = (sp.Add(*parts) for parts in found.values())
    return tuple(coefficients), constant


def _hides(term: Expr, var: Symbol) -> bool:
    return any(isinstance(part, n.Inert) and var in n.symbols_of(part) for part in n.subterms(term))


def rows_of(problem: Problem) -> list[Row] | None:
    """The closure of the constraints as rows, if all are linear relations."""
    rows = []
    for constraint in problem.constraints:
        form = (
            affine(constraint.difference, problem.variables)
            if isinstance(constraint, n.Less | n.AtMost | n.Same)
            else None
        )
        if form is None:
            return None
        row = Row(form[0], -form[1], isinstance(constraint, n.Same))
        whole = all(
            c == 0 or var in problem.integers for c, var in zip(form[0], problem.variables, strict=True)
        )
        if isinstance(constraint, n.Less) and whole and is_rational((), [row]):
            row = row._replace(bound=row.bound - sp.Rational(1, lcm(row.bound.q, *(c.q for c in form[0]))))
        rows.append(row)
    return rows


def solve_linear(
    problem: Problem, cost: tuple[Expr, ...], constant: Expr, rows: list[Row], given: Assumptions
) -> Outcome:
    """The optimum over the closure of the constraints."""
    if problem.integers:
        return _integer(problem, cost, constant, rows, given)
    certified = _certified(cost, rows) if is_rational(cost, rows) else None
    point, unique = certified or (simplex(cost, rows, given), False)
    if isinstance(point, str):
        return (
            INFEASIBLE
            if point == "infeasible"
            else Outcome(point, sp.oo, method="the objective grows along an edge")
        )
    value = sp.Add(constant, *(c * x for c, x in zip(cost, point, strict=True)))
    method = "a basis that is feasible for the program and for its dual, in exact arithmetic"
    return Outcome(
        "optimal",
        cancel(value),
        dict(zip(problem.variables, point, strict=True)),
        method,
        unique=unique or None,
    )


def _highs(cost: tuple[Expr, ...], rows: list[Row], whole: list[bool]) -> Any:
    """HiGHS after solving the program in floats, or None if it found no optimum."""
    import highspy

    solver: Any = highspy.Highs()
    for option, value in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0), ("time_limit", 30.0)):
        solver.setOptionValue(option, value)
    size, index = len(cost), np.arange(len(cost), dtype=np.int32)
    try:
        solver.addVars(size, np.full(size, -np.inf), np.full(size, np.inf))
        solver.changeColsCost(size, index, np.array([-c.p / c.q for c in cost]))
        for row in rows:
            values, bound = np.array([c.p / c.q for c in row.coefficients]), row.bound.p / row.bound.q
            used = index[values != 0]
            solver.addRow(bound if row.equation else -np.inf, bound, len(used), used, values[used])
    except OverflowError:
        return None
    for k in np.flatnonzero(whole):
        solver.changeColIntegrality(int(k), highspy.HighsVarType.kInteger)
    solver.run()
    return solver if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def _certified(cost: tuple[Expr, ...], rows: list[Row]) -> tuple[list[Expr], bool] | None:
    """The vertex of HiGHS's basis, solved again exactly, if its dual proves it; and if it is alone."""
    solver = _highs(cost, rows, []) if rows else None
    if solver is None:
        return None
    active = [
        row for row, status in zip(rows, solver.getBasis().row_status, strict=True) if status.name != "kBasic"
    ]
    if len(active) != len(cost):
        return None
    matrix = fmpq_mat([[flint(c) for c in row.coefficients] for row in active])
    try:
        point = matrix.solve(fmpq_mat([[flint(row.bound)] for row in active]))
        duals = matrix.transpose().solve(fmpq_mat([[flint(c)] for c in cost])).entries()
    except ZeroDivisionError:
        return None
    reached = (fmpq_mat([[flint(c) for c in row.coefficients] for row in rows]) * point).entries()
    if any(
        v != flint(r.bound) if r.equation else v > flint(r.bound) for v, r in zip(reached, rows, strict=True)
    ):
        return None
    prices = [price for price, row in zip(duals, active, strict=True) if not row.equation]
    return (
        None if any(p < 0 for p in prices) else ([*map(exact, point.entries())], all(p > 0 for p in prices))
    )


def _integer(
    problem: Problem, cost: tuple[Expr, ...], constant: Expr, rows: list[Row], given: Assumptions
) -> Outcome:
    """An integer optimum has no dual, so Z3 is asked for a better point until there is none."""
    if not is_rational(cost, rows):
        raise Unresolved("an integer program needs rational data", "Give its parameters values.")
    relaxed = replace(problem, integers=frozenset())
    whole = [var in problem.integers for var in problem.variables]

    def completed(values: list[Expr]) -> Outcome:
        """The best point with these values of the integer variables."""
        units = (tuple(sp.Integer(j == k) for j in range(len(cost))) for k in range(len(cost)))
        fixed = [Row(unit, value, True) for unit, value, yes in zip(units, values, whole, strict=True) if yes]
        return solve_linear(relaxed, cost, constant, rows + fixed, given)

    solver = _highs(cost, rows, whole)
    best = completed([sp.Integer(round(v)) for v in solver.getSolution().col_value]) if solver else INFEASIBLE
    unbounded = solver is None and simplex(cost, rows, given) == "unbounded"
    for _ in range(200):
        answer = problem.has_point(n.lt(best.value, problem.objective), given)
        if answer.possible is False:
            return (
                best
                if best is INFEASIBLE
                else replace(best, unique=None, method="Z3 shows that no integer point is better")
            )
        if answer.possible is None:
            break
        if unbounded:  # with rational data, an unbounded relaxation leaves only infeasibility open
            return Outcome("unbounded", sp.oo, method="the objective grows along a ray of integer points")
        best = completed([answer.model.get(var, n.ZERO) for var in problem.variables])
    if best is INFEASIBLE:
        raise Unresolved("no integer point was found, and none was ruled out")
    return replace(
        best, proved=False, unique=None, method="branch and bound in floats; the point was checked exactly"
    )
