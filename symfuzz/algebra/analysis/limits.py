"""One-sided limits, which may be infinite."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.approaches import strays
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.changes import rationalized
from symfuzz.algebra.terms.domains import (
    analytic_where,
    branchings,
    continuous_where,
    domain_of,
    function_needs,
    steady_where,
)
from symfuzz.algebra.terms.polys import cancel, fraction_in, linear
from symfuzz.algebra.terms.substitution import power, rebuild, substitute
from symfuzz.errors import Unresolved

_VANISHING = (sp.sin, sp.cos, sp.tan, sp.cot, sp.log, sp.acos)
_NO_SERIES = (NotImplementedError, ValueError, TypeError, sp.PoleError)


def limit(expr: Expr, var: Symbol, point: Expr, side: int, near: Assumptions) -> Expr:
    """The limit from above (side 1) or below (-1). `near` holds for the variable on that side."""
    if var not in n.symbols_of(expr):
        return expr
    if expr == var:
        return point
    if isinstance(expr, n.Cases):
        for value, condition in expr.branches:
            if near.decide(eventually(condition, var, point, side, near)):
                return limit(value, var, point, side, near)
        raise Unresolved("a formula is undefined near the end of its range")
    if isinstance(expr, n.Binder | n.Unspecified):
        if point in n.INFINITE:
            raise Unresolved("a limit at infinity could not be found")
        if isinstance(expr, n.Binder) and not _goes_inside(expr, var, point, near):
            raise Unresolved("a limit could not be taken inside a sum, an integral or a search")
        if isinstance(expr, n.Unspecified) and not isinstance(expr, n.Rising):
            level = limit(expr.args[1], var, point, side, near)
            if not near.holds(n.either(n.eq(level, 0), n.le(expr.args[1], level))):
                raise Unresolved("the end of a cut may jump just above a level")
        return substitute(expr, {var: point})
    if expr.is_Mul and (damped := _damped(expr, var, point, side, near)) is not None:
        return damped
    values = [limit(arg, var, point, side, near) for arg in expr.args]
    found = _combine(expr, values, var, near)
    return _indeterminate(expr, var, point, side, near) if found is None else found


def _goes_inside(binder: n.Binder, var: Symbol, point: Expr, near: Assumptions) -> bool:
    """Whether a binder is continuous in a variable that it does not bind."""
    body, bound = binder.args[:2]
    ends = [end for _, *pair in binder.ranges for end in pair]
    moved = [end for end in ends if var in n.symbols_of(end)]
    if not all(_is_continuous(end, var, point, near) for end in moved):
        return False
    # An end may run into a pole.
    if not all(near.holds(substitute(substitute(domain_of(body), {bound: x}), {var: point})) for x in moved):
        return False
    inner = [substitute(body, {bound: x}) for x in moved if n.contains(body, n.Binder)]
    if not all(_is_continuous(there, var, point, near) for there in inner):
        return False
    if var not in n.symbols_of(body):
        return True
    if isinstance(binder, n.Series):
        analytic = near.holds(substitute(analytic_where(body), {var: point}))
        return analytic and _is_continuous(body, var, point, near)
    if any(end in n.INFINITE for end in ends):
        return False
    sides = (
        n.either(n.both(n.le(a, x), n.le(x, b)), n.both(n.le(b, x), n.le(x, a))) for x, a, b in binder.ranges
    )
    box = near & substitute(n.both(*sides), {var: point})
    if isinstance(binder, n.RootOf | n.LastLevel):  # it jumps where its body rests at 0
        there = substitute(body, {var: point})
        kinks = (x for x in branchings(there) if bound in n.symbols_of(x) and linear(x, bound) is None)
        is_smooth = not n.contains(there, n.Inert) and box.holds(n.both(*(n.lt(0, x) for x in kinks)))
        rests = isinstance(binder, n.LastLevel) and not is_smooth
        if rests or bound not in n.symbols_of(there):
            return False
    needs = steady_where(body, *(x for x, _, _ in binder.ranges))
    needs = n.both(needs, domain_of(body)) if isinstance(binder, n.MinOver) else needs
    if not box.holds(substitute(needs, {var: point})):
        return False
    fixed, moving = body.as_independent(var, as_Add=not isinstance(binder, n.Quadrature))
    if isinstance(binder, n.Quadrature) and not box.holds(domain_of(fixed)):
        # The fixed factor must be integrable by itself, and a zero of the other may hide that it is not.
        if not box.holds(n.ne(substitute(moving, {var: point}), 0)):
            return False
    return _is_continuous(moving, var, point, box)


def _is_continuous(expr: Expr, var: Symbol, point: Expr, near: Assumptions) -> bool:
    if not near.holds(substitute(continuous_where(expr, var), {var: point})):
        return False
    stack = [expr]
    while stack:
        if var not in n.symbols_of(part := stack.pop()):
            continue
        if isinstance(part, n.Binder):
            if not _goes_inside(part, var, point, near):
                return False
        elif isinstance(part, n.Relation) and not near.holds(
            substitute(n.ne(part.difference, 0), {var: point})
        ):
            return False  # on the edge of a case
        else:
            stack += part.args
    return True


def _damped(expr: Expr, var: Symbol, point: Expr, side: int, near: Assumptions) -> Expr | None:
    """The limit of a product with a sine or cosine that never settles, but is bounded."""
    waves = [w for w in n.subterms(expr) if isinstance(w, sp.sin | sp.cos) and var in n.symbols_of(w)]
    if n.contains(expr, n.Inert):
        return None
    restless = [wave for wave in waves if limit(wave.args[0], var, point, side, near) in n.INFINITE]
    if not restless:
        return None
    if (opened := sp.expand_mul(expr)).is_Add:
        return limit(opened, var, point, side, near)
    powers = [f.as_base_exp() for f in expr.args]
    rest = sp.Mul(*(base**k for base, k in powers if not (base in restless and k.is_Integer and k > 0)))
    return n.ZERO if rest != expr and near.decide(n.eq(limit(rest, var, point, side, near), 0)) else None


def eventually(test: n.Condition, var: Symbol, point: Expr, side: int, near: Assumptions) -> n.Condition:
    """A condition on the parameters under which the test holds just beside the point."""
    if not isinstance(test, n.Relation):
        join, deciding = (n.both, n.FALSE) if isinstance(test, n.Both) else (n.either, n.TRUE)
        parts = []
        for part in test.args:
            parts.append(eventually(part, var, point, side, near))
            if parts[-1] == deciding:  # a later part may have no value
                break
        return join(*parts)
    if var not in n.symbols_of(test):
        return test
    gap = limit(test.difference, var, point, side, near)
    if gap in n.INFINITE or not near.decide(n.eq(gap, 0)):
        return n.relate(type(test), gap, 0)
    if var in test.args and any(var not in n.symbols_of(part) for part in test.args):
        return n.relate(type(test), side if test.args[0] == var else -side, 0)
    answer = near.settles(test)
    if answer is None:
        raise Unresolved("a limit could not be found")
    return n.TRUE if answer else n.FALSE


def sign_of(value: Expr, given: Assumptions) -> int:
    """The sign of a value that does not depend on a running variable; may fork."""
    return 1 if given.decide(n.lt(0, value)) else -1 if given.decide(n.lt(value, 0)) else 0


def _combine(expr: Expr, values: list[Expr], var: Symbol, near: Assumptions) -> Expr | None:
    """The limit from those of the arguments, or None if they do not determine it."""
    infinite = [value for value in values if value in n.INFINITE]
    if expr.is_Add and infinite:
        return infinite[0] if len(set(infinite)) == 1 else None
    if expr.is_Mul and infinite:
        signs = [sign_of(value, near) for value in values]
        if any(s == 0 and var not in n.symbols_of(a) for s, a in zip(signs, expr.args, strict=True)):
            return n.ZERO
        return None if 0 in signs else sp.Mul(*signs) * sp.oo
    if expr.is_Pow:
        return _power(expr, values[0], values[1], var, near)
    if isinstance(expr, sp.log) and not infinite and near.decide(n.eq(values[0], 0)):
        return -sp.oo
    if isinstance(expr, sp.sin | sp.cos | sp.tan | sp.cot) and infinite:
        return None
    if isinstance(expr, sp.tan | sp.cot) and not near.decide(function_needs(type(expr), (values[0],))[1]):
        sides = near.signs(expr.args[0] - values[0]) - {0}
        return (-1 if isinstance(expr, sp.tan) else 1) * min(sides) * sp.oo if len(sides) == 1 else None
    if isinstance(expr, sp.uppergamma) and values[0] in n.INFINITE:
        raise Unresolved("a limit could not be found")
    if isinstance(expr, sp.uppergamma) and values[1] is sp.oo:
        return n.ZERO
    if isinstance(expr, sp.gamma | sp.uppergamma) and not infinite:
        if not near.decide(function_needs(type(expr), tuple(values))[0]):
            return sp.oo  # both grow without bound toward the edge of their domain
    replaced = dict(zip(expr.args, values, strict=True))
    found: Expr = rebuild(expr, replaced.__getitem__)
    return found if _is_value(found) else None


def _is_value(found: Expr) -> bool:
    """A real number or an infinity, and not a form such as f(oo) or 0^(a - 1) that may hide either."""
    hidden = found.has(*n.INFINITE, sp.Limit, sp.AccumBounds, sp.sign, sp.lowergamma) or n.undefined(found)
    return found in n.INFINITE or not (hidden or any(p.is_Pow and p.base == 0 for p in n.subterms(found)))


def _power(expr: Expr, base: Expr, exponent: Expr, var: Symbol, near: Assumptions) -> Expr | None:
    if exponent in n.INFINITE:
        growth = sign_of(base - 1, near) * sign_of(exponent, near)
        if growth == 0:
            return None if var in n.symbols_of(expr.base) else n.ONE
        return sp.oo if growth > 0 else n.ZERO
    if base not in n.INFINITE and ((exponent.is_Rational and exponent > 0) or not near.decide(n.eq(base, 0))):
        return power(base, exponent)
    if base is -sp.oo and exponent.is_Rational and not exponent.is_Integer:
        raise Unresolved("a root has no value where its limit is wanted")
    sign = sign_of(exponent, near)
    if sign == 0:
        return None if var in n.symbols_of(expr.exp) else n.ONE
    if (sign > 0) != (base in n.INFINITE):
        return n.ZERO
    if not exponent.is_odd:  # a negative base may have a symbolic exponent that is odd
        return sp.oo if exponent.is_Rational or base is sp.oo or near.holds(n.le(0, expr.base)) else None
    signs = {sign_of(base, near)} if base in n.INFINITE else near.signs(expr.base) - {0}
    return min(signs) * sp.oo if len(signs) == 1 else None


def _indeterminate(expr: Expr, var: Symbol, point: Expr, side: int, near: Assumptions) -> Expr:
    t = n.private("h", "indeterminate")  # tends to 0 from above
    moved = substitute(expr, {var: -side / t if point in n.INFINITE else point + side * t})
    if (pair := fraction_in(moved, t)) is not None:
        leading = [
            next(((k, c) for k, c in enumerate(terms) if not near.decide(n.eq(c, 0))), None) for terms in pair
        ]
        if leading[0] is None or (leading[1] is not None and leading[0][0] > leading[1][0]):
            return n.ZERO
        if leading[1] is not None:
            ratio = cancel(leading[0][1] / leading[1][1])
            return ratio if leading[0][0] == leading[1][0] else sign_of(ratio, near) * sp.oo
    elif (change := rationalized(expr, var)) and change.new != expr and near.decide(n.ne(change.slope, 0)):
        target = limit(change.new, var, point, side, near)
        signs = {-sign_of(target, near)} if target in n.INFINITE else near.signs(change.new - target) - {0}
        if len(signs) == 1:
            return _indeterminate(change.expr, change.var, target, min(signs), near)
    return _by_series(moved, t, near)


def _outweighed(term: Expr, t: Symbol, near: Assumptions) -> bool:
    """Whether a product of powers, with any exponents, and of logarithms tends to 0 with t."""
    order = n.ZERO
    for base, exponent in (factor.as_base_exp() for factor in sp.Mul.make_args(term)):
        slow = next((f for f in (base, -base) if isinstance(f, sp.log)), None)
        pair = fraction_in(base if slow is None else slow.args[0], t)
        if pair is None or t in n.symbols_of(exponent):
            return False
        lowest = [next((k for k, c in enumerate(terms) if c != 0), 0) for terms in pair]
        if not all(near.holds(n.ne(terms[k], 0)) for terms, k in zip(pair, lowest, strict=True)):
            return False
        if slow is None:
            order += (lowest[0] - lowest[1]) * exponent
        elif lowest[0] == lowest[1] and not near.holds(n.le(0, exponent)):
            return False  # this logarithm may tend to 0 as fast as a power
    return near.holds(n.lt(0, order))


def _leading_coefficients(body: Expr, t: Symbol, known: dict[Symbol, Symbol]) -> Iterator[Expr]:
    """Gruntz's algorithm takes for granted that none is 0, though log(6) - log(2) - log(3) is."""
    edges = (x for part in n.subterms(body) if isinstance(part, sp.asin | sp.acos) for x in branchings(part))
    for part in (*edges, *reversed(list(n.subterms(body)))):  # inner ones first, since the outer need them
        if (part.is_Add or isinstance(part, _VANISHING)) and t in n.symbols_of(part):
            has_poles = isinstance(part, sp.tan | sp.cot)  # which count too
            tested = (sp.sin(2 * part.args[0]) if has_poles else part).xreplace(known)
            try:
                yield tested.as_leading_term(known[t]).as_independent(known[t], as_Add=False)[0]
            except _NO_SERIES:
                if n.symbols_of(part) != {t}:
                    raise


def _where_zero(expr: Expr, coefficient: Expr) -> Expr:
    """The formula with one parameter fewer, which is fixed by the coefficient's being 0."""
    for symbol in n.in_order(n.symbols_of(coefficient)):
        if (line := linear(coefficient, symbol)) is not None and line[1].is_Rational and line[1] != 0:
            return substitute(expr, {symbol: -line[0] / line[1]})
    raise Unresolved("a limit could not be found")


def _by_series(expr: Expr, t: Symbol, near: Assumptions) -> Expr:
    """Gruntz's algorithm, on each term apart from its constant factor where that is enough."""
    tails = (x.args[1] for x in n.subterms(expr) if isinstance(x, sp.uppergamma) and t in n.symbols_of(x))
    # SymPy's series of an incomplete Gamma at 0 is wrong for some orders.
    if not n.contains(expr, n.Inert) and all(
        near.decide(n.ne(limit(x, t, n.ZERO, 1, near), 0)) for x in tails
    ):
        known = {t: sp.Dummy(positive=True)}
        for symbol in n.symbols_of(expr) - {t}:
            sign = {frozenset({1}): "positive", frozenset({-1}): "negative"}.get(near.signs(symbol))
            known[symbol] = sp.Dummy(**{sign or "real": True})
        back = {new: old for old, new in known.items()}
        groups: dict[Expr, Expr] = {}
        for c, body in (
            term.as_independent(t, as_Add=False) for term in sp.Add.make_args(sp.expand_mul(expr))
        ):
            groups[body] = groups.get(body, n.ZERO) + c
        parts = [(c, body) for body, c in groups.items() if not _outweighed(body, t, near)]
        for terms in (parts, [(n.ONE, expr)]):
            if len(terms) == 1 and terms is not parts and n.symbols_of(expr) != {t}:
                break  # with parameters, a leading coefficient might vanish unnoticed
            try:
                leading = (c for _, body in terms for c in _leading_coefficients(body, t, known))
                for coefficient in (c.xreplace(back) for c in leading):
                    if not near.decide(domain_of(coefficient)):
                        raise Unresolved("a limit could not be found")
                    if not near.decide(n.ne(coefficient, 0)):
                        return _indeterminate(_where_zero(expr, coefficient), t, n.ZERO, 1, near)
                values = [sp.limit(body.xreplace(known), known[t], 0, "+") for _, body in terms]
            except Unresolved:
                raise
            except _NO_SERIES:
                continue
            if not all(map(_is_value, values)):
                continue
            if any(
                strays(body, t, v.xreplace(back), near) for (_, body), v in zip(terms, values, strict=True)
            ):
                continue
            pairs = zip(terms, values, strict=True)
            scaled = [
                (v * turn if (turn := sign_of(c, near)) else n.ZERO)
                if v in n.INFINITE
                else c * v.xreplace(back)
                for (c, _), v in pairs
            ]
            infinite = set(scaled) & set(n.INFINITE)
            if len(infinite) < 2:
                return infinite.pop() if infinite else sp.Add(*scaled)
    raise Unresolved("a limit could not be found")
