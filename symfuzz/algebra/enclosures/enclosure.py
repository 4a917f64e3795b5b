"""Rigorous enclosures of expressions, at points and over boxes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache, reduce
from typing import Any

import sympy as sp
from flint import acb, arb, ctx
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.functions import BY_NODE
from symfuzz.algebra.enclosures.intervals import EVERYTHING, INF, NEG_INF, NOUGHT, Ball, Range, Undefined

Box = Mapping[Symbol, Range]


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at a precision, and put back the caller's."""
    before, ctx.prec = ctx.prec, bits
    try:
        yield
    finally:
        ctx.prec = before


def enclose(expr: Expr, bits: int = 64) -> Range:
    """An enclosure of a constant; everything, if it depends on what is not specified."""
    with precision(bits):
        return Encloser({}).value(expr)


# What encloses a minimum or an integral needs substitution and derivatives, so `bounds` registers it.
BINDERS: dict[type, Callable[[Any, Encloser], Range]] = {}
_FUNCTIONS: dict[Any, Any] = {
    **{node: record.enclosure for node, record in BY_NODE.items()},
    n.Delicate: lambda x: x,
    n.Least: lambda *xs: Range(min(x.low for x in xs), min(x.high for x in xs)),
    n.Greatest: lambda *xs: Range(max(x.low for x in xs), max(x.high for x in xs)),
    sp.Add: lambda *xs: reduce(Range.plus, xs),
    sp.Mul: lambda *xs: reduce(Range.times, xs),
}


def _by_secants(
    at: Callable[[Ball], Range], left: Ball, right: Ball, before: frozenset[int]
) -> tuple[Ball, Ball]:
    """Abbott's quadratic refinement: each time the secant is right, trust it for twice as many bits."""
    values: dict[bool, Ball] = {}  # at the left end (True) and at the right, once they have moved
    bits = 2
    for _ in range(60):
        width, probes = right - left, [Range(left, right).middle]
        if len(values) == 2 and bits > 1:
            guess = left + width * values[True] / (values[True] - values[False])
            probes = [(guess + side * width / 2 ** (bits + 1)).mid() for side in (-1, 1)]
        for probe in probes:
            if left < probe < right:
                value = at(probe)
                if value.finite and (value.signs <= before or not value.signs & before):
                    early = value.signs <= before
                    left, right, values[early] = (
                        (probe, right, value.middle) if early else (left, probe, value.middle)
                    )
        if len(probes) == 1 and not right - left < width * 0.75:
            break
        right_guess = (right - left) * 2 ** (bits - 1) < width
        bits = 2 if len(probes) == 1 else min(2 * bits, ctx.prec) if right_guess else bits // 2
    return left, right


@lru_cache(maxsize=2048)
def _fixed_root(root: n.Binder, bits: int, estimate: bool) -> Range:
    with precision(bits):
        return Encloser({}, estimate)._root(root)


class Encloser:
    """Encloses expressions over one box, at the working precision.

    With `estimate`, what has no rigorous enclosure gets its best estimate instead. Such a
    range is for display and for evidence; it never enters a proof or a refutation.
    With `every_case`, a case without a value is not passed over. A slope needs that, since its
    formula may have no value where the function is level, as that of sqrt(x*y) at x = 0.
    """

    def __init__(self, box: Box, estimate: bool = False, every_case: bool = False) -> None:
        self.box = box
        self.estimate = estimate
        self.every_case = every_case
        self._done: dict[Basic, Range] = dict(box)

    def value(self, expr: Expr) -> Range:
        found = self._done.get(expr)
        if found is None:
            found = self._done[expr] = self._compute(expr)
        return found

    def truth(self, condition: n.Condition) -> bool | None:
        """True or False if the condition is so throughout the box, and otherwise None."""
        if isinstance(condition, n.Relation):
            try:
                signs = self.value(condition.args[0]).minus(self.value(condition.args[1])).signs
            except Undefined:
                return False
            return True if signs <= condition.signs else None if signs & condition.signs else False
        return n.truth_from_parts(condition, map(self.truth, condition.args))

    def with_(self, var: Symbol, value: Range) -> Encloser:
        return Encloser({**self.box, var: value}, self.estimate, self.every_case)

    def _compute(self, expr: Expr) -> Range:
        if expr.is_Rational:
            return Range.rational(expr.p, expr.q)
        if (function := _FUNCTIONS.get(type(expr))) is not None:
            return function(*map(self.value, expr.args))
        if expr.is_Pow:
            return self._power(expr)
        if isinstance(expr, n.Cases):
            return self._cases(expr)
        if isinstance(expr, n.RootOf | n.LastLevel):
            return self._root(expr) if n.symbols_of(expr) else _fixed_root(expr, ctx.prec, self.estimate)
        if type(expr) in BINDERS:
            with suppress(Undefined):  # which may come of a range that was rounded outward
                return BINDERS[type(expr)](expr, self)
        if isinstance(expr, n.Found) and self.estimate:
            return self.value(expr.args[0])
        if expr is sp.nan or expr is sp.zoo or expr is sp.I:
            raise Undefined
        if expr in n.INFINITE:
            return Range(INF, INF) if expr is sp.oo else Range(NEG_INF, NEG_INF)
        if expr is sp.pi or expr is sp.E:
            return Range.of(arb.pi() if expr is sp.pi else arb.const_e())
        return EVERYTHING

    def _power(self, expr: Expr) -> Range:
        base = self.value(expr.base)
        if expr.exp.is_Rational and (expr.exp.q < 2**10 or not base.low > 0):
            return (base if expr.exp.q == 1 else base.root(expr.exp.q)).integer_power(expr.exp.p)
        exponent = self.value(expr.exp)
        if exponent.low == exponent.high and exponent.low.is_integer():
            return base.integer_power(int(exponent.low.unique_fmpz()))
        if base.low < 0 and (not exponent.finite or exponent.ball.contains_integer()):
            return EVERYTHING
        if base.high.is_zero():
            return Range(NOUGHT, arb(0 in exponent.signs))
        return base.log().times(exponent).rising(arb.exp)

    def _cases(self, expr: n.Cases) -> Range:
        values = []
        for value, condition in expr.branches:
            truth = self.truth(condition)
            if truth is not False:
                try:
                    values.append(self.value(value))
                except Undefined:
                    if self.every_case:
                        raise
                if truth:
                    break
        if not values:
            raise Undefined
        return reduce(Range.hull, values)

    def _root(self, expr: n.Binder) -> Range:
        """Secants, then bisection. Each end of the bracket moves only on a sign that is certain."""
        ((var, start, end),) = expr.ranges
        first, last = self.value(start), self.value(end)
        low, high = first.low, last.high
        if not (low.is_finite() and high.is_finite()):
            return Range(low, high)

        def at(point: Range) -> Range:
            try:
                return self.with_(var, point).value(expr.args[0])
            except Undefined:
                return EVERYTHING

        before = frozenset({-1, 0})
        if isinstance(expr, n.LastLevel) and first.high < last.low:  # an end, which bisection never reaches
            margin = (last.low - first.high) / 2**40
            if at(Range(low, (first.high + margin).upper())).signs == {1}:
                return first
            if at(Range((last.low - margin).lower(), high)).signs <= before:
                return last
        if isinstance(expr, n.RootOf):
            opening, closing = at(first).signs, at(last).signs
            if opening == {0} or closing == {0}:
                return first if opening == {0} else last
            for k in (2, 6, 20, ctx.prec - 8):  # at singular ends, two points inside tell which way it runs
                if len(opening) > 1 and len(closing) > 1 and first.high < last.low:
                    margin = (last.low - first.high) / 2**k
                    inner = [at(Range.of(x.mid())).signs for x in (first.high + margin, last.low - margin)]
                    opening, closing = inner if inner in ([{-1}, {1}], [{1}, {-1}]) else (opening, closing)
            if len(opening) > 1 and len(closing) > 1:
                return Range(low, high)
            before = opening if len(opening) == 1 else frozenset(-s for s in closing)
        bracket = _by_secants(lambda x: at(Range(x, x)), first.high, last.low, before)

        def bisect(moves_low: Callable[[frozenset[int]], bool]) -> tuple[Ball, Ball]:
            left, right = bracket
            for _ in range(ctx.prec):
                middle = Range(left, right).middle
                if not left < middle < right:
                    break
                if moves_low(at(Range(middle, middle)).signs):
                    left = middle
                else:
                    right = middle
            return low if left == first.high else left, high if right == last.low else right

        # The body is monotone or has one zero, so a second pass finds the other certain end.
        return Range(bisect(lambda s: s <= before)[0], bisect(lambda s: bool(s & before))[1])

    def analytic(self, expr: Expr, var: Symbol, point: Any, strict: bool) -> Any:
        """The value at a complex ball. With `strict`, it is NaN where the body is not analytic."""
        if var not in n.symbols_of(expr):
            return acb(self.value(expr).ball)
        if expr == var:
            return point
        if isinstance(expr, n.Inert):
            if strict or not point.imag.is_zero():
                return acb(arb.nan())
            return acb(self.with_(var, Range.of(point.real)).value(expr).ball)
        args = [self.analytic(arg, var, point, strict) for arg in expr.args]
        if expr.is_Add or expr.is_Mul:
            return reduce(lambda a, b: a + b if expr.is_Add else a * b, args)
        if expr.is_Pow:
            return args[0] ** int(expr.exp) if expr.exp.is_Integer else args[0].pow(args[1], strict)
        record = BY_NODE.get(type(expr))
        return record.analytic(args[0], strict) if record and record.analytic else acb(arb.nan())
