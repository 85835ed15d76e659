"""A workspace for calling the use cases directly. Its jobs stay queued until a test runs them."""

from uptower.service.workspace import Workspace
from uptower.workers.embedded import EmbeddedWorkers


def workspace_in(store, name="w"):
    return Workspace(name, store, EmbeddedWorkers(lambda stopping: None, slots=0))
