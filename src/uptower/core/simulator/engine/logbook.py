"""The event log, which keeps the first events of a replication until it is full."""

from uptower.core.simulator.engine.records import NONE, inline_step, step
from uptower.core.simulator.engine.tables import Simulation


@inline_step
def log(sim: Simulation, time: float, event: int, job: int, vehicle: int) -> None:
    if sim.clock.logged < len(sim.log):
        _write(sim, time, event, job, vehicle)


@step
def _write(sim: Simulation, time: float, event: int, job: int, vehicle: int) -> None:
    entry = sim.log[sim.clock.logged]
    sim.clock.logged += 1
    entry.time = time
    entry.event = event
    entry.job = job
    entry.vehicle = vehicle
    if job != NONE:
        entry.work = sim.jobs[job].work
        entry.cost = sim.jobs[job].cost
