"""What to know before acting on a warranty study."""

import math
from collections.abc import Iterator

import numpy as np

from uptower.core.analyses.warranty.pricing import count_services
from uptower.core.analyses.warranty.request import WarrantyRequest
from uptower.core.analyses.warranty.result import (
    PricedWarrantyPlan,
    WarrantyOptimum,
    WarrantyPrice,
    WarrantyResult,
)
from uptower.core.model.turbine import CORRELATION, FARM_ONLY


def advise(request: WarrantyRequest, result: WarrantyResult) -> list[str]:
    if result.optimum is None or result.without_services is None:
        warnings = [
            "No feasible plan was found within the ranges: in each, services and repairs would "
            "take the whole extension or more. There is no optimum."
        ]
    else:
        warnings = [
            *edge_warnings(request, result.optimum),
            *_services(request, result.optimum, result.without_services),
        ]
        if request.equal_cost_effectiveness is not None and not result.equal_plans:
            warnings.append("No plan along the grid's lines has the `equal_cost_effectiveness`.")
    infeasible = sum(not plan.feasible for plan in result.plans)
    if infeasible:
        warnings.append(f"Of the `plans` asked for, {infeasible} would leave no time to operate.")
    return warnings + request.resolved_turbine.ignored_field_warnings(
        ("downtime_cost_per_day", "preventive", *CORRELATION, "derate", *FARM_ONLY)
    )


def edge_warnings(request: WarrantyRequest, optimum: PricedWarrantyPlan) -> Iterator[str]:
    # With no service the interval means nothing, so neither does its edge.
    for field in ("end_days", "interval_days") if optimum.services else ("end_days",):
        allowed, value = getattr(request, field), getattr(optimum, field)
        for side, edge in (("lower", allowed.min), ("upper", allowed.max)):
            if allowed.min < allowed.max and math.isclose(value, edge, rel_tol=1e-6):
                yield (
                    f"The optimum lies at the {side} edge of `{field}` ({edge:g}), so a better "
                    "plan may lie beyond it."
                )


def _services(
    request: WarrantyRequest, optimum: WarrantyOptimum, unserviced: WarrantyPrice
) -> Iterator[str]:
    if optimum.services == 0:
        yield "The best plan has no service, so its `interval_days` makes no difference."
        return
    if unserviced.feasible and _beats(unserviced, optimum):
        yield (
            "An extension with no service, which the range of `interval_days` rules out, is "
            "better than the optimum: see `without_services`."
        )
    rounded_length = np.array(math.ceil(optimum.end_days) - request.base_warranty_days)
    rounded_interval = np.array(math.floor(optimum.interval_days) or optimum.interval_days)
    if count_services(rounded_length, rounded_interval, request.service.days) > optimum.services:
        yield (
            "The optimum lies just short of one more service. If you round it, round the "
            "interval up and the end down."
        )


def _beats(plan: WarrantyPrice, optimum: WarrantyOptimum) -> bool:
    gain: float = getattr(optimum, optimum.objective) - getattr(plan, optimum.objective)
    return gain < 0 if optimum.objective == "availability" else gain > 0
