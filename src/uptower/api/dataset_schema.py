"""A dataset, as the API takes and shows it."""

from datetime import datetime

from fastapi import UploadFile
from pydantic import ConfigDict, Field

from uptower.api.parameters import PageOfItems
from uptower.core.contract.schema import Name
from uptower.core.datasets.description import DatasetDescription
from uptower.core.datasets.options import DatasetOptions

MAX_JSON_ROWS = 200_000


class DatasetUpload(DatasetOptions):
    """A file, and how to read it. Only `file` and `kind` are always needed; a refusal names any
    other field that is. A `_column` field takes a column's name, its number from 1, or `-`."""

    file: UploadFile
    """Delimited text, a workbook, a buoy file or a windIO layout."""


class DatasetRows(DatasetOptions):
    """Rows sent as JSON, and how to read them."""

    model_config = ConfigDict(strict=True)

    rows: list[dict[str, str | int | float | bool | None]] = Field(
        min_length=1, max_length=MAX_JSON_ROWS
    )
    """One object for each row, with the names of the columns as its keys."""
    file_name: Name = "rows.json"
    """What to call the dataset."""


class Dataset(DatasetDescription):
    """A stored dataset, as it was understood."""

    id: str
    """Its id, for requests to name."""
    created_at: datetime
    """When it was stored."""
    file_name: str
    """The name that it was sent with."""
    size_bytes: int
    """The size of the original, in bytes."""
    sha256: str
    """The SHA-256 digest of the original, in hexadecimal."""
    options: dict[str, str | int | bool]
    """The fields that were sent with it to say how to read it."""


class DatasetPage(PageOfItems):
    """A page of datasets."""

    items: list[Dataset]
    """Newest first."""
