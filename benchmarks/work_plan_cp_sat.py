"""A work plan as a model for OR-Tools CP-SAT, which annealing is compared with.

Routing between turbines would take a circuit for each vessel and day. To spare CP-SAT that, both
solve a simpler problem: the turbines stand in one place, an hour from port, and each has one task.
CP-SAT counts in quarters of an hour, the length of a transfer. It gives each vessel one trip in a
window, and each task one stint there. It would be slower still with the rules that this leaves out.
"""

import math
import time
from collections import defaultdict
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from uptower.core.analyses.work_plan.problem import PlanProblem
from uptower.core.analyses.work_plan.request import WorkPlanRequest
from uptower.core.contract.library import Library

STEPS_PER_HOUR = 4
WAY_STEPS = STEPS_PER_HOUR


def simplified(request: dict[str, Any]) -> dict[str, Any]:
    farm, kept = request["farm"], ("id", "hours", "technicians", "stopped")
    way_m = 1_000 * farm["vehicles"][0]["speed_kmh"]
    turbines = [turbine | {"x_m": way_m, "y_m": 0} for turbine in farm["turbines"]]
    tasks = [
        {name: task[name] for name in kept if name in task} | {"turbine": turbine["id"]}
        for task, turbine in zip(request["tasks"], turbines, strict=False)
    ]
    return request | {
        "farm": farm | {"turbines": turbines, "base": {"x_m": 0, "y_m": 0}},
        "tasks": tasks,
    }


def solve(document: dict[str, Any], seconds: float) -> tuple[float, float, float]:
    """The cost of its best plan, its lower bound, and the CPU time that it took."""
    problem = PlanProblem(WorkPlanRequest.model_validate(document).resolved(Library()), Library())
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    model = _model(problem)
    start = time.process_time()
    # Its own limit is in wall time, which a busy machine would cut short.
    solver.parameters.max_deterministic_time = seconds
    status = solver.solve(model)
    has_plan = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    cost = solver.objective_value if has_plan else math.inf
    return cost, solver.best_objective_bound, time.process_time() - start


def _model(problem: PlanProblem) -> cp_model.CpModel:
    model, vessel = cp_model.CpModel(), problem.farm.vehicles[0]
    hourly = problem.earnings.power_mw[0] * problem.earnings.prices
    by_step = np.repeat(hourly / STEPS_PER_HOUR, STEPS_PER_HOUR)
    earned = np.append(0, by_step.cumsum()).round().astype(int).tolist()
    spans = [
        (round(window.opens * STEPS_PER_HOUR) + WAY_STEPS, round(window.closes * STEPS_PER_HOUR))
        for window in problem.calendars[vessel.name].windows(0)
    ]
    spans = [(first, end - WAY_STEPS) for first, end in spans if end - WAY_STEPS - first > 2]
    transfers, stays, losses = defaultdict(list), defaultdict(list), []
    for task in problem.tasks:
        steps, lengths = round(task.hours * STEPS_PER_HOUR), []
        earned_when_done = model.new_int_var(0, earned[-1], "")
        for first, last in spans:
            drop, start, stop, collect = (model.new_int_var(first, last - 1, "") for _ in range(4))
            length, away = (model.new_int_var(0, last - first, "") for _ in range(2))
            aboard, is_used = (
                [model.new_bool_var("") for _ in range(vessel.count)],
                model.new_bool_var(""),
            )
            model.add(sum(aboard) == is_used)
            model.add(start > drop)
            model.add(stop == start + length)
            model.add(collect >= stop)
            model.add(collect + 1 == drop + away)
            model.add(length == 0).only_enforce_if(~is_used)
            model.add(start == first + 1).only_enforce_if(~is_used)
            least = min(round(vessel.min_work_hours * STEPS_PER_HOUR), last - first)
            is_short = model.new_bool_var("")
            model.add(length >= least).only_enforce_if(is_used, ~is_short)
            lengths.append(length)
            model.add(sum(lengths) == steps).only_enforce_if(is_short)
            for unit, goes in enumerate(aboard):
                for moment in (drop, collect):
                    transfer = model.new_optional_fixed_size_interval_var(moment, 1, goes, "")
                    transfers[first, unit].append(transfer)
                stay = model.new_optional_interval_var(drop, away, collect + 1, goes, "")
                stays[first, unit].append(stay)
            by_stop = _earned_by(model, earned, stop, first, last)
            if task.stopped:
                model.add(earned_when_done >= by_stop).only_enforce_if(is_used)
            else:
                losses.append(model.new_int_var(0, earned[last] - earned[first], ""))
                model.add(losses[-1] == by_stop - _earned_by(model, earned, start, first, last))
                model.add(losses[-1] >= int(np.diff(earned[first : last + 1]).min()) * length)
        model.add(sum(lengths) == steps)
        losses.append(earned_when_done)

    teams = [task.technicians for task in problem.tasks]
    for first, _ in spans:
        crews = [model.new_int_var(0, vessel.seats, "") for _ in range(vessel.count)]
        model.add(sum(crews) <= problem.farm.technicians.count)
        for unit, crew in enumerate(crews):
            model.add_no_overlap(transfers[first, unit])
            model.add_cumulative(stays[first, unit], teams, crew)
            model.add(crew <= crews[max(unit - 1, 0)])  # the vessels are alike
    model.minimize(sum(losses))
    return model


def _earned_by(model: cp_model.CpModel, earned: list[int], step: Any, first: int, last: int) -> Any:
    value = model.new_int_var(earned[first], earned[last], "")
    model.add_element(step - first, earned[first : last + 1], value)
    return value
