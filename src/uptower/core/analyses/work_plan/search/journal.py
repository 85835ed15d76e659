"""Saving the rows that a move touches, so that it can be taken back."""

from typing import Any

from uptower.core.analyses.work_plan.search.tables import Planning
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE


@inline_step
def stint_rows(plan: Planning, task: int) -> range:
    """Some of them may be free."""
    count = len(plan.tasks)
    return range(task, plan.tasks[task].slots * count, count)


@inline_step
def _copy_row(source: Any, target: Any, row: int) -> None:
    target[row] = source[row]


@step
def save_task(plan: Planning, task: int) -> None:
    """Call it before changing the task or any of its stints."""
    if plan.tasks[task].is_saved:
        return
    _copy_row(plan.tasks, plan.old_tasks, task)
    for stint in stint_rows(plan, task):
        _copy_row(plan.stints, plan.old_stints, stint)
    plan.tasks[task].is_saved = True
    plan.saved_tasks[plan.search[0].saved_tasks] = task
    plan.search[0].saved_tasks += 1


@step
def touch_trip(plan: Planning, index: int) -> None:
    """Call it before changing the trip, or when something that it depends on has changed."""
    trip = plan.trips[index]
    if not trip.is_saved:
        _copy_row(plan.trips, plan.old_trips, index)
        for turn in range(trip.turns):
            plan.old_stops[index, turn] = plan.stops[index, turn]
        trip.is_saved = True
        plan.saved_trips[plan.search[0].saved_trips] = index
        plan.search[0].saved_trips += 1
    trip.needs_timing = True


@step
def keep(plan: Planning) -> None:
    """Keep a move that has been priced."""
    search = plan.search[0]
    for entry in range(search.saved_tasks):
        task = plan.tasks[plan.saved_tasks[entry]]
        task.is_saved = False
        for link in range(task.first_loss, task.end_loss):
            loss = plan.losses[plan.losses_of_tasks[link]]
            loss.cost = loss.trial_cost
    for entry in range(search.saved_trips):
        plan.trips[plan.saved_trips[entry]].is_saved = False
    search.saved_tasks = search.saved_trips = search.evictions_left = 0


@step
def take_back(plan: Planning) -> None:
    search = plan.search[0]
    for entry in range(search.saved_tasks):
        task = plan.saved_tasks[entry]
        for stint in stint_rows(plan, task):
            plan.stints[stint].trip = NONE
        _copy_row(plan.old_tasks, plan.tasks, task)
        for stint in stint_rows(plan, task):
            _copy_row(plan.old_stints, plan.stints, stint)
    for entry in range(search.saved_trips):
        trip = plan.saved_trips[entry]
        _copy_row(plan.old_trips, plan.trips, trip)
        for turn in range(plan.trips[trip].turns):
            plan.stops[trip, turn] = plan.old_stops[trip, turn]
    search.saved_tasks = search.saved_trips = search.evictions_left = 0


@inline_step
def give_up(plan: Planning) -> None:
    plan.search[0].evictions_left = -1


@inline_step
def has_failed(plan: Planning) -> bool:
    return plan.search[0].evictions_left < 0
