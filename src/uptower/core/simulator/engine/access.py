"""Windows: the stretches of time that are inside a vehicle's shift and its weather limits."""

import math

from uptower.core.contract.units import HOURS_PER_DAY, HOURS_PER_YEAR, YEAR_HOURS
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.randomness import uniform
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import (
    Cause,
)
from uptower.core.simulator.engine.tables import (
    Simulation,
    VehicleRow,
)

# Times that differ by less than this differ only by rounding.
INSTANT = 1e-7


@step
def weather_year(sim: Simulation, year: int) -> int:
    if not sim.rules.draws_weather_years:
        return year
    return int(uniform(sim.clock.key, -1 - year) * sim.energy_mwh.shape[1])


@inline_step
def has_shift(vehicle: VehicleRow) -> bool:
    return vehicle.shift_hours < HOURS_PER_DAY


@inline_step
def _shifts_begun(vehicle: VehicleRow, time: float) -> int:
    return int((time - vehicle.shift_start + (HOURS_PER_DAY + INSTANT)) * (1 / HOURS_PER_DAY))


@inline_step
def last_shift_start(vehicle: VehicleRow, time: float) -> float:
    return vehicle.shift_start + HOURS_PER_DAY * (_shifts_begun(vehicle, time) - 1)


@inline_step
def shift_hours_until(vehicle: VehicleRow, time: float) -> float:
    """Hours on shift up to `time`, from some fixed moment."""
    in_last_shift = min(time - last_shift_start(vehicle, time), vehicle.shift_hours)
    return _shifts_begun(vehicle, time) * vehicle.shift_hours + in_last_shift


@step
def _spell(sim: Simulation, vehicle: VehicleRow, time: float) -> tuple[bool, float]:
    """Whether the weather suits the vehicle, and until when; at most to the end of the year."""
    if vehicle.limits == NONE:
        return True, math.inf
    year = int(time) // YEAR_HOURS
    if year >= sim.rules.years:
        return True, math.inf  # so that the end of the run holds no work back
    source = sim.clock.weather_year if year == sim.clock.year else weather_year(sim, year)
    end = sim.spells[vehicle.limits, source, int(time) - year * YEAR_HOURS]
    return end > 0, year * HOURS_PER_YEAR + abs(end)


@step
def _next_opening(sim: Simulation, vehicle: VehicleRow, time: float) -> float:
    while time < math.inf:
        shift_start = last_shift_start(vehicle, time)
        if has_shift(vehicle) and time >= shift_start + vehicle.shift_hours - INSTANT:
            time = shift_start + HOURS_PER_DAY
        fair, until = _spell(sim, vehicle, time)
        if fair:
            break
        time = until
    return time


@step
def update_window(sim: Simulation, vehicle: VehicleRow) -> None:
    """Once `reopens_at` has come, find the end of the present window and the start of the next."""
    now = sim.clock.now
    if now > vehicle.reopens_at:
        vehicle.reopens_at = _next_opening(sim, vehicle, now)
        if vehicle.reopens_at > now:
            return
    shift_end = math.inf
    if has_shift(vehicle):
        shift_end = last_shift_start(vehicle, now) + vehicle.shift_hours
    fair_until = now
    while fair_until < shift_end:
        fair, until = _spell(sim, vehicle, fair_until)
        if not fair:
            break
        fair_until = until
    vehicle.closes_at = min(shift_end, fair_until)
    vehicle.closed_by = Cause.WEATHER if fair_until < shift_end else Cause.SHIFT
    vehicle.reopens_at = _next_opening(sim, vehicle, vehicle.closes_at)
