"""The table of symbols: what the paper has said of each, up to some place in it."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from symfuzz.errors import SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.indexing import is_over_indices
from symfuzz.language.latex import read_latex
from symfuzz.language.scoping import bound_in
from symfuzz.language.vocabulary import Vocabulary
from symfuzz.language.worksheet import Statement
from symfuzz.notation.names import analysed, family_and_index
from symfuzz.notation.spellings import BINDERS, FUNCTIONS, MAKE_NUMBERS
from symfuzz.notation.tree import Node

CONSTANTS = {"pi", "e", "oo", "otherwise"}
OPERATIONS = ("sum", "product", "quotient", "power")
UNKNOWN = "unknown"  # a call of it stands for what may be a function, and cannot be evaluated
_BUILT_IN = {
    *FUNCTIONS,
    *BINDERS,
    *MAKE_NUMBERS,
    *["ln", "sqrt", "nth_root", "abs", "min", "max", "diff", "factorial", "binomial"],
}
_BUILT_IN |= {"membership", "cut", "lower", "upper", "Gamma"}
_ARITY = {"tri": 3, "trap": 4, **dict.fromkeys(("membership", "cut", "lower", "upper", "interval", "iv"), 2)}
_HEAD = re.compile(r"^\s*(.{1,40}?)\s*(?:\\left\s*)?\([^=]{1,60}\)\s*(?:=|\\approx)", re.DOTALL)
_CALL = r"[a-z]\s*[_^]\s*\{?[\w+-]\}?\s*\(\s*\\?\w+\s*\)"
_PAIR_OF_CALLS = re.compile(rf"\[\s*({_CALL})\s*,\s*({_CALL})\s*\]\s*=")
_FUZZY_USE = re.compile(
    r"\\(?:under|over)line\s*\{?\s*([A-Za-z])\s*\}?\s*(?:\\left\s*)?\(\s*(?:\\alpha|\\gamma|\\lambda|r\s*\))"
    r"|\\mu\s*_\s*\{?\s*([A-Z])\s*\}?\s*(?:\\left\s*)?\(|\[\s*([A-Z])\s*\]\s*[_^]\s*\{?\s*\\alpha"
)
_OWN_CONSTANT = re.compile(r"(?:[^=(){}]*[-+])?\s*(\\pi|e)\s*(?:[-+][^=]*)?=")
_NUMBERED = re.compile(r"(?<![_A-Za-z\\])(?<!_\{)([A-Za-z])\}?\^(?:[01]|\{[01]\})(?![\d.])")
_CRISP = re.compile(r"([A-Z])\s*=\s*[\d.]+")
MAX_CONDITIONS, MAX_EQUATIONS = 200, 40


@dataclass(frozen=True)
class Meaning:
    node: Node
    origin: int  # the formula that gave it
    block: int
    parameters: tuple[str, ...] | None = None  # of a function or a family
    domain: tuple[Node, ...] = ()  # what its sentence asks of those


def free_names(root: Node) -> Iterator[str]:
    """The names, functions (with a bracket) and families (with a square one) that a formula does not bind."""
    stack = [(root, frozenset[str]())]
    while stack:
        node, bound = stack.pop()
        if node.kind == "name" and node.text not in bound and node.text not in CONSTANTS:
            yield node.text
        elif node.kind == "call" and node.text not in _BUILT_IN:
            yield node.text + "("
        elif node.kind == "index" and node.args[0].kind == "name":
            yield node.args[0].text + "["
        for k, arg in enumerate(node.args):
            if k or node.kind != "index" or arg.kind != "name":
                stack.append((arg, bound.union(bound_in(node, k, lambda x: x))))


def is_tuple(node: Node) -> bool:
    return node.kind == "list" or (node.kind == "call" and node.text in ("tri", "trap"))


def parts_of(node: Node) -> list[Node]:
    """The items of a tuple, its height among them. Anything else is its own one part."""
    return [x.args[0] if x.kind == "keyword" else x for x in node.args] if is_tuple(node) else [node]


def is_generic(node: Node) -> bool:
    """A tuple of distinct names or members, as in "let A = (a, b, c)"."""
    parts = parts_of(node)
    are_distinct = len(set(parts)) == len(parts)
    return is_tuple(node) and are_distinct and all(x.kind in ("name", "index") for x in parts)


def family_of(name: str) -> str:
    family, index = family_and_index(name)
    return f"{family}[" if index else ""


@dataclass
class Table(Vocabulary):
    """`formulas` has the keys that `free_names` gives. `values` are numbers, and may be rounded."""

    formulas: dict[str, Meaning] = field(default_factory=dict)
    values: dict[str, Meaning] = field(default_factory=dict)
    conditions: dict[frozenset[str], Node] = field(default_factory=dict)
    set_aside: list[Node] = field(default_factory=list)  # conditions that gave way, and may still hold
    former: dict[str, Meaning] = field(default_factory=dict)  # the formula that each had before
    level: Meaning | None = None  # the value last given to alpha
    equations: list[Node] = field(default_factory=list)  # and other facts that may hold only in passing
    signed: set[str] = field(default_factory=set)  # names that are said to range below 0
    bounded: set[str] = field(default_factory=set)  # names that some relation compares with a number
    contested: set[str] = field(default_factory=set)  # names with a value that their formula did not give
    heads: set[str] = field(default_factory=set)  # names that the paper uses as functions
    generic: set[str] = field(default_factory=set)  # names that it uses as fuzzy numbers
    reals: set[str] = field(default_factory=set)  # names that have stood with no bracket after them
    own_constants: set[str] = field(default_factory=set)  # pi and e, if the paper gives them a meaning
    curved: set[str] = field(default_factory=set)  # tuples that it gives a membership with curved sides
    crisp: set[str] = field(default_factory=set)  # capitals that it gives a real value somewhere
    numbered: set[str] = field(default_factory=set)  # letters that it raises to 0 or 1, which is no power
    described: dict[str, int] = field(default_factory=dict)  # the last formula with the membership of each
    has_spreads: bool = False  # whether words have spoken of them
    said_positive: bool = False  # whether words have said so of something
    twins: Container[str] = ()
    notes: Statement | None = None  # a statement that sees all the user's notes

    is_lenient = True

    def __contains__(self, name: object) -> bool:
        return (
            name in self.heads
            or f"{name}(" in self.formulas
            or (self.notes is not None and name in self.notes)
        )

    def noted(self, name: str) -> Statement | None:
        """The note that defines a name. What a notation calls is known too."""
        if self.notes is None:
            return None
        calls = {f"{x.text}(" for notation in self.notes.notations for x in notation.meaning.walk()}
        return self.notes if name in calls else self.notes.definition(name.rstrip("(["))

    def is_defined(self, name: str) -> bool:
        return (
            name.startswith(r"\tilde")
            and not self.noted(name[7:].replace("}", "", 1))
            or name in self.formulas
        )

    def has_meaning(self, name: str) -> bool:
        return name in self.formulas or name in self.values or self.noted(name) is not None

    def are_variables(self, arguments: Iterable[Node]) -> bool:
        return all(x.kind == "name" and x.text not in self.formulas for x in arguments)

    def parameters_of(self, function: str) -> tuple[str, ...]:
        found = self.formulas.get(f"{function}(")
        return (found.parameters if found else None) or ()

    def tilded(self, name: str) -> str | None:
        """A bare letter stands for its tilded number, unless it has a meaning, as D in (D - 1, D, D + 1)."""
        parts = analysed(name)
        found = str(replace(parts, accent="tilde")) if parts and not parts.accent else ""
        meaning = self.formulas.get(found) or self.values.get(found)
        own = (
            self.has_meaning(name) or not name[:1].isupper() or (meaning and name in free_names(meaning.node))
        )
        return found if meaning and not own and name not in self.crisp else None

    def names_fuzzy(self, name: str) -> bool:
        parts = analysed(name)
        if parts and (parts.index in ("alpha", *"LURlru") or parts.label) and name not in self.generic:
            return False
        if (
            name.startswith(r"\tilde")
            or self.tilded(name)
            or ((noted := self.noted(name)) and noted.is_fuzzy)
        ):
            return True
        return name in self.generic

    def survey(self, text: str, pieces: list[str]) -> None:
        """What the paper as a whole shows of a name, before anything is read in order."""
        self.generic |= {next(filter(None, groups)) for groups in _FUZZY_USE.findall(text)}
        self.numbered |= set(_NUMBERED.findall(text))
        self.crisp |= {found[1] for found in map(_CRISP.fullmatch, pieces) if found}
        self.own_constants |= {found[1].lstrip("\\") for found in map(_OWN_CONSTANT.match, pieces) if found}
        ends = (f"{end} =" for piece in pieces for pair in _PAIR_OF_CALLS.findall(piece) for end in pair)
        for head in filter(None, map(_HEAD.match, (*pieces, *ends))):
            try:
                node = read_latex(head[1], 0)
            except SymfuzzError:
                continue
            inside = head[0][head.end(1) :]
            is_product = re.search(r"[-+]|,.*,|\\o(plus|minus|times)", inside) or inside.count("(") > 1
            if (
                node.kind == "name"
                and not is_product
                and not re.match(r"\s*\\(wide)?tilde|\s*\\mu\s*_\s*\{?\s*[A-Z\\]", head[1])
            ):
                of_number = re.match(r"\W*(\\(wide)?tilde|[A-Z]\W*$)", inside.replace(r"\left", ""))
                self.heads |= {node.text} if of_number or not self._about_number(node.text) else set()

    def _about_number(self, name: str) -> bool:
        parts = analysed(name)
        marked = (
            parts is not None
            and parts.stem.isupper()
            and bool(parts.accent or parts.label or parts.index in ("L", "U", "R", "l", "r", "u"))
        )
        return name in self.generic or marked

    def read(self, text: str) -> Node:
        doubts = Doubts()
        self.notations = self.notes.notations if self.notes else ()
        node = read_latex(text, 0, self, doubts)
        if doubts.refusals:
            raise doubts.refusals[0]
        alone = (x for x in node.walk() if x.kind == "name" and x.span not in doubts.before_bracket)
        self.reals |= {x.text for x in alone if node.kind != "name"}
        return self._settled(node, doubts, frozenset("ijk"))

    def _settled(self, node: Node, doubts: Doubts, indices: frozenset[str]) -> Node:
        """With subscripts as indices, bare letters as their fuzzy numbers, and possible calls marked."""
        if node.kind == "name":
            if (
                node.span in doubts.before_bracket
                and node.text not in self.reals
                and node.text not in CONSTANTS
            ):
                if node.span in doubts.like_calls or not self.has_meaning(node.text) and len(node.text) > 1:
                    return Node("call", UNKNOWN, (node,))
            parts = analysed(node.text)
            letters = (
                re.findall(r"[a-z]|[0-9]", parts.index)
                if parts and re.fullmatch("[a-z0-9]{1,3}", parts.index)
                else []
            )
            if (
                parts
                and not indices.isdisjoint(letters)
                and all(x in indices or x.isdigit() for x in letters)
            ):
                rest = (Node("number" if x.isdigit() else "name", x) for x in letters)
                return Node("index", "", (Node("name", parts.family), *rest))
            return replace(node, text=self.tilded(node.text) or node.text)
        if node.kind == "call" and node.text in _ARITY:  # the paper's own function may have this name
            if sum(arg.kind != "keyword" for arg in node.args) != _ARITY[node.text]:
                return Node("call", UNKNOWN, node.args)
        inner = indices | {node.args[1].text} if is_over_indices(node) else indices
        return replace(node, args=tuple(self._settled(arg, doubts, inner) for arg in node.args))

    def meaning(self, name: str, values: bool = False, printed: bool = False) -> tuple[str, Meaning] | None:
        """With `printed`, a value goes before the formula that it was computed from."""
        general, example = self.formulas.get(name), self.values.get(name)
        if values and general and example and is_generic(general.node) and is_tuple(example.node):
            return name, example
        tables = (
            [self.values, self.formulas]
            if printed
            else [self.formulas, self.values]
            if values
            else [self.formulas]
        )
        found = next(((name, table[name]) for table in tables if name in table), None)
        family = family_of(name)
        return found or ((family, self.formulas[family]) if family in self.formulas else None)

    def closure(
        self, roots: Iterable[Node], values: bool = False, printed: bool = False
    ) -> tuple[dict[str, Meaning], set[str]]:
        """The definitions that formulas rest on, each after those that it uses; and the names left open."""
        used: dict[str, Meaning] = {}
        open_: set[str] = set()

        def visit(names: Iterable[str], path: tuple[str, ...]) -> None:
            for name in names:
                if self.noted(name):
                    continue
                found = self.meaning(name, values, printed)
                if found is None or found[0] in path or len(path) > 40:
                    open_.add(name if found is None else UNKNOWN + "(")
                    members = (
                        [k for k in self.values if family_of(k) == name]
                        if values and name.endswith("[")
                        else []
                    )
                    visit(members, path)
                elif found[0] not in used:
                    key, meaning = found
                    visit(
                        (x for x in free_names(meaning.node) if x not in (meaning.parameters or ())),
                        (*path, key),
                    )
                    used[key] = meaning

        for root in roots:
            visit(free_names(root), ())
        return used, open_

    def define(self, name: str, meaning: Meaning, is_value: bool) -> None:
        """The latest wins, and the values that were computed from the old one lapse."""
        old = (self.values if is_value else self.formulas).get(name)
        if old is not None and old.node != meaning.node:
            self.former |= {} if is_value or is_tuple(old.node) else {name: old}
            for other in [k for k in self.values if k != name and self.meaning(k)]:
                used, open_ = self.closure([Node("name", other)])
                if {name, family_of(name)} & {*used, *open_}:
                    self.former[other] = self.values.pop(other)  # it may go on standing for that result
        self.contested &= self.values.keys() - {name}
        if not is_value:
            self.values.pop(name, None)
        elif name in self.formulas and not list(free_names(self.formulas[name].node)):
            del self.formulas[name]
        (self.values if is_value else self.formulas)[name] = meaning
        if self.is_fuzzy(meaning.node) and meaning.parameters is None:
            self.generic.add(name)

    def forget(self, name: str) -> None:
        """Its numbers, that is. A tuple of names stands for any."""
        for table in (self.values, self.formulas):
            if name in table and not is_generic(table[name].node):
                del table[name]

    def forget_shape(self, name: str, unless_corners: int) -> None:
        """A name that is given to a number of another kind no longer stands for its tuple."""
        for table in (self.values, self.formulas):
            shape = table[name].node if name in table else Node("")
            if {"tri": 3, "trap": 4}.get(shape.text, unless_corners) != unless_corners:
                del table[name]

    def remark(self, fact: Node) -> None:
        self.equations = [*self.equations[-MAX_EQUATIONS:], fact]

    def suppose(self, condition: Node, anew: bool = False) -> None:
        """The latest wins, unless it may only add to an older one and does not come `anew`."""
        key = frozenset(free_names(condition))
        if (old := self.conditions.get(key, condition)) != condition:
            adds = _goes_with(condition, old) and (condition.text == "!=" or not anew)
            self.set_aside = [*self.set_aside[-MAX_EQUATIONS:], condition if adds else old]
            if adds:
                return
        self.conditions.pop(key, None)
        self.conditions[key] = condition
        if len(self.conditions) > MAX_CONDITIONS:
            del self.conditions[next(iter(self.conditions))]


def _floor(condition: Node) -> Decimal | None:
    """The number, not below 0, that a condition puts beneath its other sides."""
    low = condition.args[0 if "<" in condition.text else -1]
    return Decimal(low.text) if low.kind == "number" and condition.text != "!=" else None


def bounds_a_call(condition: Node) -> bool:
    """As |k| <= 1 does, which says nothing of the sign."""
    return any(x.kind == "call" for x in condition.walk())


def _goes_with(new: Node, old: Node) -> bool:
    """Whether a condition only adds to an older one, as k != 1, |k| <= 3 and k > 0 do to k >= 2."""
    if new.text == "!=" or bounds_a_call(new):
        return True
    first, second = _floor(old), _floor(new)
    is_alike = len(new.args) == 2 and all(x in old.args for x in new.args if x.kind != "number")
    return is_alike and first is not None and second is not None and second < first


def is_pair(node: Node, table: Table) -> bool:
    name = node.args[0].text + "[" if node.kind == "index" else node.text
    found = table.meaning(name, values=True) if node.kind in ("name", "index") else None
    return node.kind == "list" or (found is not None and found[1].node.kind == "list")


def can_evaluate(side: Node, table: Table) -> bool:
    """Not a call of what nothing defines, nor arithmetic on pairs, which each paper defines anew."""
    used, open_ = table.closure([side], values=True)
    roots = [side, *(meaning.node for meaning in used.values())]
    arithmetic = (x for root in roots for x in root.walk() if x.kind in OPERATIONS)
    unknown = any(
        name.endswith("(") or (name.endswith("[") and table.names_fuzzy(name[:-1])) for name in open_
    )
    return not unknown and not any(is_pair(arg, table) for x in arithmetic for arg in x.args)
