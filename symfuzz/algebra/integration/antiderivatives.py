"""Antiderivatives, by a few rules whose conditions are all checked.

A rule takes a term and an open range and returns an antiderivative that is continuous there, or
None. Where its formula would divide by a parameter that may be 0, it forks. To add a rule, write
such a function and list it in `_RULES`.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.analysis.limits import sign_of
from symfuzz.algebra.analysis.zeros import zeros
from symfuzz.algebra.enclosures.delicate import applied
from symfuzz.algebra.terms.changes import change_variable, varying
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.polys import (
    as_fraction,
    cancel,
    coefficients,
    factored,
    factors,
    fraction_in,
    linear,
    polynomial,
    univariate,
)
from symfuzz.algebra.terms.substitution import substitute, transform

_U = n.private("u", "antiderivatives", positive=True)


def terms_of(expr: Expr, stretch: Stretch) -> dict[Expr, Expr]:
    """The formula multiplied out, as coefficients of terms that depend on the variable."""
    var = stretch.var

    def expand(part: Expr) -> dict[Expr, Expr]:
        if var not in n.symbols_of(part):
            return {n.ONE: part}
        if part.is_Add:
            return _gather([pair for arg in part.args for pair in expand(arg).items()])
        if part.is_Mul or (part.is_Pow and part.exp.is_Integer and 1 < part.exp <= 60 and part.base.is_Add):
            total = {n.ONE: n.ONE}
            for factor in map(expand, part.args) if part.is_Mul else [expand(part.base)] * int(part.exp):
                total = _gather(
                    [(_merged(a * b), c * d) for a, c in total.items() for b, d in factor.items()]
                )
            return total
        return {part: n.ONE}

    def _gather(pairs: list[tuple[Expr, Expr]]) -> dict[Expr, Expr]:
        groups: dict[Expr, list[Expr]] = {}
        for term, coefficient in pairs:
            scale, core = term.as_independent(var, as_Add=False)
            groups.setdefault(core, []).append(scale * coefficient)
        return {term: sp.Add(*parts) for term, parts in groups.items()}

    return {term: c for term, c in expand(expr).items() if c != 0}


def roots_apart(term: Expr, stretch: Stretch) -> Expr:
    """The term with each power of a product or quotient as a product of powers of positive factors."""
    found = []
    for whole in sp.Mul.make_args(term):
        base, exponent = whole.as_base_exp()
        if whole.is_Pow and not exponent.is_Integer and stretch.var in n.symbols_of(base):
            scale, parts = factors(base)
            signs = [stretch.inside.signs(factor) for factor, _ in parts]
            positive = exponent.is_Rational or stretch.inside.holds(n.le(0, base))
            if (len(parts) > 1 or parts[0][1] != 1) and positive and all(s in ({1}, {-1}) for s in signs):
                powers = ((min(s) * f) ** (k * exponent) for (f, k), s in zip(parts, signs, strict=True))
                whole = abs(scale) ** exponent * sp.Mul(*powers)
        found.append(whole)
    return _merged(sp.Mul(*found))


def _merged(term: Expr) -> Expr:
    return sp.powsimp(term, combine="exp", deep=False) if term.is_Mul else term


def antiderivative(expr: Expr, stretch: Stretch, depth: int = 0) -> Expr | None:
    """An antiderivative of a formula that is continuous on the open range; None if no rule gives one."""
    var = stretch.var
    if (terms := coefficients(expr, var)) is not None:
        return polynomial([n.ZERO, *(c / (k + 1) for k, c in enumerate(terms))], var)
    if depth > 8 or n.contains(sp.Tuple(*varying(expr, var)), n.Inert):
        return None
    expr = _without_flat_lines(expr, stretch)
    if var not in n.symbols_of(expr) or coefficients(expr, var) is not None:
        return antiderivative(expr, stretch)
    if fraction_in(expr, var) is not None and not n.symbols_of(expr) - {var}:
        return _rational(expr, stretch, depth)
    total = n.ZERO
    for term, coefficient in terms_of(expr, stretch).items():
        if (flat := _without_flat_lines(term, stretch)) != term:  # exp(a*t)*exp(b*t) has a new slope
            found = antiderivative(flat, stretch, depth + 1)
        else:
            found = next((f for rule in _RULES if (f := rule(term, stretch, depth + 1)) is not None), None)
        if found is None:
            return None
        total += coefficient * found
    return total


def _without_flat_lines(expr: Expr, stretch: Stretch) -> Expr:
    """Fork on each slope that a rule would divide by. A zero spread is such a slope."""

    def rule(part: sp.Basic) -> sp.Basic:
        curved = isinstance(part, sp.Function) or (part.is_Pow and not (part.exp.is_Integer and part.exp > 0))
        if not curved or stretch.var not in n.symbols_of(part):
            return part
        flat: dict[Expr, Expr] = {}
        for arg in part.args:
            for factor in [arg, *(f for f, _ in factors(arg)[1])] if stretch.var in n.symbols_of(arg) else ():
                line = linear(factor, stretch.var)
                if line is not None and stretch.given.decide(n.eq(factored(line[1]), 0)):
                    flat[arg] = (
                        substitute(factored(flat.get(arg, arg)), {factor: line[0]})
                        if factor != arg
                        else line[0]
                    )
                    if factor == arg:
                        break
        return part.func(*(flat.get(arg, arg) for arg in part.args)) if flat else part

    return transform(expr, rule)


def _has_no_zero(factor: Expr, stretch: Stretch) -> bool:
    if stretch.inside.holds(n.ne(factor, 0)):
        return True
    numeric = n.symbols_of(sp.Tuple(factor, stretch.low, stretch.high)) == {stretch.var}
    return numeric and not zeros(factor, stretch.var, stretch.low, stretch.high)


def _rational(term: Expr, stretch: Stretch, depth: int) -> Expr | None:
    """Partial fractions, with real logarithms."""
    var, given = stretch.var, stretch.given
    if fraction_in(term, var) is None:
        return None
    poles = [(f, -k) for f, k in factors(term)[1] if k < 0 and var in n.symbols_of(f)]
    if not all(_has_no_zero(factor, stretch) for factor, _ in poles):
        return None
    if n.symbols_of(term) == {var} and any(k > 1 and linear(f, var) is None for f, k in poles):
        if univariate(term, var) is None:
            return None
        from sympy.integrals.rationaltools import ratint_ratpart

        whole, remainder = sp.div(*(pair := as_fraction(term)), var)
        exact_part, simple = ratint_ratpart(remainder, pair[1], var)  # Hermite's reduction
        found = antiderivative(cancel(whole + simple), stretch, depth)
        return None if found is None else exact_part + found
    lines = {f: line for f, _ in poles if (line := linear(f, var)) is not None}
    for (f, (a, b)), (g, (c, d)) in combinations(lines.items(), 2):
        if given.decide(n.eq(factored(a * d - b * c), 0)):
            return antiderivative(factored(term * (g / (f * d / b)) ** dict(poles)[g]), stretch, depth)
    total, rest = n.ZERO, term
    for factor, (intercept, slope) in lines.items():
        order = dict(poles)[factor]
        smooth = cancel(term * factor**order)
        for j in range(order):
            c = factored(substitute(smooth, {var: -intercept / slope}) / (sp.factorial(j) * slope**j))
            k = j - order
            rest -= c * factor**k
            total += (
                c
                / slope
                * (sp.log(stretch.sign(factor) * factor) if k == -1 else factor ** (k + 1) / (k + 1))
            )
            smooth = derivative(smooth, var)
    top, bottom = fraction_in(rest, var) or ([], [])
    if len(bottom) > 3 and not n.symbols_of(rest) - {var} and len(poles) - len(lines) > 1:
        parts = [antiderivative(p, stretch, depth + 1) for p in sp.Add.make_args(sp.apart(cancel(rest), var))]
        return None if None in parts else total + sp.Add(*parts)
    if len(bottom) not in (1, 3) or (len(bottom) == 3 and given.possible(n.eq(bottom[2], 0)) is not False):
        return None
    top += [n.ZERO] * 2
    for k in reversed(range(len(top) - len(bottom) + 1)):  # long division
        c = top[k + len(bottom) - 1] / bottom[-1]
        total += c * var ** (k + 1) / (k + 1)
        for j, d in enumerate(bottom):
            top[k + j] -= c * d
    return total if len(bottom) == 1 else total + _over_quadratic(top[0], top[1], bottom, stretch)


def _over_quadratic(p: Expr, q: Expr, bottom: list[Expr], stretch: Stretch) -> Expr:
    """The integral of (p + q*x) / (c + b*x + a*x²)."""
    c, b, a = bottom
    whole, slope = polynomial(bottom, stretch.var), b + 2 * a * stretch.var
    discriminant = factored(b * b - 4 * a * c)
    sign = sign_of(discriminant, stretch.given)
    root = sp.sqrt(sign * discriminant)
    if sign > 0:
        ratio = (slope - root) / (slope + root)
        plain = sp.log(stretch.sign(ratio) * ratio) / root
    else:
        plain = 2 * sp.atan(slope / root) / root if sign else -2 / slope
    return q / (2 * a) * sp.log(stretch.sign(whole) * whole) + (p - q * b / (2 * a)) * plain


def _power(term: Expr, stretch: Stretch, depth: int) -> Expr | None:
    """A polynomial in u, times any power of u and of log(u), for u linear."""
    var, given = stretch.var, stretch.given
    logs = [p for p in n.subterms(term) if isinstance(p, sp.log) and var in n.symbols_of(p)]
    powers = [f for f in sp.Mul.make_args(term) if f.is_Pow and not f.exp.is_Integer]
    base = logs[0].args[0] if logs else powers[0].base if powers else None
    if base is None or (line := linear(base, var)) is None:
        return None
    if not (logs or any(p.exp.is_Rational for p in powers if p.base == base)):
        if not stretch.inside.holds(n.le(0, base)):  # the exponent may be whole, and the base negative
            return None
    marked = {p: _U**p.exp for p in powers if p.base == base} | {
        log: sp.log(_U) for log in logs if log.args[0] == base
    }
    moved = substitute(substitute(term, marked), {var: (_U - line[0]) / line[1]})
    below_one = bool(logs) and stretch.inside.holds(n.le(base, 1))
    total, w = n.ZERO, n.private("w", "power", **{"positive" if below_one else "real": True})
    for part, coefficient in terms_of(moved, Stretch(_U, n.ZERO, sp.oo, given)).items():
        exponents = {_U: n.ZERO, w: n.ZERO}
        for factor in sp.Mul.make_args(part.subs(sp.log(_U), -w)):
            b, e = factor.as_base_exp()
            if b in exponents and not n.symbols_of(e) & {_U, w}:
                exponents[b] += e
            elif n.symbols_of(factor) & {_U, w} or n.undefined(factor):
                return None
            else:
                coefficient *= factor
        k, s, depth_ = exponents[_U] + 1, exponents[w], -sp.log(base)
        if not (s.is_Integer and s >= 0) and not (below_one and given.holds(n.lt(-1, s))):
            return None
        if given.decide(n.eq(k, 0)):
            total -= coefficient * depth_ ** (s + 1) / (s + 1)
        elif s.is_Integer:
            total += (
                coefficient
                * base**k
                * sp.Add(*(sp.ff(s, j) * depth_ ** (s - j) / k ** (j + 1) for j in range(s + 1)))
            )
        elif given.holds(n.lt(0, k)):
            total += coefficient * sp.uppergamma(s + 1, k * depth_) / k ** (s + 1)
        else:
            return None
    return total / line[1]


def _split_polynomial(term: Expr, stretch: Stretch) -> tuple[int, Expr]:
    """The term as a power of the variable times the rest."""
    k = term.as_powers_dict().get(stretch.var, n.ZERO)
    return (int(k), term / stretch.var**k) if sp.S(k).is_Integer and k > 0 else (0, term)


def _by_parts(term: Expr, stretch: Stretch, depth: int) -> Expr | None:
    """A power of the variable times one elementary function."""
    var = stretch.var
    k, rest = _split_polynomial(term, stretch)
    if rest.is_Pow and var not in n.symbols_of(rest.base) and stretch.given.holds(n.ne(rest.base, 1)):
        rest = sp.exp(rest.exp * applied(sp.log, rest.base), evaluate=False)
    if isinstance(rest, sp.log | sp.atan | sp.asin | sp.acos | sp.erf):
        inner = antiderivative(var ** (k + 1) * derivative(rest, var), stretch, depth)
        return None if inner is None else (var ** (k + 1) * rest - inner) / (k + 1)
    if not isinstance(rest, sp.exp | sp.sin | sp.cos | sp.tan):
        waves = [f.as_base_exp()[0] for f in sp.Mul.make_args(rest)]
        if all(isinstance(f, sp.sin | sp.cos) for f in waves):
            from sympy.simplify.fu import TR8

            opened = TR8(rest)
            return None if opened == rest else antiderivative(var**k * opened, stretch, depth)
        return None
    terms = coefficients(rest.args[0], var) or []
    if len(terms) == 3 and isinstance(rest, sp.exp) and stretch.given.holds(n.lt(terms[2], 0)):
        return _gaussian(k, terms, stretch)
    if len(terms) != 2 or stretch.given.possible(n.eq(terms[1], 0)) is not False:
        return None
    angle = rest.args[0]
    if isinstance(rest, sp.tan):
        if k or not stretch.inside.holds(n.ne(sp.cos(angle), 0)):
            return None
        return -sp.log(stretch.sign(sp.cos(angle)) * sp.cos(angle)) / terms[1]
    total = n.ZERO
    for j in range(k + 1):
        rest = rest if isinstance(rest, sp.exp) else -derivative(rest, var) / terms[1]
        total += (-1) ** j * sp.ff(k, j) * var ** (k - j) * rest / terms[1] ** (j + 1)
    return total


def _damped_wave(term: Expr, stretch: Stretch, depth: int) -> Expr | None:
    """A power of the variable times exp(a*x + …) times the sine or cosine of b*x + …."""
    var = stretch.var
    k, rest = _split_polynomial(term, stretch)
    if not rest.is_Mul or len(rest.args) != 2:
        return None
    growth, wave = sorted(rest.args, key=lambda f: not isinstance(f, sp.exp))
    if not isinstance(growth, sp.exp) or not isinstance(wave, sp.sin | sp.cos):
        return None
    rise, turn = linear(growth.args[0], var), linear(wave.args[0], var)
    if rise is None or turn is None:
        return None
    once = growth * (rise[1] * wave - derivative(wave, var)) / (rise[1] ** 2 + turn[1] ** 2)
    inner = antiderivative(k * var ** (k - 1) * once, stretch, depth) if k else n.ZERO
    return None if inner is None else var**k * once - inner


def _gaussian(k: int, terms: list[Expr], stretch: Stretch) -> Expr:
    """The integral of x^k exp(c + b*x + a*x²), for a < 0."""
    (c, b, a), var = terms, stretch.var
    bell = sp.exp(polynomial(terms, var))
    root = sp.sqrt(-a)
    found = [
        n.ZERO,
        sp.sqrt(sp.pi)
        / (2 * root)
        * sp.exp(cancel(c - b * b / (4 * a)))
        * sp.erf(root * (var + b / (2 * a))),
    ]
    for j in range(k):
        found.append((var**j * bell - j * found[-2] - b * found[-1]) / (2 * a))
    return found[-1]


def _root_of_quadratic(term: Expr, stretch: Stretch, depth: int) -> Expr | None:
    """A power of the variable times an odd power of the square root of a quadratic."""
    var = stretch.var
    k, rest = _split_polynomial(term, stretch)
    parts = [f.as_base_exp() for f in sp.Mul.make_args(rest)]
    if not all(e.is_Rational and e.q == 2 for _, e in parts):
        return None
    radicand = sp.Mul(*(b for b, _ in parts))
    top = coefficients(var**k * sp.Mul(*(b ** (e + n.HALF) for b, e in parts)), var)
    quadratic = coefficients(radicand, var)
    if top is None or quadratic is None or len(quadratic) != 3:
        return None
    c, b, a = quadratic
    discriminant = factored(b * b - 4 * a * c)
    if not (bend := sign_of(a, stretch.given)) or stretch.given.decide(n.eq(discriminant, 0)):
        return None
    root, total = sp.sqrt(radicand), n.ZERO
    for j in reversed(range(1, len(top))):  # the derivative of x^(j-1)*root removes the top power
        lead = top[j] / (j * a)
        total += lead * var ** (j - 1) * root
        top[j - 1] -= lead * b * (j - n.HALF)
        top[max(j - 2, 0)] -= lead * c * (j - 1)
    slope = b + 2 * a * var
    if bend < 0:
        return total - top[0] * sp.asin(slope / sp.sqrt(discriminant)) / sp.sqrt(-a)
    inner = slope + 2 * sp.sqrt(a) * root
    return total + top[0] * sp.log(stretch.sign(inner) * inner) / sp.sqrt(a)


def _substituted(term: Expr, stretch: Stretch, depth: int) -> Expr | None:
    change = change_variable(term, stretch.var) if depth < 4 else None
    if change is None:
        return None
    turn = stretch.sign(derivative(change.new, stretch.var))
    moved = stretch.image(change.var, change.new, turn)
    body = _merged(change.expr * derivative(change.old, change.var))
    found = antiderivative(body, moved, depth)
    return None if found is None else substitute(found, {change.var: change.new})


_RULES: list[Callable[[Expr, Stretch, int], Expr | None]] = [
    _rational,
    _power,
    _by_parts,
    _damped_wave,
    _root_of_quadratic,
    _substituted,
]
