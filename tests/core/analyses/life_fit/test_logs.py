import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from tests.builders import ROOT
from tests.core.analyses.life_fit.logs import OPTIONS, day, event, fit, library_of, request_for
from uptower.core.analyses.life_fit.analysis import LIFE_FIT
from uptower.core.analyses.life_fit.request import LifeFitRequest
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.library import Library
from uptower.core.datasets.reading import read_file


def assert_lives(group, *lives):
    """Each life is (entry age, age, failed)."""
    rows = [{"entry_age_days": e, "age_days": age, "failed": bool(f)} for e, age, f in lives]
    (expected,) = LIFE_FIT.answer({"observations": rows}).groups
    assert (group.failures, group.survivors) == (expected.failures, expected.survivors)
    assert group.running_days == pytest.approx(expected.running_days)
    assert group.kaplan_meier == expected.kaplan_meier
    assert group.weibull.shape.value == pytest.approx(expected.weibull.shape.value)


def test_survivors_and_turbines_that_never_failed_are_counted():
    fleet = [
        {"id": "a"},
        {"id": "never"},
        {"id": "young", "commissioned_at": day(900)},
        {"id": "sold", "retired_at": day(50)},
        {"id": "not yet built", "commissioned_at": day(2000)},
    ]
    result = fit([event("A", 400), event("A", 100)], turbines=fleet, commissioned_at=day(0))
    lives = [(0, 100, 1), (0, 300, 1), (0, 600, 0), (0, 1000, 0), (0, 100, 0), (0, 50, 0)]
    assert_lives(result.groups[0], *lives)
    assert (result.log.turbines, result.log.operating_days) == (4, 2150)


def test_spellings_are_joined_across_logs_as_within_one():
    first = [event("WTG 01", 100, component="Gear box"), event("1-11", 200, component="Gear box")]
    second = [event("wtg-01", 400), event("11-1", 300), event("WTG01", 500)]
    together = fit(first + second)
    assert fit(first, second).groups[0].weibull == together.groups[0].weibull
    assert (len(together.groups), together.log.turbines) == (1, 3)
    assert fit(first, second, turbines=[{"id": "Wtg_01"}]).groups[0].failures == 3
    with pytest.raises(ValidationError, match="'T-1' is used twice"):
        fit(first, turbines=[{"id": "t1"}, {"id": "T-1"}])


def test_nothing_ages_while_the_turbine_stands_and_overlaps_count_once():
    log = [event("A", 100, 110), event("A", 105, 120), event("A", 300, 330, "yaw"), event("A", 500)]
    gearbox, yaw = fit(log).groups
    assert_lives(gearbox, (0, 100, 1), (0, 350, 1), (0, 500, 0))
    assert_lives(yaw, (0, 280, 1), (0, 670, 0))
    assert (gearbox.mean_downtime_hours, yaw.mean_downtime_hours) == (20 * 24, 30 * 24)


def test_an_original_part_enters_late_at_the_age_that_the_log_implies():
    log = [event("A", 200), event("B", -50), event("B", 300)]
    result = fit(log, commissioned_at=day(-700), original_parts=True)
    assert_lives(result.groups[0], (700, 900, 1), (0, 800, 0), (50, 350, 1), (0, 700, 0))
    assert result.log.rows.outside_window == 1


def test_a_planned_replacement_ends_a_life_without_a_failure():
    log = [event("A", 100, category="Stop"), event("A", 400, category="Swap")]
    result = fit(log, renewal_categories=["swap"])
    assert_lives(result.groups[0], (0, 100, 1), (0, 300, 0), (0, 600, 0))


def test_every_row_is_accounted_for():
    def stop(turbine, start, end=None, **cells):
        return event(turbine, start, end, **{"category": "Stop", "remark": "", **cells})

    log = [
        stop("A", 0),
        stop("A", 100),
        stop("A", 100),
        stop("A", 102),
        stop("A", 104),
        stop("A", 200, category="Warning"),
        stop("A", 300, 300.01),
        stop("A", 400, remark="Annual TEST run"),
        stop("A", 500, component=""),
        stop("A", 600, category="Swap"),
        stop("A", 1000),
        stop("Z", 100),
    ]
    result = fit(
        log,
        turbines=[{"id": "A"}],
        categories=["stop"],
        renewal_categories=["swap"],
        min_hours=1,
        exclude_words=["test"],
        repeats_within_days=3,
    )
    assert dict(result.log.rows) == {
        "total": 12,
        "failures": 1,
        "renewals": 1,
        "duplicates": 1,
        "other_turbines": 1,
        "filtered_out": 3,
        "no_component": 1,
        "outside_window": 1,
        "repeats": 2,
        "no_running_time": 1,
    }
    assert any("'Z'" in warning for warning in result.warnings)


def test_a_row_goes_by_its_code_then_its_component_then_the_first_word():
    cells = [("7", "yaw", "pitch"), ("", "YAW", "pitch"), ("", "", "Yaw and PITCH  fault")]
    cells += [("", "Pitch fault relay", ""), ("9", "", "ice")]
    log = [
        event("A", 10 * i + 10, component=name, code=code, remark=remark)
        for i, (code, name, remark) in enumerate(cells)
    ]
    rules = [
        {"name": "blades", "words": ["pitch fault"]},
        {"name": "yaw", "words": ["yaw"]},
        {"name": "brake", "codes": ["7"]},
        {"name": "tower"},
    ]
    result = fit(log, components=rules)
    failures = {group.name: group.failures for group in result.groups}
    assert failures == {"blades": 2, "yaw": 1, "brake": 1, "tower": 0}
    assert result.log.rows.no_component == 1


def test_several_logs_read_as_one_whatever_their_spelling():
    result = fit([event("WT 1", 100)], [event("wt  1", 100), event("wt  1", 400, None, "GEARBOX")])
    (group,) = result.groups
    assert_lives(group, (0, 100, 1), (0, 300, 1), (0, 600, 0))


def test_whatever_is_assumed_gets_a_warning():
    log = [{"turbine": "A", "start": day(start)} for start in (10.5, 20.5)]
    result = fit(log, observed_from=None, observed_to=None)
    assert result.log.operating_days == 11
    assert [group.name for group in result.groups] == ["turbine"]
    for field in ("observed_from", "observed_to", "turbines", "commissioned_at", "components"):
        assert f"`{field}`" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("days", "direction"),
    [([700, 850, 920, 990], "rising"), ([5, 40, 90, 300], "falling"), ([9, 400, 500, 999], "none")],
)
def test_the_trend_of_a_constant_rate_is_laplaces(days, direction):
    log = [event("A", start) for start in days]
    (group,) = fit(log, request={"distribution": "exponential"}).groups
    assert group.trend.statistic == pytest.approx((sum(days) / 4 - 500) / 1000 * math.sqrt(48))
    assert group.trend.direction == direction
    assert any(f"is {direction} over" in each for each in group.warnings) == (direction != "none")


@settings(max_examples=20)
@given(
    st.lists(
        st.tuples(
            st.sampled_from("AB"),
            st.integers(-10, 110),
            st.none() | st.integers(0, 9),
            st.sampled_from(["gearbox", "yaw"]),
        ),
        max_size=12,
    ),
    st.integers(-20, 20),
    st.integers(0, 9),
)
def test_rows_and_operating_days_add_up(cells, commissioned, span):
    cells = [("C", 50, 1, "gearbox"), *cells]
    log = [event(t, start, (hold and start + hold) or None, name) for t, start, hold, name in cells]
    result = fit(
        log,
        observed_to=day(100),
        commissioned_at=day(commissioned),
        repeats_within_days=span,
        request={"priors": [{"age_kept": 0}]},
    )
    stood = {
        (turbine, number)
        for turbine, start, hold, _ in cells
        for number in range(start, start + (hold or 0))
        if start >= commissioned and 0 <= number < 100
    }
    days = len({turbine for turbine, *_ in cells}) * (100 - max(commissioned, 0)) - len(stood)
    counts = dict(result.log.rows)
    assert counts.pop("total") == sum(counts.values()) == len(log)
    assert counts["failures"] == sum(group.failures for group in result.groups)
    assert all(group.running_days == pytest.approx(days) for group in result.groups)


def test_the_example_log_gives_back_the_lives_that_it_was_drawn_from():
    path = ROOT / "examples/walkthrough/failure-log.csv"
    log = read_file(path.read_bytes(), path.name, OPTIONS).content
    drawn_from = {
        "pitch": (3.2, 900),
        "hydraulic": (3.5, 800),
        "converter": (2.8, 1100),
        "yaw": (1, 2400),
        "gearbox": (2, 4500),
    }
    codes = {"converter": ["5410", "5420"]}
    reading = {
        "dataset_ids": ["log"],
        "observed_from": "2018-03-01",
        "observed_to": "2025-01-01",
        "commissioned_at": "2018-03-01",
        "categories": ["Stop"],
        "exclude_words": ["manual stop", "grid loss"],
        "components": [{"name": n, "words": [n], "codes": codes.get(n, [])} for n in drawn_from],
        "repeats_within_days": 3,
    }
    result = LIFE_FIT.answer({"events": reading}, Context(library=Library({"log": log})))
    assert result.log.rows.no_component == 0
    for group, (shape, scale) in zip(result.groups, drawn_from.values(), strict=True):
        for bounds in (group.weibull, group.posterior):
            assert bounds.shape.low < shape < bounds.shape.high
            assert bounds.scale_days.low < scale < bounds.scale_days.high


def test_a_resolved_request_survives_storage():
    log = [event("A", 100)]
    document = request_for(log, observed_from="2020-01-01", observed_to="2021-01-01T00:00+02:00")
    request = LifeFitRequest.model_validate(document).resolved(library_of(log))
    assert LifeFitRequest.model_validate(request.model_dump(mode="json")) == request


@pytest.mark.parametrize(
    ("reading", "words"),
    [
        ({"dataset_ids": ["0", "0"]}, "given twice"),
        ({"dataset_ids": ["gone"]}, "no stored events dataset 'gone'"),
        ({"observed_from": "2020"}, "such as 2024-01-31"),
        ({"observed_from": "0001-01-01"}, "from 1900"),
        ({"observed_to": day(-1)}, "must be after"),
        ({"observed_from": day(500)}, "No row lies in the window"),
        ({"commissioned_at": day(1000)}, "No turbine was in service"),
        ({"turbines": [{"id": "A"}, {"id": "a"}]}, "'a' is used twice"),
        ({"commissioned_at": day(9), "turbines": [{"id": "A", "retired_at": day(8)}]}, "retired"),
        ({"categories": ["Stopp"]}, "did you mean 'Stop'"),
        ({"categories": ["Stop"], "renewal_categories": ["stop"]}, "in categories too"),
        ({"components": [{"name": n, "codes": ["7"]} for n in "ab"]}, "both 'a' and 'b'"),
    ],
)
def test_bad_input_is_refused_before_a_job_exists(reading, words):
    log = [event("A", 100, category="Stop")]
    with pytest.raises((ValidationError, InputError), match=words):
        LifeFitRequest.model_validate(request_for(log, **reading)).resolved(library_of(log))
