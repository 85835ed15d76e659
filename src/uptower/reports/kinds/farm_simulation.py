"""The report of `farm-simulation`."""

from collections.abc import Iterator, Sequence

from uptower.core.analyses.farm_simulation.request import FarmSimulationRequest
from uptower.core.analyses.farm_simulation.result import FarmSimulationResult
from uptower.core.numerics.estimate import Estimate
from uptower.core.simulator.summary.result import (
    FarmPolicyFigures,
    FarmPolicySummary,
)
from uptower.reports.charts import (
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
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import counted, estimated, from_to, percent, quoted


def report(request: FarmSimulationRequest, result: FarmSimulationResult) -> Report:
    by_name = {policy.name: policy for policy in result.policies}
    ranked = [by_name[name] for name in result.ranking]
    return Report(
        answer=_answer(result.policies[0], ranked),
        details=list(_details(request, ranked)),
        charts=list(_charts(result.policies, ranked)),
        table=_table(result.policies),
        more_tables=[_components_table(ranked[0]), _vehicles_table(ranked[0])],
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
    yield (
        f"Single runs of {counted(request.years, 'year')} scatter more widely: 8 in 10 cost from "
        f"{from_to(cost.p10, cost.p90)} a year."
    )
    yield f"The figures rest on {counted(request.replications, 'such run')} of each policy."


def _charts(policies: list[FarmPolicyFigures], ranked: list[FarmPolicyFigures]) -> Iterator[Chart]:
    if len(policies) > 1:
        yield Bars(
            f"Saving against {quoted(policies[0].name)}",
            Axis("Saving in total cost (money per year)"),
            [policy.name for policy in policies[1:]],
            [BarSeries(None, [_saving(policy) for policy in policies[1:]])],
            "All policies meet the same weather and the same draws. Whiskers are 95 % intervals; "
            "a bar to the left of zero is a loss.",
        )
    yield _cost_bars(policies)
    yield _downtime_bars(policies)
    yield _availability_chart(ranked)


def _cost_bars(policies: list[FarmPolicyFigures]) -> Bars:
    costs = [policy.costs_per_year for policy in policies]
    return Bars(
        "Cost by cause",
        Axis("Cost (money per year)", low=0),
        [policy.name for policy in policies],
        [
            BarSeries("Parts", [cost.parts for cost in costs]),
            BarSeries("Technicians", [cost.technicians for cost in costs]),
            BarSeries("Vehicles", [cost.vehicles for cost in costs]),
            BarSeries("Lost revenue", [policy.lost_revenue_per_year for policy in policies]),
        ],
        stacked=True,
    )


def _downtime_bars(policies: list[FarmPolicyFigures]) -> Bars:
    hours = [policy.downtime_hours_per_turbine_year for policy in policies]
    return Bars(
        "Downtime by cause",
        Axis("Downtime (hours per turbine and year)", low=0),
        [policy.name for policy in policies],
        [
            BarSeries("Work", [each.work for each in hours]),
            BarSeries("Travel", [each.travel for each in hours]),
            BarSeries("Weather", [each.weather for each in hours]),
            BarSeries("Off shift", [each.shift for each in hours]),
            BarSeries("No people", [each.people for each in hours]),
            BarSeries("No vehicle", [each.vehicle for each in hours]),
        ],
        stacked=True,
    )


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
    return Table("The policies", columns, "Savings are against the first.")


def _components_table(policy: FarmPolicyFigures) -> Table:
    rows = sorted(policy.components, key=lambda each: -each.parts_cost_per_year.mean)
    columns = [
        Column("component", [row.name for row in rows]),
        Column("turbine_type", [row.type for row in rows]),
        Column("failures_per_year", [row.failures_per_year for row in rows]),
        Column("stopped_hours_per_year", [row.stopped_hours_per_year for row in rows]),
        Column("parts_cost_per_year", [row.parts_cost_per_year for row in rows]),
    ]
    return Table(f"Components under {quoted(policy.name)}", columns, "Summed over the farm.")


def _vehicles_table(policy: FarmPolicyFigures) -> Table:
    rows = policy.vehicles
    columns = [
        Column("vehicle", [row.name for row in rows]),
        Column("cost_per_year", [row.cost_per_year for row in rows]),
        Column("trips_per_year", [row.trips_per_year for row in rows]),
        Column("hired_days_per_year", [row.hired_days_per_year for row in rows]),
        Column("utilisation", [row.utilisation for row in rows], percent),
    ]
    return Table(f"Vehicles under {quoted(policy.name)}", columns)
