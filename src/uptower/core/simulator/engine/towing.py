"""Tow to port: a tug fetches the turbine, the port does all its waiting work, and a tug takes it
back. The task that began the tow goes through these phases, and the others are carried along."""

import math

from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.charters import call_charters, release_vehicle
from uptower.core.simulator.engine.codes import Account, Cause, Event, Phase
from uptower.core.simulator.engine.finishing import finish
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.logistics_rows import PortRow
from uptower.core.simulator.engine.money import pay
from uptower.core.simulator.engine.plant_rows import AssetRow
from uptower.core.simulator.engine.production import book_production, run_or_stand
from uptower.core.simulator.engine.queues import dequeue
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.tasks import await_ready, fix_price, make_ready
from uptower.core.simulator.engine.timers import set_timer
from uptower.core.simulator.engine.vehicles import book_trip, expect_at_base, travel_hours


@step
def book_port(sim: Simulation) -> None:
    port = sim.port
    hours = port.turbines * (sim.clock.now - port.booked_until)
    sim.totals.port_hours += hours
    pay(sim, Account.PORT, hours * port.hourly_rate, port.booked_until)
    port.booked_until = sim.clock.now


@inline_step
def obstacle_to_tow(sim: Simulation, index: int) -> int:
    """What is in the way apart from the tug and the weather: a `Cause`, or NONE."""
    if sim.assets[sim.tasks[index].asset].away:
        return NONE
    if sim.port.free_berths == 0:
        return Cause.PORT
    other = sim.tasks[index].next_of_asset
    while other != index:
        if sim.tasks[other].phase == Phase.ATTENDED:
            return Cause.WORK
        other = sim.tasks[other].next_of_asset
    return NONE


@step
def tow_hours(sim: Simulation, turbine: AssetRow) -> tuple[float, float]:
    """From the tug's departure until the turbine is at its other end, and until the tug is back."""
    port, tug = sim.port, sim.vehicles[sim.port.tug]
    to_turbine = travel_hours(tug, turbine.x_m - tug.x_m, turbine.y_m - tug.y_m)
    to_port = travel_hours(tug, port.x_m - tug.x_m, port.y_m - tug.y_m)
    in_tow = port.tow_hours_per_m * math.hypot(turbine.x_m - port.x_m, turbine.y_m - port.y_m)
    if turbine.away:
        delivered = to_port + in_tow + port.reconnect_hours
        return delivered, delivered + to_turbine
    delivered = to_turbine + port.disconnect_hours + in_tow
    return delivered, delivered + to_port


@step
def begin_tow(sim: Simulation, index: int, unit: int) -> None:
    """In either direction. A charter that ends meanwhile is paid until the tug is back."""
    task, port, now = sim.tasks[index], sim.port, sim.clock.now
    turbine = sim.assets[task.asset]
    delivered, back = tow_hours(sim, turbine)
    dequeue(sim, index)
    if turbine.away:
        book_port(sim)
        port.turbines -= 1
        port.free_berths += 1
        task.phase = Phase.TOWED_OUT
        log(sim, now, Event.PORT_DEPARTURE, index, port.tug)
    else:
        book_production(sim, task.asset)
        turbine.away = True
        run_or_stand(sim, task.asset)
        port.free_berths -= 1
        task.phase = Phase.TOWED_IN
        _carry_along(sim, index)
        log(sim, now, Event.TOW_START, index, port.tug)
    set_timer(sim, index, now + delivered)
    book_trip(sim, port.tug)
    sim.units[unit].in_use_since = now
    expect_at_base(sim, unit, now + back)
    call_charters(sim, port.tug)


@inline_step
def _carry_along(sim: Simulation, index: int) -> None:
    fix_price(sim, index)
    other = sim.tasks[index].next_of_asset
    while other != index:
        task = sim.tasks[other]
        if task.phase == Phase.QUEUED:
            dequeue(sim, other)
            release_vehicle(sim, task)
            fix_price(sim, other)
            task.phase = Phase.CARRIED
            sim.tasks[index].hours_left += task.hours_left
        other = task.next_of_asset


@step
def reach_port(sim: Simulation, index: int) -> None:
    task = sim.tasks[index]
    book_port(sim)
    sim.port.turbines += 1
    sim.totals.port_visits += 1
    release_vehicle(sim, task)
    log(sim, sim.clock.now, Event.PORT_ARRIVAL, index, sim.port.tug)
    task.ready_at = _after_working(sim.port, sim.clock.now, task.hours_left)
    await_ready(sim, index, Phase.IN_PORT)


@inline_step
def _after_working(port: PortRow, time: float, hours: float) -> float:
    """When this many hours of the port's shifts have passed."""
    since_shift_start = (time - port.shift_start) % HOURS_PER_DAY
    on_shift = min(since_shift_start, port.shift_hours) + hours
    nights = max(math.ceil(on_shift / port.shift_hours - 1e-9) - 1, 0)
    off_shift = nights * (HOURS_PER_DAY - port.shift_hours)
    return max(time - since_shift_start + on_shift + off_shift, time)


@step
def reconnect(sim: Simulation, index: int) -> None:
    """The work that was done in port counts as finished, and what has arisen since can go ahead."""
    asset, now = sim.tasks[index].asset, sim.clock.now
    book_production(sim, asset)
    sim.assets[asset].away = False
    log(sim, now, Event.TOW_END, index, sim.port.tug)
    other = index
    while True:
        task = sim.tasks[other]
        if task.phase >= Phase.TOWED_OUT:
            log(sim, now, Event.END, other, sim.port.tug)
            finish(sim, other)
        elif task.phase == Phase.AWAITING_RETURN:
            make_ready(sim, other)
        other = task.next_of_asset
        if other == index:
            break
    run_or_stand(sim, asset)
