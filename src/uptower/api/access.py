"""Who may call, and in which workspace."""

import asyncio
import ipaddress
import time
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.requests import HTTPConnection

from uptower.service.settings import KeylessAccess
from uptower.store.keys import DEFAULT_WORKSPACE, Keys
from uptower.store.problems import ForbiddenError, ServiceError, UnauthorizedError

# An admission is remembered this long, to spare each poll a query. `uptower keys` waits it out.
REMEMBER_SECONDS = 0.5
_MAX_REMEMBERED = 1_000


class Gate:
    def __init__(self, keys: Keys, keyless_access: KeylessAccess) -> None:
        self._keys = keys
        self._keyless_access = keyless_access
        self._admissions: dict[str | None, tuple[asyncio.Task[str | None], float]] = {}

    async def workspace_of(self, request: HTTPConnection) -> str:
        secret = _bearer(request.headers)
        admission, until = self._admissions.get(secret, (None, 0.0))
        if admission is None or time.monotonic() >= until:
            if len(self._admissions) >= _MAX_REMEMBERED:  # or wrong keys would fill the memory
                self._admissions.clear()
            # Kept as a task, so that calls which arrive meanwhile share its one query.
            admission = asyncio.create_task(asyncio.to_thread(self._admit, secret))
            self._admissions[secret] = (admission, time.monotonic() + REMEMBER_SECONDS)
        try:
            workspace = await asyncio.shield(admission)
        except ServiceError:
            self._admissions.pop(secret, None)  # a refusal is never remembered
            raise
        if workspace is None:
            self._refuse_strangers(request)
        return workspace or DEFAULT_WORKSPACE

    def may_listen_on(self, host: str) -> bool:
        return self._keyless_access != "loopback" or is_loopback(host) or self._keys.any_made()

    def _admit(self, secret: str | None) -> str | None:
        """The key's workspace, or None while the service is open. SDKs may send a key even then."""
        if secret is not None and (workspace := self._keys.workspace_of(secret)):
            return workspace
        if self._keyless_access != "nobody" and not self._keys.any_made():
            return None
        if secret is not None:
            raise UnauthorizedError("The API key is unknown or revoked")
        raise UnauthorizedError(
            "Send an API key as `Authorization: Bearer KEY`; `uptower keys create` makes one"
        )

    def _refuse_strangers(self, request: HTTPConnection) -> None:
        """With no key to steal, any web page that the user visits could otherwise call us."""
        host = request.headers.get("host", "")
        origin = request.headers.get("origin")
        if origin is not None and origin.partition("://")[2] != host:
            raise ForbiddenError("Pages from another origin may not call this service")
        # A page can point its own name at 127.0.0.1, and is then of the same origin.
        if self._keyless_access == "loopback" and not is_loopback(_host_name(host)):
            raise ForbiddenError(
                "With no API key made, the service answers only as localhost or 127.0.0.1"
            )


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _host_name(host_header: str) -> str:
    try:
        return urlsplit(f"//{host_header}").hostname or ""
    except ValueError:
        return ""


def _bearer(headers: Headers) -> str | None:
    scheme, _, secret = headers.get("authorization", "").partition(" ")
    return secret.strip() or None if scheme.lower() == "bearer" else None
