"""The exact algebra under the engine, against SymPy, mpmath and plain floats."""

from random import Random

import mpmath
import numpy as np
import pytest
import sympy as sp
from reference import seeds

from symfuzz.algebra import nodes as n
from symfuzz.algebra.analysis.inverse import Stretch, invert
from symfuzz.algebra.analysis.pieces import by_sign, split
from symfuzz.algebra.analysis.resolve import resolve
from symfuzz.algebra.analysis.zeros import zeros
from symfuzz.algebra.assumptions import NOTHING, by_cases
from symfuzz.algebra.deciding.constants import constant_signs, decimal, to_float
from symfuzz.algebra.deciding.identity import vanishes
from symfuzz.algebra.enclosures.enclosure import enclose
from symfuzz.algebra.forms.neatness import neat
from symfuzz.algebra.terms.polys import factored
from symfuzz.algebra.terms.substitution import bind, plus, power, substitute, times
from symfuzz.errors import Unresolved
from symfuzz.fuzzy.calculus import last_level

x, y, z = sp.symbols("x y z")
UNIT = Stretch(x, n.ZERO, n.ONE, NOTHING)


def formula(random, depth):
    """A random formula in x and y that is real for all their values."""
    if depth == 0:
        return random.choice([x, y, x, sp.Rational(random.randint(-4, 4), random.randint(1, 3))])
    u, v = formula(random, depth - 1), formula(random, random.randrange(depth))
    makers = [lambda: u + v, lambda: u - v, lambda: u * v, lambda: u / (1 + v**2), lambda: sp.sqrt(u**2)]
    makers += [
        lambda: sp.log(1 + u**2),
        lambda: sp.exp(u / 3),
        lambda: sp.sqrt(u**2 * v**2 / 2),
        lambda: sp.sin(u),
    ]
    return random.choice(makers)()


def point(random):
    return {symbol: sp.Rational(random.randint(-9, 9), 4) for symbol in (x, y)}


def test_rewriting_keeps_the_value_and_brings_in_no_float():
    for seed in seeds(25):
        random = Random(seed)
        expr, at = formula(random, 3), point(random)
        for form in (neat(expr, NOTHING), neat(expr, NOTHING, x), factored(expr), resolve(expr, NOTHING)):
            assert not form.has(sp.Float), expr
            assert to_float(substitute(form, at)) == pytest.approx(float(expr.subs(at)), abs=1e-9), expr


def test_an_enclosure_holds_the_value():
    for seed in seeds(25):
        random = Random(seed)
        value = formula(random, 4).subs(point(random))
        found, digits = enclose(value, 30), float(value.evalf(30))
        assert float(found.low) - 1e-25 <= digits <= float(found.high) + 1e-25, value


def test_what_is_called_an_identity_or_an_inequality_holds_at_random_points():
    for seed in seeds(25):
        random = Random(seed)
        expr = formula(random, 2) - formula(random, 2)
        values = [float(expr.subs(point(random))) for _ in range(6)]
        assert not vanishes(expr, NOTHING.signs) or np.allclose(values, 0), expr
        assert not NOTHING.holds(n.le(0, expr)) or min(values) > -1e-12, expr


def test_the_pieces_of_a_minimum_are_least():
    for seed in seeds(25):
        random = Random(seed)
        curves = [sum(random.randint(-3, 3) * x**k for k in range(4)) for _ in range(3)]
        for start, end, winner in split(n.least(*curves), UNIT):
            for at in np.linspace(to_float(start), to_float(end), 4):
                assert float(winner.subs(x, at)) == pytest.approx(
                    min(float(c.subs(x, at)) for c in curves), abs=1e-9
                )


@pytest.mark.parametrize(
    "rising",
    [x**2 + x, (x + 1) / (3 - x), (x - 2) ** 3, sp.exp(x) + x, sp.sin(x + 5), sp.cos(x + 4), sp.tan(x + 2)]
    + [-sp.cot(x + 1), 2 - sp.sqrt(-2 * sp.log(x)), sp.sqrt(x + 1) * (x + 1), sp.log(x) + sp.log(x + 1)],
)
def test_an_inverse_undoes_its_formula(rising):
    inverse = invert(rising, z, 1, UNIT)
    assert not inverse.has(sp.Float)
    assert to_float(substitute(inverse, {z: rising.subs(x, sp.Rational(1, 3))})) == pytest.approx(1 / 3)


def test_the_quick_constructors_build_what_sympy_builds():
    numbers = [sp.Rational(p, 2) for p in (-3, -2, 0, 1, 2, 8)]
    terms = [x, 2 * x, 4 + 8 * x, 1 - x, sp.sqrt(4 + 8 * x), 3 * sp.sqrt(1 - x), sp.sqrt(2), *numbers]
    for u in terms:
        assert power(u, n.HALF) == sp.sqrt(u)
        for v in terms:
            assert (plus(u, v), times(u, v)) == (u + v, u * v)


def test_the_zeros_of_a_transcendental_formula_are_all_found():
    found = zeros(sp.exp(x) - 3 * x, x, n.ZERO, sp.Integer(2))
    expected = [float(-mpmath.lambertw(-mpmath.mpf(1) / 3, branch).real) for branch in (0, -1)]
    assert [to_float(zero) for zero in found] == pytest.approx(expected)


def test_zeros_are_found_beside_a_singular_end():
    found = zeros(8 * x**2 * sp.log(x) + 1, x, n.ZERO, n.ONE)
    expected = [float(mpmath.exp(mpmath.lambertw(-0.25, branch).real / 2)) for branch in (-1, 0)]
    assert [to_float(zero) for zero in found] == pytest.approx(expected)


def test_a_point_from_an_earlier_question_never_divides_by_zero():
    given = NOTHING & n.le(0, x)
    assert given.possible(n.le(x, 0))
    assert given.holds(n.le(0, x / (x + x**2) + x**3))


def test_a_root_has_a_thousand_digits():
    with mpmath.workdps(1010):
        expected = mpmath.nstr(mpmath.findroot(lambda t: mpmath.cos(t) - t, 0.7), 1005)
    assert decimal(bind(n.RootOf, sp.cos(x) - x, (x, 0, 1)), 1000)[:990] == expected[:990]


def test_a_root_has_digits_though_its_formula_has_no_value_at_either_end():
    assert to_float(bind(n.RootOf, sp.log(x) - sp.log(1 - x) - 1, (x, 0, 1))) == pytest.approx(
        1 / (1 + np.exp(-1))
    )


def test_a_number_too_small_for_a_fraction_has_digits_and_can_be_compared():
    tiny = sp.exp(-5 * 10**11)
    assert decimal(tiny, 5).endswith(f"e{mpmath.nstr(mpmath.exp(-5 * 10**11), 5).partition('e')[2]}")
    assert (NOTHING & n.lt(tiny, x)).holds(n.lt(tiny, x + y**2))


def test_a_last_level_at_an_end_of_its_range_is_exact():
    outside, inside = (bind(n.LastLevel, sp.sin(x) + shift, (x, 0, 1)) for shift in (1, -1))
    assert constant_signs(outside) == constant_signs(inside - 1) == {0}


def test_a_multiple_of_the_equation_of_a_root_is_zero():
    body = x - 5 + 3 * sp.exp(-((x - 4) ** 2) / 2)
    root = bind(n.RootOf, body, (x, 2, sp.Rational(7, 2)))
    assert constant_signs(substitute(-body / 3, {x: root})) == {0}
    assert constant_signs(substitute(body + sp.Rational(1, 10**40), {x: root})) == {1}


def test_a_formula_that_its_parameters_make_zero_has_no_sign():
    given = NOTHING & n.both(n.le(0, y), n.le(0, z))
    sign = by_cases(lambda case: by_sign(y * x + z, Stretch(x, n.ZERO, n.ONE, case))[0].formula, given)
    assert [substitute(sign, {y: value, z: 0}) for value in (0, 1)] == [0, 1]


@pytest.mark.parametrize("start", [-(10**7), -(10**6), 10**15])
def test_the_zeros_of_a_sine_are_found_far_from_the_origin(start):
    with mpmath.workdps(40):
        first, last = (int(mpmath.floor(end / mpmath.pi)) for end in (start, start + 10))
    found = zeros(sp.sin(x), x, sp.Integer(start), sp.Integer(start + 10))
    assert list(found) == [k * sp.pi for k in range(first + 1, last + 1)]


def test_a_formula_changes_sign_at_a_pole_and_again_beyond_it():
    found = zeros(sp.tan(x) - x, x, n.ONE, sp.Rational(23, 5))
    assert [*map(to_float, found)] == pytest.approx([np.pi / 2, 4.493409457909064])


def test_a_formula_that_falls_across_a_pole_has_no_last_level():
    with pytest.raises(Unresolved, match="nondecreasing"):
        last_level(NOTHING, -1 / x, x, -n.ONE, n.ONE)
    assert to_float(last_level(NOTHING, 2 - 1 / x, x, n.ZERO, n.ONE)) == pytest.approx(1 / 2)


@pytest.mark.parametrize(("formula", "start", "end"), [(sp.tan(x), 1, 3), (sp.atan(1 / x), -1, 1)])
def test_a_formula_with_a_parameter_is_not_taken_as_monotone_across_a_pole(formula, start, end):
    """For some y, each is below y at both ends of its range, and above y beside its pole."""
    given = NOTHING & n.lt(1, y)
    with pytest.raises(Unresolved, match="across a pole"):
        by_sign(formula - y, Stretch(x, sp.Integer(start), sp.Integer(end), given))
