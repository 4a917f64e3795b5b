"""The corners of a linear program's feasible set."""

from __future__ import annotations

from functools import cmp_to_key
from itertools import combinations
from math import comb

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.limits import sign_of
from symfuzz.algebra.assumptions import Assumptions, Fork
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import SymfuzzError, Unresolved
from symfuzz.fuzzy.registry import builtin
from symfuzz.fuzzy.values import kind_of
from symfuzz.programs.linear import rows_of
from symfuzz.programs.parts import parts_of
from symfuzz.programs.problem import Problem
from symfuzz.programs.solution import Solution

MAX_BASES = 20_000
_DEPENDS = "which points are vertices depends on the parameters", "Narrow their range."


@builtin("program")
def vertices(given: Assumptions, program: Solution) -> list[list[Expr]]:
    """The corners of the closed feasible set, in lexical order; `integer=` is ignored."""
    if not isinstance(program, Solution):
        raise SymfuzzError(
            f"a program is wanted here, and this is {kind_of(program)}",
            "Pass what maximize or minimize gives.",
        )
    variables = program.problem.variables
    needs = n.conjuncts(domain_of(program.problem.formulas))
    constraints = (*(c for c in needs if n.symbols_of(c).isdisjoint(variables)), *program.problem.constraints)
    try:
        parts = parts_of(Problem(n.ZERO, constraints, variables), given)
    except Fork:
        raise Unresolved(*_DEPENDS) from None
    feasible = program.problem.feasible
    strict = any(isinstance(relation, n.Less) for relation in n.relations(feasible))
    has_points = given.possible(feasible) if parts and strict else bool(parts)
    if has_points is False:
        return []
    rows = rows_of(parts[0]) if len(parts) == 1 and parts[0].variables == variables else None
    if rows is None:
        raise SymfuzzError("only linear constraints have vertices", "Ask for the optimum instead.")
    if not (given & n.both(*constraints)).holds(n.both(*needs)):
        raise Unresolved("the program has no value at some points of its constraints", "Narrow those.")
    if comb(len(rows), len(variables)) > MAX_BASES:
        raise Unresolved("the program has too many constraints for its vertices to be listed")

    def order(a: list[Expr], b: list[Expr]) -> int:
        return next(filter(None, (sign_of(x - y, given) for x, y in zip(a, b, strict=True))), 0)

    found: list[list[Expr]] = []
    try:
        for basis in combinations(rows, len(variables)):
            matrix = sp.Matrix([row.coefficients for row in basis])
            if not given.decide(n.eq(size := matrix.det(), 0)):
                point = [
                    neat(x / size, given) for x in matrix.adjugate() * sp.Matrix([row.bound for row in basis])
                ]
                inside = n.both(*(row.at(point) for row in rows))
                if given.decide(inside) and all(order(point, other) for other in found):
                    found.append(point)
        if strict and found and (program.problem.parameters or not has_points):  # so it may be empty
            middle = (sp.Add(*column) / len(found) for column in zip(*found, strict=True))
            if not given.holds(substitute(feasible, dict(zip(variables, middle, strict=True)))):
                raise Unresolved("it is not known whether any point meets the strict constraints")
        return sorted(found, key=cmp_to_key(order))
    except Fork:
        raise Unresolved(*_DEPENDS) from None
