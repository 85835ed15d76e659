"""Which turbines a log watched, and from when to when. Times are whole seconds since 1970."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Self

import numpy as np

from uptower.core.analyses.life_fit.numbering import distinct_names
from uptower.core.analyses.life_fit.sources import (
    EARLIEST,
    LATEST,
    MAX_FLEET,
    EventLogs,
    LoggedTurbine,
)
from uptower.core.contract.errors import InputError
from uptower.core.contract.units import SECONDS_PER_DAY
from uptower.core.contract.wording import listed
from uptower.core.datasets.events import Events
from uptower.core.numerics.arrays import Flags, Integers


@dataclass(frozen=True, eq=False)
class Fleet:
    """The arrays have one element for each turbine."""

    names: list[str]
    observed_from: datetime
    observed_to: datetime
    first_run: Integers
    """Commissioning, or the start of the window where that is unknown."""
    dated: Flags
    """Whether its commissioning is known."""
    watched_from: Integers
    watched_to: Integers
    """Never before `watched_from`."""

    @classmethod
    def of(cls, reading: EventLogs, logs: Sequence[Events]) -> Self:
        observed_from, observed_to = _window(reading, logs)
        turbines = reading.turbines or _logged_turbines(logs)
        commissioned = [turbine.commissioned_at or reading.commissioned_at for turbine in turbines]
        first_run = _seconds([moment or observed_from for moment in commissioned])
        retired = _seconds([turbine.retired_at or observed_to for turbine in turbines])
        opens, closes = _seconds([observed_from, observed_to])
        watched_from, watched_to = np.maximum(first_run, opens), np.minimum(retired, closes)
        if not (watched_from < watched_to).any():
            field = "turbines" if reading.turbines else "commissioned_at"
            raise InputError("No turbine was in service during the window", "events", field)
        return cls(
            names=[turbine.id for turbine in turbines],
            observed_from=observed_from,
            observed_to=observed_to,
            first_run=first_run,
            dated=np.array([moment is not None for moment in commissioned]),
            watched_from=watched_from,
            watched_to=np.maximum(watched_from, watched_to),
        )

    @property
    def watched(self) -> Flags:
        return self.watched_from < self.watched_to

    @property
    def watched_days(self) -> float:
        return float((self.watched_to - self.watched_from).sum() / SECONDS_PER_DAY)

    def assumptions(self, reading: EventLogs) -> Iterator[str]:
        """A warning for each thing that the request left to be guessed."""
        if reading.observed_from is None:
            yield (
                f"The window is taken to open on {self.observed_from:%Y-%m-%d}, the log's first "
                "day. If it opened earlier, give `observed_from`, or lives will seem too short."
            )
        if reading.observed_to is None:
            yield (
                "The window is taken to close with the log's last day. If the turbines ran on, "
                "give `observed_to`, or lives will seem too short."
            )
        if reading.turbines is None:
            yield (
                f"The fleet is taken to be the turbines that the log names ({len(self.names):,}). "
                "If others never failed, list them all in `turbines`, or lives will seem too short."
            )
        if (undated := self.watched & ~self.dated).any():
            yield (
                f"With no `commissioned_at` for {self._listed(undated)}, components count as new "
                "when the window opens. If they were older, wear-out will be understated."
            )
        if (older := self.watched & (self.first_run < self.watched_from)).any():
            yield (
                f"{self._listed(older)} ran before the window. Their components are taken to be "
                "the original ones, unless the log shows an earlier failure or replacement."
            )

    def _listed(self, chosen: Flags) -> str:
        return listed([self.names[index] for index in np.flatnonzero(chosen)])


def _window(reading: EventLogs, logs: Sequence[Events]) -> tuple[datetime, datetime]:
    starts = np.concatenate([log.start for log in logs]).astype(np.int64)
    if not starts.size:
        raise InputError("The logs hold no rows", "events", "dataset_ids")
    first_day = _midnight(int(starts.min()))
    day_after_last = _midnight(int(starts.max()) + SECONDS_PER_DAY)
    opens, closes = reading.observed_from or first_day, reading.observed_to or day_after_last
    field = "observed_to" if reading.observed_to else "observed_from"
    if reading.observed_from and reading.observed_to and opens >= closes:
        raise InputError("observed_to must be after observed_from", "events", field)
    if not ((starts >= opens.timestamp()) & (starts < closes.timestamp())).any():
        raise InputError(
            f"No row lies in the window: the logs run from {first_day:%Y-%m-%d} to before "
            f"{day_after_last:%Y-%m-%d}",
            "events",
            field,
        )
    return opens, closes


def _logged_turbines(logs: Sequence[Events]) -> list[LoggedTurbine]:
    names = distinct_names(name for log in logs for name in log.turbines)
    if len(names) > MAX_FLEET:
        raise InputError(
            f"The logs name {len(names):,} turbines, and the limit is {MAX_FLEET:,}",
            "events",
            "dataset_ids",
        )
    return [LoggedTurbine(id=name) for name in names]


def _midnight(seconds: int) -> datetime:
    """The start of the day."""
    within_range = min(max(seconds, EARLIEST.timestamp()), LATEST.timestamp())
    return datetime.fromtimestamp(within_range // SECONDS_PER_DAY * SECONDS_PER_DAY, UTC)


def _seconds(moments: Sequence[datetime]) -> Integers:
    return np.array([moment.timestamp() for moment in moments]).astype(np.int64)
