"""How work arises: from a failure, a threshold, a visit that is under way, or the calendar."""

import math

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.simulator.engine.ageing import age_of
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.choice import choose_work, is_affordable
from uptower.core.simulator.engine.fleet import call_charters, collect
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import dequeue, enqueue
from uptower.core.simulator.engine.records import NONE, inline_step, step
from uptower.core.simulator.engine.tables import REPAIR, SERVICE, STOPPED, Job, Simulation, Turbine
from uptower.core.simulator.engine.tallies import (
    CALL,
    CRITICAL,
    DUE,
    FAILURE,
    JOIN,
    MINOR_THEN_CRITICAL,
    ONE_MINOR,
    SEVERAL_MINOR,
)


@step
def _open_job(sim: Simulation, index: int, work: int, priority: int, event: int) -> None:
    job = sim.jobs[index]
    job.is_open = True
    job.begun = False
    job.routed = event == JOIN
    job.reason = event
    job.work = work
    job.queue = sim.works[work].first_queue + priority
    job.opened_at = sim.clock.now
    job.hours_left = sim.works[work].hours
    if priority != SERVICE:
        sim.turbines[job.turbine].visit_jobs += 1
    enqueue(sim, index, event == JOIN)
    vehicle = sim.queues[job.queue].vehicle
    sim.vehicles[vehicle].open_jobs += 1
    log(sim, sim.clock.now, event, index, vehicle)
    if sim.vehicles[vehicle].chartered:
        call_charters(sim, vehicle)


@inline_step
def close_job(sim: Simulation, job: Job) -> None:
    queue = sim.queues[job.queue]
    job.is_open = False
    sim.vehicles[queue.vehicle].open_jobs -= 1
    if queue.priority != SERVICE:
        sim.turbines[job.turbine].visit_jobs -= 1


@inline_step
def close_visit(sim: Simulation, turbine: Turbine) -> None:
    tally = sim.by_mode[turbine.visit_mode]
    tally.visits += 1
    tally.cost += turbine.visit_cost
    turbine.visit_mode, turbine.visit_cost = NONE, 0.0


@inline_step
def _next_mode(mode: int, critical: bool) -> int:
    """A visit lasts from a turbine's first failure or call until no repair on it is open."""
    if mode == NONE:
        return CRITICAL if critical else ONE_MINOR
    if ONE_MINOR <= mode <= SEVERAL_MINOR:
        return MINOR_THEN_CRITICAL if critical else SEVERAL_MINOR
    return mode


@inline_step
def part_is_due(sim: Simulation, index: int) -> None:
    """The turbine's next part fails, or its reliability falls to where it calls a visit."""
    book_production(sim, index)
    turbine = sim.turbines[index]
    part, job = sim.parts[turbine.next_part], sim.jobs[turbine.next_part]
    component, tally = sim.components[part.component], sim.by_component[part.component]
    part.failed = part.due_at >= part.fails_at
    part.due_at = math.inf if part.failed else part.fails_at
    if part.failed:
        part.output = 1 - component.derate
        turbine.broken = component.critical
        tally.failures += 1
        sim.by_turbine[index].failures += 1
        sim.by_year[sim.clock.year].failures += 1
    if part.failed or not job.is_open:  # work that is already planned answers a call
        tally.calls += not part.failed
        if not (job.is_open and job.reason == CALL):  # else its call has been counted
            turbine.visit_mode = _next_mode(turbine.visit_mode, component.critical)
        if job.is_open:
            _drop_planned_work(sim, turbine.next_part)
        work = choose_work(sim, turbine, turbine.next_part)
        priority = STOPPED if turbine.broken else REPAIR
        _open_job(sim, turbine.next_part, work, priority, FAILURE if part.failed else CALL)
    run_or_stand(sim, index)


@step
def _drop_planned_work(sim: Simulation, index: int) -> None:
    """The part has failed first, so a team that is on its way has nothing to do."""
    job = sim.jobs[index]
    if job.team == NONE:
        dequeue(sim, index)
    else:
        collect(sim, job.team)
    close_job(sim, job)


@step
def _plan_preventive(sim: Simulation, index: int, priority: int, event: int) -> None:
    part, job = sim.parts[index], sim.jobs[index]
    work = sim.components[part.component].preventive
    if work == NONE or job.is_open:
        return
    if is_affordable(sim, sim.works[work], part, sim.turbines[job.turbine].run_hours):
        _open_job(sim, index, work, priority, event)
    else:
        sim.totals.declined_works += 1


@step
def invite_worn_parts(sim: Simulation, job: Job) -> None:
    """As a team sets out, the parts under X_P join its visit, unless that takes a new charter."""
    book_production(sim, job.turbine)
    turbine = sim.turbines[job.turbine]
    for index in range(turbine.first_part, turbine.end_part):
        part = sim.parts[index]
        component = sim.components[part.component]
        if (
            component.preventive == NONE
            or (component.critical and not sim.rules.critical_parts_join)
            or age_of(part, turbine.run_hours) <= sim.lives[part.life].join_age
        ):
            continue
        vehicle = sim.queues[sim.works[component.preventive].first_queue].vehicle
        if vehicle == sim.queues[job.queue].vehicle or not sim.vehicles[vehicle].chartered:
            _plan_preventive(sim, index, REPAIR, JOIN)


@step
def schedule_service(sim: Simulation, index: int) -> None:
    """Turbines take turns, evenly over each interval. A season squeezes each year's into itself."""
    service = sim.services[index]
    even_time = (service.dues + 0.5) * service.every_hours / len(sim.turbines)
    year_start = int(even_time / HOURS_PER_YEAR) * HOURS_PER_YEAR
    time = year_start + service.season_start + (even_time - year_start) * service.season_share
    schedule(sim, sim.rules.first_service_slot + index, max(time, sim.clock.now))


@step
def service_is_due(sim: Simulation, index: int) -> None:
    service = sim.services[index]
    turbine_index = service.dues % len(sim.turbines)
    service.dues += 1
    schedule_service(sim, index)
    if sim.jobs[service.first_job + turbine_index].is_open:
        sim.totals.missed_services += 1
        return
    _open_job(sim, service.first_job + turbine_index, service.work, SERVICE, DUE)
    book_production(sim, turbine_index)
    turbine = sim.turbines[turbine_index]
    for part in range(turbine.first_part, turbine.end_part):
        if sim.maintains[index, sim.parts[part].component]:
            _plan_preventive(sim, part, SERVICE, DUE)
