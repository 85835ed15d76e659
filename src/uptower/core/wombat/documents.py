"""Small things that every part of the request's document needs."""

from collections.abc import Collection
from datetime import date
from itertools import count
from typing import Any

from uptower.core.contract.wording import printable

Document = dict[str, Any]


def unique_name(wanted: str, taken: Collection[str]) -> str:
    name = printable(wanted, 190) or "unnamed"
    candidates = (f"{name} {number}" if number > 1 else name for number in count(1))
    return next(candidate for candidate in candidates if candidate not in taken)


def season_of(first: tuple[int, int], last: tuple[int, int]) -> Document:
    """From two days, as month and day, both included."""
    start, end = (
        date(2001, month, 1).timetuple().tm_yday + day - 2 for month, day in (first, last)
    )
    return {"start_day": start, "days": (end - start) % 365 + 1}


def without_nulls(document: Document) -> Document:
    return {key: value for key, value in document.items() if value is not None}
