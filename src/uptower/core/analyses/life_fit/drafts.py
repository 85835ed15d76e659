"""The turbine and the fleet that a fit hands on to other analyses."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from uptower.core.analyses.life_fit.population import Population
from uptower.core.contract.schema import MAX_HOURS, Output
from uptower.core.model.fleet import FleetTurbine, PartAge
from uptower.core.model.life import Life
from uptower.core.model.logged_fleet import WatchedFleet

MAX_DRAFTED_PARTS = 100_000
MAX_DRAFTED_AGES = 2_000
_MAX_COUNT = 1_000_000  # of one entry of a fleet


class DraftWork(Output):
    """The work that a failure calls for, still to be priced."""

    cost: float | None
    """Null: put in the cost of parts and labour."""
    hours: float
    """The mean downtime in the logs, in hours; 0 where the data do not give it. Hours for which
    the turbine already stood for another component are left out."""
    hours_are: Literal["hands_on", "logged_downtime"] = "hands_on"
    """`logged_downtime` where the hours come from the logs, and so hold travel and waiting."""
    age_kept: float = 0.0
    """The group's `age_kept`."""


class DraftComponent(Output):
    """A component with its fitted life."""

    name: str
    """The group's name."""
    life: Life
    """The group's `life`."""
    corrective: DraftWork
    """The work that a failure calls for."""


class DraftTurbine(Output):
    """A turbine to store or analyse. Only analyses that price work need each `cost` filled in."""

    name: str
    """What to call it."""
    components: list[DraftComponent]
    """One for each group."""


def draft_component(population: Population, life: Life, age_kept: float) -> DraftComponent:
    hours = population.history.added_downtime_hours if population.history else None
    work = DraftWork(
        cost=None,
        hours=min(hours or 0.0, MAX_HOURS),
        hours_are="hands_on" if hours is None else "logged_downtime",
        age_kept=age_kept,
    )
    return DraftComponent(name=population.name, life=life, corrective=work)


def fleet_of_logs(
    populations: Sequence[Population], fleet: WatchedFleet
) -> list[FleetTurbine] | None:
    """None past the limit, or if every turbine has been retired."""
    closes = int(fleet.observed_to.timestamp())
    in_service = np.flatnonzero(fleet.watched & (fleet.watched_to == closes))
    if not 0 < in_service.size * len(populations) <= MAX_DRAFTED_PARTS:
        return None
    ages = [
        (each.name, each.history.last_lives[in_service].round(4).tolist())
        for each in populations
        if each.history
    ]
    return [
        FleetTurbine(
            id=fleet.names[turbine],
            components=[_part_age(name, *days[row]) for name, days in ages],
        )
        for row, turbine in enumerate(in_service.tolist())
    ]


def fleet_of_survivors(populations: Sequence[Population]) -> list[FleetTurbine] | None:
    """None for several groups: ages do not tell which of their units share a turbine."""
    if len(populations) > 1:
        return None
    name, sample = populations[0].name, populations[0].sample
    survivors = np.flatnonzero(~sample.failed)
    if not 0 < survivors.size <= MAX_DRAFTED_PARTS:
        return None
    ages, places = np.unique(sample.age_days[survivors], return_inverse=True)
    counts = np.bincount(places, sample.count[survivors]).astype(np.int64)
    if ages.size > MAX_DRAFTED_AGES or counts.max() > _MAX_COUNT:
        return None
    return [
        FleetTurbine(id=str(number), count=count, components=[PartAge(name=name, age_days=age)])
        for number, (age, count) in enumerate(zip(ages.tolist(), counts.tolist(), strict=True), 1)
    ]


def _part_age(name: str, age_days: float, earlier_days: float, unrecorded_days: float) -> PartAge:
    return PartAge(
        name=name, age_days=age_days, earlier_days=earlier_days, unrecorded_days=unrecorded_days
    )
