"""Past a limit the refusal is placed; within one, the input is read."""

import re
import sys

import pytest
from support import ROOT, command, run_sheet

import symfuzz as sf
from symfuzz.errors import SymfuzzError
from symfuzz.language import limits
from symfuzz.language.text import decode


def chain(first, step, length, last):
    """Definitions in which `#` is each one's number and `@` that of the one before."""
    steps = (step.replace("@", str(k - 1)).replace("#", str(k)) for k in range(1, length + 1))
    return "\n".join([first, *steps, "derive " + last.replace("#", str(length))])


PAST = {
    "a tower of powers": ("derive 9^9^9^9", "digits"),
    "a tower of exponentials": ("derive exp(exp(exp(100)))", "digits"),
    "a tower of pi": ("derive pi^pi^pi^pi^pi", "digits"),
    "a power in disguise": ("derive exp(10^9*log(2))", "digits"),
    "a root in disguise": ("derive nth_root(2, 1e-9)", "digits"),
    "a long exponent": ("derive 1e999999999", "digits"),
    "a long number": ("derive " + "7" * 10_001, "digits"),
    "a long product": ("a = 10^9000\nderive " + "a*" * 5000 + "1", "digits"),
    "a sum of long fractions": ("derive " + "+".join(f"1/(10^9000 + {k})" for k in range(300)), "digits"),
    "a root of a long number": ("derive sqrt(10^9000 + 1)", "root of a number"),
    "a power of a symbol": ("derive (x + 1)^(10^9)", "degree"),
    "a power of a power": ("derive ((x + 1)^100 + 1)^100", "degree"),
    "a power of a surd": ("derive (1 + sqrt(2))^(10^6)", "degree"),
    "a power of a fuzzy number": ("derive tri(1, 2, 3)^(10^9)", "degree"),
    "a fuzzy exponent": ("derive 2^tri(1, 2, 10^9)", "digits"),
    "brackets": ("derive " + "(" * 5000 + "1" + ")" * 5000, "nested"),
    "braces": ("derive $" + "{1+" * 5000 + "1" + "}" * 5000 + "$", "nested"),
    "logarithms": ("derive $" + "\\ln" * 5000 + " x$", "nested"),
    "signs": ("derive " + "-" * 5000 + "1", "nested"),
    "exponents": ("derive 2" + "^2" * 5000, "nested"),
    "a long statement": ("derive 1" + "+1" * 100_000, "longer"),
    "recursion": ("f(t) = f(t)\nderive f(1)", "in terms of itself"),
    "self-application": ("w(f) = f(f)\nderive w(w)", "nested"),
    "a chain": (chain("a0 = 1", "a# = a@ + 1", 300, "a#"), "nested"),
    "squared numbers": (chain("a0 = 2", "a# = a@*a@", 60, "a#"), "digits"),
    "squared fuzzy numbers": (chain("a0 = tri(1, 2, 3)", "a# = a@*a@", 60, "a#"), "degree"),
    "doubled formulas": (chain("a0 = x", "a# = sin(a@) + cos(a@)", 60, "a#"), "operations"),
    "doubled lists": (chain("a0 = 1", "a# = [a@, a@]", 60, "a#"), "operations"),
    "doubled calls": (chain("f0(t) = t", "f#(t) = f@(f@(t))", 60, "f#(1)"), "operations"),
    "doubled depth": (chain("f0(t) = 1/(1 + t)", "f#(t) = f@(f@(t))", 12, "f#(x)"), "nested"),
    "bound variables": ("derive " + "integral(" * 40 + "t" + ", t, 0, 1)" * 40, "bound within itself"),
}
WITHIN = {
    "brackets": ("derive " + "(" * 100 + "7" + ")" * 100, "7"),
    "fractions": ("derive $" + "\\frac{1}{" * 100 + "7" + "}" * 100 + "$", "7"),
    "a chain": (chain("a0 = 1", "a# = a@ + 1", 199, "a#"), "200"),
    "a sum": ("derive " + " + ".join(map(str, range(1, 1001))), "500500"),
    "doubling": (chain("A0 = tri(0, 1, 2)", "A# = A@ + A@", 40, "centroid(A#)"), str(2**40)),
    "a number": ("derive " + "9" * 10_000 + " - " + "9" * 9_999 + "8", "1"),
    "a degree": ("derive integral(x^5000, x, 0, 1)", "1/5001"),
}


@pytest.mark.parametrize("name", PAST)
def test_past_a_limit_the_refusal_is_placed(name):
    text, words = PAST[name]
    try:
        message = run_sheet(text).errors[0]
    except SymfuzzError as error:
        message = str(error)
    assert re.match(rf"sheet\.fz:\d+:\d+: .*{words}", message)
    assert len(message) < 500


@pytest.mark.parametrize("name", WITHIN)
def test_within_the_limits_the_answer_comes(name):
    text, answer = WITHIN[name]
    assert run_sheet(text).derivations[0].value.exact == answer


def test_a_large_file_is_refused_unread():
    with pytest.raises(SymfuzzError, match=r"big\.fz:1:1: the file is larger"):
        decode(b"#" * (limits.MAX_BYTES + 1), "big.fz")


def capped():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, 4 * 2**30))


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on address space is Linux's")
def test_both_commands_refuse_under_a_cap_on_memory(tmp_path):
    names = ["a tower of powers", "brackets", "recursion", "a power of a fuzzy number", "doubled formulas"]
    for index, name in enumerate(names):
        (tmp_path / f"{index}.fz").write_text(PAST[name][0])
    done = command("verify", tmp_path, "--jobs", 1, preexec_fn=capped)
    assert done.returncode == 2
    assert re.findall(r"(?m)^\S*(\d)\.fz:\d+:\d+: ", done.stderr) == list("01234")
    for words in (["9^9^9^9"], ["f(1)", "--let", "f(t) = f(t)"]):
        done = command("derive", *words, preexec_fn=capped)
        assert (done.returncode, done.stdout) == (2, "")
        assert re.match(r"<formula>:1:\d+: ", done.stderr)


DEEP = "sin(1 + 2*" * 95 + "x" + ")" * 95


def test_python_derives_a_formula_that_is_nested_nearly_to_the_limit():
    assert sf.derive(DEEP).value.exact.count("sin(") == 95


@pytest.mark.parametrize(
    ("claim", "status", "shown"),
    [
        ("-" * 200 + "1 == 1", 0, "One claim was checked: 1 proved"),
        ("1e" + "1" * 5000 + " == 1", 2, "digits"),
    ],
    ids=["deep", "long exponent"],
)
def test_a_report_prints_whatever_was_read(claim, status, shown, tmp_path):
    done = command("report", "-", "--fragment", "-o", tmp_path, input=f"claim {claim}")
    assert done.returncode == status and "Traceback" not in done.stderr
    assert shown in (tmp_path / "stdin.tex").read_text()


def test_the_manual_states_each_limit():
    manual = (ROOT / "docs/language.md").read_text(encoding="utf-8")
    stated = {
        name: int(size.replace(",", ""))
        for size, name in re.findall(r"\| ([\d,]+) \| `(MAX_\w+)` \|", manual)
    }
    assert stated == {name: size for name, size in vars(limits).items() if name.startswith("MAX_")}
