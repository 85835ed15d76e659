import pytest

from uptower.migrations import migrate
from uptower.service.settings import Settings
from uptower.service.wiring import connect


@pytest.fixture(params=["sqlite", "postgres"])
def empty_store(request, tmp_path):
    url = (
        request.getfixturevalue("postgres").new_database() if request.param == "postgres" else None
    )
    store = connect(Settings(database_url=url, data_dir=tmp_path, max_queued_jobs=50))
    yield store
    store.database.close()


@pytest.fixture
def store(empty_store):
    migrate(empty_store.database)
    return empty_store
