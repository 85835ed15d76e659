"""The event log, which keeps the first events of a replication until it is full."""

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.codes import Event
from uptower.core.simulator.engine.tables import Simulation


@inline_step
def log(sim: Simulation, time: float, event: Event, task: int, vehicle: int) -> None:
    if sim.clock.logged < len(sim.log):
        _write(sim, time, event, task, vehicle)


@step
def _write(sim: Simulation, time: float, event: Event, task: int, vehicle: int) -> None:
    entry = sim.log[sim.clock.logged]
    sim.clock.logged += 1
    entry.time = time
    entry.event = event
    entry.task = task
    entry.vehicle = vehicle
    if task != NONE:
        entry.work = sim.tasks[task].work
        entry.cost = sim.tasks[task].cost
