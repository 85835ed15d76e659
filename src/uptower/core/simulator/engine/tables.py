"""Everything that the engine reads and writes. A field that names another record is its index.

A field with a default is state that starts there. The builders in `setup` must give all the others.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uptower.core.model.hazard_kernels import (
    KnotRow,
    LifeRow,
    TermRow,
)
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.records import NONE, Rows
from uptower.core.simulator.engine import tallies
from uptower.core.simulator.engine.codes import (
    Account,
    Cause,
    Choice,
    Event,
    Priority,
    UnitState,
    VisitMode,
)


class RulesRow:
    """What holds for a whole run."""

    years: int
    draws_weather_years: bool
    """Whether years are drawn from a record, rather than made for this replication."""
    price_per_mwh: float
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
    """The replication's random stream. Turbines draw from counter 0 up, weather from -1 down."""
    events: int = 0
    now: float = 0.0
    year: int = 0
    year_start: float = 0.0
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


class ThresholdRow:
    """The ages at which a life's reliability falls to X_P, X_C and X_D."""

    join_age: float = math.inf
    call_age: float = math.inf
    replace_age: float = math.inf


class WorkRow:
    hours: float
    cost: float
    """With a cost curve, the cost at its lowest point."""
    has_curve: bool
    steepness: float
    min_reliability: float
    max_reliability: float
    max_multiple: float
    age_reduction: float
    """Infinite if the work renews."""
    first_queue: int
    """Its vehicle and team size have one queue for each priority, from this one."""
    account: Account


class ComponentRow:
    """A component of a turbine type, and its works."""

    critical: bool
    derate: float
    corrective: int
    repair: int
    preventive: int
    called_replacement: int
    """What replaces it, and next what repairs it, when it calls a visit before it fails."""
    called_repair: int


class PartRow:
    """A component of one turbine. Its times are on that turbine's clock of running hours."""

    component: int
    life: int
    key: np.uint64 = np.uint64(0)
    draws: int = 0
    failed: bool = False
    born_at: float
    """When its virtual age was 0."""
    fatal_hazard: float = 0.0
    """The cumulative hazard at which it fails."""
    fails_at: float = 0.0
    due_at: float = 0.0
    """When it next fails or calls a visit."""
    output: float = 0.0
    """The share of the turbine's output that it lets through."""


class TurbineRow:
    x_m: float
    y_m: float
    curve: int
    first_part: int
    end_part: int
    next_part: int = 0
    """The part that is due soonest."""
    broken: bool = False
    """Whether a critical part has failed. Two cannot have, as nothing ages while it stands."""
    teams: int = 0
    loss: float = 0.0
    """The share of its output that is being lost."""
    run_hours: float = 0.0
    booked_until: float = 0.0
    booked_mwh: float = 0.0
    """What it could have produced this year, up to `booked_until`."""
    visit_tasks: int = 0
    is_visited: bool = False
    visit_mode: VisitMode = VisitMode.CRITICAL
    visit_cost: float = 0.0


class TaskRow:
    """Work that is wanted. Each part has one, at its own index; services' tasks come after."""

    turbine: int
    service: int
    is_open: bool = False
    reason: Event = Event.FAILURE
    """The event that opened it."""
    work: int = 0
    queue: int = 0
    team: int = NONE
    opened_at: float = 0.0
    hours_left: float = 0.0
    cost: float = 0.0
    begun: bool = False
    routed: bool = False


class ServiceRow:
    work: int
    every_hours: float
    season_start: float
    season_share: float
    first_task: int
    dues: int = 0
    """How many times it has fallen due, on all turbines together."""


class QueueRow:
    """The tasks of one priority that wait for one vehicle and one size of team."""

    priority: Priority
    vehicle: int
    people: int
    length: int = 0
    tried_in_round: int = 0
    ready_at: float = 0.0
    """Until then, there is no point in trying it."""
    retry_at: float = 0.0
    obstacle: Cause = Cause.WORK
    obstacle_until: float = 0.0
    """After that, the shift or the weather is in the way."""
    booked_until: float = 0.0


class TeamRow:
    task: int = 0
    unit: int = 0
    people: int = 0
    at_work: bool = False
    left_at: float = 0.0
    starts_at: float = 0.0
    stops_at: float = 0.0
    collecting_hours: float = 0.0
    """What fetching it adds to its unit's way home."""
    next_free: int


class VehicleRow:
    """A kind of vehicle. One van or boat of that kind is a unit."""

    x_m: float
    y_m: float
    hours_per_m: float
    transfer_hours: float
    seats: int
    min_work_hours: float
    same_day_response: bool
    shift_start: float
    shift_hours: float
    limits: int
    """Its row of `spells`."""
    hourly_rate: float
    chartered: bool
    lead_hours: float
    charter_hours: float
    mobilisation_cost: float
    charter_requests: int
    at_base: int
    """The head of its list of units at the base. The next two are for other places."""
    in_field: int
    off_hire: int
    open_tasks: int = 0
    engaged: int = 0
    """Units that are called or hired."""
    hired: int
    returning: int = 0
    booked_until: float = 0.0
    closes_at: float = 0.0
    """The end of the latest window of shift and weather."""
    closed_by: Cause = Cause.WORK
    reopens_at: float = -1.0


class UnitRow:
    vehicle: int
    state: UnitState
    x_m: float
    """Where it will be at `free_at`, when it has done all that it was asked."""
    y_m: float
    free_at: float = 0.0
    boarding_at: float = 0.0
    """The instant at which it last was at the base, and more people could board."""
    hired_until: float = math.inf
    back_by: float = 0.0
    people: int = 0
    """All whom it has out: at work, idle aboard, or on their way home."""
    idle: int = 0
    homebound: int = 0
    teams: int = 0
    collecting_hours: float = 0.0
    in_use_since: float = 0.0
    next_emptied: int = 0


class LinkRow:
    previous: int
    next: int


class Simulation(NamedTuple):
    rules: RulesRow
    first_slots: Integers
    """Where each kind of `Appointment` begins in the agenda."""
    lives: Rows[LifeRow]
    terms: Rows[TermRow]
    knots: Rows[KnotRow]
    works: Rows[WorkRow]
    components: Rows[ComponentRow]
    maintains: NDArray[np.bool_]
    """(services, components)"""
    part_critical: NDArray[np.bool_]
    """With the next two, the parts as the importance formulas take them."""
    part_derates: Floats
    part_hazards: Floats

    energy_mwh: Floats
    """(curves, weather years, hours + 1): what a turbine could produce from 1 January."""
    spells: NDArray[np.int16]
    """(limits, weather years, hours): the hour at which this spell ends; negative if it is foul."""

    clock: ClockRow
    thresholds: Rows[ThresholdRow]
    """One for each life."""
    parts: Rows[PartRow]
    turbines: Rows[TurbineRow]
    tasks: Rows[TaskRow]
    services: Rows[ServiceRow]
    queues: Rows[QueueRow]
    teams: Rows[TeamRow]
    vehicles: Rows[VehicleRow]
    units: Rows[UnitRow]
    agenda: Integers
    due_at: Floats
    """The exact time of each slot's appointment."""
    task_links: Rows[LinkRow]
    """A link for each task, then a head for each queue."""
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
    by_turbine: Rows[tallies.TurbineTally]
    by_component: Rows[tallies.ComponentTally]
    by_vehicle: Rows[tallies.VehicleTally]
    log: Rows[tallies.LogEntry]
