"""Derivatives and integrals in LaTeX, where a `d` may also be a corner."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise, takewhile

from symfuzz.errors import Span, SymfuzzError
from symfuzz.language.latex_cursor import is_name, split
from symfuzz.language.latex_operators import Operators
from symfuzz.language.latex_tokens import RELATIONS, Token
from symfuzz.language.scoping import free_in
from symfuzz.notation.names import analysed, marks_of
from symfuzz.notation.tree import Node

_OF_A_POINT = ("membership", "lower", "upper")
_POINT_OR_FACTOR = (
    "the bracket after this derivative may hold a point or a factor",
    r"For a point, write subs(diff(f(x), x), x, 2). For a factor, put \cdot before it.",
)
_DIFFERENTIALS = ("d", r"\partial")


class Calculus(Operators):
    def derivative(self, start: Token) -> Node | None:
        """After \\frac: d/dx of what follows, or df/dx. None if this is a quotient."""
        texts = self.ahead(2)
        if texts[0] != "{" or texts[1] not in _DIFFERENTIALS:
            return None
        trial = self.inside(self.tokens[:0:-1])
        top, bottom = trial.group(), trial.group()
        below = re.fullmatch(
            r"\S+ (\S+(?: _ \S+| _ \{ \S+ \})?)(?: \^ (?:\{ )?([2-4])(?: \})?)?",
            " ".join(t.text for t in bottom),
        )
        if below is None or bottom[0].text != texts[1] or not is_name(bottom[1].text):
            return None
        var = self.formula_of(bottom[1 : 1 + len(below[1].split())])
        above = self.inside(top[1:])
        order = "".join(token.text for token in above.group()) if above.take("^") else None
        if order != below[2] or above.next.text in ("+", "-"):
            return None
        is_above = bool(above.next.text)
        if (
            texts[1] == "d"
            and self.functions.has_meaning("d")
            and (bottom[1].is_upright or not top[0].is_upright)
        ):  # it may be a corner, too
            if not (self._is_differentiated(above.tokens[:0:-1], var) if is_above else trial.starts_factor()):
                return None
        self.tokens[1:], self.last = trial.tokens[1:], trial.last
        is_closed = not is_above and self._has_factor_after_bracket()
        body = self.formula_of(above.tokens[:0:-1]) if is_above else self.term()
        if not is_above and self._may_end_sooner(var.text, is_closed):
            self.doubt_reach(f"d/d{var.text}", self.since(start))
        if body.kind == "name" and body.text in self.functions:
            if is_above and self.next.text == "(":
                raise SymfuzzError(*_POINT_OR_FACTOR, self.since(start))
            names = self.functions.parameters_of(body.text)
            renamed = len(names) == 1 and not self.functions.holds_name(body, var.text)  # f(t), by x
            if renamed and names != (var.text,) and (texts[1] != "d" or self.functions.has_meaning(var.text)):
                cause = f"`{body.text}` does not depend on `{var.text}`, unless that stands for `{names[0]}`"
                self.doubts.refuse(
                    cause,
                    f"Give it its argument, as in {body.text}({names[0]}) or {body.text}({var.text}).",
                    self.since(start),
                )
            body = replace(
                body, kind="call", args=(var,) if renamed else tuple(Node("name", x) for x in names)
            )
        elif body.kind == "name" and not self.functions.is_defined(body.text):
            cause = "this may be a derivative or a quotient"
            raise SymfuzzError(
                cause,
                f"Define `{body.text}` first or, for a quotient, write d \\cdot {body.text}.",
                self.since(start),
            )
        elif is_above and self.ahead(3)[::2] == ["(", ")"]:
            self.doubts.refuse(*_POINT_OR_FACTOR, self.since(start))
        names = self.functions.parameters_of(body.text) if body.kind == "call" else ()
        if len(names) == 1 and texts[1] == "d" and not self.functions.has_meaning(var.text):
            names = (var.text,)  # f(t), by x
        if var.text in names and len(names) == len(body.args) and self._is_at_a_point(body, names, var.text):
            if not is_above:
                hint = r"For a point, write \frac{df(2)}{dx} or f'(2)."
                self.doubts.refuse("this may be the derivative at a point, or of a constant", hint, body.span)
            return self.derivative_at(body, names.index(var.text), int(order or 1), start)
        self._doubt_constant(body, var.text, self.since(start))
        for _ in range(int(order or 1)):
            body = Node("call", "diff", (body, var), self.since(start))
        return body

    def _may_end_sooner(self, var: str, is_closed: bool) -> bool:
        """Whether d/dx may act on the first factor alone, and that would differ. A bracket may close that."""
        first, *rest = self.typed_factors
        is_whole = (
            first.kind in ("call", "name") and first.text != var and self.functions.holds_name(first, var)
        )
        is_apart = is_closed or is_whole
        return any(x.text == "diff" or (is_apart and self.functions.holds_name(x, var)) for x in rest)

    def _doubt_constant(self, body: Node, var: str, span: Span) -> None:
        """A call that does not hold the variable may name the point at which the derivative is taken."""
        calls = [
            x for x in body.walk() if x.kind == "call" and (x.text in self.functions or x.text in _OF_A_POINT)
        ]
        if calls and not self.functions.holds_name(body, var):
            cause, hint = (
                f"this does not vary with `{var}`, so its derivative is 0",
                "For a point, write subs(diff(f(x), x), x, 2).",
            )
            signatures = (self.functions.parameters_of(x.text) for x in calls)
            is_partial = any(names[1:] and var in names for names in signatures)  # ∂f(a, b)/∂x, of f(x, y)
            if is_partial or any(not free_in(x.args[-1]) for x in calls if x.args):
                self.doubts.refuse(cause, hint, span)
            else:
                self.doubts.warnings[span] = f"{cause}. {hint}"

    def _is_at_a_point(self, call: Node, parameters: tuple[str, ...], var: str) -> bool:
        """As C(2), C(q_0) and C(q^*) are, for q. Another plain letter is another variable."""
        names = free_in(call.args[parameters.index(var)])
        is_fixed = all(self.functions.is_defined(x) or marks_of(x).stem == var for x in names - {"pi", "e"})
        return is_fixed and not self.functions.holds_name(call, var)

    def _is_differentiated(self, tokens: list[Token], var: Node) -> bool:
        """Whether what follows a `d` above the line is one term that varies with the variable."""
        if tokens[0].text in self.functions:
            return True
        unraised = [
            x for before, x in pairwise([tokens[0], *tokens]) if before.text != "^" or x.text not in "+-"
        ]
        if tokens[0].text in ("*", "/", "_", "'") or split(unraised, "+", "-")[1:]:
            return False
        varies = self.functions.holds_name(top := self.formula_of(tokens), var.text)
        if varies and top.kind == "sum" and var.text != "alpha" and self.functions.has_meaning(var.text):
            hint = r"Write \frac{d}{dx} before the formula or, for a quotient, d \cdot (…)."
            self.doubts.refuse("this may be a derivative or a quotient", hint, top.span)
        return varies

    def _move_differential_down(self) -> None:
        """\\frac{f dt}{g} as \\frac{f}{g} dt."""
        if self.ahead(2) != [r"\frac", "{"]:
            return
        trial = self.inside(self.tokens[:0:-1])
        trial.take()
        sign, top, bottom = trial.last, trial.group(), trial.group()
        if len(top) >= 2 and top[-2].text == "d" and is_name(top[-1].text) and not trial.starts_factor():
            left, right, one = (sign._replace(text=text) for text in "{}1")
            moved = [sign, left, *(top[:-2] or [one]), right, left, *bottom, right, *top[-2:]]
            self.tokens[1:] = [*trial.tokens[1:], *reversed(moved)]

    def _next_holds(self, name: str) -> bool:
        """Whether the name is free in the next factor, as x is in the second of ∫ dx ∫_0^x dy."""
        trial = self.inside(self.tokens[:0:-1])
        trial.open, trial.spellings = self.open[:], {}
        trial.take("*", "/")
        trial.take("-")
        return self.functions.holds_name(trial.factor(), name) or (
            trial.next.text == r"\int" and trial._next_holds(name)
        )

    def _has_a_spare_differential(self, own: str) -> bool:
        """Whether a later d, which ends its side or has this variable, belongs to no other integral."""
        rest = [*takewhile(lambda x: x.text not in (r"\int", *RELATIONS), self.tokens[:0:-1])]
        if r"\int" in self.open or len(rest) < 2:
            return False
        if any(after[:1] and after[0].text == own for after in split(split(rest, ",")[0], "d")[1:]):
            return True
        d, variable = rest[-2].text, rest[-1].text
        return d == "d" and is_name(variable) and variable in "αxt"

    def _is_an_integrator(self, variable: Node, body: Node) -> bool:
        """Whether what follows the d is a function of what the integrand holds."""
        known, name = self.functions, marks_of(variable.text)
        if variable.text in free_in(body) or not free_in(body):
            return False
        is_of_a_number = known.names_fuzzy(name.index if name.stem == "mu" else name.stem)
        is_a_function = variable.text in known and not known.is_lenient
        return is_of_a_number or is_a_function or not free_in(body).isdisjoint(known.names_in(variable))

    def integral(self, start: Token) -> Node:
        ends: dict[str, Node] = {}
        while len(ends) < 2:
            if self.next.text in ends or not self.take("_", "^"):
                raise self.unexpected(r"An integral needs both its ends, as in \int_0^1.")
            mark = self.last.text
            ends[mark] = self.argument(script=True)
        self._move_differential_down()
        self.open.append(r"\int")
        bare = self.next.text == "d" and is_name(self.tokens[-2].text)
        body = Node("number", "1", span=self.next.span) if bare else self.sum()
        self.open.pop()
        self.expect("d")
        first = self.next
        variable = Node("name", self.name(), span=self.since(first))
        if (marked := analysed(variable.text)) is not None:
            self.note_subscript(marked, variable.span)
        if self.next.text in ("*", "/") and self.ahead(2)[1] != r"\int" and self._next_holds(variable.text):
            self.doubt_reach(start.text, self.since(start))
        if self.functions.has_meaning("d") and self._has_a_spare_differential(first.text):
            hint = r"Put the integrand in brackets, or write d \cdot for the factor."
            self.doubts.refuse("it is not certain which `d` ends this integral", hint, self.since(start))
        if self._is_an_integrator(variable, body):
            cause = f"`{variable.text}` is defined by a formula, so this may be a Stieltjes integral"
            self.doubts.refuse(
                cause, "Write the derivative as a factor, or use another letter.", variable.span
            )
        goes_on = self.starts_factor() and (self.next.text != r"\int" or self._next_holds(variable.text))
        if self.next.text == "^" or goes_on:
            hint = "Put it, or what it integrates, in brackets."
            raise SymfuzzError("it is not certain where this integral ends", hint, self.since(start))
        return Node("call", "integral", (body, variable, ends["_"], ends["^"]), self.since(start))
