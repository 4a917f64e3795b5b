"""Smooth programs with no parameters: a numeric search, and then as much proof as can be had."""

from __future__ import annotations

import warnings
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.deciding.constants import to_float, truth
from symfuzz.algebra.deciding.solver import satisfy
from symfuzz.algebra.enclosures.enclosure import enclose, precision
from symfuzz.algebra.enclosures.intervals import Undefined, fraction
from symfuzz.algebra.floats.arrays import Array, Floats
from symfuzz.algebra.floats.sampling import sample
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.polys import linear
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Unresolved
from symfuzz.programs import newton
from symfuzz.programs.convex import concave_forms, is_convex_program
from symfuzz.programs.linear import AT_STRICT_BOUND, affine
from symfuzz.programs.problem import INFEASIBLE, Outcome, Point, Problem
from symfuzz.programs.rays import along_rays
from symfuzz.programs.stationary import conditions, solutions

APART = 1e-3  # the share by which points differ that are too far apart to be one peak
STARTS, RESTARTS, IN_BOX, FAR = 8, 4, 4000, 1e9
RADIUS = sp.Rational(1, 10**12)
_BY_Z3 = "Z3 shows that no feasible point is better"
NO_OPTIMUM_FOUND = "the search found no optimum, and could not show that there is none"


class Stationary(NamedTuple):
    """A point that meets the first-order conditions to 40 places. It has the multipliers too."""

    active: list[n.Relation]
    system: list[Expr]
    prices: list[Symbol]
    point: Point


def search(problem: Problem) -> Outcome:
    witness = problem.has_point(n.TRUE, NOTHING)
    if witness.possible is False:
        return INFEASIBLE
    start = problem.point_of(witness)
    best, *_ = _local_search(problem, start) or [None]
    found = None if best is None else _by_convexity(problem, best)
    found = found or along_rays(problem, start, best)
    if found is not None:
        return found
    best, decidable = _restarted(problem, best)
    if best is None or np.abs(best).max() > FAR:
        raise Unresolved(NO_OPTIMUM_FOUND)
    near = _stationary(problem, best)
    if decidable:
        found = _exactly(problem, best, near) or (None if near is None else _enclosed(problem, near.point))
    if found is not None:
        return found
    if near is None:
        raise Unresolved(NO_OPTIMUM_FOUND)
    return _best_found(problem, near)


def _restarted(problem: Problem, best: Array | None) -> tuple[Array | None, bool]:
    """Search again from any clearly better point that Z3 knows of. Also whether it gave an answer."""
    for _ in range(RESTARTS):
        if best is None:
            break
        value = float(problem.floats_at(best)(problem.objective))
        bar = sp.Rational(f"{value + 1e-6 * (abs(value) + 1e-3):.9g}")
        answer = problem.has_point(n.lt(bar, problem.objective), NOTHING, effort=2)
        if not answer.possible:
            return best, answer.possible is False or bool(answer.model)
        best, *_ = _local_search(problem, problem.point_of(answer)) or [None]
    return None, False


def _best_in_box(problem: Problem, walls: list[n.Relation]) -> list[Array]:
    """The best of many points spread evenly between the variables' bounds. Other samples keep near 0."""
    box = []
    for var in problem.variables:
        lines = filter(None, (linear(c.difference, var) for c in walls if n.symbols_of(c) == {var}))
        ends = [(to_float(-start / slope), to_float(slope) > 0) for start, slope in lines]
        lows, highs = ([end for end, is_high in ends if is_high == side] for side in (False, True))
        if not (lows and highs):
            return []
        box.append((max(lows), min(highs)))
    low, high = np.transpose(box)
    shares = np.random.default_rng(0).uniform(-0.05, 1.05, (IN_BOX, len(box))).clip(0, 1)
    points = low + (high - low) * shares
    floats = Floats(dict(zip(problem.variables, points.T, strict=True)))
    values = np.broadcast_to(np.where(floats(n.both(*walls)), floats(problem.objective), np.nan), IN_BOX)
    return [points[k] for k in np.argsort(-values)[: STARTS // 2] if np.isfinite(values[k])]


def _local_search(problem: Problem, start: Point) -> list[Array]:
    """The feasible points that local searches end at, the best first."""
    from scipy.optimize import minimize

    variables = problem.variables

    def numeric(expr: Expr) -> dict[str, Any]:
        slopes = [derivative(expr, var) for var in variables]

        def jacobian(x: Array) -> Array:
            floats = problem.floats_at(x)
            return np.nan_to_num([float(floats(slope)) for slope in slopes])

        return {"fun": lambda x: float(problem.floats_at(x)(expr)), "jac": jacobian}

    walls = [c for c in problem.constraints if isinstance(c, n.Less | n.AtMost)]
    limits = [{"type": "ineq", **numeric(-c.difference)} for c in walls]
    limits += [{"type": "eq", **numeric(c.difference)} for c in problem.constraints if isinstance(c, n.Same)]
    cloud = sample(Assumptions(walls), frozenset(variables))
    starts = [np.array([to_float(start[var]) for var in variables])]
    if cloud.size:
        values = np.nan_to_num(
            np.broadcast_to(Floats(cloud.columns)(problem.objective), cloud.size), nan=-np.inf
        )
        picks = [
            *np.argsort(-values)[: STARTS // 2],
            *np.linspace(0, cloud.size - 1, STARTS // 2).astype(int),
        ]
        starts += [np.array([cloud.columns[var][k] for var in variables]) for k in picks]
    starts += _best_in_box(problem, walls)
    goal, found = numeric(-problem.objective), []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for x in starts:
            x = minimize(
                x0=x, method="SLSQP", constraints=limits, options={"ftol": 1e-13, "maxiter": 200}, **goal
            ).x
            slack = (-abs(c["fun"](x)) if c["type"] == "eq" else c["fun"](x) for c in limits)
            if np.isfinite(goal["fun"](x)) and all(s > -1e-6 * (1 + np.abs(x).max()) for s in slack):
                found.append(x)
    return sorted(found, key=goal["fun"])


def _rivalled(problem: Problem, centre: Point) -> frozenset[Symbol]:
    """The variables in which other points differ that seem to be as good. A mirror image often is."""
    best = np.array([float(centre[var]) for var in problem.variables])
    value = float(problem.floats_at(best)(problem.objective))
    others = _local_search(problem, {var: -x for var, x in centre.items()})
    ties = [
        x for x in others if abs(problem.floats_at(x)(problem.objective) - value) <= 1e-9 * abs(value) + 1e-13
    ]
    apart = [np.abs(x - best) > APART * (1 + np.abs(best)) for x in ties]
    return frozenset(var for k, var in enumerate(problem.variables) if any(row[k] for row in apart))


def _stationary(problem: Problem, best: Array) -> Stationary | None:
    """Newton's method on the first-order conditions, with independent ones of the constraints that bind."""
    floats, active, normals = problem.floats_at(best), list[n.Relation](), np.zeros((0, len(best)))

    def gradient(expr: Expr) -> Array:
        return np.array([float(floats(derivative(expr, var))) for var in problem.variables])

    relations = [c for c in problem.constraints if isinstance(c, n.Relation)]
    for c in sorted(relations, key=lambda c: not isinstance(c, n.Same)):
        if abs(floats(c.difference)) < 1e-7 * (1 + sum(abs(floats(side)) for side in c.args)):
            more = np.vstack([normals, gradient(c.difference)])
            if np.isfinite(more).all() and np.linalg.matrix_rank(more) > len(active):
                active, normals = [*active, c], more
    if not np.isfinite(slope := gradient(problem.objective)).all():
        return None
    system, prices = conditions(problem, active)
    start = [*best, *np.linalg.lstsq(normals.T, slope, rcond=None)[0]]
    point = newton.polished(system, dict(zip([*problem.variables, *prices], map(float, start), strict=True)))
    if point is None or not np.allclose([float(point[v]) for v in problem.variables], best, 1e-2, 1e-2):
        return None
    gaps = (to_float(substitute(c.difference, point)) for c in relations if c not in active)
    return Stationary(active, system, prices, point) if all(gap < 1e-20 for gap in gaps) else None


def _closed_form(problem: Problem, near: Stationary) -> Point | None:
    """The same point exactly, if it is rational or elimination finds it."""
    guess = {u: x.limit_denominator(10**17) for u, x in near.point.items()}
    if all(abs(guess[u] - x) < 1e-39 for u, x in near.point.items()) and _solves(near, guess):
        return guess
    equations = [affine(equation, tuple(near.point)) for equation in near.system]
    if all(row and all(c.is_Rational for c in (*row[0], row[1])) for row in equations):
        rows, pivots = sp.Matrix([[*row[0], -row[1]] for row in equations if row]).to_DM().to_field().rref()
        if list(pivots) == list(range(len(near.point))):
            return dict(zip(near.point, rows.to_Matrix()[:, -1], strict=True))
    if len(near.point) > 8 or n.contains(problem.objective, sp.Function):
        return None
    for found in solutions(near.system, list(near.point), NOTHING):
        close = all(abs(to_float(found[u] - x)) < 1e-30 for u, x in near.point.items())
        if close and not n.contains(sp.Tuple(*found.values()), n.RootOf) and _solves(near, found):
            return {u: neat(x, NOTHING) for u, x in found.items()}
    return None


def _solves(near: Stationary, point: Point) -> bool:
    return bool(truth(n.both(*(n.eq(substitute(equation, point), 0) for equation in near.system))))


def _by_convexity(problem: Problem, best: Array) -> Outcome | None:
    """In a convex program the first-order conditions suffice, met exactly or within a proved box."""
    for form in concave_forms(problem, NOTHING):
        near = _stationary(form, best)
        if near is None or not is_convex_program(form, near.active, NOTHING):
            continue
        binding = zip(near.prices, near.active, strict=True)
        priced = [price for price, c in binding if not isinstance(c, n.Same)]
        regular = newton.has_one_solution(near.system, near.point)
        slack = n.both(*(c for c in form.constraints if c not in near.active), *(n.lt(0, p) for p in priced))
        with precision(newton.BITS):
            box = newton.around(near.point)
            regular = (
                regular and box.truth(slack) is True and not any(isinstance(c, n.Less) for c in near.active)
            )
            value = box.value(problem.objective)
        method = "the program is convex, and the first-order conditions hold"
        exact = _closed_form(problem, near)
        if exact and truth(substitute(n.both(form.feasible, *(n.le(0, p) for p in priced)), exact)):
            point = {var: exact[var] for var in problem.variables}
            return Outcome(
                "optimal", substitute(problem.objective, point), point, method, unique=regular or None
            )
        if regular and value.finite:
            low, high = (newton.rounded(sp.Rational(fraction(end)), 30) for end in value)
            bounds = low - newton.RADIUS, high + newton.RADIUS
            found = _boxed(problem, near.point, newton.RADIUS, bounds, f"{method} within 1e-30 of this point")
            return replace(found, unique=True)
    return None


def _box(point: Point, radius: Expr) -> list[n.Condition]:
    return [n.le(*pair) for var, x in point.items() for pair in ((x - radius, var), (var, x + radius))]


def _boxed(problem: Problem, centre: Point, radius: Expr, bounds: tuple[Expr, Expr], method: str) -> Outcome:
    """A proved optimum that lies in a small box, with a value between two bounds."""
    centre = {var: centre[var] for var in problem.variables}
    point = {var: problem.found(x, var, True) for var, x in centre.items()}
    value = problem.found(_value_near(problem, centre), None, True)
    facts = n.both(
        substitute(n.both(*_box(centre, radius)), point), n.le(bounds[0], value), n.le(value, bounds[1])
    )
    return Outcome("optimal", value, point, method, facts=facts, floor=bounds[0])


def _exactly(problem: Problem, best: Array, near: Stationary | None) -> Outcome | None:
    """The optimum in closed form, if there is a candidate and Z3 finds none better."""
    guess = {v: sp.Rational(x).limit_denominator(1000) for v, x in zip(problem.variables, best, strict=True)}
    closure = n.both(*(n.le(*c.args) if isinstance(c, n.Less) else c for c in problem.constraints))
    for found in filter(None, (near and _closed_form(problem, near), guess)):
        point = {var: found[var] for var in problem.variables}
        value = neat(substitute(problem.objective, point), NOTHING)
        if n.undefined(value) or not truth(substitute(closure, point)):
            continue
        if to_float(value) < problem.floats_at(best)(problem.objective) - 1e-6 * (1 + abs(to_float(value))):
            continue
        if problem.has_point(n.lt(value, problem.objective), NOTHING).possible is False:
            return _attained(problem, Outcome("optimal", value, point, _BY_Z3))
    # On a curve of optima, the point that a search ends at is nothing special, but the value may be.
    reached = float(problem.floats_at(best)(problem.objective))
    value = sp.Rational(reached).limit_denominator(1000)
    if (
        abs(value - reached) < 1e-7
        and problem.has_point(n.lt(value, problem.objective), NOTHING).possible is False
    ):
        if (answer := problem.has_point(n.le(value, problem.objective), NOTHING)).possible:
            return Outcome("optimal", value, problem.point_of(answer), _BY_Z3)
    return None


def _attained(problem: Problem, bound: Outcome) -> Outcome:
    """From a point of the closure that no feasible point beats, to the outcome."""
    if truth(substitute(problem.feasible, bound.point)):
        return bound
    answer = problem.has_point(n.le(bound.value, problem.objective), NOTHING)
    if answer.possible:
        return replace(bound, point=problem.point_of(answer))
    inside, t = problem.has_point(n.TRUE, NOTHING), n.private("t", "attained")
    if answer.possible is False and inside.possible:
        # The value is the supremum if feasible points tend to that point.
        path = {var: x + t * (inside.model.get(var, n.ZERO) - x) for var, x in bound.point.items()}
        if Stretch(t, n.ZERO, RADIUS, NOTHING).inside.holds(substitute(problem.feasible, path)):
            return Outcome("unattained", bound.value, method=AT_STRICT_BOUND)
    raise Unresolved(
        "it could not be decided whether the supremum is attained",
        "Write the strict constraints with <= or >=.",
    )


def _value_near(problem: Problem, point: Point) -> Expr:
    """A rational just below the objective at a point."""
    try:
        low = enclose(substitute(problem.objective, point), 200).low
    except Undefined:
        raise Unresolved(NO_OPTIMUM_FOUND) from None
    if not low.is_finite():
        raise Unresolved("the objective rests on a number that is known too roughly")
    return newton.rounded(sp.Rational(fraction(low)), 40) - sp.Rational(1, 10**40)


def _enclosed(problem: Problem, point: Point) -> Outcome | None:
    """Every point nearly as good as this one lies in a tiny box, so every optimum does."""
    if n.contains(problem.formulas, sp.Function):
        return None
    value = _value_near(problem, point)
    floor, ceiling = newton.rounded(value, 30) - sp.Rational(1, 10**28), newton.rounded(value, 15) + RADIUS
    good = n.le(floor, problem.objective)
    box = _box({var: newton.rounded(point[var], 15) for var in problem.variables}, RADIUS / 2)
    near = NOTHING & n.both(*box)
    if not all(near.holds(c) for c in problem.constraints if isinstance(c, n.Less)):
        return None  # the feasible set is not closed there, so the supremum might not be attained
    if not problem.has_point(good, NOTHING).possible:
        return None
    if any(
        problem.has_point(n.both(good, n.negate(wall)), NOTHING).possible is not False
        for wall in (n.le(problem.objective, ceiling), *box)
    ):
        return None
    return _boxed(
        problem,
        point,
        RADIUS,
        (floor, ceiling),
        "Z3 shows that every optimum agrees with this point to 12 decimal places",
    )


def _best_found(problem: Problem, near: Stationary) -> Outcome:
    if any(isinstance(c, n.Less) for c in near.active):
        raise Unresolved("the best point found breaks a strict constraint", "Write it with <= or >=.")
    centre, floor = {var: near.point[var] for var in problem.variables}, -sp.oo
    for witness in (centre, satisfy([problem.feasible, *_box(centre, RADIUS)]).model):
        if len(witness) == len(centre) and truth(substitute(problem.feasible, witness)):
            floor = _value_near(problem, witness)
            break
    value = problem.found(_value_near(problem, centre), None, False)
    point = {var: problem.found(x, var, False) for var, x in centre.items()}
    method = f"the best of {STARTS + 1} local searches, polished by Newton's method"
    return Outcome("optimal", value, point, method, False, floor=floor, rivalled=_rivalled(problem, centre))
