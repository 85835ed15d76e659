import numpy as np
import pytest
from scipy import stats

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
from tests.core.analyses.doubts import FAMILIES, codes, expected_over, in_scipy
from uptower.core.analyses.importance.analysis import IMPORTANCE
from uptower.core.contract.errors import InputError

GEARBOX = component("gearbox", weibull(3, 3000), corrective=work(9e4), preventive=work(2e4))


def answer(*components, times_days=(800,)):
    times = times_days and list(times_days)
    return IMPORTANCE.answer({"turbine": turbine(*components), "times_days": times})


def sensor(life):
    return component("sensor", life, corrective=work(200), preventive=work(100))


@pytest.mark.parametrize("life", [weibull(0.7, 1500), gamma(0.6, 900), lognormal(100, 2)])
def test_a_part_whose_hazard_falls_is_not_to_be_renewed(life):
    result = answer(sensor(life), GEARBOX)
    found = result.components[0]
    assert result.ranking == ["gearbox", "sensor"]
    assert [each.harmful for each in found.recoveries] == [False, True, True, True, True]
    assert (found.best_recovery.work, found.best_recovery.from_state) == ("corrective", 0)
    assert codes(result) == ["falling_hazard"]
    assert result.warning_details[0].pointer == "/turbine/components/0/life"


@pytest.mark.parametrize("life", [weibull(1.01, 1500), weibull(100, 10), lognormal(3000, 1)])
def test_a_part_whose_hazard_rises_keeps_its_place(life):
    result = answer(sensor(life), GEARBOX)
    assert (result.ranking[0], result.warnings) == ("sensor", [])


def test_preventive_work_on_a_constant_hazard_gets_a_warning():
    assert codes(answer(sensor(exponential(1)))) == ["constant_hazard"]


def test_doubt_whether_the_hazard_falls_is_doubt_about_the_ranking():
    result = answer(sensor(uncertain(weibull(1.2, 1500), shape=(0.6, 2.4))), GEARBOX)
    falls = stats.lognorm(np.log(2) / 1.96, scale=1.2).cdf(1)
    assert result.components[0].falling_hazard_probability == pytest.approx(falls, abs=0.005)
    assert result.confidence.chance_better == pytest.approx(1 - falls, abs=0.005)
    assert result.confidence.most_uncertain_component == "sensor"
    assert (result.ranking[0], codes(result)) == ("sensor", ["cannot_tell"])


@pytest.mark.parametrize("family", FAMILIES)
def test_an_uncertain_life_averages_what_its_known_lives_give(family):
    def figures(life):
        result = answer(sensor(life), GEARBOX)
        first, second = result.components
        state, recovery = first.states[2], second.recoveries[0]
        curves = state.probability, state.importance_per_year, recovery.gain, recovery.rim_vc
        return np.ravel([result.expected_output, second.birnbaum, *curves])

    life = FAMILIES[family]
    doubted = uncertain(life(1000), mean_days=(600, 1800))
    expected = expected_over(600, 1800, lambda mean: figures(life(mean)), points=15)
    assert figures(doubted) == pytest.approx(expected, rel=3e-3)
    new = answer(sensor(doubted)).components[0].states[3].probability_interval
    extremes = [in_scipy(life(mean)).sf(800) for mean in (600, 1800)]
    assert [*new.low, *new.high] == pytest.approx(extremes, rel=0.01)
    assert answer(sensor(life(600))).components[0].states[3].probability == pytest.approx(
        extremes[:1]
    )


@pytest.mark.parametrize(("kept", "states"), [(0, [3, 3, 3]), (0.3, [2, 2, 3]), (1, [1, 1, 2])])
def test_a_repair_that_keeps_age_keeps_that_share_of_the_lost_states(kept, states):
    (found,) = answer(component("a", weibull(2, 900), corrective=work(age_kept=kept))).components
    assert [each.to_state for each in found.recoveries] == states
    assert found.recoveries[0].gain == pytest.approx([states[0] / 3])


def test_doubt_about_the_repair_is_averaged_into_the_gain():
    life = uncertain(weibull(2, 900), alternatives=[{"probability": 0.25, "age_kept": 1}])
    recovery = answer(component("a", life), times_days=[0]).components[0].recoveries[0]
    assert recovery.gain == pytest.approx([0.75 + 0.25 / 3])
    assert recovery.gain_interval.low == pytest.approx([1 / 3])


@pytest.mark.parametrize("wrap", [dict, uncertain])
def test_with_no_costs_the_ranking_is_by_criticality(wrap):
    rates = {"rare": 0.1, "common": 1}
    parts = [component(n, wrap(exponential(r)), corrective={"hours": 5}) for n, r in rates.items()]
    result = answer(*parts, times_days=None)
    assert (result.ranking, codes(result)) == (["common", "rare"], ["no_costs"])
    with pytest.raises(InputError, match="give 'rare' a cost"):
        answer(*parts, GEARBOX)
