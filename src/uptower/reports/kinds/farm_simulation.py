"""The report of `farm-simulation`."""

from collections.abc import Iterator, Sequence

from uptower.core.analyses.farm_simulation.request import FarmSimulationRequest
from uptower.core.analyses.farm_simulation.result import FarmAddition, FarmSimulationResult
from uptower.core.numerics.estimate import Estimate
from uptower.core.simulator.summary.result import (
    FarmPolicyFigures,
    FarmPolicySummary,
)
from uptower.reports.charts import (
    MAX_BARS,
    MAX_SERIES,
    Axis,
    Bars,
    BarSeries,
    Chart,
    Mark,
    Plot,
    colour_of,
    estimate_line,
)
from uptower.reports.doubt import how_sure
from uptower.reports.kinds.farm_tables import additions_table, detail_tables
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import counted, estimated, from_to, number, percent, quoted

_COSTS = {
    "parts": "Parts",
    "technicians": "Technicians",
    "vehicles": "Vehicles",
    "fixed": "Fixed",
    "spares": "Stock",
    "port": "Port",
}
_CAUSES = {
    "work": "Work",
    "travel": "Travel",
    "weather": "Weather",
    "shift": "Off shift",
    "people": "No people",
    "vehicle": "No vehicle",
    "spares": "No spare",
    "port": "Tow and port",
    "assets": "Cut off",
}


def report(request: FarmSimulationRequest, result: FarmSimulationResult) -> Report:
    by_name = {policy.name: policy for policy in result.policies}
    ranked = [by_name[name] for name in result.ranking]
    additions = [additions_table(result.additions)] if result.additions else []
    return Report(
        answer=_answer(result.policies[0], ranked),
        details=[*how_sure(result.confidence), *_details(request, ranked), *_what_to_buy(result)],
        charts=list(_charts(result, ranked)),
        table=_table(result.policies),
        more_tables=[*additions, *detail_tables(ranked[0])],
    )


def summary_columns(policies: Sequence[FarmPolicySummary]) -> list[Column]:
    return [
        Column("time_availability", [each.time_availability for each in policies], percent),
        Column("energy_availability", [each.energy_availability for each in policies], percent),
        Column("direct_cost_per_year", [each.direct_cost_per_year for each in policies]),
        Column("lost_revenue_per_year", [each.lost_revenue_per_year for each in policies]),
        Column("total_cost_per_year", [each.total_cost_per_year for each in policies]),
    ]


def _saving(policy: FarmPolicyFigures) -> Estimate:
    difference = policy.difference_from_first
    return difference.saving_per_year if difference else Estimate.exact(0)


def _answer(first: FarmPolicyFigures, ranked: list[FarmPolicyFigures]) -> str:
    best = ranked[0]
    if len(ranked) == 1:
        return (
            f"Under {quoted(best.name)} the turbines are available "
            f"{estimated(best.time_availability, 'of the time', percent)}, and maintenance and "
            f"lost revenue cost {estimated(best.total_cost_per_year, 'a year')}."
        )
    # Only differences from the first policy are paired, so it is always one of the two.
    rival, lead = first, _saving(best)
    if best is first:
        rival, loss = ranked[1], _saving(ranked[1])
        lead = Estimate(mean=-loss.mean, low=-loss.high, high=-loss.low)
    saves = f"saves {estimated(lead, 'a year')}"
    if lead.low <= 0:
        return (
            f"{quoted(best.name)} cannot be told from {quoted(rival.name)} in cost: it {saves}, "
            "which may be chance."
        )
    return (
        f"{quoted(best.name)} is the cheapest of the {len(ranked)} policies: it {saves} against "
        f"{quoted(rival.name)}, with the turbines available {percent(best.time_availability.mean)} "
        "of the time."
    )


def _details(request: FarmSimulationRequest, ranked: list[FarmPolicyFigures]) -> Iterator[str]:
    best, cost = ranked[0], ranked[0].total_cost_per_year
    if len(ranked) > 1:
        yield f"Its maintenance and lost revenue cost {estimated(cost, 'a year')}."
        are_paired = best.difference_from_first is None or ranked[1].difference_from_first is None
        if not are_paired and _saving(ranked[1]).high >= _saving(best).low:
            yield (
                f"{quoted(ranked[1].name)} comes close: to settle which is cheaper, run again with "
                "one of the two as the first policy."
            )
    yield from _money(request, best)
    if request.farm is not None and request.farm.is_uncertain:
        yield "The intervals allow for the uncertain lives, so more runs will not close them."
    yield (
        f"Single runs of {counted(request.years, 'year')} scatter more widely: 8 in 10 cost from "
        f"{from_to(cost.p10, cost.p90)} a year."
    )
    yield f"The figures rest on {counted(request.replications, 'such run')} of each policy."


def _money(request: FarmSimulationRequest, best: FarmPolicyFigures) -> Iterator[str]:
    if best.left_behind_per_year is not None:
        yield (
            "The farm goes on after these years, so savings are those of the long run: they count "
            "the open work and the used-up life that each policy leaves behind."
        )
    if best.direct_cost_per_mwh is not None and best.direct_cost_per_kw_year is not None:
        yield (
            f"The direct cost comes to {number(best.direct_cost_per_mwh.mean)} a MWh, or "
            f"{number(best.direct_cost_per_kw_year.mean)} a kW and year."
        )
    if best.present_value is not None and (request.discount_rate or request.inflation_rate):
        yield (
            f"Discounted at {percent(request.discount_rate)} a year, the total cost of "
            f"{counted(request.years, 'year')} is worth {estimated(best.present_value, 'today')}."
        )


def _what_to_buy(result: FarmSimulationResult) -> Iterator[str]:
    if not result.additions:
        return
    paying = [each for each in result.additions if each.is_priced and each.saving_per_year.low > 0]
    if paying:
        saving = estimated(paying[0].saving_per_year, "a year")
        yield f"{paying[0].description} would save {quoted(result.policies[0].name)} {saving}."
    elif any(each.is_priced for each in result.additions):
        yield "No addition whose price is known clearly pays for itself."


def _charts(result: FarmSimulationResult, ranked: list[FarmPolicyFigures]) -> Iterator[Chart]:
    policies = result.policies
    if len(policies) > 1:
        yield Bars(
            f"Saving against {quoted(policies[0].name)}",
            Axis("Saving in total cost (money per year)"),
            [policy.name for policy in policies[1:]],
            [BarSeries(None, [_saving(policy) for policy in policies[1:]])],
            "All policies meet the same weather and the same draws. Whiskers are 95 % intervals; "
            "a bar to the left of zero is a loss.",
        )
    if result.additions:
        yield _additions_bars(result.additions)
    yield _cost_bars(policies)
    yield _downtime_bars(policies)
    yield _availability_chart(ranked)


def _short_name(addition: FarmAddition) -> str:
    change = {"wave_limit": "higher waves", "shift": "longer shift"}.get(addition.kind)
    return addition.description if change is None else f"'{addition.subject}': {change}"


def _additions_bars(additions: list[FarmAddition]) -> Bars:
    shown = additions[:MAX_BARS]
    return Bars(
        "What to buy",
        Axis("Saving in total cost (money per year)"),
        [_short_name(each) + ("" if each.is_priced else " *") for each in shown],
        [BarSeries(None, [each.saving_per_year for each in shown])],
        "Each was tried alone, on the first policy. * Before its own price, so this is the most "
        "that it is worth." + part_shown(len(shown), len(additions), "additions, the best"),
    )


def _cost_bars(policies: list[FarmPolicyFigures]) -> Bars:
    costs = [policy.costs_per_year for policy in policies]
    series = {label: [getattr(each, name) for each in costs] for name, label in _COSTS.items()}
    series["Lost revenue"] = [policy.lost_revenue_per_year for policy in policies]
    return Bars(
        "Cost by cause",
        Axis("Cost (money per year)", low=0),
        [policy.name for policy in policies],
        _largest(series),
        stacked=True,
    )


def _downtime_bars(policies: list[FarmPolicyFigures]) -> Bars:
    hours = [policy.downtime_hours_per_turbine_year for policy in policies]
    return Bars(
        "Downtime by cause",
        Axis("Downtime (hours per turbine and year)", low=0),
        [policy.name for policy in policies],
        _largest(
            {label: [getattr(each, name) for each in hours] for name, label in _CAUSES.items()}
        ),
        "A cause is what was in the way at the time. It does not say what to buy: more people "
        "also save hours of weather and of night.",
        stacked=True,
    )


def _largest(series: dict[str, list[Estimate]]) -> list[BarSeries]:
    """Those that are not nil, in their order. Past the colours, the smallest go together."""
    means = {label: [each.mean for each in values] for label, values in series.items()}
    labels = [label for label in means if any(means[label])] or list(means)[:1]
    others = sorted(labels, key=lambda label: -sum(means[label]))[MAX_SERIES - 1 :]
    if len(others) <= 1:
        return [BarSeries(label, series[label]) for label in labels]
    rest = [sum(row) for row in zip(*(means[label] for label in others), strict=True)]
    kept = [BarSeries(label, series[label]) for label in labels if label not in others]
    return [*kept, BarSeries("Other", rest)]


def _availability_chart(ranked: list[FarmPolicyFigures]) -> Plot:
    shown = ranked[:MAX_SERIES]
    marks: list[Mark] = []
    for index, policy in enumerate(shown):
        years, shares = [y.year for y in policy.years], [y.time_availability for y in policy.years]
        marks += estimate_line(policy.name, years, shares, colour_of(index))
    return Plot(
        "Availability by year",
        Axis("Year of the run", style="whole"),
        Axis("Availability (% of turbine hours)", style="percent"),
        marks,
        "Bands are 95 % intervals." + part_shown(len(shown), len(ranked), "policies, the cheapest"),
    )


def _table(policies: list[FarmPolicyFigures]) -> Table:
    columns = [
        Column("policy", [policy.name for policy in policies]),
        *summary_columns(policies),
        Column("saving_per_year", [_saving(policy) for policy in policies]),
    ]
    note = "Savings are against the first."
    if policies[0].left_behind_per_year is not None:
        columns.append(Column("left_behind_per_year", [p.left_behind_per_year for p in policies]))
        note += " They count what each leaves behind: its extra cost a year in the long run."
    money = ("present_value", "direct_cost_per_mwh", "direct_cost_per_kw_year")
    more = [Column(name, [getattr(policy, name) for policy in policies]) for name in money]
    return Table("The policies", columns, note, csv_only=more)
