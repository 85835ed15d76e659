"""Why a plan leaves a task unfinished."""

from uptower.core.analyses.work_plan.forecast import written
from uptower.core.analyses.work_plan.itinerary import readable
from uptower.core.analyses.work_plan.problem import PlanProblem
from uptower.core.analyses.work_plan.result import UnplannedTask
from uptower.core.analyses.work_plan.search.editing import work_left
from uptower.core.analyses.work_plan.search.tables import Planning
from uptower.core.analyses.work_plan.solving import in_turn
from uptower.core.contract.context import Context
from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.numerics.records import NONE


def unplanned_tasks(problem: PlanProblem, plan: Planning, context: Context) -> list[UnplannedTask]:
    """Of a plan that is `readable`."""
    unplanned = []
    for index, task in enumerate(problem.tasks):
        if left := work_left(plan, index, NONE)[0]:
            code, reason = _obstacle(problem, plan, index) or _cause(problem, plan, index, context)
            unplanned.append(UnplannedTask(id=task.id, code=code, reason=reason, hours_left=left))
    return unplanned


def _obstacle(problem: PlanProblem, plan: Planning, index: int) -> tuple[str, str] | None:
    """What rules the task out, if that can be seen without trying to fit it."""
    task, row, vehicle = problem.tasks[index], plan.tasks[index], problem.vehicles[index]
    if row.earliest >= plan.horizon:
        end = written(problem.forecast.time_at(plan.horizon))
        return "after_forecast", f"It cannot begin before the forecast ends, at {end}."
    if vehicle is not None:
        if problem.calendars[vehicle.name].most_present == 0:
            advice = " If it is booked, give its days in `charters`." if vehicle.count else ""
            return "no_vehicle", f"No '{vehicle.name}' is there in these days.{advice}"
        round_trip = problem.round_trip_hours(task, vehicle)
        if HOURS_PER_DAY > vehicle.shift_hours <= round_trip:
            return "out_of_reach", (
                f"The way there and back takes '{vehicle.name}' {round_trip:.3g} hours, and its "
                f"shift lasts {vehicle.shift_hours:g}."
            )
    if row.after != NONE and not plan.tasks[row.after].is_wanted and not task.can_wait:
        return "after_unplanned", f"It must follow '{task.after}', which is not finished."
    return None


def _cause(problem: PlanProblem, plan: Planning, index: int, context: Context) -> tuple[str, str]:
    task, vehicle = problem.tasks[index], problem.vehicles[index]
    if readable(in_turn(problem, [index], context)).tasks[index].is_wanted:
        if task.can_wait:
            return "can_wait", "It can wait, and the plan found costs less without it."
        return "no_capacity", "It would fit alone, but other tasks take the vehicles or the people."
    if task.fixed_start is not None and work_left(plan, index, NONE)[0] == task.hours:
        return "fixed_start", f"No team can begin it at {written(task.fixed_start)} and finish it."
    limits = (
        f"the shifts, seasons and weather limits of '{vehicle.name}'" if vehicle else "its start"
    )
    return "no_window", f"With {limits}, the forecast has no room for its {task.hours:g} hours."
