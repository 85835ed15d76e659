"""Playing replications of several scenarios under common random numbers."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.numerics.randomness import stream_key
from uptower.core.simulator.engine.loop import advance
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.weather_tables import WeatherSource, WeatherTables
from uptower.core.simulator.summary.outcomes import Outcomes, TallyMoments

# A block of replications covers about this many parts times years: some tens of milliseconds.
_BLOCK_PART_YEARS = 40_000
_MAX_BLOCK = 64
# The kernel returns to Python after about this many visits to a part or a term of a hazard.
_SLICE_STEPS = 2_000_000
_MAX_SLICE_EVENTS = 100_000


@dataclass(frozen=True, eq=False)
class Replicator:
    """Replication r has the same weather and the same draws for every scenario."""

    weather: WeatherSource
    seed: int
    max_events: int
    """The most that one replication may take."""
    stream: int = 0
    """Another stream gives replications that are independent of these."""

    def replicate(
        self, scenarios: Sequence[Scenario], replications: range, context: Context
    ) -> tuple[list[TallyMoments], list[Outcomes]]:
        part_years = len(scenarios) * len(scenarios[0].equipment.part_table) * scenarios[0].years
        size = min(max(_BLOCK_PART_YEARS // part_years, 1), _MAX_BLOCK)
        blocks = [replications[start : start + size] for start in range(0, len(replications), size)]
        progress = _SharedProgress(context)

        def play(block: range) -> Any:
            tallies = np.zeros((len(scenarios), len(block)), scenarios[0].tally_type)
            for column, replication in enumerate(block):
                key, weather = self._draws(replication)
                for row, scenario in enumerate(scenarios):
                    simulation = scenario.start(key, weather, tallies[row, column], log_size=0)
                    self._finish(scenario, simulation, progress)
            return tallies

        moments = [TallyMoments(scenario.tally_type) for scenario in scenarios]
        outcomes = [Outcomes.empty(len(replications)) for _ in scenarios]
        for block, tallies in zip(blocks, context.map(play, blocks), strict=True):
            progress.report((block.stop - replications.start) / len(replications))
            for index, scenario in enumerate(scenarios):
                moments[index].add(tallies[index])
                outcomes[index].record(block.start - replications.start, scenario, tallies[index])
        return moments, outcomes

    def event_log(self, scenario: Scenario, size: int, context: Context) -> Any:
        """The first entries of the first replication's log."""
        key, weather = self._draws(0)
        simulation: Any = scenario.start(key, weather, np.zeros(1, scenario.tally_type)[0], size)
        if size > 0:
            self._finish(scenario, simulation, _SharedProgress(context))
        return simulation.log[: simulation.clock["logged"]]

    def _draws(self, replication: int) -> tuple[np.uint64, WeatherTables]:
        key = stream_key(self.seed, self.stream, replication)
        return key, self.weather.tables(~key)

    def _finish(self, scenario: Scenario, simulation: Any, progress: "_SharedProgress") -> None:
        events = min(max(_SLICE_STEPS // scenario.equipment.steps_per_event, 1), _MAX_SLICE_EVENTS)
        progress.report()
        while not advance(simulation, events):
            progress.report()
            if simulation.clock["events"] > self.max_events:
                raise InputError(
                    f"Under '{scenario.policy.name}' one replication takes over "
                    f"{self.max_events:,} events. Look for a component that imperfect work leaves "
                    "so old that it fails or calls again at once, or ask for fewer replications",
                    "farm",
                )


class _SharedProgress:
    """Reports progress from any thread, one at a time, so a long replication can be stopped."""

    def __init__(self, context: Context) -> None:
        self._progress = context.progress
        self._lock = threading.Lock()
        self._done = 0.0

    def report(self, done: float = 0.0) -> None:
        with self._lock:
            self._done = max(self._done, done)
            self._progress(self._done)
