"""The calendar months that a window touches."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache
from typing import Annotated
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
from pydantic import AfterValidator

from uptower.core.contract.errors import InputError, suggestion
from uptower.core.contract.schema import Name
from uptower.core.model.logged_fleet import WatchedFleet
from uptower.core.numerics.arrays import Integers

MAX_TURBINE_MONTHS = 2_000_000

_known_zones = cache(available_timezones)


def _known_zone(name: str) -> str:
    if name not in _known_zones():
        raise ValueError(f"There is no time zone '{name}'{suggestion(name, _known_zones())}")
    return name


ZoneName = Annotated[Name, AfterValidator(_known_zone)]


@dataclass(frozen=True, eq=False)
class Months:
    names: list[str]
    """Such as 2024-01."""
    starts: Integers
    """In seconds since 1970. The first may be before the window."""


def months_of(fleet: WatchedFleet, time_zone: str) -> Months:
    zone = ZoneInfo(time_zone)
    first = fleet.observed_from.astimezone(zone)
    last = (fleet.observed_to - timedelta(seconds=1)).astimezone(zone)
    numbers = range(first.year * 12 + first.month - 1, last.year * 12 + last.month)
    if len(numbers) * len(fleet.names) > MAX_TURBINE_MONTHS:
        raise InputError(
            f"{len(fleet.names):,} turbines for {len(numbers):,} months are more than the limit "
            f"of {MAX_TURBINE_MONTHS:,} turbine-months; shorten the window",
            "events",
            "observed_from",
        )
    starts = [datetime(number // 12, number % 12 + 1, 1, tzinfo=zone) for number in numbers]
    return Months(
        names=[f"{start:%Y-%m}" for start in starts],
        starts=np.array([start.timestamp() for start in starts]).astype(np.int64),
    )
