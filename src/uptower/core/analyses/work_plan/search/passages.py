"""Travel between two places, for a vehicle that may have to wait for weather to travel in."""

import math

from uptower.core.analyses.work_plan.search.tables import INSTANT, Planning, PlanUnitRow
from uptower.core.numerics.kernel import inline_step
from uptower.core.numerics.records import NONE


@inline_step
def travel_hours(plan: Planning, unit: PlanUnitRow, here: int, there: int) -> float:
    return float(plan.metres[here, there] * unit.hours_per_m)


@inline_step
def first_arrival(plan: Planning, unit: PlanUnitRow, leaves_at: float, hours: float) -> float:
    """The soonest end of a passage that begins at `leaves_at` or later."""
    if unit.passages != NONE and hours > 0:
        hour = int(leaves_at + INSTANT)
        while hour < min(leaves_at + hours - INSTANT, plan.horizon):
            hour += 1
            if not plan.may_travel[unit.passages, hour - 1]:
                leaves_at = float(hour)
    return leaves_at + hours


@inline_step
def last_departure(plan: Planning, unit: PlanUnitRow, arrives_by: float, hours: float) -> float:
    """The latest start of a passage that ends at `arrives_by` or sooner."""
    if unit.passages != NONE and hours > 0:
        hour = math.ceil(min(arrives_by - INSTANT, plan.horizon))
        while hour > max(arrives_by - hours + INSTANT, 0.0):
            hour -= 1
            if not plan.may_travel[unit.passages, hour]:
                arrives_by = float(hour)
    return arrives_by - hours
