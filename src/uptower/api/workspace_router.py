"""What every endpoint of a workspace does first: check the key, then read a bounded body."""

from collections.abc import Callable, Coroutine
from typing import Annotated, Any, cast

from fastapi import APIRouter, Depends, HTTPException, Request, Response, params
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.types import Message

from uptower.api.errors import MediaTypeError
from uptower.api.problems import problems
from uptower.api.state import state_of
from uptower.core.datasets.limits import MAX_BYTES as MAX_FILE_BYTES
from uptower.service.documents import MAX_JSON_BYTES, validated
from uptower.service.workspace import Workspace

BODY_PROBLEMS = problems(400, 413, 415)

_FORM_ALLOWANCE_BYTES = 64 * 1024


async def workspace_of(request: Request) -> Workspace:
    return state_of(request.scope).backend.workspace(request.state.workspace)


CallersWorkspace = Annotated[Workspace, Depends(workspace_of)]


def workspace_router(prefix: str, tag: str) -> APIRouter:
    return APIRouter(
        prefix=prefix,
        tags=[tag],
        route_class=_WorkspaceRoute,
        responses=problems(401, 403, 422, 503),
    )


class _WorkspaceRoute(APIRoute):
    """By itself FastAPI would read the body before the key, and validate it on the event loop."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        body = self.body_field and self.body_field.field_info

        async def check_and_handle(request: Request) -> Response:
            authenticator = state_of(request.scope).authenticator
            request.state.workspace = await authenticator.workspace_of(request)
            if isinstance(body, params.Form):
                _require_media_type(request, "multipart/form-data")
                request = _BoundedRequest(request, MAX_FILE_BYTES, _FORM_ALLOWANCE_BYTES)
            elif body:
                _require_media_type(request, "application/json")
                request = _BoundedRequest(request, MAX_JSON_BYTES)
                model = cast("type[BaseModel]", body.annotation)
                request.model = await run_in_threadpool(validated, model, await request.body())
            return await handle(request)

        return check_and_handle


class _BoundedRequest(Request):
    model: BaseModel

    def __init__(self, request: Request, max_bytes: int, allowance: int = 0) -> None:
        # FastAPI lets only an HTTPException through while it reads a form.
        refusal = HTTPException(413, f"The body is larger than the limit of {max_bytes >> 20} MiB")
        room = max_bytes + allowance
        if int(request.headers.get("content-length", 0)) > room:
            raise refusal

        async def receive() -> Message:
            nonlocal room
            message = await request.receive()
            room -= len(message.get("body", b""))
            if room < 0:
                raise refusal
            return message

        super().__init__(request.scope, receive)

    async def json(self) -> BaseModel:
        return self.model


def _require_media_type(request: Request, wanted: str) -> None:
    if request.headers.get("content-type", "").partition(";")[0].strip().lower() != wanted:
        raise MediaTypeError(f"Send the body with the header `Content-Type: {wanted}`")
