import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from tests.builders import component, example, exponential, turbine, weibull, work
from uptower.core.analyses.replacement_age.analysis import REPLACEMENT_AGE


def answer(life, failure_cost, planned_cost):
    part = component("a", life, corrective=work(failure_cost), preventive=work(planned_cost))
    return REPLACEMENT_AGE.answer({"turbine": turbine(part)})


def plain_cost_per_year(age, part, downtime_cost):
    def survival(t):
        return math.exp(-((t / part["life"]["scale_days"]) ** part["life"]["shape"]))

    failure, planned = (
        part[kind]["cost"] + downtime_cost * part[kind]["hours"] / 24
        for kind in ("corrective", "preventive")
    )
    return 365 * (failure + (planned - failure) * survival(age)) / quad(survival, 0, age)[0]


def test_the_example_matches_plain_integration_and_search():
    request = example("replacement-age")
    result = REPLACEMENT_AGE.answer(request)
    for part, found in zip(request["turbine"]["components"][:4], result.components, strict=False):
        best = minimize_scalar(plain_cost_per_year, bounds=(1, 6000), args=(part, 2400))
        assert found.age_days == pytest.approx(best.x, rel=1e-5)
        assert found.cost_per_year == pytest.approx(best.fun)
        assert found.run_to_failure_cost_per_year == pytest.approx(
            plain_cost_per_year(30_000, part, 2400)
        )
    assert result.components[4].decision == "run_to_failure"
    assert result.saving_per_year == pytest.approx(
        sum(c.saving_per_year for c in result.components)
    )


@given(st.floats(0.1, 100), st.floats(1e-3, 1e9), st.floats(0, 1e15), st.floats(0, 1e15))
def test_no_age_on_the_curve_beats_the_decision(shape, scale, failure_cost, planned_cost):
    (found,) = answer(weibull(shape, scale), failure_cost, planned_cost).components
    assert found.cost_per_year <= min(found.curve.cost_per_year) * (1 + 1.1e-4) + 1e-300
    assert (found.age_days is None) == (found.saving_fraction == 0)


@pytest.mark.parametrize("factor", [1e-6, 24, 1e6])
def test_the_unit_of_time_makes_no_difference(factor):
    (plain,) = answer(weibull(2.5, 1000), 9, 1).components
    (scaled,) = answer(weibull(2.5, 1000 * factor), 9, 1).components
    assert scaled.age_days == pytest.approx(plain.age_days * factor, rel=1e-12)
    assert scaled.saving_fraction == pytest.approx(plain.saving_fraction, rel=1e-12)


def test_very_cheap_replacement_matches_its_limit():
    (found,) = answer(weibull(3, 1000), 1e12, 1).components
    assert found.age_days == pytest.approx(1000 * (1e-12 / 2) ** (1 / 3))


@pytest.mark.parametrize(
    ("life", "planned_cost"),
    [(exponential(1), 1), (weibull(0.8, 900), 1), (weibull(1.05, 900), 5), (weibull(3, 900), 10)],
)
def test_without_a_real_saving_it_runs_to_failure(life, planned_cost):
    (found,) = answer(life, 10, planned_cost).components
    assert (found.decision, found.age_days, found.saving_per_year) == ("run_to_failure", None, 0)


def test_free_replacement_gets_a_warning():
    assert "next to nothing" in answer(weibull(2, 900), 10, 0).warnings[0]


def test_a_wearing_component_without_preventive_work_gets_a_warning():
    result = REPLACEMENT_AGE.answer({"turbine": turbine(component("a", weibull(3, 900)))})
    assert result.components[0].curve is None
    assert "no `preventive`" in result.warnings[0]
