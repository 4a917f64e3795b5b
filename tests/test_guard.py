"""The second route: it agrees with brute force, raises no false alarm, and stops a wrong result."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest
import reference
import sympy as sp
from reference import seeds
from support import run_sheet, verdict

from benchmarks import differential
from symfuzz.fuzzy.cuts import Cuts
from symfuzz.fuzzy.number import RULES
from symfuzz.fuzzy.registry import BUILTINS
from symfuzz.guard import builtins
from symfuzz.guard.interpreter import BINDERS
from symfuzz.guard.looks import Outcome, Subject, look
from symfuzz.language import binders
from symfuzz.language.text import source_of
from symfuzz.language.worksheet import read
from symfuzz.programs import solution
from symfuzz.programs.problem import INFEASIBLE
from symfuzz.verdicts.judging import judge
from symfuzz.verdicts.proof import prover


def seen(claim, thorough=False, **point):
    """What the second route alone makes of a claim at a point."""
    statement = read(source_of(claim.replace("; ", "\n"), "sheet.fz")).statements[-1]
    values = {name: Fraction(value) for name, value in point.items()}
    return look(Subject(statement, holds=True), values, thorough).outcome


def test_each_built_in_has_a_definition_in_the_second_route():
    assert [name for name in BUILTINS if not (builtins.knows(name) or name in BINDERS)] == []


def test_its_cuts_match_brute_force():
    for seed in seeds(40):
        random = Random(seed)
        expr = reference.tree(
            random, [reference.any_shape(random) for _ in "abc"], 2, list(reference.FUNCTIONS)
        )
        if np.isfinite(reference.cut(expr, 1e-200)).all():
            level = reference.height(expr) * Fraction(2, 7)
            low, high = map(float, reference.cut(expr, level))
            near = f"claim cut({reference.built(expr)!r}, {level}) ~= [{low}, {high} + k] within {1e-4 * (1 + abs(high))}"
            assert seen(near, k=0) is Outcome.AGREES, expr
            assert seen(near, k=1 + abs(high)) is Outcome.FAILS, expr


KNOWN = {  # from tables of integrals, and by hand
    "integral(exp(-t^2), t, -oo, oo)": "sqrt(pi)",
    "integral(sqrt(1 - t)*log(1 - t), t, 0, 1)": "-4/9",
    "integral(membership(tri(0, 1, 2), t), t, -1000, 1000)": "1",
    "integral(integral(x*y, x, 0, y), y, 0, 1)": "1/8",
    "subs(diff(diff(x^3, x), x), x, 2)": "12",
    "root_of(t^2 - 2, t, 0, 2)": "sqrt(2)",
    "last_level(t^2 - 2, t, 0, 5)": "sqrt(2)",
    "min_over(abs(x - 1/3) + (x + 1)*y + 1, x, 0, 1, y, 0, 1)": "1",
    "centroid(tri(0, 1, 5)*tri(1, 1, 1))": "2",
    "width(gauss(0, 1))": "sqrt(2pi)",
    "membership(tri(2, 3, 5)*tri(3, 5, 6), 10)": "1/2",
    "membership(1/tri(-1, 1, 2), -2)": "1/4",
    "upper(constrained(A*(1 - A)), 0)": "1/4",
    "possibility(tri(0, 1, 3) >= tri(2, 4, 5))": "1/4",
    "necessity(tri(1, 2, 3) >= 3/2)": "1/2",
    "lower(lr(2, 3, 1, 2, square, square), 1/4)": "3/2",
    "upper(from_membership(max(0, 1 - x^2), x), 3/4)": "1/2",
    "equilibrium(tri(0, 1, 5), sqrt)": "11/5",
    "lower(nearest_trapezoid(from_cuts(alpha^2, 5)), 0)": "-1/6",
    "Gamma(1/2)*Gamma(1, 2)": "sqrt(pi)*exp(-2)",
}


@pytest.mark.parametrize(("formula", "value"), KNOWN.items())
def test_it_tells_a_known_value_from_a_near_one(formula, value):
    claim = f"A = tri(0, 1/4, 1); square(t) = (1 - t)^2; claim {formula} == {value} + k"
    assert (seen(claim, k=0), seen(claim, k="1/10000")) == (Outcome.AGREES, Outcome.FAILS)


@pytest.mark.parametrize(
    "formula",
    [
        "sqrt(-1)^2",
        "integral(sqrt(t)^2, t, -1, 1)",
        "subs(diff(abs(x), x), x, 0)",
        "root_of(t^2 - 1, t, -2, 2)",
    ]
    + [
        "lower(sqrt(tri(-1, 1, 2)), 1)",
        "height(tri(3, 2, 1))",
        "lower(tri(0, 1, 2), 2)",
        "cases((1, 1 > 2))",
    ],
)
def test_it_sees_that_a_formula_has_no_value(formula):
    assert seen(f"claim {formula} < oo") is Outcome.FAILS


@pytest.mark.parametrize(
    "text",
    [
        "claim membership(tri(1e20, 1e20 + 1, 1e20 + 2) - 1e20, 1/2) == 1/2",
        "claim core(sin(tri(1e18, 1e18 + 1, 1e18 + 2))) == [sin(1e18 + 1), sin(1e18 + 1)]",
        "claim core(1e9*gauss(0, 1)) == [0, 0]",
        "claim centroid(tri(1e200, 2e200, 6e200)) == 3e200",
        "claim integral(exp(-((t - 3)*100000)^2), t, -oo, oo) == sqrt(pi)/100000",
        "claim exp(-1000) > 0",
        "claim root_of((1 - x)*exp(-x), x, 0, oo) == 1",
    ],
)
def test_what_digits_cannot_hold_raises_no_alarm(text):
    assert verdict(text).verdict == "proved"


def stopped(found):
    return found.verdict == "error" and "bug in symfuzz" in found.message and not found.cross_checked


def same_ends(node, factors, given):
    return Cuts(factors[0].lower * factors[1].lower, factors[0].upper * factors[1].upper)


@pytest.mark.parametrize(
    "claim",
    [
        "tri(-1, 1, 2)*tri(1, 2, 3) == tri(-1, 1, 2)*tri(1, 2, 3)",
        "lower(tri(-1, 1, 2)*tri(1, 2, 3), 0) == -1",
        "lower(tri(-1, 1, 2)*tri(1, 2, 3), 0) == -3",
        "support(tri(a, b, c)*tri(1, 2, 3)) == [a, 3c] for c < 0",
    ],
)
def test_a_sabotaged_rule_gets_no_verdict(monkeypatch, claim):
    monkeypatch.setitem(RULES, "product", same_ends)
    assert stopped(verdict(f"claim {claim}"))


def test_a_sabotaged_rule_gets_no_closed_form(monkeypatch):
    monkeypatch.setitem(RULES, "product", same_ends)
    assert "bug in symfuzz" in run_sheet("derive tri(-1, 1, 2)*tri(1, 2, 3)").errors[0]


@pytest.mark.parametrize(
    "claim",
    [
        "x^2 > 0",
        "(x + 1)^2 > 0",
        "x != y",
        "centroid(tri(a, b, c)) < c",
        "x + y < 7/3 for x + y <= 7/3",
        "membership(tri(1/3, 1/3, 5), z) < 1",
    ],
)
def test_a_claim_that_fails_only_at_a_degenerate_point_is_stopped(monkeypatch, claim):
    monkeypatch.setattr(judge.Trial, "quick_search", lambda *_: None)
    monkeypatch.setattr(prover.Prover, "open_cases", lambda *_: iter(()))
    assert stopped(verdict(f"claim {claim}"))


def test_a_misread_binder_gets_no_verdict(monkeypatch):
    monkeypatch.setitem(binders.BINDERS, "subs", lambda *_: sp.Integer(7))
    assert stopped(verdict("claim subs(x^2, x, 3) == 7"))


def test_a_missolved_program_gets_no_verdict(monkeypatch):
    monkeypatch.setattr(solution, "solve", lambda problem, given: [(INFEASIBLE, given.condition)])
    assert stopped(verdict('claim maximize(x + y, [x <= 3, y <= x], over=[x, y]).status == "infeasible"'))


def test_a_wrong_repair_is_reported_and_not_offered(monkeypatch):
    honest = judge.judge_claim

    def credulous(claim, effort):
        return honest(claim, effort) if effort > 1 else judge.Judgement("proved", "", claim)

    monkeypatch.setattr(judge, "judge_claim", credulous)
    file = run_sheet("claim x^2 > x", diagnose=True)
    assert (file.claims[0].verdict, file.claims[0].repair) == ("refuted", None)
    assert "bug in symfuzz" in file.warnings[-1]


def test_cross_checked_says_whether_the_second_route_saw_it():
    texts = [
        "(a + b)^2 == a^2 + 2a*b + b^2",
        "maximize(x, [x <= 2], over=[x]).x == 2",
        "x^2 > 0",
        "0 < Gamma(6000)",
    ]
    assert [verdict(f"claim {text}").cross_checked for text in texts] == [True, True, True, False]


def test_a_height_alone_is_no_cross_check():
    assert seen("claim exp(tri(800, 900, 1000)) == tri(7, 8, 9)") is Outcome.UNKNOWN
    assert not run_sheet("derive exp(tri(800, 900, 1000))").derivations[0].cross_checked


def test_a_slice_of_the_differential_benchmark_has_no_wrong_verdict():
    results = list(differential.results(range(140), jobs=1))
    assert [
        (claim.text, outcome) for claim, outcome, _ in results if outcome.startswith(("wrong", "stopped"))
    ] == []
    assert sum(outcome in ("proved", "refuted") for _, outcome, _ in results) > 100
