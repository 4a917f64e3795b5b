"""From the results of a worksheet to its files."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path, PurePath

from jinja2 import Environment, PackageLoader, StrictUndefined

from symfuzz import __version__
from symfuzz.errors import SymfuzzError, printable
from symfuzz.manuscript.results import Audit
from symfuzz.notation.markup import quoted, words
from symfuzz.report import engines
from symfuzz.report.blocks import COLUMN, PAGE, Builder, sentence
from symfuzz.report.document import Report
from symfuzz.report.files import is_ours, marked, require_ours, stems, tame, unwritable, write
from symfuzz.report.letter import compose_letter
from symfuzz.report.macros import tabular, write_results
from symfuzz.report.notebook import aligned
from symfuzz.report.plots import rendered
from symfuzz.report.spelling import printing_for
from symfuzz.report.wording import about_derivation, name_in, shown_steps
from symfuzz.verdicts.results import Derivation, File, Run, Table

_CODE_POINT = re.compile(r"\{\[\}U\+([0-9A-F]{4,5})\{\]\}")  # how a letter that the fonts lack is printed


@dataclass(frozen=True)
class Request:
    folder: Path
    engine: str = "auto"
    fragment: bool = False
    only_findings: bool = False
    force: bool = False
    results: bool = False

    def check_engine(self) -> None:
        if self.engine == "tex" and not self.fragment and not engines.has_tex():
            raise SymfuzzError(
                "pdflatex is not installed", "Install TeX, or use --engine typst, which needs nothing."
            )

    def command(self, name: str) -> str:
        flags = [f"--engine {self.engine}"] if self.engine != "auto" else []
        flags += (["--fragment"] if self.fragment else []) + (
            ["--only-findings"] if self.only_findings else []
        )
        return " ".join(["symfuzz report", "-" if name == "<stdin>" else shlex.quote(name), *flags])


@cache
def _templates() -> Environment:
    """Delimiters that neither TeX nor Typst uses. Values are `Markup`, which is escaped already."""
    marks = ("<%", "%>", "<<", ">>", "<!--", "-->")
    loader = PackageLoader("symfuzz.report")
    return Environment(
        *marks,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        loader=loader,
        undefined=StrictUndefined,
    )


class Document:
    def __init__(self, file: File | Audit, stem: str, request: Request) -> None:
        self.out = Builder(COLUMN if request.fragment else PAGE)
        name = PurePath(file.path).name
        if isinstance(file, Audit):
            compose_letter(file, self.out)
            title, sources = f"Notes on the formulas of {name}", []
            command = f"symfuzz audit {shlex.quote(name)} --report ."
        else:
            Report(file, self.out).compose(request.only_findings)
            title, command = file.sheet.text_of("title") or stem, request.command(name)
            sources = [words(s.text) for s in file.sheet.statements if s.kind == "source"]
        self.folder = f"{tame(stem)}-figures"
        self.figures = {
            f"{self.folder}/{k}.pdf": rendered(figure, narrow=request.fragment)
            for k, figure in enumerate(self.out.figures, 1)
        }
        tools = ", ".join(
            f"{tool} {version(package)}"
            for tool, package in (("SymPy", "sympy"), ("Z3", "z3-solver"), ("python-flint", "python-flint"))
        )
        self.fields = {
            "title": words(title),
            "typst_title": quoted(title),
            "sources": sources,
            "versions": words(f"Made by symfuzz {__version__}, with {tools}. To rebuild it: "),
            "command": words(command),
            "blocks": self.out.blocks,
            "folder": self.folder,
            "fragment": request.fragment,
        }

    def source(self, template: str) -> str:
        return _templates().get_template(template).render(self.fields)


class Notice(str):
    """Something that the user should know, although all was written."""


def write_report(file: File | Audit, stem: str, request: Request) -> Iterator[Path | Notice]:
    document = Document(file, stem, request)
    source = document.source("fragment.tex.j2" if request.fragment else "report.tex.j2")
    tex, pdf = (request.folder / f"{stem}{suffix}" for suffix in (".tex", ".pdf"))
    figures = {request.folder / name: marked(data) for name, data in document.figures.items()}
    require_ours([tex, *figures] if request.fragment else [tex, pdf, *figures], request.force)
    for path, data in figures.items():
        write(path, data)
    for old in (request.folder / document.folder).glob("*.pdf"):
        if old.stem.isdigit() and old not in figures and old.is_file() and is_ours(old):
            old.unlink()
    yield write(tex, source.encode())
    if not request.fragment:
        try:
            data, why_typst = _compiled(document, source, request.engine)
        except SymfuzzError as error:
            raise SymfuzzError(f"{pdf} was not written. {error.cause}", error.hint) from None
        yield write(pdf, marked(data))
        if why_typst:
            yield Notice(f"{pdf} was made with Typst. {why_typst}.")


def _compiled(document: Document, source: str, engine: str) -> tuple[bytes, str]:
    """The PDF and, if TeX was passed over although it is installed, the reason."""
    if engine == "tex":
        return engines.with_tex(source, document.figures), ""
    typst, reason = document.source("report.typ.j2"), ""
    if engine == "auto" and engines.has_tex():
        lacking = [chr(int(code, 16)) for code in _CODE_POINT.findall(source) if f"[U+{code}]" not in typst]
        if lacking:
            reason = f"TeX's fonts lack the letter {lacking[0]}"
        else:
            try:
                return engines.with_tex(source, document.figures), ""
            except SymfuzzError as error:
                reason = error.cause
    return engines.with_typst(typst, document.figures), reason


def write_reports(results: Run, request: Request) -> Iterator[Path | Notice | SymfuzzError]:
    """Each file as it is written, or why one was not. One failure does not stop the other reports."""
    files = [file for file in results.files if file.sheet is not None]
    for file, stem in zip(files, stems(files), strict=True):
        try:
            if request.results:
                yield from write_results(file, stem, request.folder, request.force)
            else:
                yield from write_report(file, stem, request)
        except SymfuzzError as error:
            yield error
        except OSError as error:
            yield unwritable(error, request.folder / f"{stem}.pdf")


def derivation_latex(result: Derivation) -> str:
    """LaTeX to paste into a paper; it needs only amsmath. What qualifies the result is in comments."""
    parts = []
    for step in shown_steps(result):
        parts += [sentence(step.reason).tex, *([aligned(step.formulas, "align*")] if step.formulas else [])]
        if step.table:
            rows = (" & ".join(sentence((cell,)).tex for cell in row) for row in step.table)
            parts.append(
                f"\\begin{{center}}\\begin{{tabular}}{{{'r' * len(step.table[0])}}}\n"
                + " \\\\\n".join(rows)
                + "\n\\end{tabular}\\end{center}"
            )
        parts.append("")
    for remark in about_derivation(result, name_in(result)):
        text = f"{remark.head}: {sentence(remark.words).tex}".rstrip()
        if remark.head:
            parts.append(
                text if remark.formulas or remark.head in ("Solution", "Subject to") else f"% {text}"
            )
        if remark.formulas:
            parts.append(aligned(remark.formulas, "align*"))
    return "\n".join(parts)


def worksheet_latex(file: File) -> str:
    """Each derivation and table under its label, in the notation that is in force there."""
    parts = []
    for statement in file.sheet.statements if file.sheet else ():
        result, label = file.by_index.get(statement.index), " ".join(printable(statement.text).split())
        with printing_for(statement):
            if isinstance(result, Derivation) and result.value is not None:
                parts.append(f"% {label}\n{derivation_latex(result)}")
            elif isinstance(result, Table) and statement.kind == "table":
                parts.append(f"% {label}\n{tabular(result)}")
    return "\n\n".join(parts)
