"""Everything that the engine reads and writes. A field that names another record is its index.

A field with a default is state that starts there. The builders in `setup` must give all the others.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uptower.core.model.hazard_kernels import KnotRow, LifeRow, TermRow
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.records import NONE, Rows
from uptower.core.simulator.engine import tallies
from uptower.core.simulator.engine.codes import Choice
from uptower.core.simulator.engine.logistics_rows import (
    LinkRow,
    PeriodRow,
    PortRow,
    QueueRow,
    TeamRow,
    UnitRow,
    VehicleRow,
)
from uptower.core.simulator.engine.plant_rows import (
    AssetRow,
    ComponentRow,
    PartRow,
    ServiceRow,
    SpareRow,
    TaskRow,
    ThresholdRow,
    WorkRow,
)


class RulesRow:
    """What holds for a whole run."""

    draws_weather_years: bool
    """Whether years are drawn from a record, rather than made for this replication."""
    has_hourly_prices: bool
    discount_per_hour: float
    """Money is worth exp(-this * time) today."""
    wages_per_year: float
    fixed_cost_per_year: float
    watches_output: bool
    """Whether a charter waits for lost output."""
    has_lasting_stops: bool
    """Whether any work `stops_until_done`."""
    has_thresholds: bool
    join_hazard: float
    """The cumulative hazard at which reliability falls to X_P. The next two are for X_C and X_D."""
    call_hazard: float
    replace_hazard: float
    critical_parts_join: bool
    choice: Choice
    by_route: bool


class ClockRow:
    """The state of the farm as a whole."""

    key: np.uint64 = np.uint64(0)
    """The replication's random stream. Assets draw from counter 0 up, weather from -1 down."""
    events: int = 0
    now: float = 0.0
    year: int = 0
    end_year: int
    """The run stops when this year begins. Raise it then, and the run goes on."""
    year_start: float = 0.0
    price: float = 0.0
    """This year's, from `prices`."""
    lost_output: float = 0.0
    """The share of the farm's capacity that failures have taken, if that is watched."""
    weather_year: int = 0
    dispatch_at: float = 0.0
    dispatch_round: int = 0
    people_at_base: int
    people_idle_aboard: int = 0
    free_team: int = 0
    """The first of the team records that are not in use."""
    emptied_unit: int = NONE
    """The first of the units whose last team has just finished."""
    logged: int = 0


class Simulation(NamedTuple):
    rules: RulesRow
    first_slots: Integers
    """Where each kind of `Appointment` begins in the agenda."""
    lives: Rows[LifeRow]
    terms: Rows[TermRow]
    knots: Rows[KnotRow]
    ages_kept: Floats
    """For each life, Kijima's share."""
    works: Rows[WorkRow]
    also_renewed: Integers
    """Parts, counted from their asset's first."""
    feeders: Integers
    """Assets, each followed by all that feeds through it."""
    periods: Rows[PeriodRow]
    components: Rows[ComponentRow]
    maintains: NDArray[np.bool_]
    """(services, components)"""
    part_critical: NDArray[np.bool_]
    """With the next two, the parts as the importance formulas take them."""
    part_derates: Floats
    part_hazards: Floats

    energy_mwh: Floats
    """(curves, weather years, hours + 1): what a turbine could produce from 1 January."""
    revenue: Floats
    """The same, with each hour at its price, if there are hourly prices."""
    prices: Floats
    """For each year, what `revenue` is multiplied by."""
    spells: NDArray[np.int16]
    """(limits, weather years, hours): the hour at which this spell ends; negative if it is foul."""

    clock: ClockRow
    thresholds: Rows[ThresholdRow]
    """One for each life."""
    parts: Rows[PartRow]
    assets: Rows[AssetRow]
    tasks: Rows[TaskRow]
    services: Rows[ServiceRow]
    spares: Rows[SpareRow]
    shelf: Floats
    """When each part that no task has taken came, or will come."""
    port: PortRow
    queues: Rows[QueueRow]
    teams: Rows[TeamRow]
    vehicles: Rows[VehicleRow]
    units: Rows[UnitRow]
    agenda: Integers
    due_at: Floats
    """The exact time of each slot's appointment."""
    task_links: Rows[LinkRow]
    """A link for each task, a head for each queue, and the head of the timers."""
    queue_links: Rows[LinkRow]
    """A link for each queue, then the head of those that hold a task."""
    unit_links: Rows[LinkRow]
    route: Integers

    totals: tallies.Totals
    downtime_hours: Floats
    """By cause."""
    account_costs: Floats
    by_mode: Rows[tallies.ModeTally]
    by_year: Rows[tallies.YearTally]
    by_asset: Rows[tallies.AssetTally]
    by_component: Rows[tallies.ComponentTally]
    by_vehicle: Rows[tallies.VehicleTally]
    by_spare: Rows[tallies.SpareTally]
    log: Rows[tallies.LogEntry]
