"""A table as CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator

from uptower.reports.report import Cell, Column, Table, Uncertain

# Where the comma is the decimal mark, a spreadsheet starts a new cell at each semicolon.
_FORMULA_START = re.compile(r"""(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])""")


def csv_of(table: Table) -> bytes:
    """With a byte-order mark, without which Excel does not read UTF-8."""
    leading = {column.name for column in table.csv_first}
    others = [column for column in (*table.columns, *table.csv_only) if column.name not in leading]
    columns = [part for column in (*table.csv_first, *others) for part in _parts(column)]
    text = io.StringIO()
    csv.writer(text).writerows(map(_written, row) for row in zip(*columns, strict=True))
    return text.getvalue().encode("utf-8-sig")


def _parts(column: Column) -> Iterator[list[Cell]]:
    """Its name and cells. A column of estimates becomes three."""
    cells = column.cells
    yield [column.name, *(cell.mean if isinstance(cell, Uncertain) else cell for cell in cells)]
    if any(isinstance(cell, Uncertain) for cell in cells):
        yield [f"{column.name}_low", *(c.low if isinstance(c, Uncertain) else None for c in cells)]
        yield [
            f"{column.name}_high",
            *(c.high if isinstance(c, Uncertain) else None for c in cells),
        ]


def _written(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return "true" if cell else "false"
    return _FORMULA_START.sub(r"\1'", cell) if isinstance(cell, str) else cell
