"""Simulating the policies of a search: in the race, and afresh in the final."""

from dataclasses import replace

from uptower.core.analyses.farm_optimization.constraints import Constraints, measures_of
from uptower.core.analyses.farm_optimization.race import Race
from uptower.core.analyses.farm_optimization.request import FarmOptimizationRequest
from uptower.core.analyses.farm_optimization.space import Choice, Space
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats
from uptower.core.simulator.replications import Replicator
from uptower.core.simulator.request import max_events
from uptower.core.simulator.setup.equipment import Equipment
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.weather_tables import WeatherSource

SEARCH_STREAM, FRESH_STREAM, GENETIC_STREAM = 1, 2, 3
# Candidates that are simulated together share their weather, which is then made only once.
_BATCH = 32


class Study:
    def __init__(self, request: FarmOptimizationRequest, context: Context) -> None:
        self.request, self.farm = request, request.resolved_farm
        self.space = Space(self.farm, request.policy, request.ranges)
        self.constraints = Constraints(request.min_availability or 0.0, request.max_missed_services)
        self.long_run = request.long_run(self.space.extremes, request.runs)
        self.equipment = Equipment(self.farm, context)
        played_years = self.long_run.years if self.long_run else request.years
        self.weather = WeatherSource(self.farm, played_years, context)
        self._replicator = Replicator(
            self.weather, request.resolved_seed, max_events(request.runs), SEARCH_STREAM
        )
        self.fresh = replace(self._replicator, stream=FRESH_STREAM, crossed=True)

    def scenario(self, choice: Choice) -> Scenario:
        policy, request = self.space.policy_of(choice, "winner"), self.request
        return Scenario(self.equipment, policy, request.years, self.long_run, request.rates)

    def race(self, context: Context) -> Race:
        """One that nobody has entered yet. Its progress is the share of the budget spent."""
        budget, spent = self.request.max_evaluations, 0

        def simulate(choices: list[Choice], replications: range) -> list[Floats]:
            nonlocal spent
            samples: list[Floats] = []
            for first in range(0, len(choices), _BATCH):
                scenarios = [self.scenario(choice) for choice in choices[first : first + _BATCH]]
                before, spent = spent, spent + len(scenarios) * len(replications)
                stage = context.stage(before / budget, spent / budget)
                _, outcomes = self._replicator.replicate(scenarios, replications, stage)
                samples += map(measures_of, outcomes)
            return samples

        def check_cancelled() -> None:
            context.progress(spent / budget)

        return Race(simulate, self.constraints, check_cancelled, self.farm.is_uncertain)
