"""Sup-T arithmetic, by a search over the pairs of degrees whose t-norm is the level."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

from symfuzz.guard.numbers import Crisp, Number, Operation, Tied, image
from symfuzz.guard.reals import ONE, Real, decided, least, order
from symfuzz.guard.searches import last_within, lowest
from symfuzz.guard.shapes import FromCuts
from symfuzz.guard.watch import CannotTell, NoValue, watch

TNorm = str | Callable[[Real, Real], Real]
_PARTNERS: dict[str, Callable[[Real, Real], Real]] = {  # the least t with T(s, t) >= alpha
    "product": lambda alpha, s: alpha if alpha.is_zero else alpha / s,
    "lukasiewicz": lambda alpha, s: ONE + alpha - s,
}


class _Settled(Operation):
    """What an inner `under` came to. An outer one takes it as it is."""


def under(tnorm: TNorm, number: Number) -> Number:
    if isinstance(number, Tied):
        raise CannotTell
    if not isinstance(number, Operation) or isinstance(number, _Settled):
        if decided(order(number.height, ONE)):
            raise NoValue("the height is not 1")
        return number
    operands = [under(tnorm, x) for x in number.operands]
    if tnorm == "minimum" or sum(not isinstance(x, Crisp) for x in operands) < 2:
        return (_Settled if tnorm == "minimum" else Operation)(number.name, *operands)
    return reduce(partial(_joined, tnorm, number.name), operands)


def _partner(tnorm: TNorm, alpha: Real, s: Real) -> Real:
    if isinstance(tnorm, str):
        return _PARTNERS[tnorm](alpha, s)
    return alpha if alpha.is_zero else last_within(lambda t: tnorm(s, t) - alpha, alpha, ONE)


def _joined(tnorm: TNorm, name: str, a: Number, b: Number) -> Number:
    if isinstance(a, Crisp) or isinstance(b, Crisp):
        return Operation(name, a, b)

    def end(k: int, alpha: Real) -> Real:
        sign = -ONE if k else ONE

        def at(s: Real, t: Real) -> Real:
            return sign * image(name, [a.cut(s), b.cut(t)], alpha.is_zero)[k]

        if tnorm == "drastic":
            return sign * least([at(alpha, ONE), at(ONE, alpha)])
        watch().sampled = True
        return sign * lowest(lambda s: at(s, _partner(tnorm, alpha, s)), alpha, ONE)[0]

    return FromCuts(partial(end, 0), partial(end, 1))
