"""What happens next: a tournament tree with one leaf for each thing that can have an appointment.

A node holds the earliest appointment below it as one integer, the time above the slot. So a change
is one pass from leaf to root, with nothing to search for and no branch to mispredict.
"""

import numpy as np

from uptower.core.numerics.arrays import Integers
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.simulator.engine.codes import Appointment
from uptower.core.simulator.engine.tables import Simulation

_SLOT_BITS = 17
_TICKS_PER_HOUR = 2.0**26  # times closer than a tick, 54 microseconds, go in the order of slots
_NEVER = 1e6  # hours: past the end of the longest run
_ONE = np.uint64(1)  # an unsigned index needs no test of its sign


def empty_agenda(slots: int) -> Integers:
    assert slots <= 1 << _SLOT_BITS
    nodes = 2 << (slots - 1).bit_length()
    return np.full(nodes, int(_NEVER * _TICKS_PER_HOUR) << _SLOT_BITS)


@inline_step
def earliest_slot(sim: Simulation) -> int:
    return int(sim.agenda[1] & ((1 << _SLOT_BITS) - 1))


@inline_step
def schedule(sim: Simulation, kind: Appointment, index: int, time: float) -> None:
    """Give a row this appointment in place of its last one. An infinite time cancels it."""
    slot = sim.first_slots[kind] + index
    if sim.due_at[slot] != time:
        _move(sim, slot, time)


@step
def _move(sim: Simulation, slot: int, time: float) -> None:
    sim.due_at[slot] = time
    agenda, node = sim.agenda, np.uint64((len(sim.agenda) >> 1) + slot)
    earliest = int(min(time, _NEVER) * _TICKS_PER_HOUR) << _SLOT_BITS | slot
    while node > 0:
        agenda[node] = earliest
        earliest = min(earliest, agenda[node ^ _ONE])
        node >>= _ONE
