"""Parquet files."""

import io

import polars as pl

from uptower.core.datasets.reader.grid import Grid
from uptower.core.datasets.reader.isolation import parse_apart
from uptower.core.datasets.reader.precedent import NoRowsError

_DAMAGED = "The file is not readable Parquet, or needs more memory or time than the limits allow"


def grid_of_parquet(data: bytes) -> Grid:
    names, cells = parse_apart("parquet", data, _DAMAGED)
    if not names:
        raise NoRowsError("There are no rows of data")
    return Grid(names, pl.read_ipc(io.BytesIO(cells)))
