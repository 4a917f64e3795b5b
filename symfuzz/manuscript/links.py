"""The checks of an equality: steps, values, operations and cuts. In doubt, a failure is no error."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from symfuzz.manuscript.alternatives import Others
from symfuzz.manuscript.circumstances import circumstances
from symfuzz.manuscript.context import Context
from symfuzz.manuscript.cues import NEGATIVE, NEW_VALUE
from symfuzz.manuscript.excuses import loses_the_level, weigh_doubts
from symfuzz.manuscript.readings import (
    ROUNDED,
    ZERO,
    Check,
    Reading,
    Setting,
    is_printed,
    levels_in,
)  # fmt: skip
from symfuzz.manuscript.rounding import nearly
from symfuzz.manuscript.symbols import Table, can_evaluate, free_names
from symfuzz.notation import tree
from symfuzz.notation.tree import Node, literal

MAX_SIGNS = 8


def _kind(left: Node, right: Node, table: Table, numeric: bool) -> str:
    ends = left.args if left.kind == "list" else ()
    if any(x.kind == "call" and x.text in ("cut", "lower", "upper") for x in (left, right, *ends)):
        return "cut"
    if any(map(table.is_fuzzy, (left, right))):
        return "operation"
    return "value" if numeric else "step"


def _of_any_sign(names: set[str], kind: str, context: Context) -> set[str]:
    """Those of the names that the paper lets be negative."""
    table = context.table
    if re.search(r"(?i)positive|negative", f"{context.sentence} {context.trail}"):
        return set()
    given = (name for name in names & table.values.keys() if table.values[name].block == context.block)
    values = {name: literal(table.values[name].node) or 0 for name in given}
    signed = names & table.signed | {name for name, value in values.items() if value < 0}
    is_said = re.search(r"(?i)\bfor (all|any|every|arbitrary) real", context.sentence)
    is_said = is_said or re.search(r"\b(either|any|arbitrary) sign\b", context.lead)
    if is_said or (
        re.search(r"\bbe (any |arbitrary |two )*real numbers\b(?! (with|such))", context.lead)
        and "|" in context.text
    ):
        signed |= names - table.bounded
    if kind not in ("operation", "cut") or table.said_positive:
        return signed
    positive = {name for name, value in values.items() if value > 0}
    return signed | names - positive - table.closure(map(tree.name, table.bounded))[1]


def order_checks(chain: Node, table: Table) -> Iterator[Check]:
    """Of the inequalities between numbers in a chain such as 6/3 = 2 > 1.5."""
    for left, sign, right in zip(chain.args, chain.text.split(), chain.args[1:], strict=False):
        claim = tree.relation(left, sign, right)
        if sign[0] in "<>" and not any(free_names(claim)) and not table.is_fuzzy(left):
            doubt = "an inequality in it fails, but may be an order of preference"
            yield Check("value", [Setting(table, claim).reading()], set(), doubt)


def link_check(sides: list[Node], k: int, approximate: bool, context: Context) -> Check:
    """Of the link between side k and the one before it."""
    table, left, right = context.table, sides[k - 1], sides[k]
    levels = levels_in(left, right) - set(table.values) | {"alpha"}
    opens = [table.closure([side])[1] - levels for side in (left, right)]
    numeric = not set(free_names(right)) - levels
    values = numeric or not opens[0] or not table.closure([left, right], values=True)[1]
    kind = _kind(left, right, table, numeric)
    printed = is_printed(right) and right.kind != "call" and kind != "operation"
    decimal = printed and (approximate or any("." in x.text for x in right.walk()))
    claim = Node("approx", "", (left, right)) if decimal else tree.relation(left, "==", right)
    setting = Setting(table, claim, context.conditions, values and (numeric or not opens[0]))
    if (
        table.level
        and table.level.block == context.block
        and len(levels) == 1
        and loses_the_level(left, right, table)
    ):
        setting.conditions += (tree.relation(tree.name("alpha"), "==", table.level.node),)
    used, open_ = table.closure([claim], setting.values)
    check = Check(kind, [setting.reading()], {meaning.origin for meaning in used.values()})
    valued = (
        (meaning, table.values.get(name)) for name, meaning in used.items() if name != left.text or k > 1
    )
    check.agreeing = frozenset(x.origin for meaning, x in valued if x and x.origin > meaning.origin)
    check.agreeing |= {at for name, at in table.described.items() if name in used and at > used[name].origin}
    check.readings += Others(setting, left, right, kind, open_).readings(approximate)
    if k > 1 and is_printed(right) and not open_ and any("." in x.text for x in left.walk()):
        if can_evaluate(sides[k - 2], table) and table.is_fuzzy(sides[k - 2]) == table.is_fuzzy(left):
            # The side between them may only be shown rounded.
            if not table.closure([sides[k - 2]], values=True)[1]:
                check.readings.append(setting.reading(nearly(sides[k - 2], right, []), convention=ROUNDED))
    others = dict.fromkeys(circumstances(setting, left, right, context))
    check.readings += [reading for reading in others if reading.lines != check.readings[0].lines]
    if signed := _of_any_sign(open_ - levels, kind, context):
        check.in_general = setting.reading(any_sign=signed)
    weigh_doubts(check, sides, k, setting, context)
    trail = context.trail if open_.isdisjoint(table.bounded) else ""
    if open_ - levels and NEGATIVE.search(f"{context.lead} {trail}"):
        check.readings = list(_with_negatives(check, setting, open_ - levels, context))
    if any(x.text == "diff" and x.args[1].text in table.formulas for x in claim.walk()):
        _distrust(check, "its variable is defined by others, and it is not said which are held constant")
    products = (x.args for x in claim.walk() if x.kind == "product")
    if any(sum(x.text[:1].isupper() for x in factors) > 1 for factors in products):
        if kind == "step" and re.search(r"(?i)\bmatri(x|ces)\b", context.lead):
            _distrust(check, "its factors may be matrices, which do not commute")
    if approximate and _is_made_round(left, right):
        check.doubt = "it may have been rounded to a convenient number"
    if approximate and not printed:
        check.doubt = "it is only said to be approximate"
    if setting.values and not table.contested.isdisjoint(used.keys() - {left.text}):
        _distrust(check, "a symbol in it was given a value that is not that of its formula")
    elif NEW_VALUE.search(context.lead) and (
        given := [x for name, x in used.items() if name in table.values]
    ):
        is_followed = any(NEW_VALUE.search(context.leads.get(x.origin, "")) for x in given)  # by the new one
        if not is_followed or any(x.block != context.block for x in given):
            _distrust(check, "a value may have been changed in words")
    return check


def _is_made_round(left: Node, right: Node) -> bool:
    exact, near = literal(left), literal(right)
    return bool(exact and near and near % 5 == 0 and abs(near - exact) < abs(exact) / 10)


def _with_negatives(check: Check, setting: Setting, names: set[str], context: Context) -> Iterator[Reading]:
    """Words call something negative. Only what holds for all signs is verified; any signs may excuse it."""
    is_scale = check.kind in ("operation", "cut")  # then the words may turn an earlier k > 0 round
    stated = {key: x for key, x in setting.table.conditions.items() if x in context.stated or not is_scale}
    unsigned = replace(setting, table=replace(setting.table, conditions=stated))
    yield unsigned.reading(any_sign=names)
    yield from (replace(reading, special=True) for reading in check.readings)
    below = tuple(tree.relation(tree.name(name), "<", ZERO) for name in sorted(names) if name[-1] not in "([")
    for signs in (*((x,) for x in below[:MAX_SIGNS]), below):
        yield unsigned.reading(more=signs, any_sign=names, special=True)


def _distrust(check: Check, doubt: str) -> None:
    """Neither a failure nor a pass then says anything of the paper."""
    check.readings = [replace(reading, special=True) for reading in check.readings]
    check.doubt, check.is_equation = doubt, False
