"""What a paper speaks of anywhere, which may change the meaning of its signs everywhere."""

from __future__ import annotations

import re
from typing import NamedTuple

OTHER_ALGEBRA = re.compile(
    r"(?i)\b(lattices?|semirings?|inclines?|(Boolean|fuzzy|(?-i:[A-Z]{1,3}))[- ]algebras?"
    r"|(semi|sub)groups?|groupoids?|monoids?|(near-?|sub)?rings?|a group(?= with|[ ,.]*$|[,.])|absorption)\b"
)
HESITANCY = re.compile(r"(?i)\b(hesita|indetermina|intuitionistic|pythagorean fuzzy)")
NEGLECTS = re.compile(r"(?i)\b(taylor|maclaurin|higher[- ](order terms|powers))\b")
OTHER_TNORM = re.compile(
    r"(?i)\b(weakest|drastic)\W+(t\W|triangular norm|norm|arithmetic)"
    r"|\b(arithmetic|operations)\b(?:(?!\bmin|\band\b)[^.]){0,60}\bt-norms?\b"
)
HUKUHARA = re.compile(r"(?i)\b(hukuhara|g?H-differen\w+)\b")
PLAIN_HUKUHARA = re.compile(rf"{HUKUHARA.pattern}\W+difference|\bg?H-difference")
OTHER_TUPLES = re.compile(r"(?i)\b(neutrosophic|SVN[NS]s?|picture\s+fuzzy|spherical|hesitant|Z-numbers?)\b")
MANY_MENTIONS = 3  # a paper that names another kind of tuple so often is about it


class Topics(NamedTuple):
    other_tuples: bool = False  # whose items are no corners
    other_algebra: bool = False  # in which + and · are not those of the reals
    other_tnorm: bool = False  # arithmetic under another than the minimum
    hukuhara: bool = False
    hukuhara_difference: bool = False  # which may then be written with a plain minus sign
    truncates: bool = False  # cutting a series short
    hesitancy: bool = False  # which is often called pi


def topics_of(prose: str) -> Topics:
    patterns = OTHER_ALGEBRA, OTHER_TNORM, HUKUHARA, PLAIN_HUKUHARA, NEGLECTS, HESITANCY
    return Topics(
        len(OTHER_TUPLES.findall(prose)) >= MANY_MENTIONS, *(bool(x.search(prose)) for x in patterns)
    )
