"""Models, tables, laws and measures of two numbers. The values are worked out from the definitions."""

import pytest
import sympy as sp
from support import command, run_sheet

import symfuzz as sf

A, B = sf.tri(1, 2, 4), sf.tri(2, 3, 4)


def test_measures():
    assert sf.area(A) == sp.Rational(3, 2)  # half the base
    assert sf.hausdorff(A, sf.tri(2, 2, 7)) == 3
    assert sf.possibilistic_covariance(A, B) == sp.Rational(3 * 2, 24)
    assert sf.possibilistic_covariance(A, A) == sf.possibilistic_variance(A)
    assert [sf.credibility(x <= A) for x in (0, sp.Rational(3, 2), 3, 5)] == [
        1,
        sp.Rational(3, 4),
        sp.Rational(1, 4),
        0,
    ]


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("area(trap(a, b, c, d)) == (d + c - b - a)/2", "proved"),
        ("area(tri(0, 1, 2, height=1/2)) == 1", "refuted"),
        ("hausdorff(tri(1, 2, 3) + s, tri(1, 2, 3)) == abs(s)", "proved"),
        ("hausdorff(tri(1, 2, 3) + s, tri(1, 2, 3)) == s", "refuted"),
        ("possibilistic_covariance(tri(a, b, c), tri(p, q, r)) == (c - a)*(r - p)/24", "proved"),
        ("credibility(tri(1, 2, 4) <= 3) == 3/4", "proved"),
        ("same(tri(1, 2, 3) + 1, trap(2, 3, 3, 4))", "proved"),
        ("same(tri(1, 2, 3), tri(0, 2, 4))", "refuted"),
    ],
)
def test_claims(claim, status):
    assert [found.verdict for found in run_sheet(f"claim {claim}").claims] == [status]


def test_a_crisp_constraint_keeps_a_divisor_from_zero():
    text = """
assume K > 0, Delta > 0
P = minimize(K/tri(q - Delta, q, q + Delta) + q, [q > Delta], over=[q], rank=signed_distance)
claim P.q == sqrt(K + Delta^2)
"""
    assert [found.verdict for found in run_sheet(text).claims] == ["proved"]


def test_a_false_law_is_named():
    found = run_sheet("D(X, Y) = (signed_distance(X) - signed_distance(Y))^2\nlaws distance D").claims
    statuses = {each.label.split(": ")[1]: each.verdict for each in found}
    assert {law for law, status in statuses.items() if status == "refuted"} == {
        "separation",
        "triangle",
        "homogeneity",
    }
    assert statuses["symmetry"] == statuses["translation"] == "proved"


def test_tables_and_results(tmp_path):
    sheet = tmp_path / "roots.fz"
    sheet.write_text('derive "two": sqrt(2)\ntable "Roots": sqrt(K) for K in [2, 3] digits 3\n')
    done = command("derive", sheet)
    assert done.returncode == 0 and "1.414" in done.stdout and "1.732" in done.stdout
    assert command("report", sheet, "--results", "-o", tmp_path / "out").returncode == 0
    (written,) = (tmp_path / "out").glob("*.tex")
    assert r"\sqrt{2}" in written.read_text() and "1.732" in written.read_text()
