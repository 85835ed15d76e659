"""The workspace in which a use case acts."""

from collections.abc import Mapping
from dataclasses import dataclass

from uptower.store.library import WorkspaceLibrary
from uptower.store.store import Store
from uptower.workers.dispatcher import Dispatcher


@dataclass(frozen=True)
class Workspace:
    """One owner's jobs, models and datasets. No use case that takes it sees another's."""

    name: str
    store: Store
    dispatcher: Dispatcher

    def library(self, dataset_versions: Mapping[str, int] | None = None) -> WorkspaceLibrary:
        return WorkspaceLibrary(self.store, self.name, dataset_versions)
