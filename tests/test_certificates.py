"""Certificates, checked by cvc5, which shares no code with Z3."""

import json
import subprocess
import sys

import pytest
from support import ROOT, command, verdict


def answers(*scripts):
    """In a process of its own, since cvc5 does not always keep to a time limit."""
    words = [sys.executable, str(ROOT / "tests/second_solver.py")]
    done = subprocess.run(
        words, input=json.dumps(scripts), capture_output=True, text=True, timeout=150, check=True
    )
    return done.stdout.split()


def answer(script):
    return answers(script)[0]


@pytest.mark.parametrize("name", ["arithmetic", "indices", "extension"])
def test_a_second_solver_confirms_every_certificate(name, tmp_path):
    done = command("verify", ROOT / f"tests/examples/{name}.fz", "--certificates", tmp_path, "--jobs", 1)
    scripts = {path.name: path.read_text() for path in tmp_path.glob("*.smt2")}
    assert done.returncode == 0 and len(scripts) >= 3
    assert dict(zip(scripts, answers(*scripts.values()), strict=True)) == dict.fromkeys(scripts, "unsat")


def test_a_certificate_names_its_claim_and_is_no_tautology():
    claim = (
        'claim "Eq. 4": signed_distance(tri(a, b, c)) == (a + b)/4 + (b + '
        "c)/4 + 7(a + c)^2 - 7a^2 - 14a*c - 7c^2"
    )
    (script,) = verdict(claim, diagnose=True, certificates=True).certificates
    assert script.startswith("; Claim (line 1): Eq. 4\n")
    assert answer(script) == "unsat"
    assert answer(script.replace("14.0", "13.0")) == "sat"


def test_an_inequality_gets_a_certificate_that_needs_its_assumptions():
    (script,) = verdict("claim centroid(tri(a, b, c)) <= c", diagnose=True, certificates=True).certificates
    lines = script.splitlines()
    first = next(line for line in lines if line.startswith("(assert"))
    assert (answer(script), answer(script.replace(first, ""))) == ("unsat", "sat")


def test_sides_that_come_out_alike_get_a_certificate_too():
    found = verdict("claim signed_distance(tri(a, b, c)) == (a + 2b + c)/4", diagnose=True, certificates=True)
    assert answers(*found.certificates) == ["unsat"]


def test_a_claim_that_is_not_proved_gets_none():
    assert verdict("claim centroid(tri(a, b, c)) == b", diagnose=True, certificates=True).certificates == ()
