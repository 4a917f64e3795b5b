"""What a statement's LaTeX leaves in doubt. It is kept until the statement is used, and costs no other."""

from __future__ import annotations

from dataclasses import dataclass, field

from symfuzz.errors import Span, SymfuzzError


@dataclass
class Doubts:
    refusals: list[SymfuzzError] = field(default_factory=list)
    strays: dict[str, SymfuzzError] = field(default_factory=dict)  # refusals, unless the name is a parameter
    warnings: dict[Span, str] = field(default_factory=dict)
    before_bracket: set[Span | None] = field(default_factory=set)  # names that a bracket follows
    like_calls: set[Span | None] = field(default_factory=set)  # those that look like h(x), h(2) or h'(…)
    like_points: set[Span | None] = field(default_factory=set)  # as the last bracket of (A + B)(x + 1)
    subscripts: dict[str, tuple[str, ...]] = field(default_factory=dict)  # the signs that each was typed in
    subscripted: dict[Span | None, tuple[str, ...]] = field(default_factory=dict)  # those of a name's own
    pasted: list[Span] = field(default_factory=list)  # the stretches of LaTeX, with their dollar signs
    raised_levels: set[tuple[str, ...]] = field(default_factory=set)  # the superscripts that are levels
    cuts_or_powers: set[Span | None] = field(default_factory=set)  # cuts that are powers if of a real number

    def is_pasted(self, place: int) -> bool:
        return any(start <= place < end for start, end in self.pasted)

    def refuse(self, cause: str, hint: str, span: Span | None) -> None:
        self.refusals.append(SymfuzzError(cause, hint, span))
