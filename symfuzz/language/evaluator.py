"""The value of a syntax tree."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from decimal import Decimal
from difflib import get_close_matches
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.quantifiers import has_open_choice
from symfuzz.algebra.deciding.constants import truth
from symfuzz.algebra.floats.sampling import eliminate
from symfuzz.algebra.summation.schemas import Schema
from symfuzz.algebra.terms.domains import (
    domain_of,
    infinite_where,
    may_be_infinite,
    power_needs,
    with_plain_powers,
)
from symfuzz.algebra.terms.substitution import power, substitute
from symfuzz.errors import Contradictory, DomainError, Span, SymfuzzError, Unresolved
from symfuzz.fuzzy import number as fuzzy
from symfuzz.fuzzy.number import Comparison, Operand
from symfuzz.fuzzy.registry import BUILTINS, Builtin, Formula, coerce
from symfuzz.fuzzy.values import BaseValue, kind_of, leaves
from symfuzz.language import calls, juxtaposition, sequences
from symfuzz.language.arithmetics import TYPED, Arithmetic
from symfuzz.language.binders import BINDERS
from symfuzz.language.calls import ALPHA, Closure, Function
from symfuzz.language.commas import comma_hint, decimal_comma
from symfuzz.language.euler import e_is_parameter
from symfuzz.language.families import Families, Universal
from symfuzz.language.indexing import linking_index, narrowed_by_claim, universal_indices
from symfuzz.language.limits import (
    MAX_DEFINITION_DEPTH,
    MAX_DEGREE,
    MAX_DEPTH,
    MAX_DIGITS,
    MAX_OPERATIONS,
    MAX_TERMS,
    deep_stack,
)
from symfuzz.language.parser import bad_branch
from symfuzz.language.reading import UNCOMPUTED, Obligation, Reading, Site
from symfuzz.language.sizes import Meter, too_deep, too_long, too_many_digits
from symfuzz.language.surprises import meant_as_a_claim
from symfuzz.language.worksheet import Statement
from symfuzz.notation.names import is_among, member_name
from symfuzz.notation.spellings import ALIASES, NEED_BRACKETS
from symfuzz.notation.tree import Node
from symfuzz.programs.solution import Solution


@dataclass(frozen=True)
class Place:
    """Where a formula stands: what its names mean there."""

    statement: Statement
    arguments: Mapping[str, Any] = field(default_factory=dict)  # seen by this formula alone
    bound: Mapping[str, Any] = field(default_factory=dict)  # seen through definitions too
    path: Site = ()  # the calls that led here

    def binding(self, names: Mapping[str, Any]) -> Place:
        return replace(self, arguments={**self.arguments, **names}, bound={**self.bound, **names})


def exact_number(node: Node) -> Expr:
    digits, _, exponent = node.text.lower().partition("e")
    if len(exponent) > 7 or len(digits.replace(".", "")) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise too_many_digits().at(node.span)
    return sp.Rational(*Decimal(node.text).as_integer_ratio())


def _conjuncts(node: Node) -> list[Node]:
    return [part for arg in node.args for part in _conjuncts(arg)] if node.kind == "and" else [node]


def _is_infinite(value: Expr) -> bool:
    return any(term is sp.oo or term is sp.S.NegativeInfinity for term in sp.Add.make_args(value))


class _Known(NamedTuple):
    """The value of a definition, with what it owes and the guard under which it was read."""

    value: Any
    owed: list[Obligation]
    guard: set[n.Condition]


class Evaluator:
    """Evaluates the formulas of one statement. With a `point`, those parameters have its values."""

    def __init__(
        self, statement: Statement, point: Mapping[Any, Any] | None = None, arithmetic: Arithmetic = TYPED
    ) -> None:
        self.arithmetic = arithmetic
        self.statement = statement
        self.point = point or {}
        self.reading = Reading()
        self.spans: dict[Any, Span | None] = {}  # where each fuzzy number was last named
        self._defined: dict[Any, _Known] = {}
        self._last_guard = n.TRUE
        self._programs: dict[Any, int] = {}
        # What is typed once costs nothing; the limit is on what definitions repeat.
        self._budget = MAX_OPERATIONS + statement.length
        self._entered: set[Statement] = set()
        self._operations = self._depth = self._nesting = self._terms = 0
        self.declared_whole: set[Symbol] = set()
        self.sided: set[Span | None] = set()  # the relations within a claim's `or` and `not`
        self.families = Families(self)
        # The limits are on what is typed, and not on the values that a search puts in.
        self.meter = None if point else Meter()

    def fix(self, values: dict[Symbol, Expr]) -> None:
        """Write the statement out for values of its whole parameters. Its shapes still add what they need."""
        self.reading.fixed = values

    @cached_property
    def values(self) -> dict[Symbol, Expr]:
        """The part of the point that gives real parameters their values."""
        return {key: value for key, value in self.point.items() if isinstance(key, Symbol)}

    @deep_stack()
    def assume(self, further: n.Condition = n.TRUE) -> None:
        """Take in the assumptions in force, and the statement's own `for`."""
        self.reading.assumed += n.conjuncts(substitute(further, self.values | self.reading.fixed))
        holders = dict.fromkeys([*self.statement.assumptions, self.statement])
        typed = ((part, s) for s in holders for node in s.conditions for part in _conjuncts(node))
        self.declared_whole = {
            Symbol(x.args[0].text)
            for x, holder in typed
            if x.text == "whole" and [a.kind for a in x.args] == ["name"] and "whole" not in self.statement
            if holder.definition(x.args[0].text) is None
        }
        for statement in holders:
            self._admit(statement)
            for node in statement.conditions:
                if names := universal_indices(node, statement, self.statement):
                    self._assume_for_every(names, node, statement)
                    self.reading.doubts |= linking_index(names, node, self.statement)
                else:
                    self.reading.assumed += n.conjuncts(self._met(node, Place(statement)))
                    self.reading.doubts |= narrowed_by_claim(node, statement, self.statement)
            if statement.conditions and not self.point and self.reading.given.contradictory:
                hint = "No values meet them all. Check their directions, and those of earlier `assume` lines."
                if ALPHA in self.reading.parameters:
                    hint += " `alpha` is the level, so it is between 0 and 1."
                first, last = (statement.conditions[k].span or statement.span for k in (0, -1))
                raise Contradictory("these assumptions contradict one another", hint, (first[0], last[1]))

    def _met(self, node: Node, place: Place) -> n.Condition:
        """A point at which an assumption has no value does not meet it.

        One at which it could not be computed may, so the claim still owes that there is none.
        """
        reading, start = self.reading, len(self.reading.obligations)
        condition = self.condition(node, place)
        if n.contains(condition, n.Found):
            raise Unresolved("an assumption cannot rest on an optimum that is not proved", span=node.span)
        # What an operation asks for is enough for it to have a value, but may be more than is needed.
        owed = [replace(o, kind=UNCOMPUTED) if o.kind == "domain" else o for o in reading.obligations[start:]]
        open_ = [o for o in owed if o.kind == UNCOMPUTED and not reading.given.holds(o.statement)]
        reading.obligations[start:] = open_
        met = n.both(*(o.statement for o in owed if o.kind != UNCOMPUTED), condition)
        return n.implies(n.both(*(o.statement for o in open_)), met)

    def _assume_for_every(self, names: tuple[str, ...], node: Node, holder: Statement) -> None:
        reading, variables = self.reading, tuple(n.private(name, "every") for name in names)
        premise, start = n.both(*(n.le(1, var) for var in variables)), len(reading.schemas)
        families = self.families
        reading.bound, families.quiet, families.lists = set(variables), True, {}
        reading.indices = families.every = frozenset(variables)
        try:
            with reading.under(premise):
                met = self._met(node, Place(holder).binding(dict(zip(names, variables, strict=True))))
        finally:
            reading.bound, families.quiet = set(), False
            reading.indices = families.every = frozenset()
        shapes = (
            n.implies(s.premise, s.condition) for s in reading.schemas[start:] if s.variables == variables
        )
        schema = Schema(variables, n.both(premise, *families.lists), n.both(met, *shapes))
        families.add(Universal(schema, node, holder, names, families.lists))
        del reading.schemas[start:]

    def meaning_in(self, holder: Statement, name: str, span: Span | None) -> Any:
        return self.value(Node("name", name, span=span), Place(holder))

    def spend_terms(self, count: int, node: Node) -> None:
        """Each term of a range that is written out may take as much work as typing it would."""
        self._terms += count
        if self._terms > MAX_TERMS:
            cause = f"this would write out more than {MAX_TERMS:,} terms"
            raise SymfuzzError(cause, "Use a symbolic end, and give it a value with `subs`.", node.span)
        self._budget += count * sum(s.length for s in (self.statement, *self._entered))

    def member_of(self, family: Statement, indices: tuple[Expr, ...], place: Place) -> Any:
        """Each member of a defined family is one quantity, wherever it is named."""
        names = family.parameters or ()
        if len(names) != len(indices):
            cause = f"the number of indices of `{family.text}` is {len(names)}, not {len(indices)}"
            raise SymfuzzError(cause, f"Write {family.text}[{', '.join(names)}].")
        self.families.use(family.text, indices)
        return self._definition(family, place, dict(zip(names, indices, strict=True)))

    def _index(self, node: Node, place: Place) -> Any:
        return sequences.indexed(self, node, place)

    @deep_stack()
    def top(self, node: Node) -> Any:
        alias = self.statement.kind == "definition"  # which may give a function another name
        try:
            return (self.value if alias else self.no_function)(node, Place(self.statement))
        except DomainError as error:
            if error.shape or self.reading.is_computed():
                raise
            raise Unresolved("a value may lie at a point where a formula could not be computed") from None

    def no_function(self, node: Node, place: Place) -> Any:
        value = self.value(node, place)
        value = value.function if isinstance(value, Closure) else value
        if isinstance(value, Statement):
            if value.family:
                hint = f"Give it its indices, as in {value.text}[{', '.join(value.parameters or ())}]."
                raise SymfuzzError(f"`{value.text}` is a family, and a value is wanted here", hint, node.span)
            hint = f"Call it, as in {value.text}({', '.join(value.parameters or ())})."
            raise SymfuzzError(f"`{value.text}` is a function, and a value is wanted here", hint, node.span)
        return value

    def value(self, node: Node, place: Place) -> Any:
        self._operations += 1
        self._nesting += 1
        try:
            if self._operations > self._budget:
                raise too_long()
            if self._nesting > MAX_DEPTH:
                raise too_deep()
            found = getattr(self, f"_{node.kind}")(node, place)
            if self.meter and node.args:
                self.meter.check(found, self._budget)
        except SymfuzzError as error:
            raise error.at(self.spans.get(error.culprit)).at(node.span) from None
        finally:
            self._nesting -= 1
        if isinstance(found, Operand):
            self.spans.update(dict.fromkeys(fuzzy.numbers_in(found), node.span))
        return found

    def of_kind(self, node: Node, place: Place, kind: str) -> Any:
        value = self.no_function(node, place)
        try:
            return coerce(value, kind)
        except SymfuzzError as error:
            raise error.at(node.span) from None

    def condition(self, node: Node, place: Place) -> n.Condition:
        found = self.value(node, place)
        if not isinstance(found, n.Condition):
            hint = "Compare real numbers, as in a < b; for fuzzy ones, compare an index or a possibility."
            hint += " A decimal has a point, not a comma." if node.kind == "number" else ""
            raise SymfuzzError(f"a condition is wanted here, and this is {kind_of(found)}", hint, node.span)
        return found

    def _number(self, node: Node, place: Place) -> Expr:
        if "e" in node.text.lower():
            self.reading.scientific.append(node)
        return exact_number(node)

    def _string(self, node: Node, place: Place) -> str:
        return node.text

    def _list(self, node: Node, place: Place) -> list[Any]:
        self.note_commas(node)
        return [self.no_function(item, place) for item in node.args]

    def _keyword(self, node: Node, place: Place) -> None:
        raise SymfuzzError(f"this function takes no `{node.text}=`", "Give its arguments in order.")

    def _approx(self, node: Node, place: Place) -> None:
        raise SymfuzzError("`~=` can only be the relation of a claim", "Here, write abs(a - b) <= tolerance.")

    @cached_property
    def _e_is_parameter(self) -> bool:
        return e_is_parameter(self.statement)

    def lookup(self, name: str, place: Place) -> Any:
        """The value of an argument, a bound variable or a definition; None if it is none of these."""
        if name in place.arguments:
            return place.arguments[name]
        definition = place.statement.definition(name)
        if name in place.bound:
            if definition is None:
                return place.bound[name]
            cause = (
                f"`{name}` is defined on line {definition.line}, and is also a variable bound around this use"
            )
            raise SymfuzzError(cause, "Give the bound variable another name.")
        if definition is None:
            if place.statement.kind == "definition" and place.statement.text == name and name not in BUILTINS:
                raise SymfuzzError(
                    f"`{name}` is defined in terms of itself",
                    "A definition can use only what stands before it.",
                )
            return None
        return definition if definition.parameters is not None else self._definition(definition, place)

    def _definition(self, definition: Statement, place: Place, indices: Mapping[str, Expr] = {}) -> Any:
        """A definition is evaluated once, so that its shapes are one quantity wherever it is named."""
        reading = self.reading
        reaching = definition.open_names if place.bound else frozenset()
        named = [(k, v) for k, v in place.bound.items() if is_among(k, reaching)]
        if twice := [k for k, _ in named if k in indices]:
            cause = (
                f"`{twice[0]}` is the index of `{definition.text}`, and is open in a definition that it uses"
            )
            raise SymfuzzError(cause, "Make that definition a family too, as in w[j] = ….")
        key = (definition, tuple(indices.values()), *named)
        # A value that was read under a guard may have been simplified by it, and holds only there.
        if reading.guard != self._last_guard:
            self._last_guard, holding = reading.guard, set(n.conjuncts(reading.guard))
            self._defined = {k: known for k, known in self._defined.items() if known.guard <= holding}
        if key not in self._defined:
            start = len(reading.obligations)
            path = ((definition.text, *indices.values()),) if indices else ()
            value = self.enter(definition, Place(definition, indices, dict(named), path))
            if isinstance(value, Operand | Solution):
                reading.labels.setdefault(
                    value, member_name(definition.text, [*indices.values()]) if indices else definition.text
                )
            owed = list(dict.fromkeys(reading.obligations[start:]))
            self._defined[key] = _Known(value, owed, set(n.conjuncts(reading.guard)))
            return value
        value, owed, _ = self._defined[key]
        reading.owe_again(owed)
        return value

    def _admit(self, statement: Statement) -> None:
        if statement.doubts.refusals:
            raise copy(statement.doubts.refusals[0])
        self.reading.doubts |= statement.doubts.warnings

    def enter(self, definition: Statement, place: Place) -> Any:
        if definition not in self._entered:
            self._entered.add(definition)
            self._budget += definition.length
            self._admit(definition)
            self.reading.doubts |= meant_as_a_claim(definition)
        self._depth += 1
        try:
            if self._depth > MAX_DEFINITION_DEPTH:
                raise SymfuzzError(
                    f"definitions are nested more than {MAX_DEFINITION_DEPTH} deep", "Shorten the chain."
                )
            return self.value(definition.node, place)
        finally:
            self._depth -= 1

    def _name(self, node: Node, place: Place) -> Any:
        name = node.text
        if isinstance(found := self.lookup(name, place), Statement) and not found.family:
            return Closure(found, tuple(place.bound.items()))
        if found is not None:
            return found
        if (member := place.statement.family_member(name)) is not None:
            return self._index(replace(member, span=node.span), place)
        if name == "otherwise":
            raise SymfuzzError(
                "`otherwise` can only be the last condition of `cases`",
                "Write cases((x, x > 0), (0, otherwise)).",
            )
        if name in ("pi", "oo") or (name == "e" and not self._e_is_parameter):
            return {"pi": sp.pi, "oo": sp.oo, "e": sp.E}[name]
        return self._parameter(name, node.span)

    def _parameter(self, name: str, span: Span | None) -> Expr:
        self.families.use_name(name)
        symbol = Symbol(name)
        if symbol in self.reading.fixed:
            return self.reading.fixed[symbol]
        if symbol in self.point:
            return self.point[symbol]
        if symbol == ALPHA and ALPHA not in self.reading.parameters:
            self.reading.added += [n.le(0, ALPHA), n.le(ALPHA, 1)]
        self.reading.parameters.setdefault(symbol, span)
        return symbol

    def function(self, name: str, place: Place) -> Function:
        found = self.lookup(name, place)
        if isinstance(found, Symbol) and (passed := calls.builtin_named(self, found)) is not None:
            return passed
        if isinstance(found, Function):
            return found
        if found is None and (name := ALIASES.get(name, name)) in BUILTINS:
            return BUILTINS[name]
        defined = {s.text: s for s in place.statement.all_definitions if s.parameters is not None}
        hint = f"For a product, write {name}*(…)."
        if found is not None:
            raise SymfuzzError(f"`{name}` is {kind_of(found)}, not a function", hint)
        if name in defined:
            hint = f"It is defined only later, on line {defined[name].line}. Move that line up."
        elif len(name) > 2 and (near := get_close_matches(name.lower(), [*BUILTINS, "cases", *defined], 1)):
            hint = f"Did you mean `{near[0]}`? {hint}"
        if name == "cases":
            raise bad_branch()
        raise SymfuzzError(f"there is no function `{name}`", hint)

    def _call(self, node: Node, place: Place) -> Any:
        try:
            function = self.function(node.text, place)
        except SymfuzzError as error:
            raise error.at(node.span and (node.span[0], node.span[0] + len(node.text))) from None
        self.note_commas(node)
        if isinstance(function, Builtin):
            try:
                return (BINDERS.get(function.name) or sequences.CALLS.get(function.name, calls.call))(
                    self, function, node, place
                )
            except SymfuzzError as error:
                if error.span in (None, node.span) and (doubt := decimal_comma(node)):
                    error.hint = f"{doubt[0]} {error.hint}"
                raise
        return self.apply(function, [self.value(arg, place) for arg in node.args], node, place)

    def apply(self, function: Function, args: list[Any], node: Node, place: Place) -> Any:
        if isinstance(function, Builtin):
            return calls.invoke(self, function, args, {}, node, place)
        bound = place.bound
        if isinstance(function, Closure):
            bound, function = dict(function.bound), function.function
        names = ("t",) if isinstance(function, Formula) else function.parameters or ()
        if len(args) != len(names):
            name = node.text if isinstance(function, Formula) else function.text
            cause = f"`{name}` takes {len(names)} argument{'s' if len(names) != 1 else ''}, not {len(args)}"
            raise SymfuzzError(cause, comma_hint(node) or f"Write {name}({', '.join(names)}).")
        if isinstance(function, Formula):
            point = coerce(args[0], "Expr")
            self.reading.owe(n.both(n.le(0, point), n.le(point, 1)), "domain", node.span)
            return function(point)
        arguments = dict(zip(names, args, strict=True))
        self.reading.calls[node.span] = node, place
        return self.enter(function, Place(function, arguments, bound, (*place.path, node.span)))

    def note_commas(self, node: Node) -> None:
        if doubt := decimal_comma(node):
            self.reading.doubts[doubt[1]] = doubt[0]

    def _operands(self, node: Node, place: Place) -> list[Any]:
        values = [self.of_kind(arg, place, "Number | Expr") for arg in node.args]
        if node.kind == "power" or any(isinstance(value, Operand) for value in values):
            calls.owe_finite(self, values, node)
        if any(isinstance(value, Operand) for value in values):
            for arg, value in zip(node.args, values, strict=True):
                if isinstance(value, Expr) and (_is_infinite(value) or n.undefined(value)):
                    hint = "Fuzzy arithmetic needs finite real operands."
                    raise DomainError("this is not a real number", hint, n.FALSE).at(arg.span)
        return values

    def _arithmetic(self, value: Expr, node: Node) -> Expr:
        if (value.is_Mul or value.is_Pow) and any(map(_is_infinite, value.args)):
            cause = "with `oo`, this depends on a sign, and has no value at 0"
            raise SymfuzzError(cause, "Write cases((oo, k > 0), (-oo, k < 0)), or leave `oo` out.")
        if value is sp.nan or value is sp.zoo:
            self.reading.owe(n.FALSE, "real", node.span)
        if value.is_Add and _is_infinite(value):
            return next(term for term in value.args if term in n.INFINITE)
        return value

    def _owe_finite(self, operands: list[Any], node: Node, added: bool = False) -> None:
        """SymPy takes u - u for 0 and u/u for 1, although u may be infinite for some parameters."""
        varying = [x for x in operands if isinstance(x, Expr) and not (x.is_Rational and x != 0)]
        if len(varying) > 1 and any(may_be_infinite(x) for x in varying):
            wheres = [where for x in varying if (where := infinite_where(x)) != n.FALSE]
            clashes = [n.both(*pair) for pair in combinations(wheres, 2)] if added else wheres
            self.reading.owe(n.negate(n.either(*clashes)), "real", node.span)

    def _sum(self, node: Node, place: Place) -> Any:
        terms = [
            fuzzy.negate(t) if sign == "-" else t
            for sign, t in zip(node.text, self._operands(node, place), strict=True)
        ]
        return self.added(terms, node)

    def added(self, terms: list[Any], node: Node) -> Any:
        if self.meter and terms[2:]:
            self.meter.check_operands(terms, multiplied=False)
        if not any(isinstance(term, Operand) for term in terms):
            self._owe_finite(terms, node, added=True)
            return self._arithmetic(sp.Add(*terms), node)
        return fuzzy.add(*terms) if terms[1:] else terms[0]

    def _product(self, node: Node, place: Place) -> Any:
        for factor in node.args[:-1]:
            name = factor.args[0] if factor.kind == "power" else factor
            if name.kind == "name" and name.text in NEED_BRACKETS and self.lookup(name.text, place) is None:
                hint = f"Write {name.text}(x), or {name.text}(x)^2 for its square."
                raise SymfuzzError(f"`{name.text}` needs brackets round its argument", hint, factor.span)
        factors = self._operands(node, place)
        doubts = place.statement.doubts
        for factor, value, after in zip(node.args, factors, factors[1:], strict=False):
            factor = factor.args[0] if factor.kind == "power" else factor
            factor = factor.args[0] if factor.kind == "index" else factor  # f_j(x) may be a call too
            if factor.kind == "name" and factor.span in doubts.before_bracket:
                if isinstance(value, Operand) and (
                    isinstance(after, Expr) or factor.span in doubts.like_calls
                ):
                    raise juxtaposition.fuzzy_factor(factor)
            if factor.kind == "name" and factor.span in doubts.like_calls:
                if self.meter and self.lookup(factor.text, place) is None:
                    juxtaposition.check_parameter(factor, place.statement, self.statement)
        return self.multiplied(factors, node)

    def multiplied(self, factors: list[Any], node: Node) -> Any:
        if self.meter and factors[2:]:
            self.meter.check_operands(factors, multiplied=True)
        if any(isinstance(factor, Operand) for factor in factors):
            return fuzzy.multiply(*factors) if factors[1:] else factors[0]
        self._owe_finite(factors, node)
        return self._arithmetic(sp.Mul(*factors), node)

    def _quotient(self, node: Node, place: Place) -> Any:
        top, bottom = self._operands(node, place)
        if not isinstance(bottom, Operand):
            self.reading.owe(n.ne(bottom, 0), "denominator", node.args[1].span)
            if not isinstance(top, Operand):
                self._owe_finite([top, bottom], node)
                return sp.nan if bottom == 0 else self._arithmetic(top / bottom, node)
            if bottom == 0:
                raise DomainError("this divides by 0", "Use a divisor other than 0.", n.FALSE)
        return fuzzy.divide(top, bottom)

    def _power(self, node: Node, place: Place) -> Any:
        base, exponent = self._operands(node, place)
        if self.meter:
            self.meter.check_power(base, exponent)
        if isinstance(base, Operand) and isinstance(exponent, Expr) and not n.is_constant(exponent):
            pinned = substitute(exponent, eliminate(self.reading.here.about(exponent))[1])
            exponent = pinned if pinned.is_Integer and abs(pinned) <= MAX_DEGREE else exponent
        if isinstance(base, Operand) or isinstance(exponent, Operand):
            return fuzzy.combine("exp", exponent) if base is sp.E else fuzzy.raised(base, exponent)
        real, nonzero = power_needs(base, exponent)
        if not exponent.is_Rational and self.families.is_whole(exponent):
            real = n.TRUE
        elif not exponent.is_Rational and self.reading.here.holds(with_plain_powers(real)):
            real = with_plain_powers(real)
        self.reading.owe(real, "real", node.span)
        self.reading.owe(nonzero, "denominator", node.args[0].span)
        if n.FALSE in (real, nonzero) and n.is_constant(exponent):
            return sp.nan
        return self._arithmetic(power(base, exponent), node)

    def _attribute(self, node: Node, place: Place) -> Any:
        owner = self.value(node.args[0], place)
        if isinstance(owner, BaseValue) and node.text in owner.attributes:
            return getattr(owner, node.text)
        if isinstance(owner, Solution) and owner.is_formula(node.text):
            return self._part_of_program(owner, node, place)
        if isinstance(owner, Solution):
            value = owner.claimed(node.text, self._programs)
            point = self.values
            self.reading.rests_on_search |= not owner.proved
            if isinstance(value, Expr):
                if has_open_choice(value) and self.reading.is_narrowed_by_a_binding:
                    cause = "the optimum may not be unique, and stands in a range that depends on parameters"
                    raise Unresolved(cause, "Use `.value`, or take it out of the range.")
                self.reading.add(substitute(owner.facts_about(value), point))
                if isinstance(value, n.Cases):
                    self.reading.owe(n.either(*value.args[1::2]), "domain", node.span)
                return substitute(value, point)
            return value
        hint = (
            "An interval-valued number has `.inner` and `.outer`; a program has `.value` and its variables."
        )
        raise SymfuzzError(f"{kind_of(owner)} has no `.{node.text}`", hint)

    def _part_of_program(self, program: Solution, node: Node, place: Place) -> Any:
        """A formula in a program's variables. A binding reaches those, as it reaches into a definition."""
        values = {}
        for var in program.problem.variables:
            bound = place.bound.get(var.name)
            values[var] = self._parameter(var.name, node.span) if bound is None else coerce(bound, "Expr")
            self.reading.in_shapes.add(Symbol(var.name))  # so that it is not taken for a slip
        self.reading.owe_again([obligation.at(values) for obligation in program.owed[node.text]])
        # Those are owed within the bounds. Beyond them, the formula that was derived needs a value.
        for formula in leaves(program.formula(node.text, {})):
            for need in n.conjuncts(domain_of(formula)):
                kind = "denominator" if isinstance(need, n.Differs) else "real"
                self.reading.owe(
                    substitute(need, values), kind if node.text == "objective" else UNCOMPUTED, node.span
                )
        return program.formula(node.text, values)

    def _cases(self, node: Node, place: Place) -> Expr:
        branches, rest = [], n.TRUE
        if any(typed.text == "otherwise" for typed in node.args[1:-1:2]):
            raise SymfuzzError("no case after `otherwise` could apply", "Put it last.", node.span)
        for formula, typed in node.branches():
            if self._unreachable(typed, rest):
                break
            with self.reading.branch(rest):
                last = typed.kind == "name" and typed.text == "otherwise"
                condition = n.TRUE if last else self.condition(typed, place)
            if n.is_constant(condition) and (answer := truth(condition)) is not None:
                condition = n.TRUE if answer else n.FALSE
            if condition != n.FALSE and not self._unreachable(formula, n.both(rest, condition)):
                with self.reading.branch(n.both(rest, condition)):
                    branches.append((self.of_kind(formula, place, "Expr"), condition))
            if (rest := n.both(rest, n.negate(condition))) == n.FALSE:
                break
        self.reading.owe(n.negate(rest), "cases", node.span)
        return n.cases(branches)

    def _unreachable(self, formula: Node, condition: n.Condition) -> bool:
        asks = any(part.kind == "call" and part.text not in ("sqrt", "exp", "log") for part in formula.walk())
        return asks and self.reading.here.possible(condition) is False

    def comparisons(self, node: Node, place: Place) -> list[Comparison]:
        values, is_sided = [], node.span in self.sided
        self.reading.left |= is_sided
        for arg in node.args:
            values.append(self.of_kind(arg, place, "Number | Expr"))
            if is_sided:
                calls.end_left_side(self.reading, values)
        self.reading.left |= is_sided
        return [Comparison(*link) for link in zip(values, node.text.split(), values[1:], strict=False)]

    def _relation(self, node: Node, place: Place) -> Any:
        links = self.comparisons(node, place)
        if any(fuzzy.numbers_in(links)):
            return links if links[1:] else links[0]
        return n.both(*(n.compare(link.left, link.operator, link.right) for link in links))

    def _and(self, node: Node, place: Place) -> n.Condition:
        """Each operand need have a value only where those before it leave the answer open."""
        join, turn = (n.both, lambda c: c) if node.kind == "and" else (n.either, n.negate)
        found = join()
        for arg in node.args:
            if turn(found) != n.FALSE and not (self.reading.bound and self._unreachable(arg, turn(found))):
                with self.reading.branch(turn(found)):
                    found = join(found, self.condition(arg, place))
        return found

    _or = _and

    def _not(self, node: Node, place: Place) -> n.Condition:
        return n.negate(self.condition(node.args[0], place))


def check_calls(statement: Statement) -> None:
    """Find unknown functions in a definition that nothing calls."""
    evaluator = Evaluator(statement)
    place = Place(statement, dict.fromkeys(statement.parameters or (), Formula(ALPHA, ALPHA)))
    for node in statement.node.walk():
        if node.kind == "call":
            try:
                evaluator.function(node.text, place)
            except SymfuzzError as error:
                raise error.at(node.span) from None
