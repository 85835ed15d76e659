"""Workers as threads of the API's process."""

import logging
import queue
import threading
import time
from contextlib import suppress

from uptower.store.records import LANES, Lane
from uptower.workers.runner import RunnerFactory

logger = logging.getLogger(__name__)

# Long enough for every heartbeat to hand its job back.
_STOP_SECONDS = 2.0


class EmbeddedWorkers:
    def __init__(self, make_runner: RunnerFactory, slots: int) -> None:
        self._stopping = threading.Event()
        self._runner = make_runner(self._stopping.is_set)
        self._slots = slots
        self._wakes = {lane: queue.Queue[None](maxsize=slots) for lane in LANES}
        self._threads = [
            threading.Thread(target=self._work, args=[lane], name=f"{lane}-worker", daemon=True)
            for lane in LANES
            for _ in range(slots)
        ]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def wake(self, lane: Lane) -> None:
        with suppress(queue.Full):  # every thread has a wake to read already
            self._wakes[lane].put_nowait(None)

    def count_workers(self) -> int:
        return int(all(thread.is_alive() for thread in self._threads))

    def stop(self) -> None:
        self._stopping.set()
        for lane in LANES * self._slots:
            self.wake(lane)
        deadline = time.monotonic() + _STOP_SECONDS
        for thread in self._threads:
            thread.join(max(deadline - time.monotonic(), 0))

    def _work(self, lane: Lane) -> None:
        while not self._stopping.is_set():
            try:
                self._runner.drain(lane)
            except Exception:
                logger.exception("A worker thread failed; its job's lease will expire")
            self._wakes[lane].get()
