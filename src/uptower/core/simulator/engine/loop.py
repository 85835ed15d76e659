"""A replication from start to end: take whatever is due next, and send teams when that may help."""

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.model.hazard_kernels import (
    age_at,
)
from uptower.core.numerics.borrowing import borrow
from uptower.core.numerics.kernel import inline_step, kernel, step
from uptower.core.numerics.randomness import random_bits
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.access import weather_year
from uptower.core.simulator.engine.ageing import rejuvenate
from uptower.core.simulator.engine.agenda import earliest_slot
from uptower.core.simulator.engine.codes import (
    Appointment,
    Priority,
)
from uptower.core.simulator.engine.dispatch import dispatch
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import book_waiting
from uptower.core.simulator.engine.tables import (
    Simulation,
)
from uptower.core.simulator.engine.teams import book_repair_stint, team_is_due
from uptower.core.simulator.engine.vehicles import book_hire, file_unit, unit_is_due
from uptower.core.simulator.engine.visits import (
    close_visit,
    part_is_due,
    schedule_service,
    service_is_due,
)


@kernel
def advance(tables: Simulation, events: int) -> bool:
    """Play up to this many more events, and say whether the replication has ended."""
    sim = borrow(tables)
    clock, rules = sim.clock, sim.rules
    if clock.events == 0:
        _begin(sim)
    for _ in range(events):
        clock.events += 1
        slot = earliest_slot(sim)
        due_at = max(sim.due_at[slot], clock.now)
        year_end = clock.year_start + HOURS_PER_YEAR
        clock.now = min(due_at, clock.dispatch_at, year_end)
        if clock.now == year_end:
            _close_year(sim)
            if clock.year == rules.years - 1:
                _close_books(sim)
                return True
            clock.year += 1
            clock.year_start = year_end
            clock.weather_year = weather_year(sim, clock.year)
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
    else:
        service_is_due(sim, slot - firsts[Appointment.SERVICE])


@step
def _begin(sim: Simulation) -> None:
    clock, rules = sim.clock, sim.rules
    clock.weather_year = weather_year(sim, clock.year)
    if rules.has_thresholds:
        for index in range(len(sim.lives)):
            life, ages = sim.lives[index], sim.thresholds[index]
            ages.join_age = age_at(sim, life, rules.join_hazard)
            ages.call_age = age_at(sim, life, rules.call_hazard)
            ages.replace_age = age_at(sim, life, rules.replace_hazard)
    for index in range(len(sim.turbines)):
        turbine, turbine_key = sim.turbines[index], random_bits(clock.key, index)
        for part in range(turbine.first_part, turbine.end_part):
            sim.parts[part].key = random_bits(turbine_key, part - turbine.first_part)
            sim.parts[part].failed = True  # so that it draws a life, given its age today
            rejuvenate(sim, sim.parts[part], 0.0, 0.0)
        run_or_stand(sim, index)
    for index in range(len(sim.units)):
        vehicle = sim.vehicles[sim.units[index].vehicle]
        file_unit(sim, index, vehicle.off_hire if vehicle.chartered else vehicle.at_base, False)
    for index in range(len(sim.services)):
        schedule_service(sim, index)


@step
def _close_year(sim: Simulation) -> None:
    year = sim.by_year[sim.clock.year]
    for index in range(len(sim.turbines)):
        book_production(sim, index)
        year.potential_mwh += sim.turbines[index].booked_mwh
        sim.turbines[index].booked_mwh = 0.0
    year.lost_share = year.lost_mwh / max(year.potential_mwh, 1e-300)
    for index in range(len(sim.vehicles)):
        book_hire(sim, index, 0.0)
    year.cost_with_losses = year.running_cost + year.lost_mwh * sim.rules.price_per_mwh


@step
def _close_books(sim: Simulation) -> None:
    """Count what is still under way at the end."""
    now = sim.clock.now
    for index in range(len(sim.queues)):
        book_waiting(sim, sim.queues[index])
    for index in range(len(sim.tasks)):
        task = sim.tasks[index]
        if not task.is_open:
            continue
        queue = sim.queues[task.queue]
        sim.by_vehicle[queue.vehicle].open_tasks += 1
        sim.by_vehicle[queue.vehicle].overdue_tasks += now - task.opened_at > min(
            HOURS_PER_YEAR, now / 2
        )
        if queue.priority == Priority.STOPPED:
            sim.by_component[sim.parts[index].component].stopped_hours += now - task.opened_at
            if task.team != NONE:
                book_repair_stint(sim, sim.teams[task.team])
    for index in range(len(sim.turbines)):
        if sim.turbines[index].is_visited:
            close_visit(sim, sim.turbines[index])
    for index in range(len(sim.units)):
        unit = sim.units[index]
        if unit.people > 0:
            sim.by_vehicle[unit.vehicle].used_hours += now - unit.in_use_since
