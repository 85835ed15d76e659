"""Connections and transactions, alike on SQLite and Postgres."""

import logging
import sqlite3
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa

from uptower.store.errors import DatabaseUnavailableError

logger = logging.getLogger(__name__)

Row = sa.Row[*tuple[Any, ...]]

_OUTAGE_LOG_SECONDS = 5.0
_POSTGRES_OPTIONS = {
    "connect_timeout": 3,
    "tcp_user_timeout": 10_000,
    "keepalives_idle": 10,
    # A prepared plan cannot see that few jobs are queued and many have ended.
    "prepare_threshold": None,
}
_BEGIN = {
    # Taking the write lock first makes writers queue, where an upgraded lock would fail.
    "sqlite": "BEGIN IMMEDIATE",
    # A process that stalls in mid-transaction must not hold its locks for ever.
    "postgresql": "BEGIN; SET LOCAL idle_in_transaction_session_timeout = '20s'",
}


class Database:
    """Single statements commit by themselves, which saves a poll two round trips."""

    def __init__(self, url: sa.URL) -> None:
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self._quiet_until = 0.0
        self._engine = sa.create_engine(
            url,
            isolation_level="AUTOCOMMIT",
            connect_args={"timeout": 20} if self.is_sqlite else _POSTGRES_OPTIONS,
            pool_size=10,
            max_overflow=10,
            pool_timeout=10,
            hide_parameters=True,
        )
        if self.is_sqlite:
            sa.event.listen(self._engine, "connect", _configure_sqlite)

    def execute(
        self, statement: sa.Executable, parameters: Mapping[str, object] | None = None
    ) -> Sequence[Row]:
        """Run one statement that returns rows."""
        with self._connection(statement, parameters) as (_, result):
            return result.all()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A connection that is known to work, outside any transaction."""
        with self._connection(sa.select(1)) as (connection, result):
            result.close()
            yield connection

    @contextmanager
    def transaction(self) -> Iterator[sa.Connection]:
        """Commits when the block ends, and rolls back if it raises."""
        with self._connection(sa.text(_BEGIN[self._engine.name])) as (connection, _):
            try:
                yield connection
            except BaseException:
                if not connection.invalidated:
                    connection.exec_driver_sql("ROLLBACK")
                raise
            connection.exec_driver_sql("COMMIT")

    def lock(self, connection: sa.Connection, name: str) -> None:
        """Wait for other transactions that hold `name`. SQLite has one writer at a time anyway."""
        if not self.is_sqlite:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(sa.func.hashtext(name))))

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _connection(
        self, first: sa.Executable, parameters: Mapping[str, object] | None = None
    ) -> Iterator[tuple[sa.Connection, sa.CursorResult[Any]]]:
        try:
            with self._engine.connect() as connection:
                try:
                    result = connection.execute(first, parameters)
                except sa.exc.DBAPIError as error:
                    if not error.connection_invalidated:
                        raise
                    # The pooled connection did not outlive a restart of the server.
                    connection.rollback()
                    result = connection.execute(first, parameters)
                yield connection, result
        except (sa.exc.DBAPIError, sa.exc.TimeoutError) as error:
            if not _is_outage(error):
                raise
            if time.monotonic() > self._quiet_until:  # or every failed call would log it
                self._quiet_until = time.monotonic() + _OUTAGE_LOG_SECONDS
                logger.warning("The database is unavailable: %s", getattr(error, "orig", error))
            raise DatabaseUnavailableError(
                "The database is unavailable; try again shortly"
            ) from error


def _is_outage(error: Exception) -> bool:
    if isinstance(error, sa.exc.OperationalError | sa.exc.TimeoutError):
        return True
    return isinstance(error, sa.exc.DBAPIError) and error.connection_invalidated


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")  # an accepted job outlives a power cut
    connection.execute("PRAGMA foreign_keys = ON")
