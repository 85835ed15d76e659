"""The life to use, with its uncertainty and its bounds."""

from dataclasses import dataclass, replace

import numpy as np

from uptower.core.analyses.life_fit.compact_form import CompactForm
from uptower.core.analyses.life_fit.families import LOGNORMAL, WEIBULL, constant_rate
from uptower.core.analyses.life_fit.grid_likelihood import GridLikelihood
from uptower.core.analyses.life_fit.likelihood import NoEstimateError
from uptower.core.analyses.life_fit.models import FittedModels, aicc, weibull_fit
from uptower.core.analyses.life_fit.posterior import QUANTILES, posterior_of
from uptower.core.analyses.life_fit.priors import GroupPrior, PriorAccount, RangesPrior
from uptower.core.analyses.life_fit.result import (
    FittedValue,
    ImperfectRepairFit,
    LifePosterior,
    PosteriorValue,
)
from uptower.core.analyses.life_fit.search import best_life
from uptower.core.model.life import MAX_SCALE_DAYS, MIN_SCALE_DAYS, Life
from uptower.core.model.life_draws import UNIFORMS_PER_DRAW, draw_life, gamma_over
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.even_points import even_uniforms
from uptower.core.numerics.randomness import generator

DRAWS = 1024  # evenly spread, and the same for every fit


@dataclass(frozen=True)
class UncertainLife:
    life: Life
    age_kept: float
    reason: str
    posterior: LifePosterior | None
    follows_models: bool
    """Whether the life is the one that `fit_models` chose."""


def uncertain_life(grid: GridLikelihood, prior: GroupPrior, models: FittedModels) -> UncertainLife:
    if (summed_up := _summed_up(grid, prior)) is None:
        return UncertainLife(models.life, 0.0, models.reason, None, follows_models=True)
    form, bounds = summed_up
    kept, family = form.main.age_kept, form.family
    as_renewal = not (kept and grid.shows_repairs) or prior.ranges.fixed_shape == 1
    if as_renewal and family is WEIBULL and not prior.has_own_ranges:
        return UncertainLife(form.put_on(models.life), kept, models.reason, bounds, True)

    life = None if prior.has_own_ranges else _best_within(form, grid, prior)
    reason = "It fits best" if life else "It is the middle of what the prior and the data allow"
    if family is not WEIBULL:
        reason += " in the distribution that the request asks for"
    if kept != prior.age_kept:
        reason += f". The records point to repairs that leave {kept:g} of the age"
    elif kept:
        reason += ", for the kind of repair that the request states"
    life = life or form.main.middle_life(family)
    if family is WEIBULL and life.family.shape == 1:
        life = constant_rate(float(life.family.scale_days))
    return UncertainLife(form.put_on(life), kept, f"{reason}.", bounds, follows_models=False)


def imperfect_repair_fit(
    grid: GridLikelihood, prior: GroupPrior, bounds: LifePosterior | None, units: int
) -> ImperfectRepairFit | None:
    """`bounds` serve if their `prior` is of Weibull lives and leaves the kind of repair open."""
    ranges = prior.ranges
    if ranges.family is not WEIBULL or ranges.fixed_shape == 1:
        ranges = RangesPrior(WEIBULL, WEIBULL.usual_shapes, ranges.length)
    try:
        best = best_life(grid, ranges.fixed_shape, None)
        fit = weibull_fit(best, units)
    except NoEstimateError:
        return None
    if (open_prior := replace(prior, ranges=ranges, accounts=None)) != prior:
        _, bounds = _summed_up(grid, open_prior) or (None, None)
    if bounds is None:
        return None
    return ImperfectRepairFit(
        shape=_within(fit.shape.value, bounds.shape),
        scale_days=_within(fit.scale_days.value, bounds.scale_days),
        age_kept=_within(best.age_kept, bounds.age_kept),
        log_likelihood=best.log_likelihood,
        aicc=aicc(best.log_likelihood, 2 if ranges.fixed_shape else 3, units),
    )


def _summed_up(grid: GridLikelihood, prior: GroupPrior) -> tuple[CompactForm, LifePosterior] | None:
    """The bounds come from the compact form, so they are those that other analyses work with."""
    family = prior.ranges.family
    constant = RangesPrior(WEIBULL, WEIBULL.usual_shapes, prior.ranges.length).with_shape(1.0)
    steady = posterior_of(grid, GroupPrior(constant, [PriorAccount(1.0, 0.0, constant)], False))
    posterior = posterior_of(grid if family is WEIBULL else grid.under(family), prior)
    if posterior is None or steady is None:
        return None
    typical_days = grid.typical_age_days(0.0)
    form = CompactForm.of(posterior, family, prior.age_kept, typical_days)
    rates = CompactForm.of(steady, WEIBULL, 0.0, typical_days).main.rates_per_year
    uniforms = even_uniforms(DRAWS, UNIFORMS_PER_DRAW, generator(0))
    draws = draw_life(form.put_on(form.main.middle_life(family)), form.main.age_kept, uniforms)
    shapes, scales, means = np.quantile(
        [draws.shapes, draws.scales_days, draws.mean_days], QUANTILES, axis=1
    ).T
    return form, LifePosterior(
        shape=_value(shapes),
        scale_days=_value(scales),
        mean_days=_value(means),
        constant_rate_per_year=_value(gamma_over(rates, QUANTILES)),
        age_kept=_value(posterior.age_kept_quantiles),
        chance_of_wear_out=None if family is LOGNORMAL else float((draws.shapes > 1).mean()),
        chance_of_renewal=posterior.chance_of(0.0),
        prior=prior.in_words(),
    )


def _best_within(form: CompactForm, grid: GridLikelihood, prior: GroupPrior) -> Life | None:
    """The maximum-likelihood life of the main account, if there is one that its ranges allow."""
    family = form.family
    try:
        best = best_life(grid.under(family), prior.ranges.fixed_shape, form.main.age_kept)
    except NoEstimateError:
        return None
    least, most = family.kind.shape_limits
    low, high = np.log([MIN_SCALE_DAYS, MAX_SCALE_DAYS])
    if not (least <= best.shape <= most and low < best.log_scale_days < high):
        return None
    life = family.life(best.shape, float(np.exp(best.log_scale_days)))
    return None if replace(form, others=[]).put_on(life).contradicts_uncertainty else life


def _value(quantiles: Floats) -> PosteriorValue:
    median, low, high = quantiles.tolist()
    return PosteriorValue(median=median, low=low, high=high)


def _within(value: float, bounds: PosteriorValue) -> FittedValue:
    return FittedValue(value=value, low=min(bounds.low, value), high=max(bounds.high, value))
