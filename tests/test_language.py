"""The statements, scopes, names and errors of a worksheet."""

import re

import pytest
from support import ROOT, run_sheet, verdict

from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.registry import BUILTINS
from symfuzz.programs.solution import PROPERTIES
from symfuzz.verdicts.results import as_json


def lines(text):
    return text.replace("; ", "\n")


def error_in(text):
    """The first message about bad input, wherever in the run it arises."""
    try:
        file = run_sheet(text)
    except SymfuzzError as error:
        return str(error)
    return [*file.errors, *(claim.message for claim in file.claims if claim.verdict == "error")][0]


TRUE = {
    "signs and powers": "claim [-2^2, 2^3^2, 2**-1, 8/2/2, 7 - 2 - 1] == [-4, 512, 1/2, 2, 4]",
    "juxtaposition": "claim 2x + 2(x+1) + (x)(x) == x^2 + 4*x + 2",
    "decimals are exact": "claim [0.1 + 0.2, 1e-3, .5] == [3/10, 1/1000, 1/2]",
    "one name, many spellings": "claim [a_1, a_{1}, a₁, λ, $\\lambda$] == [a1, a1, a1, lambda, lambda]",
    "no name is SymPy's": "claim E*I*N*Q*S*beta*gamma == 0 for E == 0",
    "logarithms": "claim [ln(e), log(e^2), arctan(1)] == [1, 2, pi/4]",
    "the first case decides": "claim cases((1, x > 0), (2, x > 1), (3, otherwise)) != 2",
    "conditions": "claim cases((1, 0 < x <= 1 or not x < 5), (0, otherwise)) == 1 for x >= 5",
    "a bracket goes on": "claim (1 + # one\n  2) == $3\n + 0$",
    "the preamble holds throughout": 'k = 2; assume a > 0; section "s"; claim k*a > 0',
    "a section may redefine": 'k = 2; section "s"; k = k + 1; claim k == 3',
    "a definition hides a built-in": "width = 3; tri(t) = 2t; claim tri(width) == 6",
    "a definition keeps its own scope": 'k = 2; f(t) = k*t; section "s"; k = 5; claim f(1) == 2',
    "integral binds through definitions": "y = x^2; claim integral(y, x, 0, 1) == 1/3",
    "diff and subs do too": "y = x^2; claim subs(diff(y, x), x, 3) == 6",
    "over= does too": "y = 2x; P = maximize(y, [x <= 1], over=[x]); claim P.value == 2",
    "an argument is not captured": "g(u) = integral(u*t, t, 0, 1); claim g(t) == t/2",
    "nor is it by a program": "g(u) = maximize(u*x, [0 <= x <= 1], over=[x]).value; "
    "claim maximize(g(x), [1 <= x <= 2], over=[x]).value == 2",
    "a program keeps to where it has a value": 'claim minimize(exp(log(x)), over=[x]).status == "unattained"',
    "a bound variable hides a definition": "t = 3; claim integral(t, t, 0, 1) == 1/2",
    "a slope at an assumed point": "claim diff(integral(x*t, t, 0, x), x) == 3/2 for x == 1",
    "a slope under assumptions": "claim diff(nth_root(x, 4) + abs(x), x) == x^(-3/4)/4 + 1 for x > 0",
    "the slope of a side": "claim diff(lower(tri(a, b, c), alpha), alpha) == b - a",
    "a shape adds what it needs": "claim centroid(tri(a, b, c)) <= c",
    "so does one of its own on the right": "claim 0 <= width(tri(a, b, c))",
    "alpha is a level": "claim 0 <= alpha <= 1",
    "alpha stops at the height": "claim lower(tri(0, 1, 2, height=1/2), alpha) <= 1",
    "alpha skips 0 for an unbounded support": "claim lower(gauss(0, 1), alpha) == -sqrt(-2*log(alpha))",
    "e is Euler's number": "claim 2.71 < e < 2.72",
    "also as a base in a shape": "claim exp(interval(0, 2)) == interval(1, e^2)",
    "e can be defined": "e = 5; claim e^2 == 25",
}
FALSE = {
    "ab is one name": "claim ab == a*b",
    "an assumption ends with its section": 'section "s"; assume a > 0; section "t"; claim a > 0',
    "what a shape adds ends with its statement": "claim width(tri(a, b, c)) >= 0; claim a <= c",
    "a shape on the right must be one": "claim k*tri(a, b, c) == tri(k*a, k*b, k*c)",
    "an operation adds nothing": "claim sqrt(x)^2 == x",
    "a fuzzy number is divided by 0": "claim tri(a, b, c) == tri(a, b, c)*k/k for k*(k - 1) == 0",
    "an operand is not real": "claim tri(0, 1, 2) == tri(0, 1, 2) + 0*sqrt(a)",
    "no case applies": "claim cases((1, x > 0)) == 1",
    "alpha can be 0": "claim alpha > 0",
    "e is assumed about": "assume e > 0; claim e < 3",
    "e is a corner": "claim centroid(tri(0, e, 5)) < 3",
    "e is a corner through a definition": "m = e; claim centroid(tri(0, m, 5)) < 3",
    "e is a corner through an argument": "f(p) = tri(0, p, 5); claim centroid(f(e)) < 3",
    "a parameter of a function binds no definition": "y = x^2; f(x) = y + x; claim f(2) == 6",
}
ERRORS = [
    ("claim 1/2x == 1", "1:7", "ambiguous"),
    ("claim x^2y == 1", "1:7", "ambiguous"),
    ("claim p(x) == 1", "1:7", "p*("),
    ("derive centriod(tri(1, 2, 3))", "1:8", "Did you mean `centroid`?"),
    ("derive tri(1,5, 2, 3)", "1:8", "decimal comma"),
    ("derive tri(1,5, 2)", "1:8", "decimal comma"),
    ("claim x == 1,5", "1:13", "decimal comma"),
    ("derive tri(3, 2, 1)", "1:8", "not in order"),
    ("derive sin x", "1:8", "sin(x)"),
    ("derive sin²(x)", "1:8", "sin(x)"),
    ("derive αb", "1:8", "one name or a product"),
    ("claim x == 1 if x > 0", "1:14", "would be multiplied"),
    ("claim sqrt(x^2) == x for all x > 0", "1:26", "would be multiplied"),
    ("claim x == 1 refuted", "1:14", "expect"),
    ("claim x == $x$ (3)", "1:16", "equation's number"),
    ("claim $\\ln ab$ == 1", "1:8", "\\ln"),
    ("claim 1 == 1 expect true", "1:21", "no verdict"),
    ("claim (1 + 2; ; claim 1 == 1)", "1:7", "never closed"),
    ("claim $1 + 2; claim $1$ == 1", "1:7", "never closed"),
    ('claim "Eq. 1" 1 == 1', "1:14", "colon"),
    ("cliam 1 == 1", "1:1", "Did you mean `claim`?"),
    ("derive а", "1:8", "cyrillic"),
    ("for = 3", "1:1", "reserved"),
    ("a = 1; a = 2", "2:1", "already defined, on line 1"),
    ("f(t) = g(t); g(t) = t; derive f(1)", "1:8", "defined only later"),
    ("f(t) = t; derive f", "2:8", "is a function"),
    ("f(t) = foo(t)", "1:8", "no function `foo`"),
    ("assume a < b; assume b < a; claim 1 == 2", "2:8", "contradict"),
    ("claim 1 == 2 for alpha > 1", "1:18", "between 0 and 1"),
    ("claim sqrt(-1)^2 == -1", "1:7", "not a real number"),
    ("claim x*oo == x*oo", "1:7", "no value at 0"),
    ("claim sin(oo) <= 1", "1:7", "not a real number"),
    ("claim diff(abs(x), x) == 1 for x == 0", "1:7", "no value"),
    ("t = 3; g(u) = t*u; derive integral(g(t), t, 0, 1)", "2:8", "another name"),
    ("claim n^2 >= n for n >= 0 integer", "1:27", "whole(n)"),
    ("derive __import__(1)", "1:8", "no meaning"),
    ("derive tri(1, 2, 3).operands", "1:8", "has no `.operands`"),
]


@pytest.mark.parametrize("fact", TRUE)
def test_what_the_language_promises_is_proved(fact):
    assert verdict(lines(TRUE[fact])).verdict == "proved"


@pytest.mark.parametrize("fact", FALSE)
def test_what_it_does_not_promise_is_refuted(fact):
    assert verdict(lines(FALSE[fact])).verdict == "refuted"


@pytest.mark.parametrize(("text", "place", "words"), ERRORS)
def test_an_error_says_where_why_and_what_to_do(text, place, words):
    message = error_in(lines(text))
    assert re.fullmatch(rf"sheet\.fz:{place}: .+\n  .+\n +\^+\n  \S.+", message), message
    assert words in message


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("claim alpha*x*z == z*x*alpha", []),
        ("claim k*width(tri(a, b, c)) >= 0 for k > 0", []),
        ("claim centroid(tri(a, b, c)) == (a + b + cc)/3", ["1:42: warning: `cc`"]),
        ("y = k; k = 2; claim y == y", ["defined only on line 2"]),
        ("derive trap(0,5, 7, 9)", ["decimal comma"]),
        ("derive trap(0,5,7,9)", []),
        ("derive $\\int_0^1 x dx$", []),
        ("claim 2e1 == 20 for e1 > 0", ["2*e1"]),
        ("E1 = 3; E2 = 5; derive (E1 + 3E2)/4", ["3*E2"]),
        ("claim s*t <= 1 for 0 <= s, t <= 1", ["one bound each"]),
        ("claim t >= 0 for 0 <= s, t <= 1/2", ["one bound each"]),
        ("claim p[i, k] >= 1/2 for p[i, j] >= 1/2, p[j, k] >= 1/2", ["`j` means every index"]),
        ('assume $w_j > 0$; section "S"; claim $\\sum_{j=1}^n w_j > 0$', ["move this line into the section"]),
        ("assume $p_j + q_j = 1$; claim $\\sum_{j=1}^n p_j = n p_1$", ["`q_j` is one number"]),
        ("claim s <= 1 for 0 <= s, s <= 1", []),
        ("A = tri(1, 2, 6); centroid(A) = 2; claim centroid(A) == 2", ["defines `centroid` anew"]),
        ("A = tri(a, 2, 6); a = 1; claim centroid(A) == 3", ["defined only on line 2"]),
        ("table centroid(trap(0,5, 7, k)) for k in [9]", ["decimal comma"]),
        ("claim k[a + b] == k*a for k > 0, a > 0, b > 0", ["k*(…) for a product"]),
        (
            "derive minimize(y, [x >= 0, x + y >= 4; -x + y <= 3], over=[x, y]).status",
            ["comma may be missing"],
        ),
        ("claim x*y <= 0 for 0 <= x, y <= 0", []),
        ("assume K > 0; K = 8; claim K == 8", []),
        ("A = tri(1, 2, 6); width(A) = upper(A, 0) - lower(A, 0); claim width(A) == 5", []),
        ("g(u) = integral(u, x, 0, 1); derive g(x^2)", ["inside an argument"]),
    ],
)
def test_a_likely_slip_gets_a_warning(text, warnings):
    found = run_sheet(lines(text)).warnings
    assert len(found) == len(warnings)
    assert all(words in warning for words, warning in zip(warnings, found, strict=True))


def test_a_label_defaults_to_the_text_and_a_note_keeps_its_backslashes():
    file = run_sheet('note "\\alpha # 1"\nclaim 1 + 1 == 2  expect proved # why\nclaim "Eq. 1": 1 == 1')
    assert [claim.label for claim in file] == ["1 + 1 == 2", "Eq. 1"]
    assert file.sheet.text_of("note") == "\\alpha # 1"


def test_a_claim_that_cannot_be_evaluated_costs_no_other():
    file = run_sheet("claim nothing(1) == 1\nclaim 1 == 1")
    assert ([claim.verdict for claim in file], file.status) == (["error", "proved"], 2)


def derived(preamble, formula):
    return as_json(run_sheet(f"{lines(preamble)}\nderive {formula}").derivations[0])


@pytest.mark.parametrize(
    ("preamble", "formula"),
    [
        ("", "-(2/3)^x - (-x)^3 + 2^(-x)"),
        ("assume a > 0, x > 0", "x^(-a) + a^(-2)/3 - x^(-1/2) + (a/2 + x/3)^(-2)"),
        ("assume a < 0, x >= 0", "x^(-a)"),
        ("", "abs(x - 1) - abs(2 - x)/3 + min(x, 1)"),
        ("", "membership(tri(-3, -1, 2)*tri(-2, 1, 4), z)"),
        ("", "membership(tri(1, 2, 3)*tri(1, 2, 4)*tri(2, 3, 7), 10)"),
        ("", "root_of(t^5 + t - 1, t, 0, 1)"),
        ("assume t > 0", "t*integral(sin(sin(u)), u, 0, t)"),
        ("T = any_effect(); assume a < b < c", "equilibrium(tri(a, b, c), T)"),
        ("assume e > 1", "2e*exp(1) + centroid(tri(0, e, 2e))"),
        ("", "e + 1/e"),
        ("assume s > 0", "width(gauss(m, s))"),
        ("", "support(gauss(0, 1))"),
        ("assume x > 0", "Gamma(1/2, x) + Gamma(3/2)"),
        ("", "10^5000 + 1/3^9000"),
    ],
)
def test_a_derived_formula_reads_back_as_what_was_asked(preamble, formula):
    printed = derived(preamble, formula)["exact"]
    assert verdict(f"{lines(preamble)}\nclaim {formula} == {printed}").verdict == "proved", printed


@pytest.mark.parametrize(
    "number",
    ["tri(2, 3, 5)*tri(3, 5, 6)", "1/tri(1, 2, 4)", "gauss(3, 1) + 1", "trap(1, 1, 2, 4, height=1/2)^2"],
)
def test_the_fields_of_a_fuzzy_number_read_back(number):
    fields = derived("", number)
    calls = {"lower": "(A, alpha)", "upper": "(A, alpha)", "membership": "(A, z)", "height": "(A)"}
    claims = [f"claim {name}{call} == {fields[name]}" for name, call in calls.items()]
    assert [claim.verdict for claim in run_sheet("\n".join([f"A = {number}", *claims]))] == ["proved"] * 4


def test_the_formulas_of_a_refutation_read_back():
    left, right = "signed_distance(tri(a, b, e))", "(a + 2b + e)/5"
    found = as_json(verdict(f"claim {left} == {right}", diagnose=True))
    point = ", ".join(f"{name} == {value}" for name, value in found["counterexample"]["at"].items())
    sheet = f"""claim {left} == {found["correction"]}
                claim {left} == {found["repair"]["formula"]}
                claim {left} == {found["counterexample"]["left"]} for {point}
                claim {right} == {found["counterexample"]["right"]} for {point}"""
    assert [claim.verdict for claim in run_sheet(sheet)] == ["proved"] * 4


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("-a + b", "b - a"),
        ("d - a - b + c", "c + d - a - b"),
        ("alpha^2 + 5 + 7alpha", "5 + 7*alpha + alpha^2"),
        ("a/4 + b/2 + c/4", "(a + 2*b + c)/4"),
        ("(a/2 + b/2)/(b - a)", "(a + b)/(2*(b - a))"),
        ("sqrt(2*pi)", "sqrt(2*pi)"),
    ],
)
def test_a_result_is_worded_as_a_paper_would(formula, printed):
    assert derived("", formula)["exact"] == printed


def test_the_manual_lists_each_built_in_and_attribute():
    manual = (ROOT / "docs/language.md").read_text(encoding="utf-8")
    tables = re.findall(r"(?m)^\| (?:call|attribute) \|.*\n((?:\|.*\n)+)", manual)
    heads = " ".join(row.split("|")[1] for table in tables for row in table.splitlines())
    assert set(re.findall(r"`(\w+)\(", heads)) == set(BUILTINS)
    assert set(re.findall(r"`P\.(\w+)`", heads)) == {"x1", *PROPERTIES}
