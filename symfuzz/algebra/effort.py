"""How much work a solver may do, and whether it has run out.

Limits on work decide, since they give the same answer on every machine. A limit on time stands
far behind them, for the work that a solver does not count.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable
from contextvars import Context, ContextVar, copy_context
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")
USUAL_TIMEOUT = 60.0
SHARE_OF_TIME = 1 / 6  # of the timeout, for one question


@dataclass
class Allowance:
    """For one statement. A longer timeout allows more work, and a shorter one no less."""

    timeout: float = USUAL_TIMEOUT
    out_of_work: int = 0  # how many questions ended so
    out_of_time: int = 0

    @property
    def scale(self) -> float:
        return max(1.0, self.timeout / USUAL_TIMEOUT)

    @property
    def seconds(self) -> float:
        return USUAL_TIMEOUT * self.scale * SHARE_OF_TIME

    @property
    def stops(self) -> int:
        return self.out_of_work + self.out_of_time

    def notes(self) -> list[str]:
        if self.out_of_time:
            return ["A solver ran out of time. A faster machine, or a longer timeout, may get further."]
        if self.out_of_work:
            return ["A solver reached its limit on work. A longer timeout raises that limit."]
        return []


_CURRENT: ContextVar[Allowance | None] = ContextVar("allowance", default=None)


def allowance() -> Allowance:
    return _CURRENT.get() or Allowance()


def context_allowing(timeout: float) -> Context:
    """A context in which to run the work on one statement."""
    context = copy_context()
    context.run(_CURRENT.set, Allowance(timeout))
    return context


def can_be_interrupted() -> bool:
    """Whether Ctrl-C would raise an exception in this thread."""
    return threading.current_thread() is threading.main_thread() and callable(signal.getsignal(signal.SIGINT))


def in_own_thread(work: Callable[[], T], cancel: Callable[[], object]) -> T:
    """Run a solver so that Ctrl-C is answered at once, and is never raised inside one of its destructors."""
    results: list[T] = []
    faults: list[BaseException] = []
    done = threading.Event()

    def run() -> None:
        try:
            results.append(work())
        except BaseException as fault:
            faults.append(fault)
        finally:
            done.set()

    try:
        threading.Thread(target=run, daemon=True).start()
        while not done.wait(0.1):  # on Windows, a wait without end cannot be interrupted
            pass
    except BaseException:
        cancel()
        done.wait(2)
        raise
    if faults:
        raise faults[0]
    return results[0]
