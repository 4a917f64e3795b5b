"""Finding the formulas of a paper, each with its true place and the words around it."""

from __future__ import annotations

import re
import shutil
import subprocess
from bisect import bisect_right
from dataclasses import dataclass, field
from pathlib import Path

from symfuzz.errors import Source, SymfuzzError
from symfuzz.language.latex_editors import as_typed
from symfuzz.language.limits import MAX_BYTES
from symfuzz.language.text import decode
from symfuzz.manuscript.macros import DEFINITION, Macros

MAX_FILES = 200
_ENVIRONMENTS = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|dmath|IEEEeqnarray"
_HIDDEN = {
    True: r"\\\\|\\%|(?P<hide>%[^\n]*"
    r"|\\begin\{(?P<env>verbatim\*?|lstlisting|minted|comment|Verbatim)\}.*?\\end\{(?P=env)\}"
    r"|\\verb\*?(?P<mark>[^A-Za-z\s]).*?(?P=mark)|\\iffalse\b.*?\\(?:fi|else)\b|\\end\{document\}.*)",
    False: r"(?P<hide><!--.*?-->|^(?P<fence>```|~~~).*?^(?P=fence)|`[^`\n]+`)",
}
_NOTE = re.compile(r"(?:%+|<!--)\s*symfuzz:\s*(.*?)\s*(?:-->)?$", re.DOTALL)
_PARAGRAPH = r"(?:(?!\n[ \t]*\n)[\s\S])"
_EVENT = re.compile(
    rf"(?P<define>{DEFINITION.pattern})|\\(?:input|include)\s*\{{(?P<file>[^{{}}]*)\}}|\\[\\$]"
    rf"|\\begin\{{(?P<env>(?:{_ENVIRONMENTS})\*?)\}}(?P<body>[\s\S]{{0,20000}}?)\\end\{{(?P=env)\}}"
    r"|\$\$(?P<double>[^$]{1,20000}(?:\$[^$]{1,200}\$[^$]{0,2000}){0,9}?)\$\$|\\\[(?P<square>[\s\S]{0,20000}?)\\\]"
    rf"|\$(?P<single>(?:\\.|(?![$\\]){_PARAGRAPH}){{1,2000}})\$|\\\((?P<round>{_PARAGRAPH}{{0,2000}}?)\\\)"
)
_TAG = re.compile(
    r"\\tag\*?\s*\{\(?([^{}()]*)\)?\}|(?:\\q?quad|\\eqno|\s{3})\s*\(([0-9][0-9.]*[a-z]?)\)\s*$|^\s*\(([0-9][0-9.]*[a-z]?)\)\s*\\q?quad"
)
_HEADING = re.compile(
    r"\\(?:(?:sub)*section|paragraph)\b|\\begin\{(?:\w*[Ee]xa?mp|(?:ex[am]?|eg|problem)\}|tabular)"
    r"|^#|\b(?:Example|Case|Table)\b",
    re.MULTILINE,
)


@dataclass
class Spot:
    """One formula. `text` has its macros expanded and its number removed."""

    file: str
    line: int
    column: int
    end_line: int
    text: str
    display: bool
    before: str  # the words since the formula before it
    block: int  # how many headings, examples and tables come before it
    label: str | None = None
    notes: list[str] = field(default_factory=list)  # the author's `symfuzz:` comments before it
    fault: str | None = None
    after: str = ""  # the words that end the paper, if this is its last formula


class Paper:
    def __init__(self, path: Path) -> None:
        self.folder, self.is_tex = path.resolve().parent, path.suffix.lower() in (".tex", ".ltx", ".rnw")
        self.root = path.parent
        self.spots: list[Spot] = []
        self.warnings: list[str] = []
        self.macros, self.number, self.block, self.files = Macros(), 0, 0, 0
        self.section: int | None = None  # if equations are numbered within sections
        self.words, self.notes = "", list[str]()
        self._scan(_opened(path), (path.resolve(),))
        if self.spots:
            self.spots[-1].after = self.words

    def _scan(self, source: Source, chain: tuple[Path, ...]) -> None:
        notes: list[tuple[int, str]] = []

        def blanked(match: re.Match[str]) -> str:
            if match["hide"] and (note := _NOTE.match(match[0])):
                notes.append((match.start(), note[1]))
            return re.sub(r"[^\n]", " ", match[0]) if match["hide"] else match[0]

        text = re.sub(_HIDDEN[self.is_tex], blanked, source.text, flags=re.DOTALL | re.MULTILINE)
        starts, at = [0, *(m.end() for m in re.finditer("\n", text))], 0
        while event := _EVENT.search(text, at):
            self._prose(text[at : event.start()])
            while notes and notes[0][0] < event.start():
                self.notes.append(notes.pop(0)[1])
            line, at = bisect_right(starts, event.start()), event.end()
            column = event.start() - starts[line - 1] + 1
            try:
                if event["define"] and (head := DEFINITION.match(text, event.start())):
                    at = self.macros.define(head)
                elif event["file"] is not None:
                    self._include(event["file"], chain)
            except SymfuzzError as error:
                self.warnings.append(f"{source.name}:{line}:{column}: warning: {error.cause}")
            kind = next(
                (k for k in ("body", "double", "square", "single", "round") if event[k] is not None), None
            )
            if kind is not None:
                end_line, display = bisect_right(starts, at - 1), kind not in ("single", "round")
                spot = Spot(
                    source.name,
                    line,
                    column,
                    end_line,
                    event[kind],
                    display,
                    self.words,
                    self.block,
                    notes=self.notes,
                )
                self.words, self.notes = "", []
                self._join_explanation(spot)
                self._add(spot, event["env"] or "")
        self._prose(text[at:])

    def _join_explanation(self, spot: Spot) -> None:
        """A sentence that opens with "Here" explains the display before it, as a where-clause does."""
        if self.spots and self.spots[-1].display and re.fullmatch(r"[\s.]*(Here|Where),?\s*", spot.before):
            self.spots[-1].text, spot.before = self.spots[-1].text.rstrip(". \n"), " where "

    def _prose(self, words: str) -> None:
        self.words += words
        self.block += len(_HEADING.findall(words))
        if re.search(r"\\numberwithin\{equation\}\{section\}", words):
            self.section = 0
        if self.section is not None and (count := len(re.findall(r"\\section\s*[{\[]", words))):
            self.section, self.number = self.section + count, 0

    def _add(self, spot: Spot, environment: str) -> None:
        try:
            spot.text = self.macros.expanded(spot.text)
        except SymfuzzError as error:
            spot.fault = error.cause
            self.warnings.append(f"{spot.file}:{spot.line}:{spot.column}: warning: {error.cause}")
        if environment.startswith(("alignat", "IEEE")):
            spot.text = re.sub(r"^\s*\{[^{}]*\}", "", spot.text)
        labels = [next(filter(None, tag), "") for tag in _TAG.findall(spot.text)] if spot.display else []
        if environment and not environment.endswith("*") and environment != "displaymath":
            outer = re.sub(r"\\begin\{(\w+)\}.*?\\end\{\1\}", "", spot.text, flags=re.DOTALL)
            rows = [outer] if environment in ("equation", "multline") else outer.split("\\\\")
            for _ in (row for row in rows if row.strip() and not re.search(r"\\(nonumber|notag|tag)", row)):
                self.number += 1
                labels.append(str(self.number) if self.section is None else f"{self.section}.{self.number}")
        if labels:
            spot.label = f"({labels[0]})" if len(labels) == 1 else f"({labels[0]})–({labels[-1]})"
        spot.text = _closely(as_typed(_TAG.sub(" ", spot.text) if spot.display else spot.text))
        self.spots.append(spot)

    def _include(self, name: str, chain: tuple[Path, ...]) -> None:
        path = self.root / (name if Path(name).suffix else f"{name}.tex")
        self.files += 1
        if "\0" in name or not path.resolve().is_relative_to(self.folder):
            raise SymfuzzError(f"`{name}` is outside the paper's folder, so it was not read")
        if path.resolve() in chain:
            raise SymfuzzError(f"`{name}` includes itself, so it was not read again")
        if self.files > MAX_FILES or not path.is_file():
            raise SymfuzzError(f"`{name}` was not read: it is no file, or more than {MAX_FILES} are included")
        self._scan(_opened(path), (*chain, path.resolve()))


def _closely(formula: str) -> str:
    """Without the sizes of round and square brackets, and the spaces that editors put beside them."""
    formula = re.sub(r"(?<!\\)\s*\\(?:left|right)\s*([][()])", r"\1", formula)
    return re.sub(r"(?<=[(\[_^])\s+|(?<![\\\s])\s+(?=[])_^])", "", formula)


def _opened(path: Path) -> Source:
    kind, nowhere = path.suffix.lower(), Source(str(path), "")
    try:
        if kind == ".pdf" or (kind == ".docx" and not shutil.which("pandoc")):
            hint = (
                "Give its LaTeX source, or Markdown from an OCR tool for mathematics."
                if kind == ".pdf"
                else "Install pandoc."
            )
            raise SymfuzzError(f"formulas cannot be taken from a {kind} file as it is", hint).at(
                (0, 0), nowhere
            )
        if kind == ".docx":
            command = ["pandoc", "--sandbox", "-f", "docx", "-t", "markdown", "--wrap=none"]
            done = subprocess.run(
                command, input=path.read_bytes(), capture_output=True, timeout=120, check=True
            )
            return decode(done.stdout, str(path))
        with path.open("rb") as file:
            return decode(file.read(MAX_BYTES + 1), str(path))
    except (OSError, subprocess.SubprocessError) as error:
        cause = getattr(error, "strerror", None) or "pandoc could not convert it"
        raise SymfuzzError(f"this cannot be read: {cause}", "Check the path.").at((0, 0), nowhere) from None
