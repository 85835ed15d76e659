"""The report of `availability`."""

import math
from collections.abc import Iterator, Sequence
from datetime import timedelta

from uptower.core.analyses.availability.request import AvailabilityRequest
from uptower.core.analyses.availability.result import (
    AvailabilityFigures,
    AvailabilityResult,
    DownTimeCause,
    DownTimeLoss,
    GuaranteeCheck,
)
from uptower.reports.charts import (
    BLUE,
    MAX_BARS,
    ORANGE,
    Axis,
    Bars,
    BarSeries,
    Chart,
    Line,
    Mark,
    Plot,
    Rule,
)
from uptower.reports.report import Column, Report, Table
from uptower.reports.thinning import part_shown
from uptower.reports.wording import counted, number, percent, quoted

_MOST_MONTH_TICKS = 6
_MOST_CAUSE_BARS = 10
_BOOKING = "Where rows overlap, the hour goes to the one that began first."


def report(request: AvailabilityRequest, result: AvailabilityResult) -> Report:
    tables = [_cause_table(result), _stop_table(result), _category_table(result)]
    return Report(
        answer=_answer(request, result),
        details=list(_details(result)),
        charts=[_month_chart(result), *_loss_charts(result)],
        table=_main_table(result),
        more_tables=[table for table in tables if table.length],
    )


def _answer(request: AvailabilityRequest, result: AvailabilityResult) -> str:
    last = result.observed_to - timedelta(seconds=1)
    window = f"from {result.observed_from:%Y-%m-%d} to {last:%Y-%m-%d}"
    if result.time_availability is None:
        return f"All the time {window} is excluded, so there is no availability to give."
    view = f"{request.preset} " if request.preset else ""
    share = f"{percent(result.time_availability)} by time"
    if result.energy_availability is not None:
        share += f" and {percent(result.energy_availability)} by energy"
    fleet = counted(len(result.turbines), "turbine")
    return f"The {view}availability of {fleet} {window} was {share}."


def _details(result: AvailabilityResult) -> Iterator[str]:
    yield (
        f"Of {counted(result.counted_hours + result.excluded_hours, 'turbine-hour')}, "
        f"{number(result.excluded_hours, 3)} are excluded. "
        f"In the rest, {counted(result.stops, 'stop')} took {_loss_in_words(result)}."
    )
    if result.causes:
        first = result.causes[0]
        yield f"The most time went to {quoted(_name_of(first))}: {_loss_in_words(first)}."
        dearest = next((cause for cause in result.causes if cause.energy_rank == 1), first)
        if dearest is not first:
            yield f"The most energy went to {quoted(_name_of(dearest))}: {_loss_in_words(dearest)}."
    if result.guarantee and result.guarantee.is_met is not None:
        yield _guarantee_in_words(result.guarantee)


def _loss_in_words(loss: DownTimeLoss) -> str:
    words = counted(loss.down_hours, "hour")
    if loss.lost_mwh is not None:
        words += f" and {number(loss.lost_mwh, 3)} MWh"
    if loss.lost_revenue is not None:
        words += f", worth {number(loss.lost_revenue, 3)}"
    return words


def _guarantee_in_words(check: GuaranteeCheck) -> str:
    measure = check.measure.removesuffix("_availability")
    promise = f"The guarantee of {percent(check.guaranteed)} by {measure}"
    if check.is_met:
        return f"{promise} is met, so no damages are due."
    damages = "" if check.damages is None else f", and the damages are {number(check.damages)}"
    return f"{promise} is missed{damages}."


def _name_of(cause: DownTimeCause) -> str:
    return " ".join(filter(None, [cause.name, cause.remark])) or "not stated"


def _month_chart(result: AvailabilityResult) -> Plot:
    months = result.months
    places = range(len(months))
    marks: list[Mark] = [
        Line("By time", places, [month.time_availability for month in months], BLUE, "marked")
    ]
    if result.energy_availability is not None:
        shares = [month.energy_availability for month in months]
        marks.append(Line("By energy", places, shares, ORANGE, "marked"))
    if result.guarantee:
        marks.append(Rule("Guarantee", "y", result.guarantee.guaranteed))
    step = math.ceil(len(months) / _MOST_MONTH_TICKS)
    ticks = {float(place): months[place].month for place in places[::step]}
    return Plot(
        "Availability by month",
        Axis("Month", low=-0.5, high=len(months) - 0.5, ticks=ticks),
        Axis("Availability (%)", style="percent"),
        marks,
        "Hours are pooled over the turbines.",
    )


def _loss_charts(result: AvailabilityResult) -> Iterator[Chart]:
    if not result.causes:
        return
    causes = result.causes[:_MOST_CAUSE_BARS]
    yield Bars(
        f"Down time by {result.causes_by}",
        Axis("Down time (turbine-hours)"),
        [_name_of(cause) for cause in causes],
        [BarSeries(None, [cause.down_hours for cause in causes])],
        _BOOKING + (" Shown: the largest." if causes != result.causes else ""),
    )
    if result.lost_mwh:
        causes = sorted(result.causes, key=lambda cause: cause.energy_rank or 0)[:_MOST_CAUSE_BARS]
        yield Bars(
            f"Lost energy by {result.causes_by}",
            Axis("Lost energy (MWh)"),
            [_name_of(cause) for cause in causes],
            [BarSeries(None, [cause.lost_mwh for cause in causes])],
            "A stop in strong wind costs more than a longer one in a calm.",
        )
    shares = {
        t.id: 1 - t.time_availability for t in result.turbines if t.time_availability is not None
    }
    if len(shares) > 1:
        worst = sorted(shares, key=shares.__getitem__, reverse=True)[:MAX_BARS]
        yield Bars(
            "Down time by turbine",
            Axis("Share of the counted time (%)", style="percent"),
            worst,
            [BarSeries(None, [shares[name] for name in worst])],
            part_shown(len(worst), len(shares), "turbines, the worst").lstrip(),
        )


def _loss_columns(result: AvailabilityResult, losses: Sequence[DownTimeLoss]) -> list[Column]:
    """Without those that the request gave no means to fill."""
    return [
        Column(field, [getattr(loss, field) for loss in losses])
        for field in DownTimeLoss.model_fields
        if getattr(result, field) is not None
    ]


def _main_table(result: AvailabilityResult) -> Table:
    """The fleet, then each turbine, then each month, then each turbine in each month."""
    rows: list[tuple[str, str, AvailabilityFigures]] = [
        ("all", "all", result),
        *((turbine.id, "all", turbine) for turbine in result.turbines),
        *(("all", month.month, month) for month in result.months),
        *((cell.id, cell.month, cell) for cell in result.turbine_months),
    ]
    turbines, months, figures = zip(*rows, strict=True)
    shown = [
        Column("turbine", turbines),
        Column("month", months),
        Column("time_availability", [row.time_availability for row in figures], percent),
    ]
    if result.potential_mwh is not None:
        shown += [Column("energy_availability", [r.energy_availability for r in figures], percent)]
    shown += _loss_columns(result, figures)
    on_page = {column.name for column in shown}
    return Table(
        "By turbine and by month",
        shown,
        rows_on_page=min(60, len(rows) - len(result.turbine_months)),
        csv_only=[
            Column(field, [getattr(row, field) for row in figures])
            for field in AvailabilityFigures.model_fields
            if field not in on_page
        ],
    )


def _cause_table(result: AvailabilityResult) -> Table:
    return Table(
        "Causes",
        [
            Column(result.causes_by, [_name_of(cause) for cause in result.causes]),
            Column("events", [cause.events for cause in result.causes]),
            *_loss_columns(result, result.causes),
        ],
        _BOOKING,
        rows_on_page=20,
    )


def _stop_table(result: AvailabilityResult) -> Table:
    stops = result.longest_stops
    causes = [": ".join(dict.fromkeys(filter(None, [s.cause, s.remark]))) for s in stops]
    return Table(
        "The longest stops",
        [
            Column("turbine", [stop.turbine for stop in stops]),
            Column("start", [f"{s.start:%Y-%m-%d %H:%M}" for s in stops], heading="Start (UTC)"),
            Column(
                "cause", [cause or stop.category for cause, stop in zip(causes, stops, strict=True)]
            ),
            *_loss_columns(result, stops),
        ],
        rows_on_page=20,
    )


def _category_table(result: AvailabilityResult) -> Table:
    uses = result.categories
    return Table(
        "How each category counts",
        [
            Column("category", [use.name or "not stated" for use in uses]),
            Column("counted_as", [use.counted_as + " (assumed)" * use.is_assumed for use in uses]),
            Column("events", [use.events for use in uses]),
            Column("covered_hours", [use.covered_hours for use in uses]),
            Column("booked_hours", [use.booked_hours for use in uses]),
        ],
        "Categories may cover the same hour. It is booked to one of them, and to an excluded one "
        "before an unavailable one.",
    )
