"""The real roots of a polynomial over the rationals, exactly."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, isqrt

import sympy as sp
from flint import arb, fmpq, fmpz
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.enclosure import precision
from symfuzz.algebra.enclosures.intervals import Ball, fraction
from symfuzz.algebra.terms.polys import Poly, exact, polynomial
from symfuzz.algebra.terms.substitution import bind

_T = n.private("t")


@lru_cache(maxsize=1024)
def square_part(number: int) -> int:
    """The greatest k whose square divides a positive integer, short of factoring a huge one."""
    root = isqrt(number)
    if root * root == number:
        return root
    found = 1
    for prime, exponent in fmpz(number).factor(trial_limit=1000) if number > 2**60 else fmpz(number).factor():
        found *= int(prime) ** (int(exponent) // 2)
    return found


def real_roots(poly: Poly) -> list[Expr]:
    """The distinct real roots in rising order: in radicals up to degree 2, and implicit beyond."""
    if poly.degree() < 1:
        return []
    if poly.degree() == 1:
        return [exact(-poly[0] / poly[1])]
    parts = [part for part, _ in poly.factor()[1]]
    if all(part.degree() == 1 for part in parts):
        return [exact(root) for root in sorted(-part[0] / part[1] for part in parts)]
    bits = 128
    while True:
        with precision(bits):
            found = sorted((pair for part in parts for pair in _irreducible(part)), key=lambda p: p[0].mid())
            if all(a[0] < b[0] for a, b in zip(found, found[1:], strict=False)):
                return [root for _, root in found]
        bits *= 2


def _irreducible(poly: Poly) -> list[tuple[Ball, Expr]]:
    if poly.degree() == 1:
        return [(arb(-poly[0] / poly[1]), exact(-poly[0] / poly[1]))]
    balls = sorted((z.real for z, _ in poly.complex_roots() if z.imag.is_zero()), key=arb.mid)
    whole = [int(c) for c in poly.numer().coeffs()]
    with suppress(ValueError):  # SymPy 1.14 cannot take the roots of some large numbers
        if poly.degree() == 2 and balls:
            c, b, a = whole
            middle, half = sp.Rational(-b, 2 * a), sp.sqrt(b * b - 4 * a * c) / abs(2 * a)
            return list(zip(balls, (middle - half, middle + half), strict=True))
        if not any(whole[1:-1]) and balls:
            size = abs(sp.Rational(whole[0], whole[-1])) ** sp.Rational(1, poly.degree())
            return [(ball, size if ball > 0 else -size) for ball in balls]
    body = polynomial([sp.Integer(c) for c in whole], _T)
    return [(ball, bind(n.RootOf, body, (_T, *_bracket(ball, balls)))) for ball in balls]


def _bracket(root: Ball, roots: list[Ball]) -> tuple[Expr, Expr]:
    """Two short decimals between which lies this root and no other."""
    scale = 1
    while True:
        low = Fraction(floor(fraction(root.lower()) * scale), scale)
        high = Fraction(ceil(fraction(root.upper()) * scale), scale)
        ends = [arb(fmpq(end.numerator, end.denominator)) for end in (low, high)]
        if all(other is root or other < ends[0] or other > ends[1] for other in roots):
            return sp.Rational(low), sp.Rational(high)
        if scale > 10**200:
            return sp.Rational(fraction(root.lower())), sp.Rational(fraction(root.upper()))
        scale *= 10
