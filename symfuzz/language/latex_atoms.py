"""What stands by itself in a LaTeX formula: brackets, bars, fractions, roots, functions and cases."""

from __future__ import annotations

import re
from collections.abc import Container
from contextlib import nullcontext
from dataclasses import replace
from itertools import takewhile

from symfuzz.errors import SymfuzzError
from symfuzz.language.latex_braces import Braces
from symfuzz.language.latex_cursor import CLOSERS, depth_change, is_name, is_number
from symfuzz.language.latex_operators import (
    DOTS,
    without_dots,
)
from symfuzz.language.latex_own import TIMES
from symfuzz.language.latex_tokens import (
    CONDITIONAL,
    FUNCTIONS,
    ROW,
    Token,
)
from symfuzz.language.scoping import free_in
from symfuzz.notation.names import GREEK, canonical
from symfuzz.notation.tree import Node, spanning

_TWO_PAIRINGS = "these bars can be paired in two ways", r"Write \left| and \right|."


class Atoms(Braces):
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
                if re.fullmatch(r"0\d\d", self.next.text) and self.next.span[0] == self.last.span[1]:
                    self.doubts.refuse("this comma may part the thousands", "Remove it.", self.last.span)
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
            if (TIMES.get(before.text) == "/" or before.text in FUNCTIONS) and self.is_scaled(found):
                self.doubt_reach(start.text, found.span)
            return found
        if self.take(r"\frac"):
            if (slope := self.derivative(start)) is not None:
                if TIMES.get(before.text) == "/" and slope.text == "diff" and self.is_scaled(slope):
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
        if start.text == "√" and self.next.text == "^":
            self.doubt_reach(start.text, self.since(start))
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
            has_another = (
                name in ("ln", "log") and args[0].kind == "sum" and self.printed().text in ("(", "[", r"\{")
            )
            if self.next.text == "!" or has_another:
                self.doubt_reach(start.text, self.since(start))
            following = next((x for x in self.ahead(4) if x not in (r"\frac", "{") and not x.isdigit()), "")
            is_a_multiplier = args[0].kind == "sum" or free_in(args[0]) == {"pi"}
            is_a_multiplier &= not (self.next.text.isdigit() and canonical(following) in free_in(args[0]))
            if name in ("sin", "cos", "tan") and is_a_multiplier and following in (*"xyt", *GREEK.values()):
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


def _is_slashed_triple(node: Node, slashed: Container[Node]) -> bool:
    """As Buckley's (a/b/c)."""
    return (
        node.kind == "quotient"
        and node in slashed
        and node.args[0].kind == "quotient"
        and node.args[0] in slashed
    )
