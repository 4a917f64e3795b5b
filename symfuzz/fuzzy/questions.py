"""The plain questions about a fuzzy number: its cuts, support, core and height."""

from __future__ import annotations

from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.terms.phrasing import show
from symfuzz.errors import DomainError, Unresolved
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.fuzzy.registry import builtin


def _ends(given: Assumptions, number: Fuzzy, level: Expr, which: slice) -> list[Expr]:
    cuts = number.cuts(given)
    inside = n.both(n.le(0, level), n.le(level, cuts.height))
    if given.possible(inside) is False:
        cause = f"there is no cut at level {show(level)}"
        raise DomainError(cause, f"Levels run from 0 to the height, {show(cuts.height)}.", n.FALSE)
    there = given & inside
    if level == 0 and cuts.may_jump_at_zero:
        raise Unresolved("the support may be narrower than the formulas say, where the operands' ends jump")
    return [neat(end, there, level if level.is_Symbol else None) for end in cuts.at(level, there)[which]]


@builtin()
def cut(given: Assumptions, number: Fuzzy, alpha: Expr) -> list[Expr]:
    """The ends of the cut at a level. The cut at 0 is the closed support."""
    return _ends(given, number, alpha, slice(2))


@builtin()
def lower(given: Assumptions, number: Fuzzy, alpha: Expr) -> Expr:
    """The lower end of the cut at a level."""
    return _ends(given, number, alpha, slice(1))[0]


@builtin()
def upper(given: Assumptions, number: Fuzzy, alpha: Expr) -> Expr:
    """The upper end of the cut at a level."""
    return _ends(given, number, alpha, slice(1, 2))[0]


@builtin()
def support(given: Assumptions, number: Fuzzy) -> list[Expr]:
    """The ends of the closed support, which may be infinite."""
    return cut(given, number, n.ZERO)


@builtin()
def core(given: Assumptions, number: Fuzzy) -> list[Expr]:
    """The cut at the height."""
    return [neat(end, given) for end in number.cuts(given).core(given)]


@builtin()
def height(given: Assumptions, number: Fuzzy) -> Expr:
    """The greatest membership."""
    return number.cuts(given).height
