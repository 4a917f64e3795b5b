"""Verdicts in the terminal. Colour is used only on a terminal, and never under NO_COLOR."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

import click

from symfuzz.errors import printable
from symfuzz.notation.plain import plain
from symfuzz.notation.tree import Node
from symfuzz.report.streams import is_terminal, say
from symfuzz.report.wording import Remark, about_derivation, about_verdict, counts
from symfuzz.verdicts.results import Derivation, File, Run, Table, Verdict

_COLOURS = {"proved": "green", "agrees": "cyan", "refuted": "red", "undecided": "yellow", "error": "magenta"}
LONGEST = 1500  # characters of a formula that a list of verdicts shows


def _colourful() -> bool:
    return is_terminal() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def _styled(text: str, colour: str | None = None) -> str:
    return click.style(text, fg=colour, bold=True) if _colourful() else text


def _marked(text: str) -> str:
    return click.style(text, reverse=True) if _colourful() else f">>{text}<<"


def formula_lines(node: Node) -> list[str]:
    """A formula; one in cases gets a line for each branch."""
    last = node.args[-1] if node.kind == "relation" and node.text == "==" else node
    if last.kind != "cases":
        return [plain(node, True, _marked).replace(" == ", " = ", node.kind == "relation")]
    rows = [(plain(value, True, _marked), plain(where, True, _marked)) for value, where in last.branches()]
    width = max((len(value) for value, _ in rows if len(value) <= 60), default=0)
    lines = [
        f"    {value:{width}}   {'' if where == 'otherwise' else 'for '}{where}" for value, where in rows
    ]
    return [f"{plain(node.args[0], True)} =", *lines] if last is not node else [line[4:] for line in lines]


def remark_lines(remark: Remark, longest: int = sys.maxsize) -> Iterator[str]:
    words = "".join(
        printable(p) if isinstance(p, str) else plain(p, True, _marked).replace(" == ", " = ")
        for p in remark.words
    )
    if remark.head:
        yield f"{remark.head}: {words}".rstrip()
    for formula in remark.formulas:
        lines = formula_lines(formula)
        for line in lines if sum(map(len, lines)) <= longest else ["(too long to show here; --json has it)"]:
            yield ("    " if remark.head else "") + line


def _claim_lines(claim: Verdict, width: int) -> Iterator[str]:
    unexpected = f"  (expected {claim.expected})" if claim.expected and not claim.passed else ""
    detail = "see the message" if claim.verdict == "error" else claim.method
    detail += ", as expected" if claim.expected == "refuted" == claim.verdict else ""
    if claim.strict and claim.verdict == "agrees" and not claim.passed:
        unexpected = unexpected or "  (not proved)"
    if claim.seconds is not None:
        detail += f" [{claim.seconds:.2f} s]"
    label = printable(claim.label if len(claim.label) <= 100 else claim.label[:99] + "…")
    yield (
        f"{claim.line:5}  {_styled(f'{claim.verdict:9}', _COLOURS[claim.verdict])}  {label:{width}}  "
        f"{detail}{_styled(unexpected, 'red') if unexpected else ''}"
    )
    remarks = list(about_verdict(claim, brief=claim.verdict != "refuted"))
    for remark in remarks:
        yield from (" " * 9 + line for line in remark_lines(remark, LONGEST))
        if remark.head == "Repair" and claim.repair and claim.repair.latex:
            if claim.repair.pasted:
                yield f"{'':9}As pasted: ${printable(claim.repair.pasted)}$"
            yield f"{'':9}In LaTeX: ${printable(claim.repair.latex)}$"


def _file_lines(file: File, longest: int) -> Iterator[str]:
    yield _styled(printable(file.path))
    width = max((len(claim.label) for claim in file.claims if len(claim.label) <= 48), default=0)
    for claim in file.claims:
        yield from _claim_lines(claim, width)
    results: list[Derivation | Table] = [*file.derivations, *file.tables]
    for result in sorted(results, key=lambda result: result.line):
        if isinstance(result, Table):
            yield f"{result.line:5}  table      {printable(result.label)}"
            rows = [list(map(printable, result.columns)), *result.rows]
            widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
            yield from (" " * 9 + "  ".join(map(str.rjust, row, widths)) for row in rows)
            yield from (f"{'':9}Note: {printable(note)}" for note in result.notes)
        elif result.value is None:
            yield f"{result.line:5}  not derived  {printable(result.label)}"
        else:
            yield f"{result.line:5}  derived    {printable(result.label[:100])}"
            remarks = (
                remark
                for remark in about_derivation(result)
                if remark.head not in ("Note", "Added") or longest > LONGEST
            )
            yield from (" " * 9 + line for remark in remarks for line in remark_lines(remark, longest))
    yield _summary(file)


def _summary(file: File) -> str:
    if file.sheet is None:
        return "This could not be read."
    if not (file.claims or file.derivations or file.tables or file.errors):
        return "Nothing was checked: this has no `claim` and no `derive`."
    total = f"{len(file.claims)} claim{'' if len(file.claims) == 1 else 's'}"
    if file.claims:
        total += f": {counts(file.claims)}"
    elif file.derivations or file.tables:
        total = f"{sum(d.value is not None for d in file.derivations)} derived, {len(file.tables)} tabulated"
    if file.status == 2:
        return f"{total}. Bad input."
    if failed := sum(not claim.passed for claim in file.claims):
        return f"{total}. {failed} not as expected."
    return f"{total}. All as expected." if file.claims and file.status == 0 else f"{total}."


def print_run(results: Run, longest: int = LONGEST) -> None:
    say("\n\n".join("\n".join(_file_lines(file, longest)) for file in results.files))


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error, if that is a terminal and the run has taken a while."""
    if not is_terminal(err=True):
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    bar, start = Progress(console=Console(stderr=True), transient=True), monotonic()
    task = bar.add_task("Verifying")

    def advance(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        if monotonic() - start > 1.5:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
