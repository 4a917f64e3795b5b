"""What an equation editor writes is read as the same formula typed by hand."""

import pytest
from support import verdict

import symfuzz as sf
from symfuzz.language.latex import read_latex
from symfuzz.language.latex_editors import as_typed

SLASH = r"\mathord{\left/ {\vphantom {a b}} \right. \kern-\nulldelimiterspace}"


@pytest.mark.parametrize(
    ("exported", "typed"),
    [
        (r"\mathop {\max }\limits_{1 \le j \le n} {a_j}", r"\max_{1 \le j \le n} a_j"),
        (r"\mathop {{\rm{min}}}\limits_{j = 1, \ldots ,n} {a_j}", r"\min_{j=1}^n a_j"),
        (r"\underset{t\to 0}{\mathop{\lim }}\,\left( t+1 \right)", r"\lim_{t \to 0} (t + 1)"),
        (r"\overset{n}{\underset{j=1}{\sum}}{{a}_{j}}", r"\sum_{j=1}^n a_j"),
        (r"\sum_{j=1,2,\dots,n} a_j", r"\sum_{j=1}^n a_j"),
        (r"\int\limits_0^1 {\alpha {\rm{d}}\alpha } ", r"\int_0^1 \alpha d\alpha"),
        (r"\max \left\{ {a,\min \left( {b,c} \right)} \right\}", r"\max(a, \min(b, c))"),
        (r"{\rm{0}}{\rm{.25}}x{\rm{ + }}1{\text{.5}}{\kern 1pt} y", "0.25x + 1.5y"),
        (r"\frac{\text{1}}{\text{2}}{\text{3}}", r"\frac{1}{2} 3"),
        (r"x^{\text{1}}{\text{2}}", r"x^{1} {2}"),
        (r"(\text{1},\text{ 2},\text{ 3}) + \text{ 1}\text{.5}", "(1, 2, 3) + 1.5"),
        (r"x\centerdot 2 + \sum_{t=1,\ldots,4} t", r"x \cdot 2 + \sum_{t=1}^4 t"),
        (r"{c_{{\rm{max}}}}", r"c_{\max}"),
        (rf"{{a {SLASH} b}}", "a/b"),
        (
            r"\frac{{{a_1} + {{\left( {b - c} \right)}^2}}}{{2{\lambda ^2}}}",
            r"\frac{a_1 + (b - c)^2}{2\lambda^2}",
        ),
        ("\\frac{a}%\n{b^{2}}", r"\frac{a}{b^2}"),
        (r"\text{-1}\text{.5} + {\rm{ 1}}{\rm{.5}}x{\rm{ = 0}}{\rm{.25}}", "-1.5 + 1.5x = 0.25"),
        (r"{\rm{(0}}{\rm{.2,0}}{\rm{.3,1)}}", "(0.2, 0.3, 1)"),
        (r"\frac{1{\rm{.5}}}{3} + {x^2}3", r"\frac{1.5}{3} + x^2 \cdot 3"),
        (r"a_{\rm inf} + a_{\mathrm{sup}}", r"a_{\inf} + a_{\sup}"),
        (
            r"\underset{j = 1}{\bigoplus^{n}} a_j + \mathop \oplus \limits_{j = 1}^n b_j",
            r"\sum_{j=1}^n a_j + \sum_{j=1}^n b_j",
        ),
        (
            r"{\displaystyle\sum\limits_{j=1}^{n}} {{w_j}} + \left\lbrack a \right\rbrack",
            r"\sum_{j=1}^n w_j + [a]",
        ),
        (r"\sum\limits_{j = 1}^n {{w_j} = 1}", r"\sum_{j=1}^n w_j = 1"),
        (r"\int_0^1 {\alpha d} \alpha", r"\int_0^1 \alpha d\alpha"),
        (
            r"\left\{\begin{array}[c]{cc} x, & x \le 1 \end{array}\right.",
            r"\begin{cases} x & x \le 1 \end{cases}",
        ),
        (r"x{\kern 20pt}(2)", r"x \quad (2)"),
        (
            r"\frac\alpha{x^2} + \binom n{k^2} + \frac{6}\text{1+2}",
            r"\frac{\alpha}{x^2} + \binom{n}{k^2} + \frac{6}{1+2}",
        ),
        (r"\int_0^1 {\alpha d}\,d\alpha", r"\int_0^1 (\alpha d) \, d\alpha"),
        (r"{{a^2}^3}", "(a^2)^3"),
        (r"\left( {a \over b} \right)", r"\frac{a}{b}"),
        (
            r"\left\{ {\begin{array}{*{20}{c}} {x,}&{{\rm{if }}x \le 1}\\ {0,}&{{\rm{otherwise.}}} \end{array}} \right.",
            r"\begin{cases} x & x \le 1 \\ 0 & \text{otherwise} \end{cases}",
        ),
    ],
)
def test_it_is_read_as_typed(exported, typed):
    assert read_latex(exported, 0) == read_latex(typed, 0)
    assert len(as_typed(exported)) == len(exported)


@pytest.mark.parametrize(
    "text",
    [
        rf"{{{{a + b}} {SLASH} 2}}",
        rf"{{1 {SLASH} {{2x}}}}",
        r"\sum_{j=1,3,\dots,n} a_j",
        r"\sum_{j=3,\dots,1} j",
        r"\max_{\alpha=0,\dots,1} \alpha(1 - \alpha)",
        r"{a+b}^2",
        r"\max_{r=0,\ldots,h} r",
        r"\max_{j=0,\ldots,1.5} j",
        r"0 \centerdot 5",
        r"2\centerdot{5}",
        r"\text{2}\centerdot\,\text{5}",
        r"\max_{k=0,\ldots,1} (k(1 - k))",
        r"2\mkern6mu(3)",
        r"\max_{r=0,\ldots,1} r",
        r"\sum_{k=0,\ldots,-3} k",
        r"{-1}{.5}",
        r"\text{2}\frac{1}{2}",
        r"{2}\frac{1}{2}",
        r"{{\sum\limits_{j = 1}^3 {\left( {j - 1} \right)} }^2}",
    ],
)
def test_what_the_page_does_not_show_is_still_refused(text):
    with pytest.raises(sf.SymfuzzError):
        sf.derive(f"${text}$")


@pytest.mark.parametrize(("slope", "status"), [("{a_3} - {a_2}", "verified"), ("{a_3} - {a_1}", "error")])
def test_an_exported_paper_is_audited(tmp_path, slope, status):
    (path := tmp_path / "p.tex").write_text(
        r"Let $\tilde A = \left( {{a_1},{a_2},{a_3}} \right)$. Then"
        r"\[{A_U}\left( \alpha  \right) = {a_3} - \left( {" + slope + r"} \right)\alpha \]"
    )
    assert sf.audit(path).formulas[-1].status == status


def test_the_arguments_of_a_notation_keep_their_braces():
    assert (
        verdict(
            r"notation $\nicefrac{p}{q}$ = p/q for p, q" + "\n" + r"claim $\nicefrac{2}{x^2}$ == 2/x^2"
        ).verdict
        == "proved"
    )


def test_a_repair_of_an_export_is_whole_latex():
    repair = verdict(r"claim centroid(tri(1, 2, 4.5)) == $\text{2}\text{.6}$", diagnose=True).repair
    assert (repair.pasted, repair.latex) == (">>2.6<<", "2.5")


def test_the_third_argument_of_a_notation_keeps_its_braces():
    assert (
        verdict(
            r"notation $\tfn{p}{q}{r}$ = tri(p, q, r) for p, q, r"
            + "\n"
            + r"claim upper($\tfn{1}{2}{c^2}$, 1) == 2 for c > 2"
        ).verdict
        == "proved"
    )
