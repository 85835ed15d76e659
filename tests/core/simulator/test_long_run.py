"""How long policies run on, and what the years count."""

import numpy as np
import pytest

from tests.builders import component, exponential, weibull, work
from tests.core.simulator.farms import farm, van
from uptower.core.model.farm import Farm
from uptower.core.model.policy import FarmPolicy
from uptower.core.simulator.long_run import LongRun

STEADY = component("a", exponential(1))
MAY_WEAR = {**exponential(1), "uncertainty": {"shape": {"low": 0.8, "high": 3}}}


def long_run(site, policy=None, years=3, most_years=1000):
    policies = [FarmPolicy(), FarmPolicy.model_validate(policy or {})]
    return LongRun.of(Farm.model_validate(site), policies, years, most_years)


def chartered(**terms):
    return farm(STEADY, size=4, vehicles=[van(charter={"lead_days": 30, "days": 10, **terms})])


def serviced(**fields):
    return {"services": [{"name": "s", "every_days": 365, "work": work(100, 10), **fields}]}


@pytest.mark.parametrize(
    ("site", "policy", "years"),
    [
        (farm(STEADY), serviced(), 10),
        (chartered(requests=7), None, 10),
        (chartered(requests=8), None, 30),
        (chartered(requests=8, max_wait_days=200), None, 10),
        (chartered(lost_output=0.5), None, 30),
        (chartered(requests=5, season={"start_day": 100, "days": 100}), None, 30),
        (farm(STEADY), {"vehicles": [{"name": "van", "count": 0}]}, 30),
        (farm(STEADY, vehicles=[van(campaigns=[{"start_day": 0, "days": 9}])]), None, 30),
        (farm(STEADY, spares=[{"name": "s", "stock": 1, "lead_days": 800}]), None, 30),
        (farm(STEADY, price_by_year=[5]), None, 30),
        (farm(STEADY), serviced(every_days=1000), 30),
        (farm(STEADY), serviced(first_after_days=0), 30),
        (farm(STEADY), {"thresholds": {}}, 30),
        (farm(component("a", weibull(2, 100))), None, 30),
        (farm(component("a", MAY_WEAR)), None, 30),
    ],
)
def test_only_a_farm_that_soon_forgets_its_start_has_the_short_run(site, policy, years):
    run = long_run(site, policy)
    assert run.years == years
    assert run.weights.sum() == pytest.approx(1)
    assert not list(run.warnings())


def test_the_weights_are_those_of_a_farm_that_closes_on_an_unknown_day():
    closings = np.linspace(20, 30, 10_001)[:, np.newaxis]
    lived = (closings - np.arange(30)).clip(0, 1).mean(axis=0)
    weights = long_run(farm(STEADY), {"thresholds": {}}).weights
    assert weights == pytest.approx(lived / lived.sum(), abs=1e-5)


@pytest.mark.parametrize(("most_years", "years"), [(1, 3), (12, 12)])
def test_a_run_that_the_limits_cut_short_covers_the_horizon_and_says_so(most_years, years):
    run = long_run(farm(STEADY), {"thresholds": {}}, most_years=most_years)
    assert run.years == years
    assert [each.code for each in run.warnings()] == ["long_run_cut_short"]
