"""Members of families, whole numbers, and the assumptions that speak of every index."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.summation.schemas import Schema, instances, members_in
from symfuzz.algebra.summation.wholes import is_whole
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.errors import Span, SymfuzzError, Unresolved
from symfuzz.language.limits import MAX_TERMS
from symfuzz.language.worksheet import Statement
from symfuzz.notation.names import family_and_index, member_name
from symfuzz.notation.tree import Node

if TYPE_CHECKING:
    from symfuzz.language.evaluator import Evaluator, Place


@dataclass(eq=False)
class Universal:
    """A typed condition for every index, and how far it has been written out."""

    schema: Schema
    node: Node
    holder: Statement
    names: tuple[str, ...]
    lists: dict[n.Condition, Expr]  # that it speaks only of items that a list has, and that list's length
    reached: dict[Symbol, int] = field(default_factory=dict)

    @cached_property
    def shifts(self) -> bool:
        """Whether, as x[j] <= x[j + 1] does, it speaks of a member beyond the index."""
        if n.contains(self.schema.condition, n.Series):
            return True
        return any(not index.is_Atom for member in self.schema.patterns for index in member.indices)

    @property
    def written_out(self) -> list[tuple[int, ...]]:
        variables, premise = self.schema.variables, self.schema.premise
        rows = product(*(range(1, self.reached.get(var, 0) + 1) for var in variables))
        if not self.lists:
            return list(rows)
        return [x for x in rows if substitute(premise, dict(zip(variables, x, strict=True))) != n.FALSE]


Chain = frozenset[Universal]  # those through which a member came in


class Families:
    """For one statement."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator, self.reading = evaluator, evaluator.reading
        self.arities: dict[str, int] = {}
        self.used: dict[tuple[str, tuple[Expr, ...]], None] = {}
        self.brought: dict[tuple[str, tuple[Expr, ...]], Chain] = {}  # in by assumptions that are written out
        self.quiet = False  # while a condition for every index is read, its members are not in use
        self.every: frozenset[Symbol] = frozenset()  # and these are its indices
        self.lists: dict[n.Condition, Expr] = {}  # as in Universal

    def note_item(self, index: Expr, length: Expr, inside: n.Condition) -> None:
        """A condition for every index of a list ends with the list."""
        if n.symbols_of(index) & self.every:
            self.lists[inside] = length

    def require_whole(self, value: Expr, span: Span | None) -> None:
        """Its parameters are whole and at least 1, unless `whole` is assumed of them."""
        reading = self.reading
        for symbol in n.in_order(n.symbols_of(value) - reading.indices - set(reading.wholes)):
            if symbol.is_Dummy or value.has(n.Member):
                raise SymfuzzError(
                    "a whole number is wanted here, and this runs over the reals", "Use `sum`.", span
                )
            reading.wholes[symbol] = symbol not in self.evaluator.declared_whole
            if reading.wholes[symbol]:
                reading.added.append(n.le(1, symbol))

    def is_whole(self, value: Expr) -> bool:
        return is_whole(value, {*self.reading.indices, *self.reading.wholes, *self.evaluator.declared_whole})

    def whole_number(self, node: Node, place: Place) -> Expr:
        value: Expr = self.evaluator.of_kind(node, place, "Expr")
        self.require_whole(value, node.span)
        if not (n.is_constant(value) or self.is_whole(value)):
            raise Unresolved("this may not be a whole number", "Give its parameters values.", node.span)
        return value

    def check_apart(self, family: str, arity: int, span: Span | None) -> None:
        """d[13] and d[1, 3] would both be d13, and a1[2] and a[12] both a12."""
        if self.arities.setdefault(family, arity) != arity:
            cause = (
                f"`{family}` has {self.arities[family]} and {arity} indices, so members could share a name"
            )
            raise SymfuzzError(cause, "Give one of the two families another letter.", span)
        for other in self.arities:
            short, long = sorted((family, other), key=len)
            if long.startswith(short) and long[len(short) :].isdigit():
                cause = f"the families `{short}` and `{long}` could share a member's name"
                raise SymfuzzError(cause, "Give one of them another letter.", span)

    def is_bound(self, family: str, indices: tuple[Expr, ...], place: Place) -> bool:
        """Whether this member is, or at a symbolic index may be, a variable that is bound here."""
        names = (*place.bound, *place.arguments)
        if all(index.is_Integer for index in indices):
            return member_name(family, indices) in names
        return any(name != family == family_and_index(name)[0] for name in names)

    def member(self, family: str, indices: tuple[Expr, ...], node: Node, place: Place) -> Any:
        """Of a family of parameters. With numeric indices it is a name like any other."""
        self.check_apart(family, len(indices), node.span)
        if all(index.is_Integer for index in indices):
            self.use(family, indices)
            self.reading.members.add(Symbol(member_name(family, indices)))
            return self.evaluator.value(Node("name", member_name(family, indices), span=node.span), place)
        if self.is_bound(family, indices, place):
            raise Unresolved(
                f"a member of `{family}` is bound here", "Give the range numeric ends.", node.span
            )
        for definition in self._defined_members(family, place.statement):
            number = family_and_index(definition.text)[1]
            if (
                indices[1:]
                or not number.isdigit()
                or not self.reading.here.holds(n.ne(indices[0], int(number)))
            ):
                raise Unresolved(f"`{definition.text}` is defined", "Give the range numeric ends.", node.span)
        self.use(family, indices)
        return n.member(family, *indices)

    def _defined_members(self, family: str, user: Statement) -> Iterator[Statement]:
        names = (s.text for s in user.all_definitions if family_and_index(s.text)[0] == family)
        return filter(None, map(user.definition, names))

    def use_name(self, name: str) -> None:
        """A plain a2 is a[2], of which something may be assumed."""
        family, digits = family_and_index(name)
        if self.reading.universals and digits and (arity := self.arities.get(family)):
            self.use(family, tuple(map(sp.Integer, [digits] if arity == 1 else digits)))

    def use(self, family: str, indices: tuple[Expr, ...]) -> None:
        if self.quiet and all(index.is_Integer for index in indices):
            self.brought.setdefault((family, indices), Chain())
        elif not self.quiet and (family, indices) not in self.used:
            self.used[family, indices] = None
            for universal in self.reading.universals:
                self._apply(universal, family, indices)

    def add(self, universal: Universal) -> None:
        self.reading.universals.append(universal)
        for name in list(self.reading.parameters):
            self.use_name(name.name)
        for family, indices in list(self.used):
            self._apply(universal, family, indices)
        if n.symbols_of(universal.schema.condition) - set(universal.schema.variables):
            self._apply(universal, "", (n.ONE,))  # it bears on those parameters even if no member is named
        for length in (x for x in universal.lists.values() if x.is_Integer):
            self._apply(universal, "", (length,))
        for (family, indices), chain in list(self.brought.items()):
            self._spread(family, indices, chain)

    def _spread(self, family: str, indices: tuple[Expr, ...], chain: Chain) -> None:
        """A member that one assumption brings in must meet the others. One that shifts would never end."""
        for universal in self.reading.universals:
            if not (universal.shifts and universal in chain):
                self._apply(universal, family, indices, chain)

    def _apply(
        self, universal: Universal, family: str, indices: tuple[Expr, ...], chain: Chain = frozenset()
    ) -> None:
        schema = universal.schema
        if not all(index.is_Integer for index in indices):
            self.reading.facts += instances([schema], [n.member(family, *indices)], self.reading.indices)
            return
        greatest = max(map(int, indices))
        wanted = dict.fromkeys(schema.variables, greatest if len(indices) == 1 else 1)
        for values in (*schema.matches(family, indices), *schema.solutions(family, indices)):
            wanted |= {var: max(wanted[var], int(value)) for var, value in values.items() if value.is_Integer}
        if any(count > universal.reached.get(var, 0) for var, count in wanted.items()):
            before = set(universal.written_out)
            universal.reached = {
                var: max(count, universal.reached.get(var, 0)) for var, count in wanted.items()
            }
            if sp.prod(universal.reached.values()) > MAX_TERMS:
                cause = f"an assumption would have to be written out more than {MAX_TERMS:,} times"
                raise SymfuzzError(cause, "Use smaller indices, or a symbolic one.", universal.node.span)
            for row in (row for row in universal.written_out if row not in before):
                self._assume(universal, dict(zip(schema.variables, map(sp.Integer, row), strict=True)), chain)

    def _assume(self, universal: Universal, values: dict[Symbol, Expr], chain: Chain) -> None:
        schema, evaluator = universal.schema, self.evaluator
        condition = schema.at(values)
        self.quiet, known = True, len(self.brought)
        try:
            names = n.symbols_of(condition) - n.symbols_of(schema.condition)
            meanings = {
                name: evaluator.meaning_in(universal.holder, name.name, universal.node.span)
                for name in n.in_order(names)
            }
        finally:
            self.quiet = False
        self.reading.assumed += n.conjuncts(substitute(condition, meanings))
        for key in list(self.brought)[known:] if n.contains(schema.condition, n.Series) else ():
            self.brought[key] = chain | {universal}  # a member that stands under a sum
            self._spread(*key, chain | {universal})
        for member in schema.patterns:
            key = member.family, tuple(substitute(index, values) for index in member.indices)
            if all(index.is_Integer for index in key[1]):
                self.brought.setdefault(key, chain | {universal})
                self._spread(*key, chain | {universal})

    def add_for_each(self, condition: n.Condition) -> None:
        """What a shape inside a sum needs: it is assumed at every index of the range."""
        reading = self.reading
        if reading.here.holds(condition):
            return
        variables = tuple(n.in_order(n.symbols_of(n.both(reading.guard, condition)) & reading.indices))
        if members_in(condition):
            reading.schemas.append(Schema(variables, reading.guard, condition))
            reading.facts.append(n.implies(reading.guard, condition))
        else:
            reading.owe(condition, "shape", None)
