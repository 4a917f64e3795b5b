"""Elementary functions. Each declares its domain and how it turns; one rule for each shape of graph."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import period_of
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.constants import truth
from symfuzz.algebra.enclosures.delicate import shielded
from symfuzz.algebra.enclosures.functions import BY_NAME, RealFunction
from symfuzz.algebra.summation.wholes import as_integer
from symfuzz.algebra.terms.substitution import bind, power, substitute
from symfuzz.errors import DomainError, SymfuzzError, Unresolved
from symfuzz.fuzzy.arithmetic import ThroughZero, about_support, corners, inside_domain, reciprocal_of
from symfuzz.fuzzy.cuts import Cuts, common_height, negative
from symfuzz.fuzzy.number import Fuzzy, Number, Operand, combine, rule
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.fuzzy.registry import builtin

_X = n.private("x")
Allowed = Callable[[Expr, Expr], n.Condition]


def throughout(function: RealFunction) -> Allowed:
    """That a cut lies in the function's domain, which is an interval."""

    def allowed(low: Expr, high: Expr) -> n.Condition:
        needs = n.conjuncts(function.needs(_X))
        return n.both(*(substitute(need, {_X: low if need.args[1] == _X else high}) for need in needs))

    return allowed


def _within(node: Fuzzy, cuts: Cuts, allowed: Allowed, what: str, outside: str, given: Assumptions) -> bool:
    """Whether the formulas hold at level 0 too. It is an error if a cut leaves the domain."""
    closed = inside_domain(cuts, allowed, given)
    if closed is not None:
        return closed and cuts.bounded
    if cuts.numeric:
        cause, advice = f"{outside} {cuts.where(n.negate(allowed(cuts.lower, cuts.upper)))}", "Narrow it"
    else:
        certain = cuts.throughout(given).possible(n.negate(allowed(cuts.lower, cuts.upper)))
        cause = f"{outside} for some values of the parameters" if certain else "may leave its domain"
        advice = "Assume more of the parameters"
    hint = f"{about_support(node.operands[0], cuts, given)} {advice}."
    # An open domain may still be touched at level 0, and an exponent may turn out whole.
    is_open = any(isinstance(x, n.Less) for x in n.relations(allowed(_X, _X)))
    partial = is_open or (node.operation == "power" and bool(symbols_in(node.operands[1])))
    raise DomainError(f"{what} {cause}", hint, allowed(*cuts.support(given)), partial).about(node.operands[0])


def _valley(cuts: Cuts, outer: Callable[[Expr], Expr], given: Assumptions) -> Cuts:
    near = n.greatest(0, cuts.lower, negative(cuts.upper))
    far = n.greatest(negative(cuts.lower), cuts.upper)
    size = Cuts(near, far, cuts.height, cuts.bounded).settled(given)
    return Cuts(_through(outer, size.lower), _through(outer, size.upper), cuts.height, cuts.bounded)


def _through(function: Callable[[Expr], Expr], end: Expr) -> Expr:
    if isinstance(end, n.Cases):
        return n.cases((shielded(function(value)), where) for value, where in end.branches)
    return shielded(function(end))


def _nearest(cuts: Cuts, first: Expr, period: Expr, given: Assumptions, count: int = 1) -> list[Expr]:
    """The points `first + k*period` around the core, over some periods; none if they are not known.

    Cuts are nested, so no other such point matters.
    """
    for start in (first + shift * period for shift in range(count)):
        if (k := period_of(cuts.core(given)[0], start, count * period, given)) is not None:
            return [start + (k * count + step) * period for step in range(count + 1)]
    return []


def _wave(cuts: Cuts, function: RealFunction, given: Assumptions) -> Cuts:
    values = [_through(function.formula, end) for end in (cuts.lower, cuts.upper)]
    turns = {period_of(end, function.trough, sp.pi, given) for end in cuts.core(given)} - {None}
    for k in {k + step for k in turns if k is not None for step in (0, -1, 1)}:
        start, (low, high) = function.trough + k * sp.pi, cuts.support(given)
        if given.holds(n.both(n.le(start, low), n.le(high, start + sp.pi))):
            return Cuts(values[k % 2], values[1 - k % 2], cuts.height, cuts.bounded)
    ends = []
    for extreme, pick, first in ((-1, n.least, function.trough), (1, n.greatest, function.trough + sp.pi)):
        points = _nearest(cuts, first, 2 * sp.pi, given) or _nearest(cuts, first, 2 * sp.pi, given, count=2)
        if not points:
            ends.append(
                -extreme * bind(n.MinOver, -extreme * function.formula(_X), (_X, cuts.lower, cuts.upper))
            )
        else:
            reached = n.either(*(n.both(n.le(cuts.lower, p), n.le(p, cuts.upper)) for p in points))
            ends.append(n.cases([(extreme, reached), (pick(*values), n.TRUE)]))
    return Cuts(ends[0], ends[1], cuts.height, cuts.bounded).settled(given)


@rule(*BY_NAME)
def _function(node: Fuzzy, operands: list[Cuts], given: Assumptions) -> Cuts:
    (cuts,), function = operands, BY_NAME[node.operation]
    if function.graph == "valley":
        return _valley(cuts, (lambda size: size) if function.name == "abs" else function.formula, given)
    if function.graph == "wave":
        return _wave(cuts, function, given)
    allowed, outside = throughout(function), function.outside
    if function.graph == "tangent":
        if not (poles := _nearest(cuts, sp.pi / 2, sp.pi, given)):
            hint = "Assume bounds on its core, such as 0 <= b < pi/2."
            raise Unresolved("it is not known between which poles the operand of `tan` lies", hint)
        below, above = poles
        allowed, outside = lambda low, high: n.both(n.lt(below, low), n.lt(high, above)), "contains a pole"
    bounded = _within(node, cuts, allowed, f"the operand of `{node.operation}`", outside, given)
    lower, upper = (_through(function.formula, end) for end in (cuts.lower, cuts.upper))
    if function.graph == "falling":
        lower, upper = upper, lower
    return Cuts(lower, upper, cuts.height, bounded)


def _if_whole(value: Expr) -> Expr:
    with suppress(DomainError, Unresolved):
        return as_integer(value)
    return value


def _may_have_a_value(base: Cuts, exponent: Cuts, given: Assumptions) -> bool:
    """The rule asks for more than a real power needs: 0^0 has a value, and so has (-1)^k for a whole k."""
    low, high = exponent.support(given)
    if given.holds(n.le(0, base.support(given)[0])):
        return given.holds(n.le(0, low))
    if not n.is_constant(low + high) or {low, high} & set(n.INFINITE) or truth(n.lt(low, high)):
        return False
    try:
        return bool(as_integer(low).is_Integer)
    except SymfuzzError as error:
        return isinstance(error, Unresolved)


@rule("power")
def _power(node: Fuzzy, operands: list[Cuts], given: Assumptions) -> Cuts:
    base, exponent = operands
    k = exponent.lower
    if k == exponent.upper and (k := _if_whole(k)).is_Integer:
        base = Cuts(base.lower, base.upper, common_height(operands, given), base.bounded)
        if k < 0:
            try:
                base, k = reciprocal_of(base, node.operands[0], given), -k
            except ThroughZero:  # it has a membership, which is found only of a quotient
                raise Unresolved("the base may contain 0", "Write the power as a quotient.") from None
        if k.is_even:
            return _valley(base, lambda size: power(size, k), given)
        return Cuts(power(base.lower, k), power(base.upper, k), base.height, base.bounded)
    strictly = not given.holds(n.lt(0, exponent.support(given)[0]))
    allowed = BY_NAME["log" if strictly else "sqrt"]
    try:
        bounded = _within(node, base, throughout(allowed), "the base of this power", allowed.outside, given)
    except DomainError as error:
        if _may_have_a_value(base, exponent, given):
            raise Unresolved(f"this power could not be derived, as {error.cause}", error.hint) from None
        raise
    cuts = corners(base, exponent, given, power, pivot=n.ONE)
    return Cuts(cuts.lower, cuts.upper, cuts.height, bounded and cuts.bounded)


@rule("min", "max")
def _extreme(node: Fuzzy, operands: list[Cuts], given: Assumptions) -> Cuts:
    pick = n.least if node.operation == "min" else n.greatest
    lower, upper = pick(*(x.lower for x in operands)), pick(*(x.upper for x in operands))
    cuts = Cuts(lower, upper, common_height(operands, given), all(x.bounded for x in operands))
    return cuts.settled(given) if cuts.numeric else cuts


def real_formula(operation: str, *args: Expr) -> Expr:
    """What an operation is on real numbers."""
    others: dict[str, Callable[..., Expr]] = {
        "sum": sp.Add,
        "product": sp.Mul,
        "power": power,
        "min": n.least,
        "max": n.greatest,
    }
    others |= {"reciprocal": lambda x: power(x, -n.ONE), "constrained": lambda x: x}
    return others[operation](*args) if operation in others else shielded(BY_NAME[operation].formula(*args))


def _applied(name: str, given: Assumptions, *operands: Number | Expr) -> Any:
    if any(isinstance(operand, Operand) for operand in operands):
        return combine(name, *operands)
    value = real_formula(name, *operands)
    return resolve(value, given) if n.is_constant(value) else value


def _register(name: str) -> None:
    def function(given: Assumptions, operand: Number | Expr) -> Any:
        return _applied(name, given, operand)

    function.__doc__ = f"`{name}` of a real number or, by the extension principle, of a fuzzy one."
    builtin("function", name)(function)


def _register_extreme(name: str) -> None:
    def function(given: Assumptions, *operands: Number | Expr) -> Any:
        if not operands:
            raise SymfuzzError(f"`{name}` needs something to compare", f"Write {name}(a, b).")
        return _applied(name, given, *operands)

    function.__doc__ = f"The {name}imum of real numbers or, by the extension principle, of fuzzy ones."
    builtin("function", name)(function)


for _name in BY_NAME:
    _register(_name)
for _name in ("min", "max"):
    _register_extreme(_name)
