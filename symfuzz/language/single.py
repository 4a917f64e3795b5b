"""Single formulas that come from a command line or from Python, and not from a file."""

from __future__ import annotations

from sympy import Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import SymfuzzError
from symfuzz.language.evaluator import Evaluator
from symfuzz.language.text import source_of
from symfuzz.language.worksheet import Worksheet, read


def sheet_of(name: str, parts: list[tuple[str, str]]) -> Worksheet:
    """A worksheet with one statement for each (kind, text). A text cannot bring in a second."""
    lines = [" ".join(text.splitlines()) for _, text in parts]
    sheet = read(source_of("\n".join(lines), name), [kind for kind, _ in parts])
    if len(sheet.statements) < len(parts):
        raise SymfuzzError("a formula is missing", 'Give one, such as "tri(1, 2, 3)^2".').at(
            (0, 0), sheet.source
        )
    return sheet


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
