"""The membership at z: the highest level whose cut contains z."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import invert, invert_polynomial, narrowed
from symfuzz.algebra.analysis.pieces import flattened, last_level, span, split
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions, TooManyCases, by_cases, explore
from symfuzz.algebra.deciding.constants import truth
from symfuzz.algebra.deciding.solver import patience
from symfuzz.algebra.forms.neatness import neat, weight
from symfuzz.algebra.nodes import oriented
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import exact
from symfuzz.algebra.terms.substitution import bind, substitute
from symfuzz.errors import Unresolved
from symfuzz.fuzzy.arithmetic import as_quotient
from symfuzz.fuzzy.candidates import by_candidates
from symfuzz.fuzzy.cuts import LEVEL, VALUE, Cuts, common_height, relevant
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.fuzzy.parabolas import Arc, arcs_of
from symfuzz.fuzzy.preimages import preimages
from symfuzz.fuzzy.registry import builtin

FEW_CASES, MANY_CASES = 4, 24
MAX_IMPLICIT = 800


class Branch(NamedTuple):
    formula: Expr
    outer: Expr
    inner: Expr
    level: Expr  # the level that it reaches at the inner end
    wide: bool  # whether the two ends were shown to differ
    closed: bool = True  # False if the side only tends to the outer end, where the formula may have no value


@builtin()
def membership(given: Assumptions, number: Fuzzy, z: Expr) -> Expr:
    """The degree to which z belongs to the number."""
    is_free = z.is_Symbol and not any(z in n.symbols_of(c) for c in given.conditions)
    if is_free and (arcs := arcs_of(number)) is not None:
        return _of_arcs(*arcs, z)
    quotient = as_quotient(number, given)
    if z in n.INFINITE:
        return n.ZERO
    if not z.is_Symbol and quotient is None:
        cuts = number.cuts(given)
        low, high = cuts.core(given)
        if given.holds(n.both(n.le(low, z), n.le(z, high))):
            return cuts.height
    value: Expr = substitute(membership_function(number, given), {VALUE: z})
    if is_free:
        return value
    value = resolve(value, given)
    return value if z.is_Symbol else neat(value, given)


def membership_function(number: Fuzzy, given: Assumptions) -> Expr:
    """The membership, as a formula in VALUE."""
    quotient = as_quotient(number, given)
    if _signs_open(quotient or (number.cuts(given),)) and (solved := preimages(number, given)) is not None:
        if quotient is None or not solved.needs_height:
            height = number.cuts(given).height if quotient is None else quotient[1].height
            return solved.membership(membership_function(solved.operand, given), height)
    if quotient is not None:
        ends = (end for cuts in quotient for end in (cuts.lower, cuts.upper, cuts.height))
        return _of_quotient(*quotient, relevant(given, *ends))
    cuts = number.cuts(given)
    return of_cuts(cuts, relevant(given, cuts.lower, cuts.upper, cuts.height))


def _signs_open(parts: tuple[Cuts, ...]) -> bool:
    """Whether the parameters decide which formula gives the cuts, or whether there are any."""
    ends = sp.Tuple(*(end for cuts in parts for end in (cuts.lower, cuts.upper)))
    if all(cuts.numeric for cuts in parts) or n.contains(ends, n.Unspecified):
        return False
    return len(parts) > 1 or n.contains(ends, n.Least | n.Greatest)


@lru_cache(maxsize=256)
def of_cuts(cuts: Cuts, given: Assumptions) -> Expr:
    if n.contains(sp.Tuple(cuts.lower, cuts.upper), n.Unspecified):
        gap = n.greatest(cuts.lower - VALUE, VALUE - cuts.upper)
        return bind(n.LastLevel, gap, (LEVEL, 0, cuts.height))
    low, high = (neat(end, given) for end in cuts.core(given))
    left, right = _side(cuts, 1, given), _side(cuts, -1, given)
    if isinstance(left, list) and isinstance(right, list):
        return _in_one_list(left, right, low, high, cuts.height)
    below, above = (
        _as_formula(side, d) if isinstance(side, list) else side for side, d in ((left, 1), (right, -1))
    )
    return n.cases([(below, n.lt(VALUE, low)), (above, n.lt(high, VALUE)), (cuts.height, n.TRUE)])


def _of_arcs(lower: list[Arc], upper: list[Arc], z: Expr) -> Expr:
    def side(arcs: list[Arc], direction: int) -> list[Branch]:
        return [
            Branch(invert_polynomial(x, z, direction), exact(x(start)), exact(x(end)), exact(end), True)
            for start, end, x in arcs
            if x.degree() > 0
        ]

    low, high = (exact(arcs[-1].formula(1)) for arcs in (lower, upper))
    return _in_one_list(side(lower, 1), side(upper, -1), low, high, n.ONE, z)


def branches(cuts: Cuts, direction: int, given: Assumptions) -> list[Branch]:
    """The membership on one side of the core, from the outside in; may fork.

    A constant piece of the side has no branch, and so is a jump. A jump of the side is a plateau.
    """
    found: list[Branch] = []
    levels, previous = cuts.levels(given), None
    for start, end, formula in split(cuts.lower if direction > 0 else cuts.upper, levels):
        piece = replace(levels, low=start, high=end)
        first, last = (
            neat(resolve(value, given), given) for value in (piece.at_start(formula), piece.at_end(formula))
        )
        if previous is not None and previous != first:
            jumps = given.settles(n.lt(*oriented((previous, first), direction)))
            if jumps is not False:
                found.append(Branch(start, previous, first, start, bool(jumps)))
        moves = n.lt(*oriented((first, last), direction))
        if (strict := given.settles(moves)) is not False:
            narrowed(piece, moves).require_no_rest(formula)
            inverse = invert(
                formula, VALUE, direction, narrowed(piece, n.both(moves, _passed(first, last, direction)))
            )
            attained = start != 0 or cuts.bounded or not _singular_at_zero(formula, given)
            found.append(Branch(inverse, first, last, end, bool(strict), attained))
        previous = last
    return found


def _passed(first: Expr, last: Expr, direction: int) -> n.Condition:
    """That the value lies between two ends, if saying so costs the solver little."""
    simple = all(
        end.is_Number or (weight(end) < 30 and not n.contains(end, (n.Inert, sp.Function)))
        for end in (first, last)
    )
    low, high = oriented((first, last), direction)
    return span(VALUE, low, high, True, True) if simple else n.TRUE


def _singular_at_zero(end: Expr, given: Assumptions) -> bool:
    return not all(given.holds(substitute(need, {LEVEL: 0})) for need in n.conjuncts(domain_of(end)))


def _side(cuts: Cuts, direction: int, given: Assumptions) -> list[Branch] | Expr:
    end = cuts.lower if direction > 0 else cuts.upper
    if not n.contains(end, n.MinOver):
        for budget in (FEW_CASES, MANY_CASES):
            try:
                with patience(2):
                    *earlier, (last, _) = explore(lambda case: branches(cuts, direction, case), given, budget)
            except Unresolved as error:
                if (compact := by_candidates(cuts, direction, given)) is not None:
                    return compact
                if not isinstance(error, TooManyCases) or len(n.symbols_of(end)) > 8:
                    break
                continue
            special = [(_as_formula(found, direction), where) for found, where in earlier]
            whole = n.cases([*special, (_as_formula(last, direction), n.TRUE)]) if earlier else None
            if whole is not None and _says_little(whole):
                break
            return last if whole is None else whole
    return bind(n.LastLevel, direction * (end - VALUE), (LEVEL, 0, cuts.height))


def _says_little(formula: Expr) -> bool:
    """Long cases of implicit roots tell less than the definition that they were to replace."""
    return (
        weight(formula) > MAX_IMPLICIT and n.contains(formula, n.RootOf) and n.symbols_of(formula) != {VALUE}
    )


def _where(branch: Branch, direction: int, with_inner: bool = False, z: Expr = VALUE) -> n.Condition:
    return span(
        z,
        *oriented((branch.outer, branch.inner), direction),
        *oriented((branch.closed, with_inner), direction),
    )


def _as_formula(side: list[Branch], direction: int) -> Expr:
    return n.cases([*((b.formula, _where(b, direction)) for b in oriented(side, direction)), (0, n.TRUE)])


def _in_one_list(
    left: list[Branch], right: list[Branch], low: Expr, high: Expr, height: Expr, z: Expr = VALUE
) -> Expr:
    """As papers print it: a core that is one point goes to a branch that reaches the height there."""

    def reaches(side: list[Branch]) -> bool:
        if not (side and side[-1].wide and side[-1].level == height and low == high == side[-1].inner):
            return False
        formula = side[-1].formula
        if z not in n.symbols_of(formula) or n.contains(formula, n.Cases):
            return False
        if all(
            p.is_Atom or p.is_Add or p.is_Mul or (p.is_Pow and p.exp is n.HALF) for p in n.subterms(formula)
        ):
            return True  # it is continuous up to the end of its range
        peak = substitute(formula, {z: low})
        return not n.is_constant(peak) or truth(n.eq(peak, height)) is True

    owner = 1 if reaches(left) else -1 if reaches(right) else 0
    rows = [(b.formula, _where(b, 1, owner == 1 and b is left[-1], z)) for b in left]
    if owner == 0:
        rows.append((height, span(z, low, high, True, True)))
    rows += [(b.formula, _where(b, -1, owner == -1 and b is right[-1], z)) for b in reversed(right)]
    if owner and left and right and (a := left[-1]).formula == (b := right[-1]).formula:
        rows[len(left) - 1 : len(left) + 1] = [(a.formula, span(z, a.outer, b.outer, a.closed, b.closed))]
    endless = all(side and side[0].outer in n.INFINITE for side in (left, right))
    return n.cases([*rows[:-1], (rows[-1][0], n.TRUE)] if endless else [*rows, (0, n.TRUE)])


def _lowest(height: Expr, *levels: Expr) -> Expr:
    """The least of some levels, which all lie between 0 and the height."""
    return n.ZERO if 0 in levels else n.least(*[level for level in levels if level != height] or [height])


def _highest(height: Expr, *levels: Expr) -> Expr:
    return height if height in levels else n.greatest(*[level for level in levels if level != 0] or [0])


@lru_cache(maxsize=64)
def _of_quotient(top: Cuts, bottom: Cuts, given: Assumptions) -> Expr:
    """The union of the quotients by the divisor's positive and negative parts.

    For z > 0, some y > 0 in [Lb, Ub] has z*y in [La, Ua] exactly if Ub > 0, Ua > 0, La <= z*Ub and
    z*Lb <= Ua. Each of these holds up to some level, so all hold up to the least of those.
    """
    levels = replace(top.levels(given), high=common_height([top, bottom], given))

    def until(gap: Expr, where: n.Condition = n.TRUE, strict: bool = False) -> Expr:
        top = levels.high
        if not n.contains(gap, n.Unspecified | n.MinOver):
            with suppress(Unresolved), patience(2):
                found = by_cases(
                    lambda case: last_level(gap, replace(levels, given=case), strict), given & where
                )
                if not _says_little(found):
                    return found
        if strict:  # seen from the top, the gap is at least 0 down to the same level
            return top - bind(n.LastLevel, -substitute(gap, {LEVEL: top - LEVEL}), (LEVEL, 0, top))
        return bind(n.LastLevel, gap, (LEVEL, 0, top))

    def part(a: Cuts, b: Cuts, z: Expr) -> Expr:
        signs = _lowest(levels.high, until(-b.upper, strict=True), until(-a.upper, strict=True))
        gaps = () if signs == 0 else (a.lower - z * b.upper, z * b.lower - a.upper)
        return _lowest(levels.high, signs, *(until(gap, n.lt(0, z)) for gap in gaps))

    positive, negative = (
        _highest(levels.high, part(a, bottom, z), part(a.mirrored(), bottom.mirrored(), z))
        for a, z in ((top, VALUE), (top.mirrored(), -VALUE))
    )
    divides = _highest(levels.high, until(-bottom.upper, strict=True), until(bottom.lower, strict=True))
    zero = _lowest(levels.high, divides, until(top.lower), until(-top.upper))
    whole = n.cases([(positive, n.lt(0, VALUE)), (negative, n.lt(VALUE, 0)), (zero, n.TRUE)])
    if top.numeric and bottom.numeric and not n.contains(whole, n.Binder):
        with suppress(Unresolved):
            return flattened(whole, VALUE)
    return whole
