"""The life fit, from its sources to its result."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from uptower.core.analyses.life_fit.empirical import SurvivalSteps, kaplan_meier, turnbull
from uptower.core.analyses.life_fit.fleet import Fleet
from uptower.core.analyses.life_fit.log_lives import Population, read_lives
from uptower.core.analyses.life_fit.log_rows import select_rows, selection_warnings
from uptower.core.analyses.life_fit.models import fit_models
from uptower.core.analyses.life_fit.numbering import distinct_names, look_up, numbered
from uptower.core.analyses.life_fit.request import (
    LifeFitRequest,
)
from uptower.core.analyses.life_fit.result import (
    DraftComponent,
    DraftTurbine,
    DraftWork,
    FittedGroup,
    LifeFitResult,
    LogReading,
    ProbabilityPlot,
    SurvivalCurve,
)
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.analyses.life_fit.sources import EventLogs
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.schema import MAX_HOURS
from uptower.core.contract.wording import listed
from uptower.core.datasets.lives import Lives
from uptower.core.model.life import Life

SUSPECT_DOWNTIME_SHARE = 0.25


def run(request: LifeFitRequest, context: Context) -> LifeFitResult:
    log, warnings = None, list[str]()
    if request.events is None:
        populations = list(_populations(request.lives(context.library)))
    else:
        populations, log, warnings = _read_logs(request.events, context)
    if empty := [item.name for item in populations if not item.sample.units]:
        warnings.append(f"There is no time under observation for {listed(empty)}, and so no fit.")
    populations = [item for item in populations if item.sample.units]

    groups = [
        _fit_group(request, population, partial(context.progress, index / len(populations)))
        for index, population in enumerate(populations)
    ]
    warnings += [f"'{group.name}': {warning}" for group in groups for warning in group.warnings]
    if log and (untimed := [item.name for item in groups if item.mean_downtime_hours is None]):
        warnings.append(
            f"The log gives no downtime for {listed(untimed)}, so `draft_turbine` has 0 hours "
            "there. Put in your own."
        )
    return LifeFitResult(groups=groups, log=log, draft_turbine=_draft(groups), warnings=warnings)


def _populations(lives: Lives) -> Iterator[Population]:
    names = distinct_names(lives.groups)
    group = look_up(lives.groups, lives.group_index, numbered(names))
    for number, name in enumerate(names):
        rows = np.flatnonzero(group == number) if len(names) > 1 else slice(None)
        sample = LifeSample.of(
            lives.age_days[rows],
            lives.failed[rows],
            lives.count[rows],
            lives.entry_age_days[rows],
            lives.last_seen_working_days[rows],
        )
        yield Population(name, sample)


def _read_logs(
    reading: EventLogs, context: Context
) -> tuple[list[Population], LogReading, list[str]]:
    check_cancelled = partial(context.progress, 0.0)
    logs = reading.logs(context.library)
    fleet = Fleet.of(reading, logs)
    rows = select_rows(reading, logs, fleet, check_cancelled)
    populations, log = read_lives(rows, fleet, reading.repeats_within_days, check_cancelled)
    if not log.operating_days:
        raise InputError("By these rows the turbines stood for the whole window", "events")
    warnings = [
        *fleet.assumptions(reading),
        *selection_warnings(reading, logs, fleet, rows),
        *_clock_warnings(log, fleet),
    ]
    return populations, log, warnings


def _clock_warnings(log: LogReading, fleet: Fleet) -> Iterator[str]:
    stood = 1 - log.operating_days / fleet.watched_days
    if stood > SUSPECT_DOWNTIME_SHARE:
        yield (
            f"By these rows the turbines stood for {100 * stood:.0f} % of the window, and nothing "
            "ages then. If some rows are not stops, leave them out with `categories`."
        )
    if log.rows.no_running_time:
        yield (
            "Rows before which the turbine had not run within the window are left out "
            f"({log.rows.no_running_time:,}): no life can end at age 0."
        )


def _fit_group(
    request: LifeFitRequest, population: Population, check_cancelled: Callable[[], None]
) -> FittedGroup:
    check_cancelled()
    sample = population.sample
    models = fit_models(sample, request.fixed_shape, request.distribution, check_cancelled)
    steps = turnbull(sample, check_cancelled) if sample.found_later.any() else kaplan_meier(sample)
    return FittedGroup(
        name=population.name,
        failures=sample.failures,
        survivors=sample.units - sample.failures,
        running_days=sample.running_days,
        life=models.life,
        reason=models.reason,
        weibull=models.weibull,
        exponential=models.exponential,
        kaplan_meier=_survival_curve(steps),
        probability_plot=_probability_plot(steps, models.life),
        mean_downtime_hours=population.mean_downtime_hours,
        trend=population.trend,
        warnings=[*models.warnings, *_data_warnings(population)],
    )


def _data_warnings(population: Population) -> Iterator[str]:
    if count := population.sample.failures_left_out:
        yield (
            f"Failures at age 0, or at the age of entry, are left out ({count:,}): those units "
            "were never seen to work."
        )
    if population.trend and population.trend.direction != "none":
        yield (
            f"The failure rate is {population.trend.direction} over the window (Laplace test). "
            "That is to be expected for a while in a fleet that starts new. Otherwise repairs do "
            "not make this component like new, and its fitted life may not hold in future."
        )


def _survival_curve(steps: SurvivalSteps) -> SurvivalCurve:
    return SurvivalCurve(
        method="kaplan_meier" if steps.bounds else "turnbull",
        ages_days=steps.age_days.tolist(),
        reliability=steps.reliability.tolist(),
        low=steps.bounds[0].tolist() if steps.bounds else None,
        high=steps.bounds[1].tolist() if steps.bounds else None,
    )


def _probability_plot(steps: SurvivalSteps, life: Life) -> ProbabilityPlot:
    # On Weibull axes, 0 and 1 lie at infinity.
    on_axes = (steps.plotting_position > 0) & (steps.plotting_position < 1 - 1e-12)
    ages = steps.age_days[on_axes]
    return ProbabilityPlot(
        ages_days=ages.tolist(),
        failure_probability=steps.plotting_position[on_axes].tolist(),
        fitted_probability=life.hazard.failure_probability(ages).tolist(),
    )


def _draft(groups: Sequence[FittedGroup]) -> DraftTurbine:
    return DraftTurbine(
        name="fitted turbine",
        components=[
            DraftComponent(
                name=group.name,
                life=group.life,
                corrective=DraftWork(
                    cost=None, hours=min(group.mean_downtime_hours or 0.0, MAX_HOURS)
                ),
            )
            for group in groups
        ],
    )


def _warm() -> None:
    found = {"age_days": 2, "failed": True, "last_seen_working_days": 1}
    LIFE_FIT.answer({"observations": [found]})


LIFE_FIT = Analysis(
    kind="life-fit",
    question="What lives do our own failure records show?",
    request_type=LifeFitRequest,
    result_type=LifeFitResult,
    run=run,
    warm=_warm,
)
