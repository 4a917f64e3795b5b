"""Shapes that the user describes by formulas, which must first be shown to be fuzzy numbers."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch, invert
from symfuzz.algebra.analysis.monotone import plain_domain, runs, value_at, with_kinks_shown
from symfuzz.algebra.analysis.pieces import Piece, by_sign, joined, split
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.terms.domains import domain_of, with_plain_powers
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError
from symfuzz.fuzzy.cuts import LEVEL, POINT, Cuts, negative
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.fuzzy.registry import Formula, builtin
from symfuzz.fuzzy.shapes import finite, from_cases, require, require_height

_NEAR = sp.Integer(10)


def _lower_side(membership: Expr, given: Assumptions) -> tuple[list[Piece], bool]:
    """Walk along the line, and note each level when the membership first reaches it."""
    refusal = "this membership is no fuzzy number"
    pieces: list[Piece] = []
    current, fallen, bounded = n.ZERO, False, True

    def refuse(reason: str, hint: str) -> DomainError:
        return DomainError(f"{refusal}: {reason}", hint)

    def reach(level: Expr, formula: Expr | None) -> None:
        nonlocal current, fallen
        if n.undefined(level) or not given.decide(n.both(n.le(0, level), n.le(level, 1))):
            raise refuse("it leaves [0, 1]", "Clip it, as in max(0, …), or give it by cases.")
        if given.decide(n.lt(current, level)):
            if fallen or formula is None:
                raise refuse("it rises again after falling", "A fuzzy number has one peak or plateau.")
            pieces.append(Piece(current, level, formula))
        else:
            fallen = fallen or given.decide(n.lt(level, current))
        current = level

    stretches = runs(membership, Stretch(POINT, -sp.oo, sp.oo, given), refusal)
    if not given.decide(n.eq(stretches[0].first, 0)):
        low = stretches[0].first
        if low in n.INFINITE or not given.decide(n.both(n.le(0, low), n.le(low, 1))):
            raise refuse("it leaves [0, 1]", "Clip it, as in max(0, …), or give it by cases.")
        raise refuse("it does not fall to 0 far from its peak", "The cuts of a fuzzy number are bounded.")
    for stretch, formula, direction, first, last in stretches:
        if (start := stretch.low) is not -sp.oo:
            value = value_at(membership, POINT, start, given)
            if n.undefined(value) or not given.decide(n.both(n.le(current, value), n.le(first, value))):
                raise refuse(
                    f"its cuts are not closed at {show(start)}",
                    "At a jump, the point must take the higher value.",
                )
            reach(value, start)
            reach(first, start)
        bounded = bounded and not (direction and start is -sp.oo)
        reach(last, invert(formula, LEVEL, 1, stretch) if direction > 0 else None)
    if not pieces:
        raise refuse("it is 0 everywhere", "Give it a point above 0.")
    return pieces, bounded and _has_level_zero(pieces[0].formula, given)


def _has_level_zero(end: Expr, given: Assumptions) -> bool:
    """A bounded support is not enough: 1/(1 - log(alpha)) only tends to the end of one."""
    return given.holds(substitute(domain_of(end), {LEVEL: 0}))


def _cuts_of(membership: Expr, given: Assumptions) -> Cuts:
    left, left_bounded = _lower_side(membership, given)
    right, right_bounded = _lower_side(substitute(membership, {POINT: -POINT}), given)
    lower, upper = (neat(joined(side, LEVEL), given, LEVEL) for side in (left, right))
    return Cuts(lower, negative(upper), left[-1].end, left_bounded and right_bounded)


@builtin("shape")
def from_membership(given: Assumptions, membership: Expr, variable: Symbol) -> Fuzzy:
    """The fuzzy number with this membership function."""
    function = substitute(membership, {variable: POINT})
    return from_cases(given, "from_membership", (function, POINT), lambda case: _cuts_of(function, case))


@builtin("shape")
def from_cuts(given: Assumptions, lower: Formula, upper: Formula, *, height: Expr = n.ONE) -> Fuzzy:
    """The fuzzy number whose cut at each level `alpha` in (0, height] is [lower, upper]."""
    tall = require_height(given, height)
    ends = lower(LEVEL), upper(LEVEL)
    refusal = "these cuts are no fuzzy number"

    def build(case: Assumptions) -> Cuts:
        bounded = True
        for end, name in ((ends[0], "lower end falls"), (-ends[1], "upper end rises")):
            stretches = runs(end, Stretch(LEVEL, n.ZERO, height, case), refusal)
            steps = (n.le(a.last, b.first) for a, b in pairwise(stretches))
            if any(run.direction < 0 for run in stretches) or not case.decide(n.both(*steps)):
                raise DomainError(
                    f"{refusal}: they are not nested, as the {name} with the level",
                    "Higher levels must have smaller cuts.",
                )
            for run in stretches:
                if not case.decide(n.eq(value_at(end, LEVEL, run.stretch.high, case), run.last)):
                    raise DomainError(
                        f"{refusal}: an end is not continuous from the left at {show(run.stretch.high)}",
                        "At a jump, the level belongs to the piece below it.",
                    )
            start = stretches[0].first
            defined = _has_level_zero(stretches[0].formula, case)
            bounded = bounded and defined and case.holds(n.eq(value_at(end, LEVEL, n.ZERO, case), start))
        if not case.decide(substitute(n.le(*ends), {LEVEL: height})):
            cause = f"{refusal}: the lower end is above the upper at level {show(height)}"
            raise DomainError(cause, "Give the lower end first.")
        return Cuts(with_kinks_shown(ends[0]), with_kinks_shown(ends[1]), height, bounded)

    made = from_cases(given & tall, "from_cuts", (*ends, height), build)
    return Fuzzy("from_cuts", parameters=made.parameters, shape=made.shape, needs=n.both(tall, made.needs))


def _first_sign_change(function: Expr, line: Stretch) -> Expr:
    """Where a function stops being real and positive, but for single points."""

    def within(stretch: Stretch) -> Expr:
        real = split(n.indicator(with_plain_powers(domain_of(function))), stretch)[0]
        positive = by_sign(function, replace(stretch, high=real.end))[0] if real.formula else real
        return positive.end if positive.formula == 1 else n.ZERO

    # What a function does after its first zero has no bearing, and a cosine has endless zeros.
    if n.contains(function, sp.sin | sp.cos | sp.tan) and (end := within(replace(line, high=_NEAR))) != _NEAR:
        return end
    return within(line)


def _reach(shape: Formula, given: Assumptions) -> tuple[Expr, bool]:
    """How far, in spreads, the cut at each level extends."""
    function, refusal = shape(POINT), "this is no shape function"
    hint = "A shape function falls from 1 at 0, and tends to 0 or reaches it."
    if not given.decide(n.eq(value_at(function, POINT, n.ZERO, given), 1)):
        raise DomainError(f"{refusal}: its value at 0 is not 1", hint)
    whole = Stretch(POINT, n.ZERO, sp.oo, given)
    end = _first_sign_change(function, whole)
    pieces: list[Piece] = []
    current = n.ONE

    def require_closed(point: Expr) -> None:
        if not given.decide(n.eq(value_at(function, POINT, point, given), current)):
            cause = f"{refusal}: its cuts are not closed at {show(point)}"
            raise DomainError(cause, "At a jump, the point must take the higher value.")

    for stretch, formula, direction, first, last in (
        runs(function, replace(whole, high=end), refusal) if end != 0 else ()
    ):
        if given.decide(n.le(current, 0)):  # it touched 0, and counts as 0 from there on
            end = stretch.low
            break
        if direction > 0 or given.decide(n.lt(current, first)):
            raise DomainError(f"{refusal}: it rises", hint)
        if n.contains(function, n.Cases):
            require_closed(stretch.low)
        if given.decide(n.lt(first, current)):
            pieces.append(Piece(first, current, stretch.low))
        if direction:
            pieces.append(Piece(last, first, invert(formula, LEVEL, -1, stretch)))
        current = last
    if given.decide(n.lt(0, current)):
        if end is sp.oo:
            raise DomainError(f"{refusal}: it does not tend to 0", hint)
        require_closed(end)
        plain_domain(
            function, replace(whole, low=end).inside, (POINT,)
        )  # it may go on, with a whole exponent
        pieces.append(Piece(n.ZERO, current, end))
    bounded = end is not sp.oo and _has_level_zero(pieces[-1].formula, given)
    return neat(joined(reversed(pieces), LEVEL), given, LEVEL), bounded


@builtin("shape")
def lr(given: Assumptions, m1: Expr, m2: Expr, left: Expr, right: Expr, L: Formula, R: Formula) -> Fuzzy:  # noqa: N803
    """The number with core [m1, m2] and sides L((m1 - x)/left) and R((x - m2)/right)."""
    finite("lr", m1, m2, left, right)
    needs = require(
        given,
        [n.le(m1, m2), n.le(0, left), n.le(0, right)],
        "`lr` needs m1 <= m2 and spreads that are not negative",
        "Write lr(m1, m2, left, right, L, R).",
    )

    def build(case: Assumptions) -> Cuts:
        (below, ends_left), (above, ends_right) = _reach(L, case), _reach(R, case)
        bounded = (ends_left or left == 0) and (ends_right or right == 0)
        return Cuts(m1 - left * below, m2 + right * above, n.ONE, bounded)

    parameters = (m1, m2, left, right, L(POINT), R(POINT))
    made = from_cases(given & needs, "lr", parameters, build)
    return Fuzzy("lr", parameters=parameters, shape=made.shape, needs=n.both(needs, made.needs))
