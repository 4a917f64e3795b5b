"""Going through a paper in order: each formula teaches the table something, or gives something to check."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, takewhile

from symfuzz.errors import SymfuzzError
from symfuzz.language.worksheet import Statement
from symfuzz.manuscript.excuses import (
    HESITANCY,
    HUKUHARA,
    OTHER_ALGEBRA,
    SPREAD_WORDS,
    Context,
    is_about_other_tuples,
)
from symfuzz.manuscript.habits import in_usual_spelling
from symfuzz.manuscript.links import link_check
from symfuzz.manuscript.memberships import as_membership, average_check, membership_checks
from symfuzz.manuscript.readings import ONE, ZERO, Check, is_printed, literal
from symfuzz.manuscript.rules import OPERATIONS, Rule, Rules
from symfuzz.manuscript.source import Spot
from symfuzz.manuscript.statements import Cut, cut_up, goes_on
from symfuzz.manuscript.symbols import (
    UNKNOWN,
    Meaning,
    Table,
    can_evaluate,
    family_of,
    free_names,
    is_generic,
    is_tuple,
)
from symfuzz.notation import tree
from symfuzz.notation.names import twins_in
from symfuzz.notation.tree import Node

NEARBY = 500  # characters before the end of a formula, whose words may restrict it
_FULL_STOP = re.compile(r"(?<!\b[Ee]q)(?<!\be\.g)(?<!\bi\.e)(?<!\b[Ff]ig)[.!?](?:\s|$)|\\item\b")
_REFERENCES = re.compile(r"\\begin\{thebibliography\}|^\W*References\W*$", re.MULTILINE)
_INTRODUCES = re.compile(r"(?i)\blet\W*(and\W*)?(now\s+)?(be|denote)\b(?!\s+as\b)")
_CUTTING = "call", "cut"
MAX_EQUATIONS, MAX_AHEAD, MAX_HEAD = 40, 8, 40


@dataclass
class Understood:
    """What was made of one formula."""

    nodes: list[Node] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    fault: str | None = None
    unchecked: bool = False  # whether it states something that could not be put as a claim
    skipped: bool = False


class Walk:
    """`refuted` are the formulas that must not be put into later ones."""

    def __init__(
        self, spots: list[Spot], notes: dict[int, Statement | None], refuted: Container[int]
    ) -> None:
        self.spots, self.notes, self.refuted = spots, notes, refuted
        texts = in_usual_spelling([spot.text for spot in spots])
        self.cuts = [Cut() if spot.fault else cut_up(text) for spot, text in zip(spots, texts, strict=True)]
        self.table, self.sentence, self.nearby, self.earlier = Table(), "", "", ""
        self.table.twins = twins_in(" ".join(texts))
        self.rules = Rules(self.table)
        self.said: dict[tuple[str | Node, ...], int] = {}  # where each use of a rule was first evaluated
        self.sentences = [self._whole_sentence(k) for k in range(len(spots))]
        prose = _REFERENCES.split(" ".join(spot.before + spot.after for spot in spots))[0]
        self.other_tuples, self.other_difference = is_about_other_tuples(prose), bool(HUKUHARA.search(prose))
        self.other_algebra = bool(OTHER_ALGEBRA.search(prose))
        self.table.own_constants |= {"pi"} if HESITANCY.search(prose) else set()
        self.operations: dict[tuple[str, str], set[int]] = {}  # the general formulas for each
        for spot, cut in zip(spots, self.cuts, strict=True):
            self.table.survey(spot.text, cut.pieces)

    def _whole_sentence(self, k: int) -> str:
        """The words before and after a formula, without those of other formulas."""
        before = "".join(spot.before for spot in self.spots[max(0, k - MAX_AHEAD) : k + 1])
        after = "".join(spot.before for spot in self.spots[k + 1 : k + MAX_AHEAD])
        after += "".join(spot.after for spot in self.spots[k : k + MAX_AHEAD])
        return f"{_FULL_STOP.split(before[-NEARBY:])[-1]} {_FULL_STOP.split(after[:NEARBY])[0]}"

    def _in_sentence(self, k: int, step: int) -> Iterator[Node]:
        """The formulas of this one's sentence that come after it or, with a step of -1, before it."""
        for other in range(k + step, k + step * MAX_AHEAD, step):
            later = max(other, other - step)
            if not 0 < later < len(self.spots) or _FULL_STOP.search(self.spots[later].before):
                return
            if self.spots[later - 1].text.rstrip().endswith("."):
                return
            yield from filter(None, map(self._quietly, self.cuts[other].pieces))

    def readings(self) -> list[Understood]:
        return [self._formula(k) for k in range(len(self.spots))]

    def _formula(self, k: int) -> Understood:
        spot, cut, table = self.spots[k], self.cuts[k], self.table
        table.notes = self.notes.get(k, table.notes)
        ended = k and self.spots[k - 1].display and self.spots[k - 1].text.rstrip().endswith(".")
        self.nearby = f"{self.nearby}{spot.before} {spot.text} "[-NEARBY:]
        *done, self.sentence = _FULL_STOP.split(f"{self.sentence[-600:]}{'. ' if ended else ''}{spot.before}")
        self.earlier = next((words for words in reversed(done) if words.strip()), self.earlier)
        table.said_positive |= bool(re.search(r"\b(positive|(non-?|never |not )negative)\b", spot.before))
        table.has_spreads |= bool(SPREAD_WORDS.search(f"{spot.before} {spot.text}"))
        found = Understood(fault=spot.fault, skipped="skip" in spot.notes)
        if found.skipped:
            return found
        self._look_ahead(k)
        nodes, earlier = list(map(self._quietly, cut.pieces)), list(self._in_sentence(k, -1))
        relations = [node for node in nodes if node and _is_inequality(node) and not cut.is_program]
        context = Context(
            table,
            self.sentence + cut.words,
            spot.block,
            spot.display,
            has_unit=cut.has_unit,
            nearby=self.nearby,
            lead=f"{self.earlier} {self.sentence}",
            whole=self.sentences[k],
            text=spot.text,
            sentences=self.sentences,
            other_tuples=self.other_tuples,
            other_difference=self.other_difference,
            other_algebra=self.other_algebra,
            stated=(*relations, *filter(_is_inequality, [*earlier, *self._in_sentence(k, 1)])),
            loose_number=any(map(is_printed, earlier)),
        )
        if _INTRODUCES.search(self.sentences[k]):
            for name in (
                node.text for node in nodes if node and node.kind == "name" and table.is_fuzzy(node)
            ):
                table.forget(name)
        for node in relations:
            table.suppose(node)
        for at, piece in enumerate(cut.pieces):
            for own in filter(None, takewhile(relations.__contains__, nodes[at + 1 :])):  # of its row
                table.suppose(own)
            try:
                found.nodes.append(node := self._read(piece))
            except SymfuzzError as error:
                found.fault = found.fault or f"{error.cause}. {error.hint}".strip()
                continue
            for chain in _equalities(node) if not cut.is_program else ():
                self._equality(k, chain, context, found)
        for check in found.checks if cut.is_torn or self._is_a_part(k) else ():
            check.doubt = check.doubt or "it may be only a part of a longer formula"
        for check in found.checks if found.fault else ():
            check.doubt = check.doubt or "a part of the formula could not be read"
        return found

    def _is_a_part(self, k: int) -> bool:
        texts = [self.spots[k - 1].text if k else ".", *(spot.text for spot in self.spots[k : k + 2])]
        return any(map(goes_on, texts, (spot.before for spot in self.spots[k : k + 2]), texts[1:]))

    def _read(self, piece: str) -> Node:
        """The later links of a chain do not need its first side."""
        try:
            return self.table.read(piece)
        except SymfuzzError:
            head, _, tail = piece.partition("=")
            rest = (
                self._quietly(tail) if len(head) < MAX_HEAD and head.count("{") == head.count("}") else None
            )
            if rest is None or rest.kind != "relation" or not rest.text.startswith(("==", "~=")):
                raise
            return Node("relation", f"== {rest.text}", (tree.call(UNKNOWN), *rest.args))

    def _quietly(self, piece: str) -> Node | None:
        try:
            return self.table.read(piece)
        except SymfuzzError:
            return None

    def _look_ahead(self, k: int) -> None:
        """What the rest of the sentence says, as in "…, where a < b and s = b - a"."""
        if self.spots[k].text.rstrip().endswith("."):
            return
        is_inline = not self.spots[k].display
        for later in range(k + 1, min(k + 1 + (1 if is_inline else MAX_AHEAD), len(self.spots))):
            spot = self.spots[later]
            if spot.display or _FULL_STOP.search(spot.before):
                break
            explains = re.match(r"\W*(where|with|for)\b", self.spots[k + 1].before)
            for node in filter(None, map(self._quietly, self.cuts[later].pieces if explains else ())):
                if _is_inequality(node):
                    self.table.suppose(node)
                elif not is_inline and node.text == "==" and node.args[0].kind in ("name", "index"):
                    self._learn(later, node.args[0], list(node.args[1:]))

    def _equality(self, k: int, node: Node, context: Context, found: Understood) -> None:
        table, sides = self.table, list(node.args)
        head, last = sides[0], sides[-1]
        if self.cuts[k].variadic:
            found.checks += filter(None, [average_check(head, last, context)])
            return
        if last.kind == "cases" and (called := as_membership(head, last, context.sentence)):
            found.checks += membership_checks(*called, context)
            if called[0] == head and head.text != "membership":  # a function of the paper's own
                self._learn(k, head, [last])
            return
        used: list[list[Rule]] = [[] for _ in sides]
        sides = [
            self.rules.applied(side, context.block, rules) for side, rules in zip(sides, used, strict=True)
        ]
        is_rule = k not in self.refuted and self.rules.learn(
            head, sides[-1], _origins(used[-1]) | {k}, context.block
        )
        head, last = (head if is_rule else sides[0]), sides[-1]
        is_new = is_rule or self._is_new(head) or self._is_example(head, sides[1])
        for at in range(2 if is_new else 1, len(sides)):
            if all(
                can_evaluate(side, table) and not self._only_names(side) for side in sides[at - 1 : at + 1]
            ):
                approximate = node.text.split()[at - 1] == "~="
                found.checks.append(self._link(k, sides, at, approximate, used[at - 1] + used[at], context))
            else:
                found.unchecked |= at > 1 or not is_new
        if (
            len(sides) == 2
            and not is_new
            and head.kind not in ("name", "call")
            or head.text == "sum"
            or last == ZERO
        ):
            table.equations = [*table.equations[-MAX_EQUATIONS:], tree.relation(sides[-2], "==", last)]
        self._learn(k, head, sides[1:])
        for names, items in pairwise(sides):
            if self._only_names(names) and items.kind == "list" and not self._only_names(items):
                for name, item in zip(names.args, items.args, strict=False):
                    self._learn(k, name, [item])

    def _link(
        self, k: int, sides: list[Node], at: int, approximate: bool, rules: list[Rule], context: Context
    ) -> Check:
        """The check of one link, into which these rules were put."""
        context = replace(context, by_own_rules=bool(rules), conditions=self._degrees(rules, sides))
        check = link_check(sides, at, approximate, context)
        check.results = _origins(rules)
        check.rests_on |= check.results
        if check.kind in ("operation", "cut"):
            check.results |= self._formulas_for(k, sides[at - 1], bool(check.doubt))
        check.doubt = next((rule.doubt for rule in rules if rule.doubt), check.doubt)
        if rules and self.said.setdefault((*check.readings[0].lines[:-1], sides[at - 1]), k) != k:
            check.doubt = "it was given a value before, so something may have changed in words"
        return check

    def _formulas_for(self, k: int, side: Node, may_define: bool) -> set[int]:
        """The earlier formulas that may have given an operation in this side a meaning of the paper's own."""
        signs = set(filter(None, map(self._operation, side.walk())))
        found = {origin for sign in signs for origin in self.operations.get(sign, ())}
        own, open_ = self._operation(side), self.table.closure([side], values=True)[1] - {"alpha"}
        only_names_ends = own == _CUTTING and any(map(self.table.names_fuzzy, open_))
        if own and may_define and open_ and not only_names_ends:
            self.operations.setdefault(own, set()).add(k)
        return found - {k}

    def _operation(self, node: Node) -> tuple[str, str] | None:
        if node.kind == "call" and node.text in ("cut", "lower", "upper"):
            return _CUTTING
        return (node.kind, node.text) if node.kind in OPERATIONS and self.table.is_fuzzy(node) else None

    def _degrees(self, rules: list[Rule], sides: list[Node]) -> tuple[Node, ...]:
        """The parts of pairs with an arithmetic of their own are degrees."""
        pairs = (m.node for m in self.table.formulas.values() if m.node.kind == "list" and is_generic(m.node))
        names = {name for side in sides for name in free_names(side)} if rules else set()
        return tuple(tree.relation(x, "<", ONE) for pair in pairs for x in pair.args if x.text in names)

    def _only_names(self, side: Node) -> bool:
        """A pair of names or of new functions, as in [l, u] = …, which the link defines."""
        return side.kind == "list" and all(
            x.kind == "name" or (x.text in self.table.heads and self._is_new(x)) for x in side.args
        )

    def _is_example(self, head: Node, value: Node) -> bool:
        """Numbers for a tuple that has stood for any."""
        general = self.table.meaning(head.text) if head.kind == "name" else None
        return bool(general and is_generic(general[1].node)) and is_tuple(value) and is_printed(value)

    def _is_new(self, head: Node) -> bool:
        """Whether the first link gives its left side a meaning, rather than says something of it."""
        table = self.table
        if head.kind == "name":
            computed = table.meaning(head.text)
            is_constant = computed is not None and not list(free_names(computed[1].node))
            return (computed is None or is_constant) and not table.noted(head.text)
        if head.kind == "index":
            return f"{head.args[0].text}[" not in table.formulas
        if head.kind == "call" and head.text in ("cut", "lower", "upper", "membership"):
            return any(map(table.names_fuzzy, table.closure([head], True)[1])) and head.args[0].kind == "name"
        return (
            head.kind == "call"
            and f"{head.text}(" in set(free_names(head)) - set(table.formulas)
            and not table.noted(f"{head.text}(")
        )

    def _learn(self, k: int, head: Node, bodies: list[Node]) -> None:
        table, block = self.table, self.spots[k].block
        name = {
            "name": head.text,
            "call": f"{head.text}(",
            "index": f"{head.args[0].text if head.args else ''}[",
        }.get(head.kind)
        if name == "alpha":
            table.level = Meaning(bodies[-1], k, block) if literal(bodies[-1]) is not None else None
        if name in (None, "alpha", f"{UNKNOWN}(") or name not in free_names(head) or table.noted(name):
            return
        if k in self.refuted:
            table.values.pop(name, None)
            if head.kind == "name" and not is_printed(bodies[-1]):
                table.formulas[name] = Meaning(tree.call(UNKNOWN), k, block)
            return
        usable = [
            x
            for x in bodies
            if can_evaluate(x, table)
            and name not in {*free_names(x), *table.closure([x])[1], *table.closure([x])[0]}
        ]
        exact = [x for x in usable if not is_printed(x)]
        if head.kind == "name":
            symbolic = [x for x in exact if list(free_names(x))]
            symbolic.sort(key=lambda x: any(name.endswith("[") for name in table.closure([x])[1]))
            if symbolic or exact:
                table.define(
                    name,
                    Meaning((symbolic or exact)[0], k, block),
                    is_value=not symbolic and not is_printed(bodies[-1]),
                )
            elif not usable and not table.meaning(name):
                table.values.pop(name, None)
            if is_printed(bodies[-1]):
                constant = table.formulas.get(name) if exact and not symbolic else None
                table.define(name, Meaning(bodies[-1], k, block), is_value=True)
                table.formulas.update({name: constant} if constant else {})
                self._items(name, bodies[-1], k)
        elif exact and (head.kind == "index" or name not in table.formulas or table.are_variables(head.args)):
            arguments = head.args[1:] if head.kind == "index" else head.args
            body = exact[0]
            parameters = self._parameters(arguments, body)
            if parameters is not None:
                table.define(name, Meaning(body, k, block, parameters), is_value=False)
                if head.kind == "index" and table.is_fuzzy(body):
                    table.generic.add(head.args[0].text)

    def _items(self, name: str, value: Node, k: int) -> None:
        """If p_j is <a_j, b_j>, then a value of p_1 gives those of a_1 and b_1."""
        family = self.table.formulas.get(family_of(name)) if name not in self.table.formulas else None
        if family and (family.node.text, len(family.node.args)) == (value.text, len(value.args)):
            index = re.sub(r"\D", "", name)
            for part, item in zip(family.node.args, value.args, strict=True):
                if part.kind == "index" and part.args[0].text.isalpha():
                    self.table.define(
                        part.args[0].text + index, Meaning(item, k, self.spots[k].block), is_value=True
                    )

    def _parameters(self, arguments: tuple[Node, ...], body: Node) -> tuple[str, ...] | None:
        """A function is known only if its body speaks of its arguments themselves, and not of their parts."""
        if not all(arg.kind == "name" or (arg == ZERO and k) for k, arg in enumerate(arguments)):
            return None
        names = [arg.text if arg.kind == "name" else f"origin{k}" for k, arg in enumerate(arguments)]
        speaks = all(arg in body.walk() for arg in arguments if arg.kind == "name")
        return tuple(names) if speaks and len(set(names)) == len(names) else None


def _origins(rules: list[Rule]) -> frozenset[int]:
    return frozenset(origin for rule in rules for origin in rule.origins)


def _equalities(node: Node) -> Iterator[Node]:
    """Each run of equal sides: x = y > z = w has two."""
    signs, at = node.text.split() if node.kind == "relation" else [], 0
    for are_equal, run in groupby(signs, ("==", "~=").__contains__):
        own = list(run)
        if are_equal:
            yield replace(node, text=" ".join(own), args=node.args[at : at + len(own) + 1])
        at += len(own)


def _is_inequality(node: Node) -> bool:
    operators = set(node.text.split())
    finite = all(x.text not in ("oo", UNKNOWN) and x.kind != "call" for x in node.walk())
    return (
        node.kind == "relation"
        and operators <= {"<", "<=", ">", ">=", "!="}
        and finite
        and any(free_names(node))
    )
