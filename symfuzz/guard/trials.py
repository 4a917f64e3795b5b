"""Trying a statement where proofs break: at 0 and ±1, at ties, and at the edges of its conditions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from random import Random

from symfuzz.guard.looks import Look, Outcome, Point, Subject, look, matches
from symfuzz.guard.reals import exact
from symfuzz.language.parser import Reader
from symfuzz.notation.plain import plain
from symfuzz.notation.tree import Node

MOST_POINTS, FEWEST_POINTS, MOST_TURNS = 16, 3, 60
ENOUGH_STEPS, MOST_STEPS = 6_000, 40_000  # for all the points of a statement, past FEWEST_POINTS and before
_DEGENERATE = [Fraction(x) for x in ("0", "0", "1", "-1", "1/2", "2", "-2")]
_NUMBERS = (
    "trap(1, 2, 4, 7)",
    "tri(-3, -1, 2)",
    "polygon([0, 0], [0, 1], [1, 1/10], [10, 0])",
    "tri(2, 5, 6)",
    "tri(0, 0, 0)",
    "interval(-1, 1)",
    "polygon([-9, 0], [-4, 1/2], [-3, 1/2], [-2, 1], [-1, 0])",
    "tri(3, 3, 3)",
    "tri(0, 1, 1)",
)
_FUNCTIONS = {
    "any_effect": ("t^2", "t", "1 - (1 - t)^3", "min(2t, 1)"),
    "any_weight": ("2t", "1", "3t^2", "1/2 + t", "8max(t - 1/2, 0)"),
}


@dataclass
class Disagreement:
    point: Point
    why: str

    def __str__(self) -> str:
        values = (f"{k} = {plain(v, True) if isinstance(v, Node) else v}" for k, v in self.point.items())
        return f"at {', '.join(values)}, {self.why}" if self.point else self.why


@cache
def _instances(kind: str) -> list[Node]:
    return [Reader(text, 0).formula() for text in _FUNCTIONS.get(kind, _NUMBERS)]


def tried(subject: Subject, starts: Sequence[Point]) -> Disagreement | bool:
    """A disagreement, or whether the statement was seen to hold anywhere.

    `starts` are likely to meet the assumptions. The other points differ from one seen before in one value.
    """
    walk, agreed, steps = _Walk(subject, starts), False, 0
    for point in walk.points():
        seen = look(subject, point)
        if seen.outcome is Outcome.FAILS and seen.is_repeated_by(look(subject, point, thorough=True)):
            return Disagreement(point, seen.why)
        walk.learn(point, seen)
        agreed, steps = agreed or seen.outcome is Outcome.AGREES, steps + seen.watch.steps
        enough = len(walk.inside) >= FEWEST_POINTS and steps > ENOUGH_STEPS
        if enough or steps > MOST_STEPS or len(walk.inside) >= MOST_POINTS:
            break
    return agreed


def confirmed(subject: Subject, point: Point, sides: Sequence[Node], undefined: bool) -> Disagreement | bool:
    """Whether a claim fails at a counterexample, with the two values that are given for it."""

    def objection(seen: Look) -> str:
        if seen.outcome is Outcome.OUTSIDE:
            return "the counterexample does not meet the assumptions"
        if seen.outcome is Outcome.AGREES and undefined:
            return "" if seen.watch.sampled else "both sides have a value"
        compared = seen.outcome is Outcome.AGREES or seen.gap is not None
        if compared and sides and not matches(seen.watch.compared, sides):
            return "the two sides have other values than the counterexample gives"
        return ""

    first = look(subject, point)
    if objection(first) and (why := objection(look(subject, point, thorough=True))):
        return Disagreement(point, why)
    return first.outcome is Outcome.FAILS


class _Walk:
    def __init__(self, subject: Subject, starts: Sequence[Point]) -> None:
        self.random = Random(0)
        self.options = {x: _instances(subject.functions.get(x, "")) for x in subject.unspecified.values()}
        self.starts = [self._with_instances(start, k) for k, start in enumerate(starts)]
        self.inside: list[tuple[Point, Look]] = []
        self.edges: list[Point] = []
        self.moved: tuple[Point, Look, str] | None = None  # where the last point came from, and what changed

    def _with_instances(self, start: Point, turn: int) -> Point:
        names = enumerate(self.options.items())
        return {**{name: each[(turn + 3 * k) % len(each)] for k, (name, each) in names}, **start}

    def points(self) -> Iterator[Point]:
        seen = set()
        for point in self._proposed():
            if (key := frozenset(point.items())) not in seen:
                seen.add(key)
                yield point

    def _proposed(self) -> Iterable[Point]:
        yield from self.starts
        for turn in range(MOST_TURNS if any(self.starts) else 0):
            self.moved = None
            if self.edges and turn % 2:
                yield self.edges.pop(self.random.randrange(len(self.edges)))
            elif not self.inside:
                start = self.random.choice(self.starts)
                yield {name: self._other_value(start, name) for name in start}
            else:
                parent, seen = self.inside[self.random.choice([0, -1])]
                name = self.random.choice(list(parent))
                self.moved = parent, seen, name
                yield {**parent, name: self._other_value(parent, name)}

    def _other_value(self, point: Point, name: str) -> Fraction | Node:
        value = point[name]
        if name in self.options:
            twins = [point[other] for other in self.options if self.options[other] is self.options[name]]
            return self.random.choice([*self.options[name], *twins])
        others = [x for x in point.values() if isinstance(x, Fraction) and x != value]
        nearest = sorted(others, key=lambda x: abs(x - value))[:2] if isinstance(value, Fraction) else []
        return self.random.choice([*_DEGENERATE, *nearest, *nearest])

    def learn(self, point: Point, seen: Look) -> None:
        if seen.outcome is not Outcome.OUTSIDE:
            self.inside.append((point, seen))
        if self.moved is None:
            return
        # Two values that were compared meet where the line through their two gaps is 0.
        parent, before, name = self.moved
        old, new = parent[name], point[name]
        if isinstance(old, Fraction) and isinstance(new, Fraction):
            for pairs in zip(before.watch.compared[:40], seen.watch.compared, strict=False):
                if all(value.is_exact for pair in pairs for value in pair):
                    first, second = (left.fine - right.fine for left, right in pairs)
                    if first and second and first != second:
                        share = exact(first / (first - second))
                        if share.is_exact:
                            self.edges.append({**parent, name: old + (new - old) * share.fraction})
