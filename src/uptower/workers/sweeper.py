"""Periodic upkeep: wake workers again, take back lost workers' jobs, remove what is due."""

import logging
import threading
import time

from uptower.store.errors import DatabaseUnavailableError
from uptower.store.store import Store
from uptower.workers import failures
from uptower.workers.dispatcher import Dispatcher

logger = logging.getLogger(__name__)

_SWEEP_SECONDS = 0.5
_CLEANUP_SECONDS = 30.0
_MAX_LOST_ATTEMPTS = 3
# A submission that has just read a dataset must still find its row when it commits.
_PURGE_DELAY_SECONDS = 60.0
# After an outage or a suspended machine, healthy workers get this long to renew their leases.
_GRACE_SECONDS = 2.0


class Sweeper:
    """Any number may run at once, one in each API process."""

    def __init__(self, store: Store, dispatcher: Dispatcher, keep_seconds: float | None) -> None:
        self._store = store
        self._dispatcher = dispatcher
        self._keep_seconds = keep_seconds
        self._stopping = threading.Event()
        self._last_sweep = self._sweeping_since = self._last_cleanup = 0.0

    def start(self) -> None:
        threading.Thread(target=self._sweep_until_stopped, name="sweeper", daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def _sweep_until_stopped(self) -> None:
        while not self._stopping.wait(_SWEEP_SECONDS):
            try:
                self._sweep()
            except DatabaseUnavailableError:
                self._last_sweep = 0.0
            except Exception:
                logger.exception("A sweep failed")

    def _sweep(self) -> None:
        for waiting in self._store.queue.backlog():
            if waiting.status == "queued":
                self._dispatcher.wake(waiting.lane)

        now = time.time()  # the wall clock, which runs on while a machine is suspended
        if abs(now - self._last_sweep) > _GRACE_SECONDS:
            self._sweeping_since = now
        self._last_sweep = now
        if now - self._sweeping_since >= _GRACE_SECONDS:
            error = failures.worker_lost(_MAX_LOST_ATTEMPTS)
            for job in self._store.queue.expire_leases(_MAX_LOST_ATTEMPTS, error):
                logger.warning(
                    "A worker was lost; its job is %s", job.status, extra={"job_id": job.id}
                )

        if abs(now - self._last_cleanup) > _CLEANUP_SECONDS:
            self._last_cleanup = now
            self._store.datasets.purge(_PURGE_DELAY_SECONDS)
            if self._keep_seconds is not None:
                self._store.jobs.prune(self._keep_seconds)
