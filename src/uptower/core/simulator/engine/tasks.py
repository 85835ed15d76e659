"""A task from when it opens until it is ready to be done, and taking it back before then."""

import math

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.charters import release_vehicle, want_vehicle
from uptower.core.simulator.engine.choice import price
from uptower.core.simulator.engine.codes import Cause, Event, Method, Phase, Priority
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.plant_rows import TaskRow
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import dequeue, enqueue
from uptower.core.simulator.engine.spares import exchange_spare
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.timers import set_timer
from uptower.core.simulator.engine.vehicles import collect


@inline_step
def open_task(sim: Simulation, index: int, work_index: int, priority: Priority, why: Event) -> None:
    task, work, now = sim.tasks[index], sim.works[work_index], sim.clock.now
    task.begun = False
    task.routed = why == Event.JOIN
    task.reason = why
    task.work = work_index
    task.priority = priority
    task.queue = work.first_queue + priority
    task.opened_at = now
    task.hours_left = work.hours
    if priority != Priority.SERVICE:
        sim.assets[task.asset].visit_tasks += 1
    sim.by_year[sim.clock.year].unpaid += work.cost
    log(sim, now, why, index, work.vehicle)
    if task.spare != work.spare:  # else planned work that was dropped has left it the same part
        exchange_spare(sim, task, work.spare)
    if task.spare != NONE and task.ready_at > now:
        hold_for(sim, task, Cause.SPARES)
        await_ready(sim, index, Phase.AWAITING_SPARE)
    else:
        make_ready(sim, index)


@step
def hold_for(sim: Simulation, task: TaskRow, cause: int) -> None:
    """If the task keeps a turbine broken, book its hours to this cause from now on."""
    if task.priority == Priority.STOPPED:
        book_production(sim, task.asset)
        sim.assets[task.asset].held_by = cause


@step
def await_ready(sim: Simulation, index: int, phase: Phase) -> None:
    """Wait until `ready_at`, but wake in time to call a charter that will be there by then."""
    task = sim.tasks[index]
    vehicle = sim.works[task.work].vehicle
    lead_hours = 0.0 if vehicle == NONE else sim.vehicles[vehicle].lead_hours
    task.phase = phase
    set_timer(sim, index, max(task.ready_at - lead_hours, sim.clock.now))


@inline_step
def make_ready(sim: Simulation, index: int) -> None:
    """For a task that has its spare, or needs none."""
    task = sim.tasks[index]
    if sim.works[task.work].method == Method.UNATTENDED:
        _begin_unattended(sim, index)
    elif sim.assets[task.asset].away:
        task.phase = Phase.AWAITING_RETURN
        release_vehicle(sim, task)
    else:
        enqueue(sim, index, task.reason == Event.JOIN)
        want_vehicle(sim, task)


@step
def _begin_unattended(sim: Simulation, index: int) -> None:
    task = sim.tasks[index]
    book_production(sim, task.asset)
    hold_for(sim, task, Cause.WORK)
    task.phase = Phase.UNATTENDED
    sim.assets[task.asset].tasks_in_hand += 1
    fix_price(sim, index)
    set_timer(sim, index, sim.clock.now + task.hours_left)
    log(sim, sim.clock.now, Event.START, index, NONE)
    run_or_stand(sim, task.asset)


@inline_step
def fix_price(sim: Simulation, index: int) -> None:
    """As work begins, or goes on after a pause."""
    task = sim.tasks[index]
    if not task.begun:
        work = sim.works[task.work]
        task.begun, task.cost = True, work.cost
        if task.service == NONE:
            task.cost = price(sim, work, sim.parts[index], sim.assets[task.asset].run_hours)


@inline_step
def close_task(sim: Simulation, task: TaskRow) -> None:
    task.phase = Phase.CLOSED
    release_vehicle(sim, task)
    sim.by_year[sim.clock.year].unpaid -= sim.works[task.work].cost
    if task.priority != Priority.SERVICE:
        sim.assets[task.asset].visit_tasks -= 1


@step
def withdraw(sim: Simulation, index: int) -> None:
    """Close a task that waits, or whose team is still on its way. It keeps its spare."""
    task = sim.tasks[index]
    if task.phase == Phase.QUEUED:
        dequeue(sim, index)
    elif task.phase == Phase.ATTENDED:
        collect(sim, task.team)
    else:
        set_timer(sim, index, math.inf)
    close_task(sim, task)


@step
def keep_stopped(sim: Simulation, index: int) -> None:
    """If this task's asset could run but for begun work that stops it until done, make one such
    task as urgent as a breakdown. Its queue and its team then book the hours."""
    asset, other = sim.assets[sim.tasks[index].asset], index
    while not asset.broken and asset.unfinished == NONE:
        task = sim.tasks[other]
        work, is_queued = sim.works[task.work], task.phase == Phase.QUEUED
        if work.stops_until_done and task.begun and (is_queued or task.phase == Phase.ATTENDED):
            asset.unfinished = other
            if is_queued:
                dequeue(sim, other)
            task.queue = work.first_queue + (
                Priority.STOPPED if asset.is_turbine else Priority.OUTAGE
            )
            if is_queued:
                enqueue(sim, other, True)
            else:
                sim.teams[task.team].left_at = sim.clock.now
        other = task.next_of_asset
        if other == index:
            return
