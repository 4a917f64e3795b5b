"""The notation in which a call is printed: the user's own, or else the usual one."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from symfuzz.notation.tree import Node


@dataclass(frozen=True)
class Notation:
    """A user's own spelling. In `pattern`, #0 stands for the first slot."""

    pattern: tuple[str, ...]
    slots: tuple[str, ...]
    meaning: Node
    doubts: Any = field(default=None, compare=False)  # what the reader noted about the meaning
    times: str = ""  # the command that its sign for a product was typed as


# For each built-in: its pattern, in which #0 is the first argument, and the words that explain it.
USUAL = {
    "signed_distance": (r"d ( #0 , \tilde { 0 } )", "the signed distance from 0"),
    "centroid": (r"\bar { x } ( #0 )", "the centroid"),
    "centroid_y": (r"\bar { y } ( #0 )", "the height of the centroid"),
    "possibilistic_mean": (r"\bar { M } ( #0 )", "the possibilistic mean"),
    "possibilistic_variance": ("Var ( #0 )", "the possibilistic variance"),
    "possibilistic_covariance": ("Cov ( #0 , #1 )", "the possibilistic covariance"),
    "graded_mean": ("P ( #0 )", "the graded mean"),
    "expected_interval": ("EI ( #0 )", "the expected interval"),
    "liou_wang": ("I _ { #1 } ( #0 )", "Liou and Wang's total integral value"),
    "equilibrium": ("E _ { #1 } ( #0 )", "the equilibrium value"),
    "ambiguity": ("Amb ( #0 )", "the ambiguity"),
    "distance": ("D ( #0 , #1 )", "the distance between the ends of the cuts"),
    "hausdorff": ("d _ { H } ( #0 , #1 )", "the Hausdorff distance"),
    "support": ("supp ( #0 )", "the closed support"),
    "height": ("hgt ( #0 )", "the height"),
    "possibility": ("Pos ( #0 )", "the possibility"),
    "necessity": ("Nec ( #0 )", "the necessity"),
    "credibility": ("Cr ( #0 )", "the credibility"),
    "nearest_trapezoid": ("trap ( #0 )", "the nearest trapezoid"),
    "gh_difference": (r"( #0 \ominus _ { gH } #1 )", "the generalised Hukuhara difference"),
}
_OWN: ContextVar[tuple[Sequence[Notation], Container[str]]] = ContextVar("notations", default=((), ()))


@contextmanager
def printing_in(notations: Sequence[Notation], own_names: Container[str] = ()) -> Iterator[None]:
    """`own_names` have a meaning of the user's, and not their usual one."""
    token = _OWN.set((notations, own_names))
    try:
        yield
    finally:
        _OWN.reset(token)


def is_own(name: str) -> bool:
    return name in _OWN.get()[1]


def _fits(meaning: Node, node: Node, slots: tuple[str, ...], filled: dict[str, Node]) -> bool:
    """Whether an argument is the slot, the name or the part of one, such as `A.inner`, that is meant."""
    if meaning.kind == "name" and meaning.text in slots:
        return filled.setdefault(meaning.text, node) == node
    if meaning.kind == node.kind == "attribute":
        return meaning.text == node.text and _fits(meaning.args[0], node.args[0], slots, filled)
    return meaning == node and not meaning.args


def pattern_for(call: Node) -> tuple[Sequence[str], list[Node]] | None:
    """The pattern of a call, and what fills its slots."""
    for notation in _OWN.get()[0]:
        meaning, filled = notation.meaning, dict[str, Node]()
        if (meaning.kind, meaning.text, len(meaning.args)) == ("call", call.text, len(call.args)):
            pairs = zip(meaning.args, call.args, strict=True)
            if all(_fits(a, b, notation.slots, filled) for a, b in pairs) and len(filled) == len(
                notation.slots
            ):
                return notation.pattern, [filled[slot] for slot in notation.slots]
    pattern = "" if is_own(call.text) else USUAL.get(call.text, ("",))[0]
    return (pattern.split(), list(call.args)) if pattern and pattern.count("#") == len(call.args) else None
