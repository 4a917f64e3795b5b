"""The built-ins that see their arguments as typed, most of them to bind a variable."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.domains import domain_of
from symfuzz.algebra.resolve import resolve
from symfuzz.algebra.substitution import substitute
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.number import (
    Comparison,
    IntervalValued,
    Operand,
    numbers_in,
)
from symfuzz.fuzzy.registry import BUILTINS, Builtin, Formula, coerce
from symfuzz.fuzzy.shapes import unspecified_effect, unspecified_number
from symfuzz.language.calls import ALPHA, STRUCTURAL, check_once, fresh, function_of, invoke, named_in
from symfuzz.language.worksheet import Statement
from symfuzz.notation.tree import Node

if TYPE_CHECKING:
    from symfuzz.language.evaluator import Evaluator, Place

_FIRST_DECISION = 110  # the start of a stretch of indices that no other private symbol has
_NEEDY = ("nth_root", "root_of", "last_level", "min_over")  # these have a value only under assumptions


def _variable(node: Node) -> str:
    if node.kind != "name":
        raise SymfuzzError("a variable's name is wanted here", "Give a name such as t.", node.span)
    return node.text


def _arity(builtin: Builtin, node: Node) -> None:
    builtin.bind(list(node.args), {}, lambda value, _: value)


def _over_range(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    """integral, root_of, last_level, min_over: a body, then a variable and two ends for each range."""
    _arity(builtin, node)
    if len(node.args) % 3 != 1 or len(node.args) < 4:
        raise SymfuzzError(
            f"`{builtin.name}` needs a variable and two ends for each range",
            f"Write {builtin.name}(f, x, from, to).",
        )
    reading, names, rest, inside = evaluator.reading, {}, [], n.TRUE
    for index in range(1, len(node.args), 3):
        name = _variable(node.args[index])
        if name in names:
            raise SymfuzzError(f"`{name}` has two ranges", "Give each variable one.", node.args[index].span)
        var = names[name] = fresh(evaluator, name)
        start, end = (evaluator.of_kind(arg, place, "Expr") for arg in node.args[index + 1 : index + 3])
        rest += [var, start, end]
        ways = [
            n.both(n.lt(a, var), n.lt(var, b))
            for a, b in ((start, end), (end, start))
            if not reading.here.holds(n.le(b, a))
        ]
        inside = n.both(inside, n.either(*ways))
    if inside == n.FALSE and builtin.name == "integral":
        return n.ZERO
    checked = (*STRUCTURAL, "real", "cases") if builtin.name == "integral" else STRUCTURAL
    with reading.binding(set(names.values()), checked), reading.under(inside):
        body = evaluator.of_kind(node.args[0], place.binding(names), "Expr")
    for name in (name for name in names if Symbol(name) in n.symbols_of(body)):
        doubt = f"the `{name}` inside an argument is not the one bound here; pass a function instead"
        reading.doubts[node.span or place.statement.span] = doubt
    answer = invoke(evaluator, builtin, [body, *rest], {}, node, place)
    if isinstance(answer, n.Cases) and builtin.name == "root_of":
        reading.owe(n.either(*answer.args[1::2]), "domain", node.span)
    return answer


def _subs(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    name, value = _variable(node.args[1]), evaluator.of_kind(node.args[2], place, "Number | Expr")
    outer = place.arguments.get(name, Symbol(name))
    found = evaluator.value(node.args[0], place.binding({name: value}))
    # An argument that was passed in may hold the variable too.
    if (
        place.arguments
        and isinstance(found, Expr)
        and isinstance(value, Expr)
        and outer not in n.symbols_of(value)
    ):
        if outer.is_Symbol and outer in n.symbols_of(found):
            raise SymfuzzError(
                f"`subs` cannot reach the `{name}` inside an argument",
                "Pass a function instead, and call it.",
            )
    return found


def _varies_as_assumed(evaluator: Evaluator, variable: Symbol, node: Node, place: Place) -> bool:
    """Whether a derivative is taken within what is assumed of its variable, as shapes need.

    Otherwise the formula must not be simplified by it: |x| is x at x == 0, and has no slope there.
    """
    statement, names = place.statement, set[str]()
    for part in node.args[0].walk():
        definition = statement.definition(part.text)
        names |= {part.text} | (definition.free_names if definition else set())
    needy = any(name in _NEEDY or (name in BUILTINS and BUILTINS[name].role != "function") for name in names)
    needy = needy or any(not isinstance(value, Expr) for value in place.arguments.values())
    here = evaluator.reading.here
    if not needy or variable not in n.symbols_of(here.condition):
        return needy
    if any(isinstance(r, n.Same) and variable in n.symbols_of(r) for r in n.relations(here.condition)):
        return False
    other = fresh(evaluator, variable.name)
    return (
        here.possible(n.both(n.lt(variable, other), substitute(here.condition, {variable: other})))
        is not False
    )


def _diff(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    reading, name = evaluator.reading, _variable(node.args[1])
    outer = evaluator.of_kind(node.args[1], place, "Expr")
    itself = outer.is_Symbol and outer.name == name and _varies_as_assumed(evaluator, outer, node, place)
    var = outer if itself else fresh(evaluator, name)
    start, before = len(reading.obligations), reading.bound
    reading.bound = before | {var} - {outer}
    try:
        body = evaluator.of_kind(node.args[0], place if var == outer else place.binding({name: var}), "Expr")
    finally:
        reading.bound = before
    if not itself and outer.is_Symbol and outer.name == name:
        body = substitute(body, {outer: var})  # where it came in with an argument
    slope = invoke(evaluator, builtin, [body, var], {}, node, place)
    for part in n.conjuncts(domain_of(slope)):
        reading.owe(part, "denominator" if isinstance(part, n.Differs) else "real", node.span)
    reading.obligations[start:] = [obligation.at({var: outer}) for obligation in reading.obligations[start:]]
    return resolve(substitute(slope, {var: outer}), reading.here)


def _from_membership(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    name = _variable(node.args[1])
    var = fresh(evaluator, name)
    with evaluator.reading.binding({var}, STRUCTURAL):
        body = evaluator.of_kind(node.args[0], place.binding({name: var}), "Expr")
    return invoke(evaluator, builtin, [body, var], {}, node, place)


def _from_cuts(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    var, reading = fresh(evaluator, "alpha"), evaluator.reading
    with reading.binding({var}, STRUCTURAL), reading.under(n.both(n.lt(0, var), n.le(var, 1))):
        ends = [evaluator.value(arg, place.binding({"alpha": var})) for arg in node.args]
    formulas = [end if isinstance(end, Statement) else Formula(coerce(end, "Expr"), var) for end in ends]
    return invoke(evaluator, builtin, formulas, {}, node, place)


def _unspecified(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    statement, stem = place.statement, "X" if builtin.name == "any_fuzzy" else "T"
    if statement.kind == "definition" and statement.node is node and statement.parameters is None:
        name = statement.text
    else:
        name = evaluator.anonymous.setdefault(
            (*place.path, node.span), f"{stem}_{len(evaluator.anonymous) + 1}'"
        )
    evaluator.reading.unspecified[name] = builtin.name
    evaluator.reading.sites[(*place.path, node.span)] = name
    if name in evaluator.point:
        return evaluator.point[name]
    return unspecified_number(name) if stem == "X" else unspecified_effect(name)


def _program(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    reading, keywords = evaluator.reading, dict[str, Node]()
    for arg in node.args:
        if arg.kind == "keyword":
            check_once(arg, keywords)
            keywords[arg.text] = arg.args[0]
    positional = [arg for arg in node.args if arg.kind != "keyword"]
    builtin.bind(positional, keywords, lambda value, _: value)
    positional += [keywords.pop("objective")] if not positional else []
    listed, holder = keywords["over"], place.statement
    while listed.kind == "name" and (found := holder.definition(listed.text)) is not None:
        listed, holder = found.node, found
    names = {
        _variable(item): fresh(evaluator, item.text, _FIRST_DECISION)
        for item in (listed.args if listed.kind == "list" else (listed,))
    }
    inner, start = place.binding(names), len(reading.obligations)
    with reading.binding(set(names.values()), ()):
        typed = keywords.pop("constraints", None) or (positional[1] if positional[1:] else Node("list"))
        items = typed.args if typed.kind == "list" else (typed,)
        constraints = _flat(
            [
                evaluator.comparisons(c, inner) if c.kind == "relation" else evaluator.value(c, inner)
                for c in items
            ]
        )
        signs = (
            n.compare(c.left, c.operator, c.right)
            for c in constraints
            if isinstance(c, Comparison) and not any(numbers_in(c))
        )
        with reading.under(
            n.both(
                *(c for c in signs if len(n.symbols_of(c)) == 1 and n.symbols_of(c) <= set(names.values()))
            )
        ):
            objective = evaluator.value(positional[0], inner)
        values = {key: evaluator.value(value, inner) for key, value in keywords.items()}
        values |= {key: _flat(values[key]) for key in ("over", "integer") if key in values}
        if "rank" in values:
            values["rank"] = _ranking(evaluator, function_of(evaluator, values["rank"], place), node, place)
        if ALPHA in named_in(
            [objective, *([c.left, c.right] if isinstance(c, Comparison) else c for c in constraints)]
        ):
            reading.add(n.lt(0, ALPHA))
        solution = invoke(evaluator, builtin, [objective, constraints], values, node, place)
        solution.keep_within([obligation.statement for obligation in reading.obligations[start:]])
        reading.programs.append(((*place.path, node.span), solution))
        return solution


def _flat(value: Any) -> list[Any]:
    return [item for part in value for item in _flat(part)] if isinstance(value, list) else [value]


def _ranking(evaluator: Evaluator, function: Any, node: Node, place: Place) -> Callable[..., Expr]:
    def rank(signs: n.Condition, number: Operand | IntervalValued) -> Expr:
        with evaluator.reading.under(signs):
            found: Expr = coerce(evaluator.apply(function, [number], node, place), "Expr")
            return found

    return rank


BINDERS: dict[str, Callable[[Evaluator, Builtin, Node, Place], Any]] = {
    **dict.fromkeys(("integral", "root_of", "last_level", "min_over"), _over_range),
    **dict.fromkeys(("any_fuzzy", "any_effect"), _unspecified),
    **dict.fromkeys(("maximize", "minimize"), _program),
    **{"subs": _subs, "diff": _diff, "from_membership": _from_membership, "from_cuts": _from_cuts},
}
