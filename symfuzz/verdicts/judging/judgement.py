"""What the judge has found, before it is put into words."""

from __future__ import annotations

from dataclasses import dataclass, field

from symfuzz.algebra import nodes as n
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.notation.plain import Written, written
from symfuzz.verdicts.claims import Claim
from symfuzz.verdicts.proof.prover import Lemma
from symfuzz.verdicts.search.witness import Witness


@dataclass
class Judgement:
    verdict: str
    method: str
    claim: Claim
    provided: list[n.Condition] = field(default_factory=list)
    witness: Witness | None = None
    lemmas: list[Lemma] = field(default_factory=list)
    points: int | None = None
    digits: int | None = None
    cross_checked: bool | None = None
    general: Claim | None = None  # if `claim` is written out for some n: the claim for every n
    steps: list[str] = field(default_factory=list)  # of an argument for every n

    @property
    def provisos(self) -> list[Written]:
        return [written(phrase(condition)) for condition in self.provided]
