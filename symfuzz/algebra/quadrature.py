"""The value of an integral that has no closed form: enclosed by Arb, or estimated by mpmath."""

from __future__ import annotations

from typing import Any

import mpmath
from flint import acb, arb, ctx

from symfuzz.algebra.enclosure import Encloser
from symfuzz.algebra.intervals import EVERYTHING, Range, Undefined
from symfuzz.algebra.nodes import Quadrature


def enclose_integral(expr: Quadrature, around: Encloser) -> Range:
    ((var, start, end),) = expr.ranges
    body, first, last = expr.args[0], around.value(start), around.value(end)

    def rigorous(point: Any, strict: bool) -> Any:
        try:
            value = around.analytic(body, var, point, strict)
            if not value.is_finite() and not strict and point.imag.is_zero():
                return acb(around.with_(var, Range.of(point.real)).value(body).ball)
        except Undefined:
            return acb(arb.nan())
        return value

    found = EVERYTHING
    if first.finite and last.finite:
        found = Range.of(acb.integral(rigorous, first.ball, last.ball, eval_limit=40 * ctx.prec).real)
    if not around.estimate or (found.finite and found.width < arb(2) ** (16 - ctx.prec)):
        return found
    mp = mpmath.mp.clone()
    mp.prec = ctx.prec

    def to_mp(value: Range) -> Any:
        if not value.finite:
            return mp.inf * float(value.low.sgn()) if value.low == value.high else mp.zero
        return mp.mpf(tuple(map(int, value.middle.man_exp())))

    def to_arb(value: Any) -> Any:
        sign, mantissa, exponent, _ = mp.mpf(value)._mpf_
        return arb((int(mantissa) * (-1) ** sign, int(exponent)))

    def estimated(point: Any) -> Any:
        try:
            value = around.with_(var, Range.of(to_arb(point))).value(body)
        except Undefined:  # a node that was rounded onto a singular end
            return mp.zero
        return to_mp(value) if value.finite else mp.zero

    total, error = mp.quad(estimated, [to_mp(first), to_mp(last)], error=True)
    return Range.of(arb(to_arb(total), to_arb(error)))
