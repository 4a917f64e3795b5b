"""What is measured between two fuzzy numbers."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.extremes import least_on
from symfuzz.algebra.analysis.pieces import split
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.forms.regions import gathered
from symfuzz.algebra.terms.substitution import bind, substitute
from symfuzz.errors import Unresolved
from symfuzz.fuzzy.comparisons import necessity, possibility
from symfuzz.fuzzy.cuts import LEVEL, negative
from symfuzz.fuzzy.indices import over_levels
from symfuzz.fuzzy.number import Comparison, Fuzzy, add, crisp, negate
from symfuzz.fuzzy.registry import builtin, coerce
from symfuzz.fuzzy.relations import is_straight, of_height


@builtin()
def credibility(given: Assumptions, comparison: Comparison) -> Expr:
    """Liu's credibility of A >= B and its kin: the mean of the possibility and the necessity."""
    left, right = (coerce(side, "Fuzzy") for side in (comparison.left, comparison.right))
    of_height("credibility", n.ONE, given, left, right)
    gap = Comparison(add(left, negate(right)), comparison.operator, crisp(n.ZERO))
    return resolve((possibility(given, gap) + necessity(given, gap)) / 2, given)


@builtin()
def possibilistic_covariance(given: Assumptions, first: Fuzzy, second: Fuzzy) -> Expr:
    """Carlsson and Fullér's covariance: the products of the widths, weighted by their level."""
    a, b = of_height("possibilistic_covariance", n.ONE, given, first, second)
    return gathered(
        over_levels(LEVEL * (a.upper - a.lower) * (b.upper - b.lower) / 2, n.ZERO, n.ONE, given), given
    )


@builtin()
def hausdorff(given: Assumptions, first: Fuzzy, second: Fuzzy) -> Expr:
    """The greatest distance between like ends of the cuts, for equal heights."""
    a, b = of_height("hausdorff", first.cuts(given).height, given, first, second)
    gaps, t = (
        [side * gap for gap in (a.lower - b.lower, a.upper - b.upper) for side in (1, -1)],
        n.private("t", "hausdorff"),
    )
    out_of_reach = n.Binder if a.numeric and b.numeric else n.Inert  # choices are split for numbers alone
    if is_straight(*gaps):
        values = [substitute(gap, {LEVEL: level}) for gap in gaps for level in (n.ZERO, a.height)]
    elif a.bounded and b.bounded and not n.contains(sp.Tuple(*gaps), out_of_reach):
        pieces = (piece for gap in gaps for piece in split(gap, a.levels(given)))
        boxes = ((substitute(gap, {LEVEL: t}), {t: (start, end)}) for start, end, gap in pieces)
        values = [negative(least_on(gap, box, box, given)) for gap, box in boxes]
    elif a.bounded and b.bounded and n.contains(sp.Tuple(*gaps), n.Unspecified):
        nearest = substitute(n.least(*gaps), {LEVEL: t})
        values = [-bind(n.MinOver, nearest, (t, n.ZERO, a.height))]
    else:
        raise Unresolved("`hausdorff` needs bounded numbers, and with parameters, sides of one formula each")
    return resolve(n.greatest(*values), given)
