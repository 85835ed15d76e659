"""The report of `replacement-age`."""

from collections.abc import Iterator

from uptower.core.analyses.replacement_age.request import ReplacementAgeRequest
from uptower.core.analyses.replacement_age.result import (
    ComponentReplacement,
    ReplacementAgeResult,
)
from uptower.core.numerics.estimate import Estimate
from uptower.reports.charts import (
    MAX_BARS,
    MAX_SERIES,
    Axis,
    Bars,
    BarSeries,
    Line,
    Mark,
    Plot,
    Points,
    Rule,
    colour_of,
)
from uptower.reports.doubt import EXPECTED_OVER_LIVES, figures, how_sure, stated
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import counted, days, estimated, number, percent, quoted

_TALLEST_COST_SHARE = 1.5


def report(request: ReplacementAgeRequest, result: ReplacementAgeResult) -> Report:
    ranked = sorted(result.components, key=lambda each: -each.saving_per_year)
    with_curves = [each for each in ranked if each.curve and each.run_to_failure_cost_per_year]
    return Report(
        answer=_answer(result, ranked),
        details=[
            *how_sure(result.confidence),
            "Ages are in operating days. Each component is taken alone, with its downtime.",
            *_basis(request, result),
        ],
        charts=[*([_curves(with_curves)] if with_curves else []), _costs(ranked)],
        table=_table(ranked),
    )


def _answer(result: ReplacementAgeResult, ranked: list[ComponentReplacement]) -> str:
    ages = [f"{quoted(each.name)} at {days(each.age_days)}" for each in ranked if each.age_days]
    baseline = number(result.run_to_failure_cost_per_year)
    cost = estimated(
        result.cost_per_year_interval or Estimate.exact(result.cost_per_year), "a year"
    )
    is_open = result.confidence is not None and result.confidence.verdict == "cannot_tell"
    doubt = ", but the records cannot tell whether that is best" if is_open else ""
    if not ages:
        pays = "pays" if result.confidence is None else "is expected to pay"
        return f"Run every component to failure, at {cost}: no planned replacement {pays}{doubt}."
    if len(ages) > 3:
        ages[2:] = [f"{counted(len(ages) - 2, 'more component')} at the ages in the table"]
    listed = " and ".join(filter(None, [", ".join(ages[:-1]), ages[-1]]))
    rest = "" if all(each.age_days for each in ranked) else ", and run the rest to failure"
    median = result.median_saving_per_year
    if median is not None and result.saving_per_year > 2 * median:
        return (
            f"Replace {listed}{rest}: that costs {cost} and guards against fast wear, with a "
            f"median saving of {number(median)} a year{doubt}."
        )
    return (
        f"Replace {listed}{rest}: that costs {cost}, "
        f"{percent(result.saving_fraction)} less than the {baseline} of running all to "
        f"failure{doubt}."
    )


def _basis(request: ReplacementAgeRequest, result: ReplacementAgeResult) -> Iterator[str]:
    verdicts = [each.confidence.verdict for each in result.components if each.confidence]
    if (open_count := verdicts.count("cannot_tell")) and len(verdicts) > 1:
        yield f"For {counted(open_count, 'component')} the records cannot tell which is better."
    if any(component.may_keep_age for component in request.resolved_turbine.components):
        yield (
            "Where repairs do not renew, running to failure is priced over "
            f"{days(request.turbine_life_days)}."
        )
    if result.cost_per_year_interval is None:
        yield "The figures are exact for the lives and costs given."
        return
    if result.saving_per_year:
        saving = stated(result.saving_per_year, result.saving_per_year_interval)
        yield f"The expected yearly saving is {saving}."
    yield EXPECTED_OVER_LIVES


def _curves(components: list[ComponentReplacement]) -> Plot:
    shown = components[:MAX_SERIES]
    marks: list[Mark] = []
    for index, each in enumerate(shown):
        assert each.curve
        shares = [cost / each.run_to_failure_cost_per_year for cost in each.curve.cost_per_year]
        # The youngest ages are far off the top, and would only stretch the axis.
        first = next((i for i, share in enumerate(shares) if share <= _TALLEST_COST_SHARE), 0)
        part = slice(max(first - 1, 0), None)
        marks.append(Line(each.name, each.curve.ages_days[part], shares[part], colour_of(index)))
        if each.age_days:
            best = 1 - each.saving_fraction
            marks.append(Points(None, [each.age_days], [best], colour_of(index), "star"))
    return Plot(
        "Cost against the age of replacement",
        Axis("Age of replacement (operating days)", log=True),
        Axis("Cost (% of running to failure)", style="percent", low=0, high=_TALLEST_COST_SHARE),
        [*marks, Rule("Run to failure", "y", 1)],
        "A star marks the best age. A curve that never dips under the dashed line has none."
        + part_shown(len(shown), len(components), "components, those that save most"),
    )


def _costs(ranked: list[ComponentReplacement]) -> Bars:
    shown = ranked[:MAX_BARS]
    return Bars(
        "Cost by component",
        Axis("Cost (money per operating year)"),
        [each.name for each in shown],
        [
            BarSeries("As advised", figures(shown, "cost_per_year")),
            BarSeries("Run to failure", figures(shown, "run_to_failure_cost_per_year")),
        ],
        part_shown(len(shown), len(ranked), "components, those that save most"),
    )


def _table(rows: list[ComponentReplacement]) -> Table:
    medians = [row.median_saving_per_year for row in rows]
    chances = [row.confidence.chance_better if row.confidence else None for row in rows]
    return Table(
        "The decision for each component",
        [
            Column("name", [row.name for row in rows]),
            Column("decision", [row.decision.replace("_", " ") for row in rows]),
            Column("age_days", [row.age_days for row in rows]),
            Column("failure_probability", figures(rows, "failure_probability"), percent),
            Column("cost_per_year", figures(rows, "cost_per_year")),
            Column("run_to_failure_cost_per_year", figures(rows, "run_to_failure_cost_per_year")),
            Column("saving_per_year", figures(rows, "saving_per_year")),
            *([Column("median_saving_per_year", medians)] if any(medians) else []),
            Column("saving_fraction", figures(rows, "saving_fraction"), percent, "Saving"),
            *([Column("chance_better", chances, percent)] if any(chances) else []),
        ],
        "The failure probability is that of failing before the planned replacement."
        + " The chance is that the decision beats its alternative." * any(chances),
    )
