"""Two values built in Python, written out as the statements of a claim that they are equal."""

from __future__ import annotations

from typing import Any

import sympy as sp

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.phrasing import show
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.number import Fuzzy, numbers_in
from symfuzz.fuzzy.registry import Formula
from symfuzz.fuzzy.spelling import spelling
from symfuzz.language.worksheet import RESERVED
from symfuzz.notation.names import canonical
from symfuzz.notation.plain import plain
from symfuzz.numeric.crosscheck import symbols_in


def transcribed(left: Any, right: Any, given: Assumptions) -> list[tuple[str, str]]:
    parts = list(dict.fromkeys(part for number in numbers_in([left, right]) for part in number.parts()))
    known = n.both(given.condition, *(c for part in parts for c in part.kept.conditions))
    symbols = symbols_in([left, right, known])
    names = [canonical(symbol.name) for symbol in symbols]
    for name in names:
        if (
            not name.replace("'", "").isidentifier()
            or name in (*RESERVED, "pi", "oo")
            or names.count(name) > 1
        ):
            raise SymfuzzError(f"a claim cannot use a symbol named {name!r}", "Give it another name.")
    if "e" in names:  # being assumed about makes it a parameter
        known = n.both(known, n.AtMost(sp.Symbol("e"), sp.Symbol("e")))
    whole = sp.Tuple(
        known,
        *(
            v
            for side in (left, right)
            for v in (side if isinstance(side, list) else [side])
            if isinstance(v, sp.Basic)
        ),
    )
    unspecified = {
        str(p.args[0]): isinstance(p, n.Effect) for p in n.subterms(whole) if isinstance(p, n.Unspecified)
    }
    unspecified |= {part.parameters[0]: False for part in parts if part.operation == "any_fuzzy"}
    lines = [
        ("definition", f"{name} = any_{'effect' if effect else 'fuzzy'}()")
        for name, effect in unspecified.items()
    ]
    labels: dict[Any, str] = {}
    for part in parts:
        if part.operation not in ("crisp", "any_fuzzy"):
            lines += _functions(part, labels)
            text = plain(spelling(part, labels))
            labels[part] = f"operand_{len(labels)}"
            lines.append(("definition", f"{labels[part]} = {text}"))
    sides = (plain(spelling([side], labels).args[0]) for side in (left, right))
    return [*lines, ("claim", " == ".join(sides) + f" for {show(known, False)}" * (known != n.TRUE))]


def _functions(shape: Fuzzy, labels: dict[Any, str]) -> list[tuple[str, str]]:
    lines = []
    for formula in (p for p in shape.parameters if isinstance(p, Formula) and p not in labels):
        labels[formula] = f"function_{len(labels)}"
        lines.append(("definition", f"{labels[formula]}(t') = " + show(formula(sp.Symbol("t'")), False)))
    return lines
