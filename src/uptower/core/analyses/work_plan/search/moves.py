"""Random changes to a plan. A move may leave tasks unfinished, for `annealing` to complete."""

import math

from uptower.core.analyses.work_plan.search.draws import (
    draw,
    draw_between,
    draw_rival,
    draw_stint,
)
from uptower.core.analyses.work_plan.search.editing import (
    add_stint,
    collects_at,
    move_stop,
    remove_stint,
    remove_task,
    stint_at,
    turns_of,
    work_left,
)
from uptower.core.analyses.work_plan.search.journal import (
    give_up,
    save_task,
    stint_rows,
    touch_trip,
)
from uptower.core.analyses.work_plan.search.placing import (
    draw_not_before,
    place_anywhere,
    place_at,
    window_for,
)
from uptower.core.analyses.work_plan.search.tables import Planning, StintRow
from uptower.core.analyses.work_plan.search.time_moves import (
    divide_task,
    draw_hour_near,
    shift_stint,
)
from uptower.core.analyses.work_plan.search.timing import settle
from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE


@inline_step
def propose(plan: Planning, task: int) -> None:
    row, kind = draw_stint(plan, task), draw(plan)
    if row == NONE:
        _bring_in(plan, task)
    elif kind < 0.3:
        _relocate(plan, row)
    elif kind < 0.46:
        _exchange(plan, row)
    elif kind < 0.6:
        _reorder_stop(plan, row)
    elif kind < 0.8:
        shift_stint(plan, row)
    elif kind < 0.9:
        divide_task(plan, row)
    elif kind < 0.93:
        _move_trip(plan, row)
    elif kind < 0.96:
        _dissolve_trip(plan, row)
    else:
        _relocate_visit(plan, row)


@inline_step
def _bring_in(plan: Planning, index: int) -> None:
    """Want an unplanned task and those before it, perhaps in the place of another."""
    task = index
    while task != NONE and not plan.tasks[task].is_wanted:
        save_task(plan, task)
        plan.tasks[task].is_wanted = True
        index, task = task, plan.tasks[task].after
    rival = draw_rival(plan, index, plan.tasks[index].earliest, 2) if draw(plan) < 0.6 else NONE
    if rival != NONE:
        stint = plan.stints[rival]
        unit = plan.trips[stint.trip].unit
        remove_task(plan, stint.task)
        plan.tasks[stint.task].is_wanted = draw(plan) < 0.5
        place_at(plan, index, unit, stint.start)


@inline_step
def _relocate(plan: Planning, row: int) -> None:
    stint = plan.stints[row]
    task, kind = plan.tasks[stint.task], draw(plan)
    if task.weight == 0 and kind < 0.15:
        remove_task(plan, stint.task)
        task.is_wanted = False
        return
    if draw(plan) < 0.6:
        remove_stint(plan, row)
    else:
        remove_task(plan, stint.task)
    if kind < 0.7:
        place_anywhere(plan, stint.task)
    else:
        place_at(plan, stint.task, draw_between(plan, task.first_unit, task.end_unit), stint.start)


@inline_step
def _exchange(plan: Planning, row: int) -> None:
    """Two tasks take each other's stops: of one stint each, or of all."""
    one = plan.stints[row].task
    rival = draw_rival(plan, one, plan.stints[row].start, draw_between(plan, 1, 10))
    if rival == NONE:
        give_up(plan)
        return
    other, takes_all, count = plan.stints[rival].task, draw(plan) < 0.5, 0
    for task in (one, other):
        for each in stint_rows(plan, task):
            if plan.stints[each].trip != NONE and (takes_all or each in (row, rival)):
                plan.chosen[count] = each
                count += 1
    for entry in range(count):
        old = plan.stints[plan.chosen[entry]]
        task, trip = one + other - old.task, old.trip
        drop, collect = turns_of(plan, plan.chosen[entry])
        not_before = draw_not_before(plan, plan.tasks[task], trip, old.start)
        remove_stint(plan, plan.chosen[entry])
        add_stint(plan, task, trip, drop, collect - 1, not_before)


@inline_step
def _reorder_stop(plan: Planning, row: int) -> None:
    trip = plan.stints[row].trip
    drop, collect = turns_of(plan, row)
    turn, first, end = drop, 0, collect
    if draw(plan) < 0.5:
        turn, first, end = collect, drop + 1, plan.trips[trip].turns
    new_turn = draw_between(plan, max(first, turn - 3), min(end, turn + 4))
    if new_turn == turn:
        give_up(plan)
        return
    touch_trip(plan, trip)
    move_stop(plan, trip, turn, new_turn)


@inline_step
def _move_trip(plan: Planning, row: int) -> None:
    """Give a trip to another vehicle or day. One that is there already takes its place."""
    stint = plan.stints[row]
    task, trip = plan.tasks[stint.task], plan.trips[stint.trip]
    days = 0 if draw(plan) < 0.3 else int((draw(plan) - 0.5) * 2 * plan.horizon / HOURS_PER_DAY)
    unit, hours = draw_between(plan, task.first_unit, task.end_unit), days * HOURS_PER_DAY
    window = window_for(plan, task, unit, stint.start + hours, 0.0)
    if window == NONE:
        give_up(plan)
        return
    for index in range(plan.search[0].trips):
        other = plan.trips[index]
        if other.turns and other.unit == unit and other.window == window and index != stint.trip:
            _give_trip(plan, index, trip.unit, trip.window, -hours)
            break
    _give_trip(plan, stint.trip, unit, window, hours)


@step
def _give_trip(plan: Planning, index: int, unit: int, window: int, hours: float) -> None:
    trip = plan.trips[index]
    touch_trip(plan, index)
    trip.unit, trip.window = unit, window
    for turn in range(trip.turns):
        stint, collects = stint_at(plan, index, turn), collects_at(plan, index, turn)
        if not collects and stint.not_before > 0:
            save_task(plan, stint.task)
            stint.not_before += hours


@inline_step
def _dissolve_trip(plan: Planning, row: int) -> None:
    """Hand a trip's stints to a vehicle, at their times or on another trip's day; or to none."""
    stint = plan.stints[row]
    task, trip, count = plan.tasks[stint.task], stint.trip, 0
    unit, hours = draw_between(plan, task.first_unit, task.end_unit), 0.0
    rival = draw_rival(plan, stint.task, stint.start, 2) if draw(plan) < 0.5 else NONE
    if rival != NONE:
        unit = plan.trips[plan.stints[rival].trip].unit
        days = math.floor((plan.stints[rival].start - stint.start) / HOURS_PER_DAY + 0.5)
        hours = days * HOURS_PER_DAY
    while plan.trips[trip].turns:
        plan.chosen[count] = plan.stops[trip, 0] >> 1
        remove_stint(plan, plan.chosen[count])
        count += 1
    for entry in range(count if draw(plan) < 0.6 else 0):
        old = plan.stints[plan.chosen[entry]]
        place_at(plan, old.task, unit, old.start + hours)
        if not settle(plan):
            return


@inline_step
def _relocate_visit(plan: Planning, row: int) -> None:
    """Move a few tasks of one turbine together: whole, or what they do after some hour."""
    stint, is_whole = plan.stints[row], draw(plan) < 0.5
    cut = draw_hour_near(plan, stint.start + stint.hours - 1.5)
    first = task = stint.task
    while True:
        if is_whole:
            remove_task(plan, task)
        else:
            _break_off(plan, task, cut)
        task = plan.tasks[task].next_here
        if task == first or draw(plan) < 0.2:
            break
    leader, task = NONE, first
    while settle(plan):
        left = work_left(plan, task, NONE)[0]
        if plan.tasks[task].is_wanted and left:
            if leader == NONE or plan.stints[leader].trip == NONE:
                leader = added = place_anywhere(plan, task)
            else:
                added = _place_beside(plan, task, plan.stints[leader])
            if added != NONE and not is_whole:
                plan.stints[added].most_hours = left
        task = plan.tasks[task].next_here
        if task == first:
            break


@inline_step
def _break_off(plan: Planning, task: int, time: float) -> None:
    for row in stint_rows(plan, task):
        stint = plan.stints[row]
        if stint.trip != NONE and stint.start < time < stint.start + stint.hours:
            save_task(plan, task)
            touch_trip(plan, stint.trip)
            stint.most_hours = time - stint.start
        elif stint.trip != NONE:
            save_task(plan, task)
            stint.most_hours = stint.hours  # or it would take up what is broken off


@inline_step
def _place_beside(plan: Planning, index: int, stint: StintRow) -> int:
    task, unit = plan.tasks[index], plan.trips[stint.trip].unit
    if not task.first_unit <= unit < task.end_unit:
        unit = draw_between(plan, task.first_unit, task.end_unit)
    return place_at(plan, index, unit, stint.start + stint.hours * (draw(plan) < 0.3))
