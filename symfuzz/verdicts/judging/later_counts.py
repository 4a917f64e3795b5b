"""Whether a proviso that leaves out little at the first counts leaves out no later count as a whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

import sympy as sp
from sympy import Expr, Symbol

from symfuzz.algebra import nodes as n
from symfuzz.algebra.assumptions import Assumptions
from symfuzz.algebra.summation.schemas import Schema
from symfuzz.algebra.terms.polys import cancel
from symfuzz.algebra.terms.substitution import substitute
from symfuzz.notation.names import family_and_index

JUDGED = 3  # how many values of the counts are judged in full


def is_thin_at_every_count(
    proviso: n.Condition, counts: list[Symbol], given: Assumptions, schemas: list[Schema]
) -> bool:
    """`schemas` are what is assumed for every index."""
    conditions = (*given.conditions, *(c for schema in schemas for c in n.conjuncts(schema.condition)))
    closed = [c for c in conditions if not n.is_strict(c)]
    linked = _quantities(proviso, counts)
    while (more := linked.union(*(q for c in closed if (q := _quantities(c, counts)) & linked))) != linked:
        linked = more
    if (
        _has_counts_that_may_meet(proviso, counts)
        or _may_coincide(proviso, given)
        or any(_hems_in(c, linked, counts) for c in closed)
    ):
        return False
    places = _indices_singled_out({x[:-1] for x in linked if x[-1] == "["}, given, schemas)
    return _is_alike(proviso, counts, given) and all(x is not None and _is_small(x) for x in places)


def _quantities(condition: n.Condition, counts: list[Symbol]) -> set[str]:
    """Its real parameters and, with a bracket, its families."""
    plain = (family_and_index(s.name) for s in n.symbols_of(condition) if not s.is_Dummy and s not in counts)
    return {*(f"{x}[" if index else x for x, index in plain), *(f"{x}[" for x in _families_in(condition))}


def _hems_in(condition: n.Condition, linked: set[str], counts: list[Symbol]) -> bool:
    """Whether a count or an index may leave these quantities no room, as 50 does in 0 <= a <= 50 - n."""

    def varies(relation: n.Relation) -> bool:
        opaque = (x for x in n.subterms(relation) if isinstance(x, n.Member | n.Series))
        outline = sp.Tuple(*relation.args).xreplace({x: Symbol(f"part {k}") for k, x in enumerate(opaque)})
        return any(s.is_Dummy or s in counts for s in n.symbols_of(outline))

    if n.symbols_of(condition) & {*counts} and not n.contains(condition, n.Series | n.Member):
        return any(x[-1] != "[" for x in _quantities(condition, counts) & linked)
    weak = (x for x in n.relations(condition) if not n.is_strict(x))
    return any(_quantities(x, counts) & linked and varies(x) for x in weak)


def _is_small(place: sp.Basic) -> bool:
    return all(max(abs(x.p), x.q) <= JUDGED for x in place.atoms(sp.Rational))


def _families_in(formula: sp.Basic) -> set[str]:
    return {part.family for part in n.subterms(formula) if isinstance(part, n.Member)}


def _numbered_in(condition: n.Condition, families: set[str]) -> list[Expr]:
    """The indices of the members of these families that it names by a number, as x20."""
    named = (family_and_index(symbol.name) for symbol in n.symbols_of(condition))
    return [sp.Integer(int(index)) for family, index in named if index and family in families]


def _has_counts_that_may_meet(proviso: n.Condition, counts: list[Symbol]) -> bool:
    """Whether it may vanish where two counts are equal or near, in a way that `_may_coincide` cannot see."""
    if len(n.symbols_of(proviso).intersection(counts)) < 2:
        return False
    parts = set(n.subterms(proviso))
    members, series = ([x for x in parts if isinstance(x, kind)] for kind in (n.Member, n.Series))
    outermost = [x for x in series if not any(other != x and other.has(x) for other in series)]
    in_members = Counter(member.family for member in members)
    in_series = Counter(family for x in outermost for family in _families_in(x))
    is_repeated = max((*in_members.values(), *in_series.values()), default=0) > 1
    return is_repeated and bool(series or members[2:])


def _may_coincide(proviso: n.Condition, given: Assumptions) -> bool:
    """Whether it fails once two members, or two sums, are one, as x[k] != x[n] does at k = n."""
    for a, b in combinations(dict.fromkeys(n.subterms(proviso)), 2):
        if isinstance(a, n.Member) and isinstance(b, n.Member) and a.family == b.family:
            same = n.both(*map(n.eq, a.indices, b.indices))
        elif isinstance(a, n.Series) and type(a) is type(b) and a.args[:2] == b.args[:2]:
            same = n.both(*map(n.eq, a.args[2:], b.args[2:]))
        else:
            continue
        merged = n.relations(proviso.xreplace({b: a}))
        if all(cancel(x.difference) == 0 for x in merged) and given.possible(same) is not False:
            return True
    return False


def _indices_singled_out(
    families: set[str], given: Assumptions, schemas: list[Schema]
) -> Iterator[sp.Basic | None]:
    """Where the assumptions treat some members of these families otherwise than the rest; None if unknown."""
    closed = n.both(*(c for c in given.conditions if not n.is_strict(c)))
    yield from _numbered_in(closed, families)
    totals = [c for c in n.conjuncts(closed) if n.contains(c, n.Series) and families & _families_in(c)]
    totalled = set[str]().union(*map(_families_in, totals))
    bounds = (
        x
        for schema in schemas
        for x in n.relations(schema.condition)
        if totals and _families_in(x) & families
    )
    floors = {abs(side) for x in bounds for side in x.args if side != 0 and not _families_in(side)}
    typed = [c for c in totals if isinstance(c, n.Relation) and n.ZERO not in c.args]
    if any(floors - {n.ONE} or (floors and not any(x.is_Rational for x in c.args)) for c in typed):
        yield None  # with w[j] >= 1/20, a total of 1 leaves no room at the count 20
    yield from (c for c in totals if floors or not any(x.is_Rational for x in c.args))
    for schema in schemas:
        if any(pattern.family in families for pattern in schema.patterns):
            yield from schema.patterns
            relations = n.relations(n.both(schema.premise, schema.condition))
            yield from (x for x in relations if _families_in(x) <= totalled)


def _is_alike(proviso: n.Condition, counts: list[Symbol], given: Assumptions) -> bool:
    """Whether no count beyond those judged stands out, as 20 does in max(0, 20 - n) and x[n] - x[20]."""
    parts = list(n.subterms(proviso))
    for part in parts:  # where a sum is empty, the proviso may rule out a whole count
        if isinstance(part, n.Series) and substitute(proviso, {part: n.ZERO}) == n.FALSE:
            if not given.holds(n.le(*part.args[2:])):
                return False
    wholes = {s for part in parts for s in n.symbols_of(part) if s.is_Dummy or s in counts}
    counts = n.in_order(wholes)  # the index of a sum reaches as far as a count does
    members = {part: sp.Symbol(f"member {k}") for k, part in enumerate(parts) if isinstance(part, n.Member)}
    places = [index for member in members for index in member.indices]
    places += _numbered_in(proviso, {member.family for member in members})
    places += [end for part in parts if isinstance(part, n.Series) for end in part.args[2:]]
    opaque = {part: sp.Symbol(f"series {k}") for k, part in enumerate(parts) if isinstance(part, n.Series)}
    outline = proviso.xreplace(members | opaque)
    explicit = {p for p in n.subterms(outline) if n.symbols_of(p) & set(counts)}
    if explicit and _may_vanish_at_a_count(outline, counts, given):
        return False
    others = n.symbols_of(proviso) - wholes if explicit else frozenset()
    bare = n.symbols_of(outline) - wholes if n.contains(outline, n.Choice) else frozenset()
    ties = (n.symbols_of(c) for c in given.conditions if not n.contains(c, n.Series | n.Member))
    if any(symbols & bare and symbols & {*counts} for symbols in ties):
        return False  # with n <= a, max(0, 20 - a) singles out the counts from 20 on
    for tie in (c for c in given.conditions if n.symbols_of(c) & others and not n.contains(c, n.Series)):
        if isinstance(tie, n.Same):  # a == 20 makes n - a single out a count
            return False
        places.append(tie)
    for part in n.subterms(proviso.xreplace(members)):
        if wholes & n.symbols_of(part):
            if isinstance(part, n.Choice) or (part in explicit and not _is_plain_in(part, counts)):
                return False
            if part.is_Add or isinstance(part, n.Relation):
                gap = part if part.is_Add else part.difference
                terms = (term.as_coeff_Mul() for term in sp.Add.make_args(gap))
                if n.symbols_of(gap) <= wholes and not all(c.is_Integer and x.is_Atom for c, x in terms):
                    return False  # in whole numbers alone, only a line has no far zero
                places.append(part)
    return all(map(_is_small, places))


def _may_vanish_at_a_count(proviso: n.Condition, counts: list[Symbol], given: Assumptions) -> bool:
    """Whether some counts may make a denominator 0 whatever the rest is, as in z*(n - 2k - 1)."""
    for relation in n.relations(proviso):
        coefficients: dict[Expr, Expr] = {}
        for term in sp.Add.make_args(sp.expand(relation.difference.as_numer_denom()[0])):
            scale, term = term.as_coeff_Mul()
            rest, own = term.as_independent(*counts, as_Add=False)
            coefficients[rest] = coefficients.get(rest, n.ZERO) + scale * own
        vanishes = n.both(*(n.eq(value, 0) for value in coefficients.values()))
        if given.possible(vanishes) is not False:
            if (given & n.both(*map(n.whole, counts))).possible(vanishes) is not False:
                return True
    return False


def _is_plain_in(part: sp.Basic, counts: list[Symbol]) -> bool:
    """Under a root or a function, small numbers can single out a large count, as n^(1/3) - 3 does."""
    if part.is_Pow:
        return bool(part.exp.is_Integer) or n.symbols_of(part.base).isdisjoint(counts)
    return bool(part.is_Add or part.is_Mul or part.is_Atom) or isinstance(
        part, n.Condition | sp.exp | n.Delicate
    )
