"""The request, the result and the steps between them."""

from typing import Self

import numpy as np
from pydantic import model_validator

from uptower.core.analyses.markov.chain import ChainArrays, MarkovChain
from uptower.core.analyses.markov.history import (
    MAX_MTTF_DAYS,
    FirstFailure,
    failure_rates,
    first_failure,
    with_repairs,
)
from uptower.core.analyses.markov.long_run import steady_state
from uptower.core.contract.analysis import Analysis, Result
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import MAX_DAYS, Output, Times
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.turbine import FARM_ONLY, Turbine
from uptower.core.model.turbine_request import TurbineRequest

MAX_PROBABILITIES = 2_000_000  # states times times
_QUICK_WORK = 500**3


class MarkovRequest(TurbineRequest):
    """A chain, or a turbine from which to make one."""

    chain: MarkovChain | None = None
    """The chain. Give this, `turbine` or `turbine_id`."""
    times_days: Times | None = None
    """Days from the start at which to give the curves. By default, 101 up to three MTTFs."""

    def subjects(self) -> dict[str, object]:
        return {"chain": self.chain, **super().subjects()}

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if self.chain is not None and self.times_days is not None:
            allowed = MAX_PROBABILITIES // len(self.chain.states)
            if len(self.times_days) > allowed:
                raise InputError(
                    f"With {len(self.chain.states):,} states the limit is {allowed:,} times",
                    "times_days",
                )
        return self

    def runs_long(self) -> bool:
        return self.chain is not None and self.chain.work > _QUICK_WORK


class MarkovStateProbability(Output):
    """How likely one state is."""

    name: str
    """The state's name. A turbine's down states have the names of its components."""
    up: bool
    """Whether the system works in this state."""
    probability: list[float]
    """The probability of being in it at each of `times_days`."""
    steady_state_probability: float
    """The probability in the long run, under the last rates."""


class MarkovResult(Result):
    """Exact figures for the chain."""

    times_days: list[float]
    """The days from the start to which the curves belong."""
    availability: list[float]
    """The probability of being up at each of `times_days`."""
    mean_availability: list[float]
    """The expected share of time up from the start to each of `times_days`."""
    reliability: list[float]
    """The probability of never yet having been down at each of `times_days`."""
    failures_per_year: list[float]
    """The failure frequency, in moves from up to down per year, at each of `times_days`."""
    steady_state_availability: float
    """The availability in the long run, under the last rates."""
    steady_state_failures_per_year: float
    """The failure frequency per year in the long run, under the last rates."""
    mttf_days: float | None
    """Mean days to the first failure; null if it may never come, or is past 1e300 days."""
    states: list[MarkovStateProbability]
    """The states, in the order of the request."""


def run(request: MarkovRequest, context: Context) -> MarkovResult:
    if request.chain is not None:
        chain, warnings = request.chain.arrays, []
    else:
        turbine = request.resolved_turbine
        chain = ChainArrays.star(turbine, context.stage(0, 0.05))
        warnings = _turbine_warnings(turbine)
    times = np.array(request.times_days or _default_times(chain, context.stage(0.05, 0.1)))
    failure = first_failure(chain, times, context.stage(0.1, 0.5))
    history = with_repairs(chain, times, context.stage(0.5, 0.95))
    limit = steady_state(
        history.last_probabilities, history.last_rates_per_day, context.stage(0.95, 1)
    )
    availability = history.probabilities[:, chain.up].sum(axis=1).clip(max=1)
    # Over so short a time the days up would underflow, and nothing has moved yet.
    mean_availability = np.divide(
        history.days_up, times, out=availability.copy(), where=times > 1e-50
    )
    limit_failures = float(limit @ failure_rates(history.last_rates_per_day, chain.up))
    return MarkovResult(
        times_days=times.tolist(),
        availability=availability.tolist(),
        mean_availability=mean_availability.clip(max=1).tolist(),
        reliability=failure.reliability.tolist(),
        failures_per_year=(history.failures_per_day * DAYS_PER_YEAR).tolist(),
        steady_state_availability=min(limit[chain.up].sum(), 1.0),
        steady_state_failures_per_year=limit_failures * DAYS_PER_YEAR,
        mttf_days=failure.mean_days,
        states=[
            MarkovStateProbability(
                name=name,
                up=bool(chain.up[state]),
                probability=history.probabilities[:, state].tolist(),
                steady_state_probability=limit[state],
            )
            for state, name in enumerate(chain.names)
        ],
        warnings=warnings + _failure_warnings(chain, failure),
    )


def _default_times(chain: ChainArrays, context: Context) -> list[float]:
    """Times that show both the first failure and every change of rates."""
    starts = chain.period_starts_days
    mttf_days = first_failure(chain, starts[:1], context).mean_days
    span_days = max(3 * mttf_days if mttf_days else 25 * DAYS_PER_YEAR, 1.25 * starts[-1])
    return list(np.linspace(0, min(span_days, MAX_DAYS), 101))


def _turbine_warnings(turbine: Turbine) -> list[str]:
    warnings = turbine.ignored_field_warnings(("preventive", "derate", *FARM_ONLY))
    if any(component.life.shape != 1 for component in turbine.components):
        warnings.append(
            "Each life is taken as exponential with the same mean. The steady state holds for any "
            "life, but the curves and the MTTF leave ageing out; the `reliability` analysis has it."
        )
    return warnings


def _failure_warnings(chain: ChainArrays, failure: FirstFailure) -> list[str]:
    if not chain.up[0]:
        return [
            f"The chain starts in '{chain.names[0]}', which is down, so its reliability and MTTF "
            "are 0. List the starting state first."
        ]
    if failure.never_probability is not None:
        return [
            f"With probability {failure.never_probability:.3g} the system never fails, so its "
            "MTTF is infinite and given as null."
        ]
    if failure.mean_days is None:
        return [f"The MTTF is over {MAX_MTTF_DAYS:g} days, and given as null."]
    return []


def warm() -> None:
    steady_state(np.ones(1), np.zeros((1, 1)), Context())


MARKOV = Analysis(
    kind="markov",
    question="How available is a system that fails and is repaired?",
    request_type=MarkovRequest,
    result_type=MarkovResult,
    run=run,
    warm=warm,
)
