"""How long policies run on after the horizon, and what each year counts when they are judged.

A run that stops on a known day rewards whatever pushes cost past that day. So each policy runs on
under itself, and the years fade out, as if the farm closed on a date that nobody knows. Handing
over to a common policy would not do: two policies that act alike within a short horizon would tie,
however far apart they end.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.contract.warnings import WarningDetail, warning
from uptower.core.model.farm import Farm
from uptower.core.model.policy import FarmPolicy
from uptower.core.model.services import CalendarService
from uptower.core.numerics.arrays import Floats
from uptower.core.simulator.settling import settling_years

# A farm that forgets its start within this many years is judged by its steady state.
SETTLING_YEARS = 2
STEADY_YEARS = 10
# Any other is judged from today, and closes between 20 and 30 years on, as turbines do.
LIFE_YEARS, CLOSING_YEARS = 20, 10


@dataclass(frozen=True, eq=False)
class LongRun:
    weights: Floats
    """One for each year to simulate. They sum to 1."""
    wanted_years: int

    @classmethod
    def of(cls, farm: Farm, policies: Sequence[FarmPolicy], years: int, most_years: int) -> Self:
        """The same for all `policies`, and no shorter than the horizon of `years`."""
        settles = all(settling_years(farm, policy) <= SETTLING_YEARS for policy in policies)
        wanted = max(years, STEADY_YEARS) if settles else max(years, LIFE_YEARS) + CLOSING_YEARS
        length = max(min(wanted, most_years), years)
        middles = np.arange(length) + 0.5
        if settles and length == wanted:
            # The first year is left out: it begins with no backlog, which flatters every delay.
            weights = np.minimum(middles - 1, length - middles).clip(0, SETTLING_YEARS)
        else:
            weights = np.minimum(length - middles, min(CLOSING_YEARS, length / 3))
        return cls(weights / weights.sum(), wanted)

    @property
    def years(self) -> int:
        return self.weights.size

    def mean(self, by_year: Floats) -> Floats:
        """Over the last axis. Summed row by row, so that no result depends on its block's size."""
        return np.asarray((by_year * self.weights).sum(axis=-1))

    def postponed_cost(self, farm: Farm, policy: FarmPolicy, revenue_per_hour: float) -> float:
        """A year, for the services that a season keeps past New Year, and so never catches up with.

        `revenue_per_hour` is that of one turbine.
        """
        owed = 0.0
        for service in policy.services:
            if season := service.season:
                share = max(season.start_day + season.days - DAYS_PER_YEAR, 0.0) / season.days
                rounds = share * DAYS_PER_YEAR / service.every_days
                owed += rounds * _cost_of_round(farm, service, revenue_per_hour)
        return float(self.weights[0] * owed)

    def warnings(self, size_field: str = "replications") -> Iterator[WarningDetail]:
        if self.years < self.wanted_years:
            yield warning(
                "long_run_cut_short",
                f"To charge what they leave behind, these policies should run for "
                f"{self.wanted_years} years, but a job of this size allows {self.years}. Savings "
                f"may favour putting work off. Lower `{size_field}`.",
                size_field,
                severity="high",
            )


def _cost_of_round(farm: Farm, service: CalendarService, revenue_per_hour: float) -> float:
    """Of servicing every turbine once. A cost curve counts at its lowest point."""
    by_type = {}
    for kind in farm.turbine_types:
        maintained = filter(service.maintains, kind.components)
        works = [service.work, *(each.preventive for each in maintained if each.preventive)]
        by_type[kind.name] = revenue_per_hour * max(work.hours for work in works) + sum(
            work.cost_curve.cost_per_day * work.days if work.cost_curve else work.fixed_cost
            for work in works
        )
    return math.fsum(by_type[turbine.type] for turbine in farm.placed_turbines)
