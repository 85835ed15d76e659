"""Playing replications of several scenarios under common random numbers."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from uptower.core.contract.context import Context
from uptower.core.contract.errors import InputError
from uptower.core.model.life_draws import LifeDraws
from uptower.core.numerics.randomness import stream_key
from uptower.core.simulator.engine.loop import advance
from uptower.core.simulator.setup.equipment import Equipment
from uptower.core.simulator.setup.lives import FarmLifeTables, Pause
from uptower.core.simulator.setup.scenario import Scenario
from uptower.core.simulator.setup.weather_tables import WeatherSource, WeatherTables
from uptower.core.simulator.summary.moments import TallyMoments
from uptower.core.simulator.summary.outcomes import Outcomes

# A block of replications covers about this many parts times years: some tens of milliseconds.
_BLOCK_PART_YEARS = 40_000
_MAX_BLOCK = 64
# The kernel returns to Python after about this many visits to a part or a term of a hazard.
_SLICE_STEPS = 2_000_000
_MAX_SLICE_EVENTS = 100_000
_LOG_SLICE_EVENTS = 1_000


@dataclass(frozen=True, eq=False)
class Replicator:
    """Replication r has the same lives, weather and draws for every scenario. Its weather and draws
    are its luck."""

    weather: WeatherSource
    seed: int
    max_events: int
    """The most that one replication may take."""
    stream: int = 0
    """Another stream gives replications that are independent of these."""
    crossed: bool = False
    """Whether uncertain lives are played a second time, with the luck of their neighbour: 0 with
    1, 2 with 3, and so on. `summary.crossing` needs that. Ranges must then begin at 0."""

    def replicate(
        self, scenarios: Sequence[Scenario], replications: range, context: Context
    ) -> tuple[list[TallyMoments], list[Outcomes]]:
        """The scenarios have one `equipment`, and play the same years."""
        first, progress = scenarios[0], _SharedProgress(context)
        is_uncertain = first.equipment.lives.is_uncertain
        plays = 2 if self.crossed and is_uncertain else 1
        part_years = len(scenarios) * len(first.equipment.part_table) * first.played_years
        size = plays * min(max(_BLOCK_PART_YEARS // (part_years * plays**2), 1), _MAX_BLOCK)
        blocks = [replications[start : start + size] for start in range(0, len(replications), size)]

        def play(block: range) -> Any:
            tallies = np.zeros((len(scenarios), len(block), plays), first.tally_type)
            lives = first.equipment.given_lives
            weathers: Sequence[WeatherTables | None] = plays * [None]
            for column, replication in enumerate(block):
                if column % plays == 0:
                    lucks = [self._luck(replication + n, old) for n, old in enumerate(weathers)]
                    weathers = [weather for _, weather in lucks]
                if is_uncertain:
                    lives = self._lives(first.equipment, replication, progress.report)
                for turn in range(plays):
                    key, weather = lucks[(column + turn) % plays]
                    for scenario, tally in zip(scenarios, tallies[:, column, turn], strict=True):
                        simulation = scenario.start(key, weather, lives, tally, log_size=0)
                        self._finish(scenario, simulation, progress)
                        if scenario.played_years > scenario.years:
                            self._finish(scenario, scenario.run_on(simulation), progress)
            return tallies if plays == 2 else tallies[..., 0]

        moments = [TallyMoments(scenario.tally_type) for scenario in scenarios]
        outcomes: list[list[Outcomes]] = [[] for _ in scenarios]
        for block, tallies in zip(blocks, context.map(play, blocks), strict=True):
            progress.report((block.stop - replications.start) / len(replications))
            for index, scenario in enumerate(scenarios):
                moments[index].add(tallies[index])
                outcomes[index].append(Outcomes.of(scenario, tallies[index]))
        return moments, list(map(Outcomes.joined, outcomes))

    def event_log(self, scenario: Scenario, size: int, context: Context) -> Any:
        """The first entries of the first replication's log, up to the horizon."""
        equipment, progress = scenario.equipment, _SharedProgress(context)
        lives, tally = equipment.given_lives, np.zeros(1, scenario.tally_type)[0]
        if equipment.lives.is_uncertain:
            lives = self._lives(equipment, 0, progress.report)
        simulation: Any = scenario.start(*self._luck(0), lives, tally, size)
        events = min(size + _LOG_SLICE_EVENTS, self._slice_events(scenario))
        while simulation.clock["logged"] < size and not advance(simulation, events):
            progress.report()
        return simulation.log[: simulation.clock["logged"]]

    def drawn_lives(
        self, equipment: Equipment, replications: int, context: Context
    ) -> list[tuple[str, LifeDraws]]:
        """Each uncertain life's name, and what it is in the first `replications`."""
        pause = _SharedProgress(context).report
        return equipment.lives.draws(self.seed, self.stream, replications, pause)

    def _lives(self, equipment: Equipment, replication: int, pause: Pause) -> FarmLifeTables:
        return equipment.lives.drawn_tables(self.seed, self.stream, replication, pause)

    def _luck(
        self, replication: int, spent: WeatherTables | None = None
    ) -> tuple[np.uint64, WeatherTables]:
        key = stream_key(self.seed, self.stream, replication)
        return key, self.weather.tables(~key, spent)

    @staticmethod
    def _slice_events(scenario: Scenario) -> int:
        return min(max(_SLICE_STEPS // scenario.equipment.steps_per_event, 1), _MAX_SLICE_EVENTS)

    def _finish(self, scenario: Scenario, simulation: Any, progress: "_SharedProgress") -> None:
        events = self._slice_events(scenario)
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
