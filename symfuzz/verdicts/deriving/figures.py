"""The plots of a report: of a derived value, and of a printed formula against the true one."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp
from contourpy import contour_generator
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import NOTHING
from symfuzz.algebra.deciding.constants import to_float
from symfuzz.algebra.floats.arrays import Floats, on_array
from symfuzz.fuzzy.cuts import VALUE
from symfuzz.fuzzy.membership import membership_function
from symfuzz.fuzzy.number import Fuzzy, IntervalValued
from symfuzz.language.reading import Reading
from symfuzz.notation import tree
from symfuzz.notation.figure import Figure
from symfuzz.numeric.curves import breaks, curve, is_drawable, mark, number_figure, numbers_figure, window
from symfuzz.programs.linear import affine
from symfuzz.programs.solution import Solution
from symfuzz.verdicts.claims import Claim, NoValue
from symfuzz.verdicts.judging.judgement import Judgement


def figure_of(value: Any, reading: Reading, methods: bool = True) -> Figure | None:
    if isinstance(value, Fuzzy | IntervalValued):
        return number_figure(value, reading.given, with_methods=methods) if is_drawable(value) else None
    if isinstance(value, Solution):
        return _region(value)
    if not isinstance(value, Expr) or len(n.symbols_of(value)) != 1 or n.contains(value, n.Unspecified):
        return None
    (var,) = n.symbols_of(value)
    if var.is_Dummy or (ends := _range(var, reading, [value], None)) is None:
        return None
    return Figure(tuple(curve(_only_where(value, reading), var, *ends, "line")), var.name, "value")


def _only_where(value: Expr, reading: Reading) -> Expr:
    return n.cases([(value, n.both(*(c for c in reading.assumed if n.symbols_of(c))))])


def _range(
    var: Symbol, reading: Reading, formulas: list[Expr], point: float | None
) -> tuple[float, float] | None:
    """The range to draw: as far as the variable may go, or else as far as something happens."""
    limits = breaks(reading.given.condition, var)
    asked = [q.args[0] for q in reading.questions if q.name == "membership" and is_drawable(q.args[0])]
    ends = [*limits, *([] if point is None else [point])]
    # Two limits may also be the ends of a gap, as in `z < 6 or z > 8`.
    closed = len(limits) > 1 and not any(
        reading.given.possible(n.compare(var, "==", sp.Rational(x)))
        for x in (min(limits) - 1, max(limits) + 1)
    )
    if not closed:
        ends += window(asked, NOTHING) if asked else [x for f in formulas for x in breaks(f, var)]
    if len(set(ends)) < 2:
        return None
    margin = 0.0 if closed or asked else (max(ends) - min(ends)) * 0.15
    return min(ends) - margin, max(ends) + margin


def printed_against_true(refuted: Judgement) -> Figure | None:
    """Both sides against the running variable, with the parameters of the counterexample."""
    found, claim = refuted.witness, refuted.claim
    if found is None:
        return None
    if claim.statement.is_law and (numbers := _numbers_of_law(found.instance)):
        return replace(numbers_figure(numbers), caption="The numbers of the counterexample.")
    if found.z is not None:
        goal = next(g for g in found.instance.goals if g.item == found.item and g.numbers)
        sides = [membership_function(number, NOTHING) for number in goal.numbers]
        low, high = window(goal.numbers, NOTHING)
        z = to_float(found.z)
        return _compared(sides, VALUE, (min(low, z), max(high, z)), z, "membership")
    symbols = [s for s in found.point if isinstance(s, Symbol) and not s.is_Dummy]
    running = [
        s for s in symbols if s.name in ("z", "alpha", "x") or len(symbols) == 1 or claim.statement.is_law
    ]
    if not running or len(claim.goals) != 1 or claim.reading.unspecified or found.undefined:
        return None
    var = running[0]
    try:
        instance: Claim = claim.at({key: value for key, value in found.point.items() if key != var})
    except NoValue:
        return None
    sides = instance.values
    if len(sides) != 2 or not all(isinstance(s, Expr) and n.symbols_of(s) <= {var} for s in sides):
        return None
    point = to_float(found.point[var])
    if (ends := _range(var, instance.reading, sides, point)) is None:
        return None
    return _compared([_only_where(side, instance.reading) for side in sides], var, ends, point, "value")


def _numbers_of_law(instance: Claim) -> list[tuple[str, Any]]:
    law = instance.statement
    own = (name for name, x in law.scope.definitions.items() if x.scope is law.scope)
    numbers = [(name, instance.evaluator.top(tree.name(name))) for name in own if name in instance.names]
    return [(f"${name}$", number) for name, number in numbers if is_drawable(number)]


def _compared(sides: list[Expr], var: Symbol, ends: tuple[float, float], point: float, up: str) -> Figure:
    marks = [
        *curve(sides[0], var, *ends, "line", "derived"),
        *curve(sides[1], var, *ends, "dashed", "as typed"),
    ]
    values = [on_array(side, var, np.array([point]))[0] for side in sides]
    return Figure((*marks, mark("crosses", [point] * 2, values, "counterexample")), var.name, up)


def _region(solution: Solution) -> Figure | None:
    """The feasible region of a program in two variables, with its optimum and the contour through it."""
    problem = solution.problem
    if len(problem.variables) != 2 or problem.parameters or solution.status != "optimal":
        return None
    if not all(isinstance(c, n.Relation) for c in problem.constraints):  # an `or` is no wall
        return None
    x, y = problem.variables
    best = [to_float(solution.coordinate(var)) for var in (x, y)]
    walls = [(c, affine(c.difference, (x, y))) for c in problem.constraints if isinstance(c, n.Relation)]
    lines = [tuple(map(to_float, (*form[0], form[1]))) for _, form in walls if form]
    crossings = [
        np.linalg.solve([a[:2], b[:2]], [-a[2], -b[2]])
        for k, a in enumerate(lines)
        for b in lines[:k]
        if abs(a[0] * b[1] - a[1] * b[0]) > 1e-12
    ]
    corners = np.array(
        [
            best,
            *(
                p
                for p in crossings
                if all(a * p[0] + b * p[1] + c <= 1e-7 * (1 + abs(c)) for a, b, c in lines)
            ),
        ]
    )
    low, high = corners.min(axis=0), corners.max(axis=0)
    size = np.where(high - low > 1e-9, high - low, max(np.max(high - low), np.max(np.abs(high)), 1.0))
    axes = [np.linspace(a - 0.08 * s, b + 0.3 * s, 241) for a, b, s in zip(low, high, size, strict=True)]
    floats = Floats(dict(zip((x, y), np.meshgrid(*axes), strict=True)))

    def grid(expr: sp.Basic) -> Any:
        return np.ma.masked_invalid(np.broadcast_to(floats(expr), (241, 241)).astype(float))

    def contour(expr: Expr, level: float, style: str, label: str) -> Any:
        pieces = contour_generator(*axes, grid(expr)).lines(level)
        points = np.concatenate([np.empty((0, 2)), *(np.vstack([p, [np.nan] * 2]) for p in pieces)])
        return mark(style, points[:, 0], points[:, 1], label)

    slack = n.greatest(-1, *(c.difference for c, _ in walls if isinstance(c, n.Less | n.AtMost)))
    regions = contour_generator(*axes, grid(slack), fill_type="OuterOffset").filled(-1e300, 0)[0]
    equations = any(isinstance(c, n.Same) for c, _ in walls)
    marks = [
        mark(
            "band",
            p[:, 0],
            p[:, 1],
            (("meets the inequalities" if equations else "feasible") if k == 0 else ""),
        )
        for k, p in enumerate(regions)
    ]
    marks += [
        contour(c.difference, 0, *(("line", "equation") if isinstance(c, n.Same) else ("rungs", "")))
        for c, _ in walls
    ]
    if affine(solution.objective, (x, y)) is None:  # the best contour alone may then be a mere speck
        heights = grid(solution.objective) * solution.sense
        levels = np.linspace(heights.min(), to_float(solution.value) * solution.sense, 5)[1:-1]
        marks += [
            contour(solution.objective, level * solution.sense, "riser", ("other contours" if k == 0 else ""))
            for k, level in enumerate(levels)
        ]
    marks.append(
        contour(
            solution.objective,
            to_float(solution.value) - 1e-9 * solution.sense,
            "dashed",
            "objective at its best",
        )
    )
    return Figure(
        (*marks, mark("star", best[:1], best[1:], "optimum" if solution.proved else "best found")),
        x.name,
        y.name,
    )
