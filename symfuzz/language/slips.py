"""Plain text that the grammar reads in one way, and that its author may have meant in another."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from symfuzz.language.indexing import is_over_indices
from symfuzz.notation.spellings import NEED_BRACKETS
from symfuzz.notation.tree import Node, literal, spanning

if TYPE_CHECKING:
    from symfuzz.language.worksheet import Statement

_FUNCTIONS = {*NEED_BRACKETS, "min", "max"}
_LINE_END = re.compile(r"(?<=[\w)\]$'])[^\S\n]*\n\s*(?P<next>[-\w(\[$])")


def note_slips(statement: Statement, text: str) -> None:
    """`text` is the statement's own, without its comments."""
    nodes = list(statement.parts())
    for conditions in (statement.conditions, *(node.args for node in nodes if node.kind == "list")):
        _note_shared_bounds(conditions, statement)
    indices = {x.args[1].text for x in nodes if is_over_indices(x)}
    indices.update(statement.parameters or () if statement.family else ())
    for node in nodes:
        if node.kind in ("relation", "approx") and statement.doubts.like_points:
            _note_a_membership(node, statement)
        if node.kind == "relation" and "\n" in text:
            _note_joined_lines(node, statement, text)
        elif node.kind == "index" and not _is_a_member(node, indices):
            _note_square_brackets(node, statement)


def _is_a_member(node: Node, bound: set[str]) -> bool:
    """As x[N + 1 - j] is in a sum over j, and as x[t - 1] is anywhere."""
    owner, first, *rest = node.args
    parts = [part for arg in (first, *rest) for part in arg.walk()]
    names = {part.text for part in parts if part.kind == "name"}
    if any(part.kind in ("index", "call") or part.text == "-" for part in parts):
        return False
    is_a_step = not rest and len(names) == 1 and (first.args or (first,))[0].text in tuple("ijktnN")
    return not bound.isdisjoint(names) or (
        is_a_step and (owner.text not in NEED_BRACKETS or first.text in ("i", "j"))
    )


def _note_shared_bounds(conditions: Sequence[Node], statement: Statement) -> None:
    """In print, 0 <= s, t <= 1 bounds both on both sides."""
    for first, second in pairwise(conditions):
        if not all(x.kind == "relation" and len(x.args) == 2 for x in (first, second)):
            continue
        (start, one), (other, end) = first.args, second.args
        low, high = map(literal, (start, end) if first.text[0] == "<" else (end, start))
        is_chain = first.text[0] == second.text[0] and first.text[0] in "<>"
        are_names = one != other and {one.kind, other.kind} <= {"name", "index"}
        is_a_range = all(part.kind != "name" for bound in (start, end) for part in bound.walk())
        is_a_range &= low is None or high is None or low < high
        if is_chain and are_names and is_a_range and (span := spanning(first, second)):
            statement.doubts.warnings[span] = (
                "these are two conditions with one bound each; to bound both names twice, write two chains"
            )


def _note_a_membership(relation: Node, statement: Statement) -> None:
    """(A + B)(x + 1) is a product only if another side is surely fuzzy."""
    found = [
        any(x.kind == "product" and x.args[-1].span in statement.doubts.like_points for x in side.walk())
        for side in filter(statement.shows_fuzzy, relation.args)
    ]
    if found and all(found):
        hint = r"Write \mu_{A + B}(x + 1) or, for a product, \cdot before the bracket."
        statement.doubts.refuse("this may be a membership or a product", hint, relation.span)


def _note_joined_lines(chain: Node, statement: Statement, text: str) -> None:
    """Without a comma, the end of one condition and the start of the next make the middle of a chain."""
    cause = "a comma may be missing at this line's end"
    for start, end in (middle.span for middle in chain.args[1:-1] if middle.span):
        typed = text[start - statement.span[0] : end - statement.span[0]]
        for gap in _LINE_END.finditer(typed):
            before, at = typed[: gap.start()], start + gap.start()
            in_brackets = sum(map(before.count, "([")) > sum(map(before.count, ")]"))
            if in_brackets or statement.doubts.is_pasted(at):
                continue
            if gap["next"] in "-(":
                statement.doubts.warnings[at - 1, at] = f"{cause}; if not, end the line with an operator"
            else:
                hint = "Put a comma between two conditions, or * between two factors."
                statement.doubts.refuse(cause, hint, (at - 1, at))


def _note_square_brackets(node: Node, statement: Statement) -> None:
    """They make a family, and may have been meant as round ones: max[a, b], alpha[b - a], k[a + b]."""
    owner, first, *rest = node.args
    name = owner.text
    is_own = statement.definition(name) or name in (statement.parameters or ())
    if owner.kind != "name" or is_own or not node.span or statement.doubts.is_pasted(node.span[0]):
        return
    is_compound = first.kind in ("sum", "quotient", "power") and not rest
    is_a_factor = is_compound and (name == "pi" or name in _plain_names(statement))
    is_a_call = name in NEED_BRACKETS or (name.lower() in _FUNCTIONS and bool(rest or first.args))
    cause = f"square brackets make `{name}` a family here"
    advice = f"{name.lower()}(…) for a call" if is_a_call else f"{name}*(…) for a product"
    if (is_a_call and name in _FUNCTIONS) or (is_a_factor and name == "alpha" and "-" in first.text):
        statement.doubts.refuse(cause, f"Write {advice}, or give the family another name.", node.span)
    elif is_a_call or is_a_factor or (is_compound and name == "alpha"):
        statement.doubts.warnings[node.span] = f"{cause}; write {advice}"


def _plain_names(statement: Statement) -> Iterator[str]:
    """Those that stand without an index, in it or in an assumption."""
    for node in (part for holder in (statement, *statement.assumptions) for part in holder.parts()):
        yield from (arg.text for arg in node.args[node.kind == "index" :] if arg.kind == "name")
