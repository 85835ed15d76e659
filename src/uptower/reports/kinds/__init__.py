"""The report of each analysis."""

from collections.abc import Callable
from typing import Any

from uptower.reports.kinds import (
    availability,
    condition_maintenance,
    degradation_fit,
    farm_optimization,
    farm_simulation,
    forecast,
    importance,
    life_fit,
    maintenance_period,
    markov,
    reliability,
    remaining_life,
    replacement_age,
    route,
    warranty,
    work_plan,
)
from uptower.reports.report import Report

REPORTS: dict[str, Callable[[Any, Any], Report]] = {
    "availability": availability.report,
    "reliability": reliability.report,
    "maintenance-period": maintenance_period.report,
    "forecast": forecast.report,
    "replacement-age": replacement_age.report,
    "markov": markov.report,
    "warranty": warranty.report,
    "life-fit": life_fit.report,
    "degradation-fit": degradation_fit.report,
    "remaining-life": remaining_life.report,
    "condition-maintenance": condition_maintenance.report,
    "importance": importance.report,
    "work-plan": work_plan.report,
    "route": route.report,
    "farm-simulation": farm_simulation.report,
    "farm-optimization": farm_optimization.report,
}
