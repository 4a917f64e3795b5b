"""Newton's method for a square system: to polish a solution, and to prove that one is there."""

from __future__ import annotations

import sympy as sp
from flint import arb, arb_mat
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.enclosure import Encloser, precision
from symfuzz.algebra.enclosures.intervals import Range, Undefined, fraction
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.programs.problem import Point

BITS, PLACES, MAX_STEPS = 600, 40, 60
RADIUS = sp.Rational(1, 10**30)


def rounded(value: Expr, places: int) -> Expr:
    return sp.Rational(round(value * 10**places), 10**places)


def _jacobian(system: list[Expr], unknowns: list[Symbol]) -> list[list[Expr]]:
    return [[derivative(equation, u) for u in unknowns] for equation in system]


def _values(rows: list[list[Expr]], at: Encloser) -> arb_mat:
    return arb_mat([[at.value(entry).ball for entry in row] for row in rows])


def polished(system: list[Expr], start: dict[Symbol, float]) -> Point | None:
    """The solution near a start, to 40 places; None if the steps do not settle.

    Each step is damped a little, so that a solution that is not isolated is reached too.
    """
    unknowns = list(start)
    slopes = _jacobian(system, unknowns)
    with precision(BITS):
        x = [arb(value) for value in start.values()]
        for _ in range(MAX_STEPS):
            at = Encloser({u: Range(v, v) for u, v in zip(unknowns, x, strict=True)})
            try:
                jacobian, residual = _values(slopes, at).mid(), _values([[e] for e in system], at).mid()
                normal = jacobian.transpose() * jacobian + arb(10) ** -70
                step = normal.solve(jacobian.transpose() * residual, algorithm="approx").entries()
            except (ZeroDivisionError, Undefined):
                return None
            x = [(v - d).mid() for v, d in zip(x, step, strict=True)]
            if not all(abs(v) < 1e30 for v in x):
                return None
            if all(abs(d) < 10.0**-PLACES for d in step):
                values = (rounded(sp.Rational(fraction(v)), PLACES) for v in x)
                solved = all(abs(r) < 1e-25 for r in residual.entries())
                return dict(zip(unknowns, values, strict=True)) if solved else None
    return None


def around(point: Point, radius: Expr = RADIUS) -> Encloser:
    """Encloses over the box with this centre. Use it at the precision BITS."""
    reach = Range.rational(-radius.p, radius.q).hull(Range.rational(radius.p, radius.q))
    return Encloser({u: Range.rational(x.p, x.q).plus(reach) for u, x in point.items()})


def has_one_solution(system: list[Expr], point: Point) -> bool:
    """Krawczyk's test: whether exactly one solution lies within RADIUS of a point, a regular one."""
    slopes = _jacobian(system, list(point))
    with precision(BITS):
        box, radius = around(point), Range.rational(RADIUS.p, RADIUS.q).ball
        smooth = n.both(*map(domain_of, system), *(domain_of(slope) for row in slopes for slope in row))
        if box.truth(smooth) is not True:
            return False
        jacobian = _values(slopes, box)
        try:
            inverse = jacobian.mid().inv().mid()
        except ZeroDivisionError:
            return False
        offsets = arb_mat([[radius.union(-radius)] for _ in point])
        image = (1 - inverse * jacobian) * offsets
        image -= inverse * _values([[e] for e in system], around(point, n.ZERO))
        return all(abs(entry) < radius for entry in image.entries())
