"""The derivative with its exceptions: where the usual rules give it, and what it is at the other points."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.convergence import require_convergence
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.analysis.limits import limit
from symfuzz.algebra.analysis.monotone import value_at
from symfuzz.algebra.analysis.pieces import Piece, span, split
from symfuzz.algebra.analysis.quantifiers import for_all
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions, by_cases
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.forms.regions import plain
from symfuzz.algebra.nodes import oriented
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import domain_of, steady_where, with_plain_powers
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, Unresolved

MAX_CASES = 12


class Slope(NamedTuple):
    """Where `known` holds, the formula is the derivative, and has no value only if there is none."""

    formula: Expr
    known: n.Condition = n.TRUE


def slope_of(expr: Expr, var: Symbol, at: Expr, given: Assumptions) -> Slope:
    """The derivative at a point, of a formula that has a value there. `given` is not about `var`.

    At the edge of the formula's domain, it is taken from the one side.
    """
    if var not in n.symbols_of(expr):
        return Slope(n.ZERO)
    formula = derivative(expr, var)
    regular = substitute(_regular(expr, var, given), {var: at})
    if (given & substitute(domain_of(expr), {var: at})).holds(regular):
        return Slope(resolve(substitute(formula, {var: at}), given))
    with suppress(Unresolved):
        if n.is_constant(at):
            return Slope(by_cases(lambda case: _at_point(expr, var, at, case), given, MAX_CASES))
        whole = by_cases(lambda case: _on_line(expr, var, case), given, MAX_CASES)
        return Slope(resolve(substitute(whole, {var: at}), given))
    return Slope(resolve(substitute(formula, {var: at}), given & regular), regular)


def _regular(expr: Expr, var: Symbol, given: Assumptions) -> n.Condition:
    """Enough for the usual rules to hold: the point is on no edge, and their result has a value."""
    formula = derivative(expr, var)
    needs = [domain_of(formula)]
    stack, seen = [expr, formula], set()
    while stack:
        part = stack.pop()
        if part in seen or var not in n.symbols_of(part):
            continue
        seen.add(part)
        if isinstance(part, n.Binder):
            needs.append(_binder_is_smooth(part, var, given))
            stack += [end for _, *ends in part.ranges for end in ends]
            continue
        if isinstance(part, n.LowerEnd | n.UpperEnd):  # it may jump anywhere
            return n.FALSE
        if isinstance(part, n.Relation):
            needs += [plain(n.ne(part.difference, 0), given), steady_where(part.difference, var)]
        stack += part.args
    return n.both(*needs)


def _binder_is_smooth(binder: n.Binder, var: Symbol, given: Assumptions) -> n.Condition:
    body, bound, start, end = binder.args[:4]
    if isinstance(binder, n.RootOf):  # the implicit function theorem
        return substitute(n.both(*(_regular(body, x, given) for x in (var, bound))), {bound: binder})
    if isinstance(binder, n.LastLevel):
        return n.FALSE
    moved = (x for x in (start, end) if var in n.symbols_of(x))
    at_ends = n.both(*(substitute(_regular(body, bound, given), {bound: x}) for x in moved))
    if var not in n.symbols_of(body):
        return at_ends
    if any(isinstance(part, n.Cases) and var in n.symbols_of(part) for part in n.subterms(body)):
        return n.FALSE  # it may jump between two cases that have one slope
    # Leibniz's rule holds if each term of the slope is an integrable factor times a continuous one.
    needs = []
    start, end = (end, start) if given.holds(n.le(end, start)) else (start, end)
    closed, inside = (
        n.either(span(bound, start, end, x, x), span(bound, end, start, x, x)) for x in (True, False)
    )
    for term in sp.Add.make_args(derivative(body, var)):
        fixed, moving = term.as_independent(var, as_Add=False)
        if {start, end} & set(n.INFINITE) or n.contains(moving, n.Inert):
            return n.FALSE
        try:
            if not given.holds(n.implies(closed, domain_of(fixed))):
                if not given.holds(n.le(start, end)):
                    return n.FALSE
                require_convergence(fixed, Stretch(bound, start, end, given))
            domain = with_plain_powers(domain_of(moving))
            needs += [substitute(domain, {bound: x}) for x in (start, end)]
            if not given.holds(n.implies(n.both(inside, *needs), domain)):
                needs.append(for_all(domain, inside, {bound}, given, every_point=True))
        except (Unresolved, DomainError):
            return n.FALSE
    return n.both(at_ends, *needs)


def _smooth_pieces(expr: Expr, stretch: Stretch) -> list[Piece]:
    """Pieces inside which the usual rules hold. One on which the formula has no value holds NaN."""
    found = []
    for start, end, formula in split(expr, stretch, merge=False):
        if n.undefined(formula):
            found.append(Piece(start, end, sp.nan))
            continue
        regular = _regular(formula, stretch.var, stretch.given)
        kinds = n.cases([(0, n.negate(domain_of(formula))), (1, regular), (2, n.TRUE)])
        for low, high, kind in split(kinds, replace(stretch, low=start, high=end), merge=False):
            if kind == 2:
                raise Unresolved("a derivative could not be found where the usual rules fail")
            found.append(Piece(low, high, formula if kind else sp.nan))
    return found


def _between(expr: Expr, var: Symbol, point: Expr, sides: tuple[Expr, Expr], given: Assumptions) -> Expr:
    """The derivative at a point, from the formulas that hold just below and just above it."""
    value = value_at(expr, var, point, given)
    if n.undefined(value) or not given.decide(substitute(domain_of(expr), {var: point})):
        return sp.nan
    slopes = []
    for side, formula in zip((-1, 1), sides, strict=True):
        if n.undefined(formula):
            continue
        if given.decide(substitute(n.both(domain_of(formula), _regular(formula, var, given)), {var: point})):
            if not given.decide(n.eq(substitute(formula, {var: point}), value)):
                return sp.nan
            slopes.append(substitute(derivative(formula, var), {var: point}))
        elif any(isinstance(p, n.Inert) and var in n.symbols_of(p) for p in n.subterms(formula)):
            raise Unresolved("it could not be decided whether an implicit value has a derivative")
        else:
            near = given & n.lt(*oriented((point, var), side))
            slopes.append(limit((formula - value) / (var - point), var, point, side, near))
    if not slopes:
        raise Unresolved("a formula has no values around a point, so it has no derivative there")
    same = not set(slopes) & set(n.INFINITE) and given.decide(n.eq(slopes[0], slopes[-1]))
    return resolve(slopes[0], given) if same else sp.nan


def _at_point(expr: Expr, var: Symbol, point: Expr, given: Assumptions) -> Expr:
    below = _smooth_pieces(expr, Stretch(var, point - 1, point, given))[-1]
    above = _smooth_pieces(expr, Stretch(var, point, point + 1, given))[0]
    return _between(expr, var, point, (below.formula, above.formula), given)


def _on_line(expr: Expr, var: Symbol, given: Assumptions) -> Expr:
    """The derivative piece by piece, and at each point where two pieces meet."""
    pieces = _smooth_pieces(expr, Stretch(var, -sp.oo, sp.oo, given))
    slopes = [f if n.undefined(f) else neat(derivative(f, var), given, var) for _, _, f in pieces]
    points, kinks = [], []
    for (before, after), above in zip(pairwise(pieces), slopes[1:], strict=True):
        slope = _between(expr, var, before.end, (before.formula, after.formula), given)
        fits = n.both(domain_of(above), n.eq(above, slope))
        if n.undefined(slope):
            kinks.append(n.ne(var, before.end))
        elif not given.holds(substitute(fits, {var: before.end})):
            points.append((slope, n.eq(var, before.end)))
    if any(map(n.undefined, slopes)):
        spans = (span(var, start, end, start not in n.INFINITE, False) for start, end, _ in pieces)
    else:
        spans = (n.lt(var, piece.end) for piece in pieces)
    branches = [(slope, where) for slope, where in zip(slopes, spans, strict=True) if not n.undefined(slope)]
    return n.cases([(n.cases([*points, *branches]), n.both(*kinks))])
