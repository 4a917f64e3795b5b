"""Between the user's SymPy expressions and the inert nodes that symfuzz works with."""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from math import inf, isinf, isnan
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Symbol
from sympy.functions.elementary.piecewise import ExprCondPair

from symfuzz.algebra import nodes as n
from symfuzz.algebra.enclosures.delicate import shielded
from symfuzz.algebra.enclosures.functions import BY_NODE
from symfuzz.algebra.terms.substitution import bind, rebuild
from symfuzz.errors import SymfuzzError
from symfuzz.notation.names import family_and_index

Names = dict[Symbol, Symbol]  # the plain symbol that stands for each of the user's
_OWN: dict[type, Any] = {
    **{sp.Min: n.least, sp.Max: n.greatest, sp.Abs: n.magnitude, sp.And: n.both, sp.Or: n.either},
    **{sp.Not: n.negate, sp.Lt: n.lt, sp.Le: n.le, sp.Eq: n.eq, sp.Ne: n.ne},
    **{sp.Gt: lambda a, b: n.lt(b, a), sp.Ge: lambda a, b: n.le(b, a)},
}
_THEIRS: dict[type, Any] = {
    **{n.Less: sp.Lt, n.AtMost: sp.Le, n.Same: sp.Eq, n.Differs: sp.Ne},
    **{n.Least: sp.Min, n.Greatest: sp.Max, n.Binomial: sp.binomial},
}
_TURNED: dict[type, Any] = {n.Less: sp.Gt, n.AtMost: sp.Ge, n.Same: sp.Eq, n.Differs: sp.Ne}
PUBLIC: dict[type, Any] = {}  # for each binder, the class that users get; `implicit` fills it


class _Broadcasting:
    """SymPy's code for NumPy stacks the operands, which fails if one is an array and another is not."""

    args: tuple[Basic, ...]

    def _numpycode(self, printer: Any) -> str:
        function = printer._module_format(f"{printer._module}.logical_{type(self).__name__.lower()}")
        return reduce(lambda a, b: f"{function}({a}, {b})", map(printer._print, self.args))


class And(_Broadcasting, sp.And):
    pass


class Or(_Broadcasting, sp.Or):
    pass


def number(value: Any) -> Expr:
    """A Python or NumPy number, exactly. A float is read by its shortest decimal."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return sp.Integer(int(value))
    if isinstance(value, Fraction):
        return sp.Rational(value.numerator, value.denominator)
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool) and not isnan(value):
        if isinstance(value, float) and not isinf(value):
            _warn_of_noise(value)
        return sp.oo if value == inf else -sp.oo if value == -inf else number(Fraction(str(value)))
    raise SymfuzzError(
        f"{value!r} is not a real number",
        "Give a number or a SymPy expression. Text is read only by `assuming` and `verify`.",
    )


def _warn_of_noise(value: float) -> None:
    """1/3 and 3*1e-4 differ from the fraction that was probably meant only in their last digits."""
    exact = Fraction(str(value))
    meant = next(
        (
            x
            for x in (Fraction(f"{value:.12g}"), exact.limit_denominator(1000))
            if abs(x - exact) <= abs(exact) / 10**15
        ),
        exact,
    )
    if meant != exact:
        advice = f"If {meant} was meant, write sympy.Rational({meant.numerator}, {meant.denominator})."
        warnings.warn(f"the float {value} is read exactly as it prints. {advice}", stacklevel=2)


class NameClash(SymfuzzError):  # noqa: N818
    """Two of the user's symbols have one name."""


def learn(names: Names, more: Mapping[Symbol, Symbol]) -> Names:
    """Add some of the user's symbols to `names`. Two with one name would become one parameter."""
    for own, theirs in more.items():
        known = names.setdefault(own, theirs)
        if isinstance(known, sp.Indexed) and isinstance(theirs, sp.Indexed) and known.rank != theirs.rank:
            raise NameClash(f"{known} and {theirs} would share a name", "Give one family another letter.")
        if known != theirs and declared({own: known}) != declared({own: theirs}):
            raise NameClash(
                f"two different symbols are named {own.name}, with different signs",
                "Use one symbol throughout, or give each its own name.",
            )
        names[own] = known if theirs == own else theirs
    return names


def inward(value: Any, names: Names) -> Any:
    """The user's expression or relation in our nodes. `names` learns the user's symbols."""
    if not isinstance(value, Basic):
        return number(value)
    if isinstance(value, sp.Indexed):
        learn(names, {Symbol(f"{value.base.name}[]"): value.base})
        found = n.member(value.base.name, *(inward(index, names) for index in value.indices))
        learn(names, {found: value})
        return found
    if isinstance(value, sp.Idx):
        return inward(value.label, names)
    if isinstance(value, sp.Sum | sp.Product):
        body = inward(value.function, names)
        for limit in value.limits:
            kind = n.SumOf if isinstance(value, sp.Sum) else n.ProductOf
            if (length := limit[2] - limit[1] + 1).is_negative and length.is_number:
                raise SymfuzzError(f"the range of {value} runs backwards", "Give its lower end first.")
            body = bind(kind, body, tuple(inward(part, names) for part in limit))
        return body
    if isinstance(value, sp.factorial | sp.binomial):
        args = [inward(arg, names) for arg in value.args]
        return n.Binomial(*args) if args[1:] else sp.gamma(args[0] + 1)
    if value.is_Symbol:
        if value.is_Dummy:
            learn(names, {value: value} if declared({value: value}) else {})
            return value
        learn(names, {Symbol(value.name): value})
        return Symbol(value.name)
    if value.is_Float:
        return (
            number(float(value)) if value._prec <= 53 and float(value) == value else sp.Rational(str(value))
        )
    if value is sp.true or value is sp.false:
        return n.TRUE if value is sp.true else n.FALSE
    if value is sp.I or value is sp.zoo or value is sp.nan:
        raise SymfuzzError(f"{value} is not a real number", "Use real numbers throughout.")
    if value is sp.GoldenRatio:
        return (1 + sp.sqrt(5)) / 2
    if isinstance(value, sp.NumberSymbol) and value not in (sp.pi, sp.E):
        raise SymfuzzError(f"symfuzz cannot work with `{value}`", "Use a symbol, and assume bounds on it.")
    if isinstance(value, sp.Piecewise):
        return n.cases((inward(v, names), inward(c, names)) for v, c in value.args)
    if isinstance(value, sp.Integral) and all(len(limit) == 3 for limit in value.limits):
        body = inward(value.function, names)
        for limit in value.limits:
            body = bind(n.Quadrature, body, tuple(inward(part, names) for part in limit))
        return body
    if type(value) in PUBLIC.values() and not isinstance(value, sp.Integral):
        return value.inert(*(inward(arg, names) for arg in value.args))
    if (make := next((make for kind, make in _OWN.items() if isinstance(value, kind)), None)) is not None:
        return make(*(inward(arg, names) for arg in value.args))
    if value.args and not isinstance(value, (sp.Add, sp.Mul, sp.Pow, n.Inert, n.Condition, *BY_NODE)):
        raise SymfuzzError(
            f"symfuzz cannot work with `{type(value).__name__}`", "Write it with the elementary functions."
        )
    made = rebuild(value, lambda part: inward(part, names)) if value.args else value
    return shielded(made) if isinstance(made, sp.Function) else made


def declared(names: Mapping[Symbol, Symbol]) -> list[n.Condition]:
    """What the user's symbols were declared to be, as in `Symbol("a", positive=True)`."""
    facts = []
    for own, theirs in names.items():
        for flag, operator in (
            ("positive", ">"),
            ("negative", "<"),
            ("nonnegative", ">="),
            ("nonpositive", "<="),
            ("nonzero", "!="),
        ):
            if not isinstance(theirs, sp.IndexedBase) and getattr(theirs, f"is_{flag}"):
                facts.append(n.compare(own, operator, 0))
                break
    return facts


def plain_names(bound: tuple[Symbol, ...], free: set[Symbol]) -> dict[Symbol, Symbol]:
    """Names for bound variables that clash with no free symbol."""
    taken = {symbol.name for symbol in free}
    spare = (name for name in ["t", "u", "v", *(f"t{k}" for k in range(1, 99))] if name not in taken)
    return dict(zip(bound, map(Symbol, spare), strict=False))


def outward(value: Basic, names: Mapping[Symbol, Symbol]) -> Any:
    """Our nodes as SymPy's, built without letting SymPy try to evaluate them."""
    if not value.args:
        if isinstance(value, n.Condition):
            return sp.true if value == n.TRUE else sp.false
        if value.is_Symbol and value not in names and not value.is_Dummy:
            return _as_member(value, names)
        return names[value] if value.is_Symbol and names.get(value, value) != value else value
    if isinstance(value, n.Member):
        base = names.get(Symbol(f"{value.family}[]"), sp.IndexedBase(value.family))
        return base[tuple(outward(index, names) for index in value.indices)]
    if isinstance(value, n.SumOf | n.ProductOf):
        free = {names.get(s, s).name for s in n.symbols_of(value)}
        index = next(
            Symbol(name) for name in ("j", "i", "k", *(f"j{k}" for k in range(99))) if name not in free
        )
        body, *limit = (outward(arg, {**names, value.args[1]: index}) for arg in value.args)
        return (sp.Sum if isinstance(value, n.SumOf) else sp.Product)(body, tuple(limit))
    if isinstance(value, n.Delicate):
        function = value.args[0]
        return function.func(*(outward(arg, names) for arg in function.args), evaluate=False)
    if isinstance(value, n.Found):
        return sp.Float(value.args[0], 15)
    if type(value) in PUBLIC and not isinstance(value, n.Quadrature):
        renamed = {
            own: theirs for own, theirs in names.items() if own != theirs and own in n.symbols_of(value)
        }
        return PUBLIC[type(value)](*(arg.xreplace(renamed) for arg in value.args))
    if isinstance(value, n.Quadrature):
        names = {**names, **plain_names(value.args[1:2], {names.get(s, s) for s in n.symbols_of(value)})}
    args = [outward(arg, names) for arg in value.args]
    if isinstance(value, n.Cases):
        pairs = zip(args[::2], args[1::2], strict=True)
        return Basic.__new__(sp.Piecewise, *(Basic.__new__(ExprCondPair, *pair) for pair in pairs))
    if isinstance(value, n.Quadrature):
        return PUBLIC[n.Quadrature](args[0], tuple(args[1:]))
    if isinstance(value, n.Both | n.Either):
        mixed = len({n.symbols_of(arg) for arg in value.args}) > 1
        kinds = (And, Or) if mixed else (sp.And, sp.Or)
        return _lattice(kinds[1] if isinstance(value, n.Either) else kinds[0], args)
    if n.is_magnitude(value):
        return sp.Abs(args[0], evaluate=False)
    if isinstance(value, n.Relation) and n.is_constant(value.args[0]):  # SymPy puts the variable first
        return _TURNED[type(value)](*args[::-1], evaluate=False)
    if type(value) in _THEIRS:
        return _THEIRS[type(value)](*args, evaluate=False)
    if all(new is old for new, old in zip(args, value.args, strict=True)):
        return value
    found = rebuild(value, dict(zip(value.args, args, strict=True)).__getitem__)
    return found.args[0] if isinstance(found, n.Delicate) else found


def _as_member(symbol: Symbol, names: Mapping[Symbol, Symbol]) -> Expr:
    """a2 is the user's a[2], and d13 their d[1, 3], if those came in as families."""
    family, index = family_and_index(symbol.name)
    base = names.get(Symbol(f"{family}[]"))
    if base is None or not index:
        return symbol
    rank = max((x.rank for x in names.values() if isinstance(x, sp.Indexed) and x.base == base), default=1)
    return base[int(index)] if rank == 1 else base[tuple(map(int, index))] if len(index) == rank else symbol


def _lattice(kind: Any, args: list[Basic]) -> Basic:
    """`And` or `Or` without the search for contradictions, which costs more than a derivation."""
    # SymPy orders by size and then by class, so the two bounds of a range differ by their class alone.
    are_bounds = len({*map(type, args)}) == len(args) and all(
        x.is_Relational and x.lhs.is_Atom and x.rhs.is_Atom for x in args
    )
    made = Basic.__new__(
        kind, *(sorted(args, key=lambda x: x.class_key()) if are_bounds else sp.ordered(args))
    )
    made._argset = frozenset(args)
    return made
