"""Smooth programs with no parameters: a numeric search, and then as much proof as can be had."""

from __future__ import annotations

import warnings
from itertools import product
from typing import Any

import numpy as np
import sympy as sp
from flint import arb, arb_mat
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.calculus import derivative
from symfuzz.algebra.constants import to_float, truth
from symfuzz.algebra.enclosure import Encloser, enclose, precision
from symfuzz.algebra.floats import Array, Floats
from symfuzz.algebra.forms import neat
from symfuzz.algebra.intervals import Range, Undefined, fraction
from symfuzz.algebra.inverse import Stretch
from symfuzz.algebra.sampling import rational, sample
from symfuzz.algebra.solver import satisfy
from symfuzz.algebra.substitution import substitute
from symfuzz.errors import Unresolved
from symfuzz.programs.linear import affine
from symfuzz.programs.problem import INFEASIBLE, Outcome, Point, Problem
from symfuzz.programs.stationary import conditions, solutions

STARTS, FAR = 8, 1e7
RADIUS = sp.Rational(1, 10**12)


def search(problem: Problem) -> Outcome:
    witness = problem.has_point(n.TRUE, NOTHING)
    if witness.possible is False:
        return INFEASIBLE
    start = {var: witness.model.get(var, n.ZERO) for var in problem.variables}
    best = _local_search(problem, start)
    escape = _along_rays(problem, start, best)
    if escape is not None:
        return escape
    if best is None or np.abs(best).max() > FAR:
        raise Unresolved("the search found no optimum, and could not show that there is none")
    floats = Floats(dict(zip(problem.variables, best, strict=True)))
    relations = [c for c in problem.constraints if isinstance(c, n.Relation)]
    sizes = [1 + sum(abs(floats(side)) for side in c.args) for c in relations]
    active = [c for c, size in zip(relations, sizes, strict=True) if abs(floats(c.difference)) < 1e-7 * size]
    system, prices = conditions(problem, active[: len(best)])
    point = _polished(system, [*problem.variables, *prices], best) or dict(
        zip(problem.variables, map(rational, best), strict=True)
    )
    point = {var: point[var] for var in problem.variables}
    return (
        _exactly(problem, system, prices, point) or _enclosed(problem, point) or _best_found(problem, point)
    )


def _local_search(problem: Problem, start: Point) -> Array | None:
    from scipy.optimize import minimize

    variables = problem.variables

    def numeric(expr: Expr) -> dict[str, Any]:
        slopes = [derivative(expr, var) for var in variables]

        def jacobian(x: Array) -> Array:
            floats = Floats(dict(zip(variables, x, strict=True)))
            return np.nan_to_num([float(floats(slope)) for slope in slopes])

        return {"fun": lambda x: float(Floats(dict(zip(variables, x, strict=True)))(expr)), "jac": jacobian}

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
    return min(found, key=goal["fun"], default=None)


def _polished(system: list[Expr], unknowns: list[Symbol], start: Array) -> Point | None:
    """Newton's method on the first-order conditions, to 40 digits."""
    slopes = [[derivative(equation, u) for u in unknowns] for equation in system]
    with precision(200):
        x = [arb(float(v)) for v in start] + [arb(0.001)] * (len(unknowns) - len(start))
        for _ in range(12):
            at = Encloser({u: Range(v, v) for u, v in zip(unknowns, x, strict=True)})
            try:
                jacobian = arb_mat([[at.value(slope).middle for slope in row] for row in slopes])
                step = jacobian.solve(arb_mat([[at.value(equation).middle] for equation in system])).entries()
            except (ZeroDivisionError, Undefined):
                return None
            x = [(v - d).mid() for v, d in zip(x, step, strict=True)]
            if all(abs(d) < 1e-45 for d in step):
                near = all(abs(v - s) < 1e-2 * (1 + abs(s)) for v, s in zip(x, start, strict=False))
                return (
                    {u: _digits(sp.Rational(fraction(v)), 40) for u, v in zip(unknowns, x, strict=True)}
                    if near
                    else None
                )
    return None


def _digits(value: Expr, places: int) -> Expr:
    return sp.Rational(round(value * 10**places), 10**places)


def _closure(problem: Problem) -> n.Condition:
    return n.both(*(n.le(*c.args) if isinstance(c, n.Less) else c for c in problem.constraints))


def _exactly(problem: Problem, system: list[Expr], prices: list[Symbol], near: Point) -> Outcome | None:
    """The optimum in closed form, if elimination finds the point and Z3 finds none better."""
    guess = {var: sp.Rational(value).limit_denominator(10**5) for var, value in near.items()}
    points = (
        [guess] if all(abs(guess[var] - near[var]) < 1e-13 or abs(near[var]) < 1e-7 for var in near) else []
    )
    if not points and not n.contains(problem.objective, sp.Function):
        points = [
            p
            for p in solutions(system, [*problem.variables, *prices], NOTHING)
            if not n.contains(sp.Tuple(*p.values()), n.RootOf)
        ]
    for found in points:
        point = {var: neat(found[var], NOTHING) for var in near}
        if all(abs(to_float(point[var] - near[var])) < 1e-6 for var in near) and truth(
            substitute(_closure(problem), point)
        ):
            value = neat(substitute(problem.objective, point), NOTHING)
            if (
                not n.undefined(value)
                and problem.has_point(n.lt(value, problem.objective), NOTHING).possible is False
            ):
                return Outcome("optimal", value, point, "Z3 shows that no feasible point is better")
    return None


def _value_near(problem: Problem, point: Point) -> tuple[Expr, Expr]:
    found = enclose(substitute(problem.objective, point), 200)
    return sp.Rational(fraction(found.low)), sp.Rational(fraction(found.high))


def _enclosed(problem: Problem, point: Point) -> Outcome | None:
    """Every point nearly as good as this one lies in a tiny box, so every optimum does."""
    if n.contains(sp.Tuple(problem.objective, *problem.constraints), sp.Function):
        return None
    value = _value_near(problem, point)[0]
    floor, ceiling = _digits(value, 30) - sp.Rational(1, 10**28), _digits(value, 15) + RADIUS
    good, centre = n.le(floor, problem.objective), {var: _digits(x, 15) for var, x in point.items()}
    box = [n.le(*pair) for var, x in centre.items() for pair in ((x - RADIUS, var), (var, x + RADIUS))]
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
    found, best = {var: n.Found(x, sp.Integer(k)) for k, (var, x) in enumerate(point.items())}, n.Found(value)
    facts = n.both(substitute(n.both(*box), found), n.le(floor, best), n.le(best, ceiling))
    method = "Z3 shows that every optimum lies within 1e-12 of this point"
    return Outcome("optimal", best, found, method, facts=facts)


def _best_found(problem: Problem, point: Point) -> Outcome:
    best, facts = n.Found(_value_near(problem, point)[0]), n.TRUE
    nearby = n.both(
        *(n.le(*pair) for var, x in point.items() for pair in ((x - RADIUS, var), (var, x + RADIUS)))
    )
    for witness in (point, satisfy([problem.feasible, nearby]).model):
        if len(witness) == len(point) and truth(substitute(problem.feasible, witness)):
            facts = n.le(_digits(_value_near(problem, witness)[0], 30) - sp.Rational(1, 10**30), best)
            break
    found = {var: n.Found(x, sp.Integer(k)) for k, (var, x) in enumerate(point.items())}
    return Outcome(
        "optimal",
        best,
        found,
        f"the best of {STARTS + 1} local searches, polished by Newton's method",
        False,
        facts=facts,
    )


def _directions(problem: Problem, start: Point, best: Array | None) -> list[tuple[Expr, ...]]:
    """Directions in which the objective may go on rising for ever."""
    variables = problem.variables
    walls = [(c, affine(c.difference, variables)) for c in problem.constraints if isinstance(c, n.Relation)]
    cone = [(n.eq if isinstance(c, n.Same) else n.le)(c.difference - form[1], 0) for c, form in walls if form]
    rising = []
    for part in n.subterms(problem.objective):
        form = (
            affine(part.args[0], variables)
            if isinstance(part, sp.Function) and problem.involves(part)
            else None
        )
        if form is not None:
            u = n.private("u", 62)
            gain = derivative(substitute(problem.objective, {part: u}), u) * part.fdiff()
            sign = np.sign(to_float(substitute(substitute(gain, {u: part}), start)))
            slope = sp.Add(
                *(
                    rational(to_float(c / max(form[0], key=lambda c: abs(to_float(c))))) * v
                    for c, v in zip(form[0], variables, strict=True)
                )
            )
            lead = np.sign(to_float(max(form[0], key=lambda c: abs(to_float(c)))))
            rising += [n.lt(0, int(sign * lead) * slope)] if abs(sign) == 1 else []
    model = satisfy([*cone, *rising]).model if rising else {}
    found = [tuple(model.get(var, n.ZERO) for var in variables)]
    if best is not None and np.abs(best).max() > 1e3:
        found.append(tuple(rational(round(x / np.abs(best).max(), 2)) for x in best))
    found += product(map(sp.Integer, (1, 0, -1)), repeat=len(variables)) if len(variables) < 4 else []
    return [
        d for d in found if any(d) and truth(substitute(n.both(*cone), dict(zip(variables, d, strict=True))))
    ]


def _along_rays(problem: Problem, start: Point, best: Array | None) -> Outcome | None:
    """A feasible ray along which the objective tends to infinity, or to a bound that it never meets."""
    t = n.private("t", 62)
    ray, beaten = Stretch(t, n.ZERO, sp.oo, NOTHING), False
    so_far = (
        -np.inf
        if best is None
        else Floats(dict(zip(problem.variables, best, strict=True)))(problem.objective)
    )
    for direction in _directions(problem, start, best):
        path = {var: start[var] + d * t for var, d in zip(problem.variables, direction, strict=True)}
        along = substitute(problem.objective, path)
        far = Floats({t: np.float64(1e12)})(along)
        if far >= so_far - 1e-3 and ray.inside.holds(substitute(problem.feasible, path)):
            try:
                limit = ray.at_end(along)
            except Unresolved:
                continue
            method = "the objective tends to it along a feasible ray"
            if limit is sp.oo:
                return Outcome("unbounded", limit, method="the objective grows along a feasible ray")
            if problem.has_point(n.le(limit, problem.objective), NOTHING).possible is False:
                return Outcome("unattained", limit, method=f"{method}, and stays below it everywhere")
            beaten = beaten or to_float(limit) > so_far + 1e-9
    if beaten:
        raise Unresolved(
            "the objective rises toward infinity beyond the best point found; there may be no optimum"
        )
    return None
