"""Running jobs. Embedded workers and Celery workers both do it with a `Runner`."""

import json
import logging
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from uptower.core.analyses.registry import ANALYSES
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.library import Library
from uptower.store.errors import DatabaseUnavailableError
from uptower.store.records import Claim, ErrorDocument, Lane
from uptower.store.store import Store
from uptower.workers import failures
from uptower.workers.heartbeat import Heartbeat, JobInterruptedError

logger = logging.getLogger(__name__)

current_job_id: ContextVar[str | None] = ContextVar("current_job_id", default=None)

_RETRY_SECONDS = 0.5

T = TypeVar("T")


@dataclass(frozen=True)
class Runner:
    store: Store
    threads: int
    max_job_seconds: float
    stopping: Callable[[], bool]
    """Whether the process is shutting down."""

    def drain(self, lane: Lane) -> None:
        """Run the lane's jobs until none is queued."""
        with suppress(DatabaseUnavailableError):  # the sweeper wakes us again
            while not self.stopping() and (claim := self.store.queue.claim(lane)):
                token = current_job_id.set(claim.id)
                try:
                    self._attempt(claim)
                finally:
                    current_job_id.reset(token)

    def _attempt(self, claim: Claim) -> None:
        queue = self.store.queue
        logger.info("Job started", extra={"kind": claim.kind, "attempt": claim.attempt})
        try:
            with Heartbeat(queue, claim, self.max_job_seconds, self.stopping) as heartbeat:
                outcome = self._outcome(claim, heartbeat)
                if isinstance(outcome, str):
                    status, record = "succeeded", partial(queue.succeed, claim, outcome)
                else:
                    status, record = "failed", partial(queue.fail, claim, outcome)
                recorded = self._retry_during_outage(record)
        except JobInterruptedError:
            recorded = False
        except (SystemExit, KeyboardInterrupt):  # a signal sent straight to this process
            queue.hand_back(claim)
            raise
        logger.info("Job %s", status if recorded else "stopped", extra={"kind": claim.kind})

    def _outcome(self, claim: Claim, heartbeat: Heartbeat) -> str | ErrorDocument:
        """The result as JSON, or why there is none."""
        try:
            stored = self._retry_during_outage(lambda: self.store.queue.request(claim))
            if stored is None:
                raise JobInterruptedError
            datasets = self._retry_during_outage(
                lambda: self.store.datasets.contents_for_job(claim.id)
            )
            analysis = ANALYSES[claim.kind]
            request = analysis.request_type.model_validate(json.loads(stored))
            context = Context(heartbeat.progress, self.threads, Library(datasets))
            return str(analysis.run(request, context).model_dump_json())
        except (JobInterruptedError, DatabaseUnavailableError):
            raise
        except InputError as error:
            return failures.invalid_input(error)
        except MemoryError:
            return failures.out_of_memory()
        except Exception:
            logger.exception("The analysis crashed")
            return failures.crashed()

    def _retry_during_outage(self, query: Callable[[], T]) -> T:
        """Wait for a database that is down to come back, rather than lose the work."""
        while not self.stopping():
            try:
                return query()
            except DatabaseUnavailableError:
                time.sleep(_RETRY_SECONDS)
        return query()


# Makes a runner, given its `stopping`.
RunnerFactory = Callable[[Callable[[], bool]], Runner]
