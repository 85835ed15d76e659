"""Sending teams to waiting tasks, most urgent first, as far as people, units and windows allow."""

import math

from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.access import (
    INSTANT,
    fit_stint,
    has_shift,
    last_shift_start,
    update_window,
)
from uptower.core.simulator.engine.codes import PRIORITIES, Cause, UnitState
from uptower.core.simulator.engine.logistics_rows import QueueRow, UnitRow, VehicleRow
from uptower.core.simulator.engine.plant_rows import TaskRow
from uptower.core.simulator.engine.queues import book_waiting, first_task
from uptower.core.simulator.engine.routing import plan_round
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.teams import send_team
from uptower.core.simulator.engine.towing import begin_tow, obstacle_to_tow, tow_hours
from uptower.core.simulator.engine.vehicles import home_at, travel_hours, turn_back

# Only the likeliest few units of a list are considered, so a large fleet costs no more a task.
_UNITS_CONSIDERED = 6
# A team goes with a unit that is out anyway, unless another would bring it this much sooner.
_DETOUR_HOURS = 1.0


@inline_step
def dispatch(sim: Simulation) -> None:
    clock = sim.clock
    clock.dispatch_round += 1
    short_of_people = PRIORITIES  # the priority of the most urgent task that waits for people
    while True:
        index, retry_at = _most_urgent_queue(sim)
        if index == NONE:
            break
        queue = sim.queues[index]
        if not _serve(sim, index, short_of_people):
            queue.tried_in_round = clock.dispatch_round
            if queue.obstacle == Cause.PEOPLE:
                short_of_people = min(short_of_people, queue.priority)
    clock.dispatch_at = retry_at
    while clock.emptied_unit != NONE:
        index = clock.emptied_unit
        unit = sim.units[index]
        clock.emptied_unit = unit.next_emptied
        if unit.teams == 0 and unit.state == UnitState.IN_FIELD:
            turn_back(sim, index)


@inline_step
def _most_urgent_queue(sim: Simulation) -> tuple[int, float]:
    """The queue to try next, by priority and then by age; and when to retry the others."""
    best, best_priority, best_opened_at, retry_at = NONE, PRIORITIES, 0.0, math.inf
    head = len(sim.queues)
    index = sim.queue_links[head].next
    while index != head:
        queue = sim.queues[index]
        if queue.ready_at > sim.clock.now or queue.tried_in_round == sim.clock.dispatch_round:
            retry_at = min(retry_at, queue.retry_at)
        elif queue.priority <= best_priority:
            opened_at = sim.tasks[first_task(sim, index)].opened_at
            if queue.priority < best_priority or opened_at < best_opened_at:
                best, best_priority, best_opened_at = index, queue.priority, opened_at
        index = sim.queue_links[index].next
    return best, retry_at


@inline_step
def _hold_up(
    sim: Simulation, queue: QueueRow, obstacle: int, until: float, retry_at: float
) -> None:
    book_waiting(sim, queue)
    queue.obstacle, queue.obstacle_until, queue.retry_at = obstacle, until, retry_at


@inline_step
def _await_window(sim: Simulation, queue: QueueRow, vehicle: VehicleRow) -> None:
    _hold_up(sim, queue, vehicle.closed_by, vehicle.closes_at, vehicle.reopens_at)
    queue.ready_at = vehicle.reopens_at


@inline_step
def _is_open_for(sim: Simulation, queue: QueueRow, vehicle: VehicleRow, task: TaskRow) -> bool:
    """Whether the vehicle is on hire and in a window, and may take this task in it."""
    now = sim.clock.now
    if vehicle.hired == 0:
        _hold_up(sim, queue, Cause.VEHICLE, math.inf, math.inf)
        queue.ready_at = math.inf
        return False
    if now >= vehicle.reopens_at:
        update_window(sim, vehicle)
    if now >= vehicle.closes_at:
        _await_window(sim, queue, vehicle)
        return False
    if not (vehicle.same_day_response or task.routed):
        shift_start = last_shift_start(vehicle, now)
        if task.opened_at > shift_start + INSTANT:
            next_shift = shift_start + HOURS_PER_DAY
            _hold_up(sim, queue, Cause.SHIFT, next_shift, next_shift)
            return False
    return True


@inline_step
def _serve(sim: Simulation, index: int, short_of_people: int) -> bool:
    """Send a team to the queue's first task; or note what is in the way, and return False."""
    now, queue, task_index = sim.clock.now, sim.queues[index], first_task(sim, index)
    vehicle, task = sim.vehicles[queue.vehicle], sim.tasks[task_index]
    if not _is_open_for(sim, queue, vehicle, task):
        return False
    if queue.people == 0:
        return _serve_tow(sim, queue, task_index)
    asset = sim.assets[task.asset]
    way_out = travel_hours(vehicle, asset.x_m - vehicle.x_m, asset.y_m - vehicle.y_m)
    useful_hours = _useful_hours(vehicle, task, way_out)
    if now + useful_hours + way_out + 2 * vehicle.transfer_hours > vehicle.closes_at:
        _await_window(sim, queue, vehicle)  # too late even for a unit that is at the turbine
        return False
    # People are kept for a more urgent task that lacks them, lest small teams starve a large one.
    # A task as urgent may have them if a shift will bring them back.
    may_go = short_of_people == PRIORITIES or (
        short_of_people == queue.priority and has_shift(vehicle)
    )
    if may_go:
        unit, stint = _best_unit(sim, queue, task, way_out, useful_hours)
        if unit != NONE:
            if sim.rules.by_route and not task.routed:
                plan_round(sim, index, sim.units[unit])
                return True
            starts_at, must_stop_at, collecting_hours = stint
            if vehicle.work_limits != NONE or vehicle.transit_limits != NONE:
                hours = max(min(must_stop_at - starts_at, task.hours_left), 0.0)
                hours, retry_at = fit_stint(sim, vehicle, starts_at, hours, useful_hours)
                if retry_at > now:
                    _hold_up(sim, queue, Cause.WEATHER, now, retry_at)
                    return False
                must_stop_at = starts_at + hours
            send_team(sim, task_index, unit, (starts_at, must_stop_at, collecting_hours))
            return True

    trip_hours = useful_hours + 2 * (way_out + vehicle.transfer_hours)
    obstacle = vehicle.closed_by
    if now + trip_hours <= vehicle.closes_at:
        obstacle = _seek_team(sim, queue, trip_hours) if may_go else Cause.PEOPLE
    _hold_up(sim, queue, obstacle, vehicle.closes_at, vehicle.reopens_at)
    return False


@step
def _serve_tow(sim: Simulation, queue: QueueRow, task: int) -> bool:
    vehicle = sim.vehicles[queue.vehicle]
    obstacle, unit = obstacle_to_tow(sim, task), sim.unit_links[vehicle.at_base].next
    if obstacle != NONE:
        _hold_up(sim, queue, obstacle, math.inf, math.inf)
    elif sim.clock.now + tow_hours(sim, sim.assets[sim.tasks[task].asset])[1] > vehicle.closes_at:
        _await_window(sim, queue, vehicle)
    elif unit == vehicle.at_base or sim.units[unit].people > 0:
        _hold_up(sim, queue, Cause.VEHICLE, vehicle.closes_at, vehicle.reopens_at)
    else:
        begin_tow(sim, task, unit)
        return True
    return False


@inline_step
def _useful_hours(vehicle: VehicleRow, task: TaskRow, way_out: float) -> float:
    """The shortest stint that is worth the trip."""
    hours = min(task.hours_left, vehicle.min_work_hours)
    if has_shift(vehicle):
        hours = min(hours, vehicle.shift_hours - 2 * (way_out + vehicle.transfer_hours))
    return hours - INSTANT


@inline_step
def _people_at_hand(sim: Simulation, vehicle: VehicleRow, unit: UnitRow) -> int:
    if unit.state == UnitState.AT_BASE or unit.boarding_at == sim.clock.now:
        return unit.idle + min(sim.clock.people_at_base, vehicle.seats - unit.people)
    return unit.idle


@inline_step
def _best_unit(
    sim: Simulation, queue: QueueRow, task: TaskRow, way_home: float, useful_hours: float
) -> tuple[int, tuple[float, float, float]]:
    """The unit that can start a useful stint soonest.

    With it come the stint's start, its latest end, and the hours that fetching the team will add.
    """
    vehicle, asset = sim.vehicles[queue.vehicle], sim.assets[task.asset]
    best, best_stint, best_score = NONE, (0.0, 0.0, 0.0), math.inf
    for head in (vehicle.in_field, vehicle.at_base):
        index = head
        for _ in range(_UNITS_CONSIDERED):
            index = sim.unit_links[index].next
            if index == head:
                break
            unit = sim.units[index]
            if _people_at_hand(sim, vehicle, unit) < queue.people:
                continue
            hop = travel_hours(vehicle, asset.x_m - unit.x_m, asset.y_m - unit.y_m)
            starts_at = max(sim.clock.now, unit.free_at) + hop + vehicle.transfer_hours
            is_detour = unit.teams > 0 and unit.state == UnitState.IN_FIELD
            collecting_hours = vehicle.transfer_hours + (hop if is_detour else 0.0)
            back_by = min(vehicle.closes_at, unit.hired_until)
            must_stop_at = back_by - way_home - unit.collecting_hours - collecting_hours
            score = starts_at + (_DETOUR_HOURS if unit.state == UnitState.AT_BASE else 0.0)
            if must_stop_at - starts_at >= useful_hours and score < best_score:
                best, best_score = index, score
                best_stint = starts_at, must_stop_at, collecting_hours
    return best, best_stint


@step
def _seek_team(sim: Simulation, queue: QueueRow, trip_hours: float) -> Cause:
    """No unit can take a team now. Turn one back if that helps, and say what is lacking."""
    clock, vehicle = sim.clock, sim.vehicles[queue.vehicle]
    candidate = NONE
    for head in (vehicle.at_base, vehicle.in_field):
        index = sim.unit_links[head].next
        for _ in range(_UNITS_CONSIDERED):
            if index == head or candidate != NONE:
                break
            unit = sim.units[index]
            leaves_by = (
                min(vehicle.closes_at, unit.hired_until) - unit.collecting_hours - trip_hours
            )
            has_seats = unit.people - unit.idle + queue.people <= vehicle.seats
            if has_seats and home_at(sim, unit) <= leaves_by:
                candidate = index
            index = sim.unit_links[index].next
    if candidate == NONE and vehicle.returning == 0:
        return Cause.VEHICLE
    if clock.people_at_base < queue.people:
        if clock.people_at_base + clock.people_idle_aboard >= queue.people:
            _bring_idle_people_home(sim, vehicle.closes_at - trip_hours)
        return Cause.PEOPLE
    if vehicle.returning == 0 and sim.units[candidate].state == UnitState.IN_FIELD:
        turn_back(sim, candidate)
    return Cause.VEHICLE


@step
def _bring_idle_people_home(sim: Simulation, needed_by: float) -> None:
    """Turn back one unit, of any vehicle, that can land people in time and return for its teams."""
    for vehicle in range(len(sim.vehicles)):
        head = sim.vehicles[vehicle].in_field
        index = sim.unit_links[head].next
        for _ in range(_UNITS_CONSIDERED):
            if index == head:
                break
            unit = sim.units[index]
            lands_at = home_at(sim, unit)
            has_time = lands_at + 2 * (lands_at - sim.clock.now) <= unit.back_by
            if unit.idle > 0 and lands_at <= needed_by and has_time:
                turn_back(sim, index)
                return
            index = sim.unit_links[index].next
