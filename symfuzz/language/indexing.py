"""Which names are families and which are indices. This is settled from the text alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.scoping import bound_in, free_in
from symfuzz.notation.names import GREEK, VARIANTS, analysed
from symfuzz.notation.spellings import BINDERS
from symfuzz.notation.tree import Node

if TYPE_CHECKING:
    from symfuzz.language.worksheet import Scope, Statement

_USUAL_INDICES, _COUNTS = "ijkl", "mn"
_WORDS = (
    "min max inf sup lim opt tot total avg mean mid low high left right init fin crit ref fix net new old out"
)
_LABELS = frozenset(_WORDS.split())


def _occurrences(root: Node, holder: Statement) -> Iterator[tuple[str, bool]]:
    """Each name that is not bound or defined, and whether it stands in an index."""
    stack = [(root, frozenset(holder.parameters or ()), False)]
    while stack:
        node, bound, in_index = stack.pop()
        if node.kind == "name" and node.text not in bound and holder.definition(node.text) is None:
            yield node.text, in_index
        for position, arg in enumerate(node.args):
            binds = bound_in(node, position, lambda x: holder.spelled_out(x)[0])
            if node.kind != "index" or position or arg.kind != "name":
                stack.append((arg, bound.union(binds), in_index or (node.kind == "index" and position > 0)))


def universal_indices(condition: Node, holder: Statement, user: Statement) -> tuple[str, ...]:
    """The names that mean every index in a condition of `holder`, as the statement `user` sees it."""
    inside = dict.fromkeys(name for name, in_index in _occurrences(condition, holder) if in_index)
    if not inside:
        return ()
    claimed = [(user.node, user), *((s.node, s) for s in user.reach() if s is not user)]
    conditions = [(node, s) for s in (*user.assumptions, user) for node in s.conditions]
    fixed = {name for spot in claimed for name, in_index in _occurrences(*spot) if not in_index}
    for node, other in conditions:  # j < 2 or x[j] > 0 only leaves an index out
        seen = set(_occurrences(node, other))
        fixed |= {x for x, in_index in seen if not in_index and not (node.kind == "or" and (x, True) in seen)}
    if holder is user:
        fixed |= {name for spot in claimed for name, _ in _occurrences(*spot)} & user.open_names
    bound_around = {x.args[1].text for node, _ in claimed for x in node.walk() if is_over_indices(x)}
    names = tuple(name for name in inside if name not in fixed - (bound_around - user.open_names))
    for node, other in conditions:
        seen = set(_occurrences(node, other))
        for name in (x for x in names if (x, False) in seen and (x, True) not in seen):
            raise SymfuzzError(
                f"`{name}` means every index in one condition, and is one number in this",
                "To restrict an index, write one condition: j < 2 or x[j] > 0. Or use another letter.",
                node.span,
            )
    return names


def linking_index(names: Sequence[str], condition: Node, claim: Statement) -> dict[Span, str]:
    """A warning on j in `p[i, k] > 0 for p[i, j] > 0, p[j, k] > 0`, where one index was probably meant."""
    if condition not in claim.conditions or not condition.span:
        return {}
    members = (x for other in claim.conditions[: claim.conditions.index(condition)] for x in other.walk())
    indices = [{arg.text for arg in x.args[1:]} for x in members if x.kind == "index"]
    for name in (x for x in names if x not in claim.free_names):
        if any(name in pair and pair & claim.open_names for pair in indices):
            return {condition.span: f"`{name}` means every index here; to make it one, add {name} >= 1"}
    return {}


def narrowed_by_claim(condition: Node, holder: Statement, user: Statement) -> dict[Span, str]:
    """A warning, if an assumption would be about every index but for the `for` of a claim."""
    if holder is user or not user.conditions or not condition.span:
        return {}
    indices = {name for name, in_index in _occurrences(condition, holder) if in_index}
    fixing = {name for node in user.conditions for name, in_index in _occurrences(node, user) if not in_index}
    before = (name for name, in_index in _occurrences(condition, holder) if not in_index)
    if not (names := indices.intersection(fixing, _USUAL_INDICES).difference(before)):
        return {}
    cause = f"line {user.line} makes `{min(names)}` one number, so there this is not assumed of every index"
    return {condition.span: f"{cause}; for that, use another letter here"}


def is_over_indices(node: Node) -> bool:
    binder = BINDERS.get(node.text) if node.kind == "call" else None
    return binder is not None and binder.range == "whole" and len(node.args) == 4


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


def _members_above(above: list[Statement], section: list[Statement]) -> Iterator[Span | None]:
    """Where the preamble gives a family of the section the subscript i, j or k, or one that it has there.

    But a condition such as a_i < a_j speaks of two numbers, and could not hold for every i and j.
    """
    letters: dict[str, set[str]] = {}
    for member in (part for s in section for part in s.parts() if part.kind == "index"):
        names = (x.text for index in member.args[1:] for x in index.walk() if x.kind == "name")
        letters.setdefault(member.args[0].text, set("ijk")).update(names)
    for holder in above:
        for root in (holder.node, *holder.conditions):
            typed = (x for x in root.walk() if x.kind == "name" and x.span in holder.doubts.subscripted)
            named = [(x.span, str(replace(y, index="")), y.index) for x in typed if (y := analysed(x.text))]
            found = [
                (span, stem, at) for span, stem, at in named if at and set(at) <= letters.get(stem, set())
            ]
            singles = Counter(stem for stem, at in {x[1:] for x in found} if len(at) == 1)
            yield from (span for span, stem, _ in found if root is holder.node or singles[stem] < 2)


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
    return frozenset(x for x in own if holder.family or x in {*_USUAL_INDICES, *_COUNTS} or x not in used)


def _member(node: Node, holder: Statement, families: set[str], bound: frozenset[str]) -> Node:
    """A name as a member of a family, if its subscript is one or more indices."""
    name, signs = analysed(node.text), holder.doubts.subscripted.get(node.span)
    if name is None or not name.index or signs is None or holder.definition(node.text):
        return node
    signs = (name.index,) if name.index in bound else signs
    stem, letters = str(replace(name, index="")), {x for x in signs if not x.isdigit()}
    names = {*bound, *(x.text for x in holder.parts() if x.kind == "name" and not holder.definition(x.text))}
    usual = letters <= {*bound, *_USUAL_INDICES}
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
        for other in filter(holder.definition, (str(replace(name, index=x)) for x in _USUAL_INDICES)):
            cause = f"`{other}` is defined as one name, and so gives `{node.text}` no meaning"
            holder.doubts.refuse(cause, f"Define a family, as in {stem}[j] = ….", node.span)
    plain = (analysed(x.text) for x in holder.parts() if x.kind == "name")
    if signs[1:] and signs[0].isdigit() and any(x and x.stem == stem and len(x.index) == 1 for x in plain):
        cause = f"the subscript of `{node.text}` may be a product, or two indices"
        holder.doubts.refuse(cause, r"Write \cdot or a comma between them.", node.span)
    if node.span and len(signs) == 1 and name.index not in {*names, *_USUAL_INDICES, *_COUNTS}:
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


def counted_in(statement: Statement) -> set[str]:
    """The parameters that the text uses as whole numbers, even in a part that evaluation does not reach."""
    counted: dict[Statement, set[str]] = {}

    def names(node: Node, holder: Statement, counts: bool = False) -> set[str]:
        definition = holder.definition(node.text) if node.kind in ("name", "call") else None
        if definition is not None and node.text not in (holder.parameters or ()):
            if definition not in counted:
                counted[definition] = names(definition.node, definition)
            inside, own = counted[definition], definition.parameters or ()
            if counts and definition.parameters is None:
                inside = inside | free_in(definition.node)
            given = (names(arg, holder, name in inside) for name, arg in zip(own, node.args, strict=False))
            return (inside - set(own)).union(*given)
        found = {node.text} if counts and node.kind == "name" else set()
        for k, arg in enumerate(node.args):
            is_count = (node.kind == "index" and k > 0) or (is_over_indices(node) and k > 1)
            is_count |= node.kind == "call" and node.text in ("factorial", "binomial")
            is_count |= counts and node.kind in ("sum", "product", "quotient", "power")
            found |= names(arg, holder, is_count) - set(bound_in(node, k, lambda x: x))
        return found

    for definition in statement.reach()[:-1]:  # in the order of the text, so that a long chain nests no calls
        counted[definition] = names(definition.node, definition)
    conditions = (names(node, s) for s in (*statement.assumptions, statement) for node in s.conditions)
    return names(statement.node, statement).union(*conditions)
