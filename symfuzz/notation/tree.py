"""The syntax tree. Typed formulas are read into it, and derived ones are phrased as it.

kind        text                       args
number      the digits as typed
name        the canonical name
string      the contents
sign        an operator, spoken of in prose
sum         a sign for each term       the terms
product                                the factors
quotient                               numerator, denominator
power                                  base, exponent
call        the function's name        the arguments, keywords last
keyword     the keyword                the value
attribute   the attribute              the owner
list                                   the items
index                                  the family or the list, then the indices
every                                  a condition, then the names for all of which it holds
cases                                  value, condition, value, condition, …
relation    the operators, by spaces   the operands
approx                                 value, digits[, tolerance]
and/or/not                             the operands
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from symfuzz.errors import Span

Path = tuple[int, ...]
WHOLE = -1


@dataclass(frozen=True, slots=True)
class Node:
    """A formula. `marks` holds WHOLE, or the positions of a sum's signs, to highlight."""

    kind: str
    text: str = ""
    args: tuple[Node, ...] = ()
    span: Span | None = field(default=None, compare=False)
    marks: tuple[int, ...] = field(default=(), compare=False)

    def walk(self) -> Iterator[Node]:
        """Every node of the tree, parents first."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(reversed(node.args))

    def paths(self, prefix: Path = ()) -> Iterator[tuple[Path, Node]]:
        """Every node of the tree with the way to it."""
        yield prefix, self
        for index, child in enumerate(self.args):
            yield from child.paths((*prefix, index))

    def at(self, path: Path) -> Node:
        return self.args[path[0]].at(path[1:]) if path else self

    def put(self, path: Path, new: Node) -> Node:
        """A copy with the node at `path` replaced."""
        if not path:
            return new
        args = list(self.args)
        args[path[0]] = args[path[0]].put(path[1:], new)
        return replace(self, args=tuple(args))

    def marked(self, position: int = WHOLE) -> Node:
        return replace(self, marks=(*self.marks, position))

    def branches(self) -> list[tuple[Node, Node]]:
        """The (value, condition) pairs of a `cases` node."""
        return list(zip(self.args[::2], self.args[1::2], strict=True))


OTHERWISE = Node("name", "otherwise")


def name(text: str) -> Node:
    return Node("name", text)


def number(value: object) -> Node:
    text = str(value)
    return negated(Node("number", text[1:])) if text.startswith("-") else Node("number", text)


def call(function: str, *args: Node) -> Node:
    return Node("call", function, args)


def negated(node: Node) -> Node:
    return Node("sum", "-", (node,))


def product(factors: list[Node]) -> Node:
    return Node("product", "", tuple(factors)) if len(factors) > 1 else (factors or [number(1)])[0]


def relation(left: Node, operator: str, right: Node) -> Node:
    return Node("relation", operator, (left, right))


_BINDING = {
    **{"or": 1, "and": 2, "not": 3, "relation": 4, "approx": 4, "keyword": 4},
    **{"sum": 5, "product": 6, "quotient": 6, "power": 7},
}


def binding(node: Node) -> int:
    """How tightly a node holds together; 8 needs no brackets anywhere."""
    return _BINDING.get(node.kind, 8)


def literal(node: Node) -> Decimal | None:
    """The value of a typed number, which may have a minus."""
    if node.kind == "sum" and node.text == "-" and (size := literal(node.args[0])) is not None:
        return -size
    return Decimal(node.text) if node.kind == "number" else None


def spanning(*nodes: Node) -> Span | None:
    """The stretch of text from the first node to the last."""
    first, last = nodes[0].span, nodes[-1].span
    return (first[0], last[1]) if first and last else None


def typed_product(factors: list[Node]) -> Node:
    """The product of factors that were read from a text, with its place there."""
    return Node("product", "", tuple(factors), spanning(*factors)) if factors[1:] else factors[0]
