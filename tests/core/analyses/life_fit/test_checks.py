"""Fits that should not pass without a word, and what is drafted from a log."""

import pytest

from tests.core.analyses.life_fit.logs import day, event, fit
from tests.core.analyses.life_fit.observations import row
from uptower.core.analyses.life_fit.analysis import LIFE_FIT
from uptower.core.analyses.registry import ANALYSES
from uptower.core.contract.errors import InputError


def warned(result):
    assert result.warnings == [each.message for each in result.warning_details]
    return {each.code: each for each in result.warning_details}


def labelled():
    cells = [("yes", "North"), ("no", "North"), ("yes", "South"), ("no", "South"), ("yes", "North")]
    return [
        event("A", 100 * number, 100 * number + number / 24, Confirmed=sure, Site=site)
        for number, (sure, site) in enumerate(cells, 1)
    ]


def test_a_log_that_is_taken_whole_is_said_to_be():
    detail = warned(fit(labelled()))["every_row_a_failure"]
    assert "'Confirmed', 'Site'" in detail.message
    assert (detail.pointer, detail.severity) == ("/events/where", "medium")


def test_filters_take_any_columns_and_several_at_once():
    where = [
        {"column": "confirmed", "one_of": ["YES"]},
        {"column": "Site", "none_of": ["South", "East"]},
        {"column": "hours", "at_least": 2},
    ]
    result = fit(labelled(), where=where)
    assert (result.log.rows.failures, result.log.rows.filtered_out) == (1, 4)
    assert "every_row_a_failure" not in warned(result)
    assert "'East'" in warned(result)["unknown_filter_value"].message
    with pytest.raises(InputError, match="no column 'Sight'"):
        fit(labelled(), where=[{"column": "Sight", "one_of": ["North"]}])


def test_rows_with_no_end_that_pass_min_hours_are_counted():
    log = [event("A", 100, 101), event("A", 200), event("A", 300), event("A", 400, 400.01)]
    assert "(2)" in warned(fit(log, min_hours=1))["rows_without_end"].message
    assert "rows_without_end" not in warned(fit(log))


def test_a_failure_soon_after_a_planned_replacement_is_no_repeat_of_it():
    log = [event("A", 100, category="Swap"), event("A", 103, category="Stop")]
    rows = fit(log, renewal_categories=["Swap"], repeats_within_days=7).log.rows
    assert (rows.renewals, rows.failures, rows.repeats) == (1, 1, 0)


def test_bursts_of_one_fault_are_named_until_they_are_joined():
    log = [event("A", start + hour / 24) for start in (90, 400, 700, 850) for hour in range(6)]
    assert warned(fit(log))["bursts"].pointer == "/events/repeats_within_days"
    joined = warned(fit(log, repeats_within_days=1))
    assert not {"bursts", "mean_contradicts_log", "implausible_life"} & set(joined)


def test_a_mean_life_that_contradicts_the_log_is_named():
    """One turbine has all the failures."""
    log = [event("A", 5 + 50 * number) for number in range(20)]
    quiet = [{"id": name} for name in "ABCDEFGHIJKLMNOPQRST"]
    assert "mean_contradicts_log" not in warned(fit(log))
    assert "mean_contradicts_log" in warned(fit(log, turbines=quiet, request={"fixed_shape": 0.3}))


def test_an_alarm_log_is_called_implausible():
    log = [event("A", (number * 0.618) % 1 * 100) for number in range(1, 300)]
    found = warned(fit(log, observed_to=day(100)))
    assert "1,091 times a year" in found["implausible_rate"].message
    assert found["implausible_life"].severity == "high"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([row(60_000), row(90_000, False)], "247 years"),
        ([row(730 + step) for step in range(12)], "replacements were planned"),
    ],
)
def test_an_implausible_life_is_named(rows, words):
    assert words in warned(LIFE_FIT.answer({"observations": rows}))["implausible_life"].message


def test_no_component_is_drafted_from_rows_that_were_filtered_out():
    log = [
        event("A", 100, component="yaw", category="Stop"),
        event("A", 200, component="grid", category="Outside"),
        event("Z", 300, component="boat", category="Stop"),
        event("A", 2000, component="blade", category="Stop"),
    ]
    reading = {"turbines": [{"id": "A"}], "categories": ["Stop"]}
    groups = fit(log, **reading).groups
    assert [(group.name, group.failures) for group in groups] == [("blade", 0), ("yaw", 1)]
    nothing = fit(log, **reading, exclude_words=["a"])
    assert [(group.name, group.failures) for group in nothing.groups] == [("turbine", 0)]


def test_the_draft_marks_logged_hours_and_counts_each_hour_once():
    log = [
        event("A", 100, 102),
        event("A", 101, 104, "yaw"),
        event("B", 101, 102, "yaw"),
        event("A", 500, component="blade"),
    ]
    result = fit(log)
    works = {part.name: part.corrective for part in result.draft_turbine.components}
    assert {name: (work.hours, work.hours_are) for name, work in works.items()} == {
        "blade": (0, "hands_on"),
        "gearbox": (48, "logged_downtime"),
        "yaw": (36, "logged_downtime"),
    }
    assert result.groups[2].mean_downtime_hours == 48


def test_the_draft_goes_with_no_costs_into_an_analysis_that_needs_none():
    draft = fit([event("A", 100), event("A", 600)]).draft_turbine.model_dump(mode="json")
    result = ANALYSES["reliability"].answer({"turbine": draft})
    assert result.system.mttf_days > 0
    assert "life_outside_uncertainty" not in warned(result)


def test_the_survivors_of_one_group_are_drafted_as_a_fleet():
    rows = [row(100), row(300, False, count=4), row(50, False), row(300, False)]
    fleet = LIFE_FIT.answer({"observations": rows}).draft_fleet
    assert [(each.count, each.components[0].age_days) for each in fleet] == [(1, 50), (5, 300)]
    assert LIFE_FIT.answer({"observations": [*rows, row(9, group="other")]}).draft_fleet is None
