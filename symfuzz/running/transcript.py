"""Two values built in Python, written out as the statements of a claim that they are equal."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import sympy as sp

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.number import Fuzzy, kept_by, numbers_in
from symfuzz.fuzzy.parameters import symbols_in
from symfuzz.fuzzy.spelling import spelling
from symfuzz.language.worksheet import RESERVED
from symfuzz.notation.names import canonical
from symfuzz.notation.plain import plain

_OWN = sp.Symbol("t'")  # a variable that no formula is likely to use


def transcribed(left: Any, right: Any, given: Assumptions) -> list[tuple[str, str]]:
    """The claim that the sides are equal or, if the right one is None, the derivation of the left."""
    parts = list(dict.fromkeys(part for number in numbers_in([left, right]) for part in number.parts()))
    assumed, claimed = _needs_by_side(left, parts)
    known = n.both(given.condition, *kept_by([left, right]), assumed)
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
    kinds = {n.Effect: "any_effect", n.Weight: "any_weight"}
    unspecified = {
        str(p.args[0]): kinds.get(type(p), "any_fuzzy")
        for p in n.subterms(whole)
        if isinstance(p, n.Unspecified)
    }
    unspecified |= {x.parameters[0]: x.operation for x in parts if x.operation == "any_fuzzy"}
    heights = {
        x.parameters[0]: f"height={show(x.parameters[1], False)}"
        for x in parts
        if x.operation == "any_fuzzy" and x.parameters[1:]
    }
    made = [part.parameters[0] for part in parts if part.operation == "any_fuzzy"]
    if len(set(made)) < len(made) or not set(unspecified).isdisjoint(names):
        cause = "an unspecified number has the name of another, or of a symbol"
        raise SymfuzzError(cause, "Make them all in one process, and give no symbol a name such as X1 or T1.")
    calls = {name: f"{kind}({heights.get(name, '')})" for name, kind in unspecified.items()}
    lines = [("definition", f"{name} = {call}") for name, call in calls.items()]
    labels: dict[Any, str] = {}
    for part in parts:
        if part.operation not in ("crisp", "any_fuzzy"):
            text = plain(spelling(_without_capture(part), labels))
            labels[part] = f"operand_no_{len(labels)}"
            plainly = [("definition", f"{labels[part]} = {text}")]
            lines += _with_functions(part, labels[part]) if part.operation == "lr" else plainly
    if right is None:
        assumptions = [("assume", show(known, False))] if known != n.TRUE else []
        return [*lines, *assumptions, ("derive", plain(spelling([left], labels).args[0]))]
    sides = (plain(spelling([side], labels).args[0]) for side in (left, right))
    owed = [show(c, False) for c in n.conjuncts(claimed) if c not in n.conjuncts(known)]
    claim = " and ".join([" == ".join(sides), *(f"({text})" for text in owed)])
    return [*lines, ("claim", claim + (f" for {show(known, False)}" if known != n.TRUE else ""))]


def _needs_by_side(left: Any, parts: list[Fuzzy]) -> tuple[n.Condition, n.Condition]:
    """What is assumed and what is claimed. A shape on the right assumes nothing of the left's parameters."""
    on_left = {part for number in numbers_in(left) for part in number.parts()}
    needs = {part: _unspelled_needs(part) for part in parts}
    on_right = Assumptions(needs[part] for part in parts if part not in on_left)
    claimed = on_right.about(sp.Tuple(*symbols_in(left)))
    assumed = [c for c in on_right.conditions if c not in claimed]
    return n.both(*(needs[part] for part in parts if part in on_left), *assumed), n.both(*claimed)


def _unspelled_needs(part: Fuzzy) -> n.Condition:
    """What the operands of a computed shape needed, which its own corners or cuts do not say."""
    if part.operation not in ("tri", "trap"):
        return part.needs if part.operation == "derived" else n.TRUE
    *corners, height = part.parameters
    own = n.both(*(n.le(a, b) for a, b in pairwise(corners)), n.lt(0, height), n.le(height, 1))
    return n.both(*(c for c in n.conjuncts(part.needs) if c not in n.conjuncts(own)))


def _without_capture(part: Fuzzy) -> Fuzzy:
    """A shape's own variable prints as `x` or `alpha`, and so may a symbol of the user's."""
    if part.operation == "from_membership":
        function, variable = part.parameters
        renamed = substitute(function, {variable: _OWN}), _OWN
        return Fuzzy(part.operation, parameters=renamed, shape=part.shape)
    if part.operation in ("from_cuts", "derived") and sp.Symbol("alpha") in symbols_in(part):
        cause = "a number that is given by its cuts cannot have a parameter named 'alpha' here"
        raise SymfuzzError(cause, "Give it another name.")
    return part


def _with_functions(shape: Fuzzy, name: str) -> list[tuple[str, str]]:
    """An `lr` shape, whose last two parameters are formulas in a variable of their own."""
    *numbers, left, right = shape.parameters
    lines = []
    for side, formula in (("left", left), ("right", right)):
        renamed = substitute(formula, {s: _OWN for s in n.symbols_of(formula) if s.is_Dummy})
        lines.append(("definition", f"{name}_{side}(t') = {show(renamed, False)}"))
    arguments = [*(show(number, False) for number in numbers), f"{name}_left", f"{name}_right"]
    return [*lines, ("definition", f"{name} = lr({', '.join(arguments)})")]
