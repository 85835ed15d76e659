"""What a work plan answers. Times are UTC, to the second."""

from datetime import date, datetime
from typing import Literal

from uptower.core.contract.analysis import Result
from uptower.core.contract.schema import Output


class TripStop(Output):
    """A vehicle puts a team on a turbine, or takes it off."""

    action: Literal["drop", "collect"]
    """Which of the two."""
    turbine: str
    """The turbine or asset."""
    team: int
    """The team's number on the trip's `day`."""
    technicians: int
    """The size of the team."""
    starts_at: datetime
    """When the transfer begins."""
    ends_at: datetime
    """When it ends, and the vehicle is free."""


class PlannedTrip(Output):
    """One vehicle's way from its base and back."""

    day: date
    """The day on which it leaves."""
    vehicle: str
    """The name of its kind."""
    unit: int
    """Which of that kind it is, from 1."""
    technicians: int
    """How many it carries."""
    leaves_at: datetime
    """When it leaves its base."""
    returns_at: datetime
    """When it is back."""
    distance_m: float
    """Metres travelled."""
    stops: list[TripStop]
    """In order."""


class PlannedWork(Output):
    """One unbroken spell of work on a task."""

    task: str
    """The task's id."""
    turbine: str
    """The turbine or asset."""
    trip: int | None
    """The position in `trips`, from 0, of the trip that brings its team. Null for remote work."""
    team: int | None
    """The team's number on that trip's `day`. Null for remote work."""
    technicians: int
    """How many people the task takes."""
    starts_at: datetime
    """When work begins."""
    ends_at: datetime
    """When it ends or is broken off."""
    hours: float
    """Hours of work."""
    hours_left: float
    """What is left of the task afterwards; 0 if it is then done."""


class TeamDay(Output):
    """What one team does on the trips that leave on one day."""

    day: date
    """That day."""
    team: int
    """Its number on that day, from 1. People may regroup, so teams of different sizes can share."""
    technicians: int
    """Its size."""
    work: list[PlannedWork]
    """In order."""


class LateTask(Output):
    """A task that is not done when it is due."""

    id: str
    """The task's id."""
    late_hours: float
    """Hours from `due` until it is done, or until the forecast ends."""
    cost: float
    """Those hours at its `late_cost_per_day`."""


class UnplannedTask(Output):
    """A task that the plan does not finish."""

    id: str
    """The task's id."""
    code: str
    """The reason, for programs, such as `no_window`. Later releases may add codes."""
    reason: str
    """The reason, in a sentence."""
    hours_left: float
    """Hours of work that remain. Spare time may go to a start on a stopped turbine."""


class WorkPlanTotals(Output):
    """What a plan comes to."""

    total_cost: float
    """The sum of the four costs below, which is what the plan minimises."""
    lost_revenue: float
    """What the tasks' turbines fail to earn within the forecast."""
    trip_cost: float
    """Each trip at its vehicle's `cost_per_trip`."""
    late_cost: float
    """Each task at its `late_cost_per_day`."""
    postponed_cost: float
    """What the turbines would lose, in average weather, during the work that is left."""
    lost_energy_mwh: float
    """The energy behind `lost_revenue`, in MWh."""
    tasks_done: int
    """How many tasks it finishes."""


class WorkPlanResult(Result, WorkPlanTotals):
    """The best plan found."""

    trips: list[PlannedTrip]
    """Each vehicle's days, in order of leaving."""
    teams: list[TeamDay]
    """Each team's days."""
    work: list[PlannedWork]
    """The work list, in order of starting."""
    unplanned: list[UnplannedTask]
    """The tasks that it does not finish."""
    late: list[LateTask]
    """The tasks that miss their `due` time."""
    first_come_first_served: WorkPlanTotals
    """The plan in which each task, in the order of the request, begins as soon as it can."""
    saving: float
    """The gain in `total_cost` over that plan. It is negative only if more work is fitted in."""
    saving_fraction: float
    """That gain as a share of that plan's `total_cost`."""
    prices_per_mwh: list[float]
    """The price that was used for each hour of the forecast."""
