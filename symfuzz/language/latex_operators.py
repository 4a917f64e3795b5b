"""LaTeX's operators that bind a variable: sums, products, limits and extremes."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain, count, pairwise

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.doubts import Doubts
from symfuzz.language.indexing import is_over_indices
from symfuzz.language.latex_cursor import CLOSERS, is_name, is_number, split
from symfuzz.language.latex_field import FieldSpellings
from symfuzz.language.latex_tokens import FUNCTIONS, Token
from symfuzz.language.notations import infix_sign
from symfuzz.language.scoping import free_in
from symfuzz.language.subscripts import is_label
from symfuzz.language.vocabulary import Vocabulary
from symfuzz.notation.names import analysed
from symfuzz.notation.spellings import BINDERS
from symfuzz.notation.tree import Node, spanning

SERIES = {r"\sum": "sum", r"\bigoplus": "sum", r"\prod": "prod", r"\bigotimes": "prod"}
EXTREMES = {
    r"\max": "max",
    r"\sup": "max",
    r"\bigvee": "max",
    r"\min": "min",
    r"\inf": "min",
    r"\bigwedge": "min",
}
DOTS = Node("name", "…")
SIGNS = {"+": "+", "-": "-", r"\oplus": "+", r"\ominus": "-"}
_RANGED = ("sum", "prod", "each", "min_over", "max_over", "limit")


class Operators(FieldSpellings):
    def _scripts(self, hint: str) -> tuple[list[Token], list[Token]]:
        scripts: dict[str, list[Token]] = {}
        while self.next.text not in scripts and self.take("_", "^"):
            mark = self.last.text
            if is_number(self.next.text) and len(self.next.text) > 1:
                cause = f"without braces, only the first digit of `{self.next.text}` is taken"
                self.doubts.refuse(cause, "Put the end of the range in braces.", self.next.span)
            scripts[mark] = self.group()
        if "_" not in scripts:
            raise self.unexpected(hint)
        return scripts["_"], scripts.get("^", [])

    def _range(self, start: Token) -> tuple[Node, Node, Node, bool]:
        """The variable, its ends, and whether they were typed as j = 1 below and n above."""
        hint = rf"Give the range, as in {start.text}_{{j=1}}^n or {start.text}_{{a \le x \le b}}."
        below, above = self._scripts(hint)
        first, *rest = split(below, ",")
        if rest and not above and (listed := self._listed_range(first, rest, start.text in SERIES)):
            return *listed, True
        typed = self.formula_of(below)
        if above and typed.text == "==" and typed.args[0].kind == "name":
            end = self.formula_of(above)
            end = end.args[1] if end.text == "==" and end.args[0] == typed.args[0] else end  # i = n, above
            return typed.args[0], typed.args[1], end, True
        if not above and typed.text == "<= <=" and typed.args[1].kind == "name":
            return typed.args[1], typed.args[0], typed.args[2], False
        raise SymfuzzError(
            "this range needs a variable and both its ends, which belong to it", hint, self.since(start)
        )

    def _listed_range(
        self, first: list[Token], rest: list[list[Token]], is_series: bool
    ) -> tuple[Node, Node, Node] | None:
        """As j = 1, …, n and j = 1, 2, …, n are."""
        *middle, dots, last = rest if rest[1:] else ([], [])
        if [token.text for token in dots] != [r"\cdots"] or (typed := self.formula_of(first)).text != "==":
            return None
        var, start = typed.args
        end, values = self.formula_of(last), [x.text for x in (start, *map(self.formula_of, middle))]
        if not all(x.isdigit() and len(x) < 9 for x in values) or end.text == "-":
            return None
        if end.kind == "number" and Decimal(end.text) <= int(values[-1]):
            return None
        if not is_series and (start.text, end.text) == ("0", "1") and var.text in tuple("ijkl"):
            hint = rf"Write {var.text} \in [0, 1], or {var.text} = 0 below and 1 above."
            self.doubts.refuse(
                "this may run over 0 and 1, or over all between them", hint, spanning(var, end)
            )
        is_whole = all(x.kind != "quotient" and "." not in x.text and x.text != "pi" for x in end.walk())
        is_counted = int(values[-1]) > 0 or var.text in tuple("ijkl")  # r = 0, …, h may run over all levels
        steps_by_one = all(int(b) == int(a) + 1 for a, b in pairwise(values))
        return (var, start, end) if var.kind == "name" and is_whole and is_counted and steps_by_one else None

    def _body(self, index: str) -> Node:
        self.indices.append(index)
        body = self.term()
        self.indices.pop()
        return body

    def restarts_index(self, skip: int = 0) -> bool:
        """Whether another sum over an open index comes next. It ends the one before it."""
        if not self.indices or self.ahead(skip + 1)[skip] not in SERIES:
            return False
        trial = self.inside(self.tokens[-2 - skip : 0 : -1])
        trial.spellings, trial.indices = {}, []
        return trial._range(self.tokens[-1 - skip])[0].text in self.indices

    def has_index_ahead(self, series: Node, first: Token) -> bool:
        """Whether the next factor has the index of a sum that braces have ended."""
        if first.text not in SERIES or not series.args[1:] or not is_name(self.next.text):
            return False
        trial = self.inside(self.tokens[:0:-1])
        trial.spellings = {}
        return has_subscript(trial.factor(), series.args[1].text, self.doubts.subscripts)

    def _refuse_own(self, start: Token) -> None:
        small = start.text.replace("big", "")
        if small != start.text and any(infix_sign(x) == small for x in self.functions.notations):
            cause = f"`{small}` has a notation of your own, which `{start.text}` does not follow"
            raise SymfuzzError(cause, "Name the operation, and write fold(f, each(…)).", start.span)

    def _unclosed(self, node: Node, calls: Container[str]) -> list[Node]:
        """Those of these calls that run up to the last token, with no bracket to end them."""
        found = (x for x in node.walk() if x.kind == "call" and x.text in calls and x.args)
        return [x for x in found if x.args[0].span and x.args[0].span[1] == self.last.span[1]]

    def _takes_in_another(self, body: Node, index: str) -> bool:
        """Whether a formula ends in an operator that has no use for this index, and may stand apart."""
        for other in (x for x in self._unclosed(body, _RANGED) if x.span != body.span):
            indexed = has_subscript(other, index, self.doubts.subscripts)
            if other.args[1].text == index or not (indexed or index in free_in(other)):
                return True
        return False

    def doubt_reach(self, operator: str, span: Span | None) -> None:
        cause = f"it is not certain how far `{operator}` reaches"
        self.doubts.refuse(cause, "Put it, or its formula, in brackets.", span)

    def next_term(self, reaching: list[Node]) -> Node:
        """A term of a sum. `reaching` gathers the limits and extremes that might take in later terms."""
        term = self.term()
        self.doubt_reach_into(term, reaching)
        if self.next.text in SIGNS:
            is_open = self.last.text in ("|", ")|") or any(x.span in self.reaches_far for x in term.walk())
            reaching += self._unclosed(term, ("limit", "min_over", "max_over", *["each"] * is_open))
        return term

    def reaching_in(self, part: Node) -> list[Node]:
        """The operators that run up to the end of a part that was just read."""
        return self._unclosed(part, _RANGED)

    def doubt_reach_into(self, later: Node, reaching: list[Node]) -> None:
        for earlier in reaching:
            var = earlier.args[1].text
            is_indexed = earlier.text == "each" and has_subscript(
                _outside(later, var), var, self.doubts.subscripts
            )
            if var in free_in(later) or is_indexed:
                self.doubt_reach("an extreme" if earlier.text == "each" else earlier.text[:3], earlier.span)

    def bound_formula(self, start: Token) -> Node | None:
        """A sum, a product, a limit or an extreme, if one starts here."""
        if self.take(*SERIES):
            return self.series(start)
        if self.take(r"\lim"):
            return self.limit(start)
        if (start.text not in FUNCTIONS or self.ahead(2)[1] == "_") and self.take(*EXTREMES):
            return self.extreme(start)
        return None

    def is_scaled(self, operator: Node) -> bool:
        """Whether its formula, which was just read, ends in a factor that has no use for its variable."""
        if (end := self.loose_end) is None or not end.span or end.span[1] != self.last.span[1]:
            return False
        around = (x for x in operator.walk() if x.text in (*_RANGED, "diff") and x.args[1:] and x is not end)
        return not any(
            self.functions.holds_name(end, var)
            or has_subscript(_outside(end, var), var, self.doubts.subscripts)
            for var in {x.args[1].text for x in around if end in x.args[0].walk()}
        )

    def series(self, start: Token) -> Node:
        self._refuse_own(start)
        var, first, last, counted = self._range(start)
        if not counted and var.text in ("alpha", "lambda") and (first.text, last.text) == ("0", "1"):
            cause = f"`{var.text}` would run over whole numbers only"
            self.doubts.refuse(cause, "For all levels, write an integral.", var.span)
        outer, self.indices = self.indices, [index for index in self.indices if index != var.text]
        body = self._body(var.text)
        self.indices = outer
        node = Node("call", SERIES[start.text], (body, var, first, last), self.since(start))
        repeats = node.text == "prod" and (self._takes_in_another(body, var.text) or self.is_scaled(node))
        if repeats or self.next.text in (r"\wedge", r"\vee"):
            self.doubt_reach(start.text, node.span)
        return node

    def extreme(self, start: Token) -> Node:
        """Over the whole numbers if the variable is a subscript there, and else over an interval."""
        self._refuse_own(start)
        is_an_interval = r"\in" in self.ahead(5)
        var, first, last, counted = self._range(start)
        if self.next.text in ("[", r"\{") and self._has_factor_after_bracket(apart_from=var.text):
            self.doubt_reach(start.text, self.since(start))
        opens = self.next.text in CLOSERS
        body, word = self._body(var.text), EXTREMES[start.text]
        span = self.since(start)
        if (self.typed_factors[1:] or not opens) and self.next.text in SIGNS:
            self.reaches_far.add(span)
        if (
            body.kind == "list"
            or self.next.text in ("+", "-")
            and self.last.text not in (")", "]", "\\}", ")|", "|")
        ):
            raise _unclear_reach(start, span)
        indexes = has_subscript(body, var.text, self.doubts.subscripts)
        if indexes and body.kind == "quotient" and self.typed_factors == [body.args[1]] * 2:
            self.doubt_reach(start.text, span)  # as in min {x_j} / x_j
        if self._takes_in_another(body, var.text):
            self.doubt_reach(start.text, span)
        is_unit = (first.text, last.text) == ("0", "1")
        starts_a_count = first.text.isdigit() and (first.text != "0" or (var.text == "n" and not is_unit))
        starts_a_count = starts_a_count and "." not in last.text and not is_an_interval
        looks_whole = var.text in ("ijklmn" if indexes or starts_a_count else "ijk")
        is_level = last == Node("number", "1") or any(map(self.functions.is_defined, free_in(body)))
        if (
            not counted
            and (self.functions.holds_name(body, var.text) or (indexes and is_level))
            and indexes != looks_whole
        ):
            cause = f"`{var.text}` may run over whole numbers, as an index does, or over an interval"
            self.doubts.refuse(cause, f"Write {start.text}_{{j=1}}^n, or use another letter.", span)
        if counted and (var.text == "alpha" or (is_unit and var.text not in tuple("ijklmn"))):
            cause = f"`{var.text}` may run over whole numbers, as an index does, or over an interval"
            self.doubts.refuse(cause, rf"For an interval, write {start.text}_{{x \in [0, 1]}}.", span)
        if counted or indexes:
            return Node("call", word, (Node("call", "each", (body, var, first, last), span),), span)
        return Node("call", f"{word}_over", (body, var, first, last), span)

    def limit(self, start: Token) -> Node:
        below, above = self._scripts(r"Say where, as in \lim_{t \to 0}.")
        parts = split(below, r"\to")
        if (
            above
            or len(parts) != 2
            or not parts[1]
            or parts[1][-1].text in ("+", "-", "}")
            and "^" in (t.text for t in parts[1])
        ):
            raise SymfuzzError(
                "a limit from both sides is wanted here", r"Write \lim_{t \to 0}.", self.since(start)
            )
        var, point = map(self.formula_of, parts)
        if [token.text for token in parts[1][-2:]] in (["+", "0"], ["-", "0"]):
            hint = r"For one from both sides, leave out the sign, as in \lim_{t \to 0}."
            self.doubts.refuse("this may be a limit from one side", hint, point.span)
        body = self.term()
        if self.next.text in ("+", "-") and self.last.text not in (")", "]", "\\}"):
            raise _unclear_reach(start, self.since(start))
        return Node("call", "limit", (body, var, point), self.since(start))

    def _has_factor_after_bracket(self, apart_from: str = "") -> bool:
        """As in [u] v and (u) · v, where the bracket may end an operator's formula; not as in (u + 1)(v).

        A factor that holds the name `apart_from` can only belong to the formula.
        """
        if (opening := self.next.text) not in ("(", "[", r"\{") and opening not in self.functions:
            return False
        trial = self.inside(self.tokens[:0:-1])
        trial.open, trial.spellings = self.open[:], {}
        inside = trial.factor()
        is_needless = opening in ("[", r"\{") or (opening == "(" and inside.kind != "sum")
        is_a_call = trial.next.text in (*FUNCTIONS, "e") or trial.next.text in self.functions
        is_apart = is_needless or is_a_call
        if not (trial.take("*", "/") or (is_apart and trial.starts_factor())):
            return False
        rest = trial.term() if apart_from else None
        return not (
            rest and (apart_from in free_in(rest) or has_subscript(rest, apart_from, self.doubts.subscripts))
        )


def _outside(node: Node, index: str) -> Node:
    """Without the parts that run over this index themselves."""
    if is_over_indices(node) and node.args[1].text == index:
        return Node("list")
    return replace(node, args=tuple(_outside(arg, index) for arg in node.args))


def _unclear_reach(operator: Token, span: Span) -> SymfuzzError:
    cause = f"it is not certain how far `{operator.text}` reaches"
    return SymfuzzError(cause, "Put its formula in brackets.", span)


def has_subscript(body: Node, index: str, typed: Mapping[str, Sequence[str]]) -> bool:
    """`typed` gives the signs of each subscript."""
    for part in body.walk():
        if part.kind == "index" and any(x.text == index for arg in part.args[1:] for x in arg.walk()):
            return True
        if part.kind == "name" and (name := analysed(part.text)):
            signs = typed.get(name.index, tuple(name.index))
            if index == name.index or (index in signs and not is_label(signs)):
                return True
    return False


def refuse_hidden_variables(root: Node, known: Vocabulary, doubts: Doubts) -> None:
    """A pasted name that holds a letter which is bound round it would be read as a constant."""
    for name in _hiding_a_variable(root, doubts.subscripts):
        if name.span and doubts.is_pasted(name.span[0]) and not known.has_meaning(name.text):
            cause = f"`{name.text}` may vary with the letter in it, which is bound here"
            doubts.refuse(
                cause, "Define it first or, if it is a constant, assume something of it.", name.span
            )


def _hiding_a_variable(root: Node, typed: Mapping[str, Sequence[str]]) -> Iterator[Node]:
    for call in (x for x in root.walk() if x.kind == "call" and x.args[1:]):
        if call.text in (*BINDERS, "diff") and call.args[1].kind == "name":
            var = call.args[1].text
            for part in (x for x in call.args[0].walk() if x.kind == "name"):
                name = analysed(part.text)
                is_below = not is_over_indices(call) and has_subscript(part, var, typed)
                if name and (is_below or name.label == f"({var})"):
                    yield part


def _with_subscript(node: Node, old: str, new: Node) -> Node:
    """Each name with the subscript `old`, with `new` instead. A letter makes it a member of a family."""
    name = analysed(node.text) if node.kind == "name" else None
    if name is None or name.index != old:
        return replace(node, args=tuple(_with_subscript(arg, old, new) for arg in node.args))
    if new.kind == "number":
        return replace(node, text=str(replace(name, index=new.text)))
    return Node("index", "", (replace(node, text=name.family), new), node.span)


def without_dots(parts: list[Node], function: str, known: Vocabulary) -> Node:
    """a_1 + a_2 + … + a_n as a sum. The terms before the dots must be the last one at 1, 2, …."""
    *first, dots, last = parts if len(parts) > 2 else [DOTS, DOTS, DOTS]
    names = (analysed(x.text) for x in last.walk() if x.kind == "name")
    ends = {name.index for name in names if name and len(name.index) == 1 and name.index.isalpha()}
    letters = chain("jik", ("j" + "'" * k for k in count(1)))
    taken = ends | {x.text for x in last.walk()}  # a letter that is bound within would capture it
    reached = Node("list", "", (last, *(Node("name", name) for name in known.names_in(last))))
    free = (x for x in letters if not (x in taken or x in free_in(reached) or has_subscript(reached, x, {})))
    index = Node("name", next(free))
    for end in ends if dots == DOTS and len(ends) == 1 else ():
        for start in (1, 0):
            if all(
                term == _with_subscript(last, end, Node("number", str(k)))
                for k, term in enumerate(first, start)
            ):
                limits = Node("number", str(start)), Node("name", end, span=last.span)
                return Node(
                    "call", function, (_with_subscript(last, end, index), index, *limits), spanning(*parts)
                )
    raise SymfuzzError(
        "it is not certain what the dots stand for",
        r"Write a_1 + \cdots + a_n, or use \sum.",
        spanning(*parts),
    )
