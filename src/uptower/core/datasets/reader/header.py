"""Which of a file's first rows names the columns, and where another table begins."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from uptower.core.contract.errors import InputError
from uptower.core.contract.names import label_key
from uptower.core.contract.wording import listed, printable
from uptower.core.datasets.limits import MAX_COLUMNS, MAX_ROWS_ABOVE_HEADER
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reader.columns import Role, SourceColumn

NO_HEADER = (
    f"No row names the columns, among the first {MAX_ROWS_ABOVE_HEADER + 1:,}. "
    "Add one above the data, or set header_row"
)

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")
_VALUE = re.compile(r"^[-+.]?\d[\d.,]*$|\d[-/.:]\d+[-/.:]\d|\d:\d\d|\b(?:19|20)\d\d\b")
_USUAL_DEPTH = 101
_MOST_ROWS_WEIGHED = 1_000


@dataclass(frozen=True)
class Header:
    index: int
    """Its place among the rows, from 0."""
    names: Sequence[str]
    known: int
    """How many of its names mean something to the kind of dataset."""

    @property
    def merit(self) -> tuple[int, int]:
        return self.known, sum(bool(name.strip()) for name in self.names)

    @property
    def is_convincing(self) -> bool:
        return self.known > 1


def search_depths(options: DatasetOptions) -> Sequence[int]:
    """How many rows to search, and how many more if those have no convincing header."""
    return [options.header_row] if options.header_row else [_USUAL_DEPTH, MAX_ROWS_ABOVE_HEADER + 1]


def find_header(
    rows: Sequence[Sequence[str]], roles: Sequence[Role], options: DatasetOptions
) -> Header | None:
    """The first row that names the most roles, and of those the most columns."""
    if options.header_row:
        candidates = list(enumerate(rows))[options.header_row - 1 : options.header_row]
    else:
        candidates = [
            (index, row)
            for index, row in enumerate(rows)
            if (index < _USUAL_DEPTH or _is_above_values(rows, index)) and _could_be_header(row)
        ][:_MOST_ROWS_WEIGHED]
    headers = [Header(index, row, count_known(row, roles, options)) for index, row in candidates]
    return max(headers, key=lambda header: header.merit, default=None)


def count_known(row: Sequence[str], roles: Sequence[Role], options: DatasetOptions) -> int:
    columns = [SourceColumn(0, printable(cell)) for cell in set(row[:MAX_COLUMNS])]
    by_role = sum(any(role.rank(column) is not None for column in columns) for role in roles)
    parts = (part for name in options.named_columns().values() for part in name.split("+"))
    named = set(map(label_key, parts)) - {""}
    return by_role + sum(label_key(column.name) in named for column in columns if named)


def begins_other_table(
    after_gap: Sequence[Sequence[str]],
    number: int,
    first: Header,
    roles: Sequence[Role],
    options: DatasetOptions,
) -> bool:
    """Whether the three rows after an empty one begin with another header, or its title.

    `number` is that of the first of them, from 1.
    """
    rows = [_filled(row) for row in after_gap] + [[], [], []]
    has_title = len(rows[0]) == 1 and not rows[0][0].startswith("#")
    names, below, number = rows[has_title], rows[has_title + 1], number + has_title
    if len(names) < max(2, len(below)) or names[0].startswith("#") or names == _filled(first.names):
        return False
    is_data = any(name[0].isdigit() or _VALUE.search(name) for name in names)
    known = 0 if is_data else count_known(names, roles, options)
    if known >= max(first.known, 1) and not (options.header_row or options.skip_bad_rows):
        raise InputError(
            f"Another table begins in row {number}, with the columns {listed(names)}. Set "
            f"header_row to {first.index + 1} or {number} to read one, or give both one header",
            "header_row",
        )
    return known > 0


def warnings_of_rows_above(above: Sequence[Sequence[str]]) -> Iterator[str]:
    dated = [n for n, row in enumerate(above, 1) if any(map(_DATE.match, row)) and len(row) > 1]
    if len(dated) > 2 and dated[-1] - dated[-3] == 2:
        yield (
            f"The header is row {len(above) + 1}. Rows above it, such as row {dated[-1]}, look "
            "like data and were not read. To read them instead, set header_row."
        )


def _filled(row: Sequence[str]) -> list[str]:
    return [cell.strip() for cell in row[:MAX_COLUMNS] if cell.strip()]


def _could_be_header(row: Sequence[str]) -> bool:
    filled = _filled(row)
    if len(filled) == 1 and _DATE.search(filled[0]):  # a row of data, split by the wrong mark
        return False
    numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in filled)
    return 3 * numbers < len(filled) and not any(_DATE.match(cell) for cell in filled)


def _is_above_values(rows: Sequence[Sequence[str]], index: int) -> bool:
    """A quick test, for the many rows of a long preamble."""
    if len(rows[index]) < 2 or any(map(_VALUE.search, rows[index][:20])):
        return False
    return any(_VALUE.search(cell) for row in rows[index + 1 : index + 5] for cell in row[:20])
