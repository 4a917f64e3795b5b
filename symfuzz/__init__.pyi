# Written by tools/stub.py, from the built-ins themselves.
from collections.abc import Callable, Sequence
from typing import Any

from sympy import Expr, Symbol

from symfuzz.api import Eq as Eq
from symfuzz.api import Program as Program
from symfuzz.api import Real, RealOrFuzzy
from symfuzz.api import assuming as assuming
from symfuzz.api import audit as audit
from symfuzz.api import cases as cases
from symfuzz.api import derive as derive
from symfuzz.api import equal as equal
from symfuzz.api import verify as verify
from symfuzz.errors import CrossCheckError as CrossCheckError
from symfuzz.errors import DomainError as DomainError
from symfuzz.errors import SymfuzzError as SymfuzzError
from symfuzz.errors import Unresolved as Unresolved
from symfuzz.fuzzy.number import Comparison
from symfuzz.fuzzy.number import Fuzzy as Fuzzy
from symfuzz.fuzzy.number import FuzzySet as FuzzySet
from symfuzz.fuzzy.number import IntervalValued as IntervalValued
from symfuzz.fuzzy.registry import Formula
from symfuzz.manuscript.results import Audit as Audit
from symfuzz.manuscript.results import Audited as Audited
from symfuzz.numeric.methods import nonlinear_program as nonlinear_program
from symfuzz.numeric.methods import numeric_cut as numeric_cut
from symfuzz.numeric.methods import numeric_membership as numeric_membership
from symfuzz.numeric.methods import simulation as simulation
from symfuzz.numeric.methods import stacked_cuts as stacked_cuts
from symfuzz.verdicts.results import Counterexample as Counterexample
from symfuzz.verdicts.results import Derivation as Derivation
from symfuzz.verdicts.results import Edit as Edit
from symfuzz.verdicts.results import File as File
from symfuzz.verdicts.results import Repair as Repair
from symfuzz.verdicts.results import Run as Run
from symfuzz.verdicts.results import Table as Table
from symfuzz.verdicts.results import Value as Value
from symfuzz.verdicts.results import Verdict as Verdict

__version__: str

def Gamma(s: Real, x: Real | None = ...) -> Expr:
    """The Gamma function for s > 0 or, given x, the upper incomplete one.

    ∫ t^(s - 1) exp(-t) dt, from x (or 0) to infinity.

    >>> sf.Gamma(4)
    6
    """

def abs(operand: RealOrFuzzy) -> Any:
    """`abs` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [max(0, L, -U), max(-L, U)].

    >>> sf.support(sf.abs(A - 2))
    [0, 2]
    """

def acos(operand: RealOrFuzzy) -> Any:
    """`acos` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [acos(U), acos(L)].

    >>> sf.support(sf.acos(B / 4))
    [0, pi/3]
    """

def ambiguity(number: Fuzzy | Real) -> Expr:
    """Delgado's ambiguity: the width of the cuts, weighted by their level.

    ∫ s (U - L) ds, at height 1.

    >>> sf.ambiguity(A)
    1/2
    """

def any_effect() -> Formula:
    """An unspecified effect function: continuous and nondecreasing from (0, 0) to (1, 1).

    T(0) = 0, T(1) = 1, and T does not fall.

    >>> sf.equilibrium(B, sf.any_effect())
    3
    """

def any_fuzzy(*, height: Real = ...) -> Fuzzy:
    """An unspecified fuzzy number of this height and bounded support, for laws that hold of all.

    L rises, U falls, and L <= U; nothing else is known.

    >>> sf.equal(sf.width(-(X := sf.any_fuzzy())), sf.width(X)).verdict
    'proved'
    """

def any_weight() -> Formula:
    """An unspecified weight on [0, 1]: continuous, nonnegative, nondecreasing, and with integral 1.

    f >= 0, f does not fall, and its integral over [0, 1] is 1.

    >>> sf.equal(sf.integral(sf.any_weight()(x), x, 0, 1), 1).verdict
    'proved'
    """

def arctan_fit(points: Any, x: Real, *, degree: Real, center: Real | None = ...) -> Expr:
    """Kamyad's fit atan(p(x))/pi + 1/2, with the least sum of absolute errors in p.

    p is a polynomial through tan(pi (y - 1/2)) at the points, as nearly as can be.

    >>> sf.arctan_fit([[0, 0.25], [2, 0.75]], x, degree=1)
    atan(x - 1)/pi + 1/2
    """

def area(number: Any) -> Expr:
    """The integral of the membership, which is that of the length of the cuts.

    The integral of the membership.

    >>> sf.area(A)
    3/2
    """

def asin(operand: RealOrFuzzy) -> Any:
    """`asin` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [asin(L), asin(U)].

    >>> sf.support(sf.asin(B / 4))
    [pi/6, pi/2]
    """

def atan(operand: RealOrFuzzy) -> Any:
    """`atan` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [atan(L), atan(U)].

    >>> sf.support(sf.atan(A))
    [pi/4, atan(4)]
    """

def binomial(count: Real, chosen: Real) -> Expr:
    """The number of ways to choose some items. It is 0 unless 0 <= chosen <= count.

    count! / (chosen! (count - chosen)!).

    >>> sf.binomial(5, 2)
    10
    """

def bisector(number: Any) -> Expr:
    """The middle of the points that halve the area.

    The middle of the points that halve the area.

    >>> sf.bisector(A)
    4 - sqrt(3)
    """

def centroid(number: Fuzzy | Real) -> Expr:
    """The centre of the area under the membership. Of a crisp number, that number.

    ∫ x μ(x) dx / ∫ μ(x) dx.

    >>> sf.centroid(A)
    7/3
    """

def centroid_y(number: Fuzzy | Real) -> Expr:
    """The height of the centre of the area under the membership.

    ∫ s (U - L) ds / ∫ (U - L) ds.

    >>> sf.centroid_y(A)
    1/3
    """

def clip(number: Any, level: Real) -> FuzzySet:
    """The fuzzy set whose membership is min(membership, level).

    The set whose membership is min(membership, level).

    >>> sf.area(sf.clip(A, sp.Rational(1, 2)))
    9/8
    """

def constrained(expr: RealOrFuzzy) -> Fuzzy | IntervalValued:
    """The expression with each shape that was built once taken as one quantity.

    Each cut is the range of the formula while each shape runs over its own cut.

    >>> sf.support(sf.constrained(A - A))
    [0, 0]
    """

def core(number: Fuzzy | Real) -> list[Expr]:
    """The cut at the height.

    [L(h), U(h)].

    >>> sf.core(A * B)
    [6, 6]
    """

def cornerwise(expr: RealOrFuzzy) -> Fuzzy | IntervalValued:
    """The triangle or trapezoid through what the operations make of the supports, and of the cores.

    For positive triangles, (a, b, c) times (p, q, r) is (ap, bq, cr).

    >>> sf.cornerwise(A * B)
    tri(2, 6, 16)
    """

def cos(operand: RealOrFuzzy) -> Any:
    """`cos` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is the range of cos on [L, U].

    >>> sf.support(sf.cos(A))
    [-1, cos(1)]
    """

def cosh(operand: RealOrFuzzy) -> Any:
    """`cosh` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is the range of cosh on [L, U].

    >>> sf.support(sf.cosh(A - 2))
    [1, cosh(2)]
    """

def credibility(comparison: Comparison | Expr) -> Expr:
    """Liu's credibility of A >= B and its kin: the mean of the possibility and the necessity.

    (possibility + necessity)/2 of the difference of the sides.

    >>> sf.credibility(A >= 3)
    1/4
    """

def cut(number: Fuzzy | Real, alpha: Any) -> Any:
    """The ends of the cut at a level. The cut at 0 is the closed support.

    [L(alpha), U(alpha)].

    >>> sf.cut(A, 0.5)
    [3/2, 3]
    """

def diff(expr: Real, variable: Symbol) -> Expr:
    """The derivative. It is undefined at a kink or a jump, and wherever it could not be found.

    The limit of (f(x + d) - f(x))/d as d tends to 0.

    >>> sf.diff(x**3, x)
    3*x**2
    """

def distance(first: Fuzzy | Real, second: Fuzzy | Real) -> Expr:
    """The Euclidean distance between the ends of the cuts, for equal heights.

    The root of ∫ ((L1 - L2)² + (U1 - U2)²) ds.

    >>> sf.distance(A, A + 1)
    sqrt(2)
    """

def each(term: Any, index: Symbol, start: Real, end: Real) -> list[Any]:
    """The list of the terms.

    [f(start), …, f(end)].

    >>> sf.each(j**2, j, 1, 3)
    [1, 4, 9]
    """

def equilibrium(number: Fuzzy | Real, effect: Callable[[Expr], Real] | Formula | Real) -> Expr:
    """Jin's equilibrium value: the centre of the area under T(membership).

    ∫ x T(μ(x)) dx / ∫ T(μ(x)) dx.

    >>> sf.equilibrium(A, t**2)
    9/4
    """

def erf(operand: RealOrFuzzy) -> Any:
    """`erf` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [erf(L), erf(U)].

    >>> sf.support(sf.erf(A))
    [erf(1), erf(4)]
    """

def exp(operand: RealOrFuzzy) -> Any:
    """`exp` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [exp(L), exp(U)].

    >>> sf.support(sf.exp(A))
    [E, exp(4)]
    """

def expected_interval(number: Fuzzy | Real) -> list[Expr]:
    """The averages of the two ends over the levels.

    [∫ L ds, ∫ U ds] / h.

    >>> sf.expected_interval(A)
    [3/2, 3]
    """

def factorial(count: Real) -> Expr:
    """The product of the whole numbers from 1 to `count`.

    1 × 2 × … × count.

    >>> sf.factorial(5)
    120
    """

def fold(function: Any, items: Any) -> Any:
    """The items of a list, combined from the left by a function of two.

    f(f(items[1], items[2]), items[3]), and so on.

    >>> sf.fold(lambda p, q: p - q, [9, 2, 3])
    4
    """

def from_cuts(
    lower: Callable[[Expr], Real] | Formula | Real,
    upper: Callable[[Expr], Real] | Formula | Real,
    *,
    height: Real = ...,
) -> Fuzzy:
    """The fuzzy number whose cut at each level `alpha` in (0, height] is [lower, upper].

    Its membership at z is the highest s with lower(s) <= z <= upper(s).

    >>> sf.membership(sf.from_cuts(t**2, 2 - t), 0.25)
    1/2
    """

def from_membership(membership: Real, variable: Symbol) -> Fuzzy:
    """The fuzzy number with this membership function.

    Its cut at level s is the set of x with membership(x) >= s.

    >>> sf.support(sf.from_membership(sp.Max(0, 1 - x**2), x))
    [-1, 1]
    """

def gauss(m: Real, sigma: Real) -> Fuzzy:
    """The number with membership exp(-(x - m)^2 / (2 sigma^2)).

    Its cut at level s is m ± sigma*sqrt(-2 log s).

    >>> sf.membership(sf.gauss(0, 1), 1)
    exp(-1/2)
    """

def gh_difference(first: Fuzzy | Real, second: Fuzzy | Real) -> Fuzzy:
    """Stefanini's: its ends are the lesser and the greater of the differences of like ends.

    The cuts run between L_A - L_B and U_A - U_B.

    >>> sf.support(sf.gh_difference(A, B))
    [-1, 0]
    """

def gh_exists(first: Fuzzy | Real, second: Fuzzy | Real) -> Any:
    """The condition that the generalised Hukuhara difference exists.

    The condition that the differences of like ends of the cuts are nested.

    >>> sf.gh_exists(A, B)
    True
    """

def graded_mean(number: Fuzzy | Real) -> Expr:
    """Chen and Hsieh's graded mean, which is the possibilistic mean.

    ∫ s (L + U) ds, at height 1.

    >>> sf.graded_mean(A)
    13/6
    """

def hausdorff(first: Fuzzy | Real, second: Fuzzy | Real) -> Expr:
    """The greatest distance between like ends of the cuts, for equal heights.

    The greatest distance between like ends of the cuts.

    >>> sf.hausdorff(A, B)
    1
    """

def height(number: Fuzzy | Real) -> Expr:
    """The greatest membership.

    h, the supremum of the membership.

    >>> sf.height(sf.tri(1, 2, 3, height=0.8))
    4/5
    """

def integral(expr: Real, variable: Symbol, start: Real, end: Real) -> Expr:
    """The definite integral, in closed form where there is one.

    ∫ expr d(variable), from start to end.

    >>> sf.integral(sf.membership(A, x), x, 0, 5)
    3/2
    """

def intersection(*sets: Any) -> FuzzySet:
    """The fuzzy set with the least of the memberships.

    The set with the least of the memberships.

    >>> sf.height(sf.intersection(A, B))
    2/3
    """

def interval(a: Real, b: Real) -> Fuzzy:
    """The interval [a, b], with membership 1 throughout.

    Every cut is [a, b].

    >>> sf.cut(sf.interval(1, 3), 0.5)
    [1, 3]
    """

def iv(inner: Fuzzy | Real, outer: Fuzzy | Real) -> IntervalValued:
    """The interval-valued number with these lower and upper memberships.

    Each operation acts on `inner` and on `outer`.

    >>> sf.iv(B, sf.tri(1, 3, 5)).outer
    tri(1, 3, 5)
    """

def last_level(expr: Real, variable: Symbol, start: Real, end: Real) -> Expr:
    """The supremum of the points of a range at which a nondecreasing formula is at most 0.

    The supremum of the x in [start, end] with f(x) <= 0.

    >>> float(sf.last_level(2 * x - 1, x, 0, 1))
    0.5
    """

def len(items: Any) -> Expr:
    """The number of items in a list.

    The greatest k for which items[k] has a value.

    >>> sf.len([A, B])
    2
    """

def limit(expr: Real, variable: Symbol, point: Real) -> Expr:
    """The limit from both sides, or at an infinite point.

    The number that f tends to as the variable tends to the point.

    >>> sf.limit(sp.sin(x) / x, x, 0)
    1
    """

def liou_wang(number: Fuzzy | Real, k: Real) -> Expr:
    """Liou and Wang's total integral value, with the degree of optimism k.

    ∫ ((1 - k) L + k U) ds / h.

    >>> sf.liou_wang(A, 1)
    3
    """

def log(operand: RealOrFuzzy) -> Any:
    """`log` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [log(L), log(U)].

    >>> sf.support(sf.log(A))
    [0, log(4)]
    """

def lower(number: Fuzzy | Real, alpha: Any) -> Any:
    """The lower end of the cut at a level.

    L(alpha), the least x whose membership is at least alpha.

    >>> sf.lower(A, 0.5)
    3/2
    """

def lr(
    m1: Real,
    m2: Real,
    left: Real,
    right: Real,
    L: Callable[[Expr], Real] | Formula | Real,
    R: Callable[[Expr], Real] | Formula | Real,
) -> Fuzzy:
    """The number with core [m1, m2] and sides L((m1 - x)/left) and R((x - m2)/right).

    Its cut at level s is [m1 - left*L⁻¹(s), m2 + right*R⁻¹(s)].

    >>> sf.support(sf.lr(2, 3, 1, 1, 1 - t, 1 - t**2))
    [1, 4]
    """

def max(*operands: RealOrFuzzy) -> Any:
    """The maximum of real numbers or, by the extension principle, of fuzzy ones.

    Its cut is [max of the L, max of the U].

    >>> sf.support(sf.max(A, B))
    [2, 4]
    """

def max_over(expr: Real, *ranges: Real) -> Expr:
    """The greatest value of a continuous formula on a box.

    The greatest f(x, …) with each variable between its two ends.

    >>> sf.max_over(x * (4 - x), x, 0, 4)
    4
    """

def maximize(
    objective: RealOrFuzzy,
    constraints: Any | None = ...,
    *,
    over: Sequence[Symbol],
    integer: Sequence[Symbol] | None = ...,
    rank: Callable[[Any], Real] | None = ...,
) -> Program:
    """The greatest value of the objective. `rank` makes each fuzzy side a real number.

    The supremum of the objective over the points that meet the constraints.

    >>> sf.maximize(A * x, [0 <= x, x <= 3], over=[x], rank=sf.centroid).value
    7
    """

def membership(number: Fuzzy | Real, z: Any) -> Any:
    """The degree to which z belongs to the number.

    The highest level whose cut contains z, or 0.

    >>> sf.membership(A, 3)
    1/2
    """

def min(*operands: RealOrFuzzy) -> Any:
    """The minimum of real numbers or, by the extension principle, of fuzzy ones.

    Its cut is [min of the L, min of the U].

    >>> sf.support(sf.min(A, B))
    [1, 4]
    """

def min_over(expr: Real, *ranges: Real) -> Expr:
    """The least value of a continuous formula on a box: min_over(f, x, from, to, y, from, to, …).

    The least f(x, …) with each variable between its two ends.

    >>> float(sf.min_over(x**2 + 1, x, -1, 2))
    1.0
    """

def minimize(
    objective: RealOrFuzzy,
    constraints: Any | None = ...,
    *,
    over: Sequence[Symbol],
    integer: Sequence[Symbol] | None = ...,
    rank: Callable[[Any], Real] | None = ...,
) -> Program:
    """The least value of the objective. `rank` makes each fuzzy side a real number.

    The infimum of the objective over the points that meet the constraints.

    >>> sf.minimize(x + 4 / x, [x > 0], over=[x]).value
    4
    """

def nearest_trapezoid(number: Fuzzy | Real, *, keep: str | None = ...) -> Fuzzy:
    """The trapezoid at the least distance; with keep="expected_interval", among those that keep it.

    Each side is fitted by least squares. If the two lines then cross below the top, the nearest
    trapezoid is a triangle, and the distance is a convex function of its peak.

    It minimises ∫ ((L - L')² + (U - U')²) ds.

    >>> sf.support(sf.nearest_trapezoid(A * B))
    [15/8, 125/8]
    """

def necessity(comparison: Comparison | Expr) -> Expr:
    """The necessity of A >= B, A > B, A <= B or A < B.

    For A >= B, the infimum over x of max(1 - μA(x), sup of μB(y) over y <= x).

    >>> sf.necessity(A >= B)
    0
    """

def nth_root(x: Real, index: Real) -> Expr:
    """The real root of any index. An odd root of a negative number is negative.

    The real y with y^index = x, and y >= 0 if there are two.

    >>> sf.nth_root(-8, 3)
    -2
    """

def polygon(*points: Sequence[Real]) -> Fuzzy:
    """The number whose membership runs straight between points [x, y], from y = 0 back to y = 0.

    Between two points it is y0 + (y1 - y0)(x - x0)/(x1 - x0).

    >>> sf.membership(sf.polygon([0, 0], [2, 1], [3, 0]), 1)
    1/2
    """

def possibilistic_covariance(first: Fuzzy | Real, second: Fuzzy | Real) -> Expr:
    """Carlsson and Fullér's covariance: the products of the widths, weighted by their level.

    The integral of alpha*(U_A - L_A)*(U_B - L_B)/2 over the levels.

    >>> sf.possibilistic_covariance(A, B)
    1/4
    """

def possibilistic_mean(number: Fuzzy | Real) -> Expr:
    """Carlsson and Fullér's mean: the middles of the cuts, weighted by their level.

    ∫ s (L + U) ds, at height 1.

    >>> sf.possibilistic_mean(A)
    13/6
    """

def possibilistic_variance(number: Fuzzy | Real) -> Expr:
    """Carlsson and Fullér's variance: the squared half-widths, weighted by their level.

    ∫ s (U - L)² ds / 2, at height 1.

    >>> sf.possibilistic_variance(A)
    3/8
    """

def possibility(comparison: Comparison | Expr) -> Expr:
    """The possibility of A >= B, A > B, A <= B or A < B.

    For A >= B, the supremum of min(μA(x), μB(y)) over x >= y.

    >>> sf.possibility(A >= B)
    2/3
    """

def prod(term: Any, index: Symbol | None = ..., start: Real | None = ..., end: Real | None = ...) -> Any:
    """The product of a list, or of a factor over the whole numbers in a range. Factors may be fuzzy.

    f(start) × … × f(end), and 1 if the range is empty.

    >>> sf.support(sf.prod([A, B]))
    [2, 16]
    """

def root_of(expr: Real, variable: Symbol, start: Real, end: Real) -> Expr:
    """The one zero of a formula in a closed range.

    The x in [start, end] with f(x) = 0.

    >>> sf.root_of(x**2 - 2, x, 0, 2)
    sqrt(2)
    """

def same(first: Fuzzy | Real, second: Fuzzy | Real) -> Any:
    """The condition that two numbers with straight sides are the same fuzzy number.

    The condition that two numbers with straight sides have the same corners and height.

    >>> sf.same(sf.tri(a, 2, 4), A)
    Eq(a, 1)
    """

def signed_distance(number: RealOrFuzzy) -> Expr:
    """Yao and Wu's signed distance from 0; of an interval-valued number, Su's.

    ∫ (L + U) ds / 2h.

    >>> sf.signed_distance(A)
    9/4
    """

def sin(operand: RealOrFuzzy) -> Any:
    """`sin` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is the range of sin on [L, U].

    >>> sf.support(sf.sin(A))
    [sin(4), 1]
    """

def sinh(operand: RealOrFuzzy) -> Any:
    """`sinh` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [sinh(L), sinh(U)].

    >>> sf.support(sf.sinh(A))
    [sinh(1), sinh(4)]
    """

def smooth(inequality: Comparison | Expr, tolerance: Real, *, edge: Real = ...) -> Expr:
    """Kamyad's stand-in for `soft`: 1 - edge where the inequality is tight, and edge a tolerance beyond.

    atan(p)/pi + 1/2, with p linear in the excess.

    >>> round(float(sf.smooth(x <= 1, 2).subs(x, 2)), 3)
    0.5
    """

def soft(inequality: Comparison | Expr, tolerance: Real) -> Expr:
    """The degree to which an inequality is met: 1 where it holds, and 0 a tolerance beyond.

    For a <= b, max(0, min(1, 1 - (a - b)/tolerance)).

    >>> sf.soft(x <= 1, 2).subs(x, 2)
    1/2
    """

def sqrt(operand: RealOrFuzzy) -> Any:
    """`sqrt` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [sqrt(L), sqrt(U)].

    >>> sf.support(sf.sqrt(A))
    [1, 2]
    """

def subs(expr: Real, variable: Symbol, value: Real) -> Expr:
    """The formula with a value put in for a variable.

    f(value), where f(variable) is the formula.

    >>> sf.subs(x**2, x, 3)
    9
    """

def subset(first: Fuzzy | Real, second: Fuzzy | Real) -> Any:
    """The condition that the first membership is nowhere above the second.

    The condition that the first membership is nowhere above the second.

    >>> sf.subset(A, sf.tri(0, 2, c))
    c - 4 >= 0
    """

def sum(term: Any, index: Symbol | None = ..., start: Real | None = ..., end: Real | None = ...) -> Any:
    """The sum of a list, or of a term over the whole numbers in a range. Terms may be fuzzy.

    f(start) + … + f(end), and 0 if the range is empty.

    >>> sf.sum(j**2, j, 1, n)
    n*(n + 1)*(2*n + 1)/6
    """

def support(number: Fuzzy | Real) -> list[Expr]:
    """The ends of the closed support, which may be infinite.

    The limit of [L, U] as the level falls to 0.

    >>> sf.support(A * B)
    [2, 16]
    """

def tan(operand: RealOrFuzzy) -> Any:
    """`tan` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [tan(L), tan(U)], between two poles.

    >>> sf.support(sf.tan(A / 4))
    [tan(1/4), tan(1)]
    """

def tanh(operand: RealOrFuzzy) -> Any:
    """`tanh` of a real number or, by the extension principle, of a fuzzy one.

    Its cut is [tanh(L), tanh(U)].

    >>> sf.support(sf.tanh(A))
    [tanh(1), tanh(4)]
    """

def trap(a: Real, b: Real, c: Real, d: Real, *, height: Real = ...) -> Fuzzy:
    """The trapezoidal number with support [a, d] and core [b, c].

    Its cut at level s is [a + (b - a)s/h, d - (d - c)s/h].

    >>> sf.core(sf.trap(1, 2, 3, 5))
    [2, 3]
    """

def tri(a: Real, b: Real, c: Real, *, height: Real = ...) -> Fuzzy:
    """The triangular number with support [a, c] and its peak at b.

    Its cut at level s is [a + (b - a)s/h, c - (c - b)s/h].

    >>> sf.cut(sf.tri(1, 2, 4), 0.5)
    [3/2, 3]
    """

def under(tnorm: str | Callable[[Expr, Expr], Real], expr: Fuzzy | Real) -> Fuzzy:
    """A formula in sup-T arithmetic, for T "minimum", "product", "lukasiewicz" or "drastic".

    The extension principle with the t-norm "minimum", "product", "lukasiewicz" or "drastic".

    >>> sf.support(sf.under("drastic", A + B))
    [4, 7]
    """

def union(*sets: Any) -> FuzzySet:
    """The fuzzy set with the greatest of the memberships.

    The set with the greatest of the memberships.

    >>> sf.area(sf.union(A, B))
    11/6
    """

def upper(number: Fuzzy | Real, alpha: Any) -> Any:
    """The upper end of the cut at a level.

    U(alpha), the greatest x whose membership is at least alpha.

    >>> sf.upper(A, 0.5)
    3
    """

def vertices(program: Program) -> list[list[Expr]]:
    """The corners of the closed feasible set, in lexical order; `integer=` is ignored.

    The feasible points at which as many independent constraints bind as there are variables.

    >>> sf.vertices(sf.maximize(x, [0 <= x, x <= 3], over=[x]))
    [[0], [3]]
    """

def whole(value: Real) -> Any:
    """The condition that a number is an integer.

    value is one of …, -1, 0, 1, ….

    >>> sf.whole(3)
    True
    """

def width(number: Fuzzy | Real) -> Expr:
    """The average width of the cuts.

    ∫ (U - L) ds, at height 1.

    >>> sf.width(A)
    3/2
    """
