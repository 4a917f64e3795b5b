"""Indices that are integrals of the cuts over the level.

To add an index, write a function like `ambiguity`. It is then a worksheet call and a Python
function. It is cross-checked once `guard/questions.py` has its definition too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import resolve, without_needless_cases
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.forms.neatness import neat, weight
from symfuzz.algebra.forms.regions import decided, gathered, plain, region
from symfuzz.algebra.integration.integrals import integrate
from symfuzz.algebra.nodes import oriented
from symfuzz.algebra.terms.phrasing import phrase, show
from symfuzz.algebra.terms.polys import factored
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, SymfuzzError, Unresolved
from symfuzz.fuzzy.cuts import LEVEL, Cuts, relevant
from symfuzz.fuzzy.number import Fuzzy, Number, crisp
from symfuzz.fuzzy.registry import Explanation, builtin, coerce
from symfuzz.fuzzy.relations import is_straight
from symfuzz.fuzzy.shapes import trap
from symfuzz.fuzzy.steps import Narrator, equation
from symfuzz.notation import tree
from symfuzz.notation.steps import Step
from symfuzz.notation.tree import Node

LONG_SUM = 8
MAX_SHOWN = 400  # the weight of a formula in a step


def over_levels(body: Expr, start: Expr, end: Expr, given: Assumptions) -> Expr:
    return integrate(body, LEVEL, start, end, relevant(given, body, start, end))


def moments(number: Fuzzy, k: int, given: Assumptions) -> tuple[Expr, Expr]:
    """The integrals of t^k L and of t^k U over t = alpha/h from 0 to 1."""
    if (terms := _scaled_shapes(number, given)) is not None:
        pairs = ((scale, oriented(moments(shape, k, NOTHING), sign)) for scale, sign, shape in terms)
        lowers, uppers = zip(*((scale * low, scale * high) for scale, (low, high) in pairs), strict=True)
        return sp.Add(*lowers), sp.Add(*uppers)
    cuts = number.cuts(given)
    h = cuts.height
    lower, upper = (
        over_levels(LEVEL**k * end, n.ZERO, h, given) / h ** (k + 1) for end in (cuts.lower, cuts.upper)
    )
    return lower, upper


def _scaled_shapes(number: Fuzzy, given: Assumptions) -> list[tuple[Expr, int, Fuzzy]] | None:
    """The terms of a long sum of real multiples of numeric shapes, each with the sign of its multiple.

    Moments are linear in such a sum, so the side of a large program needs no cuts of its own.
    """
    if number.operation != "sum" or len(number.operands) < LONG_SUM:
        return None
    terms = []
    for term in number.operands:
        parts = term.operands if term.operation == "product" else (term,)
        scale = sp.Mul(*(part.parameters[0] for part in parts if part.operation == "crisp"))
        shapes = [part for part in parts if part.operation != "crisp"] or [crisp(n.ONE)]
        cuts, signs = shapes[0].shape, given.evident_signs(scale)
        if shapes[1:] or cuts is None or cuts.height != 1 or {-1, 1} <= signs:
            return None
        if not all(isinstance(p, sp.Rational) for p in shapes[0].parameters):
            return None
        terms.append((scale, -1 if -1 in signs else 1, shapes[0]))
    return terms


def level_integral(body: Node, start: Expr, end: Expr) -> Node:
    return tree.call("integral", body, phrase(LEVEL), phrase(start), phrase(end))


def by_moments(*powers: int) -> Explanation:
    """The step of an index that follows from the integrals of the ends, times these powers of the level."""

    def steps(narrator: Narrator, given: Assumptions, number: Fuzzy, *_: Any) -> Iterator[Step]:
        cuts, name, formulas = number.cuts(given), narrator.name(number), []
        for k, end in product(powers, ("lower", "upper")):
            total = neat(over_levels(LEVEL**k * getattr(cuts, end), n.ZERO, cuts.height, given), given)
            factors = [phrase(LEVEL)] if k else []
            body = tree.product([*factors, tree.call(end, name, phrase(LEVEL))])
            if weight(total) < MAX_SHOWN:
                formulas.append(equation(level_integral(body, n.ZERO, cuts.height), total))
        pieces = ", piece by piece" if n.contains(cuts.lower + cuts.upper, n.Choice) else ""
        weighted = {(1,): ", weighted by the level,", (0, 1): ", alone and weighted by the level,"}
        yield Step(
            (f"Integrate each end{weighted.get(powers, '')} over the levels{pieces}.",), tuple(formulas)
        )

    return steps


def weighted_average(
    given: Assumptions, number: Fuzzy, of: Callable[[Expr, Expr], Expr], power: int = 0
) -> Expr:
    """The average over the levels, weighted by alpha^power, of a linear function of the two ends."""
    try:
        mean = of(*moments(number, power, given))
    except DomainError:  # the ends may diverge where this function of them does not
        cuts = number.cuts(given)
        body = LEVEL**power * of(cuts.lower, cuts.upper) / cuts.height ** (power + 1)
        mean = over_levels(body, n.ZERO, cuts.height, given)
    return gathered((power + 1) * mean, given)


@builtin(steps=by_moments(0))
def expected_interval(given: Assumptions, number: Fuzzy) -> list[Expr]:
    """The averages of the two ends over the levels."""
    return [gathered(end, given) for end in moments(number, 0, given)]


@builtin(
    steps=by_moments(0),
    reason="Yao and Wu's signed distance from 0 is the mean of the two ends over the levels.",
)
def signed_distance(given: Assumptions, number: Number) -> Expr:
    """Yao and Wu's signed distance from 0; of an interval-valued number, Su's."""
    return weighted_average(given, coerce(number, "Fuzzy"), lambda lower, upper: (lower + upper) / 2)


@builtin(steps=by_moments(0))
def liou_wang(given: Assumptions, number: Fuzzy, k: Expr) -> Expr:
    """Liou and Wang's total integral value, with the degree of optimism k."""
    return weighted_average(given, number, lambda lower, upper: k * upper + (1 - k) * lower)


@builtin(steps=by_moments(0))
def width(given: Assumptions, number: Fuzzy) -> Expr:
    """The average width of the cuts."""
    return weighted_average(given, number, lambda lower, upper: upper - lower)


@builtin(steps=by_moments(1))
def possibilistic_mean(given: Assumptions, number: Fuzzy) -> Expr:
    """Carlsson and Fullér's mean: the middles of the cuts, weighted by their level."""
    return weighted_average(given, number, lambda lower, upper: (lower + upper) / 2, power=1)


@builtin(steps=by_moments(1))
def graded_mean(given: Assumptions, number: Fuzzy) -> Expr:
    """Chen and Hsieh's graded mean, which is the possibilistic mean."""
    return possibilistic_mean(given, number)


@builtin(steps=by_moments(1))
def ambiguity(given: Assumptions, number: Fuzzy) -> Expr:
    """Delgado's ambiguity: the width of the cuts, weighted by their level."""
    return weighted_average(given, number, lambda lower, upper: (upper - lower) / 2, power=1)


@builtin()
def possibilistic_variance(given: Assumptions, number: Fuzzy) -> Expr:
    """Carlsson and Fullér's variance: the squared half-widths, weighted by their level."""
    cuts = number.cuts(given)
    terms = [x.cuts(given) for x in (number.operands if number.operation == "sum" else (number,))]
    if not cuts.numeric and all(x.height == cuts.height and is_straight(x.lower, x.upper) for x in terms):
        # A width is m + s(1 - t) at the share t of the height, for a core of m and spreads of s in all.
        widths = [[b - a for a, b in (x.core(given), x.support(given))] for x in terms]
        mean = sp.Add(*(neat(2 * core + support, given) for core, support in widths))
        spread = sp.Add(*(neat(support - core, given) for core, support in widths))
        return mean**2 / 36 + spread**2 / 72
    body = LEVEL * (cuts.upper - cuts.lower) ** 2 / (2 * cuts.height**2)
    return over_levels(body, n.ZERO, cuts.height, given)


def is_crisp(cuts: Cuts, given: Assumptions) -> n.Condition:
    """The condition under which the support is one point."""
    same = n.eq(*cuts.support(given))
    if not n.contains(same, n.Choice):
        return plain(same, given)
    try:
        return region(lambda case: decided(same, case), given, 24)
    except Unresolved:
        return same


@builtin(steps=by_moments(0, 1))
def centroid_y(given: Assumptions, number: Fuzzy) -> Expr:
    """The height of the centre of the area under the membership."""
    cuts = number.cuts(given)
    point = is_crisp(cuts, given)
    if given.possible(point) is not False:
        maybe = "" if given.holds(point) else f"the number is crisp if {show(point)[:200]}, and "
        cause = f"{maybe}a crisp number has no area, and so no `centroid_y`"
        raise DomainError(cause, "Assume that its support has positive width.", n.negate(point))
    (l0, u0), (l1, u1) = (moments(number, k, given) for k in (0, 1))
    return gathered(cuts.height * (u1 - l1) / (u0 - l0), given)


@builtin()
def distance(given: Assumptions, first: Fuzzy, second: Fuzzy) -> Expr:
    """The Euclidean distance between the ends of the cuts, for equal heights."""
    a, b = first.cuts(given), second.cuts(given)
    if not given.holds(level := n.eq(a.height, b.height)):
        raise DomainError(
            "`distance` needs numbers of equal height", "Give both the same height.", level, partial=False
        )
    gaps = (a.lower - b.lower, a.upper - b.upper)
    total = gathered(sp.Add(*(over_levels(gap**2, n.ZERO, a.height, given) for gap in gaps)), given)
    return resolve(sp.sqrt(_in_differences(total, first, second)), given)


def _in_differences(total: Expr, first: Fuzzy, second: Fuzzy) -> Expr:
    """A polynomial in the differences between the parameters of two like shapes, if it is one."""
    if first.operation != second.operation or not total.is_polynomial():
        return total
    pairs = [
        (p, q) for p, q in zip(first.parameters, second.parameters, strict=False) if isinstance(p, Symbol)
    ]
    steps = {n.private(f"d{k}", "in differences"): p - q for k, (p, q) in enumerate(pairs)}
    moved = factored(substitute(total, {p: q + d for (p, q), d in zip(pairs, steps, strict=True)}))
    if not steps or not n.symbols_of(moved) <= set(steps) or factored(substitute(moved, steps) - total) != 0:
        return total
    return substitute(moved, steps)


@builtin(steps=by_moments(0, 1), reason="The corners of the nearest trapezoid follow from these integrals.")
def nearest_trapezoid(given: Assumptions, number: Fuzzy, *, keep: str | None = None) -> Fuzzy:
    """The trapezoid at the least distance; with keep="expected_interval", among those that keep it.

    Each side is fitted by least squares. If the two lines then cross below the top, the nearest
    trapezoid is a triangle, and the distance is a convex function of its peak.
    """
    if keep not in (None, "expected_interval"):
        raise SymfuzzError(
            f'`nearest_trapezoid` cannot keep "{keep}"', 'Write keep="expected_interval", or leave it out.'
        )
    if not (cuts := number.cuts(given)).bounded:  # if this diverges, every trapezoid is infinitely far
        over_levels(cuts.lower**2 + cuts.upper**2, n.ZERO, cuts.height, given)
    (l0, u0), (l1, u1) = (moments(number, k, given) for k in (0, 1))
    a, b, c, d = 4 * l0 - 6 * l1, 6 * l1 - 2 * l0, 6 * u1 - 2 * u0, 4 * u0 - 6 * u1
    middle = (b + c) / 2
    if keep:
        peak = n.least(n.greatest(middle, l0), u0)
        triangle = (2 * l0 - peak, peak, peak, 2 * u0 - peak)
    else:
        leaning = [
            ((4 * l0 + c) / 5, n.lt(3 * middle, 2 * a + b)),
            ((4 * u0 + b) / 5, n.lt(2 * d + c, 3 * middle)),
        ]
        peak = n.cases([*leaning, (middle, n.TRUE)])
        triangle = (n.least(peak, a + (b - peak) / 2), peak, peak, n.greatest(peak, d + (c - peak) / 2))
    apart = neat(n.le(b, c), given)
    pairs = zip((a, b, c, d), triangle, strict=True)
    ends = [
        without_needless_cases(neat(resolve(n.cases([(x, apart), (y, n.TRUE)]), given), given), given)
        for x, y in pairs
    ]
    made = trap(Assumptions(), *ends, height=cuts.height)
    return Fuzzy("trap", parameters=made.parameters, shape=made.shape, needs=number.given.condition)
