"""Users' files and rows."""

import json
from collections.abc import Callable
from typing import Annotated
from urllib.parse import quote

import anyio
from fastapi import Body, Form, Query, Response

from uptower.api.dataset_schema import Dataset, DatasetPage, DatasetRows, DatasetUpload
from uptower.api.errors import problems
from uptower.api.parameters import Id, PageQuery
from uptower.api.route import BODY_PROBLEMS, Admitted, Caller, workspace_router
from uptower.core.contract.schema import MAX_NAME_LENGTH
from uptower.core.datasets import reading
from uptower.core.datasets.options import DatasetKind, DatasetOptions
from uptower.store.datasets import record_of

router = workspace_router("/v1/datasets", "datasets")

# A large import may take a gigabyte, so those wait their turn on disk, and small ones pass them.
_LARGE_BYTES = 4 * 2**20
_large_imports, _small_imports = anyio.CapacityLimiter(1), anyio.CapacityLimiter(2)

_ROWS_EXAMPLE = {
    "kind": "lives",
    "rows": [
        {"age_days": 410, "failed": True},
        {"age_days": 655, "failed": True},
        {"age_days": 720, "failed": True},
        {"age_days": 900, "failed": False},
    ],
}


class DatasetQuery(PageQuery):
    kind: DatasetKind | None = None
    """Only datasets of this kind."""


@router.post("", status_code=201, responses=BODY_PROBLEMS)
async def upload_dataset(
    upload: Annotated[DatasetUpload, Form(media_type="multipart/form-data")],
    caller: Admitted,
    response: Response,
) -> Dataset:
    """Read a file and store it. The answer says how it was understood."""

    def store() -> Dataset:
        original, file_name = upload.file.file.read(), _plain_name(upload.file.filename)
        read = reading.read_file(original, file_name, _options(upload))
        return _store(caller, file_name, original, read, upload)

    return await _created(store, response, is_large=(upload.file.size or 0) > _LARGE_BYTES)


@router.post("/rows", status_code=201, responses=BODY_PROBLEMS)
async def create_dataset(
    body: Annotated[DatasetRows, Body(openapi_examples={"lives": {"value": _ROWS_EXAMPLE}})],
    caller: Admitted,
    response: Response,
) -> Dataset:
    """Store rows sent as JSON. They are read as a file's would be."""

    def store() -> Dataset:
        read = reading.read_rows(body.rows, _options(body))
        return _store(caller, body.file_name, json.dumps(body.rows).encode(), read, body)

    return await _created(store, response, is_large=False)


@router.get("")
def list_datasets(query: Annotated[DatasetQuery, Query()], caller: Admitted) -> DatasetPage:
    """The workspace's datasets."""
    page = caller.store.datasets.page(caller.workspace, query.kind, query.paging)
    items = [Dataset.model_validate(record_of(row)) for row in page.rows]
    return DatasetPage(items=items, next_cursor=page.next_cursor)


@router.get("/{dataset_id}", responses=problems(404))
def get_dataset(dataset_id: Id, caller: Admitted) -> Dataset:
    """One dataset, as it was understood."""
    return Dataset.model_validate(
        record_of(caller.store.datasets.get(caller.workspace, dataset_id))
    )


_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


@router.get(
    "/{dataset_id}/file",
    response_class=Response,
    responses=problems(404) | {200: {"content": _BYTES}},
)
def download_dataset(dataset_id: Id, caller: Admitted) -> Response:
    """The original, byte for byte."""
    row = caller.store.datasets.with_original(caller.workspace, dataset_id)
    disposition = f"attachment; filename*=UTF-8''{quote(row.file_name, safe='')}"
    return Response(
        row.original, 200, {"Content-Disposition": disposition}, "application/octet-stream"
    )


@router.delete("/{dataset_id}", status_code=204, responses=problems(404))
def delete_dataset(dataset_id: Id, caller: Admitted) -> None:
    """Remove a dataset. Jobs already accepted still run, and keep its description."""
    caller.store.datasets.delete(caller.workspace, dataset_id)


async def _created(store: Callable[[], Dataset], response: Response, is_large: bool) -> Dataset:
    limiter = _large_imports if is_large else _small_imports
    dataset = await anyio.to_thread.run_sync(store, limiter=limiter)
    response.headers["Location"] = f"{router.prefix}/{dataset.id}"
    return dataset


def _store(
    caller: Caller, file_name: str, original: bytes, read: reading.Dataset, sent: DatasetOptions
) -> Dataset:
    options = _options(sent).model_dump(mode="json", exclude_defaults=True, exclude={"kind"})
    description = read.description.model_dump(mode="json") | {"options": options}
    row = caller.store.datasets.create(
        caller.workspace, file_name, original, read.content, description
    )
    return Dataset.model_validate(record_of(row))


def _options(sent: DatasetOptions) -> DatasetOptions:
    given = sent.model_dump(include=set(DatasetOptions.model_fields), exclude_defaults=True)
    return DatasetOptions.model_validate(given)


def _plain_name(file_name: str | None) -> str:
    """Without folders, control characters or undue length."""
    name = (file_name or "").replace("\\", "/").rpartition("/")[2]
    return "".join(filter(str.isprintable, name))[-MAX_NAME_LENGTH:] or "upload"
