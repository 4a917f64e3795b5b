"""The fewest edits to the right side that make a refuted claim true. Floats sift; each offer is proved."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from decimal import MAX_PREC, ROUND_HALF_UP, Context, Decimal
from typing import Any

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.deciding.constants import decimal
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.number import Fuzzy, IntervalValued
from symfuzz.notation import tree
from symfuzz.notation.plain import written
from symfuzz.notation.tree import Node, Path
from symfuzz.verdicts.claims import Claim, last_place
from symfuzz.verdicts.diagnosis.edits import Site, applied
from symfuzz.verdicts.diagnosis.samples import Cloud
from symfuzz.verdicts.diagnosis.sifting import Slot, offers
from symfuzz.verdicts.judging.judge import holds, is_proved
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.results import Edit, Repair

MAX_PROOFS = 14
LEAVES_FOR_TWO_EDITS = 4  # with fewer names and numbers than this, two edits make another formula
_REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def repair(refuted: Judgement) -> Repair | None:
    claim = _with_right_side_spelled_out(refuted.claim)
    node = claim.statement.node
    if node.kind not in ("relation", "approx") or len(node.text.split()) > 1 or not claim.values:
        return None
    if node.kind == "approx" and (sites := _digits(claim)):
        return _proved(claim, sites)[0]
    if node.text in _REVERSED:  # any looser bound would "mend" an inequality
        return _turned_round(claim)
    places = list(_places(node.args[1], claim.values[0], (), claim))
    if not places or node.text == "!=" or claim.reading.unspecified:
        return None  # a law that is false of some fuzzy numbers is a false theorem, and no misprint
    left_defined = n.both(*(o.statement for o in claim.reading.obligations if o.left))
    cloud = Cloud(claim, left_defined, branched=True)
    cloud.add(refuted.witness)
    tried: set[Node] = set()
    while len(tried) < MAX_PROOFS:
        for _, sites in offers([Slot.of(claim, cloud, *place) for place in places]):
            if (mended := applied(node.args[1], sites)[1]) in tried or mended == node.args[0]:
                continue
            tried.add(mended)
            if not _is_a_slip(claim, sites, mended):
                continue
            found, judgement = _proved(claim, sites)
            if found is not None or len(tried) >= MAX_PROOFS:
                return found
            if judgement and cloud.add(judgement.witness):
                break  # sift again, with what this failure has taught
        else:
            break
    return None


def _turned_round(claim: Claim) -> Repair | None:
    node = claim.statement.node
    other = _REVERSED[node.text]
    if not is_proved(replace(claim.statement, node=replace(node, text=other))):
        return None
    if all(g.sides and claim.reading.given.holds(n.eq(*g.sides)) for g in claim.goals):
        return None
    edit = Edit(node.text, other, "between the sides")
    return Repair(written(node.args[1]), [edit], node.args[1], relation=other)


def _is_a_slip(claim: Claim, sites: list[Site], mended: Node) -> bool:
    """A misprint is a small part of a formula, and the right formula has no term that cancels."""
    typed = claim.statement.node.args[1]
    leaves = sum(not part.args for part in typed.walk())
    if not claim.reading.parameters:
        return True
    if leaves < LEAVES_FOR_TWO_EDITS and len(sites) > 1:
        return False
    return _idle_parts(mended) <= _idle_parts(typed)


def _idle_parts(formula: Node) -> int:
    """How often a term is taken from itself, a factor is divided by itself, or a 0 stands idle."""
    count, zero = 0, tree.number(0)
    for part in formula.walk():
        if part.kind == "sum":
            terms = set(zip(part.text, part.args, strict=True))
            count += sum(("+", term) in terms for sign, term in terms if sign == "-") + (zero in part.args)
        elif part.kind == "quotient":
            count += part.args[0] in (part.args[1], zero)
        elif part.kind in ("product", "power"):
            count += zero in part.args
    return count


def _with_right_side_spelled_out(claim: Claim) -> Claim:
    """If the right side only names a formula, that formula is what was typed."""
    statement = claim.statement
    if statement.node.kind not in ("relation", "approx"):
        return claim
    right, holder = statement.spelled_out(statement.node.args[1])
    if any(holder.definition(part.text) is not statement.definition(part.text) for part in right.walk()):
        return claim
    return replace(claim, statement=replace(statement, node=statement.node.put((1,), right)))


def _proved(claim: Claim, sites: list[Site]) -> tuple[Repair | None, Judgement | None]:
    node = claim.statement.node
    typed, mended, edits = applied(node.args[1], sites)
    judgement = holds(replace(claim.statement, node=node.put((1,), mended)))
    if judgement is None or judgement.verdict != "proved":
        return None, judgement
    # A mended shape must not make the claim true by assuming something new of the old parameters.
    old = set(claim.reading.parameters)
    if claim.goals and not all(
        claim.reading.given.holds(c) for c in judgement.claim.reading.added if n.symbols_of(c) <= old
    ):
        return None, None
    return Repair(written(mended), edits, typed, provided=judgement.provisos), judgement


def _digits(claim: Claim) -> list[Site]:
    """For `~=`: each number that is off, rounded rightly to as many places as it was typed with."""
    sites, right = [], claim.statement.node.args[1]
    places = list(_places(right, claim.values[0], (), claim))
    for (path, value), goal in zip(places, claim.goals, strict=False):
        if not claim.reading.given.holds(goal.condition):
            old, digits = right.at(path), decimal(value, 40) if n.is_constant(value) else None
            unit = last_place(old, claim.statement)
            if digits is None or unit is None or old.kind not in ("number", "sum") or value in n.INFINITE:
                return []
            wide = Context(prec=MAX_PREC, rounding=ROUND_HALF_UP)
            rounded = wide.quantize(Decimal(digits), Decimal(1) / Decimal(unit.q))
            text = f"{rounded:f}" if unit.q < 10**24 else digits
            sites.append(Site(path, "replace", (tree.number(text),), (1.0,)))
    return sites if len(sites) <= 2 else []


def _places(node: Node, value: Any, path: Path, claim: Claim) -> Iterator[tuple[Path, Expr]]:
    """The real formulas that the right side is made of, each with the value that it should have."""
    wanted: list[Any] = []
    shape = node.text if node.kind == "call" and claim.statement.definition(node.text) is None else ""
    if isinstance(value, Expr):
        yield path, value
    elif isinstance(value, list) and node.kind == "list" and len(value) == len(node.args):
        wanted = value
    elif isinstance(value, IntervalValued) and shape == "iv":
        wanted = [value.inner, value.outer]
    elif isinstance(value, Fuzzy) and shape in ("tri", "trap", "interval", "gauss"):
        given = claim.reading.given & value.given
        try:
            cuts = value.cuts(given)
        except SymfuzzError:
            return
        (a, d), (b, c) = cuts.support(given), cuts.core(given)
        if shape == "gauss":
            wanted = [b, cuts.at(sp.exp(-n.HALF), given)[1] - b]
        else:
            wanted = {"tri": [a, b, d, cuts.height], "trap": [a, b, c, d, cuts.height], "interval": [a, d]}[
                shape
            ]
    for index, (arg, target) in enumerate(zip(node.args, wanted, strict=False)):
        inner = (arg.args[0], (*path, index, 0)) if arg.kind == "keyword" else (arg, (*path, index))
        yield from _places(inner[0], target, inner[1], claim)
