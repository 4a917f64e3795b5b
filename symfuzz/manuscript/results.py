"""What an audit gives, as plain data."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from symfuzz.notation.tree import Node
from symfuzz.verdicts.results import FORMAT, Counterexample, Repair, Verdict, as_json, unlisted

STATUSES = ("verified", "error", "conditional", "convention", "definition", "open", "unread")


@dataclass
class Audited:
    """One formula of a paper."""

    file: str
    line: int
    end_line: int
    column: int
    label: str | None
    display: bool
    status: str
    check: str | None = None
    read_as: str | None = None
    message: str | None = None
    method: str | None = None
    claim: str | None = None  # what was checked, with the definitions and assumptions that it rests on
    counterexample: Counterexample | None = None
    repair: Repair | None = None
    holds_if: str | None = None
    verdict: Verdict | None = unlisted()
    nodes: tuple[Node, ...] = unlisted(())
    checked: Node | None = unlisted()

    def __repr__(self) -> str:
        return f"<{self.status}: {self.file}:{self.line}>"


@dataclass
class Audit:
    """Iterating gives the formulas, in the paper's order."""

    path: str
    formulas: list[Audited]
    warnings: list[str] = field(default_factory=list)
    worksheet: str = unlisted("")

    @property
    def counts(self) -> dict[str, int]:
        return {status: sum(formula.status == status for formula in self) for status in STATUSES}

    @property
    def errors(self) -> list[Audited]:
        return [formula for formula in self if formula.status == "error"]

    @property
    def status(self) -> int:
        return 1 if self.errors else 0

    def json(self) -> dict[str, Any]:
        return {"format": FORMAT, **as_json(self), "counts": self.counts}

    def __iter__(self) -> Iterator[Audited]:
        return iter(self.formulas)

    def __repr__(self) -> str:
        counts = ", ".join(f"{count} {status}" for status, count in self.counts.items() if count)
        return f"<{self.path}: {counts}>"
