"""One look at a statement: whether it holds at one point, by the definitions."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from itertools import islice, product
from math import isfinite
from typing import Any

from symfuzz.guard.binders import Proposal
from symfuzz.guard.derived import Derived, comparisons
from symfuzz.guard.interpreter import Interpreter, Scope, Site
from symfuzz.guard.reals import Real, exact, order
from symfuzz.guard.relations import Truth, all_of, truth
from symfuzz.guard.watch import CannotTell, Contradiction, NoValue, OutOfSteps, Watch, watched
from symfuzz.language.euler import e_is_parameter
from symfuzz.language.limits import deep_stack
from symfuzz.language.worksheet import Statement
from symfuzz.notation.tree import Node

Point = dict[str, Fraction | Node]  # an unspecified effect function is given as a formula in `t`
STEPS, THOROUGH_STEPS = 40_000, 400_000
MAX_COMBINATIONS = 4  # of optima, where a claim names programs that have several
_CUTS = {"lower", "upper", "cut"}


@dataclass
class Subject:
    """A statement, and what symfuzz says of it. All but the statement are derived formulas."""

    statement: Statement
    holds: bool = False  # that the claim is true
    typed: Node | None = None  # a formula of the statement, and the value that was derived for it
    derived: Derived = None
    complete: bool = False  # that this formula has a value wherever the conditions hold
    further: Sequence[Node] = ()  # conditions that count as typed
    printed: Sequence[Node] = ()  # conditions that symfuzz has added, and prints
    unspecified: Mapping[Site, str] = field(default_factory=dict)
    functions: Mapping[str, str] = field(default_factory=dict)  # the kind of each that is no number
    proposals: Mapping[Site, Sequence[Proposal]] = field(default_factory=dict)
    fixed: Mapping[str, Fraction] = field(default_factory=dict)  # whole parameters, which no trial moves
    every: Mapping[int, Sequence[Mapping[str, int]]] = field(
        default_factory=dict
    )  # by a condition's id: its indices
    probes: Sequence[Node] = ()  # where to compare the memberships of two numbers

    @cached_property
    def e_is_parameter(self) -> bool:
        return e_is_parameter(self.statement)


class Outcome(Enum):
    OUTSIDE = auto()  # the statement says nothing of this point
    UNKNOWN = auto()
    AGREES = auto()
    FAILS = auto()


@dataclass
class Look:
    outcome: Outcome
    watch: Watch
    why: str = ""  # it fails
    gap: float | None = None  # between the two values that are at fault, if there are such

    def is_repeated_by(self, other: Look) -> bool:
        """What comes of a search that fell short changes when the search is made finer."""
        if other.outcome is not self.outcome or self.gap is None or other.gap is None:
            return other.outcome is self.outcome and self.gap is other.gap
        return abs(self.gap - other.gap) <= abs(other.gap) / 100


@deep_stack()
def look(subject: Subject, point: Point, thorough: bool = False, forgiving: bool = False) -> Look:
    """`forgiving` is for a statement that was made up, and which the evaluator has not checked."""
    current = Watch(THOROUGH_STEPS if thorough else STEPS + 20 * subject.statement.length, thorough)
    with watched(current):
        try:
            return _Looking(subject, point, current).result()
        except (CannotTell, OutOfSteps, OverflowError, ZeroDivisionError, RecursionError):
            return Look(Outcome.UNKNOWN, current)
        except (TypeError, ValueError, AttributeError, KeyError, IndexError):
            # It reads branches that the evaluator found unreachable, and so never checked.
            if os.environ.get("SYMFUZZ_DEBUG") and not forgiving:
                raise
            return Look(Outcome.UNKNOWN, current)


class _Looking:
    def __init__(self, subject: Subject, point: Point, current: Watch) -> None:
        self.subject, self.point, self.watch = subject, {**point, **subject.fixed}, current
        self.scope = Scope(subject.statement)
        self.values: dict[str, Any] = {}
        self.route = self._fresh([])
        self.values.update({name: self._value(name, given) for name, given in self.point.items()})
        current.probes = tuple(self.route.real(node, Scope()) for node in subject.probes)
        current.sampled = False
        current.compared.clear()

    def _fresh(self, which_optimum: list[int]) -> Interpreter:
        route = Interpreter(self.values, self.subject.e_is_parameter)
        route.unspecified, route.proposals = self.subject.unspecified, self.subject.proposals
        route.which_optimum = which_optimum
        return route

    def _value(self, name: str, given: Fraction | Node) -> Any:
        if isinstance(given, Fraction):
            self.watch.note(found := exact(given))
            return found
        try:
            if name in self.subject.functions:
                return self.route.curve(given, "t", Scope())
            return self.route.value(given, Scope())
        except NoValue:
            raise CannotTell from None

    def _met(self, conditions: Sequence[tuple[Node, Scope]]) -> Truth:
        """A point at which a condition has no value does not meet it."""
        try:
            return all_of(truth(self.route.value(node, scope)) for node, scope in conditions)
        except NoValue:
            return Truth.FALSE

    def result(self) -> Look:
        try:
            return self._result()
        except Contradiction as found:
            return Look(Outcome.FAILS, self.watch, f"for a program, {found}")

    def _result(self) -> Look:
        statement, level = self.subject.statement, self.point.get("alpha")
        if isinstance(level, Fraction) and not 0 <= level <= 1:
            return Look(Outcome.OUTSIDE, self.watch)
        holders = dict.fromkeys([*statement.assumptions, statement])
        typed = [
            (node, Scope(holder).binding({name: exact(k) for name, k in indices.items()}))
            for holder in holders
            for node in holder.conditions
            for indices in self.subject.every.get(id(node), [{}])
        ]
        assumed = self._met([*typed, *((node, Scope()) for node in self.subject.further)])
        if assumed < Truth.SEEMS_TRUE:
            return Look(Outcome.UNKNOWN if assumed else Outcome.OUTSIDE, self.watch)
        printed = [(self._met([(node, Scope())]), node) for node in self.subject.printed]
        if unmet := [node for answer, node in printed if answer is Truth.FALSE]:
            return self._left_out(unmet) if assumed is Truth.TRUE else Look(Outcome.OUTSIDE, self.watch)
        sure = min([assumed, *(answer for answer, _ in printed)])
        if sure is Truth.UNSURE:
            return Look(Outcome.UNKNOWN, self.watch)
        found = self._inside()
        return (
            Look(Outcome.UNKNOWN, self.watch)
            if found.outcome is Outcome.FAILS and sure is not Truth.TRUE
            else found
        )

    def _inside(self) -> Look:
        subject, checks = self.subject, list[tuple[Callable[[], Truth], str]]()
        if subject.holds:
            checks.append((self._claim, "the claim is false"))
        if subject.typed is not None:
            checks.append((self._derived, "the derived value is not that of the formula"))
        outcome = Outcome.UNKNOWN
        for number, (check, why) in enumerate(checks):
            try:
                answer = check()
            except NoValue as fault:
                return Look(Outcome.FAILS, self.watch, f"there is no value, as {fault}")
            except (CannotTell, OutOfSteps):
                answer = Truth.UNSURE
            if answer is Truth.FALSE:
                return self._failure(why)
            if number == 0 and answer >= Truth.SEEMS_TRUE:
                outcome = Outcome.AGREES
        return Look(outcome, self.watch)

    def _failure(self, why: str) -> Look:
        gaps = (left.near - right.near for left, right in self.watch.compared[-1:])
        return Look(Outcome.FAILS, self.watch, why, next(filter(isfinite, gaps), None))

    def _claim(self) -> Truth:
        """It must hold at every optimum that was found."""
        node = self.subject.statement.node
        first = truth(self.route.value(node, self.scope))
        others = islice(product(*map(range, self.route.optima.values())), 1, MAX_COMBINATIONS)
        routes = (self._fresh(list(choice)) for choice in others if first)
        return min(first, all_of(truth(route.value(node, self.scope)) for route in routes))

    def _derived(self) -> Truth:
        subject = self.subject
        assert subject.typed is not None
        try:
            value = self.route.value(subject.typed, self.scope)
            return all_of(comparisons(self.route, value, subject.derived))
        except NoValue:
            if subject.complete:
                raise
            return Truth.UNSURE

    def _left_out(self, unmet: list[Node]) -> Look:
        """A condition that symfuzz adds may leave out only points where the claim has no value."""
        outside = Look(Outcome.OUTSIDE, self.watch)
        on_level = any(part.text == "alpha" for node in unmet for part in node.walk())
        if not self.subject.holds or self.subject.proposals or (on_level and self.point.get("alpha") != 0):
            return outside
        try:
            answer, node = self._claim(), self.subject.statement.node
            if on_level and node.kind == "and":  # a later operand may cut an unbounded number
                for part in node.args:
                    self.route.value(part, self.scope)
        except (NoValue, CannotTell):
            return outside
        if on_level and (self.watch.least_level or self.route.asked.isdisjoint(_CUTS)):
            return outside
        if answer is Truth.FALSE and not self.watch.sampled:
            return self._failure("the claim is false, and an added condition hides that")
        return outside


def matches(pairs: Sequence[tuple[Real, Real]], values: Sequence[Node]) -> bool:
    """Whether two constants are, as far as the digits go, two values that were compared."""
    with watched(Watch(STEPS)):
        try:
            route = Interpreter({}, False)
            left, right = (route.real(node, Scope()) for node in values)
            return any(not order(a, left) and not order(b, right) for a, b in pairs)
        except (NoValue, CannotTell, OutOfSteps, OverflowError):
            return True
