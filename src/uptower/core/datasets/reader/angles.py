"""Latitudes and longitudes: in decimal degrees, or in degrees, minutes and seconds."""

import numpy as np
import polars as pl

from uptower.core.contract.names import label_key
from uptower.core.datasets.reader.columns import SourceColumn
from uptower.core.datasets.reader.numbers import flags
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.numerics.arrays import Floats

_AMOUNT = r"[0-9]+(?:\.[0-9]*)?"
_MARK = "[°'\"\u2032\u2019\u201d: ]"
_ANGLE = (
    rf"^(?P<before>[NSEW])? ?(?P<sign>[-+])?(?P<degrees>{_AMOUNT}(?:E[-+]?[0-9]+)?)"
    rf"(?:{_MARK}+(?P<minutes>{_AMOUNT})(?:{_MARK}+(?P<seconds>{_AMOUNT}))?)?{_MARK}*"
    r"(?P<after>[NSEW])?$"
)
_SIDE_WORDS = {"S": ("s", "south", "degs"), "W": ("w", "west", "degw")}


def read_degrees(table: SourceTable, column: SourceColumn, sides: str) -> Floats:
    """`sides` are the letters of the positive and the negative side, such as "NS"."""
    parts = (
        table.text(column)
        .str.replace_all("º", "°")
        .str.normalize("NFKC")
        .str.to_uppercase()
        .str.replace_many([",", "\u2212"], [".", "-"])  # no angle has a thousands separator
        .str.extract_groups(_ANGLE)
        .struct.unnest()
    )
    minutes, seconds = (
        parts[name].cast(pl.Float64).fill_null(0).to_numpy() for name in ("minutes", "seconds")
    )
    degrees = parts["degrees"].cast(pl.Float64).to_numpy()
    side = parts["before"].fill_null(parts["after"])
    if any(label_key(aside) in _SIDE_WORDS[sides[1]] for aside in column.asides):
        side = side.fill_null(sides[1])
    negative = flags(parts["sign"] == "-") | flags(side == sides[1])
    size = degrees + minutes / 60 + seconds / 3600
    # Weather models count longitudes from 0 to 360.
    largest = 360 if sides == "EW" else 90
    valid = (size <= largest) & (minutes < 60) & (seconds < 60) & ~flags(~side.is_in(list(sides)))
    table.reject(~valid, column, f"is no {'longitude' if sides == 'EW' else 'latitude'} in degrees")
    table.units[column] = "degrees"
    return np.where(valid, np.where(negative, -size, size), np.nan)
