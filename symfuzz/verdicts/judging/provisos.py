"""Typed denominators that vanish only on a thin set, which a claim is then proved without."""

from __future__ import annotations

from typing import NamedTuple

from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import simplify_condition
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import as_fraction, factors
from symfuzz.language.reading import Obligation
from symfuzz.verdicts.judging.patches import thin


class Sorted(NamedTuple):
    provided: list[n.Condition]
    owed: list[Obligation]  # what remains to be proved under the provisos
    doubtful: list[Expr]  # the factors of which no patch of zeros was found, but none was ruled out
    unweighed: list[Expr]  # the like, of unspecified numbers; these are owed, but their zeros refute nothing


def sort_out(obligations: list[Obligation], given: Assumptions) -> Sorted:
    provided, doubtful, unweighed = list[n.Condition](), list[Expr](), list[Expr]()
    owed: dict[n.Condition, Obligation] = {}
    for obligation in obligations:
        here = given & n.both(*provided)
        found = _provisos(obligation, here, doubtful, unweighed) if obligation.kind == "denominator" else None
        if found is None:
            owed.setdefault(obligation.statement, obligation)
        else:
            provided += found
    return Sorted(provided, list(owed.values()), doubtful, unweighed)


def _provisos(
    obligation: Obligation, given: Assumptions, doubtful: list[Expr], unweighed: list[Expr]
) -> list[n.Condition] | None:
    """What rules out a zero of the denominator; None if it needs nothing or its zeros are not thin."""
    guard, condition = obligation.guard, obligation.condition
    zeros = [r for r in n.relations(condition) if isinstance(r, n.Differs)]
    if len(zeros) != 1 or n.is_constant(condition) or given.holds(obligation.statement):
        return None
    bottom = zeros[0].difference
    constant, parts = factors(as_fraction(bottom)[0])
    if constant == 0:
        return None
    found = []
    for factor in (f for f, k in parts if k > 0):
        needed = n.implies(n.both(guard, n.negate(condition)), n.ne(factor, 0))
        if not given.holds(needed):
            if guard != n.TRUE and given.holds(n.implies(guard, n.eq(factor, 0))):
                return None  # a proviso would rule out the whole case
            if (is_thin := thin(factor, n.both(guard, n.eq(factor, 0)), given)) is False:
                return None
            if is_thin is None and n.contains(factor, n.Unspecified):
                unweighed.append(factor)
                return None
            doubtful += [] if is_thin else [factor]
            # 0^y divides by 0 only if y < 0, so that is all that a proviso may rule out.
            excused = (
                n.either(*(part for part in condition.args if part != zeros[0]))
                if condition != zeros[0]
                else n.FALSE
            )
            binds = n.both(
                _where_it_binds(factor, guard, needed, given), n.negate(simplify_condition(excused, given))
            )
            found.append(n.implies(binds, n.ne(factor, 0)))
    return found or None


def _where_it_binds(factor: Expr, guard: n.Condition, needed: n.Condition, given: Assumptions) -> n.Condition:
    """A proviso on 1/log(x) must not rule out x <= 0, where the claim fails for another reason."""
    domain = domain_of(factor)
    if given.holds(n.both(domain, n.implies(needed, n.ne(factor, 0)))):
        return n.TRUE
    return guard if given.holds(n.implies(guard, domain)) else n.both(guard, domain)
