"""The decision procedure: Z3 on the text that `encoding` writes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.encoding import encoded
from symfuzz.errors import Unresolved

# The resource limit makes answers repeat; the time limit catches the work that it does not count.
RESOURCES, MILLISECONDS = 300_000, 1500


@dataclass(frozen=True)
class Answer:
    """`possible` is True or False only if that is certain. `model` may come with None, as a lead."""

    possible: bool | None
    model: dict[Expr, Expr] = field(default_factory=dict)


_PATIENCE: ContextVar[list[int] | None] = ContextVar("patience", default=None)


@contextmanager
def patience(failures: int) -> Iterator[None]:
    """Give up with `Unresolved` once the solver has run out of resources so many times.

    It is for a search that has something to fall back on. After one hard question, more will follow.
    """
    token = _PATIENCE.set([failures])
    try:
        yield
    finally:
        _PATIENCE.reset(token)


def satisfy(
    conditions: Iterable[n.Condition],
    effort: int = 1,
    integers: frozenset[Expr] = frozenset(),
    linear: bool = False,
) -> Answer:
    """Whether some real point meets all the conditions."""
    try:
        encoding = encoded(conditions, integers)
    except Unresolved:
        return Answer(None)
    left = _PATIENCE.get()
    if left is not None and left[0] <= 0:
        raise Unresolved("the solver could not tell the cases apart")
    status, values = _check("\n".join(encoding.lines), effort, linear or bool(encoding.integers))
    if status == "unknown" and left is not None:
        left[0] -= 1
    if status != "sat":
        return Answer(False if status == "unsat" else None)
    model = {e: values.get(name, n.ZERO) for e, name in encoding.variables.items() if e.is_Symbol}
    return Answer(True if encoding.exact else None, model)


@lru_cache(maxsize=20_000)
def _check(script: str, effort: int, simplex: bool) -> tuple[str, dict[str, Expr]]:
    import z3

    # Each strategy stalls on some questions that another settles at once.
    strategies = ["smt"] if simplex else ["qfnra-nlsat"] + ["smt", "qfnra"] * (effort > 1)
    for strategy in strategies:
        context = z3.Context()
        solver = z3.Tactic(strategy, ctx=context).solver()
        solver.set("rlimit", RESOURCES * effort**2)
        solver.set("timeout", MILLISECONDS * effort)
        solver.set("ctrl_c", False)
        try:
            solver.from_string(script)
            status = str(solver.check())
        except z3.Z3Exception:
            continue
        if status == "sat":
            model = solver.model()
            return status, {d.name(): _value(model[d]) for d in model.decls() if d.name()[0] == "v"}
        if status == "unsat":
            return status, {}
    return "unknown", {}


def _value(value: Any) -> Expr:
    import z3

    if z3.is_int_value(value):
        return sp.Integer(value.as_long())
    if z3.is_rational_value(value):
        return sp.Rational(value.numerator_as_long(), value.denominator_as_long())
    from flint import fmpq_poly

    from symfuzz.algebra.algebraic import real_roots

    polynomial = fmpq_poly([int(_value(c)) for c in value.poly()])
    return real_roots(polynomial)[value.index() - 1]
