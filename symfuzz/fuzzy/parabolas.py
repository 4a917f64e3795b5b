"""The sides of a product of two numeric trapezoids, without leaving FLINT.

The general rules give the same pieces. This is the commonest question, and they take several times as long.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from symfuzz.algebra import nodes as n
from symfuzz.algebra.terms.polys import Poly, univariate
from symfuzz.fuzzy.cuts import LEVEL
from symfuzz.fuzzy.number import Fuzzy

_BOTTOM, _TOP = fmpq(0), fmpq(1)


class Arc(NamedTuple):
    """A polynomial of degree 2 at most, between two levels."""

    start: fmpq
    end: fmpq
    formula: Poly


def arcs_of(number: Fuzzy) -> tuple[list[Arc], list[Arc]] | None:
    """Those of the lower and of the upper end; None for another number, or if they meet at a surd."""
    if number.operation != "product" or len(number.operands) != 2:
        return None
    first, second = map(_lines, number.operands)
    if first is None or second is None:
        return None
    candidates = [x * y for x in first for y in second]
    crossings = {-line[0] / line[1] for line in (*first, *second) if line.degree() == 1}
    for a, b in ((0, 3), (1, 2)):  # any other two share a factor
        for factor, _ in (candidates[a] - candidates[b]).factor()[1]:
            if factor.degree() > 1:
                return None
            crossings.add(-factor[0] / factor[1])
    levels = [_BOTTOM, *sorted(x for x in crossings if _BOTTOM < x < _TOP), _TOP]
    lower, upper = list[Arc](), list[Arc]()
    for start, end in pairwise(levels):
        values = [x((start + end) / 2) for x in candidates]
        for arcs, extreme in ((lower, min(values)), (upper, max(values))):
            formula = candidates[values.index(extreme)]
            goes_on = arcs and arcs[-1].formula == formula
            arcs.append(Arc(arcs.pop().start if goes_on else start, end, formula))
    return lower, upper


def _lines(number: Fuzzy) -> list[Poly] | None:
    """The two ends of a numeric shape of height 1, if they are straight."""
    if number.operation not in ("tri", "trap") or number.shape is None or number.shape.height is not n.ONE:
        return None
    ends = [univariate(end, LEVEL) for end in (number.shape.lower, number.shape.upper)]
    return None if None in ends else [end[0] for end in ends if end]
