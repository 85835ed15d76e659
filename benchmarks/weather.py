"""Synthetic weather beside the records that it is fitted to: those that WOMBAT ships."""

import importlib
import importlib.util
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from benchmarks.measuring import Figure, report
from uptower.core.contract.units import YEAR_HOURS
from uptower.core.datasets.climate import SyntheticWeather
from uptower.core.datasets.climate_fit import fit_climate
from uptower.core.datasets.weather import Weather
from uptower.core.numerics.arrays import Floats
from uptower.core.simulator.setup.synthetic_weather import Climate

SITES = {
    "German Bight": "code_comparison/dinwoodie/weather/alpha_ventus_weather_2002_2014.pqt",
    "Danish coast": "code_comparison/iea26/weather/hornsrev3_weather_1996_2015.pqt",
    "North Sea": "code_comparison/avanessova_diss/weather/ore_validation_58.0_-1.5.pqt",
    "US Atlantic": "default/weather/era5_40.0N_72.5W_1990_2020.pqt",
    "US Pacific": "default/weather/era5_41.0N_125.0W_1989_2019.pqt",
    "Central California": "corewind/weather/central_ca.pqt",
    "Texas": "default/weather/merra2_32.5N_-100.625W_1980_2024.pqt",
}
YEARS, LIFT_HOURS = 60, 48
ROUGH = dict.fromkeys(("windows", "wave_persistence_hours", "wave_seasonal_swing"))


def measure() -> Iterator[Figure]:
    if not importlib.util.find_spec("wombat"):
        print("Install the peers group for WOMBAT's weather.")
        return
    library = importlib.import_module("wombat.core.library").DEFAULT_LIBRARY
    for site, path in SITES.items():
        record = _read(library / path)
        fit = fit_climate(record)
        assert fit is not None
        assert record.wave_m is not None
        print(site, fit.model_dump_json(exclude_none=True))
        sources = {
            "record": (record.wind_ms, record.wave_m),
            "fit": _drawn(fit),
            "fit without windows": _drawn(fit.model_copy(update=ROUGH)),
        }
        for source, (wind_ms, wave_m) in sources.items():
            lift = (wind_ms <= 10) & (wave_m <= 2)
            yield Figure(f"  {source}: mean lift window", _mean_window(lift), "h")
            yield Figure(f"  {source}: mean wait for a long lift", _mean_wait(lift), "h")
            if fit.mean_wave_m is not None:
                yield Figure(f"  {source}: mean boat window", _mean_window(wave_m <= 1.5), "h")


def _read(path: Path) -> Weather:
    table = pl.read_parquet(path)
    wind_ms, wave_m = (table[name].to_numpy().astype(float) for name in ("windspeed", "waveheight"))
    return Weather(table["datetime"].to_numpy()[0].astype("datetime64[h]"), wind_ms, wave_m)


def _drawn(weather: SyntheticWeather) -> tuple[Floats, Floats]:
    wind_ms, wave_m = np.empty((2, YEARS, YEAR_HOURS))
    Climate.of(weather).draw(np.uint64(1), wind_ms, wave_m)
    return wind_ms.ravel(), wave_m.ravel()


def _mean_window(fair: NDArray[np.bool_]) -> float:
    return float(fair.sum() / (fair[:-1] & ~fair[1:]).sum())


def _mean_wait(fair: NDArray[np.bool_]) -> float:
    """From any hour until one that begins a whole lift's worth of fair weather."""
    so_far = np.concatenate([[0], fair.cumsum()])
    starts = np.flatnonzero(so_far[LIFT_HOURS:] - so_far[:-LIFT_HOURS] == LIFT_HOURS)
    hours = np.arange(starts[-1])
    return float((starts[np.searchsorted(starts, hours)] - hours).mean())


if __name__ == "__main__":
    report(measure())
