"""Users' files and rows."""

from collections.abc import Callable
from typing import Annotated
from urllib.parse import quote

import anyio
from fastapi import Body, Form, Query, Response

from uptower.api.dataset_schema import Dataset, DatasetPage, DatasetRows, DatasetUpload
from uptower.api.parameters import Id, PageQuery
from uptower.api.problems import problems
from uptower.api.workspace_router import BODY_PROBLEMS, CallersWorkspace, workspace_router
from uptower.core.datasets.options import DatasetKind, DatasetOptions
from uptower.service import datasets
from uptower.store.records import DatasetRecord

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
    workspace: CallersWorkspace,
    response: Response,
) -> Dataset:
    """Read a file and store it. The answer says how it was understood."""

    def store() -> DatasetRecord:
        data = upload.file.file.read()
        return datasets.import_file(workspace, upload.file.filename, data, _options(upload))

    return await _created(store, response, is_large=(upload.file.size or 0) > _LARGE_BYTES)


@router.post("/rows", status_code=201, responses=BODY_PROBLEMS)
async def create_dataset(
    body: Annotated[DatasetRows, Body(openapi_examples={"lives": {"value": _ROWS_EXAMPLE}})],
    workspace: CallersWorkspace,
    response: Response,
) -> Dataset:
    """Store rows sent as JSON. They are read as a file's would be."""

    def store() -> DatasetRecord:
        return datasets.import_rows(workspace, body.file_name, body.rows, _options(body))

    return await _created(store, response, is_large=False)


@router.get("")
def list_datasets(
    query: Annotated[DatasetQuery, Query()], workspace: CallersWorkspace
) -> DatasetPage:
    """The workspace's datasets."""
    page = datasets.page(workspace, query.kind, query.paging)
    items = [_shown(record) for record in page.items]
    return DatasetPage(items=items, next_cursor=page.next_cursor)


@router.get("/{dataset_id}", responses=problems(404))
def get_dataset(dataset_id: Id, workspace: CallersWorkspace) -> Dataset:
    """One dataset, as it was understood."""
    return _shown(datasets.get(workspace, dataset_id))


_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


@router.get(
    "/{dataset_id}/file",
    response_class=Response,
    responses=problems(404) | {200: {"content": _BYTES}},
)
def download_dataset(dataset_id: Id, workspace: CallersWorkspace) -> Response:
    """The original, byte for byte."""
    original = datasets.original_file(workspace, dataset_id)
    disposition = f"attachment; filename*=UTF-8''{quote(original.name, safe='')}"
    return Response(
        original.data, 200, {"Content-Disposition": disposition}, "application/octet-stream"
    )


@router.delete("/{dataset_id}", status_code=204, responses=problems(404))
def delete_dataset(dataset_id: Id, workspace: CallersWorkspace) -> None:
    """Remove a dataset. Jobs already accepted still run, and keep its description."""
    datasets.delete(workspace, dataset_id)


async def _created(
    store: Callable[[], DatasetRecord], response: Response, is_large: bool
) -> Dataset:
    limiter = _large_imports if is_large else _small_imports
    dataset = await anyio.to_thread.run_sync(store, limiter=limiter)
    response.headers["Location"] = f"{router.prefix}/{dataset.id}"
    return _shown(dataset)


def _shown(record: DatasetRecord) -> Dataset:
    return Dataset.model_validate(record.as_document())


def _options(sent: DatasetOptions) -> DatasetOptions:
    """Without the file or the rows that came with them."""
    given = sent.model_dump(include=set(DatasetOptions.model_fields), exclude_defaults=True)
    return DatasetOptions.model_validate(given)
