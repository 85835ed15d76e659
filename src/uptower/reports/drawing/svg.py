"""A chart as an SVG element that can stand in a page beside others."""

import io
import re
import threading
import warnings

import matplotlib.style
from matplotlib.figure import Figure

from uptower.reports.charts import GREY, INK, Bars, Chart
from uptower.reports.drawing.bars import draw_bars
from uptower.reports.drawing.plots import draw_plot
from uptower.reports.drawing.timelines import draw_timeline
from uptower.reports.timeline import Timeline

_WIDTH_INCHES = 7.6

_STYLE = {
    "svg.fonttype": "none",  # text stays text, so the reader's own fonts supply every script
    "svg.hashsalt": "uptower",  # or ids would be random
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans"],
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e8eb",
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
}

# matplotlib's settings and font caches belong to the whole process.
_ONE_AT_A_TIME = threading.Lock()


def svg_of(chart: Chart, id_prefix: str) -> str:
    text = io.StringIO()
    with _ONE_AT_A_TIME, matplotlib.style.context(["default", _STYLE]):
        # matplotlib's font only measures the text, so a letter that it lacks does no harm.
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from font")
        figure = Figure(figsize=(_WIDTH_INCHES, 1), layout="constrained")
        if isinstance(chart, Bars):
            draw_bars(figure, chart)
        elif isinstance(chart, Timeline):
            draw_timeline(figure, chart)
        else:
            draw_plot(figure, chart)
        no_metadata = dict.fromkeys(["Creator", "Date", "Format", "Type"])
        figure.savefig(text, format="svg", metadata=no_metadata)
    svg = text.getvalue()
    return _with_own_ids(svg[svg.index("<svg") :], id_prefix)


def _with_own_ids(svg: str, prefix: str) -> str:
    """Only tags are touched: between them a name may look like anything."""

    def rewrite(tag: re.Match[str]) -> str:
        return re.sub(r' id="|href="#|url\(#', rf"\g<0>{prefix}-", " ".join(tag[0].split()))

    return re.sub(r"<[^>]*>", rewrite, svg)
