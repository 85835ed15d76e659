"""Adding and removing trips and stints, and reading what a task has so far."""

import math

from uptower.core.analyses.work_plan.search.journal import (
    give_up,
    save_task,
    stint_rows,
    touch_trip,
)
from uptower.core.analyses.work_plan.search.tables import (
    INSTANT,
    MAX_STINTS_OF_TASK,
    MAX_STOPS_OF_TRIP,
    Planning,
    StintRow,
    TripRow,
)
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE


@inline_step
def stint_at(plan: Planning, trip: int, turn: int) -> StintRow:
    return plan.stints[plan.stops[trip, turn] >> 1]


@inline_step
def collects_at(plan: Planning, trip: int, turn: int) -> bool:
    return bool(plan.stops[trip, turn] & 1)


@inline_step
def comes_before(one: TripRow, other: TripRow) -> bool:
    return one.ready_at < other.ready_at or (
        one.ready_at == other.ready_at and one.rank < other.rank
    )


@step
def work_left(plan: Planning, task: int, trip: int) -> tuple[float, float]:
    """The hours that a task lacks, and when its last stint stops: after this trip and those that
    come before it, or with `NONE` after all."""
    left, stops_at = plan.tasks[task].hours, 0.0
    for row in stint_rows(plan, task):
        stint = plan.stints[row]
        if stint.trip == NONE or stint.hours == 0:
            continue
        if trip in (NONE, stint.trip) or comes_before(plan.trips[stint.trip], plan.trips[trip]):
            left -= stint.hours
            stops_at = max(stops_at, stint.start + stint.hours)
    return (left if left > INSTANT else 0.0), stops_at


@step
def readiness(plan: Planning, index: int, trip: int) -> tuple[float, float]:
    """As `work_left`, with the time from which more can be done. It is infinite while a task that
    must come first is unfinished."""
    task = plan.tasks[index]
    left, ready_at = work_left(plan, index, trip)
    if task.after != NONE:
        lacks, done_at = work_left(plan, task.after, trip)
        ready_at = math.inf if lacks else max(ready_at, done_at)
    return left, max(ready_at, task.earliest)


@step
def open_trip(plan: Planning, unit: int, window: int, rank: float) -> int:
    """A trip with no stops yet; `NONE` if the table is full."""
    index = 0
    while index < len(plan.trips) and (plan.trips[index].turns or plan.trips[index].is_saved):
        index += 1
    if index == len(plan.trips):
        return NONE
    plan.search[0].trips = max(plan.search[0].trips, index + 1)
    touch_trip(plan, index)
    trip = plan.trips[index]
    trip.unit, trip.window, trip.rank = unit, window, rank
    trip.ready_at, trip.returns_at, trip.crew = -math.inf, 0.0, 0
    return index


@step
def add_stint(plan: Planning, task: int, trip: int, drop: int, collect: int, start: float) -> int:
    """A stint that begins at `start` or later, with its stops before those that now have the turns
    `drop` and `collect`. If a table is full, the move fails and this returns `NONE`."""
    row = task
    while row < len(plan.stints) and plan.stints[row].trip != NONE:
        row += len(plan.tasks)
    slot = row // len(plan.tasks)
    if trip == NONE or slot == MAX_STINTS_OF_TASK or plan.trips[trip].turns == MAX_STOPS_OF_TRIP:
        give_up(plan)
        return NONE
    save_task(plan, task)
    touch_trip(plan, trip)
    plan.tasks[task].slots = max(plan.tasks[task].slots, slot + 1)
    stint = plan.stints[row]
    stint.trip, stint.not_before, stint.most_hours = trip, start, math.inf
    stint.start, stint.hours, stint.known_hours = start, 0.0, 0.0
    turns = plan.trips[trip].turns
    plan.stops[trip, turns], plan.stops[trip, turns + 1] = 2 * row, 2 * row + 1
    plan.trips[trip].turns += 2
    move_stop(plan, trip, turns, drop)
    move_stop(plan, trip, turns + 1, collect + 1)
    return row


@step
def move_stop(plan: Planning, trip: int, turn: int, new_turn: int) -> None:
    stop, way = plan.stops[trip, turn], 1 if new_turn > turn else -1
    for between in range(turn, new_turn, way):
        plan.stops[trip, between] = plan.stops[trip, between + way]
    plan.stops[trip, new_turn] = stop


@step
def turns_of(plan: Planning, row: int) -> tuple[int, int]:
    """The turns in its trip at which a stint's team is dropped and collected."""
    trip, drop = plan.stints[row].trip, 0
    while plan.stops[trip, drop] != 2 * row:
        drop += 1
    collect = drop + 1
    while plan.stops[trip, collect] != 2 * row + 1:
        collect += 1
    return drop, collect


@step
def remove_stint(plan: Planning, row: int) -> None:
    stint = plan.stints[row]
    trip = plan.trips[stint.trip]
    save_task(plan, stint.task)
    touch_trip(plan, stint.trip)
    touch_dependent_trips(plan, stint)
    drop, collect = turns_of(plan, row)
    move_stop(plan, stint.trip, collect, trip.turns - 1)
    move_stop(plan, stint.trip, drop, trip.turns - 2)
    trip.turns -= 2
    stint.trip = NONE


@step
def remove_task(plan: Planning, task: int) -> None:
    save_task(plan, task)
    for row in stint_rows(plan, task):
        if plan.stints[row].trip != NONE:
            remove_stint(plan, row)
    plan.tasks[task].slots = 0


@step
def touch_dependent_trips(plan: Planning, stint: StintRow) -> None:
    """The later trips that work on the same task, or on one that must follow it."""
    task, follower = stint.task, plan.tasks[stint.task].first_follower
    while task != NONE:
        for row in stint_rows(plan, task):
            trip = plan.stints[row].trip
            if trip != NONE and comes_before(plan.trips[stint.trip], plan.trips[trip]):
                touch_trip(plan, trip)
        task = follower
        if task != NONE:
            follower = plan.tasks[task].next_follower
