"""The decision procedure: Z3 on the text that `encoding` writes."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import count
from time import monotonic
from typing import Any

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.deciding.encoding import encoded
from symfuzz.algebra.effort import allowance, can_be_interrupted, in_own_thread
from symfuzz.errors import Unresolved

RESOURCES = 300_000  # in Z3's units of work, for a question of effort 1 at the usual timeout
GLANCE_RESOURCES, GLANCE_SECONDS, GLANCES_PER_CONTEXT = 10_000, 1.5, 400


@dataclass(frozen=True)
class Answer:
    """`possible` is True or False only if that is certain. A point may come with None, as a lead."""

    possible: bool | None
    any_model: dict[Expr, Expr] = field(default_factory=dict)  # may depend on earlier questions
    afresh: Callable[[], Answer] | None = None

    @cached_property
    def model(self) -> dict[Expr, Expr]:
        """A point that does not depend on what was asked before, and so can be shown."""
        return (self.afresh and self.afresh().any_model) or self.any_model


_Status = tuple[str, dict[str, Expr]]
_ANSWERS = ("sat", "unsat")
_UNKNOWN: _Status = ("unknown", {})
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
) -> Answer:
    """Whether some real point meets all the conditions. An effort of 0 allows only a glance."""
    try:
        encoding = encoded(conditions, integers)
    except Unresolved:
        return Answer(None)
    left = _PATIENCE.get()
    if left is not None and left[0] <= 0:
        raise Unresolved("the solver could not tell the cases apart")
    script, simplex = "\n".join(encoding.lines), linear or bool(encoding.integers)

    def answer(status: str, values: dict[str, Expr]) -> Answer:
        if status != "sat":
            return Answer(False if status == "unsat" else None)
        model = {e: values.get(name, n.ZERO) for e, name in encoding.variables.items() if e.is_Symbol}
        return Answer(True if encoding.exact else None, model)

    def afresh() -> Answer:
        allowed, found = allowance(), _UNKNOWN
        try:
            found = _check(script, max(effort, 1), simplex, allowed.scale, allowed.seconds)
            allowed.out_of_work += found[0] == "out of work"
        except TimeoutError:
            allowed.out_of_time += 1
        if found[0] not in _ANSWERS and left is not None:
            left[0] -= 1
        return answer(*found)

    glanced = _UNKNOWN if simplex else _glance(script)
    if glanced[0] not in _ANSWERS:
        return afresh() if effort else Answer(None)
    return replace(answer(*glanced), afresh=afresh) if glanced[0] == "sat" else answer(*glanced)


@lru_cache(maxsize=20_000)
def _glance(script: str) -> _Status:
    """Most questions take less time than a fresh context does, so these share one, for a while."""
    if next(_GLANCES) % GLANCES_PER_CONTEXT == 0 or not hasattr(_SHARED, "session"):
        _SHARED.session = _Session(getattr(_SHARED, "session", None))
    return _SHARED.session.ask(script, "qfnra-nlsat", GLANCE_RESOURCES, GLANCE_SECONDS)


@lru_cache(maxsize=20_000)
def _check(script: str, effort: int, simplex: bool, scale: float, seconds: float) -> _Status:
    """Running out of time says nothing about the question, so it raises, and is not remembered."""
    # Each strategy stalls on some questions that another settles at once.
    strategies = ["smt"] if simplex else ["qfnra-nlsat", "smt", "qfnra"] if effort > 1 else ["qfnra-nlsat"]
    for strategy in strategies:
        found = _Session().ask(script, strategy, int(RESOURCES * scale) * effort**2, seconds, last=True)
        if found[0] == "out of time":
            raise TimeoutError
        if found[0] in _ANSWERS:
            break
    return found


class _Session:
    """A context of Z3. Its objects are made and freed inside `ask`, where Ctrl-C cannot be lost."""

    def __init__(self, replaces: _Session | None = None) -> None:
        self.context: Any = None
        self.replaces = replaces

    def ask(self, script: str, strategy: str, resources: int, seconds: float, last: bool = False) -> _Status:
        def work() -> _Status:
            import z3

            if self.replaces is not None:
                self.replaces.context, self.replaces = None, None
            self.context = self.context or z3.Context()
            found = _ask(script, strategy, self.context, resources, seconds)
            if last:
                self.context = None
            return found

        return in_own_thread(work, self._cancel) if can_be_interrupted() else work()

    def _cancel(self) -> None:
        context, self.context = self.context, None
        if context is not None:
            context.interrupt()


def _ask(script: str, strategy: str, context: Any, resources: int, seconds: float) -> _Status:
    import z3

    solver, start = z3.Tactic(strategy, ctx=context).solver(), monotonic()
    solver.set("rlimit", min(resources, 2**32 - 1), "timeout", int(1000 * seconds), "ctrl_c", False)
    try:
        solver.from_string(script)
        status = str(solver.check())
    except z3.Z3Exception:
        return "unknown", {}
    if status == "unknown" and monotonic() - start >= seconds:
        return "out of time", {}
    if status == "unknown" and re.search("cancel|resource", solver.reason_unknown()):
        return "out of work", {}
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

    from symfuzz.algebra.deciding.algebraic import real_roots

    polynomial = fmpq_poly([int(_value(c)) for c in value.poly()])
    return real_roots(polynomial)[value.index() - 1]
