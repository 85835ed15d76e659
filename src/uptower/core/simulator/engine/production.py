"""Whether a turbine runs, and the hours and energy that it loses."""

import math

from uptower.core.contract.units import YEAR_HOURS
from uptower.core.numerics.kernel import step
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.codes import (
    Appointment,
    Cause,
)
from uptower.core.simulator.engine.tables import (
    Simulation,
)


@step
def book_production(sim: Simulation, index: int) -> None:
    """Bring a turbine's clock and tallies up to now. Do it before anything about it changes."""
    clock, turbine = sim.clock, sim.turbines[index]
    year, tally = sim.by_year[clock.year], sim.by_turbine[index]
    hours = clock.now - turbine.booked_until
    turbine.booked_until = clock.now
    if turbine.broken or turbine.teams > 0:
        year.downtime_hours += hours
        tally.downtime_hours += hours
        if not turbine.broken:  # a broken turbine's hours go by what its repair is doing
            sim.downtime_hours[Cause.WORK] += hours
    else:
        turbine.run_hours += hours

    into_year = clock.now - clock.year_start
    hour = min(int(into_year), YEAR_HOURS - 1)
    before = sim.energy_mwh[turbine.curve, clock.weather_year, hour]
    after = sim.energy_mwh[turbine.curve, clock.weather_year, hour + 1]
    potential_mwh = before + (after - before) * (into_year - hour)
    lost_mwh = turbine.loss * (potential_mwh - turbine.booked_mwh)
    turbine.booked_mwh = potential_mwh
    year.lost_mwh += lost_mwh
    tally.lost_mwh += lost_mwh


@step
def run_or_stand(sim: Simulation, index: int) -> None:
    """After a change to a turbine, settle its output and its next failure or call."""
    turbine = sim.turbines[index]
    output, due_at = 0.0, math.inf
    if not turbine.broken and turbine.teams == 0:
        output, next_part = 1.0, turbine.first_part
        for part_index in range(turbine.first_part, turbine.end_part):
            part = sim.parts[part_index]
            output *= part.output
            next_part = part_index if part.due_at < due_at else next_part
            due_at = min(due_at, part.due_at)
        turbine.next_part = next_part
    turbine.loss = 1 - output
    schedule(sim, Appointment.PART, index, sim.clock.now + max(due_at - turbine.run_hours, 0.0))
