"""Which of a file's first rows names the columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from uptower.core.contract.names import label_key
from uptower.core.contract.wording import printable
from uptower.core.datasets.limits import MAX_COLUMNS, MAX_ROWS_ABOVE_HEADER
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reader.columns import Role, SourceColumn

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")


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


def rows_to_search(options: DatasetOptions) -> int:
    return max(options.header_row or 0, MAX_ROWS_ABOVE_HEADER + 1)


def find_header(
    rows: Sequence[Sequence[str]], roles: Sequence[Role], options: DatasetOptions
) -> Header | None:
    """The first row that names the most roles, and of those the most columns."""
    if options.header_row:
        candidates = list(enumerate(rows))[options.header_row - 1 : options.header_row]
    else:
        candidates = [(index, row) for index, row in enumerate(rows) if _could_be_header(row)]
    named = {
        label_key(part) for name in options.named_columns().values() for part in name.split("+")
    }
    headers = [
        Header(index, row, _count_known(row, roles, named - {""})) for index, row in candidates
    ]
    return max(headers, key=lambda header: header.merit, default=None)


def _could_be_header(row: Sequence[str]) -> bool:
    filled = [cell.strip() for cell in row[:MAX_COLUMNS] if cell.strip()]
    numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in filled)
    return 3 * numbers < len(filled) and not any(_DATE.match(cell) for cell in filled)


def _count_known(row: Sequence[str], roles: Sequence[Role], named: set[str]) -> int:
    columns = [SourceColumn(0, printable(cell)) for cell in set(row[:MAX_COLUMNS])]
    by_role = sum(any(role.rank(column) is not None for column in columns) for role in roles)
    return by_role + len(named.intersection(label_key(column.name) for column in columns))
