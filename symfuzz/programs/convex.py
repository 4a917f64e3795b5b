"""Convex programs, in which a point that meets the first-order conditions is a global optimum."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

import numpy as np
import sympy as sp
from flint import fmpq_mat
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.enclosures.delicate import applied
from symfuzz.algebra.floats.arrays import Floats
from symfuzz.algebra.floats.sampling import sample
from symfuzz.algebra.forms.neatness import weight
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import cancel, factored, flint
from symfuzz.programs.linear import affine
from symfuzz.programs.problem import Problem

MAX_WEIGHT = 600


def convex_hessian(expr: Expr, variables: tuple[Symbol, ...], inside: Assumptions) -> sp.Matrix | None:
    """The Hessian, unless floats show that an attempt to prove convexity would be wasted."""
    slopes = [derivative(expr, var) for var in variables]
    rows = [[derivative(slope, var) for var in variables] for slope in slopes]
    if symbols := n.symbols_of(sp.Tuple(*(entry for row in rows for entry in row))):
        cloud = sample(Assumptions(inside.about(expr)), symbols)
        floats = Floats(cloud.columns)
        matrices = np.array([[np.broadcast_to(floats(entry), cloud.size) for entry in row] for row in rows]).T
        bends = np.linalg.eigvalsh(matrices[np.isfinite(matrices).all(axis=(1, 2))])
        if np.any(bends[:, 0] < -1e-6 * np.abs(bends).max(axis=1) - 1e-9):
            return None
    if any(weight(entry) > MAX_WEIGHT for row in rows for entry in row):
        return None
    return sp.Matrix([[cancel(entry) for entry in row] for row in rows])


def smooth_where(expr: Expr, variables: tuple[Symbol, ...]) -> n.Condition:
    """Where a formula and its slopes are defined. The Hessian alone can miss a kink, as in sqrt(x^2)."""
    return domain_of(sp.Tuple(expr, *(derivative(expr, var) for var in variables)))


def polyhedron(problem: Problem) -> n.Condition:
    """The linear constraints. They bound a convex set that holds every feasible point."""
    relations = (c for c in problem.constraints if isinstance(c, n.Less | n.AtMost | n.Same))
    return n.both(*(c for c in relations if affine(c.difference, problem.variables)))


def concave_forms(problem: Problem, given: Assumptions) -> list[Problem]:
    """Programs whose optimum is this one's, if they have one and their objective is concave.

    The first leaves out the boundary at which a root has no derivative; by continuity no point there
    is better. The second takes the logarithm of a product, which is 0 at the points that it leaves out.
    """
    objective, inside = problem.objective, given & problem.feasible
    roots = [p.base for p in n.subterms(objective) if p.is_Pow and not p.exp.is_Integer]
    edges = [n.lt(0, base) for base in roots if problem.involves(base) and affine(base, problem.variables)]
    forms = [replace(problem, constraints=(*problem.constraints, *edges))]
    scale, product = factored(objective).as_independent(*problem.variables, as_Add=False)
    if (product.is_Mul or isinstance(product, sp.exp)) and given.holds(n.ne(scale, 0)):
        terms, positive = [], []
        for base, k in (f.as_base_exp() for f in sp.Mul.make_args(product)):
            if base is sp.E:
                terms.append(k)
                continue
            if k.is_Integer and inside.holds(n.le(base, 0)):
                base, scale = -base, scale * (-1) ** k
            if problem.involves(k) or not inside.holds(
                n.either(n.lt(0, base), n.both(n.eq(base, 0), n.lt(0, k)))
            ):
                return forms
            terms.append(k * applied(sp.log, base))
            positive.append(n.lt(0, base))
        if given.holds(n.lt(0, scale)):
            forms.append(
                replace(problem, objective=sp.Add(*terms), constraints=(*problem.constraints, *positive))
            )
    return forms


def is_convex(expr: Expr, variables: tuple[Symbol, ...], inside: Assumptions) -> bool:
    """Whether a formula was shown to be convex on a convex set, as a whole or term by term."""
    terms = sp.Add.make_args(expr)
    quadratic = [t for t in terms if t.is_polynomial(*variables) and sp.total_degree(t, *variables) <= 2]
    parts = [sp.Add(*quadratic), *(t for t in terms if t not in quadratic)]
    return any(all(_bends_up(part, variables, inside) for part in way) for way in (parts, [expr]))


def _bends_up(expr: Expr, variables: tuple[Symbol, ...], inside: Assumptions) -> bool:
    used = tuple(var for var in variables if var in n.symbols_of(expr))
    matrix = convex_hessian(expr, used, inside)
    if matrix is None or not inside.holds(n.both(smooth_where(expr, used), *map(domain_of, matrix))):
        return False
    if all(entry.is_Rational for entry in matrix):
        # A symmetric matrix has no negative eigenvalue if its negative's polynomial has no negative term.
        return all(
            c >= 0 for c in fmpq_mat(len(used), len(used), [-flint(e) for e in matrix]).charpoly().coeffs()
        )
    rows = (list(some) for k in range(len(used)) for some in combinations(range(len(used)), k + 1))
    minors = (factored(matrix.extract(some, some).det(method="berkowitz")) for some in rows)
    return len(used) <= 3 and all(inside.holds(n.le(0, minor)) for minor in minors)


def is_convex_program(problem: Problem, active: list[n.Relation], given: Assumptions) -> bool:
    """Whether the objective is concave and the constraints that bind are convex."""
    inside, variables = given & polyhedron(problem), problem.variables
    curved = [c for c in active if not affine(c.difference, variables)]
    return not any(isinstance(c, n.Same) for c in curved) and all(
        is_convex(f, variables, inside) for f in (-problem.objective, *(c.difference for c in curved))
    )
