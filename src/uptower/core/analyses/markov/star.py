"""A turbine's chain under every draw of its uncertain lives at once.

With rates f_i of failure and r_i of repair, the probability of being up has the Laplace transform
1 / (s + s * sum of f_i / (s + r_i)). Its poles all lie on the negative axis, so the trapezoid rule
on a parabola around that axis inverts it to about ten decimals, however far apart the rates are.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from uptower.core.analyses.markov.chain import MIN_STAY_DAYS, star_names
from uptower.core.analyses.markov.request import DEFAULT_TIMES
from uptower.core.analyses.markov.result import MarkovResult, MarkovStateProbability
from uptower.core.contract.context import Context
from uptower.core.contract.schema import MAX_DAYS
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.hazard_draws import HazardDraws, correlation_factors
from uptower.core.model.turbine_draws import TurbineDraws
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.estimate import Estimate
from uptower.core.numerics.intervals import CurveInterval, harmonic_mean, interval_around

# The upper half of 24 nodes z = s t. The lower half gives the conjugates.
_ANGLES = (np.arange(12) + 0.5) * np.pi / 12
_NODES = 24 * (0.1309 - 0.1194 * _ANGLES**2 + 0.25j * _ANGLES)
_WEIGHTS = 2 * np.exp(_NODES) * (0.25 + 0.2388j * _ANGLES)


@dataclass(frozen=True, eq=False)
class _Star:
    names: list[str]
    """Of the down states."""
    failures_per_day: Floats  # (draws, down states)
    repairs_per_day: Floats  # (down states,)


def expected_result(
    draws: TurbineDraws, times_days: list[float] | None, context: Context
) -> MarkovResult:
    star = _star(draws, context.stage(0, 0.3))
    rates = star.failures_per_day.sum(axis=1, keepdims=True)
    mttfs_days = 1 / rates[:, 0]
    mttf_days = harmonic_mean(mttfs_days)
    times = np.array(times_days or np.linspace(0, min(3 * mttf_days, MAX_DAYS), DEFAULT_TIMES))

    # 1 / (s + r_i), as (down states, times, nodes)
    delays = times[:, np.newaxis] / (
        _NODES + np.outer(star.repairs_per_day, times)[..., np.newaxis]
    )
    terms = _WEIGHTS / _NODES / (1 + np.tensordot(star.failures_per_day, delays, 1))
    up = terms.sum(axis=-1).real.clip(0, 1)
    limits = np.column_stack([np.ones(len(draws)), star.failures_per_day / star.repairs_per_day])
    limits /= limits.sum(axis=1, keepdims=True)

    states = []
    for state, name in enumerate(star_names(star.names)):
        context.progress(0.3 + 0.7 * state / limits.shape[1])
        probability = up
        if state:
            inverse = np.einsum("dtn,tn->dt", terms, delays[state - 1]).real
            probability = (star.failures_per_day[:, [state - 1]] * inverse).clip(0, 1)
        states.append(
            MarkovStateProbability(
                name=name,
                up=state == 0,
                **_curve("probability", probability),
                **_figure("steady_state_probability", limits[:, state]),
            )
        )
    return MarkovResult(
        times_days=times.tolist(),
        **_curve("availability", up),
        **_curve("mean_availability", (terms @ (1 / _NODES)).real.clip(0, 1)),
        **_curve("reliability", np.exp(-rates * times)),
        **_curve("failures_per_year", up * rates * DAYS_PER_YEAR),
        **_figure("steady_state_availability", limits[:, 0]),
        **_figure("steady_state_failures_per_year", limits[:, 0] * rates[:, 0] * DAYS_PER_YEAR),
        mttf_days=mttf_days,
        mttf_days_interval=interval_around(mttf_days, mttfs_days),
        states=states,
        most_uncertain_component=draws.most_influential(limits[:, 0]),
        warnings=[],
    )


def _star(draws: TurbineDraws, context: Context) -> _Star:
    names, lives_days, repairs_days = [], [], []
    for index, factors in enumerate(correlation_factors(draws.turbine)):
        context.progress(index / factors.size)
        component = draws.turbine.components[index]
        if component.critical:
            names.append(component.name)
            lives_days.append(HazardDraws.sum_of(draws.lives, factors).mean_days)
            repairs_days.append(component.corrective.days)
    stays_days = np.column_stack(lives_days), np.array(repairs_days)
    return _Star(names, *(1 / days.clip(MIN_STAY_DAYS) for days in stays_days))


def _curve(field: str, values: Floats) -> dict[str, Any]:
    means = values.mean(axis=0)
    return {field: means.tolist(), f"{field}_interval": CurveInterval.around(means, values)}


def _figure(field: str, values: Floats) -> dict[str, Any]:
    estimate = Estimate.over_draws(values)
    return {field: estimate.mean, f"{field}_interval": estimate}
