"""Writing files so that an interruption leaves the earlier one whole, and nobody else's is lost."""

from __future__ import annotations

import errno
import os
import re
import unicodedata
import zlib
from collections.abc import Iterable
from pathlib import Path
from uuid import uuid4

from symfuzz.errors import SymfuzzError
from symfuzz.verdicts.results import File, Run

MARK = b"%Made by symfuzz\n"
_OPENINGS = (  # how each kind of text that symfuzz has ever written begins
    rb"\\documentclass\[10pt,a4paper\]\{article\}\n(.*\n){4}% No date, path or random number reaches the PDF",
    rb"% To \\input into a paper that loads amsmath, graphicx and booktabs\.\n% Keep the folder",
    rb"(;.*\n)+; Its negation follows\.\n",
    rb"[%#] Made by symfuzz",
)


def marked(pdf: bytes) -> bytes:
    """With a comment before its last lines, which no program carries over into another file."""
    body, word, end = pdf.rpartition(b"startxref")
    return body + MARK + word + end


def is_ours(path: Path) -> bool:
    data = path.read_bytes()
    if not data.startswith(b"%PDF"):
        return any(re.match(opening, data.replace(b"\r\n", b"\n")) for opening in _OPENINGS)
    if MARK in data[-100:]:
        return True
    # Version 0.1 left no mark. Unlike nearly all others, its PDFs have no date.
    if b"/CreationDate" in data or b"/ModDate" in data:
        return False
    if path.parent.name.endswith("-figures") and path.stem.isdigit():
        return b"Cmr10" in data and b"/Producer" not in data
    source = path.with_suffix(".tex")
    return source.is_file() and source.read_bytes().startswith(rb"\documentclass") and is_ours(source)


def require_ours(paths: Iterable[Path], force: bool) -> None:
    """Refuse, before anything is written, if one of these is somebody's own file."""
    for path in () if force else paths:
        if os.path.lexists(path) and not (path.is_file() and is_ours(path)):
            hint = "Choose another folder or, to replace it, give --force."
            raise SymfuzzError(f"{path} is there already, and symfuzz did not write it", hint)


def write(path: Path, data: bytes) -> Path:
    partial = path.with_name(f".{uuid4().hex[:12]}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(error, path) from None
    return path


def unwritable(error: OSError, path: Path) -> SymfuzzError:
    hint = "Choose another place."
    if error.errno in (errno.ENOSPC, errno.EFBIG):
        hint = "Make room on the disk, and in the temporary folder."
    elif isinstance(error, PermissionError) and path.is_file():
        hint = "If another program has it open, close the file; or choose another place."
    return SymfuzzError(f"{path}: this cannot be written: {error.strerror}", hint)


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


def write_certificates(results: Run, folder: Path, force: bool = False) -> None:
    scripts = {
        folder / f"{stem}-line{claim.line}-{number}.smt2": script
        for file, stem in zip(results.files, stems(results.files), strict=True)
        for claim in file.claims
        for number, script in enumerate(claim.certificates, 1)
    }
    require_ours(scripts, force)
    folder.mkdir(parents=True, exist_ok=True)
    for path, script in scripts.items():
        write(path, script.encode())
