"""A report as one HTML page that needs nothing else."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from uptower.core.contract.analysis import Analysis, Request, Result, SeededRequest
from uptower.core.numerics.estimate import Estimate
from uptower.reports.inputs import Facts, inputs_of
from uptower.reports.kinds import REPORTS
from uptower.reports.report import Bounded, Cell, Column, Table, Uncertain
from uptower.reports.thinning import evenly
from uptower.reports.wording import from_to, heading_of

# matplotlib styles its shapes inline. With every other source closed, a style can fetch nothing.
CONTENT_SECURITY_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
)

_MAX_WARNINGS = 50


@dataclass(frozen=True)
class DatasetCitation:
    """What a report says of a dataset, so that a reader can find the same one."""

    id: str
    file_name: str
    kind: str
    rows: int
    sha256: str
    """Of its first upload."""
    version: int = 1
    name: str | None = None


@dataclass(frozen=True)
class Origin:
    """Where a result came from. One from the command line has no job."""

    version: str
    job_id: str | None = None
    finished_at: datetime | None = None
    datasets: Sequence[DatasetCitation] = ()
    reading_warnings: Sequence[str] = ()
    """What was assumed or left out when its data files were read."""


def page_of(analysis: Analysis[Any, Any], request: Request, result: Result, origin: Origin) -> str:
    from uptower.reports.drawing.svg import svg_of

    report = REPORTS[analysis.kind](request, result)
    warnings = list(result.warnings)
    if (left := len(warnings) - _MAX_WARNINGS) > 0:
        warnings[_MAX_WARNINGS:] = [f"The result has {left:,} more warnings."]
    return _TEMPLATES.get_template("report.html").render(
        policy=CONTENT_SECURITY_POLICY,
        title=analysis.kind.replace("-", " ").capitalize(),
        question=analysis.question,
        report=report,
        warnings=warnings,
        charts=[
            (chart, Markup(svg_of(chart, f"chart{place}")))
            for place, chart in enumerate(report.charts, start=1)
        ],
        inputs=inputs_of(request),
        origin=origin,
        record=_record(analysis.kind, request, origin),
    )


def _record(kind: str, request: Request, origin: Origin) -> Facts:
    finished = origin.finished_at and f"{origin.finished_at.astimezone(UTC):%Y-%m-%d %H:%M} UTC"
    is_seeded = isinstance(request, SeededRequest)
    lines = {
        "Analysis": kind,
        "Job": origin.job_id,
        "Finished": finished,
        "Labels": ", ".join(f"{key}: {value}" for key, value in request.labels.items()),
        "Seed": str(dict(request)["seed"]) if is_seeded else "none needed",
        "Version": f"Uptower {origin.version}",
    }
    return Facts("", [(name, text) for name, text in lines.items() if text])


def _rows_shown(table: Table) -> list[int]:
    rows = range(table.length)
    return evenly(rows, table.rows_on_page) if table.is_curve else list(rows[: table.rows_on_page])


def _cell_lines(cell: Cell, column: Column) -> list[str]:
    """Its text, and under it any interval."""
    match cell:
        case None:
            return ["\N{EN DASH}"]
        case bool():
            return ["yes" if cell else "no"]
        case str():
            return [cell]
        case Estimate() | Bounded():
            if cell.high is None:
                return [column.style(cell.mean), f"{column.style(cell.low)} or more"]
            shows = column.style(cell.low) != column.style(cell.high)
            spread = [from_to(cell.low, cell.high, column.style)] if shows else []
            return [column.style(cell.mean), *spread]
    return [column.style(cell)]


def _alignment(column: Column) -> str:
    return "words" if any(isinstance(cell, str) for cell in column.cells) else "figure"


def _has_intervals(table: Table) -> bool:
    cells = (cell for column in table.columns for cell in column.cells)
    return any(isinstance(cell, Uncertain) and cell.low != cell.high for cell in cells)


def _with_field_names(sentence: str) -> Markup:
    return Markup(re.sub(r"`([a-z_.-]+)`", r"<code>\1</code>", str(escape(sentence))))


_TEMPLATES = Environment(
    loader=PackageLoader("uptower.reports"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {
    "alignment": _alignment,
    "cell_lines": _cell_lines,
    "heading": lambda column: column.heading or heading_of(column.name),
    "rows_shown": _rows_shown,
    "with_field_names": _with_field_names,
}
_TEMPLATES.tests |= {
    "facts": lambda part: isinstance(part, Facts),
    "uncertain": _has_intervals,
}
