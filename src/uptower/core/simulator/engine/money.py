"""The one place where money is booked."""

import math

from uptower.core.numerics.kernel import inline_step, step
from uptower.core.simulator.engine.codes import Account
from uptower.core.simulator.engine.tables import Simulation


@step
def _worth_today(sim: Simulation, since: float) -> float:
    """Of 1 that is spread evenly from `since` until now."""
    rate = sim.rules.discount_per_hour
    spread = rate * (sim.clock.now - since)
    return math.exp(-rate * since) * (-math.expm1(-spread) / spread if spread > 0 else 1.0)


@inline_step
def pay(sim: Simulation, account: Account, amount: float, since: float) -> None:
    """Book a cost that has run up evenly from `since`, which is in this year, until now."""
    year = sim.by_year[sim.clock.year]
    sim.account_costs[account] += amount
    year.direct_cost += amount
    if sim.rules.discount_per_hour > 0:
        amount *= _worth_today(sim, since)
    year.discounted_cost += amount


@inline_step
def lose(sim: Simulation, turbine: int, revenue: float, since: float) -> None:
    """The same for revenue that is not earned."""
    year = sim.by_year[sim.clock.year]
    sim.by_asset[turbine].lost_revenue += revenue
    year.lost_revenue += revenue
    if sim.rules.discount_per_hour > 0:
        revenue *= _worth_today(sim, since)
    year.discounted_loss += revenue
