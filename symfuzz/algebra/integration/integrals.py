"""Definite integrals: exact where a rule applies, and otherwise an integral that can be evaluated."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.convergence import diverges, regular_parts, require_convergence
from symfuzz.algebra.analysis.inverse import Stretch, invert
from symfuzz.algebra.analysis.pieces import span, split
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions, attempt, explore
from symfuzz.algebra.enclosures.functions import BY_NODE, written_out
from symfuzz.algebra.forms.regions import as_cases, union
from symfuzz.algebra.forms.tidying import tidy
from symfuzz.algebra.integration.antiderivatives import antiderivative, roots_apart, terms_of
from symfuzz.algebra.terms.changes import varying
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import steady_where
from symfuzz.algebra.terms.polys import coefficients, exact, factored, flint, linear, univariate
from symfuzz.algebra.terms.substitution import bind, substitute, term_at, transform
from symfuzz.errors import DomainError, Unresolved

MAX_CASES = 24
_WRITTEN_OUT = tuple(node for node, record in BY_NODE.items() if record.written_out)


@lru_cache(maxsize=2048)
def integrate(body: Expr, var: Symbol, low: Expr, high: Expr, given: Assumptions) -> Expr:
    """The integral, with a case for each way the parameters can lie. It must converge."""
    if n.contains(body, _WRITTEN_OUT):
        body = transform(body, written_out)
    if low.is_Rational and high.is_Rational and (scaled := _scaled_polynomials(body, var)) is not None:
        ends, primitives = (flint(low), flint(high)), ((c, poly.integral()) for c, poly in scaled)
        return tidy(sp.Add(*(c * exact(f(ends[1]) - f(ends[0])) for c, f in primitives)), given)
    finite = not {low, high} & set(n.INFINITE)
    if finite and not n.contains(body, n.Choice) and (terms := coefficients(body, var)) is not None:
        parts = (c * (high ** (k + 1) - low ** (k + 1)) / (k + 1) for k, c in enumerate(terms))
        return tidy(sp.Add(*parts), given)

    if any(isinstance(part, n.Series) and var in n.symbols_of(part) for part in n.subterms(body)):
        return _term_by_term(body, var, low, high, given)

    def in_one_case(case: Assumptions) -> Expr | None:
        try:
            if case.decide(n.lt(low, high)):
                return _piecewise(body, Stretch(var, low, high, case))
            return (
                -_piecewise(body, Stretch(var, high, low, case)) if case.decide(n.lt(high, low)) else n.ZERO
            )
        except DomainError:
            return None

    try:
        results = explore(in_one_case, given, MAX_CASES)
    except Unresolved:
        if not finite or not n.contains(body, n.Choice) or not _tame(body, Stretch(var, low, high, given)):
            raise
        return bind(n.Quadrature, body, (var, low, high))
    values = [(value, where) for value, where in results if value is not None]
    if len(values) < len(results):
        raise diverges(union((where for _, where in values), given))
    return as_cases([(tidy(value, given & where), where) for value, where in values], given)


def _term_by_term(body: Expr, var: Symbol, low: Expr, high: Expr, given: Assumptions) -> Expr:
    """The integral of a formula that is linear in sums of finitely many terms."""
    j, found = n.unused("j", body, low, high, given.condition), n.ZERO
    for term in sp.Add.make_args(sp.expand_mul(body, deep=False)):
        sums = [f for f in sp.Mul.make_args(term) if isinstance(f, n.SumOf) and var in n.symbols_of(f)]
        rest = term / sums[0] if sums else term
        if any(isinstance(part, n.Series) and var in n.symbols_of(part) for part in n.subterms(rest)):
            raise Unresolved("this integral is found only for a given number of terms")
        first, last = sums[0].args[2:] if sums else (j, j)
        try:
            if not sums:
                found += integrate(rest, var, low, high, given)
                continue
            inner = integrate(
                rest * term_at(sums[0], j), var, low, high, given & span(j, first, last, True, True)
            )
        except DomainError:  # terms that diverge may have a sum that does not
            raise Unresolved("the integral of a term of this sum may diverge") from None
        found += bind(n.SumOf, inner, (j, first, last))
    return found


def _scaled_polynomials(body: Expr, var: Symbol) -> list[tuple[Expr, Any]] | None:
    """The formula as a sum of constant multiples of polynomials over the rationals, if it is written so.

    That is how the side of a long sum of scaled numbers comes, and it needs no multiplying out.
    """
    if (pair := univariate(body, var)) is not None:
        return [(n.ONE, pair[0] / pair[1][0])] if pair[1].degree() == 0 else None
    if body.is_Add:
        found = []
        for term in body.args:
            if (part := _scaled_polynomials(term, var)) is None:
                return None
            found += part
        return found
    scale, poly, sums = n.ONE, univariate(n.ONE, var)[0], []  # type: ignore[index]
    for factor in sp.Mul.make_args(body):
        if (pair := univariate(factor, var)) is not None and pair[1].degree() == 0:
            poly = poly * pair[0] / pair[1][0]
        elif var not in n.symbols_of(factor) and not n.contains(factor, n.Choice):
            scale *= factor
        else:
            sums.append(factor)
    if not sums:
        return [(scale, poly)]
    inner = _scaled_polynomials(sums[0], var) if len(sums) == 1 and sums[0].is_Add else None
    return None if inner is None else [(scale * c, poly * other) for c, other in inner]


def _tame(body: Expr, stretch: Stretch) -> bool:
    """Whether a formula with choices is evidently bounded on the closed range."""
    var, ways = stretch.var, ((stretch.low, stretch.high), (stretch.high, stretch.low))
    closed = stretch.given & n.either(*(n.both(n.le(a, var), n.le(var, b)) for a, b in ways))
    inside = stretch.given & n.either(*(n.both(n.lt(a, var), n.lt(var, b)) for a, b in ways))
    for part in n.subterms(body):
        if isinstance(part, n.Cases) and not inside.holds(n.either(*part.args[1::2])):
            return False
        if var not in n.symbols_of(part):
            continue
        if isinstance(part, n.Quadrature | sp.tan | sp.cot):
            return False
        if isinstance(part, sp.log | sp.gamma | sp.uppergamma) and not _keeps_from_zero(
            part.args[-1], var, closed
        ):
            return False
        if (
            part.is_Pow
            and not closed.holds(n.le(0, part.exp))
            and not _keeps_from_zero(part.base, var, closed)
        ):
            return False
    return True


def _keeps_from_zero(expr: Expr, var: Symbol, closed: Assumptions) -> bool:
    """One that jumps may tend to 0 and never be 0."""
    moving = (part for part in n.subterms(expr) if var in n.symbols_of(part))
    jumps = any(isinstance(part, n.Cases | n.LastLevel) for part in moving)
    return not jumps and closed.holds(n.both(n.ne(expr, 0), steady_where(expr, var)))


def _piecewise(body: Expr, stretch: Stretch) -> Expr:
    total = n.ZERO
    for start, end, formula in split(body, stretch):
        if n.undefined(formula):
            raise diverges()
        piece = replace(stretch, low=start, high=end)
        if (found := _over_implicit_root(formula, piece)) is None:
            found = sp.Add(*(_smooth(formula, part) for part in regular_parts(formula, piece)))
        total += found
    return resolve(total, stretch.given)


def _smooth(body: Expr, stretch: Stretch) -> Expr:
    """The integral of a formula that is continuous inside the range."""
    if (found := _by_antiderivative(body, stretch)) is not None:
        return found
    terms = terms_of(body, stretch)
    with suppress(DomainError):  # terms that diverge may have a sum that does not
        values = {term: _closed(term, stretch) for term in terms}
        if None not in values.values() or len(terms) == 1 or n.contains(body, n.Unspecified | n.RootOf):
            pairs = ((terms[t], _unevaluated(t, stretch) if v is None else v) for t, v in values.items())
            return sp.Add(*(c * value for c, value in pairs))
    return _unevaluated(body, stretch)


def _by_antiderivative(body: Expr, stretch: Stretch) -> Expr | None:
    primitive = antiderivative(body, stretch)
    if primitive is None:
        return None
    first, last = stretch.at_start(primitive), stretch.at_end(primitive)
    if first in n.INFINITE or last in n.INFINITE:
        raise diverges()
    return last - first


def _closed(term: Expr, stretch: Stretch) -> Expr | None:
    """The integral of one term by any rule, or None."""
    apart = roots_apart(term, stretch)
    rules = (_by_antiderivative, _beta, _gamma, _over_implicit_root, _by_inverse)
    return next((found for rule in rules if (found := rule(apart, stretch)) is not None), None)


def _over_implicit_root(term: Expr, stretch: Stretch) -> Expr | None:
    """Integrate over an implicit root instead, where its equation gives the variable."""
    var = stretch.var
    roots = [g for g in n.subterms(term) if isinstance(g, n.RootOf) and var in n.symbols_of(g)]
    if len(roots) != 1 or not n.symbols_of(roots[0]) <= n.symbols_of(term):
        return None
    (equation, bound, *ends), u = roots[0].args, n.private("u", "over implicit root")
    line = linear(equation, var)
    if line is None or not factored(line[1]).is_Rational or var in n.symbols_of(sp.Tuple(*ends)):
        return None
    old, whole = (
        substitute(substitute(equation, {var: 0}) / -factored(line[1]), {bound: u}),
        Stretch(u, ends[0], ends[1], stretch.given),
    )
    known = {
        resolve(at(old), stretch.given): e for at, e in ((whole.at_start, ends[0]), (whole.at_end, ends[1]))
    }
    first, last = (
        known[p] if p in known else resolve(substitute(roots[0], {var: p}), stretch.given)
        for p in (stretch.low, stretch.high)
    )
    body = substitute(term, {roots[0]: u, var: old}) * derivative(old, u)
    if stretch.given.decide(n.lt(first, last)):
        return _piecewise(body, Stretch(u, first, last, stretch.given))
    return -_piecewise(body, Stretch(u, last, first, stretch.given))


def _by_inverse(term: Expr, stretch: Stretch) -> Expr | None:
    """Integrate over a function in the term instead, if it is monotone and has an elementary inverse."""
    var, u = stretch.var, n.private("u", "by inverse")
    for new in varying(term, var):
        if not isinstance(new, sp.asin | sp.acos | sp.atan | sp.exp | sp.log) or n.contains(term, n.Inert):
            continue
        signs = stretch.inside.signs(derivative(new, var))
        if signs not in ({1}, {-1}):
            continue
        if isinstance(new, sp.asin | sp.acos):
            turn = min(signs) if isinstance(new, sp.asin) else -min(signs)
            old = invert(new.args[0], new.inverse()(u), turn, stretch)
        else:
            old = invert(new, u, min(signs), stretch)
        if n.contains(old, n.Inert):
            continue
        moved = stretch.image(u, new, min(signs))
        body = substitute(term, {new: u, var: old}) * min(signs) * derivative(old, u)
        with attempt():
            if regular_parts(body, moved) == [moved]:
                if (found := _by_antiderivative(body, moved)) is not None:
                    return found
    return None


def _beta(term: Expr, stretch: Stretch) -> Expr | None:
    """Euler's integral of powers of the distances to the two ends."""
    scale, width = n.ONE, stretch.high - stretch.low
    exponents = [n.ZERO, n.ZERO]
    for base, exponent in (f.as_base_exp() for f in sp.Mul.make_args(term)):
        if width is sp.oo or linear(base, stretch.var) is None or stretch.var in n.symbols_of(exponent):
            return None
        ends = [factored(substitute(base, {stretch.var: p})) for p in (stretch.low, stretch.high)]
        if 0 not in ends:
            return None
        scale *= (ends[0] + ends[1]) ** exponent
        exponents[ends.index(0)] += exponent
    p, q = (k + 1 for k in exponents)
    if not stretch.given.decide(n.both(n.lt(0, p), n.lt(0, q))):
        raise diverges()
    return scale * width * sp.gamma(p) * sp.gamma(q) / sp.gamma(p + q)


def _gamma(term: Expr, stretch: Stretch) -> Expr | None:
    """Euler's integral of t^p exp(-kt) over the positive numbers."""
    var, power, exponent = stretch.var, n.ZERO, n.ZERO
    for base, k in (f.as_base_exp() for f in sp.Mul.make_args(term)):
        if base is sp.E:
            exponent += k
        elif base == var and var not in n.symbols_of(k):
            power += k
        else:
            return None
    line = linear(exponent, var)
    if (stretch.low, stretch.high) != (0, sp.oo) or line is None or not stretch.given.holds(n.lt(line[1], 0)):
        return None
    if not stretch.given.decide(n.lt(-1, power)):
        raise diverges()
    return sp.exp(line[0]) * sp.gamma(power + 1) / (-line[1]) ** (power + 1)


def _unevaluated(body: Expr, stretch: Stretch) -> Expr:
    require_convergence(body, stretch)
    scale, core = body.as_independent(stretch.var, as_Add=False)
    return scale * bind(n.Quadrature, core, (stretch.var, stretch.low, stretch.high))
