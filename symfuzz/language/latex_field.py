"""What a name in LaTeX stands for: a call, or a membership, a cut or an end in the field's spellings."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from symfuzz.errors import SymfuzzError
from symfuzz.language.latex_cursor import is_name, is_number, split
from symfuzz.language.latex_names import ENDS, Names
from symfuzz.language.latex_tokens import Token
from symfuzz.language.scoping import free_in
from symfuzz.notation.names import VARIANTS, Marked, analysed, canonical
from symfuzz.notation.tree import Node, literal

_LONE_IN_BRACKETS = re.compile(r"\[ (\\tilde )?(\{ )?\w+( \})?( _ (\w+|\{ \w+ \}))? \]$")
MAX_LONE = 10  # tokens of such a name, with its brackets
_POWER_OR_CUT = "this may be a power or a cut", "Write it in plain text, with cut(A, …) or interval(l, u)."
_DERIVED_BY = Node("name", "xi''")  # the variable of f'(x), which no formula is likely to use


class FieldSpellings(Names):
    def named(self) -> Node:
        before, start = self.last, self.next
        if (membership := self._membership()) is not None:
            return membership
        marked, structured = self.marked()
        self.unbrace()
        name, span = str(marked), self.since(start)
        if not self.functions.has_meaning(name) or self.functions.names_fuzzy(name):
            if (found := self._of_number(marked, structured, start)) is not None:
                return found
        if structured:
            indices = (self.formula_of(part) for part in split(structured, ","))
            return Node("index", "", (Node("name", name, span=span), *indices), span)
        if self.next.text == "(":
            is_word = len(start.text) > 1 and start.text == name and name not in VARIANTS
            if name == "Gamma" and name not in self.functions and self.functions.has_meaning(name):
                self.doubts.refuse(
                    "`Gamma` may be the function or a factor", r"Write \cdot for a product.", span
                )
            if name in self.functions or name == "Gamma" or is_word:
                return Node("call", name, tuple(self.items()), self.since(start))
            if (function := name.rstrip("'")) in self.functions:
                return self._derivative(function, len(marked.primes), start)
        self.note_subscript(marked, span)
        self.doubt_parameter(
            marked, start, bool(start.gap) or (is_number(before.text) and not self.next.text)
        )
        return Node("name", name, span=span)

    def _derivative(self, function: str, order: int, start: Token) -> Node:
        point, span = self.items(), self.since(start)
        if point[1:]:
            raise SymfuzzError(
                "a prime needs a function of one variable", r"Write \frac{\partial …}{…}.", span
            )
        return self.derivative_at(Node("call", function, tuple(point), span), 0, order, start)

    def derivative_at(self, call: Node, place: int, order: int, start: Token) -> Node:
        """The derivative of a function by one of its parameters, at the arguments of this call."""
        span = self.since(start)
        node = replace(call, args=(*call.args[:place], _DERIVED_BY, *call.args[place + 1 :]))
        for _ in range(order):
            node = Node("call", "diff", (node, _DERIVED_BY), span)
        return Node("call", "subs", (node, _DERIVED_BY, call.args[place]), span)

    def _membership(self) -> Node | None:
        if self.ahead(2) != ["μ", "_"]:
            return None
        trial = self.inside(self.tokens[:0:-1])
        trial.spellings, start = {}, self.next
        try:
            trial.take()
            tokens = trial.subscript()
            number = trial.formula_of(tokens)
            trial.unbrace()
        except SymfuzzError:
            return None
        spelled = "mu_" + "".join(token.text for token in tokens)
        if (
            trial.next.text not in ("(", "[")
            or not self.functions.is_fuzzy(number)
            or self.functions.has_meaning(spelled)
        ):
            return None
        self.tokens[1:] = trial.tokens[1:]
        return Node("call", "membership", (number, *self.items()), self.since(start))

    def _is_end_of_tilded(self, name: Marked) -> bool:
        """D_L(α) or D_α^L, where only D with a tilde is a fuzzy number."""
        is_end = name.index in ENDS or name.label in ENDS
        at_level = is_end and (name.index == "alpha" or self.ahead(3) == ["(", "α", ")"])
        return at_level and self.functions.has_meaning(str(Marked("tilde", name.stem)))

    def _of_number(self, name: Marked, structured: list[Token], start: Token) -> Node | None:
        """A cut, an end or the membership, if the name is that of a fuzzy number with some marks."""
        tilde = "tilde" if name.accent == "tilde" or self._is_end_of_tilded(name) else ""
        is_level = not structured or is_number(structured[0].text) or "α" in (t.text for t in structured)
        for own in (name.index, ""):
            base = str(Marked(tilde, name.stem, own, "", name.primes))
            if self.functions.names_fuzzy(base) and not is_level and name.label in ENDS:
                cause = "this subscript may be a level or an index"
                self.doubts.refuse(cause, "Put a level in brackets, as in A^L(r^2).", self.since(start))
            if self.functions.names_fuzzy(base) and is_level:
                number, index = Node("name", base, span=self.since(start)), "" if own else name.index
                self.note_subscript(Marked("", name.stem, own), number.span)
                break
        else:
            return None
        marks = [mark for mark in (name.accent, name.label, index) if mark in ENDS]
        if len(marks) > 1 or (name.label and name.label not in ENDS) or name.accent == "hat":
            return None
        level = self.formula_of(structured) if structured else None
        if index and index not in ENDS:
            if not (marks or index == "alpha"):
                return None  # A_λ is a cut only where it is equated with a pair
            if index[0].isdigit() and not index.isdigit():
                cause = "a level that is a formula belongs in brackets"
                raise SymfuzzError(cause, r"Write A^L(2\alpha).", self.since(start))
            level = Node("number" if index.isdigit() else "name", index, span=self.since(start))
        if level is None and self.next.text not in ("(", "[") and not self.functions.is_defined(number.text):
            if not self.functions.is_lenient:
                return None  # c_j^L may be a corner of the family c
        found = self.about_number(number, ENDS[marks[0]] if marks else "cut", level, start)
        if found is not None and name.label.islower() and level is None and found.args[1].args:
            self.doubts.cuts_or_powers.add(found.span)  # as K^r (1 - r)
        return found

    def about_number(self, number: Node, question: str, level: Node | None, start: Token) -> Node | None:
        opening, inside, closing = self.ahead(3)
        lone = (is_number(inside) or is_name(inside)) and closing in (")", "]")
        lone = lone and not self.functions.names_fuzzy(canonical(inside))
        if level is None and (question != "cut" and opening in ("(", "[") or opening == "[" and lone):
            level, *more = self.items()
            if more:
                raise SymfuzzError("one level is wanted here", "Remove the others.", self.since(start))
        elif level is None and question == "cut" and opening == "(" and lone:
            question, level = "membership", self.items()[0]
        if level is None and question != "cut" and not self.functions.is_lenient:
            raise self._no_level(start)
        return None if level is None else Node("call", question, (number, level), self.since(start))

    def after_bracket(self, inside: Node, start: Token) -> Node:
        """(A + B)_α, (A + B)[α], [A]^α and (A + B)^L_α."""
        if (
            self.next.text == "["
            and inside.kind in ("sum", "product", "quotient")
            and self.functions.is_fuzzy(inside)
        ):
            return self.about_number(inside, "cut", None, start) or inside
        if inside.kind == "call" and inside.text == "cut" and self._has_end_label():
            return replace(inside, text=ENDS[self.label(False)], span=self.since(start))
        if self.next.text not in ("_", "^") or not self.functions.is_fuzzy(inside):
            return inside
        label = self.label(True)
        tokens = self.subscript()
        label, is_raised = label or self.label(True), not tokens
        if not label and len(tokens) == 1 and tokens[0].text in ENDS:
            label, tokens = tokens[0].text, []
        level = self.formula_of(tokens) if tokens else None
        for letter in (x for x in tokens if re.fullmatch("[A-Z]|[A-Za-z]{2,}", x.text)):
            hint = "Declare such a label by `notation`."
            self.doubt_stray(letter.text, "a label, and no level", hint, letter.span)
        if (label, level, start.text) == ("r", None, "[") and self.next.text not in ("(", "["):
            label, level = "", Node("name", "r", span=self.last.span)  # an end would have a level
        if not (label or level) and start.text == "[" and self._level_is_raised() and self.take("^"):
            level = self.argument(script=True)
        if label and label not in ENDS:
            raise SymfuzzError("this superscript is no exponent", "Declare it by `notation`.", self.last.span)
        if not (label or level):
            return inside
        if (found := self.about_number(inside, ENDS.get(label, "cut"), level, start)) is None:
            raise self._no_level(start)
        if is_raised and not label.isupper() and (inside.args or found.args[1].args):
            self.doubts.cuts_or_powers.add(found.span)  # as [1 + K]^α and (D - Q)^+ (1 - β)
        return found

    def _has_end_label(self) -> bool:
        return self.next.text == "^" and self.inside(self.tokens[:0:-1]).label(False) in ENDS

    def end_at(self, number: Node, level: Node, start: Token) -> Node | None:
        """A^α_L, from its subscript on."""
        texts = self.ahead(4)
        mark = texts[2] if texts[1::2] == ["{", "}"] else texts[1]
        if texts[0] != "_" or mark not in ("L", "U", "R") or not self.functions.is_fuzzy(number):
            return None
        if level != Node("name", "alpha") or self.functions.has_meaning(f"{number.text}_{mark}"):
            return None
        self.subscript()
        return Node("call", ENDS[mark], (number, level), self.since(start))

    def _level_is_raised(self) -> bool:
        trial = self.inside(self.tokens[:0:-1])
        texts = [token.text for token in trial.group()] if trial.take("^") else []
        return "α" in texts or texts in (["0"], ["1"]) or tuple(texts) in self.doubts.raised_levels

    def note_raised_levels(self) -> None:
        """A power of one name needs no square brackets, so what stands on [A] is a level throughout."""
        tokens = self.tokens[:0:-1]
        for k in (k for k, token in enumerate(tokens) if token.text == "^"):
            before = " ".join(token.text for token in tokens[max(0, k - MAX_LONE) : k])
            if lone := _LONE_IN_BRACKETS.search(before):
                with suppress(SymfuzzError):
                    trial = self.inside(tokens[k - len(lone[0].split()) + 1 : k - 1])
                    trial.spellings = {}
                    texts = tuple(token.text for token in self.inside(tokens[k + 1 :]).group())
                    if _may_be_a_level(texts) and self.functions.is_fuzzy(trial.whole()):
                        self.doubts.raised_levels.add(texts)

    def _no_level(self, start: Token) -> SymfuzzError:
        return SymfuzzError(
            "this end of a cut has no level", r"Give it one, as in A^L(\alpha).", self.since(start)
        )

    def doubt_lost_level(self, side: Node, pairs: list[Node]) -> None:
        """An operation on fuzzy numbers that is equated with ends in the level may stand for its cut."""
        if side.kind in ("sum", "product", "quotient", "power") and self.functions.is_fuzzy(side):
            if not self.functions.holds_name(side, "alpha") and any("alpha" in free_in(x) for x in pairs):
                hint = r"For the cut, write (…)_\alpha. For the number, write from_cuts(l, u)."
                self.doubts.refuse("this may be a fuzzy number or its cut", hint, side.span)
            exponents = {x.args[1] for pair in pairs for x in pair.walk() if x.kind == "power"}
            powers = (x for x in side.walk() if x.kind == "power" and x.args[0].text != "interval")
            for power in filter(self.functions.is_fuzzy, powers):
                level = power.args[1]
                if (
                    level.kind == "name" or 0 <= (literal(level) or 0) <= 1 and level.kind == "number"
                ) and level not in exponents:
                    self.doubts.refuse(*_POWER_OR_CUT, power.span)  # as in A^λ + B^λ = [l, u]
            if side.kind == "product" and side.args[-1].span in self.doubts.like_points:
                if not free_in(side.args[-1]).isdisjoint(("alpha", "r", "lambda")):
                    self.doubts.refuse(
                        "this may be a cut or a product", r"Write (…)_{1 - \alpha}.", side.span
                    )

    def as_cut(self, side: Node, pairs: list[Node]) -> Node:
        """A^α, A(α) and A_λ, where they are equated with these pairs [l, u]."""
        if side.kind == "power":
            is_whole = side.args[1].text.isdigit() and int(side.args[1].text) > 1
            if side.args[0].text == "interval" or is_whole:
                return side
            alike = [x.kind == "power" and x.args[1] == side.args[1] for pair in pairs for x in pair.args]
            if self.functions.is_fuzzy(side) and (all if side.args[1].text == "alpha" else any)(alike):
                self.doubts.refuse(*_POWER_OR_CUT, side.span)
        name = analysed(side.text) if side.kind == "name" else None
        if name and name.index and not self.functions.has_meaning(side.text):
            number = Node("name", name.family, span=side.span)
            level = Node("number" if name.index.isdigit() else "name", name.index, span=side.span)
            if self.functions.is_fuzzy(number) and (level.kind == "name" or level.text in ("0", "1")):
                return Node("call", "cut", (number, level), side.span)
        if (side.kind == "power" or side.text == "membership") and self.functions.is_fuzzy(side.args[0]):
            level = side.args[1]
            if side.kind == "power" and level == Node("number", "0"):
                self.doubts.refuse("this may be a power or the support", "Write [A]^0.", side.span)
            if side.kind == "power" and level.kind == "name" and level.text in tuple("kmnpq"):
                self.doubts.refuse(*_POWER_OR_CUT, side.span)
            is_level = level == Node("number", "1") or Node("name", "alpha") in level.walk()
            if level.kind == "name" or "." in level.text or (is_level and side.kind == "power"):
                self.doubts.warnings.pop(side.span or (0, 0), None)
                return Node("call", "cut", side.args, side.span)
            if side.kind == "power" and level.kind != "number" and level.text != "-":
                self.doubts.refuse(*_POWER_OR_CUT, side.span)
        return side


def _may_be_a_level(superscript: tuple[str, ...]) -> bool:
    """Not a negative or a whole number, nor one with a count's letter outside a subscript."""
    unsubscripted = re.sub(r"_ (\{[^{}]*\}|\S+)", "", " ".join(superscript)).split()
    has_a_count = not set(unsubscripted).isdisjoint("ijklmn")
    return not (has_a_count or re.fullmatch(r"-.*|\d+", "".join(superscript)))
