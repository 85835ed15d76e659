"""Stock that is reordered one for one.

With a fixed lead time, each task gets the part that was ordered `stock` tasks before it. So the
shelf is a ring of arrival times, and a delivery that no task waits for needs no event.
"""

from uptower.core.numerics.kernel import step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import Account
from uptower.core.simulator.engine.money import pay
from uptower.core.simulator.engine.plant_rows import TaskRow
from uptower.core.simulator.engine.tables import Simulation


@step
def book_holding(sim: Simulation, index: int, place: int) -> None:
    """Pay for this year's time of the part in one place on the shelf, if it has come."""
    spare = sim.spares[index]
    since = max(sim.shelf[spare.first_place + place], sim.clock.year_start)
    if since < sim.clock.now:
        sim.by_spare[index].shelf_hours += sim.clock.now - since
        pay(sim, Account.SPARES, spare.hourly_cost * (sim.clock.now - since), since)


@step
def exchange_spare(sim: Simulation, task: TaskRow, wanted: int) -> None:
    """The task gives back the part that it has, and takes the one that it wants. Either may be
    NONE."""
    now = sim.clock.now
    if task.spare != NONE:  # it takes the place of the latest order, which is cancelled
        spare = sim.spares[task.spare]
        sim.by_spare[task.spare].orders -= 1
        if spare.stock > 0:
            spare.oldest = (spare.oldest + spare.stock - 1) % spare.stock
            book_holding(sim, task.spare, spare.oldest)
            sim.shelf[spare.first_place + spare.oldest] = max(task.ready_at, now)
    task.spare = wanted
    if wanted == NONE:
        return
    spare, tally = sim.spares[wanted], sim.by_spare[wanted]
    task.ready_at = now + spare.lead_hours
    if spare.stock > 0:
        book_holding(sim, wanted, spare.oldest)
        place = spare.first_place + spare.oldest
        task.ready_at, sim.shelf[place] = max(sim.shelf[place], now), task.ready_at
        spare.oldest = (spare.oldest + 1) % spare.stock
    tally.orders += 1
    tally.shortages += task.ready_at > now
    tally.waiting_hours += task.ready_at - now
