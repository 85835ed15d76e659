"""Time and energy availability from a log, after IEC 61400-26-1."""

import numpy as np

from uptower.core.analyses.availability import causes, warning_rules
from uptower.core.analyses.availability.calendar_months import months_of
from uptower.core.analyses.availability.guarantee import check_guarantee
from uptower.core.analyses.availability.log_rows import read_logs
from uptower.core.analyses.availability.request import AvailabilityRequest
from uptower.core.analyses.availability.result import (
    AvailabilityResult,
    AvailabilityRowCounts,
    MonthAvailability,
    TurbineAvailability,
    TurbineMonthAvailability,
)
from uptower.core.analyses.availability.tally import Tally
from uptower.core.analyses.availability.timeline import cut_up
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import warning, warning_fields

MAX_LISTED_TURBINE_MONTHS = 25_000


def run(request: AvailabilityRequest, context: Context) -> AvailabilityResult:
    rows = read_logs(request.events, request, context.library)
    fleet, months = rows.fleet, months_of(rows.fleet, request.time_zone)
    context.progress(0.1)
    segments, stops = cut_up(rows, months)
    context.progress(0.4)

    tally = Tally.of(segments, request.production(context.library, fleet), request.price_per_mwh)
    turbine_count, month_count = len(fleet.names), len(months.names)
    cells = tally.by(segments.turbine * month_count + segments.month, turbine_count * month_count)
    turbine_of, month_of = np.divmod(np.arange(turbine_count * month_count), month_count)
    by_turbine, by_month = cells.by(turbine_of, turbine_count), cells.by(month_of, month_count)
    total = by_month.total()
    in_service = np.flatnonzero(cells.watched_hours)
    lists_cells = in_service.size <= MAX_LISTED_TURBINE_MONTHS
    context.progress(0.6)

    down = tally.only(segments.is_down)
    by_row = down.by(segments.row[segments.is_down], rows.position.size)
    by_stop = down.by(segments.stop[segments.is_down], stops.start.size)
    stopped = rows.turbine[stops.first_row[by_stop.down_hours > 0]]
    stop_counts = np.bincount(stopped, minlength=turbine_count)
    column = request.causes_by or causes.cause_column(rows)
    leading_causes, other_causes = causes.ranked_causes(rows, column, by_row)
    context.progress(0.8)
    uses = causes.category_uses(rows, segments)
    context.progress(0.9)

    guarantee = None
    if request.guarantee:
        guarantee = check_guarantee(request.guarantee, total.figures(), request.price_per_mwh)
    warnings = [
        *warning_rules.category_warnings(request, rows, uses),
        *warning_rules.window_warnings(request, rows),
        *warning_rules.fleet_warnings(request, rows),
        *warning_rules.row_warnings(request, rows),
        *warning_rules.figure_warnings(total, guarantee),
    ]
    if not lists_cells:
        message = (
            f"`turbine_months` is empty, because it would have {in_service.size:,} items and the "
            f"limit is {MAX_LISTED_TURBINE_MONTHS:,}. Ask for fewer turbines or a shorter window."
        )
        warnings.append(warning("too_many_turbine_months", message, "events", severity="low"))
    return AvailabilityResult(
        **total.figures(),
        observed_from=fleet.observed_from,
        observed_to=fleet.observed_to,
        stops=stopped.size,
        guarantee=guarantee,
        causes_by=column,
        causes=leading_causes,
        other_causes=other_causes,
        longest_stops=causes.longest_stops(rows, column, stops, by_stop, request.max_longest_stops),
        categories=uses,
        turbines=[
            TurbineAvailability(id=name, stops=stop_counts[number], **by_turbine.figures(number))
            for number, name in enumerate(fleet.names)
        ],
        months=[
            MonthAvailability(month=name, **by_month.figures(number))
            for number, name in enumerate(months.names)
        ],
        turbine_months=[
            TurbineMonthAvailability(
                id=fleet.names[turbine_of[cell]],
                month=months.names[month_of[cell]],
                **cells.figures(cell),
            )
            for cell in (in_service.tolist() if lists_cells else [])
        ],
        rows=AvailabilityRowCounts(used=rows.position.size, **rows.unused),
        **warning_fields(warnings),
    )


AVAILABILITY = Analysis(
    kind="availability",
    question="What was our availability, and where did we lose it?",
    request_type=AvailabilityRequest,
    result_type=AvailabilityResult,
    run=run,
)
