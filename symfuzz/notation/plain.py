"""Formulas in the plain language. What is printed reads back as the same formula."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from symfuzz.notation.names import GREEK, VARIANTS, analysed
from symfuzz.notation.tree import WHOLE, Node, binding


def plain(node: Node, terse: bool = False, mark: Callable[[str], str] = str) -> str:
    """The text of a formula. `terse` writes `2b` for `2*b`; `mark` dresses the marked parts."""
    return _Plain(terse, mark).text(node)


def _as_one_name(latex: str) -> str:
    """TC^* would be read back as a product."""
    name = analysed(latex)
    if name is None or len(name.stem) == 1 or name.stem in GREEK | VARIANTS:
        return latex
    return str(replace(name, stem=rf"\mathrm{{{name.stem}}}"))


class _Plain:
    def __init__(self, terse: bool, mark: Callable[[str], str]) -> None:
        self.terse = terse
        self.mark = mark

    def text(self, node: Node, tightest: int = 0) -> str:
        text = self._bare(node)
        if binding(node) < tightest:
            text = f"({text})"
        return self.mark(text) if WHOLE in node.marks else text

    def _list(self, nodes: tuple[Node, ...]) -> str:
        return ", ".join(map(self.text, nodes))

    def _bare(self, node: Node) -> str:
        args, text = node.args, self.text
        match node.kind:
            case "name" if "\\" in node.text or "^" in node.text:
                family, bracket, indices = node.text.partition("[")
                return f"${_as_one_name(family)}${bracket}{indices}"
            case "number" | "name" | "sign":
                return node.text
            case "string":
                return f'"{node.text}"'
            case "sum":
                return self._sum(node)
            case "product":
                return self._product(node)
            case "quotient":
                return f"{text(args[0], 6)}/{text(args[1], 7)}"
            case "power":
                return f"{text(args[0], 8)}^{text(args[1], 8)}"
            case "call":
                return f"{text(Node('name', node.text))}({self._list(args)})"
            case "keyword":
                return f"{node.text}={text(args[0])}"
            case "attribute":
                owner = text(args[0], 9 if args[0].kind == "number" else 8)
                return f"{owner}.{node.text}"
            case "index":
                return f"{text(args[0], 9 if args[0].kind == 'number' else 8)}[{self._list(args[1:])}]"
            case "every":
                return f"{text(args[0])} for every {self._list(args[1:])}"
            case "list":
                return f"[{self._list(args)}]"
            case "cases":
                return f"cases({', '.join(f'({self._list(pair)})' for pair in node.branches())})"
            case "relation":
                rest = zip(node.text.split(), args[1:], strict=True)
                return text(args[0], 5) + "".join(f" {op} {text(arg, 5)}" for op, arg in rest)
            case "approx":
                within = "".join(f" within {text(arg, 5)}" for arg in args[2:])
                return f"{text(args[0], 5)} ~= {text(args[1], 5)}{within}"
            case "not":
                return f"not {text(args[0], 3)}"
            case _:
                return f" {node.kind} ".join(text(arg, binding(node) + 1) for arg in args)

    def _sum(self, node: Node) -> str:
        words = []
        for index, (sign, term) in enumerate(zip(node.text, node.args, strict=True)):
            shown = self.mark(sign) if index in node.marks else (sign if index > 0 or sign == "-" else "")
            words.append((f" {shown} " if index else shown) + self.text(term, 6))
        return "".join(words)

    def _product(self, node: Node) -> str:
        first, *rest = node.args
        words = [self.text(first, 6 if first.kind == "quotient" else 7)]
        for index, factor in enumerate(rest):
            word = self.text(factor, 7)
            adjoins = self.terse and index == 0 and first.kind == "number"
            lead = factor.args[0] if factor.kind == "power" else factor
            adjoins = (
                adjoins and lead.kind in ("name", "sum", "index") and (lead.text or word)[:1] not in "eE"
            )
            words.append(word if adjoins else f"*{word}")
        return "".join(words)


class Written(str):
    """A formula in the plain language, which keeps its tree so that it can be typeset too."""

    node: Node


def written(node: Node) -> Written:
    text = Written(plain(node))
    text.node = node
    return text
