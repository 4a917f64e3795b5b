"""The parameters that a value depends on."""

from __future__ import annotations

from typing import Any

import sympy as sp

from symfuzz.algebra import nodes as n
from symfuzz.fuzzy.cuts import LEVEL, POINT, VALUE
from symfuzz.fuzzy.number import numbers_in
from symfuzz.fuzzy.registry import Formula
from symfuzz.fuzzy.values import contents


def symbols_in(value: Any) -> frozenset[sp.Symbol]:
    """The parameters of a value, and any other free symbols."""
    if isinstance(value, sp.Basic):
        return n.symbols_of(value)
    if isinstance(value, Formula):
        return n.symbols_of(value.expr) - {value.var}
    if contents(value):
        return frozenset().union(*map(symbols_in, contents(value)))
    shapes = [part for number in numbers_in(value) for part in number.parts() if not part.operands]
    return frozenset(
        s for shape in shapes for s in symbols_in(shape.parameters) if s not in (LEVEL, VALUE, POINT)
    )


def unlike_parameters(name: str, value: Any) -> str:
    """The usual name for a running variable, with primes if a parameter has that name."""
    taken = {symbol.name for symbol in symbols_in(value)}
    while name in taken:
        name += "'"
    return name


def running_names(value: Any) -> dict[sp.Symbol, str]:
    """What the level and the variables of a membership are called in formulas about these numbers."""
    return {symbol: unlike_parameters(symbol.name, value) for symbol in (LEVEL, VALUE, POINT)}
