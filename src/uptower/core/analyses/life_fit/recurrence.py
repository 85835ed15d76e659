"""Failures as they recur on each turbine: their mean count by age, and a test for a trend."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import stdtrit

from uptower.core.analyses.life_fit.curves import FailureTrend, MeanCumulativeFunction
from uptower.core.analyses.life_fit.empirical import thinned
from uptower.core.analyses.life_fit.likelihood import Maximum, NoEstimateError, WeibullLikelihood
from uptower.core.analyses.life_fit.population import LogHistory
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.model.distributions import Weibull
from uptower.core.numerics.arrays import Floats

# Below this many failures, the statistic is too far from normal.
MIN_FAILURES_FOR_TREND = 4
TREND_LEVEL = 0.05
MAX_AGES = 100

_HALF_A_SECOND_DAYS = 0.5 / 86_400  # ages are whole seconds, but for rounding


def mean_cumulative(sample: LifeSample, history: LogHistory) -> MeanCumulativeFunction:
    """Nelson's estimate. The variance is that of Lawless and Nadeau (1995), which holds whether
    or not failures come at random. Bounds are on the logarithm, by Student's t."""
    watched = history.watched_days > 0
    turbines = int(watched.sum())
    opens = history.opening_ages_days + _HALF_A_SECOND_DAYS
    closes = opens + history.watched_days
    turbine = history.turbine[sample.failed]
    into_window = (history.watched_before_days + sample.age_days - sample.entry_days)[sample.failed]
    ages = history.opening_ages_days[turbine] + into_window
    order = np.argsort(ages)
    ages, turbine = ages[order], turbine[order]
    shares = 1 / (np.searchsorted(np.sort(opens), ages) - np.searchsorted(np.sort(closes), ages))
    last_of_age = np.flatnonzero(np.diff(ages, append=np.inf))
    shown = last_of_age[thinned(last_of_age.size, MAX_AGES)]
    counts = np.cumsum(shares)[shown]

    cells = turbine * shown.size + np.searchsorted(shown, np.arange(ages.size))
    own = np.bincount(cells, shares, opens.size * shown.size).reshape(opens.size, shown.size)
    squares = np.append(0.0, np.cumsum(shares**2))
    entered, left = (np.searchsorted(ages, days)[:, None] for days in (opens, closes))
    usual = squares[np.clip(shown + 1, entered, left)] - squares[entered]
    variance = ((own.cumsum(axis=1) - usual) ** 2).sum(axis=0) * turbines / max(turbines - 1, 1)
    factor = np.exp(stdtrit(max(turbines - 1, 1), 0.975) * np.sqrt(variance) / counts)
    return MeanCumulativeFunction(
        from_days=float(history.opening_ages_days[watched].min()),
        ages_days=ages[shown].tolist(),
        failures=counts.tolist(),
        low=(counts / factor).tolist() if turbines > 1 else None,
        high=(counts * factor).tolist() if turbines > 1 else None,
    )


def trend(
    sample: LifeSample,
    history: LogHistory,
    shape: float | None,
    age_kept: float,
    check_cancelled: Callable[[], None],
) -> FailureTrend | None:
    """The score test of a factor exp(c * time in the window) on the fitted Weibull hazard.

    It allows for the fitting of the scale, and of the shape unless that is given. At shape 1 on
    one turbine it is Laplace's test.
    """
    chosen = ~sample.unrecorded | (shape == 1)
    lives = sample.rows(chosen).after_repairs(age_kept)
    if lives.failures < MIN_FAILURES_FOR_TREND:
        return None
    try:
        likelihood = WeibullLikelihood(lives, check_cancelled)
        best = likelihood.maximum_at(shape) if shape else likelihood.maximum()
    except NoEstimateError:
        return None
    statistic = _score(lives, history.watched_before_days[chosen] - lives.entry_days, best)
    if not math.isfinite(statistic):
        return None
    p_value = math.erfc(abs(statistic) / math.sqrt(2))
    if p_value >= TREND_LEVEL:
        return FailureTrend(statistic=statistic, p_value=p_value, direction="none")
    return FailureTrend(
        statistic=statistic, p_value=p_value, direction="rising" if statistic > 0 else "falling"
    )


@np.errstate(all="ignore")
def _score(lives: LifeSample, offsets_days: Floats, best: Maximum) -> float:
    """Over its standard error. A life's time in the window is its age plus its offset."""
    entered = lives.entry_days > 0
    integrals = _integrals(lives.age_days, offsets_days, best) - _integrals(
        lives.entry_days[entered], offsets_days[entered], best
    )
    one, time, time_squared, log, log_squared, time_by_log = integrals
    variance = time_squared - time**2 / one
    if best.log_shape_error:
        variance -= (time_by_log - time * log / one) ** 2 / (log_squared - log**2 / one)
    return float(((lives.age_days + offsets_days)[lives.failed].sum() - time) / np.sqrt(variance))


def _integrals(ages: Floats, offsets: Floats, best: Maximum) -> Floats:
    """Of 1, the time, the log of the cumulative hazard and their products, against the cumulative
    hazard from age 0, summed over the lives."""
    hazards = Weibull(best.shape, np.exp(best.log_scale_days)).cumulative(ages)
    logs, share = np.log(hazards.clip(1e-300)), best.shape / (best.shape + 1)
    terms = (
        np.ones(ages.size),
        offsets + share * ages,
        offsets * (offsets + 2 * share * ages) + ages**2 * best.shape / (best.shape + 2),
        logs - 1,
        (logs - 1) ** 2 + 1,
        offsets * (logs - 1) + share * ages * (logs - share),
    )
    return np.array([hazards @ term for term in terms])
