import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError
from scipy.stats import binom

from tests.builders import component, example, exponential, turbine, weibull, work
from uptower.core.analyses.markov.analysis import MARKOV
from uptower.core.contract.context import Context


def chain(up, moves):
    """States are numbered, and a move is (source, target, rate a day[, from_day])."""
    return {
        "states": [{"name": str(state), "up": bool(flag)} for state, flag in enumerate(up)],
        "transitions": [
            {"source": str(a), "target": str(b), "rate_per_year": 365 * rate, "from_day": sum(day)}
            for a, b, rate, *day in moves
        ],
    }


def answer(up, moves, times=(1,), context=None):
    return MARKOV.answer({"chain": chain(up, moves), "times_days": list(times)}, context)


def close(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=1e-100)


def exact_row(size, moves, days, up=()):
    """The first row of exp(Q t) in 150 digits, followed by the expected days in `up` states."""
    with localcontext(prec=150):
        generator = np.full((size + 1, size + 1), Decimal(0))
        for source, target, rate in moves:
            generator[source, target] += Decimal(rate)
            generator[source, source] -= Decimal(rate)
        generator[np.flatnonzero(up), -1] = Decimal(1)
        squarings = 50 + max(math.frexp(days * float(abs(generator).max()))[1], 0)
        small = generator * Decimal(days) / 2**squarings
        power = identity = np.eye(size + 1, dtype=int).astype(object)
        for term in range(8, 0, -1):
            power = identity + small @ power / term
        for _ in range(squarings):
            power = power @ power
        return power[0].astype(float)


@st.composite
def stiff_chains(draw):
    """Rates up to 1e14 apart, in chains that are often absorbing or reducible."""
    size = draw(st.integers(2, 5))
    pairs = [(a, b) for a in range(size) for b in range(size) if a != b]
    used = draw(st.lists(st.sampled_from(pairs), unique=True, min_size=size - 1))
    up = [True, *draw(st.lists(st.booleans(), min_size=size - 1, max_size=size - 1))]
    return up, [(a, b, 10 ** draw(st.floats(-8, 6))) for a, b in used]


@given(stiff_chains(), st.lists(st.floats(-6, 9).map(lambda x: 10**x), min_size=1, max_size=2))
def test_curves_match_a_matrix_exponential_in_150_digits(case, times):
    up, moves = case
    result = answer(up, moves, times)
    for index, days in enumerate(times):
        *exact, days_up = exact_row(len(up), moves, days, up)
        unrepaired = exact_row(len(up), [move for move in moves if up[move[0]]], days)
        assert [state.probability[index] for state in result.states] == pytest.approx(
            exact, rel=1e-8, abs=1e-40
        )
        assert result.mean_availability[index] == close(days_up / days)
        assert result.reliability[index] == pytest.approx(unrepaired[:-1] @ up, rel=1e-8, abs=1e-40)


@given(stiff_chains())
def test_the_long_run_matches_the_same_exponential_at_a_vast_time(case):
    up, moves = case
    result = answer(up, moves)
    limit = [state.steady_state_probability for state in result.states]
    assert limit == close(exact_row(len(up), moves, 1e70)[:-1])
    days_up = exact_row(len(up), [move for move in moves if up[move[0]]], 1e70, up)[-1]
    never_fails = days_up > 2 * exact_row(len(up), [m for m in moves if up[m[0]]], 1e69, up)[-1]
    assert result.mttf_days == (None if never_fails else close(days_up))


def test_two_states_with_rates_1e12_apart_match_their_closed_form():
    fail, mend, times = 1e-7, 1e5, np.array([1e7, 0, 1e-5, 1e7, 3])
    result = answer([1, 0], [(0, 1, fail), (1, 0, mend)], times.tolist())
    down = fail / (fail + mend) * -np.expm1(-(fail + mend) * times)
    assert result.states[1].probability == close(down)
    assert result.reliability == close(np.exp(-fail * times))
    assert result.failures_per_year == close(365 * fail * (1 - down))
    assert result.steady_state_failures_per_year == close(365 / (1 / fail + 1 / mend))
    assert result.mttf_days == close(1 / fail)


def test_a_quickly_repaired_spare_keeps_its_tiny_failure_rate():
    fail, mend = 1e-4, 1e8
    result = answer([1, 1, 0], [(0, 1, 2 * fail), (1, 0, mend), (1, 2, fail)], [1e9])
    mttf_days = (3 * fail + mend) / (2 * fail**2)
    assert result.mttf_days == close(mttf_days)
    assert result.states[2].probability == close([-math.expm1(-1e9 / mttf_days)])
    assert result.steady_state_availability == 0


@pytest.mark.parametrize("mend", [0.01, 1e4])
def test_a_large_fleet_is_binomial(mend):
    size, fail, times = 300, 0.002, [700, 0.3, 45]
    moves = [(down, down + 1, (size - down) * fail) for down in range(size)]
    moves += [(down + 1, down, (down + 1) * mend) for down in range(size)]
    result = answer(np.arange(size + 1) < 200, moves, times)
    share = fail / (fail + mend)
    counts = np.arange(size + 1)
    exact = binom.pmf(counts[:, None], size, share * -np.expm1(-(fail + mend) * np.array(times)))
    found = np.array([state.probability for state in result.states])
    assert found == pytest.approx(exact, rel=1e-8, abs=1e-20)
    limit = [state.steady_state_probability for state in result.states]
    assert limit == close(binom.pmf(counts, size, share))
    assert (result.mttf_days is None) == (mend > 1) == any("1e+300" in w for w in result.warnings)


def test_a_system_that_may_never_fail_has_no_mttf():
    result = answer([1, 1, 0, 1], [(0, 1, 1), (0, 2, 3), (3, 2, 1)], [1e6])
    assert result.mttf_days is None
    assert result.steady_state_availability == close(0.25)
    assert result.reliability == close([0.25])
    assert "probability 0.25" in result.warnings[0]


def test_an_unreachable_safe_state_leaves_the_mttf_finite():
    assert answer([1, 0, 1], [(0, 1, 0.5), (0, 2, 0)]).mttf_days == close(2)


def test_a_later_rate_replaces_the_earlier_one_from_its_day():
    result = answer([1, 0], [(0, 1, 0.5, 30), (0, 1, 0.1, 10)], [35, 5, 30, 20])
    assert result.reliability == close(np.exp([-4.5, 0, -2, -1]))
    assert result.failures_per_year == close(365 * np.exp([-4.5, 0, -2, -1]) * [0.5, 0, 0.5, 0.1])
    assert result.mttf_days == close(10 + (1 - math.exp(-2)) / 0.1 + math.exp(-2) / 0.5)


def test_the_steady_state_remembers_where_earlier_rates_led():
    result = answer([1, 0], [(0, 1, 0.1), (0, 1, 0, 10)])
    assert result.steady_state_availability == close(math.exp(-1))
    assert result.mttf_days is None


def test_a_chain_that_starts_down_says_so():
    result = answer([0, 1], [(0, 1, 1)], [0, 2])
    assert (result.reliability, result.mttf_days) == ([0, 0], 0)
    assert result.availability == close([0, 1 - math.exp(-2)])
    assert "starts in '0'" in result.warnings[0]


def test_a_turbine_becomes_a_star_of_its_critical_components():
    parts = [
        component("operating", exponential(2), corrective=work(hours=240)),
        component("worn", weibull(2, 1000), corrective=work(hours=48)),
        component("reset", exponential(5), corrective=work(hours=0)),
        component("lamp", exponential(9), critical=False),
    ]
    result = MARKOV.answer({"turbine": turbine(*parts)})
    rates = np.array([2 / 365, 1 / (1000 * math.gamma(1.5)), 5 / 365])
    assert [state.name for state in result.states][1:] == ["operating", "worn", "reset"]
    assert len({state.name for state in result.states}) == 4
    assert result.steady_state_availability == close(1 / (1 + rates @ [10, 2, 0]))
    assert result.mttf_days == close(1 / rates.sum())
    assert result.times_days[-1] == close(3 / rates.sum())
    assert "exponential" in result.warnings[0]


def test_preethas_first_year_has_the_reliability_of_its_summed_rates():
    assert MARKOV.answer(example("markov.preetha")).reliability[0] == close(math.exp(-0.6))


def test_threads_change_nothing(monkeypatch):
    monkeypatch.setattr("uptower.core.analyses.markov.transient._PRODUCTS_PER_BLOCK", 1_000)
    moves = [(a, (a + hop) % 20, 10.0 ** (a % 7)) for a in range(20) for hop in (1, 7)]
    up = np.arange(20) < 17
    result = answer(up, moves, [0.3, 90], Context(threads=3))
    assert result == answer(up, moves, [0.3, 90])
    monkeypatch.undo()
    assert result.availability == close(answer(up, moves, [0.3, 90]).availability)


def test_only_a_large_chain_runs_long():
    small, large = ({"chain": chain([1] * size, [])} for size in (50, 1_000))
    assert not MARKOV.request_type.model_validate(small).runs_long()
    assert MARKOV.request_type.model_validate(large).runs_long()


def test_progress_only_rises():
    shares = []
    answer([1, 1, 0], [(0, 1, 1e6), (1, 0, 1e6), (1, 2, 1, 5)], [9], Context(shares.append))
    assert np.diff([0, *shares, 1]).min() > -1e-12


@pytest.mark.parametrize(
    ("moves", "cause"),
    [
        ([(0, 1, -1)], "rate_per_year"),
        ([(0, 1, 1e-99)], "rate of 0, or at least"),
        ([(0, 7, 1)], "no state '7'"),
        ([(1, 1, 1)], "from '1' to '1' leads nowhere"),
        ([(0, 1, 1, 5), (0, 1, 2, 5)], "given twice"),
        ([(0, 1, 1, day) for day in range(1_001)], "1,001 periods"),
    ],
)
def test_a_bad_chain_is_refused_by_its_cause(moves, cause):
    with pytest.raises(ValidationError, match=cause):
        answer([1, 0], moves)
