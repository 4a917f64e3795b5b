"""The quick way to the membership of a product of two numeric trapezoids."""

import random
from fractions import Fraction
from itertools import product

import pytest
import sympy as sp

import symfuzz as sf

Z = sp.Symbol("z")


def cut(corners, level):
    a, b, c, d = corners
    return a + (b - a) * level, d - (d - c) * level


def by_bisection(first, second, z):
    """The highest level whose cut, the range of the four products of ends, holds z."""

    def holds(level):
        products = [x * y for x, y in product(cut(first, level), cut(second, level))]
        return min(products) <= z <= max(products)

    low, high = Fraction(0), Fraction(1)
    for _ in range(40):
        low, high = ((low + high) / 2, high) if holds((low + high) / 2) else (low, (low + high) / 2)
    return low


@pytest.mark.parametrize("seed", range(40))
def test_it_is_the_membership_of_the_definition(seed):
    chance = random.Random(seed)
    first, second = (sorted(chance.choices(range(-3, 4), k=4)) for _ in range(2))
    degree = sf.membership(sf.trap(*first) * sf.trap(*second), Z)
    for z in (Fraction(k, 2) for k in range(-19, 20)):
        assert float(degree.subs(Z, z)) == pytest.approx(by_bisection(first, second, z), abs=1e-9)
