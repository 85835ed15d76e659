"""Farms, missing costs, refusals, and the job's conduct."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import exponential, gamma, lognormal, uncertain, weibull, work
from tests.core.analyses.forecast.forecasts import codes, entry, forecast, part, yearly
from tests.core.simulator.farms import farm, placed, turbine_type
from uptower.core.analyses.forecast.analysis import FORECAST
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.library import Library
from uptower.core.model.farm import Farm

WORN = part(weibull(2, 1000), kept=1)


def test_a_farm_brings_its_types_ages_own_lives_assets_and_spares():
    stocked = part(exponential(2)) | {"corrective": work(10, 0, spare="kit")}
    site = farm(
        turbine_types=[turbine_type(WORN), turbine_type(stocked, name="other")],
        turbines=[
            placed(0, components=[{"name": "a", "age_days": 1000}]),
            placed(1, type="other"),
            placed(2, components=[{"name": "a", "life": weibull(1, 100)}]),
        ],
        assets=[{"id": "cable", "x_m": 0, "y_m": 0, "components": [part(exponential(0.5), "cut")]}],
        spares=[{"name": "kit", "stock": 1, "lead_days": 365}],
    )
    library = Library({"site": Farm.model_validate(site)})
    result = forecast(farm_id="site", years=1, context=Context(library=library))
    assert result == forecast(farm=site, years=1)
    aged = 1.365**2 - 1
    assert [each.failures.mean for each in result.components] == pytest.approx(
        [aged + 5.65, 0.5], 3e-3
    )
    assert result.cost.mean == pytest.approx(1000 * (aged + 4.15) + 20, rel=3e-3)
    assert [each.id for each in result.turbines_at_risk] == ["T2", "T0", "T1"]
    assert (result.spares[0].name, result.spares[0].stock) == ("kit", 5)
    assert "no_logistics" in codes(result)


def test_an_own_life_reaches_the_components_that_are_coupled_to_it():
    own = [{"name": "b", "life": exponential(4)}]
    turbines = [placed(0), placed(1, components=own)]
    site = farm(part(exponential(1), coupling=0.5), part(exponential(2), "b"), turbines=turbines)
    means = [each.failures.mean for each in forecast(farm=site, years=1).components]
    assert means == pytest.approx([2 + 3, 6], rel=0.005)


def test_a_type_with_no_components_is_passed_over():
    bare = turbine_type(name="bare") | {"components": []}
    turbines = [placed(0, type="bare"), placed(1)]
    site = farm(turbine_types=[bare, turbine_type(WORN)], turbines=turbines)
    assert [each.id for each in forecast(farm=site).turbines_at_risk] == ["T1"]
    with pytest.raises(InputError, match="has components"):
        forecast(farm=site | {"turbines": turbines[:1]})


def test_counts_need_no_costs():
    result = forecast(WORN, WORN | {"name": "b", "corrective": {"hours": 0}})
    assert (result.cost, result.present_value, result.years[0].cost) == (None, None, None)
    assert [each.cost is None for each in result.components] == [False, True]
    assert result.warning_details[0].pointer == "/turbine/components/1/corrective/cost"


@pytest.mark.parametrize(
    ("parts", "fields", "words", "location"),
    [
        ([part(weibull(2, 9), "b")], {"fleet": [entry()]}, "no component 'a'", ("fleet", 0)),
        ([WORN], {"spares": [{"name": "aa", "lead_days": 9}]}, "no component 'aa'", ("spares", 0)),
        (
            [WORN | {"corrective": {"hours": 1}}],
            {"contract": {"fee_per_year": 1}},
            "fixed cost",
            ("turbine",),
        ),
        ([part(weibull(2, 1e-3))], {}, "lets one part fail", ("horizon_days",)),
        ([part(weibull(2, 100))], {"fleet": [entry(10**6)]}, "lives of parts", ("horizon_days",)),
        ([part(uncertain(weibull(2, 900), mean_days=(1e-3, 1e3)))], {}, "or its uncertainty", ()),
    ],
)
def test_a_refusal_names_its_cause(parts, fields, words, location):
    with pytest.raises(InputError, match=words) as refusal:
        forecast(*parts, **fields)
    assert refusal.value.location[: len(location)] == location


def test_a_fleet_goes_with_a_turbine_and_not_with_a_farm():
    with pytest.raises(ValueError, match="only with a turbine"):
        FORECAST.answer({"farm": farm(), "fleet": [entry()], "horizon_days": 1})
    with pytest.raises(ValueError, match="Give the fleet"):
        FORECAST.answer({"turbine": {"components": [WORN]}, "horizon_days": 1})


def test_the_seed_alone_decides_the_result_and_progress_only_rises():
    parts, seen = (
        (part(uncertain(weibull(2, 400), shape=(1.5, 3)), hours=9), WORN | {"name": "b"}),
        [],
    )
    alone = forecast(*parts)
    assert forecast(*parts, context=Context(seen.append, threads=3)) == alone
    assert forecast(*parts, seed=2) != alone
    assert np.diff(seen).min() > -1e-12


def test_it_can_be_cancelled():
    def progress(done):
        if done > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        forecast(WORN, context=Context(progress))


days = st.floats(50, 1e9)
lives = st.one_of(
    st.builds(weibull, st.floats(0.3, 100), days),
    st.builds(lognormal, days, st.floats(0.01, 3)),
    st.builds(gamma, st.floats(0.5, 1000), days),
)


@settings(max_examples=20)
@given(
    lives,
    st.floats(0, 1),
    st.floats(0, 1e6),
    st.floats(0, 1e9),
    st.floats(0, 1e4),
    st.floats(0.01, 2),
)
def test_any_valid_fleet_gets_a_consistent_answer(life, kept, hours, age, unrecorded, years):
    fleet = [entry(2, age_days=age, unrecorded_days=unrecorded)]
    result = forecast(
        part(life, kept=kept, hours=hours), fleet=fleet, years=years, discount_rate=0.5
    )
    assert 0 <= result.failures.p10 <= result.failures.p50 <= result.failures.p90
    assert sum(yearly(result)) == pytest.approx(result.failures.mean)
    assert 0 <= result.present_value.mean <= result.cost.mean
    assert 0 < result.operating_share <= 1
