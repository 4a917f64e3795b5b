"""Closed forms for fuzzy arithmetic, and verdicts on the formulas that papers print.

Every function of the worksheet language is a function here. SymPy is imported on first use.
"""

import builtins
from importlib import import_module
from typing import Any

from symfuzz.hooks import INSTALLED

__version__ = "0.2.0"

_HOMES = {
    "symfuzz.errors": "SymfuzzError DomainError Unresolved CrossCheckError",
    "symfuzz.fuzzy.number": "Fuzzy FuzzySet IntervalValued",
    "symfuzz.api": "Program assuming cases Eq equal derive verify audit",
    "symfuzz.verdicts.results": "Run File Verdict Derivation Table Value Counterexample Repair Edit",
    "symfuzz.manuscript.results": "Audit Audited",
    "symfuzz.numeric.methods": "nonlinear_program stacked_cuts simulation numeric_membership numeric_cut",
}
_HOOKS = {
    "symfuzz.api": "on_number",
    "symfuzz.fuzzy.spelling": "spelled",
    "symfuzz.fuzzy.steps": "steps_of",
    "symfuzz.report.plots": "plot_number",
    "symfuzz.report.notebook": "number_latex steps_markdown verdict_markdown "
    "derivation_markdown file_markdown",
}
INSTALLED.update({name: f"{home}:{name}" for home, names in _HOOKS.items() for name in names.split()})


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return [name for name in __dir__() if not hasattr(builtins, name)]
    home = next((module for module, names in _HOMES.items() if name in names.split()), None)
    if name.startswith("_") or (home is None and name not in __dir__()):
        raise AttributeError(f"module 'symfuzz' has no attribute '{name}'")
    value = getattr(import_module(home), name) if home else import_module("symfuzz.api").public(name)
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    names = [name for names in _HOMES.values() for name in names.split()]
    return sorted([*names, *import_module("symfuzz.api").BUILTINS])
