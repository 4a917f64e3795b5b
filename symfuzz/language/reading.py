"""What evaluating one statement learns besides its value: conditions added, and conditions owed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.quantifiers import for_all, has_open_choice
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.summation.schemas import Schema
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.polys import factors
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Contradictory, DomainError, Source, Span, SymfuzzError, Unresolved
from symfuzz.language.worksheet import Statement
from symfuzz.notation.tree import Node

Site = tuple[Any, ...]  # a call's place in the text, after those of the calls that led to it


@dataclass(frozen=True)
class Obligation:
    """Something that must hold, wherever the guard does, for a formula as typed to have a value."""

    guard: n.Condition
    condition: n.Condition
    kind: str  # a key of FAULTS, or UNCOMPUTED
    span: Span | None
    left: bool

    @property
    def statement(self) -> n.Condition:
        return n.implies(self.guard, self.condition)

    def without(self, premise: n.Condition) -> Obligation:
        """Owed whether or not this part of the guard holds."""
        return replace(
            self, guard=n.both(*(c for c in n.conjuncts(self.guard) if c not in n.conjuncts(premise)))
        )

    def at(self, point: dict[Symbol, Any]) -> Obligation:
        return replace(self, guard=substitute(self.guard, point), condition=substitute(self.condition, point))


UNCOMPUTED = "uncomputed"  # where this kind fails, the value is not known. That refutes nothing.
FAULTS = {
    "denominator": "a denominator is 0",
    "real": "it is not a real number",
    "cases": "no case applies",
    "shape": "a shape is not a fuzzy number",
    "level": "the level is outside the range of the cuts",
    "derivative": "there is no derivative",
    "index": "a list has no such item",
    "diverges": "there is no limit",
    "domain": "an operation is outside its domain",
}


@dataclass(frozen=True)
class Question:
    """A call of a built-in and its answer, kept for the steps and the notes."""

    name: str
    args: tuple[Any, ...]
    keywords: dict[str, Any]
    answer: Any
    given: Assumptions
    span: Span | None
    guard: n.Condition = n.TRUE  # for which parameters it is asked


@dataclass(frozen=True)
class Recurrence:
    """A fold over a symbolic range: what it starts from, and what each further index makes of it."""

    var: Symbol
    start: Expr
    end: Expr
    first: list[Expr]
    steps: list[Expr]
    needs: n.Condition  # for a step to have a value


@dataclass
class Reading:
    assumed: list[n.Condition] = field(default_factory=list)  # by `assume` and `for`
    added: list[n.Condition] = field(default_factory=list)  # by shapes, levels and optima
    facts: list[n.Condition] = field(default_factory=list)  # that follow, about sums and members
    wholes: dict[Symbol, bool] = field(default_factory=dict)  # whole parameters; True if that was not typed
    fixed: dict[Symbol, Expr] = field(default_factory=dict)  # the values for which a claim is written out
    indices: frozenset[Symbol] = frozenset()  # those of the bound variables that are whole
    universals: list[Any] = field(default_factory=list)  # what `assume` and `for` say of every index
    schemas: list[Schema] = field(default_factory=list)  # what shapes need at every index
    recurrences: dict[Any, Recurrence] = field(default_factory=dict)
    obligations: list[Obligation] = field(default_factory=list)
    faults: list[DomainError] = field(default_factory=list)  # the errors that became obligations
    questions: list[Question] = field(default_factory=list)
    parameters: dict[Symbol, Span | None] = field(default_factory=dict)
    in_shapes: set[Symbol] = field(default_factory=set)
    in_left_shapes: set[Symbol] = field(default_factory=set)
    members: set[Symbol] = field(default_factory=set)  # the parameters that were typed with an index
    labels: dict[Any, str] = field(default_factory=dict)
    unspecified: dict[str, str] = field(default_factory=dict)  # name: the call that made it
    heights: dict[str, Expr] = field(default_factory=dict)  # of those numbers that were given one
    sites: dict[Site, str] = field(default_factory=dict)  # the name of the unspecified value made at each
    calls: dict[Any, Any] = field(default_factory=dict)  # each of a defined function: its node and place
    programs: list[tuple[Site, Any]] = field(default_factory=list)
    # The cuts for whose sake level 0 is left out, each with the parameters for which it is asked.
    open_at_zero: list[tuple[n.Condition, Any]] = field(default_factory=list)
    bound: set[Symbol] = field(default_factory=set)
    scientific: list[Node] = field(default_factory=list)  # the numbers typed with an `e`
    doubts: dict[Span, str] = field(default_factory=dict)
    guard: n.Condition = n.TRUE
    left: bool = True
    remakes_items: bool = False  # whether it took an item of a list that makes a new one each time
    rests_on_search: bool = False  # whether it used an optimum that is only the best found
    _given: Assumptions = NOTHING
    _counted: tuple[int, ...] = (0, 0, 0)

    @property
    def given(self) -> Assumptions:
        """Everything that the statement takes for granted."""
        if self._counted != (counts := (len(self.assumed), len(self.added), len(self.facts))):
            self._counted, self._given = counts, Assumptions([*self.assumed, *self.added, *self.facts])
        return self._given

    @property
    def here(self) -> Assumptions:
        return self.given & self.guard

    @property
    def asked_of(self) -> list[tuple[Any, ...]]:
        """The arguments of each question that is no program."""
        return [q.args for q in self.questions if q.name not in ("maximize", "minimize")]

    def is_computed(self, left_only: bool = False) -> bool:
        """Whether the values are known at every point that the statement allows."""
        owed = (o for o in self.obligations if o.kind == UNCOMPUTED and (o.left or not left_only))
        return all(self.given.holds(o.statement) for o in owed)

    def add(self, condition: n.Condition) -> None:
        if condition != n.TRUE:
            self.added += n.conjuncts(n.implies(self.free_guard, condition))

    def add_for_shape(self, condition: n.Condition) -> None:
        """Nothing may be assumed of an optimum that is one of several, or is known only by its digits."""

        def is_open(formula: n.Condition) -> bool:
            return has_open_choice(formula) or (n.contains(formula, n.Found) and not n.is_constant(formula))

        if is_open(condition) and isinstance(condition, n.Relation):
            condition = n.relate(type(condition), 0, sp.expand(-condition.difference))
        if not is_open(condition):
            self.add(condition)
        elif not self.here.holds(condition):
            cause = "a shape or a level needs a condition on an optimum that is not unique, or not exact"
            raise Unresolved(cause, "Assume bounds that make the condition hold.")

    @property
    def free_guard(self) -> n.Condition:
        return n.both(*(c for c in n.conjuncts(self.guard) if self.bound.isdisjoint(n.symbols_of(c))))

    @property
    def is_narrowed_by_a_binding(self) -> bool:
        """Whether the guard says more of the parameters than its free part does, as 0 < t < c says c > 0."""
        tied = (symbols for c in n.conjuncts(self.guard) if (symbols := n.symbols_of(c)) & self.bound)
        return any(symbols - self.bound for symbols in tied)

    def owe(self, condition: n.Condition, kind: str, span: Span | None) -> None:
        for part in n.conjuncts(condition):
            if not (n.is_constant(part) and NOTHING.holds(part)):
                self.obligations.append(Obligation(self.guard, part, kind, span, self.left))

    def owe_again(self, owed: list[Obligation]) -> None:
        """What a value owed where it was first read, it owes wherever it is used now."""
        self.obligations += [replace(o, guard=n.both(self.guard, o.guard), left=self.left) for o in owed]

    def may_ask_too_much(self, obligation: Obligation) -> bool:
        """Whether an operation may have a value where this fails. A bound variable is never fixed to see."""
        enough = (part for fault in self.faults if fault.partial for part in n.conjuncts(fault.condition))
        return obligation.kind == "domain" and obligation.condition in enough

    def check_sound(self, span: Span | None) -> None:
        """Refuse a statement that is about no point at all, or whose left side never has a value."""
        given = self.given
        if given.contradictory:
            hint = (
                f"No values meet {show(given.condition)[:300]}. Check the order of "
                "the corners, and the range of alpha."
            )
            raise Contradictory("the assumptions contradict what the shapes need", hint, span)
        for obligation in dict.fromkeys(o for o in self.obligations if o.left):
            if given.possible(obligation.statement) is False:
                if obligation.kind == UNCOMPUTED:
                    raise Unresolved("a value could not be computed at any point that is assumed").at(
                        obligation.span
                    )
                if obligation.kind == "domain" and self.faults:
                    raise self.faults[0]
                hint = "Check the formula, and what is assumed of its parameters."
                raise SymfuzzError(
                    f"this has no value anywhere: {FAULTS[obligation.kind]}", hint, obligation.span
                )
            if not given.holds(obligation.statement):
                given &= obligation.statement

    def names_in_use(self, statement: Statement) -> set[str]:
        """Those that nothing may be given in print: the parameters, and all that its section defines."""
        return {*(s.text for s in statement.all_definitions), *(symbol.name for symbol in self.parameters)}

    def warnings(self, statement: Statement, source: Source) -> list[str]:
        """About likely slips, such as a parameter that no shape and no assumption mentions."""
        known = self.in_shapes.union(*map(n.symbols_of, self.assumed), map(Symbol, ("alpha", "x", "z")))
        typed = (node for holder in (*statement.assumptions, statement) for node in holder.conditions)
        known |= {Symbol(part.text) for node in typed for part in node.walk() if part.kind == "name"}
        known |= {*self.wholes, *self.members}
        found: list[tuple[Span | None, str]] = list(self.doubts.items())
        for symbol, span in () if statement.is_law else self.parameters.items():
            later = statement.scope.definitions.get(symbol.name) or statement.definition(symbol.name)
            cause = f"`{symbol.name}` is in no shape and no assumption, so it is any real number"
            if later is not None:
                cause = f"`{symbol.name}` is a parameter here; it is defined only on line {later.line}"
            if symbol not in known or (symbol in self.in_shapes and statement.definition(symbol.name)):
                found.append((span, cause))
        for node in dict.fromkeys(self.scientific):
            digits, letter, exponent = re.split("([eE])", node.text)
            name = letter + exponent if exponent.isdigit() else letter
            if digits != "1" and (Symbol(name) in self.parameters or statement.definition(name)):
                cause = f"`{node.text}` is one number; for a multiple of `{name}`, write {digits}*{name}"
                found.append((node.span, cause))
        places = ((source.place((span or statement.span)[0]), cause) for span, cause in found)
        return [f"{source.name}:{line}:{column}: warning: {cause}" for (line, column), cause in places]

    @contextmanager
    def under(self, condition: n.Condition) -> Iterator[None]:
        before, self.guard = self.guard, n.both(self.guard, condition)
        try:
            yield
        finally:
            self.guard = before

    @contextmanager
    def branch(self, condition: n.Condition) -> Iterator[None]:
        """For a part that is used only under a condition. A binder may never come to those points."""
        try:
            with self.under(condition):
                yield
        except DomainError as error:
            if error.shape or self.bound.isdisjoint(n.symbols_of(condition)):
                raise
            raise Unresolved(f"in one case, {error.cause}", error.hint, error.span) from None

    @contextmanager
    def binding(
        self,
        variables: set[Symbol],
        checked: tuple[str, ...],
        inside: n.Condition = n.TRUE,
        uses_all: bool = False,
    ) -> Iterator[list[Obligation]]:
        """What is owed about a bound variable cannot wait for the claim, so it is settled here.

        The `checked` kinds must hold throughout `inside`, single points aside. The list that is given
        out ends up with all that was owed about the variables, for the operation that binds them.
        With `uses_all`, that operation evaluates its formula throughout `inside`.
        """
        start, before, about_them = len(self.obligations), self.bound, list[Obligation]()
        self.bound, outside = before | variables, self.guard
        try:
            with self.under(inside):
                yield about_them
        finally:
            self.bound = before
        owed, self.obligations[start:] = self.obligations[start:], []
        for obligation in owed:
            free = [c for c in n.conjuncts(obligation.guard) if variables.isdisjoint(n.symbols_of(c))]
            everywhere = set(n.conjuncts(obligation.guard)) <= {*free, *n.conjuncts(inside)}
            if (
                everywhere
                and variables.isdisjoint(n.symbols_of(obligation.condition))
                and obligation.condition != n.FALSE
            ):
                self.obligations.append(replace(obligation, guard=n.both(*free)))
                continue
            about_them.append(obligation)
            if everywhere or uses_all:
                with suppress(Unresolved):
                    self._owe_fixed_factors(obligation, n.both(*free), variables, everywhere)
            if obligation.kind in checked or obligation.kind == UNCOMPUTED:
                is_cut_out = "real" not in checked and self.may_ask_too_much(obligation)  # by `with_domain`
                every_point = obligation.kind not in checked or is_cut_out
                self._settle(obligation, n.both(outside, *free), variables, every_point)

    def _owe_fixed_factors(
        self, obligation: Obligation, guard: n.Condition, variables: set[Symbol], everywhere: bool
    ) -> None:
        """The denominator a*t is 0 for all t, if `a` is. That matters wherever its case occurs."""
        if isinstance(obligation.condition, n.Differs):
            parts = (f for f, k in factors(obligation.condition.difference)[1] if k > 0)
            fixed = [f for f in parts if n.symbols_of(f) and variables.isdisjoint(n.symbols_of(f))]
            if fixed and not everywhere:
                guard = n.both(guard, n.negate(for_all(n.FALSE, obligation.guard, variables, self.given)))
            self.obligations += [replace(obligation, guard=guard, condition=n.ne(f, 0)) for f in fixed]

    def _settle(
        self, obligation: Obligation, guard: n.Condition, variables: set[Symbol], every_point: bool
    ) -> None:
        if self.given.holds(obligation.statement):
            return
        needed = for_all(obligation.condition, obligation.guard, variables, self.given, every_point)
        obligation = replace(obligation, kind=UNCOMPUTED) if self.may_ask_too_much(obligation) else obligation
        if self.given.possible(needed) is False and guard == n.TRUE and obligation.kind != UNCOMPUTED:
            cause = f"for some values of the bound variable, {FAULTS[obligation.kind]}"
            raise DomainError(cause, "Narrow the variable's range.", n.FALSE).at(obligation.span)
        self.obligations.append(replace(obligation, guard=guard, condition=needed))

    def with_domain(self, body: Expr, owed: list[Obligation]) -> Expr:
        """A bound formula, restricted to where it has a value as it was typed. SymPy makes t/t into 1."""
        known = self.given & n.both(domain_of(body), *(o.statement for o in self.obligations))
        lost = [o for o in dict.fromkeys(owed) if o.kind != UNCOMPUTED and not known.holds(o.statement)]
        outside = set(n.conjuncts(self.guard))
        needs = (
            n.implies(n.both(*(c for c in n.conjuncts(o.guard) if c not in outside)), o.condition)
            for o in lost
        )
        return n.cases([(body, n.both(*needs))])

    @contextmanager
    def aside(self, variable: Symbol) -> Iterator[None]:
        """For a formula that is read a second time, near a point: what it owes there is not the claim's."""
        marks = len(self.obligations), len(self.faults), len(self.added), len(self.questions)
        facts = len(self.facts)
        before, self.bound = self.bound, self.bound | {variable}
        try:
            yield
        finally:
            self.bound = before
            del self.obligations[marks[0] :], self.faults[marks[1] :], self.questions[marks[3] :]
            self.added[marks[2] :] = [c for c in self.added[marks[2] :] if variable not in n.symbols_of(c)]
            self.facts[facts:] = [c for c in self.facts[facts:] if variable not in n.symbols_of(c)]
            self._counted = ()
