"""Finding the best plan: a genetic algorithm, then a polish that knows where the price jumps.

The plans with one number of services form a band, inside which the price is smooth. The best plan
of a band usually lies on its edge, just short of one more service, and a blind search only ever
gets near such an edge.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from uptower.core.analyses.warranty.contract import Contract
from uptower.core.analyses.warranty.pricing import Prices, count_services, price
from uptower.core.analyses.warranty.request import Objective, WarrantySearch
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.genetic import Gene, GeneticSearch

_INSIDE_BAND = 1 + 1e-7  # keeps a plan on its own side of a jump, whatever the rounding
_ZOOM_POINTS, _ZOOMS = 9, 10  # each zoom narrows the window to a quarter


class PlanCandidate(NamedTuple):
    """A plan, ordered so that less is better: feasible first, then by score."""

    violation: float
    score: float
    services: int
    end_days: float
    interval_days: float

    @property
    def feasible(self) -> bool:
        return self.violation == 0


@dataclass(frozen=True)
class WarrantyProblem:
    contract: Contract
    objective: Objective
    ends_days: Gene
    intervals_days: Gene

    def scores(self, prices: Prices) -> tuple[Floats, Floats]:
        """Each plan's score, to be minimised, and how far it is from feasible."""
        scores = {
            "cost": prices.cost,
            "availability": prices.unavailability,
            "cost_effectiveness": prices.cost_effectiveness,
        }
        return scores[self.objective], np.where(prices.feasible, 0.0, prices.unavailability)

    def best_index(self, prices: Prices) -> int:
        """The place of the best plan in the flattened arrays."""
        return int(np.lexsort([key.ravel() for key in self.scores(prices)])[0])

    def candidate(self, prices: Prices, index: int | None = None) -> PlanCandidate:
        """The plan at `index` of the flattened arrays; by default, the best."""
        index = self.best_index(prices) if index is None else index
        scores, violations = self.scores(prices)
        return PlanCandidate(
            violations.item(index),
            scores.item(index),
            prices.services.item(index),
            prices.ends_days.item(index),
            prices.intervals_days.item(index),
        )


def evolve(
    problem: WarrantyProblem,
    start: PlanCandidate,
    settings: WarrantySearch,
    generator: np.random.Generator,
    context: Context,
) -> tuple[PlanCandidate, list[float | None]]:
    """The genetic algorithm's best plan, and its best feasible score in each generation."""
    search = GeneticSearch(
        [problem.ends_days, problem.intervals_days],
        generator,
        population=settings.population,
        elites=settings.elites,
        crossover_fraction=settings.crossover_fraction,
        start=[start.end_days, start.interval_days],
    )
    best_scores: list[float | None] = []
    for generation in range(settings.generations):
        stage = context.stage(
            generation / settings.generations, (generation + 1) / settings.generations
        )
        ends_days, intervals_days = search.ask().T
        prices = price(problem.contract, ends_days, intervals_days, stage)
        search.tell(*problem.scores(prices))
        best = search.best
        best_scores.append(None if best.violation else best.score)
    return problem.candidate(prices), best_scores


def polish(
    problem: WarrantyProblem, starts: Iterable[PlanCandidate], context: Context
) -> PlanCandidate:
    """The best plan in the bands of the `starts`, and in the bands downhill from the best."""
    fewest, most = count_services(
        np.array([problem.ends_days.low, problem.ends_days.high]) - problem.contract.base_days,
        np.array([problem.intervals_days.high, problem.intervals_days.low]),
        problem.contract.service_days,
    ).tolist()

    best_in_band = cache(partial(_best_in_band, problem, context=context))

    def best_with(services: int) -> PlanCandidate:
        return best_in_band(min(max(services, fewest), most))

    # The first service takes off the age of the whole base warranty, so the band with the
    # fewest can be a valley of its own.
    starts = list(starts)
    best = min(*starts, *(best_with(start.services) for start in starts), best_with(fewest))
    stride = 1
    while stride:
        neighbour = min(best_with(best.services - stride), best_with(best.services + stride))
        if neighbour < best:
            best, stride = neighbour, 2 * stride
        else:
            stride //= 2
    return min(best, best_with(best.services))


def _best_in_band(problem: WarrantyProblem, services: int, context: Context) -> PlanCandidate:
    """Zoom in on the best of a small grid, laid over the band so that it follows the edges."""
    corners = np.array([[0.0, 0.0], [1.0, 1.0]])
    found = []
    for _ in range(_ZOOMS):
        along, across = np.linspace(corners[0], corners[1], _ZOOM_POINTS).T
        plans = _band_plans(problem, services, along[:, np.newaxis], across)
        prices = price(problem.contract, *plans, context)
        index = problem.best_index(prices)
        found.append(problem.candidate(prices, index))
        centre = np.array([along[index // _ZOOM_POINTS], across[index % _ZOOM_POINTS]])
        cell = (corners[1] - corners[0]) / (_ZOOM_POINTS - 1)
        corners = np.clip([centre - cell, centre + cell], 0, 1)
    return min(found)


def _band_plans(
    problem: WarrantyProblem, services: int, along: Floats, across: Floats
) -> tuple[Floats, Floats]:
    """Map the unit square onto the ends and intervals, within range, that give `services`."""
    ends, intervals = problem.ends_days, problem.intervals_days
    base_days, service_days = problem.contract.base_days, problem.contract.service_days
    fewest_cycles, most_cycles = services, (services + 1) / _INSIDE_BAND
    earliest = max(ends.low, base_days + fewest_cycles * (intervals.low + service_days))
    latest = min(ends.high, base_days + most_cycles * (intervals.high + service_days))
    ends_days = np.clip(earliest + along * (latest - earliest), ends.low, ends.high)
    lengths_days = ends_days - base_days
    if services == 0:  # the interval then makes no difference
        return ends_days, np.full(across.shape, intervals.high)
    shortest = np.maximum(intervals.low, lengths_days / most_cycles - service_days)
    longest = np.minimum(intervals.high, lengths_days / fewest_cycles - service_days)
    intervals_days = shortest + across * (longest - shortest)
    return ends_days, np.clip(intervals_days, intervals.low, intervals.high)


def equal_ratio_plans(
    contract: Contract, grid: Prices, ratio: float, most: int, context: Context
) -> Prices:
    """Up to `most` plans with this cost-effectiveness, found between neighbours on the grid."""
    points = np.stack([grid.ends_days, grid.intervals_days, grid.cost_effectiveness], axis=-1)
    first = np.concatenate([points[:-1].reshape(-1, 3), points[:, :-1].reshape(-1, 3)])
    second = np.concatenate([points[1:].reshape(-1, 3), points[:, 1:].reshape(-1, 3)])
    crossing = np.flatnonzero((first[:, 2] <= ratio) != (second[:, 2] <= ratio))
    crossing = crossing[:: crossing.size // most + 1]
    first_is_under = first[crossing, 2:] <= ratio
    under = np.where(first_is_under, first[crossing, :2], second[crossing, :2])
    over = np.where(first_is_under, second[crossing, :2], first[crossing, :2])

    def priced(plans: Floats) -> Prices:
        return price(contract, plans[:, 0], plans[:, 1], context)

    for _ in range(36):
        middle = (under + over) / 2
        is_under = priced(middle).cost_effectiveness <= ratio
        under[is_under], over[~is_under] = middle[is_under], middle[~is_under]
    # Where the ratio jumps across the level, no plan has it.
    reached = priced(under).cost_effectiveness >= ratio * (1 - 1e-6)
    return priced(np.unique(under[reached], axis=0))
