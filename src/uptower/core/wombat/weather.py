"""The project's weather, cut to its years."""

from dataclasses import dataclass

import numpy as np

from uptower.core.contract.errors import InputError
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reading import read_file
from uptower.core.datasets.weather import Weather
from uptower.core.wombat.files import ProjectFiles
from uptower.core.wombat.notes import ImportNotes
from uptower.core.wombat.schema import WombatConfig

_OPTIONS = DatasetOptions(
    kind="weather",
    date_order="month_first",
    time_zone="UTC",  # WOMBAT has no zones: shifts go by the record's own clock
    time_column="datetime",
    wind_column="windspeed",
    wave_column="waveheight",
)


@dataclass(frozen=True)
class ProjectWeather:
    record: Weather
    years: range

    def as_csv(self) -> bytes:
        import polars as pl

        record = self.record
        hours = (record.start + np.arange(record.wind_ms.size)).astype("datetime64[ms]")
        waves = {} if record.wave_m is None else {"wave_m": record.wave_m}
        table = pl.DataFrame({"time": hours, "wind_ms": record.wind_ms, **waves}, nan_to_null=True)
        return table.write_csv(datetime_format="%Y-%m-%dT%H:%MZ", float_precision=3).encode()


def read_weather(files: ProjectFiles, config: WombatConfig, notes: ImportNotes) -> ProjectWeather:
    path, data = files.read("weather", config.weather, ".pqt", ".parquet", ".csv")
    whole = _record(path, data)
    years = (whole.start + np.arange(whole.wind_ms.size)).astype("datetime64[Y]").astype(int) + 1970
    first, last = config.start_year or int(years[0]), config.end_year or int(years[-1])
    kept = np.flatnonzero((first <= years) & (years <= last))
    if not kept.size:
        detail = f"{path} covers {years[0]} to {years[-1]}, and none of {first} to {last}"
        raise InputError(detail, "file")
    used = range(int(years[kept[0]]), int(years[kept[-1]]) + 1)
    if used != range(first, last + 1):
        message = f"The weather covers only {used[0]} to {used[-1]}, so those years are simulated."
        notes.add("years_cut", message, "years")
    waves = None if whole.wave_m is None else whole.wave_m[kept]
    record = Weather(whole.start + kept[0], whole.wind_ms[kept], waves)
    if blank_hours := int(record.gap_hours().sum()):
        notes.add(
            "blank_weather",
            f"{blank_hours:,} hours of the weather are blank. WOMBAT reads a blank as calm. Here "
            "short gaps are bridged, and no vehicle works in a long one.",
            *("farm", "weather"),
        )
    return ProjectWeather(record, used)


def _record(path: str, data: bytes) -> Weather:
    try:
        try:
            content = read_file(data, path, _OPTIONS).content
        except InputError as error:
            if error.location != ("wave_column",):
                raise
            content = read_file(
                data, path, _OPTIONS.model_copy(update={"wave_column": None})
            ).content
    except InputError as error:
        raise InputError(f"{path}: {error.detail}", "file") from None
    assert isinstance(content, Weather)
    return content
