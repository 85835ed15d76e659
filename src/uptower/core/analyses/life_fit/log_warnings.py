"""What to know of how the logs were read: what was guessed, left out, or is hard to believe."""

from collections.abc import Iterator, Sequence

from uptower.core.analyses.life_fit.log_rows import LogRows
from uptower.core.analyses.life_fit.result import LogReading
from uptower.core.analyses.life_fit.sources import EventLogs
from uptower.core.contract.names import name_key
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.contract.warnings import WarningDetail, warning
from uptower.core.contract.wording import listed
from uptower.core.datasets.events import Events
from uptower.core.datasets.filters import filter_warnings
from uptower.core.model.logged_fleet import WatchedFleet
from uptower.core.model.numbering import distinct_names, numbered

SUSPECT_DOWNTIME_SHARE = 0.25
SUSPECT_FAILURES_PER_YEAR = 25  # of a whole turbine
FEW_VALUES = 20  # a column with no more than this may tell kinds of rows apart


def log_warnings(
    reading: EventLogs, logs: Sequence[Events], fleet: WatchedFleet, rows: LogRows, log: LogReading
) -> list[WarningDetail]:
    return [
        *_of_guesses(reading, fleet),
        *_of_unfiltered_rows(reading, logs, rows),
        *filter_warnings(reading.where, logs, "events", "where"),
        *_of_rows_left_out(reading, logs, fleet, log),
        *_of_totals(log, fleet),
    ]


def _of_guesses(reading: EventLogs, fleet: WatchedFleet) -> Iterator[WarningDetail]:
    if reading.observed_from is None:
        message = (
            f"The window is taken to open on {fleet.observed_from:%Y-%m-%d}, the log's first "
            "day. If it opened earlier, give `observed_from`, or lives will seem too short."
        )
        yield warning("window_assumed", message, "events", "observed_from")
    if reading.observed_to is None:
        message = (
            "The window is taken to close with the log's last day. If the turbines ran on, "
            "give `observed_to`, or lives will seem too short."
        )
        yield warning("window_assumed", message, "events", "observed_to")
    if reading.turbines is None:
        message = (
            f"The fleet is taken to be the turbines that the log names ({len(fleet.names):,}). "
            "If others never failed, list them all in `turbines`, or lives will seem too short."
        )
        yield warning("fleet_assumed", message, "events", "turbines")
    if (undated := fleet.watched & ~fleet.dated).any():
        message = (
            f"With no `commissioned_at` for {fleet.listed(undated)}, components count as new "
            "when the window opens. If they were older, wear-out will be understated."
        )
        yield warning("commissioning_assumed", message, "events", "commissioned_at")
    older = fleet.watched & (fleet.first_run < fleet.watched_from)
    if older.any() and not reading.original_parts:
        message = (
            f"{fleet.listed(older)} ran before the window. Their parts may have been replaced in "
            "that time, so the fit takes their ages as unknown. If you know that they are the "
            "original ones, set `original_parts`."
        )
        yield warning("unknown_ages", message, "events", "original_parts")


def _of_unfiltered_rows(
    reading: EventLogs, logs: Sequence[Events], rows: LogRows
) -> Iterator[WarningDetail]:
    categories = distinct_names(name for log in logs for name in log.categories)
    is_mixed = len(categories) > len(reading.renewal_categories) + 1
    is_sorted = rows.unused["filtered_out"] or rows.unused["no_component"] or not rows.failed.all()
    if not (is_sorted or reading.categories or reading.where):
        hints = [f"It has the categories {listed(categories)}."] if is_mixed else []
        if columns := _telling_columns(logs):
            hints.append(f"The values in {listed(columns)} may tell rows apart.")
        advice = "If some are not failures, leave them out with `categories` or `where`."
        message = " ".join(["The fit takes every row of the log as a failure.", *hints, advice])
        field = "categories" if is_mixed else "where"
        yield warning(
            "every_row_a_failure", message, "events", field, severity="medium" if hints else "low"
        )
    elif is_mixed and not (reading.categories or reading.where):
        message = (
            f"The log has the categories {listed(categories)}, and none is left out. "
            "Give `categories` to keep only the failures."
        )
        yield warning("every_category_a_failure", message, "events", "categories")
    if reading.min_hours and (count := int((rows.failed & ~rows.has_end).sum())):
        message = (
            f"Rows with no end pass `min_hours`, and count as failures ({count:,}). To leave them "
            f'out, add {{"column": "hours", "at_least": {reading.min_hours:g}}} to `where`.'
        )
        yield warning("rows_without_end", message, "events", "min_hours")


def _telling_columns(logs: Sequence[Events]) -> list[str]:
    return distinct_names(
        header
        for log in logs
        for header, column in log.other_columns.items()
        if 1 < len(column.values) <= min(FEW_VALUES, log.start.size // 2)
    )


def _of_rows_left_out(
    reading: EventLogs, logs: Sequence[Events], fleet: WatchedFleet, log: LogReading
) -> Iterator[WarningDetail]:
    if log.rows.other_turbines:
        in_fleet = numbered(fleet.names)
        logged = distinct_names(name for each in logs for name in each.turbines)
        others = listed([name for name in logged if name_key(name) not in in_fleet])
        message = f"The rows of {others} are left out, because `turbines` does not list them."
        yield warning("other_turbines", message, "events", "turbines")
    if count := log.rows.no_component:
        message = (
            f"Rows that belong to no component are left out ({count:,}). "
            "Give their codes or words in `components` to use them."
        )
        yield warning("rows_without_component", message, "events", "components")
    if reading.components is None and not any(each.components for each in logs):
        message = (
            "The log names no components, so the turbine is fitted as one. "
            "Give `components` to tell them apart by codes or words."
        )
        yield warning("no_components", message, "events", "components")
    if count := log.rows.no_running_time:
        message = (
            f"Rows before which the turbine had not run within the window are left out "
            f"({count:,}): no life can end at age 0."
        )
        yield warning("failures_left_out", message, "events", severity="low")


def _of_totals(log: LogReading, fleet: WatchedFleet) -> Iterator[WarningDetail]:
    stood = 1 - log.operating_days / fleet.watched_days
    if stood > SUSPECT_DOWNTIME_SHARE:
        message = (
            f"By these rows the turbines stood for {100 * stood:.0f} % of the window, and nothing "
            "ages then. If some rows are not stops, leave them out with `categories` or `where`."
        )
        yield warning("implausible_downtime", message, "events", "categories", severity="high")
    rate = log.rows.failures * DAYS_PER_YEAR / log.operating_days
    if rate > SUSPECT_FAILURES_PER_YEAR:
        message = (
            f"By these rows a turbine fails {rate:,.0f} times a year, which is implausible. They "
            "may be alarms or resets. Keep only the failures with `categories`, `min_hours` or "
            "`where`, and join repeats of one fault with `repeats_within_days`."
        )
        yield warning("implausible_rate", message, "events", severity="high")
