"""A program as the user holds it: the model, its crisp equivalent, and its solution on demand."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from zlib import crc32

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions, essential
from symfuzz.algebra.constants import decimal
from symfuzz.algebra.forms import neat
from symfuzz.algebra.phrasing import show
from symfuzz.algebra.substitution import substitute
from symfuzz.errors import DomainError, SymfuzzError
from symfuzz.fuzzy.number import Comparison
from symfuzz.programs.problem import Outcome, Problem
from symfuzz.programs.solver import solve

PROPERTIES = ("value", "status", "bound", "objective", "lhs", "rhs")


@dataclass(eq=False)
class Solution:
    sense: int  # 1 to maximise, -1 to minimise
    model: tuple[Any, list[Any]]  # the objective and the constraints as given
    objective: Expr
    constraints: list[Comparison | n.Condition]  # crisp, each side kept where it was typed
    problem: Problem
    given: Assumptions
    _free: dict[Symbol, Symbol] = field(default_factory=dict)

    @cached_property
    def outcomes(self) -> list[tuple[Outcome, n.Condition]]:
        """The cases, with those joined that differ only in the way they were reached."""
        merged: dict[Any, tuple[Outcome, list[n.Condition]]] = {}
        for outcome, where in solve(self.problem, self.given):
            key = outcome.status, outcome.value, tuple(outcome.point.values()), outcome.unique
            merged.setdefault(key, (outcome, []))[1].append(where)
        return [(outcome, self._union(wheres)) for outcome, wheres in merged.values()]

    def _union(self, cases: list[n.Condition]) -> n.Condition:
        whole = n.either(*cases)
        implied = [r for r in dict.fromkeys(n.relations(whole)) if (self.given & whole).holds(r)]
        return essential(implied, self.given) if (self.given & n.both(*implied)).holds(whole) else whole

    @property
    def status(self) -> str:
        statuses = {outcome.status for outcome, _ in self.outcomes}
        return statuses.pop() if len(statuses) == 1 else "depends on the parameters"

    @property
    def proved(self) -> bool:
        return all(outcome.proved for outcome, _ in self.outcomes)

    @property
    def unique(self) -> bool | None:
        answers = {outcome.unique for outcome, _ in self.outcomes if outcome.status == "optimal"}
        return False if False in answers else True if answers == {True} else None

    @property
    def solvable(self) -> n.Condition:
        """Where, among the values of the parameters, there is an optimum."""
        return (
            n.TRUE
            if self.status == "optimal"
            else n.either(*(w for o, w in self.outcomes if o.status == "optimal"))
        )

    def by_case(self, read: Callable[[Outcome], Expr], statuses: tuple[str, ...] = ("optimal",)) -> Expr:
        merged: dict[Expr, list[n.Condition]] = {}
        for outcome, where in self.outcomes:
            if outcome.status in statuses:
                merged.setdefault(read(outcome), []).append(where)
        if not merged:
            raise DomainError(
                f"there is no optimum: {self.summary}",
                "Ask for `.status` or `.bound`, or change the constraints.",
                n.FALSE,
            )
        branches = [(value, self._union(wheres)) for value, wheres in merged.items()]
        complete = all(outcome.status in statuses for outcome, _ in self.outcomes)
        return n.cases([*branches[:-1], (branches[-1][0], n.TRUE)] if complete else branches)

    def _signed(self, outcome: Outcome) -> Expr:
        found: Expr = neat(self.sense * outcome.value, self.given)
        return found

    @property
    def value(self) -> Expr:
        value = self.by_case(self._signed)
        # An optimum that is not proved global must never count as exact.
        return (
            value
            if self.proved or n.contains(value, n.Found)
            else self.sense * _as_found(self.sense * value, -1)
        )

    def coordinate(self, var: Symbol) -> Expr:
        """The variable's value at one optimum."""
        return self.by_case(lambda outcome: outcome.point[var])

    def _at_every_optimum(self, var: Symbol) -> Expr:
        value = self.coordinate(var)
        if not self.proved or n.contains(value, n.Found):
            return value if self.proved else _as_found(value, self.problem.variables.index(var))
        elsewhere = n.both(n.le(self.sense * self.value, self.problem.objective), n.ne(var, value))
        if self.unique or self.problem.has_point(elsewhere, self.given & self.solvable).possible is False:
            return value
        if not self._free:
            tag = 1_000_000 + crc32(str((self.objective, self.problem.constraints)).encode())
            self._free = {v: n.private(v.name, tag) for v in self.problem.variables}
        return self._free[var]

    def facts_about(self, value: Expr) -> n.Condition:
        """What is known of the unknowns in an attribute's value."""
        if self._free and not n.symbols_of(value).isdisjoint(self._free.values()):
            best = n.both(self.problem.feasible, n.le(self.sense * self.value, self.problem.objective))
            whole = (n.whole(var) for var in n.in_order(self.problem.integers))
            found: n.Condition = substitute(n.implies(self.solvable, n.both(best, *whole)), self._free)
            return found
        if not n.contains(value, n.Found):
            return n.TRUE
        outcome = self.outcomes[0][0]
        if self.proved:
            return outcome.facts
        known = [
            c for c in n.conjuncts(outcome.facts) if isinstance(c, n.AtMost) and c.args[1] == outcome.value
        ]
        return (
            n.both(*known)
            if n.contains(outcome.value, n.Found)
            else n.le(outcome.value, self.sense * self.value)
        )

    def attribute(self, name: str) -> Any:
        """What `P.name` means in a worksheet."""
        variables = {var.name: var for var in self.problem.variables}
        plain = {var: Symbol(var.name) for var in self.problem.variables}
        if name in variables and name != "value":
            return self._at_every_optimum(variables[name])
        if name == "bound":
            return (
                self.value
                if self.status == "optimal"
                else self.by_case(self._signed, ("optimal", "unattained", "unbounded"))
            )
        if name == "objective":
            return substitute(self.objective, plain)
        if name in ("lhs", "rhs"):
            typed = (c for c in self.constraints if isinstance(c, Comparison))
            return [substitute(c.left if name == "lhs" else c.right, plain) for c in typed]
        if name in PROPERTIES:
            return getattr(self, name)
        raise SymfuzzError(
            f"this program has no `.{name}`", f"It has: {', '.join([*variables, *PROPERTIES][:20])}."
        )

    @property
    def summary(self) -> str:
        """The outcome in words."""
        outcome, extreme = self.outcomes[0][0], "supremum" if self.sense > 0 else "infimum"
        if self.status == "unattained":
            return f"the {extreme} is {show(self.attribute('bound'))}, and no point attains it"
        if self.status != "optimal":
            return (
                f"the program is {self.status}"
                if self.status == outcome.status
                else f"the outcome {self.status}"
            )
        if not self.proved:
            return "this is the best point found; it is not proved global, nor unique"
        unique = {True: "unique", False: "not unique", None: "may not be unique"}[self.unique]
        return f"the optimum is proved global, and {'is ' * (self.unique is not None)}{unique}"


def _as_found(value: Expr, tag: int) -> Expr:
    return n.Found(sp.Rational(decimal(value, 30) or 0), sp.Integer(tag), sp.Integer(-1))
