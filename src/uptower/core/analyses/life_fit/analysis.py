"""The life fit, from its sources to its result."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from uptower.core.analyses.life_fit.drafts import (
    MAX_DRAFTED_PARTS,
    DraftTurbine,
    draft_component,
    fleet_of_logs,
    fleet_of_survivors,
)
from uptower.core.analyses.life_fit.group_fit import fit_group
from uptower.core.analyses.life_fit.log_lives import read_lives
from uptower.core.analyses.life_fit.log_rows import select_rows
from uptower.core.analyses.life_fit.log_warnings import log_warnings
from uptower.core.analyses.life_fit.population import Population
from uptower.core.analyses.life_fit.request import LifeFitRequest
from uptower.core.analyses.life_fit.result import LifeFitResult, LogReading
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.analyses.life_fit.sources import EventLogs
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.contract.warnings import WarningDetail, warning, warning_fields
from uptower.core.contract.wording import listed
from uptower.core.datasets.lives import Lives
from uptower.core.model.fleet import FleetTurbine
from uptower.core.model.logged_fleet import WatchedFleet
from uptower.core.model.numbering import distinct_names, look_up, numbered


def run(request: LifeFitRequest, context: Context) -> LifeFitResult:
    log, warnings = None, list[WarningDetail]()
    if request.events is None:
        populations = list(_populations(request.lives(context.library)))
        fleet = fleet_of_survivors(populations)
    else:
        populations, log, fleet, warnings = _read_logs(request.events, context)
    if empty := [item.name for item in populations if not item.sample.units]:
        message = f"There is no time under observation for {listed(empty)}, and so no fit."
        warnings.append(warning("not_observed", message, request.source_field))
    populations = [item for item in populations if item.sample.units]

    groups, components = [], []
    for index, population in enumerate(populations):
        check_cancelled = partial(context.progress, index / len(populations))
        group, own = fit_group(request, population, check_cancelled)
        groups.append(group)
        components.append(draft_component(population, group.life, group.age_kept))
        warnings += [w.model_copy(update={"message": f"'{group.name}': {w.message}"}) for w in own]
    if log and (untimed := [item.name for item in groups if item.mean_downtime_hours is None]):
        message = (
            f"The log gives no downtime for {listed(untimed)}, so `draft_turbine` has 0 hours "
            "there. Put in your own."
        )
        warnings.append(warning("no_downtime", message, "events"))
    return LifeFitResult(
        groups=groups,
        log=log,
        draft_turbine=DraftTurbine(name="fitted turbine", components=components),
        draft_fleet=fleet,
        **warning_fields(warnings),
    )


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
) -> tuple[list[Population], LogReading, list[FleetTurbine] | None, list[WarningDetail]]:
    check_cancelled = partial(context.progress, 0.0)
    logs = reading.logs(context.library)
    fleet = WatchedFleet.of(reading, logs)
    rows = select_rows(reading, logs, fleet, check_cancelled)
    populations, log = read_lives(rows, fleet, reading, check_cancelled)
    if not log.operating_days:
        raise InputError("By these rows the turbines stood for the whole window", "events")
    warnings = log_warnings(reading, logs, fleet, rows, log)
    if (draft := fleet_of_logs(populations, fleet)) is None:
        message = (
            "There is no `draft_fleet`. It needs turbines that are in service when the window "
            f"closes, with at most {MAX_DRAFTED_PARTS:,} parts in all."
        )
        warnings.append(warning("no_draft_fleet", message, "events", "turbines", severity="low"))
    return populations, log, draft, warnings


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
