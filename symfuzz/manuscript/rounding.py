"""Claims that two sides differ by no more than rounding explains."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice

from symfuzz.manuscript.readings import ONE, ZERO, is_printed, plus
from symfuzz.manuscript.symbols import is_tuple
from symfuzz.notation import tree
from symfuzz.notation.tree import Node, literal

MOST_DRIFT = Decimal("0.05")  # the share by which rounded inputs may move a result
MAX_ROUNDED = 12  # numbers in one formula
UNITS = (12, 24, 52, 60, 100, 365, 1000, 3600)  # factors between usual units
ALMOST = Decimal("0.99")  # of a unit, which a number loses if its further digits are dropped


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


def _corners(top: Node = ONE) -> list[tuple[str, Node]]:
    """The end and the level of each corner of a trapezoid."""
    return [("lower", ZERO), ("lower", top), ("upper", top), ("upper", ZERO)]


def nearly(left: Node, right: Node, inputs: list[Node], coarsely: bool = False) -> Node:
    """That two sides differ by no more than rounding on the way could explain."""
    if right.text in ("tri", "trap") or left.text in ("tri", "trap"):
        given = tuple(x for x in right.args if x.kind != "keyword") if is_tuple(right) else ()
        given = given if given[2:] else (right,) * 3
        corners = given if len(given) == 4 else (*given[:2], *given[1:])
        top = next((x.args[0] for x in right.args if x.kind == "keyword"), ONE)
        whole = tree.call("cornerwise", left)
        pairs = [
            (tree.call(end, whole, level), x) for (end, level), x in zip(_corners(top), corners, strict=False)
        ]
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
        room = plus(
            tree.number(f"{slack:f}"), "+", tree.product([tree.number(f"{share:.5f}"), tree.call("abs", b)])
        )
        links.append(tree.relation(tree.call("abs", plus(a, "-", b)), "<" if slack else "<=", room))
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
    gaps = tuple(tree.call("abs", plus(other, "-", formula)) for other in moves)
    return Node("sum", "+" * len(gaps), gaps) if 0 < len(gaps) <= MAX_ROUNDED else None


def within(left: Node, right: Node, room: Node) -> Node:
    return tree.relation(tree.call("abs", plus(left, "-", right)), "<=", room)


def converted(left: Node, right: Node) -> Node:
    """That a printed number is the value in another unit, or as a whole number."""
    sizes = [tree.number(size) for size in UNITS]
    scaled = [
        *(tree.product([size, left]) for size in sizes),
        *(Node("quotient", "", (left, s)) for s in sizes),
    ]
    ways = [nearly(value, right, []) for value in scaled]
    if "." not in right.text and (literal(right) or 0) > 1:
        ways.append(tree.relation(tree.call("abs", plus(left, "-", right)), "<", ONE))
    return Node("or", "", tuple(ways))


def after_cancelling(left: Node, right: Node, inputs: list[Node]) -> Node:
    """That the sides differ by no more than a rounded input may be off, which a difference keeps."""
    halves = (half for d, half in _decimals(*inputs) if d >= 200 * half)
    return within(left, right, tree.number(f"{max(halves, default=Decimal(0)):f}"))


def _raised(node: Node, exact: Container[Node], wholes: bool, is_term: bool = True) -> Iterator[Node]:
    """The formula with each decimal, or each tuple, in turn raised by as much as it may have lost.

    With `wholes`, so is each whole corner or term.
    """
    is_a_tuple = is_tuple(node) and is_printed(node)
    if node in exact:
        return
    if node.kind == "number" or is_a_tuple:
        halves = [half for _, half in _decimals(node)]
        if halves or (wholes and (is_a_tuple or is_term)):
            step = tree.number(f"{ALMOST * (2 * min(halves) if halves else Decimal('0.5')):f}")
            items = tuple(plus(x, "+", step) if _decimals(x) or not halves else x for x in node.args)
            yield replace(node, args=items) if items else plus(node, "+", step)
        return
    for k, arg in enumerate(node.args):
        for other in _raised(arg, exact, wholes, is_term and node.kind == "sum"):
            yield replace(node, args=(*node.args[:k], other, *node.args[k + 1 :]))


def worked_out(left: Node, right: Node, inputs: list[Node], are_fuzzy: bool) -> Node | None:
    """That the right side is the left with some parts worked out to a few places."""
    parts = [part for root in (left, *inputs) for part in root.walk()]
    divides = any(x.kind in ("quotient", "power") or (x.kind == "call" and not is_tuple(x)) for x in parts)
    finest = [min((half for _, half in _decimals(*roots)), default=1) for roots in (parts, [right])]
    multiplies = any(x.kind == "product" and not any(y.text.isdigit() for y in x.args) for x in parts)
    if not (divides or multiplies or finest[0] < finest[1]):
        return None  # sums and whole multiples gain no places
    moves = list(islice(_raised(right, set(parts), divides), MAX_ROUNDED + 1))
    if not 0 < len(moves) <= MAX_ROUNDED:
        return None
    rows = [(left, right, *moves)]
    if are_fuzzy:
        wholes = [tree.call("cornerwise", x) for x in rows[0]]
        rows = [tuple(tree.call(end, x, level) for x in wholes) for end, level in _corners()]
    links = []
    for a, b, *moved in rows:
        gaps = tuple(tree.call("abs", plus(other, "-", b)) for other in moved)
        links.append(within(a, b, Node("sum", "+" * len(gaps), gaps)))
    return Node("and", "", tuple(links)) if links[1:] else links[0]


def inward(end: Node | None, sign: str) -> Node | None:
    """A rounded end of a range, moved so far that it is surely within."""
    half = _half_unit(end, False, False) if end and end.kind == "number" else 0
    return plus(end, sign, tree.number(f"{2 * half:f}")) if end and half else end


def is_misprint_of(printed: Node, value: float) -> bool:
    """Whether one digit is wrong, missing or extra, two are exchanged, or the scale or the sign is off."""
    number = literal(printed) or Decimal(0)
    typed, places = "".join(map(str, number.as_tuple().digits)), max(0, -int(number.as_tuple().exponent))
    true = f"{abs(value):.{places}f}".replace(".", "").lstrip("0")
    if not (size := abs(float(number))) or not true:
        return False
    if any(abs(size - abs(value) * k**turn) < 10**-places for k in (2, 4, 2**0.5) for turn in (1, -1)):
        return True  # a factor 2 was lost
    if typed in (f"{abs(value):.{len(typed) - 1}e}".partition("e")[0].replace(".", ""), true):
        return True
    short, long = sorted((typed, true), key=len)
    if len(short) < len(long):
        return any(long[:k] + long[k + 1 :] == short for k in range(len(long)))
    differing = [(a, b) for a, b in zip(typed, true, strict=True) if a != b]
    is_in_the_last = typed[:-1] == true[:-1]  # as an approximation is
    return (len(differing) == 1 and not is_in_the_last) or (
        len(differing) == 2 and differing[0] == differing[1][::-1]
    )
