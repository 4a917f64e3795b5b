"""Which names a call binds, and in which of its arguments."""

from __future__ import annotations

from collections.abc import Callable

from symfuzz.notation.spellings import BINDERS
from symfuzz.notation.tree import Node

Resolver = Callable[[Node], Node]  # gives what a name is defined as, or the node itself


def names_listed(node: Node) -> list[str]:
    return [item.text for item in (node.args if node.kind == "list" else (node,))]


def bound_in(node: Node, position: int, spelled_out: Resolver) -> list[str]:
    """The names that a call binds in one of its arguments."""
    if node.kind != "call":
        return []
    if node.text in BINDERS:
        if position % 3 == 1 and node.args[position].kind == "name":
            return [node.args[position].text]
        return [variable.text for variable in node.args[1::3]] if position == 0 else []
    if node.text in ("maximize", "minimize"):
        if (node.args[position].kind, node.args[position].text) == ("keyword", "rank"):
            return []
        listed = (arg.args[0] for arg in node.args if (arg.kind, arg.text) == ("keyword", "over"))
        return [name for over in listed for name in names_listed(spelled_out(over))]
    return ["alpha"] if node.text == "from_cuts" and node.args[position].kind != "keyword" else []


def free_in(node: Node) -> set[str]:
    """The names that a formula does not bind, without regard to definitions."""
    if node.kind == "name":
        return {node.text}
    return {
        name for k, arg in enumerate(node.args) for name in free_in(arg) - set(bound_in(node, k, lambda x: x))
    }
