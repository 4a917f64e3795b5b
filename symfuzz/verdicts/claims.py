"""Reading a claim into goals: statements about real numbers that together are the claim."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.domains import infinite_where
from symfuzz.errors import DomainError, Span, SymfuzzError, Unresolved
from symfuzz.fuzzy.arithmetic import as_quotient
from symfuzz.fuzzy.cuts import LEVEL, Cuts
from symfuzz.fuzzy.membership import membership_function
from symfuzz.fuzzy.number import Fuzzy, FuzzySet, IntervalValued, Operand, conditions_of, layers, numbers_in
from symfuzz.fuzzy.values import kind_of
from symfuzz.language import calls
from symfuzz.language.arithmetics import TYPED, Arithmetic
from symfuzz.language.calls import ALPHA
from symfuzz.language.evaluator import Evaluator, Place
from symfuzz.language.indexing import counted_in
from symfuzz.language.reading import Reading
from symfuzz.language.sequences import SymbolicList
from symfuzz.language.worksheet import Statement
from symfuzz.notation.tree import Node

MAX_BREAKS = 16


@dataclass(frozen=True)
class Goal:
    """`condition` must hold wherever `premise` does. `sides` are the values that it compares."""

    condition: n.Condition
    sides: tuple[Any, ...] = ()
    premise: n.Condition = n.TRUE
    item: str = ""
    numbers: tuple[Fuzzy, ...] = ()  # two numbers that are to be equal
    unequal: tuple[Goal, ...] = ()  # for `!=` on numbers: the goals of which one must fail


@dataclass(frozen=True)
class Variation:
    """A way to read a claim other than as typed, to see whether it would then hold."""

    condition: n.Condition = n.TRUE
    arithmetic: Arithmetic = TYPED
    fixed: tuple[tuple[Any, Expr], ...] = ()  # values of whole parameters, for which it is written out


AS_TYPED = Variation()


class NoValue(Exception):
    """A side has no value, whatever the parameters are."""

    def __init__(self, error: DomainError, claim: Claim) -> None:
        self.error, self.claim, self.left = error, claim, claim.reading.left


class Unread(Unresolved):
    """A side could not be derived in general. `claim` holds what was read up to there."""

    def __init__(self, error: Unresolved, claim: Claim) -> None:
        super().__init__(error.cause, error.hint, error.span)
        self.claim = claim


@dataclass
class Claim:
    statement: Statement
    variation: Variation
    evaluator: Evaluator
    goals: list[Goal] = field(default_factory=list)
    values: list[Any] = field(default_factory=list)  # of the sides, if there is one relation

    @property
    def reading(self) -> Reading:
        return self.evaluator.reading

    @cached_property
    def names(self) -> frozenset[str]:
        """Those that the relation uses, itself or through definitions, or that its own `for` does."""
        return self.statement.free_names.union(
            x.text for node in self.statement.conditions for x in node.walk()
        )

    @cached_property
    def counted(self) -> frozenset[sp.Symbol]:
        return frozenset(map(sp.Symbol, counted_in(self.statement)))

    def has_whole_counts(self, point: Mapping[Any, Any]) -> bool:
        """At a point, a range is written out whatever its end is, so nothing else would ask."""
        declared = self.evaluator.declared_whole
        return all(
            point[s].is_Integer and (s in declared or point[s] >= 1) for s in self.counted & set(point)
        )

    def at(self, point: Mapping[Any, Any]) -> Claim:
        """The claim read afresh, with values for some of its unknowns."""
        return read_claim(self.statement, self.variation, {**self.evaluator.point, **point})


def read_claim(
    statement: Statement, variation: Variation = AS_TYPED, point: Mapping[Any, Any] | None = None
) -> Claim:
    claim = Claim(statement, variation, Evaluator(statement, point, variation.arithmetic))
    claim.evaluator.fix(dict(variation.fixed))
    try:
        claim.evaluator.assume(variation.condition)
    except Unresolved as error:
        raise Unread(error, claim) from None
    try:
        _read(claim, statement.node)
    except DomainError as error:
        raise NoValue(error, claim) from None
    except Unresolved as error:
        raise Unread(error, claim) from None
    return claim


def _relations_in(node: Node, holder: Statement) -> Iterator[Span | None]:
    """The places of the relations that a condition is made of."""
    stack, seen = [(node, holder)], set[Statement]()
    while stack:
        node, holder = stack.pop()
        name = node.args[0] if node.kind == "index" else node
        if node.kind == "relation":
            yield node.span
        elif node.kind in ("and", "or", "not"):
            stack += [(arg, holder) for arg in node.args]
        elif name.kind in ("name", "call") and (found := holder.definition(name.text)) and found not in seen:
            seen.add(found)
            stack.append((found.node, found))


def _read(claim: Claim, node: Node) -> None:
    evaluator, reading = claim.evaluator, claim.reading
    reading.left = True
    if node.kind == "and":
        for part in node.args:
            _read(claim, part)
        claim.values = []
        return
    if node.kind not in ("relation", "approx"):
        evaluator.sided = set(_relations_in(node, claim.statement))
        value = evaluator.top(node)
        if not isinstance(value, n.Condition):
            hint = "Compare it with something, as in: claim centroid(A) == 2."
            raise SymfuzzError(f"a claim is a relation, and this is {kind_of(value)}", hint, node.span)
        claim.goals.append(Goal(value))
        limit_level(reading)
        return
    claim.values = []
    for side in node.args:
        claim.values.append(evaluator.arithmetic.of(evaluator.top(side)))
        for number in numbers_in(claim.values[-1]):
            calls.examine(evaluator, number, side.span)
        calls.end_left_side(reading, claim.values)
    limit_level(reading)
    try:
        if node.kind == "approx":
            tolerance = claim.values[2] if node.args[2:] else None
            claim.goals += _near(
                claim, claim.values[0], claim.values[1], (node.args[1], claim.statement), tolerance, ""
            )
        else:
            for link in zip(claim.values, node.text.split(), claim.values[1:], strict=False):
                claim.goals += compared(reading, *link)
    except SymfuzzError as error:
        raise error.at(node.span) from None


def level_zero_counts(reading: Reading) -> n.Condition:
    """Where level 0, which the cuts' formulas leave out, has a cut all the same: a bounded support."""
    ends = [(guard, x) for guard, cuts in reading.open_at_zero for x in cuts.support(reading.given & guard)]
    bounded = n.negate(n.either(*(n.both(guard, infinite_where(end)) for guard, end in ends)))
    return bounded if ends and reading.given.possible(bounded) is not False else n.FALSE


def limit_level(reading: Reading) -> None:
    """`alpha` stays below the heights even where no cut is asked for."""
    asks = any(question.name in ("lower", "upper", "cut") for question in reading.questions)
    if ALPHA in reading.parameters and ALPHA not in reading.in_shapes and not asks:
        for question in reading.questions:
            if question.name == "membership" and not isinstance(question.args[0], FuzzySet):
                parts = (part for number in numbers_in(question.args[0]) for part in number.parts())
                shapes = (part.shape for part in parts if part.shape is not None)
                for cuts in (c for c in shapes if not any(s.is_Dummy for s in n.symbols_of(c.height))):
                    levels = n.both(n.le(ALPHA, cuts.height), n.TRUE if cuts.bounded else n.lt(0, ALPHA))
                    reading.add(n.implies(question.guard, levels))


def _itemwise(left: Any, right: Any, item: str) -> list[tuple[Any, Any, str]] | None:
    """The pairs of items, or None for lists of unequal length."""
    if not (isinstance(left, list) and isinstance(right, list)):
        raise SymfuzzError(f"{kind_of(left)} cannot be compared with {kind_of(right)}", "Give two lists.")
    if len(left) != len(right):
        return None
    pairs = enumerate(zip(left, right, strict=True), 1)
    return [(a, b, f"{item}.{k}" if item else f"item {k}") for k, (a, b) in pairs]


def compared(reading: Reading, left: Any, operator: str, right: Any, item: str = "") -> list[Goal]:
    """The goals of one relation."""
    if isinstance(left, Expr) and isinstance(right, Expr):
        return [Goal(n.compare(left, operator, right), (left, right), item=item)]
    if isinstance(left, str) and isinstance(right, str) and operator in ("==", "!="):
        return [Goal(n.TRUE if (left == right) == (operator == "==") else n.FALSE, (left, right), item=item)]
    if isinstance(left, SymbolicList) or isinstance(right, SymbolicList):
        raise Unresolved("lists are compared only at a given length")
    if isinstance(left, list) or isinstance(right, list):
        if operator != "==":
            raise SymfuzzError(f"`{operator}` cannot compare lists", "Use == or ~=, or compare one item.")
        if (pairs := _itemwise(left, right, item)) is None:
            return [Goal(n.FALSE, (left, right), item=item)]
        return [goal for a, b, name in pairs for goal in compared(reading, a, operator, b, name)]
    if not (isinstance(left, Operand | Expr) and isinstance(right, Operand | Expr)):
        cause = f"{kind_of(left)} cannot be compared with {kind_of(right)}"
        raise SymfuzzError(cause, "Compare numbers; of a program, take `.value` or a variable.")
    if operator not in ("==", "!="):
        hint = f"Claim something of possibility(A {operator} B), or compare an index of each."
        raise SymfuzzError(f"`{operator}` cannot compare fuzzy numbers", hint)
    if n.undefined(sp.Tuple(*(side for side in (left, right) if isinstance(side, Expr)))):
        return [Goal(n.FALSE)]
    given = reading.here & n.both(*(o.statement for o in reading.obligations)) & conditions_of([left, right])
    banded = isinstance(left, IntervalValued) or isinstance(right, IntervalValued)
    names = (
        [f"the {layer} number" + (f" of {item}" if item else "") for layer in ("inner", "outer")]
        if banded
        else [item]
    )
    pairs = list(zip(layers(left), layers(right), names, strict=False))
    goals = [goal for a, b, name in pairs for goal in _equal(given, a, b, name)]
    if operator == "==":
        return goals
    apart = n.either(*(_apart(a, b, given) for a, b, _ in pairs))
    return [Goal(apart, (left, right), item=item, unequal=tuple(goals))]


def _equal(given: Assumptions, a: Fuzzy, b: Fuzzy, item: str) -> list[Goal]:
    if as_quotient(a, given) is not None or as_quotient(b, given) is not None:
        sides = membership_function(a, given), membership_function(b, given)
        return [Goal(n.eq(*sides), sides, item=item, numbers=(a, b))]
    return [replace(goal, item=item, numbers=(a, b)) for goal in same_cuts(a.cuts(given), b.cuts(given))]


def same_cuts(a: Cuts, b: Cuts) -> list[Goal]:
    levels = n.both(n.lt(0, LEVEL), n.le(LEVEL, a.height), n.le(LEVEL, b.height))
    ends = [Goal(n.eq(*sides), sides, levels) for sides in ((a.lower, b.lower), (a.upper, b.upper))]
    return [Goal(n.eq(a.height, b.height), (a.height, b.height)), *ends]


def _apart(a: Fuzzy, b: Fuzzy, given: Assumptions) -> n.Condition:
    """Enough for two numbers to differ: their heights do, or their cuts at one of a few levels."""
    if as_quotient(a, given) is not None or as_quotient(b, given) is not None:
        return n.FALSE
    x, y = a.cuts(given), b.cuts(given)
    shares = [n.ONE, n.HALF, sp.Rational(1, 7), *([n.ZERO] if x.bounded and y.bounded else [])]
    if x.height == y.height and x.height.is_Rational:
        shares += [level / x.height for level in _telling_levels(x, y)]
    ends = (zip(x.at(x.height * s, given), y.at(y.height * s, given), strict=True) for s in shares)
    return n.either(n.ne(x.height, y.height), *(n.ne(p, q) for pairs in ends for p, q in pairs))


def _telling_levels(a: Cuts, b: Cuts) -> list[Expr]:
    """A level within each of the pieces that the numeric breakpoints of two numbers make."""
    tests = (p for p in n.subterms(sp.Tuple(a.lower, a.upper, b.lower, b.upper)) if isinstance(p, n.Relation))
    breaks = {side for test in tests if LEVEL in test.args for side in test.args if side.is_Rational}
    levels = sorted(level for level in breaks if 0 < level < a.height)[:MAX_BREAKS]
    return [(low + high) / 2 for low, high in pairwise([0, *levels, a.height])] if levels else []


def last_place(node: Node, statement: Statement) -> Expr | None:
    """The unit of the last digit of a typed number, such as -0.50 or 1.2*10^-4."""
    node, statement = statement.spelled_out(node)
    if node.kind == "number":
        return sp.Integer(10) ** int(Decimal(node.text).as_tuple().exponent)
    if node.kind == "sum" and len(node.args) == 1:
        return last_place(node.args[0], statement)
    if node.kind == "product" and len(node.args) == 2 and node.args[1].kind == "power":
        unit = last_place(node.args[0], statement)
        if unit is not None and node.args[1].args[0] == Node("number", "10"):
            return unit * Evaluator(statement).of_kind(node.args[1], Place(statement), "Expr")
    return None


def _near(
    claim: Claim, left: Any, right: Any, digits: tuple[Node, Statement], tolerance: Any, item: str
) -> list[Goal]:
    """`digits` is the right side as typed, with the statement in which it stands."""
    typed, holder = digits
    if isinstance(left, list) or isinstance(right, list):
        if (pairs := _itemwise(left, right, item)) is None:
            return [Goal(n.FALSE, (left, right), item=item)]
        typed, holder = holder.spelled_out(typed)
        nodes = typed.args if typed.kind == "list" else (typed,) * len(pairs)
        rows = zip(pairs, nodes, strict=True)
        return [
            goal
            for (a, b, name), node in rows
            for goal in _near(claim, a, b, (node, holder), tolerance, name)
        ]
    for value in (left, right, n.ZERO if tolerance is None else tolerance):
        if not isinstance(value, Expr):
            hint = "Compare lists of their corners, such as support(A) ~= [1.5, 2.5]."
            raise SymfuzzError(f"`~=` compares real numbers, and this is {kind_of(value)}", hint)
    if tolerance is not None:
        if claim.reading.given.holds(n.lt(tolerance, 0)):
            raise SymfuzzError("the tolerance is negative", "Give one that is at least 0.")
        condition = n.both(n.le(right - tolerance, left), n.le(left, right + tolerance))
    elif right in n.INFINITE:
        condition = n.eq(left, right)
    elif (unit := last_place(typed, holder)) is None or not right.is_Rational:
        hint = "Type the digits, as in 0.3679, or add a tolerance: within 0.001."
        raise SymfuzzError("`~=` needs a decimal number on its right", hint, typed.span)
    elif right == 0:
        condition = n.both(n.lt(-unit, left), n.lt(left, unit))
    else:
        size = left if right > 0 else -left
        condition = n.both(n.le(abs(right) - unit / 2, size), n.lt(size, abs(right) + unit))
    return [Goal(condition, (left, right), item=item)]
