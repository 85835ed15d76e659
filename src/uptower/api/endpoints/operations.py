"""Endpoints for those who run the service."""

import asyncio

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4

from uptower import __version__
from uptower.api.problems import problems
from uptower.api.state import state_of
from uptower.api.workspace_router import workspace_router
from uptower.core.contract.schema import Output
from uptower.store.errors import DatabaseUnavailableError

probes = APIRouter(tags=["operations"])
router = workspace_router("", "operations")

_READY_SECONDS = 4.0


class Health(Output):
    """The process is alive."""

    version: str
    """The release of Uptower."""


class Readiness(Health):
    """The database is up and migrated, and the broker, if there is one, answers."""

    workers: int
    """The workers alive. With none, jobs are accepted and wait."""


@probes.get("/healthz")
async def check_health() -> Health:
    """Answers while the process runs, whatever else is down. Needs no key."""
    return Health(version=__version__)


@probes.get("/readyz", responses=problems(503))
async def check_readiness(request: Request) -> Readiness:
    """Answers 503, with the cause, unless the database and the broker work. Needs no key."""
    check = asyncio.to_thread(state_of(request.scope).backend.require_ready)
    try:
        return Readiness(version=__version__, workers=await asyncio.wait_for(check, _READY_SECONDS))
    except TimeoutError:
        raise DatabaseUnavailableError("The database does not answer") from None


@router.get("/metrics", response_class=PlainTextResponse)
def get_metrics(request: Request) -> Response:
    """Prometheus metrics, over all workspaces."""
    metrics = state_of(request.scope).backend.metrics
    return Response(metrics.render(), media_type=CONTENT_TYPE_PLAIN_0_0_4)
