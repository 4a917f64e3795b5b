"""LaTeX from an equation editor, as a person would have typed it.

MathType, Word and their kin add braces and commands that leave no mark on the page. Each step here takes some
away without changing what is printed. Spaces fill the gaps, so that all else keeps its offset.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from math import inf
from operator import methodcaller
from typing import NamedTuple

from symfuzz.notation.names import GREEK, VARIANTS
from symfuzz.notation.spellings import FUNCTIONS

MAX_ROUNDS, MAX_LEAD = 8, 200  # of braces within braces; characters that are looked back over
_GLUE = "\0"  # stands for a while where nothing is printed, not even a space

_WORDS = "|".join([*FUNCTIONS.values(), "log", "max", "min", "sup", "inf", "lim"])
_LARGE = r"sum|prod|int|big(?:oplus|otimes|vee|wedge)"
_OPERATOR = rf"\\(?:{_WORDS}|{_LARGE})(?![A-Za-z])"
_PROSE = r"(?i:otherwise|else(?:where)?|others|if|for|when|where|and|or|s\.\s*t|subject to)"
_UPRIGHT = r"\\(?:rm|text|mathrm|textrm)"
_SCRIPT = r"\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|\w)"
_GREEK = "|".join([*GREEK, *VARIANTS])
_PLAIN = rf"\s*(?:[A-Za-z]|\\(?:{_GREEK}))\s*"
_KERN = r"\\m?kern\s*(-?[\d.]+)\s*(pt|em|mu)"
_HSPACE = r"\\hspace\*?\{\s*(-?\d*\.?\d+)\s*(pt|em|mu|mm|cm|ex)\s*\}"
_POINTS = {"pt": 1.0, "em": 10.0, "mu": 0.55, "mm": 2.85, "cm": 28.5, "ex": 4.3}
_SLASH = r"\\mathord\s*\{\s*\\left\s*/\s*\{\s*\\vphantom(?:(?!\\mathord).)*?\\nulldelimiterspace\s*\}"
_SPELLINGS = {
    r"\\mathrm d(?=\s*[\\A-Za-z^}])": r"{\\rm d}",
    r"(?<=[lcr])@\{(?:\s|\\q?quad|\\[ ,;])*\}": "",
    r"(\\begin\{(?:aligned|gathered)\})\s*\[[tcb]\]|(\\begin\{matrix\*\})\[[lcr]\]": r"\1\2",
    r"(?<=[-+=])\s*\{\}(?=\s*&)|(?<=&)\s*\{\}(?=\s*[-+=])": "",
    r"\\not\s*=": r"\\ne",
    r"\^\{\s*\\prime\s*\\prime\s*\}": "''",
    r"(?<=\\begin\{array\})(?:\s*\[[tcb]\])?\s*\{(?:\*\{\d+\}\{([lcr])\}|([lcr]+))\}": r"{\1\2}",
    rf"\{{\s*{_UPRIGHT}\s*(?:\{{\s*({_WORDS})\s*\}}|\s({_WORDS}))\s*\}}": r"{\\\1\2}",
    rf"(?<![_^])\{{\\rm\s*\{{(\s*{_PROSE}[\s.,]*)\}}\}}": r"\\text{\1}",
    r"\\mathop\s*\{\\rm\s+([A-Za-z]{2,})\}\s*\\nolimits": r"\\operatorname{\1}",
    r"\\text\{([.,]\d+)(\s*[A-Za-z][^{}]*)\}": r"\1\\text{\2}",  # the end of a number, and its unit
    r"(?<=\d)\\text\{(\d+)(\s[^{}]*)\}": r"\1\\text{\2}",
    rf"\\text\{{d\}}(?=\s*\\(?:{_GREEK}))": " d",
    r"\\mathop\s*\{?\s*\\(oplus|otimes|vee|wedge)\s*\}?\s*\\limits": r"\\big\1",
    rf"\\(?:overset|stackrel)\{{\\sim\s*\}}\{{({_PLAIN})\}}": r"\\tilde{\1}",
    rf"\\mathop({_PLAIN})\\limits\s*\^\s*\\sim": r"\\tilde{\1}",
    rf"\\underset\{{\\_\}}\{{({_PLAIN})\}}": r"\\underline{\1}",
    r"\^\{\s*(?:'|\^\{\\prime\s*\})\s*\}": "'",
    r"\\(?:smallint|intop|dint)(?![A-Za-z])": r"\\int",
    r"\\d(sum|prod)(?![A-Za-z])": r"\\\1",
    r"\\lbrack(?![A-Za-z])": "[",
    r"\\rbrack(?![A-Za-z])": "]",
}
_STACKED = (
    rf"\\(under|over)set({_SCRIPT})\s*\{{\s*(?:\\(under|over)set({_SCRIPT})\s*\{{\s*)?"
    rf"(?:\\mathop\s*)?({_OPERATOR}(?:\^{_SCRIPT})?)\s*\}}(?(3)\s*\}})"
)
_FIGURES = re.compile(rf"(\{{)?({_UPRIGHT}\s*)\{{([-+=<>()\[\].,\d\s]+)\}}(?(1)\}})")
# A leader, an arrow, an equation's number or a gap; and in text, a citation or a full stop.
_NO_FIGURES = re.compile(r"--|=>|\(\s*[\d.]+\s*\)|\s\(|^\s*$|^\s\s")
_NO_FIGURES_IN_TEXT = re.compile(rf"{_NO_FIGURES.pattern}|[()\[\]]|\s\s|\.\s")
_WANTS_OPERAND = re.compile(r"(?:^|[-+=<>/,&(\[{]|\\(?:times|cdot|div|approx|[lg]eq?|\\))[\s}]*$")
_UNSEEN = r"(?:[\s{}]|\\[,!])*"
_DOT = rf"(?P<decimal>(?<![_^])(?<![_^]\{{)\d{_UNSEEN}\\centerdot(?={_UNSEEN}\d))|\\centerdot(?![A-Za-z])"

_SIGN = re.compile(r"\\[A-Za-z]+\*?|\\.|\S")
_TAKES_NOTHING = re.compile(
    rf"\\(?:{_GREEK}|[lgn]eq?(?:slant)?|in|approx|cdot|times|div|o(?:plus|minus|times|dot)"
    r"|wedge|vee|q?quad|langle|mathop|\W)\*?"
)
_TAKES_ONE = re.compile(
    rf"\\(?:{_WORDS}|sqrt|(?:wide)?(?:tilde|hat)|bar|(?:over|under)line|rm|(?:text|math|operator)[a-z]*"
    r"|end|label|tag)\*?"
)
_WITH_COLUMNS = re.compile(r"\s*\{(?:array|tabular|alignat|alignedat)\}")
_OPENERS, _CLOSERS = ("(", "[", r"\{", r"\langle", r"\left|"), (")", "]", r"\}", r"\rangle", r"\right")
_AFTER_LARGE = re.compile(rf"\\({_LARGE})(?:\s*\\(?:no)?limits)?(?:\s*[_^]{_SCRIPT}){{2}}\s*$")
_DIFFERENTIAL = re.compile(r"d[\s}]*(?:[A-Za-z]|\\[a-z]+)[\s}]*$")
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
    text = _respelled(text, r"\\.|(?<!\d)%[^\n]*\n", lambda match: "" if match[0][0] == "%" else match[0])
    for _ in range(MAX_ROUNDS):  # one slash may stand in the hidden copy of another
        text = _respelled(text, _SLASH, lambda _: "/")
    text = _respelled(text, rf"(?:\{{{_KERN}\}}\s*)+|{_KERN}", _gap)
    text = _respelled(text, _HSPACE, _narrow_space)
    for pattern, spelling in _SPELLINGS.items():
        text = _respelled(text, pattern, methodcaller("expand", spelling))
    text = _with_plain_figures(text)
    text = _respelled(text, _DOT, lambda dot: dot["decimal"] or r"\cdot")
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
    """A wide one parts two formulas, and a thin one two factors. One between may do either, and stays."""
    lengths = re.findall(_KERN, kerns[0])
    width = sum(_POINTS[unit] * float(size) for size, unit in lengths if re.fullmatch(r"-?\d*\.?\d+", size))
    return r"\quad" if width >= 10 else r"\," if width <= 2 else kerns[0]


def _narrow_space(space: re.Match[str]) -> str:
    width = float(space[1]) * _POINTS[space[2]]
    return r"\," if width <= 2 else r"\;" if width < 5 else space[0]


def _with_scripts(match: re.Match[str]) -> str:
    """An operator with something set under or over it."""
    scripts = (("_" if match[k] == "under" else "^") + match[k + 1] for k in (1, 3) if match[k])
    return match[5] + "".join(scripts)


def _with_plain_figures(text: str) -> str:
    """Digits and signs are upright anyway. A number that was set in several parts becomes one."""
    if _GLUE in text or not _FIGURES.search(text):
        return text
    arguments = {sign.start() for sign, is_argument in _signs(text) if is_argument}

    def unwrapped(match: re.Match[str]) -> str:
        figures, size = match[3], len(match[0])
        lead, rest = text[max(0, match.start() - MAX_LEAD) : match.start()], text[match.end() :][:MAX_LEAD]
        has_gap = re.match(r"\s*\\(q?quad|[ ,;])", rest)
        opens = not lead.strip() and (figures.endswith(" ") or (has_gap and figures[0] == " "))
        is_a_label = opens or (has_gap and figures.endswith(".") and figures[0] != ".")
        stands_apart = "text" in match[2] and re.match(r"\s-?\d", figures) and not _WANTS_OPERAND.search(lead)
        if (
            is_a_label
            or stands_apart
            or (_NO_FIGURES_IN_TEXT if "text" in match[2] else _NO_FIGURES).search(figures)
        ):
            return match[0]
        return f"{{{figures}}}".ljust(size) if match.start() in arguments else figures.ljust(size, _GLUE)

    glued = _FIGURES.sub(unwrapped, text)
    return _respelled(glued, rf"[\d.,{_GLUE}]+", lambda run: run[0].replace(_GLUE, ""))


def _signs(text: str) -> Iterator[tuple[re.Match[str], bool]]:
    """Each, with whether it may start an argument. An unknown command may take all the groups after it."""
    wanted, outer = 0.0, list[float]()
    for sign in _SIGN.finditer(text):
        yield sign, wanted > 0 and sign[0] != "}"
        left = max(wanted - 1, 0)
        if sign[0] == "{":
            outer.append(left)
            wanted = 0
        elif sign[0] == "}":
            wanted = outer.pop() if outer else 0
        else:
            wanted = (0 if left == inf else left) + _arity(sign)


def _arity(sign: re.Match[str]) -> float:
    if _TAKES_NOTHING.fullmatch(sign[0]):
        return 0
    if sign[0] == r"\begin":
        return 2 if _WITH_COLUMNS.match(sign.string, sign.end()) else 1
    if sign[0] in ("_", "^", "]", "√") or _TAKES_ONE.fullmatch(sign[0]):
        return 1
    if sign[0].endswith(("frac", "binom")):
        return 2
    return inf if sign[0].startswith("\\") else 0


def _free_groups(text: str) -> Iterator[Group]:
    signs = list(_signs(text))
    texts = ["", "", *(sign[0] for sign, _ in signs), ""]  # the sign at k stands at k + 2
    opened: list[int] = []
    for k, (sign, _) in enumerate(signs):
        if sign[0] == "{":
            opened.append(k)
        elif sign[0] == "}" and opened:
            opener, is_argument = signs[at := opened.pop()]
            before = r"\left|" if texts[at : at + 2] == [r"\left", "|"] else texts[at + 1]
            if not is_argument:
                yield Group(opener.start(), sign.start(), before, texts[k + 3])


def _is_idle(text: str, group: Group) -> bool:
    """Whether they hold just what other braces or a bracket do, one symbol, or an integrand with its dx."""
    inside = text[group.start + 1 : group.end]
    if (group.before, group.after) == ("{", "}") or _LETTER.fullmatch(inside):
        return True
    if _SCRIPTED.fullmatch(inside) or _ONLY_SIGNS.fullmatch(inside):
        runs_on = group.after in ("_", "^", "'", "!") or (group.after.isdigit() and inside[-1].isdigit())
        return not (runs_on or (inside.startswith(",") and group.before.isdigit()))  # as in 1{,}5
    if re.search(r"\\(?:over|choose|atop)(?![A-Za-z])", inside):
        return False
    if group.before in _OPENERS and group.after in _CLOSERS:
        return True
    large = _AFTER_LARGE.search(text[max(0, group.start - MAX_LEAD) : group.start])
    has_relation = "=" in re.sub(r"\{[^{}]*\}", "", inside)
    whole = f"{inside} {group.after}" if inside.rstrip().endswith("d") and group.after != "d" else inside
    return bool(large and (has_relation or (large[1] == "int" and _DIFFERENTIAL.search(whole))))
