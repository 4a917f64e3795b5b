"""Compiling a report to a PDF, in a folder of its own, with TeX or with the embedded Typst."""

from __future__ import annotations

import errno
import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from symfuzz.errors import SymfuzzError

SECONDS = 300
_NO_ROOM = re.compile("No space left|fwrite\\(\\) failed|putc\\(\\) failed|I can't write on file")
_TOO_LARGE = 25  # the signal SIGXFSZ
_REPEATABLE = {
    "SOURCE_DATE_EPOCH": "0",
    "FORCE_SOURCE_DATE": "1",
    "openout_any": "p",
    "max_print_line": "500",
}


def has_tex() -> bool:
    return shutil.which("pdflatex") is not None


@contextmanager
def _folder(files: Mapping[str, bytes]) -> Iterator[Path]:
    with TemporaryDirectory(prefix="symfuzz-") as name:
        for path, data in files.items():
            (Path(name) / path).parent.mkdir(exist_ok=True)
            (Path(name) / path).write_bytes(data)
        yield Path(name)


def with_tex(source: str, figures: Mapping[str, bytes]) -> bytes:
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    hint = "The .tex is kept. Mend it, or try --engine typst."
    with _folder({"report.tex": source.encode(), **figures}) as folder:
        for _ in range(3):
            try:
                done = subprocess.run(
                    command,
                    cwd=folder,
                    env=os.environ | _REPEATABLE,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=SECONDS,
                )
            except (OSError, subprocess.TimeoutExpired) as error:
                raise SymfuzzError(f"TeX could not be run: {error}", hint) from None
            log = (done.stdout + done.stderr).decode(errors="replace")
            if done.returncode or not (folder / "report.pdf").exists():
                reasons = (
                    re.findall(r"^! *(.*)", log, re.MULTILINE)
                    or log.strip().splitlines()[-1:]
                    or ["no reason given"]
                )
                if done.returncode == -_TOO_LARGE or _NO_ROOM.search(log):
                    raise OSError(errno.ENOSPC, "TeX had no room for its files")
                raise SymfuzzError(f"TeX failed: {reasons[0].rstrip('.')}", hint)
            if "Rerun LaTeX" not in log:
                break
        return (folder / "report.pdf").read_bytes()


def with_typst(source: str, figures: Mapping[str, bytes]) -> bytes:
    import typst

    with _folder({"report.typ": source.encode(), **figures}) as folder:
        try:
            return typst.compile(str(folder / "report.typ"), root=str(folder), ignore_system_fonts=True)
        except RuntimeError as error:
            raise SymfuzzError(f"Typst failed: {error}", "The .tex is kept. Try --engine tex.") from None
