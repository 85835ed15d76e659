"""A chart of who does what when, above hourly series that share its axis of time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class TimelineBar:
    start: float
    end: float
    kind: str
    """A key of the timeline's `colours`, and its entry in the legend."""
    text: str = ""
    """Written on it, if there is room."""


@dataclass(frozen=True)
class Lane:
    name: str
    rows: Sequence[Sequence[TimelineBar]]
    behind: Sequence[TimelineBar] = ()
    """Bars as tall as all its rows."""


@dataclass(frozen=True)
class Strip:
    label: str
    """With the unit."""
    values: Sequence[float | None]
    """One for each hour from 0."""
    limits: Sequence[float] = ()


@dataclass(frozen=True)
class Timeline:
    title: str
    start: float
    """With `end`, the hours that are shown."""
    end: float
    time_label: str
    ticks: Mapping[float, str]
    lanes: Sequence[Lane]
    colours: Mapping[str, str]
    strips: Sequence[Strip]
    caption: str = ""
