"""Plain text that the grammar reads in one way, and that its author may have meant in another."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from symfuzz.language.indexing import is_over_indices
from symfuzz.notation.spellings import FUNCTIONS
from symfuzz.notation.tree import Node, spanning

if TYPE_CHECKING:
    from symfuzz.language.worksheet import Statement

_FUNCTIONS = {*FUNCTIONS, "sqrt", "abs", "log", "ln", "min", "max"} - {"Gamma"}
_LINE_END = re.compile(r"(?<=[\w)\]$'])[^\S\n]*\n")


def note_slips(statement: Statement, text: str) -> None:
    """`text` is the statement's own, without its comments."""
    nodes = list(statement.parts())
    for conditions in (statement.conditions, *(node.args for node in nodes if node.kind == "list")):
        _note_shared_bounds(conditions, statement)
    indices = {
        *"ijklmn",
        *(statement.parameters or ()),
        *(x.args[1].text for x in nodes if is_over_indices(x)),
    }
    for node in nodes:
        if node.kind == "relation" and "\n" in text:
            _refuse_joined_lines(node, statement, text)
        elif node.kind == "index" and _may_be_round(node, indices, statement):
            name = node.args[0].text
            cause = f"square brackets make `{name}` a family here"
            hint = f"For a call write {name}(…), and for a product {name}*(…). Give a family its own name."
            statement.doubts.refuse(cause, hint, node.span)


def _is_pasted(place: int, statement: Statement) -> bool:
    return any(start <= place < end for start, end in statement.doubts.pasted)


def _is_number(node: Node) -> bool:
    return all(part.kind != "name" for part in node.walk())


def _note_shared_bounds(conditions: Sequence[Node], statement: Statement) -> None:
    """In print, 0 <= s, t <= 1 bounds both on both sides."""
    for first, second in pairwise(conditions):
        if not all(x.kind == "relation" and len(x.args) == 2 for x in (first, second)):
            continue
        (start, one), (other, end) = first.args, second.args
        is_chain = first.text[0] == second.text[0] and first.text[0] in "<>"
        are_names = one != other and {one.kind, other.kind} <= {"name", "index"}
        if (
            is_chain
            and are_names
            and _is_number(start)
            and _is_number(end)
            and (span := spanning(first, second))
        ):
            statement.doubts.warnings[span] = (
                "these are two conditions with one bound each; to bound both names twice, write two chains"
            )


def _refuse_joined_lines(chain: Node, statement: Statement, text: str) -> None:
    """Without a comma, the end of one condition and the start of the next make the middle of a chain."""
    for start, end in (middle.span for middle in chain.args[1:-1] if middle.span):
        typed = text[start - statement.span[0] : end - statement.span[0]]
        for gap in _LINE_END.finditer(typed):
            before, at = typed[: gap.start()], start + gap.start()
            is_outermost = sum(map(before.count, "([")) == sum(map(before.count, ")]"))
            if is_outermost and not _is_pasted(at, statement):
                hint = "Put a comma between two conditions. To go on with one, end the line with an operator."
                statement.doubts.refuse("a comma may be missing at this line's end", hint, (at - 1, at))


def _may_be_round(node: Node, indices: set[str], statement: Statement) -> bool:
    """Whether square brackets may stand for round ones, as in max[a, b] and alpha[b - a]."""
    owner, *inside = node.args
    is_own = statement.definition(owner.text) or owner.text in (statement.parameters or ())
    if owner.kind != "name" or is_own or _is_pasted(owner.span[0] if owner.span else -1, statement):
        return False
    names = {part.text for arg in inside for part in arg.walk() if part.kind == "name"}
    if owner.text.lower() in _FUNCTIONS:
        is_item = owner.text in ("min", "max") and len(inside) == 1 and not names
        return not is_item and (len(inside) > 1 or not names or not names <= indices)
    is_step = inside[0].kind == "sum" and len(names) == 1 and inside[0].args[-1].kind == "number"  # as t - 1
    if inside[1:] or not inside[0].args or names <= indices or is_step:
        return False
    return owner.text in ("alpha", "pi") or owner.text in _plain_names(statement)


def _plain_names(statement: Statement) -> Iterator[str]:
    """Those that stand without an index, in it or in an assumption."""
    for node in (part for holder in (statement, *statement.assumptions) for part in holder.parts()):
        yield from (arg.text for arg in node.args[node.kind == "index" :] if arg.kind == "name")
