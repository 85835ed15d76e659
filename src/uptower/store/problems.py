"""Errors as RFC 9457 problem documents: what the API answers, and what a failed job keeps."""

from collections.abc import Sequence
from typing import ClassVar, Self

from uptower.core.contract.errors import InputError
from uptower.core.contract.field_errors import Fault, fault_at
from uptower.core.contract.schema import Output


class Problem(Output):
    """An error, as RFC 9457 describes."""

    type: str
    """A URI that names the kind of problem, for programs to tell kinds apart."""
    title: str
    """The kind of problem, in words."""
    status: int
    """The HTTP status code."""
    detail: str
    """What went wrong this time."""
    errors: list[Fault]
    """The fields at fault, if any."""


class ServiceError(Exception):
    """The base of every error that the service reports on purpose."""

    status = 500
    title = "Internal error"
    headers: ClassVar[dict[str, str]] = {}

    def __init__(self, detail: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(detail)
        self.faults = list(faults)

    @property
    def problem(self) -> Problem:
        return Problem(
            type=f"urn:uptower:problem:{self.title.lower().replace(' ', '-')}",
            title=self.title,
            status=self.status,
            detail=str(self),
            errors=self.faults,
        )


class MalformedError(ServiceError):
    status, title = 400, "Malformed request"


class UnauthorizedError(ServiceError):
    status, title = 401, "Unauthorized"
    headers: ClassVar[dict[str, str]] = {"WWW-Authenticate": "Bearer"}


class ForbiddenError(ServiceError):
    status, title = 403, "Forbidden"


class NotFoundError(ServiceError):
    status, title = 404, "Not found"

    def __init__(self, noun: str) -> None:
        super().__init__(f"There is no {noun} with this id")


class ConflictError(ServiceError):
    status, title = 409, "Conflict"


class TooLargeError(ServiceError):
    status, title = 413, "Too large"


class MediaTypeError(ServiceError):
    status, title = 415, "Unsupported media type"


class InvalidInputError(ServiceError):
    status, title = 422, "Invalid input"

    def __init__(self, faults: Sequence[Fault]) -> None:
        more = f" (and {len(faults) - 1} more)" if len(faults) > 1 else ""
        super().__init__(f"{faults[0]}{more}", faults)

    @classmethod
    def of(cls, error: InputError) -> Self:
        return cls([fault_at(error.location, error.detail)])


class TimeLimitError(ServiceError):
    status, title = 422, "Time limit reached"


class QueueFullError(ServiceError):
    status, title = 429, "Too many jobs"
    headers: ClassVar[dict[str, str]] = {"Retry-After": "5"}


class WorkerLostError(ServiceError):
    title = "Worker lost"


class UnavailableError(ServiceError):
    status, title = 503, "Service unavailable"
    headers: ClassVar[dict[str, str]] = {"Retry-After": "2"}
