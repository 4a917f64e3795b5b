"""Asking HiGHS, in floats. What it says is only a proposal."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from sympy import Expr

from symfuzz.algebra.effort import allowance, in_own_thread
from symfuzz.programs.simplex import Row

MAX_NODES = 1000  # of its search tree, at the usual timeout


@dataclass(frozen=True)
class Proposal:
    point: list[float]
    binding: list[bool]  # for each row of a program without integer variables
    finished: bool  # if not, the point is the best that was found within the limit
    ceiling: float  # with integer variables: no point seems to be better than this


def proposal(cost: tuple[Expr, ...], rows: list[Row], whole: list[bool]) -> Proposal | None:
    """The maximum of a program with rational data, or None if no feasible point is known."""
    import highspy

    solver: Any = highspy.Highs()
    allowed = allowance()
    options = {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": 0.0,
        "mip_max_nodes": int(MAX_NODES * allowed.scale),
        "time_limit": 3 * allowed.seconds,
    }
    for option, value in options.items():
        solver.setOptionValue(option, value)
    try:
        _load(solver, cost, rows)
    except OverflowError:
        return None
    if solver.getNumRow() < len(rows):  # it refuses entries that are too large
        return None
    for k in np.flatnonzero(whole):
        solver.changeColIntegrality(int(k), highspy.HighsVarType.kInteger)
    if any(whole):  # the callbacks that allow it cost more than a small linear program does
        solver.HandleUserInterrupt = True

    def run() -> None:
        """HiGHS keeps a pool of threads for each calling thread, so the user's own pool stays as it is."""
        solver.run()
        highspy.Highs.resetGlobalScheduler(False)

    in_own_thread(run, solver.cancelSolve)
    status, info = solver.getModelStatus().name, solver.getInfo()
    allowed.out_of_work += status == "kSolutionLimit"
    allowed.out_of_time += status == "kTimeLimit"
    stopped_with_point = status in ("kSolutionLimit", "kTimeLimit") and info.primal_solution_status == 2
    if status != "kOptimal" and not stopped_with_point:
        return None
    binding = [row.name != "kBasic" for row in solver.getBasis().row_status]
    return Proposal(list(solver.getSolution().col_value), binding, status == "kOptimal", -info.mip_dual_bound)


def _load(solver: Any, cost: tuple[Expr, ...], rows: list[Row]) -> None:
    size, index = len(cost), np.arange(len(cost), dtype=np.int32)
    solver.addVars(size, np.full(size, -np.inf), np.full(size, np.inf))
    solver.changeColsCost(size, index, np.array([-c.p / c.q for c in cost]))
    for row in rows:
        values, bound = np.array([c.p / c.q for c in row.coefficients]), row.bound.p / row.bound.q
        used = index[values != 0]
        solver.addRow(bound if row.equation else -np.inf, bound, len(used), used, values[used])
