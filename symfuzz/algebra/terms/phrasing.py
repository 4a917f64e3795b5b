"""Expressions as syntax trees, in the order and grouping that people write."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from functools import cmp_to_key, lru_cache
from math import gcd, lcm
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.functions import BY_NODE
from symfuzz.errors import Unresolved
from symfuzz.notation import tree
from symfuzz.notation.names import natural
from symfuzz.notation.plain import plain
from symfuzz.notation.tree import Node

RUNNING = ("alpha", "z", "x", "t")  # sums are written in rising powers of these
_CALLS: dict[type, str] = {n.Least: "min", n.Greatest: "max", sp.Abs: "abs", n.Binomial: "binomial"}
_CALLS |= {node: record.name for node, record in BY_NODE.items()}
_CALLED: ContextVar[Mapping[Symbol, str] | None] = ContextVar("called", default=None)


def phrase(expr: Any) -> Node:
    """The syntax tree of an expression or a condition."""
    return _Phraser(_CALLED.get() or {}, expr).node(sp.S(expr))


@contextmanager
def calling(names: Mapping[Symbol, str]) -> Iterator[None]:
    """Print some symbols under other names than their own."""
    token = _CALLED.set(names)
    try:
        yield
    finally:
        _CALLED.reset(token)


def show(expr: Any, terse: bool = True) -> str:
    """An expression or a condition in the plain language."""
    return plain(phrase(expr), terse)


@lru_cache(maxsize=4096)
def _degrees(expr: Expr) -> Mapping[Symbol, float]:
    """The degree in each symbol, in one walk. Within a function, it counts as 3/2."""
    if expr.is_Add or expr.is_Mul:
        found: dict[Symbol, float] = {}
        for symbol, degree in (pair for arg in expr.args for pair in _degrees(arg).items()):
            found[symbol] = (
                max(found.get(symbol, 0), degree) if expr.is_Add else found.get(symbol, 0) + degree
            )
        return found
    if expr.is_Pow and expr.exp.is_Rational:
        return {symbol: abs(degree * float(expr.exp)) for symbol, degree in _degrees(expr.base).items()}
    return dict.fromkeys(n.symbols_of(expr), 1 if expr.is_Symbol else 1.5)


@cmp_to_key
def _tie_break(first: Expr, second: Expr) -> int:
    """SymPy's order, computed only at a tie: its key for a long sum takes quadratic time."""
    left, right = sp.default_sort_key(first), sp.default_sort_key(second)
    return -1 if left < right else 1 if right < left else 0


def _term_key(term: Expr) -> Any:
    symbols = n.in_order(n.symbols_of(term))
    running = sum(_degrees(term)[s] for s in symbols if s.name in RUNNING)
    special = any(
        not (p.is_Atom or p.is_Add or p.is_Mul or (p.is_Pow and p.exp.is_Integer)) for p in n.subterms(term)
    )
    spelling = [(natural(s.name), -_degrees(term)[s]) for s in symbols if s.name not in RUNNING]
    if not spelling:
        return running, special, True, [], _tie_break(term.as_coeff_Mul()[1])
    return (
        running,
        special,
        False,
        [*spelling, (["~"], 0)] if len(spelling) > 1 else spelling,
        _tie_break(term),
    )


def _factor_key(factor: Expr) -> Any:
    base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
    symbols = n.in_order(n.symbols_of(base))
    running = any(s.name in RUNNING for s in symbols)
    kind = 0 if base.is_Atom else 1 if base.is_Add else 2 if base.is_Pow else 3
    return bool(symbols) or kind == 3, kind > 1, running, kind, [natural(s.name) for s in symbols]


class _Phraser:
    def __init__(self, bound: Mapping[Symbol, str], whole: Any) -> None:
        self.bound = bound
        self.whole = whole

    def node(self, expr: Basic) -> Node:
        if isinstance(expr, n.Condition):
            return self._condition(expr)
        if expr.is_Symbol:
            return tree.name(self.bound.get(expr, expr.name))
        if expr.is_Integer:
            return tree.number(Decimal(expr.p))
        if expr.is_Add:
            return self._sum(expr)
        if expr is -sp.oo:
            return tree.negated(tree.name("oo"))
        if expr.is_Rational or expr.is_Mul or _is_divisor(expr):
            return self._product(expr)
        if expr.is_Pow:
            if expr.exp is n.HALF:
                return tree.call("sqrt", self.node(expr.base))
            return Node("power", "", (self.node(expr.base), self.node(expr.exp)))
        if expr is sp.E:
            return tree.call("exp", tree.number(1))
        if expr is sp.nan or expr is sp.zoo or expr is sp.I:
            return Node("quotient", "", (tree.number(0), tree.number(0)))
        return tree.name(str(expr)) if not expr.args else self._function(expr)

    def _function(self, expr: Expr) -> Node:
        if isinstance(expr, n.Cases):
            parts = (tree.OTHERWISE if part == n.TRUE else self.node(part) for part in expr.args)
            return Node("cases", "", tuple(parts))
        if isinstance(expr, n.Binder):
            return self._binder(expr)
        if isinstance(expr, n.Member):
            return Node("index", "", (tree.name(expr.family), *map(self.node, expr.indices)))
        if isinstance(expr, n.Folded):
            raise Unresolved(
                "no closed form was found for a fold", "Claim one, and it is tried by induction."
            )
        if isinstance(expr, n.Delicate):
            return self.node(expr.args[0])
        if isinstance(expr, n.Found):
            return tree.number(sp.Float(expr.args[0], 12).__format__(".10g"))
        if isinstance(expr, n.Unspecified):
            name, point = str(expr.args[0]), self.node(expr.args[1])
            if isinstance(expr, n.Rising):
                return tree.call(name, point)
            owner = self.node(expr.args[0]) if isinstance(expr.args[0], n.Member) else tree.name(name)
            return tree.call("lower" if isinstance(expr, n.LowerEnd) else "upper", owner, point)
        if n.is_magnitude(expr):
            return tree.call("abs", self.node(min(expr.args, key=_is_negative)))
        if isinstance(expr, sp.erfc):
            return Node("sum", "+-", (tree.number(1), tree.call("erf", self.node(expr.args[0]))))
        if isinstance(expr, sp.expint):  # SymPy's form of Gamma(s, x) for a whole s below 1
            order, x = expr.args
            return self.node(x ** (order - 1) * sp.uppergamma(1 - order, x, evaluate=False))
        if isinstance(expr, sp.cot):
            return Node("quotient", "", tuple(tree.call(f, self.node(expr.args[0])) for f in ("cos", "sin")))
        return tree.call(_CALLS.get(type(expr), type(expr).__name__), *map(self.node, expr.args))

    def _binder(self, expr: n.Binder) -> Node:
        taken = {s.name for s in n.symbols_of(sp.S(self.whole))} | set(self.bound.values())
        taken |= {str(part.args[0]) for part in n.subterms(expr) if isinstance(part, n.Unspecified)}
        taken |= {part.family for part in n.subterms(expr) if isinstance(part, n.Member)}
        usual = "jikm" if isinstance(expr, n.Series) else "tuvw"
        spare = (name for name in [*usual, *(f"t{k}" for k in range(1, 99))] if name not in taken)
        names = dict(zip(expr.args[1::3], spare, strict=False))
        body = _Phraser({**self.bound, **names}, self.whole).node(expr.args[0])
        limits = (
            part for v, a, b in expr.ranges for part in (tree.name(names[v]), self.node(a), self.node(b))
        )
        calls = {
            n.RootOf: "root_of",
            n.LastLevel: "last_level",
            n.Quadrature: "integral",
            n.MinOver: "min_over",
            n.SumOf: "sum",
            n.ProductOf: "prod",
        }
        if isinstance(expr, n.LeastOf | n.GreatestOf):
            return tree.call(
                "min" if isinstance(expr, n.LeastOf) else "max", tree.call("each", body, *limits)
            )
        return tree.call(calls[type(expr)], body, *limits)

    def _sum(self, expr: Expr) -> Node:
        return self._product(expr) if _content(expr) != 1 else self._terms(list(expr.args))

    def _terms(self, terms: list[Expr]) -> Node:
        terms = sorted(terms, key=_term_key)
        running = any(s.name in RUNNING for term in terms for s in n.symbols_of(term))
        linear = all(term.as_coeff_Mul()[1].is_Symbol for term in terms) and not running
        if _is_negative(terms[0]) and linear:
            terms.sort(key=_is_negative)
        elif _is_negative(terms[0]) and not (running and len(terms) > 2):
            first = next((term for term in terms if not _is_negative(term)), terms[0])
            terms = [first, *(term for term in terms if term is not first)]
        signs = "".join("-" if _is_negative(term) else "+" for term in terms)
        return Node("sum", signs, tuple(self._unsigned(term) for term in terms))

    def _unsigned(self, term: Expr) -> Node:
        if term.is_Mul or term.is_Rational:
            return self._product(term, unsigned=True)
        return self.node(-term if _is_negative(term) else term)

    def _product(self, expr: Expr, unsigned: bool = False) -> Node:
        scale, rest = expr.as_coeff_Mul()
        negative, factors = bool(scale.is_negative), list(sp.Mul.make_args(rest))
        if not scale.is_Rational:
            scale, factors = n.ONE, [abs(scale), *factors]
        above, below = list[Node](), list[Node]()
        for factor in sorted(_turned(_under_one_root(factors)), key=_factor_key):
            base, exponent = factor.args if factor.is_Pow else (factor, n.ONE)
            if base.is_Add and exponent.is_Integer and abs(exponent) <= 3:
                content = _content(base)  # goes outside, so that no fraction stands within a fraction
                scale *= content**exponent
                part = self._terms([term / content for term in base.args])
                part = part if abs(exponent) == 1 else Node("power", "", (part, tree.number(abs(exponent))))
                (above if exponent > 0 else below).append(part)
            elif _is_divisor(factor):
                below.append(self.node(base if exponent == -1 else sp.Pow(base, -exponent, evaluate=False)))
            elif factor != 1:
                above.append(self.node(factor))
        above[:0] = [tree.number(Decimal(abs(scale.p)))] if abs(scale.p) != 1 else []
        below[:0] = [tree.number(Decimal(scale.q))] if scale.q != 1 else []
        node = tree.product(above)
        if below:
            node = Node("quotient", "", (node, tree.product(below)))
        return tree.negated(node) if negative and not unsigned else node

    def _condition(self, condition: n.Condition) -> Node:
        if isinstance(condition, n.Relation):
            left, right = condition.args
            operator = condition.operator
            if isinstance(left, sp.sin) and n.is_whole(condition):
                return tree.call("whole", self.node(left.args[0] / sp.pi))
            if right == 0:
                left, right = _as_difference(left)
            elif left == 0:
                right, left = _as_difference(right)
            if (n.is_constant(left) and not n.is_constant(right)) or (
                right.is_Symbol and right.name in RUNNING and not left.is_Symbol
            ):
                left, right, operator = right, left, operator.replace("<", ">")
            return tree.relation(self.node(left), operator, self.node(right))
        if not condition.args:
            return tree.relation(tree.number(0), "==" if condition == n.TRUE else "!=", tree.number(0))
        if isinstance(condition, n.Either):
            return Node("or", "", tuple(map(self.node, condition.args)))
        parts = [self._chain(chain) for chain in _chains(list(condition.args))]
        return Node("and", "", tuple(parts)) if len(parts) > 1 else parts[0]

    def _chain(self, chain: list[n.Condition]) -> Node:
        if len(chain) == 1:
            return self.node(chain[0])
        operands = [chain[0].args[0], *(link.args[1] for link in chain)]
        return Node("relation", " ".join(link.operator for link in chain), tuple(map(self.node, operands)))


def _as_difference(value: Expr) -> tuple[Expr, Expr]:
    """A sum with terms of both signs as what is added and what is taken away; anything else, and 0."""
    negative = [term for term in value.args if _is_negative(term)] if value.is_Add else []
    if not 0 < len(negative) < len(value.args):
        return value, n.ZERO
    taken = -sp.Add(*negative)
    return value + taken, taken


def _chains(conditions: list[n.Condition]) -> list[list[n.Condition]]:
    """Join `a < b` and `b <= c` into `a < b <= c`."""
    chains: list[list[n.Condition]] = []
    ending: dict[Expr, list[n.Condition]] = {}
    starting: dict[Expr, list[n.Condition]] = {}
    for link in conditions:
        if not isinstance(link, n.Less | n.AtMost):
            chains.append([link])
            continue
        low, high = link.args
        if not low.is_Number and (chain := ending.pop(low, None)):
            chain.append(link)
        elif not high.is_Number and (chain := starting.pop(high, None)):
            chain.insert(0, link)
        else:
            chains.append(chain := [link])
        starting.setdefault(chain[0].args[0], chain)
        ending.setdefault(chain[-1].args[1], chain)
    return chains


def _content(total: Expr) -> Expr:
    """The fraction to take out of a sum, so that it stands over one denominator; 1 if there is none."""
    scales = [term.as_coeff_Mul()[0] for term in total.args]
    if all(c.is_Rational for c in scales) and sum(c.q > 1 for c in scales) > 1:
        bottom, top = lcm(*(c.q for c in scales)), gcd(*(c.p for c in scales))
        simple = not any(_is_divisor(factor) for term in total.args for factor in sp.Mul.make_args(term))
        if simple and (bottom <= 10_000 or bottom == max(c.q for c in scales)):
            return sp.Rational(top, bottom)
    return n.ONE


def _under_one_root(factors: list[Expr]) -> list[Expr]:
    """SymPy parts sqrt(2*pi) into sqrt(2)*sqrt(pi). A positive factor may go back under the root."""
    roots = [factor for factor in factors if factor.is_Pow and factor.exp is n.HALF]
    if len(roots) != 2 or not roots[0].base.is_Integer or roots[0].base < 0 or roots[1].base.is_Add:
        return factors
    joined = sp.Pow(roots[0].base * roots[1].base, n.HALF, evaluate=False)
    return [joined, *(factor for factor in factors if factor not in roots)]


def _turned(factors: list[Expr]) -> list[Expr]:
    """(-a - b)/(a - b) as (a + b)/(b - a): a sum of negative terms gives its sign to another sum."""
    parts = {factor: factor.as_base_exp() for factor in factors}
    sums = [f for f, (base, exponent) in parts.items() if base.is_Add and exponent in (1, -1)]
    sums.sort(key=lambda f: not all(map(_is_negative, parts[f][0].args)))
    pair = [f for f in sums if any(map(_is_negative, parts[f][0].args))][:2]
    if len(pair) < 2 or not all(map(_is_negative, parts[pair[0]][0].args)):
        return factors
    return [(-parts[f][0]) ** parts[f][1] if f in pair else f for f in factors]


def _is_divisor(factor: Expr) -> bool:
    """Whether a power belongs below the line. x^(-k) does not: unlike 1/x^k, it may have a value at 0."""
    return bool(
        factor.is_Pow and _is_negative(factor.exp) and (factor.exp.is_number or factor.base.is_number)
    )


def _is_negative(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_negative)
