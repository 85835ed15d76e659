import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from tests.builders import component, exponential, turbine, weibull, work
from uptower.core.analyses.importance.analysis import IMPORTANCE
from uptower.core.contract.errors import InputError

parts = st.tuples(st.floats(0.4, 4), st.floats(100, 2000), st.booleans(), st.floats(0, 1))


def answer(*components, times_days=(200,), **fields):
    request = {"turbine": turbine(*components, **fields)}
    return IMPORTANCE.answer({**request, "times_days": times_days and list(times_days)})


def chain_probabilities(cumulative_hazard):
    rates = np.zeros((4, 4))
    for state in (1, 2, 3):
        rates[state, :state], rates[state, state] = 1 / state, -1
    return expm(rates * cumulative_hazard)[3]


def listed_output(specs, chances):
    total = 0.0
    for states in itertools.product(range(4), repeat=len(specs)):
        roles = [(state, *spec[2:]) for state, spec in zip(states, specs, strict=True)]
        output = min((state for state, critical, _ in roles if critical), default=3) / 3
        output *= math.prod(1 - d for state, critical, d in roles if not critical and state == 0)
        total += output * math.prod(p[state] for p, state in zip(chances, states, strict=True))
    return total


@given(st.lists(parts, min_size=1, max_size=4))
def test_every_measure_matches_a_list_of_joint_states(specs):
    result = answer(
        *(
            component(str(i), weibull(shape, scale), critical=critical, derate=derate)
            for i, (shape, scale, critical, derate) in enumerate(specs)
        )
    )
    chances = [chain_probabilities((200 / scale) ** shape) for shape, scale, *_ in specs]
    output = listed_output(specs, chances)
    assert result.expected_output == pytest.approx([output])
    for i, ((shape, scale, *_), found) in enumerate(zip(specs, result.components, strict=True)):
        given_state = [
            listed_output(specs, [*chances[:i], p, *chances[i + 1 :]]) for p in np.eye(4)
        ]
        rate = 365 * shape / scale * (200 / scale) ** (shape - 1)
        for m, state in enumerate(found.states):
            importance = m and chances[i][m] * rate / m * (given_state[m] - given_state[0])
            assert state.probability == pytest.approx([chances[i][m]])
            assert state.expected_output == pytest.approx([given_state[m]])
            assert state.importance_per_year == pytest.approx([importance])
        assert found.birnbaum == pytest.approx([given_state[3] - given_state[0]])
        if output < 1 - 1e-6:
            share = (given_state[3] - output) / (1 - output)
            assert found.criticality == pytest.approx([share], abs=1e-8)


def test_work_moves_between_the_right_states_and_is_priced_with_its_downtime():
    repair = work(100, 12, age_reduction_days=50)
    part = component("a", weibull(2, 400), preventive=work(10, 0), repair=repair)
    (found,) = answer(part, downtime_cost_per_day=200).components
    recoveries = {(r.work, r.from_state, r.to_state): r for r in found.recoveries}
    assert set(recoveries) == {
        *(("corrective", before, 3) for before in (0, 1, 2)),
        *(("preventive", before, 3) for before in (1, 2)),
        *(("repair", before, before + 1) for before in (0, 1, 2)),
    }
    step = recoveries["repair", 1, 2]
    recovered = found.states[2].importance_per_year[0] - found.states[1].importance_per_year[0]
    assert step.cost == 200
    assert step.rim_vc == pytest.approx([recovered / 200])
    assert step.rim_vc[0] < 0 < step.gain_per_cost[0] == pytest.approx(1 / 3 / 200)


def test_the_ranking_is_by_gain_for_the_money_with_free_work_first():
    costs = {"dear": 900, "free": 0, "cheap": 10}
    components = [component(n, exponential(1), corrective=work(c)) for n, c in costs.items()]
    harmless = component("harmless", exponential(1), corrective=work(0), critical=False)
    result = answer(harmless, *components)
    assert result.ranking == ["free", "cheap", "dear", "harmless"]
    assert result.components[2].recoveries[0].gain_per_cost == [None]


def test_what_is_undefined_at_age_zero_is_null():
    (found,) = answer(component("a", weibull(0.5, 100)), times_days=[0]).components
    assert [state.importance_per_year[0] for state in found.states] == [0, None, None, None]
    assert found.criticality == [None]


def test_a_tiny_loss_is_still_shared_out_exactly():
    result = answer(
        component("a", weibull(1, 1e9)), component("b", weibull(1, 1e9 / 3)), times_days=[1e-9]
    )
    assert [part.criticality[0] for part in result.components] == pytest.approx([0.25, 0.75])


@given(st.floats(0.1, 100), st.floats(1e-3, 1e9), st.floats(0, 1e9))
def test_extreme_lives_give_probabilities(shape, scale, time):
    components = [component("a", weibull(shape, scale)), component("b", exponential(1))]
    for times in ([time], None):
        for found in answer(*components, times_days=times).components:
            chances = np.array([state.probability for state in found.states])
            assert chances.min() >= 0
            assert chances.sum(axis=0) == pytest.approx(1)


def test_correlation_gets_a_warning():
    (warning,) = answer(component("a", exponential(1), coupling=0.2)).warnings
    assert "coupling" in warning


def test_too_large_a_result_is_refused():
    components = [component(str(i), exponential(1)) for i in range(26)]
    with pytest.raises(InputError, match="fewer times"):
        answer(*components, times_days=range(2000))
