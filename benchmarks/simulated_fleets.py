"""Fleets whose lives are known, the logs that they write, and what their plans truly cost."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import gamma

from uptower.core.contract.context import Context
from uptower.core.contract.library import Library
from uptower.core.datasets.events import Events
from uptower.core.numerics.arrays import Floats, Integers

OPENING = datetime(2015, 1, 1, tzinfo=UTC)
TURBINE_LIFE_DAYS = 20 * 365
DAYS = np.linspace(0, TURBINE_LIFE_DAYS, 1461)


@dataclass(frozen=True)
class TruePart:
    name: str
    shape: float
    scale_days: float
    age_kept: float = 0.0
    repair_cost: float = 10_000.0
    overhaul_cost: float = 2_500.0
    stop_hours: float = 6.0

    def failure_days(self, random: np.random.Generator, units: int, days: float) -> Floats:
        """(units, failures): the operating day of each, up to the first that is past `days`."""
        columns = [np.zeros(units)]
        while columns[-1].min() <= days:
            age = self.age_kept * columns[-1] / self.scale_days
            at_failure = (age**self.shape + random.standard_exponential(units)) ** (1 / self.shape)
            columns.append(columns[-1] + self.scale_days * (at_failure - age))
        return np.column_stack(columns[1:])

    @cached_property
    def mean_failures(self) -> Floats:
        """From new until each of DAYS, by brute force."""
        units = 50_000
        days = self.failure_days(np.random.default_rng(0), units, DAYS[-1])
        return np.searchsorted(np.sort(days[days <= DAYS[-1]]), DAYS) / units

    @property
    def failures_per_day(self) -> float:
        """With no overhauls: in the long run if repairs renew, and else over a turbine's life."""
        if self.age_kept:
            return float(self.mean_failures[-1] / DAYS[-1])
        return float(1 / (self.scale_days * gamma(1 + 1 / self.shape)))


@dataclass(frozen=True)
class TrueFleet:
    parts: tuple[TruePart, ...]
    turbines: int
    logged_years: float
    unlogged_years: float = 0.0
    """Between commissioning and the opening of the log."""

    def cost_per_year(self, period_days: float | None) -> float:
        """Of one turbine whose parts are all overhauled so often, or never."""
        if period_days is None:
            return 365 * sum(part.repair_cost * part.failures_per_day for part in self.parts)
        cycle = sum(
            part.overhaul_cost + part.repair_cost * np.interp(period_days, DAYS, part.mean_failures)
            for part in self.parts
        )
        return float(365 * cycle / period_days)

    @cached_property
    def least_cost_per_year(self) -> float:
        periods = [None, *np.geomspace(60, 3650, 300).tolist()]
        return min(map(self.cost_per_year, periods))

    def live(self, random: np.random.Generator, years_ahead: float = 0.0) -> "FleetRun":
        unlogged, horizon = 365 * self.unlogged_years, 365 * (self.logged_years + years_ahead)
        each = [part.failure_days(random, self.turbines, unlogged + horizon) for part in self.parts]
        part = np.repeat(np.arange(len(each)), [days.shape[1] for days in each])
        order = np.argsort(np.hstack(each), axis=1)
        stop_days = np.array([each.stop_hours / 24 for each in self.parts])[part[order]]
        # Nothing ages while the turbine stands.
        end = np.sort(np.hstack(each), axis=1) + stop_days.cumsum(axis=1) - unlogged
        start = end - stop_days
        turbine, column = np.nonzero((start >= 0) & (start < horizon))
        rows = turbine, column
        return FleetRun(self, turbine, part[order][rows], start[rows], end[rows])


@dataclass(frozen=True, eq=False)
class FleetRun:
    """Every failure, in days from the opening of the log. Those past its close are the future."""

    fleet: TrueFleet
    turbine: Integers
    part: Integers
    start_days: Floats
    end_days: Floats

    @property
    def later_failures(self) -> int:
        return int((self.start_days >= 365 * self.fleet.logged_years).sum())

    @property
    def availability(self) -> float:
        days = 365 * self.fleet.logged_years
        stood = (self.end_days.clip(max=days) - self.start_days.clip(max=days)).sum()
        return float(1 - stood / (days * self.fleet.turbines))

    def request(self, **reading: Any) -> dict[str, Any]:
        """For `life-fit`."""
        fleet = self.fleet
        opens, closes, commissioned = (
            (OPENING + timedelta(days=365 * years)).isoformat()
            for years in (0, fleet.logged_years, -fleet.unlogged_years)
        )
        events = {
            "dataset_ids": ["log"],
            "observed_from": opens,
            "observed_to": closes,
            "commissioned_at": commissioned,
            "turbines": [{"id": f"T{number}"} for number in range(fleet.turbines)],
            "components": [{"name": part.name} for part in fleet.parts],
        }
        return {"events": events | reading}

    def context(self) -> Context:
        """With the log as the dataset `log`."""
        opening, blank = (
            np.datetime64(OPENING.replace(tzinfo=None), "s"),
            np.full_like(self.part, -1),
        )
        log = Events(
            turbines=[f"T{number}" for number in range(self.fleet.turbines)],
            turbine_index=self.turbine,
            start=opening + (self.start_days * 86_400).astype(np.int64),
            end=opening + (self.end_days * 86_400).astype(np.int64),
            components=[part.name for part in self.fleet.parts],
            component_index=self.part,
            categories=[],
            category_index=blank,
            remarks=[],
            remark_index=blank,
            codes=[],
            code_index=blank,
            duplicate=np.zeros(blank.size, dtype=bool),
        )
        return Context(library=Library({"log": log}))
