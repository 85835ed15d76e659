"""A pair of typed routes for each analysis in the registry."""

import hashlib
import json
import logging
from typing import Annotated, Any

from fastapi import Body, Header, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.openapi.models import Example

from uptower.api.errors import problems
from uptower.api.job_schema import job_response, typed_job
from uptower.api.parameters import Id, Wait
from uptower.api.route import BODY_PROBLEMS, Admitted, Caller, workspace_router
from uptower.api.routes.jobs import awaited_job
from uptower.core.analyses.registry import ANALYSES
from uptower.core.contract.analysis import Analysis, Request
from uptower.service.examples import examples_of
from uptower.store.jobs import Idempotency, Lane, NewJob

logger = logging.getLogger(__name__)

router = workspace_router("/v1/analyses", "analyses")

_IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        pattern=r"^[ -~]{1,255}$",
        description="Makes a retry safe: the same key and request give the first job again.",
    ),
]


def _submit(caller: Caller, kind: str, request: Request, key: str | None) -> str:
    idempotency = Idempotency(key, _digest(kind, request)) if key else None
    # A replay must not depend on stored inputs, which may have been deleted since.
    if idempotency and (job_id := caller.store.jobs.replay(caller.workspace, idempotency)):
        return job_id
    library = caller.library()
    resolved = request.resolved(library)
    lane: Lane = "long" if resolved.runs_long() else "quick"
    job = NewJob(
        kind, lane, resolved.as_stored(), request.labels, library.datasets_read, idempotency
    )
    job_id = caller.store.jobs.submit(caller.workspace, job)
    caller.service.dispatcher.wake(lane)
    logger.info("Job accepted", extra={"job_id": job_id, "kind": kind})
    return job_id


def _digest(kind: str, request: Request) -> str:
    """Unchanged by spacing, by order and by fields that a later release adds."""
    meaning = [kind, request.model_dump(mode="json", exclude_defaults=True)]
    return hashlib.sha256(json.dumps(meaning, sort_keys=True).encode()).hexdigest()


def _add_routes(analysis: Analysis[Any, Any]) -> None:
    kind, job_type = analysis.kind, typed_job(analysis)
    examples = {name: Example(value=value) for name, value in examples_of(kind).items()}
    body = Body(openapi_examples=examples)

    @router.post(
        f"/{kind}",
        name=f"submit_{kind.replace('-', '_')}",
        summary=analysis.question,
        status_code=202,
        response_model=job_type,
        response_description="The job. `Location` says where to poll it.",
        responses=BODY_PROBLEMS | problems(409, 429),
    )
    async def submit(
        request: Annotated[analysis.request_type, body],  # type: ignore[name-defined]
        caller: Admitted,
        wait: Wait = 0,
        idempotency_key: _IdempotencyKey = None,
    ) -> Response:
        """Checks the request and queues a job. With `wait`, a quick job's result comes at once."""
        job_id = await run_in_threadpool(_submit, caller, kind, request, idempotency_key)
        response = job_response(await awaited_job(caller, job_id, wait), status_code=202)
        response.headers["Location"] = f"/v1/jobs/{job_id}"
        return response

    @router.get(
        f"/{kind}/{{job_id}}",
        name=f"get_{kind.replace('-', '_')}",
        response_model=job_type,
        responses=problems(404),
    )
    async def get(job_id: Id, caller: Admitted, wait: Wait = 0) -> Response:
        """The same job as under /v1/jobs, with its request and result typed."""
        return job_response(await awaited_job(caller, job_id, wait, kind))


for _analysis in ANALYSES.values():
    _add_routes(_analysis)
