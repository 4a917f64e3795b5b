"""LaTeX formulas, as papers print them.

What a token means depends on what came before (`|`, `a(b)`, `\\frac12`), so this is a recursive
descent and not part of the grammar. Whatever has two readings is refused.
"""

from __future__ import annotations

import re
from collections.abc import Container
from contextlib import nullcontext
from dataclasses import replace
from decimal import Decimal
from functools import reduce
from itertools import takewhile

from symfuzz.errors import SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.latex_cursor import CLOSERS, depth_change, is_name, is_number, split
from symfuzz.language.latex_operators import (
    DOTS,
    SERIES,
    refuse_hidden_variables,
    without_dots,
)
from symfuzz.language.latex_own import LATTICE, LIKE_PLUS, LIKE_TIMES, SIGNS, TIMES, OwnNotation
from symfuzz.language.latex_tokens import (
    CONDITIONAL,
    FUNCTIONS,
    PUNCTUATED,
    RELATIONS,
    ROW,
    WIDE,
    WORDS,
    Token,
    tokens_of,
)
from symfuzz.language.limits import MAX_NESTING
from symfuzz.language.scoping import free_in
from symfuzz.language.vocabulary import Vocabulary
from symfuzz.notation.names import analysed, canonical
from symfuzz.notation.tree import Node, spanning, typed_product

_NO_FACTORS = {
    f"\\{word}"
    for word in [
        "end",
        "in",
        "notin",
        "approx",
        "over",
        "rangle",
        "oplus",
        "ominus",
        "otimes",
        "odot",
        "oslash",
        "wedge",
        "vee",
        "to",
    ]
}
_UNSEEN_BRACES = (
    "braces do not print, so the page shows no grouping here",
    "Write round brackets, or remove the braces.",
)
_TWO_PAIRINGS = "these bars can be paired in two ways", r"Write \left| and \right|."
_MIXED_NUMBER = "this may be a product or a mixed number", r"Write \cdot or + before the fraction."
_PART_THEM = "Put a comma between two conditions, outside the dollar signs, or close the gap."
_AFTER_PUNCTUATION = "after this punctuation, another formula may start"
_ORDERS = {"<", "<=", ">", ">="}
_CONDITIONS = ("relation", "and", "or", "not")


# The built-ins that the reader writes for a sign, a bracket or a mark.
_BEHIND_SIGNS = {
    *("diff", "subs", "integral", "limit", "sum", "prod", "each"),
    *("min", "max", "abs", "ln", "sqrt", "nth_root", "factorial", "binomial"),
    *("tri", "trap", "interval", "iv", "membership", "cut", "lower", "upper"),
}


def read_latex(text: str, offset: int, functions: Container[str] = (), doubts: Doubts | None = None) -> Node:
    """The syntax tree of a formula that starts at an offset of its source."""
    doubts = doubts or Doubts()
    end = Token("", (offset + len(text), offset + len(text) + 1))
    known = functions if isinstance(functions, Vocabulary) else Vocabulary(functions)
    doubts.pasted.append((offset - 2, offset + len(text) + 2))
    tokens = tokens_of(text, offset, known, doubts)
    reader = _Reader([end, *reversed(tokens)], known, doubts)
    reader.note_raised_levels()
    node = reader.whole()
    if (dots := next((part for part in node.walk() if part == DOTS), None)) is not None:
        raise SymfuzzError("it is not certain what the dots stand for", "Write the items out.", dots.span)
    for call in (part for part in node.walk() if part.kind == "call" and part.text in _BEHIND_SIGNS):
        typed = text[call.span[0] - offset : call.span[1] - offset] if call.span else ""
        if call.text in known and not known.is_lenient and call.text not in typed.partition("(")[0]:
            cause = (
                f"this stands for the built-in `{call.text}`, and the worksheet has a function of that name"
            )
            doubts.refuse(cause, "Give your function another name.", call.span)
    is_a_corner = known.has_meaning("d") and not any(x.text == "d" and x.is_upright for x in tokens)
    for quotient in filter(_is_like_a_derivative, () if is_a_corner else node.walk()):
        hint = r"Write diff(f, x) outside the dollar signs or, for a quotient, assume something of d."
        doubts.refuse("this may be a derivative or a quotient", hint, quotient.span)
    refuse_hidden_variables(node, known, doubts)
    return node


def _is_like_a_derivative(node: Node) -> bool:
    """As d^5/dx^5 is, which the reader of derivatives does not know."""
    if node.kind != "quotient" or node.args[1].kind != "product" or node.args[1].args[1].kind == "sum":
        return False
    firsts = (side.args[0] if side.kind == "product" else side for side in node.args)
    return all((x.args[0] if x.kind == "power" else x) == Node("name", "d") for x in firsts)


def _is_slashed_triple(node: Node, slashed: Container[Node]) -> bool:
    """As Buckley's (a/b/c)."""
    return (
        node.kind == "quotient"
        and node in slashed
        and node.args[0].kind == "quotient"
        and node.args[0] in slashed
    )


class _Reader(OwnNotation):
    def test(self, word: str = "or") -> Node:
        parts: list[Node] = []
        while not parts or self.take(word):
            parts.append(self.test("and") if word == "or" else self.relation())
        return Node(word, "", tuple(parts), spanning(*parts)) if parts[1:] else parts[0]

    def relation(self) -> Node:
        self.after_gap = None
        parts, operators = [self.lattice()], list[str]()
        if not self.functions.is_lenient and self.take(r"\approx"):
            parts.append(self.sum())
            return Node("approx", "", tuple(parts), spanning(*parts))
        if self.take(r"\in"):
            return self.interval(parts[0])
        if self.take(r"\notin"):
            inside = self.interval(parts[0])
            return Node("not", "", (inside,), inside.span)
        while self.take(*RELATIONS, *([r"\approx"] if self.functions.is_lenient else [])):
            if self.after_gap and not self.doubts.refusals:
                hint = "Put a condition after `for`, outside the dollar signs, or close the gap."
                raise SymfuzzError("this may be a factor, or start another formula", hint, self.after_gap)
            if operators and parts[-1] in self.slashed and parts[-1].kind == "call":
                cause = "this may be a minimum or a maximum in a chain, or may join two conditions"
                raise SymfuzzError(
                    cause, r"Write \min(a, b), or put each condition in brackets.", parts[-1].span
                )
            if operators and operators[-1] in _ORDERS:
                self._doubt_gap_in(parts[-1], after_a_number=not free_in(parts[-2]))
            self.loose_bars = None
            operators.append("~=" if self.last.text == r"\approx" else self.last.text)
            parts.append(self.lattice())
            if operators[-2:-1] == ["=="] and not self.functions.is_lenient:
                self._doubt_two_data(*parts[-3:])
        if operators and (pairs := [part for part in parts if part in self.squared]):
            parts = [cut if (cut := self.as_cut(part, pairs)).text == "cut" else part for part in parts]
            for part in parts:
                self.doubt_lost_level(part, pairs)
        if operators and any(map(self.functions.is_fuzzy, parts)):
            parts = list(map(self.as_operand, parts))
        return (
            Node("relation", " ".join(operators), tuple(parts), spanning(*parts)) if operators else parts[0]
        )

    def _doubt_gap_in(self, middle: Node, after_a_number: bool) -> None:
        """Two conditions with only a space between them, as a > 1 \\; b > 2, would make one chain."""
        inside = middle.args if middle.kind == "sum" else (middle,)
        starts = {x.span[0] for term in inside for x in (term, *term.args) if x.span}
        start, end = middle.span or (0, 0)
        gaps = {x for x in self.spaced if start < x.span[0] < end and (x.text == "-" or x.span[0] in starts)}
        if len(gaps) == 1 and (gap := gaps.pop()).text != "(":
            before = (x for x in middle.walk() if x.kind == "name" and x.span and x.span[0] < gap.span[0])
            if not after_a_number or any(before):  # 0 < 2 would be no condition
                self.doubts.refuse("after this gap, another formula may start", _PART_THEM, gap.span)

    def _doubt_two_data(self, first: Node, middle: Node, last: Node) -> None:
        """As a = 2 \\, b = 3, where the least gap may part them."""
        if first.kind != "name" or self.functions.is_defined(first.text) or free_in(middle) & free_in(last):
            return
        self._doubt_gap_in(middle, after_a_number=False)
        middle = middle.args[0] if middle.kind == "sum" and middle.text == "-" else middle
        *value, name = middle.args if middle.kind == "product" else (middle, middle)
        if name.kind == "name" and name.text not in ("pi", "e") and not any(map(free_in, (*value, last))):
            if name.span and name.span[0] in self.set_apart:
                self.doubts.refuse("after this gap, another formula may start", _PART_THEM, name.span)

    def lattice(self) -> Node:
        """∧ and ∨, which bind more loosely than +."""
        parts, signs = [self.sum()], set[str]()
        reaching: list[Node] = []
        while self.next.text in LATTICE:
            reaching += self.reaching_in(parts[-1])
            self.take()
            signs.add(self.last.text)
            parts.append(self.sum())
            self.doubt_reach_into(parts[-1], reaching)
        if not signs:
            return parts[0]
        conditions, span = [part.kind in _CONDITIONS for part in parts], spanning(*parts)
        if len(signs) > 1 or any(conditions) != all(conditions):
            raise SymfuzzError("it is not certain what each ∧ or ∨ joins", "Add brackets.", span)
        if (own := self.own_sign(sign := signs.pop())) is not None:
            return reduce(lambda a, b: self.joined(own, a, b), parts)
        function, word = LATTICE[sign]
        node = (
            Node(word, "", tuple(parts), span)
            if all(conditions)
            else Node("call", function, tuple(map(self.as_operand, parts)), span)
        )
        self.slashed.add(node)
        return node

    def interval(self, member: Node) -> Node:
        if not self.take("[", "("):
            raise self.unexpected("An interval such as [a, b) is wanted here.")
        opening, low = self.last, self.sum()
        self.expect(",")
        high = self.sum()
        if not self.take("]", ")"):
            raise self.unexpected("Close the interval.")
        operators = " ".join("<=" if token.text in "[]" else "<" for token in (opening, self.last))
        return Node(
            "relation", operators, (low, member, high), spanning(member, Node("", span=self.last.span))
        )

    def sum(self) -> Node:
        start, signs, terms, reaching = self.next, "", list[Node](), list[Node]()
        while self.take(*SIGNS, *filter(self.own_sign, LIKE_PLUS if terms else ())) or not terms:
            sign = self.last.text if terms or self.next is not start else "+"
            leads = sign == "-" and (self.last.gap >= WIDE or self.last.gap > self.next.gap)
            if terms and self.last.gap >= PUNCTUATED:
                self.doubts.refuse(_AFTER_PUNCTUATION, _PART_THEM, self.last.span)
            self.spaced += [self.last] if terms and leads else []
            if terms and (own := self.own_sign(sign)) is not None:
                signs, terms = "+", [self.joined(own, self.summed(signs, terms), self.term())]
            else:
                signs += SIGNS[sign]
                terms.append(self.next_term(reaching))
        whole = self.summed(signs, terms)
        return whole if signs == "+" else replace(whole, span=self.since(start))

    def summed(self, signs: str, terms: list[Node]) -> Node:
        if DOTS in terms and terms[1:]:
            return without_dots(terms if "-" not in signs else [terms[0], DOTS], "sum", self.functions)
        return (
            terms[0]
            if signs == "+"
            else Node("sum", signs, tuple(map(self.as_operand, terms)), spanning(*terms))
        )

    def multiplied(self, factors: list[Node]) -> Node:
        if DOTS in factors and factors[1:]:
            return without_dots(factors, "prod", self.functions)
        return typed_product(list(map(self.as_operand, factors))) if factors[1:] else factors[0]

    def starts_factor(self) -> bool:
        text, inside = self.next.text, self.open[-1] if self.open else ""
        if text == "|" or (text == "d" and inside == r"\int" and is_name(self.tokens[-2].text)):
            return text == "|" and inside != "|"
        if self.restarts_index() or self.own_sign(text):
            return False
        command = bool(re.fullmatch(r"\\[A-Za-z]+", text)) and text not in _NO_FACTORS
        return command or text in CLOSERS or text in ("|(", "√") or is_number(text) or is_name(text)

    def term(self) -> Node:
        opener, start = self.last, self.next
        factors, divided, loose = [self.factor()], False, None
        while True:
            own = None if self.next.text in (*SIGNS, *LIKE_PLUS, *LATTICE) else self.own_sign(self.next.text)
            if own is not None and self.take():
                sign = self.last.text
                factors, factor = [], self.joined(own, self.multiplied(factors), self.signed())
                if sign not in LIKE_TIMES or (sign not in TIMES and self.next.text in TIMES):
                    self.doubt_precedence(sign, opener, start)
                if self.starts_factor() and self.own_sign(self.next.text) is None:
                    cause = "this is ambiguous: does the last factor belong to the operand?"
                    raise SymfuzzError(cause, "Put the operand in brackets.", self.next.span)
            elif not self.restarts_index(skip=1) and self.take(*TIMES):
                divided = TIMES[self.last.text] == "/"
                factor = loose = self.signed()
                if divided:
                    top, factor = self.as_operand(self.multiplied(factors)), self.as_operand(factor)
                    factors, factor = [], Node("quotient", "", (top, factor), spanning(top, factor))
                    self.slashed.add(factor)
            elif self.starts_factor():
                before, first, printed = self.last, self.next, self.printed()
                factor = self.factor()
                loose = factor
                self.note_adjacent(factors[-1], factor, before, first, printed)
                _check_adjacent(factors[-1], factor, before, first, divided)
                self.after_gap = factor.span if first.gap >= WIDE else self.after_gap
                self.spaced += [first] if first.gap else []
                if first.span[0] > before.span[1] + 1:
                    self.set_apart.add(first.span[0])
            else:
                self.loose_end = loose or self.loose_end
                return self.multiplied(factors)
            factors.append(factor)

    def printed(self) -> Token:
        """The next token that shows on the page."""
        return next(token for token in reversed(self.tokens) if token.text != "{")

    def note_adjacent(self, last: Node, factor: Node, before: Token, first: Token, printed: Token) -> None:
        """Whether braces hide how two factors print side by side, and whether they look like a call."""
        if first.gap >= PUNCTUATED:
            self.doubts.refuse(_AFTER_PUNCTUATION, _PART_THEM, first.span)
        if first.text[0] == "." and is_number(first.text):
            hint = r"Write \cdot for a product, or a 0 before the decimal point."
            self.doubts.refuse("this dot may be a decimal point or a product", hint, first.span)
        if first.text == "{" or before.text == "}":
            final = last.args[-1] if last.kind == "sum" else last
            digits = final.kind == "number" and before.text not in (")", "]") and is_number(printed.text)
            numeric = factor.kind == "quotient" and all(x.kind == "number" for x in (last, *factor.args))
            if numeric and before.text not in (")", "]"):
                self.doubts.refuse(*_MIXED_NUMBER, spanning(last, factor))
            if digits or printed.text in ("+", "-"):
                self.doubts.refuse(*_UNSEEN_BRACES, spanning(last, factor))
        if printed.text in ("(", "[") and self._may_ask_about(last, factor, printed.text):
            hint = r"Write \mu_{A + B}(x), (A + B)_\alpha or, for a product, \cdot before the bracket."
            self.doubts.refuse("this may be a cut, a membership or a product", hint, spanning(last, factor))
        if (
            printed.text in ("(", "[")
            and self.functions.is_fuzzy(last)
            and not self.functions.is_fuzzy(factor)
        ):
            self.doubts.like_points.add(factor.span)
        last = last.args[0] if last.kind == "power" else last  # h^2(x) may be the square of a call
        if (
            last.kind in ("name", "index")
            and before.text not in (")", "]", "\\}")
            and printed.text in ("(", "[", r"\{")
        ):
            inside = factor.args[0] if factor.kind == "power" else factor
            inside = inside.args[0] if (inside.kind, inside.text) == ("sum", "-") else inside
            self.doubts.before_bracket.add(last.span)
            if inside.kind != "sum" or last.text.endswith("'"):  # brackets that a factor would not need
                self.doubts.like_calls.add(last.span)

    def _may_ask_about(self, number: Node, inside: Node, bracket: str) -> bool:
        """Whether a bracket after a fuzzy number may hold a point or a level, as in (A + B)(-1)."""
        is_fuzzy, names = self.functions.is_fuzzy, free_in(inside)
        if not is_fuzzy(number) or number.text in ("tri", "trap", "interval") or is_fuzzy(inside):
            return False
        if bracket == "(" and inside.kind == "sum" and inside.args[1:]:  # as a factor, it needs them
            return False
        is_lone = inside.kind == "name" and number.kind != "name"
        return not names or is_lone or (bracket == "[" and names == {"alpha"} and number.kind != "name")

    def signed(self) -> Node:
        if self.take("-"):
            start, value = self.last, self.factor()
            return Node("sum", "-", (value,), self.since(start))
        return self.factor()

    def factor(self) -> Node:
        before, start = self.last, self.next
        self.depth += 1
        if self.depth > MAX_NESTING + 1:
            cause = f"the formula is nested more than {MAX_NESTING} deep"
            raise SymfuzzError(cause, "Name some parts with definitions.", start.span)
        bare, printed = start.text == "{" and not self.is_bracketed(), self.printed()
        if (base := self.in_own_notation()) is None:
            base = self.atom()
            if bare:
                self.check_reach(base, before, start, printed)
                base = self.ungrouped(base, before, start)
            if start.text in ("(", "[", "{"):
                base = self.after_bracket(base, start)
            if self.next.text == "^":
                base = self.under_own_mark(base, start)
        if self.take("!"):
            base = Node("call", "factorial", (base,), self.since(start))
        elif base.kind == "number" and self.take(r"\%"):
            base = Node("number", f"{Decimal(base.text).scaleb(-2):f}", span=self.since(start))
        if self.take("^"):
            exponent = self.exponent()
            base = self.end_at(base, exponent, start) or self.raised(base, exponent, start)
        self.depth -= 1
        return base

    def raised(self, base: Node, exponent: Node, start: Token) -> Node:
        if base.kind == "name" and start.text not in ("(", "["):
            self.check_label(base, exponent, start)
        if base.kind == "name" and self.next.text == "_":
            base = self.rescripted(base, start)
        power = Node("power", "", (self.as_operand(base), exponent), self.since(start))
        if exponent == Node("name", "alpha") and self.functions.is_fuzzy(power):
            self.doubts.warnings[self.since(start)] = r"this is read as a power; for the cut, write A_\alpha"
        if (
            exponent.kind == "name"
            and exponent.text in ("L", "U", "R")
            and base.kind != "number"
            and base.text != "e"
        ):
            self.doubt_stray(exponent.text, "a label", "Put a label directly on a name.", exponent.span)
        return power

    def check_label(self, base: Node, exponent: Node, start: Token) -> None:
        """Refuse a superscript on a name that papers often use for something other than a power."""
        inverse = exponent == Node("sum", "-", (Node("number", "1"),))
        lone = len(self.tokens) > 3 and self.tokens[-3].text == ")"
        if self.next.text == "(" and (base.text in self.functions or (inverse and lone)):
            cause = f"the superscript on `{base.text}` may be a power, an inverse or a label"
            hint = "Put a power after the bracket, or define another function."
            raise SymfuzzError(cause, hint, self.since(start))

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
            self.doubts.refuse(*_UNSEEN_BRACES, self.since(start))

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
            raise SymfuzzError(*_UNSEEN_BRACES, self.since(start))
        return inside

    def exponent(self) -> Node:
        start, words = self.next, [token.text for token in self.tokens[:-6:-1]]
        if words[:2] == ["{", "("] and words[3:] == [")", "}"]:
            hint = "For a power, remove the round brackets. For a label, write a subscript."
            raise SymfuzzError("this superscript may be a power or a label", hint, start.span)
        if words[:1] in (["*"], ["+"], ["-"]) or words[:3] in (["{", sign, "}"] for sign in "*+-"):
            hint = "Put a signed exponent in braces. A label makes another quantity: name it, as in a_L."
            raise SymfuzzError("this superscript is no exponent", hint, start.span)
        return self.argument(script=True)

    def argument(self, script: bool = False) -> Node:
        """What TeX takes as one argument: a group, or a single character."""
        text, span, *_ = self.next
        if is_number(text) and len(text) > 1:
            if script or not text.isdigit():
                raise SymfuzzError(
                    f"without braces, only the first digit of `{text}` is taken", f"Write {{{text}}}.", span
                )
            self.tokens[-1:] = [
                Token(text[1:], (span[0] + 1, span[1])),
                Token(text[0], (span[0], span[0] + 1)),
            ]
        if is_name(text) and self.take():
            return Node("name", canonical(text), span=span)
        if not (text in ("{", r"\frac") or is_number(text)):
            raise self.unexpected("Put the argument in braces.")
        with self.enclosed():
            return self.factor() if text == r"\frac" else self.atom()

    def items(self) -> list[Node]:
        self.take()
        opening = self.last.text
        self.open.append(opening)
        outer = self.after_gap
        with nullcontext() if opening == "{" else self.enclosed():  # braces do not show on the page
            found = [self.test()]
            if opening == "{" and self.take(r"\over"):
                with self.enclosed():
                    bottom = self.sum()
                found = [Node("quotient", "", (found[0], bottom), spanning(found[0], bottom))]
            while self.take(","):
                found.append(self.test())
            if opening == "(" and found[2:] and self.take(";"):
                found.append(Node("keyword", "height", (height := self.sum(),), height.span))
        self.expect(CLOSERS[opening])
        self.open.pop()
        self.after_gap = outer
        return found

    def atom(self) -> Node:
        start = self.next
        text = start.text
        if is_number(text) and self.take():
            return Node("number", text, span=start.span)
        if text in CLOSERS:
            items = self.items()
            if text == "(" and _is_slashed_triple(items[0], self.slashed) and not self.functions.is_lenient:
                hint = "For a triangle, write commas."
                self.doubts.refuse("this may be two divisions or a triangle", hint, self.since(start))
            if items[0].span in self.doubts.subscripted:
                self.doubts.subscripted[self.since(start)] = self.doubts.subscripted[items[0].span]
            return self.several(items, start) if items[1:] else replace(items[0], span=self.since(start))
        if text in ("|", "|("):
            return self.bars()
        if self.take(r"\binom"):
            return Node("call", "binomial", (self.argument(), self.argument()), self.since(start))
        if self.take(r"\cdots"):
            return replace(DOTS, span=start.span)
        before = self.last
        if (found := self.bound_formula(start)) is not None:
            if before.text == "/" and self.is_scaled(found):
                self.doubt_reach(start.text, found.span)
            return found
        if self.take(r"\frac"):
            if (slope := self.derivative(start)) is not None:
                if before.text == "/" and slope.text == "diff" and self.is_scaled(slope):
                    self.doubt_reach("d/d", slope.span)
                return slope
            top, bottom = self.argument(), self.argument()
            if all(part.kind == "product" and part.args[0].text == "Delta" for part in (top, bottom)):
                doubt = r"`Delta` is read as a factor, which cancels; for one name, write \Delta_p"
                self.doubts.warnings[self.since(start)] = doubt
            return Node("quotient", "", (self.as_operand(top), self.as_operand(bottom)), self.since(start))
        if self.take(r"\sqrt", "√"):
            return self.root(start)
        if self.take(r"\begin"):
            return self.cases(start)
        if self.take(r"\int"):
            return self.integral(start)
        return self.function() if text in FUNCTIONS else self.named()

    def bars(self) -> Node:
        """|2|x|-1| may be one absolute value within another, or two with x between them."""
        before, start, first = self.last, self.next, self.loose_bars
        self.take()
        follows_operand = is_name(before.text) or is_number(before.text) or depth_change(before.text) < 0
        if first and start.text == "|" and follows_operand:
            if first.args[0].kind == "number" or self.next.text in ("+", "-"):
                self.doubts.refuse(*_TWO_PAIRINGS, spanning(first, Node("", span=start.span)))
        self.open.append(start.text)
        with self.enclosed():
            inside = self.sum()
        self.expect(")|" if self.open.pop() == "|(" else "|")
        node = Node("call", "abs", (inside,), self.since(start))
        if start.is_double and self.functions.is_fuzzy(inside):
            hint = "Declare the norm by `notation` or, for the absolute value, write single bars."
            self.doubts.refuse("a fuzzy number has no one norm", hint, node.span)
        self.loose_bars = (
            node if start.text == "|" and self.next.text != "|" and self.starts_factor() else None
        )
        between = takewhile("|".__ne__, (token.text for token in reversed(self.tokens)))
        is_factor = (is_name(text) or is_number(text) or text in ("_", "^") for text in between)
        if self.loose_bars and inside.kind == "sum" and all(is_factor):
            self.doubts.refuse(*_TWO_PAIRINGS, node.span)
        return node

    def several(self, items: list[Node], start: Token) -> Node:
        """A list, a pair, or a shape by its corners."""
        span, corners = self.since(start), [x for x in items if x.kind != "keyword"]
        if start.text == "[" and len(items) == 2 and all(map(self.functions.is_fuzzy, items)):
            return Node("call", "iv", tuple(items), span)
        if start.text == "(" and len(corners) == 3 and corners[1] in self.squared:
            return Node("call", "trap", (corners[0], *corners[1].args, *items[2:]), span)
        if start.text == "(" and len(corners) in (3, 4):
            return Node("call", "tri" if len(corners) == 3 else "trap", tuple(items), span)
        node = Node("list", "", tuple(items), span)
        if start.text == "[" and len(items) == 2:
            self.squared.add(node)
        elif (
            start.text not in ("[", r"\langle")
            and (start.text != "(" or len(items) != 2)
            and DOTS not in items
        ):
            hint = "If this is a decimal comma, write a point. A shape has three or four corners."
            raise SymfuzzError("these brackets cannot hold these values", hint, span)
        return node

    def root(self, start: Token) -> Node:
        index = []
        if start.text != "√" and self.take("["):
            self.open.append("[")
            index = [self.sum()]
            self.expect(CLOSERS[self.open.pop()])
        closed = self.next.text in ("{", "(")
        if self.next.text == "√":
            raise self.unexpected("Put what is under the root in braces.")
        with self.enclosed():
            radicand = self.atom() if closed or start.text == "√" else self.argument(script=True)
        if not closed and start.text == "√" and (self.starts_factor() or self.next.text == "^"):
            cause = "this is ambiguous: is the next factor under the root?"
            raise SymfuzzError(cause, r"Write \sqrt{…}.", self.since(start))
        return Node("call", "nth_root" if index else "sqrt", (radicand, *index), self.since(start))

    def function(self) -> Node:
        self.take()
        start, name = self.last, FUNCTIONS[self.last.text]
        base = self.argument(script=True) if name == "log" and self.take("_") else None
        if (ahead := self.ahead(5))[:3] == ["^", "{", "("] and ahead[4] == ")":
            hint = "For a power, remove its round brackets."
            self.doubts.refuse("this superscript may be a power or a derivative", hint, self.next.span)
        power = self.argument(script=True) if self.take("^") else None
        if power is not None and power.kind == "sum":
            if power.args != (Node("number", "1"),) or name not in ("sin", "cos", "tan"):
                raise SymfuzzError(
                    f"this power of `{start.text}` is ambiguous",
                    "Put the power after a bracket.",
                    self.since(start),
                )
            name, power = f"a{name}", None
        was_braced = self.unbrace()
        if self.next.text in CLOSERS and self.next.text != "{":
            args = self.items()
            doubt = self.next.text == "^" and not args[1:]
            if self.next.text == "!":
                self.doubt_reach(start.text, self.since(start))
            following = self.ahead(3)[2] if self.next.text == r"\frac" else self.next.text
            is_a_multiplier = args[0].kind == "sum" or free_in(args[0]) == {"pi"}
            if name in ("sin", "cos", "tan") and is_a_multiplier and following in tuple("xytπθαφμω"):
                hint = f"Put the factor in the bracket, or before `{start.text}`."
                self.doubts.refuse("the next factor may belong to the angle", hint, self.next.span)
        else:
            braced = self.next.text == "{"
            args = self.items() if braced and name in ("min", "max") else [self.factor()]
            self.squared.discard(args[0])
            args = list(args[0].args) if args[0].kind == "list" else args
            doubt = self.next.text == "/" or (self.starts_factor() and self.next.text not in FUNCTIONS)
        if name in ("min", "max") and DOTS in args and not doubt:
            return Node("call", name, (without_dots(args, "each", self.functions),), self.since(start))
        if name in ("min", "max") and not args[1:]:
            hint = f"Write {start.text}(a, b). An optimum over a variable is a program: see `maximize`."
            raise SymfuzzError(f"`{start.text}` needs two or more values here", hint, self.since(start))
        if doubt:
            hint = f"Write {start.text}(ab) or ({start.text} a)b."
            cause = f"it is not certain how far `{start.text}` reaches"
            self.doubts.refuse(cause, hint, (start.span[0], self.next.span[1]))
            if not was_braced:
                raise self.doubts.refusals[-1]
        node = Node("call", name, tuple(args), self.since(start))
        if base is not None:
            logs = replace(node, text="ln"), Node("call", "ln", (base,), base.span)
            node = Node("quotient", "", logs, node.span)
        return node if power is None else Node("power", "", (node, power), node.span)

    def cases(self, start: Token) -> Node:
        parts: list[Node] = []
        self.open.append("{")
        while not (parts and self.take(r"\end")):
            self.take("&")
            parts.append(self.sum())
            if self.next.text not in (",", ";", "&", "otherwise", *CONDITIONAL):
                raise self.unexpected("A `&` is wanted between the value and its condition.")
            comma = self.next.span[0] == self.last.span[1] and is_number(self.last.text)
            if (
                self.take(",")
                and comma
                and self.next.span[0] == self.last.span[1]
                and is_number(self.next.text)
            ):
                raise SymfuzzError("this may be a decimal comma", "Write a point, or a `&`.", self.last.span)
            while self.take(",", ";", "&", *CONDITIONAL):
                pass
            parts.append(
                Node("name", "otherwise", span=self.last.span) if self.take("otherwise") else self.test()
            )
            if self.take(",", ".", ";") and self.next.text not in (ROW, r"\end"):
                raise SymfuzzError(
                    "a comma between conditions may mean `and` or `or`",
                    r"Write \text{ and } or \text{ or }.",
                    self.last.span,
                )
            if self.next.text != r"\end":
                self.expect(ROW)
        self.open.pop()
        self.after_gap = None
        rows = sorted(zip(parts[::2], parts[1::2], strict=True), key=lambda row: row[1].text == "otherwise")
        return Node("cases", "", tuple(part for row in rows for part in row), self.since(start))


def _check_adjacent(last: Node, factor: Node, before: Token, first: Token, divided: bool) -> None:
    span = spanning(last, factor)
    if divided:
        raise SymfuzzError(
            "this is ambiguous: is the last factor below the line?", r"Use \frac, or brackets.", span
        )
    whole = last.kind == "number" and last.span is not None and last.span[1] - last.span[0] == len(last.text)
    if is_number(first.text) and is_number(before.text) and (whole or factor.kind == "number"):
        raise SymfuzzError(
            "two numbers stand side by side", r"Write \cdot between them, or close the gap.", span
        )
    if is_number(first.text) and last.kind == "name" and factor.kind == "number":
        hint = r"Write \cdot, _ or ^ before the number."
        raise SymfuzzError("a number after a name may be a factor, a subscript or a power", hint, span)
    if (
        whole
        and first.text == r"\frac"
        and factor.kind == "quotient"
        and all(a.kind == "number" for a in factor.args)
    ):
        raise SymfuzzError(*_MIXED_NUMBER, span)
