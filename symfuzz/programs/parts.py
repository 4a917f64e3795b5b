"""Splitting a program with minima, maxima and cases into programs that have none."""

from __future__ import annotations

from dataclasses import replace
from itertools import count

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import as_fraction
from symfuzz.algebra.terms.substitution import rebuild, substitute
from symfuzz.errors import Unresolved
from symfuzz.programs.convex import polyhedron
from symfuzz.programs.linear import affine
from symfuzz.programs.problem import Problem


def settled(condition: n.Condition, problem: Problem, given: Assumptions) -> n.Condition:
    """The condition with its relations between parameters decided."""
    if not problem.involves(condition):
        return n.TRUE if given.decide(condition) else n.FALSE
    return (
        condition
        if isinstance(condition, n.Relation)
        else rebuild(condition, lambda c: settled(c, problem, given))
    )


def _extreme_terms(expr: Expr) -> list[tuple[Expr, Expr]]:
    """The terms that are a rational multiple of a least or a greatest."""
    pairs = (term.as_coeff_Mul() for term in sp.Add.make_args(expr))
    return [(scale, choice) for scale, choice in pairs if isinstance(choice, n.Least | n.Greatest)]


def _next_choice(expr: sp.Basic) -> n.Choice | None:
    """Cases are opened before their tests, for a choice in a test need not have a value everywhere."""
    if isinstance(expr, n.Cases) or not n.contains(expr, n.Choice):
        return expr if isinstance(expr, n.Cases) else None
    inner = map(_next_choice, reversed(expr.args[1:] if isinstance(expr, n.Binder) else expr.args))
    return next(filter(None, inner), expr if isinstance(expr, n.Choice) else None)


def parts_of(problem: Problem, given: Assumptions) -> list[Problem]:
    """Programs without choices whose feasible sets, projected, cover this one's."""
    extra: list[Symbol] = []
    serial = count()

    def variable() -> Symbol:
        extra.append(n.private(f"s{next(serial)}", "parts of"))
        return extra[-1]

    def opened(condition: n.Condition) -> n.Condition:
        choice = _next_choice(condition)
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
        choice = _next_choice(objective)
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
        options = n.alternatives(settled(condition, wide, given))
        if options is None or len(found) > 256:
            raise Unresolved("the program falls into too many pieces")
        for option in options:
            used = n.symbols_of(sp.Tuple(objective, *option))
            part = Problem(
                objective, option, (*problem.variables, *(v for v in extra if v in used)), problem.integers
            )
            if len(options) == 1 or part.has_point(n.TRUE, given).possible is not False:
                found.append(_cleared(part, given))
    return [part for part in found if n.FALSE not in part.constraints]


def _cleared(part: Problem, given: Assumptions) -> Problem:
    """Make linear each constraint on a quotient whose denominator has one sign, as a possibility has."""

    def cleared(constraint: n.Condition) -> n.Condition:
        if not any(p.is_Pow and p.exp.is_negative and part.involves(p) for p in n.subterms(constraint)):
            return constraint
        top, bottom = as_fraction(constraint.args[0] - constraint.args[1])
        if not affine(top, part.variables):
            return constraint
        inside = given & polyhedron(part)
        signs = inside.signs(bottom)
        if signs not in ({1}, {-1}) or not inside.holds(domain_of(constraint)):
            return constraint
        return settled(n.relate(type(constraint), min(signs) * top, 0), part, given)

    constraints = n.conjuncts(n.both(*map(cleared, part.constraints)))
    return replace(part, constraints=constraints)
