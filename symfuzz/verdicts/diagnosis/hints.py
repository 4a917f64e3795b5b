"""The usual near misses. Each hint is proved before it is given."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.floats.sampling import rational
from symfuzz.algebra.terms.phrasing import phrase, show
from symfuzz.fuzzy.number import numbers_in
from symfuzz.language.arithmetics import CONSTRAINED, STANDARD
from symfuzz.notation import tree
from symfuzz.notation.tree import Node
from symfuzz.verdicts.claims import Claim, Variation
from symfuzz.verdicts.diagnosis.repair import repair
from symfuzz.verdicts.diagnosis.samples import Cloud
from symfuzz.verdicts.judging.judge import holds, is_proved

_UNITS = (n.ONE, sp.sqrt(2), sp.sqrt(3), sp.pi, 1 / sp.pi, sp.sqrt(sp.pi), sp.sqrt(2 * sp.pi))


def hints(claim: Claim) -> Iterator[str]:
    statement, node = claim.statement, claim.statement.node
    equation = node.kind == "relation" and node.text == "=="
    decimals = equation and any(x.kind == "number" and "." in x.text for x in node.args[1].walk())
    if decimals and is_proved(replace(statement, node=Node("approx", "", node.args))):
        yield "It holds to the digits typed. To claim only that, write ~= for ==."
    numbers = list(numbers_in([claim.values, *(question.args for question in claim.reading.questions)]))
    typed = any(part.operation == "constrained" for x in numbers for part in x.parts())
    if any(x.repeated() for x in numbers) and is_proved(statement, Variation(arithmetic=CONSTRAINED)):
        further = " further inside" if typed else ""
        yield f"It holds under constrained(…){further}, where a repeated operand is one quantity."
    if typed and is_proved(statement, Variation(arithmetic=STANDARD)):
        yield "It holds in standard arithmetic, without constrained(…), where each occurrence varies alone."
    if equation and (mended := _left_side_mended(claim)) is not None:
        yield (
            f"It holds with the left side `{mended}`. Put a typed formula on "
            "the right, to have its repair marked."
        )
    if equation and (factor := _factor(claim)) is not None:
        scaled = tree.product([phrase(factor), node.args[1]])
        if is_proved(replace(statement, node=node.put((1,), scaled))):
            ratio = "the negative of" if factor == -1 else f"`{show(factor)}` times"
            yield f"It is off by a constant factor: the left side is {ratio} the right."


def _left_side_mended(claim: Claim) -> str | None:
    """The repair of a claim that was typed the other way round, with the question on the right."""
    node = claim.statement.node
    asked = [question.span for question in claim.reading.questions]
    if node.args[1].span not in asked or any(part.span in asked for part in node.args[0].walk()):
        return None
    turned = holds(replace(claim.statement, node=replace(node, args=node.args[::-1])))
    if turned is None or not claim.reading.given.holds(turned.claim.reading.given.condition):
        return None  # on the left, its shapes would assume more
    found = repair(turned) if turned.verdict == "refuted" else None
    return None if found is None else found.formula


def _factor(claim: Claim) -> Expr | None:
    """A simple constant that seems to be the ratio of the two sides."""
    pairs = [
        goal.sides for goal in claim.goals if goal.sides and (goal.premise != n.TRUE or not goal.numbers)
    ]
    if not pairs or not all(isinstance(side, Expr) for pair in pairs for side in pair):
        return None
    cloud = Cloud(claim, n.both(*(goal.premise for goal in claim.goals)))
    with np.errstate(all="ignore"):
        ratios = np.concatenate([cloud(left) / cloud(right) for left, right in pairs])
    ratios = ratios[np.isfinite(ratios) & (ratios != 0)]
    middle = float(np.median(ratios)) if ratios.size else 1.0
    if middle == 1 or np.mean(np.isclose(ratios, middle, rtol=1e-7)) < 0.9:
        return None
    largest = 1000 if ratios.size > 2 else 4  # two plain numbers always have some ratio
    for unit in _UNITS:
        scale = rational(float(f"{middle / float(unit):.13g}")).limit_denominator(largest)
        if abs(float(scale * unit) - middle) < 1e-10 * abs(middle) and abs(scale.p) <= largest:
            return scale * unit
    return None
