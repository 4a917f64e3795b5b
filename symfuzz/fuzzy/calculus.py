"""The built-ins that act on real formulas alone."""

from __future__ import annotations

from contextlib import suppress
from itertools import pairwise

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.calculus import derivative
from symfuzz.algebra.domains import domain_of
from symfuzz.algebra.forms import neat
from symfuzz.algebra.integrals import integrate
from symfuzz.algebra.inverse import Stretch, invert
from symfuzz.algebra.monotone import Run, runs
from symfuzz.algebra.pieces import span, split
from symfuzz.algebra.quantifiers import has_open_choice
from symfuzz.algebra.regions import plain
from symfuzz.algebra.resolve import resolve, simplify_condition
from symfuzz.algebra.substitution import substitute
from symfuzz.errors import DomainError, Unresolved
from symfuzz.fuzzy.cuts import relevant
from symfuzz.fuzzy.registry import builtin


@builtin("function")
def asin(given: Assumptions, x: Expr) -> Expr:
    """The inverse of the sine, with values in [-pi/2, pi/2]."""
    return sp.asin(x)


@builtin("function")
def acos(given: Assumptions, x: Expr) -> Expr:
    """The inverse of the cosine, with values in [0, pi]."""
    return sp.acos(x)


@builtin("function")
def nth_root(given: Assumptions, x: Expr, index: Expr) -> Expr:
    """The real root of any index. An odd root of a negative number is negative."""
    if index.is_odd:
        found: Expr = resolve(
            n.cases([(x ** (1 / index), n.le(0, x)), (-((-x) ** (1 / index)), n.TRUE)]), given
        )
        return found
    if not given.holds(needs := n.both(n.le(0, x), n.lt(0, index))):
        raise DomainError(
            "this root is not a real number", "Assume that what is under it is not negative.", needs
        )
    return x ** (1 / index)


@builtin("function", "Gamma")
def gamma(given: Assumptions, s: Expr, x: Expr | None = None) -> Expr:
    """The Gamma function for s > 0 or, given x, the upper incomplete one."""
    if s.is_Rational and abs(s) > (5000 if x is None else 200):
        raise DomainError(
            "this value of `Gamma` is too large to write down", "Use a smaller argument.", n.FALSE
        )
    return sp.gamma(s) if x is None else sp.uppergamma(s, x)


@builtin("question")
def integral(given: Assumptions, expr: Expr, variable: Symbol, start: Expr, end: Expr) -> Expr:
    """The definite integral, in closed form where there is one."""
    t = n.private("t", 4)
    return integrate(substitute(expr, {variable: t}), t, start, end, given)


@builtin("function")
def diff(given: Assumptions, expr: Expr, variable: Symbol) -> Expr:
    """The derivative. It is undefined at a kink or a jump."""
    if has_open_choice(expr):
        raise Unresolved(
            "an optimum that is not unique has no derivative", "Ask about the program's `.value`."
        )
    slope = derivative(expr, variable)
    if not n.contains(expr, n.Choice):
        return slope
    with suppress(Unresolved):
        return _slopes(expr, variable, relevant(given, expr))
    edges = [r.difference for r in n.subterms(sp.Tuple(expr, slope)) if isinstance(r, n.Relation)]
    smooth = n.both(*(plain(n.ne(edge, 0), given) for edge in edges if variable in n.symbols_of(edge)))
    found: Expr = resolve(n.cases([(slope, smooth)]), given)
    return found


def _slopes(expr: Expr, var: Symbol, given: Assumptions) -> Expr:
    """The derivative piece by piece, undefined where two pieces do not join smoothly."""
    parameters = Assumptions(c for c in given.conditions if var not in n.symbols_of(c))
    line = Stretch(var, -sp.oo, sp.oo, parameters)
    pieces = split(expr, line, merge=False)
    slopes = [
        piece.formula if n.undefined(piece.formula) else derivative(piece.formula, var) for piece in pieces
    ]
    kinks = []
    for k, (before, after) in enumerate(pairwise(pieces)):
        sides = [(before.formula, after.formula), (before.formula, expr), (slopes[k], slopes[k + 1])]
        same = n.both(*(n.both(domain_of(a), domain_of(b), n.eq(a, b)) for a, b in sides))
        kinks += [] if parameters.decide(substitute(same, {var: before.end})) else [n.ne(var, before.end)]
    branches = [
        (neat(slope, parameters, var), span(var, start, end, start not in n.INFINITE, False))
        for (start, end, _), slope in zip(pieces, slopes, strict=True)
        if not n.undefined(slope)
    ]
    if len(branches) == len(pieces):
        branches = [(slope, n.lt(var, piece.end)) for (slope, _), piece in zip(branches, pieces, strict=True)]
    return resolve(n.cases([(n.cases(branches), n.both(*kinks))]), given)


@builtin("function")
def subs(given: Assumptions, expr: Expr, variable: Symbol, value: Expr) -> Expr:
    """The formula with a value put in for a variable."""
    found: Expr = resolve(substitute(expr, {variable: value}), given)
    return found


@builtin("function")
def root_of(given: Assumptions, expr: Expr, variable: Symbol, start: Expr, end: Expr) -> Expr:
    """The one zero of a formula in a closed range."""
    stretch, hint = Stretch(variable, start, end, given), "Give a range that holds exactly one zero."
    if not given.holds(n.lt(start, end)):
        raise DomainError(
            "the range of `root_of` may be empty", "Give its lower end first.", n.lt(start, end)
        )
    slopes = stretch.inside.signs(derivative(expr, variable))
    steady = len(slopes - {0}) == 1 and not n.contains(expr, n.Cases if 0 not in slopes else n.Choice)
    closed = given & span(variable, start, end, True, True)
    branches = []
    if whole := steady and closed.holds(domain_of(expr)):
        parts = [Run(stretch, expr, max(slopes, key=abs), stretch.at_start(expr), stretch.at_end(expr))]
    else:
        parts = runs(expr, stretch, "this has no root")
        for point in (start, *(part.stretch.high for part in parts)):  # a limit need not be the value
            there = n.both(domain_of(expr), n.eq(expr, 0))
            zero = (
                n.FALSE
                if point in n.INFINITE
                else simplify_condition(substitute(there, {variable: point}), given)
            )
            branches += [(point, zero)] * (zero != n.FALSE)
    for part, formula, direction, first, last in parts:
        low, high = (first, last)[:: direction or 1]
        below = n.le if whole or not direction else n.lt
        crosses = n.both(below(low, 0), below(0, high))
        if given.possible(crosses) is not False:
            if not direction or not given.holds(n.implies(crosses, n.lt(low, high))):
                raise DomainError(
                    "`root_of` finds more than one zero in this range",
                    hint,
                    n.negate(crosses) if not direction else n.lt(low, high),
                )
            branches.append((resolve(invert(formula, n.ZERO, direction, part), given & crosses), crosses))
    if not branches:
        raise DomainError("`root_of` finds no zero in this range", hint, n.FALSE)
    for k, (root, crosses) in enumerate(branches):
        for other, too in branches[:k]:
            if not given.holds(n.implies(n.both(crosses, too), n.eq(root, other))):
                raise DomainError(
                    "`root_of` finds more than one zero in this range", hint, n.negate(n.both(crosses, too))
                )
    found: Expr = neat(resolve(n.cases(branches), given), given)
    return found


@builtin("function")
def last_level(given: Assumptions, expr: Expr, variable: Symbol, start: Expr, end: Expr) -> Expr:
    """The supremum of the points of a range at which a nondecreasing formula is at most 0."""
    inside = Stretch(variable, start, end, given).inside
    other = n.private("t", 5)
    later = inside & n.both(n.lt(variable, other), n.lt(other, end))
    smooth = not n.contains(expr, n.Cases) and inside.holds(n.le(0, derivative(expr, variable)))
    # Across a pole, a slope that is never negative does not keep a formula from falling.
    needs = (need for need in n.conjuncts(domain_of(expr)) if variable in n.symbols_of(need))
    smooth = smooth and all(map(inside.holds, needs))
    if not (smooth or later.holds(n.le(expr, substitute(expr, {variable: other})))):
        raise Unresolved("the formula of `last_level` could not be shown to be nondecreasing")
    return n.LastLevel.bind(expr, (variable, start, end))


@builtin("function")
def min_over(given: Assumptions, expr: Expr, *ranges: Expr) -> Expr:
    """The least value of a continuous formula on a box: min_over(f, x, from, to, y, from, to, …)."""
    triples = list(zip(ranges[::3], ranges[1::3], ranges[2::3], strict=False))
    if not ranges or len(ranges) % 3 or not all(v.is_Symbol for v, _, _ in triples):
        raise DomainError(
            "`min_over` needs a variable and two ends for each range",
            "Write min_over(f, x, from, to).",
            n.FALSE,
        )
    ordered = n.both(*(n.le(a, b) for _, a, b in triples))
    if not given.holds(ordered):
        raise DomainError("a range of `min_over` may be empty", "Give its lower end first.", ordered)
    box = given & n.both(*(c for v, a, b in triples for c in (n.le(a, v), n.le(v, b))))
    if n.contains(expr, n.Cases) or not box.holds(domain_of(expr)):
        raise Unresolved("the formula of `min_over` could not be shown to be continuous on its box")
    return n.MinOver.bind(expr, *triples)
