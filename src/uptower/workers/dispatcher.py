"""What the API needs of whatever runs its jobs."""

from typing import Protocol

from uptower.store.records import Lane


class Dispatcher(Protocol):
    def start(self) -> None: ...

    def wake(self, lane: Lane) -> None:
        """Tell a worker that a job is queued. It never blocks or fails: the sweeper asks again."""

    def count_workers(self) -> int | None:
        """How many workers are alive, or None if the broker cannot be reached."""

    def stop(self) -> None: ...
