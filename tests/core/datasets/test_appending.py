import itertools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.core.datasets.files import assert_same, minutes, read, texts
from uptower.core.contract.errors import InputError
from uptower.core.datasets.appending import describe_appended, open_parts, upgrade
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.packing import pack, unpack
from uptower.core.datasets.reading import read_file, read_rows


class Growing:
    """A dataset as the store keeps it."""

    def __init__(self, kind, text, **fields):
        self.options = DatasetOptions(kind=kind, **fields)
        first = read(kind, text, **fields)
        self.parts, self.description = [pack(first.content)], first.description

    def append(self, night):
        if isinstance(night, list):
            new = read_rows(night, self.options, self.description)
        else:
            data = night.encode() if isinstance(night, str) else night
            new = read_file(data, "night.csv", self.options, self.description)
        self.parts.append(pack(new.content))
        appended = describe_appended(self.parts, self.description, new.description)
        self.description = appended.description
        return appended.added, appended.replaced

    @property
    def content(self):
        return open_parts(self.parts)


ORDERS = "Event ID,Turbine,Start,End,Cost,Crew\n"


def test_an_event_with_the_same_id_replaces_its_earlier_self():
    first = "1,WTG 1,2024-01-01,,10,North\n2,Typo,2024-01-02,2024-01-03,,South\n"
    log = Growing("events", ORDERS + first)
    night = "2,wtg-1,2024-01-02,2024-01-04,5,East\n3,WTG 2,2024-01-05,,1,North\n"
    assert log.append(ORDERS + night) == (1, 1)
    events, summary = log.content, log.description.summary
    assert (events.turbines, events.cost.tolist()) == (["WTG 1", "WTG 2"], [10, 5, 1])
    assert texts(**vars(events.column("crew"))) == ["North", "East", "North"]
    assert (log.description.rows, summary.hours, summary.cost) == (3, 48, 16)
    assert not any("begin anew" in warning for warning in log.description.warnings)


def test_an_exact_repeat_survives_the_join_with_its_original():
    log = Growing("events", ORDERS + "1,A,2024-01-01,,,\n" * 2)
    log.append(ORDERS + "2,A,2024-01-02,,,\n")
    assert log.content.duplicate.tolist() == [False, True, False]


def test_ids_that_begin_anew_are_pointed_out_and_missing_ones_refused():
    log = Growing("events", ORDERS + "1,A,2024-01-01,,,\n")
    log.append(ORDERS + "1,B,2024-01-02,,,\n")
    assert "begin anew" in log.description.warnings[-1]
    with pytest.raises(InputError, match="ids in 'Event ID'"):
        log.append("Turbine,Start\nA,2024-01-03\n")


def test_exports_that_overlap_give_duplicates():
    header, rows = "Turbine,Start,Code\n", [f"A,2024-01-0{day},7\n" for day in (1, 2, 3)]
    log = Growing("events", header + rows[0] + rows[1])
    log.append(header + rows[1] + "A,2024-01-02,8\n" + rows[2])
    assert log.content.duplicate.tolist() == [False, False, True, False, False]


def test_a_night_is_read_as_the_first_file_was():
    header = "Farm;Turbine;Start;Duration (h);Ref;ID\n"
    rows = "Nord;Tür;13/02/2024 12:00;1,5;x;1\nSüd;Tür;14/02/2024 12:00;2;x;1\n"
    log = Growing("events", f"# Time zone: Europe/Berlin\n{header}{rows}".encode("cp1252"))
    log.append(f"{header}Süd;Tür;01/03/2024 12:00;1,250;x;1\n".encode("cp1252"))
    events = log.content
    assert texts(events.turbines, events.turbine_index) == ["Nord Tür", "Süd Tür", "Süd Tür"]
    assert minutes(events.start[2:]) + minutes(events.end[2:]) == [
        "2024-03-01T11:00",
        "2024-03-01T12:15",
    ]
    assert events.ids is None


def test_json_rows_may_lack_a_key():
    log = Growing("events", "turbine,start,end,category\nA,2024-01-01,2024-01-02,Fault\n")
    assert log.append([{"turbine": "A", "start": "2024-01-03"}]) == (1, 0)
    assert any("have the category in 'category'" in text for text in log.description.warnings)


@pytest.mark.parametrize("night", ["", "\n", ORDERS, "# Nothing happened\n", "[]", []])
def test_an_empty_night_changes_nothing(night):
    log = Growing("events", ORDERS + "1,A,2024-01-01,,,\n")
    content, summary = log.content, log.description.summary
    assert log.append(night) == (0, 0)
    assert (log.description.rows, log.description.summary) == (1, summary)
    assert_same(log.content, content)


def test_an_error_page_is_no_empty_night():
    with pytest.raises(InputError, match="not its header"):
        Growing("events", ORDERS + "1,A,2024-01-01,,,\n").append("Service unavailable\n")


def coded_spans(events):
    turbines, codes = (texts(**vars(events.texts[role])) for role in ("turbine", "code"))
    return sorted(zip(turbines, codes, minutes(events.start), minutes(events.end), strict=True))


@pytest.mark.parametrize("rows_are", ["states", "transitions"])
@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.sampled_from("AB"), st.integers(1, 2), st.booleans()), max_size=9),
    st.sets(st.integers(1, 9), max_size=3),
)
def test_nights_give_what_one_file_would(rows_are, rows, cuts):
    lines = [
        f"{turbine},2024-01-01 {hour}:00,{code},{'on' if raised else 'off'}\n"
        for hour, (turbine, code, raised) in enumerate([("A", 1, True), *rows], 10)
    ]
    header = "Turbine,Time,Code,Edge\n"
    nights = ["".join(lines[a:b]) for a, b in itertools.pairwise([0, *sorted(cuts), 10])]
    try:
        whole = read("events", header + "".join(lines), rows_are=rows_are).content
        log = Growing("events", header + nights[0], rows_are=rows_are)
    except InputError:  # too few of the rows pair off
        return
    for night in nights[1:]:
        log.append(header + night)
    assert coded_spans(log.content) == coded_spans(whole)
    first, *later = log.parts
    regrouped = open_parts([first, pack(open_parts(later))] if later else [first])
    assert coded_spans(regrouped) == coded_spans(whole)


def test_a_log_that_was_recognised_runs_on_through_a_night_of_one_row():
    header = "Turbine,Time,Code,Active\n"
    rows = "A,2024-01-01 01:00,7,1\nA,2024-01-01 02:00,7,0\nA,2024-01-01 23:00,7,1\n"
    log = Growing("events", header + rows)
    log.append(header + "A,2024-01-02 04:00,7,0\n")
    assert (log.description.summary.events, log.description.summary.hours) == (2, 6)


def test_later_weather_extends_and_corrects_but_never_blanks():
    header = "time,wind (m/s)\n"
    series = Growing("weather", header + "2024-01-01 00:00,1\n2024-01-01 01:00,2\n")
    night = "2024-01-01 00:00,\n2024-01-01 01:00,3\n2024-01-01 02:00,4\n"
    assert series.append(header + night) == (1, 1)
    series.append(header + "2024-01-01 04:00,5\n")
    np.testing.assert_equal(series.content.wind_ms, [1, 3, 4, np.nan, 5])


def test_later_readings_count_from_their_units_first():
    readings = Growing("condition", "unit,date,value\nA,2024-01-01,1\nA,2024-01-03,2\n")
    assert readings.append("unit,date,value\nB,2024-01-09,7\na,2024-01-03,3\nA,2024-01-09,4\n") == (
        2,
        1,
    )
    condition = readings.content
    assert (condition.times_days.tolist(), condition.values.tolist()) == (
        [0, 2, 8, 0],
        [1, 3, 4, 7],
    )


def test_a_log_of_version_1_gains_its_ids_and_keeps_the_rest():
    stored = (Path(__file__).with_name("stored") / "events.v1.zip").read_bytes()
    text = "id,turbine,start,end\n7,T1,2024-01-15 10:00:01,2024-01-16\n8,Mølle 2,2024-02-01,\n"
    released = read("events", text).description.model_copy(update={"settled": {}})
    options = DatasetOptions(kind="events")
    packed, description = upgrade(stored, text.encode(), "log.csv", options, released)
    events = unpack(packed)
    assert (events.ids.values, events.remarks) == (["7", "8"], ["Oil leak"])
    assert (description.settled["id_column"], description.settled["end_column"]) == ("id", "end")
