"""What the paper has said round a link, which may make it true though it fails by itself."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from symfuzz.manuscript.context import Context
from symfuzz.manuscript.cues import NAMES_A_CASE
from symfuzz.manuscript.readings import (
    ONE,
    ZERO,
    Reading,
    Setting,
    everywhere,
    filled,
    is_printed,
    may_be_negative,
    ordered,
)
from symfuzz.manuscript.rounding import nearly
from symfuzz.manuscript.symbols import (
    Meaning,
    Table,
    bounds_a_call,
    can_evaluate,
    family_of,
    free_names,
    is_generic,
)
from symfuzz.notation import tree
from symfuzz.notation.names import marks_of
from symfuzz.notation.tree import Node

MAX_TRIED = 4  # of each kind, the latest


def circumstances(setting: Setting, left: Node, right: Node, context: Context) -> Iterator[Reading]:
    used, open_ = setting.table.closure([setting.claim], setting.values)
    yield from _under_other_meanings(setting, used, context)
    yield from under_facts(setting, open_, context)
    yield from _with_later_values(setting, left, right, context)
    yield from _outside_a_domain(setting, used, context)
    lost = open_ - setting.table.closure([right])[1]
    yield from _at_the_optimum(setting, lost)
    yield from _in_a_named_case(setting, lost & set(free_names(left)), context)
    yield from _with_crisp_letters(setting, context)
    yield from _with_factors(setting, used)


def _at_the_optimum(setting: Setting, lost: set[str]) -> Iterator[Reading]:
    """With Q for Q^*, once that has a formula, where a step does away with Q."""
    stars = {name: str(replace(marks_of(name), label="*")) for name in sorted(lost) if name[-1] not in "(["}
    known = {name: star for name, star in stars.items() if star in setting.table.formulas}
    if ties := tuple(tree.relation(tree.name(name), "==", tree.name(star)) for name, star in known.items()):
        yield setting.reading(more=ties, special=True)


def _in_a_named_case(setting: Setting, lost: set[str], context: Context) -> Iterator[Reading]:
    """Words such as "for a perfect process" may fix a symbol, which a step then does away with."""
    if any(x.text in ("diff", "integral") for x in setting.claim.walk()):
        return
    claim, (left, right) = setting.claim, setting.claim.args[:2]
    top = left.args[0] if left.kind == "quotient" else left
    for name in [tree.name(x) for x in sorted(lost) if x[-1] not in "([" and x != "alpha"][:2]:
        values = [tree.number("0.5")]
        if NAMES_A_CASE.search(context.lead):
            values += (
                [ZERO] if top.kind == "product" and name in top.args else [ZERO, ONE]
            )  # not a lost factor
            endless = tree.call("limit", left, name, tree.name("oo"))
            yield setting.reading(tree.relation(endless, "==", right), special=True)
        yield from (setting.reading(filled(claim, [name], [value]), special=True) for value in values)


def _with_crisp_letters(setting: Setting, context: Context) -> Iterator[Reading]:
    """A letter that was typed without its tilde may be a real number."""

    def bare(node: Node) -> Node:
        name = marks_of(node.text)
        is_tilded = node.kind == "name" and name.accent == "tilde"
        return tree.name(str(replace(name, accent=""))) if is_tilded else node

    claim, table = everywhere(setting.claim, bare), setting.table
    if claim != setting.claim and not re.search(r"tilde|\\o(plus|minus|times|dot|slash)", context.text):
        kept = {name: x for name, x in table.formulas.items() if not name.startswith(r"\tilde")}
        formulas = {name: replace(x, node=everywhere(x.node, bare)) for name, x in kept.items()}
        yield Setting(Table(formulas, notes=table.notes), claim, setting.conditions).reading(special=True)


def _with_factors(setting: Setting, used: dict[str, Meaning]) -> Iterator[Reading]:
    """D(s + t) may be a product, where D(p) is called D for short."""

    def as_product(node: Node) -> Node:
        own = used[key].parameters if node.kind == "call" and (key := f"{node.text}(") in used else None
        if (
            own
            and len(node.args) == 1
            and node.args[0].kind == "sum"
            and set(own).isdisjoint(free_names(node))
        ):
            return tree.product([replace(node, args=tuple(map(tree.name, own))), node.args[0]])
        return node

    if (claim := everywhere(setting.claim, as_product)) != setting.claim:
        yield setting.reading(claim, special=True)


def _under_other_meanings(setting: Setting, used: dict[str, Meaning], context: Context) -> Iterator[Reading]:
    """With a function as it was before, with another condition of the sentence, or without an older one."""
    table = setting.table
    tables = [
        replace(table, formulas={**table.formulas, name: table.former[name]})
        for name in used
        if name in table.former
    ]
    if any(x.text == "diff" for x in setting.claim.walk()):  # a defined name may be held constant
        tables += [
            replace(table, formulas={k: x for k, x in table.formulas.items() if k != name}) for name in used
        ]
    for names, condition in table.conditions.items():
        rivals = [x for x in context.stated if frozenset(free_names(x)) == names]
        added = (x for x in table.set_aside if frozenset(free_names(x)) == names and bounds_a_call(x))
        others = (x for x in (*rivals, *added) if x != condition)
        tables += [replace(table, conditions={**table.conditions, names: x}) for x in others]
        if not rivals and may_be_negative(condition):
            tables.append(
                replace(table, conditions={k: x for k, x in table.conditions.items() if k != names})
            )
    return (replace(setting, table=other).reading(special=True) for other in tables[-MAX_TRIED:])


def _bearing(facts: Iterable[Node], names: set[str], table: Table) -> list[Node]:
    """The latest of those that speak of one of the names, and that a worksheet can assume."""
    names = names | set(map(family_of, names))
    found = (x for x in facts if names & table.closure([x])[1] and can_evaluate(x, table))
    return list(dict.fromkeys(found))[-MAX_TRIED:]


def under_facts(setting: Setting, open_: set[str], context: Context) -> Iterator[Reading]:
    """With corners in order; under each equation; and under all that bears on its symbols, together."""
    table = setting.table
    generic = (m for m in table.formulas.values() if m.parameters is None and is_generic(m.node))
    tuples = [m for m in generic if len(open_ & set(free_names(m.node))) > 1]
    if orders := tuple(ordered(*(m.node for m in tuples))):
        is_sure = not table.has_spreads and all(m.block == context.block for m in tuples)
        is_sure = is_sure and not re.search(r"\b(any|arbitrary) real", context.lead)
        yield setting.reading(more=orders, special=not is_sure)
    earlier, later = (
        _bearing(facts, open_, table) for facts in (table.equations, (*context.stated, *context.equations))
    )
    set_aside = _bearing(table.set_aside, open_, table)
    yield from (setting.reading(more=(fact,), special=True) for fact in (*earlier, *later, *set_aside))
    conditions = _bearing(table.conditions.values(), open_, table)
    for facts in (conditions, [*conditions, *orders, *earlier, *later]):
        if facts:
            yield setting.reading(more=tuple(facts), special=True)


def _with_later_values(setting: Setting, left: Node, right: Node, context: Context) -> Iterator[Reading]:
    """As in "Z = 650 at Q = 200", or "…, so that p = 0.6"."""
    table = setting.table
    used, open_ = table.closure([setting.claim], values=True)
    inputs = {*used, *open_} - set(table.formulas) - {left.text}
    pairs = (x.args for x in context.equations if x.text == "==")
    given = [(x, value) for x, value in pairs if x.kind == "name" and x.text in inputs and is_printed(value)]
    choices = [*([pair] for pair in given[:MAX_TRIED]), given] if given else []
    for choice in choices:
        values = {
            name.text: Meaning(value, 0, context.block) for name, value in choice if name.text != "alpha"
        }
        level = tuple(Node("relation", "==", pair) for pair in choice if pair[0].text == "alpha")[-1:]
        other = replace(setting, table=replace(table, values=table.values | values), values=True)
        yield other.reading(more=level, special=True)
        yield other.reading(nearly(left, right, [value for _, value in choice]), more=level, special=True)


def _outside_a_domain(setting: Setting, used: dict[str, Meaning], context: Context) -> Iterator[Reading]:
    """That a function or a rule is used where the paper did not give it."""
    needs = list(context.needs)
    for call in (x for x in setting.claim.walk() if x.kind == "call"):
        if (function := used.get(f"{call.text}(")) is not None:
            variables = [Node("name", name) for name in function.parameters or ()]
            if len(variables) == len(call.args):
                needs += [filled(x, variables, call.args) for x in function.domain]
    for need in needs[:MAX_TRIED]:
        yield replace(setting, values=True).reading(Node("not", "", (need,)), special=True)
