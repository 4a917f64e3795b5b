"""The main findings in the four papers, reached from the worksheets that ship.

Each test runs only the claims that it names, with `expect` taken off. Expected values are the papers'
own, or worked by hand from their data.
"""

import re
from fractions import Fraction

import pytest
from support import ROOT, run_sheet


def text_of(paper):
    return (ROOT / "derivations" / f"{paper}.fz").read_text(encoding="utf-8")


def claims(paper, *prefixes, diagnose=False):
    """The verdicts on the claims whose labels start with one of the prefixes."""
    wanted = tuple(f'claim "{prefix}' for prefix in prefixes)
    head, *sections = re.split(r"\n(?=section )", text_of(paper))
    text = "\n".join([head, *(section for section in sections if any(w in section for w in wanted))])
    statements = re.split(r"\n(?! )", text)  # a statement goes on over indented lines
    kept = [s for s in statements if s.startswith(wanted) or not s.startswith(("claim", "derive"))]
    file = run_sheet(re.sub(r" expect \w+$", "", "\n".join(kept), flags=re.MULTILINE), diagnose)
    assert file.claims and not file.errors and not file.warnings
    return file.claims


def verdicts(paper, *prefixes):
    return [claim.verdict for claim in claims(paper, *prefixes)]


def numbers(formula):
    """A printed number, or a list of them."""
    return [Fraction(item.strip()) for item in formula.strip("[]").split(",")]


def test_gao_eq_7_has_one_wrong_letter():
    (claim,) = claims("gao", "Eq. 7, left, as printed", diagnose=True)
    assert claim.verdict == "refuted"
    assert [(edit.old, edit.new) for edit in claim.repair.edits] == [("c1", "a1")]


def test_gao_eq_7_lacks_a_condition_on_signs():
    mended, any_signs = claims("gao", "Eq. 7, left, mended", diagnose=True)
    assert (mended.verdict, any_signs.verdict) == ("proved", "refuted")
    assert set(any_signs.holds_if.split(" and ")) == {"a1 >= 0", "a2 >= 0"}


def test_gao_table_and_gaussian_product_hold():
    assert verdicts("gao", "Table I", "Gaussian product, membership") == ["proved"] * 21


def test_gao_quotient_through_zero_is_two_rays():
    printed, mended = claims("gao", "Example 1, A/B")
    assert (printed.verdict, mended.verdict) == ("refuted", "proved")
    z = Fraction(printed.counterexample.at["z"])
    assert (z <= Fraction(-3, 2) or z >= Fraction(3, 7)) != (Fraction(-5, 2) <= z <= Fraction(5, 7))


def test_su_definition_7_holds_and_jumps():
    assert verdicts("su", "Eq. 13", "Eq. 14", "Definition 7", "The jump") == ["proved"] * 5


def test_su_vertex_b_is_where_the_first_and_third_constraints_meet():
    a, b, e, c, d, f = numbers("14.9, 30.01875, 45003.875, 20.8125, 14.35, 28000.4375")
    (claim,) = claims("su", "Vertex B, as printed")
    assert claim.verdict == "refuted"
    assert numbers(claim.correction) == [(e * d - b * f) / (a * d - b * c), (a * f - e * c) / (a * d - b * c)]


def test_su_integer_optimum_is_the_best_by_enumeration():
    rows = [
        numbers("14.9, 30.01875, 45003.875"),
        numbers("24.34375, 6.08125, 24001.875"),
        numbers("20.8125, 14.35, 28000.4375"),
    ]
    points = [(x, min((limit - a * x) // b for a, b, limit in rows)) for x in range(986)]
    value, x, y = max((25 * x + 48 * y, x, y) for x, y in points)
    (claim,) = claims("su", "Integer optimum, as printed")
    assert claim.verdict == "refuted"
    assert numbers(claim.correction) == [x, y, value] == [473, 1264, 72497]


def test_jin_corollaries_hold():
    assert verdicts("jin", "Theorem 2.2", "Corollary 3.") == ["proved"] * 13


def test_jin_theorem_3_1_applies_the_effect_twice():
    assert verdicts("jin", "Theorem 3.1") == ["refuted", "proved", "proved", "proved"]


def test_jin_table_row_2_is_off_in_its_last_digits():
    (claim,) = claims("jin", "Table 1, row 2, as printed")
    assert claim.verdict == "refuted"
    assert 1e-4 < abs(float(claim.counterexample.left_decimal) - 5.0789) < 1e-3


def test_kamyad_solution_belongs_to_the_swapped_digits():
    assert verdicts("kamyad", "Eq. 2.8, with") == ["refuted", "proved"]


def test_kamyad_has_five_wrong_pieces():
    assert verdicts("kamyad", "Product, ") == ["proved", *["refuted", "proved"] * 5, "proved"]


def test_kamyad_max_min_value_is_five_eighths():
    # With x2 = 0, (3*x1 - 24)/6 = (21 - 2*x1)/4 gives x1 = 37/4.
    (claim,) = claims("kamyad", "Max-min value, as printed")
    assert (claim.verdict, numbers(claim.correction)) == ("refuted", [(3 * Fraction(37, 4) - 24) / 6])


def test_kamyad_max_product_needs_signs():
    assert verdicts("kamyad", "Eq. 4.1 without") == ["refuted", "proved", "proved"]


@pytest.mark.parametrize("paper", ["gao", "su", "jin", "kamyad"])
def test_the_errata_cite_refuted_claims(paper):
    errata = (ROOT / "docs" / "errata.md").read_text(encoding="utf-8")
    (part,) = (part for part in errata.split("\n## ") if f"[{paper}.fz]" in part)
    cells = [row.split("|")[-2] for row in part.splitlines() if row.startswith("|")]
    cited = {label for cell in cells for label in re.findall(r"`([^`]+)`", cell)}
    refuted = re.findall(r'^claim "([^"]+)":.* expect refuted$', text_of(paper), re.MULTILINE)
    assert cited and cited <= set(refuted)
