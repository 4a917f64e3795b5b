"""A worksheet: its statements, and what each of them can see."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Container, Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property
from importlib.resources import files
from itertools import pairwise

from symfuzz.errors import Source, Span, SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.latex_operators import refuse_hidden_variables
from symfuzz.language.latex_tokens import tokens_of
from symfuzz.language.limits import deep_stack
from symfuzz.language.notations import pattern_of
from symfuzz.language.parser import Reader
from symfuzz.language.ranges import read_ranges
from symfuzz.language.scoping import bound_in
from symfuzz.language.slips import note_slips
from symfuzz.language.strays import refuse_strays
from symfuzz.language.subscripts import refuse_fixed_members, resolve_subscripts
from symfuzz.language.text import STRING, statements
from symfuzz.language.vocabulary import Vocabulary
from symfuzz.notation.names import analysed, canonical, family_and_index, marks_of, twins_in
from symfuzz.notation.patterns import Notation
from symfuzz.notation.spellings import MAKE_NUMBERS
from symfuzz.notation.tree import Node, spanning

VERDICTS = ("proved", "agrees", "refuted", "undecided")
RESERVED = ("for", "expect", "within", "and", "or", "not", "otherwise")
TEXTS = ("title", "source", "note", "section")
KEYWORDS = (*TEXTS, "assume", "derive", "claim", "notation", "table", "plot", "laws")
_OLDEST = (*TEXTS, "assume", "derive", "claim")  # later keywords may also be the names of functions
_KEYWORD = re.compile(
    rf"({'|'.join(_OLDEST)}|(?:{'|'.join(KEYWORDS)})(?!\s*[(\[][^=]*[)\]]\s*=(?!=)))(?![\w'])(?!\s*=)\s*",
    re.IGNORECASE,
)
_LABEL = re.compile(rf"({STRING})\s*:\s*")
_PASTED = re.compile(rf"{STRING}|\$([^$]+)\$|\\\((.+?)\\\)|\\\[(.+?)\\\]", re.DOTALL)
_INDICES = re.compile("[0-9i-kmn]+")
_HEAD = re.compile(r"((?:[^=<>!~$\"]|\$[^$=]+\$)+)=(?!=)\s*")


@dataclass(eq=False)
class Statement:
    kind: str  # a keyword, or "definition"
    index: int
    span: Span
    line: int
    scope: Scope
    text: str = ""  # a label, a definition's name, or the words of a title or note
    node: Node = field(default_factory=lambda: Node("list"))
    conditions: tuple[Node, ...] = ()
    parameters: tuple[str, ...] | None = None
    expected: str | None = None
    labelled: bool = False
    ranges: dict[str, Node] = field(default_factory=dict)  # of a table's variables
    digits: int = 0
    is_law: bool = False  # its verdict is a result, and no expectation
    is_fuzzy: bool = False  # whether the text alone shows a definition to be a fuzzy number
    family: bool = False  # whether a definition's parameters are indices
    doubts: Doubts = field(default_factory=Doubts)

    def reader(self, text: str, offset: int) -> Reader:
        return Reader(text, offset, _Around(self), self.doubts)

    def definition(self, name: str) -> Statement | None:
        """What the name means here. A statement sees only what stands before it."""
        for scope in (self.scope, self.scope.parent):
            found = scope.definitions.get(name) if scope else None
            if found is not None and found.index < self.index:
                return found
        return None

    @property
    def all_definitions(self) -> list[Statement]:
        """Those of the section and then of the preamble, even if they come later or are hidden."""
        return [s for scope in (self.scope, self.scope.parent) if scope for s in scope.definitions.values()]

    def parts(self) -> Iterator[Node]:
        """Every node of the formula and of the conditions."""
        return (part for root in (self.node, *self.conditions) for part in root.walk())

    def family_member(self, name: str) -> Node | None:
        """A2 as A[2], if `A` is a defined family."""
        stem, index = family_and_index(name)
        found = self.definition(stem) if index and self.definition(name) is None else None
        if found is None or not found.family:
            return None
        digits = [index] if len(found.parameters or ()) == 1 else list(index)
        return Node("index", "", (Node("name", stem), *(Node("number", digit) for digit in digits)))

    @property
    def notations(self) -> list[Notation]:
        """The latest first."""
        scopes = filter(None, (self.scope, self.scope.parent))
        return [x for scope in scopes for index, x in reversed(scope.notations) if index < self.index]

    @property
    def length(self) -> int:
        return self.span[1] - self.span[0]

    @property
    def assumptions(self) -> list[Statement]:
        scopes = filter(None, (self.scope.parent, self.scope))
        return [s for scope in scopes for s in scope.assumptions if s.index <= self.index]

    def uses(self) -> Iterator[Statement]:
        """The definitions that this statement names."""
        for root in (self.node, *self.conditions, *self.ranges.values()):
            for node in root.walk():
                if node.kind in ("name", "call") and node.text not in (self.parameters or ()):
                    name = (self.family_member(node.text) or Node("", args=(node,))).args[0].text
                    if (found := self.definition(name)) is not None:
                        yield found

    def reach(self) -> list[Statement]:
        """This statement and every definition that it rests on, in the order of the text."""
        found, stack = {self: None}, [self]
        while stack:
            for used in stack.pop().uses():
                if used not in found:
                    found[used] = None
                    stack.append(used)
        return sorted(found, key=lambda statement: statement.index)

    @cached_property
    def free_names(self) -> frozenset[str]:
        """Every name in this statement's formula, and in the definitions that it rests on."""
        return frozenset(
            node.text for s in self.reach() for node in s.node.walk() if node.kind in ("name", "call")
        )

    @cached_property
    def open_names(self) -> frozenset[str]:
        """The names that a binding around a use of this definition could reach."""
        return self.open_in(self.node, self.parameters or ())

    def forget_names(self) -> None:
        """They were noted while a later formula was read, and its subscripts have been resolved since."""
        for cached in ("free_names", "open_names"):
            vars(self).pop(cached, None)

    def open_in(self, root: Node, own: Container[str] = ()) -> frozenset[str]:
        """The names in a part of this statement, or in its definitions, that the part does not bind.

        A bracket among them says that something is indexed, and a dot that a program is taken apart.
        """
        found: set[str] = set()
        stack = [(root, frozenset[str]())]
        while stack:
            node, bound = stack.pop()
            found |= {"."} if node.kind == "attribute" and node.text in ("objective", "lhs", "rhs") else set()
            if node.kind == "name":
                node = self.family_member(node.text) or node
            found |= {"["} if node.kind == "index" else set()
            definition = self.definition(node.text) if node.kind in ("name", "call") else None
            if node.kind in ("name", "call"):
                if node.text not in own:
                    found |= {node.text, *(definition.open_names if definition else ())} - bound
            for position, arg in enumerate(node.args):
                takes_level = node.text == "from_cuts" and self._may_be_a_function(arg)
                binds = (
                    ()
                    if definition or takes_level or node.text in (self.parameters or ())
                    else bound_in(node, position, lambda x: self.spelled_out(x)[0])
                )
                stack.append((arg, bound.union(binds)))
        if "." in found:  # its variables are open again
            return self.free_names | {"[", ".", *(x.text for x in root.walk())}
        return frozenset(found)

    def _may_be_a_function(self, node: Node) -> bool:
        """A function's name, or a call that is given one and may give it back."""
        return any(
            x.kind == "name" and x.text in self for x in (node, *(node.args if node.text in self else ()))
        )

    def shows_fuzzy(self, node: Node) -> bool:
        """Whether the text alone shows a part of this statement to be a fuzzy number."""
        return _Around(self).is_fuzzy(node)

    def spelled_out(self, node: Node) -> tuple[Node, Statement]:
        """What a name is defined as, and the statement that defines it."""
        holder = self
        while node.kind == "name" and (found := holder.definition(node.text)) and found.parameters is None:
            node, holder = found.node, found
        return node, holder

    def __contains__(self, name: object) -> bool:
        """Whether the name is that of a function, which LaTeX then calls instead of multiplying."""
        found = self.definition(str(name))
        if self.parameters and name in self.parameters:
            return False
        while found is not None and found.parameters is None and found.node.kind == "name":
            found = found.definition(found.node.text)
        return (
            found is not None
            and not found.family
            and (found.parameters is not None or found.node.text in ("any_effect", "any_weight"))
        )


@dataclass(eq=False)
class Scope:
    parent: Scope | None = None
    definitions: dict[str, Statement] = field(default_factory=dict)
    assumptions: list[Statement] = field(default_factory=list)
    notations: list[tuple[int, Notation]] = field(default_factory=list)  # each with its statement's index
    host: Scope | None = None  # the section, if this is the private scope of its laws
    twins: set[str] = field(default_factory=set)  # such as varphi, if phi is used here too


class _Around(Vocabulary):
    """The names as one statement sees them. In a function, `fuzzy` are the parameters that may be so."""

    def __init__(self, statement: Statement, fuzzy: Container[str] = ()) -> None:
        super().__init__(statement)
        self.statement, self.fuzzy, self.notations = statement, fuzzy, statement.notations
        self.twins = statement.scope.twins

    def is_defined(self, name: str) -> bool:
        return self.statement.definition(name) is not None or name in (self.statement.parameters or ())

    def has_meaning(self, name: str) -> bool:
        return self.is_defined(name) or name in self._reals

    @cached_property
    def _reals(self) -> set[str]:
        shapes = [x for s in self.statement.all_definitions for x in s.node.walk() if x.text in MAKE_NUMBERS]
        roots = [*shapes, *(node for s in self.statement.assumptions for node in s.conditions)]
        return {part.text for root in roots for part in root.walk() if part.kind == "name"}

    def names_fuzzy(self, name: str) -> bool:
        if name in (self.statement.parameters or ()):
            return name in self.fuzzy or (not self.fuzzy and name[0].isupper() and not self.statement.family)
        if (found := self.statement.definition(name)) is None:
            member = marks_of(name)
            found = self.statement.definition(member.family) if _INDICES.fullmatch(member.index) else None
            return found is not None and found.family and found.is_fuzzy
        return (found.parameters is None or found.family) and found.is_fuzzy

    def gives_fuzzy(self, call: Node) -> bool:
        found = self.statement.definition(call.text)
        return found is not None and found.parameters is not None and found.is_fuzzy

    def names_in(self, node: Node) -> Collection[str]:
        return self.statement.open_in(node)

    def is_own(self, name: str) -> bool:
        return name in (self.statement.parameters or ())

    def parameters_of(self, function: str) -> tuple[str, ...]:
        found = self.statement.definition(function)
        return (found.parameters if found else None) or ()

    def is_list(self, name: str) -> bool:
        """Whether it is defined as one, by other names than those of its members."""
        node = self.statement.spelled_out(Node("name", name))[0]
        is_listed = node.kind == "list" or (node.kind, node.text) == ("call", "each")
        return is_listed and all(marks_of(x.text).family != name for x in node.walk())


@dataclass
class Worksheet:
    source: Source
    statements: list[Statement]

    def text_of(self, kind: str) -> str:
        return next((s.text for s in self.statements if s.kind == kind), "")

    def tasks(self) -> list[Statement]:
        """What must be evaluated: claims, derivations, assumptions, and definitions that none uses."""
        used = {found for statement in self.statements for found in statement.uses()}
        return [s for s in self.statements if s.kind not in (*TEXTS, "notation") and s not in used]


@deep_stack()
def read(source: Source, kinds: list[str] | None = None) -> Worksheet:
    """Parse a worksheet. The first fault of syntax is raised, with its place.

    With `kinds`, the lines have no keywords, and each is a statement of the kind given for it.
    """
    sheet = Worksheet(source, [])
    scope = preamble = Scope()
    line, counted = 1, 0
    try:
        texts = list(statements(source.text))
        twins = _twins_by_section([text for _, text in texts])
        preamble.twins = next(twins)
        for offset, text in texts:
            line, counted = line + source.text.count("\n", counted, offset), offset
            keyword = None if kinds else _KEYWORD.match(text)
            kind = kinds[line - 1] if kinds else keyword[1].lower() if keyword else "definition"
            scope = Scope(preamble, twins=next(twins, set())) if kind == "section" else scope
            statement = Statement(kind, len(sheet.statements), (offset, offset + len(text)), line, scope)
            try:
                _fill(statement, text[keyword.end() :] if keyword else text)
                for root in (statement.node, *statement.conditions) if statement.doubts.pasted else ():
                    refuse_hidden_variables(root, _Around(statement), statement.doubts)
                note_slips(statement, text)
            except SymfuzzError as error:
                raise error.at(statement.span) from None
            except Exception as error:  # a fault of ours must not cost the other files of a run
                if os.environ.get("SYMFUZZ_DEBUG"):
                    raise
                cause = f"symfuzz failed to read this ({type(error).__name__})"
                raise SymfuzzError(cause, "Please report it.", statement.span) from None
            sheet.statements += _laws(statement) if kind == "laws" else [statement]
        refuse_strays(sheet.statements)
        resolve_subscripts(sheet.statements)
        for statement in sheet.statements:
            refuse_fixed_members(statement)
    except SymfuzzError as error:
        raise error.at(None, source) from None
    return sheet


def _fill(statement: Statement, text: str) -> None:
    offset, kind = statement.span[1] - len(text), statement.kind
    if text.startswith(":"):
        raise SymfuzzError(
            f"`{kind}` takes no colon", "Remove it; a colon follows only a label.", (offset, offset + 1)
        )
    if kind in TEXTS:
        if not re.fullmatch(STRING, text):
            raise SymfuzzError(
                f"`{kind}` takes one quoted text", f'Write {kind} "…". Inside it, use single or curly quotes.'
            )
        statement.text = text[1:-1]
        return
    text = re.sub(r"(?<=[$\]\w)])\s*\.$", "", text)  # the full stop of a pasted sentence
    if kind == "definition":
        _define(statement, text, offset)
        return
    if kind == "laws":
        statement.text = text
        return
    if kind == "notation":
        _notation(statement, text, offset)
        return
    if kind == "assume":
        statement.conditions = tuple(statement.reader(text, offset).conditions())
        statement.scope.assumptions.append(statement)
        return
    if label := _LABEL.match(text):
        statement.text, statement.labelled = label[1][1:-1], True
        text, offset = text[label.end() :], offset + label.end()
    elif quoted := re.match(STRING, text):
        raise SymfuzzError(
            "a colon is missing after the label",
            f'Write {kind} "label": …',
            (offset + quoted.end(), offset + quoted.end() + 1),
        )
    reader = statement.reader(text, offset)
    if kind in ("table", "plot"):
        statement.node, statement.ranges, statement.digits = read_ranges(text, offset, statement.reader)
    elif kind == "derive":
        statement.node = reader.formula()
    else:
        statement.node, conditions, expected = reader.claim()
        statement.conditions = tuple(conditions)
        if expected is not None:
            statement.expected = expected.text.lower()
            if statement.expected not in VERDICTS:
                raise SymfuzzError(
                    f"`{expected.text}` is no verdict",
                    f"Expect one of: {', '.join(VERDICTS)}.",
                    expected.span,
                )
            text = text.rsplit(maxsplit=2)[0] if text.split()[-2].lower() == "expect" else text
    if not label:
        statement.text = " ".join(text.split())


class _Defining(Vocabulary):
    """In the head of a definition, the first tilde is part of the name, and a bracket makes a function."""

    def __init__(self, head: str, twins: set[str]) -> None:
        super().__init__()
        self.tilded, self.twins = re.match(r"\$\s*\\(wide)?tilde", head) is not None, twins

        self.in_pieces = not re.fullmatch(
            r"\$[^$]+\$\s*", head
        )  # as in f($\tilde A$), where each name stands alone

    def __contains__(self, name: object) -> bool:
        return True

    def is_defined(self, name: str) -> bool:
        tilded, self.tilded = self.tilded, False
        return tilded or self.in_pieces


def _define(statement: Statement, text: str, offset: int) -> None:
    head = _HEAD.match(text)
    try:
        left = Reader(head[1], offset, _Defining(head[1], statement.scope.twins)).formula() if head else None
    except SymfuzzError:
        left = None
    if left is not None and left.kind == "index" and left.args[0].kind == "name":
        statement.family, left = True, Node("call", left.args[0].text, left.args[1:], left.span)
    if (
        head is None
        or left is None
        or left.kind not in ("name", "call")
        or any(a.kind != "name" for a in left.args)
    ):
        word = re.split(r"(?<=\w)[(:\"“]|\s", text)[0]
        near = get_close_matches(word.lower(), KEYWORDS, 1)
        hint = f"Start with one of {', '.join(KEYWORDS)}, or define a name: A = … or f(t) = …."
        if re.match(r"[^=<>]*(:=|==)", text):
            hint = "A definition has one `=`, and a claim starts with `claim`."
        if word in RESERVED:
            hint = (
                f"`{word}` is a reserved word. A statement goes on over a line "
                "end only while a bracket is open."
            )
        raise SymfuzzError(
            "this is no statement",
            f"Did you mean `{near[0]}`?" if near else hint,
            (offset, offset + len(word)),
        )
    names = [part.text for part in (left, *left.args)]
    if "otherwise" in names:
        raise SymfuzzError("`otherwise` is a reserved word", "Choose another name.", left.span)
    if len(set(names[1:])) < len(names[1:]):
        raise SymfuzzError("a parameter is named twice", "Give each its own name.", left.span)
    if (earlier := statement.scope.definitions.get(left.text)) is not None:
        hint = "Choose another name, or start a new section."
        raise SymfuzzError(f"`{left.text}` is already defined, on line {earlier.line}", hint, left.span)
    statement.text = left.text
    statement.parameters = tuple(names[1:]) if left.kind == "call" else None
    statement.node = statement.reader(text[head.end() :], offset + head.end()).formula()
    statement.is_fuzzy = _Around(statement, fuzzy=[""]).is_fuzzy(statement.node)
    statement.scope.definitions[left.text] = statement


def _notation(statement: Statement, text: str, offset: int) -> None:
    match = re.fullmatch(r"\$([^$]+)\$\s*=\s*(.+?)(?:\s+for\s+([^$]+))?", text, re.DOTALL)
    if match is None:
        raise SymfuzzError(
            "this is no notation", r"Write: notation $d(X, \tilde 0)$ = signed_distance(X) for X"
        )
    listed = Reader(match[3], offset + match.start(3)).conditions() if match[3] else []
    if any(slot.kind != "name" for slot in listed):
        raise SymfuzzError("a slot is a name", "List the names after `for`.", spanning(*listed))
    statement.parameters = slots = tuple(slot.text for slot in listed)
    tokens = tokens_of(match[1], offset + 1, _Around(statement), Doubts())
    statement.node = statement.reader(match[2], offset + match.start(2)).formula()
    resolve_subscripts([statement])  # a slot may be a subscript
    times = "".join(token.times for token in tokens)
    notation = Notation(pattern_of(tokens, slots), slots, statement.node, statement.doubts, times)
    statement.scope.notations.append((statement.index, notation))


def _laws(asked: Statement) -> list[Statement]:
    """The laws of a kind as claims about one function, with variables that no other statement has."""
    book = read(Source("laws.fz", files("symfuzz.language").joinpath("laws.fz").read_text(encoding="utf-8")))
    kinds = {s.text: s.scope for s in book.statements if s.kind == "section"}
    match = re.fullmatch(r"(\w+)\s+([\w']+)(?:\s+over\s+(tri|trap))?", asked.text)
    if match is None or match[1] not in kinds:
        hint = f"Write laws KIND f, and perhaps `over tri` or `over trap`. The kinds are: {', '.join(kinds)}."
        raise SymfuzzError("these are no laws that symfuzz knows", hint, asked.span)
    section = asked.scope
    scope = Scope(
        section.parent, dict(section.definitions), section.assumptions, section.notations, host=section
    )
    seen = (s for x in (section, section.parent) if x for s in (*x.definitions.values(), *x.assumptions))
    taken = {text for s in seen for text in (s.text, *(part.text for part in s.parts()))}
    # A subscripted name may yet turn out to be a family at an index.
    taken |= {x for name in filter(None, map(analysed, taken)) for x in (name.stem, name.index, *name.index)}

    def fresh(name: str) -> str:
        is_member = not name.endswith("'") and family_and_index(name)[0] in taken
        return fresh(name + "'") if name in taken or is_member else name

    def put(node: Node) -> Node:
        text = (
            canonical(match[2])
            if node.text == "f"
            else fresh(node.text)
            if node.kind == "name"
            else node.text
        )
        return Node(node.kind, text, tuple(map(put, node.args)), asked.span)

    found: list[Statement] = []
    for k, name in enumerate("XYZ"):
        corners = [f"{name.lower()}{j + 1}" for j in range({"tri": 3, "trap": 4}.get(match[3], 0))]
        shape = Node("call", match[3] or "any_fuzzy", tuple(put(Node("name", x)) for x in corners))
        node = replace(
            shape, span=(asked.span[0], asked.span[1] - k)
        )  # an unspecified number is known by its place
        found.append(
            replace(asked, kind="definition", index=asked.index + k, scope=scope, text=fresh(name), node=node)
        )
        scope.definitions[found[-1].text] = found[-1]
    for law in (s for s in book.statements if s.kind == "claim" and s.scope is kinds[match[1]]):
        claim = replace(asked, kind="claim", index=asked.index + len(found), scope=scope, is_law=True)
        claim.text, claim.labelled = f"{match[2]}: {law.text}", True
        claim.node, claim.conditions = put(law.node), tuple(map(put, law.conditions))
        claim.doubts = Doubts()
        called = {x.text for root in (law.node, *law.conditions) for x in root.walk() if x.kind == "call"}
        for name in sorted(filter(asked.definition, {*called, match[3] or "any_fuzzy"} - {"f"})):
            cause = f"this law needs the built-in `{name}`, and the worksheet has a function of that name"
            claim.doubts.refuse(cause, "Give your function another name.", asked.span)
        found.append(claim)
    return found


def _twins_by_section(texts: list[str]) -> Iterator[set[str]]:
    """For the preamble, and then for each section."""
    starts = [k for k, text in enumerate(texts) if re.match(r"section(?![\w'])(?!\s*=)", text, re.IGNORECASE)]
    parts = ["\n".join(texts[a:b]) for a, b in pairwise([0, *starts, len(texts)])]
    pasted = [" ".join(map("".join, _PASTED.findall(part))) for part in parts]
    twins = [twins_in(f"{pasted[0]} {part}") for part in pasted]
    shared = {name for found in twins for name in found if f"\\{name}" in pasted[0]}  # all see the preamble
    return (found | shared for found in twins)
