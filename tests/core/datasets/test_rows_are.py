"""Logs whose rows are states, or transitions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.core.datasets.files import left_out, read, refusal, spans, warned
from uptower.core.datasets.events import Clearances
from uptower.core.datasets.sequences import pair
from uptower.core.datasets.text_column import TextColumn


def log(header, *rows):
    return f"Time,Turbine,{header}\n" + "".join(f"2024-01-01 {row}\n" for row in rows)


def hours_by_category(dataset):
    return {each.name: each.hours for each in dataset.description.summary.categories}


def alarms(name, on, off):
    rows = [("01", "A,7", on), ("02", "A,8", on), ("03", "B,7", on), ("04", "A,7", off)]
    rows += [("06", "A,8", off), ("09", "B,7", off)]
    return log(f"Code,{name}", *(f"{hour}:00,{alarm},{edge}" for hour, alarm, edge in rows))


ALARMS = [
    ("A", "2024-01-01T01:00", "2024-01-01T04:00"),
    ("A", "2024-01-01T02:00", "2024-01-01T06:00"),
    ("B", "2024-01-01T03:00", "2024-01-01T09:00"),
]


@pytest.mark.parametrize(
    ("name", "on", "off"),
    [
        ("Active", "TRUE", "FALSE"),
        ("State", "1", "0"),
        ("Status", "Raised", "Cleared"),
        ("Type", "ON", "OFF"),
        ("Event", "Set", "Reset"),
        ("K/G", "kommt", "geht"),
        ("Estado", "Activa", "Inactiva"),
        ("Sign", "+", "-"),
        ("动作", "发生", "恢复"),
        ("Message", "Pump tripped", "Pump tripped - cleared"),
    ],
)
def test_transitions_are_recognised(name, on, off):
    dataset = read("events", alarms(name, on, off))
    assert (spans(dataset.content), dataset.content.categories) == (ALARMS, [])
    assert (dataset.description.rows, dataset.description.summary.events) == (6, 3)
    assert warned(dataset, "rows_are")
    assert len(read("events", alarms(name, on, off), rows_are="events").content.start) == 6


@pytest.mark.parametrize(
    "text",
    [
        alarms("Flagged", "yes", "no"),
        alarms("Cleared?", "0", "1"),
        alarms("Status", "open", "closed"),
        alarms("Flag", "Start", "Stop"),
        log("Grid", "01:00,A,on", "02:00,A,off"),
        log("Status", "01:00,A,Fault", "02:00,A,OK"),
        log("Main status", "01:00,A,44", "02:00,A,0"),
    ],
    ids=range(7),
)
def test_doubt_about_the_rows_is_refused(text):
    assert refusal("events", text)[0] == "rows_are"


def test_flags_that_do_not_pair_leave_events_alone():
    rows = ("01:00,A,7,yes", "02:00,A,8,no", "03:00,B,7,no", "04:00,B,9,yes")
    assert read("events", log("Code,Planned", *rows)).content.rows_are == "events"


def test_the_form_says_what_raises_an_alarm():
    text = alarms("Edge", "a", "b")
    assert refusal("events", text, rows_are="transitions")[0] == "transition_column"
    assert refusal("events", text, transition_column="Edge")[0] == "raised_value"
    assert spans(read("events", text, raised_value="a").content) == ALARMS


def test_rows_that_do_not_pair_are_counted():
    rows = ["00:00,A,1,7,off", "01:00,A,2,7,on", "02:00,A,3,7,on", "02:30,A,2,7,ack"]
    rows += ["03:00,A,2,7,off", "05:00,A,4,7,on"]
    dataset = read("events", log("ID,Code,Edge", *rows), rows_are="transitions", id_column="ID")
    assert [end for _, _, end in spans(dataset.content)] == ["2024-01-01T03:00", "NaT"]
    assert (dataset.content.ids.values, sum(left_out(dataset).values())) == (["2", "4"], 2)
    assert warned(dataset, "cleared in row 2")
    assert warned(dataset, "row 7 has not been cleared")


@given(st.lists(st.tuples(st.integers(0, 1), st.integers(0, 6), st.booleans()), max_size=12))
def test_pairing_agrees_with_a_replay(rows):
    expected, since = [], {}
    for alarm, time in sorted({(alarm, time) for alarm, time, _ in rows}):
        raises, clears = ((alarm, time, edge) in rows for edge in (True, False))
        was_raised = alarm in since
        if clears and (was_raised or raises):
            expected.append((alarm, since.pop(alarm, time), time))
        if raises and was_raised == clears:
            since[alarm] = time
    expected += [(alarm, time, -1) for alarm, time in since.items()]

    def columns(edge):
        alarm, time = np.array([row[:2] for row in rows if row[2] == edge], int).reshape(-1, 2).T
        return TextColumn(["A"], 0 * alarm), TextColumn(["x", "y"], alarm), time.astype("M8[s]")

    turbine, alarm, at = columns(True)
    pairing = pair(turbine, alarm, at, Clearances(*columns(False), TextColumn.blank(0)))
    ends = np.where(np.isnat(pairing.end), -1, pairing.end.astype(int))
    found = np.column_stack([alarm.index, at.astype(int), ends])[pairing.opens]
    assert sorted(map(tuple, found.tolist())) == sorted(expected)


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("name", "running"),
    [("Status", "Running"), ("Zustand", "Anlage in Betrieb"), ("Message", "Turbine operational")],
)
def test_states_are_recognised_in_either_order(name, running, step):
    rows = [f"00:00,A,{running}", "01:00,B,Stop", "02:00,A,Fault", "02:00,A,Stop"]
    rows += [f"05:00,A,{running}", f"06:00,B,{running}"]
    dataset = read("events", log(name, *rows[::step]))
    assert hours_by_category(dataset) == {running: 2, "Stop": 8, "Fault": 0}
    assert (dataset.description.summary.open_events, warned(dataset, "rows_are")) == (2, True)


def test_of_repeated_states_the_last_lasts():
    events = read(
        "events", log("State", *["01:00,A,x"] * 2, "03:00,A,y"), rows_are="states"
    ).content
    assert events.duplicate.tolist() == [True, False, False]
    assert spans(events)[1] == ("A", "2024-01-01T01:00", "2024-01-01T03:00")
