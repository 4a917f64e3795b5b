"""Each shape's cuts and membership, held against the membership that defines it."""

from random import Random

import numpy as np
import pytest
import sympy as sp
from definitions import SCALE, Drawn, curved, floats, straight, surprises, through
from pytest import approx
from support import verdict

import symfuzz as sf

x, alpha = sp.symbols("x alpha")
XS = np.arange(-64, 65) / 8


def assert_same(number, drawn):
    assert floats(sf.height(number)) == approx(drawn.height)
    assert sf.membership(number, XS) == approx(drawn.membership(XS), abs=1e-7)
    levels = drawn.height * np.arange(1, 17) / 16
    assert np.array(sf.cut(number, levels)) == approx(np.array(drawn.cut(levels - 1e-15)), abs=1e-6)


@pytest.mark.parametrize("seed", range(45 * SCALE))
def test_a_shape_has_the_membership_that_defines_it(seed):
    random = Random(seed)
    drawn = curved(random) if seed % 3 == 0 else straight(random)
    assert_same(drawn.number, drawn)


@pytest.mark.parametrize(
    "points",
    [[[-1, 0], [0, 0.375], [0, 1], [1, 0]], [[0, 0], [0, 1], [0, 0.25], [2, 0]]],
    ids=["left", "right"],
)
def test_a_peak_above_a_jump_keeps_its_height(points):
    assert_same(sf.polygon(*points), Drawn(None, through(points), 0))


@pytest.mark.parametrize("seed", range(18 * SCALE))
def test_a_number_is_rebuilt_from_its_membership_and_from_its_cuts(seed):
    random = Random(seed)
    drawn = curved(random) if seed % 3 == 0 else straight(random)
    assert_same(sf.from_membership(sf.membership(drawn.number, x), x), drawn)
    if drawn.height == 1:
        assert_same(sf.from_cuts(*sf.cut(drawn.number, alpha)), drawn)


@pytest.mark.parametrize(
    ("formula", "on_floats", "peak"),
    [
        (1 / (1 + (x - 1) ** 4), lambda v: 1 / (1 + (v - 1) ** 4), 1),
        (sp.exp(-abs(x)) / 2, lambda v: np.exp(-abs(v)) / 2, 0),
        (sp.Max(0, sp.Min(1, 2 - x**2)), lambda v: np.clip(2 - v**2, 0, 1), 0),
        (sp.Max(0, 1 - x**2) ** 2, lambda v: np.maximum(0, 1 - v**2) ** 2, 0),
    ],
)
def test_from_membership_keeps_a_formula(formula, on_floats, peak):
    number, drawn = sf.from_membership(formula, x), Drawn(None, on_floats, peak)
    assert sf.membership(number, XS) == approx(on_floats(XS), abs=1e-7)
    levels = drawn.height * np.arange(1, 16) / 16
    assert np.array(sf.cut(number, levels)) == approx(np.array(drawn.cut(levels)), abs=1e-6)


SHEETS = {
    "one number in several spellings": """
        line(t) = 1 - t
        bell(t) = exp(-t^2/2)
        claim lr(m, n, l, r, line, line) == trap(m - l, m, n, n + r)
        claim gauss(m, s) == lr(m, m, s, s, bell, bell)
        claim polygon([a, 0], [b, w], [c, 0]) == tri(a, b, c, height=w)
        claim tri(a, b, c) == from_cuts(a + (b - a)*alpha, c - (c - b)*alpha)
        claim from_membership(max(0, 1 - abs(x - m)/s), x) == tri(m - s, m, m + s) for s > 0
        claim from_membership(cases((1, x == 2), (0, otherwise)), x) == 2""",
    "heights": """
        T(h) = tri(0, 1, 2, height=h)
        claim T(u) + T(v) == trap(0, 1 + u/v, 3 - u/v, 4, height=u) for u <= v
        claim height(T(u)*T(v)) == min(u, v)
        claim T(u) + T(v) == tri(0, 2, 4, height=min(u, v)) expect refuted""",
    "interval-valued numbers": """
        A = iv(tri(1, 2, 3, height=0.5), tri(0, 2, 5))
        claim -2A == iv(tri(-6, -4, -2, height=0.5), tri(-10, -4, 0))
        claim (A + 1).outer == tri(1, 3, 6)
        claim A == A.outer expect refuted
        claim signed_distance(iv(tri(b, b, b, height=0.5), b)) == 2b""",
    "a shape on the right must be one": """
        claim k*from_cuts(alpha, 2 - alpha) == from_cuts(k*alpha, k*(2 - alpha)) for k >= 0
        claim tri(0, k^2, 2k^2)/k^2*k == from_cuts(k*alpha, k*(2 - alpha)) for k != 0 expect refuted""",
}


@pytest.mark.parametrize("name", SHEETS)
def test_worksheet(name):
    assert surprises(SHEETS[name]) == []


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ("tri(0, 1, 2, height=2)", "height"),
        ("gauss(0, 0)", "sigma"),
        ("polygon([0, 0], [1, 1], [2, 0.5], [3, 1], [4, 0])", "rises again"),
        ("polygon([0, 0], [2, 1], [1, 0])", "not in order"),
        ("polygon([0, 0.5], [1, 1], [2, 0])", "start and end at 0"),
        ("from_cuts(1 - alpha, 2)", "not nested"),
        ("from_cuts(3alpha, 2)", "above the upper"),
        ("from_cuts(cases((0, alpha < 1/2), (1, otherwise)), 2)", "from the left"),
        ("from_cuts(0, 3 - 1/(1 - alpha))", "no fuzzy number"),
        ("from_membership(1 - abs(x), x)", "leaves [0, 1]"),
        ("from_membership(max(0, 1 - abs(abs(x) - 2)), x)", "rises again"),
        ("from_membership(cases((1, 0 < x < 1), (0, otherwise)), x)", "not closed"),
        ("from_membership(1/(1 + exp(-x)), x)", "does not fall to 0"),
        ("from_membership(cases((1, 0 <= x <= 1)), x)", "not a real number"),
        ("lr(0, 1, 1, 1, exp, exp)", "no shape function"),
        ("lr(0, 1, -1, 1, cos, cos)", "not negative"),
        ("iv(tri(0, 2, 4), tri(1, 2, 3)).inner", "within"),
        ("iv(tri(1, 2, 3), gauss(2, 1/4)).inner", "within"),
    ],
)
def test_what_is_no_fuzzy_number_is_refused_with_the_reason(shape, words):
    found = verdict(f"claim height({shape}) == 1")
    assert found.verdict == "error" and words in found.message
