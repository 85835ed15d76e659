"""How work arises: from a failure, a threshold, a visit that is under way, or the calendar."""

import math

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.ageing import age_of
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.charters import call_charters
from uptower.core.simulator.engine.choice import choose_work, is_affordable
from uptower.core.simulator.engine.codes import (
    Appointment,
    Event,
    Method,
    Phase,
    Priority,
    VisitMode,
)
from uptower.core.simulator.engine.plant_rows import AssetRow, TaskRow
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.tasks import open_task, withdraw


@inline_step
def close_visit(sim: Simulation, asset: AssetRow) -> None:
    tally = sim.by_mode[asset.visit_mode]
    tally.visits += 1
    tally.cost += asset.visit_cost
    asset.is_visited, asset.visit_cost = False, 0.0


@inline_step
def _extend_visit(asset: AssetRow, critical: bool) -> None:
    """A visit lasts from an asset's first failure or call until no repair on it is open."""
    if not asset.is_visited:
        asset.visit_mode = VisitMode.CRITICAL if critical else VisitMode.ONE_MINOR
    elif VisitMode.ONE_MINOR <= asset.visit_mode <= VisitMode.SEVERAL_MINOR:
        asset.visit_mode = VisitMode.MINOR_THEN_CRITICAL if critical else VisitMode.SEVERAL_MINOR
    asset.is_visited = True


@inline_step
def part_is_due(sim: Simulation, index: int) -> None:
    """The asset's next part fails, or its reliability falls to where it calls a visit."""
    book_production(sim, index)
    asset = sim.assets[index]
    part_index = asset.next_part
    part, task = sim.parts[part_index], sim.tasks[part_index]
    component, tally = sim.components[part.component], sim.by_component[part.component]
    part.failed = part.due_at >= part.fails_at
    part.due_at = math.inf if part.failed else part.fails_at
    if part.failed:
        part.output = 1 - component.derate
        asset.broken = component.critical
        tally.failures += 1
        sim.by_asset[index].failures += 1
        sim.by_year[sim.clock.year].failures += 1
    is_planned = task.phase != Phase.CLOSED
    if part.failed or not is_planned:  # work that is already planned answers a call
        tally.calls += not part.failed
        if not (is_planned and task.reason == Event.CALL):  # else its call has been counted
            _extend_visit(asset, component.critical)
        if is_planned:
            withdraw(sim, part_index)
        priority = Priority.REPAIR
        if asset.broken:
            priority = Priority.STOPPED if asset.is_turbine else Priority.OUTAGE
        why = Event.FAILURE if part.failed else Event.CALL
        open_task(sim, part_index, choose_work(sim, asset, part_index), priority, why)
    run_or_stand(sim, index)
    if sim.rules.watches_output:
        for vehicle in range(len(sim.vehicles)):
            call_charters(sim, vehicle)


@step
def _plan_preventive(sim: Simulation, index: int, priority: Priority, why: Event) -> None:
    part, task = sim.parts[index], sim.tasks[index]
    work = sim.components[part.component].preventive
    if work == NONE or task.phase != Phase.CLOSED:
        return
    if is_affordable(sim, sim.works[work], part, sim.assets[task.asset].run_hours):
        open_task(sim, index, work, priority, why)
    else:
        sim.totals.declined_works += 1


@step
def invite_worn_parts(sim: Simulation, task: TaskRow) -> None:
    """As a team sets out, the parts under X_P join its visit, unless that takes a new charter or a
    tow."""
    book_production(sim, task.asset)
    asset = sim.assets[task.asset]
    for index in range(asset.first_part, asset.end_part):
        part = sim.parts[index]
        component = sim.components[part.component]
        if (
            component.preventive == NONE
            or (component.critical and not sim.rules.critical_parts_join)
            or age_of(part, asset.run_hours) <= sim.thresholds[part.life].join_age
        ):
            continue
        work = sim.works[component.preventive]
        is_aboard = work.vehicle == sim.works[task.work].vehicle
        if work.method == Method.UNATTENDED or (
            work.method == Method.TEAM and (is_aboard or not sim.vehicles[work.vehicle].chartered)
        ):
            _plan_preventive(sim, index, Priority.REPAIR, Event.JOIN)


@step
def schedule_service(sim: Simulation, index: int) -> None:
    """Assets take turns evenly over each interval, or fall due together. A season squeezes each
    year's into itself."""
    service = sim.services[index]
    if service.takes_turns:
        even_time = (service.dues + 0.5) * service.every_hours / service.tasks
    else:
        even_time = service.first_hours + service.dues // service.tasks * service.every_hours
    year_start = int(even_time / HOURS_PER_YEAR) * HOURS_PER_YEAR
    time = year_start + service.season_start + (even_time - year_start) * service.season_share
    schedule(sim, Appointment.SERVICE, index, max(time, sim.clock.now))


@step
def service_is_due(sim: Simulation, index: int) -> None:
    service = sim.services[index]
    task_index = service.first_task + service.dues % service.tasks
    task = sim.tasks[task_index]
    service.dues += 1
    schedule_service(sim, index)
    if task.phase != Phase.CLOSED:
        sim.totals.missed_services += 1
        sim.by_year[sim.clock.year].missed_services += 1
        sim.by_year[sim.clock.year].unpaid += sim.works[service.work].cost
        return
    open_task(sim, task_index, service.work, Priority.SERVICE, Event.DUE)
    book_production(sim, task.asset)
    asset = sim.assets[task.asset]
    for part in range(asset.first_part, asset.end_part):
        if sim.maintains[index, sim.parts[part].component]:
            _plan_preventive(sim, part, Priority.SERVICE, Event.DUE)
