"""From a call's headers to the workspace that it may use."""

import asyncio
import time
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.requests import HTTPConnection

from uptower.api.errors import ForbiddenError
from uptower.service import keys
from uptower.service.wiring import Backend

_MAX_CACHED_KEYS = 1_000


class Authenticator:
    def __init__(self, backend: Backend) -> None:
        self._store = backend.store
        self._keyless_access = backend.settings.keyless_access
        # By key: the look-up of its workspace, and until when that may be reused.
        self._cache: dict[str | None, tuple[asyncio.Task[str | None], float]] = {}

    async def workspace_of(self, request: HTTPConnection) -> str:
        secret = _bearer(request.headers)
        lookup, until = self._cache.get(secret, (None, 0.0))
        if lookup is None or time.monotonic() >= until:
            if len(self._cache) >= _MAX_CACHED_KEYS:  # or wrong keys would fill the memory
                self._cache.clear()
            # Kept as a task, so that calls which arrive meanwhile share its one query.
            lookup = asyncio.create_task(
                asyncio.to_thread(keys.workspace_of, self._store, self._keyless_access, secret)
            )
            self._cache[secret] = (lookup, time.monotonic() + keys.KEY_CACHE_SECONDS)
        try:
            workspace = await asyncio.shield(lookup)
        except Exception:
            self._cache.pop(secret, None)  # a refusal is never cached
            raise
        if workspace is None:
            self._refuse_other_origins(request)
        return workspace or keys.DEFAULT_WORKSPACE

    def _refuse_other_origins(self, request: HTTPConnection) -> None:
        """While no key is needed, any web page that the user visits could otherwise call us."""
        host = request.headers.get("host", "")
        origin = request.headers.get("origin")
        if origin is not None and origin.partition("://")[2] != host:
            raise ForbiddenError("Pages from another origin may not call this service")
        # A page can point its own name at 127.0.0.1, and is then of the same origin.
        if self._keyless_access == "loopback" and not keys.is_loopback(_host_name(host)):
            raise ForbiddenError(
                "With no API key made, the service answers only as localhost or 127.0.0.1"
            )


def _host_name(host_header: str) -> str:
    try:
        return urlsplit(f"//{host_header}").hostname or ""
    except ValueError:
        return ""


def _bearer(headers: Headers) -> str | None:
    scheme, _, secret = headers.get("authorization", "").partition(" ")
    return secret.strip() or None if scheme.lower() == "bearer" else None
