"""A claim with whole parameters. Only an argument for every value proves it; writing it out refutes it."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions, optional
from symfuzz.algebra.summation.schemas import Schema
from symfuzz.errors import Contradictory, CrossCheckError, SymfuzzError, Unresolved
from symfuzz.language.reading import Reading
from symfuzz.verdicts.claims import Claim, NoValue, Variation, level_zero_counts, read_claim
from symfuzz.verdicts.judging.crosschecking import proof_checked
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.judging.later_counts import JUDGED, is_thin_at_every_count
from symfuzz.verdicts.proof.induction import INDUCTION, Induction
from symfuzz.verdicts.proof.series import SeriesProver
from symfuzz.verdicts.search.counts import distinct_values, least_values, suspect_values, typed_values

Values = dict[Symbol, Expr]
Judge = Callable[[Variation], Judgement]
Search = Callable[[Claim], Judgement | None]
SEARCHED, CHECKED = 12, 3  # how many values are searched, and cross-checked


def whole_parameters(claim: Claim) -> list[Symbol]:
    reading = claim.reading
    typed = claim.evaluator.declared_whole & set(reading.parameters)
    return n.in_order({*reading.wholes, *typed})


def for_every_n(claim: Claim, read: bool, judge: Judge, search: Search) -> Judgement:
    """`read` says whether the claim could be read with its parameters open."""
    counts = whole_parameters(claim)
    values = list(islice(least_values(claim.reading, counts), SEARCHED + 1))
    general = claim if read else None
    if read and (proof := _argument(claim, counts)) is not None:
        return _confirmed(proof, [_fixing(claim, row) for row in values], judge)
    held, provisos, open_ = list[tuple[Values, Judgement]](), False, ""
    exhausted = _exhausted(claim, values)
    rows = values[:SEARCHED]
    rows += [
        row
        for row in (*distinct_values(claim.reading, counts), *typed_values(claim, counts))
        if row not in rows
    ]
    apart = [row for row in rows if len(set(row.values())) == len(row) > 1 and claim.reading.unspecified]
    for k, row in enumerate(rows):
        judged, variation = k < JUDGED or exhausted or row in apart[:1], _fixing(claim, row)
        try:
            try:
                found = judge(variation) if judged else search(read_claim(claim.statement, variation))
            except NoValue:
                judged = True
                found = judge(variation)
        except CrossCheckError:
            raise
        except (Unresolved, NoValue) as error:
            open_ = open_ or (f"at {_spoken(row)}, {getattr(error, 'cause', '')}" if judged else "")
            continue
        except SymfuzzError as error:
            if judged and not isinstance(error, Contradictory):
                error.cause = f"at {_spoken(row)}, {error.cause}"
                raise
            continue
        if found is not None and found.verdict == "refuted":
            return replace(found, general=general)
        if found is not None and found.verdict == "undecided":
            open_ = open_ or f"at {_spoken(row)}, {found.method}"
        elif found is not None:
            held.append((row, found))
            provisos |= bool(found.provided)
    for row, is_sure, is_too_long in suspect_values(claim, counts) if read and not exhausted else ():
        try:
            if is_too_long:
                raise Unresolved("its assumptions are too long")
            if (found := _afar(claim, row, judge, search)).verdict == "refuted":
                return replace(found, general=general)
        except CrossCheckError:
            raise
        except (SymfuzzError, NoValue) as error:
            if is_sure and not isinstance(error, Contradictory):
                open_ = open_ or f"it may fail at {_spoken(row)}, where it could not be written out"
    if open_ or not held:
        return Judgement("undecided", open_ or "no whole values were found that meet the assumptions", claim)
    if read and provisos and (proof := _argument(claim, counts, with_provisos=True)) is not None:
        return replace(proof, cross_checked=all(found.cross_checked for _, found in held))
    last, proved = held[-1][1], all(found.verdict == "proved" for _, found in held)
    tried = "; ".join(_spoken(row) for row, _ in held)
    last = replace(last, provided=list(dict.fromkeys(c for _, found in held for c in found.provided)))
    if proved and exhausted:
        return replace(last, method=f"written out at {tried}, which is all that is assumed")
    method = f"no proof found for every {_names(counts)}; it {'is proved' if proved else 'held'} at {tried}"
    return replace(last, verdict="agrees", method=method, lemmas=[], points=last.points or len(held))


def _afar(claim: Claim, row: Values, judge: Judge, search: Search) -> Judgement:
    """The judge takes a left side without a value for bad input. At a later count, it is a counterexample."""
    with suppress(NoValue):
        if (found := search(read_claim(claim.statement, _fixing(claim, row)))) is not None:
            return found
    return judge(_fixing(claim, row))


def _fixing(claim: Claim, row: Values) -> Variation:
    return replace(claim.variation, fixed=(*claim.variation.fixed, *row.items()))


def _names(counts: list[Symbol]) -> str:
    return " and ".join(count.name for count in counts)


def _spoken(values: Values) -> str:
    return ", ".join(f"{count.name} = {value}" for count, value in values.items())


def _exhausted(claim: Claim, values: list[Values]) -> bool:
    """Whether the assumptions allow no other values."""
    if not 0 < len(values) <= SEARCHED:
        return False
    listed = n.either(*(n.both(*map(n.eq, row, row.values())) for row in values))
    own = (c for c in claim.reading.given.conditions if not n.contains(c, n.Inert))
    return Assumptions([*own, *map(n.whole, values[0])]).holds(listed)


def _argument(claim: Claim, counts: list[Symbol], with_provisos: bool = False) -> Judgement | None:
    """Wholeness is left out of the assumptions: it is rarely needed, and makes the solver much weaker."""
    reading = claim.reading
    if reading.rests_on_search or _leaves_out_level_zero(reading):
        return None
    given = Assumptions(_tightened(c, counts) for c in reading.given.conditions if not n.is_whole(c))
    prover = SeriesProver([*(u.schema for u in reading.universals), *reading.schemas])
    typed = {*reading.assumed, *reading.added}
    follow = {c for c in reading.facts if n.contains(c, n.Series) and c not in typed}  # these take no room
    provided, with_folds = list[n.Condition](), list[n.Condition]()
    for owed in dict.fromkeys(reading.obligations):
        if n.contains(owed.statement, n.Folded):
            with_folds.append(owed.statement)
        elif not prover.proves(owed.condition, given & owed.guard):
            if not (with_provisos and owed.kind == "denominator"):
                return None
            stated = Assumptions(c for c in given.conditions if c not in follow) & owed.guard
            if not is_thin_at_every_count(owed.condition, counts, stated, prover.schemas):
                return None
            provided.append(owed.condition)
            indices = tuple(s for s in n.in_order(n.symbols_of(owed.condition)) if s.is_Dummy)
            prover.schemas.append(Schema(indices, owed.guard, owed.condition))
        given &= n.TRUE if owed.statement in with_folds else owed.statement
    prover.routes, prover.steps = {}, []
    goals = [
        g for g in claim.goals if reading.recurrences or not prover.proves(g.condition, given & g.premise)
    ]
    if goals:
        folds = (n.Folded(key, n.ZERO, fold.end) for key, fold in reading.recurrences.items())
        whole = n.both(*with_folds, *(n.implies(goal.premise, goal.condition) for goal in goals))
        if any(goal.unequal for goal in goals) or not all(
            whole.has(fold) or _any_item(whole, fold) for fold in folds
        ):
            return None
        attempts = (Induction(count, prover.schemas, reading.recurrences) for count in counts)
        ends = [fold.end for fold in reading.recurrences.values()]
        usable = (a for a in attempts if all((end - a.count).is_Integer for end in ends))
        if (induction := next((a for a in usable if a.proves(whole, given)), None)) is None:
            return None
        prover.routes[INDUCTION], prover.steps = None, prover.steps + induction.steps
    how = " and ".join(prover.routes) or "as an identity in its sums and products"
    if not prover.routes and not any(n.contains(g.condition, n.Series) for g in claim.goals):
        how = "by exact algebra"
    steps = [step for step in dict.fromkeys(prover.steps) if len(step) < 400][:6]
    return Judgement("proved", f"for every {_names(counts)}, {how}", claim, provided, steps=steps)


def _leaves_out_level_zero(reading: Reading) -> bool:
    with optional():
        return level_zero_counts(reading) != n.FALSE
    return True


def _any_item(formula: sp.Basic, fold: n.Folded) -> bool:
    """A fold that has cancelled out of the goals would not have its steps looked at."""
    return any(isinstance(p, n.Folded) and p.args[::2] == fold.args[::2] for p in n.subterms(formula))


def _tightened(condition: n.Condition, counts: list[Symbol]) -> n.Condition:
    """Between whole numbers, n > 0 is n >= 1."""
    if isinstance(condition, n.Less) and all(x.is_Integer or x in counts for x in condition.args):
        return n.le(condition.args[0] + 1, condition.args[1])
    return condition


def _confirmed(proof: Judgement, variations: list[Variation], judge: Judge) -> Judgement:
    """A proof counts once a point is known that meets the assumptions. The second route writes it out."""
    checked, inhabited = [], False
    for variation in variations[:SEARCHED]:
        try:
            instance = read_claim(proof.claim.statement, variation)
        except (SymfuzzError, NoValue):
            continue
        if not instance.reading.given.contradictory:
            checked.append(proof_checked(instance, ()))
            inhabited = inhabited or _has_point(instance) or _passes(variation, judge)
        if inhabited and len(checked) >= CHECKED:
            break
    if not inhabited:
        reason = "no point was found that meets the assumptions, so a proof might be vacuous"
        return Judgement("undecided", reason, proof.claim)
    return replace(proof, cross_checked=any(checked))


def _has_point(instance: Claim) -> bool:
    return bool(Assumptions().possible(instance.reading.given.condition))


def _passes(variation: Variation, judge: Judge) -> bool:
    try:
        return judge(variation).verdict in ("proved", "agrees")
    except CrossCheckError:
        raise
    except SymfuzzError:
        return False
