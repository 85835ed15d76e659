"""Simulating the `fixed` schedule.

Every period starts with the serviced components new, so periods are independent and there is no
start-up bias. One path up to the longest period serves all the shorter ones.
"""

from functools import partial
from itertools import count

import numpy as np

from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.life_table import (
    LifeTables,
    life_of,
    line_of,
    random_draw,
)
from uptower.core.analyses.maintenance_period.sample import Goal, Sample
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.kernel import kernel
from uptower.core.numerics.randomness import stream_key

_BLOCKS = 64
_MIN_CYCLES = 256
_MAX_DRAWS_PER_CALL = 2_000_000


class SimulatedFixedSchedule:
    def __init__(self, ledger: Ledger, seed: int, context: Context) -> None:
        self.events = 0
        self._ledger = ledger
        self._lines = LifeTables(ledger.serviced_hazards, context).lines()
        self._components = len(ledger.serviced_hazards)
        self._seed = seed
        self._rounds = count()

    def samples(self, periods_days: Floats, goal: Goal, context: Context) -> list[Sample]:
        ascending, positions = np.unique(periods_days, return_inverse=True)
        failures = np.zeros((_BLOCKS, ascending.size, self._components))
        cycles, more, done = 0, 1, 0.0
        while True:
            failures += self._simulate(ascending, more, context.stage(done, done))
            cycles += more
            samples = [
                self._sample(failures[:, index], period, cycles)
                for index, period in enumerate(ascending)
            ]
            reached = min(*map(goal.share_reached, samples), cycles / _MIN_CYCLES)
            events = _BLOCKS * cycles + failures[:, -1].sum()
            done = min(max(reached, events / goal.max_events, done), 1.0)
            if done == 1:
                self.events += samples[-1].events
                return [samples[position] for position in positions]
            draws_per_cycle = self._components + failures[:, -1].sum() / (_BLOCKS * cycles)
            wanted = cycles * np.clip(1.1 / done - 1, 0.25, 7.0)
            more = max(1, int(min(wanted, _MAX_DRAWS_PER_CALL / draws_per_cycle)))

    def _simulate(self, periods_days: Floats, cycles: int, context: Context) -> Floats:
        """(blocks, periods, components): the failures in `cycles` more cycles of each block."""
        this_round = next(self._rounds)
        keys = [stream_key(self._seed, this_round, block) for block in range(_BLOCKS)]
        count_failures = partial(
            _count_failures, self._lines, self._components, periods_days, cycles
        )
        blocks = []
        for block in context.map(count_failures, keys):
            context.progress(0.0)
            blocks.append(block)
        return np.cumsum(blocks, axis=1)

    def _sample(self, failures: Floats, period_days: float, cycles: int) -> Sample:
        ledger = self._ledger
        stopping = failures[:, ledger.critical[ledger.serviced]]
        return Sample(
            ledger.totals(failures, services=cycles, days=np.full(_BLOCKS, cycles * period_days)),
            random_columns=np.append(ledger.serviced, [False, False]),
            events=int(_BLOCKS * cycles + stopping.sum()),
        )


@kernel
def _count_failures(
    lines: Floats, components: int, periods_days: Floats, cycles: int, key: np.uint64
) -> Floats:
    """(periods, components): the failures between the end of each period and of the one before."""
    failures = np.zeros((periods_days.size, components))
    counter = 0
    for component in range(components):
        for _ in range(cycles):
            day, period = 0.0, 0
            while True:
                draw = random_draw(key, counter)
                counter += 1
                day += life_of(lines, line_of(component, draw), draw)
                if day >= periods_days[-1]:
                    break
                while day >= periods_days[period]:
                    period += 1
                failures[period, component] += 1
    return failures
