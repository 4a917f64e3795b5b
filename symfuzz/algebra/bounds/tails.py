"""Rigorous bounds on an integrand beside a singular end, as a multiple of a power of the distance."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from typing import NamedTuple

import sympy as sp
from flint import arb
from sympy import Expr, Symbol

from symfuzz.algebra.enclosures.enclosure import Encloser
from symfuzz.algebra.enclosures.intervals import EVERYTHING, INF, NOUGHT, Ball, Range, Undefined
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.substitution import substitute

_LOG_ORDER = 50  # |log(g)| <= 50 g^(-1/50) on (0, 1]


class Growth(NamedTuple):
    """The absolute value lies in `scale` times gap^order, for every gap in the range."""

    scale: Range
    order: Fraction

    def tail(self, reach: Ball) -> Ball:
        """A bound on the integral from 0 to a reach."""
        if self.order <= -1:
            return INF
        power = arb(self.order.numerator) / self.order.denominator + 1
        return (self.scale.high * reach**power / power).upper()


def _size(expr: Expr, near: Encloser) -> Range:
    try:
        value = near.value(expr)
    except Undefined:
        value = EVERYTHING
    ends = value.low.abs_lower(), value.high.abs_lower()
    high = max(value.low.abs_upper(), value.high.abs_upper()) if value.finite else INF
    return Range(NOUGHT if 0 in value.signs or not value.finite else min(ends), high)


def growth(expr: Expr, gap: Symbol, near: Encloser) -> Growth:
    """For a formula without choices, over the range of the gap in `near`, which must lie in [0, 1]."""
    size = _size(expr, near)
    if size.finite and size.low > 0:
        return Growth(size, Fraction(0))
    if expr.is_Mul:
        parts = [growth(factor, gap, near) for factor in expr.args]
        return Growth(
            reduce(Range.times, (p.scale for p in parts)), sum((p.order for p in parts), Fraction(0))
        )
    if expr.is_Pow and expr.exp.is_Rational:
        (scale, order), p, q = growth(expr.base, gap, near), expr.exp.p, expr.exp.q
        if (scale.high if p > 0 else scale.low) > 0:
            return Growth(scale.root(q).integer_power(p), order * p / q)
    if size.finite:
        slope = _size(derivative(expr, gap), near)
        if slope.finite and substitute(expr, {gap: 0}) == 0:  # by the mean value theorem
            return Growth(slope, Fraction(1))
    elif expr.is_Add:
        parts = [growth(term, gap, near) for term in expr.args]
        total = reduce(Range.plus, (p.scale for p in parts))
        return Growth(Range(NOUGHT, total.high), min(p.order for p in parts))
    elif isinstance(expr, sp.log):
        scale, order = growth(expr.args[0], gap, near)
        if scale.finite and scale.low > 0:
            spread = abs(order) * _LOG_ORDER
            bound = abs(scale.log().ball) + arb(spread.numerator) / spread.denominator
            return Growth(Range(NOUGHT, bound.upper()), Fraction(-1, _LOG_ORDER))
    return Growth(size, Fraction(0))
