"""LaTeX from an equation editor, as a person would have typed it.

MathType, Word and their kin add braces and commands that leave no mark on the page. Each step here takes some
away without changing what is printed. Spaces fill the gaps, so that all else keeps its offset.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from operator import methodcaller
from typing import NamedTuple

from symfuzz.notation.names import GREEK
from symfuzz.notation.spellings import FUNCTIONS

MAX_ROUNDS, MAX_LEAD = 8, 200  # of braces within braces; characters that are looked back over
_GLUE = "\0"  # stands for a while where nothing is printed, not even a space

_WORDS = "|".join([*FUNCTIONS.values(), "log", "max", "min", "sup", "inf", "lim"])
_LARGE = r"sum|prod|int|big(?:oplus|otimes|vee|wedge)"
_OPERATOR = rf"\\(?:{_WORDS}|{_LARGE})(?![A-Za-z])"
_PROSE = r"(?i:otherwise|else(?:where)?|others|if|for|when|where|and|or|s\.\s*t|subject to)"
_UPRIGHT = r"\\(?:rm|text|mathrm|textrm)"
_SCRIPT = r"\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|\w)"
_PLAIN = rf"\s*(?:[A-Za-z]|\\(?:{'|'.join(GREEK)}|var[a-z]+))\s*"
_KERN = r"\\m?kern\s*(-?[\d.]+)\s*(pt|em|mu)"
_SLASH = r"\\mathord\s*\{\s*\\left\s*/\s*\{\s*\\vphantom(?:(?!\\mathord).)*?\\nulldelimiterspace\s*\}"
_SPELLINGS = {
    r"(?<=\\begin\{array\})(?:\s*\[[tcb]\])?\s*\{(?:\*\{\d+\}\{([lcr])\}|([lcr]+))\}": r"{\1\2}",
    rf"\{{\s*{_UPRIGHT}\s*(?:\{{\s*({_WORDS})\s*\}}|\s({_WORDS}))\s*\}}": r"{\\\1\2}",
    rf"(?<![_^])\{{\\rm\s*\{{(\s*{_PROSE}[\s.,]*)\}}\}}": r"\\text{\1}",
    r"\\mathop\s*\{\\rm\s+([A-Za-z]{2,})\}\s*\\nolimits": r"\\operatorname{\1}",
    r"\\text\{([.,]\d+)(\s*[A-Za-z][^{}]*)\}": r"\1\\text{\2}",  # the end of a number, and its unit
    r"(?<=\d)\\text\{(\d+)(\s[^{}]*)\}": r"\1\\text{\2}",
    rf"\\text\{{d\}}(?=\s*\\(?:{'|'.join(GREEK)}))": " d",
    r"\\mathop\s*\{?\s*\\(oplus|otimes|vee|wedge)\s*\}?\s*\\limits": r"\\big\1",
    rf"\\(?:overset|stackrel)\{{\\sim\s*\}}\{{({_PLAIN})\}}": r"\\tilde{\1}",
    rf"\\mathop({_PLAIN})\\limits\s*\^\s*\\sim": r"\\tilde{\1}",
    rf"\\underset\{{\\_\}}\{{({_PLAIN})\}}": r"\\underline{\1}",
    r"\^\{\s*(?:'|\^\{\\prime\s*\})\s*\}": "'",
    r"\\(?:smallint|intop|dint)(?![A-Za-z])": r"\\int",
    r"\\d(sum|prod)(?![A-Za-z])": r"\\\1",
    r"\\centerdot(?![A-Za-z])": r"\\cdot",
    r"\\lbrack(?![A-Za-z])": "[",
    r"\\rbrack(?![A-Za-z])": "]",
}
_STACKED = (
    rf"\\(under|over)set({_SCRIPT})\s*\{{\s*(?:\\(under|over)set({_SCRIPT})\s*\{{\s*)?"
    rf"(?:\\mathop\s*)?({_OPERATOR}(?:\^{_SCRIPT})?)\s*\}}(?(3)\s*\}})"
)
_FIGURES = re.compile(rf"(\{{)?({_UPRIGHT}\s*)\{{([-+=<>()\[\].,\d\s]+)\}}(?(1)\}})")
_NO_FIGURES = re.compile(r"--|\(\s*[\d.]+\s*\)|^\s*$|\S\s\s|\s\s\S")  # a leader, an equation's number, a gap

_SIGN = re.compile(r"\\[A-Za-z]+\*?|\\.|\S")
_TAKES_NOTHING = re.compile(
    rf"\\(?:{'|'.join(GREEK)}|var[a-z]+|[lgn]eq?(?:slant)?|in|approx|cdot|times|div|o(?:plus|minus|times|dot)"
    r"|wedge|vee|q?quad|langle|mathop|\W)\*?"
)
_TAKES_ONE = re.compile(
    rf"\\(?:{_WORDS}|sqrt|(?:wide)?(?:tilde|hat)|bar|(?:over|under)line|rm|(?:text|math|operator)[a-z]*"
    r"|end|label|tag)\*?"
)
_WITH_COLUMNS = ("array", "tabular", "alignat", "alignedat")
_OPENERS, _CLOSERS = ("(", "[", r"\{", r"\langle", r"\left|"), (")", "]", r"\}", r"\rangle", r"\right")
_AFTER_LARGE = re.compile(rf"\\({_LARGE})(?:\s*\\(?:no)?limits)?(?:\s*[_^]{_SCRIPT}){{2}}\s*$")
_DIFFERENTIAL = re.compile(r"d[\s}]*(?:[A-Za-z]|\\[a-z]+)?[\s}]*$")
_ONLY_SIGNS = re.compile(r"(?:[-+=<>,\s]|\\[ ,;]|\\quad|\\displaystyle|\\text\{\s*\})+")
_ACCENT = r"\s*\\(?:(?:wide)?(?:tilde|hat)|bar|(?:over|under)line)"
_LETTER = re.compile(rf"{_PLAIN}|\s*{_OPERATOR}\s*|{_ACCENT}(?:{_PLAIN}|\s*\{{{_PLAIN}\}}\s*)")
_SCRIPTED = re.compile(rf"(?:\\displaystyle)?(?:{_LETTER.pattern})(?:\\limits)?(?:[_^]{_SCRIPT}\s*){{1,2}}")


class Group(NamedTuple):
    """A pair of braces that is no argument, with the signs on either side."""

    start: int
    end: int  # the place of the closing brace
    before: str
    after: str


def as_typed(text: str) -> str:
    text = _respelled(text, r"\\.|%[^\n]*\n", lambda match: "" if match[0][0] == "%" else match[0])
    for _ in range(MAX_ROUNDS):  # one slash may stand in the hidden copy of another
        text = _respelled(text, _SLASH, lambda _: "/")
    text = _respelled(text, rf"(?:\{{{_KERN}\}}\s*)+|{_KERN}", _gap)
    for pattern, spelling in _SPELLINGS.items():
        text = _respelled(text, pattern, methodcaller("expand", spelling))
    text = _with_plain_figures(text)
    for _ in range(MAX_ROUNDS):
        if not (idle := [group for group in _free_groups(text) if _is_idle(text, group)]):
            break
        letters = list(text)
        for group in idle:
            letters[group.start] = letters[group.end] = " "
        text = "".join(letters)
    return _respelled(text, _STACKED, _with_scripts)


def _respelled(text: str, pattern: str, spelled: Callable[[re.Match[str]], str]) -> str:
    return re.sub(pattern, lambda match: spelled(match).ljust(len(match[0])), text, flags=re.DOTALL)


def _gap(kerns: re.Match[str]) -> str:
    """A wide one may part two formulas."""
    points = {"pt": 1.0, "em": 10.0, "mu": 0.55}
    lengths = re.findall(_KERN, kerns[0])
    width = sum(points[unit] * float(size) for size, unit in lengths if re.fullmatch(r"-?\d*\.?\d+", size))
    return r"\quad" if width > 3 else r"\,"


def _with_scripts(match: re.Match[str]) -> str:
    """An operator with something set under or over it."""
    scripts = (("_" if match[k] == "under" else "^") + match[k + 1] for k in (1, 3) if match[k])
    return match[5] + "".join(scripts)


def _with_plain_figures(text: str) -> str:
    """Digits and signs are upright anyway. A number that was set in several parts becomes one."""
    if _GLUE in text:
        return text
    free = {group.start for group in _free_groups(text)}

    def unwrapped(match: re.Match[str]) -> str:
        start, figures = match.start(), match[3]
        is_a_label = re.match(r"\s*\\q?quad", text[match.end() : match.end() + 20]) and figures.endswith(".")
        if is_a_label or _NO_FIGURES.search(figures if "text" in match[2] else figures.strip()):
            return match[0]
        follows_a_sign = re.search(r"(?:[_^]|frac|binom|sqrt)\s*$", text[max(0, start - MAX_LEAD) : start])
        is_an_argument = start not in free if match[1] else follows_a_sign
        return (
            f"{{{figures}}}".ljust(len(match[0])) if is_an_argument else figures.ljust(len(match[0]), _GLUE)
        )

    return _respelled(
        _FIGURES.sub(unwrapped, text), rf"[\d.,{_GLUE}]+", lambda run: run[0].replace(_GLUE, "")
    )


def _free_groups(text: str) -> Iterator[Group]:
    signs = list(_SIGN.finditer(text))
    texts = ["", "", *(sign[0] for sign in signs), ""]
    opened: list[tuple[int, bool]] = []
    wants_another = False  # as after the numerator of a fraction
    for k, sign in enumerate(signs):
        earlier, before, after = texts[k], texts[k + 1], texts[k + 3]
        if sign[0] == "{":
            follows_lone = before.isalnum() and earlier.endswith(("frac", "binom"))  # as in \frac1{2}
            opened.append(
                (k, before in ("_", "^", "]") or _takes_some(before) or wants_another or follows_lone)
            )
        wants_another = False
        if sign[0] == "}" and opened:
            at, is_argument = opened.pop()
            owner = r"\left|" if texts[at : at + 2] == [r"\left", "|"] else texts[at + 1]
            wants_another = is_argument and _takes_some(owner) and not _TAKES_ONE.fullmatch(owner)
            wants_another &= owner != r"\begin" or "".join(texts[at + 3 : k + 2]) in _WITH_COLUMNS
            if not is_argument:
                yield Group(signs[at].start(), sign.start(), owner, after)


def _takes_some(sign: str) -> bool:
    """Whether it may be a command with arguments."""
    return sign.startswith("\\") and not _TAKES_NOTHING.fullmatch(sign)


def _is_idle(text: str, group: Group) -> bool:
    """Whether they hold just what other braces or a bracket do, one symbol, or an integrand with its dx."""
    inside = text[group.start + 1 : group.end]
    if (group.before, group.after) == ("{", "}") or _LETTER.fullmatch(inside):
        return True
    if _SCRIPTED.fullmatch(inside) or _ONLY_SIGNS.fullmatch(inside):
        runs_on = group.after in ("_", "^", "'", "!") or (group.after.isdigit() and inside[-1].isdigit())
        return inside != "," and not runs_on  # 1{,}5 is one number
    if re.search(r"\\(?:over|choose|atop)(?![A-Za-z])", inside):
        return False
    if group.before in _OPENERS and group.after in _CLOSERS:
        return True
    large = _AFTER_LARGE.search(text[max(0, group.start - MAX_LEAD) : group.start])
    has_relation = "=" in re.sub(r"\{[^{}]*\}", "", inside)
    return bool(large and (has_relation or (large[1] == "int" and _DIFFERENTIAL.search(inside))))
