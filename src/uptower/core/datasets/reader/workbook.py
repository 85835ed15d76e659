"""Excel workbooks (.xlsx)."""

import io
import itertools
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from uptower.core.contract.errors import InputError
from uptower.core.contract.wording import listed, quoted
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.grid import Grid, cell_text, frame_of
from uptower.core.datasets.reader.header import Header, find_header, rows_to_search
from uptower.core.datasets.reader.workbook_size import DAMAGED, survey_workbook

MAX_SHEETS_SEARCHED = 50


def grid_of_workbook(data: bytes, roles: Sequence[Role], options: DatasetOptions) -> Grid:
    warnings = survey_workbook(data)
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            names = _sheet_names(book, options.sheet)
            sheet, header = _choose_sheet(book, names, roles, options)
            rows = _rows(sheet)
            above = list(itertools.islice(rows, header.index + 1))[:-1]
            cells = frame_of(rows, len(header.names))
            _fill_merged(cells, sheet, header.index + 1)
    except BaseException as error:
        # A panic in the parser arrives as a BaseException whose class cannot be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise InputError(DAMAGED, "file") from None
        raise
    if len(names) > 1:
        others = listed([name for name in names if name != sheet.name])
        warnings.append(
            f"The sheet {quoted(sheet.name)} was read, and not {others}. For another, set sheet."
        )
    return Grid(header.names, cells, header.index + 2, above, warnings=warnings)


def pick_sheet(names: Sequence[str], wanted: str, noun: str) -> int:
    """The place of the sheet that the form field names or numbers."""
    folded = [name.strip().casefold() for name in names]
    numbers = [str(number + 1) for number in range(len(names))]
    for choices in (folded, numbers):
        if wanted.strip().casefold() in choices:
            return choices.index(wanted.strip().casefold())
    raise InputError(f"There is no {noun} {quoted(wanted)}; the file has {listed(names)}", "sheet")


def _sheet_names(book: CalamineWorkbook, wanted: str | None) -> list[str]:
    if wanted:
        return [book.sheet_names[pick_sheet(book.sheet_names, wanted, "sheet")]]
    names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
    ]
    if len(names) > MAX_SHEETS_SEARCHED:
        raise InputError(f"The workbook has {len(names):,} sheets. Set sheet", "sheet")
    return names


def _choose_sheet(
    book: CalamineWorkbook, names: list[str], roles: Sequence[Role], options: DatasetOptions
) -> tuple[CalamineSheet, Header]:
    best: tuple[CalamineSheet, Header] | None = None
    equals: list[str] = []
    for name in names:
        sheet = book.get_sheet_by_name(name)
        top = list(itertools.islice(_rows(sheet), rows_to_search(options)))
        header = find_header(top, roles, options)
        if header and (best is None or header.known > best[1].known):
            best, equals = (sheet, header), [name]
        elif header and best and header.known == best[1].known:
            equals.append(name)
    if best is None:
        raise InputError(
            "No row of the workbook names the columns. Add one above the data, or set header_row",
            "header_row",
        )
    if len(equals) > 1:
        raise InputError(f"The data could be in any of {listed(equals)}. Set sheet", "sheet")
    return best


def _fill_merged(cells: pl.DataFrame, sheet: CalamineSheet, first_index: int) -> None:
    """Give each row the value of a cell that is merged down over it."""
    _, first_column = sheet.start or (0, 0)
    last_rows: dict[int, dict[int, int]] = {}
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if 0 <= top - first_index < cells.height and 0 <= left - first_column < cells.width:
            last_rows.setdefault(left - first_column, {})[top - first_index] = bottom - first_index
    rows = np.arange(cells.height)
    for position, last_row_from in last_rows.items():
        reach = np.full(cells.height, -1)
        reach[list(last_row_from)] = list(last_row_from.values())
        top_rows = np.maximum.accumulate(np.where(reach >= 0, rows, 0))
        sources = np.where(rows <= reach[top_rows], top_rows, rows)
        cells.replace_column(position, cells.to_series(position).gather(sources))


def _rows(sheet: CalamineSheet) -> Iterator[list[str]]:
    """From row 1, each as wide as the sheet."""
    for row in sheet.iter_rows() if sheet.height else ():
        yield [cell_text(value) for value in row]
