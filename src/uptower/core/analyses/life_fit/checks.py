"""Checks of one group's fit against its records, and against what lives are like."""

import math
from collections.abc import Iterator

from scipy.special import bdtrc

from uptower.core.analyses.life_fit.models import ENOUGH_FAILURES
from uptower.core.analyses.life_fit.population import Population
from uptower.core.analyses.life_fit.priors import GroupPrior
from uptower.core.analyses.life_fit.request import LifeFitRequest
from uptower.core.analyses.life_fit.result import FittedGroup
from uptower.core.analyses.life_fit.sample import LifeSample
from uptower.core.contract.units import DAYS_PER_YEAR
from uptower.core.contract.warnings import WarningDetail, warning
from uptower.core.model.life import WeibullLife

PLAUSIBLE_SHAPES = (0.3, 20.0)
SHORTEST_MEAN_DAYS = 1.0
OLDEST_YEARS = 100
CLEARLY_BETTER_AICC = 6.0
CONTRADICTION = 2.0  # the factor between the failures that a mean life implies and those logged
BURST_DAYS, BURST_SHARE, BURST_LEVEL = 2.0, 0.2, 1e-3


def check_fit(
    request: LifeFitRequest, population: Population, prior: GroupPrior, group: FittedGroup
) -> Iterator[WarningDetail]:
    sample, source = population.sample, request.source_field
    if count := sample.failures_left_out:
        message = (
            f"Failures at age 0, or at the age of entry, are left out ({count:,}): those units "
            "were never seen to work."
        )
        yield warning("failures_left_out", message, source)
    if sign := _implausible(sample, group):
        yield warning("implausible_life", sign, source, severity="high")
    yield from _of_uncertainty(group, source)
    yield from _of_family(request, group)
    if population.history:
        yield from _of_bursts(sample)
        yield from _of_mean(group)
        yield from _of_repairs(group, prior)


def _implausible(sample: LifeSample, group: FittedGroup) -> str | None:
    life, (flattest, steepest) = group.life, PLAUSIBLE_SHAPES
    if (years := sample.age_days.max() / DAYS_PER_YEAR) > OLDEST_YEARS:
        return f"An age of {years:,.0f} years is implausible. Check the unit of the ages."
    if (days := float(life.family.mean_days)) < SHORTEST_MEAN_DAYS:
        return (
            f"A mean life of {days:.2g} days is implausible. Check the unit of the ages, and "
            "that each failure is one."
        )
    if isinstance(life, WeibullLife) and not flattest <= life.shape <= steepest:
        cause = "one fault is counted often" if life.shape < 1 else "replacements were planned"
        return f"A shape of {life.shape:.3g} is implausible. It comes about where {cause}."
    return None


def _of_uncertainty(group: FittedGroup, source: str) -> Iterator[WarningDetail]:
    if group.life.uncertainty is None:
        message = "The ages are too extreme for a posterior, so `life` has no uncertainty."
        yield warning("no_uncertainty", message, source, severity="high")
    elif group.life.contradicts_uncertainty:
        message = (
            "`life` fits these records best, but lies outside what the records and the prior "
            "make plausible together. Other analyses follow its `uncertainty`."
        )
        yield warning("life_outside_uncertainty", message, "priors")


def _of_family(request: LifeFitRequest, group: FittedGroup) -> Iterator[WarningDetail]:
    fits = {"weibull": group.weibull, "lognormal": group.lognormal, "gamma": group.gamma}
    criteria = {name: fit.aicc for name, fit in fits.items() if fit and fit.aicc is not None}
    used = request.distribution if request.distribution in fits else "weibull"
    if request.known_shape or group.age_kept or used not in criteria:
        return
    best = min(criteria, key=criteria.__getitem__)
    if (lead := criteria[used] - criteria[best]) > CLEARLY_BETTER_AICC:
        message = (
            f"A `{best}` life fits better than a `{used}` one, by {lead:.1f} in AICc. To use it, "
            "ask for it in `distribution`."
        )
        yield warning("other_life_fits_better", message, "distribution")


def _of_bursts(sample: LifeSample) -> Iterator[WarningDetail]:
    """Far more failures soon after the last than chance would bring."""
    follows_failure = sample.earlier_days > 0
    soon = int((follows_failure & sample.failed & (sample.age_days <= BURST_DAYS)).sum())
    if soon < max(BURST_SHARE * sample.failures, 2):
        return
    chance = -math.expm1(-BURST_DAYS * sample.failures / sample.running_days)
    repairs = int(follows_failure.sum())
    if soon > 1.5 * chance * repairs and bdtrc(soon - 1, repairs, chance) < BURST_LEVEL:
        message = (
            f"{soon:,} of its {sample.failures:,} failures came within {BURST_DAYS:g} operating "
            "days of the one before. If they are repeats of one fault, give `repeats_within_days`."
        )
        yield warning("bursts", message, "events", "repeats_within_days", severity="high")


def _of_mean(group: FittedGroup) -> Iterator[WarningDetail]:
    """In the long run there is one failure in each mean life. From new, each part may fall one
    short of that, and so may each part that a planned replacement put in."""
    if group.age_kept or group.failures < ENOUGH_FAILURES:
        return
    mean_days = float(group.life.family.mean_days)
    implied = group.running_days / mean_days
    if (implied - group.survivors) / CONTRADICTION <= group.failures <= implied * CONTRADICTION:
        return
    message = (
        f"The mean of `life` is {mean_days:.3g} days, but the log has a failure in every "
        f"{group.running_days / group.failures:.3g}. Long-run figures will not match the log. "
        "Look for a few turbines with most of the failures, and for repeats of one fault, which "
        "`repeats_within_days` joins."
    )
    yield warning("mean_contradicts_log", message, "events", severity="high")


def _of_repairs(group: FittedGroup, prior: GroupPrior) -> Iterator[WarningDetail]:
    is_rejected = group.age_kept != prior.age_kept
    if is_rejected and group.age_kept:
        message = (
            f"The records show that repairs do not renew it. `life` holds only together with an "
            f"`age_kept` of {group.age_kept:g}, which the draft's corrective work has."
        )
        yield warning("imperfect_repair", message, "priors")
    if group.trend and group.trend.direction != "none":
        explanation = (
            "The imperfect repairs of the draft may explain that."
            if is_rejected
            else "If its design, use or logging has changed, the life may not hold in future."
        )
        message = (
            f"The failure rate is {group.trend.direction} over the window, beyond what the ages of "
            f"the parts explain. {explanation}"
        )
        yield warning("trend", message, "events", severity="low" if is_rejected else "medium")
