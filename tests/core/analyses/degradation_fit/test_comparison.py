import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from benchmarks.degradation import fit_levels, paths
from tests.core.analyses.doubts import codes, ends
from uptower.core.contract.errors import InputError

TIMES = np.arange(0, 400, 20.0)


def wear(units=6, spread=0.0, seed=1):
    random = np.random.default_rng(seed)
    return paths(random, TIMES, random.normal(0.005, spread, units), 0.005)


def test_linear_wear_from_zero_is_recognised_while_the_old_figures_stay_exponential():
    result = fit_levels(TIMES, wear())
    assert [each.model for each in result.models] == ["linear", "exponential"]
    assert (result.model, result.draft_process.model, result.steps) == (
        "exponential",
        "linear",
        108,
    )
    assert result.draft_process.drift_per_day == pytest.approx(0.005, rel=0.05)
    assert "slows down" in result.models[1].misfit
    assert codes(result) == ["other_model_fits_better"]


def test_exponential_growth_is_recognised():
    result = fit_levels(TIMES, np.exp(wear()))
    assert (result.draft_process.model, result.warnings) == ("exponential", [])
    assert result.draft_process.other_model is None
    asked = fit_levels(TIMES, np.exp(wear()), model="linear")
    assert (asked.draft_process.model, codes(asked)) == ("linear", ["other_model_fits_better"])


def test_a_small_change_cannot_tell_the_models_apart_so_the_draft_has_both():
    result = fit_levels(TIMES, 100 + wear())
    assert 0.2 < result.draft_process.other_model.probability <= 0.5
    assert codes(result) == ["model_uncertain"]


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_unit_of_the_readings_makes_no_difference(factor):
    plain, scaled = (fit_levels(TIMES, each * (10 + wear(spread=1e-3))) for each in (1, factor))
    assert scaled.models[0].probability == pytest.approx(plain.models[0].probability)


@pytest.mark.parametrize(
    ("extra", "words"), [(-1e-5 * TIMES**2, "slows down"), (1.0 * (TIMES > 150), "jumps")]
)
def test_readings_that_suit_neither_model_get_a_warning(extra, words):
    result = fit_levels(
        TIMES, 1 + wear() + extra * (np.arange(6) < 6 - 5 * (words == "jumps"))[:, None]
    )
    assert codes(result)[0] == "no_model_fits"
    assert words in result.warnings[0]


def test_one_unit_gets_student_s_and_the_chi_squared_interval():
    (levels,) = wear(units=1) - 1
    result = fit_levels(TIMES, [levels], model="linear")
    rates, ranges = np.diff(levels) / 20, result.draft_process.uncertainty
    assert ends(ranges.drift_per_day) == pytest.approx(
        stats.ttest_1samp(rates, 0).confidence_interval()
    )
    assert ends(result.drift_bounds_per_day) == pytest.approx(ends(ranges.drift_per_day))
    variances = 20 * rates.var(ddof=1) * 18 / stats.chi2(18).ppf([0.975, 0.025])
    assert ends(ranges.volatility_per_sqrt_day) == pytest.approx(np.sqrt(variances))
    assert ranges.unit_spread_per_day == 0


def test_the_spread_between_many_units_is_found_and_each_keeps_its_own_drift():
    levels = wear(units=300, spread=0.001)
    result = fit_levels(TIMES, levels, model="linear")
    assert result.draft_process.uncertainty.unit_spread_per_day == pytest.approx(0.001, rel=0.1)
    assert result.draft_process.volatility_per_sqrt_day == pytest.approx(0.005, rel=0.03)
    own = levels[:, -1] / 380
    kept = 1 - 0.005**2 / 380 / own.var()
    found = [unit.draft_process.drift_per_day for unit in result.units]
    assert found == pytest.approx(own.mean() + kept * (own - own.mean()), abs=2e-5)
    assert "units_differ" in codes(result)


@pytest.mark.parametrize("stopped", [[18, 19], [7, 8, 9], range(8, 20)])
@pytest.mark.parametrize("idle", [0, 0.02])
def test_readings_of_a_stopped_machine_are_left_out(stopped, idle):
    (levels,) = 2 * np.exp(wear(units=1))
    clean = fit_levels(np.delete(TIMES, stopped), [np.delete(levels, stopped)])
    levels[stopped] = idle * np.random.default_rng(2).uniform(0.8, 1.2, len(stopped))
    result = fit_levels(TIMES, [levels])
    assert result.units == clean.units
    assert codes(result)[0] == "readings_collapse"
    assert result.warning_details[0].pointer == f"/series/0/values/{stopped[0]}"


def test_a_repair_starts_a_new_run_unless_falls_are_to_be_kept():
    first, second = 2 * np.exp(wear(units=2))
    times, levels = np.append(TIMES, 400 + TIMES), [np.append(first, second)]
    result, apart = fit_levels(times, levels), fit_levels(TIMES, [first, second])
    assert result.trend_per_day == pytest.approx(apart.trend_per_day)
    own, wanted = result.units[0].draft_process, apart.units[1].draft_process
    assert own.drift_per_day == pytest.approx(wanted.drift_per_day)
    assert codes(result) == ["level_reset"]
    assert fit_levels(times, levels, leave_out_collapses=False).steps == 39


def test_sound_readings_seldom_get_a_warning_of_a_fault():
    faults = {"readings_collapse", "level_reset", "no_model_fits"}
    random, found = np.random.default_rng(3), 0
    for volatility in np.geomspace(0.002, 0.2, 30):
        walks = paths(random, TIMES, [0.005] * 3, volatility)
        for levels, model in ((np.exp(walks), None), (walks, "linear")):
            found += bool(faults & set(codes(fit_levels(TIMES, levels, model=model))))
    assert found <= 1


def test_levels_under_zero_need_the_linear_model():
    with pytest.raises(InputError, match="set `model` to linear"):
        fit_levels(TIMES, wear() - 1)


@given(st.lists(st.lists(st.floats(1e-300, 1e300), min_size=7, max_size=7), min_size=1, max_size=3))
def test_any_positive_readings_give_a_fit(levels):
    result = fit_levels(range(7), levels)
    assert sum(each.probability for each in result.models) == pytest.approx(1)
