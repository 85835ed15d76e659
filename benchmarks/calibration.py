"""Do the intervals hold the truth, and is the advice good, when the lives come from records?

    python -m benchmarks.calibration [advice] [bounds]

`advice` sends the logs of simulated fleets through life-fit, maintenance-period and forecast, and
scores the answers under the true lives. It also counts the alarms of the trend test. `bounds`
counts how often a fit's bounds hold the true life at 5 and 10 failures.
"""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.measuring import Figure, report
from benchmarks.simulated_fleets import FleetRun, TrueFleet, TruePart
from uptower.core import ANALYSES
from uptower.core.analyses.life_fit.result import LifeFitResult

TODAYS_PERIOD_DAYS, YEARS_AHEAD = 900, 4
RUNS = 30  # of each fleet


def fleet_of(
    shapes: tuple[float, float, float],
    ages_kept: tuple[float, float, float] = (0, 0, 0),
    turbines: int = 15,
    years: float = 6,
    unlogged_years: float = 0,
    longer: float = 1,
) -> TrueFleet:
    parts = (
        TruePart("yaw", shapes[0], 700 * longer, ages_kept[0], 8_000, 1_600),
        TruePart("pitch", shapes[1], 1_000 * longer, ages_kept[1], 15_000, 3_500),
        TruePart("generator", shapes[2], 1_500 * longer, ages_kept[2], 40_000, 7_000),
    )
    return TrueFleet(parts, turbines, years, unlogged_years)


FLEETS = {
    "wear-out": fleet_of((2.5, 3, 4)),
    "80 turbines": fleet_of((2.5, 3, 4), turbines=80, years=5),
    "slight wear": fleet_of((1.3, 1.4, 1.6)),
    "no wear": fleet_of((1, 0.8, 1)),
    "4 turbines, 4 years": fleet_of((2, 3, 2.5), turbines=4, years=4),
    "10 years unlogged": fleet_of((2.5, 3, 4), years=5, unlogged_years=10),
    "old, with rare failures": fleet_of((2, 3, 2.5), (0, 0, 0), 40, 3, 9, longer=5),
    "imperfect repairs": fleet_of((2.2, 2, 2.5), (0.2, 0.5, 0.35)),
    "minimal repairs": fleet_of((1.8, 2, 2.2), (1, 1, 1)),
    "old, with mixed repairs": fleet_of((2, 3, 2.2), (1, 0, 0.4), years=5, unlogged_years=5),
}


@dataclass(frozen=True)
class AdviceScore:
    holds: float
    """How often the interval of the cost of today's plan holds the true cost."""
    width: float
    """The median length of that interval over the true cost."""
    excess: float
    """By how much the advised plan truly costs more than the best, on average."""
    forecast: float
    """How often the failures ahead lie from P10 to P90."""
    alarms: tuple[float, float]
    """See `alarm_rates`."""


def score_advice(fleet: TrueFleet, runs: int, seed: int = 0) -> AdviceScore:
    random = np.random.default_rng(seed)
    lived = [fleet.live(random, YEARS_AHEAD) for _ in range(runs)]
    fits = [_answer("life-fit", run.request(), run) for run in lived]
    scores = np.array([_score_run(*pair) for pair in zip(lived, fits, strict=True)])
    holds, _, excess, forecast = scores.mean(axis=0).tolist()
    return AdviceScore(holds, float(np.median(scores[:, 1])), excess, forecast, alarm_rates(fits))


def _score_run(run: FleetRun, result: LifeFitResult) -> tuple[bool, float, float, bool]:
    fit = result.model_dump(mode="json")
    fleet, turbine = run.fleet, fit["draft_turbine"]
    for component, part in zip(turbine["components"], fleet.parts, strict=True):
        component["corrective"]["cost"] = part.repair_cost
        component["preventive"] = {"cost": part.overhaul_cost, "hours": 0}
    common = {"turbine": turbine, "seed": 1}
    study = _answer("maintenance-period", common | {"periods_days": [60, TODAYS_PERIOD_DAYS, 3650]})
    ahead = {"fleet": fit["draft_fleet"], "horizon_days": 365 * YEARS_AHEAD}
    count = _answer("forecast", common | ahead).failures

    today, truth = study.points[1].cost_per_year, fleet.cost_per_year(TODAYS_PERIOD_DAYS)
    advised = study.optimum.period_days if study.optimum.decision == "periodic" else None
    return (
        today.low <= truth <= today.high,
        (today.high - today.low) / truth,
        fleet.cost_per_year(advised) / fleet.least_cost_per_year - 1,
        count.p10 <= run.later_failures <= count.p90,
    )


def bounds_coverage(
    shape: float, failures: int, units: int, samples: int, to_a_date: bool = False
) -> dict[str, float]:
    """Units are watched from new until so many have failed, or until the date by which so many
    are expected to. The true scale is 1,000 days."""
    lives = np.sort(1_000 * np.random.default_rng(0).weibull(shape, (samples, units)), axis=1)
    rows = []
    for number, own in enumerate(lives.tolist()):
        end = own[failures - 1]
        if to_a_date:
            end = 1_000 * (-math.log1p(-failures / units)) ** (1 / shape)
        group, ages = {"group": str(number)}, [age for age in own if age <= end]
        rows += [group | {"age_days": age, "failed": True} for age in ages]
        if len(ages) < units:
            rows.append(group | {"age_days": end, "failed": False, "count": units - len(ages)})
    groups = _answer("life-fit", {"observations": rows}).groups

    def share(fit: str, field: str, truth: float) -> float:
        bounds = [getattr(getattr(group, fit), field) for group in groups if getattr(group, fit)]
        return float(np.mean([each.low <= truth <= (each.high or np.inf) for each in bounds]))

    return {
        f"{fit} {field}": share(fit, field, truth)
        for fit in ("weibull", "posterior")
        for field, truth in (("shape", shape), ("scale_days", 1_000))
    }


def alarm_rates(fits: list[LifeFitResult]) -> tuple[float, float]:
    """How often a component gets a trend, and how often the fit rejects that its repairs renew."""
    groups = [group for fit in fits for group in fit.groups]
    trends = [group.trend.direction != "none" for group in groups if group.trend]
    return sum(trends) / max(len(trends), 1), float(
        np.mean([group.age_kept > 0 for group in groups])
    )


def _answer(kind: str, request: dict[str, Any], run: FleetRun | None = None) -> Any:
    return ANALYSES[kind].answer(request, run.context() if run else None)


def advice_figures() -> Iterator[Figure]:
    for name, fleet in FLEETS.items():
        score = score_advice(fleet, runs=RUNS)
        yield Figure(f"{name}: the interval holds the cost", 100 * score.holds, "%", at_least=85)
        yield Figure("  its width over the cost", score.width, "")
        yield Figure("  the advice costs more than the best plan by", 100 * score.excess, "%")
        yield Figure("  failures ahead lie from P10 to P90", 100 * score.forecast, "%", at_least=68)
        yield Figure("  a component gets a trend", 100 * score.alarms[0], "%")
        yield Figure("  the fit rejects that its repairs renew", 100 * score.alarms[1], "%")


def bounds_figures() -> Iterator[Figure]:
    for failures in (5, 10):
        for units, to_a_date in ((failures, False), (10 * failures, False), (10 * failures, True)):
            for shape in (0.8, 1.5, 3.0):
                title = f"{'about ' * to_a_date}{failures} failures of {units}, shape {shape:g}"
                for name, share in bounds_coverage(shape, failures, units, 200, to_a_date).items():
                    yield Figure(f"{title}: {name}", 100 * share, "%")


PARTS = {"advice": advice_figures, "bounds": bounds_figures}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        report(PARTS[part]())
