"""Tasks that wait, and what stopped turbines are waiting for."""

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.simulator.engine.access import shift_hours_until
from uptower.core.simulator.engine.codes import Cause, Phase, Priority
from uptower.core.simulator.engine.linked_lists import link_after, unlink
from uptower.core.simulator.engine.logistics_rows import QueueRow
from uptower.core.simulator.engine.tables import Simulation


@inline_step
def head_of(sim: Simulation, queue: int) -> int:
    return len(sim.tasks) + queue


@inline_step
def first_task(sim: Simulation, queue: int) -> int:
    return sim.task_links[head_of(sim, queue)].next


@inline_step
def book_waiting(sim: Simulation, queue: QueueRow) -> None:
    """Put the hours that the queue's turbines have stood down to their cause, one cause an hour."""
    since, now = queue.booked_until, sim.clock.now
    queue.booked_until = now
    if queue.priority == Priority.STOPPED and queue.length > 0 and since < now:
        _book_causes(sim, queue, since, now)


@step
def _book_causes(sim: Simulation, queue: QueueRow, since: float, now: float) -> None:
    window_end = min(max(queue.obstacle_until, since), now)
    sim.downtime_hours[queue.obstacle] += queue.length * (window_end - since)
    if window_end < now:
        vehicle = sim.vehicles[queue.vehicle]
        on_shift = shift_hours_until(vehicle, now) - shift_hours_until(vehicle, window_end)
        on_shift = min(max(on_shift, 0.0), now - window_end)
        sim.downtime_hours[Cause.WEATHER] += queue.length * on_shift
        sim.downtime_hours[Cause.SHIFT] += queue.length * (now - window_end - on_shift)


@inline_step
def enqueue(sim: Simulation, task: int, at_front: bool) -> None:
    index = sim.tasks[task].queue
    queue, head = sim.queues[index], head_of(sim, index)
    book_waiting(sim, queue)
    link_after(sim.task_links, head if at_front else sim.task_links[head].previous, task)
    if queue.length == 0:
        link_after(sim.queue_links, len(sim.queues), index)
        queue.ready_at = 0.0
    queue.length += 1
    sim.tasks[task].phase = Phase.QUEUED
    if queue.ready_at <= sim.clock.now:
        sim.clock.dispatch_at = sim.clock.now


@inline_step
def dequeue(sim: Simulation, task: int) -> None:
    index = sim.tasks[task].queue
    queue = sim.queues[index]
    book_waiting(sim, queue)
    unlink(sim.task_links, task)
    queue.length -= 1
    if queue.length == 0:
        unlink(sim.queue_links, index)


@step
def wake_queues(sim: Simulation) -> None:
    """Have every queue tried again, as when a charter begins or ends."""
    for index in range(len(sim.queues)):
        sim.queues[index].ready_at = 0.0
