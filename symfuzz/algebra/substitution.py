"""Substitution that respects bound variables and never touches a branch that is not taken."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import sympy as sp
from sympy import Basic, Expr

from symfuzz.algebra import nodes as n
from symfuzz.errors import SymfuzzError

MAX_BITS = 400_000


def power(base: Expr, exponent: Expr) -> Expr:
    """`base**exponent`, refused if it would be a number too large to write down."""
    if exponent.is_Rational and abs(exponent.p) > exponent.q:
        factors = (f.as_base_exp() for f in sp.Mul.make_args(base))
        bits = sum(
            (max(abs(b.p), b.q) - 1).bit_length() * abs(e)
            for b, e in factors
            if b.is_Rational and e.is_Rational
        )
        if bits * abs(exponent) > MAX_BITS:
            raise SymfuzzError(
                f"this power would have more than {MAX_BITS * 3 // 10} digits",
                "Use a smaller exponent.",
            )
    return base**exponent


def rebuild(expr: Basic, change: Callable[[Any], Any]) -> Any:
    """The same node over changed arguments."""
    if isinstance(expr, n.Cases):

        def branches() -> Iterator[tuple[Expr, n.Condition]]:
            for value, condition in expr.branches:
                if (condition := change(condition)) != n.FALSE:
                    yield change(value), condition

        return n.cases(branches())
    args = [change(arg) for arg in expr.args]
    if all(new is old for new, old in zip(args, expr.args, strict=True)):
        return expr
    if isinstance(expr, n.Relation):
        return n.relate(type(expr), *args)
    if isinstance(expr, n.Effect) and args[1] in (0, 1):
        return args[1]
    return _MAKERS.get(type(expr), expr.func)(*args)


_MAKERS: dict[type, Callable[..., Any]] = {
    n.Both: n.both,
    n.Either: n.either,
    n.Least: n.least,
    n.Greatest: n.greatest,
    sp.Pow: power,
}


def substitute(expr: Basic, mapping: Mapping[Any, Any]) -> Any:
    """Replace symbols, or whole subterms, all at once."""
    done = {old: sp.S(new) for old, new in mapping.items()}
    involved = [n.symbols_of(old) for old in mapping]
    names = frozenset().union(*involved) if all(involved) else None

    def visit(part: Basic) -> Basic:
        if part in done:
            return done[part]
        if not part.args or (names is not None and names.isdisjoint(n.symbols_of(part))):
            return part
        if isinstance(part, n.Binder):
            bound = set(part.args[1::3])
            inner = {k: v for k, v in mapping.items() if bound.isdisjoint(n.symbols_of(k))}
            ranges = [(v, visit(start), visit(end)) for v, start, end in part.ranges]
            if any(not bound.isdisjoint(n.symbols_of(sp.S(v))) for v in inner.values()):
                fresh = {v: sp.Dummy("t") for v in part.args[1::3]}
                ranges, inner = [(fresh[v], *rest) for v, *rest in ranges], inner | fresh
            done[part] = type(part).bind(substitute(part.args[0], inner), *ranges)
        else:
            done[part] = rebuild(part, visit)
        return done[part]

    return visit(expr)


def transform(expr: Basic, rule: Callable[[Any], Any]) -> Any:
    """Apply a rule to every part, innermost first."""
    done: dict[Basic, Basic] = {}

    def visit(part: Basic) -> Basic:
        if part not in done:
            done[part] = rule(rebuild(part, visit) if part.args else part)
        return done[part]

    return visit(expr)
