"""The units of each vehicle: their charters, their way home, and the people aboard."""

import math

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.codes import (
    Appointment,
    Event,
    UnitState,
)
from uptower.core.simulator.engine.linked_lists import link_after, unlink
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.queues import wake_queues
from uptower.core.simulator.engine.tables import (
    Simulation,
    UnitRow,
    VehicleRow,
)


@inline_step
def travel_hours(vehicle: VehicleRow, east_m: float, north_m: float) -> float:
    return vehicle.hours_per_m * math.sqrt(east_m * east_m + north_m * north_m)


@inline_step
def home_at(sim: Simulation, unit: UnitRow) -> float:
    """When a unit would reach its base, if it turned back as soon as it could."""
    vehicle = sim.vehicles[unit.vehicle]
    way_home = travel_hours(vehicle, unit.x_m - vehicle.x_m, unit.y_m - vehicle.y_m)
    return max(sim.clock.now, unit.free_at) + way_home


@step
def file_unit(sim: Simulation, index: int, head: int, at_front: bool) -> None:
    """Move a unit to a list. Those most likely to be of use go to the front."""
    unlink(sim.unit_links, index)
    link_after(sim.unit_links, head if at_front else sim.unit_links[head].previous, index)


@step
def book_hire(sim: Simulation, index: int, fee: float) -> None:
    """Pay for a vehicle's hired units up to now, and a fee."""
    vehicle, tally = sim.vehicles[index], sim.by_vehicle[index]
    hours = vehicle.hired * (sim.clock.now - vehicle.booked_until)
    vehicle.booked_until = sim.clock.now
    cost = hours * vehicle.hourly_rate + fee
    tally.hired_hours += hours
    tally.cost += cost
    sim.by_year[sim.clock.year].running_cost += cost


@step
def call_charters(sim: Simulation, index: int) -> None:
    """Call one unit for every `charter_requests` open tasks, as far as there are any."""
    vehicle = sim.vehicles[index]
    while vehicle.open_tasks >= vehicle.charter_requests * (vehicle.engaged + 1):
        unit = sim.unit_links[vehicle.off_hire].next
        if unit == vehicle.off_hire:
            return
        unlink(sim.unit_links, unit)
        sim.units[unit].state = UnitState.CALLED
        vehicle.engaged += 1
        schedule(sim, Appointment.UNIT, unit, sim.clock.now + vehicle.lead_hours)
        log(sim, sim.clock.now, Event.CHARTER_CALL, NONE, index)


@step
def _begin_charter(sim: Simulation, index: int) -> None:
    unit, now = sim.units[index], sim.clock.now
    vehicle = sim.vehicles[unit.vehicle]
    book_hire(sim, unit.vehicle, vehicle.mobilisation_cost)
    sim.by_vehicle[unit.vehicle].charters += 1
    vehicle.hired += 1
    unit.hired_until = now + vehicle.charter_hours
    unit.free_at = now
    wake_queues(sim)
    log(sim, now, Event.CHARTER_START, NONE, unit.vehicle)


@step
def _end_charter(sim: Simulation, index: int) -> None:
    unit = sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    book_hire(sim, unit.vehicle, 0.0)
    vehicle.hired -= 1
    vehicle.engaged -= 1
    unit.state = UnitState.OFF_HIRE
    file_unit(sim, index, vehicle.off_hire, True)
    wake_queues(sim)
    log(sim, sim.clock.now, Event.CHARTER_END, NONE, unit.vehicle)
    call_charters(sim, unit.vehicle)


@step
def turn_back(sim: Simulation, index: int) -> None:
    """Send a unit to its base with whoever is idle aboard. Its teams at work stay there."""
    unit = sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    # Teams stop early enough for the way home, but the time kept for it is an estimate.
    unit.free_at = max(min(home_at(sim, unit), unit.back_by), sim.clock.now)
    unit.x_m, unit.y_m = vehicle.x_m, vehicle.y_m
    unit.state = UnitState.RETURNING
    vehicle.returning += 1
    sim.clock.people_idle_aboard -= unit.idle
    unit.homebound, unit.idle = unit.idle, 0
    unlink(sim.unit_links, index)
    schedule(sim, Appointment.UNIT, index, unit.free_at)


@inline_step
def _stand_by_in_field(sim: Simulation, index: int) -> None:
    unit = sim.units[index]
    unit.state = UnitState.IN_FIELD
    file_unit(sim, index, sim.vehicles[unit.vehicle].in_field, True)
    if unit.teams == 0:
        unit.next_emptied, sim.clock.emptied_unit = sim.clock.emptied_unit, index


@step
def collect(sim: Simulation, index: int) -> None:
    """Take a team back aboard, where its people are free for other work."""
    clock = sim.clock
    team = sim.teams[index]
    task, unit = sim.tasks[team.task], sim.units[team.unit]
    turbine, vehicle = sim.turbines[task.turbine], sim.vehicles[unit.vehicle]
    hop = travel_hours(vehicle, turbine.x_m - unit.x_m, turbine.y_m - unit.y_m)
    unit.free_at = max(clock.now, unit.free_at + hop) + vehicle.transfer_hours
    unit.x_m, unit.y_m = turbine.x_m, turbine.y_m
    unit.teams -= 1
    unit.collecting_hours = unit.collecting_hours - team.collecting_hours if unit.teams else 0.0
    unit.idle += team.people
    clock.people_idle_aboard += team.people
    if unit.state != UnitState.RETURNING:
        _stand_by_in_field(sim, team.unit)
    task.team = NONE
    team.next_free, clock.free_team = clock.free_team, index
    schedule(sim, Appointment.TEAM, index, math.inf)
    clock.dispatch_at = clock.now


@inline_step
def unit_is_due(sim: Simulation, index: int) -> None:
    """A unit reaches its base, from the field or on a new charter; or its charter ends there."""
    clock, unit = sim.clock, sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    clock.dispatch_at = clock.now
    next_due = math.inf
    if unit.state == UnitState.AT_BASE:
        schedule(sim, Appointment.UNIT, index, next_due)
        _end_charter(sim, index)
        return
    if unit.state == UnitState.CALLED:
        _begin_charter(sim, index)
    else:
        vehicle.returning -= 1
        clock.people_at_base += unit.homebound
        unit.people -= unit.homebound
        unit.homebound = 0
        if unit.people == 0:
            sim.by_vehicle[unit.vehicle].used_hours += clock.now - unit.in_use_since
    if unit.idle > 0:  # a team has finished meanwhile, so it leaves again at once to fetch them
        unit.boarding_at = clock.now
        _stand_by_in_field(sim, index)
    else:
        unit.state = UnitState.AT_BASE
        file_unit(sim, index, vehicle.at_base, unit.people == 0)
        if unit.people == 0:
            next_due = max(unit.hired_until, clock.now)
    schedule(sim, Appointment.UNIT, index, next_due)
