"""A typical meteorological year, whose months are chosen from different years."""

import numpy as np

from uptower.core.datasets.events import Instants

_LEAP_DAY = 59
_DAY = np.timedelta64(1, "D")


def as_one_year(instants: Instants) -> Instants | None:
    """The same days and times in one year, if the instants cover a year's days just once.

    NaT for a whole 29 February. None if they are no typical year.
    """
    years = instants.astype("datetime64[Y]")
    days = np.unique(instants.astype("datetime64[D]"))
    if not 360 <= len(days) <= 366 + 24 or len(np.unique(years)) < 3:
        return None
    since_new_year = instants - years
    day = since_new_year // _DAY
    is_leap = (years + 1).astype("datetime64[D]") - years > 365 * _DAY
    on_leap_day = is_leap & (day == _LEAP_DAY)
    # In UTC, the edges of a leap year's February and March may lie on the 29th.
    is_late = since_new_year % _DAY >= np.timedelta64(10, "h")
    moves_back = is_leap & ((day > _LEAP_DAY) | (on_leap_day & is_late))
    year = years[0] - is_leap[0].astype(int)
    moved: Instants = year + since_new_year - moves_back * _DAY
    if np.ptp(since_new_year[on_leap_day].astype(np.int64) if on_leap_day.any() else 0) > 15 * 3600:
        moved[on_leap_day] = np.datetime64("NaT")
    kept = ~np.isnat(moved)
    covers_once = len(np.unique(moved[kept])) >= 0.995 * len(np.unique(instants[kept]))
    return moved if covers_once and len(np.unique(moved.astype(days.dtype))) >= 360 else None
