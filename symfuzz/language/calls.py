"""Calls of built-in functions from a worksheet: what each adds, owes and answers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import NOTHING, Assumptions, optional
from symfuzz.algebra.enclosures.functions import BY_NAME
from symfuzz.algebra.terms.domains import function_needs, infinite_where, may_be_infinite
from symfuzz.errors import DomainError, Span, SymfuzzError, Unresolved
from symfuzz.fuzzy.arithmetic import as_quotient
from symfuzz.fuzzy.number import (
    Fuzzy,
    conditions_of,
    numbers_in,
)
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.fuzzy.registry import BUILTINS, Builtin, Formula, WrongArguments, coerce
from symfuzz.fuzzy.tnorms import Operator, degrees
from symfuzz.fuzzy.values import leaves
from symfuzz.language.commas import comma_hint, decimal_comma
from symfuzz.language.limits import MAX_BOUND
from symfuzz.language.reading import UNCOMPUTED, Question, Reading
from symfuzz.language.surprises import surprise_in
from symfuzz.language.worksheet import Statement
from symfuzz.notation.names import family_and_index
from symfuzz.notation.spellings import ALIASES
from symfuzz.notation.tree import Node

if TYPE_CHECKING:
    from symfuzz.language.evaluator import Evaluator, Place

ALPHA = Symbol("alpha")
STRUCTURAL = ("shape", "level", "domain")


@dataclass(frozen=True)
class Closure:
    """A defined function as a value. It sees what was bound where it was named, and nothing bound later."""

    function: Statement
    bound: tuple[tuple[str, Any], ...]


Function = Statement | Closure | Formula | Builtin


def call(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    kinds = [p.annotation for p in builtin.signature.parameters.values()]
    args, keywords = [], dict[str, Any]()
    for index, arg in enumerate(node.args):
        if arg.kind == "keyword":
            check_once(arg, keywords)
            keywords[arg.text] = evaluator.value(arg.args[0], place)
        elif kinds[index : index + 1] == ["Comparison"] and arg.kind == "relation" and len(arg.args) == 2:
            args.append(evaluator.comparisons(arg, place)[0])
        else:
            args.append(evaluator.value(arg, place))
    may_be_a_power = builtin.role == "question" and node.span in place.statement.doubts.cuts_or_powers
    if may_be_a_power and isinstance(args[0], Expr):
        cause = (
            "this superscript was read as a cut or its end, since a capital may be fuzzy, but here it is real"
        )
        raise SymfuzzError(
            cause, "Give the parameter a small letter, or write this in plain text.", node.span
        )
    return invoke(evaluator, builtin, args, keywords, node, place)


def check_once(keyword: Node, seen: dict[str, Any]) -> None:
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
    reading, builtin = evaluator.reading, builtin.suited_to(args)

    def convert(value: Any, kind: str) -> Any:
        if kind == "Formula" and not isinstance(value, Formula):
            return _as_formula(evaluator, value, node, place, on_degrees=builtin.role != "shape")
        if kind == "str | Operator" and isinstance(value, Closure):
            return _as_operator(evaluator, value, node, place)
        return coerce(value, kind)

    try:
        bound = builtin.bind(args, keywords, convert)
    except WrongArguments as error:
        if not decimal_comma(node):
            error.hint = f"{error.hint} {comma_hint(node)}".strip()
        raise
    if evaluator.meter:
        evaluator.meter.check_call(builtin.name, bound.args)
    if builtin.name not in ("min", "max", "abs"):
        owe_finite(evaluator, [*bound.args, *bound.kwargs.values()], node)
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
    if builtin.name == "constrained" and (reading.wholes or reading.indices or reading.remakes_items):
        raise Unresolved("`constrained` needs to know which members are the same", "Give the indices values.")
    if surprise := surprise_in(builtin, list(bound.args), node, place.statement, reading):
        reading.doubts[node.span or place.statement.span] = surprise
    if builtin.name in evaluator.arithmetic.ignored:
        return bound.args[0]
    if builtin.role == "question":
        bound.arguments.update(
            {key: evaluator.arithmetic.of(value) for key, value in bound.arguments.items()}
        )
    try:
        answer, given = _where_defined(
            evaluator,
            lambda case: builtin.function(case, *bound.args, **bound.kwargs),
            bound.args,
            given,
            node.span,
        )
    except DomainError as error:
        error.shape = error.shape or (builtin.role == "shape" and _adds(evaluator, bound.args))
        raise
    if builtin.role == "shape":
        _shape(evaluator, answer, bound.args, node)
    elif builtin.role in ("question", "program"):
        asked = Question(builtin.name, bound.args, bound.kwargs, answer, given, node.span, reading.free_guard)
        reading.questions.append(asked)
        if builtin.name in ("lower", "upper", "cut"):
            _level(evaluator, bound.args[0].cuts(given), bound.args[1], builtin.name, node)
    return answer


def owe_finite(evaluator: Evaluator, values: list[Any], node: Node) -> None:
    """The rules know `oo` only where it stands by itself, and not as one of several cases."""
    for value in leaves(values):
        if isinstance(value, Expr) and may_be_infinite(value):
            evaluator.reading.owe(n.negate(infinite_where(value)), UNCOMPUTED, node.span)


def _where_defined(
    evaluator: Evaluator,
    compute: Callable[[Assumptions], Any],
    operands: Any,
    given: Assumptions,
    span: Span | None,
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
                if error.partial and error.culprit and symbols_in(operands) & evaluator.reading.bound:
                    cause = f"for some values of the bound variable, {error.cause}"
                    raise Unresolved(cause, error.hint, error.span) from None
                raise
            evaluator.reading.owe(condition, "domain", error.span)
            evaluator.reading.faults.append(error)
            given &= condition


def examine(evaluator: Evaluator, number: Fuzzy, span: Span | None) -> Assumptions:
    """Derive a number's cuts, so that an operation outside its domain shows. Gives where they hold."""
    given = evaluator.reading.here & number.given
    try:
        return _where_defined(evaluator, lambda case: as_quotient(number, case), number, given, span)[1]
    except SymfuzzError as error:
        raise error.at(evaluator.spans.get(error.culprit)).at(span) from None


def _real_function(evaluator: Evaluator, name: str, args: tuple[Expr, ...], node: Node) -> bool:
    """Note what a function of real numbers needs; False if it plainly has no value."""
    needs = n.TRUE, n.TRUE
    if name in BY_NAME:
        function = BY_NAME[name]
        restless = function.graph in ("wave", "tangent") and args[0] in n.INFINITE
        needs = n.FALSE if restless else function.needs(*args), function_needs(function.formula, args)[1]
    elif name == "nth_root":
        needs = n.TRUE, n.either(n.lt(0, args[1]), n.ne(args[0], 0))
    elif name == "Gamma":
        needs = function_needs(sp.uppergamma if args[1:] else sp.gamma, args)
    for condition, kind in zip(needs, ("real", "denominator"), strict=True):
        evaluator.reading.owe(condition, kind, node.span)
    return n.FALSE not in needs and not any(map(n.undefined, args))


def named_in(value: Any) -> set[Symbol]:
    """The parameters of a value, without any bound variable."""
    formulas = [
        *(part for number in numbers_in(value) for shape in number.parts() for part in shape.parameters),
        value,
    ]
    members = (
        m
        for f in leaves(formulas)
        if isinstance(f, sp.Basic) and n.contains(f, n.Member)
        for m in n.subterms(f)
    )
    families = {Symbol(f"{m.family}[]") for m in members if isinstance(m, n.Member)}
    return families | {symbol for symbol in symbols_in(value) if not symbol.is_Dummy}


def _adds(evaluator: Evaluator, args: Any) -> bool:
    """Whether a shape may assume what it needs: on the left, or if it shares no parameter with it."""
    reading = evaluator.reading
    if reading.left:
        return True
    sides = reading.in_left_shapes, named_in(args)
    # A member with a numeric index may be one with a symbolic index.
    members = ((family_and_index(s.name) for s in side) for side in sides)
    left, right = ({Symbol(f"{family}[]") for family, index in side if index} for side in members)
    return (left | sides[0]).isdisjoint(sides[1]) and right.isdisjoint(sides[0])


def end_left_side(reading: Reading, values: list[Any]) -> None:
    """A real operand of fuzzy arithmetic is a crisp shape, as `k` is in k*A."""
    if reading.left:
        reading.in_left_shapes |= named_in(list(numbers_in([values, reading.asked_of])))
    reading.left = False


def _shape(evaluator: Evaluator, shape: Any, args: Any, node: Node) -> None:
    reading, symbols = evaluator.reading, named_in([args, shape])
    adds = _adds(evaluator, [args, shape])
    reading.in_shapes |= symbols
    reading.in_left_shapes |= symbols if reading.left else set()
    for condition in n.conjuncts(shape.needs):
        # A condition on an unspecified number is part of the claim. An instance inherits what was added.
        about_parameters = reading.bound.isdisjoint(n.symbols_of(condition)) and not n.contains(
            condition, n.Unspecified
        )
        about_members = (
            n.symbols_of(condition) & reading.bound <= reading.indices and reading.bound == reading.indices
        )
        if adds and about_parameters and not evaluator.point:
            reading.add_for_shape(condition)
        elif adds and about_members and reading.indices and not n.contains(condition, n.Unspecified):
            evaluator.families.add_for_each(condition)
        else:
            reading.owe(condition, "shape", node.span)


def _level(evaluator: Evaluator, cuts: Any, level: Expr, question: str, node: Node) -> None:
    inside = n.both(n.le(0, level), n.le(level, cuts.height))
    if not (cuts.bounded or n.is_constant(level)):
        bounded = cuts.where_bounded(evaluator.reading.here)
        if level != ALPHA:
            # Level 0 is outside the range only for an end that is infinite there.
            endless = _endless(cuts, question, evaluator.reading.here)
            evaluator.reading.owe(n.either(n.ne(level, 0), bounded, endless), UNCOMPUTED, node.span)
            bounded = n.either(bounded, n.negate(endless))
        above = (
            n.lt(0, level)
            if bounded == n.FALSE
            else n.both(n.le(0, level), n.either(n.lt(0, level), bounded))
        )
        inside = n.both(above, n.le(level, cuts.height))
    if cuts.may_jump_at_zero and level == ALPHA:
        inside = n.both(n.lt(0, level), n.le(level, cuts.height))
    elif cuts.may_jump_at_zero:
        evaluator.reading.owe(n.ne(level, 0), UNCOMPUTED, node.span)
    if level == ALPHA:
        for part in n.conjuncts(inside):
            if evaluator.reading.bound.isdisjoint(n.symbols_of(part)):
                evaluator.reading.add_for_shape(part)
            else:
                evaluator.reading.owe(part, "level", node.span)
        evaluator.reading.open_at_zero += [] if cuts.bounded else [(evaluator.reading.free_guard, cuts)]
    else:
        evaluator.reading.owe(inside, "level", node.span)


def _endless(cuts: Any, question: str, given: Assumptions) -> n.Condition:
    """Where an end that is asked for is known to be infinite at level 0."""
    with optional():
        ends = zip(("upper", "lower"), cuts.support(given), strict=True)
        return n.either(*(infinite_where(end) for other, end in ends if question != other))
    return n.FALSE


def fresh(evaluator: Evaluator, name: str, purpose: str = "bound") -> Symbol:
    """A variable that differs from every one bound around it, whatever their names."""
    for depth in range(MAX_BOUND):
        if (variable := n.private(name, f"{purpose} {depth}")) not in evaluator.reading.bound:
            return variable
    raise SymfuzzError(f"`{name}` is bound within itself more than {MAX_BOUND} times", "Nest fewer of these.")


def builtin_named(evaluator: Evaluator, symbol: Symbol) -> Builtin | None:
    """The built-in that was passed by its name, which is then no parameter."""
    found = None if symbol.is_Dummy else BUILTINS.get(ALIASES.get(symbol.name, symbol.name))
    if found is not None:
        evaluator.reading.parameters.pop(symbol, None)
    return found


def function_of(evaluator: Evaluator, value: Any, place: Place) -> Function:
    if isinstance(value, Symbol) and (found := builtin_named(evaluator, value)) is not None:
        return found
    if not isinstance(value, Function):
        raise SymfuzzError(
            "a function's name is wanted here", "Define it first, as in T(t) = t^2, and pass T."
        )
    return value


def _as_formula(evaluator: Evaluator, value: Any, node: Node, place: Place, on_degrees: bool) -> Formula:
    """A shape finds out for itself how far it needs its function."""
    function, t = function_of(evaluator, value, place), fresh(evaluator, "t")
    checked, top = (STRUCTURAL, n.le(t, 1)) if on_degrees else ((), n.TRUE)
    with evaluator.reading.binding({t}, checked, n.both(n.le(0, t), top)) as owed:
        body = coerce(evaluator.apply(function, [t], node, place), "Expr")
    if not on_degrees and any(map(evaluator.reading.may_ask_too_much, owed)):
        raise Unresolved("it is not known how far this function has values", "Give it by cases.", node.span)
    return Formula(evaluator.reading.with_domain(body, owed), t)


def _as_operator(evaluator: Evaluator, function: Closure, node: Node, place: Place) -> Operator:
    s, t = fresh(evaluator, "s"), fresh(evaluator, "t")
    with evaluator.reading.binding({s, t}, STRUCTURAL, degrees(s, t)) as owed:
        body = coerce(evaluator.apply(function, [s, t], node, place), "Expr")
    return Operator(evaluator.reading.with_domain(body, owed), s, t)
