"""Submitting, listing, cancelling and removing jobs. `polling` reads them."""

import hashlib
import json
import logging

from uptower.core.contract.analysis import Request
from uptower.core.contract.units import SECONDS_PER_DAY
from uptower.service.workspace import Workspace
from uptower.store.records import (
    Idempotency,
    JobFilter,
    JobRecord,
    JobWithDocuments,
    Lane,
    NewJob,
    Page,
    Paging,
)
from uptower.store.store import Store

logger = logging.getLogger(__name__)


def submit(workspace: Workspace, kind: str, request: Request, idempotency_key: str | None) -> str:
    """Queue a job and return its id, or the id of the job that it repeats."""
    jobs = workspace.store.jobs
    idempotency = Idempotency(idempotency_key, _digest(kind, request)) if idempotency_key else None
    # A replay must not depend on stored inputs, which may have been deleted since.
    if idempotency and (job_id := jobs.replay(workspace.name, idempotency)):
        return job_id
    library = workspace.library()
    resolved = request.resolved(library)
    lane: Lane = "long" if resolved.runs_long() else "quick"
    job = NewJob(
        kind, lane, resolved.as_stored(), request.labels, library.datasets_read, idempotency
    )
    job_id = jobs.submit(workspace.name, job)
    workspace.dispatcher.wake(lane)
    logger.info("Job accepted", extra={"job_id": job_id, "kind": kind})
    return job_id


def page(workspace: Workspace, wanted: JobFilter, paging: Paging) -> Page[JobRecord]:
    return workspace.store.jobs.page(workspace.name, wanted, paging)


def cancel(workspace: Workspace, job_id: str) -> JobWithDocuments:
    return workspace.store.jobs.cancel(workspace.name, job_id)


def delete(workspace: Workspace, job_id: str) -> None:
    workspace.store.jobs.delete(workspace.name, job_id)


def prune(store: Store, older_than_days: float) -> int:
    """Delete the jobs of all workspaces that ended that long ago, and say how many."""
    return store.jobs.prune(older_than_days * SECONDS_PER_DAY)


def _digest(kind: str, request: Request) -> str:
    """Unchanged by spacing, by order and by fields that a later release adds."""
    meaning = [kind, request.model_dump(mode="json", exclude_defaults=True)]
    return hashlib.sha256(json.dumps(meaning, sort_keys=True).encode()).hexdigest()
