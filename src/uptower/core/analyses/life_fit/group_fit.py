"""All that is fitted to one group."""

from collections.abc import Callable

from uptower.core.analyses.life_fit.checks import check_fit
from uptower.core.analyses.life_fit.curves import ProbabilityPlot, SurvivalCurve
from uptower.core.analyses.life_fit.empirical import SurvivalSteps, kaplan_meier, turnbull
from uptower.core.analyses.life_fit.families import family_of
from uptower.core.analyses.life_fit.grid_likelihood import GridLikelihood
from uptower.core.analyses.life_fit.models import fit_models, gamma_fit, lognormal_fit
from uptower.core.analyses.life_fit.population import Population
from uptower.core.analyses.life_fit.priors import GroupPrior
from uptower.core.analyses.life_fit.recurrence import mean_cumulative, trend
from uptower.core.analyses.life_fit.request import LifeFitRequest
from uptower.core.analyses.life_fit.result import FittedGroup
from uptower.core.analyses.life_fit.uncertain_life import imperfect_repair_fit, uncertain_life
from uptower.core.contract.warnings import WarningDetail
from uptower.core.model.life import Life


def fit_group(
    request: LifeFitRequest, population: Population, check_cancelled: Callable[[], None]
) -> tuple[FittedGroup, list[WarningDetail]]:
    check_cancelled()
    sample, history, shape = population.sample, population.history, request.known_shape
    family = family_of(request.distribution)
    prior = GroupPrior.of(request.priors, population.name, family, shape, history is not None)
    grid = GridLikelihood.of(sample, check_cancelled)
    models = fit_models(sample, grid, request, check_cancelled)
    chosen = uncertain_life(grid, prior, models)
    # Where the Weibull likelihood has no maximum, nor has another family's.
    compares = models.weibull is not None and sample.failures > 1
    aged = sample.known.after_repairs(chosen.age_kept)
    steps = turnbull(aged, check_cancelled) if aged.found_later.any() else kaplan_meier(aged)
    group = FittedGroup(
        name=population.name,
        failures=sample.failures,
        survivors=sample.units - sample.failures,
        running_days=sample.running_days,
        life=chosen.life,
        age_kept=chosen.age_kept,
        reason=chosen.reason,
        posterior=chosen.posterior,
        weibull=models.weibull,
        exponential=models.exponential,
        lognormal=lognormal_fit(grid, sample.units) if compares else None,
        gamma=gamma_fit(grid, sample.units) if compares else None,
        imperfect_repair=(
            imperfect_repair_fit(grid, prior, chosen.posterior, sample.units)
            if grid.shows_repairs and sample.failures > 1
            else None
        ),
        kaplan_meier=_survival_curve(steps),
        probability_plot=_probability_plot(steps, chosen.life),
        mean_downtime_hours=history.mean_downtime_hours if history else None,
        trend=trend(sample, history, shape, prior.age_kept, check_cancelled) if history else None,
        mean_cumulative=mean_cumulative(sample, history) if history else None,
        warnings=[],
    )
    warnings = [
        *models.warnings,
        *(models.life_warnings if chosen.follows_models else []),
        *check_fit(request, population, prior, group),
    ]
    return group.model_copy(update={"warnings": [each.message for each in warnings]}), warnings


def _survival_curve(steps: SurvivalSteps) -> SurvivalCurve:
    return SurvivalCurve(
        method="kaplan_meier" if steps.bounds else "turnbull",
        ages_days=steps.age_days.tolist(),
        reliability=steps.reliability.tolist(),
        low=steps.bounds[0].tolist() if steps.bounds else None,
        high=steps.bounds[1].tolist() if steps.bounds else None,
    )


def _probability_plot(steps: SurvivalSteps, life: Life) -> ProbabilityPlot:
    # On Weibull axes, 0 and 1 lie at infinity.
    on_axes = (steps.plotting_position > 0) & (steps.plotting_position < 1 - 1e-12)
    ages = steps.age_days[on_axes]
    return ProbabilityPlot(
        ages_days=ages.tolist(),
        failure_probability=steps.plotting_position[on_axes].tolist(),
        fitted_probability=life.hazard.failure_probability(ages).tolist(),
    )
