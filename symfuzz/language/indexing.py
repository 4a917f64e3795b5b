"""Which names are indices, and which of those mean every index. This is settled from the text alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.scoping import bound_in, free_in
from symfuzz.notation.spellings import BINDERS
from symfuzz.notation.tree import Node

if TYPE_CHECKING:
    from symfuzz.language.worksheet import Statement

USUAL_INDICES = "ijkl"


def _occurrences(root: Node, holder: Statement) -> Iterator[tuple[str, bool]]:
    """Each name that is not bound or defined, and whether it stands in an index."""
    stack = [(root, frozenset(holder.parameters or ()), False)]
    while stack:
        node, bound, in_index = stack.pop()
        if node.kind == "name" and node.text not in bound and holder.definition(node.text) is None:
            yield node.text, in_index
        for position, arg in enumerate(node.args):
            binds = bound_in(node, position, lambda x: holder.spelled_out(x)[0])
            if node.kind != "index" or position or arg.kind != "name":
                stack.append((arg, bound.union(binds), in_index or (node.kind == "index" and position > 0)))


def universal_indices(condition: Node, holder: Statement, user: Statement) -> tuple[str, ...]:
    """The names that mean every index in a condition of `holder`, as the statement `user` sees it."""
    inside = dict.fromkeys(name for name, in_index in _occurrences(condition, holder) if in_index)
    if not inside:
        return ()
    claimed = [(user.node, user), *((s.node, s) for s in user.reach() if s is not user)]
    conditions = [(node, s) for s in (*user.assumptions, user) for node in s.conditions]
    fixed = {name for spot in claimed for name, in_index in _occurrences(*spot) if not in_index}
    for node, other in conditions:  # j < 2 or x[j] > 0 only leaves an index out
        seen = set(_occurrences(node, other))
        fixed |= {x for x, in_index in seen if not in_index and not (node.kind == "or" and (x, True) in seen)}
    if holder is user:
        fixed |= {name for spot in claimed for name, _ in _occurrences(*spot)} & user.open_names
    bound_around = {x.args[1].text for node, _ in claimed for x in node.walk() if is_over_indices(x)}
    names = tuple(name for name in inside if name not in fixed - (bound_around - user.open_names))
    for node, other in conditions:
        seen = set(_occurrences(node, other))
        for name in (x for x in names if (x, False) in seen and (x, True) not in seen):
            raise SymfuzzError(
                f"`{name}` means every index in one condition, and is one number in this",
                "To restrict an index, write one condition: j < 2 or x[j] > 0. Or use another letter.",
                node.span,
            )
    return names


def linking_index(names: Sequence[str], condition: Node, claim: Statement) -> dict[Span, str]:
    """A warning on j in `p[i, k] > 0 for p[i, j] > 0, p[j, k] > 0`, where one index was probably meant."""
    if condition not in claim.conditions or not condition.span:
        return {}
    members = (x for other in claim.conditions[: claim.conditions.index(condition)] for x in other.walk())
    indices = [{arg.text for arg in x.args[1:]} for x in members if x.kind == "index"]
    for name in (x for x in names if x not in claim.free_names):
        if any(name in pair and pair & claim.open_names for pair in indices):
            return {condition.span: f"`{name}` means every index here; to make it one, add {name} >= 1"}
    return {}


def narrowed_by_claim(condition: Node, holder: Statement, user: Statement) -> dict[Span, str]:
    """A warning, if an assumption would be about every index but for the `for` of a claim."""
    if holder is user or not user.conditions or not condition.span:
        return {}
    indices = {name for name, in_index in _occurrences(condition, holder) if in_index}
    fixing = {name for node in user.conditions for name, in_index in _occurrences(node, user) if not in_index}
    before = (name for name, in_index in _occurrences(condition, holder) if not in_index)
    if not (names := indices.intersection(fixing, USUAL_INDICES).difference(before)):
        return {}
    cause = f"line {user.line} makes `{min(names)}` one number, so there this is not assumed of every index"
    return {condition.span: f"{cause}; for that, use another letter here"}


def is_over_indices(node: Node) -> bool:
    binder = BINDERS.get(node.text) if node.kind == "call" else None
    return binder is not None and binder.range == "whole" and len(node.args) == 4


def counted_in(statement: Statement) -> set[str]:
    """The parameters that the text uses as whole numbers, even in a part that evaluation does not reach."""
    counted: dict[Statement, set[str]] = {}

    def names(node: Node, holder: Statement, counts: bool = False) -> set[str]:
        definition = holder.definition(node.text) if node.kind in ("name", "call") else None
        if definition is not None and node.text not in (holder.parameters or ()):
            if definition not in counted:
                counted[definition] = names(definition.node, definition)
            inside, own = counted[definition], definition.parameters or ()
            if counts and definition.parameters is None:
                inside = inside | free_in(definition.node)
            given = (names(arg, holder, name in inside) for name, arg in zip(own, node.args, strict=False))
            return (inside - set(own)).union(*given)
        found = {node.text} if counts and node.kind == "name" else set()
        for k, arg in enumerate(node.args):
            is_count = (node.kind == "index" and k > 0) or (is_over_indices(node) and k > 1)
            is_count |= node.kind == "call" and node.text in ("factorial", "binomial")
            is_count |= counts and node.kind in ("sum", "product", "quotient", "power")
            found |= names(arg, holder, is_count) - set(bound_in(node, k, lambda x: x))
        return found

    for definition in statement.reach()[:-1]:  # in the order of the text, so that a long chain nests no calls
        counted[definition] = names(definition.node, definition)
    conditions = (names(node, s) for s in (*statement.assumptions, statement) for node in s.conditions)
    return names(statement.node, statement).union(*conditions)
