"""A team's stint: it is dropped, works until it is done or must leave, and is fetched."""

import math

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.access import INSTANT
from uptower.core.simulator.engine.ageing import rejuvenate
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.choice import price
from uptower.core.simulator.engine.codes import (
    Account,
    Appointment,
    Cause,
    Event,
    Priority,
    UnitState,
)
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import dequeue, enqueue
from uptower.core.simulator.engine.tables import (
    Simulation,
    TaskRow,
    TeamRow,
)
from uptower.core.simulator.engine.vehicles import collect, file_unit
from uptower.core.simulator.engine.visits import close_task, close_visit, invite_worn_parts


@step
def _board(sim: Simulation, index: int, people: int) -> None:
    """Make up a team on a unit: from those idle aboard, then from those at the base."""
    clock, unit = sim.clock, sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    if unit.state == UnitState.AT_BASE:
        unit.state = UnitState.IN_FIELD
        unit.boarding_at = clock.now
        sim.by_vehicle[unit.vehicle].trips += 1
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


@step
def send_team(
    sim: Simulation, task_index: int, unit_index: int, stint: tuple[float, float, float]
) -> None:
    clock, task, unit = sim.clock, sim.tasks[task_index], sim.units[unit_index]
    queue, turbine = sim.queues[task.queue], sim.turbines[task.turbine]
    dequeue(sim, task_index)
    _board(sim, unit_index, queue.people)

    task.team = clock.free_team
    team = sim.teams[task.team]
    clock.free_team = team.next_free
    team.task, team.unit, team.people = task_index, unit_index, queue.people
    team.left_at = clock.now
    team.starts_at, must_stop_at, team.collecting_hours = stint
    team.stops_at = max(min(team.starts_at + task.hours_left, must_stop_at), team.starts_at)
    unit.free_at, unit.x_m, unit.y_m = team.starts_at, turbine.x_m, turbine.y_m
    unit.collecting_hours += team.collecting_hours
    task.routed = True
    log(sim, clock.now, Event.DEPARTURE, task_index, unit.vehicle)

    if sim.rules.has_thresholds and not task.begun and Event.FAILURE <= task.reason <= Event.CALL:
        invite_worn_parts(sim, task)
    team.at_work = False
    if (
        queue.priority == Priority.STOPPED
    ):  # the turbine stands already, so the arrival needs no event
        _start_work(sim, task.team)
    else:
        schedule(sim, Appointment.TEAM, task.team, team.starts_at)


@step
def _start_work(sim: Simulation, index: int) -> None:
    team = sim.teams[index]
    task = sim.tasks[team.task]
    turbine, work = sim.turbines[task.turbine], sim.works[task.work]
    team.at_work = True
    turbine.teams += 1
    if not task.begun:
        task.begun = True
        task.cost = work.cost
        if task.service == NONE:
            task.cost = price(sim, work, sim.parts[team.task], turbine.run_hours)
    schedule(sim, Appointment.TEAM, index, team.stops_at)
    log(sim, team.starts_at, Event.START, team.task, sim.units[team.unit].vehicle)


@inline_step
def book_repair_stint(sim: Simulation, team: TeamRow) -> None:
    """The hours for which a broken turbine has had a team on the way, and at work."""
    started_at = min(team.starts_at, sim.clock.now)
    sim.downtime_hours[Cause.TRAVEL] += started_at - team.left_at
    sim.downtime_hours[Cause.WORK] += sim.clock.now - started_at


@inline_step
def team_is_due(sim: Simulation, index: int) -> None:
    """A team reaches its turbine, or finishes there, or must leave the rest for another day."""
    team = sim.teams[index]
    task = sim.tasks[team.task]
    book_production(sim, task.turbine)
    if not team.at_work:
        _start_work(sim, index)
    else:
        sim.turbines[task.turbine].teams -= 1
        if sim.queues[task.queue].priority == Priority.STOPPED:
            book_repair_stint(sim, team)
        task.hours_left -= team.stops_at - team.starts_at
        done = task.hours_left <= INSTANT
        log(
            sim,
            sim.clock.now,
            Event.END if done else Event.PAUSE,
            team.task,
            sim.units[team.unit].vehicle,
        )
        collect(sim, index)
        if done:
            _finish(sim, team.task)
        else:
            enqueue(sim, team.task, True)
    run_or_stand(sim, task.turbine)


@step
def _finish(sim: Simulation, index: int) -> None:
    task = sim.tasks[index]
    turbine, work = sim.turbines[task.turbine], sim.works[task.work]
    close_task(sim, task)
    sim.account_costs[work.account] += task.cost
    sim.by_year[sim.clock.year].running_cost += task.cost
    sim.by_turbine[task.turbine].cost += task.cost
    if sim.queues[task.queue].priority == Priority.SERVICE:
        sim.totals.service_cost += task.cost
    else:
        turbine.visit_cost += task.cost
        if turbine.visit_tasks == 0:
            close_visit(sim, turbine)
    if task.service != NONE:
        _finish_service(sim, task)
        return

    part = sim.parts[index]
    tally = sim.by_component[part.component]
    tally.cost += task.cost
    if work.account == Account.PREVENTIVE:
        tally.preventive_works += 1
    elif work.age_reduction < math.inf:
        tally.repairs += 1
    else:
        tally.replacements += 1
    if sim.queues[task.queue].priority == Priority.STOPPED:
        turbine.broken = False
        tally.stopped_hours += sim.clock.now - task.opened_at
    rejuvenate(sim, part, turbine.run_hours, work.age_reduction)


@step
def _finish_service(sim: Simulation, task: TaskRow) -> None:
    """A service's own work acts on those of its components that have no preventive work."""
    sim.totals.services += 1
    turbine = sim.turbines[task.turbine]
    for index in range(turbine.first_part, turbine.end_part):
        part = sim.parts[index]
        if (
            sim.maintains[task.service, part.component]
            and sim.components[part.component].preventive == NONE
            and not sim.tasks[index].is_open
        ):
            sim.by_component[part.component].preventive_works += 1
            rejuvenate(sim, part, turbine.run_hours, sim.works[task.work].age_reduction)
