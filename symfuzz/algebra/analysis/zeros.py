"""Where a formula in one variable, with no parameters, can change sign."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.limits import limit
from symfuzz.algebra.assumptions import NOTHING
from symfuzz.algebra.deciding.algebraic import real_roots
from symfuzz.algebra.deciding.constants import ANY_SIGN, between, constant_signs, order, rising, simplest
from symfuzz.algebra.deciding.identity import vanishes
from symfuzz.algebra.enclosures.delicate import applied
from symfuzz.algebra.enclosures.enclosure import Encloser, enclose, precision
from symfuzz.algebra.enclosures.intervals import Range, Undefined, fraction
from symfuzz.algebra.terms.changes import rationalized, varying
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import branchings, steady_where
from symfuzz.algebra.terms.polys import Ring, coefficients, factored, factors, polynomial, univariate
from symfuzz.algebra.terms.substitution import bind, substitute
from symfuzz.errors import Unresolved

_Y = n.private("y")
MAX_PERIODS = 200
MAX_BITS = 48  # a part that is still unclear when this narrow is likely to hold a double zero


@lru_cache(maxsize=4096)
def zeros(expr: Expr, var: Symbol, low: Expr, high: Expr) -> tuple[Expr, ...]:
    """Points of the open range, in order, among which are all zeros and poles of the formula."""
    if (pair := univariate(expr, var)) is not None:
        found = real_roots(pair[0] * pair[1])
        return tuple(x for x in found if order(low, x) < 0 and order(x, high) < 0)
    found = []
    for factor, _ in factors(expr)[1]:
        if var in n.symbols_of(factor):
            found += _of_irreducible(factor, var, low, high)
    real = [x for x in found if constant_signs(x)]
    return tuple(rising([x for x in real if order(low, x) < 0 and order(x, high) < 0]))


def _of_irreducible(expr: Expr, var: Symbol, low: Expr, high: Expr) -> list[Expr]:
    inner, inside = varying(expr, var), NOTHING & n.both(n.lt(low, var), n.lt(var, high))
    if not inside.holds(steady_where(expr, var)):
        raise Unresolved("a power may jump, as 0^t does at 0")
    if len(inner) == 1 and (values := _polynomial_roots(expr, inner[0])) is not None:
        preimages = [_preimages(inner[0], value, var, low, high) for value in values]
        if all(points is not None for points in preimages):
            return [x for points in preimages for x in points or ()]
    change = rationalized(expr, var)
    if change is not None and 0 not in constant_signs(change.slope):
        parts = [f for f, _ in factors(change.expr)[1] if change.var in n.symbols_of(f)]
        roots = [_polynomial_roots(part, change.var) for part in parts]
        if all(values is not None for values in roots):
            return [substitute(change.old, {change.var: t}) for ts in roots for t in ts or ()]
    if n.contains(expr, sp.Function) and any(inside.holds(n.lt(0, sign * expr)) for sign in (1, -1)):
        return []
    roots_ = [g for g in inner if g.is_Pow and g.exp.is_Rational and g.exp.p == 1]
    if roots_ and len(roots_) <= 4 and all(g == var or g in roots_ for g in inner):
        root = max(roots_, key=lambda g: len(list(n.subterms(g))))
        ring = Ring(expr, root.base, first=(root,))
        top, bottom = ring.fraction(root.base)
        defining = ring.fraction(root)[0] ** root.exp.q * bottom - top
        free = ring.expr(ring.fraction(expr)[0].resultant(defining, 0))
        if free != 0 and not any(vanishes(f, inside.signs) for f, _ in factors(free)[1]):
            return list(zeros(free, var, low, high))
    if vanishes(expr, inside.signs):
        return []
    kinks = (x for x in branchings(expr) if n.symbols_of(x) == {var})  # beside one, it may rest at 0
    seams = dict.fromkeys([*divisors(expr, var), *kinks])
    vanishing = (d for d in seams if 0 in _signs_over(d, var, low, high))
    jumps = rising([x for divisor in vanishing for x in zeros(divisor, var, low, high)])
    return jumps + [x for a, b in pairwise([low, *jumps, high]) for x in _isolate(expr, var, a, b)]


def divisors(expr: Expr, var: Symbol) -> Iterator[Expr]:
    """What parts of a formula divide by. Across a zero of one, a slope of one sign makes nothing monotone."""
    if var in n.symbols_of(expr) and not isinstance(expr, n.Binder):
        if isinstance(expr, sp.tan | sp.cot):
            yield (sp.cos if isinstance(expr, sp.tan) else sp.sin)(expr.args[0])
        elif isinstance(expr, sp.log | sp.gamma | sp.uppergamma):  # whose slopes do
            yield expr.args[-1]
        elif expr.is_Pow and not (expr.exp.is_Rational and expr.exp > 0):
            yield expr.base
        for arg in expr.args:
            yield from divisors(arg, var)


def _polynomial_roots(expr: Expr, generator: Expr) -> list[Expr] | None:
    terms = coefficients(expr, generator)
    if terms is None:
        return None
    if all(c.is_Rational for c in terms):
        pair = univariate(polynomial(terms, _Y), _Y)
        return None if pair is None else real_roots(pair[0])
    while terms and constant_signs(terms[-1]) == {0}:
        terms.pop()
    if len(terms) < 3:
        return [-terms[0] / terms[1]] if len(terms) == 2 else []
    if len(terms) > 3:
        return None
    c, b, a = terms
    discriminant = sp.expand(b * b - 4 * a * c)
    sign = order(discriminant, n.ZERO)
    steps = [] if sign < 0 else [n.ZERO] if sign == 0 else [s * sp.sqrt(discriminant) for s in (-1, 1)]
    return [(step - b) / (2 * a) for step in steps]


def _preimages(g: Expr, value: Expr, var: Symbol, low: Expr, high: Expr) -> list[Expr] | None:
    """The points where a generator takes a value."""
    if g == var:
        return [value]
    inner, sign = g.args[0], order(value, n.ZERO)
    if g.is_Pow and var not in n.symbols_of(g.exp):
        size = (sign * value) ** (1 / g.exp) if sign else n.ZERO
        is_root = (
            g.exp.is_Rational and not g.exp.is_Integer
        )  # any other may be whole, and take a negative base
        targets = [size, -size] if not is_root else [size] if sign >= 0 else []
    elif isinstance(g, sp.exp) or (g.is_Pow and var not in n.symbols_of(g.base)):
        base, inner = g.as_base_exp()
        targets = [applied(sp.log, value) / applied(sp.log, base)] if sign > 0 else []
    elif isinstance(g, sp.log | sp.atan):
        targets = [applied(sp.exp if isinstance(g, sp.log) else sp.tan, value)]
    elif isinstance(g, sp.sin | sp.cos | sp.tan):
        targets = _angles(g, value, var, low, high)
    else:
        return None
    return [x for target in targets for x in zeros(inner - target, var, low, high)]


def _angles(g: Expr, value: Expr, var: Symbol, low: Expr, high: Expr) -> list[Expr]:
    if isinstance(g, sp.tan):
        first = [applied(sp.atan, value), sp.pi / 2]
    elif order(value**2, n.ONE) > 0:
        return []
    else:
        angle = applied(sp.asin if isinstance(g, sp.sin) else sp.acos, value)
        first = [angle, -angle]
    with precision(64):
        span = Encloser({var: Range(enclose(low).low, enclose(high).high)}).value(g.args[0])
    if not span.finite or span.width > MAX_PERIODS:
        raise Unresolved("a periodic function has too many turns in this range")
    with precision(64):
        start, end = (int(turn.floor().unique_fmpz()) for turn in span.times(enclose(1 / sp.pi)))
    return [angle + k * sp.pi for angle in first for k in range(start - 2, end + 4)]


def _isolate(expr: Expr, var: Symbol, low: Expr, high: Expr) -> list[Expr]:
    """Cut the range until on each part a continuous formula keeps its sign or is strictly monotone."""
    slope = derivative(expr, var)
    inside = NOTHING & n.both(n.lt(low, var), n.lt(var, high))
    found: list[Expr] = []
    stack = [(low, high)]

    def sign_at(point: Expr, side: int) -> int:
        if point not in (low, high) and len(signs := _signs_over(expr, var, point, point)) == 1:
            return min(signs)
        return order(limit(expr, var, point, side, inside), n.ZERO)

    for _ in range(600):
        if not stack:
            return found
        start, end = stack.pop()
        if 0 not in _signs_over(expr, var, start, end):
            continue
        # Where the slope's formula has no value, that says nothing of the slope.
        change = _signs_over(slope, var, start, end, every_case=True) or ANY_SIGN
        if start == low or end == high:  # enclosures are weakest at an end that is singular
            part = NOTHING & n.both(n.lt(start, var), n.lt(var, end))
            change &= part.signs(slope) if (start, end) == (low, high) else part.evident_signs(slope)
            change &= _signs_over(factored(slope), var, start, end, every_case=True) or change
        if not {-1, 1} <= change:
            ends = sign_at(start, 1) * sign_at(end, -1)
            if ends <= 0 and 0 in change and n.contains(expr, n.Choice | n.LastLevel | n.MinOver):
                break  # within a binder, these can make it rest at 0
            if ends < 0:
                if start in n.INFINITE or end in n.INFINITE:
                    middle = _middle(start, end)
                    if sign_at(middle, 1) == 0:
                        found.append(middle)
                    stack += [(start, middle), (middle, end)]
                else:
                    found.append(exact_root(bind(n.RootOf, expr, (var, start, end))))
            continue
        middle = _middle(start, end)
        if not middle.is_Rational or middle.q.bit_length() > MAX_BITS:
            break
        if _signs_over(expr, var, middle, middle) not in ({1}, {-1}):
            if constant_signs(substitute(expr, {var: middle})) <= {0}:
                found.append(middle)
        stack += [(start, middle), (middle, end)]
    raise Unresolved("the zeros of a formula could not be isolated")


def _middle(start: Expr, end: Expr) -> Expr:
    if start in n.INFINITE or end in n.INFINITE:
        outward = order(start, n.ZERO) > 0 or order(end, n.ZERO) < 0
        return between(start, end) * (1 + outward)
    return between((2 * start + end) / 3, (start + 2 * end) / 3)


def _signs_over(expr: Expr, var: Symbol, start: Expr, end: Expr, every_case: bool = False) -> frozenset[int]:
    with precision(64):
        try:
            box = {var: Range(enclose(start).low, enclose(end).high)}
            return Encloser(box, every_case=every_case).value(expr).signs
        except Undefined:
            return frozenset()


@lru_cache(maxsize=1024)
def exact_root(root: n.RootOf) -> Expr:
    """An implicit root with no parameters, made explicit if it is rational or quadratic."""
    body, var, start, end = root.args
    if (pair := univariate(body, var)) is not None:
        inside = [x for x in real_roots(pair[0]) if order(start, x) <= 0 and order(x, end) <= 0]
        return inside[0] if len(inside) == 1 and not isinstance(inside[0], n.RootOf) else root
    found = enclose(root, 64)
    if found.finite and found.width < 1e-12:
        margin = Fraction(1, 10**15)
        guess = sp.Rational(simplest(fraction(found.low) - margin, fraction(found.high) + margin))
        within = guess.q < 10**5 and order(start, guess) <= 0 and order(guess, end) <= 0
        if within and constant_signs(substitute(body, {var: guess})) == {0}:
            return guess
    return root
