"""The arithmetics in which a claim can be read again, to see whether it would hold in another."""

from __future__ import annotations

from typing import Any

from symfuzz.fuzzy.number import Operand, combine, numbers_in


class Arithmetic:
    """As the claim is typed."""

    ignored: tuple[str, ...] = ()  # the calls that then leave their argument as it is

    def of(self, value: Any) -> Any:
        """A side, or an argument of a question, in this arithmetic."""
        return value


class Standard(Arithmetic):
    ignored = ("constrained",)


class Constrained(Arithmetic):
    def of(self, value: Any) -> Any:
        repeats = isinstance(value, Operand) and any(x.repeated() for x in numbers_in(value))
        return combine("constrained", value) if repeats else value


TYPED, STANDARD, CONSTRAINED = Arithmetic(), Standard(), Constrained()
