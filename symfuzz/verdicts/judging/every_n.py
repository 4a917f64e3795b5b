"""A claim with whole parameters. Only an argument for every value proves it; writing it out refutes it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions, optional
from symfuzz.algebra.summation.schemas import Schema
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Contradictory, CrossCheckError, SymfuzzError, Unresolved
from symfuzz.language.reading import Reading
from symfuzz.notation.names import family_and_index
from symfuzz.verdicts.claims import Claim, NoValue, Variation, level_zero_counts, read_claim
from symfuzz.verdicts.judging.crosschecking import proof_checked
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.proof.induction import INDUCTION, Induction
from symfuzz.verdicts.proof.series import SeriesProver
from symfuzz.verdicts.search.counts import least_values, suspect_values

Values = dict[Symbol, Expr]
Judge = Callable[[Variation], Judgement]
Search = Callable[[Claim], Judgement | None]
JUDGED, SEARCHED, CHECKED = 3, 12, 3  # how many values are judged in full, searched, and cross-checked


def whole_parameters(claim: Claim) -> list[Symbol]:
    reading = claim.reading
    typed = claim.evaluator.declared_whole & set(reading.parameters)
    return n.in_order({*reading.wholes, *typed})


def for_every_n(claim: Claim, read: bool, judge: Judge, search: Search) -> Judgement:
    """`read` says whether the claim could be read with its parameters open."""
    counts = whole_parameters(claim)
    values = list(islice(least_values(claim.reading, counts), SEARCHED + 1))
    variations = [_fixing(claim, row) for row in values]
    general = claim if read else None
    if read and (proof := _argument(claim, counts)) is not None:
        return _confirmed(proof, variations, judge)
    held, provisos, open_ = list[tuple[Values, Judgement]](), False, ""
    exhausted = _exhausted(claim, values)
    for k, (row, variation) in enumerate(zip(values, variations[:SEARCHED], strict=False)):
        judged = k < JUDGED or exhausted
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
    for row in suspect_values(claim, counts) if read and not exhausted else ():
        with optional(NoValue):
            if (found := judge(_fixing(claim, row))).verdict == "refuted":
                return replace(found, general=general)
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
    provided, with_folds = list[n.Condition](), list[n.Condition]()
    for owed in dict.fromkeys(reading.obligations):
        if n.contains(owed.statement, n.Folded):
            with_folds.append(owed.statement)
        elif not prover.proves(owed.condition, given & owed.guard):
            if not (
                with_provisos and owed.kind == "denominator" and _is_alike(owed.condition, counts, given)
            ):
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


def _is_alike(proviso: n.Condition, counts: list[Symbol], given: Assumptions) -> bool:
    """Whether no count beyond those judged stands out, as 20 does in max(0, 20 - n) and x[n] - x[20]."""
    parts = list(n.subterms(proviso))
    for part in parts:  # where a sum is empty, the proviso may rule out a whole count
        if isinstance(part, n.Series) and substitute(proviso, {part: n.ZERO}) == n.FALSE:
            if not given.holds(n.le(*part.args[2:])):
                return False
    wholes = {s for part in parts for s in n.symbols_of(part) if s.is_Dummy or s in counts}
    members = {part: sp.Symbol(f"member {k}") for k, part in enumerate(parts) if isinstance(part, n.Member)}
    places = [index for member in members for index in member.indices]
    families = {member.family for member in members}
    named = (family_and_index(symbol.name) for symbol in n.symbols_of(proviso))
    places += [sp.Integer(int(index)) for family, index in named if index and family in families]
    places += [end for part in parts if isinstance(part, n.Series) for end in part.args[2:]]
    opaque = {part: sp.Symbol(f"series {k}") for k, part in enumerate(parts) if isinstance(part, n.Series)}
    outline = proviso.xreplace(members | opaque)
    explicit = {p for p in n.subterms(outline) if n.symbols_of(p) & set(counts)}
    if explicit and _may_vanish_at_a_count(outline, counts, given):
        return False
    others = n.symbols_of(proviso) - wholes if explicit else frozenset()
    for tie in (c for c in given.conditions if n.symbols_of(c) & others and not n.contains(c, n.Series)):
        if isinstance(tie, n.Same):  # a == 20 makes n - a single out a count
            return False
        places.append(tie)
    for part in n.subterms(proviso.xreplace(members)):
        if wholes & n.symbols_of(part):
            if isinstance(part, n.Choice) or (part in explicit and not _is_plain_in(part, counts)):
                return False
            if part.is_Add or isinstance(part, n.Relation):
                gap = part if part.is_Add else part.difference
                terms = (term.as_coeff_Mul() for term in sp.Add.make_args(gap))
                if n.symbols_of(gap) <= wholes and not all(c.is_Integer and x.is_Atom for c, x in terms):
                    return False  # in whole numbers alone, only a line has no far zero
                places.append(part)
    return all(max(abs(x.p), x.q) <= JUDGED for place in places for x in place.atoms(sp.Rational))


def _may_vanish_at_a_count(proviso: n.Condition, counts: list[Symbol], given: Assumptions) -> bool:
    """Whether some counts may make a denominator 0 whatever the rest is, as in z*(n - 2k - 1)."""
    for relation in n.relations(proviso):
        coefficients: dict[Expr, Expr] = {}
        for term in sp.Add.make_args(sp.expand(relation.difference.as_numer_denom()[0])):
            scale, term = term.as_coeff_Mul()
            rest, own = term.as_independent(*counts, as_Add=False)
            coefficients[rest] = coefficients.get(rest, n.ZERO) + scale * own
        vanishes = n.both(*(n.eq(value, 0) for value in coefficients.values()))
        if given.possible(vanishes) is not False:
            if (given & n.both(*map(n.whole, counts))).possible(vanishes) is not False:
                return True
    return False


def _is_plain_in(part: sp.Basic, counts: list[Symbol]) -> bool:
    """Under a root or a function, small numbers can single out a large count, as n^(1/3) - 3 does."""
    if part.is_Pow:
        return bool(part.exp.is_Integer) or n.symbols_of(part.base).isdisjoint(counts)
    return bool(part.is_Add or part.is_Mul or part.is_Atom) or isinstance(
        part, n.Condition | sp.exp | n.Delicate
    )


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
