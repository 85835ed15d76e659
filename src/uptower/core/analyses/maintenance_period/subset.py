"""Which overhauls are worth a place in the service.

Under `fixed`, each component adds its own gain or loss to a period's cost, so the best subset is
those that gain. Under `restart` that is nearly so, and the subset is then priced in full.
"""

from dataclasses import dataclass

import numpy as np

from uptower.core.analyses.maintenance_period.plan import Plan
from uptower.core.analyses.maintenance_period.search import PeriodSearch
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.numerics.arrays import Flags

_LEAST_GAIN = 1e-3
# Prices of a day's standing, as multiples of the costs' own scale, to try against a floor.
_DOWNTIME_PRICES = np.append(0.0, np.geomspace(1e-3, 1e3, 25))


@dataclass(frozen=True)
class PromisingSubset:
    serviced: Flags
    period_days: float


def promising_subset(
    search: PeriodSearch, run_to_failure: Plan, holder: Plan | None
) -> PromisingSubset | None:
    """Fewer overhauls that seem to beat `holder`, at some period that the search has priced."""
    ledger = search.ledger
    if ledger.serviced.sum() < 2:
        return None
    unserviced = run_to_failure.sample.per_day()[:-2]
    per_day = np.array([sample.per_day() for _, sample in search.seen])
    more_failures, services = per_day[:, :-2] - unserviced, per_day[:, -2:-1]
    # (periods, components): what servicing each adds, per operating day.
    costs = more_failures * ledger.failure_costs + services * ledger.service_costs
    stops = more_failures * ledger.stop_days + services * ledger.service_days

    floor, prices = search.min_availability, np.zeros(1)
    if floor and stops.any():
        prices = _DOWNTIME_PRICES * max(np.abs(costs).sum(), 1e-300) / np.abs(stops).sum()
    taken = ledger.serviced & (costs + prices.reshape(-1, 1, 1) * stops < 0)
    standing = unserviced @ ledger.stop_days + (stops * taken).sum(axis=-1)
    yearly = run_to_failure.cost.mean + DAYS_PER_YEAR * (costs * taken).sum(axis=-1)
    yearly[floor * (1 + standing) > 1] = np.inf
    price, period = np.unravel_index(yearly.argmin(), yearly.shape)

    bar = np.inf
    if holder is not None:
        noise = 2 * search.noise_share
        bar = holder.cost.mean * (1 - max(_LEAST_GAIN, noise))
    serviced = taken[price, period]
    if yearly[price, period] < bar and 0 < serviced.sum() < ledger.serviced.sum():
        return PromisingSubset(serviced, search.seen[period][0])
    return None
