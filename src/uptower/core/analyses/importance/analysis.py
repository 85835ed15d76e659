"""The importance of each component and state, and what each piece of work recovers."""

import math
from collections.abc import Iterator
from typing import Literal, cast

import numpy as np

from uptower.core.contract.analysis import Analysis, Result
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import Output, Times
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.component_states import (
    FAILED,
    LEVELS,
    NEW,
    STATES,
    integrated_importance,
    level_factor,
    levels_of_others,
    output_given,
    state_probability,
)
from uptower.core.model.hazard import Hazard
from uptower.core.model.turbine import CORRELATION, Component, Turbine
from uptower.core.model.turbine_request import TurbineRequest
from uptower.core.numerics.arrays import Flags, Floats
from uptower.core.numerics.kernel import kernel

DEFAULT_TIMES = 100
MAX_COMPONENTS_BY_TIMES = 50_000

WorkName = Literal["corrective", "preventive", "repair"]


class ImportanceRequest(TurbineRequest):
    """A turbine, new and never serviced, whose components wear through four states."""

    times_days: Times | None = None
    """Ages, in operating days, at which to give the figures. By default, 100 that span its life."""

    def check_turbine(self, turbine: Turbine) -> None:
        turbine.require_fixed_costs("turbine")
        size = len(turbine.components) * len(self.times_days or ())
        if size > MAX_COMPONENTS_BY_TIMES:
            raise InputError(
                f"Components times times_days come to {size:,}, and the limit is "
                f"{MAX_COMPONENTS_BY_TIMES:,}; ask for fewer times",
                "times_days",
            )


class StateImportance(Output):
    """One state of one component, at each of `times_days`."""

    state: int
    """From 0 (failed) to 3 (new)."""
    probability: list[float]
    """The probability that the component is in this state."""
    expected_output: list[float]
    """The turbine's expected share of full output, given that it is."""
    importance_per_year: list[float | None]
    """Integrated importance: the share of output lost in a year by falls from this state to 0.
    Null where the hazard rate is unbounded."""


class Recovery(Output):
    """What one piece of work does for a component found in one state, at each of `times_days`."""

    work: WorkName
    """The component's field that defines the work."""
    from_state: int
    """The state before the work."""
    to_state: int
    """The state after it: 3, or one higher than before if the work has `age_reduction_days`."""
    cost: float
    """The cost of the work and of its downtime."""
    importance_per_year: list[float | None]
    """Recovery importance: integrated importance after less before, a year. It can be negative
    for work that helps. Null where the hazard rate is unbounded."""
    rim_vc: list[float | None]
    """Recovery importance over `cost`. Null for free work too."""
    gain: list[float]
    """The share of full output gained: expected output after less before."""
    gain_per_cost: list[float | None]
    """`gain` over `cost`; null for free work."""


class ComponentImportance(Output):
    """One component, at each of `times_days`."""

    name: str
    """The component's name."""
    critical: bool
    """Whether its failure stops the turbine."""
    birnbaum: list[float]
    """Expected share of full output with the component new, less that with it failed."""
    criticality: list[float | None]
    """The share of the turbine's expected loss of output that would go if this component never
    wore. Null where nothing is lost."""
    states: list[StateImportance]
    """States 0 to 3, in that order."""
    recoveries: list[Recovery]
    """Each piece of its work, from each state that the work can improve."""

    @property
    def best_recovery(self) -> Recovery | None:
        """The work that gains most for its cost; None if none gains anything."""
        return max((each for each in self.recoveries if sum(each.gain)), key=_worth, default=None)


class ImportanceResult(Result):
    """Exact importance measures."""

    times_days: list[float]
    """The ages, in operating days, to which the figures belong."""
    expected_output: list[float]
    """The turbine's expected share of full output at each of `times_days`."""
    components: list[ComponentImportance]
    """The components, in the order of the request."""
    ranking: list[str]
    """Component names by the `gain_per_cost` of their best recovery, averaged over `times_days`,
    greatest first."""


def run(request: ImportanceRequest, context: Context) -> ImportanceResult:
    turbine = request.resolved_turbine
    hazards = turbine.own_hazards()
    times = np.array(request.times_days or _default_times_days(turbine))
    critical = np.array([component.critical for component in turbine.components])
    derates = np.array([component.derate for component in turbine.components], dtype=float)
    probability, output, importance_per_year = _state_tables(
        np.column_stack([hazard.cumulative(times) for hazard in hazards]),
        np.column_stack([hazard.rate_per_day(times) for hazard in hazards]),
        critical,
        derates,
    )
    expected_loss = _expected_loss(probability, critical, derates)

    components = []
    for index, component in enumerate(turbine.components):
        context.progress(index / len(hazards))
        components.append(
            _describe(
                turbine,
                component,
                probability[index],
                output[index],
                importance_per_year[index],
                expected_loss,
            )
        )
    ranked = sorted(components, key=lambda item: _worth(item.best_recovery), reverse=True)
    return ImportanceResult(
        times_days=times.tolist(),
        expected_output=(probability[0] * output[0]).sum(axis=0).tolist(),
        components=components,
        ranking=[item.name for item in ranked],
        warnings=list(_warnings(turbine)),
    )


def _default_times_days(turbine: Turbine) -> list[float]:
    """Even steps up to the age by which the turbine is almost sure to have left the new state."""
    critical = [component.critical for component in turbine.components]
    series = Hazard.sum_of(turbine.own_hazards(), critical if any(critical) else 1.0)
    last_days = float(series.quantile_days(0.999))
    return [last_days * step / DEFAULT_TIMES for step in range(1, DEFAULT_TIMES + 1)]


@kernel
def _state_tables(
    cumulative_hazards: Floats,  # (times, components)
    rates_per_day: Floats,  # (times, components)
    critical: Flags,
    derates: Floats,
) -> tuple[Floats, Floats, Floats]:
    """Probability, output given the state, and importance a year: (components, states, times)."""
    time_count, count = cumulative_hazards.shape
    probability = np.empty((count, STATES, time_count))
    output = np.empty((count, STATES, time_count))
    importance = np.empty((count, STATES, time_count))
    for time in range(time_count):
        others = levels_of_others(cumulative_hazards[time], critical, derates)
        for index in range(count):
            hazard, rate = cumulative_hazards[time, index], rates_per_day[time, index]
            role = (others[index], critical[index], derates[index])
            for state in range(STATES):
                probability[index, state, time] = state_probability(hazard, state)
                output[index, state, time] = output_given(state, *role)
                per_day = integrated_importance(state, hazard, rate, *role)
                importance[index, state, time] = per_day * DAYS_PER_YEAR
    return probability, output, importance


def _expected_loss(probability: Floats, critical: Flags, derates: Floats) -> Floats:
    """One less the expected output, summed from the losses so that a tiny one keeps its digits."""
    lost = np.zeros((LEVELS, probability.shape[-1]))
    for chances, *role in zip(probability, critical.tolist(), derates.tolist(), strict=True):
        held_back = [
            [1 - level_factor(state, level, *role) for state in range(STATES)]
            for level in range(LEVELS)
        ]
        lost += (1 - lost) * (held_back @ chances)
    return np.asarray(lost.mean(axis=0))


def _describe(
    turbine: Turbine,
    component: Component,
    probability: Floats,  # (states, times), as are the next two
    output: Floats,
    importance_per_year: Floats,
    expected_loss: Floats,
) -> ComponentImportance:
    own_loss = (probability * (output[NEW] - output)).sum(axis=0)
    return ComponentImportance(
        name=component.name,
        critical=component.critical,
        birnbaum=(output[NEW] - output[FAILED]).tolist(),
        criticality=_ratios(own_loss, expected_loss),
        states=[
            StateImportance(
                state=state,
                probability=probability[state].tolist(),
                expected_output=output[state].tolist(),
                importance_per_year=_ratios(importance_per_year[state], 1.0),
            )
            for state in range(STATES)
        ],
        recoveries=list(_recoveries(turbine, component, output, importance_per_year)),
    )


def _recoveries(
    turbine: Turbine, component: Component, output: Floats, importance_per_year: Floats
) -> Iterator[Recovery]:
    for name, work in component.works().items():
        if work.cost is None:
            continue
        cost = turbine.cost_with_downtime(work)
        # Preventive work is for a component that still runs.
        for before in range(FAILED + 1 if name == "preventive" else FAILED, NEW):
            after = NEW if work.age_reduction_days is None else before + 1
            gain = output[after] - output[before]
            with np.errstate(invalid="ignore"):
                recovered = importance_per_year[after] - importance_per_year[before]
            yield Recovery(
                work=cast("WorkName", name),
                from_state=before,
                to_state=after,
                cost=cost,
                importance_per_year=_ratios(recovered, 1.0),
                rim_vc=_ratios(recovered, cost),
                gain=gain.tolist(),
                gain_per_cost=_ratios(gain, cost),
            )


def _ratios(values: Floats, divisor: Floats | float) -> list[float | None]:
    """The quotients, with None for any that is not finite."""
    with np.errstate(all="ignore"):
        quotients = (values / divisor).tolist()
    return [value if math.isfinite(value) else None for value in quotients]


def _worth(recovery: Recovery | None) -> tuple[bool, float]:
    """Free work that gains anything comes before all other work."""
    if recovery is None:
        return False, 0.0
    return recovery.cost == 0, sum(recovery.gain) / (recovery.cost or 1)


def _warnings(turbine: Turbine) -> Iterator[str]:
    yield from turbine.ignored_field_warnings((*CORRELATION, "technicians", "vehicle"))
    works = [work for component in turbine.components for work in component.works().values()]
    if any(work.age_reduction_days for work in works):
        yield "Work with `age_reduction_days` lifts a component one state, whatever the days."
    if any(work.cost is None for work in works):
        yield "A `repair` with a `cost_curve` is left out; give it a `cost` to include it."
    if any(component.critical and component.derate for component in turbine.components):
        yield "The `derate` of a critical component plays no part: its failure stops the turbine."


def _warm() -> None:
    one = np.ones((1, 1))
    critical, derates = np.array([True]), np.zeros(1)
    _expected_loss(_state_tables(one, one, critical, derates)[0], critical, derates)


IMPORTANCE = Analysis(
    kind="importance",
    question="Which component matters most to output, and which work buys most of it?",
    request_type=ImportanceRequest,
    result_type=ImportanceResult,
    run=run,
    warm=_warm,
)
