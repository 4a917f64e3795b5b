"""Whole numbers: which formulas are such, and which of them a constant stands for."""

from __future__ import annotations

from collections.abc import Container
from itertools import pairwise
from math import isfinite

import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.deciding.constants import to_float, truth
from symfuzz.errors import DomainError, Unresolved


def is_whole(value: Expr, wholes: Container[Expr]) -> bool:
    """Whether it is a polynomial with integer coefficients in these."""
    return all(
        p.is_Integer or p.is_Add or p.is_Mul or p in wholes or (p.is_Pow and p.exp.is_Integer and p.exp > 0)
        for p in n.subterms(value)
    )


def _nearest(value: Expr) -> Expr:
    if value.is_Rational:
        return sp.Integer(value)
    if n.undefined(value) or value in n.INFINITE:
        raise DomainError("this is not a real number", "Give a whole one.", n.FALSE)
    if not isfinite(near := to_float(value)):
        raise Unresolved("it is not known which whole number this is next to")
    return sp.Integer(round(near))


def as_integer(value: Expr) -> Expr:
    """A constant that is whole, as log(8)/log(2) is, comes out as an integer."""
    if value.is_Rational or not n.is_constant(value):
        return value
    if is_equal := truth(n.eq(value, near := _nearest(value))):
        return near
    if is_equal is None or not truth(n.both(n.lt(near - 1, value), n.lt(value, near + 1))):
        raise Unresolved("this may not be a whole number")
    raise DomainError("this is not a whole number", "Give a whole one.", n.FALSE)


def whole_end(value: Expr, inward: int) -> Expr:
    """The first whole number of a range that starts here or, with `inward` -1, the last of one that ends."""
    if value.is_Integer or value in n.INFINITE or not n.is_constant(value):
        return value
    guess = _nearest(value)
    near = [guess + k * inward for k in (-2, -1, 0, 1)]
    inside = [truth(n.le(0, inward * (whole - value))) for whole in near]
    for whole, pair in zip(near[1:], pairwise(inside), strict=True):
        if pair == (False, True):
            return whole
    raise Unresolved("it is not known which whole number this end is next to")
