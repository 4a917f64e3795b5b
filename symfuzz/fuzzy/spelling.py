"""A fuzzy number written as the expression that builds it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from symfuzz.algebra import nodes as n
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.fuzzy.number import Fuzzy, Operand
from symfuzz.fuzzy.registry import BUILTINS
from symfuzz.fuzzy.values import syntax
from symfuzz.notation import tree
from symfuzz.notation.plain import plain
from symfuzz.notation.tree import Node

Labels = Mapping[Any, str]
MAX_DEPTH = 150
MAX_OPERANDS = 20_000  # an operand that is used twice at each step would double the text


def spelled(value: Any) -> str:
    return plain(spelling(value, {}), terse=True)


def spelling(value: Any, labels: Labels) -> Node:
    """The expression, with each operand that has a label called by it."""
    return _spelling(value, labels, 0, count())


def _spelling(value: Any, labels: Labels, depth: int, spent: Iterator[int]) -> Node:
    def inner(operand: Any) -> Node:
        if isinstance(operand, Operand):
            if operand in labels:
                return tree.name(labels[operand])
            if depth > MAX_DEPTH or next(spent) > MAX_OPERANDS:
                return tree.name("…")
        return _spelling(operand, labels, depth + 1, spent)

    if not isinstance(value, Fuzzy):
        return syntax(value, inner) or phrase(value)
    if value.shape is not None:
        return _shape(value, [inner(p) for p in value.parameters if not isinstance(p, str)])
    parts = [inner(operand) for operand in value.operands]
    match value.operation:
        case "sum" if not parts[1:]:
            return parts[0]
        case "sum":
            negative = [part.kind == "sum" and part.text == "-" for part in parts]
            terms = (part.args[0] if minus else part for part, minus in zip(parts, negative, strict=True))
            return Node("sum", "".join("-" if minus else "+" for minus in negative), tuple(terms))
        case "product" if value.operands[0].parameters == (-1,):
            return tree.negated(tree.product(parts[1:]))
        case "product" if parts[-1].kind == "quotient" and parts[-1].args[0] == tree.number(1):
            return Node("quotient", "", (tree.product(parts[:-1]), parts[-1].args[1]))
        case "product" | "power":
            return Node(value.operation, "", tuple(parts))
        case "reciprocal":
            return Node("quotient", "", (tree.number(1), parts[0]))
    return tree.call(value.operation, *parts)


def _shape(shape: Fuzzy, parameters: list[Node]) -> Node:
    if shape.operation == "crisp":
        return parameters[0]
    if shape.operation == "any_fuzzy":
        label = shape.parameters[0]
        return tree.name(label) if isinstance(label, str) else phrase(label)
    name = "from_cuts" if shape.operation == "derived" else shape.operation
    if "height" in BUILTINS[name].signature.parameters:
        height = parameters.pop()
        if shape.parameters[-1] != n.ONE:
            parameters.append(Node("keyword", "height", (height,)))
    return tree.call(name, *parameters)
