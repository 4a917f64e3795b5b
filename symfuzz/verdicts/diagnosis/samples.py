"""Points of a claim's assumptions, in floats, on which to sift changes to the claim before proving one."""

from __future__ import annotations

import numpy as np
import sympy as sp
from sympy import Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.deciding.constants import to_float
from symfuzz.algebra.floats.arrays import Array, Floats
from symfuzz.algebra.floats.sampling import sample
from symfuzz.fuzzy.cuts import LEVEL, VALUE
from symfuzz.verdicts.claims import Claim
from symfuzz.verdicts.search.witness import Witness, searchable, unknowns

MAX_BRANCHES = 10


class Cloud:
    def __init__(self, claim: Claim, where: n.Condition, branched: bool = False) -> None:
        """With `branched`, each branch that the claim tells apart gets points of its own."""
        given = searchable(claim.reading.given) & where
        goals = sp.Tuple(*(goal.condition for goal in claim.goals))
        symbols = unknowns(claim, where, goals)
        samples = [sample(given, symbols)]
        choices = [part for part in n.subterms(goals) if isinstance(part, n.Cases) and branched]
        guards = [
            guard for choice in choices for _, guard in n.guarded(choice) if n.symbols_of(guard) <= symbols
        ]
        for guard in list(dict.fromkeys(guards))[:MAX_BRANCHES]:
            samples += [sample(given & guard, symbols)] if given.possible(guard) is not False else []
        self.refuted = 0  # how many of the first points are known counterexamples
        self.columns: dict[Symbol, Array] = {
            symbol: np.concatenate([s.columns[symbol][:: 1 + branched * s.size // 120] for s in samples])
            for symbol in n.in_order(symbols)
        }

    @property
    def size(self) -> int:
        return next((column.size for column in self.columns.values()), 1)

    def add(self, witness: Witness | None) -> bool:
        """Put a counterexample first, if it gives every unknown a value."""
        point = {LEVEL: n.HALF, VALUE: witness.z or n.ZERO, **witness.point} if witness else {}
        if not (self.columns and set(self.columns) <= set(point)):
            return False
        self.columns = {s: np.concatenate([[to_float(point[s])], c]) for s, c in self.columns.items()}
        self.refuted += 1
        return True

    def __call__(self, expr: sp.Basic) -> Array:
        return np.broadcast_to(Floats(self.columns)(expr), self.size)
