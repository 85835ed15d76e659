"""Stored datasets: the original bytes, and what was read from them."""

import hashlib
from typing import Any

import sqlalchemy as sa

from uptower.core.datasets.content import Content
from uptower.core.datasets.packing import pack, unpack
from uptower.store.clock import now
from uptower.store.database import Database, Row
from uptower.store.errors import NotFoundError
from uptower.store.ids import new_id, owned
from uptower.store.records import UNFINISHED, DatasetRecord, OriginalFile, Page, Paging
from uptower.store.selecting import columns_of, fetch_page
from uptower.store.tables import dataset_files, datasets, job_datasets, jobs

_RECORD_COLUMNS = columns_of(DatasetRecord, datasets)
_NOT_DELETED = datasets.c.deleted_at.is_(None)


class DatasetStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def create(
        self, workspace: str, original: OriginalFile, content: Content, description: dict[str, Any]
    ) -> DatasetRecord:
        packed = pack(content)
        insert = datasets.insert().values(
            id=new_id(),
            workspace=workspace,
            created_at=now(),
            kind=description["kind"],
            file_name=original.name,
            size_bytes=len(original.data),
            sha256=hashlib.sha256(original.data).hexdigest(),
            description=description,
        )
        with self._database.transaction() as connection:
            row = connection.execute(insert.returning(*_RECORD_COLUMNS)).one()
            connection.execute(
                dataset_files.insert().values(
                    dataset_id=row.id, content=packed, original=original.data
                )
            )
        return DatasetRecord(*row)

    def get(self, workspace: str, dataset_id: str) -> DatasetRecord:
        return DatasetRecord(*self._row(workspace, dataset_id, *_RECORD_COLUMNS))

    def original(self, workspace: str, dataset_id: str) -> OriginalFile:
        columns = datasets.c.file_name, dataset_files.c.original
        return OriginalFile(*self._row(workspace, dataset_id, *columns))

    def with_content(self, workspace: str, dataset_id: str) -> tuple[DatasetRecord, Content]:
        row = self._row(workspace, dataset_id, *_RECORD_COLUMNS, dataset_files.c.content)
        return DatasetRecord(*row[:-1]), unpack(row.content)

    def contents_for_job(self, job_id: str) -> dict[str, Content]:
        """The datasets that the job was accepted with, even if they have been deleted since."""
        query = sa.select(dataset_files.c.dataset_id, dataset_files.c.content).where(
            dataset_files.c.dataset_id == job_datasets.c.dataset_id, job_datasets.c.job_id == job_id
        )
        return {row.dataset_id: unpack(row.content) for row in self._database.execute(query)}

    def page(self, workspace: str, kind: str | None, paging: Paging) -> Page[DatasetRecord]:
        query = sa.select(*_RECORD_COLUMNS).where(datasets.c.workspace == workspace, _NOT_DELETED)
        if kind:
            query = query.where(datasets.c.kind == kind)
        return fetch_page(self._database, DatasetRecord, query, datasets.c.id, paging)

    def delete(self, workspace: str, dataset_id: str) -> None:
        """Hide it at once. `purge` removes it when no job needs it."""
        hide = datasets.update().where(owned(datasets, workspace, dataset_id), _NOT_DELETED)
        if not self._database.execute(hide.values(deleted_at=now()).returning(datasets.c.id)):
            raise NotFoundError("dataset")

    def purge(self, delay_seconds: float) -> None:
        """Remove the datasets that were deleted that long ago, and that no job still needs."""
        needed = sa.exists().where(
            job_datasets.c.dataset_id == datasets.c.id,
            job_datasets.c.job_id == jobs.c.id,
            jobs.c.status.in_(UNFINISHED),
        )
        purge = datasets.delete().where(datasets.c.deleted_at <= now(-delay_seconds), ~needed)
        self._database.execute(purge.returning(datasets.c.id))

    def _row(self, workspace: str, dataset_id: str, *columns: sa.ColumnElement[Any]) -> Row:
        rows = self._database.execute(
            sa.select(*columns)
            .join_from(datasets, dataset_files)
            .where(owned(datasets, workspace, dataset_id), _NOT_DELETED)
        )
        if not rows:
            raise NotFoundError("dataset")
        return rows[0]
