"""Draws the README's chart, from the maintenance-period example."""

from pathlib import Path

from uptower.core.analyses.maintenance_period.analysis import MAINTENANCE_PERIOD
from uptower.reports.drawing.svg import svg_of
from uptower.reports.kinds.maintenance_period import cost_chart
from uptower.service.examples import examples_of

if __name__ == "__main__":
    kind = MAINTENANCE_PERIOD.kind
    chart = cost_chart(MAINTENANCE_PERIOD.answer(examples_of(kind)[kind]))
    Path(__file__).with_name(f"{kind}.svg").write_text(svg_of(chart, "chart"), encoding="utf-8")
