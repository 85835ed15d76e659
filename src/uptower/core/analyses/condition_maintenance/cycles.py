"""Simulated cycles from one service to the next, under Su's availability rule (Eq. 15)."""

import math
from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.condition_maintenance.wear import survivals
from uptower.core.contract.context import Context
from uptower.core.model.degradation import ProcessDraws
from uptower.core.numerics.arrays import Flags, Floats
from uptower.core.numerics.kernel import kernel
from uptower.core.numerics.randomness import random_bits, stream_key, uniform

_DAYS_PER_STRIDE = 128  # a path is followed this far at a time, until every plan has serviced
_PRODUCTS_PER_BLOCK = 5e7
_LOG_NEGLIGIBLE = -300.0  # lower levels count as 0: their products would be subnormal, and slow


@dataclass(frozen=True, eq=False)
class EarlyServiceRule:
    """Service on the planned day, or as soon as the availability is under the floor."""

    process: ProcessDraws
    """As given, which is all that the operator can go by."""
    planned_days: Floats  # (plans,)
    min_availability: float

    @property
    def survivals(self) -> Floats:
        """R(Tc) of each plan."""
        return np.asarray(survivals(self.process, self.planned_days)[0])

    @property
    def last_day(self) -> int:
        return int(self.planned_days.max())


def simulate_intervals(
    rule: EarlyServiceRule, draws: ProcessDraws, cycles: int, seed: int, context: Context
) -> Floats:
    """Days to the service, as (cycles, plans). All plans share each cycle's path, and the cycles
    take the draws in turn."""
    intervals = np.empty((cycles, rule.planned_days.size))
    work = rule.last_day * (rule.last_day / 2 + 100 + 5 * rule.planned_days.size) + 1_000
    size = math.ceil(_PRODUCTS_PER_BLOCK / work)
    key, trends, forecasts = stream_key(seed), draws.trends_per_day, rule.survivals

    def compute(first: int) -> int:
        block = intervals[first : first + size]
        block[:] = rule.planned_days
        _cut_short(
            block,
            key,
            first,
            trends,
            draws.volatilities,
            draws.is_linear,
            rule.last_day,
            forecasts,
            rule.min_availability,
        )
        return first + len(block)

    for done in context.map(compute, range(0, cycles, size)):
        context.progress(done / cycles)
    return intervals


def availability_curves(rule: EarlyServiceRule, seed: int) -> tuple[Floats, Floats]:
    """Eq. 15 as (plans, days from 0): for the forecast level, and on the first cycle's path."""
    process, days = rule.process, rule.last_day + 1
    key = np.uint64(random_bits(stream_key(seed), 0))
    forecasts, is_linear = rule.survivals[:, np.newaxis], bool(process.is_linear[0])

    def curves(trend: float, volatility: float) -> Floats:
        moves, levels, renewed = np.zeros((3, days))
        levels[0] = renewed[0] = 1
        _extend_path(moves, levels, renewed, 1, days, key, trend, volatility, is_linear)
        return np.asarray(np.clip(forecasts + (1 - forecasts) * renewed, 0, 1))

    return (
        curves(process.drifts_per_day[0], 0.0),
        curves(process.trends_per_day[0], process.volatilities[0]),
    )


@kernel
def _cut_short(
    intervals: Floats,
    key: np.uint64,
    first_cycle: int,
    trends: Floats,  # (draws,), like the next two
    volatilities: Floats,
    is_linear: Flags,
    last_day: int,
    forecasts: Floats,
    min_availability: float,
) -> None:
    """Bring each planned interval forward to the first day that is under the floor."""
    moves, levels = np.zeros(last_day + 1), np.zeros(last_day + 1)
    renewed = np.zeros(last_day + 1)
    levels[0] = 1.0
    for cycle in range(intervals.shape[0]):
        path_key = random_bits(key, first_cycle + cycle)
        draw = (first_cycle + cycle) % trends.size
        process = trends[draw], volatilities[draw], is_linear[draw]
        for first in range(1, last_day + 1, _DAYS_PER_STRIDE):
            end = min(first + _DAYS_PER_STRIDE, last_day + 1)
            _extend_path(moves, levels, renewed, first, end, path_key, *process)
            running = False
            for plan in range(forecasts.size):
                survival = forecasts[plan]
                for day in range(first, min(end, int(intervals[cycle, plan]) + 1)):
                    if survival + (1 - survival) * renewed[day] < min_availability:
                        intervals[cycle, plan] = day
                        break
                running |= intervals[cycle, plan] > end
            if not running:
                break


@kernel
def _extend_path(
    moves: Floats,  # of the level or of its logarithm, since day 0
    levels: Floats,
    renewed: Floats,
    first: int,
    end: int,
    key: np.uint64,
    trend: float,
    volatility: float,
    is_linear: bool,
) -> None:
    """Fill days `first` to `end - 1`. `renewed` is x(t) + sum of x(t - u) (x(u - 1) - x(u))."""
    for day in range(first, end):
        radius = math.sqrt(-2 * math.log(uniform(key, 2 * day)))
        shock = radius * math.cos(2 * math.pi * uniform(key, 2 * day + 1))
        moves[day] = moves[day - 1] + trend + volatility * shock
        if is_linear:  # once worn out it stays so
            levels[day] = max(1 + moves[day], 0.0) if levels[day - 1] > 0 else 0.0
        else:
            levels[day] = math.exp(moves[day]) if moves[day] > _LOG_NEGLIGIBLE else 0.0
        renewed[day] = levels[day]
    # With the lag outside, the inner loop has no running sum, and vectorises.
    for lag in range(1, end):
        drop, start = levels[lag - 1] - levels[lag], max(first, lag)
        sums, earlier = renewed[start:end], levels[start - lag : end - lag]
        for offset in range(sums.size):
            sums[offset] += drop * earlier[offset]
