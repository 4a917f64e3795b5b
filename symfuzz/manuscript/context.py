"""What stands round a formula of a paper."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from symfuzz.manuscript.symbols import Table
from symfuzz.manuscript.topics import Topics
from symfuzz.notation.tree import Node


@dataclass(frozen=True)
class Context:
    table: Table
    sentence: str  # the words that lead to the formula
    block: int
    display: bool
    place: int = 0  # among the paper's formulas
    conditions: tuple[Node, ...] = ()
    has_unit: bool = False
    nearby: str = ""  # the text shortly before the formula
    lead: str = ""  # the words of its sentence, and of the one before it
    passage: str = ""  # those since the last heading or proof, as a theorem's are for its proof
    whole: str = ""  # the words of its sentence, before and after it
    trail: str = ""  # those after it
    text: str = ""  # the formula as it is typed
    sentences: Sequence[str] = ()  # the whole one round each formula
    leads: Mapping[int, str] = field(default_factory=dict)  # the `sentence` of each formula so far
    topics: Topics = Topics()
    ties: tuple[Node, ...] = ()  # the equations between names that lead to it in its sentence
    stated: tuple[Node, ...] = ()  # the conditions anywhere in the formula's sentence
    equations: tuple[Node, ...] = ()  # the other relations with = in its display, and later in its sentence
    reassigned: frozenset[str] = frozenset()  # names that the rest of its sentence changes, in no plain way
    needs: tuple[Node, ...] = ()  # what the rules that were put into it ask of its tuples
    by_own_rules: bool = False  # whether the paper's rules for tuples were put into it
    loose_number: bool = False  # whether the sentence leads to it through a formula that is only a number
