"""Routes for those who run the service."""

import asyncio

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4

from uptower import __version__, migrations
from uptower.api.errors import problems
from uptower.api.route import Admitted, workspace_router
from uptower.api.service import Service
from uptower.core.contract.schema import Output
from uptower.store.problems import UnavailableError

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
    check = asyncio.to_thread(_count_workers_if_ready, request.app.state.service)
    try:
        return Readiness(version=__version__, workers=await asyncio.wait_for(check, _READY_SECONDS))
    except TimeoutError:
        raise UnavailableError("The database does not answer") from None


@router.get("/metrics", response_class=PlainTextResponse)
def get_metrics(caller: Admitted) -> Response:
    """Prometheus metrics, over all workspaces."""
    return Response(caller.service.metrics.render(), media_type=CONTENT_TYPE_PLAIN_0_0_4)


def _count_workers_if_ready(service: Service) -> int:
    migrations.require_current(service.store.database)
    workers = service.dispatcher.count_workers()
    if workers is None:
        raise UnavailableError("The broker is unavailable; jobs are accepted, and wait for it")
    return workers
