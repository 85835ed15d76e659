"""Jobs that wait, and what stopped turbines are waiting for."""

from uptower.core.simulator.engine.access import shift_hours_until
from uptower.core.simulator.engine.linked_lists import link_after, unlink
from uptower.core.simulator.engine.records import inline_step, step
from uptower.core.simulator.engine.tables import STOPPED, Queue, Simulation
from uptower.core.simulator.engine.tallies import SHIFT, WEATHER


@inline_step
def head_of(sim: Simulation, queue: int) -> int:
    return len(sim.jobs) + queue


@inline_step
def first_job(sim: Simulation, queue: int) -> int:
    return sim.job_links[head_of(sim, queue)].next


@step
def book_waiting(sim: Simulation, queue: Queue) -> None:
    """Put the hours that the queue's turbines have stood down to their cause, one cause an hour."""
    since, now = queue.booked_until, sim.clock.now
    queue.booked_until = now
    if queue.priority != STOPPED or queue.length == 0 or since == now:
        return
    window_end = min(max(queue.obstacle_until, since), now)
    sim.downtime_hours[queue.obstacle] += queue.length * (window_end - since)
    if window_end < now:
        vehicle = sim.vehicles[queue.vehicle]
        on_shift = shift_hours_until(vehicle, now) - shift_hours_until(vehicle, window_end)
        on_shift = min(max(on_shift, 0.0), now - window_end)
        sim.downtime_hours[WEATHER] += queue.length * on_shift
        sim.downtime_hours[SHIFT] += queue.length * (now - window_end - on_shift)


@step
def enqueue(sim: Simulation, job: int, at_front: bool) -> None:
    index = sim.jobs[job].queue
    queue, head = sim.queues[index], head_of(sim, index)
    book_waiting(sim, queue)
    link_after(sim.job_links, head if at_front else sim.job_links[head].previous, job)
    if queue.length == 0:
        link_after(sim.queue_links, len(sim.queues), index)
        queue.ready_at = 0.0
    queue.length += 1
    if queue.ready_at <= sim.clock.now:
        sim.clock.dispatch_at = sim.clock.now


@step
def dequeue(sim: Simulation, job: int) -> None:
    index = sim.jobs[job].queue
    queue = sim.queues[index]
    book_waiting(sim, queue)
    unlink(sim.job_links, job)
    queue.length -= 1
    if queue.length == 0:
        unlink(sim.queue_links, index)


@step
def wake_queues(sim: Simulation) -> None:
    """Have every queue tried again, as when a charter begins or ends."""
    for index in range(len(sim.queues)):
        sim.queues[index].ready_at = 0.0
