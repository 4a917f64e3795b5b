"""Definite integrals: exact where a rule applies, and otherwise an integral that can be evaluated."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.antiderivatives import antiderivative, diverges, terms_of
from symfuzz.algebra.assumptions import Assumptions, Fork, by_cases
from symfuzz.algebra.forms import neat
from symfuzz.algebra.inverse import Stretch
from symfuzz.algebra.pieces import split
from symfuzz.algebra.polys import coefficients, exact, flint, linear, univariate
from symfuzz.algebra.resolve import resolve
from symfuzz.algebra.substitution import substitute
from symfuzz.errors import DomainError, Unresolved

MAX_CASES = 24


@lru_cache(maxsize=2048)
def integrate(body: Expr, var: Symbol, low: Expr, high: Expr, given: Assumptions) -> Expr:
    """The integral, with a case for each way the parameters can lie. It must converge."""
    if low.is_Rational and high.is_Rational:
        pair = univariate(body, var)
        if pair is not None and pair[1].degree() == 0:
            primitive = (pair[0] / pair[1][0]).integral()
            return exact(primitive(flint(high)) - primitive(flint(low)))
    finite = not {low, high} & set(n.INFINITE)
    if finite and not n.contains(body, n.Choice) and (terms := coefficients(body, var)) is not None:
        parts = (c * (high ** (k + 1) - low ** (k + 1)) / (k + 1) for k, c in enumerate(terms))
        found: Expr = neat(sp.Add(*parts), given)
        return found
    failures: list[n.Condition] = []

    def in_one_case(case: Assumptions) -> Expr:
        try:
            if case.decide(n.lt(low, high)):
                return _piecewise(body, Stretch(var, low, high, case))
            return (
                -_piecewise(body, Stretch(var, high, low, case)) if case.decide(n.lt(high, low)) else n.ZERO
            )
        except DomainError as error:
            if error.condition != n.FALSE and case.decide(error.condition):
                raise Unresolved("a denominator may vanish inside the range of an integral") from None
            failures.append(n.both(*(c for c in case.conditions if c not in given.conditions)))
            return sp.nan

    try:
        found = by_cases(in_one_case, given, MAX_CASES)
    except Unresolved:
        if not finite or not n.contains(body, n.Choice) or not _tame(body, Stretch(var, low, high, given)):
            raise
        return n.Quadrature.bind(body, (var, low, high))
    if failures:
        raise diverges(n.negate(n.either(*failures)))
    return found


def _tame(body: Expr, stretch: Stretch) -> bool:
    """Whether a formula with choices is evidently bounded on the closed range."""
    closed = stretch.given & n.both(n.le(stretch.low, stretch.var), n.le(stretch.var, stretch.high))
    for part in n.subterms(body):
        singular = isinstance(part, sp.log) or (part.is_Pow and not closed.holds(n.le(0, part.exp)))
        if stretch.var in n.symbols_of(part):
            if isinstance(part, sp.tan) or (singular and not closed.holds(n.ne(part.args[0], 0))):
                return False
    return True


def _piecewise(body: Expr, stretch: Stretch) -> Expr:
    total = n.ZERO
    for start, end, formula in split(body, stretch):
        if n.undefined(formula):
            raise diverges()
        total += _smooth(formula, replace(stretch, low=start, high=end))
    found: Expr = neat(resolve(total, stretch.given), stretch.given)
    return found


def _smooth(body: Expr, stretch: Stretch) -> Expr:
    if (found := _by_antiderivative(body, stretch)) is not None:
        return found
    terms = terms_of(body, stretch)
    if n.contains(body, n.Unspecified) or len(terms) == 1:
        return sp.Add(*(c * _term(term, stretch) for term, c in terms.items()))
    return _unevaluated(body, stretch)


def _by_antiderivative(body: Expr, stretch: Stretch) -> Expr | None:
    primitive = antiderivative(body, stretch)
    if primitive is None:
        return None
    first, last = stretch.at_start(primitive), stretch.at_end(primitive)
    if first in n.INFINITE or last in n.INFINITE:
        raise diverges()
    return last - first


def _term(term: Expr, stretch: Stretch) -> Expr:
    found = _by_antiderivative(term, stretch)
    if found is None:
        found = _beta(term, stretch)
    return _unevaluated(term, stretch) if found is None else found


def _beta(term: Expr, stretch: Stretch) -> Expr | None:
    """Euler's integral of powers of the distances to the two ends."""
    scale, width = n.ONE, stretch.high - stretch.low
    exponents = [n.ZERO, n.ZERO]
    for base, exponent in (f.as_base_exp() for f in sp.Mul.make_args(term)):
        if width is sp.oo or linear(base, stretch.var) is None or stretch.var in n.symbols_of(exponent):
            return None
        ends = [sp.expand(substitute(base, {stretch.var: p})) for p in (stretch.low, stretch.high)]
        if 0 not in ends:
            return None
        scale *= (ends[0] + ends[1]) ** exponent
        exponents[ends.index(0)] += exponent
    p, q = (k + 1 for k in exponents)
    if not stretch.given.decide(n.both(n.lt(0, p), n.lt(0, q))):
        raise diverges()
    return scale * width * sp.gamma(p) * sp.gamma(q) / sp.gamma(p + q)


def _unevaluated(body: Expr, stretch: Stretch) -> Expr:
    """The integral itself, once comparison with a power has shown that it converges."""
    var, inside = stretch.var, stretch.inside
    for part in n.subterms(body):
        pole = sp.cos(part.args[0]) if isinstance(part, sp.tan) else None
        if part.is_Pow and var in n.symbols_of(part.base) and not inside.holds(n.le(0, part.exp)):
            pole = part.base
        if pole is not None and not inside.holds(n.ne(pole, 0)) and not _never_zero(pole, stretch):
            raise Unresolved("a denominator may vanish inside the range of an integral")
    for point, at in ((stretch.low, stretch.at_start), (stretch.high, stretch.at_end)):
        sign = 1 if point == stretch.low else -1
        if point in n.INFINITE:
            gap, slow = -sign * var, sp.Rational(11, 10)
        else:
            gap, slow = sign * (var - point), sp.Rational(9, 10)
            try:
                if at(body) not in n.INFINITE:
                    continue
            except Fork:
                raise
            except Unresolved:
                pass
        if at(body * gap**slow) in n.INFINITE:
            if stretch.given.decide(n.ne(at(body * gap), 0)):
                raise diverges()
            raise Unresolved("it could not be decided whether an integral converges")
    return n.Quadrature.bind(body, (var, stretch.low, stretch.high))


def _never_zero(expr: Expr, stretch: Stretch) -> bool:
    from symfuzz.algebra.zeros import zeros

    numeric = n.symbols_of(sp.Tuple(expr, stretch.low, stretch.high)) == {stretch.var}
    return numeric and not zeros(expr, stretch.var, stretch.low, stretch.high)
