"""Uncertain lives and repairs that keep age, against closed forms and a plain simulation."""

import math
import random

import numpy as np
import pytest
from scipy.stats import lognorm

from tests.builders import (
    component,
    exponential,
    gamma,
    lognormal,
    turbine,
    uncertain,
    weibull,
    work,
)
from uptower.core.analyses.maintenance_period import methods
from uptower.core.analyses.maintenance_period.analysis import MAINTENANCE_PERIOD
from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.lives import lives_of
from uptower.core.analyses.maintenance_period.methods import points_goal, search_for
from uptower.core.analyses.maintenance_period.plan import Plan
from uptower.core.analyses.maintenance_period.request import MaintenancePeriodRequest
from uptower.core.contract.context import Context

QUICK = {"max_events": 10**6, "seed": 1}


def answer(*parts, **fields):
    request = {"turbine": turbine(*parts, downtime_cost_per_day=1e-9), **QUICK, **fields}
    return MAINTENANCE_PERIOD.answer(request)


def priced(*parts, period, context=None, **fields):
    """One period alone, since a simulated search takes seconds."""
    document = {"turbine": turbine(*parts), "seed": 1, **fields}
    request, context = MaintenancePeriodRequest.model_validate(document), context or Context()
    lives = lives_of(request.turbine, request.turbine_life_days, request.is_simulated, context)
    ledger = Ledger(request.turbine, lives)
    method, goal = search_for(request, ledger, context).method, points_goal(request, ledger)
    (sample,) = method.samples(np.array([period], float), goal, context)
    assert goal.share_reached(sample) == 1
    return Plan(ledger, sample, period).figures


def part(life, kept=0, name="a", overhaul=250, **fields):
    repair = work(1000, 24, age_kept=kept)
    return component(name, life, corrective=repair, preventive=work(overhaul, 1), **fields)


def between(low, high):
    return lognorm(math.log(high / low) / 3.919928, scale=math.sqrt(low * high))


def figures(estimate):
    return [estimate.low, estimate.mean, estimate.high]


def codes(result):
    return [each.code for each in result.warning_details]


@pytest.mark.parametrize(("method", "tolerance"), [("auto", 0.003), ("simulation", 0.05)])
def test_an_uncertain_rate_gives_its_own_interval(method, tolerance):
    steady = part(uncertain(exponential(1), mean_days=(200, 800)))
    rate = between(365 / 800, 365 / 200)
    expected = 250 + 1000 * np.array([rate.ppf(0.025), rate.mean(), rate.ppf(0.975)])
    found = priced(steady, period=365, method=method).cost_per_year
    assert figures(found) == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize("schedule", ["fixed", "restart"])
def test_no_rate_makes_a_service_pay_without_wear(schedule, monkeypatch):
    monkeypatch.setattr(methods, "_MAX_LOOP_EVENTS", 30_000)
    steady = part(uncertain(exponential(1), mean_days=(200, 800)))
    result = answer(steady, schedule=schedule, periods_days=[300, 10_000], precision=0.1)
    assert (result.optimum.decision, result.confidence.verdict) == ("run_to_failure", "clear")


def test_minimal_repairs_have_their_closed_form_optimum_and_are_priced_over_the_life():
    result = answer(part(weibull(2, 1000), kept=1), turbine_life_days=5000)
    assert result.optimum.period_days == pytest.approx(500, rel=2e-3)
    assert result.optimum.cost_per_year.mean == pytest.approx(365, rel=1e-5)
    assert result.run_to_failure.cost_per_year.mean == pytest.approx(1000 * 25 * 365 / 5000)
    assert (result.turbine_life_days, result.confidence) == (5000, None)


def test_advice_has_the_least_expected_cost_and_its_chance_is_that_of_the_lives():
    life = uncertain(weibull(2, 1000), mean_days=(500, 12_000))
    result = answer(part(life, kept=1), turbine_life_days=2000)
    # With u = 1 / scale^2 a day costs 250 / T + 1000 T u, against 1000 * 2000 u with no service.
    u = between(*(math.gamma(1.5) ** 2 / np.array([12_000.0, 500.0]) ** 2))
    period = result.optimum.period_days
    assert period == pytest.approx(math.sqrt(0.25 / u.mean()), rel=0.025)
    chance = u.sf(0.25 / period / (2000 - period))
    assert result.confidence.chance_better == pytest.approx(chance, abs=0.003)
    assert (result.confidence.verdict, chance < 0.5) == ("cannot_tell", True)
    assert "cannot_tell" in codes(result)
    assert result.optimum.saving_per_year.low < 0 < result.optimum.saving_per_year.mean


def test_doubt_about_the_repair_mixes_the_long_run_with_the_turbines_life():
    life = uncertain(weibull(2, 1000), alternatives=[{"probability": 0.25, "age_kept": 1}])
    cost = answer(part(life)).run_to_failure.cost_per_year
    renewed, patched = 365_000 / 886.227, 1000 * 7.3**2 / 20
    assert figures(cost) == pytest.approx([renewed, 0.75 * renewed + 0.25 * patched, patched])


def test_running_to_failure_is_in_doubt_when_the_shape_may_well_be_steep():
    steady = uncertain(exponential(0.5), shape=(0.45, 3), mean_days=(700, 760))
    known = part(uncertain(weibull(1, 700), mean_days=(690, 710)), name="b", overhaul=1)
    result = answer(known, part(steady, overhaul=230))
    assert result.optimum.decision == "run_to_failure"
    confidence = result.confidence
    assert (confidence.verdict, confidence.most_uncertain_component) == ("cannot_tell", "a")
    assert confidence.alternative.startswith("servicing every")


def test_a_period_past_the_turbines_life_is_running_to_failure():
    result = answer(part(weibull(0.5, 100), kept=1, overhaul=1), periods_days=[100, 7300, 1e6])
    assert result.points[2].cost_per_year == result.run_to_failure.cost_per_year
    assert result.optimum.decision == "run_to_failure"
    assert "period_beyond_life" in codes(result)
    assert answer(part(weibull(3, 1e4), kept=1), periods_days=[9000]).optimum is not None


def test_one_draw_in_a_thousand_does_not_set_the_expected_cost():
    life = uncertain(
        weibull(2, 900), shape=(0.8, 5), alternatives=[{"probability": 0.1, "age_kept": 1}]
    )
    result = answer(part(life))
    assert result.run_to_failure.cost_per_year.mean < result.run_to_failure.cost_per_year.high
    assert "mean_rests_on_extremes" in codes(result)


def test_a_floor_holds_in_expectation_and_its_chance_is_given():
    life = uncertain(weibull(3, 1000), mean_days=(700, 1100))
    result = answer(part(life, overhaul=900), min_availability=0.9995)
    assert result.optimum.availability.mean == pytest.approx(0.9995, abs=1e-6)
    assert 0.5 < result.optimum.chance_available < 0.65
    assert "availability_in_doubt" in codes(result)


@pytest.mark.parametrize("schedule", ["fixed", "restart"])
@pytest.mark.parametrize("life", [weibull(2.5, 600), lognormal(500, 0.4), gamma(5, 110)])
def test_a_life_with_next_to_no_doubt_has_the_figures_of_a_known_one(life, schedule):
    mean = {"weibull": 532.358, "lognormal": 541.644, "gamma": 550}[life["distribution"]]
    other = component("b", weibull(1.5, 900), coupling=0.2)
    doubtful = uncertain(life, mean_days=(mean * 0.9999, mean * 1.0001))
    known, drawn = (
        priced(part(each, coupling=0.1), other, period=300, schedule=schedule, precision=0.1)
        for each in (life, doubtful)
    )
    for index in ("cost_per_year", "failures_per_year", "services_per_year"):
        found, expected = (getattr(each, index).mean for each in (drawn, known))
        assert found == pytest.approx(expected, rel=1e-3 if schedule == "fixed" else 0.015)


def plain_cost(period, restarts, life_days, days=2e6):
    """A serviced part that keeps half its age, beside one that services leave alone."""
    draw = random.Random(2)

    def run(scale, age):
        return scale * ((age / scale) ** 2.5 + draw.expovariate(1)) ** 0.4 - age

    now = cost = renewed = 0
    due, other, service = run(300, 0), run(500, 0), period
    while now < days:
        now = min(due, other, service, renewed + life_days)
        if now == due:
            cost, due = cost + 1000, now + run(300, 0.5 * (now - renewed))
        elif now == other:
            cost, other = cost + 1000, now + run(500, 0)
        else:
            cost, renewed, due = cost + 250 * (now == service), now, now + run(300, 0)
        service = now + period if restarts or now == service else service
    return 365 * cost / now


@pytest.mark.parametrize(
    ("schedule", "method"), [("fixed", "auto"), ("fixed", "simulation"), ("restart", "auto")]
)
def test_repairs_that_keep_age_match_a_plain_simulation(schedule, method):
    parts = part(weibull(2.5, 300), kept=0.5), component("b", weibull(2.5, 500))
    fields = {"schedule": schedule, "method": method, "turbine_life_days": 900}
    point = priced(*parts, period=200, **fields)
    expected = plain_cost(200, schedule == "restart", 900)
    assert point.cost_per_year.mean == pytest.approx(expected, rel=0.025)


@pytest.mark.parametrize("schedule", ["fixed", "restart"])
def test_a_part_that_fails_thousands_of_times_is_simulated_in_leaps(schedule):
    patched = part(weibull(4, 500), kept=1, overhaul=0)
    point = priced(patched, period=7300, schedule=schedule, method="simulation")
    assert point.cost_per_year.mean == pytest.approx(1000 * 14.6**4 / 20, rel=0.005)
    assert point.events < 10**6


def test_the_seed_alone_decides_a_simulation_over_draws():
    worn = part(uncertain(weibull(3, 500), shape=(2, 4)))
    fields = {"schedule": "restart", "period": 200, "precision": 0.1}
    assert priced(worn, **fields) == priced(worn, context=Context(threads=3), **fields)
    assert priced(worn, **fields) != priced(worn, seed=2, **fields)
