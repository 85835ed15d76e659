"""How work arises: from a failure, a threshold, a visit that is under way, or the calendar."""

import math

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.ageing import age_of
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.choice import choose_work, is_affordable
from uptower.core.simulator.engine.codes import (
    Appointment,
    Event,
    Priority,
    VisitMode,
)
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import dequeue, enqueue
from uptower.core.simulator.engine.tables import (
    Simulation,
    TaskRow,
    TurbineRow,
)
from uptower.core.simulator.engine.vehicles import call_charters, collect


@step
def _open_task(sim: Simulation, index: int, work: int, priority: Priority, event: Event) -> None:
    task = sim.tasks[index]
    task.is_open = True
    task.begun = False
    task.routed = event == Event.JOIN
    task.reason = event
    task.work = work
    task.queue = sim.works[work].first_queue + priority
    task.opened_at = sim.clock.now
    task.hours_left = sim.works[work].hours
    if priority != Priority.SERVICE:
        sim.turbines[task.turbine].visit_tasks += 1
    enqueue(sim, index, event == Event.JOIN)
    vehicle = sim.queues[task.queue].vehicle
    sim.vehicles[vehicle].open_tasks += 1
    log(sim, sim.clock.now, event, index, vehicle)
    if sim.vehicles[vehicle].chartered:
        call_charters(sim, vehicle)


@inline_step
def close_task(sim: Simulation, task: TaskRow) -> None:
    queue = sim.queues[task.queue]
    task.is_open = False
    sim.vehicles[queue.vehicle].open_tasks -= 1
    if queue.priority != Priority.SERVICE:
        sim.turbines[task.turbine].visit_tasks -= 1


@inline_step
def close_visit(sim: Simulation, turbine: TurbineRow) -> None:
    tally = sim.by_mode[turbine.visit_mode]
    tally.visits += 1
    tally.cost += turbine.visit_cost
    turbine.is_visited, turbine.visit_cost = False, 0.0


@inline_step
def _extend_visit(turbine: TurbineRow, critical: bool) -> None:
    """A visit lasts from a turbine's first failure or call until no repair on it is open."""
    if not turbine.is_visited:
        turbine.visit_mode = VisitMode.CRITICAL if critical else VisitMode.ONE_MINOR
    elif VisitMode.ONE_MINOR <= turbine.visit_mode <= VisitMode.SEVERAL_MINOR:
        turbine.visit_mode = VisitMode.MINOR_THEN_CRITICAL if critical else VisitMode.SEVERAL_MINOR
    turbine.is_visited = True


@inline_step
def part_is_due(sim: Simulation, index: int) -> None:
    """The turbine's next part fails, or its reliability falls to where it calls a visit."""
    book_production(sim, index)
    turbine = sim.turbines[index]
    part, task = sim.parts[turbine.next_part], sim.tasks[turbine.next_part]
    component, tally = sim.components[part.component], sim.by_component[part.component]
    part.failed = part.due_at >= part.fails_at
    part.due_at = math.inf if part.failed else part.fails_at
    if part.failed:
        part.output = 1 - component.derate
        turbine.broken = component.critical
        tally.failures += 1
        sim.by_turbine[index].failures += 1
        sim.by_year[sim.clock.year].failures += 1
    if part.failed or not task.is_open:  # work that is already planned answers a call
        tally.calls += not part.failed
        if not (task.is_open and task.reason == Event.CALL):  # else its call has been counted
            _extend_visit(turbine, component.critical)
        if task.is_open:
            _drop_planned_work(sim, turbine.next_part)
        work = choose_work(sim, turbine, turbine.next_part)
        priority = Priority.STOPPED if turbine.broken else Priority.REPAIR
        _open_task(
            sim, turbine.next_part, work, priority, Event.FAILURE if part.failed else Event.CALL
        )
    run_or_stand(sim, index)


@step
def _drop_planned_work(sim: Simulation, index: int) -> None:
    """The part has failed first, so a team that is on its way has nothing to do."""
    task = sim.tasks[index]
    if task.team == NONE:
        dequeue(sim, index)
    else:
        collect(sim, task.team)
    close_task(sim, task)


@step
def _plan_preventive(sim: Simulation, index: int, priority: Priority, event: Event) -> None:
    part, task = sim.parts[index], sim.tasks[index]
    work = sim.components[part.component].preventive
    if work == NONE or task.is_open:
        return
    if is_affordable(sim, sim.works[work], part, sim.turbines[task.turbine].run_hours):
        _open_task(sim, index, work, priority, event)
    else:
        sim.totals.declined_works += 1


@step
def invite_worn_parts(sim: Simulation, task: TaskRow) -> None:
    """As a team sets out, the parts under X_P join its visit, unless that takes a new charter."""
    book_production(sim, task.turbine)
    turbine = sim.turbines[task.turbine]
    for index in range(turbine.first_part, turbine.end_part):
        part = sim.parts[index]
        component = sim.components[part.component]
        if (
            component.preventive == NONE
            or (component.critical and not sim.rules.critical_parts_join)
            or age_of(part, turbine.run_hours) <= sim.thresholds[part.life].join_age
        ):
            continue
        vehicle = sim.queues[sim.works[component.preventive].first_queue].vehicle
        if vehicle == sim.queues[task.queue].vehicle or not sim.vehicles[vehicle].chartered:
            _plan_preventive(sim, index, Priority.REPAIR, Event.JOIN)


@step
def schedule_service(sim: Simulation, index: int) -> None:
    """Turbines take turns, evenly over each interval. A season squeezes each year's into itself."""
    service = sim.services[index]
    even_time = (service.dues + 0.5) * service.every_hours / len(sim.turbines)
    year_start = int(even_time / HOURS_PER_YEAR) * HOURS_PER_YEAR
    time = year_start + service.season_start + (even_time - year_start) * service.season_share
    schedule(sim, Appointment.SERVICE, index, max(time, sim.clock.now))


@step
def service_is_due(sim: Simulation, index: int) -> None:
    service = sim.services[index]
    turbine_index = service.dues % len(sim.turbines)
    service.dues += 1
    schedule_service(sim, index)
    if sim.tasks[service.first_task + turbine_index].is_open:
        sim.totals.missed_services += 1
        return
    _open_task(sim, service.first_task + turbine_index, service.work, Priority.SERVICE, Event.DUE)
    book_production(sim, turbine_index)
    turbine = sim.turbines[turbine_index]
    for part in range(turbine.first_part, turbine.end_part):
        if sim.maintains[index, sim.parts[part].component]:
            _plan_preventive(sim, part, Priority.SERVICE, Event.DUE)
