"""A formula as mathematics is printed. One walk writes LaTeX and Typst, and estimates the width."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from symfuzz.notation.markup import Markup, joined, quoted, upright
from symfuzz.notation.names import ACCENTS, GREEK, VARIANTS, analysed, canonical, parts
from symfuzz.notation.patterns import is_own, pattern_for
from symfuzz.notation.spellings import FUNCTIONS
from symfuzz.notation.tree import OTHERWISE, WHOLE, Node, binding

RELATIONS = {
    **{"==": Markup("=", "=", 1.34), "<": Markup("<", "<", 1.34), ">": Markup(">", ">", 1.34)},
    **{"<=": Markup(r"\le", "<=", 1.34), ">=": Markup(r"\ge", ">=", 1.34), "!=": Markup(r"\ne", "!=", 1.34)},
    "~=": Markup(r"\approx", "approx", 1.34),
}
STACKED = "stacked"  # the text of an `and` or `or` whose operands stand one above another
PLUS_MINUS, QUAD = Markup(r"\pm", "plus.minus", 1.22), Markup(r"\quad", "quad", 1.0)
COMMA, DOT, THIN = Markup(",", r"\,", 0.45), Markup(r"\cdot", "dot.op", 0.72), Markup(r"\,", "thin", 0.17)
_FENCES = {
    "(": ("(", ")", "(", ")"),
    "[": ("[", "]", "[", "]"),
    "{": (r"\{", r"\}", "{", "}"),
    "|": ("|", "|", "|", "|"),
}
_BUILT_IN = {*FUNCTIONS.values(), "min", "max", "sup", "lim"} - {"erf"}  # the commands that LaTeX has
_BY_CORNERS = {"tri": "(", "trap": "(", "interval": "[", "iv": "["}
_ANY = {
    "any_fuzzy": "any fuzzy number",
    "any_effect": "any effect function",
    "any_weight": "any weight function",
}
_SIGNS = {
    r"\oplus": "plus.o",
    r"\ominus": "minus.o",
    r"\otimes": "times.o",
    r"\odot": "dot.o",
    r"\wedge": "and",
    r"\vee": "or",
    r"\langle": "chevron.l",
    r"\rangle": "chevron.r",
    r"\circ": "compose",
    r"\cup": "union",
    r"\cap": "inter",
}
_REACHING = ("integral", "diff", "sum", "prod", "limit", "min_over", "max_over")  # over whatever follows them
_NO_BASES = ("sqrt", "nth_root", "exp", "log", "ln", "subs", "factorial", "each")  # unless in brackets
_OF_NUMBER = {"membership": "mu", "lower": "L", "upper": "U"}


def fenced(inner: Markup, kind: str = "(") -> Markup:
    a, b, c, d = _FENCES[kind]
    grows = inner.tall or kind == "|"
    tex = f"\\mathopen{{}}\\left{a}{inner.tex}\\right{b}\\mathclose{{}}" if grows else f"{a}{inner.tex}{b}"
    typ = f"lr({c}{inner.typ}{d})" if kind == "|" else f"{c}{inner.typ}{d}"
    return Markup(tex, typ, inner.width + (1.5 if inner.tall else 0.8), inner.tall)


def fence_halves(kind: str) -> tuple[Markup, Markup]:
    """Brackets that stand on different lines."""
    a, b, c, d = _FENCES[kind]
    return Markup(f"\\bigl{a}", f"\\{c}", 0.5), Markup(f"\\bigr{b}", f"\\{d}", 0.5)


def scripted(base: Markup, below: Markup | None = None, above: Markup | None = None) -> Markup:
    tex, typ = base.tex, base.typ
    for sign, script in (("_", below), ("^", above)):
        if script is not None:
            tex += sign + (script.tex if len(script.tex) == 1 else f"{{{script.tex}}}")
            typ += f"{sign}({script.typ})"
    extra = max(script.width for script in (below, above) if script is not None)
    return Markup(tex, typ, base.width + 0.78 * extra + 0.05, base.tall)


def boxed(inner: Markup, operator: bool = False) -> Markup:
    tex, typ = f"\\boxed{{{inner.tex}}}", f"#marked(${inner.typ}$);"
    if operator:
        tex, typ = f"\\mathbin{{{tex}}}", f'class("binary", {typ})'
    return replace(inner, tex=tex, typ=typ, width=inner.width + 0.7)


def operator(word: str) -> Markup:
    tex = f"\\{word}" if word in _BUILT_IN else "\\operatorname{" + _letters(word) + "}"
    return Markup(tex, f"op({quoted(word)})", 0.5 * len(word) + 0.1)


def _letters(word: str) -> str:
    return re.sub(r"[^A-Za-z0-9_]", "?", word).replace("_", r"\_")


def _stem(word: str, font: str = "italic") -> Markup:
    if word in VARIANTS:
        return Markup(
            f"\\{word}",
            {"vartheta": "theta.alt", "varrho": "rho.alt", "ell": "ell"}.get(word, VARIANTS[word]),
            0.65,
        )
    if word in GREEK:
        return Markup(f"\\{word}", {"epsilon": "epsilon.alt", "phi": "phi.alt"}.get(word, word), 0.65)
    if word in ("oo", "…"):
        return Markup(r"\infty", "infinity", 1.0) if word == "oo" else Markup(r"\dots", "dots", 1.2)
    if len(word) == 1 and word.isascii() and word.isalpha():
        return Markup(word, word, 0.8 if word.isupper() or word in "mw" else 0.53)
    command = "mathit" if font == "italic" else "mathrm"
    spelled = " ".join(re.findall(r"\\_|.", _letters(word)))  # Typst would put spaces around a string
    return Markup(f"\\{command}{{{_letters(word)}}}", f"{font}({spelled})", 0.52 * len(word))


def name(text: str) -> Markup:
    if member := re.fullmatch(r"(.+)\[([-0-9, ]+)\]", text):
        text = f"{member[1]}_{{{member[2].replace(' ', '')}}}"
    if layer := re.fullmatch(r"([A-Za-z]+)([0-9]+)_(in|out)", text):
        return scripted(_stem(layer[1]), joined([_script(layer[2]), _script(layer[3])], COMMA))
    if not re.fullmatch(r"[A-Za-z0-9_]+'*|…", text):
        return _marked_name(text)
    stem, index, primes = parts(text)
    base = _primed(_stem(stem.rstrip("'")), primes + "'" * (len(stem) - len(stem.rstrip("'"))))
    return scripted(base, _script(index)) if index else base


def _primed(base: Markup, primes: str) -> Markup:
    return replace(base, tex=base.tex + primes, typ=base.typ + primes, width=base.width + 0.28 * len(primes))


def _script(text: str) -> Markup:
    if text in GREEK or (text.isalpha() and (len(text) > 2 or text == "in")):
        return _stem(text, "upright")
    signs = (f"\\{sign}" if sign in ",()" else sign for sign in re.findall(r"\d+|.", text))
    return Markup(text, " ".join(signs), 0.5 * len(text))


def accented(base: Markup, accent: str) -> Markup:
    typst = {"bar": "macron"}.get(accent, accent)
    return replace(base, tex=f"\\{accent}{{{base.tex}}}", typ=f"{typst}({base.typ})")


def _marked_name(text: str) -> Markup:
    """Only what is known to be harmless is taken as LaTeX. Any other name stays text."""
    if (found := analysed(canonical(text) if not text.isascii() else text)) is None:
        return upright(text)
    base = accented(_stem(found.stem), found.accent) if found.accent else _stem(found.stem)
    if found.primes and found.label:
        base = fenced(_primed(base, found.primes))
    else:
        base = _primed(base, found.primes)
    below, above = (_script(part) if part else None for part in (found.index, found.label))
    return scripted(base, below, above) if below or above else base


def _number(text: str) -> Markup:
    digits, _, exponent = text.lower().partition("e")
    digits = ("0" if digits.startswith(".") else "") + digits.rstrip(".")
    plain = Markup(digits, digits, 0.5 * len(digits) - 0.22 * ("." in digits))
    if not exponent:
        return plain
    size = exponent.lstrip("+-0")  # it may have more digits than `int` takes
    power = ("-" if exponent.startswith("-") else "") + size if size else "0"
    return joined(
        [
            plain,
            Markup(r"\times", "times", 1.2),
            scripted(_number("10"), above=Markup(power, power, 0.6 * len(power))),
        ]
    )


def sign_of(node: Node, index: int) -> Markup:
    """The sign before a term of a sum; empty for a leading plus."""
    sign = node.text[index]
    if index in node.marks:
        return boxed(Markup(sign, sign, 1.22), operator=True)
    return Markup(sign, sign, 1.22 if index else 0.78) if index or sign == "-" else Markup()


def _binding(node: Node) -> int:
    """A call that is printed with a sign between its arguments holds together no better than a sum."""
    spelled = pattern_for(node) if node.kind == "call" else None
    is_open = spelled is not None and any(re.fullmatch("#[0-9]+", x) for x in _outside_brackets(spelled[0]))
    return 5 if is_open else binding(node)


def _outside_brackets(tokens: Sequence[str]) -> Iterator[str]:
    depth = 0
    for token in tokens:
        depth += (token in ("(", "[", "{", r"\langle")) - (token in (")", "]", "}", r"\rangle"))
        if not depth:
            yield token


def _reaches(node: Node) -> bool:
    return node.kind == "call" and (
        node.text in _REACHING or (node.text in ("min", "max") and _special(node))
    )


def _is_scientific(node: Node) -> bool:
    """Whether this is a number that is printed as a product with a power of ten."""
    return node.kind == "number" and "e" in node.text.lower()


def needs_brackets(node: Node, parent: Node, index: int) -> bool:
    if parent.kind == "sum":
        return _binding(node) <= 5 or (node.kind == "cases" and index < len(parent.args) - 1)
    if parent.kind == "product":
        reaches = node.kind == "cases" or _is_bare_log(_last_factor(node)) or _reaches(_last_factor(node))
        return _binding(node) <= 5 or (reaches and (node.kind == "cases" or index < len(parent.args) - 1))
    if parent.kind == "power":
        if (
            node.text in ("lower", "upper")
            and node.args
            and node.args[0].kind not in ("name", "attribute", "index")
        ):
            return True
        named = node.kind == "call" and node.text not in _NO_BASES and not _reaches(node)
        named = named and _binding(node) == 8
        return not (
            named
            or node.kind in ("name", "list", "index")
            or (node.kind == "number" and not _is_scientific(node))
        )
    return _binding(node) <= 2  # `and` within `or` too, which not every reader ranks


def times(left: Node, right: Node) -> Markup:
    """What stands between two factors: nothing, unless they would run together."""
    lead = right
    while lead.kind in ("power", "product") or (
        lead.text == "factorial" and lead.args and not lead.args[0].args
    ):
        lead = lead.args[0]
    trail = _last_factor(left)
    wordy = any(
        x.kind == "attribute"
        or (x.kind == "name" and len(parts(x.text)[0]) > 1 and parts(x.text)[0] not in GREEK)
        for x in (trail, lead)
    )
    shapes = trail.kind == lead.kind == "call" and len(lead.args) > 1 and listing(lead) is not None
    if (
        lead.kind == "number"
        or (lead.kind == "quotient" and trail.kind in ("number", "quotient"))
        or shapes
        or wordy
        and trail.kind != "number"
    ):
        return DOT
    return THIN if wordy or trail.kind == "call" else Markup()


def listing(node: Node) -> tuple[Markup, str] | None:
    """The head and the kind of bracket of a node that is printed as a list of its arguments."""
    if node.kind == "list":
        return Markup(), "["
    if node.kind != "call" or _special(node) or pattern_for(node):
        return None
    if (
        node.text in _BY_CORNERS
        and node.args
        and all(x.kind != "keyword" or x.text == "height" for x in node.args)
    ):
        return Markup(), _BY_CORNERS[node.text]
    if node.text in ("min", "max"):
        return operator(node.text), "{"
    stem, index, primes = parts(node.text)
    if len(stem) == 1 or stem in GREEK:
        return name(node.text), "("
    if index and not primes:
        return scripted(operator(stem), _number(index)), "("
    return operator(FUNCTIONS.get(node.text, node.text)), "("


def _special(node: Node) -> bool:
    count = len(node.args)
    if any(arg.kind == "keyword" for arg in node.args):
        return False
    if node.text in (*_OF_NUMBER, "cut"):
        return count == 2
    if node.text in ("min", "max"):
        return count == 1 and node.args[0].text == "each" and len(node.args[0].args) == 4
    arity = {
        "sqrt": 1,
        "abs": 1,
        "exp": 1,
        "nth_root": 2,
        "diff": 2,
        "subs": 3,
        "integral": 4,
        "root_of": 4,
        "last_level": 4,
        **{"sum": 4, "prod": 4, "each": 4, "limit": 3, "factorial": 1, "binomial": 2, "whole": 1},
    }
    return (
        _is_bare_log(node)
        or arity.get(node.text) == count
        or (node.text in ("min_over", "max_over") and count % 3 == 1 and count > 1)
    )


def typeset(node: Node, small: bool = False) -> Markup:
    """With `small`, as for running text and scripts: a simple fraction then takes a slash."""
    found = _bare(node, small)
    return boxed(found) if WHOLE in node.marks else found


def operand(parent: Node, index: int, small: bool = False) -> Markup:
    node = parent.args[index]
    return fenced(typeset(node, small)) if needs_brackets(node, parent, index) else typeset(node, small)


def word(text: str) -> Markup:
    """A word between formulas."""
    return Markup(f"\\text{{ {text} }}", f'"{text}"', 0.5 * len(text) + 0.7)


def _bare(node: Node, small: bool) -> Markup:
    args, indices = node.args, range(len(node.args))
    if (form := listing(node)) is not None:
        if args and args[-1].text == "height" and args[-1].kind == "keyword" and node.text in _BY_CORNERS:
            corners = joined((typeset(arg, small) for arg in args[:-1]), COMMA)
            return fenced(joined([corners, Markup(";", r"\;", 0.45), typeset(args[-1].args[0], small)]))
        if node.kind == "call" and node.text in _ANY:
            return joined(
                [upright(_ANY[node.text]), *(word("of height") + typeset(x.args[0]) for x in args if x.args)]
            )
        inside = fenced(joined((typeset(arg, small) for arg in args), COMMA), form[1])
        return replace(form[0] + inside, tex=form[0].tex + inside.tex)
    match node.kind:
        case "number":
            return _number(node.text)
        case "name":
            return upright("otherwise") if node == OTHERWISE else name(node.text)
        case "sign":
            return _group(RELATIONS.get(node.text, Markup(node.text, node.text, 1.0)))
        case "string":
            return upright(f"“{node.text}”")
        case "sum":
            return joined(sign_of(node, k) + operand(node, k, small) for k in indices)
        case "product":
            factors = [operand(node, k, small and args[k].kind != "quotient") for k in indices]
            return joined((times(args[k - 1], args[k]) if k else Markup()) + factors[k] for k in indices)
        case "quotient":
            return _fraction(node, small)
        case "power":
            base = operand(node, 0, small)
            if args[0].kind in ("name", "index") and "^" in base.tex:
                base = fenced(base)
            if "'" in base.tex or base.tex.endswith("mathclose{}"):
                base = _group(base)
            return scripted(base, above=typeset(args[1], True))
        case "keyword":
            return joined([_stem(node.text, "upright"), RELATIONS["=="], typeset(args[0], small)])
        case "attribute":
            field = _stem(node.text, "upright") if len(parts(node.text)[0]) > 2 else name(node.text)
            return joined(
                [
                    fenced(typeset(args[0], small)) if _binding(args[0]) < 8 else typeset(args[0], small),
                    Markup(".", 'class("normal", .)', 0.28),
                    field,
                ]
            )
        case "cases":
            return cases([row for value, where in node.branches() for row in _rows(value, where)])
        case "relation" | "approx":
            signs = [RELATIONS[text] for text in (node.text or "~=").split()]
            tolerance = [PLUS_MINUS] if node.kind == "approx" else []
            return joined(
                sign + typeset(arg, small)
                for sign, arg in zip([Markup(), *signs, *tolerance], args, strict=False)
            )
        case "not":
            return word("not") + fenced(typeset(args[0], small))
        case "call" if (spelled := pattern_for(node)) is not None:
            return _in_pattern(list(spelled[0]), spelled[1], small)
        case "call":
            return _call(node, small)
        case "index":
            owner, simple = typeset(args[0], small), all(not x.args and len(x.text) == 1 for x in args[1:])
            owner = _group(owner) if re.search("[_^]", owner.tex) else owner
            held = owner if args[0].kind in ("name", "list") else fenced(owner)
            return scripted(held, joined((typeset(x, True) for x in args[1:]), None if simple else COMMA))
        case "every":
            return joined([typeset(args[0], small), word("for every"), joined(map(typeset, args[1:]), COMMA)])
    return joined((operand(node, k, small) for k in indices), word(node.kind))


def _fraction(node: Node, small: bool) -> Markup:
    top, bottom = (typeset(arg, small) for arg in node.args)
    if small and not (top.tall or bottom.tall):
        top = fenced(top) if _binding(node.args[0]) <= 5 or node.args[0].kind == "quotient" else top
        is_loose = _binding(node.args[1]) <= 6 or _is_bare_log(node.args[1]) or _is_scientific(node.args[1])
        bottom = fenced(bottom) if is_loose else bottom
        top = fenced(top) if _is_bare_log(_last_factor(node.args[0])) else top
        gap = (
            r"\!" if bottom.tex.startswith(r"\operatorname") else ""
        )  # TeX would leave a space after the slash
        return Markup(
            f"{top.tex}/{gap}{bottom.tex}", f"{top.typ} \\/ {bottom.typ}", top.width + bottom.width + 0.5
        )
    width = max(top.width, bottom.width) + 0.25
    return Markup(f"\\frac{{{top.tex}}}{{{bottom.tex}}}", f"frac({top.typ}, {bottom.typ})", width, True)


def _is_bare_log(node: Node) -> bool:
    """Whether this is a logarithm that is printed without brackets."""
    simple = len(node.args) == 1 and node.args[0].kind in ("name", "number")
    return node.kind == "call" and node.text in ("log", "ln") and simple


def _last_factor(node: Node) -> Node:
    return _last_factor(node.args[-1]) if node.kind == "product" else node


def condition_rows(where: Node) -> list[Markup]:
    """A condition on one row or, if it is stacked, with a row for each of its operands."""
    if where.text != STACKED:
        return [typeset(where, True)]
    rows: list[Markup] = []
    for k, part in enumerate(where.args):
        first, *rest = condition_rows(part)
        if rest:
            opening, closing = fence_halves("(")
            first, rest = (
                opening + first,
                [Markup(r"\qquad", "wide", 2.0) + row for row in (*rest[:-1], rest[-1] + closing)],
            )
        rows += [(word(where.kind) if k else Markup()) + (first if rest else operand(where, k, True)), *rest]
    return rows


def _rows(value: Node, where: Node) -> list[tuple[Markup, Markup]]:
    first, *rest = condition_rows(where)
    return [(typeset(value), first), *((Markup(typ='""'), row) for row in rest)]


def cases(rows: list[tuple[Markup, Markup]]) -> Markup:
    tall = any(part.tall for row in rows for part in row)
    style = r"\displaystyle " if tall else ""
    gaps = [""]
    for (above, _), (below, _) in pairwise(rows):
        # TeX adds the gap to the depth of a strut, most of which a fraction has used up.
        gap = (1.5 * above.tall + 0.8 * (above.tall or below.tall)) * bool(below.tex)
        gaps.append(rf" \\[{gap:.1f}ex] " if gap else r" \\ ")
    tex = "".join(
        f"{gap}{style}{{{value.tex}}} & {where.tex}" for gap, (value, where) in zip(gaps, rows, strict=True)
    )
    stacked = any(not value.tex for value, _ in rows)
    typ = ", ".join(f"display({value.typ}) & quad {where.typ}" for value, where in rows)
    width = max(value.width for value, _ in rows) + max(where.width for _, where in rows) + 2.2
    return Markup(
        f"\\begin{{cases}} {tex} \\end{{cases}}",
        f"cases(gap: #{0.9 if tall and not stacked else 0.4}em, {typ})",
        width,
        True,
    )


def _under(head: Markup, condition: Markup) -> Markup:
    tex = f"\\mathop{{{head.tex}}}_{{{condition.tex}}}"
    return Markup(
        tex, f"limits({head.typ})_({condition.typ})", max(head.width, 0.55 * condition.width) + 0.2, True
    )


def _call(node: Node, small: bool) -> Markup:
    body, rest = typeset(node.args[0], small), [typeset(arg, True) for arg in node.args[1:]]
    ranges = [
        joined([a, v, b], RELATIONS["<="]) for v, a, b in zip(rest[::3], rest[1::3], rest[2::3], strict=False)
    ]
    held = fenced(body) if _binding(node.args[0]) <= 5 else body
    match node.text:
        case "sqrt":
            return Markup(f"\\sqrt{{{body.tex}}}", f"sqrt({body.typ})", body.width + 0.95, body.tall)
        case "nth_root":
            return Markup(
                f"\\sqrt[{{{rest[0].tex}}}]{{{body.tex}}}",
                f"root({rest[0].typ}, {body.typ})",
                body.width + 1.2,
                body.tall,
            )
        case "log" | "ln":
            return operator("ln") + body
        case "abs":
            return fenced(body, "|")
        case "exp":
            raised = typeset(node.args[0], True)
            if raised.tall or raised.width > 9 or is_own("e"):
                return operator("exp") + fenced(body)
            return name("e") if raised.tex == "1" else scripted(name("e"), above=raised)
        case "integral":
            sign = scripted(Markup(r"\int", "integral", 0.9, True), rest[1], rest[2])
            return joined([sign, held, Markup(r"\,d", "thin d", 0.7), rest[0]])
        case "diff":
            return Markup(f"\\frac{{d}}{{d{rest[0].tex}}}", f"frac(d, d {rest[0].typ})", 1.5, True) + fenced(
                body
            )
        case "subs":
            return scripted(_group(fenced(body, "[")), joined(rest, RELATIONS["=="]))
        case "root_of":
            return _under(operator("root"), ranges[0]) + fenced(joined([body, RELATIONS["=="], _number("0")]))
        case "last_level":
            inside = joined([ranges[0], Markup(":", ":", 0.85), body, RELATIONS["<="], _number("0")])
            return operator("sup") + fenced(inside, "{")
        case "min_over" | "max_over":
            return _under(operator(node.text[:3]), joined(ranges, COMMA)) + held
        case "min" | "max":
            term, var, start, end = (typeset(arg, k > 0) for k, arg in enumerate(node.args[0].args))
            return _under(operator(node.text), joined([start, var, end], RELATIONS["<="])) + fenced(term)
        case "sum" | "prod":
            sign = Markup(f"\\{node.text}", "sum" if node.text == "sum" else "product", 1.45, True)
            return scripted(sign, joined(rest[:2], RELATIONS["=="]), rest[2]) + held
        case "each":
            return scripted(_group(fenced(body)), joined(rest[:2], RELATIONS["=="]), rest[2])
        case "limit":
            return _under(operator("lim"), joined(rest, Markup(r"\to", "->", 1.0))) + held
        case "factorial":
            is_compound = node.args[0].args or _is_scientific(node.args[0])
            return (fenced(body) if is_compound else body) + Markup("!", "!", 0.3)
        case "binomial":
            return Markup(
                f"\\binom{{{body.tex}}}{{{rest[0].tex}}}",
                f"binom({body.typ}, {rest[0].typ})",
                body.width + 1.5,
                True,
            )
        case "whole":
            return body + word("is whole")
        case "cut":
            return scripted(fenced(body, "["), rest[0])
    if node.args[0].kind not in ("name", "attribute", "index") and node.text != "membership":
        side = name("L" if node.text == "lower" else "U")
        return scripted(_group(body if node.args[0].text in _BY_CORNERS else fenced(body)), rest[0], side)
    return scripted(name(_OF_NUMBER[node.text]), typeset(node.args[0], True)) + fenced(rest[0])


def _group(inner: Markup) -> Markup:
    return replace(inner, tex=f"{{{inner.tex}}}")


def _in_pattern(tokens: list[str], slots: list[Node], small: bool) -> Markup:
    """Takes tokens off the front, up to a closing bracket. Whatever it does not know stays text."""

    def unit(lone: bool) -> Markup:
        text = tokens.pop(0) if tokens else ""
        if text in ("{", "(", "["):
            inner = _in_pattern(tokens, slots, small or text == "{")
            return inner if text == "{" else fenced(inner, text)
        if text[1:] in ACCENTS:
            return accented(unit(True), text[1:])
        if re.fullmatch("#[0-9]+", text) and int(text[1:]) < len(slots):
            node = slots[int(text[1:])]
            beside = lone or (tokens and tokens[0] not in (",", ";", ")", "]", "}"))
            return fenced(typeset(node, small)) if beside and _binding(node) < 8 else typeset(node, small)
        if text in _SIGNS:
            return Markup(text, _SIGNS[text], 1.2)
        if text.isalpha():
            return operator(text) if len(text) > 1 else name(canonical(text))
        return RELATIONS.get(text) or (_script(text) if re.fullmatch(r"[0-9,*+-]+", text) else upright(text))

    parts: list[Markup] = []
    while tokens and tokens[0] not in ("}", ")", "]"):
        scripts: dict[str, Markup] = {}
        base = unit(bool(parts) and parts[-1].tex not in (",", ";"))
        while tokens and tokens[0] in ("_", "^") and tokens[0] not in scripts:
            mark = tokens.pop(0)
            scripts[mark] = unit(False)
        held = _group(base) if re.search(r"[_^]|mathclose\{\}$", base.tex) else base
        parts.append(scripted(held, scripts.get("_"), scripts.get("^")) if scripts else base)
    del tokens[:1]
    return joined(parts)
