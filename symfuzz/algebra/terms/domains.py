"""Where a formula is a real number."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import sympy as sp
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.functions import BY_NODE


def power_needs(base: Expr, exponent: Expr) -> tuple[n.Condition, n.Condition]:
    """What a power needs in order to be real, and in order not to divide by 0.

    A negative base needs a whole exponent.
    """
    if exponent.is_Rational:
        return n.TRUE if exponent.q == 1 else n.le(0, base), n.ne(base, 0) if exponent < 0 else n.TRUE
    return n.either(n.le(0, base), n.whole(exponent)), n.either(n.ne(base, 0), n.le(0, exponent))


def with_plain_powers(domain: n.Condition) -> n.Condition:
    """The part of a domain where no negative base has a symbolic exponent, as rules for powers assume."""
    if isinstance(domain, n.Relation):
        return n.FALSE if n.is_whole(domain) else domain
    return (n.both if isinstance(domain, n.Both) else n.either)(*map(with_plain_powers, domain.args))


def steady_where(expr: Expr, *variables: Symbol) -> n.Condition:
    """Where no power is 0^t at t = 0, which jumps."""
    powers = (p for p in n.subterms(expr) if p.is_Pow and not n.symbols_of(p.exp).isdisjoint(variables))
    return n.both(*(n.either(n.lt(0, p.base), n.lt(0, p.exp)) for p in powers))


def continuous_where(expr: Expr, *variables: Symbol) -> n.Condition:
    """For a formula without cases: where it has a value, and does not jump."""
    return n.both(with_plain_powers(domain_of(expr)), steady_where(expr, *variables))


def branchings(expr: Basic) -> Iterator[Expr]:
    """The radicands, and their like. Where one is 0, the formula has a value but may have a kink."""
    for part in n.subterms(expr):
        if part.is_Pow and not part.exp.is_Integer:
            yield part.base
        elif isinstance(part, sp.asin | sp.acos):
            yield from (1 - part.args[0], 1 + part.args[0])


def analytic_where(expr: Expr) -> n.Condition:
    """Where a formula is a power series, so that it is constant nowhere unless it is everywhere."""
    if n.contains(expr, n.Choice | n.Unspecified | n.LastLevel | n.MinOver):
        return n.FALSE
    return n.both(domain_of(expr), *(n.lt(0, radicand) for radicand in branchings(expr)))


def function_needs(function: type, args: tuple[Expr, ...]) -> tuple[n.Condition, n.Condition]:
    """What a function needs in order to be real, and in order not to divide by 0."""
    if (record := BY_NODE.get(function)) is None:
        return n.TRUE, n.TRUE
    return record.needs(*args), n.ne(record.pole(*args), 0) if record.pole else n.TRUE


@lru_cache(maxsize=4096)
def may_be_infinite(value: Expr) -> bool:
    """Whether some case of a formula is infinite."""
    if isinstance(value, n.Cases):
        return any(branch in n.INFINITE or may_be_infinite(branch) for branch in value.args[::2])
    joins = value.is_Add or value.is_Mul or isinstance(value, n.Choice)
    return bool(joins) and any(map(may_be_infinite, value.args))


def infinite_where(expr: Basic) -> n.Condition:
    """Where a formula has an infinite term or factor, as the support of k*gauss(0, 1) has for k != 0."""
    if isinstance(expr, n.Cases):
        return n.either(*(n.both(where, infinite_where(value)) for value, where in n.guarded(expr)))
    if expr.is_Add or expr.is_Mul or isinstance(expr, n.Choice):
        return n.either(*map(infinite_where, expr.args))
    return n.TRUE if expr in n.INFINITE else n.FALSE


def domain_of(expr: Basic) -> n.Condition:
    """The condition under which every part that is evaluated is defined."""
    if not expr.args or isinstance(expr, n.Binder | n.Delicate):
        return n.FALSE if n.undefined(expr) else n.TRUE
    if isinstance(expr, n.Cases):
        inside = (n.implies(where, domain_of(value)) for value, where in n.guarded(expr))
        return n.both(n.either(*expr.args[1::2]), *inside)
    if isinstance(expr, n.Both | n.Either):  # a part is read only if those before it decide nothing
        goes_on = expr.args if isinstance(expr, n.Both) else tuple(map(n.negate, expr.args))
        needs = ((k, need) for k, part in enumerate(expr.args) if (need := domain_of(part)) != n.TRUE)
        return n.both(*(n.implies(n.both(*goes_on[:k]), need) for k, need in needs))
    own: tuple[n.Condition, ...] = ()
    if isinstance(expr, sp.Pow):
        own = power_needs(*expr.args)
    elif isinstance(expr, sp.Function):
        own = function_needs(type(expr), expr.args)
    return n.both(*map(domain_of, expr.args), *own)
