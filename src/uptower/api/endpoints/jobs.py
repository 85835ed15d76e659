"""Jobs of any kind."""

import re
from typing import Annotated

from fastapi import Query, Request, Response
from pydantic import Field

from uptower.api.job_schema import Job, JobPage, job_response, summary_of
from uptower.api.parameters import Id, PageQuery, Wait
from uptower.api.problems import problems
from uptower.api.state import state_of
from uptower.api.workspace_router import CallersWorkspace, workspace_router
from uptower.core.analyses.registry import ANALYSES
from uptower.core.contract.errors import require_known
from uptower.service import jobs
from uptower.store.records import JobFilter, JobWithDocuments, Status

router = workspace_router("/v1/jobs", "jobs")

_Label = Annotated[str, Field(pattern=r"^[A-Za-z0-9_./-]+[:=][^\x00]+$", max_length=300)]


class JobQuery(PageQuery):
    kind: str | None = Field(None, json_schema_extra={"enum": [*ANALYSES]})
    """Only jobs of this analysis."""
    status: Status | None = None
    """Only jobs in this status."""
    label: list[_Label] = Field(default_factory=list, max_length=8)
    """Only jobs with this label, written `key:value`. Repeat it to require several."""


async def poll_job(
    call: Request, job_id: str, wait: float, kind: str | None = None
) -> JobWithDocuments:
    """Takes the call itself: a dependency would add a tenth to the busiest endpoint."""
    poller = state_of(call.scope).backend.poller
    return await poller.poll(call.state.workspace, job_id, wait, kind)


@router.get("/{job_id}", response_model=Job, responses=problems(404))
async def get_job(job_id: Id, call: Request, wait: Wait = 0) -> Response:
    """The job, with its result once it has succeeded. Until it ends, `Retry-After` is set."""
    return job_response(await poll_job(call, job_id, wait))


@router.get("")
def list_jobs(query: Annotated[JobQuery, Query()], workspace: CallersWorkspace) -> JobPage:
    """The workspace's jobs, without their requests and results."""
    if query.kind is not None:
        require_known(query.kind, ANALYSES, "kind", "query", "kind")
    labels = [_split_label(label) for label in query.label]
    wanted = JobFilter(query.kind, query.status, labels)
    page = jobs.page(workspace, wanted, query.paging)
    return JobPage(items=[summary_of(job) for job in page.items], next_cursor=page.next_cursor)


@router.post("/{job_id}/cancel", response_model=Job, responses=problems(404, 409))
def cancel_job(job_id: Id, workspace: CallersWorkspace) -> Response:
    """End a queued or running job. Its work stops within a second."""
    return job_response(jobs.cancel(workspace, job_id))


@router.delete("/{job_id}", status_code=204, responses=problems(404, 409))
def delete_job(job_id: Id, workspace: CallersWorkspace) -> None:
    """Remove a job that has ended, with its request, result and idempotency key."""
    jobs.delete(workspace, job_id)


def _split_label(label: str) -> tuple[str, str]:
    key, value = re.split("[:=]", label, maxsplit=1)
    return key, value
