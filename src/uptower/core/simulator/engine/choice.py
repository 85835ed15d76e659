"""What work costs, and whether to repair or to replace."""

import math

import numpy as np

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.model.component_states import FAILED, NEW, integrated_importance, levels_of_others
from uptower.core.model.hazard_kernels import LifeRow, age_at, hazard_and_slope, hazard_at
from uptower.core.numerics.arrays import Flags, Floats
from uptower.core.numerics.kernel import array_step, inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.ageing import age_of, age_taken_off
from uptower.core.simulator.engine.codes import Choice
from uptower.core.simulator.engine.plant_rows import AssetRow, PartRow, WorkRow
from uptower.core.simulator.engine.tables import Simulation

# Gauss-Laguerre quadrature over the hazard that a part has left, which is exponential.
_HAZARDS_LEFT, _WEIGHTS = np.polynomial.laguerre.laggauss(6)


@step
def _cost_multiple(sim: Simulation, work: WorkRow, part: PartRow, run_hours: float) -> float:
    """Dui's Eq. 6, as a multiple of its lowest point."""
    reliability = math.exp(-hazard_at(sim, sim.lives[part.life], age_of(part, run_hours)))
    headroom = work.max_reliability - reliability
    if headroom <= 0:
        return math.inf
    return float(np.exp(work.steepness * abs(reliability - work.min_reliability) / headroom))


@inline_step
def is_affordable(sim: Simulation, work: WorkRow, part: PartRow, run_hours: float) -> bool:
    return not work.has_curve or _cost_multiple(sim, work, part, run_hours) <= work.max_multiple


@inline_step
def price(sim: Simulation, work: WorkRow, part: PartRow, run_hours: float) -> float:
    if not work.has_curve:
        return work.cost
    return work.cost * min(_cost_multiple(sim, work, part, run_hours), work.max_multiple)


@inline_step
def choose_work(sim: Simulation, asset: AssetRow, part_index: int) -> int:
    """The work for a part that has failed, or has called a visit."""
    part = sim.parts[part_index]
    component = sim.components[part.component]
    repair = component.repair if part.failed else component.called_repair
    replacement = component.corrective if part.failed else component.called_replacement
    return replacement if repair == NONE else _choose(sim, asset, part_index, repair, replacement)


@step
def _choose(
    sim: Simulation, asset: AssetRow, part_index: int, repair: int, replacement: int
) -> int:
    part = sim.parts[part_index]
    if (
        sim.rules.choice == Choice.REPLACE
        or age_of(part, asset.run_hours) > sim.thresholds[part.life].replace_age
        or not is_affordable(sim, sim.works[repair], part, asset.run_hours)
    ):
        return replacement
    if sim.rules.choice == Choice.REPAIR or not is_affordable(
        sim, sim.works[replacement], part, asset.run_hours
    ):
        return repair
    if sim.rules.choice == Choice.RIM_VC:
        by_repair = _rim_vc(sim, asset, part_index, sim.works[repair])
        by_replacement = _rim_vc(sim, asset, part_index, sim.works[replacement])
        if max(by_repair, by_replacement) > 0:
            return repair if by_repair >= by_replacement else replacement
    by_repair = _life_for_money(sim, asset, part, sim.works[repair])
    by_replacement = _life_for_money(sim, asset, part, sim.works[replacement])
    return repair if by_repair > max(by_replacement, 0.0) else replacement


@inline_step
def _for_money(gain: float, cost: float) -> float:
    return gain / max(cost, 1e-12)


@step
def _life_for_money(sim: Simulation, asset: AssetRow, part: PartRow, work: WorkRow) -> float:
    """Expected hours of life gained, for the cost of the work and of standing while it is done."""
    life, age = sim.lives[part.life], age_of(part, asset.run_hours)
    gain = _mean_life_left(
        sim, life, max(age - age_taken_off(sim, work, part, asset.run_hours), 0.0)
    )
    if not part.failed:
        gain -= (1 + 1e-9) * _mean_life_left(sim, life, age)  # rounding is no gain
    hourly = sim.revenue[asset.curve, sim.clock.weather_year, -1] / HOURS_PER_YEAR
    lost_revenue = work.hours * hourly * sim.clock.price * asset.turbines
    return _for_money(gain, price(sim, work, part, asset.run_hours) + lost_revenue)


@step
def _mean_life_left(sim: Simulation, life: LifeRow, age: float) -> float:
    hazard = hazard_at(sim, life, age)
    mean = 0.0
    for node in range(len(_WEIGHTS)):
        mean += _WEIGHTS[node] * (age_at(sim, life, hazard + _HAZARDS_LEFT[node]) - age)
    return mean


@step
def _state_at(sim: Simulation, life: LifeRow, age: float) -> int:
    hazard = hazard_at(sim, life, age) * (1 + 1e-9)  # one that has just called is under X_C
    rules = sim.rules
    thresholds_passed = (
        int(hazard > rules.join_hazard)
        + int(hazard > rules.call_hazard)
        + int(hazard > rules.replace_hazard)
    )
    return NEW - thresholds_passed


@array_step
def _importance_gained(
    parts: tuple[Floats, Flags, Floats], place: int, rates: tuple[float, float], old: int, new: int
) -> float:
    """When the part at `place` goes from one state to another. `parts` are their cumulative
    hazards, whether they are critical, and their derates; `rates` are its own hazard and rate."""
    hazards, critical, derates = parts
    others = levels_of_others(hazards, critical, derates)[place]
    now = rates[0], rates[1], others, critical[place], derates[place]
    return integrated_importance(new, *now) - integrated_importance(old, *now)


@step
def _rim_vc(sim: Simulation, asset: AssetRow, part_index: int, work: WorkRow) -> float:
    """Dui's Eq. 13 and 18: the importance that the work recovers, for its cost."""
    first, end = asset.first_part, asset.end_part
    for index in range(first, end):
        other = sim.parts[index]
        hazard = hazard_at(sim, sim.lives[other.life], age_of(other, asset.run_hours))
        sim.part_hazards[index] = math.inf if other.failed else hazard
    parts = sim.part_hazards[first:end], sim.part_critical[first:end], sim.part_derates[first:end]

    part = sim.parts[part_index]
    life, age = sim.lives[part.life], max(age_of(part, asset.run_hours), 1e-9)
    hazard, slope = hazard_and_slope(sim, life, math.log(age))
    before = FAILED if part.failed else _state_at(sim, life, age)
    after = _state_at(sim, life, max(age - age_taken_off(sim, work, part, asset.run_hours), 0.0))
    recovery = _importance_gained(parts, part_index - first, (hazard, slope / age), before, after)
    return _for_money(recovery, price(sim, work, part, asset.run_hours))
