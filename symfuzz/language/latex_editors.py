"""LaTeX from an equation editor, as a person would have typed it.

MathType and its kin add braces and commands that leave no mark on the page. Each step here takes some away
without changing what is printed, and keeps every other character at its offset.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from operator import methodcaller
from typing import NamedTuple

from symfuzz.notation.names import GREEK
from symfuzz.notation.spellings import FUNCTIONS

_WORDS = "|".join([*FUNCTIONS.values(), "log", "max", "min", "sup", "inf", "lim"])
_OPERATORS = rf"\\(?:{_WORDS}|sum|prod|int|big(?:oplus|otimes|vee|wedge))(?![A-Za-z])"
_PROSE = r"(?i:otherwise|else(?:where)?|others|if|for|when|where|and|or|s\.\s*t|subject to)"
_UPRIGHT = r"\\(?:rm|text|mathrm|textrm)"
_LENGTH = r"\s*-?[\d.]+\s*(?:pt|em|mu)"
_FIGURES = rf"(?:\{{{_UPRIGHT}\s*\{{[\d.]+\}}\}}|{_UPRIGHT}\{{[\d.]+\}})"
_NUMBER = rf"(?:(?<![\w^{{.])\d[\d.]*|{_FIGURES}){_FIGURES}+"
_SLASH = r"\\mathord\s*\{\s*\\left\s*/\s*\{\s*\\vphantom(?:(?!\\mathord).)*?\\nulldelimiterspace\s*\}"
_SPELLINGS = {
    rf"\{{\s*{_UPRIGHT}\s*(?:\{{\s*({_WORDS})\s*\}}|\s({_WORDS}))\s*\}}": r"{\\\1\2}",
    rf"(?<![_^])\{{\\rm\s*\{{(\s*(?:{_PROSE})[\s.,]*)\}}\}}": r"\\text{\1}",
    rf"{_UPRIGHT}(?=\s*\{{[\s\d.]*[-+=<>\d][-+=<>\s\d.]*\}})": "",
    rf"\\m?kern{_LENGTH}": r"\\,",
    r"\\smallint(?![A-Za-z])": r"\\int",
    r"\\centerdot(?![A-Za-z])": r"\\cdot",
}
_SIGN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_OF_TWO = re.compile(r"\\(?:[dtc]?frac|[dt]?binom|overset|underset|stackrel|begin)")
_TAKES_NOTHING = re.compile(
    rf"\\(?:{'|'.join(GREEK)}|var[a-z]+|[lgn]eq?(?:slant)?|in|approx|cdot|times|o(?:plus|minus|times|dot)"
    r"|wedge|vee|q?quad|langle|mathop|\W)"
)
_OPENERS, _CLOSERS = ("(", "[", r"\{", r"\langle"), (")", "]", r"\}", r"\rangle", r"\right")
_SCRIPT = r"\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|\w)"
_INTEGRAL = re.compile(rf"\\int(?:\s*\\(?:no)?limits)?(?:\s*[_^]{_SCRIPT}){{2}}\s*$")
_DIFFERENTIAL = re.compile(r"d[\s}]*(?:[A-Za-z]|\\[a-z]+)[\s}]*$")
_ONLY_SIGNS = re.compile(r"(?:[-+=<>,\s]|\\[ ,;]|\\text\{\s*\})+")
_PLAIN = rf"\s*(?:[A-Za-z]|\\(?:{'|'.join(GREEK)}|var[a-z]+))\s*"
_LETTER = re.compile(
    rf"{_PLAIN}|\s*{_OPERATORS}\s*|\s*\\(?:(?:wide)?(?:tilde|hat)|bar|(?:over|under)line)(?:{_PLAIN}|\s*\{{{_PLAIN}\}}\s*)"
)
_SCRIPTED = re.compile(rf"(?:{_LETTER.pattern})(?:[_^]{_SCRIPT}\s*){{1,2}}")
_STACKED = re.compile(
    rf"(\\(?:under|over)set)({_SCRIPT})\s*\{{\s*(?:(\\(?:under|over)set)({_SCRIPT})\s*\{{\s*)?"
    rf"(?:\\mathop\s*)?({_OPERATORS})\s*\}}(?(3)\s*\}})"
)
MAX_ROUNDS, MAX_LEAD = 8, 200  # of braces within braces; characters that are looked back over


class Group(NamedTuple):
    """A pair of braces that is no argument, with the signs on either side."""

    start: int
    end: int  # the place of the closing brace
    before: str
    after: str


def as_typed(text: str) -> str:
    for _ in range(MAX_ROUNDS):  # one slash may stand in the hidden copy of another
        text = _respelled(text, _SLASH, lambda _: "/")
    text = _respelled(text, _NUMBER, partial(_joined_figures, {group.start for group in _free_groups(text)}))
    for pattern, spelling in _SPELLINGS.items():
        text = _respelled(text, pattern, methodcaller("expand", spelling))
    for _ in range(MAX_ROUNDS):
        if not (idle := [group for group in _free_groups(text) if _is_idle(text, group)]):
            break
        text = _without(text, idle)
    return _STACKED.sub(_with_scripts, text)


def _respelled(text: str, pattern: str, spelled: Callable[[re.Match[str]], str]) -> str:
    return re.sub(pattern, lambda match: spelled(match).ljust(len(match[0])), text, flags=re.DOTALL)


def _joined_figures(free: set[int], match: re.Match[str]) -> str:
    """Of a number that was set in parts. If the first part is an argument, they are several."""
    text, start = match.string, match.start()
    lead = text[max(0, start - MAX_LEAD) : start]
    follows_a_sign = re.search(r"(?:[_^]|\\[dtc]?(?:frac|binom|sqrt))\s*$", lead)
    is_an_argument = follows_a_sign or (text[start] == "{" and start not in free)
    return match[0] if is_an_argument else re.sub(r"[^\d.]", "", match[0])


def _with_scripts(match: re.Match[str]) -> str:
    """An operator with something set under or over it."""
    letters, start = list(" " * len(match[0])), match.start()
    for k in (k for k in (1, 3) if match[k]):
        script = ("_" if match[k] == r"\underset" else "^") + match[k + 1]
        letters[match.end(k) - 1 - start : match.end(k + 1) - start] = script
    if len(match[5]) >= len(match[1]):
        return match[0]
    return match[5] + "".join(letters[len(match[5]) :])


def _free_groups(text: str) -> Iterator[Group]:
    signs = list(_SIGN.finditer(text))
    texts = ["", *(sign[0] for sign in signs), ""]
    opened: list[tuple[int, bool]] = []
    wants_another = False  # as after the numerator of a fraction
    for k, sign in enumerate(signs):
        before = texts[k]
        if sign[0] == "{":
            is_command = before.startswith("\\") and not _TAKES_NOTHING.fullmatch(before)
            follows_lone = _OF_TWO.fullmatch(texts[k - 1]) if k and before != "{" else None  # as in \frac1{2}
            opened.append(
                (k, bool(before in "_^]" and before or is_command or wants_another or follows_lone))
            )
        wants_another = False
        if sign[0] == "}" and opened:
            at, is_argument = opened.pop()
            wants_another = _OF_TWO.fullmatch(texts[at]) is not None
            if not is_argument:
                bar = r"\left|" if texts[at] == "|" and texts[at - 1] == r"\left" else ""
                yield Group(signs[at].start(), sign.start(), bar or texts[at], texts[k + 2])


def _without(text: str, groups: list[Group]) -> str:
    letters = list(text)
    for group in groups:
        letters[group.start] = letters[group.end] = " "
    return "".join(letters)


def _is_idle(text: str, group: Group) -> bool:
    """Whether they hold just what other braces or a bracket do, one symbol, or an integrand with its dx."""
    inside = text[group.start + 1 : group.end]
    has_scripts = group.after in ("_", "^", "'")
    if (group.before, group.after) == ("{", "}") or _LETTER.fullmatch(inside):
        return True
    if _SCRIPTED.fullmatch(inside) or _ONLY_SIGNS.fullmatch(inside):
        return inside != "," and not has_scripts  # 1{,}5 is one number
    if re.search(r"\\(?:over|choose|atop)(?![A-Za-z])", inside):
        return False
    if group.before in (*_OPENERS, r"\left|") and group.after in _CLOSERS:
        return True
    lead = text[max(0, group.start - MAX_LEAD) : group.start]
    return bool(_DIFFERENTIAL.search(inside) and _INTEGRAL.search(lead))
