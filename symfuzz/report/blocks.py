"""The blocks that a document is made of, and a builder that fits formulas to the width of its page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import count

from symfuzz.notation.figure import Figure
from symfuzz.notation.layout import Line, laid_out
from symfuzz.notation.markup import Markup, inline, joined, run_together, words
from symfuzz.notation.steps import Prose, Steps
from symfuzz.notation.tree import Node
from symfuzz.notation.typeset import RELATIONS, typeset, word
from symfuzz.report.wording import Remark

PAGE, COLUMN = 42.0, 20.0  # the width for a displayed formula, in ems
MAX_LINES = 130
_GAP = Markup(r",\qquad", r"\, wide", 2.4)
_SPACE = Markup(r"\qquad", "wide", 2.0)
_JOINTS = {
    "for ": _SPACE + word("for"),
    ", ": Markup(r",\;", r"\, thick", 0.75),
    ".": Markup(),
}


@dataclass(frozen=True)
class Block:
    """`kind` is section, heading, paragraph, display, table or figure; or begin or end, of a group."""

    kind: str
    text: Markup = Markup()
    head: Markup = Markup()  # in bold before a paragraph; after a heading
    lines: tuple[Line, ...] = ()
    rows: tuple[tuple[Markup, ...], ...] = ()  # the first is the head
    shares: tuple[float, ...] = ()  # of the line, for each column; none for columns of numbers
    number: int = 0  # of a figure
    leads: bool = False  # whether it must stay on one page with what follows


def phrase_of(part: str | Node) -> Markup:
    if isinstance(part, str):
        return words(part)
    whole = inline(typeset(part, small=True))
    if part.kind == "relation" and part.text in RELATIONS and not part.marks:
        left, right = (typeset(side, small=True) for side in part.args)
        if whole.width > 17 and max(left.width, right.width) < 24:
            # Typst would break the line within brackets as readily as at the relation.
            sign = RELATIONS[part.text].typ
            return replace(whole, typ=f"#box(${left.typ} {sign}$); #box(${right.typ}$);")
    return whole


def sentence(prose: Prose) -> Markup:
    return run_together(map(phrase_of, prose))


@dataclass
class Builder:
    width: float = PAGE
    blocks: list[Block] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)

    def section(self, title: str) -> None:
        self.blocks.append(Block("section", words(title)))

    def heading(self, title: Prose, aside: str = "") -> None:
        self.blocks.append(Block("heading", sentence(title), words(aside)))

    @contextmanager
    def together(self) -> Iterator[None]:
        """Keep what is added meanwhile on one page, if it takes no more than about half of one."""
        start = len(self.blocks)
        yield
        group = self.blocks[start:]
        lines = sum(
            1 + b.text.width / self.width + 1.5 * len(b.lines) + len(b.rows) + 11 * bool(b.number)
            for b in group
        )
        if lines < 36 and self.width == PAGE and not any(block.kind == "table" for block in group):
            self.blocks[start:] = [Block("begin"), *group, Block("end")]

    def fits(self, node: Node, share: float) -> bool:
        """Whether a formula can stand within text that has this share of the line."""
        tall = any(x.kind == "cases" or (x.kind == "quotient" and _is_crowded(x)) for x in node.walk())
        return not tall and typeset(node, small=True).width <= self.width * share

    def paragraph(self, prose: Prose, head: str = "", leads: bool = False) -> None:
        """A formula too large for running text is displayed, and the text goes on after it."""
        pending: list[str | Node] = []
        displayed = False
        for part in prose:
            if isinstance(part, str) and displayed and not pending:
                part = part.lstrip(".,: ")
            if isinstance(part, str) or self.fits(part, 0.8):
                if part != "":
                    pending.append(part)
                continue
            self._text(pending, head, True)
            self.display([part])
            pending, head, displayed = [], "", True
        self._text(pending, head, leads)

    def _text(self, prose: list[str | Node], head: str, leads: bool) -> None:
        if prose or head:
            self.blocks.append(Block("paragraph", sentence(tuple(prose)), words(head), leads=leads))

    def display(self, formulas: Iterable[Node]) -> None:
        numbers = count(1)
        for formula in formulas:
            printable = sum(1 for _ in formula.walk()) < 60 * MAX_LINES
            lines = laid_out(formula, self.width, numbers) if printable else None
            if lines is None or len(lines) > MAX_LINES * PAGE / self.width:
                self._text(["(This formula is too long to print. The JSON output has it whole.)"], "", False)
            elif self.blocks and self.blocks[-1].kind == "display":
                self.blocks[-1] = Block("display", lines=(*self.blocks[-1].lines, *lines))
            else:
                self.blocks.append(Block("display", lines=tuple(lines)))

    def qualified(self, formula: Node, conditions: Prose) -> None:
        """Display a formula, with its conditions beside it if there is room, and else below."""
        self.display([formula])
        last = self.blocks[-1]
        if (
            conditions
            and len(last.lines) == 1
            and all(isinstance(x, Node) or x in _JOINTS for x in conditions)
        ):
            tail = joined(_JOINTS[x] if isinstance(x, str) else typeset(x, True) for x in conditions)
            if (whole := last.lines[0].math + tail).width <= self.width:
                self.blocks[-1] = Block("display", lines=(Line(whole),))
                return
        self.paragraph(conditions)

    def side_by_side(self, formulas: list[Node]) -> None:
        """Display formulas, the short ones several to a line."""
        room = 0.0
        for formula in formulas:
            math = typeset(formula)
            short = math.width < self.width / 2 and laid_out(formula, self.width) == [Line(math)]
            if short and math.width + _GAP.width <= room:
                *earlier, last = self.blocks[-1].lines
                gap = _SPACE if last.math.tex.endswith(r"\end{cases}") else _GAP
                self.blocks[-1] = Block("display", lines=(*earlier, Line(last.math + gap + math)))
                room -= math.width + _GAP.width
            else:
                self.display([formula])
                room = self.width - math.width if short else 0.0

    def remarks(self, remarks: Iterable[Remark]) -> None:
        for remark in remarks:
            self.paragraph(
                remark.words,
                remark.head and remark.head + ("." if remark.head != "Subject to" else ""),
                bool(remark.formulas),
            )
            self.display(remark.formulas)

    def steps(self, steps: Steps) -> None:
        for number, step in enumerate(steps, 1):
            self.paragraph(step.reason, f"{number}.", bool(step.formulas or step.table))
            self.display(step.formulas)
            if step.table:
                rows = step.table if self.width > COLUMN else tuple(zip(*step.table, strict=True))
                self.table([[(cell,) for cell in row] for row in rows])

    def table(self, rows: Sequence[Sequence[Prose]], shares: tuple[float, ...] = ()) -> None:
        cells = tuple(tuple(map(sentence, row)) for row in rows)
        self.blocks.append(Block("table", rows=cells, shares=shares))

    def figure(self, figure: Figure | None, caption: Prose = ()) -> None:
        if figure is not None:
            self.figures.append(figure)
            self.blocks.append(Block("figure", sentence(caption), number=len(self.figures)))


def _is_crowded(quotient: Node) -> bool:
    inside = (x for arg in quotient.args for x in arg.walk())
    return any((x.kind == "quotient" and x.args[1].args) or x.text == "integral" for x in inside)
