"""The cuts of a fuzzy number: two formulas in the level, and the height up to which they hold."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.analysis.pieces import joined, split
from symfuzz.algebra.analysis.resolve import resolve, simplify_condition
from symfuzz.algebra.assumptions import NOTHING, Assumptions, attempt, by_cases
from symfuzz.algebra.deciding.constants import constant_signs, decimal
from symfuzz.algebra.terms.domains import continuous_where
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.polys import exact, flint, univariate
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Unresolved

LEVEL = n.private("alpha", "cuts")
VALUE = n.private("z", "cuts")
POINT = n.private("x", "cuts")  # the variable of a membership or a shape function that describes a shape


@dataclass(frozen=True)
class Cuts:
    """Both ends are continuous from the left. If `bounded`, the formulas hold at level 0 too."""

    lower: Expr
    upper: Expr
    height: Expr = n.ONE
    bounded: bool = True

    @cached_property
    def numeric(self) -> bool:
        parts = self.lower, self.upper, self.height
        return all(n.symbols_of(p) <= {LEVEL} and not n.contains(p, n.Unspecified) for p in parts)

    @cached_property
    def may_jump_at_zero(self) -> bool:
        """A least value of ends that jump need not tend to its value at level 0, unless that is a case."""
        ends = sp.Tuple(self.lower, self.upper)
        if not (self.bounded and n.contains(ends, n.MinOver) and n.contains(ends, n.LowerEnd | n.UpperEnd)):
            return False
        moving = (x for x in n.subterms(ends) if isinstance(x, n.MinOver) and LEVEL in n.symbols_of(x))
        is_a_case = n.le(LEVEL, 0) in n.subterms(ends)
        return not is_a_case and any(n.contains(x.args[0], n.LowerEnd | n.UpperEnd) for x in moving)

    def levels(self, given: Assumptions) -> Stretch:
        return Stretch(LEVEL, n.ZERO, self.height, given)

    def throughout(self, given: Assumptions) -> Assumptions:
        """The assumptions, with the level anywhere in (0, height]."""
        return given & n.both(n.lt(0, LEVEL), n.le(LEVEL, self.height))

    def at(self, level: Expr, given: Assumptions) -> tuple[Expr, Expr]:
        """The ends of one cut."""
        if not self.bounded and n.is_constant(level) and constant_signs(level) == {0}:
            return _limits(self, given)
        return _at(self.lower, level, given), _at(self.upper, level, given)

    def support(self, given: Assumptions) -> tuple[Expr, Expr]:
        return self.at(n.ZERO, given)

    def where_bounded(self, given: Assumptions) -> n.Condition:
        """The parameters for which the formulas hold at level 0, as 1/tri(a, 1, 2) does unless a is 0."""
        ends = sp.Tuple(self.lower, self.upper)
        if self.bounded:
            return n.TRUE
        moving = [part for part in n.subterms(ends) if LEVEL in n.symbols_of(part)]
        if self.numeric or any(isinstance(part, n.Binder) for part in moving):
            return n.FALSE
        edges = (n.ne(part.difference, 0) for part in moving if isinstance(part, n.Relation))
        return simplify_condition(
            substitute(n.both(continuous_where(ends, LEVEL), *edges), {LEVEL: 0}), given
        )

    def core(self, given: Assumptions) -> tuple[Expr, Expr]:
        return self.at(self.height, given)

    def mirrored(self) -> Cuts:
        return Cuts(negative(self.upper), negative(self.lower), self.height, self.bounded)

    def settled(self, given: Assumptions) -> Cuts:
        """The same cuts with every choice made: in pieces, if there are no parameters."""
        lower, upper = (self._settled(end, given) for end in (self.lower, self.upper))
        return Cuts(lower, upper, self.height, self.bounded)

    def _settled(self, end: Expr, given: Assumptions) -> Expr:
        if not n.contains(end, n.Choice):
            return end
        if self.numeric:
            try:
                pieces = joined(split(end, self.levels(NOTHING)), LEVEL)
            except Unresolved:
                return end
            if not n.contains(pieces, (sp.Pow, sp.Function, n.Binder)) and not n.undefined(pieces):
                return pieces  # polynomials have values at the edges too
            edges = (self.height, n.ZERO) if self.bounded else (self.height,)
            return end if any(n.undefined(substitute(pieces, {LEVEL: x})) for x in edges) else pieces
        closed = given & n.both((n.le if self.bounded else n.lt)(0, LEVEL), n.le(LEVEL, self.height))
        return resolve(end, closed)

    def where(self, condition: n.Condition) -> str:
        """In words, the levels at which a condition holds that cannot start to as the level rises."""
        first = None
        if self.numeric:
            with suppress(Unresolved):
                first = split(n.indicator(condition), self.levels(NOTHING))[0]
        if first is None or first.formula != 1:
            return "at the lowest levels"
        closed = resolve(n.indicator(substitute(condition, {LEVEL: first.end})), NOTHING) == 1
        last = show(first.end) + ("" if first.end.is_Rational else f" (about {decimal(first.end, 4)})")
        everywhere = first.end == self.height and closed
        return "at every level" if everywhere else f"for alpha {'<=' if closed else '<'} {last}"


def _at(end: Expr, level: Expr, given: Assumptions) -> Expr:
    if level.is_Rational:
        if isinstance(end, n.Cases):
            tests = ((value, substitute(where, {LEVEL: level})) for value, where in end.branches)
            value, where = next((pair for pair in tests if pair[1] != n.FALSE), (end, n.FALSE))
            end = value if where == n.TRUE else end
        if (pair := univariate(end, LEVEL)) is not None and (bottom := pair[1](flint(level))) != 0:
            return exact(pair[0](flint(level)) / bottom)
    return resolve(substitute(end, {LEVEL: level}), given)


@lru_cache(maxsize=1024)
def _limits(cuts: Cuts, given: Assumptions) -> tuple[Expr, Expr]:
    lower, upper = (
        by_cases(lambda case, end=end: resolve(_start(end, cuts.levels(case)), case), given)  # type: ignore[misc]
        for end in (cuts.lower, cuts.upper)
    )
    return lower, upper


def _start(end: Expr, levels: Stretch) -> Expr:
    """The limit at level 0. One candidate that runs off to infinity spares looking at the others."""
    if isinstance(end, n.Least | n.Greatest):
        far = -sp.oo if isinstance(end, n.Least) else sp.oo
        for candidate in end.args:
            with attempt():
                if _start(candidate, levels) == far:
                    return far
    return levels.at_start(end)


def negative(end: Expr) -> Expr:
    """Minus a formula, with the sign taken inside its choices."""
    if isinstance(end, n.Cases):
        return n.cases((negative(value), condition) for value, condition in end.branches)
    if isinstance(end, n.Least | n.Greatest):
        return (n.greatest if isinstance(end, n.Least) else n.least)(*map(negative, end.args))
    return -end


def common_height(operands: list[Cuts], given: Assumptions) -> Expr:
    return resolve(n.least(*(cuts.height for cuts in operands)), given)


def relevant(given: Assumptions, *exprs: Expr) -> Assumptions:
    """The assumptions that bear on some formulas, so that equal questions are recognised."""
    return Assumptions(given.about(sp.Tuple(*exprs))) if given.conditions else given
