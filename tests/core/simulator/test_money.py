"""Prices, fixed costs, inflation and present values."""

import math

import numpy as np
import pytest

from tests.builders import component, exponential, work
from tests.core.simulator.farms import NEVER_FAILS, agrees, broken, farm, figures, simulate, van


def annuity(years, rate=0.08):
    """Of 1 a year, spread evenly."""
    return (1 - (1 + rate) ** -years) / math.log1p(rate)


def test_costs_that_run_all_the_time_are_discounted_as_a_flow():
    site = farm(NEVER_FAILS, vehicles=[van(day_rate=2)], fixed_cost_per_year=300)
    site["technicians"] = {"count": 2, "cost_per_year": 50}
    site["spares"] = [{"name": "a", "stock": 2, "lead_days": 1, "holding_cost_per_year": 5}]
    result = figures(site, years=7, replications=2, discount_rate=0.08)
    assert result.direct_cost_per_year.mean == pytest.approx(1140)
    assert result.present_value.mean == pytest.approx(1140 * annuity(7))
    assert result.direct_cost_per_kw_year.mean == pytest.approx(1.14)
    assert result.direct_cost_per_mwh.mean == pytest.approx(1140 / 8760)
    assert result.years[3].inflated_direct_cost is None


def test_work_is_discounted_from_its_day_and_only_costs_are_inflated():
    service = {"name": "s", "every_days": 500, "first_after_days": 100, "work": work(900, 24)}
    rates = {"discount_rate": 0.08, "inflation_rate": 0.03}
    result = figures(farm(NEVER_FAILS), {"services": [service]}, years=4, replications=1, **rates)
    ends = np.array([101, 601, 1101]) / 365
    costs, losses = 900 * 1.03 ** np.floor(ends) * 1.08**-ends, 24 * 1.08 ** (0.5 / 365 - ends)
    assert result.present_value.mean == pytest.approx(costs.sum() + losses.sum())
    assert result.years[3].direct_cost.mean == 900
    assert result.years[3].inflated_direct_cost.mean == pytest.approx(900 * 1.03**3)


def test_random_failures_have_the_present_value_of_their_rate():
    site = farm(component("a", exponential(50), corrective=work(10, 0)), size=2)
    assert agrees(figures(site, discount_rate=0.08).present_value, 1000 * annuity(5))


HOURLY = [-30, 10, 20, 70, *20 * [4]]


@pytest.mark.parametrize(
    ("prices", "lost"),
    [
        ({"price_by_year": [3, 5]}, [3 * 2.5, 5 * 2.5, 2.5]),
        ({"price_by_hour": HOURLY}, 3 * [10 + 20]),
        ({"price_by_hour": HOURLY + 8736 * [0]}, 3 * [10 + 20]),
        ({"price_by_hour": HOURLY, "price_by_year": [12.5]}, [60, 30, 30]),
    ],
)
def test_each_hour_is_lost_at_its_own_price(prices, lost):
    """From 00:30 to 03:00 on each 1 January. The mean of the hourly prices is 6.25."""
    service = {"name": "s", "every_days": 365, "first_after_days": 0.5 / 24, "work": work(0, 2.5)}
    result = figures(farm(NEVER_FAILS, **prices), {"services": [service]}, years=3, replications=1)
    assert [year.lost_revenue.mean for year in result.years] == pytest.approx(lost)


def test_running_on_changes_no_figure_within_the_horizon_and_charges_a_stopped_turbine():
    site, never = broken(max_wind_ms=9), {"vehicles": [{"name": "van", "count": 0}]}
    going, closing = (
        simulate(site, {}, never, years=1, replications=3, ends_with_horizon=ends).policies[1]
        for ends in (False, True)
    )
    judged = {"left_behind_per_year", "difference_from_first"}
    assert going.model_dump(exclude=judged) == closing.model_dump(exclude=judged)
    assert closing.left_behind_per_year is None
    # It loses the same in every year, and its repair is still owed: 1,000 over 25 years.
    assert going.left_behind_per_year.mean == pytest.approx(1000 / 25)
