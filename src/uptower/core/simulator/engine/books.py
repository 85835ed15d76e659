"""Bringing the tallies up to date at the end of each year, and at the horizon."""

from uptower.core.contract.units import HOURS_PER_YEAR, YEAR_HOURS
from uptower.core.numerics.kernel import step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.access import weather_year
from uptower.core.simulator.engine.charters import book_hire
from uptower.core.simulator.engine.codes import Account, Phase, Priority, UnitState
from uptower.core.simulator.engine.money import pay
from uptower.core.simulator.engine.production import book_production
from uptower.core.simulator.engine.queues import book_waiting, wake_queues
from uptower.core.simulator.engine.spares import book_holding
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.teams import book_repair_stint
from uptower.core.simulator.engine.towing import book_port
from uptower.core.simulator.engine.visits import close_visit


@step
def begin_year(sim: Simulation) -> None:
    clock = sim.clock
    clock.year_start = clock.now
    clock.weather_year = weather_year(sim, clock.year)
    clock.price = sim.prices[min(clock.year, len(sim.prices) - 1)]


@step
def close_year(sim: Simulation) -> None:
    clock, year = sim.clock, sim.by_year[sim.clock.year]
    for index in range(len(sim.assets)):
        book_production(sim, index)
        if sim.assets[index].is_turbine:
            place = sim.assets[index].curve, clock.weather_year, YEAR_HOURS
            year.potential_mwh += sim.energy_mwh[place]
            year.potential_revenue += sim.revenue[place] * clock.price
    for index in range(len(sim.vehicles)):
        book_hire(sim, index)
    for index in range(len(sim.spares)):
        for part in range(sim.spares[index].stock):
            book_holding(sim, index, part)
    book_port(sim)
    pay(sim, Account.TECHNICIANS, sim.rules.wages_per_year, clock.year_start)
    pay(sim, Account.FIXED, sim.rules.fixed_cost_per_year, clock.year_start)
    year.lost_share = year.lost_mwh / max(year.potential_mwh, 1e-300)
    year.total_cost = year.direct_cost + year.lost_revenue


@step
def close_books(sim: Simulation) -> None:
    """Count what is still under way, and leave the farm so that it could run on."""
    now = sim.clock.now
    for index in range(len(sim.queues)):
        book_waiting(sim, sim.queues[index])
    for index in range(len(sim.tasks)):
        if sim.tasks[index].phase != Phase.CLOSED:
            _count_open_task(sim, index)
    for index in range(len(sim.assets)):
        if sim.assets[index].is_visited:
            close_visit(sim, sim.assets[index])
    for index in range(len(sim.units)):
        unit = sim.units[index]
        if unit.people > 0 or unit.state == UnitState.RETURNING:
            sim.by_vehicle[unit.vehicle].used_hours += now - unit.in_use_since
    for index in range(len(sim.vehicles)):  # their windows took the weather from here on as fair
        sim.vehicles[index].closes_at, sim.vehicles[index].reopens_at = now, -1.0
    wake_queues(sim)
    sim.clock.dispatch_at = now


@step
def _count_open_task(sim: Simulation, index: int) -> None:
    task, now = sim.tasks[index], sim.clock.now
    vehicle, hours_open = sim.works[task.work].vehicle, now - task.opened_at
    if vehicle != NONE:
        is_overdue = hours_open > min(HOURS_PER_YEAR, now / 2)
        sim.by_vehicle[vehicle].open_tasks += 1
        sim.by_vehicle[vehicle].overdue_tasks += is_overdue and task.phase != Phase.AWAITING_SPARE
    if task.priority <= Priority.STOPPED:
        sim.by_component[sim.parts[index].component].stopped_hours += hours_open
    if task.team != NONE and sim.queues[task.queue].priority == Priority.STOPPED:
        book_repair_stint(sim, sim.teams[task.team])
