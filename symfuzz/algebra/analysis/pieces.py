"""Cutting a range into pieces on each of which a formula has no choice left to make."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch, invert, narrowed
from symfuzz.algebra.analysis.limits import sign_of
from symfuzz.algebra.analysis.resolve import resolve, size
from symfuzz.algebra.analysis.zeros import divisors, zeros
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.deciding.algebraic import real_roots
from symfuzz.algebra.deciding.constants import between, constant_signs, order, rising, truth
from symfuzz.algebra.forms.neatness import neat, terms_in
from symfuzz.algebra.nodes import oriented
from symfuzz.algebra.terms.changes import varying
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import analytic_where, domain_of
from symfuzz.algebra.terms.polys import exact, factors, flint, univariate
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Unresolved

MAX_DERIVATIVES = 4


class Piece(NamedTuple):
    start: Expr
    end: Expr
    formula: Expr


def innermost_choice(expr: Basic) -> n.Choice | None:
    """A choice that can be made without making another first. Bodies of binders are left alone."""
    seen, stack = set(), [expr]
    while stack:
        part = stack.pop()
        if part in seen or not part.args or not n.contains(part, n.Choice):
            continue
        seen.add(part)
        if isinstance(part, n.Choice):
            tested = part.args[1::2] if isinstance(part, n.Cases) else part.args
            return next(filter(None, map(innermost_choice, tested)), part)
        stack.extend(part.args[1:] if isinstance(part, n.Binder) else part.args)
    return None


def outcomes(choice: n.Choice, goal: n.Condition, given: Assumptions) -> list[tuple[Expr, n.Condition]]:
    """The cases of a choice in a goal. Behind `x > 0 and …` it may have no value, which is a case too."""
    tested = choice.args[1::2] if isinstance(choice, n.Cases) else choice.args
    covered = n.both(*map(domain_of, tested), n.either(*tested) if isinstance(choice, n.Cases) else n.TRUE)
    if covered == n.TRUE or _always_reads(goal, choice):
        return n.guarded(choice)
    return [*n.guarded(choice), (n.unused("u", goal, given.condition), n.negate(covered))]


def _always_reads(whole: Basic, part: Basic) -> bool:
    if isinstance(whole, n.Both | n.Either | n.Binder) or not n.contains(whole, type(part)):
        return False
    read = whole.args[1:2] if isinstance(whole, n.Cases) else whole.args
    return whole == part or any(_always_reads(arg, part) for arg in read)


def split(expr: Expr, stretch: Stretch, merge: bool = True) -> list[Piece]:
    """The formulas that hold inside the pieces, in order. With parameters, this may fork.

    Without `merge`, a piece also ends at each point that a condition singles out.
    """
    pieces: list[Piece] = []
    pending = [Piece(stretch.low, stretch.high, expr)]
    while pending:
        start, end, formula = piece = pending.pop()
        choice = innermost_choice(formula)
        if choice is not None:
            part = replace(stretch, low=start, high=end)
            for low, high, value in reversed(_choose(choice, part, stretch, not merge)):
                pending.append(Piece(low, high, substitute(formula, {choice: value})))
        elif merge and pieces and _same(pieces[-1].formula, formula, stretch.var):
            pieces[-1] = pieces[-1]._replace(end=end)
        else:
            pieces.append(piece)
    return pieces


def _same(a: Expr, b: Expr, var: Symbol) -> bool:
    if a == b:
        return True
    first, second = univariate(a, var), univariate(b, var)
    return bool(first and second and first[0] * second[1] == first[1] * second[0])


def _choose(choice: n.Choice, stretch: Stretch, whole: Stretch, every_point: bool) -> list[Piece]:
    var, low, high = stretch.var, stretch.low, stretch.high
    if not isinstance(choice, n.Cases):
        if low.is_Rational and high.is_Rational and (quick := _among_rational(choice, stretch)):
            return quick
        first, second, *others = choice.args
        wins = n.le(first, second) if isinstance(choice, n.Least) else n.le(second, first)
        make = n.least if isinstance(choice, n.Least) else n.greatest
        branches = [(make(first, *others), wins), (make(second, *others), n.TRUE)]
    else:
        branches = choice.branches
    value, test = branches[0]
    rest = n.cases(branches[1:])
    if var not in n.symbols_of(test):
        return [Piece(low, high, value if _decide(test, choice, stretch.given) else rest)]
    if (
        isinstance(test, n.AtMost)
        and test.args[0] == var
        and all(x.is_Rational for x in (test.args[1], low, high))
    ):
        point = test.args[1]  # the end of a piece, as `joined` writes it
        before, after = order(low, point) < 0, order(point, high) < 0
        return ([Piece(low, point if after else high, value)] if before else []) + (
            [Piece(point if before else low, high, rest)] if after else []
        )
    is_numeric = _is_numeric(test, stretch)
    for relation in n.relations(test):  # two formulas are compared only where both have values
        *earlier, last = _where_valued(relation, stretch, whole, is_numeric)
        if earlier:
            return [piece._replace(formula=choice) for piece in (*earlier, last)]
        if not last.formula:
            return [Piece(low, high, _without(relation, choice))]
    if is_numeric:
        points = rising([x for r in n.relations(test) for x in zeros(r.difference, var, low, high)])
        parts = list(pairwise([low, *points, high]))
        answers = [truth(substitute(test, {var: between(a, b)})) for a, b in parts]
        if None in answers:
            raise Unresolved("two formulas could not be compared")
        return [Piece(a, b, value if yes else rest) for (a, b), yes in zip(parts, answers, strict=True)]
    inside = stretch.inside
    if inside.holds(test):
        return [Piece(low, high, value)]
    if inside.holds(n.negate(test) if isinstance(choice, n.Cases) else n.AtMost(*test.args[::-1])):
        return [Piece(low, high, rest)]
    for relation in n.relations(test):
        if inside.settles(relation) is None:
            if var not in n.symbols_of(relation):
                stretch.given.decide(relation)
            touches = every_point and isinstance(choice, n.Cases)
            if (point := _crossing(relation.difference, stretch, touches=touches)) is not None:
                return [Piece(low, point, choice), Piece(point, high, choice)]
    # No factor changes sign, so but for single points the answer is the same throughout.
    return [Piece(low, high, value if _generically(test, stretch, isinstance(choice, n.Cases)) else rest)]


def _is_numeric(formula: Basic, stretch: Stretch) -> bool:
    known = sp.Tuple(formula, stretch.low, stretch.high)
    return n.symbols_of(known) == {stretch.var} and not n.contains(known, n.Unspecified)


def _where_valued(relation: n.Relation, stretch: Stretch, whole: Stretch, is_numeric: bool) -> list[Piece]:
    """The pieces on which both sides have values (1), or one has none (0).

    With parameters, poles are left to the search for a crossing, and the `whole` range is the easier to ask.
    """
    needs = [c for c in n.conjuncts(domain_of(relation)) if stretch.var in n.symbols_of(c)]
    if not is_numeric:
        needs = [c for c in needs if not isinstance(c, n.Differs)]
        needs = [c for c in needs if not (whole.inside.holds(c) or stretch.inside.holds(c))]
    return split(n.indicator(n.both(*needs)), stretch, merge=not is_numeric)


def _without(relation: n.Relation, choice: n.Choice) -> Expr:
    """A choice on a range where one of its comparisons has no value, and so does not hold."""
    if not isinstance(choice, n.Cases):
        return sp.nan
    return n.cases((value, substitute(test, {relation: n.FALSE})) for value, test in choice.branches)


def _decide(test: n.Condition, choice: n.Choice, given: Assumptions) -> bool:
    if not isinstance(choice, n.Cases) and test.args and given.holds(n.AtMost(*test.args[::-1])):
        return False
    return given.decide(test)


def _generically(test: n.Condition, stretch: Stretch, ties_matter: bool) -> bool:
    if not isinstance(test, n.Relation):
        answers = (_generically(part, stretch, ties_matter) for part in test.args)
        return any(answers) if isinstance(test, n.Either) else all(answers)
    constant, parts = factors(test.difference)
    sign, inside = int(sp.sign(constant)), stretch.inside
    for factor, k in parts:
        signs = inside.signs(factor)
        if stretch.var not in n.symbols_of(factor):
            if len(signs) > 1:
                signs = frozenset({sign_of(factor, stretch.given)})
        elif ties_matter and 0 in signs and _vanishes_throughout(factor, stretch):
            signs = frozenset({0})
        elif k % 2 == 0:
            continue
        elif {-1, 1} <= signs:
            signs = frozenset({stretch.sign(factor)})
        sign *= max(signs, key=abs) ** abs(k)
    return sign in test.signs


def _vanishes_throughout(expr: Expr, stretch: Stretch) -> bool:
    """Whether the parameters make it 0 on the whole range, as a zero spread does; may fork.

    Otherwise it is 0 only at single points, for it is a polynomial or a power series that is not 0.
    """
    var, parts = stretch.var, tuple(varying(expr, stretch.var))
    if stretch.given.decide(n.both(*(n.eq(c, 0) for _, c in terms_in(expr, parts)))):
        return True
    if parts == (var,):
        return False
    if stretch.inside.holds(analytic_where(expr)):
        low, high = stretch.low, stretch.high
        if low in n.INFINITE:
            low = -n.ONE if high in n.INFINITE else high - 1
        step = n.ONE if high in n.INFINITE else (high - low) / 3
        if not stretch.given.decide(
            n.both(*(n.eq(substitute(expr, {var: low + k * step}), 0) for k in (1, 2)))
        ):
            return False
        if stretch.inside.holds(n.eq(expr, 0)):
            return True
    raise Unresolved("two formulas may be equal on a whole part of a range")


def _crossing(expr: Expr, stretch: Stretch, depth: int = 0, touches: bool = False) -> Expr | None:
    """A point inside the range where a factor is 0 or turns, or None if no factor changes sign.

    With `touches`, None means more: that no factor is 0 at a single point.
    """
    var, given, inside = stretch.var, stretch.given, stretch.inside
    for factor, k in factors(expr)[1]:
        if var not in n.symbols_of(factor):
            continue
        if inside.holds(n.ne(factor, 0)) if touches else k % 2 == 0 or not {-1, 1} <= inside.signs(factor):
            continue
        if any(_passes_zero(divisor, stretch) for divisor in dict.fromkeys(divisors(factor, var))):
            raise Unresolved("two formulas could not be compared across a pole")
        slope = derivative(factor, var)
        if depth > (0 if n.contains(factor, sp.sin | sp.cos) else MAX_DERIVATIVES):
            raise Unresolved("the levels at which two formulas cross could not be found")
        if var in n.symbols_of(slope) and (turn := _crossing(slope, stretch, depth + 1)) is not None:
            if n.contains(turn, n.RootOf) or size(slope) > size(factor) + 10:
                raise Unresolved("the levels at which two formulas cross could not be found")
            return turn
        first, last = stretch.at_start(factor), stretch.at_end(factor)
        for direction in (1, -1):
            below, above = oriented((first, last), direction)
            if given.possible(n.both(n.lt(below, 0), n.lt(0, above))) is not False:
                if given.decide(n.lt(neat(below, given), 0)) and given.decide(n.lt(0, neat(above, given))):
                    return neat(invert(factor, n.ZERO, direction, stretch), given)
    return None


def _passes_zero(divisor: Expr, stretch: Stretch) -> bool:
    """Whether a divisor may be 0 inside the range; may fork."""
    if stretch.inside.holds(n.ne(divisor, 0)):
        return False
    if _is_numeric(divisor, stretch):
        return bool(zeros(divisor, stretch.var, stretch.low, stretch.high))
    return _crossing(divisor, stretch, touches=True) is not None


def _among_rational(choice: n.Choice, stretch: Stretch) -> list[Piece] | None:
    """The least or greatest of rational functions over the rationals, without leaving FLINT."""
    pairs = [pair for arg in choice.args if (pair := univariate(arg, stretch.var))]
    if len(pairs) < len(choice.args) or len(pairs) > 6:
        return None
    low, high = stretch.low, stretch.high
    gaps = [a[0] * b[1] - a[1] * b[0] for a, b in combinations(pairs, 2)] + [p[1] for p in pairs]
    parts = [f for gap in gaps if gap.degree() > 0 for f, _ in gap.factor()[1]]
    ends = flint(low), flint(high)
    lines = {root for f in parts if f.degree() == 1 and ends[0] < (root := -f[0] / f[1]) < ends[1]}
    curves = {str(f): f for f in parts if f.degree() > 1}
    roots = [*map(exact, lines), *(x for f in curves.values() for x in real_roots(f))]
    points = rising([x for x in roots if order(low, x) < 0 and order(x, high) < 0])
    pick, pieces = min if isinstance(choice, n.Least) else max, []
    for start, end in pairwise([low, *points, high]):
        x = (
            (flint(start) + flint(end)) / 2
            if start.is_Rational and end.is_Rational
            else flint(between(start, end))
        )
        best = pick(range(len(pairs)), key=lambda k, x=x: pairs[k][0](x) / pairs[k][1](x))  # type: ignore[misc]
        pieces.append(Piece(start, end, choice.args[best]))
    return pieces


def joined(pieces: Iterable[Piece], var: Symbol) -> Expr:
    """The left-continuous formula that has these pieces."""
    *earlier, last = pieces
    return n.cases([*((p.formula, n.le(var, p.end)) for p in earlier), (last.formula, n.TRUE)])


def by_sign(expr: Expr, stretch: Stretch) -> list[Piece]:
    """The pieces on which a formula is positive (1), negative (-1) or 0, but for single points."""
    return split(n.cases([(1, n.lt(0, expr)), (-1, n.lt(expr, 0)), (0, n.TRUE)]), stretch)


def last_level(gap: Expr, stretch: Stretch, strict: bool = False) -> Expr:
    """The supremum of the points where a nondecreasing formula is at most (or below) 0.

    It is the start of the range if there are none.
    """

    def below(value: Expr, strictly: bool = False) -> n.Condition:
        turned = value.as_coeff_Mul()[0].is_negative
        return (n.lt if strict or strictly else n.le)(*((0, -value) if turned else (value, 0)))

    branches: list[tuple[Expr, n.Condition]] = []
    for start, end, formula in reversed(split(gap, stretch)):
        part = replace(stretch, low=start, high=end)
        first, last = (neat(value, part.given) for value in (part.at_start(formula), part.at_end(formula)))
        branches.append((end, below(last)))
        crosses = n.both(below(first), n.negate(below(last)))
        if part.given.possible(crosses) is not False:
            known = [
                p for p, value in ((start, first), (end, last)) if part.given.evident_signs(value) == {0}
            ]
            narrowed(part, crosses).require_no_rest(formula)
            root = known[0] if known else invert(formula, n.ZERO, 1, narrowed(part, crosses))
            # The value at the start may be only a limit, where the inverse has none.
            is_reached = part.given.holds(substitute(domain_of(formula), {part.var: start}))
            branches.append((root, below(first, strictly=not is_reached)))
    return resolve(n.cases([*branches, (stretch.low, n.TRUE)]), stretch.given)


def flattened(expr: Expr, var: Symbol, low: Expr = -sp.oo, high: Expr = sp.oo) -> Expr:
    """A formula in one variable alone, as one list of cases with the single points settled too."""
    pieces = split(expr, Stretch(var, low, high, NOTHING))
    points = rising([*(p.end for p in pieces[:-1]), *_boundaries(expr, var, low, high)])
    spans: list[list[Expr]] = []  # each is a formula, its start and end, and whether those belong
    for start, end in pairwise([low, *points, high]):
        formula = next(p.formula for p in pieces if order(end, p.end) <= 0)
        closed = start == low and low not in n.INFINITE
        if start != low:
            value = resolve(substitute(expr, {var: start}), NOTHING)
            before = spans[-1][0]
            fits = [constant_signs(substitute(f, {var: start}) - value) == {0} for f in (before, formula)]
            if before == formula and (fits[0] or value is formula is sp.nan):
                spans[-1][2] = end
                continue
            if fits[0] and not (fits[1] and before == 0):
                spans[-1][4] = True
            elif not (closed := fits[1]):
                spans.append([value, start, start, True, True])
        spans.append([formula, start, end, closed, end == high])
    branches = [
        (neat(f, NOTHING, var), span(var, a, b, first, last))
        for f, a, b, first, last in spans
        if not n.undefined(f)
    ]
    if len(branches) == len(spans) and any(value == 0 for value, _ in branches):
        branches = [*(branch for branch in branches if branch[0] != 0), (n.ZERO, n.TRUE)]
    return n.cases(branches)


def _boundaries(expr: Expr, var: Symbol, low: Expr, high: Expr) -> list[Expr]:
    """The points at which a condition may single out a value of its own."""
    found: list[Expr] = []
    for relation in n.subterms(expr):
        if isinstance(relation, n.Relation):
            for start, end, gap in split(relation.difference, Stretch(var, low, high, NOTHING)):
                found += [
                    *([] if n.undefined(gap) else zeros(gap, var, start, end)),
                    *([end] if end != high else []),
                ]
    return found


def span(var: Expr, start: Expr, end: Expr, with_start: bool, with_end: bool) -> n.Condition:
    """The condition that a value lies in an interval."""
    if start == end and with_start and with_end:
        return n.eq(var, start)
    return n.both((n.le if with_start else n.lt)(start, var), (n.le if with_end else n.lt)(var, end))
