"""The steps of a derivation, as data that the terminal, reports and notebooks each lay out."""

from __future__ import annotations

from dataclasses import dataclass

from symfuzz.hooks import hook
from symfuzz.notation.plain import plain
from symfuzz.notation.tree import Node

Prose = tuple[str | Node, ...]  # words, with formulas among them


def prose(template: str, *parts: str | Node | Prose) -> Prose:
    """The template, with a word, a formula or more prose for each `{}`."""
    first, *rest = template.split("{}")
    found: list[str | Node] = [first]
    for part, words in zip(parts, rest, strict=True):
        found += [*(part if isinstance(part, tuple) else [part]), words]
    return tuple(item for item in found if item != "")


def spoken(words: Prose) -> str:
    return "".join(part if isinstance(part, str) else plain(part, terse=True) for part in words)


@dataclass(frozen=True)
class Step:
    """A reason, and what it yields: formulas, or a table whose first row is its head."""

    reason: Prose
    formulas: tuple[Node, ...] = ()
    table: tuple[tuple[Node, ...], ...] = ()

    def __str__(self) -> str:
        cells = [[plain(cell, terse=True) for cell in row] for row in self.table]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        rows = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        lines = [*(plain(formula, terse=True) for formula in self.formulas), *rows]
        return "\n    ".join([spoken(self.reason), *lines])


class Steps(tuple[Step, ...]):
    def __repr__(self) -> str:
        return "\n".join(f"{number}. {step}" for number, step in enumerate(self, 1))

    def _repr_markdown_(self) -> str:
        return hook("steps_markdown", self)
