"""The report of `importance`."""

from collections.abc import Iterator
from statistics import fmean

from uptower.core.analyses.importance.request import ImportanceRequest
from uptower.core.analyses.importance.result import ComponentImportance, ImportanceResult
from uptower.core.numerics.estimate import Estimate
from uptower.reports.charts import MAX_BARS, Axis, Bars, BarSeries, Line, Plot, Values
from uptower.reports.doubt import EXPECTED_OVER_LIVES, band, chance_first_columns, how_sure
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import days, number, percent, quoted

_MONEY_STEP = 1000


def report(request: ImportanceRequest, result: ImportanceResult) -> Report:
    by_name = {component.name: component for component in result.components}
    ranked = [by_name[name] for name in result.ranking]
    is_priced = any(component.recoveries for component in ranked)
    gains = [_gain_bars(ranked)] if is_priced else []
    over_time = [_output_chart(result)] if len(result.times_days) > 1 else []
    return Report(
        answer=_answer(ranked) if is_priced else _most_critical(ranked),
        details=[
            *how_sure(result.confidence),
            *([_most_critical(ranked)] if is_priced else []),
            *_details(result),
        ],
        charts=[*gains, _importance_bars(ranked), *over_time],
        table=_table(ranked, is_priced),
    )


def _mean(values: Values) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _over_ages(record: object, field: str, factor: float = 1.0) -> float | Estimate | None:
    """A curve's mean over the ages, with the means of its intervals' ends."""
    if record is None or (mean := _mean(getattr(record, field))) is None:
        return None
    bounds = getattr(record, f"{field}_interval")
    low, high = (_mean(bounds.low), _mean(bounds.high)) if bounds else (None, None)
    if low is None or high is None:
        return factor * mean
    return Estimate(mean=factor * mean, low=factor * min(low, mean), high=factor * max(high, mean))


def _criticality(component: ComponentImportance) -> float:
    return _mean(component.criticality) or 0.0


def _answer(ranked: list[ComponentImportance]) -> str:
    useful = [(each, work) for each in ranked if (work := each.best_recovery)]
    if not useful:
        return "No work on any component gains output at the ages asked for."
    first, work = useful[0]
    if first.hazard_falls:
        return "Renew nothing that still works: each part that matters has a falling hazard."
    among = ", of the parts whose hazard does not fall" * any(each.hazard_falls for each in ranked)
    return (
        f"{work.work.capitalize()} work on {quoted(first.name)} buys most output for the "
        f"money{among}: from state {work.from_state} it gains {percent(fmean(work.gain))} of full "
        f"output, at a cost of {number(work.cost)}."
    )


def _most_critical(components: list[ComponentImportance]) -> str:
    worst = max(components, key=_criticality)
    if not _criticality(worst):
        return "No output is lost at the ages asked for."
    return (
        f"{quoted(worst.name)} matters most: without its wear, {percent(_criticality(worst))} "
        "less output would be lost."
    )


def _details(result: ImportanceResult) -> Iterator[str]:
    yield "A component wears from state 3, which is new, to state 0, which is failed."
    first, last = min(result.times_days), max(result.times_days)
    if first < last:
        yield f"The figures are means over ages from {number(first, 3)} to {days(last)}."
    else:
        yield f"The figures are for an age of {days(last)}."
    if result.expected_output_interval is not None:
        yield EXPECTED_OVER_LIVES


def _gain_bars(ranked: list[ComponentImportance]) -> Bars:
    shown, names, gains = ranked[:MAX_BARS], [], []
    for each in shown:
        work = each.best_recovery
        is_free = work is not None and work.cost == 0
        names.append(each.name + " (free)" * is_free + " (once failed)" * each.hazard_falls)
        gains.append(_over_ages(work, "gain_per_cost", _MONEY_STEP) or 0)
    return Bars(
        "Output gained for the money",
        Axis(f"Gain (% of full output for each {_MONEY_STEP:,} spent)", style="percent", low=0),
        names,
        [BarSeries(None, gains)],
        "By each component's best work." + part_shown(len(shown), len(ranked), "components"),
    )


def _importance_bars(ranked: list[ComponentImportance]) -> Bars:
    shown = sorted(ranked, key=_criticality, reverse=True)[:MAX_BARS]
    return Bars(
        "Importance to output",
        Axis("Importance (%)", style="percent", low=0),
        [each.name for each in shown],
        [
            BarSeries("Criticality", [_over_ages(each, "criticality") for each in shown]),
            BarSeries("Birnbaum", [_over_ages(each, "birnbaum") for each in shown]),
        ],
        "Criticality is the share of lost output that would go if the component never wore. "
        "Birnbaum's measure is output with it new, less output with it failed."
        + part_shown(len(shown), len(ranked), "components, the most critical"),
    )


def _output_chart(result: ImportanceResult) -> Plot:
    return Plot(
        "Output of the turbine, never serviced",
        Axis("Age (operating days)", low=0),
        Axis("Expected output (% of full)", style="percent", low=0),
        [
            *band(result.times_days, result.expected_output_interval),
            Line(None, result.times_days, result.expected_output),
        ],
    )


def _table(ranked: list[ComponentImportance], is_priced: bool) -> Table:
    columns = [
        Column("name", [each.name for each in ranked]),
        Column("criticality", [_over_ages(each, "criticality") for each in ranked], percent),
        Column("birnbaum", [_over_ages(each, "birnbaum") for each in ranked], percent),
    ]
    if not is_priced:
        return Table("The components, by criticality", [*columns, *chance_first_columns(ranked)])
    works, tiny = [each.best_recovery for each in ranked], "{:.2e}".format
    return Table(
        "The components, by gain for the money",
        [
            *columns,
            Column("best_work", [work.work if work else None for work in works]),
            Column("from_state", [work.from_state if work else None for work in works]),
            Column("cost", [work.cost if work else None for work in works]),
            Column("gain", [_over_ages(work, "gain") for work in works], percent),
            Column("gain_per_cost", [_over_ages(work, "gain_per_cost") for work in works], tiny),
            Column("rim_vc", [_over_ages(work, "rim_vc") for work in works], tiny, "RIM-VC"),
            *chance_first_columns(ranked),
        ],
        "Cost includes downtime. Decide by gain per cost: RIM-VC can be negative for useful work.",
    )
