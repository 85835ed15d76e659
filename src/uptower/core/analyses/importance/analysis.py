"""The importance of each component and state, and what each piece of work recovers."""

import math
from collections.abc import Iterator
from typing import cast

import numpy as np

from uptower.core.analyses.importance.expectations import expected_loss_of, state_tables
from uptower.core.analyses.importance.request import ImportanceRequest
from uptower.core.analyses.importance.result import (
    ComponentImportance,
    ImportanceResult,
    Recovery,
    StateImportance,
    WorkName,
    recovery_worth,
)
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.model.component_states import (
    FAILED,
    NEW,
    STATES,
)
from uptower.core.model.hazard import Hazard
from uptower.core.model.turbine import CORRELATION, Component, Turbine
from uptower.core.numerics.arrays import Floats

DEFAULT_TIMES = 100


def run(request: ImportanceRequest, context: Context) -> ImportanceResult:
    turbine = request.resolved_turbine
    hazards = turbine.own_hazards()
    times = np.array(request.times_days or _default_times_days(turbine))
    critical = np.array([component.critical for component in turbine.components])
    derates = np.array([component.derate for component in turbine.components], dtype=float)
    probability, output, importance_per_year = state_tables(
        np.column_stack([hazard.cumulative(times) for hazard in hazards]),
        np.column_stack([hazard.rate_per_day(times) for hazard in hazards]),
        critical,
        derates,
    )
    expected_loss = expected_loss_of(probability, critical, derates)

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
    ranked = sorted(components, key=lambda item: recovery_worth(item.best_recovery), reverse=True)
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
    expected_loss_of(state_tables(one, one, critical, derates)[0], critical, derates)


IMPORTANCE = Analysis(
    kind="importance",
    question="Which component matters most to output, and which work buys most of it?",
    request_type=ImportanceRequest,
    result_type=ImportanceResult,
    run=run,
    warm=_warm,
)
