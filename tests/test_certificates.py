"""Certificates, checked by cvc5, which shares no code with Z3."""

import cvc5
import pytest
from support import ROOT, command, verdict


def answer(script):
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    solver.setOption("tlimit-per", "60000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(
        cvc5.InputLanguage.SMT_LIB_2_6, script.replace("(set-info :status unsat)", ""), "script"
    )
    said = ""
    while not (step := parser.nextCommand()).isNull():
        said += step.invoke(solver, parser.getSymbolManager())
    return said.strip()


@pytest.mark.parametrize("name", ["arithmetic", "indices", "extension"])
def test_a_second_solver_confirms_every_certificate(name, tmp_path):
    done = command("verify", ROOT / f"tests/examples/{name}.fz", "--certificates", tmp_path, "--jobs", 1)
    scripts = {path.name: path.read_text() for path in tmp_path.glob("*.smt2")}
    assert done.returncode == 0 and len(scripts) >= 3
    assert {name: said for name, script in scripts.items() if (said := answer(script)) != "unsat"} == {}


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


def test_a_claim_that_is_not_proved_gets_none():
    assert verdict("claim centroid(tri(a, b, c)) == b", diagnose=True, certificates=True).certificates == ()
