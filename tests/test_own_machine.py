"""On a user's own machine: no file is lost, no answer depends on its speed, and the caller's process is left alone."""

import errno
import gc
import os
import random
import signal
import subprocess
import sys
import threading
from itertools import product
from pathlib import Path

import click
import numpy as np
import pytest
import sympy as sp
from scipy.optimize import linprog
from support import command, run_sheet, verdict

import symfuzz as sf
from symfuzz import cli
from symfuzz.algebra import effort
from symfuzz.algebra.deciding import solver
from symfuzz.errors import SymfuzzError
from symfuzz.language.limits import deep_stack
from symfuzz.numeric import methods
from symfuzz.programs import highs
from symfuzz.report import engines, files
from symfuzz.report.plots import rendered
from symfuzz.report.writing import Notice, Request, write_reports
from symfuzz.running.in_process import derive_text
from symfuzz.verdicts.results import Run

SHEET = "derive tri(1, 2, 3)*tri(1, 2, 4)\nclaim 1 < 2\n"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and /dev")


def written(folder, text=SHEET, **request):
    run = Run([run_sheet(text, diagnose=True, figures=True)])
    return list(write_reports(run, Request(folder, **{"engine": "typst", **request})))


def figure_of(formula):
    return derive_text(formula, [], [], figure=True)[0].figure


@pytest.mark.parametrize("name", ["sheet.tex", "sheet.pdf", "sheet-figures/1.pdf"])
def test_a_report_does_not_replace_the_users_own_file(tmp_path, name):
    (tmp_path / "sheet-figures").mkdir()
    own = b"%PDF-1.5 /CreationDate mine" if name.endswith("pdf") else rb"\documentclass{article} mine"
    (tmp_path / name).write_bytes(own)
    (refusal,) = written(tmp_path)
    assert Path(name).name in str(refusal) and "--force" in str(refusal)
    assert [p.read_bytes() for p in tmp_path.rglob("*") if p.is_file()] == [own]
    written(tmp_path, force=True)
    assert (tmp_path / name).read_bytes() != own


def test_only_our_own_stale_figures_are_deleted(tmp_path):
    written(tmp_path, SHEET + "derive tri(0, 1, 2)^2")
    (tmp_path / "sheet-figures/7.pdf").write_bytes(b"%PDF-1.4 mine")
    assert all(isinstance(done, Path) for done in written(tmp_path))
    assert sorted(p.name for p in (tmp_path / "sheet-figures").iterdir()) == ["1.pdf", "7.pdf"]


def test_reports_without_a_mark_count_as_ours(tmp_path):
    written(tmp_path)
    for pdf in tmp_path.rglob("*.pdf"):
        pdf.write_bytes(pdf.read_bytes().replace(files.MARK, b""))
    assert all(isinstance(done, Path) for done in written(tmp_path))


def test_certificates_do_not_replace_the_users_own_file(tmp_path):
    run = Run([run_sheet("claim a^2 + 1 > a", diagnose=True, certificates=True)])
    for _ in range(2):
        files.write_certificates(run, tmp_path)
    (path,) = tmp_path.iterdir()
    path.write_text("; mine")
    with pytest.raises(SymfuzzError, match="--force"):
        files.write_certificates(run, tmp_path)


def random_program(size, rows):
    rng = random.Random(size)
    cost = [rng.randint(5, 60) for _ in range(size)]
    table = [[rng.randint(1, 40) for _ in range(size)] for _ in range(rows)]
    return cost, table, [sum(row) // 3 for row in table]


def typed(cost, table, constraints, more=""):
    names = [f"x{k}" for k in range(len(cost))]
    objective, *sides = (" + ".join(map("{}*{}".format, row, names)) for row in (cost, *table))
    rows = [*map(str.format, constraints, sides), *(f"0 <= {x} <= 1" for x in names)]
    listed = ", ".join(names)
    return f"maximize({objective}, [{', '.join(rows)}], over=[{listed}]{more.format(listed)})"


def test_a_stopped_integer_search_keeps_its_point_and_bounds_the_gap(monkeypatch):
    monkeypatch.setattr(highs, "MAX_NODES", 1)
    cost, table, bounds = random_program(40, 10)
    text = typed(cost, table, [f"{{}} <= {b}" for b in bounds], ", integer=[{}]")
    result = run_sheet(f"derive {text}").derivations[0]
    found, relaxed = result.value, -linprog(-np.array(cost), table, bounds, bounds=(0, 1)).fun
    point = [round(float(x)) for x in found.solution.values()]
    assert not found.proved and (np.array(table) @ point <= bounds).all()
    assert np.dot(cost, point) == float(found.value) > 0.85 * relaxed
    assert float(sp.Rational(found.limit)) == pytest.approx(relaxed)
    assert float(sp.Rational(found.gap)) == pytest.approx(relaxed - float(found.value))
    assert "limit on work" in result.notes[-1]


def test_a_large_soft_program_is_solved_at_every_level():
    cost, table, bounds = random_program(14, 8)
    text = typed(cost, table, [f"soft({{}} <= {b}, 60) >= alpha" for b in bounds])
    formula = run_sheet(f"derive {text}").derivations[0].value.value
    for level in (sp.Rational(k, 7) for k in range(1, 8)):
        eased = np.array(bounds) + 60 * float(1 - level)
        wanted = -linprog(-np.array(cost), table, eased, bounds=(0, 1)).fun
        assert float(sf.derive(f"subs({formula}, alpha, {level})").value.decimal) == pytest.approx(wanted)


def test_a_question_that_ran_out_of_time_is_not_remembered_and_is_reported(monkeypatch):
    with monkeypatch.context() as slow:
        slow.setattr(solver, "_ask", lambda *_: ("out of time", {}))
        slow.setattr(solver, "_glance", lambda _: ("unknown", {}))
        first = verdict("claim u^4 + v^4 + 17 > u*v")
    assert first.verdict == "agrees" and "ran out of time" in first.notes[-1]
    assert verdict("claim u^4 + v^4 + 17 > u*v").verdict == "proved"


def test_a_longer_timeout_allows_more_work(monkeypatch):
    monkeypatch.setattr(solver, "RESOURCES", 2)
    monkeypatch.setattr(solver, "_glance", lambda _: ("unknown", {}))
    claim = "claim u^4 + v^4 + 19 > u*v"
    assert "limit on work" in verdict(claim).notes[-1]
    assert verdict(claim, timeout=1e6).verdict == "proved"
    solver._check.cache_clear()


def test_derive_gives_up_at_its_timeout():
    done = command("derive", "centroid(tri(a, b, c)*tri(d, f, g)*tri(h, k, m))", "--timeout", "0.01")
    assert (done.returncode, done.stdout) == (1, "") and "timed out" in done.stderr


@posix
def test_ctrl_c_cancels_a_solver():
    cancelled = threading.Event()

    def work():
        os.kill(os.getpid(), signal.SIGINT)
        cancelled.wait(60)

    if not effort.can_be_interrupted():
        pytest.skip("this is not the main thread")
    with pytest.raises(KeyboardInterrupt):
        effort.in_own_thread(work, cancelled.set)
    assert cancelled.is_set()


@pytest.mark.parametrize("order", ["ours(); theirs(); ours()", "theirs(); ours(); theirs()"])
def test_the_callers_own_highs_and_ours_leave_each_other_alone(order):
    script = f"""
import highspy, sympy as sp
from symfuzz.programs.highs import proposal
from symfuzz.programs.simplex import Row
def ours():
    assert proposal((sp.S(1),), [Row((sp.S(1),), sp.S(3))], []).point == [3]
def theirs():
    h = highspy.Highs(); h.silent(); h.setOptionValue("threads", 3)
    h.maximize(h.addVariable(0, 4))
    assert h.getObjectiveValue() == 4
{order}
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_blocks_that_overlap_in_threads_restore_the_recursion_limit():
    before, first, second = (sys.getrecursionlimit(), gc.get_threshold()), deep_stack(), deep_stack()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert sys.getrecursionlimit() > 10_000
    second.__exit__(None, None, None)
    assert (sys.getrecursionlimit(), gc.get_threshold()) == before


def test_plots_embed_no_type_3_font():
    assert b"/Type3" not in rendered(figure_of("tri(1, 2, 3)"))


def test_a_number_beyond_floats_is_drawn_by_its_logarithm():
    (line,) = figure_of("tri(1, 2, 3)^1000").marks
    assert line.x[int(np.argmax(line.y))] == pytest.approx(1000 * np.log10(2))
    with pytest.raises(SymfuzzError, match="too large"):
        figure_of("-tri(1, 2, 3)^1000")


def test_an_optimisers_last_digits_do_not_reach_the_page(monkeypatch):
    first, exact = rendered(figure_of("tri(1, 2, 3)*tri(1, 2, 4)")), methods.nonlinear_program
    monkeypatch.setattr(methods, "nonlinear_program", lambda *args, **kw: exact(*args, **kw) + 1e-7)
    assert rendered(figure_of("tri(1, 2, 3)*tri(1, 2, 4)")) == first


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        (r"\alpha", r"\alpha"),
        ("a^L", "a^L"),
        (r"\bar{q}_{1}", r"\bar{q}_1"),
        (r"\input{x}", r"\textbackslash{}input"),
    ],
)
def test_a_symbol_keeps_its_latex_name_if_that_is_harmless(name, latex):
    x = sp.Symbol(name)
    assert latex in sf.tri(x, x + 1, x + 2)._repr_latex_()


def test_an_empty_worksheet_is_not_called_a_success():
    assert "Nothing was checked" in command("verify", "-", input="# nothing").stdout


@posix
def test_a_closed_pipe_costs_no_report(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.fz").write_text("claim 1 < 2")
    reading, writing = os.pipe()
    os.close(reading)
    words = [sys.executable, "-m", "symfuzz", "report", tmp_path, "-o", tmp_path, "--fragment"]
    done = subprocess.run(words, stdout=writing, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr, (tmp_path / "b.tex").exists()) == (0, b"", True)


@posix
@pytest.mark.parametrize(
    ("tail", "status"), [("derive 1 >/dev/full", 2), ("verify - <&-", 2), ("verify /dev/null >&- 2>&-", 0)]
)
def test_a_closed_or_full_stream_gives_no_traceback(tail, status):
    done = subprocess.run(
        ["sh", "-c", f'"$0" -m symfuzz {tail}', sys.executable], capture_output=True, text=True
    )
    assert done.returncode == status and "Traceback" not in done.stderr and "Exception" not in done.stderr


@pytest.mark.parametrize(
    ("title", "reason"), [("Nguyễn", "lack the letter ễ"), ("Заде", "lack"), ("Plain", "TeX failed")]
)
def test_auto_falls_back_to_typst_and_says_why(tmp_path, monkeypatch, title, reason):
    def fails(*_):
        raise SymfuzzError("TeX failed: no reason given")

    monkeypatch.setattr(engines, "has_tex", lambda: True)
    monkeypatch.setattr(engines, "with_tex", fails)
    *_, pdf, notice = written(tmp_path, f'title "{title}"\nclaim 1 < 2', engine="auto")
    assert pdf.read_bytes().startswith(b"%PDF") and isinstance(notice, Notice) and reason in str(notice)


def test_on_windows_only_paths_are_expanded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "SHELL_EXPANDS", False)
    for stem, suffix in product("ab", (".fz", ".tex")):
        Path(stem + suffix).touch()
    assert cli._expanded(("*.fz", "-", "none*")) == ["a.fz", "b.fz", "-", "none*"]
    monkeypatch.setattr(click.Group, "main", lambda self, **keywords: keywords)
    assert cli.main()["windows_expand_args"] is False


def test_a_worker_does_not_read_descriptor_0():
    script = """
import os, sys, threading
from symfuzz.running import worker
worker._listen = lambda requests, queue: os._exit(7 if requests.fileno() and os.read(0, 1) == b"" else 1)
worker.main()
"""
    assert subprocess.run([sys.executable, "-c", script], input=b"x").returncode == 7


def test_a_pdf_that_is_open_elsewhere_costs_no_other_report(tmp_path, monkeypatch):
    run, replace = Run([run_sheet("claim 1 < 2"), run_sheet("claim 2 < 3")]), Path.replace
    list(write_reports(run, Request(tmp_path, "typst")))

    def locked(self, target):
        if target.name == "sheet.pdf":
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", locked)
    _, refusal, _, other = write_reports(run, Request(tmp_path, "typst"))
    assert "close the file" in str(refusal) and other.name == "sheet-2.pdf"
