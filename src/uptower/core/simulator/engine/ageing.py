"""Virtual age, and when a part fails. Ages are in running hours."""

import math

from uptower.core.model.hazard_kernels import age_at, hazard_at
from uptower.core.numerics.kernel import inline_step
from uptower.core.numerics.randomness import uniform
from uptower.core.simulator.engine.plant_rows import PartRow, WorkRow
from uptower.core.simulator.engine.tables import Simulation


@inline_step
def age_of(part: PartRow, run_hours: float) -> float:
    """A failed part ages no further."""
    return min(run_hours, part.fails_at) - part.born_at


@inline_step
def age_taken_off(sim: Simulation, work: WorkRow, part: PartRow, run_hours: float) -> float:
    """Infinite if the work renews the part."""
    if work.may_keep_age and part.failed and sim.ages_kept[part.life] > 0:
        return float((1 - sim.ages_kept[part.life]) * (age_of(part, run_hours) - part.kept_age))
    return work.age_reduction


@inline_step
def rejuvenate(sim: Simulation, part: PartRow, run_hours: float, age_reduction: float) -> None:
    """Take some age off a part, or all of it, and settle when it fails from there.

    A part fails once it has used up an exponential amount of hazard. What a working part has left
    is still exponential, so it keeps that, and only a failure draws again. The n-th failure of a
    part then comes from the same draw under every policy.
    """
    life = sim.lives[part.life]
    age = age_of(part, run_hours)
    if part.failed:
        part.draws += 1
        hazard_left = -math.log(uniform(part.key, part.draws))
    else:
        hazard_left = max(part.fatal_hazard - hazard_at(sim, life, age), 0.0)
    age = max(age - age_reduction, 0.0)
    part.failed = False
    part.output = 1.0
    part.born_at = run_hours - age
    part.kept_age = min(part.kept_age, age)
    part.fatal_hazard = hazard_at(sim, life, age) + hazard_left
    if life.constant_rate > 0:  # the common case, without a call
        fatal_age = part.fatal_hazard / life.constant_rate
    else:
        fatal_age = age_at(sim, life, part.fatal_hazard)
    part.fails_at = max(part.born_at + fatal_age, run_hours)
    part.due_at = min(part.fails_at, part.born_at + sim.thresholds[part.life].call_age)
