"""Going through a paper in order: each formula teaches the table something, or gives something to check."""

from __future__ import annotations

import os
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

from symfuzz.errors import SymfuzzError
from symfuzz.language.worksheet import Statement
from symfuzz.manuscript.context import Context
from symfuzz.manuscript.cues import SPREAD_WORDS
from symfuzz.manuscript.habits import in_usual_spelling
from symfuzz.manuscript.learning import learn
from symfuzz.manuscript.links import link_check, order_checks
from symfuzz.manuscript.memberships import as_membership, average_check, membership_checks
from symfuzz.manuscript.readings import ONE, ZERO, Check, is_printed, may_be_negative
from symfuzz.manuscript.relations import (
    compared_with_numbers,
    equalities,
    given_twice,
    is_inequality,
    is_mixed_order,
    reassigned,
    said_to_be_signed,
    with_latest_reversed,
    without_infinite_end,
)
from symfuzz.manuscript.rules import Rule, Rules, origins_of
from symfuzz.manuscript.sentences import (
    FULL_STOP,
    MAX_AHEAD,
    NEARBY,
    passage,
    trail,
    whole_sentence,
    words_after,
)
from symfuzz.manuscript.source import Spot
from symfuzz.manuscript.statements import Cut, cut_up, goes_on
from symfuzz.manuscript.symbols import (
    OPERATIONS,
    UNKNOWN,
    Meaning,
    Table,
    bounds_a_call,
    can_evaluate,
    free_names,
    is_generic,
    is_tuple,
    parts_of,
)
from symfuzz.manuscript.topics import topics_of
from symfuzz.notation import tree
from symfuzz.notation.names import twins_in
from symfuzz.notation.tree import Node

_REFERENCES = re.compile(r"\\begin\{thebibliography\}|^\W*References\W*$", re.MULTILINE)
_INTRODUCES = re.compile(r"(?i)\blet\W*(and\W*)?(now\s+)?(be|denote)\b(?!\s+as\b)")
_CUTTING = "call", "cut"
_POSITIVE = re.compile(
    r"(?i:\b(positive|(non-?|never |not )negative)\b"
    r"(?![ -](ideal|integers?|(semi-?)?definite|effects?|impacts?|correlat\w+|influence|membership)))"
    r"|\\math\w+\W*R\W*[_^]\W*\+\W*"
)
_QUALIFIES = re.compile(r"\W*(where|with|for|if|when|whenever|provided( that)?)\b|[\s,(]*$")
_IN_PASSING = re.compile(r"(?i)\b(if|when|whenever)\W*$")
_TURNS = re.compile(r"(?i)\b(now|next|instead|other|case)\b")
_SUPPOSES = re.compile(rf"{_TURNS.pattern}|\b(let|suppose|assume|any|all|every|each)\b")
_NAMES_A_CASE = re.compile(r"\s*(is|are) (called|said|termed|known|named)\b")
_IS_SUCH = re.compile(r"(?i)\b(with|case|for which|such that)\W*$")
_ASSIGNS = re.compile(r"=|\\leftarrow|\\gets|\\in(?![a-z])")
_OTHERWISE = re.compile(r"(?i)(^|[,;]|\b(and|but)\b)\s*(otherwise|else)\b")
_OF_A_KIND = re.compile(r"\b[Aa] (?:\w+ )?(triangular|trapezoidal) fuzzy number\W*$")
_FOR_ALL = re.compile(r"(?i)\bfor (all|any|every|each|arbitrary)\b")
MAX_HEAD = 40  # characters of a left side


@dataclass
class Understood:
    """What was made of one formula."""

    nodes: list[Node] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    fault: str | None = None
    unchecked: bool = False  # whether it states something that could not be put as a claim
    defines: bool = False  # whether that is a general formula for an operation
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
        # Where each formula first got a value from its inputs.
        self.said: dict[tuple[str | Node, ...], int] = {}
        self.sentences = [whole_sentence(spots, k) for k in range(len(spots))]
        self.leads: dict[int, str] = {}
        prose = _REFERENCES.split(" ".join(spot.before + spot.after for spot in spots))[0]
        self.topics = topics_of(prose)
        self.table.own_constants |= {"pi"} if self.topics.hesitancy else set()
        self.passing: list[Node] = []  # the conditions of this block that an "if" brought in
        # The latest that an "if" or a "for" did, which "otherwise" turns round.
        self.in_a_case: list[Node] = []
        self.supposed_at: dict[frozenset[str], int] = {}  # the last formula with a condition on these names
        self.operations: dict[tuple[str, str], set[int]] = {}  # the general formulas for each
        for spot, cut in zip(spots, self.cuts, strict=True):
            self.table.survey(spot.text, cut.pieces)

    def _in_sentence(self, k: int, step: int) -> Iterator[Node]:
        """The formulas of this one's sentence that come after it or, with a step of -1, before it."""
        for other in range(k + step, k + step * MAX_AHEAD, step):
            later = max(other, other - step)
            if not 0 < later < len(self.spots) or FULL_STOP.search(self.spots[later].before):
                return
            if self.spots[later - 1].text.rstrip().endswith("."):
                return
            yield from filter(None, map(self._quietly, self.cuts[other].pieces))

    def readings(self) -> list[Understood]:
        return [self._safely(k) for k in range(len(self.spots))]

    def _safely(self, k: int) -> Understood:
        """A fault of ours costs one formula, and is said."""
        try:
            return self._formula(k)
        except (LookupError, TypeError, ValueError) as fault:
            if os.environ.get("SYMFUZZ_DEBUG"):
                raise
            return Understood(fault=f"a fault in symfuzz ({type(fault).__name__}) kept it from being checked")

    def _formula(self, k: int) -> Understood:
        spot, cut, table = self.spots[k], self.cuts[k], self.table
        table.notes = self.notes.get(k, table.notes)
        ended = k and self.spots[k - 1].display and self.spots[k - 1].text.rstrip().endswith(".")
        self.nearby = f"{self.nearby}{spot.before} {spot.text} "[-NEARBY:]
        *done, self.sentence = FULL_STOP.split(f"{self.sentence[-600:]}{'. ' if ended else ''}{spot.before}")
        self.leads[k] = self.sentence
        self.earlier = next((words for words in reversed(done) if words.strip()), self.earlier)
        if _POSITIVE.search(spot.before) or _POSITIVE.fullmatch(spot.text):
            table.said_positive, table.signed = True, set()
        table.has_spreads |= bool(SPREAD_WORDS.search(f"{spot.before} {spot.text}"))
        found = Understood(fault=spot.fault, skipped="skip" in spot.notes)
        if found.skipped:
            return found
        self._end_block(k)
        self._look_ahead(k)
        nodes = list(map(self._quietly, cut.pieces))
        earlier, later = list(self._in_sentence(k, -1)), list(self._in_sentence(k, 1))
        relations = [node for node in nodes if node and is_inequality(node) and not cut.is_program]
        after = trail(self.spots, k)
        context = Context(
            table,
            self.sentence + cut.words,
            spot.block,
            spot.display,
            place=k,
            has_unit=cut.has_unit,
            nearby=self.nearby,
            lead=f"{self.earlier} {self.sentence}",
            whole=self.sentences[k],
            trail=after,
            text=spot.text,
            sentences=self.sentences,
            leads=self.leads,
            topics=self.topics,
            passage=passage(self.spots, k),
            stated=(*relations, *filter(is_inequality, [*earlier, *later])),
            ties=tuple(x for x in earlier if x.text == "==" and all(side.kind == "name" for side in x.args)),
            reassigned=reassigned(later, after) | given_twice(earlier),
            loose_number=any(map(is_printed, earlier)),
        )
        self._lapse(k, nodes)
        self._note_conditions(k, list(filter(None, nodes)), relations)
        supposed = table.conditions
        says_so = _OTHERWISE.search(self.sentence) or re.fullmatch(r"\W*otherwise\W*", after)
        is_a_case = next(reversed(supposed.values()), None) in self.in_a_case
        if is_the_rest := bool(says_so) and is_a_case and not relations:
            table.conditions = with_latest_reversed(supposed)
        for at, piece in enumerate(cut.pieces):
            for own in filter(None, takewhile(relations.__contains__, nodes[at + 1 :])):  # of its row
                self._suppose(k, own)
            try:
                found.nodes.append(node := self._read(piece))
            except SymfuzzError as error:
                found.fault = found.fault or f"{error.cause}. {error.hint}".strip()
                continue
            rest = (x for x in (*nodes[at + 1 :], *later) if x and x != node)
            others = tuple(x for x in rest if x.text == "==" or is_mixed_order(x))
            for chain in equalities(node) if not cut.is_program else ():
                self._equality(k, chain, replace(context, equations=others), found)
            if found.checks and node.kind == "relation":
                found.checks += order_checks(node, table)
        table.conditions = supposed if is_the_rest else table.conditions
        is_a_result = cut.is_program or any(not check.doubt for check in found.checks)
        for node in filter(is_mixed_order, () if is_a_result else filter(None, nodes)):
            table.remark(node)
        if cut.is_torn or self._is_a_part(k):
            doubt = "it may be only a part of a longer formula"
        elif is_the_rest:
            doubt = "it is given for the remaining case"
        elif found.fault:
            doubt = "a part of the formula could not be read"
        else:
            return found
        for check in found.checks:
            check.doubt = check.doubt or doubt
        return found

    def _suppose(self, k: int, condition: Node) -> None:
        """It starts anew in another section, or in another sentence with a word such as "now"."""
        names = frozenset(free_names(condition))
        earlier = self.supposed_at.get(names, k)
        turns = (_TURNS if bounds_a_call(condition) else _SUPPOSES).search(self.sentences[k])
        is_later = any(FULL_STOP.search(spot.before) for spot in self.spots[earlier + 1 : k + 1])
        anew = self.spots[earlier].block != self.spots[k].block or bool(turns and is_later)
        self.table.suppose(condition, anew)
        self.supposed_at[names] = k

    def _note_conditions(self, k: int, nodes: list[Node], inequalities: list[Node]) -> None:
        table = self.table
        if not self.spots[k].display and _FOR_ALL.search(self.sentence):
            self._free(k, {name for node in nodes for name in free_names(node)})
        for node in inequalities:
            self._suppose(k, node)
            table.signed -= set(free_names(node))
            table.level = None if "alpha" in free_names(node) else table.level
        follows_for = re.search(r"(?i)\bfor\W*$", self.sentence)
        in_passing = _IN_PASSING.search(self.sentence)
        if inequalities:
            self.in_a_case = inequalities if follows_for or in_passing or self.spots[k].display else []
        is_a_case = follows_for and any(map(may_be_negative, inequalities))
        self.passing += inequalities if is_a_case or in_passing else []
        if not _POSITIVE.search(f"{self.earlier} {self.sentences[k]}"):
            table.signed |= {name for node in nodes for name in said_to_be_signed(node)}
        soon = (
            cut
            for spot, cut in zip(self.spots[k + 1 : k + 3], self.cuts[k + 1 : k + 3], strict=True)
            if not spot.display
        )
        ahead = filter(None, (self._quietly(piece) for cut in soon for piece in cut.pieces))
        table.bounded |= {name for node in nodes for name in compared_with_numbers(node)}
        for node in ahead:
            compared = compared_with_numbers(node)
            table.bounded |= compared
            table.signed -= compared - said_to_be_signed(node)

    def _free(self, k: int, names: set[str]) -> None:
        """After "for all", what another section has supposed of these names is no more than a remark."""
        for key in [key for key in self.table.conditions if key & names]:
            if self.spots[self.supposed_at.get(key, k)].block != self.spots[k].block:
                self.table.remark(self.table.conditions.pop(key))
                self.table.bounded -= key

    def _end_block(self, k: int) -> None:
        """What an "if" supposed is no more than a remark in the next section."""
        if k and self.spots[k].block != self.spots[k - 1].block:
            for condition in self.passing:
                if self.table.conditions.get(names := frozenset(free_names(condition))) is condition:
                    self.table.remark(self.table.conditions.pop(names))
            self.passing = []
            self.table.signed &= {
                name for x in self.table.conditions.values() for name in said_to_be_signed(x)
            }

    def _lapse(self, k: int, nodes: list[Node | None]) -> None:
        """Forget a name that is introduced anew, or given a value in a way that is not understood."""
        table, is_introduced = self.table, _INTRODUCES.search(self.sentences[k])
        for piece, node in zip(self.cuts[k].pieces, nodes, strict=True):
            head, *rest = _ASSIGNS.split(piece)
            name = node or (self._quietly(head) if rest and len(head) < MAX_HEAD else None)
            if name is None or name.kind != "name":
                continue
            if node is None or re.match(r"\s*=", words_after(self.spots, k)):
                table.values.pop(name.text, None)
            if (kind := _OF_A_KIND.search(self.spots[k].before)) and node is not None:
                table.forget_shape(name.text, unless_corners=3 if kind[1] == "triangular" else 4)
            if is_introduced and node is not None:
                function = table.formulas.get(f"{name.text}(")
                if table.is_fuzzy(name):
                    table.forget(name.text)
                elif function and function.block != self.spots[k].block:
                    table.forget(f"{name.text}(")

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
            return without_infinite_end(self.table.read(piece))
        except SymfuzzError:
            return None

    def _look_ahead(self, k: int) -> None:
        """What the rest of the sentence says, as in "…, where a < b and s = b - a"."""
        if self.spots[k].text.rstrip().endswith("."):
            return
        is_inline = not self.spots[k].display
        for later in range(k + 1, min(k + 1 + (1 if is_inline else MAX_AHEAD), len(self.spots))):
            spot = self.spots[later]
            is_attached = re.fullmatch(r"\W*(where|with)\W*", spot.before)
            opens_a_clause = not is_attached and re.match(r"\W*then\b", words_after(self.spots, later))
            if spot.display or opens_a_clause or FULL_STOP.search(spot.before):
                break
            explains = re.match(r"\W*(where|with|for)\b", self.spots[k + 1].before)
            pieces = self.cuts[later].pieces if _QUALIFIES.match(self.spots[k + 1].before) else ()
            for node in filter(None, map(self._quietly, pieces)):
                if is_inequality(node):
                    self._suppose(later, node)
                elif (
                    explains
                    and not is_inline
                    and node.text == "=="
                    and node.args[0].kind in ("name", "index")
                ):
                    self._learn(later, node.args[0], list(node.args[1:]))

    def _equality(self, k: int, node: Node, context: Context, found: Understood) -> None:
        table, sides = self.table, list(node.args)
        head, last = sides[0], sides[-1]
        if self.cuts[k].variadic:
            found.checks += filter(None, [average_check(head, last, context)])
            return
        if last.kind == "cases" and (called := as_membership(head, last, context.sentence)):
            found.checks += membership_checks(*called, context)
            if head.text == "membership":
                table.described[head.args[0].text] = k
            if called[0] == head and head.text != "membership":  # a function of the paper's own
                self._learn(k, head, [last])
            return
        are_names = all(side.kind == "name" for side in sides[:-1]) and "~=" not in node.text.split()[:-1]
        if sides[2:] and are_names and last.kind != "name":
            for name in sides[:-1]:  # w_1 = w_2 = 0.5 says nothing of what they were before
                self._equality(k, tree.relation(name, node.text.split()[-1], last), context, found)
            return
        if is_generic(head) and is_printed(last) and all(x.text in table.values for x in parts_of(head)):
            for name, value in zip(parts_of(head), parts_of(last), strict=False):  # (c, q, K) = (3, 10, 4)
                self._learn(k, name, [value])
            return
        self._tie_corners(head, last)
        if len(sides) == 2 and not context.display and self._is_a_tie(head, last, context):
            table.remark(tree.relation(head, "==", last))
            table.contested |= {head.text} & table.values.keys()
            return
        used: list[list[Rule]] = [[] for _ in sides]
        sides = [
            self.rules.applied(side, context.block, rules) for side, rules in zip(sides, used, strict=True)
        ]
        is_rule = k not in self.refuted and self.rules.learn(head, sides[-1], used[-1], k, context)
        head, last = (head if is_rule else sides[0]), sides[-1]
        known = table.meaning(f"{head.args[0].text}[" if head.kind == "index" else head.text)
        was_read_ahead = known is not None and known[1].origin == k and known[1].node == node.args[1]
        is_new = is_rule or was_read_ahead or self._is_new(head) or self._is_example(head, sides[1])
        for at in range(2 if is_new else 1, len(sides)):
            if all(
                can_evaluate(side, table) and not self._only_names(side) for side in sides[at - 1 : at + 1]
            ):
                approximate = node.text.split()[at - 1] == "~="
                found.checks.append(self._link(k, sides, at, approximate, used[at - 1] + used[at], context))
            else:
                found.unchecked |= at > 1 or not is_new
                if (
                    can_evaluate(sides[at - 1], table)
                    and self._operation(sides[at - 1])
                    and is_tuple(sides[at])
                ):
                    self._formulas_for(k, sides[at - 1], may_define=True)
                    found.defines = True
        if (
            len(sides) == 2
            and not is_new
            and head.kind not in ("name", "call")
            or head.text == "sum"
            or last == ZERO
        ):
            table.remark(tree.relation(sides[-2], "==", last))
        elif not is_new and head.kind not in ("name", "call") and last.kind == "name":
            for side in sides[:-1]:
                table.remark(tree.relation(side, "==", last))
        self._learn(k, head, sides[1:], context.stated)
        for names, items in pairwise(sides):
            if self._only_names(names) and items.kind == "list" and not self._only_names(items):
                for name, item in zip(names.args, items.args, strict=False):
                    self._learn(k, name, [item])

    def _learn(self, k: int, head: Node, bodies: list[Node], stated: tuple[Node, ...] = ()) -> None:
        last = Meaning(bodies[-1], k, self.spots[k].block, domain=stated)
        learn(self.table, head, bodies, last, k in self.refuted)

    def _tie_corners(self, *sides: Node) -> None:
        """Where two general tuples are said to be equal, so may their parts be."""
        found = [self.table.formulas.get(side.text) if side.kind == "name" else None for side in sides]
        tuples = [parts_of(meaning.node) for meaning in found if meaning and is_generic(meaning.node)]
        if len(tuples) == 2:
            ties = (tree.relation(a, "==", b) for a, b in zip(*tuples, strict=False))
            self.table.remark(Node("and", "", tuple(ties)))

    def _is_a_tie(self, head: Node, value: Node, context: Context) -> bool:
        """As in "it is symmetric if l = r": a special case, which defines nothing."""
        table, names = self.table, set(free_names(value))
        if head.kind != "name" or not names or table.is_fuzzy(value):
            return False
        if head.text in table.formulas or table.noted(head.text):
            return False
        if _NAMES_A_CASE.match(context.trail) and _IS_SUCH.search(self.sentence):
            return True
        tuples = (set(free_names(m.node)) for m in table.formulas.values() if is_generic(m.node))
        joins_corners = any({head.text, *names} <= x for x in tuples)
        if head.text in table.values or value.text in table.values:
            return False
        if re.match(r"\s*(is|denotes|be)\b", context.trail):
            return joins_corners
        return value.kind == "name" or joins_corners or bool(_IN_PASSING.search(self.sentence))

    def _link(
        self, k: int, sides: list[Node], at: int, approximate: bool, rules: list[Rule], context: Context
    ) -> Check:
        """The check of one link, into which these rules were put."""
        needs = tuple(need for rule in rules for need in rule.domain)
        context = replace(
            context, by_own_rules=bool(rules), conditions=self._degrees(rules, sides), needs=needs
        )
        check = link_check(sides, at, approximate, context)
        check.results = origins_of(rules)
        check.rests_on |= check.results
        if check.kind in ("operation", "cut"):
            check.results |= self._formulas_for(k, sides[at - 1], bool(check.doubt))
        check.doubt = next((rule.doubt for rule in rules if rule.doubt), check.doubt)
        evaluated: tuple[str | Node, ...] = (*check.readings[0].lines[:-1], sides[at - 1])
        if rules or (is_printed(sides[-1]) and any(free_names(sides[at - 1]))):
            self.said.setdefault(evaluated, k)
        if self.said.get(evaluated, k) != k and (rules or is_printed(sides[-1])):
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
