"""Chen's function principle, by which most published tables are computed."""

from __future__ import annotations

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.errors import DomainError, Unresolved
from symfuzz.fuzzy.cuts import LEVEL, Cuts, common_height
from symfuzz.fuzzy.number import Fuzzy, Number
from symfuzz.fuzzy.registry import builtin
from symfuzz.fuzzy.values import mapped


@builtin("function")
def cornerwise(given: Assumptions, expr: Number) -> Number:
    """The triangle or trapezoid through what the operations make of the supports, and of the cores."""
    return mapped(expr, lambda layer: _through_corners(layer, given))


def _through_corners(number: Fuzzy, given: Assumptions) -> Fuzzy:
    given &= number.given
    if any(part.operation == "derived" for part in number.parts()):
        raise Unresolved("`cornerwise` needs each operation written out", "Give each range numeric ends.")

    def flattened(shape: Fuzzy, wide: bool) -> Fuzzy:
        cuts = shape.cuts(given)
        ends = cuts.support(given) if wide else cuts.core(given)
        if any(end.has(*n.INFINITE) for end in ends):
            raise DomainError("an unbounded support has no corners", "Use a bounded shape.", n.FALSE)
        return shape if shape.operation == "crisp" else Fuzzy("interval", parameters=ends, shape=Cuts(*ends))

    try:
        a, d = (resolve(x, given) for x in number.over(lambda x: flattened(x, True)).cuts(given).core(given))
    except DomainError as error:
        if error.condition != n.FALSE and given.possible(error.condition or n.TRUE) is not False:
            raise
        if any(end.has(*n.INFINITE) for end in number.cuts(given).support(given)):
            raise
        raise Unresolved("`cornerwise` needs each step in it bounded", "Use bounded shapes.") from None
    b, c = (resolve(x, given) for x in number.over(lambda x: flattened(x, False)).cuts(given).core(given))
    height = common_height([part.shape for part in number.parts() if part.shape is not None], given)
    cuts = Cuts(a + (b - a) / height * LEVEL, d - (d - c) / height * LEVEL, height)
    corners = (a, b, d) if b == c else (a, b, c, d)
    return Fuzzy(
        "tri" if b == c else "trap", parameters=(*corners, height), shape=cuts, needs=number.given.condition
    )
