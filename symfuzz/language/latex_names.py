"""Names in LaTeX, with their marks."""

from __future__ import annotations

import re
from dataclasses import replace

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.latex_cursor import Cursor, is_name, is_number
from symfuzz.language.latex_tokens import FUNCTIONS, UNKNOWN_FUNCTIONS, Token
from symfuzz.notation.names import VARIANTS, Marked, canonical
from symfuzz.notation.spellings import PROSE
from symfuzz.notation.tree import Node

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
_LABELS = ("L", "U", "R", "*", "+", "-")
ENDS = {
    **dict.fromkeys(("L", "l", "-", "underline"), "lower"),
    **dict.fromkeys(("U", "R", "u", "r", "+", "bar"), "upper"),
}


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
        labels = (*_LABELS, *ENDS) if of_number else _LABELS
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
        elif name.label.startswith("(") and name.stem + name.index in self.functions:
            self.doubt_stray(text, "a derivative", "Write primes.", span)
        elif (name.primes and text.rstrip("'") in self.functions) or (
            name.index
            and name.index in self.functions.parameters_of(name.stem)
            and name.stem in self.functions
        ):
            self.doubt_stray(text, "a derivative or a value of it", "Write it with its argument.", span)
        elif name.primes and len(self.functions.names_in(Node("name", text.rstrip("'")))) > 1:
            self.doubt_stray(text, "a derivative", r"Write \frac{dy}{dx}.", span)
        elif is_fuzzy(number) and ("alpha" in name.index or {name.accent, name.index, name.label} & {*ENDS}):
            self.doubt_stray(text, f"a cut of `{number}`, or its end", r"Write A_1^L(\alpha).", span)
        elif text.lower() in UNKNOWN_FUNCTIONS and (self.starts_factor() or self.ahead(2) == ["}", "("]):
            self.doubt_stray(text, "a function", "Define it, and put its argument in brackets.", span)
        elif text.lower() in PROSE and text[1:] and not self.functions.is_defined(text):
            hint = "Put a condition after `for`, outside the dollar signs."
            self.doubts.refuse(f"`{text}` would be multiplied here, as a parameter", hint, span)
        elif is_apart and re.fullmatch("[A-Za-z]{2,}", start.text) and start.text not in VARIANTS:
            self.doubt_stray(text, "a word of the text, or a unit", "Remove it.", span)

    def note_subscript(self, name: Marked, span: Span | None) -> None:
        if re.search("[A-Za-z]", name.index):
            self.doubts.subscripted[span] = self.doubts.subscripts.get(name.index, (name.index,))


def _is_plain(tokens: list[Token]) -> bool:
    words = {*FUNCTIONS, r"\inf", r"\sup", r"\lim"}
    return all(is_name(t.text) or t.text in words or re.fullmatch("[0-9]+", t.text) for t in tokens)
