"""The rule for powers with symbolic exponents: split off a base of 0, then take logarithms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement

import sympy as sp
from sympy import Basic, Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import factors
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.verdicts.proof.rules import Proves

MAX_POWERS, MAX_ORDERED = 10, 12


def _powers(whole: Basic) -> list[Expr]:
    return [p for p in n.subterms(whole) if p.is_Pow and not p.exp.is_Rational and not n.is_constant(p)]


def by_powers(goal: n.Condition, given: Assumptions, proves: Proves) -> bool:
    powers = _powers(goal)
    if not 0 < len(powers) <= MAX_POWERS or n.contains(goal, n.Inert) or goal.has(*n.INFINITE):
        return False
    for base in dict.fromkeys(p.base for p in reversed(powers)):
        if not given.holds(n.lt(0, base)):
            own = [p for p in powers if p.base == base]
            return (
                given.holds(n.both(n.le(0, base), *(n.lt(0, p.exp) for p in own)))
                and proves(substitute(goal, dict.fromkeys(own, 0)), given & n.eq(base, 0))
                and proves(goal, given & n.lt(0, base))
            )
    goal = _without_known_factors(goal, given)
    known = [c for c in given.about(goal) if not n.contains(c, n.Inert)]
    graph = _Graph(n.both(goal, *known), given)
    if _powers(plain := graph.plain(goal)):
        return False
    stages = [graph.laws(), graph.orders()] if len(graph.points) <= MAX_ORDERED else [graph.laws()]
    facts = Assumptions(map(graph.plain, known))
    for stage in stages:
        facts &= graph.plain(n.both(*stage))
        if proves(plain, facts):
            return True
    return False


def _without_known_factors(goal: n.Condition, given: Assumptions) -> n.Condition:
    if not isinstance(goal, n.Relation) or n.undefined(goal.difference):
        return goal
    rest, parts = factors(goal.difference)
    for factor, k in parts:
        signs = given.signs(factor)
        rest *= min(signs) ** abs(k) if signs in ({1}, {-1}) else factor**k
    return n.relate(type(goal), rest, 0)


class _Graph:
    """The powers of positive bases as points (log y, y), with a new symbol for each power and logarithm."""

    def __init__(self, whole: n.Condition, given: Assumptions) -> None:
        self.whole, self.given = whole, given
        powers = [p for p in _powers(whole) if given.holds(n.lt(0, p.base)) and given.holds(domain_of(p))]
        self.names = {p: n.unused(f"y{k}", whole) for k, p in enumerate(powers)}
        self.points: dict[Expr, Expr] = {n.ONE: n.ZERO}  # each y with its logarithm
        for p in powers:
            self.points[p] = p.exp * self._log(p.base)
        products = ([f for f in m.args if f in self.names] for m in n.subterms(whole) if m.is_Mul)
        self.products = [*([p] for p in powers), *(parts for parts in products if parts[1:])]
        for parts in self.products:
            self.points[sp.Mul(*map(self.names.get, parts))] = sp.Add(*(self.points[p] for p in parts))
        self.points = {self.plain(y): self.plain(x) for y, x in self.points.items()}

    def plain(self, part: Basic) -> Basic:
        return substitute(part, self.names)

    def _log(self, base: Expr) -> Expr:
        constant, parts = factors(base)
        signs = [self.given.signs(factor) for factor, _ in parts]
        sizes = [(base, 1)]
        if all(sign in ({1}, {-1}) for sign in signs):
            sizes = [(abs(constant), 1), *((min(s) * f, k) for (f, k), s in zip(parts, signs, strict=True))]
        for size, _ in sizes:
            if size not in self.points:
                self.points[size] = n.unused(f"log{len(self.points)}", self.whole)
        return self.points.setdefault(base, sp.Add(*(k * self.points[size] for size, k in sizes)))

    def laws(self) -> Iterator[n.Condition]:
        """Facts without logarithms: products, weighted means, and Bernoulli's inequality."""
        yield from (n.lt(0, y) for y in self.points)
        by_log = {sp.expand(x): y for y, x in self.points.items()}
        for (y, x), (v, u) in combinations_with_replacement(self.points.items(), 2):
            if (both := by_log.get(sp.expand(x + u))) is not None:
                yield n.eq(y * v, both)
        for parts in self.products:
            value, weights = sp.Mul(*map(self.names.get, parts)), [p.exp for p in parts]
            mean = 1 + sp.Add(*(p.exp * (p.base - 1) for p in parts))
            if self.given.holds(n.both(n.le(sp.Add(*weights), 1), *(n.le(0, w) for w in weights))):
                yield n.le(value, mean)
            elif len(parts) == 1 and self.given.holds(n.either(n.le(weights[0], 0), n.le(1, weights[0]))):
                yield n.le(mean, value)

    def orders(self) -> Iterator[n.Condition]:
        """The logarithm rises."""
        for (y, x), (v, u) in combinations(self.points.items(), 2):
            yield n.either(*(n.both(n.compare(x, r, u), n.compare(y, r, v)) for r in ("<", "==", ">")))
