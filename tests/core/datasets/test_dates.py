import pytest

from tests.core.datasets.files import minutes, read, refusal, warned


def log(*starts, header="start"):
    return f"turbine;{header}\n" + "".join(f"T1;{start}\n" for start in starts)


def starts(*cells, header="start", **fields):
    return minutes(read("events", log(*cells, header=header), **fields).content.start)


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-14 15:30",
        "2024-03-14T15:30:00.123456Z",
        "2024-03-14 21:00:00+05:30",
        "2024-03-14T11:30-0400",
        "2024-03-14 16:30:00 +01",
        "2024-03-14 16:30 CET",
        "2024/3/14 15:30",
        "14.03.2024 15:30",
        "14.03.24, 15.30.00",
        "14/03/2024 15h30",
        "3/14/2024 3:30:00 PM",
        "14-Mar-24 15:30",
        "14. März 2024 15:30 Uhr",
        "14 de marzo de 2024 15:30",
        "Thursday, March 14th, 2024 3:30 p.m.",
        "2024年3月14日 15:30",
        "20240314T153000Z",
        "202403141530",
        "45365.6458333333",
        "45365,6458333333",
        "1710430200",
        "1710430200000",
        "1710430200000000000",
        "/Date(1710430200000)/",
        "2024.03.14.15.30.00",
        "2024-03-14_15-30-00",
        "2024-03-14-15.30.00.000000",
        "2024:03:14 15:30:00",
        "2024_03_14_15_30_00",
        "20240314:1530",
        "20240314_153000",
        "2024031415:30",
        "14MAR2024:15:30:00",
        "Thu Mar 14 15:30:00 UTC 2024",
        "15:30 14/03/2024",
        "2024-03-14 16:30:00 +0100 CET",
        "2024-03-14T16:30+01:00[Europe/Berlin]",
        "2024年3月14日 15时30分00秒",
        "2024/3/14 下午 3:30",
        "2024년 3월 14일 15:30",
    ],
)
def test_spellings_of_one_instant(cell):
    assert starts(cell) == ["2024-03-14T15:30"]
    assert starts("2020-01-01", cell)[1] == "2024-03-14T15:30"


def test_the_ends_of_the_day():
    cells = ("2024-02-28 24:00", "2024-02-29 12:00 AM", "2024-02-29 12:00 PM")
    assert starts(*cells) == ["2024-02-29T00:00", "2024-02-29T00:00", "2024-02-29T12:00"]


@pytest.mark.parametrize(
    "cell",
    [
        "2023-02-29",
        "2024-13-01",
        "2024-01-01 25:00",
        "2024-01-01 10:00 XYZ",
        "1 Foo 2024",
        "0202-01-01",
        "17",
        "2024-01-01 10.5",
    ],
)
def test_an_impossible_date_is_refused(cell):
    assert f"Row 3 has '{cell}'" in refusal("events", log("2024-01-01", cell))[1]


def test_one_date_settles_the_order_for_all():
    assert starts("01/02/2024", "13/02/2024")[0] == "2024-02-01T00:00"
    assert starts("01/02/2024", "02/13/2024")[0] == "2024-01-02T00:00"
    assert starts("01/02/2024;13/02/2024", header="start;end") == ["2024-02-01T00:00"]
    assert starts("01.02.2024") == ["2024-02-01T00:00"]


@pytest.mark.parametrize(
    ("cells", "order", "first"),
    [
        (["01/02/2024", "03/04/2024"], "month_first", "2024-01-02T00:00"),
        (["24-02-13"], "year_first", "2024-02-13T00:00"),
    ],
)
def test_an_order_that_nothing_settles_is_asked_for(cells, order, first):
    field, detail = refusal("events", log(*cells))
    assert field == "date_order"
    assert f"Row 2 has '{cells[0]}'" in detail
    assert starts(*cells, date_order=order)[0] == first


def test_mixed_orders_are_refused():
    field, detail = refusal("events", log("13/02/2024", "02/13/2024"))
    assert field == "date_order"
    assert "Row 2" in detail
    assert "Row 3" in detail
    assert refusal("events", log("01/02/2024", "13/02/2024"), date_order="month_first")[0] == field


def test_the_zone_comes_from_the_cell_the_form_the_header_or_a_note():
    noon, expected = "2024-07-01 12:00", ["2024-07-01T10:00"]
    assert starts(noon + "+02:00", time_zone="Asia/Tokyo") == expected
    assert starts(noon, time_zone="europe/berlin") == expected
    assert starts(noon, time_zone="UTC+2") == expected
    assert starts(noon, header="Start (UTC+02:00)") == expected
    assert starts(noon, header="Start [Europe/Oslo]") == expected
    assert starts(noon + ";Europe/Oslo", header="start;Time zone") == expected
    noted = read("events", "# Time zone: Europe/Berlin\n" + log(noon))
    assert minutes(noted.content.start) == expected
    assert not warned(noted, "time_zone")
    assert warned(read("events", log(noon)), "read as UTC")
    assert refusal("events", log(noon), time_zone="Mars/Olympus")[0] == "time_zone"
    assert refusal("events", "# Time zone: local\n" + log(noon))[0] == "time_zone"


def test_when_the_clocks_change():
    text = log("2024-03-31 02:30;", "2024-10-27 02:50;2024-10-27 02:10", header="start;end")
    dataset = read("events", text, time_zone="Europe/Berlin")
    assert minutes(dataset.content.start) == ["2024-03-31T01:30", "2024-10-27T00:50"]
    assert minutes(dataset.content.end) == ["NaT", "2024-10-27T01:10"]
    assert warned(dataset, "row 2 of column 'start' was skipped")
    assert warned(dataset, "row 3 lies in the hour that repeats")


def test_the_first_instant_of_1970_is_a_date_only_among_its_neighbours():
    assert starts("1969-12-31 23:00", "1970-01-01 00:00")[1] == "1970-01-01T00:00"
    for zero in ("1970-01-01 00:00:00", "01.01.1970 00:00"):
        events = read("events", log(f"2024-01-01;{zero}", header="start;end")).content
        assert minutes(events.end) == ["NaT"]
