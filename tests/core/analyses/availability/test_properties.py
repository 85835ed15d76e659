"""Against a slow plain twin, which looks at every minute of every turbine."""

import math
import random
from collections import Counter, defaultdict

import pytest

from tests.core.analyses.availability.logs import DAY, answer, at, events, row

RULES = {"unavailable": ["Fault", "Repair"], "excluded": ["Grid"], "available": ["Warning"]}


def drawn(seed):
    """A coarse grid of times makes rows touch and tie; 20 minutes do not keep to the hours."""
    draw = random.Random(seed)
    step = draw.choice([1, 20, 180])

    def minute(low, high):
        return step * draw.randrange(low // step, high // step)

    rows = [("A", DAY - 7, DAY + 9, "Fault", "yaw")]
    for _ in range(draw.randrange(10, 60)):
        start = minute(-400, 2 * DAY + 400)
        end = draw.choice([None, start, *[start + minute(0, 900)] * 8])
        category = draw.choice(["Fault", "Repair", "Grid", "Warning", "Other", None])
        rows.append(
            (draw.choice("AAABBX"), start, end, category, draw.choice(["yaw", "pitch", None]))
        )
    service = {"A": (-DAY, 9 * DAY), "B": (minute(-400, 900), minute(DAY, 3 * DAY)), "C": (0, DAY)}
    wind = [draw.choice([math.nan, 1, 30, *[draw.uniform(3, 16)] * 5]) for _ in range(40)]
    return rows, (minute(-200, 600), minute(DAY + 200, 2 * DAY)), service, wind


def power_mw(wind):
    return 0 if wind > 25 else min(max(wind - 3, 0), 10) / 5


def by_the_minute(rows, window, service, wind):
    sums, stops = defaultdict(Counter), []
    for turbine, (first, last) in service.items():
        own = [each for each in rows if each[0] == turbine and each[2] is not None]
        opens, closes, was_stopped = max(first, window[0]), min(last, window[1]), False
        for minute in range(opens, closes):
            active = [each for each in own if each[1] <= minute < each[2]]
            faults = [each for each in active if each[3] in RULES["unavailable"]]
            if faults and not was_stopped:
                stops.append(0)
            was_stopped = bool(faults)
            month = at(minute)[:7]
            groups = ["fleet", turbine, month, (turbine, month)]
            speed = wind[minute // 60] if 0 <= minute < 60 * len(wind) else math.nan
            mwh = 0 if math.isnan(speed) else power_mw(speed) / 60
            if any(each[3] == "Grid" for each in active):
                amounts = {"excluded": 1}
            else:
                amounts = {"counted": 1, "potential": mwh, "no wind": math.isnan(speed)}
                if faults:
                    cause = min(faults, key=lambda each: (each[1], -min(each[2], closes)))
                    amounts |= {"down": 1, "lost": mwh}
                    groups += [("cause", cause[4]), ("category", cause[3])]
                    stops[-1] += 1
            for group in groups:
                sums[group].update(amounts)
    return sums, sorted(filter(None, stops), reverse=True)


def check_loss(found, sums):
    assert found.down_hours == pytest.approx(sums["down"] / 60)
    assert found.lost_mwh == pytest.approx(sums["lost"], abs=1e-9)
    assert found.lost_revenue == pytest.approx(50 * sums["lost"], abs=1e-7)


def check_figures(found, sums):
    def ratio(part, whole):
        return pytest.approx(part / whole) if whole else None

    check_loss(found, sums)
    counted, potential = sums["counted"], sums["potential"]
    assert (60 * found.counted_hours, 60 * found.excluded_hours) == pytest.approx(
        (counted, sums["excluded"])
    )
    assert found.time_availability == ratio(counted - sums["down"], counted)
    assert found.energy_availability == ratio(potential - sums["lost"], potential)
    assert found.missing_wind_share == ratio(sums["no wind"], counted)


def study(rows, window, service, wind):
    fleet = [
        {"id": name, "commissioned_at": at(first), "retired_at": at(last)}
        for name, (first, last) in service.items()
    ]
    logs = events(*(row(*each) for each in rows), window=window, turbines=fleet)
    return answer(
        logs, wind, price_per_mwh=50, causes_by="component", max_longest_stops=99, **RULES
    )


@pytest.mark.parametrize("seed", range(20))
def test_every_figure_is_the_twins(seed):
    case = drawn(seed)
    result, (sums, stops) = study(*case), by_the_minute(*case)
    check_figures(result, sums["fleet"])
    for turbine in result.turbines:
        check_figures(turbine, sums[turbine.id])
    for month in result.months:
        check_figures(month, sums[month.month])
    for cell in result.turbine_months:
        check_figures(cell, sums[cell.id, cell.month])
    for cause in result.causes:
        check_loss(cause, sums["cause", cause.name])
    for use in result.categories:
        minutes = (
            sums["fleet"]["excluded"] if use.name == "Grid" else sums["category", use.name]["down"]
        )
        assert 60 * use.booked_hours == pytest.approx(minutes)
    assert [60 * stop.down_hours for stop in result.longest_stops] == pytest.approx(stops)
    assert result.stops == sum(turbine.stops for turbine in result.turbines) == len(stops)
    assert sum(cause.down_hours for cause in result.causes) == pytest.approx(result.down_hours)
    assert sum(dict(result.rows).values()) == len(case[0])


@pytest.mark.parametrize("seed", range(10))
def test_repeating_shuffling_and_splitting_rows_changes_no_figure(seed):
    rows, *rest = drawn(seed)
    halves = [
        (turbine, *span, *cells)
        for turbine, start, end, *cells in rows
        if end is not None
        for span in ((start, (start + end) // 2), ((start + end) // 2, end))
    ] * 2
    random.Random(seed).shuffle(halves)
    whole, split = study(rows, *rest), study(halves, *rest)
    assert split.stops == whole.stops
    for one, other in zip(whole.turbine_months, split.turbine_months, strict=True):
        assert dict(one) == pytest.approx(dict(other))
