"""What a run gives, as plain data. Each formula is a string that reads back as itself."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

from symfuzz.hooks import hook
from symfuzz.notation.figure import Figure
from symfuzz.notation.plain import Written
from symfuzz.notation.steps import Steps
from symfuzz.notation.tree import Node

FORMAT = 1


def unlisted(default: Any = None) -> Any:
    """A field that reports use and JSON leaves out."""
    return field(default=default, repr=False, compare=False, metadata={"unlisted": True})


def as_json(value: Any) -> Any:
    if isinstance(value, Edit):
        return {"from": value.old, "to": value.new, "where": value.where}
    if is_dataclass(value):
        found = {f.name: as_json(getattr(value, f.name)) for f in fields(value) if not f.metadata}
        if isinstance(value, Value):
            return {"kind": value.kind, **as_json(value.parts)}
        if isinstance(value, Verdict) and value.seconds is None:
            del found["seconds"]
        if isinstance(value, Derivation):
            return (found.pop("value") or {}) | found
        return found
    if isinstance(value, dict):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(as_json, value))
    return str(value) if isinstance(value, str) else value


class Caution(str):
    """A note without which a result would mislead, so that it is always shown."""


class Convention(str):
    """A note on a convention, which a report gives only once."""


@dataclass
class Counterexample:
    """A point that meets the assumptions. A side that has no value there is None."""

    at: dict[str, Written]
    left: Written | None = None
    right: Written | None = None
    left_decimal: str | None = None
    right_decimal: str | None = None
    item: str | None = None  # the item of a list, or the layer, that the values belong to
    memberships: bool = False  # whether they are the memberships of two fuzzy numbers, at `z`
    undefined: str | None = None  # "left" or "right", if that side has no value
    fault: str | None = None  # why not
    assumptions: list[Written] = field(default_factory=list)  # each with the point put in

    @property
    def floats(self) -> tuple[float, float]:
        """The two sides, for laying them out. One without a value is NaN."""
        left, right = (
            float((x or "nan").replace("oo", "inf")) for x in (self.left_decimal, self.right_decimal)
        )
        return left, right


@dataclass(frozen=True)
class Edit:
    """`old` is empty for a factor that is inserted, and `new` for one that is dropped."""

    old: str
    new: str
    where: str = ""
    place: str = unlisted("")  # for a sign or an inserted factor: the part, and the term that follows
    before: Node | None = unlisted()


@dataclass
class Repair:
    formula: Written
    edits: list[Edit]
    relation: str | None = field(default=None, kw_only=True)  # the claim's own, if that is what is mended
    pasted: str | None = field(default=None, kw_only=True)  # LaTeX as it was typed, its faults marked >>so<<
    latex: str | None = field(default=None, kw_only=True)  # the same, mended
    provided: list[Written] = field(default_factory=list, kw_only=True)  # what its proof rests on
    typed: Node = unlisted()  # the right side as typed, with the places marked


@dataclass
class Verdict:
    """The outcome of one claim. `verdict` is proved, agrees, refuted, undecided or error."""

    label: str
    line: int
    verdict: str
    expected: str | None = None
    method: str = ""
    provided: list[Written] = field(default_factory=list)
    counterexample: Counterexample | None = None
    correction: Written | None = None
    membership: Written | None = None  # of the left side, if that is fuzzy and has no simple shape
    repair: Repair | None = None
    holds_if: Written | None = None
    difference: Written | None = None
    branch: int | None = None  # of a `cases` formula on the right, counted from 1
    hints: list[str] = field(default_factory=list)
    added: list[Written] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cross_checked: bool | None = None
    points: int | None = None
    digits: int | None = None
    message: str | None = None
    seconds: float | None = field(default=None, compare=False)  # in JSON only if it was asked for
    strict: bool = unlisted(False)
    is_law: bool = unlisted(False)
    figure: Figure | None = unlisted()
    certificates: tuple[str, ...] = unlisted(())
    difference_is_local: bool = unlisted(False)  # whether it holds only in the counterexample's branches

    @property
    def passed(self) -> bool:
        """Whether the verdict is the expected one, or else `proved` or, unless `strict`, `agrees`."""
        if self.is_law:
            return self.verdict != "error"
        if self.expected:
            return self.verdict == self.expected
        return self.verdict == "proved" or (self.verdict == "agrees" and not self.strict)

    def __repr__(self) -> str:
        return f"<{self.verdict}: {self.label[:60]}>"

    def __bool__(self) -> bool:
        if self.verdict not in ("proved", "refuted"):
            raise TypeError(f"a claim that is `{self.verdict}` is neither true nor false; read `.verdict`")
        return self.verdict == "proved"

    def _repr_markdown_(self) -> str:
        return hook("verdict_markdown", self)


@dataclass
class Value:
    """A derived value. `parts` has the fields that JSON gives for its kind; they are attributes too."""

    kind: str
    parts: dict[str, Any]

    def __getattr__(self, name: str) -> Any:
        if name in self.__dict__.get("parts", ()):
            return self.parts[name]
        raise AttributeError(name)

    def __dir__(self) -> list[str]:
        return ["kind", "parts", *self.parts]

    def __repr__(self) -> str:
        shown = (self.parts.get(name) for name in ("exact", "shape", "summary", "text"))
        text = next(filter(None, shown), "")
        return f"<{self.kind} {text[:70]}{'…' if text[70:] else ''}>" if text else f"<{self.kind}>"


@dataclass
class Derivation:
    label: str
    line: int
    value: Value | None = None
    added: list[Written] = field(default_factory=list)
    provided: list[Written] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cross_checked: bool | None = None
    message: str | None = None  # why there is no value
    steps: Steps = unlisted(Steps())
    figure: Figure | None = unlisted()
    name: str = unlisted("Y")  # for a fuzzy value: one that the worksheet does not use

    def __repr__(self) -> str:
        return f"<derivation of {self.label[:60]}: {self.value or 'none'}>"

    def _repr_markdown_(self) -> str:
        return hook("derivation_markdown", self)


@dataclass
class Table:
    """Of a `table` statement. A `plot` has only the figure and the notes."""

    label: str
    line: int
    columns: list[Written] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # where it could not be evaluated
    figure: Figure | None = unlisted()


@dataclass
class File:
    """The results of one worksheet, in the order of its text. Iterating gives the claims."""

    path: str
    claims: list[Verdict] = field(default_factory=list)
    derivations: list[Derivation] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)  # of everything but claims
    warnings: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list, kw_only=True)
    sheet: Any = unlisted()
    by_index: Any = unlisted()  # each statement's result

    @property
    def status(self) -> int:
        """The exit status that `symfuzz verify` gives."""
        if self.errors or any(claim.verdict == "error" for claim in self.claims):
            return 2
        results = (self.by_index or {}).items()
        unfinished = any(derivation.value is None for derivation in self.derivations) or any(
            result is None and self.sheet.statements[index].kind in ("table", "plot")
            for index, result in results
        )
        return int(unfinished or not all(claim.passed for claim in self.claims))

    def __iter__(self) -> Any:
        return iter(self.claims)

    def __len__(self) -> int:
        return len(self.claims)

    def __getitem__(self, key: int | str) -> Verdict:
        """A claim, by its position or its label."""
        return {c.label: c for c in reversed(self.claims)}[key] if isinstance(key, str) else self.claims[key]

    def __repr__(self) -> str:
        return f"<{self.path}: {len(self.claims)} claims, status {self.status}>"

    def _repr_markdown_(self) -> str:
        return hook("file_markdown", self)


@dataclass
class Run:
    """The results of some worksheets. Iterating gives the claims of all of them."""

    files: list[File]

    @property
    def claims(self) -> list[Verdict]:
        return [claim for file in self.files for claim in file.claims]

    @property
    def status(self) -> int:
        return max((file.status for file in self.files), default=0)

    @property
    def passed(self) -> bool:
        return self.status == 0

    def json(self) -> dict[str, Any]:
        return {"format": FORMAT, **as_json(self)}

    def __bool__(self) -> bool:
        return self.passed

    def __iter__(self) -> Any:
        return iter(self.claims)

    def __len__(self) -> int:
        return len(self.claims)

    def __getitem__(self, key: int | str) -> Verdict:
        return File("", self.claims)[key]

    def _repr_markdown_(self) -> str:
        return "\n\n".join(file._repr_markdown_() for file in self.files)
