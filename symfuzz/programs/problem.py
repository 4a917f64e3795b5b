"""A crisp program, and what solving one can give."""

from __future__ import annotations

from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.solver import Answer, satisfy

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
    def parameters(self) -> frozenset[Symbol]:
        return n.symbols_of(sp.Tuple(self.objective, *self.constraints)) - set(self.variables)

    def involves(self, expr: sp.Basic) -> bool:
        return not n.symbols_of(expr).isdisjoint(self.variables)

    def has_point(self, where: n.Condition, given: Assumptions, linear: bool = False) -> Answer:
        """Whether a feasible point meets a further condition, for some value of the parameters."""
        whole = n.both(self.feasible, where)
        return satisfy([*given.about(whole), whole], 4, self.integers, linear)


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
    curvature: tuple[Expr, ...] = ()  # the leading minors of minus the Hessian, where they were used


INFEASIBLE = Outcome("infeasible", method="no point meets the constraints")
