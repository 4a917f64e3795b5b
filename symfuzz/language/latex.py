"""LaTeX formulas, as papers print them.

What a token means depends on what came before (`|`, `a(b)`, `\\frac12`), so this is a recursive
descent and not part of the grammar. Whatever has two readings is refused.
"""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import replace

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.latex_tokens import (
    CONDITIONAL,
    FUNCTIONS,
    RELATIONS,
    ROW,
    WIDE,
    WORDS,
    Token,
    tokens_of,
)
from symfuzz.language.limits import MAX_NESTING
from symfuzz.notation.names import GREEK, canonical
from symfuzz.notation.tree import Node, spanning, typed_product

_FONTS = ("mathbf", "boldsymbol", "bm", "mathit", "mathrm", "mathcal", "mathsf")
_DECORATIONS = {f"\\{word}" for word in ("tilde", *_FONTS)}
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}"}
_NAME = re.compile(rf"[A-Za-z][A-Za-z_]*|[{''.join(GREEK.values())}µϕϵ∞]")
_NO_FACTORS = (r"\end", r"\in", r"\notin", r"\approx", r"\over")
_UNSEEN_BRACES = (
    "braces do not print, so the page shows no grouping here",
    "Write round brackets, or remove the braces.",
)
_MIXED_NUMBER = "this may be a product or a mixed number", r"Write \cdot or + before the fraction."
_HINTS = {
    **dict.fromkeys(
        (r"\bar", r"\overline", r"\underline", r"\hat", r"\dot"),
        "A mark makes another quantity. Give it a name of its own, such as a_U.",
    ),
    **dict.fromkeys(
        (r"\wedge", r"\vee"), r"Write \min(a, b) or \max(a, b); between conditions, \land or \lor."
    ),
    **dict.fromkeys(
        (r"\oplus", r"\ominus", r"\otimes", r"\odot"), r"For Zadeh's arithmetic, write +, - or \cdot."
    ),
    **dict.fromkeys((r"\pm", r"\mp"), "Write one formula for each sign."),
    **dict.fromkeys((r"\sum", r"\prod", r"\dots", r"\cdots", r"\ldots"), "Write the terms out."),
    r"\%": "Write a percentage as a fraction.",
    ",": "If this is a decimal comma, write a point. Commas between conditions go outside the dollar signs.",
}


def read_latex(text: str, offset: int, functions: Container[str] = (), doubts: Doubts | None = None) -> Node:
    """The syntax tree of a formula that starts at an offset of its source."""
    doubts = doubts or Doubts()
    end = Token("", (offset + len(text), offset + len(text) + 1))
    reader = _Reader([end, *reversed(tokens_of(text, offset, functions, doubts))], functions, doubts)
    node = reader.test()
    if reader.next.text:
        raise reader.unexpected()
    return node


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]*\.?[0-9]+", text))


def _is_name(text: str) -> bool:
    return text not in WORDS and bool(_NAME.fullmatch(text))


class _Reader:
    def __init__(self, tokens: list[Token], functions: Container[str], doubts: Doubts) -> None:
        self.tokens, self.functions, self.doubts = tokens, functions, doubts
        self.slashed: set[Node] = set()  # the quotients that were typed with `/`
        self.last = tokens[-1]
        self.open: list[str] = []  # the brackets, bars and integrals that we are inside
        self.depth = 0
        self.tilded: dict[str, bool] = {}
        self.after_gap: Span | None = None  # a factor that a wide space parts from the one before it

    @property
    def next(self) -> Token:
        return self.tokens[-1]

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
        text, span, _ = self.next
        if not text:
            return SymfuzzError("the formula ends too early", hint or "Complete it.", span)
        if re.fullmatch(r"\\[A-Za-z]+", text):
            hint = _HINTS.get(text, hint or "Write this part in the plain language.")
            return SymfuzzError(f"symfuzz cannot read `{text}` here", hint, span)
        hint = _HINTS.get(text, hint or "Check for a missing operand or brace.")
        return SymfuzzError(f"`{text}` cannot stand here", hint, span)

    def since(self, start: Token) -> Span:
        return start.span[0], self.last.span[1]

    def test(self, word: str = "or") -> Node:
        parts: list[Node] = []
        while not parts or self.take(word):
            parts.append(self.test("and") if word == "or" else self.relation())
        return Node(word, "", tuple(parts), spanning(*parts)) if parts[1:] else parts[0]

    def relation(self) -> Node:
        self.after_gap = None
        parts, operators = [self.sum()], []
        if self.take(r"\approx"):
            parts.append(self.sum())
            return Node("approx", "", tuple(parts), spanning(*parts))
        if self.take(r"\in"):
            return self.interval(parts[0])
        if self.take(r"\notin"):
            inside = self.interval(parts[0])
            return Node("not", "", (inside,), inside.span)
        while self.take(*RELATIONS):
            if self.after_gap:
                hint = "Put a condition after `for`, outside the dollar signs, or close the gap."
                raise SymfuzzError("this may be a factor, or start another formula", hint, self.after_gap)
            operators.append(self.last.text)
            parts.append(self.sum())
        return (
            Node("relation", " ".join(operators), tuple(parts), spanning(*parts)) if operators else parts[0]
        )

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
        start, signs, terms = self.next, "", list[Node]()
        while self.take("+", "-") or not terms:
            signs += self.last.text if terms or self.next is not start else "+"
            terms.append(self.term())
        return terms[0] if signs == "+" else Node("sum", signs, tuple(terms), self.since(start))

    def starts_factor(self) -> bool:
        text, inside = self.next.text, self.open[-1] if self.open else ""
        if text == "|" or (text == "d" and inside == r"\int" and _is_name(self.tokens[-2].text)):
            return text == "|" and inside != "|"
        command = bool(re.fullmatch(r"\\[A-Za-z]+", text)) and text not in _NO_FACTORS
        return command or text in _CLOSERS or text in ("|(", "√") or _is_number(text) or _is_name(text)

    def term(self) -> Node:
        factors, divided = [self.factor()], False
        while True:
            if self.take("*", "/"):
                divided = self.last.text == "/"
                factor = self.signed()
                if divided:
                    top = typed_product(factors)
                    factors, factor = [], Node("quotient", "", (top, factor), spanning(top, factor))
                    self.slashed.add(factor)
            elif self.starts_factor():
                before, first, printed = self.last, self.next, self.printed()
                factor = self.factor()
                self.note_adjacent(factors[-1], factor, before, first, printed)
                _check_adjacent(factors[-1], factor, before, first, divided)
                self.after_gap = factor.span if first.gap >= WIDE else self.after_gap
            else:
                return typed_product(factors)
            factors.append(factor)

    def printed(self) -> Token:
        """The next token that shows on the page."""
        return next(token for token in reversed(self.tokens) if token.text != "{")

    def note_adjacent(self, last: Node, factor: Node, before: Token, first: Token, printed: Token) -> None:
        """Whether braces hide how two factors print side by side, and whether they look like a call."""
        if first.text == "{" or before.text == "}":
            digits = last.kind == "number" and before.text not in (")", "]") and _is_number(printed.text)
            numeric = factor.kind == "quotient" and all(x.kind == "number" for x in (last, *factor.args))
            if numeric and _is_number(before.text):
                self.doubts.refuse(*_MIXED_NUMBER, spanning(last, factor))
            if digits or printed.text in ("+", "-"):
                self.doubts.refuse(*_UNSEEN_BRACES, spanning(last, factor))
        if last.kind == "name" and before.text not in (")", "]", "\\}") and printed.text in ("(", "["):
            inside = factor.args[0] if factor.kind == "power" else factor
            inside = inside.args[0] if (inside.kind, inside.text) == ("sum", "-") else inside
            self.doubts.before_bracket.add(last.span)
            if inside.kind != "sum" or last.text.endswith("'"):  # brackets that a factor would not need
                self.doubts.like_calls.add(last.span)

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
        base = self.atom()
        if bare:
            self.check_reach(base, before, start, printed)
            base = self.ungrouped(base, before, start)
        if self.take("^"):
            exponent = self.exponent()
            if base.kind == "name" and start.text not in ("(", "["):
                self.check_label(base, exponent, start)
            if base.kind == "name" and self.next.text == "_":
                base = replace(base, text=canonical(base.text + self.subscript()))
            base = Node("power", "", (base, exponent), self.since(start))
        self.depth -= 1
        return base

    def check_label(self, base: Node, exponent: Node, start: Token) -> None:
        """Refuse a superscript on a name that papers often use for something other than a power."""
        if exponent.kind == "name" and exponent.text in ("L", "R", "U") and base.text != "e":
            hint = f"For a label, write a_{exponent.text}. For a power, write (a)^{exponent.text}."
            raise SymfuzzError("this superscript may be a power or a label", hint, self.since(start))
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
            depth += (text in (*_CLOSERS, "|(")) - (text in (*_CLOSERS.values(), ")|"))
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
            unclear = printed.text in FUNCTIONS and inside.kind == "call" and self.next.text == "^"
        if unclear:
            self.doubts.refuse(*_UNSEEN_BRACES, self.since(start))

    def ungrouped(self, inside: Node, before: Token, start: Token) -> Node:
        """What braces hold. They do not print, so they may not change what a reader would see."""
        if inside.kind == "name" and self.next.text in ("_", "'"):
            inside = Node("name", canonical(inside.text + self.marks()), span=self.since(start))
        if inside.kind == "name" and inside.text in self.functions and self.next.text == "(":
            return Node("call", inside.text, tuple(self.items()), self.since(start))
        if before.text in FUNCTIONS:
            return inside
        openers = ("+", ",", "&", ROW, r"\begin", "|(", r"\approx", *_CLOSERS, *RELATIONS, *WORDS)
        alone = (before is start or before.text in openers) and not self.starts_factor()
        if (
            (inside.kind == "sum" and inside.args[1:] and (not alone or self.next.text in ("*", "/")))
            or (inside.kind in ("sum", "product") and self.next.text == "^")
            or (inside.kind == "product" and before.text == "/")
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
        text, span, _ = self.next
        if _is_number(text) and len(text) > 1:
            if script or not text.isdigit():
                raise SymfuzzError(
                    f"without braces, only the first digit of `{text}` is taken", f"Write {{{text}}}.", span
                )
            self.tokens[-1:] = [
                Token(text[1:], (span[0] + 1, span[1])),
                Token(text[0], (span[0], span[0] + 1)),
            ]
        if _is_name(text) and self.take():
            return Node("name", canonical(text), span=span)
        if not (text in ("{", r"\frac") or _is_number(text)):
            raise self.unexpected("Put the argument in braces.")
        return self.factor() if text == r"\frac" else self.atom()

    def items(self) -> list[Node]:
        self.take()
        opening = self.last.text
        self.open.append(opening)
        outer, found = self.after_gap, [self.test()]
        if opening == "{" and self.take(r"\over"):
            bottom = self.sum()
            found = [Node("quotient", "", (found[0], bottom), spanning(found[0], bottom))]
        while self.take(","):
            found.append(self.test())
        self.expect(_CLOSERS[opening])
        self.open.pop()
        self.after_gap = outer
        return found

    def atom(self) -> Node:
        start = self.next
        text = start.text
        if _is_number(text) and self.take():
            return Node("number", text, span=start.span)
        if text in _CLOSERS:
            items = self.items()
            if len(items) > 1 and text != "[":
                hint = (
                    "If this is a decimal comma, write a point. A triangle is tri(a, "
                    "b, c), outside the dollar signs."
                )
                raise SymfuzzError("these brackets cannot hold several values", hint, self.since(start))
            return (
                Node("list", "", tuple(items), self.since(start))
                if items[1:]
                else replace(items[0], span=self.since(start))
            )
        if self.take("|", "|("):
            self.open.append(text)
            inside = self.sum()
            self.expect(")|" if self.open.pop() == "|(" else "|")
            return Node("call", "abs", (inside,), self.since(start))
        if self.take(r"\frac"):
            top, bottom = self.argument(), self.argument()
            if _is_differential(bottom) and (_is_differential(top) or _is_d(top)):
                hint = "Write diff(f, x), outside the dollar signs."
                raise SymfuzzError("this may be a derivative or a quotient", hint, self.since(start))
            if all(part.kind == "product" and part.args[0].text == "Delta" for part in (top, bottom)):
                doubt = r"`Delta` is read as a factor, which cancels; for one name, write \Delta_p"
                self.doubts.warnings[self.since(start)] = doubt
            return Node("quotient", "", (top, bottom), self.since(start))
        if self.take(r"\sqrt", "√"):
            return self.root(start)
        if self.take(r"\begin"):
            return self.cases(start)
        if self.take(r"\int"):
            return self.integral(start)
        return self.function() if text in FUNCTIONS else self.named()

    def root(self, start: Token) -> Node:
        index = []
        if start.text != "√" and self.take("["):
            self.open.append("[")
            index = [self.sum()]
            self.expect(_CLOSERS[self.open.pop()])
        closed = self.next.text in ("{", "(")
        if self.next.text == "√":
            raise self.unexpected("Put what is under the root in braces.")
        radicand = self.atom() if closed or start.text == "√" else self.argument(script=True)
        if not closed and start.text == "√" and (self.starts_factor() or self.next.text == "^"):
            cause = "this is ambiguous: is the next factor under the root?"
            raise SymfuzzError(cause, r"Write \sqrt{…}.", self.since(start))
        return Node("call", "nth_root" if index else "sqrt", (radicand, *index), self.since(start))

    def subscript(self) -> str:
        if re.fullmatch("[₀-₉]+", self.next.text) and self.take():
            return self.last.text
        if not self.take("_"):
            return ""
        start, braced, words = self.last, self.take("{"), list[str]()
        while (braced or not words) and (
            _is_name(self.next.text) or self.next.text in FUNCTIONS or re.fullmatch("[0-9]+", self.next.text)
        ):
            if not braced and self.next.text.isdigit() and len(self.next.text) > 1:
                raise SymfuzzError(
                    "without braces, only the first digit is a subscript",
                    f"Write _{{{self.next.text}}}.",
                    self.next.span,
                )
            self.take()
            words.append(self.last.text.lstrip("\\"))
        if not words or (braced and not self.take("}")):
            raise SymfuzzError(
                "a subscript may hold only letters and digits",
                "Give this quantity a plain name, such as a_{j3}.",
                self.since(start),
            )
        return "_" + "".join(words)

    def marks(self) -> str:
        """The subscript and the primes of a name, in whichever order they come."""
        primes = 0
        while self.take("'"):
            primes += 1
        subscript = self.subscript()
        while self.take("'"):
            primes += 1
        return subscript + "'" * primes

    def name(self) -> str:
        start, braces, tilde = self.next, 0, False
        while self.take(*_DECORATIONS) or (
            self.last.text in (*_DECORATIONS, "{") and self.next is not start and self.take("{")
        ):
            braces += self.last.text == "{"
            tilde |= self.last.text == r"\tilde"
        if not _is_name(self.next.text):
            raise self.unexpected("A name is wanted here." if self.next is not start else "")
        self.take()
        text = self.last.text
        if self.next.span[0] == self.last.span[1] and re.fullmatch("[0-9]+", self.next.text) and self.take():
            text += self.last.text
        for level in range(braces + 1):
            if level:
                self.expect("}")
            text += self.marks()
        name = canonical(text)
        if self.tilded.setdefault(name, tilde) != tilde:
            cause = f"`{name}` stands both with and without a tilde, and the two would be one quantity"
            raise SymfuzzError(
                cause, "If they differ, rename one. If not, write both alike.", self.since(start)
            )
        return name

    def named(self) -> Node:
        start, name = self.next, self.name()
        self.unbrace()
        if self.next.text == "(":
            if name in self.functions or name == "Gamma" or (len(start.text) > 1 and start.text == name):
                return Node("call", name, tuple(self.items()), self.since(start))
            if name.rstrip("'") in self.functions:
                hint = f"Write diff({name.rstrip(chr(39))}(x), x), outside the dollar signs."
                raise SymfuzzError(f"there is no function `{name}`", hint, self.since(start))
        return Node("name", name, span=self.since(start))

    def function(self) -> Node:
        self.take()
        start, name = self.last, FUNCTIONS[self.last.text]
        base = self.argument(script=True) if name == "log" and self.take("_") else None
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
        if self.next.text in _CLOSERS and self.next.text != "{":
            args = self.items()
            doubt = self.next.text == "^" and not args[1:]
        else:
            braced = self.next.text == "{"
            args = self.items() if braced and name in ("min", "max") else [self.factor()]
            args = list(args[0].args) if args[0].kind == "list" else args
            doubt = self.next.text == "/" or (self.starts_factor() and self.next.text not in FUNCTIONS)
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
            node = Node("quotient", "", (node, Node("call", "ln", (base,), base.span)), node.span)
        return node if power is None else Node("power", "", (node, power), node.span)

    def integral(self, start: Token) -> Node:
        ends: dict[str, Node] = {}
        while len(ends) < 2:
            if self.next.text in ends or not self.take("_", "^"):
                raise self.unexpected(r"An integral needs both its ends, as in \int_0^1.")
            mark = self.last.text
            ends[mark] = self.argument(script=True)
        self.open.append(r"\int")
        bare = self.next.text == "d" and _is_name(self.tokens[-2].text)
        body = Node("number", "1", span=self.next.span) if bare else self.sum()
        self.open.pop()
        self.expect("d")
        variable = Node("name", self.name(), span=self.last.span)
        if self.next.text == "^" or (self.starts_factor() and self.next.text != r"\int"):
            cause, hint = (
                "it is not certain where this integral ends",
                "Put it, or what it integrates, in brackets.",
            )
            raise SymfuzzError(cause, hint, self.since(start))
        return Node("call", "integral", (body, variable, ends["_"], ends["^"]), self.since(start))

    def cases(self, start: Token) -> Node:
        parts: list[Node] = []
        self.open.append("{")
        while not (parts and self.take(r"\end")):
            self.take("&")
            parts.append(self.sum())
            if self.next.text not in (",", ";", "&", "otherwise", *CONDITIONAL):
                raise self.unexpected("A `&` is wanted between the value and its condition.")
            comma = self.next.span[0] == self.last.span[1] and _is_number(self.last.text)
            if (
                self.take(",")
                and comma
                and self.next.span[0] == self.last.span[1]
                and _is_number(self.next.text)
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
        return Node("cases", "", tuple(parts), self.since(start))


def _is_d(node: Node) -> bool:
    return (node.args[0] if node.kind == "power" else node) == Node("name", "d")


def _is_differential(node: Node) -> bool:
    """Whether this looks like dx or d^2x. A corner named d has a bracket or a sign after it."""
    return node.kind == "product" and _is_d(node.args[0]) and node.args[1].kind != "sum"


def _check_adjacent(last: Node, factor: Node, before: Token, first: Token, divided: bool) -> None:
    span = spanning(last, factor)
    if divided:
        raise SymfuzzError(
            "this is ambiguous: is the last factor below the line?", r"Use \frac, or brackets.", span
        )
    whole = last.kind == "number" and last.span is not None and last.span[1] - last.span[0] == len(last.text)
    if _is_number(first.text) and _is_number(before.text) and (whole or factor.kind == "number"):
        raise SymfuzzError(
            "two numbers stand side by side", r"Write \cdot between them, or close the gap.", span
        )
    if _is_number(first.text) and last.kind == "name" and factor.kind == "number":
        hint = r"Write \cdot, _ or ^ before the number."
        raise SymfuzzError("a number after a name may be a factor, a subscript or a power", hint, span)
    if (
        whole
        and first.text == r"\frac"
        and factor.kind == "quotient"
        and all(a.kind == "number" for a in factor.args)
    ):
        raise SymfuzzError(*_MIXED_NUMBER, span)
