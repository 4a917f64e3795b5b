"""Spellings that a paper shows in one formula and then uses in all, put in a form that the reader knows."""

from __future__ import annotations

import re

from symfuzz.manuscript.statements import INDEX
from symfuzz.notation.names import GREEK

_TILDE = r"\\(?:wide)?tilde\s*\{?\s*"
_DEFINED = re.compile(
    rf"(?:^|\\\\|\\q?quad)\s*(?:{_TILDE})?([A-Z]{{1,4}})\}}?(?:{INDEX}|\^\{{?\*\}}?)?"
    r"(?:\([^()]{1,20}\))?[\s&]*="
)
_TUPLE = re.compile(r"([A-Z])\}?\s*=\s*(?:\\left\s*)?[(\[]")
_LABELLED = rf"(?:{INDEX})?\^\{{?([a-zA-Z])\}}?(?:{INDEX})?\s*"
_CORNERS = re.compile(rf"\(\s*([A-Za-z]){_LABELLED},\s*\1{_LABELLED},\s*\1{_LABELLED}(?:\\right\s*)?\)")
_RAISED = re.compile(
    rf"(?:^|\\\\|\\q?quad)\s*((?:[A-Za-z]|\\(?:{'|'.join(GREEK)}))(?:{INDEX})?)\^\{{?([0-9a-z])\}}?"
    r"\s*(?:\\left\s*)?\([^()+-]{1,30}\)[\s&]*="
)
_CORNER = r"\s*(-?[\w.{}]+)\s*"
_SLASHED = re.compile(rf"(?<![\w}}])\({_CORNER}/{_CORNER}(,{_CORNER})?/{_CORNER}\)")
_BAR = r"\\(?:overline|bar)\s*"


def in_usual_spelling(texts: list[str]) -> list[str]:
    return _acronyms(_raised_functions(_labels(_slashes(_decimal_commas(texts)))))


def _decimal_commas(texts: list[str]) -> list[str]:
    """One such as 0{,}125 or 2{,}5 shows that the paper has decimal commas."""
    shows_one = r"(?!0\{,\}1\s*\])(?:(?<![\d}])0\{,\}\d|(?<![a-z]=)\d\{,\}\d\d?(?!\d|\{,))"  # not [0,1]
    if any(re.search(shows_one, text) for text in texts):
        return [re.sub(r"(?<!\d)(?<!\{,\})(\d+)\{,\}(\d+)(?!\d|\{,\})", r"\1.\2", text) for text in texts]
    return texts


def _acronyms(texts: list[str]) -> list[str]:
    """Capitals that the paper defines, as in TC(Q) = …, are one name, unless each letter is a tuple."""
    defined = {found[1] for text in texts for found in _DEFINED.finditer(text)}
    tuples = {letter for text in texts for letter in _TUPLE.findall(text)}
    if not (words := sorted(word for word in defined if word[1:] and not tuples.issuperset(word))):
        return texts
    named = r"\\(?:math|text|operator)\w*\s*\{[^{}]*\}"
    pattern = re.compile(rf"{named}|(?<![A-Z_^])({'|'.join(words)})(?![A-Z])|\\[A-Za-z]+")
    return [pattern.sub(lambda m: rf"\operatorname{{{m[1]}}}" if m[1] else m[0], text) for text in texts]


def _labels(texts: list[str]) -> list[str]:
    """After (a^l, a^m, a^u), those superscripts of `a` are no exponents."""
    for stem, *labels in dict.fromkeys(found for text in texts for found in _CORNERS.findall(text)):
        letters = "".join(set(labels) - set("LUR"))  # the reader knows these three
        if len(set(labels)) == 3 and letters:
            raised = re.compile(rf"(\\[A-Za-z]+)|({stem}(?:{INDEX})?)\^(?:\{{([{letters}])\}}|([{letters}]))")
            texts = [raised.sub(lambda m: m[1] or f"{m[2]}^{{({m[3] or m[4]})}}", text) for text in texts]
    return texts


def _raised_functions(texts: list[str]) -> list[str]:
    """What the paper defines as sigma^2(A) = … is a function, and no square times A."""
    for stem, mark in dict.fromkeys(found for text in texts for found in _RAISED.findall(text)):
        call = re.compile(rf"(?<![A-Za-z\\]){re.escape(stem)}\^\{{?{mark}\}}?(?=\s*(?:\\left\s*)?\()")
        texts = [
            call.sub(lambda m: f"{m[0].rpartition('^')[0]}^{{({m[0].strip('}')[-1]})}}", text)
            for text in texts
        ]
    return texts


def _slashes(texts: list[str]) -> list[str]:
    """Buckley writes a fuzzy number with a bar, and its corners as (a/b/c)."""
    barred = re.compile(rf"{_BAR}[^=]{{1,20}}=\s*{_SLASHED.pattern}")
    has_bars = any(map(barred.search, texts))
    texts = [_SLASHED.sub(lambda m: m[0].replace("/", ", "), text) for text in texts]
    return [re.sub(rf"{_BAR}(?![a-z]{{2}})", r"\\tilde ", text) for text in texts] if has_bars else texts
