"""The missing condition: the simplest and weakest one found under which a refuted claim is proved."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import sympy as sp
from sympy import Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions, essential
from symfuzz.algebra.floats.arrays import Array, Floats
from symfuzz.algebra.forms.neatness import weight
from symfuzz.algebra.terms.polys import coefficients, factors
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.cuts import LEVEL, VALUE
from symfuzz.fuzzy.number import Fuzzy, numbers_in
from symfuzz.verdicts.claims import Claim, Variation
from symfuzz.verdicts.diagnosis.samples import Cloud
from symfuzz.verdicts.judging.judge import holds
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.search.witness import fails

RUNNING = (Symbol("z"), Symbol("alpha"), LEVEL, VALUE)
MAX_PROOFS, MAX_PARAMETERS = 8, 16
LEAST_SHARE = 0.012  # of the points, for each inequality in a condition; below that, it fits by chance


def missing_condition(refuted: Judgement) -> n.Condition | None:
    claim = refuted.claim
    running = {
        *RUNNING,
        *(q.args[1] for q in claim.reading.questions if q.name == "membership" and q.args[1].is_Symbol),
    }
    parameters = [s for s in n.in_order(claim.reading.parameters) if s not in running]
    if not parameters or len(parameters) > MAX_PARAMETERS or claim.reading.unspecified:
        return None
    cloud = Cloud(claim, n.both(*dict.fromkeys(goal.premise for goal in claim.goals), *refuted.provided))
    cloud.add(refuted.witness)
    atoms = [a for a in dict.fromkeys(_atoms(claim, parameters)) if n.symbols_of(a) <= set(parameters)]
    equations = [e for e in dict.fromkeys(_equations(claim, set(parameters))) if _is_plain_equation(e)]
    tried: list[n.Condition] = []
    while len(tried) < MAX_PROOFS:
        offers = (c for c in _offers(claim, cloud, atoms, equations) if c not in tried)
        if (condition := next((c for c in offers if _meaningful(claim, c)), None)) is None:
            return None
        tried.append(condition)
        judgement = holds(claim.statement, Variation(condition))
        if judgement is not None and judgement.verdict == "proved":
            known = claim.reading.given & n.both(*refuted.provided)
            further = (c for c in judgement.provided if not (known & condition).holds(c))
            return essential(list(n.conjuncts(n.both(condition, *further))), claim.reading.given)
        cloud.add(judgement.witness if judgement else None)
    return None


def _is_plain_equation(equation: n.Condition) -> bool:
    """That two curves cross at some x is no condition."""
    return bool(n.symbols_of(equation) - {Symbol("x")}) and not n.contains(equation, n.Inert)


def _atoms(claim: Claim, parameters: list[Symbol]) -> Iterator[n.Condition]:
    for p in parameters:
        yield from (n.compare(p, operator, 0) for operator in (">=", "<=", ">", "<"))
    for obligation in claim.reading.obligations:
        yield from (
            r for r in n.relations(obligation.condition) if weight(r) < 30 and not isinstance(r, n.Same)
        )
    for p, q in combinations(parameters, 2):
        yield from (n.compare(p, operator, q) for operator in ("<=", ">=", "<", ">"))
    tests = (
        part for goal in claim.goals for part in n.subterms(goal.condition) if part is not goal.condition
    )
    for test in (t for t in tests if isinstance(t, n.Less | n.AtMost) and weight(t) < 30):
        yield from (test, n.negate(test))
    for p in parameters:
        yield from (n.compare(p, operator, 1) for operator in (">=", "<=", ">", "<"))


def _equations(claim: Claim, parameters: set[Symbol]) -> Iterator[n.Condition]:
    """Factors of the difference, or of its coefficients in the level, being 0; then ties."""
    gaps = [g.sides[0] - g.sides[1] for g in claim.goals if isinstance(g.condition, n.Same) and g.sides]
    gaps = [resolve(gap, claim.reading.given) for gap in gaps]
    gaps = [value for gap in gaps for value in (_branches(gap) if weight(gap) < 600 else ())]
    by_gap = []
    for gap in gaps:
        constant, parts = factors(gap)
        if constant == 0:
            continue
        for level in RUNNING:
            terms = coefficients(gap, level) if level in n.symbols_of(gap) else None
            parts += tuple(part for term in terms or () for part in factors(term)[1])
        zeros = (f for f, k in parts if k > 0 and n.symbols_of(f) <= parameters and weight(f) < 80)
        by_gap.append([n.eq(f, 0) for f in sorted(dict.fromkeys(zeros), key=weight) if n.symbols_of(f)])
    singles = [equation for group in by_gap for equation in group]
    yield from singles
    yield from (n.both(a, b) for a, b in combinations(list(dict.fromkeys(singles))[:6], 2))
    yield from (n.eq(p, q) for p, q in combinations(n.in_order(parameters), 2))
    yield from (n.eq(p, k) for p in n.in_order(parameters) for k in (1, 0))


def _branches(gap: sp.Expr) -> list[sp.Expr]:
    choices = [part for part in n.subterms(gap) if isinstance(part, n.Cases)]
    return [gap.xreplace({choices[0]: value}) for value, _ in choices[0].branches] if choices else [gap]


def _offers(
    claim: Claim, cloud: Cloud, atoms: list[n.Condition], equations: list[n.Condition]
) -> Iterator[n.Condition]:
    """Conditions that keep out every failing point: the roomiest inequalities first, then equations."""
    floats = Floats(cloud.columns)
    bad = np.arange(cloud.size) < cloud.refuted
    # Rounding may put z on the wrong side of a jump, so a failure counts only if it survives a nudge.
    nudged = [
        Floats({s: c + step * (s in RUNNING) for s, c in cloud.columns.items()}) for step in (-1e-11, 1e-11)
    ]
    for goal in claim.goals:
        bad |= fails(goal.condition, nudged[0]) & fails(goal.condition, nudged[1])
    for obligation in claim.reading.obligations:
        bad |= ~np.broadcast_to(floats(obligation.statement), cloud.size)
    wrong, masks = _bits(bad), {_bits(cloud(atom)): atom for atom in reversed(atoms)}
    useful = [(mask, atom) for mask, atom in reversed(masks.items()) if mask & ~wrong and wrong & ~mask]
    signs = [pair for pair in useful if 0 in pair[1].args and len(n.symbols_of(pair[1])) == 1]
    orders = [
        pair for pair in useful if isinstance(pair[1], n.AtMost) and all(x.is_Symbol for x in pair[1].args)
    ]
    found = []
    for size, pool in ((1, useful), (2, useful), (3, signs[:40]), (3, orders[:42]), (4, signs[:24])):
        for group in combinations(pool, size):
            inside = -1
            for mask, _ in group:
                inside &= mask
            if not inside & wrong and inside.bit_count() >= LEAST_SHARE * size * cloud.size:
                found.append(
                    (
                        inside.bit_count() * 0.7**size,
                        n.both(*sorted((atom for _, atom in group), key=_by_name)),
                    )
                )
    found.sort(key=lambda offer: -offer[0])
    given = claim.reading.given
    roomy = (c for _, c in found[:40] if _has_room(c, given))
    yield from roomy
    yield from (e for e in equations if not _bits(cloud(e)) & wrong)
    yield from (c for _, c in found[:40])


def _by_name(atom: n.Condition) -> list[str]:
    return [symbol.name for symbol in n.in_order(n.symbols_of(atom))]


def _bits(mask: Array) -> int:
    return int.from_bytes(np.packbits(mask).tobytes(), "big")


def _has_room(condition: n.Condition, given: Assumptions) -> bool:
    """Whether inequalities are more than an equation in disguise."""
    strict = (n.Less(*c.args) if isinstance(c, n.AtMost) else c for c in n.conjuncts(condition))
    return given.possible(n.both(*strict)) is not False


def _meaningful(claim: Claim, condition: n.Condition) -> bool:
    """Whether the condition can hold, and leaves fuzzy what was fuzzy."""
    given = claim.reading.given
    if given.possible(condition) is not True and not given.satisfy(condition).model:
        return False
    asked = [claim.values[:1], *(q.args for q in claim.reading.questions)]
    numbers = list(dict.fromkeys(numbers_in(asked)))
    spread = [x for x in numbers if _may_spread(x, given)]
    return not spread or any(_may_spread(x, given & condition) for x in spread)


def _may_spread(number: Fuzzy, given: Assumptions) -> bool:
    try:
        return given.possible(n.lt(*number.cuts(given & number.given).support(given))) is not False
    except SymfuzzError:
        return any(_may_spread(operand, given) for operand in number.operands) or not number.operands
