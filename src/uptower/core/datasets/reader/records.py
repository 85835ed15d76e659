"""Rows as JSON objects, whose keys are the columns."""

import json
from collections.abc import Mapping, Sequence

from uptower.core.contract.errors import InputError
from uptower.core.datasets.limits import MAX_JSON_BYTES, require_bytes, require_shape
from uptower.core.datasets.reader import geojson
from uptower.core.datasets.reader.grid import Grid, NoTableError, cell_text, frame_of
from uptower.core.datasets.reader.precedent import NoRowsError


def grid_of_json(text: bytes) -> Grid:
    """An array of objects, alone or under `rows`; or GeoJSON."""
    require_bytes(len(text), MAX_JSON_BYTES, "The JSON file")
    try:
        # A hook written in Python lets other threads have their turn between objects.
        document = json.loads(text.decode(), object_hook=lambda record: record)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The file is not valid JSON at line {error.lineno}: {error.msg}", "file"
        ) from None
    except (ValueError, RecursionError):
        raise InputError(
            "The JSON file is nested too deeply, or a number too long", "file"
        ) from None
    if isinstance(document, dict) and document.get("type") in geojson.TYPES:
        return geojson.grid_of_geojson(document)
    records = document.get("rows") if isinstance(document, dict) else document
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise NoTableError("A JSON file must be GeoJSON, or an array of objects as rows", "file")
    return grid_of_records(records)


def grid_of_records(records: Sequence[Mapping[str, object]]) -> Grid:
    names: dict[str, object] = {}
    for record in records:
        names.update(record)
        require_shape(len(records), len(names))
    if not names:
        raise NoRowsError("There are no rows of data")
    rows = ([cell_text(record.get(name)) for name in names] for record in records)
    return Grid(list(names), frame_of(rows, len(names)))
