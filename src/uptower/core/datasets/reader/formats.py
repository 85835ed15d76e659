"""Which format a file is in. Its bytes decide, since names are often wrong."""

import re
from collections.abc import Sequence

from uptower.core.contract.errors import InputError
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reader.columns import Role
from uptower.core.datasets.reader.delimited import grid_of_text
from uptower.core.datasets.reader.encoding import to_utf8
from uptower.core.datasets.reader.grid import Grid
from uptower.core.datasets.reader.precedent import NoRowsError, Precedent
from uptower.core.datasets.reader.records import grid_of_json
from uptower.core.datasets.reader.windio import grid_of_windio
from uptower.core.datasets.reader.workbook import grid_of_workbook

_UNREAD_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF",
    b"PAR1": "Parquet",
    b"\x89HDF": "HDF5 or NetCDF",
    b"CDF\x01": "NetCDF",
    b"CDF\x02": "NetCDF",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"<?xml": "XML",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
}
_TOP_BYTES = 65_536


def grid_of_file(
    data: bytes,
    file_name: str,
    roles: Sequence[Role],
    options: DatasetOptions,
    precedent: Precedent,
) -> Grid:
    if data.startswith(b"PK\x03\x04"):
        return grid_of_workbook(data, roles, options)
    for mark, name in _UNREAD_FORMATS.items():
        if data.startswith(mark):
            raise InputError(f"The file is {name}. Save it as CSV or .xlsx", "file")
    text, guess, warnings = to_utf8(data, options.encoding, precedent.settled.get("encoding"))
    top = text[:_TOP_BYTES].lstrip()
    if not top:
        raise NoRowsError("The file is empty")
    if _is_windio(top, file_name):
        if options.kind != "layout":
            raise InputError(f"A YAML file can hold a layout, but not {options.kind}", "kind")
        grid = grid_of_windio(text, options.sheet)
    elif file_name.lower().endswith(".json") or re.match(rb'\[\s*[{\]]|\{\s*"', top):
        grid = grid_of_json(text)
    else:
        grid = grid_of_text(text, roles, options)
    grid.warnings += warnings
    grid.settled |= {"encoding": guess} if guess else {}
    return grid


def _is_windio(top: bytes, file_name: str) -> bool:
    return file_name.lower().endswith((".yaml", ".yml")) or bool(
        re.search(rb'^ *layouts *:|"layouts" *:', top, re.MULTILINE)
    )
