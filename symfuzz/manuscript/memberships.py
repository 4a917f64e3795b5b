"""The checks that need no derivation from the paper: a membership given by cases, and a weighted average."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import chain, permutations

from symfuzz.manuscript.circumstances import under_facts
from symfuzz.manuscript.context import Context
from symfuzz.manuscript.cues import SPECIAL, names_a_special_case
from symfuzz.manuscript.readings import (
    CORNERWISE,
    ONE,
    ROUNDED,
    SPREADS,
    ZERO,
    Check,
    Reading,
    Setting,
    as_spreads,
    everywhere,
)
from symfuzz.manuscript.rounding import inward, leeway
from symfuzz.manuscript.symbols import Table, can_evaluate, free_names
from symfuzz.notation import tree
from symfuzz.notation.names import parts
from symfuzz.notation.plain import plain
from symfuzz.notation.tree import Node, literal

SLACK = tree.number("0.03")  # how far rounded coefficients may move a degree
_MEAN = re.compile(r"(?i)weighted\s+(\w+\s+){0,3}?(averag\w+|mean|geometric)")
_ANNOUNCED = re.compile(r"(?i)\b(has|with|by|its)( the| a)? membership function( \w+){0,3}\W*$")
_OTHER_MEANS = re.compile(
    r"(?i)\b(Heronian|Bonferroni|Maclaurin|Muirhead|Hamy|hybrid|trigonometric|logarithmic)\b"
)
_NO_PLAIN_MEAN = re.compile(
    r"(?i)\b(of|about|around|from) (the|their|its|a) (\w+ ){0,2}weighted"
    r"|\bsquared\b|\bof (the |their )?(\w+ )?"
    r"(squares|cubes|powers|deviations|distances|errors|reciprocals|products)\b"
)
_OTHER_TOTAL = re.compile(r"(?i)\bpercentages\b|\b(sum|add)s?( up)? to (?!\W*(one|unity|1\b(?!\d)))")
_JUMPS = re.compile(r"(?i)\b(jumps?|(semi-?|dis)continu\w+)\b")
_ANY_SET = re.compile(
    r"(?i)\b(topolog\w+|sub(group|ring|algebra|space|set)\w*|ideals?|open|closed"
    r"|fuzzy sets?|integers|discrete|exponential)\b"
)
_A_NUMBER = re.compile(r"(?i)\bfuzzy (numbers?|goals?|intervals?)\b")
_OTHER_SCALE = re.compile(
    r"(?i)\b((service|arrival|death|repair) rates?|bipolar|negative membership|per ?cent\w*)\b"
)
_OF_DEGREES = re.compile(r"(?i)member|fuzz|satisf|grade")
_CORNERS = re.compile(r"\(((?:[-\w.]+,){2,3}[-\w.]+)\)")
_SUBNORMAL = re.compile(r"(?i)generali[sz]ed|height|level|interval-valued|type-2")
_OTHER_UNITS = re.compile(r"(?i)\b((common|decimal) logarithm|base|in degrees)\b")
Bounds = tuple[Node | None, Node | None]


def as_membership(head: Node, cases: Node, sentence: str) -> tuple[Node, Node] | None:
    """The two sides, if they give a membership. That of mu_i = … is a function of what all its cases test."""
    if head.kind == "call":
        named = head.text == "membership" or re.match(r"mu|nu|[uv]_[A-Z]", head.text)
        announced = _ANNOUNCED.search(sentence) and len(head.args) == 1 and re.match(r"\w+_[A-Z]", head.text)
        return (head, cases) if named or announced else None
    tests = [where for _, where in cases.branches() if where.kind == "relation"]
    shared = [x for x in tests[0].args if all(x in test.args for test in tests)] if tests[2:] else []
    if not re.match("mu", (head.args[0] if head.kind == "index" else head).text) or len(shared) != 1:
        return None
    if shared[0] in (*head.args, tree.name(parts(head.text)[1])):  # a rate for each n
        return None
    x = shared[0].args[0] if shared[0].kind == "index" else shared[0]
    return tree.call("mu", x), _at(cases, shared[0], x)


def _bounds(condition: Node, x: Node) -> Bounds | None:
    if condition.text == "==" and condition.args[0] == x and x not in condition.args[1].walk():
        return condition.args[1], condition.args[1]
    if (
        condition.kind != "relation"
        or x not in condition.args
        or len({op[0] for op in condition.text.split()}) > 1
    ):
        return None
    parts = list(condition.args if condition.text[0] == "<" else reversed(condition.args))
    at = parts.index(x)
    if condition.text[0] not in "<>" or any(x in part.walk() for part in parts if part != x):
        return None
    return parts[at - 1] if at else None, parts[at + 1] if parts[at + 1 :] else None


def membership_checks(head: Node, cases: Node, context: Context) -> Iterator[Check]:
    table, x = context.table, head.args[-1]
    rows = [(value, ends) for value, where in cases.branches() if (ends := _bounds(where, x))]
    if x.kind != "name" or not can_evaluate(cases, table):
        return
    table = replace(table, formulas={k: v for k, v in table.formulas.items() if k != x.text})
    ordered = tuple(tree.relation(low, "<", high) for _, (low, high) in rows if low and high and low != high)
    heights = (value for value, _ in rows if value.kind == "name" and value != x)
    ordered += tuple(tree.relation(height, "<=", ONE) for height in heights)
    absent = ONE if _is_non_membership(head.text, context.sentence) else ZERO
    own = list(_own_checks(rows, x, absent, replace(context, table=table), ordered))
    unchecked = (value for value, where in cases.branches() if not _bounds(where, x))
    if own and any(literal(value) not in (0, 1) for value in unchecked):
        own.append(_range_check(cases, table, ordered))
    is_any_set = _ANY_SET.search(context.whole) and not _A_NUMBER.search(context.nearby)
    for check in own if _JUMPS.search(context.lead) or is_any_set else ():
        check.doubt = "the words speak of a jump, or of a fuzzy set that may have one"
    is_beyond = any(not 0 <= (literal(value) or 0) <= 1 for value, _ in cases.branches())
    is_told = _OF_DEGREES.search(context.passage + context.trail) or ZERO in cases.args
    is_beyond |= head.text == "mu" and not is_told  # it may be a mean or a rate
    is_beyond |= bool(_OTHER_UNITS.search(context.whole)) and any(x.kind == "call" for x in cases.walk())
    for check in own if is_beyond or _OTHER_SCALE.search(context.lead) else ():
        check.doubt = "its values may not be degrees between 0 and 1"
    if head.text == "membership" and any(_is_curved(value, x) for value, _ in rows):
        name = head.args[0].text
        given = table.meaning(name, values=True)
        table.curved |= {name} if given and given[1].node.text in ("tri", "trap") else set()
    if head.text == "membership" and can_evaluate(number := head.args[0], table):
        values = set(free_names(cases)) == {x.text}
        used, open_ = table.closure([number], values)
        if not any(map(table.names_fuzzy, open_)):
            whole = _completed(cases)
            setting = Setting(table, tree.relation(head, "==", whole), context.conditions, values)
            shortcut = tree.relation(replace(head, args=(tree.call("cornerwise", number), x)), "==", whole)
            readings = [
                setting.reading(),
                setting.reading(change=as_spreads, convention=SPREADS),
                *([setting.reading(shortcut, convention=CORNERWISE)] if len(used) > 1 or number.args else []),
            ]
            doubt = "it does not fit the number as that was last given, but another may be meant"
            yield Check("membership", readings, {meaning.origin for meaning in used.values()}, doubt)
    yield from own


def _is_non_membership(name: str, sentence: str) -> bool:
    """A v_A is one unless its sentence names only a membership; another, if it names only this kind."""
    kinds = {bool(non) for non in re.findall(r"(non[- ]?)?membership", sentence.lower())}
    return name.startswith("nu") or (kinds != {False} if name.startswith("v_") else kinds == {True})


def _range_check(cases: Node, table: Table, ordered: tuple[Node, ...]) -> Check:
    """That the whole function lies in [0, 1], for rows whose ranges were not understood."""
    sides = tree.negated(SLACK), _completed(cases), tree.number(1 + Decimal(SLACK.text))
    conditions = tuple(c for c in ordered if any(free_names(c)))
    reading = Setting(table, Node("relation", "<= <=", sides), conditions).reading()
    return Check("membership", [reading], set(), "a row may leave [0, 1], unless words bound its range")


def _completed(cases: Node) -> Node:
    return (
        cases
        if cases.args[-1] == tree.OTHERWISE
        else replace(cases, args=(*cases.args, ZERO, tree.OTHERWISE))
    )


def _is_curved(value: Node, x: Node) -> bool:
    return any(part.kind in ("power", "call") and x in part.walk() for part in value.walk())


def _at(value: Node, x: Node, point: Node) -> Node:
    return everywhere(value, lambda part: point if part == x else part)


def _has_rounded_ends(formula: Node, x: Node) -> bool:
    """Whether it has no decimals, and is 0 and 1 at points that may have no short ones."""
    varying = [part for part in formula.walk() if x in part.walk()]
    slopes = (
        int(y.text) for part in varying if part.kind == "product" for y in part.args if y.text.isdigit()
    )
    divides = any(part.kind == "quotient" and x in part.args[1].walk() for part in varying)
    is_uneven = divides or _is_curved(formula, x) or any(10**12 % (slope or 1) for slope in slopes)
    return is_uneven and not any("." in part.text for part in formula.walk())


def _slack(formula: Node, x: Node, point: Node) -> Node:
    """A slope that is rounded to a few places moves a degree further, the larger x is."""
    whole = {part for part in formula.walk() if part.kind == "number" and "." not in part.text}
    room = leeway(formula, whole)
    return tree.call("max", SLACK, _at(room, x, point)) if room else SLACK


def _own_checks(
    rows: list[tuple[Node, Bounds]], x: Node, absent: Node, context: Context, ordered: tuple[Node, ...]
) -> Iterator[Check]:
    """Each sloping branch lies in [0, 1], and meets its neighbours. A jump to `absent` is no fault."""
    table = context.table
    corners = table.closure(end for _, ends in rows for end in ends if end)[1]
    corner_text = "" if _SUBNORMAL.search(context.nearby) else re.sub(r"[\s_{}]", "", context.nearby)
    tuples = [found.split(",") for found in _CORNERS.findall(corner_text)]
    bounds = {plain(end) for _, ends in rows for end in ends if end}
    terms = [part for value, _ in rows for part in value.walk()]
    # A curve that only tends to 0 and 1 is often cut off just before it gets there.
    edges = [part for _, ends in rows for end in ends if end for part in end.walk()]
    rounded = any(re.search(r"\.\d\d|[1-9]\d*\.[^05]", part.text) for part in edges)
    rounded |= any("." in part.text or part.text in ("tanh", "atan", "erf", "exp", "e") for part in terms)
    pairs = [(a, end, b) for (a, (_, end)), (b, (start, _)) in permutations(rows, 2) if end and end == start]
    # A joint of two curves that neither of them names may be wherever they meet.
    loose = {end.text for a, end, b in pairs if end not in terms and x in a.walk() and x in b.walk()}

    def checked(claim: Node, *conditions: Node, room: Node = SLACK) -> Check:
        used, open_ = table.closure([claim, *conditions])
        relevant = tuple(c for c in ordered if set(free_names(c)))
        setting = Setting(table, claim, (*conditions, *relevant))
        doubt = (
            ""
            if open_ <= {*corners, x.text} - loose
            else "a symbol in it may have been given a meaning in words"
        )
        reading = setting.reading(positive=not conditions or bool(open_ - {x.text}))
        shown = reading.claim if room == SLACK else _at(reading.claim, room, tree.name("rounding"))
        reading = replace(reading, claim=shown, is_joint=not conditions)
        others: Iterator[Reading] = (
            other for other in under_facts(setting, open_ - {x.text}, context) if other.special
        )
        if open_ & table.values.keys():
            others = chain(others, [replace(setting, values=True).reading(special=True)])
        doubt = doubt or (
            "it may hold in a special case"
            if open_ - {x.text} and names_a_special_case(context.passage)
            else ""
        )
        return Check("membership", [reading, *others], {m.origin for m in used.values()}, doubt)

    for before, joint, after in pairs:
        if {ZERO, absent}.isdisjoint((before, after)) and (x in before.walk() or x in after.walk()):
            left, right = _at(before, x, joint), _at(after, x, joint)
            room = _slack(Node("sum", "+-", (before, after)), x, joint)
            meet = Node("approx", "", (left, right, room)) if rounded else tree.relation(left, "==", right)
            check, gap = checked(meet, room=room), Node("sum", "+-", (before, after))
            if _has_rounded_ends(gap, x) and (wider := leeway(_at(gap, x, joint), set(gap.walk()))):
                gentler = checked(Node("approx", "", (left, right, wider))).readings[0]
                check.readings.append(replace(gentler, convention=ROUNDED))
            if any(value in (before, after) and ends == (joint, joint) for value, ends in rows):
                check.doubt = "its value at a single point is not that of the branch beside it"
            elif any(part.text == "tanh" for part in terms) and corners:
                check.doubt = "its curve only tends to its ends"
            yield check
    for before, joint, after in pairs if absent == ZERO else ():
        is_a_peak = any(plain(joint) in items[1:-1] and {*items} <= bounds for items in tuples)
        if (
            is_a_peak
            and x in before.walk()
            and after != ZERO
            and set(free_names(before)) <= {*corners, x.text}
        ):
            top = Node("approx", "", (_at(before, x, joint), ONE, SLACK))
            yield replace(checked(top), doubt="it is not 1 at the peak of the tuple beside it")
    for (value, (low, high)), (other, ends) in permutations(rows, 2):
        if low and high and low != high and ends in ((low, None), (None, high)):  # one row covers another
            check = checked(tree.relation(value, "==", other), Node("relation", "< <", (low, x, high)))
            yield replace(check, doubt="two of its rows overlap, and differ")
    for value, (low, high) in rows:
        if low != high and literal(value) is None:
            room = _slack(value, x, x)
            least, most = (tree.negated(room), Node("sum", "++", (ONE, room))) if rounded else (ZERO, ONE)
            claim = Node("relation", "<= <=", (least, value, most))
            check = checked(claim, _between(low, x, high), room=room)
            if rounded and _has_rounded_ends(value, x):
                gentler = checked(claim, _between(inward(low, "+"), x, inward(high, "-"))).readings[0]
                check.readings.append(replace(gentler, convention=ROUNDED))
            yield check if low and high else replace(check, doubt="its range may be bounded in words")


def _between(low: Node | None, x: Node, high: Node | None) -> Node:
    sides = tuple(filter(None, (low, x, high)))
    return Node("relation", " ".join("<" * (len(sides) - 1)), sides)


def average_check(head: Node, formula: Node, context: Context) -> Check | None:
    """A weighted mean of n equal arguments is that argument."""
    table = context.table
    if head.kind != "call" or not (_MEAN.search(context.sentence) or re.search("W[AG]$|OW[AG]", head.text)):
        return None
    families = {name[:-1] for name in free_names(formula) if name.endswith("[")}
    weights = families & {"w", "omega", "varpi"} or families & {"lambda"}
    argument = table.formulas.get(f"{head.args[0].text}[")
    wanted = argument.node if argument else Node("index", "", (head.args[0], tree.name("j")))
    parts = {x.args[0].text for x in wanted.walk() if x.kind == "index"}
    if (
        len(weights) != 1
        or families - weights != parts
        or (wanted.kind == "list") != (formula.kind == "list")
    ):
        return None

    def alike(node: Node) -> Node:
        return node.args[0] if node.kind == "index" and node.args[0].text in parts else node

    (weight,), j = weights, tree.name("j")
    ranges = [x for x in formula.walk() if x.text in ("sum", "prod") and len(x.args) == 4]
    if not ranges or not can_evaluate(formula, table):
        return None
    total = tree.call("sum", Node("index", "", (tree.name(weight), j)), j, *ranges[0].args[2:])
    others = set(free_names(formula)) - {f"{name}[" for name in families} - set(free_names(total))
    conditions = (
        tree.relation(total, "==", ONE),
        *(Node("relation", "< <", (ZERO, tree.name(name), tree.number("0.5"))) for name in sorted(parts)),
        *(tree.relation(tree.name(name), ">", ONE) for name in sorted(others)),
    )
    sides = [everywhere(side, alike) for side in (formula, wanted)]
    # A right side with no value refutes. With a parameter of unknown range, that may be our doing.
    left, right = sides[::-1] if others <= {"q"} else sides
    claim = tree.relation(left, "==", right)
    sums = [x for x in table.equations if x.args[0].text == "sum" and f"{weight}[" in free_names(x)]
    is_other = _OTHER_MEANS.search(context.passage) or any(x.text in ("sin", "cos") for x in formula.walk())
    doubt = ""
    if SPECIAL.search(re.sub("the same way", "", context.sentence)):
        doubt = "it may hold in a special case"
    elif _OTHER_TOTAL.search(context.nearby) or (sums and sums[-1].args[1] != ONE):
        doubt = "its weights may not add up to 1"
    elif is_other or _NO_PLAIN_MEAN.search(context.sentence):
        doubt = "it may not be meant to give equal arguments back"
    return Check("average", [Setting(Table(notes=table.notes), claim, conditions).reading()], set(), doubt)
