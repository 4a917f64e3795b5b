"""Where an integrand is singular, and whether its integral converges there."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.analysis.pieces import by_sign
from symfuzz.algebra.analysis.zeros import zeros
from symfuzz.algebra.assumptions import attempt
from symfuzz.algebra.terms.domains import continuous_where, function_needs
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.polys import factors, linear
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, Unresolved

MAY_VANISH = "a denominator may vanish inside the range of an integral"
_MARGINS = (sp.Rational(1, 10), sp.Rational(1, 1000))


def diverges(unless: n.Condition = n.FALSE) -> DomainError:
    if unless == n.FALSE:
        return DomainError("the integral diverges", "The quantity does not exist.", unless)
    return DomainError(
        f"the integral diverges unless {show(unless)[:300]}", "Assume that, or narrow the parameters.", unless
    )


def _poles(expr: Expr, stretch: Stretch) -> Iterator[Expr]:
    """Formulas at whose zeros the integrand has no value, or a kink as in sqrt(x^2)."""
    if isinstance(expr, n.Binder) and stretch.var in n.symbols_of(expr):
        body, bound, *ends = expr.args[:4]
        for end in (end for _, *pair in expr.ranges for end in pair):
            yield from _poles(end, stretch)
        yield from (pole for pole in _poles(body, stretch) if n.symbols_of(pole) <= n.symbols_of(expr))
        for pole in _poles(body, Stretch(bound, -sp.oo, sp.oo, stretch.inside)):
            at_ends = (substitute(pole, {bound: end}) for end in ends if end not in n.INFINITE)
            yield from (x for x in at_ends if stretch.var in n.symbols_of(x) <= n.symbols_of(expr))
    if isinstance(expr, n.Choice):  # in a binder, where it is not known which formula counts at a pole
        poles = (pole for value, _ in n.guarded(expr) for pole in _poles(value, stretch))
        if not all(stretch.inside.holds(n.ne(pole, 0)) for pole in poles):
            raise Unresolved(MAY_VANISH)
    if stretch.var not in n.symbols_of(expr) or isinstance(expr, n.Inert):
        return
    for arg in expr.args:
        yield from _poles(arg, stretch)
    if isinstance(expr, sp.Function):
        domain = n.both(*function_needs(type(expr), expr.args))
        needs = () if stretch.inside.holds(domain) else n.relations(domain)
        edges = (need.args[1] - need.args[0] for need in needs if n.is_strict(need))
        yield from (edge for edge in edges if stretch.var in n.symbols_of(edge))
    elif expr.is_Pow and stretch.var in n.symbols_of(expr.base):
        if not stretch.inside.holds(n.le(0, expr.exp)):
            yield expr.base
        elif not expr.exp.is_Integer:
            lines = ((f, linear(f, stretch.var)) for f, k in factors(expr.base)[1] if k % 2 == 0)
            yield from (f for f, line in lines if line is not None and line[1].is_Rational)


def regular_parts(body: Expr, stretch: Stretch) -> list[Stretch]:
    """The range, cut so that a formula without choices is continuous inside each part. May fork."""
    var, low, high = stretch.var, stretch.low, stretch.high

    def on_a_zero() -> DomainError:
        """A base that is 0 throughout is a pole only where its exponent is negative."""
        for exponent in (part.exp for part in n.subterms(body) if part.is_Pow and not part.exp.is_Number):
            if var in n.symbols_of(exponent):
                raise Unresolved(MAY_VANISH)
            stretch.given.decide(n.le(0, exponent))
        return diverges()

    for pole in dict.fromkeys(_poles(body, stretch)):
        # A denominator may tend to 0 and never be 0, as t^2 + 0^(t^2) does.
        if not (stretch.inside & continuous_where(pole)).holds(continuous_where(pole, var)):
            raise Unresolved(MAY_VANISH)
        if stretch.inside.holds(n.ne(pole, 0)):
            continue
        for factor in (f for f, k in factors(pole)[1] if k > 0):
            if stretch.inside.holds(n.ne(factor, 0)):
                continue
            if n.symbols_of(sp.Tuple(factor, low, high)) == {var} and not n.contains(factor, n.Unspecified):
                points = list(zeros(factor, var, low, high))
            elif var not in n.symbols_of(factor):
                stretch.given.decide(n.eq(factor, 0))
                raise on_a_zero()
            else:
                pieces = by_sign(factor, stretch)
                if any(piece.formula == 0 for piece in pieces):
                    raise on_a_zero()
                if not (points := [piece.end for piece in pieces[:-1]]):
                    raise Unresolved(MAY_VANISH)
            if points:
                return [found for part in stretch.cut_at(points) for found in regular_parts(body, part)]
    return [stretch]


def _has_value_for_any_ends(body: Expr, stretch: Stretch, point: Expr) -> bool:
    """The ends of an unspecified number may jump at the point, but stay bounded."""
    ends = (x for x in n.subterms(body) if isinstance(x, n.Unspecified) and stretch.var in n.symbols_of(x))
    free = {end: n.private(f"end{k}", "any end") for k, end in enumerate(ends)}
    if not free or n.contains(generic := body.xreplace(free), n.Binder | n.Cases):
        return False
    return stretch.given.holds(substitute(continuous_where(generic, stretch.var), {stretch.var: point}))


def require_convergence(body: Expr, stretch: Stretch) -> None:
    """Compare a continuous integrand with a power of the distance to each end."""
    for point, sign, at in ((stretch.low, 1, stretch.at_start), (stretch.high, -1, stretch.at_end)):
        if point in n.INFINITE:
            gap, powers = -sign * stretch.var, [1 + margin for margin in _MARGINS]
        elif _has_value_for_any_ends(body, stretch, point):
            continue
        else:
            gap, powers = sign * (stretch.var - point), [n.ZERO, *(1 - margin for margin in _MARGINS)]
        for power in powers:
            with attempt():
                if at(body * gap**power) not in n.INFINITE:
                    break
        else:
            with attempt():
                if stretch.given.decide(n.ne(at(body * gap), 0)):
                    raise diverges()
            raise Unresolved("it could not be decided whether an integral converges")
