"""Noticing that numba is compiling. Loading a kernel from the cache does not count."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from numba.core import event

_COMPILE = "numba:compile"


class CompilerWatch(event.Listener):  # type: ignore[misc]
    """numba calls it under its own lock, from whichever thread compiles."""

    def __init__(self, on_compile: Callable[[], None] = lambda: None) -> None:
        self._on_compile = on_compile
        self._depth = 0

    @property
    def is_busy(self) -> bool:
        return self._depth > 0

    def on_start(self, _: object) -> None:
        self._depth += 1
        self._on_compile()

    def on_end(self, _: object) -> None:
        self._depth -= 1


COMPILER = CompilerWatch()
event.register(_COMPILE, COMPILER)


@contextmanager
def on_first_compile(call: Callable[[], None]) -> Iterator[None]:
    called = threading.Event()

    def call_once() -> None:
        if not called.is_set():
            called.set()
            call()

    with event.install_listener(_COMPILE, CompilerWatch(call_once)):
        yield
