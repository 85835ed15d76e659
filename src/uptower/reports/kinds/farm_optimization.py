"""The report of `farm-optimization`."""

from collections.abc import Iterator

from uptower.core.analyses.farm_optimization.dimensions import NO_WAIT_LIMIT_DAYS
from uptower.core.analyses.farm_optimization.request import FarmOptimizationRequest
from uptower.core.analyses.farm_optimization.result import (
    FarmCandidate,
    FarmOptimizationResult,
    FarmSetting,
)
from uptower.core.numerics.estimate import Estimate
from uptower.reports.charts import INK, RED, Axis, Line, Mark, Plot, Points, Rule
from uptower.reports.kinds.farm_simulation import summary_columns
from uptower.reports.report import Column, Report, Table
from uptower.reports.wording import counted, estimated, in_full, number, percent

_MAX_CHANGES_NAMED = 6


def report(request: FarmOptimizationRequest, result: FarmOptimizationResult) -> Report:
    front = {f"front {place}": each for place, each in enumerate(result.front, start=1)}
    candidates = {"start": result.start, "winner": result.winner, **front}
    others = [each for each in result.finalists if each not in candidates.values()]
    candidates |= {f"other {place}": each for place, each in enumerate(others, start=1)}
    columns = [Column("policy", list(candidates)), *summary_columns(list(candidates.values()))]
    settings = [
        Column(setting.name, [each.settings[index].value for each in candidates.values()])
        for index, setting in enumerate(result.start.settings)
    ]
    judged = _judged_columns(list(candidates.values())) if _has_long_run(result) else []
    note = "These figures are those within the horizon." if judged else ""
    return Report(
        answer=_answer(result),
        details=list(_details(request, result)),
        charts=[_front_chart(request, result), _convergence(result)],
        table=Table("The policies", columns, note, csv_only=[*settings, *judged]),
        more_tables=[*_judged_tables(columns[0], judged), _settings_table(candidates)],
    )


def _cost(candidate: FarmCandidate) -> Estimate:
    """That by which it was judged. Results of the first release have no long run."""
    return candidate.long_run_cost_per_year or candidate.total_cost_per_year


def _availability(candidate: FarmCandidate) -> Estimate:
    return candidate.long_run_availability or candidate.time_availability


def _has_long_run(result: FarmOptimizationResult) -> bool:
    return result.start.left_behind_per_year is not None


def _cost_axis(result: FarmOptimizationResult) -> Axis:
    return Axis(f"{'Long-run' if _has_long_run(result) else 'Total'} cost (money per year)")


def _start_breaks_a_limit(result: FarmOptimizationResult) -> bool:
    if not result.finalists:
        return result.saving_per_year.low <= 0
    is_broken = any(each.code == "start_breaks_constraints" for each in result.warning_details)
    return is_broken and result.saving_per_year.low <= 0


def _answer(result: FarmOptimizationResult) -> str:
    start, winner, saving = result.start, result.winner, result.saving_per_year
    availability = estimated(_availability(winner), style=percent)
    noun = "a long-run availability" if _has_long_run(result) else "an availability"
    if result.decision == "infeasible":
        return (
            "No policy that was tried meets the limits on availability and missed services; the "
            f"nearest has {noun} of {availability}."
        )
    if result.decision == "keep_policy":
        return (
            f"Keep today's policy, at {estimated(_cost(start), 'a year')}: nothing "
            "that was tried is clearly cheaper within the limits."
        )
    if _start_breaks_a_limit(result):
        return (
            "Change the policy, because today's breaks a limit: the best found has {noun} "
            f"of {availability}, and costs {estimated(_cost(winner), 'a year')} "
            f"against today's {number(_cost(start).mean)}."
        )
    verb = "saves" if saving.low > 0 else "is expected to save"
    share = f", {percent(result.saving_fraction.mean)} of today's cost"
    return (
        f"Change the policy: the best found {verb} {estimated(saving, 'a year')}{share}, at "
        f"{noun} of {percent(_availability(winner).mean)} against today's "
        f"{percent(_availability(start).mean)}."
    )


def _details(request: FarmOptimizationRequest, result: FarmOptimizationResult) -> Iterator[str]:
    changes = [
        f"{old.name} from {_setting(old)} to {_setting(new)}"
        for old, new in zip(result.start.settings, result.winner.settings, strict=True)
        if old.value != new.value
    ]
    if result.decision == "change_policy" and 0 < len(changes) <= _MAX_CHANGES_NAMED:
        yield f"Change {'; '.join(changes)}."
    if result.confidence is not None:
        yield result.confidence.summary
    if (left := result.start.left_behind_per_year) and result.winner.left_behind_per_year:
        yield (
            "The farm goes on after the horizon, so these costs include what a policy leaves "
            f"behind: {number(left.mean)} a year for today's, and "
            f"{number(result.winner.left_behind_per_year.mean)} for the winner."
        )
    tried = counted(result.candidates, "policy", "policies")
    if result.method == "listed":
        yield f"The search tried all that the ranges hold: {tried}."
    else:
        yield f"The search tried {tried}, so a better one may exist."
    yield (
        f"The figures come from {counted(request.replications, 'fresh run')} of "
        f"{counted(request.years, 'year')}, which the search never saw."
    )


def _setting(setting: FarmSetting) -> str:
    is_unset = (
        setting.name.endswith(".charter_max_wait_days") and setting.value == NO_WAIT_LIMIT_DAYS
    )
    return "no limit" if is_unset else in_full(setting.value)


def _points(candidates: list[FarmCandidate]) -> tuple[list[Estimate], list[Estimate]]:
    return list(map(_cost, candidates)), list(map(_availability, candidates))


def _front_chart(request: FarmOptimizationRequest, result: FarmOptimizationResult) -> Plot:
    costs, shares = _points(result.front)
    marks: list[Mark] = [
        Line(None, [cost.mean for cost in costs], [share.mean for share in shares], style="thin"),
        Points("Front", costs, shares, names=[str(place + 1) for place in range(len(costs))]),
        Points("Start", *_points([result.start]), INK, "square"),
        Points("Winner", *_points([result.winner]), RED, "star"),
    ]
    if request.min_availability:
        marks.append(Rule("Least allowed", "y", request.min_availability, RED))
    return Plot(
        "What more availability costs",
        _cost_axis(result),
        Axis("Availability (% of turbine hours)", style="percent"),
        marks,
        "No policy that was tried beats one on the front in both cost and availability. Numbers "
        "are those of the tables, and whiskers are 95 % intervals.",
    )


def _convergence(result: FarmOptimizationResult) -> Plot:
    points = result.convergence
    runs, costs = [p.evaluations for p in points], [p.total_cost_per_year for p in points]
    marks: list[Mark] = [Line("The leader", runs, costs, style="steps")]
    if unfit := [point for point in points if not point.feasible]:
        runs, costs = [p.evaluations for p in unfit], [p.total_cost_per_year for p in unfit]
        marks.append(Points("It broke a limit", runs, costs, RED))
    marks.append(Rule("The winner, on fresh runs", "y", _cost(result.winner).mean))
    return Plot(
        "Convergence of the search",
        Axis("Runs simulated (count)", style="whole", low=0),
        _cost_axis(result),
        marks,
        "The search's own estimates flatter its leader, so they may rise as they improve.",
    )


def _judged_columns(candidates: list[FarmCandidate]) -> list[Column]:
    return [
        Column("left_behind_per_year", [each.left_behind_per_year for each in candidates]),
        Column(
            "long_run_cost_per_year", list(map(_cost, candidates)), heading="Long-run cost per year"
        ),
        Column(
            "long_run_availability",
            list(map(_availability, candidates)),
            percent,
            "Long-run availability",
        ),
        Column("meets_constraints", [each.meets_constraints for each in candidates]),
    ]


def _judged_tables(names: Column, judged: list[Column]) -> list[Table]:
    note = (
        "The long-run cost is the total cost within the horizon, plus what a policy leaves behind."
    )
    return [Table("How they were judged", [names, *judged], note)] if judged else []


def _settings_table(candidates: dict[str, FarmCandidate]) -> Table:
    names = Column("setting", [setting.name for setting in candidates["start"].settings])
    values = [
        Column(label, [setting.value for setting in each.settings])
        for label, each in candidates.items()
    ]
    return Table("Their settings", [names, *values])
