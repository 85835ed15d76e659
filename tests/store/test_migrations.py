from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from uptower.migrations import migrate, require_current
from uptower.store.errors import DatabaseUnavailableError
from uptower.store.tables import metadata


def test_the_migrations_build_the_tables_that_the_code_declares(store):
    with store.database.reading() as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, metadata) == []


def test_an_unmigrated_database_is_not_ready_until_migrated_even_twice(empty_store):
    with pytest.raises(DatabaseUnavailableError, match="uptower migrate"):
        require_current(empty_store.database)
    with ThreadPoolExecutor() as pool:
        list(pool.map(migrate, [empty_store.database] * 2))
    require_current(empty_store.database)


def test_a_database_of_a_later_release_is_left_alone(store):
    with store.database.transaction() as connection:
        connection.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(DatabaseUnavailableError, match="later release"):
        migrate(store.database)
