"""One claim as it was read: a quick search for a counterexample, then a proof, then a harder search."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, islice, product

from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.quantifiers import has_open_choice
from symfuzz.algebra.assumptions import NOTHING, optional
from symfuzz.algebra.deciding.constants import truth
from symfuzz.algebra.deciding.solver import satisfy
from symfuzz.algebra.effort import allowance
from symfuzz.algebra.floats.sampling import Point, meets
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import SymfuzzError, Unresolved
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.fuzzy.shapes import unspecified_number
from symfuzz.language.reading import FAULTS, UNCOMPUTED, Obligation
from symfuzz.notation.names import family_and_index
from symfuzz.verdicts.claims import (
    Claim,
    Goal,
    NoValue,
    same_cuts,
)
from symfuzz.verdicts.judging.evidence import POINTS, trials
from symfuzz.verdicts.judging.judgement import Judgement
from symfuzz.verdicts.judging.provisos import sort_out
from symfuzz.verdicts.proof.prover import Lemma, OpenCase, Prover, method_of
from symfuzz.verdicts.search import climbing, polygons, slivers, touching, witness
from symfuzz.verdicts.search.instances import Instance, fitted, instances, is_bent, put_in
from symfuzz.verdicts.search.witness import Witness

MAX_OPEN, MAX_SEARCHED = 24, 6
FEW_INSTANCES, MANY_INSTANCES = 10, 60


def refuted(claim: Claim, found: Witness, provided: list[n.Condition]) -> Judgement:
    method = "counterexample, confirmed exactly" if found.point or found.z is not None else "exact comparison"
    if any(n.contains(side, n.Found) for side in found.sides if isinstance(side, Expr)):
        method = "exact bounds on the optimum"
    return Judgement("refuted", method, claim, provided, found)


class Trial:
    def __init__(self, claim: Claim, effort: int, inherited: n.Condition = n.TRUE) -> None:
        """An instance of a general claim inherits the provisos of that claim."""
        self.claim, self.prover = claim, Prover(effort=effort)
        self.provided, owed, self.doubtful, self.unweighed = sort_out(
            claim.reading.obligations, claim.reading.given & inherited
        )
        self.given = claim.reading.given & n.both(inherited, *self.provided)
        self.owed = [obligation for obligation in owed if not self._evident(obligation)]
        self.defined = self.given & n.both(*(obligation.statement for obligation in self.owed))
        self.bent_read: list[bool] = []  # for each instance with a bent side, whether it could be read
        self.tried: set[frozenset[object]] = set()

    def _evident(self, obligation: Obligation) -> bool:
        if not self.given.holds(obligation.statement):
            return False
        if not n.is_constant(obligation.statement):
            self.prover.lemmas.append(Lemma("domain", self.given, obligation.statement))
        return True

    def verdict(self) -> Judgement:
        found, remaining = None, []
        if self.claim.reading.rests_on_search:
            if (found := self.quick_search() or self.first_among([{}])) is not None:
                return refuted(self.claim, found, self.provided)
            return self._weigh([case for _, case in self._everywhere()])
        if not self._plainly_true():
            found = self.quick_search(FEW_INSTANCES)
            for case in self._open_cases() if found is None else ():
                remaining.append(case)
                found = (
                    self._among_polygons() if self._is_general and not remaining[1:] else self._refute(case)
                )
                if found is not None or len(remaining) > MAX_OPEN:
                    break
        if found is None and remaining:
            found = self._hard_search(remaining[:MAX_SEARCHED])
        weighed = (
            refuted(self.claim, found, self.provided)
            if found
            else self._weigh(remaining)
            if remaining
            else None
        )
        if weighed is not None:
            if self.unweighed and weighed.witness and weighed.witness.fault == FAULTS["denominator"]:
                reason = "a denominator is 0 for some numbers, and it is not known whether those are few"
                return Judgement("undecided", reason, self.claim)
            if weighed.verdict != "agrees" or not self.doubtful:
                return weighed
        elif not self._inhabited():
            reason = "no point was found that meets the assumptions, so a proof might be vacuous"
            return Judgement("undecided", reason, self.claim)
        if self.doubtful:
            reason = (
                f"it holds where {show(self.doubtful[0])[:120]} is not 0, but that may be 0 on a whole region"
            )
            return Judgement("undecided", reason, self.claim)
        lemmas = self.prover.lemmas
        return Judgement("proved", method_of(lemmas), self.claim, self.provided, lemmas=lemmas)

    def _plainly_true(self) -> bool:
        """Most true claims are identities, which need no search."""
        goals = self.claim.goals
        if self.owed or any(
            g.unequal or not (g.condition == n.TRUE or isinstance(g.condition, n.Same)) for g in goals
        ):
            return False
        attempt = Prover()
        if not all(
            g.condition == n.TRUE or attempt.at_once(g.condition, self.given & g.premise) for g in goals
        ):
            return False
        self.prover.lemmas += attempt.lemmas
        return True

    def _inhabited(self) -> bool:
        """Whether some point was shown to meet the assumptions."""
        given = witness.searchable(self.given)
        if n.contains(given.condition, n.Unspecified):
            names = self.claim.reading.unspecified
            concrete = chain(fitted(names, given.condition), instances(names, 0, MANY_INSTANCES))
            return any(trial._inhabited() for trial in self.instantiated(concrete))
        if NOTHING.possible(given.condition) or satisfy(given.conditions).possible:
            return True
        tried = trials(self.claim, OpenCase(given, n.TRUE))
        return next(chain(tried, slivers.points(given, n.TRUE, frozenset())), None) is not None

    @property
    def _unspecified(self) -> dict[str, str]:
        """The numbers and functions that have no value yet, with their kinds."""
        named = self.claim.reading.unspecified.items()
        return {name: kind for name, kind in named if name not in self.claim.evaluator.point}

    @property
    def _is_general(self) -> bool:
        """Whether there are such, so that no point can refute the claim."""
        return bool(self._unspecified)

    def first_among(self, points: Iterable[Point]) -> Witness | None:
        for point in points:
            if (key := frozenset(point.items())) not in self.tried:
                self.tried.add(key)
                if (found := witness.confirm(self.claim, point, self.given)) is not None:
                    return found
        return None

    def quick_search(self, count: int = 0) -> Witness | None:
        """First where both sides are real and differ, and then where one has no value."""
        if self._is_general:
            return self._among(instances(self.claim.reading.unspecified, 0, count))
        searches = [(goal.condition, self.defined & goal.premise) for goal in self.claim.goals]
        searches += [(obligation.statement, self.given) for obligation in self.owed]
        suspects = (witness.suspects(self.claim, *search) for search in searches if search[0] != n.TRUE)
        return self.first_among(chain.from_iterable(suspects))

    def solver_search(self) -> Witness | None:
        """Samples cannot move along a curved equation, and miss a small region in many dimensions."""
        alike = _members_alike(self.claim.reading.parameters)
        goals = () if self._is_general else self.claim.goals[:MAX_SEARCHED]
        for goal, tie in product(goals, dict.fromkeys([alike, n.TRUE])):
            given = witness.searchable(self.defined & goal.premise & tie)
            is_small = tie != n.TRUE and not allowance().stops  # else each larger count would take longer
            answer = given.satisfy(n.negate(goal.condition), effort=1 if is_small else 0)
            if answer.possible and (found := self._refute(OpenCase(given, goal.condition, answer.model))):
                return found
        return None

    def _hard_search(self, cases: list[OpenCase]) -> Witness | None:
        if self._is_general:
            names = self._unspecified
            made = (fitted(names, n.both(case.given.condition, n.negate(case.goal))) for case in cases)
            for trial in self.instantiated(chain.from_iterable(made)):
                leads = map(trial._refute, islice(trial._open_cases(), MAX_SEARCHED))
                if (found := trial.quick_search() or next(filter(None, leads), None)) is not None:
                    return found
            return (
                self._among(instances(names, FEW_INSTANCES, MANY_INSTANCES)) or self._with_stock_functions()
            )
        for case in cases:
            given, wanted = witness.searchable(case.given), witness.unknowns(self.claim, case.goal)
            edges = slivers.points(given, n.negate(case.goal), wanted, unsure=True)
            for point in islice(edges, 3 * witness.TRIES):
                if (found := self.first_among(witness.simplified(point, case.goal, given))) is not None:
                    return found
            for search in (touching, climbing):
                if (found := self.first_among(search.points(given, case.goal, wanted))) is not None:
                    return found
        return None

    def _with_stock_functions(self) -> Witness | None:
        """The searches among numbers know no weights or effects, so those get values first."""
        functions = {name: kind for name, kind in self._unspecified.items() if kind != "any_fuzzy"}
        if 0 < len(functions) < len(self._unspecified):
            for trial in self.instantiated(instances(functions, 0, 2)):
                cases = [case for _, case in trial._everywhere()][:MAX_SEARCHED]
                if (found := trial._among_polygons() or trial._hard_search(cases)) is not None:
                    return found
        return None

    def _among_polygons(self) -> Witness | None:
        names, parameters = self._unspecified, frozenset(self.claim.reading.parameters)
        for trial, case in self._everywhere():
            for instance, point in polygons.candidates(names, case.given, case.goal, parameters):
                for each in trial.instantiated([instance]):
                    if (found := each.first_among([point]) or each.quick_search()) is not None:
                        return found
        return None

    def instantiated(self, series: Iterable[Instance]) -> Iterator[Trial]:
        if self._is_general:
            for concrete in series:
                try:
                    instance = self.claim.at(concrete)
                except NoValue as missing:
                    instance = missing.claim
                    instance.goals = [Goal(n.FALSE)]
                except SymfuzzError as error:
                    self.bent_read += [False] if is_bent(concrete) and isinstance(error, Unresolved) else []
                    continue
                self.bent_read += [True] if is_bent(concrete) else []
                inherited = put_in(n.both(*self.claim.reading.added, *self.provided), concrete)
                if not (instance.reading.given & inherited).contradictory:
                    yield Trial(instance, 1, inherited)

    def _among(self, series: Iterable[Instance]) -> Witness | None:
        return next(filter(None, (trial.quick_search() for trial in self.instantiated(series))), None)

    def _open_cases(self) -> Iterator[OpenCase]:
        given = self.given
        for obligation in self.owed:  # each may rest on those before it
            yield from self.prover.open_cases(obligation.condition, given & obligation.guard)
            given &= obligation.statement
        by_law: dict[tuple[Fuzzy, ...], bool] = {}
        for goal in self.claim.goals:
            if goal.numbers and goal.numbers not in by_law:
                by_law[goal.numbers] = self._is_law(*goal.numbers)
            if not by_law.get(goal.numbers) and not (goal.unequal and self._differ(goal)):
                yield from self.prover.open_cases(goal.condition, self.defined & goal.premise)

    def _differ(self, goal: Goal) -> bool:
        """Two numbers without parameters are unequal if their equality is refuted."""
        if self.claim.reading.parameters or self.claim.reading.unspecified:
            return False
        if any(has_open_choice(part.condition) for part in goal.unequal):  # they must differ at every optimum
            return False
        for part in goal.unequal:
            for case in Prover().open_cases(part.condition, self.defined & part.premise):
                likely = witness.suspects(self.claim, case.goal, case.given)
                for point in chain(likely, slivers.points(case.given, n.negate(case.goal), frozenset())):
                    if meets(point, case.given) and truth(substitute(n.negate(case.goal), point)):
                        return True
        return False

    def _is_law(self, a: Fuzzy, b: Fuzzy) -> bool:
        """Whether the two are equal whatever their shapes are, which is often the easier to show."""
        shapes = [[p for p in x.parts() if p.shape is not None and p.operation != "crisp"] for x in (a, b)]
        names = {p.shape: f"X{k}" for k, p in enumerate(shapes[0])}
        if len(names) < 2 or set(names) != {p.shape for p in shapes[1]} or self.claim.reading.unspecified:
            return False
        if all(s and s.numeric for s in names) or not all(s and s.height == 1 and s.bounded for s in names):
            return False
        with optional():
            free = (
                x.over(lambda p: unspecified_number(names[p.shape]) if p.shape in names else p)
                for x in (a, b)
            )
            goals = same_cuts(*(number.cuts(self.defined) for number in free))
            return self.prover.proves(n.both(*(g.condition for g in goals)), self.defined & goals[1].premise)
        return False

    def _refute(self, case: OpenCase) -> Witness | None:
        if self._is_general:
            return None
        given = case.given
        found = self.first_among(witness.suspects(self.claim, case.goal, given))
        if (
            found is None
            and (point := witness.completed(case.lead, self.claim, case.goal, given)) is not None
        ):
            found = self.first_among(witness.simplified(point, case.goal, given))
        return found

    def _weigh(self, remaining: list[OpenCase]) -> Judgement:
        """No proof and no counterexample so far: try points of each open case, to many digits."""
        work = [(self, case) for case in remaining]
        if len(remaining) > MAX_OPEN:
            work += self._everywhere()
        if names := self.claim.reading.unspecified:
            series = chain(instances(names, 0, MANY_INSTANCES), fitted(names, self.given.condition))
            work = [pair for trial in islice(self.instantiated(series), 16) for pair in trial._everywhere()]
        held, unevaluated = list[int](), 0
        reason = "" if work else "no instance could be tried"
        for trial, case in work:
            results = list(trials(trial.claim, case, max(6, POINTS // len(work))))
            failed = [point for point, digits in results if digits == 0]
            unsure = [point for point, digits in results if digits is None]
            if (found := trial.first_among([*failed[: witness.TRIES], *unsure[:2]])) is not None:
                return refuted(self.claim, found, self.provided)
            held += [digits for _, digits in results if digits]
            unevaluated += len(unsure)
            if failed and n.contains(case.goal, n.Found):
                reason = "it differs from the best point found, which is not proved to be the optimum"
            elif failed or (
                case.lead and NOTHING.possible(n.both(case.given.condition, n.negate(case.goal)))
            ):
                reason = trial._unconfirmed(failed)
            elif results and not any(digits for _, digits in results):
                reason = reason or "the two sides could not be evaluated closely enough to compare"
        if unevaluated > len(held):  # a point that could not be evaluated is no evidence
            reason = reason or "at most of the points tried, the two sides could not be evaluated"
        if self.bent_read.count(False) > self.bent_read.count(True):  # many laws hold for trapezoids alone
            reason = reason or "no proof was found, and it could not be tried on numbers with bent sides"
        equations = sum(isinstance(c, n.Same) for c in self.given.conditions)
        has_curve = not names and 0 < equations < len(self.claim.reading.parameters)
        if has_curve and len(held) <= slivers.FEW_POINTS:
            reason = reason or "no proof was found, and too few points that meet the assumed equations"
        if reason or not held:
            return Judgement("undecided", reason or "no proof was found, and no point to try", self.claim)
        points = f"{len(held)} point{'s' if len(held) > 1 else ''}"
        method = f"no proof found; it held at {points}, to {min(held)} digits"
        if self.claim.reading.rests_on_search or any(n.contains(case.goal, n.Found) for case in remaining):
            method = f"it holds at the best point found, to {min(held)} digits; that is not proved global"
        return Judgement("agrees", method, self.claim, self.provided, points=len(held), digits=min(held))

    def _unconfirmed(self, points: list[Point]) -> str:
        unknown = [o.statement for o in self.owed if o.kind == UNCOMPUTED]
        if unknown and not any(truth(substitute(n.both(*unknown), point)) for point in points):
            return "at some points a derivative, or a formula with an infinite case, could not be computed"
        return "it seems to fail at some point, but that could not be confirmed"

    def _everywhere(self) -> list[tuple[Trial, OpenCase]]:
        cases = [OpenCase(self.defined & goal.premise, goal.condition) for goal in self.claim.goals]
        return [(self, case) for case in (*cases, *(OpenCase(self.given, o.statement) for o in self.owed))]


def _members_alike(parameters: Iterable[Symbol]) -> n.Condition:
    """That the members of each family are equal. A symmetric formula is often extreme there."""
    first: dict[str, Symbol] = {}
    named = ((symbol, *family_and_index(symbol.name)) for symbol in n.in_order(parameters))
    return n.both(*(n.eq(x, first.setdefault(family, x)) for x, family, index in named if index))
