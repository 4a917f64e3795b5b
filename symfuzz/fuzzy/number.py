"""The fuzzy number: an immutable tree of operations, whose cuts are derived on demand."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property, reduce
from os import urandom
from typing import Any, Self

from sympy import Basic, Expr

import symfuzz.algebra.interop.implicit  # noqa: F401  (it registers the classes that users get)
from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.deciding.constants import is_false
from symfuzz.algebra.enclosures.functions import BY_NAME
from symfuzz.algebra.interop.bridge import NameClash, Names, declared, inward, learn
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, SymfuzzError
from symfuzz.fuzzy.cuts import Cuts
from symfuzz.fuzzy.values import BaseValue, leaves, mapped
from symfuzz.hooks import hook
from symfuzz.notation import tree
from symfuzz.notation.tree import Node

Rule = Callable[["Fuzzy", list[Cuts], Assumptions], Cuts]
RULES: dict[str, Rule] = {}  # for each operation, how its cuts follow from those of its operands
AMBIENT: ContextVar[tuple[Assumptions, Names]] = ContextVar("assumptions", default=(NOTHING, {}))  # noqa: B039

_FOR_USERS = ("corners", "free_symbols", "inner", "outer", "plot", "steps", "subs")
_REFLECTED = {
    **{"add": "radd", "subtract": "rsub", "multiply": "rmul", "divide": "rtruediv", "power": "rpow"},
    **{"less": "gt", "less_equal": "ge", "greater": "lt", "greater_equal": "le"},
}


def rule(*operations: str) -> Callable[[Rule], Rule]:
    def register(function: Rule) -> Rule:
        RULES.update(dict.fromkeys(operations, function))
        return function

    return register


class Operand(BaseValue):
    """Python's operators, for fuzzy and interval-valued numbers. Equality is identity."""

    _op_priority = 100.0  # above SymPy's, so that `k*A` comes here

    def _apply(self, operation: Callable[..., Any], *operands: Any) -> Any:
        given, names = AMBIENT.get()
        names = dict(names)
        try:
            values = [x if isinstance(x, Operand) else inward(x, names) for x in operands]
        except NameClash:
            raise
        except SymfuzzError:
            return NotImplemented
        if names:
            given &= n.both(*declared(names))
        return keeping(operation(*values), given, names)

    def __add__(self, other: Any) -> Any:
        return self._apply(add, self, other)

    def __radd__(self, other: Any) -> Any:
        return self._apply(add, other, self)

    def __sub__(self, other: Any) -> Any:
        return self._apply(lambda a, b: add(a, negate(b)), self, other)

    def __rsub__(self, other: Any) -> Any:
        return self._apply(lambda a, b: add(a, negate(b)), other, self)

    def __mul__(self, other: Any) -> Any:
        return self._apply(multiply, self, other)

    def __rmul__(self, other: Any) -> Any:
        return self._apply(multiply, other, self)

    def __truediv__(self, other: Any) -> Any:
        return self._apply(divide, self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._apply(divide, other, self)

    def __pow__(self, other: Any) -> Any:
        return self._apply(raised, self, other)

    def __rpow__(self, other: Any) -> Any:
        return self._apply(raised, other, self)

    def __neg__(self) -> Any:
        return self._apply(negate, self)

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return self._apply(lambda a: combine("abs", a), self)

    def __le__(self, other: Any) -> Any:
        return self._apply(lambda a, b: Comparison(a, "<=", b), self, other)

    def __lt__(self, other: Any) -> Any:
        return self._apply(lambda a, b: Comparison(a, "<", b), self, other)

    def __ge__(self, other: Any) -> Any:
        return self._apply(lambda a, b: Comparison(a, ">=", b), self, other)

    def __gt__(self, other: Any) -> Any:
        return self._apply(lambda a, b: Comparison(a, ">", b), self, other)

    def __repr__(self) -> str:
        return hook("spelled", self)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **keywords: Any) -> Any:
        name = ufunc.__name__ if method == "__call__" and not keywords else ""
        if name in _REFLECTED and inputs[1] is self and getattr(inputs[0], "ndim", 0) == 0:
            return getattr(self, f"__{_REFLECTED[name]}__")(
                inputs[0].item() if hasattr(inputs[0], "item") else inputs[0]
            )
        name = name.replace("arc", "a").replace("absolute", "abs")
        return hook("on_number", name, self) if name in BY_NAME else NotImplemented

    def __str__(self) -> str:
        return hook("on_number", "str", self)

    def _latex(self, printer: Any) -> str:
        return hook("on_number", "latex", self)

    def subs(self, *values: Any) -> Any:
        """With values for its parameters: subs(a, 1), or subs({a: 1, b: 2})."""
        return hook("on_number", "subs", self, *values)

    @property
    def free_symbols(self) -> set[Any]:
        return hook("on_number", "free_symbols", self)

    @property
    def corners(self) -> tuple[Expr, ...] | None:
        """Those of a triangle or a trapezoid. None if its sides are not straight."""
        return hook("on_number", "corners", self)

    def __dir__(self) -> list[str]:
        """What a user can use. The rest is the engine's."""
        return [name for name in _FOR_USERS if name in super().__dir__()]

    @property
    def steps(self) -> Any:
        """How the cuts and the membership are derived, each step with its reason."""
        return hook("steps_of", self, AMBIENT.get()[0] & conditions_of(self), {})

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draw the membership on Matplotlib axes, and return them."""
        return hook("plot_number", self, ax, **style)

    def _repr_latex_(self) -> str | None:
        return hook("number_latex", self)


class Fuzzy(Operand):
    """A fuzzy number. A quotient by a number that contains 0 is one too, but has no cuts."""

    noun = "a fuzzy number"
    operation: str
    operands: tuple[Fuzzy, ...]
    parameters: tuple[Any, ...]
    needs: n.Condition  # what a shape requires of its parameters
    shape: Cuts | None  # the cuts of a shape, which has no operands
    kept: Assumptions
    names: Names
    identity: bytes

    def __init__(
        self,
        operation: str,
        operands: tuple[Fuzzy, ...] = (),
        parameters: tuple[Any, ...] = (),
        shape: Cuts | None = None,
        needs: n.Condition = n.TRUE,
    ) -> None:
        self.__dict__.update(
            operation=operation, operands=operands, parameters=parameters, shape=shape, needs=needs
        )
        self.__dict__.update(kept=NOTHING, names={}, identity=urandom(12))

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a fuzzy number is immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fuzzy) and self.identity == other.identity

    def __hash__(self) -> int:
        return hash(self.identity)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in self.__dict__.items() if key not in ("_derived", "given")}

    @cached_property
    def _derived(self) -> dict[Assumptions, Cuts]:
        return {}

    @cached_property
    def given(self) -> Assumptions:
        """What its shapes need, and what was assumed when its parts were built."""
        parts = self.parts()
        kept = dict.fromkeys(part.kept for part in parts)
        return Assumptions([*(c for k in kept for c in k.conditions), *(part.needs for part in parts)])

    @property
    def all_names(self) -> Names:
        """The user's own symbols, from every part."""
        return reduce(learn, (part.names for part in self.parts()), {})

    def parts(self, into: Callable[[Fuzzy], bool] = lambda _: True) -> list[Fuzzy]:
        """Each distinct node of the tree, operands before what is made of them."""
        done: dict[Fuzzy, None] = {}
        stack = [(self, False)]
        while stack:
            node, ready = stack.pop()
            if ready or node in done or not (node.operands and into(node)):
                done[node] = None
            else:
                stack += [(node, True), *((operand, False) for operand in reversed(node.operands))]
        return list(done)

    def cuts(self, given: Assumptions) -> Cuts:
        """The cuts under assumptions, which must include the number's own."""
        if self.shape is not None:
            return self.shape

        def pending(node: Fuzzy) -> bool:
            return given not in node._derived and node.operation != "constrained"

        for node in self.parts(pending):
            if node.shape is None and given not in node._derived:
                operands = [x.shape or x._derived[given] for x in node.operands] if pending(node) else []
                node._derived[given] = RULES[node.operation](node, operands, given)
        return self._derived[given]

    def repeated(self) -> list[Fuzzy]:
        """The operands, other than real numbers, that occur more than once."""

        def into(node: Fuzzy) -> bool:
            return node.operation != "constrained"

        seen: set[Fuzzy] = set()
        again: dict[Fuzzy, None] = {}
        for node in self.parts(into):
            for operand in node.operands if into(node) else ():
                if operand in seen and operand.operation != "crisp":
                    again[operand] = None
                seen.add(operand)
        return list(again)

    def over(self, replace: Callable[[Fuzzy], Fuzzy]) -> Fuzzy:
        """The same operations over other shapes."""
        done: dict[Fuzzy, Fuzzy] = {}
        for node in self.parts():
            operands = tuple(done[operand] for operand in node.operands)
            done[node] = Fuzzy(node.operation, operands, node.parameters) if operands else replace(node)
        return done[self]

    def at(self, values: dict[Any, Expr]) -> Fuzzy:
        """With values for some of its parameters."""

        def put(part: Any) -> Any:
            if isinstance(part, tuple | list):
                return tuple(map(put, part))
            return substitute(part, values) if isinstance(part, Basic) else part

        def shape(old: Fuzzy) -> Fuzzy:
            assert old.shape is not None
            cuts = Cuts(put(old.shape.lower), put(old.shape.upper), put(old.shape.height), old.shape.bounded)
            for before in (x for x in old.parameters if isinstance(x, Expr) and x not in n.INFINITE):
                after = put(before)
                if after in n.INFINITE or n.undefined(after) or is_false(put(domain_of(before))):
                    raise DomainError(
                        "with these values, a parameter is no real number", "Give others.", n.FALSE
                    )
            same = cuts == old.shape and put(old.needs) == old.needs
            return old if same else Fuzzy(old.operation, (), put(old.parameters), cuts, put(old.needs))

        whole = wrapped(self.over(shape), put(self.given.condition))
        if whole.given.contradictory:
            raise SymfuzzError(
                "with these values, a shape is no fuzzy number", "Check the order of its corners."
            )
        return keeping(whole, Assumptions(map(put, kept_by(self))), self.all_names)


@dataclass(frozen=True, eq=False, repr=False)
class IntervalValued(Operand):
    """An interval-valued fuzzy number: a lower membership within an upper one."""

    noun, attributes = "an interval-valued number", ("inner", "outer")
    inner: Fuzzy
    outer: Fuzzy
    needs: n.Condition = n.TRUE

    def _contents(self) -> Sequence[Any]:
        return self.inner, self.outer

    def _with(self, contents: Sequence[Any]) -> Self:
        return type(self)(*contents)

    def _syntax(self, contents: Sequence[Node]) -> Node:
        return tree.call("iv", *contents)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntervalValued) and (self.inner, self.outer) == (other.inner, other.outer)

    def __hash__(self) -> int:
        return hash((self.inner, self.outer))


Number = Fuzzy | IntervalValued


@dataclass(frozen=True)
class Comparison(BaseValue):
    """Two quantities and a relation, of which at least one is fuzzy. It has a degree, not a truth."""

    noun = "a comparison of fuzzy numbers"
    left: Any
    operator: str
    right: Any

    def _contents(self) -> Sequence[Any]:
        return self.left, self.right

    def _with(self, contents: Sequence[Any]) -> Self:
        return type(self)(contents[0], self.operator, contents[1])

    def _syntax(self, contents: Sequence[Node]) -> Node:
        return tree.relation(contents[0], self.operator, contents[1])

    def __bool__(self) -> bool:
        raise SymfuzzError(
            "a comparison of fuzzy numbers is neither true nor false",
            "Ask for possibility(…) or necessity(…), or compare an index of each.",
        )


@dataclass(frozen=True, eq=False)
class FuzzySet(BaseValue):
    """A union or an intersection, clipped at a level. It is no number, and takes no part in arithmetic."""

    noun = "a fuzzy set"
    operation: str
    operands: tuple[Fuzzy | FuzzySet, ...]
    level: Expr

    def _contents(self) -> Sequence[Any]:
        return *self.operands, self.level

    def _with(self, contents: Sequence[Any]) -> Self:
        return type(self)(self.operation, tuple(contents[:-1]), contents[-1])

    def _syntax(self, contents: Sequence[Node]) -> Node:
        *operands, level = contents
        whole = tree.call(self.operation, *operands) if operands[1:] else operands[0]
        return whole if self.level == 1 else tree.call("clip", whole, level)

    def __repr__(self) -> str:
        return hook("spelled", self)


def crisp(value: Expr) -> Fuzzy:
    if value in n.INFINITE or n.undefined(value):
        raise SymfuzzError("this is not a real number", "Fuzzy arithmetic needs finite real operands.")
    return Fuzzy("crisp", parameters=(value,), shape=Cuts(value, value))


def derived(cuts: Cuts, needs: n.Condition = n.TRUE) -> Fuzzy:
    """A number whose cuts are known to be nested, and of which nothing else is kept."""
    return Fuzzy("derived", parameters=(cuts.lower, cuts.upper, cuts.height), shape=cuts, needs=needs)


def as_fuzzy(value: Fuzzy | Expr) -> Fuzzy:
    return value if isinstance(value, Fuzzy) else crisp(value)


def layers(value: Number | Expr) -> tuple[Fuzzy, Fuzzy]:
    """The inner and the outer number. An ordinary number is both."""
    if isinstance(value, IntervalValued):
        return value.inner, value.outer
    number = as_fuzzy(value)
    return number, number


def numbers_in(value: Any) -> Iterator[Fuzzy]:
    return (leaf for leaf in leaves(value) if isinstance(leaf, Fuzzy))


def conditions_of(value: Any) -> Assumptions:
    """What the fuzzy numbers in a value bring with them."""
    found = [number.given for number in numbers_in(value)]
    return found[0] if len(found) == 1 else Assumptions(c for given in found for c in given.conditions)


def kept_by(value: Any) -> list[n.Condition]:
    """What was assumed when the fuzzy numbers in a value were built, without what their shapes need."""
    kept = dict.fromkeys(part.kept for number in numbers_in(value) for part in number.parts())
    return [condition for given in kept for condition in given.conditions]


def keeping(value: Any, given: Assumptions, names: Names) -> Any:
    """Give newly built numbers the assumptions in force and the user's own symbols.

    No number that the user holds already may be among them: `wrapped` gives a new one to stand for it.
    """
    if given.conditions or names:
        if isinstance(value, Comparison):
            sides = (
                x if isinstance(x, Operand) else keeping(crisp(x), given, names)
                for x in (value.left, value.right)
            )
            return Comparison(next(sides), value.operator, next(sides))
        if isinstance(value, FuzzySet):
            value = mapped(value, lambda x: wrapped(x) if isinstance(x, Fuzzy) else x)
        for number in numbers_in(value):
            number.__dict__.update(kept=number.kept & given, names=learn(dict(number.names), names))
            number.__dict__.pop("given", None)
    return value


def wrapped(number: Fuzzy, needs: n.Condition = n.TRUE) -> Fuzzy:
    """The same quantity in a new node, which can carry conditions that the number itself does not."""
    return Fuzzy("sum", (number,), needs=needs)


def combine(operation: str, *operands: Number | Expr) -> Number:
    """An operation on fuzzy operands. On interval-valued ones it acts on each layer."""
    if any(isinstance(operand, IntervalValued) for operand in operands):
        inner, outer = (_node(operation, layer) for layer in zip(*map(layers, operands), strict=True))
        return IntervalValued(inner, outer)
    return _node(operation, map(as_fuzzy, operands))


def _node(operation: str, operands: Iterable[Fuzzy]) -> Fuzzy:
    first, *rest = operands
    if operation == first.operation == "sum" and not first.parameters:
        # so that a long sum is one node, not a deep tree
        return keeping(Fuzzy(operation, (*first.operands, *rest), needs=first.needs), first.kept, first.names)
    return Fuzzy(operation, (first, *rest))


def add(*terms: Number | Expr) -> Number:
    return combine("sum", *terms)


def multiply(*factors: Number | Expr) -> Number:
    return combine("product", *factors)


def negate(value: Any) -> Any:
    return combine("product", -n.ONE, value) if isinstance(value, Operand) else -value


def divide(top: Number | Expr, bottom: Number | Expr) -> Number:
    if bottom == 0:
        raise SymfuzzError("this divides by 0", "Use a divisor other than 0.")
    inverse = combine("reciprocal", bottom) if isinstance(bottom, Operand) else 1 / bottom
    return inverse if top == 1 and isinstance(inverse, Fuzzy | IntervalValued) else multiply(top, inverse)


def raised(base: Number | Expr, exponent: Number | Expr) -> Number:
    if not isinstance(exponent, Operand) and exponent.is_Integer and exponent < 0:
        return combine("reciprocal", base if exponent == -1 else combine("power", base, -exponent))
    return combine("power", base, exponent)
