"""What stands above, within and below a table's header."""

import pytest

from tests.core.datasets.files import left_out, read, refusal, warned, workbook

ROWS = "2024-01-15 00:00,4\n2024-01-15 01:00,6\n"
SERIES = "time,wind (m/s)\n" + ROWS


def wind(text, **fields):
    return read("weather", text, **fields).content.wind_ms.tolist()


@pytest.mark.parametrize("line", ["Channel {}: 5,on", "Gain {}\tauto", "Note {}", "Date,set {}"])
def test_a_long_preamble(line):
    text = "".join(line.format(number) + "\n" for number in range(400)) + SERIES
    assert wind(text) == [4, 6]


def test_a_long_preamble_in_a_workbook():
    rows = [["Setting", "on"]] * 150 + [line.split(",") for line in SERIES.splitlines()]
    assert wind(workbook(Data=rows)) == [4, 6]


@pytest.mark.parametrize(
    "rows",
    ["TS,meters/second\n,Avg\n", ",Avg\nUTC,m/s\n", "Zeitpunkt,Mittelwert\n", "string,float\n"],
)
def test_further_rows_of_a_header(rows):
    dataset = read("weather", "time,wind\n" + rows + ROWS)
    assert dataset.content.wind_ms.tolist() == [4, 6]
    assert left_out(dataset)["a further row of the header"] == 1


@pytest.mark.parametrize(
    "text",
    [
        '"time" "wind"\n"1" "2024-01-15 00:00" 4\n"2" "2024-01-15 01:00" 6\n',
        "time;wind\n7;2024-01-15 00:00;4\n9;2024-01-15 01:00;6\n",
        ",wind\n" + ROWS,
        '"time","wind"\n"a",2024-01-15 00:00,4\n"b",2024-01-15 01:00,6\n',
    ],
)
def test_a_first_column_with_no_name(text):
    assert wind(text) == [4, 6]


def test_decimal_commas_are_not_taken_for_row_names():
    assert refusal("condition", "days,value\n1,2,5\n2,2,7\n")[0] == "separator"
    assert read("lives", '"days","failed"\n"1",306,1\n').content.age_days.tolist() == [306]


@pytest.mark.parametrize("below", ["\n", ",,\n\nDaily figures\n"])
def test_a_second_table_is_left_out(below):
    dataset = read("weather", SERIES + below + "date,gust,rain\n2024-01-15,22,1\n")
    assert dataset.content.wind_ms.tolist() == [4, 6]
    assert warned(dataset, "Another table begins")


def test_skipping_a_second_header_skips_its_rows_too():
    assert wind(SERIES + "date,gust\n2024-01-15,22\n", skip_bad_rows=True) == [4, 6]


def test_sentences_below_the_table_may_have_commas():
    text = "time,wind,a,b\n" + ROWS + "\nMade by the model team, 2001-2024\n"
    assert left_out(read("weather", text))["a note below the table"] == 1


def test_a_second_table_of_the_same_kind_is_asked_about():
    text = SERIES + "\ntime,wind (km/h)\n2024-01-16 00:00,36\n"
    assert "header_row to 1 or 5" in refusal("weather", text)[1]
    assert (wind(text, header_row=1), wind(text, header_row=5)) == ([4, 6], [10])


def test_a_table_above_the_header_is_pointed_out():
    text = "when,speed\n" + ROWS * 2 + "\n" + SERIES
    assert warned(read("weather", text), "look like data")


@pytest.mark.parametrize(
    "above",
    [
        "lat,lon,utc_offset_seconds,timezone\n22.5,88.3,19800,Asia/Kolkata\n\n",
        "Site,Elevation,Time Zone\nHill,12,Asia/Kolkata\n",
        "Source,Location,Time Zone,Elevation\nModel,7,5.5,12\n",
        "UTC offset: 5.5\n",
        "station,timezone\nHill,Asia/Kolkata\n\n",
    ],
)
def test_the_zone_above_the_header(above):
    series = above + "time,wind (m/s)\n2024-01-15 05:30,4\n"
    assert str(read("weather", series).content.start) == "2024-01-15T00"


@pytest.mark.parametrize(
    ("head", "size"),
    [
        ("time,Wind speed (Meter pro Sekunde)", 1),
        ("time,Wind speed (miles per hour)", 0.44704),
        ("time,Wind speed kilometres per hour", 1 / 3.6),
        ("time,Wind speed (mean)", 1),
        ("time,Wind speed (hub height) [knots]", 1852 / 3600),
        ("time,Wind speed (km/h at 100 m)", 1 / 3.6),
        ("time,Spd80mN", 1),
        ("time,Wind (0.1 m/s)", 0.1),
        ("time,Wind (m/s x10)", 0.1),
        ("Wind speeds are in tenths of m/s\ntime,wind", 0.1),
        ("time,Wind (tenths of a knot)", 185.2 / 3600),
        ("time,Wind\nUTC,0.1 m/s", 0.1),
        ("# FH : Uurgemiddelde windsnelheid (in 0.1 m/s)\ntime,FH", 0.1),
        ("WS50M    Wind speed at 50 metres (km/h)\ntime,WS50M", 1 / 3.6),
    ],
)
def test_units_in_words_and_multiples(head, size):
    assert wind(f"{head}\n{ROWS}") == pytest.approx([4 * size, 6 * size])


def test_a_multiple_holds_beside_the_forms_unit():
    assert wind("time,Wind (0.1 m/s)\n" + ROWS, wind_unit="ms") == pytest.approx([0.4, 0.6])
    assert read("lives", "Life (1000 hours),failed\n2.4,1\n").content.age_days == pytest.approx(100)


def test_amounts_are_not_taken_for_multiples():
    assert read("lives", "age,status\n1000 h,F\n24 h,S\n").content.age_days[1] == 1
    assert wind("time,wind_1000m_kmh\n2024-01-15,36\n", wind_column="2") == [10]
    noted = read("lives", "Life: 1000 hours\nLife,failed\n24,1\n", time_unit="hours")
    assert noted.content.age_days.tolist() == [1]


def test_a_row_after_an_empty_one_is_no_second_table():
    text = "part,age,status\nYaw,3 days,failed\n\nPump,4 days,failed\n"
    assert read("lives", text).description.rows == 2


def test_labels_beside_their_values_are_no_table():
    text = "Turbine,Alpha,Site,North\nYear,2024,Page,1\nStart,End,Code\n2024-01-15,,7\n"
    assert read("events", text).content.turbines == ["Alpha"]


def test_a_currency_below_the_header():
    dataset = read("events", "Turbine,Start,Cost\n,,EUR\nA,2024-01-15,5\n")
    assert dataset.content.cost.tolist() == [5]


def test_a_number_that_is_also_a_name():
    text, fields = "day,2,1\n0,5,7\n3,6,8\n", {"header_row": 1, "time_unit": "days"}
    by_name = read("condition", text, time_column="day", value_column="1", **fields)
    assert (by_name.content.values.tolist(), warned(by_name, "write #1")) == ([7, 8], True)
    by_number = read("condition", text, time_column="#1", value_column="#2", **fields)
    assert by_number.content.values.tolist() == [5, 6]


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("events", ["start_column", "turbine_column"]),
        ("weather", ["wind_column", "time_column"]),
        ("condition", ["time_column", "value_column"]),
        ("layout", ["x_column", "y_column", "latitude_column"]),
        ("lives", ["age_column", "lower_column"]),
    ],
)
def test_a_refusal_names_every_missing_role_and_shows_the_columns(kind, fields):
    field, detail = refusal(kind, "foo,bar\nq,p\nr,p\n")
    assert field == fields[0]
    assert all(name in detail for name in fields)
    assert "'foo' ('q', 'r'), 'bar' ('p')" in detail
