"""A job's result for people: a page to read, and a table for a spreadsheet."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from fastapi import Response
from fastapi.responses import HTMLResponse

from uptower.api.parameters import Id
from uptower.api.problems import problems
from uptower.api.workspace_router import CallersWorkspace, workspace_router
from uptower.reports.page import CONTENT_SECURITY_POLICY
from uptower.service.runs import FinishedRun, run_of_job
from uptower.service.workspace import Workspace

router = workspace_router("/v1/jobs", "jobs")

# Charts are drawn one at a time. Those who wait for them must not use up others' threads.
_THREADS = ThreadPoolExecutor(max_workers=2, thread_name_prefix="report")


class _CsvResponse(Response):
    media_type = "text/csv"


@router.get("/{job_id}/report", response_class=HTMLResponse, responses=problems(404, 409))
async def get_job_report(job_id: Id, workspace: CallersWorkspace) -> Response:
    """A printable page with the answer, its charts and its inputs, once the job has succeeded."""
    return await _answer(_page, workspace, job_id)


@router.get("/{job_id}/result.csv", response_class=_CsvResponse, responses=problems(404, 409))
async def get_job_csv(job_id: Id, workspace: CallersWorkspace) -> Response:
    """The report's main table, safe to open in a spreadsheet, once the job has succeeded."""
    return await _answer(_csv, workspace, job_id)


async def _answer(
    respond: Callable[[FinishedRun], Response], workspace: Workspace, job_id: str
) -> Response:
    drawing = _THREADS.submit(lambda: respond(run_of_job(workspace, job_id)))
    return await asyncio.wrap_future(drawing)


def _page(run: FinishedRun) -> Response:
    policy = f"{CONTENT_SECURITY_POLICY}; frame-ancestors 'none'"
    return HTMLResponse(run.report_page(), headers={"Content-Security-Policy": policy})


def _csv(run: FinishedRun) -> Response:
    disposition = f'attachment; filename="{run.kind}-{run.origin.job_id}.csv"'
    return _CsvResponse(run.report_csv(), headers={"Content-Disposition": disposition})
