"""Stock, contracts and the turbines at risk."""

import math

import pytest
from scipy import stats

from tests.builders import exponential, weibull, work
from tests.core.analyses.forecast.forecasts import entry, forecast, part

STEADY = part(exponential(1.2), hours=1e-6), part(exponential(0.3), "b", preventive=work(50, 0))


def test_stock_covers_the_poisson_demand_of_a_lead_time():
    spares = [
        {"name": "a", "lead_days": 146},
        {"name": "kit", "components": ["a", "b"], "lead_days": 1460, "service_level": 0.8},
    ]
    own, shared = forecast(*STEADY, spares=spares).spares
    assert own.stock_by_year == [stats.poisson(4.8).ppf(0.95)] * 3
    assert own.expected_demand == pytest.approx(4.8, rel=0.02)
    assert shared.stock == pytest.approx(stats.poisson(60).ppf(0.8), abs=1)


def test_stock_rises_as_a_fleet_wears():
    spares = [{"name": "a", "lead_days": 200}]
    (stock,) = forecast(part(weibull(5, 1200)), fleet=[entry(100)], spares=spares).spares
    chance = math.exp(-((730 / 1200) ** 5)) - math.exp(-((930 / 1200) ** 5))
    assert stock.stock == 0
    assert stock.stock_by_year[2] == pytest.approx(stats.binom(100, chance).ppf(0.95), abs=1)


def test_a_contract_is_cheaper_when_the_covered_failures_cost_more_than_its_fees():
    contract = forecast(*STEADY, contract={"fee_per_year": 13_000, "components": ["a"]}).contract
    assert contract.chance_cheaper == pytest.approx(stats.poisson(36).sf(39), abs=0.015)
    assert contract.expected_saving == pytest.approx(-3000, rel=1e-4)
    assert contract.break_even_fee_per_year == pytest.approx(12_000, rel=1e-4)


@pytest.mark.parametrize(
    ("terms", "covered"),
    [({}, 3400), ({"covers_services": False}, 3000), ({"covers_downtime": True}, 3700)],
)
def test_a_contract_covers_what_it_says(terms, covered):
    minor = part(exponential(1), hours=48, critical=False, derate=0.5, preventive=work(200, 0))
    fields = {"service": {"every_days": 365}, "contract": {"fee_per_year": 1, **terms}}
    result = forecast(minor, fleet=[entry(1)], day_cost=100, **fields)
    assert result.contract.covered_cost.mean == pytest.approx(covered)
    assert (result.cost.mean, result.downtime_cost.mean) == pytest.approx((3700, 300))


def test_costs_and_fees_are_discounted_alike():
    result = forecast(*STEADY, discount_rate=0.08, contract={"fee_per_year": 15_000})
    expected = 15_000 * (1 - 1.08**-3) / math.log(1.08)
    assert (result.present_value.mean, result.contract.fees) == pytest.approx([expected] * 2, 1e-5)


def test_the_turbines_at_risk_are_those_with_the_oldest_dear_parts():
    fleet = [entry(1, f"T{index}", age_days=(index * 37) % 100 * 30) for index in range(100)]
    cheap = part(exponential(3), "b") | {"corrective": work(1, 0)}
    listed = forecast(part(weibull(3, 4000), kept=1), cheap, fleet=fleet).turbines_at_risk
    oldest = sorted(fleet, key=lambda each: -each["components"][0]["age_days"])
    assert [each.id for each in listed] == [each["id"] for each in oldest[:20]]
    failures = (3335 / 4000) ** 3 - (2970 / 4000) ** 3
    assert (listed[0].component, listed[0].expected_failures) == ("a", pytest.approx(3 + failures))
    assert listed[0].expected_cost == pytest.approx(3 + 1000 * failures)
