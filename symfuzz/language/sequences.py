"""Lists, indexing, and the calls that run over whole numbers.

A range with numeric ends is written out. Any other is read once, at an index that stands for all.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import Expr, Symbol
from sympy.core.symbol import Str

from symfuzz.algebra import nodes as n
from symfuzz.algebra.summation.series import Indices
from symfuzz.algebra.summation.wholes import as_integer, whole_end
from symfuzz.algebra.terms.domains import domain_of
from symfuzz.algebra.terms.substitution import bind, substitute
from symfuzz.errors import DomainError, SymfuzzError, Unresolved
from symfuzz.fuzzy.calculus import limit_at
from symfuzz.fuzzy.number import numbers_in
from symfuzz.fuzzy.registry import BUILTINS, Builtin, coerce
from symfuzz.fuzzy.series import Accumulation
from symfuzz.fuzzy.values import BaseValue, kind_of
from symfuzz.language import calls
from symfuzz.language.indexing import is_over_indices
from symfuzz.language.limits import MAX_TERMS
from symfuzz.language.reading import Recurrence
from symfuzz.notation.names import member_name
from symfuzz.notation.tree import Node
from symfuzz.programs.solution import Solution

if TYPE_CHECKING:
    from symfuzz.language.evaluator import Evaluator, Place

_GIVE_ENDS = "Give the ends of the range values."


@dataclass(frozen=True, eq=False)
class SymbolicList(BaseValue):
    """A list whose length depends on a parameter, or has no end."""

    noun = "a list of symbolic length"
    item: Callable[[Expr], Any]  # at a value of the index
    name: str  # of the index
    start: Expr
    end: Expr


def variable_name(evaluator: Evaluator, node: Node, place: Place) -> str:
    if node.kind == "index" and node.args[0].kind == "name":
        indices = [evaluator.families.whole_number(arg, place) for arg in node.args[1:]]
        if all(index.is_Integer for index in indices):
            return member_name(node.args[0].text, indices)
        raise Unresolved("a variable cannot have a symbolic index", "Give the index a value.", node.span)
    if node.kind != "name":
        raise SymfuzzError("a variable's name is wanted here", "Give a name such as t.", node.span)
    return node.text


def variable_names(evaluator: Evaluator, node: Node, place: Place) -> list[str]:
    """Those of a list, which may be nested or made by `each`."""
    node, holder = place.statement.spelled_out(node)
    place = replace(place, statement=holder)
    if node.kind == "list":
        return [name for item in node.args for name in variable_names(evaluator, item, place)]
    if (node.kind, node.text, len(node.args)) != ("call", "each", 4):
        return [variable_name(evaluator, node, place)]
    found = _over(evaluator, node, place, lambda inner: variable_names(evaluator, node.args[0], inner))
    if isinstance(found, SymbolicList):
        raise Unresolved("a program needs a definite number of variables", _GIVE_ENDS, node.span)
    return [name for names in found for name in names]


def _whole(evaluator: Evaluator, node: Node, place: Place, inward: int = 0) -> Expr:
    """An index or a count or, with `inward`, an end of a range."""
    value = evaluator.families.whole_number(node, place)
    try:
        return whole_end(value, inward) if inward else as_integer(value)
    except SymfuzzError as error:
        raise error.at(node.span) from None


def _over(
    evaluator: Evaluator, node: Node, place: Place, term: Callable[[Place], Any]
) -> list[Any] | SymbolicList:
    name = variable_name(evaluator, node.args[1], place)
    start, end = _whole(evaluator, node.args[2], place, 1), _whole(evaluator, node.args[3], place, -1)
    if start in n.INFINITE or end is -sp.oo:
        raise SymfuzzError("only the upper end of a range can be infinite", "Shift the index.", node.span)

    def item(index: Expr) -> Any:
        return term(replace(place.binding({name: index}), path=(*place.path, (node.span, index))))

    if not (end - start).is_Integer:
        return SymbolicList(item, name, start, end)
    size = max(0, int(end - start) + 1)
    evaluator.spend_terms(size, node)
    last = [item(end)] if size else []  # first, so that assumptions for every index are written out at once
    return [*(item(start + k) for k in range(size - 1)), *last]


def _list(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> list[Any] | SymbolicList:
    """What a call is about: its one argument, or a term and a range."""
    builtin.bind(list(node.args), {}, lambda value, _: value)
    if len(node.args) == 4:
        return _over(evaluator, node, place, lambda inner: evaluator.no_function(node.args[0], inner))
    if len(node.args) != 1:
        raise SymfuzzError("a range needs both its ends", f"Write {builtin.name}(f, j, from, to).")
    return _as_list(evaluator.value(node.args[0], place), node.args[0])


def _as_list(value: Any, node: Node) -> list[Any] | SymbolicList:
    if not isinstance(value, list | SymbolicList):
        hint = "Write it as [… , …], or as each(f, j, from, to)."
        raise SymfuzzError(f"a list is wanted here, and this is {kind_of(value)}", hint, node.span)
    return value


@contextmanager
def _at_any_index(evaluator: Evaluator, items: SymbolicList, skip: int = 0) -> Iterator[Indices]:
    reading = evaluator.reading
    over = Indices(calls.fresh(evaluator, items.name, "index"), items.start + skip, items.end)
    before = reading.bound, reading.indices
    reading.bound, reading.indices = reading.bound | {over.var}, reading.indices | {over.var}
    try:
        with reading.under(over.inside):
            yield over
    except DomainError as error:  # the range may be empty, so only a written-out claim can tell
        raise Unresolved(error.cause, error.hint, error.span) from None
    finally:
        reading.bound, reading.indices = before


def _each(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> list[Any] | SymbolicList:
    """A list has a value only if each item has, whether or not it is asked for."""
    items = _list(evaluator, builtin, node, place)
    if isinstance(items, SymbolicList) and items.end is not sp.oo:
        with _at_any_index(evaluator, items) as over:
            items.item(over.var)
    return items


def _accumulate(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    items = _list(evaluator, builtin, node, place)
    multiplies, reading = builtin.name == "prod", evaluator.reading
    if isinstance(items, list):
        values = [coerce(item, "Number | Expr") for item in items]
        if not values:
            return n.ONE if multiplies else n.ZERO
        return evaluator.multiplied(values, node) if multiplies else evaluator.added(values, node)
    if items.end is sp.oo:
        return _without_end(evaluator, items, multiplies, node)
    start = len(reading.obligations)
    with _at_any_index(evaluator, items) as over:
        term = coerce(items.item(over.var), "Number | Expr")
        for number in numbers_in(term):
            calls.examine(evaluator, number, node.span)
        calls.owe_finite(evaluator, [term], node)
    if isinstance(term, Expr) and (n.undefined(term) or term in n.INFINITE):
        raise Unresolved("a term is not a real number", _GIVE_ENDS)
    # A factor is taken out of the sum, so it needs a value where the range is empty too.
    needs = [owed.condition for owed in reading.obligations[start:]]
    needs += n.conjuncts(domain_of(term)) if isinstance(term, Expr) else ()
    outside = n.both(*(need for need in needs if over.var not in n.symbols_of(need)))
    if not reading.here.holds(n.either(over.not_empty, outside)):
        raise Unresolved("a term may have no value where its range is empty", "Assume that it is not empty.")
    whole = Accumulation(multiplies, over, reading.here)
    value = whole.of(term)
    reading.facts += [n.implies(n.both(reading.guard, domain_of(fact)), fact) for fact in whole.facts]
    return value


def _without_end(evaluator: Evaluator, items: SymbolicList, multiplies: bool, node: Node) -> Expr:
    """The limit of the partial sums, if those have a closed form."""
    reading, start = evaluator.reading, len(evaluator.reading.obligations)
    with _at_any_index(evaluator, items) as over:
        term = coerce(items.item(over.var), "Expr")
    owed, reading.obligations[start:] = reading.obligations[start:], []
    for obligation in owed:  # no proviso and no counterexample may speak of the index
        if over.var not in n.symbols_of(obligation.condition):
            obligation = obligation.without(over.inside)
        if over.var not in n.symbols_of(obligation.statement):
            reading.obligations.append(obligation)
        elif not (reading.given & n.whole(over.var)).holds(obligation.statement):
            raise Unresolved("it could not be shown that every term has a value", span=obligation.span)
    last = n.unused("m", term, reading.here.condition)
    far = reading.here & n.le(over.start, last)
    partial = Accumulation(multiplies, over._replace(end=last), far).of(term)
    if n.contains(partial, n.Series):
        raise Unresolved("no closed form was found for the partial sums")
    value, exists = limit_at(far, partial, last, sp.oo, finite=True)
    reading.owe(exists, "diverges", node.span)
    return value


def _length(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Expr:
    items = _list(evaluator, builtin, node, place)
    if isinstance(items, list):
        return sp.Integer(len(items))
    return Indices(Symbol(items.name), items.start, items.end).count(evaluator.reading.here)


def _extreme(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    """`min` and `max`, of several values or of one list."""
    if len(node.args) != 1 or node.args[0].kind == "keyword":
        return calls.call(evaluator, builtin, node, place)
    items = evaluator.value(node.args[0], place)
    if isinstance(items, SymbolicList):
        with _at_any_index(evaluator, items) as over:
            term = items.item(over.var)
            calls.owe_finite(evaluator, [term], node)
        if not isinstance(term, Expr) or term in n.INFINITE or items.end is sp.oo:
            raise Unresolved(f"`{builtin.name}` of these items is found only for a given length", _GIVE_ENDS)
        evaluator.reading.owe(over.not_empty, "index", node.span)
        return bind(n.LeastOf if builtin.name == "min" else n.GreatestOf, term, over)
    if items == []:
        raise DomainError(f"an empty list has no `{builtin.name}`", "Give it an item.", n.FALSE)
    return calls.invoke(evaluator, builtin, items if isinstance(items, list) else [items], {}, node, place)


def _fold(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    builtin.bind(list(node.args), {}, lambda value, _: value)
    function = calls.function_of(evaluator, evaluator.value(node.args[0], place), place)
    items = _as_list(evaluator.value(node.args[1], place), node.args[1])

    turns = count()

    def combined(state: Any, item: Any, turn: Expr | None = None) -> Any:
        step = (node.span, next(turns) if turn is None else turn)  # each makes its own unspecified values
        return evaluator.apply(function, [state, item], node, replace(place, path=(*place.path, step)))

    if isinstance(items, list):
        return BUILTINS["fold"].function(None, combined, items)
    reading, first = evaluator.reading, items.item(items.start)
    parts = first if isinstance(first, list) else [first]
    if (
        reading.guard != n.TRUE
        or reading.bound
        or items.end is sp.oo
        or not all(isinstance(x, Expr) for x in parts)
    ):
        raise Unresolved("this can be folded only for a given length", _GIVE_ENDS)
    reading.owe(n.le(items.start, items.end), "index", node.span)
    key, marks = Str(f"fold{len(reading.recurrences)}"), (len(reading.obligations), len(reading.added))
    with _at_any_index(evaluator, items, skip=1) as over:
        before = [n.Folded(key, sp.Integer(k), over.var - 1) for k in range(len(parts))]
        after = combined(before if isinstance(first, list) else before[0], items.item(over.var), over.var)
        calls.owe_finite(evaluator, [after], node)
    calls.owe_finite(evaluator, parts, node)
    steps = after if isinstance(after, list) else [after]
    assumes = any(
        n.contains(c, n.Folded) for c in (*reading.added[marks[1] :], *(s.condition for s in reading.schemas))
    )
    if assumes or len(steps) != len(parts) or not all(isinstance(x, Expr) for x in steps):
        raise Unresolved("this can be folded only for a given length", _GIVE_ENDS)
    owed = reading.obligations[marks[0] :]
    reading.obligations[marks[0] :] = [o for o in owed if not n.contains(o.statement, n.Folded)]
    needs = n.both(*(o.without(over.inside).statement for o in owed if n.contains(o.statement, n.Folded)))
    reading.recurrences[key] = Recurrence(over.var, items.start, items.end, parts, steps, needs)
    values = [substitute(part, {over.var: items.end + 1}) for part in before]
    return values if isinstance(first, list) else values[0]


def _of_wholes(evaluator: Evaluator, builtin: Builtin, node: Node, place: Place) -> Any:
    args = [_whole(evaluator, arg, place) for arg in node.args]
    if builtin.name == "factorial" and args:
        evaluator.reading.owe(n.le(0, args[0]), "domain", node.span)
    return calls.invoke(evaluator, builtin, args, {}, node, place)


def indexed(evaluator: Evaluator, node: Node, place: Place) -> Any:
    """a[j], xs[k], M[i, j] and P.x[2]."""
    owner, families = node.args[0], evaluator.families
    indices = tuple(_whole(evaluator, arg, place) for arg in node.args[1:])
    if any(n.is_constant(index) and not index.is_Integer for index in indices):
        raise DomainError("an index is not a whole number", "Give a whole one.", n.FALSE)
    for arg in node.args[1:]:
        ranged = (x.args[1] for x in place.statement.node.walk() if is_over_indices(x))
        if arg.kind == "name" and evaluator.lookup(arg.text, place) is None and arg in ranged:
            evaluator.reading.doubts[node.span or place.statement.span] = (
                f"this `{arg.text}` is outside the sum or product over `{arg.text}`, so it is one fixed index"
            )
    if owner.kind == "attribute" and isinstance(program := evaluator.value(owner.args[0], place), Solution):
        if all(index.is_Integer for index in indices) and not program.is_formula(owner.text):
            return evaluator.value(replace(owner, text=member_name(owner.text, indices)), place)
    if owner.kind == "name" and owner.text not in place.arguments and owner.text not in place.bound:
        definition = place.statement.definition(owner.text)
        if definition is None or (definition.family and families.is_bound(owner.text, indices, place)):
            return families.member(owner.text, indices, node, place)
        if definition.family:
            return evaluator.member_of(definition, indices, place)
    value = evaluator.value(owner, place)
    for index in indices:
        value = _item(evaluator, _as_list(value, owner), index, node)
    return value


def _item(evaluator: Evaluator, items: list[Any] | SymbolicList, index: Expr, node: Node) -> Any:
    size = sp.Integer(len(items)) if isinstance(items, list) else items.end - items.start + 1
    if (inside := n.both(n.le(1, index), n.le(index, size))) == n.FALSE:
        raise DomainError(f"this list has no item {index}", "Items are counted from 1.", n.FALSE)
    evaluator.reading.owe(inside, "index", node.span)
    evaluator.families.note_item(index, size, inside)
    if isinstance(items, SymbolicList):
        evaluator.reading.remakes_items = True
        return items.item(items.start + index - 1)
    if index.is_Integer:
        return items[int(index) - 1]
    if not (0 < len(items) <= MAX_TERMS and all(isinstance(item, Expr) for item in items)):
        raise Unresolved("this list needs a definite index", "Give the index a value.")
    return n.cases([*((item, n.le(index, k)) for k, item in enumerate(items[:-1], 1)), (items[-1], n.TRUE)])


CALLS: dict[str, Callable[[Evaluator, Builtin, Node, Place], Any]] = {
    **{"sum": _accumulate, "prod": _accumulate, "each": _each, "len": _length, "fold": _fold},
    **{"min": _extreme, "max": _extreme, "factorial": _of_wholes, "binomial": _of_wholes},
}
