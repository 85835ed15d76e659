"""Each kind of range: what it changes, when it is held, and when it is refused."""

import numpy as np
import pytest

from tests.builders import component, exponential, work
from tests.core.analyses.farm_optimization.searches import (
    CALM,
    codes_of,
    optimize,
    settings_of,
    span,
)
from tests.core.simulator.farms import farm, record, van
from uptower.core.analyses.farm_optimization.request import FarmOptimizationRequest
from uptower.core.contract.library import Library

SERVICED = {"services": [{"name": "s", "every_days": 365, "work": work()}]}
INTERVALS = {"services": [{"name": "s", "every_days": span(100, 700, step=100)}]}
CHARTER = {"lead_days": 5, "days": 10, "mobilisation_cost": 3000}


def stocked(holding_cost):
    gearbox = component("a", exponential(0.5), corrective=work(0, 0, spare="part"))
    spare = {"name": "part", "stock": 0, "lead_days": 90, "holding_cost_per_year": holding_cost}
    return farm(gearbox, size=20, spares=[spare])


def cost_of_stock(stock, holding_cost):
    """The parts on order are a birth and death process; each beyond the stock stops a turbine."""
    orders = np.arange(stock + 21)
    stopped = (orders - stock).clip(0)
    chances = np.cumprod([1, *((20 - stopped[:-1]) * 0.5 * 90 / 365 / orders[1:])])
    return chances @ (8760 * stopped + holding_cost * (stock - orders).clip(0)) / chances.sum()


def test_the_best_stock_and_its_saving_are_those_of_the_queue():
    costs = [cost_of_stock(stock, 1500) for stock in range(9)]
    ranges = {"spares": [{"name": "part", "stock": span(0, 8)}]}
    result = optimize(stocked(1500), ranges, weather=CALM, max_evaluations=600, replications=200)
    assert result.policy.spares[0].stock == np.argmin(costs) == 4
    assert result.saving_per_year.mean == pytest.approx(costs[0] - costs[4], rel=0.03)
    assert "stock_is_free" not in codes_of(result)
    free = optimize(stocked(0), ranges, weather=CALM)
    assert codes_of(free)["stock_is_free"] == "/ranges/spares/0/stock"


def test_the_best_wait_for_a_charter_is_that_of_the_renewal_reward_formula():
    """After the first failure the others come at 10 a year, and each loses a little output."""
    fault = component("a", exponential(0.05), corrective=work(0, 0), critical=False, derate=0.1)
    charter = {"lead_days": 0, "days": 0.25, "mobilisation_cost": 900, "requests": 1000}
    site = farm(fault, size=200, vehicles=[van(charter=charter)])
    waits = np.arange(0, 361, 60) / 365
    costs = (900 + 876 * (waits + 10 * waits**2 / 2)) / (0.1 + waits)
    ranges = {"vehicles": [{"name": "van", "charter_max_wait_days": span(0, 360, step=60)}]}
    result = optimize(site, ranges, weather=CALM)
    assert settings_of(result.start) == (36_500,)
    assert result.policy.vehicles[0].charter_max_wait_days == 60 * np.argmin(costs) == 120
    assert result.winner.long_run_cost_per_year.mean == pytest.approx(costs.min(), rel=0.03)


@pytest.mark.parametrize(
    ("hire", "fields"),
    [
        ({"charter": CHARTER}, ("charter_season_start_day", "charter_season_days")),
        ({"campaigns": [{"start_day": 0, "days": 60}]}, ("campaign_start_day", "campaign_days")),
    ],
)
def test_a_vessel_is_hired_in_the_calm_season(hire, fields):
    weather = record(np.repeat([20, 5, 20], [120 * 24, 60 * 24, 185 * 24]))
    vessel = van(max_wind_ms=10, day_rate=100, **hire)
    site = farm(component("a", exponential(1)), size=5, vehicles=[vessel])
    spans = span(0, 300, step=60), span(60, 240, step=180)
    ranges = {"vehicles": [{"name": "van", **dict(zip(fields, spans, strict=True))}]}
    result = optimize(site, ranges, weather=weather)
    assert (result.decision, settings_of(result.winner)) == ("change_policy", (120, 60))


def test_what_the_policy_changes_and_the_ranges_do_not_stays_changed():
    shift = {"start_hour": 8, "hours": 2}
    site = farm(size=5, vehicles=[van(shift=shift, charter=CHARTER)])
    policy = {"vehicles": [{"name": "van", "shift_hours": 12, "charter_max_wait_days": 40}]}
    ranges = {"vehicles": [{"name": "van", "charter_requests": span(1, 3)}]}
    result = optimize(site, ranges, weather=CALM, policy=policy)
    (advised,) = result.policy.vehicles
    assert (advised.shift_hours, advised.charter_max_wait_days) == (12, 40)
    assert advised.charter_requests > 1


def test_a_service_that_maintains_nothing_is_not_stretched():
    result = optimize(farm(size=4), INTERVALS, weather=CALM, policy=SERVICED)
    assert (result.decision, settings_of(result.winner)) == ("keep_policy", (365,))
    assert result.saving_per_year.mean == 0
    assert codes_of(result)["service_maintains_nothing"] == "/ranges/services/0/every_days"


def test_a_service_of_parts_that_do_not_age_is_stretched_with_a_warning():
    site = farm(component("a", exponential(1), preventive=work()), size=4)
    result = optimize(site, INTERVALS, weather=CALM, policy=SERVICED)
    assert settings_of(result.winner) == (700,)
    assert {"service_prevents_nothing", "at_range_edge"} <= set(codes_of(result))


def test_people_and_vehicles_are_not_cut_behind_logged_downtime():
    logged = component("a", exponential(9), corrective=work(hours_are="logged_downtime"))
    vehicles = [van(count=3, day_rate=9), van("idle", count=3, day_rate=9)]
    site = farm(logged, technicians={"count": 8, "cost_per_year": 900}, vehicles=vehicles)
    counts = [{"name": name, "count": span(0, 3)} for name in ("van", "idle")]
    result = optimize(site, {"technicians": span(2, 8), "vehicles": counts}, weather=CALM)
    assert settings_of(result.winner) == (8, 3, 0)
    held = [each for each in result.warning_details if each.code.endswith("hides_logistics")]
    assert [each.pointer for each in held] == ["/ranges/technicians", "/ranges/vehicles/0/count"]


@pytest.mark.parametrize(
    ("ranges", "cause"),
    [
        ({}, "at least one range"),
        ({"technicians": span(5, 4)}, "below min"),
        ({"technicians": span(1, 4)}, "technicians cannot be 1.*needs 2"),
        ({"technicians": span(2.5, 4)}, "whole numbers"),
        ({"technicians": span(2, 1e6)}, "technicians cannot be 1e"),
        ({"join_below": span(0, 1)}, "cannot be above"),
        ({"call_below": span(0.2, 0.5)}, "out of order"),
        ({"services": [{"name": "x", "every_days": span(1, 2)}]}, "no service 'x'"),
        ({"services": [{"name": "s", "every_days": span(0, 2)}]}, "s.every_days cannot be 0"),
        ({"vehicles": [{"name": "boat", "count": span(1, 2)}]}, "no vehicle 'boat'"),
        ({"vehicles": [{"name": "van", "charter_requests": span(1, 2)}]}, "no charter"),
        ({"vehicles": [{"name": "van", "charter_season_days": span(1, 2)}]}, "no charter"),
        ({"vehicles": [{"name": "van", "campaign_days": span(1, 2)}]}, "one campaign.*has 0"),
        ({"vehicles": [{"name": "crane", "charter_season_days": span(9, 400)}]}, "cannot be 400"),
        ({"vehicles": [{"name": "crane", "charter_season_start_day": span(1, 2)}]}, "no season"),
        ({"spares": [{"name": "blade", "stock": span(1, 2)}]}, "no spare 'blade'"),
        ({"spares": [{"name": "part", "stock": span(0, 2, step=0.5)}]}, "whole numbers"),
    ],
)
def test_bad_ranges_are_refused_before_a_job_exists(ranges, cause):
    spares = [{"name": "part", "stock": 0, "lead_days": 1}]
    site = farm(vehicles=[van(), van("crane", charter=CHARTER)], spares=spares)
    request = {"farm": site, "policy": SERVICED, "ranges": ranges}
    with pytest.raises(ValueError, match=cause):
        FarmOptimizationRequest.model_validate(request).resolved(Library())
