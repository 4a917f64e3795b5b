"""Drawing figures with Matplotlib, in black, white and grey."""

from __future__ import annotations

import logging
from io import BytesIO
from typing import Any

from symfuzz.notation.figure import Figure
from symfuzz.notation.names import GREEK, parts

_POINTS = {"linestyle": "none", "color": "black", "zorder": 4}
STYLES: dict[str, dict[str, Any]] = {
    "line": {"color": "black", "linewidth": 1.3, "zorder": 3},
    "dashed": {"color": "0.25", "linewidth": 1.3, "linestyle": (0, (4, 2)), "zorder": 3},
    "dotted": {"color": "black", "linewidth": 1.3, "linestyle": (0, (1, 1.5)), "zorder": 3},
    "dash-dotted": {"color": "0.4", "linewidth": 1.3, "linestyle": "-.", "zorder": 3},
    "riser": {"color": "0.35", "linewidth": 0.8, "linestyle": ":"},
    "rungs": {"color": "0.45", "linewidth": 0.6},
    "band": {"color": "0.86", "linewidth": 0},
    "dots": {**_POINTS, "marker": ".", "markersize": 1.8, "color": "0.6", "zorder": 1},
    "rings": {**_POINTS, "marker": "s", "markersize": 4.5, "markerfacecolor": "none", "markeredgewidth": 0.8},
    "open": {**_POINTS, "marker": "o", "markersize": 4, "markerfacecolor": "white"},
    "closed": {**_POINTS, "marker": "o", "markersize": 4},
    "crosses": {**_POINTS, "marker": "x", "markersize": 6, "markeredgewidth": 1.3, "clip_on": False},
    "star": {**_POINTS, "marker": "*", "markersize": 10},
}
_PRINT = {
    "font.family": "cmr10",
    "font.size": 9,
    "mathtext.fontset": "cm",
    "axes.formatter.use_mathtext": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "pdf.fonttype": 42,  # IEEE and ACM refuse Type 3
    "svg.hashsalt": "symfuzz",
}
_UNDATED = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "svg": {"Date": None},
    "png": {},
}


def _axis_name(name: str) -> str:
    stem, index, _ = parts(name)
    if not (stem in GREEK or (len(stem) == 1 and stem.isascii())):
        return name.replace("_", " ")
    return "$" + ("\\" if stem in GREEK else "") + stem + (f"_{{{index}}}" if index else "") + "$"


def draw(figure: Figure, ax: Any, **style: Any) -> Any:
    """`style` goes to Matplotlib for the main curve; its colour serves the dots at jumps too."""
    for mark in figure.marks:
        own = {**STYLES[mark.style], "label": mark.label or None}
        own |= (
            style
            if mark.style == "line"
            else {k: v for k, v in style.items() if k == "color" and mark.style != "band"}
        )
        (ax.fill if mark.style == "band" else ax.plot)(mark.x, mark.y, **own)
    ax.set_xlabel(_axis_name(figure.across))
    ax.set_ylabel(_axis_name(figure.up))
    if figure.up == "membership":
        ax.set_ylim(-0.04, 1.06)
    return ax


def rendered(figure: Figure, kind: str = "pdf", narrow: bool = False) -> bytes:
    """The bytes of a file, the same on every run."""
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on the age of Computer Modern
    labels = sum(bool(mark.label) for mark in figure.marks)
    with matplotlib.rc_context(matplotlib.rcParamsDefault | _PRINT):
        canvas = Canvas((3.2, 2.3) if narrow else (5.2 if labels else 4.0, 1.75), layout="constrained")
        ax = draw(figure, canvas.subplots())
        if labels:
            place = {"loc": "outside lower center", "ncols": 2} if narrow else {"loc": "outside right center"}
            canvas.legend(*ax.get_legend_handles_labels(), frameon=False, fontsize=8.5, **place)
        data = BytesIO()
        canvas.savefig(data, format=kind, dpi=200, metadata=_UNDATED[kind])
    return data.getvalue()


def plot_number(number: Any, ax: Any = None, **style: Any) -> Any:
    from symfuzz.fuzzy.number import AMBIENT, conditions_of
    from symfuzz.numeric.curves import number_figure

    figure = number_figure(number, AMBIENT.get()[0] & conditions_of(number), style.pop("methods", False))
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots()[1]
    return draw(figure, ax, **style)
