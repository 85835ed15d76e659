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
from uptower.reports.doubt import (
    EXPECTED_OVER_LIVES,
    band,
    chance_first_columns,
    figures,
    how_sure,
    stated,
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
    mttf = stated(system.mttf_days, system.mttf_days_interval, days)
    b10 = stated(system.b10_days, system.b10_days_interval, days)
    share = stated(ranked[0].first_failure_share, ranked[0].first_failure_share_interval, percent)
    is_exact = ranked[0].first_failure_share_interval is None
    return Report(
        answer=f"New and never serviced, {quoted(request.resolved_turbine.name)} runs for "
        f"{mttf} on average before its first stop, and {quoted(ranked[0].name)} is the likeliest "
        f"cause, at {share}.",
        details=[
            *how_sure(result.confidence),
            f"One turbine in ten stops within {b10}.",
            correlation,
            "The figures are exact for the lives given." if is_exact else EXPECTED_OVER_LIVES,
        ],
        charts=[_turbine_chart(result), _components_chart(result, ranked), _shares(ranked)],
        table=_table(system, ranked),
    )


def _is_correlated(system: SystemReliability) -> bool:
    return system.mttf_days < system.without_correlation.mttf_days * (1 - 1e-9)


def _turbine_chart(result: ReliabilityResult) -> Plot:
    system, ages = result.system, result.times_days
    marks = [
        *band(ages, system.reliability_interval),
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
        [BarSeries(None, figures(shown, "first_failure_share"))],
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
            Column("first_failure_share", [1, *figures(ranked, "first_failure_share")], percent),
            *chance_first_columns([None, *ranked]),
            Column("mttf_days", figures(lives, "mttf_days")),
            Column("mttf_without_correlation_days", figures(alone, "mttf_days")),
            Column("b10_days", figures(lives, "b10_days")),
            Column("b10_without_correlation_days", figures(alone, "b10_days")),
        ],
        "MTTF is the mean time to failure, and B10 the age by which a tenth have failed.",
    )
