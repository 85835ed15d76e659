import numpy as np
import pytest

from tests.builders import component, exponential, turbine, uncertain, weibull, work
from tests.core.analyses.doubts import FAMILIES, codes, counted_life, ends, expected_over
from uptower.core.analyses.markov.analysis import MARKOV


def answer(*components, times_days=(0, 0.01, 3, 400, 1e6)):
    return MARKOV.answer({"turbine": turbine(*components), "times_days": list(times_days)})


def figures(result):
    curves = result.mean_availability, result.reliability, result.failures_per_year
    long_run = result.steady_state_availability, result.steady_state_failures_per_year
    by_state = [[*state.probability, state.steady_state_probability] for state in result.states]
    return np.concatenate(
        [result.availability, *curves, long_run, [1 / result.mttf_days], *by_state]
    )


def test_ranges_of_no_width_give_the_chain_s_own_figures_however_stiff():
    def solved(wrap):
        return answer(
            component("instant", wrap(exponential(30)), corrective=work(hours=0)),
            component("slow", wrap(weibull(2, 90)), corrective=work(hours=1e5), coupling=0.2),
            component("usual", exponential(1)),
            component("lamp", wrap(exponential(5)), critical=False),
        )

    assert figures(solved(uncertain)) == pytest.approx(figures(solved(dict)), rel=1e-5, abs=1e-10)
    assert solved(dict).availability_interval is None


@pytest.mark.parametrize("family", FAMILIES)
def test_an_uncertain_life_averages_what_its_known_means_give(family):
    def solved(life):
        return answer(
            component("a", life, corrective=work(hours=500)), component("b", exponential(1))
        )

    found = solved(uncertain(FAMILIES[family](1000), mean_days=(600, 1800)))
    expected = expected_over(600, 1800, lambda mean: figures(solved(exponential(365 / mean))))
    assert figures(found) == pytest.approx(expected, rel=1e-3, abs=1e-10)
    extremes = [1 / (1 + 500 / 24 / mean + 1 / 365) for mean in (600, 1800)]
    assert ends(found.steady_state_availability_interval) == pytest.approx(extremes, rel=1e-4)
    assert found.most_uncertain_component == "a"


@pytest.mark.parametrize("family", FAMILIES)
def test_a_known_life_of_any_family_counts_by_its_mean(family):
    result = answer(component("a", FAMILIES[family](1000)))
    assert result.steady_state_availability == pytest.approx(1000 / 1001)


def test_one_failure_on_record_gives_a_sound_mttf():
    assert answer(component("a", counted_life(1, 10))).mttf_days == pytest.approx(3650, rel=0.01)


def test_repairs_that_may_not_renew_get_a_warning_if_age_matters():
    patched = {"alternatives": [{"probability": 0.5, "age_kept": 1}]}
    result = answer(component("a", uncertain(exponential(1), shape=(1, 3), **patched)))
    assert codes(result) == ["ageing_left_out", "repairs_taken_as_renewing"]
    assert codes(answer(component("a", uncertain(exponential(1), **patched)))) == []
