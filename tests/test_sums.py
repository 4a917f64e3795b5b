"""Sums, families and lists. Whatever is proved for every n must hold when Python writes it out."""

import random
from fractions import Fraction
from math import prod

import pytest
import sympy as sp
from support import run_sheet, verdict

import symfuzz as sf

PROVED = [
    "sum(j^3, j, 1, n) == (n*(n + 1)/2)^2",
    "sum(r^j, j, 0, n) == (r^(n + 1) - 1)/(r - 1) for r > 1",
    r"$\sum_{i=1}^n (a_{i+1} - a_i)$ == a[n + 1] - a[1]",
    "sum(binomial(n, j)*x^j, j, 0, n) == (1 + x)^n for x > 0",
    "sum(a[j]*b[j], j, 1, n)^2 <= sum(a[j]^2, j, 1, n)*sum(b[j]^2, j, 1, n)",
    "sum(w[j]*y[j], j, 1, n) <= max(each(y[j], j, 1, n)) for w[j] >= 0, sum(w[j], j, 1, n) == 1",
    "signed_distance(sum(w[j]*tri(a[j], b[j], c[j]), j, 1, n)) == sum(w[j]*(a[j] + 2b[j] + c[j]), j, 1, n)/4",
    "sum(1/2^j, j, 1, oo) == 1",
    "prod(j, j, 1, n) == factorial(n)",
    "limit(sin(t)/t, t, 0) == 1",
    "a1 < a3 for a[j] < a[j + 1]",
    r"$a_1 + a_2 + \cdots + a_n$ == sum(a[j], j, 1, n)",
]
REFUTED_AT = {
    "sum(j, j, 1, n) <= 10": "5",
    "sum(w[j]^2, j, 1, n) >= 1/3 for w[j] > 0, sum(w[j], j, 1, n) == 1": "4",
    "sum(a[j], j, 1, n) > 0 for whole(n), n >= 0, a[j] > 0": "0",
    "prod(a[j] + b[j], j, 1, n) == prod(a[j], j, 1, n) + prod(b[j], j, 1, n)": "2",
}


@pytest.mark.parametrize("claim", PROVED)
def test_a_classical_result_is_proved(claim):
    assert verdict(f"claim {claim}").verdict == "proved"


@pytest.mark.parametrize(("claim", "least"), REFUTED_AT.items())
def test_a_counterexample_has_the_least_n(claim, least):
    found = verdict(f"claim {claim}")
    assert (found.verdict, found.counterexample.at["n"]) == ("refuted", least)


def test_what_fails_only_far_out_is_never_proved():
    found = verdict("claim sum(j, j, 1, n) <= 10^9")
    assert found.verdict == "undecided" and "may fail at n = " in found.message
    found = verdict("claim sum(1/j, j, 1, n) <= 100")
    assert found.verdict == "agrees" and "n = 3" in found.method


@pytest.mark.parametrize("seed", range(12))
def test_what_is_proved_for_every_n_holds_when_written_out(seed):
    rng = random.Random(seed)
    terms = ["a[j]", "b[j]", "a[j]*b[j]", "(a[j] + b[j])", "j*a[j]", "a[j]**2", "2"]
    f, g, kind, sign = *rng.sample(terms, 2), rng.choice(["sum", "prod"]), rng.choice(["==", "<=", ">="])
    joint = rng.choice("+*")
    text = f"{kind}({f} {joint} {g}, j, 1, n) {sign} {kind}({f}, j, 1, n) {joint} {kind}({g}, j, 1, n)"
    found = verdict(f"claim {text} for a[j] > 0, b[j] > 0")
    held = []
    for size in [1, 2, 3, 4] * 30:
        names = {x: [None, *(Fraction(rng.randint(1, 30), 10) for _ in range(size))] for x in "ab"}
        left, one, other = (
            {"sum": sum, "prod": prod}[kind](eval(term, {**names, "j": j}) for j in range(1, size + 1))  # noqa: S307
            for term in (f"{f} {joint} {g}", f, g)
        )
        right = one + other if joint == "+" else one * other
        held.append({"==": left == right, "<=": left <= right, ">=": left >= right}[sign])
    assert all(held) if found.verdict == "proved" else found.verdict == "agrees" or not all(held)


def test_a_wrong_end_of_a_range_is_repaired():
    found = verdict("claim sum(a[j], j, 1, n) + a[n + 1] == sum(a[j], j, 1, n)", diagnose=True)
    assert found.repair.formula == "sum(a[j], j, 1, n + 1)"


def test_a_missing_sign_is_found():
    found = verdict("claim lower(sum(w[j]*tri(1, 2, 3), j, 1, n), 0) == sum(w[j], j, 1, n)", diagnose=True)
    assert found.holds_if == "w[j] >= 0"


def test_an_induction_shows_its_steps():
    found = verdict("claim sum(a[j + 1] - a[j], j, 1, n) == a[n + 1] - a[1]")
    assert [note.split(":")[0] for note in found.notes] == ["Base case", "Induction step"]


def test_a_derivation_gathers_its_sums():
    result = sf.derive("signed_distance(sum(x[j]*tri(a[j], b[j], c[j]), j, 1, n))", assume="x[j] >= 0")
    assert result.value.exact.count("sum(") == 1 and result.cross_checked


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("d[13] == d[1, 3]", "share a name"),
        ("[1, 2][3] == 1", "no item 3"),
        ("sum(j, j, 1, 10^6) > 0", "20,000 terms"),
    ],
)
def test_a_bad_index_gets_a_placed_error(claim, words):
    assert words in verdict(f"claim {claim}").message


def test_an_index_outside_its_sum_draws_a_warning():
    assert "outside the sum" in run_sheet("claim sum(a[j], j, 1, n) >= a[j] for a[j] > 0").warnings[0]


def test_sympys_sums_go_in_and_come_out():
    x, (j, n) = sp.IndexedBase("x"), sp.symbols("j n")
    with sf.assuming(x[j] >= 0):
        mean = sf.signed_distance(sf.sum(x[j] * sf.tri(1, 2, 5), j, 1, n))
    assert sp.expand(mean.subs(n, 2).doit()) == sp.expand(5 * (x[1] + x[2]) / 2)
    assert sf.support(sf.sum(sf.tri(j, 2 * j, 3 * j), j, 1, 3)) == [6, 18]
