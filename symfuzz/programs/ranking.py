"""From a fuzzy program to its crisp equivalent."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.phrasing import show
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.cuts import relevant
from symfuzz.fuzzy.number import Comparison, Fuzzy, Number, Operand, numbers_in
from symfuzz.fuzzy.registry import builtin
from symfuzz.fuzzy.values import kind_of
from symfuzz.programs.problem import Problem
from symfuzz.programs.solution import Solution

Constraint = Comparison | n.Condition
Rank = Callable[[n.Condition, Any], Expr]  # the signs of the variables, and a fuzzy side


def _condition(constraint: Comparison | n.Condition) -> n.Condition:
    if isinstance(constraint, Comparison):
        return n.compare(constraint.left, constraint.operator, constraint.right)
    return constraint


def _signs(
    variables: list[Symbol], crisp: list[n.Condition], given: Assumptions
) -> dict[Symbol, n.Condition]:
    """The sign that the crisp constraints give each variable that has one."""
    bounds = given & n.both(*(c for c in crisp if len(n.symbols_of(c).intersection(variables)) == 1))
    found = {}
    for known in (bounds, bounds & n.both(*crisp)):
        for var in (v for v in variables if v not in found):
            for weak, strict in ((n.le(0, var), n.lt(0, var)), (n.le(var, 0), n.lt(var, 0))):
                if known.holds(weak):
                    found[var] = strict if known.evident_signs(var) in ({1}, {-1}) else weak
                    break
    return found


def _needs(number: Fuzzy, variables: list[Symbol]) -> list[n.Condition]:
    """What the shapes in a number need of the variables."""
    needs = (c for part in number.parts() for c in n.conjuncts(part.needs))
    return [c for c in needs if not n.symbols_of(c).isdisjoint(variables)]


def _program(
    given: Assumptions,
    sense: int,
    objective: Any,
    constraints: list[Any],
    over: list[Symbol],
    integer: list[Symbol],
    rank: Rank | None,
) -> Solution:
    for constraint in constraints:
        if not isinstance(constraint, Comparison | n.Condition):
            raise SymfuzzError(
                f"a constraint is wanted here, and this is {kind_of(constraint)}",
                "Write it with <=, >= or ==.",
            )
    if not over or len(set(over)) < len(over) or not set(integer) <= set(over):
        raise SymfuzzError(
            "`over=` must name each variable once, and `integer=` only those",
            "Write over=[x1, x2], integer=[x1].",
        )
    needs = [c for number in numbers_in([objective, constraints]) for c in _needs(number, over)]
    # In Python a variable can come with a sign, declared or assumed, and SymPy would decide `x >= 0`.
    own = [var for var in over if not var.is_Dummy]
    declared = [c for c in given.conditions if not n.symbols_of(c).isdisjoint(own) and c not in needs]
    constraints = [*constraints, *declared]
    crisp = [part for c in constraints if not any(numbers_in(c)) for part in n.conjuncts(_condition(c))]
    given = Assumptions(c for c in given.conditions if n.symbols_of(c).isdisjoint(over))
    signs = _signs(over, crisp, given) if any(numbers_in([objective, constraints])) else {}
    for need in (c for c in needs if not (given & n.both(*crisp)).holds(c)):
        raise SymfuzzError(
            f"a shape needs {show(need)}, which the constraints leave open", "Add it to the constraints."
        )
    # A ranking may need more than a sign, as when a divisor depends on a variable.
    bounds = [
        c for c in crisp if len(n.symbols_of(c).intersection(over)) == 1 and isinstance(c, n.Less | n.AtMost)
    ]
    known = n.both(*signs.values(), *(c for c in bounds if n.ZERO not in c.args))

    def ranked(side: Any) -> Expr:
        if not isinstance(side, Operand):
            return side
        if rank is None:
            raise SymfuzzError(
                "the program is fuzzy, so it needs a ranking", "Add, for instance, rank=signed_distance."
            )
        value = rank(known, side)
        choices = (part for part in n.subterms(value) if isinstance(part, n.Choice))
        tested = [t for c in choices for t in (c.args[1::2] if isinstance(c, n.Cases) else c.args)]
        unsigned = n.in_order({s for t in tested for s in n.symbols_of(t) if s in over and s not in signs})
        if unsigned:
            name = unsigned[0].name
            raise SymfuzzError(
                f"the ranking depends on the sign of `{name}`, which the constraints leave open",
                f"Add {name} >= 0 or {name} <= 0.",
            )
        return value

    goal = ranked(objective)
    equivalent = [
        Comparison(ranked(c.left), c.operator, ranked(c.right)) if isinstance(c, Comparison) else c
        for c in constraints
    ]
    conditions = n.conjuncts(n.both(*map(_condition, equivalent)))
    wholes = n.wholes(conditions).intersection(over)
    conditions = tuple(c for c in conditions if c not in map(n.whole, wholes))
    problem = Problem(sense * goal, conditions, tuple(over), wholes.union(integer))
    return Solution(
        sense, (objective, constraints), goal, equivalent, problem, relevant(given, *problem.parameters)
    )


@builtin("program")
def maximize(
    given: Assumptions,
    objective: Number | Expr,
    constraints: list[Constraint] | None = None,
    *,
    over: list[Symbol],
    integer: list[Symbol] | None = None,
    rank: Rank | None = None,
) -> Solution:
    """The greatest value of the objective. `rank` makes each fuzzy side a real number."""
    return _program(given, 1, objective, constraints or [], over, integer or [], rank)


@builtin("program")
def minimize(
    given: Assumptions,
    objective: Number | Expr,
    constraints: list[Constraint] | None = None,
    *,
    over: list[Symbol],
    integer: list[Symbol] | None = None,
    rank: Rank | None = None,
) -> Solution:
    """The least value of the objective. `rank` makes each fuzzy side a real number."""
    return _program(given, -1, objective, constraints or [], over, integer or [], rank)
