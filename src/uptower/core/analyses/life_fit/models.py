"""Fitting both models to a sample, and choosing the life to use."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

from uptower.core.analyses.life_fit.likelihood import (
    MAX_LOG,
    Maximum,
    NoEstimateError,
    WeibullLikelihood,
)
from uptower.core.analyses.life_fit.request import Distribution
from uptower.core.analyses.life_fit.result import ExponentialFit, FittedValue, WeibullFit
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.model.life import (
    MAX_SCALE_DAYS,
    MAX_SHAPE,
    MIN_SCALE_DAYS,
    MIN_SHAPE,
    ExponentialLife,
    Life,
    WeibullLife,
)

ENOUGH_FAILURES = 10
# A lead of 2 in AICc is about the 5 % level of the likelihood-ratio test.
CLEAR_AICC_LEAD = 2.0

_Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class FittedModels:
    weibull: WeibullFit | None
    exponential: ExponentialFit | None
    life: Life
    reason: str
    warnings: list[str]


def fit_models(
    sample: LifeSample,
    fixed_shape: float | None,
    wanted: Distribution,
    check_cancelled: Callable[[], None],
) -> FittedModels:
    try:
        likelihood = WeibullLikelihood(sample, check_cancelled)
    except NoEstimateError as cause:
        return _stand_in(sample, fixed_shape, str(cause))
    warnings = _thin_data_warnings(sample.failures, fixed_shape)
    steady = likelihood.maximum_at(1.0)
    exponential = _exponential_fit(steady, sample.units)
    try:
        best = likelihood.maximum_at(fixed_shape) if fixed_shape else likelihood.maximum()
        weibull = weibull_fit(best, sample.units)
    except NoEstimateError as cause:
        warnings.insert(0, f"There is no Weibull estimate: {cause}.")
        life = _valid_life(None, steady.log_scale_days, warnings)
        return FittedModels(None, exponential, life, "There is no Weibull estimate.", warnings)

    use_weibull, reason = _choose(weibull, exponential, sample.failures, fixed_shape, wanted)
    if not use_weibull:
        life = _valid_life(None, steady.log_scale_days, warnings)
        return FittedModels(weibull, exponential, life, reason, warnings)
    if not MIN_SHAPE <= best.shape <= MAX_SHAPE:
        best = likelihood.maximum_at(min(max(best.shape, MIN_SHAPE), MAX_SHAPE))
        warnings.append(
            f"The fitted shape is beyond what a turbine may have, so `life` is refitted with a "
            f"shape of {best.shape:g}."
        )
    life = _valid_life(best.shape, best.log_scale_days, warnings)
    return FittedModels(weibull, exponential, life, reason, warnings)


def weibull_fit(maximum: Maximum, units: int) -> WeibullFit:
    if abs(maximum.log_scale_days) > MAX_LOG:
        raise NoEstimateError("its scale is beyond the range of numbers")
    parameters = 2 if maximum.log_shape_error else 1
    return WeibullFit(
        shape=_with_bounds(maximum.shape, maximum.log_shape_error),
        scale_days=_with_bounds(math.exp(maximum.log_scale_days), maximum.log_scale_error),
        log_likelihood=maximum.log_likelihood,
        aicc=_aicc(maximum.log_likelihood, parameters, units),
    )


def _exponential_fit(maximum: Maximum, units: int) -> ExponentialFit:
    rate_per_year = DAYS_PER_YEAR * math.exp(min(-maximum.log_scale_days, MAX_LOG))
    return ExponentialFit(
        rate_per_year=_with_bounds(rate_per_year, maximum.log_scale_error),
        log_likelihood=maximum.log_likelihood,
        aicc=_aicc(maximum.log_likelihood, 1, units),
    )


def _with_bounds(value: float, log_error: float) -> FittedValue:
    """Wald's bounds on the logarithm."""
    factor = math.exp(_Z * log_error) if _Z * log_error < MAX_LOG else math.inf
    high = value * factor
    return FittedValue(value=value, low=value / factor, high=high if high < math.inf else None)


def _aicc(log_likelihood: float, parameters: int, units: int) -> float | None:
    spare = units - parameters - 1
    return 2 * parameters * units / spare - 2 * log_likelihood if spare > 0 else None


def _choose(
    weibull: WeibullFit,
    exponential: ExponentialFit,
    failures: int,
    fixed_shape: float | None,
    wanted: Distribution,
) -> tuple[bool, str]:
    """Whether to use the Weibull life, and why."""
    if fixed_shape:
        return True, "The request fixes the shape."
    if wanted != "auto":
        return wanted == "weibull", "The request asks for this distribution."
    if failures < ENOUGH_FAILURES or weibull.aicc is None or exponential.aicc is None:
        return False, "There are too few failures to trust a shape, so the rate is held constant."
    lead = exponential.aicc - weibull.aicc
    if lead <= CLEAR_AICC_LEAD:
        return False, "The Weibull life does not fit clearly better than a constant rate."
    pattern = "wear-out" if weibull.shape.value > 1 else "early failures"
    return True, f"The data show {pattern}: the Weibull life is better by {lead:.1f} in AICc."


def _thin_data_warnings(failures: int, fixed_shape: float | None) -> list[str]:
    if failures >= ENOUGH_FAILURES:
        return []
    counted = "1 failure is" if failures == 1 else f"{failures} failures are"
    advice = "" if fixed_shape else " If you know the shape from elsewhere, give `fixed_shape`."
    return [f"Only {counted} on record, so the life is rough and its bounds are too.{advice}"]


def _stand_in(sample: LifeSample, fixed_shape: float | None, cause: str) -> FittedModels:
    """A life for data that have no estimate even at a known shape."""
    shape, oldest_days = fixed_shape or 1.0, float(sample.age_days.max())
    exponential = None
    if sample.failures:
        days, failures = (sample.entry_days + sample.age_days) / 2, sample.failures
        assumption = "takes each failure to lie midway to that inspection, and may be far too long"
    else:
        days, failures = sample.age_days, 1
        assumption = "takes one failure to be imminent, which errs on the short side"
        # The rate at which a record with no failure has a chance of 2.5 %.
        high = -math.log(0.025) * DAYS_PER_YEAR / sample.running_days
        rate = FittedValue(value=0, low=0, high=high if high < math.inf else None)
        exponential = ExponentialFit(
            rate_per_year=rate, log_likelihood=0, aicc=_aicc(0, 1, sample.units)
        )
    accrued = sample.count * (
        (days / oldest_days) ** shape - (sample.entry_days / oldest_days) ** shape
    )
    log_scale_days = math.log(oldest_days) + math.log(max(accrued.sum() / failures, 1e-300)) / shape
    warnings = [f"There is no estimate, because {cause}. `life` {assumption}."]
    life = _valid_life(fixed_shape, log_scale_days, warnings)
    return FittedModels(
        None, exponential, life, "It is a stand-in: there is no estimate.", warnings
    )


def _valid_life(shape: float | None, log_scale_days: float, warnings: list[str]) -> Life:
    """A Weibull life, or with no shape an exponential one. Warns if the scale must be cut."""
    fitted_days = math.exp(min(log_scale_days, MAX_LOG))
    scale_days = min(max(fitted_days, MIN_SCALE_DAYS), MAX_SCALE_DAYS)
    if scale_days != fitted_days:
        warnings.append(
            f"The fitted scale is beyond what a turbine may have, so `life` has {scale_days:g} "
            "days. Check the unit of the ages."
        )
    if shape is None:
        return ExponentialLife(distribution="exponential", rate_per_year=DAYS_PER_YEAR / scale_days)
    return WeibullLife(distribution="weibull", shape=shape, scale_days=scale_days)
