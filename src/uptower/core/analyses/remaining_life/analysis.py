"""When a degrading level first reaches its limit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field
from scipy.special import erfcx, ndtr, ndtri

from uptower.core.contract.analysis import Analysis, Request, Result
from uptower.core.contract.context import Context
from uptower.core.contract.schema import MAX_DAYS, Output, Times
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.degradation import DegradationProcess
from uptower.core.numerics.arrays import Floats

_LARGEST = 1e300  # days or levels past this are given as null

Level = Annotated[float, Field(ge=1e-100, le=1e100)]


class RemainingLifeRequest(DegradationProcess, Request):
    """A level today, how it moves, and where it counts as failed."""

    current_level: Level
    """The level today, above zero."""
    failure_level: Level
    """The limit, in the same unit of measure. It may be above or below `current_level`."""
    times_days: Times | None = None
    """Days from today by which to give the probability of failure. By default, the fan's."""


class LevelFan(Output):
    """Where the level may be, were it left to pass the limit. Null stands for over 1e300."""

    times_days: list[float]
    """Days from today: 101 that span the remaining life."""
    p10: list[float | None]
    """The level is under this with probability 0.1."""
    p50: list[float | None]
    """The median level."""
    p90: list[float | None]
    """The level is under this with probability 0.9."""
    failure_probability: list[float]
    """The probability that it has reached the limit by each day."""


class RemainingLifeResult(Result):
    """The exact distribution of the days until the limit is first reached."""

    mean_days: float | None
    """The mean remaining life, in days; null if it is infinite."""
    p10_days: float | None
    """The day by which failure has probability 0.1; null if it never does."""
    p50_days: float | None
    """The day by which failure has probability 0.5; null if it never does."""
    p90_days: float | None
    """The day by which failure has probability 0.9; null if it never does."""
    eventual_failure_probability: float
    """The probability that the limit is ever reached."""
    times_days: list[float]
    """The days from today to which `failure_probability` belongs."""
    failure_probability: list[float]
    """The probability that the limit has been reached by each of `times_days`."""
    fan: LevelFan
    """Curves to chart."""


@dataclass(frozen=True)
class _Passage:
    """The first passage of Brownian motion, the level's logarithm, over a `distance`."""

    distance: float
    speed: float
    """Towards the limit, per day."""
    volatility: float

    @property
    def eventual_probability(self) -> float:
        if self.distance == 0 or self.speed > 0:
            return 1.0
        if self.volatility == 0:
            return 0.0
        return math.exp(2 * self.speed / self.volatility * self.distance / self.volatility)

    @property
    def mean_days(self) -> float | None:
        if self.distance == 0:
            return 0.0
        return self.distance / self.speed if self.speed * _LARGEST > self.distance else None

    def probability(self, days: Floats) -> Floats:
        """The inverse Gaussian distribution function.

        Paths that arrive against the trend do so as if it were reversed, so that case only
        scales the other. The textbook's exp(2 v a / s^2) Phi(...) overflows for small noise,
        hence erfcx.
        """
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            spread = self.volatility * np.sqrt(days)
            travelled = abs(self.speed) * days
            ahead = (travelled - self.distance) / spread
            mirrored = (travelled + self.distance) / spread
            noisy = ndtr(ahead) + erfcx(mirrored / math.sqrt(2)) * np.exp(-(ahead**2) / 2) / 2
        arrived = np.where(spread > 0, noisy.clip(max=1), travelled >= self.distance)
        return self.eventual_probability * arrived

    def quantile_days(self, probability: float) -> float | None:
        if self.distance == 0 or self.volatility == 0:
            return self.mean_days
        if probability >= self.eventual_probability:
            return None
        early, late = np.array(1 / _LARGEST), np.array(_LARGEST)
        if self.probability(late) < probability:
            return None
        for _ in range(64):
            middle = np.sqrt(early) * np.sqrt(late)
            early, late = (
                (middle, late) if self.probability(middle) < probability else (early, middle)
            )
        return float(late)


def run(request: RemainingLifeRequest, context: Context) -> RemainingLifeResult:
    climb = math.log(request.failure_level / request.current_level)
    speed = request.trend_per_day if climb > 0 else -request.trend_per_day
    passage = _Passage(abs(climb), speed, request.volatility_per_sqrt_day)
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


def _fan(request: RemainingLifeRequest, passage: _Passage) -> LevelFan:
    nearly_all_days = passage.quantile_days(0.95 * passage.eventual_probability)
    times = np.linspace(0, min(1.25 * (nearly_all_days or DAYS_PER_YEAR), MAX_DAYS), 101)
    log_median = math.log(request.current_level) + request.trend_per_day * times

    def levels(probability: float) -> list[float | None]:
        log_levels = log_median + ndtri(probability) * passage.volatility * np.sqrt(times)
        return [math.exp(level) if level < math.log(_LARGEST) else None for level in log_levels]

    return LevelFan(
        times_days=times.tolist(),
        p10=levels(0.1),
        p50=levels(0.5),
        p90=levels(0.9),
        failure_probability=passage.probability(times).tolist(),
    )


def _warnings(passage: _Passage) -> Iterator[str]:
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
