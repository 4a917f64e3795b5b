"""How the formulas of some statements are printed."""

from __future__ import annotations

from contextlib import AbstractContextManager

from symfuzz.language.euler import e_is_parameter
from symfuzz.language.worksheet import Statement
from symfuzz.notation.patterns import printing_in


def printing_for(*statements: Statement) -> AbstractContextManager[None]:
    """In the notations that the last sees, and with no usual symbol for a name that has another meaning."""
    last = statements[-1]
    own = {s.text for s in last.all_definitions if s.index <= last.index}
    return printing_in(last.notations, own | ({"e"} if any(map(e_is_parameter, statements)) else set()))
