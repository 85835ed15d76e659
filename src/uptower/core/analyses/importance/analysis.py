"""The importance of each component and state, and what each piece of work recovers."""

import math

import numpy as np

from uptower.core.analyses.importance.advice import advise
from uptower.core.analyses.importance.expectations import TurbineTables
from uptower.core.analyses.importance.measures import ComponentDraws, curve, hazard_falls
from uptower.core.analyses.importance.request import DEFAULT_TIMES, ImportanceRequest, has_prices
from uptower.core.analyses.importance.result import (
    ComponentImportance,
    ImportanceResult,
    recovery_worth,
)
from uptower.core.contract.analysis import Analysis
from uptower.core.contract.context import Context
from uptower.core.contract.warnings import warning_fields
from uptower.core.model.hazard import Hazard
from uptower.core.model.hazard_draws import HazardDraws
from uptower.core.model.ranking import RankDraws
from uptower.core.model.turbine import Turbine
from uptower.core.model.turbine_draws import TurbineDraws
from uptower.core.numerics.arrays import Floats
from uptower.core.numerics.intervals import draw_count

_BUDGET = 300_000  # components times ages times draws


def run(request: ImportanceRequest, context: Context) -> ImportanceResult:
    turbine, draws = request.resolved_turbine, None
    families = [component.life.family for component in turbine.components]
    ages_kept = np.array([[component.corrective.age_kept] for component in turbine.components])
    if turbine.is_uncertain:
        draws = TurbineDraws.of(turbine, draw_count(request.size(turbine), _BUDGET))
        families = [life.family for life in draws.lives]
        ages_kept = np.array([life.age_kept for life in draws.lives])
    times = np.array(request.times_days or _default_times_days(turbine, draws))
    tables = TurbineTables(turbine, families, times, context.stage(0, 0.2))

    is_priced, components, keys = has_prices(turbine), [], []
    # What is undefined, such as a gain for each unit of no cost, becomes null.
    with np.errstate(all="ignore"):
        for index, component in enumerate(turbine.components):
            context.progress(0.2 + 0.8 * index / len(families))
            falls = hazard_falls(families[index], float(times.mean()))
            probability, output, importance = tables.of_component(index)
            part = ComponentDraws(
                component, probability, output, importance, ages_kept[index], falls
            )
            components.append(part.describe(turbine, tables.losses))
            if draws is not None:
                keys.append(_rank_keys(turbine, part, tables.losses, is_priced))
    ranked = sorted(components, key=_gain if is_priced else _criticality, reverse=True)

    warnings, confidence = list(advise(turbine, components)), None
    if draws is not None:
        by_key = np.array(keys).transpose(1, 2, 0)
        ranks = RankDraws.by(draws, list(-by_key))
        components = [
            each.model_copy(update=ranks.fields(index)) for index, each in enumerate(components)
        ]
        if confidence := ranks.confidence(ranked[0].name, by_key[0] * by_key[-1]):
            warnings += confidence.warnings("turbine", "components")
    return ImportanceResult(
        times_days=times.tolist(),
        **curve("expected_output", tables.expected_output),
        components=components,
        ranking=[item.name for item in ranked],
        confidence=confidence,
        **warning_fields(warnings),
    )


def _default_times_days(turbine: Turbine, draws: TurbineDraws | None) -> list[float]:
    """Even steps up to the age by which the turbine is almost sure to have left the new state."""
    critical = [component.critical for component in turbine.components]
    factors = np.array(critical, dtype=float) if any(critical) else np.ones(len(critical))
    if draws is None:
        last_days = float(Hazard.sum_of(turbine.own_hazards(), factors).quantile_days(0.999))
    else:
        series = HazardDraws.sum_of(draws.lives, factors)
        last_days = float(np.median(series.age_at(-math.log(0.001))))
    return [last_days * step / DEFAULT_TIMES for step in range(1, DEFAULT_TIMES + 1)]


def _gain(component: ComponentImportance) -> tuple[float, ...]:
    return not component.hazard_falls, *recovery_worth(component.best_recovery)


def _criticality(component: ComponentImportance) -> tuple[float, ...]:
    return (sum(share or 0.0 for share in component.criticality),)


def _rank_keys(
    turbine: Turbine, part: ComponentDraws, losses: Floats, is_priced: bool
) -> list[Floats]:
    """`_gain` or `_criticality` under each draw."""
    if is_priced:
        return [(~part.hazard_falls).astype(float), *part.best_worths(turbine)]
    return [np.ones(len(losses)), np.nansum(part.own_loss / losses, axis=1)]


def _warm() -> None:
    life = {"distribution": "exponential", "rate_per_year": 1}
    component = {"name": "part", "life": life, "corrective": {"cost": 1, "hours": 1}}
    IMPORTANCE.answer({"turbine": {"components": [component]}, "times_days": [1]})


IMPORTANCE = Analysis(
    kind="importance",
    question="Which component matters most to output, and which work buys most of it?",
    request_type=ImportanceRequest,
    result_type=ImportanceResult,
    run=run,
    warm=_warm,
)
