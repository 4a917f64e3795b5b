"""A derived value written out: as one formula of the language, or as the fields of its kind."""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.pieces import flattened
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.constants import decimal
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.summation.series import for_print
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import SymfuzzError, Unresolved
from symfuzz.fuzzy.arithmetic import as_quotient
from symfuzz.fuzzy.candidates import auxiliary
from symfuzz.fuzzy.cuts import LEVEL, VALUE
from symfuzz.fuzzy.membership import membership_function
from symfuzz.fuzzy.number import Comparison, Fuzzy, IntervalValued, Operand
from symfuzz.fuzzy.parameters import symbols_in, unlike_parameters
from symfuzz.fuzzy.spelling import spelling
from symfuzz.fuzzy.values import kind_of, syntax
from symfuzz.fuzzy.written_out import as_shape, shown_cuts
from symfuzz.language.reading import Question, Reading
from symfuzz.language.sequences import SymbolicList
from symfuzz.notation import tree
from symfuzz.notation.plain import Written, written
from symfuzz.notation.tree import Node
from symfuzz.programs.linear import affine
from symfuzz.programs.solution import Solution
from symfuzz.verdicts.results import Value

LONG_MEMBERSHIP = 900  # characters


def main_variable(expr: sp.Basic) -> Symbol | None:
    return next((s for name in ("alpha", "z", "x") for s in n.symbols_of(expr) if s.name == name), None)


def _where_defined(reading: Reading) -> Assumptions:
    return reading.given & n.both(*(o.statement for o in reading.obligations if o.left))


def _simplified(value: Expr, reading: Reading) -> Expr:
    """A built-in's answer is in its best form already. A formula in one variable gets one list of cases."""
    if n.contains(value, n.Series):
        return for_print(resolve(value, reading.given))
    if any(value is question.answer for question in reading.questions) or n.undefined(value):
        return value
    given = _where_defined(reading)
    value = resolve(value, given)
    choices = [part for part in n.subterms(value) if isinstance(part, n.Choice)]
    if len(n.symbols_of(value)) == 1 and not n.contains(value, n.Binder | n.Unspecified | n.Found):
        if any(isinstance(choice, n.Cases) and choice is not value for choice in choices):
            with suppress(Unresolved):
                return resolve(flattened(value, *n.symbols_of(value)), given)
    return neat(value, given, main_variable(value))


def as_formula(value: Any, reading: Reading, derived: bool = True) -> Node:
    """One formula that has the value. Unless `derived`, a fuzzy number is spelled as it was built."""
    if isinstance(value, str):
        return Node("string", value)
    if isinstance(value, Operand) and not derived:
        return spelling(value, {})
    if isinstance(value, list | IntervalValued):
        return syntax(value, lambda item: as_formula(item, reading, derived)) or phrase(value)
    if isinstance(value, Fuzzy):
        return _as_number(value, _where_defined(reading) & value.given)
    if not isinstance(value, Expr):
        raise SymfuzzError(f"{kind_of(value)} has no formula")
    return phrase(_simplified(value, reading) if derived else value)


def _as_number(number: Fuzzy, given: Assumptions) -> Node:
    if as_quotient(number, given) is not None:
        return spelling(number, {})
    cuts = shown_cuts(number, given)
    if (shape := as_shape(cuts, given)) is not None:
        return shape
    if cuts.height == 1 and not any(s.name == "alpha" for s in symbols_in(number)):
        return tree.call("from_cuts", phrase(cuts.lower), phrase(cuts.upper))
    z = _running("z", number)
    return tree.call(
        "from_membership", phrase(substitute(membership_function(number, given), {VALUE: z})), phrase(z)
    )


def _running(name: str, number: Fuzzy) -> Symbol:
    return Symbol(unlike_parameters(name, number))


def _text(expr: Any) -> Written:
    return written(phrase(for_print(expr) if isinstance(expr, Expr) else expr))


def value_of(value: Any, reading: Reading) -> Value:
    """The fields of a value."""
    if isinstance(value, Expr):
        value = _simplified(value, reading)
        return Value("number", {"exact": _text(value), "decimal": _digits(value)})
    if isinstance(value, list):
        items = [value_of(item, reading) for item in value]
        return Value("list", {"exact": written(as_formula(value, reading)), "items": items})
    if isinstance(value, IntervalValued):
        return Value(
            "interval-valued",
            {"inner": value_of(value.inner, reading), "outer": value_of(value.outer, reading)},
        )
    if isinstance(value, Fuzzy):
        return _fuzzy(value, reading)
    if isinstance(value, Solution):
        return _program(value)
    if isinstance(value, SymbolicList):
        raise Unresolved("a list of symbolic length cannot be printed", "Ask for an item, or for its sum.")
    if isinstance(value, str):
        return Value("text", {"text": value})
    hint = "Derive a number, a fuzzy number, a list or a program. To decide a relation, make it a claim."
    raise SymfuzzError(f"{kind_of(value)} cannot be derived", hint)


def _fuzzy(number: Fuzzy, reading: Reading) -> Value:
    given = _where_defined(reading) & number.given
    names = {LEVEL: _running("alpha", number), VALUE: _running("z", number)}
    degree = membership_function(number, given)
    reading.questions.append(Question("membership", (number, VALUE), {}, degree, given, None))
    parts: dict[str, Any] = {"membership": _text(substitute(degree, names)), "variable": names[VALUE].name}
    if as_quotient(number, given) is not None:
        return Value("set", parts)
    cuts = shown_cuts(number, given)
    ends = [cuts.lower, cuts.upper]
    reading.questions.append(Question("cut", (number, LEVEL), {}, ends, cuts.throughout(given), None))
    parts = {
        key: _text(substitute(end, names)) for key, end in zip(("lower", "upper"), ends, strict=True)
    } | parts
    parts["level"] = names[LEVEL].name
    parts["height"] = _text(cuts.height)
    for key, ends_of in (("support", cuts.support), ("core", cuts.core)):
        parts[key] = None
        with suppress(Unresolved):  # a limit at level 0 may be out of reach
            parts[key] = [_text(neat(end, given)) for end in ends_of(given)]
    parts["shape"] = (shape := as_shape(cuts, given)) and written(shape)
    if len(parts["membership"]) > LONG_MEMBERSHIP:
        parts |= _with_auxiliary(number, given, names[VALUE])
    return Value("fuzzy", parts)


def _with_auxiliary(number: Fuzzy, given: Assumptions, z: Symbol) -> dict[str, Written]:
    """The membership again, with one function for its like formulas."""
    cuts = number.cuts(given)
    found = auxiliary(cuts, [_running(name, number) for name in "pqsuv"])
    if found is None:
        return {}
    function = _running("g", number).name
    below, above = (
        tree.call("max", *(tree.call(function, *map(phrase, (z, *row))) for row in rows))
        for rows in (found.below, found.above)
    )
    low, high = (neat(end, given) for end in cuts.core(given))
    rows = (
        below,
        phrase(n.lt(z, low)),
        above,
        phrase(n.lt(high, z)),
        phrase(cuts.height),
        tree.name("otherwise"),
    )
    head = tree.call(function, *map(phrase, (z, *found.slots)))
    definition = tree.relation(head, "==", phrase(substitute(found.body, {VALUE: z})))
    return {"short_membership": written(Node("cases", "", rows)), "auxiliary": written(definition)}


def _by_variable(expr: Expr, variables: tuple[Symbol, ...]) -> Node:
    """A linear formula as programs are printed: a term for each variable, with decimals if they end."""
    form = affine(expr, variables) if not n.contains(expr, n.Choice) else None
    if form is None or expr.is_Symbol or not all(c.is_Rational for c in (*form[0], form[1])):
        return phrase(expr)
    signs, terms = "", []
    for scale, var in [
        (c, v) for c, v in zip((*form[0], form[1]), (*variables, None), strict=True) if c != 0
    ]:
        ends = scale.q > 1 and 10**8 % scale.q == 0 and abs(scale) < 10**15
        size = tree.number(f"{Decimal(abs(scale.p)) / scale.q:f}") if ends else phrase(abs(scale))
        signs += "-" if scale < 0 else "+"
        terms.append(
            size if var is None else tree.product(([size] if abs(scale) != 1 else []) + [phrase(var)])
        )
    return Node("sum", signs, tuple(terms)) if signs not in ("", "+") else (terms or [tree.number(0)])[0]


def _constraint(constraint: Comparison | n.Condition, variables: tuple[Symbol, ...]) -> Written:
    if isinstance(constraint, n.Condition):
        return _text(constraint)
    left, right = (
        _by_variable(side, tuple(v for v in variables if v in n.symbols_of(side)))
        for side in (constraint.left, constraint.right)
    )
    return written(tree.relation(left, constraint.operator, right))


def _digits(value: Expr | None) -> str | None:
    return decimal(value) if value is not None and n.is_constant(value) else None


def _program(solution: Solution) -> Value:
    variables = solution.problem.variables
    optimal = any(outcome.status == "optimal" for outcome, _ in solution.outcomes)
    bounded = optimal or solution.status in ("unattained", "unbounded")
    value = solution.value if optimal else None
    point = {var.name: solution.coordinate(var) for var in variables if optimal}
    parts = {
        "sense": "maximize" if solution.sense > 0 else "minimize",
        "objective": written(_by_variable(solution.objective, variables)),
        "constraints": [_constraint(c, variables) for c in (*solution.constraints, *solution.needs)],
        "variables": [var.name for var in variables],
        "integer": [var.name for var in variables if var in solution.problem.integers],
        "status": solution.status,
        "solution": {name: _text(x) for name, x in point.items()} or None,
        "decimals": {name: _digits(x) for name, x in point.items()} or None,
        "value": None if value is None else _text(value),
        "decimal": _digits(value),
        "bound": _text(solution.attribute("bound")) if bounded else None,
        "limit": None if solution.limit is None else _text(solution.limit),
        "gap": None if solution.gap is None else _text(solution.gap),
        "unique": solution.unique,
        "proved": solution.proved,
        "method": "; ".join(
            dict.fromkeys(outcome.method for outcome, _ in solution.outcomes if outcome.method)
        ),
        "summary": solution.summary,
    }
    return Value("program", parts)
