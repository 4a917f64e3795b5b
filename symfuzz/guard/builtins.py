"""The built-in functions by name, on real, fuzzy and interval-valued operands."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symfuzz.guard import functions
from symfuzz.guard.functions import FUNCTIONS
from symfuzz.guard.numbers import Band, Number, Operation, Tied, image
from symfuzz.guard.questions import OF_TWO, QUESTIONS
from symfuzz.guard.reals import ONE, ZERO, E, Real, greatest, least
from symfuzz.guard.relations import Chain, as_number, layers, related
from symfuzz.guard.sets import ABOUT_SETS, SETS, Humps
from symfuzz.guard.shapes import SHAPES, iv
from symfuzz.guard.soft import SOFT
from symfuzz.guard.tnorms import under
from symfuzz.guard.watch import CannotTell, NoValue

ALIASES = {"ln": "log", "arctan": "atan", "arcsin": "asin", "arccos": "acos"}
_OTHERS = ("min", "max", "constrained", "cornerwise", "iv", "vertices", "same", "under")


@dataclass(frozen=True)
class Passed:
    """A built-in that is given by its name, as `rank=` is."""

    name: str


def knows(name: str) -> bool:
    return any(name in table for table in (ALIASES, FUNCTIONS, SHAPES, QUESTIONS, SETS, SOFT, _OTHERS))


def extended(name: str, operands: list[Any]) -> Any:
    """An operation by the extension principle. On interval-valued numbers it acts on each layer."""
    if any(isinstance(operand, Band) for operand in operands):
        inner, outer = (extended(name, list(layer)) for layer in zip(*map(layers, operands), strict=True))
        return Band(inner, outer)
    numbers = map(as_number, operands)
    return Tied(*numbers) if name == "constrained" else Operation(name, *numbers)


def negated(value: Any) -> Any:
    return -value if isinstance(value, Real) else extended("product", [-ONE, value])


def reciprocal(value: Any) -> Any:
    return ONE / value if isinstance(value, Real) else extended("reciprocal", [value])


def raised(base: Any, exponent: Any) -> Any:
    if base is E:
        return called("exp", [exponent], {})
    if not isinstance(exponent, Real):
        return extended("power", [base, exponent])
    if isinstance(base, Real):
        return functions.power(base, exponent)
    if (exponent.whole or 0) < 0:  # as a quotient, it has a membership even if the base contains 0
        return reciprocal(extended("power", [base, -exponent]))
    return extended("power", [base, exponent])


def _cornerwise(number: Number) -> Number:
    """One operation at a time, each on the trapezoids that its operands came to."""
    if isinstance(number, Tied):
        raise CannotTell
    if isinstance(number, Operation):
        operands = list(map(_cornerwise, number.operands))
        a, d = image(number.name, [x.cut(ZERO) for x in operands], False)
        b, c = image(number.name, [x.cut(x.height) for x in operands], False)
    else:
        (a, d), (b, c) = number.cut(ZERO), number.cut(number.height)
    return as_number(SHAPES["trap"](a, b, c, d, height=number.height))


def called(name: str, args: list[Any], keywords: dict[str, Any]) -> Any:
    name = ALIASES.get(name, name)
    args = [arg[0] if isinstance(arg, Chain) else arg for arg in args]
    if name in ("min", "max") and len(args) == 1 and isinstance(args[0], list) and not (args := args[0]):
        raise NoValue("the list is empty")
    if name in FUNCTIONS or name in ("min", "max"):
        if keywords:
            raise CannotTell
        if not all(isinstance(arg, Real) for arg in args):
            return extended(name, args)
        return FUNCTIONS[name](*args) if name in FUNCTIONS else (least if name == "min" else greatest)(args)
    if name in SHAPES or name in SOFT:
        return (SOFT.get(name) or SHAPES[name])(*args, **keywords)
    if name == "same" and len(args) == 2 and not keywords:
        return related(as_number(args[0]), "==", as_number(args[1]))
    if name == "under" and len(args) == 2:
        return under(args[0], as_number(args[1]))
    if name in SETS:
        return SETS[name](*args, **keywords)
    if args and (isinstance(args[0], Humps) or (name == "centroid" and isinstance(args[0], Band))):
        if name not in ABOUT_SETS:
            raise CannotTell
        return ABOUT_SETS[name](*args, **keywords)
    if name in QUESTIONS:
        count = 2 if name in OF_TWO else 1
        numbers = [as_number(arg) if isinstance(arg, Real) else arg for arg in args[:count]]
        return QUESTIONS[name](*numbers, *args[count:], **keywords)
    if name == "iv":
        return iv(*map(as_number, args), **{key: as_number(value) for key, value in keywords.items()})
    if name == "constrained" and args:
        return extended(name, args)
    if name == "cornerwise" and args:
        return (
            Band(*map(_cornerwise, layers(args[0])))
            if isinstance(args[0], Band)
            else _cornerwise(as_number(args[0]))
        )
    if name == "vertices" and args:
        return args[0].vertices()
    raise CannotTell
