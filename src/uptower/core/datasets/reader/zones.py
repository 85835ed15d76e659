"""From local clock times to UTC."""

import re

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.names import words_of
from uptower.core.contract.wording import listed, quoted
from uptower.core.datasets.events import Instants
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.table import SourceTable
from uptower.core.numerics.arrays import Flags

_ZONE_NOTE = Role(
    "time_zone",
    "(?:data)?timezone|tz|zeitzone|zonahoraria|fuseauhoraire|fusohorario|fusoorario|tidszone"
    "|tijdzone|时区|(?:utc|gmt|timezone)offset(?:hours)?",
)
_OFFSET_SECONDS_NOTE = Role("time_zone", "(?:utc|gmt|timezone)offsetseconds")
_OFFSET = re.compile(r"(?:utc|gmt|z)? ?(?:([+-]) ?([01]?[0-9])(?::?([0-5][0-9]))?)?", re.IGNORECASE)
_HOUR = np.timedelta64(3600, "s")


def to_utc(
    table: SourceTable, column: SourceColumn, wall: Instants, rows: Flags
) -> tuple[Instants, Instants]:
    """The earlier and the later instant that each wall time can be; `rows` are those that count.

    The two differ only in the hour that repeats when the clocks go back.
    """
    zone = _zone_of(table, column)
    if offset := _OFFSET.fullmatch(zone):
        sign, hours, minutes = offset.groups()
        ahead = np.timedelta64(int(hours or 0) * 60 + int(minutes or 0), "m")
        instants = wall + ahead if sign == "-" else wall - ahead
        return instants, instants
    earlier, later = _localised(wall, zone, "earliest"), _localised(wall, zone, "latest")
    skipped = np.isnat(earlier) & ~np.isnat(wall)
    earlier[skipped] = later[skipped] = _localised(wall[skipped] - _HOUR, zone, "latest") + _HOUR
    table.warn_of(
        skipped & rows,
        f"The time in {{rows}} of column {quoted(column.name)} was skipped when the clocks went "
        "forward, and was read as winter time. If the log keeps winter time all year, set "
        "time_zone to an offset such as +01:00.",
    )
    return earlier, later


def _zone_of(table: SourceTable, column: SourceColumn) -> str:
    if table.options.time_zone:
        return _checked(table.options.time_zone)
    if in_header := _zone_in_header(column):
        table.settled.setdefault("time_zone", in_header)
        return in_header
    # Where a file gives both, it is the offset that its times were shifted by.
    zones = {_as_offset(note.value, 3600) for note in table.notes(_OFFSET_SECONDS_NOTE)}
    zones = zones or {_as_offset(note.value, 1) for note in table.notes(_ZONE_NOTE)}
    for zone_column in table.candidates(_ZONE_NOTE):
        zones.update(table.text(zone_column).drop_nulls().unique().sort().head(20))
    noted = sorted(zones)
    if len(noted) > 1:
        raise InputError(f"The file states the zones {listed(noted)}. Set time_zone", "time_zone")
    if noted:
        table.settled["time_zone"] = _checked(noted[0])
    if zone := table.settled.get("time_zone") or table.precedent.settled.get("time_zone"):
        return zone
    table.warn("The times state no zone and were read as UTC. If they are local, set time_zone.")
    return "UTC"


def _as_offset(zone: str, per_hour: int) -> str:
    """A note may give the offset as a bare number, such as 5.5 hours or 19800 seconds."""
    if not re.fullmatch(r"[-+]?[0-9]{1,5}(?:\.[0-9]+)?", zone) or abs(float(zone)) > 14 * per_hour:
        return zone
    hours, minutes = divmod(round(abs(float(zone)) * 60 / per_hour), 60)
    return f"{'-' if zone.startswith('-') else '+'}{hours:02}:{minutes:02}"


def _zone_in_header(column: SourceColumn) -> str | None:
    for aside in column.asides:
        if _is_zone(aside.strip()):
            return aside.strip()
    if offset := re.search(r"(?:utc|gmt) ?[+-] ?[0-9:]+", column.name, re.IGNORECASE):
        return _checked(offset[0])
    words = words_of(column.name)
    return next((word.upper() for word in words if word in ("utc", "gmt", "cet")), None)


def _checked(zone: str) -> str:
    for spelling in (zone.strip(), zone.strip().title(), zone.strip().upper()):
        if _is_zone(spelling):
            return spelling
    raise InputError(
        f"The time zone {quoted(zone)} is not known. Set time_zone to a name such as "
        "Europe/Berlin, or an offset such as +01:00",
        "time_zone",
    )


def _is_zone(zone: str) -> bool:
    if zone and _OFFSET.fullmatch(zone):
        return True
    if not re.fullmatch(r"[A-Za-z][\w/+-]*", zone):
        return False
    try:
        _localised(np.zeros(1, dtype="datetime64[s]"), zone, "earliest")
    except pl.exceptions.PolarsError:
        return False
    return True


def _localised(wall: Instants, zone: str, ambiguous: str) -> Instants:
    local = pl.Series(wall.astype("datetime64[ms]")).dt.replace_time_zone(
        zone, ambiguous=pl.Series([ambiguous]), non_existent="null"
    )
    utc = local.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
    return utc.to_numpy().astype("datetime64[s]")
