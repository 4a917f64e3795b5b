"""Sums and products of real or fuzzy terms, and the other built-ins on whole numbers and lists."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.summation import series
from symfuzz.algebra.summation.series import Indices
from symfuzz.algebra.summation.wholes import is_whole, whole_end
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.substitution import binomial as binomial_of
from symfuzz.algebra.terms.substitution import rebuild, substitute
from symfuzz.errors import DomainError, SymfuzzError, Unresolved
from symfuzz.fuzzy.calculus import require_a_value
from symfuzz.fuzzy.cuts import Cuts
from symfuzz.fuzzy.number import (
    Fuzzy,
    Number,
    Operand,
    add,
    conditions_of,
    derived,
    keeping,
    kept_by,
    multiply,
)
from symfuzz.fuzzy.registry import builtin, coerce
from symfuzz.fuzzy.values import mapped

MAX_FACTORIAL = 3000
_FOR_A_GIVEN_LENGTH = "Give the ends of the range values."


def _still_divides(need: n.Condition, value: Expr) -> bool:
    """Whether it is that a parameter or a member is not 0, which the value still divides by."""
    if isinstance(need, n.Differs) and n.ZERO in need.args:
        (divisor,) = set(need.args) - {n.ZERO}
        if isinstance(divisor, n.Member):
            divisors = (part.base for part in n.subterms(value) if part.is_Pow and part.exp.is_negative)
            return any(isinstance(x, n.Member) and x.family == divisor.family for x in divisors)
    return need in n.conjuncts(domain_of(value))


@dataclass
class Accumulation:
    """One sum or product over a symbolic range. `facts` gains what is then known of its parts."""

    multiplies: bool
    over: Indices
    given: Assumptions
    facts: list[n.Condition] = field(default_factory=list)
    needs: n.Condition = n.TRUE  # what a fuzzy result is to remember of its terms' shapes

    def of(self, term: Number | Expr) -> Number | Expr:
        return mapped(term, self._fuzzy if isinstance(term, Operand) else self._real)

    def _real(self, term: Expr) -> Expr:
        value = (series.product if self.multiplies else series.total)(term, self.over, self.given)
        # The facts hold where the terms have values. Multiplied out, they could pass for a proof of that.
        needs = [need for need in n.conjuncts(domain_of(term)) if not _still_divides(need, value)]
        fixed = n.both(*(need for need in needs if self.over.var not in n.symbols_of(need)))
        if (self.given & self.over.inside & fixed).holds(n.both(*needs)):
            facts = (series.size_facts if self.multiplies else series.sign_facts)(
                value, term, self.over, self.given
            )
            self.facts += [fact if self.given.holds(fixed) else n.implies(fixed, fact) for fact in facts]
        return value

    def _fuzzy(self, term: Fuzzy) -> Fuzzy:
        """Each end is the sum of the ends, or their product if none is negative."""
        over, given = self.over, self.given
        inside = given & over.inside & term.given
        cuts = term.cuts(inside)
        if over.var in n.symbols_of(cuts.height) or not (cuts.height == 1 or given.holds(over.not_empty)):
            raise Unresolved("the terms have heights that depend on the range", _FOR_A_GIVEN_LENGTH)
        (a, d), (b, c) = cuts.support(inside), cuts.core(inside)
        if self.multiplies and not inside.holds(n.le(0, a)):
            raise Unresolved("a factor may be negative", "Assume that no support reaches below 0.")
        if cuts.bounded:
            for part in (a, d) if self.multiplies else (a, d, b - a, c - b, d - c):
                self._real(part)
        gather = series.product if self.multiplies else series.total
        ends = tuple(gather(end, over, cuts.throughout(given)) for end in (cuts.lower, cuts.upper))
        return derived(Cuts(ends[0], ends[1], cuts.height, cuts.bounded), self.needs)


def of_list(items: list[Any], multiplies: bool) -> Number | Expr:
    values = [coerce(item, "Number | Expr") for item in items]
    if any(isinstance(value, Operand) for value in values):
        return (multiply if multiplies else add)(*values) if values[1:] else values[0]
    return (sp.Mul if multiplies else sp.Add)(*values)


def _accumulated(given: Assumptions, multiplies: bool, term: Any, *over: Expr | None) -> Any:
    if over[0] is None:
        return of_list(coerce(term, "list[Number | Expr]"), multiplies)
    if None in over:
        raise SymfuzzError("a range needs both its ends", "Write sum(f, j, from, to).")
    var, start, end = over[0], whole_end(over[1], 1), whole_end(over[2], -1)
    if start in n.INFINITE or end is -sp.oo:
        raise SymfuzzError("only the upper end of a range can be infinite", "Shift the index.")
    if end is sp.oo:
        raise Unresolved("a sum without end is found only from text", "Use `derive`.")
    if not all(is_whole(x, n.symbols_of(x)) for x in (start, end)):
        raise Unresolved("an end of this range may not be a whole number", _FOR_A_GIVEN_LENGTH)
    if (end - start).is_Integer:
        return of_list(_terms(coerce(term, "Number | Expr"), var, start, end), multiplies)
    own = n.unused("j", start, end)
    whole = n.both(
        *(n.le(1, s) for s in n.symbols_of(sp.Tuple(start, end)) if n.whole(s) not in given.conditions)
    )
    term, indices = _renamed(coerce(term, "Number | Expr"), {var: own}), Indices(own, start, end)
    # What is assumed of x[j] holds for the indices from 1 on that meet the other conditions on j.
    limits = (c for c in given.conditions if var in n.symbols_of(c) and not n.contains(c, n.Member))
    covered = substitute(n.both(n.le(1, var), *(c for c in limits if not n.is_whole(c))), {var: own})
    covered = n.TRUE if (given & whole & indices.inside).holds(covered) else covered
    for_each = (
        n.implies(covered, substitute(c, {var: own}))
        if n.contains(c, n.Member) and var in n.symbols_of(c)
        else c
        for c in given.conditions
    )
    outside, needs = Assumptions(for_each) & whole, conditions_of(term).conditions
    others = n.both(*(c for c in needs if own not in n.symbols_of(c)))
    for need in (c for c in needs if own in n.symbols_of(c) and not n.contains(c, n.Member)):
        if not (outside & others & indices.inside).holds(need):
            cause = "what a term needs of the index was not shown to hold over the range"
            raise Unresolved(cause, _FOR_A_GIVEN_LENGTH)
    kept = Assumptions([whole, *(c for c in kept_by(term) if own not in n.symbols_of(c))])
    return keeping(Accumulation(multiplies, indices, outside, needs=others).of(term), kept, {})


def _renamed(term: Number | Expr, names: dict[Symbol, Expr]) -> Number | Expr:
    return mapped(term, lambda x: x.at(names) if isinstance(x, Fuzzy) else substitute(x, names))


@builtin("function", "sum")
def sum_(
    given: Assumptions,
    term: Any,
    index: Symbol | None = None,
    start: Expr | None = None,
    end: Expr | None = None,
) -> Any:
    """The sum of a list, or of a term over the whole numbers in a range. Terms may be fuzzy."""
    return _accumulated(given, False, term, index, start, end)


@builtin("function")
def prod(
    given: Assumptions,
    term: Any,
    index: Symbol | None = None,
    start: Expr | None = None,
    end: Expr | None = None,
) -> Any:
    """The product of a list, or of a factor over the whole numbers in a range. Factors may be fuzzy."""
    return _accumulated(given, True, term, index, start, end)


@builtin("function")
def each(given: Assumptions, term: Any, index: Symbol, start: Expr, end: Expr) -> list[Any]:
    """The list of the terms."""
    start, end = whole_end(start, 1), whole_end(end, -1)
    if not (start.is_Integer and end.is_Integer):
        raise Unresolved("a list of symbolic length exists only in a worksheet", _FOR_A_GIVEN_LENGTH)
    return _terms(term, index, start, end)


def _terms(term: Any, index: Symbol, start: Expr, end: Expr) -> list[Any]:
    points = [{index: start + k} for k in range(end - start + 1)]
    for point in points:
        require_a_value(term, point)
    return [_renamed(term, point) for point in points]


@builtin("function", "len")
def length(given: Assumptions, items: Any) -> Expr:
    """The number of items in a list."""
    return sp.Integer(len(coerce(items, "list[Any]")))


@builtin("function")
def fold(given: Assumptions, function: Callable[[Any, Any], Any], items: Any) -> Any:
    """The items of a list, combined from the left by a function of two."""
    if not coerce(items, "list[Any]"):
        raise DomainError("an empty list cannot be folded", "Give it at least one item.", n.FALSE)
    return reduce(function, items)


@builtin("function")
def whole(given: Assumptions, value: Expr) -> Any:
    """The condition that a number is an integer."""
    return n.whole(value)


@builtin("function")
def factorial(given: Assumptions, count: Expr) -> Expr:
    """The product of the whole numbers from 1 to `count`."""
    if count.is_Rational and not (count.is_Integer and count >= 0):
        raise DomainError("`factorial` needs a whole number that is not negative", "See `Gamma`.", n.FALSE)
    if count.is_Integer and count > MAX_FACTORIAL:
        raise SymfuzzError(f"this is the factorial of more than {MAX_FACTORIAL:,}", "Use a smaller number.")
    return sp.factorial(count) if count.is_Integer else rebuild(sp.gamma(Symbol("x")), lambda _: count + 1)


@builtin("function")
def binomial(given: Assumptions, count: Expr, chosen: Expr) -> Expr:
    """The number of ways to choose some items. It is 0 unless 0 <= chosen <= count."""
    if any(x.is_Rational and not x.is_Integer for x in (count, chosen)):
        raise DomainError("`binomial` needs whole numbers", "See `Gamma`.", n.FALSE)
    return binomial_of(count, chosen)
