"""The second route: it agrees with brute force, raises no false alarm, and catches a wrong result."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest
import reference
import sympy as sp
from reference import seeds
from support import verdict

import symfuzz as sf
from symfuzz.algebra.assumptions import NOTHING
from symfuzz.fuzzy.cuts import Cuts
from symfuzz.fuzzy.number import RULES
from symfuzz.fuzzy.registry import BUILTINS
from symfuzz.numeric.crosscheck import cross_check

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


def test_right_results_raise_no_alarm_and_shifted_ones_do():
    for expr in fuzzy_trees(20):
        number, level = reference.built(expr), sp.Rational(1, 3)
        degree = BUILTINS["membership"].function(NOTHING, number, z)
        lower = BUILTINS["lower"].function(NOTHING, number, level)
        assert cross_check("membership", (number, z), degree, NOTHING), expr
        assert cross_check("lower", (number, level), lower, NOTHING), expr
        with pytest.raises(sf.CrossCheckError):
            cross_check("membership", (number, z), degree + sp.Rational(1, 100), NOTHING)
        with pytest.raises(sf.CrossCheckError):
            cross_check("lower", (number, level), lower + (1 + lower**2) / 1000, NOTHING)


@pytest.mark.parametrize(
    "claim",
    ["tri(-1, 1, 2)*tri(1, 2, 3) == tri(-1, 1, 2)*tri(1, 2, 3)", "lower(tri(-1, 1, 2)*tri(1, 2, 3), 0) == -1"]
    + ["support(tri(a, b, c)*tri(1, 2, 3)) == [a, 3c] for c < 0"],
)
def test_a_sabotaged_rule_gets_no_verdict(monkeypatch, claim):
    def same_ends(node, factors, given):
        return Cuts(factors[0].lower * factors[1].lower, factors[0].upper * factors[1].upper)

    monkeypatch.setitem(RULES, "product", same_ends)
    found = verdict(f"claim {claim}")
    assert found.verdict == "error"
    assert "bug in symfuzz" in found.message


@pytest.mark.parametrize(
    "text",
    [
        "claim membership(tri(1e20, 1e20 + 1, 1e20 + 2) - 1e20, 1/2) == 1/2",
        "claim core(sin(tri(1e18, 1e18 + 1, 1e18 + 2))) == [sin(1e18 + 1), sin(1e18 + 1)]",
        "claim core(1e9*gauss(0, 1)) == [0, 0]",
    ],
)
def test_what_floats_cannot_hold_raises_no_alarm(text):
    assert verdict(text).verdict == "proved"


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
