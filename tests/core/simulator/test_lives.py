"""Failures, ageing and the choice of work, against closed forms."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from tests.builders import component, exponential, weibull, work
from tests.core.simulator.farms import agrees, farm, figures, hours_of, log_of, placed, simulate
from uptower.core.contract.errors import InputError
from uptower.core.model.turbine import Turbine

INSTANT = work(hours=0)
ONLY_CALLS = {"join_below": 0.8, "call_below": 0.8, "replace_below": 0}


def curve(cost_per_day, hours=24, max_reliability=0.9, **fields):
    cost_curve = {
        "cost_per_day": cost_per_day,
        "feasibility": 0.5,
        "min_reliability": 0,
        "max_reliability": max_reliability,
    }
    return {"cost_curve": cost_curve, "hours": hours, **fields}


def test_nothing_ages_while_a_turbine_stands():
    slow = component("slow", exponential(6), corrective=work(hours=500))
    quick = component("quick", exponential(20), corrective=work(hours=10))
    result = figures(farm(slow, quick, size=10), years=40)
    uptime = 1 / (1 + (6 * 500 + 20 * 10) / 8760)
    assert result.time_availability.mean == pytest.approx(uptime, rel=0.005)
    assert agrees(result.components[1].failures_per_year, 10 * 20 * uptime)


def test_correlation_adds_the_others_hazards():
    parts = [
        component("a", weibull(3, 20), corrective=INSTANT, coupling=0.5),
        component("b", weibull(0.7, 30), corrective=INSTANT, coupling=0.2),
    ]
    hazards = Turbine.model_validate({"components": parts}).correlated_hazards()
    result = figures(farm(*parts), years=50)
    for ours, hazard in zip(result.components, hazards, strict=True):
        assert agrees(ours.failures_per_year, 365 / hazard.mean_days)


def test_minimal_repair_fails_as_often_as_the_cumulative_hazard_grows():
    minimal = work(hours=0, age_reduction_days=1e-6)
    site = farm(component("a", weibull(2, 200), corrective=minimal))
    site["turbines"] = [placed(0, components=[{"name": "a", "age_days": 1000}])]
    result = figures(site, years=2, replications=200)
    assert agrees(result.components[0].failures_per_year, ((1730 / 200) ** 2 - 25) / 2)


def test_imperfect_repair_matches_a_plain_simulation_of_virtual_age():
    generator, ages, clocks = np.random.default_rng(0), np.zeros(20_000), np.zeros(20_000)
    failures = 0
    while (clocks < 730).any():
        fatal = 100 * np.sqrt((ages / 100) ** 2 + generator.exponential(size=ages.size))
        clocks, ages = clocks + fatal - ages, np.maximum(fatal - 30, 0)
        failures += np.mean(clocks < 730)
    part = component("a", weibull(2, 100), corrective=work(hours=0, age_reduction_days=30))
    result = figures(farm(part, size=10), years=2, replications=100)
    assert agrees(result.components[0].failures_per_year, 10 * failures / 2)


def test_a_turbine_may_have_a_life_of_its_own():
    site = farm(component("a", exponential(10), corrective=INSTANT))
    site["turbines"] = [placed(0), placed(1, components=[{"name": "a", "life": exponential(40)}])]
    plain, varied = figures(site, years=20).turbines
    assert agrees(plain.failures_per_year, 10)
    assert agrees(varied.failures_per_year, 40)


def test_a_call_threshold_is_age_replacement():
    part = component(
        "a", weibull(3, 30), corrective=work(5000, 0), preventive=work(1000, 0), critical=True
    )
    result = figures(farm(part, size=5), {"thresholds": ONLY_CALLS}, years=50)
    age = 30 * (-math.log(0.8)) ** (1 / 3)
    cycles = 5 * 365 / quad(lambda t: math.exp(-((t / 30) ** 3)), 0, age)[0]
    assert agrees(result.costs_per_year.parts, cycles * (0.2 * 5000 + 0.8 * 1000))
    assert agrees(result.components[0].calls_per_year, cycles * 0.8)
    assert agrees(result.cost_shares.preventive, 800 / 1800)


def test_a_failure_that_is_not_critical_derates_until_people_stop_the_turbine():
    part = component("a", exponential(5), corrective=work(hours=10), critical=False, derate=0.25)
    result = figures(farm(part, size=10, distance_m=100_000), years=40)
    # Each cycle is a life, 10 hours of travel at three quarters of the output, and 10 of work.
    cycle = 8760 / 5 + 20
    assert 1 - result.time_availability.mean == pytest.approx(10 / cycle, rel=0.02)
    assert 1 - result.energy_availability.mean > 12.4 / cycle
    assert result.downtime_hours_per_turbine_year.travel.mean == 0


def test_a_cost_curve_is_read_at_the_reliability_before_the_work():
    part = component("a", weibull(1, 100), corrective=curve(40, hours=48))
    log = log_of(farm(part), years=20)
    ages = np.array(hours_of(log, "failure")[:50]) - [0, *hours_of(log, "end")[:49]]
    reliability = np.exp(-ages / 2400)
    exponent = np.where(reliability < 0.9, 0.5 * reliability / (0.9 - reliability), np.inf)
    costs = [entry.cost for entry in log if entry.event == "end"][:50]
    assert costs == pytest.approx(80 * np.exp(np.minimum(exponent, np.log(10))))


def works_chosen(part, policy=None, event="failure", years=30):
    log = log_of(farm(part), policy or {}, years=years)
    return [entry.work for entry in log if entry.event == event]


@pytest.mark.parametrize(
    ("repair_cost", "choice", "expected"),
    [
        (400, "cost_per_life", "repair"),
        (1100, "cost_per_life", "corrective"),
        (1100, "repair", "repair"),
        (400, "replace", "corrective"),
    ],
)
def test_without_wear_the_cheaper_work_wins_unless_the_policy_says_otherwise(
    repair_cost, choice, expected
):
    part = component("a", exponential(3), repair=work(repair_cost, age_reduction_days=10))
    assert set(works_chosen(part, {"repair_or_replace": choice})) == {expected}


def test_a_cheap_repair_is_chosen_until_it_gains_too_little_life():
    repair = work(300, 0, age_reduction_days=1e-6)
    log = log_of(farm(component("a", weibull(2, 100), corrective=INSTANT, repair=repair)), years=30)

    def life_left(age):
        return quad(lambda t: math.exp((age / 100) ** 2 - (t / 100) ** 2), age, 2000)[0]

    born, checked = 0.0, set()
    for entry in (entry for entry in log if entry.event == "failure"):
        advantage = (life_left(entry.time_days - born) / 300) / (life_left(0) / 1000)
        if abs(advantage - 1) > 0.03:
            assert entry.work == ("repair" if advantage > 1 else "corrective")
            checked.add(entry.work)
        if entry.work == "corrective":
            born = entry.time_days
    assert checked == {"repair", "corrective"}


def test_work_is_not_chosen_where_its_cost_curve_is_unbounded():
    repair = curve(1, max_reliability=1e-9, age_reduction_days=10)
    part = component("a", weibull(1, 100), repair=repair)
    assert set(works_chosen(part, {"repair_or_replace": "repair"})) == {"corrective"}


def test_under_the_replacement_threshold_there_is_no_repair():
    part = component("a", weibull(2, 100), repair=work(1, age_reduction_days=10))
    site = farm(part)
    site["turbines"] = [placed(0, components=[{"name": "a", "age_days": 130}])]  # R = 0.18
    policy = {"thresholds": {}, "repair_or_replace": "repair"}
    first, *later = (entry for entry in log_of(site, policy, years=5) if entry.event == "call")
    assert (first.time_days, first.work) == (0, "corrective")
    assert {entry.work for entry in later} == {"repair"}


@pytest.mark.parametrize(("share", "expected"), [(0.95, "repair"), (1.05, "corrective")])
def test_rim_vc_weighs_the_importance_recovered_against_the_cost(share, expected):
    # It calls at H = -log 0.3, in state 1. The repair takes it to state 2, a replacement to 3.
    hazard = -math.log(0.3)
    importance = {1: hazard / 3 + hazard**2 / 12, 2: hazard / 3, 3: 1.0}  # times h exp(-H) / 3
    assert importance[2] < importance[1]  # so by RIM-VC only a repair to state 3 can win
    repair = work(1000 * share, age_reduction_days=60)
    part = component("a", weibull(4, 100), repair=repair)
    policy = {"thresholds": {}, "repair_or_replace": "rim_vc"}
    assert set(works_chosen(part, policy, "call")) == {expected}

    part["repair"] = work(1, age_reduction_days=10)
    assert set(works_chosen(part, policy, "call")) == {"corrective"}
    assert set(works_chosen(part, {"thresholds": {}}, "call")) == {"repair"}


def test_policies_share_their_random_numbers():
    site = farm(component("a", exponential(5), preventive=INSTANT), size=5)
    service = {"name": "s", "every_days": 30, "work": work(7, 0)}
    result = simulate(site, {}, {}, {"services": [{**service, "components": []}]})
    same, serviced = (policy.difference_from_first for policy in result.policies[1:])
    assert same.saving_per_year.low == same.saving_per_year.high == 0
    assert serviced.saving_per_year.p10 == pytest.approx(serviced.saving_per_year.p90)
    assert serviced.saving_per_year.mean == pytest.approx(-5 * 7 * 365 / 30, rel=0.01)
    assert result.ranking[-1] == "P2"


def test_a_part_that_fails_again_at_once_is_refused_rather_than_run_for_ever():
    part = component("a", weibull(100, 1), corrective=work(hours=0, age_reduction_days=1e-6))
    with pytest.raises(InputError, match="fails or calls again at once"):
        simulate(farm(part), replications=100_000, years=1)
