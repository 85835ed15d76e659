"""A team's stint: it is dropped, works until it is done or must leave, and is fetched."""

import math

from uptower.core.simulator.engine.access import INSTANT
from uptower.core.simulator.engine.ageing import rejuvenate
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.choice import price
from uptower.core.simulator.engine.fleet import collect, file_unit
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import dequeue, enqueue
from uptower.core.simulator.engine.records import NONE, inline_step, step
from uptower.core.simulator.engine.tables import (
    AT_BASE,
    IN_FIELD,
    SERVICE,
    STOPPED,
    Job,
    Simulation,
    Team,
)
from uptower.core.simulator.engine.tallies import (
    CALL,
    DEPARTURE,
    END,
    FAILURE,
    PAUSE,
    PREVENTIVE,
    START,
    TRAVEL,
    WORK,
)
from uptower.core.simulator.engine.visits import close_job, close_visit, invite_worn_parts


@step
def _board(sim: Simulation, index: int, people: int) -> None:
    """Make up a team on a unit: from those idle aboard, then from those at the base."""
    clock, unit = sim.clock, sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    if unit.state == AT_BASE:
        unit.state = IN_FIELD
        unit.boarding_at = clock.now
        sim.by_vehicle[unit.vehicle].trips += 1
        if unit.people == 0:
            unit.in_use_since = clock.now
        if vehicle.chartered:  # its charter ends when it is back
            schedule(sim, sim.rules.first_unit_slot + index, math.inf)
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
    sim: Simulation, job_index: int, unit_index: int, stint: tuple[float, float, float]
) -> None:
    clock, job, unit = sim.clock, sim.jobs[job_index], sim.units[unit_index]
    queue, turbine = sim.queues[job.queue], sim.turbines[job.turbine]
    dequeue(sim, job_index)
    _board(sim, unit_index, queue.people)

    job.team = clock.free_team
    team = sim.teams[job.team]
    clock.free_team = team.next_free
    team.job, team.unit, team.people = job_index, unit_index, queue.people
    team.left_at = clock.now
    team.starts_at, must_stop_at, team.collecting_hours = stint
    team.stops_at = max(min(team.starts_at + job.hours_left, must_stop_at), team.starts_at)
    unit.free_at, unit.x_m, unit.y_m = team.starts_at, turbine.x_m, turbine.y_m
    unit.collecting_hours += team.collecting_hours
    job.routed = True
    log(sim, clock.now, DEPARTURE, job_index, unit.vehicle)

    if sim.rules.has_thresholds and not job.begun and FAILURE <= job.reason <= CALL:
        invite_worn_parts(sim, job)
    team.at_work = False
    if queue.priority == STOPPED:  # the turbine stands already, so the arrival needs no event
        _start_work(sim, job.team)
    else:
        schedule(sim, sim.rules.first_team_slot + job.team, team.starts_at)


@step
def _start_work(sim: Simulation, index: int) -> None:
    team = sim.teams[index]
    job = sim.jobs[team.job]
    turbine, work = sim.turbines[job.turbine], sim.works[job.work]
    team.at_work = True
    turbine.teams += 1
    if not job.begun:
        job.begun = True
        job.cost = work.cost
        if job.service == NONE:
            job.cost = price(sim, work, sim.parts[team.job], turbine.run_hours)
    schedule(sim, sim.rules.first_team_slot + index, team.stops_at)
    log(sim, team.starts_at, START, team.job, sim.units[team.unit].vehicle)


@inline_step
def book_repair_stint(sim: Simulation, team: Team) -> None:
    """The hours for which a broken turbine has had a team on the way, and at work."""
    started_at = min(team.starts_at, sim.clock.now)
    sim.downtime_hours[TRAVEL] += started_at - team.left_at
    sim.downtime_hours[WORK] += sim.clock.now - started_at


@inline_step
def team_is_due(sim: Simulation, index: int) -> None:
    """A team reaches its turbine, or finishes there, or must leave the rest for another day."""
    team = sim.teams[index]
    job = sim.jobs[team.job]
    book_production(sim, job.turbine)
    if not team.at_work:
        _start_work(sim, index)
    else:
        sim.turbines[job.turbine].teams -= 1
        if sim.queues[job.queue].priority == STOPPED:
            book_repair_stint(sim, team)
        job.hours_left -= team.stops_at - team.starts_at
        done = job.hours_left <= INSTANT
        log(sim, sim.clock.now, END if done else PAUSE, team.job, sim.units[team.unit].vehicle)
        collect(sim, index)
        if done:
            _finish(sim, team.job)
        else:
            enqueue(sim, team.job, True)
    run_or_stand(sim, job.turbine)


@step
def _finish(sim: Simulation, index: int) -> None:
    job = sim.jobs[index]
    turbine, work = sim.turbines[job.turbine], sim.works[job.work]
    close_job(sim, job)
    sim.account_costs[work.account] += job.cost
    sim.by_year[sim.clock.year].running_cost += job.cost
    sim.by_turbine[job.turbine].cost += job.cost
    if sim.queues[job.queue].priority == SERVICE:
        sim.totals.service_cost += job.cost
    else:
        turbine.visit_cost += job.cost
        if turbine.visit_jobs == 0:
            close_visit(sim, turbine)
    if job.service != NONE:
        _finish_service(sim, job)
        return

    part = sim.parts[index]
    tally = sim.by_component[part.component]
    tally.cost += job.cost
    if work.account == PREVENTIVE:
        tally.preventive_works += 1
    elif work.age_reduction < math.inf:
        tally.repairs += 1
    else:
        tally.replacements += 1
    if sim.queues[job.queue].priority == STOPPED:
        turbine.broken = False
        tally.stopped_hours += sim.clock.now - job.opened_at
    rejuvenate(sim, part, turbine.run_hours, work.age_reduction)


@step
def _finish_service(sim: Simulation, job: Job) -> None:
    """A service's own work acts on those of its components that have no preventive work."""
    sim.totals.services += 1
    turbine = sim.turbines[job.turbine]
    for index in range(turbine.first_part, turbine.end_part):
        part = sim.parts[index]
        if (
            sim.maintains[job.service, part.component]
            and sim.components[part.component].preventive == NONE
            and not sim.jobs[index].is_open
        ):
            sim.by_component[part.component].preventive_works += 1
            rejuvenate(sim, part, turbine.run_hours, sim.works[job.work].age_reduction)
