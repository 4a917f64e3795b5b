"""The tail of a `table` or a `plot`: for K in [8, 10], alpha from 0 to 1 step 0.1 digits 2."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from symfuzz.errors import SymfuzzError
from symfuzz.language.parser import Reader
from symfuzz.language.text import LATEX, STRING
from symfuzz.notation.tree import Node

DIGITS, MOST_DIGITS = 4, 100
_HINT = "Write: for K in [8, 10], or: for alpha from 0 to 1 step 0.1."


def _outside_brackets(text: str, word: str) -> Iterator[tuple[int, str]]:
    """The parts between the occurrences of a word, each with its offset."""
    start = depth = 0
    for match in re.finditer(rf"{LATEX}|{STRING}|(?P<open>[(\[])|(?P<close>[)\]])|(?P<word>{word})", text):
        depth += {"open": 1, "close": -1}.get(match.lastgroup or "", 0)
        if match["word"] and depth == 0:
            yield start, text[start : match.start()]
            start = match.end()
    yield start, text[start:]


def read_ranges(
    text: str, offset: int, reader: Callable[[str, int], Reader]
) -> tuple[Node, dict[str, Node], int]:
    """The formula, the values of each variable, and the digits. A range is a call of `from`."""
    digits = DIGITS
    if tail := re.search(r"\s+digits\s+([0-9]+)\s*$", text):
        text, digits = text[: tail.start()], int(tail[1][:9])
        if digits > MOST_DIGITS:
            raise SymfuzzError(f"a table has at most {MOST_DIGITS} decimals", "Ask for fewer.")
    (_, formula), *rest = _outside_brackets(text, r"\bfor\b")
    ranges: dict[str, Node] = {}
    for at, part in ((start + k, part) for start, whole in rest for k, part in _outside_brackets(whole, ",")):
        pieces = list(_outside_brackets(part, r"\b(?:in|from|to|step)\b"))
        words = [re.findall(r"\w+$", part[:k])[0] for k, _ in pieces[1:]]
        span = offset + at, offset + at + len(part)
        if words not in (["in"], ["from", "to"], ["from", "to", "step"]):
            raise SymfuzzError("this is no range of values", _HINT, span)
        name, *ends = (reader(piece, offset + at + k).formula() for k, piece in pieces)
        if name.kind != "name" or name.text in ranges:
            raise SymfuzzError("a new variable's name is wanted here", _HINT, name.span)
        ranges[name.text] = ends[0] if words == ["in"] else Node("call", "from", tuple(ends), span)
    return reader(formula, offset).formula(), ranges, digits
