"""The units of each vehicle: their way home, and the people aboard."""

import math

from uptower.core.numerics.kernel import inline_step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.access import first_fair_passage
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.charters import begin_charter, end_charter
from uptower.core.simulator.engine.codes import Account, Appointment, UnitState
from uptower.core.simulator.engine.linked_lists import file_unit, unlink
from uptower.core.simulator.engine.logistics_rows import UnitRow, VehicleRow
from uptower.core.simulator.engine.money import pay
from uptower.core.simulator.engine.tables import Simulation


@inline_step
def travel_hours(vehicle: VehicleRow, east_m: float, north_m: float) -> float:
    return vehicle.hours_per_m * math.sqrt(east_m * east_m + north_m * north_m)


@inline_step
def home_at(sim: Simulation, unit: UnitRow) -> float:
    """When a unit would reach its base, if it turned back as soon as it could."""
    vehicle = sim.vehicles[unit.vehicle]
    way_home = travel_hours(vehicle, unit.x_m - vehicle.x_m, unit.y_m - vehicle.y_m)
    return max(sim.clock.now, unit.free_at) + way_home


@inline_step
def book_trip(sim: Simulation, index: int) -> None:
    tally, cost = sim.by_vehicle[index], sim.vehicles[index].cost_per_trip
    tally.trips += 1
    if cost > 0:
        tally.cost += cost
        pay(sim, Account.VEHICLES, cost, sim.clock.now)


@inline_step
def turn_back(sim: Simulation, index: int) -> None:
    """Send a unit to its base with whoever is idle aboard. Its teams at work stay there."""
    unit = sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    # Teams stop early enough for the way home, but the time kept for it is an estimate.
    lands_at = max(min(home_at(sim, unit), unit.back_by), sim.clock.now)
    if vehicle.transit_limits != NONE:  # it waits on site until it may travel
        leaves_at = min(max(sim.clock.now, unit.free_at), lands_at)
        lands_at += first_fair_passage(sim, vehicle, leaves_at, lands_at - leaves_at) - leaves_at
    expect_at_base(sim, index, lands_at)


@inline_step
def expect_at_base(sim: Simulation, index: int, lands_at: float) -> None:
    """The unit takes no other work until then."""
    unit = sim.units[index]
    vehicle = sim.vehicles[unit.vehicle]
    unit.free_at = lands_at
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


@inline_step
def collect(sim: Simulation, index: int) -> None:
    """Take a team back aboard, where its people are free for other work."""
    clock = sim.clock
    team = sim.teams[index]
    task, unit = sim.tasks[team.task], sim.units[team.unit]
    asset, vehicle = sim.assets[task.asset], sim.vehicles[unit.vehicle]
    hop = travel_hours(vehicle, asset.x_m - unit.x_m, asset.y_m - unit.y_m)
    unit.free_at = max(clock.now, unit.free_at + hop) + vehicle.transfer_hours
    unit.x_m, unit.y_m = asset.x_m, asset.y_m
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
        end_charter(sim, index)
        return
    if unit.state == UnitState.CALLED:
        begin_charter(sim, index)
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
