"""A team's stint: it is dropped, works until it is done or must leave, and is fetched."""

import math

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.access import INSTANT, fair_until, stay_in
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.codes import (
    Appointment,
    Cause,
    Event,
    Phase,
    Priority,
    UnitState,
)
from uptower.core.simulator.engine.finishing import finish
from uptower.core.simulator.engine.linked_lists import file_unit
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.logistics_rows import TeamRow
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import dequeue, enqueue
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.tasks import fix_price, keep_stopped
from uptower.core.simulator.engine.vehicles import book_trip, collect
from uptower.core.simulator.engine.visits import invite_worn_parts


@inline_step
def _board(sim: Simulation, index: int, people: int) -> None:
    """Make up a team on a unit: from those idle aboard, then from those at the base."""
    clock, unit = sim.clock, sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    if unit.state == UnitState.AT_BASE:
        unit.state = UnitState.IN_FIELD
        unit.boarding_at = clock.now
        book_trip(sim, unit.vehicle)
        if unit.people == 0:
            unit.in_use_since = clock.now
        if vehicle.chartered:  # its charter ends when it is back
            schedule(sim, Appointment.UNIT, index, math.inf)
    from_aboard = min(unit.idle, people)
    unit.idle -= from_aboard
    clock.people_idle_aboard -= from_aboard
    unit.people += people - from_aboard
    clock.people_at_base -= people - from_aboard
    unit.teams += 1
    unit.back_by = min(vehicle.closes_at, unit.hired_until)
    has_room = unit.boarding_at == clock.now and unit.people < vehicle.seats
    file_unit(sim, index, vehicle.in_field, unit.idle > 0 or has_room)


@inline_step
def send_team(
    sim: Simulation, task_index: int, unit_index: int, stint: tuple[float, float, float]
) -> None:
    clock, task, unit = sim.clock, sim.tasks[task_index], sim.units[unit_index]
    queue, asset = sim.queues[task.queue], sim.assets[task.asset]
    dequeue(sim, task_index)
    _board(sim, unit_index, queue.people)

    task.phase, task.team = Phase.ATTENDED, clock.free_team
    team = sim.teams[task.team]
    clock.free_team = team.next_free
    team.task, team.unit, team.people = task_index, unit_index, queue.people
    team.left_at = clock.now
    team.starts_at, must_stop_at, team.collecting_hours = stint
    team.stops_at = max(min(team.starts_at + task.hours_left, must_stop_at), team.starts_at)
    team.at_work = team.surprised = False
    if sim.vehicles[unit.vehicle].actual_limits != NONE:
        _meet_actual_weather(sim, team, sim.vehicles[unit.vehicle].actual_limits)
    unit.free_at, unit.x_m, unit.y_m = team.starts_at, asset.x_m, asset.y_m
    unit.collecting_hours += team.collecting_hours
    task.routed = True
    log(sim, clock.now, Event.DEPARTURE, task_index, unit.vehicle)

    if sim.rules.has_thresholds and not task.begun and Event.FAILURE <= task.reason <= Event.CALL:
        invite_worn_parts(sim, task)
    if queue.priority <= Priority.STOPPED and not _goes_in_vain(team):
        _start_work(sim, task.team)  # the asset stands already, so the arrival needs no event
    else:
        schedule(sim, Appointment.TEAM, task.team, team.starts_at)


@step
def _meet_actual_weather(sim: Simulation, team: TeamRow, limits: int) -> None:
    enough = max(team.stops_at - INSTANT, team.starts_at + INSTANT)
    foul_at = fair_until(sim, limits, team.starts_at, enough)
    if foul_at < enough:
        team.surprised, team.stops_at = True, foul_at


@inline_step
def _goes_in_vain(team: TeamRow) -> bool:
    return team.surprised and team.stops_at == team.starts_at


@inline_step
def _start_work(sim: Simulation, index: int) -> None:
    team = sim.teams[index]
    team.at_work = True
    sim.assets[sim.tasks[team.task].asset].tasks_in_hand += 1
    fix_price(sim, team.task)
    schedule(sim, Appointment.TEAM, index, team.stops_at)
    log(sim, team.starts_at, Event.START, team.task, sim.units[team.unit].vehicle)


@inline_step
def book_repair_stint(sim: Simulation, team: TeamRow) -> None:
    """The hours for which a stopped turbine has had a team on the way, and at work."""
    started_at = max(min(team.starts_at, sim.clock.now), team.left_at)
    sim.downtime_hours[Cause.TRAVEL] += started_at - team.left_at
    sim.downtime_hours[Cause.WORK] += sim.clock.now - started_at


@inline_step
def team_is_due(sim: Simulation, index: int) -> None:
    """A team reaches its asset, or finishes there, or must leave the rest for another day."""
    team = sim.teams[index]
    task = sim.tasks[team.task]
    book_production(sim, task.asset)
    if team.at_work or _goes_in_vain(team):
        _leave(sim, index)
    else:
        _start_work(sim, index)
    run_or_stand(sim, task.asset)


@inline_step
def _leave(sim: Simulation, index: int) -> None:
    team = sim.teams[index]
    task, vehicle = sim.tasks[team.task], sim.units[team.unit].vehicle
    if sim.queues[task.queue].priority == Priority.STOPPED:
        book_repair_stint(sim, team)
    if team.at_work:
        sim.assets[task.asset].tasks_in_hand -= 1
        task.hours_left -= team.stops_at - team.starts_at
        event = Event.END if task.hours_left <= INSTANT else Event.PAUSE
    else:
        sim.by_vehicle[vehicle].aborts += 1
        event = Event.ABORT
    if team.surprised:
        stay_in(sim, sim.vehicles[vehicle])
    log(sim, sim.clock.now, event, team.task, vehicle)
    collect(sim, index)
    if event == Event.END:
        finish(sim, team.task)
    else:
        enqueue(sim, team.task, True)
        if sim.rules.has_lasting_stops:
            keep_stopped(sim, team.task)
