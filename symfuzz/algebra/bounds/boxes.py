"""Interval branch and bound: the least value on a box, and inequalities over a box."""

from __future__ import annotations

import heapq
from contextlib import suppress
from itertools import count

from flint import arb, ctx
from sympy import Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.enclosure import Box, Encloser, precision
from symfuzz.algebra.enclosures.intervals import INF, Ball, Range, Undefined
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.errors import Unresolved

MAX_BOXES, MAX_HALVINGS = 4000, 80


def _halves(box: Box, variables: list[Symbol]) -> list[Box]:
    var = max(variables, key=lambda v: box[v].width)
    low, high = box[var]
    if box[var].finite:
        middle = box[var].middle
    elif low < 0 < high:
        middle = arb(0)
    else:
        middle = (2 * low + 1 if low.is_finite() else 2 * high - 1).mid()
    return [{**box, var: Range(low, middle)}, {**box, var: Range(middle, high)}]


def least_value(expr: n.MinOver, around: Encloser) -> Range:
    """An enclosure of the minimum, as tight as the precision and the budget of boxes allow."""
    body = expr.args[0]
    ends = {var: (around.value(start), around.value(end)) for var, start, end in expr.ranges}
    variables = list(ends)
    try:
        slopes = {} if n.contains(body, n.Cases) else {v: derivative(body, v) for v in variables}
    except Unresolved:
        slopes = {}
    best = INF

    def examine(box: Box) -> tuple[Ball, Box]:
        """A lower bound on the box, and the face of it that holds the minimum."""
        nonlocal best
        whole = Encloser(box, every_case=True)
        try:
            gradient = {var: whole.value(slope) for var, slope in slopes.items()}
        except Undefined:  # an infinite slope on a face, where the formula itself has a value
            gradient = {}
        face = dict(box)
        for var, slope in gradient.items():
            (low, high), (first, last) = box[var], ends[var]
            if slope.low >= 0:  # a face must reach into the range, whose ends were rounded outward
                face[var] = Range(low, min(max(low, first.high), high))
            elif slope.high <= 0:
                face[var] = Range(max(min(high, last.low), low), high)
        middle = {var: Range(face[var].middle, face[var].middle) for var in variables}
        bound = Encloser(face).value(body).low
        if gradient:  # the mean value form, whose excess shrinks with the square of the width
            with suppress(Undefined):
                form = Encloser({**face, **middle}).value(body)
                for var, slope in gradient.items():
                    form = form.plus(slope.times(face[var].minus(middle[var])))
                bound = max(bound, form.low)
        inside = {  # the middle, or the enclosure of an exact end if it may lie beyond that end
            v: a if middle[v].low < a.high else b if middle[v].low > b.low else middle[v]
            for v, (a, b) in ends.items()
        }
        best = min(best, Encloser({**face, **inside}).value(body).high)
        return bound, face

    start = {**around.box, **{var: Range(a.low, b.high) for var, (a, b) in ends.items()}}
    if not all(start[var].finite for var in variables):
        return Encloser(start).value(body)
    order, tolerance = count(), arb(2) ** (-ctx.prec * 2 // 3)
    bound, face = examine(start)
    heap = [(bound, next(order), face)]
    for _ in range(MAX_BOXES):
        bound, _, box = heap[0]
        if best - bound <= tolerance * (1 + abs(best)) or all(box[v].width == 0 for v in variables):
            break
        heapq.heappop(heap)
        for half in _halves(box, variables):
            lower, face = examine(half)
            heapq.heappush(heap, (max(lower, bound), next(order), face))
    return Range(heap[0][0], best)


def holds_throughout(goal: n.Condition, premise: n.Condition) -> bool:
    """Whether enclosures show the goal wherever the premise holds. False means only "not shown"."""
    variables = n.in_order(n.symbols_of(goal) | n.symbols_of(premise))
    if not 0 < len(variables) <= 4:
        return False
    with precision(64):
        stack: list[tuple[Box, int]] = [(bounding_box(premise, variables), 0)]
        # Each box costs a whole search or quadrature for each implicit value.
        for _ in range(MAX_BOXES // (40 if n.contains(n.both(goal, premise), n.Binder) else 1)):
            box, depth = stack.pop()
            if depth > MAX_HALVINGS * len(variables):  # a point of equality, which no box can settle
                return False
            encloser = Encloser(box)
            if encloser.truth(premise) is not False:
                truth = encloser.truth(goal)
                if truth is False and encloser.truth(premise):
                    return False
                if not truth:
                    stack.extend((half, depth + 1) for half in _halves(box, variables))
            if not stack:
                return True
    return False


def bounding_box(premise: n.Condition, variables: list[Symbol]) -> dict[Symbol, Range]:
    """A box that holds every point of the premise, from its bounds on single variables."""
    box = dict.fromkeys(variables, Range(-INF, INF))
    bounds = [c.args for c in n.conjuncts(premise) if isinstance(c, n.Less | n.AtMost)]
    for _ in variables:
        for left, right in bounds:
            try:
                low, high = Encloser(box).value(left).low, Encloser(box).value(right).high
            except Undefined:
                continue
            if left in box:
                box[left] = Range(box[left].low, min(box[left].high, high))
            if right in box:
                box[right] = Range(max(box[right].low, low), box[right].high)
    return box
