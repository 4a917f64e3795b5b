"""Sup-T arithmetic: the extension principle with another t-norm than the minimum."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import as_fraction, cancel, linear
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, SymfuzzError, Unresolved
from symfuzz.fuzzy.arithmetic import ThroughZero
from symfuzz.fuzzy.calculus import max_over, min_over
from symfuzz.fuzzy.cuts import LEVEL, Cuts
from symfuzz.fuzzy.number import Fuzzy, derived, wrapped
from symfuzz.fuzzy.registry import builtin
from symfuzz.fuzzy.relations import is_straight

TNORMS = ("minimum", "product", "lukasiewicz", "drastic")
_SEALED = ("under the minimum",)  # marks a result that an outer `under` must take as it is
_S, _ALPHA = n.private("s", "t-norm"), n.private("level", "t-norm")


@dataclass(frozen=True)
class Operator:
    """A defined function of two degrees."""

    expr: Expr
    s: Symbol
    t: Symbol

    def __call__(self, s: Expr, t: Expr) -> Expr:
        found: Expr = substitute(self.expr, {self.s: s, self.t: t})
        return found


def degrees(*values: Expr) -> n.Condition:
    return n.both(*(n.both(n.lt(0, x), n.le(x, 1)) for x in values))


@builtin("function")
def under(given: Assumptions, tnorm: str | Operator, expr: Fuzzy) -> Fuzzy:
    """A formula in sup-T arithmetic, for T "minimum", "product", "lukasiewicz" or "drastic"."""
    if not isinstance(tnorm, Operator) and tnorm not in TNORMS:
        raise SymfuzzError(f'"{tnorm}" is no t-norm that `under` knows', f"Use one of {', '.join(TNORMS)}.")
    given &= expr.given
    partner = _partner(tnorm, given)
    done: dict[Fuzzy, Fuzzy] = {}
    for part in expr.parts(lambda part: part.parameters != _SEALED):
        if part.operation == "constrained" or part.operation == "derived":
            raise Unresolved("`under` needs each operation written out, in standard arithmetic")
        if not part.operands or part.parameters == _SEALED:
            if not given.holds(normal := n.eq(part.cuts(given).height, 1)):
                raise DomainError(
                    "`under` needs numbers of height 1", "Change a height.", normal, partial=False
                )
            done[part] = part
        else:
            done[part] = _operation(tnorm, partner, part, [done[x] for x in part.operands], given)
    if tnorm == "minimum":
        return Fuzzy("sum", (expr,), _SEALED)
    if all(part.operation != "derived" for part in done[expr].parts()):
        return wrapped(done[expr], expr.given.condition)
    return derived(done[expr].cuts(given), expr.given.condition)


def _partner(tnorm: str | Operator, given: Assumptions) -> Expr:
    """The least degree t with T(s, t) >= alpha, for 0 < alpha <= s <= 1."""
    if not isinstance(tnorm, Operator):
        return {"product": _ALPHA / _S, "lukasiewicz": 1 + _ALPHA - _S}.get(tnorm, _ALPHA)
    s, t, u = _S, n.private("t", "t-norm"), n.private("u", "t-norm")
    inside, value = given & degrees(s, t, u), tnorm(s, t)
    top = as_fraction(value - _ALPHA)[0] if not n.contains(value, n.Inert | sp.Function) else sp.nan
    if n.undefined(top) or (line := linear(top, t)) is None:
        raise Unresolved("a defined t-norm must be one quotient that is linear in each argument")
    laws = {
        "has a value": domain_of(value),
        "has 1 as its identity": n.eq(tnorm(s, n.ONE), s),
        "is commutative": n.eq(value, tnorm(t, s)),
        "rises strictly": n.both(n.lt(0, value), n.lt(0, derivative(value, t))),
        "is associative": n.eq(cancel(tnorm(value, u) - tnorm(s, tnorm(t, u))), 0),
    }
    for words, law in laws.items():
        if not inside.holds(law):
            raise Unresolved(f"it could not be shown that this t-norm {words} on (0, 1]", "See `laws tnorm`.")
    found = cancel(-line[0] / line[1])
    if not (given & degrees(_ALPHA, s) & n.le(_ALPHA, s)).holds(n.both(domain_of(found), degrees(found))):
        raise Unresolved("this t-norm could not be solved for one argument")
    return found


def _operation(
    tnorm: str | Operator, partner: Expr, node: Fuzzy, operands: list[Fuzzy], given: Assumptions
) -> Fuzzy:
    """All t-norms agree where at most one operand has degrees between 0 and 1."""
    if tnorm == "minimum" or sum(x.operation != "crisp" for x in operands) < 2:
        return Fuzzy(node.operation, tuple(operands), node.parameters)
    try:
        ends = [sp.Tuple(x.cuts(given).lower, x.cuts(given).upper) for x in operands]
    except ThroughZero as error:
        if given.possible(error.condition) is not False:
            raise
        raise Unresolved("a quotient through 0 is known only under the minimum") from None
    graded = [x for x, pair in zip(operands, ends, strict=True) if LEVEL in n.symbols_of(pair)]
    if len(graded) < 2:
        # `constrained` ties none of their shapes.
        operands = [derived(x.cuts(given)) if x.repeated() else x.over(_another) for x in operands]
        return Fuzzy(node.operation, tuple(operands), node.parameters)
    if tnorm == "drastic" and node.operation in ("sum", "product"):
        return reduce(lambda a, b: _drastic(node.operation, a, b, given), operands)
    straight = all(is_straight(x.cuts(given).lower, x.cuts(given).upper) for x in graded)
    if (
        node.operation == "sum"
        and straight
        and (tnorm == "lukasiewicz" or (tnorm, len(graded)) == ("product", 2))
    ):
        return _straight_sum(str(tnorm), [x.cuts(given) for x in operands], given)
    if tnorm == "drastic" or node.operation not in ("sum", "product"):
        raise Unresolved("under this t-norm, only sums and products of fuzzy numbers are derived")
    return reduce(lambda a, b: _searched(node.operation, partner, a, b, given), operands)


def _another(shape: Fuzzy) -> Fuzzy:
    """An equal number that is another quantity."""
    return Fuzzy(shape.operation, (), shape.parameters, shape.shape, shape.needs)


def _searched(operation: str, partner: Expr, a: Fuzzy, b: Fuzzy, given: Assumptions) -> Fuzzy:
    """Each end is the farthest over the pairs of degrees whose t-norm is the level."""
    usual = Fuzzy(operation, (a, b)).cuts(given)
    if any(LEVEL not in n.symbols_of(sp.Tuple(x.cuts(given).lower, x.cuts(given).upper)) for x in (a, b)):
        return derived(usual)
    if not usual.bounded:
        raise Unresolved("under this t-norm, the supports must be bounded")
    levels = given & degrees(_ALPHA)
    cuts = (
        _of(*(substitute(end, {LEVEL: degree}) for end in (x.cuts(given).lower, x.cuts(given).upper)))
        for x, degree in ((a, _S), (b, partner))
    )
    pair = Fuzzy(operation, tuple(cuts)).cuts(levels & n.both(n.le(_ALPHA, _S), n.le(_S, 1)))
    ends = (
        substitute(search(levels, end, _S, _ALPHA, n.ONE), {_ALPHA: LEVEL})
        for search, end in ((min_over, pair.lower), (max_over, pair.upper))
    )
    if substitute(partner, {_ALPHA: 0}) != 0:  # two positive degrees can have the t-norm 0
        return _of(*ends)
    supports = zip(usual.support(given), ends, strict=True)
    return _of(*(n.cases([(first, n.le(LEVEL, 0)), (end, n.TRUE)]) for first, end in supports))


def _of(lower: Expr, upper: Expr, bounded: bool = True) -> Fuzzy:
    return derived(Cuts(lower, upper, n.ONE, bounded))


def _drastic(operation: str, a: Fuzzy, b: Fuzzy, given: Assumptions) -> Fuzzy:
    """One operand must stay in its core."""
    cores = [_of(*x.cuts(given).core(given)) for x in (a, b)]
    x, y = (Fuzzy(operation, pair).cuts(given) for pair in ((a, cores[1]), (cores[0], b)))
    levels = x.throughout(given)
    lower, upper = resolve(n.least(x.lower, y.lower), levels), resolve(n.greatest(x.upper, y.upper), levels)
    return _of(lower, upper, x.bounded and y.bounded)


def _straight_sum(tnorm: str, terms: list[Cuts], given: Assumptions) -> Fuzzy:
    """Each side reaches as far from the core as the degrees s, t, … with T(s, t, …) = alpha let it."""

    def reach(ends: list[Expr]) -> Expr:
        lines = [linear(end, LEVEL) for end in ends if end.has(LEVEL)]
        spreads = [line[1] for line in lines if line is not None and line[1] != 0] or [n.ZERO]
        widest = resolve(n.greatest(*spreads), given)
        if tnorm == "lukasiewicz" or len(spreads) == 1:
            return widest * (1 - LEVEL)
        p, q = spreads  # p*s + q*t is least at p*s = q*t, unless a degree would then pass 1
        within = n.le(LEVEL * widest, resolve(n.least(p, q), given))
        found: Expr = n.cases([(p + q - 2 * sp.sqrt(p * q * LEVEL), within), (widest * (1 - LEVEL), n.TRUE)])
        return resolve(found, terms[0].throughout(given))

    lows, highs = zip(*(term.core(given) for term in terms), strict=True)
    return _of(sum(lows) - reach([x.lower for x in terms]), sum(highs) + reach([-x.upper for x in terms]))
