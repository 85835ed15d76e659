"""The work plan analysis: finding a plan, and saying what it comes to."""

import numpy as np

from uptower.core.analyses.work_plan.itinerary import Itinerary, readable
from uptower.core.analyses.work_plan.problem import PlanProblem, running_sums
from uptower.core.analyses.work_plan.request import WorkPlanRequest
from uptower.core.analyses.work_plan.result import LateTask, WorkPlanResult, WorkPlanTotals
from uptower.core.analyses.work_plan.search.costs import lost_revenue
from uptower.core.analyses.work_plan.search.editing import work_left
from uptower.core.analyses.work_plan.search.tables import INSTANT, Planning
from uptower.core.analyses.work_plan.shortfalls import unplanned_tasks
from uptower.core.analyses.work_plan.solving import (
    best_plan,
    first_come_first_served,
    score,
    use_spare_time,
)
from uptower.core.analyses.work_plan.warnings import plan_warnings
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.units import HOURS_PER_DAY
from uptower.core.contract.warnings import warning_fields
from uptower.core.numerics.records import NONE


def run(request: WorkPlanRequest, context: Context) -> WorkPlanResult:
    problem, ending = PlanProblem(request, context.library), context.stage(0.99, 1.0)
    first_plan = first_come_first_served(problem, context)
    searched = best_plan(problem, first_plan, context.stage(0.0, 0.99))
    for each in (first_plan, searched):
        use_spare_time(problem, each, ending)
    plan = readable(min(searched, first_plan, key=score))

    totals, first_totals = _totals(problem, plan), _totals(problem, readable(first_plan))
    saving = first_totals.total_cost - totals.total_cost
    if score(plan)[0] == score(first_plan)[0]:
        saving = max(saving, 0.0)  # the tidier of two equal plans may cost a trifle more
    itinerary, late = Itinerary(problem, plan), _late_tasks(problem, plan)
    unplanned = unplanned_tasks(problem, plan, ending)
    return WorkPlanResult(
        **dict(totals),
        trips=itinerary.trips,
        teams=itinerary.teams,
        work=itinerary.work,
        unplanned=unplanned,
        late=late,
        first_come_first_served=first_totals,
        saving=saving,
        saving_fraction=saving / first_totals.total_cost if first_totals.total_cost else 0.0,
        prices_per_mwh=problem.earnings.prices.tolist(),
        **warning_fields(plan_warnings(problem, itinerary.trips, unplanned, late)),
    )


def _totals(problem: PlanProblem, plan: Planning) -> WorkPlanTotals:
    trips = np.asarray(plan.trips)
    left = np.array([work_left(plan, index, NONE)[0] for index in range(len(plan.tasks))])
    costs = {
        "lost_revenue": np.asarray(plan.losses)["cost"].sum(),
        "trip_cost": np.asarray(plan.units)["cost_per_trip"][
            trips["unit"][trips["turns"] > 0]
        ].sum(),
        "late_cost": sum(task.cost for task in _late_tasks(problem, plan)),
        "postponed_cost": (left * problem.task_table["postponed_per_hour"]).sum(),
    }
    at_unit_price = plan._replace(revenue=running_sums(problem.earnings.power_mw))
    return WorkPlanTotals(
        **costs,
        total_cost=sum(costs.values()),
        lost_energy_mwh=sum(lost_revenue(at_unit_price, n) for n in range(len(plan.losses))),
        tasks_done=int((left == 0).sum()),
    )


def _late_tasks(problem: PlanProblem, plan: Planning) -> list[LateTask]:
    return [
        LateTask(id=task.id, late_hours=hours, cost=task.late_cost_per_day * hours / HOURS_PER_DAY)
        for task, row in zip(problem.tasks, plan.tasks, strict=True)
        if (hours := min(row.done_at, plan.horizon) - row.due) > INSTANT
    ]


def _warm() -> None:
    curve = [{"wind_ms": 0, "power_kw": 0}, {"wind_ms": 10, "power_kw": 1}]
    farm = {
        "turbine_types": [{"name": "type", "power_curve": curve}],
        "turbines": [{"id": "turbine", "type": "type", "x_m": 0, "y_m": 0}],
        "price_per_mwh": 1,
        "technicians": {"count": 2},
        "vehicles": [{"name": "van", "speed_kmh": 1}],
    }
    forecast = [{"time": "2030-01-01", "wind_ms": 5}]
    tasks = [{"id": "task", "turbine": "turbine", "hours": 1}]
    WORK_PLAN.answer({"farm": farm, "forecast": forecast, "tasks": tasks, "moves": 1_000})


WORK_PLAN = Analysis(
    kind="work-plan",
    question="What should the crews do in the next days?",
    request_type=WorkPlanRequest,
    result_type=WorkPlanResult,
    run=run,
    warm=_warm,
)
