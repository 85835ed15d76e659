"""From a file, or from rows sent as JSON, to a dataset.

Refusals are `InputError`s located at a field of `DatasetOptions`, or at `file` or `rows`. The
parsers are slow to import, so they load with the first dataset, not with the service.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from uptower.core.contract.errors import InputError
from uptower.core.datasets.content import Content
from uptower.core.datasets.description import DatasetDescription
from uptower.core.datasets.limits import MAX_BYTES, require_bytes
from uptower.core.datasets.options import DatasetOptions


@dataclass(frozen=True)
class ParsedDataset:
    content: Content
    description: DatasetDescription


def read_file(data: bytes, file_name: str, options: DatasetOptions) -> ParsedDataset:
    """Read delimited text, a workbook, a windIO layout or a JSON array of rows."""
    require_bytes(len(data), MAX_BYTES, "The file")
    from uptower.core.datasets import kinds
    from uptower.core.datasets.reader.formats import grid_of_file

    roles = kinds.KINDS[options.kind].ROLES
    return ParsedDataset(*kinds.interpret(grid_of_file(data, file_name, roles, options), options))


def read_rows(rows: Sequence[Mapping[str, object]], options: DatasetOptions) -> ParsedDataset:
    """Read parsed JSON objects, whose keys are the columns. Messages count the rows from 1."""
    from uptower.core.datasets import kinds
    from uptower.core.datasets.reader.records import grid_of_records

    try:
        return ParsedDataset(*kinds.interpret(grid_of_records(rows), options))
    except InputError as error:
        if error.location == ("file",):
            raise InputError(error.detail, "rows") from None
        raise
