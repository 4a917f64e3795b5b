"""Results as Jupyter shows them: LaTeX, or Markdown with LaTeX in it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from symfuzz.errors import SymfuzzError
from symfuzz.notation.layout import laid_out
from symfuzz.notation.steps import Prose, Steps
from symfuzz.notation.tree import Node
from symfuzz.notation.typeset import typeset
from symfuzz.report.blocks import PAGE
from symfuzz.report.wording import Remark, about_derivation, about_verdict, counts, name_in
from symfuzz.verdicts.results import Derivation, File, Verdict


def aligned(formulas: Iterable[Node], environment: str = "aligned") -> str:
    """Displayed formulas, in LaTeX that needs nothing but amsmath."""
    lines = [
        "& " + ("\\qquad " if line.indented else "") + line.math.tex
        for node in formulas
        for line in laid_out(node, PAGE * 0.8)
    ]
    return f"\\begin{{{environment}}}\n" + " \\\\\n".join(lines) + f"\n\\end{{{environment}}}"


def _text(prose: Prose) -> str:
    def escaped(text: str) -> str:
        return re.sub(
            r"[\\`*_\[\]<>|#&$!~]", lambda sign: "\\\\$" if sign[0] == "$" else f"&#{ord(sign[0])};", text
        )

    return "".join(escaped(p) if isinstance(p, str) else f"${typeset(p, small=True).tex}$" for p in prose)


def _paragraphs(head: str, prose: Prose, formulas: tuple[Node, ...]) -> str:
    text = (f"**{head}** " if head else "") + _text(prose)
    return "\n\n".join(filter(None, (text, (f"$$\n{aligned(formulas)}\n$$" if formulas else ""))))


def _table(rows: list[list[Prose]]) -> str:
    head, *body = ("| " + " | ".join(map(_text, row)) + " |" for row in rows)
    return "\n".join([head, "|" + " --- |" * len(rows[0]), *body])


def _remarks(remarks: Iterable[Remark]) -> list[str]:
    return [_paragraphs(r.head and f"{r.head}.", r.words, r.formulas) for r in remarks]


def steps_markdown(steps: Steps) -> str:
    parts = []
    for number, step in enumerate(steps, 1):
        parts.append(_paragraphs(f"{number}.", step.reason, step.formulas))
        parts += [_table([[(cell,) for cell in row] for row in step.table])] if step.table else []
    return "\n\n".join(parts)


def verdict_markdown(verdict: Verdict) -> str:
    why = (verdict.message or "").split("\n")[0] if verdict.verdict == "error" else verdict.method
    head = _paragraphs(f"{verdict.verdict.capitalize()}:", (f"{verdict.label} ({why})",), ())
    return "\n\n".join([head, *_remarks(about_verdict(verdict))])


def derivation_markdown(result: Derivation) -> str:
    return "\n\n".join(_remarks(about_derivation(result, name_in(result))))


def file_markdown(file: File) -> str:
    rows: list[list[Prose]] = [[("Line",), ("Claim",), ("Verdict",), ("Method",)]]
    rows += [[(str(c.line),), (c.label,), (c.verdict,), (c.method,)] for c in file.claims]
    errors = [_text((error.split("\n")[0],)) for error in file.errors]
    return "\n\n".join([_text((f"{file.path}: {counts(file.claims)}",)), *errors, _table(rows)])


def number_latex(number: Any) -> str | None:
    """How the number was built, and its cut where that is short."""
    from symfuzz.algebra.forms.neatness import weight
    from symfuzz.algebra.terms.phrasing import calling, phrase
    from symfuzz.fuzzy.cuts import LEVEL
    from symfuzz.fuzzy.number import Fuzzy
    from symfuzz.fuzzy.parameters import running_names
    from symfuzz.fuzzy.spelling import spelling
    from symfuzz.fuzzy.steps import equation
    from symfuzz.fuzzy.written_out import shown_cuts
    from symfuzz.notation import tree

    formulas = [spelling(number, {})]
    try:
        cuts = shown_cuts(number, number.given) if isinstance(number, Fuzzy) and number.operands else None
    except SymfuzzError:
        cuts = None
    if cuts is not None and weight(cuts.lower) + weight(cuts.upper) < 400:
        with calling(running_names(number)):
            ends = ("L", cuts.lower), ("U", cuts.upper)
            formulas += [equation(tree.call(name, phrase(LEVEL)), end) for name, end in ends]
    return f"$$\n{aligned(formulas)}\n$$"
