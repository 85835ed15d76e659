"""Fitting a task into a plan as early as can be, with no other work moved."""

import math

from uptower.core.analyses.work_plan.search.costs import price
from uptower.core.analyses.work_plan.search.editing import (
    add_stint,
    open_trip,
    readiness,
    remove_task,
    stint_at,
    work_left,
)
from uptower.core.analyses.work_plan.search.journal import keep, save_task, stint_rows, take_back
from uptower.core.analyses.work_plan.search.passages import travel_hours
from uptower.core.analyses.work_plan.search.placing import change_in_people, people_for
from uptower.core.analyses.work_plan.search.tables import INSTANT, Planning
from uptower.core.analyses.work_plan.search.timing import settle
from uptower.core.numerics.borrowing import borrow
from uptower.core.numerics.kernel import inline_step, kernel, step
from uptower.core.numerics.records import NONE

# Of two stints, the later is better if it is longer by ten times its delay, up to a long shift.
_WORTH_OF_AN_HOUR = 0.1
_LONG_SHIFT_HOURS = 12.0

Slot = tuple[int, int, int, int, int, float]
"""The unit, the window, the trip or `NONE` for a new one, the two turns, and `not_before`."""


@kernel
def fit_task(tables: Planning, task: int, may_stay_unfinished: bool) -> None:
    """Fit all of a task or none. If it may stay unfinished: the stints that pay or are fixed."""
    plan = borrow(tables)
    row = plan.tasks[task]
    while True:
        score, slot = _earliest_slot(plan, task)
        if score == math.inf:
            break
        must_start = row.is_fixed and work_left(plan, task, NONE)[0] == row.hours
        _try_slot(plan, task, slot)
        if price(plan)[1] > 0 and may_stay_unfinished and not must_start:
            take_back(plan)
            break
        keep(plan)
    if not (row.is_wanted or may_stay_unfinished):
        remove_task(plan, task)
        if not settle(plan):
            take_back(plan)
    save_task(plan, task)  # so that even a task with no stint has its price
    price(plan)
    keep(plan)


@inline_step
def _earliest_slot(plan: Planning, index: int) -> tuple[float, Slot]:
    task = plan.tasks[index]
    left, ready_at = readiness(plan, index, NONE)
    best = math.inf, (NONE, NONE, NONE, 0, 0, 0.0)
    for unit in range(task.first_unit, task.end_unit if left else 0):
        for window in range(plan.units[unit].first_window, plan.units[unit].end_window):
            hours = plan.windows[window]
            if hours.work_from - _WORTH_OF_AN_HOUR * _LONG_SHIFT_HOURS >= best[0]:
                break
            if hours.work_until > ready_at:
                best = _best_in_window(plan, index, unit, window, ready_at, best)
    return best


@inline_step
def _best_in_window(
    plan: Planning, task: int, unit: int, window: int, ready_at: float, best: tuple[float, Slot]
) -> tuple[float, Slot]:
    """With a trip of this vehicle; or in a new one, at once or when another has come back."""
    vehicle, hours = plan.units[unit], plan.windows[window]
    way_out = travel_hours(plan, vehicle, vehicle.station, plan.tasks[task].place)
    for index in range(plan.search[0].trips):
        trip = plan.trips[index]
        if trip.turns and trip.unit == unit and trip.window == window:
            best = _best_in_trip(plan, task, index, ready_at, best)
    best = _better(plan, task, (unit, window, NONE, 0, 0, ready_at), best)
    for index in range(plan.search[0].trips):
        start = plan.trips[index].returns_at + way_out + vehicle.transfer_hours
        is_open = max(ready_at, hours.work_from) < start < min(hours.work_until, best[0])
        if is_open and plan.trips[index].turns:
            best = _better(plan, task, (unit, window, NONE, 0, 0, start), best)
    return best


@inline_step
def _best_in_trip(
    plan: Planning, task: int, index: int, ready_at: float, best: tuple[float, Slot]
) -> tuple[float, Slot]:
    trip, out = plan.trips[index], 0
    most_out = people_for(plan, index, trip.leaves_at, trip.returns_at) - plan.tasks[task].people
    for drop in range(trip.turns + 1):
        if drop:
            out += change_in_people(plan, index, drop - 1)
            vehicle_free_at = stint_at(plan, index, drop - 1).dropped_at
            if vehicle_free_at - _WORTH_OF_AN_HOUR * _LONG_SHIFT_HOURS >= best[0]:
                break
        collect, out_meanwhile = drop, out
        while out_meanwhile <= most_out:
            best = _better(
                plan, task, (trip.unit, trip.window, index, drop, collect, ready_at), best
            )
            if collect == trip.turns:
                break
            out_meanwhile += change_in_people(plan, index, collect)
            collect += 1
    return best


@step
def _better(plan: Planning, task: int, slot: Slot, best: tuple[float, Slot]) -> tuple[float, Slot]:
    score = _try_slot(plan, task, slot)
    take_back(plan)
    return (score, slot) if score < best[0] - INSTANT else best


@step
def _try_slot(plan: Planning, task: int, slot: Slot) -> float:
    """The score of a new stint there: infinite if it does not fit, or moves other work."""
    unit, window, trip, drop, collect, not_before = slot
    if trip == NONE:
        trip = open_trip(plan, unit, window, 1.0 + plan.search[0].pricings)
    added = add_stint(plan, task, trip, drop, collect, not_before)
    if not settle(plan) or plan.stints[added].trip == NONE:
        return math.inf
    for entry in range(plan.search[0].saved_tasks):
        other = plan.saved_tasks[entry]
        for row in stint_rows(plan, other):
            now, old = plan.stints[row], plan.old_stints[row]
            has_moved = abs(now.start - old.start) + abs(now.hours - old.hours) > INSTANT
            if row != added and (now.trip != old.trip or (now.trip != NONE and has_moved)):
                return math.inf
    stint = plan.stints[added]
    return stint.start - _WORTH_OF_AN_HOUR * min(stint.hours, _LONG_SHIFT_HOURS)
