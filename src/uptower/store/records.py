"""What the store takes and returns: plain values, with nothing of the database in them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Generic, Literal, TypeVar

from pydantic_core import to_jsonable_python

ID_PATTERN = r"^[0-9a-f]{32}$"

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED: tuple[Status, ...] = ("queued", "running")

# Each lane has workers of its own, so that quick analyses never wait for long ones.
Lane = Literal["quick", "long"]
LANES: tuple[Lane, ...] = ("quick", "long")

ErrorDocument = Mapping[str, Any]
"""Why a job failed, as JSON values. Workers write it, and the store keeps it unread."""

RecordT = TypeVar("RecordT")


@dataclass(frozen=True)
class Paging:
    limit: int
    cursor: str | None = None


@dataclass(frozen=True)
class Page(Generic[RecordT]):
    items: Sequence[RecordT]
    next_cursor: str | None


@dataclass(frozen=True)
class Idempotency:
    key: str
    request_digest: str


@dataclass(frozen=True)
class NewJob:
    kind: str
    lane: Lane
    request: str
    """The resolved request, as JSON."""
    labels: Mapping[str, str] = field(default_factory=dict)
    datasets: Sequence["DatasetRecord"] = ()
    """The datasets that it uses."""
    idempotency: Idempotency | None = None


@dataclass(frozen=True)
class JobFilter:
    kind: str | None = None
    status: Status | None = None
    labels: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True)
class JobRecord:
    id: str
    workspace: str
    kind: str
    status: Status
    progress: float
    labels: Mapping[str, str]
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    engine_version: str
    error: ErrorDocument | None


@dataclass(frozen=True)
class JobWithDocuments(JobRecord):
    """The documents are JSON text, as it was stored."""

    request: str
    datasets: str
    result: str | None


@dataclass(frozen=True)
class Claim:
    """One attempt at a job. Its writes count only while no later attempt has begun."""

    id: str
    attempt: int
    kind: str


@dataclass(frozen=True)
class Backlog:
    """The jobs of one lane that are in one unfinished status."""

    lane: Lane
    status: Status
    jobs: int
    oldest_seconds: float


@dataclass(frozen=True)
class EndedJob:
    id: str
    kind: str
    status: Status
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime


@dataclass(frozen=True)
class ModelRecord:
    """A stored turbine or farm."""

    id: str
    name: str
    created_at: datetime
    updated_at: datetime


@dataclass(frozen=True)
class ModelWithDocument(ModelRecord):
    document: str
    """The turbine or farm, as JSON."""


@dataclass(frozen=True)
class DatasetRecord:
    """All that is known of a dataset but its rows."""

    id: str
    created_at: datetime
    file_name: str
    size_bytes: int
    sha256: str
    description: Mapping[str, Any]
    """How it was understood, and the `options` that it was read with, as JSON values."""

    def as_document(self) -> dict[str, Any]:
        """One flat object of JSON values. A job keeps this of each dataset that it uses."""
        return {
            "id": self.id,
            "created_at": to_jsonable_python(self.created_at),
            "file_name": self.file_name,
            "size_bytes": self.size_bytes,
            "sha256": self.sha256,
            **self.description,
        }


@dataclass(frozen=True)
class OriginalFile:
    """What was uploaded, byte for byte."""

    name: str
    data: bytes


@dataclass(frozen=True)
class KeyRecord:
    id: str
    workspace: str
    name: str
    created_at: datetime
    revoked_at: datetime | None
