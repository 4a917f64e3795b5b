"""Single formulas that come from a command line or from Python, and not from a file."""

from __future__ import annotations

import re
from contextlib import suppress

from sympy import Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import SymfuzzError
from symfuzz.language.evaluator import Evaluator
from symfuzz.language.text import source_of, statements
from symfuzz.language.worksheet import Worksheet, read

_IS_WHOLE = re.compile(r"([<>=≤≥≠]|whole|\$).*[\w)\]$'](?<!\band)(?<!\bor)(?<!\bnot)$")
_STARTS_ANEW = re.compile(r"(?!(and|or)\b)[\w($]")


def sheet_of(name: str, parts: list[tuple[str, str]]) -> Worksheet:
    """A worksheet with one statement for each (kind, text). A text cannot bring in a second."""
    lines = [_on_one_line(text, kind) for kind, text in parts]
    sheet = read(source_of("\n".join(lines), name), [kind for kind, _ in parts])
    if len(sheet.statements) < len(parts):
        raise SymfuzzError("a formula is missing", 'Give one, such as "tri(1, 2, 3)^2".').at(
            (0, 0), sheet.source
        )
    return sheet


def _on_one_line(text: str, kind: str) -> str:
    """A comment ends with its line, and so does a condition, unless a sign or a comma carries it on."""
    lines = text.splitlines()
    if lines[1:]:
        with suppress(SymfuzzError):  # it is raised again, with its place, when the line is read
            lines = [" ".join(line.splitlines()) for _, line in statements("\n".join(lines))]
    whole = "".join(lines[:1])
    for line in lines[1:]:
        may_end = kind == "assume" and _IS_WHOLE.search(whole)
        if may_end and re.match(r"-.*[<>=]", line):
            cause = f"`{line}` may go on with the line before it, or be a new condition"
            raise SymfuzzError(cause, "End that line with a comma, or with the minus sign.")
        whole += f", {line}" if may_end and _STARTS_ANEW.match(line) else f" {line}"
    return whole


def conditions_in(text: str) -> n.Condition:
    sheet = sheet_of("<assumption>", [("assume", text)])
    evaluator = Evaluator(sheet.statements[0])
    evaluator.reading.parameters[Symbol("alpha")] = None  # in Python, it need not be a level
    try:
        evaluator.assume()
    except SymfuzzError as error:
        raise error.at(None, sheet.source) from None
    every = (
        substitute(
            n.implies(x.schema.premise, x.schema.condition),
            dict(zip(x.schema.variables, map(Symbol, x.names), strict=True)),
        )
        for x in evaluator.reading.universals
    )
    return n.both(evaluator.reading.given.condition, *every)
