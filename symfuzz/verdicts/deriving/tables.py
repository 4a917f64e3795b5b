"""Tables and plots: a formula read afresh at each value of its variables."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import cycle, product
from math import floor, nan, prod
from typing import Any

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import NOTHING
from symfuzz.algebra.deciding.constants import decimal, to_float, truth
from symfuzz.algebra.terms.phrasing import show
from symfuzz.errors import SymfuzzError, Unresolved
from symfuzz.fuzzy.number import Operand
from symfuzz.fuzzy.registry import coerce
from symfuzz.language.evaluator import Evaluator, Place
from symfuzz.language.reading import FAULTS
from symfuzz.language.worksheet import Statement
from symfuzz.notation import tree
from symfuzz.notation.figure import Figure
from symfuzz.notation.plain import plain, written
from symfuzz.notation.tree import Node
from symfuzz.numeric.curves import LINES, is_drawable, mark, number_figure, numbers_figure
from symfuzz.verdicts.results import Table

MAX_ROWS, PLOTTED, SPARE_DIGITS = 2000, 60, 25
MISSING = "—"


def _values(statement: Statement, node: Node) -> list[Expr]:
    evaluator, place = Evaluator(statement), Place(statement)
    if (node.kind, node.text) != ("call", "from"):
        values: list[Expr] = evaluator.of_kind(node, place, "list[Expr]")
    else:
        start, end, *step = (evaluator.of_kind(arg, place, "Expr") for arg in node.args)
        size = step[0] if step else (end - start) / PLOTTED if statement.kind == "plot" else n.ONE
        steps = (end - start) / size
        if not (steps.is_comparable and 0 <= steps < MAX_ROWS):
            raise SymfuzzError(
                f"this range must have from 1 to {MAX_ROWS:,} values",
                "Check its ends and its step.",
                node.span,
            )
        values = [start + k * size for k in range(int(sp.floor(steps)) + 1)]
    if any(n.undefined(value) or value in n.INFINITE for value in values):
        raise SymfuzzError("one of these values is not a real number", "Remove it.", node.span)
    if not all(map(n.is_constant, values)):
        raise SymfuzzError("these values depend on a parameter", "Give numbers.", node.span)
    return values


def _flat(value: Any, node: Node) -> Iterator[tuple[Node, Any]]:
    """Each item, with the formula that heads its column."""
    if not isinstance(value, list):
        yield node, value
        return
    for k, item in enumerate(value):
        head = node.args[k] if node.kind == "list" else Node("index", "", (node, tree.number(k + 1)))
        if node.kind == "call" and node.text == "cut":
            head = tree.call("upper" if k else "lower", *node.args)
        yield from _flat(item, head)


def _items(
    statement: Statement, node: Node, point: dict[str, Expr], notes: list[str]
) -> list[tuple[Node, Any]]:
    evaluator = Evaluator(statement, {sp.Symbol(name): value for name, value in point.items()})
    evaluator.assume()
    if any(truth(c) is False for c in evaluator.reading.assumed if n.is_constant(c)):
        raise SymfuzzError("the assumptions do not hold")
    value = evaluator.no_function(node, Place(statement).binding(point))
    for owed in evaluator.reading.obligations:
        if not evaluator.reading.given.holds(owed.statement):
            raise SymfuzzError(FAULTS.get(owed.kind, "a value could not be computed"), span=owed.span)
    found = [cause[0].upper() + cause[1:] for cause in evaluator.reading.doubts.values()]
    if not all(solution.proved for _, solution in evaluator.reading.programs):
        found.append(f"`{plain(node)}` rests on the best point found, which is not proved to be the optimum.")
    notes += [note for note in found if note not in notes]
    return list(_flat(value, node))


def rounded(value: Expr, digits: int) -> str:
    """Correctly, with a half going away from 0."""
    if value in n.INFINITE:
        return show(value)
    if not n.is_constant(value):
        raise SymfuzzError("it depends on a parameter", "Give each parameter its values after `for`.")
    if value.is_Rational:
        ends = [Fraction(value.p, value.q)]
    else:
        size = Decimal(decimal(value, 5) or 0).adjusted()
        if (text := decimal(value, max(size, 0) + digits + SPARE_DIGITS)) is None:
            raise Unresolved("its digits could not be found")
        is_whole_value = len(text) <= digits + 2 and not n.contains(value, n.Found | n.MinOver | n.Quadrature)
        unit = 0 if is_whole_value else Fraction(10) ** int(Decimal(text).as_tuple().exponent)
        ends = [Fraction(Decimal(text)) + side * unit for side in (-1, 1)]
    whole = {(1 if x > 0 else -1) * floor(abs(x) * 10**digits + Fraction(1, 2)) for x in ends}
    if len(whole) > 1:
        raise Unresolved("it is not known to so many digits")
    count = whole.pop()
    text = str(abs(count)).rjust(digits + 1, "0")
    return ("-" if count < 0 else "") + (f"{text[:-digits]}.{text[-digits:]}" if digits else text)


def _short(value: Expr, digits: int) -> str:
    """A variable's value as it would be typed or, if it does not end, to at least three digits."""
    ends = value.is_Rational and 10**12 % value.q == 0
    if ends:
        return rounded(value, 12).rstrip("0").rstrip(".")
    return rounded(value, max(digits, 2 - Decimal(decimal(value, 3) or 1).adjusted()))


def _rows(statement: Statement, result: Table) -> list[tuple[dict[str, Expr], dict[Node, Expr]]]:
    values = {name: _values(statement, node) for name, node in statement.ranges.items()}
    if prod(map(len, values.values())) > MAX_ROWS:
        raise SymfuzzError(f"this has more than {MAX_ROWS:,} rows", "Use fewer values.")
    rows, faults = [], []
    for row in product(*values.values()):
        point, cells = dict(zip(values, row, strict=True)), dict[Node, Expr]()
        for node in statement.node.args if statement.node.kind == "list" else (statement.node,):
            try:
                items = {
                    head: coerce(item, "Expr") for head, item in _items(statement, node, point, result.notes)
                }
                for item in items.values():
                    rounded(item, statement.digits)
                cells |= items
            except SymfuzzError as error:
                faults.append(error.at(node.span))
                where = ", ".join(f"{name} = {_short(value, 4)}" for name, value in point.items())
                result.notes.append(f"At {where}, `{plain(node)}` is left out: {error.cause}.")
        rows.append((point, cells))
    if faults and not any(cells for _, cells in rows):
        raise faults[0]
    return rows


def table_of(statement: Statement) -> Table:
    result = Table(statement.text, statement.line)
    rows = _rows(statement, result)
    heads = list(dict.fromkeys(head for _, cells in rows for head in cells))
    result.columns = [written(node) for node in (*map(tree.name, statement.ranges), *heads)]
    for point, cells in rows:
        numbers = (rounded(cells[head], statement.digits) if head in cells else MISSING for head in heads)
        result.rows.append([*(_short(value, statement.digits) for value in point.values()), *numbers])
    return result


def plot_of(statement: Statement) -> Table:
    result = Table(statement.text, statement.line)
    if len(statement.ranges) > 1:
        raise SymfuzzError("a plot has one variable", "Give the others values, with `subs`.")
    if not statement.ranges:
        result.figure = _numbers(_items(statement, statement.node, {}, result.notes))
        return result
    rows, (name,) = _rows(statement, result), statement.ranges
    heads = list(dict.fromkeys(head for _, cells in rows for head in cells))
    x = [to_float(point[name]) for point, _ in rows]
    marks = (
        mark(
            style,
            x,
            [to_float(cells[head]) if head in cells else nan for _, cells in rows],
            _legend(head, heads),
        )
        for head, style in zip(heads, cycle(LINES))
    )
    result.figure = Figure(tuple(marks), name, "value")
    return result


def _legend(head: Node, heads: list[Node]) -> str:
    return plain(head, terse=True).replace("$", "").replace("\\", "")[:40] if heads[1:] else ""


def _numbers(items: list[tuple[Node, Any]]) -> Figure:
    if not items or not all(isinstance(value, Operand) and is_drawable(value) for _, value in items):
        raise SymfuzzError(
            "this cannot be drawn", "Give fuzzy numbers without parameters, or a range: for x from 0 to 1."
        )
    if len(items) == 1:
        return number_figure(items[0][1], NOTHING)
    heads = [head for head, _ in items]
    return numbers_figure([(_legend(head, heads), value) for head, value in items])
