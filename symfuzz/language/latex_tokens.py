"""The tokens of a LaTeX formula, with what only lays it out taken away."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.latex_editors import as_typed
from symfuzz.language.vocabulary import Vocabulary
from symfuzz.notation import spellings
from symfuzz.notation.names import GREEK, SUPERSCRIPTS

RELATIONS = ("<", "<=", ">", ">=", "==", "!=")
OPERATORS = ("+", "-", "*", "/")
CONDITIONAL = ("if", "for", "when")
WORDS = ("and", "or", "otherwise", *CONDITIONAL)
ROW = "\\\\"
FUNCTIONS = {word: name for name, word in spellings.FUNCTIONS.items()}
FUNCTIONS |= {"log": "log", "ln": "ln", "min": "min", "max": "max", "Min": "min", "Max": "max"}
FUNCTIONS |= {f"\\{word}": name for word, name in FUNCTIONS.items()}

UNKNOWN_FUNCTIONS = (
    "sgn",
    "sign",
    "sec",
    "csc",
    "cot",
    "var",
    "cov",
    "tr",
    "det",
    "lg",
    "tg",
    "ctg",
    "arctg",
    "sh",
    "ch",
)

_SKIPPED = (
    r"\s+|%[^\n]*\n|\\math(?:open|close)\{\}|\\[,:!>]|\\(?:tag\*?|label|[hv]?phantom)\s*\{[^{}]*\}|\\(?:left|right)\s*\."
    r"|\\(?:displaystyle|textstyle|nonumber|notag|(?:no)?limits|[Bb]igg?[lrm]?|rm|bf|it|thinspace"
    r"|hfill(?!\s*\([0-9])"
    r"|mathop|boxed|(?:neg)?(?:med|thick|thin)space|mathstrut|allowbreak|middle|scriptstyle)(?![A-Za-z])"
)
_UNITS = r"pt|mm|cm|em|ex|in|bp|pc|mu|\\jot|\\[a-z]+skip[a-z]*"
_AFTER_RM = re.compile(r"\\rm[\s{]*$")
_THIN_SPACES = re.compile(r"(?:\\[,:]\s*){3}")
_TOKEN = re.compile(
    rf"(?P<skip>{_SKIPPED})|(?P<space>~|\\[;\s]|\\(?:en|nobreak)?space(?![A-Za-z]))"
    r"|(?P<wide>\\q?quad(?![A-Za-z])|\\hspace\*?\{[^{}]*\}|\\hfill(?![A-Za-z]))"
    r"|\\(?:text(?:rm|it|normal)?|mbox|mathrm|operatorname\*?)\s*"
    r"\{(?P<words>(?:[A-Za-z\s,.;~]|\\[_ ,;]|_)*)\}"
    r"|\\(?P<edge>begin|end)\s*\{(?:(?P<array>array)\}(?:\s*\{(?:[lcr @*]|\{[0-9lcr]*\})*\})?"
    r"|(?P<block>d?cases|matrix|equation|displaymath|align|"
    r"aligned|eqnarray|split|gather|gathered|multline)\*?\})"
    r"|(?P<row>\\\\\*?(?:\[[0-9.]+[a-z]+\]|\s*\[\s*[-+]?[0-9.]*\s*(?:" + _UNITS + r")\s*\])?)"
    r"|\\(?P<side>left|right)(?![A-Za-z])\s*(?P<fence>\\?[|{}]|\\[A-Za-z]+|[()\[\]])"
    r"|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<percent>%[^\n]*)"
    r"|(?P<letters>[A-Za-z]{2,})|(?P<prime>\^\s*(?:\\prime|\{\s*\\prime\s*\}))"
    r"|\\[A-Za-z]+|\\.|[0-9]+(?:\.[0-9]+)?|\.[0-9]+|[<>!=]=|[₀-₉]+|[\s\S]"
)
_SAME = {
    **dict.fromkeys([r"\le", r"\leq", r"\leqslant", r"\leqq", "≤"], "<="),
    **dict.fromkeys([r"\ge", r"\geq", r"\geqslant", r"\geqq", "≥"], ">="),
    **dict.fromkeys([r"\ne", r"\neq", "≠"], "!="),
    **dict.fromkeys([r"\cdot", r"\times", r"\ast", r"\bullet"], "*"),
    **dict.fromkeys([r"\dfrac", r"\tfrac", r"\cfrac"], r"\frac"),
    **dict.fromkeys(["else", "elsewhere", "others", "Otherwise"], "otherwise"),
    **{"=": "==", r"\lt": "<", r"\gt": ">", r"\div": "/", r"\vert": "|", r"\lvert": "|(", r"\rvert": ")|"},
    **{r"\land": "and", r"\lor": "or", "≈": r"\approx", "∈": r"\in", "∉": r"\notin", r"\infty": "∞"},
    **{r"\lbrace": r"\{", r"\rbrace": r"\}", r"\cr": ROW, "If": "if"},
    **dict.fromkeys([r"\dots", r"\ldots", r"\dotsb", r"\dotsc", "…", "⋯"], r"\cdots"),
    **dict.fromkeys([r"\rightarrow", r"\longrightarrow", "→"], r"\to"),
    "⊕": r"\oplus",
    "⊖": r"\ominus",
    "⊗": r"\otimes",
    "⊙": r"\odot",
    "⊘": r"\oslash",
    "∑": r"\sum",
    "∏": r"\prod",
    **{"∧": r"\wedge", "∨": r"\vee", "⟨": r"\langle", "⟩": r"\rangle", r"\ell": "l", r"\star": "*"},
    **dict.fromkeys([r"\Vert", r"\lVert", r"\rVert", "‖"], r"\|"),
    **{r"\dbinom": r"\binom", r"\tbinom": r"\binom"},
    **{r"\varepsilon": "ε", r"\varphi": "φ", r"\vartheta": "θ", r"\varrho": "ρ", r"\widetilde": r"\tilde"},
    **{f"\\{word}": letter for word, letter in GREEK.items()},
}
_CIRCLED = {
    r"\wedge": r"\wedge",
    r"\vee": r"\vee",
    "+": r"\oplus",
    "-": r"\ominus",
    "*": r"\otimes",
    "/": r"\oslash",
}
_COLUMN = re.compile(
    r"[(\[][\s{]*\\begin\{(?:matrix\}|array\}\s*\{c\})(?:(?!\\begin|\\end)[^&])*?[^-+\s]\s*\\\\\s*\{?\s*-"
)
_EXPONENT = re.compile(r"(?<![\w.^])(?:(?:1|[0-9]*\.[0-9]+)[eE][-+]|[0-9]+[eE])[0-9]+")
_LIKE_EXPONENT = re.compile(r"(?<![\w.^])[0-9]*\.?[0-9]+[eE](?P<sign>[-+])?[0-9]+")  # as 25e-3 and 1.5e3 are
_FACTOR_OR_LABEL = "this may be a factor or an equation's number", r"Remove it, or write \cdot before it."
_POWER_OF_TEN = r"Write \times 10^{…} for a power of ten. For Euler's number, put a space after the e."
# Typed without a backslash, these would be products of their letters, which nobody means.
_COMMANDS = {*FUNCTIONS, "sqrt", "frac", "abs", "atan", "cot", "cdot", "infty", "pi"}
_COMMANDS |= {word for word in GREEK if len(word) > 2}


class Token(NamedTuple):
    text: str
    span: Span
    gap: int = 0  # the width of the space before it; a \quad is WIDE
    times: str = ""  # which sign for a product or a quotient was typed, if it was a command
    is_upright: bool = False
    is_double: bool = False  # of a bar after \left or \right


MAX_LABEL = 8  # tokens of an equation's number, with the one before it
WIDE, PUNCTUATED = 2, 1000  # gaps; the second has a comma or a semicolon of the text in it


def tokens_of(text: str, offset: int, functions: Vocabulary, doubts: Doubts) -> list[Token]:
    """The tokens of a formula that starts at an offset of its source."""
    for sign in re.finditer(r"(?<=[^\s\\])!=", text):
        cause = "`!=` may be a factorial and an equals sign, or mean unequal"
        doubts.refuse(cause, r"Write `! =` or \neq.", (offset + sign.start(), offset + sign.end()))
    for script in re.finditer(
        r"(?<!\\)(\\[,;: ]|~)\s*\^\s*(\{[^{}]*\}|\\[a-z]+\b|\w)\s*([A-Z(]|\\(sqrt|tilde|left))", text
    ):
        cause = "after a space, this superscript may belong to what follows"
        doubts.refuse(
            cause,
            r"Close the gap or, for a cut, write A_\alpha.",
            (offset + script.start(), offset + script.end()),
        )
    text = as_typed(text)
    for column in _COLUMN.finditer(text):
        span = offset + column.start(), offset + column.end()
        doubts.refuse(
            "this may be a vector, or one formula in several rows", "Write a list, as [a, b].", span
        )
    for number in _LIKE_EXPONENT.finditer(text):
        span = offset + number.start(), offset + number.end()
        if number["sign"]:
            doubts.warnings[span] = (
                rf"`{number[0][:30]}` is not one number in LaTeX; for that, write \times 10^{{…}}"
            )
        else:
            doubts.refuse(f"in LaTeX, `{number[0][:30]}` is not one number", _POWER_OF_TEN, span)
    tokens = _single_line(_unwrapped(_with_cases(list(_scanned(text, offset, functions)))))
    tokens = _without_stop(_merged(tokens, functions))
    for digits, e, minus, power in zip(tokens, tokens[1:], tokens[2:], tokens[3:], strict=False):
        if digits.text[-1].isdigit() and e.text in "eE" and minus.text in "+-" and power.text.isdigit():
            if re.match("0[0-9]", power.text) or (e.is_upright and "." in digits.text):
                doubts.refuse(
                    "in LaTeX, this is not one number", _POWER_OF_TEN, (digits.span[0], power.span[1])
                )
    start = max((index for index, token in enumerate(tokens) if token.text == "("), default=0)
    if re.fullmatch(r"\([1-9][0-9.]*[a-z]?\)", "".join(token.text for token in tokens[start:])):
        if start and tokens[start].gap >= WIDE and tokens[start - 1].text not in (*OPERATORS, *RELATIONS):
            if tokens[-2].text.isalpha():
                raise SymfuzzError(*_FACTOR_OR_LABEL, tokens[start].span)
            tokens = _without_stop(tokens[:start])  # the equation's number
        elif (
            start
            and tokens[start].gap
            and _may_end_a_formula(tokens[start - 1].text, functions)
            and ("." not in tokens[-2].text or not functions.is_lenient)
        ):
            doubts.refuse(*_FACTOR_OR_LABEL, tokens[start].span)
    elif (label := _last_bracket(tokens)) and label.gap >= WIDE:
        doubts.refuse(*_FACTOR_OR_LABEL, label.span)
    return tokens


def _last_bracket(tokens: list[Token]) -> Token | None:
    """Where a short bracket opens that ends the formula, and has no sign before it."""
    closes = bool(tokens) and tokens[-1].text in (")", "]")
    for before, token in pairwise(tokens[-MAX_LABEL:] if closes else ()):
        if (
            token.text in ("(", "[")
            and token.gap
            and ((before.text.isalnum() and before.text not in WORDS) or before.text in (")", "]", "}"))
        ):
            return token
    return None


def _may_end_a_formula(text: str, functions: Vocabulary) -> bool:
    is_atom = (len(text) == 1 and text.isalpha() and text not in functions) or text[-1].isdigit()
    return text in (")", "}") or ((is_atom or text in ("]", ")|")) and not functions.is_lenient)


def _merged(tokens: list[Token], functions: Vocabulary) -> list[Token]:
    """(+) as ⊕, {d}t and d{t} as dt, and letters that spell a function as its name."""
    kept: list[Token] = []
    integrates = any(token.text == r"\int" for token in tokens)
    for token in tokens:
        kept.append(token)
        texts = [t.text for t in kept[-4:]]
        before = texts[-4] if len(texts) > 3 else ""
        if (
            len(kept) > 3
            and texts[1] + texts[3] == "()"
            and texts[2] in _CIRCLED
            and before not in ("{", "^")
        ):
            kept[-3:] = [Token(_CIRCLED[texts[2]], (kept[-3].span[0], token.span[1]))]
        elif (
            texts[-3::2] == ["{", "}"]
            and (
                before not in ("_", "^", r"\frac", "}")
                or (before == "}" and texts[-2] == "d" and kept[-2].is_upright and integrates)
            )
            and not before.startswith("\\")
        ):
            if texts[-2] == "d" or (integrates and before == "d" and texts[-2].isalpha()):
                kept[-3:] = [kept[-2]]
        elif token.text == "(":
            letters = list(takewhile(lambda t: len(t.text) == 1 and t.text.isalpha(), kept[-2::-1]))[::-1]
            for k in range(len(letters) - 1):
                word, place = "".join(t.text for t in letters[k:]), len(kept) - 1 - len(letters) + k
                if word in functions and (place == 0 or kept[place - 1].text not in ("_", "^", r"\frac")):
                    kept[place:-1] = [Token(word, (letters[k].span[0], letters[-1].span[1]), letters[k].gap)]
                    break
    return kept


def _without_stop(tokens: list[Token]) -> list[Token]:
    """Without the punctuation of the sentence. Several dots are an ellipsis, and stay."""
    return tokens[:-1] if tokens and tokens[-1].text in (".", ",", ";") else tokens


def _scanned(text: str, offset: int, functions: Vocabulary) -> Iterator[Token]:
    if number := _EXPONENT.search(text):
        span = offset + number.start(), offset + number.end()
        raise SymfuzzError(f"in LaTeX, `{number[0][:30]}` is not one number", _POWER_OF_TEN, span)
    gap, is_spaced = 0, False  # the second, by what never makes a wide gap
    brackets = 0
    for match in _TOKEN.finditer(text):
        span = start, _ = offset + match.start(), offset + match.end()
        if match["skip"] or match["space"] or match["wide"]:
            gap += WIDE if match["wide"] else bool(match["space"])
            is_spaced |= bool(_THIN_SPACES.match(text, match.start()))
            continue
        is_spaced |= bool(match["words"]) and not re.search("[A-Za-z,]", match["words"])
        if match["percent"]:
            hint = "Write a percentage as a fraction, or remove the comment."
            raise SymfuzzError("`%` would hide the rest of the formula", hint, span)
        if match[0] in (r"\begin", r"\end"):
            hint = "Of the environments, it reads cases, and those that only align a formula."
            raise SymfuzzError(f"symfuzz cannot read this `{match[0]}`", hint, span)
        is_upright = bool(match["words"] or _AFTER_RM.search(text, max(0, match.start() - 8), match.start()))
        is_a_name = (
            is_upright
            and (functions.is_defined(match[0]) or match[0] in UNKNOWN_FUNCTIONS)
            and not functions.is_lenient
        )
        if match["letters"] and not (is_a_name or _is_word(match, span, functions)):
            found = [(letter, (start + k, start + k + 1)) for k, letter in enumerate(match[0])]
        else:
            found = [(word, span) for word in _words(match, span, functions)]
        for k, (word, place) in enumerate(found):
            brackets += (word in ("(", "[")) - (word in (")", "]"))
            if match["words"] and word in ",;" and brackets <= 0 and (k, word) != (0, ","):
                gap = PUNCTUATED
                continue
            same = word[1:] if word[1:] in functions.twins else _SAME.get(word, word)
            is_double = match["fence"] in (r"\|", r"\Vert", r"\lVert", r"\rVert")
            yield Token(
                same,
                place,
                max(gap, is_spaced),
                word if word != same in ("*", "/") else "",
                is_upright,
                is_double,
            )
            gap, is_spaced = 0, False


def _is_word(match: re.Match[str], span: Span, functions: Container[str]) -> bool:
    """Whether a run of letters is one word. Most are products."""
    run, text = match[0], match.string
    if text[max(0, match.start() - 2) : match.start()] == "_{":
        return False
    called = re.compile(r"\s*(?:[(\[]|\\left|\\\{)").match(text, match.end()) is not None
    if run in ("otherwise", "if", "and", "or") or (called and (run in FUNCTIONS or run in functions)):
        return True
    endings = (run[-k:] for k in range(2, 7) if called and run[-k:] in FUNCTIONS)
    if word := run if run in _COMMANDS else next(endings, ""):
        cause = f"without a backslash, `{word}` is a product of letters"
        spelled = "|x|" if word == "abs" else f"\\{word}"
        raise SymfuzzError(cause, f"Write {spelled}, or put spaces between the letters.", span)
    return False


def _words(match: re.Match[str], span: Span, known: Vocabulary) -> list[str]:
    if match["words"] is not None:
        words = re.findall(r"[A-Za-z][A-Za-z_]*", match["words"].replace("\\_", "_"))
        prose = [word for word in words if _SAME.get(word, word) not in WORDS]
        if prose and (words[1:] or (match[0][1:5] in ("text", "mbox") and " " in match["words"])):
            hint = "Remove the words. Conditions may have `if`, `for`, `when`, `and`, `or` and `otherwise`."
            raise SymfuzzError(f"symfuzz cannot read the text `{' '.join(words)[:40]}`", hint, span)
        if len(prose) == 1 and re.fullmatch("d[a-z]", prose[0]) and not known.is_defined(prose[0]):
            return list(prose[0])
        return re.findall(r"[A-Za-z][A-Za-z_]*|(?<!\\)[,;]", match["words"].replace("\\_", "_"))
    if match["edge"]:
        return [f"\\{match['edge']}" + ("{}" if "cases" not in (match["block"] or "") else "")]
    if match["side"]:
        bar = "|" in match["fence"] or "vert" in match["fence"].lower()
        return [("|(" if match["side"] == "left" else ")|") if bar else match["fence"]]
    if match["raised"]:
        exponent = match[0].translate(SUPERSCRIPTS)
        return ["^", "{", *re.findall(r"[-+]|\d+", exponent), "}"]
    return [ROW if match["row"] else "'" if match["prime"] else match[0]]


def _refuse_a_matrix(block: list[Token]) -> None:
    """In brackets, a block with columns is no formula that was only broken into rows."""
    for before, token in pairwise(takewhile(lambda t: not t.text.startswith(r"\end"), block)):
        if before.text == r"\begin" and before is not block[0]:
            return
        if token.text == "&" and before.text not in (ROW, r"\begin{}"):
            raise SymfuzzError("this may be a matrix or a determinant", "Write its value out.", token.span)


def _with_cases(tokens: list[Token]) -> list[Token]:
    """A block after a lone brace is `cases`. Any other block only lays the formula out."""
    kept: list[Token] = []
    blocks: list[bool] = []
    for k, token in enumerate(tokens):
        if token.text == r"\begin{}" and kept and kept[-1].text in ("|(", "|", "(", "["):
            _refuse_a_matrix(tokens[k:])
        if token.text.startswith(r"\begin"):
            at = len(kept) - 1 - (bool(kept) and kept[-1].text == "{")
            if braced := token.text != r"\begin" and at >= 0 and kept[at].text == r"\{":
                del kept[at]
            blocks.append(braced or token.text == r"\begin")
            if blocks[-1]:
                kept.append(token._replace(text=r"\begin"))
        elif token.text in (r"\end", r"\end{}"):
            if blocks.pop() if blocks else token.text == r"\end":
                kept.append(token._replace(text=r"\end"))
        else:
            kept.append(token)
    return kept


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """Without the braces that equation editors put around a whole cell."""
    edges, opened, dropped = {"&", ROW, r"\begin", r"\end"}, list[int](), set[int]()
    for index, token in enumerate(tokens):
        if token.text == "{":
            opened.append(index)
        elif token.text == "}" and opened:
            start = opened.pop()
            cell = (
                0 < start < index < len(tokens) - 1
                and {tokens[start - 1].text, tokens[index + 1].text} <= edges
            )
            if cell or (index == start + 2 and tokens[start + 1].text in WORDS):
                dropped |= {start, index}
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _single_line(tokens: list[Token]) -> list[Token]:
    """Join the rows of a formula that was broken outside `cases`. Rows of several formulas are refused."""
    kept: list[Token] = []
    depth, gap, fresh, broken = 0, 0, False, None
    for token in tokens:
        depth += (token.text == r"\begin") - (token.text == r"\end")
        if not depth and token.text in ("&", ROW):
            gap = WIDE
            if token.text == ROW and kept and kept[-1].text not in (*OPERATORS, *RELATIONS):
                fresh, broken = True, token
            continue
        relation = token.text in RELATIONS and not depth
        if fresh and relation:
            broken = None
        elif broken is not None and (relation or (fresh and token.text not in OPERATORS)):
            hint = "Make a statement of each row. A row that goes on starts with its operator."
            raise SymfuzzError("the next row may go on with this formula, or be another", hint, broken.span)
        kept.append(token._replace(gap=max(gap, token.gap)))
        gap, fresh = 0, False
    return kept
