"""The report of `life-fit`."""

from uptower.core.analyses.life_fit.request import LifeFitRequest
from uptower.core.analyses.life_fit.result import (
    FittedGroup,
    FittedValue,
    LifeFitResult,
    LifePosterior,
    LogReading,
    PosteriorValue,
)
from uptower.core.model.life import ExponentialLife, LognormalLife, WeibullLife
from uptower.reports.kinds.life_fit_charts import charts_of
from uptower.reports.report import Bounded, Column, Report, Table
from uptower.reports.wording import counted, days, heading_of, interval, number, percent, quoted

_MOST_NAMES = 6
_MODELS = ("exponential", "weibull", "lognormal", "gamma", "imperfect_repair")


def report(request: LifeFitRequest, result: LifeFitResult) -> Report:
    groups = sorted(result.groups, key=lambda group: -group.failures)
    # A result stored before there were posteriors has only Wald's bounds.
    posteriors = [group.posterior for group in groups if group.posterior]
    has_posteriors = len(posteriors) == len(groups)
    tables = [_choice_table(groups), _comparison_table(groups)]
    if result.log and has_posteriors:
        tables.insert(0, _repairs_table(groups, posteriors))
    return Report(
        answer=_answer(request, groups),
        details=_details(request, groups),
        charts=charts_of(groups),
        table=_table(request, groups, posteriors) if has_posteriors else _wald_table(groups),
        more_tables=[*tables, *([_log_table(result.log)] if result.log else [])],
    )


def _answer(request: LifeFitRequest, groups: list[FittedGroup]) -> str:
    if not any(group.failures for group in groups):
        return "Nothing failed, so the data give no life: they only put a ceiling on failure rates."
    first = groups[0]
    if len(groups) == 1:
        return f"The data give {_life_in_words(first)}."
    leader = f"{quoted(first.name)}, with the most failures, has {_life_in_words(first)}"
    if not _tests_wear(request):
        return f"Of the {len(groups):,} groups, {leader}."
    wearing = sum(_clearly_wears(group) for group in groups)
    verb = "wear" if wearing > 1 else "wears"
    return f"Of the {len(groups):,} groups, {wearing or 'none'} clearly {verb} out; {leader}."


def _details(request: LifeFitRequest, groups: list[FittedGroup]) -> list[str]:
    details = [
        f"The fit rests on {counted(sum(group.failures for group in groups), 'failure')} and "
        f"{counted(sum(group.survivors for group in groups), 'life', 'lives')} without one."
    ]
    if _tests_wear(request):
        details.append("A shape over 1 means wear-out; only then can planned replacement pay.")
        shapes = {group.name: group.posterior.shape for group in groups if group.posterior}
        if unsure := [name for name, shape in shapes.items() if shape.low <= 1 <= shape.high]:
            details.append(
                f"For {_listed(unsure)}, the records cannot tell whether there is wear-out. "
                "Other analyses take that doubt from the draft."
            )
    if patched := [group.name for group in groups if group.age_kept]:
        details.append(f"Repairs do not make {_listed(patched)} as good as new.")
    return details


def _listed(names: list[str]) -> str:
    shown = [quoted(name) for name in names[:_MOST_NAMES]]
    last = f"{len(names) - len(shown):,} more" if len(names) > len(shown) else shown.pop()
    return f"{', '.join(shown)} and {last}" if shown else last


def _tests_wear(request: LifeFitRequest) -> bool:
    return not request.known_shape and request.distribution != "lognormal"


def _clearly_wears(group: FittedGroup) -> bool:
    if group.posterior:
        return group.posterior.shape.low > 1
    is_weibull = isinstance(group.life, WeibullLife)
    return is_weibull and group.weibull is not None and group.weibull.shape.low > 1


def _life_in_words(group: FittedGroup) -> str:
    life, fit = group.life, group.posterior or group.weibull
    if isinstance(life, ExponentialLife):
        wald = group.exponential.rate_per_year if group.exponential else None
        rate = _bounds(group.posterior.constant_rate_per_year if group.posterior else wald)
        return f"a constant rate of {counted(life.rate_per_year, 'failure')} a year ({rate})"
    name = "Weibull" if isinstance(life, WeibullLife) else life.distribution
    scale_name = "median" if isinstance(life, LognormalLife) else "scale"
    shape, scale = (fit.shape, fit.scale_days) if fit else (None, None)
    return (
        f"a {name} life with a {life.shape_field} of {number(float(life.family.shape), 3)} "
        f"({_bounds(shape)}) and a {scale_name} of {days(float(life.family.scale_days))} "
        f"({_bounds(scale)})"
    )


def _bounds(value: FittedValue | PosteriorValue | None) -> str:
    if value is None:
        return "a stand-in, since no estimate exists"
    if value.high is None:
        return f"at least {number(value.low, 3)}, with no upper bound"
    if value.low == value.high:
        return "as given"
    return interval(value.low, value.high, _short)


def _short(value: float) -> str:
    return number(value, 3)


def _table(
    request: LifeFitRequest, groups: list[FittedGroup], posteriors: list[LifePosterior]
) -> Table:
    shape = "Sigma" if request.distribution == "lognormal" else "Shape"
    wear = [each.chance_of_wear_out for each in posteriors]
    return Table(
        "The fitted lives",
        [
            *_count_columns(groups),
            _posterior_column("shape", posteriors, shape),
            _posterior_column("mean_days", posteriors, "Mean life (days)"),
            *([Column("chance_of_wear_out", wear, _chance)] if _tests_wear(request) else []),
        ],
        "Medians and 95 % bounds, given the records and the prior. The CSV also has the scales, "
        "the rates and the maximum-likelihood estimates.",
        csv_first=_wald_table(groups).columns,
        csv_only=[
            _posterior_column("scale_days", posteriors),
            _posterior_column("constant_rate_per_year", posteriors),
        ],
    )


def _wald_table(groups: list[FittedGroup]) -> Table:
    return Table(
        "The fitted lives",
        [*_count_columns(groups), *_wald_columns(groups)],
        "Shape and scale are those of the best Weibull life, and the rate is that of the best "
        "exponential one. With few failures, these bounds are too narrow.",
    )


def _count_columns(groups: list[FittedGroup]) -> list[Column]:
    return [
        _names(groups),
        Column("failures", [group.failures for group in groups]),
        Column("survivors", [group.survivors for group in groups]),
        Column("distribution", [group.life.distribution for group in groups], heading="Chosen"),
    ]


def _wald_columns(groups: list[FittedGroup]) -> list[Column]:
    weibulls, exponentials = [g.weibull for g in groups], [g.exponential for g in groups]
    values = {
        "shape": [fit.shape if fit else None for fit in weibulls],
        "scale_days": [fit.scale_days if fit else None for fit in weibulls],
        "rate_per_year": [fit.rate_per_year if fit else None for fit in exponentials],
    }
    return [
        Column(name, [Bounded(v.value, v.low, v.high) if v else None for v in column])
        for name, column in values.items()
    ]


def _posterior_column(
    field: str, posteriors: list[LifePosterior], heading: str | None = None
) -> Column:
    values: list[PosteriorValue] = [getattr(each, field) for each in posteriors]
    cells = [Bounded(value.median, value.low, value.high) for value in values]
    return Column(f"posterior_{field}", cells, _short, heading)


def _chance(share: float) -> str:
    """No record makes anything certain."""
    if 0.01 <= share <= 0.99:
        return percent(round(share, 2))
    return f"over {percent(0.99)}" if share > 0.5 else f"under {percent(0.01)}"


def _repairs_table(groups: list[FittedGroup], posteriors: list[LifePosterior]) -> Table:
    ages_kept = [each.age_kept for each in posteriors]
    return Table(
        "What repairs do",
        [
            _names(groups),
            Column("chance_of_renewal", [each.chance_of_renewal for each in posteriors], _chance),
            Column(
                "age_kept",
                [Bounded(kept.median, kept.low, kept.high) for kept in ages_kept],
                lambda share: number(share, 2),
            ),
            Column("in_the_draft", [group.age_kept for group in groups]),
            Column("trend", [group.trend.direction if group.trend else None for group in groups]),
        ],
        "A repair that keeps 0 of the age renews the part, and one that keeps 1 leaves it as old "
        "as it was. A trend is a change of the failure rate that the parts' ages do not explain.",
    )


def _choice_table(groups: list[FittedGroup]) -> Table:
    columns = [_names(groups), Column("why", [group.reason for group in groups])]
    priors = [group.posterior.prior for group in groups if group.posterior]
    if len(priors) == len(groups) and len(set(priors)) > 1:
        return Table("The choice of each life", [*columns, Column("prior", priors)])
    return Table("The choice of each life", columns, priors[0] if priors else "")


def _comparison_table(groups: list[FittedGroup]) -> Table:
    criteria = [{model: _aicc(group, model) for model in _MODELS} for group in groups]
    best = [min((v for v in each.values() if v is not None), default=0.0) for each in criteria]
    columns = [
        Column(
            model, [_lag(each[model], least) for each, least in zip(criteria, best, strict=True)]
        )
        for model in _MODELS
        if any(each[model] is not None for each in criteria)
    ]
    return Table(
        "How well each model fits",
        [_names(groups), *columns],
        "AICc over that of the best model. The records hardly tell apart models within 2 of it.",
    )


def _aicc(group: FittedGroup, model: str) -> float | None:
    return getattr(getattr(group, model), "aicc", None)


def _lag(criterion: float | None, least: float) -> float | None:
    return None if criterion is None else round(criterion - least, 1)


def _names(groups: list[FittedGroup]) -> Column:
    return Column("name", [group.name for group in groups])


def _log_table(log: LogReading) -> Table:
    counts = {heading_of(fate): count for fate, count in log.rows if count}
    return Table(
        "What became of the logs' rows",
        [Column("counted_as", list(counts)), Column("rows", list(counts.values()))],
        f"{counted(log.turbines, 'turbine')}, observed from {log.observed_from:%Y-%m-%d} to "
        f"{log.observed_to:%Y-%m-%d}.",
    )
