"""A paper's own commands, expanded as text and within a limit. Nothing is ever run."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from symfuzz.errors import SymfuzzError

MAX_EXPANSIONS, MAX_LENGTH = 2000, 50_000  # in one formula
DEFINITION = re.compile(
    r"\\(?P<how>(?:re)?newcommand|providecommand|DeclareMathOperator|def)\*?\s*\{?\s*(?P<name>\\[A-Za-z]+)\s*\}?"
    r"\s*(?:\[(?P<count>[0-9])\]\s*(?:\[(?P<default>[^\]]*)\])?|(?P<marks>(?:#[0-9])*))\s*(?=\{)"
)
_COMMAND = re.compile(r"\\[A-Za-z]+|\\.", re.DOTALL)
_UNIT = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)


def argument(text: str, start: int) -> tuple[str, int]:
    """What TeX takes as one argument there, and where it ends."""
    depth = 0
    for unit in _UNIT.finditer(text, start, start + MAX_LENGTH):
        if depth == 0 and unit[0].isspace():
            start = unit.end()
            continue
        depth += {"{": 1, "}": -1}.get(unit[0], 0)
        if depth <= 0:
            return text[start + 1 : unit.start()] if text[start] == "{" else unit[0], unit.end()
    raise SymfuzzError("a brace is never closed, or an argument is missing")


@dataclass
class Macros:
    known: dict[str, tuple[int, str | None, str]] = field(default_factory=dict)

    def define(self, head: re.Match[str]) -> int:
        """Gives the end of the definition."""
        body, end = argument(head.string, head.end())
        if head["how"] == "DeclareMathOperator":
            body = rf"\operatorname{{{body}}}"
        if head["how"] != "providecommand" or head["name"] not in self.known:
            self.known[head["name"]] = (
                int(head["count"] or len(head["marks"] or "") // 2),
                head["default"],
                body,
            )
        return end

    def expanded(self, text: str) -> str:
        at = 0
        for _ in range(MAX_EXPANSIONS):
            use = next((m for m in _COMMAND.finditer(text, at) if m[0] in self.known), None)
            if use is None:
                return text
            (count, default, body), values, end = self.known[use[0]], list[str](), use.end()
            if default is not None:
                given = re.compile(r"\s*\[([^\]]*)\]").match(text, end)
                values, end = [given[1] if given else default], given.end() if given else end
            while len(values) < count:
                value, end = argument(text, end)
                values.append(value)
            for k, value in enumerate(values, 1):
                body = body.replace(f"#{k}", f" {value} " if value[-1:].isalpha() else value)
            text, at = f"{text[: use.start()]} {body} {text[end:]}", use.start()
            if len(text) > MAX_LENGTH:
                break
        raise SymfuzzError("a macro expands without end", "Check its definition.")
