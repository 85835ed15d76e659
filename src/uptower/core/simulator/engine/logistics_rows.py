"""The records of people, vehicles and the port. `tables` says how to read them."""

import math

from uptower.core.simulator.engine.codes import Cause, Priority, UnitState


class QueueRow:
    """The tasks of one priority that wait for one vehicle and one size of team."""

    priority: Priority
    vehicle: int
    people: int
    """0 for tows."""
    length: int = 0
    tried_in_round: int = 0
    ready_at: float = 0.0
    """Until then, there is no point in trying it."""
    retry_at: float = 0.0
    obstacle: int = Cause.WORK
    obstacle_until: float = 0.0
    """After that, the shift or the weather is in the way."""
    booked_until: float = 0.0


class TeamRow:
    task: int = 0
    unit: int = 0
    people: int = 0
    at_work: bool = False
    surprised: bool = False
    """Whether it stops for weather that was not forecast."""
    left_at: float = 0.0
    """Or, if that is later, when its turbine began to wait for it."""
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
    """The row of `spells` that must be fair for a whole trip."""
    work_limits: int
    """A row that must also be fair for transfers and work. The next is for travel."""
    transit_limits: int
    actual_limits: int
    """The row of the weather that truly comes to its work, if the others are a forecast."""
    hourly_rate: float
    cost_per_trip: float
    chartered: bool
    on_demand: bool
    """Whether work calls its charters, rather than the calendar."""
    lead_hours: float
    charter_hours: float
    mobilisation_cost: float
    charter_requests: int
    charter_lost_output: float
    max_wait_hours: float
    first_period: int
    """With the next, its stretch of `periods`: when no call is answered, or else its campaigns."""
    end_period: int
    at_base: int
    """The head of its list of units at the base. The next two are for other places."""
    in_field: int
    off_hire: int
    wanted_by: int = 0
    """How many tasks count towards a charter."""
    wanted_since: float = 0.0
    """None of them has counted for longer."""
    campaigns: int = 0
    """How many have begun."""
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


class PeriodRow:
    """A part of every year: a campaign, or a time in which no charter begins."""

    start: float
    hours: float
    mobilisation_cost: float


class PortRow:
    tug: int
    first_queue: int
    x_m: float
    y_m: float
    tow_hours_per_m: float
    disconnect_hours: float
    reconnect_hours: float
    shift_start: float
    shift_hours: float
    hourly_rate: float
    free_berths: int
    """A berth is taken from when the tug sets out for a turbine until it leaves with it."""
    turbines: int = 0
    booked_until: float = 0.0


class LinkRow:
    previous: int
    next: int
