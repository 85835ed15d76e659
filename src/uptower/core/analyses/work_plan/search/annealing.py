"""Metropolis's rule over the moves."""

import math

from uptower.core.analyses.work_plan.search.costs import price
from uptower.core.analyses.work_plan.search.draws import draw
from uptower.core.analyses.work_plan.search.editing import readiness, remove_task
from uptower.core.analyses.work_plan.search.journal import keep, take_back
from uptower.core.analyses.work_plan.search.moves import propose
from uptower.core.analyses.work_plan.search.placing import place_anywhere
from uptower.core.analyses.work_plan.search.tables import Planning
from uptower.core.analyses.work_plan.search.timing import settle
from uptower.core.numerics.arrays import Integers
from uptower.core.numerics.borrowing import borrow
from uptower.core.numerics.kernel import inline_step, kernel
from uptower.core.numerics.records import NONE

# The share of moves that may crowd out a stint, which must then find another place.
_EVICTING_SHARE = 0.25
_MOST_TASKS_MENDED = 6
# The share of moves that leave out a task that they have cut short, while that has a finite fine.
_ABANDONING_SHARE = 0.3
# This share of moves looks at so many tasks for one that is left out.
_SEARCHING_SHARE, _SEARCH_FOR_LEFT_OUT = 0.3, 20


@kernel
def try_moves(
    tables: Planning, movable: Integers, temperature: float, fine: float, count: int
) -> None:
    """Leaving out a task costs `fine` for each technician's hour of it, times its weight. With an
    infinite fine, the weight left out comes before any cost."""
    plan = borrow(tables)
    for _ in range(count):
        plan.search[0].evictions_left = int(math.log(draw(plan)) / math.log(_EVICTING_SHARE))
        propose(plan, _draw_task(plan, movable))
        if _complete(plan, fine < math.inf and draw(plan) < _ABANDONING_SHARE):
            weight, cost = price(plan)
            if fine < math.inf:
                cost += fine * _change_in_work_left_out(plan)
            elif weight:
                cost = weight * math.inf
            if cost <= -temperature * math.log(draw(plan)):
                keep(plan)
                continue
        take_back(plan)


@inline_step
def _draw_task(plan: Planning, movable: Integers) -> int:
    """Those that are left out get more turns."""
    task = NONE
    for _ in range(_SEARCH_FOR_LEFT_OUT if draw(plan) < _SEARCHING_SHARE else 1):
        task = movable[int(draw(plan) * movable.size)]
        if plan.tasks[task].weight and not plan.tasks[task].is_wanted:
            break
    return task


@inline_step
def _change_in_work_left_out(plan: Planning) -> float:
    change = 0.0
    for entry in range(plan.search[0].saved_tasks):
        task, old = plan.tasks[plan.saved_tasks[entry]], plan.old_tasks[plan.saved_tasks[entry]]
        work = task.weight * task.hours * max(task.people, 1)
        change += work * (int(old.is_wanted) - int(task.is_wanted))
    return change


@inline_step
def _complete(plan: Planning, may_abandon: bool) -> bool:
    """Give stints to the wanted tasks that lack hours, and clear away those that are not wanted.

    Returns whether the move still stands. If so, each task is finished or has no stints.
    """
    mended, last, last_left = 0, NONE, 0.0
    while settle(plan):
        task, left = _first_unfinished(plan)
        if task == NONE:
            return True
        if not plan.tasks[task].is_wanted or (may_abandon and plan.old_tasks[task].is_wanted):
            remove_task(plan, task)
            plan.tasks[task].is_wanted = False
            continue
        mended += task != last or left >= last_left
        if mended > _MOST_TASKS_MENDED:
            return False
        last, last_left = task, left
        place_anywhere(plan, task)
    return False


@inline_step
def _first_unfinished(plan: Planning) -> tuple[int, float]:
    """One that can be worked on, or has stints in vain; and the hours that it lacks."""
    for entry in range(plan.search[0].saved_tasks):
        index = plan.saved_tasks[entry]
        task = plan.tasks[index]
        left, ready_at = readiness(plan, index, NONE)
        if left and (ready_at < math.inf if task.is_wanted else left < task.hours):
            return index, left
    return NONE, 0.0
