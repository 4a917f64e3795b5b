"""What the LaTeX reader must know of the names around a formula, since A(x) and A_α depend on it."""

from __future__ import annotations

from collections.abc import Collection, Container, Sequence

from symfuzz.language.scoping import free_in
from symfuzz.notation.patterns import Notation
from symfuzz.notation.spellings import FUNCTIONS, MAKE_NUMBERS
from symfuzz.notation.tree import Node

_KEEP_FUZZY = {*FUNCTIONS, "ln", "sqrt", "abs", "min", "max", "sum", "prod", "subs", "diff", "integral"}


class Vocabulary:
    """By itself, it knows only which names are functions."""

    twins: Container[str] = ()  # such as varphi, where both it and phi are used
    is_lenient = False  # for a manuscript: x = y ≈ z is a chain, and A^L with no level is a name
    notations: Sequence[Notation] = ()

    def __init__(self, functions: Container[str] = ()) -> None:
        self.functions = functions

    def __contains__(self, name: object) -> bool:
        return name in self.functions

    def is_defined(self, name: str) -> bool:
        return False

    def has_meaning(self, name: str) -> bool:
        """Whether it is defined, assumed about, or in a shape."""
        return False

    def names_fuzzy(self, name: str) -> bool:
        return False

    def gives_fuzzy(self, call: Node) -> bool:
        return False

    def names_in(self, node: Node) -> Collection[str]:
        """Those that are free in the formula, or in a definition that it rests on."""
        return free_in(node)

    def holds_name(self, node: Node, name: str) -> bool:
        return name in self.names_in(node)

    def is_own(self, name: str) -> bool:
        """Whether it is a parameter of the function that is being defined."""
        return False

    def parameters_of(self, function: str) -> tuple[str, ...]:
        return ()

    def is_list(self, name: str) -> bool:
        return False

    def is_fuzzy(self, node: Node) -> bool:
        """Whether the text alone shows a formula to be a fuzzy number."""
        if node.kind == "name":
            return self.names_fuzzy(node.text)
        if node.kind in ("index", "attribute"):
            return node.text in ("", "inner", "outer") and self.is_fuzzy(node.args[0])
        if node.kind == "call" and node.text in self:
            return self.gives_fuzzy(node)
        if node.kind == "call" and node.text in MAKE_NUMBERS:
            return True
        keeps = node.kind in ("sum", "product", "quotient", "power") or (
            node.kind == "call" and node.text in _KEEP_FUZZY
        )
        return keeps and any(map(self.is_fuzzy, node.args))
