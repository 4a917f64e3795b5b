"""A ranked linear program whose coefficients are all triangular, solved exactly.

Run it as `python -m benchmarks.programs [VARIABLES CONSTRAINTS]`. It times the same program from
Python and as a worksheet, and holds both answers against SciPy's on the ranks (a + 2b + c)/4.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from time import perf_counter
from typing import Any

import numpy as np
import sympy as sp
from scipy.optimize import linprog

import symfuzz as sf

TARGET_SECONDS = 30
Corners = tuple[int, int, int]


@dataclass(frozen=True)
class Model:
    prices: list[Corners]
    rows: list[list[Corners]]
    limits: list[Corners]

    @property
    def names(self) -> list[str]:
        return [f"x{k + 1}" for k in range(len(self.prices))]


def random_model(variables: int, constraints: int, seed: int = 0) -> Model:
    random = Random(seed)

    def triangle(low: int, high: int) -> Corners:
        peak = random.randint(low, high)
        return peak - random.randint(1, low - 1), peak, peak + random.randint(1, low - 1)

    return Model(
        [triangle(20, 400) for _ in range(variables)],
        [[triangle(10, 200) for _ in range(variables)] for _ in range(constraints)],
        [triangle(20_000, 60_000) for _ in range(constraints)],
    )


def in_floats(model: Model) -> float:
    prices, rows, limits = (
        np.array(part) @ [0.25, 0.5, 0.25] for part in (model.prices, model.rows, model.limits)
    )
    return -float(linprog(-prices, rows, limits).fun)


def from_python(model: Model) -> sp.Expr:
    xs = sp.symbols(model.names)

    def total(row: list[Corners]) -> Any:
        return sum(sf.tri(*corners) * x for corners, x in zip(row, xs, strict=True))

    rules = [total(row) <= sf.tri(*limit) for row, limit in zip(model.rows, model.limits, strict=True)]
    program = sf.maximize(
        total(model.prices), [*rules, *(x >= 0 for x in xs)], over=xs, rank=sf.signed_distance
    )
    assert program.proved
    return program.value


def worksheet(model: Model, value: sp.Expr) -> str:
    def total(row: list[Corners]) -> str:
        return " + ".join(f"tri{corners}*{x}" for corners, x in zip(row, model.names, strict=True))

    rows = "".join(f"row{k} = {total(row)}\n" for k, row in enumerate(model.rows, 1))
    rules = [f"row{k} <= tri{limit}" for k, limit in enumerate(model.limits, 1)]
    listed = ", ".join([*rules, *(f"{x} >= 0" for x in model.names)])
    over = ", ".join(model.names)
    program = f"maximize({total(model.prices)}, [{listed}], over=[{over}], rank=signed_distance)"
    return f'{rows}P = {program}\nclaim "The optimum": P.value == {value}\n'


def timed(work: Callable[[], Any]) -> tuple[Any, float, str]:
    """The result, the seconds elapsed, and a text that adds the processor time, for a busy machine."""
    start, used = perf_counter(), sum(os.times()[:4])
    result = work()
    seconds = perf_counter() - start
    return result, seconds, f"{seconds:5.1f} s ({sum(os.times()[:4]) - used:4.1f} s of processor time)"


def main(variables: int = 200, constraints: int = 100) -> int:
    model = random_model(variables, constraints)
    print(f"{variables} variables, {constraints} constraints; the target is {TARGET_SECONDS} s")
    value, first, times = timed(lambda: from_python(model))
    gap = abs(float(value) / in_floats(model) - 1)
    print(f"from Python     {times}  {float(value):.6f}, exactly; SciPy's differs by a share of {gap:.0e}")
    (claim,), second, times = timed(lambda: sf.verify(text=worksheet(model, value), jobs=1, timeout=600))
    print(f"as a worksheet  {times}  {claim.verdict} {claim.message or ''}")
    return int(gap > 1e-9 or claim.verdict != "proved" or max(first, second) > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
