"""The same prices as `pricing` gives, from curves of expected failures, for all draws at once.

The draws lie side by side, so the innermost loops vectorise.
"""

import math

import numpy as np

from uptower.core.analyses.warranty.contract import (
    BEYOND_COUNTING,
    Contract,
    age_after,
    interval_span,
)
from uptower.core.numerics.arrays import Floats, Integers
from uptower.core.numerics.kernel import borrowing_kernel, inline_step, kernel


@kernel
def price_draws(contract: Contract, ends: Floats, intervals: Floats, services: Integers) -> Floats:
    """Failures, cost and days down, as (plans, 3, draws)."""
    components, _, draws = contract.curves.shape
    totals = np.zeros((ends.size, 3, draws))
    counts, scratch = np.empty((components, draws)), np.empty((2, draws))
    sources = np.count_nonzero(contract.first_influence[1:] > contract.first_influence[:-1])
    for plan in range(ends.size):
        history = np.empty((sources, services[plan] + 1, draws))
        for k in range(services[plan] + 1):
            span = interval_span(contract, ends[plan], intervals[plan], services[plan], k)
            _count_failures(contract, span, intervals[plan], k, counts, history, scratch)
            _add_repairs(contract, counts, totals[plan])
        _add_services(contract, ends[plan] - contract.base_days, services[plan], totals[plan])
    return totals


@borrowing_kernel
def _count_failures(
    contract: Contract,
    span: tuple[float, float, float],
    interval: float,
    k: int,
    counts: Floats,  # (components, draws): filled in
    history: Floats,  # (sources, intervals, draws): the counts of the earlier intervals
    scratch: Floats,
) -> None:
    """Eq. 6 and 7 integrated over interval k."""
    (start, length, age), (components, draws) = span, counts.shape
    own, harm, row = scratch[0], scratch[1], 0
    for component in range(components):
        for draw in range(draws):
            counts[component, draw] = 0.0
    for source in range(components):
        _read_curve(contract, source, age, length, own)
        for draw in range(draws):
            counts[source, draw] = min(counts[source, draw] + own[draw], BEYOND_COUNTING)
        first, last = contract.first_influence[source], contract.first_influence[source + 1]
        if first == last:
            continue
        for draw in range(draws):
            history[row, k, draw] = counts[source, draw]
            harm[draw] = counts[source, draw] * own[draw] / 2
        for i in range(k):
            _read_curve(contract, source, age_after(contract, start, interval, i), length, own)
            for draw in range(draws):
                harm[draw] += history[row, i, draw] * own[draw]
        for influence in range(first, last):
            target, strength = contract.targets[influence], contract.strengths[influence]
            for draw in range(draws):
                counts[target, draw] += strength * harm[draw]
        row += 1


@borrowing_kernel
def _read_curve(contract: Contract, component: int, age: float, length: float, out: Floats) -> None:
    """The failures expected from `age` to `age + length`."""
    curve = contract.curves[component]
    early, early_share = _place(contract, age)
    late, late_share = _place(contract, age + length)
    a, b, c, d = curve[early], curve[early + 1], curve[late], curve[late + 1]
    for draw in range(out.size):
        within = late_share * (d[draw] - c[draw]) - early_share * (b[draw] - a[draw])
        out[draw] = max(c[draw] - a[draw] + within, 0.0)


@inline_step
def _place(contract: Contract, age: float) -> tuple[int, float]:
    """The node at or under this age, and how far the age is towards the next."""
    last = contract.curves.shape[1] - 1
    square = age / contract.last_node_days * last**2
    node = min(int(math.sqrt(square)), last - 1)
    return node, (square - node**2) / (2 * node + 1)


@borrowing_kernel
def _add_repairs(contract: Contract, counts: Floats, totals: Floats) -> None:
    for component in range(len(counts)):
        amounts = 1.0, contract.repair_costs[component], contract.repair_days[component]
        for figure in range(3):
            amount = amounts[figure]
            for draw in range(counts.shape[1]):
                totals[figure, draw] += amount * counts[component, draw]


@borrowing_kernel
def _add_services(contract: Contract, length: float, services: int, totals: Floats) -> None:
    """No more repairs count than fit into the extension, or one unlikely life would set the mean.
    But if they overflow under every draw they all count, to show how far from feasible it is."""
    failures, costs, days_down = totals[0], totals[1], totals[2]
    room, any_fits = length - services * contract.service_days, False
    for days in days_down:
        any_fits |= days < room
    for draw in range(failures.size):
        is_cut = any_fits and days_down[draw] >= room
        share = room / days_down[draw] if is_cut else 1.0
        failures[draw] *= share
        costs[draw] = share * costs[draw] + services * contract.service_cost
        days_down[draw] = length if is_cut else days_down[draw] + services * contract.service_days
        if failures[draw] >= BEYOND_COUNTING:
            failures[draw] = costs[draw] = days_down[draw] = np.inf
