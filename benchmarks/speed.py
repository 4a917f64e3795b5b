"""Each speed target, as a ratio measured in one run: python -m benchmarks.speed."""

from __future__ import annotations

import compileall
import random
import resource
import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial, reduce
from operator import mul
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import skfuzzy
import sympy as sp

import symfuzz as sf

PAPERS = ("gao.fz", "su.fz", "jin.fz", "kamyad.fz")
RELEASE = "2c0f197"
COMMAND = str(Path(sys.executable).with_name("symfuzz"))
Z = sp.Symbol("z")
Row = tuple[str, float, float, str]  # what, the figure, its target, and what it was made of


def seconds(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def median_of(count: int, *words: Any) -> float:
    def once() -> None:
        subprocess.run(list(map(str, words)), check=True, capture_output=True)

    return statistics.median(seconds(once) for _ in range(count))


def _corners(chance: random.Random) -> list[int]:
    return sorted(chance.sample(range(-60, 61), 3))


def against_sampling() -> Iterator[Row]:
    chance, ours, theirs, errors = random.Random(0), [], [], []
    sf.membership(sf.tri(-1, 0, 2) * sf.tri(-2, 1, 3), Z)  # imports are measured below
    for _ in range(200):
        a, b = _corners(chance), _corners(chance)
        grids = [np.unique([*np.linspace(x[0], x[2], 100), x[1]]) for x in (a, b)]
        sampled = [
            part for grid, x in zip(grids, (a, b), strict=True) for part in (grid, skfuzzy.trimf(grid, x))
        ]
        ours.append(seconds(lambda a=a, b=b: sf.membership(sf.tri(*a) * sf.tri(*b), Z)))
        theirs.append(seconds(lambda sampled=sampled: skfuzzy.dsw_mult(*sampled, 101)))
        x, degrees = skfuzzy.dsw_mult(*sampled, 101)
        errors.append(np.max(np.abs(degrees - sf.membership(sf.tri(*a) * sf.tri(*b), x))))
    mine, other = statistics.mean(ours), statistics.mean(theirs)
    detail = f"{mine * 1e3:.1f} ms, exact; {other * 1e3:.1f} ms, median error {statistics.median(errors):.2g}"
    yield "Product's membership / dsw_mult", mine / other, 0.3, detail

    product, points = sf.tri(2, 3, 5) * sf.tri(3, 5, 6), np.random.default_rng(0).uniform(5, 31, 10**6)
    grid = np.linspace(2, 5, 301), np.linspace(3, 6, 301)
    x, degrees = skfuzzy.dsw_mult(
        grid[0], skfuzzy.trimf(grid[0], [2, 3, 5]), grid[1], skfuzzy.trimf(grid[1], [3, 5, 6]), 101
    )
    mine = statistics.median(seconds(lambda: sf.membership(product, points)) for _ in range(7))
    other = statistics.median(
        seconds(lambda: skfuzzy.interp_membership(x, degrees, points)) for _ in range(7)
    )
    true = np.maximum(
        0, np.minimum(np.sqrt(1 + 8 * points) - 7, 17 - np.sqrt(49 + 8 * points)) / 4
    )  # Gao's eq. 8
    gaps = [
        np.max(np.abs(y - true))
        for y in (sf.membership(product, points), skfuzzy.interp_membership(x, degrees, points))
    ]
    detail = f"{mine * 1e3:.0f} ms, error {gaps[0]:.0e}; {other * 1e3:.0f} ms, error {gaps[1]:.2g}"
    yield "10^6 points / interp_membership", mine / other, 0.5, detail


def _released(folder: Path) -> list[Path]:
    """The four papers' worksheets as they were at one commit, so that the work stays the same."""
    for name in PAPERS:
        words = ["git", "-C", str(Path(__file__).parent), "show", f"{RELEASE}:derivations/{name}"]
        (folder / name).write_bytes(subprocess.run(words, check=True, capture_output=True).stdout)
    return [folder / name for name in PAPERS]


def commands() -> Iterator[Row]:
    compileall.compile_dir(Path(sf.__file__).parent, quiet=1)  # as an installer does, and did for SymPy
    scratch = TemporaryDirectory()
    papers = _released(Path(scratch.name))
    unit = median_of(7, sys.executable, "-c", "import sympy")
    for name, count, words, target in (
        ("derive", 7, ["derive", "tri(2,3,5)*tri(3,5,6)"], 2),
        ("--help", 7, ["--help"], 0.5),
        ("verify the four papers", 3, ["verify", *papers, "--jobs", 2], 30),
    ):
        taken = median_of(count, COMMAND, *words)
        yield f"{name} / import sympy", taken / unit, target, f"{taken:.2f} s; {unit:.2f} s"
    scratch.cleanup()
    yield "Largest process, MB", resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024, 500, ""


def _sum(count: int) -> None:
    chance = random.Random(count)
    sf.membership(sum((sf.tri(*_corners(chance)) for _ in range(count)), start=0), Z)


def _sum_with_parameters(count: int, turn: int = 0) -> None:
    first = 10_000 * turn + 2 * count  # fresh names, so that no run finds another's work in a cache
    sf.derive(" + ".join(f"tri(a{k}, b{k}, c{k})" for k in range(first, first + count)))


def _peak(work: Callable[[], Any]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _verified(count: int, folder: str) -> tuple[float, int]:
    """The seconds and the peak memory of a worksheet with that many claims."""
    claim = "claim signed_distance(tri(a, b, c + {0})*{0}) == {0}*(a + 2b + c + {0})/4"
    (path := Path(folder) / f"{count}.fz").write_text("\n".join(claim.format(k + 1) for k in range(count)))
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    )
    script += "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", script, COMMAND, "verify", path], check=True, capture_output=True
    )
    return time.perf_counter() - start, int(done.stdout)


def scaling() -> Iterator[Row]:
    few, many = (min(seconds(partial(_sum, k + turn)) for turn in range(3)) for k in (100, 1000))
    yield "Sum of 1,000 / of 100, time", many / few, 12, f"{many:.2f} s; {few:.3f} s"
    yield "Sum of 1,000 / of 100, memory", _peak(lambda: _sum(1005)) / _peak(lambda: _sum(105)), 12, ""
    _sum_with_parameters(3)
    turns = [[seconds(partial(_sum_with_parameters, k, turn)) for k in (100, 1000)] for turn in range(3)]
    few, many = map(statistics.median, zip(*turns, strict=True))
    yield "Sum of 1,000 / of 100, with parameters", many / few, 12, f"{many:.1f} s; {few:.2f} s"
    with TemporaryDirectory() as folder:
        (few, small), (many, large) = _verified(100, folder), _verified(1000, folder)
    yield "1,000 claims / 100, time", many / few, 12, f"{many:.1f} s; {few:.1f} s"
    yield "1,000 claims / 100, memory", large / small, 12, ""
    factors = [sf.tri(k, k + 1, k + 3) for k in range(1, 101)]
    yield (
        "Cuts of a product of 100, s",
        seconds(lambda: sf.cut(reduce(mul, factors), sp.Symbol("alpha"))),
        1,
        "",
    )


def main() -> None:
    print("| Measure | Figure | Target | Met | Ours; theirs |\n| --- | --- | --- | --- | --- |")
    for group in (commands, against_sampling, scaling):
        for name, figure, target, detail in group():
            print(
                f"| {name} | {figure:.3g} | {target:g} | {'yes' if figure <= target else 'no'} | {detail} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
