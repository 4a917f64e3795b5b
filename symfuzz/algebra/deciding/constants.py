"""Exact questions about definite real numbers: signs, order and digits."""

from __future__ import annotations

from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from math import floor

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.deciding.identity import vanishes
from symfuzz.algebra.deciding.solver import satisfy
from symfuzz.algebra.enclosures.enclosure import Encloser, enclose, precision
from symfuzz.algebra.enclosures.intervals import Range, Undefined, fraction, is_extreme
from symfuzz.algebra.terms.polys import factors, linear, univariate
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Unresolved

ANY_SIGN = frozenset({-1, 0, 1})


@lru_cache(maxsize=20_000)
def constant_signs(value: Expr) -> frozenset[int]:
    """The signs that a constant may have: one, unless it is undecided; none if it is undefined."""
    if value.is_Rational:
        return frozenset({(value.p > 0) - (value.p < 0)})
    costly = n.contains(value, n.Quadrature | n.MinOver)
    try:
        for bits in (64, 256):
            if len(signs := enclose(value, bits).signs) == 1:
                return signs
            if bits == 64 and _is_zero(value):
                return frozenset({0})
        if (
            not costly
            and len(signs := enclose(value, 4096 // (1 + 3 * n.contains(value, n.Binder))).signs) > 1
            and satisfy([n.Differs(value, n.ZERO)]).possible is False
        ):
            return frozenset({0})
    except Undefined:
        return frozenset()
    return signs


def _is_zero(value: Expr) -> bool:
    if vanishes(value, constant_signs):
        return True
    for root in n.subterms(value):  # c*(root - r) is 0 if r solves the root's own equation
        if isinstance(root, n.RootOf) and not n.symbols_of(root):
            x = n.private("x")
            pairs = univariate(substitute(value, {root: x}), x), univariate(*root.args[:2])
            if pairs[0] and pairs[1] and (pairs[0][0] % pairs[1][0]).is_zero():
                return pairs[0][1].gcd(pairs[1][0]).degree() == 0
            if _shares_equation(substitute(value, {root: x}), substitute(root.args[0], {root.args[1]: x}), x):
                return True
            line = linear(value, root)
            if line is not None and not n.contains(sp.Tuple(*line), n.RootOf):
                guess = -line[0] / line[1]
                body, var, start, end = root.args
                inside = all(truth(n.le(a, b)) for a, b in ((start, guess), (guess, end)))
                return inside and constant_signs(substitute(body, {var: guess})) == {0}
    return False


def _shares_equation(value: Expr, body: Expr, x: sp.Symbol) -> bool:
    """Whether every factor by which the body can vanish is a factor of the value."""
    try:
        own, theirs = (
            {f for f, k in factors(expr)[1] if k > 0 and x in n.symbols_of(f)} for expr in (body, value)
        )
    except Unresolved:
        return False
    return bool(own) and own <= theirs


def truth(condition: n.Condition) -> bool | None:
    """Whether a statement about constants is true; None if that is undecided."""
    if isinstance(condition, n.Relation):
        signs = constant_signs(condition.difference)
        return False if not signs & condition.signs else True if signs <= condition.signs else None
    return n.truth_from_parts(condition, map(truth, condition.args))


def is_false(condition: n.Condition) -> bool:
    """Whether a condition is about constants alone, and was shown to fail."""
    return n.is_constant(condition) and truth(condition) is False


def order(a: Expr, b: Expr) -> int:
    """The sign of a - b, for constants, which may be infinite."""
    if a.is_Rational and b.is_Rational:
        return (a.p * b.q > b.p * a.q) - (a.p * b.q < b.p * a.q)
    if a == b:
        return 0
    if a in n.INFINITE or b in n.INFINITE:
        return -1 if n.lt(a, b) == n.TRUE else 1
    signs = constant_signs(a - b)
    if len(signs) != 1:
        raise Unresolved("two numbers could be neither told apart nor shown to be equal")
    return next(iter(signs))


def rising(values: list[Expr]) -> list[Expr]:
    """Distinct constants in order. Of two spellings of one number, the shorter is kept."""
    ordered = sorted(
        sorted(dict.fromkeys(values), key=lambda v: len(list(n.subterms(v)))), key=cmp_to_key(order)
    )
    return [v for k, v in enumerate(ordered) if k == 0 or order(ordered[k - 1], v)]


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator strictly between two others."""
    if low < 0 < high:
        return Fraction(0)
    if high <= 0:
        return -simplest(-high, -low)
    terms: list[int] = []
    while (whole := floor(low)) + 1 >= high:
        terms.append(whole)
        if low == whole:
            whole = floor(1 / (high - whole))
            break
        low, high = 1 / (high - whole), 1 / (low - whole)
    value = Fraction(whole + 1)
    for term in reversed(terms):
        value = term + 1 / value
    return value


def between(low: Expr, high: Expr) -> Expr:
    """A point strictly between two constants or infinities: a simple rational, if one can be written."""
    if low.is_Rational and high.is_Rational:
        return sp.Rational(simplest(Fraction(low.p, low.q), Fraction(high.p, high.q)))
    for bits in (64, 512, 4096):
        left, right = enclose(low, bits).high, enclose(high, bits).low
        if left < right:
            if is_extreme(left) or is_extreme(right):
                if low in n.INFINITE or high in n.INFINITE:
                    return low + low**2 + 1 if high in n.INFINITE else high - high**2 - 1
                left, right = (left + (right - left) / 3).mid(), (right - (right - left) / 3).mid()
                if is_extreme(left) or is_extreme(right):
                    return (low + high) / 2
            start = fraction(left) if left.is_finite() else None
            end = fraction(right) if right.is_finite() else max(start or 0, 0) + Fraction(2)
            return sp.Rational(simplest(min(end, Fraction(0)) - 2 if start is None else start, end))
    raise Unresolved("two numbers could not be told apart")


def estimate(value: Expr, digits: int = 15) -> Range:
    """A range around a constant, narrow enough for the digits if that can be had."""
    costly = n.contains(value, n.Quadrature | n.MinOver)
    for extra in (40,) if costly else (40, 400, 4000):
        with precision(digits * 10 // 3 + extra):
            found = Encloser({}, estimate=True).value(value)
            if found.low == found.high or (
                found.finite and found.ball.rel_accuracy_bits() > digits * 10 // 3 + 3
            ):
                break
    return found


def to_float(value: Expr) -> float:
    """The nearest float, or NaN for what is undefined or not known."""
    if value.is_Number:
        return float(value)
    try:
        found = estimate(value)
    except Undefined:
        return float("nan")
    known = found.finite and found.width < (1 + abs(found.middle)) / 10_000
    return float(found.middle) if known else float("nan")


def decimal(value: Expr, digits: int = 30) -> str | None:
    """The leading digits of a constant, no more than are known; None if it has none."""
    if value in n.INFINITE:
        return "oo" if value is sp.oo else "-oo"
    if value.is_Rational:
        middle, error = Fraction(value.p, value.q), Fraction(0)
    else:
        if not n.is_constant(value) or not (signs := constant_signs(value)):
            return None
        if signs == {0}:
            return "0"
        found = estimate(value, digits)
        if not found.finite or any(map(is_extreme, found)):
            return found.ball.str(digits, radius=False) if found.finite else None
        low, high = fraction(found.low), fraction(found.high)
        middle, error = (low + high) / 2, high - low
    if n.contains(value, n.Found):
        digits = min(digits, 12)
    while digits > 0 and error * 10**digits > abs(middle):
        digits -= 1
    if digits == 0:
        return None
    with localcontext(prec=digits):
        rounded = Decimal(middle.numerator) / Decimal(middle.denominator)
    return f"{rounded:f}" if -7 < rounded.adjusted() < 30 else f"{rounded:e}"
