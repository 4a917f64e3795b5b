"""Derivatives of expressions with choices and implicit values."""

from __future__ import annotations

from functools import lru_cache

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.delicate import applied
from symfuzz.algebra.terms.substitution import bind, substitute
from symfuzz.errors import Unresolved


@lru_cache(maxsize=4096)
def derivative(expr: Expr, var: Symbol) -> Expr:
    """The derivative wherever it exists. At a kink it is that of one of the two sides."""
    if var not in n.symbols_of(expr):
        return n.ZERO
    if expr == var:
        return n.ONE
    args = expr.args
    if expr.is_Add:
        return sp.Add(*(derivative(arg, var) for arg in args))
    if expr.is_Mul:
        varying = (k for k, arg in enumerate(args) if var in n.symbols_of(arg))
        return sp.Add(*(sp.Mul(*args[:k], derivative(args[k], var), *args[k + 1 :]) for k in varying))
    if expr.is_Pow:
        base, exponent = args
        if base == 0:
            raise Unresolved("a power of 0 has no slope that symfuzz can write down", "Write it by cases.")
        slope = exponent * base ** (exponent - 1) * derivative(base, var)
        if var in n.symbols_of(exponent):
            slope += expr * applied(sp.log, base) * derivative(exponent, var)
        return slope
    if isinstance(expr, n.Cases):
        return n.cases((derivative(value, var), where) for value, where in expr.branches)
    if isinstance(expr, n.Choice):
        *first, (last, _) = n.guarded(expr)
        return n.cases((derivative(value, var), where) for value, where in [*first, (last, n.TRUE)])
    if isinstance(expr, n.RootOf):
        body, bound = args[:2]
        return substitute(-derivative(body, var) / derivative(body, bound), {bound: expr})
    if isinstance(expr, n.Quadrature) and not n.contains(args[0], n.Cases):
        body, bound, start, end = args
        inner = derivative(body, var)
        total = n.ZERO if inner == 0 else bind(n.Quadrature, inner, (bound, start, end))
        for limit, sign in ((end, 1), (start, -1)):
            if var in n.symbols_of(limit):
                total += sign * substitute(body, {bound: limit}) * derivative(limit, var)
        return total
    if isinstance(expr, n.SumOf) and var not in n.symbols_of(sp.Tuple(*args[2:])):
        return bind(n.SumOf, derivative(args[0], var), *expr.ranges)
    elementary = isinstance(expr, sp.Function) and not isinstance(expr, sp.gamma)
    if elementary and not any(var in n.symbols_of(arg) for arg in args[:-1]):
        return expr.fdiff(len(args)) * derivative(args[-1], var)
    raise Unresolved("this has no derivative that symfuzz can write down")
