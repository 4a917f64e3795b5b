"""Whether a subscript in LaTeX is an index or a part of its name. This is settled from the text alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from symfuzz.language.indexing import USUAL_INDICES, is_over_indices
from symfuzz.notation.names import GREEK, VARIANTS, analysed, marks_of
from symfuzz.notation.tree import Node

if TYPE_CHECKING:
    from symfuzz.language.worksheet import Statement

_COUNTS = "mn"
_WORDS = (
    "min max inf sup lim opt tot total avg mean mid low high left right init fin crit ref fix net new old out"
)
_LABELS = frozenset(_WORDS.split())


def resolve_subscripts(statements: list[Statement]) -> None:
    """In LaTeX, a_j is a[j] if `j` is bound there, or if `a` is indexed elsewhere in the section."""
    if not any(s.doubts.subscripted for s in statements):
        return
    indexed: dict[int, set[str]] = {}
    varying = _varying_definitions(statements)
    for _ in range(2):  # a bound subscript makes a family of its name, wherever else that stands
        for s in statements:
            known = indexed.setdefault(id(s.scope), set())
            visible = known | indexed.get(id(s.scope.parent), set())
            if s.doubts.subscripted:
                bound = _own_indices(s) | varying.get(s, frozenset())
                s.node, *conditions = (_resolved(root, s, visible, bound) for root in (s.node, *s.conditions))
                s.conditions = tuple(conditions)
            known.update(part.args[0].text for part in s.parts() if part.kind == "index")
            known.update([s.text] if s.family else [])
    for s in statements:
        s.forget_names()
    above = {x.stem: x.node for s in statements if s.scope.parent is None for x in _lone_names(s.parts(), s)}
    for s in statements:
        _note_lone_names(s, above if s.scope.parent else {})


def _over_indices(statement: Statement) -> Iterator[tuple[Node, str]]:
    """Each formula that runs over an index, with that index."""
    yield from ((statement.node, index) for index in statement.parameters or () if statement.family)
    yield from ((x.args[0], x.args[1].text) for x in statement.parts() if is_over_indices(x))


def _has_index(name: str, index: str) -> bool:
    """As w_j and x_ij have j, and c_min and c_fix have no i."""
    subscript = marks_of(name).index
    are_indices = len(subscript) <= 3 and set(subscript) <= set(f"{index}{USUAL_INDICES}t0123456789")
    return subscript == index or (are_indices and index in subscript and not is_label(subscript))


def _varying_definitions(statements: list[Statement]) -> dict[Statement, frozenset[str]]:
    """If its section sums c_j = a_j + b_j over j, then j is an index in that definition."""
    found: dict[Statement, frozenset[str]] = {}
    pending = [(s, body, index) for s in statements for body, index in _over_indices(s)]
    while pending:
        holder, body, index = pending.pop()
        for name in (x.text for x in body.walk() if x.kind == "name" and _has_index(x.text, index)):
            used = holder.definition(name)
            if used and used.scope is holder.scope and index not in found.get(used, ()):
                found[used] = found.get(used, frozenset()) | {index}
                pending.append((used, used.node, index))
    return found


def refuse_fixed_members(statement: Statement) -> None:
    """A name such as x_j, in a sum over j, that is still one number."""
    for body, index in _over_indices(statement):
        names = statement.open_in(body)
        typed = {x.text for x in body.walk() if x.kind == "name"}
        for name in sorted(x for x in names if _has_index(x, index)):
            used = statement.definition(name)
            if used and not any(x.text.startswith("any_") for x in used.node.walk()):
                continue
            cause = f"`{name}` is one name, and would not vary with `{index}` here"
            family = marks_of(name).family
            hint = f"For a family, write {family}[{index}]. For a constant, use another subscript."
            may_be_a_constant = name in (statement.parameters or ()) or not any(
                _has_index(x, index) for x in typed
            )
            if may_be_a_constant and index in names and body.span:
                statement.doubts.warnings[body.span] = f"{cause}. {hint}"
            else:
                statement.doubts.refuse(cause, hint, body.span)


class _Lone(NamedTuple):
    """A name whose subscript looks like an index, and was not read as one."""

    node: Node
    stem: str
    letters: str


def _lone_names(nodes: Iterable[Node], holder: Statement) -> Iterator[_Lone]:
    for node in (x for x in nodes if x.kind == "name" and x.span in holder.doubts.subscripted):
        is_own = holder.definition(node.text) or node.text in (holder.parameters or ())
        if (name := analysed(node.text)) and name.index and set(name.index) <= set("ijkt") and not is_own:
            yield _Lone(node, name.family, name.index)


def _note_lone_names(statement: Statement, above: dict[str, Node]) -> None:
    """Warn where such a name stands beside a family: in one condition, or above the first section.

    Reading it as a member would be as often wrong, as in a_i < a_j, or where another section has one item.
    """
    warnings = statement.doubts.warnings
    for member in (x for x in statement.parts() if x.kind == "index" and x.args[0].text in above):
        if (node := above[stem := member.args[0].text]).span:
            warnings[node.span] = (
                f"`{node.text}` is one number here, and says nothing of a later family `{stem}`; "
                "for that, move this line into the section"
            )
    for condition in statement.conditions:
        indices = {x.text for member in condition.walk() if member.kind == "index" for x in member.args[1:]}
        for node, stem, letters in _lone_names(condition.walk(), statement):
            if node.span and set(letters) <= indices:
                warnings[node.span] = (
                    f"`{node.text}` is one number, as `{stem}` is indexed nowhere in this section; "
                    f"for a family, write {stem}[{', '.join(letters)}] outside the dollar signs"
                )


def is_label(signs: Sequence[str]) -> bool:
    """Whether a subscript is surely a word, as max and tot are."""
    return "".join(signs).lower() in _LABELS or any(x[1:] and x not in GREEK | VARIANTS for x in signs)


def _own_indices(holder: Statement) -> frozenset[str]:
    """The parameters that can be subscripts: a family's, those with an index's letter, and the unused."""
    used = {x.text for x in holder.parts() if x.kind == "name"}
    own = holder.parameters or ()
    return frozenset(x for x in own if holder.family or x in {*USUAL_INDICES, *_COUNTS} or x not in used)


def _member(node: Node, holder: Statement, families: set[str], bound: frozenset[str]) -> Node:
    """A name as a member of a family, if its subscript is one or more indices."""
    name, signs = analysed(node.text), holder.doubts.subscripted.get(node.span)
    if name is None or not name.index or signs is None or holder.definition(node.text):
        return node
    if node.text in (holder.parameters or ()):  # as in f(x_i) = x_i^2
        return node
    signs = (name.index,) if name.index in bound else signs
    stem, letters = name.family, {x for x in signs if not x.isdigit()}
    names = {*bound, *(x.text for x in holder.parts() if x.kind == "name" and not holder.definition(x.text))}
    usual = letters <= {*bound, *USUAL_INDICES}
    is_long = sum(not x.isdigit() for x in signs) > 2 and not usual
    if name.index not in bound and is_label(signs):
        return node
    if bound.isdisjoint(signs):
        is_rare = any(x[1:] or x.isupper() for x in letters - names)  # as in a_L and c_\xi
        if stem not in families or len(signs) > 3 or is_long or is_rare:
            return node
    elif is_long:
        cause = f"the subscript of `{node.text}` may be a word, or several indices"
        holder.doubts.refuse(cause, r"Put commas between indices, or a word in \text{…}.", node.span)
    if signs[1:] and (labels := sorted(x for x in letters - names if x.isupper() or x == "u")):
        cause = f"the `{labels[0]}` in `{node.text}` may be a label or an index"
        holder.doubts.refuse(cause, "Raise a label, as in a_j^U, or put a comma between indices.", node.span)
    if holder.definition(stem) is None:
        for other in filter(holder.definition, (str(replace(name, index=x)) for x in USUAL_INDICES)):
            cause = f"`{other}` is defined as one name, and so gives `{node.text}` no meaning"
            holder.doubts.refuse(cause, f"Define a family, as in {stem}[j] = ….", node.span)
    plain = (analysed(x.text) for x in holder.parts() if x.kind == "name")
    if signs[1:] and signs[0].isdigit() and any(x and x.stem == stem and len(x.index) == 1 for x in plain):
        cause = f"the subscript of `{node.text}` may be a product, or two indices"
        holder.doubts.refuse(cause, r"Write \cdot or a comma between them.", node.span)
    if node.span and len(signs) == 1 and name.index not in {*names, *USUAL_INDICES, *_COUNTS}:
        holder.doubts.warnings[node.span] = (
            f"`{node.text}` is read as {stem}[{name.index}], at an index, since `{stem}` is a family. "
            f"If `{name.index}` is a label, use another letter than `{stem}`."
        )
    indices = (Node("number" if sign.isdigit() else "name", sign, span=node.span) for sign in signs)
    return Node("index", "", (Node("name", stem, span=node.span), *indices), node.span)


def _resolved(node: Node, holder: Statement, families: set[str], bound: frozenset[str]) -> Node:
    if node.kind == "name":
        return _member(node, holder, families, bound)
    inner = bound | {node.args[1].text} if is_over_indices(node) else bound
    args = tuple(_resolved(arg, holder, families, bound if k else inner) for k, arg in enumerate(node.args))
    return replace(node, args=args) if args != node.args else node
