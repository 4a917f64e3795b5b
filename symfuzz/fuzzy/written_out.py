"""The cuts of a number in the form in which they are shown."""

from __future__ import annotations

from functools import lru_cache

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.algebra.terms.polys import linear
from symfuzz.fuzzy.cuts import LEVEL, Cuts
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.notation import tree
from symfuzz.notation.tree import Node


@lru_cache(maxsize=256)
def shown_cuts(number: Fuzzy, given: Assumptions) -> Cuts:
    cuts = number.cuts(given).settled(given)
    lower, upper = (neat(end, cuts.throughout(given), LEVEL) for end in (cuts.lower, cuts.upper))
    return Cuts(lower, upper, cuts.height, cuts.bounded)


def as_shape(cuts: Cuts, given: Assumptions) -> Node | None:
    """The call of `tri`, `trap` or `interval` that has these cuts, if the sides are straight."""
    if any(
        n.contains(end, n.Inert) or linear(end, LEVEL) is None and LEVEL in n.symbols_of(end)
        for end in (cuts.lower, cuts.upper)
    ):
        return None
    (a, d), (b, c) = ([neat(end, given) for end in ends] for ends in (cuts.support(given), cuts.core(given)))
    if cuts.height == 1 and (a, d) == (b, c):
        return phrase(a) if a == d else tree.call("interval", phrase(a), phrase(d))
    height = [Node("keyword", "height", (phrase(cuts.height),))] if cuts.height != 1 else []
    name, corners = ("tri", (a, b, d)) if b == c else ("trap", (a, b, c, d))
    return tree.call(name, *map(phrase, corners), *height)
