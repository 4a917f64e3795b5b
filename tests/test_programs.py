"""Programs, held against enumeration of vertices and integer points, and against results known by hand."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
import sympy as sp
from definitions import SCALE, surprises
from support import command, verdict

import symfuzz as sf
from benchmarks import programs as benchmark

x, y, z, alpha = sp.symbols("x y z alpha")
XS = (x, y, z)
FAR = 10**6  # beyond every vertex of the small programs below


def dot(row, point):
    return sum(a * b for a, b in zip(row, point, strict=True))


def solved(rows):
    """The one solution of a square system, by Gauss and Jordan, or None."""
    table = [[Fraction(v) for v in (*row, bound)] for row, _, bound in rows]
    for k in range(len(table)):
        pivot = next((r for r in table[k:] if r[k]), None)
        if pivot is None:
            return None
        table.remove(pivot)
        pivot = [v / pivot[k] for v in pivot]
        table = [[v - r[k] * p for v, p in zip(r, pivot, strict=True)] for r in table]
        table.insert(k, pivot)
    return tuple(r[-1] for r in table)


def meets(rows, point, closed=False):
    gaps = ((dot(row, point) - bound, kind) for row, kind, bound in rows)
    return all(g == 0 if kind == "==" else g < 0 or (g == 0 and (closed or kind == "<=")) for g, kind in gaps)


def box(size, reach):
    return [([s * (j == k) for j in range(size)], "<=", reach) for k in range(size) for s in (1, -1)]


def corners(rows, size):
    points = filter(None, map(solved, combinations(rows, size)))
    return sorted({point for point in points if meets(rows, point, closed=True)})


def middle(points):
    return [sum(column) / len(points) for column in zip(*points, strict=True)]


def by_enumeration(cost, rows):
    """The status, the supremum, and the corners of the optimal face within a large box."""
    points = corners(rows + box(len(cost), FAR), len(cost))
    if not points or not meets(rows, middle(points)):
        return "infeasible", None, []
    best = max(dot(cost, point) for point in points)
    if best > FAR / 500:
        return "unbounded", sp.oo, []
    face = [point for point in points if dot(cost, point) == best]
    return "optimal" if meets(rows, middle(face)) else "unattained", best, face


def random_rows(random, size, kinds):
    rows = [
        ([random.randint(-3, 3) for _ in range(size)], random.choice(kinds), random.randint(-2, 6))
        for _ in range(random.randint(1, 4))
    ]
    signs = [([-(j == k) for j in range(size)], "<=", 0) for k in range(size) if random.random() < 0.7]
    return [row for row in rows if any(row[0])] + signs


def relations(rows):
    make = {"<=": sp.Le, "<": sp.Lt, "==": sf.Eq}
    return [make[kind](dot(row, XS[: len(row)]), bound) for row, kind, bound in rows]


def point_of(program, size):
    return [Fraction(program[v].p, program[v].q) for v in XS[:size]]


@pytest.mark.parametrize("seed", range(60 * SCALE))
def test_a_linear_program_agrees_with_its_vertices(seed):
    random = Random(seed)
    size = random.choice([1, 2, 2, 3])
    cost, rows = (
        [random.randint(-2, 2) for _ in range(size)],
        random_rows(random, size, ["<="] * 4 + ["<", "=="]),
    )
    status, best, face = by_enumeration(cost, rows)
    sense = random.choice([1, -1])
    program = (sf.maximize if sense > 0 else sf.minimize)(
        sense * dot(cost, XS[:size]), relations(rows), over=XS[:size]
    )
    assert (program.status, program.proved) == (status, True)
    assert status == "infeasible" or sense * program.bound == best
    if status == "optimal":
        point = point_of(program, size)
        assert meets(rows, point) and dot(cost, point) == best
        assert program.unique is (len(face) == 1)
    assert [tuple(v) for v in sf.vertices(program)] == corners(rows, size)


@pytest.mark.parametrize("seed", range(30 * SCALE))
def test_an_integer_or_mixed_program_agrees_with_its_slices(seed):
    random = Random(seed)
    size = random.choice([2, 2, 3])
    whole = random.randint(size - 1, size)
    cost = [random.randint(-3, 3) for _ in range(size)]
    rows = random_rows(random, size, ["<="] * 3 + ["<", "<", "=="]) + box(size, Fraction(5, 2))
    slices = []
    for fixed in product(range(-2, 3), repeat=whole):
        if whole == size:
            slices += [("optimal", dot(cost, fixed), [()])] * meets(rows, fixed)
            continue
        status, best, face = by_enumeration(
            cost[-1:], [(r[-1:], k, b - dot(r[:-1], fixed)) for r, k, b in rows]
        )
        slices += [] if status == "infeasible" else [(status, best + dot(cost[:-1], fixed), face)]
    program = sf.maximize(dot(cost, XS[:size]), relations(rows), over=XS[:size], integer=XS[:whole])
    best = max((value for _, value, _ in slices), default=None)
    optima = [
        point for status, value, face in slices if (status, value) == ("optimal", best) for point in face
    ]
    assert program.status == ("optimal" if optima else "unattained" if slices else "infeasible")
    assert program.proved and (not slices or program.bound == best)
    if optima:
        point = point_of(program, size)
        assert meets(rows, point) and dot(cost, point) == best and program.unique is (len(optima) == 1)
        assert all(value.denominator == 1 for value in point[:whole])


@pytest.mark.parametrize("seed", range(4 * SCALE))
def test_a_program_with_a_level_in_it_is_right_at_every_level(seed):
    random = Random(seed)

    def moving(low, high):
        return random.randint(low, high) + random.choice([0, 0, 1, -2, 4]) * alpha

    cost = [moving(-1, 3), moving(0, 3)]
    rows = [
        ([moving(0, 3), random.randint(-1, 3)], random.choice(["<=", "<=", "<"]), moving(0, 6))
        for _ in range(2)
    ]
    rows = [row for row in rows if any(row[0])] + [([-1, 0], "<=", 0), ([0, -1], "<=", 0), ([0, 1], "<=", 5)]
    with sf.assuming("0 < alpha <= 1"):
        program = sf.maximize(dot(cost, XS[:2]), relations(rows), over=[x, y])
    for level in (sp.Rational(k, 8) for k in range(1, 9)):

        def at(value, level=level):
            return Fraction(str(sp.S(value).subs(alpha, level)))

        there = [([*map(at, row)], kind, at(bound)) for row, kind, bound in rows]
        status, best, _ = by_enumeration([*map(at, cost)], there)
        if status == "optimal":
            point = [at(program.x), at(program.y)]
            assert at(program.value) == best == dot(map(at, cost), point) and meets(there, point)
        elif program.status != status:
            assert program.status == "depends on the parameters"


@pytest.mark.parametrize("seed", range(8 * SCALE))
def test_zimmermanns_model_is_the_linear_program_in_lambda(seed):
    random = Random(seed)
    goals = [
        ([random.randint(1, 4), random.randint(1, 4)], random.randint(4, 16), random.randint(1, 9))
        for _ in "abc"
    ]
    signs = [1, 1, -1]
    degrees = [sf.soft(s * dot(r, (x, y)) <= s * b, p) for (r, b, p), s in zip(goals, signs, strict=True)]
    program = sf.maximize(sf.min(*degrees), [x >= 0, y >= 0], over=[x, y])
    rows = [([s * r[0], s * r[1], p], "<=", s * b + p) for (r, b, p), s in zip(goals, signs, strict=True)]
    rows += [([-1, 0, 0], "<=", 0), ([0, -1, 0], "<=", 0), ([0, 0, 1], "<=", 1)]
    assert program.value == max(0, by_enumeration([0, 0, 1], rows)[1])


@pytest.mark.parametrize("seed", range(8 * SCALE))
def test_no_point_of_a_grid_beats_the_optimum_of_a_quadratic_program(seed):
    random = Random(seed)
    objective = sum(random.randint(-3, 3) * term for term in (x**2, x * y, y**2, x, y))
    wall = random.choice([x + 2 * y, x**2 + y**2, x * y, x - y]) <= random.randint(1, 3)
    program = sf.maximize(objective, [wall, x >= -2, x <= 2, y >= -1, y <= 2], over=[x, y])
    grid = np.meshgrid(np.linspace(-2, 2, 401), np.linspace(-1, 2, 301))
    values, inside = (sp.lambdify((x, y), f)(*grid) + 0 * grid[0] for f in (objective, wall))
    assert -1e-9 <= float(program.value) - values[inside > 0].max() < 0.5
    point = {v: float(program[v]) for v in (x, y)}
    assert float(objective.subs(point)) == pytest.approx(float(program.value), abs=1e-9)
    assert (wall.lhs - wall.rhs).subs(point) < 1e-9


@pytest.mark.parametrize("seed", range(2 * SCALE))
def test_no_polynomial_of_the_family_fits_better_than_arctan_fit(seed):
    from scipy.optimize import linprog

    random = Random(seed)
    xs = sorted(random.sample(range(-4, 9), 5))
    ys = sorted((random.randint(1, 19) / 20 for _ in xs), reverse=seed % 2 == 0)
    targets, powers = np.tan(np.pi * (np.array(ys) - 0.5)), np.array(xs)[:, None] ** [0, 1, 3]
    equations = np.hstack([powers, np.eye(5), -np.eye(5)])
    least = min(
        linprog(
            [0] * 3 + [1] * 10, A_eq=equations, b_eq=targets, bounds=[(None, None), s, s] + [(0, None)] * 10
        ).fun
        for s in ((0, None), (None, 0))
    )
    try:
        fit = sf.arctan_fit([*map(list, zip(xs, ys, strict=True))], x, degree=3)
    except sf.SymfuzzError as error:
        assert "several fits" in str(error)
        return
    found = np.tan(np.pi * (np.array([float(fit.subs(x, v)) for v in xs]) - 0.5))
    assert np.abs(found - targets).sum() == pytest.approx(least, abs=1e-7)


def test_the_benchmarks_program_agrees_with_scipy_at_a_small_size():
    model = benchmark.random_model(12, 5)
    value = benchmark.from_python(model)
    assert value.is_Rational and float(value) == pytest.approx(benchmark.in_floats(model), rel=1e-9)
    assert verdict(benchmark.worksheet(model, value)).verdict == "proved"


SHEETS = {
    "a claim on a variable must hold at every optimum": """
        P = maximize(x + y, [x + y <= 1, x >= 0, y >= 0], over=[x, y])
        claim P.x == 1 expect refuted
        claim P.x == 0 expect refuted
        claim P.x != 1/3 expect refuted
        claim P.x + P.y == 1
        claim 0 <= P.x <= 1
        C = maximize(c*x, [0 <= x <= 1], over=[x])
        claim C.x == 1 for c > 0
        claim C.x == 1 for c >= 0 expect refuted
        claim c*C.x == max(c, 0)
        claim integral(C.value, c, -1, 1) == 1/2""",
    "the optima of two programs are two things": """
        V = maximize(0, [0 <= x <= 1], over=[x])
        W = maximize(0, [0 <= x <= 1], over=[x], integer=[x])
        claim W.x*(1 - W.x) == 0
        claim V.x*(1 - V.x) + 0*W.x == 0 expect refuted
        claim V.x == W.x expect refuted""",
    "an optimum that is not unique is no function of a parameter": """
        P = maximize(x + y, [x + y <= c, x >= 0, y >= 0], over=[x, y])
        claim diff(P.x, c) == 0 for c > 0 expect undecided
        claim integral(P.x, c, 1, 2) >= 0 expect undecided
        claim diff(P.value, c) == 1 for c > 0""",
    "a status may depend on parameters": """
        U = maximize(x, [a*x <= 1, x >= 0], over=[x])
        claim U.value == 1/a for a > 0
        claim U.value == 1/a expect refuted
        claim U.status == "unbounded" for a <= 0
        claim U.status != "optimal" expect refuted
        S = maximize(x, [0 < x < a], over=[x])
        claim [S.status, S.bound] == ["unattained", a] for a > 0
        claim S.status == "infeasible" for a <= 0""",
    "a best point found is never proved": """
        R = maximize(sin(x)*cos(y) + x/10, [0 <= x <= 20, 0 <= y <= 3], over=[x, y])
        claim R.value == 2 + sin(20) expect agrees
        claim R.value >= 1 expect agrees
        claim R.value == 1 expect refuted
        claim R.value == 3 expect undecided
        claim R.x == 3 expect undecided
        claim R.status == "optimal" expect undecided""",
    "a search reports no optimum where there is none": """
        claim minimize((x*y - 1)^2 + x^2, over=[x, y]).value >= 0 expect undecided
        claim maximize(1/(x*y), [0 < x <= 1, 0 < y <= 1], over=[x, y]).value >= 0 expect undecided
        claim maximize(x^2 + y^2, [x >= 0], over=[x, y]).status == "unbounded"
        P = maximize(x + y, [x^2 + y^2 < 1], over=[x, y])
        claim [P.status, P.bound] == ["unattained", sqrt(2)]""",
    "a zero of the conjugate is no stationary point": """
        # The slope 3/sqrt(x) + 4/sqrt(x + 7) - 2 is 0 at 9, and 3/sqrt(x) - 4/sqrt(x + 7) - 2 sooner.
        P = maximize(6sqrt(x) + 8sqrt(x + 7) - 2x - y^2, [x >= 0], over=[x, y])
        claim [P.x, P.y, P.value] == [9, 0, 32]""",
    "a kink is not taken for concavity": """
        P = maximize(sqrt(x^2) - y^2, [-3 <= x <= 1, -1 <= y <= 1], over=[x, y])
        claim [P.x, P.y, P.value] == [-3, 0, 3]""",
    "closed forms with parameters": """
        assume k > 0, d > 0, h > 0, b > 0
        P = minimize(k*d/q + h*(q - s)^2/(2q) + b*s^2/(2q), [q > 0, s >= 0], over=[q, s])
        claim [P.q, P.value] == [sqrt(2k*d/h)*sqrt((h + b)/b), sqrt(2k*d*h*b/(h + b))]
        claim minimize(k*d/q + h*q/2, [0 < q <= b], over=[q]).q == min(b, sqrt(2k*d/h))
        U = maximize(x^(1/4)*y^(3/4), [k*x + d*y <= h, x >= 0, y >= 0], over=[x, y])
        claim [U.x, U.y] == [h/(4k), 3h/(4d)]
        S = minimize(k/x + d/y, [x + y <= h, x > 0, y > 0], over=[x, y])
        claim S.value == (sqrt(k) + sqrt(d))^2/h""",
    "a convex program is proved without a closed form": """
        # By symmetry x = y, and then exp(x) + 2x = 0: x = -W(1/2) = -0.35173371124919582602.
        P = minimize(exp(x) + exp(y) + x^2 + y^2 + (x - y)^2, over=[x, y])
        claim [P.x, P.y] ~= [-0.351733711249195826, -0.351733711249195826]
        claim P.x ~= -0.3518 expect refuted
        # The weights are inversely proportional to the variances.
        rules = [a + b + c + d + f + g == 1, a >= 0, b >= 0, c >= 0, d >= 0, f >= 0, g >= 0]
        V = minimize(a^2 + 2b^2 + 3c^2 + 4d^2 + 5f^2 + 6g^2, rules, over=[a, b, c, d, f, g])
        claim [V.a, V.g, V.value] == [20/49, 10/147, 20/49]""",
    "integer programs that are not linear or not rational": """
        claim minimize(100/q + 3q, [q >= 1], over=[q], integer=[q]).q == 6
        M = maximize(x*y, [x + y <= 7.5, x >= 0, y >= 0], over=[x, y], integer=[x])
        claim [M.x, M.y] == [4, 7/2]
        L = maximize(log(9)*x + y, [2x + y <= 5, x >= 0, y >= 0], over=[x, y], integer=[x, y])
        claim [L.x, L.y] == [2, 1]
        claim maximize(2x + y, [x <= 3, 0 <= y < 3 - x], over=[x, y], integer=[x]).bound == 5""",
    "Verdegay and Werners": """
        rules = [soft(x + y <= 4, 6) >= alpha, soft(x <= 6, 1) >= alpha, x >= 0, y >= 0]
        V = maximize(3x + 2y, rules, over=[x, y])
        claim V.value == min(27 - 13alpha, 30 - 18alpha)
        best(s) = maximize(3x + 2y, [x + y <= 4 + 6s, x <= 6 + s, x >= 0, y >= 0], over=[x, y]).value
        goal = soft(3x + 2y >= best(1), best(1) - best(0))
        W = maximize(min(goal, soft(x + y <= 4, 6), soft(x <= 6, 1)), [x >= 0, y >= 0], over=[x, y])
        # The goal asks for 12 + 15 alpha, and Verdegay's value is 27 - 13 alpha there.
        claim W.value == 15/28""",
    "constraints on a possibility are linear": """
        rules = [possibility(tri(1, 2, 3)*x + tri(2, 3, 5)*y <= 12) >= alpha, x >= 0, y >= 0]
        claim maximize(x + y, rules, over=[x, y]).value == 12/(1 + alpha)
        P = maximize(x, [soft(x + y <= 4, 2) >= 1/2, x >= 0, y >= 0], over=[x, y])
        claim vertices(P) == [[0, 0], [0, 5], [5, 0]]""",
    "a point at which a typed formula has no value is not feasible": """
        claim maximize(x, [x^2/x <= 0], over=[x]).status == "unattained"
        claim minimize(exp(log(x)), over=[x]).bound == 0""",
    "data beyond the range of floats": """
        P = maximize(x + y, [10^30*x + y <= 10^30, x >= 0, 0 <= y <= 10^-30], over=[x, y])
        claim P.value == 1 + 10^-30 - 10^-60""",
    "a rank that does not depend on a sign needs none": """
        claim maximize(tri(1, 2, 4)*x, [x <= 4], over=[x], rank=signed_distance).value == 9
        claim minimize(tri(1, 2, 4)*x, [-2 <= x <= 0], over=[x], rank=width).x == 0
        rules = [tri(1, 2, 6)*x + y == tri(8, 9, 13), y == x, x >= 0]
        P = maximize(x + y, rules, over=[x, y], rank=centroid)
        claim [P.x, P.y] == [5/2, 5/2]""",
}


@pytest.mark.parametrize("name", SHEETS)
def test_worksheet(name):
    assert surprises(SHEETS[name]) == []


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("maximize(tri(1, 2, 4)*x, [x <= 4], over=[x], rank=width).value", "the sign of `x`"),
        ("maximize(tri(1, 2, 4)*x, [0 <= x <= 4], over=[x]).value", "needs a ranking"),
        ("maximize(x, [x <= 4], over=[x], integer=[y]).value", "`integer=`"),
        ("maximize(x, [x <= 4, x >= 5], over=[x]).value", "infeasible"),
        ("maximize(x, [x >= 5], over=[x]).x", "unbounded"),
        ("maximize(x, [x < 5], over=[x]).value", "the supremum is 5"),
        ("soft(x <= 1, 0)", "tolerance"),
        ("arctan_fit([[0, 0], [1, 1]], x, degree=1)", "never reaches 0 or 1"),
    ],
)
def test_what_has_no_answer_says_why(claim, words):
    found = verdict(f"claim {claim} == 1")
    assert found.verdict == "error" and words in found.message


def test_python_refuses_a_constraint_that_it_has_already_decided():
    with pytest.raises(sf.SymfuzzError, match="sf.Eq"):
        sf.maximize(x, [x + y == 1], over=[x, y])


def test_a_sign_declared_on_a_symbol_is_a_constraint():
    u, v = sp.symbols("u v", nonnegative=True)
    program = sf.minimize(sf.tri(1, 2, 3) * u + v, [u + 2 * v >= 1], over=[u, v], rank=sf.centroid)
    assert (program[u], program[v]) == (0, sp.Rational(1, 2))


def test_a_program_says_for_which_parameters_it_has_no_optimum():
    summary = sf.maximize(x, [x > 0, x < y], over=[x]).summary
    assert "is infeasible if y <= 0" in summary and "does not attain its supremum if y > 0" in summary


def test_the_order_quantity_is_written_as_in_print():
    k, d, h, q = sp.symbols("k d h q")
    with sf.assuming("k > 0, d > 0, h > 0"):
        program = sf.minimize(k * d / q + h * q / 2, [q > 0], over=[q])
    assert (program.q, program.value) == (sp.sqrt(2 * d * k / h), sp.sqrt(2 * d * h * k))


def test_no_step_sets_a_gradient_to_zero_along_an_equation():
    # At the optimum (5, 5), the gradient of x*y is (5, 5).
    assert "gradient" not in command("derive", "--steps", "maximize(x*y, [x + y == 10], over=[x, y])").stdout
    found = command("derive", "--steps", "maximize(a*x - x^2, [x >= 1], over=[x])").stdout
    assert "gradient" in found and "for the case" in found


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("Q.value", "not proved to be the optimum"),
        ("[P.x, P.y]", "`x`, `y` stand for their values"),
        ("P.x + tri(1, 2, 3)", "`x` stands for its value"),
    ],
)
def test_what_rests_on_an_uncertain_optimum_says_so(tmp_path, formula, words):
    (path := tmp_path / "a.fz").write_text(
        "P = maximize(x + y, [x + y <= 4, x >= 0, y >= 0], over=[x, y])\n"
        "Q = maximize(x*sin(x) + y*sin(y), [0 <= x <= 20, 0 <= y <= 20], over=[x, y])\n"
        f"derive {formula}"
    )
    shown = command("verify", path)
    assert shown.returncode == 0 and words.replace("`", "") in shown.stdout.replace("`", "")
