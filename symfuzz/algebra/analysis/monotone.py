"""The stretches on which a formula is continuous and monotone."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import sympy as sp
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.analysis.pieces import by_sign, split
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.analysis.zeros import zeros
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.constants import rising
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import domain_of, steady_where, with_plain_powers
from symfuzz.algebra.terms.polys import factored, factors
from symfuzz.algebra.terms.substitution import substitute, transform
from symfuzz.errors import DomainError, Unresolved


class Run(NamedTuple):
    """An open range on which a formula is continuous and monotone, with its limits at the ends."""

    stretch: Stretch
    formula: Expr
    direction: int
    first: Expr
    last: Expr


def runs(expr: Expr, stretch: Stretch, refusal: str) -> list[Run]:
    """The monotone stretches of a formula, which must be real inside each."""
    found, expr = [], with_kinks_shown(expr)
    for start, end, formula in split(expr, stretch, merge=not n.contains(expr, n.Cases)):
        for part in _continuous(formula, replace(stretch, low=start, high=end), refusal):
            smooth = _without_powers_of_zero(formula, part)
            for low, high, direction in by_sign(derivative(smooth, part.var), part):
                run = replace(part, low=low, high=high)
                ends = (resolve(value, part.given) for value in (run.at_start(smooth), run.at_end(smooth)))
                found.append(Run(run, smooth, int(direction), *ends))
    return found


def _without_powers_of_zero(formula: Expr, stretch: Stretch) -> Expr:
    """0^t is 0 inside the range. At its end it may be 1, which is not the formula's limit there."""
    powers = (p for p in n.subterms(formula) if p.is_Pow and p.base == 0)
    return substitute(formula, {p: n.ZERO for p in powers if stretch.inside.holds(n.lt(0, p.exp))})


def with_kinks_shown(expr: Expr) -> Expr:
    """sqrt(u^2) as |u|. Its slope alone would not show that a formula rests on one side of u = 0."""
    return transform(expr, _with_squares_out)


def _with_squares_out(part: Basic) -> Basic:
    if not (part.is_Pow and part.exp.is_Rational and part.exp.q > 1 and n.symbols_of(part)):
        return part
    squares = [(f, k) for f, k in factors(part.base)[1] if k > 0 and k % 2 == 0]
    rest = factored(part.base / sp.Mul(*(f**k for f, k in squares)))
    return (
        sp.Mul(rest**part.exp, *(n.magnitude(f) ** (k * part.exp) for f, k in squares)) if squares else part
    )


def _continuous(formula: Expr, stretch: Stretch, refusal: str) -> list[Stretch]:
    """The range, cut at any single points where the formula is not defined."""
    var, domain = stretch.var, plain_domain(formula, stretch.inside, (stretch.var,))
    free = n.both(*(c for c in n.conjuncts(domain) if var not in n.symbols_of(c)))
    if stretch.given.decide(free):
        if not (stretch.inside & domain).holds(steady_where(formula, var)):
            raise Unresolved("a power may jump where it is 0^0", "Keep its base above 0.")
        if stretch.inside.holds(domain):
            return [stretch]
        if all(piece.formula for piece in split(n.indicator(domain), stretch)):
            if n.symbols_of(sp.Tuple(domain, stretch.low, stretch.high)) != {var}:
                raise Unresolved("a formula could not be shown to be defined throughout its range")
            gaps = (r.difference for r in n.relations(domain))
            points = rising([x for gap in gaps for x in zeros(gap, var, stretch.low, stretch.high)])
            return stretch.cut_at(points)
    raise DomainError(
        f"{refusal}: it is not a real number everywhere", "Use cases(…) to give it a value at every point."
    )


def plain_domain(expr: Basic, inside: Assumptions, variables: tuple[Symbol, ...]) -> n.Condition:
    """The domain, if it is that of plain powers. Slopes and inverses know no negative base that varies."""
    needs = []
    for need in n.conjuncts(domain_of(expr)):
        simple = need if n.symbols_of(need).isdisjoint(variables) else with_plain_powers(need)
        if simple != need and not (inside & need).holds(simple):
            raise Unresolved(
                "a base may be negative where its exponent is whole",
                "Give the exponent a value, or keep the base from being negative.",
            )
        needs.append(simple)
    return n.both(*needs)


def value_at(expr: Expr, var: Symbol, point: Expr, given: Assumptions) -> Expr:
    """The value at one point, with its choices made; may fork."""
    there = substitute(expr, {var: point})
    return split(there, Stretch(var, n.ZERO, n.ONE, given))[0].formula
