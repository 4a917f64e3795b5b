"""From a judgement to what a user is told: the verdict, and then what would mend a refuted claim."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import NOTHING, optional
from symfuzz.algebra.deciding.constants import decimal, truth
from symfuzz.algebra.forms.neatness import neat, weight
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.algebra.terms.polys import factored
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.fuzzy.membership import membership_function
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.fuzzy.registry import Formula
from symfuzz.fuzzy.shapes import cut_off
from symfuzz.language.calls import ALPHA
from symfuzz.language.evaluator import Evaluator, Place
from symfuzz.language.reading import Reading
from symfuzz.language.worksheet import Statement
from symfuzz.notation import tree
from symfuzz.notation.names import family_and_index, natural
from symfuzz.notation.plain import Written, written
from symfuzz.notation.tree import Node
from symfuzz.verdicts import remarks
from symfuzz.verdicts.claims import Claim
from symfuzz.verdicts.closed_forms import as_formula, main_variable
from symfuzz.verdicts.diagnosis import indexed
from symfuzz.verdicts.diagnosis.conditions import missing_condition
from symfuzz.verdicts.diagnosis.hints import hints
from symfuzz.verdicts.diagnosis.repair import repair
from symfuzz.verdicts.judging.crosschecking import refutation_checked
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.results import Counterexample, Verdict
from symfuzz.verdicts.search.witness import Witness

SHORT = 90


def verdict_of(judgement: Judgement) -> Verdict:
    """The verdict, cross-checked. A disagreement of the two routes raises CrossCheckError."""
    claim, statement, found = judgement.claim, judgement.claim.statement, judgement.witness
    verdict = Verdict(statement.text, statement.line, judgement.verdict, statement.expected, judgement.method)
    verdict.provided = judgement.provisos
    verdict.points, verdict.digits = judgement.points, judgement.digits
    stated = judgement.general or claim
    verdict.added = remarks.added(
        stated.reading, at_level_zero=found is not None and found.point.get(ALPHA) == 0
    )
    verdict.notes = [*judgement.steps, *remarks.notes(claim.reading, claim.values)]
    verdict.cross_checked = judgement.cross_checked
    if judgement.verdict == "undecided":
        verdict.message = judgement.method
    if found is not None:
        found = replace(found, point={**claim.reading.fixed, **found.point})
        verdict.counterexample = _counterexample(claim, found)
        verdict.branch = _branch(statement, found)
        is_known = stated.reading.is_computed(left_only=True) and not stated.reading.fixed
        with optional():
            verdict.correction = (
                written(as_formula(stated.values[0], stated.reading))
                if stated.values and is_known and _fails_at_first_link(statement, found)
                else None
            )
        correction = verdict.correction.node if verdict.correction else None
        verdict.cross_checked = refutation_checked(claim, found, correction)
    return verdict


def _fails_at_first_link(statement: Statement, found: Witness) -> bool:
    """In a <= x <= b, "the left side" of a failure may be x, and then a is not what was derived."""
    first = found.instance.values[0] if found.instance.values else None
    if statement.node.kind != "relation" or not statement.node.args[2:] or not isinstance(first, Expr):
        return True
    return bool(found.undefined or substitute(first, found.instance.evaluator.values) == found.sides[0])


def _shown(value: Any, reading: Reading) -> Written | None:
    if isinstance(value, Expr):
        value = None if n.undefined(value) else neat(resolve(value, NOTHING), NOTHING)
    if isinstance(value, Formula):
        value = value(Symbol("t"))
    with optional():
        return None if value is None else written(as_formula(value, reading, derived=False))
    return None


def _decimal(value: Any) -> str | None:
    return decimal(value, 12) if isinstance(value, Expr) and not n.undefined(value) else None


def _is_idle(key: Symbol | str, claim: Claim) -> bool:
    """Whether only an assumption speaks of this parameter, or of this unspecified value."""
    if isinstance(key, Symbol):
        family = family_and_index(key.name)[0]
        is_member = key in claim.reading.members or family in claim.evaluator.families.arities
        return not key.is_Dummy and key.name not in claim.names and not (is_member and family in claim.names)
    return key in claim.statement.scope.definitions and key not in claim.names


def _counterexample(claim: Claim, found: Witness) -> Counterexample:
    at = {getattr(key, "name", key): value for key, value in found.point.items() if not _is_idle(key, claim)}
    for name, height in claim.reading.heights.items():
        if name in at:
            values = {key: value for key, value in found.point.items() if isinstance(key, Symbol)}
            at[name] = cut_off(NOTHING, at[name], substitute(height, values))
    if found.z is not None:
        at[next(name for name in ("z", "x", "y", "z'") if name not in at)] = found.z
    ordered = sorted(
        at, key=lambda name: (Symbol(name) not in claim.reading.fixed, name in ("z", "alpha"), natural(name))
    )
    left, right = [*found.sides, None, None][:2]
    return Counterexample(
        {name: text for name in ordered if (text := _shown(at[name], claim.reading))},
        left=_shown(left, claim.reading),
        right=_shown(right, claim.reading),
        left_decimal=_decimal(left),
        right_decimal=_decimal(right),
        item=found.item or None,
        memberships=found.z is not None,
        undefined=found.undefined,
        fault=found.fault,
        assumptions=_met(claim, found),
    )


def _met(claim: Claim, found: Witness) -> list[Written]:
    """Each assumption with the point put in, so that a reader sees that it holds."""
    evaluator = Evaluator(claim.statement, found.point)
    # A later definition may have taken the name of a parameter.
    place = Place(claim.statement, {symbol.name: value for symbol, value in evaluator.values.items()})
    met = []
    for group in remarks.stated(claim.reading):
        telling = (
            c for c in n.conjuncts(group) if _is_telling(c, claim) and truth(substitute(c, evaluator.values))
        )
        typed = phrase(n.both(*telling))
        for part in typed.args if typed.kind == "and" else (typed,):
            with optional():
                values = [evaluator.value(arg, place) for arg in part.args] if part.kind == "relation" else []
                if len(set(values)) > 1 and all(isinstance(x, Expr) and n.is_constant(x) for x in values):
                    met.append(written(replace(part, args=tuple(map(phrase, values)))))
    return list(dict.fromkeys(met))


def _is_telling(condition: n.Condition, claim: Claim) -> bool:
    """Not the range of the level, nor a condition on a parameter that is not shown."""
    symbols = n.symbols_of(condition)
    return symbols != {Symbol("alpha")} and not any(_is_idle(symbol, claim) for symbol in symbols)


def _branch(statement: Statement, found: Witness) -> int | None:
    if statement.node.kind != "relation" or len(statement.node.args) != 2:
        return None
    right, holder = statement.spelled_out(statement.node.args[1])
    evaluator = Evaluator(statement, found.point)
    for number, (_, typed) in enumerate(right.branches() if right.kind == "cases" else (), 1):
        with optional():
            if typed == tree.OTHERWISE or truth(evaluator.condition(typed, Place(holder))):
                return number
    return None


def _difference(judgement: Judgement) -> tuple[Node, bool] | None:
    """Left minus right, if that is short; and whether the counterexample had to choose its branches."""
    claim, found = judgement.claim, judgement.witness
    goals = [g for g in claim.goals if found and g.item == found.item and g.sides and not g.numbers]
    if (
        found is None
        or found.undefined
        or len(goals) != 1
        or not all(isinstance(side, Expr) for side in goals[0].sides)
    ):
        return None
    gap = goals[0].sides[0] - goals[0].sides[1]
    point = found.instance.evaluator.values
    if truth(substitute(goals[0].condition, point)):  # another part of the claim fails
        return None
    is_local = n.contains(gap, n.Cases)
    while choice := next((part for part in n.subterms(gap) if isinstance(part, n.Cases)), None):
        taken = [value for value, where in n.guarded(choice) if truth(substitute(where, point))]
        if not taken or weight(gap) > 2000:
            return None
        gap = substitute(gap, {choice: taken[0]})
    if (
        n.undefined(gap)
        or gap.has(*n.INFINITE)
        or n.contains(gap, n.Found | n.Choice | n.Unspecified)
        or weight(gap) > 600
    ):
        return None
    gap = min(
        factored(gap), neat(gap, claim.reading.given, main_variable(gap)), key=lambda e: (e.is_Add, weight(e))
    )
    roots = sum(part.is_Pow and not part.exp.is_Integer for part in n.subterms(gap))
    is_short = weight(gap) <= (SHORT if n.symbols_of(gap) else 12) and roots < 2
    return (phrase(gap), is_local) if is_short else None


@contextmanager
def _searching() -> Iterator[None]:
    """A search that comes to a formula without an answer finds nothing. A fault of ours is raised."""
    with optional(), np.errstate(all="ignore"):
        yield


def diagnoses(judgement: Judgement, verdict: Verdict) -> Iterator[None]:
    """Fill in what would mend a refuted claim, pausing after each search so that it can be reported."""
    if judgement.claim.reading.fixed or judgement.claim.reading.members:
        with _searching():
            verdict.repair = indexed.repair(judgement)
        yield
        with _searching():
            verdict.holds_if = written(node) if (node := indexed.missing_condition(judgement)) else None
        yield
        if judgement.claim.reading.fixed or verdict.repair or verdict.holds_if:
            return
    with _searching():
        if gap := _difference(judgement):
            verdict.difference, verdict.difference_is_local = written(gap[0]), gap[1]
    with _searching():
        verdict.repair = repair(judgement)
    yield
    with _searching():
        verdict.hints = list(hints(judgement.claim))
    yield
    with _searching():
        if (condition := missing_condition(judgement)) is not None:
            verdict.holds_if = written(phrase(condition))
    yield
    left = judgement.claim.values[0] if judgement.claim.values else None
    if isinstance(left, Fuzzy) and not symbols_in(left) and not judgement.claim.reading.unspecified:
        if (
            verdict.correction
            and verdict.correction.node.text not in ("tri", "trap", "interval")
            and left.operands
        ):
            with optional():
                verdict.membership = written(phrase(membership_function(left, NOTHING)))
            yield
