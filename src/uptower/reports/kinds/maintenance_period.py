"""The report of `maintenance-period`."""

from collections.abc import Iterator

from uptower.core.analyses.maintenance_period.request import MaintenancePeriodRequest
from uptower.core.analyses.maintenance_period.result import (
    MaintenancePeriodResult,
    PeriodFigures,
    ServiceSubset,
)
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.reports.charts import (
    GREEN,
    GREY,
    RED,
    Axis,
    Band,
    Mark,
    Plot,
    Points,
    Rule,
    Span,
    estimate_line,
    spans_decades,
)
from uptower.reports.report import Column, Report, Table
from uptower.reports.wording import counted, days, estimated, number, percent, quoted

# Very short periods cost so much that they would flatten the part of the curve that matters.
_TALLEST_COST_MULTIPLE = 3.0
_MOST_NAMES = 6


def report(request: MaintenancePeriodRequest, result: MaintenancePeriodResult) -> Report:
    has_curve = bool(_curve(result))
    return Report(
        answer=_answer(request, result).removesuffix(".") + _caveat(result) + ".",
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


def _caveat(result: MaintenancePeriodResult) -> str:
    """What would make the answer mislead if it were read alone."""
    caveat = ""
    if result.confidence and result.confidence.verdict == "cannot_tell":
        caveat += "; that is the best guess, but the records cannot tell"
    if subset := result.best_subset:
        caveat += f"; a service without {_names(subset.left_out)} does better"
    return caveat


def _names(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(map(quoted, names[:_MOST_NAMES])) + more


def _subset_details(subset: ServiceSubset) -> Iterator[str]:
    best = subset.optimum
    sentence = (
        f"Servicing only {_names(subset.components)}, every {days(best.period_days or 0)}, costs "
        f"{estimated(best.cost_per_year, 'a year')}."
    )
    if subset.extra_saving_per_year:
        sentence += f" That saves a further {estimated(subset.extra_saving_per_year, 'a year')}."
    yield sentence
    if subset.confidence:
        yield subset.confidence.summary


def _details(result: MaintenancePeriodResult) -> Iterator[str]:
    if result.confidence and result.confidence.verdict != "cannot_tell":  # which is a warning
        yield result.confidence.summary
    if optimum := result.optimum:
        if near := optimum.near_optimal_days:
            yield f"Periods of {number(near.min, 3)} to {days(near.max)} cost at most 1 % more."
        if optimum.saving_per_year.mean > 0:
            yield f"The saving is {estimated(optimum.saving_per_year, 'a year')}."
        yield f"The turbine then runs {estimated(optimum.availability, 'of the time', percent)}."
        if optimum.chance_available is not None:
            yield f"The chance that it keeps the floor is {100 * optimum.chance_available:.0f} %."
    if result.best_subset:
        yield from _subset_details(result.best_subset)
    if result.turbine_life_days is not None:
        yield (
            "Where repairs do not renew a part that is never serviced, it is priced over a "
            f"turbine life of {counted(result.turbine_life_days / DAYS_PER_YEAR, 'year')}."
        )
    if _is_uncertain(result):
        yield "The figures are expected values, and their intervals hold the lives' uncertainty."
    elif result.method == "exact":
        yield "The figures are exact for the lives and costs given."
    if result.method == "simulation":
        yield f"The figures rest on {number(result.events)} simulated stops."


def _is_uncertain(result: MaintenancePeriodResult) -> bool:
    cost = result.run_to_failure.cost_per_year
    return cost.low < cost.high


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
    if _is_uncertain(result):
        ends, unserviced = [min(curve), max(curve)], result.run_to_failure.cost_per_year
        marks.insert(0, Band(None, ends, [unserviced.low] * 2, [unserviced.high] * 2, GREY))
    needed = max(baseline, min(cost.high for cost in costs))
    if optimum and optimum.period_days and optimum.near_optimal_days:
        near = optimum.near_optimal_days
        label = f"Best: {days(optimum.period_days)}"
        marks.append(Points(label, [optimum.period_days], [optimum.cost_per_year], RED, "star"))
        marks.append(Span("Within 1 % of the best", near.min, near.max))
        needed = max(needed, optimum.cost_per_year.high)
    if result.best_subset and (fewer := result.best_subset.optimum).period_days:
        marks.append(
            Points(
                "With fewer overhauls", [fewer.period_days], [fewer.cost_per_year], GREEN, "square"
            )
        )
    top = _TALLEST_COST_MULTIPLE * needed
    is_cut = max(cost.high for cost in [*costs, result.run_to_failure.cost_per_year]) > top
    caption = "Work and downtime together."
    if _is_uncertain(result):
        caption += " The bands are 95 % intervals. They rise and fall together with the lives."
    elif result.method == "simulation":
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
    if result.best_subset:
        labelled.insert(0, ("best subset", result.best_subset.optimum))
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
