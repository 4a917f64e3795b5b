"""Every index and comparison, held against brute force from its definition."""

import operator
from random import Random

import numpy as np
import pytest
import sympy as sp
from definitions import (
    LEVELS,
    SCALE,
    SHAPE_FUNCTIONS,
    curved,
    floats,
    over_levels,
    straight,
    surprises,
    through,
)
from pytest import approx
from scipy.optimize import minimize
from support import verdict

import symfuzz as sf

XS = (np.arange(-40 * 1200, 40 * 1200) + 0.5) / 1200
EFFECTS = [
    (lambda t: t**2, lambda t: t**2),
    (sp.sqrt, np.sqrt),
    (lambda t: 3 * t**2 - 2 * t**3, lambda t: 3 * t**2 - 2 * t**3),
    (lambda t: sp.Min(1, 3 * t), lambda t: np.minimum(1, 3 * t)),
    (lambda t: sp.sin(sp.pi * t / 2), lambda t: np.sin(np.pi * t / 2)),
]


@pytest.mark.parametrize("seed", range(32 * SCALE))
def test_each_index_is_its_definition(seed):
    random = Random(seed)
    drawn = curved(random) if seed % 4 == 0 else straight(random)
    number, (lower, upper) = drawn.number, drawn.cut(LEVELS * drawn.height)
    for name, value in over_levels(lower, upper).items():
        assert floats(getattr(sf, name)(number)) == approx(value, abs=2e-3), name
    assert floats(sf.liou_wang(number, 0.25)) == approx((upper / 4 + 3 * lower / 4).mean(), abs=2e-3)
    degrees, (effect, weigh) = drawn.membership(XS), random.choice(EFFECTS)
    if not degrees.any():
        assert sf.centroid(number) == sf.equilibrium(number, effect) == drawn.peak
        with pytest.raises(sf.SymfuzzError, match="no area"):
            sf.centroid_y(number)
        return
    assert floats(sf.centroid(number)) == approx(np.average(XS, weights=degrees), abs=1e-3)
    assert floats(sf.centroid_y(number)) == approx(np.average(degrees / 2, weights=degrees), abs=1e-3)
    assert floats(sf.equilibrium(number, effect)) == approx(np.average(XS, weights=weigh(degrees)), abs=3e-3)


@pytest.mark.parametrize("seed", range(12 * SCALE))
def test_indices_of_a_product_or_quotient_follow_from_the_corners_of_its_cuts(seed):
    random = Random(seed)
    a, b = straight(random), straight(random)
    height, divide = min(a.height, b.height), seed % 2
    number = a.number / (b.number + 4) if divide else a.number * b.number
    others = [1 / (end + 4) if divide else end for end in b.cut(LEVELS * height)]
    values = [x * y for x in a.cut(LEVELS * height) for y in others]
    for name, value in over_levels(np.min(values, axis=0), np.max(values, axis=0)).items():
        assert floats(getattr(sf, name)(number)) == approx(value, abs=1e-3, rel=1e-3), name


@pytest.mark.parametrize("seed", range(12 * SCALE))
def test_distance_and_the_nearest_trapezoids_are_their_definitions(seed):
    random = Random(seed)
    height = random.choice([1, sp.Rational(1, 2)]) if seed % 3 else 1
    a, b = straight(random, height) if seed % 3 else curved(random), straight(random, height)
    (lower, upper), others = a.cut(LEVELS * a.height), b.cut(LEVELS * a.height)
    squares = (lower - others[0]) ** 2 + (upper - others[1]) ** 2
    assert floats(sf.distance(a.number, b.number)) == approx(np.sqrt(a.height * squares.mean()), abs=3e-3)

    def gap(c):
        left, right = c[0] + (c[1] - c[0]) * LEVELS, c[3] + (c[2] - c[3]) * LEVELS
        return ((left - lower) ** 2 + (right - upper) ** 2).mean()

    kept = {"type": "eq", "fun": lambda c: [c[0] + c[1] - 2 * lower.mean(), c[2] + c[3] - 2 * upper.mean()]}
    for keywords, rules in (({}, []), ({"keep": "expected_interval"}, [kept])):
        best = minimize(
            gap, np.arange(4.0), constraints=[{"type": "ineq", "fun": np.diff}, *rules], tol=1e-12
        ).x
        nearest = sf.nearest_trapezoid(a.number, **keywords)
        assert floats([*sf.support(nearest), *sf.core(nearest)]) == approx(best[[0, 3, 1, 2]], abs=5e-3)
        assert sf.height(nearest) == height


def by_definition(a, b):
    """Dubois and Prade's eight indices, on a grid with points just beside every corner."""
    whole = np.arange(-24.0, 25)
    xs = np.unique([*np.arange(-24 * 1024, 24 * 1024) / 1024, *whole - 1e-9, *whole + 1e-9])
    found = {}
    for turn, weak, strict in ((1, operator.ge, operator.gt), (-1, operator.le, operator.lt)):
        first, second = a(xs)[::turn], b(xs)[::turn]
        below, above = np.maximum.accumulate(second), np.maximum.accumulate(second[::-1])[::-1]
        found[sf.possibility, weak] = np.minimum(first, below).max()
        found[sf.possibility, strict] = np.minimum(first, 1 - above).max()
        found[sf.necessity, weak] = np.maximum(1 - first, below).min()
        found[sf.necessity, strict] = 1 - np.minimum(second, np.maximum.accumulate(first)).max()
    return found


@pytest.mark.parametrize("seed", range(60 * SCALE))
def test_the_eight_comparisons_are_their_definitions(seed):
    random = Random(seed)
    a, b = curved(random, SHAPE_FUNCTIONS[:2]) if seed % 10 == 0 else straight(random), straight(random)
    for (index, relation), value in by_definition(a.membership, b.membership).items():
        assert floats(index(relation(a.number, b.number))) == approx(value, abs=3e-3), (index, relation)


def test_the_comparisons_of_any_two_triangles_are_right_at_every_tie():
    corners = sp.symbols("a b c d f g")
    a, b, random = sf.tri(*corners[:3]), sf.tri(*corners[3:]), Random(0)
    formulas = {}
    for _ in range(25 * SCALE):
        xs, ys = (sorted(random.randint(0, 3) for _ in range(3)) for _ in "ab")
        memberships = (through(zip(points, (0, 1, 0), strict=True)) for points in (xs, ys))
        for key, value in by_definition(*memberships).items():
            if key not in formulas:
                formulas[key] = sp.lambdify(corners, key[0](key[1](a, b)), "math")
            assert formulas[key](*xs, *ys) == approx(value, abs=3e-3), (key, xs, ys)


@pytest.mark.parametrize("seed", range(8 * SCALE))
def test_sus_distance_is_his_two_averages(seed):
    random = Random(seed)
    xs = sorted(random.randint(-3, 3) for _ in range(5))
    low, high = sorted(sp.Rational(random.randint(2, 4), 4) for _ in "ab")
    number = sf.iv(sf.tri(*xs[1:4], height=low), sf.tri(*xs[::2], height=high))

    def mean(corners, height, start, end):
        share = float(start / height) + float((end - start) / height) * LEVELS
        return ((corners[0] + corners[2]) * (1 - share) / 2 + corners[1] * share).mean()

    value = (mean(xs[1:4], low, 0, low) + mean(xs[::2], high, 0, low)) / 2
    assert floats(sf.signed_distance(number)) == approx(
        value + (mean(xs[::2], high, low, high) if low < high else 0)
    )


@pytest.mark.parametrize(
    ("function", "on_floats", "low"),
    [(lambda a: 1 / a, np.reciprocal, 1), (sf.log, np.log, 1), (sf.exp, np.exp, -1), (abs, np.abs, -2)],
)
def test_a_formula_in_the_corners_is_right_at_zero_spreads(function, on_floats, low):
    corners, random = sp.symbols("a b c"), Random(0)
    with sf.assuming(corners[0] >= low):
        number = function(sf.tri(*corners))
        formulas = [
            sp.lambdify(corners, index(number), "math") for index in (sf.signed_distance, sf.centroid)
        ]
    for _ in range(25 * SCALE):
        a, b, c = sorted(random.randint(low, low + 3) for _ in range(3))
        ends = np.array([a + (b - a) * LEVELS, c - (c - b) * LEVELS])
        values = on_floats(np.array([*ends, np.clip(0, *ends)]))
        lower, upper = values.min(axis=0), values.max(axis=0)
        centre = np.average(lower + upper, weights=upper - lower) / 2 if a < c else lower[0]
        assert [f(a, b, c) for f in formulas] == approx([(lower + upper).mean() / 2, centre], abs=1e-5), (
            a,
            b,
            c,
        )


SHEETS = {
    "Carlsson and Fuller, Delgado, Chen and Hsieh": """
        assume l >= 0, r >= 0, a <= b
        A = trap(a - l, a, b, b + r)
        claim possibilistic_mean(A) == (a + b)/2 + (r - l)/6
        claim possibilistic_variance(A) == ((b - a)/2 + (l + r)/6)^2 + (l + r)^2/72
        claim ambiguity(A) == (b - a)/2 + (l + r)/6
        claim graded_mean(trap(p, q, s, t, height=w)) == (p + 2q + 2s + t)/6
        shape(t) = max(0, 1 - t^k)
        B = lr(a, b, l, r, shape, shape)
        claim possibilistic_mean(B) == (a + b)/2 + (r - l)*k^2/((k + 1)*(2k + 1)) for k > 0""",
    "Wang, Yang, Xu and Chin's centroid": """
        assume a < d
        A = trap(a, b, c, d, height=w)
        claim centroid(A) == (a + b + c + d - (d*c - a*b)/((d + c) - (a + b)))/3
        claim centroid_y(A) == w/3*(1 + (c - b)/((d + c) - (a + b)))
        claim centroid_y(A) == w*(a + 2b + 2c + d)/(3(a + b + c + d)) expect refuted""",
    "Yao and Chiang's reciprocal, and Liu and Liu's credibility": """
        D = tri(d - u, d, d + v)
        claim signed_distance(1/D) == (log(d/(d - u))/u - log(d/(d + v))/v)/2 for 0 < u < d, v > 0
        credibility(X, r) = (possibility(X <= r) + necessity(X <= r))/2
        claim credibility(tri(a, b, c), r) == (r - a)/(2(b - a)) for a < r < b
        claim credibility(tri(a, b, c), r) == (r - 2b + c)/(2(c - b)) for b < r < c
        claim integral(1 - credibility(tri(a, b, c), r), r, 0, oo) == (a + 2b + c)/4 for a > 0""",
    "effect functions": """
        assume p > 0
        T(t) = t^p
        claim equilibrium(tri(a, b, c, height=w), T) == (a + p*b + c)/(p + 2)
        claim equilibrium(gauss(m, s), T) == m
        U = any_effect()
        claim equilibrium(tri(m - s, m, m + s), U) == m
        claim equilibrium(tri(1, 2, 4)*tri(1, 2, 3) + 5, U) == equilibrium(tri(1, 2, 4)*tri(1, 2, 3), U) + 5
        claim equilibrium(tri(a, b, c), U) == (a + b + c)/3 expect refuted""",
    "sides that are implicit roots": """
        # The areas are 1/2 and 1/2, and the moments 7/20 and 2/3.
        A = from_membership(cases((3x^2 - 2x^3, 0 <= x <= 1), (2 - x, 1 < x <= 2), (0, otherwise)), x)
        claim centroid(A) == 61/60
        claim centroid(from_membership(cases((sin(x), 0 <= x <= pi), (0, otherwise)), x)) == pi/2
        claim width(from_membership(1/(1 + x^2), x)) == pi""",
    "a long sum with multiples of either sign": """
        assume x >= 0, y <= 0
        A = tri(1, 2, 3)*x + tri(1, 2, 3)*y + tri(1, 2, 4)*x + tri(1, 2, 3) + 5 + x + tri(0, 1, 2)*y + 2
        claim expected_interval(A) == [4x + 4y + 17/2, 13x/2 + 2y + 19/2]""",
    "Gaussians": """
        claim possibility(gauss(m, s) >= gauss(n, r)) == exp(-(n - m)^2/(2(r + s)^2)) for m < n
        # Where 1 - exp(-x^2/2) = exp(-(x - 1)^2/8), at x = -1.23739.
        claim necessity(gauss(0, 1) >= gauss(1, 2)) ~= 0.535 within 0.0005
        claim distance(gauss(m, s), gauss(n, r))^2 == 2(m - n)^2 + 4(s - r)^2""",
}


@pytest.mark.parametrize("name", SHEETS)
def test_worksheet(name):
    assert surprises(SHEETS[name]) == []


@pytest.mark.parametrize(
    ("formula", "written"),
    [
        ("signed_distance(k*tri(a, b, c))", "k*(a + 2*b + c)/4"),
        ("centroid(k*tri(a, b, c))", "k*(a + b + c)/3"),
        ("distance(gauss(m, s), gauss(n, t))", "sqrt(2*(m - n)^2 + 4*(s - t)^2)"),
    ],
)
def test_a_result_is_written_as_in_print(formula, written):
    assert sf.derive(formula).value.exact == written


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("claim signed_distance(1/tri(0, 1, 2)) == 1", "diverges"),
        ("claim centroid(from_membership(1/(1 + x^2), x)) == 0", "diverges"),
        ("T(t) = 2t\nclaim equilibrium(tri(0, 1, 3), T) == 1", "(1, 1)"),
        ("T(t) = 3t^2 - 2t\nclaim equilibrium(tri(0, 1, 3), T) == 1", "falls"),
        ("T(t) = cases((0, t < 1/2), (1, otherwise))\nclaim equilibrium(tri(0, 1, 3), T) == 1", "jumps"),
        ("T(t) = max(0, 2t - 1)\nclaim equilibrium(tri(0, 1, 3, height=0.4), T) == 1", "no area"),
        ("claim distance(tri(0, 1, 3), tri(0, 1, 3, height=0.5)) == 1", "equal height"),
        ('claim nearest_trapezoid(gauss(0, 1), keep="core") == 0', "expected_interval"),
    ],
)
def test_an_index_that_does_not_exist_says_why(text, words):
    found = verdict(text)
    assert found.verdict == "error" and words in found.message
