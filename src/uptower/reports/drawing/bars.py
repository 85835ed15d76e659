"""Bar charts."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from uptower.reports.charts import INK, Bars, colour_of
from uptower.reports.drawing.frame import drawable, error_bars, finish_axis, finish_figure
from uptower.reports.wording import shortened

_MAX_NAME_WIDTH = 34


def draw_bars(figure: Figure, chart: Bars) -> None:
    axes = figure.add_subplot()
    rows = np.arange(len(chart.names))
    abreast = 1 if chart.stacked else len(chart.series)
    thickness = 0.7 / abreast
    starts = np.zeros(rows.size)
    for index, series in enumerate(chart.series):
        lengths = np.nan_to_num(drawable(series.values, chart.x))
        axes.barh(
            rows if chart.stacked else rows + (index - (abreast - 1) / 2) * thickness,
            lengths,
            thickness,
            left=starts,
            color=colour_of(index),
            xerr=None if chart.stacked else error_bars(series.values),
            error_kw={"ecolor": INK, "elinewidth": 1, "capsize": 2.5},
        )
        if chart.stacked:
            starts = starts + lengths
    axes.use_sticky_edges = not chart.stacked  # or the longest stack would touch the edge
    axes.set_yticks(rows, [shortened(name, _MAX_NAME_WIDTH) for name in chart.names])
    axes.set_ylim(rows.size - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    finish_axis(axes, "x", chart.x)
    legend = [(Patch(color=colour_of(i)), series.label) for i, series in enumerate(chart.series)]
    finish_figure(figure, 0.75 + rows.size * (0.16 + 0.1 * abreast), legend)
