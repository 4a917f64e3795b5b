"""The checks of an equality: steps, values, operations and cuts. In doubt, a failure is no error."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import partial

from symfuzz.manuscript.readings import (
    CORNERWISE,
    ROUNDED,
    SPREADS,
    ZERO,
    Check,
    Reading,
    Setting,
    as_spreads,
    is_printed,
    nearly,
)  # fmt: skip
from symfuzz.manuscript.symbols import Table, free_names
from symfuzz.notation import tree
from symfuzz.notation.tree import Node

SPECIAL = re.compile(
    r"(?i)\b(if|when(ever)?|provided|unless|case|symmetric\w*|same|reduces?|special|particular|approximat\w+"
    r"|suppos\w+|assum\w+|neglect\w*|not)\b"
)
_SPECIAL_SHAPES = re.compile(
    r"(?i)\b(symmetric\w*|equal|same|non-?positive|(?<!non-)negative|opposite|zero|vanish\w*|coincid\w+|crisp|special"
    r"|particular|reduces?|approximat\w+|not)\b"
)
_DEFINES = re.compile(r"(?i)\b(we (\w+ ){0,6}define|new|propose|modified|hukuhara|drastic|t-norm|weakest)\b")
_CHOOSES = re.compile(
    r"(?i)\b(let|take|taking|set|setting|put|fix\w*|choos\w+|with|for|at|new|now|instead|round\w*)\s*\W*$"
)
_RESTRICTS = re.compile(
    r"(?i)\b((sums?|adds?)( up)? to|normali[sz]ed|binary|weights?)\b|\\in\s*(\\left\s*)?\\\{"
)
_CHANGES = re.compile(
    r"(?i)\b(ris|fall|drop|increas|decreas|chang|rais|reduc|becom)\w*( \w+)? (to|by) \d|\b(doubl|halv)e"
)
_VECTORS = re.compile(r"(?i)\b(vectors?|coordinates)\b")
_SCALED = ("log", "sin", "cos", "tan")
MAX_EQUATIONS = 4


@dataclass(frozen=True)
class Context:
    table: Table
    sentence: str  # the words that lead to the formula
    block: int
    display: bool
    conditions: tuple[Node, ...] = ()
    has_unit: bool = False
    nearby: str = ""  # the text shortly before the formula


def is_pair(node: Node, table: Table) -> bool:
    name = node.args[0].text + "[" if node.kind == "index" else node.text
    found = table.meaning(name, values=True) if node.kind in ("name", "index") else None
    return node.kind == "list" or (found is not None and found[1].node.kind == "list")


def can_evaluate(side: Node, table: Table) -> bool:
    """Not a call of what nothing defines, nor arithmetic on pairs, which each paper defines anew."""
    used, open_ = table.closure([side], values=True)
    roots = [side, *(meaning.node for meaning in used.values())]
    arithmetic = (
        x for root in roots for x in root.walk() if x.kind in ("sum", "product", "quotient", "power")
    )
    unknown = any(
        name.endswith("(") or (name.endswith("[") and table.names_fuzzy(name[:-1])) for name in open_
    )
    return not unknown and not any(is_pair(arg, table) for x in arithmetic for arg in x.args)


def _kind(left: Node, right: Node, table: Table, numeric: bool) -> str:
    if any(x.kind == "call" and x.text in ("cut", "lower", "upper") for x in (left, right)):
        return "cut"
    if any(map(table.is_fuzzy, (left, right))):
        return "operation"
    return "value" if numeric else "step"


def link_check(sides: list[Node], k: int, approximate: bool, context: Context) -> Check:
    """Of the link between side k and the one before it."""
    table, left, right = context.table, sides[k - 1], sides[k]
    opens = [table.closure([side])[1] - {"alpha"} for side in (left, right)]
    numeric = not set(free_names(right)) - {"alpha"}
    values = numeric or not opens[0] or not table.closure([left, right], values=True)[1]
    kind = _kind(left, right, table, numeric)
    printed = is_printed(right) and right.kind != "call" and kind != "operation"
    decimal = printed and (approximate or any("." in x.text for x in right.walk()))
    claim = Node("approx", "", (left, right)) if decimal else tree.relation(left, "==", right)
    setting = Setting(table, claim, context.conditions, values and (numeric or not opens[0]))
    used, open_ = table.closure([claim], setting.values)
    check = Check(kind, [setting.reading()], {meaning.origin for meaning in used.values()})
    check.readings += _other_readings(setting, left, right, kind, open_)
    if kind in ("operation", "cut") and open_ - {"alpha"} and not table.said_positive:
        check.in_general = setting.reading(positive=False)
    _weigh_doubts(check, sides, k, setting, context)
    if approximate and not printed:
        check.doubt = "it is only said to be approximate"
    return check


def _rescaled(base: int, node: Node) -> Node:
    """With log to this base, and with angles in degrees."""
    if node.kind != "call" or node.text not in _SCALED or len(node.args) != 1:
        return node
    if node.text == "log":
        return Node("quotient", "", (node, tree.call("ln", tree.number(str(base)))))
    if set(free_names(node.args[0])):
        return node
    degree = Node("quotient", "", (tree.name("pi"), tree.number("180")))
    return replace(node, args=(Node("product", "", (node.args[0], degree)),))


def _other_readings(setting: Setting, left: Node, right: Node, kind: str, open_: set[str]) -> list[Reading]:
    table, claim = setting.table, setting.claim
    valued, found = replace(setting, values=True), list[Reading]()
    used = table.closure([claim], values=True)[0]
    roots = [claim, *(meaning.node for meaning in used.values())]
    changes = {"": lambda x: x}
    if any(x.text in ("tri", "trap") for root in roots for x in root.walk()):
        changes[SPREADS] = as_spreads
        found.append(setting.reading(change=as_spreads, convention=SPREADS))
        found.append(setting.reading(change=lambda x: as_spreads(x, False), convention=SPREADS, special=True))

        def by_corners(node: Node) -> Node:
            curved = node.kind in ("product", "quotient", "power") or node.text in (
                "sqrt",
                "exp",
                "log",
                "ln",
                "min",
                "max",
            )
            return tree.call("cornerwise", node) if curved and table.is_fuzzy(node) else node

        found.append(setting.reading(change=by_corners, convention=CORNERWISE))
    if any(x.kind == "call" and x.text in _SCALED for root in roots for x in root.walk()):
        printed = nearly(left, right, []) if is_printed(right) and right.kind != "call" else None
        found += [setting.reading(printed, partial(_rescaled, base), special=True) for base in (2, 10)]
    if not setting.values and any(name in table.values for name in open_):
        found.append(valued.reading(special=True))
    if not table.closure([claim], values=True)[1] - {"alpha"} and any(
        "." in x.text or is_printed(right) for root in roots for x in root.walk()
    ):
        inputs = [meaning.node for meaning in table.closure([claim], True, True)[0].values()]
        for change in changes.values():
            found.append(valued.reading(nearly(left, right, []), change, convention=ROUNDED))
            found.append(
                valued.reading(nearly(left, right, inputs), change, printed=True, convention=ROUNDED)
            )
    bare = Setting(Table(conditions=table.conditions, notes=table.notes), claim, setting.conditions)
    if kind == "step" and used and not any(name.endswith("(") for name in free_names(claim)):
        found.append(bare.reading())
    bearing = [e for e in table.equations if open_ & table.closure([e])[1] and can_evaluate(e, table)]
    found += [setting.reading(more=(equation,), special=True) for equation in bearing[-MAX_EQUATIONS:]]
    factors = {
        x.text for part in left.walk() if part.kind == "product" for x in part.args if x.kind == "name"
    } & open_
    for name in sorted(factors)[:2] if kind in ("operation", "cut") else ():
        if frozenset([name]) not in table.conditions:
            found.append(setting.reading(more=(tree.relation(tree.name(name), "<", ZERO),), special=True))
    return list(dict.fromkeys(found))


def _weigh_doubts(check: Check, sides: list[Node], k: int, setting: Setting, context: Context) -> None:
    table, left, right = context.table, sides[k - 1], sides[k]
    used, open_ = table.closure([left, right], setting.values)
    open_ -= {"alpha"}
    earlier, new = (table.closure(part, setting.values)[1] - {"alpha"} for part in (sides[:k], [right]))
    given = [name for name, meaning in used.items() if table.values.get(name) is meaning]
    is_named = left.kind in ("name", "index") or (left.kind == "call" and f"{left.text}(" in table.formulas)
    about_numbers = check.kind in ("operation", "cut")
    if any(table.names_fuzzy(name) for name in open_):
        check.doubt = "the paper does not give the corners of a fuzzy number in it"
    elif open_ and not about_numbers and (len(sides) == 2 or (k == len(sides) - 1 and not right.args)):
        check.doubt, check.is_equation = "it may be an equation, or hold in a special case", not is_named
    elif open_ and (new - earlier or not new):
        check.doubt = "a symbol in it may have been given a meaning in words"
    elif open_ and (_SPECIAL_SHAPES if about_numbers else SPECIAL).search(context.sentence):
        check.doubt = "it may hold in a special case that is described in words"
    elif about_numbers and open_ and _DEFINES.search(context.sentence):
        check.doubt = "it may define an operation of the paper's own"
    elif (
        left.kind in ("name", "index")
        and k == 1
        and (not context.display or not is_printed(right) or _CHOOSES.search(context.sentence))
    ):
        check.doubt = "it may give the symbol a new value"
    elif any(used[name].block != context.block for name in given):
        check.doubt = "the values that it needs were given in another part of the paper"
    elif (
        given
        and len(sides) == 2
        and not (is_named or about_numbers)
        or given
        and is_named
        and re.search(r"(?i)\b(solv\w+|equation|requir\w+|target|want\w*|if|must|should)\b", context.sentence)
    ):
        check.doubt = "it may be an equation"
    elif context.has_unit and not open_:
        check.doubt = "the value may have been converted to another unit"
    elif given and _CHANGES.search(context.sentence):
        check.doubt = "a value may have been changed in words"
    elif any(name.endswith("[") for name in open_) and _RESTRICTS.search(context.nearby):
        check.doubt = "it may rest on a condition that is given in words"
    elif check.kind == "operation" and (
        _VECTORS.search(context.nearby) or (is_printed(right) and not table.is_fuzzy(right))
    ):
        check.doubt = "its tuples may be vectors"
    elif re.search(r"(?i)\b(wrong\w*|incorrect\w*|erron\w+|mistak\w+|mod(ulo)?)\b", context.sentence):
        check.doubt = "the paper may be quoting a mistake"
