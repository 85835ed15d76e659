import numpy as np
import pytest

from tests.core.datasets.files import read, refusal, warned

BUOY = """\
#YY  MM DD hh mm WDIR WSPD GST  WVHT  ATMP  WTMP
#yr  mo dy hr mn degT m/s  m/s     m  degC  degC
2024 03 01 03 00  231  8.0 99.0  2.00 999.0  9.0
2024 03 01 01 00  231   MM 99.0  1.50 999.0  9.0
2024 03 01 00 30  231  6.0 99.0  1.00 999.0  9.0
2024 03 01 00 00  231  4.0 99.0 99.00 999.0  9.0
"""


def series(header, *rows):
    return f"time,{header}\n" + "".join(f"2024-10-27 {row}\n" for row in rows)


def test_a_buoy_file_newest_first_with_codes_and_a_gap():
    dataset = read(
        "weather",
        BUOY
        + "2024 02 29 23 00  231  3.0 99.0 0.50 999.0  9.0\n"
        + "2024 02 29 22 00  231  2.0 99.0 0.50 999.0  9.0\n",
    )
    weather, summary = dataset.content, dataset.description.summary
    assert weather.start == np.datetime64("2024-02-29T22")
    np.testing.assert_equal(weather.wind_ms, [2, 3, 5, np.nan, np.nan, 8])
    np.testing.assert_equal(weather.wave_m, [0.5, 0.5, 1, 1.5, np.nan, 2])
    assert weather.temperature_c is None
    assert (summary.hours, summary.gaps, summary.gap_hours, summary.mean_wind_ms) == (6, 1, 2, 4.5)


def test_a_short_row_between_spaces_is_refused():
    assert "Row 7 has 7 cells" in refusal("weather", BUOY + "2024 02 29 23 00 3.0 0.5\n")[1]


def test_an_old_buoy_file_gains_its_tide_in_the_middle_of_the_year():
    rows = [f"00 07 31 {hour} 231 {hour}.0 1.5 99.0" for hour in range(10, 14)]
    text = "\n".join(["YY MM DD hh WD WSPD WVHT VIS TIDE", *rows]) + " 99.00\n"
    assert read("weather", text).content.wind_ms.tolist() == [10, 11, 12, 13]


def of_years(years, step_hours):
    """Each month from its own year, with the month's number as the wind."""
    months = [np.datetime64(f"{year}-{month:02}") for month, year in enumerate(years, 1)]
    return "time,wind (m/s)\n" + "".join(
        f"{hour}:00,{number}\n"
        for number, month in enumerate(months, 1)
        for hour in np.arange(month, month + 1, step_hours, dtype="datetime64[h]")
    )


@pytest.mark.parametrize("zone", ["UTC", "+06:00"])
def test_a_typical_year_is_one_year(zone):
    years = [2009, 2012, 2008, 2011, 2011, 2007, 2013, 2010, 2015, 2005, 2018, 2008]
    dataset = read("weather", of_years(years, 3), time_zone=zone)
    wind = dataset.content.wind_ms
    assert (len(wind), wind[[400, 1200, 1500, 8400]].tolist()) == (8760, [1, 2, 3, 12])
    assert np.isnan(wind).sum() < 12
    assert warned(dataset, "typical meteorological year")


def test_a_year_in_steps_is_a_whole_year():
    wind = read("weather", of_years([2023] * 12, 6)).content.wind_ms
    assert (len(wind), wind[-1]) == (8760, 12)


def test_three_hourly_readings_are_interpolated_but_gaps_are_not():
    dataset = read("weather", series("wind", "00:00,3", "03:00,6", "06:00,3", "12:00,9"))
    np.testing.assert_equal(dataset.content.wind_ms, [3, 4, 5, 6, 5, 4, 3, *[np.nan] * 5, 9])
    assert warned(dataset, "every 3 hours")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Wind speed (km/h),Hs [cm],Air temp (°F)", "36,150,50"),
        ("wind_speed_kn,wave_height_ft,t2m_K", "19.4384,4.92126,283.15"),
        ("Windgeschwindigkeit [m/s],Wellenhöhe,Lufttemperatur", "10,1.5,10"),
        ("WindSpeed100m (mph),swh,temperature", "22.3694,1.5 m,10 °C"),
    ],
)
def test_units(header, row):
    weather = read("weather", series(header, f"00:00,{row}")).content
    values = [weather.wind_ms[0], weather.wave_m[0], weather.temperature_c[0]]
    assert values == pytest.approx([10, 1.5, 10], rel=1e-5)


@pytest.mark.parametrize(
    ("name", "size"), [("price_per_mwh", 1), ("Spot price (EUR/kWh)", 1000), ("Preis [ct/kWh]", 10)]
)
def test_prices_may_be_negative_high_or_missing(name, size):
    text = series(f"wind,{name}", "00:00,5,-5", "01:00,5,999", "02:00,5,")
    np.testing.assert_equal(
        read("weather", text).content.price_per_mwh, [-5 * size, 999 * size, np.nan]
    )


def test_wind_in_two_parts():
    text = series("u10,v10,u100,v100", "00:00,1,1,-3,4")
    assert "u100+v100" in refusal("weather", text)[1]
    assert read("weather", text, wind_column="u100+v100").content.wind_ms.tolist() == [5]


def test_99_is_a_code_only_where_it_is_no_weather():
    rows = ("00:00,36", "01:00,99", "02:00,-5", "03:00,999")
    in_kmh = read("weather", series("wind", *rows), wind_unit="kmh")
    np.testing.assert_allclose(in_kmh.content.wind_ms, [10, 27.5, np.nan, np.nan])
    assert warned(in_kmh, "row 4 of column 'wind' is impossible")
    assert np.isnan(read("weather", series("wind", *rows), wind_unit="knots").content.wind_ms[1])


@pytest.mark.parametrize("step", [1, -1])
def test_the_repeated_hour_of_autumn_is_two_hours(step):
    rows = ["01:00,1", "02:00,2", "02:00,3", "03:00,4"][::step]
    weather = read("weather", series("wind", *rows), time_zone="Europe/Berlin").content
    assert (str(weather.start), weather.wind_ms.tolist()) == ("2024-10-26T23", [1, 2, 3, 4])


@pytest.mark.parametrize(
    "text",
    [
        "Date,Hour,Wind\n2024-01-15,23,1\n2024-01-15,24,2",
        "Datum;Uhrzeit;Wind\n15.01.2024;23:00;1\n16.01.2024;00:00;2",
        "year,month,day,hour,ws\n2024,1,15,23,1\n2024,1,16,0,2",
        "YY MM DD hh WSPD\n24 01 15 23 1\n24 01 16 00 2",
        "MESS_DATUM;FF\n2024011523;1\n2024011600;2",
        "# Date and time,Wind speed (m/s),Wind speed max (m/s)\n"
        "2024-01-15 23:00,1,9\n2024-01-16 00:00,2,9",
    ],
)
def test_ways_to_write_the_hour(text):
    weather = read("weather", text).content
    assert (str(weather.start), weather.wind_ms.tolist()) == ("2024-01-15T23", [1, 2])


@pytest.mark.parametrize(
    ("text", "field"),
    [
        (series("wind", "00:00,35"), "wind_unit"),
        (series("wind (Bft)", "00:00,5"), "wind_unit"),
        (series("wind,temp", "00:00,5,283"), "temperature_unit"),
        (series("wind_speed_10m,wind_speed_100m", "00:00,5,7"), "wind_column"),
        (series("wind", "00:00,99"), "wind_column"),
        (series("gust", "00:00,5"), "wind_column"),
        ("date,wind\n2024-01-01,5\n2024-01-02,6", "time_column"),
        ("date,wind\n1924-01-01,5\n2124-01-02,6", "time_column"),
    ],
)
def test_refusals(text, field):
    assert refusal("weather", text)[0] == field
