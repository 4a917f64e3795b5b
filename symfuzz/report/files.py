"""Writing files so that an interruption leaves the earlier one whole."""

from __future__ import annotations

import os
import re
import unicodedata
import zlib
from pathlib import Path

from symfuzz.verdicts.results import File, Run


def write(path: Path, data: bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.getpid()}.partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        partial.unlink(missing_ok=True)
    return path


def stems(files: list[File]) -> list[str]:
    """A name for each worksheet's output. Two worksheets of one name do not overwrite each other."""
    found: list[str] = []
    for file in files:
        stem = name = "stdin" if file.path == "<stdin>" else Path(file.path).stem
        while name.casefold() in map(str.casefold, found):
            name = f"{stem}-{len(found) + 1}" if name == stem else f"{name}-2"
        found.append(name)
    return found


def tame(name: str) -> str:
    """A name that TeX can take as a file's. Two names that differ stay different."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    plain = re.sub(r"[^A-Za-z0-9_]+", "-", letters).strip("-") or "report"
    return plain if plain == name else f"{plain}-{zlib.crc32(name.encode(errors='replace')):08x}"


def write_certificates(results: Run, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for file, stem in zip(results.files, stems(results.files), strict=True):
        for claim in file.claims:
            for number, script in enumerate(claim.certificates, 1):
                write(folder / f"{stem}-line{claim.line}-{number}.smt2", script.encode())
