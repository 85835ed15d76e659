"""Proposing candidates: all of them where they are few, and otherwise by a genetic algorithm."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from uptower.core.analyses.farm_optimization.constraints import COST
from uptower.core.analyses.farm_optimization.race import FIRST_REPLICATIONS, Race
from uptower.core.analyses.farm_optimization.space import Space
from uptower.core.numerics.genetic import Gene, GeneticSearch

Method = Literal["listed", "genetic"]

# The rest of the budget settles the race among the best that were found.
_EXPLORING_SHARE = 0.6
_FINAL_ROUNDS = 8
_IDLE_GENERATIONS = 5


def method_for(space: Space, budget: int) -> Method:
    return "listed" if FIRST_REPLICATIONS * (space.size + 1) <= budget // 2 else "genetic"


def search(space: Space, race: Race, budget: int, generator: np.random.Generator) -> Iterator[None]:
    """Run the race, and yield after each generation or round."""
    race.enter([space.start])
    yield
    if method_for(space, budget) == "listed":
        race.enter(space.choices())
        yield
    else:
        yield from _evolve(space, race, int(_EXPLORING_SHARE * budget), generator)
    for limit in np.linspace(race.evaluations, budget, _FINAL_ROUNDS + 1)[1:]:
        before = race.evaluations
        race.run(int(limit))
        if race.evaluations > before:
            yield


def _evolve(
    space: Space, race: Race, budget: int, generator: np.random.Generator
) -> Iterator[None]:
    # About as many generations as individuals.
    population = int(np.clip(np.sqrt(budget / (1.5 * FIRST_REPLICATIONS)), 10, 60))
    genetic = GeneticSearch(
        [Gene(0, dimension.count - 1, whole=True) for dimension in space.dimensions],
        generator,
        population=population,
        elites=max(population // 6, 1),
        crossover_fraction=0.6,
        start=[
            each.gene_of(value) for each, value in zip(space.dimensions, space.start, strict=True)
        ],
    )
    generation_cost, idle = population * FIRST_REPLICATIONS, 0
    while race.evaluations + generation_cost <= budget and idle < _IDLE_GENERATIONS:
        choices = [space.choice_of(genes) for genes in genetic.ask().tolist()]
        idle = 0 if race.enter(choices) else idle + 1
        race.run(min(race.evaluations + generation_cost // 2, budget), among=choices)
        standings = [race.standing(choice) for choice in choices]
        genetic.tell(
            [each.means[COST] for each in standings], [each.shortfall for each in standings]
        )
        yield
