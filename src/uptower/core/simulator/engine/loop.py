"""A replication from start to end: take whatever is due next, and send teams when that may help."""

import math

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.model.hazard_kernels import age_at
from uptower.core.numerics.borrowing import borrow
from uptower.core.numerics.kernel import inline_step, kernel, step
from uptower.core.numerics.randomness import random_bits
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.ageing import rejuvenate
from uptower.core.simulator.engine.agenda import earliest_slot
from uptower.core.simulator.engine.books import begin_year, close_books, close_year
from uptower.core.simulator.engine.charters import charter_is_due, schedule_campaign, want_vehicle
from uptower.core.simulator.engine.codes import Appointment, Event, Phase, Priority
from uptower.core.simulator.engine.dispatch import dispatch
from uptower.core.simulator.engine.finishing import finish
from uptower.core.simulator.engine.linked_lists import file_unit
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import enqueue
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.tasks import hold_for, make_ready
from uptower.core.simulator.engine.teams import team_is_due
from uptower.core.simulator.engine.timers import first_timer, set_timer
from uptower.core.simulator.engine.towing import reach_port, reconnect
from uptower.core.simulator.engine.vehicles import unit_is_due
from uptower.core.simulator.engine.visits import part_is_due, schedule_service, service_is_due


@kernel
def advance(tables: Simulation, events: int) -> bool:
    """Play up to this many more events, and say whether the clock's `end_year` has come."""
    sim = borrow(tables)
    clock = sim.clock
    if clock.events == 0:
        _begin(sim)
    for _ in range(events):
        clock.events += 1
        slot = earliest_slot(sim)
        due_at = max(sim.due_at[slot], clock.now)
        year_end = clock.year_start + HOURS_PER_YEAR
        clock.now = min(due_at, clock.dispatch_at, year_end)
        if clock.now == year_end:
            close_year(sim)
            clock.year += 1
            begin_year(sim)
            if clock.year == clock.end_year:
                close_books(sim)
                return True
        elif clock.now < due_at:  # all else that happens at this instant has happened
            dispatch(sim)
        else:
            _keep_appointment(sim, slot)
    return False


@inline_step
def _keep_appointment(sim: Simulation, slot: int) -> None:
    firsts = sim.first_slots
    if slot < firsts[Appointment.TEAM]:
        part_is_due(sim, slot)
    elif slot < firsts[Appointment.UNIT]:
        team_is_due(sim, slot - firsts[Appointment.TEAM])
    elif slot < firsts[Appointment.SERVICE]:
        unit_is_due(sim, slot - firsts[Appointment.UNIT])
    elif slot < firsts[Appointment.CHARTER]:
        service_is_due(sim, slot - firsts[Appointment.SERVICE])
    elif slot < firsts[Appointment.TIMER]:
        charter_is_due(sim, slot - firsts[Appointment.CHARTER])
    else:
        _timer_is_due(sim, first_timer(sim))


@step
def _timer_is_due(sim: Simulation, index: int) -> None:
    """A task moves on to its next phase."""
    task, now = sim.tasks[index], sim.clock.now
    set_timer(sim, index, math.inf)
    if task.phase == Phase.UNATTENDED:
        book_production(sim, task.asset)
        sim.assets[task.asset].tasks_in_hand -= 1
        log(sim, now, Event.END, index, NONE)
        finish(sim, index)
        run_or_stand(sim, task.asset)
    elif task.phase == Phase.TOWED_IN:
        reach_port(sim, index)
    elif task.phase == Phase.TOWED_OUT:
        reconnect(sim, index)
    elif task.ready_at > now:  # it was woken early, to call its charter
        want_vehicle(sim, task)
        set_timer(sim, index, task.ready_at)
    elif task.phase == Phase.IN_PORT:
        task.queue = sim.port.first_queue + Priority.OUTAGE
        enqueue(sim, index, False)
        want_vehicle(sim, task)
    else:
        log(sim, now, Event.DELIVERY, index, sim.works[task.work].vehicle)
        hold_for(sim, task, NONE)
        make_ready(sim, index)


@step
def _begin(sim: Simulation) -> None:
    clock, rules = sim.clock, sim.rules
    begin_year(sim)
    if rules.has_thresholds:
        for index in range(len(sim.lives)):
            life, ages = sim.lives[index], sim.thresholds[index]
            ages.join_age = age_at(sim, life, rules.join_hazard)
            ages.call_age = age_at(sim, life, rules.call_hazard)
            ages.replace_age = age_at(sim, life, rules.replace_hazard)
    for index in range(len(sim.assets)):
        asset, asset_key = sim.assets[index], random_bits(clock.key, index)
        for part in range(asset.first_part, asset.end_part):
            sim.parts[part].key = random_bits(asset_key, part - asset.first_part)
            sim.parts[part].failed = True  # so that it draws a life, given its age today
            rejuvenate(sim, sim.parts[part], 0.0, 0.0)
        run_or_stand(sim, index)
    for index in range(len(sim.units)):
        vehicle = sim.vehicles[sim.units[index].vehicle]
        file_unit(sim, index, vehicle.off_hire if vehicle.chartered else vehicle.at_base, False)
    for index in range(len(sim.services)):
        schedule_service(sim, index)
    for index in range(len(sim.vehicles)):
        schedule_campaign(sim, index)
