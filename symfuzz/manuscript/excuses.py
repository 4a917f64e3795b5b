"""Why a check that fails may be no error: what the words around it say, and what else its signs may mean."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from symfuzz.manuscript import cues
from symfuzz.manuscript.context import Context
from symfuzz.manuscript.readings import (
    ZERO,
    Check,
    Setting,
    everywhere,
    is_printed,
    levels_in,
    may_be_negative,
)
from symfuzz.manuscript.sentences import FULL_STOP
from symfuzz.manuscript.symbols import OPERATIONS, Meaning, Table, free_names, is_tuple, parts_of
from symfuzz.notation.names import analysed
from symfuzz.notation.tree import Node, literal

_SHAPES = ("tri", "trap", "interval")
_EXPANDED = ("exp", "log", "ln")


def loses_the_level(left: Node, right: Node, table: Table) -> bool:
    return bool(levels_in(left) & table.closure([left], True)[1] - table.closure([right], True)[1])


def _has_newer_twin(name: str, table: Table) -> bool:
    """As x_1^* is of x_1."""
    marks = ((analysed(other), meaning) for other, meaning in table.values.items())
    return any(
        parts
        and parts.label == "*"
        and str(replace(parts, label="")) == name
        and meaning.origin > table.values[name].origin
        for parts, meaning in marks
    )


def _lists_degrees(side: Node) -> bool:
    """As Zadeh writes a fuzzy set: 0.2/1 + 0.5/2."""
    if side.kind != "sum" or len(side.args) < 2 or any(x.kind != "quotient" for x in side.args):
        return False
    degrees = (x.args[0] for x in side.args)
    tops = (literal(x.args[0] if x.kind == "power" or x.text in ("min", "max") else x) for x in degrees)
    return all(top is not None and top <= 1 for top in tops)


class _Link:
    """What the excuses ask of the link between side k of a chain and the one before it."""

    def __init__(self, kind: str, sides: list[Node], k: int, setting: Setting, context: Context) -> None:
        table, left, right = context.table, sides[k - 1], sides[k]
        self.kind, self.context, self.table, self.left, self.right = kind, context, table, left, right
        self.sentence, self.about_numbers = context.sentence, kind in ("operation", "cut")
        self.is_first, self.is_last, self.is_alone = k == 1, k == len(sides) - 1, len(sides) == 2
        self.used, open_ = table.closure([left, right], setting.values)
        levels = levels_in(left, right)
        self.has_level, self.open = bool(levels & open_), open_ - levels
        self.level_is_free = setting.conditions == context.conditions
        self.earlier, self.new = (table.closure(x, setting.values)[1] - levels for x in (sides[:k], [right]))
        self.given = [name for name, meaning in self.used.items() if table.values.get(name) is meaning]
        is_known_call = left.kind == "call" and f"{left.text}(" in table.formulas
        self.is_named = left.kind in ("name", "index") or is_known_call or context.by_own_rules
        self.roots = [left, right, *(meaning.node for meaning in self.used.values())]
        self.parts = [part for root in self.roots for part in root.walk()]
        before, _, after = context.text.partition("=")
        self.is_circled = cues.CIRCLED.search(after) or (self.is_first and cues.CIRCLED.search(before))
        self.starts_with_numbers = re.search(r"\(\s*[\d.]+\s*,", before)


Excuse = tuple[str, Callable[[_Link], object]]
_EXCUSES: list[Excuse] = []  # the first that applies is given
_EQUATION, _FOR_THE_LEVEL = (
    "it may be an equation, or hold in a special case",
    "it may be an equation for the level",
)


def _excuse(doubt: str) -> Callable[[Callable[[_Link], object]], None]:
    return lambda applies: _EXCUSES.append((doubt, applies))


@_excuse("the paper does not give the corners of a fuzzy number in it")
def _lacks_corners(link: _Link) -> object:
    return any(map(link.table.names_fuzzy, link.open))


@_excuse(_EQUATION)
def _is_lone(link: _Link) -> object:
    has_a_zero = ZERO in (link.left, link.right)
    ends_in_an_atom = has_a_zero or (link.is_last and not link.right.args)
    return link.open and not link.about_numbers and (link.is_alone or ends_in_an_atom)


@_excuse(_FOR_THE_LEVEL)
def _is_lone_in_the_level(link: _Link) -> object:
    return link.has_level and not link.about_numbers and link.is_alone


@_excuse("it may hold at one level only")
def _drops_the_level(link: _Link) -> object:
    may_be_chosen = not link.about_numbers or link.table.level or cues.A_LEVEL.search(link.context.lead)
    return link.level_is_free and may_be_chosen and loses_the_level(link.left, link.right, link.table)


@_excuse("its alpha may be no level")
def _has_alpha_above_one(link: _Link) -> object:
    condition = link.table.conditions.get(frozenset({"alpha"}))
    bounds = [literal(x) or 0 for x in condition.args] if condition else []
    return (
        link.has_level and condition and (max(bounds) > 1 or (condition.text[0] == ">" and bounds[1:] == [1]))
    )


@_excuse("the paper gives pi or e a meaning of its own")
def _has_own_constant(link: _Link) -> object:
    return any(x.kind == "name" and x.text in link.table.own_constants for x in link.parts)


@_excuse("it may hold only at the optimum")
def _is_starred(link: _Link) -> object:
    return any(name.endswith("^*") for name in link.open)


@_excuse("its operation may be one of the paper's own")
def _has_other_arithmetic(link: _Link) -> object:
    if link.about_numbers:
        return link.context.topics.other_tnorm or cues.OTHER_ARITHMETIC.search(link.context.lead)
    return link.is_circled and not link.context.by_own_rules


@_excuse("it may give the function a new meaning")
def _defines_again(link: _Link) -> object:
    is_head = link.is_first and link.is_named and link.left.kind == "call"
    return is_head and link.table.are_variables(link.left.args) and not is_printed(link.right)


@_excuse("a symbol in it may have been given a meaning in words")
def _changes_its_symbols(link: _Link) -> object:
    return link.open and (link.new - link.earlier or not link.new)


@_excuse("it may hold in a special case that is described in words")
def _is_special(link: _Link) -> object:
    words = f"{link.sentence} {cues.TIES_NOTHING.sub('', link.context.trail)}"
    is_said = (cues.SPECIAL_SHAPES if link.about_numbers else cues.SPECIAL).search(words)
    return link.open and (is_said or cues.names_a_special_case(link.context.passage))


@_excuse("it may define an operation of the paper's own")
def _defines_an_operation(link: _Link) -> object:
    before, _, inside = link.context.passage.rpartition(r"\begin{")
    lead_in = FULL_STOP.split(before.rstrip(". \n"))[-1] if r"\item" in inside else ""
    is_said = cues.DEFINES.search(f"{lead_in} {link.sentence}") or re.search(
        r"(:=|\\coloneqq|\\triangleq)\s*[(\[]", link.context.text
    )
    return link.about_numbers and link.open and is_said


@_excuse("it may define an operation of the paper's own")
def _follows_a_pattern(link: _Link) -> object:
    """A slip spoils one corner, or pairs the corners wrongly. The second may be meant, if it is cited."""
    if link.kind != "operation" or not link.open or link.right.text not in _SHAPES:
        return False
    left = everywhere(link.left, lambda x: link.used[x.text].node if x.text in link.used else x)
    shapes = [x.args for x in left.walk() if x.text in _SHAPES]
    mirror = {a.text: b.text for corners in shapes for a, b in zip(corners, reversed(corners), strict=True)}
    first, *middle, last = (Counter(x.text or x.kind for x in corner.walk()) for corner in link.right.args)
    if Counter({mirror.get(text, text): count for text, count in first.items()}) != last:
        return False
    at_peak = everywhere(left, lambda x: x.args[1] if x.text in _SHAPES else x)
    has_its_peak = link.right.args[1] == at_peak
    own = {x.text or x.kind for x in left.walk()} | {"product", "quotient", "+-", "++", "-+", "-"}
    is_new = first.keys() - own or any(first[name] > 1 for name in mirror)
    is_alike = all(part.total() == first.total() for part in middle)
    is_cited = has_its_peak and cues.CITES_A_DEFINITION.search(link.context.nearby)
    has_each = all(any(first[x.text] for x in corners) for corners in shapes)
    return is_cited or (is_new and has_each and (has_its_peak or is_alike))


@_excuse("it may be solved by matching coefficients")
def _matches_coefficients(link: _Link) -> object:
    is_plain = link.kind == "step" and all(x.kind != "call" for x in link.parts)
    return (
        is_plain
        and len(link.new) == 1
        and len(link.open) > 2
        and any(x.kind == "power" for x in link.left.walk())
    )


@_excuse("its first side may name a path by its nodes")
def _names_a_path(link: _Link) -> object:
    nodes = [int(x.text) for x in link.left.args if x.text.isdigit() and len(x.text) < 3]
    is_joined = link.left.kind == "sum" and link.left.text == "+" + "-" * (len(nodes) - 1)
    return is_joined and nodes[2:] and nodes == sorted(set(nodes))


@_excuse("a number that ranks as 0 may be called 0")
def _is_a_fuzzy_zero(link: _Link) -> object:
    corners = [literal(x) for x in link.left.args] if is_tuple(link.left) else [None]
    is_zero = all(literal(x) == 0 for x in parts_of(link.right))
    return is_zero and None not in corners and not sum(filter(None, corners))


@_excuse("it may pair like corners on purpose")
def _pairs_like_corners(link: _Link) -> object:
    is_inverse = link.left.kind == "quotient" or (link.left.kind == "sum" and "-" in link.left.text[1:])
    return link.kind == "operation" and is_inverse and cues.BY_LIKE_CORNERS.search(link.sentence)


@_excuse("it may give the symbol a new value")
def _assigns(link: _Link) -> object:
    is_chosen = not link.context.display or not is_printed(link.right) or cues.CHOOSES.search(link.sentence)
    # In a list of data, its formula's own inputs stand beside it.
    old = link.table.formulas.get(link.left.text)
    is_listed = any(link.used[name].origin == link.context.place for name in link.given)
    is_data = is_listed and old and old.block != link.context.block and link.is_alone
    return link.is_first and link.left.kind in ("name", "index") and (is_chosen or is_data)


@_excuse("the values that it needs were given in another part of the paper")
def _has_old_values(link: _Link) -> object:
    families = (
        name for name, m in link.used.items() if name[-1] == "[" and {*free_names(m.node)} <= {*"ijk"}
    )
    return any(link.used[name].block != link.context.block for name in (*link.given, *families))


@_excuse("it may be an equation")
def _is_demanded(link: _Link) -> object:
    if link.is_named:
        return link.given and cues.DEMANDS.search(link.sentence)
    return link.given and link.is_alone and not link.about_numbers


@_excuse("the value may have been converted to another unit")
def _has_a_unit(link: _Link) -> object:
    is_scaled = cues.SCALES.search(link.sentence) and _may_be_rescaled(link)
    return not link.open and (link.context.has_unit or is_scaled)


def _may_be_rescaled(link: _Link) -> bool:
    """A sum of tuples is not, if it has about the size of its terms."""
    printed = {*link.right.walk()}
    terms, result = (
        max((abs(float(literal(x) or 0)) for x in parts), default=0.0)
        for parts in ([x for x in link.parts if x not in printed], printed)
    )
    has_one_size = min(terms, result) * 3 > max(terms, result)
    return not (link.about_numbers and link.left.kind == "sum" and has_one_size)


@_excuse("a value in it may be given in thousands, in per cent or on another scale")
def _has_a_scale(link: _Link) -> object:
    sentences = (link.context.sentences[link.used[name].origin] for name in link.given)
    is_said = cues.MULTIPLES.search(" ".join([link.context.trail, *sentences])) and _may_be_rescaled(link)
    return not link.open and (is_said or (link.given and "in units of" in link.context.passage))


@_excuse("a value may have been changed in words")
def _has_changed_values(link: _Link) -> object:
    is_said = (
        cues.CHANGES.search(link.sentence)
        or cues.LOOSE_NUMBER.search(link.sentence)
        or link.context.loose_number
    )
    is_said = is_said or not link.context.reassigned.isdisjoint(link.given)
    has_twin = any(_has_newer_twin(name, link.table) for name in link.given)
    return (link.given and is_said) or has_twin or (link.used and cues.REPLACES.search(link.context.lead))


@_excuse("a value in it may have been replaced by the rank of its fuzzy counterpart")
def _is_defuzzified(link: _Link) -> object:
    tilded = (str(replace(parts, accent="tilde")) for parts in filter(None, map(analysed, link.given)))
    return cues.DEFUZZIFIES.search(link.context.whole) and any(map(link.table.has_meaning, tilded))


@_excuse("it may rest on a condition that is given in words")
def _has_restricted_members(link: _Link) -> object:
    has_members = any(name.endswith("[") for name in link.open)
    are_shares = len(link.open) > 2 and cues.SHARES.search(link.context.lead)
    return are_shares or (has_members and cues.RESTRICTS.search(link.context.nearby))


@_excuse("its tuples may be vectors")
def _has_vectors(link: _Link) -> object:
    right, context = link.right, link.context
    if context.by_own_rules and right.kind == "list" and link.starts_with_numbers and not link.is_circled:
        return True
    is_no_number = is_printed(right) and not link.table.is_fuzzy(right)
    are_degrees = all(0 <= (literal(x) or 0) <= 1 for x in link.parts) and not link.open
    is_no_number |= are_degrees and bool(re.search(r"membership (grades|degrees)", context.nearby))
    return link.kind == "operation" and (cues.VECTORS.search(context.nearby) or is_no_number)


@_excuse("its triples may be degrees that add up to 1")
def _has_shares(link: _Link) -> object:
    shapes = [part for part in link.parts if part.text == "tri"]
    if not all(map(is_printed, shapes)):
        return False
    triples = [[float(literal(x) or 0) for x in shape.args] for shape in shapes]
    are_shares = all(min(triple) >= 0 and abs(sum(triple) - 1) < 0.02 for triple in triples)
    return triples[1:] and are_shares and any(triple != sorted(triple) for triple in triples)


@_excuse("the paper may be quoting a mistake")
def _is_denied(link: _Link) -> object:
    return cues.DENIES.search(f"{link.sentence}. {cues.OWN_CLAUSE.findall(link.context.trail)[0]}")


@_excuse("a fuzzy number in it is described in words")
def _is_described(link: _Link) -> object:
    context = link.context
    words = " ".join([link.sentence, *(context.sentences[meaning.origin] for meaning in link.used.values())])
    return link.about_numbers and (
        context.topics.other_tuples
        or not link.table.curved.isdisjoint(link.used)
        or cues.describes_otherwise(link.roots, words, bool(link.open))
    )


@_excuse("the paper gives its fuzzy numbers a height")
def _has_a_height(link: _Link) -> object:
    heights = (x for x in link.table.values.values() if 0 < (literal(x.node) or 0) < 1)
    said = ((link.context.sentences[x.origin], x.block == link.context.block) for x in heights)
    is_said = any("height" in words and (is_near or cues.OF_ALL.search(words)) for words, is_near in said)
    return link.kind == "cut" and is_said and not any(x.kind == "keyword" for x in link.parts)


@_excuse("its name may stand for another quantity here")
def _is_about_another_thing(link: _Link) -> object:
    before, here = _subjects(link)
    is_worked = link.is_first and link.kind == "value" and literal(link.right) is None
    return is_worked and before and here and before.isdisjoint(here)


def _formula_of(link: _Link) -> Meaning | None:
    return link.table.formulas.get(f"{link.left.text}(" if link.left.kind == "call" else link.left.text)


def _subjects(link: _Link) -> tuple[set[str], set[str]]:
    """The words for what the left side is: where it got its formula, and here."""
    formula = _formula_of(link)
    before = link.context.leads.get(formula.origin, "") if formula else ""
    return cues.subject_of(before), cues.subject_of(link.sentence)


@_excuse("it may be solved for a symbol, or hold for one sign")
def _is_solved(link: _Link) -> object:
    is_said = cues.SOLVES.search(link.sentence) or cues.QUALIFIES.search(link.context.lead)
    return link.open and not link.about_numbers and is_said


@_excuse("it may list the degrees of a fuzzy set")
def _is_a_list_of_degrees(link: _Link) -> object:
    is_spelled_so = "/" in link.context.text or re.search(r"frac\s*\{\s*0?\.\d", link.context.text)
    return is_spelled_so and (_lists_degrees(link.left) or _lists_degrees(link.right))


@_excuse("it may follow another method than the paper's rule")
def _cites_a_method(link: _Link) -> object:
    return link.context.by_own_rules and cues.OTHER_METHOD.search(link.sentence)


@_excuse("its difference may be Hukuhara's")
def _has_other_difference(link: _Link) -> object:
    differences = (x for x in link.parts if x.kind == "sum" and "-" in x.text[1:])
    is_spelled = link.context.topics.hukuhara_difference or r"\ominus" in link.context.text
    return link.context.topics.hukuhara and is_spelled and any(map(link.table.is_fuzzy, differences))


@_excuse("it may be the usual approximation for numbers with spreads")
def _approximates_spreads(link: _Link) -> object:
    is_curved = link.left.kind in ("product", "quotient", "power")
    return link.kind == "operation" and is_curved and cues.LR.search(link.context.nearby)


@_excuse("it may name a fuzzy number by its support")
def _names_a_support(link: _Link) -> object:
    shapes = {link.left.text, link.right.text}
    return link.kind == "operation" and shapes in ({"interval", "tri"}, {"interval", "trap"})


@_excuse("its superscript may be an index")
def _has_a_raised_index(link: _Link) -> object:
    is_raised = link.left.kind == "power" and link.left.args[0].kind == "name"
    bases = (analysed(x.args[0].text) for x in link.parts if x.kind == "power" and x.args[0].kind == "name")
    is_numbered = any(base and base.stem in link.table.numbered for base in bases)
    return is_numbered or (link.kind == "operation" and is_raised and not link.context.display)


@_excuse("its superscript may mark a transpose or a complement")
def _has_a_mark(link: _Link) -> object:
    names = Counter(x.text for x in link.parts if x.kind == "name")
    raised = Counter(x.args[1].text for x in link.parts if x.kind == "power" and x.args[1].kind == "name")
    marks = "THCct" if re.search(r"(?i)\bmatri", link.context.nearby) else "THCc"
    return any(mark in link.open and names[mark] == raised[mark] for mark in marks)


@_excuse("a letter in it may be an operator")
def _has_an_operator(link: _Link) -> object:
    firsts = {x.args[0].text for x in link.parts if x.kind == "product"}
    return firsts & {"Delta", "delta", "D", "E"} & link.open - link.new


@_excuse("its function is given by several formulas")
def _has_a_function_in_rows(link: _Link) -> object:
    former = link.table.former
    functions = (name for name in link.used if name.endswith("(") and name in former)
    pairs = ((former[name], link.used[name]) for name in functions)
    return any(old.block == new.block and old.origin != new.origin for old, new in pairs)


@_excuse("its last bracket may be a label or a citation")
def _ends_in_a_label(link: _Link) -> object:
    label = r"(?:\\[,;: ]|~)\s*(?:\([\d.\s-]+\)|\[[\d,\s-]+\])[\s.,]*$"
    return (
        link.is_last
        and link.right.kind != "list"
        and not link.about_numbers
        and re.search(label, link.context.text)
    )


@_excuse("its raised dot may be a decimal point")
def _has_a_raised_point(link: _Link) -> object:
    return re.search(r"=\s*0\s*\{?\\cdot\}?\s*\d+[\s.,]*$", link.context.text) and link.is_last


@_excuse("a number that is typed twice in it may be one quantity")
def _repeats_a_shape(link: _Link) -> object:
    shapes = Counter(x for x in link.left.walk() if x.text in ("tri", "trap", "interval"))
    return len(shapes) > 1 and max(shapes.values()) > 1 and any("-" in x.text for x in link.left.walk())


@_excuse("its power may act on the degrees")
def _has_a_hedge(link: _Link) -> object:
    is_raised = link.about_numbers and any(x.kind == "power" or x.text == "sqrt" for x in link.left.walk())
    return is_raised and re.search(r"(?i)\b(hedge|concentration|dilation)", link.context.passage)


@_excuse("its e may stand for a power of ten")
def _has_e_notation(link: _Link) -> object:
    return re.search(r"\d[eE][-+]\d", link.context.text)


@_excuse("its values may be given in different units")
def _mixes_units(link: _Link) -> object:
    return link.given and len({unit.lower() for unit in cues.TIMES.findall(link.context.nearby)}) > 1


@_excuse("its numbers may be compared by their ranks")
def _compares_ranks(link: _Link) -> object:
    chooses = link.left.text in ("min", "max") and (
        link.right in link.left.args or link.right in link.roots[2:]
    )
    return link.kind == "operation" and (chooses or r"\equiv" in link.context.text)


@_excuse("the sides of its number may be curved")
def _has_curved_sides(link: _Link) -> object:
    is_plain = link.kind == "cut" and not any(x.kind in OPERATIONS for x in link.left.walk())
    curves = (x for x in link.right.walk() if x.kind in ("power", "call") and x.text != "interval")
    is_one_shape = not any(root.kind in OPERATIONS for root in link.roots[2:])
    return is_plain and is_one_shape and any(levels_in(link.left) & set(free_names(x)) for x in curves)


@_excuse("the real number may be the rank of the fuzzy one")
def _ranks(link: _Link) -> object:
    fuzzy = [side for side in (link.left, link.right) if link.table.is_fuzzy(side)]
    other = link.right if fuzzy == [link.left] else link.left
    if link.kind != "operation" or len(fuzzy) != 1 or other.kind == "list":
        return False
    return (
        other.args[1:]
        or cues.DEFUZZIFIES.search(link.context.lead)
        or is_tuple(fuzzy[0])
        or fuzzy[0].kind == "name"
        or fuzzy[0].text == "abs"
    )


@_excuse("it may be the start of a series, or a limit")
def _is_truncated(link: _Link) -> object:
    if link.kind != "step" or not link.open:
        return False
    context = link.context
    is_said = cues.TRUNCATES.search(context.lead) or cues.WAS_TRUNCATED.search(context.trail)
    is_said = is_said or re.search(r"\\(to|rightarrow|ll)\b", context.nearby)
    before, after = (_functions_in(side, link.table) for side in (link.left, link.right))
    loses_them = after.isdisjoint(_EXPANDED) and before.isdisjoint(("integral", "diff", "limit"))
    is_likely = not before.isdisjoint(_EXPANDED) and (context.topics.truncates or loses_them)
    return is_said or is_likely


def _functions_in(side: Node, table: Table) -> set[str]:
    roots = (side, *(meaning.node for meaning in table.closure([side])[0].values()))
    parts = [part for root in roots for part in root.walk()]
    has_exp = any(x.kind == "power" and x.args[0].text == "e" for x in parts)
    return {x.text for x in parts if x.kind == "call"} | ({"exp"} if has_exp else set())


@_excuse("a letter in it may be the imaginary unit, or stand for indeterminacy")
def _has_a_unit_letter(link: _Link) -> object:
    operands = (x for part in link.parts if part.kind == "product" for x in part.args)
    return any(x.text in link.open and re.fullmatch(r"[ijI]|iota|[ij]2", x.text) for x in operands)


@_excuse("its signs may be those of another algebra")
def _has_other_signs(link: _Link) -> object:
    return not link.about_numbers and (
        link.context.topics.other_algebra or cues.OTHER_SIGNS.search(link.context.nearby)
    )


@_excuse("a fuzzy number in it is said to be negative")
def _has_a_negative_number(link: _Link) -> object:
    conditions = filter(may_be_negative, [*link.context.stated, *link.table.conditions.values()])
    names = {name for condition in conditions for name in free_names(condition)}
    return link.open and any(map(link.table.names_fuzzy, names & link.used.keys()))


@_excuse("it may have been rounded to whole numbers")
def _is_in_wholes(link: _Link) -> object:
    is_said = (
        cues.IN_WHOLES.search(link.sentence)
        if link.about_numbers
        else cues.INTEGER_PART.search(link.context.text)
    )
    return is_said and not link.open and not any("." in x.text for x in link.right.walk())


@_excuse("it may be a cut of the non-membership")
def _cuts_another_degree(link: _Link) -> object:
    return (
        link.kind == "cut"
        and "alpha" not in free_names(link.left)
        and cues.OTHER_DEGREE.search(link.context.lead)
    )


def _may_have_another_source(link: _Link) -> bool:
    """Whether a lone value may come of another model or method than the formula that its name last had."""
    table, context = link.table, link.context
    if not (link.is_alone and literal(link.right) is not None and (formula := _formula_of(link))):
        return False
    known = {*table.formulas, *(name for x in table.formulas.values() for name in free_names(x.node))}
    unused = (x for name, x in table.values.items() if name not in known)
    is_elsewhere = formula.block != context.block
    for value in (x for x in unused if x.block == context.block):
        if is_elsewhere or context.sentence.startswith(context.leads.get(value.origin, ".")):
            return True
    before, here = _subjects(link)
    return bool(cues.OTHER_SOURCE.search(context.lead) or (before and here - before))


def weigh_doubts(check: Check, sides: list[Node], k: int, setting: Setting, context: Context) -> None:
    link = _Link(check.kind, sides, k, setting, context)
    check.doubt = next((doubt for doubt, applies in _EXCUSES if applies(link)), "")
    check.is_equation = check.doubt in (_EQUATION, _FOR_THE_LEVEL) and not link.is_named
    check.needs_a_misprint = link.right if _may_have_another_source(link) else None
