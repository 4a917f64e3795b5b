"""One spelling for each name: `a1`, `a_1`, `a_{1}` and `a₁` are all `a1`."""

from __future__ import annotations

import re

_SPELLINGS = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"""
GREEK = dict(zip(_SPELLINGS.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))
SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_SPELLED = str.maketrans(
    {letter: word for word, letter in GREEK.items()}
    | {"µ": "mu", "ϕ": "phi", "ϵ": "epsilon", "∞": "oo", "′": "'", "{": "", "}": ""}
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
)
_PARTS = re.compile(r"([A-Za-z]+)(?:(\d+)|_([A-Za-z0-9]+))?('*)")


def canonical(typed: str) -> str:
    """The one spelling of a name."""
    if typed.isascii() and typed.isalnum():
        return typed
    return re.sub(r"^([A-Za-z]+)_(\d+'*)$", r"\1\2", typed.translate(_SPELLED))


def parts(name: str) -> tuple[str, str, str]:
    """A name's stem, subscript and primes. A name such as `signed_distance` is all stem."""
    match = _PARTS.fullmatch(name)
    if match is None or (match[3] and len(match[1]) > 1 and match[1] not in GREEK):
        return name, "", ""
    return match[1], match[2] or match[3] or "", match[4]


def natural(name: str) -> list[str]:
    """A sort key under which `x2` comes before `x10`."""
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
