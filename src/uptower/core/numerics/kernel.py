"""Compiling with numba, and keeping the machine code between runs."""

import hashlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])

_dispatchers: list[Any] = []


def kernel(function: FunctionT) -> FunctionT:
    """Compile a serial function of plain arrays that releases the GIL.

    A kernel sees no flag or signal, so it must return to Python within about 200 ms. Use
    `Context.map` for threads: numba's own `parallel=True` kills forked workers.
    """
    return _compile(function)


def inline_kernel(function: FunctionT) -> FunctionT:
    """A kernel that is copied into its callers, so that their loops still vectorise."""
    return _compile(function, forceinline=True)


def borrowing_kernel(function: FunctionT) -> FunctionT:
    """An inline kernel that keeps no reference counts, and so cannot make or return an array.

    Otherwise numba counts each array of a named tuple at every call, which can triple the time.
    """
    return _compile(function, forceinline=True, _nrt=False)


def _compile(function: FunctionT, **options: object) -> FunctionT:
    # The numpy error model drops the zero check before each division, which would stop
    # loops from vectorising.
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
    _dispatchers.append(dispatcher)
    return cast("FunctionT", dispatcher)


def cache_kernels_in(folder: Path) -> Path:
    """Keep the machine code of all kernels imported so far under `folder`.

    numba would serve stale code after a callee in another file changes, so the cache is
    keyed by all the sources of the core. Returns the folder for these sources, or raises
    OSError if it cannot be written.
    """
    digest = hashlib.sha256(f"{sys.version} {numba.__version__}".encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(source.read_bytes())
    keyed_folder = folder / digest.hexdigest()[:16]
    keyed_folder.mkdir(parents=True, exist_ok=True)
    (keyed_folder / "writable").touch()
    numba.config.CACHE_DIR = str(keyed_folder)
    for dispatcher in _dispatchers:
        dispatcher.enable_caching()
    return keyed_folder
