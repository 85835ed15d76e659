"""Bringing a database to the schema of this release, with Alembic."""

from functools import cache

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from uptower.store.database import Database
from uptower.store.errors import DatabaseUnavailableError


def migrate(database: Database) -> None:
    """Apply what is missing, all or nothing. Several processes may do so at once."""
    with database.transaction() as connection:
        database.lock(connection, "migrate")
        _revision(connection)
        command.upgrade(alembic_config(connection), "head")


def require_current(database: Database) -> None:
    with database.reading() as connection:
        if _revision(connection) != _known_revisions()[0]:
            raise DatabaseUnavailableError(
                "The database's schema is out of date; run `uptower migrate`"
            )


def alembic_config(connection: sa.Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "uptower:migrations")
    return config


def _revision(connection: sa.Connection) -> str | None:
    revision = MigrationContext.configure(connection).get_current_revision()
    if revision is not None and revision not in _known_revisions():
        raise DatabaseUnavailableError(
            "The database was migrated by a later release; upgrade Uptower"
        )
    return revision


@cache
def _known_revisions() -> list[str]:
    """Newest first."""
    scripts = ScriptDirectory.from_config(alembic_config())
    return [script.revision for script in scripts.walk_revisions()]
