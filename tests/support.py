"""Shorthands for running claims and commands."""

import subprocess
import sys
from pathlib import Path

from symfuzz.language.text import source_of
from symfuzz.language.worksheet import read
from symfuzz.running.messages import Options
from symfuzz.running.pool import record
from symfuzz.running.tasks import outcomes
from symfuzz.verdicts.results import File

ROOT = Path(__file__).parent.parent


def run_sheet(text, diagnose=False, **options):
    """A worksheet's results, in this process. Without `diagnose`, no repair or condition is sought."""
    sheet = read(source_of(text, "sheet.fz"))
    file = File("sheet.fz", sheet=sheet, by_index={})
    for statement in sheet.tasks():
        results = outcomes(statement, sheet.source, Options(**options))
        record(file, statement, list(results)[-1] if diagnose else next(results))
    return file


def verdict(text, diagnose=False, **options):
    """The verdict on the last claim of a worksheet."""
    return run_sheet(text, diagnose, **options).claims[-1]


def command(*args, **keywords):
    """Run the `symfuzz` command."""
    words = [sys.executable, "-m", "symfuzz", *map(str, args)]
    return subprocess.run(words, capture_output=True, text=True, timeout=600, **keywords)
