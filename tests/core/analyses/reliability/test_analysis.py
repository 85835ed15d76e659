import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from tests.builders import component, example, exponential, turbine, weibull
from uptower.core.analyses.reliability.analysis import RELIABILITY
from uptower.core.contract.errors import InputError

lives = st.builds(weibull, st.floats(0.1, 100), st.floats(1e-3, 1e9))


def answer(*components, **fields):
    return RELIABILITY.answer({"turbine": turbine(*components), **fields})


@given(lives)
def test_one_weibull_matches_its_closed_form(life):
    shape, scale = life["shape"], life["scale_days"]
    system = answer(component("a", life), times_days=[scale]).system
    assert system.mttf_days == pytest.approx(scale * math.gamma(1 + 1 / shape), rel=1e-9)
    assert system.b10_days == pytest.approx(scale * (-math.log(0.9)) ** (1 / shape), rel=1e-9)
    assert system.reliability == pytest.approx([math.exp(-1)])
    assert system.hazard_per_year == pytest.approx([365 * shape / scale])


def test_correlated_turbine_matches_plain_integration():
    request = example("reliability")
    parts = request["turbine"]["components"]
    shapes = np.array([part["life"]["shape"] for part in parts])
    scales = np.array([part["life"]["scale_days"] for part in parts])
    mix = np.array([[part["coupling"]] * len(parts) for part in parts])
    np.fill_diagonal(mix, 1)

    def cumulative(t):
        return mix @ (t / scales) ** shapes

    def first_failure_density(t, i):
        return mix[i] @ (shapes / t * (t / scales) ** shapes) * math.exp(-cumulative(t).sum())

    result = RELIABILITY.answer(request)
    mttf = quad(lambda t: math.exp(-cumulative(t).sum()), 0, 5000)[0]
    assert result.system.mttf_days == pytest.approx(mttf)
    assert result.system.without_correlation.mttf_days / 365 == pytest.approx(0.6633, abs=1e-4)
    for i, found in enumerate(result.components):
        assert found.first_failure_share == pytest.approx(
            quad(first_failure_density, 0, 5000, args=i)[0]
        )
        assert cumulative(found.b10_days)[i] == pytest.approx(-math.log(0.9))
    assert result.ranking[0] == "main bearing"


@given(st.lists(st.tuples(lives, st.floats(0, 1)), min_size=1, max_size=5))
def test_shares_sum_to_one_and_correlation_never_helps(parts):
    result = answer(*(component(str(i), life, coupling=c) for i, (life, c) in enumerate(parts)))
    assert sum(part.first_failure_share for part in result.components) == pytest.approx(1)
    for found in [result.system, *result.components]:
        assert found.mttf_days <= found.without_correlation.mttf_days * (1 + 1e-9)


def test_a_non_critical_component_is_left_out_of_the_series():
    result = answer(component("a", exponential(2)), component("b", exponential(50), critical=False))
    assert result.system.mttf_days == pytest.approx(365 / 2)
    assert [part.first_failure_share for part in result.components] == pytest.approx([1, 0])
    assert result.ranking == ["a", "b"]


def test_the_hazard_at_age_zero_follows_the_shape():
    parts = [component(str(shape), weibull(shape, 365)) for shape in (0.5, 1, 2)]
    hazards = [part.hazard_per_year[0] for part in answer(*parts, times_days=[0]).components]
    assert hazards == [None, pytest.approx(1), 0]


def test_a_field_that_cannot_be_honoured_gets_a_warning():
    plain = component("a", exponential(1))
    assert answer(plain).warnings == []
    (warning,) = answer(plain, component("b", exponential(1), critical=False, derate=0.2)).warnings
    assert "derate" in warning


def test_a_turbine_that_never_stops_is_refused():
    with pytest.raises(InputError, match="No component is critical"):
        answer(component("a", exponential(1), critical=False))
