"""The lemmas of a proof as SMT-LIB 2 scripts, each of which any solver should find unsatisfiable."""

from __future__ import annotations

from symfuzz.algebra import nodes as n
from symfuzz.algebra.encoding import encoded
from symfuzz.algebra.phrasing import show
from symfuzz.algebra.solver import satisfy
from symfuzz.errors import Unresolved, printable
from symfuzz.notation.plain import plain
from symfuzz.verdicts.judge import Judgement
from symfuzz.verdicts.prover import ENCLOSURE, Lemma


def certificates(proved: Judgement) -> list[str]:
    """One script for each lemma that real arithmetic can state. Each names those that it cannot."""
    lemmas = list(dict.fromkeys(proved.lemmas))
    stated = [(lemma, negation) for lemma in lemmas if (negation := _negation(lemma)) is not None]
    statement = proved.claim.statement
    head = [f"Claim (line {statement.line}): {statement.text}", f"As read: {plain(statement.node)}"]
    head += [f"Provided: {show(condition, False)}" for condition in proved.provided]
    if trusted := len(lemmas) - len(stated):
        head.append(f"{trusted} further obligation(s) rest on enclosures or algebra, and have no file.")
    return [_script([*head, f"Obligation {k} of {len(stated)}."], *pair) for k, pair in enumerate(stated, 1)]


def _negation(lemma: Lemma) -> list[n.Condition] | None:
    """Conditions that have no solution exactly if the lemma is true."""
    if lemma.method == ENCLOSURE:
        return None
    if lemma.identity is not None and lemma.identity.meanings:
        return [n.Differs(lemma.identity.left, lemma.identity.right)]
    if lemma.identity is not None:
        return [n.Differs(*lemma.goal.args)]
    known = lemma.given.conditions if lemma.goal == n.FALSE else lemma.given.about(lemma.goal)
    negation = [*known, n.negate(lemma.goal)]
    try:
        return negation if satisfy(negation, 3).possible is False else None
    except Unresolved:
        return None


def _script(head: list[str], lemma: Lemma, negation: list[n.Condition]) -> str:
    if lemma.goal == n.FALSE:
        said = [f"This case cannot occur: {show(lemma.given.condition, False)}"]
    else:
        what = (
            "The formula as typed has a value"
            if lemma.method == "domain"
            else "The derived and the typed side agree"
        )
        said = [f"{what}: {show(lemma.goal, False)}", f"Where: {show(lemma.given.condition, False)}"]
    if lemma.identity is not None:
        said.append("With denominators cleared, that is a polynomial identity.")
        said += [
            f"{atom.name} stands for {show(meaning, False)}" for atom, meaning in lemma.identity.meanings
        ]
    encoding = encoded(negation)
    said += [f"{name} is {show(expr, False)}" for expr, name in encoding.variables.items()]
    comments = ["; " + printable(" ".join(line.split())) for line in (*head, *said, "Its negation follows.")]
    logic = "QF_NIRA" if encoding.integers else "QF_NRA"
    body = [f"(set-logic {logic})", "(set-info :status unsat)", *encoding.lines, "(check-sat)"]
    return "\n".join([*comments, *body, ""])
