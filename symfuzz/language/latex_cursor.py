"""A place in the tokens of a LaTeX formula. The readers of names, operators and formulas are built on it."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from typing import Self

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.latex_tokens import WORDS, Token
from symfuzz.language.vocabulary import Vocabulary
from symfuzz.notation.names import GREEK
from symfuzz.notation.tree import Node

CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", r"\langle": r"\rangle"}
_NAME = re.compile(rf"[A-Za-z][A-Za-z_]*|[{''.join(GREEK.values())}µϕϵ∞]")
_HINTS = {
    r"\dot": "A mark makes another quantity. Give it a name of its own, such as a_U.",
    **dict.fromkeys((r"\pm", r"\mp"), "Write one formula for each sign."),
    r"\cdots": r"Write the first term and the last, as in a_1 + \cdots + a_n.",
    ",": "If this is a decimal comma, write a point. Commas between conditions go outside the dollar signs, "
    "and each name needs its own bounds.",
}


def is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]*\.?[0-9]+", text))


def is_name(text: str) -> bool:
    return text not in WORDS and bool(_NAME.fullmatch(text))


def depth_change(text: str) -> int:
    return 1 if text in (*CLOSERS, "|(") else -1 if text in (*CLOSERS.values(), ")|") else 0


class Cursor(ABC):
    """`tokens` is a stack: the next one is last, and an empty one at the bottom marks the end."""

    def __init__(self, tokens: list[Token], vocabulary: Vocabulary, doubts: Doubts) -> None:
        self.tokens, self.functions, self.doubts = tokens, vocabulary, doubts
        self.spaced: list[Token] = []  # the factors and minus signs that a gap stands before
        self.set_apart: set[int] = set()  # where factors start that even a thin space stands before
        self.slashed: set[Node] = set()  # the quotients that were typed with `/`
        self.squared: set[Node] = set()  # the pairs that were typed in square brackets
        self.last = tokens[-1]
        self.open: list[str] = []  # the brackets, bars and integrals that we are inside
        self.indices: list[str] = []  # those of the sums and products that we are inside
        self.depth = 0
        self.spellings: dict[str, frozenset[str]] = {}  # the tilde and the font that each name first had
        self.loose_bars: Node | None = None  # the last pair of plain bars, if an operand follows it
        self.typed_factors: list[Node] = []  # those of the last term, divisors among them
        self.reaches_far: set[Span | None] = set()  # the extremes whose formula is not one bracket
        self.has_own_sign = False  # whether the last term has a sign for a product that means a sum
        self.loose_end: Node | None = None  # the last factor of the last term that has several
        self.after_gap: Span | None = None  # a factor that a wide space parts from the one before it

    @abstractmethod
    def test(self, word: str = "or") -> Node: ...
    @abstractmethod
    def sum(self) -> Node: ...
    @abstractmethod
    def term(self) -> Node: ...
    @abstractmethod
    def factor(self) -> Node: ...
    @abstractmethod
    def atom(self) -> Node: ...
    @abstractmethod
    def items(self) -> list[Node]: ...
    @abstractmethod
    def argument(self, script: bool = False) -> Node: ...
    @abstractmethod
    def starts_factor(self) -> bool: ...
    @abstractmethod
    def unbrace(self) -> bool: ...

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def ahead(self, count: int) -> list[str]:
        """The texts of the next tokens, with empty ones beyond the end."""
        return [*(token.text for token in self.tokens[: -count - 1 : -1]), *[""] * count][:count]

    def take(self, *texts: str) -> bool:
        """Move past the next token, if it is one of these, or if none are named."""
        taken = bool(self.next.text) and (not texts or self.next.text in texts)
        if taken:
            self.last = self.tokens.pop()
        return taken

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise self.unexpected(f"A `{text.strip('()') or text}` is wanted here.")

    def unexpected(self, hint: str = "") -> SymfuzzError:
        text, span, *_ = self.next
        if not text:
            return SymfuzzError("the formula ends too early", hint or "Complete it.", span)
        if re.fullmatch(r"\\[A-Za-z]+", text):
            hint = _HINTS.get(
                text, hint or "Write this part in the plain language, or declare it by `notation`."
            )
            return SymfuzzError(f"symfuzz cannot read `{text}` here", hint, span)
        hint = _HINTS.get(text, hint or "Check for a missing operand or brace.")
        return SymfuzzError(f"`{text}` cannot stand here", hint, span)

    @contextmanager
    def enclosed(self) -> Iterator[None]:
        """For a part whose end shows on the page, so that no sum in it can end one outside it."""
        indices, self.indices = self.indices, []
        try:
            yield
        finally:
            self.indices = indices

    def doubt_stray(self, name: str, other: str, hint: str, span: Span | None) -> None:
        """A name without a meaning may be something other than a parameter."""
        if not self.functions.has_meaning(name):
            cause = f"`{name}` would be a parameter here, and may be {other}"
            hint += " For a parameter, assume something of it."
            self.doubts.strays.setdefault(name, SymfuzzError(cause, hint, span))

    def since(self, start: Token) -> Span:
        return start.span[0], self.last.span[1]

    def group(self) -> list[Token]:
        """Take what TeX takes as one argument, unread, and give it without its braces."""
        taken, depth = list[Token](), 0
        while not taken or depth or taken[-1].text == r"\tilde":
            if not self.take():
                raise self.unexpected()
            taken.append(self.last)
            depth += {"{": 1, "}": -1}.get(self.last.text, 0)
            if depth < 0:
                raise SymfuzzError("an argument is missing before this brace", "Complete it.", self.last.span)
        return taken[1:-1] if taken[0].text == "{" else taken

    def inside(self, tokens: list[Token]) -> Self:
        """A reader of some tokens that were taken."""
        inner, end = copy(self), tokens[-1].span[1] if tokens else self.last.span[1]
        inner.tokens, inner.open = [Token("", (end, end + 1)), *reversed(tokens)], []
        inner.last, inner.depth = inner.next, self.depth + 1
        return inner

    def formula_of(self, tokens: list[Token]) -> Node:
        return self.inside(tokens).whole()

    def whole(self) -> Node:
        """The formula that all the remaining tokens make."""
        node = self.test()
        if self.next.text:
            raise self.unexpected()
        return node


def split(tokens: list[Token], *separators: str) -> list[list[Token]]:
    """At the separators that stand outside all brackets."""
    parts, depth = [list[Token]()], 0
    for token in tokens:
        depth += depth_change(token.text)
        if depth == 0 and token.text in separators:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts
