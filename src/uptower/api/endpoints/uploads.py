"""Users' files and rows on their way in: as new datasets, or appended to one."""

from collections.abc import Callable
from typing import Annotated

import anyio
from fastapi import Body, Form, Response, UploadFile
from fastapi.concurrency import run_in_threadpool

from uptower.api.dataset_schema import (
    AppendedFile,
    AppendedRows,
    Dataset,
    DatasetRows,
    DatasetUpload,
    options_in,
    shown,
)
from uptower.api.parameters import Id, IdempotencyKey
from uptower.api.problems import problems
from uptower.api.workspace_router import BODY_PROBLEMS, CallersWorkspace, workspace_router
from uptower.service import appending, datasets
from uptower.service.uploads import Upload
from uptower.service.workspace import Workspace
from uptower.store.records import DatasetRecord

router = workspace_router("/v1/datasets", "datasets")

# A large import may take a gigabyte, so those wait their turn on disk, and small ones pass them.
_LARGE_BYTES = 4 * 2**20
_LARGE_ROWS = 100_000
LARGE_IMPORTS, _small_imports = anyio.CapacityLimiter(1), anyio.CapacityLimiter(2)

_FORM = Form(media_type="multipart/form-data")
_CREATE_PROBLEMS = BODY_PROBLEMS | problems(409)
_APPEND_PROBLEMS = BODY_PROBLEMS | problems(404, 409)

_ROWS_EXAMPLE = {
    "kind": "lives",
    "rows": [
        {"age_days": 410, "failed": True},
        {"age_days": 655, "failed": True},
        {"age_days": 720, "failed": True},
        {"age_days": 900, "failed": False},
    ],
}
_NIGHT_EXAMPLE = {
    "rows": [
        {
            "event_id": "E-1042",
            "turbine": "T01",
            "start": "2025-03-01T22:10:00Z",
            "end": "2025-03-02T01:40:00Z",
            "category": "Forced outage",
        }
    ]
}


@router.post("", status_code=201, responses=_CREATE_PROBLEMS)
async def upload_dataset(
    form: Annotated[DatasetUpload, _FORM],
    workspace: CallersWorkspace,
    response: Response,
    idempotency_key: IdempotencyKey = None,
) -> Dataset:
    """Read a file and store it. The answer says how it was understood."""

    def store() -> DatasetRecord:
        return datasets.create(workspace, _file(form, idempotency_key), form.name, form.labels)

    return await _stored(store, response, _is_large(form.file))


@router.post("/rows", status_code=201, responses=_CREATE_PROBLEMS)
async def create_dataset(
    body: Annotated[DatasetRows, Body(openapi_examples={"lives": {"value": _ROWS_EXAMPLE}})],
    workspace: CallersWorkspace,
    response: Response,
    idempotency_key: IdempotencyKey = None,
) -> Dataset:
    """Store rows sent as JSON. They are read as a file's would be."""

    def store() -> DatasetRecord:
        return datasets.create(workspace, _rows(body, idempotency_key), body.name, body.labels)

    return await _stored(store, response, is_large=False)


@router.post("/{dataset_id}/file", status_code=201, responses=_APPEND_PROBLEMS)
async def append_dataset_file(
    dataset_id: Id,
    form: Annotated[AppendedFile, _FORM],
    workspace: CallersWorkspace,
    response: Response,
    idempotency_key: IdempotencyKey = None,
) -> Dataset:
    """Append a file, as the dataset's next version. An event replaces any with the same id."""

    def store() -> DatasetRecord:
        return appending.append(workspace, dataset_id, _file(form, idempotency_key))

    is_large = _is_large(form.file) or await _is_long(workspace, dataset_id)
    return await _stored(store, response, is_large)


@router.post("/{dataset_id}/rows", status_code=201, responses=_APPEND_PROBLEMS)
async def append_dataset_rows(
    dataset_id: Id,
    body: Annotated[AppendedRows, Body(openapi_examples={"night": {"value": _NIGHT_EXAMPLE}})],
    workspace: CallersWorkspace,
    response: Response,
    idempotency_key: IdempotencyKey = None,
) -> Dataset:
    """Append rows sent as JSON, as the dataset's next version."""

    def store() -> DatasetRecord:
        return appending.append(workspace, dataset_id, _rows(body, idempotency_key))

    return await _stored(store, response, await _is_long(workspace, dataset_id))


def _file(form: DatasetUpload | AppendedFile, key: str | None) -> Upload:
    return Upload.of_file(form.file.filename, form.file.file.read(), options_in(form), key)


def _rows(body: DatasetRows | AppendedRows, key: str | None) -> Upload:
    return Upload.of_rows(body.file_name, body.rows, options_in(body), key)


def _is_large(file: UploadFile) -> bool:
    return (file.size or 0) > _LARGE_BYTES


async def _is_long(workspace: Workspace, dataset_id: str) -> bool:
    """An append opens the whole dataset, to describe it."""
    dataset = await run_in_threadpool(datasets.get, workspace, dataset_id)
    return bool(dataset.description["rows"] > _LARGE_ROWS)


async def _stored(
    store: Callable[[], DatasetRecord], response: Response, is_large: bool
) -> Dataset:
    limiter = LARGE_IMPORTS if is_large else _small_imports
    dataset = await anyio.to_thread.run_sync(store, limiter=limiter)
    query = f"?version={dataset.version}" if dataset.version > 1 else ""
    response.headers["Location"] = f"{router.prefix}/{dataset.id}{query}"
    return shown(dataset)
