"""The other ways to read a link of a chain. It is an error only if it fails in all of them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice, permutations, product

from symfuzz.language.indexing import is_over_indices
from symfuzz.manuscript.readings import (
    CORNERWISE,
    ONE,
    ROUNDED,
    SPREADS,
    TIED,
    ZERO,
    Reading,
    Setting,
    as_spreads,
    everywhere,
    filled,
    is_printed,
    levels_in,
    plus,
)  # fmt: skip
from symfuzz.manuscript.rounding import (
    MAX_ROUNDED,
    UNITS,
    after_cancelling,
    converted,
    leeway,
    nearly,
    within,
    worked_out,
)
from symfuzz.manuscript.symbols import Table, family_of, free_names, parts_of
from symfuzz.notation import tree
from symfuzz.notation.tree import Node, literal

_SCALED = ("log", "sin", "cos", "tan", "asin", "acos", "atan")
MAX_BRANCHES, MAX_TIED, MAX_BINARY = 16, 4, 6
_CURVED = ("sqrt", "exp", "log", "ln", "min", "max")


def _rescaled(base: int, node: Node) -> Node:
    """With log to this base, and with angles in degrees."""
    if node.kind != "call" or node.text not in _SCALED or len(node.args) != 1:
        return node
    if node.text == "log":
        return Node("quotient", "", (node, tree.call("ln", tree.number(str(base)))))
    degree = Node("quotient", "", (tree.name("pi"), tree.number("180")))
    if node.text.startswith("a"):
        return Node("quotient", "", (node, degree))
    if set(free_names(node.args[0])):
        return node
    return replace(node, args=(Node("product", "", (node.args[0], degree)),))


def _peak_first(node: Node) -> Node:
    """As in (most likely, pessimistic, optimistic). Corners numbered 1, 2, 3 are in their order."""
    is_numbered = [x.text[-1:] for x in node.args if x.kind == "name"] == ["1", "2", "3"]
    is_triple = node.kind == "call" and node.text == "tri" and not is_numbered
    return replace(node, args=(*node.args[1::-1], *node.args[2:])) if is_triple else node


def _with_thousands(node: Node) -> Node:
    """Where 4.500 is 4500."""
    grouped = node.kind == "number" and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", node.text)
    return replace(node, text=node.text.replace(".", "")) if grouped else node


def _as_lattice(node: Node) -> Node:
    """As in fuzzy matrices, where + is the maximum and a product the minimum."""
    if node.kind == "product" or (node.kind == "sum" and "-" not in node.text):
        return tree.call("min" if node.kind == "product" else "max", *node.args)
    return node


def _branches(node: Node) -> Iterator[Node]:
    """The formula with each absolute value, minimum and maximum replaced by one of its values."""
    for args in product(*(list(islice(_branches(arg), MAX_BRANCHES)) for arg in node.args)):
        if node.kind == "call" and node.text == "abs":
            yield from (args[0], tree.negated(args[0]))
        elif node.kind == "call" and node.text in ("min", "max") and args[1:]:
            yield from args
        else:
            yield replace(node, args=args)


def _means(formula: Node, name: Node) -> Iterator[tuple[Node, tuple[Node, ...]]]:
    """What a name may be that is taken away, and squared, in a sum: each with what it needs."""
    series = next((x for x in formula.walk() if x.text == "sum" and len(x.args) == 4), None)
    squares = (x.args[0] for x in series.args[0].walk() if x.kind == "power") if series else ()
    if series is None or not any(name in x.walk() for x in squares):
        return
    members = list(dict.fromkeys(x for x in series.args[0].walk() if x.kind == "index"))[:2]

    def total(*factors: Node) -> Node:
        return replace(series, args=(tree.product(list(factors)), *series.args[1:]))

    yield from ((Node("quotient", "", (total(x), total(ONE))), ()) for x in members)
    for x, y in permutations(members, 2):
        yield total(x, y), (tree.relation(total(x), "==", ONE),)
        yield Node("quotient", "", (total(x, y), total(x, x))), ()  # a slope by least squares


class Others:
    """The readings of a link besides the plain one."""

    def __init__(self, setting: Setting, left: Node, right: Node, kind: str, open_: set[str]) -> None:
        self.setting, self.valued, self.table = setting, replace(setting, values=True), setting.table
        self.left, self.right, self.kind, self.open = left, right, kind, open_
        self.used, self.unvalued = self.table.closure([setting.claim], values=True)
        roots = [setting.claim, *(meaning.node for meaning in self.used.values())]
        self.parts = [part for root in roots for part in root.walk()]
        self.has_shapes = any(x.text in ("tri", "trap") for x in self.parts)
        self.is_numeric = not self.unvalued - levels_in(setting.claim)

    def readings(self, approximate: bool) -> list[Reading]:
        groups = (
            self._of_shapes(),
            self._of_signs(),
            self._special(),
            self._in_one_branch(),
            self._as_equation(),
            self._rounded(approximate),
            self._rounded_earlier(),
            self._tied(),
            self._clipped(),
            self._carried_on(),
            self._in_another_algebra(),
            self._defined_in_words(),
        )
        return list(dict.fromkeys(chain(*groups, self._of_symbols())))

    def _of_shapes(self) -> Iterator[Reading]:
        has_heights = any(x.kind == "keyword" for x in self.parts)

        def by_corners(node: Node) -> Node:
            curved = node.kind in ("product", "quotient", "power") or node.text in _CURVED
            differs = curved or (has_heights and node.kind == "sum")
            return tree.call("cornerwise", node) if differs and self.table.is_fuzzy(node) else node

        if self.has_shapes:
            yield self.setting.reading(change=as_spreads, convention=SPREADS)
            yield self.setting.reading(
                change=lambda x: as_spreads(x, False), convention=SPREADS, special=True
            )
            yield self.setting.reading(change=_peak_first, special=True)
            yield self.setting.reading(change=by_corners, convention=CORNERWISE)

    def _tied(self) -> Iterator[Reading]:
        """A number that occurs twice may be meant as one quantity. But A - A = 0 is still a slip."""
        left, table = self.left, self.table
        operand = left.args[0] if left.text in ("cut", "lower", "upper") else left
        inside = [operand, *(meaning.node for meaning in table.closure([operand], True)[0].values())]
        uses = Counter(x for root in inside for x in root.walk() if x.kind == "name" and table.is_fuzzy(x))
        if max(uses.values(), default=0) > 1 and len(set(operand.args)) != 1:
            tied = tree.call("constrained", operand)
            tied = tied if operand is left else replace(left, args=(tied, *left.args[1:]))
            yield self.setting.reading(tree.relation(tied, "==", self.right), convention=TIED)
            if self.is_numeric:
                yield self.valued.reading(nearly(tied, self.right, []), convention=TIED)

    def _of_signs(self) -> Iterator[Reading]:
        setting, right = self.setting, self.right
        printed = nearly(self.left, right, []) if is_printed(right) and right.kind != "call" else None
        if any(x.kind == "call" and x.text in _SCALED for x in self.parts):
            yield from (setting.reading(printed, partial(_rescaled, base), special=True) for base in (2, 10))
        if any(_with_thousands(x) != x for x in self.parts):
            yield from (setting.reading(x, _with_thousands, special=True) for x in (None, printed))
        if self.kind == "value" and all(0 <= (literal(x) or 0) <= 1 for x in self.parts):
            yield setting.reading(change=_as_lattice, special=True)

    def _special(self) -> Iterator[Reading]:
        setting, left, right = self.setting, self.left, self.right
        reals = [tree.name(name) for name in sorted(self.open) if name[-1] not in "(["]
        counts = {name for x in self.parts if is_over_indices(x) for name in free_names(x.args[-1])}
        if self.kind == "step" and len(self.open) == len(reals) == 2 and counts.isdisjoint(self.open):
            ties = [
                tree.relation(Node("sum", "++", tuple(reals)), "==", ONE)
            ]  # as a chance and its complement
            if any(x.text in ("abs", "min", "max") for x in setting.claim.walk()):
                ties += [tree.relation(a, "<", b) for a, b in permutations(reals)]
            yield from (setting.reading(more=(tie,), special=True) for tie in ties)
        for family in sorted(set(filter(None, map(family_of, self.open)))) if self.kind == "step" else ():
            members = tuple(x for x in reals if family_of(x.text) == family)
            if members[1:] and not any(
                m.node.text in ("tri", "trap") and members[0] in m.node.args
                for m in self.table.formulas.values()
            ):
                total = tree.relation(Node("sum", "+" * len(members), members), "==", ONE)  # as weights have
                yield setting.reading(more=(total,), special=True)
        if (
            self.kind == "step"
            and len(self.open) == len(reals) == 1
            and any("." in x.text for x in right.walk())
        ):
            as_level = tree.relation(reals[0], "<=", ONE)
            yield setting.reading(nearly(left, right, []), more=(as_level,), special=True)
        if self.kind == "value" and literal(right):
            yield self.valued.reading(converted(left, right), special=True)
        if not setting.values and any(name in self.table.values for name in self.open):
            yield self.valued.reading(special=True)

    def _carried_on(self) -> Iterator[Reading]:
        """A middle side may take the last value on: into another unit, or into a running total."""
        left, right = self.left, self.right
        if self.kind != "value" or is_printed(right):
            return
        if right.kind == "sum" and literal(right.args[0]) and right.args[0] not in left.walk():
            yield self.valued.reading(tree.relation(left, "==", right.args[0]), special=True)
        if any(literal(x) in UNITS and x not in left.walk() for x in right.walk()):
            yield self.valued.reading(converted(left, right), special=True)

    def _in_another_algebra(self) -> Iterator[Reading]:
        """I may be the identity matrix, and the symbols may be 0 or 1."""
        claim, identity = self.setting.claim, tree.name("I")
        if self.kind != "step":
            return
        if any(x.kind == "sum" and identity in x.args for x in claim.walk()):
            yield self.setting.reading(filled(claim, [identity], [ONE]), special=True)
        is_plain = all(x.kind in ("relation", "name", "sum", "product") or x == ONE for x in claim.walk())
        if is_plain and 2 < len(self.open) <= MAX_BINARY:
            names = list(map(tree.name, sorted(self.open)))
            binary = tuple(
                Node("or", "", tuple(tree.relation(x, "==", k) for k in (ZERO, ONE))) for x in names
            )
            yield self.setting.reading(more=binary, special=True)
            if all(name[0].isupper() for name in self.open):
                yield self.setting.reading(change=_as_lattice, more=binary, special=True)

    def _clipped(self) -> Iterator[Reading]:
        """A time is cut off at 0, and a degree at 1 too."""
        right = self.right
        if (
            self.is_numeric
            and is_printed(right)
            and {ZERO, ONE} & {*parts_of(right)}
            and right.kind != "list"
        ):
            floored = tree.call("max", self.left, ZERO)
            for clipped in (floored, tree.call("min", floored, ONE)):
                yield self.valued.reading(nearly(clipped, right, []), special=True)

    def _defined_in_words(self) -> Iterator[Reading]:
        """A symbol may have been called the ratio of two others, the complement of one, or a mean."""
        claim = self.setting.claim
        first, second = ({*side.args} if side.kind == "sum" else {side} for side in (self.left, self.right))
        changed = {name for term in first ^ second for name in free_names(term)}
        reals = [tree.name(x) for x in sorted(self.open & changed) if x[-1] not in "(["]
        if (
            self.kind != "step"
            or len(reals) > MAX_TIED
            or any(x.text in ("diff", "integral") for x in self.parts)
        ):
            return
        for name in reals:
            others = [x for x in reals if x != name]
            meanings = [plus(ONE, "-", x) for x in others if len(reals) > 2 and x.text < name.text]
            if name not in self.right.walk():
                pairs = list(permutations(others, 2))
                meanings += [x for a, b in pairs for x in (Node("quotient", "", (a, b)), plus(a, "-", b))]
                meanings += [
                    x for a, b in pairs if a.text < b.text for x in (tree.product([a, b]), plus(a, "+", b))
                ]
            yield from (self.setting.reading(filled(claim, [name], [x]), special=True) for x in meanings)
            for mean, conditions in _means(self.left, name):
                yield self.setting.reading(filled(claim, [name], [mean]), more=conditions, special=True)

    def _in_one_branch(self) -> Iterator[Reading]:
        """Which way an absolute value, a minimum or a maximum goes is often said in words, or left unsaid."""
        claim = self.setting.claim
        choices = [x for x in claim.walk() if x.text in ("min", "max")]
        if choices and all(map(self.table.is_fuzzy, choices)):  # the greater of two is often chosen by rank
            yield from (
                self.valued.reading(way, special=True) for way in islice(_branches(claim), MAX_BRANCHES)
            )
        if self.kind == "step" and self.open:
            ways = list(islice(_branches(claim), MAX_BRANCHES))
            if ways[1:]:
                yield self.setting.reading(Node("or", "", tuple(ways)), special=True)
            counts = [tree.call("whole", tree.name(name)) for name in sorted(self.open & set("jkmn"))]
            if counts and tree.name("pi") in claim.walk():  # as in sin(n*pi) = 0
                yield self.setting.reading(more=tuple(counts), special=True)

    def _as_equation(self) -> Iterator[Reading]:
        """Two lines with nothing in common are made to meet. A slip spoils one coefficient, or the scale."""
        if self.kind != "step" or len(self.open) != 1 or min(self.open)[-1] in "([":
            return
        x, sides = tree.name(min(self.open)), (self.left, self.right)
        starts = [tree.call("subs", side, x, ZERO) for side in sides]
        slopes = [tree.call("diff", side, x) for side in sides]
        crossed = [tree.product([a, b]) for a, b in zip(starts, reversed(slopes), strict=True)]
        straight = (tree.relation(tree.call("diff", slope, x), "==", ZERO) for slope in slopes)
        apart = (tree.relation(a, "!=", b) for a, b in (starts, slopes, crossed))
        if all(x in side.walk() for side in sides) and all(
            p.kind not in ("call", "power") for p in self.parts
        ):
            yield self.setting.reading(Node("and", "", (*straight, *apart)), special=True)

    def _rounded(self, approximate: bool) -> Iterator[Reading]:
        valued, left, right = self.valued, self.left, self.right
        if self.is_numeric and (is_printed(right) or any("." in x.text for x in self.parts)):
            inputs = [meaning.node for meaning in self.table.closure([valued.claim], True, True)[0].values()]
            for change in [lambda x: x, *([as_spreads] if self.has_shapes else [])]:
                yield valued.reading(nearly(left, right, []), change, convention=ROUNDED)
                yield valued.reading(nearly(left, right, inputs), change, printed=True, convention=ROUNDED)
            if self.kind == "operation":
                yield valued.reading(nearly(left, right, inputs, coarsely=True), special=True)
            elif literal(right) is not None and any(x.kind == "sum" and "-" in x.text for x in self.parts):
                yield valued.reading(after_cancelling(left, right, inputs), special=True)
                for side in dict.fromkeys((left, self._with_values(left))):
                    if room := leeway(side):
                        yield valued.reading(within(side, right, room), special=True)
        pairs = (
            zip(left.args, right.args, strict=False) if left.kind == right.kind == "list" else [(left, right)]
        )
        rooms = [(a, b, leeway(b, set(left.walk()), approximate)) for a, b in pairs]
        if self.kind in ("step", "value") and any(room for *_, room in rooms):
            links = tuple(within(a, b, room or ZERO) for a, b, room in rooms)
            yield self.setting.reading(Node("and", "", links) if links[1:] else links[0], special=True)

    def _rounded_earlier(self) -> Iterator[Reading]:
        """A middle side may be rounded, or show a rounded value while the next was found without it."""
        table, left, right = self.table, self.left, self.right
        are_fuzzy = self.kind == "operation" and self.is_numeric and table.is_fuzzy(left)
        is_whole = are_fuzzy and not any("." in x.text for x in right.walk())
        if (are_fuzzy or self.kind in ("step", "value")) and (is_whole or not is_printed(right)):
            inputs = [meaning.node for meaning in table.closure([left], values=True)[0].values()]
            if claim := worked_out(left, right, inputs, are_fuzzy):
                setting = self.valued if self.is_numeric else self.setting
                is_exact = not (self.is_numeric and any("." in x.text for x in right.walk()))
                yield setting.reading(claim, convention="" if is_exact else ROUNDED, special=is_exact)
        names = {x.node: tree.name(name) for name, x in table.values.items() if name in table.formulas}
        unrounded = everywhere(left, lambda x: names.get(x, x) if "." in x.text else x)
        if self.kind == "value" and is_printed(right) and unrounded != left:
            yield self.valued.reading(nearly(unrounded, right, []), convention=ROUNDED)

    def _with_values(self, side: Node) -> Node:
        """With the printed numbers in place of their names."""
        used = self.table.closure([side], values=True, printed=True)[0]
        if len(used) > MAX_ROUNDED:
            return side
        for name, meaning in reversed(used.items()):
            side = filled(side, [tree.name(name)], [meaning.node])
        return side

    def _of_symbols(self) -> Iterator[Reading]:
        setting, table, claim = self.setting, self.table, self.setting.claim
        if self.kind == "step" and self.used and not any(name.endswith("(") for name in free_names(claim)):
            yield Setting(
                Table(conditions=table.conditions, notes=table.notes), claim, setting.conditions
            ).reading(special=any(x.kind == "call" for x in claim.walk()))
        products = (part for part in self.left.walk() if part.kind == "product")
        factors = {x.text for part in products for x in part.args if x.kind == "name"} & self.open
        for name in sorted(factors)[:2] if self.kind in ("operation", "cut") else ():
            if frozenset([name]) not in table.conditions:
                yield setting.reading(more=(tree.relation(tree.name(name), "<", ZERO),), special=True)
        # That a price exceeds a cost, or that a share is below 1, often goes unsaid.
        if self.open and (gaps := list(dict.fromkeys(self._gaps()))):
            yield setting.reading(more=tuple(tree.relation(x, ">", ZERO) for x in gaps), special=True)

    def _gaps(self) -> Iterator[Node]:
        """The differences of reals whose signs matter: those under a root, or that scale a fuzzy number."""
        table = self.table
        for part in self.parts:
            scales = part.kind in ("product", "quotient") and table.is_fuzzy(part)
            for x in part.args if scales or part.text == "sqrt" else ():
                roots = [] if table.is_fuzzy(x) else [x, *(m.node for m in table.closure([x])[0].values())]
                sums = (y for root in roots for y in root.walk() if y.kind == "sum" and "-" in y.text[1:])
                yield from (y for y in sums if any(free_names(y)) and "alpha" not in free_names(y))
                logs = (
                    y.args[0] for root in roots for y in root.walk() if scales and y.text in ("ln", "log")
                )
                yield from (Node("sum", "+-", (ONE, y)) for y in logs if y.kind == "name")
