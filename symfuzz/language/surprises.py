"""Calls that mean what the manual says, and perhaps not what their author did."""

from __future__ import annotations

from typing import Any

from sympy import Expr

from symfuzz.errors import Span
from symfuzz.fuzzy.number import Comparison, Fuzzy, Operand
from symfuzz.fuzzy.registry import BUILTINS, Builtin
from symfuzz.language.reading import Reading
from symfuzz.language.worksheet import Statement
from symfuzz.notation.tree import Node

_ARITHMETICS = ("constrained", "cornerwise", "under")
_REMAKE = ("cornerwise", "integral", "diff", "nearest_trapezoid")
_ONE_SIDED = {"necessity": ("<=", ">="), "possibility": ("<", ">")}
_TURNED = str.maketrans("<>", "><")


def surprise_in(builtin: Builtin, args: list[Any], node: Node, holder: Statement, reading: Reading) -> str:
    """The warning that a call deserves, if any."""
    name, last = builtin.name, args[-1] if args else None
    is_real = isinstance(last, Expr) or (isinstance(last, Fuzzy) and last.operation == "crisp")
    if name in _ARITHMETICS and is_real and reading.questions:
        return f"this formula is real already, so `{name}` changes nothing; put it round the fuzzy part"
    if name == "under" and args[0] != "minimum" and (inner := _computed_first(node.args[-1], holder)):
        return f"`under` does not reach into `{inner}`, which uses the minimum; put `under` inside that too"
    if isinstance(last, Comparison) and last.operator in _ONE_SIDED.get(name, ()):
        if isinstance(last.left, Expr) and isinstance(last.right, Operand):
            turned = f"{name}(A {last.operator.translate(_TURNED)} r)"
            return (
                f"this index is not symmetric; for the {name} of an event, put the real side last: {turned}"
            )
    return ""


def meant_as_a_claim(definition: Statement) -> dict[Span, str]:
    """A warning on centroid(A) = 2, where `A` is defined."""
    own = definition.parameters or ()
    if definition.text not in BUILTINS or not any(map(definition.definition, own)):
        return {}
    if any(part.text in own for part in definition.parts()):
        return {}
    cause = f"this defines `{definition.text}` anew, for any argument; a claim starts with `claim`"
    return {definition.span: cause}


def _computed_first(formula: Node, holder: Statement) -> str | None:
    """A call in a formula that evaluates an operation on two fuzzy numbers before anything round it can."""
    if formula.text == "under":
        return None
    builtin = BUILTINS.get(formula.text) if formula.kind == "call" and formula.text not in holder else None
    if builtin and (builtin.role == "question" or builtin.name in _REMAKE):
        return builtin.name if any(_joins_numbers(arg, holder) for arg in formula.args) else None
    return next(filter(None, (_computed_first(arg, holder) for arg in formula.args)), None)


def _joins_numbers(formula: Node, holder: Statement) -> bool:
    if formula.text == "under":
        return False
    joins = formula.kind in ("sum", "product", "quotient") and sum(map(holder.shows_fuzzy, formula.args)) > 1
    return joins or any(_joins_numbers(arg, holder) for arg in formula.args)
