"""Figures that have an interval only where the inputs are uncertain."""

from collections.abc import Callable, Sequence

from uptower.core.model.confidence import Confidence
from uptower.core.model.ranking import RankedComponent
from uptower.core.numerics.estimate import Estimate
from uptower.core.numerics.intervals import CurveInterval
from uptower.reports.charts import BLUE, Band, Mark, Values
from uptower.reports.report import Bounded, Cell, Column
from uptower.reports.wording import interval, number, percent

EXPECTED_OVER_LIVES = "The lives are uncertain, so the figures are expected ones."


def stated(value: float, bounds: Estimate | None, style: Callable[[float], str] = number) -> str:
    if bounds is None or style(bounds.low) == style(bounds.high):
        return style(value)
    return f"{style(value)} ({interval(bounds.low, bounds.high, style)})"


def figures(records: Sequence[object], field: str) -> list[float | Estimate | None]:
    """That field of each record, or its interval where it has one."""
    return [getattr(each, f"{field}_interval") or getattr(each, field) for each in records]


def curve_cells(values: Sequence[float], bounds: CurveInterval | None) -> Sequence[Cell]:
    if bounds is None:
        return values
    ends = zip(values, bounds.low, bounds.high, strict=True)
    return [value if low is None else Bounded(value, low, high) for value, low, high in ends]


def band(x: Values, bounds: CurveInterval | None, colour: str = BLUE) -> list[Mark]:
    return [] if bounds is None else [Band("95 % interval", x, bounds.low, bounds.high, colour)]


def how_sure(confidence: Confidence | None) -> list[str]:
    return [] if confidence is None else [confidence.summary]


def chance_first_columns(rows: Sequence[RankedComponent | None]) -> list[Column]:
    chances = [row.chance_first if row else None for row in rows]
    return [Column("chance_first", chances, percent)] if any(chances) else []
