"""No source file has a way to run its input, start a shell or reach the network."""

import ast
import sys

import pytest
import sympy as sp
from support import ROOT, run_sheet

from symfuzz.errors import SymfuzzError

SOURCES = sorted((ROOT / "symfuzz").rglob("*.py"))
BUILT_IN = {"eval", "exec", "compile", "__import__"}
NAMES = {"sympify", "parse_expr", "parse_latex", "lambdify", "autowrap", "ufuncify"}
NAMES |= {"popen", "getoutput", "getstatusoutput"}
MODULES = {"socket", "ssl", "http", "urllib", "requests", "httpx", "ftplib", "smtplib", "webbrowser", "runpy"}


def dangers(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Name) and node.id in BUILT_IN | NAMES:
            yield node.id
        elif isinstance(node, ast.Attribute) and node.attr in NAMES:
            yield node.attr
        elif isinstance(node, ast.Attribute) and node.attr == "system" and ast.unparse(node.value) == "os":
            yield "system"
        elif isinstance(node, ast.keyword) and node.arg == "shell":
            yield "shell"
        elif isinstance(node, ast.Import | ast.ImportFrom):
            paths = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
            yield from {part for path in paths for part in path.split(".")} & (MODULES | NAMES | {"system"})


def test_the_search_finds_each_kind():
    source = "import urllib.request\nfrom sympy import sympify\neval(t)\nsp.lambdify(x)\nrun(t, shell=True)"
    assert sorted(dangers(source)) == ["eval", "lambdify", "shell", "sympify", "urllib"]


def test_no_source_file_names_a_way_to_run_text():
    found = {str(path.relative_to(ROOT)): list(dangers(path.read_text(encoding="utf-8"))) for path in SOURCES}
    assert SOURCES
    assert {path: names for path, names in found.items() if names} == {}


@pytest.fixture
def parsed(monkeypatch):
    """The strings that reach SymPy's parser, as they would through S(…) or any constructor."""
    texts = []
    parser = sys.modules[sp.parse_expr.__module__]
    monkeypatch.setattr(parser, "parse_expr", lambda text, *_, **__: texts.append(text) or sp.S.One)
    sp.S("a probe")
    assert texts.pop() == "a probe"
    return texts


def test_no_text_of_a_worksheet_reaches_the_parser_of_sympy(parsed):
    from symfuzz.fuzzy.registry import BUILTINS

    uses = ['"q" + 1', '2^"q"', '-"q"', '["q"]', 'cases(("q", x > 0))', 'cases((1, "q" > 0))', "Q + N + S"]
    uses += [
        'maximize("q", ["q" <= x], over=[x])',
        'maximize(x, ["q"], over=[x])',
        'tri(1, 2, 3, height="q")',
    ]
    uses += ['polygon([0, 0], ["q", 1], [2, 0])', 'arctan_fit([["q", 0.5]], x, degree="q")']
    uses += ["lower(any_fuzzy(), 0)", "integral(T(t), t, 0, 1)", 'T("q")']
    for name in BUILTINS:
        for fillers in ([], ["x"], ["x", "0"], ["x", "0", "1"]):
            uses += [f"{name}({', '.join(args)})" for args in (['"q"', *fillers], [*fillers, '"q"'])]
    for use in dict.fromkeys(uses):
        try:
            run_sheet(f"T = any_effect()\nclaim ({use}) == ({use})")
        except SymfuzzError:
            continue
    assert parsed == []
