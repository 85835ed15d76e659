"""Tables of named records for kernels, each described by the annotations of a plain class.

A field with a default is state, and starts there. Any other field must be given by the builder.
"""

from collections.abc import Iterator, Mapping, Sequence
from enum import EnumMeta, IntEnum
from functools import cache
from typing import Any, Protocol, TypeVar

import numpy as np
from numba import types
from numba.extending import typeof_impl

from uptower.core.numerics.kernel import IS_COMPILED

RecordT_co = TypeVar("RecordT_co", covariant=True)

NONE = -1
"""In place of an index: there is no such row."""


class _CodeClass(EnumMeta):
    pass


class Code(IntEnum, metaclass=_CodeClass):
    """An enum that kernels see as plain integers.

    numba's own enums cannot index an array, and a function is compiled once for them and once more
    for the integer that a record holds.
    """


typeof_impl.register(_CodeClass, lambda code_class, _: types.Module(code_class))
typeof_impl.register(Code, lambda _code, _: types.int64)


class Rows(Protocol[RecordT_co]):
    """A numpy record array whose fields are the annotations of a class."""

    def __getitem__(self, index: int, /) -> RecordT_co: ...
    def __iter__(self) -> Iterator[RecordT_co]: ...
    def __len__(self) -> int: ...


@cache
def dtype_of(record: type) -> np.dtype[np.void]:
    fields = [
        (name, int if isinstance(kind, _CodeClass) else kind)
        for name, kind in record.__annotations__.items()
    ]
    if hidden := [name for name, _ in fields if hasattr(np.record, name)]:
        raise TypeError(f"In plain Python, numpy's own attributes would hide the fields {hidden}")
    dtype = np.dtype(fields, align=True)
    # Only `np.record` gives fields as attributes in plain Python, but it is slower to hand over.
    return dtype if IS_COMPILED else np.dtype((np.record, dtype))


def table(record: type, rows: int, **columns: Any) -> Any:
    """A table with these columns. Those not given hold their defaults."""
    _check_fields(record, columns)
    array = np.zeros(rows, dtype_of(record))
    for name, default in _defaults(record).items():
        if default and name not in columns:
            array[name] = default
    for name, values in columns.items():
        array[name] = values
    return array


def table_of(record: type, rows: Sequence[Mapping[str, Any]]) -> Any:
    """A table from rows, each of which may leave out fields that have defaults."""
    for row in rows:
        _check_fields(record, row)
    defaults, names = _defaults(record), record.__annotations__
    values = [tuple(row[name] if name in row else defaults[name] for name in names) for row in rows]
    return np.array(values, dtype_of(record))


@cache
def _defaults(record: type) -> dict[str, Any]:
    return {name: vars(record)[name] for name in record.__annotations__ if name in vars(record)}


def _check_fields(record: type, given: Mapping[str, Any]) -> None:
    if unknown := given.keys() - record.__annotations__.keys():
        raise TypeError(f"{record.__name__} has no fields {sorted(unknown)}")
    if missing := record.__annotations__.keys() - given.keys() - _defaults(record).keys():
        raise TypeError(f"{record.__name__} needs the fields {sorted(missing)}")
