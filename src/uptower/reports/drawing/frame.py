"""What every chart has around its marks: axes and a legend."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from matplotlib import ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate
from uptower.reports.charts import Axis
from uptower.reports.wording import number, shortened, width_of

LegendEntry = tuple[Artist, str | None]

_LARGEST = 1e100  # matplotlib's own arithmetic overflows near the largest floats
_LEGEND_LETTERS = 104
_LEGEND_KEY_LETTERS = 8
_LEGEND_ROW_INCHES = 0.2
_MAX_LABEL_WIDTH = 44


def drawable(values: Sequence[float | Estimate | None], axis: Axis) -> Floats:
    """With NaN, which leaves a gap, for all that the axis cannot show."""
    array = np.array([v.mean if isinstance(v, Estimate) else v for v in values], dtype=float)
    least = 1 / _LARGEST if axis.log else -_LARGEST
    shown = np.where((array >= least) & (array <= _LARGEST), array, np.nan)
    return np.where(np.abs(shown) < 1 / _LARGEST, 0.0, shown)


def error_bars(values: Sequence[float | Estimate | None]) -> Floats | None:
    reaches = [
        (v.mean - v.low, v.high - v.mean) if isinstance(v, Estimate) else (0, 0) for v in values
    ]
    return np.clip(np.transpose(reaches), 0, _LARGEST) if np.any(reaches) else None


def finish_axis(axes: Axes, side: Literal["x", "y"], axis: Axis) -> None:
    """After the marks are drawn, since they set the limits that `axis` leaves open."""
    drawn = axes.xaxis if side == "x" else axes.yaxis
    drawn.set_label_text(axis.label)
    drawn.grid(True)
    low, high = drawn.get_view_interval()
    if axis.style == "percent" and high > 1 > low:
        high = min(high, 1 + 0.02 * (1 - low))
    low, high = low if axis.low is None else axis.low, high if axis.high is None else axis.high
    if axis.low is not None or axis.high is not None or axis.style == "percent":
        (axes.set_xlim if side == "x" else axes.set_ylim)(low, high if high > low else low + 1)

    if axis.ticks is not None:
        ticks = {at: text for at, text in axis.ticks.items() if low <= at <= high}
        drawn.set_ticks(list(ticks), list(ticks.values()))
        return
    drawn.set_minor_locator(ticker.NullLocator())
    if axis.log and high > 8 * low:
        drawn.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 2e3 * low else (1,)))
    else:
        whole = axis.style == "whole"
        drawn.set_major_locator(
            ticker.MaxNLocator(8, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1 if whole else 3)
        )
    drawn.set_major_formatter(lambda value, _: _tick_text(value, axis))


def _tick_text(value: float, axis: Axis) -> str:
    if axis.style == "percent":
        return f"{number(100 * value, digits=10)} %"
    return number(value, digits=10).replace("million", "M")


def finish_figure(figure: Figure, height_inches: float, entries: Sequence[LegendEntry]) -> None:
    """Adds the legend, and room for it."""
    handles = [artist for artist, label in entries if label is not None]
    labels = [shortened(label, _MAX_LABEL_WIDTH) for _, label in entries if label is not None]
    rows = 0
    if labels:
        widths = [width_of(label) + _LEGEND_KEY_LETTERS for label in labels]
        columns = len(labels) if sum(widths) <= _LEGEND_LETTERS else _LEGEND_LETTERS // max(widths)
        rows = -(-len(labels) // columns)
        figure.legend(handles, labels, loc="outside upper center", ncols=columns)
    figure.set_figheight(height_inches + rows * _LEGEND_ROW_INCHES)
