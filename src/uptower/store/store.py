"""Everything that is stored, behind one object."""

import json
from typing import Any

from uptower.core.contract.library import Library, Storable
from uptower.core.model.farm import Farm
from uptower.core.model.turbine import Turbine
from uptower.store import tables
from uptower.store.database import Database
from uptower.store.datasets import Datasets, record_of
from uptower.store.job_queue import JobQueue
from uptower.store.jobs import Jobs
from uptower.store.keys import Keys
from uptower.store.models import Models
from uptower.store.problems import NotFoundError


class Store:
    def __init__(self, database: Database, lease_seconds: float, max_queued_jobs: int) -> None:
        self.database = database
        self.jobs = Jobs(database, max_queued_jobs)
        self.queue = JobQueue(database, lease_seconds)
        self.datasets = Datasets(database)
        self.keys = Keys(database)
        self.models: dict[type[Storable], Models] = {
            Turbine: Models(database, tables.turbines, Turbine.noun),
            Farm: Models(database, tables.farms, Farm.noun),
        }


class WorkspaceLibrary(Library):
    """One workspace's stored inputs. It notes the datasets that are read, for a job to keep."""

    def __init__(self, store: Store, workspace: str) -> None:
        super().__init__()
        self.datasets_read: list[dict[str, Any]] = []
        self._store = store
        self._workspace = workspace

    def find(self, kind: type[Storable], item_id: str) -> Storable | None:
        try:
            if issubclass(kind, Turbine | Farm):
                row = self._store.models[kind].get(self._workspace, item_id)
                return kind.model_validate(json.loads(row.document))
            if item_id not in self._items:
                row, content = self._store.datasets.with_content(self._workspace, item_id)
                self._items[item_id] = content
                self.datasets_read.append(record_of(row))
        except NotFoundError:
            return None
        return self._items[item_id]
