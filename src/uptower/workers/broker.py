"""Waking Celery workers through Redis. A message holds no job: it is safe to lose or repeat."""

import logging
import queue
import threading
from contextlib import suppress

import redis
from celery import Celery
from kombu.exceptions import KombuError

from uptower.store.records import Lane

logger = logging.getLogger(__name__)

WAKE_TASK = "uptower.wake"

_WORKERS_KEY = "uptower.workers"
_WORKER_SILENCE_SECONDS = 5
_TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 1}
# With this many wakes unread, every worker is busy, and will look for a job when it is done.
_MAX_UNREAD_WAKES = 16


def queue_name(lane: Lane) -> str:
    return f"uptower.{lane}"


def celery_app(broker_url: str) -> Celery:
    app = Celery("uptower", broker=broker_url, set_as_current=False)
    app.conf.update(
        # With late acks Celery exits when Redis restarts during a job. Leases do that work here.
        task_acks_late=False,
        task_ignore_result=True,
        # A busy worker must leave wakes to idle ones.
        worker_prefetch_multiplier=1,
        worker_disable_prefetch=True,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        # Otherwise publishing to a frozen Redis blocks for minutes.
        task_publish_retry=False,
        worker_enable_remote_control=False,
    )
    return app


class LiveWorkers:
    """The workers that have lately announced themselves, by Redis's clock."""

    def __init__(self, broker_url: str) -> None:
        self.redis = redis.Redis.from_url(
            broker_url, retry=None, decode_responses=True, **_TIMEOUTS
        )

    def announce(self, worker: str) -> None:
        with suppress(redis.RedisError):
            now = self.redis.time()[0]
            self.redis.zadd(_WORKERS_KEY, {worker: now})
            self.redis.zremrangebyscore(_WORKERS_KEY, 0, now - 10 * _WORKER_SILENCE_SECONDS)

    def names(self) -> list[str] | None:
        """None if Redis cannot be reached."""
        try:
            since = self.redis.time()[0] - _WORKER_SILENCE_SECONDS
            return list(map(str, self.redis.zrangebyscore(_WORKERS_KEY, since, "inf")))
        except redis.RedisError:
            return None


class CeleryDispatcher:
    """Publishes from a thread of its own, so that a slow Redis never delays a submission."""

    def __init__(self, broker_url: str) -> None:
        self._app = celery_app(broker_url)
        self._app.conf.broker_transport_options = {**_TIMEOUTS, "max_retries": 0}
        self._live_workers = LiveWorkers(broker_url)
        self._wakes: queue.Queue[Lane] = queue.Queue(maxsize=4 * _MAX_UNREAD_WAKES)

    def start(self) -> None:
        threading.Thread(target=self._publish_wakes, name="publisher", daemon=True).start()

    def wake(self, lane: Lane) -> None:
        with suppress(queue.Full):
            self._wakes.put_nowait(lane)

    def count_workers(self) -> int | None:
        alive = self._live_workers.names()
        return None if alive is None else len(alive)

    def stop(self) -> None:
        """Wakes not yet published are no loss."""

    def _publish_wakes(self) -> None:
        while lane := self._wakes.get():
            try:
                if self._live_workers.redis.llen(queue_name(lane)) < _MAX_UNREAD_WAKES:
                    self._app.send_task(WAKE_TASK, queue=queue_name(lane))
            except (redis.RedisError, KombuError, OSError) as error:
                logger.warning("The broker is unavailable: %s", error)
            except Exception:
                logger.exception("Could not publish a wake")
