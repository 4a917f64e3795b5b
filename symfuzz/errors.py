"""The errors that symfuzz raises. Each says why and what to do and, given a source text, where."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Self

Span = tuple[int, int]
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """The text without control characters, which a terminal would obey."""
    return _CONTROL.sub("\ufffd", text)


@dataclass(frozen=True)
class Source:
    """A text that was read, and the name that messages call it by."""

    name: str
    text: str

    def place(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset, both counted from 1."""
        return self.text.count("\n", 0, offset) + 1, offset - self.text.rfind("\n", 0, offset)

    def excerpt(self, span: Span, width: int = 100) -> str:
        """The line on which a span starts, with carets under the span."""
        first = self.text.rfind("\n", 0, span[0]) + 1
        last = self.text.find("\n", span[0])
        line = self.text[first : last if last >= 0 else None].replace("\t", " ")
        column = span[0] - first
        if len(line) > width:
            left = max(0, column - width // 2)
            head, tail = ("…" if left > 0 else ""), ("…" if left + width < len(line) else "")
            line, column = head + line[left : left + width] + tail, column - left + len(head)
        carets = max(1, min(span[1] - span[0], len(line) - column))
        return f"  {printable(line)}\n  {' ' * column}{'^' * carets}"


class SymfuzzError(ValueError):
    """Input that symfuzz cannot work with."""

    def __init__(self, cause: str, hint: str = "", span: Span | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.hint = hint
        self.span = span
        self.source: Source | None = None
        self.culprit: Any = None  # the operand at fault, by which a reader of text finds the place

    def about(self, culprit: Any) -> Self:
        self.culprit = culprit
        return self

    def at(self, span: Span | None, source: Source | None = None) -> Self:
        """Place the error, unless it has a narrower place already."""
        self.span = self.span or span
        self.source = self.source or source
        return self

    def __str__(self) -> str:
        if self.source is None:
            return f"{self.cause}. {self.hint}" if self.hint else self.cause
        span = self.span or (0, 0)
        line, column = self.source.place(span[0])
        parts = [f"{self.source.name}:{line}:{column}: {self.cause}"]
        if self.source.text:
            parts.append(self.source.excerpt(span))
        if self.hint:
            parts.append(f"  {self.hint}")
        return printable("\n".join(parts))


class DomainError(SymfuzzError):
    """An operation that is defined where `condition` holds, which could not be shown."""

    def __init__(self, cause: str, hint: str = "", condition: Any = None, partial: bool = True) -> None:
        super().__init__(cause, hint)
        self.partial = partial  # whether it may have a value at some points outside the condition too
        self.condition = condition
        self.shape = False  # whether it is a shape that was to assume what it needs, and cannot


class Contradictory(SymfuzzError):
    """Assumptions that no values meet."""


class Unresolved(SymfuzzError):
    """A well-posed question that symfuzz could not answer. It never means "no"."""


class CrossCheckError(SymfuzzError):
    """The symbolic and the numeric route disagree, which is a bug in symfuzz."""
