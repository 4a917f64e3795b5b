"""One record for each real function. Every interpreter of formulas looks its functions up here.

To add one, write its record, give its spelling in `notation/spellings.py`, and define it afresh
in `guard/functions.py`. Its derivative is SymPy's.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import sympy as sp
from flint import acb, arb
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.intervals import EVERYTHING, INF, NOUGHT, Ball, Range, Undefined

Graph = Literal["rising", "falling", "valley", "wave", "tangent", "other"]  # a valley is even, and least at 0


@dataclass(frozen=True)
class RealFunction:
    name: str
    formula: Any  # SymPy's class, or a function that makes the formula from other nodes
    graph: Graph
    floats: Callable[..., Any]
    enclosure: Callable[..., Range] | None = None  # None if `formula` is no node of its own
    needs: Callable[..., n.Condition] = lambda *args: n.TRUE  # in order to be real
    outside: str = ""  # what is said of an operand that fails them
    pole: Callable[[Expr], Expr] | None = None  # where this is 0, it divides by 0
    inverse: Callable[[Expr], Expr] | None = None  # of a valley, that of its rising half
    analytic: Callable[[Any, bool], Any] | None = None  # on a complex ball; if asked, NaN on a branch cut
    written_out: Callable[[Expr], Expr] | None = None  # in other functions, for proofs and integrals
    values: tuple[Expr, Expr] | None = None  # of a monotone function, its infimum and supremum
    trough: Expr = n.ZERO  # of a wave


def _special(name: str) -> Callable[..., Any]:
    def function(*args: Any) -> Any:
        from scipy import special

        return getattr(special, name)(*args)

    return function


def _method(name: str) -> Callable[[Any, bool], Any]:
    return lambda z, _: getattr(z, name)()


def _levelling(name: str) -> Callable[[Range], Range]:
    """For a function that rises from -1 to 1."""
    return lambda x: x.rising(lambda end: getattr(end, name)() if end.is_finite() else end.sgn())


def _growing(name: str) -> Callable[[Ball], Ball]:
    return lambda end: getattr(end, name)() if end.is_finite() else end


def _gamma(x: Range) -> Range:
    return x.rising(_growing("gamma")) if x.low >= 2 else Range.of(x.ball.gamma())


def _upper_gamma(s: Range, x: Range) -> Range:
    if not s.finite:
        return EVERYTHING
    ends = [NOUGHT if end == INF else end.gamma_upper(s.ball) for end in x.nonnegative()]
    return Range.of(ends[0]).hull(Range.of(ends[1]))


def _upper_gamma_floats(s: Any, x: Any) -> Any:
    """SciPy has it for s > 0, and for a whole s as an exponential integral."""
    whole = (s <= 0) & (s % 1 == 0)
    by_integral = x**s * _special("expn")(np.where(whole, 1 - s, 1).astype(int), x)
    return np.where(whole, by_integral, _special("gammaincc")(s, x) * _special("gamma")(s))


def _arcsine(x: Range) -> Range:
    if x.low > 1 or x.high < -1:
        raise Undefined
    return Range(max(x.low, arb(-1)), min(x.high, arb(1))).rising(arb.asin)


def _arctangent(z: Any, strict: bool) -> Any:
    turn = acb(0, 1) * z
    return ((1 + turn).log(strict) - (1 - turn).log(strict)) / acb(0, 2)


def _within_one(x: Expr) -> n.Condition:
    return n.both(n.le(-1, x), n.le(x, 1))


# fmt: off
RECORDS = [
    RealFunction("abs", n.magnitude, "valley", np.abs),
    RealFunction("sqrt", sp.sqrt, "rising", np.sqrt, needs=lambda x: n.le(0, x), outside="is negative"),
    RealFunction("exp", sp.exp, "rising", np.exp, lambda x: x.rising(arb.exp),
                 inverse=sp.log, analytic=_method("exp")),
    RealFunction("log", sp.log, "rising", np.log, Range.log, lambda x: n.lt(0, x), "is not positive",
                 inverse=sp.exp, analytic=acb.log),
    RealFunction("sin", sp.sin, "wave", np.sin, lambda x: x.wave(arb.sin),
                 analytic=_method("sin"), trough=-sp.pi / 2),
    RealFunction("cos", sp.cos, "wave", np.cos, lambda x: x.wave(arb.cos),
                 analytic=_method("cos"), trough=sp.pi),
    RealFunction("tan", sp.tan, "tangent", np.tan,
                 lambda x: x.wave(arb.sin).times(x.wave(arb.cos).reciprocal()),
                 pole=sp.cos, analytic=_method("tan")),
    RealFunction("asin", sp.asin, "rising", np.arcsin, _arcsine, _within_one, "leaves [-1, 1]",
                 inverse=sp.sin, values=(-sp.pi / 2, sp.pi / 2)),
    RealFunction("acos", sp.acos, "falling", np.arccos, lambda x: Range.of(arb.pi() / 2).minus(_arcsine(x)),
                 _within_one, "leaves [-1, 1]", inverse=sp.cos, values=(n.ZERO, sp.pi)),
    RealFunction("atan", sp.atan, "rising", np.arctan, lambda x: x.rising(arb.atan),
                 inverse=sp.tan, analytic=_arctangent, values=(-sp.pi / 2, sp.pi / 2)),
    RealFunction("erf", sp.erf, "rising", _special("erf"), _levelling("erf"),
                 analytic=_method("erf"), values=(-n.ONE, n.ONE)),
    RealFunction("sinh", sp.sinh, "rising", np.sinh, lambda x: x.rising(_growing("sinh")),
                 inverse=lambda y: sp.log(y + sp.sqrt(y**2 + 1)), analytic=_method("sinh"),
                 written_out=lambda x: (sp.exp(x) - sp.exp(-x)) / 2),
    RealFunction("cosh", sp.cosh, "valley", np.cosh, lambda x: x.size().rising(_growing("cosh")),
                 inverse=lambda y: sp.log(y + sp.sqrt(y**2 - 1)), analytic=_method("cosh"),
                 written_out=lambda x: (sp.exp(x) + sp.exp(-x)) / 2),
    RealFunction("tanh", sp.tanh, "rising", np.tanh, _levelling("tanh"),
                 inverse=lambda y: sp.log((1 + y) / (1 - y)) / 2, analytic=_method("tanh"),
                 written_out=lambda x: 1 - 2 / (sp.exp(2 * x) + 1)),
    # These take no fuzzy operand. SymPy makes the last two by itself, from tan and Gamma.
    RealFunction("Gamma", sp.gamma, "other", _special("gamma"), _gamma, lambda x: n.lt(0, x),
                 analytic=_method("gamma")),
    RealFunction("Gamma", sp.uppergamma, "other", _upper_gamma_floats, _upper_gamma,
                 lambda s, x: n.either(n.lt(0, x), n.both(n.le(0, x), n.lt(0, s)))),
    RealFunction("cot", sp.cot, "other", lambda x: 1 / np.tan(x),
                 lambda x: x.wave(arb.cos).times(x.wave(arb.sin).reciprocal()), pole=sp.sin),
    RealFunction("erfc", sp.erfc, "other", _special("erfc"),
                 lambda x: Range.rational(1).minus(_levelling("erf")(x)),
                 written_out=lambda x: 1 - sp.erf(x)),
]
# fmt: on
BY_NAME = {record.name: record for record in RECORDS if record.graph != "other"}
BY_NODE = {record.formula: record for record in RECORDS if record.enclosure is not None}


def written_out(expr: sp.Basic) -> sp.Basic:
    """A function in terms of more basic ones, if its record says how. Anything else stays."""
    record = BY_NODE.get(type(expr))
    return record.written_out(*expr.args) if record and record.written_out else expr
