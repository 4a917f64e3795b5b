"""A user's own notation: matching its pattern against tokens, and putting in what it means."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Self

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.latex_cursor import depth_change, is_name
from symfuzz.language.latex_names import DECORATIONS
from symfuzz.language.latex_tokens import Token
from symfuzz.language.scoping import bound_in
from symfuzz.notation.names import canonical
from symfuzz.notation.patterns import Notation
from symfuzz.notation.tree import Node


def pattern_of(tokens: list[Token], slots: tuple[str, ...]) -> tuple[str, ...]:
    """With each slot numbered, and without a tilde on it."""
    texts = [r"\|" if token.is_double else token.text for token in tokens]
    for k, slot in enumerate(slots):
        stem, digits = slot.rstrip("0123456789"), slot[len(slot.rstrip("0123456789")) :]
        tails = [["_", digits], ["_", "{", digits, "}"], [digits]] if digits else [[]]
        for at in reversed(range(len(texts))):
            tail = next((t for t in tails if texts[at + 1 : at + 1 + len(t)] == t), None)
            if is_name(texts[at]) and canonical(texts[at]) == stem and tail is not None:
                before, after = texts[:at], texts[at + 1 + len(tail) :]
                if before[-2:] == [r"\tilde", "{"] and after[:1] == ["}"]:
                    before, after = before[:-2], after[1:]
                texts = [*(before[:-1] if before[-1:] == [r"\tilde"] else before), f"#{k}", *after]
        if f"#{k}" not in texts:
            raise SymfuzzError(f"the slot `{slot}` is not in the notation", "Remove it, or put it in.")
    if len(texts) == 1 and slots or not texts:
        raise SymfuzzError("this notation would match any formula", "Give it a sign or a letter of its own.")
    return tuple(texts)


def infix_sign(notation: Notation) -> str | None:
    texts = [text for text in notation.pattern if text not in "{}"]
    return (
        texts[1]
        if len(texts) == 3 and texts[0][0] == texts[2][0] == "#" and texts[1] not in ("_", "^")
        else None
    )


def scripted_sign(notation: Notation) -> str:
    """The sign of an operation such as X ⊖_gH Y, or nothing."""
    first, *middle, last = notation.pattern if notation.pattern[2:] else ("", "")
    return middle[0] if first[:1] == last[:1] == "#" and middle[1:2] in (["_"], ["^"]) else ""


def _unit(tokens: list[Token], at: int) -> int:
    """Where one operand ends: a bracket, a group, or a name with its decorations."""
    while at < len(tokens) and tokens[at].text in DECORATIONS:
        at += 1
    depth = 0
    for end in range(at, len(tokens)):
        depth += depth_change(tokens[end].text)
        if depth <= 0:
            return end + 1 if depth == 0 else at
    return at


def _subscript_first(tokens: list[Token]) -> list[Token]:
    """a^c_1 as a_1^c."""
    raised = _unit(tokens, 0)
    lowered = _unit(tokens, raised + 1)
    if lowered >= len(tokens) or (tokens[raised].text, tokens[lowered].text) != ("^", "_"):
        return tokens
    end = _unit(tokens, lowered + 1)
    return [*tokens[:raised], *tokens[lowered:end], *tokens[raised:lowered], *tokens[end:]]


def matched(notation: Notation, tokens: list[Token]) -> tuple[int, dict[int, list[Token]]] | None:
    """How many of the tokens the notation covers from their start, and what is in each slot."""
    pattern = tuple(text for text in notation.pattern if text not in ("{", "}"))
    spellings = dict.fromkeys((pattern, *_with_other_bars(pattern)))
    return next(filter(None, (_matched(spelling, tokens) for spelling in spellings)), None)


def _with_other_bars(pattern: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """With its bars plain; and as after \\left and \\right, side by side or one pair within another."""
    bars = [k for k, text in enumerate(pattern) if text.strip("()") in ("|", r"\|")]
    half, sized = len(bars) // 2, ["{}(", "){}"]
    for forms in (["{}"] * 2 * half, sized * half, sized[:1] * half + sized[1:] * half) if half else ():
        form_at = dict(zip(bars, forms, strict=False))
        yield tuple(form_at[k].format(x.strip("()")) if k in form_at else x for k, x in enumerate(pattern))


def _spelled(token: Token) -> str:
    return token.text.replace("|", r"\|") if token.is_double else token.text


def _matched(pattern: tuple[str, ...], tokens: list[Token]) -> tuple[int, dict[int, list[Token]]] | None:
    at, braces, found = 0, 0, dict[int, list[Token]]()
    tokens = tokens if "_" in pattern or pattern[0] != "#0" else _subscript_first(tokens)
    for k, wanted in enumerate(pattern):
        is_slot = wanted[0] == "#" and len(wanted) > 1
        while at < len(tokens) and (
            tokens[at].text == "}" and braces or tokens[at].text == "{" and not is_slot
        ):
            braces, at = braces + depth_change(tokens[at].text), at + 1
        if not is_slot:
            if at == len(tokens) or _spelled(tokens[at]) != wanted:
                return None
            at += 1
            continue
        end, following = _unit(tokens, at), "".join(pattern[k + 1 : k + 2])
        is_script = k > 0 and pattern[k - 1] in ("_", "^")
        if at < end < len(tokens) and tokens[end].text == "_" and "_" not in pattern and not is_script:
            end = _unit(tokens, end + 1)
        if 0 < k < len(pattern) - 1 and pattern[k - 1] not in ("_", "^") and following[0] not in "_^#":
            while (
                at < end < len(tokens)
                and _spelled(tokens[end]) not in (following, ",", ";")
                and _unit(tokens, end) > end
            ):
                end = _unit(tokens, end)
        texts = [token.text for token in found.setdefault(int(wanted[1:]), tokens[at:end])]
        if end == at or texts != [token.text for token in tokens[at:end]] or not texts[-1]:
            return None
        at = end
    closing = [token.text for token in tokens[at : at + braces + 1]]
    return (at + braces, found) if closing[:braces] == ["}"] * braces and closing[braces:] != ["_"] else None


class _Use(tuple[int, int]):
    """Where a notation is used. It differs for each part of the meaning, since a call is known by it."""

    part: Span | None

    def __new__(cls, span: Span, part: Span | None = None) -> Self:
        use = super().__new__(cls, span)
        use.part = part
        return use

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, other) is True and self.part == getattr(other, "part", None)

    __hash__ = tuple.__hash__


def take_over_doubts(notation: Notation, doubts: Doubts, span: Span) -> None:
    """What is in doubt about a meaning is so at each use of it."""
    own: Doubts = notation.doubts or Doubts()
    doubts.refusals += own.refusals
    doubts.strays |= own.strays
    doubts.warnings |= own.warnings
    doubts.subscripted |= {_Use(span, part): letters for part, letters in own.subscripted.items()}
    doubts.before_bracket |= {_Use(span, part) for part in own.before_bracket}
    doubts.like_calls |= {_Use(span, part) for part in own.like_calls}


def meaning_of(notation: Notation, values: Mapping[int, Node], span: Span) -> Node:
    slots = {notation.slots[k]: value for k, value in values.items()}

    def put(node: Node, bound: frozenset[str]) -> Node:
        if node.kind == "name" and node.text in slots:
            if clash := bound - set(slots) & {x.text for x in slots[node.text].walk() if x.kind == "name"}:
                cause = f"this notation binds `{min(clash)}`, which stands in a slot too"
                raise SymfuzzError(cause, "Use another letter in the notation's meaning.", span)
            return slots[node.text]
        if node.kind == "call" and node.text in slots:
            if slots[node.text].kind != "name":
                raise SymfuzzError(f"the slot `{node.text}` is called", "Put a function's name in it.", span)
            node = replace(node, text=slots[node.text].text)
        args = (put(arg, bound.union(bound_in(node, k, lambda x: x))) for k, arg in enumerate(node.args))
        return replace(node, args=tuple(args), span=_Use(span, node.span))

    return put(notation.meaning, frozenset())
