"""Sums and products in normal form: what does not hold the index is taken out, and what is left is an atom.

Most theorems about n items are then polynomial identities in those atoms.
"""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.identity import vanishes
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.polys import factored, factors
from symfuzz.algebra.terms.substitution import bind, power, substitute, term_at

MAX_EXPANDED = 8  # the highest power of a sum that is multiplied out


class Indices(NamedTuple):
    """A variable that runs over the whole numbers from `start` to `end`."""

    var: Symbol
    start: Expr
    end: Expr

    @property
    def inside(self) -> n.Condition:
        return n.both(n.le(self.start, self.var), n.le(self.var, self.end))

    @property
    def not_empty(self) -> n.Condition:
        return n.le(self.start, self.end)

    def count(self, given: Assumptions) -> Expr:
        return resolve(n.greatest(0, self.end - self.start + 1), given)


def terms_in(body: Expr, var: Symbol) -> dict[Expr, Expr]:
    """Each monomial in what holds the variable, with its coefficient."""
    if var not in n.symbols_of(body):
        return {n.ONE: body}
    found: dict[Expr, Expr] = {}
    if body.is_Add:
        for core, scale in (pair for term in body.args for pair in terms_in(term, var).items()):
            found[core] = found.get(core, n.ZERO) + scale
        return found
    if body.is_Pow and body.base.is_Add and body.exp.is_Integer and 1 < body.exp <= MAX_EXPANDED:
        parts = [body.base] * int(body.exp)
    elif body.is_Mul:
        parts = list(body.args)
    else:
        return {body: n.ONE}
    found = {n.ONE: n.ONE}
    for part in parts:
        before, found, more = found, {}, terms_in(part, var)
        for a, p in before.items():
            for b, q in more.items():
                found[a * b] = found.get(a * b, n.ZERO) + p * q
    return found


def _has_value_when_empty(body: Expr, over: Indices, given: Assumptions) -> bool:
    """Whether its factors may be taken out. A choice that the range settles can leave one such as 1/count."""
    needs = (need for need in n.conjuncts(domain_of(body)) if over.var not in n.symbols_of(need))
    return given.holds(n.either(over.not_empty, n.both(*needs)))


def total(body: Expr, over: Indices, given: Assumptions) -> Expr:
    typed, body = body, resolve(body, given & over.inside)
    if not _has_value_when_empty(body, over, given):
        return bind(n.SumOf, typed, over)
    return sp.Add(*(scale * _sum_of(core, over, given) for core, scale in terms_in(body, over.var).items()))


def _sum_of(core: Expr, over: Indices, given: Assumptions) -> Expr:
    if core == 1:
        return over.count(given)
    if not n.contains(core, n.Member | n.Binder | n.Choice | n.Unspecified) and over.end is not sp.oo:
        closed = _binomial_row(core, over, given) if core.has(n.Binomial) else _partial_sum(core, over, given)
        if closed is not None:
            return closed
    return bind(n.SumOf, core, over)


def _partial_sum(core: Expr, over: Indices, given: Assumptions) -> Expr | None:
    """SymPy proposes a closed form. It counts only if it is 0 before the range, and grows by each term."""
    var, start, end = over
    if not given.holds(n.le(start - 1, end)) or (end - start).is_Integer:
        return None
    k, m = sp.Dummy("k", integer=True), sp.Dummy("m", integer=True, positive=True)
    try:
        guess = sp.summation(core.xreplace({var: k}), (k, start, m))
    except (NotImplementedError, ValueError, TypeError, ZeroDivisionError, sp.PolynomialError):
        return None
    guess = guess.replace(sp.Piecewise, lambda *branches: branches[-1][0]).xreplace({m: var})
    if not all(
        p.is_Add or p.is_Mul or p.is_Pow or p.is_Atom or isinstance(p, sp.exp | sp.gamma)
        for p in n.subterms(guess)
    ):
        return None
    inside = given & over.inside
    before, previous = (substitute(guess, {var: point}) for point in (start - 1, var - 1))
    if n.undefined(before) or not (given.holds(domain_of(before)) and inside.holds(domain_of(guess))):
        return None
    if _is_zero(before, given) and _is_zero(guess - previous - core, inside):
        return factored(substitute(guess, {var: end}))
    return None


def _is_zero(expr: Expr, given: Assumptions) -> bool:
    """Here x^(k + 1) may be read as x*x^k: the exponents are whole wherever a base is not positive."""
    opened = sp.expand_power_exp(expr.replace(sp.Pow, lambda b, e: _shifted(b, e, given)))
    return any(vanishes(form, given.signs) is not None for form in (expr, opened))


def _shifted(base: Expr, exponent: Expr, given: Assumptions) -> Expr:
    shift, rest = sp.expand(exponent).as_coeff_Add()
    if rest != 0 and shift.is_Integer and given.holds(n.ne(base, 0)):
        return sp.Mul(base**shift, n.Delicate(base**rest))
    return base**exponent


def _binomial_row(core: Expr, over: Indices, given: Assumptions) -> Expr | None:
    """The binomial theorem, for a whole row whose other factors are powers with linear exponents."""
    var, start, end = over
    if start != 0 or not given.holds(n.le(0, end)):
        return None
    rest = core / n.Binomial(end, var)
    rising = falling = n.ONE
    for base, exponent in (f.as_base_exp() for f in sp.Mul.make_args(rest) if f != 1):
        if var in n.symbols_of(base) or exponent not in (var, end - var):
            return None
        rising, falling = (rising * base, falling) if exponent == var else (rising, falling * base)
    return power(rising + falling, end)


def product(body: Expr, over: Indices, given: Assumptions) -> Expr:
    inside = given & over.inside
    typed, body = body, resolve(body, inside)
    if not _has_value_when_empty(body, over, given):
        return bind(n.ProductOf, typed, over)
    parts = sp.Mul.make_args(body if not body.is_Add or n.contains(body, n.Choice) else _split(body))
    return sp.Mul(*(_product_of(part, over, given, inside) for part in parts))


def _split(body: Expr) -> Expr:
    """A sum as it is, multiplied out, unless it has several factors."""
    return factored(body) if len(factors(body)[1]) > 1 else sp.expand_mul(body)


def _product_of(factor: Expr, over: Indices, given: Assumptions, inside: Assumptions) -> Expr:
    var, (base, exponent) = over.var, factor.as_base_exp()
    if var not in n.symbols_of(factor):
        return power(factor, over.count(given))
    if var not in n.symbols_of(base) and inside.holds(n.lt(0, base)):
        return power(base, total(exponent, over, given))
    if exponent != 1 and var not in n.symbols_of(exponent):
        if exponent.is_Integer or inside.holds(n.le(0, base)):
            return power(product(base, over, given), exponent)
    if factor == var and over.start == 1 and given.holds(n.le(0, over.end)):
        return sp.gamma(over.end + 1)
    return bind(n.ProductOf, sp.expand_mul(factor) if factor.is_Add else factor, over)


def sign_facts(value: Expr, body: Expr, over: Indices, given: Assumptions) -> list[n.Condition]:
    """What the signs of its terms say of a sum."""
    inside = given & over.inside
    strict = given.holds(over.not_empty)
    for side in (1, -1):
        if strict and inside.holds(n.lt(0, side * body)):
            return [n.lt(0, side * value)]
        if inside.holds(n.le(0, side * body)):
            return [n.le(0, side * value)]
    return []


def size_facts(value: Expr, body: Expr, over: Indices, given: Assumptions) -> list[n.Condition]:
    """What the sizes of its factors say of a product, if none of them is negative."""
    inside = given & over.inside
    if not inside.holds(n.le(0, body)):
        return []
    facts = [n.lt(0, value) if inside.holds(n.lt(0, body)) else n.le(0, value)]
    for side in (1, -1):
        if given.holds(over.not_empty) and inside.holds(n.lt(0, side * (body - 1))):
            return [*facts, n.lt(0, side * (value - 1))]
        if inside.holds(n.le(0, side * (body - 1))):
            return [*facts, n.le(0, side * (value - 1))]
    return facts


def regathered(expr: Expr) -> Expr:
    """For print: the sums over one range as one sum, within each sum of terms."""
    if not n.contains(expr, n.SumOf) or isinstance(expr, n.SumOf):
        return expr
    if not expr.is_Add:
        return expr.func(*map(regathered, expr.args))
    j, bodies, rest = n.unused("j", expr), dict[tuple[Expr, ...], list[Expr]](), []
    for term in expr.args:
        sums = [f for f in sp.Mul.make_args(term) if isinstance(f, n.SumOf)]
        if len(sums) == 1 and not n.contains(term / sums[0], n.Series):
            bodies.setdefault(sums[0].args[2:], []).append(term / sums[0] * term_at(sums[0], j))
        else:
            rest.append(regathered(term))
    for ends, terms in bodies.items():
        scale, core = factored(sp.Add(*terms)).as_independent(j, as_Add=False)
        rest.append(scale * bind(n.SumOf, core, (j, *ends)))
    return sp.Add(*rest)


def for_print(expr: Expr) -> Expr:
    if not n.contains(expr, n.SumOf) or n.contains(expr, n.Cases):
        return expr
    return min(
        (regathered(form) for form in (factored(expr), sp.expand_mul(expr))), key=lambda e: len(str(e))
    )
