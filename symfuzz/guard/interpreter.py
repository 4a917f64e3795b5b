"""The value of a syntax tree at one point. A binder makes its formula into a Python function."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial, reduce
from operator import mul
from typing import Any, NamedTuple

from symfuzz.guard import builtins
from symfuzz.guard.numbers import Band
from symfuzz.guard.reals import HALF, PI, ZERO, E, Real, exact, infinity
from symfuzz.guard.relations import Chain, Comparison, Truth, all_of, related, truth
from symfuzz.guard.watch import CannotTell, NoValue, OutOfSteps, watch
from symfuzz.language.worksheet import Statement
from symfuzz.notation.names import family_and_index, is_among, member_name
from symfuzz.notation.tree import Node

Site = tuple[Any, ...]  # a call's place in the text, after those of the calls that led to it
BOUND = "bound "  # a derived formula puts this before the name of a variable that is bound around it
UNMENTIONED = exact(Fraction(3, 7))  # the value of a parameter that the point leaves out


class Scope(NamedTuple):
    """What names mean. A derived formula has no statement: it knows only parameters and built-ins."""

    statement: Statement | None = None
    arguments: Mapping[str, Any] = {}  # seen by this formula alone
    bound: Mapping[str, Any] = {}  # seen through definitions too
    path: Site = ()

    def binding(self, names: Mapping[str, Any]) -> Scope:
        return Scope(self.statement, {**self.arguments, **names}, {**self.bound, **names}, self.path)

    def derived(self) -> Scope:
        return Scope(None, {BOUND + name: value for name, value in self.bound.items()})


@dataclass(frozen=True, eq=False)
class Named:
    """A defined function, with the variables that were bound where its name stood."""

    function: Statement
    bound: Mapping[str, Any]


class NotReal(CannotTell):
    """A value is of another kind where a real number is wanted."""


Binder = Callable[["Interpreter", Node, Scope], Any]
BINDERS: dict[str, Binder] = {}


@lru_cache(maxsize=4096)
def typed_number(text: str) -> Real:
    return exact(Fraction(Decimal(text)))


@lru_cache(maxsize=4096)
def _names_in(statement: Statement | None, node: Node) -> frozenset[str]:
    """Those on which a formula's value may depend."""
    if statement is None:
        return frozenset(
            {"[", *(part.text for part in node.walk() if part.kind in ("name", "call", "attribute"))}
        )
    return statement.open_in(node)


@cache
def _index_value(index: int) -> Real:
    """The same object each time, by which a member of a family is known again."""
    return exact(index)


def whole_number(value: Real) -> int:
    if not value.is_exact:
        raise CannotTell
    if value.whole is None:
        raise NoValue("an index is not a whole number")
    return value.whole


class Interpreter:
    """`point` gives the parameters and the unspecified numbers their values, by name."""

    def __init__(self, point: Mapping[str, Any], e_is_parameter: bool) -> None:
        self.point, self.e_is_parameter = point, e_is_parameter
        self.unspecified: Mapping[Site, str] = {}
        self.proposals: Mapping[Site, Any] = {}
        self.which_optimum: list[int] = []  # for each program, in the order in which they are asked
        self.optima: dict[Any, int] = {}  # how many each of them has
        self.asked: set[str] = set()
        self._known: dict[Any, tuple[Any, int, Any]] = {}
        self._names: dict[int, tuple[frozenset[str], Node]] = {}

    def value(self, node: Node, scope: Scope) -> Any:
        current = watch()
        current.steps += 1  # as `step` does; this is the innermost loop
        if current.steps > current.allowed:
            raise OutOfSteps
        found = _METHODS[node.kind](self, node, scope)
        if current.thorough and type(found) is Real and found.fine is not None:
            current.note(found)
        return found

    def real(self, node: Node, scope: Scope) -> Real:
        found = self.value(node, scope)
        if not isinstance(found, Real):
            raise NotReal
        return found

    def curve(self, node: Node, name: str, scope: Scope) -> Callable[[Real], Real]:
        """A formula as a function of a variable that it binds."""
        return lambda x: self.real(node, scope.binding({name: x}))

    def _once(self, node: Node, scope: Scope, compute: Callable[[], Any]) -> Any:
        """A formula has one value while the names in it do. That makes a shape one quantity, too."""
        if id(node) not in self._names:
            self._names[id(node)] = _names_in(scope.statement, node), node
        names_in = self._names[id(node)][0]
        every = "objective" in names_in or "lhs" in names_in or "rhs" in names_in
        tables = scope.arguments, scope.bound
        inputs = [(k, v) for table in tables for k, v in table.items() if every or is_among(k, names_in)]
        key, current = (id(node), scope.path, *((k, id(v)) for k, v in inputs)), watch()
        if key in self._known:
            current.trail.append(self._known[key][1])
        else:
            start = len(current.trail)
            self._known[key] = compute(), current.summed_up(start), inputs
        return self._known[key][0]

    def _number(self, node: Node, scope: Scope) -> Real:
        return typed_number(node.text)

    def _string(self, node: Node, scope: Scope) -> str:
        return node.text

    def _list(self, node: Node, scope: Scope) -> list[Any]:
        return [self.value(item, scope) for item in node.args]

    def named(self, name: str, scope: Scope) -> Any:
        """An argument, a bound variable or a definition; None if the name is none of these."""
        if name in scope.arguments:
            return scope.arguments[name]
        if name in scope.bound:
            return scope.bound[name]
        definition = scope.statement.definition(name) if scope.statement else None
        if definition is None or definition.parameters is not None:
            return definition
        inside = Scope(definition, {}, scope.bound)
        return self._once(definition.node, inside, lambda: self.value(definition.node, inside))

    def _name(self, node: Node, scope: Scope) -> Any:
        name = node.text
        if type(found := scope.arguments.get(name)) is Real:
            return found
        if (found := self.named(name, scope)) is not None:
            return Named(found, scope.bound) if isinstance(found, Statement) and not found.family else found
        if scope.statement and (member := scope.statement.family_member(name)) is not None:
            return self._index(member, scope)
        if name in ("pi", "oo") or (name == "e" and not self.e_is_parameter):
            return {"pi": PI, "oo": infinity(1), "e": E}[name]
        if name in self.point:
            return self.point[name]
        if name.startswith(BOUND):
            raise CannotTell
        return builtins.Passed(name) if builtins.knows(name) else UNMENTIONED

    def _index(self, node: Node, scope: Scope) -> Any:
        owner, indices = node.args[0], [whole_number(self.real(arg, scope)) for arg in node.args[1:]]
        if owner.kind == "attribute" and owner.text not in ("lhs", "rhs"):
            return self._attribute(replace(owner, text=member_name(owner.text, indices)), scope)
        value = self.named(owner.text, scope) if owner.kind == "name" else self.value(owner, scope)
        member = member_name(owner.text, indices)
        if value is None or (isinstance(value, Statement) and member in {*scope.arguments, *scope.bound}):
            return self._name(Node("name", member), scope)
        if isinstance(value, Statement):
            own = {name: _index_value(k) for name, k in zip(value.parameters or (), indices, strict=True)}
            around = {
                k: v for k, v in scope.bound.items() if family_and_index(k)[0] not in own and k not in own
            }
            inside = Scope(value, own, around, ((value.text, *indices),))
            return self._once(value.node, inside, partial(self.value, value.node, inside))
        for index in indices:
            if not 1 <= index <= len(value):
                raise NoValue("a list has no such item")
            value = value[index - 1]
        return value

    def _call(self, node: Node, scope: Scope) -> Any:
        return self._once(node, scope, lambda: self._called(node, scope))

    def _called(self, node: Node, scope: Scope) -> Any:
        function = self.named(node.text, scope)
        if function is None and scope.statement is None and callable(self.point.get(node.text)):
            function = self.point[node.text]
        if function is None and node.text in BINDERS:
            return BINDERS[node.text](self, node, scope)
        args = [self.value(arg, scope) for arg in node.args if arg.kind != "keyword"]
        keywords = {arg.text: self.value(arg.args[0], scope) for arg in node.args if arg.kind == "keyword"}
        return self.function(function or builtins.Passed(node.text), node, scope)(*args, **keywords)

    def function(self, value: Any, node: Node, scope: Scope) -> Callable[..., Any]:
        """A defined or a built-in function, as it is called from a place."""
        if isinstance(value, Statement | Named):
            function, bound = (
                (value.function, value.bound) if isinstance(value, Named) else (value, scope.bound)
            )

            def defined(*args: Any) -> Any:
                own = dict(zip(function.parameters or (), args, strict=True))
                return self.value(function.node, Scope(function, own, bound, (*scope.path, node.span)))

            return defined
        if isinstance(value, builtins.Passed):
            self.asked.add(value.name)

            def call(*args: Any, **keywords: Any) -> Any:
                passed = (
                    self.function(x, node, scope) if isinstance(x, Named | builtins.Passed) else x
                    for x in args
                )
                return builtins.called(value.name, list(passed), keywords)

            return call
        if not callable(value):
            raise CannotTell
        return value

    def _operands(self, node: Node, scope: Scope) -> tuple[list[Any], bool]:
        values = [self.value(arg, scope) for arg in node.args]
        return values, set(map(type, values)) <= {Real}

    def _sum(self, node: Node, scope: Scope) -> Any:
        values, real = self._operands(node, scope)
        if real:
            found = ZERO
            for sign, x in zip(node.text, values, strict=True):
                found = found + x if sign == "+" else found - x
            return found
        terms = [builtins.negated(x) if sign == "-" else x for sign, x in zip(node.text, values, strict=True)]
        return builtins.extended("sum", terms) if terms[1:] else terms[0]

    def _product(self, node: Node, scope: Scope) -> Any:
        values, real = self._operands(node, scope)
        return reduce(mul, values) if real else builtins.extended("product", values)

    def _quotient(self, node: Node, scope: Scope) -> Any:
        (top, bottom), real = self._operands(node, scope)
        return top / bottom if real else builtins.extended("product", [top, builtins.reciprocal(bottom)])

    def _power(self, node: Node, scope: Scope) -> Any:
        return builtins.raised(*self._operands(node, scope)[0])

    def _attribute(self, node: Node, scope: Scope) -> Any:
        owner = self.value(node.args[0], scope)
        return getattr(owner, node.text) if isinstance(owner, Band) else owner.attribute(node.text, scope)

    def _cases(self, node: Node, scope: Scope) -> Any:
        for formula, condition in node.branches():
            answer = Truth.TRUE if condition.text == "otherwise" else truth(self.value(condition, scope))
            watch().trail.append(answer)
            if answer is Truth.TRUE:
                return self.value(formula, scope)
            if answer is not Truth.FALSE:
                raise CannotTell
        raise NoValue("no case applies")

    def _relation(self, node: Node, scope: Scope) -> Chain:
        values = [self.value(arg, scope) for arg in node.args]
        return Chain(Comparison(*link) for link in zip(values, node.text.split(), values[1:], strict=False))

    def _in_turn(self, node: Node, scope: Scope, turn: Callable[[Truth], Truth]) -> Truth:
        """An operand need have a value only where those before it leave the answer open."""
        answers: list[Truth] = []
        for arg in node.args:
            try:
                answers.append(truth(self.value(arg, scope)))
            except NoValue:
                if any(turn(answer) is not Truth.TRUE for answer in answers):
                    raise CannotTell from None
                raise
            if turn(answers[-1]) is Truth.FALSE:
                break
        return min(answers) if node.kind == "and" else max(answers)

    def _and(self, node: Node, scope: Scope) -> Truth:
        return self._in_turn(node, scope, lambda answer: answer)

    def _or(self, node: Node, scope: Scope) -> Truth:
        return self._in_turn(node, scope, Truth.negated)

    def _not(self, node: Node, scope: Scope) -> Truth:
        return truth(self.value(node.args[0], scope)).negated()

    def _approx(self, node: Node, scope: Scope) -> Truth:
        left, right, *tolerance = (self.value(arg, scope) for arg in node.args)
        return all_of(self._near(left, right, node.args[1], scope, *tolerance))

    def _near(self, left: Any, right: Any, typed: Node, scope: Scope, *within: Real) -> Iterator[Truth]:
        """Rounding the value, or dropping its further digits, must give the digits typed."""
        while typed.kind == "name" and scope.statement and (found := scope.statement.definition(typed.text)):
            typed, scope = found.node, Scope(found)
        if isinstance(left, list):
            yield Truth.TRUE if len(left) == len(right) else Truth.FALSE
            items = typed.args if typed.kind == "list" else (typed,) * len(left)
            for a, b, item in zip(left, right, items, strict=False):
                yield from self._near(a, b, item, scope, *within)
            return
        if within or right.is_infinite:
            reach = within[0] if within else ZERO
            bounds = [(right - reach, "<=", left), (left, "<=", right + reach)]
        else:
            unit = self._last_place(typed, scope)
            size, digits = (-left, -right) if right.sign() == -1 else (left, right)
            least = (-unit, "<", size) if digits.is_zero else (digits - unit * HALF, "<=", size)
            bounds = [least, (size, "<", digits + unit)]
        related(left, "==", right)  # so that these are among the values compared
        yield from (related(*bound) for bound in bounds)

    def _last_place(self, typed: Node, scope: Scope) -> Real:
        if typed.kind == "number":
            return exact(Fraction(10) ** int(Decimal(typed.text).as_tuple().exponent))
        if typed.kind not in ("sum", "product"):
            raise CannotTell
        scales = (self.real(factor, scope) for factor in typed.args[1:])
        return reduce(mul, scales, self._last_place(typed.args[0], scope))


_METHODS = {
    name[1:]: method for name, method in vars(Interpreter).items() if callable(method)
}  # by a node's kind
