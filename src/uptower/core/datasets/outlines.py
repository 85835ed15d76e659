"""Opening the parts of a long log only as far as joining and summing them needs.

A million ids and remarks take most of the time of opening a log, and only those of rows that may
replace or repeat one another bear on its summary. The others are left blank.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np
import polars as pl

from uptower.core.datasets.content import Content
from uptower.core.datasets.events import Events
from uptower.core.datasets.packing import raw_texts, unpack
from uptower.core.datasets.text_column import BLANK, TextColumn
from uptower.core.numerics.arrays import Flags, Integers

_IDS, _REMARKS = "ids/values.txt", "remarks.txt"
_FEW_ROWS = 50_000


def outlines_of(parts: Sequence[bytes]) -> list[Content]:
    """Joined, they have the rows, times, names and duplicates that the whole parts would."""
    opened = [unpack(part, ["other_columns"], unread=[_IDS, _REMARKS]) for part in parts]
    if not isinstance(opened[0], Events):
        return opened
    if opened[0].rows_are == "transitions":  # any remark may tell which alarm a row clears
        return [unpack(part, ["other_columns"]) for part in parts]
    logs = cast(list[Events], opened)
    ids = [_texts(part, _IDS) for part in parts]
    id_indexes = [log.ids.index if log.ids else np.full(len(log.start), BLANK) for log in logs]
    starts = [pl.Series(log.start.view(np.int64)) for log in logs]
    # Rows with ids are told apart by them.
    needs_remarks = any((index == BLANK).any() for index in id_indexes[1:])
    if not needs_remarks and sum(map(len, starts[1:])) <= _FEW_ROWS:
        # With all their ids kept, the later rows can repeat none.
        may_repeat = [np.full(len(own), number > 0) for number, own in enumerate(starts)]
    else:
        may_repeat = _recurring(starts)

    outlines: list[Content] = []
    for part, log, own_ids, id_index, shares_id, shares_start in zip(
        parts, logs, ids, id_indexes, _recurring(ids), may_repeat, strict=True
    ):
        matters = shares_start | np.append(shares_id, False)[id_index]
        remarks = TextColumn.blank(len(matters))
        if needs_remarks and shares_start.any():
            remarks = _cells(_texts(part, _REMARKS), log.remark_index, shares_start)
        outlines.append(
            replace(
                log,
                ids=log.ids and _cells(own_ids, id_index, matters),
                remarks=remarks.values,
                remark_index=remarks.index,
            )
        )
    return outlines


def _texts(part: bytes, path: str) -> pl.Series:
    joined = pl.Series([raw_texts(part, path)]).cast(pl.String)
    return joined.str.split("\0").explode().head(-1)


def _recurring(columns: Sequence[pl.Series]) -> list[Flags]:
    """The values that occur again in any column. Repeats within the first alone do not count."""
    # Two values that share a hash only keep a few more cells.
    hashes = pl.concat([column.hash() for column in columns])
    in_order = np.sort(hashes.to_numpy())
    repeated = pl.Series(in_order[1:][in_order[1:] == in_order[:-1]])
    later = hashes.slice(len(columns[0]))
    recurs = hashes.is_in(later.filter(later.is_in(repeated.implode())).implode())
    return np.split(recurs.to_numpy(), np.cumsum([len(column) for column in columns])[:-1])


def _cells(values: pl.Series, index: Integers, rows: Flags) -> TextColumn:
    """The column, with all other rows blank."""
    filled = np.flatnonzero(rows & (index != BLANK))
    used, places = np.unique(index[filled], return_inverse=True)
    column = TextColumn(values.gather(used).to_list(), np.full(len(index), BLANK))
    column.index[filled] = places
    return column
