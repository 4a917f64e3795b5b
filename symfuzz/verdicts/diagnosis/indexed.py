"""What would mend a claim about n items: a wrong subscript or end of a range, or a missing sign.

The second route sifts the changes at the counterexample, and each offer is then proved for every n.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

import sympy as sp

from symfuzz.algebra.assumptions import Assumptions
from symfuzz.guard.looks import Outcome, look
from symfuzz.notation import tree
from symfuzz.notation.plain import written
from symfuzz.notation.spellings import BINDERS
from symfuzz.notation.tree import Node, Path
from symfuzz.verdicts.diagnosis.edits import Site, applied
from symfuzz.verdicts.judging.crosschecking import at_counterexample
from symfuzz.verdicts.judging.judge import proof_of
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.results import Repair

MAX_TRIED, MAX_PROOFS = 900, 6
FAR_INDEX = sp.Integer(1000)
_ONE = tree.number(1)


def _site(path: Path, new: Node, kind: str = "replace") -> Site:
    return Site(path, kind, (new,), (1.0,))


def _changes(formula: Node, others: Node) -> Iterator[list[Site]]:
    """Those of subscripts and ends first."""
    parts = list(formula.paths())
    counted = [
        ((*path, k), arg)
        for path, node in parts
        for k, arg in enumerate(node.args)
        if (node.kind == "index" and k)
        or (node.kind == "call" and node.text in BINDERS and k > 1)
        or (node.kind == "power" and k == 1)
    ]
    ranging = [x.args[1] for _, x in parts if x.kind == "call" and x.text in BINDERS and x.args[1:]]
    indices = dict.fromkeys([*(x for _, x in counted if not x.args), *ranging, tree.number(0), _ONE])
    for path, old in counted:
        shifted = [old.args[0]] if old.kind == "sum" and old.args[1:] else []
        shifted += [Node("sum", signs, (old, _ONE)) for signs in ("++", "+-") if old.kind == "name"]
        yield from ([_site(path, new)] for new in (*indices, *shifted) if new != old)
    for (p, a), (q, b) in combinations(counted, 2):
        if (
            a != b
            and a.kind == b.kind
            and not a.args
            and formula.at(p[:-1]).args[0] == formula.at(q[:-1]).args[0]
        ):
            yield [_site(p, b), _site(q, a)]
    families = dict.fromkeys(
        x.args[0] for root in (formula, others) for x in root.walk() if x.kind == "index"
    )
    for path, node in parts:
        if node.kind == "sum":
            yield from ([_site((*path, k), tree.number(-1), "flip")] for k in range(len(node.args)))
        elif node.kind == "index":
            yield from ([_site((*path, 0), new)] for new in families if new != node.args[0])
        elif node.kind == "number" and node.text.isdigit() and all(path != p for p, _ in counted):
            near = {*range(1, 13), 2 * int(node.text), int(node.text) // 2} - {int(node.text), 0}
            yield from ([_site(path, tree.number(k))] for k in sorted(near))


def repair(refuted: Judgement) -> Repair | None:
    statement = refuted.claim.statement
    if (statement.node.kind, statement.node.text) != ("relation", "==") or refuted.claim.reading.unspecified:
        return None
    left, right = statement.node.args
    others = Node("list", "", tuple(s.node for s in statement.reach()))
    (subject, points), proofs = at_counterexample(refuted), 0
    for sites in islice(_changes(right, others), MAX_TRIED):
        typed, mended, edits = applied(right, sites)
        changed = replace(statement, node=statement.node.put((1,), mended))
        outcomes = (
            look(replace(subject, statement=changed), point, forgiving=True).outcome for point in points
        )
        if mended != left and next(outcomes) is Outcome.AGREES and Outcome.FAILS not in outcomes:
            if (judgement := proof_of(changed)) is not None:
                return Repair(written(mended), edits, typed, provided=judgement.provisos)
            if (proofs := proofs + 1) >= MAX_PROOFS:
                break
    return None


def _fits_far_out(proof: Judgement) -> bool:
    """Whether what is assumed for every index can be met at a large one, and not only at the first few."""
    schemas = (universal.schema for universal in proof.claim.reading.universals)
    far = (
        schema.at(dict.fromkeys(schema.variables, FAR_INDEX))
        for schema in schemas
        if not schema.variables[1:]
    )
    return not Assumptions(far).contradictory


def missing_condition(refuted: Judgement) -> Node | None:
    """A sign for every member of one family, or of all; or one for a parameter."""
    statement, reading = refuted.claim.statement, refuted.claim.reading
    parts = [
        x for s in statement.reach() for x in s.node.walk() if x.kind == "index" and x.args[0].kind == "name"
    ]
    taken = statement.open_names
    spare = [tree.name(name) for name in ("j", "i", "k", "j1", "j2", "j3") if name not in taken]
    members = [
        Node("index", "", (x.args[0], *spare[: len(x.args) - 1]))
        for x in parts
        if statement.definition(x.args[0].text) is None
    ]
    plain = [
        tree.name(s.name) for s in reading.parameters if s.name in taken and s.name not in ("alpha", "z")
    ]
    subjects = list(dict.fromkeys([*members, *plain]))[:8]

    def suffice(signs: list[Node]) -> bool:
        """With no new proviso, which the reader would not be told."""
        found = proof_of(replace(statement, conditions=(*statement.conditions, *signs)))
        return found is not None and {*found.provided} <= {*refuted.provided} and _fits_far_out(found)

    for operator in (">=", ">"):
        signs = [tree.relation(subject, operator, tree.number(0)) for subject in subjects]
        if signs and suffice(signs):
            for sign in reversed(signs[:]):
                fewer = [other for other in signs if other != sign]
                if fewer and suffice(fewer):
                    signs = fewer
            return Node("and", "", tuple(signs)) if signs[1:] else signs[0]
    return None
