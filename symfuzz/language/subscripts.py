"""Whether a subscript in LaTeX is an index or a part of its name. This is settled from the text alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import digits
from typing import TYPE_CHECKING, NamedTuple

from symfuzz.errors import Span
from symfuzz.language.indexing import USUAL_INDICES, is_over_indices
from symfuzz.language.scoping import free_in
from symfuzz.notation.names import GREEK, VARIANTS, analysed
from symfuzz.notation.tree import Node

if TYPE_CHECKING:
    from symfuzz.language.worksheet import Scope, Statement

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
    for _ in range(2):  # a bound subscript makes a family of its name, wherever else that stands
        for s in statements:
            known = indexed.setdefault(id(s.scope), set())
            visible = known | indexed.get(id(s.scope.parent), set())
            _resolve(s, visible)
            known.update(part.args[0].text for part in s.parts() if part.kind == "index")
            known.update([s.text] if s.family else [])
    sections: dict[Scope, list[Statement]] = {}
    for s in statements:
        sections.setdefault(s.scope.host or s.scope, []).append(s)
    for section, inside in sections.items():
        if (preamble := section.parent) is not None:
            above = sections.get(preamble, [])
            if spans := set(_members_above(above, inside)):
                own = _read_again(preamble, above, spans, indexed[id(section)])
                for s in inside:
                    s.scope.parent = own


def _resolve(statement: Statement, families: set[str]) -> None:
    if statement.doubts.subscripted:
        roots, bound = (statement.node, *statement.conditions), _own_indices(statement)
        statement.node, *conditions = (_resolved(root, statement, families, bound) for root in roots)
        statement.conditions = tuple(conditions)


class _Subscripted(NamedTuple):
    stem: str
    script: str
    span: Span | None


def _subscripted_in(root: Node, holder: Statement) -> list[_Subscripted]:
    typed = (x for x in root.walk() if x.kind == "name" and x.span in holder.doubts.subscripted)
    return [
        _Subscripted(str(replace(y, index="")), y.index, x.span) for x in typed if (y := analysed(x.text))
    ]


def _members_above(above: list[Statement], section: list[Statement]) -> Iterator[Span | None]:
    """Where the preamble means a member of one of the section's families.

    It must give that name an index somewhere: i, j, k, or one that it has in the section. Then so are
    subscripts made of indices, digits and counts. But a condition such as a_i < a_j speaks of two numbers,
    and could not hold for every i and j.
    """
    parts = [part for s in section for part in s.parts()]
    counts = {"n", *(name for x in parts if is_over_indices(x) for name in free_in(x.args[3]))}
    indices: dict[str, set[str]] = {}
    for member in (x for x in parts if x.kind == "index"):
        names = {name for index in member.args[1:] for name in free_in(index)}
        indices.setdefault(member.args[0].text, set("ijk")).update(names - counts)

    def members(root: Node, holder: Statement) -> list[_Subscripted]:
        found = (x for x in _subscripted_in(root, holder) if x.stem in indices)
        return [x for x in found if set(x.script) <= {*indices[x.stem], *counts, *digits}]

    def pairs(found: list[_Subscripted]) -> set[str]:
        singles = Counter(stem for stem, at in {x[:2] for x in found} if at in indices[stem])
        return {stem for stem, count in singles.items() if count > 1}

    conditions = [members(root, s) for s in above for root in s.conditions]
    formulas = [*conditions, *(members(s.node, s) for s in above)]
    indexed = {x.stem for found in formulas for x in found if indices[x.stem] & set(x.script)}
    paired = set[str]().union(*map(pairs, conditions))
    for found in formulas:
        yield from (x.span for x in found if x.stem in indexed - (pairs(found) & paired))


def _read_again(
    preamble: Scope, statements: list[Statement], spans: set[Span | None], families: set[str]
) -> Scope:
    """The preamble as one section sees it, with members of its families at these places."""
    scope = replace(preamble, definitions={}, assumptions=[])
    for old in statements:
        subscripted = {span: signs for span, signs in old.doubts.subscripted.items() if span in spans}
        doubts = replace(old.doubts, refusals=[*old.doubts.refusals], warnings={}, subscripted=subscripted)
        _resolve(new := replace(old, scope=scope, doubts=doubts), families)
        doubts.warnings = old.doubts.warnings  # it takes no label for an index
        scope.assumptions += [new] if old in preamble.assumptions else []
        scope.definitions |= {old.text: new} if preamble.definitions.get(old.text) is old else {}
    return scope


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
    signs = (name.index,) if name.index in bound else signs
    stem, letters = str(replace(name, index="")), {x for x in signs if not x.isdigit()}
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
