"""LaTeX formulas, as papers print them.

What a token means depends on what came before (`|`, `a(b)`, `\\frac12`), so this is a recursive
descent and not part of the grammar. Whatever has two readings is refused.
"""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.limits import MAX_NESTING
from symfuzz.notation.names import GREEK, canonical
from symfuzz.notation.tree import Node, spanning

_SKIPPED = (
    r"\s+|~|%[^\n]*|\\[,;:! ]|\\(?:tag\*?|label|hspace\*?|phantom)\s*\{[^{}]*\}|\\(?:left|right)\s*\."
    r"|\\(?:begin|end)\s*\{(?:equation|displaymath|align|aligned|split|gather|multline)\*?\}"
    r"|\\(?:q?quad|displaystyle|textstyle|nonumber|notag|limits|[Bb]igg?[lrm]?|rm|bf|it)(?![A-Za-z])"
)
_TOKEN = re.compile(
    rf"(?P<skip>{_SKIPPED})"
    rf"|\\(?:text|textrm|textit|mbox|mathrm|operatorname)\s*\{{(?P<word>[A-Za-z ,.\\_;]*)\}}"
    r"|\\(?P<edge>begin|end)\s*\{(?:d?cases\}|array\}(?:\s*\{[lcr ]*\})?)|\\\\(?:\[[0-9.]+[a-z]+\])?"
    r"|\\(?P<side>left|right)(?![A-Za-z])\s*(?P<fence>\\?[|{}]|\\[lr]?vert|[()\[\]])"
    r"|\\[A-Za-z]+|\\.|[0-9]+(?:\.[0-9]+)?|\.[0-9]+|[<>!=]=|[₀-₉]+|[\s\S]"
)
_SAME = {
    **dict.fromkeys([r"\le", r"\leq", r"\leqslant", r"\leqq", "≤"], "<="),
    **dict.fromkeys([r"\ge", r"\geq", r"\geqslant", r"\geqq", "≥"], ">="),
    **dict.fromkeys([r"\ne", r"\neq", "≠"], "!="),
    **dict.fromkeys([r"\cdot", r"\times", r"\ast"], "*"),
    **dict.fromkeys([r"\dfrac", r"\tfrac", r"\cfrac"], r"\frac"),
    **{"=": "==", r"\lt": "<", r"\gt": ">", r"\div": "/", r"\vert": "|", r"\lvert": "|(", r"\rvert": ")|"},
    **{r"\land": "and", r"\lor": "or", "≈": r"\approx", "√": r"\sqrt", r"\infty": "∞", r"\cr": "\\\\"},
    **{
        r"\varepsilon": "ε",
        r"\varphi": "φ",
        r"\vartheta": "θ",
        r"\varrho": "ρ",
        r"\prime": "'",
        "else": "otherwise",
    },
    **{f"\\{word}": letter for word, letter in GREEK.items()},
}
_FUNCTIONS = {f"\\{name}": name for name in ("exp", "log", "sin", "cos", "tan", "min", "max")}
_FUNCTIONS |= {r"\ln": "log", r"\arctan": "atan", r"\arcsin": "asin", r"\arccos": "acos"}
_FUNCTIONS |= {word[1:]: name for word, name in _FUNCTIONS.items()} | {
    "erf": "erf",
    "Min": "min",
    "Max": "max",
}
_DECORATIONS = {
    f"\\{word}"
    for word in ["mathbf", "tilde", "widetilde", "boldsymbol", "bm", "mathit", "mathrm", "mathcal", "mathsf"]
}
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}"}
_RELATIONS = ("<", "<=", ">", ">=", "==", "!=")
_WORDS = ("and", "or", "if", "for", "when", "otherwise")


class Token(NamedTuple):
    text: str
    span: Span


def read_latex(text: str, offset: int, functions: Container[str] = ()) -> Node:
    """The syntax tree of a formula that starts at an offset of its source."""
    reader = _Reader(_tokens(text, offset), functions)
    node = reader.test()
    if reader.next.text:
        raise reader.unexpected()
    return node


def _tokens(text: str, offset: int) -> list[Token]:
    tokens: list[Token] = []
    rows = 0  # outside cases, & and \\ only lay the formula out
    for match in _TOKEN.finditer(text):
        span, words = (offset + match.start(), offset + match.end()), [match[0]]
        if match["word"] is not None:
            words = re.findall(r"[A-Za-z][A-Za-z_]*", match["word"].replace("\\_", "_"))
        elif match["edge"]:
            words, rows = [f"\\{match['edge']}"], rows + (1 if match["edge"] == "begin" else -1)
            if "array" in match[0] and tokens and tokens[-1].text == "\\{":
                tokens.pop()
        elif match["side"]:
            bar = "|" in match["fence"] or "vert" in match["fence"]
            words = [("|(" if match["side"] == "left" else ")|") if bar else match["fence"]]
        elif match[0].startswith("\\\\"):
            words = ["\\\\"]
        if not match["skip"] and (rows or words not in (["&"], ["\\\\"])):
            tokens += [Token(_SAME.get(word, word), span) for word in words]
    while tokens and tokens[-1].text in (".", ",", ";"):
        tokens.pop()
    return [*tokens, Token("", (offset + len(text), offset + len(text) + 1))][::-1]


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]*\.?[0-9]+", text))


def _is_name(text: str) -> bool:
    return text not in _WORDS and bool(re.fullmatch(r"[A-Za-z][A-Za-z_]*|[Α-Ωα-ωµϕϵ∞]", text))


class _Reader:
    def __init__(self, tokens: list[Token], functions: Container[str]) -> None:
        self.tokens, self.functions = tokens, functions
        self.last = tokens[-1]
        self.open: list[str] = []  # the brackets, bars and integrals that we are inside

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
        text, span = self.next
        if not text:
            return SymfuzzError("the formula ends too early", hint or "Complete it.", span)
        if re.fullmatch(r"\\[A-Za-z]+", text):
            return SymfuzzError(
                f"symfuzz cannot read `{text}` here", hint or "Write this part in the plain language.", span
            )
        comma = "If this is a decimal comma, write a point." * (text == ",")
        return SymfuzzError(
            f"`{text}` cannot stand here", comma or hint or "Check for a missing operand or brace.", span
        )

    def since(self, start: Token) -> Span:
        return start.span[0], self.last.span[1]

    def test(self, word: str = "or") -> Node:
        parts: list[Node] = []
        while not parts or self.take(word):
            parts.append(self.test("and") if word == "or" else self.relation())
        return Node(word, "", tuple(parts), spanning(*parts)) if parts[1:] else parts[0]

    def relation(self) -> Node:
        parts, operators = [self.sum()], []
        if self.take(r"\approx"):
            parts.append(self.sum())
            return Node("approx", "", tuple(parts), spanning(*parts))
        if self.take(r"\in"):
            return self.interval(parts[0])
        while self.take(*_RELATIONS):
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
        return Node("relation", operators, (low, member, high), self.since(opening))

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
        command = bool(re.fullmatch(r"\\[A-Za-z]+", text)) and text not in (r"\end", r"\in", r"\approx")
        return command or text in _CLOSERS or text == "|(" or _is_number(text) or _is_name(text)

    def term(self) -> Node:
        factors, divided = [self.factor()], False
        while True:
            if self.take("*", "/"):
                divided = self.last.text == "/"
                factor = self.signed()
                if divided:
                    top = _product(factors)
                    factors, factor = [], Node("quotient", "", (top, factor), spanning(top, factor))
            elif self.starts_factor():
                first = self.next
                factor = self.factor()
                _check_adjacent(factors[-1], factor, first, divided)
            else:
                return _product(factors)
            factors.append(factor)

    def signed(self) -> Node:
        if self.take("-"):
            start, value = self.last, self.factor()
            return Node("sum", "-", (value,), self.since(start))
        return self.factor()

    def factor(self) -> Node:
        start = self.next
        if len(self.open) > MAX_NESTING:
            raise SymfuzzError(
                f"the formula is nested more than {MAX_NESTING} deep",
                "Name some parts with definitions.",
                start.span,
            )
        self.open.append(self.open[-1] if self.open else "")
        base = self.atom()
        if self.take("²", "³"):
            exponent = Node("number", "2" if self.last.text == "²" else "3", span=self.last.span)
            base = Node("power", "", (base, exponent), self.since(start))
        elif self.take("^"):
            exponent = self.argument(script=True)
            if base.kind == "name" and self.next.text == "_":
                base = replace(base, text=canonical(base.text + self.subscript()))
            base = Node("power", "", (base, exponent), self.since(start))
        self.open.pop()
        return base

    def argument(self, script: bool = False) -> Node:
        """What TeX takes as one argument: a group, or a single character."""
        text, span = self.next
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
        found = [self.test()]
        while self.take(","):
            found.append(self.test())
        self.expect(_CLOSERS[opening])
        self.open.pop()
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
            return Node("quotient", "", (self.argument(), self.argument()), self.since(start))
        if self.take(r"\sqrt"):
            index = self.items()[:1] if self.next.text == "[" else []
            radicand = self.atom() if self.next.text == "(" else self.argument()
            return Node("call", "nth_root" if index else "sqrt", (radicand, *index), self.since(start))
        if self.take(r"\begin"):
            return self.cases(start)
        if self.take(r"\int"):
            return self.integral(start)
        return self.function() if text in _FUNCTIONS else self.named()

    def subscript(self) -> str:
        if re.fullmatch("[₀-₉]+", self.next.text) and self.take():
            return self.last.text
        if not self.take("_"):
            return ""
        start, braced, words = self.last, self.take("{"), list[str]()
        while (braced or not words) and (_is_name(self.next.text) or self.next.text.isdigit()):
            if not braced and self.next.text.isdigit() and len(self.next.text) > 1:
                raise SymfuzzError(
                    "without braces, only the first digit is a subscript",
                    f"Write _{{{self.next.text}}}.",
                    self.next.span,
                )
            self.take()
            words.append(self.last.text)
        if not words or (braced and not self.take("}")):
            raise SymfuzzError(
                "a subscript may hold only letters and digits",
                "Give this quantity a plain name, such as a_{j3}.",
                self.since(start),
            )
        return "_" + "".join(words)

    def name(self) -> str:
        braces = 0
        while self.take(*_DECORATIONS) or (self.last.text in _DECORATIONS and self.take("{")):
            braces += self.last.text == "{"
        if not _is_name(self.next.text):
            raise self.unexpected()
        self.take()
        text = self.last.text
        for level in range(braces + 1):
            if level:
                self.expect("}")
            primes = ""
            while self.take("'"):
                primes += "'"
            text += self.subscript() + primes
            while self.take("'"):
                text += "'"
        return canonical(text)

    def named(self) -> Node:
        start, name = self.next, self.name()
        if self.next.text == "(" and (
            name in self.functions or name == "Gamma" or len(start.text) > 1 and start.text == name
        ):
            return Node("call", name, tuple(self.items()), self.since(start))
        return Node("name", name, span=self.since(start))

    def function(self) -> Node:
        self.take()
        start, name = self.last, _FUNCTIONS[self.last.text]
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
        if self.next.text in _CLOSERS and self.next.text != "{":
            args = self.items()
            doubt = self.next.text == "^"
        else:
            braced = self.next.text == "{"
            args = self.items() if braced and name in ("min", "max") else [self.factor()]
            doubt = self.next.text == "/" or (self.starts_factor() and self.next.text not in _FUNCTIONS)
        if doubt:
            hint = f"Write {start.text}(ab) or ({start.text} a)b."
            raise SymfuzzError(
                f"it is not certain how far `{start.text}` reaches", hint, (start.span[0], self.next.span[1])
            )
        node = Node("call", name, tuple(args), self.since(start))
        if base is not None:
            node = Node("quotient", "", (node, Node("call", "log", (base,), base.span)), node.span)
        return node if power is None else Node("power", "", (node, power), node.span)

    def integral(self, start: Token) -> Node:
        self.expect("_")
        low = self.argument(script=True)
        self.expect("^")
        high = self.argument(script=True)
        self.open.append(r"\int")
        body = self.sum()
        self.open.pop()
        self.expect("d")
        variable = Node("name", self.name(), span=self.last.span)
        return Node("call", "integral", (body, variable, low, high), self.since(start))

    def cases(self, start: Token) -> Node:
        parts: list[Node] = []
        self.open.append("{")
        while not (parts and self.take(r"\end")):
            parts.append(self.sum())
            self.take(",", ";")
            self.expect("&")
            while self.take("if", "for", "when", "&"):
                pass
            parts.append(
                Node("name", "otherwise", span=self.last.span) if self.take("otherwise") else self.test()
            )
            if self.take(",", ".", ";") and self.next.text not in ("\\\\", r"\end"):
                raise SymfuzzError(
                    "a comma between conditions may mean `and` or `or`",
                    r"Write \text{ and } or \text{ or }.",
                    self.last.span,
                )
            if self.next.text != r"\end":
                self.expect("\\\\")
        self.open.pop()
        return Node("cases", "", tuple(parts), self.since(start))


def _product(factors: list[Node]) -> Node:
    return Node("product", "", tuple(factors), spanning(*factors)) if factors[1:] else factors[0]


def _check_adjacent(last: Node, factor: Node, first: Token, divided: bool) -> None:
    span = spanning(last, factor)
    if divided:
        raise SymfuzzError(
            "this is ambiguous: is the last factor below the line?", r"Use \frac, or brackets.", span
        )
    whole = last.kind == "number" and last.span is not None and last.span[1] - last.span[0] == len(last.text)
    if whole and _is_number(first.text):
        raise SymfuzzError(
            "two numbers stand side by side", r"Write \cdot between them, or close the gap.", span
        )
    if (
        whole
        and first.text == r"\frac"
        and factor.kind == "quotient"
        and all(a.kind == "number" for a in factor.args)
    ):
        raise SymfuzzError(
            "this may be a product or a mixed number", r"Write \cdot or + before the fraction.", span
        )
