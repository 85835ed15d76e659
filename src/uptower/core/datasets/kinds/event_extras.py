"""What a log holds beside its events' times and descriptions: ids, costs and other columns."""

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import MAX_MONEY
from uptower.core.contract.wording import listed, quoted
from uptower.core.datasets.kinds.event_roles import COST, DURATION, ID
from uptower.core.datasets.limits import MAX_OTHER_BYTES, MAX_OTHER_COLUMNS, MIB
from uptower.core.datasets.reader.money import read_money
from uptower.core.datasets.reader.numbers import flags
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.text import indexed_tidily, read_text
from uptower.core.datasets.text_column import TextColumn
from uptower.core.numerics.arrays import Flags, Floats


def row_hashes(table: SourceTable, turbines: pl.Series) -> pl.Series:
    """Two of two million rows share a 64-bit hash once in ten million logs."""
    return table.cells.with_columns(turbine=turbines).hash_rows()


def read_ids(table: SourceTable, turbines: pl.Series, raised: Flags | None) -> pl.Series | None:
    """The rows that raise an alarm and those that clear it may share ids."""
    columns = table.candidates(ID) if table.is_named(ID) else table.candidates(ID)[:1]
    if not columns:
        if (earlier := table.precedent.named_columns.get(ID.name)) and not table.is_named(ID):
            raise InputError(
                f"The earlier rows have their ids in {quoted(earlier)}, and these have no such "
                "column. Add it, or set id_column",
                ID.form_field,
            )
        return None
    parts = [read_text(table, column) for column in columns]
    ids = pl.select(pl.concat_str(map(pl.lit, parts), separator=" ")).to_series()
    if ids.str.ends_with(".0").any():  # as spreadsheets write whole numbers
        ids = ids.str.replace(r"^([0-9]+)\.0$", "$1")
    keys = ids.hash() if raised is None else ids.hash() ^ pl.Series(raised).cast(pl.UInt64)
    outdated = flags(ids.is_not_null() & ~keys.is_last_distinct())
    if table.is_named(ID):
        table.leave_out(outdated, "replaced by a later row with the same id")
    elif (outdated & flags(row_hashes(table, turbines).is_last_distinct())).any():
        table.warn(
            f"Different rows share a value of {quoted(columns[0].name)}, so it was not taken for "
            "the events' id. If later rows replace earlier ones, set id_column to it. If each "
            "turbine has its own ids, set it to both columns, joined by +."
        )
        return None
    for column in columns:
        table.roles.setdefault(column, ID.name)
    return ids


def read_costs(table: SourceTable) -> Floats | None:
    """Several columns that the form names, such as labour and parts, are added."""
    columns = table.candidates(COST)
    if not table.is_named(COST):
        columns = [column] if (column := table.find(COST)) else []
    table.roles.update(dict.fromkeys(columns, COST.name))
    amounts = [read_money(table, column) for column in columns]
    for own, amount in zip(columns, amounts, strict=True):
        table.reject(np.abs(amount) > MAX_MONEY, own, "is too large for a cost")
    if not amounts:
        return None
    return np.where(np.isnan(amounts).all(axis=0), np.nan, np.nansum(amounts, axis=0))


def read_other_columns(table: SourceTable, rows: Flags) -> dict[str, TextColumn]:
    """The columns that no field of `Events` holds, from the left, as far as the limits allow."""
    columns: dict[str, TextColumn] = {}
    too_many, room = [], MAX_OTHER_BYTES
    for column in table.columns:
        is_other = table.roles.get(column) in (None, "farm") and DURATION.rank(column) is None
        if not is_other or not column.name or column.name in columns:
            continue
        if len(columns) < MAX_OTHER_COLUMNS and (
            cells := indexed_tidily(table, column, rows, room)
        ):
            columns[column.name], size = cells
            room -= size
        else:
            too_many.append(column.name)
    if too_many:
        table.warn(
            f"A log keeps {MAX_OTHER_COLUMNS} other columns, with {MAX_OTHER_BYTES // MIB} MiB of "
            f"different texts. So filters cannot use {listed(too_many)}."
        )
    return columns
