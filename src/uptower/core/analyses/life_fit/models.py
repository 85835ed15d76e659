"""Fitting each family by maximum likelihood, and choosing a Weibull or an exponential life."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

from uptower.core.analyses.life_fit.families import (
    GAMMA,
    LOGNORMAL,
    WEIBULL,
    FittedFamily,
    constant_rate,
)
from uptower.core.analyses.life_fit.grid_likelihood import GridLikelihood
from uptower.core.analyses.life_fit.likelihood import (
    MAX_LOG,
    Maximum,
    NoEstimateError,
    WeibullLikelihood,
)
from uptower.core.analyses.life_fit.request import LifeFitRequest
from uptower.core.analyses.life_fit.result import (
    ExponentialFit,
    FittedValue,
    GammaFit,
    LognormalFit,
    WeibullFit,
)
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.analyses.life_fit.search import SearchedLikelihood, best_life
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.contract.warnings import WarningDetail, warning
from uptower.core.model.life import (
    MAX_SCALE_DAYS,
    MAX_SHAPE,
    MIN_SCALE_DAYS,
    MIN_SHAPE,
    Life,
)

ENOUGH_FAILURES = 10
# A lead of 2 in AICc is about the 5 % level of the likelihood-ratio test.
CLEAR_AICC_LEAD = 2.0

_BOUNDED = "The data bound the life on one side only, so its `uncertainty` leans on the prior."
_Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class FittedModels:
    weibull: WeibullFit | None
    exponential: ExponentialFit | None
    life: Life
    reason: str
    warnings: list[WarningDetail]
    """Of the fits."""
    life_warnings: list[WarningDetail]
    """Of `life`, if it is used."""


def fit_models(
    sample: LifeSample,
    grid: GridLikelihood,
    request: LifeFitRequest,
    check_cancelled: Callable[[], None],
) -> FittedModels:
    """All of them take repairs to renew the part."""
    fixed_shape, source = request.fixed_shape, request.source_field
    try:
        exact = WeibullLikelihood(sample, check_cancelled)
    except NoEstimateError as cause:
        return _stand_in(sample, fixed_shape, str(cause), source)
    warnings = _thin_data_warnings(sample.failures)
    steady = exact.maximum_at(1.0)  # with a constant rate, an unknown age does not matter
    exponential = _exponential_fit(steady, sample.units)
    constant, cut = _valid_life(None, steady.log_scale_days, source)
    likelihood = SearchedLikelihood(grid) if sample.unrecorded.any() else exact
    try:
        best = likelihood.maximum_at(fixed_shape) if fixed_shape else likelihood.maximum()
        weibull = weibull_fit(best, sample.units)
        use_weibull, reason = _choose(weibull, exponential, sample.failures, request)
        if not use_weibull:
            return FittedModels(weibull, exponential, constant, reason, warnings, cut)
        shape = min(max(best.shape, MIN_SHAPE), MAX_SHAPE)
        usable = best if shape == best.shape else likelihood.maximum_at(shape)
    except NoEstimateError as cause:
        message = f"There is no Weibull estimate: {cause}."
        warnings.insert(0, warning("no_estimate", message, source))
        reason = "There is no Weibull estimate."
        return FittedModels(None, exponential, constant, reason, warnings, cut)
    life, cut = _valid_life(shape, usable.log_scale_days, source)
    if usable is not best:
        message = (
            f"The fitted shape is beyond what a turbine may have, so `life` is refitted with a "
            f"shape of {shape:g}."
        )
        cut.insert(0, warning("life_out_of_range", message, source))
    return FittedModels(weibull, exponential, life, reason, warnings, cut)


def lognormal_fit(grid: GridLikelihood, units: int) -> LognormalFit | None:
    if (fit := _searched_fit(grid, LOGNORMAL, units)) is None:
        return None
    return LognormalFit(
        median_days=fit.scale_days,
        sigma=fit.shape,
        log_likelihood=fit.log_likelihood,
        aicc=fit.aicc,
    )


def gamma_fit(grid: GridLikelihood, units: int) -> GammaFit | None:
    fit = _searched_fit(grid, GAMMA, units)
    return None if fit is None else GammaFit(**dict(fit))


def _searched_fit(grid: GridLikelihood, family: FittedFamily, units: int) -> WeibullFit | None:
    """Any family's shape and scale, in the fields of a Weibull's."""
    try:
        return weibull_fit(best_life(grid.under(family, only_renewal=True), None, 0.0), units)
    except NoEstimateError:
        return None


def weibull_fit(maximum: Maximum, units: int) -> WeibullFit:
    if abs(maximum.log_scale_days) > MAX_LOG:
        raise NoEstimateError("its scale is beyond the range of numbers")
    parameters = 2 if maximum.log_shape_error else 1
    return WeibullFit(
        shape=_with_bounds(maximum.shape, maximum.log_shape_error),
        scale_days=_with_bounds(math.exp(maximum.log_scale_days), maximum.log_scale_error),
        log_likelihood=maximum.log_likelihood,
        aicc=aicc(maximum.log_likelihood, parameters, units),
    )


def _exponential_fit(maximum: Maximum, units: int) -> ExponentialFit:
    rate_per_year = DAYS_PER_YEAR * math.exp(min(-maximum.log_scale_days, MAX_LOG))
    return ExponentialFit(
        rate_per_year=_with_bounds(rate_per_year, maximum.log_scale_error),
        log_likelihood=maximum.log_likelihood,
        aicc=aicc(maximum.log_likelihood, 1, units),
    )


def _with_bounds(value: float, log_error: float) -> FittedValue:
    """Wald's bounds on the logarithm."""
    factor = math.exp(_Z * log_error) if _Z * log_error < MAX_LOG else math.inf
    high = value * factor
    return FittedValue(value=value, low=value / factor, high=high if high < math.inf else None)


def aicc(log_likelihood: float, parameters: int, units: int) -> float | None:
    spare = units - parameters - 1
    return 2 * parameters * units / spare - 2 * log_likelihood if spare > 0 else None


def _choose(
    weibull: WeibullFit,
    exponential: ExponentialFit,
    failures: int,
    request: LifeFitRequest,
) -> tuple[bool, str]:
    """Whether to use the Weibull life, and why."""
    if request.fixed_shape:
        return True, "The request fixes the shape."
    if request.distribution != "auto":
        return request.distribution == "weibull", "The request asks for this distribution."
    if failures < ENOUGH_FAILURES or weibull.aicc is None or exponential.aicc is None:
        return False, "There are too few failures to trust one shape, so it has a constant rate."
    lead = exponential.aicc - weibull.aicc
    if lead <= CLEAR_AICC_LEAD:
        return False, "The Weibull life does not fit clearly better than a constant rate."
    pattern = "wear-out" if weibull.shape.value > 1 else "early failures"
    return True, f"The data show {pattern}: the Weibull life is better by {lead:.1f} in AICc."


def _thin_data_warnings(failures: int) -> list[WarningDetail]:
    if failures >= ENOUGH_FAILURES:
        return []
    counted = "1 failure is" if failures == 1 else f"{failures} failures are"
    message = (
        f"Only {counted} on record, so the life is rough, and its `uncertainty` says how rough. "
        "If you know more from elsewhere, give it in `priors`."
    )
    return [warning("few_failures", message, "priors")]


def _stand_in(
    sample: LifeSample, fixed_shape: float | None, cause: str, source: str
) -> FittedModels:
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
            rate_per_year=rate, log_likelihood=0, aicc=aicc(0, 1, sample.units)
        )
    accrued = sample.count * (
        (days / oldest_days) ** shape - (sample.entry_days / oldest_days) ** shape
    )
    log_scale_days = math.log(oldest_days) + math.log(max(accrued.sum() / failures, 1e-300)) / shape
    life, cut = _valid_life(fixed_shape, log_scale_days, source)
    return FittedModels(
        None,
        exponential,
        life,
        f"It is a stand-in, which {assumption}.",
        [warning("no_estimate", f"There is no estimate, because {cause}. {_BOUNDED}", source)],
        cut,
    )


def _valid_life(
    shape: float | None, log_scale_days: float, source: str
) -> tuple[Life, list[WarningDetail]]:
    """A Weibull life, or with no shape an exponential one. Warns if the scale must be cut."""
    fitted_days = math.exp(min(log_scale_days, MAX_LOG))
    scale_days = min(max(fitted_days, MIN_SCALE_DAYS), MAX_SCALE_DAYS)
    life = constant_rate(scale_days) if shape is None else WEIBULL.life(shape, scale_days)
    if scale_days == fitted_days:
        return life, []
    message = (
        f"The fitted scale is beyond what a turbine may have, so `life` has {scale_days:g} "
        "days. Check the unit of the ages."
    )
    return life, [warning("life_out_of_range", message, source, severity="high")]
