"""Names in LaTeX, with their marks; and the field's spellings of memberships, cuts and their ends."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.latex_cursor import Cursor, is_name, is_number, split
from symfuzz.language.latex_tokens import FUNCTIONS, Token
from symfuzz.language.scoping import free_in
from symfuzz.notation.names import VARIANTS, Marked, analysed, canonical
from symfuzz.notation.spellings import PROSE
from symfuzz.notation.tree import Node, literal

FONTS = {
    r"\boldsymbol",
    r"\bm",
    *(f"\\math{word}" for word in ("bf", "it", "rm", "cal", "sf", "frak", "scr")),
}
_ACCENTS = {
    r"\bar": "bar",
    r"\overline": "bar",
    r"\underline": "underline",
    r"\hat": "hat",
    r"\widehat": "hat",
}
DECORATIONS = {r"\tilde", *FONTS, *_ACCENTS}
_UNKNOWN_FUNCTIONS = ("sgn", "sign", "sec", "csc", "cot", "var", "cov", "tr", "det")
_LABELS = ("L", "U", "R", "*", "+", "-")
_ENDS = {
    **dict.fromkeys(("L", "l", "-", "underline"), "lower"),
    **dict.fromkeys(("U", "R", "u", "r", "+", "bar"), "upper"),
}
_LONE_IN_BRACKETS = re.compile(r"\[ (\\tilde )?(\{ )?\w+( \})?( _ (\w+|\{ \w+ \}))? \]$")
MAX_LONE = 10  # tokens of such a name, with its brackets
_POWER_OR_CUT = "this may be a power or a cut", "Write it in plain text, with cut(A, …) or interval(l, u)."
_DERIVED_BY = Node("name", "xi''")  # the variable of f'(x), which no formula is likely to use


class Names(Cursor):
    def subscript(self) -> list[Token]:
        if re.fullmatch("[₀-₉]+", self.next.text) and self.take():
            return [self.last._replace(text=canonical("x" + self.last.text)[1:])]
        if not self.take("_"):
            return []
        start, text = self.last, self.next.text
        if is_number(text) and len(text) > 1:
            raise SymfuzzError(
                "without braces, only the first digit is a subscript", f"Write _{{{text}}}.", self.next.span
            )
        if not (tokens := self.group()) or (
            len(tokens) == 1 and not _is_plain(tokens) and not is_number(tokens[0].text)
        ):
            raise SymfuzzError("a subscript is wanted here", "Give a name such as a_{j3}.", self.since(start))
        if len(tokens) == 3 and tokens[0].text + tokens[2].text in ("()", "[]"):
            cause = "a subscript in brackets may be a place in a sorted list"
            self.doubts.refuse(cause, "Give the sorted members another letter.", self.since(start))
        return tokens

    def label(self, of_number: bool) -> str:
        """A superscript that is no exponent."""
        texts = self.ahead(6)
        if texts[0] != "^":
            return ""
        labels = (*_LABELS, *_ENDS) if of_number else _LABELS
        if texts[1] in labels:
            size = 2
        elif texts[1] == "{" and texts[2] in labels and texts[3] == "}":
            size = 4
        elif (
            texts[1:3] == ["{", "("] and texts[4:] == [")", "}"] and texts[3].isalnum() and texts[3].isascii()
        ):
            size = 6
        else:
            return ""
        for _ in range(size):
            self.take()
        return "".join(texts[1:size]).strip("{}")

    def _primes(self) -> str:
        primes = ""
        while self.take("'"):
            primes += "'"
        return primes

    def marked(self) -> tuple[Marked, list[Token]]:
        """A name; and its subscript, if that is more than letters and digits."""
        start, braces, decorations = self.next, 0, set[str]()
        while self.take(*DECORATIONS) or (decorations and self.take("{")):
            braces += self.last.text == "{"
            if self.last.text in decorations and self.last.text in _ACCENTS:
                self.doubts.refuse(
                    "this name has one mark twice", "Declare it by `notation`.", self.last.span
                )
            decorations |= {self.last.text} - {"{"}
        if not is_name(self.next.text):
            raise self.unexpected("A name is wanted here." if decorations else "")
        self.take()
        accents = {_ACCENTS[word] for word in decorations if word in _ACCENTS}
        if len(accents) > 1:
            raise SymfuzzError("this name has two marks", "Declare it by `notation`.", self.since(start))
        name, structured = Marked("".join(accents), canonical(self.last.text)), list[Token]()
        if self.next.span[0] == self.last.span[1] and re.fullmatch("[0-9]+", self.next.text) and self.take():
            name = replace(name, index=self.last.text)
            if self.next.text == "^" and not self.functions.has_meaning(str(name)):
                self._doubt_digits(start, self.last)
        for level in range(braces + 1):
            if level:
                self.expect("}")
            name, structured = self.with_scripts(name, structured)
        return self._as_spelled(name, frozenset(decorations - set(_ACCENTS)), start), structured

    def _doubt_digits(self, letter: Token, digits: Token) -> None:
        """In n2^{n - 1}, the 2 is no subscript."""
        trial = self.inside(self.tokens[-2:0:-1])
        exponent = [x.text for x in trial.group()] if trial.next.text else []
        if digits.text == "10" or any(is_name(x) and x not in _LABELS for x in exponent):
            cause = "a number after a name may be a subscript, or the base of this power"
            self.doubts.refuse(cause, rf"Write \cdot or _ before the {digits.text}.", self.since(letter))

    def with_scripts(self, name: Marked, structured: list[Token]) -> tuple[Marked, list[Token]]:
        """In whichever order they come."""
        for _ in range(2):
            primes = name.primes + self._primes()
            fuzzy = any(self.functions.names_fuzzy(x) for x in (name.stem, name.stem + name.index))
            fuzzy = fuzzy and not structured
            label = name.label or ("" if name == Marked("", "e") else self.label(fuzzy))
            tokens = [] if structured or (name.index and not fuzzy) else self.subscript()
            if name.index and tokens:
                name = replace(name, stem=name.stem + name.index, index="")
            signs = [canonical(t.text.lstrip("\\")) for t in tokens] if _is_plain(tokens) else []
            plain = "".join(signs)
            self.doubts.subscripts[plain] = tuple(x for s in signs for x in (s if s.isdigit() else [s]))
            structured = structured or ([] if plain else tokens)
            name = replace(name, index=name.index or plain, label=label, primes=primes + self._primes())
        return name, structured

    def _as_spelled(self, name: Marked, spelling: frozenset[str], start: Token) -> Marked:
        """A tilde or a font makes another name only if that spelling is defined."""
        if r"\tilde" in spelling and not name.accent:
            for tilded in (replace(name, accent="tilde"), Marked("tilde", name.stem)):
                if self.functions.is_defined(str(tilded)):
                    return replace(name, accent="tilde")
        text = str(name)
        first = self.spellings.setdefault(text, spelling)
        if r"\tilde" in first ^ spelling:
            cause = f"`{text}` stands both with and without a tilde, and the two would be one quantity"
            hint = rf"If they differ, define the one: $\tilde {text}$ = …. If not, write both alike."
            raise SymfuzzError(cause, hint, self.since(start))
        if first != spelling:
            self.doubts.warnings[self.since(start)] = f"`{text}` stands in two fonts, and is read as one name"
        return name

    def name(self) -> str:
        start, (name, structured) = self.next, self.marked()
        if structured:
            raise SymfuzzError("a plain name is wanted here", "Give one such as t.", self.since(start))
        return str(name)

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

    def doubt_parameter(self, name: Marked, start: Token, is_apart: bool = False) -> None:
        """`is_apart` says whether it is set off from what stands before it, as a word or a unit is."""
        text, span, is_fuzzy = str(name), self.since(start), self.functions.names_fuzzy
        number = name.stem + re.sub(r"\D.*", "", name.index)
        if text == "Gamma" and self.next.text in ("^", "[", r"\{"):
            self.doubt_stray(text, "a function or a factor", r"Write (\Gamma(x))^2.", span)
        elif name.stem == "mu" and is_fuzzy(canonical(name.index)):
            self.doubt_stray(text, "a membership", r"Write \mu_A(x), and any power after the bracket.", span)
        elif name.accent and any(_ACCENTS.get(x.pattern[0]) == name.accent for x in self.functions.notations):
            self.doubt_stray(text, "a use of your own notation", "Spell the mark as it does.", span)
        elif name.index.isdigit() and self.functions.is_list(name.family):
            self.doubt_stray(
                text, "an item of a list", f"Write {name.family}[…] outside the dollar signs.", span
            )
        elif name.primes and len(self.functions.names_in(Node("name", text.rstrip("'")))) > 1:
            self.doubt_stray(text, "a derivative", r"Write \frac{dy}{dx}.", span)
        elif is_fuzzy(number) and ("alpha" in name.index or {name.accent, name.index, name.label} & {*_ENDS}):
            self.doubt_stray(text, f"a cut of `{number}`, or its end", r"Write A_1^L(\alpha).", span)
        elif text.lower() in _UNKNOWN_FUNCTIONS and self.starts_factor():
            self.doubt_stray(text, "a function", "Define it, and put its argument in brackets.", span)
        elif text.lower() in PROSE and text[1:] and not self.functions.is_defined(text):
            hint = "Put a condition after `for`, outside the dollar signs."
            self.doubts.refuse(f"`{text}` would be multiplied here, as a parameter", hint, span)
        elif is_apart and re.fullmatch("[A-Za-z]{2,}", start.text) and start.text not in VARIANTS:
            self.doubt_stray(text, "a word of the text, or a unit", "Remove it.", span)

    def note_subscript(self, name: Marked, span: Span | None) -> None:
        if re.search("[A-Za-z]", name.index):
            self.doubts.subscripted[span] = self.doubts.subscripts.get(name.index, (name.index,))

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
        is_end = name.index in _ENDS or name.label in _ENDS
        at_level = is_end and (name.index == "alpha" or self.ahead(3) == ["(", "α", ")"])
        return at_level and self.functions.has_meaning(str(Marked("tilde", name.stem)))

    def _of_number(self, name: Marked, structured: list[Token], start: Token) -> Node | None:
        """A cut, an end or the membership, if the name is that of a fuzzy number with some marks."""
        tilde = "tilde" if name.accent == "tilde" or self._is_end_of_tilded(name) else ""
        is_level = not structured or is_number(structured[0].text) or "α" in (t.text for t in structured)
        for own in (name.index, ""):
            base = str(Marked(tilde, name.stem, own, "", name.primes))
            if self.functions.names_fuzzy(base) and not is_level and name.label in _ENDS:
                cause = "this subscript may be a level or an index"
                self.doubts.refuse(cause, "Put a level in brackets, as in A^L(r^2).", self.since(start))
            if self.functions.names_fuzzy(base) and is_level:
                number, index = Node("name", base, span=self.since(start)), "" if own else name.index
                self.note_subscript(Marked("", name.stem, own), number.span)
                break
        else:
            return None
        marks = [mark for mark in (name.accent, name.label, index) if mark in _ENDS]
        if len(marks) > 1 or (name.label and name.label not in _ENDS) or name.accent == "hat":
            return None
        level = self.formula_of(structured) if structured else None
        if index and index not in _ENDS:
            if not (marks or index == "alpha"):
                return None  # A_λ is a cut only where it is equated with a pair
            if index[0].isdigit() and not index.isdigit():
                cause = "a level that is a formula belongs in brackets"
                raise SymfuzzError(cause, r"Write A^L(2\alpha).", self.since(start))
            level = Node("number" if index.isdigit() else "name", index, span=self.since(start))
        if level is None and self.next.text not in ("(", "[") and not self.functions.is_defined(number.text):
            if not self.functions.is_lenient:
                return None  # c_j^L may be a corner of the family c
        found = self.about_number(number, _ENDS[marks[0]] if marks else "cut", level, start)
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
            return replace(inside, text=_ENDS[self.label(False)], span=self.since(start))
        if self.next.text not in ("_", "^") or not self.functions.is_fuzzy(inside):
            return inside
        label = self.label(True)
        tokens = self.subscript()
        label, is_raised = label or self.label(True), not tokens
        if not label and len(tokens) == 1 and tokens[0].text in _ENDS:
            label, tokens = tokens[0].text, []
        level = self.formula_of(tokens) if tokens else None
        for letter in (x for x in tokens if re.fullmatch("[A-Z]|[A-Za-z]{2,}", x.text)):
            hint = "Declare such a label by `notation`."
            self.doubt_stray(letter.text, "a label, and no level", hint, letter.span)
        if (label, level, start.text) == ("r", None, "[") and self.next.text not in ("(", "["):
            label, level = "", Node("name", "r", span=self.last.span)  # an end would have a level
        if not (label or level) and start.text == "[" and self._level_is_raised() and self.take("^"):
            level = self.argument(script=True)
        if label and label not in _ENDS:
            raise SymfuzzError("this superscript is no exponent", "Declare it by `notation`.", self.last.span)
        if not (label or level):
            return inside
        if (found := self.about_number(inside, _ENDS.get(label, "cut"), level, start)) is None:
            raise self._no_level(start)
        if is_raised and not label.isupper() and (inside.args or found.args[1].args):
            self.doubts.cuts_or_powers.add(found.span)  # as [1 + K]^α and (D - Q)^+ (1 - β)
        return found

    def _has_end_label(self) -> bool:
        return self.next.text == "^" and self.inside(self.tokens[:0:-1]).label(False) in _ENDS

    def end_at(self, number: Node, level: Node, start: Token) -> Node | None:
        """A^α_L, from its subscript on."""
        texts = self.ahead(4)
        mark = texts[2] if texts[1::2] == ["{", "}"] else texts[1]
        if texts[0] != "_" or mark not in ("L", "U", "R") or not self.functions.is_fuzzy(number):
            return None
        if level != Node("name", "alpha") or self.functions.has_meaning(f"{number.text}_{mark}"):
            return None
        self.subscript()
        return Node("call", _ENDS[mark], (number, level), self.since(start))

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


def _is_plain(tokens: list[Token]) -> bool:
    words = {*FUNCTIONS, r"\inf", r"\sup", r"\lim"}
    return all(is_name(t.text) or t.text in words or re.fullmatch("[0-9]+", t.text) for t in tokens)
