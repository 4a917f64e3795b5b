"""The steps by which a number's cuts and membership follow, each with its reason. Made only on request."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain, count
from typing import Any

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.pieces import Piece, span, split
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.deciding.constants import decimal
from symfuzz.algebra.enclosures.functions import BY_NAME
from symfuzz.algebra.forms.neatness import neat, weight
from symfuzz.algebra.terms.phrasing import calling, phrase
from symfuzz.algebra.terms.polys import coefficients
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Unresolved
from symfuzz.fuzzy.arithmetic import ThroughZero, side_of
from symfuzz.fuzzy.constrained import as_function
from symfuzz.fuzzy.cuts import LEVEL, VALUE, Cuts
from symfuzz.fuzzy.membership import branches, membership_function
from symfuzz.fuzzy.number import Fuzzy, IntervalValued, numbers_in
from symfuzz.fuzzy.parameters import running_names, symbols_in
from symfuzz.fuzzy.registry import Formula
from symfuzz.fuzzy.spelling import spelling
from symfuzz.fuzzy.written_out import shown_cuts
from symfuzz.notation import tree
from symfuzz.notation.names import family_and_index, layer_name
from symfuzz.notation.steps import Prose, Step, Steps, prose
from symfuzz.notation.tree import Node

MAX_PARTS, MAX_WEIGHT = 14, 900


def equation(left: Node, right: Any) -> Node:
    return tree.relation(left, "==", right if isinstance(right, Node) else phrase(right))


def steps_of(value: Any, given: Assumptions, labels: Mapping[Any, str]) -> Steps:
    """The cuts of each part of a number, and then its membership."""
    narrator = Narrator(given, labels, {symbol.name for symbol in symbols_in(value)})
    with calling(running_names(value)):
        steps = list(narrator.cuts(value))
        for number in numbers_in(value):
            steps += narrator.membership(number)
    return Steps(steps)


class Narrator:
    def __init__(self, given: Assumptions, labels: Mapping[Any, str], in_use: Iterable[str] = ()) -> None:
        """No number is given a name that is `in_use`."""
        self.given, self.told, self.effects = given, set[Fuzzy](), dict[Expr, str]()
        uses = Counter(labels.values())  # a definition gives several numbers if it is read at several values
        self.labels = {value: name for value, name in labels.items() if uses[name] == 1}
        for value, name in list(self.labels.items()):
            self._name_layers(value, name)
        self.taken = {*in_use, *uses, *self.labels.values(), *(s.name for s in n.symbols_of(given.condition))}
        letters = chain("ABCDFGHJKMNPRSVWXY", (f"A{k}" for k in count(1)))
        self.spare = (letter for letter in letters if letter not in self.taken)

    def _name_layers(self, value: Any, name: str) -> None:
        if isinstance(value, IntervalValued):
            for layer, mark in ((value.inner, "in"), (value.outer, "out")):
                self.labels.setdefault(layer, layer_name(name, mark))

    def name(self, number: Any) -> Node:
        if number not in self.labels:
            if isinstance(number, Fuzzy) and number.operation in ("crisp", "any_fuzzy"):
                return spelling(number, {})
            self.labels[number] = next(self.spare)
            self._name_layers(number, self.labels[number])
        return tree.name(self.labels[number])

    def effect(self, formula: Formula) -> str:
        """The name of a function of degrees."""
        names = ("T" + "'" * k for k in count())
        free = next(name for name in names if name not in self.taken and name not in self.effects.values())
        return self.effects.setdefault(formula(LEVEL), free)

    def cuts(self, value: Any) -> Iterator[Step]:
        if isinstance(value, IntervalValued):
            name = self.name(value)
            yield Step(
                prose(
                    "{} is interval-valued. Its lower membership is {} and its upper "
                    "is {}; operations act on each alone.",
                    name,
                    self.name(value.inner),
                    self.name(value.outer),
                )
            )
        for number in numbers_in(value):
            while number.operation == "sum" and len(number.operands) == 1:  # it only carries conditions
                self.labels[number.operands[0]] = self.name(number).text
                number = number.operands[0]
            parts = number.parts(lambda part: part.operation != "constrained")
            if number.operation == "constrained":
                parts = [*(p for p in number.parts() if p.shape is not None), number]
            shown = [p for p in parts if p is number or not self._passed_over(p)]
            for part in shown if len(shown) <= MAX_PARTS else [number]:
                if part not in self.told:
                    self.told.add(part)
                    yield self._part(part)

    def _passed_over(self, part: Fuzzy) -> bool:
        """A real number, a negative, a reciprocal and a mere wrapper get no step of their own."""
        negative = (
            part.operation == "product" and len(part.operands) == 2 and part.operands[0].parameters == (-1,)
        )
        wraps = part.operation == "sum" and len(part.operands) == 1
        return (
            part.operation == "crisp"
            or wraps
            or (part not in self.labels and (negative or part.operation == "reciprocal"))
        )

    def _part(self, number: Fuzzy) -> Step:
        definition = spelling(number, self.labels)
        name = self.name(number)
        opening: Prose = ("Let ", equation(name, definition), ". ") if definition != name else ()
        try:
            cuts = shown_cuts(number, self.given)
        except ThroughZero:
            words = (
                "The divisor may contain 0, and then the quotient has no cuts. It is the union of the "
                "quotients by the divisor's positive and negative parts."
            )
            return Step((*opening, words))
        ends = zip(("lower", "upper"), (cuts.lower, cuts.upper), strict=True)
        formulas = tuple(equation(tree.call(end, name, phrase(LEVEL)), value) for end, value in ends)
        if weight(cuts.lower) + weight(cuts.upper) < 70 and not n.contains(cuts.lower + cuts.upper, n.Choice):
            formulas = (
                equation(
                    tree.call("cut", name, phrase(LEVEL)),
                    Node("list", "", tuple(f.args[1] for f in formulas)),
                ),
            )
        lower_top: Prose = (
            (" The levels run up to the height, ", phrase(cuts.height), ".") if cuts.height != 1 else ()
        )
        return Step((*opening, *self._reason(number), *lower_top), formulas)

    def _reason(self, number: Fuzzy) -> Prose:
        operation = number.operation
        if operation == "any_fuzzy":
            return ("Nothing is known of its cuts but that they are nested.",)
        if number.shape is not None:
            return ("Its cut is where its membership is at least ", phrase(LEVEL), ".")
        if operation == "constrained":
            return self._constrained(number)
        if operation == "sum":
            subtracts = any(self._passed_over(x) and x.operation == "product" for x in number.operands)
            return (
                "A sum rises with each term, so the ends add."
                + (" A term that is subtracted gives its other end." if subtracts else ""),
            )
        if operation == "product":
            return self._product(number)
        if operation in ("min", "max"):
            return (
                f"The {operation}imum rises with each operand, so it is taken of the "
                "lower ends, and of the upper ends.",
            )
        graph = BY_NAME[operation].graph if operation in BY_NAME else operation
        if operation == "power" and number.operands[1].operation == "crisp":
            k = number.operands[1].parameters[0]
            if k == 0:
                return ("Any power with the exponent 0 is 1.",)
            graph = "valley" if k.is_even else "rising" if self.given.holds(n.lt(0, k)) else "power"
        return (_GRAPHS[graph],)

    def _product(self, number: Fuzzy) -> Prose:
        divides = number.operands[-1].operation == "reciprocal"
        lead = (
            "No cut of the divisor above level 0 contains 0, so dividing is multiplying by its "
            "reciprocal, which swaps its ends. "
            if divides
            else ""
        )
        signs = [side_of(x.cuts(self.given), n.ZERO, self.given) for x in number.operands]
        every = "Both factors are" if len(signs) == 2 else "All the factors are"
        if set(signs) == {1}:
            return (
                f"{lead}{every} nonnegative at every level, so the lower end is the product of the "
                "lower ends, and the upper end that of the upper ends.",
            )
        if signs == [-1, -1]:
            return (
                f"{lead}{every} nonpositive at every level, so the lower end is the product of the "
                "upper ends, and the upper end that of the lower ends.",
            )
        if len(signs) == 2 and all(signs):
            return (
                f"{lead}One factor is nonnegative at every level and the other nonpositive, so the "
                "lower end is the product of the ends farthest from 0, and the upper end that of "
                "the ends nearest to it.",
            )
        words = (
            f"{lead}A product is least and greatest at corners of the cuts, "
            "and the signs of the ends say which."
        )
        winners = self._winners(number) if len(signs) == 2 and not divides else ()
        return (
            (words, *winners)
            if winners or all(signs)
            else (words, " A factor may change sign here, so the corner can change with the level.")
        )

    def _winners(self, number: Fuzzy) -> Prose:
        """Which corner gives each end of a product, over each range of levels."""
        operands = [(x, x.cuts(self.given)) for x in number.operands]
        if not all(cuts.numeric for _, cuts in operands):
            return ()
        ends = [
            [
                (
                    tree.call(e, self.name(x), phrase(LEVEL)) if x.operation != "crisp" else self.name(x),
                    getattr(c, e),
                )
                for e in ("lower", "upper")
            ]
            for x, c in operands
        ]
        corners = {a[1] * b[1]: tree.product([a[0], b[0]]) for a in ends[0] for b in ends[1]}
        levels, words = number.cuts(self.given).levels(self.given), list[str | Node]()
        with suppress(Unresolved):
            for side, operator in (("lower", "<="), ("upper", ">=")):
                rows = [
                    (k, n.both(*(n.compare(v, operator, w) for w in corners))) for k, v in enumerate(corners)
                ]
                words.append(f" The {side} end is ")
                pieces = split(n.cases([*rows[:-1], (rows[-1][0], n.TRUE)]), levels)
                for piece in pieces:
                    words.append(list(corners.values())[int(piece.formula)])
                    words += [" for ", _levels(piece)] if len(pieces) > 1 else []
                    words.append("." if piece is pieces[-1] else ", and ")
            return tuple(words)
        return ()

    def _constrained(self, number: Fuzzy) -> Prose:
        body, variables, _ = as_function(number.operands[0])
        taken = {family_and_index(name)[0] for name in self.taken if family_and_index(name)[1]}
        stem = next((letter for letter in "xuvw" if letter not in taken), "xi")
        renamed = {var: sp.Symbol(f"{stem}{k}") for k, var in enumerate(variables, 1)}
        body, variables = substitute(body, renamed), {renamed[var]: x for var, x in variables.items()}
        words: list[str | Node] = ["Each shape is one quantity, so the cut is the range of ", phrase(body)]
        for index, (var, operand) in enumerate(variables.items()):
            cut = tree.call("cut", spelling([operand], self.labels).args[0], phrase(LEVEL))
            joint = ", with " if index == 0 else " and " if index == len(variables) - 1 else ", "
            words += [joint, phrase(var), " in ", cut]
        return (
            *words,
            ". A variable in which it is monotone sits at an end of its cut. For any other, the "
            "ends are compared with the stationary points between them.",
        )

    def membership(self, number: Fuzzy) -> Iterator[Step]:
        name = self.name(number)
        with suppress(ThroughZero):
            cuts = shown_cuts(number, self.given)
            for direction in (1, -1):
                with suppress(Unresolved):
                    yield from list(self._inverted(cuts, direction))
        words = prose(
            "The membership at {} is the highest level whose cut contains {}, and 0 if there is none.",
            phrase(VALUE),
            phrase(VALUE),
        )
        degree = membership_function(number, self.given)
        yield Step(words, (equation(tree.call("membership", name, phrase(VALUE)), degree),))
        with suppress(ThroughZero):
            if (cuts := number.cuts(self.given)).numeric:
                yield Step(
                    ("Some cuts of ", name, ", rounded where they are not exact:"),
                    table=_table(cuts, name, self.given),
                )

    def _inverted(self, cuts: Cuts, direction: int) -> Iterator[Step]:
        side, moves = ("lower", "rises") if direction > 0 else ("upper", "falls")
        end = cuts.lower if direction > 0 else cuts.upper
        if n.contains(end, n.Unspecified | n.MinOver) or (not cuts.numeric and n.contains(end, n.Choice)):
            return
        pieces = split(end, cuts.levels(self.given))
        found = branches(cuts, direction, self.given)
        solved = iter([branch for branch in found if VALUE in n.symbols_of(branch.formula)])
        for piece in pieces:
            opening: Prose = ("For ", _levels(piece), ", the ") if pieces[1:] else ("The ",)
            formula = neat(piece.formula, self.given, LEVEL)
            if LEVEL not in n.symbols_of(formula):
                yield Step(
                    (
                        *opening,
                        f"{side} end stays at ",
                        phrase(formula),
                        ". The membership jumps there, and takes the higher value.",
                    )
                )
            elif (branch := next(solved, None)) is not None and weight(branch.formula) < MAX_WEIGHT:
                words = prose(
                    "{}{} end {} from {} to {}. Set it equal to {} and solve for {}.",
                    opening,
                    side,
                    moves,
                    phrase(branch.outer),
                    phrase(branch.inner),
                    phrase(VALUE),
                    phrase(LEVEL),
                )
                yield Step(
                    (*words, *self._other_root(formula, branch.formula, moves)),
                    (equation(phrase(LEVEL), branch.formula),),
                )
        for level, first, last, *_ in (b for b in found if VALUE not in n.symbols_of(b.formula)):
            yield Step(
                prose(
                    "The {} end jumps from {} to {}. Between them the membership stays at {}.",
                    side,
                    phrase(first),
                    phrase(last),
                    phrase(level),
                )
            )

    def _other_root(self, formula: Expr, root: Expr, moves: str) -> Prose:
        if n.contains(root, n.RootOf):
            return (" No closed form was found for the root, but there is only one in this range of levels.",)
        terms = coefficients(formula, LEVEL)
        if terms is None or len(terms) != 3:
            return ()
        vertex = neat(-terms[1] / (2 * terms[2]), self.given)
        where: Prose = (", ", equation(phrase(LEVEL), vertex)) if weight(vertex) < 16 else ()
        return (
            " The other root of the quadratic lies beyond the parabola's vertex",
            *where,
            f", where the formula no longer {moves} with the level, so it is rejected.",
        )


_GRAPHS = {
    "falling": "The function falls, so it takes each end of a cut to the other end of the new one.",
    "rising": "The function rises, so it takes the ends of a cut to the ends.",
    "tangent": (
        "No cut contains a pole, and between poles the tangent rises, so it "
        "takes the ends of a cut to the ends."
    ),
    "valley": (
        "The function grows with the distance from 0. It is least at the point of the cut nearest to "
        "0, which is 0 itself while the cut contains it, and greatest at the farthest."
    ),
    "wave": (
        "The function reaches 1 or -1 while the cut contains a crest or a trough. "
        "Otherwise its extremes are at the ends of the cut."
    ),
    "reciprocal": (
        "No cut above level 0 contains 0, and on either side of 0 the reciprocal falls, so it swaps the ends."
    ),
    "power": (
        "A power of a positive base is monotone in the base and in the exponent, so "
        "its extremes are at corners of the cuts."
    ),
}


def _levels(piece: Piece) -> Node:
    return phrase(span(LEVEL, piece.start, piece.end, False, True))


def short(value: Expr, digits: int = 6) -> Node:
    """A constant as a decimal of a few digits."""
    if value in n.INFINITE or (text := decimal(value, digits)) is None:
        return phrase(value)
    return tree.number(text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text)


def _table(cuts: Cuts, name: Node, given: Assumptions) -> tuple[tuple[Node, ...], ...]:
    levels = [cuts.height * sp.Rational(k, 4) for k in range(5)]
    lower, upper = zip(*(cuts.at(level, given) for level in levels), strict=True)
    heads = phrase(LEVEL), tree.call("lower", name, phrase(LEVEL)), tree.call("upper", name, phrase(LEVEL))
    return tuple((head, *map(short, row)) for head, row in zip(heads, (levels, lower, upper), strict=True))
