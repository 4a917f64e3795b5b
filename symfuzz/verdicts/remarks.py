"""What a result says besides its value: the conditions added, and conventions that mattered."""

from __future__ import annotations

from typing import Any

import sympy as sp

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.terms.phrasing import phrase
from symfuzz.fuzzy.number import numbers_in
from symfuzz.fuzzy.registry import BUILTINS
from symfuzz.fuzzy.spelling import spelling
from symfuzz.language.calls import ALPHA
from symfuzz.language.reading import Reading
from symfuzz.notation import tree
from symfuzz.notation.plain import Written, plain, written
from symfuzz.notation.tree import Node
from symfuzz.verdicts.results import Convention

_IMPLICIT = {
    n.Quadrature: (
        "An integral has no closed form that symfuzz can find. It stays an "
        "integral, and evaluates to any precision."
    ),
    n.RootOf: (
        "An equation has no closed form that symfuzz can find. Its root is kept exactly, as root_of(…)."
    ),
    n.LastLevel: (
        "The membership is kept implicit, as the last level whose cut contains the point. Assuming "
        "the signs of the corners may give a closed form."
    ),
    n.MinOver: (
        "An extremum has no closed form that symfuzz can find. It is kept as min_over(…), and its "
        "digits come from a rigorous enclosure."
    ),
    n.Found: "An optimum was found numerically, so its digits are rounded.",
}


def news(reading: Reading) -> list[n.Condition]:
    assumed = Assumptions(reading.assumed)
    public = (c for c in dict.fromkeys(reading.added) if not any(s.is_Dummy for s in n.symbols_of(c)))
    kept = [c for c in public if not n.is_constant(c) and not (assumed.conditions and assumed.holds(c))]
    for condition in [c for c in kept if ALPHA in n.symbols_of(c)]:
        if (assumed & n.both(*(c for c in kept if c != condition))).holds(condition):
            kept.remove(condition)
    return kept


def added(reading: Reading, at_level_zero: bool = False) -> list[Written]:
    """What shapes and levels needed beyond what was assumed. Level 0 may have been judged apart."""
    kept = [n.le(0, ALPHA) if at_level_zero and c == n.lt(0, ALPHA) else c for c in news(reading)]
    whole = phrase(n.both(*kept)) if kept else None
    nodes = [] if whole is None else list(whole.args) if whole.kind == "and" else [whole]
    counts = [tree.call("whole", phrase(count)) for count, implied in reading.wholes.items() if implied]
    typed = [Node("every", "", (u.node, *map(tree.name, u.names))) for u in reading.universals]
    shapes = [Node("every", "", (phrase(s.condition), *map(phrase, s.variables))) for s in reading.schemas]
    return list(dict.fromkeys(map(written, [*counts, *nodes, *typed, *shapes])))


def stated(reading: Reading) -> list[n.Condition]:
    return [group for group in (n.both(*reading.assumed), n.both(*news(reading))) if group != n.TRUE]


def implicit(*values: Any) -> list[str]:
    whole = sp.Tuple(*(value for value in values if isinstance(value, sp.Basic)))
    return [words for kind, words in _IMPLICIT.items() if n.contains(whole, kind)]


def notes(reading: Reading, values: list[Any]) -> list[str]:
    found: list[str] = []
    numbers = dict.fromkeys(numbers_in([values, *reading.asked_of]))
    repeated = dict.fromkeys(x for number in numbers for x in number.repeated())
    labels = {layer: name for value, name in reading.labels.items() for layer in numbers_in(value)}
    names = dict.fromkeys(labels.get(x) or plain(spelling(x, labels), terse=True)[:60] for x in repeated)
    if names:
        verb = "occurs" if len(names) == 1 else "each occur"
        found.append(
            Convention(
                f"`{'`, `'.join(list(names)[:5])}` {verb} more than once. In standard arithmetic "
                "each occurrence varies alone; constrained(…) makes them one quantity."
            )
        )
    used = (BUILTINS[q.name].suited_to(q.args) for q in reading.questions)
    found += [Convention(text) for text in dict.fromkeys(builtin.convention for builtin in used) if text]
    return found
