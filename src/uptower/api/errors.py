"""Every error leaves as a problem document."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from uptower.core.contract.errors import InputError
from uptower.core.contract.field_errors import MAX_FAULTS, describe
from uptower.store.problems import (
    InvalidInputError,
    MalformedError,
    Problem,
    ServiceError,
    TooLargeError,
)

PROBLEM_MEDIA_TYPE = "application/problem+json"

_MEANINGS = {
    400: "The body cannot be parsed.",
    401: "The API key is missing, unknown or revoked.",
    403: "With no key made, only programs and pages of this machine may call.",
    404: "The workspace has nothing with this id.",
    409: "The request conflicts with what is stored.",
    413: "The body is past a limit.",
    415: "The body is not of the media type that the route takes.",
    422: "The input cannot be used; `errors` points at the cause.",
    429: "The workspace has too many queued jobs; see `Retry-After`.",
    503: "A server that the service needs is down; see `Retry-After`.",
}


def problem_response(problem: Problem, headers: Mapping[str, str] | None = None) -> Response:
    return Response(problem.model_dump_json(), problem.status, headers, PROBLEM_MEDIA_TYPE)


def problems(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI responses for these errors."""
    content = {PROBLEM_MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}


def handle_errors(app: FastAPI) -> None:
    for error_type in (ServiceError, InputError, RequestValidationError, HTTPException):
        app.add_exception_handler(error_type, _answer)


async def _answer(request: Request, raised: Exception) -> Response:
    error = _as_service_error(raised)
    return problem_response(error.problem, getattr(raised, "headers", None))


def _as_service_error(error: Exception) -> ServiceError:
    match error:
        case InputError():
            return InvalidInputError.of(error)
        case RequestValidationError():  # of parameters and forms; JSON bodies are checked earlier
            return InvalidInputError(
                [
                    describe(item, item["loc"][item["loc"][0] == "body" :], None)
                    for item in error.errors()[:MAX_FAULTS]
                ]
            )
        case HTTPException():
            known = {kind.status: kind for kind in (MalformedError, TooLargeError)}
            if error.status_code in known:
                return known[error.status_code](error.detail)
            other = ServiceError(f"{error.detail}. The routes are listed at /docs")
            other.status = error.status_code
            other.title = HTTPStatus(error.status_code).phrase.capitalize()
            return other
    assert isinstance(error, ServiceError)
    return error
