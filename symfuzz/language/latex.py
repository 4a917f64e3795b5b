"""LaTeX formulas, as papers print them.

What a token means depends on what came before (`|`, `a(b)`, `\\frac12`), so this is a recursive
descent and not part of the grammar. Whatever has two readings is refused.
"""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import replace
from decimal import Decimal
from functools import reduce
from itertools import pairwise

from symfuzz.errors import SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.latex_atoms import Atoms
from symfuzz.language.latex_braces import UNSEEN_BRACES
from symfuzz.language.latex_cursor import CLOSERS, is_name, is_number
from symfuzz.language.latex_operators import (
    DOTS,
    SIGNS,
    refuse_hidden_variables,
    without_dots,
)
from symfuzz.language.latex_own import LATTICE, LIKE_PLUS, LIKE_TIMES, TIMES
from symfuzz.language.latex_tokens import (
    PUNCTUATED,
    RELATIONS,
    WIDE,
    Token,
    tokens_of,
)
from symfuzz.language.limits import MAX_NESTING
from symfuzz.language.scoping import free_in
from symfuzz.language.vocabulary import Vocabulary
from symfuzz.notation.tree import Node, spanning, typed_product

_NO_FACTORS = {r"\end", r"\in", r"\notin", r"\approx", r"\over", r"\rangle", r"\to", *SIGNS, *TIMES, *LATTICE}
_MIXED_NUMBER = "this may be a product or a mixed number", r"Write \cdot or + before the fraction."
_PART_THEM = "Put a comma between two conditions, outside the dollar signs, or close the gap."
_AFTER_PUNCTUATION = "after this punctuation, another formula may start"
_D = Node("name", "d")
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
    is_upright = any(x.text == "d" and x.is_upright for x in tokens)
    for quotient in filter(
        _is_like_a_derivative, node.walk() if is_upright or not known.has_meaning("d") else ()
    ):
        hint = r"Write diff(f, x) outside the dollar signs or, for a quotient, assume something of d."
        doubt = SymfuzzError("this may be a derivative or a quotient", hint, quotient.span)
        if is_upright or known.is_lenient:
            doubts.refusals.append(doubt)
        else:
            doubts.strays.setdefault("d", doubt)
    refuse_hidden_variables(node, known, doubts)
    return node


def _is_like_a_derivative(node: Node) -> bool:
    """As d^5/dx^5, dy/d(1 - t) and x dy/(y dx) are, which the reader of derivatives does not know."""
    if node.kind != "quotient":
        return False
    top, bottom = map(_after_differentials, node.args)
    is_bare = (node.args[0].args[0] if node.args[0].kind == "power" else node.args[0]) == _D
    is_factored = top and bottom and top[0].kind == bottom[0].kind == "sum"  # d(a + b)/d(a + c)
    return bool((top or is_bare) and bottom and not is_factored)


def _after_differentials(side: Node) -> list[Node]:
    """The factors that a d stands before."""
    if side.kind == "product":
        pairs = pairwise(side.args)
        return [b for a, b in pairs if (a.args[0] if a.kind == "power" else a) == _D]
    is_wrapped = side.kind == "quotient" or (side.kind, side.text) == ("sum", "-")
    return _after_differentials(side.args[0]) if is_wrapped else []


class _Reader(Atoms):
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
                if signs == "-" and self.has_own_sign:
                    cause = "this minus may belong to the first operand of your own sign"
                    self.doubts.refuse(cause, "Add brackets.", self.since(start))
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
        factors, divided = [self.factor()], False
        typed, has_own_sign = factors[:], False
        while True:
            own = None if self.next.text in (*SIGNS, *LIKE_PLUS, *LATTICE) else self.own_sign(self.next.text)
            if own is not None and self.take():
                sign, has_own_sign = self.last.text, has_own_sign or own.meaning.kind == "sum"
                factors, factor = [], self.joined(own, self.multiplied(factors), self.signed())
                if sign not in LIKE_TIMES or (sign not in TIMES and self.next.text in TIMES):
                    self.doubt_precedence(sign, opener, start)
                if self.starts_factor() and self.own_sign(self.next.text) is None:
                    cause = "this is ambiguous: does the last factor belong to the operand?"
                    raise SymfuzzError(cause, "Put the operand in brackets.", self.next.span)
            elif not self.restarts_index(skip=1) and self.take(*TIMES):
                divided = TIMES[self.last.text] == "/"
                typed.append(factor := self.signed())
                if divided:
                    top, factor = self.as_operand(self.multiplied(factors)), self.as_operand(factor)
                    factors, factor = [], Node("quotient", "", (top, factor), spanning(top, factor))
                    self.slashed.add(factor)
            elif self.starts_factor():
                before, first, printed = self.last, self.next, self.printed()
                factor = self.factor()
                typed.append(factor)
                self.note_adjacent(factors[-1], factor, before, first, printed)
                _check_adjacent(factors[-1], factor, before, first, divided)
                self.after_gap = factor.span if first.gap >= WIDE else self.after_gap
                self.spaced += [first] if first.gap else []
                if first.span[0] > before.span[1] + 1:
                    self.set_apart.add(first.span[0])
            else:
                self.typed_factors, self.loose_end = typed, typed[-1] if typed[1:] else self.loose_end
                self.has_own_sign = has_own_sign
                return self.multiplied(factors)
            factors.append(factor)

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
                self.doubts.refuse(*UNSEEN_BRACES, spanning(last, factor))
        is_at_a_point = last.text == "cut" and printed.text == "(" and factor.kind in ("name", "number")
        if is_at_a_point or (printed.text in ("(", "[") and self._may_ask_about(last, factor, printed.text)):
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
