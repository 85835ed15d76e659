"""Recorded and synthetic weather, and the energy that they give."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.builders import component, exponential, work
from tests.core.simulator.farms import farm, record, simulate, turbine_type, van
from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.datasets.climate import SyntheticWeather
from uptower.core.datasets.climate_fit import fit_climate
from uptower.core.model.farm import Farm
from uptower.core.model.recorded_weather import whole_years
from uptower.core.simulator.setup.synthetic_weather import Autoregression, Climate
from uptower.core.simulator.setup.weather_tables import WeatherSource

KEY = np.uint64(7)
CURVE = [(0, 40), (3, 50), (3.01, 60), (3.02, 400), (10.5, 2500), (25, 2400)]


def synthetic(**fields):
    wind_ms, wave_m = np.empty((2, 100, 8760))
    Climate.of(SyntheticWeather(mean_wind_ms=9, mean_wave_m=1.5, **fields)).draw(
        KEY, wind_ms, wave_m
    )
    return wind_ms, wave_m


def hourly_kw(weather, **fields):
    curve = [{"wind_ms": wind, "power_kw": power} for wind, power in CURVE]
    site = farm(
        turbine_types=[turbine_type(power_curve=curve, **fields)], weather={"dataset_id": "w"}
    )
    source = WeatherSource(Farm.model_validate(site), 1, Context(library=Library({"w": weather})))
    return 1000 * np.diff(source.tables(KEY).energy_mwh[0, 0])


def test_synthetic_wind_and_waves_are_weibull_persistent_and_correlated():
    series = synthetic(seasonal_swing=0, wind_shape=2.3, persistence_hours=10, wave_correlation=0.6)
    scores = []
    for values, mean, shape in zip(series, (9, 1.5), (2.3, 1.6), strict=True):
        weibull = stats.weibull_min(shape, scale=mean / math.gamma(1 + 1 / shape))
        shares = [0.01, 0.1, 0.5, 0.9, 0.999]
        assert np.quantile(values, shares) == pytest.approx(weibull.ppf(shares), rel=0.04)
        scores.append(stats.norm.ppf(weibull.cdf(values.ravel())))
    assert np.corrcoef(scores)[0, 1] == pytest.approx(0.6, abs=0.01)
    assert np.corrcoef(scores[0][10:], scores[0][:-10])[0, 1] == pytest.approx(1 / math.e, abs=0.01)


def test_synthetic_weather_has_seasons():
    wind_ms, _ = synthetic(seasonal_swing=0.3, roughest_day=30)
    daily = wind_ms.reshape(100, 365, 24).mean(axis=(0, 2))
    means = [daily.mean(), daily[15:45].mean(), daily[197:227].mean()]
    assert means == pytest.approx([9, 9 * 1.3, 9 * 0.7], rel=0.04)


def test_the_wind_is_the_same_with_and_without_waves():
    wind_ms, wave_m = np.empty((2, 2, 8760))
    Climate.of(SyntheticWeather(mean_wind_ms=9, windows={})).draw(KEY, wind_ms, wave_m)
    assert (wind_ms == synthetic(windows={})[0][:2]).all()


def mean_window_hours(values):
    fair = values.ravel() <= np.median(values)
    return fair.sum() / (fair[:-1] & ~fair[1:]).sum()


@pytest.mark.parametrize(
    ("windows", "expected"),
    [(None, (11, 15.5)), ({}, (24, 48)), ({"wind_hours": 8, "wave_hours": 96}, (8, 96))],
)
def test_windows_last_as_long_as_asked_and_all_else_stays(windows, expected):
    series = synthetic(
        seasonal_swing=0, wave_persistence_hours=48, wave_correlation=0.5, windows=windows
    )
    assert list(map(mean_window_hours, series)) == pytest.approx(expected, rel=0.03)
    assert [each.mean() for each in series] == pytest.approx([9, 1.5], rel=0.02)
    scores = [
        stats.norm.isf(np.exp(-((values.ravel() * math.gamma(1 + 1 / shape) / mean) ** shape)))
        for values, mean, shape in zip(series, (9, 1.5), (2, 1.6), strict=True)
    ]
    assert np.corrcoef(scores)[0, 1] == pytest.approx(0.5, abs=0.02)
    for score, lag in zip(scores, (24, 48), strict=True):
        assert score.std() == pytest.approx(1, abs=0.02)
        assert np.corrcoef(score[lag:], score[:-lag])[0, 1] == pytest.approx(1 / math.e, abs=0.02)


@pytest.mark.parametrize("persistence", [3, 4.5, 30, 500, 1000])
def test_every_window_that_is_allowed_can_be_made(persistence):
    for window in (3, persistence, min(2 * persistence, 1000)):
        last, before_last, shock = Autoregression.smooth(persistence, window)
        correlations = [1, last / (1 - before_last)]
        while len(correlations) < persistence + 1:
            correlations.append(last * correlations[-1] + before_last * correlations[-2])
        at_persistence = np.interp(persistence, range(len(correlations)), correlations)
        assert at_persistence == pytest.approx(1 / math.e, abs=1e-4)
        assert math.pi / math.acos(correlations[1]) == pytest.approx(window)
        assert shock > 0


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"windows": {"wave_hours": 49}}, "24 hours, wave_hours is at most 48"),
        ({"windows": {}, "persistence_hours": 2}, "3 hours or more"),
    ],
)
def test_windows_that_do_not_suit_the_persistence_are_refused(fields, cause):
    with pytest.raises(ValueError, match=cause):
        SyntheticWeather(mean_wind_ms=9, **fields)


def test_short_gaps_are_bridged_by_a_line_and_others_stay_blank():
    ramp = np.arange(8760.0)
    wind_ms, wave_m = ramp.copy(), ramp.copy()
    wind_ms[[0, 10, *range(20, 25), *range(30, 36), 8759]] = wave_m[[10, 50]] = np.nan
    years = whole_years(record(wind_ms, wave_m=wave_m), needs_waves=True)
    still_blank = [0, *range(30, 36), 8759]
    assert np.flatnonzero(years.wind_ms[0] != ramp).tolist() == still_blank
    assert np.isnan(years.wind_ms[0, still_blank]).all()
    assert (years.wave_m[0] == ramp).all()
    assert [8760 * years.gap_share, 8760 * years.bridged_share] == pytest.approx([8, 7])
    codes = [each.code for each in years.warnings()]
    assert codes == ["weather_gaps_bridged", "weather_gaps", "few_weather_years"]


def test_scattered_blank_hours_do_not_hold_up_long_lifts():
    lifted = component("a", exponential(4), corrective=work(0, 60))
    site = farm(lifted, size=5, vehicles=[van(max_wind_ms=10, min_work_hours=60)])
    wind_ms = synthetic(windows={})[0][0]
    holed = np.where(np.random.default_rng(0).random(8760) < 0.03, np.nan, wind_ms)
    whole, bridged = (
        simulate(site, weather=record(each), replications=10).policies[0].time_availability.mean
        for each in (wind_ms, holed)
    )
    assert bridged == pytest.approx(whole, abs=0.005)


def test_a_fit_finds_the_weather_that_made_a_record_despite_its_gaps():
    fields = {
        "wind_shape": 2.4,
        "wave_correlation": 0.6,
        "roughest_day": 340,
        "wave_persistence_hours": 40,
        "wave_seasonal_swing": 0.35,
    }
    truth = SyntheticWeather(
        mean_wind_ms=9, mean_wave_m=1.5, windows={"wind_hours": 18, "wave_hours": 50}, **fields
    ).model_dump()
    wind_ms, wave_m = (
        each.ravel()[4344:] for each in synthetic(windows=truth["windows"], **fields)
    )
    wind_ms[np.random.default_rng(0).random(wind_ms.size) < 0.1] = np.nan
    fitted = fit_climate(record(wind_ms, 20, "2001-07-01T00", wave_m=wave_m)).model_dump()
    assert fitted.pop("windows") == pytest.approx(truth.pop("windows"), rel=0.07)
    assert fitted == pytest.approx(truth, rel=0.1)


def test_odd_records_give_a_fit_that_a_farm_takes_or_none():
    for useless in (record(years=0.6), record(0.0), record(45.0), record(np.nan)):
        assert fit_climate(useless) is None
    for wind_ms in (8.0, [2, 14], [0] * 8000 + [25] * 760):
        fitted = fit_climate(record(wind_ms, wave_m=0.0))
        assert fitted.mean_wave_m is None
        assert Climate.of(fitted).wind.shock > 0


def test_power_is_linear_between_the_points_and_zero_outside():
    wind_ms = np.random.default_rng(0).uniform(0, 30, 8760).round(3)
    wind_ms[:8] = [0, 3, 3.01, 3.015, 3.02, 25, 25.001, 1e6]
    expected = np.interp(wind_ms, *zip(*CURVE, strict=True), right=0)
    assert hourly_kw(record(wind_ms)) == pytest.approx(expected, abs=1e-5)


def test_a_turbine_produces_only_in_its_temperature_range():
    weather = record(10.5, temperature_c=[-31, -30, np.nan, 41])
    power = hourly_kw(weather, min_temperature_c=-30, max_temperature_c=40)
    assert power[:4] == pytest.approx([0, 2500, 2500, 0])


@pytest.mark.parametrize(
    "start", ["2003-01-01T00", "2003-07-15T05", "2004-02-29T10", "2004-03-01T00"]
)
def test_recorded_years_keep_their_dates_and_hours(start):
    times = (np.datetime64(start) + np.arange(8760 * 3 + 500)).tolist()
    stamps = [time.month * 10_000 + time.day * 100 + time.hour for time in times]
    years = whole_years(record(stamps, years=len(stamps) / 8760, start=start), False).wind_ms
    assert years.shape == (3, 8760)
    assert (years[:, [0, 59 * 24 + 7, -1]] == [1_01_00, 3_01_07, 12_31_23]).all()


def test_exactly_365_days_are_enough_even_with_a_leap_day():
    assert whole_years(record(start="2004-01-01T00"), False).wind_ms.shape == (1, 8760)


def test_replications_draw_whole_years_and_leave_out_blank_ones():
    weather = record(np.repeat([5, 50, np.nan], 8760), years=3)
    site = farm(size=5, vehicles=[van(max_wind_ms=10)])
    result = simulate(site, weather=weather, years=1, replications=100)
    availability = result.policies[0].time_availability
    assert availability.p10 < 0.4 < 0.97 < availability.p90
    assert availability.mean == pytest.approx((0.245 + 0.989) / 2, abs=0.1)
    assert any("left out" in warning for warning in result.warnings)
