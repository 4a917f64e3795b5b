"""Which claims are findings, how serious each is, and how it is put in a few words."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby

from symfuzz.language.worksheet import Statement
from symfuzz.notation.steps import Prose
from symfuzz.notation.tree import Node
from symfuzz.report.wording import derived_side_leads, edits_prose, point_of, with_digits
from symfuzz.verdicts.results import File, Verdict

Finding = list[tuple[Statement, Verdict]]  # one claim, or a run of cells of a table


def _is_cell(statement: Statement, verdict: Verdict) -> bool:
    found = verdict.counterexample
    plain = bool(found and not found.at and found.left_decimal and not found.item)
    return plain and statement.node.kind == "approx" and sum(1 for _ in statement.node.walk()) < 12


def _seriousness(finding: Finding) -> int:
    """From 0: a misprinted formula; a false one; one short of a condition; a value; its digits; open."""
    verdict = finding[0][1]
    found = verdict.counterexample
    if found is None:
        return 5 + (verdict.verdict == "undecided")
    if not found.at:
        left, right = found.floats
        return 4 if abs(left - right) <= 1e-3 * abs(left) else 3
    return 0 if verdict.repair else 2 if verdict.holds_if and not _is_equation(verdict.holds_if.node) else 1


def _is_equation(condition: Node) -> bool:
    return any(part.text == "==" for part in condition.walk())


def findings_of(file: File) -> list[Finding]:
    claims = [(s, file.by_index[s.index]) for s in file.sheet.statements if s.kind == "claim"]
    failing = [pair for pair in claims if pair[1].verdict in ("refuted", "undecided", "error")]
    findings: list[Finding] = []
    for cells, group in groupby(
        failing, lambda pair: _is_cell(*pair) and (pair[0].scope, pair[0].node.args[0].text)
    ):
        run = list(group)
        findings += [run] if cells and len(run) > 2 else [[pair] for pair in run]
    return sorted(findings, key=_seriousness)


def as_read(statement: Statement, verdict: Verdict) -> Node:
    """The claim, with the places marked that a repair changes."""
    return statement.node.put((1,), verdict.repair.typed) if verdict.repair else statement.node


def gist(finding: Finding, fits: Callable[[Node], bool]) -> Prose:
    verdict = finding[0][1]
    found = verdict.counterexample
    if len(finding) > 1:
        return (f"{len(finding)} values differ from the digits typed.",)
    if found is None:
        return ("Not decided." if verdict.verdict == "undecided" else "It could not be evaluated.",)
    options: list[Prose] = []
    # An edit names digits without their sign, which would mislead away from the formula.
    signed = not found.at and (found.right or "").startswith("-")
    if verdict.correction and derived_side_leads(verdict):
        options.append(("It should be ", verdict.correction.node, "."))
    if verdict.repair is not None and not (signed and len(verdict.repair.edits) == 1):
        options.append((*edits_prose(verdict.repair.edits), "."))
    if verdict.holds_if is not None and not verdict.holds_if.endswith("== 0"):
        options.append(("False in general. It holds if ", verdict.holds_if.node, "."))
    if not found.at and found.left is not None:
        item = f"In {found.item}, the" if found.item else "The"
        value = with_digits(found.left, found.left_decimal, 8)
        about = (value.kind == "approx" and len(found.left) > 8) or "." in found.left
        shown = (value.args or (value,))[-1] if about else found.left.node
        lead = (f"{item} value is {'about ' if about else ''}", shown)
        if found.right is not None and finding[0][0].node.text in ("", "=="):
            typed = with_digits(found.right, found.right_decimal, 12)
            options.append((*lead, ", not ", typed if typed.kind == "number" else found.right.node, "."))
        elif found.right == found.left:
            options.append(("The two sides are equal.",))
        elif found.right is not None and not found.item:
            left, right = (
                with_digits(side, digits, 8)
                for side, digits in ((found.left, found.left_decimal), (found.right, found.right_decimal))
            )
            options.append(("The left side is ", left, ", and the right ", right, "."))
        options.append((*lead, "."))
    if found.at and len(found.at) <= 4:
        options.append(
            (
                f"The {found.undefined} side has no value at " if found.undefined else "False at ",
                *point_of(found),
                ".",
            )
        )
    options.append(
        (
            f"The {found.undefined} side has no value at some point."
            if found.undefined
            else "False: there is a counterexample.",
        )
    )
    return next(prose for prose in options if all(isinstance(part, str) or fits(part) for part in prose))
