"""Small manuscripts, each with one lesson. The statuses were worked out from the definitions."""

import json

import pytest
from support import ROOT, command

import symfuzz as sf
from symfuzz.manuscript.source import Paper

PAPER = r"""
Let $\tilde A = (a, b, c)$ with $a < b < c$, and $\tilde B = (p, q, r)$.
$$\tilde A \oplus \tilde B = (a + p, b + q, c + r)$$ % verified
$$\tilde A \otimes \tilde B = (a p, b q, c r)$$ % convention
$$\tilde A \ominus \tilde B = (a - r, b - q, c - q)$$ % error
$$\mu_{\tilde A}(x) = \begin{cases} \frac{x-a}{b-a} & a \le x \le b \\ \frac{c-x}{c-a} & b \le x \le c \\ 0 & \text{otherwise} \end{cases}$$ % error
$$\mu_S(x) = \begin{cases} 1 - x & 0 \le x \le 0.5 \\ 0 & x > 0.5 \end{cases}$$ % verified
$$C(y) = \frac{K}{y} + h y .$$ % definition
$$\frac{K}{y} = h y .$$ % definition
$$(y + h)^2 - y^2 = 2 y h + h^2 = h (2 y - h) .$$ % error
When the two are equal, $$(y + h)^2 = y^2 + 2 y h + h^2 = 4 y^2 .$$ % open
$$\{ x : x > 0 \} \cup S$$ % unread
\section{Examples} Take $K = 8$ and $h = 3$.
$$C(2) = 1 0 . 0$$ % verified
$$C(3) = 12.67$$ % error
$$(5, 1, 2) \oplus (4, 1, 1) = (9, 2, 3)$$ % convention
\section{More} Other data are in the table.
$$C(4) = 99.5$$ % open
% symfuzz: skip
$$1 + 1 = 3$$
"""


def test_each_formula_gets_its_status_and_the_worksheet_agrees(tmp_path):
    (path := tmp_path / "p.tex").write_bytes(PAPER.replace("\n", "\r\n").encode("utf-16"))
    found = sf.audit(path)
    wanted = {k: line.split("% ")[-1] for k, line in enumerate(PAPER.split("\n"), 1) if "$$ %" in line}
    assert {f.line: f.status for f in found if f.display} == wanted
    assert sf.verify(text=found.worksheet, repairs=False).passed


def test_the_command_gives_json_a_status_and_a_letter(tmp_path):
    done = command("audit", ROOT / "examples/paper.tex", "--json", "--report", tmp_path)
    (error,) = (f for f in json.loads(done.stdout)["formulas"] if f["status"] == "error")
    assert (done.returncode, error["label"], error["line"], error["end_line"]) == (1, "(3)", 15, 17)
    assert error["repair"]["edits"][0]["to"] == "a" and (tmp_path / "paper-audit.pdf").exists()


def test_notes_give_a_symbol_its_meaning(tmp_path):
    (tmp_path / "n.fz").write_text(r"notation $E(X)$ = centroid(X) for X")
    (tmp_path / "p.md").write_text("$$E((0, 1, 5)) = 3.0$$")
    assert [f.status for f in sf.audit(tmp_path / "p.md", tmp_path / "n.fz")] == ["error"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"\def\a{\a\a} $\a$", "without end"),
        (r"\input{../secret}", "outside"),
        (r"\input{p}", "itself"),
        (r"\input{none}", "no file"),
    ],
)
def test_a_strangers_file_gets_a_placed_warning(tmp_path, text, words):
    (tmp_path / "secret.tex").write_text("$$x$$")
    (path := tmp_path / "in" / "p.tex").parent.mkdir()
    path.write_text(f"\n{text} $$y$$")
    paper = Paper(path)
    assert "p.tex:2:" in paper.warnings[0] and words in paper.warnings[0] and paper.spots[-1].text == "y"


def test_an_included_file_keeps_its_own_lines(tmp_path):
    (tmp_path / "part.tex").write_text("\n\n\\[x\\]")
    (tmp_path / "p.tex").write_text(r"\verb|$a$| \input{part} % $b$")
    ((spot,),) = [Paper(tmp_path / "p.tex").spots]
    assert (spot.file, spot.line) == (str(tmp_path / "part.tex"), 3)


@pytest.mark.parametrize("name", ["missing.tex", "paper.pdf"])
def test_a_file_that_cannot_be_opened_gives_status_2(tmp_path, name):
    assert command("audit", tmp_path / name).returncode == 2


@pytest.mark.parametrize(
    "text",
    [
        r"$$Z = 25 \times 400 + 2500 = 12,500.$$",
        r"$$Z = \frac{1}{4}=0,25$$",
        r"$$r = \frac{105-100}{100}\times 100 = 5\%$$",
        r"$$T = \frac{200}{1200}=2 \text{ months}$$",
        r"$$L = \log 100=2$$",
        r"$$H = -0.5\log 0.5-0.5\log 0.5=1$$",
        r"$$s = \sin 30=0.5$$",
        r"Let the weights $w_j$ sum to one. Then $$\sum_{j=1}^n w_j(x_j+c)=\sum_{j=1}^n w_jx_j+c=m+c$$",
        r"Let $x_i\in\{0,1\}$. Then $$V=\sum_{i=1}^n x_i^2=\sum_{i=1}^n x_i$$",
        r"Take $D = 1200$. $$Q = \sqrt{D/3} = 20$$ When the demand rises to 4800 units, $$Q=\sqrt{D/3}=40$$",
        r"The weight vector is $w=(0.2,0.3,0.5)$ and $v=(0.1,0.4,0.5)$, so $$w-v=(0.1,-0.1,0)$$",
        r"$$(0.2,0.3,0.5)\cdot(1,2,3)=2.3$$",
    ],
)
def test_what_is_right_in_its_own_terms_is_not_accused(tmp_path, text):
    (tmp_path / "p.md").write_text(text)
    statuses = [f.status for f in sf.audit(tmp_path / "p.md", jobs=1)]
    assert statuses and "error" not in statuses
