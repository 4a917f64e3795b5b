"""Substitution that respects bound variables and never touches a branch that is not taken."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cmp_to_key
from math import comb
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Symbol
from sympy.core.symbol import Str

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.delicate import gamma, shielded
from symfuzz.errors import SymfuzzError

MAX_BITS = 400_000
_WRITTEN_OUT: dict[type, Any] = {
    n.SumOf: sp.Add,
    n.ProductOf: sp.Mul,
    n.LeastOf: n.least,
    n.GreatestOf: n.greatest,
}
MAX_FACTORED_BITS = 300
_BOUND = range(1000, 2000)  # the indices of bound variables, which rise with the depth of their bodies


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
    if base.is_Rational and exponent.is_Rational and base > 0 and exponent.q > 64:
        if max(base.p, base.q).bit_length() > MAX_FACTORED_BITS:
            return n.Delicate(sp.Pow(base, exponent, evaluate=False))
        # SymPy would write 12^(p/q) as the q-th root of one integer, with some q digits.
        primes = sp.factorrat(base, limit=1000).items()
        return sp.Mul(*(sp.Integer(prime) ** (k * exponent) for prime, k in primes))
    if exponent is n.HALF and base.is_Add and _is_line(base):
        return _as_given(sp.Pow, base, exponent)
    if base == 0 and n.symbols_of(exponent) and exponent.could_extract_minus_sign():  # SymPy: zoo^y
        return n.cases([(0, n.lt(0, exponent)), (1, n.eq(exponent, 0))])
    return base**exponent if base.is_Atom or n.symbols_of(base) else shielded(base**exponent)


def binomial(count: Expr, chosen: Expr) -> Expr:
    if not (count.is_Integer and chosen.is_Integer):
        return n.Binomial(count, chosen)
    if min(chosen, count - chosen) * int(abs(count)).bit_length() > MAX_BITS:
        raise SymfuzzError("this binomial coefficient is too large to write down", "Use smaller numbers.")
    return sp.Integer(comb(count, chosen)) if 0 <= chosen <= count else n.ZERO


def _as_given(kind: type[Expr], *args: Expr) -> Expr:
    """A node over arguments that are already in SymPy's canonical form and order."""
    node = Basic.__new__(kind, *args)
    node.is_commutative = True
    return node


def _is_line(expr: Expr) -> bool:
    return len(expr.args) == 2 and expr.args[0].is_Rational and expr.args[1].as_coeff_Mul()[1].is_Symbol


def _is_plain_term(expr: Expr) -> bool:
    """A symbol, or the square root of a line: SymPy has nothing to simplify in a multiple of either."""
    return bool(
        expr.is_Symbol or (expr.is_Pow and expr.exp is n.HALF and expr.base.is_Add and _is_line(expr.base))
    )


def times(*factors: Expr) -> Expr:
    """The same as `Mul`. SymPy's search for simplifications costs more than a whole numeric derivation."""
    if len(factors) == 2 and factors[0].is_Rational and factors[0].p and _is_plain_term(factors[1]):
        return factors[1] if factors[0] is n.ONE else _as_given(sp.Mul, *factors)
    if len(factors) == 2 and factors[0] != factors[1] and all(f.is_Add and _is_line(f) for f in factors):
        return _as_given(sp.Mul, *sorted(factors, key=cmp_to_key(Basic.compare)))
    return sp.Mul(*factors)


def plus(*terms: Expr) -> Expr:
    """The same as `Add`, and quick for a rational plus a multiple of one plain term."""
    if len(terms) == 2 and terms[0].is_Rational and _is_plain_term(terms[1].as_coeff_Mul()[1]):
        return _as_given(sp.Add, *terms) if terms[0].p else terms[1]
    return sp.Add(*terms)


def rebuild(expr: Basic, change: Callable[[Any], Any]) -> Any:
    """The same node over changed arguments."""
    if isinstance(expr, n.Delicate):
        return expr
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
    if isinstance(expr, n.Unspecified) and args[0].is_Symbol:  # a member of a family, once its index is known
        return expr.func(Str(args[0].name), args[1])
    made = _MAKERS.get(type(expr), expr.func)(*args)
    return shielded(made) if isinstance(expr, sp.Function) else made


_MAKERS: dict[type, Callable[..., Any]] = {
    n.Both: n.both,
    n.Either: n.either,
    n.Least: n.least,
    n.Greatest: n.greatest,
    n.Member: n.member,
    n.Binomial: binomial,
    sp.Pow: power,
    sp.Mul: times,
    sp.Add: plus,
    sp.gamma: gamma,
    sp.uppergamma: gamma,
}


def substitute(expr: Basic, mapping: Mapping[Any, Any]) -> Any:
    """Replace symbols, or whole subterms, all at once."""
    done = {old: n.exactly(new) for old, new in mapping.items()}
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
            done[part] = bind(type(part), substitute(part.args[0], inner), *ranges)
        else:
            done[part] = rebuild(part, visit)
        return done[part]

    return visit(expr)


def bind(kind: type[n.Binder], body: Expr, *ranges: tuple[Symbol, Any, Any]) -> Expr:
    """A binder, its variables renamed so that equal nodes look equal and nothing is captured."""
    if kind in _WRITTEN_OUT and (length := ranges[0][2] - ranges[0][1]).is_Integer:
        var, start, _ = ranges[0]
        terms = [substitute(body, {var: start + k}) for k in range(length + 1)]
        return _WRITTEN_OUT[kind](*terms) if terms or kind in (n.SumOf, n.ProductOf) else sp.nan
    inner = {v for b in n.subterms(body) if isinstance(b, n.Binder) for v in b.args[1::3]}
    others = inner | (n.symbols_of(body) - {variable for variable, _, _ in ranges})
    first = (
        max((s.dummy_index for s in others if s.is_Dummy and s.dummy_index in _BOUND), default=_BOUND[0]) + 1
    )
    names = {old: sp.Dummy("t", dummy_index=first + k) for k, (old, _, _) in enumerate(ranges)}
    limits = (part for old, start, end in ranges for part in (names[old], start, end))
    return kind(substitute(body, names), *map(sp.S, limits))


def term_at(series: n.Series | n.Quadrature, index: Expr) -> Expr:
    return substitute(series.args[0], {series.args[1]: index})


def transform(expr: Basic, rule: Callable[[Any], Any]) -> Any:
    """Apply a rule to every part, innermost first."""
    done: dict[Basic, Basic] = {}

    def visit(part: Basic) -> Basic:
        if part not in done:
            done[part] = rule(rebuild(part, visit) if part.args else part)
        return done[part]

    return visit(expr)
