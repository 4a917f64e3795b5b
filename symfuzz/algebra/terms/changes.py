"""Changes of variable that turn roots, logarithms and exponentials into plain powers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import gcd, lcm

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.terms.polys import factored, fraction_in, generators, linear
from symfuzz.algebra.terms.substitution import substitute, transform


@dataclass(frozen=True)
class Change:
    """A formula in a new variable, which is a strictly monotone function of the old one."""

    expr: Expr
    var: Symbol
    new: Expr  # the new variable, in the old one
    old: Expr  # the old variable, in the new one
    slope: Expr = n.ONE  # which was divided by, so the change holds only where it is not 0


def varying(expr: Expr, var: Symbol) -> list[Expr]:
    """The generators that depend on the variable."""
    return [g for g in generators(expr) if var in n.symbols_of(g)]


def solved_for_one(expr: Expr, symbols: Iterable[Symbol]) -> dict[Symbol, Expr]:
    """The first symbol in which a formula is a line of rational slope, with its zero; empty if none is."""
    for symbol in symbols:
        if (line := linear(expr, symbol)) is not None and line[1].is_Rational:
            return {symbol: -line[0] / line[1]}
    return {}


def _innermost(expr: Expr, var: Symbol) -> tuple[Expr, Expr, Expr] | None:
    """A root, logarithm or exponential of something linear, with the intercept and the slope."""
    for part in n.subterms(expr):
        root = part.is_Pow and part.exp.is_Rational and part.exp.q > 1
        if (root or isinstance(part, sp.log | sp.exp)) and var in n.symbols_of(part):
            if (line := linear(part.args[0], var)) is not None:
                return part, *line
    return None


def change_variable(expr: Expr, var: Symbol) -> Change | None:
    """The formula in a variable that stands for its innermost root, logarithm or exponential."""
    found = None if n.contains(expr, n.Inert) else _innermost(expr, var)
    if found is None:
        return None
    part, intercept, slope = found
    index = max(getattr(var, "dummy_index", 0), 200) % 900 + 1
    t = sp.Dummy("t", dummy_index=index, positive=True)
    if isinstance(part, sp.log):
        t = sp.Dummy("t", dummy_index=index, real=True)
        new, inner = part, sp.exp(t)
    elif isinstance(part, sp.exp):
        others = [p for p in n.subterms(expr) if isinstance(p, sp.exp)]
        ratios = [line[1] / slope for p in others if (line := linear(p.args[0], var))]
        q = lcm(*(r.q for r in ratios if r.is_Rational))
        intercept, slope = n.ZERO, slope / q
        new, inner = sp.exp(slope * var), sp.log(t)
    else:
        powers = (p for p in n.subterms(expr) if p.is_Pow and p.base == part.base)
        q = lcm(*(p.exp.q for p in powers if p.exp.is_Rational))
        new, inner = part.base ** sp.Rational(1, q), t**q
    old = (inner - intercept) / slope
    return Change(transform(substitute(expr, {var: old}), _open), t, new, old, slope)


def _open(part: sp.Basic) -> sp.Basic:
    """Multiply out an argument, so that the function meets its inverse."""
    if isinstance(part, sp.exp):
        return sp.expand(sp.exp(sp.expand(part.args[0])))
    if isinstance(part, sp.log):
        return sp.log(factored(part.args[0]))
    if isinstance(part, sp.Pow) and not part.exp.is_Integer and not part.base.is_Atom:
        return factored(part.base) ** part.exp
    return part


@lru_cache(maxsize=1024)
def rationalized(expr: Expr, var: Symbol) -> Change | None:
    """The formula as a rational function of a new variable, if up to three changes make it one."""
    total = Change(expr, var, var, var)
    for _ in range(3):
        step = change_variable(total.expr, total.var)
        if step is None:
            return None
        new = substitute(step.new, {total.var: total.new})
        old = substitute(total.old, {total.var: step.old})
        total = Change(step.expr, step.var, new, old, total.slope * step.slope)
        if fraction_in(total.expr, total.var) is not None:
            return total
    return None


def common_power(coefficients: list[Expr]) -> int:
    """The greatest k for which a polynomial is one in the k-th power of its variable."""
    return gcd(*(k for k, c in enumerate(coefficients) if c != 0))
