"""The report of `maintenance-period`."""

from collections.abc import Iterator

from uptower.core.analyses.maintenance_period.request import MaintenancePeriodRequest
from uptower.core.analyses.maintenance_period.result import MaintenancePeriodResult, PeriodFigures
from uptower.reports.charts import (
    RED,
    Axis,
    Mark,
    Plot,
    Points,
    Rule,
    Span,
    estimate_line,
    spans_decades,
)
from uptower.reports.report import Column, Report, Table
from uptower.reports.wording import counted, days, estimated, number, percent

# Very short periods cost so much that they would flatten the part of the curve that matters.
_TALLEST_COST_MULTIPLE = 3.0


def report(request: MaintenancePeriodRequest, result: MaintenancePeriodResult) -> Report:
    has_curve = bool(_curve(result))
    return Report(
        answer=_answer(request, result),
        details=list(_details(result)),
        charts=[cost_chart(result), _availability_chart(request, result)] if has_curve else [],
        table=_table(result),
    )


def _answer(request: MaintenancePeriodRequest, result: MaintenancePeriodResult) -> str:
    optimum, baseline = result.optimum, number(result.run_to_failure.cost_per_year.mean)
    floor = percent(request.min_availability or 0)
    if optimum is None:
        return (
            f"No period that was searched keeps the turbine available for {floor} of the time, "
            "and running to failure does not either."
        )
    if optimum.period_days is None:
        allowed = f" that keeps availability at {floor}" if request.min_availability else ""
        return (
            f"Run to failure, at {baseline} a year: no service period searched{allowed} "
            "is clearly cheaper."
        )
    period = counted(optimum.period_days, "operating day")
    advice = f"Service every {period}"
    if optimum.at_range_edge:
        advice = (
            f"Of the periods searched, {period} is best, but it lies at the "
            "edge of their range and is no proven optimum"
        )
    cost = estimated(optimum.cost_per_year, "a year")
    if optimum.saving_per_year.mean < 0:
        return (
            f"{advice}: it keeps availability at {floor} for {cost}, which is more than the "
            f"{baseline} of running to failure."
        )
    return (
        f"{advice}: it costs {cost}, {percent(optimum.saving_fraction.mean)} less than the "
        f"{baseline} of running to failure."
    )


def _details(result: MaintenancePeriodResult) -> Iterator[str]:
    if optimum := result.optimum:
        if near := optimum.near_optimal_days:
            yield f"Periods of {number(near.min, 3)} to {days(near.max)} cost at most 1 % more."
        if optimum.saving_per_year.mean > 0:
            yield f"The saving is {estimated(optimum.saving_per_year, 'a year')}."
        yield f"The turbine then runs {estimated(optimum.availability, 'of the time', percent)}."
    if result.method == "exact":
        yield "The figures are exact for the lives and costs given."
    else:
        yield f"The figures rest on {number(result.events)} simulated stops."


def _curve(result: MaintenancePeriodResult) -> dict[float, PeriodFigures]:
    """By rising period, with the optimum among them."""
    figures = [*result.points, *([result.optimum] if result.optimum else [])]
    by_period = {each.period_days: each for each in figures if each.period_days is not None}
    return dict(sorted(by_period.items()))


def _period_axis(periods: list[float]) -> Axis:
    return Axis("Period between services (operating days)", log=spans_decades(periods))


def cost_chart(result: MaintenancePeriodResult) -> Plot:
    curve, optimum = _curve(result), result.optimum
    costs = [each.cost_per_year for each in curve.values()]
    baseline = result.run_to_failure.cost_per_year.mean
    marks = estimate_line("With services", list(curve), costs)
    marks.append(Rule("Run to failure", "y", baseline))
    needed = max(baseline, min(cost.high for cost in costs))
    if optimum and optimum.period_days and optimum.near_optimal_days:
        near = optimum.near_optimal_days
        label = f"Best: {days(optimum.period_days)}"
        marks.append(Points(label, [optimum.period_days], [optimum.cost_per_year], RED, "star"))
        marks.append(Span("Within 1 % of the best", near.min, near.max))
        needed = max(needed, optimum.cost_per_year.high)
    top = _TALLEST_COST_MULTIPLE * needed
    is_cut = max(cost.high for cost in costs) > top
    caption = "Work and downtime together."
    if result.method == "simulation":
        caption += " The band is the 95 % interval; it may be thinner than the line."
    if is_cut:
        caption += " The dearest periods are off the top; the table has them."
    cost_axis = Axis("Cost (money per operating year)", low=0, high=top if is_cut else None)
    return Plot("Cost against period", _period_axis(list(curve)), cost_axis, marks, caption)


def _availability_chart(request: MaintenancePeriodRequest, result: MaintenancePeriodResult) -> Plot:
    curve, optimum = _curve(result), result.optimum
    marks: list[Mark] = [
        *estimate_line("With services", list(curve), [p.availability for p in curve.values()]),
        Rule("Run to failure", "y", result.run_to_failure.availability.mean),
    ]
    if optimum and optimum.period_days:
        marks.append(Points("Chosen", [optimum.period_days], [optimum.availability], RED, "star"))
    if request.min_availability:
        marks.append(Rule("Least allowed", "y", request.min_availability, RED))
    share = Axis("Availability (% of all time)", style="percent")
    return Plot("Availability against period", _period_axis(list(curve)), share, marks)


def _table(result: MaintenancePeriodResult) -> Table:
    labelled = [("run to failure", result.run_to_failure), *(("period", p) for p in result.points)]
    if result.optimum and result.optimum.period_days:
        labelled.insert(0, ("best period", result.optimum))
    rows = [figures for _, figures in labelled]
    return Table(
        "The periods compared",
        [
            Column("policy", [label for label, _ in labelled]),
            Column("period_days", [row.period_days for row in rows]),
            Column("cost_per_year", [row.cost_per_year for row in rows]),
            Column("availability", [row.availability for row in rows], percent),
            Column("failures_per_year", [row.failures_per_year for row in rows]),
            Column("services_per_year", [row.services_per_year for row in rows]),
            Column("downtime_per_stop_days", [row.downtime_per_stop_days for row in rows]),
        ],
    )
