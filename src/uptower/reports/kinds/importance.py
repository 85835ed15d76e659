"""The report of `importance`."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean

from uptower.core.analyses.importance.request import ImportanceRequest
from uptower.core.analyses.importance.result import ComponentImportance, ImportanceResult, Recovery
from uptower.reports.charts import MAX_BARS, Axis, Bars, BarSeries, Line, Plot, Values
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import days, number, percent, quoted

_MONEY_STEP = 1000


@dataclass(frozen=True)
class _Standing:
    """A component's figures, averaged over the ages."""

    name: str
    birnbaum: float | None
    criticality: float | None
    best_work: Recovery | None

    @property
    def gain_per_cost(self) -> float | None:
        return _mean(self.best_work.gain_per_cost) if self.best_work else None


def report(request: ImportanceRequest, result: ImportanceResult) -> Report:
    by_name = {component.name: component for component in result.components}
    ranked = [_standing(by_name[name]) for name in result.ranking]
    over_time = [_output_chart(result)] if len(result.times_days) > 1 else []
    return Report(
        answer=_answer(ranked),
        details=list(_details(result, ranked)),
        charts=[_gain_bars(ranked), _importance_bars(ranked), *over_time],
        table=_table(ranked),
    )


def _mean(values: Values) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _standing(component: ComponentImportance) -> _Standing:
    return _Standing(
        component.name,
        _mean(component.birnbaum),
        _mean(component.criticality),
        component.best_recovery,
    )


def _answer(ranked: list[_Standing]) -> str:
    first, work = ranked[0], ranked[0].best_work
    if work is None:
        return "No work on any component gains output at the ages asked for."
    return (
        f"{work.work.capitalize()} work on {quoted(first.name)} buys most output for the money: "
        f"from state {work.from_state} it gains {percent(fmean(work.gain))} of full output, at a "
        f"cost of {number(work.cost)}."
    )


def _details(result: ImportanceResult, ranked: list[_Standing]) -> Iterator[str]:
    worst = max(ranked, key=lambda each: each.criticality or 0)
    if worst.criticality:
        yield (
            f"{quoted(worst.name)} matters most: without its wear, {percent(worst.criticality)} "
            "less output would be lost."
        )
    yield "A component wears from state 3, which is new, to state 0, which is failed."
    first, last = min(result.times_days), max(result.times_days)
    if first < last:
        yield f"The figures are exact means over ages from {number(first, 3)} to {days(last)}."
    else:
        yield f"The figures are exact, for an age of {days(last)}."


def _gain_bars(ranked: list[_Standing]) -> Bars:
    shown = ranked[:MAX_BARS]
    gains = [(each.gain_per_cost or 0) * _MONEY_STEP for each in shown]
    is_free = [each.best_work is not None and each.best_work.cost == 0 for each in shown]
    return Bars(
        "Output gained for the money",
        Axis(f"Gain (% of full output for each {_MONEY_STEP:,} spent)", style="percent", low=0),
        [each.name + " (free)" * free for each, free in zip(shown, is_free, strict=True)],
        [BarSeries(None, gains)],
        "By each component's best work." + part_shown(len(shown), len(ranked), "components"),
    )


def _importance_bars(ranked: list[_Standing]) -> Bars:
    shown = sorted(ranked, key=lambda each: -(each.criticality or 0))[:MAX_BARS]
    return Bars(
        "Importance to output",
        Axis("Importance (%)", style="percent", low=0),
        [each.name for each in shown],
        [
            BarSeries("Criticality", [each.criticality for each in shown]),
            BarSeries("Birnbaum", [each.birnbaum for each in shown]),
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
        [Line(None, result.times_days, result.expected_output)],
    )


def _table(ranked: list[_Standing]) -> Table:
    works = [each.best_work for each in ranked]
    tiny = "{:.2e}".format
    return Table(
        "The components, by gain for the money",
        [
            Column("name", [each.name for each in ranked]),
            Column("criticality", [each.criticality for each in ranked], percent),
            Column("birnbaum", [each.birnbaum for each in ranked], percent),
            Column("best_work", [work.work if work else None for work in works]),
            Column("from_state", [work.from_state if work else None for work in works]),
            Column("cost", [work.cost if work else None for work in works]),
            Column("gain", [fmean(work.gain) if work else None for work in works], percent),
            Column("gain_per_cost", [each.gain_per_cost for each in ranked], tiny),
            Column("rim_vc", [_mean(w.rim_vc) if w else None for w in works], tiny, "RIM-VC"),
        ],
        "Cost includes downtime. Decide by gain per cost: RIM-VC can be negative for useful work.",
    )
