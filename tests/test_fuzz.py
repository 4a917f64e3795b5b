"""Any text gives a result or a placed error, and whatever is printed reads back the same.

SYMFUZZ_FUZZ=N tries N fresh examples of each kind, in place of the few fixed ones.
"""

import os
import re
from itertools import product

import mpmath
import pytest
import sympy as sp
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import run_sheet, verdict

from symfuzz.algebra.terms.phrasing import show
from symfuzz.errors import SymfuzzError
from symfuzz.language.evaluator import Evaluator
from symfuzz.language.parser import Reader
from symfuzz.language.single import sheet_of
from symfuzz.language.text import decode
from symfuzz.language.worksheet import read
from symfuzz.notation.plain import plain

LONG = int(os.environ.get("SYMFUZZ_FUZZ", 0))


def fuzzing(examples):
    return settings(
        max_examples=LONG or examples,
        derandomize=not LONG,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def words(text):
    return st.sampled_from(text.split())


def soup(vocabulary):
    return st.lists(st.one_of(vocabulary, vocabulary, st.just(" ")), max_size=14).map("".join)


def grammar(leaves, forms, size):
    """Texts made by filling each `@` of a form."""

    def filled(parts):
        return st.builds(
            lambda form, *inner: form.replace("%", "%%").replace("@", "%s") % inner[: form.count("@")],
            st.sampled_from(forms),
            *[parts] * 3,
        )

    return st.recursive(words(leaves), filled, max_leaves=size)


PLAIN = words(
    """x a1 e alpha pi oo 0 1 2.5 1e3 + - * / ^ ** ( ) [ ] , . < <= == = != ~= for expect within and or not
    otherwise proved tri( cases( f( "s" " : $ $x$ # \\ ' ² ⁻ √ ≤ α ₁ _ { } “ ∞"""
)
LATEX = words(
    r"""x a d e f 1 25 0.5 + - / ^ _ { } ( ) [ ] | , . ; & \\ = < ' % ² ₁ √ \{ \} \frac \sqrt \ln \sin
    \max \int \alpha \tilde \mathbf \left( \right) \left| \right| \right.
    \begin{cases} \end{cases} \begin{array}{ll}
    \end{array} \begin{aligned} \end{aligned} \text{otherwise} \text{if} \text{} \quad
    \, \in \notin \over \tag{1}
    \approx \cdot \infty \prime"""
)
STARTS = st.sampled_from(["claim ", "derive ", "assume ", "A = ", "f(t) = ", 'claim "s": ', "note ", ""])
LINES = st.one_of(
    st.builds(str.__add__, STARTS, soup(PLAIN)),
    st.builds("{}${}$".format, STARTS, soup(LATEX)),
    st.text(max_size=30),
)
ARITHMETIC = ["@ + @", "@ - @", "@*@", "@/@", "-@", "(@)", "(@)^2", "(@)^-1", "(@)^3", "2(@)", "(@)(@)"]
REAL = [*ARITHMETIC, "sqrt(@)", "exp(@)", "log(@)", "atan(@)", "(@)^(-1/2)", "(@)^(2/3)", "2^(@)", "a^(@)"]
ANYTHING = [
    *ARITHMETIC,
    *["[@, @]", "(@ < @)", "abs(@)", "sqrt(@)", "min(@, @)", "tri(@, @, @)", "interval(@, @)", "centroid(@)"],
    *[
        "membership(@, @)",
        "cut(@, @)",
        "support(@)",
        "cases((@, @ > 0), (@, otherwise))",
        "(@).inner",
        "f(@)",
    ],
    *[
        "integral(@, x, @, @)",
        "diff(@, x)",
        "subs(@, x, @)",
        "constrained(@)",
        "iv(@, @)",
        "possibility(@ >= @)",
    ],
]
PREAMBLE = "A = tri(-1, 1, 2)\nf(t) = t + 1\n"


def assert_placed(message):
    assert re.match(r"sheet\.fz:\d+:\d+: \S", message), message


@fuzzing(200)
@given(st.one_of(st.lists(LINES, max_size=2).map("\n".join).map(str.encode), st.binary(max_size=20)))
def test_any_file_is_read_or_gets_a_placed_error(data):
    try:
        sheet = read(decode(data, "sheet.fz"))
    except SymfuzzError as error:
        assert_placed(str(error))
        assert error.hint
        assert "symfuzz failed" not in error.cause
        return
    for statement in sheet.statements:
        if statement.kind in ("derive", "claim"):
            assert Reader(plain(statement.node), 0).formula() == statement.node


FENCES = r"""( ) [ ] { } | \{ \} \left( \right) \left[ \right] \left| \right| \left\{ \right\} \left. \right. \lvert \rvert
\langle \rangle \begin{cases} \end{cases}"""


@pytest.mark.parametrize("inside", ["2", "x", "a, b", "", "2a", "x > 0"])
def test_any_pair_of_brackets_is_evaluated_or_gets_a_placed_error(inside, monkeypatch):
    monkeypatch.setenv("SYMFUZZ_DEBUG", "1")
    for head, left, right in product(["", "y", r"\sin"], FENCES.split(), FENCES.split()):
        try:
            sheet = read(decode(f"derive ${head} {left} {inside} {right}$".encode(), "sheet.fz"))
        except SymfuzzError as error:
            assert_placed(str(error))
            continue
        statement = sheet.statements[0]
        try:
            Evaluator(statement).top(statement.node)
        except SymfuzzError as error:
            assert error.span is not None


@fuzzing(150)
@given(soup(LATEX))
def test_any_latex_that_is_read_can_be_evaluated(text):
    try:
        file = run_sheet(f"{PREAMBLE}derive ${text}$", debug=True)
    except SymfuzzError as error:
        assert_placed(str(error))
        assert "symfuzz failed" not in error.cause
        return
    for message in file.errors:
        assert_placed(message)


@fuzzing(60)
@given(grammar('0 1 2 1/2 x x x alpha alpha oo A A A f "s"', ANYTHING, 4))
def test_any_formula_gives_a_placed_error_or_a_result_that_reads_back(formula):
    try:
        file = run_sheet(f"{PREAMBLE}derive ({formula})")
    except SymfuzzError as error:
        assert_placed(str(error))
        return
    for message in file.errors:
        assert_placed(message)
    result = file.derivations[0]
    if result.value and result.value.kind == "number" and not result.provided:
        again = verdict(f"{PREAMBLE}claim ({formula}) == {result.value.exact}")
        assert again.verdict not in ("refuted", "error"), result.value.exact


@fuzzing(200)
@given(
    grammar("x a1 e 2 0.50", [*REAL, "[@, @]", "(@ < @)", "(not @ or @)", "cases((@, @), (@, otherwise))"], 8)
)
def test_a_typed_formula_is_printed_as_the_same_tree(text):
    try:
        node = Reader(text, 0).formula()
    except SymfuzzError:
        return
    assert Reader(plain(node), 0).formula() == node
    assert Reader(plain(node, terse=True), 0).formula() == node


def value(text):
    statement = sheet_of("sheet.fz", [("derive", text)]).statements[0]
    return Evaluator(statement).top(statement.node)


@fuzzing(200)
@given(grammar("x a alpha pi 1 2 3 (1/2) (2/3)", REAL, 7))
def test_a_derived_formula_is_printed_with_the_same_value(text):
    """SymPy's own numbers are the reference. It may regroup what it reads, so values are compared."""
    point = {sp.Symbol("x"): sp.Float("1.37", 60), sp.Symbol("a"): sp.Float("0.61", 60)}
    point[sp.Symbol("alpha")] = sp.Float("0.29", 60)
    try:
        expr = value(text)
    except SymfuzzError:
        return
    wanted = expr.xreplace(point).evalf(50)
    if wanted.is_Float and not expr.has(sp.I, sp.zoo):
        for terse in (False, True):
            found = value(show(expr, terse)).xreplace(point).evalf(50)
            assert mpmath.almosteq(found, wanted, 1e-12), show(expr, terse)
