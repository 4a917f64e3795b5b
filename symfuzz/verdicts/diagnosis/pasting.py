"""A repair in the LaTeX that the user pasted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symfuzz.algebra.assumptions import optional
from symfuzz.errors import Span
from symfuzz.language.latex_editors import as_typed
from symfuzz.language.worksheet import Statement
from symfuzz.notation.tree import WHOLE, Node
from symfuzz.notation.typeset import typeset
from symfuzz.verdicts.results import Repair


def unmarked(node: Node) -> Node:
    return replace(node, marks=(), args=tuple(map(unmarked, node.args)))


def _splices(typed: Node, mended: Node, text: str) -> Iterator[tuple[Span, str]]:
    if typed.span is None or typed == mended:
        return
    if WHOLE in typed.marks or (typed.kind, len(typed.args)) != (mended.kind, len(mended.args)):
        yield typed.span, typeset(unmarked(mended)).tex
        return
    for k, (old, new) in enumerate(zip(typed.args, mended.args, strict=True)):
        if typed.kind == "sum" and typed.text[k] != mended.text[k] and old.span:
            at = text.rfind(typed.text[k], typed.span[0], old.span[0])
            yield (at, at + 1) if at >= 0 else (old.span[0], old.span[0]), mended.text[k]
        yield from _splices(old, new, text)


def in_latex(repair: Repair, statement: Statement, text: str) -> None:
    """If the right side was pasted, give it back with the places marked, and mended."""
    span = repair.typed.span
    holders = (
        s
        for s in statement.reach()
        if span and any(a <= span[0] and span[1] <= b for a, b in s.doubts.pasted)
    )
    if span is None or repair.relation or (holder := next(holders, None)) is None:
        return
    for start, end in holder.doubts.pasted:  # the spans are those of the formula as it was read
        text = text[:start] + as_typed(text[start:end]) + text[end:]
    marked = mended = text[span[0] : span[1]]
    for (start, end), new in sorted(set(_splices(repair.typed, repair.formula.node, text)), reverse=True):
        start, end = start - span[0], end - span[0]
        marked = f"{marked[:start]}>>{marked[start:end]}<<{marked[end:]}"
        gap = " " if new[-1:].isalpha() and mended[end : end + 1].isalpha() else ""
        mended = mended[:start] + new + gap + mended[end:]
    repair.latex = typeset(unmarked(repair.formula.node)).tex
    with optional():  # the user's own spelling is kept only if it reads back as the repair
        if (
            replace(holder, doubts=type(holder.doubts)()).reader(f"${mended}$", 0).formula()
            == repair.formula.node
        ):
            repair.pasted, repair.latex = " ".join(marked.split()), " ".join(mended.split())
