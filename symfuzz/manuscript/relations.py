"""What kind of statement a relation of the paper is."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, groupby

from symfuzz.manuscript.readings import is_printed
from symfuzz.manuscript.rounding import MOST_DRIFT
from symfuzz.manuscript.symbols import free_names
from symfuzz.notation import tree
from symfuzz.notation.tree import Node, literal

_INFINITY = tree.name("oo")
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_ORDERS = set(_OPPOSITES)


def equalities(node: Node) -> Iterator[Node]:
    """Each run of equal sides: x = y > z = w has two."""
    signs, at = node.text.split() if node.kind == "relation" else [], 0
    for are_equal, run in groupby(signs, ("==", "~=").__contains__):
        own = list(run)
        if are_equal:
            yield replace(node, text=" ".join(own), args=node.args[at : at + len(own) + 1])
        at += len(own)


def is_inequality(node: Node) -> bool:
    """One that can be assumed of its symbols."""
    is_plain = all(x != _INFINITY and (x.kind != "call" or x.text in ("abs", "sqrt")) for x in node.walk())
    is_relation = node.kind == "relation" and set(node.text.split()) <= {*_ORDERS, "!="}
    return is_relation and is_plain and any(free_names(node))


def with_latest_reversed(conditions: dict[frozenset[str], Node]) -> dict[frozenset[str], Node]:
    """Those that hold after "otherwise"."""
    latest = list(conditions.items())[-1:]
    return conditions | {k: replace(x, text=_OPPOSITES[x.text]) for k, x in latest if x.text in _OPPOSITES}


def without_infinite_end(node: Node) -> Node:
    """0 <= k, of 0 <= k < oo."""
    if node.kind == "relation" and node.args[2:] and node.args[-1] == _INFINITY and node.text.endswith("<"):
        node = replace(node, text=node.text.rpartition(" ")[0], args=node.args[:-1])
    if node.kind == "relation" and node.args[2:] and node.args[0] == tree.negated(_INFINITY):
        node = replace(node, text=node.text.partition(" ")[2], args=node.args[1:])
    return node


def is_mixed_order(node: Node) -> bool:
    """As a < b = c < d, or x >= max(a, b): it may restrict its symbols, but is not assumed outright."""
    is_order = node.kind == "relation" and not _ORDERS.isdisjoint(node.text.split()) and "~=" not in node.text
    return is_order and not is_inequality(node) and _INFINITY not in node.walk() and any(free_names(node))


def compared_with_numbers(node: Node) -> set[str]:
    """The names of a condition that may keep them from being negative."""
    signs = {sign for part in node.walk() if part.kind == "relation" for sign in part.text.split()}
    has_number = any(
        literal(x) is not None for part in node.walk() if part.kind == "relation" for x in part.args
    )
    return set(free_names(node)) if has_number and signs & _ORDERS else set()


def reassigned(later: list[Node], words: str) -> frozenset[str]:
    """The names that these formulas, with these words between them, change in another way than q = 20."""
    heads = (
        x.args[:-1] for x in later if x.text.startswith("==") and (x.args[2:] or not is_printed(x.args[1]))
    )
    lone = later if re.search(r"\d", words) else []
    return frozenset(x.text for x in chain(lone, *heads) if x.kind == "name")


def given_twice(earlier: list[Node]) -> frozenset[str]:
    """The names with several values in one sentence, as in "k = 2 and k = 3 give, respectively"."""
    counts = Counter(x.args[0].text for x in set(earlier) if x.text == "==" and is_printed(x.args[1]))
    return frozenset(name for name, count in counts.items() if count > 1)


def said_to_be_signed(node: Node) -> set[str]:
    """The names whose range starts below 0, as in -1 <= r <= 1."""
    if node.kind != "relation" or not set(node.text.split()) <= _ORDERS:
        return set()
    low, subject, *_ = node.args if "<" in node.text else reversed(node.args)
    is_below = low == tree.negated(_INFINITY) or (literal(low) or 0) < 0
    return {subject.text} if is_below and subject.kind == "name" else set()


def differ(first: Node, second: Node) -> bool:
    """Whether two printed numbers are further apart than rounding explains."""
    a, b = literal(first), literal(second)
    return a is not None and b is not None and abs(a - b) > MOST_DRIFT * abs(a)
