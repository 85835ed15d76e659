"""The cost and availability of warranty plans, in closed form (Dong 2022, Eq. 4 to 13)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from uptower.core.contract.context import Context
from uptower.core.model.hazard_kernels import KnotRow, LifeRow, TermRow, hazard_over
from uptower.core.numerics.arrays import Flags, Floats, Integers
from uptower.core.numerics.kernel import kernel
from uptower.core.numerics.records import Rows

_TERMS_PER_BLOCK = 1e6
_BEYOND_COUNTING = 1e100  # dependent failures can feed each other past any float


class Contract(NamedTuple):
    """All that fixes a plan's price. Each component comes after those that influence it."""

    base_days: float
    service_cost: float
    service_days: float
    age_reduction: float
    terms: Rows[TermRow]
    knots: Rows[KnotRow]
    lives: Rows[LifeRow]  # (components,), like the next two
    repair_costs: Floats
    repair_days: Floats
    first_influence: Integers  # (components + 1,): component c's own run from [c] to [c + 1]
    targets: Integers  # (influences,)
    strengths: Floats  # (influences,)


@dataclass(frozen=True, eq=False)
class Prices:
    """Plans and their prices, in arrays of one shape. What is beyond counting is infinite."""

    ends_days: Floats
    intervals_days: Floats
    services: Integers
    failures: Floats
    cost: Floats
    unavailability: Floats
    cost_effectiveness: Floats
    """Infinite where the plan is infeasible."""

    @property
    def feasible(self) -> Flags:
        return self.unavailability < 1


def count_services(lengths_days: Floats, intervals_days: Floats, service_days: float) -> Integers:
    """Eq. 4. The factor keeps a service that fits exactly from being lost to rounding."""
    return np.floor(lengths_days / (intervals_days + service_days) * (1 + 1e-12)).astype(np.int64)


def count_terms(services: Integers, components: int, sources: int, influences: int) -> Floats:
    """The work of pricing each plan, in integrals of a hazard."""
    intervals = services + 1.0
    return np.asarray(intervals * (components + influences / 20 + sources * intervals / 2))


def price(
    contract: Contract, ends_days: ArrayLike, intervals_days: ArrayLike, context: Context
) -> Prices:
    """Price the plans that the two arrays make when broadcast together."""
    ends, intervals = np.array(np.broadcast_arrays(ends_days, intervals_days), dtype=float)
    lengths_days = ends - contract.base_days
    services = count_services(lengths_days, intervals, contract.service_days)
    failures, cost, days_down = _totals(contract, ends, intervals, services, context)
    unavailability = days_down / np.maximum(lengths_days, 1 / _BEYOND_COUNTING)
    days_up = lengths_days * (1 - unavailability)
    ratio = np.full(ends.shape, np.inf)
    np.divide(cost, np.maximum(days_up, 1 / _BEYOND_COUNTING), out=ratio, where=unavailability < 1)
    return Prices(ends, intervals, services, failures, cost, unavailability, ratio)


def _totals(
    contract: Contract, ends: Floats, intervals: Floats, services: Integers, context: Context
) -> Floats:
    """Failures, cost and days down, along a new first axis; priced in blocks of like work."""
    plans = ends.ravel(), intervals.ravel(), services.ravel()
    sources = int(np.count_nonzero(np.diff(contract.first_influence)))
    work = count_terms(plans[2], len(contract.lives), sources, contract.targets.size).cumsum()
    cuts = [0, *(np.flatnonzero(np.diff(work // _TERMS_PER_BLOCK)) + 1), work.size]
    totals = np.empty((work.size, 3))

    def compute(block: slice) -> slice:
        _price_plans(contract, plans[0][block], plans[1][block], plans[2][block], totals[block])
        return block

    for block in context.map(compute, list(map(slice, cuts[:-1], cuts[1:]))):
        context.progress(block.stop / max(work.size, 1))
    return totals.T.reshape(3, *ends.shape)


@kernel
def _price_plans(
    contract: Contract, ends: Floats, intervals: Floats, services: Integers, totals: Floats
) -> None:
    for plan in range(ends.size):
        counts = _expected_failures(contract, ends[plan], intervals[plan], services[plan])
        failures = 0.0
        cost = services[plan] * contract.service_cost
        days_down = services[plan] * contract.service_days
        for component in range(len(contract.lives)):
            for k in range(services[plan] + 1):
                failures += counts[component, k]
                cost += counts[component, k] * contract.repair_costs[component]
                days_down += counts[component, k] * contract.repair_days[component]
        if not failures < _BEYOND_COUNTING:
            failures = cost = days_down = np.inf
        totals[plan, 0], totals[plan, 1], totals[plan, 2] = failures, cost, days_down


@kernel
def _expected_failures(contract: Contract, end: float, interval: float, services: int) -> Floats:
    """Eq. 6 and 7 integrated, as (components, intervals), with k counted from 0."""
    counts = np.zeros((len(contract.lives), services + 1))
    reduction = contract.age_reduction
    for k in range(services + 1):
        start = contract.base_days + k * (interval + contract.service_days)
        length = interval if k < services else max(end - start, 0.0)
        # The first interval comes before any service, so nothing is taken off its age.
        age = start - reduction * (contract.base_days + k * interval) if k else start
        for source in range(len(contract.lives)):
            life = contract.lives[source]
            own = hazard_over(contract, life, max(age, 0.0), length)
            counts[source, k] += own
            first, last = contract.first_influence[source], contract.first_influence[source + 1]
            if first == last:
                continue
            harm = counts[source, k] * own / 2
            for i in range(k):
                earlier_age = max(start - reduction * (contract.base_days + i * interval), 0.0)
                harm += counts[source, i] * hazard_over(contract, life, earlier_age, length)
            for influence in range(first, last):
                if contract.strengths[influence] > 0:
                    counts[contract.targets[influence], k] += contract.strengths[influence] * harm
    return counts
