"""A deployed worker: one Celery worker for each lane, so that each keeps its own slots."""

import ctypes
import multiprocessing
import os
import signal
import socket
import sys
from functools import cache
from multiprocessing.connection import wait

from billiard.util import get_logger
from celery import signals
from celery.platforms import set_pdeathsig  # type: ignore[attr-defined]

from uptower.store.records import LANES, Lane
from uptower.workers.broker import WAKE_TASK, LiveWorkers, celery_app, queue_name
from uptower.workers.runner import RunnerFactory

_ANNOUNCE_SECONDS = 1.0


def work(broker_url: str, make_runner: RunnerFactory, slots: int) -> int:
    """Serve until a signal comes or a lane's worker dies. Returns the exit status."""
    forking = multiprocessing.get_context("fork")
    # Shared with every job's process. It has no lock for a killed process to keep.
    stopping = forking.RawValue(ctypes.c_bool, False)
    lanes = [
        forking.Process(target=_work_lane, args=(broker_url, lane, make_runner, slots, stopping))
        for lane in LANES
    ]
    for process in lanes:
        process.start()
    for stop_signal in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop_signal, lambda *_: setattr(stopping, "value", True))

    live_workers = LiveWorkers(broker_url)
    while not stopping.value:
        live_workers.announce(f"{socket.gethostname()}:{os.getpid()}")
        if wait([process.sentinel for process in lanes], _ANNOUNCE_SECONDS):
            break
    asked_to_stop, stopping.value = stopping.value, True
    for process in lanes:
        process.terminate()
    for process in lanes:
        process.join(timeout=8)
        process.kill()  # Celery may be stuck on a dead broker. The jobs are handed back by now.
    return 0 if asked_to_stop else 1


def has_worker_on_this_host(broker_url: str) -> bool:
    alive = LiveWorkers(broker_url).names() or []
    return socket.gethostname() in {name.rpartition(":")[0] for name in alive}


def _work_lane(
    broker_url: str, lane: Lane, make_runner: RunnerFactory, slots: int, stopping: ctypes.c_bool
) -> None:
    if sys.platform == "linux":
        set_pdeathsig("SIGKILL")
    # Made on first use, in the pool's process: connections must not cross a fork.
    runner = cache(lambda: make_runner(lambda: stopping.value))
    app = celery_app(broker_url)

    @app.task(name=WAKE_TASK)
    def wake() -> None:
        runner().drain(lane)

    signals.setup_logging.connect(lambda **_: None, weak=False)  # keeps our own log format
    get_logger().propagate = True  # where the pool reports its dead
    app.Worker(
        hostname=f"{lane}-{os.getpid()}@{socket.gethostname()}",
        queues=[queue_name(lane)],
        concurrency=slots,
        pool_cls="prefork",
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()
