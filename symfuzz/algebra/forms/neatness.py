"""Choosing, among equal formulas, the one that a person would write."""

from __future__ import annotations

from functools import lru_cache
from math import prod
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.enclosures.delicate import applied
from symfuzz.algebra.terms.polys import Ring, factors, generators, univariate
from symfuzz.algebra.terms.substitution import rebuild
from symfuzz.errors import Unresolved

MAX_WEIGHT, MAX_GENERATORS, MAX_EXPONENT = 1500, 60, 40


@lru_cache(maxsize=20_000)
def weight(expr: Basic) -> int:
    """Roughly, the number of characters that the formula prints as."""
    if expr.is_Rational:
        return (expr.p.bit_length() + expr.q.bit_length()) // 12 + (abs(expr) != 1)
    if not expr.args:
        return 2
    inside = sum(map(weight, expr.args))
    if expr.is_Add:  # a sum without a positive term starts with a sign
        return inside + len(expr.args) + 1 + all(term.could_extract_minus_sign() for term in expr.args)
    return inside + (not expr.is_Mul)


def _expansion_size(expr: Expr) -> int:
    """An upper bound on the number of terms after multiplying out, capped."""
    if expr.is_Add:
        sizes = [_expansion_size(a) for a in expr.args]
        bottoms = sum(
            1
            for a in expr.args
            for f in sp.Mul.make_args(a)
            if f.is_Pow and f.exp.is_negative and f.base.is_Add
        )
        return min(10**9, sum(sizes) * 2 ** min(30, max(0, bottoms - 1)))
    if expr.is_Mul:
        return min(10**9, prod(map(_expansion_size, expr.args)))
    if expr.is_Pow and expr.exp.is_Rational and expr.base.is_Add:
        if (k := abs(int(expr.exp))) > MAX_EXPONENT:
            return 10**9
        return min(10**9, int(sp.binomial(_expansion_size(expr.base) + k - 1, k)))
    return 1


def neat(expr: Basic, given: Assumptions, main: Symbol | None = None) -> Any:
    """The shortest of several forms; collected in `main`, with factors turned to be positive."""
    if not expr.args or isinstance(expr, n.Binder | n.Unspecified | n.Found):
        return expr
    if not (expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer)):
        return rebuild(expr, lambda part: neat(part, given, main))
    parts = generators(expr)
    if len(parts) > MAX_GENERATORS:
        return _by_like_terms(expr, main)
    inner = {g: neat(g, given, main) for g in parts if g.args and not _is_root(g)}
    expr = expr.xreplace({old: new for old, new in inner.items() if old != new})
    if n.undefined(expr) or expr.has(*n.INFINITE) or weight(expr) > MAX_WEIGHT:
        return expr
    if n.contains(expr, n.Choice) or _expansion_size(expr) > 200_000:
        return expr
    if n.is_constant(expr):
        return _neat_constant(expr, given)
    try:
        forms = [_joined(expr, given, main)]
        if (split := _by_function(expr, given, main)) is not None:
            forms.append(split)
    except Unresolved:
        return expr
    if main is not None and univariate(expr, main) is not None and not expr.is_Add:
        forms.insert(0, expr)
    return min([*forms, expr], key=weight)


def _by_like_terms(expr: Expr, main: Symbol | None) -> Expr:
    """A long sum with the terms together that depend alike on the main variable, in linear time."""
    groups: dict[Expr, list[Expr]] = {}
    for term in sp.Add.make_args(expr):
        varying = [f for f in sp.Mul.make_args(term) if main in n.symbols_of(f)]
        fixed = (f for f in sp.Mul.make_args(term) if f not in varying)
        groups.setdefault(sp.Mul(*varying), []).append(sp.Mul(*fixed))
    return sp.Add(*(sp.Add(*coefficients) * part for part, coefficients in groups.items()))


def _is_root(generator: Expr) -> bool:
    return bool(generator.is_Pow and generator.exp.is_Rational)


def _neat_constant(expr: Expr, given: Assumptions) -> Expr:
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow) or weight(expr) > 300:
        return expr
    forms = [sp.expand(expr, log=False, power_exp=False, power_base=False)]
    parts = generators(expr)
    if len(parts) <= 3 and all(_is_root(g) and g.base.is_Rational and g.exp.q == 2 for g in parts):
        forms.append(sp.expand(sp.radsimp(expr)))
    elif (split := _by_function(expr, given, None)) is not None:
        forms.append(split)
    return min([*forms, *map(_one_logarithm, forms), expr], key=weight)


def _one_logarithm(expr: Expr) -> Expr:
    """Small multiples of logarithms of fractions as one logarithm."""
    pairs = (term.as_coeff_Mul() for term in sp.Add.make_args(expr))
    logs = {x: c for c, x in pairs if isinstance(x, sp.log) and x.args[0].is_Rational}
    unit = sp.gcd_list(list(logs.values())) if len(logs) > 1 else n.ZERO
    if unit == 0 or max(abs(c / unit) for c in logs.values()) > MAX_EXPONENT:
        return expr
    product = sp.Mul(*(x.args[0] ** (c / unit) for x, c in logs.items()))
    side = -1 if product < 1 else 1
    return expr - sp.Add(*(c * x for x, c in logs.items())) + side * unit * applied(sp.log, product**side)


def _joined(expr: Expr, given: Assumptions, main: Symbol | None) -> Expr:
    """One product of irreducible factors, or a polynomial in `main` if that is shorter."""
    constant, parts = factors(expr)
    shown: list[list[Any]] = []
    for factor, k in parts:
        if factor.is_Add and weight(factor) < 60 and given.holds(n.le(factor, 0)):
            factor, constant = -factor, constant * (-1) ** abs(k)
        shown.append([_grouped(factor, given, main), k])
    if constant < 0:  # a sum of unknown sign can take the minus sign
        for item in sorted(shown, key=lambda item: -item[1]):
            if (
                item[0].is_Add
                and item[1] % 2
                and (weight(item[0]) > 200 or not given.holds(n.le(0, item[0])))
            ):
                item[0], constant = -item[0], -constant
                break
    whole: Expr = sp.Mul(constant, *(factor**k for factor, k in shown))
    if main is not None and len(parts) > 1 and all(k > 0 or main not in n.symbols_of(f) for f, k in parts):
        if main in n.symbols_of(expr):
            return min(_collected(expr, (main,), given), whole, key=weight)
    return whole


def _grouped(factor: Expr, given: Assumptions, main: Symbol | None) -> Expr:
    """An irreducible polynomial, collected in the main variable or in whatever shortens it most."""
    if not factor.is_Add:
        return factor
    parts = generators(factor)
    if main is not None and main in n.symbols_of(factor):
        return _collected(factor, tuple(g for g in parts if main in n.symbols_of(g)), given)
    if len(factor.args) < 4 or len(parts) > 12 or len(factor.args) > 40:
        return factor
    functions = tuple(g for g in parts if not g.is_Symbol)
    forms = [
        _collected(factor, by, given, deep=False)
        for by in ([functions] if functions else [(g,) for g in parts])
    ]
    best = min(forms, key=weight)
    return best if functions or weight(best) * 4 <= weight(factor) * 3 else factor


def _collected(expr: Expr, by: tuple[Expr, ...], given: Assumptions, deep: bool = True) -> Expr:
    return sp.Add(
        *(
            (_joined(c, given, None) if deep else _oriented(c, given)) * monomial
            for monomial, c in terms_in(expr, by)
        )
    )


def _oriented(expr: Expr, given: Assumptions) -> Expr:
    constant, parts = factors(expr)
    flips = [f.is_Add and len(f.args) == 2 and given.evident_signs(f) <= {-1, 0} for f, _ in parts]
    pairs = zip(parts, flips, strict=True)
    sign = sp.Mul(*((-1) ** abs(k) for (_, k), flip in zip(parts, flips, strict=True) if flip))
    return min(
        expr, sp.Mul(constant * sign, *((-f if flip else f) ** k for (f, k), flip in pairs)), key=weight
    )


def terms_in(expr: Expr, by: tuple[Expr, ...]) -> list[tuple[Expr, Expr]]:
    """Monomials in some generators, with their coefficients; the denominator goes to the latter."""
    ring = Ring(expr, first=by)
    top, bottom = ring.fraction(expr)
    divisor = ring.expr(bottom)
    return [(monomial, ring.expr(poly) / divisor) for monomial, poly in ring.by_monomial(top, range(len(by)))]


def _by_function(expr: Expr, given: Assumptions, main: Symbol | None) -> Expr | None:
    """A sum over the logarithms and other functions, with a difference of logarithms as one."""
    functions = tuple(
        g for g in generators(expr) if not g.is_Symbol and not (_is_root(g) and n.is_constant(g))
    )
    if not functions or len(functions) > 12:
        return None
    terms = terms_in(expr, functions)
    if any(not set(generators(c)).isdisjoint(functions) for _, c in terms):
        return None
    merged: list[tuple[Expr, Expr]] = []
    for monomial, coefficient in ((m, _joined(c, given, main)) for m, c in terms):
        for index, (other, c) in enumerate(merged):
            logs = isinstance(monomial, sp.log) and isinstance(other, sp.log)
            if logs and not c.is_Rational and factors(c + coefficient)[0] == 0:
                ratio = other.args[0] / monomial.args[0]
                flip = given.holds(n.le(ratio, 1))
                merged[index] = (
                    (applied(sp.log, 1 / ratio), coefficient) if flip else (applied(sp.log, ratio), c)
                )
                break
        else:
            merged.append((monomial, coefficient))
    return sp.Add(*(monomial * coefficient for monomial, coefficient in merged))
