"""Names in LaTeX that would be parameters, but are likelier parts of something not understood."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from symfuzz.language.indexing import USUAL_INDICES
from symfuzz.language.scoping import bound_in
from symfuzz.notation.names import marks_of
from symfuzz.notation.spellings import MAKE_NUMBERS

if TYPE_CHECKING:
    from symfuzz.language.worksheet import Statement


def refuse_strays(statements: list[Statement]) -> None:
    """Such a name is a parameter after all if a statement that may see it treats it as one."""
    for statement in (s for s in statements if s.doubts.strays):
        scope = statement.scope
        near = (s for s in statements if scope.parent is None or s.scope in (scope, scope.parent))
        known = {name for s in near for name in _parameters(s)}
        families = {marks_of(name).family for name in known if marks_of(name).index in tuple(USUAL_INDICES)}
        for name, refusal in statement.doubts.strays.items():
            is_a_member = marks_of(name).index and marks_of(name).family in families
            statement.doubts.refusals += [] if name in known or is_a_member else [refusal]


def _parameters(statement: Statement) -> Iterator[str]:
    """The names that it has in a condition or a shape, binds, or tabulates."""
    yield from statement.ranges
    shapes = (x for x in statement.parts() if x.kind == "call" and x.text in MAKE_NUMBERS)
    corners = (arg for x in shapes if x.text != "interval" for arg in x.args)
    yield from (x.text for root in statement.conditions for x in root.walk())
    for name in (x.text for root in corners for x in root.walk()):
        owner = statement.definition(marks_of(name).family)
        yield from () if owner and owner.node.kind == "list" else [name]
    for call in (x for x in statement.parts() if x.args):
        yield from bound_in(call, 0, lambda x: statement.spelled_out(x)[0])
        yield from (x.text for x in call.args[1:2] if call.text == "diff")
