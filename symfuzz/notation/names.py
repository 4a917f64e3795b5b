"""One spelling for each name: `a1`, `a_1`, `a_{1}` and `a₁` are all `a1`."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

_SPELLINGS = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"""
GREEK = dict(zip(_SPELLINGS.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", strict=True))
VARIANTS = {"varphi": "phi", "varepsilon": "epsilon", "vartheta": "theta", "varrho": "rho", "ell": "l"}
SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_SPELLED = str.maketrans(
    {letter: word for word, letter in GREEK.items()}
    | {"µ": "mu", "ϕ": "phi", "ϵ": "epsilon", "∞": "oo", "′": "'", "{": "", "}": ""}
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
)
_PARTS = re.compile(r"([A-Za-z]+)(?:(\d+)|_([A-Za-z0-9]+))?('*)")
ACCENTS = ("bar", "overline", "underline", "hat", "tilde", "dot")
_SCRIPT = r"[_^](?:\{\\?[A-Za-z0-9,()*+-]+\}|\\?[A-Za-z0-9]+|[*+-])"
_MARKED = re.compile(
    rf"(?:\\(?P<accent>{'|'.join(ACCENTS)}) ?\{{?)?\\?(?P<stem>[A-Za-z]+)(?(accent)\}}?)(?P<digits>[0-9]*)"
    rf"(?P<scripts>(?:{_SCRIPT}){{0,2}})(?P<primes>'*)"
)


def canonical(typed: str) -> str:
    """The one spelling of a name."""
    if typed.isascii() and typed.isalnum():
        return typed
    return re.sub(r"^([A-Za-z]+)_(\d+'*)$", r"\1\2", typed.translate(_SPELLED))


def twins_in(latex: str) -> set[str]:
    """The variants, such as varphi, that are used beside their usual letter, and so are other names."""
    letters = re.sub(
        r"\\(?:begin|end|text\w*|mbox|math\w+|operatorname|label)(?:\{[^{}]*\})+|\\[A-Za-z]+", " ", latex
    )
    used = {*re.findall(r"\\([a-z]+)", latex), *letters}
    return {variant for variant, letter in VARIANTS.items() if {variant, letter} <= used}


def parts(name: str) -> tuple[str, str, str]:
    """A name's stem, subscript and primes. A name such as `signed_distance` is all stem."""
    match = _PARTS.fullmatch(name)
    if match is None or (match[3] and len(match[1]) > 1 and match[1] not in GREEK):
        return name, "", ""
    return match[1], match[2] or match[3] or "", match[4]


@dataclass(frozen=True)
class Marked:
    """A name that only LaTeX can spell, such as \\bar{a}_{1}^{L}. Each part is without its backslash."""

    accent: str
    stem: str
    index: str = ""
    label: str = ""  # the superscript
    primes: str = ""

    def __str__(self) -> str:
        if not (self.accent or self.label):
            return canonical(
                f"{self.stem}_{self.index}{self.primes}" if self.index else self.stem + self.primes
            )
        stem, index = (f"\\{part}" if part in GREEK else part for part in (self.stem, self.index))
        text = f"\\{self.accent}{{{stem}}}" if self.accent else stem
        for sign, script in (("_", index), ("^", self.label)):
            if script:
                text += sign + (script if len(script) == 1 else f"{{{script}}}")
        return text + self.primes

    @property
    def family(self) -> str:
        """The name without its subscript."""
        return str(replace(self, index=""))


def analysed(name: str) -> Marked | None:
    """The parts of a name, whether it is plain or in LaTeX, as those of SymPy's symbols often are."""
    if (match := _MARKED.fullmatch(name)) is None:
        return None
    scripts = {s[0]: s[1:].strip("{}\\") for s in re.findall(_SCRIPT, match["scripts"])}
    index = match["digits"] or scripts.get("_", "")
    return Marked(match["accent"] or "", match["stem"], index, scripts.get("^", ""), match["primes"])


def marks_of(name: str) -> Marked:
    """As `analysed`, with a name that has no parts as all stem."""
    return analysed(name) or Marked("", name)


def member_name(family: str, indices: Sequence[object]) -> str:
    """a[2] is a2, and d[1, 3] is d13. Where that would be ambiguous, the brackets stay."""
    texts, name = list(map(str, indices)), analysed(family)
    if (
        name
        and not name.index
        and all(text.isdigit() and (len(text) == 1 or len(texts) == 1) for text in texts)
    ):
        return str(replace(name, index="".join(texts)))
    return f"{family}[{', '.join(texts)}]"


@lru_cache(maxsize=4096)
def family_and_index(name: str) -> tuple[str, str]:
    """The inverse of `member_name`: a2' gives a' and 2. The index is empty unless it is plain digits."""
    if "[" not in name and (member := analysed(name)) is not None and member.index.isdigit():
        return member.family, member.index
    return name.split("[")[0], ""


def natural(name: str) -> list[str]:
    """A sort key under which `x2` comes before `x10`."""
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def is_among(variable: str, names: Container[str]) -> bool:
    """Whether a formula with these names may hold the variable, by itself or as a member of a family.

    A bracket among the names says that something in it is indexed.
    """
    return variable in names or ("[" in names and family_and_index(variable)[0] in names)


def layer_name(number: str, mark: str) -> str:
    """A1_in, for the inner layer of A1."""
    stem = number.rstrip("'")
    return f"{stem}_{mark}{number[len(stem) :]}"
