"""Induction on the end of a range: the last term is peeled off, and the shorter sum is an atom."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sympy import Basic, Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.summation.schemas import Schema, instances, members_in
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.substitution import bind, substitute, term_at
from symfuzz.errors import Unresolved
from symfuzz.language.reading import Recurrence
from symfuzz.verdicts.proof.series import SeriesProver, series_in, solved_for

INDUCTION = "by induction"
MAX_UNFOLDED = 6  # terms of a range, in the base case
_JOINS: dict[type, Any] = {
    n.SumOf: lambda a, b: a + b,
    n.ProductOf: lambda a, b: a * b,
    n.LeastOf: n.least,
    n.GreatestOf: n.greatest,
}


class Induction:
    """On one whole parameter. Only what is assumed alike for every value of it may be used."""

    def __init__(self, count: Symbol, schemas: list[Schema], recurrences: Mapping[Any, Recurrence]) -> None:
        self.count, self.recurrences = count, recurrences
        self.schemas = [schema for schema in schemas if self._carries_down(schema)]
        self.needs: list[n.Condition] = []  # of the steps of a fold that were unfolded
        self.steps: list[str] = []

    def _carries_down(self, schema: Schema) -> bool:
        later = substitute(schema.premise, {self.count: self.count + 1})
        return self.count not in n.symbols_of(schema.condition) and Assumptions([schema.premise]).holds(later)

    def proves(self, goal: n.Condition, given: Assumptions) -> bool:
        count = self.count
        first = next((k for k in (3, 2, 1, 0) if given.holds(n.le(k, count))), None)
        moving = (x for r in self.recurrences.values() for x in (r.start, *r.first, *r.steps, r.needs))
        if first is None or any(count in n.symbols_of(x) for x in moving):
            return False
        lasting = Assumptions(c for c in given.conditions if count not in n.symbols_of(c))
        with suppress(Unresolved):
            return self._base(goal, lasting, first) and self._step(goal, lasting & n.le(first, count))
        return False

    def _peeled(self, atom: Expr) -> Expr:
        """A sum, a product or a fold in terms of the one that ends an index earlier."""
        if isinstance(atom, n.Folded):
            fold, at = self.recurrences[atom.args[0]], atom.args[2]
            self.needs.append(substitute(fold.needs, {fold.var: at}))
            return substitute(fold.steps[int(atom.args[1])], {fold.var: at})
        ((var, start, end),) = atom.ranges
        return _JOINS[type(atom)](bind(type(atom), atom.args[0], (var, start, end - 1)), term_at(atom, end))

    def _range(self, atom: Expr) -> tuple[Expr, Expr]:
        return (
            (self.recurrences[atom.args[0]].start, atom.args[2])
            if isinstance(atom, n.Folded)
            else atom.args[2:]
        )

    def _atoms(self, formula: Basic) -> list[Expr]:
        folds = [part for part in n.subterms(formula) if isinstance(part, n.Folded)]
        return [a for a in (*series_in(formula), *folds) if self.count in n.symbols_of(self._range(a)[1])]

    def _written_out(self, formula: Basic, first: int) -> Any:
        """For the first value. Indices stay in terms of the parameter, so that members are still seen."""
        while atoms := self._atoms(formula):
            start, end = self._range(atom := atoms[0])
            length = substitute(end - start + 1, {self.count: first})
            if (
                not length.is_Integer
                or length > MAX_UNFOLDED
                or (length < 1 and not isinstance(atom, n.SumOf | n.ProductOf))
            ):
                raise Unresolved("the base case cannot be written out")
            if isinstance(atom, n.Folded):
                value = (
                    self._peeled(atom)
                    if length > 1
                    else self.recurrences[atom.args[0]].first[int(atom.args[1])]
                )
            else:
                value = bind(type(atom), atom.args[0], (atom.args[1], end - max(length, 0) + 1, end))
            formula = substitute(formula, {atom: value})
        return formula

    def _base(self, goal: n.Condition, given: Assumptions, first: int) -> bool:
        self.needs = []
        parts = [self._written_out(part, first) for part in (goal, domain_of(goal))]
        while self.needs:
            parts.append(self._written_out(self.needs.pop(), first))
        whole = n.both(*parts[:0:-1], domain_of(parts[0]), parts[0])
        ends = [fold.start for fold in self.recurrences.values()]
        known = instances(self.schemas, members_in(whole))
        known += [
            s.at(dict.fromkeys(s.variables, end))
            for s in self.schemas
            for end in ends
            if len(s.variables) == 1
        ]
        there = {self.count: first}
        self.steps.append(
            f"Base case: at `{self.count.name} == {first}`, both sides are written out, and it holds."
        )
        return _in_turn(SeriesProver([]), substitute(whole, there), given & substitute(n.both(*known), there))

    def _step(self, goal: n.Condition, given: Assumptions) -> bool:
        later, self.needs = {self.count: self.count + 1}, []
        following = substitute(goal, later)
        atoms = self._atoms(following)
        for atom in atoms:
            start, end = self._range(atom)
            if not given.holds((n.le if isinstance(atom, n.SumOf | n.ProductOf) else n.lt)(start, end)):
                return False
        peeled = {atom: self._peeled(atom) for atom in atoms}
        # The domain is taken first, since the last term may cancel a denominator.
        domain, following = (substitute(part, peeled) for part in (domain_of(following), following))
        whole = n.both(*self.needs, domain, domain_of(following), following)
        schemas = [replace(schema, premise=substitute(schema.premise, later)) for schema in self.schemas]
        prover = SeriesProver(schemas)
        hypotheses = n.both(domain_of(goal), goal)
        for k in range(len(n.conjuncts(goal))):
            values = solved_for(n.conjuncts(goal)[k], n.Folded) or solved_for(n.conjuncts(goal)[k], n.Series)
            whole, hypotheses = substitute(whole, values), substitute(hypotheses, values)
        if not _in_turn(prover, whole, prover.known(hypotheses, given) & hypotheses):
            return False
        name, said = self.count.name, ""
        with suppress(Unresolved):
            said = text if len(text := show(n.conjuncts(whole)[-1] if whole.args else whole)) < 300 else ""
        self.steps.append(
            f"Induction step: at `{name} + 1`, take off the last term, and put in the claim at `{name}`."
            + (f" What remains is `{said}`, which holds." if said else " What remains holds.")
        )
        return True


def _in_turn(prover: SeriesProver, whole: n.Condition, given: Assumptions) -> bool:
    """Each condition may rest on those before it."""
    for part in n.conjuncts(whole):
        if not prover.proves(part, given):
            return False
        given &= part
    return True
