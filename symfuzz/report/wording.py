"""What is said about a result, once for the terminal, notebooks and reports."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction

from symfuzz.errors import SymfuzzError
from symfuzz.language.parser import Reader
from symfuzz.notation import tree
from symfuzz.notation.plain import Written
from symfuzz.notation.steps import Prose
from symfuzz.notation.tree import Node
from symfuzz.verdicts.results import Counterexample, Derivation, Edit, Value, Verdict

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
    return tuple(
        part for node, joint in zip(items, [*joints, ""], strict=False) for part in (node, joint) if part
    )


def counts(claims: list[Verdict]) -> str:
    found = [
        (sum(claim.verdict == verdict for claim in claims), verdict)
        for verdict in ("proved", "agrees", "refuted", "undecided", "error")
    ]
    words = {"agrees": "in numeric agreement", "error": "in error"}
    return ", ".join(f"{count} {words.get(verdict, verdict)}" for count, verdict in found if count)


def with_digits(exact: Written, digits: str | None, places: int) -> Node:
    """A value, and its leading digits where they help."""
    if digits is None or exact.lstrip("-").isdigit() or exact.lstrip("-") in ("oo", digits.lstrip("-")):
        return exact.node
    with localcontext(prec=places):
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
    left, right = (float(digits or "nan") for digits in (found.left_decimal, found.right_decimal))
    return next((k for k in range(6, 12) if f"{left:.{k - 2}e}" != f"{right:.{k - 2}e}"), 12)


def _counterexample(found: Counterexample) -> Iterator[Remark]:
    point = [
        _is(tree.call(k, tree.name("t")) if "t" in {x.text for x in v.node.walk()} else k, v.node)
        for k, v in found.at.items()
    ]
    words: list[str | Node] = ["At ", *listed(point), ": "] if point else []
    formulas, long = (
        [],
        any(
            len(side or "") > SHORT and not digits
            for side, digits in ((found.left, found.left_decimal), (found.right, found.right_decimal))
        ),
    )
    what = "side" if not found.compared or found.compared.startswith("item") else "membership"
    words += [f"in {found.compared}, "] if found.compared and what == "side" else []
    said: list[list[str | Node]] = []
    for side, exact, digits in (
        ("left", found.left, found.left_decimal),
        ("right", found.right, found.right_decimal),
    ):
        if exact is not None and long:
            formulas.append(exact.node)
        elif exact is not None:
            value = with_digits(
                exact, digits, max(_places_apart(found), len(digits or "") * (len(digits or "") < 12))
            )
            rough = len(exact) > SHORT and value.kind == "approx"
            said.append([f"the {side} {what} is {'about ' * rough}", value.args[1] if rough else value])
    if long:
        said.append(["the two sides are as follows" if len(formulas) > 1 else "one side is as follows"])
    if found.compared and found.compared.endswith(")"):
        said[-1].append(" " + found.compared[found.compared.index("(") :])
    said += [[found.fault]] if found.fault else []
    for index, clause in enumerate(said or [list[str | Node](["the relation fails"])]):
        words += [", and "] * (index > 0) + clause
    first = words[0]
    words[0] = first[0].upper() + first[1:] if isinstance(first, str) else first
    if found.assumptions:
        words += [". The assumptions hold: ", *listed(a.node for a in found.assumptions)]
    yield Remark("Counterexample" if point else "Values", (*words, "."), tuple(formulas))


def _formula(text: str) -> str | Node:
    try:
        return Reader(text, 0).formula()
    except SymfuzzError:
        return Node("sign", text)


def _edit(edit: Edit) -> Prose:
    place, _, term = edit.where.partition("before ")
    where: Prose = (place, "before ", _formula(term), ", ") if term else (f"{place}, ",) * bool(place)
    if edit.old and edit.new:
        return (*where, _formula(edit.old), " should be ", _formula(edit.new))
    if edit.old:
        return (*where, "the factor ", _formula(edit.old), " should go")
    return (*where, "a factor ", _formula(edit.new), " is missing")


def edits_prose(edits: list[Edit]) -> Prose:
    first, *rest = (part for k, edit in enumerate(edits) for part in ("; ",) * (k > 0) + _edit(edit) if part)
    return (first[0].upper() + first[1:] if isinstance(first, str) else first, *rest)


def _either(head: str, lead: Prose, formula: Written) -> Remark:
    if len(formula) <= SHORT and not any(part.kind == "cases" for part in formula.node.walk()):
        return Remark(head, (*lead, " ", formula.node, "."))
    return Remark(head, lead, (formula.node,))


def about_verdict(verdict: Verdict, brief: bool = False) -> Iterator[Remark]:
    """With `brief`, only what qualifies or mends the verdict."""
    if verdict.provided:
        yield Remark(
            "Provided", (*listed(p.node for p in verdict.provided), ", where a typed denominator is not 0.")
        )
    if verdict.counterexample is not None:
        yield from _counterexample(verdict.counterexample)
    if verdict.branch is not None and verdict.repair is None:
        yield Remark("At fault", (f"Branch {verdict.branch} of the right side applies there.",))
    if verdict.repair is not None:
        lead = (*edits_prose(verdict.repair.edits), ". The claim is then proved")
        bare = verdict.repair.formula.node.kind == "number"
        yield (
            Remark("Repair", (*lead, "."))
            if bare
            else _either("Repair", (*lead, ", with the right side"), verdict.repair.formula)
        )
    if verdict.holds_if is not None:
        yield Remark("Holds if", ("It is proved under the further condition ", verdict.holds_if.node, "."))
    yield from (Remark("Hint", (hint,)) for hint in verdict.hints)
    found = verdict.counterexample
    if verdict.correction is not None and not (found and found.left == verdict.correction):
        yield _either("Derived", ("The left side is",), verdict.correction)
    if verdict.difference is not None and found and found.at:
        branch = ", in the branches that apply there," * (
            verdict.branch is not None or "cases" in (verdict.correction or "")
        )
        yield _either("Difference", (f"Left minus right{branch} is",), verdict.difference)
    if not brief:
        yield from _qualifications(verdict)


def _qualifications(result: Verdict | Derivation) -> Iterator[Remark]:
    if result.added:
        yield Remark("Added", ("The shapes and levels need ", *listed(a.node for a in result.added), "."))
    yield from (Remark("Note", (note,)) for note in result.notes)
    if result.cross_checked is False:
        yield Remark("Note", ("This was not cross-checked: the numeric route could not tell.",))


def closed_forms(value: Value, name: Node | None, typed: Node | None = None) -> list[Node]:
    """The equations that state a derived value. A fuzzy number is called `name`."""
    if value.kind == "text":
        return [Node("string", value.text)]
    if value.kind in ("number", "list"):
        exact = with_digits(value.exact, value.parts.get("decimal"), 12)
        return [exact if typed is None or typed == exact else _is(typed, exact)]
    name = name or tree.name("Y")
    if value.kind == "interval-valued":
        layers = [
            (tree.name(f"{name.text.rstrip('0123456789')}_{mark}"), layer)
            for mark, layer in (("in", value.inner), ("out", value.outer))
        ]
        return [formula for label, layer in layers for formula in closed_forms(layer, label)]
    formulas = [_is(name, value.shape.node)] if value.parts.get("shape") else []
    for field, variable in (("lower", "alpha"), ("upper", "alpha"), ("membership", "z")):
        if field in value.parts:
            used = {part.text for part in value.parts[field].node.walk()}
            variable = max((text for text in used if text.rstrip("'") == variable), key=len, default=variable)
            formulas.append(_is(tree.call(field, name, tree.name(variable)), value.parts[field].node))
    return (
        formulas + [_is(tree.call("height", name), value.height.node)]
        if value.parts.get("height", "1") != "1"
        else formulas
    )


def about_program(program: Value) -> Iterator[Remark]:
    whole = ", with " + ", ".join(program.integer) + " whole" if program.integer else ""
    yield Remark(
        program.sense.capitalize().replace("ize", "ise"),
        ("Over ", *listed(map(tree.name, program.variables)), f"{whole}:"),
        (program.objective.node,),
    )
    if program.constraints:
        yield Remark("Subject to", (), tuple(c.node for c in program.constraints))
    point = [_is(name, value.node) for name, value in (program.solution or {}).items()]
    summary = program.summary[0].upper() + program.summary[1:]
    method = f" Method: {program.method}." * bool(program.method)
    yield Remark("Solution", (f"{summary}.{method}",), tuple(point))
    if program.value is not None:
        best = closed_forms(Value("number", {"exact": program.value, "decimal": program.decimal}), None)
        yield Remark("Value", (), tuple(best))


def about_derivation(
    result: Derivation, name: Node | None = None, typed: Node | None = None
) -> Iterator[Remark]:
    if result.value is None:
        yield Remark("Not derived", (result.message or "",))
        return
    if result.value.kind == "program":
        yield from about_program(result.value)
    else:
        yield Remark("", (), tuple(closed_forms(result.value, name, typed)))
    if result.value.kind == "set":
        yield Remark(
            "Note", ("The divisor contains 0, so this is a fuzzy set but no fuzzy number. It has no cuts.",)
        )
    if result.provided:
        yield Remark(
            "Provided", ("It has a value where ", *listed((p.node for p in result.provided), " and "), ".")
        )
    yield from _qualifications(result)


def name_in(result: Derivation) -> Node | None:
    """What the steps call the derived number."""
    formulas = (formula for step in reversed(result.steps) for formula in step.formulas)
    calls = (f.args[0] for f in formulas if f.kind == "relation" and f.args[0].text == "membership")
    found = next((call.args[0] for call in calls), None)
    return tree.name(found.text.removesuffix("_out")) if found and found.kind == "name" else None
