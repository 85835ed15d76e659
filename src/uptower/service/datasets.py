"""Importing users' files and rows, and looking after the datasets that they become."""

import json
from collections.abc import Mapping, Sequence

from uptower.core.contract.schema import MAX_NAME_LENGTH
from uptower.core.datasets.options import DatasetKind, DatasetOptions
from uptower.core.datasets.reading import ParsedDataset, read_file, read_rows
from uptower.service.workspace import Workspace
from uptower.store.records import DatasetRecord, OriginalFile, Page, Paging


def import_file(
    workspace: Workspace, file_name: str | None, data: bytes, options: DatasetOptions
) -> DatasetRecord:
    original = OriginalFile(_plain_name(file_name), data)
    parsed = read_file(original.data, original.name, options)
    return _store(workspace, original, options, parsed)


def import_rows(
    workspace: Workspace,
    file_name: str,
    rows: Sequence[Mapping[str, object]],
    options: DatasetOptions,
) -> DatasetRecord:
    """The rows, written as JSON, are kept as the original file."""
    parsed = read_rows(rows, options)
    original = OriginalFile(file_name, json.dumps(rows).encode())
    return _store(workspace, original, options, parsed)


def get(workspace: Workspace, dataset_id: str) -> DatasetRecord:
    return workspace.store.datasets.get(workspace.name, dataset_id)


def original_file(workspace: Workspace, dataset_id: str) -> OriginalFile:
    return workspace.store.datasets.original(workspace.name, dataset_id)


def page(workspace: Workspace, kind: DatasetKind | None, paging: Paging) -> Page[DatasetRecord]:
    return workspace.store.datasets.page(workspace.name, kind, paging)


def delete(workspace: Workspace, dataset_id: str) -> None:
    workspace.store.datasets.delete(workspace.name, dataset_id)


def _store(
    workspace: Workspace, original: OriginalFile, options: DatasetOptions, parsed: ParsedDataset
) -> DatasetRecord:
    given = options.model_dump(mode="json", exclude_defaults=True, exclude={"kind"})
    document = parsed.description.model_dump(mode="json") | {"options": given}
    return workspace.store.datasets.create(workspace.name, original, parsed.content, document)


def _plain_name(file_name: str | None) -> str:
    """Without folders, control characters or undue length."""
    name = (file_name or "").replace("\\", "/").rpartition("/")[2]
    return "".join(filter(str.isprintable, name))[-MAX_NAME_LENGTH:] or "upload"
