"""Stock, lead times and one-for-one orders."""

import math

import numpy as np
import pytest

from tests.builders import component, exponential, work
from tests.core.simulator.farms import agrees, failing_on, farm, hours_of, log_of, simulate, van


def stocked(stock, lead_days, **fields):
    return [{"name": "gear", "stock": stock, "lead_days": lead_days, **fields}]


def test_a_finite_fleet_has_the_product_form_of_its_orders():
    size, rate, lead_years = 6, 4, 0.1
    part = component("a", exponential(rate), corrective=work(hours=0, spare="gear"))
    site = farm(part, size=size, spares=stocked(0, 36.5, holding_cost_per_year=100))
    policies = [{"spares": [{"name": "gear", "stock": stock}]} for stock in (0, 1, 3)]
    result = simulate(site, *policies, years=40, ends_with_horizon=True)
    for stock, policy in zip((0, 1, 3), result.policies, strict=True):
        orders = np.arange(size + stock + 1)
        running = size - (orders - stock).clip(0)
        odds = np.cumprod([1, *running[:-1] * rate * lead_years]) / list(
            map(math.factorial, orders)
        )
        chances, (spare,) = odds / odds.sum(), policy.spares
        availability = chances @ running / size
        assert agrees(policy.time_availability, availability)
        assert agrees(spare.orders_per_year, size * rate * availability)
        assert agrees(spare.shortages_per_year, rate * (chances * running)[stock:].sum())
        assert agrees(spare.waiting_days_per_year, 365 * size * (1 - availability))
        on_shelf = chances @ (stock - orders).clip(0)
        assert policy.costs_per_year.spares.mean == pytest.approx(100 * on_shelf, rel=0.08)
        waiting = policy.downtime_hours_per_turbine_year.spares.mean
        assert waiting == pytest.approx(8760 * (1 - policy.time_availability.mean))


def test_a_job_that_waits_for_its_part_blocks_no_other():
    gear = failing_on(10, "gear", critical=False, corrective=work(hours=1, spare="gear"))
    site = farm(gear, failing_on(30, "fuse"), people=2, spares=stocked(0, 50))
    log = log_of(site)
    assert [entry.subject for entry in log if entry.event == "end"][:2] == ["fuse", "gear"]
    assert hours_of(log, "start")[0] == hours_of(log, "failure")[1]
    assert hours_of(log, "delivery")[0] == pytest.approx(hours_of(log, "failure")[0] + 50 * 24)


@pytest.mark.parametrize(("part_days", "crane_days"), [(50, 20), (20, 50)])
def test_a_charter_is_called_so_that_it_comes_with_the_part(part_days, crane_days):
    crane = van(charter={"lead_days": crane_days, "days": 5})
    part = failing_on(200, corrective=work(spare="gear"))
    log = log_of(farm(part, vehicles=[crane], spares=stocked(0, part_days)))
    assert hours_of(log, "charter_start") == pytest.approx(hours_of(log, "start"))
    assert hours_of(log, "start") == pytest.approx([hours_of(log, "failure")[0] + 50 * 24])


@pytest.mark.parametrize(("corrective", "days_to_wait"), [({"spare": "gear"}, 150), ({}, None)])
def test_a_part_ordered_for_planned_work_is_not_lost_when_the_failure_comes_first(
    corrective, days_to_wait
):
    part = failing_on(200, preventive=work(spare="gear"), corrective=work(**corrective))
    service = {"name": "s", "every_days": 999, "first_after_days": 100, "work": work(hours=0)}
    site = farm(part, spares=stocked(0, 150))
    policy = simulate(site, {"services": [service]}, years=1, replications=1).policies[0]
    deliveries = [hours / 24 - 100 for hours in hours_of(policy.event_log, "delivery")]
    assert deliveries == ([days_to_wait] if days_to_wait else [])
    assert policy.spares[0].orders_per_year.mean == len(deliveries)
