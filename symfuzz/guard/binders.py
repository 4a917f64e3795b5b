"""The built-ins that bind a variable, or that stand for something which the point supplies."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from symfuzz.guard import calculus
from symfuzz.guard.interpreter import BINDERS, Binder, Interpreter, Named, NotReal, Scope
from symfuzz.guard.programs import Answer, Model, Point, withstood
from symfuzz.guard.reals import FLOAT_ROUNDING, ONE, ZERO, Real, decided, greatest, least, order
from symfuzz.guard.relations import Chain, Comparison, Truth, as_number, truth
from symfuzz.guard.searches import Curve, last_within, lowest, only_zero
from symfuzz.guard.sequences import variable_name, variable_names
from symfuzz.guard.shapes import FromCuts, FromMembership
from symfuzz.guard.watch import CannotTell, NoValue, searching, watch
from symfuzz.language.worksheet import Statement
from symfuzz.notation import tree
from symfuzz.notation.tree import Node


def _over_range(operation: Callable[[Curve, Real, Real], Real]) -> Binder:
    def binder(route: Interpreter, node: Node, scope: Scope) -> Real:
        body, variable, *ends = node.args
        start, end = (route.real(arg, scope) for arg in ends)
        watch().sampled = True
        return operation(route.curve(body, variable_name(route, variable, scope), scope), start, end)

    return binder


def _end_of(route: Interpreter, body: Node, name: str, scope: Scope, k: int, level: Real) -> Curve:
    """One end of a cut of a fuzzy formula, as a function of a variable in it."""
    return lambda x: as_number(route.value(body, scope.binding({name: x}))).cut(level)[k]


def _integral(route: Interpreter, node: Node, scope: Scope) -> Any:
    try:
        return _over_range(calculus.integral)(route, node, scope)
    except NotReal:
        name, (start, end) = (
            variable_name(route, node.args[1], scope),
            (route.real(x, scope) for x in node.args[2:]),
        )

    def of_end(k: int, level: Real) -> Real:
        return calculus.integral(_end_of(route, node.args[0], name, scope, k, level), start, end)

    return FromCuts(partial(of_end, 0), partial(of_end, 1))


def _last_level(gap: Curve, low: Real, high: Real) -> Real:
    if order(low, high) == 1:
        raise CannotTell
    return last_within(gap, low, high)


def _min_over(route: Interpreter, node: Node, scope: Scope, sign: Real = ONE) -> Real:
    watch().sampled = True
    ranges = [
        (
            variable_name(route, node.args[k], scope),
            route.real(node.args[k + 1], scope),
            route.real(node.args[k + 2], scope),
        )
        for k in range(1, len(node.args), 3)
    ]
    if any(low.is_infinite or high.is_infinite for _, low, high in ranges):
        raise CannotTell
    if any(order(low, high) == 1 for _, low, high in ranges):
        raise NoValue("a range is empty")

    def least_from(k: int, inside: Scope) -> Real:
        if k == len(ranges):
            return sign * route.real(node.args[0], inside)
        name, low, high = ranges[k]
        return lowest(lambda x: least_from(k + 1, inside.binding({name: x})), low, high)[0]

    return least_from(0, scope).widened(FLOAT_ROUNDING * 1000)  # its points are floats


def _subs(route: Interpreter, node: Node, scope: Scope) -> Any:
    body, variable, value = node.args
    return route.value(
        body, scope.binding({variable_name(route, variable, scope): route.value(value, scope)})
    )


def _diff(route: Interpreter, node: Node, scope: Scope) -> Any:
    body, variable = node.args
    name, point = variable_name(route, variable, scope), route.real(variable, scope)
    try:
        return calculus.slope(route.curve(body, name, scope), point)
    except NotReal:
        pass

    def slopes(level: Real) -> list[Real]:
        try:
            return [calculus.slope(_end_of(route, body, name, scope, k, level), point) for k in (0, 1)]
        except NoValue:  # the ends may have a kink where the difference quotients have a limit
            raise CannotTell from None

    return FromCuts(lambda level: least(slopes(level)), lambda level: greatest(slopes(level))).nested()


def _from_membership(route: Interpreter, node: Node, scope: Scope) -> FromMembership:
    return FromMembership(route.curve(node.args[0], variable_name(route, node.args[1], scope), scope))


def _from_cuts(route: Interpreter, node: Node, scope: Scope) -> FromCuts:
    def end(formula: Node) -> Curve:
        function = (
            route.named(formula.text, scope.binding({"alpha": ONE})) if formula.kind == "name" else None
        )
        if isinstance(function, Statement | Named):
            return route.function(route.named(formula.text, scope), node, scope)
        return route.curve(formula, "alpha", scope)

    lower, upper, *keywords = sorted(node.args, key=lambda arg: arg.kind == "keyword")
    return FromCuts(end(lower), end(upper), *(_height(route, x, scope) for x in keywords)).nested()


def _height(route: Interpreter, keyword: Node, scope: Scope) -> Real:
    height = route.real(keyword.args[0], scope)
    if decided(order(height, ZERO)) <= 0 or decided(order(height, ONE)) > 0:
        raise NoValue("the height is not in (0, 1]")
    return height


def _unspecified(route: Interpreter, node: Node, scope: Scope) -> Any:
    name = route.unspecified.get((*scope.path, node.span))
    if name not in route.point:
        raise CannotTell
    found = route.point[name or ""]
    if not node.args:
        return found
    height = _height(route, node.args[0], scope)
    return FromCuts(lambda level: found.cut(level)[0], lambda level: found.cut(level)[1], height)


@dataclass(frozen=True)
class Proposal:
    """What symfuzz found a program to come to, where a condition on its parameters holds."""

    where: Node
    status: str
    bound: Node | None
    optima: tuple[tuple[Node, ...], ...]
    error: float = 0.0  # of an optimum that is known only by its digits


class Program:
    """A program as it was typed."""

    def __init__(self, route: Interpreter, node: Node, scope: Scope) -> None:
        self.route, self.node, self.scope = route, node, scope
        positional = [arg for arg in node.args if arg.kind != "keyword"]
        self.parts = dict(zip(("objective", "constraints"), positional, strict=False))
        self.parts |= {arg.text: arg.args[0] for arg in node.args if arg.kind == "keyword"}
        names, whole = self._names("over"), self._names("integer")
        sense = 1 if node.text == "maximize" else -1
        self.model = Model(sense, names, [x in whole for x in names], self._objective, self._constraints)
        self._ranks: dict[Any, Real] = {}

    def _names(self, keyword: str) -> list[str]:
        return variable_names(self.route, self.parts.get(keyword, Node("list")), self.scope)

    def _at(self, point: Point) -> Scope:
        return self.scope.binding(dict(zip(self.model.names, point, strict=True)))

    def _ranked(self, side: Any) -> Real:
        if isinstance(side, Real):
            return side
        if side not in self._ranks:
            rank = self.route.value(self.parts["rank"], self.scope)
            self._ranks[side] = self.route.function(rank, self.node, self.scope)(side)
        return self._ranks[side]

    def _objective(self, point: Point) -> Real:
        return self._ranked(self.route.value(self.parts["objective"], self._at(point)))

    def _typed(self, point: Point) -> Iterator[Comparison | Truth]:
        def flat(value: Any) -> Iterator[Comparison | Truth]:
            if isinstance(value, list | Chain):
                for item in value:
                    yield from flat(item)
            else:
                yield value

        typed, scope = self.parts.get("constraints", Node("list")), self._at(point)
        for item in typed.args if typed.kind == "list" else (typed,):
            yield from flat(self.route.value(item, scope))

    def _constraints(self, point: Point) -> Iterator[Comparison | Truth]:
        for c in self._typed(point):
            yield (
                c
                if isinstance(c, Truth)
                else Comparison(self._ranked(c.left), c.operator, self._ranked(c.right))
            )

    @cached_property
    def answer(self) -> Answer:
        bare = self.scope.derived()
        for proposal in self.route.proposals.get((*self.scope.path, self.node.span), ()):
            if truth(self.route.value(proposal.where, bare)) is Truth.TRUE:
                return withstood(self.model, self._proposed(proposal, bare))
        raise CannotTell

    def _proposed(self, proposal: Proposal, bare: Scope) -> Answer:
        def value(node: Node) -> Real:
            found = self.route.real(node, bare)
            return found.widened(proposal.error * (1 + abs(found.near)))

        optima = [tuple(map(value, point)) for point in proposal.optima]
        return Answer(proposal.status, None if proposal.bound is None else value(proposal.bound), optima)

    def vertices(self) -> list[list[Real]]:
        with searching():
            points = self.model.vertices()
            try:
                for point in points:
                    self.model.objective(point)
            except NoValue:  # the objective has a wall that is not typed
                raise CannotTell from None
        return [list(point) for point in points]

    def attribute(self, name: str, scope: Scope) -> Any:
        if name in self.model.names and name != "value":
            return self._optimum()[self.model.names.index(name)]
        if name in ("objective", "lhs", "rhs"):
            return self._formula(name, scope)
        if name == "status":
            return self.answer.status
        if self.answer.bound is None or (name == "value" and not self.answer.optima):
            raise NoValue("there is no optimum")
        return self.answer.bound

    def _optimum(self) -> Point:
        optima, route = self.answer.optima, self.route
        if not optima:
            raise NoValue("there is no optimum")
        if watch().searching:
            return optima[0]
        # The same for each call that gives this program.
        key = (id(self.node), tuple(x.near for x in optima[0]))
        route.optima[key] = len(optima)
        place = list(route.optima).index(key)
        return optima[route.which_optimum[place] % len(optima) if place < len(route.which_optimum) else 0]

    def _formula(self, name: str, scope: Scope) -> Any:
        """A part of the crisp program, with the variables as they are where it is asked for."""
        outside = Scope(None, {}, scope.bound)
        point = tuple(self.route.real(tree.name(variable), outside) for variable in self.model.names)
        with searching():
            try:
                rows = [row for row in self._typed(point) if isinstance(row, Comparison)]
            except NoValue:  # it may be in a part that is not asked for
                raise CannotTell from None
            fuzzy = [row for row in rows if not (isinstance(row.left, Real) and isinstance(row.right, Real))]
            crisp = Chain(row for row in rows if row not in fuzzy)
            if truth(crisp) is not Truth.TRUE:
                raise CannotTell  # the formulas are derived for the signs that the constraints allow
        if name == "objective":
            return self._objective(point)
        return [self._ranked(row.left if name == "lhs" else row.right) for row in fuzzy]


BINDERS.update(
    integral=_integral,
    root_of=_over_range(only_zero),
    last_level=_over_range(_last_level),
    min_over=_min_over,
    max_over=lambda route, node, scope: -_min_over(route, node, scope, -ONE),
    subs=_subs,
    diff=_diff,
    from_membership=_from_membership,
    from_cuts=_from_cuts,
    any_fuzzy=_unspecified,
    any_effect=_unspecified,
    any_weight=_unspecified,
    maximize=Program,
    minimize=Program,
)
