"""Plots of qubits against cost."""

import io
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol

from xmdd.errors import InputError, MissingExtraError
from xmdd.support.files import FilePath, display_name, write_whole

_FORMATS = ("png", "svg", "pdf")
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_COLOURS = ("#1f5fa8", "#d9730d", "#2e8b57", "#8e44ad", "#c0392b", "#555555")
_MARKERS = "os^Dv"
_AXIS_TITLES = {"t": "T gates", "cx": "two-qubit gates", "t_depth": "T-depth"}
_WIDEST_LINEAR_RATIO = 8
"""On a linear axis, values further apart than this would crowd at one end."""
_LONGEST_TEXT = 70
"""The characters that fit across the figure."""


class Costed(Protocol):
    """What a plot reads of an oracle."""

    @property
    def objective(self) -> str: ...

    @property
    def cost(self) -> Any: ...


def plot_tradeoffs(
    fronts: Sequence[Costed] | Mapping[str, Sequence[Costed]],
    path: FilePath | None = None,
    *,
    title: str = "",
) -> Any:
    """A Matplotlib figure of qubits against cost, also written to a .png, .svg or .pdf `path`.

    `fronts` is what `tradeoffs` returned, or a dict of several such lists by their legends.

    >>> import pytest, xmdd
    >>> _ = pytest.importorskip("matplotlib")
    >>> figure = plot_tradeoffs(xmdd.tradeoffs(xmdd.from_expression("a & b & c")))
    >>> figure.axes[0].get_ylabel()
    'T gates'
    """
    format = None if path is None else plot_format(path)
    series = dict(fronts) if isinstance(fronts, Mapping) else {"": fronts}
    if not series or not all(map(_is_front, series.values())):
        raise InputError("fronts must be a list of oracles from tradeoffs(), or a dict of them")
    figure = _matplotlib().figure.Figure(figsize=(6.4, 4), dpi=150, layout="constrained")
    axes = figure.subplots()
    objective = next(iter(series.values()))[0].objective
    points = [
        sorted((oracle.cost.qubits, getattr(oracle.cost, objective)) for oracle in front)
        for front in series.values()
    ]
    lines = [_draw_front(axes, front, turn) for turn, front in enumerate(points)]
    qubits, costs = zip(*(point for front in points for point in front), strict=True)
    _lay_out_axis(axes, "x", "qubits, ancillas included", qubits)
    _lay_out_axis(axes, "y", _AXIS_TITLES[objective], costs)
    axes.set_title(_text(title), parse_math=False, usetex=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e6e6e6")
    if isinstance(fronts, Mapping):
        legend = axes.legend(lines, ["front"] * len(lines), frameon=False)
        for text, name in zip(legend.get_texts(), series, strict=True):
            text.set(text=_text(name), parse_math=False, usetex=False)
    if path is not None and format is not None:
        write_whole(path, _rendered(figure, format))
    return figure


def plot_format(path: FilePath) -> str:
    """The format that a file's suffix asks for. A missing Matplotlib is refused here too."""
    name = display_name(path)
    suffix = os.path.splitext(os.fsdecode(path))[1].lower()[1:]
    if suffix not in _FORMATS:
        raise InputError(f"{name}: the suffix names no plot; use .png, .svg or .pdf")
    _matplotlib()
    return suffix


def _matplotlib() -> Any:
    try:
        import matplotlib.figure
        import matplotlib.ticker
    except ImportError as error:
        raise MissingExtraError(
            'Matplotlib is not installed; install xmdd with its "plot" extra: '
            'pip install "xmdd[plot]"',
            name="matplotlib",
        ) from error
    return matplotlib


def _is_front(front: object) -> bool:
    return isinstance(front, Sequence) and bool(front) and all(hasattr(o, "cost") for o in front)


def _draw_front(axes: Any, points: list[tuple[int, int]], turn: int) -> Any:
    """Steps, since a budget between two points buys only the smaller circuit."""
    colour, marker = _COLOURS[turn % len(_COLOURS)], _MARKERS[turn % len(_MARKERS)]
    qubits, costs = zip(*points, strict=True)
    style = {"color": colour, "marker": marker, "markersize": 4, "linewidth": 1.2}
    [line] = axes.step(qubits, costs, where="post", clip_on=False, **style)
    for end in {points[0], points[-1]}:
        place = {"xytext": (5, 4), "textcoords": "offset points"}
        axes.annotate(f"{end[1]:,}", end, color=colour, fontsize=8, **place)
    return line


def _lay_out_axis(axes: Any, name: str, title: str, values: Iterable[int]) -> None:
    ticker, axis = _matplotlib().ticker, getattr(axes, f"{name}axis")
    least, *_, most = sorted([*values] * 2)
    if 0 < least < most / _WIDEST_LINEAR_RATIO:
        axes.set(**{f"{name}scale": "log"})
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if most < 500 * least else (1,)))
        axis.set_minor_locator(ticker.NullLocator())
        title += " (log scale)"
    else:
        margin = max(0.6, 0.08 * (most - least))
        bounds = (least - margin, most + margin) if name == "x" else (0, 1.1 * most or 1)
        axes.set(**{f"{name}lim": bounds})
        axis.set_major_locator(ticker.MaxNLocator(integer=True, min_n_ticks=1, steps=(1, 2, 5, 10)))
    axis.set_major_formatter("{x:,.0f}")
    axis.set_label_text(title)


def _text(name: object) -> str:
    text = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in str(name))
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 1] + "…"


def _rendered(figure: Any, format: str) -> bytes:
    """The same figure gives the same bytes, and an SVG keeps its text as text."""
    image = io.BytesIO()
    settings = {"svg.hashsalt": "xmdd", "svg.fonttype": "none"}
    with warnings.catch_warnings(), _matplotlib().rc_context(settings):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(image, format=format, metadata=_UNDATED.get(format))
    return image.getvalue()
