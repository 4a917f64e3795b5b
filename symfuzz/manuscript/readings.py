"""One thing to check, and the readings under which it might hold, each as a section of a worksheet."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice, pairwise

from symfuzz.manuscript.symbols import Meaning, Table, family_of, free_names, is_tuple, parts_of
from symfuzz.notation import tree
from symfuzz.notation.plain import plain
from symfuzz.notation.tree import Node, literal

ZERO, ONE = tree.number(0), tree.number(1)
CORNERWISE, SPREADS, ROUNDED = "corner by corner", "centre and spreads", "rounding along the way"
TIED = "each fuzzy number as one quantity"
MOST_DRIFT = Decimal("0.05")  # the share by which rounded inputs may move a result
MAX_ROUNDED = 12  # numbers in one formula
UNITS = (12, 24, 52, 60, 100, 365, 1000, 3600)  # factors between usual units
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


def _plus(a: Node, sign: str, b: Node) -> Node:
    return Node("sum", "+" + sign, (a, b))


def as_spreads(node: Node, centre_first: bool = True) -> Node:
    if node.kind != "call" or node.text not in ("tri", "trap"):
        return node
    size = 3 if node.text == "tri" else 4
    first, *rest = node.args[:size]
    *core, left, right = node.args[:size] if centre_first else (*rest[:-1], first, rest[-1])
    return replace(
        node, args=(_plus(core[0], "-", left), *core, _plus(core[-1], "+", right), *node.args[size:])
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


def _decimals(*sides: Node) -> list[tuple[Decimal, Decimal]]:
    """Each, with half a unit of its last place."""
    found = (Decimal(x.text) for side in sides for x in side.walk() if x.kind == "number" and "." in x.text)
    return [(d, Decimal(1).scaleb(int(d.as_tuple().exponent)) / 2) for d in found if d]


def _drift(sides: list[Node], coarsely: bool) -> Decimal:
    """A decimal with one digit, such as 0.5, is exact. Taken `coarsely`, one such as 0.04 is not."""
    fine = sum((half / d for d, half in _decimals(*sides) if d >= 20 * half), Decimal(0))
    coarse = (half / d for d, half in _decimals(*sides) if coarsely and d < min(20 * half, Decimal("0.1")))
    return min(fine, MOST_DRIFT) + max(coarse, default=Decimal(0))


def _slack(printed: Node) -> Decimal:
    """How far a printed number may be off in its own last place, or a formula by its coefficients."""
    if (value := literal(printed)) is None:
        return sum((half for _, half in _decimals(printed)), Decimal(0))
    _, digits, exponent = value.as_tuple()
    if not exponent:
        return Decimal("0.5") if abs(value) > 30 else Decimal(0)
    return Decimal("1.5" if digits[1:] else "1").scaleb(int(exponent))


def nearly(left: Node, right: Node, inputs: list[Node], coarsely: bool = False) -> Node:
    """That two sides differ by no more than rounding on the way could explain."""
    if right.text in ("tri", "trap") or left.text in ("tri", "trap"):
        given = tuple(x for x in right.args if x.kind != "keyword") if is_tuple(right) else ()
        given = given if given[2:] else (right,) * 3
        corners = given if len(given) == 4 else (*given[:2], *given[1:])
        top = next((x.args[0] for x in right.args if x.kind == "keyword"), ONE)
        places = [("lower", ZERO), ("lower", top), ("upper", top), ("upper", ZERO)]
        whole = tree.call("cornerwise", left)
        pairs = [(tree.call(end, whole, level), x) for (end, level), x in zip(places, corners, strict=False)]
    elif right.kind == "list":
        items = (
            left.args
            if left.kind == "list"
            else [Node("index", "", (left, tree.number(k + 1))) for k in range(len(right.args))]
        )
        pairs = list(zip(items, right.args, strict=False))
    else:
        pairs = [(left, right)]
    links = []
    for a, b in pairs:
        slack, share = _slack(b), _drift([left, *inputs, *([b] if literal(b) is None else [])], coarsely)
        room = _plus(
            tree.number(f"{slack:f}"), "+", tree.product([tree.number(f"{share:.5f}"), tree.call("abs", b)])
        )
        links.append(tree.relation(tree.call("abs", _plus(a, "-", b)), "<" if slack else "<=", room))
    return Node("and", "", tuple(links)) if links[1:] else links[0]


def _half_unit(number: Node, is_mantissa: bool, approximate: bool) -> Decimal:
    """By how much a printed number may have been rounded. One such as 2 or 0.5 is exact."""
    _, digits, exponent = (value := Decimal(number.text)).as_tuple()
    if approximate and value > 10:
        exponent = value.normalize().as_tuple().exponent if exponent == 0 else exponent
    is_rounded = is_mantissa or len(digits) > 2 or int(exponent) < -1 or int(exponent) > 0
    return Decimal(5).scaleb(int(exponent) - 1) if is_rounded else Decimal(0)


def _moved(
    node: Node, exact: Container[Node], approximate: bool, is_mantissa: bool = False
) -> Iterator[Node]:
    """The formula with each number in turn moved by as much as it may have been rounded."""
    if node.kind == "number" and node not in exact and (half := _half_unit(node, is_mantissa, approximate)):
        yield tree.number(f"{Decimal(node.text) + half:f}")
    scaled = node.kind == "product" and node.args[-1].kind == "power" and literal(node.args[-1].args[0]) == 10
    for k, arg in enumerate(node.args):
        for other in _moved(arg, exact, approximate, scaled and k == 0):
            yield replace(node, args=(*node.args[:k], other, *node.args[k + 1 :]))


def leeway(formula: Node, exact: Container[Node] = (), approximate: bool = False) -> Node | None:
    """How far the rounding of its own numbers may have moved a formula, if it has a few such."""
    moves = list(islice(_moved(formula, exact, approximate), MAX_ROUNDED + 1))
    gaps = tuple(tree.call("abs", _plus(other, "-", formula)) for other in moves)
    return Node("sum", "+" * len(gaps), gaps) if 0 < len(gaps) <= MAX_ROUNDED else None


def within(left: Node, right: Node, room: Node) -> Node:
    return tree.relation(tree.call("abs", _plus(left, "-", right)), "<=", room)


def converted(left: Node, right: Node) -> Node:
    """That a printed number is the value in another unit, or as a whole number."""
    sizes = [tree.number(size) for size in UNITS]
    scaled = [
        *(tree.product([size, left]) for size in sizes),
        *(Node("quotient", "", (left, s)) for s in sizes),
    ]
    ways = [nearly(value, right, []) for value in scaled]
    if "." not in right.text and (literal(right) or 0) > 1:
        ways.append(tree.relation(tree.call("abs", _plus(left, "-", right)), "<", ONE))
    return Node("or", "", tuple(ways))


def after_cancelling(left: Node, right: Node, inputs: list[Node]) -> Node:
    """That the sides differ by no more than a rounded input may be off, which a difference keeps."""
    halves = (half for d, half in _decimals(*inputs) if d >= 200 * half)
    return within(left, right, tree.number(f"{max(halves, default=Decimal(0)):f}"))
