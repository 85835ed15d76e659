"""Rows below the header that are not data: units, comments, totals and the like."""

import re

import polars as pl

from uptower.core.contract.names import label_key
from uptower.core.datasets.reader.units import DIMENSIONS

EMPTY = "empty"
UNITS = "units"
COMMENT = "a comment"

_TOTAL = (
    r"(?i)^(?:(?:grand |sub-?)?total(?:s|e|es)?|totaal|sum|summe|summa|suma|somme|gesamt(?:summe)?"
    r"|i alt|average|mean|mittelwert|итого|合计|合計)\s*:?$"
)
_DATE = r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}"
_VALUE = re.compile(r"^[-+(]?[.,]?\d|\d{4}|\d:\d")
_UNIT_MARK = re.compile(r"^[(\[#°%]|^-$|^(utc|deg|degrees|mm|mm/s|yyyy.*|dd.mm.*|hh:mm.*)$", re.I)
_LONGEST_FOOTER = 20


def is_units_row(cells: tuple[str | None, ...]) -> bool:
    filled = [cell for cell in cells if cell]
    if any(_VALUE.search(cell) for cell in filled) or (len(filled) == 1 and filled[0][0] == "#"):
        return False
    return any(
        _UNIT_MARK.match(cell)
        or any(label_key(cell[:50]) in kind.by_spelling for kind in DIMENSIONS)
        for cell in filled
    )


def classify(cells: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    """For each row, a column of flags for each reason why it may not be data."""
    filled = pl.sum_horizontal(pl.all().is_not_null())
    leading = pl.coalesce(pl.all())
    alone = (filled == 1) & pl.lit(cells.width > 1)
    # "#12" may be a turbine or a work order.
    comment = pl.first().str.contains(r"^#+(?:$| +[^0-9])") | (
        pl.first().str.contains("^#[^0-9]") & alone
    )
    repeated = [pl.nth(place) == name for place, name in enumerate(names[:20]) if name]
    aside = (filled == 0) | (alone & ~leading.str.contains(r"^[-+.,]?[0-9]"))
    position = pl.int_range(pl.len())
    last_data = position.filter(~aside).max().fill_null(pl.len())
    reasons = {
        EMPTY: filled == 0,
        COMMENT: comment,
        "the header again": pl.all_horizontal(repeated or [False]),
        "a total": leading.str.contains(_TOTAL),
        "a note below the table": (position > last_data) & (pl.len() - last_data < _LONGEST_FOOTER),
    }
    flags = cells.lazy().with_columns(**reasons).select(list(reasons)).fill_null(False).collect()
    return flags.with_columns(_without_dates(flags["a total"], cells))


def _without_dates(totals: pl.Series, cells: pl.DataFrame) -> pl.Series:
    """A dated row is an event or a reading, even if its first word is "Total"."""
    dated = cells.filter(totals).select(pl.any_horizontal(pl.all().str.contains(_DATE))).to_series()
    return totals.clone().scatter(totals.arg_true(), ~dated.fill_null(False))
