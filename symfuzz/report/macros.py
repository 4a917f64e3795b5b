"""A worksheet's results as LaTeX macros, for an author's own paper."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from symfuzz.errors import SymfuzzError
from symfuzz.notation import tree
from symfuzz.notation.markup import words
from symfuzz.notation.tree import Node
from symfuzz.notation.typeset import typeset
from symfuzz.report.files import marked, require_ours, tame, write
from symfuzz.report.plots import rendered
from symfuzz.report.spelling import printing_for
from symfuzz.verdicts.results import Derivation, File, Table, Value

_HEAD = r"""% Made by symfuzz. \input this in the preamble, after amsmath, graphicx and booktabs.
\def\symfuzzpath{}
\ifdefined\CurrentFilePath\ifx\CurrentFilePath\empty\else\edef\symfuzzpath{\CurrentFilePath/}\fi\fi
\providecommand\symfuzzresult[2]{\ifcsname #1:\detokenize{#2}\endcsname\csname #1:\detokenize{#2}\endcsname
  \else\PackageError{symfuzz}{No such result has the label `\detokenize{#2}'}{Check the worksheet.}\fi}
\providecommand\symfuzz[1]{\symfuzzresult{symfuzz}{#1}}
\providecommand\symfuzzdecimal[1]{\symfuzzresult{symfuzzdecimal}{#1}}
"""
DECIMAL_DIGITS = 6


def _formula(value: Value) -> Node:
    if value.kind == "interval-valued":
        return Node("list", "", (_formula(value.inner), _formula(value.outer)))
    found = next(filter(None, map(value.parts.get, ("exact", "shape", "membership", "value"))), None)
    return Node("string", value.parts.get("text") or value.summary) if found is None else found.node


def _decimal(value: Value) -> Node | None:
    if value.kind == "list":
        items = tuple(filter(None, map(_decimal, value.items)))
        return Node("list", "", items) if len(items) == len(value.items) else None
    digits = value.parts.get("decimal")
    return tree.number(f"{float(digits):.{DECIMAL_DIGITS}g}") if digits and digits[-1].isdigit() else None


def cell(text: str) -> str | Node:
    return tree.number(text) if text[-1].isdigit() else text


def tabular(table: Table) -> str:
    rows: list[list[str | Node]] = [[column.node for column in table.columns]]
    rows += [[*map(cell, row)] for row in table.rows]
    head, *body = (
        " & ".join(words(x).tex if isinstance(x, str) else f"${typeset(x, True).tex}$" for x in row) + r" \\"
        for row in rows
    )
    start = rf"\begin{{tabular}}{{{'r' * len(table.columns)}}}\toprule"
    return "\n".join([start, rf"{head} \midrule", *body, r"\bottomrule\end{tabular}"])


def write_results(file: File, stem: str, folder: Path, force: bool) -> Iterator[Path]:
    macros: dict[str, str] = {}
    figures: dict[Path, bytes] = {}
    for statement in (s for s in file.sheet.statements if s.labelled and s.kind != "claim"):
        result, label = file.by_index.get(statement.index), statement.text
        if re.search(r"[\\{}%#^]", label) or f"symfuzz:{label}" in macros:
            cause = f"{file.path}:{statement.line}:1: this label is used twice, or has one of \\ {{ }} % # ^"
            raise SymfuzzError(cause, "Give it a plain label of its own.")
        with printing_for(statement):
            if isinstance(result, Derivation) and result.value is not None:
                for kind, node in (
                    ("symfuzz", _formula(result.value)),
                    ("symfuzzdecimal", _decimal(result.value)),
                ):
                    if node is not None:
                        macros[f"{kind}:{label}"] = rf"\ensuremath{{{typeset(node).tex}}}"
            elif isinstance(result, Table) and result.figure is not None:
                name = f"{tame(stem)}-results-figures/{len(figures) + 1}.pdf"
                figures[folder / name] = marked(rendered(result.figure, narrow=True))
                macros[f"symfuzz:{label}"] = (
                    rf"\noexpand\includegraphics[width=\linewidth]{{\symfuzzpath {name}}}"
                )
            elif isinstance(result, Table):
                macros[f"symfuzz:{label}"] = tabular(result)
    lines = []
    for key, body in macros.items():
        kind, _, label = key.partition(":")
        define = "xdef" if body.startswith(r"\noexpand") else "gdef"  # a graphic keeps this file's folder
        lines.append(rf"\expandafter\{define}\csname {kind}:\detokenize{{{label}}}\endcsname{{{body}}}")
    path = folder / f"{stem}-results.tex"
    require_ours([path, *figures], force)
    for place, data in figures.items():
        write(place, data)
    yield write(path, (_HEAD + "\n".join([*lines, ""])).encode())
