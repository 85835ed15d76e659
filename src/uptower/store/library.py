"""A workspace's stored inputs, as a request sees them."""

import json

from uptower.core.contract.library import Library, Storable
from uptower.core.model.farm import Farm
from uptower.core.model.turbine import Turbine
from uptower.store.errors import NotFoundError
from uptower.store.records import DatasetRecord
from uptower.store.store import Store


class WorkspaceLibrary(Library):
    """It notes the datasets that are read, for a job to keep."""

    def __init__(self, store: Store, workspace: str) -> None:
        super().__init__()
        self.datasets_read: list[DatasetRecord] = []
        self._store = store
        self._workspace = workspace

    def find(self, kind: type[Storable], item_id: str) -> Storable | None:
        try:
            if issubclass(kind, Turbine | Farm):
                stored = self._store.models[kind].get(self._workspace, item_id)
                return kind.model_validate(json.loads(stored.document))
            if item_id not in self._items:
                dataset, content = self._store.datasets.with_content(self._workspace, item_id)
                self._items[item_id] = content
                self.datasets_read.append(dataset)
        except NotFoundError:
            return None
        return self._items[item_id]
