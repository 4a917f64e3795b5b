"""Plain formulas, from text to syntax trees."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedInput

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.latex import read_latex
from symfuzz.language.limits import MAX_DEPTH, deep_stack
from symfuzz.language.vocabulary import Vocabulary
from symfuzz.notation.names import SUPERSCRIPTS, analysed, canonical
from symfuzz.notation.spellings import PROSE
from symfuzz.notation.tree import Node, spanning, typed_product

_OPERATORS = {"≤": "<=", "≥": ">=", "≠": "!="}
_KINDS = {"integer", "Integer", "int", "natural", "whole", "real", "even", "odd", "binary"}  # of a variable
_LEADING = {"all", "every", "any", "each", "some", "real", "positive", "that"}  # as in `for all x > 0`
_QUOTED = re.compile(r'"[^"\n]*"|\$\$[^$]+\$\$|\$(?P<name>[^$]+)\$(?P<bracket>\()?')
_RUN_TOGETHER = re.compile(r"^[^\x00-\x7f][A-Za-z]|[₀-₉}][A-Za-z]")
_HINTS = {
    "\\": "Put LaTeX between dollar signs.",
    "{": "Group with round brackets, or put LaTeX between dollar signs.",
    "|": "Write abs(x), or put LaTeX between dollar signs.",
    ";": "Separate arguments by commas, and give a height as height=h.",
    "%": "Write a percentage as a fraction; a comment starts with #.",
    ".": "A decimal point needs a digit after it.",
    ":": 'A label is quoted and comes first: claim "label": …',
    "!": "Write != for unequal, and Gamma(n + 1) for a factorial.",
    "'": 'Quote a label or a text with double quotation marks: "…".',
    "‘": 'Quote a label or a text with double quotation marks: "…".',
    "±": "Write one formula for each sign.",
    "∈": "Write a <= x <= b, or put it between dollar signs.",
    "_": "A name starts with a letter, and a number has no separators.",
    "&": "Join conditions by `and` or by commas.",
}


@cache
def _lark() -> Lark:
    grammar = files("symfuzz.language").joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(
        grammar, parser="lalr", lexer="basic", start=["claim", "tests", "formula"], keep_all_tokens=True
    )


def _parse(text: str, offset: int, start: str) -> Any:
    try:
        return _lark().parse(text, start)
    except UnexpectedCharacters as error:
        at = offset + (error.pos_in_stream or 0)
        hint = _HINTS.get(error.char, "Remove it, or see the language reference for what may be typed.")
        known = f" ({unicodedata.name(error.char, f'U+{ord(error.char):04X}').lower()})"
        cause = f"`{error.char}`{known if not ' ' < error.char <= '~' else ''} has no meaning here"
        raise SymfuzzError(cause, hint, (at, at + 1)) from None
    except UnexpectedInput as error:
        token: Any = getattr(error, "token", None)
        if token is None or token.type == "$END":
            end = offset + len(text.rstrip())
            hint = "Complete it. To go on over several lines, keep a bracket open."
            raise SymfuzzError("the statement ends too early", hint, (end, end + 1)) from None
        hint = "Check for a missing operand, operator or comma before it."
        if token == ",":
            hint = "If this is a decimal comma, write a point."
        elif token.type in ("FOR", "EXPECT", "WITHIN", "AND", "OR", "NOT"):
            hint = (
                f"`{token}` is a reserved word. A claim reads: claim relation for conditions expect verdict."
            )
        raise SymfuzzError(
            f"`{token[:30]}` cannot stand here", hint, (offset + token.start_pos, offset + token.end_pos)
        ) from None


class Reader:
    """Reads the parts of one statement. `functions` names what LaTeX may call."""

    def __init__(
        self, text: str, offset: int, functions: Container[str] = (), doubts: Doubts | None = None
    ) -> None:
        self.offset, self.functions, self.doubts = offset, functions, doubts or Doubts()
        self.marked_calls: dict[int, str] = {}  # each function's name, by where its bracket ends
        self.masked = _QUOTED.sub(self._as_word, text)

    def _as_word(self, quoted: re.Match[str]) -> str:
        """The grammar calls only words, so one stands in for the name in $g^L$(x)."""
        name = analysed(quoted["name"]) if quoted["name"] and quoted["bracket"] else None
        if name is None or not (name.accent or name.label) or str(name) not in self.functions:
            return quoted[0]
        self.marked_calls[quoted.end()] = str(name)
        return " " + "f" * (len(quoted[0]) - 2) + "("

    def formula(self) -> Node:
        with deep_stack():
            return self._checked(_parse(self.masked, self.offset, "formula").children[0])

    def conditions(self) -> list[Node]:
        return self._each(_parse(self.masked, self.offset, "tests"))

    def claim(self) -> tuple[Node, list[Node], Node | None]:
        """The relation, the conditions after `for`, and the word after `expect`."""
        first, *rest = _parse(self.masked, self.offset, "claim").children
        after = {word.type: part for word, part in zip(rest[::2], rest[1::2], strict=True)}
        conditions = self._each(after["FOR"]) if "FOR" in after else []
        return self._checked(first), conditions, self._checked(after["EXPECT"]) if "EXPECT" in after else None

    def _each(self, tests: Any) -> list[Node]:
        return [self._checked(test) for test in tests.children[::2]]

    def _checked(self, parsed: Any) -> Node:
        whole = self._node(parsed, 0)
        stack = [(whole, 0)]
        while stack:
            node, depth = stack.pop()
            if depth > MAX_DEPTH:
                raise self._too_deep(whole.span)
            if node.kind == "pair":
                hint = (
                    "If this is a decimal comma, write a point. A list is [a, "
                    "b], and a triangle tri(a, b, c)."
                )
                raise SymfuzzError("round brackets cannot hold several values", hint, node.span)
            stack += [(arg, depth + 1) for arg in node.args]
        return _equalities(whole)

    def _too_deep(self, span: Span | None) -> SymfuzzError:
        return SymfuzzError(
            f"operations are nested more than {MAX_DEPTH:,} deep", "Name some parts with definitions.", span
        )

    def _span(self, token: Any) -> Span:
        return self.offset + token.start_pos, self.offset + token.end_pos

    def _token(self, token: Token) -> Node:
        span = self._span(token)
        if token.type == "LATEX":
            mark = 1 if token[0] == "$" and token[1] != "$" else 2
            return read_latex(token[mark:-mark], span[0] + mark, self.functions, self.doubts)
        if token.type == "NUMBER":
            return Node("number", str(token), span=span)
        if token.type == "STRING":
            return Node("string", token[1:-1], span=span)
        if token.type == "SUPERSCRIPT":
            digits = Node("number", token.translate(SUPERSCRIPTS).lstrip("-"), span=span)
            return Node("sum", "-", (digits,), span) if token[0] == "⁻" else digits
        if token.type == "CALL" and token.end_pos in self.marked_calls:
            return Node("name", self.marked_calls[token.end_pos], span=(span[0] - 1, span[1]))
        if token.type in ("NAME", "CALL", "ATTRIBUTE"):
            if _RUN_TOGETHER.search(token):
                hint = "Write * between the factors. For one name, write a subscript, as in μ_A."
                raise SymfuzzError(f"`{token.strip('.( ')[:30]}` may be one name or a product", hint, span)
            return Node("name", canonical(token.strip(".( ")), span=span)
        return Node("token", _OPERATORS.get(token, str(token)), span=span)

    def _node(self, parsed: Any, depth: int) -> Node:
        if isinstance(parsed, Token):
            return self._token(parsed)
        if depth > MAX_DEPTH:
            raise self._too_deep((self.offset, self.offset + 1))
        parts = [self._node(child, depth + 1) for child in parsed.children]
        span, operands, words = spanning(*parts), tuple(parts[::2]), [p.text for p in parts[1::2]]
        inside = parts[1].args if len(parts) == 3 else ()
        match parsed.data:
            case "tests":
                return Node("list", "", operands, span)
            case "junction":
                return Node(words[0], "", operands, span)
            case "denial":
                return Node("not", "", (parts[1],), span)
            case "relation":
                return Node("relation", " ".join(words), operands, span)
            case "approx":
                return Node("approx", "", operands, span)
            case "sum":
                first = parsed.children[0]
                if (
                    getattr(first, "data", "") in ("signed", "term")
                    and parts[0].text == "-"
                    and parts[0].kind == "sum"
                ):
                    return Node("sum", "-" + "".join(words), (parts[0].args[0], *operands[1:]), span)
                return Node("sum", "+" + "".join(words), operands, span)
            case "signed":
                return Node("sum", "-", (parts[1],), span) if parts[0].text == "-" else parts[1]
            case "term":
                return self._term(parsed.children, parts)
            case "raised":
                return Node("power", "", (parts[0], parts[-1]), span)
            case "root":
                return Node("call", "sqrt", (parts[1],), span)
            case "attribute":
                return Node("attribute", parts[1].text, (parts[0],), span)
            case "index":
                return Node("index", "", (parts[0], *parts[2].args), span)
            case "list":
                return Node("list", "", inside, span)
            case "group":
                return replace(inside[0], span=span) if len(inside) == 1 else Node("pair", "", inside, span)
        return _call(parts[0].text, inside, span)

    def _check_kind(self, last: Node, word: Node) -> None:
        """As in `n >= 0 integer`, unless the word has a meaning."""
        if word.kind != "name" or word.text not in _KINDS:
            return
        is_apart = last.span and word.span and last.span[1] < word.span[0]
        is_known = isinstance(self.functions, Vocabulary) and self.functions.has_meaning(word.text)
        trailing = rf"(?<=[\w)\]$])\s+{word.text}\s*(?=[,\]]|$|\b(?:and|for|expect)\b)"
        uses = len(re.findall(rf"\b{word.text}\b", self.masked))
        if is_apart and not is_known and uses in (1, len(re.findall(trailing, self.masked))):
            hint = "For an integer n, add the condition whole(n). Any parameter is real."
            self.doubts.refuse(f"`{word.text}` would be multiplied here, as a parameter", hint, word.span)

    def _term(self, parsed: list[Any], parts: list[Node]) -> Node:
        negative = getattr(parsed[0], "data", "") == "signed" and parsed[0].children[0] == "-"
        factors, operator, previous = [parts[0].args[0] if negative else parts[0]], "", parsed[0]
        for child, part in zip(parsed[1:], parts[1:], strict=True):
            if part.kind == "token":
                operator, previous = part.text, None
                continue
            if previous is not None:
                self._check_kind(factors[-1], part)
                _check_adjacent(previous, operator, child, part, factors[-1])
                operator = ""
            if operator == "/":
                top = typed_product(factors)
                factors = [Node("quotient", "", (top, part), spanning(top, part))]
            else:
                factors.append(part)
            previous = child
        whole = typed_product(factors)
        return Node("sum", "-", (whole,), spanning(*parts)) if negative else whole


def _check_adjacent(previous: Any, operator: str, parsed: Any, factor: Node, last: Node) -> None:
    """Refuse a juxtaposition that readers take in different ways."""
    while getattr(previous, "data", "") == "signed":
        previous = previous.children[1]
    kind, span = getattr(previous, "data", ""), spanning(last, factor)
    if factor.kind in ("name", "call") and factor.text.lower() in PROSE:
        hint = "A claim reads: claim relation for conditions expect verdict, in small letters."
        raise SymfuzzError(f"`{factor.text}` would be multiplied here, as a parameter", hint, factor.span)
    if last.kind == "name" and last.text.lower() in _LEADING:
        hint = "Leave it out: a claim is about every value that its conditions allow."
        raise SymfuzzError(f"`{last.text}` would be multiplied here, as a parameter", hint, last.span)
    if getattr(previous, "type", "") == "LATEX" and factor.kind == "number" and not isinstance(parsed, Token):
        hint = "Remove it, or write * before it."
        raise SymfuzzError("this may be a factor or an equation's number", hint, factor.span)
    if operator == "/":
        raise SymfuzzError(
            "this is ambiguous: is the last factor below the line?", "Write (1/2)*x or 1/(2x).", span
        )
    if kind == "root":
        raise SymfuzzError(
            "this is ambiguous: is the last factor under the root?", "Write √(2x) or √2*x.", span
        )
    if kind == "raised" and len(previous.children) == 3:
        raise SymfuzzError(
            "this is ambiguous: is the last factor in the exponent?", "Write x^2*y or x^(2y).", span
        )
    first = parsed.children[0] if getattr(parsed, "data", "") == "raised" else parsed
    if getattr(first, "type", "") in ("NUMBER", "STRING") or getattr(first, "data", "") == "list":
        raise SymfuzzError(
            "an operator is missing before this",
            "Write * for a product, or a comma between arguments.",
            factor.span,
        )


def _call(name: str, args: tuple[Node, ...], span: Span | None) -> Node:
    if name == "cases" and args and args[0].kind == "pair":
        for arg in args:
            if arg.kind != "pair" or len(arg.args) != 2:
                raise bad_branch().at(arg.span)
        return Node("cases", "", tuple(part for arg in args for part in arg.args), span)
    return Node("call", name, tuple(map(_keyword, args)), span)


def bad_branch() -> SymfuzzError:
    cause = "each branch of `cases` is a value and a condition"
    return SymfuzzError(cause, "Write cases((x, x > 0), (0, otherwise)).")


def _keyword(arg: Node) -> Node:
    if arg.kind == "relation" and arg.text == "=" and arg.args[0].kind == "name":
        return Node("keyword", arg.args[0].text, arg.args[1:], arg.span)
    return arg


def _equalities(node: Node) -> Node:
    """Read `=` as `==` wherever it does not give a keyword."""
    if not node.args:
        return node
    text = (
        " ".join("==" if op == "=" else op for op in node.text.split())
        if node.kind == "relation"
        else node.text
    )
    return Node(node.kind, text, tuple(map(_equalities, node.args)), node.span)
