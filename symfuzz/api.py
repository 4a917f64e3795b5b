"""The Python interface: each built-in of the worksheet language, on the user's own SymPy symbols."""

from __future__ import annotations

import inspect
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from fractions import Fraction
from functools import cache, reduce
from importlib.resources import files
from typing import Any, TypeAlias

import numpy as np
import sympy as sp
from sympy import Basic, Expr, Symbol

import symfuzz.fuzzy
import symfuzz.programs  # noqa: F401  (both register their built-ins)
from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.constants import is_false
from symfuzz.algebra.enclosures.functions import BY_NAME
from symfuzz.algebra.floats.arrays import on_array
from symfuzz.algebra.interop.bridge import Names, declared, inward, learn, outward
from symfuzz.algebra.summation.series import for_print
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import DomainError, SymfuzzError, Unresolved
from symfuzz.fuzzy.number import (
    AMBIENT,
    Comparison,
    Fuzzy,
    IntervalValued,
    Operand,
    conditions_of,
    keeping,
    layers,
    numbers_in,
    wrapped,
)
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.fuzzy.registry import BUILTINS, Builtin, Formula, coerce
from symfuzz.fuzzy.spelling import spelling
from symfuzz.fuzzy.tnorms import Operator
from symfuzz.fuzzy.values import BaseValue, mapped
from symfuzz.fuzzy.written_out import as_shape
from symfuzz.manuscript.results import Audit
from symfuzz.notation.names import family_and_index
from symfuzz.notation.plain import plain
from symfuzz.notation.spellings import BINDERS
from symfuzz.notation.typeset import typeset
from symfuzz.programs.solution import PROPERTIES, Solution
from symfuzz.running.messages import TIMEOUT, Options
from symfuzz.verdicts.results import Derivation, Run, Verdict

__all__ = [
    "BUILTINS",
    "Eq",
    "Program",
    "Real",
    "RealOrFuzzy",
    "assuming",
    "audit",
    "cases",
    "derive",
    "equal",
    "public",
    "verify",
]
Real: TypeAlias = Expr | float | Fraction | Decimal
RealOrFuzzy: TypeAlias = Real | Fuzzy | IntervalValued
_TAKEN = {
    **{"Expr": "Real", "Fuzzy": "Fuzzy | Real", "Number": "RealOrFuzzy", "Number | Expr": "RealOrFuzzy"},
    **{"Symbol": "Symbol", "str": "str", "Solution": "Program", "Comparison": "Comparison | Expr"},
    **{"Formula": "Callable[[Expr], Real] | Formula | Real", "Rank": "Callable[[Any], Real]"},
    "str | Operator": "str | Callable[[Expr, Expr], Real]",
    **{"list[Expr]": "Sequence[Real]", "list[Symbol]": "Sequence[Symbol]"},
}
_GIVEN = {"n.Condition": "Any", "Solution": "Program", "Number": "Fuzzy | IntervalValued"}
_ON_ARRAYS = ("membership", "lower", "upper", "cut")
_USUAL_LEVELS = {"r", "s", "h", "beta", "gamma", "lambda", "lamda"}
_POINT = n.private("x", "api")
_DEPTH = ContextVar("depth", default=0)


class Program:
    """A solved program. Its variables are attributes, as in `P.x1`, and items, as in `P[x1]`."""

    def __init__(self, solution: Solution, names: Names) -> None:
        self._solution, self._names = solution, names

    def __getitem__(self, variable: Symbol | str) -> Any:
        """The variable's value at an optimum; `unique` says whether there are others."""
        variables = {var.name: var for var in self._solution.problem.variables}
        return outward(self._solution.coordinate(variables[getattr(variable, "name", variable)]), self._names)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in ("unique", "proved", "summary"):
            return getattr(self._solution, name)
        if name in ("limit", "gap") and all(var.name != name for var in self._solution.problem.variables):
            return getattr(self._solution, name)
        if name != "value" and any(var.name == name for var in self._solution.problem.variables):
            return self[name]
        if name not in PROPERTIES:
            raise AttributeError(f"this program has no `.{name}`")
        return _given_back(self._solution.attribute(name), Assumptions(), self._names)

    def __dir__(self) -> list[str]:
        variables = (var.name for var in self._solution.problem.variables)
        return sorted({*variables, *PROPERTIES, "constraints", "unique", "proved", "summary", "limit", "gap"})

    @property
    def constraints(self) -> list[Any]:
        """The constraints of the crisp equivalent."""
        return [outward(condition, self._names) for condition in self._solution.problem.constraints]

    def __repr__(self) -> str:
        if self.status != "optimal":
            return f"<{self.summary}>"
        point = ", ".join(f"{var.name} = {self[var]}" for var in self._solution.problem.variables[:20])
        return f"<value {self.value} at {point}: {self.summary}>"


def _taken(value: Any, names: Names) -> Any:
    """An argument in the engine's terms."""
    if isinstance(value, BaseValue):
        for number in numbers_in(value):
            learn(names, number.all_names)
        return value
    if isinstance(value, Program):
        learn(names, value._names)
        return value._solution
    if isinstance(value, list | tuple | np.ndarray):
        return [_taken(item, names) for item in value]
    if isinstance(value, bool | np.bool_) or value is sp.true or value is sp.false:
        hint = (
            "Python or SymPy decided the relation before symfuzz saw it. For an equation, write sf.Eq(a, b)."
        )
        raise SymfuzzError(f"a bare {value} cannot stand here", hint)
    if isinstance(value, sp.core.relational.Relational):
        return Comparison(inward(value.lhs, names), value.rel_op, inward(value.rhs, names))
    return None if value is None else inward(value, names)


def _applied(function: Callable[..., Any], letters: str, names: Names) -> tuple[Any, ...]:
    """A user's function at new variables, and those. They differ from any of a function around it."""
    variables = [n.private(letter, f"argument {_DEPTH.get()}") for letter in letters]
    token = _DEPTH.set(_DEPTH.get() + 1)
    try:
        return inward(function(*variables), names), *variables
    finally:
        _DEPTH.reset(token)


def _as_formula(value: Any, names: Names, beside: Iterable[Any] = ()) -> Formula:
    """Its variable is also that of the formulas `beside` it."""
    if isinstance(value, Formula):
        return value
    if callable(value) and not isinstance(value, Symbol):
        return Formula(*_applied(value, "t", names))
    t = n.private("t", "as formula")
    expr = inward(value, names)
    symbols = n.symbols_of(sp.Tuple(expr, *(inward(x, names) for x in beside if isinstance(x, Basic))))
    running = [s for name in ("alpha", "t") for s in symbols if s.name == name]
    if not running and len(symbols) > 1:
        raise SymfuzzError("a function is wanted here", "Give a lambda, or an expression in `alpha` or `t`.")
    if running[1:] and not beside:  # the ends of a cut are formulas in alpha
        raise SymfuzzError("this may be a function of `alpha` or of `t`", "Give a lambda.")
    if beside and [s.name for s in running] == ["t"] and any(s.name == "r" for s in symbols):
        warnings.warn(
            "`t` is taken as the level, and `r` as a parameter. To choose, give a lambda.", stacklevel=6
        )
    if beside and not running and (odd := {s.name for s in symbols} - _USUAL_LEVELS):
        warnings.warn(f"`{min(odd)}` is taken as the level. For a parameter, give a lambda.", stacklevel=6)
    return Formula(substitute(expr, dict.fromkeys((running or list(symbols))[:1], t)), t)


def _given_back(value: Any, given: Assumptions, names: Names) -> Any:
    if isinstance(value, list):
        return [_given_back(item, given, names) for item in value]
    if isinstance(value, Solution):
        return Program(value, names)
    return outward(value, names) if isinstance(value, Basic) else keeping(value, given, names)


def _ranking(rank: Callable[[Any], Any], names: Names) -> Callable[[n.Condition, Any], Expr]:
    def ranked(signs: n.Condition, number: Any) -> Expr:
        with _ambient(signs, names):
            return coerce(_taken(rank(number), names), "Expr")

    return ranked


def _rename_bound(bound: inspect.BoundArguments) -> None:
    """What is assumed of a symbol outside does not hold where the call binds it."""
    body, *ranges = bound.args
    private = {x: sp.Dummy(x.name) for x in ranges[::3] if x.is_Symbol}
    ranges[::3] = [private.get(x, x) for x in ranges[::3]]
    bound.arguments.update(bound.signature.bind(substitute(body, private), *ranges).arguments)


def _refuse_hidden_members(variables: Iterable[Symbol], values: Sequence[Any]) -> None:
    """w[j] may be the variable w[1], which then could not be reached."""
    for family, index in (family_and_index(x.name) for x in variables):
        parts = (part for x in values if index and isinstance(x, Basic) for part in n.subterms(x))
        if any(isinstance(part, n.Member) and part.family == family for part in parts):
            raise Unresolved(f"a member of `{family}` is the variable here", "Give the indices values.")


def _without_true(constraints: Sequence[Any]) -> list[Any]:
    """SymPy makes x >= 0 True if x was declared positive."""
    kept = [c for c in constraints if c is not True and c is not sp.true]
    if len(kept) < len(constraints):
        warnings.warn(
            "a constraint was already True, and is dropped. A declared sign is still kept.", stacklevel=6
        )
    return kept


def _call(builtin: Builtin, args: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    ambient, names = AMBIENT.get()
    names, arrays, builtin = dict(names), [], builtin.suited_to(args)

    def convert(value: Any, kind: str) -> Any:
        if kind == "Expr" and builtin.name in _ON_ARRAYS and isinstance(value, np.ndarray | list | tuple):
            arrays.append(value)
            return _POINT
        if kind == "Formula":
            ends = (*args[:2], keywords.get("lower"), keywords.get("upper"))
            return _as_formula(value, names, ends if builtin.name == "from_cuts" else ())
        if builtin.role == "program" and kind.startswith("list") and isinstance(value, list | tuple):
            value = _without_true(value)
        if kind.startswith("Callable"):
            return value
        if kind == "Rank" and value is not None:
            return _ranking(value, names)
        if kind == "str | Operator" and callable(value):
            return Operator(*_applied(value, "st", names))
        return value if kind.startswith("str") or value is None else coerce(_taken(value, names), kind)

    if builtin.name in ("min", "max") and len(args) == 1 and isinstance(args[0], list | tuple):
        args = tuple(args[0])
    bound = builtin.bind(list(args), keywords, convert)
    kinds = bound.signature.parameters
    variables = (x for key, x in bound.arguments.items() if kinds[key].annotation == "Symbol")
    _refuse_hidden_members(variables, bound.args)
    if builtin.name in BINDERS and BINDERS[builtin.name].range == "closed":
        _rename_bound(bound)
    if names:
        ambient &= n.both(*declared(names))
    makes = builtin.role in ("shape", "function") and builtin.name != "iv"
    given = ambient if makes else ambient & conditions_of(list(bound.args))
    if given.conditions and not makes and given.contradictory:
        raise SymfuzzError(
            "the assumptions contradict what the shapes need", "Check the order of the corners."
        )
    if builtin.role == "program" and "over" in bound.kwargs:  # the engine takes a Dummy for its own
        own = {x for x in bound.kwargs["over"] if x.is_Dummy}
        if signs := [c for c in ambient.conditions if n.symbols_of(c) & own]:
            bound.arguments["constraints"] = [*(bound.arguments.get("constraints") or ()), *signs]
    answer = builtin.function(given, *bound.args, **bound.kwargs)
    if arrays and builtin.name == "membership":
        return _on_points(answer, arrays[0])
    if arrays:
        return _at_levels(builtin, answer, bound.args[0], arrays[0], given)
    if isinstance(answer, Expr):
        answer = for_print(answer)
    if isinstance(answer, Expr) and (n.undefined(answer) or _is_outside_domain(builtin, bound.args)):
        raise DomainError(f"`{builtin.name}` has no real value here", "Check its arguments.", n.FALSE)
    held = set(numbers_in(list(bound.args)))
    if isinstance(answer, Fuzzy) and (answer in held or builtin.name == "fold"):
        answer = wrapped(answer)
    if isinstance(answer, IntervalValued) and ambient.conditions:  # its layers may be the user's own
        inner, outer = (wrapped(layer) if layer in held else layer for layer in layers(answer))
        answer = IntervalValued(inner, outer, answer.needs)
    elif isinstance(answer, IntervalValued) and not held.isdisjoint(layers(answer)):
        return answer
    return _given_back(answer, ambient, names)


def _is_outside_domain(builtin: Builtin, args: tuple[Any, ...]) -> bool:
    """As asin(2) is, of which SymPy makes a complex number."""
    return builtin.name in BY_NAME and is_false(BY_NAME[builtin.name].needs(*args))


def _on_points(answer: Expr, points: Any) -> Any:
    if n.symbols_of(answer) - {_POINT} or n.contains(answer, n.Unspecified):
        raise SymfuzzError(
            "a number with parameters has no values on an array", "Give its parameters values."
        )
    return on_array(answer, _POINT, points)


def _at_levels(question: Builtin, answer: Any, number: Fuzzy, levels: Any, given: Assumptions) -> Any:
    """A level outside the range of the cuts gives NaN. At 0, the formulas of the others may not hold."""
    cuts, least = number.cuts(given), answer
    if not cuts.bounded and (np.asarray(levels) == 0).any():
        least = question.function(given, number, n.ZERO)

    def on_levels(end: Expr, at_zero: Expr) -> Any:
        above = n.both(n.lt(0, _POINT), n.le(_POINT, cuts.height))
        return _on_points(n.cases([(end, above), (at_zero, n.eq(_POINT, 0))]), levels)

    return list(map(on_levels, answer, least)) if isinstance(answer, list) else on_levels(answer, least)


def public_signature(builtin: Builtin) -> inspect.Signature:
    """With the types that a Python caller may give, and gets."""

    def typed(parameter: inspect.Parameter) -> inspect.Parameter:
        kind = parameter.annotation.removesuffix(" | None")
        taken = "Any" if kind == "Expr" and builtin.name in _ON_ARRAYS else _TAKEN.get(kind, "Any")
        return parameter.replace(annotation=taken if kind == parameter.annotation else f"{taken} | None")

    result = builtin.signature.return_annotation
    result = "Any" if builtin.name in _ON_ARRAYS else _GIVEN.get(result, result)
    return inspect.Signature(
        list(map(typed, builtin.signature.parameters.values())), return_annotation=result
    )


@cache
def _manual() -> dict[str, str]:
    """Each function's formula and example."""
    text = files("symfuzz").joinpath("manual.txt").read_text(encoding="utf-8")
    return dict(entry.strip().split("\n", 1) for entry in re.split(r"^# ", text, flags=re.MULTILINE)[1:])


def public(name: str) -> Callable[..., Any]:
    """The Python function for a built-in."""
    builtin = BUILTINS[name]

    def function(*args: Any, **keywords: Any) -> Any:
        return _call(builtin, args, keywords)

    function.__signature__ = public_signature(builtin)  # type: ignore[attr-defined]
    function.__name__ = function.__qualname__ = name
    function.__module__ = "symfuzz"
    function.__doc__ = f"{inspect.getdoc(builtin.function)}\n\n{_manual().get(name, '')}"
    return function


def _condition(value: Any, names: Names) -> n.Condition:
    if isinstance(value, str):
        from symfuzz.language.single import conditions_in

        return conditions_in(value)
    found = inward(sp.S(value) if isinstance(value, bool) else value, names)
    if not isinstance(found, n.Condition):
        raise SymfuzzError(f"{value} is no condition", 'Give text such as "0 < a < b", or a SymPy relation.')
    return found


@contextmanager
def _ambient(condition: n.Condition, names: Names) -> Iterator[None]:
    given, known = AMBIENT.get()
    token = AMBIENT.set((given & condition, learn(dict(known), names)))
    try:
        yield
    finally:
        AMBIENT.reset(token)


@contextmanager
def assuming(*conditions: Any) -> Iterator[None]:
    """Conditions on parameters, as text or SymPy relations, for the length of a `with` block."""
    names: Names = {}
    items = [c for item in conditions for c in (item if isinstance(item, list | tuple) else [item])]
    whole = n.both(*(_condition(item, names) for item in items))
    if (AMBIENT.get()[0] & n.both(whole, *declared(names))).contradictory:
        raise SymfuzzError(
            "these assumptions contradict one another", "No values meet them all. Check their directions."
        )
    with _ambient(whole, names):
        yield


def on_number(what: str, number: Any, *args: Any) -> Any:
    """What a fuzzy number's methods do."""
    names = reduce(learn, (part.all_names for part in numbers_in(number)), Names())
    if what == "free_symbols":
        return {names.get(symbol, symbol) for symbol in symbols_in(number)}
    if what == "subs":
        pairs = [args] if args[1:] else dict(args[0]).items()
        values = {
            inward(Symbol(old) if isinstance(old, str) else old, {}): inward(new, names) for old, new in pairs
        }
        formulas = [x for layer in numbers_in(number) for part in layer.parts() for x in part.parameters]
        _refuse_hidden_members((old for old in values if old.is_Symbol), formulas)
        return mapped(number, lambda layer: keeping(layer.at(values), Assumptions(), names))
    if what == "latex":
        return typeset(spelling(number, {})).tex
    if what not in ("corners", "str"):
        return _call(BUILTINS[what], (number,), {})
    given = AMBIENT.get()[0] & conditions_of(number)
    try:
        shape = as_shape(cuts := number.cuts(given), given) if isinstance(number, Fuzzy) else None
    except SymfuzzError:
        shape = None
    if what == "str":
        return repr(number) if shape is None else plain(shape, terse=True)
    if shape is None or shape.text == "polygon":
        return None
    (a, d), (b, c) = cuts.support(given), cuts.core(given)
    return tuple(outward(sp.expand(x), names) for x in ((a, b, d) if shape.text == "tri" else (a, b, c, d)))


def cases(*branches: tuple[Any, Any]) -> Any:
    """A formula in branches (value, condition), of which the first that holds decides."""
    names: Names = {}
    rows = [
        (inward(v, names), n.TRUE if isinstance(c, str) and c == "otherwise" else _condition(c, names))
        for v, c in branches
    ]
    return outward(n.cases(rows), names)


def Eq(left: Any, right: Any) -> Any:  # noqa: N802
    """An equality constraint, which neither Python nor SymPy decides beforehand."""
    if not isinstance(left, Operand) and not isinstance(right, Operand):
        names: Names = {}
        return sp.Eq(*(outward(inward(side, names), names) for side in (left, right)), evaluate=False)
    given, names = AMBIENT.get()[0], dict(AMBIENT.get()[1])
    return keeping(Comparison(_taken(left, names), "==", _taken(right, names)), given, names)


def equal(left: Any, right: Any) -> Verdict:
    """The verdict on whether two fuzzy numbers, formulas or lists are equal, under the assumptions."""
    from symfuzz.running.in_process import verdict_on

    given, names = AMBIENT.get()[0], dict(AMBIENT.get()[1])
    sides = _taken(left, names), _taken(right, names)
    return verdict_on(*sides, given & n.both(*declared(names)))


def derive(expression: Any, let: list[str] | str = "", assume: list[str] | str = "") -> Derivation:
    """What `symfuzz derive` prints for a formula of the worksheet language, with its steps."""
    from symfuzz.running.in_process import derive_text
    from symfuzz.running.transcript import transcribed

    lets, assumptions = (
        ([text] if text else []) if isinstance(text, str) else text for text in (let, assume)
    )
    if not isinstance(expression, str):
        value = _taken(expression, names := dict(AMBIENT.get()[1]))
        given = AMBIENT.get()[0] & n.both(*declared(names))
        *context, (_, expression) = transcribed(value, None, given)
        lets = [*lets, *(text for kind, text in context if kind == "definition")]
        assumptions = [*assumptions, *(text for kind, text in context if kind == "assume")]
    return derive_text(expression, lets, assumptions, steps=True)[0]


def verify(
    *paths: Any,
    text: str | None = None,
    jobs: int | None = None,
    timeout: float = TIMEOUT,
    strict: bool = False,
    timings: bool = False,
    repairs: bool = True,
) -> Run:
    """The results that `symfuzz verify` prints, for worksheets, folders of them, or a worksheet's text."""
    from symfuzz.language.text import source_of
    from symfuzz.running.pool import run, sources

    listed = [p for path in paths for p in ([path] if isinstance(path, str | os.PathLike) else path)]
    texts = [*sources(listed), *([] if text is None else [source_of(text, "<text>")])]
    return run(texts, Options(timeout=timeout, strict=strict, timings=timings, repairs=repairs), jobs)


def audit(
    path: str | os.PathLike[str],
    notes: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
) -> Audit:
    """What `symfuzz audit` finds in a manuscript. `notes` is a worksheet, as for `--with`."""
    from symfuzz.manuscript import auditing

    return auditing.audit(
        os.fspath(path), None if notes is None else os.fspath(notes), jobs, timeout or auditing.TIMEOUT
    )
