"""Functions, repeated operands and implicit roots."""

import pickle
from random import Random

import mpmath
import numpy as np
import pytest
import reference
import sympy as sp
from reference import Shape, seeds
from support import verdict

import symfuzz as sf

z, a, b, c, k = sp.symbols("z a b c k")


def test_random_trees_match_brute_force():
    for seed in seeds(25):
        random = Random(seed)
        reference.check(reference.tree(random, [reference.trapezoid(random) for _ in range(3)], 3))


def test_random_functions_of_mixed_shapes_match_brute_force():
    for seed in seeds(10):
        random = Random(seed)
        shapes = [reference.any_shape(random) for _ in range(3)]
        reference.check(reference.tree(random, shapes, 2, list(reference.FUNCTIONS)))


def test_random_constrained_trees_match_brute_force():
    for seed in seeds(8):
        random = Random(seed)
        shapes = [reference.trapezoid(random) for _ in range(random.choice([1, 2]))]
        reference.check(("constrained", reference.tree(random, shapes, 3)))


@pytest.mark.parametrize(
    "make",
    [
        lambda x, k: ("abs", x),
        lambda x, k: ("^", x, 2),
        lambda x, k: ("^", x, 3),
        lambda x, k: ("*", k, x),
        lambda x, k: ("/", 1, x),
        lambda x, k: ("/", k, x),
        lambda x, k: ("*", x, x),
        lambda x, k: ("max", x, k),
        lambda x, k: ("constrained", ("*", x, ("-", 1, x))),
        lambda x, k: ("constrained", ("*", x, ("+", ("*", k, x), 1))),
    ],
)
def test_symbolic_functions_are_right_at_small_integers(make):
    general = Shape((a, b, b, c))
    formula = sp.lambdify([z, a, b, c, k], sf.membership(reference.built(make(general, k)), z))
    for seed in seeds(5):
        random = Random(seed)
        (p, q, r), scale = sorted(random.randint(-2, 2) for _ in range(3)), random.randint(-1, 1)
        expr = make(Shape((p, q, q, r)), scale)
        points = np.array(reference.probes(expr), dtype=float)
        with np.errstate(all="ignore"):
            found = formula(points, *np.array([p, q, r, scale], dtype=float))
        assert np.allclose(found, [reference.membership(expr, point) for point in points], atol=1e-4), expr


@pytest.mark.parametrize(
    "text",
    [
        # The slope has no value where max(A, 0) is 0, and there the formula falls.
        "A = tri(-2, 1, 2)\nclaim lower(constrained(sqrt(max(A, 0)) - A/10), 0) == 0",
        "A = tri(0, 1/2, 1)\nB = tri(0, 0, 0)\nclaim lower(constrained(sqrt(A*B) + (A - 1/2)^2 + B), 0) == 0",
        "claim membership(exp(gauss(0, 1)), 0) == 0",
        "claim interval(-2, -1)^interval(-1, -1) == interval(-1, -1/2)",
        "claim membership(atan(1/tri(0, 1, 2)), pi/2) == 0",
        "claim membership(lr(0, 1, 1, 2, cos, cos), z) == cos(z) for -1 < z < 0",
        "claim core(gauss(1e6, 1e-3)*gauss(1e-6, 1e-9)) == [1, 1]",
        "claim support(gauss(1, s)*gauss(1, s)^2) == [-oo, oo]",
        "claim membership(exp(gauss(m, 1)), z) == cases((exp(-(log(z) - m)^2/2), z > 0), (0, otherwise))",
        "assume 0 < a < b < c < pi/2\nclaim support(sin(tri(a, b, c))) == [sin(a), sin(c)]",
        "assume 0 < a < b < c < pi\nclaim membership(cos(tri(a, b, c)), z) == (acos(z) - a)/(b - a) "
        "for cos(b) < z < cos(a)",
        "claim core(sin(tri(a, b, c))) == [sin(b), sin(b)]",
        "claim cut(tri(0, 1, 2)^tri(0, 1, 2), 1/2) == [(1/2)^(3/2), (3/2)^(3/2)]",
        "claim lower(tri(12, 13, 14)^(123456/1000003), 0) ~= 1.359",
        "claim membership(tan(tri(0, 1, pi/2)), z) == (pi/2 - atan(z))/(pi/2 - 1) for z > tan(1)",
        "claim membership(tri(a, b, c)^2, b^2) == 1",
        "A = any_fuzzy()\nclaim constrained(A*(1 - A)) == 1/4 - (A - 1/2)^2",
        "A = any_fuzzy()\nB = any_fuzzy()\nclaim min(A, B) + max(A, B) == A + B",
    ],
)
def test_known_values_are_proved(text):
    assert verdict(text).verdict == "proved"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: sf.sqrt(sf.tri(-1, 1, 2)), r"`sqrt` is negative for alpha < 1/2.*tri\(-1, 1, 2\)"),
        (lambda: sf.log(sf.tri(-1, 3, 4)), r"`log` is not positive for alpha <= 1/4"),
        (lambda: sf.tan(sf.tri(0, 1, 2)), r"contains a pole for alpha <= .*about 0.4292"),
        (lambda: sf.tri(-1, 1, 2) ** sf.tri(1, 2, 3), r"base of this power is negative for alpha < 1/2"),
        (lambda: sf.constrained((x := sf.gauss(1, 1)) * sf.sqrt(x)), r"alpha < exp\(-1/2\).*gauss\(1, 1\)"),
        (lambda: sf.constrained(1 / ((x := sf.tri(0, 1, 3)) * x - 4)), r"contains 0 for alpha <= 1/2"),
    ],
)
def test_a_domain_error_names_the_operand_and_the_levels(make, message):
    with pytest.raises(sf.DomainError, match=message):
        sf.support(make())


@pytest.fixture
def formula():
    """Two-out-of-three reliability, whose sides are cubics."""
    part = sf.tri(0.7, 0.9, 0.95)
    return sf.membership(sf.constrained(3 * part**2 - 2 * part**3), z)


class TestImplicitRoot:
    @staticmethod
    def level(value):
        with mpmath.workdps(60):
            part = mpmath.findroot(lambda r: 3 * r**2 - 2 * r**3 - mpmath.mpf(value), 0.8)
            return sp.Float(5 * part - mpmath.mpf("3.5"), 60)

    def test_it_prints_as_its_equation(self, formula):
        root = formula.args[0][0]
        assert str(root).startswith("root_of(") and str(root).endswith(", t, 0, 1)")
        assert sp.latex(root).startswith(r"\operatorname{root}_{t \in [0, 1]}")
        assert str(root.subs(z, sp.Symbol("t"))).endswith(", u, 0, 1)")

    def test_it_has_any_number_of_digits(self, formula):
        value = formula.subs(z, sp.Rational(9, 10))
        assert abs(value.evalf(50) - self.level("0.9")) < 1e-49
        assert float(value) == pytest.approx(float(self.level("0.9")), abs=1e-15)
        assert 0.52 < value < 0.53

    def test_it_goes_through_lambdify_and_pickle(self, formula):
        found = sp.lambdify(z, pickle.loads(pickle.dumps(formula)))(np.array([0.5, 0.8, 0.9]))
        assert np.allclose(found, [0, float(self.level("0.8")), float(self.level("0.9"))])

    def test_it_can_be_plotted(self, formula):
        xs, ys = sp.plot(formula, (z, 0.8, 0.9), n=3, show=False)[0].get_points()
        assert ys[-1] == pytest.approx(float(self.level("0.9")))

    def test_it_can_be_differentiated(self, formula):
        part = 0.7 + float(self.level("0.9")) / 5
        assert float(formula.diff(z).subs(z, sp.Rational(9, 10))) == pytest.approx(
            5 / (6 * part * (1 - part))
        )

    def test_symfuzz_takes_it_back(self, formula):
        value = formula.subs(z, sp.Rational(9, 10))
        assert float(sf.membership(sf.tri(0, 1, 2), value)) == pytest.approx(float(self.level("0.9")))


def test_a_minimum_over_a_box_evaluates_and_prints():
    lower = sf.lower(sf.sin(sf.tri(a, b, c)), 0)
    assert str(lower) == "min_over(sin(t), t, a, c)"
    assert float(lower.subs({a: 1, c: 4})) == pytest.approx(np.sin(4))
    assert np.allclose(sp.lambdify([a, c], lower)(1, np.array([2.0, 6.0])), [np.sin(1), -1])


def test_the_ends_of_an_unspecified_number_print_as_in_a_worksheet():
    assert str(sf.lower(sf.any_fuzzy(), a)).startswith("lower(X")
