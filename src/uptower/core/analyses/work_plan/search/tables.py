"""A plan and its problem, as tables. Times are hours from the start of the forecast.

A stint is one unbroken spell of work on a task. A trip is one vehicle's way from its base and back:
a list of stops, each of which drops or collects the team of a stint. The search chooses the trips,
their stops, and each stint's `not_before` and `most_hours`. All times follow from those.
"""

import math
from typing import NamedTuple

import numpy as np

from uptower.core.numerics.arrays import Flags, Floats, Integers
from uptower.core.numerics.records import NONE, Rows

MAX_TRIPS = 2_000
MAX_STOPS_OF_TRIP = 128
MAX_STINTS_OF_TASK = 128
# Times that differ by less than this differ only by rounding.
INSTANT = 1e-7


class PlanTaskRow:
    place: int
    people: int
    hours: float
    useful_hours: float
    """The shortest stint that is allowed, unless it finishes the task."""
    earliest: float
    is_fixed: bool
    """Whether it must begin exactly at `earliest`."""
    due: float
    late_per_hour: float
    postponed_per_hour: float
    """The charge for each hour of work that the plan leaves undone."""
    output: float
    """The share of its output that the place gives until the task is done."""
    is_urgent: bool
    """Whether waiting costs anything."""
    weight: int
    """How bad it is to leave it out, before any cost; 0 if it can wait."""
    first_unit: int
    end_unit: int
    after: int
    first_follower: int
    """A task whose `after` is this one. Its `next_follower` is another."""
    next_follower: int
    next_here: int
    """The tasks of one place make a ring."""
    first_loss: int
    """With `end_loss`, its part of `losses_of_tasks`."""
    end_loss: int
    slots: int = 0
    """Its stints are among rows `task + slot * len(tasks)`, for so many slots."""
    is_wanted: bool = False
    """Whether a move must leave it finished."""
    is_saved: bool = False
    done_at: float = math.inf
    cost: float = 0.0
    """Of being late or postponed."""


class PlanUnitRow:
    """One van or vessel."""

    station: int
    hours_per_m: float
    transfer_hours: float
    seats: int
    cost_per_trip: float
    longest_wait: float
    """For a team on a turbine, before its work begins."""
    passages: int
    """Its row of `may_travel`; `NONE` if it may travel throughout its windows."""
    first_window: int
    end_window: int


class WindowRow:
    """A trip lies between `opens` and `closes`, and its transfers and work between the others."""

    opens: float
    work_from: float
    work_until: float
    closes: float


class LossRow:
    """Turbines whose output depends on the same tasks."""

    first_task: int
    """With `end_task`, its part of `tasks_of_losses`."""
    end_task: int
    cost: float = 0.0
    trial_cost: float = 0.0
    priced_in: int = NONE
    """The pricing that gave `trial_cost`."""


class StintRow:
    task: int
    trip: int = NONE
    """`NONE` if the row is free."""
    not_before: float = 0.0
    most_hours: float = math.inf
    # The rest is set by timing.
    start: float = 0.0
    hours: float = 0.0
    takes_over: bool = False
    """Whether its team is on the turbine already, from the stint before, and needs no vehicle."""
    hands_over: bool = False
    team: int = 0
    """How many people are on the turbine for it."""
    dropped_at: float = 0.0
    """The end of the transfer, as is `collected_at`."""
    collected_at: float = 0.0
    latest_drop: float = 0.0
    latest_stop: float = 0.0
    known_start: float = 0.0
    """With `known_hours`, what the trips that depend on it were timed with."""
    known_hours: float = 0.0


class TripRow:
    unit: int = 0
    window: int = 0
    turns: int = 0
    """Its number of stops; 0 if the row is free."""
    ready_at: float = -math.inf
    """Trips get their vehicle, people and share of a task in order of this, and then of `rank`."""
    rank: float = 0.0
    leaves_at: float = 0.0
    returns_at: float = 0.0
    crew: int = 0
    cost: float = 0.0
    needs_timing: bool = False
    is_saved: bool = False


class SearchRow:
    trips: int = 0
    """No row of `trips` from here on has been used."""
    saved_tasks: int = 0
    saved_trips: int = 0
    evictions_left: int = 0
    """How many more stints this move may crowd out. Below 0, the move has failed."""
    draws: int = 0
    pricings: int = 0


class Planning(NamedTuple):
    technicians: int
    horizon: float
    nudge: float
    """A cost too small to matter, which chooses the tidier of two plans that cost the same."""
    key: np.uint64
    metres: Floats
    """(place, place)"""
    may_travel: Flags
    """(vehicle, hour)"""
    revenue: Floats
    """(loss, hour): what its turbines could have earned by the start of that hour."""
    tasks_of_losses: Integers
    losses_of_tasks: Integers
    units: Rows[PlanUnitRow]
    windows: Rows[WindowRow]
    losses: Rows[LossRow]
    tasks: Rows[PlanTaskRow]
    stints: Rows[StintRow]
    trips: Rows[TripRow]
    stops: Integers
    """(trip, turn): twice the stint, plus 1 where its team is collected."""
    search: Rows[SearchRow]
    # The journal: which rows the move in hand has touched, and what they held before.
    saved_tasks: Integers
    saved_trips: Integers
    old_tasks: Rows[PlanTaskRow]
    old_stints: Rows[StintRow]
    old_trips: Rows[TripRow]
    old_stops: Integers
    chosen: Integers
    """Room for a move to list stints in."""
