"""The exact figures of the `fixed` schedule: between services, each component fails on its own."""

import numpy as np

from uptower.core.analyses.maintenance_period.drawn_sample import sample_of
from uptower.core.analyses.maintenance_period.ledger import Ledger
from uptower.core.analyses.maintenance_period.sample import Goal, Sample
from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Floats


class ExactFixedSchedule:
    events = 0

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger

    def samples(self, periods_days: Floats, goal: Goal, context: Context) -> list[Sample]:
        ledger, draws = self._ledger, self._ledger.lives.draw_count
        serviced = np.flatnonzero(ledger.serviced).tolist()
        failures = np.empty((periods_days.size * draws, len(serviced)))
        for index, component in enumerate(serviced):
            context.progress(index / len(serviced))
            failures[:, index] = ledger.lives.failures(component, periods_days).T.ravel()
        totals = ledger.totals(failures, services=1.0, days=periods_days.repeat(draws))
        return [sample_of(rows, draws) for rows in totals.reshape(periods_days.size, draws, -1)]
