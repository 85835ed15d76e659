"""Ids that sort by time of creation."""

import re
import secrets
import time

import sqlalchemy as sa

from uptower.store.records import ID_PATTERN


def new_id() -> str:
    """Microseconds since 1970, then 72 random bits."""
    return f"{time.time_ns() // 1000:014x}{secrets.token_hex(9)}"


def owned(table: sa.Table, workspace: str, item_id: str) -> sa.ColumnElement[bool]:
    """Selects the row with this id, if it belongs to the workspace."""
    return (table.c.id == as_id(item_id)) & (table.c.workspace == workspace)


def as_id(text: str) -> str:
    """Text that is no id matches nothing. Postgres would raise on some of it."""
    return text if re.fullmatch(ID_PATTERN, text) else ""
