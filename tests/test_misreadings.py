"""Claims that an unsound step once misjudged. Each value follows from the definitions."""

from itertools import count

import pytest
import sympy as sp
from support import command, run_sheet, verdict

import symfuzz as sf
from symfuzz.language.text import source_of
from symfuzz.language.worksheet import read
from symfuzz.notation.typeset import typeset
from symfuzz.verdicts.judging import evidence

POLYGON = "A = polygon([0, 0], [1, p], [2, q], [3, 0]); "
PARABOLA = "P = maximize(x - x^2, [0 <= x, x <= 1], over=[x]); "
TWINS = "P = maximize(x^2, [-1 <= x, x <= 1], over=[x]); Q = minimize(-x^2, [-1 <= x, x <= 1], over=[x]); "
SHADOWED = 'U = any_fuzzy(); V = 2U; section "s"; U = any_fuzzy(); '
JUMP = "u = cases((oo, k > 0), (1, otherwise)); "

TRUE = {
    "a mean over two counts": "claim sum(sum(w[i, j]*c, j, 1, m), i, 1, n)/sum(sum(w[i, j], j, 1, m), i, 1, n) == c",
    "a maximum of relative gaps": "claim $\\max_{1 \\le j \\le 2} (x_j - y_j)/(x_j + y_j) \\le 1$ for x[j] > 0, y[j] > 0",
    "the factor of a chain rule": "claim $\\cos(x^2 + 1) 2x$ == diff(sin(x^2 + 1), x)",
    "a demand d above and below the line": "claim $\\frac{2 d k}{d h} = \\frac{2k}{h}$ for h > 0, d > 0",
    "a thin space before an exponent": "claim $(a + b)\\,^{2} \\ge 0$",
    "an upright d after a brace": "claim $\\int_0^1 x^{2} \\, {\\rm d} x + \\int_0^1 \\frac{x}{2} \\mathrm d x = \\frac{7}{12}$",
    "an upright d without braces": "claim $\\int_0^1 \\theta \\, \\mathrm d\\theta = \\frac12$",
    "standardised squares": "claim sum((x[j] - m)^2/s^2, j, 1, n) >= 0",
    "squares scaled by a family": "claim sum((x[j] - m[j])^2/s[j]^2, j, 1, n) >= 0",
    "a constant call after d/dq": "claim $\\frac{d}{dq} \\ln(2) q^2/2 = q \\ln(2)$",
    "a derivative after an integral, beside a corner d": "assume d > 0; claim $\\int_0^1 \\alpha \\, d\\alpha - \\frac{d}{d\\alpha} \\alpha^2 = \\frac12 - 2\\alpha$",
    "a program as the argument of another": "F(c) = maximize(x + y, [x + y <= c, x >= 0, y >= 0], over=[x, y]); G(Q) = F(Q.value); claim G(F(1)).x + G(F(1)).y == 1",
    "a set as the argument of a program": "F(c) = maximize(x + y, [x + y <= c, x >= 0, y >= 0], over=[x, y]); S(W) = F(area(W)); claim S(clip(tri(0, 1, 2), 1)).x + S(clip(tri(0, 1, 2), 1)).y == 1",
    "a definition in two binders": "y = sqrt(x); claim limit(y, x, 1) == 3/2*integral(y, x, 0, 1)",
    "an objective inside a case": "P = maximize(sqrt(x) - x, [], over=[x]); claim 1/3 == integral(P.value - cases((P.objective, x > 0), (0, otherwise)), x, -1, 1)",
    "derivatives of products in brackets": "f(x) = x^2; g(x) = x^3; claim $\\frac{d}{dx}\\left(f(x) g(x)\\right) = 5x^4$ and $\\frac{d}{dx}\\frac{\\ln(2x)}{x} = \\frac{1 - \\ln(2x)}{x^2}$ for x > 0",
    "a signed label beside a corner d": "A = trap(a, b, c, d); claim $\\frac{dA^-(\\alpha)}{d\\alpha} = b - a$ for 0 < alpha < 1",
    "a right side beside a left one with a root": "P = maximize(x, [x >= 0, x <= 2, tri(1, 2, 3)*sqrt(x) <= 2], over=[x], rank=centroid); claim P.rhs == [2]",
    "a parameter of a ranking that is named like a variable": "r(A) = liou_wang(A, y); R = maximize(tri(1, 2, 3)*y, [y >= 0, y <= 1], over=[y], rank=r).value; claim diff(R, y) == 1 for 0 < y < 1",
    "a parameter that is named like a binder": "f(limit) = limit(a, b, c); g(u, v, w) = u + v + w; R = f(g); claim diff(R, b) == 1",
    "an end that a call gives back": "L(t) = t*alpha; pick(f) = f; W = from_cuts(pick(L), 5); claim diff(lower(W, 1), alpha) == 1 for 0 < alpha < 1",
    "another name for an end": "L(t) = t*alpha; G = L; claim lower(from_cuts(G, 5), 1) == alpha",
    "negative spaces round a sign": "claim $\\sum_{j\\!=\\!1}^3 j\\!=\\!6$",
    "a closed maximum before a sum": "claim $\\max_{1 \\le j \\le 3} |a_j| + \\sum_{j=1}^3 |a_j| \\ge 0$",
    "a constant after a derivative": "claim $\\frac{d}{dx} \\exp(x) \\cdot 2 = 2 e^x$",
    "a tie inside a ranking": "A = tri(1, 2, 4); r(X) = upper(constrained(X - A), 0); claim maximize(A + x, [x == 1], over=[x], rank=r).value == 1",
    "a divisor beside a bound that is a parameter": "claim maximize(x/c, [x >= 0, x <= b], over=[x]).x == b for b > 0, c >= 0",
    "an infeasible program with a root of a parameter": 'claim maximize(x*sqrt(c - 1), [x >= 1, y >= 0, x + y <= c], over=[x, y]).status == "infeasible" for c < 1',
    "variables beside a list of their letter": "x = [1, 2]; claim maximize($2x_1 + x_2$, [$x_1 \\le 4$, $x_2 \\le 3$], over=[x1, x2]).value == 11",
    "an integral over a defined letter": "x = a + alpha*(b - a); claim $\\int_a^b \\frac{x - a}{b - a} \\, dx = \\frac{b - a}{2}$ for a < b",
    "a ratio of a number that keeps its sign": "X = any_fuzzy(); claim ambiguity(X)/width(X) <= 1 for 0 <= k <= 1, lower(X, 0) >= k*upper(X, 0)",
    "a case that the range never reaches": "A = tri(0, 1, 2); f(t) = cases((lower(A, t), t <= 1), (upper(A, 2 - t), otherwise)); claim 1/2 == integral(f(t), t, 0, 1) and f(x) == x for 0 <= x <= 1",
    "an effect that is a membership": "T(t) = membership(exp(gauss(0, 1)), t); claim 1 == equilibrium(tri(0, 1, 2), T)",
    "a quotient through 0 under the product": 'claim 1/4 == membership(under("product", 2/tri(-1, 1, 2)), -4)',
    "a plain name beside its family": "claim width(tri(a, b, c)) >= -sum(width(tri(a[j], b[j], c[j])), j, 1, n)",
    "an infeasible program whose objective has no value": 'claim maximize(x*sqrt(c - 1), [x >= 1, x <= c], over=[x]).status == "infeasible" for c < 1',
    "a mean weighted by degrees": "claim sum(m[j]*x[j], j, 1, n)/sum(m[j], j, 1, n) <= 1 for 0 <= m[j] <= 1, 0 <= x[j] <= 1",
    "a zero where an assumed maximum turns": "claim (p^2 - q^2)/(p - q) == p + q for max(p, q) == 1",
    "a zero on a circle in space": "claim (p^2 - q^2)/(p - q) == p + q for p^2 + q^2 + r^2 == 1, p + q + r == 1",
    "nested bars under a notation": "A = tri(1, 2, 4); notation $\\left|\\left| X \\right|\\right|$ = signed_distance(X) for X; claim $\\left|\\left| A \\right|\\right| + ||A|| = 9/2$",
    "an upper end beside a notation for a short bar": "A = tri(1, 2, 4); notation $\\bar X$ = signed_distance(X) for X; claim $\\overline{A}(\\alpha) = 4 - 2\\alpha$",
    "thin spaces in chains": "claim a <= 1 for $a \\le \\frac{1}{2}\\,b \\le 1$, $S = k\\;x = x\\;k$",
    "the corners of a family by its own letter": "c[j] = tri($c_j^L$, m[j], $c_j^U$); claim lower(c[1], 0) == $c_1^L$",
    "an upright d beside a corner d": "assume a < b < c < d; claim $\\frac{\\mathrm{d}(a + b)}{\\mathrm{d}x} = 0$",
    "an upright name from an editor": "TC = 5; claim ${\\rm{TC}} = 5$",
    "an index whose name is like a member": "A[j] = tri(j, j + 1, j + 3); claim width(constrained(sum(A[j1], j1, 1, 2) - A[1] - A[2])) == 0",
    "an effect that is known on the degrees alone": "V(t) = lower(tri(0, 1, 2), t); claim 4/3 == equilibrium(tri(0, 1, 3), V)",
    "a side that is known until it reaches 0": "L(t) = upper(tri(-1, 0, 1), t); claim tri(0, 1, 2) == lr(1, 1, 1, 1, L, L)",
    "a parameter that divides an objective": "claim minimize((x - 1)^2/c^2, [x >= 0], over=[x]).x == 1",
    "a quotient through 0 under the minimum": 'claim 1/4 == membership(under("minimum", 1*(1/tri(-1, 1, 2))), -2)',
    "a zero that crosses a circle": "claim (x^2 - y^2)/(x - y) == x + y for x^2 + y^2 == 2",
    "a zero that touches a circle": "claim y^2/(1 - x) == 1 + x for x^2 + y^2 == 1",
    "a zero that crosses a graph": "claim (y^2 - 4)/(y - 2) == y + 2 for y == exp(x)",
    "a negative space between rows": "claim $|x| = \\begin{cases} -x & x < 0 \\\\[-1ex] x & x \\ge 0 \\\\ [2 mm] \\end{cases}$",
    "the placing of a block": "claim $\\begin{aligned}[b] a + a ={}& 2a \\end{aligned}$",
    "a space between columns": "claim $|x| = \\left\\{\\begin{array}{l@{\\quad}l} -x & x < 0 \\\\ x & x \\ge 0 \\end{array}\\right.$",
    "a semicolon in text": "claim height($(1, 2, 3, 4\\text{;}0.5)$) == 1/2",
    "a comma in upright letters": "claim $\\max(\\mathrm{a,}\\,b, c) \\ge a$",
    "sized bars under a notation": "A = tri(1, 2, 3); notation $|X|$ = area(X) for X; claim $\\left|A\\right| = 1$",
    "sized double bars under a notation": "A = tri(1, 2, 3); notation $\\left\\|X\\right\\|$ = upper(X, 0) for X; claim $\\|A\\| + \\left\\Vert A \\right\\Vert + \\left|-3\\right| = 9$",
    "boxed signs": "notation $X \\boxplus Y$ = X + Y for X, Y; notation $X \\boxtimes Y$ = X*Y for X, Y; claim $1 \\boxplus 2 \\boxtimes 3 = 7$ and $5 - 1 \\boxplus 2 = 6$",
    "a hair of space before a factor": "claim $1 = \\frac{1}{2}\\hspace{1pt}(2)$",
    "a membership in square brackets": "A = tri(1, 2, 3); claim $\\mu_A[x + 1] \\le 1$",
    "a raised level with an end below": "A = tri(1, 2, 3); claim $A^\\alpha_L = 1 + \\alpha$",
    "an end of a cut in brackets": "A = tri(1, 2, 3); claim ${A_\\alpha}^L + [A_\\alpha]^U = 4$",
    "the ends of a family's members": "A[i] = tri(i, i + 1, i + 2); claim $\\sum_{i=1}^{i=2} A_i^L(\\alpha) = 3 + 2\\alpha$ and $A_1^U(0) = 3$ and $\\mu_{A_2}(3) = 1$",
    "a maximum with dots": "claim $\\max(a_1, \\ldots, a_n) \\ge a_2$ for n == 3",
    "a defined name that starts with d": "dc = 3; claim $\\mathrm{dc} \\not= 4$",
    "a second derivative by primes": "f(x) = x^3; claim $f^{\\prime\\prime}(1) = 6$",
    "a capital exponent that is assumed about": "claim $(2x)^L > 0$ for x > 0, L > 0",
    "a chain with a thin space, of a defined name": "a = 3; y = 6; claim $y = 2\\,a = 6$",
    "powers of intervals, with their exponent in the ends": "A = interval(1, 2); claim $A^s + A^s = [2, 2 \\cdot 2^s]$ for s > 0",
    "spaced products in a chain": "claim $0 \\le \\frac{1}{2}\\;(a+b) \\le 1$ and $0 \\le a\\ a + (1-a)\\ b \\le 1$ for $0 < 2\\;a < 1$, 0 <= b <= 1",
    "one quotient typed in two ways": "claim $\\prod_{j=1}^n (x_j/2) = \\prod_{j=1}^n \\frac{x_j}{2}$",
    "an infinite case that is ruled out": "claim limit(cases((oo, a > 0), (x, otherwise)), x, 0) == 0 for a < 0",
    "an infinite case far from the limit": "claim limit(cases((1/x, x > 0), (oo, otherwise)), x, 1) == 1",
    "a thin space in a chain": "claim a*b <= 1 for $0 \\le a\\,b \\le 1$",
    "spaces in the power of a function": "claim $\\sin ^ { 2 } x + \\cos ^ { 2 } x = 1$",
    "a fuzzy sum times a difference": "A = tri(1, 2, 3); claim $(A + A)(1 - 0.2) = 1.6 A$",
    "a derivative at a point, by another letter": "f(t) = t^2; claim $\\frac{df(3)}{dx} = 6$",
    "a corner d after an integral": "assume d > 0; claim $\\int_0^1 t \\, dt + d a = 1/2 + d a$",
    "a derivative by a defined name": "assume Q > 0, D > 0; T = Q/D; claim diff(D/T, T) == -D/T^2",
    "a number after a fill": "claim $\\frac{1+2+6}{3} = 3 \\hfill (2)$",
    "real capitals before brackets": "f(K, P) = $(K + P)[1 + r] + K^2(2r)$; claim f(1, 1) == 2 + 4r",
    "a cut of a sum in square brackets": "A = tri(0, 1, 2); B = tri(1, 2, 3); claim $(A + B)[\\alpha] = A[\\alpha] + B[\\alpha]$",
    "the lesser of two suprema": "claim $\\sup_{x \\in [0,1]} x \\wedge \\sup_{x \\in [0,1]} (2x) = 1$",
    "a derivative by another variable": "f(x) = x^2; claim $\\frac{\\partial f(y)}{\\partial x} = 0$",
    "a scaled factor in brackets": "claim $\\prod_{j=1}^2 (a_j \\cdot 2)$ == 4a1*a2",
    "no possibility at an open end": 'G = gauss(0, 1); claim maximize(x, [possibility(exp(G) <= x) <= 0], over=[x]).status == "optimal"',
    "a tied quotient that touches 0": "B = tri(0, 1, 3); claim lower(constrained((B + 1)/B), 1/2) == 3/2",
    "a parameter with the index below it": "TC(c_t, n) = sum(c_t*d[t], t, 1, n); claim TC(2, 2) == 2d1 + 2d2",
    "shares of a budget": "assume x[j] >= 0, sum(x[j], j, 1, n) <= 100; claim sum(x[j]/sum(x[i], i, 1, n), j, 1, n) == 1",
    "a coefficient of 1 in a chain": "claim x1 <= 4 for $0 \\le 1x_1 \\le 4$",
    "a derivative at a point": "assume K > 0, h > 0, q > 0; C(q) = K/q + h*q/2; $q^*$ = sqrt(3K/h); claim $\\frac{\\partial C(q^*)}{\\partial q} = h/6$ and $\\frac{d^2 C(q^*)}{d q^2} > 0$",
    "a partial derivative at a point": "F(x, y) = x^2*y; claim $\\frac{\\partial F(1,2)}{\\partial x} = 4$",
    "a sign with a subscript": "notation $X \\ominus_{gH} Y$ = gh_difference(X, Y) for X, Y; A = tri(1, 2, 4); claim $(2A) \\ominus_{gH} A + A = 2A$",
    "an arrow with brackets": "notation $X \\to Y$ = min(1, 1 - X + Y) for X, Y; claim $(a \\wedge b) \\to a = 1$",
    "an index that is resolved after a later derivative": "assume a[j] > 0; w = $a_j$; v = 2w; f(x) = v*x; g = $\\frac{df}{dx}$; claim subs(v, j, 2) == 2a2",
    "dots beside a hidden index": "assume a[j] > 0; w = $a_j$; claim $w b_1 + \\cdots + w b_n$ == w*sum(b[k], k, 1, n)",
    "a t-norm's sum is narrower": 'X = any_fuzzy(); Y = any_fuzzy(); claim width(under("lukasiewicz", X + Y)) <= width(X + Y)',
    "spreads round an optimum that was found": "P = minimize(exp(x) + exp(y) + x^2 + y^2 + x*y, [], over=[x, y]); claim signed_distance(tri(P.value - d1, P.value, P.value + d2)) == P.value + (d2 - d1)/4",
    "a proviso beside an optimum that was found": "P = minimize(exp(x) + exp(y) + x^2 + y^2 + x*y, [], over=[x, y]); claim (k^2 - 4)/(k - 2)*P.value == (k + 2)*P.value",
    "a maximum over an interval from 1": "claim $\\max_{m \\in [1, 2]} (m(3-m)) = 9/4$",
    "a derivative of two brackets": "claim $\\frac{d}{dx}(x + 1)(x + 2) = 2x + 3$",
    "weights that add up to 100": "claim sum(2w[j]*x[j], j, 1, n)/sum(w[j]*x[j], j, 1, n) == 2 for w[j] >= 0, sum(w[j], j, 1, n) == 100",
    "a level that tends to 0 in a program": "claim minimize(t, [upper(gauss(0, 1), t) >= 1, 0 <= t, t <= 1], over=[t]).bound == 0",
    "vertices within the domain of the objective": "claim vertices(maximize(lower(tri(0, 1, 2), t), [t >= 0, t <= 5], over=[t])) == [[0], [1]]",
    "a sum of one quotient through 0": "claim membership(sum([1/tri(-1, 0, 1)]), 2) == 1/2",
    "one program in every term of a sum": "F(c) = maximize(x1 + x2, [x1 + x2 <= c, x1 >= 0, x2 >= 0], over=[x1, x2]); claim sum(F(1).x[j], j, 1, 2) == 1",
    "one program for a fuzzy argument": "F(c) = maximize(x1 + x2, [x1 + x2 <= c, x1 >= 0, x2 >= 0], over=[x1, x2], rank=signed_distance); claim F(tri(0, 1, 2)).x1 + F(tri(0, 1, 2)).x2 == 1",
    "a mark of one's own on a call": "notation $X^c$ = 1 - X for X; assume 0 < c; A = tri(0, 1, 2); claim $\\mu_A(1)^c + \\sqrt{4}^c = -1$",
    "a definition with the index of its sum": "$A_j$ = $(a_j, b_j, c_j)$; claim centroid($\\sum_{j=1}^2 A_j$) == (a1 + a2 + b1 + b2 + c1 + c2)/3",
    "a constant with a word below, in a sum": "claim sum(c_min*c_fix, i, 1, n) == n*c_min*c_fix",
    "an end of a parameter at a compound level": "f(A) = $A^r(1 - \\alpha)$; claim f(tri(0, 1, 2)) == 1 + alpha",
    "a t-norm's sum is within the usual one": 'X = any_fuzzy(); Y = any_fuzzy(); claim subset(under("lukasiewicz", X + Y), X + Y)',
    "an interval under a t-norm, then tied": 'A = tri(1, 2, 4); claim constrained(under("product", A + interval(0, 1)) - A) == trap(-3, 0, 1, 4)',
    "a parameter with a subscript": "$f(x_i)$ = $x_i^2$; claim $\\sum_{i=1}^n f(2x_i) = 4\\sum_{i=1}^n x_i^2$",
    "a defined word after a number": "whole = 10; claim 0.4 whole == 4",
    "a sum of two terms": "claim $\\sum_{k=0,\\ldots,1} k = 1$",
    "a dot after an exponent": "claim $x^{2} \\centerdot {3} = 3x^2$",
    "a mode above the sections": 'assume $0 < c_m < c_u$; section "B"; S = $\\sum_{j=1}^m c_j$; claim c_m < c_u',
    "the gap of a pair above the sections": 'assume $0 < a_i < a_j$; D = $a_j - a_i$; section "A"; S = $\\sum_{k=1}^n a_k$; claim D > 0',
    "one program beside any number": "F(c) = maximize(x + y, [x + y <= c, x >= 0, y >= 0], over=[x, y]); X = any_fuzzy(); claim width(X) + F(1).x + F(1).y == 1 + width(X)",
    "two calls give one program": "F(c) = maximize(x + y, [x + y <= c, x >= 0, y >= 0], over=[x, y]); claim F(1).x + F(1).y == 1",
    "the vertices of a wide soft constraint": "claim vertices(maximize(x, [soft(x + y <= 6, 2) >= 1/2, x >= 0, y >= 0], over=[x, y])) == [[0, 0], [0, 7], [7, 0]]",
    "the distance to a bent side": "claim hausdorff(polygon([0, 0], [1, 3/4], [2, 1], [4, 0]), tri(0, 2, 4)) == 1/2",
    "the distance at a jump": "claim hausdorff(polygon([0, 0], [0, 1/2], [2, 1/2], [2, 1], [4, 0]), polygon([0, 0], [1, 1/2], [1, 1], [2, 1], [4, 0])) == 1",
    "two ordered numbers above the sections": 'assume $0 < a_i < a_j$; section "A"; claim $\\sum_{k=1}^n 2 a_k = 2 \\sum_{k=1}^n a_k$',
    "the next level": "assume 0 < alpha < 1; claim sum(alpha[j + 1] - alpha[j], j, 1, n) == alpha[n + 1] - alpha[1]",
    "a sum in another section": 'assume $0 < c_i < p_i$; section "N"; S = $\\sum_{i=1}^n c_i$; section "One"; claim c_i < p_i',
    "a chain over two lines": "claim ((x + 1)^2 == x^2 + 2x\n + 1 == 1 + x*(x + 2))",
    "levels in reverse": "claim sum(alpha[N + 1 - j] - alpha[N + 1 - j], j, 1, N) == 0",
    "a root beyond a 0/0": "claim 2.116 < root_of((t - 1)/(exp(t) - e) - 1/5, t, 1, 3) < 2.117",
    "a membership beyond a 0/0": "claim membership(from_cuts(0, alpha/(exp(1 + alpha) - e)), 0.3) ~= 0.395",
    "a narrow hump under Gamma": "claim integral(1 + Gamma(t)*exp(-100000*(t - 2.3)^2), t, 1, 5) ~= 4.00654",
    "an integral of powers of the index": "claim integral(sum(x[j]*t^j, j, 1, n), t, 0, 1) == sum(x[j]/(j + 1), j, 1, n)",
    "a price pairs with no dollar sign": 'note "From $5 a lot to $20."; assume l < m < u; claim centroid(tri(l, m, u)) == $\\frac{\\ell + m + u}{3}$',
    "a family beside a number of its name": "assume x[t] > 0; claim x[t + 1]*max[j]^2 + x >= x",
    "optima only where the objective has a value": "claim minimize(y*(1 + sqrt(x)), [y >= 0], over=[x, y]).x >= 0",
    "a whole formula with a cancelled pole": "claim minimize(x, [whole((x^2 + x)/x), x >= 0], over=[x]).value == 1",
    "a whole formula in a program": "claim maximize(x, [whole(x/5), x <= 17], over=[x]).value == 15",
    "an alternative without a value": "P = minimize(3q + x, [q + 2x == 13, q >= 0, q == 0 or 10/q <= 2], over=[q, x]); claim [P.q, P.value] == [0, 13/2]",
    "a logarithm in an alternative": "claim minimize(q, [q >= -1, q <= 0 or log(q) >= 1], over=[q]).value == -1 and minimize(q, [q >= 0, q > 5 or log(q + 1) >= 1], over=[q]).value == e - 1",
    "a guarded root at minus infinity": "claim limit(cases((1, x < 0 or sqrt(x) > 1), (2, otherwise)), x, -oo) == 1",
    "a far Gaussian tail": "claim signed_distance(max(gauss(-7, 1), 0)) > 0",
    "a clipped logarithm round its pole": "claim integral(max(-1, log(t^2)), t, -1, 1) == 4exp(-1/2) - 4",
    "a test with a cancelled pole": "claim integral(cases((1, (t^2 - 1)/(t - 1) > 0), (0, otherwise)), t, 0, 2) == 2",
    "the flat side of a clipped root": "claim diff(min(b, sqrt(x)), x) == 0 for b > 0, x > b^2",
    "the flat side of a clipped logarithm": "claim diff(max(0, log(x)), x) == 0 for 0 < x < 1",
    "a root behind its guard": "claim integral(cases((1, t >= 0 and abs(sqrt(t) - b) < 1), (0, otherwise)), t, -oo, oo) == 4b for b > 1",
    "an arithmetic by keywords": 'A = tri(1, 2, 4); claim under(tnorm="drastic", expr=A + A) == tri(3, 4, 6)',
    "whole variables as constraints": "P = maximize(5x + 4y, [6x + 4y <= 240, x + 2y <= 61, x >= 0, y >= 0, whole(x), whole(y)], over=[x, y]); claim P.value == 210",
    "a proviso beside the sign of a later member": "claim sum(w[j]/sum(w[i], i, 1, n), j, 1, n) == 1 for n >= 1, w[4] > 0",
    "cuts up to a height": "claim from_cuts(alpha/h, 3 - 2alpha/h, height=h) == tri(0, 1, 3, height=h)",
    "a whole power of an interval, with a power for an end": "B = interval(-1, b); claim $B^2 = [0, b^2]$ for b > 1",
    "a count after a subscript in a power": "T = tri(1, 2, 3); claim $[T]^{w_1 n} = (T)^{w_1 n}$ for w1 == 1, n == 1",
    "a sum under a root, over the same index": "claim $\\sum_{j=1}^2 \\sqrt{3\\sum_{j=1}^2 j} = 6$",
    "bars that a fraction or a function parts": "claim $\\frac{|a-b| c}{|d|}$ == abs(a - b)*c/abs(d) and $|a-b| \\ln|d|$ == abs(a - b)*log(abs(d)) for d != 0",
    "a level with an index": "T = tri(1, 2, 4); claim $[T]^{\\lambda_k} + [T]^{\\lambda_k} = [2+2\\lambda_k, 8-4\\lambda_k]$ for 0 <= lambda_k <= 1",
    "the cut of an exponential": "A = exp(tri(0, 1, 2)); claim $A^\\alpha = [e^{\\alpha}, e^{2-\\alpha}]$",
    "a real name in square brackets": "B = tri(1, 2, 3); claim $[x]^{1/2} [B + B]^{1/2}$ == sqrt(x)*sqrt(B + B) for x > 0",
    "a sum below the line over the same index": "claim $\\sum_{i=1}^2 \\frac{i}{2 \\sum_{i=1}^2 i} = 1/2$",
    "an unbounded cut in a later conjunct": "claim lower(exp(-gauss(0, 1)^2), alpha) > 0 and upper(gauss(0, 1), alpha) >= 0",
    "a power of an interval": "claim $[1, 4]^{0.5} = [1, 2]$",
    "a symbolic power of an interval": "claim $[a, b]^p = [a^p, b^p]$ for 0 < a < b, 0 < p < 1",
    "an inner sum that starts at the outer index": "claim $\\sum_{i=1}^3 i \\sum_{i \\le j \\le 3} j = 25$ and $\\sum_{j=1}^3 j \\sum_{j'=1}^{j} j' = 25$",
    "a sum over the same index in brackets": "claim $\\sum_{i=1}^2 (x_i - \\frac12 \\sum_{i=1}^2 x_i) = 0$",
    "plain bars with one reading": "claim $|x| y + 2|z|$ == abs(x)*y + 2abs(z) and $|x| + 2|-z|$ == abs(x) + 2abs(z)",
    "dy over dx beside a corner d": "A = trap(a, b, c, d); y = x^2; claim $\\frac{dy}{dx} = 2x$ and $\\frac{d^2 y}{dx^2} = 2$ and $\\frac{d(x^3)}{dx} = 3x^2$",
    "the slope of an end beside a corner d": "A = trap(a, b, c, d); claim $\\frac{dA_L(\\alpha)}{d\\alpha} = b - a$ for 0 < alpha < 1",
    "quotients that start with a corner d": "A = trap(a, b, c, d); claim $\\frac{dx + c}{dx} = 1 + \\frac{c}{x d}$ and $\\frac{da}{db} = \\frac{a}{b}$ for x > 0, d > 0, b > 0",
    "any level on a lone name in brackets": "A = tri(1, 2, 3); claim $[A]^{1/2} = [1.5, 2.5]$ and $[A]^{1-\\lambda} = [2-\\lambda, 2+\\lambda]$ for 0 <= lambda <= 1",
    "that level on a sum": "A = tri(1, 2, 3); B = tri(0, 1, 4); claim $[A + B]^{0.5} = [A]^{0.5} + [B]^{0.5}$",
    "a root written with square brackets": "A = tri(1, 2, 3); claim $[2A]^{1/2}$ == sqrt(2A) and $[A]^2$ == A^2",
    "a sign of ones own leaves the product alone": r"notation $a \star b$ = a + b for a, b; claim $2 \cdot 3 = 6$ and $2 \star 3 = 5$ and $2 * 3 = 6$",
    "a slot that is called": "g(t) = t^2; f(t) = t^3; notation $D[f]$ = f(2) for f; claim $D[g]$ == 4",
    "a level that is a power": r"A = tri(0, 1, 2); claim $A^L_{\alpha^2}$ == alpha^2",
    "a level that is a quotient": r"A = tri(0, 1, 2); claim $A_{\alpha/2} = [\alpha/2, 2-\alpha/2]$",
    "a raised level that is a difference": r"A = tri(0, 1, 2); claim $[A]^{1-\alpha} = [1-\alpha, 1+\alpha]$ and $A^{1-\alpha} = [1-\alpha, 1+\alpha]$",
    "the core and the support as cuts": "A = tri(0, 1, 2); claim $A_1 = [1, 1]$ and $[A]^0 = [0, 2]$ and $A^1 = [1, 1]$ and $A_0 = [0, 2]$",
    "a derivative beside a corner d": r"A = trap(a, b, c, d); claim $\frac{d}{dx} x^2 = 2x$",
    "a quotient with a corner d": r"A = trap(a, b, c, d); claim $\frac{d}{d a} = \frac{1}{a}$",
    "a member as the variable of an integral": r"claim $\sum_{j=1}^2 \int_0^1 x_j \, dx_j = 1$",
    "dots around a bound letter": r"claim $(\sum_{j=1}^2 j x_1) + \cdots + (\sum_{j=1}^2 j x_n) = 3 \sum_{k=1}^n x_k$",
    "a raised notation on a subscripted name": "notation $X^c$ = 1 - X for X; claim $a_1^c = 1 - a_1$ and $a^c_1 = 1 - a_1$",
    "an objective that a function takes out": "P = maximize(x, [x <= 1], over=[x]); f(Q) = Q.objective; g = f(P); claim subs(g, x, 3) == 3",
    "an odd index in disguise": "claim nth_root(-8, log(8)/log(2)) == -2",
    "an end from a middle level": "X = any_fuzzy(); claim integral(lower(X, t), t, 1/2, 1) <= lower(X, 1)/2",
    "a slope where a shape is a point": "claim diff(centroid(tri(a, b, c)), b) == 1/3",
    "a slope at the first level": "claim diff(abs(upper(tri(-2, -1, 0), alpha)), alpha) == 1",
    "a slope at the edge of a shape": "claim diff(abs(signed_distance(tri(0, b, 2b))), b) == 1",
    "a logarithm with a base": r"log(x) = ln(x)/ln(10); claim $\log_{10} 100 = 2$",
    "dots beside a subscript j": r"claim $w_{ij} x_1 + \cdots + w_{ij} x_n = w_{ij} \sum_{k=1}^n x_k$",
    "x1 beside a plain x": "A = tri(x, x + 1, x + 2); claim constrained(subs(x1*A, x1, 1) - A) == 0",
    "a large fractional end": "claim sum(1, j, 10^20 - 201/2, 10^20) == 101",
    "an angle near its end": "claim sqrt((acos(1/10^100 - 1) - pi + 1/10^55)^2) > 0",
    "a constraint that touches": "claim maximize(x, [(x - m)^2 <= 1 - alpha], over=[x]).x == m for alpha == 1",
    "a peak as a constraint": "claim maximize(x, [membership(gauss(m, 1), x) >= 1], over=[x]).value == m",
    "a disc that shrinks to a point": "claim maximize(x, [x^2 <= r], over=[x]).value == sqrt(r) for r >= 0",
    "subs after diff": "claim subs(diff(x^2 + y^2, x), y, 1 - x) == 2x",
    "diff in a function": "g(x, y) = diff(x*y^2, x); claim g(x, x) == x^2",
    "a shape in two branches": POLYGON
    + "claim cases((height(A), p >= q), (height(A), otherwise)) == max(p, q) for 0 < p <= 1, 0 < q <= 1",
    "a shape is one quantity in a branch too": "A = tri(1, 2, 4); B = 3A; "
    "f(X) = cases((width(constrained(X - A)), k > 0), (3, otherwise)); claim f(B) == 3",
    "subs reaches an objective": PARABOLA + "claim subs(P.objective, x, 5) == -20",
    "diff reaches an objective": PARABOLA + "claim diff(P.objective, x) == 1 - 2x",
    "an integral reaches an objective": PARABOLA + "claim integral(P.objective, x, 0, 1) == 1/6",
    "a whole power of a negative base": "claim subs(x^n, n, 2) == x^2",
    "Leibniz's rule where it holds": "claim diff(integral(exp(x*t^3), t, 0, 1), x) > 0",
    "level 0 of a bounded support": "claim lower(1/(1 + gauss(0, 1)^2), alpha) >= 0",
    "a cut stated for positive levels": "claim lower(1/(1 + gauss(0, 1)^2), alpha) == 1/(1 - 2log(alpha))",
    "0/0 at single points": "claim integral(t/t, t, -1, 1) == 2",
    "a branch that is never taken": "claim integral(cases((1/k, t > 5), (1, otherwise)), t, 0, 1) == 1",
    "an end of a closed range": "claim -min_over(-membership(tri(1, 2, 3), t), t, 2, 2) == 1",
    "a shadowed number is itself": SHADOWED + "claim V - 1 == V + (-1)",
    "a slope between kinks": "claim diff(membership(tri(0, 1, 2), x), x) == 1 for 0 < x < 1",
    "a slope at the edge of the levels": "claim diff(lower(tri(a, b, c, height=1/2), alpha), alpha) == 2(b - a)",
    "a zero on a half-line": "claim a*root_of(1/t - a, t, 1, oo) == 1 for 0 < a <= 1",
    "a zero in a range of one point": "claim 0 == root_of(t, t, 0, 0)",
    "a large Gamma": "claim Gamma(x) > 1 for x >= 6000",
    "a large Gamma, as a number": "claim 0 < Gamma(6000)",
    "a slope that the rules miss": "claim 0 == subs(diff(sqrt(x^4), x), x, 0)",
    "the same, everywhere": "claim diff(sqrt(x^4), x) == 2x",
    "a flat start": "claim 0 == subs(diff(cases((exp(-1/x), x > 0), (0, otherwise)), x), x, 0)",
    "a slope without a limit": "claim 0 == subs(diff(cases((x^2*sin(1/x), x != 0), (0, otherwise)), x), x, 0)",
    "0 to a positive power": "claim x^y >= 0 for x >= 0",
    "one program's optimum": TWINS + "claim P.x*P.x == 1",
    "a logarithm near 1": "claim log(erf(5)) < 0 < sqrt((log(erf(5)) + 10^(-13))^2)",
    "an arccosine near 1": "claim sin(acos(1 - exp(-20))) ~= 0.0000642",
    "an incomplete Gamma below 0": "claim Gamma(-1, 1) ~= 0.1485",
    "a factor that is assumed about": "claim $h(x)$ == h*x for h > 0",
    "a factor that stands alone too": "claim $h(x) - h$ == h*(x - 1)",
    "a factor from a shape": "claim lower(tri(a, b, c), 0)*x == $a(x)$",
    "a function of two letters": "EV(X) = signed_distance(X); A = tri(0, 1, 2); claim $EV(A + A)$ == 2",
    "a name that a shape binds itself": "A = from_cuts(alpha, 2 - alpha); "
    "g(X) = integral(upper(constrained(X - A), alpha), alpha, 0, 1); claim g(A) == 0",
    "a braced bracket": r"claim $\Gamma{(x + 2)}$ == Gamma(x + 2) for x > 0",
    "an infinite slope on a face": "claim min_over(sqrt(t) + (s - 1/3)^2 + 1, t, 0, 1, s, 0, 1) > 0",
    "digits through a list": 'v = 0.3; L = [v]; section "s"; v = 0.30000; claim [0.31] ~= L',
    "a narrow bell": "claim integral(membership(gauss(100*pi, 1/10), t), t, -oo, oo) == sqrt(2pi)/10",
    "a narrow box": "claim integral(cases((1, (t - 10/3)^2 < 10^(-6)), (0, otherwise)), t, 0, 10) == 2/1000",
    "a narrow dip": "claim root_of(min(1, 1000*abs(t - 1/3)), t, 0, 1) == 1/3",
    "a short range": "claim integral(1, t, 10^12, 10^12 + 1) == 1",
    "a kink nearby": "claim diff(abs(x - 10^(-30)), x) == -1 for x <= 0",
    "a slope of 0 in the middle": "u = atan((2alpha - 1)^3); claim membership(from_cuts(u*(4 + u), 5), 0) == 1/2",
    "the limit at level 0": "claim upper(from_cuts(0, 0^alpha), 0) == 0",
    "a side that rests behind a root": "K = from_cuts(sqrt((alpha - 1/2)^2) + alpha, 3); claim membership(K, 1/2) == 1/2",
    "a support that the cuts only tend to": "B = from_membership(cases((exp(-tan(x)), 0 <= x < pi/2), (0, otherwise)), x); claim support(B) == [0, pi/2]",
    "exponentials that cancel": "claim integral(exp(a*t)*exp(-b*t), t, 0, 1) == cases((1, a == b), ((exp(a - b) - 1)/(a - b), otherwise)) for a > 0, b > 0",
    "every item of a list": "L = [a, b]; claim b > 0 for L[j] > 0",
    "a list in order": "L = [a, b, c]; claim a <= c for L[j] <= L[j + 1]",
    "indices left out in one condition": "claim sum(x[j], j, 2, 3) > 0 for j < 2 or x[j] > 0",
    "a sum in a notation": "notation $T(n)$ = $\\sum_{j=1}^n a_j$ for n; claim $T(n) = \\sum_{j=1}^n a_j$",
    "a slot as a subscript": "notation $T(n)$ = $a_n$ for n; claim $T(2)$ == a2",
    "a capital as the last index": "claim $\\sum_{j=1}^N a_j = \\sum_{j=1}^{N-1} a_j + a_N$",
    "a Greek label in a sum": "claim $\\sum_{i=1}^2 c_\\xi = 2 c_\\xi$",
    "Greek indices": "claim $\\sum_{\\mu=1}^2 \\sum_{\\nu=1}^2 g_{\\mu\\nu} = g_{11} + g_{12} + g_{21} + g_{22}$",
    "a word in a sum": "claim $\\sum_{i=1}^2 c_{min} d_{\\text{unit}} = 2 c_{min} d_{\\text{unit}}$",
    "a whole index in disguise": "claim 3 == [1, 2, 3][log(8)/log(2)]",
    "a member defined after it was used": "assume x[j] > 0; S = sum(x[j], j, 1, 3); x2 = 5; claim S > 0",
    "the level inside a function for an end": "L(t) = t*alpha; U(t) = 5; A = from_cuts(L, U); claim subs(lower(A, 1), alpha, 1/2) == 1/2",
    "0 to a negated exponent": "assume y < 0; claim 0^(-y)*tri(1, 2, 3) == 0",
    "an end of 0 to a negated exponent": "assume p < 0; claim lower(tri(0, 1, 2)^(-p), 0) == 0",
    "an integral over a member of a defined family": "y[j] = x[j]^2; claim integral(y[1], y[1], 0, 1) == 1/2",
    "an assumption for every index on a program's variables": "assume x[j] > 0; P = maximize(x1 + x2, [x1 <= 1, x2 <= 1], over=[x1, x2]); claim P.objective > 0",
    "a script l alone": "claim $\\ell$ == l",
    "a fuzzy power whose exponent is whole in disguise": "Z = tri(-1, 0, 1); claim Z^2 == Z^(log(4)/log(2))",
    "an index whose ends diverge and cancel": "claim 0 == signed_distance(from_membership(1/(1 + abs(x)), x))",
    "an index that gives a divergent end no weight": "claim log(2) == liou_wang(1/tri(0, 1, 2), 0)",
    "the edge of a stretch on which a formula rests at 0": "claim integral(cases((1, sqrt(t^2 - 2t + 1) + t - 1 > 0), (0, otherwise)), t, -1, 2) == 1",
    "the negative root of a high power": "claim integral(cases((1, t^2002 < 1), (0, otherwise)), t, -3, 2) == 2",
    "a side whose root may not move": "claim membership(from_cuts(sqrt(1 + a*alpha) + alpha, 9 + a), 3/2) <= 1/2 for a >= 0",
    "a program at the one point where a test has no value": "claim maximize(cases((1, 7x != 1 and abs(1/(7x - 1)) >= 1/9), (5, otherwise)) + y, [-1 <= x <= 1, 0 <= y <= 1], over=[x, y]).value == 6",
    "layers whose ends diverge and cancel": "C = from_membership(1/(1 + abs(x)), x); claim 0 == signed_distance(iv(C, C))",
    "the centroid of crisp layers": "claim [2, 2] == centroid(iv(2, 2))",
    "vertices within the domain of a constraint": "claim vertices(maximize(x, [-1 <= x, x <= 1, sqrt(x)^2 <= 5], over=[x])) == [[0], [1]]",
    "members that an assumption brings in under a sum": "y[j] = sum(x[i], i, 1, j + 1); assume x[j] > 0, z[j] == y[j]; claim z[1] > 0",
    "indices left out, and a claim on one member": "assume i == j or d[i, j] > 0; claim d[1, 2] > 0",
}

FALSE = {
    "an objective beyond its bounds": "P = maximize(sqrt(x), [x >= 0, x <= 1], over=[x]); claim P.objective^2 == x",
    "a shape in a case that is never reached": "claim integral(cases((c - a, t < 2), (width(tri(a, b, c)), otherwise)), t, 0, 1) >= 0",
    "an objective without a value": "claim maximize(sqrt(b)^2*x, [0 <= x, x <= 1], over=[x]).value >= 0",
    "an effect without a value at 0": "T(t) = t^2/t; claim 4/3 == equilibrium(tri(0, 1, 3), T)",
    "an effect that jumps at 0": "T(t) = cases((abs(1), t == 0), (t, otherwise)); claim 4/3 == equilibrium(tri(0, 1, 3), T)",
    "a repeated shape inside a t-norm's operand": 'A = tri(1, 2, 4); I = interval(1, 2); claim constrained(under("drastic", under("minimum", A - A) + I)) == I',
    "a possibility at an end that is never reached": "G = gauss(0, 1); claim possibility(atan(G) >= r) > 0 for 0 <= r <= pi/2",
    "a quotient at an end that is never reached": "G = gauss(0, 1); claim membership(1/(exp(G) - 2), z) > 0 for z <= -1/2",
    "a limit beside a value that may be infinite": "W = maximize(x, [s*x <= 1, x >= 0], over=[x]).bound; claim limit(W - y, y, oo) == -oo",
    "a square of a value that may be infinite": "W = maximize(x, [s*x <= 1, x >= 0], over=[x]).bound; claim W^2 == 1/s^2 for s != 0",
    "a row for otherwise that comes first": "claim $\\begin{cases} 0 & \\text{otherwise} \\\\ x & x>0 \\end{cases}$ == 0",
    "a term that turns at a typed count": "claim prod(1 - j/15, j, 1, n) > 0",
    "a range that ends at a typed count": "claim sum(j, j, 1, 15 - n) == (15 - n)*(16 - n)/2",
    "a rule's weight where no rule fires": "X = any_fuzzy(); Y = any_fuzzy(); p = membership(tri(0, 1, 2), z); q = membership(tri(1, 2, 3), z); claim p*area(X)/(p*area(X) + q*area(Y)) <= 1",
    "a patch of zeros beside an area": "X = any_fuzzy(); Y = any_fuzzy(); claim 1/(max(0, a)*area(X) + max(0, b)) > 0",
    "a definition varies with the index of its sum": "assume $a_j > 0$, $b_j > 0$; $c_j$ = $a_j + b_j$; claim $\\sum_{j=1}^n c_j^2 = \\frac{1}{n}(\\sum_{j=1}^n c_j)^2$",
    "two programs in two terms of a sum": "F(c) = maximize(x1 + x2, [x1 + x2 <= c, x1 >= 0, x2 >= 0], over=[x1, x2]); claim sum(F(j).x[j]/j, j, 1, 2) == 1",
    "touching where half the line has no value": "claim x^x > exp(-1/e) for x > 0",
    "a tiny bound that a far count passes": "claim 2^(-n) >= 1e-15 for whole(n), n >= 1",
    "two programs that may coincide": "F(c) = maximize(x + y, [x + y <= c, x >= 0, y >= 0], over=[x, y]); claim F(a).x + F(b).y == a for a > 0, b > 0",
    "equal entropies": "assume 0 < x < 1, 0 < y < 1; H(t) = -t*log(t) - (1 - t)*log(1 - t); claim x == y for H(x) == H(y)",
    "a weighted mean of 0": "X = any_fuzzy(); f = any_weight(); claim X == 0 for integral(f(t)*(lower(X, t) + upper(X, t)), t, 0, 1) == 0",
    "row sums of four": "assume 0 <= p[r, s] <= 1, p[r, s] + p[s, r] == 1; claim sum(p[i, k], k, 1, n) >= sum(p[j, k], k, 1, n) for i <= n, j <= n, p[i, j] == 1",
    "a crest in eight unknowns": "assume 0 <= m[j] <= 1, 0 <= v[j] <= 1; claim sum(sin(pi*m[j])*(1 - v[j]), j, 1, 4)/4 <= 0.95",
    "an axiom for three members": "X[j] = any_fuzzy(); claim centroid(X[i] + X[k]) <= centroid(X[j] + X[k]) for centroid(X[i]) <= centroid(X[j]), i != k, j != k",
    "a label beside every member": 'assume $t_j > 0$; assume $t_d > 1$; section "A"; claim $\\sum_{j=1}^n t_j > n$',
    "a far count beside other weights": "assume sum(w[j], j, 1, m) == 1; claim sum(j, j, 1, n) <= 10^6",
    "two calls give two programs": "F(c) = maximize(x + y, [x + y <= c, x >= 0, y >= 0], over=[x, y]); claim F(1).x <= F(2).x",
    "a last level at the start": "claim last_level(t^3 + t - a, t, 0, 1) > 0 for 0 <= a <= 2",
    "an implicit height at the edge": "claim height(intersection(tri(0, 1, 2), tri(a, a + 1, a + 2))) > 0 for 0 <= a <= 2",
    "a bisector that jumps at the edge": "claim bisector(union(interval(0, 1.3), interval(2, a))) == (a + 0.7)/2 for a >= 3.3",
    "a distance that corners do not tell": "X = any_fuzzy(); claim hausdorff(X, cornerwise(X)) == 0",
    "a solved arccosine near 1": "claim max_over(sin(x) - x*tanh(10), x, 0, 1) == 0",
    "the sine of a root near 0": "claim sin(root_of(cos(x) - 1 + exp(-20), x, 0, 1)) == 0",
    "a pole at a later count": "claim 1/(1 - n/50) > 0 for whole(n), 1 <= n <= 50",
    "no root at a later count": "claim sqrt(1 - n/100) <= 1 for whole(n), n >= 1",
    "a far corner of two counts": "claim 3n + 2m <= 400 for whole(n), whole(m), 0 <= n <= 100, 0 <= m <= 100",
    "a whole quantity beyond a thousand": "claim membership(tri(1000, 1500, 2000), q) <= 0.5 for whole(q), q >= 0",
    "two weights above the sections": 'assume $w_i + w_j = 1$; section "N"; S = $\\sum_{k=1}^n w_k$; section "Two"; claim $w_i = w_j$',
    "twins after a price": 'note "The price is $5."; assume $0 < \\phi < 1$, $0 < \\varphi < 1$; claim $\\phi \\varphi = \\phi^2$',
    "equal weights at the tenth count": "claim sum(w[j]^2, j, 1, n) >= 1/9 for sum(w[j], j, 1, n) == 1, w[j] >= 0",
    "equal members on a sphere": "claim sum(x[j], j, 1, n) <= 2 for sum(x[j]^2, j, 1, n) == 1",
    "a slope of a minimum with a root": "claim diff(min(b, sqrt(x)), x) == 1/(2sqrt(x)) for x > 0, b > 3",
    "a slope of a clipped root": "claim diff(max(0, 1 - sqrt(x/a)), x) == -1/(2sqrt(a*x)) for 0 < x < 100, a > 99",
    "a slope of a clipped logarithm": "claim diff(max(0, log(20x)), x) == 1/x for x > 0",
    "a slope beside the edge of a root": "claim diff(max(1/10, sqrt(x - 1)), x) > 0 for x > 1",
    "a reciprocal matrix that is not consistent": "assume a[i,j]*a[j,i] == 1, a[i,j] > 0; claim a[i,j]*a[j,k] == a[i,k]",
    "unit columns that differ": "claim sum(x[i,j]*x[i,k], i, 1, m) == 1 for sum(x[i,l]^2, i, 1, m) == 1, x[i,l] > 0",
    "a small region at the fourth count": "claim sum(u[j]^2, j, 1, n) >= 1/3 for sum(u[j], j, 1, n) == 1",
    "three distinct indices of four": "assume r[k,i,j] + r[k,j,i] == 1, 0 <= r[k,i,j] <= 1; claim r[h,p,q] + r[h,q,s] + r[h,s,p] == 3/2",
    "a binomial far out": "claim binomial(n, 2) <= 100",
    "cuts that cross at their height": "claim tri(0, 1, 2, height=1/2) == from_cuts(3alpha, 2 - 2alpha, height=1/2)",
    "a shifted bound on a count": "claim sum(j, j, 1, n) == n*(n + 1)/2 + 1 for n - 1 >= 1500",
    "one far count of three": "claim n + m + k < 50 for whole(n), whole(m), whole(k), n >= 1, m >= 1, k >= 1",
    "a far count beside an equation": "claim n < 100 + x for whole(n), x == 2y, y > 0",
    "a count that a power bounds": "claim n >= 21 for whole(n), 2^n >= 1000000",
    "the least count behind a factor": "claim sum(j, j, 1, n) > 1000 for 2n >= 50",
    "the seventh count": "claim sum(j, j, 1, n) <= 120 for n >= 10",
    "a negative count": "claim n^2 < 150 for whole(n), n <= -10",
    "a count in the middle of its range": "claim 5000/n + 2n >= 250 for whole(n), 1 <= n <= 100",
    "two counts": "claim n + m <= 7 for whole(n), whole(m), n >= 1, m >= 1",
    "the hundredth count": "claim sum(j, j, 1, n) <= 5000",
    "a peak far from the samples": "claim x*y*exp(-x/20 - y/30) <= 75 for 0 <= x <= 100, 0 <= y <= 100",
    "a peak just over the bound": "claim x*y*exp(-x/7 - y/9) <= 8.52 for x > 0, y > 0",
    "a peak of an integral": "claim integral(exp(-(t - x)^2)*sqrt(t)/(1 + t), t, 45, 47) <= 1/10 for 0 <= x <= 100",
    "a power of an interval is no cut": "claim $[1, 4]^{0.5} = [1, 4]$",
    "a level branch without a slope": "claim min_over(max(sqrt(x*y), y - 1/3) - y/2, x, 0, 1, y, 0, 1) > -1/8",
    "a root that rests at 0 in a branch": "claim min_over(max(sqrt(max(0, x - 1/2)), x - 1/3) - x/2, x, 0, 1) > -1/8",
    "a pole behind a logarithm": "claim integral(cases((1, t*2^(-log(t^2)) > 2), (0, otherwise)), t, -1, 1) == 0",
    "a case that is all pole": "claim cases(((a - b)/(a - b), a == b), (1, otherwise)) == 1",
    "twins across the preamble": r'B = $\varphi$; section "s"; claim B == $\phi$',
    "twins in round delimiters": r"claim \(\phi = \varphi\)",
    "a constraint that touches": 'claim maximize(x, [(x - m)^2 <= 0], over=[x]).status == "infeasible"',
    "a point of the objective": "claim maximize(cases((5, (x - m)^2 <= 0), (0, otherwise)), [], over=[x]).value == 0",
    "subs after diff": "claim subs(diff(x^2 + y^2, x), y, 1 - x) == 4x - 2",
    "diff in a function": "g(x, y) = diff(x*y^2, x); claim g(x, x) == 3x^2",
    "diff of another's variable": "h(y) = diff(x*y^2, x); claim h(x) == 3x^2",
    "a shape in two branches": POLYGON
    + "claim cases((height(A), p >= q), (height(A), otherwise)) == p for 0 < p <= 1, 0 < q <= 1",
    "a root in two branches": "B = nth_root(k, 3)*tri(1, 2, 3); "
    "claim cases((lower(B, 1), k >= 0), (lower(B, 1), otherwise)) >= 0",
    "subs reaches an objective": PARABOLA + "claim subs(P.objective, x, 5) == P.objective",
    "what an objective needs": "P = maximize(sqrt(x)^2, [x <= 1], over=[x]); claim P.objective == x",
    "negative bases in a program": "claim maximize(x^n, [-3 <= x, x <= 1], over=[x]).value == 1 for n == 2",
    "level 0 of a bounded support": "claim lower(1/(1 + gauss(0, 1)^2), alpha) > 0",
    "level 0 of a power": "claim lower(tri(0, 1, 2)^tri(0, 1, 2), alpha) > 0",
    "0/0 on a stretch": "claim 10 == integral(membership(tri(0, 1, 2), t)/membership(tri(0, 1, 2), t), t, -5, 5)",
    "a zero that was cancelled": "claim 0 == root_of(t^2/t, t, -1, 1)",
    "a shadowed number": SHADOWED + "claim V == 2U",
    "jumps at the edges": "claim diff(membership(interval(0, 1), x), x) == 0 for 0 <= x <= 1",
    "kinks at the edges": "claim diff(membership(tri(0, 1, 2), x), x) == 1 for 0 <= x <= 1",
    "a kink is no proviso": "claim diff(abs(x), x)^2 == 1",
    "nor is a slope of 0": "claim diff(sqrt(x^4), x) > 0 for x >= 0",
    "a stretch of zeros": "claim -1 == root_of(sqrt(t^2) + t, t, -1, 1)",
    "a smooth stretch of zeros": "claim -1 == root_of((t^2)^(3/2) + t^3, t, -1, 1)",
    "a zero at infinity": "claim a*root_of(1/t - a, t, 1, oo) == 1 for 0 <= a <= 1",
    "0 to a positive power": "claim x^y > 0 for x >= 0",
    "an infinite end": "claim integral(1, t, 0, upper(k*gauss(0, 1), 0)) >= 0",
    "a function of an infinite case": JUMP + "claim exp(u) - exp(u) == 0",
    "two programs' optima": TWINS + "claim P.x*Q.x == 1",
    "a logarithm near 1": "claim sqrt((log(erf(5)) + 10^(-13))^2) < 0",
    "an arccosine near 1": "claim sin(acos(1 - exp(-20))) == 0",
    "the same, put in later": "claim subs(sin(acos(x)) + log(x), x, 1 - exp(-40)) <= 0",
    "a shape from an unspecified number": "X = any_fuzzy(); "
    "claim abs(lower(X, 0))*interval(0, 1) == interval(0, lower(X, 0))",
    "an incomplete Gamma below 0": "claim (x - 1)*Gamma(-1, x) == 100(x - 1) for x > 0",
    "the addition axiom": "X = any_fuzzy(); Y = any_fuzzy(); Z = any_fuzzy(); "
    "claim centroid(X + Z) >= centroid(Y + Z) for centroid(X) >= centroid(Y)",
    "a long, low tail": "X = any_fuzzy(); claim centroid(X) <= integral(upper(X, t), t, 0, 1)",
    "another": "X = any_fuzzy(); claim membership(X, signed_distance(X)) >= 1/10",
    "equal at pi/4": "claim sin(x)*cos(x) < 1/2",
    "equal at log 2": "claim exp(x) - 2x > 2 - 2log(2)",
    "equal where both are pi/2": "claim sin(x) + sin(y) < 2",
    "a circle of optima": "P = maximize(x^2 + y^2, [x^2 + y^2 <= 1], over=[x, y]); claim P.x*P.y <= 1/4",
    "an odd function, squared": "A = tri(-1, 1/100, 1); "
    "claim membership(constrained(A/sqrt(1 + A^2)), z) <= 100/101 for z < 1/101",
    "a side that rests, by a necessity": "K = from_cuts(sqrt((alpha - 1/2)^2) + alpha, 3); claim necessity(K > 1/2) == 1",
    "a bump at its ends": "C = from_membership(cases((exp(1 - 1/(1 - x^2)), -1 < x < 1), (0, otherwise)), x); claim membership(C, z) > 0 for -1 <= z <= 1",
    "a wave of a support": "B = from_membership(cases((exp(-tan(x)), 0 <= x < pi/2), (0, otherwise)), x); claim lower(sin(B), 0) == -1",
    "a pole that SymPy calls cot": "claim limit((t - a)*tan(pi/2 - t), t, a) == 0 for 0 <= a <= 1",
    "an index fixed through a definition": "w = x[k]; claim w + x1 > 0 for x[k] > 0",
    "a notation at two lengths": "notation $T(n)$ = $\\sum_{j=1}^n a_j$ for n; claim $T(2) = 2 T(1)$",
    "a capital index": "claim $\\sum_{K=1}^n a_K b_K = \\frac{1}{n} (\\sum_{K=1}^n a_K) \\cdot (\\sum_{K=1}^n b_K)$",
    "a parameter as a subscript": "f(j) = $a_j$; claim f(1) == f(2)",
    "a family defined after an assumption": "assume x[j] > 0; x[j] = y[j] - 5; claim x[1] > 0",
    "the level in a union of two heights": "claim membership(union(tri(0, 1, 2, height=1/2), tri(4, 5, 6)), 1) >= alpha for 0 <= alpha <= 1",
    "a choice that only a range with terms settles": "claim sum(1/max(1, 12 - n), j, n + 1, 12) == 1 for 10 <= n <= 12",
    "a slope by a member of a defined family": "y[j] = x[j]^2; claim diff(y[1]^2, y[1]) == 0",
    "whole, said of a definition that hides a parameter": "u = k; k = 2; assume whole(k); claim u >= 1 for u > 0",
    "a script l beside a plain one": "claim $\\ell = l$",
    "level 0, for every n": "claim lower(1/(1 + gauss(0, 1)^2), alpha) + (n - 5)^2 > 0 for whole(n)",
    "a shape on the right, under or": "claim lower(k*tri(1, 2, 3), 0) == lower(tri(k, 2k, 3k), 0) or k == 5",
    "a shape on the right, under not": "claim not (lower(k*tri(1, 2, 3), 0) != lower(tri(k, 2k, 3k), 0))",
    "a height in one case only": "claim cases((membership(tri(0, 1, 2, height=h), 1), 0 < h <= 1), (h, otherwise)) + alpha >= 0",
    "a denominator that is 0 on a distant disc": "v(x, y) = min(abs(x*y), max(0, (x - 50)^2 + (y - 50)^2 - 1)); claim v(x, y)/v(x, y) == 1",
    "a denominator that is 0 on a narrow patch": "f = max(0, abs(x) - 10^(-70)); claim f/f == 1",
    "a product of two sums": "claim sum(x[j], j, 1, n)*sum(exp(x[j] + 1), j, 1, n) <= 3*sum(x[j]*exp(x[j] + 1), j, 1, n) for x[j] > 0",
    "a maximum in a case that is not taken": "claim cases((max(each(x[j]/(n - 4), j, 1, n)), n != 4), (0, otherwise)) != 0 for x[j] > 0",
    "an integral that diverges from the fifth n on": "claim 0 < integral(t^(4 - n), t, 0, 1) for whole(n), n >= 1",
}

NOT_PASSED = {
    "a tie inside the argument of a program": "A = tri(1, 2, 3); B = tri(1, 2, 3); P = maximize(x + y, [x + y <= 1, x >= 0, y >= 0, x <= (1 + width(X))/3], over=[x, y]); claim subs(P.x, X, constrained(A - B)) <= subs(P.x, X, constrained(A - A))",
    "an infinite case under a minimum of n": "K = min(each(cases((c[j], c[j] > 0), (oo, otherwise)), j, 1, n)); claim K - K == 0",
    "a definition in two programs": "y = sqrt(x); claim maximize(y - x, [], over=[x]).value >= maximize(-x, [x == -37/11 or y <= 1], over=[x]).value",
    "two programs that differ by a tie": "A = tri(1, 2, 3); B = tri(1, 2, 3); P = maximize(y, [y <= 1, x >= 0, x <= 1 + width(constrained(Y - A))], over=[x, y]); claim subs(P.x, Y, B) + subs(P.x, Y, A) <= 2",
    "a root that is passed into a sum": "f(s) = sum((s + j)*(s - j) + j^2, j, 1, n); claim f(sqrt(5 - n)) >= 0",
    "a root that cancels in a sum that is assumed about": "claim sum((sqrt(a[j]) - 1)*(sqrt(a[j]) + 1) + 1, j, 1, n) >= 0 for a[j] == 5 - n, sum(a[j], j, 1, n) == n*(5 - n)",
    "a root that cancels in a sum's closed form": "claim sum((sqrt((5 - n)*j) + 1)*(sqrt((5 - n)*j) - 1) + 1, j, 1, n) >= 0",
    "the recurrence of Gamma at a pole": "claim Gamma(4 - x^2) == 0 for x^2 == 2",
    "a zero where an inner search has one point": "claim 1 == root_of(root_of(s - t/2, s, 0, t)*(t - 1), t, 0, 1)",
    "a branch of what is assumed of an end": "X = any_fuzzy(); claim lower(X, 0)/lower(X, 0) == 1 for lower(X, 0)*k <= 0, lower(X, 0) >= 0, k >= 0",
    "a case that leaves a part all zeros": "claim cases(((z - a)/(b - a), z < b), (1, otherwise)) <= 1 for a == b or a + 1 <= b",
    "a zero that is a branch of an assumed curve": "claim (x^2 - y^2)/(x - y) == x + y for cosh(x) == cosh(y)",
    "a root inside an integral of an end": "X = any_fuzzy(); D = integral(sqrt(lower(X, alpha)^2) - lower(X, alpha), alpha, 0, 1); claim D/D == 1",
    "a pole of an end": "X = any_fuzzy(); G = atan(lower(X, 0)) + atan(1/lower(X, 0)) - pi/2; claim G/G == 1",
    "a part that has only crisp numbers": "X = any_fuzzy(); claim area(X)/area(X) == 1 for k*ambiguity(X) == 0",
    "a polygon of a family that the left has": "claim sum((100 - k[j])*tri(1, 2, 3), j, 1, n) == sum(polygon([100 - k[j], 0], [200 - 2k[j], 1], [300 - 3k[j], 0]), j, 1, n)",
    "a member that may be one on the left": "claim (100 - k[1])*tri(1, 2, 3) == tri(100 - k[j], 2(100 - k[j]), 3(100 - k[j])) for j == 1",
    "a rank that has no value far out": "r(X) = sqrt(signed_distance(X))^2; claim maximize(tri(999, 1000, 1001) - x, [x >= 0], over=[x], rank=r).objective == 1000 - x for x >= 0",
    "numbers that differ at some optima only": "P = maximize(x + y, [x + y <= 4, x >= 0, y >= 0], over=[x, y]); claim tri(1, 2, 3) + P.x != tri(1, 2, 3) + 1/7",
    "a shape that would leave out optima": "P = maximize(x + y, [x + y <= 4, x >= 0, y >= 0], over=[x, y]); claim lower(tri(0, P.x*P.y, 3), 1) <= 3",
    "an area that an assumption holds at 0": "X = any_fuzzy(); Y = any_fuzzy(); claim 1/area(X)^2 > 0 for area(X) <= max(0, a)",
    "a least value that rests at 0": "X = any_fuzzy(); Y = any_fuzzy(); m = min_over(t*lower(X, t), t, 0, 1); claim m/m == 1",
    "ends that jump at both s and 1 - s": 'X = any_fuzzy(); Y = any_fuzzy(); claim lower(under("lukasiewicz", X + Y), 0) == min_over(lower(X, s) + lower(Y, 1 - s), s, 0, 1)',
    "one point of Sugeno's surface": "claim log(1 + l) <= 3 for 0 < a < 1, 0 < b < 1, 0 < c < 1, l > -1, l != 0, 1 + l == (1 + l*a)*(1 + l*b)*(1 + l*c)",
    "a tie far from the origin": "claim maximize(x*sin(x), [0 <= x <= 20, 10 <= y <= 10.3], over=[x, y]).y > 10",
    "two t-norms that agree on trapezoids": 'X = any_fuzzy()\nY = any_fuzzy()\nclaim under("drastic", X + Y) == under("lukasiewicz", X + Y)',
    "a fuzzy quotient at a later count": "claim signed_distance(tri(1, 2, 3)/(50 - n)) == 2/(50 - n) for whole(n), n >= 1",
    "a hump at the zero of a parabola": "claim integral(exp(-10^6*(x^2 - 2)^2)*Gamma(x + 1, 1), x, 0, 3) < 10^(-9)",
    "a peak in the middle of a wide box": "P = maximize(exp(-((x - 30)^2 + (y - 20)^2)/8) + exp(-x^2 - y^2)/2, [0 <= x <= 50, 0 <= y <= 50], over=[x, y]); claim P.value <= 0.6",
    "a hump whose place is a quotient": "claim integral(exp(-((x - 5000)/10)^2)/(1 + sqrt(x)), x, 0, oo) < 0.1",
    "a hump out of reach": "claim integral(exp(-(x - 2*10^9)^2/10^10)/(1 + sqrt(x)), x, 0, oo) < 1",
    "a hump far from the finite end": "claim integral(exp(-x^4), x, -10000, oo) < 1/10",
    "a distant hump beside a tiny constant": "claim integral(exp(-(x - 5000)^2)*sqrt(1 + x^2 + exp(-30)), x, 0, oo) < 1",
    "a hump at a computed distance": "claim integral(sqrt(1 + x^2)*(exp(-x^2) + exp(-(x - exp(9))^2)), x, 0, oo) < 2",
    "a distant hump": "claim integral(1/(1 + t^2) + exp(-(t - 200)^4), t, 0, oo) == pi/2",
    "a sliver beside 0^t": "claim integral(cases((1, 0^t + (t - 10/3)^2 < 10^(-6)), (0, otherwise)), t, 1, 10) == 0",
    "a slope over a hidden zero": "claim min_over(sqrt((log(4) - 2log(2))*t) + (t - 2)^2, t, 1, 3) == 1",
    "a crisp interval-valued number in a program": 'W = iv(tri(1, 2, 3, height=1/2), tri(0, 2, 4)); claim maximize(y - x, [x >= 0, 0 <= y, y <= 1, centroid(W*x)[2] <= 0], over=[x, y]).status == "infeasible"',
    "a divisor that touches 0 in a program": 'claim minimize(x, [0 <= x, x <= 50, lower(1/tri(x - 7/3, x, x + 1), 1) >= 0], over=[x]).status == "unattained"',
    "a logarithm that touches 0 in a program": 'claim minimize(x, [0 <= x, x <= 50, lower(log(tri(x - 7/3, x, x + 1)), 1) >= 0], over=[x]).status == "unattained"',
    "a root on one point in a program": 'claim minimize(root_of(t - x/2, t, 0, x), [x >= 0, x <= 1], over=[x]).status == "unattained"',
    "an exponent that is whole at the optimum": "claim minimize(x, [-2 <= x, x <= 2, lower(tri(x, 1 + x, 2 + x)^(x + 2), 1) >= -100], over=[x]).value == 0",
    "a root in a program that may be odd": "P = maximize(-x, [-8 <= x, x <= 1, nth_root(x, k) <= 5], over=[x]); claim P.value == 0 for k == 3",
    "a finite end at level 0 in a program": 'P = minimize(t, [0 <= t, t <= 1, lower(1/tri(0, 1, 2), t) >= 0], over=[t]); claim P.status == "unattained"',
    "an infinite last level": "claim last_level(-1, t, 0, oo) + 1 > last_level(-1, t, 0, oo)",
    "a last level at a jump": "claim last_level(t - 2*0^(1 - t), t, 0, 1) == 0",
    "two families of one name": 'X[j] = any_fuzzy(); Y = X[1]; section "s"; X[j] = any_fuzzy(); claim Y == X[1]',
    "two numbers in a notation": "notation $D(k)$ = k*centroid(any_fuzzy()) - k*centroid(any_fuzzy()) for k; claim $D(1) = 0$",
    "two programs in a notation": "notation $D(k)$ = maximize(k, [0 <= x, x <= 1], over=[x]).x - maximize(k, [1 <= x, x <= 2], over=[x]).x for k; claim $D(1) = 0$",
    "a root of an angle near its end": "claim sqrt((asin(1 - 1/10^100) - pi/2 + 1/10^55)^2) < 0",
    "a member and its namesake": "X[j] = any_fuzzy(); X1 = any_fuzzy(); claim X[1] == X1",
    "the limit of a minimum": "claim limit(cases((min_over(x*sin(5x) + exp(x) - p^2/(p^2 + x^2), x, 0, 1/2), p != 0), (0, otherwise)), p, 0) > 1/2",
    "the limit of an inner integral": "claim limit(cases((integral(exp(sin(s))*integral(p^2*exp(sin(t))/(p^4 + t^2), t, 0, s), s, 1, 2), p != 0), (0, otherwise)), p, 0) == 0",
    "a moving end at a jump": "claim subs(diff(integral(exp(sin(x*t))*2^(0^((t - 1)^2)), t, 0, x), x), x, 1) > 4",
    "a slope of 1/2": "claim subs(diff(integral(x^3*t*exp(t^3)/(x^2 + t^2)^2, t, 0, 1), x), x, 0) == 0",
    "slopes of -pi and pi": "claim subs(diff(integral(log(1 + x^2/t^2)*exp(t^3), t, 0, 1), x), x, 0) == 0",
    "a value at the end of a range": "claim -min_over(-membership(interval(1, 2), t), t, 0, 1) == 0",
    "a mirror image of the best point": "P = maximize(erf(2 - (x^2 - 2)^2 - y^2) + cos(x*y + y)/9, [], over=[x, y]); "
    "claim P.x > 0",
    "an assumption that is not known": "claim x < 0 for x < 0 or diff(integral(exp(-x*t - t^3), t, 0, oo), x) < 0",
    "a height that is bound": "claim integral(lower(tri(0, 1, 2, height=t), alpha), t, 1/2, 1)*0 "
    "+ integral(membership(interval(alpha, 5), t), t, 0, 1) == 1 for alpha < 1/2",
    "a fall at the very end": "claim last_level(cases((-1, t == 1), (1, otherwise)), t, 0, 1) == 0",
    "a test between two movers": "X = from_cuts(log(alpha), cases((1, alpha <= sqrt(alpha)), (5, otherwise))); "
    "claim upper(X, 0) == 5",
    "a jump in an objective": "claim maximize(atan(tan(x)), [2 <= x, x <= 3], over=[x]).value == 3",
    "an edge of optima at a found number": "Q = minimize(exp(x) + exp(y) + x^2 + y^2, over=[x, y]); P = maximize(u + v, [u + v <= Q.value, u >= 0, v >= 0], over=[u, v]); claim P.u == Q.value",
    "a tied side that rests": "A = tri(0, 1, 4); Y = constrained(sqrt((A - 1/2)^2) + A); claim membership(Y, 1/2) == 0",
    "a jump of 0^t in a program": "claim maximize(0^((x - 1/7)^2) + x/9, [-1 <= x <= 2], over=[x]).value == 2/9",
    "a shape function past a negative base": "L(t) = ((2 - t)^p + 1)/(2^p + 1); claim upper(lr(0, 0, 1, 1, L, L), 0) == 2 for p > 1",
    "a tied power at level 0": "A = tri(0, 1, 2); claim upper(constrained((A - A)^A), 0) == 1",
    "logarithms that cancel at a point": "claim limit(t/(log(6 + t) - log(2) - log(3)), t, 0) == 0",
    "angles that cancel at a point": "claim limit(t/(atan(1/2 + t) + atan(1/3) - pi/4), t, 0) == 0",
    "an incomplete Gamma at 0": "claim limit(Gamma(-1/3, t^6)*t^2, t, 0) == 0",
    "facts of an optimum under a bound": 'P = maximize(x + y, [x + y <= c, x >= 0, y >= 0], over=[x, y]); claim maximize(u, [0 <= u, u <= c, u <= P.x], over=[u]).status == "optimal"',
    "a choice behind and": "claim (x > 0 and abs(log(x)) < 1) or x^2 != 2 for -2 <= x <= 2",
    "a choice in the condition of a case": "claim cases((1, x > 0 and abs(log(x)) < 1), ((x^3 + x + 1)^2, otherwise)) > 0",
    "a partial function behind and": "g(t) = cases((t, t >= 0)); claim (x >= 1 and g(x) > sqrt(x)) or x^2 != 2",
    "a power whose exponent may have no value": "claim 2^(y^2 - 2) > 1 for y^2 == 2 or (y^2 > 2 and 2^(1/(y^2 - 2)) > 1)",
    "a root of a sum that all but cancels": "claim sqrt((sqrt(1 - erf(20)) - 10^(-80))^2) < 0",
    "atan of a sum that cancels": "u = log(6) - log(2) - log(3); claim sqrt((atan(u) + 10^(-300))^2) < 0",
    "the square of a sum that cancels": "u = log(6) - log(2) - log(3); claim sqrt((u^2 - 10^(-300))^2) < 0",
    "a quotient by a sum that all but cancels": "claim sqrt((1/(1 - erf(20)) - 10^150)^2) < 0",
    "a power that jumps inside a tied cut": "Z = tri(-1, 0, 1); claim upper(constrained(0^(Z^2) + Z), 1/2) == 1/2",
    "a tied power with two values": "I = interval(0, 1); claim membership(constrained((I - I)^I), 1/2) == 1",
    "vertices where a constraint has no value": "claim len(vertices(maximize(x, [0 <= x, x <= 1 + sqrt(k)], over=[x]))) == 2",
    "vertices of a set that is empty in disguise": "claim len(vertices(maximize(x, [x < log(6), x > log(2) + log(3)], over=[x]))) == 1",
    "an index of a list that holds a parameter": "L = [a, b, c]; claim k <= 2 for L[j + k] > 0",
    "an item of an endless list, twice": "L = each(tri(0, 1, 2), j, 1, oo); claim width(constrained(L[1] - L[1])) == 2",
    "a limit at the edge of an arcsine": "claim limit(sqrt(t)*sin(asin(a - 1/t) - asin(a)), t, oo) == 0 for 0 < a <= 1",
}

NO_VALUE = {
    "two infinite levels": "L = last_level(-exp(-t), t, 0, oo); claim L - L == 0",
    "no effect function": "E = any_effect(); g(t) = E(1/(1 + t^2)); claim equilibrium(tri(-1, 0, 1), g) == 0",
    "a level that runs off": "claim integral(last_level(u^5 + u - 1/s^10, u, 0, 1/s^2 + 1), s, 0, 1) >= 0",
    "a root that runs off": "J = integral(root_of(u^5 + u - 1/s^10, u, 0, 1/s^2 + 1), s, 0, 1); claim J - J == 0",
    "a maximum that runs off": "J = integral(max_over(1/(s + x) + x*sin(5x) + exp(x), x, 0, 1), s, 0, 1); claim J - J == 0",
    "a nested definition": "u = 1/t; w = t*u; claim root_of(u - 2 + 0*w, t, -1, 1) + root_of(w*t, t, -1, 1) == 1/2",
    "0^t jumps": "claim root_of(t - 1 + 0^t, t, 0, 2) == 0",
    "Gamma at an end": "claim 0 <= integral(Gamma(a + t), t, 0, 1) for a >= 0",
    "tan at an end": "claim 0 <= integral(tan(a + t)*exp(t^3), t, 0, 1)^2 for 0 <= a <= pi/2 - 1",
    "an incomplete Gamma": "claim integral(Gamma(-2, t), t, 0, 1)^2 >= 0",
    "an inner integral at an end": "claim integral(integral(exp(s^3)/s^2, s, t, 1), t, 0, 1) >= 0",
    "a leading term that vanishes": "claim 0 <= integral(sin(t)/(a*t + t^2), t, 0, 1) for 0 <= a <= 1",
    "Gamma inside": "claim integral(Gamma(t^2), t, -1, 1)^2 >= 0",
    "an inner integral inside": "claim integral(integral(exp(s^3)/s^3, s, t^2, 1), t, -1, 1) >= 0",
    "Gamma in a maximum": "claim integral(max(Gamma(t), sin(a*t)), t, 0, 1) >= 0",
    "a reversed range": "claim integral(max(1/(2t)^2, sin(a*t))^2, t, 1, 0)^2 >= 0 for a > 0",
    "an open side": "L(t) = cases((1 - t/2, t < 1), (0, otherwise)); claim membership(lr(0, 0, 1, 1, L, L), 1) == 1/2",
    "a pole at a zero in disguise": "claim integral(exp(t^3)/(log(6 + t) - log(2) - log(3)), t, 0, 1)^2 >= 0",
    "an incomplete Gamma that diverges": "claim integral(Gamma(-4/3, t), t, 0, 1)^2 >= 0",
    "a factorial of a root": "claim factorial(sqrt(2)) > 0",
    "an end that is no number": "claim sum(j, j, 1, sqrt(-1)) == 0",
    "a denominator that is 0 for a whole range of an end": "X = any_fuzzy(); L = lower(X, 0); claim (sqrt(L^2 + 2L + 1) + L + 1)/(sqrt(L^2 + 2L + 1) + L + 1) == 1",
    "the nearest trapezoid where all are infinitely far": "claim nearest_trapezoid(from_cuts(-1/sqrt(alpha), 0)) == tri(-4, 0, 0)",
}

TWO_READINGS = {
    "claim $\\min_{1 \\le i \\le 3} \\{x_i\\} / x_i = 1$ for x[i] > 0": "how far",
    "A = tri(1, 2, 3); claim $A_{0.5}(2) = 1$": "a membership or",
    "claim $√(a - b)^2 = |a - b|$": "how far",
    "claim $\\cos(1 - \\alpha) 2\\pi = \\cos(2\\pi\\alpha)$": "the angle",
    "notation $X \\otimes Y$ = X + Y for X, Y; claim $-2 \\otimes 3 = 1$": "this minus",
    "f(x) = x^2; claim $f'' > 0$": "a derivative",
    "claim $\\sum_{\\alpha \\in [0, 1]} \\alpha = 1$": "whole numbers only",
    "A = tri(1, 2, 3); claim $2~^\\alpha A = [2 + 2\\alpha, 6 - 2\\alpha]$": "what follows",
    "assume d > 0; y = x^3; claim $\\frac{x \\, \\mathrm{d}y}{y \\, \\mathrm{d}x} = 1$ for x > 0": "a derivative or",
    "y = x^3; claim $\\frac{-dy}{dx} = -3x^2$": "a derivative or",
    "claim $\\frac{d \\ln(1 + x)}{d(1 + x)} = \\frac{\\ln(1 + x)}{1 + x}$ for x > 0": "a derivative or",
    "claim $\\ln(1 - a)(1 - b) \\ge \\ln(1 - a)$ for 0 < a < 1, 0 < b < 1": "how far",
    "f(t) = t^3; claim $\\max_{1 \\le j \\le 2} f(x_j) - f(x_j) = 0$": "how far",
    "claim $2\\,^3\\sqrt{8} = 4$": "what follows",
    "f(t) = t^3; claim $f^{(2)}(1 - x) = 6(1 - x)$": "a derivative",
    "claim ${\\rm sgn}(x + 1) = 1$ for x > 0": "function",
    "f(x) = x^2; g(x) = x^3; claim $\\frac{d}{dx}[f(x)] \\cdot g(x)/2 = x^4$": "how far",
    "claim $\\ln \\max_{j=1}^2 j / \\ln 2 = 1$": "how far",
    "claim $6 \\oslash \\sum_{j=1}^2 j \\otimes 2 = 4$": "how far",
    "assume d > 0; claim $\\int_0^1 2dr + 1 \\, dr = d + 1$": "which `d`",
    "y = (1 - t)^2; claim $\\frac{\\mathrm{d}y}{\\mathrm{d}(1 - t)} = 1 - t$": "a derivative or",
    "claim $\\max_{1 \\le j \\le 2} 2(a_j + 1) + b_j \\ge b_1$": "how far",
    "claim $\\operatorname{tg}\\frac{x}{2} = \\frac{1}{2}\\operatorname{tg} x$": "a function",
    "claim $\\max(1,000, 500) = 1000$": "thousands",
    "claim $\\sum_{j=1}^2 a_{jL} \\le 2$ for $0 \\le a_{jL} \\le 1$": "a label or an index",
    "claim $\\prod_{j=1}^k a_j a_{k+1} = \\prod_{j=1}^{k+1} a_j$": "how far",
    "claim $10 / \\sum_{i=1}^2 \\sum_{j=1}^2 i j \\times 90 = 100$": "how far",
    "y = x^2; z = x^3; claim $\\frac{d}{dx} y \\cdot z = 2x^4$": "how far",
    "A = tri(0, 1, 2); claim $\\int_0^1 \\alpha \\, dA^L_\\alpha = \\frac12$": "Stieltjes",
    "claim $h\\{x + y\\} = h\\{x\\} + h\\{y\\}$": "a function or a factor",
    "claim $|x| = x \\operatorname{sgn} x$": "a function",
    "claim $(1/2/3) + (1/2/3) = (2/4/6)$": "a triangle",
    "x = [1, 2, 3]; claim centroid($(x_1, x_2, x_3)$) == 2": "an item of a list",
    "A = tri(0, 1, 2); notation $X \\div Y$ = cornerwise(X/Y) for X, Y; claim $A / (A + 1) = A \\div (A + 1)$": "your own notation",
    "claim $\\left[\\begin{array}{c} 1 \\\\ -2 \\end{array}\\right]$ == -1": "a vector",
    "x = [1, 2, 4]; claim $\\sum_{j=1}^3 x_j = x_1 + x_2 + x_3$": "an item of a list",
    "claim $\\prod_{j=1}^2 a_j / \\left(\\prod_{j=1}^2 a_j\\right) = 1$": "how far",
    "claim $\\prod_{j=1}^n j / n! = 1$": "how far",
    "A = tri(1, 2, 4); claim $(A + A)[1 - \\alpha] = [4 - 2\\alpha, 4 + 4\\alpha]$": "a cut",
    "A = tri(1, 2, 4); claim $2A^{0.5} = [3, 6]$": "a power or a cut",
    "claim $a + a = 2a \\ (2.1)$ for a > 0": "equation's number",
    "claim $0.3 = (0.3)~~(0.5)$": "equation's number",
    "assume Gamma > 1; claim $\\Gamma(b - a) = \\Gamma b - \\Gamma a$": "a factor",
    "f(x) = x^2; g(x) = x^3; claim $\\frac{d}{dx} f(x) \\, g(x) = 2x^4$": "how far",
    "claim ${n}!=n!$": "factorial",
    "claim $1.5e - 03 > 1$": "not one number",
    "claim $\\sup_{x \\in [0, 1]} x \\ominus x^2 = \\frac14$": "how far",
    "claim $\\max_{1 \\le j \\le 2} |a_j| + |b_j| \\ge 0$": "how far",
    "claim $\\sin\\left(\\frac{\\pi}{2}\\right) x = \\sin \\frac{\\pi x}{2}$": "the angle",
    "claim $\\max_{2 \\le n \\le 5} n(5 - n) = 6$": "whole numbers",
    "notation $\\bar X$ = 1 - X for X; claim $\\overline{a} = 1 - a$": "your own notation",
    "claim $w_1 / \\max_{1 \\le j \\le 2} w_j \\times 100 \\le 1$ for w[j] > 0": "how far",
    "claim $1 / \\lim_{t \\to 2} t \\times 100 = 50$": "how far",
    "claim $x + x = x \\qquad (3-1)$": "equation's number",
    "A = tri(1, 2, 4); claim $A^0_U = A^0_L$": "a cut of",
    "A = tri(1, 2, 4); notation $\\mathbb{E} X$ = signed_distance(X) for X; claim $\\mathbb{E} A^2 = (\\mathbb{E} A)^2$": "your own sign",
    "claim $\\log_2(3 + 1)! = 2$": "how far",
    "A = tri(1, 2, 4); claim $(A + A)(2 + x) = (A + A)(2 - x)$": "a membership or",
    "claim $\\frac{d(x^2)}{dx}(3) = 6$": "a point or a factor",
    "L = 1 + 2alpha; claim $\\int_0^1 \\alpha \\, dL = 1$": "Stieltjes",
    "claim $2 + 3 = 5\\,\\mathrm{kg}$": "a unit",
    "claim $a10^{-3} = a/1000$": "the base of this power",
    "claim $\\sin(2k + 1)\\frac{\\pi}{2} = 1$ for k == 0": "the angle",
    "claim $\\max\\{1, 3 \\text{;} -1\\} = 3$": "another formula",
    "y = x^2; claim $y' = 2x$": "a derivative",
    "claim $(1, 2, 3)_{LR} \\oplus (1, 2, 3)_{LR} = (2, 4, 6)_{LR}$": "a label",
    "claim a == 3 for $a = 2 \\ b = 3$": "another formula",
    "claim a == 3 for $a = c \\ b = 3$": "another formula",
    "claim $|x| = x \\ \\text{where} \\ x \\ge 0$": "multiplied",
    "claim $2 + 3 = 5 \\ \\text{kg}$": "a unit",
    "A = tri(1, 2, 3); claim $\\left\\|A\\right\\| = A$": "norm",
    "notation $X \\cup Y$ = max(X, Y) for X, Y; notation $X \\cap Y$ = min(X, Y) for X, Y; claim $3 \\cup 1 \\cap 2 = 2$": "your own sign",
    "claim $a^2 + 1 = 1 + a^2 \\ (3)$ for a > 0": "equation's number",
    "claim $\\Gamma^2(n + 1) > 0$ for n > 0": "a function",
    "A = tri(1, 2, 3); claim $\\mu_A^2(x + 1) \\le 1$": "a membership",
    "A1 = tri(1, 2, 3); claim $A_{1\\alpha}^L = 1 + \\alpha$": "a cut of",
    "claim ${x_{i+1}}^L = x_{i+1}^L$": "a label",
    "A = interval(1, 2); claim $\\lim_{x \\to a - 0} \\mu_A(x) \\le 1$": "one side",
    "y = x^2; claim $\\frac{dy}{dx}(3) = 6$": "a point or a factor",
    "claim ${\\sum_{i=1}^2 w_i} x_i = w_1 x_1 + w_2 x_2$": "braces do not print",
    "A = tri(1, 2, 3); claim $(A + A)(x + 1)$ == (x - 1)/2 for 1 <= x <= 3": "a membership or",
    "A = tri(1, 2, 3); claim $A^\\lambda + A^\\lambda = [2 + 2\\lambda, 6 - 2\\lambda]$ for 0 <= lambda <= 1": "a power or a cut",
    "f(x, y) = x^2*y; claim $\\frac{\\partial f(a, b)}{\\partial x} = 2ab$": "does not vary",
    "claim $\\sum_{k=1}^n k \\binom{n}{k} = n2^{n-1}$": "the base of this power",
    "claim a > 2 for $a > 1 \\;b = 2$": "another formula",
    "claim a > 1 for $a > 1 \\;-1 < b$": "another formula",
    "claim b >= 1 for $a \\ge 1 \\qquad -b \\le 0$": "another formula",
    "claim a >= 2b for $a \\ge 2 \\ b \\ge 1$": "another formula",
    "claim a > b for $a > 1\\text{;} b > 2$": "another formula",
    "claim a > b for $a > 1 \\;b > 2$": "another formula",
    "claim $\\frac{1+2}{6}\\,\\,\\,\\,(2)$ == 1": "equation's number",
    "claim $\\prod_{j=1}^3 j / 6 = 1$": "how far",
    "claim $\\sin^{(n)}(0) = 0$": "derivative",
    "A = tri(1, 3, 4); claim $\\frac{d\\mu_A(2)}{dx} = 0$": "does not vary",
    "x = t^2; y = t^3; claim diff(y, x) == 0": "is defined by",
    "notation $S(X)$ = sum(X^j, j, 1, 2) for X; claim $\\sum_{j=1}^2 S(a_j) = 2(a_1 + a_2^2)$": "stands in a slot",
    "assume a < b < c < d; claim $\\int_0^1 c(1-\\alpha) + 2 d\\alpha - a \\, d\\alpha = c/2 + d - a$": "which `d`",
    "claim $\\sup_{x \\in [0,1]} x \\wedge (1-x) = \\frac12$": "how far",
    "claim $\\bigvee_{j=1}^2 a_j \\wedge b_j \\ge 0$": "how far",
    "A = tri(0, 1, 2); B = tri(1, 2, 3); claim $(A \\ominus B)(-1) = 1$": "membership or a product",
    "A = tri(0, 1, 2); B = tri(1, 2, 3); claim $(A \\vee B)(2) = 1$": "membership or a product",
    "A = tri(0, 1, 2); B = tri(1, 2, 3); claim $A(\\frac12) = \\frac12$": "membership or a product",
    "claim $\\sum_{j=1}^n w_j a_{(j)} = \\sum_{j=1}^n w_j a_j$": "sorted",
    "claim $\\bar{\\bar{a}} = \\bar{a}$": "twice",
    "claim $\\sin^{(2)}(x) = \\sin^2(x)$": "derivative",
    "claim cases((0, otherwise), (x, x > 0)) == 0": "after `otherwise`",
    "notation $X \\ominus_{gH} Y$ = gh_difference(X, Y) for X, Y; A = tri(1, 2, 4); claim $2A \\ominus_{gH} A = 0$": "your own sign",
    "notation $X \\to Y$ = min(1, 1 - X + Y) for X, Y; claim $a \\wedge b \\to a = a$": "your own sign",
    "claim $\\sup_{\\alpha=0}^{1} \\alpha(1-\\alpha) = 0$": "whole numbers",
    "claim $\\cos(2k+1)\\pi = -1$ for whole(k)": "the angle",
    "f(x) = x^2; claim $\\frac{d}{dx} f(3) = 0$": "at a point",
    "claim $\\frac{d}{dx}(x^2)\\sin x = 2x \\sin x$": "how far",
    "claim $\\frac{d}{dx}x^2 / \\frac{d}{dx}x^3 = 0$ for x > 0": "how far",
    "C(q) = 8/q + q; claim $\\frac{\\partial C}{\\partial p} = 0$": "does not depend",
    "claim $w_1 / \\sum_{j=1}^2 w_j \\times 100 \\le 1$ for w[j] > 0": "how far",
    "claim $\\max_{1\\le j\\le 2}\\{a_j\\} \\times (-1)$ == max(-a1, -a2)": "how far",
    "claim $\\sum_{j=1}^32j = 12$": "first digit",
    "claim $(3 - 1).2 = 4$": "decimal point or a product",
    "assume x_j > 0; claim sum(x_j^2, j, 1, n) == sum(x_j, j, 1, n)^2/n": "would not vary",
    "A[j] = tri(a_j, b_j, c_j); claim A[1] == A[2]": "would not vary",
    "H($p_i$) = $\\sum_{i=1}^{n} p_i^2$; claim H(2) == 4n": "would not vary",
    "$X_j$ = any_fuzzy(); claim $\\sum_{j=1}^2 X_j = 2X_j$": "would not vary",
    '$c_j$ = $a_j + b_j$; section "s"; claim $\\sum_{j=1}^2 c_j = 2c_j$': "would not vary",
    "claim n*m >= 1 for n >= 1 integer, m >= 1 integer": "multiplied",
    "V(P) = $(1 + P)^r (1 - r)$; claim V(3) == 4 for 0 < r < 1": "is real",
    "f(K, r) = $K^r (1 - r)$; claim f(4, 1/2) == 1": "is real",
    "Y(K) = $2[1 + K]^{1-\\alpha}$; claim Y(3) == 8": "is real",
    "S(Q, D) = $(D - Q)^+ (1 - \\beta)$; claim S(3, 1) == 0 for 0 < beta < 1": "is real",
    "claim $\\min_{1 \\le n \\le 5} (6/n + n) = 5$": "whole numbers",
    "claim log[1 + t] <= t for t > 0": "a family",
    "claim exp[t] > 0": "a family",
    "claim sum(min[a[j], b[j]], j, 1, n) <= sum(a[j], j, 1, n)": "a family",
    "claim lower(tri(a, b, c), alpha) == a + alpha[b - a]": "a family",
    "claim max[a, b] == b for a < b": "a family",
    "claim exp[-k] > 0": "a family",
    "claim lower(tri(l, m, u), alpha) == l + alpha[m - l]": "a family",
    "claim minimize(x + 2y, [x >= 0, y >= 0, x + y >= 4 # demand\n x <= 3], over=[x, y]).value == 5": "comma may be missing",
    "A = tri(1, 2, 3); claim $A^2 = [(1 + \\alpha)^2, (3 - \\alpha)^2]$": "number or its cut",
    "A = tri(1, 2, 3); claim $A \\oplus A = [2 + 2\\alpha, 6 - 2\\alpha]$": "number or its cut",
    "A = interval(1, 4); claim $A^{a} = [1, 4^{a}]$ for a > 0": "power or a cut",
    "claim $\\Big| a - b|x|(c + 1) \\Big| \\ge 0$": "paired in two ways",
    "assume 0 < b < c < d; claim $\\frac{d(c - b)}{dc} = 1 - \\frac{b}{c}$": "derivative or a quotient",
    "A = interval(1, 4); claim $A^\\lambda = [1^\\lambda, 4^\\lambda]$ for 0 < lambda < 1": "power or a cut",
    "claim $|2|x|-1| = 2x$": "paired in two ways",
    "claim $|x - 2|y| - 1| \\ge 0$": "paired in two ways",
    "A = tri(1, 2, 3); claim $A^n = [1, 4]$": "power or a cut",
    "A = tri(1, 2, 3); claim $A^{1/2} = [1.5, 2.5]$": "power or a cut",
    "notation $a \\times b$ = a + b for a, b; claim $2 · 3 = 6$": "your own notation",
    r"A = tri(0, 1, 2); claim $(A \oplus A)(2) = 1$": "membership or a product",
    r"claim $\sum_{j=1}^n f_j(x+z) = \sum_{j=1}^n f_j(x) + \sum_{j=1}^n f_j(z)$": "function or a factor",
    "claim integral($f_t$, t, 0, 1) == $f_t$": "may vary",
    r"claim $\int_0^1 dt/(1+t) = 1/(1+t)$": "how far",
    "A = tri(0, 1, 2); claim $A^0 = [0, 2]$": "power or the support",
    "A = tri(0, 1, 2); claim $A^L_{r^2} = r^2$": "level or an index",
    r"notation $a * b$ = a + b for a, b; claim $2 \cdot 3 = 6$": "your own notation",
    r"diff(a, b) = a - b; claim $\frac{d}{dx} x^2 = x^2 - x$": "built-in",
    "w = a[j]*b[j]; C[j] = 2w; claim sum(C[j], j, 1, 2) == 2a1*b1 + 2a2*b2": "is the index",
    "claim ${a/b}^2$ == (a/b)^2": "braces do not print",
    "claim ${a/b}c$ == a*c/b": "braces do not print",
    "claim $a{-b}$ == -a*b": "braces do not print",
    "claim $2{3}$ == 6": "braces do not print",
    r"claim $\ln{a+b}$ == log(a + b) for a > 0, b > 0": "braces do not print",
    r"claim ${\ln x}^2$ == log(x)^2 for x > 0": "braces do not print",
    "claim $1.5e3$ == 1500": "not one number",
    "claim $h(x + z) = h(x) + h(z)$": "function or a factor",
    "claim $f'(x + 1) = f'(1 + x)$": "function or a factor",
    r"claim $\mu_A(2) = 1$": "function or a factor",
    r"claim $\log{\left(x \right)}^{2}$ == 2log(x) for x > 0": "how far",
    r"claim $3{\frac{1}{2}} = \frac{3}{2}$": "mixed number",
    "claim $f(2x) + f(3x) = f(5x)$": "function or a factor",
    "claim min_over(x + y, x, 0, 1, y, x, 1) == x": "make a box",
    "D(f) = diff(f, x); claim D(x^2) == 2x": "cannot reach",
    "claim sum(x[j], j, 1, 3) > 0 for x[j] > 0, j >= 2": "every index",
    "notation $H$ = $1.5e3$; claim $H$ == 1500": "not one number",
    "claim $\\sum_{i=1}^2 \\sum_{j=1}^2 x_{ijt} = 4 x_{ijt}$": "several indices",
    "claim $\\max_{1 \\le j \\le 2} a_j \\cdot \\min_{1 \\le j \\le 2} b_j$ == max(a1, a2)*min(b1, b2)": "how far",
    "claim $\\frac{d}{dx}[x^2] \\cdot x = 2x^2$": "how far",
    "claim $\\max_{1 \\le j \\le 3} j \\cdot (3 - j) = 2$": "whole numbers",
    "claim $\\frac{d}{d\\bar q} \\bar q^2 = \\bar q$": "derivative",
    "claim $\\left({d \\over dx} x^2\\right) = x$": "derivative",
    "claim $\\frac{d^2}{dx\\,dy}(x^2y^2) = 4xy$": "derivative",
    "claim $\\frac{d^5}{dx^5}x^5 = 120$": "derivative",
    "claim $h^2(x+y) = h^2(x) + h^2(y)$": "function or a factor",
    "claim $\\Gamma^2(1/2) = \\pi$": "function or a factor",
    "claim $\\sum_{i=1}^2 x_{2i} = x_2 + x_4$": "two indices",
    "$L_\\alpha$ = alpha*(1 - alpha); claim $\\max_{\\alpha \\in [0,1]} L_\\alpha = 0$": "whole numbers",
    "claim $\\lim_{n\\to\\infty} \\frac{a_n}{n} = 0$": "may vary",
    "claim $\\frac{d}{dt}(x_t^2) = 0$": "may vary",
    "claim $\\sum_{k=1}^2 x^{(k)} = x^{(1)} + x^{(2)}$": "may vary",
    "$C_j$ = $j^2$; claim $\\sum_{i=1}^2 C_i = 5$": "one name",
    "f(x) = x^2; g(x) = x^3; claim $\\frac{d}{dx} f(x) \\cdot g(x) = 2x^4$": "how far",
    "claim $\\frac{d}{dx}(x^2) \\frac{d}{dx}(x^3) = 6x^3$": "how far",
}


def judged(text):
    return verdict(text.replace("; ", "\n"))


@pytest.mark.parametrize("text", TRUE.values(), ids=TRUE)
def test_a_true_claim_is_proved(text):
    assert judged(text).verdict == "proved"


@pytest.mark.parametrize("text", FALSE.values(), ids=FALSE)
def test_a_false_claim_is_refuted(text):
    assert judged(text).verdict == "refuted"


@pytest.mark.parametrize("text", NOT_PASSED.values(), ids=NOT_PASSED)
def test_a_false_claim_that_is_out_of_reach_does_not_pass(text):
    assert judged(text).verdict in ("undecided", "refuted")


@pytest.mark.parametrize("text", NO_VALUE.values(), ids=NO_VALUE)
def test_a_claim_about_what_does_not_exist_does_not_pass(text):
    found = judged(text)
    assert found.verdict in ("undecided", "refuted", "error")
    assert "bug" not in (found.message or "")


@pytest.mark.parametrize(
    "text",
    [
        "X = any_fuzzy(); claim diff(integral(exp(x*t)*lower(X, t), t, 0, x), x) == exp(x^2)*lower(X, x) + integral(t*exp(x*t)*lower(X, t), t, 0, x) for 0 < x < 1",
        "claim sum(a[j], j, 1, n)/b*max(0, 20 - n)/max(0, 20 - n) == sum(a[j]/b, j, 1, n)",
        "claim prod(j - 20, j, 1, n)/(n - 20) != 0 for n != 20",
        "claim sum(x[j], j, n, 20)/sum(x[j], j, n, 20) == 1",
        "claim (x[n] - x[20])/(x[n] - x[20]) == 1",
        "claim (n*x[n] - 20x[n])/(n*x[n] - 20x[n]) == 1",
        "claim subs(diff(integral(max(cos(a*x), 1/2)*(x^4 + t^2)^(1/8), x, 1, -1), t), t, 0) == 0",
        "claim lower(from_cuts(cases((a, 2alpha > 0), (a - 1, otherwise)), a + 1), t) == a - 1 for t == 0",
        "claim sum(1/(20 - n), j, n + 1, 20) == 1 for n <= 20",
        "claim sum(tri(1, 2, 3)/(20 - n), j, n + 1, 20) == tri(1, 2, 3) for n <= 20",
        "claim sum(0/(j - 2) + 1/2^j, j, 1, oo) == 1",
        "claim b > 0 for root_of(t, t, 0, b) == 0",
        "claim 7a > 3 for upper(log(tri(7a - 3, 1, 2)), 1) == 0",
        "claim sum(1/(n - 20)^2, j, 1, n) > 0",
        "claim limit(cases((p^2*integral(integral(exp(s^3)/s^3, s, t, 1), t, p^2, 1), p != 0), (0, otherwise)), p, 0) == 0",
        "claim integral(integral(integral(exp(s^3)/s^4, s, t, 1), t, u, 1), u, 0, 1) >= 0",
        "P[j] = maximize(x^2, [-1 <= x, x <= 1], over=[x]); claim sum(P[j].x, j, 5, n)^2 == max(0, n - 4)^2",
        "claim len(each(1/(j - 20), j, 1, n)) == n",
        "claim each(sqrt(20 - j), j, 1, n)[1] == sqrt(19)",
        "claim limit(cases((integral(exp(t^3)*(sqrt(p^4 + t^2) - t)*(sqrt(p^4 + t^2) - p^2)^2/t^4, t, 0, 1), p != 0), (0, otherwise)), p, 0) < 1/100",
        "claim integral(integral(exp(u^3), u, 0, 1/s^2), s, -1, 1) >= 0",
        "claim integral(last_level(u^5 + u - 1/s^10, u, 0, 1/s^2 + 1), s, -1, 1) >= 0",
        "X = any_fuzzy(); claim integral(1/(upper(X, t) - lower(X, t) + t - 1/2), t, 1/2, 1) >= 0 for upper(X, 1/2) > lower(X, 1/2)",
        "claim integral(1/(t^2 + 0^(t^2)), t, -1, 1)^2 >= 0",
        "claim centroid(clip(from_membership(1/(1 + (x - m)^2), x), 1/2)) == m",
        "m(s, y) = s + y + 0*sqrt(5 - s); claim fold(m, each(1, j, 1, n)) == n",
        "r(s, y) = lower(tri(0, 1, 2), s) + y; claim fold(r, each(1/10, j, 1, n)) == n/10",
        "claim integral(tan(pi/2 - t)*exp(t^3), t, a, 1)^2 >= 0 for 0 <= a <= 1/2",
        "R = maximize(sin(x)*cos(y) + x^2/10^9, [0 <= y <= 3], over=[x, y]); claim R.value - R.value == 0",
        "claim len([each(1/sqrt(20 - j), j, 1, n)]) == 1",
        "claim sum(1/max(1, 20 - n), j, n + 1, 20) == 1 for n <= 20",
        "claim prod(2^(1/max(1, 20 - n)), j, n + 1, 20) == 2 for n <= 20",
        "claim sum(tri(1, 2, 3)/max(1, 20 - n), j, n + 1, 20) == tri(1, 2, 3) for n <= 20",
        "y[j] = x[j]^2; claim diff(sum(y[j], j, 1, n), y15) == 0",
        "claim (asin(sin(x)) - x + 2pi)/(asin(sin(x)) - x + 2pi) == 1 for 0 < x < 7",
        "claim x/x == 1 for x == 0 or x > 1, x != y1, x != y2, x != y3, x != y4, x != y5, x != y6, x != y7, x != y8, x != y9",
        "P = maximize(exp(-x^2 - y^2) + exp(x*y - 10^6) + sin(x*y)/10, [], over=[x, y]); claim sum(P.x^2, j, 1, n) >= 0",
        "claim sum(x[j], j, 1, n)/b*(n - a)/(n - a) == sum(x[j]/b, j, 1, n) for a == 20",
        "claim sum(x[j], j, 1, n)/b*(n^(1/3) - 3)/(n^(1/3) - 3) == sum(x[j]/b, j, 1, n)",
        "claim integral(max(1/2, atan((t - a)/(1000t^2 - 2000a*t + 1000a^2))), t, a - 5, a + 4) == 9/2",
        "claim min_over(t^2002 + 2002t, t, -2, 1) > 0",
        "claim integral(cases((1, t^(log(4)/log(2)) < 1), (0, otherwise)), t, -3, 2) == 4",
        "claim integral(max(1/2, sin(a*t))/cases((t, t > 0), (1, otherwise)), t, 0, 1) >= 0 for a > 0",
        "claim integral(integral(max(1/s^2, 2sin(a*t)), t, 0, 1), s, -1, 1) >= 0 for a > 0",
        "claim subs(diff(cases((1, last_level(max(0, t - 1) + min(0, t) - x, t, -5, 5) > 1/2), (0, otherwise)), x), x, 0) == 0",
        "claim subs(diff(cases((1, 0^(x^2) > 1/2), (0, otherwise)), x), x, 0) == 0",
        "X = any_fuzzy(); claim diff(cases((1, lower(X, x) > 0), (0, otherwise)), x) == 0 for 0 < x < 1, lower(X, x) != 0",
        "claim lower(1/(1 + gauss(0, 1)^2), alpha) + (exp(x) + x - 3)^2 + (exp(y) + y - x)^2 > 0",
        "claim x*(2^(n/2) - n^2)/(x*(2^(n/2) - n^2)) == 1 for whole(n), n >= 1",
        "claim prod(x*(j^(1/3) - 3), j, 1, n)/prod(x*(j^(1/3) - 3), j, 1, n) == 1",
        "claim integral(1/(t^2002 - t^2 + 1/2)^2, t, 0, 1) >= 0",
        "claim integral(cases((1, root_of(u^5 + u - max(t, 0), u, -5, 5) > 0), (0, otherwise)), t, -3, 1) == 0",
        "claim integral(1/(last_level(sqrt(u^2 - 2u + 1) + u - 1 - x, u, -1, 3) + 1 - x)^2, x, -1, 0) >= 0",
        "claim min_over(cases((-1, 0^((t - 1/7)^2) > 0), (0, otherwise)), t, -1, 1) == 0",
        "claim integral(cases((1, 0^(sqrt(t^2 - 2t + 1) + t - 1) > 0), (0, otherwise)), t, -1, 2) == 3",
    ],
)
def test_what_fails_only_for_rare_values_is_not_proved(text):
    assert judged(text).verdict != "proved"


@pytest.mark.parametrize(
    "text",
    [
        "claim root_of(0^t + (t - 2)^2 - 1/4, t, 1, 2.2) == 3/2",
        "claim sum(sqrt(j^2 - j)^2/2^j, j, 0, oo) == 4",
        "claim subs(lower(1/tri(x - 1, x, x + 1), 1), x, 1) == 1",
        "claim diff(abs(nth_root(x, 2)^2), x) == 1 for x >= 0",
        "Q = maximize(sin(x) + cos(x*y)/3 + exp(-y^2), [0 <= x, x <= 2, -1 <= y, y <= 1], over=[x, y]); claim k != 7/3 for k < Q.value",
        "Q = minimize(exp(x) + exp(y) + x^2 + y^2, over=[x, y]); P = maximize(u + v, [u + v <= Q.value, u >= 0, v >= 0], over=[u, v]); claim P.u + P.v == Q.value",
        "claim 1/6 == limit((log(6 + t) - log(2) - log(3))/t, t, 0)",
        "claim limit(Gamma(-1/3, t^6)*t^2, t, 0) == 3",
        "A = tri(0, 1, 4); Y = constrained(sqrt((A - 1/2)^2) + A); claim membership(Y, 1/2) == 1/2",
        "u = log(6) - log(2) - log(3); claim sqrt((u^(1/200) - 1/10)^2) == 1/10",
        "claim min_over(sqrt(10t - 1) + t + s, t, 0.1, 1, s, 0, 1) > 0",
        "claim cases((sum(j, j, 1, n), x < 0), (n, otherwise)) >= 1 for x > 0",
        "f(m) = sum(j, j, 1, m); claim cases((f(n), x < 0), (n, otherwise)) >= 1 for x > 0",
        "I = interval(0, 1); claim I == I^tri(0, 1, 2)",
        "I = interval(0, 1); claim I == I^I",
        "claim 0 == 0^tri(0, 1, 2)",
        "Z = tri(-1, 0, 1); claim Z == cornerwise(min(max(gauss(0, 1), -1), 1))",
        "claim 1/2 == membership(tri(-1, 0, 1)^(-log(4)/log(2)), 4)",
        "claim 1 == height(cornerwise(1/(1 + 1/tri(0, 1, 2))))",
        "A = exp(gauss(0, 1)); claim 0 == root_of(lower(A, t), t, 0, 1)",
        "A = exp(gauss(0, 1)); claim 0 == minimize(lower(A, t), [0 <= t, t <= 1], over=[t]).value",
        "A = exp(gauss(0, 1)); claim membership(A, z) == root_of(lower(A, t) - z, t, 0, 1) for 0 <= z <= 1",
        "T = any_effect(); U(t) = T(t)^2; claim 1/2 == equilibrium(interval(0, 1), U)",
        "claim x/x == 1 for exp(x) + exp(y) == 2",
        "P = maximize(x + y, [x + y <= 1, x >= 0, y >= 0], over=[x, y]); claim (P.x - k)/(P.x - k) == 1",
        "claim 1/(p + 1) == limit(area(tri(0, 0, 1)^s), s, p) for p > 0",
        "claim 0 == limit(lower(log(tri(0, b, 2)), 1), b, 1)",
        "claim -2 == subs(diff(upper(1/tri(0, b, 2), 1/2), b), b, 1)",
        "A = tri(0, 1, 2); claim 1/2 == limit(cases((lower(A, t), t <= 1), (upper(A, t), otherwise)), t, 1/2)",
        "A = tri(0, 1, 2); claim 1 == maximize(x, [x >= 0, x <= 1 or upper(A, x) >= 5], over=[x]).value",
        'claim ["infeasible"][1] == maximize(upper(tri(0, 1, 2), x), [x >= 3/4, x <= 1/2], over=[x]).status',
        "claim 1 == root_of(root_of(s - t, s, t, 1) - 1, t, 0, 1)",
        'claim 1/4 == membership(under("drastic", interval(1, 1)/tri(-1, 1, 2)), -2)',
        "T = any_effect(); claim (T(1/2) - 1/2)/(T(1/2) - 1/2) == 1",
    ],
)
def test_a_true_claim_that_is_out_of_reach_is_not_accused(text):
    assert judged(text).verdict in ("proved", "undecided")


def test_a_bound_variable_does_not_take_on_assumptions():
    x = sp.Symbol("x")
    with sf.assuming(x >= 3):
        assert sf.root_of(x**2 - 1, x, 0, 2) == 1


@pytest.mark.parametrize(("text", "words"), TWO_READINGS.items())
def test_what_has_two_readings_is_an_error_that_costs_no_other_claim(text, words):
    first, second = run_sheet(text.replace("; ", "\n") + "\nclaim 1 < 2").claims
    assert (first.verdict, second.verdict) == ("error", "proved")
    assert words in first.message


@pytest.mark.parametrize("formula", ["25e-3", r"\frac{\Delta p}{\Delta t}"])
def test_a_likely_misreading_draws_a_warning(formula):
    file = run_sheet(f"assume Delta > 0, p > 0, t > 0\nclaim ${formula}$ > 0")
    assert (file.claims[0].verdict, len(file.warnings)) == ("proved", 1)


def test_points_that_could_not_be_evaluated_are_no_evidence(monkeypatch):
    claim, turns = "claim erf(x) >= tanh(x) for x >= 0", count()
    assert verdict(claim).verdict == "agrees"
    monkeypatch.setattr(evidence, "_held", lambda goal: None if next(turns) % 4 else 30)
    assert verdict(claim).verdict == "undecided"


def test_a_proviso_rules_out_only_what_has_no_value():
    (proviso,) = judged("claim x^y >= 0 for x >= 0").provided
    assert judged(f"claim {proviso} for x == 0, y >= 0").verdict == "proved"


def test_a_number_does_not_take_on_later_assumptions():
    a, b, c = sp.symbols("a b c")
    number = sf.tri(a, b, c)
    with sf.assuming("0 < a"):
        band = sf.iv(number, number)
    assert sf.equal(abs(number), number).verdict == "refuted"
    assert sf.equal(abs(band.inner), band.inner).verdict == "proved"


def test_two_symbols_with_one_name_are_not_one_parameter():
    up, down = sp.Symbol("x", positive=True), sp.Symbol("x", negative=True)
    for left, right in ((up, down), (up, sp.Symbol("x")), (sf.tri(0, 1, 2) * up, sf.tri(0, 1, 2) * down)):
        with pytest.raises(sf.SymfuzzError, match="two different symbols"):
            sf.equal(left, right)
    assert sf.equal(sp.Symbol("x"), sp.Symbol("x", real=True)).verdict == "proved"


def test_a_direct_call_outside_its_domain_says_so():
    t = sp.Symbol("t")
    for call in (lambda: sf.integral(sp.log(t), t, -2, -1), lambda: sf.sqrt(-1), lambda: sf.log(0)):
        with pytest.raises(sf.DomainError):
            call()


def test_slack_variables_do_not_make_an_optimum_one_of_many():
    x, y = sp.symbols("x y")
    assert sf.minimize((x - 1) ** 2 + (y - 1) ** 2, [abs(x) + abs(y) <= 10], over=[x, y]).unique is not False


def test_an_infinite_side_is_printed(tmp_path):
    (path := tmp_path / "a.fz").write_text("claim limit(t, t, oo) < 1/3\n")
    assert "1/3" in command("verify", path).stdout


def test_a_range_in_python_has_only_its_whole_numbers():
    j, n = sp.symbols("j n")
    half = sp.Rational(1, 2)
    assert sf.sum(j, j, half, 5 * half) == 1 + 2
    assert sf.prod(j, j, 1, 5 * half) == 1 * 2
    with pytest.raises(sf.SymfuzzError, match="whole number"):
        sf.sum(1, j, 1, n / 2)


@pytest.mark.parametrize(
    "text",
    [
        r"$\int_0^1 dx \int_0^x dy$",
        r"$\left|\begin{matrix}1 & -2\\ -3 & -4\end{matrix}\right|$",
    ],
)
def test_a_layout_is_not_read_as_arithmetic(text):
    with pytest.raises(sf.SymfuzzError, match=r"integral ends|determinant"):
        sf.derive(text)


def test_what_comes_from_sympy_keeps_its_meaning():
    a, alpha, j, n = sp.symbols("a alpha j n")
    d, w = sp.IndexedBase("d"), sp.IndexedBase("w")
    assert sf.equal(sp.GoldenRatio**2, sp.GoldenRatio + 1).verdict == "proved"
    assert sf.sum(d[1, j], j, 1, 2) == d[1, 1] + d[1, 2]
    with sf.assuming(a < 1):
        assert sf.support(sf.from_cuts(a, 3 - alpha)) == [a, 3]
    with pytest.raises(sf.SymfuzzError, match="member"):
        sf.diff(sf.sum(w[j] ** 2, j, 1, n), w[1])


def test_a_power_of_a_negative_base_may_be_whole():
    assert judged("claim integral(t^k, t, -2, -1) == 7/3 for k == 2").verdict in ("proved", "agrees")


def test_a_proviso_rules_out_no_whole_count():
    assert judged("claim sum(x[j], j, n, m + 3)/sum(x[j], j, n, m + 3) == 1").verdict != "proved"
    twice = "claim 1/(z*(n - 2k - 1)) == 1/(z*n - 2z*k - z) for whole(k), whole(n), k >= 2, n >= 1"
    assert judged(twice).verdict != "proved"


@pytest.mark.parametrize(
    "claim",
    [
        "(x[k] - x[n])/(x[k] - x[n]) == 1 for k <= n, n >= 13",
        "x[n]/x[n] == 1 for x[20] == 0",
        "x[n]/x[n] == 1 for j <= 20 or x[j] == 0",
        "(sum(x[j], j, 1, n) - sum(x[j], j, 1, k))/(sum(x[j], j, 1, n) - sum(x[j], j, 1, k)) == 1 for k <= n, n >= 13",
        "sum(a*x[j], j, 1, n)/a == sum(x[j], j, 1, n) for 0 <= a <= 50 - n",
        "(x[1]^2 - x[n]^2)/(x[1] - x[n]) == x[1] + x[n] for x[j] >= 1/3, n >= 2, sum(x[j]^2, j, 1, n) <= 2",
        "x[n]/x[n] == 1 for 0 <= x[n] <= 50 - n",
        "sum(x[j], j, 1, n)/sum(x[j], j, 1, n) == 1 for 0 <= x[j] <= y[j], y[j] <= 50 - n",
        "x[n]/x[n] == 1 for x[j] == j - 50",
        "x[n]/x[n] == 1 for 0 <= x[j] <= y[j], j < 20 or y[j] == 0",
        "(w[n] - l[n])/(w[n] - l[n]) == 1 for w[j] >= l[j], l[j] >= 1/20, sum(w[j], j, 1, n) == 1",
        "(w[n] - 1)/(w[n] - 1) == 1 for w[j] >= 1, sum(w[j], j, 1, n) <= B, B <= 40",
        "sum(1/(a*j/2 - 3a*sqrt(j))^2, j, 1, n) > 0",
        "(x[k] - x[n])^2/((x[k] - x[n])^2 + (y[k] - y[n])^2) <= 1 for k <= n, n >= 13",
        "prod(x[j] - x[k], j, 1, n)/prod(x[j] - x[k], j, 1, n) == 1 for k >= 20",
    ],
)
def test_a_proviso_rules_out_no_later_index(claim):
    assert judged(f"claim {claim}").verdict != "proved"


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("necessity(3 >= A) == 1", "necessity(A <= r)"),
        ('under("drastic", integral(t*A + A, t, 0, 1)) == A for t > 0', "does not reach into `integral`"),
        ('under("drastic", A + width(A + A)) == A + 3', "does not reach into `width`"),
        ("w[j] >= 0 for j <= n", "makes `j` one number"),
        ("necessity(A <= 3) == 1/2", None),
        ('under("drastic", A + width(under("drastic", A + A))) == A + 3/2', None),
        ("w[j] >= 0", None),
    ],
)
def test_a_likely_surprise_draws_a_warning(claim, words):
    warnings = run_sheet(f"A = tri(1, 2, 4)\nassume w[j] >= 0\nclaim {claim}").warnings
    assert [words in warning for warning in warnings] == ([True] if words else [])


def test_a_computed_number_below_height_one_is_read_back():
    wide, narrow = sf.tri(0, 2, 5, height=0.5), sf.tri(0, 1, 2, height=0.5)
    assert sf.equal(sf.gh_difference(wide, narrow), sf.tri(0, 1, 3, height=0.5)).verdict == "proved"


def test_two_usual_letters_for_the_level_draw_a_warning():
    r, t = sp.symbols("r t")
    with pytest.warns(UserWarning, match="`t` is taken as the level"):
        sf.from_cuts((r - 1) * sp.exp(-t), (1 - r) * sp.exp(-t))


def test_a_denominator_in_a_case_of_an_integrand_keeps_its_proviso():
    found = judged("claim integral(cases((t/(a^2 - 3), t < 1/2), (0, otherwise)), t, 0, 1)*(a^2 - 3) == 1/8")
    assert found.verdict == "proved" and found.provided
    found = judged("claim integral(cases((t/a, t < 1/2), (1, otherwise)), t, 1, 2) == 1")
    assert found.verdict == "proved" and not found.provided


def test_a_case_keeps_the_condition_that_gives_its_test_a_value():
    (found,) = run_sheet("derive minimize(x, [log(x - a) <= 1, log(x) >= 0], over=[x]).bound").derivations
    for a in ("-1", "1/2", "7/4"):
        assert verdict(f"a = {a}\nclaim {found.value.exact} == max(1, a)").verdict == "proved"


def test_a_program_is_printed_with_the_constraints_that_its_shapes_need():
    (found,) = run_sheet(
        "derive maximize(centroid(tri(x, y, z)), [x <= 5, y <= 2, z <= 3], over=[x, y, z])"
    ).derivations
    printed = (
        f"maximize({found.value.objective}, [{', '.join(map(str, found.value.constraints))}], over=[x, y, z])"
    )
    assert verdict(f"claim {printed}.value == 7/3").verdict == "proved"


def test_an_integral_of_a_clipped_root_is_given_where_it_has_a_value():
    (found,) = run_sheet("derive integral(max(sqrt(x), x), x, 0, b)").derivations
    assert found.value and found.provided == ["-b <= 0"]


def test_a_derivation_is_checked_only_where_it_has_a_value():
    assert sf.derive("sum(x[j], j, m, n)/(n - m + 1)").provided


def test_a_function_within_a_function_has_a_variable_of_its_own():
    def lower(level):
        return sf.lower(sf.from_cuts(lambda t: t / 2 + level / 4, lambda t: 2), sp.Rational(1, 2))

    assert sf.lower(sf.from_cuts(lower, lambda t: 3), 1) == sp.Rational(1, 2)


def test_a_member_that_may_be_the_variable_is_not_passed_over():
    w, j = sp.IndexedBase("w"), sp.Symbol("j", integer=True)
    with pytest.raises(sf.SymfuzzError, match="member"):
        sf.tri(0, w[j], 5).subs(w[1], 3)


def test_braces_that_do_not_print_group_nothing():
    for text in (r"${a + b} \otimes c$", "${2n}!$", r"$a \oslash {b \otimes c}$", r"$1 - {a \wedge b}$"):
        with pytest.raises(sf.SymfuzzError, match="braces do not print"):
            sf.derive(text)


def test_an_arithmetic_round_a_real_number_draws_a_warning():
    file = run_sheet("A = tri(1, 2, 4)\nclaim constrained(width(A - A)) == 3")
    assert "changes nothing" in file.warnings[0]


def test_the_variable_of_a_shape_captures_no_symbol():
    alpha, x, z = sp.symbols("alpha x z")
    number = sf.from_membership(sp.Max(0, 1 - abs(2 * z - x)), z)
    assert sf.equal(number, sf.tri((x - 1) / 2, x / 2, (x + 1) / 2)).verdict == "proved"
    with pytest.raises(sf.SymfuzzError, match="alpha"):
        sf.equal(sf.from_cuts(lambda r: alpha * r, lambda r: 1), sf.from_cuts(lambda r: r * r, lambda r: 1))


def test_alpha_may_be_a_spread_in_python():
    alpha, t = sp.symbols("alpha t")
    with sf.assuming("alpha > 0"):
        assert sf.membership(sf.tri(-alpha, 0, alpha), 2).subs(alpha, 4) == sp.Rational(1, 2)
    assert sf.cases((1, "alpha > 0"), (0, "otherwise")).subs(alpha, 2) == 1
    with pytest.raises(sf.SymfuzzError, match="lambda"):
        sf.lr(0, 0, 1, 1, sp.exp(-alpha * t**2), sp.exp(-alpha * t**2))


def test_a_sum_in_python_keeps_what_its_terms_need():
    j, k, n = sp.symbols("j k n")
    with pytest.raises(sf.Unresolved):
        sf.sum(sf.tri(0, j, 2), j, 1, n)
    with sf.assuming(k > 0):
        scaled = k * sf.tri(1, 2, 4)
    with pytest.raises(sf.Unresolved):
        sf.sum(scaled, k, -n, n)
    with pytest.raises(sf.SymfuzzError):
        sf.sum(scaled, j, 1, n).subs({k: -1, n: 2})
    assert sf.support(sf.sum(sf.tri(0, j, 2 * j), j, 1, n).subs(n, 3)) == [0, 12]


def test_a_comparison_keeps_what_its_operands_need():
    a, b, c, j, k, n = sp.symbols("a b c j k n")
    triangle, number = sf.tri(a, b, c), sf.tri(1, 2, 4)
    with sf.assuming(k > 0):
        size = sf.abs(k * number + c)
    assert sf.equal(sf.sum(triangle, j, 1, n), n * triangle).verdict == "proved"
    assert sf.equal(size.subs(c, 0), k * number).verdict == "proved"
    assert sf.equal(sf.max(sf.cornerwise(triangle * 0 + b), a), b).verdict == "proved"


def test_no_direct_call_gives_what_is_not_real():
    k, number = sp.Symbol("k"), sf.tri(1, 2, 4)
    for call in (
        lambda: sf.asin(2),
        lambda: (number + sf.asin(k)).subs(k, 2),
        lambda: (sp.sqrt(k) * number).subs(k, -1),
        lambda: (number / k).subs(k, 0),
        lambda: sf.tri(0, 1, k).subs(k, sp.oo),
    ):
        with pytest.raises(sf.DomainError):
            call()


def test_a_computed_shape_on_the_right_assumes_nothing():
    k = sp.Symbol("k")
    scaled, typed = k * sf.tri(1, 2, 3), sf.tri(k, 2 * k, 3 * k)
    for right in (sf.cornerwise(typed), sf.gh_difference(typed, 0)):
        assert sf.equal(scaled, right).verdict == "refuted"
    wider = sf.cornerwise(typed + sf.tri(-1, 0, 1))  # at k = -1/2 its operand is no triangle
    assert sf.equal(sf.tri(k - 1, 2 * k, 3 * k + 1), wider).verdict == "refuted"


def test_a_shape_on_the_right_with_parameters_of_its_own_is_one():
    first, second = sf.tri(*sp.symbols("a b c")), sf.tri(*sp.symbols("p q r"))
    assert sf.equal(first, sf.gh_difference(first + second, second)).verdict == "proved"


def test_what_is_said_of_a_refutation_is_about_the_part_that_fails():
    assert verdict("claim a <= centroid(tri(a, b, c)) <= b").correction is None
    assert verdict("claim x + 1 > x and (x > 5 or x < 3)", diagnose=True).difference is None


def test_a_step_states_no_more_than_was_derived():
    kept = command("derive", "--steps", 'nearest_trapezoid(tri(0, 0, 1)^3, keep="expected_interval")').stdout
    assert 'nearest_trapezoid(B, keep="expected_interval") ==' in kept
    cased = command("derive", "--steps", "cases((lower(k*tri(1, 2, 3), 1/2), k > 0), (0, otherwise))").stdout
    assert "1/2) == 3k/2" not in cased


@pytest.mark.parametrize(
    "text",
    [
        "exp(-x/2e3)",
        "2*factorial(3)",
        "(a*diff(x^2, x))*x",
        "factorial(2e1)",
    ],
)
def test_a_typeset_formula_reads_back_as_itself(text):
    sheet = read(source_of(f"derive {text}", "sheet.fz"))
    assert judged(f"claim {text} == ${typeset(sheet.statements[0].node).tex}$").verdict == "proved"


def test_the_square_of_a_maximum_is_not_typeset_as_a_maximum_of_squares():
    sheet = read(source_of("derive max(each(x[j], j, 1, n))^2", "sheet.fz"))
    assert typeset(sheet.statements[0].node).tex.startswith(r"{\mathopen{}\left(")


def test_a_law_takes_no_name_of_the_worksheet():
    sheet = "assume x[j] > 0, y[j] > 0\ng(X) = abs(signed_distance(X))\nlaws ranking g over tri"
    assert run_sheet(sheet).claims[1].verdict == "refuted"  # tri(0, 1, 2) lies above tri(-3, -2, -1)
    hidden = run_sheet("lower(X, t) = upper(X, t)\nlaws ranking signed_distance over tri").claims
    assert [law.verdict for law in hidden[:2]] == ["proved", "error"]


def test_a_law_takes_no_subscript_for_its_variable():
    # T(T(1/2, 1/2), 1/4) is 0.0688, and T(1/2, T(1/2, 1/4)) is 0.0673.
    sheet = "assume $0 \\le w_k \\le 1$\nS = $\\sum_{k=1}^n w_k$\nT(a, b) = a*b*(1 + (1 - a)*(1 - b)*a*b)\nlaws tnorm T"
    assert run_sheet(sheet).claims[3].verdict == "refuted"


def test_a_law_whose_premise_is_never_met_is_no_bad_input():
    laws = run_sheet("d(X, Y) = 1 + abs(lower(X, 0) - lower(Y, 0))\nlaws distance d over tri").claims
    assert (laws[1].verdict, "premise" in laws[1].message) == ("undecided", True)


def test_a_later_definition_does_not_change_the_assumptions_that_are_shown():
    found = verdict("assume 0 < a < b\na = 1\nclaim a < b").counterexample
    assert found.assumptions and all(verdict(f"claim {met}").verdict == "proved" for met in found.assumptions)


def test_a_long_number_is_repaired_to_its_places():
    assert verdict("claim 10^30 + 1/3 ~= 1.00", diagnose=True).verdict == "refuted"


def test_a_case_of_an_optimum_says_where_its_condition_has_a_value():
    bound = sf.derive("minimize(x, [log(x - a) <= 1, sqrt(x) >= b], over=[x]).bound").value.exact
    assert verdict(f"a = 1\nb = 3/2\nclaim {bound} == 9/4").verdict == "proved"  # x >= 9/4, and 9/4 < 1 + e


@pytest.mark.parametrize(
    "claim",
    [
        "1/(w[1] - w[2])^2 > 0 for w[j] >= 1/20, sum(w[j], j, 1, n) == 1, n >= 3",
        "1/sum(w[j], j, 1, n) > 0 for w[j] >= 0, sum(w[j], j, 1, n) <= 20 - n",
        "w[n]/w[n] == 1 for w[j + 12] == 0",
    ],
)
def test_a_proviso_rules_out_no_count_that_an_assumption_fixes(claim):
    assert verdict(f"claim {claim}").verdict != "proved"


def test_a_base_that_is_0_throughout_is_a_pole_only_of_a_negative_power():
    found = verdict("claim integral((a*t)^b, t, 0, 1) >= 0 for a == 0, b > -1", diagnose=True)
    assert (found.verdict, found.holds_if) == ("refuted", "b >= 0")


@pytest.mark.parametrize(
    "ratio", ["min(area(X), area(Y))/max(area(X), area(Y))", "hausdorff(X, Y)/hausdorff(Y, X)"]
)
def test_a_thin_set_of_numbers_refutes_nothing(ratio):
    assert verdict(f"X = any_fuzzy()\nY = any_fuzzy()\nclaim {ratio} <= 1").verdict != "refuted"


def test_a_denominator_that_is_never_0_needs_no_proviso():
    assert verdict("X = any_fuzzy()\nY = any_fuzzy()\nclaim 1/(1 + hausdorff(X, Y)) <= 1").verdict in (
        "proved",
        "agrees",
    )


def test_each_line_of_a_text_is_a_condition_with_its_own_comment():
    a, b = sp.symbols("a b")
    with sf.assuming("a >= 1  # price\nb >= 1  # cost"):
        assert (sf.equal(sf.min(a, b), b).verdict, sf.equal(sf.abs(b), b).verdict) == ("refuted", "proved")
    assert sf.derive("2  # fixed cost\n + 3").value.exact == "5"


def test_an_unusual_letter_for_the_level_draws_a_warning():
    with pytest.warns(UserWarning, match="`a` is taken as the level"):
        sf.from_cuts(sp.Symbol("a"), 2)


@pytest.mark.parametrize(("assumed", "start"), [("j >= 2, x[j] > 0", 1), ("x[j] > 0", 0)])
def test_an_assumption_reaches_no_index_that_it_leaves_out(assumed, start):
    x, (j, n) = sp.IndexedBase("x"), sp.symbols("j n")
    with sf.assuming(assumed):
        total = sf.sum(abs(x[j]), j, start, n)
    assert total.subs(n, 1).doit().subs({x[0]: -1, x[1]: 1 - 2 * start}) == 2 - start


def test_level_zero_in_an_array_is_the_support():
    base = sf.tri(0, 1, 2)
    low, high = sf.cut(sf.constrained((1 + base) ** (1 / base)), [0.0, 1.0])
    assert [*low, *high] == pytest.approx([3**0.5, 2, float(sp.E), 2])


def test_a_dummy_variable_keeps_what_is_assumed_of_it():
    d = sp.Dummy("d")
    with sf.assuming(d >= 2):
        assert sf.minimize(d, [d >= -1], over=[d]).value == 2


def test_a_fold_does_not_change_a_number_that_it_gives_back():
    a = sp.Symbol("a")
    scaled = a * sf.tri(1, 2, 3)
    with sf.assuming(a > 5):
        sf.fold(lambda u, v: scaled, [1, 2])
    assert sf.support(scaled)[0].subs(a, -1) == -3


def test_a_missing_condition_hides_no_proviso():
    claim = "claim (x - 17y)/(max(x, 0) - 17max(y, 0)) == 1"
    again = run_sheet(f"{claim} for {verdict(claim, diagnose=True).holds_if}").claims[0]
    assert (again.verdict, list(again.provided)) == ("proved", [])


def test_terms_that_diverge_do_not_make_their_sum_diverge():
    with pytest.raises(sf.Unresolved):
        sf.derive("integral((1 - exp(-t) + t*sum(a[j]*t^j, j, 1, n))/t, t, 0, 1)")


def test_a_direct_call_checks_the_domain_before_it_substitutes():
    x = sp.Symbol("x")
    with pytest.raises(sf.DomainError):
        sf.subs(sp.sqrt(x) * sp.sqrt(x - 3), x, -1)
    with pytest.raises(sf.DomainError):
        sf.sum(1 / (1 + 1 / (x - 1)), x, 1, 2)


def test_a_sum_of_numeric_length_is_tied_however_its_ends_are_given():
    j, number = sp.Symbol("j"), sf.tri(0, 1, 2)
    assert sf.support(sf.constrained(sf.sum(number, j, 1.0, end=2) - 2 * number)) == [0, 0]


def test_a_missing_condition_contradicts_no_assumption_at_a_later_index():
    assert verdict("claim sum(a[j], j, 1, n) > 0 for j < 5 or a[j] < 0", diagnose=True).holds_if is None
