"""What is said about a result, once for the terminal, notebooks and reports."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

from symfuzz.errors import SymfuzzError
from symfuzz.language.parser import Reader
from symfuzz.notation import tree
from symfuzz.notation.names import layer_name
from symfuzz.notation.plain import Written
from symfuzz.notation.spellings import MAKE_NUMBERS
from symfuzz.notation.steps import Prose, Step, Steps
from symfuzz.notation.tree import Node
from symfuzz.report.special_cases import general_first
from symfuzz.verdicts.results import Caution, Counterexample, Derivation, Edit, Value, Verdict

OUTCOMES = ("proved", "agrees", "refuted", "undecided", "error")
LONG = 420  # characters, beyond which a derived form would bury a finding; JSON has it whole
SHORT = 60  # characters of plain text, up to which a formula stands within a sentence


@dataclass(frozen=True)
class Remark:
    """A heading of a word or two, a sentence, and formulas to display after it."""

    head: str
    words: Prose = ()
    formulas: tuple[Node, ...] = ()


def _is(left: Node | str, right: Node) -> Node:
    return tree.relation(tree.name(left) if isinstance(left, str) else left, "==", right)


def listed(nodes: Iterable[Node], last: str = ", ") -> Prose:
    items = list(nodes)
    joints = [*[", "] * (len(items) - 2), last][: len(items) - 1]
    held = (("(", node, ")") if node.kind == "or" and joints else (node,) for node in items)
    return tuple(
        part for item, joint in zip(held, [*joints, ""], strict=False) for part in (*item, joint) if part
    )


def counts(claims: list[Verdict]) -> str:
    found = [(sum(claim.verdict == verdict for claim in claims), verdict) for verdict in OUTCOMES]
    words = {"agrees": "in numeric agreement", "error": "in error"}
    return ", ".join(f"{count} {words.get(verdict, verdict)}" for count, verdict in found if count)


def with_digits(exact: Written, digits: str | None, places: int) -> Node:
    """A value, and its leading digits where they help."""
    if digits is None or exact.lstrip("-").isdigit() or exact.lstrip("-") in ("oo", digits.lstrip("-")):
        return exact.node
    whole_digits = Decimal(digits).adjusted() + 1
    with localcontext(prec=max(places, whole_digits + 2 if whole_digits < 11 else 0)):
        rounded = Decimal(digits).normalize()
    text = f"{rounded:f}" if -7 < rounded.adjusted() < 15 else f"{rounded:e}"
    whole = re.fullmatch(r"-?[0-9]+/[0-9]+", exact) and len(exact) < 200 and Fraction(exact) == Fraction(text)
    if exact.node.kind == "number" or (whole and len(exact) > 5):
        return tree.number(text)
    return (
        _is(exact.node, tree.number(text)) if whole else Node("approx", "", (exact.node, tree.number(text)))
    )


def _places_apart(found: Counterexample) -> int:
    """Enough digits to tell the two sides apart."""
    left, right = found.floats
    return next((k for k in range(6, 12) if f"{left:.{k - 2}e}" != f"{right:.{k - 2}e}"), 12)


def point_of(found: Counterexample) -> Prose:
    t = tree.name("t")  # an effect function has it free; an implicit number binds it

    def is_function(node: Node) -> bool:
        return t in node.walk() and not any(
            part.kind == "call" and part.args[1:2] == (t,) for part in node.walk()
        )

    return listed(_is(tree.call(k, t) if is_function(v.node) else k, v.node) for k, v in found.at.items())


def _side(found: Counterexample, side: str) -> tuple[Prose, tuple[Node, ...]]:
    """A clause about one side's value, and the value itself if it is too long for a sentence."""
    exact, digits = getattr(found, side), getattr(found, f"{side}_decimal")
    subject = f"the {side} {'membership' if found.memberships else 'side'}"
    if exact is None:
        return (quoting(f"{subject} has no value: {found.fault}") if found.undefined == side else ()), ()
    terminates = digits is not None and len(digits) < 12
    value = with_digits(exact, digits, 12 if terminates else _places_apart(found))
    if len(exact) <= SHORT:
        return (f"{subject} is ", value), ()
    if value.kind == "approx":
        return (f"{subject} is about ", value.args[1]), ()
    return (f"{subject} is as shown below",), (value,)


def _counterexample(found: Counterexample) -> Remark:
    (left, first), (right, second) = _side(found, "left"), _side(found, "right")
    words: list[str | Node] = ["at ", *point_of(found), ", "] if found.at else []
    if found.item:
        words.append(f"in {found.item}, ")
    words += [*left, *([", and "] if left and right else []), *right] or ["the relation fails"]
    words[0] = str(words[0])[0].upper() + str(words[0])[1:]
    if found.assumptions:
        words += [". The assumptions hold: ", *listed(a.node for a in found.assumptions)]
    return Remark("Counterexample" if found.at else "Values", (*words, "."), (*first, *second))


def _formula(text: str) -> str | Node:
    try:
        return Reader(text, 0).formula()
    except SymfuzzError:
        return Node("sign", text) if text in ("+", "-", "<", "<=", ">", ">=") else text


def quoting(text: str) -> Prose:
    """A message of symfuzz's own, in which formulas stand between backticks."""
    pieces = text.split("`")
    return tuple(_formula(piece) if k % 2 else piece for k, piece in enumerate(pieces) if piece)


def _edit(edit: Edit) -> Prose:
    where: Prose = (f"{edit.where}, ",) if edit.where else ()
    if edit.before is not None and (edit.where or not edit.old):
        where = (f"{edit.place}, before " if edit.place else "before ", edit.before, ", ")
    if edit.old and edit.new:
        return (*where, _formula(edit.old), " should be ", _formula(edit.new))
    if edit.old:
        return (*where, "the factor ", _formula(edit.old), " should go")
    return (*where, "a factor ", _formula(edit.new), " is missing")


def edits_prose(edits: list[Edit]) -> Prose:
    said: list[str | Node] = [*_edit(edits[0])]
    for earlier, edit in pairwise(edits):
        same = edit.where and edit.where == earlier.where and edit.before == earlier.before
        said += (", and ", *_edit(replace(edit, where="", before=None))) if same else ("; ", *_edit(edit))
    first, *rest = filter(None, said)
    return (first[0].upper() + first[1:] if isinstance(first, str) else first, *rest)


def _either(head: str, lead: Prose, formula: Written) -> Remark:
    if len(formula) <= SHORT and not any(part.kind == "cases" for part in formula.node.walk()):
        return Remark(head, (*lead, " ", formula.node, "."))
    return Remark(head, lead, (formula.node,))


def about_verdict(verdict: Verdict, brief: bool = False) -> Iterator[Remark]:
    """With `brief`, only what qualifies or mends the verdict."""
    if verdict.provided:
        yield Remark(
            "Provided", (*listed(p.node for p in verdict.provided), ", so that no typed denominator is 0.")
        )
    if verdict.counterexample is not None:
        yield _counterexample(verdict.counterexample)
    if verdict.branch is not None and verdict.repair is None:
        yield Remark("At fault", (f"Branch {verdict.branch} of the right side applies there.",))
    leads = verdict.repair is not None and derived_side_leads(verdict)
    if leads and verdict.correction:
        yield _either("Derived", ("The left side is",), verdict.correction)
    if verdict.repair is not None:
        lead = (*edits_prose(verdict.repair.edits), ". The claim is then proved")
        if provisos := [p.node for p in verdict.repair.provided if p not in verdict.provided]:
            lead += (", provided ", *listed(provisos, " and "))
        if verdict.repair.formula.node.kind == "number" or verdict.repair.relation:
            yield Remark("Repair", (*lead, "."))
        else:
            yield _either("Repair", (*lead, ", with the right side"), verdict.repair.formula)
    if verdict.holds_if is not None:
        yield Remark("Holds if", ("It is proved under the further condition ", verdict.holds_if.node, "."))
    yield from (Remark("Hint", quoting(hint)) for hint in verdict.hints)
    if not leads:
        yield from _derived_side(verdict)
    found = verdict.counterexample
    if verdict.difference is not None and found and found.at:
        branch = ", in the branches that apply there," if verdict.difference_is_local else ""
        opening = f"In {found.item}, left" if found.item else "Left"
        yield _either("Difference", (f"{opening} minus right{branch} is",), verdict.difference)
    yield from _added(verdict) if brief else _qualifications(verdict)


def derived_side_leads(verdict: Verdict) -> bool:
    """Whether the derived side is much simpler than the repaired formula, and so better to print."""
    if verdict.correction is None or verdict.repair is None or verdict.repair.relation:
        return False
    derived, mended = (
        sum(1 for _ in text.node.walk()) for text in (verdict.correction, verdict.repair.formula)
    )
    return len(verdict.correction) <= SHORT and derived < mended * 3 / 4


def _derived_side(verdict: Verdict) -> Iterator[Remark]:
    if verdict.membership is not None and len(verdict.membership) <= LONG:
        yield _either("Derived", ("The membership of the left side is",), verdict.membership)
    elif verdict.correction and _worth_showing(verdict.correction, verdict):
        node = verdict.correction.node
        if (node.kind, node.text) == ("call", "from_cuts"):
            words = "The cut of the left side at ", tree.name("alpha"), " is"
            yield Remark("Derived", words, (Node("list", "", node.args),))
        else:
            yield _either("Derived", ("The left side is",), verdict.correction)


def _worth_showing(correction: Written, verdict: Verdict) -> bool:
    """Not if it is long, or says again what the claim, the counterexample or the repair says."""
    known = [
        verdict.counterexample and verdict.counterexample.left,
        verdict.repair and verdict.repair.formula,
    ]
    unspecified = any(part.text in ("lower", "upper") for part in correction.node.walk())
    undone = correction.node.kind == "quotient" and any(
        x.text in MAKE_NUMBERS for x in correction.node.walk()
    )
    return len(correction) <= LONG and correction not in known and not (unspecified or undone)


def _added(result: Verdict | Derivation) -> Iterator[Remark]:
    if result.added:
        is_typed = any(a.node.kind == "every" or a.node.text == "whole" for a in result.added)
        lead = "It is assumed that " if is_typed else "The shapes and levels need "
        yield Remark("Added", (lead, *listed(a.node for a in result.added), "."))


def _qualifications(result: Verdict | Derivation) -> Iterator[Remark]:
    yield from _added(result)
    yield from (Remark("Caution" if isinstance(x, Caution) else "Note", quoting(x)) for x in result.notes)
    if result.cross_checked is False:
        yield Remark("Note", ("This was not cross-checked: the second route could not tell.",))


def closed_forms(value: Value, name: Node | None, typed: Node | None = None) -> list[Node]:
    """The equations that state a derived value. A fuzzy number is called `name`."""
    if value.kind == "text":
        return [Node("string", value.text)]
    if value.kind in ("number", "list"):
        exact = with_digits(value.exact, value.parts.get("decimal"), 12)
        if value.kind == "list" and all(item.parts.get("decimal") for item in value.items):
            items = [with_digits(item.exact, item.decimal, 12) for item in value.items]
            if any(item.kind == "approx" for item in items):
                digits = tuple(
                    item.args[-1] if item.kind in ("approx", "relation") else item for item in items
                )
                exact = Node("approx", "", (exact, Node("list", "", digits)))
        return [exact if typed is None or typed == exact else _is(typed, exact)]
    name = name or tree.name("Y")
    if value.kind == "interval-valued":
        layers = [
            (tree.name(layer_name(name.text, mark)), layer)
            for mark, layer in (("in", value.inner), ("out", value.outer))
        ]
        return [formula for label, layer in layers for formula in closed_forms(layer, label)]
    formulas = [_is(name, value.shape.node)] if value.parts.get("shape") else []
    for field, running in (("lower", "level"), ("upper", "level"), ("membership", "variable")):
        if field in value.parts:
            shown = value.parts.get(f"short_{field}", value.parts[field])
            formulas.append(_is(tree.call(field, name, tree.name(value.parts[running])), shown.node))
    formulas += [value.auxiliary.node] if "auxiliary" in value.parts else []
    return (
        formulas + [_is(tree.call("height", name), value.height.node)]
        if value.parts.get("height", "1") != "1"
        else formulas
    )


def about_program(program: Value) -> Iterator[Remark]:
    whole = (", with ", *listed(map(tree.name, program.integer)), " whole") if program.integer else ()
    over = (
        "Over ",
        *listed(map(tree.name, program.variables)),
        *whole,
        f", {program.sense.replace('ize', 'ise')}",
    )
    yield Remark("Crisp program", over, (program.objective.node,))
    bounds = [c.node for c in program.constraints if all(not arg.args for arg in c.node.args)]
    rows = tuple(c.node for c in program.constraints if c.node not in bounds)
    if program.constraints:
        yield Remark("Subject to", ((*listed(bounds), " and" if rows else ".") if bounds else ()), rows)
    summary = program.summary[0].upper() + program.summary[1:]
    yield Remark("Outcome", (f"{summary}." + (f" Method: {program.method}." if program.method else ""),))
    if program.value is not None:
        values = [
            _is(name, with_digits(x, program.decimals[name], 9)) for name, x in program.solution.items()
        ]
        best = with_digits(program.value, program.decimal, 12)
        if any(len(x) > SHORT for x in (*program.solution.values(), program.value)):
            yield Remark("Solution", (), (*values, _is("value", best)))
        else:
            yield Remark("Solution", (*listed(values), ", where the objective is ", best, "."))


def general_and_special(formulas: Sequence[Node], value: Value) -> Iterator[Remark]:
    """The formulas for the general case, then a remark for each part that was taken out of them."""
    running = {"z", "alpha", "x", value.parts.get("level", ""), value.parts.get("variable", "")}
    shown, remarks = [], []
    for formula in formulas:
        is_equation = formula.kind == "relation"
        general, specials = general_first(formula.args[-1] if is_equation else formula, running)
        shown.append(formula.put((len(formula.args) - 1,), general) if is_equation else general)
        whole = formula.args[0] if is_equation and len(formulas) > 1 else "the formula"
        for place, branches in specials:
            part: Prose = (f"branch {place} of ", whole) if isinstance(place, int) else (place or whole,)
            part += (" in ", whole) if isinstance(place, Node) and len(formulas) > 1 else ()
            if len(branches.args) == 2:
                words: Prose = "Where ", branches.args[1], ", ", *part, " gives way to"
                remarks.append(Remark("Special case", words, branches.args[:1]))
            else:
                remarks.append(Remark("Special cases", ("These come before ", *part, "."), (branches,)))
    yield Remark("", (), tuple(shown))
    yield from remarks


def about_derivation(
    result: Derivation, name: Node | None = None, typed: Node | None = None, stated: bool = False
) -> Iterator[Remark]:
    """The result, unless the steps have `stated` it, and what qualifies it."""
    if result.value is None:
        yield Remark("Not derived", (result.message or "",))
        return
    if result.value.kind == "program":
        yield from about_program(result.value)
    elif not stated:
        formulas = closed_forms(result.value, name or tree.name(result.name), typed)
        yield from general_and_special(formulas, result.value)
    if result.value.kind == "set":
        words = "The divisor may contain 0, so this is given as a fuzzy set, without cuts."
        yield Remark("Note", (f"{words} If the divisor has one sign, assume that.",))
    if result.provided:
        yield Remark(
            "Provided", ("It has a value where ", *listed((p.node for p in result.provided), " and "), ".")
        )
    yield from _qualifications(result)


def shown_steps(result: Derivation) -> Steps:
    """The steps, with a long membership in its short form."""
    value, name = result.value, name_in(result)
    if value is None or name is None or "auxiliary" not in value.parts:
        return result.steps
    short = closed_forms(value, name)
    at = next(k for k, formula in enumerate(short) if formula.args[0].text == "membership")

    def states_it(step: Step) -> bool:
        return any(
            f.args[0].text == "membership" and f.args[0].args[0] == name for f in step.formulas if f.args
        )

    return Steps(replace(s, formulas=tuple(short[at : at + 2])) if states_it(s) else s for s in result.steps)


def name_in(result: Derivation) -> Node | None:
    """What the steps call the derived number."""
    formulas = (formula for step in reversed(result.steps) for formula in step.formulas)
    calls = (f.args[0] for f in formulas if f.kind == "relation" and f.args[0].text == "membership")
    found = next((call.args[0] for call in calls), None)
    return tree.name(found.text.removesuffix("_out")) if found and found.kind == "name" else None
