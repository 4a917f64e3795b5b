"""Noticing a decimal comma among the commas that separate arguments."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from symfuzz.errors import Span
from symfuzz.notation.tree import Node


def _tight(node: Node) -> Iterator[tuple[str, Span]]:
    """A question about each comma that has only digits on both sides."""
    for last, first in pairwise(node.args):
        while last.kind in ("sum", "product", "quotient", "keyword"):
            last = last.args[-1]
        while first.kind in ("sum", "product", "quotient", "relation"):
            first = first.args[0]
        if last.span and first.span and last.span[1] + 1 == first.span[0]:
            if last.text.isdigit() and first.text.isdigit():
                question = f"Is `{last.text},{first.text}` a decimal comma? Write {last.text}.{first.text}."
                yield question, (last.span[0], first.span[1])


def comma_hint(node: Node) -> str:
    """For a call with the wrong number of arguments."""
    return next((question for question, _ in _tight(node)), "")


def decimal_comma(node: Node) -> tuple[str, Span] | None:
    """A comma between digits, where the other commas have a space after them."""
    gaps = [b.span[0] - a.span[1] for a, b in pairwise(node.args) if a.span and b.span]
    return next(_tight(node), None) if gaps and min(gaps) == 1 < max(gaps) else None
