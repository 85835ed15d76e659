"""Putting a new stint where it is likely to fit and to cost little. Timing has the last word."""

import math

from uptower.core.analyses.work_plan.search.costs import revenue_between
from uptower.core.analyses.work_plan.search.draws import (
    draw,
    draw_between,
    draw_rival,
    draw_stint,
)
from uptower.core.analyses.work_plan.search.editing import (
    add_stint,
    collects_at,
    open_trip,
    readiness,
    stint_at,
)
from uptower.core.analyses.work_plan.search.journal import give_up
from uptower.core.analyses.work_plan.search.passages import travel_hours
from uptower.core.analyses.work_plan.search.tables import INSTANT, Planning, PlanTaskRow
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE

_NEW_TRIP_SHARE = 0.1
# How often the people whom other trips hold are ignored, so that those trips must give way.
_GREEDY_SHARE = 0.1


@step
def place_anywhere(plan: Planning, index: int) -> int:
    """Beside other work on its turbine, with another trip, as soon as may be, or in cheap hours."""
    task = plan.tasks[index]
    left, ready_at = readiness(plan, index, NONE)
    unit, kind = draw_between(plan, task.first_unit, task.end_unit), draw(plan)
    if task.is_fixed and left == task.hours:
        return place_at(plan, index, unit, task.earliest)
    neighbour = NONE
    if kind < 0.3:
        neighbour = _draw_neighbour(plan, index)
    elif kind < 0.45:
        neighbour = draw_rival(plan, index, ready_at, 4 if task.is_urgent else 1)
    if neighbour != NONE:
        stint = plan.stints[neighbour]
        if task.first_unit <= plan.trips[stint.trip].unit < task.end_unit:
            unit = plan.trips[stint.trip].unit
        time = stint.start + stint.hours * (draw(plan) < 0.5) - left * (draw(plan) < 0.4)
    elif draw(plan) < (0.8 if task.is_urgent or left > 12 else 0.1):
        time = ready_at + (0.0 if draw(plan) < 0.5 else -24 * math.log(draw(plan)))
    else:
        time = _draw_cheap_time(plan, task, unit, left)
    return place_at(plan, index, unit, time)


@inline_step
def _draw_neighbour(plan: Planning, index: int) -> int:
    other = plan.tasks[index].next_here
    while other != index and draw(plan) < 0.4:
        other = plan.tasks[other].next_here
    return draw_stint(plan, plan.tasks[index].next_here if other == index else other)


@inline_step
def _draw_cheap_time(plan: Planning, task: PlanTaskRow, unit: int, left: float) -> float:
    """Of a few starts, the one whose hours earn least."""
    best, least = 0.0, math.inf
    for _ in range(draw_between(plan, 1, 8)):
        window = draw_between(plan, plan.units[unit].first_window, plan.units[unit].end_window)
        first, last = _working_hours(plan, task, unit, window)
        first = max(first, task.earliest)
        hours = min(left, last - first)
        if hours <= 0:
            continue
        start = math.floor(first + draw(plan) * (last - hours - first + 1)) + 0.0
        start = min(max(start, first), last - hours)
        cost = 0.0
        if task.first_loss < task.end_loss:
            loss = plan.losses_of_tasks[task.first_loss]
            cost = revenue_between(plan, loss, start, start + hours) / hours
        if cost < least:
            best, least = start, cost
    return best


@step
def _working_hours(
    plan: Planning, task: PlanTaskRow, unit_index: int, window_index: int
) -> tuple[float, float]:
    """When work could begin and must end, if the vehicle had nothing else to do."""
    unit, window = plan.units[unit_index], plan.windows[window_index]
    way = travel_hours(plan, unit, unit.station, task.place)
    first = max(window.opens + way, window.work_from) + unit.transfer_hours
    return first, min(window.closes - way, window.work_until) - unit.transfer_hours


@step
def window_for(plan: Planning, task: PlanTaskRow, unit: int, time: float, hours: float) -> int:
    """The vehicle's first window with room for so many hours from this time on, or `NONE`."""
    for window in range(plan.units[unit].first_window, plan.units[unit].end_window):
        first, last = _working_hours(plan, task, unit, window)
        if last - max(first, time) >= hours - INSTANT:
            return window
    return NONE


@step
def place_at(plan: Planning, index: int, unit: int, time: float) -> int:
    """A stint on this vehicle, at about this time or in its next window; or `NONE`."""
    task = plan.tasks[index]
    left = readiness(plan, index, NONE)[0] or task.hours
    time = max(time, task.earliest)
    window = window_for(plan, task, unit, time, min(left, task.useful_hours))
    if window == NONE:
        give_up(plan)
        return NONE
    first, last = _working_hours(plan, task, unit, window)
    if last - left >= first and draw(plan) < 0.7:
        time = min(time, last - left)
    time = max(time, first)
    trip = _nearest_trip(plan, unit, window, time)
    if trip == NONE or draw(plan) < _NEW_TRIP_SHARE:
        trip = open_trip(plan, unit, window, draw(plan))
        if trip == NONE:
            give_up(plan)
            return NONE
    drop, collect = _draw_turns(plan, task, trip, time, min(time + left, last))
    return add_stint(plan, index, trip, drop, collect, draw_not_before(plan, task, trip, time))


@step
def draw_not_before(plan: Planning, task: PlanTaskRow, index: int, time: float) -> float:
    """Urgent work is mostly left free to move up, as far as that keeps its trip in place."""
    trip = plan.trips[index]
    if draw(plan) > (0.9 if task.is_urgent else 0.1):
        return time
    if time - plan.windows[trip.window].work_from <= plan.units[trip.unit].longest_wait:
        return 0.0
    return min(trip.ready_at, time) if trip.turns else time


@inline_step
def _nearest_trip(plan: Planning, unit: int, window: int, time: float) -> int:
    best, least = NONE, plan.units[unit].longest_wait
    for index in range(plan.search[0].trips):
        trip = plan.trips[index]
        if trip.window == window and trip.unit == unit and trip.turns:
            gap = max(trip.leaves_at - time, time - trip.returns_at)
            if gap < least:
                best, least = index, gap
    return best


@step
def people_for(plan: Planning, index: int, start: float, stop: float) -> int:
    """How many a trip could have out between these times, and hold up no other."""
    trip, free = plan.trips[index], plan.technicians
    for other_index in range(plan.search[0].trips):
        other = plan.trips[other_index]
        overlaps = other.leaves_at < stop and start < other.returns_at
        if overlaps and other.turns and other.unit != trip.unit:
            free -= other.crew
    return min(max(free, trip.crew), plan.units[trip.unit].seats)


@inline_step
def change_in_people(plan: Planning, trip: int, turn: int) -> int:
    stint, collects = stint_at(plan, trip, turn), collects_at(plan, trip, turn)
    people = plan.tasks[stint.task].people
    return -people if collects else people


@inline_step
def _time_of_stop(plan: Planning, trip: int, turn: int) -> float:
    stint, collects = stint_at(plan, trip, turn), collects_at(plan, trip, turn)
    return stint.start + stint.hours * collects


@inline_step
def _draw_turns(
    plan: Planning, task: PlanTaskRow, trip: int, start: float, stop: float
) -> tuple[int, int]:
    """Turns near these times, between which the trip has people to spare."""
    turns, most_out = plan.trips[trip].turns, plan.units[plan.trips[trip].unit].seats
    if turns == 0:
        return 0, 0
    if draw(plan) > _GREEDY_SHARE:
        most_out = people_for(plan, trip, start, stop)
    most_out = max(most_out - task.people, 0)
    around, may_wait = start + 3 * draw(plan) ** 2 - 0.5, draw(plan) < 0.5
    drop = out = out_at_drop = 0
    for turn in range(turns):
        is_late = _time_of_stop(plan, trip, turn) > around
        if is_late and (drop == turn or not may_wait):
            break
        out += change_in_people(plan, trip, turn)
        if out <= most_out:
            drop, out_at_drop = turn + 1, out
    if drop > 0:
        stop += max(_time_of_stop(plan, trip, drop - 1) - start, 0.0)
    collect, out, around = drop, out_at_drop, stop + 2 * draw(plan) - 1
    while collect < turns and _time_of_stop(plan, trip, collect) <= around:
        out += change_in_people(plan, trip, collect)
        if out > most_out:
            break
        collect += 1
    return drop, collect
