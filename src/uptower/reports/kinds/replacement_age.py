"""The report of `replacement-age`."""

from uptower.core.analyses.replacement_age.request import ReplacementAgeRequest
from uptower.core.analyses.replacement_age.result import (
    ComponentReplacement,
    ReplacementAgeResult,
)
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
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import counted, days, number, percent, quoted

_TALLEST_COST_SHARE = 1.5


def report(request: ReplacementAgeRequest, result: ReplacementAgeResult) -> Report:
    ranked = sorted(result.components, key=lambda each: -each.saving_per_year)
    with_curves = [each for each in ranked if each.curve and each.run_to_failure_cost_per_year]
    return Report(
        answer=_answer(result, ranked),
        details=[
            "Ages are in operating days. Each component is taken alone, with its downtime.",
            "The figures are exact for the lives and costs given.",
        ],
        charts=[*([_curves(with_curves)] if with_curves else []), _costs(ranked)],
        table=_table(ranked),
    )


def _answer(result: ReplacementAgeResult, ranked: list[ComponentReplacement]) -> str:
    ages = [f"{quoted(each.name)} at {days(each.age_days)}" for each in ranked if each.age_days]
    baseline = number(result.run_to_failure_cost_per_year)
    if not ages:
        return f"Run every component to failure, at {baseline} a year: no planned replacement pays."
    if len(ages) > 3:
        ages[2:] = [f"{counted(len(ages) - 2, 'more component')} at the ages in the table"]
    listed = " and ".join(filter(None, [", ".join(ages[:-1]), ages[-1]]))
    rest = "" if all(each.age_days for each in ranked) else ", and run the rest to failure"
    return (
        f"Replace {listed}{rest}: that costs {number(result.cost_per_year)} a year, "
        f"{percent(result.saving_fraction)} less than the {baseline} of running all to failure."
    )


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
            BarSeries("As advised", [each.cost_per_year for each in shown]),
            BarSeries("Run to failure", [each.run_to_failure_cost_per_year for each in shown]),
        ],
        part_shown(len(shown), len(ranked), "components, those that save most"),
    )


def _table(rows: list[ComponentReplacement]) -> Table:
    return Table(
        "The decision for each component",
        [
            Column("name", [row.name for row in rows]),
            Column("decision", [row.decision.replace("_", " ") for row in rows]),
            Column("age_days", [row.age_days for row in rows]),
            Column("failure_probability", [row.failure_probability for row in rows], percent),
            Column("cost_per_year", [row.cost_per_year for row in rows]),
            Column("run_to_failure_cost_per_year", [r.run_to_failure_cost_per_year for r in rows]),
            Column("saving_per_year", [row.saving_per_year for row in rows]),
            Column("saving_fraction", [row.saving_fraction for row in rows], percent, "Saving"),
        ],
        "The failure probability is that of failing before the planned replacement.",
    )
