"""Workers: their limits, their deaths, and that their number changes no result."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from support import ROOT, command

import symfuzz as sf
from symfuzz.language.text import source_of
from symfuzz.running.messages import Options
from symfuzz.running.pool import run

# Multiplying this out takes more time and more memory than any test allows.
HUGE = "+".join(f"x{k}" for k in range(24))
SLOW = f'claim "slow": ({HUGE})^12*({HUGE} + 1) == ({HUGE})^13 + ({HUGE})^12'
SHEET = f"claim 1 == 1\n{SLOW}\nclaim 2 == 3"
on_linux = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="reads the process table")


def children(pid):
    return [
        int(word)
        for path in Path(f"/proc/{pid}/task").glob("*/children")
        for word in path.read_text().split()
    ]


def running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def wait_for(test):
    for _ in range(1200):
        if found := test():
            return found
        time.sleep(0.05)
    raise AssertionError("it never happened")


def test_results_are_the_same_for_any_number_of_workers():
    path = ROOT / "tests/examples/misprints.fz"
    assert (
        command("verify", path, "--json", "-j", 1).stdout == command("verify", path, "--json", "-j", 3).stdout
    )


def test_a_claim_that_overruns_its_time_is_undecided_and_says_so():
    long = "claim " + " and ".join(
        f"centroid(tri(a, b, c + {k})*tri(1, 2, {k + 3})) > a - {k} " for k in range(300)
    )
    results = sf.verify(text=f"assume 0 < a < b < c\nclaim 1 == 1\n{long}\nclaim 2 == 3", jobs=1, timeout=1)
    assert [claim.verdict for claim in results] == ["proved", "undecided", "refuted"]
    assert results[1].method == "timed out after 1 s" and results.status == 1


@on_linux
def test_a_claim_that_overruns_its_memory_costs_no_other_its_result():
    results = run([source_of(SHEET, "a.fz")], Options(memory=700 * 2**20, timeout=20), 1)
    assert [results[0].verdict, results[2].verdict] == ["proved", "refuted"]
    assert results[1].verdict in ("undecided", "agrees", "proved")
    assert (
        results[1].verdict != "undecided" or "memory" in results[1].method or "timed out" in results[1].method
    )


@on_linux
def test_a_worker_that_dies_costs_only_its_own_claim():
    def progress(done, total):
        if done == 1:
            (worker,) = set(children(os.getpid())) - before
            os.kill(worker, signal.SIGKILL)

    before = set(children(os.getpid()))
    results = run([source_of("claim 1 == 1\nclaim 2 == 2\nclaim 2 == 3", "a.fz")], Options(), 1, progress)
    assert [claim.verdict for claim in results] == ["proved", "undecided", "refuted"]
    assert "died" in results[1].method


STOPPED_AT_EVERY_STEP = """
import z3
from symfuzz.algebra.deciding.solver import _ask

script = '''(declare-const x Real) (declare-const y Real) (assert (< 0 x)) (assert (< 0 y))
(assert (< (* (- (+ (* 35 y y) (* 54 x x) (* 107 x y)) (* 49 (+ (* 13 y) (* 27 x)))) (+ (* 13 y) (* 27 x))) 0))'''
context = z3.Context()
print(*{_ask(script, "qfnra-nlsat", context, limit, 60)[0] for limit in [*range(1, 6000, 3), 10**7]})
"""


def test_the_solver_survives_wherever_its_resource_limit_falls():
    poisoned = {**os.environ, "MALLOC_PERTURB_": "165"}  # glibc then overwrites what is freed
    done = subprocess.run(
        [sys.executable, "-c", STOPPED_AT_EVERY_STEP], env=poisoned, capture_output=True, text=True
    )
    assert done.returncode == 0
    assert "sat" in done.stdout.split() and "unsat" not in done.stdout  # x = y = 1 is a solution


def test_a_search_that_overruns_keeps_its_verdict():
    text = "claim signed_distance(tri(a, b, c)) == (a + 2b - c)/5\nclaim 1 == 1"
    results = run([source_of(text, "a.fz")], Options(search_time=0), 1)
    assert [claim.verdict for claim in results] == ["refuted", "proved"]
    assert results[0].counterexample.at


@on_linux
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_no_process_and_no_file(stop, tmp_path):
    words = [
        sys.executable,
        "-m",
        "symfuzz",
        "report",
        str(ROOT / "derivations"),
        "-o",
        str(tmp_path),
        "-j",
        "2",
    ]
    process = subprocess.Popen(
        words, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    workers = wait_for(lambda: len(children(process.pid)) == 2 and children(process.pid))
    process.send_signal(stop)
    assert process.wait(60) in (130, -stop)
    wait_for(lambda: not any(map(running, workers)))
    assert list(tmp_path.iterdir()) == [] and b"Traceback" not in process.stderr.read()


def test_a_worker_imports_nothing_from_the_working_directory(tmp_path):
    (tmp_path / "sympy.py").write_text("open('ran', 'w')")
    (tmp_path / "a.fz").write_text("claim 1 == 1")
    done = subprocess.run([sys.executable, "-P", "-m", "symfuzz", "verify", "a.fz"], cwd=tmp_path)
    assert done.returncode == 0 and not (tmp_path / "ran").exists()


def test_verify_works_from_a_script_with_no_guard_and_from_a_thread(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import symfuzz\nprint(symfuzz.verify(text='claim 1 < 2', jobs=2).passed)"
    )
    assert subprocess.run([sys.executable, script], capture_output=True, text=True).stdout == "True\n"
    found = []
    thread = threading.Thread(target=lambda: found.append(sf.verify(text="claim 1 < 2").passed))
    thread.start(), thread.join()
    assert found == [True]


def test_a_timeout_that_is_no_number_and_a_negative_count_of_jobs_are_bad_input():
    done = command("verify", "-", "--timeout", "nan", input="claim 1 == 1")
    assert (done.returncode, done.stderr) == (2, "the timeout is not a number. Give it in seconds.\n")
    with pytest.raises(sf.SymfuzzError, match="negative"):
        sf.verify(text="claim 1 == 1", jobs=-1)
