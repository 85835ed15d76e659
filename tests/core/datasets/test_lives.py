import numpy as np
import pytest

from tests.core.datasets.files import left_out, read, refusal, warned
from uptower.core.datasets.options import DatasetOptions
from uptower.core.datasets.reading import read_rows


@pytest.mark.parametrize(
    ("name", "failure", "survivor"),
    [
        ("failed", "1", "0"),
        ("Failed?", "Yes", "no"),
        ("failed", "x", ""),
        ("event", "1.0", "0.0"),
        ("event", "T", "F"),
        ("censored", "0", "1"),
        ("is_censored", "FALSE", "TRUE"),
        ("censored", "F", "T"),
        ("Still running", "no", "yes"),
        ("Status", "Failed", "Censored"),
        ("F or S", "F", "S"),
        ("Censor", "F", "C"),
        ("Ausgefallen", "ja", "nein"),
        ("Falha", "S", "N"),
        ("Censurado", "N", "S"),
        ("Fallo", "V", "F"),
        ("Panne", "O", "N"),
    ],
)
def test_flags_of_either_polarity(name, failure, survivor):
    lives = read("lives", f"age_days,{name}\n10,{failure}\n20,{survivor}\n").content
    assert lives.failed.tolist() == [True, False]


@pytest.mark.parametrize(
    ("name", "survivor"), [("cens", "0"), ("status", "2"), ("event", "retired")]
)
def test_flags_that_could_be_either_are_asked_for(name, survivor):
    text = f"age_days,{name}\n10,1\n20,{survivor}\n"
    assert refusal("lives", text)[0] == "failed_value"
    assert read("lives", text, failed_value="1").content.failed.tolist() == [True, False]
    assert refusal("lives", text, failed_value="broke")[0] == "failed_value"


@pytest.mark.parametrize(
    ("name", "letters"), [("failed", "FF"), ("fallo", "SS"), ("status", "FSN")]
)
def test_letters_with_two_meanings_are_asked_about(name, letters):
    text = f"age_days,{name}\n" + "".join(f"10,{letter}\n" for letter in letters)
    assert refusal("lives", text)[0] == "failed_value"
    assert not read("lives", text, failed_value="-").content.failed.any()


@pytest.mark.parametrize(
    "text",
    [
        "time,age,status\n5,70,1",
        "time,time2,event\n5,9,1",
        "hours,b\n5,inf",
        "time,lo\n5,3",
        "a,t\n5,9",
    ],
)
def test_two_columns_that_could_be_the_age_are_asked_about(text):
    assert refusal("lives", text, time_unit="days")[0] == "age_column"
    assert read("lives", text, time_unit="days", age_column="1").content.age_days == [5]


def test_survivors_are_not_taken_for_failures_unsaid():
    assert warned(read("lives", "age_days\n10\n20\n"), "every row was read as a failure")
    assert refusal("lives", "age_days,kaputt\n10,1\n20,0\n")[0] == "failed_column"
    assert warned(read("lives", "age_days,failed,pieces\n10,1,5\n"), "'pieces' were not used")


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("Hours", 2),
        ("hrs", 2),
        ("Age (years)", 48 * 365),
        ("DaysToFailure", 48),
        ("Laufzeit [h]", 2),
        ("life_months", 4 * 365),
    ],
)
def test_the_unit_comes_from_the_header(name, days):
    assert read("lives", f"{name},failed\n48,1\n").content.age_days == pytest.approx([days])


def test_a_unit_is_never_guessed():
    assert refusal("lives", "time,event\n48,1\n")[0] == "time_unit"
    assert read("lives", "time,event\n48,1\n", time_unit="hours").content.age_days == [2]
    assert warned(read("lives", "days,event\n48,1\n", time_unit="hours"), "as time_unit says")


def test_bounds_give_every_kind_of_censoring():
    text = "lower,upper,count\n0,10,1\n,10,2\n10,20,3\n15,15,4\n20,,5\n20,inf,6\n5,6,0\n"
    dataset = read("lives", text, time_unit="days")
    lives = dataset.content
    assert lives.age_days.tolist() == [10, 10, 20, 15, 20, 20]
    assert lives.failed.tolist() == [True] * 4 + [False] * 2
    np.testing.assert_equal(lives.last_seen_working_days, [0, 0, 10, np.nan, np.nan, np.nan])
    assert (dataset.description.summary.units, dataset.description.summary.failures) == (21, 10)
    assert left_out(dataset) == {"a count of 0": 1}


def test_rows_may_be_written_like_the_observations_of_a_fit():
    rows = [
        {"age_days": 30, "failed": True, "last_seen_working_days": 20, "count": 2},
        {"age_days": 50, "failed": False, "entry_age_days": 10},
    ]
    lives = read_rows(rows, DatasetOptions(kind="lives")).content
    assert (lives.count.tolist(), lives.entry_age_days.tolist()) == ([2, 1], [0, 10])
    np.testing.assert_equal(lives.last_seen_working_days, [20, np.nan])


def test_ages_from_dates():
    text = "Part,Installed,Failure date\nPump,2020-01-01,2020-01-31\nPump,2020-12-01,\n"
    assert refusal("lives", text)[0] == "observed_to"
    lives = read("lives", text, observed_to="2020-12-11").content
    assert (lives.age_days.tolist(), lives.failed.tolist()) == ([30, 10], [True, False])


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("age,failed\n-1,1", "age_column"),
        ("age,failed\n,1", "age_column"),
        ("age,failed\n1e12,1", "time_unit"),
        ("age,failed,count\n5,1,1.5", "count_column"),
        ("n,age,failed\n1,5,1\n2,6,1\n3,7,1\n4,8,1", "count_column"),
        ("age,failed,entry\n5,1,6", "entry_column"),
        ("lower,upper\n5,4", "lower_column"),
        ("foo,failed\n5,1", "age_column"),
    ],
)
def test_impossible_lives_are_refused(text, field):
    assert refusal("lives", text, time_unit="days")[0] == field
