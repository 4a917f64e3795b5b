"""Reaching a verdict: reading a claim, putting it on trial, and cross-checking the outcome."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import optional
from symfuzz.algebra.floats.sampling import Point, sample
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import CrossCheckError, Span, SymfuzzError
from symfuzz.guard.trials import Disagreement
from symfuzz.language.arithmetics import TYPED
from symfuzz.language.calls import ALPHA
from symfuzz.language.worksheet import VERDICTS, Statement
from symfuzz.verdicts.claims import (
    AS_TYPED,
    Claim,
    NoValue,
    Unread,
    Variation,
    level_zero_counts,
    read_claim,
)
from symfuzz.verdicts.judging.crosschecking import against_claim, from_point, proof_checked
from symfuzz.verdicts.judging.every_n import for_every_n, whole_parameters
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.judging.trial import FEW_INSTANCES, Trial, refuted
from symfuzz.verdicts.search import witness
from symfuzz.verdicts.search.instances import Instance, instances
from symfuzz.verdicts.search.witness import Witness


def judge(statement: Statement, variation: Variation = AS_TYPED, effort: int = 3) -> Judgement:
    """The verdict on a claim. Bad input raises SymfuzzError."""

    def written_out(partial: Claim, read: bool) -> Judgement:
        return for_every_n(partial, read, lambda fixed: judge(statement, fixed, effort), _searched)

    try:
        claim = read_claim(statement, variation)
    except NoValue as missing:
        if whole_parameters(missing.claim):
            return written_out(missing.claim, False)
        if missing.claim.reading.given.contradictory:  # then that is the cause
            missing.claim.reading.check_sound(statement.node.span)
        if missing.left or (missing.error.shape and not _is_the_result(missing.error.span, statement)):
            raise missing.error from None
        return _without_right_side(missing)
    except Unread as unread:
        if whole_parameters(unread.claim):
            return written_out(unread.claim, False)
        if effort < 2 or (found := _in_particular(unread.claim)) is None:
            raise
        return refuted(replace(unread.claim, goals=[], values=[]), found, [])
    if whole_parameters(claim):
        return written_out(claim, True)
    return _guarded(judge_claim(claim, effort), effort)


def _searched(claim: Claim) -> Judgement | None:
    """Only the quick search for a counterexample, and one question to the solver for each goal."""
    if whole_parameters(claim) or claim.reading.given.contradictory:
        return None
    trial = Trial(claim, 1)
    found = trial.quick_search(FEW_INSTANCES) or (
        None if claim.reading.parameters else trial.first_among([{}])
    )
    found = found or trial.solver_search()
    if found is None and (edge := _at_level_zero(claim, trial.provided)) is not None:
        found = edge.witness
    return None if found is None else refuted(claim, found, trial.provided)


def _guarded(judgement: Judgement, effort: int) -> Judgement:
    """No claim passes until the second route has tried it. That route knows one arithmetic only."""
    claim = judgement.claim
    if judgement.verdict == "proved" and claim.variation.arithmetic is TYPED:
        judgement.cross_checked = proof_checked(claim, judgement.provided)
    elif judgement.verdict == "agrees" and effort > 1:
        found = against_claim(claim, judgement.provided)
        if isinstance(found, Disagreement):  # nothing was proved, so this is one more lead
            if (confirmed := _followed_up(claim, found)) is not None:
                return refuted(claim, confirmed, judgement.provided)
            reason = f"the second route finds that {found}, but that could not be confirmed exactly"
            return Judgement("undecided", reason, claim)
        judgement.cross_checked = found
    return judgement


def _followed_up(claim: Claim, found: Disagreement) -> Witness | None:
    with optional():
        instance, point = from_point(claim, found.point)
        trial = Trial(claim, 1)
        for each in trial.instantiated([instance]) if instance else [trial]:
            return each.first_among([point]) or each.quick_search()
    return None


def _is_the_result(span: Span | None, statement: Statement) -> bool:
    """Whether a shape is the right side itself, or a layer of it. A misprint there is a finding."""
    sides = statement.node.args[1:] if statement.node.kind == "relation" else ()
    shapes = [*sides, *(layer for side in sides if side.text == "iv" for layer in side.args)]
    return any(shape.kind == "call" and shape.span == span for shape in shapes)


def judge_claim(claim: Claim, effort: int = 3) -> Judgement:
    claim.reading.check_sound(claim.statement.node.span)
    trial = Trial(claim, effort)
    judgement = trial.verdict()
    if judgement.verdict != "refuted" and (edge := _at_level_zero(claim, trial.provided, effort)):
        if edge.witness is not None:
            return refuted(claim, edge.witness, [])
        if VERDICTS.index(edge.verdict) > VERDICTS.index(judgement.verdict):
            return replace(
                edge, claim=claim, method=f"at level 0, {edge.method}", provided=judgement.provided
            )
    if judgement.verdict == "undecided" and trial.provided and claim.reading.faults and effort > 1:
        # The provisos may be what keeps a fuzzy divisor from 0, and the derivation did not know them.
        condition = n.both(claim.variation.condition, *trial.provided)
        if (again := proof_of(claim.statement, replace(claim.variation, condition=condition))) is not None:
            return replace(again, provided=[*trial.provided, *again.provided])
    return judgement


def _at_level_zero(claim: Claim, provided: list[n.Condition], effort: int = 1) -> Judgement | None:
    """Level 0 was left out because the cuts' formulas fail there, but a bounded support is its cut.

    Papers state cuts for positive levels, so a typed side without a value there is no fault.
    """
    with optional(NoValue):
        if (bounded := level_zero_counts(claim.reading)) != n.FALSE:
            instance = claim.at({ALPHA: n.ZERO})
            needs = n.both(bounded, *provided, *(o.statement for o in instance.reading.obligations))
            needs = substitute(needs, {ALPHA: n.ZERO})
            if not (instance.reading.given & needs).contradictory:
                found = Trial(instance, effort, needs).verdict()
                return None if found.witness and found.witness.undefined else found
    return None


def _without_right_side(missing: NoValue) -> Judgement:
    claim, given = missing.claim, witness.searchable(missing.claim.reading.given)
    claim.reading.check_sound(claim.statement.node.span)
    for concrete in instances(claim.reading.unspecified, 0, 1):
        claim.evaluator.point = concrete
    cloud = sample(given, witness.unknowns(claim))
    for index in range(min(cloud.size, 20)):
        if (found := witness.confirm(claim, cloud.point(index), given)) is not None:
            return refuted(claim, found, [])
    raise missing.error


def _in_particular(partial: Claim, count: int = 4) -> Witness | None:
    """A counterexample to a claim that can be read only once its unknowns have values.

    What the unread shapes would assume is not known, so a side without a value refutes nothing.
    """
    reading, known = partial.reading, partial.evaluator.point
    choices: Iterable[Instance | Point] = ()
    if names := {name: kind for name, kind in reading.unspecified.items() if name not in known}:
        choices = instances(names, 0, count)
    elif symbols := frozenset(reading.parameters) - {ALPHA}:  # the level learns its range from the shapes
        cloud = sample(witness.searchable(reading.given), symbols)
        simplest, spread = range(min(cloud.size, count)), range(count, cloud.size, 1 + cloud.size // count)
        points = map(cloud.point, [*simplest, *spread])
        choices = ({symbol: point[symbol] for symbol in symbols} for point in points)
    for choice in choices:
        try:
            found = Trial(partial.at(choice), 1).quick_search(count)
        except Unread as unread:
            found = _in_particular(unread.claim, 2)
        except (NoValue, SymfuzzError):
            continue
        if found is not None and found.undefined is None:
            return found
    return None


def holds(statement: Statement, variation: Variation = AS_TYPED) -> Judgement | None:
    """The verdict on a changed claim, or None if it has none. A fault of ours is not hidden."""
    try:
        return judge(statement, variation, effort=1)
    except CrossCheckError:
        raise
    except SymfuzzError:
        return None


def proof_of(statement: Statement, variation: Variation = AS_TYPED) -> Judgement | None:
    judgement = holds(statement, variation)
    return judgement if judgement is not None and judgement.verdict == "proved" else None


def is_proved(statement: Statement, variation: Variation = AS_TYPED) -> bool:
    return proof_of(statement, variation) is not None
