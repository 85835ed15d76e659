"""A turbine's expected output and loss, for every component, state and age."""

import numpy as np

from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.component_states import (
    LEVELS,
    STATES,
    integrated_importance,
    level_factor,
    levels_of_others,
    output_given,
    state_probability,
)
from uptower.core.numerics.arrays import Flags, Floats
from uptower.core.numerics.kernel import kernel


@kernel
def state_tables(
    cumulative_hazards: Floats,  # (times, components)
    rates_per_day: Floats,  # (times, components)
    critical: Flags,
    derates: Floats,
) -> tuple[Floats, Floats, Floats]:
    """Probability, output given the state, and importance a year: (components, states, times)."""
    time_count, count = cumulative_hazards.shape
    probability = np.empty((count, STATES, time_count))
    output = np.empty((count, STATES, time_count))
    importance = np.empty((count, STATES, time_count))
    for time in range(time_count):
        others = levels_of_others(cumulative_hazards[time], critical, derates)
        for index in range(count):
            hazard, rate = cumulative_hazards[time, index], rates_per_day[time, index]
            role = (others[index], critical[index], derates[index])
            for state in range(STATES):
                probability[index, state, time] = state_probability(hazard, state)
                output[index, state, time] = output_given(state, *role)
                per_day = integrated_importance(state, hazard, rate, *role)
                importance[index, state, time] = per_day * DAYS_PER_YEAR
    return probability, output, importance


def expected_loss_of(probability: Floats, critical: Flags, derates: Floats) -> Floats:
    """One less the expected output, summed from the losses so that a tiny one keeps its digits."""
    lost = np.zeros((LEVELS, probability.shape[-1]))
    for chances, *role in zip(probability, critical.tolist(), derates.tolist(), strict=True):
        held_back = [
            [1 - level_factor(state, level, *role) for state in range(STATES)]
            for level in range(LEVELS)
        ]
        lost += (1 - lost) * (held_back @ chances)
    return np.asarray(lost.mean(axis=0))
