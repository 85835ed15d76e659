"""The warnings of an availability study."""

from collections.abc import Iterator, Sequence

import numpy as np

from uptower.core.analyses.availability.log_rows import CountedRows
from uptower.core.analyses.availability.request import AvailabilityRequest
from uptower.core.analyses.availability.result import CategoryUse, GuaranteeCheck
from uptower.core.analyses.availability.tally import Tally
from uptower.core.contract.errors import suggestion
from uptower.core.contract.names import name_key
from uptower.core.contract.units import SECONDS_PER_DAY
from uptower.core.contract.warnings import WarningDetail, warning
from uptower.core.contract.wording import counted, listed
from uptower.core.datasets.filters import filter_warnings
from uptower.core.model.numbering import distinct_names, numbered

_MAX_UNKNOWN_LISTED = 10
_MUCH_MISSING_WIND = 0.1
_MUCH_EXCLUDED = 0.5


def category_warnings(
    request: AvailabilityRequest, rows: CountedRows, uses: Sequence[CategoryUse]
) -> Iterator[WarningDetail]:
    if untold := [use.name for use in uses if use.is_assumed and use.name]:
        yield warning(
            "unlisted_categories",
            f"The request does not say how to count {listed(untold)}, so that time counts as "
            "available. Put each in `unavailable`, `excluded` or `available`.",
            "unavailable",
        )
    for blank in (use for use in uses if use.is_assumed and use.name is None):
        yield warning(
            "uncategorised_rows",
            f"Rows with no category count as {blank.counted_as}: {counted(blank.events, 'row')} "
            f"over {blank.covered_hours:,.1f} hours. Set `uncategorised` to say how they count.",
            "uncategorised",
        )
    known = {name_key(each.name) for each in rows.categories if each.name}
    candidates = [each.name for each in rows.categories if each.name and each.is_assumed][:1_000]
    unknown = [entry for entry in request.listed_categories() if name_key(entry[2]) not in known]
    for treatment, index, name in unknown[:_MAX_UNKNOWN_LISTED]:
        hint = suggestion(name, candidates)
        yield warning(
            "unknown_category",
            f"The logs have no category '{name}'{hint or '.'}",
            treatment,
            index,
            severity="high" if hint else "low",
        )


def window_warnings(request: AvailabilityRequest, rows: CountedRows) -> Iterator[WarningDetail]:
    reading, fleet = request.events, rows.fleet
    edges = (
        ("observed_from", f"open on {fleet.observed_from:%Y-%m-%d}, the log's first day"),
        ("observed_to", "close with the last day on which a row begins"),
    )
    for (field, guess), seconds, side in zip(
        edges, rows.silent_seconds, ("first", "last"), strict=True
    ):
        if getattr(reading, field) is None:
            message = f"The window is taken to {guess}. If it does not, give `{field}`."
            yield warning("window_assumed", message, "events", field)
        elif seconds:
            yield warning(
                "window_beyond_log",
                f"The logs have no row in the window's {side} {seconds / SECONDS_PER_DAY:,.1f} "
                f"days, which count as available. If the logs do not cover them, change `{field}`.",
                "events",
                field,
                severity="high",
            )


def fleet_warnings(request: AvailabilityRequest, rows: CountedRows) -> Iterator[WarningDetail]:
    fleet = rows.fleet
    if request.events.turbines is None:
        yield warning(
            "fleet_assumed",
            f"The fleet is taken to be the turbines that the log names ({len(fleet.names):,}). "
            "If others never stopped, list them all in `turbines`.",
            "events",
            "turbines",
            severity="low",
        )
        return
    logged = distinct_names(name for log in rows.logs for name in log.turbines)
    in_logs, in_fleet = numbered(logged), numbered(fleet.names)
    others = [name for name in logged if name_key(name) not in in_fleet]
    if rows.unused["other_turbines"]:
        message = f"The rows of {listed(others)} are left out: `turbines` does not list them."
        yield warning("other_turbines", message, "events", "turbines")
    absent = fleet.watched & np.array([key not in in_logs for key in in_fleet])
    if absent.any():
        yield warning(
            "turbines_without_rows",
            f"The logs have no row of {fleet.listed(absent)}, which gives an availability of "
            "100 %. Check that the names are those in the logs.",
            "events",
            "turbines",
            severity="high" if others else "medium",
        )


def row_warnings(request: AvailabilityRequest, rows: CountedRows) -> Iterator[WarningDetail]:
    yield from filter_warnings(request.events.where, rows.logs, "events", "where")
    matters = rows.is_open & ~rows.count_as("available")
    location = "events", "open_events_continue"
    if count := int((matters & (rows.end == rows.start)).sum()):
        yield warning(
            "open_events",
            f"Unavailable or excluded rows with no end cover no time ({count:,}). If they are "
            "still going on, set `open_events_continue`.",
            *location,
        )
    if count := int((matters & (rows.end > rows.start)).sum()):
        yield warning(
            "open_events_continued",
            f"Unavailable or excluded rows with no end are taken to be still going on ({count:,}). "
            "If their ends were only not logged, set `open_events_continue` to false.",
            *location,
            severity="low" if request.events.open_events_continue else "medium",
        )


def figure_warnings(total: Tally, guarantee: GuaranteeCheck | None) -> Iterator[WarningDetail]:
    figures = total.figures()
    if (share := figures["excluded_hours"] / total.watched_hours[0]) > _MUCH_EXCLUDED:
        message = f"{100 * share:.1f} % of the time is excluded, and the figures are of the rest."
        yield warning("mostly_excluded", message, "excluded", severity="high")
    if missing := figures["missing_wind_share"]:
        yield warning(
            "missing_wind",
            f"The wind is missing for {100 * missing:.3g} % of the counted time, and for "
            f"{total.down_hours_without_wind[0]:,.1f} of the down hours. Energy and money are "
            "reckoned without that time, so they may be too low.",
            "weather_dataset_id",
            severity="high" if missing > _MUCH_MISSING_WIND else "medium",
        )
    if guarantee and guarantee.is_met is False and guarantee.damages is None:
        needs = "`price_per_mwh`"
        if guarantee.shortfall_mwh is None:
            needs += " and the energy: the wind with a power curve, or `produced_mwh`"
        message = f"The guarantee is missed. To reckon the damages, give {needs}."
        yield warning("damages_unknown", message, "guarantee")
    elif total.price_per_mwh is not None and not (total.has_weather or guarantee):
        message = "`price_per_mwh` has no effect without the wind and a power curve."
        yield warning("ignored_field", message, "price_per_mwh", severity="low")
