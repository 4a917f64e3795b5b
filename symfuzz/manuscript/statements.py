"""From the text of one formula to the statements in it. This cuts and tidies, and reads no mathematics."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from symfuzz.errors import SymfuzzError
from symfuzz.language.text import plain_characters
from symfuzz.manuscript.macros import argument

_TEXT = r"\\(?:text(?:rm|it|bf|normal|up)?|mbox|intertext)\s*\{(?:[^{}]|\{[^{}]*\})*\}"
_PIECE = re.compile(
    rf"(?P<text>{_TEXT})|(?P<open>\\left\s*\\\{{\s*\{{?\s*\\begin\s*\{{\w+\}}|\\begin\s*\{{d?cases\*?\}})"
    r"|\\(?P<edge>begin|end)\s*\{(?P<env>\w+)\*?\}(?:(?<=array\})\s*\{[lcr@{} |]*\}(?<!\{\}))?"
    r"|(?P<row>\\\\(?:\[[^\]]*\])?)|\\[A-Za-z]+|\\.|s\.\s*t\.|.",
    re.DOTALL,
)
_RELATION = re.compile(r"[=<>≤≥≠≈∈]|\\(?:[lg]eq?(?:slant|q)?|neq?|approx|in|[lg]t)(?![A-Za-z])")
_SIGN = r"(?:[-+=<>/]|\\(?:[lg]eq?(?:slant)?|approx|times|cdot|o(?:plus|minus|times)|wedge|vee)(?![A-Za-z]))"
_BREAKS = {",", ";", "&", r"\quad", r"\qquad", r"\forall"}
_LOGIC = {
    f"\\{word}"
    for word in ["Rightarrow", "Leftrightarrow", "implies", "iff", "Longrightarrow", "Longleftrightarrow"]
}
_DOTS = r"(?:\\[lc]?dots[bc]?|\.\s*\.\s*\.|…)"
INDEX = r"_\s*(?:\{[^{}]*\}|\w)"
_CURRENCY = r"(?:\\\$|(?<==)\s*\\(?:text\w*|mbox|mathrm)\s*\{\s*Rs\.?[\s~]*\})"
_TIDY = [
    (
        r"\\(?:label|tag\*?)\s*\{[^{}]*\}|\\(?:nonumber|notag|displaystyle|qedhere|ensuremath|xspace)\b",
        " ",
    ),
    (r"(?<![\w^_}])(?<![_^] )\d(?:(?: \d)* ?\. ?\d(?: \d)*|(?: \d)+)(?!\d)", lambda m: m[0].replace(" ", "")),
    (r"(?:\\left\s*)?\(\s*\\text\s*\{[^{}]*[A-Za-z]{3}[^{}]*\}[^()]{0,30}\)", " "),  # an aside in words
    (r"\\text\s*\{\s*prod\s*\}\s*\\\{(.*?)\\\}", r"\\operatorname{product}(\1)"),
    (r"\\(?:mathbf|boldsymbol|textbf|bm)\s*\{\s*(-?[\d.]+)\s*\}", r"\1"),
    (r"\\(?:math|text)tt(?![A-Za-z])", r"\\mathrm"),
    (r"(?<=\d)\{\\cdot\}(?=\d)", r" \\cdot "),
    (r"=\s*\\\\[\s&]*=", r"\\\\ ="),
    (r"\\checkmark\b", " "),
    (rf"{_CURRENCY}(?:[\s~]|\\[ ,;])*(?=[\d.]+(?![\d.A-Za-z]))", " "),
    (r"\\prec\b", "<"),
    (r"\\succ\b", ">"),
    (r"(?<=\d)(?:\\,|\{,\})(?=\d{3}(?!\d))", ""),
    (r"\\(?:wide)?tilde\s*(?:\{\s*0\s*\}|0)", "0"),
    (r"\\(?:wide)?tilde\s*\{\s*(\d+)\s*\}", r"\\tilde{n}_{\1}"),
    (r"\\(?:tilde|widetilde)\s*\{\s*(\\[lg]eq?)\s*\}", r"\1 "),
    (r"\\(?:less|prec)(?:sim|eq)\b|\\precsim\b", r"\\le "),
    (r"\\(?:gtr|succ)(?:sim|eq)\b", r"\\ge "),
    (r":\s*=|\\coloneqq|\\triangleq|\\equiv|\\stackrel\s*\{[^=]{0,30}\}\s*\{=\}", "="),
    (r"\\(?:simeq|cong|doteq)\b", r"\\approx "),
    (
        r"\\(?:mathrm|operatorname|mathit)\s*\{((?:\s*[A-Za-z]){2,})\s*\}",
        lambda m: rf"\operatorname{{{''.join(m[1].split())}}}",
    ),
    (r"\)\s*_\s*\{\s*(?:\\\w+\s*\{)?\s*L\s*-?\s*R\s*\}?\s*\}", ")"),
    (
        r"\\(?:eta|xi)(?=\s*_\s*\{\s*\\(?:wide)?tilde[^=]{1,40}=\s*(?:\\begin\s*\{cases|\\left\s*\\\{))",
        r"\\mu",
    ),
    (  # Klir's cut
        r"(?:\{\s*\}|^\s*)\^\s*(?:\{\s*\\alpha\s*\}|\\alpha)\s*(?:\\!)?(?:\(([^()]*)\)|((?:\\tilde\s*)?(?:\{\w\}|[A-Z])))",
        lambda m: rf"[{m[1] or m[2]}]^{{\alpha}}",
    ),
    (r"^\s*\(([^()=]*)\)(?=\s*\(\s*[a-z]\s*\)\s*=\s*\\begin\s*\{cases)", r"\\mu_{\1}"),
    (r"\\Re(?![A-Za-z])", r"\\operatorname{Re}"),
    (r"_\s*(?:\*|\\ast\b|\{\s*(?:\*|\\ast)\s*\})", "_{low}"),
    (
        r"(?<![\w}])\(\s*([A-Z])\s*_\s*\{?\s*(\w)\s*\}?\s*\)(?=\s*[_^]\s*\{?\s*(?:\\alpha|[LU]))",
        r"\\operatorname{\1\2}",
    ),
    (r"\\(?:left|right)\s*\.|\\[Bb]igg?[lr]?\b", " "),
    (
        r"(\\(?!mu)[a-z]+|(?<!\\m)[a-z])\s*_\s*\{\s*\\(?:wide)?tilde\s*\{?\s*([A-Za-z])\s*\}?\s*\}(?=\s*(?:\\left\s*)?\()",
        r"\1_{\2}",
    ),
    (r"\\in\s*(?:\\math\w+\s*\{?\s*R\s*\}?|R)\s*[_^]\s*(?:-|\{\s*(?:-|<\s*0)\s*\})", "< 0"),
    (r"\\in\s*(?:\\left\s*)?[(\]]\s*-\s*\\infty\s*,\s*(-?[\d.]+)\s*(?:\\right\s*)?[)\]\[]", r"< \1"),
    (r"\\in\s*\\math\w+\s*\{?\s*(?:N\s*\}?(?!\s*[_^}])|Z\s*\}?\s*[_^]\s*(?:\+|\{\s*\+\s*\}))", r"\\ge 1 "),
    (r"\\in\s*\\math\w+\s*\{?\s*R\s*\}?\s*[_^]\s*(?:\+|\{\s*\+\s*\})", "> 0 "),
    (r"\\in\s*\\math\w+\s*(?:\{\s*R\s*\}|R)(?!\s*[_^])", r"> -\\infty "),
    (r"\\in\s*(?:\\math\w+\s*\{?\s*[RNZ]\s*\}?|R\b)(?:\s*\^\s*(?:\{[^{}]*\}|\S))?", r"< \\infty "),
    (
        rf"(?<![\w\\{{])[a-z](?:\s*,\s*[a-z])?\s*=\s*[01]\s*,(?:\s*\d\s*,)*\s*{_DOTS}\s*,?\s*(?:\d?[A-Za-z](?:{INDEX})?|\d+|\.?\s*$)(?:\s*[-+]\s*\d)?",
        " ",
    ),
]
_ARGUMENTS = re.compile(
    rf"(?<=\()\s*((?:\\\w+\s*\{{?\s*)?[\w\\]+?\}}?)\s*{INDEX}(?:\s*,\s*\1\s*{INDEX})?\s*,\s*{_DOTS}\s*,\s*\1\s*{INDEX}"
)
_UNIT = re.compile(
    r"\d(?:[\s~]|\\[ ,;])*(?:\\%|\\(?:text\w*|mbox|mathrm)\s*\{[\s~]*"
    r"(?!(?:and|or|if|for|when|where|with|then|so|since|units?)\b)[A-Za-z])"
)
# Where signs of equality are aligned, a row that has nothing to their left goes on with the one above.
_ROW_GOES_ON = re.compile(
    r"([^\s,.;])\s*\\\\\s*&(?:[\s&]|\\q?quad|\\[ ,;])*(?=(?:[-(\[]|\\left\b)(?:(?!\\\\)[^&])*(?:\\\\|$))"
)
_TORN = re.compile(
    r"[^\s,.;]\s*\\\\[\s&]*(?:\\q?quad\s*)*-(?:(?!\\\\).)*=|\bof\s*\}\s*(?:\\left\s*)?[(\d]", re.DOTALL
)
_PROGRAM = re.compile(
    r"^[\s&]*\\?(?:max|min|Max|Min)(?:imi[sz]e)?(?![A-Za-z])(?!\s*(?:_|\(|\\left\s*\())(?!\s*(?:\\left\s*)?\\\{.*,)",
    re.DOTALL,
)


@dataclass
class Cut:
    pieces: list[str] = field(default_factory=list)
    words: str = ""  # those between the pieces
    variadic: bool = False  # whether a call has arguments p_1, …, p_n
    is_program: bool = False
    has_unit: bool = False  # whether a value has a unit that it may have been converted to
    is_torn: bool = False  # whether a side may have been cut in two


def _with_columns(cases: re.Match[str]) -> str:
    """Rows in which a gap stands for the `&`, or a union for "or"."""
    rows = (row if "&" in row else re.sub(r"\\q?quad\b", "&", row, count=1) for row in cases[0].split("\\\\"))
    return "\\\\".join(rows).replace(r"\cup", r"\text{ or }")


def _tidied(text: str) -> str:
    text = _ROW_GOES_ON.sub(r"\1 ", text) if re.search(r"&\s*=|=\s*&", text) else text
    for pattern, replacement in _TIDY:
        text = re.sub(pattern, replacement, text)  # type: ignore[call-overload]
    text = re.sub(r"(?s)(?<=\\begin\{cases\}).*?(?=\\end\{cases\})", _with_columns, text)
    while wrapped := re.search(
        r"(?<=[=&])\s*\{(?=\s*(?:\\left\s*)?[\[(])", text
    ):  # OCR braces half a bracket
        try:
            inside, end = argument(text, wrapped.end() - 1)
        except SymfuzzError:
            break
        text = f"{text[: wrapped.start()]} {inside} {text[end:]}"
    return text


def cut_up(text: str) -> Cut:
    text = re.sub(r"\\right\s*\.", " ", plain_characters(text))
    text, variadic = _ARGUMENTS.subn(r"\1", _tidied(text))
    found, parts, depth, blocks = Cut(variadic=bool(variadic)), [""], 0, list[bool]()
    is_system = re.search(r"s\.\s*t\.|subject to", text) is not None  # its brace holds no cases
    found.has_unit = _UNIT.search(text) is not None
    for match in _PIECE.finditer(text):
        piece = match[0]
        if match["open"] or match["edge"] == "begin":
            blocks.append(not is_system and (bool(match["open"]) or "matrix" in match["env"]))
            parts[-1] += piece if blocks[-1] else " "
        elif match["edge"]:
            parts[-1] += piece if blocks and blocks.pop() else " "
        elif any(blocks):
            parts[-1] += piece
        elif depth > 0 and (match["row"] or piece == "&"):
            stacks = match["row"] and blocks and _is_stacked(parts[-1], text[match.end() :])
            parts[-1] += piece if stacks else " "  # as in a binomial or a vector, which stays unread
        elif depth <= 0 and (
            piece in _LOGIC or piece.startswith("s.") or (match["text"] and _is_words(match))
        ):
            found.words += " if " if piece in _LOGIC else f" {piece[piece.find('{') + 1 :].rstrip('}')} "
            parts.append("\0")
        elif depth <= 0 and piece == "," and _is_in_number(parts[-1], text[match.end() :]):
            thousands = re.search(r"(?<![\d.])[1-9]\d?$", parts[-1]) and re.match(
                r"\d{3}(?!\d)", text[match.end() :]
            )
            parts[-1] += "" if thousands else piece  # a decimal comma or a list leaves it unread
        elif depth <= 0 and (match["row"] or piece in _BREAKS):
            parts.append("," if piece == "," else "")
        else:
            depth += (piece in ("(", "[", "{", r"\{", r"\langle")) - (
                piece in (")", "]", "}", r"\}", r"\rangle")
            )
            parts[-1] += piece
    found.is_program = is_system or bool(re.search(r"(?i)\b(max|min)(imi[sz]e)?\b", found.words))
    for piece in _joined(parts):
        found.is_program |= bool(_PROGRAM.match(piece))
        found.pieces += [rest] if (rest := _PROGRAM.sub("", piece).strip(" \n.:").removeprefix("=")) else []
    found.is_torn = _TORN.search(text) is not None or any(
        re.fullmatch(r"[\d.]+", x) for x in found.pieces[:-1]
    )
    outer = found.pieces[:1] + found.pieces[2:][-1:]  # as in l, r = 2, 5
    found.is_torn |= len(outer) == 2 and "quad" not in text and not any(map(_RELATION.search, outer))
    return found


def goes_on(before: str, words: str, after: str) -> bool:
    """Whether a formula may go on in the next one, as a long sum does over two displays."""
    if words.strip():
        return re.search(r"(?:\s[-+/×]|\d[+×])\s*$", words) is not None
    has_ended = before.rstrip().endswith((".", ",", ";"))
    return not has_ended and bool(
        re.search(rf"{_SIGN}\s*$", before) or re.match(rf"[\s&]*(?!=){_SIGN}", after)
    )


def _is_stacked(above: str, below: str) -> bool:
    """Whether two rows have no sign between them."""
    end = re.sub(r"\\q?quad", " ", above[-40:])
    return not re.search(rf"{_SIGN}\s*$", end) and bool(
        re.search(r"[\w}]\s*$", end) and re.match(r"\s*(?:[\w{]|\\frac)", below)
    )


def _is_in_number(before: str, after: str) -> bool:
    """As the comma of Z = 12,500 or of x = 0,25, and not that of i = 1,2."""
    is_range = re.fullmatch(r"(?:\W|\\\w+)*[a-z]\s*=\s*[01]", before) and re.match(r"[12](?!\d)", after)
    return "=" in before and bool(re.search(r"(?<![_^])\d$", before)) and after[:1].isdigit() and not is_range


def _is_words(text: re.Match[str]) -> bool:
    """\\text{Var}(A) and \\text{MTTF} = … are names. Bare figures may belong to the formula."""
    word = text[0][text[0].find("{") + 1 : -1].strip()
    opens = not text.string[: text.start()].strip() and re.match(r"\s*\\q?quad", text.string[text.end() :])
    if opens or re.fullmatch(r"\d+\.", word):  # the number of a step
        return True
    beside = text.string[text.start() - 1 : text.start()] + text.string[text.end() : text.end() + 1]
    if re.fullmatch(r"[-+=<>.,\s]*\d[-+=<>.,\d\s]*", word) or (text[0] == r"\text{ }" and beside.isdigit()):
        return False
    follows = re.match(r"\s*(?:\(|\\left\s*\(|&?\s*=|_|\\\{)", text.string[text.end() : text.end() + 20])
    return not (
        follows
        and word.isalpha()
        and not re.fullmatch(r"(?i)and|or|if|for|when|where|with|then|iff|(max|min)imi.e", word)
    )


def _joined(parts: list[str]) -> list[str]:
    """A part goes on with the one before it if a sign stands between them. In a, b > 0, both are positive."""
    whole: list[str] = []
    listed: list[str] = []
    after_comma = hard = False
    for part in parts:
        after_comma, hard = after_comma or part[:1] == ",", hard or part[:1] == "\0"
        if not (part := re.sub(r"^(?:[\s,\0~]|\\[ ,;:!])+|(?:[\s~]|\\[ ,;:!])+$", "", part)) or part == ".":
            continue
        starts = re.match(_SIGN, part) and not (after_comma and part[0] == "-")
        # A row that starts with a minus and has a relation of its own is a new statement.
        new_row = (
            part[0] == "-"
            and bool(whole)
            and bool(_RELATION.search(part))
            and bool(_RELATION.search(whole[-1]))
        )
        if whole and ((starts and not new_row) or (re.search(f"{_SIGN}$", whole[-1]) and not hard)):
            whole[-1] += f" {part}"
        else:
            whole.append(part)
            listed.append("," if after_comma else "")
        after_comma = hard = False
    for k in reversed(range(len(whole) - 1)):
        relation = _RELATION.search(whole[k + 1])
        if (
            relation
            and listed[k + 1]
            and not _RELATION.search(whole[k])
            and relation[0] != "="
            and len(whole[k]) < 20
        ):
            whole[k] += f" {whole[k + 1][relation.start() :]}"
    return whole
