"""Putting a paper's checks before the judge, and giving each formula its status."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from symfuzz.errors import Source, SymfuzzError
from symfuzz.language.text import source_of
from symfuzz.language.worksheet import Statement, read
from symfuzz.manuscript.readings import SPREADS, Check, Reading
from symfuzz.manuscript.results import Audit, Audited
from symfuzz.manuscript.rounding import is_misprint_of
from symfuzz.manuscript.source import Paper, Spot
from symfuzz.manuscript.walk import Understood, Walk
from symfuzz.notation.plain import plain
from symfuzz.running.messages import Options
from symfuzz.running.pool import Progress, kept_workers, run, sources
from symfuzz.verdicts.results import Repair, Verdict

TIMEOUT, MAX_PASSES = 10.0, 3
_WORST_FIRST = ("error", "conditional", "open", "convention", "verified", "definition")
_PASSING = ("proved", "agrees")
Key = tuple[str, tuple[str, ...]]  # the notes in force, and the lines of a reading


@dataclass
class _Judge:
    options: Options
    jobs: int | None
    progress: Progress
    verdicts: dict[Key, Verdict] = field(default_factory=dict)

    def settle(self, keys: Iterable[Key], diagnose: bool = False) -> None:
        wanted = [key for key in dict.fromkeys(keys) if diagnose or key not in self.verdicts]
        texts = [source_of(_sheet(key), "<check>") for key in wanted]
        options = replace(self.options, repairs=diagnose, figures=diagnose and self.options.figures)
        for key, file in zip(wanted, run(texts, options, self.jobs, self.progress).files, strict=True):
            self.verdicts[key] = (
                file.claims[-1] if file.claims and not file.errors else Verdict("", 0, "error")
            )


def _sheet(key: Key) -> str:
    return "\n".join([key[0], 'section "check"', *key[1], ""])


def _notes(paper: Paper, given: str | None) -> tuple[list[str], dict[int, Statement | None]]:
    """The text of the notes in force at each formula, and a statement that sees them wherever they change."""
    text, texts, seeing = "", list[str](), dict[int, Statement | None]()
    for source in sources([given] if given else []):
        if isinstance(source, SymfuzzError):
            raise source
        kept = (s for s in read(source).statements if s.kind in ("definition", "assume", "notation"))
        text += "".join(source.text[s.span[0] : s.span[1]] + "\n" for s in kept)
    for k, spot in enumerate(paper.spots):
        for note in [*([""] if k == 0 else []), *(note for note in spot.notes if note != "skip")]:
            try:
                seeing[k] = read(Source("<notes>", f"{text}{note}\nderive 0")).statements[-1]
                text += f"{note}\n" if note else ""
            except SymfuzzError as error:
                paper.warnings.append(
                    f"{spot.file}:{spot.line}:1: warning: a comment before this is left out: {error.cause}"
                )
        texts.append(text)
    return texts, seeing


def _outcome(check: Check, notes: str, judge: _Judge, spreads: bool) -> tuple[str, str | None, Reading]:
    """The status that one check gives, why, and the reading that it rests on."""
    tried = [
        (reading, judge.verdicts[notes, reading.lines])
        for reading in check.readings
        if (notes, reading.lines) in judge.verdicts
    ]
    passing = next((reading for reading, verdict in tried if verdict.verdict in _PASSING), None)
    if passing is not None and passing.convention:
        return "convention", f"it holds with {passing.convention}", passing
    if passing is not None and passing.special:
        return "open", "it holds in a special case, or under an earlier equation", passing
    if passing is not None:
        general = judge.verdicts.get((notes, check.in_general.lines)) if check.in_general else None
        if check.in_general and general is not None and general.verdict == "refuted":
            return (
                "conditional",
                "it holds for positive parameters, but not for all that the paper allows",
                check.in_general,
            )
        return "verified", None, passing
    main = [
        pair for pair in tried if pair is tried[0] or (pair[0].convention == SPREADS and not pair[0].special)
    ]
    refuted = [reading for reading, verdict in (main[::-1] if spreads else main[:1]) if _is_telling(verdict)]
    if not refuted or any(verdict.verdict == "undecided" for _, verdict in tried):
        return "open", "it could not be decided", tried[0][0]
    if check.doubt:
        return "definition" if check.is_equation else "open", check.doubt, refuted[0]
    found = judge.verdicts[notes, refuted[0].lines].counterexample
    if check.needs_a_misprint and found and not is_misprint_of(check.needs_a_misprint, found.floats[0]):
        return "open", "it is not the value of its formula, but may come of another model", refuted[0]
    return "error", "it fails on the most charitable reading", refuted[0]


def _is_telling(verdict: Verdict) -> bool:
    """A left side without a value shows that we have misread it, and says nothing of the right."""
    return verdict.counterexample is not None and verdict.counterexample.undefined != "left"


def _audited(
    spot: Spot, found: Understood, notes: str, judge: _Judge, spreads: bool
) -> tuple[Audited, Reading | None]:
    result = Audited(spot.file, spot.line, spot.end_line, spot.column, spot.label, spot.display, "definition")
    result.read_as, result.nodes = "; ".join(map(plain, found.nodes)), tuple(found.nodes)
    outcomes = [(check, *_outcome(check, notes, judge, spreads)) for check in found.checks]
    if found.fault:
        return replace(result, status="unread", read_as=None, message=found.fault), None
    if not outcomes:
        unknown = "it speaks of something that the paper does not define by a formula"
        return (replace(result, status="open", message=unknown) if found.unchecked else result), None
    check, result.status, result.message, reading = min(outcomes, key=lambda row: _WORST_FIRST.index(row[1]))
    first, status, _, derived = outcomes[0]
    if (
        result.status == "error"
        and first.kind == "membership"
        and status == "open"
        and first.doubt
        and not spreads
    ):
        # The derived membership says more than a broken joint does, and leads to the repair.
        reading = derived if _is_telling(judge.verdicts[notes, derived.lines]) else reading
    elif result.status == "verified" and (left := [row for row in outcomes if row[1] == "definition"]):
        result.status, (check, _, result.message, reading) = "open", left[0]
    elif result.status == "verified" and found.unchecked:
        result.message = "a link that speaks of something undefined was left out"
    result.check = check.kind
    return result, reading


@kept_workers()
def audit(
    path: str,
    notes: str | None = None,
    jobs: int | None = None,
    timeout: float = TIMEOUT,
    figures: bool = False,
    progress: Progress = lambda done, total: None,
) -> Audit:
    paper = Paper(Path(path))
    texts, seeing = _notes(paper, notes)
    judge, refuted = _Judge(Options(timeout=timeout, figures=figures), jobs, progress), set[int]()
    for _ in range(MAX_PASSES):
        found = Walk(paper.spots, seeing, refuted).readings()
        checks = [(texts[k], check) for k, each in enumerate(found) for check in each.checks]
        judge.settle((text, check.readings[0].lines) for text, check in checks)
        failed = {
            id(c) for text, c in checks if judge.verdicts[text, c.readings[0].lines].verdict not in _PASSING
        }
        further = ((text, c.readings if id(c) in failed else [c.in_general]) for text, c in checks)
        judge.settle((text, reading.lines) for text, readings in further for reading in readings if reading)
        rows, spreads = [], False
        for spot, each, text in zip(paper.spots, found, texts, strict=True):
            rows.append(_audited(spot, each, text, judge, spreads))
            spreads |= any(_outcome(c, text, judge, spreads)[2].convention == SPREADS for c in each.checks)
        errors = {k for k, (row, _) in enumerate(rows) if row.status == "error"}
        tainted = {
            k for k in errors if any(check.rests_on & errors - refuted - {k} for check in found[k].checks)
        }
        if not tainted:
            break
        refuted |= errors - tainted
    for k in tainted:
        rows[k][0].status, rows[k][0].message = "open", "it rests on a formula that is in error"
    for (row, reading), each in zip(rows, found, strict=True):
        deciding = (check for check in each.checks if reading in check.readings)
        given = (rows[k][0] for check in each.checks for k in check.agreeing if found[k].checks)
        if row.status in ("error", "verified") and any(x is not row and x.status == "open" for x in given):
            row.status, row.message = (
                "open",
                "a symbol in it was given a value or a membership that may not fit it",
            )
        earlier = (
            rows[k][0] for check in deciding for k in check.results if found[k].checks or found[k].defines
        )
        if row.status == "error" and any(other.status == "open" for other in earlier):
            row.status, row.message = "open", "it rests on a formula that is left open"
    findings = [
        (texts[k], r.lines) for k, (row, r) in enumerate(rows) if r and row.status in ("error", "conditional")
    ]
    judge.settle(findings, diagnose=True)
    for (row, reading), text in zip(rows, texts, strict=True):
        if reading is not None:
            _explain(row, reading, judge.verdicts[text, reading.lines])
    kept = [
        row
        for (row, _), each in zip(rows, found, strict=True)
        if not each.skipped and (row.display or each.checks)
    ]
    return Audit(path, kept, paper.warnings, _worksheet(paper, found, texts, judge))


def _is_a_slip(repair: Repair | None, row: Audited, reading: Reading) -> bool:
    """A new coefficient can mend any step, and is seldom what went wrong."""
    if repair and reading.convention == SPREADS:  # a centre stands in several corners, and must change in all
        texts = [x.text for x in reading.claim.walk()]
        if any(texts.count(edit.old) > 1 for edit in repair.edits):
            return False
    if repair and reading.is_joint and any(re.search(r"^[\d.]+$", edit.old) for edit in repair.edits):
        return False  # any number of either branch can be made to close the gap
    invented = (edit for edit in (repair.edits if repair else ()) if re.search("[./]", edit.new))
    return row.check == "value" or all(re.search("[./]", edit.old) for edit in invented)


def _explain(row: Audited, reading: Reading, verdict: Verdict) -> None:
    row.claim, row.checked, row.method = "\n".join(reading.lines), reading.claim, verdict.method or None
    if row.status in ("error", "conditional"):
        row.verdict, row.counterexample, row.holds_if = verdict, verdict.counterexample, verdict.holds_if
        row.repair = (
            verdict.repair if row.status == "error" and _is_a_slip(verdict.repair, row, reading) else None
        )
    if row.status == "conditional" and row.holds_if is None:
        row.holds_if = "all parameters are positive"


def _worksheet(paper: Paper, found: list[Understood], texts: list[str], judge: _Judge) -> str:
    """Each check that got a verdict, in the reading that decided it."""
    lines = ["# Made by symfuzz, from a manuscript. Each section is one check."]
    for spot, each, text in zip(paper.spots, found, texts, strict=True):
        for check in each.checks:
            reading = _outcome(check, text, judge, False)[2]
            if (verdict := judge.verdicts[text, reading.lines].verdict) in (*_PASSING, "refuted"):
                defined = {line.partition(" = ")[0] for line in reading.lines}
                own = [line for line in text.splitlines() if line.partition(" = ")[0] not in defined]
                title = f"Line {spot.line}{' ' + spot.label if spot.label else ''}: {check.kind}".replace(
                    '"', "'"
                )
                lines += [
                    "",
                    f'section "{title}"',
                    *own,
                    *reading.lines[:-1],
                    f"{reading.lines[-1]} expect {verdict}",
                ]
    return "\n".join([*lines, ""])
