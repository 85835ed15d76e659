"""All that fixes the price of a plan, and the intervals into which services cut an extension."""

from typing import NamedTuple

from uptower.core.model.hazard_kernels import KnotRow, LifeRow, TermRow
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.kernel import inline_step
from uptower.core.numerics.records import Rows

BEYOND_COUNTING = 1e100  # dependent failures can feed each other past any float
FIGURES = 3  # failures, cost and days down


class Contract(NamedTuple):
    """Each component comes after those that influence it."""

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
    curves: Floats  # (FIGURES + sources, nodes, draws)
    """From new, at ages whose roots are evenly spaced: the figures of all components together, and
    then the failures of each that influences another. With any draws, these replace `lives`."""
    last_node_days: float

    @property
    def draws(self) -> int:
        return int(self.curves.shape[2])


@inline_step
def interval_span(
    contract: Contract, end: float, interval: float, services: int, k: int
) -> tuple[float, float, float]:
    """The start and the length of interval k, from 0, and the components' age at its start."""
    start = contract.base_days + k * (interval + contract.service_days)
    length = interval if k < services else max(end - start, 0.0)
    # The first interval comes before any service, so nothing is taken off its age.
    return start, length, age_after(contract, start, interval, k) if k else start


@inline_step
def age_after(contract: Contract, day: float, interval: float, k: int) -> float:
    """On this day, less what had been taken off by interval k."""
    return max(day - contract.age_reduction * (contract.base_days + k * interval), 0.0)
