"""The fewest edits to the right side that make a refuted claim true. Floats sift; each offer is proved."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from itertools import combinations, product
from typing import Any

import numpy as np
import sympy as sp
from sympy import Expr

from symfuzz.algebra import nodes as n
from symfuzz.algebra.constants import decimal
from symfuzz.algebra.floats import Array
from symfuzz.algebra.phrasing import phrase
from symfuzz.errors import SymfuzzError
from symfuzz.fuzzy.number import Fuzzy, IntervalValued
from symfuzz.language.evaluator import Evaluator
from symfuzz.notation import tree
from symfuzz.notation.plain import written
from symfuzz.notation.tree import Node, Path
from symfuzz.verdicts.claims import Claim, last_place
from symfuzz.verdicts.cloud import Cloud
from symfuzz.verdicts.edits import Site, Typed, applied, numeral, sites_of
from symfuzz.verdicts.judge import Judgement, holds
from symfuzz.verdicts.results import Repair

MAX_PROOFS, MAX_SITES, PROBES = 14, 400, 4
Offer = tuple[float, list[Site]]


def repair(refuted: Judgement) -> Repair | None:
    claim, node = refuted.claim, refuted.claim.statement.node
    if node.kind not in ("relation", "approx") or len(node.text.split()) > 1 or not claim.values:
        return None
    if node.kind == "approx" and (sites := _digits(claim)):
        return _proved(claim, sites)[0]
    places = list(_places(node.args[1], claim.values[0], (), claim))
    if not places or node.text == "!=":
        return None
    left_defined = n.both(*(o.statement for o in claim.reading.obligations if o.left))
    cloud = Cloud(claim, left_defined, branched=True)
    cloud.add(refuted.witness.point if refuted.witness else {})
    tried: set[Node] = set()
    while len(tried) < MAX_PROOFS:
        for _, sites in _offers([_Slot.of(claim, cloud, *place) for place in places]):
            if (mended := applied(node.args[1], sites)[1]) in tried:
                continue
            tried.add(mended)
            found, judgement = _proved(claim, sites)
            if found is not None or len(tried) >= MAX_PROOFS:
                return found
            if judgement and judgement.witness and cloud.add(judgement.witness.point):
                break  # sift again, with what this failure has taught
        else:
            break
    return None


def _proved(claim: Claim, sites: list[Site]) -> tuple[Repair | None, Judgement | None]:
    node = claim.statement.node
    typed, mended, edits = applied(node.args[1], sites)
    judgement = holds(replace(claim.statement, node=node.put((1,), mended)))
    if judgement is None or judgement.verdict != "proved":
        return None, judgement
    # A mended shape must not make the claim true by assuming something new.
    if claim.goals and not all(map(claim.reading.given.holds, judgement.claim.reading.added)):
        shapes = judgement.claim.reading.in_shapes - judgement.claim.reading.in_left_shapes
        if not claim.reading.in_left_shapes.isdisjoint(shapes) or not claim.reading.in_left_shapes:
            return None, None
    return Repair(written(mended), edits, typed), judgement


def _digits(claim: Claim) -> list[Site]:
    """For `~=`: each number that is off, rounded rightly to as many places as it was typed with."""
    sites, right = [], claim.statement.node.args[1]
    places = list(_places(right, claim.values[0], (), claim))
    for (path, value), goal in zip(places, claim.goals, strict=False):
        if not claim.reading.given.holds(goal.condition):
            old, digits = right.at(path), decimal(value, 40) if n.is_constant(value) else None
            unit = last_place(old, claim.statement)
            if digits is None or unit is None or old.kind not in ("number", "sum") or value in n.INFINITE:
                return []
            text = (
                f"{Decimal(digits).quantize(Decimal(1) / Decimal(unit.q), ROUND_HALF_UP):f}"
                if unit.q < 10**24
                else digits
            )
            sites.append(Site(path, "replace", (tree.number(text),), (1.0,)))
    return sites if len(sites) <= 2 else []


def _places(node: Node, value: Any, path: Path, claim: Claim) -> Iterator[tuple[Path, Expr]]:
    """The real formulas that the right side is made of, each with the value that it should have."""
    wanted: list[Any] = []
    shape = node.text if node.kind == "call" and claim.statement.definition(node.text) is None else ""
    if isinstance(value, Expr):
        yield path, value
    elif isinstance(value, list) and node.kind == "list" and len(value) == len(node.args):
        wanted = value
    elif isinstance(value, IntervalValued) and shape == "iv":
        wanted = [value.inner, value.outer]
    elif isinstance(value, Fuzzy) and shape in ("tri", "trap", "interval", "gauss"):
        given = claim.reading.given & value.given
        try:
            cuts = value.cuts(given)
        except SymfuzzError:
            return
        (a, d), (b, c) = cuts.support(given), cuts.core(given)
        if shape == "gauss":
            wanted = [b, cuts.at(sp.exp(-n.HALF), given)[1] - b]
        else:
            wanted = {"tri": [a, b, d, cuts.height], "trap": [a, b, c, d, cuts.height], "interval": [a, d]}[
                shape
            ]
    for index, (arg, target) in enumerate(zip(node.args, wanted, strict=False)):
        inner = (arg.args[0], (*path, index, 0)) if arg.kind == "keyword" else (arg, (*path, index))
        yield from _places(inner[0], target, inner[1], claim)


@dataclass
class _Slot:
    """One real formula of the right side, and its target, on the cloud."""

    path: Path
    typed: Typed
    target: Array
    operator: str
    names: list[Node]
    whole: Node
    bounds: list[Node]

    @classmethod
    def of(cls, claim: Claim, cloud: Cloud, path: Path, target: Expr) -> _Slot:
        statement = claim.statement

        @cache
        def leaf(node: Node) -> Array:
            if node == tree.OTHERWISE or node.kind == "number":
                return np.full(cloud.size, float(node.text) if node.kind == "number" else 1.0)
            try:
                evaluator = Evaluator(statement)
                evaluator.assume()
                value = evaluator.top(node)
            except SymfuzzError:
                value = None
            return cloud(value if isinstance(value, Expr) else sp.nan)

        whole = statement.node.args[1]
        defined = (
            tree.name(s.text) for s in statement.reach() if s.kind == "definition" and s.parameters is None
        )
        typed_names = (x for x in whole.walk() if x.kind == "name" and x != tree.OTHERWISE)
        names = [*(tree.name(s.name) for s in cloud.columns if not s.is_Dummy), *typed_names, *defined]
        names = [x for x in dict.fromkeys(names) if not np.isnan(leaf(x)).all()]
        typed = Typed(whole.at(path), leaf, lambda name: statement.definition(name) is not None)
        tests = (
            r for c in n.subterms(target) if isinstance(c, n.Relation) for r in c.args if not r.is_Symbol
        )
        bounds = list(dict.fromkeys(phrase(r) for r in tests if r.is_Rational))
        return cls(path, typed, cloud(target), statement.node.text or "==", names, whole, bounds)

    def fits(self, values: Array, points: Any = slice(None)) -> Array:
        """Where the claim seems to hold. A zero denominator is let pass: it may be provided against."""
        target = self.target[points]
        with np.errstate(all="ignore"):
            gap, noise = target - values, 1e-9 * np.abs(target) + 1e-9
            good = {
                "==": np.abs(gap) <= noise,
                "<=": gap <= noise,
                "<": gap < 0,
                ">=": gap >= -noise,
                ">": gap > 0,
            }
        return good[self.operator] | ~np.isfinite(target)

    def seems_true(self, values: Array) -> Array:
        fits, missing = self.fits(values), ~np.isfinite(values)
        return (fits | missing).all(axis=-1) & ((missing & ~fits).mean(axis=-1) <= 0.4)

    def probes(self) -> Array:
        """A few points that tell edits apart: where the formula fails, and nothing coincides."""
        values = self.typed.value()
        failing = np.flatnonzero(~self.fits(values))
        columns = np.array([np.zeros(self.target.size), *map(self.typed.leaf, self.names)])[:, failing]
        variety = (np.diff(np.sort(columns, axis=0), axis=0) != 0).sum(axis=0)
        best = failing[variety == variety.max()]
        return best[np.unique(np.linspace(0, best.size - 1, PROBES).astype(int))]

    def solved(self, path: Path, node: Node, point: int) -> list[Node]:
        """The values of a typed number that make the claim true at one point."""
        start = float(node.text) or 1.0
        spread = np.geomspace(1e-3, 1e4, 141)
        grid = np.unique(np.concatenate([start * spread, spread]))

        def gap(values: Array) -> Array:
            rows = np.broadcast_to(values[:, None], (values.size, self.target.size))
            found = self.typed.value(Site(path, "replace", (), (), rows), points=[point])
            return np.broadcast_to(found, (values.size, 1))[:, 0] - self.target[point]

        signs = np.sign(gap(grid))
        exact, changes = grid[signs == 0][:2], np.flatnonzero(signs[:-1] * signs[1:] < 0)[:4]
        roots = []
        for k in changes:
            low, high = grid[k], grid[k + 1]
            for _ in range(8):
                finer = np.linspace(low, high, 65)
                step = max(1, int(np.argmax(np.sign(gap(finer)) != signs[k])))
                low, high = finer[step - 1], finer[step]
            roots.append(low)
        return [new for root in (*exact, *roots) if (new := numeral(float(root), node)) is not None]

    def sites(self, probes: Array) -> list[Site]:
        sites = sites_of(self.typed, self.names, self.whole)
        for path, node in self.typed.parts():
            if node.kind == "number":
                tested = any(self.typed.root.at(path[:k]).kind == "relation" for k in range(len(path)))
                bounds = [b.args[0] if b.kind == "sum" else b for b in self.bounds]
                if options := bounds if tested else self.solved(path, node, probes[0]):
                    costs = tuple(_surprise(node, x) for x in options)
                    sites.append(
                        Site(path, "replace", tuple(options), costs, np.array([*map(self.typed.of, options)]))
                    )
        return sites

    def offers(self, count: int) -> list[Offer]:
        """The sets of that many edits under which the claim seems to hold, the likeliest first."""
        probes = self.probes()
        sites, found = self.sites(probes), []
        if count > 1:  # two rare edits at once are no misprint, and would take long to try
            sites = [_likely(site) for site in sites[:MAX_SITES]]
        for group in combinations(sites, count):
            if count > 1 and _clash(*group):
                continue
            shape = [len(site.options) for site in group]
            passing = np.broadcast_to(
                self.fits(self.typed.value(*group, points=probes), probes).all(axis=-1), shape
            )
            for choice in np.argwhere(passing)[:40] if passing.any() else ():
                chosen = [site.only(k) for site, k in zip(group, choice, strict=True)]
                if self.seems_true(self.typed.value(*chosen) + 0 * self.target).all():
                    placed = [replace(site, path=self.path + site.path) for site in chosen]
                    found.append((sum(site.costs[0] for site in chosen), placed))
        return sorted(found, key=lambda offer: offer[0])


def _surprise(old: Node, new: Node) -> float:
    """A number is rarely a misprint for a fraction, or for a much longer number."""
    return 1.5 + (max(0, len(new.text) - len(old.text) - 1) * 0.6 if new.kind == "number" else 1.1)


def _likely(site: Site) -> Site:
    kept = [k for k, cost in enumerate(site.costs) if cost < 3.5]
    options, costs = (tuple(items[k] for k in kept) for items in (site.options, site.costs))
    return replace(site, options=options, costs=costs, values=site.values[kept])  # type: ignore[arg-type]


def _clash(a: Site, b: Site) -> bool:
    """Whether one edit would undo the place of the other."""
    for outer, inner in ((a, b), (b, a)):
        if outer.kind == "drop" and inner.path[: len(outer.path)] == outer.path:
            return True
    return a.kind == b.kind and (a.path == b.path or a.kind == "insert")


def _offers(slots: list[_Slot]) -> Iterator[Offer]:
    failing = [slot for slot in slots if not slot.seems_true(slot.typed.value() + 0 * slot.target)]
    failing = failing or [slot for slot in slots if not slot.fits(slot.typed.value()).all()]
    if len(failing) == 1:
        yield from failing[0].offers(1)
        if failing[0].target.size > 1:  # two edits can turn any one number into any other
            yield from failing[0].offers(2)
    elif len(failing) == 2:
        pairs = product(*(slot.offers(1)[:3] for slot in failing))
        yield from sorted(((a[0] + b[0], a[1] + b[1]) for a, b in pairs), key=lambda offer: offer[0])
