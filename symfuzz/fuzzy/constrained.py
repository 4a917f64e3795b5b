"""Constrained arithmetic: each shape is one quantity, however often it occurs."""

from __future__ import annotations

from collections import Counter

from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.extremes import Box, in_box, least_on
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.enclosures.functions import BY_NAME
from symfuzz.algebra.terms.domains import function_needs, power_needs, steady_where
from symfuzz.errors import Unresolved
from symfuzz.fuzzy.arithmetic import ThroughZero
from symfuzz.fuzzy.cuts import Cuts, common_height, negative
from symfuzz.fuzzy.functions import real_formula
from symfuzz.fuzzy.number import RULES, Fuzzy, Number, combine, rule
from symfuzz.fuzzy.registry import builtin


@builtin("function")
def constrained(given: Assumptions, expr: Number) -> Number:
    """The expression with each shape that was built once taken as one quantity."""
    return combine("constrained", expr)


def _independent(root: Fuzzy) -> set[Fuzzy]:
    """The nodes that standard arithmetic gets right, and whose shapes occur nowhere else."""
    parts = root.parts()
    uses = Counter(operand for node in parts for operand in node.operands)
    alone: set[Fuzzy] = set()
    for node in parts:
        if all(x in alone and (uses[x] == 1 or x.operation == "crisp") for x in node.operands):
            alone.add(node)
    return alone


def _needs(operation: str, args: list[Expr]) -> n.Condition:
    if operation in ("power", "reciprocal", "sqrt"):
        return n.both(*power_needs(args[0], {"reciprocal": -n.ONE, "sqrt": n.HALF}.get(operation, args[-1])))
    function = BY_NAME.get(operation)
    return n.both(*function_needs(function.formula, (args[0],))) if function else n.TRUE


def as_function(root: Fuzzy) -> tuple[Expr, dict[Expr, Fuzzy], list[tuple[Fuzzy, n.Condition]]]:
    """The real formula, the operand that each variable runs over, and what each step needs."""
    alone = _independent(root)
    formulas: dict[Fuzzy, Expr] = {}
    variables: dict[Expr, Fuzzy] = {}
    needs = []
    for node in root.parts(lambda node: node not in alone):
        if node.operation == "crisp":
            formulas[node] = node.parameters[0]
        elif node in alone:
            formulas[node] = n.private(f"x{len(variables) + 1}", "as function")
            variables[formulas[node]] = node
        else:
            args = [formulas[operand] for operand in node.operands]
            formulas[node] = real_formula(node.operation, *args)
            needs.append((node, _needs(node.operation, args)))
    return formulas[root], variables, needs


@rule("constrained")
def _constrained(node: Fuzzy, _: list[Cuts], given: Assumptions) -> Cuts:
    try:
        return _range(node.operands[0], given)
    except ThroughZero as error:
        raise error.final() from None


def _range(root: Fuzzy, given: Assumptions, checked: bool = False) -> Cuts:
    """The cuts of a real formula of the operands. If `checked`, it is known to be defined on them."""
    body, variables, needs = as_function(root)
    if not variables:
        return Cuts(body, body)
    operands = {var: operand.cuts(given) for var, operand in variables.items()}
    height = common_height(list(operands.values()), given)
    bounded = all(cuts.bounded for cuts in operands.values())
    box: Box = {var: (cuts.lower, cuts.upper) for var, cuts in operands.items()}
    outer: Box = {var: cuts.support(given) for var, cuts in operands.items()}
    levels = Cuts(n.ZERO, n.ZERO, height).throughout(given)
    for step, condition in needs:
        if not (given & in_box(outer)).holds(condition):
            if checked or (levels & in_box(box)).holds(condition):
                bounded = False
            else:  # the step's own rule looks at the exact range of its operand, and names the fault
                ranges = [_range(operand, given, checked=True) for operand in step.operands]
                bounded = RULES[step.operation](step, ranges, given).bounded and bounded
    if not (given & in_box(outer)).holds(steady := steady_where(body, *box)):
        if not (levels & in_box(box)).holds(steady):
            raise Unresolved("a power in this formula may jump, as 0^t does at 0", "Keep its base above 0.")
        bounded = False
    ends = (least_on(sign * body, box, outer, levels) for sign in (1, -1))
    return Cuts(next(ends), negative(next(ends)), height, bounded).settled(given)
