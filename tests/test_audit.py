"""Small manuscripts, each with one lesson. The statuses were worked out from the definitions."""

import json

import pytest
from support import ROOT, command

import symfuzz as sf
from symfuzz.manuscript.source import Paper
from symfuzz.running.pool import kept_workers


@pytest.fixture(scope="module", autouse=True)
def _workers():
    with kept_workers():
        yield


def audited(folder, text):
    (path := folder / "p.tex").write_text(text)
    return sf.audit(path).formulas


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
        r"""$A = [1, 6] = (1, 4, 6)$""",
        r"""Let $A=(T_1,I_1,F_1)$ and $B=(T_2,I_2,F_2)$ be single-valued neutrosophic numbers. Then $$A\oplus B=(T_1+T_2-T_1T_2,I_1I_2,F_1F_2).$$""",
        r"""Let $\tilde p=(0.2,0.3,0.4)$ and $\tilde q=(0.1,0.2,0.5)$ be picture fuzzy numbers. Then $$\tilde p\oplus\tilde q=(0.28,0.06,0.20).$$""",
        r"""Let $\tilde A=(1/3,2/3,2)$. Then $$\tilde A_\alpha=[0.33+0.33\alpha,\;2-1.33\alpha].$$""",
        r"""We list the most possible, pessimistic and optimistic values. Let $\tilde c=(c^m,c^p,c^o)$. Then $$\tilde c_\alpha=[c^p+\alpha(c^m-c^p),\,c^o-\alpha(c^o-c^m)].$$""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$ be negative and $\tilde B=(b_1,b_2,b_3)$ be positive. Their product is $$\tilde A\otimes\tilde B=(a_1b_3,a_2b_2,a_3b_1).$$""",
        r"""$$\mu(z)=\begin{cases}1,& z\le L\\ \frac12\tanh\left(\left(\frac{U+L}{2}-z\right)\frac{6}{U-L}\right)+\frac12,& L<z<U\\ 0,& z\ge U\end{cases}$$""",
        r"""Zadeh's S function, with $b$ the midpoint of $a$ and $c$, is $$\mu(x)=\begin{cases}0,& x\le a\\ 2\left(\frac{x-a}{c-a}\right)^2,& a\le x\le b\\ 1-2\left(\frac{x-c}{c-a}\right)^2,& b\le x\le c\\ 1,& x\ge c\end{cases}$$""",
        r"""$$\bar A=1-(0.2/1+0.5/2)=0.8/1+0.5/2$$""",
        r"""$$A=0.2/1+0.5/2+1/3$$ $$A^2=0.2^2/1+0.5^2/2+1/3=0.04/1+0.25/2+1/3$$""",
        r"""The bounded sum is $$0.7\oplus 0.6=1$$""",
        r"""The two sides cross at the point given by $$h=\frac{x-1}{2}=\frac{5-x}{3}.$$""",
        r"""The number $\tilde D=(1,2,4)$ has height $0.8$. Its cut is $$\tilde D_\alpha=[1+1.25\alpha,4-2.5\alpha].$$""",
        r"""Let $\tilde P=(1,2,4)$ be a parabolic fuzzy number. Its cut is $$\tilde P_\alpha=[1+\sqrt{\alpha},4-2\sqrt{\alpha}].$$""",
        r"""Let $\tilde M=(1,2,3)$. It is not true that $$\tilde M\ominus\tilde M=(0,0,0).$$""",
        r"""Let $\tilde s=(1,2,3)$ be the group rating. The second expert gave $\tilde s^{2}=(2,3,5)$.""",
        r"""$$S=(3.17,4.00,5.00)\otimes(0.04,0.06,0.08)=(0.141,0.235,0.397)$$""",
        r"""$$z=\frac{5.000+3.000}{2}+500=4.500$$""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,6)$. Now replace $\tilde B$ by $(0,1,2)$. Then $$\tilde A\oplus\tilde B=(1,3,5).$$""",
        r"""Sea $\tilde A=(a,b,c)$ un número triangular simétrico. Entonces $$E=\frac{a+2b+c}{4}=\frac{a+c}{2}.$$""",
        r"""Let $x$ and $y$ be grades, $x$ being the larger. Then $$d=|x-y|+y=x-y+y=x.$$""",
        r"""The satisfaction in per cent is $$\lambda=\frac{30}{40}=75.$$""",
        r"""The cost to the nearest hundred is $$C=123.4\times 57=7000.$$""",
        r"""Let $\tilde A = (2, 4, 8)$. For $\alpha = 0.5$, \[ \tilde A_\alpha = [3, 6]. \]""",
        r"""With the index of optimism $\alpha = 0.6$ the Hurwicz value is \[ H = 8\alpha + 3(1-\alpha) = 6. \]""",
        r"""The demand rate is $D = \alpha - \beta p$. With $\alpha = 100$, $\beta = 2$ and $p = 10$, \[ D = \alpha - \beta p = 80. \]""",
        r"""The two sides cross at the level given by \[ 2 + 3\alpha = 6 - 2\alpha, \] that is, $\alpha = 0.8$.""",
        r"""The confidence level is $1 - \alpha = 0.95$, so that $\alpha/2 = 0.025$.""",
        r"""Let $\tilde A = (a, b, c)$. Then \begin{align} k\tilde A &= (ka, kb, kc), \quad k > 0, \\ k\tilde A &= (kc, kb, ka), \quad k < 0. \end{align}""",
        r"""Let $\tilde A = (a, b, c)$. For $k < 0$, \[ k\tilde A = (kc, kb, ka). \] For a positive scalar, \[ k\tilde A = (ka, kb, kc). \]""",
        r"""Let $\tilde A = (a, b, c)$. Then $k\tilde A = (ka, kb, kc)$ for $k \ge 0$, and $k\tilde A = (kc, kb, ka)$ for $k < 0$.""",
        r"""Let $\tilde A = (1, 2, 4; 0.8)$ and $\tilde B = (2, 3, 5; 0.6)$ be generalized fuzzy numbers. By Chen's function principle, \[ \tilde A \oplus \tilde B = (3, 5, 9; 0.6), \] \[ \tilde A \ominus \tilde B = (-4, -1, 2; 0.6), \] \[ \tilde A \otimes \tilde B = (2, 6, 20; 0.6). \]""",
        r"""Let $\tilde A = (a_1, a_2, a_3, a_4; w_1)$ and $\tilde B = (b_1, b_2, b_3, b_4; w_2)$ be generalized trapezoidal fuzzy numbers. Then \[ \tilde A \oplus \tilde B = (a_1+b_1, a_2+b_2, a_3+b_3, a_4+b_4; \min(w_1, w_2)). \]""",
        r"""\section{Example 1} The solution of the first problem is \[ y(t) = e^{t}. \] \section{Example 2} The solution of the second problem is \[ y(t) = e^{-2t}, \] and therefore \[ y(1) = 0.1353. \]""",
        r"""\section{Series system} The reliability is \[ R(t) = e^{-2\lambda t}. \] \section{Parallel system} The reliability is \[ R(t) = 1 - (1 - e^{-\lambda t})^2 = 2e^{-\lambda t} - e^{-2\lambda t}. \]""",
        r"""Let the ordering cost be $K = 50$, the demand $D = 1200$, the holding cost $h = 3$ and the shortage cost $\pi = 9$. The optimal lot size is \[ Q^* = \sqrt{\frac{2KD(h+\pi)}{h\pi}} = 230.94. \]""",
        r"""For an intuitionistic fuzzy value, $\mu + \nu + \pi = 1$, so that the score is \[ S = \mu - \nu = 2\mu + \pi - 1. \]""",
        r"""Let $d = 2$, $e = 5$ and $f = 6$. The graded mean is \[ P = \frac{d + 4e + f}{6} = 4.67. \]""",
        r"""Let $u = (3, 6, 9)$ and $v = (1, 2, 3)$ be triangular fuzzy numbers. Their Hukuhara difference exists and is \[ u \ominus v = (2, 4, 6). \]""",
        r"""Let $u = (3, 6, 9)$ and $v = (1, 2, 3)$. The Hukuhara difference has the level sets \[ [u \ominus v]^\alpha = [2 + 2\alpha, 6 - 2\alpha]. \]""",
        r"""Let $\tilde A = (1, 3, 4)$ and $\tilde B = (2, 5, 7)$. Under the weakest t-norm their sum is \[ \tilde A \oplus \tilde B = (5, 8, 10). \]""",
        r"""With $\lambda = 8$ and $\mu = 12$ customers per hour, the mean time in the system is \[ W = \frac{1}{\mu - \lambda} = 15 \] minutes.""",
        r"""The saving is \[ \frac{1200 - 1050}{1200} = 12.5 \] per cent.""",
        r"""The solution has the parametric form \[ \underline{y}(t, r) = (0.75 + 0.25r)e^{t}, \qquad \overline{y}(t, r) = (1.125 - 0.125r)e^{t}. \] At $t = 1$, \[ \underline{y}(1, r) = (0.75 + 0.25r)e = 2.0387 + 0.6796r. \]""",
        r"""Let $A = (a, l, r)$ be a triangular fuzzy number with centre $a$, left width $l$ and right width $r$. Then \[ [A]^\gamma = [a - (1-\gamma)l, a + (1-\gamma)r]. \]""",
        r"""The first objective is best at $x_1 = 3$, $x_2 = 2$, with \[ Z_1 = 5x_1 + 4x_2 = 23. \] The second objective is best at the vertex $(0, 4)$, where \[ Z_2 = x_1 + 6x_2 = 24. \]""",
        r"""The crisp optimum is $x_1 = 3$, $x_2 = 2$. The fuzzy optimum is $x_1^* = 4$, $x_2^* = 2.5$, where the profit is \[ Z = 5x_1 + 4x_2 = 30. \]""",
        r"""Let $K = 50$, $D = 1200$ and $h = 3$. The first retailer orders \[ Q_1 = \sqrt{2KD/h} = 200. \] The second retailer has a demand of 2700 units and orders \[ Q_2 = \sqrt{2KD/h} = 300. \]""",
        r"""Let $\lambda = 2$ and $\mu = 5$. Then \[ L = \frac{\lambda}{\mu - \lambda} = 0.667. \] For $\lambda = 3$ and $4$ we get \[ L = 1.5 \quad\text{and}\quad L = 4. \]""",
        r"""The three servers work at the total rate \[ \mu_n = \begin{cases} 0, & n = 0, \\ 4n, & 1 \le n \le 3, \\ 12, & n > 3. \end{cases} \]""",
        r"""Let $\tilde A = (1, 3, 5)$ have the membership function \[ \mu_{\tilde A}(x) = \begin{cases} ((x-1)/2)^2, & 1 \le x \le 3, \\ ((5-x)/2)^2, & 3 \le x \le 5, \\ 0, & \text{otherwise}. \end{cases} \] Its cut is \[ \tilde A_\alpha = [1 + 2\sqrt{\alpha}, 5 - 2\sqrt{\alpha}]. \]""",
        r"""The economic order quantity, to the nearest unit, is \[ Q = \sqrt{\frac{2 \times 10 \times 100}{4}} = 22. \]""",
        r"""A unit works with probability $p$ and is down with the complementary probability $q$. The parallel pair has reliability \[ R = p^2 + 2pq = 1 - q^2. \]""",
        r"""The cost is least where its derivative vanishes, and its least value is \[ TC^* = \frac{KD}{Q^*} + \frac{hQ^*}{2} = hQ^*. \]""",
        r"""The exponential non-membership function is \[ \nu_G(z) = \begin{cases} 0, & z \le L, \\ 1 - e^{-\frac{z-L}{U-L}}, & L < z < U, \\ 1, & z \ge U. \end{cases} \]""",
        r"""The exponential membership function, with $\psi = 4$, is \[ \mu_G(z) = \begin{cases} 1, & z \le 20, \\ 1 - e^{-4\frac{30-z}{10}}, & 20 < z < 30, \\ 0, & z \ge 30. \end{cases} \]""",
        r"""A fuzzy number need only be upper semicontinuous, as the following one shows: \[ u_A(x) = \begin{cases} x/2, & 0 \le x < 1, \\ 1, & 1 \le x \le 2, \\ 3 - x, & 2 < x \le 3, \\ 0, & \text{otherwise}. \end{cases} \]""",
        r"""Let $\tilde A = (m, \alpha, \beta)$ and $\tilde B = (n, \gamma, \delta)$ be LR fuzzy numbers. Then \[ \tilde A \oplus \tilde B = (m+n, \alpha+\gamma, \beta+\delta), \] \[ \tilde A \ominus \tilde B = (m-n, \alpha+\delta, \beta+\gamma), \] \[ -\tilde A = (-m, \beta, \alpha), \] \[ \tilde A \otimes \tilde B = (mn, m\gamma + n\alpha, m\delta + n\beta). \]""",
        r"""Let $\beta=(\mu,\nu)$ be an intuitionistic fuzzy value. The score of Chen and Tan is \[ S(\beta)=\mu-\nu . \] It ignores the hesitancy $\pi_\beta=1-\mu-\nu$. We therefore use the score of Liu and Wang, \[ S(\beta)=\mu+\mu\pi_\beta . \] Let $\beta_1=(0.6,0.2)$. Then \[ S(\beta_1)=0.72 . \]""",
        r"""Let $\beta_1=(\mu_1,\nu_1)$ and $\beta_2=(\mu_2,\nu_2)$ be intuitionistic fuzzy values. The algebraic sum is \[ \beta_1\oplus\beta_2=(\mu_1+\mu_2-\mu_1\mu_2,\nu_1\nu_2). \] \section{Einstein operations} Let $T(x,y)=\frac{xy}{1+(1-x)(1-y)}$ and $S(x,y)=\frac{x+y}{1+xy}$. The Einstein sum is \[ \beta_1\oplus\beta_2=(S(\mu_1,\mu_2),T(\nu_1,\nu_2)). \] For example, \[ (0.5,0.4)\oplus(0.5,0.4)=(0.8,0.1176). \]""",
        r"""Let $\beta=(\mu,\nu)$ be an intuitionistic fuzzy value, with score \[ S(\beta)=\mu-\nu . \] Let $\beta_1=(0.6,0.3)$ and $\beta_2=(0.5,0.2)$. The score function of Liu and Wang [7] gives \[ S(\beta_1)=0.66>S(\beta_2)=0.65 . \]""",
        r"""Let $\beta=(\mu,\nu)$ be an intuitionistic fuzzy value, with score \[ S(\beta)=\mu-\nu . \] The IFWA operator gives $r_1=(0.6,0.3)$ and $r_2=(0.5,0.3)$, so that \[ S(r_1)=0.3,\quad S(r_2)=0.2 . \] Repeating the computation with the IFWG operator, we obtain \[ S(r_1)=0.24,\quad S(r_2)=0.13 . \]""",
        r"""Let $\beta_1=(\mu_1,\nu_1)$ and $\beta_2=(\mu_2,\nu_2)$ be intuitionistic fuzzy values, with \[ \beta_1\oplus\beta_2=(\mu_1+\mu_2-\mu_1\mu_2,\nu_1\nu_2). \] \section{Weights} The weight vectors of the two experts add up to \[ (0.4,0.6)+(0.3,0.7)=(0.7,1.3). \]""",
        r"""Let $\beta=(\mu,\nu)$ be an intuitionistic fuzzy value and $\lambda>0$. Then \[ \lambda\beta=(1-(1-\mu)^\lambda,\nu^\lambda). \] \section{Weights} The combined weight vector is \[ w=0.5(0.4,0.6)+0.5(0.2,0.8)=(0.3,0.7). \] The vector is normalised as \[ w=\frac14(1,3)=(0.25,0.75). \]""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$ be a triangular fuzzy number and $\tilde 0$ the origin. For $a_1\ge0$ its distance from the origin is \[ D(\tilde A)=\frac{a_1+2a_2+a_3}{4}. \] For a negative number the sign is reversed. Let $\tilde B=(-4,-2,-1)$. Then \[ D(\tilde B)=2.25 . \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number, with \[ R(\tilde A)=\frac{a+2b+c}{4}. \] Let $\tilde C=(10,2,4)_{LR}$ have centre $10$ and spreads $2$ and $4$. Then \[ R(\tilde C)=\frac{8+20+14}{4}=10.5 . \]""",
        r"""The weighted Heronian mean is \[ \mathrm{WHM}(a_1,\dots,a_n)=\left(\frac{2}{n(n+1)}\sum_{i=1}^n\sum_{j=i}^n (w_ia_i)^p(w_ja_j)^q\right)^{1/(p+q)}. \] Note that the WHM operator is not idempotent.""",
        r"""The dispersion of the ratings about their weighted mean is \[ D(a_1,\dots,a_n)=\sum_{j=1}^n w_ja_j^2-\left(\sum_{j=1}^n w_ja_j\right)^2 . \]""",
        r"""The weights satisfy $\sum_{j=1}^n w_j=n$. The weighted mean is \[ M(a_1,\dots,a_n)=\frac1n\sum_{j=1}^n w_ja_j . \]""",
        r"""The unit price is $P=5$, the unit cost is $C=3$ and the demand is $D=100$. The production cost is \[ PC=CD=300 . \] With a setup cost of $A=40$, the total cost is \[ TC=PC+A=340 . \]""",
        r"""The eigenvalue is $\lambda_{\max}\approx3.01$ and $n=3$, so \[ CI=\frac{\lambda_{\max}-n}{n-1}\approx0.0046<0.1 . \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Its index of optimism is \[ I(\tilde A)=\frac{\lambda c+b+(1-\lambda)a}{2}. \] Let $\tilde B=(1,2,5)$. For $\lambda=0.5$, \[ I(\tilde B)=2.5 . \] An optimistic decision maker obtains \[ I(\tilde B)=3.5 . \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Its centroid is \[ R(\tilde A)=\frac{a+b+c}{3}. \] Let $\tilde B=(2,4,9)$. Then \[ R(\tilde B)=5 . \] Dividing by the largest corner, we normalise $\tilde B$ and obtain \[ R(\tilde B)=0.556 . \]""",
        r"Ranking gives the crisp cost \[ c = (1,2,5) = 2.5 . \]",
        r"Let $\tilde A = (1,2,3)$. Its square is \[ \tilde A^2 = (1,4,9). \] The complement of $\tilde A$ is denoted by \[ \tilde A^c = 1 - \tilde A. \] Consider the fuzzy transportation cost \[ Z = (1,2,3)(4,5,6) + (2,3,4)(1,2,3) = (4,10,18) + (2,6,12) = (6,16,30) = 17. \]",
        r"Let $\tilde\lambda = (1,2,3)$ and $\tilde\mu = (11,12,13)$. By Zadeh's extension principle the availability has the cut \[ \left[\frac{\tilde\mu}{\tilde\lambda+\tilde\mu}\right]_\alpha = \left[\frac{11+\alpha}{14}, \frac{13-\alpha}{14}\right]. \]",
        r"Let $\tilde p_1 = (0.1,0.2,0.3)$ and $\tilde p_2 = (0.2,0.3,0.4)$. The OR gate gives \[ \tilde P = 1-(1-\tilde p_1)(1-\tilde p_2) = \tilde p_1+\tilde p_2-\tilde p_1\tilde p_2 = (0.28,0.44,0.58). \]",
        r"Since the deterioration rate $\theta$ is very small, we ignore its higher powers. The order quantity is \[ Q = \frac{D}{\theta}\left(e^{\theta T}-1\right) = D\left(T + \frac{\theta T^2}{2}\right). \]",
        r"The crisp model is recovered as $\theta \to 0$: \[ Q = \frac{D}{\theta}\left(e^{\theta T}-1\right) = DT. \]",
        r"The strength is \[ w = 0.5 \circ 0.7 = 0.5 . \] The complex grade is \[ z = 0.5e^{i\pi} \cdot 0.4e^{i\pi/2} = 0.2e^{i3\pi/2}. \] The modulus is \[ r = |0.3+0.4i| = \sqrt{0.09+0.16} = 0.5 . \] The square is \[ w_2 = (0.3+0.4i)^2 = -0.07+0.24i . \]",
        r"The product of two neutrosophic numbers with indeterminacy $I$ is \[ z = (2+3I)(1+I) = 2+5I+3I^2 = 2+8I . \]",
        r"The max-min composition gives \[ b_1 = (0.3 \wedge 0.5) \vee (0.7 \wedge 0.4) = 0.3 \vee 0.4 = 0.4 . \] In the max-min algebra, sum and product stand for maximum and minimum. The first entry is \[ c_{11} = 0.3 \cdot 0.5 + 0.7 \cdot 0.4 = 0.3 + 0.4 = 0.4 . \]",
        r"The truth value of the implication is \[ 0.7 \to 0.4 = 1 - 0.7 + 0.4 = 0.7 . \] With the Lukasiewicz conjunction $*$ we get \[ 0.7 * 0.6 = 0.3 . \]",
        r"Let $R$ be a ring and $\mu$ a fuzzy ideal. For all $x,y \in R$, \[ (x+y)^2 = (x+y)(x+y) = x^2+xy+yx+y^2. \] Let $G$ be a group and $x, y\in G$. Then \[ (xy)^{-1} x = y^{-1}x^{-1}x = y^{-1}. \] Let $L$ be a distributive lattice with join $+$. Then \[ x(x+y) = xx + xy = x + xy = x. \]",
        r"Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$. Then \[ \tilde A \otimes \tilde B = (a_1b_3,a_2b_2,a_3b_1), \quad \tilde A<0,\ \tilde B>0. \]",
        r"Let $\tilde A=(a_1,a_2,a_3)$. Then \[ \tilde A^{\lambda} = (a_3^\lambda,a_2^\lambda,a_1^\lambda), \quad \lambda \in \mathbb{R}^-. \]",
        r"The number of vehicles required is \[ N = \frac{1250}{400} = 3.125 \approx 4 . \] The number of rules is \[ M = [7/2] + 1 = 3 + 1 = 4 . \]",
        r"The service rate of the queue depends on the workload $x$: \[ \mu(x) = \begin{cases} 2 + x, & 0 \le x \le 3, \\ 5, & x > 3. \end{cases} \]",
        r"The Likert-type membership, in per cent, is \[ \mu_H(x) = \begin{cases} 0, & x \le 20, \\ 100\,\frac{x-20}{10}, & 20 < x < 30, \\ 100, & x \ge 30. \end{cases} \]",
        r"Let $\tilde A = (a,b,c)$. We write $\tilde A(x)$ for its grade. The function \[ \mu(t) = \begin{cases} t, & 0 \le t < 1/2, \\ 1, & 1/2 \le t \le 1 \end{cases} \] is a fuzzy subgroupoid of the unit interval.",
        r"The ranked objective is \[ Z = \frac{1+2+4}{3}x_1 + \frac{2+3+6}{3}x_2 = 2.33x_1 + 3.67x_2 . \]",
        r"The fuzzy profit has the lower bound \[ Z^L = \frac{(10+2\alpha)(100+20\alpha)}{3} = 333.33+133.33\alpha+13.33\alpha^2 . \] The upper bound is \[ Z^U = \frac{1000(7-\alpha)}{3} = 2333 - 333\alpha . \]",
        r"The aggregated output has the membership \[ \mu_{C}(z) = \begin{cases} \frac{z}{3}, & 0 \le z \le 2, \\ \frac{2}{3}, & 2 \le z \le 4.67, \\ \frac{6-z}{2}, & 4.67 \le z \le 6. \end{cases} \]",
        r"The linear membership function of the goal is \[ \mu_G(z) = \begin{cases} 1, & z \le 1250, \\ 5.17 - 0.0033 z, & 1250 \le z \le 1550, \\ 0, & z \ge 1550. \end{cases} \]",
        r"The fuzzy possibility score is converted by Onisawa's formula, \[ K = 2.301\left(\frac{1-0.3}{0.3}\right)^{1/3} = 3.052, \qquad FP = 10^{-K} = 8.9 \times 10^{-4}. \] The rate is \[ \lambda = \frac{1}{3500} = 3 \times 10^{-4}. \]",
        r"The optimal lot size is \[ Q = \sqrt{\frac{2\times 100\times 1000}{3}} \approx 260. \]",
        r"Let $\tilde A = (1000,2000,4000)$. Then \[ \tilde A/3 = (333, 667, 1333). \] Let $\tilde B = (10,20,40)$. In whole units, \[ \tilde B/3 = (3, 7, 13). \]",
        r"Let $\tilde A = (a_1,a_2,a_3)$ and $\tilde B = (b_1,b_2,b_3)$ be triangular fuzzy numbers. We define the subtraction as \[ \tilde A \ominus \tilde B = (a_1-b_1, a_2-b_2, a_3-b_3). \] Let $\tilde C = (2,5,9)$ and $\tilde D = (1,3,4)$. Then \[ \tilde C \ominus \tilde D = (1,2,5). \]",
        r"Let $\tilde A = (1,2,3)$ and $\tilde B = (2,4,6)$ be ordered fuzzy numbers in the sense of Kosinski. Then \[ \tilde B - \tilde A = (1,2,3). \]",
        r"A Pythagorean fuzzy number satisfies $\mu^2+\nu^2+\pi^2=1$. Its score is \[ s = \mu^2-\nu^2 = 2\mu^2+\pi^2-1. \]",
        r"Let $\mu = 0.5$, $\nu=0.3$ and let $\pi$ be the hesitation degree. The score is \[ S = \mu + \mu\pi = 0.6 . \]",
        r"""The fuzzy number "about two" is \[ A = \int_1^2 (x-1)/x + \int_2^3 (3-x)/x . \] The union is \[ A\cup B = \frac{0.2}{1}+\frac{0.7}{2}+\frac{1}{3} . \] The square is \[ B = \frac{0.2^2}{1}+\frac{0.5^2}{2} = \frac{0.04}{1}+\frac{0.25}{2}. \] The complement is \[ C = \frac{1-0.2}{1}+\frac{1-0.5}{2} = \frac{0.8}{1}+\frac{0.5}{2}. \] By the extension principle, \[ D = \frac{0.5}{1}+\frac{1}{4}+\frac{0.8}{1} = \frac{0.8}{1}+\frac{1}{4}. \] """,
        r"The union is \[ C = 0.2/x_1 + 0.5/x_2 + 0.6/x_1 = 0.6/x_1+0.5/x_2. \] The sum is \[ D = 0.3/2+0.6/3+0.5/3 = 0.3/2 + (0.6\vee0.5)/3 . \]",
        r"Let $\tilde A = (1,2,3)$ and $\tilde B=(2,3,4)$. Then $\tilde A+\tilde B=(3,5,7)$. Next let $\tilde A$ and $\tilde B$ be the triangular fuzzy numbers $(2,4,6)$ and $(1,3,5)$. Then \[ \tilde A + \tilde B = (3,7,11). \]",
        r"The logarithm of the weighted geometric mean is \[ L(a_1,\dots,a_n) = \sum_{j=1}^n w_j\ln a_j . \] The weighted average of the squares is \[ Q(a_1,\dots,a_n) = \sum_{j=1}^n w_j a_j^2 . \]",
        r"Let $\tilde A = (1,2,4)$ be a triangular fuzzy number with non-membership $\nu = 1-\mu$. The set of points whose non-membership is at most $\beta$ is \[ \tilde A_\beta = [2-\beta, 2+2\beta]. \]",
        r"The net profit is \begin{align} Z &= 20\times 3+4\times 5 \\ &\quad - 6\times 7 = 38. \end{align}",
        r"The probability of the top event is \begin{align} P &= 1-(1-0.1)(1-0.2) \\ &\qquad (1-0.3)(1-0.4) = 0.6976. \end{align}",
        r"The cost is $$Z = 2\times 3+4\times 5$$ $$+\,6\times 7+1 = 69 .$$",
        r"\[ \text{Rank of } (1,2,6) = \frac{1+2+6}{3} = 3. \]",
        r"Let $A$ and $B$ be $n\times n$ matrices. Then \[ D = (A+B)^T = A^T+B^T. \]",
        r"Let $S$ be a regular semigroup and $a\in S$. There is $x\in S$ such that \[ a=axa=axaxa=(ax)(axa). \]",
        r"\begin{tabular}{ll} Moderate importance & $3=(2,3,4)$ \\ Strong importance & $5=(4,5,6)$ \end{tabular}",
        r"The cell gets the quantity of smaller rank, \[ x_{11}=\min\{(1,4,9),(2,5,6)\} = (2,5,6). \]",
        r"Define \begin{align} g(x)&=x-1, & 1\le x\le2,\\ g(x)&=(5-x)/3, & 2\le x\le 4,\\ g(x)&=(6-x)/6, & 4\le x\le 6. \end{align} Hence \[ g(1.5)=0.5 . \]",
        r"Let $a=(T_1,I_1,F_1)$ and $b=(T_2,I_2,F_2)$ be two SVNNs. Then \[ a\oplus b=(T_1+T_2-T_1T_2,I_1I_2,F_1F_2). \]",
        r"Let $\tilde A=(a,b,c)$. Its cardinality is \[ |\tilde A|=\frac{c-a}{2}. \]",
        r"Let $\tilde A=(a,b,c,w)$ be a generalized triangular fuzzy number, $0<w\le1$. Then \[ \tilde A_\alpha=\left[a+\frac{\alpha}{w}(b-a),c-\frac{\alpha}{w}(c-b)\right]. \]",
        r"Let $\tilde A=(m,a,b)_{LR}$ be an LR number with $L(x)=R(x)=e^{-x}$. Then \[ \tilde A_\alpha=[m+a\ln\alpha,m-b\ln\alpha]. \]",
        r"Let $\tilde A=(1,2,4)$. Its core is \[ \tilde A^{1}=[2,2]. \]",
        r"Let $\tilde A=(2,4,6)$ be a triangular intuitionistic fuzzy number, with $\nu=1-\mu$. Its $\beta$-cut is \[ \tilde A_\beta=[4-2\beta,4+2\beta]. \]",
        r"The exponential membership function of the goal is \[ \mu(z)=\begin{cases}1,& z\le L\\ 1-e^{-\frac{U-z}{U-L}},& L<z<U\\ 0,& z\ge U\end{cases} \]",
        r"The failure probability is \[ Q = 0.002 \times 0.04 = 8e-05. \]",
        r"The angle between the two sets, in degrees, is \[ \theta=\cos^{-1}(0.5)=60. \]",
        r"Let $a=1$, $b=2$. Then \[ s=a+b=3. \] Next $a$ and $b$ equal $4$ and $5$, respectively. We obtain \[ t=ab=20. \]",
        r"In the steady state the flows balance: \[ r=\lambda p=\mu(1-p)=\frac{\lambda\mu}{\lambda+\mu}. \]",
        r"Let $\tilde A=(a,b,c)$. We redefine its cut as \[ \tilde A_\alpha=[b-\alpha(b-a),b+\alpha(c-b)]. \] For $\tilde B=(1,2,4)$, \[ \tilde B_\alpha=[2-\alpha,2+2\alpha]. \]",
        r"The forward difference is \[ z=\Delta x^2=(x+1)^2-x^2=2x+1. \]",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number with $a\le b\le c$. Its possibilistic standard deviation is \[ \sigma=\sqrt{\frac{(c-a)^2}{24}}=\frac{c-a}{2\sqrt{6}}. \]""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be positive triangular fuzzy numbers. The spread of their product is \[ s=\max\{a_1b_1,a_1b_3,a_3b_1,a_3b_3\}-\min\{a_1b_1,a_1b_3,a_3b_1,a_3b_3\}=a_3b_3-a_1b_1. \]""",
        r"""Let $\tilde A=(a,b,c,d)$ be a trapezoidal fuzzy number. Its area is \[ S=\frac{|d-a|+|c-b|}{2}=\frac{c+d-a-b}{2}. \]""",
        r"""Let $0<a<b<c<d$. Then \[ W=|b-a|+|c-b|=(b-a)+(c-b)=c-a. \]""",
        r"""For $0\le\alpha\le 1/2$ the fuzziness of the grade is \[ f=2\min(\alpha,1-\alpha)+\alpha^2=2\alpha+\alpha^2. \]""",
        r"""Let $|x|\le 1$. The grade is \[ m=1-|1-x^2|+x=x^2+x. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Then \[ k\tilde A=(ka,kb,kc), \quad k\in[0,\infty). \]""",
        r"""A number with spreads $l$ and $r$ is symmetric if $l=r$. \section{Example} Take $m=5$, $l=1$ and $r=7$. The possibilistic mean is \[ M=m+\frac{r-l}{6}=5+\frac{7-1}{6}=6. \]""",
        r"""For unequal weights we take $w_1=0.3$ and $w_2=0.7$. For equal weights we take \[ w_1=w_2=0.5. \]""",
        r"""The first objective is best at $x_1=3$, $x_2=2$, $x_3=1$, with \[ Z_1=5x_1+4x_2+x_3=24. \] The second is best at $x_1=6$, $x_2=x_3=0$, with \[ Z_2=2x_1+x_2+3x_3=12. \]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,3,5)$. Then $\tilde A+\tilde B=(3,5,8)$. For the second pair, $\tilde A=\tilde B=(2,4,6)$, we have \[ \tilde A+\tilde B=(4,8,12). \]""",
        r"""The score of the shifted ratings is \[ S=w_1(x+c)+w_2(y+c)=w_1x+w_2y+c, \] where $w_1+w_2=1$.""",
        r"""The score of the shifted ratings is \[ S=w_1(x+c)+w_2(y+c)=w_1x+w_2y+c, \qquad w_1+w_2=1. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Its signed distance is \[ d=\frac{a+2b+c}{4}=\frac{a+b+c}{3}, \] since $b=(a+c)/2$.""",
        r"""Let $K=50$, $D=1000$, $h=4$ and $Q=100$. The cost is \[ Z=\frac{KD}{Q}+\frac{hQ}{2}=700. \] It comes down to \[ Z=\frac{KD}{Q}+\frac{hQ}{2}=650 \] at $Q=200$.""",
        r"""Let $a=2$ and $b=6$. The index is \begin{align} I &= \lambda a+(1-\lambda)b = 4, \quad \lambda=0.5,\\ I &= \lambda a+(1-\lambda)b = 3, \quad \lambda=0.75. \end{align}""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Its cut is \[ \tilde A_\alpha=[a+\alpha(b-a),c-\alpha(b-a)] \] if it is symmetric.""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Then \[ d=\frac{a+2b+c}{4}=\frac{a+b+c}{3} \] if and only if $\tilde A$ is symmetric.""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers. Then \[ \tilde A\otimes\tilde B=(a_1b_3,a_2b_2,a_3b_1) \] whenever $\tilde A$ is negative and $\tilde B$ is positive.""",
        r"""Let $\tilde A=(1,2,3)$. The familiar identity \[ \tilde A\ominus\tilde A=(0,0,0) \] does not hold for fuzzy numbers.""",
        r"""Let $w_1+w_2=1$ and $v_1+v_2=1$. The score is \[ S=(w_1+w_2)x+(v_1+v_2)y+w_1v_1=x+y+w_1v_1. \]""",
        r"""Let $\tilde A=(a,b,c)$ with $b-a=c-b=\delta$. The signed distance is \[ d=\frac{a+2b+c}{4}=\frac{a+b+c}{3}. \]""",
        r"""The height of $\tilde A\cap\tilde B$ is found from \[ \frac{x-1}{2}=\frac{5-x}{3}=h, \] which gives $x=2.6$ and $h=0.8$.""",
        r"""The row player makes the column player indifferent: \[ v=3p+(1-p)=p+4(1-p), \] so that $p=0.6$.""",
        r"""Let $p=20$ and $D=100$. The revenue is \[ R=pD=2000. \] In the peak season $p$ = 25, and \[ R=pD=2500. \]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,3,5)$. Then $\tilde A+\tilde B=(3,5,8)$. For the second supplier $\tilde B$ = (4, 5, 7), and \[ \tilde A+\tilde B=(5,7,10). \]""",
        r"""Let $p=20$ and $D=100$. The revenue is \[ R=pD=2000. \] In the peak season $p=\$25$, and \[ R=pD=2500. \]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,3,5)$. Then $\tilde A+\tilde B=(3,5,8)$. For $\tilde A=(1,2,3)$ and $\tilde B=(2\frac12,3,5)$, \[ \tilde A+\tilde B=(3.5,5,8). \]""",
        r"""Start from $w=0.5$ and $\eta=0.1$. After the step $w\leftarrow w+\eta$ the output is \[ y=10w=6. \]""",
        r"""\begin{exmp} Let $\tilde A=(1,2,3)$ and $\tilde B=(2,3,5)$. Then $\tilde A+\tilde B=(3,5,8)$. \end{exmp} \begin{exmp} For the triangular fuzzy numbers $\tilde A\,(10,20,30)$ and $\tilde B\,(20,30,50)$, \[ \tilde A+\tilde B=(30,50,80). \] \end{exmp}""",
        r"""\section{Series system} The reliability is \[ R(t)=e^{-0.2t}. \] \section{Parallel system} The reliability is now $R=1-(1-e^{-0.1t})^2$, so that \[ R(10)=0.600. \]""",
        r"""\section{Preliminaries} The left reference function is \[ f(x)=1-x. \] \section{Application} Let $f$ be the cost function of Table 3. We find \[ f(4)=120. \]""",
        r"""\section{Discretisation} We use the levels $x_i=i/10$. \section{Application} The solver returns the plan $(3,2)$, with the profit \[ Z=5x_1+4x_2=23. \]""",
        r"""The left side of the number is \[ f(x)=x-1, \quad 1\le x\le 2, \] and $f$ vanishes elsewhere. Hence \[ f(5)=0. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number with $c\le 5$. Then the expected shortfall is \[ E(\tilde A)=5-\frac{a+2b+c}{4}. \] For $\tilde B=(6,7,8)$ there is no shortfall: \[ E(\tilde B)=0. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Yager's index is \[ R(\tilde A)=\frac12\int_0^1(A_L(\alpha)+A_U(\alpha))\,d\alpha. \] If $\tilde A$ is symmetric, then $R(\tilde A)=b$. For $\tilde B=(1,2,7)$ we get \[ R(\tilde B)=3. \]""",
        r"""The non-membership degree is \[ \nu=1-0{,}125=0{,}875. \]""",
        r"""The non-membership function is \[ v_{A}(x)=\begin{cases} 1,& x<1 \\ \frac{3-x}{3}, & 1\le x< 3\\ \frac{x-3}{3},& 3\le x\le 5\\ 1, & x>5\end{cases} \]""",
        r"""The output is clipped at the firing strength: \[ \mu_C(z)=\begin{cases} \frac{z}{10}, & 0\le z\le 6.7\\ \frac{2}{3}, & 6.7\le z\le 13.3\\ \frac{20-z}{10}, & 13.3\le z\le 20\end{cases} \]""",
        r"""Let $\beta=(0.2,0.3,0.5)$ be an intuitionistic fuzzy value, with membership, non-membership and hesitancy. Then \[ 2\beta=(0.36,0.09,0.55). \]""",
        r"""Let $\tilde A=(a,b,c)$. Then $k\tilde A=(ka,kb,kc)$ if $k\ge0$, and $k\tilde A=(kc,kb,ka)$ if $k<0$.""",
        r"""Let $\tilde A=(a,b,c)$. \begin{itemize} \item $k\tilde A=(ka,kb,kc)$ if $k>0$; \item $k\tilde A=(kc,kb,ka)$ if $k<0$. \end{itemize}""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Scalar multiplication is $k\tilde A=(ka,kb,kc)$ ($k>0$).""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Then \[ k\tilde A=(ka,kb,kc) \] if $k>0$.""",
        r"""Let $\tilde A=(a,b,c)$, and let $k>0$ and $h>0$. Then \[ (k-h)\tilde A=((k-h)a,(k-h)b,(k-h)c) \] provided $k>h$.""",
        r"""The universe is $x\in\mathbb{R}$. We have \[ d=\sqrt{4x^2}=2x \] whenever $x\ge 0$.""",
        r"""Let $\tilde A=(a,b,c)$. Then \[ k\tilde A=(ka,kb,kc). \] Here $k>0$.""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Then \[ k\tilde A=(ka,kb,kc) \] for every positive scalar $k$.""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Then \[ k\tilde A=(ka,kb,kc) \quad\text{for positive } k. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number and $k\in\mathbb{R}^+$. Then \[ k\tilde A=(ka,kb,kc). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number and $n\in\mathbb{N}$. Then \[ n\tilde A=(na,nb,nc). \]""",
        r"""A fuzzy number has a membership $\mu(x)$ defined for $x\in\mathbb{R}$. Let $x\in\mathbb{R}^+$ be the stock level. Then \[ d=\sqrt{4x^2}=2x. \]""",
        r"""For intervals of $\mathbb{R}^+$, with $\tilde A=(a,b,c)$, \[ [1/\tilde A]_\alpha=\left[\frac{1}{c-(c-b)\alpha},\frac{1}{a+(b-a)\alpha}\right]. \]""",
        r"""Let $\tilde A=(a,b,c)$ and $\tilde B=(p,q,r)$ with $\tilde A>0$ and $\tilde B>0$. Then \[ [\tilde A\otimes\tilde B]_\alpha=[(a+(b-a)\alpha)(p+(q-p)\alpha),(c-(c-b)\alpha)(r-(r-q)\alpha)]. \]""",
        r"""Let $\tilde A=(a,b,c)>0$ and $\tilde B=(p,q,r)>0$. Then \[ [\tilde A\otimes\tilde B]_\alpha=[(a+(b-a)\alpha)(p+(q-p)\alpha),(c-(c-b)\alpha)(r-(r-q)\alpha)]. \]""",
        r"""Let $\tilde A=(a,b,c)$ with $0\notin[a,c]$. Then \[ [1/\tilde A]_\alpha=\left[\frac{1}{c-(c-b)\alpha},\frac{1}{a+(b-a)\alpha}\right]. \]""",
        r"""Let $\tilde A=(a,b,c)$ with $a>0$, and let $0<\lambda<\mu$ be the arrival and service rates. Then \[ \lambda\tilde A=(\lambda a,\lambda b,\lambda c). \]""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$ with $0\le a_1\le a_2\le a_3\le a_4$. Then \[ [\tilde A^2]_\alpha=[(a_1+(a_2-a_1)\alpha)^2,(a_3-(a_3-a_2)\alpha)^2]. \]""",
        r"""Let $\tilde A=(a,b,c)$ and $k=3$. Then \[ k\tilde A=(ka,kb,kc). \]""",
        r"""Let $\tilde A=(a,b,c)$ and $k>0$, $k\ne 1$. Then \[ k\tilde A=(ka,kb,kc). \]""",
        r"""Let $Q\ge 10$ be the order quantity, with $Q\le 50$. Then \[ d=2\max(Q,10)=2Q. \]""",
        r"""Let $a<0<b<c$. Then \[ d=|a|+|c|=c-a. \]""",
        r"""Let $\tilde A=(a,b,c,d)$ with $a<b=c<d$. Then \[ [\tilde A]_\alpha=[a+(b-a)\alpha,d-(d-b)\alpha]. \]""",
        r"""Let $p=q<r<s$. Then \[ d=|s-r|+|r-q|=s-q. \]""",
        r"""Let $-\infty<a<b<c<\infty$. Then \[ d=|b-a|+|c-b|+b=c-a+b. \]""",
        r"""Let $x_1<x_2<\dots<x_n$. Then \[ d=|x_2-x_1|+|x_3-x_2|+x_2=x_3-x_1+x_2. \]""",
        r"""Let $\ln x>0$. Then \[ d=2|x-1|=2x-2. \]""",
        r"""Let $x\ge\max(a,b)$. Then \[ d=|x-a|+|x-b|=2x-a-b. \]""",
        r"""Let $n$ be an integer. Then \[ d=n+\sin(n\pi)=n+0. \]""",
        r"""Let $n\in\mathbb{N}$. Then \[ c_n=\frac{\cos(n\pi)}{n}=\frac{(-1)^n}{n}. \]""",
        r"""Let $\alpha>1$ be the risk aversion. Then \[ d=2\max(\alpha,1)=2\alpha. \]""",
        r"""The total cost is $C=KD/Q$. With a holding term it is $C=KD/Q+\phi(Q)$, where $\phi(Q)=hQ/2$. Let $K=10$, $D=100$, $Q=20$, $h=2$. Then \[ C=70. \]""",
        r"""For the optimist the index is $I=(b+c)/2$, and for the pessimist it is $I=(a+b)/2$. Let $a=1$, $b=3$, $c=7$. The optimist obtains \[ I=5. \]""",
        r"""For the first model, \[ Q=\sqrt{2KD/h}, \] and for the second, \[ Q=\sqrt{2KD(h+s)/(hs)}. \] \section{Numerical example} Let $K=100$, $D=400$, $h=2$, $s=6$. The first model gives \[ Q=200. \]""",
        r"""Let $x_0=1$ and $x_1=x_0+2$. With $f(x)=x^2$, we have $f(x_1)=9$. One Newton step gives $x_1=x_1-1$, so that \[ f(x_1)=4. \]""",
        r"""The cost is $C=cq+K$. Let $c=2$, $q=10$, $K=5$, so $C=25$. The second supplier offers $(c,q,K)=(3,10,4)$, and \[ C=34. \]""",
        r"""The cost is $C=cq+K$. Let $c=2$, $q=10$, $K=5$. At $q\in\{20\}$ we find \[ C=45. \]""",
        r"""The cost is $C=cq+K$. With $c=2$, $q=10$, $K=5$ we have $C=25$. We find \[ C=20 \] for $q=c=4$ and $K=4$.""",
        r"""The cost is $C=cq+K$. With $c=2$, $q=10$, $K=5$ we have $C=25$. We find \[ C=45 \] when $q=c\cdot 10$.""",
        r"""The cost is $C=cq+K$. With $c=2$, $q=10$, $K=5$ we have $C=25$. We find \[ C=45 \] when $q$ is raised to 20.""",
        r"""The cost is $C=cq+K$. Let $c=2$, $q=10$, $K=5$, so that $C=25$. \begin{problem} A retailer buys twelve units. The cost is \[ C=29. \] \end{problem}""",
        r"""The cost is $C=w_1x+w_2y$. Let $x=2$, $y=4$, $w_1=0.2$, $w_2=0.8$, so $C=3.6$. A neutral manager has $w_1=w_2=1/2$, and \[ C=3. \]""",
        r"""Let $l=b-a$ and $r=c-b$ be the two distances from the peak. An isosceles triangle has \[ l=r=(c-a)/2. \]""",
        r"""The maximising decision is found from \[ \lambda=\frac{x-2}{4}=\frac{10-x}{6}. \]""",
        r"""At the break-even point the revenue is the cost, \[ R=12q=200+8q. \]""",
        r"""We obtain \[ \lambda=\frac{x-2}{4}=\frac{10-x}{6}. \] Solving gives $x=5.2$.""",
        r"""Let $b-a=c-b$. The membership function is \[ \mu_{\tilde A}(x)=\begin{cases} \frac{x-a}{b-a}, & a\le x\le b,\\ \frac{c-x}{b-a}, & b\le x\le c,\\ 0,&\text{otherwise}.\end{cases} \]""",
        r"""The membership function is \[ \mu(x)=\begin{cases} \frac{x-a}{b-a}, & a\le x\le b,\\ \frac{c-x}{b-a}, & b\le x\le c,\\ 0,&\text{otherwise},\end{cases} \] where $b-a=c-b$.""",
        r"""The following fuzzy number is normal only at one point: \[ \mu(x)=\begin{cases} \frac{1}{2}-\frac{x^2}{2}, & -1\le x<0,\\ 1,& x=0,\\ \frac12-\frac{x^2}{2}, & 0<x\le 1,\\ 0,&\text{otherwise}.\end{cases} \]""",
        r"""The fuzzy point has the membership function \[ \mu(x)=\begin{cases} 1,& x=0,\\ \frac{1-x}{2},& 0<x\le 1,\\ 0,&\text{otherwise}.\end{cases} \]""",
        r"""The intuitionistic fuzzy number has the non-membership function \[ \mu'(x)=\begin{cases} \frac{3-x}{4}, & 1\le x\le 3,\\ \frac{x-3}{4}, & 3\le x\le 5,\\ 1,& x\ge 5.\end{cases} \]""",
        r"""The hyperbolic membership function of the fuzzy goal is \[ \mu(z)=\begin{cases} 1,& z\le L,\\ \frac12+\frac12\tanh\left(\frac{U+L}{2}-z\right),& L<z<U,\\ 0,& z\ge U.\end{cases} \]""",
        r"""\section{Positive fuzzy numbers} Let $\tilde A=(a,b,c)$ and $\tilde B=(p,q,r)$. Then \[ [\tilde A\otimes\tilde B]_\alpha=[(a+(b-a)\alpha)(p+(q-p)\alpha),(c-(c-b)\alpha)(r-(r-q)\alpha)]. \]""",
        r"""Let $u$ be a membership degree. Then \[ d=2|1-u|=2-2u. \]""",
        r"""For a t-norm the boundary condition holds; for the minimum, \[ T(x,1)=\min(x,1)=1\cdot x. \]""",
        r"""The triangle function is used as a kernel: \[ K=\operatorname{tri}(0.5)=1-0.5=0.5. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. All parameters are positive. Let $k \in \mathbb{R}$ be the unit cost. Then \[ k\tilde A = (ka,kb,kc). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a positive triangular fuzzy number, where $a,b,c \in \mathbb{R}$. Then \[ [\tilde A \otimes \tilde A]_\alpha = [(a+(b-a)\alpha)^2, (c-(c-b)\alpha)^2]. \]""",
        r"""Let $\tilde A=(a,b,c)$ and take a positive scalar $k \in \mathbb{R}$. Then \[ k\tilde A = (ka,kb,kc). \]""",
        r"""In the first example $k=-2$. \section{Model} The ordering cost is $k$ and the demand is $D$. Then \[ \sqrt{k^2 D} = \sqrt{k^2}\sqrt{D} = k\sqrt{D}. \]""",
        r"""Let $\tilde A=(a,b,c)$ and $n \ge 2$. Here $n \in \mathbb{N}$ is the number of shipments. Then \[ (n-1)\tilde A = ((n-1)a,(n-1)b,(n-1)c). \]""",
        r"""Let $\tilde A=(a,b,c)$. The number of shipments is $n \in \mathbb{N}$. Then \[ (n-1)\tilde A = ((n-1)a,(n-1)b,(n-1)c). \]""",
        r"""Let $\tilde A=(a,b,c)$ and $\lambda > 1$. Recall that $\lambda \in \mathbb{R}^+$. Then \[ (\lambda-1)\tilde A = ((\lambda-1)a,(\lambda-1)b,(\lambda-1)c). \]""",
        r"""Let $\tilde A=(a,b,c)$ and $k<0$. The factor satisfies $|k| \le 1$. Then \[ k\tilde A = (kc,kb,ka). \]""",
        r"""Let $Q=\sqrt{2KD/h}$, $K=50$, $D=110$, $h=4$. We ship full pallets, so \[ Q \approx Q_p = 50. \]""",
        r"""We have $$0{,}5 + 1{,}125 = 1{,}625.$$""",
        r"""Let $\tilde A = (1,2,3)$. The equality $\tilde A \ominus \tilde A = (0,0,0)$ is clearly false.""",
        r"""Let $\tilde A = (1,2,3)$. Hence $\tilde A \ominus \tilde A = (0,0,0)$ cannot hold.""",
        r"""We have $3 + 4 = 2$ modulo five.""",
        r"""Let $\tilde A = (1,2,3)$ and $\tilde B = (2,3,4)$. Thus the value $\tilde A \oplus \tilde B = (3,5,8)$ given by Lee is incorrect.""",
        r"""Let $\tilde A = (a,b,c)$. The formula $$\tilde A \ominus \tilde A = (2(a-b), 0, 2(b-a))$$ holds for symmetric numbers.""",
        r"""The identity $$S = \frac{a+2b+c}{4} = \frac{a+c}{2}$$ holds if the number is symmetric.""",
        r"""We get $$S = \frac{a+2b+c}{4} = \frac{a+c}{2},$$ assuming that the number is symmetric.""",
        r"""We get $$S = \frac{a+2b+c}{4} = \frac{3a+c}{4}, \quad a = b < c.$$""",
        r"""The break-even point follows from $$R = 5(x - 2) = 3x + 4.$$""",
        r"""The falsity function is $$v_A(x) = \begin{cases} 1 & x < 1 \\ \frac{2-x}{2} & 1 \le x \le 2 \\ \frac{x-2}{2} & 2 \le x \le 3 \\ 1 & x > 3 \end{cases}$$""",
        r"""The non membership function is $$v_A(x) = \begin{cases} 1 & x < 1 \\ \frac{2-x}{2} & 1 \le x \le 2 \\ \frac{x-2}{2} & 2 \le x \le 3 \\ 1 & x > 3 \end{cases}$$""",
        r"""Let $\tilde A = (a,b,c)$. First let $k > 1$. This is clear. Now let $|k| < 1$. Then $$(k-1) \tilde A = ((k-1)c, (k-1)b, (k-1)a).$$""",
        r"""Let $\tilde A = (a,b,c)$. First let $k > 1$. This is clear. Now let $1 - k > 0$. We get $$(1-k) \tilde A = ((1-k)a, (1-k)b, (1-k)c).$$""",
        r"""Let $\tilde A = (m-l, m, m+r)$ with $m=5$, $l=1$, $r=3$. A number with $l = r$ is called symmetric. We get $$S = m + \frac{r - l}{4} = 5.5.$$""",
        r"""Let $\tilde A = (a,b,c)$. Then $$\tilde A \ominus \tilde A = (b-c, 0, c-b), \quad a = b < c.$$""",
        r"""We get $$S = \frac{a+2b+c}{4} = \frac{3a+c}{4}$$ with $a = b < c$.""",
        r"""The left and right branches give $$\mu = \frac{x-2}{3} = 4 - x.$$""",
        r"""Let $x = 0{,}5$ and $y = 1{,}125$. Then $$x + y = 1{,}625.$$ Also $z = x + y = 1{,}625$.""",
        r"""Let $\tilde A = (a,b,c)$. Then $$\tilde A \ominus \tilde A = (2(a-b), 0, 2(b-a)),$$ as $\tilde A$ is symmetric.""",
        r"""We get $$S = \frac{a+2b+c}{4} = \frac{a+c}{2},$$ where the number is assumed to be symmetric.""",
        r"""The membership function is given above. The non-membership function is defined as follows. We set $$v_A(x) = \begin{cases} 1 & x < 1 \\ \frac{2-x}{2} & 1 \le x \le 2 \\ \frac{x-2}{2} & 2 \le x \le 3 \\ 1 & x > 3 \end{cases}$$""",
        r"""Assume that $k \ge 2$. Note that $k - 1 > 0$. The spread is $$s = \sqrt{k^2 - 4k + 4} = k - 2.$$""",
        r"""Assume that $1 < a < b$, so that $b - a > 0$. The spread is $$s = \sqrt{(a-1)^2} (b-a) = (a-1)(b-a).$$""",
        r"""Throughout, $k \ge 2$. \section{Spread} The logarithm exists as $k > 0$. Also $k \ne 3$. The spread is $$s = \sqrt{k^2 - 4k + 4} = k - 2.$$""",
        r"""The break-even quantity follows from $$C = 2q + 3q + 10 = 8q + 4.$$""",
        r"""The player is indifferent between the two strategies, so $$v = 3p + 1(1-p) = 4(1-p) + 1.$$""",
        r"""The total cost is $$C = h d_1 + h d_2 = 2 h d_1,$$ because the demand is assumed constant.""",
        r"""The holding cost is $h = 2{,}5$. The demand is $D = 1{,}200$ and $K = 50$. Then $$Q = \sqrt{2 D K / h} = 219.$$""",
        r"""Let $c = 5$, $h = 3$ and $q = 10$. The case $h = 2c$ is called strict. There $$C = h q = 100.$$""",
        r"""Let $\tilde A = (1, 2, 3)$. In terms of cuts, $$\tilde A \otimes \tilde A = [(1+\alpha)^2, (3-\alpha)^2].$$""",
        r"""Let $a=2$ and $b=4$. \[R=\frac{a+b}{2}=\text{0}\text{.5}(2)+\text{0}\text{.5}(4)\]""",
        r"""\[S=\frac{8}{2}=0.5{\kern 1pt} (8)\]""",
        r"""\[S=0.5\times3=\text{1}\text{.5,}\] \[T=1000+500=\text{1}\text{,500}\] \[U=1/4=\text{0}\text{,25}\] \[V=1.5\cdot7=\text{10}\text{.5 kg}\]""",
        r"""\[S=1000+500=\text{1},\text{500}\]""",
        r"""\[S=\frac{1+2+4.5}{3}=2.5{\kern 1pt} {\kern 1pt} {\kern 1pt} {\kern 1pt} \left( 3 \right)\]""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$, with the most likely value first. Then \[A_U(\alpha)=a_3-(a_3-a_1)\alpha\]""",
        r"""\[ 0.2+0.3 = 0.5 \text{ [12]} \] \[ 0.2+0.3 = 0.5 \hfill \text{(3-1)} \] \[ 4+2 = 6\text{ (3}\text{.1)} \] \[ 4+2 = 6\text{ (}3\text{)} \]""",
        r"""\[ \text{- } 2+3=5 \] \[ 4+2=6{\rm{      (3}}{\rm{.1)}} \]""",
        r"""\[ 6+2 = 4{\kern 1pt} {\kern 1pt} {\kern 1pt} {\kern 1pt} \sqrt 4 \]""",
        r"""Let $n=6$ and $k=2$. We have \[ \left( {\begin{array}{*{20}{c}} n\\ k \end{array}} \right) = 15 = 3 \times 5 \]""",
        r"""\[ 1000+250 = 1{,\,}250 \] \[ 1.25+1.25 = 2\centerdot 5 \]""",
        r"""\[ S = 1+2 = 3\;\;\;\;\mathrm{(2-5)} \] \[ T = 1+2 = 3\;\;[12] \] \[ U = 1+2 = 3{\kern 1pt} {\kern 1pt} (4) \]""",
        r"""\[ S = 1+2 = 3\text{ 1} \] \[ T = 1+2 = 3\text{ -1+2=1} \] \[ U = 1+2 = 3{\rm{      - 1 + 2 = 1}} \]""",
        r"""\[ S=\text{ 2}+3+4=9 \] \[ T=\text{ 12 + 30}+\text{4}=\text{46} \] \[ U=\text{  2}+3+4=9 \]""",
        r"""\[ S=\text{0}\text{.8}\text{ -0}\text{.3}=\text{0}\text{.5} \] \[ T=4\times 0.5\text{ -1}=1 \] \[ U=6000+6500=12\text{ 500} \]""",
        r"""\[ S=2\centerdot{5}+1=3.5 \] \[ T=\text{0}\centerdot\text{5}+1=1.5 \] \[ U=2\text{ }\text{3}/\text{4}=2.75 \]""",
        r"""Let $n=6$ and $k=2$. \[ S = \left(\begin{array}{c} n \quad \\ k\end{array}\right) = 15 \]""",
        r"""Let $0 \le s, t \le 1$. Then \[ \min(st, 1) = st \] \[ |1-s| + |t| = 1 - s + t \]""",
        r"""Let $A=(a,b,c,d)$ and \[x(A)=\frac{a+b+c+d}{4}.\] For triangular fuzzy numbers this reduces to \[x(A)=\frac{a+2b+d}{4}.\] The rank is \[R(A)=2x(A).\] \section{Example} Let $B=(0,1,3,4)$. Then \[R(B)=4.\]""",
        r"""Let $A=(a,b,c,d)$. For $b=c$ the mean is \[E(A)=\frac{a+2b+d}{4}.\] \section{Example} Let $B=(0,1,3,4)$. Then \[E(B)=2.\]""",
        r"""\[CI=\frac{3.039-3}{2}=0.0193.\] \[CR=\frac{3.004-3}{2 \times 0.58}=0.0032.\]""",
        r"""The stock is \[I(t)=\frac{D}{\theta}(e^{\theta(T-t)}-1).\] We use the Taylor series. It has three terms. Hence \[H=h\int_0^TI(t)dt=hD\left(\frac{T^2}{2}+\frac{\theta T^3}{6}\right).\]""",
        r"""Let $\tilde D=(d_1,d_2,d_3)$. All parameters are positive, and the price $p$ exceeds the cost $c$. The profit is \[(p-c)\tilde D=((p-c)d_1,(p-c)d_2,(p-c)d_3).\]""",
        r"""The order quantity is \[Q=\sqrt{2KD/h}.\] Let $K=100$, $D=1000$, $h=4$. The crisp model gives \[Q=223.61.\] Let $\tilde D=(900,1000,1400)$. The signed distance method gives \[Q=231.84.\]""",
        r"""\[ \text{ 2} \quad -2+4=2 \] \[ \text{ 2} \; (2+3)=5 \]""",
        r"""We get \[y=\frac{1}{1-\theta T} = 1+\theta T,\] since $\theta$ is small.""",
        r"""The cost is \[C=3\times 400000=\$1.2\] million.""",
        r"""Let $K=\$2$ million and $n=4$. Then \[C=nK=\$8{,}000{,}000.\]""",
        r"""Let $D = 1000$ and $c = 2500$. The total cost is \[T = cD = \$2.5\]M.""",
        r"""\begin{theorem} Let $\tilde A=(a,b,c)$ be a symmetric triangular fuzzy number. Then its centroid is its mode. \end{theorem}
\begin{proof} We have
\[ C(\tilde A)=\frac{a+b+c}{3}=\frac{2b+b}{3}=b. \]
\end{proof}""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers. Suppose that $\tilde A=\tilde B$. Then
\[ d(\tilde A,\tilde B)=\frac{(a_1-b_1)^2+(a_2-b_2)^2+(a_3-b_3)^2}{3}=\frac{(a_1-a_1)^2+(a_2-a_2)^2+(a_3-a_3)^2}{3}=0. \]""",
        r"""The economic order quantity is
\[ Q=\sqrt{\frac{2KD}{ic}}. \]
Let $K=50$, $D=1000$, $c=5$ and $i=20$\%. Then
\[ Q=316.23. \]""",
        r"""Let $p_j=(\mu_j,\nu_j)$ be Pythagorean fuzzy numbers. The value aggregated by the ST-PFWA operator is
\[ \mathrm{STPFWA}(p_1,p_2,\dots,p_n)=\left(\sqrt{1-\prod_{j=1}^n\left(1-\sin^2\left(\frac{\pi}{2}\mu_j\right)\right)^{w_j}},\prod_{j=1}^n\left(\sqrt{1-\sin^2\left(\frac{\pi}{2}\sqrt{1-\nu_j^2}\right)}\right)^{w_j}\right). \]""",
        r"""The mean demand grows and then declines:
\[ \mu(t)=\begin{cases} 100+5t, & 0\le t\le 4,\\ 140-5t, & 4\le t\le 8.\end{cases} \]""",
        r"""Let $A=(0.2,0.5,0.7,1)$ list the membership grades of four objects. The complement is
\[ A^c=(1,1,1,1)-(0.2,0.5,0.7,1)=(0.8,0.5,0.3,0). \]""",
        r"""The total cost is
\[ C=\frac{KD}{Q}+\frac{hQ}{2}. \]
Its minimum is attained at the economic order quantity. There the two terms coincide. Hence the least cost is
\[ C_{\min}=\frac{KD}{Q}+\frac{hQ}{2}=\frac{hQ}{2}+\frac{hQ}{2}=hQ. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Its graded mean is $(a+4b+c)/6$. For a crisp number this gives
\[ P=\frac{a+4b+c}{6}=\frac{a+4a+a}{6}=a. \]""",
        r"""Let $p$, $q$ and $r$ be the probabilities of the three states. The expected cost is
\[ E=cp+cq+(c+d)r=c+dr. \]""",
        r"""The fuzzy demand is $\tilde D=(900,1000,1200)$ and the fuzzy price is $\tilde p=(2,3,4)$. The revenue, in \$1000, is
\[ \tilde D\otimes\tilde p=(1.8,3,4.8). \]""",
        r"""The daily demand is $\tilde d=(2,3,4)$ tons and the stock is $\tilde s=(500,600,700)$ kg. Together, in kg,
\[ \tilde d\oplus\tilde s=(2500,3600,4700). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. If $k\ge 0$, then
\[ k\tilde A=(ka,kb,kc). \]
Otherwise,
\[ k\tilde A=(kc,kb,ka). \]""",
        r"""Throughout, all operations on fuzzy numbers are based on the weakest t-norm $T_W$. The spreads of a sum are the largest spreads of its terms.
\section{Example}
Let $\tilde A=(3,4,6)$ and $\tilde B=(1,3,4)$. Then
\[ \tilde A\oplus\tilde B=(5,7,9). \]""",
        r"""Throughout, the minus sign denotes the Hukuhara difference.
\section{Example}
Let $\tilde A=(3,5,8)$ and $\tilde B=(1,2,3)$. Then
\[ \tilde A-\tilde B=(2,3,5). \]""",
        r"""Using the graded mean, each fuzzy cost is replaced by its rank, and the total cost is
\[ Z=4(1,2,3)+2(2,3,4)=4(2)+2(3)=14. \]""",
        r"""The fuzzy demand is $\tilde D=(900,1000,1200)$ and the fuzzy price is $\tilde p=(2,3,4)$. The revenue (in thousands of dollars) is
\[ \tilde D\otimes\tilde p=(1.8,3,4.8). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. For $k>0$,
\[ k\tilde A=(ka,kb,kc). \]
Now let $k$ be negative. Then
\[ k\tilde A=(kc,kb,ka). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Then $k\tilde A=(ka,kb,kc)$ if $k\ge0$, and $k\tilde A=(kc,kb,ka)$ otherwise.""",
        r"""The reliability is \[ R=e^{-\lambda t}. \] All failure rates are in units of $10^{-4}$ per hour. Let $\lambda=2$ and $t=1000$. Then
\[ R=0.8187. \]""",
        r"""The cost is \[ C=K+cQ. \] Let $K=100$, $c=2$ and $Q=50$. Then \[ C=200. \]
The supplier now waives the ordering cost. Then \[ C=100. \]""",
        r"""\begin{theorem}[Idempotency]
If all the arguments are equal, the operator returns their common value.
\end{theorem}
\begin{proof} We have
\[ F=w a_1+(1-w)a_2=w a_1+(1-w)a_1=a_1. \]
\end{proof}""",
        r"""Let $p_j=(\mu_j,\nu_j)$ be intuitionistic fuzzy numbers.
\begin{definition}
The sine trigonometric weighted averaging (STIFWA) operator is the weighted sum of the sines of its arguments.
\end{definition}
\begin{theorem} The aggregated value is
\[ \mathrm{STIFWA}(p_1,p_2,\dots,p_n)=\left(1-\prod_{j=1}^n\left(1-\sin\left(\frac{\pi}{2}\mu_j\right)\right)^{w_j},\prod_{j=1}^n\left(1-\sin\left(\frac{\pi}{2}(1-\nu_j)\right)\right)^{w_j}\right). \]
\end{theorem}""",
        r"""Let the weights satisfy $\sum_{i=1}^3 w_i=1$. Then
\[ F=w_1(x_1+k)+w_2(x_2+k)+w_3(x_3+k)=w_1x_1+w_2x_2+w_3x_3+k. \]""",
        r"""Let $w_1$ and $w_2$ be weights that sum to one. Then
\[ F=w_1(x_1+k)+w_2(x_2+k)=w_1x_1+w_2x_2+k. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. For $k\ge0$,
\[ [k\tilde A]_\alpha=[k(a+(b-a)\alpha),k(c-(c-b)\alpha)], \]
and otherwise
\[ [k\tilde A]_\alpha=[k(c-(c-b)\alpha),k(a+(b-a)\alpha)]. \]""",
        r"""The expected cost is \[ C=cQ(1-p)+K. \] Let $c=2$, $Q=100$, $K=10$ and $p=5$\%. Then \[ C=200. \]""",
        r"""Let $\tilde A=(1,2,3)$ be a triangular fuzzy number. We have $\tilde A\otimes(-2)=(-6,-4,-2)$.
The area is \[ S=\frac{1}{2}.(3-1).1=1. \]
The area is \[ T=\frac{1}{2}.4.3=6. \]
The area is \[ U=(3-1).2=4. \]""",
        r"""\section{Crisp model}
The order quantity is \[ Q=\sqrt{\frac{2KD}{h}}. \]
\section{Example}
Let $K=50$, $D=1000$ and $h=4$. In the crisp case, \[ Q=158.11. \]
Now take the demand as the fuzzy number $\tilde D=(800,1000,1600)$ and defuzzify by the signed distance. We obtain \[ Q=165.83. \]""",
        r"""The degree of membership is
\[ \frac{7-5}{9-5}=0\cdot 5. \]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,6)$. Then
\[ \tilde A\oplus\tilde B=(3,6,9). \]
For the second expert the ratings are $\tilde A$: $(2,3,4)$ and $\tilde B$: $(1,2,3)$. Then
\[ \tilde A\oplus\tilde B=(3,5,7). \]""",
        r"""The membership of the fuzzy threshold is
\[ \mu_A(x)=\begin{cases} 0 & x\le 0\\ x & 0\le x\le t\\ t & x\ge t\end{cases} \]
where the truncation level $t$ is the firing strength of the rule.""",
        r"""Let $\lambda=0.5$. The index of the neutral decision maker is
\[ I=\lambda\cdot 6+(1-\lambda)\cdot 2=4. \]
For a fully optimistic decision maker,
\[ I_o=\lambda\cdot 6+(1-\lambda)\cdot 2=6. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number and let $p$ be a probability. Then
\[ (1-p)\tilde A=((1-p)a,(1-p)b,(1-p)c). \]
The hesitancy is $q=1-p$ and
\[ q\tilde A=(qa,qb,qc). \]
Moreover \[ \ln(p)\tilde A=(c\ln p,b\ln p,a\ln p). \]
and \[ \tilde A/(1-p)=(a/(1-p),b/(1-p),c/(1-p)). \]""",
        r"""The cycle length is $T=Q/D$. The cost per unit time is
\[ C(T)=\frac{A}{T}+\frac{hQ}{2}. \]
Differentiating,
\[ \frac{dC(T)}{dT}=-\frac{A}{T^2}+\frac{hD}{2}=\frac{hDT^2-2A}{2T^2}. \]""",
        r"""The traffic intensity is $\rho=\lambda/\mu$. Then
\[ \frac{d}{d\rho}\frac{\lambda}{\mu-\lambda}=\frac{1}{(1-\rho)^2}=\frac{\mu^2}{(\mu-\lambda)^2}. \]""",
        r"""Let $\tilde D=(D_1,D_2,D_3)$ be the fuzzy demand, and let $p$ be the fraction of defective items. The fuzzy number of items to order is
\[ \frac{\tilde D}{1-p}=\left(\frac{D_1}{1-p},\frac{D_2}{1-p},\frac{D_3}{1-p}\right). \]""",
        r"""Let $\tilde D=(D_1,D_2,D_3)$ be the fuzzy demand, $s$ the selling price and $c$ the unit cost. The unit margin is $m=s-c$. The fuzzy profit is
\[ m\tilde D=(mD_1,mD_2,mD_3). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number and let $p$ be a probability. The complementary probability is $q=1-p$ and
\[ q\tilde A=(qa,qb,qc). \]""",
        r"""Let $\tilde h=(h_1,h_2,h_3)$ be the fuzzy holding cost, $P$ the production rate and $D$ the demand rate. The holding cost per cycle is
\[ \frac{Q^2}{2(P-D)}\tilde h=\left(\frac{Q^2h_1}{2(P-D)},\frac{Q^2h_2}{2(P-D)},\frac{Q^2h_3}{2(P-D)}\right). \]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,6)$. Then
\[ \tilde A\oplus\tilde B=(3,6,9). \]
For the second expert, $\tilde A$ is $(2,3,4)$ and $\tilde B$ is $(1,2,3)$. Then
\[ \tilde A\oplus\tilde B=(3,5,7). \]""",
        r"""For the first supplier the distances are $d^+=0.3$ and $d^-=0.5$, and so
\[ CC_1=\frac{d^-}{d^++d^-}=\frac{0.5}{0.3+0.5}=0.625. \]
Similarly, for the second supplier,
\[ CC_2=\frac{d^-}{d^++d^-}=\frac{0.2}{0.6+0.2}=0.25. \]""",
        r"""For two interval-valued degrees, the algebraic sum gives
\[ [0.2,0.5]+[0.4,0.7]-[0.2,0.5]\cdot[0.4,0.7]=[0.52,0.85]. \]""",
        r"""Let $\tilde A=(1,2,4)$. The hedge ``very'' squares the membership degrees, and the result is written $\tilde A^2$. Its cut is
\[ (\tilde A^2)_\alpha=[1+\sqrt\alpha,4-2\sqrt\alpha]. \]""",
        r"""The computed values are $S_1=0.412$, $S_2=0.401$ and $S_3=0.433$. Hence
\[ Q_1=\frac{S_1-S_2}{S_3-S_2}=0.358. \]""",
        r"""Let $\tilde A$ be a triangular fuzzy number with support $[a,c]$. Its possibilistic standard deviation is
\[ \sigma=\sqrt{\frac{(c-a)^2}{24}}=\frac{c-a}{2\sqrt6}. \]""",
        r"""Let $A$ be the ordering cost, $D$ the demand, $h$ the holding cost, and $p$ the proportion of defective items.
The optimal lot size is
\[ Q=\sqrt{\frac{2AD}{h(1-p)^2}}=\frac{1}{1-p}\sqrt{\frac{2AD}{h}}. \]""",
        r"""The lot size $Q$ and the cycle length $T$ are related by $D=Q/T$. The cost is
\[ C=\frac{AD}{Q}+\frac{hQ}{2}. \]
Differentiating,
\[ \frac{dC}{dQ}=-\frac{AD}{Q^2}+\frac{h}{2}=0. \]""",
        r"""The group utilities are $S_1=0.412$, $S_2=0.351$ and $S_3=0.463$. Hence
\[ Q_1=\frac{S_1-S_2}{S_3-S_2}=0.551. \]""",
        r"""For the first supplier the distances are $d^+=0.3$ and $d^-=0.5$, and so
\[ CC_1=\frac{d^-}{d^++d^-}=0.625. \]
Similarly, for the second supplier,
\[ CC_2=\frac{d^-}{d^++d^-}=0.25. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. We assume $p > s$. Otherwise no lot $Q$ is ordered. The profit is \[ (p-s)\tilde A = ((p-s)a,(p-s)b,(p-s)c). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. We assume $p > s$. Unless otherwise stated, $Q$ is the lot. The profit is \[ (p-s)\tilde A = ((p-s)a,(p-s)b,(p-s)c). \]""",
        r"""We assume $P > D$, otherwise shortages occur. The peak is \[ I = \sqrt{(P-D)^2} = P-D. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. We assume $p > s$, otherwise there is no profit. The profit is \[ (p-s)\tilde A = ((p-s)a,(p-s)b,(p-s)c). \]""",
        r"""Fuzzy durations are compared by their graded means, and the maximum is the one with the larger mean. Then
\[ \tilde E_4=\max\{(1,2,3)\oplus(1,6,7),\ (1,2,5)\oplus(2,2,11)\}=(2,8,10). \]""",
        r"""The score of $\tilde A=(a,b,c)$ is $S=(a+2b+c)/4$. Let $a=1$, $b=2$, $c=5$. Then $S=2.5$.
Next consider $\tilde A=(2,3,4)$. Then
\[ S=\frac{a+2b+c}{4}=\frac{2+6+4}{4}=3. \]""",
        r"""The order quantity is $Q=DT$, and the cost per year is
\[ C(T)=\frac{K}{T}+\frac{hQ}{2}. \]
Let $K=100$, $D=400$ and $h=2$. The optimal cycle is $T=0.5$. For comparison, a yearly order costs
\[ C(1)=500. \]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,6)$, and put $\tilde C=\tilde A\oplus\tilde B=(3,6,9)$. The next job has the duration $\tilde B=(1,1,2)$, so it ends at
\[ \tilde C\oplus\tilde B=(4,7,11). \]""",
        r"""The order quantity is $Q=DT$, and the cost per year is
\[ C(T)=\frac{K}{T}+\frac{hQ}{2}. \]
Then
\[ C(2T)=\frac{K}{2T}+hDT=\frac{K+2hDT^2}{2T}. \]""",
        r"""\section{Preliminaries}
For fuzzy numbers $\tilde A$ and $\tilde B$, the sum $\tilde C=\tilde A\oplus\tilde B$ is given by the extension principle.
\section{Ranking examples}
\begin{example}
Rank the following three triangular fuzzy numbers:
\[ \tilde A=(1,2,3),\quad \tilde B=(2,4,6),\quad \tilde C=(1,5,6). \]
\end{example}""",
        r"""\section{Preliminaries}
The $\alpha$-cut of $\tilde A=(a,b,c)$ has the midpoint $h=(a+c)/2$.
\section{Numerical example}
The demand parameters and the holding cost are
\[ a=100,\quad b=120,\quad c=150,\quad h=2. \]""",
        r"""\section{Preliminaries}
The sum of $\tilde A$ and $\tilde B$ is $\tilde C=\tilde A\oplus\tilde B$.
\section{Examples}
Let $\tilde A=(1,2,3)$, $\tilde B=(2,4,6)$ and $\tilde C=(1,5,6)$. Then
\[ \tilde C_\alpha=[1+4\alpha,6-\alpha]. \]""",
        r"""Let $\tilde A=(1,2,3)$. Taking $k=2$ and $k=3$ gives, respectively,
\[ k\tilde A=(2,4,6) \quad\text{and}\quad k\tilde A=(3,6,9). \]""",
        r"""The overall score is $R=6w_1+8w_2$. The first expert uses $w_1=0.5$ and $w_2=0.5$, and $R=7$. The second expert uses $w=(0.25,0.75)$, and so
\[ R=6w_1+8w_2=1.5+6=7.5. \]""",
        r"""A symmetric triangular fuzzy number $\tilde A=(a,b,c)$ has the membership function
\[ \mu_{\tilde A}(x)=\begin{cases} \frac{x-a}{b-a}, & a\le x\le b,\\ \frac{c-x}{b-a}, & b\le x\le c,\\ 0,&\text{otherwise}.\end{cases} \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number whose two sides have the same width. Then
\[ \mu_{\tilde A}(x)=\begin{cases} 1-\frac{b-x}{b-a}, & a\le x\le b,\\ 1-\frac{x-b}{b-a}, & b\le x\le c,\\ 0,&\text{otherwise}.\end{cases} \]""",
        r"""The best and the worst cost are $L=100$ and $U=120$. The membership function of the goal is
\[ \mu(x)=\begin{cases} 1, & x\le L,\\ \frac{U-x}{20}, & L<x<U,\\ 0,& x\ge U.\end{cases} \]""",
        r"""Let $S=a+b+c$. The share is \[w(a)=\frac{a}{S}.\] Therefore \[w(a)+w(b)+w(c)=\frac{a+b+c}{S}=1.\]""",
        r"""\begin{definition} A trapezoidal fuzzy number is written $\tilde A=(a_1,a_2,a_3,a_4)$. \end{definition}
\begin{definition} A triangular fuzzy number $\tilde A$ is a triplet $(a_1,a_2,a_3)$. Its $\alpha$-cut is
\[ \tilde A_\alpha=[a_1+\alpha(a_2-a_1),a_3-\alpha(a_3-a_2)]. \]
\end{definition}""",
        r"""\begin{definition} A trapezoidal fuzzy number is written $\tilde A=(a,b,c,d)$. \end{definition}
\begin{definition} A triangular fuzzy number $\tilde A$ has the membership function
\[ \mu_{\tilde A}(x)=\begin{cases}\frac{x-a}{b-a}, & a\le x\le b,\\ \frac{c-x}{c-b}, & b\le x\le c,\\ 0,&\text{otherwise}.\end{cases}\]
Its $\alpha$-cut is
\[ \tilde A_\alpha=[a+\alpha(b-a),c-\alpha(c-b)]. \]
\end{definition}""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$. In this paper
\[ \tilde A\otimes\tilde B:=(a_1b_2,a_2b_2,a_3b_2). \]""",
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$. We propose the following new operations.
\begin{itemize}
\item Addition: $\tilde A\oplus\tilde B=(a_1+b_1,a_2+b_2,a_3+b_3)$.
\item Subtraction: $\tilde A\ominus\tilde B=(a_1-b_1,a_2-b_2,a_3-b_3)$.
\end{itemize}""",
        r"""Let $\tilde A=(m_1,l_1,r_1)$ and $\tilde B=(m_2,l_2,r_2)$ be given by their centres and spreads. Following Ming Ma et al.\ \cite{ma}, the sum is defined by
\[ \tilde A+\tilde B=(m_1+m_2,\max(l_1,l_2),\max(r_1,r_2)). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number with equal left and right spreads. Its graded mean is
\[ P = \frac{a+4b+c}{6} = \frac{a+c}{2}. \]""",
        r"""An isosceles triangular fuzzy number $\tilde A=(a,b,c)$ has the membership function
\[ \mu_{\tilde A}(x)=\begin{cases} \frac{x-a}{b-a}, & a\le x\le b,\\ \frac{c-x}{b-a}, & b\le x\le c,\\ 0, & \text{otherwise}.\end{cases} \]""",
        r"""The area is
\[ S = \frac{l+r}{2} + b - a = \frac{l+r}{2} + l. \]
Here $l=b-a$ and $r=c-b$.""",
        r"""Let $a=2$, $b=4$, $c=9$. The spreads are
\[ l = b-a, \qquad r = c-b. \]
Thus
\[ l, r = 2, 5. \]""",
        r"""The membership function of the goal is
\[ \mu_{G}(x)=\begin{cases} 0, & x\le 1,\\ \log x, & 1\le x\le 10,\\ 1, & x\ge 10,\end{cases} \]
where $\log$ is the common logarithm.""",
        r"""The latest finish is $\tilde L=(2,5,8)$ and the duration is $\tilde D=(3,4,6)$. Negative times are set to zero, so the latest start is
\[ \tilde L\ominus\tilde D=(0,1,5). \]""",
        r"""Let $\tilde A=(1,2,3)$ be the demand in the first period. In the second period the demand $\tilde A$ has the membership function
\[ \mu_{\tilde A}(x)=\begin{cases} \frac{x-2}{2}, & 2\le x\le 4,\\ \frac{7-x}{3}, & 4\le x\le 7,\\ 0, & \text{otherwise}.\end{cases} \]
Its cut is
\[ \tilde A_\alpha=[2+2\alpha, 7-3\alpha]. \]""",
        r"""\begin{definition} A triangular fuzzy number is $\tilde A=(a_1,a_2,a_3)$. \end{definition}
\begin{definition} A left triangular fuzzy number $\tilde A$ has the membership function
\[ \mu_{\tilde A}(x)=\begin{cases}\frac{x-a_1}{a_2-a_1}, & a_1\le x\le a_2,\\ 0,&\text{otherwise}.\end{cases}\]
Its cut is
\[ \tilde A_\alpha=[a_1+\alpha(a_2-a_1),a_2]. \]
\end{definition}""",
        r"""A triangular fuzzy number is written $\tilde A=(a_0,a_1,a_2)$ with location index $a_0$ and left and right fuzziness indices $a_1$, $a_2$. For $\tilde B=(b_0,b_1,b_2)$, addition is defined by
\[ \tilde A+\tilde B=(a_0+b_0,\max(a_1,b_1),\max(a_2,b_2)). \]""",
        r"""The fuzzy synthetic extent of the first criterion is
\[ S_1=(3.5,5,6.5)\otimes\left(\frac{1}{28.9},\frac1{22.6},\frac1{17.3}\right)=(3.5,5,6.5)\otimes(0.035,0.044,0.058)=(0.12,0.22,0.38). \] """,
        r"""The fuzzy probabilities of the basic events are $\tilde p_1=(0.012,0.023,0.034)$ and $\tilde p_2=(0.021,0.032,0.043)$. The AND gate gives
\[ \tilde P=\tilde p_1\otimes\tilde p_2=(2.5,7.4,14.6)\times10^{-4}. \] """,
        r"""The reliability of the parallel system is
\[ \tilde R=1\ominus(1\ominus(0.82,0.87,0.93))\otimes(1\ominus(0.76,0.84,0.89))=1\ominus(0.008,0.021,0.043)=(0.957,0.979,0.992). \] """,
        r"""\section{Preliminaries}
Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers.
\section{Crisp model}
Let $A$ be the ordering cost and $B$ the largest backlog in a cycle with lot size $Q$. The holding cost per cycle is
\[ H=\frac{h(Q-B)^2}{2D}=\frac{h(Q^2-2QB+B^2)}{2D}. \] """,
        r"""The arrival rate is 4 and the service rate is 6, so that the traffic intensity is $\rho=4/6=0.67$. The probability of finding at least five customers is
\[ P=\rho^5=(0.67)^5=0.132. \] """,
        r"""Inverting the bounds of the cut, the membership function of the mean waiting time is
\[ \mu_{\tilde W}(z)=\begin{cases} \frac{14z-1}{2z}, & 0.071\le z\le 0.083,\\ 1, & 0.083\le z\le 0.111,\\ \frac{1-7z}{2z}, & 0.111\le z\le 0.143,\\ 0,&\text{otherwise}.\end{cases} \] """,
        r"""Applying the centroid ranking to the fuzzy profits $(1,2,4)$ and $(2,3,6)$, the objective becomes
\[ Z=\frac{1+2+4}{3}x+\frac{2+3+6}{3}y=2.3x+3.7y. \]
With the second set of profits,
\[ W=\frac{1+2+5}{3}x_1+\frac{2+3+6}{3}x_2=2.66x_1+3.66x_2. \] """,
        r"""\section{Preliminaries}
Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be two triangular fuzzy numbers, and let $R(\tilde B)$ denote the graded mean of $\tilde B$. We define the product by
\[ \tilde A\otimes\tilde B=(a_1R(\tilde B),a_2R(\tilde B),a_3R(\tilde B)). \]
\section{Example}
The cost of the first cell is
\[ (1,2,3)\otimes(4,5,6)=(5,10,15). \] """,
        r"""\begin{definition}[Gani and Assarudeen]
Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers. Their difference is defined as
\[ \tilde A-\tilde B=(a_1-b_1,a_2-b_2,a_3-b_3). \]
\end{definition} """,
        r"""For interval-valued fuzzy degrees, the operational laws are
\[ [a,b]\oplus[c,d]=[a+c-ac,b+d-bd], \]
\[ \lambda[a,b]=[1-(1-a)^\lambda,1-(1-b)^\lambda]. \] """,
        r"""\section{Model}
The crisp total cost is
\[ TC=\frac{AD}{Q}+\frac{hQ}{2}. \]
\section{Example}
Let $A=50$, $D=1000$, $h=4$ and $Q=200$. The fuzzy demand is $(800,1000,1600)$, and its signed distance is $1100$. The total cost in the fuzzy sense is
\[ TC=675. \] """,
        r"""The exact solution of the crisp problem is
\[ y(t)=e^{t}. \]
Euler's method with ten steps gives
\[ y(1)=2.5937. \] """,
        r"""The fitted model is
\[ y=2.5+1.2x. \]
The first observation has $x=3$ and the response
\[ y=6.8. \] """,
        r"""The annual cost is
\[ C=\frac{AD}{Q}+\frac{hQ}{2}. \]
Setting $dC/dQ=0$ gives $Q^*=\sqrt{2AD/h}$, and the corresponding cost is
\[ C^*=\frac{AD}{Q}+\frac{hQ}{2}=\sqrt{2ADh}. \] """,
        r"""The demand rate is $D(p)=a-bp$, abbreviated to $D$. The order quantity is
\[ Q=(a-bp)t_1+(a-bp)t_2=D(t_1+t_2). \] """,
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,7)$ be the ratings of two experts. The aggregated rating takes the least lower value, the mean of the middle values and the greatest upper value,
\[ \tilde R=\tilde A\oplus\tilde B=(1,3,7). \] """,
        r"""\section{Preliminaries}
Throughout the paper all fuzzy numbers have the height $w=0.8$.
\section{Example}
Let $\tilde A=(1,2,4)$. Then
\[ \tilde A_\alpha=[1+1.25\alpha,4-2.5\alpha]. \] """,
        r"""\section{Queue}
Let $\rho$ be the traffic intensity, the ratio of the arrival rate $\lambda$ to the service rate $\mu$. The mean waiting time in the queue is
\[ W_q = \frac{\rho}{\mu-\lambda} = \frac{\lambda}{\mu(\mu-\lambda)}. \] """,
        r"""\section{Fuzzy regression}
Let $\bar{x}$ be the mean of the centres. Then
\[ S_{xx} = \sum_{i=1}^{n}(x_i-\bar{x})^2 = \sum_{i=1}^{n} x_i^2 - n\bar{x}^2 . \] """,
        r"""\section{Portfolio}
Let $m$ be the expected return of the three scenarios, which occur with the probabilities $p_i$. The variance is
\[ V = \sum_{i=1}^n p_i (r_i-m)^2 = \sum_{i=1}^n p_i r_i^2 - m^2. \] """,
        r"""\section{Fuzzy regression}
Since the residuals are orthogonal to the regressor, the error sum of squares is
\[ SSE = \sum_{i=1}^n (y_i - b x_i)^2 = \sum_{i=1}^n y_i^2 - b\sum_{i=1}^n x_i y_i. \] """,
        r"""\section{Reliability}
Let $R$ be the reliability and $F$ the unreliability of a unit, and let $c$ be the coverage factor. The duplex system has
\[ R_s = R^2+2cRF = R(1-F+2cF). \] """,
        r"""\section{Example}
The fuzzy present worth is
\[ \tilde P = \frac{(1000,2000,3000)}{1.1} + \frac{(2000,3000,4000)}{1.21} = (909,1818,2727)+(1653,2479,3306) = (2562,4297,6033). \] """,
        r"""\section{Example}
The fuzzy lot size is
\[ \tilde Q = (80,100,130)/6 = (13,17,22). \] """,
        r"""The net present value is
\[ NPV = \frac{60}{1.1}+\frac{60}{1.1^2}-100 = 55+50-100 = 5. \] """,
        r"""The exact solution is
\[ y(t) = e^{t}. \]
The Runge--Kutta method of order four with $h=0.1$ gives
\[ y(1) = 2.718280. \] """,
        r"""The exact solution is
\[ y(t) = e^{t}. \]
Euler's scheme with $h=0.1$ gives
\[ y(1) = 2.5937. \] """,
        r"""\section{Crisp model}
The optimal order quantity is
\[ Q^* = \sqrt{\frac{2KD}{h}}. \]
\section{Fuzzy model}
With the defuzzified demand the cost is minimised numerically.
\section{Numerical example}
Let $K=100$, $D=1000$, $h=5$, $\Delta_1=100$ and $\Delta_2=200$. We obtain
\[ Q^* = 202. \] """,
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be positive triangular fuzzy numbers. Their product is defined as \cite{dp}
\[ \tilde A\otimes\tilde B = (a_1b_2+a_2b_1-a_2b_2,\ a_2b_2,\ a_3b_2+a_2b_3-a_2b_2). \] """,
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be positive triangular fuzzy numbers. Their quotient is defined as \cite{gani}
\[ \tilde A\oslash\tilde B = \left(\frac{2a_1}{b_1+b_3}, \frac{a_2}{b_2}, \frac{2a_3}{b_1+b_3}\right). \] """,
        r"""\section{Example}
The cut of the order quantity is
\[ \tilde Q_\alpha = \left[\sqrt{600+66.7\alpha},\sqrt{800-133.3\alpha}\right]. \]
The distance is
\[ d = \sqrt{\tfrac13[(0.56-1)^2+(0.78-1)^2+(0.96-1)^2]} = \sqrt{0.08} = 0.285. \]
The standard deviation is
\[ \sigma = \sqrt{\frac{0.17^2}{24}} = \sqrt{0.0012} = 0.0347. \]
The weight is
\[ w = \frac{1/7}{1+1/3+1/7} = \frac{0.14}{1.48} = 0.097. \]
The index is
\[ CR = \frac{(3.038-3)/2}{0.58} = \frac{0.02}{0.58} = 0.033. \]
The waiting time is
\[ W = \frac{1/12}{1/6} = \frac{0.08}{0.17} = 0.5. \]
The queue length is
\[ L = 12\times\frac{1}{12} = 12\times 0.08 = 1. \] """,
        r"""\section{Model}
The availability is
\[ A = \frac{\mu}{\lambda+\mu}. \]
\section{Example}
Each unit has $\lambda=0.1$ and $\mu=0.9$. The availability of the two-unit parallel system is
\[ A = 0.99. \] """,
        r"""\section{Model}
The total cost is
\[ TC = \frac{KD}{Q}+\frac{hQ}{2}. \]
\section{Example}
Let $K=100$, $D=1000$, $h=5$ and $Q=100$. The current policy is expensive. The minimum total cost is
\[ TC = 1000. \] """,
        r"""\section{Example}
The profit function is
\[ P(x) = 5x-x^2. \]
The probability of two customers in the system is
\[ P(2) = 0.25\times 0.5 = 0.125. \]
The probability of an empty system is
\[ P(0) = 0.5. \] """,
        r"""Let $\tilde A=(a,b,c)$ and let $\lambda\in[0,1]$ be the index of optimism. For a moderate decision maker, the total integral value is
\[ I = \lambda\frac{b+c}{2} + (1-\lambda)\frac{a+b}{2} = \frac{a+2b+c}{4} . \] """,
        r"""Let $p$ be the defective fraction. For a perfect process the optimal lot size is
\[ Q = \sqrt{\frac{2KD}{h(1-p)^2}} = \sqrt{\frac{2KD}{h}} . \] """,
        r"""Let $B$ be the backlog per cycle and $s$ its unit cost. Shortages are not allowed. The total cost per cycle is therefore
\[ TC = K + \frac{hDT^2}{2} + sB = K + \frac{hDT^2}{2} . \] """,
        r"""\section{Portfolio}
Let $w$ be the share of the first asset, and let $\sigma_{12}$ be the covariance. The two returns are uncorrelated, so the variance is
\[ V = w^2\sigma_1^2 + (1-w)^2\sigma_2^2 + 2w(1-w)\sigma_{12} = w^2\sigma_1^2+(1-w)^2\sigma_2^2 . \] """,
        r"""\section{Control}
The closed-loop transfer function with unity feedback is
\[ T = \frac{G}{1+GH} = \frac{G}{1+G} . \] """,
        r"""\section{Ranking}
For a triangular fuzzy number the two middle points merge, and the mean value is
\[ M = \frac{a+b+c+d}{4} = \frac{a+2b+d}{4} . \] """,
        r"""Each lot of size $Q$ is consumed in one cycle of length $T$ at the demand rate $D$. The average cost is
\[ C = \frac{K}{T} + \frac{hQ}{2} + cD = \frac{K}{T} + \frac{hDT}{2} + cD . \] """,
        r"""The latest finish is $\tilde L=(10,14,18)$ and the duration is $\tilde D=(2,3,5)$. To avoid negative times, the backward pass subtracts corresponding components, so the latest start is
\[ \tilde S = \tilde L \ominus \tilde D = (10-2, 14-3, 18-5) = (8,11,13) . \] """,
        r"""The weights are normalised by dividing each component by the sum of the corresponding components:
\[ \tilde w_1 = \frac{(3,5,7)}{(15,21,26)} = (0.2,0.238,0.269) . \] """,
        r"""\section{Arithmetic}
Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,6)$. The fuzzy equation $\tilde A \oplus \tilde X = \tilde B$ has the solution
\[ \tilde X = \tilde B - \tilde A = (1,2,3) . \]
\section{Critical path}
The earliest finish is $\tilde E=(10,14,18)$ and the duration is $\tilde D=(2,3,5)$. In the backward pass, the latest start is
\[ \tilde S = \tilde E \ominus \tilde D = (10-2, 14-3, 18-5) = (8,11,13) . \] """,
        r"""The degree of possibility is taken as zero for disjoint supports, so
\[ V = \frac{0.35-0.30}{(0.2-0.30)-(0.45-0.35)} = -0.25 = 0 . \] """,
        r"""The job is completed at $\tilde C=(2,5,9)$ and is due at $\tilde D=(3,4,6)$. Since a time cannot be negative, the tardiness is
\[ \tilde T = \tilde C \ominus \tilde D = (0,1,6) . \] """,
        r"""\section{Example}
Let $\tilde A = (2,4,6)$. Its $\alpha$-cut is
\[ A_\alpha = [2+2\alpha, 6-2\alpha] . \]
Let $\tilde B = (-1,1,3)$. Then
\[ \tilde B^2 = (0,1,9) . \]
The fuzzy reliability is $\tilde R=(0.9,0.95,0.99)$, and a 10\% improvement gives
\[ 1.1\tilde R = (0.99, 1, 1) , \]
since a probability cannot exceed one. """,
        r"""The lot size, rounded to the nearest multiple of 50, is
\[ Q = \sqrt{\frac{2\times 100\times 1500}{5}} = 244.95 \approx 250 . \]
The budget is about
\[ B = 12\times 41.3 = 495.6 \approx 500 . \] """,
        r"""For $\tilde A=(a,b,c)$ the ranking function is
\[ R(\tilde A) = \frac{a+2b+c}{4} . \]
\section{Comparison}
Let $\tilde B=(2,4,9)$. Yager's centroid method gives
\[ R(\tilde B) = \frac{2+4+9}{3} = 5 . \] """,
        r"""\section{Model}
The mean time in the system, in minutes, is
\[ W=\frac{1}{6-4}=0.5\times 60=30. \] """,
        r"""\section{Model}
The costs of the three depots are 12, 8 and 10, and the cumulative cost is
\[ 12+8=20+10=30. \]
The mean waiting time in minutes is
\[ W=\frac{2}{4}=0.5\times 60=30. \]
The percentage saving is
\[ \frac{500-450}{500}=0.1\times 100=10\%. \]
The cycle length in days is
\[ T=\frac{200}{1200}=\frac{365}{6}=60.83. \] """,
        r"""\section{Model}
The demands of the two retailers are independent, so the variance of their sum is
\[ V=\sigma_1^2+\sigma_2^2+2\rho\sigma_1\sigma_2=\sigma_1^2+\sigma_2^2. \] """,
        r"""\section{Model}
With instantaneous replenishment, the lot size is
\[ Q=\sqrt{\frac{2KD}{h(1-D/P)}}=\sqrt{\frac{2KD}{h}}. \] """,
        r"""\section{Model}
Shortages are completely backlogged. The cost per cycle is therefore
\[ C=K+hQ+s\beta B+l(1-\beta)B=K+hQ+sB. \] """,
        r"""\section{Model}
Let $P$ be the transition matrix and $I$ the identity matrix. Then
\[ H=(I-P)(I+P)=I-P^2. \] """,
        r"""\section{Model}
The structure function of the system is
\[ \phi=1-(1-x_1x_2)(1-x_1x_3)=x_1x_2+x_1x_3-x_1x_2x_3. \] """,
        r"""\section{Model}
Reducing the fault tree to its minimal cut sets, the top event is
\[ T=(A+B)(A+C)=A+BC. \] """,
        r"""\section{Model}
Since $x$ is a binary decision variable, the variance term is
\[ v=cx^2+dx=(c+d)x. \] """,
        r"""\section{Model}
The characteristic polynomial is matched with the desired one:
\[ p(s)=s^2+(1+k_1)s+k_2=(s+2)(s+3)=s^2+5s+6. \] """,
        r"""\section{Model}
The characteristic equation of the closed loop is
\[ s^2+3s+2=0=(s+1)(s+2). \] """,
        r"""\section{Model}
The durations of the three activities on the critical path add up to
\[ 1-2-4-6=12+8+10=30. \] """,
        r"""\section{Model}
After the allocation the supply of the first source is exhausted:
\[ (2,4,6)-(1,4,7)=(-5,0,5)=(0,0,0). \] """,
        r"""\section{Model}
The two servers work at the rates $\mu_1$ and $\mu_2$. Since the servers are homogeneous,
\[ W=\frac{1}{\mu_1+\mu_2-\lambda}=\frac{1}{2\mu_1-\lambda}. \]
For a perfectly reliable switch the mean life is
\[ M=\frac{1}{\lambda}+\frac{p}{\lambda}=\frac{2}{\lambda}. \]
With instantaneous replenishment, the lot size is
\[ Q=\sqrt{\frac{2KD}{h(1-D/P)}}=\sqrt{\frac{2KD}{h}}. \] """,
    ],
)
def test_what_is_right_in_its_own_terms_is_not_accused(tmp_path, text):
    (tmp_path / "p.md").write_text(text)
    statuses = [f.status for f in sf.audit(tmp_path / "p.md", jobs=1)]
    assert statuses and {"error", "conditional"}.isdisjoint(statuses)


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (r"$$s=p^2+pq=p(p+q)=p.$$", "open"),
        (r"$$0.7\cdot 0.6=0.3$$", "error"),
        (r"Let $\tilde A=(2,4,8)$. For $\alpha=0.5$, $$\tilde A_\alpha=[3,6].$$", "verified"),
        (r"Let $\tilde A=(2,4,8)$. For $\alpha=0.5$, $$\tilde A_\alpha=[3,7].$$", "error"),
        (r"Let $\tilde A=(a,b,c)$. For $k<0$, $$k\tilde A=(ka,kb,kc).$$", "error"),
        (
            r"Let $\tilde A=(a,b,c)$. $$k\tilde A=(ka,kb,kc),\quad k>0, \\ k\tilde A=(kc,kb,ka),\quad k<0$$",
            "verified",
        ),
        (r"Let $C(Q)=8/Q+Q$ and $P=\sqrt{8}$. Then $$C(P)=5.96$$", "error"),
        (r"Let $TC(Q)=8/Q+Q$. Then $$TC(2)=7.0$$", "error"),
        (r"$$\eta_{\tilde x}(y)=\begin{cases} y/3 & 0\le y\le 2 \\ 3-y & 2\le y\le 3\end{cases}$$", "error"),
        (r"Let $\tilde X=(-1,1,2)$. Then $$(\tilde X-\tilde X)_\alpha=[0,0].$$", "error"),
        (r"It cannot be negative: $$d = (p - q)^2 = p^2 - 2 p q + q^2 = p (p - 2 q) - q^2$$", "error"),
        (
            r"$$\mu_i = \begin{cases} 1 & y_i < 2 \\ \frac{1 - y_i}{1} & 2 \le y_i < 4 \\ 0 & y_i \ge 4 \end{cases}$$",
            "error",
        ),
    ],
)
def test_charity_has_its_limits(tmp_path, text, status):
    (tmp_path / "p.md").write_text(text)
    assert [f.status for f in sf.audit(tmp_path / "p.md", jobs=1)] == [status]


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (r"Let $\tilde y=(1,2,4)$. Then $$[\tilde y]^r=[1+r,4-@r]$$", "2", "3"),
        (r"Let $\tilde D=(D-u,D,D+v)$. Then $$D_L(\alpha)=D-u@\alpha u$$", "+", "-"),
        (
            r"For a fuzzy number $A$, $$[A]^\alpha=[\underline A(\alpha),\overline A(\alpha)]$$ Let $A=(1,2,4)$. $$[-A]^\alpha=[2\alpha-4,-1@\alpha]$$",
            "-",
            "+",
        ),
        (
            r"Let $\tilde a=(a,b,c)$ and $\mathfrak{R}(\tilde a)=\frac{a+2b+c}{4}$. For $\tilde c=(1,2,7)$, $$\mathfrak{R}(\tilde c)=@$$",
            "3",
            "4",
        ),
        (r"Let $g^L(y)=a+by$. Then $$I=\int_0^1 g^L(y)dy=a+\frac{b}{@}$$", "2", "3"),
        (
            r"Let $\tilde a=(a,b,c)$ and $\Re(\tilde a)=\frac{a+2b+c}{4}$. For $\tilde c=(1,2,7)$, $$\Re(\tilde c)=@$$",
            "3",
            "4",
        ),
        (r"Let $\tilde A=(a,b,c)$. Take $\tilde A=(1,2,4)$, so $$\tilde A\oplus\tilde A=(2,4,@)$$", "8", "6"),
        (
            r"Let $p=\langle a,b\rangle$, $q=\langle c,d\rangle$ and $p\oplus q=\langle a+c-ac,bd\rangle$. Take $u=\langle0.6,0.3\rangle$, so $$u\oplus u\oplus u=\langle @,0.027\rangle$$",
            "0.936",
            "0.836",
        ),
        (
            r"Let $[A]^\gamma=[a_1(\gamma),a_2(\gamma)]=[a-(1-\gamma)s,a+(1-\gamma)t]$. $$M=2\int_0^1\gamma a_2(\gamma)d\gamma=a+\frac{t}{@}$$",
            "3",
            "2",
        ),
        (r"Let $A=(1,2,4)$ and $B=(2,4,5)$. $${}^{\alpha}(A-B)=[2\alpha-4,2-@\alpha]$$", "4", "3"),
        (r"Let $\overline S=(9/10/12)$. $$\overline S[\alpha]=[9+\alpha,12-@\alpha]$$", "2", "3"),
        (
            r"Let $\tilde a=(a^l,a^m,a^u)$. $$[a_\alpha^L,a_\alpha^U]=[a^l+(a^m-a^l)\alpha,a^u@(a^u-a^m)\alpha]$$",
            "-",
            "+",
        ),
        (r"$$D^2(u,0)=\int_0^1(s+r)^2dr=s^2+s+\frac1{@}$$", "3", "6"),
        (
            r"Let $A=(1,2,4)$ and $B=(2,4,5)$. $$(A\cdot B)(x)=\begin{cases}\sqrt{x/2}-1&2\le x\le8\\ \frac{7-\sqrt{@+2x}}{2}&8<x\le20\end{cases}$$",
            "9",
            "8",
        ),
        (r"Let $A=(a,s,t)$. $$\sigma^2(A)=\frac12\int_0^1 r(1-r)^2(s+t)^2dr=\frac{(s+t)^2}{@}$$", "24", "12"),
        (
            r"Let $p_j=\langle u_j,v_j\rangle$. $$\mathrm{PFWA}(p_1,\dots,p_n)=\langle\sqrt{1-\prod_{j=1}^n(1@u_j^2)^{w_j}},\prod_{j=1}^nv_j^{w_j}\rangle$$",
            "-",
            "+",
        ),
        (r"$$R=0.4+0.35=@>0$$", "0.75", "0.57"),
        (
            r"Let $\tilde u=(0.001,0.002,0.004)$. $$\tilde u_\alpha=[0.001+0.001\alpha,0.004-@\alpha]$$",
            "0.002",
            "0.003",
        ),
    ],
)
def test_a_slip_is_found_in_the_papers_own_terms(tmp_path, text, right, wrong):
    for typed, status in ((right, "verified"), (wrong, "error")):
        (tmp_path / "p.md").write_text(text.replace("@", typed))
        assert sf.audit(tmp_path / "p.md", jobs=1).formulas[-1].status == status


def test_two_rules_for_one_operation_accuse_nothing(tmp_path):
    (tmp_path / "p.md").write_text(
        r"Let $p=\langle a,b\rangle$, $q=\langle c,d\rangle$. $$p\oplus q=\langle a+c-ac,bd\rangle$$ or "
        r"$$p\oplus q=\langle \max(a,c),\min(b,d)\rangle$$ Take $u=\langle0.6,0.3\rangle$: $$u\oplus u=\langle0.84,0.09\rangle$$"
    )
    assert sf.audit(tmp_path / "p.md", jobs=1).formulas[-1].status == "open"


def test_a_link_that_uses_no_rule_is_not_excused_by_one(tmp_path):
    (tmp_path / "p.md").write_text(
        r"Let $R=(m,l,r)$: $$M(R)=m+\frac{r-l}{6}$$ If symmetric, $$M(R)=m$$ For $P=(4,3,9)$, $$M(P)=4+\frac{9-3}{6}=6$$"
    )
    assert sf.audit(tmp_path / "p.md", jobs=1).formulas[-1].status == "error"


@pytest.mark.parametrize(
    "text",
    [
        r"""A number with spreads $l$ and $r$ is symmetric if $l=r$. \section{Mean value} In general, the possibilistic mean is \[ M=\int_0^1\alpha\,(2m+(1-\alpha)(r-l))\,d\alpha=m+\frac{r-l}{3}. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. It is symmetric if $b=(a+c)/2$. \section{Cuts} The cuts of any triangular fuzzy number are \[ \tilde A_\alpha=[a+\alpha(b-a),\,c-\alpha(b-a)]. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. It is symmetric if $b=(a+c)/2$. \section{Ranking} For any triangular fuzzy number the graded mean is \[ P=\int_0^1 \alpha\,(a+(b-a)\alpha+c-(c-b)\alpha)\,d\alpha=\frac{a+b+c}{3}. \]""",
        r"""Let $K=50$, $D=1200$ and $h=3$. The lot size is \[ Q=\sqrt{2KD/h}=200. \] The supplier ships only $Q=400$. The cost is then \[ Z=\frac{KD}{Q}+\frac{hQ}{2}=600. \]""",
        r"""If $x\le y$, the implication is fully true. \section{Distance} For arbitrary grades the distance is \[ d=\frac{|x-y|}{2}=\frac{y-x}{2}. \]""",
        r"""Let $-1\le r\le 1$ be the correlation coefficient. Then \[ g=\frac{|r|+r}{2}=\frac{2r}{2}. \]""",
        r"""For all $x,y\in\mathbb{R}$, \[ d=\sqrt{x^2y^2}=xy. \]""",
        r"""Let $n$ be a positive integer. \section{Arithmetic} Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. For every $k\in\mathbb{R}$, \[ k\tilde A=(ka,kb,kc). \]""",
        r"""The triangular fuzzy number $(1,3,5)$ has the membership function \[ \mu(y)=\begin{cases} \frac{y-1}{4}, & 1\le y<3\\ 1, & y=3\\ \frac{5-y}{4}, & 3<y\le5\\ 0,&\text{otherwise}\end{cases} \]""",
        r"""The goal has the membership function \[ \mu(z)=\begin{cases} 1, & z\ge L\\ \frac{U-z}{U-L}, & L\le z\le U\\ 0,& z\ge U\end{cases} \]""",
        r"""The goal has the membership function \[ \mu(z)=\begin{cases} 1, & z\le 10\\ \frac{20-z}{10}, & z\ge 10\end{cases} \]""",
        r"""Let $\tilde A=(a,b,c)$. \begin{itemize} \item $k\tilde A=(ka,kb,kc)$ for $k>0$; \item $k\tilde A=(ka,kb,kc)$ if $k<0$. \end{itemize}""",
        r"""Let $\tilde A=(a,b,c)$. For $k>0$ the order is kept. We have \[ k\tilde A=(ka,kb,kc) \] if $k<0$.""",
        r"""Let $a<0<b<c$. Then \[ d=|a|+|c|=a+c. \]""",
        r"""The total cost is $C=KD/Q$. \section{Second model} The cost now has a holding term, $C=KD/Q+\phi(Q)$. Let $K=10$, $D=100$, $Q=20$. Then \[ C=50. \]""",
        r"""The trapezoidal fuzzy number has \[ \mu(x)=\begin{cases} \frac{x-a}{b-a}, & a\le x\le b,\\ 1,& b\le x\le c,\\ \frac{x-d}{d-c}, & x>c \text{ and } x<d,\\ 0,&\text{otherwise}.\end{cases} \]""",
        r"""The triangular fuzzy number has \[ \mu(x)=\begin{cases} 0,& x<a \text{ or } x>c,\\ \frac{x-a}{b-a}, & a\le x\le b,\\ \frac{x-c}{c-b}, & \text{otherwise}.\end{cases} \]""",
        r"""\[ \mu(x)=\begin{cases} \frac{x-1}{2}, & 1\le x\le 3,\\ \frac{5-x}{2}, & 3\le x\le 5,\\ 2,&\text{otherwise}.\end{cases} \]""",
        r"""Let $\tilde A=(1,2,3)$, $\tilde B=(2,3,4)$ and $R(\tilde A)=2$. Hence \[ \frac{1+2+3}{3}=2>\frac{2+3+4}{3}=3. \]""",
        r"""For $k<0$ the ends are reversed. \section{Scaling} Let $\tilde A=(a,b,c)$ and let $k$ be a positive weight. Then \[ k\tilde A=(kc,kb,ka). \]""",
        r"""Let $-1\le r\le 1$ be the correlation coefficient. Table 1 lists its values. Then \[ d=\sqrt{4r^2}=2r. \]""",
        r"""Let $x=-2$. Then \[ d=\sqrt{4x^2}=2x. \]""",
        r"""Let $\tilde A=(a,b,c)$. \section{Distance} For arbitrary reals $a$, $b$ and $t$, \[ d=t|a-b|=tb-ta. \]""",
        r"""Let $\tilde A=(a,b,c)$ and $k<0$. The factor satisfies $|k| \le 1$. Then \[ k\tilde A = (ka,kb,kc). \]""",
        r"""Throughout, let $k<0$ and $\tilde A=(a,b,c)$. \section{Scalar multiples} We have \[ k\tilde A = (ka,kb,kc). \]""",
        r"""Let $\tilde A=(a,b,c)$ and $k<0$, as in Table 1. Then \[ k\tilde A = (ka,kb,kc). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Now let $a$ and $b$ be any real numbers. Then \[ |a-b| = \sqrt{(a-b)^2} = b-a. \]""",
        r"""\section{One} Let $k > 1$. This is clear. \section{Two} Let $\tilde A = (a,b,c)$. For any $k > 0$ we have $$(k-1) \tilde A = ((k-1)a, (k-1)b, (k-1)c).$$""",
        r"""Let $\lambda \ge 1$. This is clear. Now let $\lambda > 0$. We get $$S = \max(\lambda, 1) + 1 = \lambda + 1.$$""",
        r"""Let $\tilde A = (m-l, m, m+r)$. A number with $l = r$ is called symmetric. \section{Results} For every triangular number we have $$\tilde A \ominus \tilde A = (-2l, 0, 2r).$$""",
        r"""Let $\tilde A = (a,b,c)$ and $n \in \mathbb{N}$. This is clear. \section{Two} Let $n > 0$. Then $$(n-1) \tilde A = ((n-1)a, (n-1)b, (n-1)c).$$""",
        r"""Let $\tilde A = (a, b, c)$. A number with $a = b$ is called right-angled. \section{Ranking} For every triangular number, $$S = \frac{a + 2b + c}{4} = \frac{3a + c}{4}.$$""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. If $k\ge 0$, then
\[ k\tilde A=(ka,kb,kc). \]
Otherwise,
\[ k\tilde A=(ka,kb,kc). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. For a negative real number $k$,
\[ k\tilde A=(ka,kb,kc). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. For any real number $k$, positive or negative,
\[ k\tilde A=(ka,kb,kc). \]""",
        r"""Let $\tilde A=(a,b,c)$ be a negative triangular fuzzy number. Then its magnitude is
\[ M=\frac{|a|+|b|+|c|}{3}=\frac{a+b+c}{3}. \]""",
        r"""The cycle length is $T=Q/D$. The cost is
\[ C(T)=\frac{A}{T}+\frac{hQ}{2}. \]
Differentiating,
\[ \frac{dC(T)}{dT}=-\frac{A}{T^2}. \]""",
        r"""\section{Example 1}
Let $D=1000$, $A=50$ and $h=10$. Then
\[ Q=\sqrt{\frac{2AD}{h}}=100. \]
\section{Example 2}
The demand is now 4000 units per year, and the other data are unchanged. Then
\[ Q=\sqrt{\frac{2AD}{h}}=100. \]""",
        r"""\section{Symmetric numbers}
If the number is symmetric, then
\[ b=\frac{a+c}{2}. \]
\section{General case}
Let $\tilde A=(a,b,c)$ be an arbitrary triangular fuzzy number. Then
\[ \tilde A_\alpha=[a+(b-a)\alpha,\;c-(b-a)\alpha]. \]""",
        r"""The triangular fuzzy number $(2,4,6)$ has the membership function
\[ \mu_A(x)=\begin{cases} \frac{4-x}{2} & 2\le x\le 4\\ \frac{x-4}{2} & 4\le x\le 6\\0&\text{otherwise}\end{cases} \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. Let $k>0$, otherwise the order is reversed. We scale the number. Then \[ k\tilde A=(kc,kb,ka). \]""",
        r"""The order quantity is $Q=DT$, and the cost per year is
\[ C(T)=\frac{K}{T}+\frac{hQ}{2}. \]
Let $K=100$, $D=400$, $h=2$ and $T=0.5$. A longer cycle gives
\[ C(1)=300. \]""",
        r"""\section{Preliminaries}
The sum of $\tilde A$ and $\tilde B$ is $\tilde C=\tilde A\oplus\tilde B$.
\section{Examples}
Let $\tilde A=(1,2,3)$, $\tilde B=(2,4,6)$ and $\tilde C=(1,5,6)$. Then
\[ \tilde C_\alpha=[3+3\alpha,9-3\alpha]. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. For all real numbers $x$ and $y$,
\[ |x+y| = |x|+|y|. \]""",
        r"""Let $y=x^2$. Then
\[ \frac{d}{dx}(xy) = y. \]""",
        r"""Let $\tilde A=(a,b,c)$ be a triangular fuzzy number. The ends of its cut are $L = a+(b-a)\alpha$ and $U = c-(c-b)\alpha$. Then
\[ \int_0^1 \alpha (L+U)\,d\alpha = \frac{L+U}{2}. \]""",
        r"""Let $a<b$ and put $d = a-b$. Then
\[ |d| + \sqrt{d^2} = 2d. \]""",
        r"""Let $\tilde A = (a_1,a_2,a_3)$ be a triangular fuzzy number, and let $k>0$, as otherwise there is nothing to prove, so
\[ k \tilde A = (k a_3, k a_2, k a_1) \]""",
        r"""Let $\tilde A = (a_1,a_2,a_3)$ be a triangular fuzzy number, and let $k>0$. Unless noted otherwise, we use
\[ k \tilde A = (k a_3, k a_2, k a_1) \]""",
        r"""\begin{definition} A trapezoidal fuzzy number is written $\tilde A=(a_1,a_2,a_3,a_4)$. \end{definition}
\begin{definition} A triangular fuzzy number $\tilde A$ is a triplet $(a_1,a_2,a_3)$. Its $\alpha$-cut is
\[ \tilde A_\alpha=[a_1+\alpha(a_2-a_1),a_4-\alpha(a_4-a_3)]. \]
\end{definition}""",
        r"""\section{Preliminaries}
A triangular fuzzy number is a triple $(a,b,c)$ with $a<b<c$.
\section{Distance}
For any two real numbers $a$ and $b$ we have
\[ d = |a-b| = b-a. \]""",
        r"""\section{Preliminaries}
Let $0\le x\le 1$ be a membership degree.
\section{Distance}
For every real number $x$ we have
\[ D = \sqrt{x^2} + x = 2x. \]""",
        r"""\section{Introduction}
TOPSIS chooses the alternative nearest to the positive ideal solution.
\section{Preliminaries}
Let $\tilde A=(a,b,c)$ be a triangular fuzzy number and $k$ a real number. Then
\[ k\tilde A=(ka,kb,kc). \]
Let $[a,b]$ and $[c,d]$ be any two intervals. Then
\[ [a,b]\cdot[c,d]=[ac,bd]. \] """,
        r"""Let $\tilde A=(2,4,8)$. For $\alpha=0.5$ the cut is $[3,6]$. For every $\alpha\in[0,1]$,
\[ \tilde A_\alpha=[3,6]. \] """,
        r"""Let $a$ and $b$ be real numbers. Then
\[ |a+b| = |a|+|b| . \] """,
        r"""\section{Example}
Let $K=100$, $D=1000$ and $h=5$. Then
\[ Q = \sqrt{\frac{2KD}{h}} = 200 . \]
Now the demand is doubled. Then
\[ Q = \sqrt{\frac{2KD}{h}} = 200 . \] """,
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B = (2,3,4)$. Now $\tilde B$ is replaced by $(2,3,6)$, and so
\[ \tilde A\oplus\tilde B = (3,5,7) . \] """,
        r"""\section{Model}
Let $A$ and $B$ be $n\times n$ matrices. Then
\[ M=(A+B)^2=A^2+2AB+B^2. \] """,
        r"""\section{Model}
The error $x$ may take either sign, and
\[ z=\sqrt{x^2}=x. \] """,
    ],
)
def test_a_wrong_formula_is_not_verified(tmp_path, text):
    assert audited(tmp_path, text)[-1].status != "verified"


def test_words_narrow_what_was_said_to_be_real(tmp_path):
    text = r"Let $a, b \in \mathbb{R}$. For positive numbers, $$[a, b]^{-1} = [1/b, 1/a].$$"
    assert audited(tmp_path, text)[-1].status == "verified"


def test_no_number_is_changed_just_to_close_a_joint(tmp_path):
    text = r"""The membership function is \[ \mu(x)=\begin{cases} \frac{x-2}{4}, & 2\le x\le 5\\ \frac{9-x}{4}, & 5\le x\le 9\\ 0,&\text{otherwise}\end{cases} \]"""
    assert [(f.status, f.repair) for f in audited(tmp_path, text)] == [("error", None)]


@pytest.mark.parametrize(
    "text",
    [
        r"""The membership and non-membership functions are \[ \mu_A(x) = \begin{cases} \frac{x-1}{4} & 1\le x\le 3 \\ 1 & 3\le x\le 5\\ \frac{7-x}{2} & 5\le x\le 7 \\ 0 & \text{otherwise}\end{cases} \]""",
        r"""The membership function of the speed is \[ v_A(x) = \begin{cases} \frac{x-1}{4} & 1\le x\le 3 \\ 1 & 3\le x\le 5\\ 0 & \text{otherwise}\end{cases} \]""",
        r"""The second derivative is \[ C = \frac{d}{dQ}\left(\frac{h}{2}-\frac{KD}{Q^2}\right) = \frac{2KD}{Q^2} > 0. \]""",
        r"""The profit is concave, since \[ P = \frac{d}{dp}(a - 2bp + bc) = -b < 0. \] \[ R = \frac{d}{dp}(a - b p^2) = -2b < 0. \]""",
        r"""The cost is \[ C = \frac{KD}{Q} + \frac{hQ}{2} = \frac{2KD + hQ}{2Q}, \] where the demand is assumed constant.""",
        r"""The cost is \[ C = (a+b)^2 - 2ab = a^2 - b^2, \] which does not depend on the lead time.""",
        r"""The reliability \[ R = 0.9 \times 0.8 = 0.62 \] is the probability that neither component fails.""",
        r"""If $T = Q/D$ is the cycle length, the cost is low. Let $Q=50$ and $D=100$. We get \[ T = 0.7. \]""",
        r"""Let $a=2$ and $b = a$. Then \[ S = 3b + 1 = 9. \]""",
        r"""Let $\tilde A = (a, b, c)$. A number with $a = b$ is called right-angled. \section{Cuts} Then $$[\tilde A]^\alpha = [a + \alpha(b-a), c + \alpha(c-b)].$$""",
        r"""\[ \begin{aligned} S = \max(0.5 \wedge 0.2, 0.3 \wedge \\ 0.4) = 0.9 \end{aligned} \]""",
        r"""\section{Model}
Let $\tilde A = (a_1,a_2,a_3)$ and $\tilde B = (b_1,b_2,b_3)$ be triangular fuzzy numbers. If the two spreads are equal, the number is called symmetric. The operations follow from the extension principle. The sum is
\[ \tilde A \oplus \tilde B = (a_1+b_1,a_2+b_2,a_3+b_2) \]""",
        r"""\section{Model}
Let $\tilde A = (a_1,a_2,a_3)$ and $\tilde B = (b_1,b_2,b_3)$ be triangular fuzzy numbers.
\begin{definition} Two fuzzy numbers are equal if their membership functions are the same. \end{definition}
The operations follow from the extension principle. The product with a scalar is simple. The difference is
\[ \tilde A \ominus \tilde B = (a_1-b_1,a_2-b_2,a_3-b_2) \]""",
        r"""\begin{theorem} The distance $d$ is symmetric and satisfies the triangle inequality. \end{theorem}
\begin{proof} Trivial algebra gives the result. The rest is routine. We have
\[ f = (a+b)^2 - b^2 = a^2 + ab \]
\end{proof}""",
        r"""For a crisp demand the model is classical. The cost is found next. Some algebra follows. We have
\[ f = (a+b)^2 - b^2 = a^2 + ab \]""",
        r"""\section{Preliminaries}
The usual t-norms are the minimum, the algebraic product and the drastic product.
\section{Example}
Let $\tilde A = (1,2,3)$ and $\tilde B = (2,4,5)$. Then
\[ \tilde A \oplus \tilde B = (3,6,9) \]""",
        r"""Let $\tilde A = (1,2,3)$ and $\tilde B = (2,4,5)$ be the durations in hours, so that
\[ \tilde A \oplus \tilde B = (3,6,9) \]""",
        r"""Let $\tilde A = (1,2,3)$ and $\tilde B = (2,4,5)$, with membership degrees as in Fig. 1. Then
\[ \tilde A \oplus \tilde B = (3,6,9) \]""",
        r"""We get
\[ (1,2,3) \oplus (1,2,3) \oplus (2,4,5) = (4,8,12) \]""",
        r"""\section{Model}
The Hukuhara derivative is used for the state equation.
\section{Example}
Let $\tilde A = (1,2,3)$ and $\tilde B = (2,4,5)$. Then
\[ \tilde A - \tilde B = (-4,-2,7) \]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,5)$. The drug concentration is uncertain. Then \[\tilde A\oplus\tilde B=(3,6,9).\]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,5)$. We use the arithmetic based on the minimum $t$-norm. It is simple. It is quick. Then \[\tilde A\oplus\tilde B=(3,6,9).\]""",
        r"""Let $\tilde A=(1,2,3)$ and $\tilde B=(2,4,5)$. The demand in tons is \[\tilde A\oplus\tilde B=(3,6,9).\]""",
        r"""Let $\tilde A=(a,b,c)$, and let $k>0$ be a crisp number. We scale. Then \[k\tilde A=(ka,kb,c).\]""",
        r"""The three costs add up to \[C=h(a+b)+h(a-b)+K=ha+K.\]""",
        r"""\documentclass{article}\begin{document}
Let $a<b$. The midpoint of the interval is
\[ M = a + \frac{b-a}{2} = \frac{a-b}{2}. \]
\end{document}""",
        r"""\documentclass{article}\begin{document}
Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers.
The binary operation of addition gives
\[ \tilde A\oplus\tilde B=(a_1+b_1,a_2+b_2,a_3+b_2). \]
\end{document}""",
        r"""\documentclass{article}\begin{document}
Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers.
The standard operations used in this paper are
\[ \tilde A\oplus\tilde B=(a_1+b_1,a_2+b_2,a_3+b_2). \]
\end{document}""",
        r"""\documentclass{article}\begin{document}
Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers.
In this paper we use the usual operations:
\begin{enumerate}
\item $\tilde A\oplus\tilde B=(a_1+b_1,a_2+b_2,a_3+b_3)$.
\item $\tilde A\ominus\tilde B=(a_1-b_3,a_2-b_2,a_3-b_3)$.
\end{enumerate}
\end{document}""",
        r"""\documentclass{article}\begin{document}
Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers. Then
\[ \tilde C := \tilde A\oplus\tilde B=(a_1+b_1,a_2+b_2,a_3+b_2). \]
\end{document}""",
        r"""\documentclass{article}\begin{document}
We have
\[ \tilde A, \quad (a+b)^2 = a^2+ab+b^2 = a(a+b)+b^2, \quad \forall a,b \]
and
\[ C = (a+b)^2 = a^2+ab+b^2, \quad a, b > 0 \]
\end{document}""",
        r"""\[ S=(3.5,5,6.5)\otimes(1/28.9,1/22.6,1/17.3)=(3.5,5,6.5)\otimes(0.035,0.054,0.058) \]""",
        r"""\section{Model} \[ T=\frac{AD}{Q}+\frac{hQ}{2}. \] \section{Example} Let $A=50$, $D=1000$, $h=4$, $c=2$ and $Q=200$. Then \[ T=560. \]""",
        r"""\[ Z=\frac{1+2+4}{3}x+\frac{2+3+6}{3}y=2.3x+3.8y. \]""",
        r"""The failure rate has the membership function
\[ \mu_{\tilde \lambda}(x)=\begin{cases} 50x-1, & 0.01\le x\le 0.04,\\ 3-50x, & 0.04 \le x\le 0.07.\end{cases}\] """,
        r"""The membership function is
\[ \mu_{\tilde C}(x)=\begin{cases} 20x-1, & 0.04\le x\le 0.1,\\ 3-20x, & 0.1 \le x\le 0.15.\end{cases}\] """,
        r"""\section{Model}
The optimal quantity is
\[ Q^* = \sqrt{\frac{2KD}{h}}. \]
The total cost is
\[ TC = \frac{KD}{Q}+\frac{hQ}{2}. \]
The slope is
\[ \frac{d}{dQ}\left(\frac{KD}{Q}+\frac{hQ}{2}\right) = -\frac{KD}{Q^2}+\frac{h}{2} = \frac{2KD-hQ^2}{2Q^2}. \] """,
        r"""\section{Example}
Let $\tilde A=(0.1,0.2,0.3)$ and $\tilde B=(0.3,0.5,0.7)$ and $\tilde C=(0.5,0.7,0.9)$. Then
\[ \tilde A+\tilde B+\tilde C = (0.1,0.2,0.3)+(0.3,0.5,0.7)+(0.5,0.7,0.7) = (0.9,1.4,1.7). \] """,
        r"""\section{Example}
Let $\tilde A=(0.1,0.2,0.3)$ and $\tilde B=(0.3,0.5,0.7)$. Then
\[ 2\tilde A+\tilde B = (0.2,0.4,0.6)+(0.3,0.5,0.8) = (0.5,0.9,1.4). \] """,
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$. Let $k>0$. Then
\[ k(\tilde A\oplus\tilde B) = (ka_1+kb_3,ka_2+kb_2,ka_3+kb_1). \] """,
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be positive triangular fuzzy numbers.
\begin{definition}[Zadeh, 1965]
The difference is
\[ \tilde A\ominus\tilde B=(a_1+b_3,a_2+b_2,a_3+b_1). \]
\end{definition} """,
        r"""\section{Model}
The optimal quantity is
\[ Q^* = \sqrt{\frac{2KD}{h}}. \]
\section{Example}
Let $K=100$, $D=1000$, $h=5$ and $c=10$. Then
\[ Q^* = 141.42. \] """,
        r"""\section{Method}
The expected number in the queue is
\[ L_q = \frac{\lambda^2}{\mu(\mu-\lambda)}. \]
Let $\lambda=4$ and $\mu=5$. By the proposed method we get
\[ L_q = 0.8. \] """,
        r"""\section{Example}
Let $\tilde A=(1,2,4)$ with height $w=0.8$.
\section{Second example}
Let $\tilde B=(2,5,9)$. Its cut is
\[ \tilde B_\alpha = [2+3\alpha, 9-5\alpha]. \] """,
        r"""\section{Example}
The ratio is $R=\frac{a}{a+b}$. Let $a=3$ and $b=5$. The actual ratio is
\[ R = 0.357. \] """,
        r"""\section{Model}
The optimal order quantity is
\[ Q^* = \sqrt{\frac{2KD}{h}} . \]
The total cost is
\[ TC = cD + \sqrt{2KDh} . \]
\section{Example}
Let $K=100$, $D=1000$, $h=5$ and $c=20$. The optimal order quantity is
\[ Q^* = 245 . \] """,
        r"""\section{Model}
The economic order quantity is
\[ Q^* = \sqrt{\frac{2KD}{h}} . \]
\section{Example}
Let $K=100$, $D=1000$ and $h=5$. The optimal lot size is
\[ Q^* = 2000 . \] """,
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be positive triangular fuzzy numbers. Then
\[ \tilde A\oplus\tilde B = (a_1+a_1, a_2+b_2, a_3+a_3) . \]
\[ \tilde A\otimes\tilde B = (a_1/b_3, a_2/b_2, a_3/b_1) . \]
\section{Example}
Let $\tilde C=(1,2,3)$ and $\tilde D=(2,3,4)$. Then
\[ \tilde C\otimes\tilde D = (2,6,21) . \] """,
        r"""Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$. Then
\[ \tilde A\oplus\tilde B = (a_1+b_1, a_2+b_2, a_3+b_3) . \]
\[ \tilde A\ominus\tilde B = (a_1-b_3, a_2-b_2, a_3-b_1) . \]
For $k>0$,
\[ k \tilde A = (a_1/k, a_2/k, a_3/k) . \]
Let $\tilde C=(1,2,3)$. Then
\[ 2\tilde C = (2,4,7) . \] """,
        r"""\begin{definition}[Kaufmann and Gupta \cite{kg}]
Let $\tilde A=(a_1,a_2,a_3)$ and $\tilde B=(b_1,b_2,b_3)$ be triangular fuzzy numbers. Then
\[ \tilde A\ominus\tilde B = (a_1-b_1, a_2-b_2, a_3-b_3) . \]
\end{definition} """,
        r"""\section{Model}
The holding cost per cycle for the retailer is
\[ H=h\left(QT-\frac{QT}{2}\right)=\frac{QT}{2}. \] """,
    ],
)
def test_no_excuse_reaches_a_plain_slip(tmp_path, text):
    assert "error" in [f.status for f in audited(tmp_path, text)]


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (r"\[TC^*=\sqrt{2KDh}.\] Let $K=50$, $D=1200$, $h=4$. Then \[TC^*=VALUE.\]", "692.82", "629.82"),
        (
            r"For $\lambda > 0$, \[ M = \int_0^\infty t\, e^{-\lambda t} dt = \frac{1}{\lambda^{VALUE}}. \]",
            "2",
            "3",
        ),
        (r"Let $K=\$50$ and $n=4$. Then \[C=nK=\$VALUE.\]", "200", "210"),
        (r"Hence \[b=\sum_{t=1}^n\frac{1}{(1+r)^t}=\frac{(1+r)^n-1}{r(1+r)^{VALUE}}.\]", "n", "n-1"),
    ],
)
def test_costs_and_annuities_are_checked(tmp_path, text, right, wrong):
    for value in (right, wrong):
        (tmp_path / "p.tex").write_text(text.replace("VALUE", value))
        assert (sf.audit(tmp_path / "p.tex", jobs=1).formulas[-1].status == "error") == (value == wrong)
