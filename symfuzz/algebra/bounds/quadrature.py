"""The value of an integral for which no closed form was found: enclosed by Arb, or else estimated."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import reduce
from itertools import count, pairwise
from math import ceil
from typing import Any

import sympy as sp
from flint import acb, arb, ctx
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.bounds.tails import growth
from symfuzz.algebra.enclosures.enclosure import Encloser, precision
from symfuzz.algebra.enclosures.intervals import EVERYTHING, NOUGHT, Ball, Range, Undefined
from symfuzz.algebra.terms.polys import coefficients
from symfuzz.algebra.terms.substitution import substitute, transform

MAX_SINGULAR_BITS, MAX_EXTRA_BITS = 128, 30_000
NEAR, MAX_REACH = 40, 10**9  # distances at which the tanh-sinh rule, and Arb, still see a hump
_GAP, _LOG = n.private("g", "quadrature"), n.private("s", "quadrature", real=True)


def enclose_integral(expr: n.Quadrature, around: Encloser) -> Range:
    found = _enclosed(expr, around)
    if not around.estimate or (found.finite and found.width < arb(2) ** (16 - ctx.prec)):
        return found
    estimated = _between_centres(expr, around)
    if not found.finite and not set(expr.args[2:]).isdisjoint(n.INFINITE):
        farthest = max(_sizes(_centres(expr), around), default=0)
        found = _beyond_its_constants(expr, around, farthest)
        if not found.finite and farthest > NEAR:
            return EVERYTHING
    are_apart = estimated.high < found.low or found.high < estimated.low
    return estimated if estimated.width < found.width and not are_apart else found


def _centres(expr: n.Quadrature) -> list[Expr]:
    """The zeros of the integrand's lines and parabolas, or the nearest points of the range: likely humps."""
    sums = (part for part in n.subterms(expr.args[0]) if part.is_Add)
    zeros = []
    for terms in filter(None, (coefficients(part, expr.ranges[0][0]) for part in sums)):
        c, b, a, *_ = [*terms, n.ZERO, n.ZERO]
        if len(terms) == 2:
            zeros.append(-c / b)
        elif len(terms) == 3 and (square := b * b - 4 * a * c).is_Rational and square >= 0:
            zeros += [(side * sp.sqrt(square) - b) / (2 * a) for side in (-1, 1)]
    return [n.least(n.greatest(zero, expr.args[2]), expr.args[3]) for zero in zeros]


def _between_centres(expr: n.Quadrature, around: Encloser) -> Range:
    """An estimate. The tanh-sinh rule sees a narrow hump only at an end, so a finite range is cut at each."""
    ((var, start, end),) = expr.ranges
    first, last, inner = around.value(start), around.value(end), dict[float, Expr]()
    for centre in _centres(expr) if first.finite and last.finite else ():
        with suppress(Undefined):
            if first.high < (place := around.value(centre)).low and place.high < last.low:
                inner[float(place.middle)] = centre
    ends = pairwise([start, *(inner[x] for x in sorted(inner)), end])
    return reduce(Range.plus, (_double_exponential(expr.func(expr.args[0], var, *x), around) for x in ends))


def _sizes(parts: Iterable[sp.Basic], around: Encloser) -> list[float]:
    """Of those that have one value in the box."""
    numbers = []
    for part in parts:
        if isinstance(part, Expr) and n.symbols_of(part) <= around.box.keys():
            with suppress(Undefined):
                numbers.append(around.value(part))
    return [size for x in numbers if x.finite and (size := abs(float(x.middle)))]


def _beyond_its_constants(expr: n.Quadrature, around: Encloser, farthest_centre: float) -> Range:
    """An estimate over an infinite range, of which Arb takes the part where a distant hump may lie.

    The nodes of the tanh-sinh rule grow sparse, and would step over it.
    """
    ((var, start, end),) = expr.ranges
    parts = (x for x in n.subterms(sp.Tuple(expr.args[0], start, end)) if var not in n.symbols_of(x))
    scales = [x for size in _sizes(parts, around) for x in (size, 1 / size) if x < MAX_REACH]
    reach = 4 * max([farthest_centre, *scales])
    if start is sp.oo or end is -sp.oo or not NEAR < reach < 4 * MAX_REACH:
        return EVERYTHING
    anchor, step = next((x for x in (start, end) if x not in n.INFINITE), n.ZERO), sp.Integer(ceil(reach))
    low, high = anchor - step if start is -sp.oo else start, anchor + step if end is sp.oo else end
    with precision(53):
        rough = Encloser(around.box, estimate=True)
        total = _enclosed(expr.func(expr.args[0], var, low, high), rough, effort=8)
        for a, b in ((start, low), (high, end)):
            if a != b and total.finite:
                total = total.plus(_double_exponential(expr.func(expr.args[0], var, a, b), rough))
        return (
            Range.of(total.ball + arb(0, 2.0**-30 * float(abs(total.middle)))) if total.finite else EVERYTHING
        )


def _enclosed(expr: n.Quadrature, around: Encloser, effort: int = 1) -> Range:
    ((var, start, end),) = expr.ranges
    body, first, last = transform(expr.args[0], _by_arctangent), around.value(start), around.value(end)
    if not (first.finite and last.finite):
        return EVERYTHING
    try:
        singular = any(
            not around.analytic(body, var, acb(e.ball + arb(0, 2.0**-40)), True).is_finite()
            for e in (first, last)
        )
    except Undefined:
        singular = True
    if singular and first.high < last.low and not n.contains(body, n.Inert):
        half = (last.ball - first.ball) / 2
        sides = (substitute(body, {var: point}) for point in (start + _GAP, end - _GAP))
        return Range.of(sum(_from_singular_end(side, half, around) for side in sides))
    # An implicit root is not known to be analytic, and each of its values is a search.
    budget = 60 if n.contains(body, n.Binder) else 40 * effort * ctx.prec
    return Range.of(
        acb.integral(_integrand(body, var, around), first.ball, last.ball, eval_limit=budget).real
    )


def _by_arctangent(part: Expr) -> Expr:
    """Arb can be told to watch the branch cuts of a root or a logarithm, but not those of an arcsine."""
    if not isinstance(part, sp.asin | sp.acos):
        return part
    (x,) = part.args
    angle = 2 * sp.atan(x / (1 + sp.sqrt(1 - x) * sp.sqrt(1 + x)))
    return angle if isinstance(part, sp.asin) else sp.pi / 2 - angle


def _integrand(body: Expr, var: Symbol, around: Encloser) -> Callable[[Any, bool], Any]:
    def at(point: Any, strict: bool) -> Any:
        try:
            value = around.analytic(body, var, point, strict)
            if not value.is_finite() and not strict and point.imag.is_zero():
                return acb(around.with_(var, Range.of(point.real)).value(body).ball)
        except Undefined:
            return acb(arb.nan())
        return value

    return at


def _from_singular_end(body: Expr, reach: Ball, around: Encloser) -> Ball:
    """The integral over the gap from 0: a bound on a short tail, and the rest over the gap's logarithm."""
    goal, near = min(ctx.prec, MAX_SINGULAR_BITS), min(arb(2) ** -20, (reach / 2).lower())
    bound = growth(body, _GAP, around.with_(_GAP, Range(NOUGHT, near)))
    if bound.order <= -1 or not bound.scale.finite:
        return arb.nan()
    depth = min(ceil((goal + 8) / (bound.order + 1)), 20 * goal)
    with precision(goal + depth):
        cut, moved = near * arb(2) ** -depth, substitute(body * _GAP, {_GAP: sp.exp(_LOG)})
        rest = acb.integral(
            _integrand(moved, _LOG, Encloser(around.box)),
            cut.log(),
            reach.log(),
            rel_tol=arb(2) ** -goal,
            abs_tol=arb(2) ** -goal,
            eval_limit=100 * goal,
        )
        return rest.real + arb(0, bound.tail(cut))


def _double_exponential(expr: n.Quadrature, around: Encloser) -> Range:
    """The tanh-sinh rule, with the step halved until two sums agree. Its error is not rigorous.

    The nodes go on toward an end for as long as they matter, which at a singular end is far beyond
    the working precision.
    """
    rough = n.contains(expr.args[0], n.Inert)
    accuracy = arb(2) ** (10 - (min(ctx.prec, 70) if rough else ctx.prec))
    total = size = previous = arb(0)
    for level in range(1, 6 if rough else 6 + ctx.prec.bit_length() // 2):
        step = arb(2) ** -level
        for side in (1, -1):
            for k in count(int(level > 1 or side < 0), 1 if level == 1 else 2):
                term = _weighted(expr, around, side * k * step, accuracy * size)
                if not term.is_finite():
                    return EVERYTHING
                total, size = total + term, size + abs(term).upper()
                if k * step > 3 and abs(term).upper() <= accuracy * size:
                    break
        error, previous = abs(total * step - previous).upper(), total * step
        if level > 2 and error <= accuracy * size * step:
            break
    return Range.of(arb(previous, 2 * error + accuracy * size * step))


def _weighted(expr: n.Quadrature, around: Encloser, place: Ball, tolerance: Ball) -> Ball:
    """The integrand at one node times its weight, or NaN if that cannot be had."""
    ((var, start, end),) = expr.ranges
    extra, term = 64 + int(5 * abs(float(place.sinh()))), arb.nan()
    for bits in (ctx.prec, ctx.prec + 2 * extra) if extra < MAX_EXTRA_BITS else ():
        with precision(bits):
            at = Encloser(around.box, estimate=True)
            first, last = at.value(start), at.value(end)
            u, v = (1 / (1 + (sign * arb.pi() * place.sinh()).exp()) for sign in (-1, 1))
            if first.finite and last.finite:
                x, scale = first.ball * v + last.ball * u, last.ball - first.ball
            elif first.finite or last.finite:
                x, scale = (first.ball + u / v, v**-2) if first.finite else (last.ball - v / u, u**-2)
            else:
                x, scale = 1 / v - 1 / u, v**-2 + u**-2
            try:
                value = at.with_(var, Range.of(x)).value(expr.args[0])
            except Undefined:
                continue
            term = value.ball * scale * arb.pi() * place.cosh() * u * v
        if term.is_finite() and (term.rad() <= tolerance or tolerance == 0):
            break
    return term
