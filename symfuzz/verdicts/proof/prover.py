"""Proving a statement about real numbers: split it into cases, and settle each by one exact method."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.minima import by_minima
from symfuzz.algebra.analysis.pieces import innermost_choice, outcomes
from symfuzz.algebra.analysis.resolve import resolve, size
from symfuzz.algebra.analysis.signs import is_nonnegative, is_transcendental
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.bounds.boxes import holds_throughout
from symfuzz.algebra.deciding.constants import truth
from symfuzz.algebra.deciding.identity import Identity, vanishes
from symfuzz.algebra.floats.sampling import Point, eliminate
from symfuzz.algebra.terms.polys import generators, linear
from symfuzz.algebra.terms.substitution import substitute, transform
from symfuzz.verdicts.proof.integrals import by_integrands, by_supports, by_vanishing
from symfuzz.verdicts.proof.powers import by_powers
from symfuzz.verdicts.proof.rules import Rule
from symfuzz.verdicts.proof.squares import by_discriminant, by_roots, is_sum_of_squares

MAX_CASES = 1500
ARITHMETIC, IDENTITY = "exact arithmetic", "polynomial identity"
SLOPES, SQUARES = "the sign of a derivative", "completing squares"
DECISION, ENCLOSURE = "decision procedure", "rigorous enclosure"
RULES: tuple[Rule, ...] = (
    by_roots,
    by_discriminant,
    by_supports,
    by_integrands,
    by_vanishing,
    by_minima,
    by_powers,
)


@dataclass(frozen=True)
class Lemma:
    """One settled case. A `goal` of FALSE says that the case cannot occur."""

    method: str
    given: Assumptions
    goal: n.Condition
    identity: Identity | None = None


@dataclass(frozen=True)
class OpenCase:
    """A case that was not settled. `lead` is a point at which the solver suspects it to fail."""

    given: Assumptions
    goal: n.Condition
    lead: Point = field(default_factory=dict)


@dataclass
class Prover:
    lemmas: list[Lemma] = field(default_factory=list)
    cases: int = 0
    effort: int = 3

    def proves(self, goal: n.Condition, given: Assumptions, effort: int = 1) -> bool:
        """An attempt on the side, which leaves no lemmas behind if it fails."""
        attempt = Prover(cases=max(self.cases, MAX_CASES - 200), effort=effort)
        if next(attempt.open_cases(goal, given), None) is not None:
            return False
        self.lemmas += attempt.lemmas
        return True

    def open_cases(self, goal: n.Condition, given: Assumptions) -> Iterator[OpenCase]:
        """The cases that stay open. The goal is proved if there are none."""
        if isinstance(goal, n.Both):
            for part in goal.args:
                yield from self.open_cases(part, given)
            return
        self.cases += 1
        if any(p.is_Pow and p.base.is_Pow for p in n.subterms(goal)):
            goal = transform(goal, lambda part: _one_power(part, given))
        if goal == n.TRUE:
            return
        if self.cases > MAX_CASES:
            yield OpenCase(given, goal)
        elif not self.at_once(goal, given):
            choice = innermost_choice(goal)
            yield from self._plain(goal, given) if choice is None else self._split(goal, choice, given)

    def _settled(
        self, method: str, goal: n.Condition, given: Assumptions, why: Identity | None = None
    ) -> bool:
        self.lemmas.append(Lemma(method, given, goal, why))
        return True

    def at_once(self, goal: n.Condition, given: Assumptions) -> bool:
        if n.is_constant(goal) and not n.contains(goal, n.Found):
            exact = isinstance(goal, n.Same) or all(
                p.is_Rational for p in n.subterms(goal) if isinstance(p, Expr)
            )
            return bool(truth(goal)) and self._settled(ARITHMETIC if exact else ENCLOSURE, goal, given)
        if isinstance(goal, n.Same | n.AtMost) and not n.contains(goal, n.Cases):
            if (identity := vanishes(goal.difference, given.signs)) is not None:
                return self._settled(IDENTITY, goal, given, identity)
        return False

    def _split(self, goal: n.Condition, choice: n.Choice, given: Assumptions) -> Iterator[OpenCase]:
        # The solver is quick on choices among polynomials, and slow once roots are in them.
        roots = any(p.is_Pow and not p.exp.is_Integer and not n.is_constant(p) for p in n.subterms(goal))
        if (
            not roots
            and size(goal) < 400
            and (not isinstance(choice, n.Cases) or not isinstance(goal, n.Same))
        ):
            answer = given.satisfy(n.negate(goal))
            if answer.possible is False:
                self._settled(DECISION, goal, given)
                return
            if answer.possible:
                yield OpenCase(given, goal, answer.model)
                return
        for value, where in outcomes(choice, goal, given):
            if given.possible(where) is False:
                self._settled(DECISION, n.FALSE, given & where)
            else:
                yield from self.open_cases(substitute(goal, {choice: value}), given & where)

    def _plain(self, goal: n.Condition, given: Assumptions) -> Iterator[OpenCase]:
        if isinstance(goal, n.Same) and (self._by_definition(goal, given) or self._by_arguments(goal, given)):
            return
        # Where two branches meet, putting the point in leaves far less for a solver to do.
        meeting = any(
            isinstance(c, n.AtMost) and n.AtMost(*c.args[::-1]) in given.conditions for c in given.conditions
        )
        if meeting and isinstance(goal, n.Same) and self._with_equations(goal, given):
            return
        answer = given.satisfy(n.negate(goal))
        if answer.possible is False:
            self._settled(DECISION, goal, given)
            return
        if answer.possible is None:
            ways = self._with_equations, self._by_squares, self._by_rules, self._by_levels, self._by_slopes
            if any(way(goal, given) for way in ways):
                return
            premise = n.both(*given.about(goal))
            if _can_enclose(goal) and holds_throughout(goal, premise):
                self._settled(ENCLOSURE, goal, given)
                return
            if not answer.model and self.effort > 1:
                answer = given.satisfy(n.negate(goal), self.effort)
                if answer.possible is False:
                    self._settled(DECISION, goal, given)
                    return
        yield OpenCase(given, goal, answer.model)

    def _with_equations(self, goal: n.Condition, given: Assumptions) -> bool:
        """Put in the equations that the case implies, as it does at the boundary of two branches."""
        conditions = given.about(goal)
        tight = [
            n.Same(*c.args)
            for c in conditions
            if isinstance(c, n.AtMost) and given.holds(n.le(*c.args[::-1]))
        ]
        rest, solved = eliminate([*conditions, *tight])
        if n.symbols_of(goal).isdisjoint(solved):
            return False
        narrowed = Assumptions(rest)
        reduced = resolve(substitute(goal, solved), narrowed)
        if any(map(n.undefined, (reduced, *solved.values()))) or not self.proves(
            reduced, narrowed, self.effort
        ):
            return False
        return not tight or self._settled(DECISION, n.both(*tight), given)

    def _by_rules(self, goal: n.Condition, given: Assumptions) -> bool:
        for rule in RULES:
            attempt = Prover(cases=self.cases)
            if rule(goal, given, attempt.proves):
                self.lemmas += attempt.lemmas
                return True
        return False

    def _by_squares(self, goal: n.Condition, given: Assumptions) -> bool:
        shown = isinstance(goal, n.AtMost) and is_sum_of_squares(-goal.difference, given)
        return shown and self._settled(SQUARES, goal, given)

    def _by_slopes(self, goal: n.Condition, given: Assumptions) -> bool:
        if not isinstance(goal, n.Less | n.AtMost | n.Same) or n.contains(goal, n.Inert) or self.effort < 2:
            return False
        gaps = [-goal.difference, *([goal.difference] if isinstance(goal, n.Same) else [])]
        shown = is_transcendental(gaps[0]) and all(
            is_nonnegative(gap, given, strictly=isinstance(goal, n.Less)) for gap in gaps
        )
        return shown and self._settled(SLOPES, goal, given)

    def _by_levels(self, goal: n.Condition, given: Assumptions) -> bool:
        """A last level is at least another if it counts each point that the other does."""
        if not isinstance(goal, n.Same | n.AtMost):
            return False
        ranges = {side.args[2:] for side in goal.args if isinstance(side, n.LastLevel)}
        t = n.unused("t", goal, given.condition)
        if len(ranges) != 1:
            return False
        ((start, end),) = ranges

        def counts(side: Expr) -> n.Condition:
            if isinstance(side, n.LastLevel):
                return n.le(substitute(side.args[0], {side.args[1]: t}), 0)
            return n.le(t, side)

        inside = given & n.both(n.lt(start, t), n.lt(t, end))
        return all(
            self._decided(n.both(n.le(start, end), n.le(low, end), n.le(start, high)), given)
            and self._decided(counts(high), inside & counts(low))
            for low, high in ([goal.args, goal.args[::-1]] if isinstance(goal, n.Same) else [goal.args])
        )

    def _decided(self, goal: n.Condition, given: Assumptions) -> bool:
        return given.holds(goal) and self._settled(DECISION, goal, given)

    def _by_arguments(self, goal: n.Same, given: Assumptions) -> bool:
        """A function has equal values at equal arguments."""
        left, right = goal.args
        if left.func != right.func or not isinstance(left, sp.Function | sp.Pow):
            return False
        return self.proves(n.both(*map(n.eq, left.args, right.args)), given)

    def _by_definition(self, goal: n.Same, given: Assumptions) -> bool:
        """An implicit level equals a formula if the formula meets the level's definition."""
        for root in generators(goal.difference):
            line = linear(goal.difference, root) if isinstance(root, n.RootOf | n.LastLevel) else None
            if line is None or not given.holds(n.ne(line[1], 0)):
                continue
            guess, (body, var, start, end) = -line[0] / line[1], root.args
            inside = n.both(n.le(start, guess), n.le(guess, end))
            if isinstance(root, n.RootOf):
                if self.proves(n.both(inside, n.eq(substitute(body, {var: guess}), 0)), given):
                    return True
                continue
            t = n.unused("t", goal, given.condition)
            there = substitute(body, {var: t})
            before, after = n.both(n.lt(start, t), n.lt(t, guess)), n.both(n.lt(guess, t), n.lt(t, end))
            parts = (inside, n.TRUE), (n.le(there, 0), before), (n.lt(0, there), after)
            if all(self.proves(part, given & where) for part, where in parts):
                return True
        return False


def _one_power(part: sp.Basic, given: Assumptions) -> sp.Basic:
    """(u^a)^b as u^(ab), where u is not negative."""
    nested = part.is_Pow and part.base.is_Pow and given.holds(n.le(0, part.base.base))
    return part.base.base ** (part.base.exp * part.exp) if nested else part


def _can_enclose(goal: n.Condition) -> bool:
    """Enclosures show no equation, know nothing of unspecified functions, and take 0*oo for 0."""
    return not (
        isinstance(goal, n.Same)
        or n.contains(goal, n.Unspecified | n.Member | n.Series | n.Folded)
        or goal.has(*n.INFINITE)
    )


def method_of(lemmas: list[Lemma]) -> str:
    """The methods that a proof used, in words."""
    cases = [lemma for lemma in lemmas if lemma.goal != n.FALSE] or lemmas
    used = [
        m
        for m in (SLOPES, SQUARES, IDENTITY, DECISION, ENCLOSURE, ARITHMETIC)
        if any(c.method == m for c in cases)
    ]
    return " and ".join(used[:2]) or "exact algebra"
