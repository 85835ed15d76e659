import numpy as np
import pytest
from scipy import stats

from tests.builders import component, example, exponential, turbine, uncertain, weibull, work
from tests.core.analyses.doubts import FAMILIES, codes, counted_life, ends, expected_over, in_scipy
from uptower.core.analyses.warranty.analysis import WARRANTY
from uptower.core.analyses.warranty.pricing import price
from uptower.core.analyses.warranty.setup import contract_of, draws_of
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError

ENDS, INTERVALS = np.array([3650, 2000, 5000]), np.array([365, 900, 100])


def study(*components, **fields):
    small = {
        "genetic_algorithm": {"generations": 2},
        "strength_factors": [],
        "age_reductions": [],
        "end_days": {"min": 3650, "max": 3650},
        "interval_days": {"min": 200, "max": 2000, "step": 200},
    }
    parts = {"turbine": turbine(*components), "influences": []} if components else {}
    return example("warranty") | small | parts | fields


def prices(document, ends_days=ENDS, intervals_days=INTERVALS):
    end_days = {"min": 2000, "max": 5000}
    request = WARRANTY.request_type.model_validate(document | {"end_days": end_days})
    contract = contract_of(request, draws_of(request), Context())
    return price(contract, ends_days, intervals_days, Context())


def with_bearing(life):
    document = study(repairs="minimal")
    document["turbine"]["components"][0]["life"] = life
    return document


@pytest.mark.parametrize("family", FAMILIES)
def test_a_known_life_of_any_family_fails_by_its_cumulative_hazard(family):
    life = FAMILIES[family](1000)
    found = prices(study(component("a", life)), 3650, 9000).failures
    assert found == pytest.approx(-np.diff(in_scipy(life).logsf([1825, 3650]))[0], rel=1e-5)


@pytest.mark.parametrize("family", FAMILIES)
def test_an_uncertain_source_of_harm_averages_what_its_known_lives_give(family):
    def figures(life):
        found = prices(with_bearing(life))
        return np.array([found.failures, found.cost, found.unavailability])

    life = FAMILIES[family]
    expected = expected_over(2000, 3500, lambda mean: figures(life(mean)))
    found = figures(uncertain(life(2600), mean_days=(2000, 3500)))
    assert found == pytest.approx(expected, rel=5e-3)
    assert figures(uncertain(life(2600))) == pytest.approx(figures(life(2600)), rel=1e-3)


def test_the_optimum_has_the_least_expected_cost_and_says_how_sure_that_is():
    def document(life):
        return study(
            component("a", life, corrective=work(4e4)), objective="cost", repairs="minimal"
        )

    life = FAMILIES["weibull"]
    result = WARRANTY.answer(document(uncertain(life(3000), mean_days=(1800, 7000))))
    best, intervals = result.optimum, np.arange(200, 2000.0)
    costs = expected_over(
        1800, 7000, lambda mean: prices(document(life(mean)), 3650, intervals).cost
    )
    assert best.cost == pytest.approx(costs.min(), rel=0.02)
    plans = [best.interval_days, 9000]
    short, long = (prices(document(life(mean)), 3650, plans).cost for mean in (1800, 7000))
    assert ends(best.cost_interval) == pytest.approx([long[0], short[0]], rel=0.02)
    # Failures go as the mean to the power -2.5, so services pay up to a mean that follows from it.
    services = 12_000 * best.services
    even = 1800 * ((short[1] - short[0] + services) / services) ** 0.4
    chance = stats.lognorm(np.log(7000 / 1800) / 3.92, scale=(7000 * 1800) ** 0.5).cdf(even)
    assert result.confidence.chance_better == pytest.approx(chance, abs=0.01)
    assert result.confidence.most_uncertain_component == "a"


def test_no_service_surely_beats_services_on_a_constant_rate():
    result = WARRANTY.answer(study(component("a", counted_life(2, 10))))
    assert (result.optimum.services, result.confidence.verdict) == (0, "clear")
    assert result.optimum.failures == pytest.approx(1, rel=0.01)
    assert codes(result) == ["no_service"]


def test_repairs_as_given_renew_or_keep_age():
    def failures(kept, **fields):
        part = component("a", FAMILIES["gamma"](400), corrective=work(age_kept=kept))
        return prices(study(part, **fields), 3650, 9000).failures

    assert failures(0, repairs="as_given") == pytest.approx(1825 / 400, rel=1e-3)
    assert failures(1) == pytest.approx(failures(0), rel=1e-4)
    assert failures(0.2, repairs="minimal") == failures(0)
    assert 1825 / 400 < failures(0.2) < failures(1)


def test_a_fitted_life_is_not_taken_as_minimally_repaired_in_silence():
    part = component("a", uncertain(weibull(3, 2000), shape=(2.5, 3.5)))
    assert "repairs_taken_as_minimal" in codes(WARRANTY.answer(study(part)))


def test_no_more_repairs_count_than_fit_into_the_extension():
    life = uncertain(exponential(0.2), shape=(0.5, 30), rate_per_year=(0.1, 0.4), over_days=700)
    result = WARRANTY.answer(study(component("a", life, corrective=work(1000, 240))))
    unserviced = result.without_services
    assert unserviced.failures_interval.high == pytest.approx(182.5)
    assert unserviced.availability_interval.low == 0
    assert unserviced.cost_effectiveness_interval is None


def test_a_plan_that_fits_under_no_draw_is_infeasible():
    result = WARRANTY.answer(study(component("a", counted_life(50, 0.005))))
    assert (result.optimum, result.plans[0].availability_interval) == (None, None)


def test_only_corrective_work_needs_a_cost():
    WARRANTY.answer(study(component("a", exponential(1), preventive={"hours": 3})))
    with pytest.raises(InputError, match="give 'a' a cost"):
        WARRANTY.answer(study(component("a", exponential(1), corrective={"hours": 3})))
