"""Lists, families and ranges of whole numbers, always written out."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from math import ceil, comb, factorial, floor
from operator import mul
from typing import Any

from symfuzz.guard import builtins
from symfuzz.guard.interpreter import BINDERS, Interpreter, Scope, whole_number
from symfuzz.guard.reals import ONE, ZERO, Real, exact, order, total
from symfuzz.guard.relations import Truth
from symfuzz.guard.watch import CannotTell, NoValue, watch
from symfuzz.notation.names import member_name
from symfuzz.notation.tree import Node

MAX_FACTORIAL = 3000


def scopes(route: Interpreter, node: Node, scope: Scope) -> list[Scope]:
    """One for each whole number of a call's range."""
    start, end = (route.real(arg, scope) for arg in node.args[2:])
    if not (start.is_exact and end.is_exact) or end.near - start.near > watch().allowed:
        raise CannotTell
    return [
        scope.binding({node.args[1].text: exact(k)})._replace(path=(*scope.path, (node.span, k)))
        for k in range(ceil(start.fraction), floor(end.fraction) + 1)
    ]


def variable_name(route: Interpreter, node: Node, scope: Scope) -> str:
    return variable_names(route, node, scope)[0] if node.args else node.text


def variable_names(route: Interpreter, node: Node, scope: Scope) -> list[str]:
    if scope.statement is not None:
        node, holder = scope.statement.spelled_out(node)
        scope = scope._replace(statement=holder)
    if node.kind == "list":
        return [name for item in node.args for name in variable_names(route, item, scope)]
    if node.kind == "call":
        return [
            name
            for inner in scopes(route, node, scope)
            for name in variable_names(route, node.args[0], inner)
        ]
    if node.kind == "index":
        return [member_name(node.args[0].text, [whole_number(route.real(x, scope)) for x in node.args[1:]])]
    return [node.text]


def _items(route: Interpreter, node: Node, scope: Scope) -> list[Any]:
    if len(node.args) == 1:
        return list(route.value(node.args[0], scope))
    return [route.value(node.args[0], inner) for inner in scopes(route, node, scope)]


def _sum(route: Interpreter, node: Node, scope: Scope) -> Any:
    items = _items(route, node, scope)
    if len(items) == 1:
        return items[0]
    return total([ZERO, *items]) if all(type(x) is Real for x in items) else builtins.extended("sum", items)


def _product(route: Interpreter, node: Node, scope: Scope) -> Any:
    items = _items(route, node, scope)
    return (
        reduce(mul, items, ONE)
        if all(type(x) is Real for x in items)
        else builtins.extended("product", items)
    )


def _fold(route: Interpreter, node: Node, scope: Scope) -> Any:
    function, items = (route.value(arg, scope) for arg in node.args)
    if not items:
        raise NoValue("the list is empty")
    state = items[0]
    for k, item in enumerate(items[1:]):
        state = route.function(function, node, scope._replace(path=(*scope.path, (node.span, k))))(
            state, item
        )
    return state


def _whole(route: Interpreter, node: Node, scope: Scope) -> Truth:
    value = route.real(node.args[0], scope)
    if value.is_exact:
        return Truth.FALSE if value.whole is None else Truth.TRUE
    return Truth.FALSE if order(value, exact(round(value.near))) else Truth.UNSURE


def _counting(route: Interpreter, node: Node, scope: Scope) -> Real:
    count, *chosen = (whole_number(route.real(arg, scope)) for arg in node.args)
    if count > MAX_FACTORIAL:
        raise CannotTell
    if chosen:
        return exact(comb(count, chosen[0]) if 0 <= chosen[0] <= count else 0)
    if count < 0:
        raise NoValue("a factorial is of a negative number")
    return exact(factorial(count))


def _limit(route: Interpreter, node: Node, scope: Scope) -> Real:
    """Values ever nearer to the point, on each side. They must settle, and cannot show that there is none."""
    curve = route.curve(node.args[0], variable_name(route, node.args[1], scope), scope)
    point = route.real(node.args[2], scope)
    steps = [Fraction(1, 10**k) * Fraction(22, 7) for k in (9, 12, 15)]
    if point.is_infinite:
        places = [exact(1 / step if point.near > 0 else -1 / step) for step in steps]
    else:
        places = [point + exact(side * step) for step in steps for side in (1, -1)]
    watch().sampled = True
    try:
        *earlier, last = map(curve, places)
    except NoValue:
        raise CannotTell from None
    spread = max(abs((value - last).near) for value in earlier)
    if (
        not spread < 1e-6 or watch().thorough
    ):  # a formula may turn beyond these points, so no alarm rests on them
        raise CannotTell
    return last.widened(10 * spread + 1e-30)


BINDERS.update(
    sum=_sum,
    prod=_product,
    each=_items,
    len=lambda route, node, scope: exact(len(_items(route, node, scope))),
    fold=_fold,
    whole=_whole,
    factorial=_counting,
    binomial=_counting,
    limit=_limit,
)
