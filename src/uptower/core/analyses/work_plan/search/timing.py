"""Giving times to the trips that a move has touched, and to those that depend on them.

A backward pass finds how late each stop may be. A forward pass then starts each stint as soon as it
may, and lets it run until its task is done or its team must leave. A stint with nothing to do or
no room is removed. So a plan that has been timed keeps every rule, though tasks may be unfinished.
"""

import math

from uptower.core.analyses.work_plan.search.editing import (
    collects_at,
    comes_before,
    readiness,
    remove_stint,
    stint_at,
    touch_dependent_trips,
    work_left,
)
from uptower.core.analyses.work_plan.search.journal import (
    give_up,
    has_failed,
    save_task,
    touch_trip,
)
from uptower.core.analyses.work_plan.search.passages import (
    first_arrival,
    last_departure,
    travel_hours,
)
from uptower.core.analyses.work_plan.search.tables import INSTANT, Planning, StintRow, TripRow
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE

# In nudges, against 1 for a trip, a stop or an hour of travel: a team's hour of waiting, and
# an hour by which work is later.
_WAITING = 0.2
_LATER = 0.02


@step
def settle(plan: Planning) -> bool:
    """Time all that needs it, the earliest first. Returns whether the move still stands."""
    while not has_failed(plan):
        first = NONE
        for entry in range(plan.search[0].saved_trips):
            index = plan.saved_trips[entry]
            trip = plan.trips[index]
            if trip.needs_timing and (first == NONE or comes_before(trip, plan.trips[first])):
                first = index
        if first == NONE:
            return True
        _time_trip(plan, first)
    return False


@inline_step
def _time_trip(plan: Planning, index: int) -> None:
    """The trip still needs timing afterwards if it has lost a stint, or its place in the order."""
    trip = plan.trips[index]
    crew, returns_at, trip.cost = 0, 0.0, 0.0
    if trip.turns:
        if _reorder(plan, index, _ready_at(plan, index)):
            return
        crew = _form_teams(plan, index)
        if crew > plan.units[trip.unit].seats:
            give_up(plan)
            return
        trip.leaves_at = _departure(plan, trip, crew)
        _time_backward(plan, index)
        misfit, returns_at = _time_forward(plan, index)
        if misfit != NONE:
            remove_stint(plan, misfit)
            return
    trip.needs_timing = False
    _pass_on_changes(plan, index, crew, returns_at)


@inline_step
def _ready_at(plan: Planning, index: int) -> float:
    """When it must leave for none of its first teams to be late."""
    trip = plan.trips[index]
    unit, window = plan.units[trip.unit], plan.windows[trip.window]
    here, lead, ready_at = unit.station, 0.0, math.inf
    for turn in range(trip.turns):
        stint, collects = stint_at(plan, index, turn), collects_at(plan, index, turn)
        if collects:
            break
        task = plan.tasks[stint.task]
        lead += travel_hours(plan, unit, here, task.place) + unit.transfer_hours
        wanted = task.earliest if task.is_fixed else max(stint.not_before, task.earliest)
        ready_at = min(ready_at, max(wanted, window.work_from + unit.transfer_hours) - lead)
        here = task.place
    first_place = plan.tasks[stint_at(plan, index, 0).task].place
    way_out = travel_hours(plan, unit, unit.station, first_place)
    return max(last_departure(plan, unit, ready_at + way_out, way_out), window.opens)


@inline_step
def _reorder(plan: Planning, index: int, ready_at: float) -> bool:
    """Give the trip a new `ready_at`, and touch those that it passes. Returns if it changed."""
    trip = plan.trips[index]
    if ready_at == trip.ready_at:
        return False
    is_new = trip.ready_at == -math.inf
    for other_index in range(0 if is_new else plan.search[0].trips):
        other = plan.trips[other_index]
        was_before = comes_before(trip, other)
        is_before = (ready_at, trip.rank) < (other.ready_at, other.rank)
        if other.turns and was_before != is_before:
            touch_trip(plan, other_index)
    trip.ready_at = ready_at
    return True


@inline_step
def _form_teams(plan: Planning, index: int) -> int:
    """Returns the most people who are out at once, which is how many the trip must carry."""
    out = crew = 0
    previous, was_collected = stint_at(plan, index, 0), collects_at(plan, index, 0)
    for turn in range(plan.trips[index].turns):
        stint, collects = stint_at(plan, index, turn), collects_at(plan, index, turn)
        if collects:
            out -= stint.team
        else:
            save_task(plan, stint.task)
            task, before = plan.tasks[stint.task], plan.tasks[previous.task]
            stays = was_collected and before.place == task.place and before.people >= task.people
            stint.takes_over, stint.hands_over, stint.hours = stays, False, 0.0
            previous.hands_over = stays
            stint.team = previous.team if stays else task.people
            out += stint.team
            crew = max(crew, out)
        previous, was_collected = stint, collects
    return crew


@step
def _departure(plan: Planning, trip: TripRow, crew: int) -> float:
    """The first time at which the trips before it have given back its vehicle and enough people."""
    time = trip.ready_at
    while True:
        away, next_return, is_unit_away = 0, math.inf, False
        for index in range(plan.search[0].trips):
            other = plan.trips[index]
            if other.returns_at > time + INSTANT and other.turns and comes_before(other, trip):
                away += other.crew
                next_return = min(next_return, other.returns_at)
                is_unit_away = is_unit_away or other.unit == trip.unit
        if not is_unit_away and away + crew <= plan.technicians:
            return time
        time = next_return


@inline_step
def _time_backward(plan: Planning, index: int) -> None:
    """The latest times that leave each stint its least hours, and the vehicle its way home."""
    trip = plan.trips[index]
    unit, window = plan.units[trip.unit], plan.windows[trip.window]
    there, latest, next_start = unit.station, window.closes, 0.0
    for turn in range(trip.turns - 1, -1, -1):
        stint, collects = stint_at(plan, index, turn), collects_at(plan, index, turn)
        task = plan.tasks[stint.task]
        if not collects:
            left = work_left(plan, stint.task, index)[0]
            next_start = stint.latest_stop - min(left, task.useful_hours)
        if collects and stint.hands_over:
            stint.latest_stop = next_start
        elif collects or not stint.takes_over:
            way = travel_hours(plan, unit, task.place, there)
            latest = min(last_departure(plan, unit, latest, way), window.work_until)
            if collects:
                stint.latest_stop = latest - unit.transfer_hours
            else:
                latest = stint.latest_drop = min(latest, next_start)
            there, latest = task.place, latest - unit.transfer_hours


@inline_step
def _time_forward(plan: Planning, index: int) -> tuple[int, float]:
    """The first stint that must go, or else `NONE` and the time of the trip's return."""
    trip = plan.trips[index]
    unit, window = plan.units[trip.unit], plan.windows[trip.window]
    here, time, last_stop, nudges = unit.station, trip.leaves_at, 0.0, 1.0
    for turn in range(trip.turns):
        stint, collects = stint_at(plan, index, turn), collects_at(plan, index, turn)
        if collects:
            last_stop = stint.start + stint.hours
        if not (stint.hands_over if collects else stint.takes_over):
            place = plan.tasks[stint.task].place
            way = travel_hours(plan, unit, here, place)
            time = first_arrival(plan, unit, time, way)
            time = max(time, last_stop if collects else window.work_from) + unit.transfer_hours
            here, nudges = place, nudges + way + 1
        if collects:
            stint.collected_at = last_stop if stint.hands_over else time
            nudges += _WAITING * (stint.collected_at - stint.dropped_at - stint.hours)
        else:
            stint.dropped_at = last_stop if stint.takes_over else time
            if not _start_stint(plan, stint, unit.longest_wait):
                return plan.stops[index, turn] >> 1, 0.0
            nudges += 1 + _LATER * stint.start
    way = travel_hours(plan, unit, here, unit.station)
    trip.cost = unit.cost_per_trip + plan.nudge * (nudges + way)
    return NONE, first_arrival(plan, unit, time, way)


@inline_step
def _start_stint(plan: Planning, stint: StintRow, longest_wait: float) -> bool:
    task = plan.tasks[stint.task]
    left, ready_at = readiness(plan, stint.task, stint.trip)
    if left == 0 or ready_at == math.inf:
        return False
    must_start = task.is_fixed and left == task.hours
    start = max(stint.dropped_at, ready_at, 0.0 if must_start else stint.not_before)
    least, room = min(left, task.useful_hours), stint.latest_stop - start
    if (
        room < least - INSTANT
        or start - stint.dropped_at > longest_wait
        or (must_start and start > task.earliest + INSTANT)
        or (not stint.takes_over and stint.dropped_at > stint.latest_drop + INSTANT)
    ):
        plan.search[0].evictions_left -= 1
        return False
    stint.start, stint.hours = start, max(min(left, stint.most_hours, room), least)
    return True


@inline_step
def _pass_on_changes(plan: Planning, index: int, crew: int, returns_at: float) -> None:
    trip = plan.trips[index]
    for turn in range(trip.turns):
        stint = stint_at(plan, index, turn)
        if stint.start != stint.known_start or stint.hours != stint.known_hours:
            stint.known_start, stint.known_hours = stint.start, stint.hours
            touch_dependent_trips(plan, stint)
    felt_until = max(returns_at, trip.returns_at)
    trip.crew, trip.returns_at = crew, returns_at
    for other_index in range(plan.search[0].trips):
        other = plan.trips[other_index]
        may_feel = other.ready_at < felt_until and other.turns and not other.needs_timing
        if (
            may_feel
            and comes_before(trip, other)
            and _departure(plan, other, other.crew) != other.leaves_at
        ):
            touch_trip(plan, other_index)
