"""What the report of any kind is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from uptower.core.numerics.estimate import Estimate
from uptower.reports.charts import Chart
from uptower.reports.wording import number


@dataclass(frozen=True)
class Bounded:
    """A fitted value with its 95 % bounds. Unlike an `Estimate`, it may have no upper one."""

    mean: float
    low: float
    high: float | None


Uncertain = Estimate | Bounded
Cell = str | bool | float | Uncertain | None


@dataclass(frozen=True)
class Column:
    name: str
    """Its name in the CSV, written as a result's field is. The page's heading follows from it."""
    cells: Sequence[Cell]
    style: Callable[[float], str] = number
    """How the page writes its numbers. The CSV has them in full."""
    heading: str | None = None
    """The page's heading, where the name would make a poor one."""


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    note: str = ""
    rows_on_page: int = 40
    is_curve: bool = False
    """Of a long curve the page shows rows from end to end; of any other table, the first."""
    csv_only: Sequence[Column] = ()
    """More columns, for which the page has no room."""
    csv_first: Sequence[Column] = ()
    """Columns that lead the CSV, since programs may read released ones by their place."""

    @property
    def length(self) -> int:
        return len(self.columns[0].cells)


@dataclass(frozen=True)
class Report:
    answer: str
    """One sentence that an engineer could sign."""
    details: Sequence[str]
    """What else to know of the answer, in sentences."""
    charts: Sequence[Chart]
    table: Table
    """The main table, which is also the CSV."""
    more_tables: Sequence[Table] = ()
