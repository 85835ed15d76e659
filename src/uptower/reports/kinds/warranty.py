"""The report of `warranty`."""

import decimal
from collections.abc import Iterator
from functools import partial

from uptower.core.analyses.warranty.request import Objective, WarrantyRequest
from uptower.core.analyses.warranty.result import (
    PricedWarrantyPlan,
    WarrantyOptimum,
    WarrantyPrice,
    WarrantyResult,
    WarrantyVariant,
)
from uptower.reports.charts import (
    MAX_SERIES,
    ORANGE,
    RED,
    Axis,
    Band,
    Line,
    Mark,
    Plot,
    Points,
    Surface,
    Values,
    colour_of,
    spans_decades,
)
from uptower.reports.doubt import EXPECTED_OVER_LIVES, figures, how_sure, stated
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import evenly, part_shown
from uptower.reports.wording import counted, in_full, number, percent

_END = Axis("End of the warranty (turbine's age, days)")
_INTERVAL = Axis("Interval between services (days)")
_RATIO = "Cost-effectiveness (money per day)"

_BEST: dict[Objective, str] = {
    "cost": "cheapest",
    "availability": "most available",
    "cost_effectiveness": "most cost-effective",
}
_OBJECTIVE_AXES: dict[Objective, Axis] = {
    "cost": Axis("Cost of the extension (money)"),
    "availability": Axis("Availability (%)", style="percent"),
    "cost_effectiveness": Axis(_RATIO),
}


def report(request: WarrantyRequest, result: WarrantyResult) -> Report:
    if result.optimum is None:
        answer = (
            "No plan that was searched is feasible: services and repairs would fill the whole "
            "extension."
        )
        return Report(answer, [], [], _table(result))
    return Report(
        answer=_answer(request, result.optimum),
        details=list(_details(result, result.optimum)),
        charts=list(_charts(result, result.optimum)),
        table=_table(result),
    )


def _answer(request: WarrantyRequest, best: WarrantyOptimum) -> str:
    ends, edge = request.end_days, ""
    if ends.min < ends.max and best.end_days in (ends.min, ends.max):
        edge = f" (the {'earliest' if best.end_days == ends.min else 'latest'} end allowed)"
    interval = f"{_rounded_up(best.interval_days)} days"
    services = {0: "no service", 1: f"one service after {interval}"}.get(
        best.services, f"{best.services:,} services {interval} apart"
    )
    return (
        f"The {_BEST[best.objective]} plan extends the warranty to an age of "
        f"{_rounded_down(best.end_days)} days{edge}, with {services}: its expected cost is "
        f"{stated(best.cost or 0, best.cost_interval)}, at an availability of "
        f"{stated(best.availability or 0, best.availability_interval, percent)}."
    )


def _rounded(days: float, rounding: str) -> str:
    """A best plan is just short of one more service, which rounding must not make room for."""
    digits = max(4, len(f"{days:.0f}"))
    return in_full(float(decimal.Context(digits, rounding).create_decimal(repr(days))))


_rounded_up = partial(_rounded, rounding=decimal.ROUND_CEILING)
_rounded_down = partial(_rounded, rounding=decimal.ROUND_FLOOR)


def _details(result: WarrantyResult, best: WarrantyOptimum) -> Iterator[str]:
    yield from how_sure(result.confidence)
    yield f"It expects {counted(best.failures or 0, 'failure')}."
    unserviced, naive = result.without_services, result.without_dependence
    if best.services and unserviced and unserviced.cost is not None:
        yield f"With no service the same extension would cost {number(unserviced.cost)}."
    if result.strength_sensitivity and naive and naive.cost is not None:
        yield f"Ignoring how components harm one another would promise {number(naive.cost)}."
    yield "Cost-effectiveness is cost per day over availability, so less is better."
    if result.repairs == "as_given":
        yield "Each repair renews its part, or keeps the share of age that the turbine gives."
    if best.cost_interval is not None:
        yield EXPECTED_OVER_LIVES
    yield "These are averages over many turbines: one turbine's actual cost may be far from them."


def _charts(result: WarrantyResult, best: WarrantyOptimum) -> Iterator[Plot]:
    if len(result.grid.end_days) > 1 and len(result.grid.interval_days) > 1:
        yield _surface(result, best)
    if len(result.best_intervals) > 1:
        yield _price_list(result.best_intervals)
    for factor, variants in {
        "the influences' strength, as a share of that given": result.strength_sensitivity,
        "the share of age that a service takes off": result.age_reduction_sensitivity,
    }.items():
        if variants:
            yield _sensitivity(f"Sensitivity to {factor}", result, variants)
    yield Plot(
        "Convergence of the search",
        Axis("Generation (count)", style="whole"),
        _OBJECTIVE_AXES[best.objective],
        [
            Line(
                None,
                [step.generation for step in best.convergence],
                [step.best for step in best.convergence],
                style="steps",
            )
        ],
        "The best plan of each generation. The search starts from the best of the grid, so a flat "
        "line means that it found none better.",
    )


def _surface(result: WarrantyResult, best: WarrantyOptimum) -> Plot:
    grid, equal = result.grid, result.equal_plans
    marks: list[Mark] = [
        Surface(_RATIO, grid.interval_days, grid.end_days, grid.cost_effectiveness)
    ]
    if equal and result.equal_cost_effectiveness is not None:
        label = f"Plans at {number(result.equal_cost_effectiveness)} a day"
        intervals, ends = [p.interval_days for p in equal], [p.end_days for p in equal]
        marks.append(Points(label, intervals, ends, ORANGE))
    marks.append(Points("Best plan", [best.interval_days], [best.end_days], RED, "star"))
    caption = (
        "Lighter is better. Along each white curve all plans are equally cost-effective. The teeth "
        "are where one more service fits; blank plans are infeasible."
    )
    return Plot("Cost-effectiveness of every plan", _INTERVAL, _END, marks, caption)


def _price_list(plans: list[PricedWarrantyPlan]) -> Plot:
    line = Line(None, [p.end_days for p in plans], [p.cost for p in plans], style="marked")
    cost = Axis("Expected cost (money)", low=0)
    caption = "Each end has the best interval of the grid."
    marks: list[Mark] = [line]
    if any(bounds := [plan.cost_interval for plan in plans]):
        low = [each.low if each else None for each in bounds]
        high = [each.high if each else None for each in bounds]
        marks.append(Band("95 % interval", line.x, low, high))
    return Plot("What a longer warranty costs", _END, cost, marks, caption)


def _sensitivity(title: str, result: WarrantyResult, variants: list[WarrantyVariant]) -> Plot:
    shown, grid = evenly(variants, MAX_SERIES), result.grid
    by_interval = len(grid.interval_days) > 1
    curves: list[Values] = [
        each.cost_effectiveness_by_interval if by_interval else each.cost_effectiveness_by_end
        for each in shown
    ]
    x = grid.interval_days if by_interval else grid.end_days
    return Plot(
        title,
        _INTERVAL if by_interval else _END,
        Axis(_RATIO, log=spans_decades([ratio for curve in curves for ratio in curve])),
        [
            Line(percent(each.value), x, curve, colour_of(index))
            for index, (each, curve) in enumerate(zip(shown, curves, strict=True))
        ],
        f"At the best plan's {'end' if by_interval else 'interval'}. Lower is better."
        + part_shown(len(shown), len(variants), "values"),
    )


def _table(result: WarrantyResult) -> Table:
    candidates: list[tuple[str, WarrantyPrice | None]] = [
        *((_BEST[plan.objective], plan) for plan in result.optima),
        ("with no service", result.without_services),
        ("ignoring influences", result.without_dependence),
        *(("asked for", plan) for plan in result.plans),
        *(("best for its end", plan) for plan in result.best_intervals),
    ]
    rows = [plan for _, plan in candidates if plan]
    intervals = [row.interval_days if isinstance(row, PricedWarrantyPlan) else None for row in rows]
    return Table(
        "The plans",
        [
            Column("plan", [label for label, plan in candidates if plan]),
            Column("end_days", [row.end_days for row in rows], _rounded_down),
            Column("interval_days", intervals, _rounded_up),
            Column("services", [row.services for row in rows]),
            Column("feasible", [row.feasible for row in rows]),
            Column("failures", figures(rows, "failures")),
            Column("cost", figures(rows, "cost")),
            Column("availability", figures(rows, "availability"), percent),
            Column(
                "cost_effectiveness",
                figures(rows, "cost_effectiveness"),
                heading="Cost-effectiveness (per day)",
            ),
        ],
        "Intervals are rounded up and ends down, so that no further service fits.",
        rows_on_page=15,
    )
