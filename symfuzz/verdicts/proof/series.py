"""Proofs about sums and products of any length: as atoms, term by term, in pairs, and through logarithms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy as sp
from sympy import Basic, Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.pieces import innermost_choice, outcomes
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.enclosures.delicate import applied
from symfuzz.algebra.summation.schemas import Schema, instances, members_in
from symfuzz.algebra.summation.series import Indices, sign_facts, size_facts, total
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.phrasing import show
from symfuzz.algebra.terms.polys import as_fraction, generators, linear
from symfuzz.algebra.terms.substitution import substitute, term_at
from symfuzz.verdicts.proof.prover import Prover

MAX_DEPTH = 5
TERMWISE, PAIRWISE, LOGARITHMS = "term by term", "pair by pair", "through logarithms"


def series_in(formula: Basic) -> list[n.Series]:
    """Those that hold no index of a sum around them."""
    free = n.symbols_of(formula)
    return [p for p in n.subterms(formula) if isinstance(p, n.Series) and n.symbols_of(p) <= free]


def solved_for(equation: n.Condition, kinds: type | tuple[type, ...]) -> dict[Expr, Expr]:
    """An equation as the value of one of its atoms, if it has a rational coefficient there."""
    if isinstance(equation, n.Same):
        for atom in (g for g in generators(equation.difference) if isinstance(g, kinds)):
            line = linear(equation.difference, atom)
            if line is not None and line[1].is_Rational and line[1] != 0 and not line[0].has(atom):
                return {atom: -line[0] / line[1]}
    return {}


@dataclass
class SeriesProver:
    schemas: list[Schema]
    routes: dict[str, None] = field(default_factory=dict)
    steps: list[str] = field(default_factory=list)

    def proves(self, goal: n.Condition, given: Assumptions, depth: int = 0) -> bool:
        """False means only that no proof was found."""
        if isinstance(goal, n.Both):
            return all(self.proves(part, given, depth) for part in goal.args)
        if depth > MAX_DEPTH or n.undefined(goal):
            return False
        given = self.known(goal, given)
        values = {k: v for c in given.conditions for k, v in solved_for(c, (n.SumOf, n.ProductOf)).items()}
        if self._with_atoms(substitute(goal, values), given):
            return True
        if not series_in(goal):
            return False
        if (choice := innermost_choice(goal)) is not None:
            return all(
                self.proves(n.negate(where), given, depth + 1)
                or self.proves(substitute(goal, {choice: value}), given & where, depth + 1)
                for value, where in outcomes(choice, goal, given)
            )
        if isinstance(goal, n.Either | n.Differs):
            options = goal.args if isinstance(goal, n.Either) else (n.lt(*goal.args), n.lt(*goal.args[::-1]))
            return any(self.proves(option, given, depth + 1) for option in options)
        return isinstance(goal, n.Relation) and self._by_terms(goal, given, values, depth)

    def _with_atoms(self, goal: n.Condition, given: Assumptions) -> bool:
        return goal == n.TRUE or Prover().proves(goal, given)

    def about_members(self, formula: Basic, given: Assumptions) -> Assumptions:
        return given & n.both(*instances(self.schemas, members_in(formula)))

    def known(self, goal: Basic, given: Assumptions) -> Assumptions:
        """With what is assumed of each member in a goal, and what follows for each sum and product."""
        given = self.about_members(goal, given)
        indices = dict.fromkeys(index for member in members_in(goal) for index in member.indices)
        for atom in series_in(goal):
            over = Indices(n.unused("j", goal, given.condition), *atom.args[2:])
            term = term_at(atom, over.var)
            if given.holds(over.not_empty):
                given = self.about_members(term_at(atom, over.end), given)
            inside = self.about_members(term, given)
            if isinstance(atom, n.SumOf | n.ProductOf):
                facts = sign_facts if isinstance(atom, n.SumOf) else size_facts
                given &= n.both(*facts(atom, term, over, inside))
                continue
            side, best = 1 if isinstance(atom, n.LeastOf) else -1, n.private("j", f"best of {sp.srepr(atom)}")
            # The atom may stand in a case that is not taken, so a fact binds only where its term has a value.
            at = {k: term_at(atom, k) for k in (*indices, best)}
            reached = n.both(
                over._replace(var=best).inside, n.implies(domain_of(at[best]), n.eq(atom, at[best]))
            )
            bounds = (
                n.implies(
                    n.both(over._replace(var=k).inside, domain_of(item)), n.le(side * atom, side * item)
                )
                for k, item in at.items()
            )
            given = self.about_members(reached, given) & n.both(n.implies(over.not_empty, reached), *bounds)
        return given

    def _by_terms(self, goal: n.Relation, given: Assumptions, values: dict[Expr, Expr], depth: int) -> bool:
        top, bottom = as_fraction(goal.difference)
        signs = given.signs(bottom) - {0}  # where the goal has a value, the denominator is not 0
        if not isinstance(goal, n.Same):
            if len(signs) != 1:
                return False
            top *= min(signs)
        for route, smaller, where in self._reductions(type(goal), sp.expand_mul(top), given, values):
            marks = dict(self.routes), len(self.steps)
            self.routes[route] = None
            self.steps.append(f"{route.capitalize()}, it is enough that `{show(smaller)}`.")
            if self.proves(smaller, given & where, depth + 1):
                return True
            self.routes, self.steps[marks[1] :] = marks[0], []
        return False

    def _reductions(
        self, kind: type[n.Relation], gap: Expr, given: Assumptions, values: dict[Expr, Expr]
    ) -> Iterator[tuple[str, n.Condition, n.Condition]]:
        """Goals that each imply that `gap` stands in the relation to 0, and where they must hold."""
        for atom in (g for g in generators(gap) if isinstance(g, n.ProductOf)):
            rest, scale = linear(gap, atom) or (n.ZERO, n.ZERO)
            sides = (scale * atom, -rest) if given.holds(n.lt(0, scale)) else (rest, -scale * atom)
            logs = [self._logarithm(sp.factor_terms(side), given) for side in sides]
            if None not in logs:
                yield LOGARITHMS, n.relate(kind, *logs), n.TRUE
            return
        sums = [g for g in generators(gap) if isinstance(g, n.SumOf)]
        if len({atom.args[2:] for atom in sums}) != 1:
            return
        over = Indices(n.unused("j", gap, given.condition), *sums[0].args[2:])
        not_empty = given.holds(over.not_empty)
        if kind is n.Less and not not_empty:
            return
        masks = {
            atom: sp.Dummy() for atom in sums
        }  # or SymPy would expand their terms, and lose sight of them
        try:
            terms = sp.Poly(gap.xreplace(masks), *masks.values()).terms()
        except sp.PolynomialError:
            return
        if {sum(powers) for powers, _ in terms} == {2}:
            other = over._replace(var=n.unused("i", gap, given.condition))
            body = n.ZERO
            for powers, scale in terms:
                a, b = (atom for atom, k in zip(sums, powers, strict=True) for _ in range(k))
                body += scale * sum(
                    term_at(a, p) * term_at(b, q) for p, q in [(over.var, other.var), (other.var, over.var)]
                )
            yield PAIRWISE, n.relate(kind, sp.factor(body), 0), n.both(over.inside, other.inside)
        if max(sum(powers) for powers, _ in terms) == 1:
            rest = substitute(gap, dict.fromkeys(sums, 0))
            body = substitute(gap - rest, {atom: term_at(atom, over.var) for atom in sums})
            # A term outside the sums is shared out: by weights whose sum is known, or else equally.
            weights = [(atom, value) for atom, value in values.items() if isinstance(atom, n.SumOf)]
            shares = [
                term_at(a, over.var) / v
                for a, v in weights
                if a.args[2:] == sums[0].args[2:] and v.is_Rational and v != 0
            ]
            if not_empty:
                shares.append(1 / (over.end - over.start + 1))
            for share in shares if rest != 0 else [n.ZERO]:
                yield TERMWISE, n.relate(kind, body + rest * share, 0), over.inside

    def _logarithm(self, value: Expr, given: Assumptions) -> Expr | None:
        """With products opened into sums. None unless each factor was shown to be positive."""
        if value.is_Mul and all(given.holds(n.lt(0, factor)) for factor in value.args):
            parts = [self._logarithm(factor, given) for factor in value.args]
            return None if None in parts else sp.Add(*parts)
        if isinstance(value, n.ProductOf):
            over = Indices(n.unused("j", value, given.condition), *value.args[2:])
            inside = self.about_members(term := term_at(value, over.var), given) & over.inside
            return None if (log := self._logarithm(term, inside)) is None else total(log, over, given)
        base, exponent = value.as_base_exp()
        if exponent != 1 and (log := self._logarithm(base, given)) is not None:
            return exponent * log
        return applied(sp.log, value) if given.holds(n.lt(0, value)) else None
