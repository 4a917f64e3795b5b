"""The decision procedure: Z3 on the text that `encoding` writes."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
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


_Status = tuple[str, dict[str, Expr]]
_SHARED, _GLANCES = threading.local(), count()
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
    any_model: bool = False,
) -> Answer:
    """Whether some real point meets all the conditions.

    With `any_model`, which point is given may depend on earlier questions, and the answer comes sooner.
    """
    try:
        encoding = encoded(conditions, integers)
    except Unresolved:
        return Answer(None)
    left = _PATIENCE.get()
    if left is not None and left[0] <= 0:
        raise Unresolved("the solver could not tell the cases apart")
    script, simplex = "\n".join(encoding.lines), linear or bool(encoding.integers)
    status, values = _glance(script) if any_model and not simplex else ("unknown", {})
    if status == "unknown":
        status, values = _check(script, effort, simplex)
    if status == "unknown" and left is not None:
        left[0] -= 1
    if status != "sat":
        return Answer(False if status == "unsat" else None)
    model = {e: values.get(name, n.ZERO) for e, name in encoding.variables.items() if e.is_Symbol}
    return Answer(True if encoding.exact else None, model)


@lru_cache(maxsize=20_000)
def _glance(script: str) -> _Status:
    """Most questions take less time than a fresh context does, so these share one, for a while."""
    import z3

    if next(_GLANCES) % 400 == 0 or not hasattr(_SHARED, "context"):
        _SHARED.context = z3.Context()
    return _ask(script, "qfnra-nlsat", _SHARED.context, RESOURCES // 30, MILLISECONDS)


@lru_cache(maxsize=20_000)
def _check(script: str, effort: int, simplex: bool) -> _Status:
    import z3

    # Each strategy stalls on some questions that another settles at once.
    for strategy in ["smt"] if simplex else ["qfnra-nlsat"] + ["smt", "qfnra"] * (effort > 1):
        found = _ask(script, strategy, z3.Context(), RESOURCES * effort**2, MILLISECONDS * effort)
        if found[0] != "unknown":
            break
    return found


def _ask(script: str, strategy: str, context: Any, resources: int, milliseconds: int) -> _Status:
    import z3

    solver = z3.Tactic(strategy, ctx=context).solver()
    solver.set("rlimit", resources, "timeout", milliseconds, "ctrl_c", False)
    try:
        solver.from_string(script)
        status = str(solver.check())
    except z3.Z3Exception:
        return "unknown", {}
    if status != "sat":
        return status, {}
    model = solver.model()
    return status, {d.name(): _value(model[d]) for d in model.decls() if d.name()[0] == "v"}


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
