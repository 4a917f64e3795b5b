"""The built-ins that act on real formulas alone."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.extremes import least_on, never_falls
from symfuzz.algebra.analysis.inverse import Stretch, invert
from symfuzz.algebra.analysis.limits import eventually
from symfuzz.algebra.analysis.limits import limit as one_sided
from symfuzz.algebra.analysis.monotone import Run, runs
from symfuzz.algebra.analysis.pieces import span, split
from symfuzz.algebra.analysis.quantifiers import for_all, has_open_choice
from symfuzz.algebra.analysis.resolve import resolve, simplify_condition
from symfuzz.algebra.analysis.slopes import Slope, slope_of
from symfuzz.algebra.assumptions import Assumptions, Fork, by_cases, explore
from symfuzz.algebra.deciding.constants import is_false
from symfuzz.algebra.enclosures import delicate
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.integration.integrals import integrate
from symfuzz.algebra.nodes import oriented
from symfuzz.algebra.summation.wholes import as_integer
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import (
    analytic_where,
    continuous_where,
    domain_of,
    infinite_where,
    may_be_infinite,
)
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.polys import linear
from symfuzz.algebra.terms.substitution import bind, substitute
from symfuzz.errors import DomainError, Unresolved
from symfuzz.fuzzy.cuts import negative, relevant
from symfuzz.fuzzy.registry import builtin


@builtin("function")
def nth_root(given: Assumptions, x: Expr, index: Expr) -> Expr:
    """The real root of any index. An odd root of a negative number is negative."""
    with suppress(DomainError, Unresolved):
        index = as_integer(index)
    if index.is_odd:
        found: Expr = resolve(
            n.cases([(x ** (1 / index), n.le(0, x)), (-((-x) ** (1 / index)), n.TRUE)]), given
        )
        return found
    if not given.holds(needs := n.both(n.le(0, x), n.lt(0, index))):
        hint = "Assume that what is under it is not negative."
        if not n.is_constant(index) and given.possible(needs) is False:
            raise Unresolved("it is not known whether this root is an odd one", "Give its index a value.")
        raise DomainError("this root is not a real number", hint, needs, partial=not index.is_Rational)
    return x ** (1 / index)


@builtin("function", "Gamma")
def gamma(given: Assumptions, s: Expr, x: Expr | None = None) -> Expr:
    """The Gamma function for s > 0 or, given x, the upper incomplete one."""
    return delicate.gamma(s, x)


@builtin("question")
def integral(given: Assumptions, expr: Expr, variable: Symbol, start: Expr, end: Expr) -> Expr:
    """The definite integral, in closed form where there is one."""
    t = n.private("t", "integral")
    body = substitute(expr, {variable: t})
    inside = n.either(span(t, start, end, False, False), span(t, end, start, False, False))
    real = n.both(*(need for need in n.conjuncts(domain_of(body)) if not isinstance(need, n.Differs)))
    with suppress(Unresolved):
        if not (given & inside).holds(real) and given.possible(for_all(real, inside, {t}, given)) is False:
            raise DomainError(
                "the integrand is not a real number on part of the range", "Narrow the range.", n.FALSE
            )
    return integrate(body, t, start, end, given)


def slope_at(given: Assumptions, expr: Expr, variable: Symbol, point: Expr) -> Slope:
    if has_open_choice(expr):
        raise Unresolved(
            "an optimum that is not unique has no derivative", "Ask about the program's `.value`."
        )
    return slope_of(expr, variable, point, relevant(given, expr, point))


@builtin("function")
def diff(given: Assumptions, expr: Expr, variable: Symbol) -> Expr:
    """The derivative. It is undefined at a kink or a jump, and wherever it could not be found."""
    t = n.private("t", "diff")
    formula, known = slope_at(given, substitute(expr, {variable: t}), t, variable)
    if (given & domain_of(formula)).holds(known):
        return formula
    found: Expr = n.cases([(formula, known)])
    return found


def require_a_value(expr: object, point: dict[Symbol, Expr]) -> None:
    """SymPy would multiply two roots of negative numbers, and divide by an infinite denominator."""
    if isinstance(expr, Expr) and is_false(substitute(domain_of(expr), point)):
        where = ", ".join(f"{symbol.name} = {show(value)}" for symbol, value in point.items())
        raise DomainError(f"the formula has no real value at {where}", "Check its domain.", n.FALSE)


@builtin("function")
def subs(given: Assumptions, expr: Expr, variable: Symbol, value: Expr) -> Expr:
    """The formula with a value put in for a variable."""
    require_a_value(expr, {variable: value})
    found: Expr = resolve(substitute(expr, {variable: value}), given)
    return found


def _is_numeric(expr: Expr, var: Symbol, start: Expr, end: Expr) -> bool:
    whole = sp.Tuple(expr, start, end)
    opaque = n.contains(whole, n.Unspecified) or whole.has(*n.INFINITE)
    return n.symbols_of(whole) <= {var} and n.is_constant(end - start) and start != end and not opaque


def _least_of_pieces(expr: Expr, stretch: Stretch) -> Expr:
    """Each piece must reach the formula's own values at its ends."""
    var, given, found = stretch.var, stretch.given, []
    for start, end, formula in split(expr, stretch, merge=False):
        values = [
            [resolve(substitute(x, {var: point}), given) for x in (expr, formula)] for point in (start, end)
        ]
        if n.contains(formula, n.Cases) or any(
            n.undefined(a) or n.undefined(b) or not given.holds(n.eq(a, b)) for a, b in values
        ):
            raise Unresolved("the formula of `min_over` could not be shown to be continuous on its box")
        found.append(min_over(given, formula, var, start, end))
    least: Expr = resolve(n.least(*found), given)
    return least


def _candidates(expr: Expr) -> list[Expr]:
    """Formulas of which this one is the least."""
    if isinstance(-expr, n.Greatest):
        expr = negative(-expr)
    return list(expr.args) if isinstance(expr, n.Least) else [expr]


@builtin("function")
def root_of(given: Assumptions, expr: Expr, variable: Symbol, start: Expr, end: Expr) -> Expr:
    """The one zero of a formula in a closed range."""
    stretch, hint = Stretch(variable, start, end, given), "Give a range that holds exactly one zero."
    if start not in n.INFINITE and given.holds(n.eq(start, end)):
        return resolve(
            n.cases([(start, substitute(n.both(domain_of(expr), n.eq(expr, 0)), {variable: start}))]), given
        )
    if not given.holds(n.lt(start, end)):
        raise DomainError(
            "the range of `root_of` may be empty", "Give its lower end first.", n.lt(start, end)
        )
    slopes = stretch.inside.signs(derivative(expr, variable))
    # Where the slope may be 0, the formula could rest at 0 for a while, unless it is analytic.
    steady = len(slopes - {0}) == 1 and not n.contains(expr, n.Cases)
    steady = steady and (0 not in slopes or stretch.inside.holds(analytic_where(expr)))
    closed = given & span(variable, start, end, True, True)
    branches = []
    if whole := steady and closed.holds(continuous_where(expr, variable)):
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
            if zero != n.FALSE:
                branches.append((point, zero))
    for part, formula, direction, first, last in parts:
        low, high = oriented((first, last), direction or 1)
        ends = oriented((part.low, part.high), direction or 1)  # the limit at an infinite end is not attained
        below, above = (n.le if not direction or (whole and end not in n.INFINITE) else n.lt for end in ends)
        crosses = n.both(below(low, 0), above(0, high))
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
    stretch = Stretch(variable, start, end, given)
    inside = stretch.inside
    other = n.private("t", "last level")
    later = inside & n.both(n.lt(variable, other), n.lt(other, end))
    smooth = not n.contains(expr, n.Cases) and never_falls(expr, variable, inside)
    # Across a pole, a slope that is never negative does not keep a formula from falling.
    needs = (need for need in n.conjuncts(domain_of(expr)) if variable in n.symbols_of(need))
    if not all(map(inside.holds, needs)):
        raise Unresolved(
            "the formula of `last_level` could not be shown to be nondecreasing: it may have a pole or a gap"
        )
    if not given.holds(n.le(start, end)):
        raise DomainError(
            "the range of `last_level` may be empty",
            "Give its lower end first.",
            n.le(start, end),
            partial=False,
        )
    rises = smooth or later.holds(n.le(expr, substitute(expr, {variable: other})))
    may_jump = n.contains(expr, n.Cases) or continuous_where(expr, variable) != continuous_where(expr)
    if rises and end not in n.INFINITE and may_jump:  # it may still fall at the very end
        last = substitute(expr, {variable: end})
        rises = n.undefined(last) or inside.holds(n.implies(domain_of(last), n.le(expr, last)))
    if not rises:
        raise Unresolved("the formula of `last_level` could not be shown to be nondecreasing")
    if (line := linear(expr, variable)) is not None and given.holds(n.lt(0, line[1])):
        return resolve(n.greatest(start, n.least(end, -line[0] / line[1])), given)
    if start not in n.INFINITE and inside.holds(n.lt(0, expr)):
        return start
    for far, limit, sign in ((start, stretch.at_start, -1), (end, stretch.at_end, 1)):
        if far in n.INFINITE and (there := limit(expr)) != far and not given.holds(n.lt(0, sign * there)):
            raise Unresolved("this `last_level` could not be shown to be finite")
    return bind(n.LastLevel, expr, (variable, start, end))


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
        raise DomainError(
            "a range of `min_over` may be empty", "Give its lower end first.", ordered, partial=False
        )
    plain = not (n.contains(expr, n.Unspecified | n.Binder) or sp.Tuple(expr, *ranges).has(*n.INFINITE))
    if len(triples) == 1 and n.contains(expr, n.Cases) and _is_numeric(expr, *triples[0]):
        return _least_of_pieces(expr, Stretch(*triples[0], given))
    if len(triples) == 1 and n.contains(expr, n.Cases) and plain and given.holds(n.lt(*ranges[1:])):
        return by_cases(lambda case: _least_of_pieces(expr, Stretch(*triples[0], case)), given)
    if plain and len(parts := _candidates(expr)) > 1:
        return resolve(n.least(*(min_over(given, part, *ranges) for part in parts)), given)
    box = given & n.both(*(c for v, a, b in triples for c in (n.le(a, v), n.le(v, b))))
    if (
        n.contains(expr, n.Cases)
        or not box.holds(continuous_where(expr, *ranges[::3]))
        or sp.Tuple(*ranges).has(*n.INFINITE)
    ):
        raise Unresolved("the formula of `min_over` could not be shown to be continuous on its box")
    if len(triples) == 1 and not n.contains(expr, n.Inert):
        whole = {var: (start, end) for var, start, end in triples}
        with suppress(Unresolved):
            return resolve(least_on(expr, whole, whole, given), given)
    return bind(n.MinOver, expr, *triples)


@builtin("function")
def max_over(given: Assumptions, expr: Expr, *ranges: Expr) -> Expr:
    """The greatest value of a continuous formula on a box."""
    return negative(min_over(given, -expr, *ranges))


def limit_at(
    given: Assumptions, expr: Expr, var: Symbol, point: Expr, finite: bool = False
) -> tuple[Expr, n.Condition]:
    """The limit from both sides, and where among the parameters there is one."""
    sides = [-1] if point is sp.oo else [1] if point is -sp.oo else [1, -1]
    if n.contains(expr, n.Unspecified | n.LastLevel | n.RootOf | n.Member | n.Binomial):
        raise Unresolved("a limit could not be found")
    fixed = (
        part
        for part in n.subterms(expr)
        if isinstance(part, n.Cases) and var not in n.symbols_of(n.both(*part.args[1::2]))
    )
    if not all(given.holds(n.negate(infinite_where(part))) for part in fixed if may_be_infinite(part)):
        raise Unresolved("a limit could not be found, of a value that is infinite for some parameters")
    needs = n.conjuncts(domain_of(expr))

    def from_side(side: int, case: Assumptions) -> Expr | None:
        near = case & (n.lt(0, -side * var) if point in n.INFINITE else n.lt(0, side * (var - point)))
        bases = (p.base for p in n.subterms(expr) if p.is_Pow and var in n.symbols_of(p.exp))
        if not all(near.holds(n.lt(0, base)) for base in bases):
            raise Unresolved("a limit could not be found", "Assume that the base of each power is positive.")
        for need in (need for need in needs if not near.holds(need)):
            if not _holds_beside(need, Stretch(var, point, point, case), side, near):
                if isinstance(need, n.Differs):
                    return None
                raise Unresolved("a formula is undefined near the point of its limit")
        return one_sided(expr, var, point, side, near)

    def in_case(case: Assumptions) -> Expr | None:
        values = [value for side in sides if (value := from_side(side, case)) is not None]
        if values and len(values) < len(sides):
            raise Unresolved("a formula is undefined on one side of the point of its limit")
        same = values and case.decide(n.eq(values[0], values[-1]))
        return values[0] if same and not (finite and values[0] in n.INFINITE) else None

    results = explore(in_case, given)
    if any(var in n.symbols_of(where) for _, where in results):
        raise Unresolved("a limit could not be found")
    rows = [(value, where) for value, where in results if value is not None]
    return n.cases(rows), n.either(*(where for _, where in rows))


def _holds_beside(need: n.Condition, at: Stretch, side: int, near: Assumptions) -> bool:
    """Whether a condition holds at all points close enough to one, on one side; may fork."""
    point = at.low
    try:
        return near.decide(eventually(need, at.var, point, side, near))
    except Fork:
        raise
    except Unresolved:
        low, high = oriented((point, n.ZERO if point in n.INFINITE else point + side), side)
        pieces = split(n.cases([(1, need), (0, n.TRUE)]), replace(at, low=low, high=high))
        return bool(pieces[0 if side > 0 else -1].formula)


@builtin("function")
def limit(given: Assumptions, expr: Expr, variable: Symbol, point: Expr) -> Expr:
    """The limit from both sides, or at an infinite point."""
    t = n.unused("t", expr, point, given.condition)
    return limit_at(given, substitute(expr, {variable: t}), t, point)[0]
