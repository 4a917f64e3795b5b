"""The edits that could mend a typed formula, and the formula's value in floats under all of them at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import permutations
from typing import Any

import numpy as np
import sympy as sp

from symfuzz.algebra.enclosures.functions import BY_NAME, BY_NODE
from symfuzz.algebra.floats.arrays import Array
from symfuzz.notation import tree
from symfuzz.notation.plain import plain
from symfuzz.notation.spellings import ALIASES
from symfuzz.notation.tree import Node, Path
from symfuzz.verdicts.results import Edit


def _nth_root(x: Array, index: Array) -> Array:
    return np.where(index % 2 == 1, np.sign(x) * np.abs(x) ** (1 / index), x ** (1 / index))


_CALLS: dict[str, Callable[..., Array]] = {
    **{name: record.floats for name, record in BY_NAME.items()},
    **{word: BY_NAME[name].floats for word, name in ALIASES.items()},
    "Gamma": lambda *xs: BY_NODE[sp.uppergamma if xs[1:] else sp.gamma].floats(*xs),
    "nth_root": _nth_root,
    **{"min": lambda *xs: reduce(np.minimum, xs), "max": lambda *xs: reduce(np.maximum, xs)},
}
_TESTS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}
_TESTS |= {"==": np.equal, "!=": np.not_equal}
_OPEN = ("sum", "product", "quotient", "power", "cases", "relation", "and", "or", "not")
LONGEST_TERM = 24  # characters of a term that is quoted to say which sign is meant
_OTHER_SIGN = {"+": "-", "-": "+"}
_OTHER_BOUND = {"<": ("<=", ">"), "<=": ("<", ">="), ">": (">=", "<"), ">=": (">", "<=")}


@dataclass(frozen=True)
class Site:
    """A place and one way to edit it. `kind` is replace, flip, insert, drop, raise or bound."""

    path: Path
    kind: str
    options: tuple[Node, ...]
    costs: tuple[float, ...]  # how unlikely each is as a misprint
    values: Array = None  # of the options, one row each

    def only(self, index: int) -> Site:
        pick = slice(index, index + 1)
        return replace(self, options=self.options[pick], costs=self.costs[pick], values=self.values[pick])


class Typed:
    """A formula as typed, at some points. `leaf` gives the values of what is not taken apart."""

    def __init__(self, root: Node, leaf: Callable[[Node], Array], hidden: Callable[[str], bool]) -> None:
        self.root, self.leaf, self.hidden = root, leaf, hidden
        self.plain: dict[Path, Array] = {}

    def is_open(self, node: Node) -> bool:
        return node.kind in _OPEN or (
            node.kind == "call" and node.text in _CALLS and not self.hidden(node.text)
        )

    def parts(self, node: Node | None = None, path: Path = ()) -> Iterator[tuple[Path, Node]]:
        node = node or self.root
        if node != tree.OTHERWISE:
            yield path, node
        for index, child in enumerate(node.args if self.is_open(node) else ()):
            yield from self.parts(child, (*path, index))

    def value(self, *sites: Site, points: Any = slice(None)) -> Array:
        """An array with an axis for the options of each site, and a last one for the points."""
        with np.errstate(all="ignore"):
            return self._under(self.root, (), [(k, s) for k, s in enumerate(sites)], len(sites), points)

    def _under(self, node: Node, path: Path, sites: list[tuple[int, Site]], axes: int, points: Any) -> Array:
        below = [(k, s) for k, s in sites if s.path[: len(path)] == path and len(s.path) > len(path)]
        here = [(k, s) for k, s in sites if s.path == path]
        if below or any(s.kind == "bound" for _, s in here):
            args = [self._under(arg, (*path, i), below, axes, points) for i, arg in enumerate(node.args)]
            found = _combine(node, args)
        else:
            found = self._plain(node, path)[points]
        for axis, site in sorted(here, key=lambda pair: pair[1].kind not in ("replace", "raise")):
            shape = [-1 if k == axis else 1 for k in range(axes)]
            if site.kind == "bound":
                rows = np.arange(len(site.options)).reshape([*shape, 1])
                found = np.choose(rows, [_combine(option, args) for option in site.options])
                continue
            options = site.values[:, points]
            options = options.reshape([*shape, options.shape[-1]])
            if site.kind in ("flip", "insert"):
                found = found * options
            else:
                found = found**options if site.kind == "raise" else options
        return found

    def _plain(self, node: Node, path: Path) -> Array:
        if path not in self.plain:
            if self.is_open(node):
                args = [self._plain(arg, (*path, i)) for i, arg in enumerate(node.args)]
                self.plain[path] = _combine(node, args)
            else:
                self.plain[path] = self.leaf(node)
        return self.plain[path]

    def of(self, node: Node) -> Array:
        """The value of another formula at the same points."""
        return Typed(node, self.leaf, self.hidden).value()


def _combine(node: Node, args: list[Array]) -> Array:
    match node.kind:
        case "sum":
            return reduce(np.add, (-x if sign == "-" else x for sign, x in zip(node.text, args, strict=True)))
        case "product":
            return reduce(np.multiply, args)
        case "quotient":
            return args[0] / args[1]
        case "power":
            return args[0] ** args[1]
        case "call":
            return _CALLS[node.text](*args)
        case "cases":
            found: Array = np.nan
            for value, where in reversed(list(zip(args[::2], args[1::2], strict=True))):
                found = np.where(where, value, found)
            return found
        case "relation":
            rounded = [np.round(arg, 11) for arg in args]
            links = zip(node.text.split(), rounded, rounded[1:], strict=False)
            return reduce(np.logical_and, (_TESTS[operator](a, b) for operator, a, b in links))
        case "not":
            return np.logical_not(args[0])
    return reduce(np.logical_and if node.kind == "and" else np.logical_or, args)


def sites_of(typed: Typed, names: list[Node], whole: Node) -> list[Site]:
    """Every edit to try, but for numbers that have to be solved for. `whole` supplies factors to insert."""
    numbers = list(
        dict.fromkeys([*map(tree.number, range(13)), *(x for x in whole.walk() if x.kind == "number")])
    )
    compound = [x for x in whole.walk() if x.kind in ("sum", "power", "call") and x.args and typed.is_open(x)]
    compound = [x for x in dict.fromkeys(compound) if len(list(x.walk())) <= 12 and x.text != "-"][:24]
    spreads = [Node("sum", "+-", pair) for pair in permutations([*names[:8], tree.number(1)], 2)]
    powers = [Node("power", "", (name, tree.number(k))) for name in names[:8] for k in (2, 3, 4)]
    factors = {**dict.fromkeys([*spreads, *powers], 4.0), **dict.fromkeys(compound, 3.0)}
    factors |= dict.fromkeys([*names, *numbers[2:]], 2.0)
    known: dict[Node, Array] = {}

    found: list[Site] = []

    def add(path: Path, kind: str, costs: Mapping[Node, float]) -> None:
        for option in costs if kind != "bound" else ():
            if option not in known:
                known[option] = typed.of(option)
        values = np.array([known.get(option, np.zeros(1)) for option in costs])
        found.append(Site(path, kind, tuple(costs), tuple(costs.values()), values))

    for path, node in typed.parts():
        parent = typed.root.at(path[:-1]) if path else Node("list")
        if node.kind == "relation":
            add(path, "bound", dict.fromkeys(_other_bounds(node), 1.0))
        if node.kind in ("relation", "and", "or", "not", "cases"):
            continue
        if node.kind in ("name", "number"):
            others = {x: _distance(node, x) for x in (*names, *numbers) if x != node}
            add(path, "replace", others)
        if parent.kind == "sum" or (
            node.text[:1] != "-" and parent.kind != "product" and _signable(parent, path)
        ):
            add(path, "flip", {tree.number(-1): 1.0 if parent.kind == "sum" and path[-1] else 1.15})
        if parent.kind == "product" or (parent.kind == "quotient" and node.kind != "product"):
            add(path, "drop", {tree.number(1): 2.0})
        if parent.kind != "product" and not (
            node.kind == "quotient" or (node.kind, node.text) == ("sum", "-")
        ):
            extra = 0.5 if node.kind == "number" else 0
            add(path, "insert", {x: cost + extra for x, cost in factors.items()})
        if node.kind in ("name", "sum") and not (parent.kind == "power" and path[-1] == 0):
            add(path, "raise", {tree.number(k): 1.5 + k / 10 for k in (2, 3, 4)})
    return [s for s in found if s.options]


def _signable(parent: Node, path: Path) -> bool:
    return parent.kind != "quotient" and not (parent.kind == "power" and path[-1] == 0)


def _other_bounds(node: Node) -> Iterator[Node]:
    operators = node.text.split()
    for k, operator in enumerate(operators):
        for other in _OTHER_BOUND.get(operator, ()):
            yield replace(node, text=" ".join([*operators[:k], other, *operators[k + 1 :]]))


def _distance(old: Node, new: Node) -> float:
    if old.kind != new.kind or new.text == "0":
        return 2.5
    if old.kind == "number":
        return 1.2 + min(abs(float(old.text) - float(new.text)), 20) / 100
    return 1.0 + 0.1 * len(set(old.text) ^ set(new.text))


def numeral(value: float, like: Node) -> Node | None:
    """A positive float as a short decimal or a fraction, in the manner of a typed number."""
    if not 0 < value < 1e15:
        return None
    short = Decimal(f"{value:.9g}").normalize()
    near = Fraction(value).limit_denominator(10_000)
    if abs(float(short) - value) < 1e-11 * value and (not like.text.isdigit() or near.denominator == 1):
        return tree.number(f"{short:f}")
    if abs(near - value) < 1e-11 * value:
        return Node("quotient", "", (tree.number(near.numerator), tree.number(near.denominator)))
    return None


def applied(root: Node, sites: list[Site]) -> tuple[Node, Node, list[Edit]]:
    """The formula with the places marked, the mended formula, and the edits. Each site has one option."""
    typed, mended = root, root
    edits = [_described(root, site) for site in sorted(sites, key=lambda s: s.path)]
    for site in sorted(sites, key=lambda s: (-len(s.path), s.kind == "flip", s.kind != "replace")):
        path, new, old = site.path, site.options[0], mended.at(site.path)
        if site.kind == "flip" and path and (parent := mended.at(path[:-1])).kind == "sum":
            k = path[-1]
            signs = parent.text[:k] + _OTHER_SIGN[parent.text[k]] + parent.text[k + 1 :]
            typed = typed.put(path[:-1], typed.at(path[:-1]).marked(k))
            mended = mended.put(path[:-1], replace(parent, text=signs).marked(k))
            continue
        typed = typed.put(path, typed.at(path).marked())
        mended = mended.put(path, _edited(old, site.kind, new))
    return typed, _tidied(mended), edits


def _edited(old: Node, kind: str, new: Node) -> Node:
    if kind == "flip":
        return tree.negated(old).marked(0)
    if kind == "insert":
        factors = list(old.args) if old.kind == "product" else ([old] if old != tree.number(1) else [])
        return tree.product([new.marked(), *factors] if new.kind == "number" else [*factors, new.marked()])
    if kind == "raise":
        return Node("power", "", (old, new.marked()))
    if kind == "bound":
        return replace(old, text=new.text).marked()
    return Node("dropped") if kind == "drop" else new.marked()


def _tidied(node: Node) -> Node:
    args = [_tidied(arg) for arg in node.args]
    if node.kind == "product":
        return replace(tree.product([a for a in args if a.kind != "dropped"]), marks=node.marks)
    if node.kind == "quotient" and args[1].kind == "dropped":
        return args[0]
    if node.kind == "sum" and node.text == "+":
        return args[0].marked()
    return replace(node, args=tuple(tree.number(1) if a.kind == "dropped" else a for a in args))


def _described(root: Node, site: Site) -> Edit:
    path, old, new = site.path, root.at(site.path), site.options[0]
    where = _place(root, path)
    if site.kind == "flip":
        parent = root.at(path[:-1]) if path else old
        sign = parent.text[path[-1]] if path and parent.kind == "sum" else "+"
        text = plain(old, terse=True)
        if len(text) > LONGEST_TERM:
            return Edit(sign, _OTHER_SIGN[sign], where)
        whole = f"{where}, before {text}" if where else f"before {text}"
        return Edit(sign, _OTHER_SIGN[sign], whole, place=where, before=old)
    if site.kind == "bound":
        return next(
            Edit(a, b, where) for a, b in zip(old.text.split(), new.text.split(), strict=True) if a != b
        )
    if site.kind == "raise":
        return Edit(plain(old), plain(Node("power", "", (old, new))), where)
    if site.kind == "insert":
        is_a_term = (
            bool(path) and root.at(path[:-1]).kind == "sum" and len(plain(old, terse=True)) <= LONGEST_TERM
        )
        return Edit("", plain(new), where, place=where, before=old if is_a_term else None)
    return Edit(plain(old), "" if site.kind == "drop" else plain(new), where)


def _place(root: Node, path: Path) -> str:
    """Where a part stands, as one would tell an author."""
    branch = inner = ""
    for depth, index in enumerate(path):
        node = root.at(path[:depth])
        if node.kind == "cases":
            branch, inner = f"in {'the bounds of ' * (index % 2)}branch {index // 2 + 1}", ""
        elif node.kind == "list":
            branch = f"in item {index + 1}"
        elif node.kind == "call":
            inner = {"sqrt": "under the root", "exp": "in the exponent"}.get(node.text, inner)
        elif node.kind == "power" and index == 1:
            inner = "in the exponent"
        elif node.kind == "quotient" and not inner:
            inner = "in the denominator" if index else "in the numerator"
    return ", ".join(filter(None, (branch, inner)))
