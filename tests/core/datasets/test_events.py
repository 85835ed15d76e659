import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.core.datasets.files import minutes, read, refusal, texts, warned
from uptower.core.contract.names import name_key
from uptower.core.datasets.events import merge_intervals

LOG = """\
Turbine,Start,End,Component,Category,Code,Message
T1,2024-01-01 00:00,2024-01-01 10:00,Gear box,Forced outage,7.0,Oil leak
t1,2024-01-01 05:00,2024-01-01 12:00,GEARBOX,Forced outage,7,
T2,2024-01-01 00:00,2024-01-01 03:00,Gear box,forced  outage,,Noise
T2,2024-01-01 00:00,2024-01-01 03:00,Gear box,forced  outage,,Noise
T1,2024-01-01 11:00,2024-01-01 13:00,Yaw,Service,9,
T1,2024-01-02 00:00,-,,Service,,
T1,2024-01-03 00:00,9999-12-31 00:00,,,,
"""


def test_the_summary_counts_overlaps_once():
    dataset = read("events", LOG)
    summary = dataset.description.summary
    assert (dataset.description.rows, summary.turbines) == (7, 2)
    assert (summary.hours, summary.open_events, summary.duplicates) == (16, 2, 1)
    assert [(c.name, c.events) for c in summary.components] == [("Gear box", 4), ("Yaw", 1)]
    assert [(c.name, c.hours) for c in summary.categories] == [
        ("Forced outage", 15),
        ("Service", 2),
    ]
    events = dataset.content
    assert np.flatnonzero(events.duplicate).tolist() == [3]
    assert texts(events.codes, events.code_index) == ["7", "7", None, None, "9", None, None]
    assert warned(dataset, "'GEARBOX' read as 'Gear box'")


@pytest.mark.parametrize(
    "text",
    [
        "WTG No.,Alarm Start Time,Alarm End Time\nA,2024-01-15 22:00,2024-01-16 01:30",
        "Asset ID,Date Opened,Date Closed\nA,1/15/2024 22:00,1/16/2024 1:30",
        "Turbine,Start,End\nA,2024-01-15 22:00,01:30",
        "StationId,TimeOn,TimeOff\nA,2024-01-15 22:00,2024-01-16 01:30",
        "Anlage;Beginn;Ende\nA;15.01.2024 22:00;16.01.2024 01:30",
        "Aerogenerador;Fecha de inicio;Fecha fin\nA;15/01/2024 22:00;16/01/2024 01:30",
        "Éolienne;Date de début;Durée (min)\nA;15/01/2024 22:00;210",
        "Turbine,Start date,Start time,End date,End time\nA,2024-01-15,22:00,2024-01-16,01:30",
        "Turbine,Date,From,To\nA,2024-01-15,22:00,01:30",
        "Turbine,Date,Time,Stop time\nA,2024-01-15,22:00,01:30",
        "Turbine,Stop time,Restart time\nA,2024-01-15 22:00,2024-01-16 01:30",
        "Turbine,Timestamp,Closed,Downtime [h]\nA,2024-01-15 22:00,yes,3.5",
        "Asset,Start,Duration\nA,2024-01-15 22:00,03:30:00",
        "Asset,Start,Duration\nA,2024-01-15 22:00,0 days 03:30:00",
        "Asset,Start,Duration\nA,2024-01-15 22:00,0.03:30:00",
        "Asset,Start,Duration\nA,2024-01-15 22:00,3h 30min",
        "Asset,Start,Duration\nA,2024-01-15 22:00,PT3H30M",
        "Asset,Start,Duration (mm:ss)\nA,2024-01-15 22:00,210:00",
        "Asset,Finish,Duration\nA,2024-01-16 01:30,3:30:00",
        "WEA;Ausfallbeginn;Uhrzeit Beginn;Ausfallende;Endeuhrzeit\n"
        "A;15.01.2024;22:00;16.01.2024;01:30",
        "Unit,Malfunct. start,Start of malfunctn (Time),Duration (h)\nA,2024-01-15,22:00,3.5",
        "Turbina;Fecha de inicio;Hora de inicio;Duración (h)\nA;15/01/2024;22:00;3,5",
        "Unit;Inicio;Hora ini.;Fin;Hora fin\nA;15/01/2024;22:00;16/01/2024;01:30",
        "机组,停机时间,启机时间\nA,2024/1/15 22:00,2024/1/16 1:30",
        "机组编号,故障开始时间,故障恢复时间\nA,2024/1/15 22:00,2024/1/16 1:30",
        "号機,発生日時,復旧日時\nA,2024/1/15 22:00,2024/1/16 1:30",
        "Турбина;Время начала;Время окончания\nA;15.01.2024 22:00;16.01.2024 01:30",
        "# Turbine: A\n# Turbine type: V90\nFrom,Until\n2024-01-15 22:00,2024-01-16 01:30",
    ],
)
def test_ways_to_write_one_stop(text):
    events = read("events", text).content
    assert events.turbines == ["A"]
    assert minutes(events.start) + minutes(events.end) == ["2024-01-15T22:00", "2024-01-16T01:30"]


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("Start\n2024-01-15", "turbine_column"),
        ("Turbine,Start\nA,2024-01-15\n,2024-01-16", "turbine_column"),
        ("Turbine,Wann\nA,2024-01-15", "start_column"),
        ("Turbine,Time\nA,22:00", "start_column"),
        ("Turbine,Start,Start\nA,2024-01-15,2024-01-16", "start_column"),
        ("Turbine,Start,End\nA,2024-01-15,2024-01-14", "end_column"),
        ("Turbine,Start,Duration\nA,2024-01-15,3", "time_unit"),
        ("Turbine,Start,Duration (h)\nA,2024-01-15,-3", "duration_column"),
        ("Turbine,Start,Duration (h)\nA,2024-01-15,1e30", "time_unit"),
    ],
)
def test_refusals_name_the_field_that_settles_them(text, field):
    assert refusal("events", text)[0] == field


def test_a_time_of_day_that_was_not_used_is_pointed_out():
    dataset = read("events", "Turbine,Date,Remark,Called\nA,2024-01-15,Leak,22:00\n")
    assert warned(dataset, "If 'Called' has their times of day")


def test_the_time_of_an_end_is_not_that_of_the_start_beside_it():
    events = read("events", "Turbine,Date,End time\nA,2024-01-15,22:00\n").content
    assert minutes(events.start) + minutes(events.end) == ["2024-01-15T00:00", "2024-01-15T22:00"]


def test_names_fold_as_the_analyses_fold_them():
    names = ["Straße", "STRASSE", "Strasse", "ΟΔΟΣ", "οδοσ", "ﬁn 1", "Fin-1"]
    text = "Turbine,Start\n" + "".join(f"{name},2024-01-15\n" for name in names)
    events = read("events", text).content
    assert len(events.turbines) == len(set(map(name_key, names))) == 3


@pytest.mark.parametrize(
    ("header", "cells", "cost"),
    [
        ("Cost", "€1.200,50", 1200.5),
        ("Total cost (USD)", "$1,200.50", 1200.5),
        ("Kosten TEUR", "1,5", 1500),
        ("Labour cost;Repair cost [k£];Total cost", "1;2;3", 3),
    ],
)
def test_costs(header, cells, cost):
    dataset = read("events", f"Turbine;Start;{header}\nA;2024-01-15;{cells}\n")
    assert dataset.content.cost.tolist() == [cost]


@pytest.mark.parametrize("second", ["see invoice", "£5"])
def test_costs_that_cannot_be_read_refuse_only_if_asked_for(second):
    text = f"Turbine,Start,Cost\nA,2024-01-15,€5\nA,2024-01-16,{second}\n"
    dataset = read("events", text, skip_bad_rows=True)
    assert (dataset.description.rows, dataset.content.cost) == (2, None)
    assert warned(dataset, f"Row 3 has '{second}'")
    assert refusal("events", text, cost_column="Cost")[0] == "cost_column"


def test_costs_in_several_columns_are_added():
    text = "Turbine,Start,Labour,Parts\nA,2024-01-15,5,\nA,2024-01-16,5,7\nA,2024-01-17,,\n"
    costs = read("events", text, cost_column="Labour+Parts").content.cost
    np.testing.assert_equal(costs, [5, 12, np.nan])


def test_ids_that_repeat_replace_only_if_the_form_says_so():
    text = "ID,Turbine,Start\n1,A,2024-01-15\n1,B,2024-01-16\n"
    dataset = read("events", text)
    assert (dataset.content.ids, warned(dataset, "not taken for the events' id")) == (None, True)
    assert read("events", text, id_column="ID").content.turbines == ["B"]
    assert read("events", text, id_column="Turbine+ID").content.ids.values == ["A 1", "B 1"]


def test_other_columns_are_kept_up_to_a_limit():
    header = ",".join(f"extra {number}" for number in range(31))
    dataset = read("events", f"Turbine,Start,{header}\nA,2024-01-15" + ",a\tb" * 31)
    assert [cells.values for cells in dataset.content.other_columns.values()] == [["a b"]] * 30
    assert warned(dataset, "cannot use 'extra 30'")


def test_no_duration_does_not_mean_no_end():
    text = "Turbine,Start,End\nA,2024-01-15,2024-01-16\n"
    assert read("events", text, duration_column="-").description.summary.hours == 24


def test_the_form_can_name_the_turbine_and_join_columns():
    dataset = read("events", "d,u\n2024-01-15,600", turbine="A", start_column="d+u")
    assert (dataset.content.turbines, minutes(dataset.content.start)) == (
        ["A"],
        ["2024-01-15T06:00"],
    )


def test_exports_joined_end_to_end_keep_their_turbines():
    export = "# Turbine: {}\nStart,Code\n2024-01-15,1\n"
    events = read("events", export.format("A") + export.format("B")).content
    assert texts(events.turbines, events.turbine_index) == ["A", "B"]
    assert not events.duplicate.any()


def test_turbines_that_only_look_alike_stay_apart():
    rows = ["North,1-11", "North,11-1", "South,1-11", "South,Total"]
    text = "Farm,Turbine,Start\n" + "".join(f"{row},2024-01-15\n" for row in rows)
    assert read("events", text).content.turbines == [row.replace(",", " ") for row in rows]


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 40), st.none() | st.integers(0, 9))))
def test_merged_intervals_cover_the_same_seconds_once(intervals):
    groups = np.array([group for group, _, _ in intervals], dtype=np.int64)
    start = np.array([start for _, start, _ in intervals], dtype="datetime64[s]")
    end = start + np.array([length for _, _, length in intervals], dtype="timedelta64[s]")
    merged = [array.astype(int).tolist() for array in merge_intervals(groups, start, end)]
    covered = [(g, t) for g, first, last in zip(*merged, strict=True) for t in range(first, last)]
    assert covered == sorted({(g, t + i) for g, t, length in intervals for i in range(length or 0)})
