"""Sums, products and quotients, against brute force and against formulas from the literature."""

from random import Random

import numpy as np
import pytest
import reference
import sympy as sp
from reference import Shape, seeds
from support import verdict

import symfuzz as sf

z, alpha, k = sp.symbols("z alpha k")
FIRST, SECOND = sp.symbols("a1 b1 c1 d1"), sp.symbols("a2 b2 c2 d2")


@pytest.mark.parametrize("operation", "+-*/")
def test_random_trapezoids_match_brute_force(operation):
    for seed in seeds(25):
        random = Random(seed)
        reference.check((operation, reference.trapezoid(random), reference.trapezoid(random)))


def test_mixed_shapes_and_unequal_heights_match_brute_force():
    for seed in seeds(20):
        random = Random(seed)
        reference.check((random.choice("+-**//"), reference.any_shape(random), reference.any_shape(random)))


def _triangle(random):
    a, b, c = sorted(random.randint(-3, 3) for _ in range(3))
    return Shape((a, b, b, c))


@pytest.mark.parametrize(
    ("operation", "shape", "draw", "corners"),
    [
        ("*", sf.tri, _triangle, (0, 1, 3)),
        ("/", sf.tri, _triangle, (0, 1, 3)),
        ("*", sf.trap, reference.trapezoid, (0, 1, 2, 3)),
    ],
)
def test_the_formula_for_all_signs_is_right_at_small_integers(operation, shape, draw, corners):
    names = [[row[index] for index in corners] for row in (FIRST, SECOND)]
    general = sf.membership(reference.OPERATORS[operation](*(shape(*row) for row in names)), z)
    formula = sp.lambdify([z, *FIRST, *SECOND], general)
    for seed in seeds(40):
        random = Random(seed)
        expr = (operation, draw(random), draw(random))
        points = [*map(float, reference.probes(expr)), *range(-2, 3)]
        with np.errstate(all="ignore"):
            found = formula(
                np.array(points), *np.array([*expr[1].parameters, *expr[2].parameters], dtype=float)
            )
        assert np.allclose(found, [reference.membership(expr, point) for point in points], atol=1e-4), expr


def test_the_product_for_all_signs_is_short():
    assert len(str(sf.membership(sf.tri(*FIRST[:3]) * sf.tri(*SECOND[:3]), z))) < 4000


def test_a_sum_of_symbolic_products_does_not_explode():
    a, b, c, d = (sf.tri(*sp.symbols(f"a{i} b{i} c{i}")) for i in range(4))
    assert len(str([sf.cut(a * b + c * d, alpha), sf.membership(a * b + c * d, z)])) < 3000


def test_a_long_symbolic_sum_adds_its_corners():
    rows = [sp.symbols(f"a{i} b{i} c{i}") for i in range(40)]
    low, peak, _ = map(sum, zip(*rows, strict=True))
    lower = sf.lower(sum(sf.tri(*row) for row in rows), alpha)
    assert sp.expand(lower - (low + (peak - low) * alpha)) == 0


def test_a_product_of_many_triangles_has_the_products_of_the_ends():
    product = sf.tri(1, 2, 3)
    for i in range(2, 101):
        product *= sf.tri(i, i + 1, i + 2)
    assert sf.support(product) == [sp.factorial(100), sp.factorial(102) / 2]


@pytest.mark.parametrize(
    "text",
    [
        "claim membership(tri(2, 3, 5)*tri(3, 5, 6), z) == (sqrt(1 + 8z) - 7)/4 for 6 <= z <= 15",
        "claim membership(k*tri(a, b, c), z) == membership(tri(a, b, c), z/k) for k != 0",
        "claim membership(0*tri(a, b, c), 0) == 1",
        "claim membership(1/gauss(0, 1), z) == exp(-1/(2z^2)) for z != 0",
        "claim membership(1/gauss(0, 1), 0) == 0",
        "claim membership(gauss(3, 1)/gauss(2, 1), z) == exp(-(2z - 3)^2/(2(1 + abs(z))^2))",
        "claim membership(tri(1, 2, 3)/tri(0, 0, 1), z) == (z - 1)/(z + 1) for z >= 1",
        "claim membership(gauss(1, 1)^2/(gauss(3, 1)/tri(1, 4, 5)), -2) == exp(-9/2)",
        "claim support(1/tri(0, 1, 2)) == [1/2, oo]",
        "claim tri(0, 2, 4, height=1/2) + tri(0, 2, 4) == trap(0, 3, 5, 8, height=1/2)",
        "claim gauss(m, s) - gauss(n, t) == gauss(m - n, s + t)",
    ],
)
def test_known_formulas_are_proved(text):
    assert verdict(text).verdict == "proved"


def test_the_membership_jumps_to_the_height_where_a_side_ends_in_a_vertical_piece():
    for number in (sf.min(sf.tri(0, 2, 3), 1), sf.min(sf.tri(0, k, k + 1), 1), sf.max(sf.tri(-1, 0, 2), 1)):
        with sf.assuming(k > 1):
            assert sf.membership(number, z).subs({z: 1, k: 2}) == 1


def test_a_bell_has_one_formula():
    found = sf.membership(sf.gauss(1, 2) + sf.gauss(2, 1), z)
    assert not found.has(sp.Piecewise)
    assert sp.simplify(found - sp.exp(-((z - 3) ** 2) / 18)) == 0


def test_a_quotient_has_a_positive_denominator_and_no_case_that_cannot_occur():
    found = sf.membership(sf.trap(3, 4, 5, 6) / sf.trap(13, 15, 17, 19), z)
    assert [value for value, _ in found.args] == [
        (19 * z - 3) / (2 * z + 1),
        1,
        (6 - 13 * z) / (2 * z + 1),
        0,
    ]
    rate = 1 + sf.tri(0, 1, 2)
    assert len(sf.membership(sf.constrained(1 / rate + 1 / rate**2), z).atoms(sp.Piecewise)) == 1


def test_a_divisor_that_contains_zero_is_named_with_its_levels():
    quotient = sf.tri(1, 2, 3) / sf.tri(-1, 1, 2)
    with pytest.raises(sf.DomainError, match=r"for alpha <= 1/2.*tri\(-1, 1, 2\).*ask for membership"):
        sf.cut(quotient, 1)
    with pytest.raises(sf.DomainError) as caught:
        sf.membership(quotient + 1, 0)
    assert "ask for membership" not in str(caught.value)


def test_a_point_that_is_no_number_has_no_membership():
    assert np.isnan(sf.membership(sf.tri(0, 1, 2), np.array([np.nan, np.inf]))).tolist() == [True, False]
