"""Braces in LaTeX. They do not print, so they may not change what a reader of the page would see."""

from __future__ import annotations

from symfuzz.errors import SymfuzzError
from symfuzz.language.latex_cursor import CLOSERS, depth_change, split
from symfuzz.language.latex_operators import (
    SERIES,
    SIGNS,
)
from symfuzz.language.latex_own import TIMES, OwnNotation
from symfuzz.language.latex_tokens import (
    FUNCTIONS,
    RELATIONS,
    ROW,
    WORDS,
    Token,
)
from symfuzz.notation.names import analysed
from symfuzz.notation.tree import Node

UNSEEN_BRACES = (
    "braces do not print, so the page shows no grouping here",
    "Write round brackets, or remove the braces.",
)


class Braces(OwnNotation):
    def printed(self) -> Token:
        """The next token that shows on the page."""
        return next(token for token in reversed(self.tokens) if token.text != "{")

    def is_bracketed(self) -> bool:
        """Whether the group that starts here is one visible bracket, as in {(a + b)}."""
        depth = 0
        for index in range(len(self.tokens) - 2, 0, -1):
            text = self.tokens[index].text
            depth += depth_change(text)
            if depth <= 0:
                return text in (")", "]", "\\}", ")|") and self.tokens[index - 1].text == "}"
        return False

    def unbrace(self) -> bool:
        """Drop the braces of {(…)}, which prints as the bracket alone."""
        if self.next.text == "{" and self.tokens[-2].text in ("(", "[") and self.is_bracketed():
            depth, index = 0, len(self.tokens)
            while depth or index == len(self.tokens):
                index -= 1
                depth += {"{": 1, "}": -1}.get(self.tokens[index].text, 0)
            del self.tokens[-1], self.tokens[index]
            return True
        return False

    def check_reach(self, inside: Node, before: Token, start: Token, printed: Token) -> None:
        """Braces around a/b, a function or a function's argument do not show how far that reaches."""
        goes_on = self.next.text == "^" or (self.starts_factor() and self.next.text not in FUNCTIONS)
        if before.text in FUNCTIONS:
            unclear = inside in self.slashed or (inside.kind == "sum" and len(inside.args) > 1)
        elif inside in self.slashed:
            unclear = goes_on or before.text == "/"
        else:
            is_open = printed.text in (*FUNCTIONS, *SERIES) and inside.kind == "call"
            unclear = is_open and (self.next.text == "^" or self.has_index_ahead(inside, printed))
        if unclear:
            self.doubts.refuse(*UNSEEN_BRACES, self.since(start))

    def rescripted(self, node: Node, start: Token) -> Node:
        """A name with the scripts that follow its braces or its exponent."""
        if (parts := analysed(node.text)) is None:
            return node
        name, structured = self.with_scripts(parts, [])
        node = Node("name", str(name), span=self.since(start))
        self.note_subscript(name, node.span)
        self.doubt_parameter(name, start)
        indices = tuple(map(self.formula_of, split(structured, ","))) if structured else ()
        return Node("index", "", (node, *indices), node.span) if indices else node

    def ungrouped(self, inside: Node, before: Token, start: Token) -> Node:
        """What braces hold. They do not print, so they may not change what a reader would see."""
        if (
            inside.kind == "name"
            and self.next.text in ("_", "'", "^")
            and not self.functions.is_fuzzy(inside)
        ):
            inside = self.rescripted(inside, start)
        if inside.kind == "name" and inside.text in self.functions and self.next.text == "(":
            return Node("call", inside.text, tuple(self.items()), self.since(start))
        if before.text in FUNCTIONS:
            return inside
        openers = ("+", r"\oplus", ",", "&", ROW, r"\begin", "|(", r"\approx", *CLOSERS, *RELATIONS, *WORDS)
        alone = (before is start or before.text in openers) and not self.starts_factor()
        if (
            (inside.kind == "sum" and inside.args[1:] and (not alone or self.next.text in TIMES))
            or (inside.kind in ("sum", "product") and self.next.text in ("^", "!"))
            or (inside.kind == "product" and TIMES.get(before.text) == "/")
            or (
                inside.kind == "call"
                and inside in self.slashed
                and (before.text in SIGNS or self.next.text in SIGNS)
            )
        ):
            raise SymfuzzError(*UNSEEN_BRACES, self.since(start))
        return inside
