"""The steps of a `derive` statement: those of the numbers in it, and of the questions that it asks."""

from __future__ import annotations

from collections.abc import Iterator
from inspect import getdoc
from typing import Any

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import optional
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.phrasing import calling, phrase
from symfuzz.algebra.terms.substitution import transform
from symfuzz.fuzzy.cuts import LEVEL
from symfuzz.fuzzy.number import Comparison, Fuzzy, Operand, numbers_in
from symfuzz.fuzzy.parameters import running_names
from symfuzz.fuzzy.registry import BUILTINS, Formula
from symfuzz.fuzzy.spelling import spelling
from symfuzz.fuzzy.steps import Narrator, equation
from symfuzz.fuzzy.values import syntax
from symfuzz.language.reading import Question, Reading
from symfuzz.language.worksheet import Statement
from symfuzz.notation import tree
from symfuzz.notation.steps import Step, Steps
from symfuzz.notation.tree import Node
from symfuzz.programs.solution import Solution

MAX_QUESTIONS = 3


def steps_for(statement: Statement, value: Any, reading: Reading) -> Steps:
    if isinstance(value, Solution):
        return Steps(_program(statement, value))
    asked = [q for q in reading.questions if q.span is not None and any(numbers_in(list(q.args)))]
    asked = [q for q in asked if not any(map(_varies, numbers_in(list(q.args))))]
    given = reading.given & n.both(*(o.statement for o in reading.obligations))
    narrator, steps = Narrator(given, reading.labels, reading.names_in_use(statement)), list[Step]()
    with calling(running_names(list(numbers_in([value, *(list(q.args) for q in asked)])))):
        for question in asked if len(asked) <= MAX_QUESTIONS else ():
            with optional():
                steps += _question(question, narrator)
        if isinstance(value, Operand) and not any(value is q.answer for q in asked):
            steps += narrator.cuts(value)
            for number in numbers_in(value):
                steps += narrator.membership(number)
    return Steps(steps)


def _varies(number: Fuzzy) -> bool:
    """With a bound variable that is no index. An answer about it holds only within that one's range."""
    shapes = (part.shape for part in number.parts() if part.shape is not None)
    formulas = (end for cuts in shapes for end in (cuts.lower, cuts.upper))
    bare = (transform(x, lambda part: n.ONE if isinstance(part, n.Member) else part) for x in formulas)
    return any(x.is_Dummy and x != LEVEL for formula in bare for x in n.symbols_of(formula))


def _argument(value: Any, narrator: Narrator) -> Node:
    if isinstance(value, Formula):
        return tree.name(narrator.effect(value))
    return (
        narrator.name(value)
        if isinstance(value, Operand)
        else syntax(value, lambda x: _argument(x, narrator)) or phrase(value)
    )


def _question(question: Question, narrator: Narrator) -> Iterator[Step]:
    number, given, answer = question.args[0], question.given, question.answer
    if isinstance(answer, Solution):  # its ranking is a question of its own
        return
    for arg in question.args:
        yield from narrator.cuts(arg)
    if question.name == "membership" and isinstance(number, Fuzzy):
        yield from narrator.membership(number)
        return
    if question.name in ("lower", "upper", "cut") and question.args[1].is_Symbol:
        return
    builtin = BUILTINS[question.name].suited_to(question.args)
    if question.guard != n.TRUE:  # the steps and the answer hold only in its own case
        return
    if builtin.steps is not None:
        yield from builtin.steps(narrator, given, *question.args)
    reason = builtin.reason or (getdoc(builtin.function) or "").split("\n\n")[0]
    chosen = ((key, value) for key, value in question.keywords.items() if isinstance(value, str))
    options = (Node("keyword", key, (Node("string", value),)) for key, value in chosen)
    call = tree.call(question.name, *(_argument(arg, narrator) for arg in question.args), *options)
    yield Step((" ".join(reason.split()),), (equation(call, spelling(answer, {})),))


def _model(statement: Statement, solution: Solution) -> list[Node]:
    """The objective and the constraints as they were typed or, failing that, as they were built."""
    call, holder = statement.spelled_out(statement.node)
    typed = [holder.spelled_out(arg)[0] for arg in call.args if arg.kind != "keyword"]
    typed += [
        holder.spelled_out(arg.args[0])[0] for arg in call.args if arg.text == "constraints" and arg.args
    ]
    if (
        call.text in ("maximize", "minimize")
        and typed
        and typed[0].kind != "list"
        and all(arg.kind == "list" for arg in typed[1:])
    ):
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
    for outcome, where in solution.outcomes[:1]:
        if outcome.curvature:
            objective, variables = solution.objective, solution.problem.variables
            yield Step(("The crisp objective is",), (phrase(objective),))
            if solution.outcomes[1:]:
                yield Step(("What follows is for the case",), (phrase(where),))
            slopes = (neat(derivative(objective, var), solution.given) for var in variables)
            yield Step(
                ("The first-order condition is that its gradient is 0.",),
                tuple(equation(phrase(slope), tree.number(0)) for slope in slopes),
            )
            minors = (
                tree.relation(phrase(neat(m, solution.given)), ">", tree.number(0)) for m in outcome.curvature
            )
            hessian = "minus the Hessian" if solution.sense > 0 else "the Hessian"
            yield Step(
                (f"The second-order condition holds: the leading minors of {hessian} are positive.",),
                tuple(minors),
            )
