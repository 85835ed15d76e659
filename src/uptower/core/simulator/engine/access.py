"""Windows: the stretches of time that are inside a vehicle's shift and its weather limits."""

import math

from uptower.core.contract.units import HOURS_PER_DAY, HOURS_PER_YEAR, YEAR_HOURS
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.randomness import uniform
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import Cause
from uptower.core.simulator.engine.logistics_rows import VehicleRow
from uptower.core.simulator.engine.tables import Simulation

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


@inline_step
def spell(sim: Simulation, limits: int, time: float) -> tuple[bool, float]:
    """Whether the weather is within these limits, and until when; at most to the year's end."""
    if limits == NONE:
        return True, math.inf
    year = int(time) // YEAR_HOURS
    if year >= sim.clock.end_year:
        return True, math.inf  # so that the end of the run holds no work back
    source = sim.clock.weather_year if year == sim.clock.year else weather_year(sim, year)
    end = sim.spells[limits, source, int(time) - year * YEAR_HOURS]
    return end > 0, year * HOURS_PER_YEAR + abs(end)


@inline_step
def fair_until(sim: Simulation, limits: int, time: float, enough: float) -> float:
    """The first foul moment from `time` on, or one that is `enough` or later."""
    while time < enough:
        fair, until = spell(sim, limits, time)
        if not fair:
            break
        time = until
    return time


@step
def next_opening(sim: Simulation, vehicle: VehicleRow, time: float) -> float:
    while time < math.inf:
        shift_start = last_shift_start(vehicle, time)
        if has_shift(vehicle) and time >= shift_start + vehicle.shift_hours - INSTANT:
            time = shift_start + HOURS_PER_DAY
        fair, until = spell(sim, vehicle.limits, time)
        if fair:
            break
        time = until
    return time


@inline_step
def update_window(sim: Simulation, vehicle: VehicleRow) -> None:
    """Once `reopens_at` has come, find the end of the present window and the start of the next."""
    now = sim.clock.now
    if now > vehicle.reopens_at:
        vehicle.reopens_at = next_opening(sim, vehicle, now)
        if vehicle.reopens_at > now:
            return
    shift_end = math.inf
    if has_shift(vehicle):
        shift_end = last_shift_start(vehicle, now) + vehicle.shift_hours
    foul_at = fair_until(sim, vehicle.limits, now, shift_end)
    vehicle.closes_at = min(shift_end, foul_at)
    vehicle.closed_by = Cause.WEATHER if foul_at < shift_end else Cause.SHIFT
    vehicle.reopens_at = next_opening(sim, vehicle, vehicle.closes_at)


@step
def stay_in(sim: Simulation, vehicle: VehicleRow) -> None:
    """Foul weather has come that was not forecast. No team sets out until it is over."""
    now = sim.clock.now
    fair, until = spell(sim, vehicle.actual_limits, now)
    vehicle.closes_at, vehicle.closed_by = now, Cause.WEATHER
    vehicle.reopens_at = next_opening(sim, vehicle, now if fair else until)


@step
def first_fair_passage(sim: Simulation, vehicle: VehicleRow, time: float, hours: float) -> float:
    """When the vehicle can first set off on a way of this length."""
    while True:
        foul_at = fair_until(sim, vehicle.transit_limits, time, time + hours)
        if foul_at >= time + hours:
            return time
        time = spell(sim, vehicle.transit_limits, foul_at)[1]


@step
def fit_stint(
    sim: Simulation, vehicle: VehicleRow, starts_at: float, hours: float, useful_hours: float
) -> tuple[float, float]:
    """For a vehicle whose limits for travel and work differ: how many `hours` a team that leaves
    now can work. If they are too few to be useful, the second figure is when to ask again."""
    now, arrives_at = sim.clock.now, starts_at - vehicle.transfer_hours
    leaves_at = first_fair_passage(sim, vehicle, now, arrives_at - now - INSTANT)
    if leaves_at > now:
        return -1.0, leaves_at
    enough = starts_at + hours + vehicle.transfer_hours + 2 * INSTANT
    foul_at = fair_until(sim, vehicle.work_limits, arrives_at + INSTANT, enough)
    if foul_at >= enough:
        return hours, now
    fair_hours = min(foul_at - vehicle.transfer_hours - starts_at, hours)
    if foul_at > arrives_at + INSTANT and fair_hours >= useful_hours:
        return fair_hours, now
    return -1.0, spell(sim, vehicle.work_limits, foul_at)[1] - (arrives_at - now)
