"""A result in as few cases as it needs, each with the simplest condition that describes it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import sympy as sp
from sympy import Basic, Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions, essential, explore
from symfuzz.algebra.forms.neatness import weight
from symfuzz.algebra.forms.tidying import clutter, tidy
from symfuzz.algebra.nodes import oriented
from symfuzz.algebra.terms.changes import solved_for_one
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import factors, linear
from symfuzz.algebra.terms.substitution import rebuild, substitute
from symfuzz.errors import Unresolved

MAX_GATHERED, MAX_WEIGHT, MAX_HARD = 20, 400, 3


def plain(condition: n.Condition, given: Assumptions) -> n.Condition:
    """The condition without factors of known sign, and with no minus sign that can change sides."""
    if not isinstance(condition, n.Relation):
        return rebuild(condition, lambda part: plain(part, given))
    if n.contains(condition, n.Choice) or condition.has(*n.INFINITE) or weight(condition) > 200:
        return condition
    constant, parts = factors(condition.difference)
    kind, sign, kept = type(condition), sp.sign(constant), []
    for factor, k in parts:
        if (signs := given.signs(factor)) in ({1}, {-1}):
            sign *= min(signs) ** abs(k)
        elif k < 0:
            return condition
        else:
            kept.append(factor if k % 2 or kind in (n.Same, n.Differs) else factor**2)
    gap = sp.Mul(*kept)
    symbols = n.in_order(n.symbols_of(gap))
    if len(symbols) == 1 and (line := linear(gap, symbols[0])) and line[1].is_Rational:
        left, right, sign = symbols[0], -line[0] / line[1], sign * sp.sign(line[1])
    else:
        left = sp.Add(*(term for term in sp.Add.make_args(gap) if term.as_coeff_Mul()[0] > 0))
        right = left - gap
    if kind in (n.Same, n.Differs):
        return n.relate(kind, left, right) if sign else n.relate(kind, 0, 0)
    return n.relate(kind, *(oriented((left, right), sign) if sign else (0, 0)))


def _is_hard(expr: Basic) -> bool:
    """Whether so many of its relations are not linear that a solver would labour over their cases."""
    gaps = {
        frozenset(t.as_coeff_Mul()[1] for t in sp.Add.make_args(part.difference))
        for part in n.subterms(expr)
        if isinstance(part, n.Relation)
    }
    return sum(not all(term.is_Atom for term in gap) for gap in gaps) > MAX_HARD


def _conjunction(condition: n.Condition, given: Assumptions) -> n.Condition:
    """The same, with an equation for each inequality that can only be tight."""
    parts, there = n.conjuncts(plain(condition, given)), given & condition
    tight = [c for c in parts if isinstance(c, n.AtMost) and there.holds(n.le(*c.args[::-1]))]
    equations = [plain(n.eq(*c.args), given) for c in tight]
    return _readable(
        essential([*(c for c in parts if c not in tight), *dict.fromkeys(equations)], given), given
    )


def _readable(condition: n.Condition, given: Assumptions) -> n.Condition:
    """Each part after what it needs. To the solver, log(a) <= 1 says that a > 0; to a reader, it does not."""
    parts: list[n.Condition] = []
    for part in n.conjuncts(condition):
        for need in n.conjuncts(domain_of(part)):
            if not (given & n.both(*parts)).holds(need):
                parts.append(plain(need, given))
        parts.append(part)
    return n.both(*parts)


def union(cases: Iterable[n.Condition], given: Assumptions) -> n.Condition:
    """The disjunction of some cases, as one conjunction if it is one."""
    whole = n.either(*(plain(case, given) for case in cases))
    if not isinstance(whole, n.Either):
        return _conjunction(whole, given)
    if _is_hard(whole):
        return whole
    atoms = list(dict.fromkeys(n.relations(whole)))
    weak = [n.le(*r.args) for r in atoms if isinstance(r, n.Less)] + [n.le(*r.args[::-1]) for r in atoms]
    there = given & whole
    implied = [r for r in dict.fromkeys([*weak, *atoms]) if there.holds(r)]
    if (given & n.both(*implied)).holds(whole):
        return _conjunction(n.both(*implied), given)
    return n.either(*(_conjunction(case, given) for case in whole.args))


def _covers(general: Expr, value: Expr, where: n.Condition, given: Assumptions) -> bool:
    """Whether another formula gives this value in a case that lies on an equation."""
    gap, solved = general - value, False
    equations = [c.difference for c in n.conjuncts(where) if isinstance(c, n.Same)]
    while equations:
        equation = equations.pop()
        if step := solved_for_one(equation, n.in_order(n.symbols_of(equation))):
            gap, *equations = (substitute(e, step) for e in (gap, *equations))
            solved = True
    if not solved or n.undefined(gap) or gap.has(*n.INFINITE) or n.contains(general, n.Binder):
        return False
    try:
        return factors(gap)[0] == 0 and (given & where).holds(domain_of(general))
    except Unresolved:
        return False


def as_cases(results: Iterable[tuple[Expr, n.Condition]], given: Assumptions, complete: bool = True) -> Expr:
    """One formula for values in disjoint cases. If `complete`, the cases cover the assumptions."""
    rows = list(results)
    if len(rows) == 1 and complete:
        return rows[0][0]
    spelling: dict[Any, Expr] = {}
    for value, _ in sorted(rows, key=lambda row: clutter(row[0])):
        spelling.setdefault(_canonical(value), value)
    rows = [(spelling[_canonical(value)], _conjunction(where, given)) for value, where in rows]
    wide = [value for value, where in rows if not _is_thin(where)]
    merged: dict[Expr, list[n.Condition]] = {}
    for value, where in rows:
        if value not in wide:
            value = next((v for v in [*wide, *merged] if _covers(v, value, where, given)), value)
        merged.setdefault(value, []).append(where)
    order = sorted(merged, key=lambda v: (v in wide, weight(sp.Tuple(*merged[v]))))
    branches, rest = [], given
    for value in order[: len(order) - complete]:
        branches.append((value, union(merged[value], rest)))
        rest &= n.negate(branches[-1][1])
    return n.cases([*branches, *([(order[-1], n.TRUE)] if complete else [])])


def _canonical(value: Expr) -> Any:
    """What equal rational functions of the same parts have in common."""
    if weight(value) > MAX_WEIGHT or n.undefined(value) or value.has(*n.INFINITE):
        return value
    constant, parts = factors(value)
    # A formula that divides by more than it needs to must not stand in where that is 0.
    needs = frozenset(f for c in n.relations(domain_of(value)) for f, _ in factors(c.difference)[1])
    return constant, frozenset(parts), needs


def _is_thin(condition: n.Condition) -> bool:
    return any(isinstance(part, n.Same) for part in n.conjuncts(condition))


def in_cases(compute: Callable[[Assumptions], Expr], given: Assumptions, budget: int = 64) -> Expr:
    """One tidy formula for all the cases of a computation."""
    results = explore(compute, given, budget)
    return as_cases([(tidy(value, given & where), where) for value, where in results], given)


def region(test: Callable[[Assumptions], bool], given: Assumptions, budget: int = 64) -> n.Condition:
    """The condition on the parameters under which a test succeeds."""
    return union((where for passed, where in explore(test, given, budget) if passed), given)


def decided(condition: n.Condition, given: Assumptions) -> bool:
    """Whether a condition holds. It forks on one relation at a time, so that each case is simple."""
    if isinstance(condition, n.Relation):
        return given.decide(chosen(condition, given))
    if (answer := given.settles(condition)) is not None:
        return answer
    answers = (decided(part, given) for part in condition.args)
    return any(answers) if isinstance(condition, n.Either) else all(answers)


def chosen(expr: Basic, given: Assumptions) -> Expr:
    """The formula with the branch of each choice that applies; may fork."""
    if not expr.args or isinstance(expr, n.Binder) or not n.contains(expr, n.Choice):
        return expr
    if not isinstance(expr, n.Choice):
        return rebuild(expr, lambda part: chosen(part, given))
    branches = expr.branches if isinstance(expr, n.Cases) else n.guarded(expr)
    return next((chosen(value, given) for value, where in branches if decided(where, given)), sp.nan)


def gathered(expr: Expr, given: Assumptions) -> Expr:
    """A formula whose parts are in cases as one list of cases, unless that is much longer."""
    nested = tidy(expr, given)
    count = sum(len(part.args) // 2 for part in n.subterms(expr) if isinstance(part, n.Cases))
    if not 0 < count <= MAX_GATHERED or _is_hard(expr):
        return nested
    try:
        flat = in_cases(lambda case: chosen(expr, case), given, MAX_GATHERED)
    except Unresolved:
        return nested
    return flat if not n.undefined(flat) and 2 * clutter(flat) <= 3 * clutter(nested) else nested
