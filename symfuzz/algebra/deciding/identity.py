"""Identities: is an expression 0 wherever it is defined?

Roots, logarithms and exponentials are broken into factors, each of which becomes a variable with
its defining relation. What remains is a question about polynomials, which has an exact answer.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import lcm
from typing import Any

import sympy as sp
from flint import fmpz
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.delicate import gamma
from symfuzz.algebra.enclosures.functions import written_out
from symfuzz.algebra.terms.polys import Poly, Ring, factored, factors
from symfuzz.errors import Unresolved

Signs = Callable[[Expr], frozenset[int]]


@dataclass(frozen=True)
class Identity:
    """Why an expression is 0: a polynomial equation, and what its new variables stand for."""

    left: Expr
    right: Expr
    meanings: tuple[tuple[Symbol, Expr], ...]


def vanishes(expr: Expr, signs: Signs) -> Identity | None:
    """The reason why the expression is 0 wherever it is defined, or None if none was found."""
    if n.undefined(expr) or expr.has(*n.INFINITE):
        return None
    try:
        return _Atoms(expr, signs).identity(expr)
    except Unresolved:
        return None


def normal_form(expr: Expr, signs: Signs) -> Expr:
    """The same value, with its exponentials, logarithms and powers in common terms, so that they cancel."""
    try:
        atoms = _Atoms(expr, signs)
        found = factored(atoms.rewrite(expr)).xreplace(atoms.meaning)
    except Unresolved:
        return expr
    return expr if n.undefined(found) else found


def _primes(value: Expr) -> list[tuple[Expr, int]]:
    """The factors of a rational number. One of a huge number may be left composite."""
    found = []
    for whole, side in ((fmpz(abs(value.p)), 1), (fmpz(value.q), -1)):
        parts = whole.factor(trial_limit=1000) if whole > 2**100 else whole.factor()
        found += [(sp.Integer(int(prime)), side * int(k)) for prime, k in parts]
    return found


class _Atoms:
    def __init__(self, expr: Expr, signs: Signs) -> None:
        self.signs = signs
        self.meaning: dict[Symbol, Expr] = {}
        self.relations: dict[Symbol, Expr] = {}  # each is monic in its atom, over earlier atoms
        self._atoms: dict[Any, Symbol] = {}
        self._done: dict[Expr, Expr] = {}
        powers = [p.exp for p in n.subterms(expr) if p.is_Pow]
        powers += [p.args[0] for p in n.subterms(expr) if isinstance(p, sp.exp) or written_out(p) != p]
        rationals = (t.as_coeff_Mul()[0] for p in powers for t in sp.Add.make_args(p))
        self.index = lcm(*(r.q for r in rationals if r.is_Rational and r.q <= 12))

    def identity(self, expr: Expr) -> Identity | None:
        rewritten = self.rewrite(expr)
        if n.undefined(rewritten):
            return None
        ring = Ring(rewritten, *self.relations.values(), first=tuple(reversed(self.meaning)))
        top, bottom = ring.fraction(rewritten)
        rest, multiples = self._reduce(ring, top)
        if not rest.is_zero() or self._reduce(ring, bottom)[0].is_zero():
            return None
        return Identity(rewritten * ring.expr(bottom), multiples(), tuple(self.meaning.items()))

    def _reduce(self, ring: Ring, poly: Poly) -> tuple[Poly, Callable[[], Expr]]:
        used = []
        for relation in reversed(self.relations.values()):
            quotient, poly = divmod(poly, ring.fraction(relation)[0])
            used.append((quotient, relation))
        return poly, lambda: sp.Add(*(ring.expr(q) * relation for q, relation in used))

    def atom(self, key: Any, meaning: Expr, relation: Callable[[Symbol], Expr] | None = None) -> Symbol:
        if key not in self._atoms:
            atom = self._atoms[key] = n.private(f"u{len(self._atoms) + 1}", "atoms")
            self.meaning[atom] = meaning.xreplace(self.meaning)
            if relation is not None:
                self.relations[atom] = relation(atom)
        return self._atoms[key]

    def rewrite(self, expr: Expr) -> Expr:
        if expr not in self._done:
            self._done[expr] = self._rewrite(expr)
        return self._done[expr]

    def _rewrite(self, expr: Expr) -> Expr:
        if expr.is_Rational or expr.is_Symbol:
            return expr
        if expr.is_Add or expr.is_Mul:
            return expr.func(*map(self.rewrite, expr.args))
        if expr is sp.E or isinstance(expr, sp.exp):
            return self._exp(self.rewrite(expr.as_base_exp()[1]))
        if expr.is_Pow:
            return self._power(expr)
        if n.is_magnitude(expr):
            return self._root(self.rewrite(expr.args[0]), n.ONE)
        if isinstance(expr, sp.log):
            return self._log(self.rewrite(expr.args[0]))
        if (plainer := written_out(expr)) != expr:
            return self.rewrite(plainer)
        if isinstance(expr, sp.sin | sp.cos | sp.tan | sp.cot):
            return self._circular(expr)
        if isinstance(expr, sp.gamma):
            return self._gamma(sp.expand(expr.args[0]))
        if isinstance(expr, sp.Function):
            args = [factored(self.rewrite(arg)) for arg in expr.args]
            value = gamma(*args) if isinstance(expr, sp.uppergamma) else expr.func(*args)
            if value.is_Rational:
                return value
            sign = -1 if value == -(flipped := expr.func(*(-a for a in args))) != flipped else 1
            if sign < 0 and value.could_extract_minus_sign():
                return -self.atom(flipped, flipped)
            return self.atom(value, value)
        if isinstance(expr, n.Least | n.Greatest):
            key = frozenset(factored(self.rewrite(arg)) for arg in expr.args)
            return self.atom((type(expr), key), expr)
        if isinstance(expr, n.Binder) and not n.contains(expr.args[0], n.Choice):
            body = factors(expr.args[0])
            key2 = frozenset(body[1]), n.ONE if isinstance(expr, n.RootOf) else body[0]
            return self.atom((type(expr), key2, *map(factored, expr.args[1:])), expr)
        return self.atom(expr, expr)

    def _sizes(self, value: Expr) -> list[tuple[Expr, int]]:
        """Nonnegative factors, with exponents, whose product is the absolute value."""
        constant, parts = factors(value)
        if constant == 0:
            return [(n.ZERO, 1)]
        sizes = _primes(constant)
        for factor, k in parts:
            signs = self.signs(factor.xreplace(self.meaning))
            if -1 in signs and 1 in signs:
                size = self.atom(("abs", factor), n.magnitude(factor), lambda u, f=factor: u**2 - f**2)  # type: ignore[misc]
            else:
                size = -factor if -1 in signs else factor
            sizes.append((size, k))
        return sizes

    def _root(self, base: Expr, exponent: Expr) -> Expr:
        result = n.ONE
        for size, k in self._sizes(base):
            whole, part = divmod(k * exponent, 1)
            result *= size**whole
            if part != 0 and size == 0:
                result *= 0
            elif part != 0:
                q = lcm(self.index, part.q)
                root = size ** sp.Rational(1, q)
                result *= self.atom((size, q), root, lambda u, s=size, q=q: u**q - s) ** (part * q)  # type: ignore[misc]
        return result

    def _power(self, expr: Expr) -> Expr:
        base = self.rewrite(expr.base)
        if expr.exp.is_Integer:
            return base**expr.exp
        if expr.exp.is_Rational:
            return self._root(base, expr.exp)
        exponent = self.rewrite(expr.exp)
        if self.signs(expr.base) == {1}:
            return self._exp(exponent * self._log(base))
        value = sp.Pow(factored(base), factored(exponent))
        return value if value.is_Rational else self.atom(value, value)

    def _log(self, value: Expr) -> Expr:
        total = n.ZERO
        for size, k in self._sizes(value):
            meaning = self.meaning.get(size, size)
            if size in self.meaning and isinstance(meaning, sp.exp | sp.Pow | type(sp.E)):
                base, exponent = meaning.as_base_exp()
                if base is sp.E or exponent.is_Rational:
                    total += k * self.rewrite(exponent) * self.rewrite(sp.log(base))
                    continue
            total += k * self.atom(("log", size), sp.log(size))
        return total

    def _exp(self, exponent: Expr) -> Expr:
        ring = Ring(exponent, first=tuple(reversed(self.meaning)))
        top, bottom = ring.fraction(exponent)
        needed = [r for u, r in self.relations.items() if u in n.symbols_of(exponent)]
        if needed:
            ring = Ring(exponent, *self.relations.values(), first=tuple(reversed(self.meaning)))
            top, bottom = (self._reduce(ring, p)[0] for p in ring.fraction(exponent))
        logs = {atom: key[1] for key, atom in self._atoms.items() if _is_log(key)}
        result, divisor = n.ONE, factored(ring.expr(bottom))
        for term in sp.Add.make_args(ring.expr(top)):
            coefficient, rest = (term / divisor).as_coeff_Mul()
            if rest in logs:
                result *= self._root(logs[rest], coefficient)
            elif coefficient != 0:
                if rest.could_extract_minus_sign():
                    coefficient, rest = -coefficient, -rest
                q = lcm(self.index, coefficient.q)
                result *= self.atom(("exp", rest, q), sp.exp(rest / q)) ** (coefficient * q)
        return result

    def _circular(self, expr: Expr) -> Expr:
        angle = sp.expand(expr.args[0])
        if isinstance(expr, sp.tan | sp.cot):
            ratio = self.rewrite(sp.sin(angle)) / self.rewrite(sp.cos(angle))
            return ratio if isinstance(expr, sp.tan) else 1 / ratio
        small = all(abs(t.as_coeff_Mul()[0]) <= 8 for t in sp.Add.make_args(angle))
        opened = sp.expand_trig(expr.func(angle)) if small else expr.func(angle)
        if opened.func != expr.func or opened.args[0] != angle:
            return self.rewrite(opened)
        cosine = self.atom(("cos", angle), sp.cos(angle))
        sine = self.atom(("sin", angle), sp.sin(angle), lambda u: u**2 + cosine**2 - 1)
        return sine if isinstance(expr, sp.sin) else cosine

    def _gamma(self, point: Expr) -> Expr:
        shift = int(sp.floor(point.as_coeff_Add()[0]))
        if not 0 < shift <= 100:
            return self.atom(("gamma", point), gamma(point))
        start = point - shift + 1
        if start != 1 and start.as_coeff_Add()[0] == 1 and self.signs(start - 1) == {1}:
            start, shift = start - 1, shift + 1
        while shift > 1 and self.signs(start) != {1}:  # the recurrence must not pass a pole
            start, shift = start + 1, shift - 1
        rising = sp.Mul(*(self.rewrite(start + k) for k in range(shift - 1)))
        return rising * self.atom(("gamma", start), sp.gamma(start))


def _is_log(key: Any) -> bool:
    return isinstance(key, tuple) and isinstance(key[0], str) and key[0] == "log"
