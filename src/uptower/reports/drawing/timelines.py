"""Timelines."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from uptower.reports.charts import BLUE, INK, Axis
from uptower.reports.drawing.frame import drawable, finish_figure
from uptower.reports.timeline import Strip, Timeline, TimelineBar
from uptower.reports.wording import shortened, width_of

_ROW_INCHES, _STRIP_INCHES, _MOST_LANE_INCHES = 0.16, 0.62, 6.0
_LANE_GAP = 0.7
_MAX_NAME_WIDTH = 20
# How many letters of a bar's text fit across the whole chart.
_LETTERS_ACROSS = 105


def draw_timeline(figure: Figure, chart: Timeline) -> None:
    rows = sum(max(len(lane.rows), 1) + _LANE_GAP for lane in chart.lanes)
    lane_inches = min(max(rows * _ROW_INCHES, 0.4), _MOST_LANE_INCHES)
    heights = [lane_inches, *[_STRIP_INCHES] * len(chart.strips)]
    panels = figure.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)[:, 0]
    _draw_lanes(panels[0], chart, has_text=rows * _ROW_INCHES <= _MOST_LANE_INCHES)
    for axes, strip in zip(panels[1:], chart.strips, strict=True):
        _draw_strip(axes, chart, strip)
    panels[-1].set_xticks(list(chart.ticks), list(chart.ticks.values()))
    panels[-1].set_xlim(chart.start, chart.end)
    panels[-1].set_xlabel(chart.time_label)
    for axes in panels:
        axes.xaxis.grid(True)
    kinds = {bar.kind for lane in chart.lanes for row in (*lane.rows, lane.behind) for bar in row}
    legend = [(Patch(color=shade), kind) for kind, shade in chart.colours.items() if kind in kinds]
    finish_figure(figure, sum(heights) + 0.15 * len(heights) + 0.5, legend)


def _draw_lanes(axes: Axes, chart: Timeline, has_text: bool) -> None:
    top, middles = _LANE_GAP / 2, []
    letter_hours = (chart.end - chart.start) / _LETTERS_ACROSS
    for lane in chart.lanes:
        height = max(len(lane.rows), 1)
        _draw_bars(axes, chart, lane.behind, top - 0.1, height + 0.2)
        for row, bars in enumerate(lane.rows):
            _draw_bars(axes, chart, bars, top + row + 0.08, 0.84)
            for bar in bars if has_text else ():
                start, end = max(bar.start, chart.start), min(bar.end, chart.end)
                if bar.text and (width_of(bar.text) + 1) * letter_hours <= end - start:
                    middle = (start + end) / 2, top + row + 0.55
                    axes.text(*middle, bar.text, size=7, ha="center", va="center")
        middles.append(top + height / 2)
        top += height + _LANE_GAP
    axes.set_yticks(middles, [shortened(lane.name, _MAX_NAME_WIDTH) for lane in chart.lanes])
    axes.set_ylim(max(top - _LANE_GAP / 2, 1), 0)
    axes.tick_params(axis="y", length=0)


def _draw_bars(
    axes: Axes, chart: Timeline, bars: Sequence[TimelineBar], top: float, height: float
) -> None:
    axes.broken_barh(
        [(bar.start, bar.end - bar.start) for bar in bars],
        (top, height),
        facecolors=[chart.colours[bar.kind] for bar in bars],
        edgecolor="white",
        linewidth=0.3,
    )


def _draw_strip(axes: Axes, chart: Timeline, strip: Strip) -> None:
    first, end = max(math.floor(chart.start), 0), min(math.ceil(chart.end), len(strip.values))
    values = drawable(strip.values[first:end], Axis(strip.label))
    edges, heights = np.arange(first, end + 1), np.append(values, values[-1])
    axes.plot(edges, heights, drawstyle="steps-post", color=BLUE, linewidth=1.1)
    for limit in strip.limits:
        axes.axhline(limit, color=INK, linewidth=0.8, linestyle=(0, (5, 3)))
    axes.set_ylim(0, 1.1 * max(np.nan_to_num(values).max(), *strip.limits, 0.1))
    axes.locator_params(axis="y", nbins=3)
    axes.set_ylabel(strip.label, rotation=0, ha="right", va="center")
    axes.yaxis.grid(True)
