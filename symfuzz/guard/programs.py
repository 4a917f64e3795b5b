"""Programs, by brute force: a proposed optimum must be feasible, and no other point tried may beat it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, islice, product
from math import comb
from random import Random

from symfuzz.guard.reals import ONE, ZERO, Real, exact, order, solved, total
from symfuzz.guard.relations import Comparison, Truth, all_of, related
from symfuzz.guard.watch import CannotTell, Contradiction, NoValue, searching, watch

Point = tuple[Real, ...]
MAX_BASES, MAX_OPTIMA, FAR = 300, 3, 10**12
TRIED, STEPS = 40, 2500  # the most points that an optimum is held against, and the most work for them
_SPECIAL = [exact(Fraction(x)) for x in ("0", "1", "-1", "1/2", "2", "-2", "-3", "3", "10", "-10", "1000")]
_STEPS = [exact(Fraction(x)) for x in ("1", "-1", "1/100", "-1/100")]


@dataclass
class Model:
    """A crisp program, as functions of a point. `sense` is 1 to maximise and -1 to minimise."""

    sense: int
    names: list[str]
    whole: list[bool]
    objective: Callable[[Point], Real]
    constraints: Callable[[Point], Iterator[Comparison | Truth]]

    def value_at(self, point: Point) -> tuple[Truth, Real]:
        """Whether a point is feasible, and then its objective. A point without a value is not feasible."""
        if any(whole and x.whole is None for whole, x in zip(self.whole, point, strict=True)):
            return Truth.FALSE, ZERO
        try:
            rows = self.constraints(point)
            found = all_of(c if isinstance(c, Truth) else related(c.left, c.operator, c.right) for c in rows)
            value = self.objective(point) if found else ZERO
            if watch().least_level and any(x.is_zero for x in point):
                raise CannotTell  # level 0 of an unbounded number is left out of a program
            return found, value
        except NoValue:
            return Truth.FALSE, ZERO

    def walls(self) -> list[tuple[list[Real], str]]:
        """Each constraint as its coefficients and its bound, and its operator, if all are linear."""
        size = len(self.names)

        def links(point: Point) -> list[Comparison]:
            try:
                rows = list(self.constraints(point))
            except NoValue:
                raise CannotTell from None
            if not all(isinstance(row, Comparison) for row in rows):
                raise CannotTell
            return [row for row in rows if isinstance(row, Comparison)]

        units = [tuple(exact(int(j == k)) for j in range(size)) for k in range(size)]
        found = []
        for start, *steps in zip(*map(links, ((ZERO,) * size, *units)), strict=True):
            slopes = ((c.left - c.right) - (start.left - start.right) for c in steps)
            found.append(([*slopes, start.right - start.left], start.operator))
        # A soft constraint bends only far out. Where a row has no value, it has a wall that is not typed.
        for scale in (1, -1, FAR, -FAR):
            probe = tuple(exact(Fraction(17 + 5 * k, 7) * scale) for k in range(size))
            for (row, _), there in zip(found, links(probe), strict=True):
                if order(_reached(row, probe) - row[-1], there.left - there.right):
                    raise CannotTell
        return found

    def vertices(self) -> list[Point]:
        """The points where walls meet, and which lie in the closure of the feasible set."""
        if len(self.names) > 6 or comb(len(walls := self.walls()), len(self.names)) > MAX_BASES:
            raise CannotTell
        found: list[Point] = []
        for basis in combinations((row for row, _ in walls), len(self.names)):
            watch().step()
            if (point := solved(list(basis))) and not any(_coincide(point, other) for other in found):
                closed = {"<": "<=", ">": ">="}
                if all(related(_reached(row, point), closed.get(op, op), row[-1]) for row, op in walls):
                    found.append(tuple(point))
        strict = [(row, op) for row, op in walls if op in ("<", ">")]
        if found and not all(
            any(related(_reached(row, x), op, row[-1]) for x in found) for row, op in strict
        ):
            raise CannotTell  # the set itself may be empty
        return sorted(found, key=lambda point: [float(f"{x.near:.9g}") for x in point])


def _reached(row: list[Real], point: Point | list[Real]) -> Real:
    return total(c * x for c, x in zip(row, point, strict=False))


def _coincide(a: Point | list[Real], b: Point) -> bool:
    return not any(order(x, y) for x, y in zip(a, b, strict=True))


@dataclass
class Answer:
    """What a program comes to. `bound` is its supremum or infimum, and `optima` are points that attain it."""

    status: str
    bound: Real | None = None
    optima: list[Point] = field(default_factory=list)


def withstood(model: Model, proposed: Answer) -> Answer:
    """The proposed answer with any other optima that were found. It raises if it does not stand."""
    current, optima = watch(), list(proposed.optima)
    current.sampled = True
    hurried = current.searching > 0  # within a search, the program is met at many points
    tried, steps = (4, STEPS) if hurried else (TRIED * 10, STEPS * 10) if current.thorough else (TRIED, STEPS)
    steps += current.steps
    with searching():
        for point in proposed.optima:
            feasible, value = model.value_at(point)
            if feasible is Truth.FALSE:
                model.objective(point)  # if that has no value, the program may have none
                raise Contradiction(f"its optimum {_shown(model, point)} is not feasible")
            if proposed.bound is not None and order(value, proposed.bound):
                raise Contradiction(f"the objective at {_shown(model, point)} is not the optimal value")
        for number, point in enumerate(islice(_candidates(model, optima[:1], hurried), tried)):
            if current.steps > steps and number > 3:
                break
            with suppress(CannotTell):
                if _ties(model, point, proposed) and not any(_coincide(point, x) for x in optima):
                    optima.append(point)
    return Answer(proposed.status, proposed.bound, optima[:MAX_OPTIMA])


def _ties(model: Model, point: Point, proposed: Answer) -> bool:
    """Whether a point is another optimum. It raises if the point is more than that."""
    feasible, value = model.value_at(point)
    if feasible is not Truth.TRUE:
        return False
    if proposed.bound is None:
        raise Contradiction(f"the point {_shown(model, point)} is feasible")
    gain = order(value, proposed.bound)
    if gain is not None and (gain * model.sense > 0 or (gain == 0 and not proposed.optima)):
        raise Contradiction(f"the point {_shown(model, point)} is feasible, and better")
    return gain == 0


def _shown(model: Model, point: Point) -> str:
    return ", ".join(f"{name} = {x}" for name, x in zip(model.names, point, strict=True))


def _candidates(model: Model, starts: list[Point], hurried: bool) -> Iterator[Point]:
    """Vertices, mirror images and neighbours of the optimum, and points made of the numbers typed."""
    size, random = len(model.names), Random(0)
    with suppress(CannotTell, NoValue):
        yield from [] if hurried else model.vertices()
    for start in starts:
        yield tuple(-x for x in start)
        for step, k in islice(product(_STEPS, range(size)), 12):
            yield (*start[:k], start[k] + step, *start[k + 1 :])
    typed = [exact(Fraction(x).limit_denominator(10**6)) for x in sorted(watch().landmarks)[:30]]
    values = [*_SPECIAL[:3], *typed, *(-x for x in typed), *_SPECIAL[3:]]
    yield from ((x,) * size for x in values[: 2 if size > 1 else None])
    while True:
        yield tuple(random.choice(values) for _ in range(size))
        for start in starts:
            reach = random.choice([ONE, _STEPS[2]])
            yield tuple(x + reach * exact(random.randint(-2, 2)) for x in start)
