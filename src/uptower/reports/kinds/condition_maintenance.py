"""The report of `condition-maintenance`."""

from uptower.core.analyses.condition_maintenance.request import ConditionMaintenanceRequest
from uptower.core.analyses.condition_maintenance.result import (
    ConditionMaintenanceResult,
    ConditionPlan,
)
from uptower.reports.charts import GREY, RED, Axis, Line, Plot, Rule, estimate_line
from uptower.reports.doubt import figures, how_sure
from uptower.reports.report import Column, Report, Table
from uptower.reports.wording import days, estimated, number, percent

_PLANNED = Axis("Planned interval (days)")


def report(request: ConditionMaintenanceRequest, result: ConditionMaintenanceResult) -> Report:
    plans = sorted(result.plans, key=lambda plan: plan.planned_days)
    best = min(plans, key=lambda plan: plan.cost_with_failures.mean)
    choice = [f"By condition, it is the cheapest of the {len(plans)} plans."] if plans[1:] else []
    return Report(
        answer=f"A service every {days(best.planned_days)} costs "
        f"{estimated(best.cost_with_failures, 'over ' + days(request.horizon_days))} if it comes "
        f"early whenever availability falls under {percent(request.min_availability)}, against "
        f"{number(best.periodic_cost)} if it never does.",
        details=[
            *choice,
            *how_sure(result.confidence),
            f"Under that plan {estimated(best.early_service_probability, 'of services', percent)} "
            f"come early, and the mean interval is {estimated(best.interval_days, 'days')}.",
        ],
        charts=[_cost_chart(result, plans), _interval_chart(plans), _cycle_chart(request, best)],
        table=_table(result.plans),
    )


def _cost_chart(result: ConditionMaintenanceResult, plans: list[ConditionPlan]) -> Plot:
    planned = [plan.planned_days for plan in plans]
    return Plot(
        "Cost against the planned interval",
        _PLANNED,
        Axis("Cost over the horizon (money)", low=0),
        [
            *estimate_line("By condition", planned, [plan.cost_with_failures for plan in plans]),
            Line(
                "On the planned day only", planned, [p.periodic_cost for p in plans], RED, "marked"
            ),
            Rule("Run to failure", "y", result.run_to_failure_cost),
        ],
        "Services and failures together. The band is the 95 % interval; it may be thinner than "
        "the line.",
    )


def _interval_chart(plans: list[ConditionPlan]) -> Plot:
    planned = [plan.planned_days for plan in plans]
    return Plot(
        "How much earlier services come",
        _PLANNED,
        Axis("Mean interval (days)"),
        [
            *estimate_line("By condition", planned, [plan.interval_days for plan in plans]),
            Line("As planned", planned, planned, GREY, "dashed"),
        ],
    )


def _cycle_chart(request: ConditionMaintenanceRequest, plan: ConditionPlan) -> Plot:
    curve = plan.availability_curve
    return Plot(
        f"One cycle of {days(plan.planned_days)}",
        Axis("Time since the service (days)", low=0),
        Axis("Availability index (%)", style="percent"),
        [
            Line("Forecast", curve.times_days, curve.forecast),
            Line("One simulated path", curve.times_days, curve.sample, GREY, "thin"),
            Rule("Service comes early under this", "y", request.min_availability, RED),
        ],
        "The path is an illustration, drawn as if no service came early.",
    )


def _table(plans: list[ConditionPlan]) -> Table:
    return Table(
        "The plans",
        [
            Column("planned_days", [plan.planned_days for plan in plans]),
            Column(
                "interval_days", [p.interval_days for p in plans], heading="Mean interval (days)"
            ),
            Column(
                "early_service_probability",
                [plan.early_service_probability for plan in plans],
                percent,
                "Early services",
            ),
            Column(
                "cost_with_failures",
                [plan.cost_with_failures for plan in plans],
                heading="Cost by condition",
            ),
            Column(
                "periodic_cost",
                figures(plans, "periodic_cost"),
                heading="Cost on the planned day only",
            ),
            Column(
                "service_cost",
                [plan.service_cost for plan in plans],
                heading="Cost by condition, ignoring failures",
            ),
        ],
        "Costs are over the whole horizon.",
    )
