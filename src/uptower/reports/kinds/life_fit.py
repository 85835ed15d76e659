"""The report of `life-fit`."""

import math

import numpy as np

from uptower.core.analyses.life_fit.request import LifeFitRequest
from uptower.core.analyses.life_fit.result import (
    FittedGroup,
    FittedValue,
    LifeFitResult,
    LogReading,
)
from uptower.core.model.life import Life, WeibullLife
from uptower.reports.charts import (
    MAX_SERIES,
    Axis,
    Band,
    Line,
    Mark,
    Plot,
    Points,
    colour_of,
)
from uptower.reports.report import Bounded, Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import counted, days, heading_of, interval, number, quoted

_TICK_PERCENTS = (0.0001, 0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 40, 63.2, 90, 99, 99.99)
# Far beyond the plot's edges, but within a float's range, which a steep life's hazard may leave.
_DRAWN_HAZARDS = (1e-250, 1e250)
_MOST_FAILURES = "groups, those with most failures"


def report(request: LifeFitRequest, result: LifeFitResult) -> Report:
    groups = sorted(result.groups, key=lambda group: -group.failures)
    plotted = [group for group in groups if group.probability_plot.ages_days]
    reasons = [Column("name", [g.name for g in groups]), Column("why", [g.reason for g in groups])]
    return Report(
        answer=_answer(request, groups),
        details=[
            f"The fit rests on {counted(sum(group.failures for group in groups), 'failure')} and "
            f"{counted(sum(group.survivors for group in groups), 'life', 'lives')} without one.",
            "A Weibull shape over 1 means wear-out; only then can planned replacement pay.",
        ],
        charts=[_probability_plot(plotted), _survival_chart(plotted)] if plotted else [],
        table=_table(groups),
        more_tables=[
            Table("The choice of each life", reasons),
            *([_log_table(result.log)] if result.log else []),
        ],
    )


def _answer(request: LifeFitRequest, groups: list[FittedGroup]) -> str:
    if not any(group.failures for group in groups):
        return "Nothing failed, so the data give no life: they only put a ceiling on failure rates."
    first = groups[0]
    if len(groups) == 1:
        return f"The data give {_life_in_words(first)}."
    leader = f"{quoted(first.name)}, with the most failures, has {_life_in_words(first)}"
    if request.fixed_shape or request.distribution == "exponential":  # wear was not tested
        return f"Of the {len(groups):,} groups, {leader}."
    wearing = sum(_clearly_wears(group) for group in groups)
    verb = "wear" if wearing > 1 else "wears"
    return f"Of the {len(groups):,} groups, {wearing or 'none'} clearly {verb} out; {leader}."


def _clearly_wears(group: FittedGroup) -> bool:
    is_weibull = isinstance(group.life, WeibullLife)
    return is_weibull and group.weibull is not None and group.weibull.shape.low > 1


def _life_in_words(group: FittedGroup) -> str:
    life, weibull = group.life, group.weibull
    if isinstance(life, WeibullLife):
        shape, scale = (weibull.shape, weibull.scale_days) if weibull else (None, None)
        return (
            f"a Weibull life with a shape of {number(life.shape, 3)} ({_bounds(shape)}) and a "
            f"scale of {days(life.scale_days)} ({_bounds(scale)})"
        )
    rate = group.exponential.rate_per_year if group.exponential else None
    return f"a constant rate of {counted(life.rate_per_year, 'failure')} a year ({_bounds(rate)})"


def _bounds(value: FittedValue | None) -> str:
    if value is None:
        return "a stand-in, since no estimate exists"
    if value.high is None:
        return f"at least {number(value.low, 3)}, with no upper bound"
    if value.low == value.high:
        return "as given"
    return interval(value.low, value.high, lambda bound: number(bound, 3))


def _on_weibull_paper(probability: float) -> float:
    return math.log(-math.log1p(-probability))


def _fitted_line(life: Life, ends_days: list[float]) -> tuple[list[float], list[float]]:
    """Ages and heights on Weibull paper. Two are enough: each life that is fitted is straight."""
    with np.errstate(over="ignore"):
        ages = np.clip(ends_days, *life.hazard.age_at(_DRAWN_HAZARDS))
    return ages.tolist(), np.log(life.hazard.cumulative(ages)).tolist()


def _probability_plot(groups: list[FittedGroup]) -> Plot:
    shown = groups[:MAX_SERIES]
    marks: list[Mark] = []
    for index, group in enumerate(shown):
        points = group.probability_plot
        heights = [_on_weibull_paper(share) for share in points.failure_probability]
        ends = [age for age in (points.ages_days[0] / 1.2, points.ages_days[-1] * 1.2) if age > 0]
        marks += [
            Points(group.name, points.ages_days, heights, colour_of(index)),
            Line(None, *_fitted_line(group.life, ends), colour_of(index), "thin"),
        ]
    shares = [share for group in shown for share in group.probability_plot.failure_probability]
    return Plot(
        "Weibull probability plot",
        Axis("Age (operating days)", log=True),
        Axis(
            "Share failed (%)",
            low=_on_weibull_paper(min(shares)) - 0.5,
            high=_on_weibull_paper(max(shares)) + 0.5,
            ticks={_on_weibull_paper(tick / 100): f"{tick:g} %" for tick in _TICK_PERCENTS},
        ),
        marks,
        "Points are the data, and lines the lives chosen. A life fits if its points follow its "
        "line, whose slope is the shape." + part_shown(len(shown), len(groups), _MOST_FAILURES),
    )


def _survival_chart(groups: list[FittedGroup]) -> Plot:
    shown = groups[:MAX_SERIES]
    marks: list[Mark] = []
    for index, group in enumerate(shown):
        curve, colour = group.kaplan_meier, colour_of(index)
        ages = np.linspace(0, max(curve.ages_days, default=0), 60)
        fitted = group.life.hazard.reliability(ages)
        if curve.low and curve.high:
            marks.append(Band(None, curve.ages_days, curve.low, curve.high, colour, steps=True))
        marks += [
            Line(group.name, [0, *curve.ages_days], [1, *curve.reliability], colour, "steps"),
            Line(None, ages.tolist(), fitted.tolist(), colour, "dashed"),
        ]
    return Plot(
        "Survival",
        Axis("Age (operating days)", low=0),
        Axis("Share still working (%)", style="percent"),
        marks,
        "Steps are the data alone, with their 95 % band where there is one. Dashed lines are the "
        "lives chosen." + part_shown(len(shown), len(groups), _MOST_FAILURES),
    )


def _table(groups: list[FittedGroup]) -> Table:
    weibulls, exponentials = [g.weibull for g in groups], [g.exponential for g in groups]
    return Table(
        "The fitted lives",
        [
            Column("name", [group.name for group in groups]),
            Column("failures", [group.failures for group in groups]),
            Column("survivors", [group.survivors for group in groups]),
            Column("distribution", [group.life.distribution for group in groups], heading="Chosen"),
            _fitted_column("shape", [fit.shape if fit else None for fit in weibulls]),
            _fitted_column("scale_days", [fit.scale_days if fit else None for fit in weibulls]),
            _fitted_column("rate_per_year", [f.rate_per_year if f else None for f in exponentials]),
        ],
        "Shape and scale are those of the best Weibull life, and the rate is that of the best "
        "exponential one.",
    )


def _fitted_column(name: str, values: list[FittedValue | None]) -> Column:
    return Column(name, [Bounded(v.value, v.low, v.high) if v else None for v in values])


def _log_table(log: LogReading) -> Table:
    counts = {heading_of(fate): count for fate, count in log.rows if count}
    return Table(
        "What became of the logs' rows",
        [Column("counted_as", list(counts)), Column("rows", list(counts.values()))],
        f"{counted(log.turbines, 'turbine')}, observed from {log.observed_from:%Y-%m-%d} to "
        f"{log.observed_to:%Y-%m-%d}.",
    )
