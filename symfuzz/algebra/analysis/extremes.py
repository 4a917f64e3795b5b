"""The least value of a continuous formula on a box, in closed form where that can be had."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.pieces import innermost_choice
from symfuzz.algebra.analysis.signs import is_nonnegative
from symfuzz.algebra.analysis.zeros import zeros
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.changes import varying
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import analytic_where
from symfuzz.algebra.terms.polys import coefficients, factored, factors
from symfuzz.algebra.terms.substitution import bind, substitute
from symfuzz.errors import Unresolved

Ends = tuple[Expr, Expr]
Box = dict[Symbol, Ends]
MAX_CANDIDATES = 40


def in_box(box: Box) -> n.Condition:
    return n.both(*(c for var, (low, high) in box.items() for c in (n.le(low, var), n.le(var, high))))


def direction(body: Expr, var: Symbol, where: Assumptions) -> int:
    """1 if the formula was shown never to fall with the variable, -1 if never to rise, else 0."""
    return next((sign for sign in (1, -1) if never_falls(sign * body, var, where)), 0)


def never_falls(body: Expr, var: Symbol, where: Assumptions) -> bool:
    """The slope must not be negative, and may fail to exist only at isolated values of the variable."""
    slope = derivative(body, var)
    slope = slope if n.contains(slope, n.Choice) else factored(slope)
    bases = [p.base for p in n.subterms(slope) if p.is_Pow and p.exp.is_negative]
    if not is_nonnegative(slope, where & n.both(*(n.ne(base, 0) for base in bases)), derivatives=1):
        return False
    for factor in dict.fromkeys(f for base in bases for f in _vanishing(base)):
        if where.holds(n.ne(factor, 0)):
            continue
        if var in n.symbols_of(factor):
            simple = n.either(n.ne(factor, 0), n.ne(derivative(factor, var), 0))
            analytic = n.symbols_of(factor) == {var} and where.holds(analytic_where(factor))
            if n.contains(factor, n.Choice) or not (analytic or where.holds(simple)):
                return False
        else:  # it can be 0 at every value of the variable, so that face is looked at by itself
            face = substitute(body, {factor: 0}) if factor.is_Symbol else sp.nan
            if n.undefined(face) or not never_falls(face, var, where & n.eq(factor, 0)):
                return False
    return True


def _vanishing(expr: Expr) -> Iterator[Expr]:
    """The factors of a formula, and of its radicands, by which it can be 0."""
    for factor, k in factors(expr)[1]:
        if k > 0:
            yield from _vanishing(factor.base) if factor.is_Pow and factor.exp.is_Rational else [factor]


def least_on(body: Expr, box: Box, outer: Box, given: Assumptions) -> Expr:
    """The minimum over `box`, which lies within `outer` wherever the assumptions hold.

    A variable in which the formula is monotone goes to one end. For any other, the minimum is at an
    end, a kink or a stationary point; each of these is clamped to the range and becomes a candidate.
    """
    body, box = _fix_monotone(body, box, outer, given)
    try:
        if len(box) > 2:
            raise Unresolved("too many variables")
        values = [body]
        for var, ends in box.items():
            points = [(v, p) for v in values for p in _places(v, var, ends, outer, given)]
            values = list(dict.fromkeys(substitute(value, {var: point}) for value, point in points))
            if len(values) > MAX_CANDIDATES:
                raise Unresolved("too many candidates")
        return n.least(*values)
    except Unresolved:
        return bind(n.MinOver, body, *((var, *ends) for var, ends in box.items()))


def _fix_monotone(body: Expr, box: Box, outer: Box, given: Assumptions) -> tuple[Expr, Box]:
    whole = given & in_box(outer)
    turns = {var: direction(body, var, whole) for var in box}
    while True:
        body = substitute(body, {var: box[var][1 if turn < 0 else 0] for var, turn in turns.items() if turn})
        box = {var: ends for var, ends in box.items() if var in n.symbols_of(body)}
        if not box or not any(turns.values()):
            return body, box
        turns = {var: direction(body, var, given & in_box(box)) for var in box}


def _places(body: Expr, var: Symbol, ends: Ends, outer: Box, given: Assumptions) -> list[Expr]:
    if var not in n.symbols_of(body):
        return [ends[0]]
    inside = given & in_box(outer)
    critical = list(_critical(body, var))
    divisors = (p.base for x in critical for p in n.subterms(x) if p.is_Pow and p.exp.is_negative)
    constants = (f for divisor in divisors for f in _vanishing(divisor) if n.is_constant(f))
    if not all(inside.holds(n.ne(c, 0)) for c in constants):
        raise Unresolved("the slope's formula may have no value")
    gaps = dict.fromkeys(f for gap in critical for f, _ in factors(gap)[1] if var in n.symbols_of(f))
    points = [
        p
        for gap in gaps
        if not inside.holds(n.ne(gap, 0))
        for p in _solutions(gap, var, outer[var], ends[0], inside)
    ]
    return [*ends, *(n.least(n.greatest(point, ends[0]), ends[1]) for point in dict.fromkeys(points))]


def _critical(body: Expr, var: Symbol) -> Iterator[Expr]:
    """Formulas without choices, among whose zeros and poles are all kinks and stationary points."""
    pending = [(body, True)]
    for _ in range(400):
        if not pending:
            return
        expr, smooth = pending.pop()
        if var not in n.symbols_of(expr) or n.undefined(expr):
            continue
        if (choice := innermost_choice(expr)) is None:
            yield derivative(expr, var) if smooth else expr
            continue
        for value, where in n.guarded(choice):
            pending.append((substitute(expr, {choice: value}), smooth))
            pending += [(relation.difference, False) for relation in n.relations(where)]
    raise Unresolved("too many candidates")


def _solutions(gap: Expr, var: Symbol, outer: Ends, harmless: Expr, given: Assumptions) -> list[Expr]:
    if n.symbols_of(gap) == {var} and not n.contains(gap, n.Unspecified):
        low, high = (
            end if n.is_constant(end) else far for end, far in zip(outer, (-sp.oo, sp.oo), strict=True)
        )
        return list(zeros(gap, var, low, high))
    if gap.is_Pow and varying(gap, var) == [gap]:
        parts = (f for f, _ in factors(gap.base)[1] if var in n.symbols_of(f))
        return [point for part in parts for point in _solutions(part, var, outer, harmless, given)]
    terms = coefficients(gap, var)
    if terms is None or len(terms) > 3:
        raise Unresolved("the stationary points could not be solved for")
    c, b, a = [*terms, n.ZERO][:3]
    radicand = factored(b * b - 4 * a * c)
    found = [(-c / b, n.both(n.eq(a, 0), n.ne(b, 0)))] if b != 0 else []
    if a != 0:
        found += [
            ((s * sp.sqrt(radicand) - b) / (2 * a), n.both(n.ne(a, 0), n.le(0, radicand))) for s in (-1, 1)
        ]
    answers = [(point, where, given.settles(where)) for point, where in found]
    return [
        point if sure else n.cases([(point, where), (harmless, n.TRUE)])
        for point, where, sure in answers
        if sure is not False
    ]
