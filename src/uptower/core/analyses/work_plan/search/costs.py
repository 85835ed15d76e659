"""What a move changes in the cost of a plan."""

import math

from uptower.core.analyses.work_plan.search.editing import work_left
from uptower.core.analyses.work_plan.search.journal import stint_rows
from uptower.core.analyses.work_plan.search.tables import Planning
from uptower.core.numerics.kernel import inline_step, step
from uptower.core.numerics.records import NONE


@step
def price(plan: Planning) -> tuple[int, float]:
    """For a move that has been timed: the change in the weight of unfinished tasks, and in cost."""
    search = plan.search[0]
    search.pricings += 1
    weight, cost = 0, 0.0
    for entry in range(search.saved_tasks):
        index = plan.saved_tasks[entry]
        task, old = plan.tasks[index], plan.old_tasks[index]
        left, stops_at = work_left(plan, index, NONE)
        task.done_at, task.is_wanted = math.inf if left else stops_at, not left
        late_hours = max(min(task.done_at, plan.horizon) - task.due, 0.0)
        task.cost = left * task.postponed_per_hour + late_hours * task.late_per_hour
        weight += task.weight * (int(old.is_wanted) - int(task.is_wanted))
        cost += task.cost - old.cost
    for entry in range(search.saved_tasks):
        task = plan.tasks[plan.saved_tasks[entry]]
        for link in range(task.first_loss, task.end_loss):
            index = plan.losses_of_tasks[link]
            loss = plan.losses[index]
            if loss.priced_in != search.pricings:
                loss.priced_in, loss.trial_cost = search.pricings, lost_revenue(plan, index)
                cost += loss.trial_cost - loss.cost
    for entry in range(search.saved_trips):
        index = plan.saved_trips[entry]
        cost += plan.trips[index].cost - plan.old_trips[index].cost
    return weight, cost


@inline_step
def lost_revenue(plan: Planning, index: int) -> float:
    """Steps from each change in the turbines' output to the next. Derates multiply."""
    loss, time, lost = plan.losses[index], 0.0, 0.0
    while time < plan.horizon:
        output, until = 1.0, plan.horizon
        for link in range(loss.first_task, loss.end_task):
            task = plan.tasks[plan.tasks_of_losses[link]]
            if task.done_at <= time:
                continue
            output *= task.output
            for row in stint_rows(plan, plan.tasks_of_losses[link]):
                stint = plan.stints[row]
                if stint.trip != NONE and time < stint.start:
                    until = min(until, stint.start)
                elif stint.trip != NONE and time < stint.start + stint.hours:
                    output, until = 0.0, min(until, stint.start + stint.hours)
        if output < 1:
            lost += (1 - output) * revenue_between(plan, index, time, until)
        time = until
    return lost


@inline_step
def revenue_between(plan: Planning, loss: int, start: float, stop: float) -> float:
    return _revenue_by(plan, loss, stop) - _revenue_by(plan, loss, start)


@inline_step
def _revenue_by(plan: Planning, loss: int, time: float) -> float:
    hour = min(int(time), plan.revenue.shape[1] - 2)
    before = plan.revenue[loss, hour]
    return float(before + (time - hour) * (plan.revenue[loss, hour + 1] - before))
