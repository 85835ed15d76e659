"""Holding a running job's lease, and noticing when it must stop."""

import contextvars
import logging
import threading
import time
from collections.abc import Callable
from typing import Self

from uptower.store.errors import DatabaseUnavailableError
from uptower.store.job_queue import JobQueue
from uptower.store.records import Claim
from uptower.workers import failures
from uptower.workers.compiling import COMPILER

logger = logging.getLogger(__name__)

_BEAT_SECONDS = 0.25


class JobInterruptedError(Exception):
    """The job is no longer this worker's: cancelled, out of time, handed back or taken over."""


class Heartbeat:
    """A thread of its own, so that it also beats while the job compiles or sits in a kernel."""

    def __init__(
        self, queue: JobQueue, claim: Claim, max_seconds: float, stopping: Callable[[], bool]
    ) -> None:
        self._queue = queue
        self._claim = claim
        self._max_seconds = max_seconds
        self._stopping = stopping
        self._progress = 0.0
        self._has_reported = False
        self._held = True
        self._ended = threading.Event()
        self._thread = threading.Thread(
            target=contextvars.copy_context().run, args=[self._beat_until_ended], daemon=True
        )

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._ended.set()
        self._thread.join()

    def progress(self, fraction: float) -> None:
        if not self._held:
            raise JobInterruptedError
        self._has_reported = True
        self._progress = min(max(self._progress, float(fraction)), 1.0)

    def _beat_until_ended(self) -> None:
        deadline = time.monotonic() + self._max_seconds
        while self._held and not self._ended.wait(_BEAT_SECONDS):
            try:
                self._held = self._beat(out_of_time=time.monotonic() > deadline)
            except DatabaseUnavailableError:
                # The database may be back before the job ends, so the work goes on.
                self._held = not self._stopping()

    def _beat(self, out_of_time: bool) -> bool:
        if self._stopping():
            self._queue.hand_back(self._claim)
            logger.info("Handed the job back")
            return False
        if out_of_time:
            self._queue.fail(self._claim, failures.out_of_time(self._max_seconds))
            logger.warning("The job ran out of time")
            return False
        # The compiler serves one thread at a time, so a silent job may be waiting for another's.
        compiling = COMPILER.is_busy and not self._has_reported
        self._has_reported = False
        return self._queue.heartbeat(self._claim, self._progress, compiling)
