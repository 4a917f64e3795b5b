"""The last touches to a result: functions meet their inverses, and terms are grouped as in print."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp
from sympy import Basic, Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.forms.neatness import neat, weight
from symfuzz.algebra.terms.polys import Ring, factored, factors, generators
from symfuzz.algebra.terms.substitution import rebuild, transform
from symfuzz.errors import Unresolved

MAX_WEIGHT, MAX_TERMS = 800, 16


def tidy(expr: Expr, given: Assumptions) -> Expr:
    """The most readable of several equal forms."""
    if not expr.args or (len(expr.args) > MAX_TERMS and all(t.as_coeff_Mul()[1].is_Atom for t in expr.args)):
        return expr
    if n.undefined(expr) or n.contains(expr, n.Found):
        return expr
    if isinstance(expr, n.Choice):
        return rebuild(expr, lambda part: tidy(part, given) if isinstance(part, Expr) else part)
    if weight(expr) > MAX_WEIGHT or n.contains(expr, n.Choice) or expr.has(*n.INFINITE):
        return neat(expr, given)
    expr = transform(expr, lambda part: _undone(part, given))
    forms = [neat(expr, given)]
    with suppress(Unresolved):
        for start in dict.fromkeys([expr, transform(expr, lambda part: _apart(part, given))]):
            whole = factored(start)
            if weight(whole) <= MAX_WEIGHT:
                forms += [neat(whole, given), _by_coefficient(whole, given), _under_one_root(whole, given)]
    return transform(min(forms, key=clutter), _together)


def clutter(expr: Basic) -> int:
    """The length of a formula, with a charge for each fraction that stands within a fraction."""
    sums = (
        f.as_base_exp()[0]
        for part in n.subterms(expr)
        if _divides(part)
        for f in sp.Mul.make_args(part)
        if f.as_base_exp()[1].is_Integer
    )
    return weight(expr) + 8 * sum(map(_divides, (t for s in set(sums) if s.is_Add for t in s.args)))


def _divides(term: Basic) -> bool:
    parts = term.args if term.is_Mul else (term,)
    return any(f.q > 1 if f.is_Rational else f.is_Pow and f.exp.is_Rational and f.exp < 0 for f in parts)


def _undone(part: Basic, given: Assumptions) -> Basic:
    """The logarithm of an exponential, and the root of a power of known sign."""
    if isinstance(part, sp.log) and isinstance(part.args[0], sp.exp):
        return part.args[0].args[0]
    if not (part.is_Pow and part.exp.is_Rational and part.exp.q > 1 and not n.is_constant(part)):
        return part
    constant, parts = factors(part.base)
    if any(k % part.exp.q and not n.is_constant(f) for f, k in parts):
        return part
    outside = n.ONE
    for factor, k in parts:
        signs = given.signs(factor) - {0}
        if len(signs) != 1:
            return part
        outside *= (min(signs) * factor) ** (k * part.exp)
        constant *= min(signs) ** abs(k)
    return constant**part.exp * outside if constant > 0 else part


def _apart(part: Basic, given: Assumptions) -> Basic:
    """Spell related functions by one of them, so that they can cancel."""
    if isinstance(part, sp.erfc):
        return 1 - sp.erf(part.args[0])
    if part.is_Pow and not part.exp.is_Rational:
        shift, rest = sp.expand(part.exp).as_coeff_Add()
        if shift.is_Integer and shift != 0 and given.holds(n.lt(0, part.base)):
            return part.base**shift * part.base**rest
    return part


def _together(part: Basic) -> Basic:
    """Powers of one base as one power."""
    bases = [factor.as_base_exp()[0] for factor in part.args if not factor.is_Rational] if part.is_Mul else []
    if len(set(bases)) == len(bases):
        return part
    exponents: dict[Expr, Expr] = {}
    for base, k in ((f, n.ONE) if f.is_Rational else f.as_base_exp() for f in part.args):
        exponents[base] = exponents.get(base, n.ZERO) + k
    return sp.Mul(*(base**k for base, k in exponents.items()))


def _by_coefficient(expr: Expr, given: Assumptions) -> Expr:
    """A sum over the corners and spreads, those together whose coefficients are proportional."""
    ring = Ring(expr)
    top, bottom = ring.fraction(expr)
    within = n.symbols_of(sp.Tuple(*(g for g in ring.generators if not g.is_Symbol)))
    plain = [
        k
        for k, g in enumerate(ring.generators)
        if g.is_Symbol and g not in within and not bottom.degrees()[k]
    ]
    if not plain or len(top) > 60 or len(plain) == len(ring.generators):
        return expr
    groups: dict[Expr, list[Expr]] = {}
    for monomial, poly in ring.by_monomial(top, plain):
        constant, parts = factors(ring.expr(poly) / ring.expr(bottom))
        groups.setdefault(sp.Mul(*(f**k for f, k in parts)), []).append(constant * monomial)
    return sp.Add(*(neat(factored(sp.Add(*monomials)) * c, given) for c, monomials in groups.items()))


def _under_one_root(expr: Expr, given: Assumptions) -> Expr:
    """A product with a root in it, as the root of a product."""
    indices = {g.exp.q for g in generators(expr) if g.is_Pow and g.exp.is_Rational and not n.is_constant(g)}
    if len(indices) != 1 or not expr.is_Mul or len(signs := given.signs(expr) - {0}) != 1:
        return expr
    index, sign = indices.pop(), min(signs)
    radicand = sign**index * sp.Mul(*(f**index for f in expr.args))
    if any(g.is_Pow and g.exp.is_Rational for g in generators(radicand)):
        return expr
    return sign * neat(factored(radicand), given) ** sp.Rational(1, index)
