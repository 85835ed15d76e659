"""Whether an asset runs, and the hours and energy that turbines lose."""

import math

import numpy as np

from uptower.core.contract.units import YEAR_HOURS
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.codes import Appointment, Cause
from uptower.core.simulator.engine.money import lose
from uptower.core.simulator.engine.plant_rows import AssetRow
from uptower.core.simulator.engine.tables import Simulation


@inline_step
def _is_held(asset: AssetRow) -> bool:
    """Whether it stands until some task is done."""
    return asset.broken or asset.unfinished != NONE


@inline_step
def _stands(asset: AssetRow) -> bool:
    return _is_held(asset) or asset.tasks_in_hand > 0 or asset.away or asset.outlet == 0


@inline_step
def _cause_of_stop(asset: AssetRow) -> int:
    """NONE for the hours that go by what the repair's queue or team is doing."""
    if asset.away:
        return Cause.PORT
    if _is_held(asset):
        return asset.held_by
    return Cause.WORK if asset.tasks_in_hand > 0 else Cause.ASSETS


@inline_step
def _sum_until(sim: Simulation, sums: Floats, curve: int, time: float) -> float:
    into_year = time - sim.clock.year_start
    hour = min(int(into_year), YEAR_HOURS - 1)
    row = np.uint64(curve), np.uint64(sim.clock.weather_year)  # unsigned, to save tests of sign
    before, after = sums[row[0], row[1], np.uint64(hour)], sums[row[0], row[1], np.uint64(hour + 1)]
    return float(before + (after - before) * (into_year - hour))


@inline_step
def _lost_since(sim: Simulation, sums: Floats, turbine: AssetRow, since: float) -> float:
    until_now = _sum_until(sim, sums, turbine.curve, sim.clock.now)
    return turbine.loss * (until_now - _sum_until(sim, sums, turbine.curve, since))


@inline_step
def book_production(sim: Simulation, index: int) -> None:
    """Bring an asset's clock and tallies up to now. Do it before anything about it changes."""
    clock, asset = sim.clock, sim.assets[index]
    since, stands = asset.booked_until, _stands(asset)
    hours = clock.now - since
    asset.booked_until = clock.now
    if stands:
        sim.by_asset[index].downtime_hours += hours
    else:
        asset.run_hours += hours
    if asset.loss > 0 and asset.is_turbine:
        _book_loss(sim, index, since, stands)


@inline_step
def _book_loss(sim: Simulation, index: int, since: float, stands: bool) -> None:
    clock, asset = sim.clock, sim.assets[index]
    year, hours = sim.by_year[clock.year], clock.now - since
    if stands:
        year.downtime_hours += hours
        cause = _cause_of_stop(asset)
        if cause != NONE:
            sim.downtime_hours[cause] += hours
    lost = _lost_since(sim, sim.energy_mwh, asset, since)
    year.lost_mwh += lost
    if sim.rules.has_hourly_prices:
        lost = _lost_since(sim, sim.revenue, asset, since)
    lose(sim, index, lost * clock.price, since)


@inline_step
def run_or_stand(sim: Simulation, index: int) -> None:
    """After a change to an asset, settle its output and that of all that feeds through it."""
    asset = sim.assets[index]
    loss = asset.loss
    _settle(sim, index)
    if asset.first_feeder < asset.end_feeder and asset.loss != loss:
        _settle_feeders(sim, asset)


@step
def _settle_feeders(sim: Simulation, asset: AssetRow) -> None:
    for place in range(asset.first_feeder, asset.end_feeder):
        index = sim.feeders[place]
        book_production(sim, index)
        sim.assets[index].outlet = 1 - sim.assets[sim.assets[index].parent].loss
        _settle(sim, index)


@inline_step
def _settle(sim: Simulation, index: int) -> None:
    """One asset's output, and its next failure or call."""
    asset = sim.assets[index]
    output, due_at = 0.0, math.inf
    if not _stands(asset):
        output, next_part = asset.outlet, asset.first_part
        for part_index in range(asset.first_part, asset.end_part):
            part = sim.parts[part_index]
            output *= part.output
            next_part = part_index if part.due_at < due_at else next_part
            due_at = min(due_at, part.due_at)
        asset.next_part = next_part
    asset.loss = 1 - output
    is_worked_on = asset.tasks_in_hand > 0 or asset.unfinished != NONE
    if sim.rules.watches_output and (asset.broken or not is_worked_on):
        sim.clock.lost_output += asset.capacity_share * (asset.loss - asset.watched_loss)
        asset.watched_loss = asset.loss
    schedule(sim, Appointment.PART, index, sim.clock.now + max(due_at - asset.run_hours, 0.0))
