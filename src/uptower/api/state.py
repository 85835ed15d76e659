"""What all the calls to one server share."""

from prometheus_client import Histogram
from starlette.types import Scope

from uptower.api.access import Authenticator
from uptower.service.wiring import Backend


class ServerState:
    def __init__(self, backend: Backend) -> None:
        self.backend = backend
        self.authenticator = Authenticator(backend)
        self.request_seconds = Histogram(
            "uptower_http_request_seconds",
            "Time to answer, long polls included.",
            ["operation", "status"],
            registry=backend.metrics.registry,
        )


def state_of(scope: Scope) -> ServerState:
    state: ServerState = scope["app"].state.server
    return state
