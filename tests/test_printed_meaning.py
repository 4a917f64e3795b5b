"""What is printed says what was derived: no name stands for two things, and no bracket or condition is lost."""

import pytest
from support import command, run_sheet, verdict

import symfuzz as sf
from symfuzz.language.text import source_of
from symfuzz.language.worksheet import read
from symfuzz.notation.steps import spoken
from symfuzz.notation.typeset import typeset
from symfuzz.report.spelling import printing_for
from symfuzz.report.wording import about_verdict


def steps(text):
    return repr(run_sheet(text, diagnose=True, steps=True).derivations[-1].steps)


def said(text, head):
    return next(spoken(r.words) for r in about_verdict(verdict(text, diagnose=True)) if r.head == head)


def printed(text):
    statement = read(source_of(text, "sheet.fz")).statements[-1]
    with printing_for(statement):
        return typeset(statement.node)


@pytest.mark.parametrize(
    "formula",
    [
        r"(a \oplus b) \oplus c",
        r"a \oplus (b \oplus c)",
        r"1 - (a \oplus b)",
        r"(a \oplus b)^2",
        r"2(a \oplus b)",
    ],
)
def test_an_infix_notation_keeps_its_brackets(formula):
    preamble = "add(x, y) = x + y - x*y\nnotation $x \\oplus y$ = add(x, y) for x, y\n"
    tex = printed(f"{preamble}derive ${formula}$").tex
    assert "".join(tex.split()) == "".join(formula.split())


def test_a_base_or_an_owner_with_parts_has_brackets():
    assert printed("derive $(q^*)^2$").typ.startswith("(q")
    assert printed("derive (V + W).outer").tex.startswith("(V")


def test_a_name_of_the_worksheet_takes_no_usual_symbol():
    assert "exp" in printed("derive exp(trap(b, c, d, e))").tex
    assert "distance" in printed("distance(X, Y) = abs(X - Y)\nderive distance(1, 2)").tex


def test_a_running_variable_differs_from_every_parameter():
    assert "(z - z')/(z - y)" in steps("assume x < y < z\nderive tri(x, y, z)")
    assert "alpha')" in steps("assume alpha > 0\nderive tri(m - alpha, m, m + 1)")
    assert "membership(A, x')" in steps("assume x > 0\nA = tri(x, 2x, 4x)\nderive centroid(A)")


def test_the_steps_invent_no_name_that_is_in_use():
    assert "Let C" not in steps("A = tri(1, 2, 3)\nB = tri(2, 3, 4)\nderive width(A*B)\nC = tri(0, 1, 2)")
    layers = "A1 = iv(tri(1, 2, 3), tri(0, 2, 4))\nA2 = iv(tri(5, 6, 7), tri(4, 6, 8))\n"
    assert "A1_in + A2_in" in steps(layers + "derive signed_distance(A1 + A2)")
    effects = "A = tri(0, 1, 4)\nS(t) = t^2\nT(t) = t^3\n"
    assert "equilibrium(A, T')" in steps(effects + "derive equilibrium(A, S) - equilibrium(A, T)")


def test_a_result_is_not_given_the_name_of_an_operand(tmp_path):
    (path := tmp_path / "a.fz").write_text("X = tri(1, 2, 3)\nY = tri(2, 4, 5)\nderive X + Y")
    assert "Y1 = tri(3, 6, 8)" in command("verify", path).stdout


def test_a_difference_in_one_branch_says_so():
    assert "branches" in said("claim x/2 == membership(tri(0, 1, 3), x) for 0 < x < 3", "Difference")


def test_a_repair_names_its_proviso_and_its_term():
    slip = "claim centroid(tri(p, q, r)) == (p^2 + p*q - q*r - r^2)/(3(p + r)) for p > 0"
    assert "provided p != r" in said(slip, "Repair")
    assert "before b, a factor 4" in said("claim graded_mean(tri(a, b, c)) == (a + b + c)/6", "Repair")


def test_under_a_binder_only_steps_that_hold_throughout_are_given():
    assert "membership(A, z)" in steps("derive integral(membership(tri(0, 1, 3), t), t, 0, 3)")
    assert "Integrate" in steps("derive sum(signed_distance(tri(a[j], b[j], c[j])), j, 1, n)")
    assert "Integrate" not in steps("derive integral(signed_distance(t*tri(1, 2, 4)), t, 0, 1)")


def test_a_condition_for_every_n_leaves_no_denominator_at_0():
    found = verdict("claim sum(1/w[j], j, 1, n)*sum(w[j], j, 1, n) >= n^2", diagnose=True)
    assert found.holds_if == "w[j] > 0"


@pytest.mark.parametrize(
    ("formula", "lets", "assumed", "false_words"),
    [
        (
            "(A*B)^2",
            ["A = tri(1, 2, 3)", "B = tri(2, 4, 5)"],
            [],
            "No root can",
        ),  # it is 4 - sqrt(1 + sqrt(z))
        ("1/tri(a, b, c)", [], [], "divisor contains 0"),
        ("subs(C, q, 2) - subs(C, q, 1)", ["C = tri(1, 2, 4)*q"], [], "C - C"),
        ("constrained(A*x1 - A*A)", ["A = tri(1, 2, 3)"], ["x1 > 10"], "x1*x1"),
        ("equilibrium(tri(1, 2, 4), f)", ["f(u) = u^t"], ["t > 0"], "t^t"),
        ("equilibrium(T, f)", ["T = tri(1, 2, 4)", "f(u) = u^2"], [], "(T, T)"),
        ("tri(1, 2, 3)*tri(2, 4, 5)*(-2)", [], [], "may change sign"),
    ],
)
def test_the_steps_say_nothing_false(formula, lets, assumed, false_words):
    steps = str(sf.derive(formula, lets, assumed).steps)
    assert "cut" in steps and false_words not in steps


def test_a_small_variable_of_a_table_keeps_its_digits():
    (table,) = run_sheet("table 365*T for T in [1/365] digits 2").tables
    assert table.rows == [["0.00274", "1.00"]]


def test_a_condition_on_a_reciprocal_leaves_it_fuzzy():
    found = verdict("claim 1/tri(a, b, c) == tri(1/c, 1/b, 1/a)", diagnose=True)
    assert found.verdict == "refuted"
    assert (
        not found.holds_if or verdict(f"claim a == c for a <= b <= c, {found.holds_if}").verdict == "refuted"
    )
