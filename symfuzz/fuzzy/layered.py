"""The signed distance of an interval-valued number, after Su's Definition 7."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.forms.regions import in_cases
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.errors import DomainError
from symfuzz.fuzzy.cuts import LEVEL
from symfuzz.fuzzy.indices import level_integral, over_levels, signed_distance
from symfuzz.fuzzy.number import IntervalValued
from symfuzz.fuzzy.registry import variant
from symfuzz.fuzzy.steps import Narrator, equation
from symfuzz.notation import tree
from symfuzz.notation.steps import Step, prose
from symfuzz.notation.tree import Node


def layer_means(number: IntervalValued, given: Assumptions) -> tuple[Expr, Expr]:
    """Su's two averages: of all four ends below the inner height, and of the outer two above it."""
    inner, outer = number.inner.cuts(given), number.outer.cuts(given)
    low, high = inner.height, outer.height
    ends = [inner.lower, inner.upper, outer.lower, outer.upper]
    try:
        four = sp.Add(*(over_levels(end, n.ZERO, low, given) for end in ends))
    except DomainError:  # the ends may diverge where their sum does not
        four = over_levels(sp.Add(*ends), n.ZERO, low, given)
    if given.possible(n.lt(low, high)) is False:
        return neat(four / (4 * low), given), n.ZERO
    taller = given & n.lt(low, high)
    two = sp.Add(*(over_levels(end, low, high, taller) for end in (outer.lower, outer.upper)))
    return neat(four / (4 * low), given), neat(two / (2 * (high - low)), taller)


def _steps(narrator: Narrator, given: Assumptions, number: IntervalValued) -> Iterator[Step]:
    low, high = (layer.cuts(given).height for layer in (number.inner, number.outer))
    four, two = layer_means(number, given)
    ends = [
        tree.call(end, narrator.name(x), phrase(LEVEL))
        for x in (number.inner, number.outer)
        for end in ("lower", "upper")
    ]

    def mean(parts: list[Node], start: Expr, end: Expr) -> Node:
        share = Node(
            "quotient", "", (tree.number(1), phrase(sp.Mul(len(parts), end - start, evaluate=start == 0)))
        )
        return tree.product([share, level_integral(Node("sum", "+" * len(parts), tuple(parts)), start, end)])

    words = "Below the inner height there are four ends. Average their mean over those levels (Su's eq. 13)."
    yield Step((words,), (equation(mean(ends, n.ZERO, low), four),))
    if given.possible(n.lt(low, high)) is not False:
        words = "Above it only the outer two remain. Average their mean over those levels (Su's eq. 14)."
        yield Step((words,), (equation(mean(ends[2:], low, high), two),))
        yield Step(
            prose(
                "Su adds the two averages, so a crisp {} scores {} here. Where the heights are "
                "equal there is only the first, and it scores {}.",
                tree.name("b"),
                phrase(2 * sp.Symbol("b")),
                tree.name("b"),
            )
        )


@variant(
    "signed_distance",
    steps=_steps,
    reason="That gives Su's signed distance from 0.",
    convention="By Su's Definition 7, a crisp number scores twice its value where "
    "the inner height is below the outer.",
)
def of_layers(given: Assumptions, number: IntervalValued) -> Expr:
    heights = [layer.cuts(given).height for layer in (number.inner, number.outer)]

    def in_case(case: Assumptions) -> Expr:
        if not case.decide(n.lt(*heights)) and heights[0] != heights[1]:
            return sp.Add(*(signed_distance(case, layer) for layer in (number.inner, number.outer))) / 2
        return sp.Add(*layer_means(number, case))

    return in_cases(in_case, given)
