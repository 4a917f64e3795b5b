"""A user's own notation, as the LaTeX reader meets it, and the signs whose precedence it keeps."""

from __future__ import annotations

from dataclasses import replace

from symfuzz.errors import Span
from symfuzz.language.indexing import is_over_indices
from symfuzz.language.latex_calculus import Calculus
from symfuzz.language.latex_cursor import CLOSERS
from symfuzz.language.latex_operators import (
    SIGNS,
    has_subscript,
)
from symfuzz.language.latex_tokens import (
    RELATIONS,
    ROW,
    WORDS,
    Token,
)
from symfuzz.language.notations import infix_sign, matched, meaning_of, scripted_sign, take_over_doubts
from symfuzz.language.scoping import free_in
from symfuzz.notation.patterns import Notation
from symfuzz.notation.tree import Node, spanning

TIMES = {"*": "*", "/": "/", r"\otimes": "*", r"\odot": "*", r"\oslash": "/"}
LIKE_PLUS = (r"\boxplus", r"\boxminus", r"\uplus", r"\dotplus", r"\circleddash")  # if given a notation
LIKE_TIMES = (r"\boxtimes", r"\boxdot", r"\circ", r"\circledast", r"\circledcirc", r"\diamond", *TIMES)
ARROWS = (r"\to", r"\Rightarrow", r"\Longrightarrow", r"\implies", r"\leftrightarrow", r"\Leftrightarrow")
LATTICE = {r"\wedge": ("min", "and"), r"\vee": ("max", "or")}
MAX_NOTATION = 2000  # tokens that one use of a notation may cover


class OwnNotation(Calculus):
    def as_operand(self, node: Node) -> Node:
        """[a, b] or a cut, as an interval."""
        if node.kind == "call" and node.text == "cut":
            return replace(
                node, text="interval", args=tuple(replace(node, text=end) for end in ("lower", "upper"))
            )
        return replace(node, kind="call", text="interval") if node in self.squared else node

    def own_sign(self, sign: str) -> Notation | None:
        """A `*` is asked of the next token, whose typed sign must be the notation's."""
        found = [x for x in self.functions.notations if infix_sign(x) == sign]
        typed = self.next.times if sign in ("*", "/") else ""
        if same := next((x for x in found if x.times == typed), None):
            return same
        # Pasted signs have all become `*`, so that one may be any other.
        like = next((x for x in found if not (x.times and typed) and r"\star" not in (x.times, typed)), None)
        if like and {typed, like.times} - {"", r"\ast"}:
            cause = f"`{typed or sign}` may be the sign of your own notation, or the plain one"
            self.doubts.refuse(cause, "Spell both signs as commands.", self.next.span)
        return like

    def joined(self, notation: Notation, left: Node, right: Node) -> Node:
        slots = [int(text[1:]) for text in notation.pattern if text[0] == "#"]
        values = dict(zip(slots, map(self.as_operand, (left, right)), strict=True))
        return self._meaning(notation, values, spanning(left, right) or self.last.span)

    def _meaning(self, notation: Notation, values: dict[int, Node], span: Span) -> Node:
        for name in filter(self.functions.is_own, free_in(notation.meaning) - set(notation.slots)):
            cause = f"this notation speaks of `{name}`, which is also a parameter of this function"
            self.doubts.refuse(cause, "Rename the parameter, or make it a slot.", span)
        for index in (x.args[1].text for x in notation.meaning.walk() if is_over_indices(x)):
            if index in self.indices and any(
                has_subscript(x, index, self.doubts.subscripts) for x in values.values()
            ):
                cause = f"this notation binds `{index}`, which stands in a slot too"
                self.doubts.refuse(cause, "Use another letter in the notation's meaning.", span)
        made = (x for value in values.values() for x in value.walk() if x.kind == "call")
        if any(x.text == "constrained" for x in notation.meaning.walk()) and any(
            map(self.functions.is_fuzzy, made)
        ):
            cause = "in `constrained`, a number that is made in a slot would be a new quantity at each use"
            self.doubts.refuse(cause, "Give it a name first.", span)
        take_over_doubts(notation, self.doubts, span)
        return meaning_of(notation, values, span)

    def _longest_first(self) -> list[Notation]:
        return sorted(self.functions.notations, key=lambda x: -len(x.pattern))

    def in_own_notation(self) -> Node | None:
        before, start = self.last, self.next
        for notation in self._longest_first():
            if infix_sign(notation) is None and (found := matched(notation, self.tokens[:-MAX_NOTATION:-1])):
                for _ in range(found[0]):
                    self.take()
                if (sign := scripted_sign(notation)) in (*SIGNS, *LATTICE, *TIMES, *ARROWS):
                    self.doubt_precedence(sign, before, start)
                elif self._runs_on(notation):
                    cause = "it is not certain how far the operand of your own sign reaches"
                    self.doubts.refuse(cause, "Put it in brackets.", self.since(start))
                return self._meaning(
                    notation, {k: self.formula_of(x) for k, x in found[1].items()}, self.since(start)
                )
        return None

    def _runs_on(self, notation: Notation) -> bool:
        """Whether a power or a factor follows a last slot that nothing closes, as in E X^2."""
        *_, sign, slot = "", *notation.pattern
        if not slot.startswith("#") or sign in ("_", "^") or self.last.text in (")", "]", r"\}", ")|"):
            return False
        is_another = self.next.text == notation.pattern[0]
        return self.next.text == "^" or (self.starts_factor() and not is_another)

    def doubt_precedence(self, sign: str, before: Token, start: Token) -> None:
        """An operation of the user's own was read first, though the signs round it may bind more tightly."""
        looser = {*LATTICE} if sign in SIGNS else {*LATTICE, *SIGNS} if sign in TIMES else set()
        openers = {"", ",", "&", ROW, "|(", r"\approx", *CLOSERS, *RELATIONS, *WORDS, *looser}
        tighter = {*TIMES, *SIGNS, *LATTICE, *ARROWS, "^"} - looser
        tighter -= {*SIGNS} if sign in SIGNS else {*TIMES} if sign in TIMES else set()
        if (
            not (before is start or before.text in openers)
            or self.next.text in tighter
            or self.starts_factor()
            or (sign not in (*SIGNS, *LATTICE, *TIMES, self.next.text) and self.own_sign(self.next.text))
        ):
            cause = "it is not certain how far the operands of your own sign reach"
            self.doubts.refuse(
                cause, "Put brackets round its operands, and round the whole.", self.since(start)
            )

    def under_own_mark(self, operand: Node, start: Token) -> Node:
        """A notation such as X^c, on a call, a root or a fraction."""
        tokens = [start._replace(text="x"), *self.tokens[:-MAX_NOTATION:-1]]
        for notation in self._longest_first():
            if notation.pattern[:2] == ("#0", "^") and (found := matched(notation, tokens)):
                for _ in range(found[0] - 1):
                    self.take()
                slots = {k: self.formula_of(x) if k else operand for k, x in found[1].items()}
                return self._meaning(notation, slots, self.since(start))
        return operand
