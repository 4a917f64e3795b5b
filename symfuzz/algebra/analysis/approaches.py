"""A look at a formula very near a point, so that a limit from SymPy is not taken on trust alone."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.enclosures.enclosure import Encloser, precision
from symfuzz.algebra.enclosures.intervals import Range, Undefined

NEAR, NEARER, BITS = 64, 512, 4096  # the two points are 2^-NEAR and 2^-NEARER
_USUAL = sp.Rational(3, 7)  # for a parameter of which nothing is assumed


def strays(expr: Expr, t: Symbol, limit: Expr, given: Assumptions) -> bool:
    """Whether the formula, at one point of the parameters, comes no closer to its limit as t falls to 0.

    That withdraws the limit. False proves nothing.
    """
    parameters = (n.symbols_of(expr) | n.symbols_of(limit)) - {t}
    model = given.satisfy(n.both(*(n.Same(x, x) for x in n.in_order(parameters)))).model if parameters else {}
    if parameters and not model:
        return False
    with precision(BITS):
        point = Encloser({x: Encloser({}).value(model.get(x, _USUAL)) for x in parameters})
        try:
            far, near = (point.with_(t, Range.rational(1, 2**k)).value(expr) for k in (NEAR, NEARER))
            if limit in n.INFINITE:
                rise = near.minus(far) if limit is sp.oo else far.minus(near)
                return bool(rise.high < far.size().low / 2**20)
            before, after = (x.minus(point.value(limit)).size() for x in (far, near))
        except Undefined:
            return False
        return bool(after.low > 0 and after.low > before.high * (1 - 2.0**-20))
