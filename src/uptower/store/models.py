"""Stored turbines and farms."""

import sqlalchemy as sa

from uptower.store.clock import now
from uptower.store.database import Database
from uptower.store.errors import NotFoundError
from uptower.store.ids import new_id, owned
from uptower.store.records import ModelRecord, ModelWithDocument, Page, Paging
from uptower.store.selecting import columns_of, fetch_page


class ModelStore:
    """One table of named JSON documents."""

    def __init__(self, database: Database, table: sa.Table, noun: str) -> None:
        self._database = database
        self._table = table
        self._noun = noun
        self._columns = columns_of(ModelWithDocument, table)

    def create(self, workspace: str, name: str, document: str) -> ModelWithDocument:
        insert = self._table.insert().values(
            id=new_id(),
            workspace=workspace,
            created_at=now(),
            updated_at=now(),
            name=name,
            document=document,
        )
        return self._only(insert.returning(*self._columns))

    def get(self, workspace: str, model_id: str) -> ModelWithDocument:
        query = sa.select(*self._columns).where(owned(self._table, workspace, model_id))
        return self._only(query)

    def page(self, workspace: str, paging: Paging) -> Page[ModelRecord]:
        table = self._table
        query = sa.select(*columns_of(ModelRecord, table)).where(table.c.workspace == workspace)
        return fetch_page(self._database, ModelRecord, query, table.c.id, paging)

    def replace(self, workspace: str, model_id: str, name: str, document: str) -> ModelWithDocument:
        update = self._table.update().where(owned(self._table, workspace, model_id))
        update = update.values(updated_at=now(), name=name, document=document)
        return self._only(update.returning(*self._columns))

    def delete(self, workspace: str, model_id: str) -> None:
        delete = self._table.delete().where(owned(self._table, workspace, model_id))
        if not self._database.execute(delete.returning(self._table.c.id)):
            raise NotFoundError(self._noun)

    def _only(self, statement: sa.Executable) -> ModelWithDocument:
        if not (rows := self._database.execute(statement)):
            raise NotFoundError(self._noun)
        return ModelWithDocument(*rows[0])
