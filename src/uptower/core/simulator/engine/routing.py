"""Putting the oldest waiting tasks in the order of a short round.

A round is finished before the next is planned, so a remote turbine is never passed over for good.
"""

from uptower.core.numerics.kernel import step
from uptower.core.simulator.engine.linked_lists import link_after, unlink
from uptower.core.simulator.engine.logistics_rows import UnitRow
from uptower.core.simulator.engine.queues import head_of
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.vehicles import travel_hours

ROUND_TASKS = 12


@step
def _leg_hours(sim: Simulation, unit: UnitRow, start: int, end: int) -> float:
    """Between two places on `sim.route`, where -1 is the unit's own."""
    to = sim.assets[sim.tasks[sim.route[end]].asset]
    x_m, y_m = unit.x_m, unit.y_m
    if start >= 0:
        asset = sim.assets[sim.tasks[sim.route[start]].asset]
        x_m, y_m = asset.x_m, asset.y_m
    return travel_hours(sim.vehicles[unit.vehicle], to.x_m - x_m, to.y_m - y_m)


@step
def _shorten(sim: Simulation, unit: UnitRow, stops: int) -> bool:
    """One pass of 2-opt: reverse each stretch of the route that is shorter backwards."""
    route, shortened = sim.route, False
    for first in range(stops - 1):
        for last in range(first + 1, stops):
            gain = _leg_hours(sim, unit, first - 1, first) - _leg_hours(sim, unit, first - 1, last)
            if last + 1 < stops:
                gain += _leg_hours(sim, unit, last, last + 1)
                gain -= _leg_hours(sim, unit, first, last + 1)
            if gain > 1e-6:
                shortened = True
                for offset in range((last - first + 1) // 2):
                    left, right = first + offset, last - offset
                    route[left], route[right] = route[right], route[left]
    return shortened


@step
def plan_round(sim: Simulation, queue: int, unit: UnitRow) -> None:
    links, head = sim.task_links, head_of(sim, queue)
    stops = min(sim.queues[queue].length, ROUND_TASKS)
    for stop in range(stops):
        task = links[head].next
        sim.route[stop] = task
        sim.tasks[task].routed = True
        unlink(links, task)
    while _shorten(sim, unit, stops):
        pass
    for stop in range(stops):
        link_after(links, head, sim.route[stops - 1 - stop])
