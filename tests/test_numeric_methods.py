"""The numeric methods agree with brute force and with the closed forms."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest
import reference
import sympy as sp
from reference import seeds

import symfuzz as sf

z = sp.Symbol("z")
PRODUCT = sf.tri(2, 3, 5) * sf.tri(3, 5, 6)


def equation_8(z):
    """The membership of PRODUCT, as Gao prints it."""
    return np.clip(np.minimum(np.sqrt(1 + 8 * z) - 7, 17 - np.sqrt(49 + 8 * z)) / 4, 0, 1)


def fuzzy_trees(count):
    for seed in seeds(count):
        random = Random(seed)
        shapes = [reference.any_shape(random) for _ in range(3)]
        expr = reference.tree(random, shapes, 2, list(reference.FUNCTIONS))
        if np.isfinite(reference.cut(expr, 1e-200)).all():
            yield expr


def test_numeric_cuts_match_brute_force():
    for expr in fuzzy_trees(60):
        level = reference.height(expr) * Fraction(2, 7)
        found = sf.numeric_cut(reference.built(expr), float(level))
        assert np.allclose(found, reference.cut(expr, level), atol=1e-5), expr


def test_stacked_cuts_lie_on_the_closed_form():
    levels, lower, upper = sf.stacked_cuts(PRODUCT, 20)
    assert np.allclose([equation_8(lower), equation_8(upper)], levels)


def test_the_nonlinear_program_reaches_the_closed_form():
    points = np.array([5.0, 10.0, 15.0, 22.0])
    assert np.allclose(sf.nonlinear_program(PRODUCT, points), equation_8(points), atol=1e-4)


def test_the_simulation_stays_under_the_closed_form_and_comes_near_it():
    values, degrees = sf.simulation(PRODUCT, 2000)
    gaps = equation_8(values) - degrees
    assert gaps.min() > -1e-9
    assert all(gaps[np.abs(values - centre) < 1].min() < 0.05 for centre in (9, 15, 24))


def test_a_numeric_method_refuses_parameters():
    with pytest.raises(sf.SymfuzzError, match="no parameters"):
        sf.stacked_cuts(sf.tri(0, 1, z))


def test_the_methods_do_not_depend_on_the_unit():
    small = sf.tri(1e-4, 2e-4, 3e-4) * sf.tri(1e-4, 2e-4, 4e-4)  # its lower end is (1 + alpha)^2 / 10^8
    assert sf.nonlinear_program(small, [0, 2e-8]) == pytest.approx([0, 2**0.5 - 1], abs=1e-4)
    chance = sf.tri(0.005, 0.01, 0.02)
    assert sf.numeric_cut((chance**8) ** 0.125, 0.5) == pytest.approx((0.0075, 0.015))


def test_there_is_no_cut_above_the_height_and_no_member_at_infinity():
    low = sf.tri(1, 2, 3, height=0.5)
    assert np.isnan(sf.numeric_cut(low + sf.tri(2, 4, 5), [0.8, -1])).all()
    assert list(sf.numeric_membership(low, [-np.inf, np.inf])) == [0, 0]


def test_the_nonlinear_program_does_not_overstate_a_skewed_number():
    found = sf.nonlinear_program(sf.exp(sf.tri(0, 1, 30)), [0.5, 2])
    assert (found <= [0, np.log(2) + 1e-4]).all()


def test_the_nonlinear_program_does_not_lose_a_large_number_near_zero():
    large = sf.tri(-1000, 1000, 3000) * sf.tri(2000, 4000, 5000)  # the first factor reaches 0 at level 1/2
    assert sf.nonlinear_program(large, 0) == pytest.approx(0.5, abs=1e-4)
