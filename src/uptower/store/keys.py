"""API keys. Only a digest of each is kept; a key is random, so a fast hash is enough."""

import hashlib
import secrets

import sqlalchemy as sa

from uptower.store.clock import now
from uptower.store.database import Database
from uptower.store.errors import NotFoundError
from uptower.store.ids import as_id, new_id
from uptower.store.records import KeyRecord
from uptower.store.selecting import columns_of
from uptower.store.tables import api_keys


class KeyStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, workspace: str, name: str) -> tuple[str, str]:
        """The new key's id, and the key itself, which cannot be read again."""
        secret = f"upt_{secrets.token_urlsafe(32)}"
        insert = api_keys.insert().values(
            id=new_id(),
            workspace=workspace,
            created_at=now(),
            name=name,
            secret_digest=_digest(secret),
        )
        return self._database.execute(insert.returning(api_keys.c.id))[0].id, secret

    def all(self) -> list[KeyRecord]:
        query = sa.select(*columns_of(KeyRecord, api_keys)).order_by(api_keys.c.id)
        return [KeyRecord(*row) for row in self._database.execute(query)]

    def revoke(self, key_id: str) -> None:
        update = api_keys.update().where(api_keys.c.id == as_id(key_id))
        update = update.values(revoked_at=sa.func.coalesce(api_keys.c.revoked_at, now()))
        if not self._database.execute(update.returning(api_keys.c.id)):
            raise NotFoundError("key")

    def any_made(self) -> bool:
        """Revoked keys count: revoking the last one must not open the service."""
        return bool(self._database.execute(sa.select(api_keys.c.id).limit(1)))

    def workspace_of(self, secret: str) -> str | None:
        query = sa.select(api_keys.c.workspace).where(
            api_keys.c.secret_digest == _digest(secret), api_keys.c.revoked_at.is_(None)
        )
        return next((row.workspace for row in self._database.execute(query)), None)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
