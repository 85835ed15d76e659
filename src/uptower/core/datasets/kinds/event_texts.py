"""The columns of text that describe an event."""

import polars as pl

from uptower.core.datasets.kinds.event_roles import CATEGORY, CODE, COMPONENT, REMARK
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.datasets.reader.text import read_codes, read_names, read_text

Texts = dict[str, pl.Series]
"""By role, with a cell for every row of the table."""

TEXT_ROLES = {role.name: role for role in (COMPONENT, CATEGORY, CODE, REMARK)}


def read_role(table: SourceTable, role: Role) -> pl.Series:
    if role is REMARK:  # logs often have several, and any will do
        return read_text(table, table.find(role, table.candidates(role)[:1]))
    return (read_codes if role is CODE else read_names)(table, table.find(role))


def reassign(table: SourceTable, texts: Texts, column: SourceColumn, role: Role) -> None:
    """Give the column to this role. The role that had it takes its next best, if there is one."""
    former = TEXT_ROLES.get(table.roles.get(column, ""))
    table.roles[column] = role.name
    if former and former is not role:
        is_named = table.is_named(former)
        texts[former.name] = read_text(table, None) if is_named else read_role(table, former)
