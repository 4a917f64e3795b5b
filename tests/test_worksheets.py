"""Every worksheet that ships gives the verdicts that it expects."""

import pytest
from support import ROOT

import symfuzz as sf

SHEETS = sorted([*ROOT.glob("tests/examples/*.fz"), *ROOT.glob("derivations/*.fz")])


@pytest.mark.parametrize("path", SHEETS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_worksheet_gives_its_expected_verdicts(path):
    results = sf.verify(path, jobs=1, timeout=300)
    assert results.files[0].errors == []
    assert [(c.line, c.verdict, c.message) for c in results if not c.passed or c.verdict == "undecided"] == []
    assert results.status == 0
