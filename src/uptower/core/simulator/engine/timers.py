"""Tasks whose phase ends at a known time. They are listed in that order, under one appointment."""

import math

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.simulator.engine.agenda import schedule
from uptower.core.simulator.engine.codes import Appointment
from uptower.core.simulator.engine.linked_lists import link_after, unlink
from uptower.core.simulator.engine.tables import Simulation


@inline_step
def first_timer(sim: Simulation) -> int:
    return sim.task_links[len(sim.task_links) - 1].next


@step
def set_timer(sim: Simulation, index: int, time: float) -> None:
    """For a task that is in no queue. An infinite time clears its timer."""
    links, head = sim.task_links, len(sim.task_links) - 1
    unlink(links, index)
    sim.tasks[index].timer_at = time
    if time < math.inf:
        before = links[head].previous
        while before != head and sim.tasks[before].timer_at > time:
            before = links[before].previous
        link_after(links, before, index)
    first = links[head].next
    schedule(sim, Appointment.TIMER, 0, math.inf if first == head else sim.tasks[first].timer_at)
