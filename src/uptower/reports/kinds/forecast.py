"""The report of `forecast`."""

from collections.abc import Iterator, Sequence

from uptower.core.analyses.forecast.request import ForecastRequest
from uptower.core.analyses.forecast.result import (
    ComponentForecast,
    ComponentYear,
    ForecastResult,
    Outlook,
)
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.numerics.estimate import Estimate
from uptower.reports.charts import (
    INK,
    MAX_BARS,
    Axis,
    Band,
    Bars,
    BarSeries,
    Chart,
    Line,
    Mark,
    Plot,
)
from uptower.reports.report import Column, Report, Table
from uptower.reports.wording import counted, days, from_to, number, percent, quoted

_ALL = "all components"
_LEGEND = "There is an 80 % chance that it lies from P10 to P90."


def report(request: ForecastRequest, result: ForecastResult) -> Report:
    return Report(
        answer=_answer(request, result),
        details=list(_details(request, result)),
        charts=list(_charts(result)),
        table=_main_table(result),
        more_tables=list(_more_tables(result)),
    )


def _answer(request: ForecastRequest, result: ForecastResult) -> str:
    years = request.horizon_days / DAYS_PER_YEAR
    span = counted(years, "year") if years >= 1 else days(request.horizon_days)
    failures = f"{counted(result.failures.mean, 'failure')} ({_range(result.failures)})"
    answer = f"In the next {span}, expect {failures}"
    if result.cost is None:
        return f"{answer}."
    return f"{answer}, at a cost of {number(result.cost.mean)} ({_range(result.cost)})."


def _range(figure: Outlook) -> str:
    return f"P10 to P90: {from_to(figure.p10, figure.p90)}"


def _details(request: ForecastRequest, result: ForecastResult) -> Iterator[str]:
    if first := result.years[0].cost:
        yield f"A budget of {number(first.p90)} covers the first year, 9 times in 10."
    if result.cost and result.downtime_cost.mean:
        yield f"Of the expected cost, {number(result.downtime_cost.mean)} is lost production."
    if result.service_cost:
        yield f"The services come to {number(result.service_cost)} of it."
    if result.present_value and request.discount_rate:
        value = f"{number(result.present_value.mean)} ({_range(result.present_value)})"
        yield f"At {percent(request.discount_rate)} a year, its present value is {value}."
    if contract := result.contract:
        verb = "saves" if contract.expected_saving >= 0 else "costs an extra"
        chance = f"{100 * contract.chance_cheaper:.0f} %"
        yield (
            f"The chance that the contract is the cheaper choice is {chance}. On average it {verb} "
            f"{number(abs(contract.expected_saving))} in present value. It breaks even at a fee "
            f"of {number(contract.break_even_fee_per_year)} a year."
        )
    risks = [each.expected_cost or each.expected_failures for each in result.turbines_at_risk]
    if risks[0] > 1.02 * risks[-1]:
        worst = result.turbines_at_risk[0]
        yield (
            f"{quoted(worst.id)} is most at risk in the first year, above all from "
            f"{quoted(worst.component)}."
        )
    yield f"The percentiles rest on {number(result.futures)} simulated futures."


def _charts(result: ForecastResult) -> Iterator[Chart]:
    if len(result.years) > 1:
        caption = _LEGEND
        if (last := result.years[-1].days) < DAYS_PER_YEAR:
            caption += f" The last year has only {days(last)}."
        costs = [year.cost for year in result.years if year.cost]
        if costs:
            yield _by_year("Cost by year", "Cost (money)", costs, caption)
        yield _by_year(
            "Failures by year", "Failures", [year.failures for year in result.years], caption
        )
    shown = _largest_first(result)[:MAX_BARS]
    figures = [each.cost if result.cost and each.cost else each.failures for each in shown]
    bars = [Estimate(mean=f.mean, low=min(f.p10, f.mean), high=max(f.p90, f.mean)) for f in figures]
    noun, unit = ("Cost", "Cost (money)") if result.cost else ("Failures", "Failures")
    yield Bars(
        f"{noun} by component",
        Axis(unit, low=0),
        [each.name for each in shown],
        [BarSeries(None, bars)],
        "Bars are means over the horizon, and lines run from P10 to P90.",
    )


def _by_year(title: str, label: str, figures: Sequence[Outlook], caption: str) -> Plot:
    years = [float(year) for year in range(1, len(figures) + 1)]
    marks: list[Mark] = [
        Band("P10 to P90", years, [each.p10 for each in figures], [each.p90 for each in figures]),
        Line("Mean", years, [each.mean for each in figures], style="marked"),
        Line("P50", years, [each.p50 for each in figures], INK, "dashed"),
    ]
    return Plot(title, Axis("Year from today", style="whole"), Axis(label, low=0), marks, caption)


def _largest_first(result: ForecastResult) -> list[ComponentForecast]:
    def size(each: ComponentForecast) -> float:
        return (each.cost if result.cost and each.cost else each.failures).mean

    return sorted(result.components, key=size, reverse=True)


def _main_table(result: ForecastResult) -> Table:
    rows: list[tuple[str, int | str, ForecastResult | ComponentForecast | ComponentYear]] = []
    rows += [(_ALL, year.year, year) for year in result.years]
    rows += [(_ALL, "all", result), *((each.name, "all", each) for each in _largest_first(result))]
    on_page = len(rows)
    rows += [(each.name, year.year, year) for each in result.components for year in each.years]
    columns = [
        Column("component", [row[0] for row in rows]),
        Column("year", [row[1] for row in rows]),
    ]
    columns += _outlook_columns("failures", [row[2].failures for row in rows])
    if any(each.cost for each in result.components):
        columns += _outlook_columns("cost", [row[2].cost for row in rows])
    note = "Means add up, but percentiles do not."
    return Table("Failures and cost", columns, note, rows_on_page=min(on_page, 80))


def _outlook_columns(name: str, figures: Sequence[Outlook | None]) -> Iterator[Column]:
    yield Column(name, [each.mean if each else None for each in figures])
    for field in ("p10", "p50", "p90"):
        cells = [getattr(each, field) if each else None for each in figures]
        yield Column(f"{name}_{field}", cells, heading=field.upper())


def _more_tables(result: ForecastResult) -> Iterator[Table]:
    turbines = result.turbines_at_risk
    columns = [
        Column("turbine", [each.id for each in turbines]),
        Column("count", [each.count for each in turbines]),
        Column("expected_failures", [each.expected_failures for each in turbines]),
        Column("expected_cost", [each.expected_cost for each in turbines]),
        Column("main_risk", [each.component for each in turbines]),
    ]
    yield Table("Turbines most at risk", columns, "For each turbine, in the first year.")
    if spares := result.spares:
        columns = [
            Column("spare", [each.name for each in spares]),
            Column("lead_days", [each.lead_days for each in spares], heading="Lead time (days)"),
            Column("service_level", [each.service_level for each in spares], percent),
            Column("expected_demand", [each.expected_demand for each in spares]),
            Column("stock_today", [each.stock for each in spares]),
            Column("most_in_any_year", [max(each.stock_by_year) for each in spares]),
        ]
        yield Table("Stock that covers the lead time", columns)
