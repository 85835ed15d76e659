"""A turbine's expected output and loss, for every component and state.

A case is one age under one draw of the lives.
"""

import numpy as np

from uptower.core.contract.context import Context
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
from uptower.core.model.distributions import Family
from uptower.core.model.turbine import Turbine
from uptower.core.numerics.arrays import Flags, Floats
from uptower.core.numerics.kernel import kernel

_CASES_PER_BLOCK = 1_000


class TurbineTables:
    """What all components share. Their own tables come one at a time, as they are large."""

    def __init__(
        self, turbine: Turbine, families: list[Family], times_days: Floats, context: Context
    ) -> None:
        self._families, self._times_days = families, times_days
        self._critical = np.array([component.critical for component in turbine.components])
        self._derates = np.array([component.derate for component in turbine.components], float)
        cases = np.size(families[0].shape) * times_days.size
        self._hazards = np.empty((cases, len(families)))
        for index, family in enumerate(families):
            context.progress(0)
            self._hazards[:, index] = family.cumulative(times_days).ravel()
        self._others, losses = np.empty((cases, len(families), LEVELS)), np.empty(cases)
        for first in range(0, cases, _CASES_PER_BLOCK):
            context.progress(first / cases)
            block = slice(first, first + _CASES_PER_BLOCK)
            roles = self._critical, self._derates
            _fill_turbine_tables(self._hazards[block], *roles, self._others[block], losses[block])
        self.losses = losses.reshape(-1, times_days.size)
        """One less the expected output, as (draws, times)."""

    @property
    def expected_output(self) -> Floats:
        probability, output, _ = self.of_component(0)
        return np.asarray((probability * output).sum(axis=0))

    def of_component(self, index: int) -> Floats:
        """Probability, output given the state, and importance a year: (3, states, draws, times)."""
        tables = _state_tables(
            self._hazards[:, index].copy(),
            self._families[index].rate_per_day(self._times_days).ravel(),
            self._others[:, index].copy(),
            self._critical[index],
            self._derates[index],
        )
        return tables.reshape(3, STATES, *self.losses.shape)


@kernel
def _fill_turbine_tables(
    cumulative_hazards: Floats,  # (cases, components)
    critical: Flags,
    derates: Floats,
    others: Floats,  # (cases, components, levels)
    losses: Floats,  # (cases,)
) -> None:
    """Fill in the levels that the others let through, and one less the expected output.

    That is summed from the components' losses, so that a tiny one keeps its digits.
    """
    lost, held_back = np.empty(LEVELS), np.empty(LEVELS)
    for case in range(losses.size):
        levels = levels_of_others(cumulative_hazards[case], critical, derates)
        lost[:] = 0
        for index in range(critical.size):
            held_back[:] = 0
            for state in range(STATES):
                probability = state_probability(cumulative_hazards[case, index], state)
                for level in range(LEVELS):
                    passed = level_factor(state, level, critical[index], derates[index])
                    held_back[level] += probability * (1 - passed)
            for level in range(LEVELS):
                lost[level] += (1 - lost[level]) * held_back[level]
                others[case, index, level] = levels[index, level]
        losses[case] = lost.mean()


@kernel
def _state_tables(
    cumulative_hazards: Floats,  # (cases,), like the next
    rates_per_day: Floats,
    others: Floats,  # (cases, levels)
    critical: bool,
    derate: float,
) -> Floats:
    tables = np.empty((3, STATES, cumulative_hazards.size))
    for case in range(cumulative_hazards.size):
        hazard, rate, levels = cumulative_hazards[case], rates_per_day[case], others[case]
        for state in range(STATES):
            per_day = integrated_importance(state, hazard, rate, levels, critical, derate)
            tables[0, state, case] = state_probability(hazard, state)
            tables[1, state, case] = output_given(state, levels, critical, derate)
            tables[2, state, case] = per_day * DAYS_PER_YEAR
    return tables
