"""The inverse of a strictly monotone formula, with the root that belongs to its range."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from math import floor, gcd, lcm

import sympy as sp
from flint import fmpq_poly
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.limits import limit
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.algebraic import square_part
from symfuzz.algebra.deciding.constants import between, to_float
from symfuzz.algebra.enclosures.delicate import applied
from symfuzz.algebra.enclosures.functions import BY_NODE
from symfuzz.algebra.forms.neatness import neat, weight
from symfuzz.algebra.nodes import oriented
from symfuzz.algebra.terms.changes import Change, common_power, rationalized, varying
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import branchings
from symfuzz.algebra.terms.polys import (
    Poly,
    coefficients,
    exact,
    factored,
    factors,
    flint,
    fraction_in,
    generators,
    linear,
    polynomial,
    univariate,
)
from symfuzz.algebra.terms.substitution import bind, plus, power, substitute, times, transform
from symfuzz.errors import Unresolved

_Y = n.private("y", "inverse")


@dataclass(frozen=True)
class Stretch:
    """An open range of a variable, under assumptions on the parameters."""

    var: Symbol
    low: Expr
    high: Expr
    given: Assumptions

    @property
    def inside(self) -> Assumptions:
        return self.given & n.both(n.lt(self.low, self.var), n.lt(self.var, self.high))

    @property
    def middle(self) -> Expr:
        low, high = self.low, self.high
        if n.is_constant(low) and n.is_constant(high):
            return between(low, high)
        return high - 1 if low in n.INFINITE else low + 1 if high in n.INFINITE else (low + high) / 2

    def cut_at(self, points: list[Expr]) -> list[Stretch]:
        """The parts between some points of the range, which are in rising order."""
        return [replace(self, low=a, high=b) for a, b in pairwise([self.low, *points, self.high])]

    def image(self, var: Symbol, formula: Expr, direction: int) -> Stretch:
        """The range of a new variable, which stands for a rising (1) or falling (-1) formula."""
        low, high = oriented((self.at_start(formula), self.at_end(formula)), direction)
        return Stretch(var, low, high, self.given)

    def at_start(self, expr: Expr) -> Expr:
        return self._at(expr, self.low, 1)

    def at_end(self, expr: Expr) -> Expr:
        return self._at(expr, self.high, -1)

    def _at(self, expr: Expr, point: Expr, side: int) -> Expr:
        pair = univariate(expr, self.var) if point.is_Rational else None
        if pair is not None:
            if (bottom := pair[1](flint(point))) != 0:
                return exact(pair[0](flint(point)) / bottom)
        return limit(expr, self.var, point, side, self.inside)

    def require_no_rest(self, expr: Expr) -> None:
        """A monotone formula whose ends differ can be constant on a part only beside a hidden kink."""
        for radicand in (r for r in branchings(expr) if self.var in n.symbols_of(r)):
            if linear(radicand, self.var) is None and not self.inside.holds(n.lt(0, radicand)):
                if {-1, 1} <= self.inside.signs(derivative(radicand, self.var)):
                    raise Unresolved("a formula may be constant on a part of its range")

    def sign(self, expr: Expr, tries: int = 3) -> int:
        """The sign of a formula that is known to keep one in the range, single zeros aside; may fork."""
        value = substitute(expr, {self.var: self.middle})
        signs = self.given.signs(value) - {0}
        if not signs:
            if not tries:
                raise Unresolved("the sign of a formula could not be found")
            return replace(self, high=self.middle).sign(expr, tries - 1)
        return min(signs) if len(signs) == 1 else 1 if self.given.decide(n.lt(0, value)) else -1


def invert(expr: Expr, target: Expr, direction: int, stretch: Stretch) -> Expr:
    """The point at which a strictly rising (1) or falling (-1) formula takes a value that it has."""
    found = _explicit(expr, target, direction, stretch)
    if found is not None:
        return transform(found, _evened) if n.contains(found, sp.exp) else found
    if stretch.low in n.INFINITE or stretch.high in n.INFINITE:
        return _on_unbounded_range(expr, target, stretch)
    if weight(expr) < 200 and univariate(expr, stretch.var) is not None:
        expr = neat(expr, stretch.given, stretch.var)
    return bind(n.RootOf, expr - target, (stretch.var, stretch.low, stretch.high))


def _evened(part: sp.Basic) -> sp.Basic:
    """One spelling for the even powers of u and -u, so that two sides of a bell look alike."""
    if isinstance(part, sp.Pow) and part.base.is_Add and part.exp.is_even:
        first = max(part.base.args, key=lambda term: (term.has(sp.Dummy), str(term.as_coeff_Mul()[1])))
        return (-part.base) ** part.exp if first.as_coeff_Mul()[0] < 0 else part
    return part


def _on_unbounded_range(expr: Expr, target: Expr, stretch: Stretch) -> Expr:
    """Implicit roots need finite ends, so map the half-line onto the unit interval."""
    u = n.private("u", "on unbounded range")
    if stretch.low in n.INFINITE and stretch.high in n.INFINITE:
        old = 1 / (1 - u) - 1 / u
    else:
        old = stretch.high - u / (1 - u) if stretch.low in n.INFINITE else stretch.low + u / (1 - u)
    root = bind(n.RootOf, substitute(expr, {stretch.var: old}) - target, (u, 0, 1))
    return substitute(old, {u: root})


def _explicit(expr: Expr, target: Expr, direction: int, stretch: Stretch) -> Expr | None:
    var = stretch.var
    if expr == var:
        return target
    numeric = None if n.contains(expr, sp.Pow) else univariate(expr, var)  # a power is better peeled
    if numeric is not None and numeric[1].degree() == 0 and numeric[0].degree() in (1, 2):
        return invert_polynomial(numeric[0] / numeric[1][0], target, direction)
    offset, rest = expr.as_independent(var, as_Add=True)
    scale, core = rest.as_independent(var, as_Add=False)
    if not (core.is_Add or core.is_Mul or core == var):
        turned = direction * stretch.sign(scale)
        peeled = _peel(core, (target - offset) / scale, turned, stretch)
        if peeled is not None and (found := _explicit(*peeled, stretch)) is not None:
            return found
    if (found := _rational(expr, target, direction, stretch)) is not None:
        return found
    if core.is_Mul:
        index = lcm(*(f.exp.q for f in core.args if f.is_Pow and f.exp.is_Rational))
        raised = sp.Mul(*(f**index for f in core.args))
        one_sign = index > 1 and (index % 2 or not {-1, 1} <= stretch.inside.signs(core))
        if one_sign and fraction_in(raised, var) is not None:
            turned = direction * stretch.sign(scale) * stretch.sign(core) ** (index - 1)
            return _explicit(raised, ((target - offset) / scale) ** index, turned, stretch)
        if all(isinstance(f, sp.exp) for f in core.args):
            exponent = sp.Add(*(f.args[0] for f in core.args))
            turned = direction * stretch.sign(scale)
            return _explicit(exponent, applied(sp.log, (target - offset) / scale), turned, stretch)
    if core.is_Add and all(isinstance(t.as_coeff_Mul()[1], sp.log) for t in core.args):
        parts = [t.as_coeff_Mul() for t in core.args]
        product = sp.Mul(*(log.args[0] ** c for c, log in parts))
        return _explicit(product, sp.exp((target - offset) / scale), direction * stretch.sign(scale), stretch)
    return _in_new_variable(expr, target, direction, stretch)


def _in_new_variable(expr: Expr, target: Expr, direction: int, stretch: Stretch) -> Expr | None:
    var, inner = stretch.var, varying(expr, stretch.var)
    pair, change = fraction_in(expr, var), None
    if pair is not None:
        k = common_power(pair[0]) if len(pair[1]) == 1 else 1
        if k < 2 or len(pair[0]) == k + 1 or stretch.inside.possible(n.eq(var, 0)) is not False:
            return None
        new, body, t = var**k, polynomial(pair[0][::k], _Y) / pair[1][0], _Y
    elif (change := rationalized(expr, var)) is not None:
        if stretch.given.decide(n.eq(change.slope, 0)):
            return None
        change = _without_surd(change)
        new, body, t = change.new, change.expr, change.var
    elif len(inner) == 1 and (pair := fraction_in(expr, inner[0])) is not None and expr != inner[0]:
        new, body, t = inner[0], polynomial(pair[0], _Y) / polynomial(pair[1], _Y), _Y
    else:
        return None
    turn = stretch.sign(derivative(new, var))
    level = _explicit(body, target, direction * turn, stretch.image(t, new, turn))
    if level is None:
        return None
    if change is not None:
        return substitute(change.old, {t: level})
    return _explicit(new, level, turn, stretch)


def _without_surd(change: Change) -> Change:
    """Take into the new variable a square root that only scales it, such as a Gaussian's sqrt(2)."""
    surds = [g for g in generators(change.expr) if g.is_Pow and g.exp is n.HALF and g.base.is_Integer]
    if len(surds) == 1:
        body, old = (substitute(e, {change.var: change.var / surds[0]}) for e in (change.expr, change.old))
        if not body.has(surds[0]):
            return Change(body, change.var, change.new * surds[0], old, change.slope)
    return change


def _peel(core: Expr, value: Expr, direction: int, stretch: Stretch) -> tuple[Expr, Expr, int] | None:
    """From `f(inner) = value` to `inner = f⁻¹(value)`, with the direction of `inner`."""
    inner, var = core.args[0], stretch.var
    if (record := BY_NODE.get(type(core))) and record.inverse:
        side = stretch.sign(inner) if record.graph == "valley" else 1
        return (
            inner,
            side * applied(record.inverse, value),
            -direction if record.graph == "falling" else side * direction,
        )
    if core.is_Pow and var not in n.symbols_of(core.base):
        return (
            core.exp,
            applied(sp.log, value) / applied(sp.log, core.base),
            direction * stretch.sign(core.base - 1),
        )
    if core.is_Pow and var not in n.symbols_of(core.exp):
        k = core.exp
        direction *= stretch.sign(k)
        if not k.is_Integer or k == -1:
            return inner, value ** (1 / k), direction
        if k.is_even:
            sign = stretch.sign(inner)
            return inner, sign * value ** (1 / k), direction * sign
        signs = stretch.inside.signs(inner)
        roots = (
            (value ** (1 / k), n.le(0, value) if -1 in signs else n.TRUE),
            (-((-value) ** (1 / k)), n.TRUE),
        )
        return inner, n.cases(roots if 1 in signs else roots[1:]), direction
    if isinstance(core, sp.sin | sp.cos | sp.tan | sp.cot):
        first = n.ZERO if isinstance(core, sp.cos | sp.cot) else -sp.pi / 2
        k = period_of(substitute(inner, {var: stretch.middle}), first, sp.pi, stretch.given)
        if k is None:
            return None
        sign = (-1) ** (k % 2)
        if isinstance(core, sp.cos):
            return inner, (k + k % 2) * sp.pi + sign * applied(sp.acos, value), -direction * sign
        if isinstance(core, sp.cot):
            return inner, (k + n.HALF) * sp.pi - applied(sp.atan, value), -direction
        if isinstance(core, sp.tan):
            return inner, k * sp.pi + applied(sp.atan, value), direction
        return inner, k * sp.pi + sign * applied(sp.asin, value), direction * sign
    return None


def period_of(value: Expr, first: Expr, period: Expr, given: Assumptions) -> int | None:
    """A k for which the value was shown to lie between `first + k*period` and one period further."""
    sample = value if n.is_constant(value) else substitute(value, given.satisfy(n.Same(value, _Y)).model)
    turns = to_float((sample - first) / period)
    for k in (floor(turns), floor(turns) - 1, floor(turns) + 1) if abs(turns) < 1e12 else ():
        if given.holds(n.both(n.le(first + k * period, value), n.le(value, first + (k + 1) * period))):
            return k
    return None


def _rational(expr: Expr, target: Expr, direction: int, stretch: Stretch) -> Expr | None:
    """Solve `top = y*bottom` if its degree is at most 2."""
    var, given = stretch.var, stretch.given
    numeric = univariate(expr, var)
    if numeric is not None and numeric[1].degree() == 0 and numeric[0].degree() in (1, 2):
        return invert_polynomial(numeric[0] / numeric[1][0], target, direction)
    pair = fraction_in(expr, var)
    if pair is None or not 2 <= max(map(len, pair)) <= 3:
        return None
    base, exponent = target.as_coeff_Mul()[1].as_base_exp()
    monomial = base.is_Symbol and exponent.is_Integer and exponent > 0
    y, main = (target, base) if monomial else (target, None) if target.is_Rational else (_Y, _Y)
    back = {_Y: target} if y is _Y else {}
    top, bottom = (terms + [n.ZERO] * (3 - len(terms)) for terms in pair)
    scale = pair[1][0] if len(pair[1]) == 1 and n.is_constant(pair[1][0]) else n.ONE
    c, b, a = (sp.expand((p - y * q) / scale) for p, q in zip(top, bottom, strict=True))
    turn = -1 if b.is_Add and given.signs(b) <= {-1, 0} else 1
    line = neat((-turn * c) / (turn * b), given, main) if b != 0 else sp.nan
    if a == 0 or given.holds(n.eq(a, 0)):
        return substitute(line, back)
    # At the root, 2*a*x + b is the slope of top - y*bottom: that of the formula, times bottom.
    sign = direction * stretch.sign(polynomial(pair[1], var) / scale)
    if given.signs(a) <= {-1, 0}:
        a, b, c, sign = -a, -b, -c, -sign
    root = (neat(-b, given, main) + sign * square_root(b * b - 4 * a * c, given, main)) / neat(
        2 * a, given, main
    )
    if all(n.is_constant(term) for terms in pair for term in terms):
        root = min(root, neat(root, given, main), key=lambda r: len(str(r)))
    flat = substitute(n.eq(factored(a), 0), back)
    if given.possible(flat) is not False and b != 0:
        root = n.cases([(line, n.eq(neat(a, given, main), 0)), (root, n.TRUE)])
    return substitute(root, back)


def square_root(radicand: Expr, given: Assumptions, main: Symbol | None) -> Expr:
    """A square root with square factors taken out."""
    constant, parts = factors(radicand)
    if constant == 0:
        return n.ZERO
    outside = sp.Rational(square_part(abs(constant.p) * constant.q), constant.q)
    for factor, k in parts:
        signs = given.signs(factor) if k > 1 and main not in n.symbols_of(factor) else frozenset({-1, 1})
        if not {-1, 1} <= signs:
            outside *= (-factor if -1 in signs else factor) ** (k // 2)
    inside = factored(radicand / outside**2)
    terms = coefficients(inside, main) if main is not None else None
    if terms is not None and len(terms) == 2 and main is not None:
        return outside * sp.sqrt(polynomial([neat(term, given) for term in terms], main))
    return outside * sp.sqrt(neat(sp.expand(inside), given, main))


def invert_polynomial(poly: Poly, target: Expr, direction: int) -> Expr:
    """The same as `invert`, for degree 1 or 2 and rational coefficients."""
    scale = int(poly.denom())
    terms = [int(c) for c in fmpq_poly(poly * scale).numer().coeffs()]
    if len(terms) == 2:
        return plus(sp.Rational(-terms[0], terms[1]), times(sp.Rational(scale, terms[1]), target))
    c, b, a = terms
    constant, slope = b * b - 4 * a * c, 4 * a * scale
    outside = square_part(gcd(constant, slope))
    radicand = plus(sp.Integer(constant // outside**2), times(sp.Integer(slope // outside**2), target))
    return plus(
        sp.Rational(-b, 2 * a), times(sp.Rational(direction * outside, 2 * a), power(radicand, n.HALF))
    )


def narrowed(stretch: Stretch, condition: n.Condition) -> Stretch:
    """The same range, under one more condition on the parameters."""
    return replace(stretch, given=stretch.given & condition)
