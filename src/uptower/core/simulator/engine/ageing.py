"""Virtual age, and when a part fails. Ages are in running hours."""

import math

from uptower.core.model.hazard import MAX_LOG_HAZARD
from uptower.core.numerics.randomness import uniform
from uptower.core.simulator.engine.records import inline_step, step
from uptower.core.simulator.engine.tables import Life, Part, Simulation

_LEAST_HAZARD = 1e-300


@inline_step
def age_of(part: Part, run_hours: float) -> float:
    """A failed part ages no further."""
    return min(run_hours, part.fails_at) - part.born_at


@step
def hazard_and_slope(sim: Simulation, life: Life, log_age: float) -> tuple[float, float]:
    """The cumulative hazard, and its derivative by the logarithm of age."""
    hazard = slope = 0.0
    for index in range(life.first_term, life.end_term):
        term = sim.terms[index]
        share = math.exp(min(term.log_weight + term.shape * log_age, MAX_LOG_HAZARD))
        hazard += share
        slope += term.shape * share
    return hazard, slope


@inline_step
def hazard_at(sim: Simulation, life: Life, age: float) -> float:
    if life.constant_rate > 0 or age <= 0:
        return life.constant_rate * age
    return hazard_and_slope(sim, life, math.log(age))[0]


@step
def age_at(sim: Simulation, life: Life, hazard: float) -> float:
    """The age at which the cumulative hazard reaches this, by the method of `Hazard.age_at`."""
    if life.constant_rate > 0:
        return hazard / life.constant_rate
    target = math.log(max(hazard, _LEAST_HAZARD))
    log_age = math.inf
    for index in range(life.first_term, life.end_term):
        term = sim.terms[index]
        log_age = min(log_age, (target - term.log_weight) / term.shape)
    if life.end_term - life.first_term > 1 and target < MAX_LOG_HAZARD:
        for _ in range(100):
            reached, slope = hazard_and_slope(sim, life, log_age)
            change = (math.log(reached) - target) * reached / slope
            log_age -= change
            if change < 1e-7:
                break
    return math.exp(log_age)


@step
def rejuvenate(sim: Simulation, part: Part, run_hours: float, age_reduction: float) -> None:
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
    part.fatal_hazard = hazard_at(sim, life, age) + hazard_left
    part.fails_at = max(part.born_at + age_at(sim, life, part.fatal_hazard), run_hours)
    part.due_at = min(part.fails_at, part.born_at + life.call_age)
