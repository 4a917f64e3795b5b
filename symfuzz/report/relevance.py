"""What bears on a claim: a section's assumptions and parameters often concern other claims."""

from __future__ import annotations

from dataclasses import replace

from symfuzz.language.worksheet import Statement
from symfuzz.notation.plain import written
from symfuzz.notation.tree import Node
from symfuzz.verdicts.results import Verdict


def _is_empty(condition: Node) -> bool:
    """Such as `k < 0 or k >= 0`, which only declares that `k` is any real number."""
    if condition.kind != "or" or len(condition.args) != 2:
        return False
    first, second = condition.args
    return first.args == second.args and {first.text, second.text} in ({"<", ">="}, {"<=", ">"})


def restrictions(*statements: Statement) -> list[Node]:
    """The conditions of these statements that rule something out."""
    return [c for s in statements for c in s.conditions if not _is_empty(c)]


def _names(node: Node, holder: Statement) -> set[str]:
    """The parameters in a formula, and in the definitions that it rests on."""
    used = (holder.definition(x.text) for x in node.walk() if x.kind in ("name", "call"))
    roots = [(holder, node), *((s, s.node) for first in used if first for s in first.reach())]
    return {
        x.text
        for s, root in roots
        for x in root.walk()
        if x.kind == "name" and x.text not in (s.parameters or ()) and not s.definition(x.text)
    }


def bearing_on(claim: Statement) -> tuple[list[Node], set[str]]:
    """The conditions that are tied to the claim, if only through one another, and all their names."""
    conditions = [(c, _names(c, s)) for s in (*claim.assumptions, claim) for c in restrictions(s)]
    names = _names(claim.node, claim).union(*(_names(c, claim) for c in claim.conditions))
    while more := {name for _, own in conditions if own & names for name in own} - names:
        names |= more
    return [c for c, own in conditions if own & names or c in claim.conditions], names


def trimmed(claim: Statement, verdict: Verdict) -> Verdict:
    """The verdict, with a counterexample that leaves out the parameters of other claims."""
    found = verdict.counterexample
    conditions, names = bearing_on(claim)
    idle = {name for s in claim.assumptions for c in s.conditions for name in _names(c, s)} - names
    if found is None or not idle & found.at.keys() or (found.memberships and idle & set("zxy")):
        return verdict
    at = {name: value for name, value in found.at.items() if name not in idle}

    def put_in(node: Node) -> Node:
        if node.kind == "name" and node.text in at:
            return at[node.text].node
        return replace(node, args=tuple(map(put_in, node.args)))

    met = [written(c) for c in dict.fromkeys(map(put_in, conditions))]
    return replace(verdict, counterexample=replace(found, at=at, assumptions=met))
