"""What a paper defines on a tuple's parts: S(A) in terms of the corners of A, or the sum of two pairs.

A rule is put in by substitution, so it holds whatever the parts stand for.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from symfuzz.manuscript.context import Context
from symfuzz.manuscript.readings import ZERO, everywhere, filled, is_printed
from symfuzz.manuscript.symbols import OPERATIONS, UNKNOWN, Meaning, Table, free_names, is_tuple, parts_of
from symfuzz.notation.spellings import BINDERS
from symfuzz.notation.tree import Node, literal

RIVALS = "the paper gives two rules for an operation in it"
_SPECIAL = re.compile(r"(?i)\b(symmetric\w*|special)\b")
Shape = tuple[object, ...]


@dataclass(frozen=True)
class Rule:
    variables: tuple[Node, ...]
    body: Node
    origins: frozenset[int]  # the formula that gave it, and those of the rules in its body
    doubt: str  # why it may not be the one that is meant
    is_for_a_sign: bool  # whether a part was compared with 0
    knows_spreads: bool  # whether the paper had spoken of spreads by then
    domain: tuple[Node, ...]  # what the paper asks of the variables or, once it is used, of their values


def origins_of(rules: list[Rule]) -> frozenset[int]:
    return frozenset(origin for rule in rules for origin in rule.origins)


def _shape(node: Node) -> Shape:
    return node.kind, node.text, *((x.text, len(x.args)) if is_tuple(x) else None for x in node.args)


@dataclass
class Rules:
    table: Table
    known: dict[Shape, Rule] = field(default_factory=dict)

    def _opened(self, node: Node, block: int) -> Node | None:
        """A call or an operation on pairs, with each name of a tuple replaced by its parts."""
        args = tuple(given.node if (given := self._tuple(arg, block)) else arg for arg in node.args)
        tuples = list(filter(is_tuple, args))
        is_own_call = node.kind == "call" and f"{node.text}(" in free_names(node) and node.text != UNKNOWN
        on_pairs = node.kind in OPERATIONS and all(x.kind == "list" for x in tuples)
        return replace(node, args=args) if tuples and (is_own_call or on_pairs) else None

    def _tuple(self, node: Node, block: int) -> Meaning | None:
        """The latest that the name was given. Numbers from another part of the paper may be stale."""
        meanings = (table.get(node.text) for table in (self.table.formulas, self.table.values))
        found = [m for m in meanings if m and is_tuple(m.node)] if node.kind == "name" else []
        latest = max(found, key=lambda m: m.origin, default=None)
        return latest if latest and (latest.block == block or not is_printed(latest.node)) else None

    def learn(self, head: Node, body: Node, inner: list[Rule], origin: int, context: Context) -> bool:
        """Whether this is a rule. If it is none but might have been meant as one, it rivals those before.

        `inner` are the rules that were put into its body. It is in doubt wherever they are.
        """
        if head.kind != "call" and body.kind != "list":
            return False
        pattern = self._opened(head, context.block)
        variables = tuple(part for arg in (pattern or head).args for part in parts_of(arg))
        if any(x.kind != "name" for x in variables) or not list(free_names(body)):
            return False
        if pattern is None or not self._rests_on_parts(head, variables, body):
            alike = (shape for shape in self.known if shape[:2] == (head.kind, head.text))
            self.known |= {shape: replace(self.known[shape], doubt=RIVALS) for shape in alike}
            return False
        old = self.known.get(shape := _shape(pattern))
        doubt = RIVALS if old and (old.doubt or filled(old.body, old.variables, variables) != body) else ""
        doubt = doubt or next((rule.doubt for rule in inner if rule.doubt), "")
        if not doubt and _SPECIAL.search(context.sentence):
            doubt = "its rule may be given for a special case"
        names, origins = {x.text for x in variables}, origins_of(inner) | {origin}
        asked = (*self.table.conditions.values(), *context.ties, *(x for rule in inner for x in rule.domain))
        domain = tuple(dict.fromkeys(x for x in asked if names.issuperset(free_names(x))))
        signed = any(ZERO in c.args and {*c.args} & {*variables} for c in self.table.conditions.values())
        self.known[shape] = Rule(variables, body, origins, doubt, signed, self.table.has_spreads, domain)
        return True

    def _rests_on_parts(self, head: Node, variables: tuple[Node, ...], body: Node) -> bool:
        """Whether the parts are distinct, and the body speaks of them and of nothing that may hide them."""
        names, (used, open_) = {x.text for x in variables}, self.table.closure([body])
        wholes = {x.text for x in head.args} - names
        hidden = used or open_ & wholes or any(name[-1] in "([" for name in open_)
        binds = any(x.kind == "call" and x.text in BINDERS for x in body.walk())
        return len(names) == len(variables) and bool(names & open_) and not (hidden or binds)

    def _doubt(self, rule: Rule, values: tuple[Node, ...]) -> str:
        if rule.is_for_a_sign and any((literal(x) or 0) < 0 for x in values):
            return "its rule was given for one sign only"
        if self.table.has_spreads and not rule.knows_spreads and len(values) > 2:
            return "its tuple may hold spreads, and its rule speak of corners"
        return rule.doubt

    def applied(self, side: Node, block: int, used: list[Rule]) -> Node:
        """The formula with every rule put in. Those rules are added to `used`."""

        def change(node: Node) -> Node:
            if node.kind == "sum" and len(node.args) > 2 and self._opened(node, block):
                first = change(replace(node, text=node.text[:-1], args=node.args[:-1]))
                if first.kind == "list":
                    return change(replace(node, text="+" + node.text[-1], args=(first, node.args[-1])))
            opened = self._opened(node, block)
            if opened is None or (rule := self.known.get(_shape(opened))) is None:
                return node
            given = filter(None, (self._tuple(arg, block) for arg in node.args))
            values = tuple(part for arg in opened.args for part in parts_of(arg))
            origins = rule.origins | {meaning.origin for meaning in given}
            domain = tuple(filled(x, rule.variables, values) for x in rule.domain)
            used.append(replace(rule, origins=origins, doubt=self._doubt(rule, values), domain=domain))
            return filled(rule.body, rule.variables, values)

        return everywhere(side, change) if self.known else side
