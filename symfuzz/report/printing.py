"""What `symfuzz derive` prints."""

from __future__ import annotations

import gc
import json
import sys
from pathlib import Path

import click

from symfuzz.errors import SymfuzzError, Unresolved, printable
from symfuzz.notation.plain import plain
from symfuzz.notation.steps import spoken
from symfuzz.report.terminal import remark_lines
from symfuzz.report.wording import about_derivation, name_in
from symfuzz.verdicts.results import FORMAT, Derivation, as_json


def _derived(
    expression: str, lets: list[str], assumptions: list[str], steps: bool, figure: bool
) -> Derivation:
    sys.set_int_max_str_digits(0)
    gc.disable()  # importing SymPy makes no garbage, and collecting would take a fifth of the time
    from symfuzz.verdicts.values import derive_text

    gc.freeze()
    gc.enable()
    try:
        result, warnings = derive_text(expression, lets, assumptions, steps, figure)
    except (MemoryError, RecursionError):
        raise Unresolved("this is too large to derive", "Try a smaller part of it.") from None
    for warning in warnings:
        click.echo(printable(warning), err=True)
    return result


def print_derivation(
    expression: str, lets: list[str], assumptions: list[str], steps: bool, form: str, plot: Path | None
) -> None:
    if plot is not None and plot.suffix.lower() not in (".pdf", ".svg", ".png"):
        raise SymfuzzError(
            f"{plot}: a plot cannot be written in this format", "Name a .pdf, .svg or .png file."
        )
    result = _derived(expression, lets, assumptions, steps, plot is not None)
    if form == "json":
        rows = [
            {
                "reason": spoken(s.reason),
                "formulas": list(map(plain, s.formulas)),
                "table": [list(map(plain, row)) for row in s.table],
            }
            for s in result.steps
        ]
        click.echo(
            json.dumps({"format": FORMAT, **as_json(result), "steps": rows if steps else None}, indent=2)
        )
    elif form == "latex":
        from symfuzz.report.writing import derivation_latex

        click.echo(derivation_latex(result))
    else:
        remarks = about_derivation(result, name_in(result))
        lines = [line for remark in remarks for line in remark_lines(remark)]
        click.echo("\n".join([repr(result.steps), "", *lines] if result.steps else lines))
    if plot is not None:
        from symfuzz.report.files import write
        from symfuzz.report.plots import rendered

        if result.figure is None:
            raise SymfuzzError(
                f"{plot}: this result cannot be drawn",
                "Plot a fuzzy number, or a program in two variables, with no parameters.",
            )
        write(plot, rendered(result.figure, plot.suffix[1:].lower()))
