"""Charts with two axes."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from uptower.reports.charts import (
    ORANGE,
    Axis,
    Band,
    Line,
    Mark,
    Plot,
    Points,
    Rule,
    Span,
    Surface,
)
from uptower.reports.drawing.frame import drawable, error_bars, finish_axis, finish_figure
from uptower.reports.thinning import evenly
from uptower.reports.wording import number, shortened

_FEW_POINTS = 15
_MAX_MARKED_POINTS = 40
_MAX_SURFACE_SIDE = 80
# Most of a surface's shades go to its least values, which are the ones worth choosing among.
_SURFACE_QUANTILES = (0, 0.03, 0.08, 0.16, 0.28, 0.42, 0.58, 0.75, 0.9, 1)

_LINE_STYLES: dict[str, dict[str, Any]] = {
    "solid": {"linewidth": 1.8},
    "dashed": {"linewidth": 1.5, "linestyle": "--"},
    "thin": {"linewidth": 0.8},
    "steps": {"linewidth": 1.5, "drawstyle": "steps-post"},
    "marked": {"linewidth": 1.8, "marker": "o", "markersize": 3.5},
}
_POINT_STYLES: dict[str, dict[str, Any]] = {
    "dot": {"marker": "o", "markersize": 4.5, "markeredgewidth": 0, "zorder": 3},
    "square": {"marker": "s", "markersize": 8, "markeredgecolor": "white", "zorder": 4},
    "star": {"marker": "*", "markersize": 16, "markeredgecolor": "white", "zorder": 5},
}


def draw_plot(figure: Figure, plot: Plot) -> None:
    axes = figure.add_subplot()
    legend = [(_draw(axes, plot, mark), mark) for mark in plot.marks]
    # A logarithmic axis with nothing on it is an error to matplotlib.
    if plot.x.log and np.isfinite(axes.dataLim.minposx):
        axes.set_xscale("log")
    if plot.y.log and np.isfinite(axes.dataLim.minposy):
        axes.set_yscale("log")
    if plot.is_map:
        axes.margins(0.08)
        axes.set_aspect("equal", adjustable="datalim")
    finish_axis(axes, "x", plot.x)
    finish_axis(axes, "y", plot.y)
    is_tall = plot.is_map or any(isinstance(mark, Surface) for mark in plot.marks)
    entries = [(artist, mark.label) for artist, mark in legend if artist]
    finish_figure(figure, 4.4 if is_tall else 3.0, entries)


def _draw(axes: Axes, plot: Plot, mark: Mark) -> Artist | None:
    """Returns what stands for the mark in the legend."""
    match mark:
        case Line():
            return _line(axes, plot, mark)
        case Points():
            return _points(axes, plot, mark)
        case Band():
            return axes.fill_between(
                drawable(mark.x, plot.x),
                drawable(mark.low, plot.y),
                drawable(mark.high, plot.y),
                step="post" if mark.steps else None,
                color=mark.colour,
                alpha=0.18,
                linewidth=0,
            )
        case Rule():
            (at,) = drawable([mark.at], plot.x if mark.axis == "x" else plot.y)
            across = axes.axvline if mark.axis == "x" else axes.axhline
            return None if np.isnan(at) else across(at, color=mark.colour, lw=1.1, ls=(0, (5, 3)))
        case Span():
            return axes.axvspan(mark.low, mark.high, color=ORANGE, alpha=0.2, linewidth=0)
        case Surface():
            _surface(axes, mark)
            return None


def _line(axes: Axes, plot: Plot, line: Line) -> Artist:
    x, y = drawable(line.x, plot.x), drawable(line.y, plot.y)
    if not plot.is_map:  # times may have been asked for in any order
        order = np.argsort(x, kind="stable")
        x, y = x[order], y[order]
    style = line.style
    if style == "solid" and x.size <= _FEW_POINTS:
        style = "marked"  # to show that nothing is known in between
    if np.unique(x[np.isfinite(y)]).size == 1:
        style = "marked"  # or nothing would show
    elif style == "marked" and x.size > _MAX_MARKED_POINTS:
        style = "solid"
    return axes.plot(x, y, color=line.colour, **_LINE_STYLES[style])[0]


def _points(axes: Axes, plot: Plot, points: Points) -> Artist:
    x, y = drawable(points.x, plot.x), drawable(points.y, plot.y)
    drawn = axes.errorbar(
        x,
        y,
        xerr=error_bars(points.x),
        yerr=error_bars(points.y),
        color=points.colour,
        linestyle="none",
        elinewidth=1,
        **_POINT_STYLES[points.shape],
    )
    for name, *place in zip(points.names, x, y, strict=False):
        text = shortened(name, 18)
        axes.annotate(text, (place[0], place[1]), (4, -9), textcoords="offset points", fontsize=7.5)
    return drawn.lines[0]


def _surface(axes: Axes, surface: Surface) -> None:
    x, y = evenly(surface.x, _MAX_SURFACE_SIDE), evenly(surface.y, _MAX_SURFACE_SIDE)
    rows = evenly(surface.rows, _MAX_SURFACE_SIDE)
    z = np.array([drawable(evenly(row, _MAX_SURFACE_SIDE), Axis(surface.label)) for row in rows])
    if np.isnan(z).all():
        return
    levels = np.unique(np.nanquantile(z, _SURFACE_QUANTILES))
    if levels[-1] - levels[0] <= 1e-9 * levels[-1]:
        levels = levels[0] + np.array([-0.01, 0.01]) * (levels[0] or 1)
    colours = matplotlib.colormaps["Blues"](np.linspace(0.06, 0.8, levels.size - 1))
    shades = axes.contourf(x, y, z, levels, colors=colours)
    axes.contour(x, y, z, levels, colors="white", linewidths=0.6)
    axes.use_sticky_edges = False
    axes.margins(0.025)
    key = axes.figure.colorbar(shades, label=surface.label, pad=0.02)
    key.set_ticks(levels.tolist(), labels=[number(level) for level in levels])
