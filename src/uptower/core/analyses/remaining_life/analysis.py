"""When a degrading level first reaches its limit."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from uptower.core.analyses.remaining_life.first_passage import LARGEST, FirstPassage
from uptower.core.analyses.remaining_life.request import RemainingLifeRequest
from uptower.core.analyses.remaining_life.result import LevelFan, RemainingLifeResult
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.schema import MAX_DAYS
from uptower.core.contract.units import DAYS_PER_YEAR


def run(request: RemainingLifeRequest, context: Context) -> RemainingLifeResult:
    climb = math.log(request.failure_level / request.current_level)
    speed = request.trend_per_day if climb > 0 else -request.trend_per_day
    passage = FirstPassage(abs(climb), speed, request.volatility_per_sqrt_day)
    fan = _fan(request, passage)
    times = np.array(request.times_days or fan.times_days)
    return RemainingLifeResult(
        mean_days=passage.mean_days,
        p10_days=passage.quantile_days(0.1),
        p50_days=passage.quantile_days(0.5),
        p90_days=passage.quantile_days(0.9),
        eventual_failure_probability=passage.eventual_probability,
        times_days=times.tolist(),
        failure_probability=passage.probability(times).tolist(),
        fan=fan,
        warnings=list(_warnings(passage)),
    )


def _fan(request: RemainingLifeRequest, passage: FirstPassage) -> LevelFan:
    nearly_all_days = passage.quantile_days(0.95 * passage.eventual_probability)
    times = np.linspace(0, min(1.25 * (nearly_all_days or DAYS_PER_YEAR), MAX_DAYS), 101)
    log_median = math.log(request.current_level) + request.trend_per_day * times

    def levels(probability: float) -> list[float | None]:
        log_levels = log_median + ndtri(probability) * passage.volatility * np.sqrt(times)
        return [math.exp(level) if level < math.log(LARGEST) else None for level in log_levels]

    return LevelFan(
        times_days=times.tolist(),
        p10=levels(0.1),
        p50=levels(0.5),
        p90=levels(0.9),
        failure_probability=passage.probability(times).tolist(),
    )


def _warnings(passage: FirstPassage) -> Iterator[str]:
    if passage.distance == 0:
        yield "The level is at its limit already, so no life remains."
    elif passage.speed < 0:
        yield (
            "The level trends away from `failure_level` and may never reach it: the probability "
            f"that it ever does is {passage.eventual_probability:.3g}, and there is no mean. If "
            "it has passed the limit already, no life remains."
        )
    elif passage.eventual_probability == 0:
        yield "The level does not move, so it never reaches `failure_level`."
    elif passage.mean_days is None:
        yield (
            "The level has no trend to speak of. Noise alone takes it to `failure_level`, after "
            "a time that has no finite mean."
        )


REMAINING_LIFE = Analysis(
    kind="remaining-life",
    question="How long until a degrading level reaches its limit?",
    request_type=RemainingLifeRequest,
    result_type=RemainingLifeResult,
    run=run,
)
