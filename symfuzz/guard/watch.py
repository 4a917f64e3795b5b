"""How an evaluation can end without a number, and what is noted while it runs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from symfuzz.guard.reals import Real

MAX_LANDMARKS = 40


class NoValue(Exception):  # noqa: N818
    """By the definitions, the formula has no value at this point."""


class CannotTell(Exception):  # noqa: N818
    """The second route has no answer here. That says nothing about the formula."""


class OutOfSteps(Exception):  # noqa: N818
    """The evaluation was given up. Unlike `CannotTell`, no search may step around this."""


class Contradiction(Exception):  # noqa: N818
    """A derived answer fails by the definitions. The message says how."""


@dataclass
class Watch:
    """One evaluation. Work is counted in steps, so that its outcome does not depend on the machine."""

    allowed: int
    thorough: bool = False  # for the second look at a point where something seems wrong
    steps: int = 0
    searching: int = 0  # how many searches, such as integrals, enclose what is being evaluated
    sampled: bool = False  # whether something was taken to exist because it did at some points
    least_level: bool = False  # whether level 0 was asked of a number whose support is unbounded
    trail: list[object] = field(default_factory=list)  # the choices made, by which kinks are found
    compared: list[tuple[Real, Real]] = field(default_factory=list)  # outside any search
    landmarks: set[float] = field(default_factory=set)  # the constants met, and the point's own
    probes: tuple[Real, ...] = ()  # points at which to compare the memberships of two numbers

    def step(self) -> None:
        self.steps += 1
        if self.steps > self.allowed:
            raise OutOfSteps

    def note(self, number: Real) -> None:
        if len(self.landmarks) < MAX_LANDMARKS and abs(number.near) < 1e300:
            self.landmarks.add(abs(number.near))

    def summed_up(self, start: int) -> int:
        """Put one mark for the choices made since `start`, which a cached value can then repeat."""
        mark = hash(tuple(self.trail[start:]))
        self.trail[start:] = [mark]
        return mark


_CURRENT: ContextVar[Watch] = ContextVar("watch")
watch = _CURRENT.get


@contextmanager
def watched(new: Watch) -> Iterator[Watch]:
    token = _CURRENT.set(new)
    try:
        yield new
    finally:
        _CURRENT.reset(token)


@contextmanager
def searching() -> Iterator[None]:
    """The choices made at the many points of a search are no kinks of its result."""
    current = watch()
    outer, current.trail = current.trail, []
    current.searching += 1
    try:
        yield
    finally:
        current.searching -= 1
        current.trail = outer
