"""What is assumed of the parameters, and the one function that decides under it.

`Assumptions.holds` answers True only with a proof. A computation that needs an answer that the
assumptions do not give calls `decide`, and `explore` runs it once for each way that can go.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from functools import cached_property, lru_cache, reduce
from typing import TypeVar

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.deciding.constants import ANY_SIGN, constant_signs, is_false, truth
from symfuzz.algebra.deciding.models import Witnesses
from symfuzz.algebra.deciding.solver import Answer, satisfy
from symfuzz.algebra.effort import allowance
from symfuzz.algebra.terms.domains import domain_of, may_be_infinite
from symfuzz.errors import CrossCheckError, SymfuzzError, Unresolved

T = TypeVar("T")
Signs = frozenset[int]
POSITIVE, NONNEGATIVE = frozenset({1}), frozenset({0, 1})


_EXPLORING = ContextVar("exploring", default=False)


class Fork(Unresolved):
    """The answer depends on a condition that the assumptions leave open.

    Code that catches `Unresolved` has a way that needs no cases, and prefers it.
    """

    def __init__(self, condition: n.Condition) -> None:
        super().__init__("the answer depends on a condition that the assumptions leave open")
        self.condition = condition

    def __reduce__(self) -> tuple[type[Fork], tuple[n.Condition]]:
        return Fork, (self.condition,)


class TooManyCases(Unresolved):
    """More cases than the budget allows."""


@lru_cache(maxsize=16384)
def _signs_stated_by(relation: n.Relation) -> list[tuple[Expr, Signs]]:
    left, right = relation.args
    facts = []
    for side, other, signs in ((left, right, relation.signs), (right, left, _flip(relation.signs))):
        facts.append((side - other, signs))
        if other.is_Rational:
            facts.append((side, _sum(signs, constant_signs(other))))
    return facts


class Assumptions:
    """An immutable conjunction of conditions, with a memory of what follows from it."""

    def __init__(self, conditions: Iterable[n.Condition] = ()) -> None:
        self.conditions = tuple(dict.fromkeys(c for whole in conditions for c in n.conjuncts(whole)))
        self._set = frozenset(self.conditions)
        self._answers: dict[n.Condition, bool | None] = {}
        self._witnesses = Witnesses()

    def __and__(self, other: n.Condition | Assumptions) -> Assumptions:
        if other is self:
            return self
        extra = other.conditions if isinstance(other, Assumptions) else n.conjuncts(other)
        if not self.conditions and isinstance(other, Assumptions):
            return other
        if self._set.issuperset(extra):
            return self
        narrower = Assumptions((*self.conditions, *extra))
        if self.conditions:  # those of NOTHING would pass from one claim to the next
            narrower._witnesses = self._witnesses
        return narrower

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Assumptions) and self._set == other._set)

    def __hash__(self) -> int:
        return hash(self._set)

    def __reduce__(self) -> tuple[type[Assumptions], tuple[tuple[n.Condition, ...]]]:
        return Assumptions, (self.conditions,)

    @property
    def condition(self) -> n.Condition:
        return n.both(*self.conditions)

    @cached_property
    def _mentions(self) -> dict[Symbol | None, list[int]]:
        index: dict[Symbol | None, list[int]] = {}
        for position, condition in enumerate(self.conditions):
            for key in _links(condition):
                index.setdefault(key, []).append(position)
        return index

    def about(self, expr: sp.Basic) -> list[n.Condition]:
        """The conditions that bear on an expression, directly or through one another."""
        seen = set(_links(expr)) | {None}
        stack, positions = list(seen), set()
        while stack:
            for position in self._mentions.get(stack.pop(), ()):
                if position not in positions:
                    positions.add(position)
                    new = set(_links(self.conditions[position])) - seen
                    seen |= new
                    stack.extend(new)
        return [self.conditions[position] for position in sorted(positions)]

    @cached_property
    def _stated(self) -> dict[Expr, Signs]:
        """The signs that single conditions give to expressions."""
        stated: dict[Expr, Signs] = {}
        for condition in self.conditions:
            if isinstance(condition, n.Relation):
                for expr, signs in _signs_stated_by(condition):
                    stated[expr] = stated.get(expr, ANY_SIGN) & signs
        return stated

    def evident_signs(self, expr: Expr) -> Signs:
        """The signs that an expression may have, judged by its form alone."""
        if expr.is_Rational or n.is_constant(expr):
            return constant_signs(expr)
        signs = self._stated.get(expr, ANY_SIGN)
        if len(signs) == 1 or expr.is_Symbol:
            return signs
        if expr.is_Add or expr.is_Mul:
            found = frozenset({0 if expr.is_Add else 1})
            for arg in expr.args:
                found = (_sum if expr.is_Add else _product)(found, self.evident_signs(arg))
                if found == ANY_SIGN:
                    break
            return signs & found if found else signs
        if expr.is_Pow:
            base, k = self.evident_signs(expr.base), expr.exp
            if k.is_Rational:
                found = frozenset(s if k.q > 1 or k.p % 2 else abs(s) for s in base if k.q == 1 or s >= 0)
                return (signs & found - ({0} if k < 0 else set())) or signs
            return POSITIVE if base == POSITIVE else signs
        if isinstance(expr, n.Least | n.Greatest):
            pick = min if isinstance(expr, n.Least) else max
            parts = map(self.evident_signs, expr.args)
            found = reduce(lambda a, b: frozenset(pick(x, y) for x in a for y in b), parts)
            return (signs & found & (NONNEGATIVE if n.is_magnitude(expr) else ANY_SIGN)) or signs
        return POSITIVE if isinstance(expr, sp.exp) else signs

    def _evident(self, condition: n.Condition) -> bool | None:
        if condition in self._set:
            return True
        if isinstance(condition, n.Relation):
            left, right = condition.args
            if may_be_infinite(left) and may_be_infinite(right):  # their difference says nothing
                return None
            signs = _flip(self.evident_signs(right)) if left is n.ZERO else self.evident_signs(left - right)
            return False if not signs & condition.signs else True if signs <= condition.signs else None
        return n.truth_from_parts(condition, [self._evident(part) for part in condition.args])

    def satisfy(self, condition: n.Condition, effort: int = 1) -> Answer:
        """Whether the condition can hold here, with a point for the symbols that bear on it."""
        return satisfy([*self.about(condition), condition], effort)

    def possible(self, condition: n.Condition) -> bool | None:
        """True if some point here meets the condition, False if none does, None if not known."""
        if not condition.args:
            return condition == n.TRUE
        if condition not in self._answers:
            if n.is_constant(condition) and (answer := truth(condition)) is not None:
                return answer
            answer = self._evident(condition)
            if len(self._answers) > 10_000:
                self._answers.clear()
            if answer is None:
                allowed = allowance()
                stops, answer = allowed.stops, self._search(condition)
                if allowed.stops > stops:  # another statement may be allowed more
                    return answer
            self._answers[condition] = answer
        return self._answers[condition]

    def _search(self, condition: n.Condition) -> bool | None:
        bearing = self.about(condition)
        if self._witnesses.meet([condition, *reversed(bearing)]):
            return True
        answer = satisfy([*bearing, condition])
        if answer.any_model and self.conditions:
            self._witnesses.add(answer.any_model)
        return answer.possible

    def holds(self, condition: n.Condition) -> bool:
        """Whether the condition was shown to hold at every point. False is no refutation."""
        return self.possible(n.negate(condition)) is False

    def settles(self, condition: n.Condition) -> bool | None:
        """True if the condition always holds, False if it never does, and otherwise None."""
        return True if self.holds(condition) else False if self.possible(condition) is False else None

    def decide(self, condition: n.Condition) -> bool:
        """Whether the condition holds, which must be the same at every point."""
        answer = self.settles(condition)
        if answer is None:
            raise Fork(condition)
        return answer

    def signs(self, expr: Expr) -> Signs:
        """The signs of an expression that could not be ruled out. It may have both, or be 0."""
        signs = self.evident_signs(expr)
        if len(signs) > 1 and not n.is_constant(expr):
            for sign, where in ((-1, n.lt(expr, 0)), (1, n.lt(0, expr)), (0, n.eq(expr, 0))):
                if sign in signs and not (sign == 0 and signs == ANY_SIGN) and self.possible(where) is False:
                    signs -= {sign}
        return signs

    @cached_property
    def contradictory(self) -> bool:
        """Whether the conditions were shown to have no point in common."""
        open_ = [c for c in self.conditions if not (n.is_constant(c) and truth(c))]
        if any(map(is_false, open_)):
            return True
        return bool(open_) and satisfy(open_).possible is False


NOTHING = Assumptions()


def _links(expr: sp.Basic) -> list[Symbol | None]:
    """What ties an expression to others: its symbols, and None if it has unspecified functions."""
    return [*n.symbols_of(expr), *([None] if n.contains(expr, n.Unspecified) else [])] or [None]


def _flip(signs: Signs) -> Signs:
    return frozenset(-sign for sign in signs)


def _sum(a: Signs, b: Signs) -> Signs:
    if any(x * y < 0 for x in a for y in b):
        return ANY_SIGN
    return frozenset(x or y for x in a for y in b)


def _product(a: Signs, b: Signs) -> Signs:
    return frozenset(x * y for x in a for y in b)


@contextmanager
def optional(*also: type[Exception]) -> Iterator[None]:
    """For work that may be left undone. It hides no fault of ours, and no fork that `explore` waits for."""
    excused: tuple[type[Exception], ...] = (SymfuzzError, *also)
    try:
        yield
    except excused as error:
        if isinstance(error, CrossCheckError) or (isinstance(error, Fork) and _EXPLORING.get()):
            raise


@contextmanager
def attempt() -> Iterator[None]:
    """For one of several ways to an answer. If it is unresolved the next is tried, but a fork is raised."""
    try:
        yield
    except Unresolved as error:
        if isinstance(error, Fork):
            raise


def explore(
    compute: Callable[[Assumptions], T], given: Assumptions, budget: int = 64
) -> list[tuple[T, n.Condition]]:
    """The result of a computation in each case that it tells apart. The cases are disjoint."""
    results: list[tuple[T, tuple[n.Condition, ...]]] = []
    pending: list[tuple[n.Condition, ...]] = [()]
    while pending:
        path = pending.pop()
        try:
            context = copy_context()
            context.run(_EXPLORING.set, True)
            results.append((context.run(compute, given & n.both(*path)), path))
        except Fork as fork:
            if fork.condition in path or n.negate(fork.condition) in path:
                raise Unresolved("a condition stayed open even when it was assumed") from None
            pending += [(*path, n.negate(fork.condition)), (*path, fork.condition)]
            if len(results) + len(pending) > budget:
                raise TooManyCases(
                    f"the answer has more than {budget} cases",
                    "Assume the signs of the corners, to leave fewer.",
                ) from None
    return [(result, essential(list(path), given)) for result, path in results]


def essential(conditions: list[n.Condition], given: Assumptions) -> n.Condition:
    """The conjunction, without the conditions that follow from the others."""
    kept = [part for condition in conditions for part in n.conjuncts(condition)]
    for condition in list(kept):
        others = [c for c in kept if c != condition]
        if (given & n.both(*others)).holds(condition) and not _guards(condition, kept, given):
            kept = others
    return n.both(*kept)


def _guards(condition: n.Condition, among: list[n.Condition], given: Assumptions) -> bool:
    """Whether a later condition has a value only because this one comes before it."""
    at = among.index(condition) if condition in among else len(among)
    for k in range(at + 1, len(among)):
        if (needs := domain_of(among[k])) != n.TRUE:
            without = given & n.both(*among[:at], *among[at + 1 : k])
            if not without.holds(needs) and (without & condition).holds(needs):
                return True
    return False


def by_cases(compute: Callable[[Assumptions], Expr], given: Assumptions, budget: int = 64) -> Expr:
    """One formula for all the cases of a computation."""
    merged: dict[Expr, list[n.Condition]] = {}
    for value, where in explore(compute, given, budget):
        merged.setdefault(value, []).append(where)
    branches = [(value, n.either(*wheres)) for value, wheres in merged.items()]
    return n.cases([*branches[:-1], (branches[-1][0], n.TRUE)])
