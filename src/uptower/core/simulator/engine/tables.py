"""Everything that the engine reads and writes. A field that names another record is its index."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.simulator.engine import tallies
from uptower.core.simulator.engine.records import Table

# How urgent a job is, most urgent first.
STOPPED, REPAIR, SERVICE, PRIORITIES = range(4)
# How to choose between repair and replacement.
BY_COST_PER_LIFE, ALWAYS_REPAIR, ALWAYS_REPLACE, BY_RIM_VC = range(4)
# Where a unit is.
OFF_HIRE, CALLED, AT_BASE, IN_FIELD, RETURNING = range(5)


class Rules:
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
    choice: int
    by_route: bool
    first_team_slot: int
    """The agenda has a slot for each turbine, then for each team, unit and service."""
    first_unit_slot: int
    first_service_slot: int


class Clock:
    """The state of the farm as a whole."""

    key: np.uint64
    """The replication's random stream. Turbines draw from counter 0 up, weather from -1 down."""
    events: int
    now: float
    year: int
    year_start: float
    weather_year: int
    dispatch_at: float
    dispatch_round: int
    people_at_base: int
    people_idle_aboard: int
    free_team: int
    """The first of the team records that are not in use."""
    emptied_unit: int
    """The first of the units whose last team has just finished."""
    logged: int


class Term:
    """One Weibull term of a cumulative hazard, for ages in hours."""

    shape: float
    log_weight: float


class Life:
    first_term: int
    end_term: int
    constant_rate: float
    """Failures an hour, if they do not depend on age; otherwise 0."""
    join_age: float
    call_age: float
    replace_age: float


class Work:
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
    account: int


class Component:
    """A component of a turbine type, and its works."""

    critical: bool
    derate: float
    corrective: int
    repair: int
    preventive: int
    called_replacement: int
    """What replaces it, and next what repairs it, when it calls a visit before it fails."""
    called_repair: int


class Part:
    """A component of one turbine. Its times are on that turbine's clock of running hours."""

    component: int
    life: int
    key: np.uint64
    draws: int
    failed: bool
    born_at: float
    """When its virtual age was 0."""
    fatal_hazard: float
    """The cumulative hazard at which it fails."""
    fails_at: float
    due_at: float
    """When it next fails or calls a visit."""
    output: float
    """The share of the turbine's output that it lets through."""


class Turbine:
    x_m: float
    y_m: float
    curve: int
    first_part: int
    end_part: int
    next_part: int
    """The part that is due soonest."""
    broken: bool
    """Whether a critical part has failed. Two cannot have, as nothing ages while it stands."""
    teams: int
    loss: float
    """The share of its output that is being lost."""
    run_hours: float
    booked_until: float
    booked_mwh: float
    """What it could have produced this year, up to `booked_until`."""
    visit_jobs: int
    visit_mode: int
    visit_cost: float


class Job:
    """Work that is wanted. Each part has one, at its own index; services' jobs come after."""

    turbine: int
    service: int
    is_open: bool
    reason: int
    """The event that opened it."""
    work: int
    queue: int
    team: int
    opened_at: float
    hours_left: float
    cost: float
    begun: bool
    routed: bool


class Service:
    work: int
    every_hours: float
    season_start: float
    season_share: float
    first_job: int
    dues: int
    """How many times it has fallen due, on all turbines together."""


class Queue:
    """The jobs of one priority that wait for one vehicle and one size of team."""

    priority: int
    vehicle: int
    people: int
    length: int
    tried_in_round: int
    ready_at: float
    """Until then, there is no point in trying it."""
    retry_at: float
    obstacle: int
    obstacle_until: float
    """After that, the shift or the weather is in the way."""
    booked_until: float


class Team:
    job: int
    unit: int
    people: int
    at_work: bool
    left_at: float
    starts_at: float
    stops_at: float
    collecting_hours: float
    """What fetching it adds to its unit's way home."""
    next_free: int


class Vehicle:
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
    """The head of its chain of units at the base. The next two are for other places."""
    in_field: int
    off_hire: int
    open_jobs: int
    engaged: int
    """Units that are called or hired."""
    hired: int
    returning: int
    booked_until: float
    closes_at: float
    """The end of the latest window of shift and weather."""
    closed_by: int
    reopens_at: float


class Unit:
    vehicle: int
    state: int
    x_m: float
    """Where it will be at `free_at`, when it has done all that it was asked."""
    y_m: float
    free_at: float
    boarding_at: float
    """The instant at which it last was at the base, and more people could board."""
    hired_until: float
    back_by: float
    people: int
    """All whom it has out: at work, idle aboard, or on their way home."""
    idle: int
    homebound: int
    teams: int
    collecting_hours: float
    in_use_since: float
    next_emptied: int


class Link:
    previous: int
    next: int


class Simulation(NamedTuple):
    rules: Rules
    terms: Table[Term]
    works: Table[Work]
    components: Table[Component]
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

    clock: Clock
    lives: Table[Life]
    parts: Table[Part]
    turbines: Table[Turbine]
    jobs: Table[Job]
    services: Table[Service]
    queues: Table[Queue]
    teams: Table[Team]
    vehicles: Table[Vehicle]
    units: Table[Unit]
    agenda: Integers
    due_at: Floats
    """The exact time of each slot's appointment."""
    job_links: Table[Link]
    """A link for each job, then a head for each queue."""
    queue_links: Table[Link]
    """A link for each queue, then the head of those that hold a job."""
    unit_links: Table[Link]
    route: Integers

    totals: tallies.Totals
    downtime_hours: Floats
    """By cause."""
    account_costs: Floats
    by_mode: Table[tallies.ModeTally]
    by_year: Table[tallies.YearTally]
    by_turbine: Table[tallies.TurbineTally]
    by_component: Table[tallies.ComponentTally]
    by_vehicle: Table[tallies.VehicleTally]
    log: Table[tallies.LogEntry]
