"""Evaluating the statements that are not claims."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice
from typing import Any

from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.quantifiers import has_open_choice
from symfuzz.algebra.effort import allowance
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.number import Operand, numbers_in
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.language import calls
from symfuzz.language.evaluator import Evaluator, check_calls
from symfuzz.language.reading import Reading
from symfuzz.language.worksheet import Statement
from symfuzz.notation.plain import written
from symfuzz.programs.solution import Solution
from symfuzz.verdicts import remarks
from symfuzz.verdicts.closed_forms import value_of
from symfuzz.verdicts.judging.crosschecking import derivation_checked
from symfuzz.verdicts.judging.every_n import CHECKED
from symfuzz.verdicts.proof.series import SeriesProver
from symfuzz.verdicts.results import Caution, Derivation
from symfuzz.verdicts.search.counts import least_values


def evaluated(statement: Statement, fixed: dict[Symbol, Expr] | None = None) -> tuple[Any, Reading]:
    """The value of a statement's formula, which must have one somewhere."""
    evaluator = Evaluator(statement)
    evaluator.fix(fixed or {})
    evaluator.assume()
    value, reading = evaluator.top(statement.node), evaluator.reading
    for number in numbers_in(value):
        calls.examine(evaluator, number, statement.node.span)
    reading.check_sound(statement.node.span)
    return value, reading


def derivation(statement: Statement, value: Any, reading: Reading) -> Derivation:
    """The closed form, cross-checked. Where it has a value only under conditions, it lists them."""
    if reading.faults:  # a derivation assumes nothing for its operations
        raise reading.faults[0]
    try:
        result = Derivation(statement.text, statement.line, value_of(value, reading))
    except SymfuzzError as error:
        raise error.at(statement.node.span) from None
    taken = reading.names_in_use(statement)
    result.name = next(name for k in count() if (name := f"Y{k or ''}") not in taken)
    result.added = remarks.added(reading)
    prover = SeriesProver([*(u.schema for u in reading.universals), *reading.schemas])
    needed = dict.fromkeys(o.statement for o in reading.obligations if not reading.given.holds(o.statement))
    result.provided = [
        written(phrase(c)) for c in needed if not (reading.wholes and prover.proves(c, reading.given))
    ]
    answers = [value, *(q.answer for q in reading.questions)]
    answers += [item for answer in answers if isinstance(answer, list) for item in answer]
    if isinstance(value, Solution) and value.status == "optimal":
        answers = [value.value]
    result.notes = [
        *remarks.notes(reading, [value]),
        *remarks.implicit(*answers),
        *_unsettled(value, reading),
    ]
    result.notes += map(Caution, _about_optima(value, reading))
    if allowance().out_of_time or (isinstance(value, Solution) and not value.proved):
        result.notes += allowance().notes()
    assert result.value is not None
    readings = [reading]
    if reading.wholes:  # the second route writes it out
        rows = islice(least_values(reading, n.in_order(reading.wholes)), CHECKED)
        readings = []
        for row in rows:
            with suppress(SymfuzzError):  # the conditions that are listed may rule these values out
                readings.append(evaluated(statement, row)[1])
    checks = [derivation_checked(statement, each, value, result.value) for each in readings]
    result.cross_checked = any(checks)
    return result


def _about_optima(value: Any, reading: Reading) -> Iterator[str]:
    if reading.rests_on_search:
        yield "This rests on the best point found, which is not proved to be the optimum."
    symbols = value.problem.parameters if isinstance(value, Solution) else symbols_in(value)
    if names := sorted({symbol.name for symbol in symbols if has_open_choice(symbol)}):
        stand = "stand for their values" if names[1:] else "stands for its value"
        listed = "`, `".join(names)
        yield f"The optimum need not be unique: `{listed}` {stand} at any one. Derive the program to see one."


def _unsettled(value: Any, reading: Reading) -> list[str]:
    """Name the signs that would leave fewer cases."""
    if not isinstance(value, Operand):
        return []
    answers = [q.answer for q in reading.questions if q.name == "cut"]
    if not any(n.contains(end, n.Least | n.Greatest) for ends in answers for end in ends):
        return []
    shapes = [part.shape for number in numbers_in(value) for part in number.parts() if part.shape]
    starts = dict.fromkeys(cuts.support(reading.given)[0] for cuts in shapes if cuts.bounded)
    signs = [n.le(0, low) for low in starts if low.is_Symbol and reading.given.settles(n.le(0, low)) is None]
    advice = (
        "The cuts depend on signs that are left open. Assuming, say, "
        f"`{written(phrase(n.both(*signs[:8])))}` leaves fewer cases."
    )
    return [advice] if signs else []


def check(statement: Statement) -> None:
    """Find the faults of an assumption, or of a definition that nothing uses."""
    if statement.kind == "assume":
        Evaluator(statement).assume()
    elif statement.parameters is None:
        evaluator = Evaluator(statement)
        evaluator.assume()
        evaluator.top(statement.node)
    else:
        check_calls(statement)
