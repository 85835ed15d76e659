"""Where a chain with constant rates ends up, and how long it takes to get there.

All of it rests on state reduction (Grassmann, Taksar and Heyman 1985), which never subtracts and
so holds its digits however far apart the rates are.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

from uptower.core.contract.context import Context
from uptower.core.numerics.arrays import Flags, Floats, Integers
from uptower.core.numerics.kernel import kernel

_STATES_PER_BLOCK = 16


@dataclass(frozen=True, eq=False)
class Fate:
    """The closed classes, which are never left, that a chain can reach from its start."""

    classes: list[Integers]
    """The states of each."""
    probabilities: Floats
    """The probability of ending in each."""
    log_mean_days: float
    """The logarithm of the mean time before one is entered, which may be too long for a float."""


def steady_state(start: Floats, rates_per_day: Floats, context: Context) -> Floats:
    """The limit of the state probabilities. In a reducible chain it depends on the start."""
    fate = find_fate(start, rates_per_day, context.stage(0, 0.5))
    limit, count = np.zeros(start.size), len(fate.classes)
    for index, states in enumerate(fate.classes):
        stage = context.stage(0.5, 1).stage(index / count, (index + 1) / count)
        within = _shares(_log_weights(rates_per_day[np.ix_(states, states)], stage))
        limit[states] = fate.probabilities[index] * within
    return limit


def find_fate(start: Floats, rates_per_day: Floats, context: Context) -> Fate:
    """Close the chain into a loop, and read its fate from that loop's steady state.

    Each closed class becomes one state that returns to a hub, and the hub starts the chain anew,
    both at rate 1. The weight of a state, against the hub's, is then its mean time in one round.
    """
    classes, passing = _classify(start, rates_per_day)
    ends, inner = slice(1, 1 + len(classes)), slice(1 + len(classes), None)
    loop = np.zeros((1 + len(classes) + passing.size,) * 2)
    loop[ends, 0] = 1
    loop[0, inner] = start[passing]
    loop[inner, inner] = rates_per_day[np.ix_(passing, passing)]
    for place, states in enumerate(classes, start=1):
        loop[0, place] = start[states].sum()
        loop[inner, place] = rates_per_day[np.ix_(passing, states)].sum(axis=1)
    log_weights = _log_weights(loop, context)
    return Fate(classes, _shares(log_weights[ends]), float(np.logaddexp.reduce(log_weights[inner])))


def _classify(start: Floats, rates_per_day: Floats) -> tuple[list[Integers], Integers]:
    """Of the states that can be reached: the closed classes, and the others."""
    links = rates_per_day > 0
    with_entry = np.pad(np.vstack([links, start > 0]), ((0, 0), (0, 1)))
    reached = np.sort(_search_order(with_entry, start.size)[1:])
    links = links[np.ix_(reached, reached)]
    _, labels = connected_components(links, connection="strong")
    leaking = labels[(links & (labels[:, np.newaxis] != labels)).any(axis=1)]
    classes = [reached[labels == label] for label in np.setdiff1d(labels, leaking)]
    return classes, reached[np.isin(labels, leaking)]


def _search_order(links: Flags, first: int) -> Integers:
    order = breadth_first_order(links, first, return_predecessors=False)
    return np.asarray(order, dtype=np.int64)


def _log_weights(rates: Floats, context: Context) -> Floats:
    """Logarithms of an irreducible chain's steady-state probabilities over its first state's."""
    context.progress(0)
    # In this order each state leads straight to an earlier one, so no pivot can underflow.
    order = _search_order(rates.T > 0, 0)
    reduced = np.ascontiguousarray(rates[np.ix_(order, order)])
    for end in range(order.size, 1, -_STATES_PER_BLOCK):
        context.progress(1 - (end / order.size) ** 3)
        _reduce(reduced, max(end - _STATES_PER_BLOCK, 1), end)
    with np.errstate(divide="ignore"):
        log_inflows = np.log(reduced.T)
    ordered = np.zeros(order.size)
    for state in range(1, order.size):
        ordered[state] = np.logaddexp.reduce(ordered[:state] + log_inflows[state, :state])
    return ordered[np.argsort(order)]


@kernel
def _reduce(rates: Floats, first: int, end: int) -> None:
    """Remove states end - 1 down to `first`, sending what entered each to where it would go."""
    for state in range(end - 1, first - 1, -1):
        outflow = 0.0
        for target in range(state):
            outflow += rates[state, target]
        for source in range(state):
            rates[source, state] /= outflow
            share = rates[source, state]
            if share > 0:
                onward, direct = rates[state], rates[source]
                for target in range(state):
                    direct[target] += share * onward[target]


def _shares(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max())
    return np.asarray(weights / weights.sum())
