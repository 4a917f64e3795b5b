"""A program as the user holds it: the model, its crisp equivalent, and its solution on demand."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.quantifiers import open_choice
from symfuzz.algebra.analysis.resolve import simplify_condition
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.forms.regions import as_cases, union
from symfuzz.algebra.forms.tidying import tidy
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, SymfuzzError, Unresolved
from symfuzz.fuzzy.number import Comparison, numbers_in
from symfuzz.fuzzy.values import BaseValue
from symfuzz.programs.problem import Outcome, Problem
from symfuzz.programs.solver import solve

FORMULAS = ("objective", "lhs", "rhs")
PROPERTIES = ("value", "status", "bound", *FORMULAS)
DEPENDS = "depends on the parameters"


def _outward(value: Expr, direction: int) -> str:
    """Six digits of a rational bound, rounded so that it stays one."""
    context = Context(prec=6, rounding=ROUND_CEILING if direction > 0 else ROUND_FLOOR)
    return f"{context.divide(Decimal(value.p), Decimal(value.q)):f}"


@dataclass(eq=False)
class Solution(BaseValue):
    noun = "a program"
    sense: int  # 1 to maximise, -1 to minimise
    model: tuple[Any, list[Any]]  # the objective and the constraints as given
    objective: Expr
    constraints: list[Comparison | n.Condition]  # crisp, each side kept where it was typed
    problem: Problem
    given: Assumptions
    identity: Any = None  # in a worksheet, what tells it from another program with the same crisp form
    owed: dict[str, list[Any]] = field(default_factory=dict)  # what each of FORMULAS needs, as typed
    needs: list[n.Condition] = field(default_factory=list)  # the constraints that give its formulas values
    _free: dict[Symbol, Symbol] = field(default_factory=dict)

    def keep_within(self, needs: list[n.Condition], sufficient: Sequence[n.Condition] = ()) -> None:
        """Before solving, rule out the points at which a formula as it was typed has no value.

        A condition that is only `sufficient` for a value would rule out too much.
        """
        if not needs:
            return
        problem = self.problem
        if any(problem.involves(c) and not self._surely_meets(c) for c in sufficient):
            hint = "Add constraints under which each of its formulas has one."
            raise Unresolved("it is not known at which points this program has a value", hint)
        inside = self.given & n.both(problem.feasible, domain_of(problem.formulas))
        more = [c for c in dict.fromkeys(needs) if problem.involves(c) and not inside.holds(c)]
        self.needs = [simplify_condition(c, inside) for c in more]
        self.problem = replace(problem, constraints=(*problem.constraints, *more))

    def _surely_meets(self, condition: n.Condition) -> bool:
        """A constraint that was derived under the condition may seem to need it, and so cannot show it."""
        lines = self.given & self.problem.always_valued
        valued = (c for c in self.problem.constraints if lines.holds(domain_of(c)))
        return (lines & n.both(*valued)).holds(condition)

    @cached_property
    def outcomes(self) -> list[tuple[Outcome, n.Condition]]:
        """The cases, with those joined that differ only in the way they were reached."""
        merged: dict[Any, tuple[Outcome, list[n.Condition]]] = {}
        for outcome, where in solve(self.problem, self.given):
            key = outcome.status, outcome.value, tuple(outcome.point.values()), outcome.unique
            merged.setdefault(key, (outcome, []))[1].append(where)
        return [(outcome, union(wheres, self.given)) for outcome, wheres in merged.values()]

    @property
    def is_solved(self) -> bool:
        return "outcomes" in vars(self)

    @property
    def status(self) -> str:
        statuses = {outcome.status for outcome, _ in self.outcomes}
        return statuses.pop() if len(statuses) == 1 else DEPENDS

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
        return n.TRUE if self.status == "optimal" else self._where("optimal")

    def _where(self, status: str) -> n.Condition:
        return union((where for outcome, where in self.outcomes if outcome.status == status), self.given)

    def by_case(self, read: Callable[[Outcome], Expr], statuses: tuple[str, ...] = ("optimal",)) -> Expr:
        rows = [(read(outcome), where) for outcome, where in self.outcomes if outcome.status in statuses]
        if not rows:
            raise DomainError(
                f"there is no optimum: {self.summary}",
                "Ask for `.status` or `.bound`, or change the constraints.",
                n.FALSE,
            )
        return as_cases(rows, self.given, complete=len(rows) == len(self.outcomes))

    def _signed(self, outcome: Outcome) -> Expr:
        return outcome.value if self.sense > 0 else tidy(-outcome.value, self.given)

    @cached_property
    def value(self) -> Expr:
        return self.by_case(self._signed)

    def coordinate(self, var: Symbol) -> Expr:
        """The variable's value at one optimum."""
        return self.by_case(lambda outcome: outcome.point[var])

    def _at_every_optimum(self, var: Symbol, serial: int) -> Expr:
        """The variable's value if all optima share it, and else an unknown that ranges over them."""
        value = self.coordinate(var)
        if any(var in outcome.rivalled for outcome, _ in self.outcomes):
            raise Unresolved(
                f"several points with different `{var.name}` seem equally good, and none is proved best",
                "Ask about `.value`, or add a constraint that leaves one of them.",
            )
        if self.unique or self.problem.is_found_in(value):
            return value
        elsewhere = n.both(n.le(self.sense * self.value, self.problem.objective), n.ne(var, value))
        if self.problem.has_point(elsewhere, self.given & self.solvable).possible is False:
            return value
        if n.contains(n.both(self.problem.feasible, elsewhere), n.Found):
            raise Unresolved(
                f"the program rests on a number that a search found, and `.{var.name}` may not be unique",
                "Ask about `.value`.",
            )
        told_by = (x for x in sp.flatten([self.identity], cls=tuple) if isinstance(x, Expr))
        if any(symbol.is_Dummy for symbol in n.symbols_of(sp.Tuple(*self.problem.parameters, *told_by))):
            raise Unresolved(
                f"the optimum may not be unique, so `.{var.name}` is no function of a running variable",
                "Use `.value`, or narrow the variable's range.",
            )
        self._free = {v: open_choice(v.name, serial) for v in self.problem.variables}
        return self.by_case(lambda outcome: outcome.point[var] if outcome.unique else self._free[var])

    def facts_about(self, value: Expr) -> n.Condition:
        """What is known of the unknowns in an attribute's value."""
        if self._free and not n.symbols_of(value).isdisjoint(self._free.values()):
            problem = self.problem
            valued = domain_of(problem.formulas)
            best = n.both(valued, problem.feasible, n.le(self.sense * self.value, problem.objective))
            whole = (n.whole(var) for var in n.in_order(self.problem.integers))
            return substitute(n.implies(self.solvable, n.both(best, *whole)), self._free)
        return n.both(*(o.facts for o, _ in self.outcomes)) if n.contains(value, n.Found) else n.TRUE

    def claimed(self, name: str, programs: dict[Any, int]) -> Any:
        """What `P.name` means in a worksheet, where it must be certain.

        `programs` numbers those of one statement, so that the unknown optimum of each keeps its name
        when the statement is read again with values for its parameters.
        """
        variables = {var.name: var for var in self.problem.variables}
        if name in variables and name != "value":
            return self._at_every_optimum(variables[name], programs.setdefault(self.identity, len(programs)))
        if name == "status" and not self.proved:
            raise Unresolved("only a best point was found, so it is not known that there is an optimum")
        if name == "status" and self.status == DEPENDS:
            raise Unresolved("the status depends on the parameters", "Narrow them with `assume` or `for`.")
        return self.attribute(name)

    def is_formula(self, name: str) -> bool:
        return name in FORMULAS and all(var.name != name for var in self.problem.variables)

    def formula(self, name: str, values: dict[Symbol, Expr]) -> Any:
        """The objective, or the ranks of the left or right sides of the fuzzy constraints, at a point."""
        if name == "objective":
            return substitute(self.objective, values)
        pairs = zip(self.constraints, self.model[1], strict=True)
        ranked = (c for c, typed in pairs if any(numbers_in(typed)))
        return [substitute(c.left if name == "lhs" else c.right, values) for c in ranked]

    def attribute(self, name: str) -> Any:
        """One of PROPERTIES."""
        if name in FORMULAS:
            return self.formula(name, {var: Symbol(var.name) for var in self.problem.variables})
        if name == "bound":
            statuses = ("optimal", "unattained", "unbounded")
            return self.value if self.status == "optimal" else self.by_case(self._signed, statuses)
        if name in PROPERTIES:
            return getattr(self, name)
        known = [*(var.name for var in self.problem.variables), *PROPERTIES]
        raise SymfuzzError(f"this program has no `.{name}`", f"It has: {', '.join(known[:20])}.")

    @property
    def limit(self) -> Expr | None:
        """For a point that is only the best found: a value that the optimum is proved not to pass."""
        ceiling = self.outcomes[0][0].ceiling
        return None if self.proved or ceiling is None else self.sense * ceiling

    @property
    def gap(self) -> Expr | None:
        """How much better than the best point found the optimum can be."""
        outcome = self.outcomes[0][0]
        return None if outcome.ceiling is None or self.proved else outcome.ceiling - outcome.floor

    @property
    def summary(self) -> str:
        """The outcome in words."""
        extreme = "supremum" if self.sense > 0 else "infimum"
        if self.status == "unattained":
            return f"the {extreme} is {show(self.attribute('bound'))}, and no point attains it"
        if self.status == DEPENDS:
            words = {"optimal": "has an optimum", "unattained": f"does not attain its {extreme}"}
            parts = (
                f"{words.get(status, f'is {status}')} if {show(self._where(status))}"
                for status in dict.fromkeys(outcome.status for outcome, _ in self.outcomes)
            )
            return f"the program {'; it '.join(parts)}"
        if self.status != "optimal":
            return f"the program is {self.status}"
        if self.limit is not None:
            return (
                "this is the best point found; it is not proved global, nor unique. No point is "
                f"{'above' if self.sense > 0 else 'below'} {_outward(self.limit, self.sense)}, "
                f"so the gap is at most {_outward(self.gap, 1)}"
            )
        if not self.proved:
            return "this is the best point found; it is not proved global, nor unique"
        unique = {True: "unique", False: "not unique", None: "was not shown to be unique"}[self.unique]
        if self.unique is False and any(outcome.unique for outcome, _ in self.outcomes):
            unique += " for some values of the parameters"
        return f"the optimum is proved global, and {'is ' if self.unique is not None else ''}{unique}"
