"""The steps of a `derive` statement: those of the numbers in it, and of the questions that it asks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from inspect import getdoc
from typing import Any

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.forms.neatness import neat, weight
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.cuts import LEVEL
from symfuzz.fuzzy.equilibrium import balance
from symfuzz.fuzzy.indices import is_crisp, layer_means, over_levels
from symfuzz.fuzzy.number import Comparison, Fuzzy, FuzzySet, IntervalValued, Operand, numbers_in
from symfuzz.fuzzy.registry import BUILTINS, Formula
from symfuzz.fuzzy.spelling import spelling
from symfuzz.fuzzy.steps import ALPHA, Narrator, equation
from symfuzz.language.reading import Question, Reading
from symfuzz.language.worksheet import Statement
from symfuzz.notation import tree
from symfuzz.notation.steps import Step, Steps, prose
from symfuzz.notation.tree import Node
from symfuzz.programs.solution import Solution

MAX_QUESTIONS = 3
_MOMENTS = {
    **dict.fromkeys(("expected_interval", "signed_distance", "liou_wang", "width"), (0,)),
    **dict.fromkeys(("possibilistic_mean", "graded_mean", "ambiguity"), (1,)),
    **dict.fromkeys(("centroid_y", "nearest_trapezoid"), (0, 1)),
}

# Where a function's own description speaks of its arguments, or of cases other than the one at hand.
_REASONS = {
    "signed_distance": "Yao and Wu's signed distance from 0 is the mean of the two ends over the levels.",
    "centroid": "The centroid is the centre of the area under the membership.",
    "equilibrium": "Jin's equilibrium value is the centre of that area.",
    "nearest_trapezoid": "The corners of the nearest trapezoid follow from these integrals.",
    "possibility": "The possibility of the comparison, in Dubois and Prade's sense, follows from the cuts.",
    "necessity": "The necessity of the comparison, in Dubois and Prade's sense, follows from the cuts.",
}


def steps_for(statement: Statement, value: Any, reading: Reading) -> Steps:
    if isinstance(value, Solution):
        return Steps(_program(statement, value))
    asked = [q for q in reading.questions if q.span is not None and any(numbers_in(list(q.args)))]
    given = reading.given & n.both(*(o.statement for o in reading.obligations))
    narrator, steps = Narrator(given, reading.labels), list[Step]()
    for question in asked if len(asked) <= MAX_QUESTIONS else ():
        with suppress(SymfuzzError):
            steps += _question(question, narrator)
    if isinstance(value, Operand) and not any(value is q.answer for q in asked):
        steps += narrator.cuts(value)
        for number in numbers_in(value):
            steps += narrator.membership(number)
    return Steps(steps)


def _integral(body: Node, start: Expr, end: Expr) -> Node:
    return tree.call("integral", body, ALPHA, phrase(start), phrase(end))


def _argument(value: Any, narrator: Narrator) -> Node:
    if isinstance(value, Comparison):
        return tree.relation(
            _argument(value.left, narrator), value.operator, _argument(value.right, narrator)
        )
    if isinstance(value, Formula):
        return tree.name("T")
    return narrator.name(value) if isinstance(value, Operand) else phrase(value)


def _question(question: Question, narrator: Narrator) -> Iterator[Step]:
    number, given, answer = question.args[0], question.given, question.answer
    if isinstance(number, FuzzySet) or (question.name == "centroid" and isinstance(number, IntervalValued)):
        for part in numbers_in(number):
            yield from narrator.cuts(part)
        return
    if isinstance(answer, Solution):  # its ranking is a question of its own
        return
    for arg in question.args:
        yield from narrator.cuts(arg)
    if question.name == "membership":
        yield from narrator.membership(number)
        return
    if question.name in ("lower", "upper", "cut") and question.args[1].is_Symbol:
        return
    if isinstance(number, IntervalValued):
        yield from _layers(number, narrator)
    elif question.name in _MOMENTS:
        cuts, name, formulas = number.cuts(given), narrator.name(number), []
        for k in _MOMENTS[question.name]:
            for end in ("lower", "upper"):
                total = neat(over_levels(LEVEL**k * getattr(cuts, end), n.ZERO, cuts.height, given), given)
                body = tree.product([ALPHA] * k + [tree.call(end, name, ALPHA)])
                if weight(total) < 400:
                    formulas.append(equation(_integral(body, n.ZERO, cuts.height), total))
        pieces = ", piece by piece" if n.contains(cuts.lower + cuts.upper, n.Choice) else ""
        weighted = {(1,): ", weighted by the level,", (0, 1): ", alone and weighted by the level,"}
        words = f"Integrate each end{weighted.get(_MOMENTS[question.name], '')} over the levels{pieces}."
        yield Step((words,), tuple(formulas))
    elif question.name in ("centroid", "equilibrium"):
        yield from _balance(question, narrator)
    reason = (getdoc(BUILTINS[question.name].function) or "").split("\n\n")[0]
    reason = _REASONS.get(question.name, reason)
    if isinstance(number, IntervalValued) and question.name == "signed_distance":
        reason = "That gives Su's signed distance from 0."
    call = tree.call(question.name, *(_argument(arg, narrator) for arg in question.args))
    yield Step((" ".join(reason.split()),), (equation(call, spelling(answer, {})),))


def _layers(number: IntervalValued, narrator: Narrator) -> Iterator[Step]:
    given = narrator.given
    low, high = (layer.cuts(given).height for layer in (number.inner, number.outer))
    four, two = layer_means(number, given)
    ends = [
        tree.call(end, narrator.name(x), ALPHA)
        for x in (number.inner, number.outer)
        for end in ("lower", "upper")
    ]

    def mean(parts: list[Node], start: Expr, end: Expr) -> Node:
        share = Node(
            "quotient", "", (tree.number(1), phrase(sp.Mul(len(parts), end - start, evaluate=start == 0)))
        )
        return tree.product([share, _integral(Node("sum", "+" * len(parts), tuple(parts)), start, end)])

    words = "Below the inner height there are four ends. Average their mean over those levels (Su's eq. 13)."
    yield Step((words,), (equation(mean(ends, n.ZERO, low), four),))
    if given.possible(n.lt(low, high)) is not False:
        words = "Above it only the outer two remain. Average their mean over those levels (Su's eq. 14)."
        yield Step((words,), (equation(mean(ends[2:], low, high), two),))
        yield Step(
            prose(
                "Su adds the two averages, so a crisp {} scores {} here. Where the heights are "
                "equal there is only the first, and it scores {}.",
                tree.name("b"),
                phrase(2 * sp.Symbol("b")),
                tree.name("b"),
            )
        )


def _balance(question: Question, narrator: Narrator) -> Iterator[Step]:
    number: Fuzzy = question.args[0]
    effect = question.args[1] if question.args[1:] else Formula(LEVEL, LEVEL)
    cuts, name = number.cuts(question.given), narrator.name(number)
    if question.given.holds(crisp := is_crisp(cuts, question.given)):
        return
    given = question.given & n.negate(crisp)
    moment, mass = (neat(part, given) for part in balance(number, effect, given))
    x = tree.name("x")
    degree = tree.call("membership", name, x)
    degree = tree.call("T", degree) if question.args[1:] else degree
    whole = x, phrase(-sp.oo), phrase(sp.oo)
    formulas = [
        equation(tree.call("integral", body, *whole), value)
        for body, value in ((degree, mass), (tree.product([x, degree]), moment))
    ]
    named = (
        ("With ", equation(tree.call("T", tree.name("t")), effect(sp.Symbol("t"))), ", the")
        if question.args[1:] and not isinstance(effect.expr, n.Effect)
        else ("The",)
    )
    words = (
        " area is a stack of cuts, so both integrals are taken over the "
        "level, with no need to invert the ends."
    )
    yield Step((*named, words), (tuple(formulas) if weight(moment) < 600 else ()))


def _model(statement: Statement, solution: Solution) -> list[Node]:
    """The objective and the constraints as they were typed or, failing that, as they were built."""
    call, holder = statement.spelled_out(statement.node)
    typed = [holder.spelled_out(arg)[0] for arg in call.args if arg.kind != "keyword"]
    if call.text in ("maximize", "minimize") and typed and all(arg.kind == "list" for arg in typed[1:]):
        return [typed[0], *(row for rows in typed[1:] for row in rows.args)]
    objective, constraints = solution.model
    rows = (c for c in constraints if isinstance(c, Comparison))
    return [
        spelling(objective, {}),
        *(tree.relation(spelling(c.left, {}), c.operator, spelling(c.right, {})) for c in rows),
    ]


def _program(statement: Statement, solution: Solution) -> Iterator[Step]:
    model = _model(statement, solution)
    ranked = any(numbers_in(list(solution.model)))
    softened = any(part.text in ("soft", "smooth") for node in model for part in node.walk())
    if (ranked or softened) and len(model) + len(solution.problem.variables) <= 30:
        yield Step(
            (f"The fuzzy model is to {'maximise' if solution.sense > 0 else 'minimise'}",), (model[0],)
        )
        if model[1:]:
            yield Step(("Its constraints are" if model[2:] else "Its constraint is",), tuple(model[1:]))
        words = (
            "Each fuzzy side is ranked as a whole, with the signs that the constraints give the variables."
        )
        yield Step((words if ranked else "Each fuzzy inequality becomes the degree to which it is met.",))
    for outcome, _ in solution.outcomes[:1]:
        if outcome.curvature:
            minors = (
                tree.relation(phrase(neat(m, solution.given)), ">", tree.number(0)) for m in outcome.curvature
            )
            hessian = "minus the Hessian" if solution.sense > 0 else "the Hessian"
            yield Step(
                (
                    "At the optimum of the crisp program the gradient is 0, and the second-order "
                    f"condition holds: the leading minors of {hessian} are positive.",
                ),
                tuple(minors),
            )
