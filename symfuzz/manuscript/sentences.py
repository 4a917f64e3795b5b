"""The words round a formula."""

from __future__ import annotations

import re
from itertools import zip_longest

from symfuzz.manuscript.source import Spot

NEARBY = 500  # characters before the end of a formula, whose words may restrict it
PASSAGE = 1500  # characters, within which a hypothesis may still be in force
MAX_AHEAD = 8  # formulas of one sentence
_NEW_PARAGRAPH = re.compile(r"\n\s*\n\s*[A-Z#]")
_ENDS_A_PASSAGE = re.compile(r"\\(?:(?:sub)*section|end\{proof\}|qed)|^#", re.MULTILINE)
FULL_STOP = re.compile(r"(?<!\b[Ee]q)(?<!\be\.g)(?<!\bi\.e)(?<!\b[Ff]ig)[.!?](?:\s|$)|\\item\b")


def whole_sentence(spots: list[Spot], k: int) -> str:
    """The words before and after a formula, without those of other formulas."""
    before = "".join(spot.before for spot in spots[max(0, k - MAX_AHEAD) : k + 1])
    return f"{FULL_STOP.split(before[-NEARBY:])[-1]} {words_after(spots, k)}"


def passage(spots: list[Spot], k: int) -> str:
    """The words before a formula, back to the last heading or the end of a proof."""
    words = ""
    for at in reversed(range(k + 1)):
        *earlier, own = _ENDS_A_PASSAGE.split(spots[at].before)
        words = own + words
        if earlier or len(words) > PASSAGE:
            break
    return words[-PASSAGE:]


def words_after(spots: list[Spot], k: int) -> str:
    after = "".join(spot.before for spot in spots[k + 1 : k + MAX_AHEAD])
    after += "".join(spot.after for spot in spots[k : k + MAX_AHEAD])
    return FULL_STOP.split(after[:NEARBY])[0]


def trail(spots: list[Spot], k: int) -> str:
    """The words after a formula, as far as its sentence goes, and no further than the next display."""
    words = ""
    near = spots[k : k + MAX_AHEAD]
    for spot, after in zip_longest(near, near[1:]):
        if spot.text.rstrip().endswith("."):
            break
        words += after.before if after else spot.after
        if after and after.display:
            break
    return _NEW_PARAGRAPH.split(FULL_STOP.split(words[:NEARBY])[0])[0]
