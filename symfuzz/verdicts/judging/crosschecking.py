"""Putting what symfuzz is about to say before the second route, which starts again from the text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.quantifiers import has_open_choice
from symfuzz.algebra.analysis.resolve import size
from symfuzz.algebra.assumptions import optional
from symfuzz.algebra.floats.sampling import sample
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.algebra.terms.substitution import substitute, transform
from symfuzz.errors import CrossCheckError
from symfuzz.fuzzy.cuts import LEVEL
from symfuzz.fuzzy.number import Fuzzy, IntervalValued
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.fuzzy.registry import Formula
from symfuzz.fuzzy.spelling import spelling
from symfuzz.guard.binders import Proposal
from symfuzz.guard.derived import Derived, DerivedLayers, DerivedNumber
from symfuzz.guard.interpreter import BOUND, Site
from symfuzz.guard.looks import Point, Subject
from symfuzz.guard.trials import Disagreement, confirmed, tried
from symfuzz.language.evaluator import Evaluator
from symfuzz.language.reading import Reading
from symfuzz.language.worksheet import Scope, Statement
from symfuzz.notation.tree import Node
from symfuzz.programs.problem import Outcome
from symfuzz.programs.solution import Solution
from symfuzz.verdicts import remarks
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.results import Value
from symfuzz.verdicts.search.instances import Instance
from symfuzz.verdicts.search.witness import Witness, searchable

if TYPE_CHECKING:
    from symfuzz.verdicts.claims import Claim

MAX_SIZE = 400  # of a derived side that is compared too, where the user is not shown it
FOUND_ERROR = 1e-11  # of an optimum that a search has found
_LEVEL = "the level"


def _answer(found: Disagreement | bool, what: str) -> bool:
    if isinstance(found, Disagreement):
        raise CrossCheckError(
            f"{what}, but its second route, which starts from the text, finds that {found}",
            "This is a bug in symfuzz, not a fault of your formula, so no result is given. "
            "Please report it with this worksheet.",
        )
    return found


def against_claim(claim: Claim, provided: Iterable[n.Condition]) -> Disagreement | bool:
    """Try a claim that is said to hold, under the conditions that are printed with it."""
    subject = _subject(claim.statement, claim.reading, provided)
    subject.holds, subject.further = True, [phrase(claim.variation.condition)]
    if claim.values and claim.statement.node.kind in ("relation", "approx"):
        subject.typed = claim.statement.node.args[0]
        subject.derived = _as_derived(claim.values[0], claim.reading)
    return tried(subject, _starts(claim.reading, provided))


def proof_checked(claim: Claim, provided: Iterable[n.Condition]) -> bool:
    """Whether the second route saw a proved claim hold. If it saw it fail, that is an error of ours."""
    return _answer(against_claim(claim, provided), "symfuzz found a proof")


def refutation_checked(claim: Claim, found: Witness, correction: Node | None) -> bool:
    """Whether the second route saw the claim fail at its counterexample. It tries the derived side too."""
    if correction is not None and not _uncertain(claim.values[0]):
        subject = _subject(claim.statement, claim.reading, ())
        subject.typed, subject.derived = claim.statement.node.args[0], correction
        _answer(tried(subject, _starts(claim.reading, ())), "symfuzz derived the left side")
    subject = replace(_subject(claim.statement, found.instance.reading, ()), holds=True, printed=())
    subject.probes = [] if found.z is None else [phrase(found.z)]
    at_one_optimum = any(isinstance(key, Symbol) and has_open_choice(key) for key in found.point)
    real = [side for side in found.sides if isinstance(side, Expr) and n.is_constant(side)]
    sides = [] if len(real) != 2 or at_one_optimum or _uncertain(real) else list(map(phrase, real))
    answer = confirmed(subject, as_point(found.point), sides, found.undefined is not None)
    return _answer(answer, "symfuzz found a counterexample")


def at_counterexample(refuted: Judgement) -> tuple[Subject, list[Point]]:
    """A refuted claim for the second route, with its counterexample and then some other points."""
    assert refuted.witness is not None
    reading = refuted.claim.reading
    subject = replace(_subject(refuted.claim.statement, reading, ()), holds=True)
    return subject, [as_point(refuted.witness.point), *_starts(reading, ())]


def derivation_checked(statement: Statement, reading: Reading, value: Any, shown: Value) -> bool:
    """Whether the second route found the printed closed form to be the value of the typed formula."""
    if not all(solution.proved for _, solution in reading.programs if solution.is_solved):
        return False  # what is labelled the best point found may be beaten
    provided = [o.statement for o in reading.obligations]
    subject = _subject(statement, reading, provided)
    subject.typed, subject.complete = statement.node, True
    subject.derived = None if _uncertain(value) else _as_printed(shown)
    return _answer(tried(subject, _starts(reading, provided)), "symfuzz derived a closed form")


def _uncertain(value: Any) -> bool:
    """Whether a value holds an optimum that is one of several, or that is known only by its digits."""
    if isinstance(value, list):
        return any(map(_uncertain, value))
    is_found = isinstance(value, Basic) and n.contains(value, n.Found)
    return is_found or any(map(has_open_choice, symbols_in(value)))


def _subject(statement: Statement, reading: Reading, provided: Iterable[n.Condition]) -> Subject:
    printed = (c for c in dict.fromkeys([*remarks.news(reading), *provided]) if not _uncertain(c))
    return Subject(
        statement,
        printed=list(map(phrase, printed)),
        unspecified=reading.sites,
        functions={name: kind for name, kind in reading.unspecified.items() if kind != "any_fuzzy"},
        proposals=_proposals(reading),
        fixed={symbol.name: Fraction(int(value)) for symbol, value in reading.fixed.items()},
        every={
            id(u.node): [dict(zip(u.names, row, strict=True)) for row in u.written_out]
            for u in reading.universals
        },
    )


def _starts(reading: Reading, provided: Iterable[n.Condition]) -> list[Point]:
    """An ordinary point of the assumptions, the simplest, and a far one. They are only proposals."""
    if not reading.parameters:
        return [{} for _ in range(3 if reading.unspecified else 1)]
    given = searchable(reading.given & n.both(*provided))
    plain = type(given)(c for c in given.conditions if not n.contains(c, n.Unspecified | n.Binder))
    cloud = sample(plain, frozenset(reading.parameters), sweeps=4)
    places = (cloud.size * 2 // 5, 0, cloud.size * 7 // 8) if cloud.size else ()
    points = [as_point(cloud.point(place)) for place in places]
    return points or [{symbol.name: Fraction(1) for symbol in reading.parameters}]


def as_point(point: dict[Any, Any]) -> Point:
    def written(value: Any) -> Fraction | Node:
        if isinstance(value, Formula):
            return phrase(value(Symbol("t")))
        return Fraction(value.p, value.q) if isinstance(value, sp.Rational) else spelling(value, {})

    named = (key for key in point if not getattr(key, "is_Dummy", False))
    return {getattr(key, "name", key): written(point[key]) for key in sorted(named, key=str)}


def from_point(claim: Claim, point: Point) -> tuple[Instance, dict[Symbol, Expr]]:
    """A point of the second route's, as an instance of the unspecified values and one of the parameters."""
    t, kinds = Symbol("t"), claim.reading.unspecified
    bare = Statement("derive", 0, (0, 0), 0, Scope())
    values = {
        name: sp.Rational(given) if isinstance(given, Fraction) else Evaluator(bare).top(given)
        for name, given in point.items()
    }
    instance = {
        name: Formula(values[name], t) if kind != "any_fuzzy" else values[name]
        for name, kind in kinds.items()
    }
    return instance, {Symbol(name): value for name, value in values.items() if name not in kinds}


def _as_printed(value: Value) -> Derived:
    if value.kind == "number":
        return value.exact.node
    if value.kind == "list":
        return list(map(_as_printed, value.items))
    if value.kind == "interval-valued":
        return DerivedLayers(_as_printed(value.inner), _as_printed(value.outer))
    if value.kind == "set":
        return DerivedNumber(variable=value.variable, membership=value.membership.node)
    if value.kind == "fuzzy":
        ends, support = (value.lower.node, value.upper.node), tuple(end.node for end in value.support or ())
        return DerivedNumber(
            value.level, ends, value.variable, value.membership.node, value.height.node, support
        )
    return Node("string", value.text) if value.kind == "text" else None


def _as_derived(value: Any, reading: Reading) -> Derived:
    """A side of a claim as it came out, with no work spent on its form."""
    if isinstance(value, list):
        return [_as_derived(item, reading) for item in value]
    if isinstance(value, IntervalValued):
        return DerivedLayers(_as_derived(value.inner, reading), _as_derived(value.outer, reading))
    if isinstance(value, Fuzzy) and value.operands:
        with optional():
            cuts = value.cuts(reading.here & value.given)
            ends = [substitute(end, {LEVEL: Symbol(_LEVEL)}) for end in (cuts.lower, cuts.upper)]
            if size(sp.Tuple(*ends)) <= MAX_SIZE and not _uncertain(ends):
                return DerivedNumber(_LEVEL, tuple(map(phrase, ends)))
    return (
        phrase(value)
        if isinstance(value, Expr) and size(value) <= MAX_SIZE and not _uncertain(value)
        else None
    )


def _proposals(reading: Reading) -> dict[Site, list[Proposal]]:
    """A program that was solved for several values of a bound variable has no one answer to propose."""
    solved = [(site, solution) for site, solution in reading.programs if solution.is_solved]
    counts = Counter(site for site, _ in dict.fromkeys((site, s.problem) for site, s in solved))
    return {
        site: [_proposal(solution, *case) for case in solution.outcomes]
        for site, solution in solved
        if counts[site] == 1
    }


def _proposal(solution: Solution, outcome: Outcome, where: n.Condition) -> Proposal:
    def formula(value: Basic) -> Node:
        digits = transform(value, lambda part: part.args[0] if isinstance(part, n.Found) else part)
        bound = {s: Symbol(BOUND + s.name) for s in n.symbols_of(value) if s.is_Dummy}
        return phrase(substitute(digits, bound))

    point = [outcome.point[var] for var in solution.problem.variables] if outcome.status == "optimal" else []
    return Proposal(
        formula(where),
        outcome.status,
        None if outcome.status == "infeasible" else formula(solution.sense * outcome.value),
        (tuple(map(formula, point)),) if point else (),
        FOUND_ERROR if n.contains(outcome.value, n.Found) else 0.0,
    )
