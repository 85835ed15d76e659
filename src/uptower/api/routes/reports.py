"""A job's result for people: a page to read, and a table for a spreadsheet."""

import asyncio
import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from fastapi import Response
from fastapi.responses import HTMLResponse

from uptower.api.dataset_schema import Dataset
from uptower.api.errors import problems
from uptower.api.parameters import Id
from uptower.api.route import Admitted, Caller, workspace_router
from uptower.core.analyses.registry import ANALYSES
from uptower.reports.kinds import REPORTS
from uptower.reports.page import CONTENT_SECURITY_POLICY, Origin, page_of
from uptower.reports.spreadsheet import csv_of
from uptower.store.database import Row
from uptower.store.jobs import UNFINISHED
from uptower.store.problems import ConflictError, Problem

router = workspace_router("/v1/jobs", "jobs")

# Charts are drawn one at a time. Those who wait for them must not use up other routes' threads.
_THREADS = ThreadPoolExecutor(max_workers=2, thread_name_prefix="report")


class _CsvResponse(Response):
    media_type = "text/csv"


@router.get("/{job_id}/report", response_class=HTMLResponse, responses=problems(404, 409))
async def get_job_report(job_id: Id, caller: Admitted) -> Response:
    """A printable page with the answer, its charts and its inputs, once the job has succeeded."""
    return await _answer(_page, caller, job_id)


@router.get("/{job_id}/result.csv", response_class=_CsvResponse, responses=problems(404, 409))
async def get_job_csv(job_id: Id, caller: Admitted) -> Response:
    """The report's main table, safe to open in a spreadsheet, once the job has succeeded."""
    return await _answer(_csv, caller, job_id)


async def _answer(make: Callable[[Row], Response], caller: Caller, job_id: str) -> Response:
    def read_and_make() -> Response:
        job = caller.store.jobs.get(caller.workspace, job_id)
        if job.status != "succeeded":
            raise ConflictError(_why_no_result(job))
        return make(job)

    return await asyncio.wrap_future(_THREADS.submit(read_and_make))


def _why_no_result(job: Row) -> str:
    if job.status in UNFINISHED:
        return f"The job is still {job.status}; ask again when it has succeeded"
    if job.status == "failed":
        return f"The job failed, so it has no result: {Problem.model_validate(job.error).detail}"
    return "The job was cancelled, so it has no result"


def _request_and_result(job: Row) -> tuple[Any, Any]:
    analysis = ANALYSES[job.kind]
    request = analysis.request_type.model_validate(json.loads(job.request))
    return request, analysis.result_type.model_validate(json.loads(job.result))


def _page(job: Row) -> Response:
    datasets = [Dataset.model_validate(record) for record in json.loads(job.datasets)]
    warnings = [f"{each.file_name}: {text}" for each in datasets for text in each.warnings]
    origin = Origin(job.engine_version, job.id, job.finished_at, datasets, warnings)
    return HTMLResponse(
        page_of(ANALYSES[job.kind], *_request_and_result(job), origin),
        headers={"Content-Security-Policy": f"{CONTENT_SECURITY_POLICY}; frame-ancestors 'none'"},
    )


def _csv(job: Row) -> Response:
    return _CsvResponse(
        csv_of(REPORTS[job.kind](*_request_and_result(job)).table),
        headers={"Content-Disposition": f'attachment; filename="{job.kind}-{job.id}.csv"'},
    )
