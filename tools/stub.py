"""Write symfuzz/__init__.pyi, through which editors and type checkers see the names that load lazily.

Run `python -m tools.stub` after adding a built-in or changing its docstring.
"""

from __future__ import annotations

import inspect
import re
import subprocess
import sys
from pathlib import Path

import symfuzz
from symfuzz.api import BUILTINS, public_signature

STUB = Path(symfuzz.__file__).with_suffix(".pyi")
HEAD = """# Written by tools/stub.py, from the built-ins themselves.
from collections.abc import Callable, Sequence
from typing import Any
from sympy import Expr, Symbol
from symfuzz.api import Real, RealOrFuzzy
from symfuzz.fuzzy.number import Comparison
from symfuzz.fuzzy.registry import Formula
"""


def text() -> str:
    lines = [HEAD]
    for home, names in symfuzz._HOMES.items():  # type: ignore[attr-defined]
        lines += [f"from {home} import {name} as {name}" for name in names.split()]
    lines.append("__version__: str")
    for name in sorted(BUILTINS):
        signature = public_signature(BUILTINS[name])
        shown = [p if p.default is p.empty else p.replace(default=...) for p in signature.parameters.values()]
        head = re.sub("'", "", str(signature.replace(parameters=shown))).replace("Ellipsis", "...")
        manual = inspect.cleandoc(getattr(symfuzz, name).__doc__).replace("\n", "\n    ")
        lines.append(f'def {name}{head}:\n    """{manual}\n    """')
    tidied = "\n".join(lines)
    for step in (["check", "--fix", "--select", "I,W", "--unsafe-fixes", "-q"], ["format"]):
        command = [sys.executable, "-m", "ruff", *step, "--stdin-filename", str(STUB), "-"]
        tidied = subprocess.run(command, input=tidied, capture_output=True, encoding="utf-8").stdout
    return tidied


if __name__ == "__main__":
    STUB.write_text(text(), encoding="utf-8")
