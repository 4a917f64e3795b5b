"""Calls of built-in functions from a worksheet, and the few that bind a variable."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import NOTHING, Assumptions
from symfuzz.algebra.domains import domain_of, function_needs
from symfuzz.algebra.resolve import resolve
from symfuzz.algebra.substitution import substitute
from symfuzz.errors import DomainError, Span, SymfuzzError
from symfuzz.fuzzy.arithmetic import as_quotient
from symfuzz.fuzzy.number import (
    Comparison,
    Fuzzy,
    IntervalValued,
    Operand,
    combine,
    conditions_of,
    numbers_in,
)
from symfuzz.fuzzy.registry import BUILTINS, Builtin, Formula, coerce
from symfuzz.fuzzy.shapes import unspecified_effect, unspecified_number
from symfuzz.language.commas import comma_hint, decimal_comma
from symfuzz.language.limits import MAX_BOUND
from symfuzz.language.reading import Question
from symfuzz.language.worksheet import Statement
from symfuzz.notation.tree import Node

if TYPE_CHECKING:
    from symfuzz.language.evaluator import Evaluator, Place

_ALPHA = Symbol("alpha")
ALIASES = {"ln": "log", "arctan": "atan", "arcsin": "asin", "arccos": "acos"}
_FIRST_BOUND, _FIRST_DECISION = 10, 110  # stretches of indices that no other private symbol has
_PARTIAL = {"log": sp.log, "tan": sp.tan, "asin": sp.asin, "acos": sp.acos, "Gamma": sp.gamma}
_STRUCTURAL = ("shape", "level", "domain")


def call(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    if builtin.name in _BINDERS:
        return _BINDERS[builtin.name](evaluator, builtin, node, place)
    kinds = [p.annotation for p in builtin.signature.parameters.values()]
    args, keywords = [], dict[str, Any]()
    for index, arg in enumerate(node.args):
        if arg.kind == "keyword":
            _once(arg, keywords)
            keywords[arg.text] = evaluator.value(arg.args[0], place)
        elif kinds[index : index + 1] == ["Comparison"] and arg.kind == "relation" and len(arg.args) == 2:
            args.append(evaluator.comparisons(arg, place)[0])
        else:
            args.append(evaluator.value(arg, place))
    return invoke(evaluator, builtin, args, keywords, node, place)


def _once(keyword: Node, seen: dict[str, Any]) -> None:
    if keyword.text in seen:
        raise SymfuzzError(f"`{keyword.text}=` is given twice", "Remove one.", keyword.span)


def invoke(
    evaluator: Evaluator,
    builtin: Builtin,
    args: list[Any],
    keywords: dict[str, Any],
    node: Node,
    place: Place,
) -> Any:
    """Call a built-in on values, and note what it adds, owes and answers."""
    reading = evaluator.reading

    def convert(value: Any, kind: str) -> Any:
        if kind == "Formula" and not isinstance(value, Formula):
            return _as_formula(evaluator, value, node, place)
        return coerce(value, kind)

    try:
        bound = builtin.bind(args, keywords, convert)
    except SymfuzzError as error:
        if "arguments" in error.cause and not decimal_comma(node):
            error.hint = f"{error.hint} {comma_hint(node)}".strip()
        raise
    if evaluator.meter:
        evaluator.meter.check_call(builtin.name, bound.args)
    if builtin.role == "function" and all(isinstance(arg, Expr) for arg in bound.args):
        if not _real_function(evaluator, builtin.name, bound.args, node):
            return sp.nan
    elif any(isinstance(arg, Expr) and n.undefined(arg) for arg in bound.args):
        raise DomainError(
            "an argument here is not a real number", "Check its denominators and roots.", n.FALSE
        )
    numeric_shape = builtin.role == "shape" and all(
        getattr(a, "is_Rational", False) for a in (*bound.args, *bound.kwargs.values())
    )
    cheap = numeric_shape or builtin.name in ("tri", "trap", "interval") and len(reading.added) > 200
    given = NOTHING if cheap else reading.here & conditions_of(list(bound.args))
    if builtin.name == "constrained" and evaluator.arithmetic == "standard":
        return bound.args[0]
    if builtin.role == "question" and evaluator.arithmetic == "constrained":
        bound.arguments.update({key: held_together(value) for key, value in bound.arguments.items()})
    try:
        answer, given = _where_defined(
            evaluator, lambda case: builtin.function(case, *bound.args, **bound.kwargs), given, node.span
        )
    except DomainError as error:
        error.shape = error.shape or (builtin.role == "shape" and _adds(evaluator, bound.args))
        raise
    if builtin.role == "shape":
        _shape(evaluator, answer, bound.args, node)
    elif builtin.role in ("question", "program"):
        reading.questions.append(Question(builtin.name, bound.args, bound.kwargs, answer, given, node.span))
        if builtin.name in ("lower", "upper", "cut"):
            _level(evaluator, bound.args[0].cuts(given), bound.args[1], node)
    return answer


def _where_defined(
    evaluator: Evaluator, compute: Callable[[Assumptions], Any], given: Assumptions, span: Span | None
) -> tuple[Any, Assumptions]:
    """Go on where an operation is defined, and leave the rest for the claim to refute."""
    while True:
        try:
            return compute(given), given
        except DomainError as error:
            condition = error.at(evaluator.spans.get(error.culprit)).at(span).condition
            if (
                condition is None
                or given.settles(condition) is not None
                or len(evaluator.reading.faults) > 50
            ):
                raise
            evaluator.reading.owe(condition, "domain", error.span)
            evaluator.reading.faults.append(error)
            given &= condition


def examine(evaluator: Evaluator, number: Fuzzy, span: Span | None) -> Assumptions:
    """Derive a number's cuts, so that an operation outside its domain shows. Gives where they hold."""
    given = evaluator.reading.here & number.given
    try:
        return _where_defined(evaluator, lambda case: as_quotient(number, case), given, span)[1]
    except SymfuzzError as error:
        raise error.at(evaluator.spans.get(error.culprit)).at(span) from None


def held_together(value: Any) -> Any:
    """The value under constrained arithmetic, if that could make a difference."""
    return (
        combine("constrained", value)
        if isinstance(value, Operand) and any(x.repeated() for x in numbers_in(value))
        else value
    )


def _real_function(evaluator: Evaluator, name: str, args: tuple[Expr, ...], node: Node) -> bool:
    """Note what a function of real numbers needs; False if it plainly has no value."""
    needs = n.TRUE, n.TRUE
    if name == "sqrt":
        needs = n.le(0, args[0]), n.TRUE
    elif name == "nth_root":
        needs = n.TRUE, n.either(n.lt(0, args[1]), n.ne(args[0], 0))
    elif name in ("sin", "cos", "tan") and args[0] in n.INFINITE:
        needs = n.FALSE, n.TRUE
    elif name in _PARTIAL:
        needs = function_needs(sp.uppergamma if args[1:] else _PARTIAL[name], args)
    for condition, kind in zip(needs, ("real", "denominator"), strict=True):
        evaluator.reading.owe(condition, kind, node.span)
    return n.FALSE not in needs and not any(map(n.undefined, args))


def _symbols(value: Any) -> set[Symbol]:
    if isinstance(value, list | tuple):
        return set().union(*map(_symbols, value))
    if isinstance(value, Operand):
        return _symbols([part.parameters for number in numbers_in(value) for part in number.parts()])
    expr = value.expr if isinstance(value, Formula) else value
    return {s for s in n.symbols_of(expr) if not s.is_Dummy} if isinstance(expr, sp.Basic) else set()


def _adds(evaluator: Evaluator, args: Any) -> bool:
    """Whether a shape may assume what it needs: on the left, or if it shares no parameter with it."""
    reading = evaluator.reading
    return reading.left or reading.in_left_shapes.isdisjoint(_symbols(args))


def _shape(evaluator: Evaluator, shape: Any, args: Any, node: Node) -> None:
    reading, symbols = evaluator.reading, _symbols([args, shape])
    adds = _adds(evaluator, [args, shape])
    reading.in_shapes |= symbols
    reading.in_left_shapes |= symbols if reading.left else set()
    for condition in n.conjuncts(shape.needs):
        if adds and reading.bound.isdisjoint(n.symbols_of(condition)) and not evaluator.values:
            reading.add(condition)
        else:
            reading.owe(condition, "shape", node.span)


def _level(evaluator: Evaluator, cuts: Any, level: Expr, node: Node) -> None:
    inside = n.both(
        (n.le if cuts.bounded or n.is_constant(level) else n.lt)(0, level), n.le(level, cuts.height)
    )
    if level == _ALPHA:
        evaluator.reading.add(inside)
    else:
        evaluator.reading.owe(inside, "level", node.span)


def _fresh(evaluator: Evaluator, name: str, first: int = _FIRST_BOUND) -> Symbol:
    """A variable that differs from every one bound around it, whatever their names."""
    taken = {var.dummy_index for var in evaluator.reading.bound if var.is_Dummy and var.name == name}
    index = next((k for k in range(first, first + MAX_BOUND) if k not in taken), None)
    if index is None:
        raise SymfuzzError(
            f"`{name}` is bound within itself more than {MAX_BOUND} times", "Nest fewer of these."
        )
    return n.private(name, index)


def builtin_named(evaluator: Evaluator, symbol: Symbol) -> Builtin | None:
    """The built-in that was passed by its name, which is then no parameter."""
    found = None if symbol.is_Dummy else BUILTINS.get(ALIASES.get(symbol.name, symbol.name))
    if found is not None:
        evaluator.reading.parameters.pop(symbol, None)
    return found


def _function_of(evaluator: Evaluator, value: Any, place: Place) -> Statement | Formula | Builtin:
    if isinstance(value, Symbol) and (found := builtin_named(evaluator, value)) is not None:
        return found
    if not isinstance(value, Statement | Formula | Builtin):
        raise SymfuzzError(
            "a function's name is wanted here", "Define it first, as in T(t) = t^2, and pass T."
        )
    return value


def _as_formula(evaluator: Evaluator, value: Any, node: Node, place: Place) -> Formula:
    function, t = _function_of(evaluator, value, place), _fresh(evaluator, "t")
    with evaluator.reading.binding({t}, _STRUCTURAL), evaluator.reading.under(n.le(0, t)):
        return Formula(coerce(evaluator.apply(function, [t], node, place), "Expr"), t)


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
        var = names[name] = _fresh(evaluator, name)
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
    checked = (*_STRUCTURAL, "real", "cases") if builtin.name == "integral" else _STRUCTURAL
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
    fuzzy = any(name in BUILTINS and BUILTINS[name].role != "function" for name in names)
    fuzzy = fuzzy or any(not isinstance(value, Expr) for value in place.arguments.values())
    here = evaluator.reading.here
    if not fuzzy or variable not in n.symbols_of(here.condition):
        return fuzzy
    other = _fresh(evaluator, variable.name)
    return (
        here.possible(n.both(n.lt(variable, other), substitute(here.condition, {variable: other})))
        is not False
    )


def _diff(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    reading, name = evaluator.reading, _variable(node.args[1])
    outer = evaluator.of_kind(node.args[1], place, "Expr")
    itself = outer.is_Symbol and outer.name == name and _varies_as_assumed(evaluator, outer, node, place)
    var = outer if itself else _fresh(evaluator, name)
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
    var = _fresh(evaluator, name)
    with evaluator.reading.binding({var}, _STRUCTURAL):
        body = evaluator.of_kind(node.args[0], place.binding({name: var}), "Expr")
    return invoke(evaluator, builtin, [body, var], {}, node, place)


def _from_cuts(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    _arity(builtin, node)
    var, reading = _fresh(evaluator, "alpha"), evaluator.reading
    with reading.binding({var}, _STRUCTURAL), reading.under(n.both(n.lt(0, var), n.le(var, 1))):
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
    if name in evaluator.point:
        return evaluator.point[name]
    return unspecified_number(name) if stem == "X" else unspecified_effect(name)


def _program(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    reading, keywords = evaluator.reading, dict[str, Node]()
    for arg in node.args:
        if arg.kind == "keyword":
            _once(arg, keywords)
            keywords[arg.text] = arg.args[0]
    positional = [arg for arg in node.args if arg.kind != "keyword"]
    builtin.bind(positional, keywords, lambda value, _: value)
    positional += [keywords.pop("objective")] if not positional else []
    listed, holder = keywords["over"], place.statement
    while listed.kind == "name" and (found := holder.definition(listed.text)) is not None:
        listed, holder = found.node, found
    names = {
        _variable(item): _fresh(evaluator, item.text, _FIRST_DECISION)
        for item in (listed.args if listed.kind == "list" else (listed,))
    }
    inner = place.binding(names)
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
            values["rank"] = _ranking(evaluator, _function_of(evaluator, values["rank"], place), node, place)
        if _ALPHA in _symbols(
            [objective, *([c.left, c.right] if isinstance(c, Comparison) else c for c in constraints)]
        ):
            reading.add(n.lt(0, _ALPHA))
        return invoke(evaluator, builtin, [objective, constraints], values, node, place)


def _flat(value: Any) -> list[Any]:
    return [item for part in value for item in _flat(part)] if isinstance(value, list) else [value]


def _ranking(evaluator: Evaluator, function: Any, node: Node, place: Place) -> Callable[..., Expr]:
    def rank(signs: n.Condition, number: Operand | IntervalValued) -> Expr:
        with evaluator.reading.under(signs):
            found: Expr = coerce(evaluator.apply(function, [number], node, place), "Expr")
            return found

    return rank


_BINDERS: dict[str, Callable[[Evaluator, Builtin, Node, Place], Any]] = {
    **dict.fromkeys(("integral", "root_of", "last_level", "min_over"), _over_range),
    **dict.fromkeys(("any_fuzzy", "any_effect"), _unspecified),
    **dict.fromkeys(("maximize", "minimize"), _program),
    **{"subs": _subs, "diff": _diff, "from_membership": _from_membership, "from_cuts": _from_cuts},
}
