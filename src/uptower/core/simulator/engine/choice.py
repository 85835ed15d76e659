"""What work costs, and whether to repair or to replace."""

import math

import numpy as np

from uptower.core.contract.units import HOURS_PER_YEAR
from uptower.core.model.component_states import FAILED, NEW, integrated_importance, levels_of_others
from uptower.core.model.hazard_kernels import (
    LifeRow,
    age_at,
    hazard_and_slope,
    hazard_at,
)
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.ageing import age_of
from uptower.core.simulator.engine.codes import (
    Choice,
)
from uptower.core.simulator.engine.tables import (
    PartRow,
    Simulation,
    TurbineRow,
    WorkRow,
)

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


@step
def choose_work(sim: Simulation, turbine: TurbineRow, part_index: int) -> int:
    """The work for a part that has failed, or has called a visit."""
    part = sim.parts[part_index]
    component = sim.components[part.component]
    repair = component.repair if part.failed else component.called_repair
    replacement = component.corrective if part.failed else component.called_replacement
    if (
        repair == NONE
        or sim.rules.choice == Choice.REPLACE
        or age_of(part, turbine.run_hours) > sim.thresholds[part.life].replace_age
        or not is_affordable(sim, sim.works[repair], part, turbine.run_hours)
    ):
        return replacement
    if sim.rules.choice == Choice.REPAIR or not is_affordable(
        sim, sim.works[replacement], part, turbine.run_hours
    ):
        return repair
    if sim.rules.choice == Choice.RIM_VC:
        by_repair = _rim_vc(sim, turbine, part_index, sim.works[repair])
        by_replacement = _rim_vc(sim, turbine, part_index, sim.works[replacement])
        if max(by_repair, by_replacement) > 0:
            return repair if by_repair >= by_replacement else replacement
    by_repair = _life_for_money(sim, turbine, part, sim.works[repair])
    by_replacement = _life_for_money(sim, turbine, part, sim.works[replacement])
    return repair if by_repair > max(by_replacement, 0.0) else replacement


@inline_step
def _for_money(gain: float, cost: float) -> float:
    return gain / max(cost, 1e-12)


@step
def _life_for_money(sim: Simulation, turbine: TurbineRow, part: PartRow, work: WorkRow) -> float:
    """Expected hours of life gained, for the cost of the work and of standing while it is done."""
    life, age = sim.lives[part.life], age_of(part, turbine.run_hours)
    gain = _mean_life_left(sim, life, max(age - work.age_reduction, 0.0))
    if not part.failed:
        gain -= (1 + 1e-9) * _mean_life_left(sim, life, age)  # rounding is no gain
    mean_mw = sim.energy_mwh[turbine.curve, sim.clock.weather_year, -1] / HOURS_PER_YEAR
    lost_revenue = work.hours * mean_mw * sim.rules.price_per_mwh
    return _for_money(gain, price(sim, work, part, turbine.run_hours) + lost_revenue)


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


@step
def _rim_vc(sim: Simulation, turbine: TurbineRow, part_index: int, work: WorkRow) -> float:
    """Dui's Eq. 13 and 18: the importance that the work recovers, for its cost."""
    first, end = turbine.first_part, turbine.end_part
    for index in range(first, end):
        other = sim.parts[index]
        hazard = hazard_at(sim, sim.lives[other.life], age_of(other, turbine.run_hours))
        sim.part_hazards[index] = math.inf if other.failed else hazard
    critical, derates = sim.part_critical, sim.part_derates
    others = levels_of_others(sim.part_hazards[first:end], critical[first:end], derates[first:end])

    part = sim.parts[part_index]
    life, age = sim.lives[part.life], max(age_of(part, turbine.run_hours), 1e-9)
    hazard, slope = hazard_and_slope(sim, life, math.log(age))
    now = hazard, slope / age, others[part_index - first], critical[part_index], derates[part_index]
    before = FAILED if part.failed else _state_at(sim, life, age)
    after = _state_at(sim, life, max(age - work.age_reduction, 0.0))
    recovery = integrated_importance(after, *now) - integrated_importance(before, *now)
    return _for_money(recovery, price(sim, work, part, turbine.run_hours))
