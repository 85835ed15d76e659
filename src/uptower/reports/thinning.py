"""Showing part of what is too long to show, and saying so."""

from collections.abc import Sequence
from typing import TypeVar

T = TypeVar("T")


def evenly(items: Sequence[T], most: int) -> list[T]:
    """At most so many, evenly spaced, with the first and the last."""
    if len(items) <= most:
        return list(items)
    return [items[round(step * (len(items) - 1) / (most - 1))] for step in range(most)]


def part_shown(shown: int, total: int, which: str) -> str:
    """A sentence for a caption, or nothing if all are shown."""
    return f" Shown: {shown:,} of {total:,} {which}." if shown < total else ""
