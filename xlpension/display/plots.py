"""Charts, drawn with matplotlib."""

import textwrap
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from xlpension.display.chart import Chart
from xlpension.display.palette import SERIES_COLOURS
from xlpension.messages.language import _, capitalised, figure, say

_FEW_POINTS, _TITLE_LETTERS = 8, 50


def draw(plots: Sequence[Chart], language: str) -> Any:
    """A matplotlib figure with a panel for each of these charts, which hold their values."""
    try:
        from matplotlib import pyplot
        from matplotlib.ticker import MaxNLocator
    except ImportError:
        raise ImportError(say(_("plotting needs matplotlib; run: pip install matplotlib"), language)) from None
    across = min(len(plots), 2)
    down = -(-len(plots) // across)
    drawing, panels = pyplot.subplots(down, across, figsize=(5.5 * across, 3.8 * down), squeeze=False, layout="tight")
    for plot, panel in zip(plots, panels.flat, strict=False):
        _draw_lines(panel, plot, language)
        title = textwrap.fill(say(plot.title, language), _TITLE_LETTERS)
        panel.set(title=title, xlabel=say(capitalised(plot.x_label), language))
        panel.set_ylim(plot.minimum, plot.maximum)
        if has_names := isinstance(plot.lines[0].x[0], str):
            panel.tick_params("x", labelrotation=45, labelsize="small")
        else:
            panel.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
        panel.spines[["top", "right"]].set_visible(False)
        _label_values(panel.yaxis, plot.is_percent, language)
        if len(plot.lines) > 1:
            below = {"ncols": 3, "loc": "upper center", "bbox_to_anchor": (0.5, -0.2)}
            panel.legend(frameon=False, fontsize="small", **{} if has_names else below)
    for spare in panels.flat[len(plots) :]:
        spare.set_visible(False)
    return drawing


def _draw_lines(panel: Any, chart: Chart, language: str) -> None:
    for index, line in enumerate(chart.lines):
        x: list[Any] = [say(each, language) if isinstance(each, str) else each for each in line.x]
        look = {"color": line.colour or SERIES_COLOURS[index % len(SERIES_COLOURS)], "label": say(line.label, language)}
        if chart.kind == "waterfall":
            panel.bar(x, line.y, bottom=[*accumulate(line.y[:-2], initial=0), 0], **look)
        elif chart.kind == "column":
            width = 0.8 / len(chart.lines)
            places = range(len(x)) if isinstance(x[0], str) else x
            names = {"tick_label": x} if isinstance(x[0], str) and not index else {}
            panel.bar([place - 0.4 + (index + 0.5) * width for place in places], line.y, width, **look, **names)
        else:
            dashes = "--" if line.dashed else ("-", "-", "--", "-.", ":")[index % 5]
            # A line through one point would not show.
            panel.plot(x, line.y, dashes, marker="o" if len(x) < _FEW_POINTS else "", **look)
        for low, high in line.bands:
            panel.fill_between(x, low, high, color=look["color"], alpha=0.2, linewidth=0)


def _label_values(axis: Any, is_percent: bool, language: str) -> None:
    """With as many decimals as the ticks need, and the language's own marks."""

    def label(value: float, _position: int | None) -> str:
        ticks = [tick * (100 if is_percent else 1) for tick in axis.get_majorticklocs()]
        exact = (places for places in range(8) if all(abs(round(tick, places) - tick) < 1e-9 for tick in ticks))
        return say(figure(value, f"z,.{next(exact, 8)}{'%' if is_percent else 'f'}"), language)

    axis.set_major_formatter(label)
