"""The real functions, each with its domain."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import inf

from symfuzz.guard.reals import (
    FINE,
    FINE_ROUNDING,
    FLOAT_ROUNDING,
    HALF,
    MAX_BITS,
    ONE,
    PI,
    ZERO,
    Real,
    decided,
    exact,
    greatest,
    inexact,
    infinity,
    order,
)
from symfuzz.guard.watch import CannotTell, NoValue, watch

BLURRED = 0.01  # an argument with a greater error could pass a crest of a wave unnoticed
_EDGES: dict[float, Real] = {-1: -ONE, 0: ZERO, 1: ONE}  # of domains


@dataclass(frozen=True)
class Function:
    """A continuous function, by its name in both `math` and mpmath."""

    name: str
    exactly: Mapping[int, int] = field(default_factory=dict)  # its rational values at whole numbers
    low: float = -inf
    high: float = inf
    closed: bool = True  # whether `low` belongs to the domain
    limits: Mapping[float, Real] = field(default_factory=dict)  # at the infinite ends

    def __call__(self, x: Real) -> Real:
        if x.is_infinite:
            if x.near not in self.limits:
                raise CannotTell
            return self.limits[x.near]
        self._check_domain(x)
        if (whole := x.whole) in self.exactly:
            return exact(self.exactly[whole or 0])
        if x.fine is None:
            library, middle, reach = math, x.near, x.error + FLOAT_ROUNDING * abs(x.near)
        else:
            library, middle, reach = FINE, x.mpf, x.error + FINE_ROUNDING * abs(x.near)
        if not (reach < BLURRED or self.limits and reach < inf):
            raise CannotTell
        ends = middle - reach, middle + reach
        if not self.low < x.near - 1e-9 - 2 * reach < x.near + 1e-9 + 2 * reach < self.high:
            ends = max(ends[0], self.low), min(ends[1], self.high)
        try:
            first, last = map(getattr(library, self.name), ends)
        except (OverflowError, ValueError):
            raise CannotTell from None
        return inexact((first + last) / 2, abs(float(last - first)) + abs(float(last)) * reach**2)

    def _check_domain(self, x: Real) -> None:
        for end, side in ((self.low, -1), (self.high, 1)):
            if abs(end) < inf:
                sign = order(x, _EDGES[end])
                watch().trail.append(sign == side)
                if sign == side or (sign == 0 and not self.closed):
                    raise NoValue("it is not a real number")
                if sign is None and not self.closed:
                    raise CannotTell
                watch().sampled |= sign is None


_UP = {inf: infinity(1)}
exp = Function("exp", {0: 1}, limits={**_UP, -inf: ZERO})
log = Function("log", {1: 0}, low=0, closed=False, limits=_UP)
sin, cos = Function("sin", {0: 0}), Function("cos", {0: 1})
atan = Function("atan", {0: 0}, limits={inf: PI * HALF, -inf: -PI * HALF})
erf = Function("erf", {0: 0}, limits={inf: ONE, -inf: -ONE})
asin, acos = Function("asin", {0: 0}, -1, 1), Function("acos", {1: 0}, -1, 1)
sinh = Function("sinh", {0: 0}, limits={**_UP, -inf: infinity(-1)})
tanh = Function("tanh", {0: 0}, limits={inf: ONE, -inf: -ONE})
_cosh = Function("cosh", {0: 1}, low=0, limits=_UP)
_sqrt = Function("sqrt", {0: 0}, low=0, limits=_UP)
_gamma = Function("gamma", {k + 1: math.factorial(k) for k in range(30)}, low=0, closed=False)


def _exact_root(value: Fraction, index: int) -> Fraction | None:
    if value < 0 or index > 64 or max(value.numerator, value.denominator) > 10**30:
        return None
    top, bottom = (round(part ** (1 / index)) for part in (value.numerator, value.denominator))
    return Fraction(top, bottom) if Fraction(top, bottom) ** index == value else None


def sqrt(x: Real) -> Real:
    root = _exact_root(x.fraction, 2) if x.is_exact else None
    return _sqrt(x) if root is None else exact(root)


def tan(x: Real) -> Real:
    return sin(x) / cos(x)


def magnitude(x: Real) -> Real:
    return greatest([x, -x])


def _whole_power(base: Real, k: int) -> Real:
    if k < 0:
        return ONE / _whole_power(base, -k)
    if k < 2:
        return base if k else ONE
    half = _whole_power(base, k // 2)
    return half * half * base if k % 2 else half * half


def power(base: Real, exponent: Real) -> Real:
    """A negative base needs a whole exponent, and 0 one that is not negative."""
    if (k := exponent.whole) is not None:
        if k.bit_length() > 64:
            raise CannotTell
        return _whole_power(base, k)
    if exponent.is_exact and exponent.fine == HALF.fine:
        return sqrt(base)
    sign = base.sign()
    watch().trail.append(sign == -1)
    if sign == -1:
        if exponent.is_exact or order(exponent, exact(round(exponent.near))) is not None:
            raise NoValue("it is not a real number")
        raise CannotTell
    if sign == 0:
        if decided(exponent.sign()) < 0:
            raise NoValue("a denominator is 0")
        return ZERO
    if sign is None:
        if exponent.sign() != 1 or base.error > BLURRED:
            raise CannotTell
        watch().sampled = True
        return ZERO.widened((abs(base.near) + base.error) ** (exponent.near - exponent.error))
    if base.is_exact and exponent.is_exact and abs(exponent.fine.numerator) < MAX_BITS:
        if (root := _exact_root(base.fraction, exponent.fraction.denominator)) is not None:
            return _whole_power(exact(root), exponent.fraction.numerator)
    return exp(exponent * log(base))


def nth_root(x: Real, index: Real) -> Real:
    if (index.whole or 0) % 2 == 1:
        return -power(-x, ONE / index) if x.sign() == -1 else power(x, ONE / index)
    if x.sign() == -1 and not index.is_exact:
        raise CannotTell
    if x.sign() == -1 or decided(index.sign()) <= 0:
        raise NoValue("this root is not a real number")
    return power(x, ONE / index)


def gamma(s: Real, x: Real | None = None) -> Real:
    if x is None or (x.is_zero and decided(s.sign())):
        return _gamma(s)
    if decided(x.sign()) <= 0:
        raise NoValue("it is not a real number")
    if x.is_infinite or not abs(s.near) < 300:
        raise CannotTell
    for _ in range(200):  # it takes as long as so many other steps
        watch().step()
    value = FINE.gammainc(s.mpf, x.mpf)
    rounding = FLOAT_ROUNDING if s.fine is None or x.fine is None else 0
    blur = s.error + x.error + rounding * (abs(s.near) + x.near)
    moved = FINE.gammainc(s.mpf + blur, x.mpf) - FINE.gammainc(s.mpf, x.mpf + blur) if blur else 0
    return inexact(FINE.re(value), float(abs(moved) + abs(value) * (1e-40 + blur * (1 + 1 / x.near))))


RISING: dict[str, Callable[[Real], Real]] = {
    "sqrt": sqrt,
    "exp": exp,
    "log": log,
    "atan": atan,
    "erf": erf,
    "asin": asin,
    "sinh": sinh,
    "tanh": tanh,
}
VALLEYS: dict[str, Callable[[Real], Real]] = {
    "abs": lambda size: size,
    "cosh": _cosh,
}  # even; each of the size
FUNCTIONS: dict[str, Callable[..., Real]] = {
    **RISING,
    "abs": magnitude,
    "cosh": lambda x: _cosh(magnitude(x)),
    "sin": sin,
    "cos": cos,
    "tan": tan,
    "acos": acos,
    "nth_root": nth_root,
    "Gamma": gamma,
}
