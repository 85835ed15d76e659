import math

import pytest
from pydantic import ValidationError

from tests.core.analyses.availability.logs import DAY, answer, at, codes, events, log_of, row
from uptower.core.analyses.availability import analysis, causes
from uptower.core.contract.errors import InputError

FAULT = {"unavailable": ["Fault"]}
SIX_HOURS_DOWN = events(row("A", 0, 360))
FULL_POWER = [20] * 24


def test_hours_are_pooled_over_turbines_not_averaged():
    fleet = [{"id": "A"}, {"id": "b", "commissioned_at": at(DAY - 60)}]
    result = answer(events(row("B", 0, DAY), turbines=fleet), **FAULT)
    assert result.time_availability == pytest.approx(24 / 25)
    assert [turbine.time_availability for turbine in result.turbines] == [1, 0]
    assert (result.lost_mwh, result.energy_availability) == (None, None)


def test_the_presets_count_each_iec_category_as_the_standards_two_views_do():
    names = [
        "Full Performance",
        "Partial performance",
        "Technical Standby",
        "Out of Environmental Specification",
        "IAOOSRS",
        "Out of Electrical Specification",
        "Scheduled Maintenance",
        "Planned corrective action",
        "FORCED OUTAGE",
        "Suspended",
        "Force Majeure",
        "Information unavailable",
    ]
    logs = events(*(row("A", 60 * i, 60 * i + 60, name) for i, name in enumerate(names)))
    for fields, down, excluded in [
        ({"preset": "operational"}, 9, 1),
        ({"preset": "technical"}, 2, 4),
        ({"preset": "technical", "unavailable": ["scheduled maintenance"]}, 3, 3),
    ]:
        result = answer(logs, **fields)
        assert (result.down_hours, result.excluded_hours) == (down, excluded)
        assert "unlisted_categories" not in codes(result)


@pytest.mark.parametrize(
    ("guarantee", "down_minutes", "shortfall_mwh"),
    [
        ({"time_availability": 0.9}, 360, (0.9 / 0.75 - 1) * 12),
        ({"time_availability": 0.9, "produced_mwh": 100}, 360, 20),
        ({"energy_availability": 0.9}, 360, 0.9 * 24 - 12),
        ({"time_availability": 0.75}, 360, 0),
        ({"time_availability": 0.9}, DAY, 0.9 * 24),
    ],
)
def test_damages(guarantee, down_minutes, shortfall_mwh):
    logs, wind = events(row("A", 0, down_minutes)), [20] * 12 + [0] * 12
    check = answer(logs, wind, price_per_mwh=10, guarantee=guarantee, **FAULT).guarantee
    assert check.damages == pytest.approx(10 * shortfall_mwh)
    assert check.is_met == (shortfall_mwh == 0)


def test_damages_that_cannot_be_reckoned_are_null_not_zero():
    result = answer(SIX_HOURS_DOWN, guarantee={"time_availability": 0.9}, **FAULT)
    assert (result.guarantee.is_met, result.guarantee.damages) == (False, None)
    assert "damages_unknown" in codes(result)


def test_months_begin_in_the_zone_that_is_asked_for():
    logs = events(row("A", DAY - 60, DAY), window=(0, 2 * DAY))
    for zone, hours in (("UTC", [1, 0]), ("Europe/Berlin", [0, 1])):
        assert [m.down_hours for m in answer(logs, time_zone=zone, **FAULT).months] == hours


def test_causes_rank_apart_by_energy_and_the_unlisted_are_summed(monkeypatch):
    monkeypatch.setattr(causes, "MAX_RANKED", 1)
    stops = {"calm": (0, 300), "middle": (300, 420), "gale": (420, 480)}
    logs = events(*(row("A", *span, component=name) for name, span in stops.items()))
    result = answer(logs, [0] * 5 + [4, 4, 20], **FAULT)
    assert [(c.name, c.energy_rank) for c in result.causes] == [("calm", 3), ("gale", 1)]
    assert (result.other_causes.down_hours, result.other_causes.lost_mwh) == pytest.approx((2, 0.4))


def test_several_logs_are_one_and_a_filter_may_use_any_column():
    header = "turbine,start,end,IEC category,code,message,Status\n"
    logs = {
        "a": log_of(f"{header}T 1,{at(0)},{at(60)},Forced outage,7,Yaw error,Stop\n"),
        "b": log_of(
            f"{header}t1,{at(30)},{at(150)},forced outage,7,Yaw stuck,Stop\n"
            f"t1,{at(200)},{at(900)},forced outage,8,Fan,Warning\n"
        ),
    }
    where = [{"column": "Status", "one_of": ["Stop"]}]
    result = answer(events(where=where), logs=logs, preset="technical")
    assert (result.down_hours, result.rows.filtered_out, len(result.turbines)) == (2.5, 1, 1)
    assert [(c.name, c.remark, c.events) for c in result.causes] == [("7", "Yaw stuck", 2)]
    (stop,) = result.longest_stops
    assert (stop.start.isoformat(), stop.end.isoformat(), stop.remark) == (
        at(0),
        at(150),
        "Yaw error",
    )


def test_a_last_state_lasts_until_the_next_log_or_the_windows_end():
    def states(*changes):
        lines = "".join(f"A,{at(minute)},{state}\n" for minute, state in changes)
        return log_of("turbine,time,status\n" + lines, rows_are="states")

    logs = {"a": states((0, "Run"), (60, "Fault")), "b": states((180, "Run"), (DAY - 60, "Fault"))}
    result = answer(events(), logs=logs, **FAULT)
    assert (result.down_hours, "open_events_continued" in codes(result)) == (3, True)


def test_an_event_with_no_end_covers_no_time_unless_it_is_said_to_continue():
    rows = row("A", 0, 60), row("A", DAY - 120, None)
    result = answer(events(*rows), **FAULT)
    assert (result.down_hours, "open_events" in codes(result)) == (1, True)
    assert answer(events(*rows, open_events_continue=True), **FAULT).down_hours == 3


def test_a_log_with_no_categories_is_a_log_of_stops():
    result = answer(events(row("A", 0, 360, None)))
    assert (result.time_availability, "uncategorised_rows" in codes(result)) == (0.75, True)


def test_a_quiet_day_is_fully_available_and_an_excluded_one_has_no_figure():
    assert answer(events(row("A", -90, -30)), **FAULT).time_availability == 1
    result = answer(events(row("A", 0, DAY, "Grid"), row("A", 5, 9)), excluded=["Grid"], **FAULT)
    assert (result.time_availability, result.stops, result.causes) == (None, 0, [])


def test_too_many_turbine_months_are_not_listed(monkeypatch):
    monkeypatch.setattr(analysis, "MAX_LISTED_TURBINE_MONTHS", 0)
    result = answer(SIX_HOURS_DOWN, **FAULT)
    assert (result.turbine_months, "too_many_turbine_months" in codes(result)) == ([], True)


FLEET = {"turbines": [{"id": "A"}]}
MIXED = events(row("A", 0, 60), row("A", 60, 999, "Repair"), **FLEET)


@pytest.mark.parametrize(
    ("logs", "fields", "expected"),
    [
        (SIX_HOURS_DOWN | FLEET, {}, {}),
        (SIX_HOURS_DOWN, {}, {"fleet_assumed": "/events/turbines"}),
        (MIXED, {}, {"unlisted_categories": "/unavailable"}),
        (MIXED, {"excluded": ["Repair"]}, {"mostly_excluded": "/excluded"}),
        (MIXED, {"available": ["Repair", "Ice"]}, {"unknown_category": "/available/1"}),
        (
            SIX_HOURS_DOWN | FLEET | {"observed_to": None},
            {},
            {"window_assumed": "/events/observed_to"},
        ),
        (
            SIX_HOURS_DOWN | FLEET | {"observed_to": at(30 * DAY)},
            {},
            {"window_beyond_log": "/events/observed_to"},
        ),
        (
            SIX_HOURS_DOWN | {"turbines": [{"id": "WTG A"}]},
            {},
            {"other_turbines": "/events/turbines", "turbines_without_rows": "/events/turbines"},
        ),
        (SIX_HOURS_DOWN | FLEET, {"wind": [9, math.nan]}, {"missing_wind": "/weather_dataset_id"}),
        (SIX_HOURS_DOWN | FLEET, {"price_per_mwh": 9}, {"ignored_field": "/price_per_mwh"}),
    ],
)
def test_warnings(logs, fields, expected):
    result = answer(logs, **FAULT, **fields)
    assert {code: detail.pointer for code, detail in codes(result).items()} == expected


CROWD = [{"id": f"T{number}"} for number in range(2_000)]


@pytest.mark.parametrize(
    ("logs", "fields", "words"),
    [
        (events(row("A", 0, None), row("A", 9, 9)), FAULT, "no lengths"),
        (events(row("A", 0, None), row("A", 1, 9, "Service")), FAULT, "down time is unknown"),
        (SIX_HOURS_DOWN, {}, "Say which of 'Fault'"),
        (events(row("A", 0, 9, "Forced outage")), {}, "set preset"),
        (SIX_HOURS_DOWN, {"unavailable": ["Falt"]}, "did you mean 'Fault'"),
        (SIX_HOURS_DOWN, {"preset": "technical"}, "no IEC 61400-26-1 category"),
        (events(row("A", 0, 9, None)), FAULT, "no categories"),
        (SIX_HOURS_DOWN, FAULT | {"excluded": ["fault"]}, "in unavailable too"),
        (events(row("A", 0, 9), window=(99 * DAY, 100 * DAY)), FAULT, "No row lies in the window"),
        (events(row("A", 9, 0)), FAULT, "before the start"),
        (events(), FAULT, "Give one of dataset_ids or rows"),
        (SIX_HOURS_DOWN, FAULT | {"time_zone": "Europe/Berln"}, "Europe/Berlin"),
        (SIX_HOURS_DOWN, FAULT | {"weather_dataset_id": "wind"}, "Give a power_curve"),
        (SIX_HOURS_DOWN, FAULT | {"wind": [math.nan] * 24 + [9]}, "no wind in the window"),
        (SIX_HOURS_DOWN, FAULT | {"guarantee": {"energy_availability": 0.9}}, "needs the wind"),
        (SIX_HOURS_DOWN, FAULT | {"guarantee": {"time_availability": 97}}, "less than or equal"),
        (
            SIX_HOURS_DOWN,
            FAULT | {"wind": FULL_POWER, "power_curve": [{"wind_ms": 5, "power_kw": 1}] * 2},
            "must rise",
        ),
        (
            SIX_HOURS_DOWN | {"turbines": CROWD, "observed_from": "1900-01-01"},
            FAULT,
            "turbine-months",
        ),
    ],
)
def test_refusals(logs, fields, words):
    with pytest.raises((InputError, ValidationError), match=words):
        answer(logs, **fields)
