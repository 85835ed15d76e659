"""The report of `work-plan`."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from uptower.core.analyses.work_plan.request import WorkPlanRequest
from uptower.core.analyses.work_plan.result import WorkPlanResult, WorkPlanTotals
from uptower.reports.kinds.work_plan_charts import charts, unit_name
from uptower.reports.report import Column, Report, Table
from uptower.reports.wording import counted, number, percent

_ROWS_ON_PAGE = 100


def report(request: WorkPlanRequest, result: WorkPlanResult) -> Report:
    return Report(
        answer=_answer(request, result),
        details=list(_details(result)),
        charts=list(charts(request, result)),
        table=_work_list(result),
        more_tables=[_unplanned(result), _trips(result), _costs(result)],
    )


def _answer(request: WorkPlanRequest, result: WorkPlanResult) -> str:
    first = result.first_come_first_served
    gain = "it costs the same as"
    if result.saving:
        way = "less" if result.saving > 0 else "more"
        gain = f"in all it costs {number(abs(result.saving))} {way} than"
    if result.saving_fraction > 0:
        gain = gain.replace(" less", f" ({percent(result.saving_fraction)}) less")
    fewer = "" if first.tasks_done == result.tasks_done else f", which finishes {first.tasks_done}"
    return (
        f"The plan finishes {result.tasks_done} of {counted(len(request.tasks), 'task')} with "
        f"{counted(len(result.trips), 'trip')}, and loses {number(result.lost_revenue)} in "
        f"revenue; {gain} first come, first served{fewer}."
    )


def _details(result: WorkPlanResult) -> Iterator[str]:
    if result.trips:
        yield f"The first trip leaves on {result.trips[0].leaves_at:%A %d %B %Y at %H:%M} UTC."
    yield f"The turbines with tasks lose {number(result.lost_energy_mwh)} MWh within the forecast."
    yield (
        "The plan takes the forecast as true and is not proven to be the best, so make it again "
        "with each new forecast."
    )


def _times(name: str, times: Iterable[datetime | None], heading: str | None = None) -> Column:
    """In a form that spreadsheets read as a time."""
    cells = [None if time is None else f"{time:%Y-%m-%d %H:%M}" for time in times]
    return Column(name, cells, heading=heading)


def _work_list(result: WorkPlanResult) -> Table:
    works = result.work
    trips = [None if work.trip is None else result.trips[work.trip] for work in works]
    return Table(
        "The work list",
        [
            _times("starts_at_utc", (work.starts_at for work in works), "Starts"),
            _times("ends_at_utc", (work.ends_at for work in works), "Ends"),
            Column("task", [work.task for work in works]),
            Column("turbine", [work.turbine for work in works]),
            Column("vehicle", [unit_name(trip) if trip else None for trip in trips]),
            Column("team", [work.team for work in works]),
            Column("technicians", [work.technicians for work in works]),
            Column("hours", [work.hours for work in works]),
            Column("hours_left", [work.hours_left for work in works]),
        ],
        "Times are UTC. Teams are numbered afresh each day.",
        rows_on_page=_ROWS_ON_PAGE,
        csv_only=[
            _times("leaves_at_utc", (trip.leaves_at if trip else None for trip in trips)),
            _times("returns_at_utc", (trip.returns_at if trip else None for trip in trips)),
        ],
    )


def _unplanned(result: WorkPlanResult) -> Table:
    return Table(
        "Not finished",
        [
            Column("task", [task.id for task in result.unplanned]),
            Column("hours_left", [task.hours_left for task in result.unplanned]),
            Column("reason", [task.reason for task in result.unplanned]),
        ],
    )


def _trips(result: WorkPlanResult) -> Table:
    trips = result.trips
    stops = [", ".join(f"{stop.action} {stop.turbine}" for stop in trip.stops) for trip in trips]
    return Table(
        "The trips",
        [
            Column("vehicle", [unit_name(trip) for trip in trips]),
            _times("leaves", (trip.leaves_at for trip in trips)),
            _times("returns", (trip.returns_at for trip in trips)),
            Column("technicians", [trip.technicians for trip in trips]),
            Column("stops", stops),
        ],
    )


def _costs(result: WorkPlanResult) -> Table:
    plans: list[WorkPlanTotals] = [result, result.first_come_first_served]
    fields = (
        "tasks_done",
        "lost_revenue",
        "trip_cost",
        "late_cost",
        "postponed_cost",
        "total_cost",
    )
    return Table(
        "Against first come, first served",
        [
            Column("plan", ["This plan", "First come, first served"]),
            *(Column(field, [getattr(plan, field) for plan in plans]) for field in fields),
        ],
    )
