"""Repairs, missing conditions and hints. Each expected edit is the one that was put in."""

import pytest
from support import ROOT, run_sheet, verdict

from benchmarks import mutation
from symfuzz.report.wording import about_verdict
from symfuzz.verdicts.diagnosis import answers as findings

ORDERED = "assume a < b < c\nclaim "
POSITIVE = "assume 0 < a < b < c\nclaim "


def edits(found):
    return sorted((edit.old, edit.new) for edit in found.repair.edits)


@pytest.fixture(scope="module")
def misprints():
    return run_sheet((ROOT / "tests/examples/misprints.fz").read_text(), diagnose=True)


def test_the_example_misprints_get_their_repairs(misprints):
    assert edits(misprints["Gao's eq. 7"]) == [("c1", "a1")]
    assert misprints["Gao's eq. 7"].repair.edits[0].where == "under the root"
    assert misprints["A sign"].repair.formula == "(c^2 + a^2 - 2*a*c)/24"
    assert edits(misprints["A number"]) == [("5", "4")]
    assert edits(misprints["Two edits"]) == [("-", "+"), ("5", "4")]


def test_the_example_misprints_get_their_conditions(misprints):
    assert misprints["Lower ends"].holds_if == "a1 >= 0 and a2 >= 0"
    found = misprints["Mean of the corners"].holds_if
    assert verdict(f"claim b - a == d - c for {found}").verdict == "proved"
    assert verdict(f"claim {found} for b - a == d - c").verdict == "proved"
    assert misprints["A thin exception"].provided == ["a != c"]
    assert "~=" in misprints["Rounded"].hints[0]


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        (ORDERED + "possibilistic_variance(tri(a, b, c)) == (c - a)^3/24", [("3", "2")]),
        (ORDERED + "possibilistic_variance(tri(a, b, c)) == (c - a)/24", [("c - a", "(c - a)^2")]),
        (ORDERED + "graded_mean(tri(a, b, c)) == (a + b + c)/6", [("", "4")]),
        (ORDERED + "centroid(tri(a, b, c)) == (a + a*b + c)/3", [("a", "")]),
        (ORDERED + "possibilistic_variance(tri(a, b, c)) == (c - a)^2/42", [("42", "24")]),
        (ORDERED + "tri(a, b, c) - tri(a, b, c) == tri(a - c, 0, c - b)", [("b", "a")]),
        ("claim trap(1, 3, 4, 5) + trap(2, 4, 6, 7) == trap(3, 7, 14, 12)", [("14", "10")]),
        (ORDERED + "liou_wang(tri(a, b, c), k) == (a + b + k*c)/2", [("", "1 - k")]),
        (POSITIVE + "support(1/tri(a, b, c)) == [1/c, 1/b]", [("b", "a")]),
        (ORDERED + "lower(-tri(a, b, c), 0) == c", [("+", "-")]),
        ("claim 0.14*x - 0.26 == 0.1*(x - 7) + 0.8", [("0.1", "0.14"), ("0.8", "0.72")]),
        ("F = (a + 3b + c)/4\nclaim signed_distance(tri(a, b, c)) == F", [("3", "2")]),
        ("claim centroid(tri(0, 1, 3)) ~= 1.343", [("1.343", "1.333")]),
        ("claim membership(gauss(0, s), z) == exp(-z^2/(2s))", [("s", "s^2")]),
    ],
)
def test_a_misprint_is_mended_by_the_fewest_edits(claim, expected):
    found = verdict(claim, diagnose=True)
    assert edits(found) == expected
    left, relation = claim.split(" ~= " if "~=" in claim else " == ")[0], "~=" if "~=" in claim else "=="
    where = "".join(claim.partition(" for ")[1:])
    assert verdict(f"{left} {relation} {found.repair.formula}{where}").verdict == "proved"


def test_a_faulty_branch_is_named_and_mended():
    typed = "cases((z, 0 <= z <= 1), ((3 + z)/2, 1 < z <= 3), (0, otherwise))"
    found = verdict(f"claim membership(tri(0, 1, 3), z) == {typed}", diagnose=True)
    assert (found.branch, edits(found)) == (2, [("+", "-")])
    assert "branch 2" in found.repair.edits[0].where


def test_the_bounds_of_a_branch_are_mended():
    typed = "cases((z, 0 <= z <= 1), ((30 - z)/29, 1 < z <= 20), (0, otherwise))"
    found = verdict(f"claim membership(tri(0, 1, 30), z) == {typed}", diagnose=True)
    assert edits(found) == [("20", "30")]
    assert "bounds of branch 2" in found.repair.edits[0].where


def test_a_strict_bound_at_a_vertical_side_is_mended():
    typed = "cases((2 - z, 1 < z <= 2), (0, otherwise))"
    assert edits(verdict(f"claim membership(tri(1, 1, 2), z) == {typed}", diagnose=True)) == [("<", "<=")]


def test_no_repair_is_offered_where_two_edits_are_too_few():
    assert verdict(POSITIVE + "signed_distance(1/tri(a, b, c)) == (1/a + 2/b + 1/c)/4", True).repair is None


@pytest.mark.parametrize(
    ("claim", "condition"),
    [
        ("claim k*tri(a, b, c) == tri(k*a, k*b, k*c)", "k >= 0"),
        ("claim k*tri(1, 2, 3) == tri(k, 2k, 3k)", "k >= 0"),
        ("claim lower(tri(a, b, c)^2, 0) == a^2", "a >= 0"),
        ("claim 1/interval(a, b) == interval(1/b, 1/a) for a != 0, b > 0, a < b", "a >= 0"),
        ("claim max(tri(a, b, c), tri(p, q, r)) == tri(a, b, c)", "p <= a and q <= b and r <= c"),
        ("claim centroid(tri(a, b, c)) == b for a < b < c", "a + c == 2*b"),
        ("claim lower(min(interval(a, b), interval(c, d)), 0) == a", "a <= c"),
    ],
)
def test_the_missing_condition_is_found(claim, condition):
    found = verdict(claim, diagnose=True).holds_if
    assert verdict(f"claim {condition} for {found}").verdict == "proved"
    assert verdict(f"claim {found} for {condition}").verdict == "proved"


@pytest.mark.parametrize(
    "claim",
    [
        "A = tri(a, b, c)\nclaim A - A == 0",  # true only if A is crisp
        "claim membership(tri(0, 1, 2), z) == z",  # true only for some z
        "claim lower(tri(0, 1, 2), alpha) == alpha^2",
    ],
)
def test_no_condition_is_on_the_level_or_makes_everything_crisp(claim):
    found = verdict(claim, diagnose=True)
    assert (found.verdict, found.holds_if) == ("refuted", None)


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("A = tri(1, 2, 4)\nclaim A - A == 0", "holds under constrained"),
        ("A = tri(1, 2, 4)\nclaim width(A/A) == 0", "holds under constrained"),
        ("A = tri(1, 2, 4)\nclaim constrained(A - A) == tri(-3, 0, 3)", "standard arithmetic"),
        ("claim width(gauss(0, s)) == s*sqrt(2)", "`sqrt(pi)` times"),
        ("claim ambiguity(tri(a, b, c)) == (c - a)/2", "`1/3` times"),
        ("claim (a + 3b + c)/4 == signed_distance(tri(a, b, c))", "left side `(a + 2*b + c)/4`"),
        ("claim support(1/tri(3, 4, 7)) == [0.143, 0.333]", "digits typed"),
    ],
)
def test_a_near_miss_gets_its_hint(claim, words):
    assert any(words in hint for hint in verdict(claim, diagnose=True).hints)


def test_a_wrong_digit_is_no_near_miss():
    assert verdict("claim centroid(tri(0, 1, 3)) == 1.3433", diagnose=True).hints == []


def test_a_counterexample_is_small_and_shows_its_assumptions_met():
    found = verdict(ORDERED + "centroid(tri(a, b, c)) == (a + 2b + c)/4", diagnose=True)
    a, b, c = (int(found.counterexample.at[name]) for name in "abc")
    assert max(abs(a), abs(c)) <= 3
    assert found.counterexample.assumptions == [f"{a} < {b} < {c}"]
    assert verdict(f"claim {found.difference} == (a - 2b + c)/12").verdict == "proved"


def test_a_slice_of_the_mutation_benchmark_passes_no_mutant():
    statements, _ = mutation.mutants(
        [ROOT / "derivations/indices.fz", ROOT / "derivations/gao.fz"], 25, seed=1
    )
    trials = list(map(mutation.trial, statements))
    assert [trial.verdict for trial in trials] == ["refuted"] * 25
    assert sum(trial.repaired for trial in trials) >= 21


@pytest.mark.parametrize(
    "claim",
    [
        "X = any_fuzzy()\nY = any_fuzzy()\nclaim width(X + Y) == width(X) - width(Y)",
        "claim (a + b)^2 <= a^2 + b^2",
        "claim a*b + 1 >= 0 for -2 <= a*b <= 5",
        "claim a + 1 == a + (b - c) + 1 + b*c",
    ],
)
def test_a_false_theorem_is_not_repaired_by_another_formula(claim):
    found = verdict(claim, diagnose=True)
    assert (found.verdict, found.repair) == ("refuted", None)


def test_an_inequality_is_repaired_only_in_its_direction():
    found = verdict(ORDERED + "centroid(tri(a, b, c)) >= c", diagnose=True)
    assert (edits(found), found.repair.formula, found.repair.relation) == ([(">=", "<=")], "c", "<=")


def test_a_derived_side_that_is_simpler_than_the_repair_comes_first():
    found = verdict(POSITIVE + "centroid_y(tri(a, b, c)) == (a + 4b + c)/(3(a + 2b + c))", diagnose=True)
    heads = [remark.head for remark in about_verdict(found)]
    assert found.correction == "1/3"
    assert heads.index("Derived") < heads.index("Repair")


def test_a_counterexample_has_distinct_corners_if_it_can():
    at = verdict("claim centroid(trap(a, b, c, d)) == (a + b + c + d)/4").counterexample.at
    assert len(set(at.values())) == 4


def test_a_counterexample_leaves_out_what_the_claim_does_not_use():
    found = verdict("assume u >= 0, 0 < v < w\nclaim u > 0").counterexample
    assert (found.at, found.assumptions) == ({"u": "0"}, [])


def test_a_crash_in_a_search_is_reported(monkeypatch):
    monkeypatch.setattr(findings, "repair", lambda _: 1 / 0)
    file = run_sheet("claim 2x == x for x > 0", diagnose=True, debug=False)
    assert file.claims[0].verdict == "refuted"
    assert "ZeroDivisionError" in file.claims[0].notes[0]
    assert "ZeroDivisionError" in file.warnings[0]
