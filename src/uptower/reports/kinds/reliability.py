"""The report of `reliability`."""

from uptower.core.analyses.reliability.request import ReliabilityRequest
from uptower.core.analyses.reliability.result import (
    ComponentReliability,
    ReliabilityResult,
    SystemReliability,
)
from uptower.reports.charts import (
    MAX_BARS,
    MAX_SERIES,
    RED,
    Axis,
    Bars,
    BarSeries,
    Line,
    Plot,
    colour_of,
)
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import days, percent, quoted

_AGE = Axis("Age (operating days)", low=0)
_RELIABILITY = Axis("Probability of no failure (%)", style="percent", low=0)


def report(request: ReliabilityRequest, result: ReliabilityResult) -> Report:
    by_name = {component.name: component for component in result.components}
    ranked = [by_name[name] for name in result.ranking]
    system, alone = result.system, result.system.without_correlation
    correlation = (
        f"If components did not affect one another, the mean would be {days(alone.mttf_days)}."
        if _is_correlated(system)
        else "No correlation between components shortens its life."
    )
    return Report(
        answer=f"New and never serviced, {quoted(request.resolved_turbine.name)} runs for "
        f"{days(system.mttf_days)} on average before its first stop, and "
        f"{quoted(ranked[0].name)} is the likeliest cause, at "
        f"{percent(ranked[0].first_failure_share)}.",
        details=[
            f"One turbine in ten stops within {days(system.b10_days)}.",
            correlation,
            "The figures are exact for the lives given.",
        ],
        charts=[_turbine_chart(result), _components_chart(result, ranked), _shares(ranked)],
        table=_table(system, ranked),
    )


def _is_correlated(system: SystemReliability) -> bool:
    return system.mttf_days < system.without_correlation.mttf_days * (1 - 1e-9)


def _turbine_chart(result: ReliabilityResult) -> Plot:
    system, ages = result.system, result.times_days
    marks = [
        Line("With correlation", ages, system.reliability),
        Line("Without correlation", ages, system.without_correlation.reliability, RED, "dashed"),
    ]
    caption = "" if _is_correlated(system) else "The two curves are the same."
    return Plot("Reliability of the turbine", _AGE, _RELIABILITY, marks, caption)


def _components_chart(result: ReliabilityResult, ranked: list[ComponentReliability]) -> Plot:
    shown, ages = ranked[:MAX_SERIES], result.times_days
    marks = []
    for index, each in enumerate(shown):
        marks += [
            Line(each.name, ages, each.reliability, colour_of(index)),
            Line(None, ages, each.without_correlation.reliability, colour_of(index), "dashed"),
        ]
    caption = "Solid lines are with correlation, and dashed lines without."
    caption += part_shown(len(shown), len(ranked), "components, those most in need of attention")
    return Plot("Reliability of the components", _AGE, _RELIABILITY, marks, caption)


def _shares(ranked: list[ComponentReliability]) -> Bars:
    critical = [each for each in ranked if each.critical]
    shown = critical[:MAX_BARS]
    return Bars(
        "What stops the turbine first",
        Axis("Share of first stops (%)", style="percent"),
        [each.name for each in shown],
        [BarSeries(None, [each.first_failure_share for each in shown])],
        part_shown(len(shown), len(critical), "critical components"),
    )


def _table(system: SystemReliability, ranked: list[ComponentReliability]) -> Table:
    lives: list[SystemReliability | ComponentReliability] = [system, *ranked]
    alone = [each.without_correlation for each in lives]
    return Table(
        "The turbine and its components",
        [
            Column("name", ["Whole turbine", *(each.name for each in ranked)]),
            Column("critical", [None, *(each.critical for each in ranked)]),
            Column("coupling", [None, *(each.coupling for each in ranked)]),
            Column("first_failure_share", [1, *(c.first_failure_share for c in ranked)], percent),
            Column("mttf_days", [each.mttf_days for each in lives]),
            Column("mttf_without_correlation_days", [each.mttf_days for each in alone]),
            Column("b10_days", [each.b10_days for each in lives]),
            Column("b10_without_correlation_days", [each.b10_days for each in alone]),
        ],
        "MTTF is the mean time to failure, and B10 the age by which a tenth have failed.",
    )
