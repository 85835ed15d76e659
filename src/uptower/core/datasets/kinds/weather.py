"""A table as weather, brought to whole hours."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from uptower.core.contract.errors import InputError
from uptower.core.contract.units import YEAR_HOURS
from uptower.core.contract.wording import counted, listed, quoted
from uptower.core.datasets.events import Instants
from uptower.core.datasets.kinds.typical_year import as_one_year
from uptower.core.datasets.kinds.weather_roles import (
    AIR_TEMPERATURE,
    DATE_PARTS,
    PRICE,
    WAVE,
    WHEN,
    WIND,
    WIND_PART,
)
from uptower.core.datasets.limits import MAX_WEATHER_HOURS, MAX_WEATHER_YEARS
from uptower.core.datasets.reader.columns import Role, SourceColumn
from uptower.core.datasets.reader.dates import (
    DateCells,
    find_dates_or_index,
    read_times,
    require_times,
)
from uptower.core.datasets.reader.money import read_prices_per_mwh
from uptower.core.datasets.reader.numbers import read_with_unit
from uptower.core.datasets.reader.table import Need, SourceTable
from uptower.core.datasets.weather import Weather
from uptower.core.numerics.arrays import Floats, Integers

ROLES = (WHEN, WIND, WAVE, AIR_TEMPERATURE, PRICE, DATE_PARTS[0])

LONGEST_STEP_HOURS = 6

_MISSING_CODES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999)


@dataclass(frozen=True)
class _Quantity:
    role: Role
    lowest: float
    highest: float
    highest_mean: float
    """A mean above this, in a column that states no unit, shows that the usual unit is wrong."""


_WIND = _Quantity(WIND, 0, 90, 20)
_SIGNED_WIND = _Quantity(WIND, -90, 90, 20)
_WAVE = _Quantity(WAVE, 0, 30, 10)
_TEMPERATURE = _Quantity(AIR_TEMPERATURE, -90, 60, 40)


def interpret(table: SourceTable) -> Weather:
    cells = _date_in_parts(table) or find_dates_or_index(table, WHEN)
    has_wind = table.candidates(WIND) or table.candidates(WIND_PART)
    if cells is None or not has_wind:
        raise table.lacking(
            not has_wind and Need(WIND, "the wind speed"),
            cells is None and Need(WHEN, "the date and time"),
        )
    wind_column, northward_column = _wind_columns(table)
    wave_column, temperature_column = table.find(WAVE), table.find(AIR_TEMPERATURE)
    (times,) = read_times(table, cells)
    require_times(table, cells.column, times)
    readings = [
        _wind_speeds(table, wind_column, northward_column),
        _readings(table, wave_column, _WAVE),
        _readings(table, temperature_column, _TEMPERATURE),
    ]
    prices = table.attempt(PRICE, _prices)
    table.require_rows()
    start, hour = _hours(table, cells.column, _in_one_year(table, times.in_sequence()))
    length = _length(hour)
    wind, wave, temperature = (
        _hourly(table, column, hour, values[table.kept], length) if column else None
        for column, values in zip(
            (wind_column, wave_column, temperature_column), readings, strict=True
        )
    )
    if wind is None:
        raise InputError(
            f"Column {quoted(wind_column.name)} has no wind speeds at least every "
            f"{LONGEST_STEP_HOURS} hours. If the time of day has its own column, set time_column "
            "as in Date+Time; else check wind_column",
            "wind_column" if np.isnan(readings[0]).all() else "time_column",
        )
    if prices is not None:
        prices = _means(hour, prices[table.kept], length)
    has_prices = prices is not None and not np.isnan(prices).all()
    weather = Weather(start, wind, wave, temperature, prices if has_prices else None)
    if len(gaps := weather.gap_hours()):
        table.warn(
            f"Wind or waves are missing for {counted(gaps.sum(), 'hour')}, in "
            f"{counted(len(gaps), 'gap')}. A gap is never taken as calm."
        )
    return weather


def _prices(table: SourceTable) -> Floats | None:
    column = table.find(PRICE)
    return read_prices_per_mwh(table, column) if column else None


def _wind_columns(table: SourceTable) -> tuple[SourceColumn, SourceColumn | None]:
    """The speed or, as a reanalysis gives the wind, its eastward and northward parts."""
    columns = table.candidates(WIND)
    if table.is_named(WIND) and len(columns) == 2:
        table.roles.update(dict.fromkeys(columns, WIND.name))
        return columns[0], columns[1]
    if not columns and (parts := table.candidates(WIND_PART)):
        raise InputError(
            f"No column holds the wind speed. If {listed([part.name for part in parts])} are its "
            "parts, set wind_column to two of them, as in u100+v100",
            "wind_column",
        )
    return table.require(WIND, "the wind speed"), None


def _wind_speeds(
    table: SourceTable, column: SourceColumn, northward_column: SourceColumn | None
) -> Floats:
    if northward_column is None:
        return _readings(table, column, _WIND)
    return np.hypot(*(_readings(table, part, _SIGNED_WIND) for part in (column, northward_column)))


def _date_in_parts(table: SourceTable) -> DateCells | None:
    """Year, month, day, hour and perhaps minute in columns of their own, as buoys give them."""
    if table.is_named(WHEN):
        columns = table.candidates(WHEN)
    elif any(WHEN.rank(column) == 0 for column in table.candidates(WHEN)):
        return None  # a whole timestamp, which may state its zone
    else:
        columns = []
        for role in DATE_PARTS:
            fitting = [column for column in table.candidates(role) if column not in columns]
            if not fitting:
                break
            columns.append(fitting[0])
    if len(columns) not in (4, 5):
        return None
    table.roles.update(dict.fromkeys(columns, WHEN.name))
    year, month, day, *clock = (table.text(c).str.replace(r"[.,]0*$", "") for c in columns)
    year = year.str.replace("^([7-9][0-9])$", "19$1").str.replace("^([0-6][0-9])$", "20$1")
    time = clock[0] + ":" + clock[1].str.zfill(2) if len(clock) == 2 else clock[0]
    return DateCells(columns[0], year + "-" + month + "-" + day + " " + time)


def _readings(table: SourceTable, column: SourceColumn | None, quantity: _Quantity) -> Floats:
    """In our unit; NaN where missing or impossible."""
    dimension = quantity.role.dimension
    if column is None or dimension is None:
        return np.full(len(table.kept), np.nan)
    written, unit = read_with_unit(table, column, dimension)
    values = (written - unit.zero) * unit.size
    possible = (values >= quantity.lowest) & (values <= quantity.highest)
    # 99 km/h is a storm and 99 °F a hot day, but 99 knots marks a missing reading.
    could_be_real = possible & (np.abs(written) < 100) & (unit.name not in ("knots", "ft"))
    coded = np.isin(np.abs(written), _MISSING_CODES) & ~could_be_real
    given = ~np.isnan(values) & ~coded & table.kept
    name = quoted(column.name)
    stated = column.unit(dimension) or getattr(table.options, dimension.form_field)
    if given.any():
        typical = float(np.median(values[given]))
        if typical > (quantity.highest if stated else quantity.highest_mean):
            raise InputError(
                f"Column {name} is typically {np.median(written[given]):.4g}, too high to be "
                f"{unit.name}. Set {dimension.form_field}",
                dimension.form_field,
            )
    table.warn_of(
        given & ~possible,
        f"The value in {{rows}} of column {name} is impossible, and was not used.",
    )
    table.warn_of(coded, f"In {{rows}}, column {name} has a code such as 99 or 999 for missing.")
    return np.where(given & possible, values, np.nan)


def _in_one_year(table: SourceTable, instants: Instants) -> Instants:
    moved = as_one_year(instants[table.kept])
    if moved is None:
        return instants
    instants = instants.copy()
    instants[table.kept] = moved
    table.leave_out(np.isnat(instants), "29 February, in a typical year")
    table.warn(
        "The months are from different years, as in a typical meteorological year. They were "
        f"all moved to {instants[table.kept][0].astype('datetime64[Y]')}."
    )
    return instants


def _hours(
    table: SourceTable, column: SourceColumn, instants: Instants
) -> tuple[np.datetime64, Integers]:
    """The first hour, and the hours from it to each row that is kept."""
    kept = np.flatnonzero(table.kept)
    hours = instants[kept].astype("datetime64[h]")
    hour = (hours - hours.min()).astype(np.int64)
    if hour.max() > MAX_WEATHER_HOURS:
        first, last = (table.cite(int(kept[i]), column) for i in (hour.argmin(), hour.argmax()))
        raise InputError(
            f"The series spans more than the limit of {MAX_WEATHER_YEARS} years. {first}. {last}",
            "time_column",
        )
    repeated = np.zeros(len(table.kept), dtype=bool)
    repeated[kept] = ~pl.Series(instants[kept].astype(np.int64)).is_first_distinct().to_numpy()
    table.warn_of(
        repeated,
        "The time in {rows} repeats an earlier one, and the readings were averaged. "
        "Check that the file is of one place, and check time_zone.",
    )
    return hours.min(), hour


def _usual_step(hours_read: Integers) -> int:
    steps = np.diff(hours_read)
    return int(np.bincount(steps).argmax()) if len(steps) else 1


def _length(hour: Integers) -> int:
    """A year read every six hours ends at 18:00, and is still a whole year."""
    step, last = _usual_step(np.flatnonzero(np.bincount(hour))), int(hour.max())
    is_whole = step <= LONGEST_STEP_HOURS and last + step >= YEAR_HOURS and (last + step) % 24 == 0
    return last + (step if is_whole else 1)


def _means(hour: Integers, values: Floats, length: int) -> Floats:
    """Of each hour's readings; NaN where it has none."""
    known = ~np.isnan(values)
    counts = np.bincount(hour[known], minlength=length)
    return np.bincount(hour[known], values[known], length) / np.where(counts, counts, np.nan)


def _hourly(
    table: SourceTable, column: SourceColumn, hour: Integers, values: Floats, length: int
) -> Floats | None:
    """With the hours between regular readings filled; None if there are too few for a series."""
    series = _means(hour, values, length)
    read = np.flatnonzero(~np.isnan(series))
    steps, step = np.diff(read), _usual_step(read)
    if not len(read) or step > LONGEST_STEP_HOURS or (len(read) == 1 and len(hour) > 24):
        table.warn(f"Column {quoted(column.name)} has too few readings, and was not used.")
        return None
    if step > 1:
        between = np.arange(read[0], read[-1])
        between = between[np.repeat(steps <= step, steps)]
        series[between] = np.interp(between, read, series[read])
        series[hour.max() :] = series[hour.max()]
        table.warn(
            f"Column {quoted(column.name)} has a reading every {step} hours; "
            "the hours between were interpolated."
        )
    return series
