"""What finished work costs, and what it does to the parts."""

import math

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE
from uptower.core.simulator.engine.ageing import age_of, age_taken_off, rejuvenate
from uptower.core.simulator.engine.codes import Account, Event, Phase, Priority
from uptower.core.simulator.engine.logbook import log
from uptower.core.simulator.engine.money import pay
from uptower.core.simulator.engine.plant_rows import AssetRow, TaskRow
from uptower.core.simulator.engine.spares import exchange_spare
from uptower.core.simulator.engine.tables import Simulation
from uptower.core.simulator.engine.tasks import close_task, keep_stopped, withdraw
from uptower.core.simulator.engine.visits import close_visit


@inline_step
def finish(sim: Simulation, index: int) -> None:
    """Its asset's production must be booked before this, and settled after."""
    task = sim.tasks[index]
    asset, work = sim.assets[task.asset], sim.works[task.work]
    close_task(sim, task)
    task.spare = NONE
    pay(sim, work.account, task.cost, sim.clock.now)
    sim.by_asset[task.asset].cost += task.cost
    if task.priority == Priority.SERVICE:
        sim.totals.service_cost += task.cost
    else:
        asset.visit_cost += task.cost
    if task.service == NONE:
        _finish_part(sim, index)
    else:
        _finish_service(sim, task)
    for place in range(work.first_renewed, work.end_renewed):
        _renew_too(sim, asset, asset.first_part + sim.also_renewed[place])
    if sim.rules.has_lasting_stops:
        if asset.unfinished != NONE and sim.tasks[asset.unfinished].phase == Phase.CLOSED:
            asset.unfinished = NONE
        keep_stopped(sim, index)
    if asset.is_visited and asset.visit_tasks == 0:
        close_visit(sim, asset)


@inline_step
def _finish_part(sim: Simulation, index: int) -> None:
    task, part = sim.tasks[index], sim.parts[index]
    asset, work = sim.assets[task.asset], sim.works[task.work]
    tally = sim.by_component[part.component]
    age_reduction = age_taken_off(sim, work, part, asset.run_hours)
    tally.cost += task.cost
    if work.account == Account.PREVENTIVE:
        tally.preventive_works += 1
    elif age_reduction < math.inf:
        tally.repairs += 1
    else:
        tally.replacements += 1
    _end_breakdown(sim, index)
    rejuvenate(sim, part, asset.run_hours, age_reduction)
    if work.may_keep_age:
        part.kept_age = age_of(part, asset.run_hours)


@inline_step
def _end_breakdown(sim: Simulation, index: int) -> None:
    """If this is the task that its asset has been standing for."""
    task = sim.tasks[index]
    if task.priority <= Priority.STOPPED:
        asset = sim.assets[task.asset]
        asset.broken, asset.held_by = False, NONE
        sim.by_component[sim.parts[index].component].stopped_hours += sim.clock.now - task.opened_at


@step
def _finish_service(sim: Simulation, task: TaskRow) -> None:
    """A service's own work acts on those of its components that have no preventive work."""
    sim.totals.services += 1
    sim.by_year[sim.clock.year].services += 1
    asset = sim.assets[task.asset]
    for index in range(asset.first_part, asset.end_part):
        part = sim.parts[index]
        if (
            sim.maintains[task.service, part.component]
            and sim.components[part.component].preventive == NONE
            and sim.tasks[index].phase == Phase.CLOSED
        ):
            sim.by_component[part.component].preventive_works += 1
            rejuvenate(sim, part, asset.run_hours, sim.works[task.work].age_reduction)


@step
def _renew_too(sim: Simulation, asset: AssetRow, index: int) -> None:
    """Renew a part along with another. Work on it that is under way is left to finish."""
    task = sim.tasks[index]
    if task.phase != Phase.CLOSED:
        if task.phase > Phase.QUEUED or asset.away:
            return
        log(sim, sim.clock.now, Event.CANCEL, index, sim.works[task.work].vehicle)
        withdraw(sim, index)
        exchange_spare(sim, task, NONE)
        _end_breakdown(sim, index)
        sim.clock.dispatch_at = sim.clock.now
    rejuvenate(sim, sim.parts[index], asset.run_hours, math.inf)
