"""Hiring units: when work calls for them, or by the calendar."""

import math

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.access import INSTANT
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.codes import (
    PRIORITIES,
    Account,
    Appointment,
    Event,
    Priority,
    UnitState,
)
from uptower.core.simulator.engine.linked_lists import file_unit, unlink
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.logistics_rows import VehicleRow
from uptower.core.simulator.engine.money import pay
from uptower.core.simulator.engine.plant_rows import TaskRow
from uptower.core.simulator.engine.queues import wake_queues
from uptower.core.simulator.engine.tables import Simulation


@step
def book_hire(sim: Simulation, index: int) -> None:
    """Pay for a vehicle's hired units up to now."""
    vehicle, tally = sim.vehicles[index], sim.by_vehicle[index]
    hours = vehicle.hired * (sim.clock.now - vehicle.booked_until)
    tally.hired_hours += hours
    tally.cost += hours * vehicle.hourly_rate
    pay(sim, Account.VEHICLES, hours * vehicle.hourly_rate, vehicle.booked_until)
    vehicle.booked_until = sim.clock.now


@inline_step
def want_vehicle(sim: Simulation, task: TaskRow) -> None:
    """Count the task towards a charter of its vehicle."""
    index = sim.works[task.work].vehicle
    if sim.vehicles[index].on_demand and task.wanted_at == math.inf:
        task.wanted_at = sim.clock.now
        sim.vehicles[index].wanted_by += 1
        call_charters(sim, index)


@inline_step
def release_vehicle(sim: Simulation, task: TaskRow) -> None:
    if task.wanted_at < math.inf:
        task.wanted_at = math.inf
        sim.vehicles[sim.works[task.work].vehicle].wanted_by -= 1


@step
def call_charters(sim: Simulation, index: int) -> None:
    """Call as many units as the charter's terms ask for, as far as there are any."""
    vehicle = sim.vehicles[index]
    while vehicle.on_demand and _has_unit_off_hire(sim, vehicle) and _needs_another(sim, index):
        _engage(sim, vehicle, _in_season(sim, vehicle, sim.clock.now + vehicle.lead_hours))
        log(sim, sim.clock.now, Event.CHARTER_CALL, NONE, index)


@inline_step
def _has_unit_off_hire(sim: Simulation, vehicle: VehicleRow) -> bool:
    return sim.unit_links[vehicle.off_hire].next != vehicle.off_hire


@inline_step
def _engage(sim: Simulation, vehicle: VehicleRow, arrives_at: float) -> None:
    unit = sim.unit_links[vehicle.off_hire].next
    unlink(sim.unit_links, unit)
    sim.units[unit].state = UnitState.CALLED
    vehicle.engaged += 1
    schedule(sim, Appointment.UNIT, unit, arrives_at)


@inline_step
def _needs_another(sim: Simulation, index: int) -> bool:
    vehicle, now = sim.vehicles[index], sim.clock.now
    tasks = vehicle.wanted_by - (_tows_without_berth(sim) if index == sim.port.tug else 0)
    has_lost_enough = sim.clock.lost_output >= vehicle.charter_lost_output - 1e-9
    if has_lost_enough and tasks >= vehicle.charter_requests * (vehicle.engaged + 1):
        return True
    if tasks <= 0 or vehicle.engaged > 0 or vehicle.max_wait_hours == math.inf:
        return False
    if vehicle.wanted_since + vehicle.max_wait_hours <= now:
        vehicle.wanted_since = now
        for task in range(len(sim.tasks)):
            if sim.works[sim.tasks[task].work].vehicle == index:
                vehicle.wanted_since = min(vehicle.wanted_since, sim.tasks[task].wanted_at)
    due_at = vehicle.wanted_since + vehicle.max_wait_hours
    schedule(sim, Appointment.CHARTER, index, due_at if due_at > now else math.inf)
    return due_at <= now


@inline_step
def _tows_without_berth(sim: Simulation) -> int:
    waiting = 0
    for priority in range(Priority.STOPPED, PRIORITIES):
        waiting += sim.queues[sim.port.first_queue + priority].length
    return max(waiting - sim.port.free_berths, 0)


@inline_step
def _in_season(sim: Simulation, vehicle: VehicleRow, time: float) -> float:
    """The first moment from `time` on at which a charter may begin."""
    for _ in range(vehicle.end_period - vehicle.first_period + 1):
        earlier = time
        for index in range(vehicle.first_period, vehicle.end_period):
            period = sim.periods[index]
            left = period.hours - (time - period.start + INSTANT) % HOURS_PER_YEAR
            if left > 0:
                time += left + INSTANT
        if time == earlier:
            return time
    return math.inf  # the periods cover the year


@step
def schedule_campaign(sim: Simulation, index: int) -> None:
    vehicle, starts_at = sim.vehicles[index], math.inf
    count = vehicle.end_period - vehicle.first_period
    if count > 0 and not vehicle.on_demand:
        period = sim.periods[vehicle.first_period + vehicle.campaigns % count]
        starts_at = vehicle.campaigns // count * HOURS_PER_YEAR + period.start
    schedule(sim, Appointment.CHARTER, index, starts_at)


@step
def charter_is_due(sim: Simulation, index: int) -> None:
    """A campaign begins, or a task may have waited as long as it should."""
    vehicle = sim.vehicles[index]
    if not vehicle.on_demand:
        count = vehicle.end_period - vehicle.first_period
        period = sim.periods[vehicle.first_period + vehicle.campaigns % count]
        vehicle.charter_hours, vehicle.mobilisation_cost = period.hours, period.mobilisation_cost
        vehicle.campaigns += 1
        while _has_unit_off_hire(sim, vehicle):
            _engage(sim, vehicle, sim.clock.now)
    schedule_campaign(sim, index)
    call_charters(sim, index)


@step
def begin_charter(sim: Simulation, index: int) -> None:
    unit, now = sim.units[index], sim.clock.now
    vehicle, tally = sim.vehicles[unit.vehicle], sim.by_vehicle[unit.vehicle]
    book_hire(sim, unit.vehicle)
    pay(sim, Account.VEHICLES, vehicle.mobilisation_cost, now)
    tally.cost += vehicle.mobilisation_cost
    tally.charters += 1
    vehicle.hired += 1
    unit.hired_until = now + vehicle.charter_hours
    unit.free_at = now
    wake_queues(sim)
    log(sim, now, Event.CHARTER_START, NONE, unit.vehicle)


@step
def end_charter(sim: Simulation, index: int) -> None:
    unit = sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    book_hire(sim, unit.vehicle)
    vehicle.hired -= 1
    vehicle.engaged -= 1
    unit.state = UnitState.OFF_HIRE
    file_unit(sim, index, vehicle.off_hire, True)
    wake_queues(sim)
    log(sim, sim.clock.now, Event.CHARTER_END, NONE, unit.vehicle)
    call_charters(sim, unit.vehicle)
