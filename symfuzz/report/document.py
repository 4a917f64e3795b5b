"""A report: the counts and findings first, then the worksheet in its own order, then the conventions."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, takewhile
from math import isfinite
from pathlib import PurePath

from symfuzz.errors import SymfuzzError
from symfuzz.language.parser import Reader
from symfuzz.language.worksheet import Statement, Worksheet
from symfuzz.notation import tree
from symfuzz.notation.patterns import USUAL, printing_in
from symfuzz.notation.steps import Prose, Step, Steps, prose, spoken
from symfuzz.notation.tree import Node
from symfuzz.report.blocks import Builder, sentence
from symfuzz.report.findings import Finding, as_read, findings_of, gist
from symfuzz.report.macros import cell
from symfuzz.report.relevance import bearing_on, restrictions, trimmed
from symfuzz.report.spelling import printing_for
from symfuzz.report.wording import (
    OUTCOMES,
    Remark,
    about_derivation,
    about_verdict,
    counts,
    general_and_special,
    listed,
    name_in,
    quoting,
    shown_steps,
    with_digits,
)
from symfuzz.verdicts.results import Convention, Derivation, File, Table, Verdict

_BRIEFLY = {
    "the sign of a derivative": "calculus",
    "polynomial identity": "identity",
    "decision procedure": "solver",
    "rigorous enclosure": "enclosure",
    "exact arithmetic": "arithmetic",
    "exact algebra": "algebra",
}


@dataclass(frozen=True)
class _Called:
    """The functions of a statement, and some more."""

    statement: Statement
    more: set[str]

    def __contains__(self, name: object) -> bool:
        return name in self.more or name in self.statement


def with_formulas(text: str, statement: Statement) -> Prose:
    """A note, with each `$…$` that can be read as a formula made one. The rest stays as typed."""
    parts: list[str | Node] = []
    for piece in re.split(r"(\$[^$]+\$)", text):
        try:
            is_formula = len(piece) > 2 and piece[0] == piece[-1] == "$"
            # A note may speak of functions that nothing defines, and T(t) must keep its brackets.
            called = set(re.findall(r"(?<![A-Za-z\\_^])[A-Za-z](?=\()", piece))
            parts.append(Reader(piece, 0, _Called(statement, called)).formula() if is_formula else piece)
        except SymfuzzError:
            parts.append(piece)
    return tuple(parts)


def definition_of(statement: Statement) -> Node:
    name, node = tree.name(statement.text), statement.node
    if statement.family:
        name = Node("index", "", (name, *map(tree.name, statement.parameters or ())))
    elif statement.parameters is not None:
        name = tree.call(statement.text, *map(tree.name, statement.parameters))
    elif node.kind == "call" and node.text == "from_membership" and len(node.args) == 2:
        name, node = tree.call("membership", name, node.args[1]), node.args[0]
    return tree.relation(name, "==", node)


class Report:
    def __init__(self, file: File, out: Builder) -> None:
        self.file, self.out = file, out
        self.sheet: Worksheet = file.sheet
        self.name = PurePath(file.path).name
        self.findings = [[(s, trimmed(s, v)) for s, v in finding] for finding in findings_of(file)]
        self.noted: set[str] = set()
        self.displayed: dict[Statement, str] = {}  # where each definition was last given
        self.cuts: dict[Node, Step] = {}  # the latest step of this section that defined each name
        texts = takewhile(lambda s: s.kind in ("title", "source", "note"), self.sheet.statements)
        self.opening = [s for s in texts if s.kind == "note"]
        self.numbers = {s: k for k, finding in enumerate(self.findings, 1) for s, _ in finding}

    def compose(self, only_findings: bool) -> None:
        for statement in self.opening:
            self._note(statement)
        self._summary(by_section=not only_findings)
        if self.findings:
            self.out.section("Findings")
        for number, finding in enumerate(self.findings, 1):
            # A letter's first finding starts below the summary, even if it must then be split.
            with (
                nullcontext() if only_findings and number == 1 else self.out.together(),
                printing_for(finding[0][0]),
            ):
                self._finding(number, finding)
        self._evidence()
        if not only_findings:
            self._body()
        self._conventions()

    def _sections(self) -> Iterator[tuple[str, list[Statement]]]:
        for _, group in groupby(
            self.sheet.statements, lambda statement: statement.scope.host or statement.scope
        ):
            statements = list(group)
            yield statements[0].text if statements[0].kind == "section" else "", statements

    def _claims(self, statements: list[Statement]) -> Finding:
        return [(s, self.file.by_index[s.index]) for s in statements if s.kind == "claim"]

    def _local(self, message: str) -> str:
        """A message's first line, without the folders of the worksheet's path."""
        return message.replace(self.file.path, self.name).split("\n")[0]

    def _summary(self, by_section: bool) -> None:
        out, claims = self.out, self.file.claims
        for error in self.file.errors:
            out.paragraph((self._local(error),), "Error.")
        if not claims:
            return
        out.section("Summary")
        checked = f"{len(claims)} claims were" if len(claims) > 1 else "One claim was"
        out.paragraph(
            (
                f"{checked} checked: {counts(claims)}."
                + (" Nothing was found amiss." if not self.findings else ""),
            )
        )
        self._laws()
        if self.findings:
            rows: list[list[Prose]] = [[("No.",), ("Claim",), ("Finding",)]]
            for number, finding in enumerate(self.findings, 1):
                rows.append(
                    [(str(number),), (_title(finding),), gist(finding, lambda node: out.fits(node, 0.5))]
                )
            out.table(rows, (0.06, 0.4, 0.54) if out.width > 30 else (0.1, 0.38, 0.52))
        sections = [(title or "Opening", [v for _, v in self._claims(s)]) for title, s in self._sections()]
        sections = [(title, verdicts) for title, verdicts in sections if verdicts]
        if by_section:
            out.paragraph(("The verdicts, by section of the worksheet:",), leads=True)
            used = [kind for kind in OUTCOMES if any(claim.verdict == kind for claim in claims)]
            rows = [[("Section",), *((kind.capitalize(),) for kind in used)]]
            for title, verdicts in [*(sections if sections[1:] else []), ("All", claims)]:
                rows.append([(title,), *((str(sum(v.verdict == k for v in verdicts) or "–"),) for k in used)])
            share = min(0.135 if out.width > 30 else 0.18, 0.75 / len(used))
            out.table(rows, (1 - share * len(used), *[share] * len(used)))

    def _context(self, statement: Statement, place: str) -> None:
        """What a claim that stands apart from its section rests on. Bulky definitions are given once."""
        reached = dict.fromkeys(s for first in (*statement.assumptions, statement) for s in first.reach())
        definitions = [s for s in reached if s.kind == "definition"]
        conditions, _ = bearing_on(statement)
        said: Prose = ("for ", *listed(conditions)) if conditions else ()
        known = [s for s in definitions if s in self.displayed]
        if not self._are_short(known, 4):
            for k, earlier in enumerate(dict.fromkeys(self.displayed[s] for s in known)):
                names = listed((tree.name(s.text) for s in known if self.displayed[s] == earlier), " and ")
                said += (", and " if k else ", with " if said else "with ", *names, f" as {earlier}")
            definitions = [s for s in definitions if s not in known]
        self.displayed |= dict.fromkeys(definitions, place)
        if definitions:
            self._definitions((*said, ", where" if said else "where"), definitions)
        elif said:
            self.out.paragraph((*said, "."))

    def _are_short(self, definitions: list[Statement], most: int) -> bool:
        return len(definitions) <= most and all(self.out.fits(definition_of(s), 0.6) for s in definitions)

    def _definitions(self, lead: Prose, statements: list[Statement]) -> None:
        formulas = list(map(definition_of, statements))
        if self._are_short(statements, 3):
            self.out.paragraph((*lead, " ", *listed(formulas, " and "), "."), leads=lead == ("Let",))
        else:
            self.out.paragraph(lead, leads=True)
            self.out.side_by_side(formulas)

    def _remarks(self, remarks: Iterable[Remark]) -> None:
        self.out.remarks(r for r in remarks if r.head != "Note" or self._is_news(spoken(r.words)))

    def _finding(self, number: int, finding: Finding) -> None:
        (statement, verdict), out = finding[0], self.out
        lines = (
            f"line {statement.line}"
            if len(finding) == 1
            else f"lines {statement.line} to {finding[-1][0].line}"
        )
        out.heading((f"Finding {number}. {_title(finding)}",), f"{verdict.verdict}; {lines}")
        if len(finding) > 1:
            rows: list[list[Prose]] = [[("Claim",), ("As read",), ("Value",)]]
            for each, result in finding:
                found = result.counterexample
                digits = tree.number(f"{found.floats[0]:.9g}") if found and isfinite(found.floats[0]) else ""
                rows.append([(each.text * each.labelled,), (each.node,), (digits,)])
            out.table(rows, (0.3, 0.5, 0.2))
            self._context(statement, f"in Finding {number}")
            return
        out.paragraph(("The claim, as it was read, is",), leads=True)
        out.display([as_read(statement, verdict)])
        self._context(statement, f"in Finding {number}")
        if verdict.verdict != "refuted":
            out.paragraph((self._local(verdict.message or verdict.method) + ".",), "Why.")
        # Beside a repair, the difference of the sides only says the same again.
        self._remarks(about_verdict(replace(verdict, difference=None) if verdict.repair else verdict))
        there = bool(verdict.counterexample and len(verdict.counterexample.at) > 1)
        sides = "The left side (derived) and the right (as typed)"
        sides += ", with the parameters of the counterexample." if there else "."
        out.figure(verdict.figure, (verdict.figure and verdict.figure.caption or sides,))

    def _evidence(self) -> None:
        agreeing = [pair for pair in self._claims(self.sheet.statements) if pair[1].verdict == "agrees"]
        if agreeing:
            self.out.section("Numeric evidence only")
            self.out.paragraph(("These claims are not proved. Each held wherever it was tried.",))
        for statement, verdict in agreeing:
            with self.out.together(), printing_for(statement):
                self.out.heading((_label(statement),), f"agrees; line {statement.line}")
                self.out.display([statement.node])
                self._context(statement, f"for line {statement.line} above")
                self.out.paragraph((f"{verdict.method[0].upper()}{verdict.method[1:]}.",))
                self._remarks(about_verdict(verdict))

    def _body(self) -> None:
        for title, statements in self._sections():
            shown = [
                s
                for s in statements
                if not (s.kind == "definition" and s.scope.host)
                and s.kind not in ("title", "source", "section", "notation")
                and s not in self.opening
            ]
            self.cuts.clear()
            if shown:
                self.out.section(
                    title or "Preliminaries" if self.sheet.text_of("section") else "The worksheet"
                )
            for kind, group in groupby(shown, self._manner):
                with printing_for(*(run := list(group))):
                    self._run(kind, run)

    def _run(self, kind: str, run: list[Statement]) -> None:
        if kind == "row" and len(run) > 1:
            self._rows(self._claims(run))
        elif kind == "definition":
            self._definitions(("Let",), run)
        elif kind == "assume":
            if conditions := restrictions(*run):
                self.out.paragraph(("Assume ", *listed(conditions, " and "), "."), leads=True)
        else:
            for statement in run:
                getattr(self, f"_{statement.kind}")(statement)

    def _manner(self, statement: Statement) -> str:
        if statement.kind != "claim":
            return statement.kind
        verdict = self.file.by_index[statement.index]
        sides = statement.node.args if statement.node.kind in ("relation", "approx") else [statement.node]
        nodes = [*sides, *statement.conditions, *(p.node for p in (*verdict.added, *verdict.provided))]
        simple = not any(x.kind == "quotient" and len(list(x.walk())) > 9 for x in statement.node.walk())
        return "row" if simple and all(self.out.fits(node, 0.56) for node in nodes) else "claim"

    def _note(self, statement: Statement) -> None:
        self.out.paragraph(with_formulas(statement.text, statement))

    def _outcome(self, statement: Statement, verdict: Verdict) -> str:
        if statement in self.numbers:
            return f"{verdict.verdict}; see Finding {self.numbers[statement]}"
        return "agrees; not proved" if verdict.verdict == "agrees" else _proved_by(verdict)

    def _claim(self, statement: Statement) -> None:
        verdict: Verdict = self.file.by_index[statement.index]
        self.out.heading((_label(statement),), self._outcome(statement, verdict))
        self.out.qualified(statement.node, _conditions(statement, verdict, "."))
        if verdict.verdict == "proved":
            self._remarks(r for r in about_verdict(verdict) if r.head == "Note")

    def _rows(self, claims: Finding) -> None:
        labelled = any(statement.labelled for statement, _ in claims)
        rows: list[list[Prose]] = [[("Claim",), ("As read",), ("Verdict",)]]
        for statement, verdict in claims:
            otherwise = "in general" if verdict.verdict == "proved" else "not proved"
            outcome = f"{verdict.verdict} ({_BRIEFLY.get(verdict.method.split(' and ')[0], otherwise)})"
            if statement in self.numbers:
                outcome = f"{verdict.verdict} (Finding {self.numbers[statement]})"
            outcome += "†" if verdict.cross_checked is False else ""
            label = statement.text if statement.labelled else f"line {statement.line}"
            conditions = _conditions(statement, verdict, "")
            rows.append([(label,), (statement.node, (" " if conditions else ""), *conditions), (outcome,)])
        first = 0.26 if labelled and self.out.width > 30 else 0.21
        label_width, claim_width = (max(sentence(row[k]).width for row in rows) for k in (0, 1))
        if label_width > first * self.out.width:
            first = next((k for k in (0.38, 0.3) if claim_width < (0.82 - k) * self.out.width), first)
        self.out.table(rows, (first, 0.79 - first, 0.21))
        unchecked = any(verdict.cross_checked is False for _, verdict in claims)
        said = ["† Not cross-checked: the second route could not tell."] if unchecked else []
        said += [
            note for _, verdict in claims for note in verdict.notes if self._is_news(spoken(quoting(note)))
        ]
        self.out.paragraph(quoting(" ".join(said)))

    @cached_property
    def _convention_notes(self) -> set[str]:
        results: list[Verdict | Derivation] = [*self.file.claims, *self.file.derivations]
        return {spoken(quoting(note)) for x in results for note in x.notes if isinstance(note, Convention)}

    def _laws(self) -> None:
        """For each kind, a table with a row for each law and a column for each function."""
        verdicts: dict[str, dict[str, str]] = {}
        for claim in self.file.claims:
            if claim.is_law:
                function, _, law = (claim.label or "").rpartition(": ")
                verdicts.setdefault(f"{function} (line {claim.line})", {})[law] = claim.verdict
        for laws in dict.fromkeys(tuple(column) for column in verdicts.values()):
            names = [name for name, column in verdicts.items() if tuple(column) == laws]
            for start in range(0, len(names), size := 5 if self.out.width > 30 else 2):
                shown = names[start : start + size]
                rows: list[list[Prose]] = [[("Law",), *((name.replace("_", " "),) for name in shown)]]
                rows += [[(law,), *((verdicts[name][law],) for name in shown)] for law in laws]
                self.out.table(rows, (1 / (len(shown) + 1),) * (len(shown) + 1))

    def _is_news(self, note: str) -> bool:
        """A note on a convention is given once; one on a single result, each time."""
        news = note not in self.noted or note not in self._convention_notes
        self.noted.add(note)
        return news

    def _new_steps(self, steps: Steps) -> list[Step]:
        """The steps, but for cuts that this section has derived already, which are only named."""
        new, known = list[Step](), list[Node]()
        for step in steps:
            lead, defined = (*step.reason, "")[:2]
            if lead == "Let " and isinstance(defined, Node):
                if self.cuts.get(defined.args[0]) == step:
                    known.append(defined.args[0])
                    continue
                self.cuts[defined.args[0]] = step
            new.append(step)
        if known:
            self.out.paragraph(("The cuts of ", *listed(known, " and "), " are as above."), leads=True)
        return new

    def _derive(self, statement: Statement) -> None:
        result: Derivation = self.file.by_index[statement.index]
        checked = "derived" + (" and cross-checked" if result.cross_checked else "")
        self.out.heading((_label(statement),), checked if result.value else "")
        if result.value is None:
            self.out.paragraph((self._local(result.message or ""),), "Not derived.")
            return
        name = statement.node if statement.node.kind == "name" else name_in(result)
        fuzzy = result.value.kind in ("fuzzy", "interval-valued", "set")
        steps = self._new_steps(shown_steps(result))
        told = {f.args[-1] for step in steps[-1:] for f in step.formulas if f.kind == "relation"}
        exact = result.value.parts.get("exact")
        repeats = any(step.formulas for step in steps) and (
            fuzzy or (exact is not None and exact.node in told)
        )
        if repeats and exact is not None and not fuzzy:
            value = with_digits(exact, result.value.parts.get("decimal"), 12)
            formulas = (f.put((1,), value) if f.args[1:] == (exact.node,) else f for f in steps[-1].formulas)
            steps[-1] = replace(steps[-1], formulas=tuple(formulas))
        special: list[Remark] = []
        if repeats:
            last = max(k for k, step in enumerate(steps) if step.formulas)
            general, *special = general_and_special(steps[last].formulas, result.value)
            steps[last] = replace(steps[last], formulas=general.formulas)
        self.out.steps(Steps(steps))
        if fuzzy and not result.steps and name != statement.node:
            self.out.display([tree.relation(name or tree.name(result.name), "==", statement.node)])
        self._remarks([*special, *about_derivation(result, name, statement.node, stated=repeats)])
        self.out.figure(result.figure)

    def _notation(self, used: set[str]) -> None:
        """Each index that the worksheet asks for, as it is printed and in words."""
        said: list[str | Node] = []
        for function, (pattern, meaning) in USUAL.items():
            if function in used:
                names = ["A", "T" if "_ { #1" in pattern else "B"][: pattern.count("#")]
                said += ["; " if said else "", tree.call(function, *map(tree.name, names)), f" is {meaning}"]
        with printing_in([x for s in self.sheet.statements[-1:] for x in s.notations]):
            self.out.paragraph(("Here ", *said, ".") if said else ())

    def _table(self, statement: Statement) -> None:
        result: Table | None = self.file.by_index[statement.index]
        self.out.heading((_label(statement),))
        if result is None:
            self.out.paragraph(("This could not be evaluated.",))
            return
        if result.columns:
            self.out.table(
                [[(x.node,) for x in result.columns], *([(cell(x),) for x in row] for row in result.rows)]
            )
        self.out.figure(result.figure)
        self.out.paragraph(quoting(" ".join(result.notes[:5])))

    _plot = _table

    def _conventions(self) -> None:
        calls = (
            (s, part.text) for s in self.sheet.statements for part in s.node.walk() if part.kind == "call"
        )
        used = {function for s, function in calls if s.definition(function) is None}
        number, alpha, z = tree.name("A"), tree.name("alpha"), tree.name("z")
        ends = Node("list", "", tuple(tree.call(end, number, alpha) for end in ("lower", "upper")))
        self.out.section("Conventions")
        self.out.paragraph(
            prose(
                "The membership of a fuzzy number {} is {}. Its cut at level {} is {}, and the cut "
                "at 0 is the closed support. Shapes are given by their corners, and a height below 1 "
                "follows a semicolon. Arithmetic follows "
                "Zadeh's extension principle, and each occurrence of an operand varies alone "
                "unless it is marked as constrained. Decimals are exact.{}",
                number,
                tree.call("membership", number, z),
                alpha,
                tree.relation(tree.call("cut", number, alpha), "==", ends),
                (" A Gaussian is given by its centre and its standard deviation." if "gauss" in used else ""),
            )
        )
        self._notation(used)
        if self.file.claims:
            self.out.paragraph(
                (
                    "A claim is about every value of its parameters that meets its assumptions and "
                    "makes its shapes fuzzy numbers. “Proved” rests on exact algebra, a decision "
                    "procedure or a rigorous enclosure, never on sampling. “Refuted” rests on a "
                    "point at which the claim fails exactly. “Agrees” is numeric evidence only, "
                    "and “undecided” says nothing either way. A claim with ",
                    Node("sign", "~="),
                    " holds if the value, "
                    "rounded or cut off, gives the digits typed. Each verdict is on the formula as "
                    "the worksheet gives it, which may differ from the printed page.",
                )
            )


def _proved_by(verdict: Verdict) -> str:
    return (
        f"proved by {verdict.method}"
        if verdict.method.split(" and ")[0] in _BRIEFLY
        else f"proved {verdict.method}"
    )


def _label(statement: Statement) -> str:
    return statement.text if statement.labelled else f"Line {statement.line}"


def _title(finding: Finding) -> str:
    (first, _), (last, _) = finding[0], finding[-1]
    return _label(first) if first is last else f"{_label(first)}, and {len(finding) - 1} more"


def _conditions(statement: Statement, verdict: Verdict, stop: str) -> Prose:
    conditions = restrictions(statement)
    said: list[str | Node] = ["for ", *listed(conditions)] if conditions else []
    if verdict.verdict == "proved" and verdict.added:
        said += [", where " if said else "where ", *listed(a.node for a in verdict.added)]
    if verdict.provided and verdict.verdict == "proved":
        said += [", provided " if said else "provided ", *listed((p.node for p in verdict.provided), " and ")]
    return (*said, stop) if said else ()
