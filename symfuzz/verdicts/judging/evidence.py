"""What can be said of a case that was neither proved nor refuted: that it held at the points tried."""

from __future__ import annotations

from collections.abc import Iterator
from math import log10

import numpy as np

from symfuzz.algebra import nodes as n
from symfuzz.algebra.deciding.constants import estimate, to_float
from symfuzz.algebra.enclosures.enclosure import Encloser, precision
from symfuzz.algebra.enclosures.intervals import Undefined
from symfuzz.algebra.floats.sampling import Point, meets, sample
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.verdicts.claims import Claim
from symfuzz.verdicts.proof.prover import OpenCase
from symfuzz.verdicts.search.witness import searchable, unknowns

POINTS, DIGITS, FEWEST_DIGITS, FOUND_DIGITS = 40, 30, 8, 12


def trials(claim: Claim, case: OpenCase, count: int = POINTS) -> Iterator[tuple[Point, int | None]]:
    """Points of the case, each with the digits to which the goal held there.

    That is 0 where it failed, and None where too few digits could be had to say.
    """
    given = searchable(case.given)
    cloud = sample(given, unknowns(claim, case.goal, given.condition), 1)
    count = min(count, 8) if n.contains(case.goal, n.Quadrature | n.MinOver) else count
    for index in np.unique(np.linspace(0, cloud.size - 1, count).astype(int)) if cloud.size else ():
        if meets(point := cloud.point(index), given):
            yield point, _held(substitute(case.goal, point))


def _held(goal: n.Condition) -> int | None:
    if not isinstance(goal, n.Relation):
        answers = [_held(part) for part in goal.args]
        known = [answer for answer in answers if answer is not None]
        if isinstance(goal, n.Both):
            return 0 if 0 in known else None if None in answers else min(known, default=DIGITS)
        return max(known) if any(known) else None if None in answers else 0
    found = n.contains(goal, n.Found)
    try:
        with precision(DIGITS * 10 // 3 + 40):
            gap = Encloser({}, estimate=True).value(goal.difference)
        scale = max(abs(to_float(goal.args[0])), 1.0)
        if found and abs(float(estimate(goal.difference).middle)) < scale * 10.0**-FOUND_DIGITS:
            return FOUND_DIGITS if 0 in goal.signs else None
    except Undefined:
        return None
    if not gap.signs & goal.signs:
        return 0
    if gap.signs <= goal.signs:
        return FOUND_DIGITS if found else DIGITS
    if not gap.finite or 0 not in goal.signs or not np.isfinite(scale):
        return None
    digits = min(DIGITS, int(-log10(max(float(gap.width) / scale, 1e-99))))
    return digits if digits >= FEWEST_DIGITS else None
