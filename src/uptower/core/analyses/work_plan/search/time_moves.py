"""The moves that change when a task is worked on, and leave its stops where they are."""

import math

from uptower.core.analyses.work_plan.search.draws import (
    draw,
    draw_stint,
)
from uptower.core.analyses.work_plan.search.editing import (
    collects_at,
    stint_at,
)
from uptower.core.analyses.work_plan.search.journal import (
    save_task,
    stint_rows,
    touch_trip,
)
from uptower.core.analyses.work_plan.search.placing import (
    place_anywhere,
)
from uptower.core.analyses.work_plan.search.tables import INSTANT, Planning, StintRow
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE

_MINUTES_PER_HOUR = 60


@inline_step
def shift_stint(plan: Planning, row: int) -> None:
    """Move a stint in time: alone, with the others on its turbine, or with more of its trip."""
    stint, reach = plan.stints[row], draw(plan)
    hours, place = _draw_shift(plan, stint), plan.tasks[stint.task].place
    touch_trip(plan, stint.trip)
    for turn in range(plan.trips[stint.trip].turns):
        other, collects = stint_at(plan, stint.trip, turn), collects_at(plan, stint.trip, turn)
        if reach < 0.55:
            goes_too = other.task == stint.task and other.start == stint.start
        elif reach < 0.7:
            goes_too = plan.tasks[other.task].place == place
        else:
            goes_too = other.start <= stint.start or reach < 0.85
        if goes_too and not collects:
            save_task(plan, other.task)
            other.not_before = max(other.start + hours, 0.0)


@inline_step
def _draw_shift(plan: Planning, stint: StintRow) -> float:
    """Revenue changes pace on the hour, so the best stints mostly begin or end on one."""
    kind, stop = draw(plan), stint.start + stint.hours
    if kind < 0.15:
        return -math.inf
    if kind < 0.25:
        return stint.latest_stop - stop
    if kind < 0.35:
        neighbour = draw_stint(plan, plan.tasks[stint.task].next_here)
        if neighbour != NONE:
            other = plan.stints[neighbour]
            return other.start - stint.start + (other.hours - stint.hours) * (kind < 0.3)
    if kind < 0.5:
        minutes = math.floor(math.pow(_MINUTES_PER_HOUR, draw(plan)))
        return (minutes if kind < 0.42 else -minutes) / _MINUTES_PER_HOUR
    edge = stint.start if kind < 0.75 else stop
    return draw_hour_near(plan, edge) - edge


@step
def draw_hour_near(plan: Planning, time: float) -> float:
    further = int(-1.2 * math.log(draw(plan)))
    if draw(plan) < 0.5:
        return float(math.floor(time + INSTANT) + 1 + further)
    return float(math.ceil(time - INSTANT) - 1 - further)


@inline_step
def divide_task(plan: Planning, row: int) -> None:
    """Share a task's hours differently among its stints, of which there may be one more."""
    stint, kind = plan.stints[row], draw(plan)
    save_task(plan, stint.task)
    for each in stint_rows(plan, stint.task):
        other = plan.stints[each]
        if other.trip != NONE and other.most_hours < math.inf and draw(plan) < 0.5:
            touch_trip(plan, other.trip)
            other.most_hours = math.inf
    touch_trip(plan, stint.trip)
    stop = stint.start + stint.hours
    if kind < 0.3:
        stint.most_hours = draw_hour_near(plan, stop) - stint.start
    elif kind < 0.55:
        stint.not_before = draw_hour_near(plan, stint.start)
        stint.most_hours = stop - stint.not_before
    elif kind < 0.9:
        added = place_anywhere(plan, stint.task)
        if added != NONE and kind < 0.75:
            plan.stints[added].most_hours = math.ceil(draw(plan) * stint.hours)
