"""Inert SymPy nodes for conditions, choices and implicit values.

SymPy's own `Min`, `Max`, `Piecewise` and relations try to evaluate themselves, slowly and without
our assumptions. These do nothing until asked. `bridge` converts between the two families.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import Any, ClassVar, TypeVar
from zlib import crc32

import sympy as sp
from sympy import Basic, Expr, Symbol
from sympy.core.symbol import Str

from symfuzz.notation.names import member_name, natural

T = TypeVar("T")
ZERO, ONE, HALF = sp.S.Zero, sp.S.One, sp.S.Half
INFINITE = (sp.oo, -sp.oo)
_NOT_REAL = (type(sp.nan), type(sp.zoo), type(sp.I), sp.AccumBounds)


def private(name: str, purpose: str = "", **facts: bool) -> Symbol:
    """A symbol that equals no user's and none with another purpose, and is the same in every process."""
    return sp.Dummy(name, dummy_index=crc32(purpose.encode()), **facts)


def unused(name: str, *formulas: Basic) -> Symbol:
    """A private symbol that is free in none of these."""
    taken = frozenset[Symbol]().union(*map(symbols_of, formulas))
    return next(s for k in count() if (s := private(name, f"unused {k}")) not in taken)


def exactly(value: Any) -> Expr:
    """A formula as it is, or a Python integer as SymPy's."""
    return value if isinstance(value, Basic) else sp.S(value)


def oriented(items: Sequence[T], direction: int) -> Sequence[T]:
    """As they are if the direction is positive, and reversed if it is negative."""
    return items[::-1] if direction < 0 else items


def is_infinite(value: Basic) -> bool:
    return value is INFINITE[0] or value is INFINITE[1]


class Condition(Basic):
    """A statement about real numbers, with negations pushed down to the relations."""


class Relation(Condition):
    operator: ClassVar[str]
    signs: ClassVar[frozenset[int]]  # the signs of left - right that make it true

    @property
    def difference(self) -> Expr:
        return self.args[0] - self.args[1]


class Less(Relation):
    operator, signs = "<", frozenset({-1})


class AtMost(Relation):
    operator, signs = "<=", frozenset({-1, 0})


class Same(Relation):
    operator, signs = "==", frozenset({0})


class Differs(Relation):
    operator, signs = "!=", frozenset({-1, 1})


class Both(Condition):
    """All of the arguments hold."""


class Either(Condition):
    """One of the arguments holds."""


TRUE, FALSE = Both(), Either()


def undefined(value: Expr) -> bool:
    """Whether a value is on its face no real number."""
    return contains(value, _NOT_REAL)


def relate(kind: type[Relation], left: Any, right: Any) -> Condition:
    """A relation, decided at once if it is between rationals or has an infinite side."""
    left, right = exactly(left), exactly(right)
    if left is sp.nan or right is sp.nan or left is sp.zoo or right is sp.zoo:
        return FALSE
    if left.is_Rational and right.is_Rational:
        gap = left.p * right.q - right.p * left.q
        sign = (gap > 0) - (gap < 0)
    elif left.is_Rational is right.is_Rational and left == right:
        sign = 0
    elif is_infinite(left) or is_infinite(right):
        other = right if left in INFINITE else left
        if other not in INFINITE and other.has(*INFINITE):
            return kind(left, right)
        sign = 1 if left is sp.oo or right is -sp.oo else -1
    else:
        return kind(left, right)
    return TRUE if sign in kind.signs else FALSE


def lt(left: Any, right: Any) -> Condition:
    return relate(Less, left, right)


def le(left: Any, right: Any) -> Condition:
    return relate(AtMost, left, right)


def eq(left: Any, right: Any) -> Condition:
    return relate(Same, left, right)


def ne(left: Any, right: Any) -> Condition:
    return relate(Differs, left, right)


def compare(left: Any, operator: str, right: Any) -> Condition:
    """The relation that an operator spells."""
    if operator in (">", ">="):
        left, right = right, left
    return {"<": lt, ">": lt, "<=": le, ">=": le, "==": eq, "!=": ne}[operator](left, right)


def whole(value: Expr) -> Condition:
    """The condition that a value is an integer."""
    if value.is_Rational:
        return TRUE if value.is_Integer else FALSE
    return Same(sp.sin(sp.pi * value), ZERO)


def is_whole(condition: Condition) -> bool:
    """Whether a condition has the form that `whole` gives, once SymPy has taken out a sign or a shift."""
    if not isinstance(condition, Same) or condition.args[1] != 0:
        return False
    wave = condition.args[0].as_coeff_Mul()[1]
    return isinstance(wave, sp.sin | sp.cos) and wave.args[0].has(sp.pi)


def wholes(conditions: Iterable[Condition]) -> frozenset[Expr]:
    """The symbols that are said to be integers."""
    symbols = (
        (c, s)
        for c in conditions
        if isinstance(c, Same) and isinstance(c.args[0], sp.sin)
        for s in symbols_of(c)
    )
    return frozenset(symbol for condition, symbol in symbols if condition == whole(symbol))


def _flat(kind: type[Basic], items: Iterable[Basic]) -> list[Basic]:
    nested = (item.args if type(item) is kind else (item,) for item in items)
    return list(dict.fromkeys(part for parts in nested for part in parts))


def both(*conditions: Condition) -> Condition:
    parts = _flat(Both, conditions)
    return FALSE if FALSE in parts else parts[0] if len(parts) == 1 else Both(*parts)


def either(*conditions: Condition) -> Condition:
    parts = _flat(Either, conditions)
    return TRUE if TRUE in parts else parts[0] if len(parts) == 1 else Either(*parts)


def negate(condition: Condition) -> Condition:
    if isinstance(condition, Relation):
        left, right = condition.args
        if isinstance(condition, Same | Differs):
            return Differs(left, right) if isinstance(condition, Same) else Same(left, right)
        return AtMost(right, left) if isinstance(condition, Less) else Less(right, left)
    return (either if isinstance(condition, Both) else both)(*map(negate, condition.args))


def implies(premise: Condition, conclusion: Condition) -> Condition:
    return either(negate(premise), conclusion)


def truth_from_parts(condition: Condition, answers: Iterable[bool | None]) -> bool | None:
    """Of a conjunction or a disjunction; None is undecided. It reads no answer after one that decides."""
    decisive = isinstance(condition, Either)
    undecided = False
    for answer in answers:
        if answer is decisive:
            return decisive
        undecided = undecided or answer is None
    return None if undecided else not decisive


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    return tuple(condition.args) if isinstance(condition, Both) else (condition,)


def is_strict(condition: Condition) -> bool:
    """Whether it is one relation, and false where its sides meet."""
    return isinstance(condition, Less | Differs)


def relations(condition: Condition) -> Iterator[Relation]:
    if isinstance(condition, Relation):
        yield condition
    else:
        for part in condition.args:
            yield from relations(part)


class Inert(Expr):
    """A real value that SymPy leaves alone."""

    is_commutative = True
    is_number = False  # or SymPy would evaluate it numerically to guess at its sign


class Choice(Inert):
    """A value that is one of several formulas, depending on where it is evaluated."""


class Least(Choice):
    pass


class Greatest(Choice):
    pass


class Cases(Choice):
    """The value of the first branch whose condition holds; undefined if none does."""

    @property
    def branches(self) -> list[tuple[Expr, Condition]]:
        return list(zip(self.args[::2], self.args[1::2], strict=True))


def _extreme(kind: type[Choice], values: Iterable[Any]) -> Expr:
    parts = _flat(kind, map(exactly, values))
    if any(part is sp.nan or part is sp.zoo for part in parts):
        return sp.nan
    numbers = [part for part in parts if part.is_Number]
    if numbers:
        best = min(numbers) if kind is Least else max(numbers)
        if best is (-sp.oo if kind is Least else sp.oo) or len(numbers) == len(parts):
            return best
        parts = [p for p in parts if not p.is_Number or (p == best and p not in INFINITE)]
    return parts[0] if len(parts) == 1 else kind(*parts)


def least(*values: Any) -> Expr:
    return _extreme(Least, values)


def greatest(*values: Any) -> Expr:
    return _extreme(Greatest, values)


def magnitude(value: Expr) -> Expr:
    return greatest(value, -value)


def is_magnitude(value: Expr) -> bool:
    return isinstance(value, Greatest) and len(value.args) == 2 and value.args[0] == -value.args[1]


def cases(branches: Iterable[tuple[Any, Condition]]) -> Expr:
    kept: list[tuple[Expr, Condition]] = []
    for value, condition in branches:
        if condition == TRUE:
            value = exactly(value)
            while kept and kept[-1][0] == value:
                kept.pop()
            kept.extend(value.branches if isinstance(value, Cases) else [(value, TRUE)])
            break
        if condition != FALSE:
            kept.append((exactly(value), condition))
    if not kept or kept[0][1] == TRUE:
        return kept[0][0] if kept else sp.nan
    return Cases(*(part for branch in kept for part in branch))


def indicator(condition: Condition) -> Expr:
    """1 where the condition holds, and 0 elsewhere."""
    return cases([(1, condition), (0, TRUE)])


def guarded(choice: Choice) -> list[tuple[Expr, Condition]]:
    """A choice's formulas, each with where it is the value. Together the guards cover it."""
    if isinstance(choice, Cases):
        conditions = choice.args[1::2]
        return [
            (value, both(*map(negate, conditions[:index]), condition))
            for index, (value, condition) in enumerate(choice.branches)
        ]
    operator = "<=" if isinstance(choice, Least) else ">="
    values = choice.args
    return [(value, both(*(compare(value, operator, v) for v in values))) for value in values]


class Binder(Inert):
    """A value made from a body by binding variables, each to a range.

    The arguments are the body and then a variable, its start and its end, for each variable.
    """

    @property
    def ranges(self) -> list[tuple[Symbol, Expr, Expr]]:
        return list(zip(self.args[1::3], self.args[2::3], self.args[3::3], strict=True))

    @property
    def free_symbols(self) -> set[Symbol]:
        return set(symbols_of(self))


class RootOf(Binder):
    """The one zero of a continuous body in a closed range, across which it changes sign."""


class LastLevel(Binder):
    """The supremum of the points of a range where a nondecreasing body is at most 0."""


class Quadrature(Binder):
    """An integral for which no closed form was found."""


class MinOver(Binder):
    """The least value of a continuous body on a box."""


class Series(Binder):
    """A value made of a body at each whole number of a range."""


class SumOf(Series):
    pass


class ProductOf(Series):
    pass


class LeastOf(Series):
    pass


class GreatestOf(Series):
    pass


class Member(Inert):
    """A member of a family of parameters, with an index that is not a number. Arguments: name, indices."""

    @property
    def family(self) -> str:
        return str(self.args[0])

    @property
    def indices(self) -> tuple[Expr, ...]:
        return tuple(self.args[1:])

    @property
    def name(self) -> str:
        return member_name(self.family, self.indices)


def member(family: str | Str, *indices: Expr) -> Expr:
    if all(index.is_Integer for index in indices):
        return Symbol(member_name(str(family), indices))
    return Member(Str(str(family)), *indices)


class Folded(Inert):
    """An item of what a fold has come to. Arguments: the fold's name, the item's place, the last index."""


class Binomial(Inert):
    """A binomial coefficient of whole numbers that are not both known."""


class Unspecified(Inert):
    """A function of which only some properties are known. Arguments: its name, and a point."""

    spelling: ClassVar[tuple[str, str]]  # as text and in LaTeX

    def _sympystr(self, printer: Any) -> str:
        return self.spelling[0].format(self.args[0].name, printer._print(self.args[1]))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = self.spelling[1].format(
            printer._print(Symbol(self.args[0].name)), printer._print(self.args[1])
        )
        return text if exp is None else f"{text}^{{{exp}}}"


class LowerEnd(Unspecified):
    """The lower end of the cuts of an unspecified fuzzy number."""

    spelling = "lower({}, {})", r"\underline{{{}}}\left({}\right)"


class UpperEnd(Unspecified):
    """The upper end of the cuts of an unspecified fuzzy number."""

    spelling = "upper({}, {})", r"\overline{{{}}}\left({}\right)"


class Rising(Unspecified):
    """An unspecified continuous nondecreasing function on [0, 1]."""

    spelling = "{}({})", r"{}\left({}\right)"


class Effect(Rising):
    """It runs from (0, 0) to (1, 1)."""


class Weight(Rising):
    """It is not negative, and its integral is 1."""


class Delicate(Inert):
    """A constant whose sign SymPy would guess wrongly, or which it would write out. See `delicate`."""


class Found(Inert):
    """A number that a search found, known to the digits of its rational argument and unproved."""


def subterms(expr: Basic) -> Iterator[Basic]:
    """Each distinct part of an expression once, parents first."""
    seen, stack = set(), [expr]
    while stack:
        part = stack.pop()
        if part not in seen:
            seen.add(part)
            yield part
            stack.extend(reversed(part.args))


_SERIAL = count()
_BITS: dict[type, int] = defaultdict(lambda: 1 << next(_SERIAL))  # one for each class of node


@lru_cache(maxsize=50_000)
def _kinds_within(expr: Basic) -> int:
    found = _BITS[type(expr)]
    for arg in expr.args:
        found |= _kinds_within(arg) if arg.args else _BITS[type(arg)]
    return found


def contains(expr: Basic, kinds: Any) -> bool:
    return _any_of(_kinds_within(expr) if expr.args else _BITS[type(expr)], kinds)


@lru_cache(maxsize=4096)
def _any_of(present: int, kinds: Any) -> bool:
    return any(issubclass(kind, kinds) for kind, bit in list(_BITS.items()) if present & bit)


@lru_cache(maxsize=50_000)
def _symbols_within(expr: Basic) -> frozenset[Symbol]:
    if isinstance(expr, Binder):
        inside = symbols_of(expr.args[0]) - set(expr.args[1::3])
        return inside.union(*map(symbols_of, expr.args[2::3] + expr.args[3::3]))
    return frozenset().union(*map(symbols_of, expr.args))


def symbols_of(expr: Basic) -> frozenset[Symbol]:
    """The free symbols, in time linear in the number of distinct parts."""
    if expr.args:
        return _symbols_within(expr)
    return frozenset((expr,)) if expr.is_Symbol else frozenset()


def is_constant(expr: Basic) -> bool:
    """Whether this is one definite real number (or a statement about such)."""
    return bool(expr.is_Number) or not (symbols_of(expr) or contains(expr, Unspecified))


def in_order(symbols: Iterable[Symbol]) -> list[Symbol]:
    return sorted(symbols, key=lambda s: (natural(s.name), getattr(s, "dummy_index", -1)))


def alternatives(condition: Condition, limit: int = 256) -> list[tuple[Relation, ...]] | None:
    """The condition as a disjunction of conjunctions without `!=`; None if that is too long."""
    if isinstance(condition, Differs):
        return [(Less(*condition.args),), (Less(*condition.args[::-1]),)]
    if isinstance(condition, Relation):
        return [(condition,)]
    options = [c for c in condition.args if isinstance(c, Either)]
    shared = set.intersection(*(set(c.args) for c in options)) if len(options) > 1 else set()
    if isinstance(condition, Both) and shared:  # (a or b) and (a or c) is a or (b and c)
        rest = both(*(either(*(part for part in c.args if part not in shared)) for c in options))
        common = (part for part in options[0].args if part in shared)
        return alternatives(
            both(*(c for c in condition.args if c not in options), either(*common, rest)), limit
        )
    plain = tuple(c for c in condition.args if isinstance(c, Less | AtMost | Same))
    found: list[tuple[Relation, ...]] = [plain] if isinstance(condition, Both) else [(c,) for c in plain]
    for part in (c for c in condition.args if not isinstance(c, Less | AtMost | Same)):
        if (inner := alternatives(part, limit)) is None:
            return None
        found = [a + b for a in found for b in inner] if isinstance(condition, Both) else found + inner
        if len(found) > limit:
            return None
    return found
