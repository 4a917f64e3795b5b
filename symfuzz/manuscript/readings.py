"""One thing to check, and the readings under which it might hold, each as a section of a worksheet."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from symfuzz.manuscript.symbols import Meaning, Table, family_of, free_names, parts_of
from symfuzz.notation import tree
from symfuzz.notation.plain import plain
from symfuzz.notation.tree import Node, literal

ZERO, ONE = tree.number(0), tree.number(1)
CORNERWISE, SPREADS, ROUNDED = "corner by corner", "centre and spreads", "rounding along the way"
TIED = "each fuzzy number as one quantity"
Change = Callable[[Node], Node]


@dataclass(frozen=True)
class Reading:
    """`convention` names it, if it is not the plain one. A `special` case that holds verifies nothing."""

    lines: tuple[str, ...]
    claim: Node
    convention: str = ""
    special: bool = False
    is_joint: bool = False  # whether it says that two branches meet


@dataclass
class Check:
    kind: str
    readings: list[Reading]  # the first is the plain one, with all parameters positive
    rests_on: set[int]  # the formulas whose definitions it uses
    doubt: str = ""  # why a failure would be no error
    is_equation: bool = False  # whether a failure shows only that it is one
    needs_a_misprint: Node | None = None  # a printed value, wrong only if it resembles the derived one
    in_general: Reading | None = None  # without taking parameters for positive
    agreeing: frozenset[int] = frozenset()  # those that gave a value or a membership to a name that it uses
    results: frozenset[int] = frozenset()  # the formulas whose last sides it uses, which may be wrong


def everywhere(node: Node, change: Change) -> Node:
    return change(replace(node, args=tuple(everywhere(arg, change) for arg in node.args)))


def filled(formula: Node, variables: Iterable[Node], values: Iterable[Node]) -> Node:
    given = dict(zip(variables, values, strict=True))
    return everywhere(formula, lambda x: given.get(x, x) if x.kind == "name" else x)


def is_printed(node: Node) -> bool:
    """A number, or a tuple of them."""
    return all(literal(x) is not None for x in parts_of(node))


def plus(a: Node, sign: str, b: Node) -> Node:
    return Node("sum", "+" + sign, (a, b))


def as_spreads(node: Node, centre_first: bool = True) -> Node:
    if node.kind != "call" or node.text not in ("tri", "trap"):
        return node
    size = 3 if node.text == "tri" else 4
    first, *rest = node.args[:size]
    *core, left, right = node.args[:size] if centre_first else (*rest[:-1], first, rest[-1])
    return replace(
        node, args=(plus(core[0], "-", left), *core, plus(core[-1], "+", right), *node.args[size:])
    )


def _line(name: str, meaning: Meaning, change: Change) -> str:
    head, parameters = tree.name(name.rstrip("([")), tuple(map(tree.name, meaning.parameters or ()))
    if name.endswith("["):
        head = Node("index", "", (head, *parameters))
    text = plain(head) + (f"({', '.join(map(plain, parameters))})" if name.endswith("(") else "")
    if name.endswith("(") and text.startswith("$"):
        text = f"{plain(head)[:-1]}({', '.join(x.text for x in parameters)})$"
    return f"{text} = {plain(everywhere(meaning.node, change))}"


@dataclass
class Setting:
    """A claim, with what the table knows of its symbols."""

    table: Table
    claim: Node
    conditions: tuple[Node, ...] = ()
    values: bool = False

    def reading(
        self,
        claim: Node | None = None,
        change: Change = lambda x: x,
        *,
        printed: bool = False,
        positive: bool = True,
        any_sign: Iterable[str] = (),
        more: tuple[Node, ...] = (),
        convention: str = "",
        special: bool = False,
    ) -> Reading:
        table, claim = self.table, claim or self.claim
        used, open_ = table.closure([claim, *self.conditions, *more], self.values, printed)
        families = {family_of(name) for name in open_} | {x for name in used for x in [family_of(name)]}
        known = open_ | families | set("ijk") | (set() if self.values else set(used))
        stated = list(filter(None, (_narrowed(c, known) for c in table.conditions.values())))
        stated = [c for c in stated if not (open_ | families).isdisjoint(free_names(c))]
        stated = [
            c
            for c in stated
            if not table.closure([c])[0].keys() - used.keys() and "alpha" not in free_names(c)
        ]
        running = {x.args[1].text for x in claim.walk() if x.kind == "call" and x.text == "membership"}
        stated = [c for c in stated if running.isdisjoint(free_names(c))]
        fuzzy = sorted(name for name in open_ if table.names_fuzzy(name))
        lines = [f"{plain(tree.name(name))} = any_fuzzy()" for name in fuzzy]
        lines += [_line(name, meaning, change) for name, meaning in used.items()]
        roots = [
            everywhere(x, change) for x in (claim, *(m.node for m in used.values() if m.parameters is None))
        ]
        parts = (x for root in (claim, *(m.node for m in used.values())) for x in root.walk())
        indices = {name for x in parts if x.kind == "index" for arg in x.args[1:] for name in free_names(arg)}
        signed = {name for c in (*stated, *more) for name in _not_positive(c)}
        reals = open_ - {"alpha", *fuzzy, *running, *signed, *any_sign, *indices, *map(family_of, used)}
        assumed = [*self.conditions, *more, *stated]
        if not any("==" in x.text.split() for x in more):  # an equation may make two corners one
            assumed += ordered(roots[0] if claim.kind != "relation" else roots[0].args[0], *roots[1:])
        assumed += [order for meaning in used.values() for order in _cases_in_order(meaning)]
        assumed += _positive(reals, [claim, *(m.node for m in used.values())]) if positive else []
        assumed += [
            Node("relation", "<= <=", (ZERO, tree.name(name), ONE))
            for name in sorted(levels_in(claim) & reals)
        ]
        tail = f" for {', '.join(dict.fromkeys(map(plain, assumed)))}" if assumed else ""
        return Reading((*lines, f"claim {plain(roots[0])}{tail}"), roots[0], convention, special)


def levels_in(*roots: Node) -> set[str]:
    """The names that stand for a level."""
    cuts = (
        x for root in roots for x in root.walk() if x.kind == "call" and x.text in ("cut", "lower", "upper")
    )
    return {"alpha", *(x.args[1].text for x in cuts if x.args[1].kind == "name")}


def may_be_negative(condition: Node) -> bool:
    if condition.kind != "relation":
        return True
    top = condition.args[-1 if "<" in condition.text else 0]
    return (value := literal(top)) is not None and value <= 0


def _not_positive(condition: Node) -> set[str]:
    """The names that a condition may put at or below 0."""
    if may_be_negative(condition):
        return set(free_names(condition))
    sides = list(condition.args if "<" in condition.text else reversed(condition.args))
    tops = [k for k, side in enumerate(sides) if (value := literal(side)) is not None and value <= 0]
    is_order = "<" in condition.text or ">" in condition.text
    return (
        {name for side in sides[: max(tops, default=0)] for name in free_names(side)} if is_order else set()
    )


def _narrowed(condition: Node, known: set[str]) -> Node | None:
    """What a condition says of these names alone: 0 < k, of 0 < h < k."""
    kept = [k for k, side in enumerate(condition.args) if known.issuperset(free_names(side))]
    signs = condition.text.split()
    if len(kept) == len(condition.args):
        return condition
    if len(kept) < 2 or {sign[0] for sign in signs} not in ({"<"}, {">"}):
        return None
    strictest = (min(signs[a:b], key=len) for a, b in pairwise(kept))
    return Node("relation", " ".join(strictest), tuple(condition.args[k] for k in kept))


def _positive(names: set[str], roots: list[Node]) -> list[Node]:
    members = {
        x.args[0].text + "[": len(x.args) - 1 for root in roots for x in root.walk() if x.kind == "index"
    }
    every = [tree.name(f"j{k}") for k in range(1, 5)]
    subjects = (
        Node("index", "", (tree.name(name[:-1]), *every[: members[name]]))
        if name in members
        else tree.name(name)
        for name in sorted(names)
        if name in members or name[-1] not in "(["
    )
    return [tree.relation(subject, ">", ZERO) for subject in subjects]


def ordered(*roots: Node) -> Iterator[Node]:
    """The corners of each shape that is given by names alone."""
    for shape in (x for root in roots for x in root.walk() if x.text in ("tri", "trap", "interval")):
        corners = [x for x in shape.args if x.kind != "keyword"]
        if all(x.kind == "name" for x in corners) and len(set(corners)) == len(corners) > 1:
            yield Node("relation", " ".join("<" * (len(corners) - 1)), tuple(corners))


def _cases_in_order(function: Meaning) -> Iterator[Node]:
    """No case of a function is empty."""
    for _, where in function.node.branches() if function.node.kind == "cases" else ():
        if where.kind == "relation" and set(where.text) <= set("<= ") and len(where.args) == 3:
            low, x, high = where.args
            names = {*free_names(low), *free_names(high)}
            if (
                names
                and x.text in (function.parameters or ())
                and names.isdisjoint(function.parameters or ())
            ):
                yield tree.relation(low, "<", high)
