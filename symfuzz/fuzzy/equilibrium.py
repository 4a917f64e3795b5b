"""Jin's equilibrium value, of which the centroid is the case T(t) = t."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch
from symfuzz.algebra.analysis.monotone import runs, value_at
from symfuzz.algebra.analysis.pieces import split
from symfuzz.algebra.analysis.resolve import resolve, without_needless_cases
from symfuzz.algebra.assumptions import Assumptions, by_cases
from symfuzz.algebra.forms.neatness import neat, weight
from symfuzz.algebra.forms.regions import gathered
from symfuzz.algebra.terms.derivatives import derivative
from symfuzz.algebra.terms.phrasing import phrase, show
from symfuzz.errors import DomainError
from symfuzz.fuzzy.cuts import LEVEL, POINT, Cuts, relevant
from symfuzz.fuzzy.indices import is_crisp, over_levels
from symfuzz.fuzzy.number import Fuzzy
from symfuzz.fuzzy.registry import Formula, builtin
from symfuzz.fuzzy.shapes import where_valid
from symfuzz.fuzzy.steps import Narrator, equation
from symfuzz.notation import tree
from symfuzz.notation.steps import Step

MAX_SHOWN = 600  # the weight of a formula in a step


@lru_cache(maxsize=256)
def _check_effect(effect: Expr, given: Assumptions) -> None:
    refusal = "this is no effect function"
    hint = "An effect function is continuous and nondecreasing, from T(0) = 0 to T(1) = 1."

    def check(case: Assumptions) -> None:
        stretches = runs(effect, Stretch(LEVEL, n.ZERO, n.ONE, case), refusal)
        for point, found in ((n.ZERO, stretches[0].first), (n.ONE, stretches[-1].last)):
            value = resolve(value_at(effect, LEVEL, point, case), case)
            if not case.decide(n.eq(found, point)) or not case.decide(n.eq(value, point)):
                raise DomainError(
                    f"{refusal}: it does not pass continuously through ({point}, {point})", hint
                )
        if any(run.direction < 0 for run in stretches):
            raise DomainError(f"{refusal}: it falls somewhere in [0, 1]", hint)
        for a, b in pairwise(stretches):
            value = value_at(effect, LEVEL, a.stretch.high, case)
            if not case.decide(n.both(n.eq(a.last, value), n.eq(value, b.first))):
                raise DomainError(f"{refusal}: it jumps", hint)

    is_any_effect = isinstance(effect, n.Effect) and effect.args[1] == LEVEL
    if not is_any_effect and (needs := where_valid(given, check)[1]) != n.TRUE:
        raise DomainError(f"{refusal} unless {show(needs)[:200]}", hint, needs)


def against(effect: Formula, body: Expr, cuts: Cuts, given: Assumptions) -> Expr:
    """The integral of a formula in the level with respect to T."""
    weight = effect(LEVEL)
    if not isinstance(weight, n.Effect):
        return over_levels(derivative(weight, LEVEL) * body, n.ZERO, cuts.height, given)

    def by_parts(case: Assumptions) -> Expr:
        total, levels = n.ZERO, cuts.levels(case)
        for start, end, formula in split(body, levels):
            piece = replace(levels, low=start, high=end)
            if (first := piece.at_start(formula)) in n.INFINITE:
                raise DomainError(
                    "with an unbounded support, the integral diverges for some effect functions",
                    "Name the effect function.",
                    n.FALSE,
                )
            total += effect(end) * piece.at_end(formula) - effect(start) * first
            total -= over_levels(weight * derivative(formula, LEVEL), start, end, case)
        return total

    return by_cases(by_parts, given)


def balance(number: Fuzzy, effect: Formula, given: Assumptions) -> tuple[Expr, Expr]:
    """The moment and the mass of T(membership), each as a stack of cuts."""
    cuts = number.cuts(given)
    lower, upper = cuts.lower, cuts.upper
    moment = against(effect, upper**2, cuts, given) - against(effect, lower**2, cuts, given)
    return moment / 2, against(effect, upper, cuts, given) - against(effect, lower, cuts, given)


def _steps(narrator: Narrator, given: Assumptions, number: Fuzzy, *effects: Formula) -> Iterator[Step]:
    effect = effects[0] if effects else Formula(LEVEL, LEVEL)
    cuts, name = number.cuts(given), narrator.name(number)
    if given.holds(crisp := is_crisp(cuts, given)):
        return
    given &= n.negate(crisp)
    moment, mass = (neat(part, given) for part in balance(number, effect, given))
    x, function = phrase(POINT), narrator.effect(effect) if effects else ""
    degree = tree.call("membership", name, x)
    degree = tree.call(function, degree) if effects else degree
    whole = x, phrase(-sp.oo), phrase(sp.oo)
    formulas = [
        equation(tree.call("integral", body, *whole), value)
        for body, value in ((degree, mass), (tree.product([x, degree]), moment))
    ]
    used = {symbol.name for symbol in n.symbols_of(effect.expr) - {effect.var}}
    t = sp.Symbol(next(name for name in ("t", "u", "s", "t'") if name not in used))
    named = (
        ("With ", equation(tree.call(function, phrase(t)), effect(t)), ", the")
        if effects and not isinstance(effect.expr, n.Effect)
        else ("The",)
    )
    words = (
        " area is a stack of cuts, so both integrals are taken over the "
        "level, with no need to invert the ends."
    )
    yield Step((*named, words), (tuple(formulas) if weight(moment) < MAX_SHOWN else ()))


@builtin(steps=_steps, reason="Jin's equilibrium value is the centre of that area.")
def equilibrium(given: Assumptions, number: Fuzzy, effect: Formula) -> Expr:
    """Jin's equilibrium value: the centre of the area under T(membership)."""
    cuts = number.cuts(given)
    _check_effect(effect(LEVEL), relevant(given, effect(LEVEL)))
    crisp = is_crisp(cuts, given)
    if (always := given.settles(crisp)) is True:
        return cuts.core(given)[0]
    spread = given & n.negate(crisp)
    moment, mass = balance(number, effect, spread)
    if not _has_mass(cuts, effect(LEVEL), spread) and not spread.holds(n.lt(0, mass)):
        raise DomainError(
            "T(membership) has no area, so there is no equilibrium value",
            "Use an effect function that is positive above 0.",
            n.either(crisp, n.lt(0, mass)),
        )
    value = gathered(moment / mass, spread)
    if always is False:
        return value
    point = gathered(cuts.core(given)[0], given & crisp)
    return without_needless_cases(n.cases([(point, crisp), (value, n.TRUE)]), given)


def _has_mass(cuts: Cuts, weight: Expr, given: Assumptions) -> bool:
    """For a number that is not crisp: T is positive above 0, or every level below 1 has width."""
    levels = cuts.throughout(given)
    if not isinstance(weight, n.Effect) and levels.holds(n.lt(0, weight)):
        return True
    return cuts.height == 1 and (levels & n.lt(LEVEL, 1)).holds(n.lt(cuts.lower, cuts.upper))


@builtin(steps=_steps, reason="The centroid is the centre of the area under the membership.")
def centroid(given: Assumptions, number: Fuzzy) -> Expr:
    """The centre of the area under the membership. Of a crisp number, that number."""
    return equilibrium(given, number, Formula(LEVEL, LEVEL))
