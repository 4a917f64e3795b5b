"""Points that the solver found for earlier questions, which often answer the next one exactly."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import prod
from typing import Any

from flint import fmpq
from sympy import Basic, Expr

from symfuzz.algebra import nodes as n

KEPT, MAX_EXPONENT = 24, 64


class _Point:
    """Rational values of the symbols. Any other symbol is 1/2, which suits a level."""

    def __init__(self, model: Mapping[Expr, Expr]) -> None:
        self._done: dict[Basic, Any] = {s: fmpq(v.p, v.q) for s, v in model.items() if v.is_Rational}

    def value(self, expr: Basic) -> Any:
        """A rational number or a truth value; None if some part is neither."""
        if expr not in self._done:
            self._done[expr] = self._compute(expr)
        return self._done[expr]

    def _compute(self, expr: Basic) -> Any:
        if expr.is_Rational or expr.is_Symbol:
            return fmpq(expr.p, expr.q) if expr.is_Rational else fmpq(1, 2)
        if isinstance(expr, n.Cases):
            for value, condition in expr.branches:
                if (holds := self.value(condition)) is not False:
                    return holds and self.value(value)
            return None
        if not (expr.is_Add or expr.is_Mul or expr.is_Pow or isinstance(expr, n.Condition | n.Choice)):
            return None
        args = [self.value(arg) for arg in expr.args]
        if any(arg is None for arg in args):
            return None
        if isinstance(expr, n.Relation):
            return (args[0] > args[1]) - (args[0] < args[1]) in expr.signs
        if expr.is_Pow:
            whole = expr.exp.is_Integer and abs(expr.exp.p) <= MAX_EXPONENT
            return args[0] ** expr.exp.p if whole and (expr.exp.p > 0 or args[0] != 0) else None
        folds: dict[type, Any] = {n.Both: all, n.Either: any, n.Least: min, n.Greatest: max}
        return (sum if expr.is_Add else prod if expr.is_Mul else folds[type(expr)])(args)


class Witnesses:
    """The points that were last of use."""

    def __init__(self) -> None:
        self._points: list[_Point] = []

    def add(self, model: Mapping[Expr, Expr]) -> None:
        self._points = [_Point(model), *self._points[: KEPT - 1]]

    def meet(self, conditions: Iterable[n.Condition]) -> bool:
        """Whether one of the points meets all the conditions. False says nothing."""
        conditions = list(conditions)
        for index, point in enumerate(self._points):
            if all(point.value(condition) for condition in conditions):
                self._points.insert(0, self._points.pop(index))
                return True
        return False
