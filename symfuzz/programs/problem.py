"""A crisp program, and what solving one can give."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from hashlib import blake2b

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.solver import Answer, satisfy
from symfuzz.algebra.floats.arrays import Array, Floats
from symfuzz.algebra.terms.domains import domain_of

Point = dict[Symbol, Expr]


@dataclass(frozen=True)
class Problem:
    """Always a maximisation: a minimum is the maximum of the negative."""

    objective: Expr
    constraints: tuple[n.Condition, ...]
    variables: tuple[Symbol, ...]
    integers: frozenset[Symbol] = frozenset()

    @property
    def feasible(self) -> n.Condition:
        return n.both(*self.constraints)

    @property
    def formulas(self) -> sp.Tuple:
        return sp.Tuple(self.objective, *self.constraints)

    @property
    def always_valued(self) -> n.Condition:
        """The constraints that have a value at every point."""
        return n.both(*(c for c in self.constraints if domain_of(c) == n.TRUE))

    @property
    def parameters(self) -> frozenset[Symbol]:
        return n.symbols_of(self.formulas) - set(self.variables)

    def is_found_in(self, value: Expr) -> bool:
        """Whether a value comes of this program's own search. Its data may hold another's optimum."""
        data = self.formulas
        return any(isinstance(part, n.Found) and not data.has(part) for part in n.subterms(value))

    def involves(self, expr: sp.Basic) -> bool:
        return not n.symbols_of(expr).isdisjoint(self.variables)

    def point_of(self, answer: Answer) -> Point:
        """The solver's point. A variable that it had no need of is 0."""
        return {var: answer.model.get(var, n.ZERO) for var in self.variables}

    def floats_at(self, x: Array) -> Floats:
        return Floats(dict(zip(self.variables, x, strict=True)))

    def has_point(
        self, where: n.Condition, given: Assumptions, linear: bool = False, effort: int = 4
    ) -> Answer:
        """Whether a feasible point meets a further condition, for some value of the parameters."""
        whole = n.both(self.feasible, where)
        if any(isinstance(part, sp.Function) and self.involves(part) for part in n.subterms(whole)):
            effort = 1  # Z3 knows only a few facts about a function, which suffice at once or not at all
        return satisfy([*given.about(whole), whole], effort, self.integers, linear)

    @cached_property
    def tag(self) -> int:
        """A number that tells this program from every other, and is the same in every process."""
        text = sp.srepr((self.objective, self.constraints, self.variables, n.in_order(self.integers)))
        return int.from_bytes(blake2b(text.encode(), digest_size=7).digest())

    def found(self, digits: Expr, var: Symbol | None, proved: bool) -> Expr:
        """A coordinate of the optimum, or without a variable its value, that is known only by digits.

        Two such numbers are the same only if they belong to one variable of one program.
        """
        place = -1 if var is None else self.variables.index(var)
        number = n.Found(abs(digits), *map(sp.Integer, (place, self.tag, int(proved))))
        return -number if digits < 0 else number


@dataclass(frozen=True)
class Outcome:
    """`status` is "optimal", "infeasible", "unbounded" or "unattained". `value` is the supremum."""

    status: str
    value: Expr = -sp.oo
    point: Point = field(default_factory=dict)
    method: str = ""
    proved: bool = True  # global, as against the best found
    unique: bool | None = None
    facts: n.Condition = n.TRUE  # what is known exactly of numbers that were found by search
    floor: Expr | None = None  # if the value was found by search, one that a feasible point surely reaches
    ceiling: Expr | None = None  # if it is not proved global, a value that surely no point exceeds
    rivalled: frozenset[Symbol] = frozenset()  # variables that differ at points that seem as good
    curvature: tuple[Expr, ...] = ()  # the leading minors of minus the Hessian, where they were used


INFEASIBLE = Outcome("infeasible", method="no point meets the constraints")
